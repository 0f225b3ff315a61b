//! Straight runs of beams, whose deflection is measured against the line through their ends.

use crate::analysis::{Analysis, Outcome};
use crate::base::number::{exceeds, first_max, largest};
use crate::base::vector::V3;
use crate::model::Model;
use crate::model::group::Role;
use crate::model::layout::{Line, Lines, STRAIGHT};
use std::f64::consts::SQRT_2;

/// A member is sampled in so many parts.
const PARTS: usize = 12;
/// A run may lift off so many neighbouring supports, or off all.
const LIFTING: usize = 8;

pub struct Run {
    pub members: Vec<usize>,
    /// For a cantilever, the root comes first.
    ends: [usize; 2],
    pub cantilever: bool,
    /// Whether other members join it between its ends.
    jointed: bool,
}

/// A deflection across a run. Both parts add up over load cases.
#[derive(Clone, Copy, Default)]
pub struct Offset {
    whole: V3,
    /// How far a cantilever rises off the tangent at its root.
    own_rise: f64,
}

impl super::Additive for Offset {
    fn add(&mut self, factor: f64, other: &Self) {
        self.whole += other.whole * factor;
        self.own_rise += other.own_rise * factor;
    }
}

fn carries(model: &Model, member: usize, node: usize, counts_lifting: bool) -> bool {
    let is_across = |direction: V3| direction.cross(model.members[member].axes.x).norm() > 0.02;
    model.layout.support_at[node].map(|support| &model.supports[support]).is_some_and(|support| {
        support.directions().any(is_across)
            && (counts_lifting || !support.one_way().any(|(_, d)| is_across(d)))
    })
}

/// Hinges do not end these lines: what hangs between them sags too.
fn between_supports(model: &Model, counts_lifting: bool) -> Vec<Line> {
    let is_real = |line: &&Line| {
        let member = &model.members[line.pieces[0].member];
        member.is_beam() && model.group_of(member).role != Role::Ideal
    };
    let straight_on = |member: usize, node: usize| {
        let beams: Vec<_> =
            model.layout.meeting[node].iter().copied().filter(|&m| model.members[m].is_beam()).collect();
        model.partner(node, member, &beams).filter(|&next| {
            !carries(model, member, node, counts_lifting) && model.straightness(node, member, next) > STRAIGHT
        })
    };
    Lines::follow(model, straight_on)
        .all
        .iter()
        .filter(is_real)
        .flat_map(|line| line.straight_parts(model))
        .collect()
}

/// Once from joint to joint, and once through the joints, which may move, from support to support.
pub fn all(model: &Model) -> Vec<Run> {
    let straight = between_supports(model, true);
    let is_joint = |node: usize| model.layout.has_branches(model, node);
    let between_joints = straight.iter().flat_map(|line| line.cut(model, |i| is_joint(line.nodes[i])));
    let jointed = |line: &&Line| line.nodes[1..line.pieces.len()].iter().any(|&node| is_joint(node));
    let mut runs: Vec<_> = between_joints.map(|line| Run::new(model, &line, false)).collect();
    runs.extend(straight.iter().filter(jointed).map(|line| Run::new(model, line, true)));
    if model.can_lift() {
        runs.extend(between_supports(model, false).iter().flat_map(|line| lifted(model, line)));
    }
    runs
}

/// The longer spans, and the cantilevers, that a line has when supports lift.
fn lifted(model: &Model, line: &Line) -> Vec<Run> {
    let (member, last) = (line.pieces[0].member, line.pieces.len());
    let can_lift = |i: usize| {
        carries(model, member, line.nodes[i], true) && !carries(model, member, line.nodes[i], false)
    };
    let stops: Vec<_> = (0..=last).filter(|&i| i == 0 || i == last || can_lift(i)).collect();
    let mut runs = Vec::new();
    for (a, b) in (0..stops.len()).flat_map(|a| (a + 1..stops.len()).map(move |b| (a, b))) {
        let (from, to) = (stops[a], stops[b]);
        if b - a > LIFTING && (from, to) != (0, last) {
            continue;
        }
        let part = &line.cut(model, |i| i == from || i == to)[usize::from(from > 0)];
        runs.extend((b > a + 1).then(|| Run::new(model, part, true)));
        for (tip, root) in [(from, to), (to, from)] {
            let (ends, members) = ([line.nodes[root], line.nodes[tip]], part.members().collect());
            let is_overhang = (tip == 0 || tip == last) && can_lift(tip);
            runs.extend(is_overhang.then_some(Run { members, ends, cantilever: true, jointed: true }));
        }
    }
    runs
}

impl Run {
    fn new(model: &Model, line: &Line, jointed: bool) -> Self {
        let (layout, members, mut ends) = (&model.layout, line.members().collect::<Vec<_>>(), line.ends());
        // A free end is reached from its root through the run itself.
        let is_tip = |node: usize| {
            !layout.anchored[node] && layout.leads[node].is_none_or(|lead| members.contains(&lead.member))
        };
        if is_tip(ends[0]) {
            ends.reverse();
        }
        Self { cantilever: is_tip(ends[1]), members, ends, jointed }
    }

    pub fn chord(&self, model: &Model) -> V3 {
        model.nodes[self.ends[1]].at - model.nodes[self.ends[0]].at
    }

    /// The size of a deflection across one of its members, with what skew principal axes add to it.
    fn resultant(&self, analysis: &Analysis, member: usize, across: V3) -> f64 {
        let (section, size) = (&analysis.sections[member], across.norm());
        let Some(principal) = section.principal else { return size };
        if analysis.model.plane {
            // The model leaves out the sideways part, which is I_yz / I_z of that in its plane.
            return size * (section.product() / section.z.inertia).hypot(1.0);
        }
        if self.jointed {
            return size;
        }
        // The mirrored angle swaps its strong and weak directions under the same moments.
        let local = analysis.model.members[member].axes.local(across);
        let (weak, strong) = ((local.y + local.z) / SQRT_2, (local.y - local.z) / SQRT_2);
        let ratio = principal.inertia_u / principal.inertia_v;
        size.max((strong * ratio).hypot(weak / ratio))
    }

    /// The offset of a member a share `t` along it.
    fn offsets<'a>(&'a self, outcome: &Outcome<'a>, index: usize) -> impl Fn(f64) -> Offset + 'a {
        let model = outcome.analysis.model;
        let (chord, root) = (self.chord(model), model.nodes[self.ends[0]].at);
        let [start, end] = self.ends.map(|node| outcome.displacement(node));
        let turn = if self.cantilever { outcome.rotation(self.ends[0]) } else { V3::ZERO };
        let (shape, [a, b]) = (outcome.deflected(index), model.ends(&model.members[index]));
        move |t| {
            let (arm, [moved, bent]) = (a.toward(b, t) - root, shape(t));
            let base =
                if self.cantilever { start } else { start.toward(end, arm.dot(chord) / chord.dot(chord)) };
            let off = moved + bent - base;
            let whole = off - chord * (off.dot(chord) / chord.dot(chord));
            Offset { whole, own_rise: (whole - turn.cross(arm)).z }
        }
    }

    /// An overhang that the span beside it lifts does no harm, so a rise counts as far as its own bending gives it.
    fn size(&self, analysis: &Analysis, member: usize, offset: Offset) -> f64 {
        let rises =
            self.cantilever && offset.whole.z > 0.0 && self.chord(analysis.model).plan().norm() > 1e-3;
        let share = if rises { (offset.own_rise / offset.whole.z).clamp(0.0, 1.0) } else { 1.0 };
        share * self.resultant(analysis, member, offset.whole)
    }

    pub fn samples(&self, outcome: &Outcome) -> Vec<Offset> {
        let of_member = |&member: &usize| {
            let offset = self.offsets(outcome, member);
            (0..=PARTS).map(move |i| offset(i as f64 / PARTS as f64))
        };
        self.members.iter().flat_map(of_member).collect()
    }

    pub fn greatest_of(&self, analysis: &Analysis, samples: &[Offset]) -> f64 {
        self.most(samples, |member, offset| self.size(analysis, member, offset))
    }

    /// The same with every rise counted in full.
    pub fn reach_of(&self, analysis: &Analysis, samples: &[Offset]) -> f64 {
        self.most(samples, |member, offset| self.resultant(analysis, member, offset.whole))
    }

    fn most(&self, samples: &[Offset], size: impl Fn(usize, Offset) -> f64) -> f64 {
        let members = self.members.iter().zip(samples.chunks(PARTS + 1));
        largest(members.map(|(&member, offsets)| largest(offsets.iter().map(|&offset| size(member, offset)))))
    }

    /// The greatest deflection, with its member and its distance along that. `exact` closes in on it.
    pub fn deflection(&self, analysis: &Analysis, outcome: &Outcome, exact: bool) -> (f64, (usize, f64)) {
        let mut worst = (0.0, (self.members[0], 0.0));
        for &index in &self.members {
            let offset = self.offsets(outcome, index);
            let sample = |t: f64| (t, self.size(analysis, index, offset(t)));
            let samples = (0..=PARTS).map(|i| sample(i as f64 / PARTS as f64));
            let mut best = first_max(samples, |sample| 1e6 * sample.1).unwrap_or_default();
            for step in (1..=if exact { 14 } else { 2 }).map(|halvings| 0.5f64.powi(halvings) / PARTS as f64)
            {
                let beside = [best.0 - step, best.0 + step].map(|t| sample(t.clamp(0.0, 1.0)));
                best = beside
                    .into_iter()
                    .fold(best, |best, next| if exceeds(next.1, best.1, best.1) { next } else { best });
            }
            if exceeds(best.1, worst.0, best.1) {
                worst = (best.1, (index, best.0 * analysis.model.members[index].length));
            }
        }
        worst
    }
}
