//! The basis `allowable-1899`: Landsberg's loads, and the allowable stresses of his time.
//!
//! The basis `none` is the same without checks, and with snow and wind only where they are given.

mod carpentry;
pub mod climate;
pub mod ironwork;
mod members;
mod stability;

use super::{Basis, Reliance, imperfection};
use crate::base::flag::Flag;
use crate::base::formula::{Sheet, Term};
use crate::base::phrase::{Phrase, say};
use crate::design::check::Verifier;
use crate::design::demand::MemberCase;
use crate::design::detail::DetailCase;
use crate::design::{Design, Rules};
use crate::input::position::{Position, StressSet};
use crate::input::read::{OptionalQuantity, Tracked};
use crate::loads::case::LoadCase;
use crate::loads::combination::{self, Combination, Situation};
use crate::model::Model;
use crate::model::detail::build::Build;
use crate::model::group::{Defaults, Group, Role};
use crate::model::material::{Material, Strengths};
use crate::model::section::catalogue::Family;
use crate::model::section::{Axis, Section};
use crate::model::surface::Surface;

pub struct Allowable {
    checks: bool,
    stresses: StressSet,
    ltb_safety: Tracked<f64>,
    overturning_safety: Tracked<f64>,
    used_tetmajer: Flag,
}

impl Allowable {
    pub fn new(position: &Position, checks: bool) -> Self {
        let design = (*position.design).clone().unwrap_or_default();
        Self {
            checks,
            stresses: if checks { design.stresses.unwrap_or_default() } else { StressSet::default() },
            ltb_safety: design.ltb_safety.derived(|given| given.si_or(2.5)),
            overturning_safety: design.overturning_safety.derived(|given| given.si_or(1.5)),
            used_tetmajer: Flag::default(),
        }
    }
}

fn materials(model: &Model) -> impl Iterator<Item = &Material> {
    model.groups.iter().filter(|group| group.role != Role::Ideal).map(|group| &group.material)
}

impl Rules for Allowable {
    fn combinations(&self, _: &Model, _: &[LoadCase], selections: &[Vec<usize>]) -> Vec<Combination> {
        combination::nominal(selections).collect()
    }

    fn governs(&self, situation: Situation) -> bool {
        matches!(situation, Situation::Nominal | Situation::Own)
    }

    fn checks(&self) -> bool {
        self.checks
    }

    fn lacks(&self, material: &Material) -> Option<&'static str> {
        let remedy = "add `allowable` and `buckling_safety` to it, name a material of the period, or choose other `stresses` in [design]";
        material.allowable.is_none().then_some(remedy)
    }

    fn verify(&self, case: &MemberCase, verifier: &mut Verifier) {
        if case.edge.is_some() && case.group.material.timber {
            verifier.gap(|| say!("gap.tapered-edge"));
        }
        if let Some(stresses) = &case.group.material.allowable {
            members::Member { basis: self, case, stresses }.verify(verifier);
        }
    }

    fn covers(&self, build: &Build) -> bool {
        if let Build::Steel(steel) = build {
            super::ironwork::covers(steel)
        } else {
            super::carpentry::covers(build)
        }
    }

    fn verify_detail(&self, case: &DetailCase, verifier: &mut Verifier) {
        match case.build {
            Build::Steel(steel) => {
                super::ironwork::Smith { metal: &ironwork::Iron(&case.joint.detail.stock), case }
                    .verify(steel, verifier)
            }
            _ => super::carpentry::Carpenter { strengths: &carpentry::Stresses, case }.verify(verifier),
        }
    }

    fn deflection_limit(&self, situation: Situation, _: bool) -> Option<(f64, Phrase)> {
        (situation == Situation::Nominal).then(|| (300.0, say!("source.agreed-limit")))
    }

    fn sway<'s>(&self, s: Sheet<'s>, timber: bool, height: f64, columns: usize) -> Term<'s> {
        imperfection::sway(s, timber, height, columns)
    }

    fn bow(&self, group: &Group, _: &Section, _: Axis) -> f64 {
        if group.material.timber { imperfection::TIMBER_BOW } else { imperfection::IRON_BOW }
    }

    fn leaning_safety(&self, model: &Model, _: bool) -> f64 {
        materials(model).filter_map(|material| material.allowable?.buckling_safety).fold(1.0, f64::max)
    }

    fn equilibrium(&self) -> (Situation, f64) {
        (Situation::Nominal, *self.overturning_safety)
    }
}

impl Basis for Allowable {
    fn defaults(&self) -> Defaults {
        // The Saxon rules of 1911 no longer know wrought iron.
        let metal = if self.stresses == StressSet::Saxony1911 { "mild-steel" } else { "wrought-iron" };
        Defaults {
            metal,
            timber: "pine",
            bars: Family::DoubleAngle,
            beams: Family::Ipn,
            columns: Family::Ipn,
            has_plates: false,
            stresses: self.stresses,
            strengths: if self.checks { Strengths::Allowable } else { Strengths::None },
            sizes: self.checks,
        }
    }

    fn editions(&self, model: &Model) -> Vec<Phrase> {
        let loads = (!matches!(model.surface, Surface::Bare) || self.checks).then(|| say!("rules.landsberg"));
        let named = self.checks
            && materials(model).any(|material| material.allowable.is_some_and(|a| a.set.is_some()));
        loads.into_iter().chain(named.then(|| Phrase::of("rules", self.stresses.word()))).collect()
    }

    fn combination_rule(&self) -> Phrase {
        say!("combination.nominal")
    }

    fn assumptions(&self, model: &Model) -> Vec<Phrase> {
        let beams = self.checks && model.real_members().any(|(_, member)| member.is_beam());
        let borrowed =
            beams && materials(model).any(|material| material.allowable.is_some_and(|a| a.set.is_some()));
        let notes = [
            beams.then(|| say!("assume.allowable-stability", *self.ltb_safety.peek())),
            borrowed.then(|| say!("assume.borrowed-stresses")),
        ];
        notes.into_iter().flatten().collect()
    }

    fn reliances(&self, design: &Design) -> Vec<Reliance> {
        let model = design.analysis.model;
        let uses = |name| self.checks && materials(model).any(|material| material.name == Some(name));
        let doubted = [
            (uses("wrought-iron"), say!("unconfirmed.wrought-iron")),
            (self.used_tetmajer.is_raised(), say!("unconfirmed.tetmajer")),
            (self.checks && self.stresses == StressSet::Prussia1910, say!("unconfirmed.prussia")),
            (
                design.details.iter().any(|detailed| detailed.chosen().is_some()),
                say!(
                    "unconfirmed.carpentry",
                    1.0 / carpentry::ACROSS,
                    carpentry::MASONRY,
                    carpentry::PADSTONE
                ),
            ),
            (
                design.details.iter().any(|detailed| {
                    matches!(detailed.chosen().map(|chosen| chosen.build), Some(Build::Steel(_)))
                }),
                say!("unconfirmed.ironwork"),
            ),
            (design.sway.amplified > 0, say!("unconfirmed.imperfections")),
        ];
        let reliance = |(_, what)| Reliance::unconfirmed(what, Vec::new(), "");
        doubted.into_iter().filter(|(used, _)| *used).map(reliance).collect()
    }
}
