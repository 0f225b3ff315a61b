//! What a high factor against sway does not show: a brace that only the lean of the columns loads, and
//! shallow members whose compression grows as they sag. A few combinations are tried for both.

use super::second_order::Collapse;
use crate::analysis::added::Added;
use crate::analysis::buckling::second_order::{Amplifier, Imperfection};
use crate::analysis::{Analysis, Outcome};
use crate::base::number::largest;
use crate::base::parallel::each_case;
use crate::model::section::Axis;
use std::f64::consts::PI;

/// The lean matters from this strain on, about 2 % of steel's yield, or from this share of Euler's load.
const STRAIN: f64 = 2e-5;
const OF_EULER: f64 = 0.02;
/// Second order matters where it adds this share to the compression of a leading member.
pub const GROWING: f64 = 0.05;

/// Two flat bars snap through at 4 / (3 √3) of the limit that second-order theory gives.
const SNAPS_AT: f64 = 0.7698;

pub struct Probe {
    /// For each lean, whether it matters.
    pub leaning: Vec<bool>,
    /// The greatest share by which a leading compression grows, and under which combination.
    pub growth: f64,
    growing: usize,
}

impl Probe {
    pub fn new(amplifier: &Amplifier, analysis: &Analysis, seeds: &[usize], leans: &[Imperfection]) -> Self {
        let mut probe = Self { leaning: vec![false; leans.len()], growth: 0.0, growing: 0 };
        let shapes: Vec<_> = leans.iter().enumerate().collect();
        let all =
            each_case(seeds, 4 * analysis.model.members.len(), |&seed| amplifier.amplify(seed, &shapes));
        for (&combination, results) in seeds.iter().zip(all) {
            let outcome = analysis.outcome(combination);
            let Some(results) = results else {
                return Self { leaning: vec![true; leans.len()], growth: 1.0, growing: combination };
            };
            let pushes: Vec<_> =
                (0..analysis.model.members.len()).map(|member| -outcome.axial(member)).collect();
            let leading = pushes.iter().copied().fold(0.0, f64::max) / 2.0;
            for (matters, both_ways) in probe.leaning.iter_mut().zip(results.chunks(2)) {
                for (member, &push) in pushes.iter().enumerate() {
                    let (one, other) = (&both_ways[0].of(member), &both_ways[1].of(member));
                    *matters |= feels_lean(&outcome, member, one, other);
                    let growth = -(one.n + other.n) / 2.0 / push;
                    if push > leading && growth > probe.growth {
                        (probe.growth, probe.growing) = (growth, combination);
                    }
                }
            }
        }
        probe
    }

    pub fn matters(&self) -> bool {
        self.growth > GROWING || self.leaning.contains(&true)
    }

    /// Shallow members snap through at a fraction of their buckling load, so a safety is measured against that.
    pub fn snap(&self, amplifier: &Amplifier, lean: &Imperfection, needed: f64) -> Option<Collapse> {
        let (combination, shapes) = (self.growing, [(0, lean)]);
        let beyond = needed / SNAPS_AT;
        let snaps = self.growth * needed > 2.0 * GROWING
            && amplifier.at_level(combination, &shapes, beyond).is_none();
        snaps.then(|| Collapse {
            combination,
            level: SNAPS_AT * amplifier.limit(combination, &shapes, beyond),
            needed,
        })
    }
}

/// `one` and `other` are what a member gains with the columns leaning either way.
fn feels_lean(outcome: &Outcome, index: usize, one: &Added, other: &Added) -> bool {
    let (model, section) = (outcome.analysis.model, &outcome.analysis.sections[index]);
    let (member, force) = (&model.members[index], (one.n - other.n).abs() / 2.0);
    let bending = |axis: Axis| {
        let moments = |added: &Added| -> Vec<f64> {
            added.parts.iter().flat_map(|part| axis.pick(part.about_y, part.about_z).moments).collect()
        };
        let moment = largest(moments(one).into_iter().zip(moments(other)).map(|(a, b)| (a - b) / 2.0));
        if moment > 0.0 { moment / (section.about(axis).inertia * section.area).sqrt() } else { 0.0 }
    };
    let e = model.group_of(member).material.e;
    let euler = PI * PI * e * section.y.inertia.min(section.z.inertia) / member.length.powi(2);
    let is_pushed = member.one_way() != Some(1.0) && outcome.axial(index) < force && euler > 0.0;
    force / section.area + bending(Axis::Y) + bending(Axis::Z) > STRAIN * e
        || (is_pushed && force > OF_EULER * euler)
}
