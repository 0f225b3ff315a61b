//! Linear solutions, refined until every node is in equilibrium.

use super::bearers::{self, Bearer};
use super::diagram::Diagram;
use super::element::{Basic, Link, Rigidity};
use super::lanes::Cases;
use super::mesh::Mesh;
use super::sparse::{Factor, add_scaled};
use super::stability;
use crate::base::diagnostic::Diagnostic;
use crate::base::number::{NOISE, first_max, largest};
use crate::base::parallel::each_case;
use crate::base::vector::{Screw, V3};
use crate::loads::case::LoadCase;
use crate::loads::combination::Combination;
use crate::model::{Model, Sections};
use std::cell::Cell;

/// Refinement stops at this share of the loads left unbalanced.
const SETTLED: f64 = 1e-12;
/// A solution that leaves more unbalanced is refused.
pub(super) const TOLERATED: f64 = 1e-7;

pub struct Solver<'m> {
    pub model: &'m Model,
    pub(super) mesh: Mesh,
    bearers: Vec<Bearer>,
    /// Stability depends on the geometry alone, so it is shown once.
    stable: Cell<bool>,
}

/// The solution for one set of loads.
pub struct State {
    pub displacements: Vec<V3>,
    /// Empty where there are no beams.
    pub rotations: Vec<V3>,
    /// Whether a member is slack, or a support has lifted.
    pub has_slack: bool,
    pub basic: Vec<Basic>,
    pub reactions: Vec<Screw>,
}

/// The structure with its sections, factorised.
pub(super) struct System<'a> {
    pub model: &'a Model,
    pub mesh: &'a Mesh,
    pub bearers: &'a [Bearer],
    pub rigidities: Vec<Rigidity>,
    pub factor: Factor<'a>,
}

/// A solution under way.
#[derive(Clone)]
pub(super) struct Trial {
    /// Node loads, with the members' loads passed on as by simple beams.
    pub loads: Vec<f64>,
    pub movements: Vec<f64>,
    pub basic: Vec<Basic>,
    /// The order of the forces involved, to measure a residual by.
    pub size: f64,
}

pub(super) fn too_large(model: &Model) -> Diagnostic {
    Diagnostic::error(
        model.span,
        format!(
            "the factorised stiffness matrix exceeds the limit of {} numbers",
            crate::input::limits::FACTOR
        ),
        "split the position",
    )
}

impl<'m> Solver<'m> {
    pub fn new(model: &'m Model) -> Result<Self, Diagnostic> {
        let bearers = bearers::all(model);
        let struts = bearers.iter().enumerate().map(|(i, bearer)| bearer.link(model, i));
        let (points, links) =
            (model.nodes.len() + bearers.len(), model.members.iter().map(Link::of).chain(struts));
        let mesh = Mesh::new(model.plane, points, links, &bearers::supports(model, &bearers));
        Ok(Self { model, mesh: mesh.ok_or_else(|| too_large(model))?, bearers, stable: Cell::new(false) })
    }

    pub(super) fn system(&self, sections: &Sections) -> Result<System<'_>, Diagnostic> {
        let (model, mesh) = (self.model, &self.mesh);
        let mut rigidities: Vec<_> = model
            .members
            .iter()
            .zip(sections)
            .map(|(member, section)| Rigidity::of(model, member, section))
            .collect();
        self.bearers.iter().for_each(|bearer| rigidities.push(bearer.rigidity(model, &rigidities)));
        let matrix = mesh.assemble(&rigidities, false);
        let factor = mesh.factorise(&matrix, 0.0);
        if !self.stable.get()
            && !factor.as_ref().is_some_and(|factor| stability::is_surely_stiff(&matrix, factor))
            && let (motion, true) = stability::softest_motion(mesh, &rigidities)
        {
            let remedy = "add a member or a support that holds them, or remove a hinge";
            return Err(stability::unstable(model, mesh, &motion, "", remedy));
        }
        self.stable.set(true);
        let factor =
            factor.or_else(|| [1e-15, 1e-13].iter().find_map(|&shift| mesh.factorise(&matrix, shift)));
        match factor {
            Some(factor) => Ok(System { model, mesh, bearers: &self.bearers, rigidities, factor }),
            None => Err(ill_conditioned(model, mesh, &rigidities)),
        }
    }
}

fn ill_conditioned(model: &Model, mesh: &Mesh, rigidities: &[Rigidity]) -> Diagnostic {
    let remedy =
        "brace them or make their joints rigid; stiffnesses more than 1e13 apart have the same effect";
    stability::unstable(
        model,
        mesh,
        &stability::softest_motion(mesh, rigidities).0,
        ", or too nearly so to be solved",
        remedy,
    )
}

impl System<'_> {
    /// The loads, with every node held where the supports put it.
    pub fn start(&self, cases: &[LoadCase], combination: &Combination) -> Trial {
        let (model, mesh) = (self.model, self.mesh);
        let (mut loads, mut movements) = (mesh.zeros(), mesh.zeros());
        let mut basic = vec![Basic::default(); mesh.elements.len()];
        for (case, factor) in combination.terms.iter().map(|&(case, factor)| (&cases[case], factor)) {
            case.nodes.iter().for_each(|&(node, load)| mesh.add(&mut loads, node, load * factor));
            for &(support, movement) in &case.settlements {
                self.settle_support(support, movement * factor, &mut movements);
            }
            for on_one in case.members.chunk_by(|a, b| a.0 == b.0) {
                let index = on_one[0].0;
                let (member, rigidity) = (&model.members[index], &self.rigidities[index]);
                let diagram = Diagram::new(
                    member.length,
                    Basic::default(),
                    on_one.iter().map(|(_, load)| load.scaled(factor)),
                );
                for (node, share) in member.ends.into_iter().zip(diagram.node_shares()) {
                    mesh.add(&mut loads, node, share.map(|part| member.axes.global(part)));
                }
                if let Some(flexible) = &rigidity.flexible {
                    add_scaled(&mut basic[index], 1.0, &flexible.clamped(rigidity, &diagram));
                    continue;
                }
                let (stretch, turns) = diagram.free_deformation(rigidity);
                let [[my1, my2], [mz1, mz2]] =
                    turns.map(|[first, second]| mesh.elements[index].end_moments(first, second));
                add_scaled(
                    &mut basic[index],
                    -1.0 / member.length,
                    &[rigidity.axial * stretch, 0.0, my1, my2, mz1, mz2],
                );
            }
        }
        let mut trial = Trial { loads, movements: mesh.zeros(), basic, size: 0.0 };
        if movements.iter().any(|&movement| movement != 0.0) {
            self.advance(&mut trial, &movements, &self.rigidities);
        }
        trial.size = self.greatest(&trial.loads, false).max(self.greatest_member_force(&trial.basic));
        trial
    }

    /// Where the support can lift, the ground under it moves.
    fn settle_support(&self, index: usize, movement: Screw, movements: &mut [f64]) {
        let (support, parts) = (&self.model.supports[index], movement.array());
        (0..6)
            .filter(|&i| support.holds_both_ways(i))
            .for_each(|i| movements[6 * support.node + i] += parts[i]);
        for (i, _) in self.bearers.iter().enumerate().filter(|(_, bearer)| bearer.support == index) {
            self.mesh.add(
                movements,
                self.model.nodes.len() + i,
                Screw::force(support.axes.global(movement.linear)),
            );
        }
    }

    /// Moves the nodes, and changes the members' forces by what that adds. Summing the changes keeps
    /// the force of a very stiff member exact, which its total deformation is too small to give.
    pub fn advance(&self, trial: &mut Trial, step: &[f64], rigidities: &[Rigidity]) {
        add_scaled(&mut trial.movements, 1.0, step);
        for ((element, rigidity), basic) in self.mesh.elements.iter().zip(rigidities).zip(&mut trial.basic) {
            add_scaled(basic, 1.0, &element.forces(rigidity, &element.deformation(step)));
        }
    }

    /// The loads less what members and springs carry.
    pub fn unbalanced(&self, trial: &Trial) -> Vec<f64> {
        let mut carried = self.mesh.zeros();
        self.mesh
            .elements
            .iter()
            .zip(&trial.basic)
            .for_each(|(element, basic)| element.add_end_forces(basic, &mut carried));
        self.mesh
            .springs
            .iter()
            .for_each(|&(slot, stiffness)| carried[slot] += stiffness * trial.movements[slot]);
        trial.loads.iter().zip(carried).map(|(load, carried)| load - carried).collect()
    }

    /// The greatest entry, of the unsupported slots only if `free`. Moments count with an arm of 1 m.
    pub fn greatest(&self, forces: &[f64], free: bool) -> f64 {
        let counted = forces.iter().zip(&self.mesh.fixed).filter(|(_, fixed)| !(free && **fixed));
        counted.fold(0.0, |top, (force, _)| if force.is_nan() { f64::INFINITY } else { top.max(force.abs()) })
    }

    fn greatest_member_force(&self, basic: &[Basic]) -> f64 {
        largest(basic.iter().flatten().copied())
    }

    /// Corrects the trial until it is in equilibrium; returns what stays unbalanced if it cannot.
    pub fn refine(
        &self,
        trial: &mut Trial,
        factor: &Factor,
        rigidities: &[Rigidity],
    ) -> Result<Vec<f64>, Vec<f64>> {
        self.refine_all(std::slice::from_mut(trial), factor, rigidities).remove(0)
    }

    /// The same for up to [`Cases::COUNT`] trials, step by step.
    fn refine_all(
        &self,
        trials: &mut [Trial],
        factor: &Factor,
        rigidities: &[Rigidity],
    ) -> Vec<Result<Vec<f64>, Vec<f64>>> {
        let mut left: Vec<_> = trials.iter().map(|trial| self.unbalanced(trial)).collect();
        let (mut open, mut before) =
            ((0..trials.len()).collect::<Vec<_>>(), vec![f64::INFINITY; trials.len()]);
        for round in 0..60 {
            open.retain(|&i| {
                let now = self.greatest(&left[i], true);
                let has_stalled = round > 2 && now > 0.9 * before[i];
                before[i] = now;
                !(now <= SETTLED * trials[i].size || has_stalled)
            });
            if open.is_empty() {
                break;
            }
            let steps =
                self.mesh.respond_to_all(factor, &open.iter().map(|&i| &left[i][..]).collect::<Vec<_>>());
            for (&i, step) in open.iter().zip(steps) {
                self.advance(&mut trials[i], &step, rigidities);
                left[i] = self.unbalanced(&trials[i]);
            }
        }
        let judge = |(left, trial): (Vec<f64>, &Trial)| {
            if self.greatest(&left, true) <= TOLERATED * trial.size { Ok(left) } else { Err(left) }
        };
        left.into_iter().zip(&*trials).map(judge).collect()
    }

    pub fn finish(&self, mut trial: Trial, unbalanced: &[f64]) -> State {
        let (model, mesh) = (self.model, self.mesh);
        let noise = 0.1 * NOISE * trial.size.max(self.greatest_member_force(&trial.basic));
        let clean = |force: f64| if force.abs() <= noise { 0.0 } else { force };
        trial.basic.iter_mut().flatten().for_each(|force| *force = clean(*force));
        let reaction = |support: &crate::model::Support| {
            let part = |i: usize| match 6 * support.node + i {
                slot if support.holds_both_ways(i) => -unbalanced[slot],
                slot => -support.springs[i] * trial.movements[slot],
            };
            Screw::from_array(std::array::from_fn(|i| clean(part(i)))).map(|v| support.axes.global(v))
        };
        let mut reactions: Vec<_> = model.supports.iter().map(reaction).collect();
        for (bearer, [force, ..]) in self.bearers.iter().zip(trial.basic.split_off(model.members.len())) {
            reactions[bearer.support].linear += bearer.direction * -force;
        }
        let moved = || (0..model.nodes.len()).map(|node| mesh.at(&trial.movements, node));
        let has_beams = model.members.iter().any(|member| member.is_beam());
        State {
            displacements: moved().map(|moved| moved.linear).collect(),
            rotations: if has_beams { moved().map(|moved| moved.angular).collect() } else { Vec::new() },
            has_slack: false,
            reactions,
            basic: trial.basic,
        }
    }

    /// The solution of each case alone, with every member acting both ways.
    pub fn solve_each(&self, cases: &[LoadCase], singles: &[Combination]) -> Result<Vec<State>, Diagnostic> {
        let batches: Vec<_> = singles.chunks(singles.len().div_ceil(2).clamp(1, Cases::COUNT)).collect();
        let solve = |batch: &&[Combination]| -> Vec<_> {
            let mut trials: Vec<_> = batch.iter().map(|single| self.start(cases, single)).collect();
            let left = self.refine_all(&mut trials, &self.factor, &self.rigidities);
            let cases = batch.iter().map(|single| &cases[single.terms[0].0]);
            cases
                .zip(trials)
                .zip(left)
                .map(|((case, trial), left)| self.state_of(case, trial, left))
                .collect()
        };
        each_case(&batches, Cases::COUNT * self.model.members.len(), solve).into_iter().flatten().collect()
    }

    fn state_of(
        &self,
        case: &LoadCase,
        trial: Trial,
        left: Result<Vec<f64>, Vec<f64>>,
    ) -> Result<State, Diagnostic> {
        let mut state = self.finish(trial, &left.map_err(|left| self.unsolved(case, &left))?);
        case.assigned.iter().for_each(|&(member, force)| state.basic[member][0] += force);
        Ok(state)
    }

    /// Why some forces stay unbalanced.
    fn unsolved(&self, case: &LoadCase, left: &[f64]) -> Diagnostic {
        let free = (0..left.len()).filter(|&slot| !self.mesh.fixed[slot]);
        let worst = first_max(free, |&slot| left[slot].abs()).unwrap_or(0);
        if worst % 6 < 3 || (self.mesh.slots.contains(&worst) && !self.mesh.is_steadied(worst)) {
            return ill_conditioned(self.model, self.mesh, &self.rigidities);
        }
        let (id, node) = (&case.id, &self.model.nodes[worst / 6].id);
        let cause = format!(
            "the structure is unstable in case `{id}`: a moment acts on node {node}, which has only hinges and can turn"
        );
        Diagnostic::error(case.span, cause, "join a beam rigidly to that node, or remove the moment")
    }
}
