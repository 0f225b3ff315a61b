//! Restraints at even distances, and those that a group's buckling lengths stand for.

use super::{Held, Hold, Origin, Place, Restraint};
use crate::model::Model;
use crate::model::layout::{Line, Lines};
use crate::model::section::Axis;

/// With more bays than this in one stretch, restraints act as if they were continuous.
const DENSE: f64 = 60.0;
/// A restraint this close to a node, as a share of its spacing, stands on the node.
const SNAP: f64 = 0.01;

/// The chords in parts of which `chosen` members make up all or none, cut where they are `held` already.
pub fn stretches(
    model: &Model,
    chords: &Lines,
    kind: impl Fn(usize) -> Option<usize>,
    held: impl Fn(Held) -> bool,
) -> Vec<Line> {
    let parts = chords.all.iter().filter(|chord| chord.members().any(|member| kind(member).is_some()));
    let parts = parts.flat_map(|chord| {
        chord.cut(model, |i| {
            let node = chord.nodes[i];
            kind(chord.pieces[i - 1].member) != kind(chord.pieces[i].member)
                || held(model.restraints.nodes[node])
                || (!model.plane && model.layout.is_joint(model, node))
        })
    });
    parts.filter(|part| kind(part.pieces[0].member).is_some()).collect()
}

/// The places that divide a stretch into so many bays. Its ends are not among them.
pub fn places(model: &Model, stretch: &Line, bays: f64) -> Vec<Place> {
    if bays > DENSE {
        return stretch.members().map(Place::Along).collect();
    }
    let spacing = stretch.length / bays;
    let place = |i: usize| {
        let (member, at) = stretch.locate(i as f64 * spacing);
        let ends = [0.0, model.members[member].length];
        Place::Point {
            member,
            at: ends.into_iter().find(|end| (end - at).abs() < SNAP * spacing).unwrap_or(at),
        }
    };
    (1..bays as usize).map(place).collect()
}

/// Adds what the groups' lengths stand for, and returns each member's spacing against twist.
///
/// The bays are equal and no longer than given; the checks then use the given length.
pub fn by_lengths(model: &Model, chords: &Lines, restraints: &mut Vec<Restraint>) -> Vec<Option<f64>> {
    let detail = |member: usize| &model.group_of(&model.members[member]).detail;
    let axis = |member: usize| model.lateral_axis(&model.members[member]);
    let sideways = |member: usize| axis(member).pick(&detail(member).buckling_y, &detail(member).buckling_z);
    let twist = |member: usize| {
        if model.members[member].is_beam() { detail(member).ltb.or_else(|| **sideways(member)) } else { None }
    };
    let kind = |member: usize| 2 * model.members[member].group + usize::from(axis(member) == Axis::Y);
    let key = |member: usize| axis(member).pick("buckling_length_y", "buckling_length_z");
    let bays = |stretch: &Line, length: f64| (stretch.length / length - SNAP).ceil().max(1.0);

    let first = restraints.len();
    for stretch in stretches(model, chords, |m| sideways(m).map(|_| kind(m)), |held| held.sideways) {
        let member = stretch.pieces[0].member;
        for place in places(model, &stretch, bays(&stretch, sideways(member).unwrap_or(0.0))) {
            restraints.push(Restraint {
                sideways: Hold::Rigid,
                ..Restraint::new(place, Origin::Input(key(member)))
            });
        }
    }
    let mut spacings = vec![None; model.members.len()];
    for stretch in stretches(model, chords, |m| twist(m).map(|_| kind(m)), |held| held.twist) {
        let member = stretch.pieces[0].member;
        let count = bays(&stretch, twist(member).unwrap_or(0.0));
        let origin = Origin::Input(if detail(member).ltb.is_some() { "ltb_length" } else { key(member) });
        // What a free end does is computed; a length that was doubled for it would count it twice.
        if count > 1.0 || stretch.ends().iter().all(|&node| model.layout.anchored[node]) {
            stretch.members().for_each(|member| spacings[member] = Some(stretch.length / count));
        }
        // An end that is held sideways is one of the restraints that the length is measured between.
        let fits =
            twist(member).is_some_and(|length| length > 0.0 && length <= (1.0 + SNAP) * stretch.length);
        let ends = stretch.ends().into_iter().zip([0.0, stretch.length]).filter(|&(node, _)| {
            let held = model.restraints.nodes[node];
            fits && held.sideways && !held.twist
        });
        let ends =
            ends.map(|(_, along)| stretch.locate(along)).map(|(member, at)| Place::Point { member, at });
        for place in places(model, &stretch, count).into_iter().chain(ends) {
            match restraints[first..].iter_mut().find(|known| known.place == place && known.origin == origin)
            {
                Some(known) => known.twist = Hold::Rigid,
                None => restraints.push(Restraint { twist: Hold::Rigid, ..Restraint::new(place, origin) }),
            }
        }
    }
    spacings
}
