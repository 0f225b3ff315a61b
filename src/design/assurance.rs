//! Shows that no combination buckles which has only borrowed its critical loads.
//!
//! A family of combinations is checked with the critical loads under its hull, which none of them falls below.
//! Those that fail by these are parted into two families of liker ones, and the last few get their own analysis.

use super::check::Finding;
use super::likeness::{Doubted, parted};
use super::slenderness::Bound;
use super::{Designer, Round};
use crate::analysis::buckling::Buckler;
use crate::analysis::buckling::hull::Family;
use crate::analysis::{Analysis, Outcome, Outcomes};
use crate::base::pruning::is_pruning;
use crate::input::limits;

/// For the moments between a hull's samples.
const MARGIN: f64 = 1.02;
/// A hull takes as long as so many combinations alone.
const HULL: usize = 3;

impl Designer<'_, '_> {
    /// True if a combination buckles. The rest are then left as they are.
    pub(super) fn assure(&self, round: &mut Round) -> bool {
        round.unassured = Some(0);
        let Some(buckler) =
            self.buckler.as_ref().filter(|buckler| !buckler.is_idle() && buckler.loose.is_empty())
        else {
            return false;
        };
        let ((own, others), mut allowance) = (self.own_and_others(round), allowance(buckler));
        if others.len() <= 2 * buckler.effort.combinations || (!is_pruning() && others.len() <= allowance) {
            let is_needed = !others.is_empty() && !self.has_no_modes(buckler, round);
            return is_needed && self.add_critical(round, &others) && self.buckles(round, &others);
        }
        let mut buckles = self.buckles(round, &own);
        let mut open = vec![Doubted { combinations: others, sizes: None }];
        while !buckles && let Some(doubted) = open.pop_if(|doubted| self.cost(buckler, doubted) <= allowance)
        {
            allowance -= self.cost(buckler, &doubted);
            if doubted.combinations.len() <= HULL {
                self.add_critical(round, &doubted.combinations);
                buckles = self.buckles(round, &doubted.combinations);
            } else {
                open.extend(self.sift(buckler, round, doubted));
            }
        }
        round.unassured = Some(open.iter().map(|doubted| doubted.combinations.len()).sum());
        buckles
    }

    /// Where none buckles, gives their own critical loads to those that fail by borrowed ones.
    pub(super) fn acquit(&self, round: &mut Round) {
        let Some(buckler) = self.buckler.as_ref().filter(|buckler| !buckler.is_idle()) else { return };
        let mut allowance = allowance(buckler);
        while round.unassured == Some(0) && allowance > 0 {
            let fails = |finding: &&Finding| finding.kind.is_buckling() && !finding.passes();
            let mut failed = self.checked(round).findings.iter().filter(fails).peekable();
            if failed.peek().is_none()
                || failed.any(|finding| round.buckling.of(finding.combination).is_some())
            {
                return;
            }
            let others = outcomes(&round.analysis, &self.own_and_others(round).1);
            let wanted = self.checker().buckling_under(&others, &round.buckling).into_iter().take(allowance);
            let wanted: Vec<_> = wanted.collect();
            allowance -= wanted.len();
            if !self.add_critical(round, &wanted) {
                return;
            }
        }
    }

    /// Whether some combinations are listed with the critical loads of others.
    pub(super) fn borrows(&self, round: &Round) -> bool {
        round.buckling.lowest().is_some() && !self.own_and_others(round).1.is_empty()
    }

    /// The combinations that govern: those with critical loads of their own, and the rest.
    fn own_and_others(&self, round: &Round) -> (Vec<usize>, Vec<usize>) {
        let governing = round.analysis.governing(|situation| self.rules.governs(situation));
        governing.iter().map(|entry| entry.0).partition(|&index| round.buckling.of(index).is_some())
    }

    /// As in most trusses whose pushed chord is held at every node.
    fn has_no_modes(&self, buckler: &Buckler, round: &Round) -> bool {
        let hull = || {
            buckler.critical_of_all(
                &round.analysis,
                &self.whole_family(&round.analysis),
                &round.buckling.moduli,
            )
        };
        is_pruning() && round.buckling.lowest().is_none() && hull().modes.is_empty()
    }

    fn whole_family<'a>(&'a self, analysis: &'a Analysis) -> Family<'a> {
        Family { outcomes: analysis.governing(|situation| self.rules.governs(situation)), sizes: None }
    }

    /// In analyses of one combination. Forming the hull of many takes longer than its modes.
    fn cost(&self, buckler: &Buckler, doubted: &Doubted) -> usize {
        let forming =
            doubted.sizes.iter().flatten().count() * self.model.members.len() / (20 * buckler.size());
        doubted.combinations.len().min(HULL) + forming
    }

    /// Whether the whole does, or a member under some combinations that have their own critical loads.
    fn buckles(&self, round: &Round, combinations: &[usize]) -> bool {
        let outcomes = outcomes(&round.analysis, combinations);
        round.sway.collapse.is_some()
            || self.failing_mode(round).is_some()
            || !self.checker().buckling_under(&outcomes, &round.buckling).is_empty()
    }

    /// The combinations that fail by the critical loads of their hull, in one family or two.
    fn sift(&self, buckler: &Buckler, round: &Round, doubted: Doubted) -> Vec<Doubted> {
        let analysis = &round.analysis;
        let candidates = outcomes(analysis, &doubted.combinations);
        let family = match doubted.sizes {
            None => self.whole_family(analysis),
            sizes => Family { outcomes: candidates.clone(), sizes },
        };
        let critical = buckler.critical_of_all(analysis, &family, &round.buckling.moduli);
        let size = |combination: usize| MARGIN * family.size_of(combination);
        let bound = Bound {
            critical: critical.clone(),
            sizes: candidates.iter().map(|&(c, _)| (c, size(c))).collect(),
        };

        let failing = self.checker().buckling_under(&candidates, &round.buckling.bounded(bound));
        let fails = |(combination, outcome): &(usize, Outcome)| {
            failing.contains(combination)
                || critical
                    .modes
                    .iter()
                    .any(|mode| mode.factor < size(*combination) * self.needed(mode, outcome))
        };
        let left: Vec<_> = candidates.iter().copied().filter(fails).collect();
        if left.len() <= HULL || left.len() * self.model.members.len() > limits::ASSURING_UNKNOWNS {
            let alone = |few: &Outcomes| Doubted {
                combinations: few.iter().map(|entry| entry.0).collect(),
                sizes: None,
            };
            return left.chunks(HULL).map(alone).collect();
        }
        parted(&left, &critical)
    }
}

/// In analyses of one combination.
fn allowance(buckler: &Buckler) -> usize {
    limits::ASSURING.min(limits::ASSURING_UNKNOWNS / buckler.size())
}

fn outcomes<'a>(analysis: &'a Analysis, combinations: &[usize]) -> Vec<(usize, Outcome<'a>)> {
    combinations.iter().map(|&combination| (combination, analysis.outcome(combination))).collect()
}
