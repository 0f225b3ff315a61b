//! Diagonals in the plane of a roof, for the wind on its gables and the bow of its rafters: EN 1995-1-1, 9.2.5.

use super::anchors::Pull;
use super::johansen::{self, Bed, Dowel};
use super::{Joiner, class_of, distances};
use crate::base::formula::{Sheet, Term};
use crate::base::units::*;
use crate::basis::carpentry::{Strengths, at_least};
use crate::basis::eurocode::en1995::stability::lateral_factor;
use crate::design::check::{
    Clause::{Named, Standard},
    Compared, Kind, Verifier,
};
use crate::loads::Gable;
use crate::model::detail::build::{Bracing, Diagonal, Sides};
use crate::model::detail::fastener::{Fastener, Sort};
use crate::model::detail::joint::{Part, Slope};

/// As declared: a strap's steel for each metre of its width, and one ring nail 4.0 × 50 through it.
const STRAP_STEEL: f64 = 17.7e3 / 0.04;
const STRAP_NAIL: f64 = 2.22e3;
const E_STEEL: f64 = 210e9;
/// Beyond 70° to the eaves, a diagonal braces next to nothing.
const LEAST_BAY: f64 = 0.364;

/// Eq. 9.37 and 9.38, with k_f,3 = 30 and l in m.
pub fn stabilising_load<'s>(s: Sheet<'s>, count: Term<'s>, compression: Term<'s>, span: f64) -> Term<'s> {
    let length = s.val("l", span, LENGTH);
    let k_l = s.def("k_l", (s.constant(15.0, LENGTH) / length).sqrt().min(1.0), RATIO);
    s.def("q_d", k_l * count * compression / (30.0 * length), LINE_LOAD)
}

/// What a strap and its nails carry. Its steel is declared as R / k_mod.
pub fn strap<'s>(s: Sheet<'s>, width: f64, nails: usize, k_mod: Term<'s>, gamma: Term<'s>) -> Term<'s> {
    let nailed = k_mod * s.ratio("n", nails as f64) * s.val("R_k,1", STRAP_NAIL, FORCE);
    s.def("R_d", nailed.min(s.val("R_s,k", STRAP_STEEL * width, FORCE)) / gamma, FORCE)
}

struct Braced<'a> {
    joiner: &'a Joiner<'a>,
    bracing: Bracing,
    gable: Gable,
    rafter: Part<'a>,
    slope: Slope,
    spacing: f64,
    /// θ, between a diagonal and the eaves.
    angle: f64,
}

impl Braced<'_> {
    /// Eq. 9.36: the mean compression, and that of the edge which would tip without the bracing.
    fn steadied<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        let (peak, rafter, timber) =
            (self.joiner.case.actions.peak, &self.rafter, class_of(self.rafter.wood()));
        let (b, h) = (s.val("b", rafter.b, LENGTH), s.val("h", rafter.h, LENGTH));
        let critical = 0.78 * b.squared() * s.val("E_0,05", timber.e05, STRESS)
            / (h * s.val("l_ef", self.slope.longest_span + 2.0 * rafter.h, LENGTH));
        let k_crit = lateral_factor(s, timber.bending, critical);
        s.def("N_d", s.val("N", -peak.n, FORCE) + (1.0 - k_crit) * s.val("M", peak.m, MOMENT) / h, FORCE)
    }

    /// H, along the ridge in one slope. The whole of its half gable leans on it.
    fn push<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        let (slope, building) = (self.slope, s.val("L", self.gable.length, LENGTH));
        let gable =
            s.def("A_g", s.val("b_g", slope.run, LENGTH) * s.val("h_g", slope.rise, LENGTH) / 2.0, AREA);
        let friction =
            s.val("w_fr", self.gable.friction, STRESS) * s.val("l_r", slope.covered, LENGTH) * building;
        let wind = s.def("W_k", s.val("w", self.gable.pressure, STRESS) * gable + friction, FORCE);
        let bow = stabilising_load(
            s,
            building / s.val("e", self.spacing, LENGTH) + 1.0,
            self.steadied(s),
            slope.length(),
        );
        s.def(
            "H_d",
            s.ratio("γ_W", self.joiner.case.actions.wind) * wind + bow * s.val("l", slope.length(), LENGTH),
            FORCE,
        )
    }

    fn pull<'s>(&self, s: Sheet<'s>, push: Term<'s>) -> Term<'s> {
        s.def(
            "Z_d",
            push / (s.ratio("n_x", self.bracing.crosses as f64) * s.val("θ", self.angle, ANGLE).cos()),
            FORCE,
        )
    }

    fn board<'s>(&self, s: Sheet<'s>, sides: Sides, nail: Fastener) -> Term<'s> {
        let (joiner, wood) = (self.joiner, self.joiner.case.joint.stock());
        let f_h = johansen::embedment(s, "f_h,k", nail, class_of(wood), 0.0);
        let moment = johansen::yield_moment(s, johansen::tensile_strength(nail), nail.d);
        let dowel = Dowel { s, d: s.val("d", nail.d, LENGTH), moment, axial: None, rope_share: 0.0 };
        let plane = dowel.single_shear(
            Bed { f_h, t: s.val("t_1", sides.b, LENGTH) },
            Bed { f_h, t: s.val("t_2", 12.0 * nail.d, LENGTH) },
        );
        // Nails 14 d apart all count. The board is pulled at one face, and bends.
        let nailed = s.ratio("n", self.bracing.nails as f64)
            * joiner.resistance(s, "F_v,Rd", wood, s.def("F_v,Rk", plane, FORCE));
        s.def("R_d", nailed.min(0.4 * s.val("A", sides.b * sides.h, AREA) * joiner.tension(s, wood)), FORCE)
    }

    fn diagonal<'s>(&self, s: Sheet<'s>, pull: Term<'s>) -> Compared<'s> {
        let joiner = self.joiner;
        let pull = s.again(pull, |s| self.pull(s, self.push(s)));
        let resistance = match self.bracing.diagonal {
            Diagonal::Strap { width } => {
                strap(s, width, self.bracing.nails, joiner.k_mod(s, self.rafter.wood()), joiner.gamma(s))
            }
            Diagonal::Board { sides, nail } => self.board(s, sides, nail),
        };
        Compared(pull, resistance, FORCE)
    }

    /// 9.2.5.3(2): the stretch of a diagonal and the slip of its two ends.
    fn deflection<'s>(&self, s: Sheet<'s>, pull: f64) -> Compared<'s> {
        let (stock, angle, pull) = (
            self.joiner.case.joint.stock().material,
            s.val("θ", self.angle, ANGLE),
            s.val("Z_d", pull, FORCE),
        );
        let (e, area, nail, against_steel) = match self.bracing.diagonal {
            Diagonal::Strap { width } => {
                (E_STEEL, width * Bracing::STRAP, Fastener::new(Sort::Nail, 4.0), 2.0)
            }
            Diagonal::Board { sides, nail } => (stock.e, sides.b * sides.h, nail, 1.0),
        };
        let slip = s.ratio("n", self.bracing.nails as f64)
            * against_steel
            * johansen::slip_modulus(s, nail, stock.weight.unwrap_or(0.0) / stock.gravity);
        let span = s.val("l", self.slope.length(), LENGTH);
        let stretch =
            pull * span / (angle.sin() * s.val("E", e, STRESS) * s.val("A", area, AREA)) + 2.0 * pull / slip;
        Compared(s.def("u", stretch / angle.cos(), LENGTH), span / 500.0, LENGTH)
    }

    /// The rafter at a diagonal's head takes its pull down the slope, on top of its own forces.
    fn rafter<'s>(&self, s: Sheet<'s>, pull: f64) -> Compared<'s> {
        let (joiner, rafter, peak) = (self.joiner, &self.rafter, self.joiner.case.actions.peak);
        let (b, h) = (s.val("b", rafter.b, LENGTH), s.val("h", rafter.h, LENGTH));
        let force = s.def(
            "N_d",
            s.val("N", -peak.n, FORCE) + s.val("Z_d", pull, FORCE) * s.val("θ", self.angle, ANGLE).sin(),
            FORCE,
        );
        let axial = force / (b * h * joiner.buckling(s, rafter.wood(), rafter.h, self.slope.longest_span));
        Compared::with_one(
            s,
            axial
                + 6.0 * s.val("M", peak.m, MOMENT)
                    / (b * h.squared() * joiner.bending(s, rafter.wood(), rafter.h)),
        )
    }

    /// The nails stand in rows on a block between two rafters, and the bolts in one row.
    fn room(&self, v: &mut Verifier) {
        let (bracing, clause) = (self.bracing, || Standard("EN 1995-1-1, 8.3.1.2, 8.5.1.1"));
        let (rows, pitch, end) = match bracing.diagonal {
            Diagonal::Strap { width } => ((width / 0.02).round(), 0.04, 0.06),
            Diagonal::Board { sides, nail } => (
                ((sides.h - 20.0 * nail.d) / (5.0 * nail.d) + 1.0).floor().max(1e-3),
                14.0 * nail.d,
                15.0 * nail.d,
            ),
        };
        let nailed = ((bracing.nails as f64 / rows).ceil() - 1.0) * pitch + 2.0 * end;
        let bolted = (bracing.bolts + 1) as f64 * 7.0 * Bracing::BOLT.d;
        let room = self.spacing - self.rafter.b;
        v.check(Kind::BracingRoom, None, clause(), |s| {
            at_least(s, s.val("l_min", nailed.max(bolted), LENGTH), "l", room)
        });
        v.check(Kind::BracingRoom, None, clause(), |s| {
            at_least(
                s,
                LEAST_BAY * s.val("l", self.slope.length(), LENGTH),
                "a",
                bracing.bay(self.gable.length, self.slope.length()),
            )
        });
        if let Diagonal::Board { sides, nail } = bracing.diagonal {
            v.check(Kind::BracingRoom, None, clause(), |s| {
                at_least(
                    s,
                    s.val(
                        "t_min",
                        distances::least_thickness(nail, class_of(self.joiner.case.joint.stock())),
                        LENGTH,
                    ),
                    "t",
                    sides.b,
                )
            });
        }
    }
}

impl Joiner<'_> {
    pub(super) fn bracing(&self, bracing: Bracing, v: &mut Verifier) {
        let joint = self.case.joint;
        let (Some(gable), Some(spacing)) = (self.case.gable, *joint.model.facts.rafter_spacing) else {
            return;
        };
        let (slope, block, wood) = (joint.slope(), Bracing::BLOCK, joint.stock());
        let angle = slope.length().atan2(bracing.bay(gable.length, slope.length()));
        let braced = Braced { joiner: self, bracing, gable, rafter: joint.piece(), slope, spacing, angle };
        let push = braced.push(Sheet::PLAIN);
        let plain = braced.pull(Sheet::PLAIN, push);
        let pull = plain.value;
        braced.room(v);
        v.check(Kind::BracingDiagonal, None, Named("source.bracing"), |s| braced.diagonal(s, plain));
        v.check(Kind::BracingDeflection, None, Standard("EN 1995-1-1, 9.2.5.3"), |s| {
            braced.deflection(s, pull)
        });
        v.check(Kind::BracingAnchor, None, Standard("EN 1995-1-1, 8.2.3, 8.5.2"), |s| {
            let (each, rising) = (
                s.val("Z_d", pull, FORCE) / s.ratio("n", bracing.bolts as f64).pow(0.9),
                s.val("θ", angle, ANGLE).sin() * s.val("δ", braced.rafter.pitch(), ANGLE).sin(),
            );
            let (up, across) = (
                s.def("F_ax,d", each * rising, FORCE),
                s.def("F_v,d", each * (1.0 - rising.squared()).sqrt(), FORCE),
            );
            self.bolt_in_wall(
                s,
                wood,
                Bracing::BOLT,
                [block.b, block.h],
                Pull { up: up.value, across: across.value },
            )
        });
        v.check(Kind::BracingRafter, None, Standard("EN 1995-1-1, (6.23)"), |s| braced.rafter(s, pull));
        v.check(Kind::BracingRidge, None, Standard("EN 1995-1-1, (6.23)"), |s| {
            let stress = s.def(
                "σ_c,0,d",
                s.val("H_d", push.value, FORCE) / s.val("A", block.b * block.h / 2.0, AREA),
                STRESS,
            );
            Compared(stress, self.buckling(s, wood, block.b / 2.0, spacing), STRESS)
        });
    }
}
