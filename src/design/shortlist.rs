//! The few combinations that sizing works with where there are very many. The verdict comes from all of them.

use super::{Designer, Round, Rules};
use crate::analysis::peaks::Peaks;
use crate::analysis::{Outcome, Outcomes};
use crate::base::number::first_max;
use crate::base::parallel::each_case;
use crate::base::pruning::is_pruning;
use crate::input::actions::Action;
use crate::loads::combination::{Combination, Duration};
use crate::model::layout::Line;
use std::collections::{BTreeMap, BTreeSet};

/// Sizing takes all combinations for strength up to the first number, or in a costly structure the second.
const FEW: usize = 300;
const FEW_IF_COSTLY: usize = 60;
/// From so many members times combinations on, only the leading ones are searched for critical loads.
const MANY_CHECKS: usize = 50_000;
/// So many combinations lead in each measure, out of few and out of many.
const LEADING_OF_FEW: usize = 2;
const LEADING: usize = 4;

/// For each span, the combinations of first order that are likeliest to govern its buckling checks.
pub(super) struct Leading(Vec<BTreeSet<usize>>);

impl Leading {
    pub fn has(&self, span: usize, combination: usize, outcome: &Outcome) -> bool {
        self.0[span].contains(&outcome.base().unwrap_or(combination))
    }
}

/// The `count` combinations that push, bend either way and stress a member most, for each duration.
fn leading_in(member: usize, all: &Outcomes, rules: &dyn Rules, count: usize) -> Vec<usize> {
    let Some(analysis) = all.first().map(|(_, outcome)| outcome.analysis) else { return Vec::new() };
    let is_timber = analysis.model.group_of(&analysis.model.members[member]).material.timber;
    let (mut by_duration, mut leading) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
    for (index, outcome) in analysis.near(all, [member]).iter() {
        by_duration
            .entry(is_timber.then(|| rules.duration_of(outcome)))
            .or_default()
            .push((*index, outcome.peaks(member)));
    }
    let ways: [fn(&Peaks) -> f64; 4] = [|p| -p.least_n, |p| p.most_my, |p| -p.least_my, |p| p.stress];
    for (alike, way) in by_duration.values().flat_map(|alike| ways.map(|way| (alike, way))) {
        // Rounded, so that noise does not order mirror images.
        let sizes = alike.iter().map(|(index, peaks)| (way(peaks) as f32, *index));
        let mut ranked: Vec<_> = sizes.filter(|&(size, _)| size > 0.0).collect();
        if ranked.len() > count {
            ranked.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        }
        leading.extend(ranked.iter().take(count).map(|&(_, index)| index));
    }
    leading
}

/// How hard one combination loads some members, in each way that a check can depend on.
fn measures(outcome: &Outcome, members: &[usize]) -> [f64; 6] {
    members.iter().map(|&member| outcome.peaks(member)).fold([0.0; 6], |most, peaks| {
        let own = [-peaks.least_n, peaks.most_n, peaks.most_my, -peaks.least_my, peaks.shear, peaks.stress];
        std::array::from_fn(|way| own[way].max(most[way]))
    })
}

impl Designer<'_, '_> {
    pub(super) fn has_many_combinations(&self) -> bool {
        let count = self.templates.iter().filter(|template| self.rules.governs(template.situation)).count();
        is_pruning() && count > if self.is_costly() { FEW_IF_COSTLY } else { FEW }
    }

    /// `None` if all combinations are few.
    pub(super) fn leading(&self, round: &Round) -> Option<Leading> {
        let (all, rules) =
            (round.analysis.of(|situation| self.rules.governs(situation)).collect::<Vec<_>>(), self.rules);
        let is_few = all.len() <= FEW && all.len() * self.model.members.len() <= MANY_CHECKS;
        if !is_pruning() || self.deepenings() == 0 || is_few {
            return None;
        }
        let count = if all.len() <= FEW { LEADING_OF_FEW } else { LEADING };
        let of_span =
            |span: &Line| span.members().flat_map(|member| leading_in(member, &all, rules, count)).collect();
        Some(Leading(each_case(&self.model.layout.spans.all, all.len(), of_span)))
    }

    /// The combinations that load each unit most, for each duration.
    pub(super) fn heaviest(&self, round: &Round) -> Vec<Combination> {
        let mut by_duration = BTreeMap::<Duration, Vec<Outcome>>::new();
        let has_timber = self.model.groups.iter().any(|group| group.material.timber);
        for (_, outcome) in round.analysis.of(|situation| self.rules.governs(situation)) {
            let duration = if has_timber { self.rules.duration_of(&outcome) } else { Duration::default() };
            by_duration.entry(duration).or_default().push(outcome);
        }
        let mut found = Vec::new();
        for (outcomes, unit) in
            by_duration.values().flat_map(|outcomes| self.units.iter().map(move |unit| (outcomes, unit)))
        {
            let all: Vec<_> = outcomes.iter().map(|outcome| measures(outcome, unit)).collect();
            let best = (0..6)
                .filter_map(|way| first_max(0..all.len(), |&i| all[i][way]).filter(|&i| all[i][way] > 0.0));
            found.extend(best.map(|i| outcomes[i].combination.clone()));
        }
        found
    }

    /// The combinations of each unit's worst failed check, and of the whole's.
    pub(super) fn failing(&self, round: &Round) -> Vec<Combination> {
        let mut failed: Vec<_> =
            self.checked(round).findings.iter().filter(|finding| !finding.passes()).collect();
        failed.sort_by_key(|finding| finding.rank());
        let mut seen = BTreeSet::new();
        failed
            .retain(|finding| seen.insert((finding.member.map(|member| self.unit_of[member]), finding.kind)));
        let whole = self
            .failing_mode(round)
            .map(|(mode, _)| mode.combination)
            .into_iter()
            .chain(round.sway.collapse.map(|c| c.combination));
        let all = failed.iter().map(|finding| finding.combination).chain(whole);
        all.map(|combination| round.analysis.outcome(combination).combination.clone()).collect()
    }

    /// The templates that give these combinations, and all that are not for strength.
    pub(super) fn templates_of(&self, wanted: &[Combination]) -> Vec<Combination> {
        let gives = |template: &Combination, combination: &Combination| {
            template.situation == combination.situation
                && combination.terms.iter().all(|term| template.terms.contains(term))
                && template
                    .terms
                    .iter()
                    .all(|term| self.cases[term.0].action == Action::Live || combination.terms.contains(term))
        };
        let stays = |template: &&Combination| {
            !self.rules.governs(template.situation)
                || template.terms.len() == 1
                || template.id.is_some()
                || wanted.iter().any(|combination| gives(template, combination))
        };
        self.templates[..1].iter().chain(self.templates[1..].iter().filter(stays)).cloned().collect()
    }
}
