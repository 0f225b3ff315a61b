//! The tables of restraints and of second-order forces.

use super::{Csv, Names, batches};
use crate::analysis::Outcome;
use crate::analysis::diagram::Forces;
use crate::base::number::first_max;
use crate::base::number::{fixed, natural};
use crate::base::parallel::each_case;
use crate::calculation::Calculation;
use crate::model::restraint::{Height, Hold, Place};
use std::collections::BTreeSet;

pub fn imperfection(outcome: &Outcome) -> String {
    outcome.leaning().map_or(String::new(), |leaning| leaning.to_string())
}

impl Csv {
    /// Newtons as kN, or an empty cell.
    fn optional(&mut self, value: Option<f64>) -> &mut Self {
        match value {
            Some(value) => self.kilo([value]),
            None => self.text(""),
        }
    }
}

pub fn restraints(calculation: &Calculation) -> Csv {
    let model = calculation.model();
    let mut table = Csv::new(
        "node,member,x_m,length_m,height,holds,origin,source,force_kN,moment_kNm,force_kN_m,moment_kNm_m,\
         spring_kN_m,twist_spring_kNm,bedding_kN_m2,rotational_stiffness_kNm_m,shear_stiffness_kN",
    );
    let place = |place: Place| match place {
        Place::Node(node) => (model.nodes[node].id.as_str(), "", 0.0),
        Place::Point { member, at } => ("", model.members[member].id.as_str(), at),
        Place::Along(member) => ("", model.members[member].id.as_str(), 0.0),
    };
    let mut rows: Vec<_> = model.restraints.all.iter().zip(&calculation.design.holdings).collect();
    rows.sort_by(|a, b| {
        let (a, b) = (place(a.0.place), place(b.0.place));
        natural(a.1, b.1).then_with(|| natural(a.0, b.0)).then(a.2.total_cmp(&b.2))
    });
    for (restraint, holding) in rows {
        let restraint = restraint.on(model, &calculation.design.analysis.sections);
        let (node, member, x) = place(restraint.place);
        table.text(node).text(member);
        let along = match restraint.place {
            Place::Node(_) => (table.text("").text(""), false),
            Place::Point { .. } => (table.length(x).text(""), false),
            Place::Along(member) => (table.length(0.0).length(model.members[member].length), true),
        }
        .1;
        match restraint.height {
            // The text guard would take a negative length for a formula.
            Height::Above(level) => table.0 += &format!("{},", fixed(level, 4)),
            named => _ = table.text(named.word().unwrap_or_default()),
        }
        let (origin, source) = restraint.origin.words();
        table.text(&restraint.holds(model).join(" ")).text(origin).text(source);
        let forces = [holding.force, holding.torque].map(Some);
        let springs = [restraint.sideways, restraint.twist].map(|hold| match hold {
            Hold::Spring(stiffness) => Some(stiffness),
            Hold::Free | Hold::Rigid => None,
        });
        for pair in [forces, springs] {
            let cells = if along { [[None; 2], pair] } else { [pair, [None; 2]] };
            cells.into_iter().flatten().for_each(|cell| _ = table.optional(cell));
        }
        table.optional(Some(restraint.shear).filter(|&shear| shear > 0.0)).end();
    }
    table
}

/// The forces under each second-order combination that governs a check or an envelope; `None` if there is none.
pub fn second_order(calculation: &Calculation, members: &[usize], names: &Names) -> Option<Csv> {
    let (model, analysis) = (calculation.model(), &calculation.design.analysis);
    let named: Vec<_> = names.range(analysis.first_order_count()..).collect();
    let rows = |&(&combination, name): &(&usize, &String)| {
        let (outcome, mut rows) = (analysis.outcome(combination), Csv::rows(3 * members.len()));
        let leaning = imperfection(&outcome);
        for &member in members {
            let stations = if model.members[member].is_beam() {
                ends_and_peaks(outcome.diagram(member).extremes())
            } else {
                vec![Forces { n: outcome.axial(member), ..Forces::default() }]
            };
            for f in stations {
                rows.text(name).text(&leaning).text(&model.members[member].id).length(f.x);
                rows.kilo([f.n, f.vy, f.vz, f.t, f.my, f.mz]).end();
            }
        }
        rows
    };
    let mut table = Csv::new("combination,imperfection,member,x_m,N_kN,Vy_kN,Vz_kN,T_kNm,My_kNm,Mz_kNm");
    for batch in batches(&named, members.len()) {
        table.append(each_case(batch, members.len(), rows).iter());
    }
    (!named.is_empty()).then_some(table)
}

/// Of stations along a beam, those at its ends and where a moment turns.
fn ends_and_peaks(stations: Vec<Forces>) -> Vec<Forces> {
    let turns = |i: usize, of: fn(&Forces) -> f64| {
        let [before, here, after] = [i - 1, i, i + 1].map(|i| of(&stations[i]));
        (here - before) * (after - here) < 0.0
    };
    let kept = |&i: &usize| i == 0 || i + 1 == stations.len() || turns(i, |f| f.my) || turns(i, |f| f.mz);
    (0..stations.len()).filter(kept).map(|i| stations[i]).collect()
}

/// For each support, the second-order combinations that give it a least or a greatest reaction.
pub fn second_order_reactions(calculation: &Calculation) -> Option<Csv> {
    let (model, analysis) = (calculation.model(), &calculation.design.analysis);
    let amplified = analysis.first_order_count()..analysis.combinations.len();
    let mut table = Csv::new("combination,imperfection,node,Fx_kN,Fy_kN,Fz_kN,Mx_kNm,My_kNm,Mz_kNm");
    for (index, support) in model.supports.iter().enumerate() {
        let all: Vec<_> =
            amplified.clone().map(|c| (c, analysis.outcome(c).reaction(index).array())).collect();
        let mut named = BTreeSet::new();
        for (i, sense) in (0..6).flat_map(|i| [(i, 1.0), (i, -1.0)]) {
            let extreme = first_max(&all, |(_, reaction)| sense * reaction[i]);
            named.extend(extreme.filter(|(_, reaction)| reaction[i].abs() > 0.5).map(|&(c, _)| c));
        }
        for outcome in named.into_iter().map(|combination| analysis.outcome(combination)) {
            table.text(&outcome.name()).text(&imperfection(&outcome)).text(&model.nodes[support.node].id);
            table.kilo(outcome.reaction(index).array()).end();
        }
    }
    (!amplified.is_empty()).then_some(table)
}
