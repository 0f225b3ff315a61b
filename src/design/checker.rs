//! Runs the members' checks.

use super::Rules;
use super::check::{Finding, Verifier};
use super::demand::{Demand, Demands, Wanted};
use super::floor::FloorCase;
use super::slenderness::Buckling;
use crate::analysis::{Analysis, Outcomes};
use crate::base::phrase::{Phrase, say, some_of};
use crate::base::units::Scale;
use crate::loads::Loads;
use crate::model::group::Role;
use crate::model::layout::Line;
use crate::model::section::Section;
use crate::model::{Model, Sections};
use rayon::prelude::*;
use std::collections::BTreeSet;

/// From so many members times combinations on, the spans are shared among threads in so many lots.
const WORTH_SHARING: usize = 4000;
const LOTS: usize = 48;

/// The worst check of each kind for each member, and the checks that could not be made.
pub struct Checked {
    pub findings: Vec<Finding>,
    pub gaps: Vec<Phrase>,
}

#[derive(Clone, Copy)]
pub struct Checker<'a> {
    pub model: &'a Model,
    pub rules: &'a dyn Rules,
    pub loads: &'a Loads,
    /// For each member, the span that it vibrates over.
    pub floor_spans: &'a [Option<f64>],
}

impl Checker<'_> {
    /// Runs the checks of one member with a section that it has or might have.
    pub fn verify(&self, member: usize, section: &Section, demands: &[Demand], verifier: &mut Verifier) {
        self.verify_floor(member, section, verifier);
        for demand in demands {
            self.verify_demand(member, section, demand, verifier);
            if verifier.has_given_up() {
                return;
            }
        }
    }

    fn verify_floor(&self, member: usize, section: &Section, verifier: &mut Verifier) {
        if let (Some(floor), Some(span)) = (&self.loads.floor, self.floor_spans[member]) {
            let joist = &self.model.members[member];
            let axis = self.model.level_axis(joist);
            let case = FloorCase { floor, group: self.model.group_of(joist), section, axis, span };
            verifier.begin(member, 0);
            verifier.keeping_working(Scale::Structure, |verifier| self.rules.verify_floor(&case, verifier));
        }
    }

    fn verify_demand(&self, member: usize, section: &Section, demand: &Demand, verifier: &mut Verifier) {
        verifier.begin(member, demand.combination);
        super::tapered::verify(self.rules, self.model, member, section, demand, verifier);
    }

    pub fn checkable(&self, member: usize) -> bool {
        let group = self.model.group_of(&self.model.members[member]);
        !group.is_nominal() && self.rules.lacks(&group.material).is_none()
    }

    /// Every real member, with a beam under the combinations that are wanted for its span.
    pub fn some(&self, analysis: &Analysis, buckling: &Buckling, wanted: Wanted) -> Checked {
        let governing = analysis
            .combinations
            .iter()
            .filter(|combination| self.rules.governs(combination.situation))
            .count();
        let model = self.model;
        let of_lot = |lot: &[Line]| {
            let demands = Demands::new(analysis, buckling, self.rules);
            lot.iter()
                .flat_map(|span| self.of_span(span, &analysis.sections, &demands, wanted))
                .collect::<Vec<_>>()
        };
        let mut each = self.in_lots(governing, of_lot);
        each.sort_unstable_by_key(|&(index, _)| index);

        let (mut findings, mut gaps) = (Vec::new(), Vec::<(Phrase, Vec<&str>)>::new());
        for (index, own) in each {
            findings.extend(own.findings);
            for gap in own.gaps {
                match gaps.iter_mut().find(|(known, _)| *known == gap) {
                    Some((_, members)) => members.push(&model.members[index].id),
                    None => gaps.push((gap, vec![&model.members[index].id])),
                }
            }
        }
        let gaps = gaps.into_iter().map(|(gap, members)| say!("gap.members", some_of(members), gap));
        Checked { findings, gaps: gaps.collect() }
    }

    /// Those of some combinations under which a buckling check fails that rests on modes.
    pub fn buckling_under(&self, outcomes: &Outcomes, buckling: &Buckling) -> BTreeSet<usize> {
        let Some(analysis) = outcomes.first().map(|(_, outcome)| outcome.analysis) else {
            return BTreeSet::new();
        };
        let of_lot = |lot: &[Line]| {
            let (demands, mut failing) =
                (Demands::among(analysis, buckling, self.rules, outcomes.into()), Vec::new());
            for span in lot {
                let is_checked = |&member: &usize| {
                    self.model.has_modes(member) && self.is_real(member) && self.checkable(member)
                };
                let members: Vec<_> = span.members().filter(is_checked).collect();
                demands.visit_each(&members, &|_, _, _| true, |place, demand| {
                    let (member, mut verifier) = (members[place], Verifier::judging_buckling());
                    self.verify_demand(member, &analysis.sections[member], demand, &mut verifier);
                    failing.extend((!verifier.passes()).then_some(demand.combination));
                });
            }
            failing
        };
        self.in_lots(outcomes.len(), of_lot).into_iter().collect()
    }

    /// Works through the spans under so many combinations.
    fn in_lots<R: Send>(&self, combinations: usize, work: impl Fn(&[Line]) -> Vec<R> + Sync) -> Vec<R> {
        let spans = &self.model.layout.spans.all;
        if self.model.members.len() * combinations < WORTH_SHARING {
            return work(spans);
        }
        spans.par_chunks(spans.len().div_ceil(LOTS)).with_max_len(1).flat_map_iter(&work).collect()
    }

    fn is_real(&self, member: usize) -> bool {
        self.model.group_of(&self.model.members[member]).role != Role::Ideal
    }

    /// Each real member of a span with its checks.
    fn of_span(
        &self,
        span: &Line,
        sections: &Sections,
        demands: &Demands,
        wanted: Wanted,
    ) -> Vec<(usize, Checked)> {
        let (members, others): (Vec<_>, Vec<_>) =
            span.members().filter(|&member| self.is_real(member)).partition(|&member| self.checkable(member));
        let mut verifiers: Vec<_> = members.iter().map(|_| Verifier::collecting()).collect();
        members
            .iter()
            .zip(&mut verifiers)
            .for_each(|(&member, verifier)| self.verify_floor(member, &sections[member], verifier));
        demands.visit(&members, wanted, |place, demand| {
            self.verify_demand(members[place], &sections[members[place]], demand, &mut verifiers[place]);
        });
        let checked = verifiers.into_iter().map(|Verifier { findings, gaps, .. }| Checked { findings, gaps });
        let unchecked =
            |member: usize| (member, Checked { findings: Vec::new(), gaps: vec![say!("gap.material")] });
        members.into_iter().zip(checked).chain(others.into_iter().map(unchecked)).collect()
    }
}
