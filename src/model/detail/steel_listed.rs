//! The sites of the details of steel that an input lists.

use super::DetailKind;
use super::site::{Arm, Site, arms, flattest};
use super::steel_needs::{hollow_chord, is_i, shape};
use crate::base::number::first_max;
use crate::model::Model;
use crate::model::section::{Axis, Shape};

/// Why a node cannot have such a detail, and what to do.
pub(super) struct Misfit {
    pub cause: &'static str,
    pub remedy: &'static str,
}

fn demand(holds: bool, remedy: &'static str) -> Result<(), Misfit> {
    if holds { Ok(()) } else { Err(Misfit { cause: "has no members that suit this detail", remedy }) }
}

fn hollow(model: &Model, node: usize, carrying: &[usize]) -> Result<Vec<Site>, Misfit> {
    let all = arms(model, node);
    let named = all.iter().copied().find(|arm| arm.members().any(|member| carrying.contains(&member)));
    let chord = hollow_chord(model, node).map(|chord| named.unwrap_or(chord));
    let are_hollow = all.iter().all(|arm| arm.is_metal(model) && shape(model, arm.member).is_hollow());
    demand(
        are_hollow && chord.is_some() && all.len() > 1,
        "it joins up to six hollow braces to a hollow chord",
    )?;
    Ok(chord.into_iter().map(|chord| Site::new(node, chord)).collect())
}

fn end_plates(model: &Model, node: usize) -> Result<Vec<Site>, Misfit> {
    let ends: Vec<_> =
        model.layout.meeting[node].iter().map(|&member| Arm { member, onward: None }).collect();
    let (columns, rafters): (Vec<Arm>, Vec<Arm>) =
        ends.iter().partition(|arm| model.members[arm.member].is_upright());
    let is_in_plane = |arm: &Arm| {
        let member = &model.members[arm.member];
        member.is_beam() && !member.is_tilted() && model.level_axis(member) == Axis::Y
    };
    let fits = ends.len() == 2
        && !rafters.is_empty()
        && ends.iter().all(|arm| is_i(model, *arm) && is_in_plane(arm));
    demand(
        fits,
        "it joins a beam of I-section to one other, or to the head of a column, about their strong axes",
    )?;
    Ok(rafters
        .into_iter()
        .map(|rafter| Site { carrier: columns.first().copied(), ..Site::new(node, rafter) })
        .collect())
}

pub(super) fn sites(
    model: &Model,
    kind: DetailKind,
    node: usize,
    attached: &[usize],
    carrying: &[usize],
) -> Result<Vec<Site>, Misfit> {
    let is_named = |arm: &Arm| arm.members().any(|member| attached.contains(&member));
    let pieces: Vec<_> = match kind {
        DetailKind::HollowJoint => return hollow(model, node, carrying),
        DetailKind::EndPlate => return end_plates(model, node),
        _ if !attached.is_empty() => arms(model, node).into_iter().filter(is_named).collect(),
        DetailKind::Gusset => arms(model, node),
        DetailKind::BasePlate => {
            first_max(arms(model, node), |arm| arm.steepness(model)).into_iter().collect()
        }
        _ => flattest(model, node).into_iter().collect(),
    };
    demand(
        !pieces.is_empty() && pieces.iter().all(|arm| arm.is_metal(model)),
        "it takes steel or iron of a known shape; name those in `members`",
    )?;
    let all = |test: &dyn Fn(&Arm) -> bool| pieces.iter().all(test);
    match kind {
        DetailKind::BasePlate => demand(
            all(&|arm| model.members[arm.member].is_upright()),
            "it stands under a column; for a beam, list a `seat`",
        )?,
        DetailKind::Web => demand(
            all(&|arm| matches!(shape(model, arm.member), Shape::I(_) | Shape::Channel(_))),
            "it needs an I-section or a channel",
        )?,
        DetailKind::Shoe | DetailKind::SagRod => {
            demand(false, "a `seat` brings its plate along, and a purlin its sag rods")?
        }
        _ => {}
    }
    Ok(pieces.into_iter().map(|piece| Site::new(node, piece)).collect())
}
