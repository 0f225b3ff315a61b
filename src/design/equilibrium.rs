//! Overturning of a shaft, uplift at the supports, and the masonry that anchors a spire.

use super::check::{Clause, Compared, Finding, Kind};
use super::{Designer, Round};
use crate::analysis::{Analysis, Outcome};
use crate::base::formula::record;
use crate::base::number::first_max;
use crate::base::phrase::{Notes, Step, say};
use crate::base::units::*;
use crate::base::vector::{Screw, V3};
use crate::input::actions::Action;
use crate::loads::case::{LoadCase, MemberLoad};
use crate::loads::combination::Situation;
use crate::model::detail::DetailKind;
use crate::model::surface::Surface;

/// The parts of the dead load are told apart for so many supports, those that are pressed least.
const SUPPORTS: usize = 16;
/// A line load is told apart in so many pieces.
const PIECES: usize = 24;

/// The pull on a support under one combination.
#[derive(Clone, Copy)]
pub struct Pull {
    pub combination: usize,
    pub support: usize,
    pub force: f64,
    /// The part of the dead load that lifts it, if this has got its own factor.
    tipping: f64,
}

pub fn check(
    designer: &Designer,
    round: &Round,
    findings: &mut Vec<Finding>,
    notes: &mut Notes,
) -> Vec<Step> {
    let analysis = &round.analysis;
    findings.extend(overturning(designer, analysis));
    let details = designer.model.details.iter().zip(designer.detailed(round));
    let anchors =
        details.filter(|(detail, detailed)| detail.kind == DetailKind::Anchor && detailed.chosen().is_some());
    let held: Vec<_> = anchors
        .flat_map(|(detail, _)| &detail.sites)
        .filter_map(|site| designer.model.layout.support_at[site.node])
        .collect();
    let mut loose = if held.len() < designer.model.supports.len() {
        design_pulls(designer, analysis)
    } else {
        Vec::new()
    };
    // Where a support has lifted, the rest has been seen to stand. The split factors are not solved so.
    let can_lift = |pull: &mut Pull| designer.model.supports[pull.support].pushes[2] != 0.0;
    for pull in loose.extract_if(.., can_lift).filter(|pull| pull.force > 1.0) {
        if analysis.outcome(pull.combination).reaction(pull.support).linear.z != 0.0 {
            notes.gap(say!("gap.may-lift", node(analysis, pull)));
        }
    }
    loose.retain(|pull| !held.contains(&pull.support));
    let mut steps: Vec<_> =
        greatest(loose).and_then(|pull| uplift(designer, analysis, pull, notes)).into_iter().collect();
    steps.extend(
        designer.loads.anchor_density.and_then(|density| anchorage(designer, analysis, density, findings)),
    );
    steps
}

fn overturning(designer: &Designer, analysis: &Analysis) -> Option<Finding> {
    let Surface::Shaft(shaft) = &designer.model.surface else { return None };
    let (situation, safety) = designer.rules.equilibrium();
    let check = |(combination, outcome): (usize, Outcome)| {
        let (reaction, clause) = (outcome.reaction(0), Clause::Named("source.overturning"));
        Finding::written(Kind::Overturning, combination, clause, Scale::Structure, |s| {
            let tipping =
                s.def("M_dst", s.ratio("ν", safety) * s.val("M", reaction.angular.y.abs(), MOMENT), MOMENT);
            let holding = s.val("V", reaction.linear.z, FORCE) * s.val("a", shaft.lever(), LENGTH);
            Compared(tipping, s.def("M_stb", holding, MOMENT), MOMENT)
        })
    };
    first_max(analysis.of(|s| s == situation && designer.rules.checks()).map(check), Finding::utilisation)
}

/// The greatest pull on each support.
fn pulls(analysis: &Analysis, situation: Situation) -> Vec<Pull> {
    let outcomes: Vec<_> = analysis.of(|s| s == situation).collect();
    let of = |support: usize| {
        let pull = |(combination, outcome): (usize, Outcome)| Pull {
            combination,
            support,
            force: -outcome.reaction(support).linear.z,
            tipping: 0.0,
        };
        let near = analysis.near_nodes(&outcomes, [analysis.model.supports[support].node]);
        first_max(near.iter().copied().map(pull), |pull| pull.force)
    };
    (0..analysis.model.supports.len()).filter_map(of).collect()
}

fn greatest(pulls: Vec<Pull>) -> Option<Pull> {
    first_max(pulls, |pull| pull.force).filter(|pull| pull.force > 1.0)
}

fn node<'a>(analysis: &'a Analysis, pull: Pull) -> &'a String {
    &analysis.model.nodes[analysis.model.supports[pull.support].node].id
}

/// EN 1990, 6.4.3.1(4): the holding and the tipping part of the dead load each take their own factor.
pub fn design_pulls(designer: &Designer, analysis: &Analysis) -> Vec<Pull> {
    let mut pulls = pulls(analysis, designer.rules.equilibrium().0);
    let [upper, lower] = designer.rules.dead_factors();
    if upper != lower {
        let mut order: Vec<_> = (0..pulls.len()).collect();
        order.sort_by(|&a, &b| pulls[b].force.total_cmp(&pulls[a].force));
        order.truncate(SUPPORTS);
        let supports: Vec<_> = order.iter().map(|&i| pulls[i].support).collect();
        for (i, tipping) in order.into_iter().zip(tipping_parts(designer, analysis, &supports)) {
            let outcome = analysis.outcome(pulls[i].combination);
            let dead = outcome
                .cases()
                .find(|(case, _)| case.action == Action::Dead)
                .map_or(lower, |(_, factor)| factor);
            let whole = analysis.dead().reaction(pulls[i].support).linear.z;
            pulls[i].force += (dead - lower) * whole + (upper - lower) * tipping;
            pulls[i].tipping = tipping;
        }
    }
    pulls
}

/// Warns of a pull that no anchor is checked for.
fn uplift(designer: &Designer, analysis: &Analysis, pull: Pull, notes: &mut Notes) -> Option<Step> {
    let [upper, lower] = designer.rules.dead_factors();
    let (name, combination) = (node(analysis, pull), analysis.outcome(pull.combination).spelt_out());
    if pull.tipping <= 1.0 {
        notes.warn(say!("warn.uplift", name, (pull.force, FORCE), combination));
        return None;
    }
    notes.warn(say!("warn.uplift-parts", name, (pull.force, FORCE), combination.clone(), upper, lower));
    let holding = analysis.dead().reaction(pull.support).linear.z + pull.tipping;
    let variable = pull.force - upper * pull.tipping + lower * holding;
    let ((), equations) = record(Scale::Structure, |s| {
        let tips = s.ratio("γ_sup", upper) * s.val("G_dst", pull.tipping, FORCE);
        let holds = s.ratio("γ_inf", lower) * s.val("G_stb", holding, FORCE);
        let variable = s.val("Q_d", if variable.abs() < 1e-3 { 0.0 } else { variable }, FORCE);
        s.def("Z_d", tips - holds + variable, FORCE);
    });
    Some(Step {
        what: say!("check.uplift", name),
        equations,
        source: Some(say!("text", "EN 1990, 6.4.3.1(4)")),
    })
}

/// For each support, how hard those dead loads lift it that do. By Betti's theorem, they are the loads that
/// sink when the support is raised.
fn tipping_parts(designer: &Designer, analysis: &Analysis, supports: &[usize]) -> Vec<f64> {
    let model = designer.model;
    let raised = |&index: &usize| {
        let (support, mut case) =
            (&model.supports[index], LoadCase::new("", Action::Dead, say!("case.dead"), model.span));
        let up = support.axes.local(V3::Z).array();
        let [x, y, z] = [0, 1, 2].map(|i| if support.fixed[i] { up[i] } else { 0.0 });
        case.settlements.push((index, Screw::force(V3 { x, y, z })));
        let [x, y, z] = [0, 1, 2].map(|i| support.springs[i] * up[i]);
        case.push_node(support.node, support.axes.global(V3 { x, y, z }));
        case
    };
    let tipping = |moved: Option<Outcome>| {
        let dead = analysis.cases.iter().filter(|case| case.action == Action::Dead);
        moved.map_or(0.0, |moved| {
            dead.flat_map(|case| works(case, &moved)).map(|work| work.max(0.0)).sum::<f64>()
        })
    };
    let cases: Vec<_> = supports.iter().map(raised).collect();
    let lifted = |support: usize| (-analysis.dead().reaction(support).linear.z).max(0.0);
    let parts = designer.solver.one_by_one(&analysis.sections, &cases, tipping);
    supports.iter().zip(parts).map(|(&support, part)| part.max(lifted(support))).collect()
}

/// The work of each force of a case on a deflection.
fn works(case: &LoadCase, moved: &Outcome) -> Vec<f64> {
    let mut works: Vec<_> =
        case.nodes.iter().map(|&(node, load)| load.linear.dot(moved.displacement(node))).collect();
    for &(index, load) in &case.members {
        let (member, shape) = (&moved.analysis.model.members[index], moved.deflected(index));
        let work =
            |force: V3, at: f64| member.axes.global(force).dot(shape(at / member.length).into_iter().sum());
        match load {
            MemberLoad::Point { at, force } => works.push(work(force, at)),
            MemberLoad::Spread { from, to, start, end } => works.extend((0..PIECES).map(|piece| {
                let t = (piece as f64 + 0.5) / PIECES as f64;
                work(start.toward(end, t) * ((to - from) / PIECES as f64), from + t * (to - from))
            })),
            _ => {}
        }
    }
    works
}

/// Art. 264: the masonry on an anchor weighs twice its pull.
fn anchorage(
    designer: &Designer,
    analysis: &Analysis,
    density: f64,
    findings: &mut Vec<Finding>,
) -> Option<Step> {
    let pull = greatest(pulls(analysis, Situation::Nominal))?;
    let (needed, equations) = record(Scale::Structure, |s| {
        let weight = s.def("G_req", 2.0 * s.val("Z", pull.force, FORCE), FORCE);
        s.def("V_req", weight / s.val("γ", density, UNIT_WEIGHT), VOLUME);
        weight.value
    });
    if let Some(weight) = designer.model.facts.anchor_weight.filter(|_| designer.rules.checks()) {
        let clause = Clause::Standard("Landsberg, Art. 264");
        let finding = Finding::written(Kind::Anchorage, pull.combination, clause, Scale::Structure, |s| {
            Compared(s.val("G_req", needed, FORCE), s.val("G", weight, FORCE), FORCE)
        });
        findings.push(Finding { node: Some(designer.model.supports[pull.support].node), ..finding });
    }
    let what =
        say!("check.anchor-masonry", node(analysis, pull), analysis.outcome(pull.combination).spelt_out());
    Some(Step { what, equations, source: Some(say!("source.article", 264usize)) })
}
