//! A building as a whole, from what each of its positions adds: the balance, the parts, and the loads on its walls.

pub mod balance;
mod dxf;
mod plan;
pub mod share;

use super::document::{Block, Column, Text};
use super::drawing::Frame;
use super::position::Letterhead;
use super::sheets::{Content, TitleBlock};
use super::tables::Csv;
use super::wording::Voice;
use crate::base::number::{fixed, largest};
use crate::base::phrase::{Phrase, say};
use crate::base::vector::V3;
use crate::building::{Expansion, Generated};
use crate::design::Verdict;
use crate::input::actions::Action;
use share::{CaseShare, Part, Share};
use std::collections::BTreeSet;

pub const BALANCE: &str = "balance.csv";
pub const PARTS: &str = "parts.csv";
pub const DXF: &str = "plan.dxf";
pub const BALANCE_HEADER: &str =
    "case,applied_Fx_kN,applied_Fy_kN,applied_Fz_kN,arrived_Fx_kN,arrived_Fy_kN,arrived_Fz_kN";
pub const PARTS_HEADER: &str = "position,part,material,section,count,length_m,mass_kg";
pub use dxf::MARK as DXF_MARK;

/// The number of the building's own sheets.
pub const SHEETS: &str = "0";

/// In the report's language, if a type gave it.
pub fn part_name(name: &str, voice: Voice) -> String {
    ["group", "detail"]
        .iter()
        .find_map(|topic| voice.wording.get(&format!("{topic}.{name}")))
        .unwrap_or(name)
        .into()
}

pub struct Whole<'a> {
    pub expansion: &'a Expansion,
    /// One for each of its positions.
    pub shares: Vec<&'a Share>,
}

impl Whole<'_> {
    fn positions(&self) -> impl Iterator<Item = (&Generated, &Share)> {
        self.expansion.positions.iter().zip(self.shares.iter().copied())
    }

    /// With the number of each part's position. A wall plate runs along all the rafters that it carries.
    fn parts(&self) -> Vec<(&str, Part)> {
        let of = |(position, share): (&'_ Generated, &Share)| -> Vec<Part> {
            let placement = &position.placement;
            let scaled = |part: &Part| match (part.is_along_wall, placement.spacing) {
                (false, _) => Some(Part { count: part.count * placement.count, ..part.clone() }),
                (true, spacing) => spacing
                    .map(|spacing| spacing * placement.times)
                    .filter(|&length| length > 0.0)
                    .map(|length| Part { length, mass: part.mass * length, ..part.clone() }),
            };
            share.parts.iter().filter_map(scaled).collect()
        };
        self.positions()
            .flat_map(|pair| of(pair).into_iter().map(move |part| (pair.0.number.as_str(), part)))
            .collect()
    }

    /// Each with its file name.
    pub fn tables(&self, voice: Voice) -> Vec<(&'static str, String)> {
        let (mut balance, mut parts) = (Csv::new(BALANCE_HEADER), Csv::new(PARTS_HEADER));
        for row in balance::rows(self) {
            balance.text(&row.case).kilo(row.applied.array()).kilo(row.arrived.array()).end();
        }
        for (number, part) in self.parts() {
            parts
                .text(number)
                .text(&part.name)
                .text(&part.material)
                .text(&part.section)
                .text(&part.count.to_string());
            parts.length(part.length).number(part.mass * part.count as f64).end();
        }
        let frame = Frame::sheet();
        vec![
            (BALANCE, balance.finish()),
            (PARTS, parts.finish()),
            (DXF, dxf::write(&[plan::roof(self, frame, voice), plan::section(self, frame, voice)])),
        ]
    }

    /// The characteristic loads that each lowest support passes on; per length where they stand in a row.
    fn wall_loads(&self, voice: Voice) -> (Vec<Column>, Vec<Vec<Text>>) {
        let mut rows = Vec::new();
        for (position, share) in self.positions() {
            let per = 1e3 * position.placement.spacing.unwrap_or(1.0);
            for (index, support) in share
                .supports
                .iter()
                .enumerate()
                .filter(|(_, support)| position.placement.bottom.contains(support))
            {
                let of = |action: Action| {
                    share
                        .cases
                        .iter()
                        .filter(move |case| case.action() == action)
                        .map(move |case: &CaseShare| case.reactions[index])
                };
                let most = |action, sense: f64| {
                    sense * largest(of(action).map(|reaction| (sense * reaction.force.z).max(0.0)))
                };
                let level = |action| largest(of(action).map(|reaction| reaction.force.plan().norm()));
                let down = |action| {
                    of(action)
                        .map(|reaction| {
                            reaction.force.z.max(if action == Action::Dead { f64::MIN } else { 0.0 })
                        })
                        .sum::<f64>()
                };
                let moment = largest(of(Action::Wind).map(|reaction| reaction.moment));
                let sizes = [
                    down(Action::Dead),
                    down(Action::Live),
                    most(Action::Snow, 1.0),
                    most(Action::Wind, 1.0),
                    most(Action::Wind, -1.0),
                    level(Action::Dead),
                    level(Action::Snow),
                    level(Action::Wind),
                    moment,
                ];
                let names = [
                    Text::strong(&position.number),
                    support.into(),
                    if position.placement.spacing.is_some() { "kN/m" } else { "kN" }.into(),
                ];
                rows.push(
                    names.into_iter().chain(sizes.map(|size| voice.fixed(size / per, 2).into())).collect(),
                );
            }
        }
        let names = [say!("column.position"), say!("column.support"), say!("column.unit")]
            .map(|head| Column::text(voice.say(&head)));
        let sizes = ["V_G", "V_Q", "V_S", "V_W,max", "V_W,min", "H_G", "H_S", "H_W", "M_W"]
            .map(|head| Column::number(super::equation::symbol(head), ""));
        (names.into_iter().chain(sizes).collect(), rows)
    }

    fn balance_table(&self, voice: Voice) -> Block {
        let sizes = |force: V3| force.array().map(|part| Text::from(voice.fixed(part / 1e3, 1)));
        let row = |row: balance::Row| {
            [voice.case(&row.case, None).into()]
                .into_iter()
                .chain(sizes(row.applied))
                .chain(sizes(row.arrived))
                .collect()
        };
        let heads = |side: Phrase| {
            ["x", "y", "z"].map(|axis| Column::number(format!("{} {axis}", voice.plain(&side)), "kN"))
        };
        let columns = [Column::text(voice.word("column.case"))]
            .into_iter()
            .chain(heads(say!("building.applied")))
            .chain(heads(say!("building.arrived")));
        Block::Table { columns: columns.collect(), rows: balance::rows(self).into_iter().map(row).collect() }
    }

    /// For the front of the submission.
    pub fn plan_blocks(&self, voice: Voice) -> Vec<Block> {
        let roof = plan::roof(self, Frame::report(170.0, 125.0), voice)
            .figure(voice.word("building.roof-plan"), voice);
        let section = plan::section(self, Frame::report(170.0, 85.0), voice)
            .figure(voice.word("building.section"), voice);
        [roof, section].map(|figure| Block::figures(1, vec![figure])).into()
    }

    /// For its end.
    pub fn closing_blocks(&self, voice: Voice) -> Vec<Block> {
        let heading = |title: Phrase| Block::Heading { level: 2, text: voice.plain(&title) };
        let (columns, rows) = self.wall_loads(voice);
        let part = |(number, part): (&str, Part)| {
            let sizes = [
                part.count.to_string(),
                voice.fixed(part.length, 2),
                voice.fixed(part.mass * part.count as f64, 0),
            ];
            [
                Text::strong(number),
                part_name(&part.name, voice).into(),
                voice.material(&part.material).into(),
                voice.section(&part.section).into(),
            ]
            .into_iter()
            .chain(sizes.map(Text::from))
            .collect()
        };
        let names =
            [say!("column.position"), say!("column.group"), say!("column.material"), say!("column.section")]
                .map(|head| Column::text(voice.say(&head)));
        let sizes = [(say!("column.count"), ""), (say!("column.length"), "m"), (say!("column.mass"), "kg")]
            .map(|(head, unit)| Column::number(voice.say(&head), unit));
        vec![
            heading(say!("building.wall-loads")),
            Block::Table { columns, rows },
            Block::Note { text: voice.say(&say!("building.wall-loads-note")) },
            heading(say!("building.balance")),
            self.balance_table(voice),
            Block::Note { text: voice.say(&say!("building.balance-note")) },
            heading(say!("building.parts")),
            Block::Table {
                columns: names.into_iter().chain(sizes).collect(),
                rows: self.parts().into_iter().map(part).collect(),
            },
        ]
    }

    /// The sheets of the roof plan, the cross-section and the loads, and the characters that the font lacks.
    pub fn sheets(
        &self,
        letterhead: &Letterhead,
        verdict: Verdict,
        voice: Voice,
    ) -> Result<(Vec<u8>, BTreeSet<char>), String> {
        let frame = Frame::sheet();
        let drawn = |picture: super::drawing::Picture, title: Phrase| {
            let scale = format!("1 : {}", voice.local(&fixed(picture.scale, 0)));
            Content::drawing(&picture, title, scale)
        };
        let (columns, rows) = self.wall_loads(voice);
        let mut contents = vec![
            drawn(plan::roof(self, frame, voice), say!("building.roof-plan")),
            drawn(plan::section(self, frame, voice), say!("building.section")),
        ];
        contents.extend(rows.chunks(34).map(|rows| {
            Content::table(
                &columns,
                rows,
                say!("building.wall-loads"),
                voice.word("building.wall-loads-note"),
            )
        }));
        TitleBlock { letterhead, title: voice.word("building.plan"), number: SHEETS, verdict, voice }
            .render(contents)
    }
}
