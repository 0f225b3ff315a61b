//! The elastic stiffness of a mesh: its elements, the springs of its supports, and its restraints.

use super::Moduli;
use super::element::{self, GAUSS, Motion, Properties, Row, SHIFT, Strain, TURN, WARP, component};
use super::mesh::{Element, Mesh, Scope, Slip, Triple};
use crate::analysis::element::{over, shear_area};
use crate::base::vector::V3;
use crate::model::layout::STRAIGHT;
use crate::model::restraint::{Hold, Origin, Place, Restraint};
use crate::model::section::{Axis, Section};
use crate::model::{Model, Sections};

/// How much stiffer than its element a rigid restraint is made.
const RIGID: f64 = 1e6;

/// The share of its member's stiffness that a lifted support keeps, so that the equations stay solvable.
const LIFTED: f64 = 1e-11;

/// A stiffness against one sum of unknowns.
struct Spring {
    terms: Vec<(usize, f64)>,
    stiffness: f64,
}

pub struct Stiffness<'a> {
    pub mesh: &'a Mesh,
    /// Of each element.
    pub properties: Vec<Properties>,
    /// Of each member, as its checks take it: without taper and shear.
    pub plain: Vec<Properties>,
    pub values: Vec<f64>,
    springs: Vec<Spring>,
}

/// Gathers the springs.
struct Holder<'a> {
    model: &'a Model,
    mesh: &'a Mesh,
    sections: &'a Sections,
    properties: &'a [Properties],
    /// For finding mechanisms, every restraint is as stiff as its element.
    alike: bool,
    springs: Vec<Spring>,
}

/// What a spring resists, which tells how stiff an element is against the same.
#[derive(Clone, Copy)]
enum Against {
    Shift,
    Turn,
    Warp,
}

/// An element's own properties. Shear softens it as it does a column of 0.7 of its span, by Engesser's formula.
fn local(model: &Model, element: &Element, section: &Section, plain: Properties) -> Properties {
    let (member, mut own) = (&model.members[element.member], plain);
    let tapered = section.at((element.from + element.length / 2.0) / member.length);
    if let Some(local) = &tapered {
        own.axial *= local.area / section.area;
        own.torsion *= local.torsion / section.torsion;
        own.bending_y *= local.y.inertia / section.y.inertia;
        own.bending_z *= local.z.inertia / section.z.inertia;
        own.polar = (local.y.inertia + local.z.inertia) / local.area;
    }
    if model.shears && member.is_beam() {
        let (section, material) =
            (tapered.as_ref().unwrap_or(section), Moduli::mean(&model.group_of(member).material));
        let wave = std::f64::consts::PI / (0.7 * model.layout.spans.of(element.member).length);
        let softer = |axis: Axis| {
            1.0 + over(
                material.e * section.about(axis).inertia * wave * wave,
                material.g * shear_area(section, axis),
            )
        };
        (own.bending_y, own.bending_z) = (own.bending_y / softer(Axis::Y), own.bending_z / softer(Axis::Z));
    }
    own
}

impl<'a> Stiffness<'a> {
    /// `bears` tells whether a support that can only push does so in a direction.
    pub fn new(
        model: &Model,
        mesh: &'a Mesh,
        sections: &Sections,
        of: impl Fn(usize) -> Properties,
        bears: impl Fn(usize, V3) -> bool,
    ) -> Self {
        let plain: Vec<_> = (0..model.members.len()).map(of).collect();
        let properties = mesh
            .elements
            .iter()
            .map(|element| local(model, element, &sections[element.member], plain[element.member]));
        let mut stiffness = Self::assemble(model, mesh, sections, properties.collect(), false, &bears);
        stiffness.plain = plain;
        stiffness
    }

    /// With all elements and restraints equally stiff, so that only the geometry tells.
    pub fn alike(model: &Model, mesh: &'a Mesh, sections: &Sections) -> Self {
        let alike = |element: &Element| {
            let (axial, turning) = (element.length, element.length.powi(3));
            Properties {
                axial,
                torsion: turning,
                bending_y: turning,
                bending_z: turning,
                ..Properties::default()
            }
        };
        Self::assemble(model, mesh, sections, mesh.elements.iter().map(alike).collect(), true, &|_, _| true)
    }

    fn assemble(
        model: &Model,
        mesh: &'a Mesh,
        sections: &Sections,
        properties: Vec<Properties>,
        alike: bool,
        bears: &dyn Fn(usize, V3) -> bool,
    ) -> Self {
        let mut holder =
            Holder { model, mesh, sections, properties: &properties, alike, springs: Vec::new() };
        holder.supports();
        holder.bearers(bears);
        holder.releases();
        if mesh.scope.is_lateral() {
            (0..model.nodes.len()).for_each(|node| holder.steady(node));
            // In space, the supports act as they are given.
            let acts = |restraint: &&Restraint| model.plane || restraint.origin != Origin::Support;
            model.restraints.all.iter().filter(acts).for_each(|restraint| holder.restraint(restraint));
        }
        let (springs, mut values) = (holder.springs, mesh.pattern.zeros());
        for (element, p) in mesh.elements.iter().zip(&properties).filter(|(element, _)| element.moves()) {
            element.add(
                &element.turned(&element::stiffness(p, element.length, element.bends)),
                1.0,
                &mut values,
            );
        }
        for Spring { terms, stiffness } in &springs {
            for &(i, a) in terms {
                for &(j, b) in terms.iter().filter(|&&(j, _)| j <= i) {
                    values[mesh.pattern.index(i, j)] += stiffness * a * b;
                }
            }
        }
        Self { mesh, properties, plain: Vec::new(), values, springs }
    }

    /// Visits twice the energy of each strain of each member in a motion.
    pub fn strain_energies(&self, motion: &[f64], mut visit: impl FnMut(usize, Strain, f64)) {
        for (element, p) in self.mesh.elements.iter().zip(&self.properties) {
            let freedoms = element.freedoms(motion);
            element::strains(p, element.length, element.bends, |strain, stiffness, row| {
                visit(element.member, strain, stiffness * element::dot(row, &freedoms).powi(2));
            });
        }
    }

    /// Twice the energy of a motion. Summed from the strains, it is exact far below the matrix's rounding.
    pub fn energy(&self, motion: &[f64]) -> f64 {
        let stretch = |spring: &Spring| spring.terms.iter().map(|&(i, share)| share * motion[i]).sum::<f64>();
        let mut energy = self.springs.iter().map(|spring| spring.stiffness * stretch(spring).powi(2)).sum();
        self.strain_energies(motion, |_, _, part| energy += part);
        energy
    }
}

impl Holder<'_> {
    /// The stiffness of an element against a motion of one end.
    fn typical(&self, index: usize, against: Against) -> f64 {
        let (p, l) = (&self.properties[index], self.mesh.elements[index].length);
        let turning = (p.bending_y.max(p.bending_z) + p.torsion + p.warping / (l * l)) / l;
        match against {
            Against::Shift => turning / (l * l),
            Against::Turn => turning,
            Against::Warp => turning * l * l,
        }
    }

    fn hold(&mut self, index: usize, row: &Row, hold: Hold, against: Against) {
        let stiffness = match hold {
            Hold::Free => return,
            _ if self.alike => self.typical(index, against),
            Hold::Spring(stiffness) => stiffness.min(RIGID * self.typical(index, against)),
            Hold::Rigid => RIGID * self.typical(index, against),
        };
        self.springs.push(Spring { terms: self.mesh.elements[index].terms(row).collect(), stiffness });
    }

    fn hold_node(&mut self, triple: Triple, direction: V3, stiffness: f64) {
        let stiffness = if self.alike { 1.0 } else { stiffness };
        self.springs.push(Spring { terms: triple.along(direction).collect(), stiffness });
    }

    fn supports(&mut self) {
        for support in &self.model.supports {
            let directions = [support.axes.x, support.axes.y, support.axes.z];
            for (i, &stiffness) in
                support.springs.iter().enumerate().filter(|(_, stiffness)| **stiffness > 0.0)
            {
                let triple =
                    if i < 3 { self.mesh.shifts[support.node] } else { self.mesh.turns[support.node] };
                self.hold_node(triple, directions[i % 3], stiffness);
            }
        }
    }

    fn bearers(&mut self, bears: &dyn Fn(usize, V3) -> bool) {
        for (index, support) in self.model.supports.iter().enumerate() {
            let element = self.mesh.range(self.model.layout.meeting[support.node][0]).start;
            let axial = self.properties[element].axial / self.mesh.elements[element].length;
            for (_, direction) in support.one_way() {
                let share = if bears(index, direction) { 1e3 } else { LIFTED };
                self.hold_node(self.mesh.shifts[support.node], direction, share * axial);
            }
        }
    }

    /// A spring softens with the modulus of its member. A node that all its members let turn is only steadied.
    fn releases(&mut self) {
        let (model, mesh) = (self.model, self.mesh);
        for &Slip { unknown, member, release } in &mesh.slips {
            let (beam, node) = (&model.members[member], model.members[member].ends[release.end]);
            let (element, section) = (mesh.end(model, member, node).0, &self.sections[member]);
            let typical =
                self.typical(element, if release.freedom < 3 { Against::Shift } else { Against::Turn });
            let softer = self.properties[element].axial
                / (model.group_of(beam).material.e * section.area_at(release.end as f64));
            if release.stiffness > 0.0 {
                let lateral = model.lateral_axis(beam);
                let weaker = if mesh.scope == Scope::OutOfPlane {
                    section.about(lateral).inertia / section.about(lateral.other()).inertia
                } else {
                    1.0
                };
                let stiffness = if self.alike {
                    typical
                } else {
                    release.stiffness * softer.min(1.0) * weaker.clamp(1e-6, 1.0)
                };
                self.springs.push(Spring { terms: vec![(unknown, 1.0)], stiffness });
            } else if release.freedom > 2
                && model.layout.meeting[node].iter().all(|&other| model.members[other].lets_turn(node))
            {
                [V3::X, V3::Y, V3::Z]
                    .into_iter()
                    .for_each(|axis| self.hold_node(mesh.turns[node], axis, 1e-7 * typical));
            }
        }
    }

    /// A node of pinned beams turns with their twist alone; about any other axis it is held, to no effect.
    fn steady(&mut self, node: usize) {
        let (model, turn) = (self.model, self.mesh.turns[node]);
        if model.layout.leads[node].is_some() || turn.unknowns == [None; 3] {
            return;
        }
        let beams = model.layout.meeting[node].iter().filter(|&&member| model.members[member].is_beam());
        let stiffness =
            beams.clone().map(|&beam| self.typical(self.mesh.end(model, beam, node).0, Against::Turn));
        let stiffness = stiffness.fold(0.0, f64::max);
        let twists = beams.map(|&beam| (model.members[beam].axes.x, true));
        let mut known: Vec<V3> = Vec::new();
        for (direction, twists) in twists.chain([V3::X, V3::Y, V3::Z].map(|axis| (axis, false))) {
            let rest = known.iter().fold(direction, |rest, &axis| rest - axis * rest.dot(axis));
            if rest.dot(rest) > 1.0 - STRAIGHT * STRAIGHT {
                known.push(rest.unit());
                if !twists {
                    self.hold_node(turn, rest.unit(), stiffness);
                }
            }
        }
    }

    /// In a member's axes: the direction that a restraint holds, and the arm at which it does.
    fn grip(&self, member: usize, restraint: &Restraint) -> (V3, V3) {
        let (model, beam) = (self.model, &self.model.members[member]);
        let level =
            if beam.is_beam() { model.level(beam, &self.sections[member], restraint.height) } else { 0.0 };
        (beam.axes.local(model.sideways(beam)), beam.axes.local(model.top(beam)) * level)
    }

    fn restraint(&mut self, restraint: &Restraint) {
        match restraint.place {
            Place::Node(node) => self.at_node(node, restraint),
            Place::Point { member, at } if self.mesh.of(member)[0].bends => {
                let (index, t) = self.mesh.locate(member, at);
                self.at_point(index, t, restraint, 1.0);
            }
            Place::Along(member) if self.mesh.of(member)[0].bends => {
                let restraint = restraint.on(self.model, self.sections);
                self.mesh.range(member).for_each(|index| self.along(index, &restraint));
            }
            Place::Point { .. } | Place::Along(_) => {}
        }
    }

    fn at_node(&mut self, node: usize, restraint: &Restraint) {
        let model = self.model;
        let Some(lead) = model.layout.leads[node] else {
            if let (Hold::Spring(stiffness), Scope::OutOfPlane) = (restraint.sideways, self.mesh.scope) {
                self.hold_node(self.mesh.shifts[node], V3::Y, stiffness);
            }
            return;
        };
        let (beam, (index, end)) = (&model.members[lead.member], self.mesh.end(model, lead.member, node));
        let ((side, arm), axis) = (self.grip(lead.member, restraint), beam.axes.local(lead.axis));
        let arm = arm - axis * arm.dot(axis);
        let sideways =
            element::sum(&component(end + SHIFT, side), 1.0, &component(end + TURN, arm.cross(side)));
        self.hold(index, &sideways, restraint.sideways, Against::Shift);
        self.hold(index, &component(end + TURN, axis), restraint.twist, Against::Turn);
        if restraint.bending == Hold::Rigid && beam.releases_at(node).next().is_some() {
            // The clamp holds the node, and the member only through its spring.
            let stiffness = RIGID * self.typical(index, Against::Turn);
            self.hold_node(self.mesh.turns[node], beam.axes.global(axis.cross(side)), stiffness);
        } else {
            self.hold(index, &component(end + TURN, axis.cross(side)), restraint.bending, Against::Turn);
        }
        if restraint.warping {
            for beam in model.layout.gripping(model, node) {
                let (index, end) = self.mesh.end(model, beam, node);
                let mut row = Row::default();
                row[end + WARP] = 1.0;
                self.hold(index, &row, Hold::rigid_if(self.properties[index].warping > 0.0), Against::Warp);
            }
        }
    }

    /// A restraint a share `t` along an element; its springs act over `reach`.
    fn at_point(&mut self, index: usize, t: f64, restraint: &Restraint, reach: f64) {
        let element = &self.mesh.elements[index];
        let ((side, arm), motion) = (self.grip(element.member, restraint), Motion::value(element.length, t));
        let scaled = |hold: Hold| {
            if let Hold::Spring(stiffness) = hold { Hold::Spring(stiffness * reach) } else { hold }
        };
        self.hold(index, &motion.of_point(side, arm), scaled(restraint.sideways), Against::Shift);
        self.hold(index, &motion.twist, scaled(restraint.twist), Against::Turn);
        let warping = Hold::rigid_if(restraint.warping && self.properties[index].warping > 0.0);
        self.hold(index, &Motion::slope(element.length, t).twist, warping, Against::Warp);
    }

    /// Four points hold a cubic all along.
    fn along(&mut self, index: usize, restraint: &Restraint) {
        const LOBATTO: [(f64, f64); 4] = [
            (0.0, 1.0 / 12.0),
            (0.276_393_202_250_021, 5.0 / 12.0),
            (0.723_606_797_749_979, 5.0 / 12.0),
            (1.0, 1.0 / 12.0),
        ];
        let element = &self.mesh.elements[index];
        for (t, weight) in LOBATTO {
            self.at_point(index, t, restraint, weight * element.length);
        }
        let (side, arm) = self.grip(element.member, restraint);
        if restraint.shear > 0.0 {
            for (t, weight) in GAUSS {
                let shear = Hold::Spring(restraint.shear * weight * element.length);
                self.hold(index, &Motion::slope(element.length, t).of_point(side, arm), shear, Against::Turn);
            }
        }
    }
}

/// The part of the sizing's three stiffnesses that a strain belongs to: area, I_y or I_z.
pub fn sizing_index(strain: Strain) -> usize {
    match strain {
        Strain::Stretch => 0,
        Strain::Bending(Axis::Y) => 1,
        Strain::Bending(Axis::Z) | Strain::Twist => 2,
    }
}
