//! The chapters on loads and combinations.

use super::Writer;
use crate::base::phrase::{Phrase, Step, say};
use crate::base::units::*;
use crate::base::vector::V3;
use crate::input::actions::Action;
use crate::loads::case::{LoadCase, MemberLoad};
use crate::loads::combination::Situation;
use crate::report::cases;
use crate::report::document::{Block, Text};
use crate::report::drawing::loads;

fn situation_word(situation: Situation) -> &'static str {
    match situation {
        Situation::Nominal => "nominal",
        Situation::Persistent => "persistent",
        Situation::Accidental => "accidental",
        Situation::Fire => "fire",
        Situation::Equilibrium => "equilibrium",
        Situation::Characteristic => "characteristic",
        Situation::Final => "final",
        Situation::NetFinal => "net",
        Situation::Own => "persistent",
        Situation::OwnService => "characteristic",
    }
}

impl Writer<'_> {
    pub(super) fn loads(&mut self) {
        let (model, voice, input) = (self.model, self.voice, self.calculation.input);
        let analysis = &self.calculation.design.analysis;
        self.chapter(say!("chapter.loads"));
        let is_own = |step: &&Step| !self.form.is_shared || !super::is_per_area(step);
        self.steps(&input.loads.derivation.iter().filter(is_own).cloned().collect::<Vec<_>>());
        if analysis.cases.iter().any(|case| case.self_weight) {
            self.note(say!("note.own-weight"));
        }
        self.wind();
        if !self.form.is_short {
            self.subheading(say!("heading.cases"));
            self.case_table();
        }
        // The loads on the head of a post are figures enough.
        if !self.form.is_short || model.facts.post.is_none_or(|post| post.wall_width.is_some()) {
            let (columns, frame) = self.frame(model.nodes.len() > 30);
            let units = [FORCE, LINE_LOAD].map(|dim| voice.units.label(dim));
            let shown = self
                .shown(if columns == 2 { 4 } else { columns.max(3) }, if self.is_round() { 4 } else { 8 });
            let draw = |outcome| {
                let case = &analysis.cases[cases::own(outcome)];
                (loads::loads(model, case, frame, voice), say!("text", self.described(case)))
            };
            self.figures(columns, shown.iter().map(draw).collect::<Vec<_>>());
            self.note(say!("note.loads", &units[0], &units[1]));
            let acting = cases::governing(&self.calculation.design, usize::MAX).len();
            if acting > shown.len() {
                self.left_out(say!("note.some-cases", shown.len(), acting));
            }
        }
        self.imposed_deformations();
    }

    /// Its name, and its title where that says more.
    fn described(&self, case: &LoadCase) -> String {
        let name = cases::name(self.voice, case);
        if name == case.id { self.voice.plain(&say!("figure.loads", name, case.title.clone())) } else { name }
    }

    /// The cases that the report names, with their ids in the tables.
    fn case_names(&mut self) {
        let (voice, analysis) = (self.voice, &self.calculation.design.analysis);
        let combined = self.named.iter().flat_map(|&index| &analysis.combinations[index].terms);
        let mut all: Vec<_> = combined.map(|&(case, _)| case).chain(self.mentioned.iter().copied()).collect();
        all.sort_unstable();
        all.dedup();
        let entry = |case: &LoadCase| {
            let sets = &self.calculation.input.loads.coefficients;
            let name = match sets.iter().position(|set| set.case == case.id).map(|i| &sets[i..=i]) {
                Some(set) => say!(
                    "case.with",
                    self.described(case),
                    self.zones(set).replace(" \u{2002}", ", "),
                    self.internal(set)
                ),
                None => say!("text", self.described(case)),
            };
            if cases::name(voice, case) == case.id { name } else { say!("case.id", name, &case.id) }
        };
        let entries = all.iter().map(|&case| entry(&analysis.cases[case]));
        if let Some(list) = entries.reduce(|list, next| say!("unconfirmed.and", list, next)) {
            self.blocks.push(Block::Note { text: voice.say(&say!("case.ids", list)) });
        }
    }

    /// Cases that differ only in their place share a row.
    fn case_table(&mut self) {
        let (voice, analysis) = (self.voice, &self.calculation.design.analysis);
        let same = |a: &LoadCase, b: &LoadCase| {
            a.action == b.action
                && (a.title == b.title
                    || (a.title.key == b.title.key && analysis.cases.len() > 8 && a.action != Action::Wind)
                    || (self.is_round() && a.title.key == b.title.key))
        };
        let row = |cases: &[LoadCase]| {
            let (first, last) = (&cases[0], &cases[cases.len() - 1]);
            let ids = if cases.len() > 3 {
                format!("{} … {}", first.id, last.id)
            } else {
                cases.iter().map(|case| case.id.as_str()).collect::<Vec<_>>().join(", ")
            };
            let title = if first.title == last.title {
                first.title.clone()
            } else {
                say!("case.several", first.title.clone(), cases.len())
            };
            let name = cases::name(voice, first) + if cases.len() > 1 { " …" } else { "" };
            vec![
                name.into(),
                ids.into(),
                voice.say(&title),
                voice.say(&Phrase::of("action", first.action.word())),
            ]
        };
        let rows = analysis.cases.chunk_by(same).map(row).collect();
        self.table(
            [say!("column.case"), say!("column.id"), say!("column.description"), say!("column.action")]
                .map(|head| self.column(head))
                .into(),
            rows,
        );
    }

    /// Temperature, prestress, couples and settlement, which a drawing of loads does not show.
    fn imposed_deformations(&mut self) {
        let (model, voice) = (self.model, self.voice);
        let mut rows: Vec<Vec<Text>> = Vec::new();
        for case in &self.calculation.design.analysis.cases {
            for (member, load) in &case.members {
                let (prestress, listed) = (model.prestress(&model.members[*member]), |moment: V3| {
                    moment.array().map(|part| voice.figure(part, MOMENT)).join("; ")
                });
                let what = match *load {
                    MemberLoad::Strain { .. } if case.has_prestress && prestress > 0.0 => {
                        say!("load.prestress", (prestress, FORCE))
                    }
                    MemberLoad::Strain { axial, curvature } => {
                        say!("load.strain", axial * 1e3, curvature * 1e3)
                    }
                    MemberLoad::Couple { at, moment } => {
                        say!("load.couple", listed(moment), voice.units.label(MOMENT), (at, LENGTH))
                    }
                    MemberLoad::Couples { from, to, start, end } => {
                        say!(
                            "load.couples",
                            listed(start),
                            listed(end),
                            format!("{}/{}", voice.units.label(MOMENT), voice.units.label(LENGTH)),
                            (from, LENGTH),
                            (to, LENGTH)
                        )
                    }
                    _ => continue,
                };
                rows.push(vec![
                    cases::name(voice, case).into(),
                    (&model.members[*member].id).into(),
                    voice.say(&what),
                ]);
            }
            for (support, movement) in &case.settlements {
                let listed = |v: V3| (v * 1e3).array().map(|part| voice.fixed(part, 1)).join("; ");
                let what = say!("load.settlement", listed(movement.linear), listed(movement.angular));
                rows.push(vec![
                    cases::name(voice, case).into(),
                    (&model.nodes[model.supports[*support].node].id).into(),
                    voice.say(&what),
                ]);
            }
        }
        let heads = [say!("column.case"), say!("column.place"), say!("column.description")];
        self.long_table(heads.map(|head| self.column(head)).into(), rows, "inputs.csv");
    }

    /// The rule for combining, and the combinations that the other chapters name.
    pub(super) fn combinations(&mut self) {
        let (voice, analysis) = (self.voice, &self.calculation.design.analysis);
        let rule = self.calculation.input.basis.combination_rule();
        let has_patterns = analysis.cases.iter().any(|case| case.action == Action::Live);
        if self.form.is_short {
            self.subheading(say!("combination.heading", analysis.first_order_count()));
            self.topic = voice.word("chapter.combinations");
        } else {
            self.paragraph(say!("combination.intro", rule.clone(), analysis.first_order_count()));
        }
        let mut entries: Vec<Vec<Text>> = Vec::new();
        for index in self.named.clone() {
            let outcome = analysis.outcome(index);
            let situation = situation_word(outcome.combination.situation);
            entries.push(vec![
                Text::strong(self.combination(index)),
                outcome
                    .combination
                    .id
                    .iter()
                    .fold(self.spelt_out(&outcome), |sum, id| format!("{id} = {sum}"))
                    .into(),
                voice.say(&Phrase::of(
                    if self.form.is_short { "situation-short" } else { "situation" },
                    situation,
                )),
            ]);
        }
        // Short entries stand in two halves side by side.
        let short = entries.len() > 3
            && entries
                .iter()
                .all(|entry| entry[1].plain().chars().count() <= if self.form.is_short { 58 } else { 36 });
        let heads = [
            say!("column.number"),
            say!("column.combination"),
            if self.form.is_short { say!("text", "") } else { say!("column.situation") },
        ]
        .map(|head| self.column(head));
        self.blocks.extend(
            (!entries.is_empty()).then(|| Block::folded_table(&heads, &entries, if short { 2 } else { 1 })),
        );
        if self.form.is_short {
            self.case_names();
            self.note(rule);
        }
        if has_patterns {
            self.note(say!("combination.patterns"));
        }
    }
}
