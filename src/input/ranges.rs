//! The physical limits of numeric keys. They lie far beyond real use, and keep a slip of the exponent from
//! reaching the calculation. Signs, zero and what is merely implausible are judged where a key is used.

use super::quantity::{Refusal, refuse};
use crate::base::units::*;

/// The sizes that a value other than zero may have, in kN, m and degrees.
#[derive(Clone, Copy)]
pub struct Range {
    pub least: f64,
    pub most: f64,
}

const fn up_to(most: f64) -> Range {
    Range { least: 0.0, most }
}

const fn between(least: f64, most: f64) -> Range {
    Range { least, most }
}

/// `docs/input.md` lists these. A key such as `x` has one meaning for each dimension.
fn range(key: &str, of: Dim) -> Range {
    match (of, key) {
        // A national grid puts the number of its zone before an easting.
        (LENGTH, "x" | "y" | "z") => up_to(1e8),
        // A place may be zero but for rounding.
        (LENGTH, "at" | "start" | "end" | "eccentricity" | "load_height" | "ux" | "uy" | "uz") => up_to(1e5),
        (LENGTH, "spacing" | "purlin_spacing" | "rail_spacing") => between(1e-3, 1e5),
        // A span in millimetres that is read as metres stays within this, and gets a warning.
        (LENGTH, _) => between(1e-6, 1e5),
        (AREA, _) => between(1e-15, 1e6),
        (VOLUME, _) => between(1e-15, 1e6),
        (INERTIA, _) => between(1e-20, 1e8),
        (ANGLE, "pitch" | "other_pitch") => up_to(90.0),
        (ANGLE, _) => up_to(3600.0),

        // A very stiff spring is a usual way to say rigid.
        (LINE_LOAD, "x" | "y" | "z" | "kx" | "ky" | "kz" | "spring")
        | (MOMENT, "rx" | "ry" | "rz" | "krx" | "kry" | "krz" | "twist_spring" | "stiffness_across")
        | (FORCE, "shear_stiffness" | "rotational_stiffness")
        | (STRESS, "bedding") => up_to(1e17),
        (FORCE | LINE_LOAD, _) => up_to(1e7),
        (MOMENT, _) => up_to(1e8),
        (STRESS, "E" | "G") => between(1.0, 1e15),
        (STRESS, "q_p" | "s_k" | "snow" | "wind" | "solar") => up_to(1e3),
        (STRESS, "load") => up_to(1e4),
        (STRESS, _) => between(1e-3, 1e8),
        (UNIT_WEIGHT, _) => up_to(1e5),

        (_, "expansion") => up_to(1e-2),
        (_, "cpe" | "cpi" | "cf" | "friction" | "impact") => up_to(100.0),
        (_, "v_b" | "holes" | "bolts" | "count" | "rows" | "per_row" | "holds") => up_to(1e3),
        (_, "change" | "difference" | "factor" | "factors") => up_to(1e4),
        _ => up_to(1e6),
    }
}

/// Refuses the SI value of a key if it lies beyond its limits. `typed` is the value as it was written.
pub fn check(key: &str, typed: &str, si: f64, of: Dim) -> Result<f64, Refusal> {
    let units = Units::default();
    range(key, of).check(typed, units.express(si, of), || units.label(of)).map(|()| si)
}

impl Range {
    /// `value` is in the range's own unit. Every number passes here, so only a refusal asks for the unit's name.
    pub fn check(self, typed: &str, value: f64, unit: impl FnOnce() -> String) -> Result<(), Refusal> {
        // The limit itself is allowed, in whichever unit it is written.
        const SLACK: f64 = 1.0 + 1e-9;
        let (side, limit) = match value.abs() {
            size if size > self.most * SLACK => ("beyond the limit", self.most),
            size if size > 0.0 && size * SLACK < self.least => ("below the least size", self.least),
            _ => return Ok(()),
        };
        let figure = if (1e-3..1e6).contains(&limit) { format!("{limit}") } else { format!("{limit:e}") };
        let cause = format!("`{}` is {side} of {figure} {}", typed.trim(), unit());
        refuse(cause.trim_end(), "check the exponent and the unit")
    }
}
