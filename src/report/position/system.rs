//! The chapters on the system and on the chosen sections.

use super::{HALF, WIDE, Writer};
use crate::base::phrase::{Phrase, say, some_of};
use crate::base::units::*;
use crate::model::group::Choice;
use crate::model::material::Grade;
use crate::model::release::{FREEDOMS, Release};
use crate::model::surface::Surface;
use crate::report::document::{Block, Column, Text};
use crate::report::drawing::{Frame, View, system};
use crate::report::equation::symbol;
use crate::report::tables::{Lot, lots};

impl Writer<'_> {
    pub(super) fn system(&mut self) {
        let has_supports = self.model.facts.is_listed;
        let has_views =
            View::of(self.model) != View::Elevation || (!self.form.is_short && !self.has_few_members());
        if has_supports || has_views || self.model.members.iter().any(|member| !member.releases.is_empty()) {
            self.chapter(say!("chapter.system"));
        }
        if has_views {
            self.views();
        }
        if has_supports {
            self.supports();
        }
        self.releases();
    }

    fn releases(&mut self) {
        let (model, voice) = (self.model, self.voice);
        let row = |(member, end): (&crate::model::Member, usize)| {
            let spring = |release: &Release| match release.stiffness {
                0.0 => format!("{}: {}", FREEDOMS[release.freedom], voice.word("release.free")),
                stiffness => {
                    let (dim, per) = if release.freedom < 3 { (LINE_LOAD, "") } else { (MOMENT, "/rad") };
                    format!(
                        "{}: {}{per}",
                        FREEDOMS[release.freedom],
                        voice.quantity(stiffness, dim, Scale::Structure)
                    )
                }
            };
            let springs: Vec<_> = member.releases_at(member.ends[end]).map(spring).collect();
            (!springs.is_empty()).then(|| {
                vec![
                    (&member.id).into(),
                    (&model.nodes[member.ends[end]].id).into(),
                    springs.join("; ").into(),
                ]
            })
        };
        let ends = model.members.iter().flat_map(|member| [(member, 0), (member, 1)]);
        let heads = [say!("column.member"), say!("column.place"), say!("release.head")];
        self.long_table(
            heads.map(|head| self.column(head)).into(),
            ends.filter_map(row).collect(),
            "inputs.csv",
        );
    }

    fn views(&mut self) {
        let (model, voice) = (self.model, self.voice);
        let name = |member: usize| system::short_name(model, member).to_owned();
        let draw =
            |view, width, height| system::system(model, view, Frame::report(width, height), voice, &name);
        let unit = voice.units.label(LENGTH);
        if View::of(model) == View::Elevation {
            let picture = draw(View::Elevation, WIDE, 105.0);
            self.figures(1, [(picture, say!("figure.system", &unit))]);
        } else {
            let (low, high) = model.bounds();
            let height = if high.z - low.z > high.x - low.x { 120.0 } else { 75.0 };
            let [plan, elevation] = [View::Plan, View::Elevation].map(|view| match self.form.is_short {
                true => draw(view, HALF, height),
                false => draw(view, WIDE, if view == View::Plan && height < 100.0 { 125.0 } else { height }),
            });
            let columns = if self.form.is_short { 2 } else { 1 };
            self.figures(
                columns,
                [(plan, say!("figure.plan", &unit)), (elevation, say!("figure.elevation", &unit))],
            );
        }
    }

    pub(super) fn facts(&mut self) {
        let (model, voice, input) = (self.model, self.voice, self.calculation.input);
        let value = |arg: &crate::base::phrase::Arg| {
            voice.say(&Phrase { key: "text".into(), args: vec![arg.clone()] })
        };
        let mut rows = vec![
            [voice.word("key.type").into(), voice.say(&Phrase::of("type", model.facts.word))],
            [voice.word("key.basis").into(), voice.say(&Phrase::of("basis", input.basis_name.word()))],
        ];
        rows.extend(
            model.dimensions.iter().map(|(key, arg)| [voice.say(&Phrase::of("key", key)), value(arg)]),
        );
        if matches!(model.surface, Surface::Line(_) | Surface::Strip { .. } | Surface::Hip(_)) {
            rows.extend(
                input
                    .position
                    .roof
                    .as_ref()
                    .and_then(|roof| *roof.spacing)
                    .map(|b| [voice.word("key.spacing").into(), value(&(b.0, LENGTH).into())]),
            );
        }
        rows.push([
            voice.word("key.size").into(),
            format!("{} / {}", model.nodes.len(), model.members.len()).into(),
        ]);
        self.blocks.push(Block::Facts { rows });
    }

    fn supports(&mut self) {
        let names = FREEDOMS;
        let row = |support: &crate::model::Support| {
            let fixed: Vec<_> = (0..6)
                .filter(|&i| support.fixed[i])
                .map(|i| {
                    let sign = support.pushes.get(i).map_or("", |&sense| {
                        if sense > 0.0 {
                            "+"
                        } else if sense < 0.0 {
                            "−"
                        } else {
                            ""
                        }
                    });
                    format!("{sign}{}", names[i])
                })
                .collect();
            let spring = |i: usize| {
                format!(
                    "{}: {}",
                    names[i],
                    self.voice.quantity(
                        support.springs[i],
                        if i < 3 { LINE_LOAD } else { MOMENT },
                        Scale::Structure
                    )
                )
            };
            let springs: Vec<_> = (0..6).filter(|&i| support.springs[i] > 0.0).map(spring).collect();
            let angles =
                [support.axes.x.z.atan2(support.axes.z.z), (-support.axes.y.x).atan2(support.axes.y.y)]
                    .map(|angle| self.figure(angle, ANGLE));
            [
                vec![
                    (&self.model.nodes[support.node].id).into(),
                    fixed.join(", ").into(),
                    springs.join("; ").into(),
                ],
                angles.into(),
            ]
            .concat()
        };
        let rows = self.model.supports.iter().map(row).collect();
        let angles =
            [say!("column.tilt"), say!("column.turn")].map(|head| Column::number(self.voice.say(&head), "°"));
        self.long_table(
            [say!("column.support"), say!("column.fixed"), say!("column.springs")]
                .map(|head| self.column(head))
                .into_iter()
                .chain(angles)
                .collect(),
            rows,
            "inputs.csv",
        );
    }

    pub(super) fn material_name(&self, material: &crate::model::material::Material) -> String {
        let own = material.name.map_or(self.voice.word("material.own"), |name| {
            self.voice.wording.get(&format!("material.{name}")).unwrap_or(name).into()
        });
        let grade = material.grade.map(|grade| match grade {
            Grade::Steel(steel) => steel.name,
            Grade::Timber(timber) => timber.name,
        });
        grade
            .filter(|grade| Some(*grade) != material.name)
            .map_or(own.clone(), |grade| format!("{own} ({grade})"))
    }

    /// The chosen sections with their properties and quantities; returns them in one line.
    pub(super) fn chosen(&mut self) -> String {
        let (voice, lots) = (self.voice, lots(self.calculation));
        if lots.iter().all(|lot| lot.section.name.is_empty()) {
            return String::new();
        }
        if !self.form.is_short || lots.len() > super::answers::SECTIONS {
            self.chapter(say!("chapter.chosen"));
            let mut rows: Vec<_> = lots.iter().map(|lot| self.chosen_row(lot)).collect();
            let total = Text::strong(self.mass(lots.iter().map(|lot| lot.mass).sum()));
            rows.push([vec![Text::strong(voice.word("load.sum"))], vec!["".into(); 7], vec![total]].concat());
            self.table(self.chosen_columns(), rows);
            self.note(say!("note.chosen"));
        }
        let mut names: Vec<_> = lots.iter().map(|lot| voice.section(&lot.section.name)).collect();
        names.dedup();
        some_of(names.iter().map(String::as_str))
    }

    fn mass(&self, mass: Option<f64>) -> String {
        mass.map_or("–".into(), |mass| self.voice.fixed(mass, 1))
    }

    fn chosen_row(&self, lot: &Lot) -> Vec<Text> {
        let (model, voice) = (self.model, self.voice);
        let group = model.group_of(&model.members[lot.members[0]]);
        let property = |value: f64, dim| {
            let is_known = value > 0.0 && !group.is_nominal();
            Text::from(if is_known { voice.digits(value, dim, Scale::Section, 4) } else { "–".into() })
        };
        let ids = some_of(lot.members.iter().map(|&member| model.members[member].id.as_str()));
        let name =
            if group.each { format!("{}: {ids}", self.group(lot.group)) } else { self.group(lot.group) };
        let mark = if matches!(group.choice, Choice::Given(_)) { " *" } else { "" };
        vec![
            name.into(),
            Text::strong(voice.section(&lot.section.name) + mark),
            self.material_name(&group.material).into(),
            property(lot.section.area, AREA),
            property(lot.section.y.inertia, INERTIA),
            property(lot.section.z.inertia, INERTIA),
            lot.members.len().to_string().into(),
            self.figure(lot.length, LENGTH),
            self.mass(lot.mass).into(),
        ]
    }

    fn chosen_columns(&self) -> Vec<Column> {
        let (voice, small) = (self.voice, self.voice.units.at(Scale::Section));
        vec![
            self.column(say!("column.group")),
            self.column(say!("column.chosen")),
            self.column(say!("column.material")),
            Column::number(symbol("A"), small.label(AREA)),
            Column::number(symbol("I_y"), small.label(INERTIA)),
            Column::number(symbol("I_z"), small.label(INERTIA)),
            Column::number(voice.say(&say!("column.count")), ""),
            Column::number(voice.say(&say!("column.length")), voice.units.label(LENGTH)),
            Column::number(voice.say(&say!("column.mass")), "kg"),
        ]
    }
}
