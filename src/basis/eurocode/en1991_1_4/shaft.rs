//! The force coefficients of free-standing walls (7.4.1), polygons (7.8) and cylinders (7.9).

use super::coefficients::column;
use crate::base::formula::{Sheet, Term};
use crate::base::number::interpolate;
use crate::base::phrase::say;
use crate::base::units::*;
use crate::base::vector::V3;
use crate::basis::eurocode::annex::Key;
use crate::basis::eurocode::{Eurocode, standard};
use crate::input::actions::Action;
use crate::input::read::OptionalQuantity;
use crate::input::structure::Plan;
use crate::loads::Loading;
use crate::model::surface::Shaft;

/// The zones of a free-standing wall, from its free end on.
#[derive(Clone, Copy)]
pub struct WallZones {
    pub a: f64,
    pub b: f64,
    pub c: f64,
    pub d: f64,
}

impl WallZones {
    pub fn in_order(self) -> [f64; 4] {
        [self.a, self.b, self.c, self.d]
    }
}

/// How far the zones reach from a wall's free end, in heights (figure 7.19).
pub const WALL_ZONES: WallZones = WallZones { a: 0.3, b: 2.0, c: 4.0, d: f64::INFINITY };
/// The kinematic viscosity of air in m²/s, and its density.
const VISCOSITY: f64 = 15e-6;
const AIR: f64 = 1.25;
/// Below this Reynolds number, a cylinder's drag has not yet fallen.
const CRITICAL: f64 = 4e5;

/// Table 7.9, for a solid wall without return corners.
pub fn wall_zones(length_over_height: f64) -> WallZones {
    const TABLE: [(f64, WallZones); 3] = [
        (3.0, WallZones { a: 2.3, b: 1.4, c: 1.2, d: 1.2 }),
        (5.0, WallZones { a: 2.9, b: 1.8, c: 1.4, d: 1.2 }),
        (10.0, WallZones { a: 3.4, b: 2.1, c: 1.7, d: 1.2 }),
    ];
    let read = |zone: fn(&WallZones) -> f64| column(&TABLE, length_over_height, zone);
    WallZones { a: read(|row| row.a), b: read(|row| row.b), c: read(|row| row.c), d: read(|row| row.d) }
}

/// The mean over a piece at the free end.
fn wall(piece: f64, length: f64, height: f64) -> f64 {
    let (mut from, mut sum) = (0.0, 0.0);
    let values = wall_zones((length / height).min(10.0));
    for (reach, value) in WALL_ZONES.in_order().into_iter().zip(values.in_order()) {
        let to = (reach * height).min(piece);
        (from, sum) = (to, sum + value * (to - from));
    }
    sum / piece
}

/// Eq. 7.15.
fn reynolds(width: f64, pressure: f64) -> f64 {
    width * (2.0 * pressure / AIR).sqrt() / VISCOSITY
}

/// Figure 7.28.
pub fn cylinder(diameter: f64, roughness: f64, pressure: f64) -> f64 {
    match reynolds(diameter, pressure) {
        ..CRITICAL => 1.2,
        number => {
            1.2 + 0.18 * (10.0 * roughness.max(1e-6 * diameter) / diameter).log10()
                / (1.0 + 0.4 * (number / 1e6).log10())
        }
    }
}

/// Table 7.11 with sharp corners, and figure 7.23 for a square.
pub fn polygon(sides: usize, width: f64, pressure: f64) -> f64 {
    match sides {
        ..=4 => 2.1,
        5 => 1.8,
        6 | 7 => 1.6,
        8 => interpolate([(2.4e5, 1.45), (3e5, 1.3)], reynolds(width, pressure)),
        _ => 1.3,
    }
}

/// Table 7.16 and figure 7.36. `short` is λ over l / b below a length of 15 m.
fn end_effect(s: Sheet<'_>, short: f64, length: f64, width: f64) -> Term<'_> {
    let factor = short * interpolate([(15.0, 1.0), (50.0, 0.7)], length);
    let slenderness = s.def(
        "λ",
        (s.ratio("k", factor) * s.val("l", length, LENGTH) / s.val("b", width, LENGTH)).min(70.0),
        RATIO,
    );
    let curve = [(1.0, 0.6), (10.0, 0.7), (70.0, 0.92)].map(|(at, value): (f64, f64)| (at.log10(), value));
    s.state("ψ_λ", interpolate(curve, slenderness.value.log10()), RATIO)
}

/// Eq. 7.13 and 7.19: c_f from the `basic` value without flow round the ends.
fn force_coefficient(s: Sheet<'_>, basic: f64, short: f64, height: f64, width: f64) -> f64 {
    s.def("c_f", s.state("c_f,0", basic, RATIO) * end_effect(s, short, height, width), RATIO).value
}

impl Eurocode {
    /// The force coefficient, and the width that it refers to.
    fn drag(&self, loading: &mut Loading, shaft: &Shaft, pressure: f64) -> (f64, f64) {
        let ((low, high), width) = (loading.model.bounds(), shaft.width);
        let height = high.z - low.z;
        self.annex.rely_on(Key::ShaftRule);
        let what = say!("load.force-coefficient");
        match shaft.plan {
            Plan::Wall => {
                let length = self.site.length.si_or(f64::INFINITY).max(width);
                loading.notes.assume(say!("assume.wall-end"));
                let state = |s: Sheet| s.state("c_f", wall(width, length, height), RATIO).value;
                (loading.derive(what, standard("EN 1991-1-4, 7.4.1"), state), width)
            }
            Plan::Cylinder => {
                let roughness = loading.roof.roughness.si().unwrap_or_else(|| self.annex.shaft_roughness());
                loading.notes.assume(say!("assume.roughness", 1e3 * roughness));
                let basic = cylinder(width, roughness, pressure);
                let working = |s: Sheet| force_coefficient(s, basic, 1.0, height, width);
                (loading.derive(what, standard("EN 1991-1-4, 7.9.2"), working), width)
            }
            Plan::Octagon => {
                let over_corners = width / 22.5f64.to_radians().cos();
                let basic = polygon(8, over_corners, pressure);
                let working = |s: Sheet| force_coefficient(s, basic, 2.0, height, over_corners);
                (loading.derive(what, standard("EN 1991-1-4, 7.8"), working), over_corners)
            }
        }
    }

    pub fn wind_on_shaft(&self, loading: &mut Loading, shaft: &Shaft) {
        let height = self.building_height(loading);
        let Some(pressure) = self.peak_pressure(loading, height) else { return };
        let given = loading.roof.cf.si().map(|given| (given, shaft.width));
        if given.is_some_and(|(coefficient, _)| coefficient <= 0.0) {
            let remedy = "correct it, or remove it for the standard's value";
            loading.diagnostics.error(loading.roof.at("cf"), "`cf` must be greater than zero", remedy);
        }
        let (coefficient, width) = given.unwrap_or_else(|| self.drag(loading, shaft, pressure));
        let load = loading.derive(say!("load.wind-shaft"), standard("EN 1991-1-4, 5.3"), |s| {
            let force =
                s.ratio("c_f", coefficient) * s.val("q_p", pressure, STRESS) * s.val("B", width, LENGTH);
            s.def("q_W", force, LINE_LOAD).value
        });
        loading.notes.assume(say!("assume.rigid-in-wind"));
        loading.load_beams(("W", Action::Wind, say!("case.wind-left")), V3::X * load);
    }
}
