//! How a member's section differs from its group's: by a haunch, a loss, or side pieces.

use super::Model;
use super::group::Choice;
use super::section::{Axis, Section, Shape};
use crate::base::diagnostic::Diagnostics;
use crate::input::position::Position;
use crate::input::read::OptionalQuantity;
use crate::input::structure::Loss;
use std::sync::Arc;

/// What a piece of a rafter has of its haunch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Haunch {
    /// Of the haunch's greatest depth.
    pub share: f64,
    /// That depth; without it, the rafter's own.
    pub depth: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Alteration {
    pub haunch: Option<Haunch>,
    /// Lost from every face, and from the top or the bottom alone.
    pub all_round: f64,
    pub one_side: f64,
    /// The thickness of each side piece.
    pub sides: f64,
    /// Whether it is one timber on its side, whose top and bottom are the faces across its y.
    pub is_on_its_side: bool,
    /// The section that it was built with, where its group was sized.
    pub built: Option<Arc<Section>>,
}

impl Alteration {
    pub fn of(&self, of_group: &Arc<Section>) -> Arc<Section> {
        let mut section = match (&self.built, self.haunch) {
            (Some(built), _) => built.clone(),
            (None, Some(Haunch { share, depth })) => {
                Arc::new(of_group.haunched(share * depth.or(of_group.depth()).unwrap_or(0.0)))
            }
            (None, None) => of_group.clone(),
        };
        if self.is_on_its_side {
            section = Arc::new(section.turned());
        }
        if self.all_round + self.one_side > 0.0 {
            section = section.worn(self.all_round, self.one_side).map_or(section, Arc::new);
        }
        if self.sides > 0.0 {
            section = Arc::new(section.with_sides(self.sides));
        }
        if self.is_on_its_side { Arc::new(section.turned()) } else { section }
    }
}

fn is_on_its_side(model: &Model, index: usize) -> bool {
    let member = &model.members[index];
    let section = model.group_of(member).first_section();
    let is_plain =
        matches!(section.shape, Shape::Rectangle { .. }) && !section.is_doubled && section.taper.is_none();
    is_plain && model.level_axis(member) == Axis::Z
}

fn add_loss(model: &mut Model, given: &Loss, diagnostics: &mut Diagnostics) {
    let (all_round, one_side) = (given.all_round.si_or(0.0), given.one_side.si_or(0.0));
    if given.members.is_empty() || all_round.min(one_side) < 0.0 || all_round + one_side == 0.0 {
        return diagnostics.error(
            given.whole,
            "this loss has no members or no size",
            "give `members`, and `all_round` or `one_side`, as in \"1 mm\"",
        );
    }
    for name in &given.members {
        let Some(index) = model.members.iter().position(|member| member.id == name.value) else {
            diagnostics.unknown(
                name.span,
                "member",
                &name.value,
                model.members.iter().map(|member| member.id.as_str()),
            );
            continue;
        };
        let (group, had) = (model.group_of(&model.members[index]), &model.members[index].alteration);
        let (all_round, one_side) = (all_round + had.all_round, one_side + had.one_side);
        let built = group.first_section();
        let upright = if is_on_its_side(model, index) { &built.turned() } else { &**built };
        let (cause, remedy) = match &group.choice {
            Choice::Sized(..) => {
                ("is still to be sized", "give its group the section that it was built with")
            }
            _ if one_side > 0.0 && !group.material.timber => {
                ("is not of timber", "give its loss as `all_round`")
            }
            _ if upright.worn(all_round, one_side).is_none() => {
                ("has nothing left, or no known shape", "correct the loss, and give its unit")
            }
            _ => {
                let alteration = &mut model.members[index].alteration;
                (alteration.all_round, alteration.one_side) = (all_round, one_side);
                continue;
            }
        };
        diagnostics.error(name.span, format!("member `{}` {cause}", name.value), remedy);
    }
}

/// Gives the members their losses and side pieces.
pub(super) fn apply(model: &mut Model, position: &Position, diagnostics: &mut Diagnostics) {
    position
        .losses
        .iter()
        .filter(|given| given.is_sound())
        .for_each(|given| add_loss(model, given, diagnostics));
    for (index, group) in model.groups.iter().enumerate() {
        let Some(sides) = *group.detail.side_pieces else { continue };
        let section = group.first_section();
        if matches!(group.choice, Choice::Sized(..))
            || !group.material.timber
            || section.is_doubled
            || section.taper.is_some()
            || !matches!(section.shape, Shape::Rectangle { .. })
            || sides > 0.2
        {
            diagnostics.error(
                group.span,
                format!("group `{}` cannot have these side pieces", group.name),
                "they are up to 20 cm thick, and go on one rectangular timber of a given section",
            );
        }
        model
            .members
            .iter_mut()
            .filter(|member| member.group == index)
            .for_each(|member| member.alteration.sides = sides);
    }
    for index in 0..model.members.len() {
        let Alteration { one_side, sides, .. } = model.members[index].alteration;
        model.members[index].alteration.is_on_its_side =
            one_side + sides > 0.0 && is_on_its_side(model, index);
    }
}
