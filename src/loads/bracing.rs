//! The loads on a bracing: the wind on a gable, and what keeps other positions from buckling.

use super::transfer::Reactions;
use super::{Climate, Loading};
use crate::base::formula::{Sheet, Term};
use crate::base::number::first_max;
use crate::base::phrase::{Phrase, say};
use crate::base::units::*;
use crate::base::vector::V3;
use crate::input::actions::Action;
use crate::input::position::Position;
use crate::input::read::OptionalQuantity;
use crate::model::facts::{Bracing, RoofBracing};
use crate::model::surface::Surface;

/// Span over the deflection that a roof's bracing is allowed.
const STIFFNESS: f64 = 750.0;
/// The factor on the wind, with which the stabilising load acts.
const GAMMA: f64 = 1.5;

/// The greatest forces of a position that a bracing holds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Steadied {
    /// The compression in a chord or flange.
    pub chord: f64,
    /// On one support.
    pub weight: f64,
    pub is_factored: bool,
    /// The width of its roof, and the height of its columns.
    pub width: f64,
    pub height: f64,
    /// What it has taken for the kink of a bracing's chords, as a design value.
    pub at_ridge: f64,
}

/// The stabilising load counts on it.
pub fn deflection_limit(position: &Position) -> f64 {
    position.design.as_ref().and_then(|design| design.deflection.si()).unwrap_or(STIFFNESS)
}

/// EN 1993-1-1, eq. 5.12 and 5.13, for `count` like chords.
pub fn stabilising<'s>(s: Sheet<'s>, span: f64, count: usize, force: f64, deflection: Term<'s>) -> Term<'s> {
    let (span, count) = (s.val("L", span, LENGTH), s.ratio("m", count as f64));
    let bow = s.def("e_0", (0.5 * (1.0 + 1.0 / count)).sqrt() * span / 500.0, LENGTH);
    s.def("q_d", 8.0 * count * s.val("N_Ed", force, FORCE) * (bow + deflection) / span.squared(), LINE_LOAD)
}

/// A bracing holds only what it reaches.
fn check_fit(loading: &mut Loading, bracing: &Bracing, source: &Reactions) {
    let (held, top) = (source.steadied, loading.model.bounds().1.z);
    let (reach, needed) =
        bracing.roof.as_ref().map_or((top, held.height), |roof| (roof.span * roof.pitch.cos(), held.width));
    if reach < 0.9 * needed {
        loading.omit(say!("gap.bracing-too-short", (reach, LENGTH), &source.position, (needed, LENGTH)));
    }
    if held.width > 0.0 {
        loading.loads.held.push((source.position.clone(), held.at_ridge));
    }
}

/// The frames beside a bracing take the kink of its chords, with any wind.
fn add_ridge_force(loading: &mut Loading) {
    let (model, design) = (loading.model, loading.position.design.as_ref());
    let Some(design) = design.filter(|design| design.has("ridge_force") && design.has("braced_by")) else {
        return;
    };
    let Surface::Line(roof) = &model.surface else { return };
    let nodes = roof.segments.iter().flat_map(|segment| segment.ends);
    let Some(ridge) = first_max(nodes, |&node| model.nodes[node].at.z) else { return };
    let force = design.ridge_force.si_or(0.0).abs();
    design.braced_by.consume();
    let family = loading.loads.cases.iter().map(|case| case.family + 1).max().unwrap_or(1);
    for (id, sense) in [("V-up", 1.0), ("V-down", -1.0)] {
        let case = loading.case(id, Action::Wind, say!("case.kink"));
        case.family = family;
        case.push_node(ridge, V3::Z * (sense * force));
    }
    loading.loads.at_ridge = force * if loading.edition.is_eurocode() { GAMMA } else { 1.0 };
}

/// Per length on a roof's bracing, and at the head of a wall's. It is counted as wind.
fn steadying(loading: &mut Loading, bracing: &Bracing, sources: &[&Reactions]) -> f64 {
    let (position, mut sum) = (loading.position, 0.0);
    for (count, source) in
        position.loads_from.iter().zip(sources).filter_map(|(given, source)| Some(((*given.holds)?, source)))
    {
        if source.doubtful {
            loading.omit(say!("gap.doubtful-source", &source.position));
        }
        let Steadied { chord, weight, is_factored, .. } = source.steadied;
        check_fit(loading, bracing, source);
        let factor = if is_factored && loading.edition.is_eurocode() { GAMMA } else { 1.0 };
        let clause = Some(say!(
            "text",
            if bracing.roof.is_some() { "EN 1993-1-1, 5.3.3" } else { "EN 1993-1-1, 5.3.2" }
        ));
        sum += loading.derive(say!("load.stabilising", count, &source.position), clause, |s| match &bracing
            .roof
        {
            Some(roof) => {
                let deflection = s.def(
                    "δ_q",
                    GAMMA * s.val("L", roof.span, LENGTH) / deflection_limit(position).max(100.0),
                    LENGTH,
                );
                s.def(
                    "q",
                    stabilising(s, roof.span, count, chord, deflection) / s.ratio("γ", factor),
                    LINE_LOAD,
                )
                .value
            }
            // The lean of 1/200, and as much again for the sway that the bracing is allowed.
            None => {
                s.def(
                    "H",
                    s.ratio("m", count as f64) * s.val("N_Ed", weight, FORCE)
                        / (100.0 * s.ratio("γ", factor)),
                    FORCE,
                )
                .value
            }
        });
    }
    if !position.loads_from.iter().any(|given| given.holds.is_some()) {
        loading.notes.warn(say!("warn.holds-nothing"));
    }
    sum
}

fn cases() -> [(&'static str, Phrase, f64); 2] {
    [("W-gable", say!("case.wind-pressure"), 1.0), ("W-gable-suction", say!("case.wind-suction"), -1.0)]
}

/// Each gable has such a bracing, which takes its own wall and half of the friction on the roof.
fn on_roof(
    loading: &mut Loading,
    climate: &(impl Climate + ?Sized),
    roof: &RoofBracing,
    nodes: &[usize],
    steadying: f64,
) {
    let Some(wind) = climate.on_wall(loading) else { return };
    let site = (*loading.position.site).clone().unwrap_or_default();
    let Some(height) = roof.gable_height.or(site.height.si().map(|height| height / 2.0)) else {
        return loading.diagnostics.error(
            loading.model.span,
            "`gable_height` is missing",
            "add it to [structure], or `height` to [site]",
        );
    };
    if wind.friction > 0.0 && site.length.is_none() {
        loading.omit(say!("gap.bracing-length"));
    }
    // A family of their own, so that they act with the wind that gable posts bring.
    let winds = loading.loads.cases.iter().filter(|case| case.action == Action::Wind);
    let family = winds.map(|case| case.family + 1).max().unwrap_or(0);
    for ((id, title, sense), pressure) in cases().into_iter().zip([wind.pressure, wind.suction]) {
        // Rules without suction give the pressure on the other gable.
        let pressure = if pressure == 0.0 { wind.pressure } else { pressure.abs() };
        let load = loading.derive(say!("load.on-bracing", title.clone()), None, |s| {
            let friction =
                s.val("w_fr", wind.friction, STRESS) * s.val("l", site.length.si_or(0.0), LENGTH) / 2.0;
            s.def(
                "q_W",
                s.val("w", pressure, STRESS) * s.val("h", height, LENGTH)
                    + friction
                    + s.val("q", steadying, LINE_LOAD),
                LINE_LOAD,
            )
            .value
        });
        let (case, panel) = (loading.case(id, Action::Wind, title), roof.span / (nodes.len() - 1) as f64);
        case.family = family;
        nodes
            .windows(2)
            .flatten()
            .for_each(|&node| case.push_node(node, -V3::Z * (sense * load * panel / 2.0)));
    }
    loading.prescribe(Action::Wind, false);
}

/// The lean acts either way, with any wind that arrives.
fn on_wall(loading: &mut Loading, head: usize, steadying: f64) {
    let winds = loading.loads.cases.iter().filter(|case| case.action == Action::Wind);
    let Some(last) = winds.map(|case| case.family).max() else {
        return loading.omit(say!("gap.bracing-without-wind"));
    };
    for (id, sense) in [("W-lean-right", 1.0), ("W-lean-left", -1.0)].into_iter().filter(|_| steadying > 0.0)
    {
        let case = loading.case(id, Action::Wind, say!("case.lean"));
        case.family = last + 1;
        case.push_node(head, V3::X * (sense * steadying));
    }
}

/// `sources` holds the reactions for each of the position's `loads_from`.
pub(super) fn add(loading: &mut Loading, climate: &(impl Climate + ?Sized), sources: &[&Reactions]) {
    let model = loading.model;
    for given in loading.position.loads_from.iter().filter(|given| given.holds.is_some()) {
        if model.facts.bracing.is_none() {
            loading.diagnostics.error(
                given.at("holds"),
                "only a bracing holds other positions",
                "remove `holds`, and name a `support`",
            );
        } else if let Some((key, at)) =
            given.keys.0.iter().find(|(key, _)| !["position", "holds"].contains(key))
        {
            loading.diagnostics.error(
                *at,
                format!("`{key}` does not go with `holds`"),
                "take a reaction in a table of its own",
            );
        } else if *given.holds == Some(0) {
            loading.diagnostics.error(
                given.at("holds"),
                "`holds` is zero",
                "give the number of such positions that it holds",
            );
        }
    }
    let Some(bracing) = &model.facts.bracing else { return add_ridge_force(loading) };
    let steadying = steadying(loading, bracing, sources);
    match &bracing.roof {
        Some(roof) => on_roof(loading, climate, roof, &bracing.loaded, steadying),
        None => on_wall(loading, bracing.loaded[0], steadying),
    }
}
