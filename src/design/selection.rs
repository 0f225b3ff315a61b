//! Picks the few combinations whose critical loads are computed first.
//!
//! Each part that is pushed or can tip names those that load it nearly most. The others borrow from
//! these, and any of them that then governs a check is analysed as well.

use crate::analysis::buckling::{TRIFLE, can_tip};
use crate::analysis::{Analysis, Outcome, Outcomes};
use crate::base::number::first_max;
use crate::base::parallel::each_case;
use crate::model::restraint::Bay;
use crate::model::surface::Surface;
use std::collections::{BTreeMap, BTreeSet};

/// A combination serves a part if it gives this share of its greatest load.
const TELLING: f64 = 0.9;

/// The combinations that serve one part, and how hard the part is loaded.
struct Need {
    serving: BTreeSet<usize>,
    weight: f64,
}

impl Need {
    /// Takes stresses with their combinations.
    fn new(stresses: &[(usize, f64)]) -> Option<Self> {
        let weight = stresses.iter().fold(0.0, |most, &(_, stress)| stress.max(most));
        let telling = stresses.iter().filter(|&&(_, stress)| stress >= TELLING * weight);
        let serving: BTreeSet<_> =
            (weight > TRIFLE).then_some(telling)?.map(|&(combination, _)| combination).collect();
        Some(Self { serving, weight })
    }
}

/// Up to `most` combinations that serve the heaviest needs.
fn cover(mut needs: Vec<Need>, most: usize) -> Vec<usize> {
    let mut chosen = Vec::new();
    while chosen.len() < most {
        let mut votes = BTreeMap::<usize, f64>::new();
        needs
            .iter()
            .for_each(|need| need.serving.iter().for_each(|&i| *votes.entry(i).or_default() += need.weight));
        let Some((best, _)) = first_max(votes, |&(_, weight)| weight) else { break };
        needs.retain(|need| !need.serving.contains(&best));
        chosen.push(best);
    }
    chosen
}

/// For compression. Of pinned bars and of a round structure's like members, one speaks for its unit.
pub fn pushing(analysis: &Analysis, outcomes: &Outcomes, unit_of: &[usize], most: usize) -> Vec<usize> {
    let model = analysis.model;
    let (lines, round) = (&model.restraints.lines, matches!(model.surface, Surface::Shell(_)));
    let mut parts = BTreeMap::<(bool, usize), Vec<usize>>::new();
    for (index, member) in model.members.iter().enumerate() {
        let alone = !round && (member.is_beam() || lines.of(index).pieces.len() > 1);
        parts
            .entry((alone, if alone { lines.index_of(index) } else { unit_of[index] }))
            .or_default()
            .push(index);
    }
    let need = |members: &Vec<usize>| {
        let mut stresses = Vec::new();
        for &member in members {
            let stress = |(index, outcome): &(usize, Outcome)| {
                (*index, outcome.compression(member) / analysis.sections[member].area)
            };
            stresses.extend(analysis.near(outcomes, [member]).iter().map(stress));
        }
        Need::new(&stresses)
    };
    let parts: Vec<_> = parts.into_values().collect();
    cover(each_case(&parts, outcomes.len(), need).into_iter().flatten().collect(), most)
}

/// For bending, either way: the greatest moment in each bay, and the greatest over its middle.
pub fn bending(analysis: &Analysis, outcomes: &Outcomes, most: usize) -> Vec<usize> {
    let (model, mut needs) = (analysis.model, Vec::new());
    for bay in model.restraints.bays.iter().filter(|bay| can_tip(model, bay.pieces[0].member)) {
        let near = analysis.near(outcomes, bay.pieces.iter().map(|piece| piece.member));
        let samples: Vec<_> = near.iter().map(|(index, outcome)| (*index, stresses(bay, outcome))).collect();
        for sense in [1.0, -1.0] {
            let peak = |values: &[f64; 5]| values.iter().map(|value| sense * value).fold(0.0, f64::max);
            let middle =
                |values: &[f64; 5]| (sense * (values[1] + 2.0 * values[2] + values[3]) / 4.0).max(0.0);
            needs.extend(Need::new(
                &samples.iter().map(|(index, values)| (*index, peak(values))).collect::<Vec<_>>(),
            ));
            needs.extend(Need::new(
                &samples.iter().map(|(index, values)| (*index, middle(values))).collect::<Vec<_>>(),
            ));
        }
    }
    cover(needs, most)
}

/// The bending stress about the strong axis at a bay's ends and quarter points, up to a factor.
fn stresses(bay: &Bay, outcome: &Outcome) -> [f64; 5] {
    let mut values = [0.0; 5];
    for piece in &bay.pieces {
        let (diagram, section) = (outcome.diagram(piece.member), &outcome.analysis.sections[piece.member]);
        let (axis, reach) = (section.strong_axis(), piece.start - 1e-9..=piece.start + piece.length() + 1e-9);
        let modulus = (section.about(axis).inertia * section.area).sqrt();
        for (i, value) in
            values.iter_mut().enumerate().filter(|(i, _)| reach.contains(&(bay.length * *i as f64 / 4.0)))
        {
            let forces = diagram.at(piece.on_member(bay.length * i as f64 / 4.0), true);
            *value = axis.pick(forces.my, forces.mz) / modulus;
        }
    }
    values
}
