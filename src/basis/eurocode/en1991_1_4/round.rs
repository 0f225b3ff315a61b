//! Wind on domes (7.2.8), and on spires and tent roofs, for which the standard has no table.

use super::coefficients::Tables;
use super::curved::{self, Proportions};
use super::shaft::polygon;
use crate::base::number::interpolate;
use crate::base::phrase::say;
use crate::base::vector::V3;
use crate::basis::eurocode::Eurocode;
use crate::basis::eurocode::annex::Key;
use crate::loads::shell::{Facet, Pressure};
use crate::loads::{Coefficients, Loading};
use crate::model::surface::Shell;
use std::f64::consts::{FRAC_PI_2, PI};
use std::rc::Rc;

/// The external coefficient on a facet, for wind from a direction.
type Law = Rc<dyn Fn(Facet, V3) -> f64>;

/// One set of external coefficients, with the values that the report lists.
struct Set {
    listed: Vec<(String, f64)>,
    law: Law,
}

/// The angle in plan between a facet's normal and the wind, from 0 to π.
fn bearing(normal: V3, from: V3) -> f64 {
    normal.plan().cross(from.plan()).abs().atan2(normal.dot(from))
}

/// Between values at equal angles from windward to leeward.
fn between(values: &[f64], bearing: f64) -> f64 {
    let step = PI / (values.len().max(2) - 1) as f64;
    interpolate(values.iter().enumerate().map(|(i, &value)| (step * i as f64, value)), bearing)
}

fn listed(values: &[f64]) -> Vec<(String, f64)> {
    let step = 180.0 / (values.len().max(2) - 1) as f64;
    values.iter().enumerate().map(|(i, &value)| (format!("{}°", (step * i as f64).round()), value)).collect()
}

fn given(values: &[f64]) -> Set {
    let (listed, values) = (listed(values), values.to_vec());
    Set { listed, law: Rc::new(move |facet, from| between(&values, bearing(facet.normal, from))) }
}

/// Constant along each arc across the wind, and linear in the angle from the crown.
fn dome(proportions: Proportions, radius: f64) -> Set {
    let curved::Curved { a, b, c } = curved::dome(proportions);
    let edge = (2.0 * (2.0 * proportions.rise).atan()).clamp(0.01, FRAC_PI_2);
    let law = move |facet: Facet, from: V3| {
        let angle = ((facet.centre.dot(from) / radius).clamp(-1.0, 1.0) * edge.sin()).asin();
        interpolate([(-edge, c), (0.0, b), (edge, a)], angle)
    };
    Set { listed: vec![("A".into(), a), ("B".into(), b), ("C".into(), c)], law: Rc::new(law) }
}

/// A hipped roof's zones on whole faces, from windward to the lee. G, L and J or K lift most; G, N and I
/// press most.
/// A steep roof also gets what these lack of the drag of a prism with as many sides, without its end effect.
fn pointed(shell: &Shell, pitch: f64, pressure: f64) -> Vec<Set> {
    let (tables, sides, half) = (Tables::LARGE, shell.ribs, shell.half_step());
    let (hipped, radius) = (tables.hipped(pitch), shell.rings[shell.rings.len() - 1].radius);
    let steepness = interpolate([(30.0, 0.0), (60.0, 1.0)], pitch);
    let drag = polygon(sides, radius, pressure);
    let [least, most] = tables.windward(pitch).each().map(|front| front.g);
    let set = |values: [f64; 3]| {
        let added = move |from: V3| {
            let normals = || (0..sides).map(|i| V3::X.turned((2 * i + 1) as f64 * half));
            let width: f64 = normals().map(|normal| normal.dot(from).abs() / 2.0).sum();
            let own: f64 =
                normals().map(|normal| between(&values, bearing(normal, from)) * normal.dot(from)).sum();
            steepness * (drag * width - own).max(0.0) / (sides as f64 / 2.0)
        };
        let law = move |facet: Facet, from: V3| {
            let bearing = bearing(facet.normal, from);
            between(&values, bearing) + added(from) * bearing.cos()
        };
        let added = added(V3::X.turned(half));
        Set { listed: listed(&[values[0] + added, values[1], values[2] - added]), law: Rc::new(law) }
    };
    vec![set([least, hipped.l, hipped.j.min(hipped.k)]), set([most, hipped.n, hipped.i])]
}

impl Eurocode {
    fn round_sets(&self, loading: &mut Loading, shell: &Shell, height: f64, pressure: f64) -> Vec<Set> {
        if !loading.roof.cpe.0.is_empty() {
            loading.notes.assume(say!("assume.given-coefficients"));
            return loading.roof.cpe.0.iter().map(|values| given(values)).collect();
        }
        if loading.roof.canopy.is_some() {
            loading.omit(say!("gap.wind-coefficients", "cpe"));
            return Vec::new();
        }
        let (top, foot) = (&shell.rings[0], &shell.rings[shell.rings.len() - 1]);
        let (rise, span, mut sets) = (top.z - foot.z, 2.0 * foot.radius, Vec::new());
        let proportions = Proportions { rise: rise / span, eaves: (height - rise).max(0.0) / span };
        if shell.round {
            self.annex.rely_on(Key::DomeRule);
            loading.notes.assume(say!("assume.dome-wind", proportions.rise, proportions.eaves));
            sets.push(dome(proportions, foot.radius));
        }
        // The graph ends at the hemisphere.
        if !shell.round || proportions.rise > 0.5 + 1e-6 {
            self.annex.rely_on(Key::SpireRule);
            loading.notes.assume(say!("assume.spire-wind"));
            sets.extend(pointed(shell, shell.mean_pitch().to_degrees(), pressure));
        }
        sets
    }

    /// Also returns the greatest pressure, which Schwedler's method takes as a vertical load.
    pub fn wind_on_shell(&self, loading: &mut Loading, shell: &Shell) -> (Vec<Pressure<'static>>, f64) {
        let height = self.building_height(loading);
        let (pressure, internal) =
            (self.peak_pressure(loading, height).unwrap_or(0.0), self.internal(loading));
        if loading.model.idealised {
            loading.omit(say!("gap.steep-schwedler"));
        }
        let (mut winds, mut greatest) = (Vec::<Pressure>::new(), 0.0f64);
        for set in self.round_sets(loading, shell, height, pressure) {
            for &inner in &internal {
                let case =
                    if winds.is_empty() { "W-…".into() } else { format!("W-…-{}", winds.len() + 1) };
                loading.loads.coefficients.push(Coefficients {
                    case,
                    zones: set.listed.clone(),
                    extents: Vec::new(),
                    direction: say!("action.wind"),
                    internal: Some(inner),
                });
                greatest =
                    set.listed.iter().fold(greatest, |greatest, (_, value)| greatest.max(value - inner));
                let law = set.law.clone();
                winds.push(Box::new(move |facet, from| pressure * (law(facet, from) - inner)));
            }
        }
        (winds, greatest * pressure / shell.mean_pitch().cos().powi(2))
    }
}
