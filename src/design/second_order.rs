//! Decides where sway or imperfections matter, and gives those combinations their second-order results.

use super::demand::lasting_share;
use super::imperfection::{Flaws, Lean};
use super::probe::{self, Probe};
use super::{Rules, Stiffness};
use crate::analysis::added::Amplified;
use crate::analysis::buckling::hull::Family;
use crate::analysis::buckling::second_order::{Amplifier, Imperfection};
use crate::analysis::buckling::sway::SwayMode;
use crate::analysis::buckling::{Buckler, Moduli};
use crate::analysis::{Analysis, Outcome};
use crate::base::number::first_max;
use crate::base::parallel::{both, each_case};
use crate::base::phrase::Step;
use crate::base::vector::V3;
use crate::input::limits;
use crate::model::Model;
use std::collections::{BTreeMap, BTreeSet};

/// From this factor on, first order suffices (EN 1993-1-1, 5.2.1(3)).
pub const FIRST_ORDER: f64 = 10.0;
/// From this ratio of level to vertical load on, the lean may be left out (EN 1993-1-1, 5.3.2(4)).
const LEVEL_LOAD: f64 = 0.15;

/// Two flat bars snap through at a fifth of their buckling factor; this is twice that.
const SNAPPING: f64 = 0.4;

/// A combination under which the deflections grow without end.
#[derive(Clone, Copy, Debug)]
pub struct Collapse {
    pub combination: usize,
    /// The factor on its loads up to which there is equilibrium, and the factor that it needs.
    pub level: f64,
    pub needed: f64,
}

#[derive(Default)]
pub struct Sway {
    /// The lowest first; they are the shapes of the imperfections I1, I2, …. The leans of all columns follow.
    pub modes: Vec<SwayMode>,
    /// The lowest factor, with the stiffness of its own combination.
    pub factor: f64,
    /// How many combinations were analysed by second-order theory, and how many of these have no sway mode.
    pub amplified: usize,
    pub without_mode: usize,
    pub collapse: Option<Collapse>,
    /// Whether second order is needed, but its results would not fit in the memory.
    pub is_too_large: bool,
    /// Whether a combination sways in a mode that was not looked for. No verdict may then rest on this.
    pub overlooks: bool,
    /// How the imperfections were found.
    pub steps: Vec<Step>,
}

/// A combination with the imperfections that it needs.
struct Job {
    combination: usize,
    inverse: f64,
    creeps: bool,
    /// Those that carry its load, which set their lean.
    columns: usize,
    shapes: Vec<usize>,
}

/// The modes are looked for under the `seeds`, and if it `is_wary` under any combination that sways much more.
pub fn apply(
    buckler: &Buckler,
    analysis: &mut Analysis,
    rules: &dyn Rules,
    seeds: &[usize],
    flat: Option<V3>,
    is_wary: bool,
) -> Sway {
    if seeds.is_empty() {
        return Sway::default();
    }
    let (brief, crept) = (moduli(buckler.model, rules, 0.0), moduli(buckler.model, rules, 1.0));
    let creep = brief.iter().zip(&crept).map(|(brief, crept)| brief.e / crept.e).fold(1.0, f64::max);
    let all = Family { outcomes: analysis.governing(|situation| rules.governs(situation)), sizes: None };
    let overlooked = buckler.overlooked(&all, seeds, &brief, flat, FIRST_ORDER * creep);
    let seeds = if is_wary { [seeds, &overlooked].concat() } else { seeds.to_vec() };
    let sway = amplify(buckler, analysis, rules, &seeds, flat, &Creeping { brief, crept, creep });
    Sway { overlooks: !is_wary && !overlooked.is_empty(), ..sway }
}

/// The moduli of each group without creep and with it, and the greatest factor between them.
struct Creeping {
    brief: Vec<Moduli>,
    crept: Vec<Moduli>,
    creep: f64,
}

fn amplify(
    buckler: &Buckler,
    analysis: &mut Analysis,
    rules: &dyn Rules,
    seeds: &[usize],
    flat: Option<V3>,
    &Creeping { ref brief, ref crept, creep }: &Creeping,
) -> Sway {
    let model = buckler.model;
    let Some(amplifier) = Amplifier::new(buckler, analysis, brief, flat) else { return Sway::default() };
    let (leans, flaws) = (Lean::all(model, flat), Flaws::new(analysis, rules));
    // One column leans most.
    let of_leans: Vec<_> = leans.iter().map(|lean| flaws.shaped(&lean.spans, brief, 1)).collect();
    let (modes, probe) = both(
        model.members.len(),
        || buckler.sway_modes(analysis, seeds, brief, flat, FIRST_ORDER * creep),
        || Probe::new(&amplifier, analysis, seeds, &of_leans),
    );
    let planner =
        Planner { analysis, rules, flaws: &flaws, modes: &modes, leans: &leans, probe: &probe, crept, creep };
    let (jobs, snap) = (planner.jobs(), planner.snap(&amplifier, &of_leans[0]));
    let Some(worst) = first_max(&jobs, |job| job.inverse) else {
        return Sway { collapse: snap, ..Sway::default() };
    };
    // Each imperfection acts both ways.
    if jobs.iter().map(|job| 2 * job.shapes.len()).sum::<usize>() * model.members.len() > limits::AMPLIFIED {
        return Sway { collapse: snap, is_too_large: true, ..Sway::default() };
    }
    let trends: Vec<_> =
        modes.iter().map(|mode| &mode.spans[..]).chain(leans.iter().map(|lean| &lean.spans[..])).collect();
    let columns = Vec::from_iter(jobs.iter().map(|job| job.columns).collect::<BTreeSet<_>>());
    let shaped =
        |&count: &usize| (count, trends.iter().map(|shape| flaws.shaped(shape, brief, count)).collect());
    let imperfections = columns.iter().map(shaped).collect();
    let used = (0..trends.len()).filter(|shape| jobs.iter().any(|job| job.shapes.contains(shape)));
    let steps = flaws.steps(&used.map(|shape| trends[shape]).collect::<Vec<_>>(), &columns);

    let count = jobs.iter().filter(|job| job.creeps).count();
    let creeping =
        (count > 0).then(|| Some(Amplifier::new(buckler, analysis, crept, flat)?.for_many(count))).flatten();
    let runner = Runner { amplifier: amplifier.for_many(jobs.len() - count), creeping, imperfections };
    let (results, collapse) = runner.run(&jobs, worst, model.members.len());
    let (factor, amplified) = (1.0 / worst.inverse, results.iter().flatten().count());
    let solved = jobs.iter().zip(&results).filter(|(_, result)| result.is_some()).map(|(job, _)| job);
    let (swaying, steady): (Vec<_>, Vec<_>) = solved.partition(|job| job.shapes[0] < modes.len());
    // The steady ones are here because of other combinations, which must not relieve them of a check.
    swaying.iter().for_each(|job| analysis.supersede(job.combination));
    let without_mode = steady.len();
    results.into_iter().flatten().flatten().for_each(|amplified| analysis.amplify(amplified));
    Sway { modes, factor, amplified, without_mode, collapse: collapse.or(snap), steps, ..Sway::default() }
}

fn moduli(model: &Model, rules: &dyn Rules, lasting: f64) -> Vec<Moduli> {
    model.groups.iter().map(|group| rules.moduli(group, Stiffness::Design { lasting })).collect()
}

/// Decides which combinations need second order, and with which imperfections.
struct Planner<'a> {
    analysis: &'a Analysis<'a>,
    rules: &'a dyn Rules,
    flaws: &'a Flaws<'a>,
    modes: &'a [SwayMode],
    leans: &'a [Lean],
    probe: &'a Probe,
    crept: &'a [Moduli],
    /// The greatest factor by which creep softens a group.
    creep: f64,
}

impl Planner<'_> {
    fn jobs(&self) -> Vec<Job> {
        let wanted = !self.modes.is_empty() || self.probe.matters();
        let outcomes = self.analysis.of(|situation| wanted && self.rules.governs(situation));
        outcomes.filter_map(|(combination, outcome)| self.job(combination, &outcome)).collect()
    }

    fn job(&self, combination: usize, outcome: &Outcome) -> Option<Job> {
        let (model, modes, rules, creep) = (self.analysis.model, self.modes, self.rules, self.creep);
        let inverses: Vec<_> = modes.iter().map(|mode| mode.inverse_under(outcome)).collect();
        let inverse = inverses.iter().copied().fold(0.0, f64::max);
        let creeps = creep > 1.0
            && inverse * creep * FIRST_ORDER > 1.0
            && moduli(model, rules, lasting(model, outcome, rules)) == self.crept;
        let softer = if creeps { creep } else { 1.0 };
        let mut shapes: Vec<_> =
            (0..modes.len()).filter(|&i| inverses[i] * softer * FIRST_ORDER > 1.0).collect();
        let needed: Vec<_> =
            (0..self.leans.len()).filter(|&i| self.needs_lean(i, &shapes, outcome)).collect();
        shapes.extend(needed.into_iter().map(|i| modes.len() + i));
        if shapes.is_empty() && self.probe.growth > probe::GROWING {
            shapes.push(modes.len());
        }
        let columns = self.flaws.columns(outcome);
        (!shapes.is_empty()).then_some(Job {
            combination,
            inverse: inverse * softer,
            creeps,
            columns,
            shapes,
        })
    }

    /// `swaying` are the modes that the combination takes as imperfections already.
    fn needs_lean(&self, index: usize, swaying: &[usize], outcome: &Outcome) -> bool {
        let lean = &self.leans[index];
        let load = || outcome.balance()[0].linear;
        self.probe.leaning[index]
            && !swaying.iter().any(|&mode| lean.is_within(&self.modes[mode].spans))
            && (!swaying.is_empty() || load().dot(lean.toward).abs() < -LEVEL_LOAD * load().z)
    }

    fn snap(&self, amplifier: &Amplifier, lean: &Imperfection) -> Option<Collapse> {
        let snap = self.probe.snap(amplifier, lean, self.rules.leaning_safety(self.analysis.model, true))?;
        // Near the factor of a mode, the limit is that mode's, which has its own check.
        let outcome = self.analysis.outcome(snap.combination);
        self.modes.iter().all(|mode| snap.level * mode.inverse_under(&outcome) < SNAPPING).then_some(snap)
    }
}

/// Analyses jobs, each with the stiffness that it asks for.
struct Runner<'a> {
    amplifier: Amplifier<'a>,
    creeping: Option<Amplifier<'a>>,
    /// By the count of columns.
    imperfections: BTreeMap<usize, Vec<Imperfection>>,
}

impl<'a> Runner<'a> {
    /// The results of each job, and the collapse of one that has none.
    fn run(
        self,
        jobs: &[Job],
        worst: &Job,
        members: usize,
    ) -> (Vec<Option<Vec<Amplified>>>, Option<Collapse>) {
        let amplify = |job: &Job| self.amplifier(job).amplify(job.combination, &self.shapes(job));
        // While sizing is far from its end, the worst combination has no equilibrium, and the others can be spared.
        let Some(first) = amplify(worst) else { return (Vec::new(), Some(self.collapse(worst))) };
        let is_other = |job: &Job| job.combination != worst.combination;
        let mut results = each_case(jobs, 100 * members, |job| is_other(job).then(|| amplify(job))?);
        results[jobs.partition_point(|job| job.combination < worst.combination)] = Some(first);
        let lost = results.iter().position(Option::is_none);
        (results, lost.map(|index| self.collapse(&jobs[index])))
    }

    fn collapse(&self, job: &Job) -> Collapse {
        let level = self.amplifier(job).limit(job.combination, &self.shapes(job), 1.0);
        Collapse { combination: job.combination, level, needed: 1.0 }
    }

    fn amplifier(&self, job: &Job) -> &Amplifier<'a> {
        match &self.creeping {
            Some(creeping) if job.creeps => creeping,
            _ => &self.amplifier,
        }
    }

    /// The imperfections of a job with their numbers.
    fn shapes(&self, job: &Job) -> Vec<(usize, &Imperfection)> {
        job.shapes.iter().map(|&i| (i + 1, &self.imperfections[&job.columns][i])).collect()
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
