//! Flat faces that press on each other: posts on chords, washers, and seats on masonry or timber.

use super::{Carpenter, Net, Pressed, Rule};
use crate::base::formula::{Sheet, Term};
use crate::base::phrase::say;
use crate::base::units::*;
use crate::design::check::{Compared, Kind, Verifier};
use crate::model::detail::Ground;
use crate::model::detail::build::{Seat, Sides};
use crate::model::detail::fastener::Fastener;
use crate::model::detail::joint::{Part, Wood};

/// Under this sine to the grain, a rod passes out of the timber's end.
const ENDWISE: f64 = 0.5;

/// How much wider than a steel member its plate is.
const PLATE_MARGINS: f64 = 0.1;

impl Carpenter<'_> {
    /// The pull that a bolt takes with its washer: EN 1995-1-1, 8.5.2.
    pub fn bolt_in_tension<'s>(&self, s: Sheet<'s>, wood: Wood, bolt: Fastener, width: f64) -> Term<'s> {
        let (washer, hole) =
            (s.val("d_w", bolt.head().min(width), LENGTH), s.val("d_0", bolt.hole(), LENGTH));
        let area = s.def("A_w", s.pi() * (washer.squared() - hole.squared()) / 4.0, AREA);
        s.def(
            "F_ax,R",
            (area * self.strengths.across(s, wood, Pressed::Washer)).min(self.strengths.bolt(s, bolt.d)),
            FORCE,
        )
    }

    pub(super) fn contact(&self, bolt: Option<Fastener>, v: &mut Verifier) {
        let (post, chord, actions) = (self.case.joint.piece(), self.case.joint.carrier(), self.case.actions);
        let (angle, cut) = (chord.angle_to(post.away), actions.piece[0]);
        v.check(Kind::StepContact, None, self.strengths.clause(Rule::Inclined), |s| {
            let angle = s.val("α", angle, ANGLE);
            let length = self.spread_length(
                s,
                s.val("h", post.h, LENGTH),
                if chord.runs_on() { 2.0 } else { 1.0 },
                Some(angle),
            );
            let stress = s.def(
                "σ",
                s.val("N", (-cut.n).max(0.0), FORCE) / (s.val("b", post.b.min(chord.b), LENGTH) * length),
                STRESS,
            );
            Compared(stress, self.strengths.inclined(s, chord.wood(), angle, Pressed::Plainly), STRESS)
        });
        if cut.v > 10.0 || cut.m > 10.0 || (angle.sin() > 0.1 && angle.cos() > 0.26) {
            v.gap(|| say!("gap.contact-slides"));
        }
        let Some(bolt) = bolt else { return self.cannot_pull(Kind::StepTension, Rule::Inclined, cut.n, v) };
        v.check(Kind::FastenerTension, None, self.strengths.clause(Rule::Washer), |s| {
            Compared(
                s.val("Z", cut.n.max(0.0), FORCE),
                self.bolt_in_tension(s, chord.wood(), bolt, chord.b),
                FORCE,
            )
        });
        self.holed(&chord, bolt.hole(), v);
    }

    fn holed(&self, chord: &Part, hole: f64, v: &mut Verifier) {
        let net = Net { b: (chord.b - hole).max(0.0), h: chord.h, shift: 0.0 };
        for cut in self.case.actions.carrier {
            v.check(Kind::FastenerNet, None, self.strengths.clause(Rule::NetSection), |s| {
                self.net_section(s, chord.wood(), net, cut)
            });
        }
    }

    pub(super) fn washer(&self, length: f64, thickness: f64, v: &mut Verifier) {
        let (rod, timber, clause) =
            (self.case.joint.piece(), self.case.joint.carrier(), || self.strengths.clause(Rule::Washer));
        let (angle, pull, hole) =
            (timber.angle_to(rod.away), self.case.actions.piece[0].n.abs(), rod.b + 0.002);
        let is_endwise = angle.sin() < ENDWISE;
        let (length, width) = (if is_endwise { length.min(timber.h) } else { length }, length.min(timber.b));
        let pressure = |s: Sheet<'_>| {
            let area = s.val("a", length, LENGTH) * s.val("b", width, LENGTH)
                - s.pi() * s.val("d_0", hole, LENGTH).squared() / 4.0;
            s.def("σ", s.val("Z", pull, FORCE) / s.def("A", area.max(0.0), AREA), STRESS).value
        };
        v.check(Kind::FastenerWasher, None, clause(), |s| {
            let strength = self.strengths.inclined(s, timber.wood(), s.val("α", angle, ANGLE), Pressed::Sill);
            Compared(s.val("σ", pressure(s), STRESS), strength, STRESS)
        });
        v.check(Kind::FastenerPlate, None, clause(), |s| {
            // It spans from the nut, which is 1.5 d wide.
            let overhang = s.def(
                "c",
                ((s.val("a", length, LENGTH) - 1.5 * s.val("d", rod.b, LENGTH)) / 2.0).max(0.0),
                LENGTH,
            );
            let stress = 3.0 * s.val("σ", pressure(s), STRESS) * overhang.squared()
                / s.val("t", thickness, LENGTH).squared();
            Compared(s.def("σ_M", stress, STRESS), self.strengths.plate(s), STRESS)
        });
        self.holed(&timber, hole, v);
    }

    /// The pressure of a seat's force on an area.
    fn seat_pressure(&self, s: Sheet<'_>, length: f64, width: f64) -> f64 {
        let force = self.case.actions.force.dot(self.case.joint.up()).max(0.0);
        s.def(
            "σ",
            s.val("F", force, FORCE) / (s.val("l_A", length, LENGTH) * s.val("b", width, LENGTH)),
            STRESS,
        )
        .value
    }

    /// `touching` is the width over which the piece bears.
    fn ground_of_seat(&self, seat: Seat, touching: f64, v: &mut Verifier) {
        let joint = self.case.joint;
        match joint.detail.ground {
            Ground::Masonry => v.check(Kind::Masonry, None, self.strengths.clause(Rule::Masonry), |s| {
                let footprint = joint.footprint(seat);
                let (wall, strength) = (*joint.detail.wall, self.strengths.masonry(s, *joint.detail.masonry));
                let on_wall = Sides {
                    h: wall.map_or(footprint.h, |wall| footprint.h.min(wall.thickness)),
                    ..footprint
                };
                let gain = wall.and_then(|wall| self.strengths.concentration(s, on_wall, wall));
                Compared(
                    s.val("σ", self.seat_pressure(s, on_wall.h, on_wall.b), STRESS),
                    gain.map_or(strength, |gain| gain * strength),
                    STRESS,
                )
            }),
            Ground::Timber => v.check(Kind::Bearing, None, self.strengths.clause(Rule::Across), |s| {
                let spread = touching + 2.0 * self.strengths.spread().min(touching);
                Compared(
                    s.val("σ", self.seat_pressure(s, joint.seated_length(seat), spread), STRESS),
                    self.strengths.across(s, joint.stock(), Pressed::Sill),
                    STRESS,
                )
            }),
            Ground::Steel => {}
            Ground::Post => v.check(Kind::Bearing, None, self.strengths.clause(Rule::NetSection), |s| {
                Compared(
                    s.val("σ", self.seat_pressure(s, joint.seated_length(seat), touching), STRESS),
                    self.strengths.compression(s, joint.stock()),
                    STRESS,
                )
            }),
        }
    }

    pub(super) fn seat(&self, seat: Seat, v: &mut Verifier) {
        let (joint, piece, width) = (self.case.joint, self.case.joint.piece(), seat.width);
        let touching = width.map_or(piece.b, |width| width.min(piece.b));
        self.ground_of_seat(seat, touching, v);
        if !piece.group.material.timber {
            // The plate between them is a detail of its own.
            let least = piece.b + PLATE_MARGINS;
            return v.check(Kind::BasePlateSize, None, self.strengths.clause(Rule::Masonry), |s| {
                super::at_least(s, s.val("b_min", least, LENGTH), "b", joint.footprint(seat).b)
            });
        }
        let length = joint.seated_length(seat);
        if joint.detail.ground == Ground::Masonry && width.is_some() {
            v.check(Kind::MasonryPad, None, self.strengths.clause(Rule::Masonry), |s| {
                Compared(
                    s.val("σ", self.seat_pressure(s, length, touching), STRESS),
                    self.strengths.padstone(s),
                    STRESS,
                )
            });
        }
        if !piece.is_upright {
            v.check(Kind::Bearing, None, self.strengths.clause(Rule::Across), |s| {
                let spread = length
                    + self.strengths.spread().min(length) * if piece.beyond > length { 2.0 } else { 1.0 };
                // Where other members meet over the support, they press on the same timber from above.
                let pressed = if joint.others().next().is_some() { Pressed::Plainly } else { Pressed::Beam };
                Compared(
                    s.val("σ", self.seat_pressure(s, spread, touching), STRESS),
                    self.strengths.across(s, piece.wood(), pressed),
                    STRESS,
                )
            });
        }
    }
}
