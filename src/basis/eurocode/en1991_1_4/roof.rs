//! The wind cases of a roof in cross-section: from the left, from the right and along the ridge.

use super::canopy::{self, Canopy};
use super::coefficients::{self, Both};
use super::folded::{Face, has_valley};
use super::level::Level;
use super::zones::{Building, FLAT, Zone, zone};
use crate::base::number::interpolate;
use crate::base::phrase::{Phrase, say};
use crate::base::units::*;
use crate::basis::eurocode::annex::Key;
use crate::basis::eurocode::{Eurocode, standard};
use crate::input::actions::{Action, Edge};
use crate::input::read::OptionalQuantity;
use crate::loads::identity::{Side, Variant};
use crate::loads::roof::{Acts, Patch};
use crate::loads::{Coefficients, Loading};
use crate::model::surface::{RoofLine, RoofShape};

/// One direction of wind on a roof.
struct Direction {
    id: &'static str,
    title: Phrase,
    side: Side,
    /// 1 toward +x, −1 against it, and 0 along the ridge. Zones are measured from the right for −1.
    sense: f64,
    sets: Vec<Vec<Zone>>,
    /// The coefficients of the left and the right wall.
    walls: [f64; 2],
}

/// Table 7.1: the zones A to C of a wall along the wind, D toward it, and E behind.
#[derive(Default)]
struct Walls {
    along: [f64; 3],
    front: f64,
    back: f64,
}

/// The faces as wind from the left (0) or the right (1) meets them, with those of a like roof beyond a valley.
fn faces(loading: &Loading, roof: &RoofLine, side: usize) -> Vec<Face> {
    let (width, valley) = (roof.width(), &loading.roof.valley.0);
    let slopes = match roof.shape {
        RoofShape::Duopitch => vec![
            ([roof.left.x, roof.ridge.x], roof.pitches()[0]),
            ([roof.ridge.x, roof.right.x], -roof.pitches()[1]),
        ],
        _ => roof.slopes(loading.model),
    };
    let shifts = [
        valley.contains(&Edge::Left).then_some(-width),
        Some(0.0),
        valley.contains(&Edge::Right).then_some(width),
    ];
    let face = |shift: f64, &(x, pitch): &([f64; 2], f64)| {
        let [from, to] = x.map(|x| x - roof.left.x + shift);
        match side {
            0 => Face { x: [from, to], pitch: pitch.to_degrees() },
            _ => Face { x: [width - to, width - from], pitch: -pitch.to_degrees() },
        }
    };
    let mut faces: Vec<_> = shifts
        .into_iter()
        .flatten()
        .flat_map(|shift| slopes.iter().map(move |slope| face(shift, slope)))
        .collect();
    faces.sort_by(|a, b| a.x[0].total_cmp(&b.x[0]));
    faces
}

/// The user's sets, each on equal widths.
fn given(sets: &[Vec<f64>], width: f64) -> Vec<Vec<Zone>> {
    let set = |values: &Vec<f64>| {
        let step = width / values.len() as f64;
        let zone = |(i, &value): (usize, &f64)| {
            zone(&(i + 1).to_string(), [i, i + 1].map(|k| step * k as f64), value)
        };
        values.iter().enumerate().map(zone).collect()
    };
    sets.iter().map(set).collect()
}

impl Eurocode {
    /// Table 7.1.
    fn walls(&self, building: &Building) -> Walls {
        let table = self.annex.walls();
        let ([left, right], height) = (building.roof.walls_at, building.height);
        let by_depth = |values: [f64; 3], depth: f64| {
            interpolate([0.25, 1.0, 5.0].into_iter().zip(values), height / depth)
        };
        let slender =
            if height > building.length { self.annex.wall_a_slender().min(table.a) } else { table.a };
        Walls {
            along: [by_depth([table.a, table.a, slender], building.length), table.b, table.c],
            front: by_depth([table.d_squat, table.d_square, table.d_slender], right - left),
            back: by_depth([table.e_squat, table.e_square, table.e_slender], right - left),
        }
    }

    /// Without the wall's height, the worst of the table.
    fn on_wall(&self, loading: &mut Loading, building: &Building) -> Vec<Vec<Zone>> {
        let (height, width) = (building.height, building.roof.width());
        let above = loading.roof.steps.iter().map(|step| step.height.0).reduce(f64::min);
        let Both { least: up, most: down } = match above {
            Some(above) => coefficients::on_wall(height / (height + above), height / width),
            None => Both {
                least: coefficients::on_wall(1.0, height / width).least,
                most: coefficients::on_wall(0.0, 0.0).most,
            },
        };
        self.annex.rely_on(Key::WallRoofRule);
        [down, up].map(|value| vec![zone("A", [0.0, width], value)]).into()
    }

    fn across(&self, loading: &mut Loading, building: &Building, side: usize) -> Vec<Vec<Zone>> {
        let (input, roof) = (loading.roof, building.roof);
        if !input.cpe.0.is_empty() {
            loading.notes.assume(say!("assume.given-coefficients"));
            return given(&input.cpe.0, roof.width());
        }
        if loading.is_on_wall(roof) {
            return self.on_wall(loading, building);
        }
        if let Some((blockage, canopy)) = input.canopy.si().zip(Canopy::of(loading.model, building)) {
            self.annex.rely_on(Key::CanopyRule);
            return canopy.zones(side, blockage);
        }
        let (faces, mut sets) = (faces(loading, roof, side), Vec::new());
        let is_arched = !has_valley(&faces)
            && faces.len() > 3
            && faces.windows(2).all(|pair| pair[1].pitch < pair[0].pitch);
        if building.is_flat() || matches!(roof.shape, RoofShape::Duopitch | RoofShape::Monopitch) {
            sets.extend(building.across(side));
            self.rely_on_tables(building);
        }
        if !building.is_flat()
            && (roof.shape == RoofShape::Vault || (roof.shape == RoofShape::Irregular && is_arched))
        {
            self.annex.rely_on(Key::VaultRule);
            sets.extend(building.vault());
        }
        if !building.is_flat() && (roof.shape == RoofShape::Irregular || has_valley(&faces)) {
            self.annex.rely_on(Key::FoldedRule);
            loading.notes.assume(say!("assume.folded-wind"));
            sets.extend(building.folded(&faces));
        }
        sets
    }

    fn rely_on_tables(&self, building: &Building) {
        match building.roof.shape {
            _ if building.is_flat() => {}
            RoofShape::Monopitch => self.annex.rely_on(Key::MonopitchRule),
            _ if building.hipped => self.annex.rely_on(Key::HippedRule),
            _ => {}
        }
    }

    fn along(&self, loading: &mut Loading, building: &Building, walls: &Walls) -> Direction {
        let (e, [a, b, c], faces) = (building.along_scale(), walls.along, faces(loading, building.roof, 0));
        let wall =
            building.across_strip(&[("A", e / 5.0, a), ("B", e, b), ("C", f64::INFINITY, c)], [0.0; 2]).value;
        let is_plain =
            matches!(building.roof.shape, RoofShape::Duopitch | RoofShape::Monopitch) && !has_valley(&faces);
        let sets = if is_plain || building.is_flat() {
            building.along()
        } else {
            vec![building.along_faces(&faces)]
        };
        loading.notes.assume(say!("assume.gable-distance", (self.gable_distance(loading), LENGTH)));
        Direction {
            id: "W-along",
            title: say!("case.wind-along"),
            side: Side::RIDGE,
            sense: 0.0,
            sets,
            walls: [wall; 2],
        }
    }

    fn building<'r>(&self, loading: &mut Loading, roof: &'r RoofLine, height: f64) -> Building<'r> {
        let steepest = match roof.shape {
            RoofShape::Irregular => {
                roof.slopes(loading.model).iter().map(|(_, pitch)| pitch.abs()).fold(0.0, f64::max)
            }
            _ => roof.pitches()[0].max(roof.pitches()[1]),
        };
        Building {
            roof,
            height,
            length: self.site.length.si_or(f64::INFINITY),
            strip: self.strip(loading),
            parapet: loading.roof.parapet.si_or(0.0) / height,
            steepest: steepest.to_degrees(),
            flat_inner: self.flat_inner(steepest.to_degrees() < FLAT || roof.shape == RoofShape::Irregular),
            hipped: roof.shape == RoofShape::Duopitch && *loading.roof.hipped == Some(true),
            tables: self.tables(loading),
        }
    }

    pub fn wind_on_roof(&self, loading: &mut Loading, roof: &RoofLine) {
        let (input, height) = (loading.roof, self.building_height(loading));
        if input.canopy.si().is_some_and(|blockage| !(0.0..=1.0).contains(&blockage)) {
            let remedy = "0 is an empty canopy, 1 a blocked one";
            loading.diagnostics.error(input.at("canopy"), "the blockage lies outside 0 to 1", remedy);
        }
        let building = self.building(loading, roof, height);
        if input.canopy.is_some() && input.cpe.0.is_empty() && Canopy::of(loading.model, &building).is_none()
        {
            return loading.omit(say!("gap.wind-coefficients", "cpe"));
        }
        if loading.is_on_wall(roof) && input.cpe.0.is_empty() && canopy::stands_free(loading.model, roof) {
            loading.omit(say!("gap.free-standing"));
        }
        let Some(pressure) = self.peak_pressure(loading, height) else { return };
        // The coefficients of an open roof are net values.
        let is_open =
            input.canopy.is_some() || (roof.attached && (input.cpe.0.is_empty() || !input.has("cpi")));
        let has_zones = input.cpe.0.is_empty() && !is_open;
        derive_line_load(loading, &building, pressure, has_zones);
        loading.loads.gable = self.wind_on_gables(loading, pressure, height);
        let overhangs = roof.left.x < roof.walls_at[0] - 1e-6 || roof.right.x > roof.walls_at[1] + 1e-6;
        let has_walls = loading.has_walls(roof) || (overhangs && input.canopy.is_none());
        let walls = if has_walls { self.walls(&building) } else { Walls::default() };
        let mut directions = vec![
            Direction {
                id: "W-left",
                title: say!("case.wind-left"),
                side: Side::LEFT,
                sense: 1.0,
                sets: self.across(loading, &building, 0),
                walls: [walls.front, walls.back],
            },
            Direction {
                id: "W-right",
                title: say!("case.wind-right"),
                side: Side::RIGHT,
                sense: -1.0,
                sets: self.across(loading, &building, 1),
                walls: [walls.back, walls.front],
            },
        ];
        directions.extend(has_zones.then(|| self.along(loading, &building, &walls)));
        let internal: Vec<_> =
            if is_open { vec![None] } else { self.internal(loading).into_iter().map(Some).collect() };
        let wind = Wind { roof, pressure, internal, level: self.level_forces(loading, &building, pressure) };
        directions.iter().for_each(|direction| wind.add(loading, direction));
    }
}

fn derive_line_load(loading: &mut Loading, building: &Building, pressure: f64, has_zones: bool) {
    let spacing = loading.spacing;
    loading.derive(say!("load.wind-line"), standard("EN 1991-1-4, 5.2, 7.2"), |s| {
        s.def("q_W", s.val("q_p", pressure, STRESS) * s.val("b", spacing, LENGTH), LINE_LOAD);
        if has_zones {
            let (twice, length) = (2.0 * s.val("h", building.height, LENGTH), building.length);
            s.def(
                "e_0",
                if length.is_finite() { s.val("l", length, LENGTH).min(twice) } else { twice },
                LENGTH,
            );
            s.def("e_90", s.val("d", building.roof.width(), LENGTH).min(twice), LENGTH);
        }
    });
}

/// What all directions share.
struct Wind<'a> {
    roof: &'a RoofLine,
    pressure: f64,
    internal: Vec<Option<f64>>,
    level: Level,
}

impl Wind<'_> {
    /// The sets that differ on the part that the structure carries, each with the bits of those that it stands for.
    fn distinct(&self, loading: &Loading, direction: &Direction) -> Vec<(Vec<Zone>, u64)> {
        let (roof, mut distinct) = (self.roof, Vec::<(Vec<Zone>, u64)>::new());
        let [from, to] = roof.end_nodes().map(|node| loading.model.nodes[node].at.x);
        let place = |zone: &Zone| match direction.sense {
            ..0.0 => Zone { x: [1, 0].map(|i| roof.right.x - zone.x[i]), ..zone.clone() },
            _ => zone.clone().shifted(roof.left.x),
        };
        for (index, set) in direction.sets.iter().enumerate() {
            let mut zones: Vec<_> = set
                .iter()
                .map(place)
                .filter(|zone| zone.x[1] > from + 1e-9 && zone.x[0] < to - 1e-9)
                .collect();
            zones.sort_by(|a, b| a.x[0].total_cmp(&b.x[0]));
            match distinct.iter_mut().find(|(known, _)| *known == zones) {
                Some((_, sets)) => *sets |= 1 << (index % 64),
                None => distinct.push((zones, 1 << (index % 64))),
            }
        }
        distinct
    }

    /// One case for each distinct set of zones and each internal pressure.
    fn add(&self, loading: &mut Loading, direction: &Direction) {
        let (model, roof, distinct) = (loading.model, self.roof, self.distinct(loading, direction));
        let cases = distinct.iter().flat_map(|set| self.internal.iter().map(move |&inner| (set, inner)));
        for (count, ((zones, sets), inner)) in cases.enumerate() {
            let normal = |x, coefficient: f64| Patch::uniform(x, coefficient * self.pressure, Acts::Normal);
            let mut patches: Vec<_> = zones.iter().map(|zone| normal(zone.x, zone.value)).collect();
            if let Some(inner) = inner {
                // Under an overhang acts the pressure of the wall below it (7.2.1).
                let [left, right] = roof.walls_at;
                patches.extend([
                    normal([roof.left.x, left], -direction.walls[0]),
                    normal([left, right], -inner),
                    normal([right, roof.right.x], -direction.walls[1]),
                ]);
            }
            patches.push(self.level.patch(roof, direction.sense));
            let id = if count == 0 { direction.id.into() } else { format!("{}-{}", direction.id, count + 1) };
            let walls = direction.walls.map(|wall| (wall - inner.unwrap_or(0.0)) * self.pressure);
            let case = loading.load_roof(roof, (&id, Action::Wind, direction.title.clone()), &patches, walls);
            case.face(direction.side).identity.variant =
                Variant::Coefficients { sets: *sets, internal: inner };
            self.level.push_edges(case, model, roof, direction.sense);
            let mut listed: Vec<_> = zones.iter().map(|zone| (zone.name.clone(), zone.value)).collect();
            if direction.walls != [0.0; 2] {
                listed.insert(0, ("|".into(), direction.walls[0]));
                listed.push(("|".into(), direction.walls[1]));
            }
            loading.loads.coefficients.push(Coefficients {
                case: id,
                zones: listed,
                extents: zones.iter().map(|zone| zone.x).collect(),
                direction: direction.title.clone(),
                internal: inner,
            });
        }
    }
}
