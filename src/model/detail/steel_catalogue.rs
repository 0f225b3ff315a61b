//! The builds that a detail of steel or iron is sized from.

use super::build::{Build, Seat};
use super::catalogue::{either, lengths, pairs};
use super::steel::*;
use super::{DetailKind, Draft, Ground};
use crate::base::diagnostic::Diagnostics;
use crate::input::detail as input;
use crate::input::read::OptionalQuantity;
use crate::model::Model;
use crate::model::group::Defaults;
use crate::model::section::Shape;

struct Given<'a> {
    table: &'a input::Detail,
    pin: Option<Pin>,
    /// Whether the basis knows welds and today's bolts.
    is_modern: bool,
}

impl Given<'_> {
    fn pins(&self, grade: Grade, diameters: &[f64]) -> Vec<Pin> {
        either(self.pin, &diameters.iter().map(|&d| Pin::new(grade, d)).collect::<Vec<_>>())
    }

    fn gussets(&self, shape: Shape) -> Vec<SteelBuild> {
        let (table, mut fastenings) = (self.table, Vec::new());
        let (wants_welds, wants_pins) =
            (table.has("throat") || table.has("length"), table.has("fastener") || table.has("count"));
        if matches!(shape, Shape::Rod { .. }) {
            let grade = if self.is_modern { Grade::B88 } else { Grade::B46 };
            fastenings.extend(
                self.pins(
                    grade,
                    &[12.0, 16.0, 20.0, 24.0, 30.0, 36.0, 42.0, 48.0, 56.0, 64.0, 72.0, 80.0, 100.0],
                )
                .into_iter()
                .map(Fastening::Fork),
            );
        } else {
            let grade =
                self.pin.map_or(if self.is_modern { Grade::B88 } else { Grade::Rivet }, |pin| pin.grade);
            let counts = either(
                *table.count,
                if self.is_modern { &[2, 3, 4, 5, 6] } else { &[2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16] },
            );
            let lines = counts.into_iter().map(|count| Fastening::Line {
                grade,
                size: self.pin.map(|pin| pin.d),
                count,
            });
            fastenings.extend(lines.filter(|_| !wants_welds && !shape.is_hollow()));
            let welds = pairs(
                lengths(*table.length, &[40, 60, 80, 100, 150, 200, 250, 300, 400, 500, 600]),
                lengths(*table.throat, &[3, 4, 5, 6, 8]),
            );
            fastenings.extend(
                welds
                    .into_iter()
                    .map(|(length, throat)| Fastening::Welds { throat, length })
                    .filter(|_| !wants_pins && (self.is_modern || wants_welds || shape.is_hollow())),
            );
        }
        let gusset = |(fastening, thickness)| {
            SteelBuild::Gusset(Gusset { thickness, fastening, packing: table.spacing.si() })
        };
        pairs(fastenings, lengths(*table.thickness, &[10, 12, 15, 20, 25, 30, 40]))
            .into_iter()
            .map(gusset)
            .collect()
    }

    fn stiffeners(&self) -> Vec<Option<f64>> {
        match *self.table.stiffeners {
            Some(false) => vec![None],
            Some(true) => vec![Some(0.01), Some(0.015), Some(0.02)],
            None => vec![None, Some(0.01), Some(0.015), Some(0.02)],
        }
    }

    fn shoes(&self, ground: Ground) -> Vec<SteelBuild> {
        let grade = if self.is_modern && ground != Ground::Masonry { Grade::B88 } else { Grade::B46 };
        let plates = pairs(
            lengths(*self.table.length, &[100, 150, 240]),
            lengths(*self.table.thickness, &[10, 15, 20, 30, 40, 60]),
        );
        let parts = pairs(self.pins(grade, &[12.0, 16.0, 20.0, 24.0, 30.0, 42.0, 56.0]), plates);
        let shoe = |(stiffener, (bolt, (length, thickness)))| {
            SteelBuild::Shoe(Shoe { length, thickness, bolt, stiffener })
        };
        pairs(self.stiffeners(), parts).into_iter().map(shoe).collect()
    }

    /// A clamped column that no plate of 40 mm holds stiffly enough stands in a socket.
    fn base_plates(&self, is_clamped: bool) -> Vec<SteelBuild> {
        let table = self.table;
        let thicknesses: &[u16] =
            if is_clamped { &[10, 15, 20, 25, 30, 40] } else { &[10, 15, 20, 25, 30, 40, 50, 60, 80] };
        let plates =
            pairs(lengths(*table.thickness, thicknesses), lengths(*table.width, &[20, 60, 120, 180, 250]));
        let anchors = pairs(
            pairs(either(*table.count, &[2, 4]), self.pins(Grade::B56, &[16.0, 20.0, 24.0, 30.0, 36.0])),
            lengths(*table.depth, &[150, 250, 400, 600]),
        );
        let base = |(((count, anchor), embedment), (thickness, margin))| BasePlate {
            thickness,
            margin,
            anchor,
            count,
            embedment,
            socket: None,
        };
        let bases: Vec<_> = pairs(anchors, plates)
            .into_iter()
            .map(base)
            .filter(|base| [2, 4].contains(&base.count))
            .collect();
        let is_free = is_clamped && !["thickness", "fastener", "count"].iter().any(|key| table.has(key));
        let sockets = lengths(*table.socket, if is_free { &[500, 750, 1000, 1250, 1500, 2000] } else { &[] });
        let socketed = pairs(sockets, bases.clone())
            .into_iter()
            .filter(|(_, base)| base.count == 2 || table.has("count"))
            .map(|(socket, base)| BasePlate { socket: Some(socket), ..base });
        bases
            .into_iter()
            .filter(|_| !table.has("socket"))
            .chain(socketed)
            .map(SteelBuild::BasePlate)
            .collect()
    }

    fn end_plates(&self, has_column: bool) -> Vec<SteelBuild> {
        let table = self.table;
        let columns: &[Stiffening] = match if has_column { *table.stiffeners } else { Some(false) } {
            Some(false) => &[Stiffening::Bare],
            Some(true) => &[Stiffening::Stiffeners, Stiffening::Doubled],
            None => &[Stiffening::Bare, Stiffening::Stiffeners, Stiffening::Doubled],
        };
        let shapes = pairs(
            pairs(either(table.haunch.si(), &[0.0, 0.5, 1.0]), columns.into()),
            either(*table.extended, &[false, true]),
        );
        let rows = table
            .rows
            .map_or(vec![(1, 1), (2, 1), (2, 2), (3, 2), (3, 3), (4, 3)], |rows| vec![(rows, rows)]);
        let parts = pairs(
            pairs(
                self.pins(Grade::B109, &[16.0, 20.0, 24.0, 30.0]),
                lengths(*table.thickness, &[15, 20, 25, 30]),
            ),
            rows,
        );
        let plate = |(((haunch, column), is_extended), ((bolt, thickness), (top_rows, bottom_rows)))| {
            SteelBuild::EndPlate(EndPlate {
                thickness,
                bolt,
                top_rows,
                bottom_rows,
                is_extended,
                haunch,
                column,
            })
        };
        pairs(shapes, parts).into_iter().map(plate).collect()
    }

    fn stays(&self) -> Vec<SteelBuild> {
        let angles = [
            (0.04, 0.004, 10.0),
            (0.05, 0.005, 12.0),
            (0.06, 0.006, 16.0),
            (0.08, 0.008, 20.0),
            (0.1, 0.01, 24.0),
            (0.12, 0.012, 24.0),
        ];
        let fitting = angles
            .into_iter()
            .filter(|angle| self.table.width.si().is_none_or(|leg| (leg - angle.0).abs() < 1e-6));
        fitting
            .map(|(leg, thickness, d)| {
                SteelBuild::Stay(Stay {
                    leg,
                    thickness,
                    bolt: self.pin.unwrap_or(Pin::new(Grade::B88, d)),
                    length: self.table.length.si(),
                })
            })
            .collect()
    }
}

pub(super) fn of(
    draft: &Draft,
    model: &Model,
    table: &input::Detail,
    defaults: Defaults,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<Build>> {
    let typed = if draft.kind.keys().contains(&"fastener") { table.fastener.as_ref() } else { None };
    let pin = typed
        .map(|text| Pin::parse(text))
        .transpose()
        .map_err(|refusal| diagnostics.error(table.at("fastener"), refusal.cause, refusal.remedy))
        .ok()?;
    if pin.is_some_and(Pin::is_rivet) && draft.kind != DetailKind::Gusset {
        diagnostics.error(table.at("fastener"), "this detail needs bolts", "write one like \"M20 8.8\"");
        return None;
    }
    let (given, site) = (
        Given {
            table,
            pin,
            is_modern: defaults.has_plates
                && !model.group_of(&model.members[draft.sites[0].piece.member]).material.is_old(),
        },
        &draft.sites[0],
    );
    let builds = match draft.kind {
        DetailKind::HollowJoint => vec![SteelBuild::Hollow { gap: table.gap.si() }],
        DetailKind::Gusset => given.gussets(super::steel_needs::shape(model, site.piece.member)),
        DetailKind::Shoe => given.shoes(draft.ground),
        DetailKind::BasePlate => given.base_plates(
            model.layout.support_at[site.node].is_some_and(|support| model.supports[support].holds(4)),
        ),
        DetailKind::EndPlate => given.end_plates(site.carrier.is_some()),
        DetailKind::Web => {
            given.stiffeners().into_iter().map(|stiffener| SteelBuild::Web { stiffener }).collect()
        }
        DetailKind::Stay => given.stays(),
        _ => vec![SteelBuild::SagRod { purlins: model.facts.purlins_on_rods }],
    };
    if builds.is_empty() {
        let remedy = match draft.kind {
            DetailKind::BasePlate => "a base plate has 2 or 4 anchors",
            DetailKind::Stay => "the legs are 40, 50, 60, 80, 100 or 120 mm wide",
            _ => "give either `fastener` and `count`, or `throat` and `length`; a hollow section is welded",
        };
        diagnostics.error(table.whole, format!("the detail `{}` cannot be built so", draft.name), remedy);
    }
    (!builds.is_empty()).then(|| builds.into_iter().map(Build::Steel).collect())
}

/// A padstone is at least as long as the plate on it may become.
pub(super) fn padstones(
    ground: Ground,
    table: &input::Detail,
    plate: &input::Detail,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<Build>> {
    let least = plate.length.si_or(0.24);
    let sizes = pairs(
        lengths(*table.width, &[250, 375, 500, 750, 1000, 1500]),
        lengths(*table.length, &[240, 300, 365, 490, 615, 740, 1500]),
    );
    let mut pads: Vec<_> = sizes.into_iter().filter(|&(_, length)| length >= least - 1e-9).collect();
    pads.sort_by(|a, b| (a.0 * a.1).total_cmp(&(b.0 * b.1)));
    match ground {
        Ground::Steel => return Some(vec![Build::Seat(Seat { width: None, length: None })]),
        Ground::Timber | Ground::Post => diagnostics.error(
            table.at("on"),
            "steel on timber is not covered",
            "give on = \"masonry\" or \"steel\", or leave the seat to others by `left_to`",
        ),
        Ground::Masonry if pads.is_empty() => diagnostics.error(
            table.at("length"),
            "the padstone is shorter than the plate on it may be",
            "lengthen it, or give the plate a shorter `length`",
        ),
        Ground::Masonry => {
            return Some(
                pads.into_iter()
                    .map(|(width, length)| Build::Seat(Seat { width: Some(width), length: Some(length) }))
                    .collect(),
            );
        }
    }
    None
}
