//! Snow and wind by Landsberg, Art. 28 to 31, 241 and 251.

use super::Allowable;
use crate::base::formula::{Sheet, Term};
use crate::base::phrase::{Phrase, say};
use crate::base::units::*;
use crate::base::vector::V3;
use crate::input::actions::Action;
use crate::input::read::OptionalQuantity;
use crate::input::structure::Plan;
use crate::loads::Edition;
use crate::loads::identity::Side;
use crate::loads::roof::{Acts, Patch, distinct};
use crate::loads::shell::{Facet, Pressure, Weather, add_weather};
use crate::loads::{Climate, Loading};
use crate::model::facts::Theory;
use crate::model::surface::{RoofLine, RoofShape, Shaft, Shell};

pub const SNOW: f64 = 75.0 * KGF;
pub const WIND: f64 = 120.0 * KGF;
/// The wind falls by this many degrees (Art. 30).
const DIP: f64 = 10.0;

/// Snow slides off from a rise of 1 in 2.8 of the span (Art. 28).
pub fn holds_snow(pitch: f64) -> bool {
    pitch.abs().tan() < 2.0 / 2.8 - 1e-9
}

/// Eq. 7: the pressure normal to a slope.
pub fn normal_pressure(s: Sheet<'_>, wind: f64, pitch: f64) -> Term<'_> {
    s.def(
        "ν",
        s.val("p", wind, STRESS) * (s.val("α", pitch, ANGLE) + s.constant(DIP.to_radians(), ANGLE)).sin(),
        STRESS,
    )
}

/// Eq. 8: its vertical part per area of plan.
pub fn vertical_pressure(s: Sheet<'_>, wind: f64, pitch: f64) -> Term<'_> {
    s.def("v", normal_pressure(s, wind, pitch) / s.val("α", pitch, ANGLE).cos().squared(), STRESS)
}

/// Art. 251: p cos ψ on the faces toward the wind, which falls by `dip`.
pub fn face_pressure(wind: f64, dip: f64, normal: V3, from: V3) -> f64 {
    let facing = normal.dot(from);
    if facing > 1e-9 { wind * (facing * dip.cos() + normal.z * dip.sin()) } else { 0.0 }
}

fn article(number: usize) -> Option<Phrase> {
    Some(say!("source.article", number))
}

impl Allowable {
    fn snow(&self, loading: &mut Loading) -> Option<f64> {
        let given = loading.roof.snow.si();
        let snow = given.or(self.checks.then_some(SNOW))?;
        let source = if given.is_some() { Some(say!("source.given")) } else { article(28) };
        Some(loading.derive(say!("load.snow-plan"), source, |s| s.state("s", snow, STRESS).value))
    }

    /// The snow per area of plan, or 0 where it slides off everywhere.
    fn snow_on_shell(&self, loading: &mut Loading, shell: &Shell, flat: bool) -> f64 {
        let lying: Vec<_> =
            (0..shell.rings.len() - 1).map(|ring| flat || snow_lies(loading, shell.pitch(ring))).collect();
        let open_top = shell.rings[0].radius > 0.0;
        if open_top || lying.contains(&true) { self.snow(loading).unwrap_or(0.0) } else { 0.0 }
    }

    fn wind(&self, loading: &mut Loading) -> Option<f64> {
        let given = loading.roof.wind.si();
        let wind = given.or(self.checks.then_some(WIND))?;
        let source = if given.is_some() { Some(say!("source.given")) } else { article(29) };
        Some(loading.derive(say!("load.wind-pressure"), source, |s| s.state("p", wind, STRESS).value))
    }
}

/// Whether snow lies on a slope; says so once where it does not.
fn snow_lies(loading: &mut Loading, pitch: f64) -> bool {
    let lies = holds_snow(pitch) || *loading.roof.snow_guards == Some(true);
    if !lies {
        loading.notes.assume(say!("assume.snow-slides"));
    }
    lies
}

/// One input serves both sets of rules, so these keys are no error; but nobody may think them applied.
fn name_unused_keys(loading: &mut Loading) {
    let keys =
        ["canopy", "parapet", "cpe", "cpi", "cf", "steps", "valley", "solar_racks", "fascia", "loaded_area"];
    let unused: Vec<_> = keys.into_iter().filter(|key| loading.roof.has(key)).collect();
    if !unused.is_empty() {
        loading.notes.warn(say!("warn.eurocode-keys", unused.join(", ").as_str()));
    }
}

/// Full snow, and snow on either half.
fn snow_on_roof(loading: &mut Loading, roof: &RoofLine, slopes: &[([f64; 2], f64)], snow: f64) {
    let snowy: Vec<_> =
        slopes.iter().filter(|(_, pitch)| snow_lies(loading, *pitch)).map(|(range, _)| *range).collect();
    if !snowy.is_empty() {
        derive_snow_line(loading, roof, snow);
    }
    let halves = [
        ("S", say!("case.snow"), Side::Any, f64::MIN, f64::MAX),
        ("S-left", say!("case.snow-left"), Side::LEFT, f64::MIN, roof.divide()),
        ("S-right", say!("case.snow-right"), Side::RIGHT, roof.divide(), f64::MAX),
    ];
    for (id, title, side, from, to) in halves {
        let patches: Vec<_> = snowy
            .iter()
            .map(|x| Patch::uniform([x[0].max(from), x[1].min(to)], snow, Acts::OnPlan))
            .collect();
        loading.load_roof(roof, (id, Action::Snow, title), &patches, [0.0; 2]).face(side);
    }
}

/// Eq. 288 and 290: the snow per length and per node.
fn derive_snow_line(loading: &mut Loading, roof: &RoofLine, snow: f64) {
    let (spacing, node_width) = (loading.spacing, loading.node_width(roof));
    loading.derive(say!("load.snow-line"), Some(say!("source.equation", "288, 290")), |s| {
        let per_length = s.def("q_S", s.val("s", snow, STRESS) * s.val("b", spacing, LENGTH), LINE_LOAD);
        if let Some(a) = node_width {
            s.def("F_S", per_length * s.val("a", a, LENGTH), FORCE);
        }
    });
}

/// Eq. 289 and 290: the wind per length and per node, for each pitch.
fn derive_wind_lines(loading: &mut Loading, roof: &RoofLine, slopes: &[([f64; 2], f64)], wind: f64) {
    let (spacing, node_width) = (loading.spacing, loading.node_width(roof));
    let mut pitches: Vec<_> = slopes.iter().map(|(_, pitch)| pitch.abs()).collect();
    distinct(&mut pitches);
    for pitch in pitches {
        let what = say!("load.wind-slope", (pitch, ANGLE));
        loading.derive(what, Some(say!("source.equation", "7, 289, 290")), |s| {
            let per_length =
                s.def("q_W", normal_pressure(s, wind, pitch) * s.val("b", spacing, LENGTH), LINE_LOAD);
            if let Some(a) = node_width {
                s.def("F_W", per_length * s.val("a", a, LENGTH) / s.val("α", pitch, ANGLE).cos(), FORCE);
            }
        });
    }
}

/// Wind from the left and from the right, on the slopes and the wall that face it.
fn wind_on_roof(loading: &mut Loading, roof: &RoofLine, slopes: &[([f64; 2], f64)], wind: f64) {
    if loading.has_walls(roof) {
        loading.notes.assume(say!("assume.wall-wind"));
    }
    let cases = [
        ("W-left", say!("case.wind-left"), Side::LEFT, [wind, 0.0]),
        ("W-right", say!("case.wind-right"), Side::RIGHT, [0.0, wind]),
    ];
    for (id, title, side, walls) in cases {
        let patches: Vec<_> = slopes
            .iter()
            .filter_map(|&slope| windward_patch(roof, slope, side == Side::LEFT, wind))
            .collect();
        loading.load_roof(roof, (id, Action::Wind, title), &patches, walls).face(side);
    }
}

/// The pressure on a slope, unless it lies in the lee.
fn windward_patch(
    roof: &RoofLine,
    ([left, right], pitch): ([f64; 2], f64),
    from_left: bool,
    wind: f64,
) -> Option<Patch> {
    let x = if pitch.abs() < 1e-9 {
        // A level stretch belongs to the side of the ridge that it lies on.
        let divide = roof.divide().clamp(left, right);
        if from_left { [left, divide] } else { [divide, right] }
    } else if (pitch > 0.0) == from_left {
        [left, right]
    } else {
        return None;
    };
    Some(Patch::uniform(x, normal_pressure(Sheet::PLAIN, wind, pitch.abs()).value, Acts::Normal))
}

/// Art. 255 lets the wind fall on a four-sided spire; Art. 251 and 259 take it level.
fn wind_on_faces(loading: &mut Loading, shell: &Shell, wind: f64, flat: bool) -> Pressure<'static> {
    let falls = flat || shell.ribs == 4;
    loading.notes.assume(if falls {
        say!("assume.shell-wind-falling")
    } else {
        say!("assume.shell-wind-level")
    });
    let dip = if falls { DIP.to_radians() } else { 0.0 };
    Box::new(move |facet: Facet, from| face_pressure(wind, dip, facet.normal, from))
}

/// Hands the wind to the shell's classical method. Returns the vertical load per area of plan,
/// which only Schwedler's takes (Art. 241).
fn classical_wind(loading: &mut Loading, shell: &Shell, wind: f64) -> f64 {
    match loading.model.facts.theory {
        Some(Theory::Pyramid) => {
            loading.loads.classical_wind = Some(wind);
            0.0
        }
        Some(Theory::Schwedler) => loading.derive(say!("load.wind-vertical"), article(241), |s| {
            vertical_pressure(s, wind, shell.mean_pitch()).value
        }),
        _ => 0.0,
    }
}

impl Climate for Allowable {
    fn edition(&self) -> Edition {
        if self.checks { Edition::Of1899 } else { Edition::Bare }
    }

    fn on_roof(&self, loading: &mut Loading, roof: &RoofLine) {
        name_unused_keys(loading);
        let slopes = roof.slopes(loading.model);
        if let Some(snow) = self.snow(loading) {
            snow_on_roof(loading, roof, &slopes, snow);
        }
        if let Some(wind) = self.wind(loading) {
            derive_wind_lines(loading, roof, &slopes, wind);
            wind_on_roof(loading, roof, &slopes, wind);
        }
    }

    fn on_purlin(&self, loading: &mut Loading, pitch: f64, _: RoofShape) {
        name_unused_keys(loading);
        let spacing = loading.spacing;
        if let Some(snow) = self.snow(loading)
            && snow_lies(loading, pitch)
        {
            let load = loading.derive(say!("load.on-purlin"), article(28), |s| {
                s.def(
                    "q_S",
                    s.val("s", snow, STRESS) * s.val("α", pitch, ANGLE).cos() * s.val("b", spacing, LENGTH),
                    LINE_LOAD,
                )
                .value
            });
            loading.load_beams(("S", Action::Snow, say!("case.snow")), -V3::Z * load);
        }
        if let Some(wind) = self.wind(loading) {
            let load = loading.derive(say!("load.on-purlin"), article(30), |s| {
                s.def("q_W", normal_pressure(s, wind, pitch) * s.val("b", spacing, LENGTH), LINE_LOAD).value
            });
            loading
                .load_beams(("W", Action::Wind, say!("case.wind-pressure")), loading.strip_normal() * -load);
        }
    }

    fn on_shell(&self, loading: &mut Loading, shell: &Shell) {
        name_unused_keys(loading);
        // Art. 245 lays snow on the whole of a dome that is flat on average, its steep foot included.
        let flat = holds_snow(shell.mean_pitch());
        let snow = self.snow_on_shell(loading, shell, flat);
        let guards = *loading.roof.snow_guards == Some(true);
        let snow_by_pitch = |pitch| if guards || flat || holds_snow(pitch) { snow } else { 0.0 };
        let mut weather = Weather { snow: &snow_by_pitch, winds: Vec::new(), vertical_wind: 0.0 };
        if let Some(wind) = self.wind(loading) {
            weather.winds.push(wind_on_faces(loading, shell, wind, flat));
            weather.vertical_wind = classical_wind(loading, shell, wind);
            if loading.model.idealised && !flat {
                loading.omit(say!("gap.steep-schwedler"));
            }
        }
        add_weather(loading, shell, &weather);
    }

    fn on_wall(&self, loading: &mut Loading) -> Option<crate::loads::post::WallWind> {
        Some(crate::loads::post::WallWind {
            pressure: self.wind(loading)?,
            parapet: self.wind(loading)?,
            suction: 0.0,
            friction: 0.0,
        })
    }

    fn on_shaft(&self, loading: &mut Loading, shaft: &Shaft) {
        name_unused_keys(loading);
        let Some(wind) = self.wind(loading) else { return };
        let load = loading.derive(say!("load.wind-shaft"), article(31), |s| {
            let (p, width) = (s.val("p", wind, STRESS), s.val("B", shaft.width, LENGTH));
            let per_height = match shaft.plan {
                Plan::Wall => p * width,
                Plan::Cylinder => s.pi() * p * s.def("r", width / 2.0, LENGTH) / 2.0,
                Plan::Octagon => {
                    2.0 * p * s.def("b", width * s.constant(22.5f64.to_radians(), ANGLE).tan(), LENGTH)
                }
            };
            s.def("q_W", per_height, LINE_LOAD).value
        });
        loading.load_beams(("W", Action::Wind, say!("case.wind-left")), V3::X * load);
    }
}
