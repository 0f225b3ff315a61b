//! Runs the members' checks.

use super::Rules;
use super::check::{Finding, Verifier};
use super::demand::{Demand, Demands, Wanted};
use super::floor::FloorCase;
use super::slenderness::Buckling;
use crate::analysis::Analysis;
use crate::base::phrase::{Phrase, say, some_of};
use crate::base::units::Scale;
use crate::loads::Loads;
use crate::model::group::Role;
use crate::model::layout::Line;
use crate::model::section::Section;
use crate::model::{Model, Sections};
use rayon::prelude::*;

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
            let case =
                FloorCase { floor, group: self.model.group_of(&self.model.members[member]), section, span };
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
        let (model, spans) = (self.model, &self.model.layout.spans.all);
        let of_lot = |lot: &[Line]| {
            let demands = Demands::new(analysis, buckling, self.rules);
            lot.iter()
                .flat_map(|span| self.of_span(span, &analysis.sections, &demands, wanted))
                .collect::<Vec<_>>()
        };
        let mut each: Vec<_> = if model.members.len() * governing < WORTH_SHARING {
            of_lot(spans)
        } else {
            spans.par_chunks(spans.len().div_ceil(LOTS)).with_max_len(1).flat_map_iter(of_lot).collect()
        };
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

    /// Each real member of a span with its checks.
    fn of_span(
        &self,
        span: &Line,
        sections: &Sections,
        demands: &Demands,
        wanted: Wanted,
    ) -> Vec<(usize, Checked)> {
        let is_real = |&member: &usize| self.model.group_of(&self.model.members[member]).role != Role::Ideal;
        let (members, others): (Vec<_>, Vec<_>) =
            span.members().filter(is_real).partition(|&member| self.checkable(member));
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
