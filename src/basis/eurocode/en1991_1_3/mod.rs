//! Snow loads, EN 1991-1-3.

mod drift;

use super::annex::{Key, SnowOverhang, SnowVault};
use super::site::{Way, nearest};
use super::{Eurocode, standard};
use crate::base::formula::{Sheet, Term};
use crate::base::phrase::{Phrase, say};
use crate::base::units::*;
use crate::base::vector::V3;
use crate::input::actions::{Action, SnowZone};
use crate::input::read::OptionalQuantity;
use crate::loads::Loading;
use crate::loads::identity::Side;
use crate::loads::roof::{Acts, Patch, distinct};
use crate::model::surface::{RoofLine, RoofShape, Shell};

/// Snow slides off a slope steeper than this many degrees.
const BARE: f64 = 60.0;

/// Table 5.2; guards keep the snow on a steep roof.
pub fn shape_factor(s: Sheet<'_>, pitch: f64, guards: bool) -> Term<'_> {
    let degrees = |angle: f64| s.constant(angle.to_radians(), ANGLE);
    if guards {
        return s.state("μ_1", 0.8, RATIO);
    }
    match pitch.abs().to_degrees() {
        ..=30.0 => s.state("μ_1", 0.8, RATIO),
        BARE.. => s.state("μ_1", 0.0, RATIO),
        _ => s.def("μ_1", 0.8 * (degrees(BARE) - s.val("α", pitch.abs(), ANGLE)) / degrees(30.0), RATIO),
    }
}

/// Up to this plan size, and from this pitch of solar racks on, their rules do not apply.
const LARGE_ROOF: f64 = 50.0;
const RACK_PITCH: f64 = 10.0;

/// The even snow on a roof.
pub struct Snow {
    /// The ground load times the exposure.
    pub ground: f64,
    guards: bool,
    /// What a large roof or solar racks raise μ_1 to, on slopes up to 30°.
    raised: Option<f64>,
}

impl Snow {
    pub fn factor<'s>(&self, s: Sheet<'s>, pitch: f64) -> Term<'s> {
        match self.raised {
            Some(raised) if pitch.abs().to_degrees() <= 30.0 + 1e-9 => s.state("μ_1", raised, RATIO),
            _ => shape_factor(s, pitch, self.guards),
        }
    }

    pub fn on(&self, pitch: f64) -> f64 {
        self.ground * self.factor(Sheet::PLAIN, pitch).value
    }

    /// Eq. 5.1, and from it the load on one frame.
    fn derive_line_load(&self, loading: &mut Loading, pitch: f64) {
        let spacing = loading.spacing;
        loading.derive(say!("load.snow-slope", (pitch, ANGLE)), standard("EN 1991-1-3, 5.2, 5.3"), |s| {
            let load = s.def("s", self.factor(s, pitch) * s.val("s_k", self.ground, STRESS), STRESS);
            s.def("q_S", load * s.val("b", spacing, LENGTH), LINE_LOAD);
        });
    }

    /// The parts of a slope left and right of the ridge, each with its share of the snow.
    fn halves(
        &self,
        roof: &RoofLine,
        ([from, to], pitch): ([f64; 2], f64),
        [left, right]: [f64; 2],
    ) -> [Patch; 2] {
        [
            Patch::uniform([from, to.min(roof.divide())], left * self.on(pitch), Acts::OnPlan),
            Patch::uniform([from.max(roof.divide()), to], right * self.on(pitch), Acts::OnPlan),
        ]
    }
}

/// The snow that hangs over the left (0) or the right (1) eaves.
struct Overhang {
    side: usize,
    node: usize,
    force: f64,
}

impl Eurocode {
    /// DIN EN 1991-1-3/NA, 4.1, with the altitude as a number of metres.
    pub fn zone_load<'s>(&self, s: Sheet<'s>, zone: SnowZone, altitude: f64) -> Term<'s> {
        let figures = match zone {
            SnowZone::One | SnowZone::OneA => self.annex.snow_zone_1(),
            SnowZone::Two | SnowZone::TwoA => self.annex.snow_zone_2(),
            SnowZone::Three => self.annex.snow_zone_3(),
        };
        let [a, b, least] =
            [figures.base, figures.growth, figures.least].map(|value| s.constant(value, STRESS));
        let load = (a + b * ((s.ratio("A", altitude) + 140.0) / 760.0).squared()).max(least);
        let raised = matches!(zone, SnowZone::OneA | SnowZone::TwoA);
        s.def("s_k", if raised { self.annex.snow_zone_a() * load } else { load }, STRESS)
    }

    /// `width` is the structure's own, if it spans the roof, and `pitch` its least.
    pub(super) fn snow(&self, loading: &mut Loading, width: Option<f64>, pitch: f64) -> Option<Snow> {
        let ground = self.ground_snow(loading)?;
        let large = (pitch.to_degrees() <= 30.0 + 1e-9).then(|| self.on_large_roof(loading, width)).flatten();
        let raised = self.between_racks(loading, ground, large.unwrap_or(0.8), pitch).or(large);
        let guards = *loading.roof.snow_guards == Some(true) || loading.roof.parapet.si_or(0.0) > 0.0;
        Some(Snow { ground, guards, raised })
    }

    /// DIN EN 1991-1-3/NA, 5.3.1, by the smaller size in plan. Where that is not known, the length stands in.
    fn on_large_roof(&self, loading: &mut Loading, own: Option<f64>) -> Option<f64> {
        let (width, length) =
            (self.site.width.si().into_iter().chain(own).reduce(f64::max), self.site.length.si());
        if self.annex.german && width.is_none() && length.is_none() {
            loading.notes.assume(say!("assume.small-roof", (LARGE_ROOF, LENGTH)));
        }
        let size = width
            .into_iter()
            .chain(length)
            .reduce(f64::min)
            .filter(|&size| self.annex.german && size > LARGE_ROOF)?;
        self.annex.rely_on(Key::LargeRoofRule);
        Some(loading.derive(say!("load.snow-large"), standard("DIN EN 1991-1-3/NA, 5.3.1"), |s| {
            let beyond =
                (s.val("B", size, LENGTH) - s.constant(LARGE_ROOF, LENGTH)) / s.constant(200.0, LENGTH);
            s.def("μ_1", (0.8 + 0.2 * beyond).min(1.0), RATIO).value
        }))
    }

    /// The German rule of 2019, which the recommended values have no match for. The racks cover the whole roof.
    fn between_racks(&self, loading: &mut Loading, ground: f64, even: f64, pitch: f64) -> Option<f64> {
        let height = loading.roof.solar_racks.si().filter(|&height| height > 0.0)?;
        if pitch.to_degrees() > RACK_PITCH + 1e-9 {
            loading.omit(say!("gap.snow-racks"));
        }
        loading.notes.warn(say!("warn.rack-wind"));
        Some(loading.derive(say!("load.snow-racks"), standard("DIN EN 1991-1-3/NA, 5.3.1"), |s| {
            let factor = drift::filled(s, height, ground).max(s.ratio("μ_1", even)).min(1.0);
            s.def("μ_5", if height > 0.5 { 1.1 * factor } else { factor }, RATIO).value
        }))
    }

    fn ground_snow(&self, loading: &mut Loading) -> Option<f64> {
        let (site, roof) = (&self.site, loading.roof);
        let given = nearest(&[
            Way::new(site, "s_k", &site.s_k, OptionalQuantity::si),
            Way::new(roof, "snow", &roof.snow, OptionalQuantity::si),
            Way::new(site, "snow_zone", &site.snow_zone, |_| None),
        ]);
        let ground = match given.flatten() {
            Some(given) => self.given_ground_snow(loading, given),
            None => self.ground_snow_of_zone(loading)?,
        };
        if *self.site.north_german_plain == Some(true) {
            loading.derive(say!("load.snow-accidental"), standard("EN 1991-1-3, 4.3"), |s| {
                // Eq. 4.1.
                s.def("s_Ad", self.annex.snow_accidental() * s.val("s_k", ground, STRESS), STRESS);
            });
        }
        Some(match self.annex.snow_exposure() {
            1.0 => ground,
            exposure => loading.derive(say!("annex.snow_exposure"), standard("EN 1991-1-3, 5.2"), |s| {
                s.def("s_k", s.ratio("C_e", exposure) * s.val("s_k,0", ground, STRESS), STRESS).value
            }),
        })
    }

    fn given_ground_snow(&self, loading: &mut Loading, given: f64) -> f64 {
        let place = self.altitude().and_then(|altitude| Some(((*self.site.snow_zone)?, altitude)));
        let of_zone = place.map(|(zone, altitude)| self.zone_load(Sheet::PLAIN, zone, altitude).value);
        self.compare_with_zone(loading, Action::Snow, given, of_zone);
        loading.derive(say!("load.ground-snow"), Some(say!("source.given")), |s| {
            s.state("s_k", given, STRESS).value
        })
    }

    fn ground_snow_of_zone(&self, loading: &mut Loading) -> Option<f64> {
        let zone = self.need(
            loading,
            "snow_zone",
            *self.site.snow_zone,
            "add it, as in snow_zone = \"2\", or give `s_k`",
        );
        let altitude = self.need(
            loading,
            "altitude",
            self.altitude(),
            "add it in metres above sea level, or give `s_k`",
        );
        let (zone, altitude) = (zone?, altitude?);
        if !(-20.0..=1500.0).contains(&altitude) {
            let remedy = "give `s_k`; above 1500 m the building authority sets it";
            loading.diagnostics.error(
                self.site.at("altitude"),
                "the snow zones do not cover this altitude",
                remedy,
            );
        }
        if zone == SnowZone::Three {
            loading.notes.warn(say!("warn.snow-zone-3"));
        }
        let what = say!("load.snow-zone", zone.word(), altitude);
        Some(
            loading.derive(what, standard("DIN EN 1991-1-3/NA, 4.1"), |s| {
                self.zone_load(s, zone, altitude).value
            }),
        )
    }

    pub(super) fn snow_on_shell(&self, loading: &mut Loading, shell: &Shell) -> Option<Snow> {
        if loading.roof.parapet.si().is_some_and(|height| !self.is_low(height)) {
            loading.omit(say!("gap.snow-drift"));
        }
        loading.notes.assume(say!("assume.shell-snow"));
        self.snow(loading, shell.rings.last().map(|ring| 2.0 * ring.radius), shell.pitch(0))
    }

    pub(super) fn snow_on_roof(&self, loading: &mut Loading, roof: &RoofLine) {
        let slopes = roof.slopes(loading.model);
        let flattest = slopes.iter().map(|(_, pitch)| pitch.abs()).fold(f64::MAX, f64::min);
        let Some(snow) = self.snow(loading, Some(roof.width()), flattest) else { return };
        if loading.roof.solar_racks.si_or(0.0) > 0.0
            && slopes.iter().any(|(_, pitch)| pitch.abs().to_degrees() > RACK_PITCH + 1e-9)
        {
            loading.omit(say!("gap.snow-racks"));
        }
        if roof.shape == RoofShape::Vault {
            self.snow_on_vault(loading, roof, &snow, &slopes);
        } else {
            self.snow_on_slopes(loading, roof, &snow, &slopes);
        }
        self.drift_on_roof(loading, roof, &snow);
    }

    /// 5.3.3, figure 5.3: the even load, and half of it on either side.
    fn snow_on_slopes(
        &self,
        loading: &mut Loading,
        roof: &RoofLine,
        snow: &Snow,
        slopes: &[([f64; 2], f64)],
    ) {
        let mut pitches: Vec<_> = slopes.iter().map(|(_, pitch)| pitch.abs()).collect();
        distinct(&mut pitches);
        for &pitch in &pitches {
            snow.derive_line_load(loading, pitch);
        }
        if *loading.roof.snow_guards == Some(true) {
            self.snow_on_guards(loading, roof, snow, pitches[0]);
        }
        let overhangs = self.overhangs(loading, roof, snow, slopes);
        let cases = [
            ("S", say!("case.snow"), Side::Any, [1.0, 1.0]),
            ("S-left", say!("case.drift-left"), Side::LEFT, [1.0, 0.5]),
            ("S-right", say!("case.drift-right"), Side::RIGHT, [0.5, 1.0]),
        ];
        for (id, title, side, shares) in cases {
            let patches: Vec<_> = slopes.iter().flat_map(|&slope| snow.halves(roof, slope, shares)).collect();
            let case = loading.load_roof(roof, (id, Action::Snow, title), &patches, [0.0; 2]).face(side);
            for overhang in &overhangs {
                case.push_node(overhang.node, -V3::Z * (overhang.force * shares[overhang.side]));
            }
        }
    }

    /// 6.4, eq. 6.5.
    fn snow_on_guards(&self, loading: &mut Loading, roof: &RoofLine, snow: &Snow, pitch: f64) {
        self.annex.rely_on(Key::SnowGuardRule);
        let run = (roof.ridge.x - roof.left.x).max(roof.right.x - roof.ridge.x);
        loading.derive(say!("load.snow-guard"), standard("EN 1991-1-3, 6.4"), |s| {
            let weight = s.val("s", snow.on(pitch), STRESS) * s.val("l", run, LENGTH);
            s.def("F_s", weight * s.val("α", pitch, ANGLE).sin(), LINE_LOAD);
        });
    }

    /// Snow hangs over the eaves that reach beyond their wall and do not rise outward.
    fn overhangs(
        &self,
        loading: &mut Loading,
        roof: &RoofLine,
        snow: &Snow,
        slopes: &[([f64; 2], f64)],
    ) -> Vec<Overhang> {
        let (left_pitch, right_pitch) = (slopes[0].1, slopes[slopes.len() - 1].1);
        let tips = [
            (0, -1.0, &roof.segments[0], left_pitch),
            (1, 1.0, &roof.segments[roof.segments.len() - 1], right_pitch),
        ];
        let mut overhangs: Vec<Overhang> = Vec::new();
        for (side, outward, segment, pitch) in tips {
            let node = segment.ends[side];
            let projects = outward * (loading.model.nodes[node].at.x - roof.walls_at[side]) > 1e-6;
            if projects && outward * pitch <= 0.0 {
                let force = match overhangs.first() {
                    Some(mirrored) if (pitch + left_pitch).abs() < 1e-9 => Some(mirrored.force),
                    _ => self.overhanging_snow(loading, snow.on(pitch)).map(|load| load * loading.spacing),
                };
                overhangs.extend(force.map(|force| Overhang { side, node, force }));
            }
        }
        overhangs
    }

    /// 6.3, eq. 6.4: the load per length of eaves.
    fn overhanging_snow(&self, loading: &mut Loading, load: f64) -> Option<f64> {
        let SnowOverhang { k, from_altitude } = self.annex.snow_overhang();
        (load > 0.0 && self.altitude().unwrap_or(0.0) > from_altitude).then(|| {
            loading.derive(say!("load.snow-overhang"), standard("EN 1991-1-3, 6.3"), |s| {
                let (snow, density) = (s.val("s", load, STRESS), s.val("γ", 3e3, UNIT_WEIGHT));
                // The recommended k = 3 / d ≤ d γ is for a depth d in m and γ in kN/m³.
                let depth = load / 3e3;
                let k = s.ratio("k", k.filter(|&k| k > 0.0).unwrap_or((3.0 / depth).min(3.0 * depth)));
                s.def("s_e", k * snow.squared() / density, LINE_LOAD).value
            })
        })
    }

    /// 5.3.5: uniform, and two triangles of which either is the higher.
    fn snow_on_vault(&self, loading: &mut Loading, roof: &RoofLine, snow: &Snow, slopes: &[([f64; 2], f64)]) {
        let (ground, even) = (snow.ground, snow.factor(Sheet::PLAIN, 0.0).value);
        let snowy: Vec<_> =
            slopes.iter().filter(|(_, pitch)| pitch.abs().to_degrees() <= BARE).map(|(x, _)| x).collect();
        let (from, to) =
            (snowy.first().map_or(roof.ridge.x, |x| x[0]), snowy.last().map_or(roof.ridge.x, |x| x[1]));
        let SnowVault { base, growth, most } = self.annex.snow_vault();
        let (uniform, peak) = loading.derive(say!("load.snow-vault"), standard("EN 1991-1-3, 5.3.5"), |s| {
            let rise = s.val("h", roof.ridge.y - roof.left.y, LENGTH) / s.val("l", roof.width(), LENGTH);
            let (factor, ground) =
                (s.def("μ_3", (base + growth * rise).min(most), RATIO), s.val("s_k", ground, STRESS));
            (s.def("s", even * ground, STRESS).value, s.def("s_3", factor * ground, STRESS).value)
        });
        loading.load_roof(
            roof,
            ("S", Action::Snow, say!("case.snow")),
            &[Patch::uniform([from, to], uniform, Acts::OnPlan)],
            [0.0; 2],
        );
        let x = |quarter: usize| from + (to - from) * quarter as f64 / 4.0;
        for (id, title, side, left, right) in [
            ("S-left", say!("case.drift-left"), Side::LEFT, 1.0, 0.5),
            ("S-right", say!("case.drift-right"), Side::RIGHT, 0.5, 1.0),
        ] {
            let values = [0.0, left * peak, 0.0, right * peak, 0.0];
            let patches = [0, 1, 2, 3].map(|i| Patch {
                x: [x(i), x(i + 1)],
                value: [values[i], values[i + 1]],
                acts: Acts::OnPlan,
            });
            loading.load_roof(roof, (id, Action::Snow, title), &patches, [0.0; 2]).face(side);
        }
    }

    pub(super) fn snow_on_purlin(&self, loading: &mut Loading, pitch: f64, shape: RoofShape) {
        let Some(snow) = self.snow(loading, None, pitch) else { return };
        let (spacing, even) = (loading.spacing, snow.factor(Sheet::PLAIN, pitch).value);
        let add = |loading: &mut Loading, id, title: Phrase, drifted: Option<f64>| {
            let load = loading.derive(say!("load.on-purlin"), standard("EN 1991-1-3, 5.2, 5.3"), |s| {
                let factor = drifted.map_or_else(|| snow.factor(s, pitch), |peak| s.ratio("μ_2", peak));
                let load = s.def("s", factor * s.val("s_k", snow.ground, STRESS), STRESS);
                s.def("q_S", load * s.val("α", pitch, ANGLE).cos() * s.val("b", spacing, LENGTH), LINE_LOAD)
                    .value
            });
            loading.load_beams((id, Action::Snow, title), -V3::Z * load);
        };
        add(loading, "S", say!("case.snow"), None);
        if let Some(peak) =
            self.drift_on_purlin(loading, pitch, shape, snow.ground).filter(|&peak| peak > even)
        {
            loading.notes.assume(say!("assume.purlin-drift"));
            add(loading, "S-drift", say!("case.drift"), Some(peak));
        }
    }
}
