//! What second-order theory adds to the results of one combination.

use super::diagram::Forces;
use crate::base::vector::{Screw, V3};
use std::ops::Range;

/// A moment along a piece of a member: a cubic through its values and shear forces at both ends.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cubic {
    pub moments: [f64; 2],
    pub shears: [f64; 2],
}

impl Cubic {
    fn weighted(&self, [m1, m2, v1, v2]: [f64; 4]) -> f64 {
        m1 * self.moments[0] + m2 * self.moments[1] + v1 * self.shears[0] + v2 * self.shears[1]
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub from: f64,
    pub length: f64,
    pub about_y: Cubic,
    pub about_z: Cubic,
}

/// The added forces of one member. A bar has no parts.
#[derive(Clone, Copy, Debug)]
pub struct Added<'a> {
    pub n: f64,
    pub t: f64,
    pub parts: &'a [Part],
}

impl Added<'_> {
    #[inline(always)]
    pub fn to(&self, forces: Forces) -> Forces {
        let mut sum = Forces { n: forces.n + self.n, t: forces.t + self.t, ..forces };
        let begun = self.parts.iter().filter(|part| part.from <= forces.x).count();
        if let Some(part) = self.parts[..begun].last() {
            let (l, per_length) = (part.length, 1.0 / part.length);
            let t = ((forces.x - part.from) * per_length).clamp(0.0, 1.0);
            let (s, rise) = (1.0 - t, 6.0 * t * (1.0 - t) * per_length);
            // Hermite's cubics, and their slopes.
            let moment = [s * s * (1.0 + 2.0 * t), t * t * (1.0 + 2.0 * s), l * t * s * s, -l * t * t * s];
            let shear = [-rise, rise, s * (1.0 - 3.0 * t), t * (1.0 - 3.0 * s)];
            (sum.my, sum.vz) =
                (sum.my + part.about_y.weighted(moment), sum.vz + part.about_y.weighted(shear));
            (sum.mz, sum.vy) =
                (sum.mz + part.about_z.weighted(moment), sum.vy + part.about_z.weighted(shear));
        }
        sum
    }
}

/// The same as it is kept, with its place among the parts of all members.
#[derive(Default)]
pub struct Gain {
    pub n: f64,
    pub t: f64,
    pub parts: Range<usize>,
}

/// A shape of imperfection by its number from 1, and whether it is turned the other way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Leaning {
    pub number: usize,
    pub reversed: bool,
}

impl std::fmt::Display for Leaning {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "I{}{}", self.number, if self.reversed { "b" } else { "a" })
    }
}

pub struct Amplified {
    /// The combination whose first-order results this adds to.
    pub base: usize,
    pub leaning: Leaning,
    pub members: Vec<Gain>,
    pub parts: Vec<Part>,
    pub displacements: Vec<V3>,
    pub reactions: Vec<Screw>,
}

impl Amplified {
    pub fn of(&self, member: usize) -> Added<'_> {
        let gain = &self.members[member];
        Added { n: gain.n, t: gain.t, parts: &self.parts[gain.parts.clone()] }
    }
}
