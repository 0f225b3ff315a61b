//! One position from its input to its results: the stages in their order, without any file.

use crate::base::diagnostic::Diagnostics;
use crate::base::phrase::Notes;
use crate::basis::{self, Basis};
use crate::classical::Proof;
use crate::classical::comparison::Comparison;
use crate::design::{Design, Verdict, holding};
use crate::input::file::Input;
use crate::input::position::{BasisName, Position};
use crate::input::read::{Journal, Reason};
use crate::loads::Loads;
use crate::loads::transfer::Reactions;
use crate::loads::transfer::footing::Footing;
use crate::loads::transfer::passed::{Passed, passed};
use crate::model::detail::build::Build;
use crate::model::detail::{DetailKind, Ground};
use crate::model::types::Structure;
use crate::model::{Model, Variation, group};

/// A position with its model and loads.
pub struct Prepared<'p> {
    pub position: &'p Position,
    pub basis_name: BasisName,
    pub basis: Box<dyn Basis>,
    pub model: Model,
    pub loads: Loads,
    pub journal: &'p Journal,
    pub passed: Vec<Passed>,
    notes: Notes,
}

/// Everything that a report tells.
pub struct Calculation<'a> {
    pub input: &'a Prepared<'a>,
    pub design: Design<'a>,
    pub notes: Notes,
    pub comparison: Option<Comparison>,
    pub proof: Option<Proof>,
}

/// A post or a beam is sized from the sections that cover what rests on it.
fn under_its_loads(mut model: Model, loads: &Loads) -> Model {
    let is_post = model.facts.post.is_some();
    for seated in loads.history.seated.iter().filter(|seated| seated.footing.ground != Ground::Masonry) {
        for &member in &seated.members {
            let level = model.level_axis(&model.members[member]);
            if let group::Choice::Sized(_, candidates) = &mut model.groups[model.members[member].group].choice
                && candidates.iter().any(|section| seated.footing.fits(section, level, is_post))
            {
                candidates.retain(|section| seated.footing.fits(section, level, is_post));
            }
        }
    }
    model
}

impl<'p> Prepared<'p> {
    /// Goes as far as the input's mistakes allow, to name as many as it can; `None` if there are any.
    pub fn new(
        input: &'p Input<Structure>,
        basis: Option<BasisName>,
        sources: &[&Reactions],
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        Self::varied(input, basis, (sources, 0.0), Variation::default(), diagnostics)
    }

    /// The same with a further load on its roof.
    pub fn varied(
        input: &'p Input<Structure>,
        basis: Option<BasisName>,
        sources: (&[&Reactions], f64),
        variation: Variation,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let position = &input.position;
        if basis.or(position.basis).is_none() {
            position.site.pass_over(Reason::stated(
                "the default basis has the loads of 1899; for today's, add basis = \"eurocode-de\" at the top",
            ));
        }
        let basis_name = basis.or(position.basis).unwrap_or_default();
        let basis = basis::choose(basis_name, position, diagnostics);
        let before = diagnostics.errors_met();
        let structure = input.structure.as_ref().filter(|_| position.has_sound_settings());
        let Some(model) = structure.and_then(|structure| {
            Model::build(structure, position, basis.defaults(), &variation, diagnostics)
        }) else {
            group::check_alone(&position.groups, basis.defaults(), diagnostics);
            Loads::check_alone(position, diagnostics);
            return None;
        };
        let mut notes = Notes::default();
        let is_sound = diagnostics.errors_met() == before && position.has_sound_loading();
        let mut gather = |diagnostics: &mut Diagnostics| {
            Loads::gather(&model, position, basis.as_ref(), sources, &mut notes, diagnostics)
        };
        if !is_sound {
            diagnostics.names_only(|diagnostics| _ = gather(diagnostics));
            return None;
        }
        let loads = gather(diagnostics);
        let model = under_its_loads(model, &loads);
        let prepared = (!diagnostics.has_errors()).then_some(Self {
            position,
            basis_name,
            basis,
            model,
            loads,
            journal: &input.journal,
            passed: passed(&position.loads_from, sources.0),
            notes,
        })?;
        Some(prepared.with_fewest_stays(structure?, variation))
    }

    /// The verdict and the weight that its model comes to.
    fn merit(&self, model: &Model) -> Option<(Verdict, f64)> {
        // A basis of its own, since a basis notes which rules it has used.
        let quiet = &mut Diagnostics::default();
        let basis = basis::choose(self.basis_name, self.position, quiet);
        let design =
            Design::make(model, self.position, &self.loads, basis.as_ref(), &mut Notes::default(), quiet)?;
        Some((design.verdict, model.total_weight(&design.analysis.sections)))
    }

    /// Takes the first set of stays that is as good as all of them.
    fn with_fewest_stays(self, structure: &Structure, variation: Variation) -> Self {
        let sets = self.model.facts.stays.len();
        if sets < 2 || !self.basis.checks() {
            return self;
        }
        let build = |set: usize| {
            Model::build(
                structure,
                self.position,
                self.basis.defaults(),
                &Variation { stays: set, ..variation },
                &mut Diagnostics::default(),
            )
        };
        let Some((all, (verdict, weight))) =
            build(sets - 1).and_then(|all| self.merit(&all).map(|merit| (all, merit)))
        else {
            return self;
        };
        let is_as_good = |model: &Model| {
            verdict < Verdict::Fail
                && self
                    .merit(model)
                    .is_some_and(|merit| merit.0 <= verdict && merit.1 <= weight * (1.0 + 1e-9))
        };
        let model = (0..sets - 1).filter_map(build).find(is_as_good).unwrap_or(all);
        Self { model, ..self }
    }

    /// Whether its calculation may take a good part of the memory.
    pub fn is_large(&self) -> bool {
        let members = self.model.members.len();
        members > 1_000 || members * self.loads.cases.len() > 50_000
    }

    /// The proof is made where a report will show it, or the input asks for part of it.
    pub fn calculate(&self, with_proof: bool, diagnostics: &mut Diagnostics) -> Option<Calculation<'_>> {
        let mut notes = self.notes.clone();
        let mut design = Design::make(
            &self.model,
            self.position,
            &self.loads,
            self.basis.as_ref(),
            &mut notes,
            diagnostics,
        )?;
        let comparison = Comparison::make(&design, self.position, &self.loads, &mut notes);
        design.judge(&notes);
        let asked = self.position.proof.as_ref();
        let proof = if with_proof || asked.is_some() {
            Some(Proof::make(&design, asked, diagnostics)?)
        } else {
            None
        };
        (!diagnostics.has_errors()).then_some(Calculation { input: self, design, notes, comparison, proof })
    }
}

impl Calculation<'_> {
    pub fn model(&self) -> &Model {
        &self.input.model
    }

    fn footings(&self) -> Vec<Option<Footing>> {
        let (model, mut footings) = (self.model(), vec![None; self.model().supports.len()]);
        for (detail, detailed) in model.details.iter().zip(&self.design.details) {
            let Some(chosen) = detailed.chosen() else { continue };
            for (index, site) in detail.sites.iter().enumerate() {
                let joint = self.design.joint(detail, index);
                let (length, width) = match chosen.build {
                    Build::Birdsmouth { depth } => (joint.seat(depth), joint.piece().b),
                    Build::Seat(seat) => (
                        joint.seated_length(seat),
                        seat.width.map_or(joint.piece().b, |width| width.min(joint.piece().b)),
                    ),
                    _ => continue,
                };
                if let Some(support) = model.layout.support_at[site.node] {
                    footings[support] = Some(Footing { ground: detail.ground, length, width });
                }
            }
        }
        footings
    }

    /// What another position can take as its loads.
    pub fn reactions(&self, number: &str) -> Reactions {
        let (mut reactions, loads) = (self.design.analysis.reactions(number), &self.input.loads);
        (reactions.doubtful, reactions.history) =
            (reactions.doubtful || loads.incomplete, loads.history.clone());
        let mut details = self.model().details.iter().zip(&self.design.details);
        if details.any(|(detail, detailed)| detail.kind == DetailKind::Bracing && detailed.chosen().is_some())
        {
            reactions.history.braced_in = Some(number.into());
        }
        reactions.footings = self.footings();
        reactions.steadied =
            holding::as_a_whole(&self.design.analysis, self.input.basis.as_ref(), loads.at_ridge);
        if self.model().facts.roof_bracing().is_some() {
            reactions.lay_flat();
        }
        if let Some(weight) = loads.person {
            reactions.add_person(weight, |support| self.model().supports[support].holds(2));
        }
        reactions
    }
}
