//! Decides where sway or imperfections matter, and gives those combinations their second-order results.

mod imperfection;
mod planner;
mod probe;
mod runner;
mod snapping;

use super::{Rules, Stiffness};
use crate::analysis::Analysis;
use crate::analysis::added::Amplified;
use crate::analysis::buckling::hull::{Family, Hull};
use crate::analysis::buckling::second_order::{Amplifier, Imperfection};
use crate::analysis::buckling::sway::SwayMode;
use crate::analysis::buckling::{Buckler, Moduli};
use crate::base::number::first_max;
use crate::base::parallel::both;
use crate::base::phrase::Step;
use crate::base::vector::V3;
use crate::input::limits;
use crate::model::Model;
use imperfection::{Flaws, Lean};
use planner::{Job, Planner};
use probe::{GROWING, Prober, Sag};
use runner::Runner;
use snapping::{Snap, Snapper};
use std::collections::BTreeSet;

/// From this factor on, first order suffices (EN 1993-1-1, 5.2.1(3)).
pub const FIRST_ORDER: f64 = 10.0;
/// Sagging adds about one over the factor against sway to a compression, and surely no more than this over it.
const SAGGING: f64 = 1.25;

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
    /// If that is by snapping through, each member's strain energy in it.
    pub snapping: Option<Vec<[f64; 3]>>,
    /// Whether second order is needed, but its results would not fit in the memory.
    pub is_too_large: bool,
    /// Whether a combination sways in a mode that was not looked for, and whether some were not tried for lean
    /// and sag. No verdict may then rest on this.
    pub overlooks: bool,
    pub is_unprobed: bool,
    /// How the imperfections were found.
    pub steps: Vec<Step>,
}

/// The modes are looked for under the `seeds`, and if it `is_wary` under any combination that sways much more.
/// Only then are the others tried for lean and sag.
pub fn apply(
    buckler: &Buckler,
    analysis: &mut Analysis,
    rules: &dyn Rules,
    seeds: &[usize],
    flat: Option<V3>,
    is_wary: bool,
) -> Sway {
    if seeds.is_empty() || !buckler.can_sway() {
        return Sway::default();
    }
    let (brief, crept) = (moduli(buckler.model, rules, 0.0), moduli(buckler.model, rules, 1.0));
    let creep = brief.iter().zip(&crept).map(|(brief, crept)| brief.e / crept.e).fold(1.0, f64::max);
    let all = Family { outcomes: analysis.governing(|situation| rules.governs(situation)), sizes: None };
    let (hull, needed) = (Hull::new(analysis, &all, false), rules.leaning_safety(buckler.model, true));
    let overlooked = buckler.overlooked((&all, &hull), seeds, &brief, flat, FIRST_ORDER * creep);
    let share = GROWING.min(snapping::telling_share(needed));
    let is_steady = buckler.is_steady(analysis, &hull, &brief, flat, SAGGING / share);
    let seeds = if is_wary { [seeds, &overlooked].concat() } else { seeds.to_vec() };
    let task = Task { buckler, rules, seeds, flat, brief, crept, creep, needed, share, is_steady, is_wary };
    let (mut sway, results) = task.run(analysis);
    for Solution { combination, sways, results } in results {
        // The others are here because of other combinations, which must not relieve them of a check.
        if sways {
            analysis.supersede(combination);
        }
        (sway.amplified, sway.without_mode) = (sway.amplified + 1, sway.without_mode + usize::from(!sways));
        results.into_iter().for_each(|amplified| analysis.amplify(amplified));
    }
    sway.overlooks = !is_wary && !overlooked.is_empty();
    sway
}

/// The second-order results of one combination.
struct Solution {
    combination: usize,
    /// Whether it has a sway mode.
    sways: bool,
    results: Vec<Amplified>,
}

/// What is settled before the first mode is looked for.
struct Task<'a> {
    buckler: &'a Buckler<'a>,
    rules: &'a dyn Rules,
    seeds: Vec<usize>,
    flat: Option<V3>,
    /// The moduli of each group without creep and with it, and the greatest factor between them.
    brief: Vec<Moduli>,
    crept: Vec<Moduli>,
    creep: f64,
    /// The safety against snapping through.
    needed: f64,
    /// The least share by which a growing compression can matter, and whether none can grow by it.
    share: f64,
    is_steady: bool,
    is_wary: bool,
}

impl Task<'_> {
    fn run(&self, analysis: &Analysis) -> (Sway, Vec<Solution>) {
        let (buckler, members) = (self.buckler, self.buckler.model.members.len());
        let Some(amplifier) = Amplifier::new(buckler, analysis, &self.brief, self.flat) else {
            return Default::default();
        };
        let (leans, flaws) = (Lean::all(buckler.model, self.flat), Flaws::new(analysis, self.rules));
        // One column leans most.
        let of_leans: Vec<_> = leans.iter().map(|lean| flaws.shaped(&lean.spans, &self.brief, 1)).collect();
        let probe_with = |amplifier: &Amplifier, combinations: &[usize]| {
            Prober { amplifier, analysis, leans: &of_leans, share: self.share }.probe(combinations)
        };
        let (modes, probe) = both(
            members,
            || buckler.sway_modes(analysis, &self.seeds, &self.brief, self.flat, FIRST_ORDER * self.creep),
            || probe_with(&amplifier, &self.seeds),
        );
        let mut planner =
            Planner { task: self, analysis, flaws: &flaws, modes: &modes, leans: &leans, probe };
        let mut jobs = planner.jobs();
        let untried = planner.untried(&jobs);
        let mut sway = Sway { is_unprobed: !self.is_wary && !untried.is_empty(), ..Sway::default() };
        let untried = if self.is_wary { untried } else { Vec::new() };
        sway.is_too_large = untried.len() * members > limits::AMPLIFIED;
        let amplifier = amplifier.for_many(untried.len() + jobs.iter().filter(|job| !job.creeps).count());
        if !untried.is_empty() && !sway.is_too_large {
            planner.probe.join(probe_with(&amplifier, &untried));
            jobs = planner.jobs();
        }
        // Each imperfection acts both ways.
        if jobs.iter().map(|job| 2 * job.shapes.len()).sum::<usize>() * members > limits::AMPLIFIED {
            (sway.is_too_large, jobs) = (true, Vec::new());
        }
        let solutions = self.solve(&planner, &amplifier, &jobs, &mut sway);
        if sway.collapse.is_none() {
            let mut sags = planner.probe.sags;
            let share = snapping::telling_share(self.needed);
            sags.extend(solutions.iter().flat_map(|solution| Sag::all(analysis, &solution.results, share)));
            let snap = self.snap(analysis, &amplifier, &of_leans[0], &sags);
            (sway.collapse, sway.snapping) = snap.map(|snap| (snap.collapse, snap.energy)).unzip();
            sway.is_unprobed |= !self.is_wary && sway.snapping.is_some();
        }
        (Sway { modes: if jobs.is_empty() { Vec::new() } else { modes }, ..sway }, solutions)
    }

    /// Notes the lowest factor, the imperfections and any collapse in `sway`.
    fn solve(
        &self,
        planner: &Planner,
        amplifier: &Amplifier,
        jobs: &[Job],
        sway: &mut Sway,
    ) -> Vec<Solution> {
        let Some(worst) = first_max(jobs, |job| job.inverse) else { return Vec::new() };
        let (flaws, modes) = (planner.flaws, planner.modes);
        let of_leans = planner.leans.iter().map(|lean| &lean.spans[..]);
        let trends: Vec<_> = modes.iter().map(|mode| &mode.spans[..]).chain(of_leans).collect();
        let columns = Vec::from_iter(jobs.iter().map(|job| job.columns).collect::<BTreeSet<_>>());
        let shaped = |&count: &usize| {
            (count, trends.iter().map(|shape| flaws.shaped(shape, &self.brief, count)).collect())
        };
        let imperfections = columns.iter().map(shaped).collect();
        let used = (0..trends.len()).filter(|shape| jobs.iter().any(|job| job.shapes.contains(shape)));
        sway.steps = flaws.steps(&used.map(|shape| trends[shape]).collect::<Vec<_>>(), &columns);

        let count = jobs.iter().filter(|job| job.creeps).count();
        let crept = || Amplifier::new(self.buckler, planner.analysis, &self.crept, self.flat);
        let creeping = (count > 0).then(crept).flatten().map(|creeping| creeping.for_many(count));
        let runner = Runner { amplifier, creeping, imperfections };
        let (results, collapse) = runner.run(jobs, worst, self.buckler.model.members.len());
        (sway.factor, sway.collapse) = (1.0 / worst.inverse, collapse);
        let solution = |(job, results): (&Job, Option<_>)| {
            Some(Solution {
                combination: job.combination,
                sways: job.shapes[0] < modes.len(),
                results: results?,
            })
        };
        jobs.iter().zip(results).filter_map(solution).collect()
    }

    fn snap(
        &self,
        analysis: &Analysis,
        amplifier: &Amplifier,
        lean: &Imperfection,
        sags: &[Sag],
    ) -> Option<Snap> {
        let sways = |combination: usize, limit: f64| {
            let modes = self.buckler.sway_modes(analysis, &[combination], &self.brief, self.flat, limit);
            modes.first().map(|mode| mode.factor)
        };
        let snapper = Snapper { amplifier, analysis, lean, needed: self.needed, sways: &sways };
        if self.is_wary { snapper.worst(sags) } else { snapper.any(sags) }
    }
}

fn moduli(model: &Model, rules: &dyn Rules, lasting: f64) -> Vec<Moduli> {
    model.groups.iter().map(|group| rules.moduli(group, Stiffness::Design { lasting })).collect()
}
