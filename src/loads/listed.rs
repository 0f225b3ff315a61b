//! The load cases that an input lists.

use super::Loading;
use super::case::{LoadCase, Warming};
use super::identity::Extent;
use crate::base::diagnostic::Diagnostics;
use crate::base::names::folded;
use crate::base::phrase::{Phrase, say, some_of};
use crate::base::vector::{Screw, V3};
use crate::input::actions::{
    Action, Case, Direction, LineLoad, NodeLoad, PointLoad, Settlement, Temperature,
};
use crate::input::read::{OptionalQuantity, Place};
use crate::model::{Member, Model};
use std::collections::HashMap;

/// Finds nodes and members by the names that an input gives them.
pub(super) struct Targets<'a> {
    model: &'a Model,
    nodes: HashMap<&'a str, usize>,
    members: HashMap<&'a str, usize>,
    pub diagnostics: &'a mut Diagnostics,
}

impl<'a> Targets<'a> {
    pub fn new(model: &'a Model, diagnostics: &'a mut Diagnostics) -> Self {
        Self {
            model,
            nodes: model.nodes.iter().enumerate().map(|(i, node)| (node.id.as_str(), i)).collect(),
            members: model.members.iter().enumerate().map(|(i, member)| (member.id.as_str(), i)).collect(),
            diagnostics,
        }
    }

    pub fn node(&mut self, name: &str, at: Option<crate::base::diagnostic::Span>) -> Option<usize> {
        let found = self.nodes.get(name).copied();
        if let (None, Some(at)) = (found, at) {
            self.diagnostics.unknown(at, "node", name, self.model.nodes.iter().map(|node| node.id.as_str()));
        }
        found
    }

    fn member(&mut self, name: &str, place: &Place) -> Option<(usize, &'a Member)> {
        let found = self.members.get(name).map(|&index| (index, &self.model.members[index]));
        if found.is_none()
            && place.has("member")
            && !self.model.facts.refused_members.iter().any(|id| id == name)
        {
            self.diagnostics.unknown(
                place.at("member"),
                "member",
                name,
                self.model.members.iter().map(|m| m.id.as_str()),
            );
        }
        found
    }

    pub fn beam(&mut self, name: &str, place: &Place) -> Option<(usize, &'a Member)> {
        let (index, member) = self.member(name, place)?;
        let remedy = "give it kind = \"beam\" and hinge = \"both\", or load its nodes";
        self.require(
            member.is_beam(),
            place,
            "member",
            format!("member `{name}` is no beam and cannot be loaded along its length"),
            remedy,
        )?;
        Some((index, member))
    }

    fn require(&mut self, holds: bool, place: &Place, key: &str, cause: String, remedy: &str) -> Option<()> {
        if !holds {
            self.diagnostics.error(place.at(key), cause, remedy);
        }
        holds.then_some(())
    }

    /// A distance along a member; rounding in its last typed digit is forgiven.
    pub fn along(&mut self, member: &Member, distance: f64, place: &Place, key: &str) -> Option<f64> {
        let cause = format!("this lies outside member `{}`, which is {:.4} m long", member.id, member.length);
        let outside = distance < 0.0 || distance > member.length + 1e-3;
        self.require(!outside, place, key, cause, "give the distance from the member's start")?;
        Some(distance.min(member.length))
    }

    fn in_plane(&mut self, load: Screw, place: &Place) -> Option<()> {
        let across = self.model.plane
            && [load.linear.y, load.angular.x, load.angular.z].iter().any(|part| part.abs() > 1e-12);
        let remedy = "a plane model lies in x-z with z up; give a node `y` to make it spatial";
        self.require(!across, place, "", "this acts out of the model's plane".into(), remedy)
    }

    fn direction(&mut self, member: &Member, direction: Direction, place: &Place) -> Option<V3> {
        let unit = match direction {
            Direction::X | Direction::Mx => V3::X,
            Direction::Y | Direction::My => V3::Y,
            Direction::Z | Direction::Mz => V3::Z,
            Direction::LocalX | Direction::LocalMx => member.axes.x,
            Direction::LocalY | Direction::LocalMy => member.axes.y,
            Direction::LocalZ | Direction::LocalMz => member.axes.z,
        };
        self.in_plane(if direction.is_moment() { Screw::moment(unit) } else { Screw::force(unit) }, place)
            .map(|()| unit)
    }

    /// What a value of 1 along or about `unit` puts on the member's axis.
    fn on_axis(
        &mut self,
        member: &Member,
        unit: V3,
        direction: Option<Direction>,
        offset: f64,
        place: &Place,
    ) -> Option<Screw> {
        let is_moment = direction.is_some_and(Direction::is_moment);
        let cause = "a moment has no `eccentricity`, and a force none beyond the member's length".into();
        self.require(
            offset == 0.0 || (!is_moment && offset.abs() < member.length.max(1.0)),
            place,
            "eccentricity",
            cause,
            "remove it, or give its unit",
        )?;
        let load =
            if is_moment { Screw::moment(unit) } else { Screw::force(unit).about(member.axes.y * offset) };
        self.in_plane(load, place).map(|()| load)
    }

    fn node_load(&mut self, case: &mut LoadCase, given: &NodeLoad) -> Option<()> {
        let node = self.node(&given.node, given.keys.find("node"))?;
        let parts =
            [given.fx.si(), given.fy.si(), given.fz.si(), given.mx.si(), given.my.si(), given.mz.si()];
        let load = Screw::from_array(parts.map(|part| part.unwrap_or(0.0)));
        self.in_plane(load, given).map(|()| case.nodes.push((node, load)))
    }

    /// The beam that a load names. Where the structure is one beam, a load on all of it needs no name.
    fn loaded(&mut self, name: &Option<String>, is_everywhere: bool, place: &Place) -> Option<Vec<usize>> {
        if let Some(name) = name {
            return Some(vec![self.beam(name, place)?.0]);
        }
        let all = 0..self.model.members.len();
        let is_obvious = self.model.facts.is_one_beam && (is_everywhere || all.len() == 1);
        let remedy = format!(
            "name it: {}",
            some_of(
                self.model.members.iter().filter(|member| member.is_beam()).map(|member| member.id.as_str())
            )
        );
        place.need("member", is_obvious.then(|| all.collect()), &remedy, self.diagnostics)
    }

    /// The way in which a positive value acts. A weight without `direction` acts downward, whatever its sign.
    fn sense(
        &mut self,
        member: &Member,
        (direction, action): (Option<Direction>, Action),
        values: [f64; 2],
        place: &Place,
    ) -> Option<V3> {
        if let Some(direction) = direction {
            return self.direction(member, direction, place);
        }
        let obvious = match action {
            Action::Wind => member.is_upright().then_some(V3::X),
            Action::Temperature | Action::Friction | Action::Accidental => None,
            _ => (values[0] * values[1] >= 0.0).then(|| -V3::Z * (values[0] + values[1]).signum()),
        };
        let remedy = "add it, as in direction = \"z\"; z is up, so a weight is negative";
        place.need("direction", obvious.filter(|_| self.model.facts.is_one_beam), remedy, self.diagnostics)
    }

    fn line_load(&mut self, case: &mut LoadCase, given: &LineLoad) -> Option<()> {
        let is_everywhere = !["start", "end", "value_end"].iter().any(|key| given.has(key));
        self.loaded(&given.member, is_everywhere, given)?
            .into_iter()
            .try_for_each(|index| self.spread(case, index, given))
    }

    fn spread(&mut self, case: &mut LoadCase, index: usize, given: &LineLoad) -> Option<()> {
        let (member, values) =
            (&self.model.members[index], [given.value.0, given.value_end.unwrap_or(given.value).0]);
        let unit = self.sense(member, (*given.direction, case.action), values, given)?;
        let from = self.along(member, given.start.si_or(0.0), given, "start")?;
        let to = self.along(member, given.end.si_or(member.length), given, "end")?;
        self.require(
            to > from,
            given,
            "end",
            "the load ends before it starts".into(),
            "swap `start` and `end`",
        )?;
        let share = if *given.projected == Some(true) { member.axes.x.cross(unit).norm() } else { 1.0 };
        if share < 1e-9 {
            self.diagnostics.warn(
                given.whole,
                "the member has no projection normal to this load",
                "remove `projected`",
            );
        }
        let load = self.on_axis(member, unit, *given.direction, given.eccentricity.si_or(0.0), given)?;
        case.push_spread(self.model, index, [from, to], values.map(|value| load.linear * (value * share)));
        case.push_couples(self.model, index, [from, to], values.map(|value| load.angular * (value * share)));
        Some(())
    }

    fn point_load(&mut self, case: &mut LoadCase, given: &PointLoad) -> Option<()> {
        let index = self.loaded(&given.member, false, given)?[0];
        let member = &self.model.members[index];
        let at = given.position.si().or(self.model.facts.post.map(|_| member.length));
        let at = given.need("at", at, "add the distance from the member's start", self.diagnostics);
        let unit = self.sense(member, (*given.direction, case.action), [given.value.0; 2], given)?;
        let at = self.along(member, at?, given, "at")?;
        let load = self.on_axis(member, unit, *given.direction, given.eccentricity.si_or(0.0), given)?
            * given.value.0;
        if !given.direction.is_some_and(Direction::is_moment) {
            case.push_point(self.model, index, at, load.linear);
        }
        case.push_couple(self.model, index, at, load.angular);
        Some(())
    }

    fn temperature(&mut self, case: &mut LoadCase, given: &Temperature) -> Option<()> {
        let (index, member) = self.member(&given.member, given)?;
        let (group, difference) = (self.model.group_of(member), given.difference.si_or(0.0));
        let cause = format!("the material of group `{}` has no thermal expansion", group.name);
        self.require(
            group.material.expansion.is_some(),
            given,
            "member",
            cause,
            "add it, as in expansion = 12e-6",
        )?;
        let bends = member.is_beam()
            && group.first_section().depth().is_some()
            && (!self.model.plane || member.axes.z.y.abs() < 0.5);
        let remedy = "use a beam with a named section or `Wy`, whose z axis lies in the model's plane";
        self.require(
            difference == 0.0 || bends,
            given,
            "difference",
            "this member has no depth to bend over".into(),
            remedy,
        )?;
        let expansion = group.material.expansion?;
        case.warmings.push(Warming {
            member: index,
            mean: expansion * given.change.si_or(0.0),
            difference: expansion * difference,
        });
        Some(())
    }

    fn settlement(&mut self, case: &mut LoadCase, given: &Settlement) -> Option<()> {
        let node = self.node(&given.node, given.keys.find("node"))?;
        let parts =
            [given.ux.si(), given.uy.si(), given.uz.si(), given.rx.si(), given.ry.si(), given.rz.si()]
                .map(|p| p.unwrap_or(0.0));
        let support = self
            .model
            .supports
            .iter()
            .position(|s| s.node == node && (0..6).all(|i| parts[i] == 0.0 || s.fixed[i]));
        let cause = format!("node `{}` is not fixed in the direction that settles", given.node);
        self.require(support.is_some(), given, "node", cause, "only what a support fixes can be moved")?;
        self.in_plane(Screw::from_array(parts), given)?;
        case.settlements.push((support?, Screw::from_array(parts)));
        Some(())
    }

    fn fill(&mut self, case: &mut LoadCase, given: &Case) {
        case.self_weight |= *given.self_weight == Some(true);
        if given.action == Action::Live {
            case.identity.category = given.category.unwrap_or(case.identity.category);
        }
        given.node_loads.0.iter().for_each(|load| _ = self.node_load(case, load));
        given.line_loads.0.iter().for_each(|load| _ = self.line_load(case, &load.0));
        given.point_loads.0.iter().for_each(|load| _ = self.point_load(case, &load.0));
        given.temperatures.0.iter().for_each(|load| _ = self.temperature(case, load));
        given.settlements.0.iter().for_each(|load| _ = self.settlement(case, load));
    }
}

pub fn add(loading: &mut Loading) {
    let automatic = loading.loads.cases.len();
    add_cases(loading, automatic);
    form_families(loading, automatic);
    doubt_cases(loading, automatic);
    check_own_weight(loading);
    let position = loading.position;
    position.cases.iter().for_each(|case| note_empty_rows(loading, case));
}

/// A row that names a place but gives no value has most likely lost it.
fn note_empty_rows(loading: &mut Loading, case: &Case) {
    let on_nodes = case.node_loads.0.iter().map(|row| (&row.node, &row.place));
    let warmed = case.temperatures.0.iter().map(|row| (&row.member, &row.place));
    let settling = case.settlements.0.iter().map(|row| (&row.node, &row.place));
    let empty: Vec<_> =
        on_nodes.chain(warmed).chain(settling).filter(|(_, place)| place.keys.0.len() == 1).collect();
    if let Some((_, first)) = empty.first() {
        let names = some_of(empty.iter().map(|(name, _)| name.as_str()));
        let cause = format!("case `{}` has no load in the row of {names}", case.id);
        loading.diagnostics.warn(first.whole, cause, "give its value, which may be 0, or remove the row");
        loading.omit(say!("gap.empty-row", &case.id, names));
    }
}

/// Snow named `s` beside `S` would act instead of it, and not with it.
fn check_namesake(given: &Case, cases: &[LoadCase], diagnostics: &mut Diagnostics) {
    let is_namesake = |case: &&LoadCase| {
        case.action == given.action && case.id != given.id && folded(&case.id) == folded(&given.id)
    };
    if let (Some(other), false) =
        (cases.iter().find(is_namesake), matches!(given.action, Action::Dead | Action::Live))
    {
        let cause = format!("the cases `{}` and `{}` differ only in case or spaces", given.id, other.id);
        let remedy = format!(
            "write `{}` to add these loads to that case, or another id for a case that acts instead of it",
            other.id
        );
        diagnostics.error(given.at("id"), cause, remedy);
    }
}

fn add_cases(loading: &mut Loading, automatic: usize) {
    let Loading { model, position, loads, diagnostics, .. } = loading;
    if !position.cases.is_empty() {
        let mut targets = Targets::new(model, diagnostics);
        let mut seen = std::collections::HashSet::new();
        for given in position.cases.iter().take(crate::input::limits::CASES + 1) {
            let existing = loads.cases[..automatic].iter().position(|case| case.id == given.id);
            let clashes = existing.is_some_and(|index| loads.cases[index].action != given.action);
            if given.has("id") && (!seen.insert(&given.id) || clashes || given.id.is_empty()) {
                let cause = format!("the case id `{}` is empty or used twice", given.id);
                targets.diagnostics.error(given.at("id"), cause, "give each case an id of its own");
            }
            if existing.is_none() {
                check_namesake(given, &loads.cases[..automatic], targets.diagnostics);
            }
            let index = existing.unwrap_or_else(|| {
                let title = Phrase::of("action", given.action.word());
                loads.cases.push(LoadCase::new(&given.id, given.action, title, given.whole));
                loads.cases.len() - 1
            });
            targets.fill(&mut loads.cases[index], given);
            if existing.is_none() && given.action == Action::Maintenance && given.line_loads.0.is_empty() {
                loads.cases[index].identity.extent = Extent::Point;
            }
        }
    }
}

/// Each `exclusive` name is a family of alternatives.
fn form_families(loading: &mut Loading, automatic: usize) {
    let Loading { position, loads, diagnostics, .. } = loading;
    let first = loads.cases.iter().map(|case| case.family + 1).max().unwrap_or(1);
    let mut names: Vec<(&String, Action)> = Vec::new();
    for (given, name) in position.cases.iter().filter_map(|given| Some((given, given.exclusive.as_ref()?))) {
        let own = loads.cases[automatic..]
            .iter_mut()
            .find(|case| case.id == given.id)
            .filter(|case| case.action != Action::Dead);
        let place = names.iter().position(|(known, _)| *known == name).unwrap_or(names.len());
        names.extend((place == names.len()).then_some((name, given.action)));
        match own {
            None => diagnostics.error(
                given.at("exclusive"),
                "a dead load, or one that the program forms, excludes nothing",
                "remove `exclusive`",
            ),
            Some(case) if case.action != names[place].1 => diagnostics.error(
                given.at("exclusive"),
                format!("the cases of `{name}` are of different actions"),
                "give them one action, or different names",
            ),
            Some(case) => case.family = first + place,
        }
    }
}

fn doubt_cases(loading: &mut Loading, automatic: usize) {
    let Loading { model, position, loads, diagnostics, .. } = loading;
    for case in loads.cases[automatic..].iter().filter(|case| case.action == Action::Dead) {
        let (up, all) = case
            .about(model, V3::ZERO)
            .fold((0.0, 0.0), |(up, all), load| (up + load.linear.z, all + load.linear.norm()));
        if up > 1e-6 * all {
            diagnostics.warn(
                case.span,
                format!("the dead load of case `{}` points up", case.id),
                "z is up, so a weight is negative",
            );
        }
    }
    let is_idle = |case: &&LoadCase| {
        let loaded = case.nodes.iter().any(|(_, load)| *load != Screw::default()) || !case.members.is_empty();
        !loaded && !case.self_weight && case.warmings.is_empty() && case.settlements.is_empty()
    };
    // Loads from other positions are added later.
    if position.loads_from.is_empty() && !diagnostics.has_errors() {
        for case in loads.cases[automatic..].iter().filter(is_idle) {
            diagnostics.warn(
                case.span,
                format!("case `{}` has no load", case.id),
                "add its loads, or remove it",
            );
        }
    }
}

fn check_own_weight(loading: &mut Loading) {
    let Loading { model, loads, diagnostics, .. } = loading;
    let weighed: Vec<_> = loads.cases.iter().filter(|case| case.self_weight).collect();
    if let [_, second, ..] = weighed[..] {
        diagnostics.warn(
            second.span,
            "the own weight acts in more than one case",
            "keep `self_weight` in one",
        );
    }
    for group in model.groups.iter().filter(|group| !weighed.is_empty() && group.material.weight.is_none()) {
        let cause =
            format!("the own weight is needed, but the material of group `{}` has no density", group.name);
        diagnostics.error(
            group.span,
            cause,
            "add it, as in density = \"78.5 kN/m3\", or set self_weight = false",
        );
    }
}
