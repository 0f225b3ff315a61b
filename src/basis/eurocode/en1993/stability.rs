//! Buckling resistance of members, EN 1993-1-1, 6.3.1 and 6.3.2.

use super::Member;
use super::curve::Curve;
use crate::base::formula::{Sheet, Term};
use crate::base::phrase::say;
use crate::base::units::*;
use crate::basis::eurocode::annex::{BucklingCurve, Key};
use crate::basis::lateral;
use crate::design::check::{Clause::Standard, Compared, Kind, Verifier};
use crate::design::slenderness::Tipping;
use crate::model::section::{Axis, Shape};

/// Eq. 6.49, and with another plateau and β eq. 6.57.
pub fn reduction<'s>(
    s: Sheet<'s>,
    symbol: &str,
    slenderness: Term<'s>,
    curve: Curve,
    BucklingCurve { plateau, beta }: BucklingCurve,
) -> Term<'s> {
    let square = if beta == 1.0 { slenderness.squared() } else { beta * slenderness.squared() };
    let phi = s.def(
        "Φ",
        0.5 * (1.0 + s.ratio("α", curve.imperfection()) * (slenderness - plateau) + square),
        RATIO,
    );
    let chi = (1.0 / (phi + (phi.squared() - square).sqrt())).min(1.0);
    s.def(symbol, if beta == 1.0 { chi } else { chi.min(1.0 / slenderness.squared()) }, RATIO)
}

/// One way to buckle: its relative slenderness λ̄, and the reduction factor χ for it.
pub(super) struct Column<'s> {
    pub slenderness: Term<'s>,
    pub chi: Term<'s>,
}

pub const GENERAL: BucklingCurve = BucklingCurve { plateau: 0.2, beta: 1.0 };

/// Eq. 6.58.
pub fn modified<'s>(s: Sheet<'s>, chi: Term<'s>, slenderness: Term<'s>, k_c: Term<'s>) -> Term<'s> {
    let f =
        s.def("f", (1.0 - 0.5 * (1.0 - k_c) * (1.0 - 2.0 * (slenderness - 0.8).squared())).min(1.0), RATIO);
    s.def("χ_LT,mod", (chi / f).min(1.0).min(1.0 / slenderness.squared()), RATIO)
}

impl Member<'_> {
    pub(super) fn euler<'s>(&self, s: Sheet<'s>, axis: Option<Axis>, inertia: f64, length: f64) -> Term<'s> {
        let [force, i, l] = axis.map_or(["N_cr,v", "I_v", "L_cr"], |axis| {
            axis.pick(["N_cr,y", "I_y", "L_cr,y"], ["N_cr,z", "I_z", "L_cr,z"])
        });
        let rigidity = s.val("E", self.case.group.material.e, STRESS) * s.val(i, inertia, INERTIA);
        s.def(force, s.pi().squared() * rigidity / s.val(l, length, LENGTH).squared(), FORCE)
    }

    /// Eq. 6.50 to 6.53.
    fn slenderness<'s>(&self, s: Sheet<'s>, symbol: &str, critical: Term<'s>) -> Term<'s> {
        s.def(symbol, (self.area(s) * self.fy(s) / critical).sqrt(), RATIO)
    }

    /// Slenderness and reduction factor about an axis; a member held throughout has 0 and 1.
    pub(super) fn column<'s>(&self, s: Sheet<'s>, axis: Axis, length: f64) -> Column<'s> {
        let [lambda, chi] = axis.pick(["λ̄_y", "χ_y"], ["λ̄_z", "χ_z"]);
        if length == 0.0 {
            return Column { slenderness: s.ratio(lambda, 0.0), chi: s.ratio(chi, 1.0) };
        }
        let slenderness = self.slenderness(
            s,
            lambda,
            self.euler(s, Some(axis), self.case.section.about(axis).inertia, length),
        );
        Column { slenderness, chi: reduction(s, chi, slenderness, self.curve(axis), GENERAL) }
    }

    /// Eq. 6.46 to 6.48.
    fn buckling<'s>(&self, s: Sheet<'s>, chi: Term<'s>) -> Compared<'s> {
        let resistance = s.def("N_b,Rd", chi * self.area(s) * self.fy(s) / self.gamma_m1(s), FORCE);
        Compared(s.val("N_Ed", self.case.demand.compression, FORCE), resistance, FORCE)
    }

    /// BB.1.2 covers the eccentric joint of a single angle. Its relief for slender bars is left out,
    /// since the angle may be a chord.
    fn single_angle<'s>(&self, s: Sheet<'s>, inertia: f64, length: f64) -> Compared<'s> {
        let skew = self.slenderness(s, "λ̄_v", self.euler(s, None, inertia, length));
        let square = self.slenderness(
            s,
            "λ̄_y",
            self.euler(
                s,
                Some(Axis::Y),
                self.case.section.y.inertia.min(self.case.section.z.inertia),
                length,
            ),
        );
        let effective = s.def("λ̄_eff", skew.max(0.35 + 0.7 * skew).max(0.5 + 0.7 * square), RATIO);
        self.buckling(s, reduction(s, "χ", effective, Curve::B, GENERAL))
    }

    /// 6.3.1.4: slenderness and reduction factor, where the member twists before it bends.
    pub(super) fn twisting_column<'s>(&self, s: Sheet<'s>) -> Option<Column<'s>> {
        let slenderness = self.slenderness(s, "λ̄_T", lateral::twisting_load(s, self.case)?);
        Some(Column { slenderness, chi: reduction(s, "χ_T", slenderness, self.curve(Axis::Z), GENERAL) })
    }

    /// 6.3.2.3 for rolled I-sections, 6.3.2.2 with curve d for others.
    pub(super) fn lateral_reduction<'s>(&self, s: Sheet<'s>, bay: &Tipping) -> Term<'s> {
        let critical = lateral::critical_moment(s, self.case, bay);
        let slenderness = s.def("λ̄_LT", (self.modulus(s, bay.axis) * self.fy(s) / critical).sqrt(), RATIO);
        let Shape::I(_) = self.case.section.shape else {
            return reduction(s, "χ_LT", slenderness, self.lateral_curve(), GENERAL);
        };
        let chi = reduction(s, "χ_LT", slenderness, self.lateral_curve(), self.annex.ltb_rolled());
        // Table 6.6 is for a bay between forks, and gives no less than 0.9 for one under its own loads.
        let shape = if bay.forked { lateral::shape_factor(&bay.course) } else { 1.0 };
        if shape == 1.0 {
            return chi;
        }
        self.annex.rely_on(Key::MomentFactorRule);
        let least = if bay.course.free > 0.0 { 0.9 } else { 0.6 };
        modified(s, chi, slenderness, s.def("k_c", (1.0 / s.ratio("C_1", shape).sqrt()).max(least), RATIO))
    }

    /// The least N_b,Rd of all modes; χ is 1 for a member held throughout.
    pub(super) fn least_buckling_resistance(&self) -> f64 {
        let s = Sheet::PLAIN;
        let flexural = self.case.buckling_axes().map(|(axis, inertia, length)| match axis {
            None => self.single_angle(s, inertia, length).1.value,
            Some(axis) => self.buckling(s, self.column(s, axis, length).chi).1.value,
        });
        let twisting = self.twisting_column(s).map_or(s.ratio("χ", 1.0), |column| column.chi);
        flexural.fold(self.buckling(s, twisting).1.value, f64::min)
    }

    pub(super) fn stability(&self, v: &mut Verifier) {
        if self.case.demand.compression > 0.0 {
            self.in_compression().columns(v);
        }
        let bays = lateral::bays(self.case, v);
        if bays.is_empty() {
            self.beam_column(None, v);
        }
        for bay in bays {
            if self.case.section.principal.is_none() {
                v.check(Kind::LateralBuckling, None, Standard("EN 1993-1-1, 6.3.2"), |s| {
                    self.tipping(s, bay)
                });
            }
            self.beam_column(Some(bay), v);
        }
    }

    fn beam_column(&self, bay: Option<&Tipping>, v: &mut Verifier) {
        if matches!(self.case.section.shape, Shape::Channel(_) | Shape::Angle { .. } | Shape::Tee { .. }) {
            self.unsymmetric(bay, v);
        } else {
            self.interactions(bay, v);
        }
    }

    /// Eq. 6.54 and 6.55.
    fn tipping<'s>(&self, s: Sheet<'s>, bay: &Tipping) -> Compared<'s> {
        let resistance =
            self.lateral_reduction(s, bay) * self.modulus(s, bay.axis) * self.fy(s) / self.gamma_m1(s);
        let moment = s.val(bay.axis.pick("M_y,Ed", "M_z,Ed"), bay.course.peak, MOMENT);
        Compared(moment, s.def("M_b,Rd", resistance, MOMENT), MOMENT)
    }

    /// 6.3.1, in each way that the member can buckle.
    fn columns(&self, v: &mut Verifier) {
        let case = self.case;
        for (axis, inertia, length) in case.buckling_axes() {
            let Some(axis) = axis else {
                self.annex.rely_on(Key::AngleRule);
                if case.holes() > 0 && *case.group.detail.bolts < 2 {
                    v.gap(|| say!("gap.one-bolt"));
                }
                let clause = Standard("EN 1993-1-1, 6.3.1, BB.1.2");
                v.check(Kind::BucklingV, None, clause, |s| self.single_angle(s, inertia, length));
                continue;
            };
            v.check(axis.pick(Kind::BucklingY, Kind::BucklingZ), None, Standard("EN 1993-1-1, 6.3.1"), |s| {
                self.buckling(s, self.column(s, axis, length).chi)
            });
        }
        if lateral::twisting_load(Sheet::PLAIN, case).is_some() {
            v.check(Kind::TorsionalBuckling, None, Standard("EN 1993-1-1, 6.3.1.4"), |s| {
                self.buckling(s, self.twisting_column(s).map_or(s.ratio("χ_T", 1.0), |column| column.chi))
            });
        }
    }
}
