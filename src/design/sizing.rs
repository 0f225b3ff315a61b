//! Chooses the lightest sections that pass, with own weight and stiffness fed back.
//!
//! Each round analyses the structure and gives every unit its lightest section for those forces.
//! When that changes nothing, a failed deflection or stability check raises the stiffness of the
//! units that gain most for their weight. A last pass tries lighter sections with a full analysis.

use super::check::Verifier;
use super::demand::{Demand, Demands};

use super::stiffening::Flexibility;
use super::{Designer, Round, Rules};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::number::{NOISE, first_max};
use crate::base::phrase::{Notes, say};
use crate::model::alteration::Alteration;
use crate::model::group::Choice;
use crate::model::section::Section;
use crate::model::{Model, Sections};
use std::collections::VecDeque;
use std::sync::Arc;

/// After this many rounds sections only grow, which ends any cycle.
const FREE_ROUNDS: usize = 8;
const MOST_ROUNDS: usize = 80;
/// The first rounds start from sections that are far too light, and say little of the whole.
const ROUGH_ROUNDS: usize = 2;
/// A costly structure gets no further round to save less than this share of its weight.
const WORTH_A_ROUND: f64 = 0.015;
/// Full analyses that the last pass may spend, and the greatest model that gets one.
const TRIALS: usize = 24;
const SMALL: usize = 300;
/// It tries sections up to this many times as flexible as `stiffen` allowed.
const NEAR: f64 = 1.4;

/// Beyond so many, demands are worked out anew for each section, which bounds the memory.
const KEPT_DEMANDS: usize = 500_000;

/// The unit of each member, and the members of each unit.
pub fn units(
    model: &Model,
    rules: &dyn Rules,
    diagnostics: &mut Diagnostics,
) -> Option<(Vec<usize>, Vec<Vec<usize>>)> {
    let mut units = Vec::new();
    for (group, members) in
        model.groups.iter().zip(model.members_by_group()).filter(|(_, members)| !members.is_empty())
    {
        if let (Choice::Sized(..), Some(remedy)) = (&group.choice, rules.lacks(&group.material)) {
            diagnostics.error(
                group.span,
                format!(
                    "group `{}` cannot be sized: its material has no strengths in this basis",
                    group.name
                ),
                remedy,
            );
        }
        if group.each {
            units.extend(members.into_iter().map(|member| vec![member]));
        } else {
            units.push(members);
        }
    }
    let mut unit_of = vec![0; model.members.len()];
    units
        .iter()
        .enumerate()
        .for_each(|(unit, members)| members.iter().for_each(|&member| unit_of[member] = unit));
    (!diagnostics.has_errors()).then_some((unit_of, units))
}

/// A unit that is being sized.
#[derive(Clone)]
pub(super) struct Unit<'a> {
    pub members: &'a [usize],
    pub candidates: &'a [Arc<Section>],
    pub chosen: usize,
    /// Its details need this candidate or a later one.
    least: usize,
    /// Flexibilities that the section must not exceed.
    pub bounds: Vec<(Flexibility, f64)>,
    hopeless: bool,
}

impl Unit<'_> {
    pub fn put(&self, model: &Model, candidate: usize, sections: &mut Sections) {
        self.members.iter().for_each(|&member| {
            sections[member] = model.members[member].section(&self.candidates[candidate])
        });
    }

    /// True if that is a change.
    pub fn grow_to(&mut self, candidate: usize) -> bool {
        self.least = candidate;
        std::mem::replace(&mut self.chosen, candidate) != candidate
    }

    pub fn is_stiff_enough(&self, candidate: usize) -> bool {
        self.bounds.iter().all(|(flexibility, bound)| {
            flexibility.with(&self.candidates[candidate]) <= bound * (1.0 + NOISE)
        })
    }
}

/// The demands on a unit's members. The one that failed last is tried first.
struct Trial<'d, 'a> {
    source: &'d Demands<'a>,
    /// Each member, with its demands as long as there is room to keep them.
    members: Vec<(usize, Option<Vec<Demand>>)>,
    room: usize,
}

impl<'d, 'a> Trial<'d, 'a> {
    fn new(unit: &Unit, source: &'d Demands<'a>) -> Self {
        Self {
            source,
            members: unit.members.iter().map(|&member| (member, None)).collect(),
            room: KEPT_DEMANDS,
        }
    }

    /// Runs the checks of its `i`th member.
    fn verify(&mut self, i: usize, designer: &Designer, section: &Arc<Section>, verifier: &mut Verifier) {
        let (member, kept) = &mut self.members[i];
        let was_kept = kept.is_some();
        let demands = kept.get_or_insert_with(|| self.source.of(*member));
        let alteration = &designer.model.members[*member].alteration;
        let altered = (*alteration != Alteration::default()).then(|| alteration.of(section));
        designer.checker().verify(*member, altered.as_ref().unwrap_or(section), demands, verifier);
        if verifier.has_given_up() {
            let failed = demands.iter().position(|demand| demand.combination == verifier.combination());
            demands.swap(0, failed.unwrap_or(0));
        } else if !was_kept {
            self.room = self.room.saturating_sub(demands.len());
            kept.take_if(|_| self.room == 0);
        }
    }

    /// Whether the section passes, and whether every check could be made.
    fn judge(&mut self, designer: &Designer, section: &Arc<Section>) -> (bool, bool) {
        let mut verifier = Verifier::judging();
        for i in 0..self.members.len() {
            self.verify(i, designer, section, &mut verifier);
            if !verifier.passes() {
                self.members.swap(0, i);
                break;
            }
        }
        (verifier.passes(), !verifier.has_gap)
    }

    fn utilisation(&mut self, designer: &Designer, section: &Arc<Section>) -> f64 {
        let mut verifier = Verifier::collecting();
        (0..self.members.len()).for_each(|i| self.verify(i, designer, section, &mut verifier));
        verifier.worst
    }
}

impl<'m> Designer<'_, 'm> {
    pub(super) fn size(&self, notes: &mut Notes) -> Result<Round<'m>, Diagnostic> {
        let model = self.model;
        let sized = self.units.iter().filter_map(|members| {
            match &model.group_of(&model.members[members[0]]).choice {
                Choice::Sized(_, candidates) => Some(Unit {
                    members,
                    candidates,
                    chosen: 0,
                    least: 0,
                    bounds: Vec::new(),
                    hopeless: false,
                }),
                _ => None,
            }
        });
        let mut units: Vec<_> = sized.collect();
        let round = if units.is_empty() {
            self.deepened(self.model.first_sections())?
        } else if self.has_many_combinations() {
            self.settle_by_shortlist(&mut units)?
        } else {
            self.start(&mut units)?;
            self.settle(self.round(self.sections(&units))?, &mut units, FREE_ROUNDS)?
        };
        let round = self.assured(round, &mut units)?;
        if !units.is_empty() && !units.iter().any(|unit| unit.hopeless) && self.excess(&round).is_some() {
            notes.warn(say!("warn.no-section-stiff"));
        }
        for unit in units.iter().filter(|unit| unit.hopeless) {
            let group = model.group_of(&model.members[unit.members[0]]);
            if let Choice::Sized(family, _) = group.choice {
                notes.warn(say!("warn.no-section", &group.name, family.word()));
            }
        }
        Ok(round)
    }

    /// Sizes on if a combination buckles that had borrowed its critical loads. Growing from the present sections
    /// can overshoot, and so can choosing anew; the lighter result stands.
    fn assured(&self, mut round: Round<'m>, units: &mut Vec<Unit>) -> Result<Round<'m>, Diagnostic> {
        self.is_wary.set(true);
        if self.overlooks(&round)? {
            round = self.settle(self.round(self.sections(units))?, units, 0)?;
        }
        if self.buckles_newly(&mut round, units) {
            let mut anew = units.clone();
            round = self.settle_until_assured(round, units, 0)?;
            let other =
                self.settle_until_assured(self.round(self.sections(&anew))?, &mut anew, FREE_ROUNDS)?;
            let is_lighter = self.weight(&anew) < self.weight(units);
            if is_lighter
                && other.unassured == Some(0)
                && self.is_sound(&other)
                && self.keeps_details(&other, &round)
            {
                (round, *units) = (other, anew);
            }
        }
        self.acquit(&mut round);
        Ok(round)
    }

    fn settle_until_assured(
        &self,
        round: Round<'m>,
        units: &mut [Unit],
        free: usize,
    ) -> Result<Round<'m>, Diagnostic> {
        let mut round = self.settle(round, units, free)?;
        while self.buckles_newly(&mut round, units) {
            round = self.settle(round, units, 0)?;
        }
        Ok(round)
    }

    /// Assures a round that is not yet. True if a combination then buckles that sizing may mend.
    fn buckles_newly(&self, round: &mut Round, units: &[Unit]) -> bool {
        round.unassured.is_none() && self.assure(round) && !units.iter().any(|unit| unit.hopeless)
    }

    /// The lightest sections are far too weak for their critical loads to tell anything.
    fn start(&self, units: &mut [Unit]) -> Result<(), Diagnostic> {
        if self.is_costly() {
            for _ in 0..ROUGH_ROUNDS {
                self.choose(&self.forces(self.sections(units))?, units, false);
            }
        }
        Ok(())
    }

    /// Sizes under a few combinations. Any other that then fails joins them, and the sections grow.
    fn settle_by_shortlist(&self, units: &mut [Unit]) -> Result<Round<'m>, Diagnostic> {
        let mut wanted = self.heaviest(&self.forces(self.sections(units))?);
        self.shortlist.replace(Some(self.templates_of(&wanted)));
        self.start(units)?;
        let mut free = FREE_ROUNDS;
        loop {
            self.settle(self.round(self.sections(units))?, units, free)?;
            self.shortlist.take();
            let round = self.deepened(self.sections(units))?;
            let mut failing = self.failing(&round);
            if units.iter().any(|unit| unit.hopeless) || (failing.is_empty() && self.excess(&round).is_none())
            {
                return if self.fit_details(&round, units) {
                    self.settle(self.deepened(self.sections(units))?, units, 0)
                } else {
                    Ok(round)
                };
            }
            failing.retain(|combination| !wanted.contains(combination));
            if failing.is_empty() {
                return self.settle(round, units, 0);
            }
            wanted.extend(failing);
            self.shortlist.replace(Some(self.templates_of(&wanted)));
            free = 0;
        }
    }

    /// Goes from round to round until no section changes. After `free` rounds, sections only grow.
    fn settle(&self, mut round: Round<'m>, units: &mut [Unit], free: usize) -> Result<Round<'m>, Diagnostic> {
        let (mut forced, mut deepenings) = (false, self.deepenings());
        for count in 0..MOST_ROUNDS {
            // While the whole buckles, a buckling length tells nothing of which part should grow.
            let unstable = (count >= ROUGH_ROUNDS || free == 0)
                && self.instability(&round).is_some()
                && self.stiffen(&round, units);
            forced |= free > 0 && (count >= free || unstable);
            let mut changed = self.choose(&round, units, count >= free);
            while !changed && deepenings > 0 && self.deepen(&mut round) {
                (changed, deepenings) = (self.choose(&round, units, count >= free), deepenings - 1);
            }
            if !changed && !units.iter().any(|unit| unit.hopeless) && self.stiffen(&round, units) {
                (changed, forced) = (self.choose(&round, units, true), free > 0);
            }
            if !changed && !self.fit_details(&round, units) {
                break;
            }
            round = self.round(self.sections(units))?;
        }
        if forced && self.model.members.len() <= SMALL && self.is_sound(&round) {
            round = self.lighten(round, units)?;
        }
        Ok(round)
    }

    pub(super) fn sections(&self, units: &[Unit]) -> Sections {
        let mut sections = self.model.first_sections();
        units.iter().for_each(|unit| unit.put(self.model, unit.chosen, &mut sections));
        sections
    }

    /// Gives each unit its lightest passing section for this round's forces. True if one changed.
    fn choose(&self, round: &Round, units: &mut [Unit], only_grow: bool) -> bool {
        let demands = self.demands(round);
        let before: Vec<_> = units.iter().map(|unit| unit.chosen).collect();
        let weight = self.weight(units);
        for unit in units.iter_mut() {
            let mut trial = Trial::new(unit, &demands);
            let allowed: Vec<_> = (if only_grow { unit.chosen } else { unit.least }..unit.candidates.len())
                .filter(|&i| unit.is_stiff_enough(i))
                .collect();
            // A section whose checks cannot all be made, such as a tube of class 4, is the last resort.
            let mut unchecked = None;
            let passing = allowed.iter().copied().find(|&i| {
                let (passes, complete) = trial.judge(self, &unit.candidates[i]);
                unchecked = unchecked.or(passes.then_some(i));
                passes && complete
            });
            unit.hopeless = passing.or(unchecked).is_none();
            let heaviest = allowed.iter().copied().rev().take(6);
            let least_bad = || {
                let rated = heaviest.map(|i| (i, trial.utilisation(self, &unit.candidates[i])));
                first_max(rated, |&(_, utilisation)| -utilisation).map(|(i, _)| i)
            };
            unit.chosen = passing.or(unchecked).or_else(least_bad).unwrap_or(unit.chosen);
        }
        let passed = |(unit, &had): (&Unit, &usize)| {
            had == unit.chosen
                || (had > unit.chosen
                    && Trial::new(unit, &demands).judge(self, &unit.candidates[had]) == (true, true))
        };
        if self.is_costly()
            && self.weight(units) > (1.0 - WORTH_A_ROUND) * weight
            && units.iter().zip(&before).all(passed)
        {
            units.iter_mut().zip(&before).for_each(|(unit, &had)| unit.chosen = had);
        }
        units.iter().zip(before).any(|(unit, had)| unit.chosen != had)
    }

    /// A unit's present candidate, and the later ones up to an area that pass its members' checks.
    pub(super) fn allowed_from_present(&self, round: &Round, unit: &Unit, most: f64) -> Vec<usize> {
        let demands = self.demands(round);
        let mut trial = Trial::new(unit, &demands);
        let later = (unit.chosen + 1..unit.candidates.len()).take_while(|&i| unit.candidates[i].area <= most);
        [unit.chosen]
            .into_iter()
            .chain(later.filter(|&i| {
                unit.is_stiff_enough(i) && trial.judge(self, &unit.candidates[i]) == (true, true)
            }))
            .collect()
    }

    /// Whether the critical loads of a round take long: a large structure with beams.
    pub(super) fn is_costly(&self) -> bool {
        self.buckler.as_ref().is_some_and(|buckler| buckler.effort.is_reduced())
            && self.model.members.iter().any(|member| member.is_beam())
    }

    /// What a unit weighs per area of its section.
    pub(super) fn weight_per_area(&self, unit: &Unit) -> f64 {
        let members = unit.members.iter().map(|&member| &self.model.members[member]);
        members.map(|member| member.length * self.model.group_of(member).material.weight.unwrap_or(1e4)).sum()
    }

    fn weight(&self, units: &[Unit]) -> f64 {
        units.iter().map(|unit| self.weight_per_area(unit) * unit.candidates[unit.chosen].area).sum()
    }

    fn is_sound(&self, round: &Round) -> bool {
        let demands = self.demands(round);
        let passes = |member: usize| {
            let mut verifier = Verifier::judging();
            self.checker().verify(
                member,
                &round.analysis.sections[member],
                &demands.of(member),
                &mut verifier,
            );
            verifier.passes()
        };
        self.excess(round).is_none()
            && (0..self.model.members.len()).filter(|&member| self.checker().checkable(member)).all(passes)
    }

    /// The lighter candidates within reach that pass under a round's forces.
    fn lighter(&self, round: &Round, unit: &Unit) -> Vec<usize> {
        let demands = self.demands(round);
        let mut trial = Trial::new(unit, &demands);
        let is_near = |i: usize| {
            unit.bounds
                .last()
                .is_none_or(|(flexibility, bound)| flexibility.with(&unit.candidates[i]) <= NEAR * bound)
        };
        (unit.least..unit.chosen)
            .filter(|&i| is_near(i) && trial.judge(self, &unit.candidates[i]) == (true, true))
            .collect()
    }

    /// Takes back what the estimates of `stiffen`, or growing only, overshot.
    fn lighten(&self, mut round: Round<'m>, units: &mut [Unit]) -> Result<Round<'m>, Diagnostic> {
        let (mut trials, mut queue) = (TRIALS, (0..units.len()).collect::<VecDeque<_>>());
        while let Some(u) = queue.pop_front() {
            let (had, lighter) = (units[u].chosen, self.lighter(&round, &units[u]));
            for (attempt, candidate) in lighter.into_iter().take(trials.min(6)).enumerate() {
                (units[u].chosen, trials) = (candidate, trials - 1);
                let mut tried = self.round(self.sections(units))?;
                if self.is_sound(&tried)
                    && self.keeps_details(&tried, &round)
                    && (!self.deepen(&mut tried) || self.is_sound(&tried))
                {
                    round = tried;
                    // The lightest that was in reach passes, so the reach was too short.
                    if attempt == 0 {
                        units[u].bounds.last_mut().into_iter().for_each(|(_, bound)| *bound *= NEAR);
                        queue.push_back(u);
                    }
                    break;
                }
                units[u].chosen = had;
            }
        }
        Ok(round)
    }
}
