//! Dead loads, which are the same in every basis.

use super::roof::{Acts, Patch, distinct, spread_over};
use super::tables::{self, Entry, Origin, Table};
use super::{Loading, check_magnitude};
use crate::base::formula::Sheet;
use crate::base::names::remedy;
use crate::base::phrase::{Phrase, say};
use crate::base::reliance::Stated;
use crate::base::units::*;
use crate::base::vector::V3;
use crate::input::actions::{Layer, Per};
use crate::input::read::{OptionalQuantity, Place};
use crate::input::structure::Plan;
use crate::model::facts::Masonry;
use crate::model::surface::{RoofLine, Shaft, Surface};

/// More than this per area is a slip of the unit.
pub(super) const HEAVY: f64 = 30e3;

pub(super) fn name_unknown<'a>(
    loading: &mut Loading,
    name: &Option<String>,
    place: &Place,
    known: impl Iterator<Item = &'a str>,
) {
    if !place.is_sound() {
        return;
    }
    let name = name.as_deref().unwrap_or_default();
    let cause = format!("`{name}` has no `load` and is in no table");
    let remedy =
        || format!("add `load`, or {}", remedy(name, known, "take a name from `tragwerk list loads`"));
    loading.diagnostics.unknown_with(place.at("name"), cause, remedy);
}

/// What a layer is called, and its row of a table if it has one. With a `load`, today's names are just words.
fn look_up(loading: &mut Loading, layer: &Layer) -> Option<(Phrase, Option<Entry>)> {
    let entry = layer.name.as_ref().and_then(|name| tables::find(name, Table::is_dead));
    match (entry.filter(|entry| entry.origin == Origin::Landsberg || !layer.has("load")), &*layer.name) {
        (Some(entry), _) => Some((Phrase::of("load", entry.name), Some(entry))),
        (None, Some(name)) if layer.has("load") => Some((say!("text", name), None)),
        (None, None) if layer.has("load") => Some((say!("load.unnamed"), None)),
        (None, name) => {
            let known = tables::entries().filter(|entry| entry.table.is_dead());
            name_unknown(
                loading,
                name,
                layer,
                known.flat_map(|entry| entry.also.iter().copied().chain([entry.name])),
            );
            None
        }
    }
}

fn source(loading: &mut Loading, entry: Option<Entry>, given: bool) -> Option<Phrase> {
    let Some(entry) = entry.filter(|_| !given) else { return Some(say!("source.given")) };
    if entry.origin == Origin::Recalled {
        let unit = if entry.table == Table::Materials { "kN/m³" } else { "kN/m²" };
        loading.doubt(
            Phrase::of("load", entry.name),
            vec![Stated::number(None, entry.value / 1e3, unit)],
            tables::TODAY,
        );
    }
    Some(entry.source())
}

/// The weights of some layers, by the area that they refer to.
#[derive(Default)]
pub(super) struct Weights {
    per_slope: Vec<f64>,
    pub per_plan: Vec<f64>,
}

/// Off the roof, every layer counts per area of plan.
pub(super) fn layers(loading: &mut Loading, layers: &[Layer], on_roof: bool) -> Weights {
    let mut weights = Weights::default();
    for layer in layers.iter().filter(|layer| layer.is_sound()) {
        let Some((name, entry)) = look_up(loading, layer) else { continue };
        let material = entry.filter(|entry| entry.table == Table::Materials && !layer.has("load"));
        if material.is_some() != layer.has("thickness") {
            let remedy = "give a building material with `thickness`, or any name with `load`";
            loading.diagnostics.error(layer.whole, "`thickness` is missing or has no material", remedy);
            continue;
        }
        check_sizes(loading, layer);
        let per = || layer.per.or(entry.map(|entry| entry.table.per())).unwrap_or_default();
        let (what, list) = if on_roof && per() == Per::Slope {
            (say!("load.per-slope", name), &mut weights.per_slope)
        } else {
            (say!("load.per-plan", name), &mut weights.per_plan)
        };
        let source = source(loading, entry, layer.has("load"));
        list.push(loading.derive(what, source, |s| layer_weight(s, layer, entry, material)));
    }
    weights
}

fn check_sizes(loading: &mut Loading, layer: &Layer) {
    check_magnitude("thickness", layer.thickness.si(), 2.0, layer, loading.diagnostics);
    check_magnitude("load", layer.load.si().map(f64::abs), HEAVY, layer, loading.diagnostics);
    if layer.load.si_or(0.0) < 0.0 {
        loading.diagnostics.warn(
            layer.at("load"),
            "this dead load points up",
            "a layer's weight is positive",
        );
    }
}

fn layer_weight(s: Sheet, layer: &Layer, entry: Option<Entry>, material: Option<Entry>) -> f64 {
    if let Some(material) = material {
        let weight = s.val("γ", material.value, UNIT_WEIGHT) * s.val("d", layer.thickness.si_or(0.0), LENGTH);
        return s.def("g", weight, STRESS).value;
    }
    s.state("g", layer.load.si().or(entry.map(|entry| entry.value)).unwrap_or(0.0), STRESS).value
}

/// Looks every layer up, only to report its mistakes.
pub(super) fn check_layers(loading: &mut Loading) {
    let (roof, floor) = (loading.roof, (*loading.position.floor).clone().unwrap_or_default());
    [&roof.dead, &roof.ceiling, &floor.dead].into_iter().for_each(|given| _ = layers(loading, given, false));
}

/// The whole weight of a roof's layers, per area of slope and per area of plan.
#[derive(Clone, Copy)]
struct Covering {
    on_slope: f64,
    on_plan: f64,
}

pub fn on_surface(loading: &mut Loading) {
    let model = loading.model;
    match &model.surface {
        Surface::Bare => {}
        Surface::Shaft(shaft) => masonry(loading, shaft),
        Surface::Line(line) => {
            let covering = covering(loading);
            on_line(loading, line, covering);
        }
        Surface::Strip { pitch, .. } => {
            let covering = covering(loading);
            on_purlin(loading, *pitch, covering);
        }
        Surface::Hip(hip) => {
            let covering = covering(loading);
            loading.on_faces(*hip, |loading, pitch| on_purlin(loading, pitch, covering));
        }
        Surface::Shell(shell) => {
            let Covering { on_slope, on_plan } = covering(loading);
            super::shell::dead(loading, shell, on_slope, on_plan);
            loading.loads.anchor_density =
                model.facts.masonry.as_ref().map(|masonry| masonry_weight(loading, masonry));
        }
    }
}

fn covering(loading: &mut Loading) -> Covering {
    let (model, roof) = (loading.model, loading.roof);
    let Weights { mut per_slope, per_plan } = layers(loading, &roof.dead, true);
    if let Some(solar) = roof.solar.si() {
        let what = say!("load.per-slope", say!("load.solar"));
        per_slope
            .push(loading.derive(what, Some(say!("source.given")), |s| s.state("g", solar, STRESS).value));
    }
    if per_slope.is_empty() && per_plan.is_empty() && loading.position.loads_from.is_empty() {
        loading.diagnostics.warn(
            model.span,
            "the roof has no dead load",
            "add its covering as `dead` in [roof]",
        );
        loading.notes.warn(say!("warn.no-covering"));
    }
    Covering {
        on_slope: total(loading, say!("load.per-slope", say!("load.sum")), "g_s", &per_slope)
            + loading.loads.further_solar,
        on_plan: total(loading, say!("load.per-plan", say!("load.sum")), "g_p", &per_plan),
    }
}

/// Only a sum of several parts is printed.
fn total(loading: &mut Loading, what: Phrase, symbol: &str, parts: &[f64]) -> f64 {
    match parts {
        [] => 0.0,
        [only] => *only,
        _ => loading.derive(what, None, |s| sum_of(s, symbol, parts)),
    }
}

fn sum_of(s: Sheet, symbol: &str, parts: &[f64]) -> f64 {
    s.def(symbol, s.sum(parts.iter().map(|&g| s.constant(g, STRESS))), STRESS).value
}

fn on_line(loading: &mut Loading, line: &RoofLine, covering: Covering) {
    let (model, spacing, Covering { on_slope, on_plan }) = (loading.model, loading.spacing, covering);
    if on_slope == 0.0 && on_plan == 0.0 {
        return;
    }
    let mut pitches: Vec<_> = line.slopes(model).iter().map(|(_, angle)| angle.abs()).collect();
    distinct(&mut pitches);
    if on_slope == 0.0 {
        // A load per area of plan is the same at every pitch.
        pitches.truncate(1);
    }
    let node_width = loading.node_width(line);
    for pitch in pitches {
        let source = (!loading.edition.is_eurocode()).then(|| say!("source.equation", "288, 290"));
        loading
            .derive(say!("load.dead-line"), source, |s| line_load(s, covering, pitch, spacing, node_width));
    }
    let whole = [line.left.x, line.right.x];
    let patches =
        [Patch::uniform(whole, on_slope, Acts::OnSlope), Patch::uniform(whole, on_plan, Acts::OnPlan)];
    spread_over(loading.dead_case(), model, &line.segments, line.purlins_between, spacing, &patches);
}

/// Landsberg, eq. 288 and 290: the load per length of plan and per node.
fn line_load(s: Sheet, covering: Covering, pitch: f64, spacing: f64, node_width: Option<f64>) {
    let Covering { on_slope, on_plan } = covering;
    let sloping = (on_slope != 0.0).then(|| s.val("g_s", on_slope, STRESS) / s.val("α", pitch, ANGLE).cos());
    let level = (on_plan != 0.0).then(|| s.val("g_p", on_plan, STRESS));
    let per_area = s.sum(sloping.into_iter().chain(level));
    let per_length = s.def("q_G", per_area * s.val("b", spacing, LENGTH), LINE_LOAD);
    if let Some(a) = node_width {
        s.def("F_G", per_length * s.val("a", a, LENGTH), FORCE);
    }
}

fn on_purlin(loading: &mut Loading, pitch: f64, Covering { on_slope, on_plan }: Covering) {
    let spacing = loading.spacing;
    let weight = loading.derive(say!("load.on-purlin"), None, |s| {
        let per_area =
            s.val("g_s", on_slope, STRESS) + s.val("g_p", on_plan, STRESS) * s.val("α", pitch, ANGLE).cos();
        s.def("q_G", per_area * s.val("b", spacing, LENGTH), LINE_LOAD).value
    });
    loading.load_beams(("G", crate::input::actions::Action::Dead, say!("case.dead")), -V3::Z * weight);
}

/// The weight per volume of a shaft's or an anchorage's masonry; brickwork unless given.
fn masonry_weight(loading: &mut Loading, masonry: &Masonry) -> f64 {
    let input = &masonry.place;
    let name = masonry.name.as_deref().unwrap_or("brickwork");
    let entry = tables::find(name, |table| table == Table::Materials);
    if entry.is_none() {
        let known = tables::entries().filter(|entry| entry.table == Table::Materials).map(|entry| entry.name);
        loading.diagnostics.unknown(input.at("masonry"), "masonry", name, known);
    }
    check_magnitude("density", masonry.density, 1e5, input, loading.diagnostics);
    let weight = masonry.density.or(entry.map(|entry| entry.value)).unwrap_or(0.0);
    let what = entry
        .filter(|_| !input.has("density"))
        .map_or(say!("load.masonry"), |entry| Phrase::of("load", entry.name));
    let source = source(loading, entry, input.has("density"));
    loading.derive(what, source, |s| s.state("γ", weight, UNIT_WEIGHT).value)
}

fn masonry(loading: &mut Loading, shaft: &Shaft) {
    let density = masonry_weight(loading, &loading.model.facts.masonry.clone().unwrap_or_default());
    let weight = loading.derive(say!("load.per-height"), None, |s| {
        let (width, t) = (s.val("B", shaft.width, LENGTH), s.val("t", shaft.thickness, LENGTH));
        let area = match shaft.plan {
            Plan::Wall => width * t,
            Plan::Cylinder => s.pi() * (width - t) * t,
            Plan::Octagon => 8.0 * s.constant(22.5f64.to_radians(), ANGLE).tan() * (width - t) * t,
        };
        s.def("q_G", s.val("γ", density, UNIT_WEIGHT) * s.def("A", area, AREA), LINE_LOAD).value
    });
    let model = loading.model;
    loading.dead_case().push_uniform(model, 0, -V3::Z * weight);
}

/// Lets the members' weight join G wherever loads are automatic, unless the input declines.
pub fn own_weight(loading: &mut Loading) {
    let (model, position, roof) = (loading.model, loading.position, loading.roof);
    let automatic = !model.facts.is_listed || !loading.loads.cases.is_empty();
    if !automatic || matches!(model.surface, Surface::Shaft(_)) {
        return;
    }
    let floor = position.floor.as_ref();
    let wanted = floor
        .filter(|floor| floor.owns("self_weight") || !roof.has("self_weight"))
        .and_then(|floor| *floor.self_weight);
    let wanted = wanted.or(*roof.self_weight).unwrap_or(true);
    loading.dead_case().self_weight = wanted;
    let assumed = roof
        .dead
        .iter()
        .find(|layer| layer.name.as_ref().is_some_and(|name| tables::find(name, Table::is_truss).is_some()));
    if let (Some(layer), true) = (assumed, wanted) {
        let remedy = "set self_weight = false, or remove the assumed weight";
        loading.diagnostics.warn(
            layer.whole,
            "the truss's weight is assumed here and also added from its sections",
            remedy,
        );
    }
}
