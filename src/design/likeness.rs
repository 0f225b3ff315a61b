//! Parts combinations by the pattern of their forces, so that the hull of each part fits it closer.

use crate::analysis::buckling::critical::Critical;
use crate::analysis::{Outcome, Outcomes, dot};
use crate::base::number::{first_max, largest};
use crate::base::parallel::each_case;
use crate::model::section::Axis;
use std::f64::consts::PI;

/// In telling combinations apart, a member's force counts as if it had at least this share in the first mode.
const LEAST_WEIGHT: f64 = 0.1;

/// Combinations in ascending order.
pub struct Doubted {
    pub combinations: Vec<usize>,
    /// As those of a `Family`.
    pub sizes: Option<Vec<f64>>,
}

/// Two families, each of those that are liker to one of the two most unlike.
pub fn parted(outcomes: &Outcomes, critical: &Critical) -> Vec<Doubted> {
    let mut patterns = patterns(outcomes, critical);
    let sizes: Vec<_> = patterns.iter().map(|pattern| dot(pattern, pattern).sqrt().max(1e-9)).collect();
    patterns
        .iter_mut()
        .zip(&sizes)
        .for_each(|(pattern, size)| pattern.iter_mut().for_each(|part| *part /= size));
    let farthest =
        |from: usize| first_max(0..patterns.len(), |&i| -dot(&patterns[i], &patterns[from])).unwrap_or(0);
    let (one, other) = (farthest(0), farthest(farthest(0)));
    // Rounded, so that noise decides nothing.
    let leaning =
        |i: usize| (1e6 * (dot(&patterns[i], &patterns[one]) - dot(&patterns[i], &patterns[other]))).round();
    let (mut first, mut second): (Vec<_>, Vec<_>) = (0..outcomes.len()).partition(|&i| leaning(i) > 0.0);
    if first.is_empty() || second.is_empty() {
        (first, second) = (0..outcomes.len()).partition(|&i| 2 * i < outcomes.len());
    }
    let family = |places: Vec<usize>| Doubted {
        combinations: places.iter().map(|&i| outcomes[i].0).collect(),
        sizes: Some(places.iter().map(|&i| sizes[i]).collect()),
    };
    vec![family(first), family(second)]
}

/// For each combination, its forces and moments, each weighted by how near the hull brings it to buckling.
fn patterns(outcomes: &Outcomes, critical: &Critical) -> Vec<Vec<f64>> {
    let (analysis, model) = (outcomes[0].1.analysis, outcomes[0].1.analysis.model);
    let least = LEAST_WEIGHT * largest(critical.modes.iter().map(|mode| 1.0 / mode.factor));
    let weighted = |weight: f64, of: &dyn Fn(&Outcome) -> f64| {
        let values: Vec<_> = outcomes.iter().map(|(_, outcome)| of(outcome)).collect();
        let scale = weight / largest(values.iter().copied()).max(1.0);
        values.into_iter().map(|value| value * scale).collect::<Vec<_>>()
    };
    let of_member = |&member: &usize| {
        let (column, section) = (critical.columns[member], &analysis.sections[member]);
        let rigidity = |axis| {
            PI * PI * model.group_of(&model.members[member]).material.e * section.buckling_inertia(axis)
        };
        let bowing = |axis: Axis| {
            column.lengths[axis as usize]
                .map_or(0.0, |length| column.force * length * length / rigidity(axis))
        };
        let mut all = vec![weighted(largest(Axis::BOTH.map(bowing)).max(least), &|outcome| {
            outcome.least_force(member)
        })];
        let tipping = largest(model.restraints.bays_of[member].iter().map(|&bay| critical.tipping[bay]));
        if tipping > 0.0 {
            let moment = |outcome: &Outcome, t: f64| {
                let f = outcome.diagram(member).at(t * model.members[member].length, true);
                section.strong_axis().pick(f.my, f.mz)
            };
            all.extend([0.15, 0.5, 0.85].map(|t| weighted(tipping, &|outcome| moment(outcome, t))));
        }
        all
    };
    let members: Vec<_> = (0..model.members.len()).collect();
    let parts = each_case(&members, outcomes.len(), of_member).concat();
    (0..outcomes.len()).map(|i| parts.iter().map(|part| part[i]).collect()).collect()
}
