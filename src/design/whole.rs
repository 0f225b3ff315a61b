//! Checks of the structure as a whole.

use super::check::{Clause, Compared, Finding, Kind};
use super::{Designer, Round};
use crate::analysis::buckling::critical::{Manner, Mode};
use crate::analysis::{Analysis, Outcome};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::number::first_max;
use crate::base::phrase::{Notes, say, some_of};
use crate::base::units::*;
use crate::input::read::OptionalQuantity;
use crate::loads::combination::Situation;
use crate::loads::tables;
use crate::model::Model;
use crate::model::surface::Surface;

/// Stands for the factor of a mechanism.
const NONE_AT_ALL: f64 = 1e-6;

impl Designer<'_, '_> {
    /// The mode with the least reserve, and the factor that it needs.
    pub(super) fn weakest_mode<'r>(&self, round: &'r Round) -> Option<(&'r Mode, f64)> {
        let needed = |mode: &Mode| self.needed(mode, &round.analysis.outcome(mode.combination));
        first_max(round.buckling.modes().map(|mode| (mode, needed(mode))), |(mode, needed)| {
            needed / mode.factor
        })
    }

    /// The same, if it lacks that factor.
    pub(super) fn failing_mode<'r>(&self, round: &'r Round) -> Option<(&'r Mode, f64)> {
        self.weakest_mode(round).filter(|(mode, needed)| mode.factor < *needed)
    }

    /// The factor that a combination needs in a mode.
    pub(super) fn needed(&self, mode: &Mode, outcome: &Outcome) -> f64 {
        if mode.manner != Manner::Leaning {
            return 1.0;
        }
        self.rules.leaning_safety(self.model, outcome.leaning().is_some() && !mode.leaves_plane)
    }
}

/// The loads are summed from their definitions, not from the solver's vectors, so this is a real check.
pub fn check_balance(analysis: &Analysis) -> Result<(), Diagnostic> {
    let model = analysis.model;
    let size = model.size();
    for outcome in analysis.listed() {
        let [loads, reactions] = outcome.balance();
        let each = outcome
            .cases()
            .flat_map(|(case, k)| case.about(model, model.nodes[0].at).map(move |load| load * k));
        let all = each.chain((0..model.supports.len()).map(|support| outcome.reaction(support)));
        let scale: f64 = all.map(|load| load.linear.norm() + load.angular.norm() / size).sum();
        let error =
            (loads.linear + reactions.linear).norm() + (loads.angular + reactions.angular).norm() / size;
        if error.is_nan() || error > 1e-5 * scale + 1e-3 {
            let cause = format!(
                "loads and reactions of `{}` do not balance; the structure is nearly unstable",
                short_name(&outcome)
            );
            return Err(Diagnostic::error(
                model.span,
                cause,
                "look for members that almost form a mechanism",
            ));
        }
    }
    Ok(())
}

/// A pattern of live load can have a thousand cases.
fn short_name(outcome: &Outcome) -> String {
    const SHOWN: usize = 8;
    let name = outcome.name();
    match name.match_indices('+').nth(SHOWN - 1) {
        Some((end, _)) => format!("{}+… ({} cases)", &name[..end], outcome.cases().count()),
        None => name,
    }
}

/// The structure as a whole: a mechanism out of its plane, a second-order collapse, or its weakest mode.
pub fn stability(
    designer: &Designer,
    round: &Round,
    notes: &mut Notes,
    diagnostics: &mut Diagnostics,
) -> Option<Finding> {
    let model = designer.model;
    let finding = |combination, source, factor: f64, needed: f64| {
        Finding::written(Kind::Stability, combination, Clause::Named(source), Scale::Structure, |s| {
            let needed = if needed == 1.0 { s.constant(1.0, RATIO) } else { s.ratio("ν", needed) };
            Compared::with_one(s, needed / s.ratio("α_cr", factor))
        })
    };
    if let Some(loose) =
        designer.buckler.as_ref().map(|buckler| &buckler.loose).filter(|loose| !loose.is_empty())
    {
        let names = some_of(loose.iter().map(|&member| model.members[member].id.as_str()));
        let cause =
            format!("the structure is a mechanism out of its plane: {names} can move sideways or spin");
        let remedy = "name what holds them in `braced` or [[restraints]], or fix a support against turning";
        diagnostics.warn(model.members[loose[0]].span, cause, remedy);
        notes.gap(say!("gap.mechanism", names));
        return Some(finding(0, "source.mechanism", NONE_AT_ALL, 1.0));
    }
    let mode = designer
        .weakest_mode(round)
        .map(|(mode, needed)| finding(mode.combination, "source.eigenvalue", mode.factor, needed));
    let collapse = round.sway.collapse.map(|collapse| {
        if collapse.level < 1.0 {
            notes.gap(say!("gap.collapse", round.analysis.outcome(collapse.combination).spelt_out()));
        }
        finding(collapse.combination, "source.second-order", collapse.level, collapse.needed)
    });
    first_max(mode.into_iter().chain(collapse), Finding::utilisation)
}

/// Linear theory holds while displacements are small against the structure and against each member.
pub fn check_linearity(analysis: &Analysis, notes: &mut Notes, diagnostics: &mut Diagnostics) {
    let model = analysis.model;
    if !analysis.has_stiffness() {
        return notes.assume(say!("assume.nominal-stiffness"));
    }
    let mut listed = analysis.listed();
    let nominal: Vec<_> = analysis.of(|s| s == Situation::Nominal).collect();
    let farthest = |node: usize| {
        let near = analysis.near_nodes(&nominal, [node]);
        first_max(near.iter().map(|(_, outcome)| (*outcome, outcome.displacement(node).norm())), |moved| {
            moved.1
        })
    };
    listed.extend(
        first_max((0..model.nodes.len()).filter_map(farthest), |moved| moved.1).map(|(outcome, _)| outcome),
    );
    let turn = |outcome: &Outcome, index: usize| {
        let member = &model.members[index];
        // A slack member follows its ends without any force, however short it is.
        if member.one_way().is_some() && !analysis.is_linear() && outcome.axial(index) == 0.0 {
            return 0.0;
        }
        let apart = outcome.displacement(member.ends[1]) - outcome.displacement(member.ends[0]);
        let bowed =
            member.is_beam() && outcome.cases().any(|(case, _)| case.on_member(index).next().is_some());
        (apart.norm() + if bowed { 3.0 * outcome.deflected(index)(0.5)[1].norm() } else { 0.0 })
            / member.length
    };
    let all = listed.iter().flat_map(|outcome| {
        (0..model.members.len()).map(move |index| (outcome, index, turn(outcome, index)))
    });
    if let Some((outcome, index, _)) = first_max(all, |&(.., turn)| turn).filter(|&(.., turn)| turn > 0.1) {
        let member = &model.members[index];
        let cause = format!(
            "the deflection of member `{}` under {} is beyond linear theory",
            member.id,
            short_name(outcome)
        );
        diagnostics.warn(member.span, cause, "check the loads, the sections and their units");
        notes.gap(say!("gap.large-deflection", &member.id, outcome.spelt_out()));
    }
}

/// A plane model takes each support as a rigid fork, which a spring out of its plane is not.
pub fn check_springs(model: &Model, notes: &mut Notes) {
    const Y_RX_RZ: [usize; 3] = [1, 3, 5];
    for support in model.supports.iter().filter(|_| model.plane) {
        if Y_RX_RZ.iter().any(|&freedom| support.springs[freedom] > 0.0) {
            notes.gap(say!("gap.spring-out-of-plane", &model.nodes[support.node].id));
        }
    }
}

/// A support that lifts is still taken to hold sideways, and second-order theory does not lift it anew.
pub fn check_lifting(analysis: &Analysis, rules: &dyn super::Rules, notes: &mut Notes) {
    let model = analysis.model;
    if !model.can_lift() {
        return;
    }
    let all = analysis.governing(|situation| rules.governs(situation));
    for (index, support) in model.supports.iter().enumerate() {
        for (_, direction) in support.one_way() {
            let name = &model.nodes[support.node].id;
            let pushes =
                || all.iter().map(|(_, outcome)| (outcome, outcome.reaction(index).linear.dot(direction)));
            if let Some((outcome, _)) = pushes().find(|(_, push)| push.abs() < 1e-3) {
                notes.warn(say!("warn.lifts", name, outcome.spelt_out()));
            }
            if pushes().any(|(_, push)| push < -1.0) {
                notes.gap(say!("gap.lifts-second-order", name));
            }
        }
    }
}

/// Art. 25: the weight assumed for a truss must cover what its sections weigh.
pub fn check_assumed_weight(designer: &Designer, analysis: &Analysis, notes: &mut Notes) {
    let model = designer.model;
    if analysis.cases.iter().any(|case| case.self_weight) || !analysis.has_stiffness() {
        return;
    }
    let weights = model.real_members().map(|(index, _)| model.whole_weight(index, &analysis.sections));
    let (Some(own), Some(roof), Surface::Line(line)) =
        (weights.sum::<Option<f64>>(), &*designer.position.roof, &model.surface)
    else {
        return notes.assume(say!("assume.no-own-weight"));
    };
    let [run, slope] = line
        .segments
        .iter()
        .map(|segment| segment.points(model))
        .fold([0.0; 2], |[run, slope], [a, b]| [run + b.x - a.x, slope + (b - a).norm()]);
    let assumed = roof.dead.iter().filter_map(|layer| {
        let entry = tables::find(layer.name.as_ref()?, tables::Table::is_truss)?;
        let on_plan = layer.per.unwrap_or(entry.table.per()) == crate::input::actions::Per::Plan;
        Some(layer.load.si_or(entry.value) * if on_plan { 1.0 } else { slope / run })
    });
    let own = own / (run * roof.spacing.si_or(1.0));
    match assumed.reduce(|a, b| a + b) {
        Some(assumed) if own > assumed => {
            notes.gap(say!("gap.truss-weight", (own, STRESS), (assumed, STRESS)))
        }
        Some(assumed) => notes.assume(say!("assume.truss-weight", (own, STRESS), (assumed, STRESS))),
        None => notes.assume(say!("assume.weight-in-layers", (own, STRESS))),
    }
}
