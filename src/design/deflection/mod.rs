//! Deflections: of beams against the line through their ends, and of nodes against the supports.

mod point;
mod run;

use super::Rules;
use super::check::{Clause, Compared, Finding, Kind};
use crate::analysis::{Analysis, Outcome, Outcomes};
use crate::base::number::{exceeds, first_max, largest};
use crate::base::parallel::each_case;
use crate::base::phrase::{Phrase, say};
use crate::base::pruning::is_pruning;
use crate::base::units::{LENGTH, Scale};
use crate::loads::combination::Situation;
use crate::model::Model;
use point::{Point, Spot};
use run::Run;
use std::borrow::Cow;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Spans {
    runs: Vec<Run>,
    points: Vec<Point>,
    /// The user's own span over deflection, and height over sway.
    limit: Option<f64>,
    sway: Option<f64>,
}

/// The check that each situation serves.
const CHECKED: [(Situation, Kind); 4] = [
    (Situation::Nominal, Kind::Deflection),
    (Situation::Characteristic, Kind::Deflection),
    (Situation::Final, Kind::FinalDeflection),
    (Situation::NetFinal, Kind::NetDeflection),
];

/// A displacement at its worst.
#[derive(Clone, Copy)]
struct Worst {
    value: f64,
    span: f64,
    combination: usize,
    member: Option<(usize, f64)>,
    node: Option<usize>,
}

/// The samples of a run miss less of its deflection than one minus this share.
const SAMPLED: f64 = 0.95;

/// A value that a combination has as the sum over its cases.
trait Additive: Copy + Default {
    fn add(&mut self, factor: f64, other: &Self);
}

impl Additive for f64 {
    fn add(&mut self, factor: f64, other: &Self) {
        *self += factor * other;
    }
}

/// The outcomes whose `size` comes near the greatest. Adding up the cases' samples finds them without a deflected line for each.
/// No size exceeds the sum of its cases' `reach`.
fn contenders<'o, 'a, T: Additive>(
    outcomes: &'o Outcomes<'a>,
    samples: impl Fn(&Outcome) -> Vec<T>,
    size: impl Fn(&[T]) -> f64,
    reach: impl Fn(&[T]) -> f64,
) -> Cow<'o, Outcomes<'a>> {
    let is_worth = |analysis: &&Analysis| analysis.is_linear() && outcomes.len() > analysis.cases.len();
    let Some(analysis) =
        outcomes.first().map(|(_, outcome)| outcome.analysis).filter(is_worth).filter(|_| is_pruning())
    else {
        return outcomes.into();
    };
    let of_cases: Vec<_> = (0..analysis.cases.len())
        .filter_map(|case| analysis.alone(case))
        .map(|alone| samples(&alone))
        .collect();
    let mut sums = of_cases[0].clone();
    let mut size_under = |outcome: &Outcome| {
        sums.fill(T::default());
        for &(case, factor) in &outcome.combination.terms {
            sums.iter_mut().zip(&of_cases[case]).for_each(|(sum, part)| sum.add(factor, part));
        }
        size(&sums)
    };
    let reaches: Vec<_> = of_cases.iter().map(|samples| reach(samples)).collect();
    let (mut most, mut found) = (0.0f64, Vec::new());
    // The last combinations hold most cases, and so raise the bar soonest.
    for entry in outcomes.iter().rev() {
        let bound: f64 =
            entry.1.combination.terms.iter().map(|&(case, factor)| factor.abs() * reaches[case]).sum();
        if bound >= SAMPLED * most {
            let size = size_under(&entry.1);
            most = most.max(size);
            found.push((*entry, size));
        }
    }
    found.into_iter().rev().filter(|(_, size)| *size >= SAMPLED * most).map(|(entry, _)| entry).collect()
}

impl Spans {
    pub fn new(model: &Model, limit: Option<f64>, sway: Option<f64>) -> Self {
        let stiff = model.real_members().next().is_some();
        Self {
            runs: run::all(model),
            points: if stiff { point::all(model) } else { Vec::new() },
            limit,
            sway: sway.filter(|&sway| sway > 0.0),
        }
    }

    /// The findings, each with the members whose bending alone causes it; none where all take part.
    pub fn check(&self, analysis: &Analysis, rules: &dyn Rules) -> Vec<(Finding, Vec<usize>)> {
        let model = analysis.model;
        let mut found = Vec::new();
        for (situation, kind) in CHECKED {
            let outcomes: Vec<_> = analysis
                .of(|s| s == situation || (s == Situation::OwnService && kind == Kind::Deflection))
                .collect();
            let limit = |timber| match (rules.deflection_limit(situation, timber)?, self.limit) {
                (_, Some(0.0)) => None,
                (_, Some(own)) if kind == Kind::Deflection => Some((own, say!("source.given"))),
                (usual, _) => Some(usual),
            };
            found.extend(self.check_runs(analysis, &outcomes, kind, limit));
            let any_timber = (0..model.members.len()).any(|member| is_wooden(model, member));
            let Some(limit) = limit(any_timber) else { continue };
            if let Some(worst) = self.worst_sag(analysis, &outcomes) {
                found.push((finding(kind, worst, limit), Vec::new()));
            }
            if let (Some(sway), Kind::Deflection) = (self.sway, kind) {
                let limit = (sway, say!("source.agreed-limit"));
                found.extend(
                    worst_drift(model, &outcomes)
                        .map(|worst| (finding(Kind::Sway, worst, limit), Vec::new())),
                );
            }
        }
        found
    }

    /// The worst finding of the runs at each member. `limit` takes whether a run is of timber.
    fn check_runs(
        &self,
        analysis: &Analysis,
        outcomes: &[(usize, Outcome)],
        kind: Kind,
        limit: impl Fn(bool) -> Option<(f64, Phrase)> + Sync,
    ) -> Vec<(Finding, Vec<usize>)> {
        let model = analysis.model;
        let mut by_member = BTreeMap::<usize, (Finding, Vec<usize>)>::new();
        let worst_of = |run: &Run| {
            let limit = limit(is_wooden(model, run.members[0]))?;
            let near = analysis.near(outcomes, run.members.iter().copied());
            let near = contenders(
                &near,
                |outcome| run.samples(outcome),
                |samples| run.greatest_of(analysis, samples),
                |samples| run.reach_of(analysis, samples),
            );
            let deepest =
                first_max(near.iter(), |(_, outcome)| 1e6 * run.deflection(analysis, outcome, false).0);
            let &(combination, outcome) = deepest?;
            let (value, (member, x)) = run.deflection(analysis, &outcome, true);
            let span = run.chord(model).norm() * if run.cantilever { 2.0 } else { 1.0 };
            let worst = Worst { value, span, combination, member: Some((member, x)), node: None };
            (value > 1e-9).then(|| (member, finding(kind, worst, limit)))
        };
        for (run, worst) in self.runs.iter().zip(each_case(&self.runs, outcomes.len().min(10), worst_of)) {
            let Some((member, finding)) = worst else { continue };
            let known = by_member.get(&member).map(|(known, _)| known.utilisation());
            if known.is_none_or(|known| exceeds(finding.utilisation(), known, 1.0)) {
                let causes = if run.cantilever { Vec::new() } else { run.members.clone() };
                by_member.insert(member, (finding, causes));
            }
        }
        by_member.into_values().collect()
    }

    fn worst_sag(&self, analysis: &Analysis, outcomes: &[(usize, Outcome)]) -> Option<Worst> {
        let worst_of = |point: &Point| {
            let near = analysis.near_nodes(outcomes, point.spot.nodes(analysis.model));
            let near = contenders(
                &near,
                |outcome| vec![point.rise(outcome)],
                |rise| point.size_of(rise[0]),
                |rise| rise[0].abs(),
            );
            let sags = near
                .iter()
                .map(|(c, outcome)| (*c, point.spot, point.size_of(point.rise(outcome)), point.span));
            first_max(sags, ratio)
        };
        worst_node(each_case(&self.points, outcomes.len().min(10), worst_of).into_iter().flatten())
    }
}

fn is_wooden(model: &Model, member: usize) -> bool {
    model.group_of(&model.members[member]).material.timber
}

/// The greatest level displacement of a node against its height above the lowest support.
fn worst_drift(model: &Model, outcomes: &[(usize, Outcome)]) -> Option<Worst> {
    let ground = model.supports.iter().map(|support| model.nodes[support.node].at.z).fold(f64::MAX, f64::min);
    let heights: Vec<_> = model.nodes.iter().map(|node| node.at.z - ground).collect();
    let tall = 0.05 * largest(heights.iter().copied()) + 1e-3;
    let mut worst = Vec::new();
    for (node, &height) in heights.iter().enumerate().filter(|(_, height)| **height > tall) {
        let drifts =
            outcomes.iter().map(|(c, o)| (*c, Spot::Node(node), o.displacement(node).plan().norm(), height));
        worst.extend(first_max(drifts, ratio));
    }
    worst_node(worst.into_iter())
}

fn ratio(&(_, _, value, span): &(usize, Spot, f64, f64)) -> f64 {
    1e6 * value / span
}

/// Of combinations, nodes, displacements and spans, the one with the greatest ratio.
fn worst_node(all: impl Iterator<Item = (usize, Spot, f64, f64)>) -> Option<Worst> {
    let mut all: Vec<_> = all.collect();
    all.sort_by_key(|&(combination, ..)| combination);
    let (combination, spot, value, span) = first_max(all, ratio)?;
    let node = if let Spot::Node(node) = spot { Some(node) } else { None };
    (value > 1e-9).then_some(Worst { value, span, combination, member: None, node })
}

fn finding(kind: Kind, worst: Worst, (limit, source): (f64, Phrase)) -> Finding {
    let finding =
        Finding::written(kind, worst.combination, Clause::Described(Box::new(source)), Scale::Section, |s| {
            let allowed = s.def("w_lim", s.val("l", worst.span, LENGTH) / limit, LENGTH);
            Compared(s.val("w", worst.value, LENGTH), allowed, LENGTH)
        });
    Finding {
        member: worst.member.map(|(member, _)| member),
        x: worst.member.map(|(_, x)| x),
        node: worst.node,
        ..finding
    }
}
