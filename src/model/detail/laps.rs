//! The catalogue of joints whose fasteners act in shear.

use super::build::{Build, Cover, Lap, Pattern};
use super::catalogue::{Given, either, lengths, pairs, sides};
use super::fastener::{Fastener, Sort};
use super::{DetailKind, Draft, Site};
use crate::input::detail::PlatePlace;
use crate::input::read::OptionalQuantity;
use crate::model::Model;

const IN_TIMBER: [Fastener; 7] = [
    Fastener::new(Sort::Nail, 3.4),
    Fastener::new(Sort::Nail, 4.2),
    Fastener::new(Sort::Screw, 8.0),
    Fastener::new(Sort::Bolt, 12.0),
    Fastener::new(Sort::Bolt, 16.0),
    Fastener::new(Sort::Bolt, 20.0),
    Fastener::new(Sort::Bolt, 24.0),
];

/// The spacings that are built, in diameters. They keep the least distances at any angle of the force.
struct Usual {
    along: f64,
    across: f64,
    end: f64,
}

impl Usual {
    fn of(fastener: Fastener) -> Self {
        match fastener.sort {
            Sort::Nail if fastener.d < 0.005 => Self { along: 10.0, across: 5.0, end: 15.0 },
            Sort::Nail | Sort::Screw => Self { along: 12.0, across: 5.0, end: 15.0 },
            Sort::Bolt => Self { along: 5.0, across: 4.0, end: 7.0 },
            Sort::Dowel => Self { along: 6.0, across: 3.0, end: 7.0 },
        }
    }
}

fn round_up(length: f64) -> f64 {
    (length * 200.0 - 1e-6).ceil() / 200.0
}

/// The sine of the angle at which the two timbers of a site cross; 1 where the rows follow one grain.
fn crossing(model: &Model, kind: DetailKind, site: &Site) -> f64 {
    let sine = match (kind, site.carrier) {
        (DetailKind::Tie | DetailKind::Ridge, _) => site.piece.steepness(model),
        (_, Some(carrier)) => {
            model.members[site.piece.member].axes.x.cross(model.members[carrier.member].axes.x).norm()
        }
        _ => 1.0,
    };
    if sine < super::overlap::PARALLEL { 1.0 } else { sine }
}

fn covers(draft: &Draft, model: &Model, given: &Given) -> Vec<Cover> {
    let thicknesses = |usual| lengths(*given.table.thickness, usual).into_iter();
    let is_doubled =
        |site: &Site| model.group_of(&model.members[site.piece.member]).first_section().is_doubled;
    match draft.kind {
        DetailKind::Tie => {
            let usual = [
                sides(4.0, 14.0),
                sides(6.0, 16.0),
                sides(6.0, 20.0),
                sides(8.0, 24.0),
                sides(10.0, 30.0),
                sides(14.0, 48.0),
            ];
            either(given.sides, &usual).into_iter().map(Cover::Tie).collect()
        }
        DetailKind::Plates if *given.table.plates == Some(PlatePlace::Outside) => {
            thicknesses(&[4, 6, 10]).map(|thickness| Cover::Plates { thickness }).collect()
        }
        DetailKind::Plates => {
            thicknesses(&[6, 10, 15]).map(|thickness| Cover::Slotted { thickness }).collect()
        }
        DetailKind::Lap if given.table.thickness.is_none() && draft.sites.iter().all(is_doubled) => {
            vec![Cover::Direct]
        }
        _ => thicknesses(&[30, 40, 60, 80]).map(|thickness| Cover::Boards { thickness }).collect(),
    }
}

fn fasteners(cover: Cover, given: Option<Fastener>) -> Vec<Fastener> {
    let usual: Vec<_> = match cover {
        Cover::Slotted { .. } => [8.0, 12.0, 16.0, 20.0].map(|d| Fastener::new(Sort::Dowel, d)).into(),
        Cover::Plates { .. } => {
            IN_TIMBER.into_iter().filter(|fastener| fastener.sort == Sort::Bolt).collect()
        }
        _ => IN_TIMBER.into(),
    };
    let holds = |fastener: &Fastener| match cover {
        Cover::Slotted { .. } => fastener.goes_through(),
        Cover::Plates { .. } => fastener.sort != Sort::Dowel,
        _ => true,
    };
    either(given, &usual).into_iter().filter(holds).collect()
}

fn patterns(fastener: Fastener, sines: &[f64], given: &Given) -> Vec<Pattern> {
    let (table, usual, d) = (given.table, Usual::of(fastener), fastener.d);
    // Where timbers cross, the rows of one are the columns of the other.
    let spacing = sines.iter().fold(usual.along, |most, sine| most.max(usual.across / sine));
    let gap = sines
        .iter()
        .filter(|&&sine| sine < 1.0)
        .fold(usual.across, |most, sine| most.max(usual.along * sine));
    let pattern = |(rows, per_row)| Pattern {
        rows,
        per_row,
        spacing: table.spacing.si_or(round_up(spacing * d)),
        gap: table.gap.si_or(round_up(gap * d)),
        end: table.end.si_or(round_up((usual.end * d).max(if fastener.goes_through() { 0.08 } else { 0.0 }))),
    };
    let counts =
        pairs(either(*table.rows, &[1, 2, 3, 4, 5, 6]), either(*table.per_row, &[1, 2, 3, 4, 5, 6, 8]));
    // EN 1995-1-1, 8.3.1.1(9) asks for two nails; a single bolt is left to those who ask for it.
    let is_enough = |pattern: &Pattern| pattern.count() >= 2 || (table.has("rows") && table.has("per_row"));
    counts.into_iter().map(pattern).filter(is_enough).collect()
}

/// A rough measure of work and material, which only orders the catalogue.
fn cost(lap: &Lap) -> f64 {
    let each = match lap.fastener.sort {
        Sort::Nail => 1.0,
        Sort::Screw => 3.0,
        Sort::Dowel => 3.0,
        Sort::Bolt => 5.0,
    };
    let cover = match lap.cover {
        Cover::Direct => 0.0,
        Cover::Tie(sides) => 2e4 * sides.b * sides.h,
        Cover::Boards { thickness } => 200.0 * thickness,
        Cover::Slotted { thickness } | Cover::Plates { thickness } => 2e3 * thickness,
    };
    lap.pattern.count() as f64 * each * (1.0 + 50.0 * lap.fastener.d) + cover
}

pub(super) fn catalogue(draft: &Draft, model: &Model, given: &Given) -> Vec<Build> {
    let crosses = |site: &&Site| {
        draft.kind != DetailKind::Plates && (site.carrier.is_some() || draft.kind != DetailKind::Lap)
    };
    let sines: Vec<_> = draft
        .sites
        .iter()
        .filter(crosses)
        .map(|site| crossing(model, draft.kind, site).min(0.999_999))
        .collect();
    let mut laps = Vec::new();
    for cover in covers(draft, model, given) {
        for fastener in fasteners(cover, given.fastener) {
            laps.extend(patterns(fastener, &sines, given).into_iter().map(|pattern| Lap {
                cover,
                fastener,
                pattern,
            }));
        }
    }
    laps.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
    laps.into_iter().map(Build::Lap).collect()
}
