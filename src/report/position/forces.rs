//! The chapters on reactions and internal forces.

use super::Writer;
use crate::analysis::Outcome;
use crate::analysis::diagram::Forces;
use crate::base::number::{exceeds, first_max, largest};
use crate::base::phrase::say;
use crate::base::units::*;
use crate::base::vector::{V3, v2};
use crate::loads::combination::Situation;
use crate::model::surface::Surface;
use crate::report::cases;
use crate::report::document::{Block, Column, Text};
use crate::report::drawing::results::{self, Bands, EFFECTS, M_Y, M_Z, N, T, V_Y, V_Z};
use crate::report::drawing::{Frame, sector};
use crate::report::equation::symbol;
use crate::report::tables::member_order;
use crate::report::text::Runs;

/// Above this many members, tables have a row for each group.
const EACH_MEMBER: usize = 130;
/// Columns of figures that fit the page.
const COLUMNS: usize = 10;

/// One of the six components of a support's reaction.
#[derive(Clone, Copy)]
struct Component {
    support: usize,
    freedom: usize,
}

impl Component {
    fn dim(self) -> Dim {
        if self.freedom < 3 { FORCE } else { MOMENT }
    }

    fn under(self, outcome: &Outcome) -> f64 {
        outcome.reaction(self.support).array()[self.freedom]
    }
}

/// Which extreme of an effect leads a row of the table of beams.
#[derive(Clone, Copy)]
enum Extreme {
    Greatest,
    Least,
    Absolute,
}

impl Extreme {
    fn size(self, value: f64) -> f64 {
        match self {
            Extreme::Greatest => value,
            Extreme::Least => -value,
            Extreme::Absolute => value.abs(),
        }
    }
}

const LEADS: [(usize, Extreme); 4] =
    [(M_Y, Extreme::Greatest), (M_Y, Extreme::Least), (N, Extreme::Least), (M_Z, Extreme::Absolute)];

/// The forces at one place of a beam under one combination.
struct Station {
    member: usize,
    combination: usize,
    forces: Forces,
}

/// The greatest displacement in the middle of a member.
fn greatest_shift(outcome: &Outcome, members: usize) -> f64 {
    largest((0..members).map(|member| outcome.deflected(member)(0.5).into_iter().sum::<V3>().norm()))
}

impl<'a> Writer<'a> {
    /// Case by case; the short form has them on its first page.
    pub(super) fn reactions(&mut self) {
        let analysis = &self.calculation.design.analysis;
        if self.form.is_short {
            return self.steps(&self.calculation.design.anchorage);
        }
        let mut outcomes = cases::basic(&self.calculation.design);
        outcomes.retain(Outcome::is_from_loads);
        self.chapter(say!("chapter.reactions"));
        let start = self.blocks.len();
        let components = self.acting_components(&outcomes);
        if self.is_round() || components.len() > 4 * COLUMNS {
            self.reaction_ranges(&outcomes);
            self.left_out(say!("note.reaction-ranges"));
        } else {
            for components in components.chunks(COLUMNS) {
                self.reaction_table(&outcomes, components);
            }
        }
        self.note(if analysis.is_linear() { say!("note.reactions") } else { say!("note.reactions-one-way") });
        self.balance(&outcomes, start);
        self.steps(&self.calculation.design.anchorage);
    }

    /// The components that some case loads, and the vertical one wherever it is held.
    fn acting_components(&self, outcomes: &[Outcome]) -> Vec<Component> {
        let mut acting = Vec::new();
        for (index, support) in self.model.supports.iter().enumerate() {
            for freedom in 0..6 {
                let component = Component { support: index, freedom };
                let loaded = outcomes.iter().any(|outcome| component.under(outcome).abs() > 1e-3);
                if loaded || (freedom == 2 && support.holds(2)) {
                    acting.push(component);
                }
            }
        }
        acting
    }

    /// For each case, the extremes over all supports.
    fn reaction_ranges(&mut self, outcomes: &[Outcome]) {
        let mut rows = Vec::new();
        for outcome in outcomes {
            let all: Vec<_> =
                (0..self.model.supports.len()).map(|support| outcome.reaction(support).linear).collect();
            let least = all.iter().map(|force| force.z).reduce(f64::min).unwrap_or(0.0);
            let most = all.iter().map(|force| force.z).reduce(f64::max).unwrap_or(0.0);
            let level = largest(all.iter().map(|force| force.plan().norm()));
            let mut row: Vec<Text> = vec![self.spelt_out(outcome).into()];
            row.extend([least, most, level].map(|force| self.figure(force, FORCE)));
            rows.push(row);
        }
        let mut columns = vec![self.column(say!("column.case"))];
        columns.extend(["min F_z", "max F_z", "max F_h"].map(|name| self.symbol_column(name, FORCE)));
        self.table(columns, rows);
    }

    fn reaction_table(&mut self, outcomes: &[Outcome], components: &[Component]) {
        let model = self.model;
        let mut columns = vec![self.column(say!("column.case"))];
        for component in components {
            let mut head = Runs::default();
            head.push(&format!("{}: ", model.nodes[model.supports[component.support].node].id));
            head.append(symbol(["F_x", "F_y", "F_z", "M_x", "M_y", "M_z"][component.freedom]));
            columns.push(Column::number(head, self.voice.units.label(component.dim())));
        }
        let mut rows = Vec::new();
        for outcome in outcomes {
            let mut row: Vec<Text> = vec![self.spelt_out(outcome).into()];
            row.extend(
                components.iter().map(|component| self.figure(component.under(outcome), component.dim())),
            );
            rows.push(row);
        }
        self.table(columns, rows);
    }

    /// The sums join the table of reactions at block `beside` if there is room.
    fn balance(&mut self, outcomes: &[Outcome], beside: usize) {
        let axes: &[usize] = if self.model.plane { &[0, 2] } else { &[0, 1, 2] };
        let mut columns = vec![self.column(say!("column.case"))];
        for &axis in axes {
            columns.extend(
                ["ΣF", "ΣR"]
                    .map(|sum| self.symbol_column(&format!("{sum}_{}", ["x", "y", "z"][axis]), FORCE)),
            );
        }
        columns.push(self.symbol_column("ΔM", MOMENT));
        let row = |outcome: &Outcome| {
            let sums = outcome.balance();
            let forces =
                axes.iter().flat_map(|&axis| sums.map(|sum| self.figure(sum.linear.array()[axis], FORCE)));
            [self.spelt_out(outcome).into()]
                .into_iter()
                .chain(forces)
                .chain([self.figure((sums[0].angular + sums[1].angular).norm(), MOMENT)])
                .collect()
        };
        let rows: Vec<Vec<Text>> = outcomes.iter().map(row).collect();
        match self.blocks.get_mut(beside) {
            Some(Block::Table { columns: heads, rows: lines })
                if heads.len() + columns.len() <= COLUMNS + 5 =>
            {
                heads.extend(columns.into_iter().skip(1));
                lines.iter_mut().zip(rows).for_each(|(line, sums)| line.extend(sums.into_iter().skip(1)));
            }
            _ => {
                self.subheading(say!("heading.balance"));
                self.table(columns, rows);
            }
        }
        self.note(say!("note.balance"));
    }

    pub(super) fn forces(&mut self) {
        let (model, voice, calculation) = (self.model, self.voice, self.calculation);
        let analysis = &calculation.design.analysis;
        let governing = analysis.governing(|situation| calculation.input.basis.governs(situation));
        let is_only_pressed = || {
            governing
                .iter()
                .all(|(_, outcome)| outcome.diagram(0).extremes().iter().all(|forces| forces.my == 0.0))
        };
        if self.form.is_short && model.facts.post.is_some() && model.members.len() == 1 && is_only_pressed() {
            return;
        }
        self.chapter(say!("chapter.forces"));
        let beams = model.members.iter().filter(|member| member.is_beam()).count();
        let shown = self.shown(3, if self.is_round() { 4 } else { 6 });
        if let Surface::Shell(shell) = &model.surface {
            let draw = |outcome: &Outcome| {
                let (picture, angle) = sector::forces(shell, outcome, Frame::report(160.0, 44.0), voice);
                (
                    picture,
                    say!("figure.sector", self.spelt_out(outcome), voice.units.label(FORCE), (angle, ANGLE)),
                )
            };
            self.figures(1, shown.iter().map(draw).collect::<Vec<_>>());
            self.note(say!("note.forces"));
        } else if beams < model.members.len() && (beams == 0 || !self.form.is_short) {
            let (columns, frame) = self.frame(true);
            let caption =
                |outcome: &Outcome| say!("figure.forces", self.spelt_out(outcome), voice.units.label(FORCE));
            let pictures: Vec<_> = shown
                .iter()
                .map(|outcome| (results::axial_forces(model, outcome, frame, voice), caption(outcome)))
                .collect();
            self.figures(columns, pictures);
            self.note(say!("note.forces"));
        }
        if beams > 0 {
            self.diagrams(&shown, &governing);
            self.beam_table(&governing);
        }
        if beams < model.members.len() {
            self.force_table(&shown);
        }
        if !self.lists_each_member() {
            self.left_out(say!("note.by-group"));
        }
        if !self.form.is_short {
            self.deflected_shape();
        }
    }

    /// Under the combination that governs the deflections, or else the one that moves most.
    fn deflected_shape(&mut self) {
        let (model, design) = (self.model, &self.calculation.design);
        let analysis = &design.analysis;
        let service = analysis.of(|situation| situation == Situation::Nominal).map(|(index, _)| index);
        let deflections = design.findings.iter().filter(|finding| finding.dim == LENGTH);
        let sagging = first_max(deflections, |finding| finding.utilisation());
        let moved = |&index: &usize| 1e3 * greatest_shift(&analysis.outcome(index), model.members.len());
        let chosen = sagging.map(|finding| finding.combination).or_else(|| first_max(service, moved));
        if let Some(index) = chosen.filter(|_| analysis.has_stiffness()) {
            let caption = say!("figure.deflected", self.combination(index));
            let picture =
                results::deflected(model, &analysis.outcome(index), Frame::report(130.0, 58.0), self.voice);
            self.figures(1, [(picture, caption)]);
        }
    }

    fn diagrams(&mut self, shown: &[Outcome], governing: &[(usize, Outcome)]) {
        let (model, voice) = (self.model, self.voice);
        let (columns, frame) = self.frame(false);
        let frame = Frame { size: v2(frame.size.x, frame.size.y.min(58.0)), ..frame };
        let name =
            |effect: usize| (EFFECTS[effect].symbol.replace('_', ""), voice.units.label(EFFECTS[effect].dim));
        let mut pictures = Vec::new();
        for outcome in shown.iter().take(if self.is_round() || self.form.is_short { 0 } else { 4 }) {
            let bands = Bands::new(model, |_| vec![*outcome]);
            let (symbol, unit) = name(M_Y);
            pictures.extend((bands.greatest(M_Y) > 1.0).then(|| {
                (
                    bands.draw(model, M_Y, frame, voice),
                    say!("figure.diagram", symbol, unit, self.spelt_out(outcome)),
                )
            }));
        }
        let analysis = &self.calculation.design.analysis;
        let near = |member| analysis.near(governing, [member]).iter().map(|(_, outcome)| *outcome).collect();
        let bands = Bands::new(model, near);
        for effect in [M_Y, M_Z, V_Z, V_Y, N, T].into_iter().filter(|&effect| bands.greatest(effect) > 5.0) {
            let (symbol, unit) = name(effect);
            pictures.push((bands.draw(model, effect, frame, voice), say!("figure.envelope", symbol, unit)));
        }
        self.figures(columns, pictures);
        self.note(if self.is_round() { say!("note.diagrams-round") } else { say!("note.diagrams") });
        let beams = model.members.iter().filter(|member| member.is_beam()).count();
        if beams > results::MOST_BANDS && !self.is_round() {
            self.left_out(say!("note.some-beams", results::MOST_BANDS, beams));
        }
    }

    fn lists_each_member(&self) -> bool {
        !self.is_round()
            && self.model.members.len() <= if self.form.is_short { EACH_MEMBER / 3 } else { EACH_MEMBER }
    }

    /// The members of each row: one each, or a group's.
    fn row_sets(&self, wanted: impl Fn(usize) -> bool) -> Vec<(String, Vec<usize>)> {
        let model = self.model;
        let real = |&member: &usize| {
            wanted(member)
                && (model.group_of(&model.members[member]).role != crate::model::group::Role::Ideal
                    || !self.is_round())
        };
        if self.lists_each_member() {
            let mut order = member_order(model);
            order.sort_by_key(|&member| model.members[member].group);
            return order
                .into_iter()
                .filter(real)
                .map(|member| (model.members[member].id.clone(), vec![member]))
                .collect();
        }
        let groups = model.groups.iter().zip(model.members_by_group()).map(|(group, members)| {
            (self.group(&group.name), members.into_iter().filter(real).collect::<Vec<_>>())
        });
        groups.filter(|(_, members)| !members.is_empty()).collect()
    }

    /// The least and the greatest moment of each beam, with the forces that go with it.
    fn beam_table(&mut self, governing: &[(usize, Outcome)]) {
        let model = self.model;
        let effects: &[usize] = if model.plane && model.members.iter().all(|member| member.roll == 0.0) {
            &[N, V_Z, M_Y]
        } else {
            &[N, V_Y, V_Z, T, M_Y, M_Z]
        };
        let mut rows = Vec::new();
        for (name, members) in self.row_sets(|member| model.members[member].is_beam()) {
            let stations = self.stations(governing, &members);
            for (lead, extreme) in LEADS {
                let size = |station: &&Station| extreme.size((EFFECTS[lead].of)(&station.forces));
                if let Some(station) = first_max(&stations, size).filter(|station| size(station) > 5.0) {
                    let id = &model.members[station.member].id;
                    let label = if members.len() > 1 { format!("{name} ({id})") } else { name.clone() };
                    rows.push(self.beam_row(label, station, effects, lead));
                }
            }
        }
        let mut columns = vec![
            self.column(say!("column.member")),
            self.column(say!("column.short-combination")),
            self.symbol_column("x", LENGTH),
        ];
        columns.extend(
            effects.iter().map(|&effect| self.symbol_column(EFFECTS[effect].symbol, EFFECTS[effect].dim)),
        );
        self.minor_heading(say!("heading.beam-table"));
        let parts = if self.form.is_short && effects.len() == 3 && rows.len() > 3 && !self.is_round() {
            2
        } else {
            1
        };
        self.blocks.extend((!rows.is_empty()).then(|| Block::folded_table(&columns, &rows, parts)));
        self.note(say!("note.beam-table"));
    }

    /// Every place of some beams at which an effect is extreme.
    fn stations(&self, governing: &[(usize, Outcome)], members: &[usize]) -> Vec<Station> {
        let mut stations = Vec::new();
        for &member in members {
            for &(combination, outcome) in self.calculation.design.analysis.near(governing, [member]).iter() {
                for forces in outcome.diagram(member).extremes() {
                    stations.push(Station { member, combination, forces });
                }
            }
        }
        stations
    }

    fn beam_row(&mut self, label: String, station: &Station, effects: &[usize], lead: usize) -> Vec<Text> {
        let mut row = vec![
            label.into(),
            self.combination(station.combination).into(),
            self.figure(station.forces.x, LENGTH),
        ];
        for &effect in effects {
            let text = self.voice.figure((EFFECTS[effect].of)(&station.forces), EFFECTS[effect].dim);
            row.push(if effect == lead { Text::strong(text) } else { text.into() });
        }
        row
    }

    /// The table of Art. 223.
    fn force_table(&mut self, shown: &[Outcome]) {
        let (model, envelopes) = (self.model, &self.calculation.design.envelopes);
        let sets = self.row_sets(|member| !model.members[member].is_beam());
        let shown = if sets.iter().all(|(_, members)| members.len() == 1) { shown } else { &[] };
        let unit = self.voice.units.label(FORCE);
        let mut columns = vec![self.column(say!("column.member"))];
        columns.extend(shown.iter().map(|outcome| Column::number(self.spelt_out(outcome), &unit)));
        columns.extend(["P_0", "P_1", "P_2", "min N"].map(|name| self.symbol_column(name, FORCE)));
        columns.extend([Column::text(""), self.symbol_column("max N", FORCE), Column::text("")]);
        let mut rows = Vec::new();
        for (name, members) in sets {
            let pick = |key: &dyn Fn(usize) -> f64| {
                envelopes[first_max(members.iter().copied(), |&member| key(member)).unwrap_or(members[0])]
            };
            let (min, max) = (pick(&|m| -envelopes[m].min.value).min, pick(&|m| envelopes[m].max.value).max);
            let parts = pick(&|m| (envelopes[m].parts[0] + envelopes[m].parts[1]).abs()).parts;
            let mut row: Vec<Text> = vec![name.into()];
            row.extend(
                shown
                    .iter()
                    .map(|outcome| outcome.axial(members[0]))
                    .chain(parts)
                    .map(|force| self.figure(force, FORCE)),
            );
            let pushes = exceeds(-min.value, max.value, max.value.abs().max(1.0));
            for (extreme, governs) in [(min, pushes), (max, !pushes)] {
                let text = self.voice.figure(extreme.value, FORCE);
                row.extend([
                    if governs { Text::strong(text) } else { text.into() },
                    self.combination(extreme.combination).into(),
                ]);
            }
            rows.push(row);
        }
        self.subheading(say!("heading.force-table"));
        self.table(columns, rows);
        self.note(say!("note.force-table"));
    }
}
