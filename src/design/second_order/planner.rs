//! Decides which combinations need second order, and with which imperfections.

use super::imperfection::{Flaws, Lean};
use super::probe::Probe;
use super::{FIRST_ORDER, Task, moduli};
use crate::analysis::buckling::sway::SwayMode;
use crate::analysis::{Analysis, Outcome};
use crate::base::vector::V3;
use crate::design::Rules;
use crate::design::demand::lasting_share;
use crate::model::Model;

/// From this ratio of level to vertical load on, the lean may be left out (EN 1993-1-1, 5.3.2(4)).
const LEVEL_LOAD: f64 = 0.15;

/// A combination with the imperfections that it needs.
pub struct Job {
    pub combination: usize,
    pub inverse: f64,
    pub creeps: bool,
    /// Those that carry its load, which set their lean.
    pub columns: usize,
    pub shapes: Vec<usize>,
}

pub(super) struct Planner<'a> {
    pub task: &'a Task<'a>,
    pub analysis: &'a Analysis<'a>,
    pub flaws: &'a Flaws<'a>,
    pub modes: &'a [SwayMode],
    pub leans: &'a [Lean],
    pub probe: Probe,
}

impl Planner<'_> {
    pub fn jobs(&self) -> Vec<Job> {
        let wanted = !self.modes.is_empty() || self.probe.matters();
        let outcomes = self.analysis.of(|situation| wanted && self.task.rules.governs(situation));
        outcomes.filter_map(|(combination, outcome)| self.job(combination, &outcome)).collect()
    }

    /// The combinations whose own probe could ask for more than these jobs.
    pub fn untried(&self, jobs: &[Job]) -> Vec<usize> {
        let open: Vec<_> = (0..self.leans.len())
            .filter(|&i| !self.probe.leaning[i] && self.leans[i].has_columns())
            .collect();
        let could_ask = |(combination, outcome): &(usize, Outcome)| {
            let job = jobs.binary_search_by_key(combination, |job| job.combination).ok().map(|i| &jobs[i]);
            let shapes = job.map_or(&[][..], |job| &job.shapes);
            let swaying = &shapes[..shapes.partition_point(|&shape| shape < self.modes.len())];
            (job.is_none() && !self.task.is_steady)
                || open.iter().any(|&i| self.lacks_lean(i, swaying, outcome))
        };
        let outcomes = self.analysis.of(|situation| self.task.rules.governs(situation)).filter(could_ask);
        outcomes.map(|entry| entry.0).filter(|combination| !self.task.seeds.contains(combination)).collect()
    }

    fn job(&self, combination: usize, outcome: &Outcome) -> Option<Job> {
        let (model, modes, Task { rules, creep, crept, .. }) = (self.analysis.model, self.modes, self.task);
        let inverses: Vec<_> = modes.iter().map(|mode| mode.inverse_under(outcome)).collect();
        let inverse = inverses.iter().copied().fold(0.0, f64::max);
        let creeps = *creep > 1.0
            && inverse * creep * FIRST_ORDER > 1.0
            && moduli(model, *rules, lasting(model, outcome, *rules)) == *crept;
        let softer = if creeps { *creep } else { 1.0 };
        let mut shapes: Vec<_> =
            (0..modes.len()).filter(|&i| inverses[i] * softer * FIRST_ORDER > 1.0).collect();
        let is_needed = |&i: &usize| self.probe.leaning[i] && self.lacks_lean(i, &shapes, outcome);
        let needed: Vec<_> = (0..self.leans.len()).filter(is_needed).collect();
        shapes.extend(needed.into_iter().map(|i| modes.len() + i));
        if shapes.is_empty() && self.probe.grows {
            shapes.push(modes.len());
        }
        (!shapes.is_empty()).then(|| Job {
            combination,
            inverse: inverse * softer,
            creeps,
            columns: self.flaws.columns(outcome),
            shapes,
        })
    }

    /// Whether neither a level load stands in for a lean, nor one of the modes that the combination is `swaying` in.
    fn lacks_lean(&self, index: usize, swaying: &[usize], outcome: &Outcome) -> bool {
        let lean = &self.leans[index];
        let is_upright = |load: V3| load.dot(lean.toward).abs() < -LEVEL_LOAD * load.z;
        !swaying.iter().any(|&mode| lean.is_within(&self.modes[mode].spans))
            && (!swaying.is_empty() || is_upright(outcome.balance()[0].linear))
    }
}

/// The share of the timber's compression that lasts.
fn lasting(model: &Model, outcome: &Outcome, rules: &dyn Rules) -> f64 {
    let wooden =
        (0..model.members.len()).filter(|&member| model.group_of(&model.members[member]).material.timber);
    let (lasting, all) = wooden.fold((0.0, 0.0), |(lasting, all), member| {
        let (force, length) = (outcome.compression(member), model.members[member].length);
        (lasting + lasting_share(outcome, member, force, rules) * force * length, all + force * length)
    });
    if all > 0.0 { lasting / all } else { 0.0 }
}
