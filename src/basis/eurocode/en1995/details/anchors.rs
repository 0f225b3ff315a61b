//! What holds a member down and in place: screws, bolts, declared connectors, and the plate on a wall.

use super::johansen::{self, Bed, Dowel};
use super::{Joiner, axial, class_of, distances, splitting};
use crate::base::formula::{Sheet, Term};
use crate::base::phrase::say;
use crate::base::units::*;
use crate::basis::carpentry::{Net, Strengths, at_least};
use crate::design::check::{
    Clause::{Named, Standard},
    Compared, Kind, Verifier,
};
use crate::design::detail::actions::TRIFLE;
use crate::loads::combination::Duration;
use crate::model::detail::build::{Connector, Interaction, WallPlate};
use crate::model::detail::fastener::Fastener;
use crate::model::detail::joint::Wood;
use std::f64::consts::FRAC_PI_2;

const LONGEST_SCREW: f64 = 0.6;
/// A support of a continuous beam takes up to this many times its share.
const CONTINUOUS: f64 = 1.25;

/// The force on an anchor.
#[derive(Clone, Copy)]
pub struct Pull {
    pub up: f64,
    pub across: f64,
}

/// The sum of the two ratios. Steel's part is declared as R / k_mod, so that k_mod cancels.
pub fn declared<'s>(
    s: Sheet<'s>,
    connector: Connector,
    pull: Pull,
    k_mod: Term<'s>,
    gamma: Term<'s>,
) -> Term<'s> {
    let timber = k_mod * s.val("R_1,k", connector.uplift, FORCE);
    let uplift = s.def(
        "R_1,d",
        connector.steel.map_or(timber, |steel| timber.min(s.val("R_s,k", steel, FORCE))) / gamma,
        FORCE,
    );
    let up = s.val("F_1,d", pull.up, FORCE) / uplift;
    let Some(lateral) = connector.lateral.filter(|_| pull.across > 0.0) else { return up };
    let across = s.val("F_2,d", pull.across, FORCE)
        / s.def("R_2,d", k_mod * s.val("R_2,k", lateral, FORCE) / gamma, FORCE);
    if connector.interaction == Interaction::Squares {
        (up.squared() + across.squared()).sqrt()
    } else {
        up + across
    }
}

/// Without the rope effect, since its pull is needed against the uplift.
fn pulled_dowel(s: Sheet<'_>, fastener: Fastener) -> Dowel<'_> {
    let d = johansen::effective_diameter(fastener);
    Dowel {
        s,
        d: s.val("d", d, LENGTH),
        moment: johansen::yield_moment(s, johansen::tensile_strength(fastener), d),
        axial: None,
        rope_share: 0.0,
    }
}

impl Joiner<'_> {
    /// A rafter that is pressed down and toward the ridge bears on the plumb face of its birdsmouth.
    fn leans_on_face(&self) -> bool {
        let (joint, force) = (self.case.joint, self.case.actions.force);
        joint.detail.is_in_birdsmouth && force.z > 0.0 && force.x * joint.piece().rising().x < 0.0
    }

    fn pull(&self, v: &mut Verifier) -> Pull {
        let (actions, up) = (self.case.actions, self.case.joint.up());
        if actions.moment > 0.0 {
            v.gap(|| say!("gap.clamped-anchor"));
        }
        let force = if self.leans_on_face() { up * actions.force.dot(up) } else { actions.force };
        let (pressed, size) = (force.dot(up), |force: f64| if force < TRIFLE { 0.0 } else { force });
        Pull { up: size(-pressed), across: size((force - up * pressed).norm()) }
    }

    fn keep(&self, symbol: &'static str, least: f64, size: f64, v: &mut Verifier) {
        v.check(Kind::AnchorSpacing, None, Standard("EN 1995-1-1, 8.5.1.1, 8.7.2"), |s| {
            at_least(s, s.val("a_min", least, LENGTH), symbol, size)
        });
    }

    /// Eq. 8.28, for screws that stand plumb in the member and in the timber below.
    pub(super) fn screws(&self, screw: Fastener, count: usize, penetration: f64, v: &mut Verifier) {
        let (joint, pull) = (self.case.joint, self.pull(v));
        let (piece, below) = (joint.piece(), joint.stock());
        let (length, penetration) = joint.screw(screw.length, penetration);
        // Table 8.6: 4 d to an edge and 5 d between two, or 7 d along the grain of the purlin.
        self.keep("b", (8.0 + 7.0 * (count - 1) as f64) * screw.d, piece.b, v);
        self.keep("l_A", 8.0 * screw.d, *piece.group.detail.bearing_length, v);
        self.keep("l_ef", distances::least_penetration(screw), penetration, v);
        self.keep("l_max", length, screw.length.unwrap_or(LONGEST_SCREW), v);
        v.check(Kind::AnchorScrew, None, Standard("EN 1995-1-1, 8.2.2, 8.7"), |s| {
            let (n, timbers) =
                (s.ratio("n", count as f64).pow(0.9), [class_of(piece.wood()), class_of(below)]);
            let held = axial::capacity(s, screw, penetration, timbers)
                .map(|held| self.resistance(s, "F_ax,Rd", below, held));
            let axial = s.sum(held).min(axial::screw_steel(s, screw) / self.gamma(s));
            let up = s.val("F_ax,d", pull.up, FORCE) / (n * axial);
            if pull.across == 0.0 {
                return Compared::with_one(s, up);
            }
            // A birdsmouth leaves at least two thirds of the depth.
            let above = Bed {
                f_h: johansen::embedment(s, "f_h,1,k", screw, timbers[0], FRAC_PI_2),
                t: s.val("t_1", piece.h * 2.0 / 3.0, LENGTH),
            };
            let under = Bed {
                f_h: johansen::embedment(s, "f_h,2,k", screw, timbers[1], FRAC_PI_2),
                t: s.val("t_2", penetration.max(1e-4), LENGTH),
            };
            let plane = s.def("F_v,Rk", pulled_dowel(s, screw).single_shear(above, under), FORCE);
            let across =
                s.val("F_v,d", pull.across, FORCE) / (n * self.resistance(s, "F_v,Rd", below, plane));
            Compared::with_one(s, (up.squared() + across.squared()).sqrt())
        });
    }

    /// One bolt through a timber into concrete, which holds it like a thin plate.
    pub(super) fn bolt_in_wall<'s>(
        &self,
        s: Sheet<'s>,
        wood: Wood,
        bolt: Fastener,
        [b, h]: [f64; 2],
        pull: Pull,
    ) -> Compared<'s> {
        let up = s.val("F_ax,d", pull.up, FORCE) / self.carpenter().bolt_in_tension(s, wood, bolt, b);
        if pull.across == 0.0 {
            return Compared::with_one(s, up);
        }
        let bed = Bed {
            f_h: johansen::embedment(s, "f_h,k", bolt, class_of(wood), FRAC_PI_2),
            t: s.val("t", h, LENGTH),
        };
        let plane = s.def("F_v,Rk", pulled_dowel(s, bolt).thin_plate(bed), FORCE);
        Compared::with_one(
            s,
            up + s.val("F_v,d", pull.across, FORCE) / self.resistance(s, "F_v,Rd", wood, plane),
        )
    }

    pub(super) fn bolts(&self, bolt: Fastener, count: usize, v: &mut Verifier) {
        let (piece, pull, n) = (self.case.joint.piece(), self.pull(v), count as f64);
        let angle = if self.case.actions.force.y.abs() > TRIFLE { FRAC_PI_2 } else { 0.0 };
        let least = distances::least(bolt, class_of(piece.wood()), angle);
        self.keep("a_4", least.edge, piece.b / 2.0, v);
        self.keep("l_A", (n - 1.0) * least.along + 2.0 * bolt.d, *piece.group.detail.bearing_length, v);
        let each = Pull {
            up: pull.up / n,
            across: pull.across / johansen::effective_number(Sheet::PLAIN, bolt, count, least.along).value,
        };
        v.check(Kind::AnchorBolt, None, Standard("EN 1995-1-1, 8.2.3, 8.5.2"), |s| {
            self.bolt_in_wall(s, piece.wood(), bolt, [piece.b, piece.h], each)
        });
        let net = Net { b: (piece.b - bolt.hole()).max(0.0), h: piece.h, shift: 0.0 };
        for cut in self.case.actions.piece {
            v.check(Kind::AnchorNet, None, Standard("EN 1995-1-1, 5.2"), |s| {
                self.carpenter().net_section(s, piece.wood(), net, cut)
            });
        }
    }

    pub(super) fn connector(&self, connector: Connector, v: &mut Verifier) {
        let (piece, pull) = (self.case.joint.piece(), self.pull(v));
        v.check(Kind::AnchorConnector, None, Named("source.declared"), |s| {
            Compared::with_one(s, declared(s, connector, pull, self.k_mod(s, piece.wood()), self.gamma(s)))
        });
        if pull.across > 0.0 && connector.lateral.is_none() {
            v.gap(|| say!("gap.no-lateral"));
        }
        // Its nails pull across the grain of a member that lies, and push across that of one that stands.
        let across = if piece.is_upright {
            pull.across
        } else {
            pull.up * piece.pitch().cos() + pull.across * piece.pitch().sin()
        };
        if across > 0.0 {
            v.check(Kind::AnchorSplitting, None, Standard("EN 1995-1-1, 8.1.4"), |s| {
                let held = splitting::recommended(s, piece.b, piece.h, Connector::REACH * piece.h);
                Compared(
                    s.val("F_90,d", across, FORCE),
                    self.resistance(s, "F_90,Rd", piece.wood(), held),
                    FORCE,
                )
            });
        }
        if piece.is_upright && pull.up > 0.0 && self.case.actions.duration == Duration::Permanent {
            v.gap(|| say!("gap.hanging-post"));
        }
    }

    pub(super) fn wall_plate(&self, plate: WallPlate, v: &mut Verifier) {
        let (joint, force, wood) = (self.case.joint, self.case.actions.force, self.case.joint.stock());
        let (rafter, (b, h)) = (joint.piece(), (plate.sides.b, plate.sides.h));
        let rafters = joint.model.facts.rafter_spacing.unwrap_or(plate.spacing);
        let least = distances::least(plate.bolt, class_of(wood), FRAC_PI_2);
        self.keep("a_4", least.edge, b / 2.0, v);
        self.keep("a_1", least.along, plate.spacing, v);
        self.keep("b", *rafter.group.detail.bearing_length, b, v);
        // The level force acts at its top and tips it over an edge.
        let pull = Pull { up: (force.x.abs() * h / (0.4 * b) - force.z).max(0.0), across: force.x.abs() };
        let share = (CONTINUOUS * plate.spacing / rafters).max(1.0);
        v.check(Kind::AnchorBolt, None, Standard("EN 1995-1-1, 8.2.3, 8.5.2"), |s| {
            let k = s.state("k", share, RATIO);
            let [up, across] = [("F_ax,d", "Z", pull.up), ("F_v,d", "H", pull.across)]
                .map(|(symbol, of, force)| s.def(symbol, k * s.val(of, force, FORCE), FORCE).value);
            self.bolt_in_wall(s, wood, plate.bolt, [b, h], Pull { up, across })
        });
        v.check(Kind::AnchorPlate, None, Standard("EN 1995-1-1, 6.1.6"), |s| {
            let span = s.val("e", plate.spacing, LENGTH);
            let lever =
                s.def("l", (span / 4.0).max(span.squared() / (8.0 * s.val("e_r", rafters, LENGTH))), LENGTH);
            let (b, h) = (s.val("b_net", b - plate.bolt.hole(), LENGTH), s.val("h", h, LENGTH));
            let stress = 6.0
                * lever
                * (s.val("Z", (-force.z).max(0.0), FORCE) / (b * h.squared())
                    + s.val("H", pull.across, FORCE) / (h * b.squared()));
            Compared(
                s.def("σ_m,d", stress, STRESS),
                self.bending(s, wood, plate.sides.b.max(plate.sides.h)),
                STRESS,
            )
        });
        v.check(Kind::Masonry, None, Standard("EN 1996-1-1, 6.1.3"), |s| {
            let length = s.def(
                "l",
                (s.val("b_r", rafter.b, LENGTH) + 2.0 * s.val("h", h, LENGTH))
                    .min(s.val("e_r", rafters, LENGTH)),
                LENGTH,
            );
            let stress =
                s.def("σ", s.val("F_V", force.z.max(0.0), FORCE) / (s.val("b", b, LENGTH) * length), STRESS);
            Compared(stress, self.masonry(s, *joint.detail.masonry), STRESS)
        });
    }
}
