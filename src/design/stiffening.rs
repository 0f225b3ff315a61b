//! Where the whole is too soft, bounds the flexibility of the units that gain most for their weight.

use super::sizing::Unit;
use super::{Designer, Round};
use crate::analysis::buckling::critical::Manner;
use crate::base::number::first_max;
use crate::model::section::Section;

/// A structure that sways is stiffened to this many times the level at which it collapses.
const SWAY_MARGIN: f64 = 1.5;
/// Stiffening aims this share beyond what is needed, since its estimate is rough.
const SPARE: f64 = 0.02;

/// A unit's part in a displacement is Σ weight / property, over A, Iy and Iz.
#[derive(Clone, Copy, Default)]
pub(super) struct Flexibility([f64; 3]);

impl Flexibility {
    fn properties(section: &Section) -> [f64; 3] {
        [section.area, section.y.inertia, section.z.inertia]
    }

    pub fn with(&self, section: &Section) -> f64 {
        self.0
            .iter()
            .zip(Self::properties(section))
            .filter(|(weight, _)| **weight > 0.0)
            .map(|(weight, property)| weight / property)
            .sum()
    }
}

impl Designer<'_, '_> {
    /// By how much the whole falls short in a way that no member's buckling length shows, with each
    /// member's strain energy in that mode.
    pub(super) fn instability(&self, round: &Round) -> Option<(f64, Vec<[f64; 3]>)> {
        if let Some(collapse) = round.sway.collapse.filter(|_| round.sway.snapping.is_none()) {
            return self.collapse(round).filter(|_| round.sway.factor < 2.0 * collapse.level);
        }
        let (mode, needed) = self.failing_mode(round)?;
        (mode.manner == Manner::Leaning).then(|| (needed / mode.factor, mode.energy.clone()))
    }

    fn collapse(&self, round: &Round) -> Option<(f64, Vec<[f64; 3]>)> {
        let (collapse, sway) = (round.sway.collapse?, round.sway.modes.first().map(|mode| &mode.energy));
        if let Some(energy) = &round.sway.snapping {
            return Some(((1.0 + SPARE) * collapse.needed / collapse.level, energy.clone()));
        }
        let energy = sway.or_else(|| Some(&self.weakest_mode(round)?.0.energy))?;
        Some((SWAY_MARGIN * collapse.needed / collapse.level, energy.clone()))
    }

    /// By how much a mode falls short, with each member's strain energy in it.
    fn shortfall(&self, round: &Round) -> Option<(f64, Vec<[f64; 3]>)> {
        let buckles =
            self.failing_mode(round).map(|(mode, needed)| (needed / mode.factor, mode.energy.clone()));
        self.instability(round).or(buckles).or_else(|| self.collapse(round))
    }

    /// The worst excess of a mode, a deflection or the sway, with each member's strain energy in it.
    pub(super) fn excess(&self, round: &Round) -> Option<(f64, Vec<[f64; 3]>)> {
        if let Some(excess) = self.shortfall(round) {
            return Some(excess);
        }
        let failed = self.deflections(round).iter().filter(|(finding, _)| !finding.passes());
        let (finding, causes) = first_max(failed, |(finding, _)| finding.utilisation())?;
        let outcome = round.analysis.outcome(finding.combination);
        let energy = |(index, member): (usize, &crate::model::Member)| {
            if !(causes.is_empty() || causes.contains(&index)) || self.model.group_of(member).rigid {
                return [0.0; 3];
            }
            let (diagram, mut sums) = (outcome.diagram(index), [0.0; 3]);
            for f in (0..8).map(|i| diagram.at((f64::from(i) + 0.5) / 8.0 * member.length, true)) {
                sums.iter_mut()
                    .zip([f.n, f.my, f.mz])
                    .for_each(|(sum, force)| *sum += force * force * member.length / 8.0);
            }
            let (e, properties) = (
                self.model.group_of(member).material.e,
                Flexibility::properties(&round.analysis.sections[index]),
            );
            std::array::from_fn(|k| if sums[k] > 0.0 { sums[k] / (e * properties[k]) } else { 0.0 })
        };
        Some((finding.utilisation(), self.model.members.iter().enumerate().map(energy).collect()))
    }

    /// Bounds the flexibility of the units that lessen the excess most cheaply. False if there is no
    /// excess, or sizing cannot mend it.
    pub(super) fn stiffen(&self, round: &Round, units: &mut [Unit]) -> bool {
        let Some((excess, energy)) = self.excess(round) else { return false };
        let flexibility = |unit: &Unit| {
            let properties = Flexibility::properties(&unit.candidates[unit.chosen]);
            Flexibility(std::array::from_fn(|k| {
                unit.members.iter().map(|&member| energy[member][k]).sum::<f64>() * properties[k]
            }))
        };
        let flexibilities: Vec<_> = units.iter().map(flexibility).collect();
        let masses: Vec<f64> = units.iter().map(|unit| self.weight_per_area(unit)).collect();
        let total: f64 = energy.iter().flatten().sum();
        let (mut to_save, mut picks) =
            (total - total / excess, units.iter().map(|unit| unit.chosen).collect::<Vec<_>>());
        let saving = |u: usize, from: usize, to: usize| {
            flexibilities[u].with(&units[u].candidates[from])
                - flexibilities[u].with(&units[u].candidates[to])
        };
        let mut last = 0;
        while to_save > 0.0 {
            let steps = (0..units.len())
                .flat_map(|u| (picks[u] + 1..units[u].candidates.len()).map(move |to| (u, to)));
            let added = |u: usize, to: usize| {
                masses[u] * (units[u].candidates[to].area - units[u].candidates[picks[u]].area + 1e-7)
            };
            let gain =
                |&(u, to): &(usize, usize)| 1e6 * saving(u, picks[u], to).min(to_save) / total / added(u, to);
            let useful = steps
                .filter(|&(u, to)| saving(u, picks[u], to) > 1e-6 * total && units[u].is_stiff_enough(to));
            let Some((u, to)) = first_max(useful, gain) else { return false };
            to_save -= saving(u, picks[u], to);
            (picks[u], last) = (to, u);
        }
        // The last step may save far more than is needed, with a section that another check then rules out.
        // A mode keeps that, since the buckling checks need more than a factor of 1.
        let surplus =
            if self.shortfall(round).is_some() { 0.0 } else { (-to_save - SPARE * total / excess).max(0.0) };
        for (u, unit) in units.iter_mut().enumerate().filter(|(u, unit)| picks[*u] != unit.chosen) {
            let bound =
                flexibilities[u].with(&unit.candidates[picks[u]]) + if u == last { surplus } else { 0.0 };
            unit.bounds.push((flexibilities[u], bound));
        }
        true
    }
}
