//! Angles and channels in bending, which annex B does not cover.
//!
//! The shares of the force and of the moments are added. The force counts against its least buckling
//! resistance, and each moment is taken as constant and amplified by 1 / (1 − N / N_cr).

use super::Member;
use super::stability::{GENERAL, reduction};
use crate::analysis::diagram::Forces;
use crate::base::formula::{Sheet, Term};
use crate::base::units::*;
use crate::basis::angle::Moments;
use crate::basis::eurocode::annex::Key;
use crate::basis::lateral;
use crate::design::check::{Clause, Compared, Kind, Verifier};
use crate::design::slenderness::Tipping;
use crate::model::section::{Axis, Principal};

impl Member<'_> {
    /// With the bay in which the member tips, if it can.
    pub(super) fn unsymmetric(&self, bay: Option<&Tipping>, v: &mut Verifier) {
        let (case, demand) = (self.case, self.case.demand);
        if let Some((axes, bay)) = case.section.principal.zip(bay) {
            v.check(Kind::LateralBuckling, None, Clause::Standard("EN 1993-1-1, 6.3.2.2"), |s| {
                self.angle_tipping(s, &axes, bay)
            });
        }
        let twisted = case.warping_stress(Sheet::PLAIN, None).is_some();
        let compressed_and_bent =
            demand.compression > 0.0 && (demand.bends() || twisted || self.shift() > 0.0);
        let tips_and_bends_sideways = bay.is_some_and(|bay| {
            twisted || case.section.principal.is_some() || demand.course(bay.axis.other()).peak > 0.0
        });
        if !compressed_and_bent && !tips_and_bends_sideways {
            return;
        }
        self.annex.rely_on(Key::LinearInteractionRule);
        v.check(Kind::InteractionY, None, Clause::Named("source.interaction"), |s| {
            let axial = (demand.compression > 0.0).then(|| {
                let least = s.val("N_b,Rd", self.in_compression().least_buckling_resistance(), FORCE);
                s.def("n", self.force(s) / least, RATIO)
            });
            let bending = match &case.section.principal {
                Some(axes) => self.angle_share(s, axes, bay),
                None => s.sum(Axis::BOTH.into_iter().filter_map(|axis| self.moment_share(s, axis, bay))),
            };
            Compared::with_one(s, s.sum(axial.into_iter().chain([bending]).chain(self.warping_share(s, bay))))
        });
    }

    fn force<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        s.val("N_Ed", self.case.demand.compression, FORCE)
    }

    /// A moment grown by the force, over a length that is zero for a member held throughout.
    fn amplified<'s>(
        &self,
        s: Sheet<'s>,
        moment: Term<'s>,
        length: f64,
        critical: impl FnOnce() -> Term<'s>,
    ) -> Term<'s> {
        if length == 0.0 || self.case.demand.compression == 0.0 {
            return moment;
        }
        moment / (1.0 - self.force(s) / critical()).max(0.01)
    }

    fn moment_share<'s>(&self, s: Sheet<'s>, axis: Axis, bay: Option<&Tipping>) -> Option<Term<'s>> {
        let (demand, length) = (self.case.demand, self.case.length_with_moments(axis));
        let bay = bay.filter(|bay| bay.axis == axis);
        let peak = bay.map_or(demand.course(axis).peak, |bay| bay.course.peak);
        let moment = self.moment(s, axis, peak, demand.compression)?;
        let inertia = self.case.section.about(axis).inertia;
        let moment = self.amplified(s, moment, length, || self.euler(s, Some(axis), inertia, length));
        let mut resistance = self.modulus(s, axis) * self.fy(s);
        if let Some(bay) = bay {
            resistance = self.lateral_reduction(s, bay) * resistance;
        }
        Some(s.def(axis.pick("m_y", "m_z"), moment * self.gamma_m1(s) / resistance, RATIO))
    }

    /// The share k_W of a single angle's moduli that is effective, times some value.
    fn effective_share<'s>(&self, s: Sheet<'s>, gross: Term<'s>) -> Term<'s> {
        let share = self.effective.map(|effective| effective.modulus_y / self.case.section.y.elastic);
        share.map_or(gross, |share| s.ratio("k_W", share) * gross)
    }

    /// 6.2.9.2 and 6.2.9.3: the share of a single angle's strength that its moments take at one place.
    pub(super) fn angle_bending<'s>(
        &self,
        s: Sheet<'s>,
        axes: &Principal,
        f: &Forces,
        strength: Term<'s>,
    ) -> Term<'s> {
        let moments = Moments::at(s, f.my, f.mz);
        let moments = Moments { v: self.with_shift(s, moments.v, -f.n), ..moments };
        moments.stress(s, axes) * self.gamma_m0(s) / self.effective_share(s, strength)
    }

    fn angle_modulus<'s>(&self, s: Sheet<'s>, axes: &Principal) -> Term<'s> {
        self.effective_share(s, s.val("W_u", axes.toe_u, VOLUME))
    }

    fn angle_reduction<'s>(&self, s: Sheet<'s>, axes: &Principal, bay: &Tipping) -> Term<'s> {
        let critical = lateral::critical_moment(s, self.case, bay);
        let slenderness = s.def("λ̄_LT", (self.angle_modulus(s, axes) * self.fy(s) / critical).sqrt(), RATIO);
        reduction(s, "χ_LT", slenderness, self.lateral_curve(), GENERAL)
    }

    fn angle_tipping<'s>(&self, s: Sheet<'s>, axes: &Principal, bay: &Tipping) -> Compared<'s> {
        let moment = Moments::greatest(s, self.case.demand).u;
        let resistance =
            self.angle_reduction(s, axes, bay) * self.angle_modulus(s, axes) * self.fy(s) / self.gamma_m1(s);
        Compared(moment, s.def("M_b,Rd", resistance, MOMENT), MOMENT)
    }

    fn angle_share<'s>(&self, s: Sheet<'s>, axes: &Principal, bay: Option<&Tipping>) -> Term<'s> {
        let (case, length) =
            (self.case, self.case.length_with_moments(Axis::Y).max(self.case.length_with_moments(Axis::Z)));
        let Moments { u, v } = Moments::greatest(s, case.demand);
        let weak = || self.euler(s, None, axes.inertia_v, length);
        let v = self.amplified(s, self.with_shift(s, v, case.demand.compression), length, weak);
        let strong = || {
            let rigidity = s.val("E", case.group.material.e, STRESS) * s.val("I_u", axes.inertia_u, INERTIA);
            s.def("N_cr,u", s.pi().squared() * rigidity / s.val("L_cr", length, LENGTH).squared(), FORCE)
        };
        let u =
            self.amplified(s, bay.map_or(u, |bay| u / self.angle_reduction(s, axes, bay)), length, strong);
        let grown = Moments { u: s.def("M_u,II", u, MOMENT), v: s.def("M_v,II", v, MOMENT) };
        s.def("m", grown.stress(s, axes) * self.gamma_m1(s) / self.effective_share(s, self.fy(s)), RATIO)
    }
}
