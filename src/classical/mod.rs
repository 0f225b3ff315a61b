//! The second methods: those of the historical texts, the three-moment equation, a free body and virtual work.
//! None uses the result that it confirms, so their agreement with the solver is a real check.

mod clapeyron;
pub mod comparison;
pub mod construction;
pub mod cremona;
mod faces;
mod free_body;
pub mod ritter;
pub mod statics;
mod virtual_work;

use crate::analysis::{Analysis, Outcome, Solver};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::formula::Equation;
use crate::base::number::{first_max, largest};
use crate::base::phrase::{Phrase, say};
use crate::base::units::Dim;
use crate::base::vector::{Screw, v3};
use crate::design::Design;
use crate::input::position;
use crate::input::read::{Optional, Reason};
use crate::loads::case::LoadCase;
use crate::loads::combination::Combination;
use crate::model::Model;
use construction::Construction;
use cremona::Cremona;
use faces::Faces;
use ritter::{Cuts, Section};
use statics::{Statics, Truss};

/// A value by a second method, and by the solver.
pub struct Compared {
    pub symbol: &'static str,
    pub own: f64,
    pub solved: f64,
    pub dim: Dim,
}

/// A second method for a structure that no section or force diagram solves.
pub struct Method {
    pub title: Phrase,
    pub explanation: Phrase,
    pub combination: usize,
    pub equations: Vec<Equation>,
    pub results: Vec<Compared>,
    /// The order of its values.
    scale: f64,
}

impl Method {
    /// Under the combination that governs the members: the three-moment equation, or else the other two.
    fn all(design: &Design) -> Result<Vec<Self>, Diagnostic> {
        let (analysis, model) = (&design.analysis, design.analysis.model);
        let is_real = |combination: usize| analysis.outcome(combination).is_from_loads();
        let of_members = design.findings.iter().filter(|finding| {
            finding.member.is_some() && finding.detail.is_none() && is_real(finding.combination)
        });
        let combination =
            first_max(of_members, |finding| finding.utilisation()).map_or(0, |finding| finding.combination);
        let outcome = analysis.outcome(combination).first_order();
        let beams = (0..model.members.len()).filter(|&member| model.members[member].is_beam());
        let most_bent = first_max(beams, |&member| outcome.peaks(member).my());
        let all = match most_bent.and_then(|member| clapeyron::method(&outcome, member, combination)) {
            Some(method) => vec![method],
            None => free_body::method(&outcome, combination)
                .into_iter()
                .chain(virtual_work::method(&outcome, combination)?)
                .collect(),
        };
        for (method, Compared { symbol, own, solved, .. }) in
            all.iter().flat_map(|method| method.results.iter().map(move |result| (method, result)))
        {
            if (own - solved).abs() > 1e-4 * method.scale {
                let cause = format!("a second method gives {symbol} = {own:.6}, but the solver {solved:.6}");
                return Err(Diagnostic::error(model.span, cause, FAULT));
            }
        }
        Ok(all)
    }
}

const FAULT: &str = "do not use these results; report this input as a fault of the program";

/// The independent proof of a structure.
#[derive(Default)]
pub struct Proof {
    /// Why a method does not apply.
    pub remarks: Vec<Phrase>,
    pub methods: Vec<Method>,
    pub sections: Vec<Section>,
    pub diagrams: Vec<Cremona>,
    pub constructions: Vec<Construction>,
}

/// Refuses a result that differs from the solver's by more than a millionth of `scale`.
fn agree(
    model: &Model,
    method: &str,
    what: &str,
    [own, solved]: [f64; 2],
    scale: f64,
) -> Result<(), Diagnostic> {
    if (own - solved).abs() <= 1e-6 * scale + 1e-3 {
        return Ok(());
    }
    let cause = format!("{method} gives {own:.1} N for {what}, but the solver {solved:.1} N");
    Err(Diagnostic::error(model.span, cause, FAULT))
}

/// The place among `known` of the name that a key gives. Only the position's own key must name one.
fn find<'a>(
    asked: &position::Proof,
    key: &str,
    name: &Optional<String>,
    what: &str,
    known: impl Iterator<Item = &'a str> + Clone,
    diagnostics: &mut Diagnostics,
) -> Option<usize> {
    let name = name.peek().as_ref()?;
    let found = known.clone().position(|id| id == name);
    if found.is_none() && asked.owns(key) {
        diagnostics.unknown(asked.at(key), what, name, known);
    }
    found
}

/// A reciprocal figure has outer forces on the rim only, so inner loads go to the nearest node there.
/// True if any did.
fn move_to_rim(model: &Model, rim: &[usize], loads: &mut [(usize, Screw)]) -> bool {
    let mut moved = false;
    for (node, _) in loads.iter_mut().filter(|(node, _)| !rim.contains(node)) {
        let at = model.nodes[*node].at;
        *node =
            first_max(rim.iter().copied(), |&outer| -(model.nodes[outer].at - at).norm()).unwrap_or(*node);
        moved = true;
    }
    moved
}

/// The solver's member forces with `loads` in place of those of a case.
fn solve_again(analysis: &Analysis, case: usize, loads: &[(usize, Screw)]) -> Result<Vec<f64>, Diagnostic> {
    let (model, original) = (analysis.model, &analysis.cases[case]);
    let mut shifted = LoadCase::new(&original.id, original.action, original.title.clone(), original.span);
    for &(node, load) in loads {
        shifted.push_node(node, v3(load.linear.x, 0.0, load.linear.z));
    }
    let alone = [Combination::of_one(0)];
    let again = Solver::new(model)?.analyse(analysis.sections.clone(), &[shifted], &alone)?;
    Ok((0..model.members.len()).map(|member| again.listed()[0].axial(member)).collect())
}

impl Proof {
    pub fn make(
        design: &Design,
        asked: Option<&position::Proof>,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let (analysis, model) = (&design.analysis, design.analysis.model);
        let nothing = position::Proof::default();
        let asked = asked.unwrap_or(&nothing);
        let members = || model.members.iter().map(|member| member.id.as_str());
        let cases = analysis.cases.iter().map(|case| case.id.as_str());
        let culmann = find(asked, "culmann", &asked.culmann, "member", members(), diagnostics);
        let zimmermann = find(asked, "zimmermann", &asked.zimmermann, "member", members(), diagnostics);
        let case = find(asked, "case", &asked.case, "case", cases, diagnostics);
        let (truss, faces) = match Truss::new(model)
            .and_then(|truss| Ok((truss, Faces::new(model).ok_or(say!("proof.crossing"))?)))
        {
            Ok(both) => both,
            Err(why) => {
                let methods = diagnostics.keep(Method::all(design))?;
                let is_missed = methods.is_empty() || asked.keys.0.iter().any(|(_, at)| at.file == 0);
                return Some(Proof {
                    remarks: is_missed.then_some(why).into_iter().collect(),
                    methods,
                    ..Proof::default()
                });
            }
        };
        let (mut proof, cuts, listed) =
            (Proof::default(), Cuts::new(model, &faces), analysis.solved_outcomes());
        diagnostics.keep(proof.add_sections(design, &truss, &cuts))?;
        for (index, outcome) in listed.iter().enumerate() {
            diagnostics.keep(proof.add_diagram(analysis, &truss, &faces, index, outcome))?;
        }
        for (name, found) in [(&asked.case, case), (&asked.culmann, culmann), (&asked.zimmermann, zimmermann)]
        {
            if found.is_some() {
                name.consume();
            } else {
                name.pass_over(Reason::stated("no truss has a case or a member of this name"));
            }
        }
        let outcome = &listed[case.unwrap_or(0)];
        let statics = truss.solve(&outcome.node_loads());
        let made = [
            (*asked.funicular == Some(true)).then(|| construction::funicular(model, &statics, outcome)),
            culmann.map(|member| construction::culmann(model, &statics, outcome, cuts.through_three(member))),
            zimmermann
                .map(|member| construction::zimmermann(model, &statics, outcome, cuts.through_three(member))),
        ];
        for result in made.into_iter().flatten() {
            diagnostics.keep(proof.add_construction(model, result, statics.scale()))?;
        }
        Some(proof)
    }

    fn add_construction(
        &mut self,
        model: &Model,
        made: Result<Construction, Phrase>,
        scale: f64,
    ) -> Result<(), Diagnostic> {
        match made {
            Ok(construction) => {
                for (name, values) in &construction.results {
                    agree(model, "the graphical construction", name, *values, scale)?;
                }
                self.constructions.push(construction);
            }
            Err(why) => self.remarks.push(why),
        }
        Ok(())
    }

    /// Ritter's section for the member that governs each group, under its governing combination.
    fn add_sections(&mut self, design: &Design, truss: &Truss, cuts: &Cuts) -> Result<(), Diagnostic> {
        let (analysis, model) = (&design.analysis, design.analysis.model);
        // Each takes a drawing and half a page.
        const MOST_GROUPS: usize = 12;
        if model.groups.len() > MOST_GROUPS {
            self.remarks.push(say!("proof.some-groups", MOST_GROUPS, model.groups.len()));
        }
        for members in model.members_by_group().iter().take(MOST_GROUPS) {
            let of_group = design
                .findings
                .iter()
                .filter_map(|finding| Some((finding.member.filter(|m| members.contains(m))?, finding)));
            let checked = first_max(of_group, |(_, finding)| finding.utilisation())
                .map(|(member, finding)| (member, finding.combination));
            let extremes = members.iter().flat_map(|&m| {
                [design.envelopes[m].min, design.envelopes[m].max].map(|extreme| (m, extreme))
            });
            let strongest = first_max(extremes, |(_, extreme)| extreme.value.abs())
                .map(|(member, extreme)| (member, extreme.combination));
            let Some((member, combination)) = checked.or(strongest) else { continue };
            let outcome = analysis.outcome(combination).first_order();
            let statics = truss.solve(&outcome.node_loads());
            let known = self.sections.len();
            if cuts.derive(member, combination, &statics, &mut self.sections).is_none() {
                self.remarks.push(say!("proof.no-cut", &model.members[member].id));
            }
            for section in &self.sections[known..] {
                agree(
                    model,
                    "Ritter's section",
                    &model.members[section.member].id,
                    [section.force, outcome.axial(section.member)],
                    statics.scale(),
                )?;
            }
        }
        Ok(())
    }

    fn add_diagram(
        &mut self,
        analysis: &Analysis,
        truss: &Truss,
        faces: &Faces,
        case: usize,
        outcome: &Outcome,
    ) -> Result<(), Diagnostic> {
        let (model, mut loads) = (analysis.model, outcome.node_loads());
        let outer: Vec<_> = faces.outer_walk().map(|(node, _)| node).collect();
        if model.supports.iter().any(|support| !outer.contains(&support.node)) {
            self.remarks.extend((case == 0).then(|| say!("proof.inner-support")));
            return Ok(());
        }
        let moved = move_to_rim(model, &outer, &mut loads);
        let statics: Statics = truss.solve(&loads);
        let solved = if moved {
            solve_again(analysis, case, &loads)?
        } else {
            (0..model.members.len()).map(|member| outcome.axial(member)).collect()
        };
        let mut diagram = Cremona::new(model, faces, &statics, case, moved);
        for (index, member) in model.members.iter().enumerate() {
            let [from, to] = diagram.members[index];
            let (drawn, along) = (to - from, member.axes.x.elevation());
            let (id, scale) = (&member.id, statics.scale());
            agree(model, "Cremona's diagram", id, [drawn.dot(along), solved[index]], scale)?;
            agree(model, "Cremona's diagram, across the member,", id, [drawn.cross(along), 0.0], scale)?;
            diagram.deviation = largest([diagram.deviation, drawn.dot(along) - solved[index]]);
        }
        if !diagram.outer.is_empty() {
            self.diagrams.push(diagram);
        }
        Ok(())
    }
}
