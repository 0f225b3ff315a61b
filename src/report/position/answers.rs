//! What the first page answers: the system, what is chosen, and the reactions to pass on.

use super::{WIDE, Writer};
use crate::analysis::Outcome;
use crate::base::phrase::{Phrase, say};
use crate::base::units::*;
use crate::design::Verdict;
use crate::design::check::Finding;
use crate::input::actions::Action;
use crate::loads::combination::Situation;
use crate::report::builds;
use crate::report::document::{Block, Column, Text};
use crate::report::drawing::{Frame, View, system};
use crate::report::equation::symbol;
use crate::report::text::Runs;

/// Rows of sections, of details and of reactions that the page has room for.
pub(super) const SECTIONS: usize = 10;
const DETAILS: usize = 9;
const REACTIONS: usize = 12;

/// One component of the reactions of some supports; `None` stands for the level force.
struct Component {
    label: Runs,
    supports: Vec<usize>,
    freedom: Option<usize>,
}

/// The least and the greatest value.
#[derive(Clone, Copy)]
struct Range(f64, f64);

impl Component {
    fn dim(&self) -> Dim {
        if self.freedom.is_some_and(|freedom| freedom > 2) { MOMENT } else { FORCE }
    }

    /// Over some outcomes, each less `without`.
    fn range(&self, outcomes: &[Outcome], without: Option<&Outcome>) -> Range {
        let mut range = Range(f64::MAX, f64::MIN);
        for &support in &self.supports {
            let base = without.map(|outcome| outcome.reaction(support) * -1.0);
            for outcome in outcomes {
                let reaction: crate::base::vector::Screw =
                    [outcome.reaction(support)].into_iter().chain(base).sum();
                let value =
                    self.freedom.map_or(reaction.linear.plan().norm(), |freedom| reaction.array()[freedom]);
                range = Range(range.0.min(value), range.1.max(value));
            }
        }
        range
    }
}

/// The most utilised, in their own order; and how many are left out.
fn worst<T>(items: Vec<(T, Option<&Finding>)>, most: usize) -> (Vec<(T, Option<&Finding>)>, usize) {
    // Rounded, so that noise does not order those that are equal.
    let size = |index: usize| (items[index].1.map_or(0.0, Finding::utilisation) * 1e6).round();
    let mut ranked: Vec<_> = (0..items.len()).collect();
    ranked.sort_by(|&a, &b| size(b).total_cmp(&size(a)));
    let left = ranked.split_off(most.min(ranked.len())).len();
    let kept = items.into_iter().enumerate().filter(|(index, _)| ranked.contains(index));
    (kept.map(|(_, item)| item).collect(), left)
}

impl<'a> Writer<'a> {
    /// Returns the table of reactions, which the submission repeats.
    pub(super) fn answers(&mut self) -> Vec<Block> {
        self.overview();
        self.choice();
        let Some(table) = self.reactions_by_action() else { return Vec::new() };
        self.subheading(say!("chapter.reactions"));
        self.blocks.push(table.clone());
        self.note(say!("note.by-action"));
        vec![table]
    }

    fn overview(&mut self) {
        let (model, voice, (low, high)) = (self.model, self.voice, self.model.bounds());
        let (view, is_tall) = (View::of(model), high.z - low.z > 1.2 * (high.x - low.x));
        let is_busy = view == View::Elevation && !self.has_few_members() && !is_tall;
        let frame = match (is_busy, is_tall && model.members.len() < 3) {
            (true, _) => Frame::report(WIDE, 58.0),
            (_, true) => Frame::report(58.0, 50.0),
            _ => Frame::report(104.0, 55.0),
        };
        let name = |member: usize| system::short_name(model, member).to_owned();
        let caption = if view == View::Elevation {
            say!("figure.system", voice.units.label(LENGTH))
        } else {
            say!("figure.axonometric")
        };
        let picture = system::system(model, view, frame, voice, &name);
        if is_busy {
            self.figures(1, [(picture, caption)]);
            self.facts();
        } else {
            self.beside(picture, caption, Self::facts);
        }
        if model.members.len() > system::CROWD && !self.is_round() {
            self.left_out(say!("note.crowded", model.members.len()));
        }
    }

    fn choice_row(&self, [name, chosen]: [Text; 2], finding: Option<&Finding>) -> Vec<Text> {
        let check =
            finding.map_or("–".into(), |finding| self.voice.say(&Phrase::of("check", finding.kind.word())));
        let judged = |finding: &Finding| {
            Text::judged(
                self.voice.fixed(finding.utilisation(), 3),
                if finding.passes() { Verdict::Ok } else { Verdict::Fail },
            )
        };
        vec![name, chosen, check, finding.map_or("–".into(), judged)]
    }

    fn choice(&mut self) {
        let voice = self.voice;
        let sections = self.sets().into_iter().filter_map(|set| Some((set.chosen.clone()?, set.governing())));
        let (sections, more_sections) = worst(sections.collect(), SECTIONS);
        let details = self.checked_details().into_iter().map(|(detail, chosen)| {
            let build =
                builds::describe(&self.calculation.design.joint(detail, chosen.governing_site()), chosen);
            (
                [self.detail_title(detail).into(), voice.plain(&build).replace('_', "").into()],
                chosen.governing(),
            )
        });
        let (details, more_details) = worst(details.collect(), DETAILS);
        let rows: Vec<_> = sections
            .into_iter()
            .chain(details)
            .map(|(cells, finding)| self.choice_row(cells, finding))
            .collect();
        if rows.is_empty() {
            return;
        }
        self.subheading(say!("column.chosen"));
        let heads = [say!("column.part"), say!("column.chosen"), say!("column.governing")]
            .map(|head| self.column(head));
        self.table(heads.into_iter().chain([Column::number("η", "")]).collect(), rows);
        if more_sections + more_details > 0 {
            self.left_out(say!("note.more-chosen", more_sections, more_details));
        }
    }

    /// Those that are ever loaded; of many supports, the extremes over all.
    fn components(&self, outcomes: &[Outcome]) -> Vec<Component> {
        let (model, symbols) = (self.model, ["F_x", "F_y", "F_z", "M_x", "M_y", "M_z"]);
        let component = |name: &str, supports: Vec<usize>, freedom: Option<usize>| {
            let mut label = Runs::default();
            label.push(&format!("{name}: "));
            label.append(symbol(freedom.map_or("F_h", |freedom| symbols[freedom])));
            Component { label, supports, freedom }
        };
        let acts = |component: &Component| {
            let Range(least, most) = component.range(outcomes, None);
            least.abs().max(most.abs()) > 1.0
        };
        let each = model.supports.iter().enumerate().flat_map(|(index, support)| {
            (0..6).map(move |freedom| component(&model.nodes[support.node].id, vec![index], Some(freedom)))
        });
        let each: Vec<_> = each.filter(acts).take(REACTIONS + 1).collect();
        if each.len() <= REACTIONS {
            return each;
        }
        let all =
            |freedom| component(&self.voice.word("place.all"), (0..model.supports.len()).collect(), freedom);
        [Some(2), None, Some(3), Some(4), Some(5)].into_iter().map(all).filter(acts).collect()
    }

    fn reactions_by_action(&self) -> Option<Block> {
        let (voice, analysis, basis) =
            (self.voice, &self.calculation.design.analysis, &self.calculation.input.basis);
        let nominal: Vec<_> = analysis
            .of(|situation| situation == Situation::Nominal)
            .map(|(_, outcome)| outcome)
            .filter(Outcome::is_from_loads)
            .collect();
        let of = |action: Action| -> Vec<Outcome> {
            let is_alone = |outcome: &&Outcome| {
                outcome.cases().any(|(case, _)| case.action == action)
                    && outcome.cases().all(|(case, _)| [action, Action::Dead].contains(&case.action))
            };
            nominal.iter().filter(is_alone).copied().collect()
        };
        let actions: Vec<_> = Action::ALL[1..]
            .iter()
            .map(|&action| (action, of(action)))
            .filter(|(_, own)| !own.is_empty())
            .collect();
        let design =
            analysis.governing(|situation| basis.governs(situation) || situation == Situation::Equilibrium);
        let (design, dead): (Vec<_>, _) =
            (design.into_iter().map(|(_, outcome)| outcome).collect(), analysis.dead());

        let row = |component: Component| {
            let cell = |Range(least, most): Range| {
                let [least, most] = [least, most].map(|value| voice.figure(value, component.dim()));
                if least == most { most } else { format!("{least} … {most}") }
            };
            let by_action = actions.iter().map(|(_, own)| cell(component.range(own, Some(&dead))).into());
            let cells = [
                component.label.clone().into(),
                voice.units.label(component.dim()).into(),
                cell(component.range(&[dead], None)).into(),
            ];
            cells
                .into_iter()
                .chain(by_action)
                .chain([Text::strong(cell(component.range(&design, None)))])
                .collect()
        };
        let rows: Vec<_> = self.components(&design).into_iter().map(row).collect();
        let heads = [Action::Dead]
            .into_iter()
            .chain(actions.iter().map(|(action, _)| *action))
            .map(|action| Phrase::of("action", action.word()));
        let figures = heads.chain([say!("column.design")]).map(|head| Column::number(voice.say(&head), ""));
        let columns =
            [self.column(say!("column.support")), Column::text("")].into_iter().chain(figures).collect();
        (!rows.is_empty()).then_some(Block::Table { columns, rows })
    }
}
