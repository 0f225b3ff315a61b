//! Forces that none of some combinations exceeds. What stands under these stands under each of them.
//!
//! For axial forces that is exact, since more compression can only lower a critical load. A beam tips soonest under
//! the greatest sagging or hogging moments if a flange is held, and else under the greater of the two.

use crate::analysis::diagram::{Diagram, Forces};
use crate::analysis::{Analysis, Outcome, Outcomes};
use crate::base::parallel::each_case;
use crate::base::vector::{V3, v3};
use crate::model::Model;
use std::borrow::Cow;
use std::collections::BTreeMap;

/// A member's moments are sampled at the ends of so many parts.
const PARTS: usize = 12;

/// Combinations that are bounded together.
pub struct Family<'a> {
    pub outcomes: Vec<(usize, Outcome<'a>)>,
    /// Each is divided by its size, so that those of one pattern coincide. Without sizes, they are all that govern.
    pub sizes: Option<Vec<f64>>,
}

impl<'a> Family<'a> {
    pub fn size_of(&self, combination: usize) -> f64 {
        let place = || self.outcomes.partition_point(|entry| entry.0 < combination);
        self.sizes.as_ref().map_or(1.0, |sizes| sizes[place()])
    }

    /// Of all that govern, those near a member have its extremes.
    fn at(&self, analysis: &Analysis, member: usize) -> Cow<'_, Outcomes<'a>> {
        if self.sizes.is_none() { analysis.near(&self.outcomes, [member]) } else { self.outcomes[..].into() }
    }
}

/// Which of the two extreme moments acts at each place.
#[derive(Clone, Copy)]
pub(super) enum Side {
    Sagging,
    Hogging,
    Greater,
}

#[derive(Clone, Copy)]
pub(super) struct Range {
    pub least: f64,
    pub most: f64,
}

impl Range {
    const EMPTY: Self = Self { least: f64::MAX, most: f64::MIN };
    const ZERO: Self = Self { least: 0.0, most: 0.0 };

    fn take(&mut self, value: f64) {
        (self.least, self.most) = (self.least.min(value), self.most.max(value));
    }

    /// `up` is positive if a positive moment sags.
    fn on(self, side: Side, up: f64) -> f64 {
        let takes_most = match side {
            Side::Sagging => up >= 0.0,
            Side::Hogging => up < 0.0,
            Side::Greater => self.most >= -self.least,
        };
        if self.least > self.most {
            0.0
        } else if takes_most {
            self.most
        } else {
            self.least
        }
    }
}

/// What can tip one beam.
struct Bent {
    my: [Range; PARTS + 1],
    mz: [Range; PARTS + 1],
    /// The load on each part, toward the beam's top.
    loads: [Range; PARTS],
}

impl Bent {
    fn take(&mut self, diagram: &Diagram, top: V3, size: f64) {
        let mut before = Forces::default();
        for i in 0..=PARTS {
            let f = diagram.at(diagram.length * i as f64 / PARTS as f64, i > 0);
            self.my[i].take(f.my / size);
            self.mz[i].take(f.mz / size);
            if i > 0 {
                self.loads[i - 1].take(v3(0.0, f.vy - before.vy, f.vz - before.vz).dot(top) / size);
            }
            before = f;
        }
    }
}

/// The load on a node of a beam.
pub(super) struct OnNode {
    /// Toward the beam's top.
    pub force: Range,
    /// The greatest.
    pub moment: V3,
}

pub struct Hull<'m> {
    model: &'m Model,
    /// For each member, at its most pushed or least pulled place.
    pub forces: Vec<f64>,
    bent: Vec<Option<Box<Bent>>>,
    pub(super) nodes: BTreeMap<usize, OnNode>,
}

impl<'m> Hull<'m> {
    /// Moments count only if something `tips`.
    pub fn new(analysis: &Analysis<'m>, family: &Family, tips: bool) -> Self {
        let model = analysis.model;
        let of_member = |&index: &usize| {
            let (member, mut least) = (&model.members[index], f64::MAX);
            let twists = tips && member.is_beam() && !model.restraints.along[index].twist;
            let (ranges, top) = ([Range::EMPTY; PARTS + 1], member.axes.local(model.loaded_top(member)));
            let mut bent =
                twists.then(|| Box::new(Bent { my: ranges, mz: ranges, loads: [Range::ZERO; PARTS] }));
            for (combination, outcome) in family.at(analysis, index).iter() {
                let size = family.size_of(*combination);
                least = least.min(outcome.least_force(index) / size);
                bent.iter_mut().for_each(|bent| bent.take(&outcome.diagram(index), top, size));
            }
            (if least == f64::MAX { 0.0 } else { least }, bent)
        };
        let members: Vec<_> = (0..model.members.len()).collect();
        let (forces, bent) = each_case(&members, family.outcomes.len(), of_member).into_iter().unzip();
        let mut hull = Self { model, forces, bent, nodes: BTreeMap::new() };
        if tips {
            family
                .outcomes
                .iter()
                .for_each(|(index, outcome)| hull.take_nodes(outcome, family.size_of(*index)));
        }
        hull
    }

    fn take_nodes(&mut self, outcome: &Outcome, size: f64) {
        for (node, load) in outcome.node_loads() {
            let Some(lead) = self.model.layout.leads[node] else { continue };
            let known = self.nodes.entry(node).or_insert(OnNode { force: Range::ZERO, moment: V3::ZERO });
            known.force.take(load.linear.dot(self.model.loaded_top(&self.model.members[lead.member])) / size);
            if load.angular.norm() / size > known.moment.norm() {
                known.moment = load.angular / size;
            }
        }
    }

    pub(super) fn at(&self, index: usize, x: f64, side: Side) -> Forces {
        let (member, axial) =
            (&self.model.members[index], Forces { x, n: self.forces[index], ..Forces::default() });
        let Some(bent) = &self.bent[index] else { return axial };
        let (top, part) = (member.axes.local(self.model.loaded_top(member)), member.length / PARTS as f64);
        let i = ((x / part) as usize).min(PARTS - 1);
        let line = |ranges: &[Range], up: f64| {
            let (start, end) = (ranges[i].on(side, up), ranges[i + 1].on(side, up));
            (start + (end - start) * (x / part - i as f64), (end - start) / part)
        };
        let ((my, vz), (mz, vy)) = (line(&bent.my, top.z), line(&bent.mz, top.y));
        Forces { my, vz, mz, vy, ..axial }
    }

    /// The loads toward a beam's top, each at the middle of its part.
    pub(super) fn loads(&self, index: usize) -> impl Iterator<Item = (f64, Range)> {
        let part = self.model.members[index].length / PARTS as f64;
        let loads = self.bent[index].iter().flat_map(|bent| bent.loads);
        loads.enumerate().map(move |(i, load)| ((i as f64 + 0.5) * part, load))
    }
}
