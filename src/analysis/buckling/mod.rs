//! Stability from mechanics: critical loads, and forces by second-order theory.
//!
//! Members are divided into thin-walled [`element`]s, which only the supports and the model's restraints
//! hold. [`critical`] finds the load at which each part buckles, [`sway`] the modes in which joints move,
//! and [`second_order`] what the loads add in these.

pub mod critical;
mod eigen;
mod element;
pub mod hull;
mod mesh;
pub mod second_order;
pub mod softening;
mod stiffness;
pub mod sway;
mod taut;
mod tipping;

pub use super::diagram::TRIFLE;
use super::solver::too_large;
use super::{Analysis, Outcome, Outcomes};
use crate::base::diagnostic::Diagnostic;
use crate::base::number::largest;
use crate::base::vector::V3;
use crate::model::section::{Axis, Offset, Section, Shape};
use crate::model::{Member, Model};
use element::{Motion, Properties};
use mesh::Mesh;
pub use mesh::Scope;
use stiffness::Stiffness;
pub use tipping::can_tip;

/// The elastic moduli that a basis prescribes for an analysis of stability.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moduli {
    pub e: f64,
    pub g: f64,
}

impl Moduli {
    /// Where the input gives no G, the checks say so; that of steel stands in until then.
    pub fn mean(material: &crate::model::material::Material) -> Self {
        Self { e: material.e, g: material.g.unwrap_or(material.e / 2.6) }
    }
}

/// How much work a structure of some size is given.
#[derive(Clone, Copy)]
pub struct Effort {
    /// Combinations that are analysed at one time.
    pub combinations: usize,
    /// How often further ones follow.
    pub deepenings: usize,
    /// Modes of one combination, and shapes of imperfection.
    pub modes: usize,
    pub imperfections: usize,
}

impl Effort {
    const FULL: Self = Self { combinations: 10, deepenings: 4, modes: 10, imperfections: 4 };

    pub fn is_reduced(&self) -> bool {
        self.modes < Self::FULL.modes
    }
}

/// What depends on the geometry and the restraints alone.
pub struct Buckler<'m> {
    pub model: &'m Model,
    meshes: Vec<Mesh>,
    /// For each tie or strut, the one that tightens when it goes slack.
    partners: Vec<Option<usize>>,
    /// The members that can move sideways or spin without any strain.
    pub loose: Vec<usize>,
    pub effort: Effort,
}

/// A place on a member in a mode.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    /// Its share of the member's length.
    pub t: f64,
    pub shift: V3,
    pub twist: f64,
}

impl<'m> Buckler<'m> {
    pub fn new(model: &'m Model) -> Result<Self, Diagnostic> {
        let effort = match model.members.len() {
            ..=60 => Effort::FULL,
            61..=1500 => Effort { combinations: 4, deepenings: 4, modes: 4, imperfections: 2 },
            _ => Effort { combinations: 2, deepenings: 1, modes: 1, imperfections: 1 },
        };
        let mut buckler = Self { model, meshes: Vec::new(), partners: Vec::new(), loose: Vec::new(), effort };
        for scope in scopes(model) {
            let mesh = Mesh::new(model, scope).ok_or_else(|| too_large(model))?;
            // The solver has ruled out the mechanisms in the plane, and those of a space truss.
            let may_be_loose = scope == Scope::OutOfPlane
                || model.members.iter().any(|member| {
                    member.is_beam() && (member.hinges != [false; 2] || !member.releases.is_empty())
                });
            let alike = || Stiffness::alike(model, &mesh, &model.first_sections());
            match (scope.is_lateral() && may_be_loose).then(|| eigen::mechanism(&alike())).flatten() {
                Some(motion) => buckler.loose = moving(model, &mesh, &motion),
                None => buckler.meshes.extend((mesh.pattern.size() > 0).then_some(mesh)),
            }
        }
        buckler.partners = taut::partners(model, buckler.sway_mesh());
        Ok(buckler)
    }

    pub fn is_idle(&self) -> bool {
        self.meshes.is_empty()
    }

    /// The count of unknowns, which the work of an analysis grows with.
    pub fn size(&self) -> usize {
        self.meshes.iter().map(|mesh| mesh.pattern.size()).sum()
    }

    /// The stiffness under a combination, which tells the slack members. `moduli` are by group.
    fn stiffness<'a>(&self, mesh: &'a Mesh, outcome: &Outcome, moduli: &[Moduli]) -> Stiffness<'a> {
        self.stiffness_without(mesh, outcome, moduli, &[])
    }

    fn stiffness_without<'a>(
        &self,
        mesh: &'a Mesh,
        outcome: &Outcome,
        moduli: &[Moduli],
        lost: &[usize],
    ) -> Stiffness<'a> {
        let bears = |support, direction| self.bears(outcome, support, direction);
        self.stiffness_with(
            mesh,
            outcome.analysis,
            moduli,
            |member| self.tautness(outcome, member, lost),
            bears,
        )
    }

    /// With no more of a tie, a strut or a support than each of some combinations leaves.
    fn least_stiffness<'a>(
        &self,
        mesh: &'a Mesh,
        analysis: &Analysis,
        outcomes: &Outcomes,
        moduli: &[Moduli],
    ) -> Stiffness<'a> {
        let bears =
            |support, direction| outcomes.iter().all(|(_, outcome)| self.bears(outcome, support, direction));
        self.stiffness_with(mesh, analysis, moduli, |member| self.least_tautness(outcomes, member), bears)
    }

    fn stiffness_with<'a>(
        &self,
        mesh: &'a Mesh,
        analysis: &Analysis,
        moduli: &[Moduli],
        tautness: impl Fn(usize) -> f64,
        bears: impl Fn(usize, V3) -> bool,
    ) -> Stiffness<'a> {
        let (model, sections) = (self.model, &analysis.sections);
        Stiffness::new(
            model,
            mesh,
            sections,
            |index| {
                let member = &model.members[index];
                let mut properties = properties(model, member, &sections[index], moduli[member.group]);
                properties.axial *= tautness(index);
                properties
            },
            bears,
        )
    }

    /// Whether the stiffness of a mesh is the same under every combination.
    fn is_constant(analysis: &Analysis, mesh: &Mesh) -> bool {
        analysis.is_linear() || mesh.scope == Scope::OutOfPlane
    }
}

fn scopes(model: &Model) -> Vec<Scope> {
    if model.idealised || model.real_members().next().is_none() {
        return Vec::new();
    }
    if !model.plane {
        return vec![Scope::Space];
    }
    let in_plane = model.facts.thrusts || model.members.iter().any(Member::is_beam);
    in_plane.then_some(Scope::InPlane).into_iter().chain([Scope::OutOfPlane]).collect()
}

/// The area of a bar that stretches as much as this one with the springs at its ends.
fn slipping_area(model: &Model, member: &Member, section: &Section) -> f64 {
    let modulus = model.group_of(member).material.e;
    if member.releases.is_empty() { section.area } else { member.with_slip(modulus * section.area) / modulus }
}

fn properties(model: &Model, member: &Member, section: &Section, moduli: Moduli) -> Properties {
    let Moduli { e, g } = moduli;
    let scale = if model.group_of(member).rigid { super::element::RIGID } else { 1.0 };
    // A value that the input lacks must not weaken the other members; the checks name it as missing.
    let known = |value: f64| if value > 0.0 { value } else { section.area * (member.length / 10.0).powi(2) };
    let inertia = |axis: Axis| known(section.buckling_inertia(axis));
    // Only the offset that couples twist with moving sideways is taken, so that a plane model and the
    // same in space agree. The other one only enlarges the polar radius; the checks couple it by formula.
    let Offset { y, z } = section.shear_centre;
    let coupled = member.is_beam() && !matches!(section.shape, Shape::Angle { double: false, .. });
    let shear_centre = model.lateral_axis(member).pick(Offset { y, z: 0.0 }, Offset { y: 0.0, z });
    Properties {
        axial: scale
            * e
            * if member.is_beam() { section.area } else { slipping_area(model, member, section) },
        torsion: scale * g * known(section.torsion),
        warping: if member.is_beam() { scale * e * section.warping } else { 0.0 },
        bending_y: scale * e * inertia(Axis::Y),
        bending_z: scale * e * inertia(Axis::Z),
        polar: (section.y.inertia + section.z.inertia) / section.area
            + model.lateral_axis(member).pick(z, y).powi(2),
        shear_centre: if coupled { shear_centre } else { Offset::default() },
        wagner_y: section.y.wagner,
        wagner_z: section.z.wagner,
    }
}

/// A member in a motion of the mesh, at the ends and the middle of each element.
fn samples(model: &Model, mesh: &Mesh, member: usize, motion: &[f64]) -> Vec<Sample> {
    let (beam, mut samples) = (&model.members[member], Vec::new());
    for element in mesh.of(member) {
        let freedoms = element.freedoms(motion);
        let [start, end] = [0, element::END].map(|first| element::vector(&freedoms, first));
        let shares: &[f64] = if element.bends { &[0.0, 0.5, 1.0] } else { &[0.0, 1.0] };
        for &t in &shares[usize::from(!samples.is_empty())..] {
            let (mut shift, at) = (start.toward(end, t), Motion::value(element.length, t));
            (shift.y, shift.z) = (element::dot(&at.v, &freedoms), element::dot(&at.w, &freedoms));
            let (t, twist) =
                ((element.from + t * element.length) / beam.length, element::dot(&at.twist, &freedoms));
            samples.push(Sample { t, shift: beam.axes.global(shift), twist });
        }
    }
    samples
}

fn moving(model: &Model, mesh: &Mesh, motion: &[f64]) -> Vec<usize> {
    let size = |member: usize| {
        let length = model.members[member].length;
        largest(
            samples(model, mesh, member, motion).iter().flat_map(|at| [at.shift.norm(), at.twist * length]),
        )
    };
    let sizes: Vec<_> = (0..model.members.len()).map(size).collect();
    let most = largest(sizes.iter().copied());
    (0..sizes.len()).filter(|&member| sizes[member] >= 1e-4 * most).collect()
}
