//! How far ties and struts hold a structure that may buckle either way.

use super::element::{END, Row};
use super::mesh::Mesh;
use super::stiffness::Stiffness;
use super::{Buckler, Moduli, properties};
use crate::analysis::{Outcome, Outcomes};
use crate::base::number::first_max;
use crate::base::vector::V3;
use crate::model::Model;

/// A lone tie holds both ways only with this share of the compression that it steadies (EN 1993-1-1, 5.3.3(4)).
const PRELOAD: f64 = 0.01;
/// The share of its stiffness that a slack member keeps, so that the equations stay solvable.
const SLACK: f64 = 1e-8;
/// Of two slack partners, any sway tightens one.
pub(super) const SHARED: f64 = 0.5;
/// A partner takes at least this share of the force with which a tie is drawn tight.
const ANSWERS: f64 = 0.3;

impl Buckler<'_> {
    /// The share of its stiffness that a member has. The members in `lost` have gone slack on top of the outcome.
    pub(super) fn tautness(&self, outcome: &Outcome, member: usize, lost: &[usize]) -> f64 {
        if self.model.members[member].one_way().is_none() {
            return 1.0;
        }
        let force = |member: usize| outcome.first_order().axial(member).abs();
        match self.partners[member] {
            _ if lost.contains(&member) => SLACK,
            _ if lost.iter().any(|&other| self.partners[other] == Some(member)) => 1.0,
            Some(_) if force(member) > 0.0 => 1.0,
            Some(partner) if force(partner) == 0.0 => SHARED,
            None if force(member) > PRELOAD * self.steadied(outcome, member) => 1.0,
            _ => SLACK,
        }
    }

    /// The least under some combinations. Partners share what they have together.
    pub(super) fn least_tautness(&self, outcomes: &Outcomes, member: usize) -> f64 {
        if self.model.members[member].one_way().is_none() {
            return 1.0;
        }
        let other = self.partners[member].unwrap_or(member);
        let mean = |outcome| (self.tautness(outcome, member, &[]) + self.tautness(outcome, other, &[])) / 2.0;
        outcomes.iter().map(|(_, outcome)| mean(outcome)).fold(1.0, f64::min)
    }

    /// Whether a support that can only push is pressed enough to hold both ways, as a lone tie must be.
    pub(super) fn bears(&self, outcome: &Outcome, support: usize, direction: V3) -> bool {
        let (model, outcome) = (self.model, outcome.first_order());
        let across = |&member: &usize| {
            outcome.compression(member) * model.members[member].axes.x.cross(direction).norm()
        };
        let steadied =
            model.layout.meeting[model.supports[support].node].iter().map(across).fold(0.0, f64::max);
        outcome.reaction(support).linear.dot(direction) > PRELOAD * steadied
    }

    /// The greatest compression at a member's ends, as far as the member lies across it.
    fn steadied(&self, outcome: &Outcome, index: usize) -> f64 {
        let (model, member) = (self.model, &self.model.members[index]);
        let meeting = member.ends.iter().flat_map(|&node| &model.layout.meeting[node]);
        let across = |&other: &usize| {
            outcome.first_order().compression(other) * model.members[other].axes.x.cross(member.axes.x).norm()
        };
        meeting.map(across).fold(0.0, f64::max)
    }
}

/// For each tie or strut, the one that tightens when it goes slack: one that crosses it, or pulls against it.
pub(super) fn partners(model: &Model, mesh: Option<&Mesh>) -> Vec<Option<usize>> {
    let one_way: Vec<_> =
        (0..model.members.len()).filter(|&member| model.members[member].one_way().is_some()).collect();
    let mut partners = vec![None; model.members.len()];
    one_way.iter().for_each(|&a| partners[a] = one_way.iter().copied().find(|&b| crosses(model, a, b)));
    let lone: Vec<_> = one_way.iter().copied().filter(|&member| partners[member].is_none()).collect();
    let Some(mesh) = mesh.filter(|_| !lone.is_empty() && one_way.len() > 1) else { return partners };
    let sections = model.first_sections();
    let stiffness = Stiffness::new(
        model,
        mesh,
        &sections,
        |index| {
            let member = &model.members[index];
            properties(model, member, &sections[index], Moduli::mean(&model.group_of(member).material))
        },
        |_, _| true,
    );
    let Some(factor) = mesh.pattern.factorise(&stiffness.values) else { return partners };
    let mut stretch = Row::default();
    (stretch[0], stretch[END]) = (-1.0, 1.0);
    let sense = |member: usize| model.members[member].one_way().unwrap_or(0.0);
    for tightened in lone {
        let mut motion = vec![0.0; mesh.pattern.size()];
        for element in mesh.of(tightened) {
            element.terms(&stretch).for_each(|(unknown, share)| motion[unknown] -= sense(tightened) * share);
        }
        factor.solve(&mut motion);
        let taken = |member: usize| {
            let index = mesh.range(member).start;
            let (element, axial) = (&mesh.elements[index], stiffness.properties[index].axial);
            let freedoms = element.freedoms(&motion);
            sense(member) * axial * (freedoms[END] - freedoms[0]) / element.length
        };
        let own = 1.0 + taken(tightened);
        let others = one_way.iter().copied().filter(|&other| other != tightened);
        partners[tightened] = first_max(others, |&other| taken(other))
            .filter(|&other| own > 1e-3 && taken(other) > ANSWERS * own);
    }
    partners
}

fn crosses(model: &Model, a: usize, b: usize) -> bool {
    let ([p, p2], [q, q2]) = (model.ends(&model.members[a]), model.ends(&model.members[b]));
    let (d, e) = (p2 - p, q2 - q);
    let normal = d.cross(e);
    let [s, t] = [e, d].map(|other| (q - p).cross(other).dot(normal) / normal.dot(normal));
    model.members[a].one_way() == model.members[b].one_way()
        && [s, t].iter().all(|share| (0.01..0.99).contains(share))
        && (p + d * s - q - e * t).norm() < 0.05 * d.norm()
}
