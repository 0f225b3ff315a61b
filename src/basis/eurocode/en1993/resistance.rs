//! Resistance of cross-sections, EN 1993-1-1, 6.2.

use super::Member;
use super::class::Actions;
use crate::analysis::diagram::Forces;
use crate::base::formula::{Sheet, Term};
use crate::base::phrase::say;
use crate::base::units::*;
use crate::basis::eurocode::annex::Key;
use crate::design::check::{Clause::Standard, Compared, Kind, Verifier};
use crate::model::section::{Axis, Shape};

/// 6.2.8(2): up to this utilisation in shear, the moment resistance stays whole.
const HIGH_SHEAR: f64 = 0.5;

/// The plastic resistances to each force alone.
#[derive(Clone, Copy)]
struct Plastic {
    n: f64,
    my: f64,
    mz: f64,
}

impl Plastic {
    /// No rule of 6.2.9.1 gives more than the linear sum of 6.2.1(7), while that passes.
    fn bound(&self, f: &Forces) -> f64 {
        let n = f.n.abs() / self.n;
        let sum = (f.my.abs() / self.my + f.mz.abs() / self.mz) / (1.0 - n);
        if n < 0.9 && sum <= 1.0 { sum } else { f64::INFINITY }
    }
}

impl Member<'_> {
    /// Eq. 6.6.
    fn tensile<'s>(&self, s: Sheet<'s>, strength: Term<'s>) -> Term<'s> {
        s.def("N_pl,Rd", self.gross_area(s) * strength / self.gamma_m0(s), FORCE)
    }

    /// Eq. 6.10 and 6.11.
    fn squash<'s>(&self, s: Sheet<'s>, strength: Term<'s>) -> Term<'s> {
        let symbol = if self.effective.is_some() { "N_c,Rd" } else { "N_pl,Rd" };
        s.def(symbol, self.area(s) * strength / self.gamma_m0(s), FORCE)
    }

    pub(super) fn tension(&self, v: &mut Verifier) {
        let (case, demand) = (self.case, self.case.demand);
        if demand.tension == 0.0 && (demand.compression > 0.0 || demand.bends()) {
            return;
        }
        v.check(Kind::Tension, None, Standard("EN 1993-1-1, 6.2.3"), |s| {
            Compared(s.val("N_Ed", demand.tension, FORCE), self.tensile(s, self.fy(s)), FORCE)
        });
        if case.holes() == 0 && !case.is_threaded() {
            return;
        }
        let one_leg = matches!(case.section.shape, Shape::Angle { double: false, .. });
        let share = if one_leg {
            match *case.group.detail.bolts {
                ..=1 => return v.gap(|| say!("gap.one-bolt")),
                2 => 0.4,
                _ => 0.5,
            }
        } else {
            0.9 // Eq. 6.7.
        };
        if one_leg {
            self.annex.rely_on(Key::AngleRule);
        }
        v.check(
            Kind::NetSection,
            None,
            Standard(if one_leg { "EN 1993-1-8, 3.10.3" } else { "EN 1993-1-1, 6.2.3" }),
            |s| {
                let resistance =
                    share * case.net_area(s) * s.val("f_u", self.ultimate, STRESS) / self.gamma_m2(s);
                Compared(s.val("N_Ed", demand.tension, FORCE), s.def("N_u,Rd", resistance, FORCE), FORCE)
            },
        );
    }

    pub(super) fn cross_section(&self, v: &mut Verifier) {
        self.check_compression(v);
        let (stations, greatest) = (&self.case.demand.stations, self.case.demand.greatest());
        let is_sheared = |f: &Forces| f.vz != 0.0 || f.vy != 0.0 || f.t != 0.0;
        if is_sheared(&greatest) && self.case.section.shape == Shape::Values {
            return v.gap(|| say!("gap.unknown-shape"));
        }
        if is_sheared(&greatest) && self.web_can_buckle() {
            v.gap(|| say!("gap.shear-buckling"));
        }
        let most = self.shear(Sheet::PLAIN, &greatest).value;
        let plastic =
            (most <= HIGH_SHEAR && stations.len() > 2).then(|| self.plastic_resistances()).flatten();
        for f in stations {
            if is_sheared(f) {
                self.check_shear(f, most, v);
            }
            let is_bent = f.my != 0.0 || f.mz != 0.0;
            if !(is_bent && plastic.is_some_and(|plastic| v.skips(Kind::Bending, plastic.bound(f)))) {
                self.check_bending(
                    f,
                    if most <= HIGH_SHEAR { most } else { self.shear(Sheet::PLAIN, f).value },
                    v,
                );
            }
        }
    }

    /// `None` unless every cross-section is checked plastically, and without warping.
    fn plastic_resistances(&self) -> Option<Plastic> {
        let (case, s) = (self.case, Sheet::PLAIN);
        let pushed = self.under(Actions { compression: 1.0, my: 0.0, mz: 0.0 });
        let strength = self.yielding / self.gamma.m0;
        (pushed.is_plastic() && case.warping_stress(s, None).is_none()).then_some(Plastic {
            n: case.section.area * strength,
            my: case.section.y.plastic * strength,
            mz: case.section.z.plastic * strength,
        })
    }

    /// Eq. 6.9.
    fn check_compression(&self, v: &mut Verifier) {
        let compression = self.case.demand.own_compression();
        if compression > 0.0 {
            v.check(Kind::Compression, None, Standard("EN 1993-1-1, 6.2.4"), |s| {
                Compared(
                    s.val("N_Ed", compression, FORCE),
                    self.in_compression().squash(s, self.fy(s)),
                    FORCE,
                )
            });
        }
    }

    /// Eq. 6.22, with η = 1.2.
    fn web_can_buckle(&self) -> bool {
        let slenderness = match self.case.section.shape {
            Shape::I(r) | Shape::Channel(r) => (r.haunch.max(r.h - r.haunch) - 2.0 * r.flange) / r.web,
            Shape::Box { b, h, t } => b.max(h) / t - 2.0,
            _ => 0.0,
        };
        slenderness > 72.0 * (235e6 / self.yielding).sqrt() / 1.2
    }

    /// No station's utilisation exceeds `most`.
    fn check_shear(&self, f: &Forces, most: f64, v: &mut Verifier) {
        let (kind, clause) = if f.t == 0.0 {
            (Kind::Shear, "EN 1993-1-1, 6.2.6")
        } else {
            (Kind::Torsion, "EN 1993-1-1, 6.2.6, 6.2.7")
        };
        if !v.skips(kind, most) {
            v.check(kind, Some(f.x), Standard(clause), |s| Compared::with_one(s, self.shear(s, f)));
        }
    }

    /// `sheared` is the utilisation in shear at the same place, where that is high.
    fn check_bending(&self, f: &Forces, sheared: f64, v: &mut Verifier) {
        if f.my != 0.0 || f.mz != 0.0 || (f.n < 0.0 && self.shift() > 0.0) {
            let clause =
                if sheared > HIGH_SHEAR { "EN 1993-1-1, 6.2.8, 6.2.10" } else { "EN 1993-1-1, 6.2.5, 6.2.9" };
            let here = self.at(f);
            v.check(Kind::Bending, Some(f.x), Standard(clause), |s| {
                here.with_warping(s, f, here.bending(s, f, sheared))
            });
        } else if self.case.warping_stress(Sheet::PLAIN, Some(f.x)).is_some() {
            v.check(Kind::Bending, Some(f.x), Standard("EN 1993-1-1, 6.2.7"), |s| {
                let axial = Compared(s.val("N_Ed", f.n.abs(), FORCE), self.squash(s, self.fy(s)), FORCE);
                self.with_warping(s, f, axial)
            });
        }
    }

    /// 6.2.7(4): the elastic warping stress takes its share of the yield strength.
    fn with_warping<'s>(&self, s: Sheet<'s>, f: &Forces, rest: Compared<'s>) -> Compared<'s> {
        let Some(stress) = self.case.warping_stress(s, Some(f.x)) else { return rest };
        let Compared(demand, capacity, dim) = rest;
        let rest = if dim == RATIO { demand } else { demand / capacity };
        Compared::with_one(s, rest + stress * self.gamma_m0(s) / self.fy(s))
    }

    /// 6.2.6(3): the plastic shear area for the shear force that goes with bending about `axis`.
    fn shear_area(&self, axis: Axis) -> f64 {
        let section = self.case.section;
        match (section.shape, axis) {
            (Shape::I(r), Axis::Y) if r.is_welded => (r.h - 2.0 * r.flange) * r.web,
            (Shape::I(r), Axis::Y) => section.area - 2.0 * r.b * r.flange + (r.web + 2.0 * r.root) * r.flange,
            (Shape::Channel(r), Axis::Y) => section.area - 2.0 * r.b * r.flange + (r.web + r.root) * r.flange,
            (Shape::I(r) | Shape::Channel(r), Axis::Z) => 2.0 * r.b * r.flange,
            (Shape::Box { b, h, .. }, _) => section.area * axis.pick(h, b) / (b + h),
            (Shape::Tube { .. }, _) => 2.0 * section.area / std::f64::consts::PI,
            _ => section.about(axis).shear_area,
        }
    }

    /// Both shear forces and St Venant torsion, added linearly. A round section takes their resultant.
    fn shear<'s>(&self, s: Sheet<'s>, f: &Forces) -> Term<'s> {
        let strength = s.def("τ_Rd", self.fy(s) / (s.constant(3.0, RATIO).sqrt() * self.gamma_m0(s)), STRESS);
        let forces = if self.case.section.shape.is_round() && f.vz != 0.0 && f.vy != 0.0 {
            [(Axis::Y, "V_Ed", f.shear(), "A_v"), (Axis::Z, "", 0.0, "")]
        } else {
            [(Axis::Y, "V_z,Ed", f.vz, "A_v,z"), (Axis::Z, "V_y,Ed", f.vy, "A_v,y")]
        };
        let forces = forces.into_iter().filter(|part| part.2 != 0.0);
        let sheared = forces.map(|(axis, symbol, force, area)| {
            s.val(symbol, force.abs(), FORCE) / (s.val(area, self.shear_area(axis), AREA) * strength)
        });
        let twisted = (f.t != 0.0).then(|| {
            s.val("T_Ed", f.t.abs(), MOMENT)
                / (s.val("W_t", self.case.section.torsion_modulus, VOLUME) * strength)
        });
        s.sum(sheared.chain(twisted))
    }

    /// 6.2.9.1: the plastic moment that is left beside the share `n` of the squash load.
    pub fn reduced_moment<'s>(&self, s: Sheet<'s>, axis: Axis, n: Term<'s>, strength: Term<'s>) -> Term<'s> {
        let full = s.def(
            axis.pick("M_pl,y,Rd", "M_pl,z,Rd"),
            self.modulus(s, axis) * strength / self.gamma_m0(s),
            MOMENT,
        );
        if n.value == 0.0 {
            return full;
        }
        let webs = |width: f64, t: f64| {
            s.def(
                "a",
                ((self.area(s) - 2.0 * s.val("b", width, LENGTH) * s.val("t", t, LENGTH)) / self.area(s))
                    .min(0.5),
                RATIO,
            )
        };
        let linear = |a: Term<'s>| ((1.0 - n) / (1.0 - 0.5 * a)).min(1.0);
        let left = match (self.case.section.shape, axis) {
            // Eq. 6.36.
            (Shape::I(r), Axis::Y) => linear(webs(r.b, r.flange)),
            // Eq. 6.37 and 6.38.
            (Shape::I(r), Axis::Z) => {
                let a = webs(r.b, r.flange);
                1.0 - ((n - a).max(0.0) / (1.0 - a)).squared()
            }
            // Eq. 6.39 and 6.40.
            (Shape::Box { b, h, t }, _) => linear(webs(axis.pick(b, h), t)),
            _ => 1.0 - n.pow(1.7),
        };
        s.def(axis.pick("M_N,y,Rd", "M_N,z,Rd"), full * left, MOMENT)
    }

    /// High shear lowers the yield strength of the whole section, which is on the safe side of 6.2.8.
    fn bending<'s>(&self, s: Sheet<'s>, f: &Forces, sheared: f64) -> Compared<'s> {
        let mut strength = self.fy(s);
        if sheared > HIGH_SHEAR {
            // Eq. 6.29.
            let rho = s.def("ρ", (2.0 * s.ratio("η_V", sheared.min(0.999)) - 1.0).squared(), RATIO);
            strength = s.def("f_y,V", (1.0 - rho) * strength, STRESS);
        }
        let n = if f.n == 0.0 {
            s.constant(0.0, RATIO)
        } else {
            let resistance = if f.n > 0.0 { self.tensile(s, strength) } else { self.squash(s, strength) };
            s.def("n", s.val("N_Ed", f.n.abs(), FORCE) / resistance, RATIO)
        };
        let axial = (f.n != 0.0).then_some(n).into_iter();
        if let Some(axes) = &self.case.section.principal {
            return Compared::with_one(s, s.sum(axial.chain([self.angle_bending(s, axes, f, strength)])));
        }
        if !self.is_plastic() || n.value >= 0.99 {
            let share = |axis: Axis| {
                let moment = self.moment(s, axis, axis.pick(f.my, f.mz), -f.n)?;
                Some(moment * self.gamma_m0(s) / (self.modulus(s, axis) * strength))
            };
            return Compared::with_one(s, s.sum(axial.chain(Axis::BOTH.into_iter().filter_map(share))));
        }
        self.plastic_bending(s, f, n, strength)
    }

    /// Eq. 6.31 about one axis, and eq. 6.41 about both.
    fn plastic_bending<'s>(&self, s: Sheet<'s>, f: &Forces, n: Term<'s>, strength: Term<'s>) -> Compared<'s> {
        let moment = |axis: Axis| s.val(axis.pick("M_y,Ed", "M_z,Ed"), axis.pick(f.my, f.mz).abs(), MOMENT);
        if f.my == 0.0 || f.mz == 0.0 {
            let axis = if f.mz == 0.0 { Axis::Y } else { Axis::Z };
            return Compared(moment(axis), self.reduced_moment(s, axis, n, strength), MOMENT);
        }
        let [y, z] = Axis::BOTH.map(|axis| {
            s.def(axis.pick("m_y", "m_z"), moment(axis) / self.reduced_moment(s, axis, n, strength), RATIO)
        });
        let sum = match self.case.section.shape {
            Shape::I(_) => y.squared() + if n.value <= 0.2 { z } else { z.pow(5.0 * n) },
            Shape::Box { .. } => {
                let exponent = s.def("α", (1.66 / (1.0 - 1.13 * n.squared()).max(0.01)).min(6.0), RATIO);
                y.pow(exponent) + z.pow(exponent)
            }
            _ => y.squared() + z.squared(),
        };
        // The powers of 6.41 would make a section that one moment nearly fills look idle.
        Compared::with_one(s, sum.max(y.max(z)))
    }
}
