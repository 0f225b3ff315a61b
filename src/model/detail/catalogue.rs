//! The builds that a detail is sized from, narrowed by what the input gives.

use super::build::*;
use super::fastener::{Fastener, Sort};
use super::{DetailKind, Draft, Ground, laps};
use crate::base::diagnostic::Diagnostics;
use crate::input::detail as input;
use crate::input::read::{Length, OptionalQuantity};
use crate::model::Model;
use crate::model::section::{Shape, name};

/// R_k against uplift and across, in kN. The first four are usual pairs of rafter anchors.
const CONNECTORS: [(f64, f64); 9] = [
    (8.5, 2.0),
    (11.5, 2.5),
    (19.3, 3.5),
    (27.3, 4.0),
    (15.0, 8.0),
    (30.0, 15.0),
    (50.0, 30.0),
    (100.0, 50.0),
    (200.0, 100.0),
];

/// What the input gives of one detail.
pub(super) struct Given<'a> {
    pub table: &'a input::Detail,
    pub fastener: Option<Fastener>,
    pub sides: Option<Sides>,
}

/// The given length, or the usual ones, which are in mm.
pub(super) fn lengths(given: Option<Length>, usual: &[u16]) -> Vec<f64> {
    given.si().map_or_else(|| usual.iter().map(|&mm| f64::from(mm) / 1e3).collect(), |length| vec![length])
}

pub(super) fn either<T: Copy>(given: Option<T>, usual: &[T]) -> Vec<T> {
    given.map_or_else(|| usual.to_vec(), |given| vec![given])
}

/// Every pair, the second changing faster.
pub(super) fn pairs<A: Copy, B: Copy>(first: Vec<A>, second: Vec<B>) -> Vec<(A, B)> {
    first.iter().flat_map(|&a| second.iter().map(move |&b| (a, b))).collect()
}

pub(super) const fn sides(b: f64, h: f64) -> Sides {
    Sides { b: b / 100.0, h: h / 100.0 }
}

fn bolts(diameters: &[f64]) -> Vec<Fastener> {
    diameters.iter().map(|&d| Fastener::new(Sort::Bolt, d)).collect()
}

impl<'a> Given<'a> {
    fn read(draft: &Draft, table: &'a input::Detail, diagnostics: &mut Diagnostics) -> Option<Self> {
        let takes = |key: &str| draft.kind.keys().contains(&key);
        let mut given = Self { table, fastener: None, sides: None };
        if takes("fastener")
            && let Some(text) = &*table.fastener
        {
            let fastener = Fastener::parse(text)
                .map_err(|refusal| diagnostics.error(table.at("fastener"), refusal.cause, refusal.remedy))
                .ok()?;
            let needed = match (draft.kind, draft.ground) {
                (DetailKind::Anchor, Ground::Timber | Ground::Post) => Some((Sort::Screw, "screw 8")),
                (
                    DetailKind::Anchor | DetailKind::WallPlate | DetailKind::Contact | DetailKind::SidePieces,
                    _,
                ) => Some((Sort::Bolt, "bolt M16")),
                _ => None,
            };
            if let Some((_, example)) = needed.filter(|(sort, _)| *sort != fastener.sort) {
                diagnostics.error(
                    table.at("fastener"),
                    "this fastener cannot hold a pull here",
                    format!("use one such as \"{example}\""),
                );
                return None;
            }
            given.fastener = Some(fastener);
        }
        if takes("section")
            && let Some(text) = &*table.section
        {
            let section = name::parse(text)
                .map_err(|refusal| diagnostics.error(table.at("section"), refusal.cause, refusal.remedy))
                .ok()?;
            let (Shape::Rectangle { b, h }, true) = (section.shape, section.name.contains('/')) else {
                diagnostics.error(
                    table.at("section"),
                    "this part of the detail is of timber",
                    "write its sides in cm, as in \"12/10\"",
                );
                return None;
            };
            given.sides = Some(Sides { b: if section.is_doubled { b / 2.0 } else { b }, h });
        }
        Some(given)
    }

    fn steps(&self, is_toothed: bool) -> Vec<Build> {
        let table = self.table;
        let teeth = either(*table.count, if is_toothed { &[1, 2, 3, 4] } else { &[1] });
        let depths = lengths(*table.depth, &[20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 90, 110]);
        let forms = pairs(teeth, either(*table.form, &[StepForm::Front, StepForm::Double]));
        let step = |((teeth, form), depth): ((usize, StepForm), f64)| {
            let ahead = table.length.si_or((8.0 * depth).max(0.2));
            (teeth == 1 || form == StepForm::Front).then_some(Build::Step(Step { form, depth, ahead, teeth }))
        };
        pairs(forms, depths).into_iter().filter_map(step).collect()
    }

    fn washers(&self) -> Vec<Build> {
        let sizes = pairs(
            lengths(*self.table.length, &[60, 80, 100, 120, 140, 160, 200, 250, 300, 400, 500]),
            lengths(*self.table.thickness, &[6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 60, 80]),
        );
        sizes.into_iter().map(|(length, thickness)| Build::Washer { length, thickness }).collect()
    }

    fn seats(&self, ground: Ground) -> Vec<Build> {
        let pads = lengths(
            *self.table.width,
            if ground == Ground::Masonry { &[250, 375, 500, 750, 1000] } else { &[] },
        );
        let bare = self.table.width.is_none().then_some(None);
        let usual = self.table.length.is_none().then_some(None);
        let longer = lengths(
            *self.table.length,
            if ground == Ground::Masonry { &[175, 240, 300, 365, 490] } else { &[] },
        );
        let sizes = pairs(
            usual.into_iter().chain(longer.into_iter().map(Some)).collect(),
            bare.into_iter().chain(pads.into_iter().map(Some)).collect(),
        );
        sizes.into_iter().map(|(length, width)| Build::Seat(Seat { width, length })).collect()
    }

    fn connectors(&self) -> Vec<Build> {
        let (table, interaction) = (self.table, self.table.interaction.unwrap_or_default());
        if let Some(uplift) = table.uplift.si() {
            return vec![Build::Connector(Connector {
                uplift,
                lateral: table.lateral.si(),
                steel: table.steel.si(),
                interaction,
            })];
        }
        let usual = |(uplift, lateral): (f64, f64)| {
            Build::Connector(Connector {
                uplift: uplift * 1e3,
                lateral: Some(table.lateral.si_or(lateral * 1e3)),
                steel: table.steel.si(),
                interaction,
            })
        };
        CONNECTORS.map(usual).into()
    }

    /// Screws or bolts hold a member that lies across them; end grain holds neither.
    fn anchors(&self, ground: Ground, lies: bool) -> Vec<Build> {
        let (table, mut builds) = (self.table, Vec::new());
        let wants_connector =
            ["R_k", "R_k_lateral", "R_k_steel", "interaction"].iter().any(|key| table.has(key));
        let wants_fasteners = table.has("fastener") || table.has("count");
        if lies && !wants_connector && ground == Ground::Timber {
            let screws = either(self.fastener, &[6.0, 8.0, 10.0].map(|d| Fastener::new(Sort::Screw, d)));
            let build = |(count, screw): (usize, Fastener)| Build::Screws {
                screw,
                count,
                penetration: 10.0 * screw.d,
            };
            builds.extend(pairs(either(*table.count, &[1, 2]), screws).into_iter().map(build));
        }
        if lies && !wants_connector && ground == Ground::Masonry {
            let sizes = pairs(
                either(*table.count, &[1, 2]),
                either(self.fastener, &bolts(&[10.0, 12.0, 16.0, 20.0])),
            );
            builds.extend(sizes.into_iter().map(|(count, bolt)| Build::Bolts { bolt, count }));
        }
        if !wants_fasteners {
            builds.extend(self.connectors());
        }
        builds
    }

    fn wall_plates(&self) -> Vec<Build> {
        let sections = either(
            self.sides,
            &[
                sides(12.0, 10.0),
                sides(14.0, 10.0),
                sides(16.0, 12.0),
                sides(20.0, 14.0),
                sides(24.0, 16.0),
                sides(30.0, 20.0),
                sides(50.0, 20.0),
            ],
        );
        let anchors = pairs(
            lengths(*self.table.spacing, &[2000, 1500, 1250, 1000, 750, 500]),
            either(self.fastener, &bolts(&[12.0, 16.0, 20.0, 24.0])),
        );
        pairs(sections, anchors)
            .into_iter()
            .map(|(sides, (spacing, bolt))| Build::WallPlate(WallPlate { sides, bolt, spacing }))
            .collect()
    }

    fn bracings(&self) -> Vec<Build> {
        let (table, nail) = (self.table, Fastener::new(Sort::Nail, 4.2));
        let straps = lengths(*table.width, &[40, 60]).into_iter().map(|width| Diagonal::Strap { width });
        let boards = either(self.sides, &[sides(4.0, 16.0), sides(6.0, 20.0)])
            .into_iter()
            .map(|sides| Diagonal::Board { sides, nail });
        let crosses = || either(*table.count, &[1, 2, 3, 4, 6, 8]);
        let mut layouts = if self.sides.is_none() { pairs(crosses(), straps.collect()) } else { Vec::new() };
        if table.width.is_none() {
            layouts.extend(pairs(crosses(), boards.collect()));
        }
        let ends = pairs(vec![1, 2, 3, 4], either(*table.per_row, &[4, 6, 8, 10, 12, 14, 16, 20, 24, 30]));
        let build = |((crosses, diagonal), (bolts, nails))| {
            Build::Bracing(Bracing { diagonal, crosses, nails, bolts })
        };
        pairs(layouts, ends).into_iter().map(build).collect()
    }

    fn builds(&self, draft: &Draft, model: &Model) -> Vec<Build> {
        let table = self.table;
        match draft.kind {
            DetailKind::Birdsmouth => lengths(*table.depth, &[20, 25, 30, 35, 40, 50, 60, 80, 100, 130])
                .into_iter()
                .map(|depth| Build::Birdsmouth { depth })
                .collect(),
            DetailKind::Notch => {
                let bearing =
                    *model.group_of(&model.members[draft.sites[0].piece.member]).detail.bearing_length;
                let notch = |depth| {
                    Build::Notch(Notch {
                        depth,
                        length: table.length.si_or(bearing),
                        taper: table.taper.si_or(0.0),
                    })
                };
                table.depth.si().map(notch).into_iter().collect()
            }
            DetailKind::Tenon => {
                let sizes = pairs(
                    lengths(*table.length, &[40, 50, 60]),
                    lengths(*table.height, &[40, 50, 60, 70, 80, 90, 100, 120]),
                );
                sizes.into_iter().map(|(length, height)| Build::Tenon { height, length }).collect()
            }
            DetailKind::StepJoint => self.steps(draft.is_toothed),
            DetailKind::Contact => {
                let bare = self.fastener.is_none().then_some(None);
                bare.into_iter()
                    .chain(either(self.fastener, &bolts(&[12.0, 16.0, 20.0, 24.0])).into_iter().map(Some))
                    .map(|bolt| Build::Contact { bolt })
                    .collect()
            }
            DetailKind::SidePieces => {
                let sizes = pairs(
                    pairs(lengths(*table.spacing, &[500, 330, 200]), either(*table.count, &[1, 2, 3, 4, 6])),
                    either(self.fastener, &bolts(&[10.0, 12.0, 16.0, 20.0])),
                );
                sizes
                    .into_iter()
                    .map(|((spacing, at_ends), bolt)| Build::Stitches { bolt, spacing, at_ends })
                    .collect()
            }
            DetailKind::Washer => self.washers(),
            DetailKind::Seat => self.seats(draft.ground),
            DetailKind::Anchor => self.anchors(
                draft.ground,
                draft.sites.iter().all(|site| !model.members[site.piece.member].is_upright()),
            ),
            DetailKind::WallPlate => self.wall_plates(),
            DetailKind::Bracing => self.bracings(),
            DetailKind::Tie | DetailKind::Ridge | DetailKind::Lap | DetailKind::Plates => {
                laps::catalogue(draft, model, self)
            }
            // Those of steel have a catalogue of their own.
            _ => Vec::new(),
        }
    }
}

pub(super) fn of(
    draft: &Draft,
    model: &Model,
    table: &input::Detail,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<Build>> {
    let builds = Given::read(draft, table, diagnostics)?.builds(draft, model);
    if draft.kind == DetailKind::Bracing
        && table.width.si().is_some_and(|width| ![0.04, 0.06].contains(&width))
    {
        diagnostics.error(
            table.at("width"),
            "there are values for straps of 40 and 60 mm",
            "choose one of these",
        );
    } else if builds.is_empty() {
        let remedy = match draft.kind {
            DetailKind::Notch => "add its `depth`",
            DetailKind::StepJoint => "only front steps can stand in a row; remove `count` or `form`",
            DetailKind::Anchor => {
                "give either `fastener` or `R_k`; on a post, and for a column, only `R_k` holds"
            }
            _ => "dowels cannot hold timbers or plates that lie outside; use bolts",
        };
        diagnostics.error(table.whole, format!("the detail `{}` cannot be built so", draft.name), remedy);
    }
    (!builds.is_empty()).then_some(builds)
}
