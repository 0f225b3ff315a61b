//! What a high factor against sway does not show: a brace that only the lean of the columns loads, and
//! shallow members whose compression grows as they sag. Each member is judged by its own section.

use crate::analysis::added::{Added, Amplified};
use crate::analysis::buckling::second_order::{Amplifier, Imperfection};
use crate::analysis::{Analysis, Outcome};
use crate::base::number::largest;
use crate::base::parallel::each_case;
use crate::model::section::Axis;
use std::f64::consts::PI;

/// The lean matters from this strain on, about 2 % of steel's yield, or from this share of Euler's load.
const STRAIN: f64 = 2e-5;
const OF_EULER: f64 = 0.02;
/// Second order matters where it adds this share to a compression, and at least half of the above.
pub const GROWING: f64 = 0.05;

pub struct Probe {
    /// For each lean, whether it matters.
    pub leaning: Vec<bool>,
    /// Whether a compression grows so that it matters.
    pub grows: bool,
    pub sags: Vec<Sag>,
}

/// What second order adds to the compression of a member.
pub struct Sag {
    pub member: usize,
    pub combination: usize,
    pub push: f64,
    pub gain: f64,
}

impl Sag {
    /// Those above a `share` of the compression. The imperfection cancels out of a result and its reverse.
    pub fn all(analysis: &Analysis, both_ways: &[Amplified], share: f64) -> Vec<Self> {
        let (combination, outcome) = (both_ways[0].base, analysis.outcome(both_ways[0].base));
        let of_member = |member: usize| {
            let gain = -(both_ways[0].of(member).n + both_ways[1].of(member).n) / 2.0;
            let push = (gain > 0.0).then(|| -outcome.axial(member))?;
            (push > 0.0 && gain > share * push).then_some(Self { member, combination, push, gain })
        };
        (0..analysis.model.members.len()).filter_map(of_member).collect()
    }

    fn matters(&self, analysis: &Analysis) -> bool {
        let Sensitivity { strained, buckled } = Sensitivity::of(analysis, self.member);
        self.gain > GROWING * self.push && self.gain > strained.min(buckled) / 2.0
    }
}

/// Tries combinations with all columns leaning.
pub struct Prober<'a> {
    pub amplifier: &'a Amplifier<'a>,
    pub analysis: &'a Analysis<'a>,
    pub leans: &'a [Imperfection],
    /// The least share of a [`Sag`] that is kept.
    pub share: f64,
}

impl Prober<'_> {
    pub fn probe(&self, combinations: &[usize]) -> Probe {
        let size = 4 * self.analysis.model.members.len();
        let mut all = Probe { leaning: vec![false; self.leans.len()], grows: false, sags: Vec::new() };
        each_case(combinations, size, |&one| self.one(one)).into_iter().for_each(|probe| all.join(probe));
        all
    }

    fn one(&self, combination: usize) -> Probe {
        let (analysis, shapes) = (self.analysis, Vec::from_iter(self.leans.iter().enumerate()));
        let Some(results) = self.amplifier.amplify(combination, &shapes) else {
            return Probe { leaning: vec![true; shapes.len()], grows: true, sags: Vec::new() };
        };
        let (outcome, sags) = (analysis.outcome(combination), Sag::all(analysis, &results, self.share));
        let is_felt = |both_ways: &[Amplified]| {
            (0..analysis.model.members.len()).any(|member| {
                feels_lean(&outcome, member, &both_ways[0].of(member), &both_ways[1].of(member))
            })
        };
        let grows = sags.iter().any(|sag| sag.matters(analysis));
        Probe { leaning: results.chunks(2).map(is_felt).collect(), grows, sags }
    }
}

impl Probe {
    pub fn join(&mut self, other: Self) {
        self.leaning.iter_mut().zip(other.leaning).for_each(|(own, other)| *own |= other);
        self.grows |= other.grows;
        self.sags.extend(other.sags);
    }

    pub fn matters(&self) -> bool {
        self.grows || self.leaning.contains(&true)
    }
}

/// The least axial forces that a member feels.
struct Sensitivity {
    strained: f64,
    /// As a compression; infinite where it cannot buckle.
    buckled: f64,
}

impl Sensitivity {
    fn of(analysis: &Analysis, index: usize) -> Self {
        let (member, section) = (&analysis.model.members[index], &analysis.sections[index]);
        let e = analysis.model.group_of(member).material.e;
        let euler = PI * PI * e * section.y.inertia.min(section.z.inertia) / member.length.powi(2);
        let can_buckle = member.one_way() != Some(1.0) && euler > 0.0;
        Self {
            strained: STRAIN * e * section.area,
            buckled: if can_buckle { OF_EULER * euler } else { f64::INFINITY },
        }
    }
}

/// `one` and `other` are what a member gains with the columns leaning either way.
fn feels_lean(outcome: &Outcome, index: usize, one: &Added, other: &Added) -> bool {
    let (section, force) = (&outcome.analysis.sections[index], (one.n - other.n).abs() / 2.0);
    // As the axial force that gives the same mean square of stress.
    let bending = |axis: Axis| {
        let moments = one.parts.iter().zip(other.parts).flat_map(|(one, other)| {
            let [a, b] = [one, other].map(|part| axis.pick(part.about_y, part.about_z).moments);
            [(a[0] - b[0]) / 2.0, (a[1] - b[1]) / 2.0]
        });
        let moment = largest(moments);
        if moment > 0.0 { moment * (section.area / section.about(axis).inertia).sqrt() } else { 0.0 }
    };
    let Sensitivity { strained, buckled } = Sensitivity::of(outcome.analysis, index);
    force + bending(Axis::Y) + bending(Axis::Z) > strained
        || (force > buckled && outcome.axial(index) < force)
}
