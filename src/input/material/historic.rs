//! The materials of the period, with their allowable stresses.

use super::{Allowable, Material, Tetmajer};
use crate::base::units::KGF;
use crate::input::position::StressSet;

const KGF_CM2: f64 = KGF * 1e4;

/// In kgf and cm; the weight in kgf/m³ is that of Landsberg, Art. 22. A [`StressSet`] that lacks the
/// material has `None`.
pub struct Historic {
    pub name: &'static str,
    timber: bool,
    e: f64,
    weight: f64,
    safety: f64,
    tetmajer: Tetmajer,
    berlin_1887: Option<Stresses>,
    saxony_1904: Option<Stresses>,
    saxony_1911: Option<Stresses>,
    prussia_1910: Option<Stresses>,
}

/// The lower end of a range. A set without bending takes the lesser axial stress; one without timber
/// shear takes that of Saxony 1911.
#[derive(Clone, Copy)]
struct Stresses {
    tension: f64,
    compression: f64,
    bending: f64,
    shear: f64,
}

#[rustfmt::skip]
pub const HISTORIC: [Historic; 5] = [
    Historic {
        name: "wrought-iron", timber: false, e: 2.0e6, weight: 7500.0, safety: 5.0,
        tetmajer: Tetmajer { a: 3030.0, b: 12.9, c: 0.0, limit: 112.0 },
        berlin_1887: Some(Stresses { tension: 750.0, compression: 750.0, bending: 750.0, shear: 600.0 }),
        saxony_1904: Some(Stresses { tension: 850.0, compression: 850.0, bending: 850.0, shear: 700.0 }),
        saxony_1911: None,
        prussia_1910: Some(Stresses { tension: 1080.0, compression: 1080.0, bending: 1080.0, shear: 900.0 }),
    },
    Historic {
        name: "mild-steel", timber: false, e: 2.15e6, weight: 7850.0, safety: 5.0,
        tetmajer: Tetmajer { a: 3100.0, b: 11.4, c: 0.0, limit: 105.0 },
        berlin_1887: None,
        saxony_1904: Some(Stresses { tension: 850.0, compression: 850.0, bending: 850.0, shear: 700.0 }),
        saxony_1911: Some(Stresses { tension: 1000.0, compression: 1000.0, bending: 800.0, shear: 800.0 }),
        prussia_1910: Some(Stresses { tension: 1200.0, compression: 1200.0, bending: 1200.0, shear: 1000.0 }),
    },
    Historic {
        name: "cast-iron", timber: false, e: 1.0e6, weight: 7500.0, safety: 8.0,
        tetmajer: Tetmajer { a: 7760.0, b: 120.0, c: 0.53, limit: 80.0 },
        berlin_1887: Some(Stresses { tension: 250.0, compression: 500.0, bending: 250.0, shear: 200.0 }),
        saxony_1904: Some(Stresses { tension: 250.0, compression: 500.0, bending: 250.0, shear: 200.0 }),
        saxony_1911: Some(Stresses { tension: 250.0, compression: 500.0, bending: 250.0, shear: 200.0 }),
        prussia_1910: Some(Stresses { tension: 250.0, compression: 500.0, bending: 250.0, shear: 200.0 }),
    },
    Historic {
        name: "pine", timber: true, e: 1.0e5, weight: 650.0, safety: 8.0,
        tetmajer: Tetmajer { a: 293.0, b: 1.94, c: 0.0, limit: 100.0 },
        berlin_1887: Some(Stresses { tension: 100.0, compression: 60.0, bending: 60.0, shear: 10.0 }),
        saxony_1904: Some(Stresses { tension: 80.0, compression: 50.0, bending: 50.0, shear: 10.0 }),
        saxony_1911: Some(Stresses { tension: 80.0, compression: 50.0, bending: 80.0, shear: 10.0 }),
        prussia_1910: Some(Stresses { tension: 100.0, compression: 60.0, bending: 100.0, shear: 10.0 }),
    },
    Historic {
        name: "oak", timber: true, e: 1.0e5, weight: 800.0, safety: 8.0,
        tetmajer: Tetmajer { a: 293.0, b: 1.94, c: 0.0, limit: 100.0 },
        berlin_1887: Some(Stresses { tension: 100.0, compression: 80.0, bending: 80.0, shear: 15.0 }),
        saxony_1904: Some(Stresses { tension: 100.0, compression: 65.0, bending: 65.0, shear: 15.0 }),
        saxony_1911: Some(Stresses { tension: 100.0, compression: 70.0, bending: 100.0, shear: 15.0 }),
        prussia_1910: Some(Stresses { tension: 100.0, compression: 80.0, bending: 100.0, shear: 15.0 }),
    },
];

impl Historic {
    pub fn line(&self) -> Tetmajer {
        let Tetmajer { a, b, c, limit } = self.tetmajer;
        Tetmajer { a: a * KGF_CM2, b: b * KGF_CM2, c: c * KGF_CM2, limit }
    }

    fn stresses(&self, set: StressSet) -> Option<Stresses> {
        match set {
            StressSet::Berlin1887 => self.berlin_1887,
            StressSet::Saxony1904 => self.saxony_1904,
            StressSet::Saxony1911 => self.saxony_1911,
            StressSet::Prussia1910 => self.prussia_1910,
        }
    }

    pub fn material(&self, set: StressSet) -> Material {
        let allowable = self.stresses(set).map(|stresses| Allowable {
            set: Some(set),
            tension: stresses.tension * KGF_CM2,
            compression: stresses.compression * KGF_CM2,
            bending: stresses.bending * KGF_CM2,
            shear: Some(stresses.shear * KGF_CM2),
            buckling_safety: Some(self.safety),
            tetmajer: Some(self.line()),
        });
        Material {
            name: Some(self.name),
            timber: self.timber,
            e: self.e * KGF_CM2,
            g: Some(self.e * KGF_CM2 / if self.timber { 16.0 } else { 2.6 }),
            weight: Some(self.weight * KGF),
            gravity: KGF,
            expansion: Some(if self.timber { 5e-6 } else { 12e-6 }),
            allowable,
            grade: super::grades::of_old_iron(self.name).map(super::Grade::Steel),
        }
    }
}
