//! The restraints that follow from supports, and those that are assumed where the input is silent.

use super::{Assumption, Height, Hold, Origin, Place, Restraint};
use crate::base::phrase::say;
use crate::base::vector::V3;
use crate::input::position::Position;
use crate::input::read::OptionalQuantity;
use crate::model::group::Choice;
use crate::model::layout::STRAIGHT;
use crate::model::section::{Section, Shape};
use crate::model::surface::Surface;
use crate::model::{Model, Support};

/// Battens hold rafters up to this far apart, and up to this ratio of depth to width.
const BATTEN_SPAN: f64 = 1.25;
const BATTENED_DEPTH: f64 = 4.0;

pub fn of_supports(model: &Model) -> Vec<Restraint> {
    let of = |support: &Support| {
        if model.plane { Some(in_plane(support)) } else { in_space(model, support) }
    };
    model.supports.iter().filter_map(of).collect()
}

/// A fork, which is as stiff against turning out of the plane as in it.
fn in_plane(support: &Support) -> Restraint {
    const RY: usize = 4;
    let bending = match support.springs[RY] {
        0.0 => Hold::rigid_if(support.fixed[RY]),
        stiffness => Hold::Spring(stiffness),
    };
    Restraint { bending, ..Restraint::fork(Place::Node(support.node), Origin::Support) }
}

/// What a support does for the beam on it. The analysis takes the support itself, so this only describes it.
fn in_space(model: &Model, support: &Support) -> Option<Restraint> {
    let beam = model.layout.leads[support.node].map(|lead| lead.member).or_else(|| {
        model.layout.meeting[support.node].iter().copied().find(|&member| model.members[member].is_beam())
    })?;
    let hold = |first: usize, direction: V3| {
        let shares = support.axes.local(direction).array();
        let mut acting = (0..3).filter(|&i| shares[i].abs() > 0.25).map(|i| first + i);
        match acting.clone().map(|i| support.springs[i]).fold(0.0, f64::max) {
            _ if !acting.all(|i| support.holds(i)) => Hold::Free,
            0.0 => Hold::Rigid,
            stiffness => Hold::Spring(stiffness),
        }
    };
    let beam = &model.members[beam];
    let restraint = Restraint {
        sideways: hold(0, model.sideways(beam)),
        twist: hold(3, beam.axes.x),
        bending: hold(3, model.top(beam)),
        ..Restraint::new(Place::Node(support.node), Origin::Support)
    };
    (restraint.sideways.holds() || restraint.twist.holds()).then_some(restraint)
}

pub fn of_roof_and_joints(model: &Model) -> Vec<Restraint> {
    let layout = &model.layout;
    let open = |&node: &usize| layout.anchored[node] && layout.support_at[node].is_none();
    if !model.plane {
        let spins = |&node: &usize| {
            let beams = layout.meeting[node].iter().any(|&member| model.members[member].is_beam());
            beams && layout.leads[node].is_none() && layout.has_branches(model, node)
        };
        let gusset = |node| Restraint {
            twist: Hold::Rigid,
            ..Restraint::new(Place::Node(node), Origin::Assumed(Assumption::Gusset))
        };
        return (0..model.nodes.len()).filter(spins).map(gusset).collect();
    }
    if model.facts.has_held_joints {
        let joints = (0..model.nodes.len()).filter(open).filter(|&node| is_true_joint(model, node));
        return joints
            .map(|node| Restraint::fork(Place::Node(node), Origin::Assumed(Assumption::Joint)))
            .collect();
    }
    let Surface::Line(roof) = &model.surface else { return Vec::new() };
    let mut nodes: Vec<_> = roof.segments.iter().flat_map(|segment| segment.ends).filter(open).collect();
    nodes.dedup();
    // The nodes of a haunch only divide it.
    let is_new = |&node: &usize| {
        !model.restraints.nodes[node].sideways
            && layout.meeting[node].iter().all(|&member| model.members[member].alteration.haunch.is_none())
    };
    let purlin = |node| Restraint::on_top(model, node, Origin::Assumed(Assumption::Purlins));
    nodes.into_iter().filter(is_new).map(purlin).collect()
}

/// A bar ends there, three members meet, or beams turn by more than 15°.
fn is_true_joint(model: &Model, node: usize) -> bool {
    match model.layout.anchoring(model, node).collect::<Vec<_>>()[..] {
        [a, b] if model.members[a].is_beam() && model.members[b].is_beam() => {
            model.straightness(node, a, b) < STRAIGHT
        }
        _ => true,
    }
}

/// The battens on rafters, or the boards on a collar. A group that is sized keeps to the sections that they hold.
pub fn battens(model: &mut Model, index: usize, position: &Position) -> Vec<Restraint> {
    let group = &mut model.groups[index];
    if group.detail.buckling_z.is_some() {
        return Vec::new();
    }
    let stocky = |section: &Section| matches!(section.shape, Shape::Rectangle { h, .. } if section.piece_width().is_some_and(|b| section.taper.map_or(h, |taper| taper.start.max(taper.end)) <= BATTENED_DEPTH * b * (1.0 + 1e-9)));
    let spacing = position.roof.as_ref().and_then(|roof| roof.spacing.si()).unwrap_or(f64::INFINITY);
    let close = group.material.timber && spacing <= BATTEN_SPAN + 1e-9;
    let held = match &mut group.choice {
        Choice::Sized(_, candidates) if close && candidates.iter().any(|section| stocky(section)) => {
            candidates.retain(|section| stocky(section));
            true
        }
        Choice::Sized(..) => false,
        Choice::Given(section) | Choice::Nominal(section) => close && stocky(section),
    };
    if !held {
        model.restraints.remarks.push(say!("warn.no-battens", &group.name));
        return Vec::new();
    }
    let twist = Hold::rigid_if(group.detail.ltb.is_none());
    let batten = |member| Restraint {
        height: Height::Top,
        twist,
        ..Restraint::fork(Place::Along(member), Origin::Assumed(Assumption::Battens))
    };
    (0..model.members.len()).filter(|&member| model.members[member].group == index).map(batten).collect()
}
