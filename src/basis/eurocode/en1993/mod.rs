//! Steel members, EN 1993-1-1.

pub mod class;
pub mod curve;
pub mod description;
pub mod effective;
pub mod interaction;
pub mod joints;
mod plate;
pub mod resistance;
pub mod stability;
mod unsymmetric;

use super::annex::{Annex, Key, SteelFactors};
use crate::analysis::diagram::Forces;
use crate::base::formula::{Sheet, Term};
use crate::base::phrase::say;
use crate::base::units::{AREA, FORCE, LENGTH, MOMENT, STRESS, VOLUME};
use crate::design::check::Verifier;
use crate::design::demand::MemberCase;
use crate::input::structure::Finish;
use crate::loads::combination::Situation;
use crate::model::material::Steel;
use crate::model::section::{Axis, Rolled, Shape};
use class::{Actions, Class};
use effective::Effective;

/// Old iron has its own γ_M in place of γ_M0, and keeps the annex's surcharge for buckling.
pub fn partial_factors(annex: &Annex, situation: Situation, old: Option<f64>) -> SteelFactors {
    let gamma = if situation == Situation::Accidental { annex.gamma_m_accidental() } else { annex.gamma_m() };
    old.map_or(gamma, |old| SteelFactors { m0: gamma.m0 * old, m1: gamma.m1 * old, m2: gamma.m2.max(1.25) })
}

/// A member under one combination, classified under its greatest compression and moments.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    annex: &'a Annex,
    pub case: &'a MemberCase<'a>,
    steel: &'a Steel,
    pub yielding: f64,
    ultimate: f64,
    pub gamma: SteelFactors,
    pub class: Class,
    /// Only in class 4.
    effective: Option<Effective>,
}

impl<'a> Member<'a> {
    pub fn new(annex: &'a Annex, case: &'a MemberCase<'a>, steel: &'a Steel) -> Self {
        let thick = usize::from(case.section.thickness() > 0.040 + 1e-9);
        let mut gamma = partial_factors(annex, case.demand.situation, steel.old);
        let (yielding, demand) = (steel.yielding[thick], case.demand);
        // Where second-order forces stand for a buckling check, the cross-section takes γ_M1.
        if demand.second_order && (demand.compression > 0.0 || demand.bends()) {
            gamma.m0 = gamma.m0.max(gamma.m1);
        }
        let ultimate = steel.ultimate[thick];
        let [my, mz] = demand.moments.map(|course| course.peak);
        Self { annex, case, steel, yielding, ultimate, gamma, class: Class::One, effective: None }
            .under(Actions { compression: demand.compression, my, mz })
    }

    fn under(&self, actions: Actions) -> Self {
        let (section, yielding) = (self.case.section, self.yielding);
        let class = class::of(section, yielding, actions);
        let effective =
            if class == Class::Four { Effective::of(Sheet::PLAIN, section, yielding) } else { None };
        Self { class, effective, ..*self }
    }

    /// The member as the checks of its compression alone see it, which no moment can relieve.
    fn in_compression(&self) -> Self {
        self.under(Actions { compression: self.case.demand.compression, my: 0.0, mz: 0.0 })
    }

    /// The member as the check of one cross-section sees it.
    fn at(&self, f: &Forces) -> Self {
        self.under(Actions { compression: (-f.n).max(0.0), my: f.my.abs(), mz: f.mz.abs() })
    }

    pub fn verify(&self, v: &mut Verifier) {
        let (section, demand) = (self.case.section, self.case.demand);
        let strained = demand.compression > 0.0 || demand.bends();
        if strained && matches!(section.shape, Shape::I(_) | Shape::Channel(_) | Shape::Box { .. }) {
            self.annex.rely_on(Key::ClassWidthRule);
        }
        if matches!(section.shape, Shape::Box { .. }) && self.case.group.detail.finish == Some(Finish::Cold) {
            self.annex.rely_on(Key::ColdCornerRule);
        }
        if section.thickness() > self.steel.thickest + 1e-9 {
            v.gap(|| say!("gap.thick-steel", self.steel.thickest * 1e3));
        }
        self.tension(v);
        if strained && section.shape == Shape::Values {
            return v.gap(|| say!("gap.unknown-shape"));
        }
        if self.class == Class::Four && self.effective.is_none() {
            // The gross section can still show a failure; it cannot show a pass.
            v.gap(|| say!("gap.class-4"));
        }
        self.cross_section(v);
        self.stability(v);
    }

    fn fy<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        s.val("f_y", self.yielding, STRESS)
    }

    fn gross_area<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        s.val("A", self.case.section.area, AREA)
    }

    /// The area that carries compression.
    fn area<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        self.effective.map_or_else(|| self.gross_area(s), |effective| s.val("A_eff", effective.area, AREA))
    }

    /// e_N, by which the effective area lies off the axis.
    fn shift(&self) -> f64 {
        self.effective.map_or(0.0, |effective| effective.shift)
    }

    /// A moment plus ΔM = N e_N, taken to act in the same sense (6.2.9.3).
    fn with_shift<'s>(&self, s: Sheet<'s>, moment: Term<'s>, compression: f64) -> Term<'s> {
        if compression <= 0.0 || self.shift() == 0.0 {
            return moment;
        }
        moment + s.val("N_Ed", compression, FORCE) * s.val("e_N", self.shift(), LENGTH)
    }

    /// The design moment about y or z, with ΔM where that acts about this axis; `None` if it is zero.
    fn moment<'s>(&self, s: Sheet<'s>, axis: Axis, moment: f64, compression: f64) -> Option<Term<'s>> {
        let shifted = if matches!(self.case.section.shape, Shape::Channel(_)) { Axis::Z } else { Axis::Y };
        let given = s.val(axis.pick("M_y,Ed", "M_z,Ed"), moment.abs(), MOMENT);
        let moment = if axis == shifted { self.with_shift(s, given, compression) } else { given };
        (moment.value > 0.0).then_some(moment)
    }

    fn gamma_m0<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        s.ratio("γ_M0", self.gamma.m0)
    }

    fn gamma_m1<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        s.ratio("γ_M1", self.gamma.m1)
    }

    fn gamma_m2<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        s.ratio("γ_M2", self.gamma.m2)
    }

    /// Whether the plastic moment may be used. Channels, haunches and solid bars are kept elastic.
    fn is_plastic(&self) -> bool {
        self.class <= Class::Two
            && self.steel.old.is_none()
            && matches!(
                self.case.section.shape,
                Shape::I(Rolled { haunch: 0.0, .. }) | Shape::Box { .. } | Shape::Tube { .. }
            )
    }

    fn modulus<'s>(&self, s: Sheet<'s>, axis: Axis) -> Term<'s> {
        let about = self.case.section.about(axis);
        if let Some(effective) = self.effective {
            s.val(
                axis.pick("W_eff,y", "W_eff,z"),
                axis.pick(effective.modulus_y, effective.modulus_z),
                VOLUME,
            )
        } else if self.is_plastic() {
            s.val(axis.pick("W_pl,y", "W_pl,z"), about.plastic, VOLUME)
        } else {
            s.val(axis.pick("W_el,y", "W_el,z"), about.elastic, VOLUME)
        }
    }
}
