//! Where compression grows as a structure deflects, it gives way below its buckling load: flat bars snap through,
//! and a pinned dome sheds load onto a weak bay. A safety is measured against that.

use super::Collapse;
use super::probe::Sag;
use crate::analysis::Analysis;
use crate::analysis::added::Amplified;
use crate::analysis::buckling::second_order::{Amplifier, Imperfection};
use crate::base::number::first_max;
use crate::base::parallel::each_case;
use crate::model::section::Axis;
use std::collections::{BTreeMap, BTreeSet};

/// Second-order theory gives two flat bars a limit of a quarter of their buckling load. They snap through at
/// 4 / (3 √3) of that limit. A structure that reaches its buckling load loses nothing.
const FLAT_BARS: f64 = 0.25;
const SNAPS_AT: f64 = 0.7698;
/// Their compression has grown by over 0.19 divided by their safety; half of that is looked into.
const TELLING: f64 = 0.1;
/// A limit is found to within this factor.
const PRECISION: f64 = 1.03;
/// Members times combinations that are tried, though never fewer combinations than the second.
const WORK: usize = 40_000;
const LEAST: usize = 4;

/// The least share of a [`Sag`] by which a member may lack the safety `needed`.
pub fn telling_share(needed: f64) -> f64 {
    TELLING / needed
}

pub struct Snapper<'a> {
    pub amplifier: &'a Amplifier<'a>,
    pub analysis: &'a Analysis<'a>,
    pub lean: &'a Imperfection,
    pub needed: f64,
    /// The lowest factor against sway of a combination, if it is below another.
    pub sways: &'a (dyn Fn(usize, f64) -> Option<f64> + Sync),
}

pub struct Snap {
    pub collapse: Collapse,
    /// Each member's strain energy in what is added at the limit: axial, and bending about y and z.
    pub energy: Vec<[f64; 3]>,
}

impl Snapper<'_> {
    /// The combination that snaps through soonest, if it lacks the safety.
    pub fn worst(&self, sags: &[Sag]) -> Option<Snap> {
        let members = self.analysis.model.members.len();
        let snaps = each_case(&self.suspects(sags), 4 * members, |&combination| self.snap(combination));
        first_max(snaps.into_iter().flatten(), |snap| 1.0 / snap.collapse.level)
    }

    /// For sections that are still far from their last, any that lacks it will do.
    pub fn any(&self, sags: &[Sag]) -> Option<Snap> {
        self.suspects(sags).into_iter().find_map(|combination| self.snap(combination))
    }

    /// For each member the combination under which it gains most, the greatest stresses first.
    fn suspects(&self, sags: &[Sag]) -> Vec<usize> {
        let mut greatest = BTreeMap::<usize, &Sag>::new();
        for sag in sags.iter().filter(|sag| sag.gain > telling_share(self.needed) * sag.push) {
            let known = greatest.entry(sag.member).or_insert(sag);
            if sag.gain > known.gain {
                *known = sag;
            }
        }
        let stress = |sag: &Sag| sag.gain / self.analysis.sections[sag.member].area;
        let (mut greatest, mut seen) = (Vec::from_iter(greatest.into_values()), BTreeSet::new());
        greatest.sort_by(|a, b| stress(b).total_cmp(&stress(a)));
        let distinct =
            greatest.iter().map(|sag| sag.combination).filter(|&combination| seen.insert(combination));
        distinct.take((WORK / self.analysis.model.members.len()).max(LEAST)).collect()
    }

    fn snap(&self, combination: usize) -> Option<Snap> {
        let (shapes, beyond) = ([(0, self.lean)], self.needed / SNAPS_AT);
        if self.amplifier.at_level(combination, &shapes, beyond).is_some() {
            return None;
        }
        let limit = self.amplifier.limit(combination, &shapes, beyond);
        // Buckling has its own checks.
        if self.amplifier.buckles_at(combination, PRECISION * limit) {
            return None;
        }
        let share = (self.sways)(combination, limit / FLAT_BARS).map_or(FLAT_BARS, |factor| limit / factor);
        let level = limit * (SNAPS_AT + (1.0 - SNAPS_AT) * (share.min(1.0) - FLAT_BARS) / (1.0 - FLAT_BARS));
        (level < self.needed).then(|| {
            let last = self.amplifier.at_level(combination, &shapes, limit);
            let energy = |member: usize| last.as_ref().map_or([0.0; 3], |last| self.energy(member, &last[0]));
            Snap {
                collapse: Collapse { combination, level, needed: self.needed },
                energy: (0..self.analysis.model.members.len()).map(energy).collect(),
            }
        })
    }

    fn energy(&self, index: usize, result: &Amplified) -> [f64; 3] {
        let (member, section) = (&self.analysis.model.members[index], &self.analysis.sections[index]);
        let (e, added) = (self.analysis.model.group_of(member).material.e, result.of(index));
        let bending = |axis: Axis| {
            let squares = added.parts.iter().map(|part| {
                let [start, end] = axis.pick(part.about_y, part.about_z).moments;
                (start * start + start * end + end * end) / 3.0 * part.length
            });
            let sum: f64 = squares.sum();
            if sum > 0.0 { sum / (e * section.about(axis).inertia) } else { 0.0 }
        };
        [added.n * added.n * member.length / (e * section.area), bending(Axis::Y), bending(Axis::Z)]
    }
}
