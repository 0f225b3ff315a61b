//! The chapter on restraints, second order and critical loads.

use super::{WIDE, Writer};
use crate::analysis::buckling::critical::Manner;
use crate::base::formula::Sheet;
use crate::base::number::first_max;
use crate::base::phrase::{Phrase, say, some_of};
use crate::base::units::*;
use crate::design::check::Finding;
use crate::design::demand::{Demand, Demands};
use crate::design::holding::Holding;
use crate::design::second_order::FIRST_ORDER;
use crate::design::slenderness::{Source, fork_load, fork_moment};
use crate::model::restraint::{Height, Hold, Origin, Place, Restraint};
use crate::model::section::Axis;
use crate::report::document::{Column, Text};
use crate::report::drawing::{Frame, stability};
use crate::report::tables::lots;
use std::f64::consts::PI;

/// Rows of the table of critical loads, which shows the most utilised sections.
const MOST_SECTIONS: usize = 8;

/// Under this critical factor, the short form draws the mode too.
const NEAR: f64 = 5.0;

/// A critical load beside that of a member of the same span on forks.
struct Row {
    manner: Manner,
    source: Source,
    /// The span, and the buckling length where there is one.
    span: f64,
    length: Option<f64>,
    acting: f64,
    critical: f64,
    on_forks: f64,
    dim: Dim,
}

/// `members` is sorted.
fn worst_buckling<'f>(findings: &'f [Finding], members: &[usize]) -> Option<&'f Finding> {
    let is_own = |member: usize| members.binary_search(&member).is_ok();
    let own =
        findings.iter().filter(|finding| finding.kind.is_buckling() && finding.member.is_some_and(is_own));
    first_max(own, |finding| finding.utilisation())
}

fn manner_phrase(manner: Manner) -> Phrase {
    match manner {
        Manner::Flexural(Axis::Y) => say!("check.buckling-y"),
        Manner::Flexural(Axis::Z) => say!("check.buckling-z"),
        Manner::Torsional => say!("check.torsional-buckling"),
        Manner::Lateral => say!("check.lateral-buckling"),
        Manner::Leaning => say!("mode.leaning"),
    }
}

pub fn height_phrase(height: Height) -> Phrase {
    match height {
        Height::Above(level) => say!("height.above", (level, LENGTH, Scale::Section)),
        named => Phrase::of("height", named.word().unwrap_or_default()),
    }
}

impl Writer<'_> {
    pub(super) fn stability(&mut self) {
        let design = &self.calculation.design;
        if design.holdings.is_empty() && design.mode.is_none() || self.model.real_members().next().is_none() {
            return;
        }
        self.chapter(say!("chapter.stability"));
        self.restraints();
        self.second_order();
        self.critical_loads();
    }

    fn restraints(&mut self) {
        let (model, design) = (self.model, &self.calculation.design);
        if !model.plane
            && model.restraints.all.iter().all(|restraint| restraint.origin == Origin::Support)
            && self.is_round()
        {
            return self.paragraph(say!("restraint.supports-only"));
        }
        let mut kinds: Vec<(Vec<Place>, Restraint, Holding)> = Vec::new();
        for (restraint, holding) in model.restraints.all.iter().zip(&design.holdings) {
            let restraint = &restraint.on(model, &design.analysis.sections);
            let is_like = |known: &Restraint| {
                std::mem::discriminant(&known.place) == std::mem::discriminant(&restraint.place)
                    && known.holds(model) == restraint.holds(model)
                    && *known == Restraint { place: known.place, ..*restraint }
            };
            match kinds.iter_mut().find(|(_, known, _)| is_like(known)) {
                Some((places, _, most)) => {
                    places.push(restraint.place);
                    *most = Holding {
                        force: most.force.max(holding.force),
                        torque: most.torque.max(holding.torque),
                    };
                }
                None => kinds.push((vec![restraint.place], *restraint, *holding)),
            }
        }
        let rows = kinds
            .iter()
            .map(|(places, restraint, most)| self.restraint_row(places, restraint, most))
            .collect();
        let heads =
            [say!("column.place"), say!("column.holds"), say!("column.origin")].map(|head| self.column(head));
        let forces = ["F", "M_x"].map(|symbol| Column::number(crate::report::equation::symbol(symbol), ""));
        let (columns, is_tall) = (heads.into_iter().chain(forces).collect(), self.frame(false).0 == 4);
        if self.form.is_short && self.has_few_members() {
            let picture = stability::restraints(
                design,
                Frame::report(if is_tall { 30.0 } else { 56.0 }, if is_tall { 22.0 } else { 32.0 }),
            );
            self.beside(picture, say!("text", ""), |w| w.table(columns, rows));
            self.note(say!("figure.restraints"));
        } else {
            let frame = Frame::report(WIDE - 30.0, if is_tall || self.form.is_short { 45.0 } else { 58.0 });
            self.figures(1, [(stability::restraints(design, frame), say!("figure.restraints"))]);
            self.table(columns, rows);
        }
        self.note(say!("note.restraints"));
    }

    fn restraint_row(&self, places: &[Place], restraint: &Restraint, most: &Holding) -> Vec<Text> {
        let (model, voice) = (self.model, self.voice);
        let along = matches!(restraint.place, Place::Along(_));
        let quantity = |value: f64, dim: Dim| {
            voice.with_unit(voice.digits(value, dim, Scale::Structure, 3), dim, Scale::Structure)
        };
        let per_length = |value: f64, dim: Dim| {
            let unit = if along { format!("/{}", voice.units.label(LENGTH)) } else { String::new() };
            quantity(if along { value * voice.units.length.size } else { value }, dim) + &unit
        };
        let spring = |hold: Hold, dim: Dim| match hold {
            Hold::Spring(stiffness) if along && dim == LINE_LOAD => Some(quantity(stiffness, STRESS)),
            Hold::Spring(stiffness) => Some(per_length(stiffness, dim)),
            Hold::Free | Hold::Rigid => None,
        };
        let describe = |word: &str| {
            let height = height_phrase(restraint.height);
            let (what, springs) = match word {
                "sideways" => {
                    let shear =
                        (restraint.shear > 0.0).then(|| format!("S = {}", quantity(restraint.shear, FORCE)));
                    (say!("holds.sideways", height), [spring(restraint.sideways, LINE_LOAD), shear])
                }
                "twist" => (say!("holds.twist"), [spring(restraint.twist, MOMENT), None]),
                "bending" => (say!("holds.bending"), [spring(restraint.bending, MOMENT), None]),
                _ => (say!("holds.warping"), [None, None]),
            };
            let springs: Vec<_> = springs.into_iter().flatten().collect();
            voice.plain(&what)
                + &if springs.is_empty() { String::new() } else { format!(" ({})", springs.join("; ")) }
        };
        let holds: Vec<_> = restraint.holds(model).into_iter().map(describe).collect();
        let origin = match restraint.origin {
            Origin::Input(key) => say!("origin.input", key),
            origin => Phrase::of("origin", origin.words().1),
        };
        let force = |value: f64, dim| if value > 0.0 { per_length(value, dim) } else { "–".into() };
        vec![
            voice.say(&self.places(places)),
            holds.join(", ").into(),
            voice.say(&origin),
            force(most.force, FORCE).into(),
            force(most.torque, MOMENT).into(),
        ]
    }

    fn places(&self, places: &[Place]) -> Phrase {
        let model = self.model;
        let name = |place: &Place| match *place {
            Place::Node(node) => model.nodes[node].id.as_str(),
            Place::Point { member, .. } | Place::Along(member) => model.members[member].id.as_str(),
        };
        let mut names: Vec<_> = places.iter().map(name).collect();
        names.dedup();
        match places[0] {
            Place::Node(_) => say!("text", some_of(names)),
            Place::Point { .. } => say!("restraint.points", places.len(), some_of(names)),
            Place::Along(_) => say!("restraint.along", some_of(names)),
        }
    }

    fn second_order(&mut self) {
        let design = &self.calculation.design;
        if design.sway.amplified > 0 {
            self.minor_heading(say!("heading.second-order"));
            let (factor, shapes) = (self.voice.fixed(design.sway.factor, 2), design.sway.modes.len());
            let swaying = design.sway.amplified - design.sway.without_mode;
            if swaying > 0 {
                self.paragraph(say!("second-order.made", factor, FIRST_ORDER, swaying, shapes));
            }
            if design.sway.without_mode > 0 {
                self.paragraph(say!("second-order.lean", design.sway.without_mode, FIRST_ORDER, shapes + 1));
            }
            self.steps(&design.sway.steps);
        } else if design.sway.collapse.is_none()
            && design.buckling.modes().any(|mode| mode.manner != Manner::Lateral)
        {
            self.blocks.push(crate::report::document::Block::Note {
                text: self.voice.say(&say!("second-order.not-needed", FIRST_ORDER)),
            });
        }
    }

    fn critical_loads(&mut self) {
        let (voice, design) = (self.voice, &self.calculation.design);
        let demands = Demands::new(&design.analysis, &design.buckling, self.calculation.input.basis.as_ref());
        let mut rows = Vec::new();
        let nearest = self.nearest_to_buckling();
        for &(member, combination) in nearest.iter().take(MOST_SECTIONS) {
            for row in self.critical_rows(member, &demands.under(member, combination)) {
                rows.push(self.critical_cells(member, combination, &row));
            }
        }
        if rows.is_empty() && design.mode.is_none() {
            return;
        }
        self.minor_heading(say!("heading.critical"));
        if !self.form.is_short
            || design
                .mode
                .as_ref()
                .is_some_and(|(mode, _)| mode.factor < NEAR && self.model.members.len() > 1)
        {
            self.mode_figure();
        }
        let heads = [say!("column.member"), say!("column.short-combination"), say!("column.manner")];
        let mut columns: Vec<_> = heads.map(|head| self.column(head)).into();
        columns.extend([self.symbol_column("l", LENGTH), self.symbol_column("L_cr", LENGTH)]);
        let loads = [say!("column.acting"), say!("column.critical"), say!("column.on-forks")];
        columns.extend(loads.map(|head| Column::number(voice.say(&head), "")));
        columns.push(Column::text(""));
        if !rows.is_empty() {
            self.table(columns, rows);
            self.note(say!("note.critical"));
            if nearest.len() > MOST_SECTIONS {
                self.left_out(say!("note.some-critical", MOST_SECTIONS, nearest.len()));
            }
        }
    }

    /// The member and combination that govern buckling in each lot, the most utilised first.
    fn nearest_to_buckling(&self) -> Vec<(usize, usize)> {
        let all = &self.calculation.design.findings;
        let mut findings: Vec<_> =
            lots(self.calculation).iter().filter_map(|lot| worst_buckling(all, &lot.members)).collect();
        findings.sort_by(|a, b| b.utilisation().total_cmp(&a.utilisation()));
        findings.iter().filter_map(|finding| Some((finding.member?, finding.combination))).collect()
    }

    fn critical_cells(&mut self, member: usize, combination: usize, row: &Row) -> Vec<Text> {
        let (model, voice) = (self.model, self.voice);
        let figure = |value: f64| Text::from(voice.quantity(value, row.dim, Scale::Structure));
        vec![
            (&model.members[member].id).into(),
            self.combination(combination).into(),
            voice.say(&manner_phrase(row.manner)),
            self.figure(row.span, LENGTH),
            row.length.map_or("–".into(), |length| self.figure(length, LENGTH)),
            figure(row.acting),
            figure(row.critical),
            figure(row.on_forks),
            voice.word(if row.source == Source::Given { "source.given" } else { "source.mode" }).into(),
        ]
    }

    fn mode_figure(&mut self) {
        let (model, voice, design) = (self.model, self.voice, &self.calculation.design);
        if let Some((mode, shape)) = &design.mode {
            let (place, factor) =
                (&model.members[mode.member].id, voice.digits(mode.factor, RATIO, Scale::Structure, 3));
            let caption = say!(
                "figure.mode",
                self.combination(mode.combination),
                factor,
                manner_phrase(mode.manner),
                place
            );
            let frame = Frame::report(
                130.0,
                if self.is_round() {
                    80.0
                } else if self.form.is_short {
                    40.0
                } else {
                    58.0
                },
            );
            self.figures(1, [(stability::mode(model, mode, shape, frame), caption)]);
        }
    }

    /// The critical loads of a member that are not simply Euler's over its own length.
    fn critical_rows(&self, member: usize, demand: &Demand) -> Vec<Row> {
        let (section, moduli) = (&self.calculation.design.analysis.sections[member], demand.moduli);
        let (slenderness, acting, mut rows) = (&demand.slenderness, demand.compression, Vec::new());
        if acting > 0.0 {
            rows.extend(Axis::BOTH.into_iter().filter_map(|axis| self.flexural_row(member, demand, axis)));
        }
        let source = Source::Mode;
        if let Some(twisting) =
            slenderness.twisting.filter(|_| acting > 0.0 && self.model.members[member].is_beam())
        {
            let on_forks = fork_load(Sheet::PLAIN, section, moduli, twisting.length).value;
            let (manner, span, critical) = (Manner::Torsional, twisting.length, twisting.factor * on_forks);
            rows.push(Row { manner, source, span, length: None, acting, critical, on_forks, dim: FORCE });
        }
        let tipping = slenderness.bays.iter().map(|bay| {
            let on_forks = fork_moment(Sheet::PLAIN, section, moduli, bay.axis, bay.critical.length).value;
            let (manner, span, critical) =
                (Manner::Lateral, bay.critical.length, bay.critical.factor * on_forks);
            Row {
                manner,
                source,
                span,
                length: None,
                acting: bay.course.peak,
                critical,
                on_forks,
                dim: MOMENT,
            }
        });
        rows.extend(first_max(tipping, |row| row.acting / row.critical));
        rows
    }

    fn flexural_row(&self, member: usize, demand: &Demand, axis: Axis) -> Option<Row> {
        let (model, section) = (self.model, &self.calculation.design.analysis.sections[member]);
        let flexure = demand.slenderness.about(axis);
        let lateral = axis == model.lateral_axis(&model.members[member]);
        let lines = if lateral { &model.restraints.lines } else { &model.layout.spans };
        let span = lines.of(member).length;
        let euler =
            |length: f64| PI * PI * demand.moduli.e * section.buckling_inertia(axis) / (length * length);
        (flexure.source != Source::System && flexure.length > 0.0).then(|| Row {
            manner: Manner::Flexural(axis),
            source: flexure.source,
            span,
            length: Some(flexure.length),
            acting: demand.compression,
            critical: euler(flexure.length),
            on_forks: euler(span),
            dim: FORCE,
        })
    }
}
