//! Columns and beams that can tip, EN 1995-1-1, 6.3.

use super::{K_M, Member, creep, creeps};
use crate::base::formula::{Sheet, Term};
use crate::base::units::*;
use crate::basis::lateral;
use crate::design::check::{Clause::Standard, Compared, Kind, Verifier};
use crate::design::slenderness::Tipping;
use crate::model::material::Timber;
use crate::model::section::Axis;

/// Eq. 6.30 and 6.34.
pub fn lateral_factor<'s>(s: Sheet<'s>, strength: f64, critical_stress: Term<'s>) -> Term<'s> {
    let slenderness = s.def("λ_rel,m", (s.val("f_m,k", strength, STRESS) / critical_stress).sqrt(), RATIO);
    let factor = if slenderness.value <= 1.4 {
        (1.56 - 0.75 * slenderness).min(1.0)
    } else {
        1.0 / slenderness.squared()
    };
    s.def("k_crit", factor, RATIO)
}

/// Eq. 6.21 to 6.28.
pub fn column_factor<'s>(
    s: Sheet<'s>,
    timber: &Timber,
    modulus: Term<'s>,
    length: f64,
    radius: Term<'s>,
) -> Term<'s> {
    let relative = s.val("l_ef", length, LENGTH) / (s.pi() * radius)
        * (s.val("f_c,0,k", timber.compression, STRESS) / modulus).sqrt();
    let slenderness = s.def("λ_rel", relative, RATIO);
    let straightness = s.ratio("β_c", if timber.glulam { 0.1 } else { 0.2 });
    let k = s.def("k", 0.5 * (1.0 + straightness * (slenderness - 0.3) + slenderness.squared()), RATIO);
    (1.0 / (k + (k.squared() - slenderness.squared()).sqrt())).min(1.0)
}

impl Member<'_> {
    pub fn buckling_factor<'s>(&self, s: Sheet<'s>, axis: Axis, length: f64) -> Term<'s> {
        let (case, class) = (self.case, *self.case.group.detail.service_class);
        let mut modulus = s.val("E_0,05", self.timber.e05, STRESS);
        if creeps(self.annex, class, case.demand.lasting) {
            modulus = s.def("E_0,05,fin", modulus / (1.0 + s.ratio("k_def", creep(class))), STRESS);
        }
        let radius = (case.section.about(axis).inertia / case.section.area).sqrt();
        let factor =
            column_factor(s, self.timber, modulus, length, s.val(axis.pick("i_y", "i_z"), radius, LENGTH));
        s.def(axis.pick("k_c,y", "k_c,z"), factor, RATIO)
    }

    fn column_ratio<'s>(&self, s: Sheet<'s>, axis: Axis, length: f64) -> Term<'s> {
        let [stress, strength] = self.axial(s, -self.case.demand.compression);
        stress / (self.buckling_factor(s, axis, length) * strength)
    }

    pub(super) fn stability(&self, v: &mut Verifier) {
        let (case, demand) = (self.case, self.case.demand);
        if demand.compression > 0.0 {
            case.buckling_axes().filter_map(|(axis, ..)| axis).for_each(|axis| self.column(axis, v));
        }
        for bay in lateral::bays(case, v) {
            v.check(Kind::LateralBuckling, None, Standard("EN 1995-1-1, (6.33)"), |s| {
                let (tipping, sideways) = self.tipping(s, bay);
                Compared::with_one(s, sideways.map_or(tipping, |sideways| tipping + K_M * sideways))
            });
            if demand.compression > 0.0 {
                v.check(Kind::LateralBuckling, None, Standard("EN 1995-1-1, (6.35)"), |s| {
                    let ((tipping, sideways), weak) = (self.tipping(s, bay), bay.axis.other());
                    let sum = tipping.squared() + self.column_ratio(s, weak, case.length_with_moments(weak));
                    Compared::with_one(s, sideways.map_or(sum, |sideways| sum + sideways))
                });
            }
        }
    }

    /// Eq. 6.23 and 6.24. Where the moments hold the sway, the force alone is checked over the longer length too.
    fn column(&self, axis: Axis, v: &mut Verifier) {
        let (case, demand) = (self.case, self.case.demand);
        let clause = || Standard(axis.pick("EN 1995-1-1, (6.23)", "EN 1995-1-1, (6.24)"));
        if !demand.bends() || case.length(axis) > case.length_with_moments(axis) {
            v.check(axis.pick(Kind::BucklingY, Kind::BucklingZ), None, clause(), |s| {
                Compared::with_one(s, self.column_ratio(s, axis, case.length(axis)))
            });
        }
        if demand.bends() {
            v.check(axis.pick(Kind::InteractionY, Kind::InteractionZ), None, clause(), |s| {
                let axial = self.column_ratio(s, axis, case.length_with_moments(axis));
                let ratios = self.bending_ratios(s, demand.moments.map(|course| course.peak));
                Compared::with_one(s, axial + Self::weighted(s, ratios, axis))
            });
        }
    }

    /// The bending stress in a bay over k_crit times its strength, and the ratio about the other axis.
    fn tipping<'s>(&self, s: Sheet<'s>, bay: &Tipping) -> (Term<'s>, Option<Term<'s>>) {
        let mut moments = self.case.demand.moments.map(|course| course.peak);
        moments[bay.axis as usize] = bay.course.peak;
        let [y, z] = self.bending_ratios(s, moments);
        let (own, sideways) = bay.axis.pick((y, z), (z, y));
        // Eq. 6.31.
        let modulus = s.val(bay.axis.pick("W_y", "W_z"), self.case.section.about(bay.axis).elastic, VOLUME);
        let critical = s.def("σ_m,crit", lateral::critical_moment(s, self.case, bay) / modulus, STRESS);
        (s.sum(own) / lateral_factor(s, self.timber.bending, critical), sideways)
    }
}
