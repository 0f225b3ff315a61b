//! Finds the lightest sections with which a detail can be built, where those that the members need are too small.

use super::{Bench, Detailed, Fit};
use crate::design::sizing::Unit;
use crate::design::{Designer, Round};
use crate::model::Sections;
use crate::model::detail::DetailKind;
use crate::model::detail::tubes::FLAT_JOINTS;
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

/// The work that one search may take.
const TRIALS: usize = 600_000;
/// The most units that are searched as one.
const TOGETHER: usize = 5;
/// No member grows to more than this many times its weight for the sake of a detail.
const GROWTH: f64 = 8.0;

/// A unit that may grow, with the candidates that its members allow, from the present one on.
struct Free {
    unit: usize,
    candidates: Vec<usize>,
    weight_per_area: f64,
}

/// A detail, and how well it must fit.
struct Condition<'a> {
    bench: Bench<'a>,
    wanted: Fit,
}

/// Goes through the sets of sections from the lightest on, and returns a candidate for each free unit.
fn search(
    free: &[Free],
    conditions: &mut [Condition],
    units: &[Unit],
    mut sections: Sections,
) -> Option<Vec<usize>> {
    let weight = |picks: &[usize]| {
        let weights = free.iter().zip(picks).map(|(free, &pick)| {
            free.weight_per_area * units[free.unit].candidates[free.candidates[pick]].area
        });
        (weights.sum::<f64>() * 1e3) as u64
    };
    let model = conditions.first()?.bench.checker.model;
    conditions.iter_mut().for_each(|condition| condition.bench.trials = 0);
    // Raising only the last raised unit and those after it reaches each set once.
    let mut open = BinaryHeap::from([Reverse((0, vec![0; free.len()], 0))]);
    while let Some(Reverse((_, picks, last))) = open.pop() {
        free.iter()
            .zip(&picks)
            .for_each(|(free, &pick)| units[free.unit].put(model, free.candidates[pick], &mut sections));
        match conditions
            .iter_mut()
            .position(|condition| condition.bench.first(&sections, condition.wanted).is_none())
        {
            Some(failed) => conditions.swap(0, failed),
            None => return Some(free.iter().zip(picks).map(|(free, pick)| free.candidates[pick]).collect()),
        }
        if conditions.iter().map(|condition| condition.bench.trials).sum::<usize>() > TRIALS {
            return None;
        }
        for i in (last..free.len()).filter(|&i| picks[i] + 1 < free[i].candidates.len()) {
            let mut next = picks.clone();
            next[i] += 1;
            open.push(Reverse((weight(&next), next, i)));
        }
    }
    None
}

impl<'a> Designer<'a, 'a> {
    /// The units that are sized among the members of a detail.
    fn units_of(&self, detail: usize, units: &[Unit]) -> BTreeSet<usize> {
        let members = self.model.details[detail].members(self.model);
        let firsts: BTreeSet<_> = members.map(|member| self.units[self.unit_of[member]][0]).collect();
        (0..units.len()).filter(|&unit| firsts.contains(&units[unit].members[0])).collect()
    }

    fn free(&self, round: &Round, units: &[Unit], unit: usize) -> Free {
        let most = GROWTH * units[unit].candidates[units[unit].chosen].area;
        Free {
            unit,
            candidates: self.allowed_from_present(round, &units[unit], most),
            weight_per_area: self.weight_per_area(&units[unit]),
        }
    }

    fn condition(&'a self, detail: usize, detailed: &[Detailed], wanted: Fit) -> Option<Condition<'a>> {
        let actions = detailed[detail].chosen()?.actions.clone();
        Some(Condition {
            bench: Bench { checker: self.checker(), detail: &self.model.details[detail], actions, trials: 0 },
            wanted,
        })
    }

    /// Sections for one detail. Its neighbours keep their fit if they can; otherwise they are mended next.
    fn mend(
        &'a self,
        detail: usize,
        round: &Round,
        units: &[Unit],
        fits: &[Fit],
    ) -> Option<(Vec<(usize, usize)>, Fit)> {
        let (detailed, own) = (self.detailed(round), self.units_of(detail, units));
        let free: Vec<_> = own.iter().map(|&unit| self.free(round, units, unit)).collect();
        let is_neighbour = |&other: &usize| {
            other != detail && fits[other] != Fit::Fails && !self.units_of(other, units).is_disjoint(&own)
        };
        for wanted in [Fit::Passes, Fit::HasGap].into_iter().filter(|&wanted| wanted < fits[detail]) {
            let mut alone = [self.condition(detail, detailed, wanted)?];
            let Some(lightest) = search(&free, &mut alone, units, self.sections(units)) else { continue };
            let neighbours = (0..fits.len())
                .filter(is_neighbour)
                .filter_map(|other| self.condition(other, detailed, fits[other]));
            let mut all: Vec<_> = alone.into_iter().chain(neighbours).collect();
            let picks = search(&free, &mut all, units, self.sections(units)).unwrap_or(lightest);
            return Some((own.into_iter().zip(picks).collect(), wanted));
        }
        None
    }

    /// The joints of a truss of hollow sections bind all its few groups to each other, so they are searched as one.
    fn fit_together(&'a self, round: &Round, units: &mut [Unit]) -> bool {
        let detailed = self.detailed(round);
        let is_welded = |&detail: &usize| {
            self.model.details[detail].kind == DetailKind::HollowJoint && detailed[detail].chosen().is_some()
        };
        let joints: Vec<_> = (0..detailed.len()).filter(is_welded).collect();
        // No section mends an angle.
        let wanted = |detail: usize| {
            if self.model.details[detail].name.ends_with(FLAT_JOINTS) { Fit::HasGap } else { Fit::Passes }
        };
        let is_settled = |&detail: &usize| {
            detailed[detail].fit() <= wanted(detail)
                || self.unfit.borrow().contains(&(detail, detailed[detail].fit()))
        };
        let own: BTreeSet<_> = joints.iter().flat_map(|&detail| self.units_of(detail, units)).collect();
        if own.len() > TOGETHER || joints.iter().all(is_settled) {
            return false;
        }
        let free: Vec<_> = own.iter().map(|&unit| self.free(round, units, unit)).collect();
        let mut conditions: Vec<_> =
            joints.iter().filter_map(|&detail| self.condition(detail, detailed, wanted(detail))).collect();
        let Some(picks) = search(&free, &mut conditions, units, self.sections(units)) else { return false };
        let grown = own.into_iter().zip(picks).filter(|&(unit, pick)| units[unit].grow_to(pick)).count();
        if grown > 0 {
            self.enlarging.borrow_mut().extend(
                joints
                    .iter()
                    .filter(|detail| !is_settled(detail))
                    .map(|&detail| self.model.details[detail].name.clone()),
            );
        }
        grown > 0
    }

    /// Lets units grow until their details pass. True if one has grown.
    pub(in crate::design) fn fit_details(&'a self, round: &Round, units: &mut [Unit]) -> bool {
        if self.fit_together(round, units) {
            return true;
        }
        let (mut fits, mut has_grown) =
            (self.detailed(round).iter().map(Detailed::fit).collect::<Vec<_>>(), false);
        for detail in 0..fits.len() {
            if fits[detail] == Fit::Passes || self.unfit.borrow().contains(&(detail, fits[detail])) {
                continue;
            }
            let Some((picks, fit)) = self.mend(detail, round, units, &fits) else {
                self.unfit.borrow_mut().insert((detail, fits[detail]));
                continue;
            };
            fits[detail] = fit;
            for (unit, candidate) in picks {
                if units[unit].grow_to(candidate) {
                    has_grown = true;
                    self.enlarging.borrow_mut().insert(self.model.details[detail].name.clone());
                }
            }
        }
        has_grown
    }

    /// Whether no detail is worse off in one round than in another.
    pub(in crate::design) fn keeps_details(&self, round: &Round, before: &Round) -> bool {
        self.detailed(round).iter().zip(self.detailed(before)).all(|(now, before)| now.fit() <= before.fit())
    }
}
