//! The load path: one position's reactions as another's loads.
//!
//! Each reaction that is taken arrives whole, or [`account`] names what is missing. [`join`] decides which
//! cases act as one.

mod account;
mod filter;
pub mod footing;
mod join;
pub mod passed;
mod targets;

use super::identity::{Extent, Identity};
use super::{Edition, Loading};
use crate::base::formula::record;
use crate::base::number::first_max;
use crate::base::phrase::{Phrase, Step, say, some_of};
use crate::base::units::{FORCE, LENGTH, LINE_LOAD, Scale};
use crate::base::vector::{Screw, V3, v3};
use crate::input::actions::{Action, LoadsFrom};
use crate::input::read::OptionalQuantity;
use targets::Target;

/// A smaller force in N, or moment in Nm, is rounding.
const TRIFLE: f64 = 1.0;

/// The characteristic reactions of a position.
#[derive(Clone, Debug, Default)]
pub struct Reactions {
    /// The position's number.
    pub position: String,
    pub supports: Vec<String>,
    pub cases: Vec<CaseReactions>,
    /// Whether loads are missing from them, or ties keep them from being added up.
    pub doubtful: bool,
    pub history: History,
    /// For each support whose seat is checked.
    pub footings: Vec<Option<footing::Footing>>,
    pub steadied: super::bracing::Steadied,
}

#[derive(Clone, Debug)]
pub struct CaseReactions {
    pub id: String,
    pub action: Action,
    pub family: usize,
    pub identity: Identity,
    /// Whether it is a load right over one support, which the structure itself need not be analysed for.
    pub is_direct: bool,
    /// One for each support.
    pub forces: Vec<Screw>,
}

/// From the axes of a roof's bracing into the building's: what was up points along the ridge.
pub fn laid_flat(vector: V3) -> V3 {
    v3(vector.x, vector.z, -vector.y)
}

impl Reactions {
    pub fn lay_flat(&mut self) {
        let forces = self.cases.iter_mut().flat_map(|case| &mut case.forces);
        forces.for_each(|force| *force = force.map(laid_flat));
    }

    /// Adds a person who stands right over each support in turn.
    pub fn add_person(&mut self, weight: f64, holds_weight: impl Fn(usize) -> bool) {
        let after = self.cases.partition_point(|case| case.action <= Action::Maintenance);
        let over = |support: usize| {
            let (id, mut forces) =
                (format!("M-{}", self.supports[support]), vec![Screw::default(); self.supports.len()]);
            forces[support].linear.z = weight;
            let identity = Identity { extent: Extent::Point, ..Identity::named(&id) };
            CaseReactions { id, action: Action::Maintenance, family: 0, identity, is_direct: true, forces }
        };
        let cases: Vec<_> =
            (0..self.supports.len()).filter(|&support| holds_weight(support)).map(over).collect();
        self.cases.splice(after..after, cases);
    }
}

/// Where a position's loads come from.
#[derive(Clone, Debug, Default)]
pub struct History {
    /// The width of roof or floor that it carries.
    pub spacing: Option<f64>,
    /// Whether it carries the corner of a roof, which no pair of rafters has as its own.
    pub is_hip: bool,
    pub prescribed: Vec<Prescribed>,
    /// The position that proves the bracing of the roof which it carries.
    pub braced_in: Option<String>,
    pub seated: Vec<footing::Seated>,
    /// The positions and supports above it whose reactions it carries, directly or not.
    pub carried: Vec<(String, String)>,
}

/// An action whose size a basis has set, or should have.
#[derive(Clone, Debug, PartialEq)]
pub struct Prescribed {
    /// `None` for the position itself.
    pub position: Option<String>,
    pub action: Action,
    pub edition: Edition,
    pub is_missing: bool,
}

/// One `[[loads_from]]`, resolved.
struct Link<'a> {
    /// Its place among the position's `loads_from`.
    index: usize,
    given: &'a LoadsFrom,
    source: &'a Reactions,
    support: usize,
    targets: Vec<Target>,
    factor: f64,
    turn: f64,
    /// Whether this structure is modelled laid out flat.
    is_onto_flat: bool,
}

impl<'a> Link<'a> {
    fn new(loading: &mut Loading, index: usize, given: &'a LoadsFrom, source: &'a Reactions) -> Option<Self> {
        given.need(
            "support",
            given.support.as_ref(),
            "name the other position's support, as in support = \"A\"",
            loading.diagnostics,
        )?;
        let support = source.supports.iter().position(|node| node == given.support());
        if support.is_none() {
            let known = source.supports.iter().map(String::as_str);
            loading.diagnostics.unknown(given.at("support"), "support", given.support(), known);
        }
        Some(Self {
            targets: targets::find(loading, given)?,
            given,
            source,
            support: support?,
            factor: given.factor.si_or(1.0),
            index,
            is_onto_flat: loading.model.facts.roof_bracing().is_some(),
            turn: given.turn.si_or(std::f64::consts::FRAC_PI_2),
        })
    }

    fn takes(&self, action: Action) -> bool {
        self.given.actions.0.is_empty() || self.given.actions.0.contains(&action)
    }

    fn taken(&self) -> Vec<&'a CaseReactions> {
        let is_elsewhere =
            |case: &CaseReactions| case.is_direct && case.forces[self.support] == Screw::default();
        self.source.cases.iter().filter(|case| self.takes(case.action) && !is_elsewhere(case)).collect()
    }

    /// Whether both take from one structure, standing the same way.
    fn shares_source(&self, other: &Self) -> bool {
        std::ptr::eq(self.source, other.source) && self.turn == other.turn
    }

    /// However many like members arrive, only one carries the point load.
    fn factor_on(&self, case: &CaseReactions) -> f64 {
        if case.identity.extent == Extent::Point { self.factor.min(1.0) } else { self.factor }
    }

    /// What the support puts on this structure, in its axes.
    fn load(&self, case: &CaseReactions) -> Screw {
        let load = (case.forces[self.support] * -self.factor_on(case)).map(|part| part.turned(self.turn));
        if self.is_onto_flat { load.map(|part| v3(part.x, -part.z, part.y)) } else { load }
    }

    fn places(&self) -> String {
        match (&*self.given.member, self.given.has("at")) {
            (Some(member), true) => member.clone(),
            _ => some_of(self.targets.iter().map(|target| target.name.as_str())),
        }
    }
}

/// `sources` holds the reactions for each of the position's `loads_from`.
pub fn add(loading: &mut Loading, sources: &[&Reactions]) {
    let given = loading
        .position
        .loads_from
        .iter()
        .zip(sources)
        .enumerate()
        .filter(|(_, (given, _))| given.holds.is_none());
    let links: Vec<_> =
        given.filter_map(|(index, (given, source))| Link::new(loading, index, given, source)).collect();
    account::settle(loading, &links);
    join::add_all(loading, &links);
    for link in &links {
        describe(loading, link);
        let Some(footing) = link.source.footings.get(link.support).copied().flatten() else { continue };
        let members = link.targets.iter().flat_map(|target| target.members(loading.model)).collect();
        let (position, support) = (link.source.position.clone(), link.given.support().to_owned());
        loading.loads.history.seated.push(footing::Seated { position, support, footing, members });
    }
}

/// Prints the greatest vertical load of each action.
fn describe(loading: &mut Loading, link: &Link) {
    let vertical = |case: &CaseReactions| case.forces[link.support].linear.z;
    let ((), equations) = record(Scale::Structure, |s| {
        let kinds = |a: &&CaseReactions, b: &&CaseReactions| {
            a.action == b.action
                && (a.identity.extent == Extent::Point) == (b.identity.extent == Extent::Point)
        };
        for kind in link.taken().chunk_by(kinds) {
            let Some(case) = first_max(kind, |case| vertical(case).abs()) else { continue };
            let letter = case.action.letter();
            let load = s.val(&format!("R_{letter}"), vertical(case), FORCE);
            let load =
                if link.factor_on(case) == 1.0 { load } else { s.ratio("k", link.factor_on(case)) * load };
            match link.given.spacing.si().filter(|_| case.identity.extent != Extent::Point) {
                Some(spacing) => s.def(&format!("q_{letter}"), load / s.val("e", spacing, LENGTH), LINE_LOAD),
                None => s.def(&format!("F_{letter}"), load, FORCE),
            };
        }
    });
    loading.loads.derivation.push(Step {
        what: say!("load.from", link.given.support(), link.places()),
        equations,
        source: Some(say!("source.position", &link.source.position)),
    });
}

fn action_name(action: Action) -> Phrase {
    Phrase::of("action", action.word())
}
