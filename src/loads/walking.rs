//! What the vibration of a floor depends on.

use super::case::MemberLoad;
use super::imposed::Sized;
use super::{Edition, Loading, check_magnitude, tables};
use crate::base::phrase::{Phrase, say};
use crate::base::units::*;
use crate::input::actions::{Action, Category, Floor, Vibration};
use crate::input::read::OptionalQuantity;

/// A loft with less is not lived in.
const LIVED_IN: f64 = 1.5e3;
const E_SCREED: f64 = 25e9;
/// EI per width of OSB 22 mm thick.
const BOARDS: f64 = 4.93e9 * 0.022 * 0.022 * 0.022 / 12.0;
const NARROW: f64 = 3.0;

/// A floor that people walk on. Its stiffnesses are per width, and its weights per area.
#[derive(Clone, Debug)]
pub struct FloorUse {
    pub vibration: Vibration,
    pub spacing: f64,
    pub width: f64,
    /// Of its layers.
    pub weight: f64,
    /// The most that other dead loads add to a span.
    pub added: f64,
    pub has_own_weight: bool,
    pub screed: f64,
    pub across: f64,
}

fn screed(floor: &Floor) -> f64 {
    let is_screed = |name: &String| {
        tables::find(name, tables::Table::is_dead).is_some_and(|entry| entry.name == "screed")
    };
    let layer = floor.dead.iter().find(|layer| layer.name.as_ref().is_some_and(is_screed));
    floor.screed.si().or(layer.and_then(|layer| layer.thickness.si())).unwrap_or(0.0)
}

pub(super) fn describe(loading: &mut Loading, floor: &Floor, live: &[Sized], weight: f64, spacing: f64) {
    for (key, value, most) in [
        ("screed", floor.screed.peek().si(), 0.15),
        ("stiffness_across", floor.stiffness_across.peek().si(), 2e7),
        ("width", floor.width.peek().si(), 100.0),
    ] {
        check_magnitude(key, value, most, floor, loading.diagnostics);
    }
    if !floor.has("vibration")
        && !live.iter().any(|load| load.area >= LIVED_IN && load.category != Category::E)
    {
        return;
    }
    let usual = match loading.edition {
        _ if live.iter().all(|load| load.category > Category::B) => Vibration::Unchecked,
        Edition::German => Vibration::Class2,
        _ => Vibration::Recommended,
    };
    let (vibration, thickness, width) =
        (floor.vibration.unwrap_or(usual), screed(floor), floor.width.si_or(NARROW));
    let screed = E_SCREED * thickness.powi(3) / 12.0;
    let across = floor.stiffness_across.si_or(screed.max(BOARDS)).max(1.0);
    let is_timber = loading
        .model
        .floor
        .iter()
        .filter_map(|segment| segment.beam)
        .any(|beam| loading.model.group_of(&loading.model.members[beam]).material.timber);
    if is_timber && loading.edition.is_eurocode() && vibration != Vibration::Unchecked {
        loading.notes.assume(say!(
            "assume.vibration",
            Phrase::of("vibration", vibration.word()),
            (thickness, LENGTH),
            (across, MOMENT),
            (width, LENGTH)
        ));
    }
    if 22e3 * thickness > weight * 1.05 {
        loading.omit(say!("gap.screed-weight", (thickness, LENGTH)));
    }
    loading.loads.floor = Some(FloorUse {
        vibration,
        spacing,
        width,
        weight,
        added: 0.0,
        has_own_weight: true,
        screed,
        across,
    });
}

/// Once all loads are in. A point load moves as much as twice its weight spread over the span.
pub(super) fn weigh(loading: &mut Loading) {
    let (model, loads) = (loading.model, &mut loading.loads);
    let Some(floor) = &mut loads.floor else { return };
    let dead = || loads.cases.iter().filter(|case| case.action == Action::Dead);
    let mut weights = vec![0.0; model.layout.spans.all.len()];
    for &(member, load) in dead().flat_map(|case| &case.members) {
        weights[model.layout.spans.index_of(member)] += match load {
            MemberLoad::Spread { from, to, start, end } => {
                (start + end).norm() / 2.0 * (to - from) * (2.0 - (to - from) / model.members[member].length)
            }
            MemberLoad::Point { force, .. } => 2.0 * force.norm(),
            _ => 0.0,
        };
    }
    for (node, load) in
        dead().flat_map(|case| &case.nodes).filter(|(node, _)| !model.layout.is_joint(model, *node))
    {
        weights[model.layout.spans.index_of(model.layout.meeting[*node][0])] += 2.0 * load.linear.norm();
    }
    let per_area = |beam: usize| {
        weights[model.layout.spans.index_of(beam)] / (model.layout.spans.of(beam).length * floor.spacing)
    };
    floor.added = (model.floor.iter().filter_map(|segment| segment.beam).map(per_area).fold(0.0, f64::max)
        - floor.weight)
        .max(0.0);
    floor.has_own_weight = dead().any(|case| case.self_weight);
}
