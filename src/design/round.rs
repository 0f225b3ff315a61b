//! One analysis with given sections: forces, second order and critical loads.

use super::check::Finding;
use super::checker::{Checked, Checker};
use super::demand::Demands;
use super::second_order::{self, Sway};
use super::slenderness::Buckling;
use super::{Designer, Stiffness, selection};
use crate::analysis::added::Leaning;
use crate::analysis::buckling::{Buckler, sway};
use crate::analysis::{Analysis, Outcome};
use crate::base::diagnostic::Diagnostic;
use crate::loads::combination::Combination;
use crate::model::Sections;
use std::cell::OnceCell;

/// A buckling check below this utilisation may rest on the critical load of a like combination.
const IDLE: f64 = 0.2;
/// From this one on, a combination that was not expected to govern is worth checking all of them again.
const CLOSE: f64 = 0.7;

pub struct Round<'m> {
    pub analysis: Analysis<'m>,
    pub buckling: Buckling,
    pub sway: Sway,
    /// How many combinations have borrowed critical loads that are not shown to be safe; `None` before that is tried.
    pub unassured: Option<usize>,
    checked: OnceCell<Checked>,
    deflections: OnceCell<Vec<(Finding, Vec<usize>)>>,
    pub(super) detailed: OnceCell<Vec<super::detail::Detailed>>,
}

/// Names a combination from round to round, in which its index may change.
pub type Key = (Combination, Option<Leaning>);

fn key(outcome: &Outcome) -> Key {
    (outcome.combination.clone(), outcome.leaning())
}

impl<'m> Designer<'_, 'm> {
    pub(super) fn round(&self, sections: Sections) -> Result<Round<'m>, Diagnostic> {
        let mut round = self.forces(sections)?;
        if let Some(buckler) = self.buckler.as_ref().filter(|buckler| !buckler.is_idle()) {
            self.buckle(buckler, &mut round);
        }
        Ok(round)
    }

    /// A round without critical loads, in which members buckle between their joints. No verdict rests on it.
    pub(super) fn forces(&self, sections: Sections) -> Result<Round<'m>, Diagnostic> {
        let shortlist = self.shortlist.borrow();
        let analysis =
            self.solver.analyse(sections, self.cases, shortlist.as_deref().unwrap_or(self.templates))?;
        let moduli =
            self.model.groups.iter().map(|group| self.rules.moduli(group, Stiffness::Critical)).collect();
        let loose = self.buckler.as_ref().is_some_and(|buckler| !buckler.loose.is_empty());
        Ok(Round {
            analysis,
            buckling: Buckling::new(moduli, loose),
            sway: Sway::default(),
            unassured: None,
            checked: OnceCell::new(),
            deflections: OnceCell::new(),
            detailed: OnceCell::new(),
        })
    }

    /// Adds second order where it is needed, and returns the combinations that pushed most before that.
    fn amplify(&self, buckler: &Buckler, round: &mut Round) -> Vec<usize> {
        let (outcomes, flat) =
            (round.analysis.governing(|s| self.rules.governs(s)), sway::flat(&round.analysis));
        let seeds =
            selection::pushing(&round.analysis, &outcomes, &self.unit_of, buckler.effort.combinations);
        round.buckling.flat = flat;
        round.sway =
            second_order::apply(buckler, &mut round.analysis, self.rules, &seeds, flat, self.is_wary.get());
        seeds
    }

    /// Whether a wary round with the same sections would come out otherwise.
    pub(super) fn overlooks(&self, round: &Round) -> Result<bool, Diagnostic> {
        let may_differ = round.sway.is_unprobed && !round.sway.overlooks;
        let Some(buckler) = self.buckler.as_ref().filter(|_| may_differ) else {
            return Ok(round.sway.overlooks);
        };
        let mut wary = self.forces(round.analysis.sections.clone())?;
        self.amplify(buckler, &mut wary);
        let has_more = wary.analysis.combinations.len() != round.analysis.combinations.len();
        Ok(has_more || wary.sway.collapse.is_some() || wary.sway.is_too_large)
    }

    fn buckle(&self, buckler: &Buckler, round: &mut Round) {
        let (most, governs) = (buckler.effort.combinations, |s| self.rules.governs(s));
        let mut chosen = self.amplify(buckler, round);
        let outcomes = round.analysis.governing(governs);
        if round.sway.amplified > 0 {
            chosen = selection::pushing(&round.analysis, &outcomes, &self.unit_of, most);
        }
        chosen.extend(selection::bending(&round.analysis, &outcomes, most));
        let telling = self.telling.borrow();
        let is_telling = |outcome: &Outcome| {
            telling.iter().any(|(combination, leaning)| {
                combination == outcome.combination && *leaning == outcome.leaning()
            })
        };
        chosen.extend(
            outcomes.iter().filter(|(_, outcome)| is_telling(outcome)).map(|&(combination, _)| combination),
        );
        chosen.sort_unstable();
        chosen.dedup();
        round.buckling.add(buckler.critical(&round.analysis, &chosen, &round.buckling.moduli), &self.units);
    }

    /// A round whose governing buckling checks have the critical loads of their own combinations.
    pub(super) fn deepened(&self, sections: Sections) -> Result<Round<'m>, Diagnostic> {
        self.is_wary.set(true);
        let (mut round, times) = (self.round(sections)?, self.deepenings());
        let Some(leading) = self.leading(&round) else {
            self.assure(&mut round);
            (0..times).all(|_| self.deepen(&mut round));
            return Ok(round);
        };
        for _ in 0..times {
            let is_wanted = |span: usize, index: usize, outcome: &Outcome| {
                leading.has(span, index, outcome) || round.buckling.of(index).is_some()
            };
            let some = self.checker().some(&round.analysis, &round.buckling, &is_wanted);
            let wanted = self.borrowing(&round, &some.findings);
            if !self.add_critical(&mut round, &wanted) {
                break;
            }
        }
        self.assure(&mut round);
        let is_missed = |finding: &&Finding| {
            let (combination, spans) = (finding.combination, &self.model.layout.spans);
            let leads = |member: usize| {
                leading.has(spans.index_of(member), combination, &round.analysis.outcome(combination))
            };
            finding.utilisation() > CLOSE && !finding.member.is_some_and(leads)
        };
        // The largest structures get few critical loads anyway, and more only for their worst check.
        let worst = self.on_modes(&self.checked(&round).findings).into_iter();
        let missed: Vec<_> =
            worst.take(if times > 1 { usize::MAX } else { 1 }).filter(is_missed).cloned().collect();
        let wanted = self.borrowing(&round, &missed);
        self.add_critical(&mut round, &wanted);
        Ok(round)
    }

    /// How often further combinations get their own critical loads.
    pub(super) fn deepenings(&self) -> usize {
        let can_lean = || (0..self.model.members.len()).any(|member| self.model.has_modes(member));
        self.buckler
            .as_ref()
            .filter(|buckler| !buckler.is_idle() && can_lean())
            .map_or(0, |buckler| buckler.effort.deepenings)
    }

    /// Analyses the combinations that govern a buckling check with another's critical load. False if there are none.
    pub(super) fn deepen(&self, round: &mut Round) -> bool {
        if self.deepenings() == 0 {
            return false;
        }
        let wanted = self.borrowing(round, &self.checked(round).findings);
        self.add_critical(round, &wanted)
    }

    /// The buckling checks that rest on modes and are not idle, the worst first.
    fn on_modes<'f>(&self, findings: &'f [Finding]) -> Vec<&'f Finding> {
        let is_buckling = |finding: &&Finding| {
            finding.kind.is_buckling()
                && finding.utilisation() > IDLE
                && finding.member.is_some_and(|member| self.model.has_modes(member))
        };
        let mut findings: Vec<_> = findings.iter().filter(is_buckling).collect();
        findings.sort_by_key(|finding| finding.rank());
        findings
    }

    /// The combinations of the worst buckling checks that rest on another's critical load.
    fn borrowing(&self, round: &Round, findings: &[Finding]) -> Vec<usize> {
        let (most, mut wanted) =
            (self.buckler.as_ref().map_or(0, |buckler| buckler.effort.combinations), Vec::new());
        for combination in self.on_modes(findings).iter().map(|finding| finding.combination) {
            let is_new = round.buckling.of(combination).is_none() && !wanted.contains(&combination);
            wanted.extend((is_new && wanted.len() < most).then_some(combination));
        }
        wanted
    }

    /// False if there are none to add.
    pub(super) fn add_critical(&self, round: &mut Round, wanted: &[usize]) -> bool {
        let Some(buckler) = self.buckler.as_ref().filter(|_| !wanted.is_empty()) else { return false };
        round.checked.take();
        self.telling
            .borrow_mut()
            .extend(wanted.iter().map(|&combination| key(&round.analysis.outcome(combination))));
        round.buckling.add(buckler.critical(&round.analysis, wanted, &round.buckling.moduli), &self.units);
        true
    }

    pub(super) fn demands<'r>(&'r self, round: &'r Round) -> Demands<'r> {
        Demands::new(&round.analysis, &round.buckling, self.rules)
    }

    pub(super) fn checked<'r>(&self, round: &'r Round) -> &'r Checked {
        round.checked.get_or_init(|| self.checker().some(&round.analysis, &round.buckling, &|_, _, _| true))
    }

    /// Each with the members whose bending alone causes it; none where all take part.
    pub(super) fn deflections<'r>(&self, round: &'r Round) -> &'r [(Finding, Vec<usize>)] {
        round.deflections.get_or_init(|| self.spans.check(&round.analysis, self.rules))
    }

    pub(super) fn checker(&self) -> Checker<'_> {
        Checker { model: self.model, rules: self.rules, loads: self.loads, floor_spans: &self.floor_spans }
    }
}
