//! The geometric stiffness G under one combination, kept apart by what drives it.

use super::TRIFLE;
use super::element::{self, END, GAUSS, Matrix, Motion, TURN, add_square, component};
use super::hull::{Hull, OnNode, Range, Side};
use super::mesh::{Element, Scope};
use super::stiffness::Stiffness;
use crate::analysis::diagram::{Diagram, Forces};
use crate::analysis::{Analysis, Outcome};
use crate::base::vector::{Screw, V3};
use crate::loads::case::MemberLoad;
use crate::model::layout::Line;
use crate::model::restraint::Height;
use crate::model::section::{Axis, Shape};
use crate::model::{MemberKind, Model};
use std::collections::BTreeMap;

/// Out of the plane, a rod's pull is trusted to this share. A post on a tie is in neutral balance at best.
const TRUSTED_PULL: f64 = 0.9;

/// What makes a structure buckle. `line` is among the mesh's lines, and `bay` among the model's bays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Driver {
    /// Compression bends a line about an axis.
    Flexure { line: usize, axis: Axis },
    /// Compression twists an open section.
    Twist { line: usize },
    /// Compression tilts a pinned line, which leans on the rest.
    Lean { line: usize },
    /// Bending and the height of loads tip a beam.
    Tipping { bay: usize },
}

/// The part of G that one element gives.
struct Share<'a> {
    element: &'a Element,
    upper: Vec<f64>,
}

#[derive(Default)]
pub struct Softening<'a> {
    driven: BTreeMap<Driver, Vec<Share<'a>>>,
    /// What tension gives.
    steadying: Vec<Share<'a>>,
}

impl<'a> Softening<'a> {
    pub fn drivers(&self) -> impl Iterator<Item = Driver> + '_ {
        self.driven.keys().copied()
    }

    pub fn add_to(&self, values: &mut [f64]) {
        let shares = self.driven.values().flatten().chain(&self.steadying);
        shares.for_each(|share| share.element.add(&share.upper, -1.0, values));
    }

    pub fn take_from(&self, driver: Driver, values: &mut [f64]) {
        self.driven[&driver].iter().for_each(|share| share.element.add(&share.upper, 1.0, values));
    }

    pub fn work(&self, driver: Driver, motion: &[f64]) -> f64 {
        -self.driven[&driver].iter().map(|share| share.element.form(&share.upper, motion)).sum::<f64>()
    }

    fn push(&mut self, driver: Option<Driver>, element: &'a Element, fill: impl FnOnce(&mut Matrix)) {
        if !element.moves() {
            return;
        }
        let mut matrix = Matrix::default();
        fill(&mut matrix);
        let upper = element.turned(&matrix);
        if upper.iter().any(|&entry| entry != 0.0) {
            let shares = driver.map_or(&mut self.steadying, |driver| self.driven.entry(driver).or_default());
            shares.push(Share { element, upper });
        }
    }
}

enum Acting<'a> {
    /// With the diagram of each member.
    One(Outcome<'a>, Vec<Diagram<'a>>),
    Hull(&'a Hull<'a>, Side),
}

/// A mesh under the forces of one combination, or under the hull of several.
pub struct Stressed<'a> {
    pub model: &'a Model,
    pub analysis: &'a Analysis<'a>,
    pub stiffness: &'a Stiffness<'a>,
    acting: Acting<'a>,
}

impl<'a> Stressed<'a> {
    pub fn new(stiffness: &'a Stiffness<'a>, outcome: Outcome<'a>) -> Self {
        let (analysis, model) = (outcome.analysis, outcome.analysis.model);
        let diagrams = (0..model.members.len()).map(|member| outcome.diagram(member)).collect();
        Self { model, analysis, stiffness, acting: Acting::One(outcome, diagrams) }
    }

    pub(super) fn within(
        stiffness: &'a Stiffness<'a>,
        analysis: &'a Analysis<'a>,
        hull: &'a Hull<'a>,
        side: Side,
    ) -> Self {
        Self { model: analysis.model, analysis, stiffness, acting: Acting::Hull(hull, side) }
    }

    fn at(&self, member: usize, x: f64) -> Forces {
        match &self.acting {
            Acting::One(_, diagrams) => diagrams[member].at(x, true),
            Acting::Hull(hull, side) => hull.at(member, x, *side),
        }
    }

    /// The greatest along a member.
    pub fn compression(&self, member: usize) -> f64 {
        match &self.acting {
            Acting::One(_, diagrams) => diagrams[member].compression(),
            Acting::Hull(hull, _) => (-hull.forces[member]).max(0.0),
        }
    }

    pub fn axial_force(&self, member: usize) -> f64 {
        match &self.acting {
            Acting::One(outcome, _) => outcome.axial(member),
            Acting::Hull(hull, _) => hull.forces[member],
        }
    }

    fn lines(&self) -> impl Iterator<Item = (usize, &'a Line)> + use<'a> {
        self.stiffness.mesh.lines(self.model).all.iter().enumerate()
    }

    /// The force at a distance along a member, as far as it is counted on.
    fn force(&self, index: usize, x: f64) -> f64 {
        let (member, n) = (&self.model.members[index], self.at(index, x).n);
        let limp = member.kind == MemberKind::Tie
            || matches!(self.analysis.sections[index].shape, Shape::Rod { .. });
        if n > 0.0 && limp && self.stiffness.mesh.scope == Scope::OutOfPlane { TRUSTED_PULL * n } else { n }
    }

    fn mean_force(&self, line: &Line) -> f64 {
        let along = line.members().flat_map(|member| {
            let length = self.model.members[member].length;
            GAUSS.map(|(t, weight)| weight * length * self.force(member, t * length))
        });
        along.sum::<f64>() / line.length
    }

    /// Adds a line as a straight link between its ends, with `share` of its force.
    fn add_chord(
        &self,
        softening: &mut Softening<'a>,
        line: usize,
        driver: Driver,
        share: f64,
        flat: Option<V3>,
    ) {
        let (chord, lines) = (&self.stiffness.mesh.chords[line], self.stiffness.mesh.lines(self.model));
        let n = self.mean_force(&lines.all[line]);
        let axes = self.model.members[chord.member].axes;
        softening.push((n < -TRIFLE).then_some(driver), chord, |matrix| match flat {
            Some(normal) => {
                element::add_leaning(matrix, chord.length, axes.local(normal.cross(axes.x)), share * n)
            }
            None => [V3::Y, V3::Z]
                .into_iter()
                .for_each(|to| element::add_leaning(matrix, chord.length, to, share * n)),
        });
    }

    /// Every line as a straight link. With the normal of a `flat` structure, they lean only in its plane.
    pub fn leaning(&self, flat: Option<V3>) -> Softening<'a> {
        let mut softening = Softening::default();
        self.lines()
            .for_each(|(line, _)| self.add_chord(&mut softening, line, Driver::Lean { line }, 1.0, flat));
        softening
    }

    /// What the axial forces give.
    pub fn axial(&self) -> Softening<'a> {
        let mut softening = Softening::default();
        self.lines().for_each(|(index, line)| self.add_axial(&mut softening, index, line));
        softening
    }

    fn add_axial(&self, softening: &mut Softening<'a>, line: usize, whole: &Line) {
        let (model, mesh, first) = (self.model, self.stiffness.mesh, whole.pieces[0].member);
        if !mesh.of(first)[0].bends {
            return self.add_chord(softening, line, Driver::Lean { line }, 1.0, None);
        }
        whole.members().for_each(|member| self.add_bowing(softening, line, member));
        // The sway of a pin-ended beam is that of what it leans on, and sets no length of its own.
        let ends = [first, whole.pieces[whole.pieces.len() - 1].member].into_iter().zip(whole.ends());
        if model.members[first].is_beam() && ends.into_iter().all(|(end, node)| self.turns_freely(end, node))
        {
            self.add_chord(softening, line, Driver::Lean { line }, 1.0, None);
            for axis in mesh.scope.axes(model, first) {
                let axes = model.members[first].axes;
                self.add_chord(
                    softening,
                    line,
                    Driver::Flexure { line, axis },
                    -1.0,
                    Some(axis.pick(axes.y, axes.z)),
                );
            }
        }
    }

    /// Whether a member ends in a hinge, or where neither a support nor another beam keeps it from turning.
    fn turns_freely(&self, member: usize, node: usize) -> bool {
        let (model, layout) = (self.model, &self.model.layout);
        let clamped = layout.support_at[node].is_some_and(|support| {
            let support = &model.supports[support];
            let about = support.axes.local(model.members[member].axes.x).array();
            (0..3).any(|i| support.holds(3 + i) && about[i].abs() < 0.99)
        });
        let stiffens = |other: usize| layout.is_anchored(model, other) || !layout.is_anchored(model, member);
        let alone = layout.gripping(model, node).into_iter().all(|other| other == member || !stiffens(other));
        model.members[member].is_hinged_at(node) || (alone && !clamped)
    }

    fn add_bowing(&self, softening: &mut Softening<'a>, line: usize, index: usize) {
        let (model, mesh, member) = (self.model, self.stiffness.mesh, &self.model.members[index]);
        let (held, lateral) = (model.restraints.along[index], model.lateral_axis(member));
        for i in mesh.range(index) {
            let (element, p) = (&mesh.elements[i], &self.stiffness.properties[i]);
            let n = GAUSS.map(|(t, _)| self.force(index, element.from + t * element.length));
            if n == [0.0; 3] {
                continue;
            }
            let driver = |driver: Driver| n.iter().any(|&n| n < -TRIFLE).then_some(driver);
            for axis in
                mesh.scope.axes(model, index).filter(|&axis| axis != lateral || !held.sideways || !held.twist)
            {
                softening.push(driver(Driver::Flexure { line, axis }), element, |matrix| {
                    element::add_flexure(matrix, p.shear_centre, element.length, axis, n);
                });
            }
            if member.is_beam() && mesh.scope.is_lateral() && !held.twist {
                let weak = model.load_height_axis(member).other();
                let open = self.analysis.sections[index].shape.can_twist();
                let twist = if open { Driver::Twist { line } } else { Driver::Flexure { line, axis: weak } };
                softening.push(driver(twist), element, |matrix| {
                    element::add_twisting(matrix, p, element.length, n)
                });
            }
        }
    }

    /// What bending and the height of loads give.
    pub fn bending(&self) -> Softening<'a> {
        let (model, mesh, mut softening) = (self.model, self.stiffness.mesh, Softening::default());
        let twists = |member: usize| model.members[member].is_beam() && !model.restraints.along[member].twist;
        for member in (0..model.members.len()).filter(|&member| twists(member)) {
            for i in mesh.range(member) {
                let element = &mesh.elements[i];
                let forces = GAUSS.map(|(t, _)| self.at(member, element.from + t * element.length));
                softening.push(Some(self.tipping(element)), element, |matrix| {
                    element::add_tipping(matrix, &self.stiffness.properties[i], element.length, &forces);
                    self.add_member_loads(matrix, i);
                });
            }
        }
        for (node, load) in self.node_loads() {
            let Some(lead) = model.layout.leads[node].filter(|lead| twists(lead.member)) else { continue };
            let (axes, (index, end)) = (model.members[lead.member].axes, mesh.end(model, lead.member, node));
            let element = &mesh.elements[index];
            softening.push(Some(self.tipping(element)), element, |matrix| {
                add_square(
                    matrix,
                    self.lever(lead.member, axes.local(load.linear)),
                    &component(end + TURN, V3::X),
                );
                element::add_lever(matrix, end.min(END), axes.local(load.angular));
            });
        }
        softening
    }

    fn node_loads(&self) -> Vec<(usize, Screw)> {
        let worst = |(&node, load): (&usize, &OnNode)| {
            let member = self.model.layout.leads[node]?.member;
            let linear = self.model.members[member].axes.global(self.most_tipping(member, load.force));
            Some((node, Screw { linear, angular: load.moment }))
        };
        match &self.acting {
            Acting::One(outcome, _) => outcome.node_loads(),
            Acting::Hull(hull, _) => hull.nodes.iter().filter_map(worst).collect(),
        }
    }

    /// Of the loads toward a member's top, the one that tips it most, in its axes.
    fn most_tipping(&self, index: usize, loads: Range) -> V3 {
        let member = &self.model.members[index];
        let [one, other] =
            [loads.least, loads.most].map(|load| member.axes.local(self.model.loaded_top(member)) * load);
        if self.lever(index, one) < self.lever(index, other) { one } else { other }
    }

    /// Adds to [`bending`](Self::bending) what leans on the beams, such as a post that stands on one.
    pub fn add_leaning(&self, softening: &mut Softening<'a>) {
        for (index, line) in self.lines() {
            if self.model.members[line.pieces[0].member].is_beam() {
                self.add_chord(softening, index, Driver::Lean { line: index }, 1.0, None);
            } else {
                self.add_axial(softening, index, line);
            }
        }
    }

    fn tipping(&self, element: &Element) -> Driver {
        let (restraints, x) = (&self.model.restraints, element.from + element.length / 2.0);
        let holds = |&&bay: &&usize| {
            let own = restraints.bays[bay].pieces.iter().filter(|piece| piece.member == element.member);
            own.into_iter().any(|piece| (piece.from - x) * (piece.to - x) <= 0.0)
        };
        let bays = &restraints.bays_of[element.member];
        Driver::Tipping { bay: *bays.iter().find(holds).unwrap_or(&bays[0]) }
    }

    /// A load in a member's axes times its height; negative where it tips the section further.
    fn lever(&self, index: usize, load: V3) -> f64 {
        let (model, member) = (self.model, &self.model.members[index]);
        let (section, height) = (&self.analysis.sections[index], *model.group_of(member).detail.load_height);
        let (top, level) = (model.loaded_top(member), model.load_level(member, section));
        let across = member.axes.global(load).dot(top);
        match height {
            Height::Above(distance) => across * distance,
            Height::Centre => 0.0,
            _ if section.shape.is_lopsided() => -across.abs() * section.depth().unwrap_or(0.0),
            // An upright member has no top; a load is taken to press on the side that it comes from.
            Height::Top if top.z < 0.05 => -across.abs() * level,
            Height::Bottom if top.z < 0.05 => 0.0,
            _ => across * level,
        }
    }

    fn add_member_loads(&self, matrix: &mut Matrix, index: usize) {
        let mesh = self.stiffness.mesh;
        let element = &mesh.elements[index];
        let (member, length) = (element.member, element.length);
        let mut add = |x: f64, load: V3| {
            add_square(
                matrix,
                self.lever(member, load),
                &Motion::value(length, (x - element.from) / length).twist,
            );
        };
        let diagram = match &self.acting {
            Acting::One(_, diagrams) => &diagrams[member],
            Acting::Hull(hull, _) => {
                let own = hull.loads(member).filter(|&(x, _)| mesh.locate(member, x).0 == index);
                return own.for_each(|(x, loads)| add(x, self.most_tipping(member, loads)));
            }
        };
        for load in diagram.loads() {
            match *load {
                MemberLoad::Spread { from, to, start, end } => {
                    let (first, last) = (from.max(element.from), to.min(element.from + length));
                    if last > first {
                        for (t, weight) in GAUSS {
                            let x = first + t * (last - first);
                            add(x, start.toward(end, (x - from) / (to - from)) * (weight * (last - first)));
                        }
                    }
                }
                MemberLoad::Point { at, force } if mesh.locate(member, at).0 == index => add(at, force),
                _ => {}
            }
        }
    }
}
