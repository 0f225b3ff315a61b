//! The level forces on a roof: friction (7.5), parapets (7.4), and the edges of a canopy.

use super::shaft::WALL_ZONES;
use super::zones::Building;
use crate::base::formula::{Sheet, Term};
use crate::base::phrase::say;
use crate::base::units::*;
use crate::base::vector::{Screw, V3};
use crate::basis::eurocode::annex::{Friction, Key};
use crate::basis::eurocode::{Eurocode, standard};
use crate::input::actions::Finish;
use crate::input::read::OptionalQuantity;
use crate::loads::Loading;
use crate::loads::case::LoadCase;
use crate::loads::roof::{Acts, Patch};
use crate::model::Model;
use crate::model::surface::RoofLine;

/// Table 7.9, zones A to D of a wall with return corners. A canopy's edge takes the last.
pub(super) const PARAPET: [f64; 4] = [2.1, 1.8, 1.4, 1.2];
/// The depth of a canopy's edge, unless given.
const FASCIA: f64 = 0.3;
/// Friction counts where the faces along the wind are over this many times those across it (5.3(4)).
const SLENDER: f64 = 4.0;

/// What wind across the ridge pushes a frame with, apart from its pressures.
#[derive(Clone, Copy, Default)]
pub struct Level {
    /// Per area of roof, from this distance behind the windward edge on.
    friction: f64,
    from: f64,
    /// On each edge, and this far above it.
    force: f64,
    lever: f64,
}

/// Eq. 5.7.
pub fn friction<'s>(s: Sheet<'s>, coefficient: f64, pressure: f64, area: Term<'s>) -> Term<'s> {
    s.def("F_fr", s.ratio("c_fr", coefficient) * s.val("q_p", pressure, STRESS) * area, FORCE)
}

impl Level {
    /// `sense` is 1 for wind toward +x.
    pub fn patch(&self, roof: &RoofLine, sense: f64) -> Patch {
        let x = if sense > 0.0 {
            [roof.left.x + self.from, roof.right.x]
        } else {
            [roof.left.x, roof.right.x - self.from]
        };
        Patch::uniform(x, sense * self.friction, Acts::Along)
    }

    pub fn push_edges(&self, case: &mut LoadCase, model: &Model, roof: &RoofLine, sense: f64) {
        let outer =
            [(roof.segments[0], 0, roof.left.x), (roof.segments[roof.segments.len() - 1], 1, roof.right.x)];
        let (force, moment) = (V3::X * (sense * self.force), sense * self.force * self.lever);
        if force == V3::ZERO {
            return;
        }
        for (segment, end, x) in outer {
            let (node, [left, right]) = (segment.ends[end], segment.points(model));
            if (model.nodes[node].at.x - x).abs() > 1e-6 {
                continue;
            }
            if model.layout.leads[node].is_some() {
                case.nodes.push((node, Screw { linear: force, angular: V3::Y * moment }));
            } else {
                // A pinned joint cannot hold the parapet up, so the panel behind it does.
                let couple = V3::Z * (moment / (right.x - left.x));
                [(node, force), (segment.ends[0], couple), (segment.ends[1], -couple)]
                    .into_iter()
                    .for_each(|(node, force)| case.push_node(node, force));
            }
        }
    }
}

impl Eurocode {
    pub(super) fn friction_coefficient(&self, loading: &Loading) -> f64 {
        let Friction { smooth, rough, ribbed } = self.annex.wind_friction();
        match loading.roof.surface.unwrap_or_default() {
            Finish::Smooth => smooth,
            Finish::Rough => rough,
            Finish::Ribbed => ribbed,
        }
    }

    pub(super) fn level_forces(&self, loading: &mut Loading, building: &Building, pressure: f64) -> Level {
        let (input, roof, spacing, mut level) =
            (loading.roof, building.roof, loading.spacing, Level::default());
        let is_open = input.canopy.is_some() || roof.attached;
        if is_open || roof.width() > 2.0 * SLENDER * building.height {
            level.from = if is_open { 0.0 } else { (2.0 * building.length).min(4.0 * building.height) };
            let coefficient = self.friction_coefficient(loading);
            level.friction = loading.derive(
                say!("load.wind-friction", (level.from, LENGTH)),
                standard("EN 1991-1-4, 7.5"),
                |s| {
                    let faces = s.ratio("n", if is_open { 2.0 } else { 1.0 });
                    s.def(
                        "w_fr",
                        faces * s.ratio("c_fr", coefficient) * s.val("q_p", pressure, STRESS),
                        STRESS,
                    )
                    .value
                },
            );
        }
        let parapet = input.parapet.si_or(0.0);
        let fascia = input.fascia.si().unwrap_or(if input.canopy.is_some() { FASCIA } else { 0.0 });
        if parapet > 0.0 || fascia > 0.0 {
            let bands = [0, 1, 2, 3].map(|i| ("", WALL_ZONES.in_order()[i] * parapet, PARAPET[i]));
            let coefficient =
                if parapet > 0.0 { building.across_strip(&bands, [0.0; 2]).value } else { PARAPET[3] };
            self.annex.rely_on(Key::EdgeRule);
            level.lever = parapet * parapet / 2.0 / (parapet + fascia);
            level.force = loading.derive(say!("load.wind-edge"), standard("EN 1991-1-4, 7.4.1"), |s| {
                let area = s.val("h_p", parapet + fascia, LENGTH) * s.val("b", spacing, LENGTH);
                s.def("F_p", s.ratio("c_p,net", coefficient) * s.val("q_p", pressure, STRESS) * area, FORCE)
                    .value
            });
        }
        self.name_friction_along(loading, building, pressure, is_open);
        level
    }

    /// Friction along the ridge loads the bracing, not this frame.
    fn name_friction_along(&self, loading: &mut Loading, building: &Building, pressure: f64, is_open: bool) {
        let (roof, height, length) = (building.roof, building.height, building.length);
        let slopes = (roof.ridge - roof.left).norm() + (roof.right - roof.ridge).norm();
        let eaves = (height - (roof.ridge.y - roof.left.y.min(roof.right.y))).max(0.0);
        let girth = if is_open { 2.0 * slopes } else { slopes + 2.0 * eaves };
        let rubbed = if is_open { length } else { length - (2.0 * roof.width()).min(4.0 * height) };
        let gables = roof.width() * (height + eaves);
        if !length.is_finite() || rubbed <= 0.0 || !(is_open || girth * length > SLENDER * gables) {
            return;
        }
        let coefficient = self.friction_coefficient(loading);
        let force = loading.derive(say!("load.wind-friction-along"), standard("EN 1991-1-4, 7.5"), |s| {
            let area = s.def("A_fr", s.val("u", girth, LENGTH) * s.val("l_fr", rubbed, LENGTH), AREA);
            friction(s, coefficient, pressure, area).value
        });
        loading.notes.assume(say!("assume.friction-along", (force, FORCE)));
    }
}
