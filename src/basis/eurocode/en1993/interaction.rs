//! Members in bending and compression, EN 1993-1-1, 6.3.3 and annex B.

use super::Member;
use super::stability::Column;
use crate::base::formula::{Sheet, Term};
use crate::base::number::exceeds;
use crate::base::units::*;
use crate::basis::lateral;
use crate::design::check::{Clause::Standard, Compared, Kind, Verifier};
use crate::design::course::Course;
use crate::design::slenderness::{Span, Tipping};
use crate::model::section::{Axis, Shape};

/// Table B.3. With a point load, the larger of the two columns.
pub fn uniform_moment_factor(course: &Course) -> f64 {
    let [start, _, middle, _, end] = course.values;
    let (hogging, other) = if start.abs() >= end.abs() { (start, end) } else { (end, start) };
    let psi = if hogging == 0.0 { 1.0 } else { other / hogging };
    let factor = if course.free == 0.0 {
        0.6 + 0.4 * psi
    } else if course.peak > 1.05 * hogging.abs().max(middle.abs()) {
        // The table takes the span moment at the middle; a peak elsewhere is outside it.
        1.0
    } else if middle.abs() > hogging.abs() {
        let alpha = hogging / middle;
        0.95 + 0.05 * alpha * if alpha < 0.0 && psi < 0.0 { 1.0 + 2.0 * psi } else { 1.0 }
    } else if middle / hogging >= 0.0 {
        0.2 + 0.8 * middle / hogging
    } else {
        0.1 * (1.0 - psi.min(0.0)) - 0.8 * middle / hogging
    };
    factor.clamp(0.4, 1.0)
}

/// What tables B.1 and B.2 ask about a member.
pub struct Interaction {
    pub plastic: bool,
    pub open: bool,
    pub twists: bool,
    /// The equivalent uniform moment factors of table B.3.
    pub c_my: f64,
    pub c_mz: f64,
    pub c_mlt: f64,
}

/// The slenderness about an axis, and the share n of the buckling resistance that the force takes.
#[derive(Clone, Copy)]
struct AxialShare<'s> {
    slenderness: Term<'s>,
    n: Term<'s>,
}

impl Interaction {
    /// k_yy or k_zz.
    pub fn direct<'s>(&self, s: Sheet<'s>, axis: Axis, slenderness: Term<'s>, n: Term<'s>) -> Term<'s> {
        let capped = slenderness.min(1.0);
        let growth = if !self.plastic {
            0.6 * capped
        } else if axis == Axis::Z && self.open {
            2.0 * capped - 0.6
        } else {
            capped - 0.2
        };
        s.def(
            axis.pick("k_yy", "k_zz"),
            s.ratio(axis.pick("C_my", "C_mz"), axis.pick(self.c_my, self.c_mz)) * (1.0 + growth * n),
            RATIO,
        )
    }

    pub fn k_yz<'s>(&self, s: Sheet<'s>, k_zz: Term<'s>) -> Term<'s> {
        s.def("k_yz", if self.plastic { 0.6 * k_zz } else { k_zz }, RATIO)
    }

    /// `k_yy` is needed only by a member that cannot twist.
    pub fn k_zy<'s>(
        &self,
        s: Sheet<'s>,
        k_yy: impl FnOnce() -> Term<'s>,
        slenderness: Term<'s>,
        n: Term<'s>,
    ) -> Term<'s> {
        if !self.twists {
            return s.def("k_zy", if self.plastic { 0.6 } else { 0.8 } * k_yy(), RATIO);
        }
        let loss = if self.plastic { 0.1 } else { 0.05 } * slenderness.min(1.0) * n.min(1.0)
            / (s.ratio("C_mLT", self.c_mlt) - 0.25);
        s.def(
            "k_zy",
            if self.plastic && slenderness.value < 0.4 {
                (1.0 - loss).min(0.6 + slenderness)
            } else {
                1.0 - loss
            },
            RATIO,
        )
    }
}

impl Member<'_> {
    /// Eq. 6.61 and 6.62, with the bay in which the member tips, if it can.
    pub(super) fn interactions(&self, bay: Option<&Tipping>, v: &mut Verifier) {
        let demand = self.case.demand;
        let twisted = self.case.warping_stress(Sheet::PLAIN, None).is_some();
        let pushed_and_bent = demand.compression > 0.0 && (demand.bends() || twisted);
        let tips_and_bends_sideways =
            bay.is_some_and(|bay| twisted || demand.course(bay.axis.other()).peak > 0.0);
        if pushed_and_bent || tips_and_bends_sideways {
            v.check(Kind::InteractionY, None, Standard("EN 1993-1-1, (6.61), B"), |s| {
                self.interaction(s, Axis::Y, bay)
            });
            v.check(Kind::InteractionZ, None, Standard("EN 1993-1-1, (6.62), B"), |s| {
                self.interaction(s, Axis::Z, bay)
            });
        }
    }

    /// Table B.3 holds between the points that brace a member; a sway mode takes at least 0.9.
    fn uniform_factor(&self, axis: Axis) -> f64 {
        let factor = uniform_moment_factor(self.case.demand.course(axis));
        match self.case.demand.slenderness.about(axis).span {
            Span::Held => factor,
            Span::Swaying => factor.max(0.9),
            Span::Other => 1.0,
        }
    }

    /// The first term of eq. 6.61 or 6.62.
    fn axial_share<'s>(&self, s: Sheet<'s>, axis: Axis) -> AxialShare<'s> {
        let (case, symbol) = (self.case, axis.pick("n_y", "n_z"));
        if case.demand.compression == 0.0 {
            return AxialShare {
                slenderness: s.ratio(axis.pick("λ̄_y", "λ̄_z"), 1.0),
                n: s.ratio(symbol, 0.0),
            };
        }
        // About z, twisting takes the place of bending where it comes first.
        let twists = axis == Axis::Z && lateral::twisting_load(Sheet::PLAIN, case).is_some();
        let twisting = if twists { self.twisting_column(s) } else { None };
        let Column { slenderness, chi } =
            twisting.unwrap_or_else(|| self.column(s, axis, case.length_with_moments(axis)));
        let force = s.val("N_Ed", case.demand.compression, FORCE);
        let n = s.def(symbol, force * self.gamma_m1(s) / (chi * self.area(s) * self.fy(s)), RATIO);
        AxialShare { slenderness, n }
    }

    fn bending_share<'s>(&self, s: Sheet<'s>, axis: Axis, bay: Option<&Tipping>) -> Option<Term<'s>> {
        let bay = bay.filter(|bay| bay.axis == axis);
        let peak = bay.map_or(self.case.demand.course(axis).peak, |bay| bay.course.peak);
        if peak == 0.0 {
            return None;
        }
        let mut resistance = self.modulus(s, axis) * self.fy(s);
        if let Some(bay) = bay {
            resistance = self.lateral_reduction(s, bay) * resistance;
        }
        let moment = s.val(axis.pick("M_y,Ed", "M_z,Ed"), peak, MOMENT);
        Some(s.def(axis.pick("m_y", "m_z"), moment * self.gamma_m1(s) / resistance, RATIO))
    }

    /// The share of the warping stress, which grows with the twist as the beam nears tipping (EN 1993-6, A.2).
    pub(super) fn warping_share<'s>(&self, s: Sheet<'s>, bay: Option<&Tipping>) -> Option<Term<'s>> {
        let share = self.case.warping_stress(s, None)? * self.gamma_m1(s) / self.fy(s);
        let Some(bay) = bay else { return Some(s.def("m_ω", share, RATIO)) };
        let critical = s.val("M_cr", lateral::critical_moment(Sheet::PLAIN, self.case, bay).value, MOMENT);
        Some(s.def("m_ω", share / (1.0 - s.val("M_Ed", bay.course.peak, MOMENT) / critical).max(0.01), RATIO))
    }

    /// The axis that annex B calls y. Of a square or round section, it is the one with the greater moment.
    fn major_axis(&self, bay: Option<&Tipping>) -> Axis {
        let [my, mz] = self.case.demand.moments.map(|course| course.peak);
        let most_bent = if exceeds(mz, my, mz) { Axis::Z } else { Axis::Y };
        match self.case.section.shape {
            Shape::I(_) => Axis::Y,
            _ => self.case.section.strong_axis_or(bay.map_or(most_bent, |bay| bay.axis)),
        }
    }

    fn interaction<'s>(&self, s: Sheet<'s>, about: Axis, bay: Option<&Tipping>) -> Compared<'s> {
        let over_bay = bay.filter(|bay| bay.forked).map_or(1.0, |bay| uniform_moment_factor(&bay.course));
        let open = matches!(self.case.section.shape, Shape::I(_));
        let table = Interaction {
            plastic: self.is_plastic(),
            open,
            twists: bay.is_some(),
            c_my: self.uniform_factor(Axis::Y),
            c_mz: self.uniform_factor(Axis::Z),
            c_mlt: over_bay,
        };
        let own = self.axial_share(s, about);
        let major = self.major_axis(bay);
        let direct = |axis: Axis| {
            let AxialShare { slenderness, n } = if axis == about { own } else { self.axial_share(s, axis) };
            table.direct(s, axis, slenderness, n.min(1.0))
        };
        let bending = |axis: Axis| {
            let m = self.bending_share(s, axis, bay)?;
            let factor = if axis == about {
                direct(axis)
            } else if about == major {
                table.k_yz(s, direct(axis))
            } else {
                table.k_zy(s, || direct(axis), own.slenderness, own.n)
            };
            Some(factor * m)
        };
        let moments: Vec<_> = Axis::BOTH.into_iter().filter_map(bending).collect();
        Compared::with_one(s, s.sum([own.n].into_iter().chain(moments).chain(self.warping_share(s, bay))))
    }
}
