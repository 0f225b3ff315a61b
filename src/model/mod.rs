//! The second stage: nodes, members, supports and the surfaces that loads fall on.
//!
//! A type in [`types`] generates them from a few dimensions, or takes them as listed.

pub mod alteration;
mod contact;
pub mod detail;
pub mod facts;
pub mod group;
pub mod layout;
mod namesakes;
mod orientation;
pub mod release;
pub mod restraint;
pub mod section;
pub mod surface;
pub mod types;

use crate::base::diagnostic::{Diagnostics, Span};
use crate::base::phrase::{Arg, Phrase};
use crate::base::vector::{Axes, V3};
pub use crate::input::material;
use crate::input::position::Position;
use crate::input::read::OptionalQuantity;
pub use crate::input::structure::MemberKind;
use facts::Facts;
use group::{Defaults, Group, Role, Seed};
use layout::Layout;
use restraint::Restraints;
use section::Section;
use std::sync::Arc;
use surface::{Segment, Surface};
use types::Structure;

#[derive(Clone, Debug)]
pub struct Node {
    pub id: String,
    pub at: V3,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Member {
    pub id: String,
    pub ends: [usize; 2],
    pub kind: MemberKind,
    pub group: usize,
    pub hinges: [bool; 2],
    pub releases: Vec<release::Release>,
    /// Its own; that of its group counts without it.
    pub prestress: Option<f64>,
    pub roll: f64,
    pub length: f64,
    pub axes: Axes,
    /// A post whose joint at its head must hold its foot sideways.
    pub stiff_head: bool,
    /// The second of two crossed diagonals, which Schwedler's method leaves out of the structure.
    pub counter: bool,
    pub alteration: alteration::Alteration,
    pub span: Span,
}

/// The sine of 70°; a steeper member is a column.
pub const UPRIGHT: f64 = 0.94;

impl Member {
    pub fn is_upright(&self) -> bool {
        self.axes.x.z.abs() > UPRIGHT
    }

    /// Its own section, where its group has this one.
    pub fn section(&self, of_group: &Arc<Section>) -> Arc<Section> {
        self.alteration.of(of_group)
    }

    pub fn is_beam(&self) -> bool {
        self.kind == MemberKind::Beam
    }

    /// +1 if it can only pull, -1 if it can only push.
    pub fn one_way(&self) -> Option<f64> {
        match self.kind {
            MemberKind::Tie => Some(1.0),
            MemberKind::Strut => Some(-1.0),
            MemberKind::Bar | MemberKind::Beam => None,
        }
    }

    pub fn is_hinged_at(&self, node: usize) -> bool {
        self.hinges[usize::from(self.ends[1] == node)]
    }

    pub fn other_end(&self, node: usize) -> usize {
        self.ends[usize::from(self.ends[0] == node)]
    }
}

/// Restraints along and about the support's own x, y and z.
#[derive(Clone, Debug)]
pub struct Support {
    pub node: usize,
    pub fixed: [bool; 6],
    pub springs: [f64; 6],
    /// Of a fixed direction in which it can only push, the sense of that push; else 0.
    pub pushes: [f64; 3],
    pub axes: Axes,
    pub friction: f64,
}

impl Support {
    pub fn holds(&self, freedom: usize) -> bool {
        self.fixed[freedom] || self.springs[freedom] > 0.0
    }

    /// The direction of its push, for each of its axes in which it can only push.
    pub fn one_way(&self) -> impl Iterator<Item = (usize, V3)> + '_ {
        let axes = [self.axes.x, self.axes.y, self.axes.z];
        (0..3).filter(|&i| self.pushes[i] != 0.0).map(move |i| (i, axes[i] * self.pushes[i]))
    }

    pub fn holds_both_ways(&self, freedom: usize) -> bool {
        self.fixed[freedom] && self.pushes.get(freedom).is_none_or(|&sense| sense == 0.0)
    }

    /// The directions in which it resists translation.
    pub fn directions(&self) -> impl Iterator<Item = V3> + '_ {
        [self.axes.x, self.axes.y, self.axes.z]
            .into_iter()
            .enumerate()
            .filter(|&(i, _)| self.holds(i))
            .map(|(_, d)| d)
    }
}

/// The section of each member.
pub type Sections = Vec<Arc<Section>>;

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub facts: Facts,
    /// Where a message about the whole structure points.
    pub span: Span,
    pub plane: bool,
    pub nodes: Vec<Node>,
    pub members: Vec<Member>,
    pub supports: Vec<Support>,
    pub groups: Vec<Group>,
    pub surface: Surface,
    /// The line that carries a floor or ceiling.
    pub floor: Vec<Segment>,
    pub layout: Layout,
    pub restraints: Restraints,
    pub details: Vec<detail::Detail>,
    /// What looks joined, but is not.
    pub contacts: Vec<Phrase>,
    /// Set for Schwedler's method, in which the ties' forces come from a formula.
    pub idealised: bool,
    /// Whether its beams deform in shear.
    pub shears: bool,
    /// The dimensions of a type, by their input keys.
    pub dimensions: Vec<(&'static str, Arg)>,
}

/// What is tried on a structure, beyond what its input says.
#[derive(Clone, Copy, Default)]
pub struct Variation<'a> {
    /// One of the type's sets of stays.
    pub stays: usize,
    /// The sections that it was built with, so that none is sized anew.
    pub built: Option<&'a Sections>,
    /// Groups, each with the thickness of its side pieces.
    pub side_pieces: &'a [(usize, f64)],
}

/// A model before its groups are resolved.
#[derive(Default)]
pub struct Draft {
    pub model: Model,
    pub seeds: Vec<Seed>,
}

impl Model {
    /// Builds the model, or as much of a faulty one as further checks can use.
    pub fn build(
        structure: &Structure,
        position: &Position,
        defaults: Defaults,
        variation: &Variation,
        diagnostics: &mut Diagnostics,
    ) -> Option<Model> {
        let before = diagnostics.errors_met();
        let Draft { mut model, seeds } = structure.build(position, diagnostics)?;
        model.groups = group::resolve(&seeds, &position.groups, model.span, defaults, diagnostics)?;
        model.shears = model.members.iter().any(Member::is_beam)
            && position.design.as_ref().is_some_and(|design| *design.shear_deformation == Some(true));
        model.vary(variation);
        model.layout = Layout::new(&model);
        let stayed = model.facts.stays.get(variation.stays).into_iter().flatten();
        model.restraints.all.extend(
            stayed.map(|&place| restraint::Restraint::fork(place, restraint::Origin::Input("stays"))),
        );
        let battened: Vec<_> = (0..seeds.len()).filter(|&group| seeds[group].battened).collect();
        if diagnostics.errors_met() > before || !position.is_sound() {
            diagnostics
                .names_only(|diagnostics| restraint::restrain(&mut model, position, &battened, diagnostics));
            return Some(model);
        }
        restraint::restrain(&mut model, position, &battened, diagnostics);
        if model.facts.is_listed && !diagnostics.has_errors() {
            model.contacts = contact::find(&model, diagnostics);
        }
        model.check_groups(diagnostics);
        alteration::apply(&mut model, position, diagnostics);
        if let Some(roof) = position.roof.as_ref() {
            model.facts.rafter_spacing = roof.spacing.derived(OptionalQuantity::si);
        }
        model.details = detail::resolve(&model, position, defaults, diagnostics);
        let size = model.size();
        if !(0.1..=1000.0).contains(&size) {
            let cause = format!("the structure is {} m across", crate::base::number::significant(size, 4));
            diagnostics.warn(
                model.facts.size_at,
                cause + ", which is implausible",
                "check the unit of its dimensions",
            );
        }
        Some(model)
    }

    fn vary(&mut self, variation: &Variation) {
        variation
            .side_pieces
            .iter()
            .for_each(|&(group, thickness)| self.groups[group].detail.side_pieces = Some(thickness).into());
        let Some(built) = variation.built else { return };
        let sized: Vec<_> =
            self.groups.iter().map(|group| matches!(group.choice, group::Choice::Sized(..))).collect();
        for (member, section) in self.members.iter_mut().zip(built).filter(|(member, _)| sized[member.group])
        {
            member.alteration.built = Some(section.clone());
            self.groups[member.group].choice = group::Choice::Given(section.clone());
        }
    }

    fn check_groups(&self, diagnostics: &mut Diagnostics) {
        let mut seen = vec![[false; 2]; self.groups.len()];
        for member in self.members.iter().filter(|member| member.is_beam()) {
            let sideways = self.in_plane_axis(member) == section::Axis::Z;
            if std::mem::replace(&mut seen[member.group][usize::from(sideways)], true) {
                continue;
            }
            let group = self.group_of(member);
            let section = group.first_section();
            let needs = [
                ("Iy", section.y.inertia, !self.plane || !sideways),
                ("Iz", section.z.inertia, !self.plane || sideways),
                ("It", section.torsion, !self.plane),
                ("G", group.material.g.unwrap_or(0.0), !self.plane || (self.shears && !group.is_nominal())),
                ("As", section.y.shear_area, self.shears),
            ];
            for (key, ..) in needs.iter().filter(|&&(_, value, needed)| needed && value == 0.0) {
                let cause = format!("group `{}` has beams, but no `{key}`", group.name);
                diagnostics.error(
                    group.span,
                    cause,
                    format!("add `{key}`, or name a section and a material"),
                );
            }
        }
        self.check_shapes(diagnostics);
        if matches!(self.surface, Surface::Shell(_)) {
            for group in self.groups.iter().filter(|group| group.each) {
                let remedy =
                    "remove `each`: the loads may come from any side, so like members need one section";
                diagnostics.error(group.span, "a round structure is sized by groups", remedy);
            }
        }
    }

    fn check_shapes(&self, diagnostics: &mut Diagnostics) {
        for (group, members) in self.groups.iter().zip(self.members_by_group()) {
            let (shape, has) = (group.first_section().shape, |test: fn(&Member) -> bool| {
                members.iter().any(|&member| test(&self.members[member]))
            });
            if shape.is_skew() && has(|member| member.is_beam() || member.stiff_head) {
                let cause =
                    format!("group `{}` is bent, which is not covered for an unequal angle", group.name);
                diagnostics.error(group.span, cause, "choose an equal angle, or a pair");
            }
            if group.first_section().taper.is_some() && has(|member| !member.is_beam()) {
                let cause = format!("group `{}` is tapered, but has bars", group.name);
                diagnostics.error(group.span, cause, "give them kind = \"beam\", or a group of their own");
            }
            if group.detail.prestress.peek().is_some()
                && self.members.iter().all(|member| member.kind != MemberKind::Tie)
                && group.span.file == 0
            {
                diagnostics.error(group.span, "there is no tie to prestress", "give a member kind = \"tie\"");
            }
            if has(|member| member.alteration.haunch.is_some())
                && (group.each || !matches!(shape, section::Shape::I(_)))
                && !group.is_nominal()
            {
                let cause =
                    format!("the haunches are cut from group `{}`, which needs one I-section", group.name);
                diagnostics.error(
                    group.span,
                    cause,
                    "give it a family such as IPE, without `each`, or remove `haunch`",
                );
            }
        }
    }

    pub fn group_of(&self, member: &Member) -> &Group {
        &self.groups[member.group]
    }

    /// Whether two members have the same section whatever sizing does.
    pub fn share_section(&self, a: usize, b: usize) -> bool {
        let group = self.members[a].group;
        a == b
            || (group == self.members[b].group
                && !self.groups[group].each
                && self.members[a].alteration == self.members[b].alteration)
    }

    /// The members that the report speaks of, without stand-ins.
    pub fn real_members(&self) -> impl Iterator<Item = (usize, &Member)> {
        self.members.iter().enumerate().filter(|(_, member)| self.group_of(member).role != Role::Ideal)
    }

    /// The indices of each group's members.
    pub fn members_by_group(&self) -> Vec<Vec<usize>> {
        let mut lists = vec![Vec::new(); self.groups.len()];
        self.members.iter().enumerate().for_each(|(index, member)| lists[member.group].push(index));
        lists
    }

    /// The members that meet at each node.
    pub fn members_by_node(&self) -> Vec<Vec<usize>> {
        let mut lists = vec![Vec::new(); self.nodes.len()];
        for (index, member) in self.members.iter().enumerate() {
            member.ends.iter().for_each(|&node| lists[node].push(index));
        }
        lists
    }

    pub fn ends(&self, member: &Member) -> [V3; 2] {
        member.ends.map(|node| self.nodes[node].at)
    }

    pub fn bounds(&self) -> (V3, V3) {
        V3::bounds(self.nodes.iter().map(|node| node.at))
    }

    /// Between its outer supports, which a bracing in the roof must reach.
    pub fn roof_width(&self) -> f64 {
        let (low, high) = V3::bounds(self.supports.iter().map(|support| self.nodes[support.node].at));
        (high - low).plan().norm()
    }

    /// Of the columns that stand on its supports, which a bracing in the wall must reach.
    pub fn column_height(&self) -> f64 {
        let standing = self.supports.iter().flat_map(|support| &self.layout.meeting[support.node]);
        let columns =
            standing.filter(|&&member| self.members[member].is_beam() && self.members[member].is_upright());
        columns.map(|&member| self.layout.runs.of(member).length).fold(0.0, f64::max)
    }

    /// The diagonal of the box around the structure.
    pub fn size(&self) -> f64 {
        let (low, high) = self.bounds();
        (high - low).norm()
    }

    pub fn prestress(&self, member: &Member) -> f64 {
        member
            .prestress
            .or_else(|| {
                if member.kind == MemberKind::Tie { *self.group_of(member).detail.prestress } else { None }
            })
            .unwrap_or(0.0)
    }

    pub fn can_lift(&self) -> bool {
        self.supports.iter().any(|support| support.one_way().next().is_some())
    }

    /// Whether ties, struts or supports that lift keep load cases from being added up.
    pub fn is_nonlinear(&self) -> bool {
        self.can_lift() || (!self.idealised && self.members.iter().any(|member| member.one_way().is_some()))
    }

    pub fn first_sections(&self) -> Sections {
        self.members.iter().map(|member| member.section(self.group_of(member).first_section())).collect()
    }

    /// Whether its buckling lengths come from modes: it is a beam, or a bar in a chord that is not held at its ends.
    pub fn has_modes(&self, member: usize) -> bool {
        self.members[member].is_beam() || self.restraints.lines.of(member).pieces.len() > 1
    }

    /// Weight per length, where section and material are real and the material's weight is known.
    pub fn weight(&self, member: &Member, section: &Section) -> Option<f64> {
        let group = self.group_of(member);
        group.material.weight.filter(|_| !group.is_nominal()).map(|weight| weight * section.area_at(0.5))
    }

    /// The same for the member's whole length.
    pub fn whole_weight(&self, member: usize, sections: &Sections) -> Option<f64> {
        Some(self.weight(&self.members[member], &sections[member])? * self.members[member].length)
    }

    /// That of all members whose weight is known.
    pub fn total_weight(&self, sections: &Sections) -> f64 {
        (0..self.members.len()).filter_map(|member| self.whole_weight(member, sections)).sum()
    }

    /// Adds a member: a beam rigidly joined, any other pinned.
    fn connect(
        &mut self,
        id: String,
        ends: [usize; 2],
        kind: MemberKind,
        group: usize,
        roll: f64,
    ) -> &mut Member {
        let along = self.nodes[ends[1]].at - self.nodes[ends[0]].at;
        let (length, axes) = (along.norm(), Axes::of_member(along, roll));
        let hinges = [kind != MemberKind::Beam; 2];
        let span = self.span;
        self.members.push_mut(Member {
            id,
            ends,
            kind,
            group,
            hinges,
            releases: Vec::new(),
            prestress: None,
            roll,
            length,
            axes,
            stiff_head: false,
            counter: false,
            alteration: Default::default(),
            span,
        })
    }
}
