//! The fifth stage: checks by a basis's [`Rules`], sizing, and the verdict.

mod assurance;
pub mod bearing;
pub mod check;
mod checker;
pub mod course;
mod deflection;
pub mod demand;
pub mod detail;
mod equilibrium;
pub mod floor;
pub mod holding;
mod kind;
mod likeness;
mod round;
pub mod scope;
pub mod second_order;
mod selection;
mod shortlist;
mod sizing;
pub mod slenderness;
mod stiffening;
pub mod tapered;
mod whole;

use crate::analysis::buckling::critical::Mode;
use crate::analysis::buckling::{Buckler, Moduli, Sample};
use crate::analysis::envelope::Envelope;
use crate::analysis::{Analysis, Solver, bounds};
use crate::base::diagnostic::Diagnostics;
use crate::base::formula::{Equation, Sheet, Term};
use crate::base::number::first_max;
use crate::base::phrase::{Notes, Phrase, Step, say};
use crate::base::units::Scale;
use crate::input::limits;
use crate::input::position::Position;
use crate::input::read::OptionalQuantity;
use crate::loads::Loads;
use crate::loads::case::LoadCase;
use crate::loads::combination::{Combination, Duration, Situation};
use crate::model::Model;
use crate::model::detail::Detail;
use crate::model::detail::build::Build;
use crate::model::detail::joint::Joint;
use crate::model::group::Group;
use crate::model::material::Material;
use crate::model::section::{Axis, Section};
use check::{Finding, Verifier, Working};
use demand::{Demands, MemberCase};
use detail::{DetailCase, Detailed};
use holding::Holding;
use round::Round;
use second_order::Sway;
use serde::{Deserialize, Serialize};
use slenderness::Buckling;

/// What a stiffness is wanted for.
#[derive(Clone, Copy)]
pub enum Stiffness {
    /// The critical loads that the buckling checks start from.
    Critical,
    /// Second-order forces, where this share of the compression lasts.
    Design { lasting: f64 },
}

/// The combinations and checks of a design basis.
pub trait Rules: Sync {
    /// The first is dead load alone. `selections` are the sets of cases that can act together.
    fn combinations(&self, model: &Model, cases: &[LoadCase], selections: &[Vec<usize>]) -> Vec<Combination>;
    /// Whether members are checked for strength in this situation.
    fn governs(&self, situation: Situation) -> bool;
    fn duration(&self, _case: &LoadCase) -> Duration {
        Duration::Permanent
    }
    /// Whether there are checks at all.
    fn checks(&self) -> bool;
    /// What to add to a material that lacks this basis's strengths; `None` if it has them.
    fn lacks(&self, material: &Material) -> Option<&'static str>;
    fn verify(&self, case: &MemberCase, verifier: &mut Verifier);
    /// Whether it has rules for this way of building a detail.
    fn covers(&self, build: &Build) -> bool;
    fn verify_detail(&self, case: &DetailCase, verifier: &mut Verifier);
    fn verify_floor(&self, _case: &floor::FloorCase, _verifier: &mut Verifier) {}
    /// Span over allowed deflection, if deflections are checked in this situation.
    fn deflection_limit(&self, situation: Situation, timber: bool) -> Option<(f64, Phrase)>;
    /// The quasi-permanent share ψ₂ of a case.
    fn lasting(&self, _case: &LoadCase) -> f64 {
        0.0
    }
    fn moduli(&self, group: &Group, _purpose: Stiffness) -> Moduli {
        Moduli::mean(&group.material)
    }
    /// The initial lean of `columns` in a row of that `height`.
    fn sway<'s>(&self, s: Sheet<'s>, timber: bool, height: f64, columns: usize) -> Term<'s>;
    /// The initial bow e₀ / l of a member that bends about an axis.
    fn bow(&self, group: &Group, section: &Section, axis: Axis) -> f64;
    /// The factor that a mode of leaning, pinned members needs, since no buckling length covers it.
    /// It is `amplified` if second-order theory follows it.
    fn leaning_safety(&self, model: &Model, amplified: bool) -> f64;
    /// The situation for uplift and overturning, and the safety that overturning needs in it.
    fn equilibrium(&self) -> (Situation, f64);
    /// That of a combination's shortest case.
    fn duration_of(&self, outcome: &crate::analysis::Outcome) -> Duration {
        outcome.cases().map(|(case, _)| self.duration(case)).max().unwrap_or_default()
    }
    /// The factors on the tipping and on the holding part of the dead load in that situation.
    fn dead_factors(&self) -> [f64; 2] {
        [1.0; 2]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Ok,
    Incomplete,
    Fail,
    /// The input is invalid or the structure unstable.
    Error,
    /// The input has disappeared since the last run.
    Removed,
}

impl Verdict {
    pub fn word(self) -> &'static str {
        match self {
            Verdict::Ok => "ok",
            Verdict::Incomplete => "incomplete",
            Verdict::Fail => "fail",
            Verdict::Error => "error",
            Verdict::Removed => "removed",
        }
    }
}

/// The final sections with the analysis and the checks that belong to them.
pub struct Design<'m> {
    pub analysis: Analysis<'m>,
    pub buckling: Buckling,
    pub sway: Sway,
    /// The mode with the least reserve, and each member's shape in it.
    pub mode: Option<(Mode, Vec<Vec<Sample>>)>,
    /// What each of the model's restraints must take; empty without checks.
    pub holdings: Vec<Holding>,
    pub envelopes: Vec<Envelope>,
    /// For each member the worst of each kind of check, then those of the whole structure.
    pub findings: Vec<Finding>,
    /// For each of the model's details.
    pub details: Vec<Detailed>,
    pub scope: scope::Scope,
    /// What the supports' anchors must hold.
    pub anchorage: Vec<Step>,
    pub verdict: Verdict,
}

/// What stays the same from round to round.
struct Designer<'a, 'm> {
    model: &'m Model,
    position: &'a Position,
    rules: &'a dyn Rules,
    solver: Solver<'m>,
    /// `None` without checks.
    buckler: Option<Buckler<'m>>,
    /// The combinations that have governed a buckling check, and are analysed from then on.
    telling: std::cell::RefCell<Vec<round::Key>>,
    /// Whether sway, lean and sag are looked for under all combinations. With the first, weak sections they would mislead.
    is_wary: std::cell::Cell<bool>,
    /// The details that no sections can bring beyond this fit.
    unfit: std::cell::RefCell<std::collections::BTreeSet<(usize, detail::Fit)>>,
    /// The details for whose sake members have grown.
    enlarging: std::cell::RefCell<std::collections::BTreeSet<String>>,
    loads: &'a Loads,
    /// For each member, the span that it vibrates over.
    floor_spans: Vec<Option<f64>>,
    cases: &'a [LoadCase],
    templates: &'a [Combination],
    /// Stands in for them while sizing, if they are many.
    shortlist: std::cell::RefCell<Option<Vec<Combination>>>,
    /// For each member, the set of members that share one section.
    unit_of: Vec<usize>,
    units: Vec<Vec<usize>>,
    spans: deflection::Spans,
}

impl<'a, 'm> Designer<'a, 'm> {
    fn new(
        model: &'m Model,
        position: &'a Position,
        loads: &'a Loads,
        rules: &'a dyn Rules,
        templates: &'a [Combination],
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let (unit_of, units) = sizing::units(model, rules, diagnostics)?;
        let solver = diagnostics.keep(Solver::new(model))?;
        let has_modes = rules.checks() && bounds::allows_critical_loads(model);
        let buckler = if has_modes { Some(diagnostics.keep(Buckler::new(model))?) } else { None };
        let given = position.design.as_ref();
        let sway = given.and_then(|design| design.sway.si()).or(model.facts.sway_limit);
        let limit = given.and_then(|design| design.deflection.si());
        let limit =
            limit.or(model.facts.roof_bracing().map(|_| crate::loads::bracing::deflection_limit(position)));
        let spans = if rules.checks() {
            deflection::Spans::new(model, limit, sway)
        } else {
            deflection::Spans::default()
        };
        Some(Designer {
            model,
            position,
            rules,
            solver,
            buckler,
            telling: Default::default(),
            is_wary: Default::default(),
            unfit: Default::default(),
            enlarging: Default::default(),
            loads,
            floor_spans: floor::spans(model),
            cases: &loads.cases,
            templates,
            shortlist: Default::default(),
            unit_of,
            units,
            spans,
        })
    }

    /// The checks of the members, of deflections and of stability.
    fn findings(&self, round: &Round, notes: &mut Notes, diagnostics: &mut Diagnostics) -> Vec<Finding> {
        if !self.rules.checks() {
            notes.gap(say!("gap.forces-only"));
            return Vec::new();
        }
        self.model.restraints.remarks.iter().for_each(|remark| notes.warn(remark.clone()));
        let mut findings = self.checked(round).findings.clone();
        self.checked(round).gaps.iter().for_each(|gap| notes.gap(gap.clone()));
        findings.extend(self.deflections(round).iter().map(|(finding, _)| finding.clone()));
        findings.extend(whole::stability(self, round, notes, diagnostics));
        findings.extend(self.detail_findings(round, notes));
        if self.position.design.as_ref().is_some_and(|design| design.deflection.si() == Some(0.0)) {
            notes.gap(say!("gap.deflection-off"));
        }
        findings
    }

    /// The last round, if its results can be trusted.
    fn finish(&self, notes: &mut Notes, diagnostics: &mut Diagnostics) -> Option<Round<'m>> {
        if self.rules.checks() && self.buckler.is_none() {
            notes.gap(say!("gap.too-large", limits::BUCKLING));
        }
        let round = diagnostics.keep(self.size(notes))?;
        diagnostics.keep(whole::check_balance(&round.analysis))?;
        diagnostics.keep(bounds::tables(&round.analysis))?;
        match round.unassured {
            Some(count @ 1..) => notes.gap(say!("gap.borrowed", count)),
            _ if self.borrows(&round) => notes.assume(say!("assume.bounded")),
            _ => {}
        }
        if round.sway.is_too_large {
            notes.gap(say!("gap.too-many-second-order", limits::AMPLIFIED));
        }
        whole::check_springs(self.model, notes);
        self.model.contacts.iter().for_each(|contact| notes.gap(contact.clone()));
        Some(round)
    }
}

impl<'m> Design<'m> {
    /// The combinations that a finding or an envelope names.
    pub fn named_combinations(&self) -> std::collections::BTreeSet<usize> {
        let extremes =
            self.envelopes.iter().flat_map(|envelope| [envelope.min.combination, envelope.max.combination]);
        let mut is_named = vec![false; self.analysis.combinations.len()];
        self.findings
            .iter()
            .map(|finding| finding.combination)
            .chain(extremes)
            .for_each(|named| is_named[named] = true);
        (0..is_named.len()).filter(|&combination| is_named[combination]).collect()
    }

    pub fn make(
        model: &'m Model,
        position: &Position,
        loads: &Loads,
        rules: &dyn Rules,
        notes: &mut Notes,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let Some(selections) = crate::loads::combination::selections(&loads.cases) else {
            let cause = "the cases give more combinations than the limit";
            diagnostics.error(model.span, cause, "use fewer alternative cases");
            return None;
        };
        let mut templates = rules.combinations(model, &loads.cases, &selections);
        templates.extend(loads.own.iter().cloned());
        let designer = Designer::new(model, position, loads, rules, &templates, diagnostics)?;
        let round = designer.finish(notes, diagnostics)?;

        let mut findings = designer.findings(&round, notes, diagnostics);
        let holdings = if rules.checks() { holding::forces(&round.analysis, rules) } else { Vec::new() };
        let anchorage = equilibrium::check(&designer, &round, &mut findings, notes);
        let (details, scope) = (designer.detailed(&round).to_vec(), designer.scope(&round, &findings, notes));
        whole::check_linearity(&round.analysis, notes, diagnostics);
        whole::check_lifting(&round.analysis, rules, notes);
        whole::check_assumed_weight(&designer, &round.analysis, notes);
        findings.sort_by_cached_key(|finding| (finding.member.unwrap_or(usize::MAX), finding.kind));

        let mode = designer.buckler.as_ref().zip(designer.weakest_mode(&round));
        let mode = mode.map(|(buckler, (mode, _))| (mode.clone(), buckler.shape(mode)));
        let Round { analysis, buckling, sway, .. } = round;
        let envelopes = analysis.envelopes(|situation| rules.governs(situation));
        let verdict = Verdict::Incomplete;
        let mut design = Design {
            analysis,
            buckling,
            sway,
            mode,
            holdings,
            envelopes,
            findings,
            details,
            scope,
            anchorage,
            verdict,
        };
        design.judge(notes);
        Some(design)
    }

    /// Sets the verdict from the findings and the gaps noted so far.
    pub fn judge(&mut self, notes: &Notes) {
        self.verdict = if self.findings.iter().any(|finding| !finding.passes()) {
            Verdict::Fail
        } else if notes.gaps.is_empty() {
            Verdict::Ok
        } else {
            Verdict::Incomplete
        };
    }

    pub fn governing(&self) -> Option<&Finding> {
        first_max(&self.findings, |finding| finding.utilisation())
    }

    pub fn joint<'a>(&'a self, detail: &'a Detail, site: usize) -> Joint<'a> {
        Joint {
            model: self.analysis.model,
            detail,
            site: &detail.sites[site],
            sections: &self.analysis.sections,
        }
    }

    fn detail_working(
        &self,
        at: check::AtDetail,
        combination: usize,
        ordinal: usize,
        rules: &dyn Rules,
    ) -> Option<Vec<Equation>> {
        let (chosen, joint) =
            (self.details[at.detail].chosen()?, self.joint(&self.analysis.model.details[at.detail], at.site));
        let case = DetailCase {
            joint,
            build: &chosen.build,
            actions: chosen.behind(at.site, combination)?,
            gable: chosen.gable,
        };
        let mut verifier = Verifier::recording(ordinal, Scale::Detail);
        rules.verify_detail(&case, &mut verifier);
        Some(verifier.equations)
    }

    /// Repeats a check on a recording sheet and returns its lines.
    pub fn working(&self, finding: &Finding, rules: &dyn Rules) -> Vec<Equation> {
        let (member, ordinal) = match (&finding.working, finding.member, finding.detail) {
            (Working::Written(equations), ..) => return equations.clone(),
            (Working::Repeat(ordinal), _, Some(at)) => {
                return self.detail_working(at, finding.combination, *ordinal, rules).unwrap_or_default();
            }
            (Working::Repeat(ordinal), Some(member), _) => (member, *ordinal),
            (Working::Repeat(_), None, None) => return Vec::new(),
        };
        let analysis = &self.analysis;
        let demand = Demands::new(analysis, &self.buckling, rules).under(member, finding.combination);
        let mut verifier = Verifier::recording(ordinal, Scale::Section);
        tapered::verify(rules, analysis.model, member, &analysis.sections[member], &demand, &mut verifier);
        verifier.equations
    }
}
