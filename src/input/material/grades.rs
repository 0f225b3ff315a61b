//! The tables of timber classes and old irons, and the materials of all grades.

use super::{Grade, Material, Steel, Timber, steels};
use crate::base::names::folded;

const MPA: f64 = 1e6;

/// In N/mm², with ρ_k and the mean density in kg/m³: EN 338:2016 and EN 14080:2013.
struct TimberRow {
    name: &'static str,
    f_m: f64,
    f_t0: f64,
    f_c0: f64,
    f_c90: f64,
    f_v: f64,
    e_mean: f64,
    e_05: f64,
    g_mean: f64,
    rho_k: f64,
    density: f64,
}

#[rustfmt::skip]
const TIMBERS: [TimberRow; 20] = [
    TimberRow { name: "C16", f_m: 16.0, f_t0: 8.5, f_c0: 17.0, f_c90: 2.2, f_v: 3.2, e_mean: 8000.0, e_05: 5400.0, g_mean: 500.0, rho_k: 310.0, density: 370.0 },
    TimberRow { name: "C18", f_m: 18.0, f_t0: 10.0, f_c0: 18.0, f_c90: 2.2, f_v: 3.4, e_mean: 9000.0, e_05: 6000.0, g_mean: 560.0, rho_k: 320.0, density: 380.0 },
    TimberRow { name: "C20", f_m: 20.0, f_t0: 11.5, f_c0: 19.0, f_c90: 2.3, f_v: 3.6, e_mean: 9500.0, e_05: 6400.0, g_mean: 590.0, rho_k: 330.0, density: 400.0 },
    TimberRow { name: "C22", f_m: 22.0, f_t0: 13.0, f_c0: 20.0, f_c90: 2.4, f_v: 3.8, e_mean: 10000.0, e_05: 6700.0, g_mean: 630.0, rho_k: 340.0, density: 410.0 },
    TimberRow { name: "C24", f_m: 24.0, f_t0: 14.5, f_c0: 21.0, f_c90: 2.5, f_v: 4.0, e_mean: 11000.0, e_05: 7400.0, g_mean: 690.0, rho_k: 350.0, density: 420.0 },
    TimberRow { name: "C27", f_m: 27.0, f_t0: 16.5, f_c0: 22.0, f_c90: 2.5, f_v: 4.0, e_mean: 11500.0, e_05: 7700.0, g_mean: 720.0, rho_k: 360.0, density: 430.0 },
    TimberRow { name: "C30", f_m: 30.0, f_t0: 19.0, f_c0: 24.0, f_c90: 2.7, f_v: 4.0, e_mean: 12000.0, e_05: 8000.0, g_mean: 750.0, rho_k: 380.0, density: 460.0 },
    TimberRow { name: "C35", f_m: 35.0, f_t0: 22.5, f_c0: 25.0, f_c90: 2.7, f_v: 4.0, e_mean: 13000.0, e_05: 8700.0, g_mean: 810.0, rho_k: 390.0, density: 470.0 },
    TimberRow { name: "C40", f_m: 40.0, f_t0: 26.0, f_c0: 27.0, f_c90: 2.8, f_v: 4.0, e_mean: 14000.0, e_05: 9400.0, g_mean: 880.0, rho_k: 400.0, density: 480.0 },
    TimberRow { name: "D30", f_m: 30.0, f_t0: 18.0, f_c0: 24.0, f_c90: 5.3, f_v: 3.9, e_mean: 11000.0, e_05: 9200.0, g_mean: 690.0, rho_k: 530.0, density: 640.0 },
    TimberRow { name: "GL24h", f_m: 24.0, f_t0: 19.2, f_c0: 24.0, f_c90: 2.5, f_v: 3.5, e_mean: 11500.0, e_05: 9600.0, g_mean: 650.0, rho_k: 385.0, density: 420.0 },
    TimberRow { name: "GL26h", f_m: 26.0, f_t0: 20.8, f_c0: 26.0, f_c90: 2.5, f_v: 3.5, e_mean: 12100.0, e_05: 10100.0, g_mean: 650.0, rho_k: 405.0, density: 445.0 },
    TimberRow { name: "GL28h", f_m: 28.0, f_t0: 22.3, f_c0: 28.0, f_c90: 2.5, f_v: 3.5, e_mean: 12600.0, e_05: 10500.0, g_mean: 650.0, rho_k: 425.0, density: 460.0 },
    TimberRow { name: "GL30h", f_m: 30.0, f_t0: 24.0, f_c0: 30.0, f_c90: 2.5, f_v: 3.5, e_mean: 13600.0, e_05: 11300.0, g_mean: 650.0, rho_k: 430.0, density: 480.0 },
    TimberRow { name: "GL32h", f_m: 32.0, f_t0: 25.6, f_c0: 32.0, f_c90: 2.5, f_v: 3.5, e_mean: 14200.0, e_05: 11800.0, g_mean: 650.0, rho_k: 440.0, density: 490.0 },
    TimberRow { name: "GL24c", f_m: 24.0, f_t0: 17.0, f_c0: 21.5, f_c90: 2.5, f_v: 3.5, e_mean: 11000.0, e_05: 9100.0, g_mean: 650.0, rho_k: 365.0, density: 400.0 },
    TimberRow { name: "GL26c", f_m: 26.0, f_t0: 19.0, f_c0: 23.5, f_c90: 2.5, f_v: 3.5, e_mean: 12000.0, e_05: 10000.0, g_mean: 650.0, rho_k: 385.0, density: 420.0 },
    TimberRow { name: "GL28c", f_m: 28.0, f_t0: 19.5, f_c0: 24.0, f_c90: 2.5, f_v: 3.5, e_mean: 12500.0, e_05: 10400.0, g_mean: 650.0, rho_k: 390.0, density: 420.0 },
    TimberRow { name: "GL30c", f_m: 30.0, f_t0: 19.5, f_c0: 24.5, f_c90: 2.5, f_v: 3.5, e_mean: 13000.0, e_05: 10800.0, g_mean: 650.0, rho_k: 390.0, density: 430.0 },
    TimberRow { name: "GL32c", f_m: 32.0, f_t0: 19.5, f_c0: 24.5, f_c90: 2.5, f_v: 3.5, e_mean: 13500.0, e_05: 11200.0, g_mean: 650.0, rho_k: 400.0, density: 440.0 },
];

/// In N/mm², after the railway guideline Ril 805.
struct OldIron {
    name: &'static str,
    f_y: f64,
    f_u: f64,
    gamma: f64,
}

const OLD_IRONS: [OldIron; 5] = [
    OldIron { name: "wrought-iron", f_y: 220.0, f_u: 320.0, gamma: 1.2 },
    OldIron { name: "mild-steel", f_y: 220.0, f_u: 320.0, gamma: 1.2 },
    OldIron { name: "mild-steel-1900", f_y: 235.0, f_u: 335.0, gamma: 1.15 },
    OldIron { name: "St37", f_y: 240.0, f_u: 360.0, gamma: 1.1 },
    OldIron { name: "St52", f_y: 360.0, f_u: 510.0, gamma: 1.1 },
];

/// The Güteklassen and the sorting classes of DIN 4074, with the class that each counts as.
pub const OLD_TIMBERS: [(&str, &str); 6] =
    [("GK-III", "C16"), ("GK-II", "C24"), ("GK-I", "C30"), ("S7", "C16"), ("S10", "C24"), ("S13", "C30")];

pub fn of_old_iron(name: &str) -> Option<Steel> {
    let row = OLD_IRONS.iter().find(|row| folded(row.name) == folded(name))?;
    Some(Steel {
        name: row.name,
        yielding: [row.f_y * MPA; 2],
        ultimate: [row.f_u * MPA; 2],
        thickest: 0.080,
        is_cold_formed: false,
        is_unconfirmed: false,
        old: Some(row.gamma),
    })
}

pub fn names() -> impl Iterator<Item = &'static str> {
    let old = OLD_IRONS[2..].iter().map(|row| row.name).chain(OLD_TIMBERS.map(|(name, _)| name));
    steels::names().chain(TIMBERS.iter().map(|row| row.name)).chain(old)
}

pub fn named(name: &str) -> Option<Material> {
    if let Some(steel) = of_old_iron(name).or_else(|| steels::named(name)) {
        return Some(graded(steel.name, 210_000.0, 81_000.0, 7850.0, Grade::Steel(steel)));
    }
    if let Some(&(old, class)) = OLD_TIMBERS.iter().find(|(old, _)| folded(old) == name) {
        return Some(Material { name: Some(old), ..named(&folded(class))? });
    }
    TIMBERS.iter().find(|row| row.name.eq_ignore_ascii_case(name)).map(TimberRow::material)
}

impl TimberRow {
    fn material(&self) -> Material {
        let glulam = self.name.starts_with("GL");
        let timber = Timber {
            name: self.name,
            glulam,
            hardwood: self.name.starts_with('D'),
            bending: self.f_m * MPA,
            tension: self.f_t0 * MPA,
            compression: self.f_c0 * MPA,
            across: self.f_c90 * MPA,
            shear: self.f_v * MPA,
            density: self.rho_k,
            e05: self.e_05 * MPA,
            g05: if glulam { 540.0 * MPA } else { self.g_mean * MPA * 2.0 / 3.0 },
        };
        graded(self.name, self.e_mean, self.g_mean, self.density, Grade::Timber(timber))
    }
}

/// From moduli in N/mm² and a density in kg/m³.
fn graded(name: &'static str, e: f64, g: f64, density: f64, grade: Grade) -> Material {
    let timber = matches!(grade, Grade::Timber(_));
    Material {
        name: Some(name),
        timber,
        e: e * MPA,
        g: Some(g * MPA),
        weight: Some(density * 10.0),
        gravity: 10.0,
        expansion: Some(if timber { 5e-6 } else { 12e-6 }),
        allowable: None,
        grade: Some(grade),
    }
}
