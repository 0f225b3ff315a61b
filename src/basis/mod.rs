//! The design bases. Each is one module with its loads, combinations, materials and checks; it
//! serves the loads stage as a [`Climate`] and the design stage as [`Rules`].

pub mod allowable;
mod angle;
pub mod carpentry;
pub mod eurocode;
mod imperfection;
pub mod ironwork;
mod lateral;

use crate::base::diagnostic::Diagnostics;
use crate::base::phrase::{Phrase, Step};
use crate::base::reliance::Reliance;
use crate::design::check::Finding;
use crate::design::{Design, Rules};
use crate::input::position::{BasisName, Position};
use crate::input::read::OptionalQuantity;
use crate::loads::Climate;
use crate::model::Model;
use crate::model::group::Defaults;

/// What the checks of some members take their common section to be.
#[derive(Default)]
pub struct Description {
    pub facts: Vec<Phrase>,
    pub derivation: Vec<Step>,
}

pub trait Basis: Climate + Rules {
    fn defaults(&self) -> Defaults;
    /// The rules in force for this model, with their editions.
    fn editions(&self, model: &Model) -> Vec<Phrase>;
    /// How combinations are formed, and what the checks assume.
    fn combination_rule(&self) -> Phrase;
    fn assumptions(&self, model: &Model) -> Vec<Phrase>;
    /// What the calculation has relied on so far.
    fn reliances(&self, design: &Design) -> Vec<Reliance>;
    /// Describes the section behind the findings of members that share it and their group.
    fn describe(&self, _design: &Design, _findings: &[&Finding]) -> Description {
        Description::default()
    }
}

pub fn choose(name: BasisName, position: &Position, diagnostics: &mut Diagnostics) -> Box<dyn Basis> {
    if let Some(design) = position.design.peek() {
        let limits = [("deflection", design.deflection.peek().si()), ("sway", design.sway.peek().si())];
        for (key, _) in
            limits.iter().filter(|(_, value)| value.is_some_and(|value| value != 0.0 && value < 10.0))
        {
            diagnostics.error(
                design.at(key),
                format!("`{key}` must be 0 or at least 10"),
                "for l/300, write 300",
            );
        }
        let safeties = [
            ("ltb_safety", design.ltb_safety.peek().si()),
            ("overturning_safety", design.overturning_safety.peek().si()),
        ];
        for (key, _) in safeties.iter().filter(|(_, value)| value.is_some_and(|value| value < 1.0)) {
            diagnostics.error(
                design.at(key),
                format!("`{key}` is less than 1"),
                "a safety factor is at least 1",
            );
        }
    }
    match name {
        BasisName::Allowable => Box::new(allowable::Allowable::new(position, true)),
        BasisName::ForcesOnly => Box::new(allowable::Allowable::new(position, false)),
        BasisName::EurocodeDe => Box::new(eurocode::Eurocode::new(position, true, diagnostics)),
        BasisName::Eurocode => Box::new(eurocode::Eurocode::new(position, false, diagnostics)),
    }
}
