//! Rectangular timber members, EN 1995-1-1: their strengths and cross-sections.

mod bearing;
pub mod details;
pub mod fire;
pub mod stability;
mod tapered;
pub mod vibration;

use super::annex::Annex;
use crate::analysis::buckling::Moduli;
use crate::analysis::diagram::Forces;
use crate::base::formula::{Sheet, Term};
use crate::base::phrase::say;
use crate::base::units::*;
use crate::design::Stiffness;
use crate::design::check::{Clause::Standard, Compared, Kind, Verifier};
use crate::design::demand::{CREEPING, MemberCase};
use crate::input::structure::ServiceClass;
use crate::loads::combination::{Duration, Situation};
use crate::model::group::Group;
use crate::model::material::Timber;
use crate::model::section::{Axis, Shape};

/// 6.1.6: the share of the other axis's bending stress.
const K_M: f64 = 0.7;

/// Table 3.2.
pub fn creep(class: ServiceClass) -> f64 {
    match class {
        ServiceClass::Heated => 0.6,
        ServiceClass::Covered => 0.8,
        ServiceClass::Exposed => 2.0,
    }
}

/// Table 3.1. The shortest action of the combination decides.
pub fn k_mod(annex: &Annex, duration: Duration, class: ServiceClass) -> f64 {
    let (class_1, class_2, class_3) = match duration {
        Duration::Permanent => (0.60, 0.60, 0.50),
        Duration::Long => (0.70, 0.70, 0.55),
        Duration::Medium => (0.80, 0.80, 0.65),
        Duration::Short => (0.90, 0.90, 0.70),
        Duration::Wind => {
            let wind = annex.k_mod_wind();
            (wind.class_1, wind.class_2, wind.class_3)
        }
    };
    match class {
        ServiceClass::Heated => class_1,
        ServiceClass::Covered => class_2,
        ServiceClass::Exposed => class_3,
    }
}

/// γ_M of table 2.3.
fn partial_factor(annex: &Annex, timber: &Timber, situation: Situation) -> f64 {
    if situation == Situation::Accidental {
        annex.gamma_timber_accidental()
    } else if timber.glulam {
        annex.gamma_timber().glulam
    } else {
        annex.gamma_timber().solid
    }
}

/// Whether creep lowers the stiffness of a column of which this share of the load lasts (NA.5.9).
fn creeps(annex: &Annex, class: ServiceClass, lasting: f64) -> bool {
    class != ServiceClass::Heated && lasting > CREEPING && annex.column_creep()
}

/// The 5 % values for critical loads (6.3.1), and the design values for second order (2.4.1(2)).
pub fn moduli(annex: &Annex, group: &Group, timber: &Timber, purpose: Stiffness) -> Moduli {
    let Stiffness::Design { lasting } = purpose else {
        // Eq. 6.32 is eq. 6.31 with G = E / 16, for softwood.
        return Moduli { e: timber.e05, g: if timber.hardwood { timber.g05 } else { timber.e05 / 16.0 } };
    };
    let (Moduli { e, g }, class) = (Moduli::mean(&group.material), *group.detail.service_class);
    let mut divisor = partial_factor(annex, timber, Situation::Persistent);
    if creeps(annex, class, lasting) {
        divisor *= 1.0 + creep(class);
    }
    Moduli { e: e / divisor, g: g / divisor }
}

/// Eq. 3.1 and 3.2; `None` from the reference depth on.
pub fn depth_factor<'s>(s: Sheet<'s>, timber: &Timber, depth: f64) -> Option<Term<'s>> {
    let (reference, exponent, most) = if timber.glulam { (0.6, 0.1, 1.1) } else { (0.15, 0.2, 1.3) };
    let ratio = || s.constant(reference, LENGTH) / s.val("h", depth, LENGTH);
    (depth < reference).then(|| s.def("k_h", ratio().pow(exponent).min(most), RATIO))
}

/// 6.1.7(2).
fn crack_factor<'s>(s: Sheet<'s>, annex: &Annex, timber: &Timber) -> Term<'s> {
    let rule = annex.k_cr();
    if let Some(fixed) = rule.k_cr.or(timber.hardwood.then_some(0.67)) {
        return s.ratio("k_cr", fixed);
    }
    let left = if timber.glulam { rule.glulam } else { rule.solid };
    s.def("k_cr", s.constant(left.unwrap_or(0.0), STRESS) / s.val("f_v,k", timber.shear, STRESS), RATIO)
}

#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub annex: &'a Annex,
    pub case: &'a MemberCase<'a>,
    pub timber: &'a Timber,
}

impl Member<'_> {
    fn modification(&self) -> f64 {
        k_mod(self.annex, self.case.demand.duration, *self.case.group.detail.service_class)
    }

    /// Eq. 2.14; `depth` is the side that the depth factor goes by.
    fn strength<'s>(
        &self,
        s: Sheet<'s>,
        [design, characteristic]: [&str; 2],
        value: f64,
        depth: Option<f64>,
    ) -> Term<'s> {
        if self.case.demand.situation == Situation::Fire {
            // EN 1995-1-2, eq. 2.1 and 2.4, where k_mod,fi and γ_M,fi are 1.
            return s.def(
                design,
                s.ratio("k_fi", fire::k_fi(self.timber)) * s.val(characteristic, value, STRESS),
                STRESS,
            );
        }
        let gamma = partial_factor(self.annex, self.timber, self.case.demand.situation);
        let strength = s.ratio("k_mod", self.modification()) * s.val(characteristic, value, STRESS)
            / s.ratio("γ_M", gamma);
        s.def(
            design,
            depth
                .and_then(|depth| depth_factor(s, self.timber, depth))
                .map_or(strength, |k_h| k_h * strength),
            STRESS,
        )
    }

    fn side(&self, axis: Axis) -> Option<f64> {
        axis.pick(self.case.section.depth(), self.case.section.piece_width())
    }

    /// The stress and the strength under a force, tension positive.
    fn axial<'s>(&self, s: Sheet<'s>, force: f64) -> [Term<'s>; 2] {
        let size = s.val("N_d", force.abs(), FORCE);
        if force >= 0.0 {
            let larger = Axis::BOTH.into_iter().filter_map(|axis| self.side(axis)).reduce(f64::max);
            let stress = s.def("σ_t,0,d", size / self.case.net_area(s), STRESS);
            [stress, self.strength(s, ["f_t,0,d", "f_t,0,k"], self.timber.tension, larger)]
        } else {
            let stress = s.def("σ_c,0,d", size / s.val("A", self.case.section.area, AREA), STRESS);
            [stress, self.strength(s, ["f_c,0,d", "f_c,0,k"], self.timber.compression, None)]
        }
    }

    /// The bending stress over the strength, about each axis that has a moment.
    fn bending_ratios<'s>(&self, s: Sheet<'s>, moments: [f64; 2]) -> [Option<Term<'s>>; 2] {
        Axis::BOTH.map(|axis| {
            let size = Some(moments[axis as usize].abs()).filter(|&size| size > 0.0)?;
            let moment = s.val(axis.pick("M_y,d", "M_z,d"), size, MOMENT);
            let modulus = s.val(axis.pick("W_y", "W_z"), self.case.section.about(axis).elastic, VOLUME);
            let stress = s.def(axis.pick("σ_m,y,d", "σ_m,z,d"), moment / modulus, STRESS);
            // Glulam gains only across its laminations. Those of a square lie level.
            let laminated = self.case.section.strong_axis_or(self.case.level);
            let depth = self.side(axis).filter(|_| !self.timber.glulam || axis == laminated);
            Some(
                stress
                    / self.strength(
                        s,
                        [axis.pick("f_m,y,d", "f_m,z,d"), "f_m,k"],
                        self.timber.bending,
                        depth,
                    ),
            )
        })
    }

    /// The ratios summed with full weight on `axis`.
    fn weighted<'s>(s: Sheet<'s>, ratios: [Option<Term<'s>>; 2], axis: Axis) -> Term<'s> {
        s.sum(
            Axis::BOTH.into_iter().filter_map(|of| {
                ratios[of as usize].map(|ratio| if of == axis { ratio } else { K_M * ratio })
            }),
        )
    }

    pub fn verify(&self, v: &mut Verifier) {
        let (case, demand) = (self.case, self.case.demand);
        let Shape::Rectangle { b, h } = case.section.shape else {
            return v.gap(|| say!("gap.not-rectangular"));
        };
        let idle = demand.compression == 0.0 && !demand.bends();
        let forces = [
            (Kind::Tension, demand.tension, "EN 1995-1-1, 6.1.2"),
            (Kind::Compression, -demand.own_compression(), "EN 1995-1-1, 6.1.4"),
        ];
        for (kind, force, clause) in
            forces.into_iter().filter(|&(kind, force, _)| force != 0.0 || (idle && kind == Kind::Tension))
        {
            v.check(kind, None, Standard(clause), |s| {
                let [stress, strength] = self.axial(s, force);
                Compared(stress, strength, STRESS)
            });
        }
        demand.most_bent().for_each(|forces| self.check_bending(forces, v));
        demand.most_sheared().for_each(|forces| self.check_shear(forces, v));
        if let (Some(edge), [forces]) = (case.edge, &demand.stations[..]) {
            self.tapered(forces, edge, v);
        }
        for bearing in &demand.bearings {
            v.check(Kind::Bearing, Some(bearing.x), Standard("EN 1995-1-1, 6.1.5"), |s| {
                self.bearing(s, bearing, b, h)
            });
        }
        self.stability(v);
    }

    fn check_bending(&self, f: &Forces, v: &mut Verifier) {
        if f.my != 0.0 || f.mz != 0.0 {
            let clause = match f.n {
                0.0 => "EN 1995-1-1, 6.1.6",
                0.0.. => "EN 1995-1-1, 6.2.3",
                _ => "EN 1995-1-1, 6.2.4",
            };
            v.check(Kind::Bending, Some(f.x), Standard(clause), |s| self.bending(s, f));
        }
    }

    fn check_shear(&self, f: &Forces, v: &mut Verifier) {
        if f.t != 0.0 {
            v.check(Kind::Torsion, Some(f.x), Standard("EN 1995-1-1, 6.1.7, 6.1.8"), |s| self.shear(s, f));
        } else if f.vz != 0.0 || f.vy != 0.0 {
            v.check(Kind::Shear, Some(f.x), Standard("EN 1995-1-1, 6.1.7"), |s| self.shear(s, f));
        }
    }

    /// Eq. 6.11 and 6.12; with tension 6.17 and 6.18, and with compression 6.19 and 6.20.
    fn bending<'s>(&self, s: Sheet<'s>, f: &Forces) -> Compared<'s> {
        let ratios = self.bending_ratios(s, [f.my, f.mz]);
        let [y, z] = ratios.map(|ratio| ratio.map_or(0.0, |ratio| ratio.value));
        let bending = Self::weighted(s, ratios, if z > y * (1.0 + 1e-9) { Axis::Z } else { Axis::Y });
        if f.n == 0.0 {
            return Compared::with_one(s, bending);
        }
        let [stress, strength] = self.axial(s, f.n);
        Compared::with_one(
            s,
            if f.n > 0.0 { stress / strength } else { (stress / strength).squared() } + bending,
        )
    }

    /// Eq. 6.13 and 6.14. The two shear forces act as their resultant; torsion is added without k_shape.
    fn shear<'s>(&self, s: Sheet<'s>, f: &Forces) -> Compared<'s> {
        let cracks = crack_factor(s, self.annex, self.timber);
        let mut stress =
            1.5 * s.val("V_d", f.shear(), FORCE) / (cracks * s.val("A", self.case.section.area, AREA));
        if f.t != 0.0 {
            stress = stress
                + s.val("T_d", f.t.abs(), MOMENT) / s.val("W_t", self.case.section.torsion_modulus, VOLUME);
        }
        Compared(
            s.def("τ_d", stress, STRESS),
            self.strength(s, ["f_v,d", "f_v,k"], self.timber.shear, None),
            STRESS,
        )
    }
}
