//! The restraints that the input names, with their mistakes.

use super::spaced;
use super::{Height, Hold, Origin, Place, Restraint};
use crate::base::diagnostic::Diagnostics;
use crate::input::read::{At, OptionalQuantity};
use crate::input::restraint::{self as input, Held};
use crate::model::Model;
use crate::model::layout::Lines;

const ORIGIN: Origin = Origin::Input("restraints");
const AT_POINTS: [&str; 2] = ["spring", "twist_spring"];
const PER_LENGTH: [&str; 3] = ["bedding", "shear_stiffness", "rotational_stiffness"];

fn find<'a>(
    name: &At<String>,
    what: &str,
    known: impl Iterator<Item = &'a str> + Clone,
    diagnostics: &mut Diagnostics,
) -> Option<usize> {
    let found = known.clone().position(|id| id == name.value);
    if found.is_none() {
        diagnostics.unknown(name.span, what, &name.value, known);
    }
    found
}

fn node(model: &Model, name: &At<String>, diagnostics: &mut Diagnostics) -> Option<usize> {
    find(name, "node", model.nodes.iter().map(|node| node.id.as_str()), diagnostics)
}

/// The forks that `braced` names. `all` leaves out the free ends.
pub fn braced(model: &Model, diagnostics: &mut Diagnostics) -> Vec<Restraint> {
    let mut nodes = Vec::new();
    for name in &model.facts.braced {
        if name.value == "all" && model.nodes.iter().all(|node| node.id != "all") {
            nodes.extend((0..model.nodes.len()).filter(|&node| model.layout.meeting[node].len() > 1));
        } else {
            nodes.extend(node(model, name, diagnostics));
        }
    }
    nodes.sort_unstable();
    nodes.dedup();
    // In space, only a beam has a side to hold; on a plane model a support is a fork already.
    nodes.retain(|&node| {
        if model.plane { model.layout.support_at[node].is_none() } else { model.layout.leads[node].is_some() }
    });
    nodes.into_iter().map(|node| Restraint::fork(Place::Node(node), Origin::Input("braced"))).collect()
}

/// Names the mistakes of one entry. False if it has any.
fn is_sound(given: &input::Restraint, diagnostics: &mut Diagnostics) -> bool {
    let on_members = given.has("members") || given.has("groups");
    let placed = ["at", "spacing"].into_iter().find(|key| given.has(key));
    let along = on_members && placed.is_none();
    let misplaced = if along { &AT_POINTS[..] } else { &PER_LENGTH[..] }.iter().find(|key| given.has(key));
    let mut sound = true;
    let mut refuse = |key: &str, cause: String, remedy: &str| {
        diagnostics.error(given.at(key), cause, remedy);
        sound = false;
    };
    if on_members == given.has("nodes") {
        let cause = "a restraint holds either nodes or members".into();
        refuse("nodes", cause, "give `nodes`, or else `members` or `groups`");
    } else if let Some(key) = placed.filter(|_| !on_members || (given.has("at") && given.has("spacing"))) {
        refuse(
            key,
            format!("`{key}` does not fit this restraint"),
            "place it by `nodes`, by `at` or by `spacing`",
        );
    } else if let Some(key) = misplaced {
        let remedy = "at points give `spring` and `twist_spring`; along a member give `bedding`, \
            `shear_stiffness` and `rotational_stiffness`";
        refuse(key, format!("`{key}` does not fit where this restraint acts"), remedy);
    }
    check_stiffnesses(given, &mut refuse);
    if given.spacing.si().is_some_and(|spacing| spacing <= 0.0) {
        refuse("spacing", "`spacing` must be greater than zero".into(), "leave it out to hold all along");
    }
    if along && given.holds.0.contains(&Held::Warping) {
        refuse("holds", "warping is held at a point".into(), "name its place by `nodes` or `at`");
    }
    if matches!(*given.height.peek(), Some(Height::Above(level)) if level.abs() > 3.0) {
        refuse("height", "`height` is more than 3 m off the axis".into(), "give its unit, as in \"15 cm\"");
    }
    sound
}

fn check_stiffnesses(given: &input::Restraint, refuse: &mut impl FnMut(&str, String, &str)) {
    let stiffnesses = [
        ("spring", given.spring.si(), Held::Sideways),
        ("bedding", given.bedding.si(), Held::Sideways),
        ("shear_stiffness", given.shear_stiffness.si(), Held::Sideways),
        ("twist_spring", given.twist_spring.si(), Held::Twist),
        ("rotational_stiffness", given.rotational_stiffness.si(), Held::Twist),
    ];
    for (key, value, held) in stiffnesses {
        if value.is_some_and(|value| value <= 0.0) {
            refuse(key, format!("`{key}` must be greater than zero"), "correct the value, or remove the key");
        } else if value.is_some() && given.holds.0.contains(&held) {
            refuse(
                key,
                format!("`{}` is held both rigidly and by `{key}`", held.word()),
                "remove one of the two",
            );
        }
    }
}

fn restraint(given: &input::Restraint, place: Place) -> Restraint {
    let elastic = AT_POINTS.iter().chain(&PER_LENGTH).any(|key| given.has(key));
    let holds = |held| given.holds.0.contains(&held);
    let hold = |rigid: bool, spring: Option<f64>| spring.map_or(Hold::rigid_if(rigid), Hold::Spring);
    let by_default = !given.has("holds") && !elastic;
    Restraint {
        height: given.height.unwrap_or_default(),
        sideways: hold(holds(Held::Sideways) || by_default, given.spring.si().or(given.bedding.si())),
        twist: hold(holds(Held::Twist), given.twist_spring.si().or(given.rotational_stiffness.si())),
        warping: holds(Held::Warping),
        shear: given.shear_stiffness.si_or(0.0),
        ..Restraint::new(place, ORIGIN)
    }
}

pub fn at_nodes(
    model: &Model,
    entries: &[input::Restraint],
    diagnostics: &mut Diagnostics,
) -> Vec<Restraint> {
    let mut all = Vec::new();
    for given in entries {
        if !is_sound(given, diagnostics) {
            continue;
        }
        for name in &given.nodes {
            let Some(node) = node(model, name, diagnostics) else { continue };
            if !model.plane && model.layout.leads[node].is_none() {
                let cause =
                    format!("no beam is joined rigidly to node `{}`, so it has no side to hold", name.value);
                diagnostics.error(name.span, cause, "give the node a support in the direction that is held");
            }
            all.push(restraint(given, Place::Node(node)));
        }
    }
    all
}

fn members(model: &Model, given: &input::Restraint, diagnostics: &mut Diagnostics) -> Vec<bool> {
    let mut chosen = vec![false; model.members.len()];
    for name in &given.members {
        let ids = model.members.iter().map(|member| member.id.as_str());
        find(name, "member", ids, diagnostics).inspect(|&member| chosen[member] = true);
    }
    for name in &given.groups {
        let names = model.groups.iter().map(|group| group.name.as_str()).chain(["all"]);
        let Some(group) = find(name, "group", names, diagnostics) else { continue };
        for (chosen, member) in chosen.iter_mut().zip(&model.members) {
            *chosen |= member.group == group || name.value == "all";
        }
    }
    chosen
}

pub fn on_members(
    model: &Model,
    chords: &Lines,
    entries: &[input::Restraint],
    diagnostics: &mut Diagnostics,
) -> Vec<Restraint> {
    let mut all = Vec::new();
    for given in entries.iter().filter(|given| is_sound(given, &mut Diagnostics::default())) {
        let chosen = members(model, given, diagnostics);
        let members = (0..chosen.len()).filter(|&member| chosen[member]);
        let mut places = Vec::new();
        if let Some(spacing) = given.spacing.si() {
            let kind = |member: usize| chosen[member].then_some(0);
            for stretch in spaced::stretches(model, chords, kind, |held| held.sideways && held.twist) {
                // Where the spacing does not go evenly, fewer restraints are counted on than are built.
                let bays = (stretch.length / spacing + 0.05).floor().clamp(1.0, 60.0);
                places.extend(spaced::places(model, &stretch, bays));
            }
        } else if given.has("at") {
            for (member, at) in members.flat_map(|member| given.at.iter().map(move |at| (member, at.0))) {
                let (id, length) = (&model.members[member].id, model.members[member].length);
                if at < 0.0 || at > length + 1e-3 {
                    let cause = format!("`at` lies outside member `{id}`");
                    diagnostics.error(given.at("at"), cause, "give distances along it, from its start");
                }
                places.push(Place::Point { member, at: at.clamp(0.0, length) });
            }
        } else {
            places.extend(members.map(Place::Along));
        }
        all.extend(places.into_iter().map(|place| restraint(given, place)));
    }
    all
}
