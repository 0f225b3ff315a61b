//! The dead and imposed loads of a floor or ceiling.

use super::case::LoadCase;
use super::dead::layers;
use super::identity::Extent;
use super::roof::{Acts, Patch, spread_over};
use super::{Loading, check_magnitude, imposed, spots};
use crate::base::formula::Sheet;
use crate::base::number::first_max;
use crate::base::phrase::{Phrase, say};
use crate::base::units::*;
use crate::base::vector::V3;
use crate::input::actions::{Action, Category, Floor};
use crate::input::read::OptionalQuantity;
use crate::model::surface::{Segment, Surface};

/// A span's load of this many times Q_k is worse in every effect; a cantilever's deflection needs the most.
const COVERED: f64 = 8.0 / 3.0;

pub fn add(loading: &mut Loading) {
    let (model, position, roof) = (loading.model, loading.position, loading.roof);
    let none = Floor::default();
    // A project's floor is for beams and girders; a roof gets a ceiling only by asking for one.
    let inherits = matches!(model.surface, Surface::Bare) && !model.facts.is_listed;
    let floor =
        if position.owns("floor") || inherits { position.floor.as_ref().unwrap_or(&none) } else { &none };
    let has_ceiling = !inherits && !roof.ceiling.peek().is_empty();
    if floor.dead.peek().is_empty() && floor.live.peek().is_empty() && !has_ceiling {
        // An empty list takes the place of a project's.
        floor.dead.consume();
        floor.live.consume();
        if !inherits {
            roof.ceiling.consume();
        }
        return;
    }
    if model.floor.is_empty() {
        return refuse(loading, floor);
    }
    let Some(spacing) = spacing(loading, floor) else { return };
    let ceiling = if inherits { &[] } else { &roof.ceiling[..] };
    let weights = layers(loading, &[ceiling, &floor.dead].concat(), false).per_plan;
    let live: Vec<_> = floor.live.iter().filter_map(|imposed| imposed::size(loading, imposed)).collect();
    let areas: Vec<_> = live.iter().map(|load| load.area).collect();
    let dead = per_length(loading, say!("load.floor-line"), "q_G", &weights, spacing);
    let line = per_length(loading, say!("load.live-line"), "q_Q", &areas, spacing);
    loading.loads.history.spacing =
        Some(loading.loads.history.spacing.map_or(spacing, |roof| roof.max(spacing)));
    super::walking::describe(loading, floor, &live, weights.iter().sum(), spacing);
    if let Some(dead) = dead {
        spread_over(loading.dead_case(), model, &model.floor, 0, 1.0, &everywhere(dead));
    }
    let Some(line) = line else { return };
    let category = live.iter().map(|load| load.category).max().unwrap_or_default();
    add_area(loading, line, category);
    if let Some(point) = first_max(live.into_iter().filter_map(|load| load.point), |(force, _)| *force) {
        add_point(loading, point, line, category);
    }
}

/// Only a floor or ceiling that the position itself asks for is an error.
fn refuse(loading: &mut Loading, floor: &Floor) {
    let (position, roof) = (loading.position, loading.roof);
    if position.owns("floor") || roof.owns("ceiling") {
        let at = if position.owns("floor") { floor.whole } else { roof.at("ceiling") };
        let remedy = "remove it; a custom structure needs a `floor_line`";
        loading.diagnostics.error(at, "this structure has no chord or beam for a floor or ceiling", remedy);
    }
}

/// The floor's own spacing, or else the roof's.
fn spacing(loading: &mut Loading, floor: &Floor) -> Option<f64> {
    check_magnitude("spacing", floor.spacing.si(), 30.0, floor, loading.diagnostics);
    let spacing = floor.spacing.si().or(Some(loading.spacing).filter(|spacing| *spacing > 0.0));
    floor.need("spacing", spacing, "add it to [floor], as in spacing = \"4 m\"", loading.diagnostics)
}

/// The line load from some loads per area, if there are any.
fn per_length(loading: &mut Loading, what: Phrase, symbol: &str, parts: &[f64], spacing: f64) -> Option<f64> {
    if parts.is_empty() {
        return None;
    }
    Some(loading.derive(what, None, |s| line_load(s, symbol, parts, spacing)))
}

fn line_load(s: Sheet, symbol: &str, parts: &[f64], spacing: f64) -> f64 {
    let per_area = s.sum(parts.iter().map(|&part| s.constant(part, STRESS)));
    s.def(symbol, per_area * s.val("b", spacing, LENGTH), LINE_LOAD).value
}

fn everywhere(value: f64) -> [Patch; 1] {
    [Patch::uniform([f64::MIN, f64::MAX], value, Acts::OnPlan)]
}

/// Each node or span is a case of its own, so that it can be left unloaded.
fn add_area(loading: &mut Loading, line: f64, category: Category) {
    let model = loading.model;
    let mut full = LoadCase::new("", Action::Live, say!("case.dead"), model.span);
    spread_over(&mut full, model, &model.floor, 0, 1.0, &everywhere(line));
    let mut full = full.acting(model, &Vec::new());
    full.nodes.sort_by(|a, b| model.nodes[a.0].at.x.total_cmp(&model.nodes[b.0].at.x));
    let on_nodes = full.nodes.iter().map(|&load| (&model.nodes[load.0].id, vec![load], vec![]));
    let on_beams = full.members.iter().map(|&load| (&model.members[load.0].id, vec![], vec![load]));
    for (i, (place, nodes, members)) in on_nodes.chain(on_beams).enumerate() {
        let case = loading.case(&format!("Q{}", i + 1), Action::Live, say!("case.live", place));
        (case.nodes, case.members) = (nodes, members);
        (case.identity.category, case.identity.extent) = (category, Extent::Area);
    }
}

fn add_point(loading: &mut Loading, (force, source): (f64, Phrase), line: f64, category: Category) {
    let model = loading.model;
    let can_govern = |segment: &&Segment| {
        let [start, end] = segment.points(model);
        line * (end.x - start.x) < COVERED * force
    };
    let segments: Vec<_> = model.floor.iter().filter(can_govern).copied().collect();
    if segments.is_empty() {
        return loading.notes.assume(say!("assume.point-covered", (force, FORCE)));
    }
    loading.derive(say!("load.imposed-point"), Some(source), |s| s.state("Q_k", force, FORCE).value);
    for (i, spot) in spots::all(model, &segments).into_iter().enumerate() {
        let case = loading.case(&format!("Qk{}", i + 1), Action::Live, say!("case.live-point", &spot.name));
        (case.identity.category, case.identity.extent) = (category, Extent::Point);
        spot.push(case, model, -V3::Z * force);
    }
}
