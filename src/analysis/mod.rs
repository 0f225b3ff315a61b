//! The fourth stage: forces, reactions and displacements by the direct stiffness method.
//!
//! A [`Solver`] holds what depends on the geometry alone. Given sections and load cases it returns
//! an [`Analysis`], from which any case or combination is read as an [`Outcome`].

pub mod added;
mod bearers;
pub mod bounds;
pub mod buckling;
mod cholesky;
pub mod diagram;
mod element;
pub mod envelope;
pub mod flexible;
mod lanczos;
mod lanes;
mod mesh;
mod one_way;
mod ordering;
mod pattern;
pub mod peaks;
mod solver;
mod sparse;
mod stability;
mod warping;

use crate::base::diagnostic::Diagnostic;
use crate::base::number::largest;
use crate::base::parallel::each_case;
use crate::base::phrase::{Addend, Arg};
use crate::base::vector::{Screw, V3};
use crate::input::actions::Action;
use crate::loads::case::LoadCase;
use crate::loads::combination::{Combination, Situation};
use crate::loads::transfer::{CaseReactions, Reactions};
use crate::model::{Model, Sections};
use added::{Added, Amplified, Leaning};
use diagram::Diagram;
pub use element::RIGID;
use element::{Basic, Rigidity};
pub use pattern::Outcomes;
pub use solver::Solver;
use solver::State;
pub use sparse::dot;
use std::collections::HashMap;

pub struct Analysis<'m> {
    pub model: &'m Model,
    pub sections: Sections,
    rigidities: Vec<Rigidity>,
    /// The cases as they acted, own weight included.
    pub cases: Vec<LoadCase>,
    pub combinations: Vec<Combination>,
    /// Each case alone.
    singles: Vec<Combination>,
    /// One for each case, or with ties and struts one for each distinct combination.
    states: Vec<State>,
    /// With ties and struts, the state of each combination, as a term with the factor 1.
    solved: Option<Vec<(usize, f64)>>,
    /// The second-order results, which belong to the last of the combinations.
    amplified: Vec<Amplified>,
    /// The combinations whose first-order results no longer count.
    superseded: Vec<usize>,
    nearness: pattern::Nearness,
    /// For each case, and then for each combination.
    known: Vec<peaks::Known>,
    /// Whether any case twists any member.
    twists: bool,
}

/// The results under one case or combination.
#[derive(Clone, Copy)]
pub struct Outcome<'a> {
    pub analysis: &'a Analysis<'a>,
    pub combination: &'a Combination,
    /// The states that add up to its first-order results, with their factors.
    states: &'a [(usize, f64)],
    amplified: Option<&'a Amplified>,
    /// Among what its analysis knows.
    place: usize,
}

impl<'m> Solver<'m> {
    /// Solves the cases and forms the combinations, with each pattern of live load that matters.
    pub fn analyse(
        &self,
        sections: Sections,
        cases: &[LoadCase],
        templates: &[Combination],
    ) -> Result<Analysis<'m>, Diagnostic> {
        let model = self.model;
        let mut cases: Vec<_> = cases.iter().map(|case| case.acting(model, &sections)).collect();
        if cases.iter().any(|case| case.friction.is_some()) {
            let frictionless = self.combine(sections.clone(), cases.clone(), templates)?;
            for case in &mut cases {
                let Some((index, sense)) = case.friction else { continue };
                let support = &model.supports[index];
                let pressing = frictionless
                    .of(|s| s == Situation::Nominal)
                    .map(|(_, o)| o.reaction(index).linear.dot(support.axes.z));
                case.push_node(support.node, support.axes.x * (sense * support.friction * largest(pressing)));
            }
        }
        self.combine(sections, cases, templates)
    }

    /// Each case alone, with every member acting both ways.
    pub fn linearly(&self, sections: Sections, cases: Vec<LoadCase>) -> Result<Analysis<'m>, Diagnostic> {
        Self::singly(self.model, &self.system(&sections)?, sections, cases)
    }

    /// The same with an analysis for each case, so that one without a solution does not cost the others theirs.
    pub fn one_by_one<R: Send>(
        &self,
        sections: &Sections,
        cases: &[LoadCase],
        read: impl Fn(Option<Outcome>) -> R + Sync,
    ) -> Vec<R> {
        let system = self.system(sections).ok();
        let model = self.model;
        each_case(cases, model.members.len(), |case| {
            let alone = system
                .as_ref()
                .and_then(|system| Self::singly(model, system, sections.clone(), vec![case.clone()]).ok());
            read(alone.as_ref().and_then(|analysis| analysis.alone(0)))
        })
    }

    fn singly(
        model: &'m Model,
        system: &solver::System,
        sections: Sections,
        cases: Vec<LoadCase>,
    ) -> Result<Analysis<'m>, Diagnostic> {
        let singles: Vec<_> = (0..cases.len()).map(Combination::of_one).collect();
        let states = system.solve_each(&cases, &singles)?;
        Ok(Analysis {
            model,
            sections,
            rigidities: system.rigidities.clone(),
            known: cases.iter().map(|_| Default::default()).collect(),
            cases,
            combinations: Vec::new(),
            singles,
            states,
            solved: None,
            amplified: Vec::new(),
            superseded: Vec::new(),
            nearness: Default::default(),
            twists: false,
        })
    }

    fn combine(
        &self,
        sections: Sections,
        cases: Vec<LoadCase>,
        templates: &[Combination],
    ) -> Result<Analysis<'m>, Diagnostic> {
        let model = self.model;
        bounds::results(model, cases.len())?;
        let system = self.system(&sections)?;
        let mut analysis = Self::singly(model, &system, sections, cases)?;
        let patterns = pattern::worst(&analysis);
        let (combinations, terms) = pattern::count(templates, &analysis.cases, &patterns);
        bounds::combinations(model, combinations, terms)?;
        (analysis.combinations, analysis.nearness) = pattern::expand(templates, &analysis.cases, &patterns);
        analysis.known =
            (0..analysis.cases.len() + analysis.combinations.len()).map(|_| Default::default()).collect();
        if model.is_nonlinear() {
            let (distinct, solved) = distinct_loadings(&analysis.combinations);
            analysis.solved = Some(solved.into_iter().map(|state| (state, 1.0)).collect());
            bounds::results(model, distinct.len())?;
            let states =
                each_case(&distinct, model.members.len(), |c| system.solve_one_way(&analysis.cases, c));
            analysis.states = states.into_iter().collect::<Result<_, _>>()?;
        }
        let mut loads = analysis.cases.iter().flat_map(|case| &case.members);
        let has_torques = loads.any(|(_, load)| {
            load.couples().is_some_and(|moments| moments.iter().any(|moment| moment.x != 0.0))
        });
        analysis.twists = has_torques
            || analysis.states.iter().any(|state| state.basic.iter().any(|&[_, torque, ..]| torque != 0.0));
        Ok(analysis)
    }
}

/// The combinations that differ in their terms, and the place of every combination among them.
fn distinct_loadings(combinations: &[Combination]) -> (Vec<&Combination>, Vec<usize>) {
    let (mut known, mut distinct, mut places) = (HashMap::new(), Vec::new(), Vec::new());
    for combination in combinations {
        let key: Vec<_> = combination.terms.iter().map(|&(case, factor)| (case, factor.to_bits())).collect();
        let place = *known.entry(key).or_insert(distinct.len());
        if place == distinct.len() {
            distinct.push(combination);
        }
        places.push(place);
    }
    (distinct, places)
}

impl Analysis<'_> {
    #[inline]
    pub fn outcome(&self, combination: usize) -> Outcome<'_> {
        let amplified = combination.checked_sub(self.first_order_count()).map(|index| &self.amplified[index]);
        let states = match &self.solved {
            Some(solved) => std::slice::from_ref(&solved[amplified.map_or(combination, |added| added.base)]),
            None => &self.combinations[combination].terms,
        };
        Outcome {
            analysis: self,
            combination: &self.combinations[combination],
            states,
            amplified,
            place: self.cases.len() + combination,
        }
    }

    /// The combinations that the basis has formed; those of second order follow them.
    pub fn first_order_count(&self) -> usize {
        self.combinations.len() - self.amplified.len()
    }

    /// The first-order results of the combinations of some situations, with their indices.
    pub fn of<'a>(
        &'a self,
        wanted: impl Fn(Situation) -> bool + 'a,
    ) -> impl Iterator<Item = (usize, Outcome<'a>)> + 'a {
        (0..self.first_order_count())
            .filter(move |&c| wanted(self.combinations[c].situation))
            .map(|c| (c, self.outcome(c)))
    }

    /// The design results: those of first order that are not superseded, and all of second order.
    pub fn governing<'a>(&'a self, wanted: impl Fn(Situation) -> bool + 'a) -> Vec<(usize, Outcome<'a>)> {
        let mut replaced = vec![false; self.combinations.len()];
        self.superseded.iter().for_each(|&combination| replaced[combination] = true);
        let stands = |&c: &usize| !replaced[c] && wanted(self.combinations[c].situation);
        (0..self.combinations.len()).filter(stands).map(|c| (c, self.outcome(c))).collect()
    }

    /// Adds second-order results as a combination of their own.
    pub fn amplify(&mut self, amplified: Amplified) {
        self.combinations.push(self.combinations[amplified.base].clone());
        self.known.push(Default::default());
        self.amplified.push(amplified);
    }

    /// Leaves a combination to its second-order results.
    pub fn supersede(&mut self, combination: usize) {
        self.superseded.push(combination);
    }

    /// One case alone, where cases add up.
    pub fn alone(&self, case: usize) -> Option<Outcome<'_>> {
        let combination = &self.singles[case];
        self.is_linear().then_some(Outcome {
            analysis: self,
            combination,
            states: &combination.terms,
            amplified: None,
            place: case,
        })
    }

    /// Dead load alone, which is the first combination of every basis.
    pub fn dead(&self) -> Outcome<'_> {
        self.outcome(0)
    }

    /// What the tables list: each case, or with ties and struts what was solved together; then the input's own combinations.
    pub fn listed(&self) -> Vec<Outcome<'_>> {
        let own =
            self.of(|s| matches!(s, Situation::Own | Situation::OwnService)).map(|(_, outcome)| outcome);
        self.solved_outcomes().into_iter().chain(own).collect()
    }

    pub fn solved_outcomes(&self) -> Vec<Outcome<'_>> {
        let Some(solved) = &self.solved else {
            return (0..self.cases.len()).filter_map(|case| self.alone(case)).collect();
        };
        let mut seen = vec![false; self.states.len()];
        let carrying =
            self.of(|s| matches!(s, Situation::Nominal | Situation::Persistent | Situation::Accidental));
        let fresh = carrying.filter(|(c, outcome)| {
            !outcome.combination.terms.is_empty() && !std::mem::replace(&mut seen[solved[*c].0], true)
        });
        fresh.map(|(_, outcome)| outcome).collect()
    }

    pub fn rigidity(&self, member: usize) -> &Rigidity {
        &self.rigidities[member]
    }

    /// Whether cases add up.
    pub fn is_linear(&self) -> bool {
        self.solved.is_none()
    }

    /// Whether displacements mean anything: every real member has a real section.
    pub fn has_stiffness(&self) -> bool {
        let mut real = self.model.real_members().peekable();
        real.peek().is_some() && real.all(|(_, member)| !self.model.group_of(member).is_nominal())
    }

    /// The reactions of each case. With ties and struts, a case's share is what it adds to dead load.
    pub fn reactions(&self, position: &str) -> Reactions {
        let model = self.model;
        let all = |outcome: Outcome| {
            (0..model.supports.len()).map(|support| outcome.reaction(support)).collect::<Vec<_>>()
        };
        let share = |index: usize| {
            if self.is_linear() {
                return self.states[index].reactions.clone();
            }
            let dead = self.dead();
            if self.cases[index].action == Action::Dead {
                return if index == 0 { all(dead) } else { vec![Screw::default(); model.supports.len()] };
            }
            let alone = [&dead.combination.terms[..], &[(index, 1.0)]].concat();
            let with =
                self.of(|s| s == Situation::Nominal).find(|(_, outcome)| outcome.combination.terms == alone);
            let with = all(with.map_or(dead, |(_, outcome)| outcome));
            with.into_iter()
                .zip(all(dead))
                .map(|(with, without)| [with, without * -1.0].into_iter().sum())
                .collect()
        };
        let cases = self.cases.iter().enumerate().filter(|(_, case)| case.assigned.is_empty()).map(
            |(index, case)| CaseReactions {
                id: case.id.clone(),
                action: case.action,
                family: case.family,
                identity: case.identity.clone(),
                is_direct: false,
                forces: share(index),
            },
        );
        let held: usize = model
            .supports
            .iter()
            .map(|support| (0..6).filter(|&i| support.holds(i) && (!model.plane || i % 2 == 0)).count())
            .sum();
        Reactions {
            position: position.into(),
            supports: model.supports.iter().map(|support| model.nodes[support.node].id.clone()).collect(),
            cases: cases.collect(),
            doubtful: self.states.iter().any(|state| state.has_slack)
                && held > if model.plane { 3 } else { 6 },
            history: Default::default(),
            footings: Vec::new(),
            steadied: Default::default(),
        }
    }
}

impl<'a> Outcome<'a> {
    fn parts(&self) -> impl Iterator<Item = (&'a State, f64)> + 'a {
        let states = &self.analysis.states;
        self.states.iter().map(|&(state, factor)| (&states[state], factor))
    }

    /// The cases that act, with their factors.
    pub fn cases(&self) -> impl Iterator<Item = (&'a LoadCase, f64)> + 'a {
        let cases = &self.analysis.cases;
        self.combination.terms.iter().map(|&(case, factor)| (&cases[case], factor))
    }

    /// Whether none of its cases has forces that a classical method assigns without a load.
    pub fn is_from_loads(&self) -> bool {
        self.cases().all(|(case, _)| case.assigned.is_empty())
    }

    pub fn name(&self) -> String {
        self.combination.name(&self.analysis.cases)
    }

    /// The combination as a phrase prints it.
    pub fn spelt_out(&self) -> Arg {
        let leaning =
            self.leaning().map(|leaning| Addend { id: leaning.to_string(), letter: "", factor: 1.0 });
        let cases = self.cases().map(|(case, factor)| Addend {
            id: case.id.clone(),
            letter: case.action.letter(),
            factor,
        });
        Arg::Sum(cases.chain(leaning).collect())
    }

    /// The imperfection that acts, if the results are of second order.
    pub fn leaning(&self) -> Option<Leaning> {
        self.amplified.map(|amplified| amplified.leaning)
    }

    pub fn first_order(&self) -> Self {
        self.amplified.map_or(*self, |amplified| self.analysis.outcome(amplified.base))
    }

    /// The combination of first order that these results of second order belong to.
    pub fn base(&self) -> Option<usize> {
        self.amplified.map(|amplified| amplified.base)
    }

    /// A bar's force, or the mean along a beam.
    #[inline]
    pub fn axial(&self, member: usize) -> f64 {
        let (mut sum, mut size) = (0.0, 0.0);
        let mut add = |n: f64| (sum, size) = (sum + n, size + n.abs());
        self.parts().for_each(|(state, factor)| add(factor * state.basic[member][0]));
        add(self.added(member).map_or(0.0, |added| added.n));
        if sum.abs() < crate::base::number::NOISE * size { 0.0 } else { sum }
    }

    fn added(&self, member: usize) -> Option<Added<'a>> {
        self.amplified.map(|amplified| amplified.of(member))
    }

    pub fn diagram(&self, member: usize) -> Diagram<'a> {
        let mut basic = Basic::default();
        for (state, factor) in self.parts() {
            basic.iter_mut().zip(state.basic[member]).for_each(|(sum, part)| *sum += factor * part);
        }
        let loads = self
            .cases()
            .flat_map(|(case, factor)| case.on_member(member).map(move |load| load.scaled(factor)));
        Diagram::new(self.analysis.model.members[member].length, basic, loads).with(self.added(member))
    }

    pub fn displacement(&self, node: usize) -> V3 {
        let first_order = self.parts().map(|(state, factor)| state.displacements[node] * factor).sum();
        self.amplified.map_or(first_order, |amplified| first_order + amplified.displacements[node])
    }

    /// The displacement of a member a share `t` along it, in global axes: of its chord, and off that.
    pub fn deflected(&self, member: usize) -> impl Fn(f64) -> [V3; 2] + 'a {
        let (model, diagram) = (self.analysis.model, self.diagram(member));
        let (beam, rigidity) = (&model.members[member], self.analysis.rigidity(member));
        let ([start, end], [first, last]) =
            (beam.ends.map(|node| self.displacement(node)), self.slips(member, &diagram));
        move |t| {
            let bent = if beam.is_beam() {
                diagram.deflection(t * beam.length, rigidity) + first.toward(last, t)
            } else {
                V3::ZERO
            };
            [start.toward(end, t), beam.axes.global(bent)]
        }
    }

    /// How far a member's ends stand across it from their nodes.
    fn slips(&self, member: usize, diagram: &Diagram) -> [V3; 2] {
        let (beam, rigidity) = (&self.analysis.model.members[member], self.analysis.rigidity(member));
        let Some(flexible) = rigidity.flexible.as_ref().filter(|flexible| flexible.slips_across()) else {
            return [V3::ZERO; 2];
        };
        let moved = beam.ends.map(|node| {
            Screw { linear: self.first_order().displacement(node), angular: self.rotation(node) }.array()
        });
        let element = element::Element::new(
            element::Link { ends: [0, 1], ..element::Link::of(beam) },
            [crate::base::vector::Axes::GLOBAL; 2],
        );
        flexible.offsets(rigidity, &element.deformation(moved.as_flattened()), &diagram.loads_alone())
    }

    /// Of first order.
    pub fn rotation(&self, node: usize) -> V3 {
        self.parts().filter_map(|(state, factor)| Some(*state.rotations.get(node)? * factor)).sum()
    }

    /// What a support, by its index, exerts on the structure.
    pub fn reaction(&self, support: usize) -> Screw {
        let mut sum: Screw = self.parts().map(|(state, factor)| state.reactions[support] * factor).sum();
        if let Some(amplified) = self.amplified {
            sum += amplified.reactions[support];
        }
        sum
    }

    /// The force that the cases put on a node.
    pub fn load_on(&self, node: usize) -> V3 {
        let own = |(case, factor): (&LoadCase, f64)| {
            let found = case.nodes.binary_search_by_key(&node, |&(node, _)| node).ok()?;
            Some(case.nodes[found].1.linear * factor)
        };
        self.cases().filter_map(own).sum()
    }

    /// The sum of the loads on each loaded node.
    pub fn node_loads(&self) -> Vec<(usize, Screw)> {
        let mut loads = std::collections::BTreeMap::<usize, Screw>::new();
        for (case, factor) in self.cases() {
            case.nodes.iter().for_each(|&(node, load)| *loads.entry(node).or_default() += load * factor);
        }
        loads.into_iter().collect()
    }

    /// The sum of the loads and that of the reactions, about the first node.
    pub fn balance(&self) -> [Screw; 2] {
        let model = self.analysis.model;
        let origin = model.nodes[0].at;
        let loads =
            self.cases().flat_map(|(case, factor)| case.about(model, origin).map(move |load| load * factor));
        let reactions = model
            .supports
            .iter()
            .enumerate()
            .map(|(i, s)| self.reaction(i).about(model.nodes[s.node].at - origin));
        [loads.sum(), reactions.sum()]
    }
}
