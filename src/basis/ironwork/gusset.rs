//! One member on a gusset, by a line of rivets or bolts, by fillets, or by a fork.

use super::{Ply, Rule, Smith};
use crate::base::formula::{Sheet, Term};
use crate::base::units::*;
use crate::basis::carpentry::at_least;
use crate::design::check::{Compared, Kind, Verifier};
use crate::model::detail::gusseted::Leg;
use crate::model::detail::joint::Part;
use crate::model::detail::steel::{Fastening, Gusset, Pin};
use crate::model::material::Material;

/// A gusset that is held along one edge only buckles over twice its free length.
const SWAYING: f64 = 2.0;

/// Whitmore's width: the force spreads at 30° from the first fastener to the last.
pub fn spread_width<'s>(s: Sheet<'s>, width: f64, length: f64) -> Term<'s> {
    s.def(
        "b_w",
        s.val("b", width, LENGTH)
            + 2.0 * s.val("L", length, LENGTH) * s.constant(30f64.to_radians(), ANGLE).tan(),
        LENGTH,
    )
}

struct Gusseted<'a> {
    smith: &'a Smith<'a>,
    gusset: &'a Gusset,
    member: Part<'a>,
    plate: &'a Material,
    force: f64,
    /// What pulls the member off the gusset; negative where it is pushed on.
    pull: f64,
}

/// The part of the gusset that a fastening takes hold of.
struct Grip {
    width: f64,
    length: f64,
    hole: f64,
}

impl Gusseted<'_> {
    fn force<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        s.val("F", self.force, FORCE)
    }

    fn keep(&self, symbol: &'static str, least: f64, size: f64, v: &mut Verifier) {
        v.check(Kind::GussetSize, None, self.smith.metal.clause(Rule::Fastener), |s| {
            at_least(s, s.val("a_min", least, LENGTH), symbol, size)
        });
    }

    fn plate(&self, grip: Grip, v: &mut Verifier) {
        let (metal, thickness) = (self.smith.metal, self.gusset.thickness);
        self.keep("l", grip.length + self.member.h, self.member.room, v);
        v.check(Kind::GussetTension, None, metal.clause(Rule::Plate), |s| {
            let (width, t) = (spread_width(s, grip.width, grip.length), s.val("t", thickness, LENGTH));
            let gross = width * t * metal.gross(s, self.plate);
            let resistance = if grip.hole > 0.0 {
                gross.min((width - s.val("d_0", grip.hole, LENGTH)) * t * metal.net(s, self.plate))
            } else {
                gross
            };
            Compared(self.force(s), s.def("F_R", resistance, FORCE), FORCE)
        });
        if self.pull < 0.0 && !self.member.runs_on() {
            v.check(Kind::GussetBuckling, None, metal.clause(Rule::Plate), |s| {
                let area = spread_width(s, grip.width, grip.length) * s.val("t", thickness, LENGTH);
                let stress =
                    metal.strut(s, self.plate, thickness, SWAYING * (self.member.h + 2.0 * grip.hole));
                Compared(self.force(s), s.def("F_R", area * stress, FORCE), FORCE)
            });
        }
    }

    /// The block between the line and the free edge.
    fn tearing(&self, pin: Pin, count: usize, leg: Leg, v: &mut Verifier) {
        v.check(Kind::GussetBlock, None, self.smith.metal.clause(Rule::Block), |s| {
            let (t, hole, n) = (
                s.val("t", leg.thickness, LENGTH),
                s.val("d_0", pin.hole(), LENGTH),
                s.ratio("n", count as f64),
            );
            let pulled = s.def("A_nt", t * (s.val("e_2", leg.edge, LENGTH) - hole / 2.0), AREA);
            let sheared = s.def(
                "A_nv",
                t * (s.val("e_1", pin.end(), LENGTH) + (n - 1.0) * s.val("p_1", pin.pitch(), LENGTH)
                    - (n - 0.5) * hole),
                AREA,
            );
            Compared(
                self.force(s),
                self.smith.metal.block(s, &self.member.group.material, pulled, sheared),
                FORCE,
            )
        });
    }

    /// A member that was checked without holes. A single angle keeps 0.4 of 0.9 (EN 1993-1-8, 3.10.3).
    fn holed(&self, pin: Pin, leg: Leg, v: &mut Verifier) {
        let (metal, section, material) = (self.smith.metal, self.member.section, &self.member.group.material);
        let cuts = self.smith.case.actions.piece;
        let share = if section.principal.is_some() { 0.4 / 0.9 } else { 1.0 };
        v.check(Kind::GussetTension, None, metal.clause(Rule::Plate), |s| {
            let net = s.def(
                "A_net",
                s.val("A", section.area, AREA)
                    - s.val("d_0", pin.hole(), LENGTH) * s.val("Σt", leg.thickness, LENGTH),
                AREA,
            );
            let bent = cuts[0].m.max(cuts[1].m) * section.area / section.about(self.member.axis).elastic;
            Compared(
                s.val("N", cuts[0].n.max(cuts[1].n).max(0.0) + bent, FORCE),
                share * net * metal.net(s, material),
                FORCE,
            )
        });
    }

    fn line(&self, pin: Pin, count: usize, v: &mut Verifier) {
        let (metal, joint, length) =
            (self.smith.metal, self.smith.case.joint, (count - 1) as f64 * pin.pitch());
        // The member was checked with its own holes, and by `bolts` of them in a line.
        let holes = joint.holes();
        holes.into_iter().for_each(|hole| self.keep("d_0", pin.hole(), hole, v));
        self.keep("L", (self.member.group.detail.bolts.max(1) - 1) as f64 * pin.pitch(), length.max(1e-9), v);
        let Some(leg) = self.member.leg() else { return self.keep("b", 2.4 * pin.hole(), 0.0, v) };
        self.keep("e_2", 1.2 * pin.hole(), leg.edge, v);
        if holes.is_none() {
            self.holed(pin, leg, v);
        }
        let (shear, bearing) = if pin.is_rivet() {
            (Kind::RivetShear, Kind::RivetBearing)
        } else {
            (Kind::BoltShear, Kind::BoltBearing)
        };
        v.check(shear, None, metal.clause(Rule::Fastener), |s| {
            Compared(
                self.force(s),
                s.ratio("n", count as f64) * s.ratio("m", leg.planes as f64) * metal.shear(s, pin, length),
                FORCE,
            )
        });
        if v.has_given_up() {
            return;
        }
        let own = Ply {
            material: &self.member.group.material,
            thickness: leg.thickness,
            end: Some(pin.end()),
            pitch: Some(pin.pitch()),
            edge: Some(leg.edge),
            gauge: None,
        };
        for ply in [own, Ply { material: self.plate, thickness: self.gusset.thickness, edge: None, ..own }] {
            v.check(bearing, None, metal.clause(Rule::Fastener), |s| {
                Compared(self.force(s), s.ratio("n", count as f64) * metal.bearing(s, pin, ply), FORCE)
            });
        }
        if self.pull > 0.0 && !self.member.runs_on() {
            self.tearing(pin, count, leg, v);
        }
        self.plate(Grip { width: 2.0 * pin.hole(), length, hole: pin.hole() }, v);
    }

    /// The fillet at an angle's heel takes about 0.7 of its force.
    fn welds(&self, throat: f64, length: f64, v: &mut Verifier) {
        let (metal, member) = (self.smith.metal, &self.member);
        let (own, thickest) =
            (member.section.thickness(), member.section.thickness().max(self.gusset.thickness));
        self.keep("a", (((thickest * 1e3).min(30.0).sqrt() - 0.5) / 1e3).clamp(0.003, 0.005), throat, v);
        self.keep("l", (6.0 * throat).max(0.03).max(member.h), length, v);
        self.keep("l_max", length, 150.0 * throat, v);
        let uneven = if matches!(member.section.shape, crate::model::section::Shape::Angle { .. }) {
            1.4
        } else {
            1.0
        };
        v.check(Kind::Weld, None, metal.clause(Rule::Fastener), |s| {
            let weaker =
                [&member.group.material, self.plate].map(|material| s.sum(metal.fillet(s, material, throat)));
            let each =
                uneven * self.force(s) / (s.ratio("n", member.fillets() as f64) * s.val("l", length, LENGTH));
            Compared(s.def("F_w", each, LINE_LOAD), weaker[0].min(weaker[1]), LINE_LOAD)
        });
        // The member and the gusset shear beside the fillets.
        for (material, t) in [
            (&member.group.material, own * member.fillets() as f64),
            (self.plate, 2.0 * self.gusset.thickness),
        ] {
            v.check(Kind::GussetBlock, None, metal.clause(Rule::Plate), |s| {
                let sheared = s.val("Σt", t, LENGTH) * s.val("l", length, LENGTH) * metal.gross(s, material)
                    / s.constant(3.0, RATIO).sqrt();
                Compared(self.force(s), s.def("F_R", sheared, FORCE), FORCE)
            });
        }
        if member.section.shape.is_hollow() && !member.runs_on() {
            v.check(Kind::GussetTension, None, metal.clause(Rule::Plate), |s| {
                let slotted = s.val("A", member.section.area, AREA)
                    - 2.0 * s.val("t_1", own, LENGTH) * s.val("t", self.gusset.thickness, LENGTH);
                let strength =
                    metal.net(s, &member.group.material).min(metal.gross(s, &member.group.material));
                Compared(self.force(s), s.def("A_net", slotted, AREA) * strength, FORCE)
            });
        }
        self.plate(Grip { width: member.h, length, hole: 0.0 }, v);
    }

    /// Each cheek of the fork is half as thick as the rod, and its eye as strong.
    fn fork(&self, pin: Pin, v: &mut Verifier) {
        let (metal, cheek, thickness) = (self.smith.metal, self.member.b / 2.0, self.gusset.thickness);
        v.check(Kind::BoltShear, None, metal.clause(Rule::Fastener), |s| {
            Compared(self.force(s), 2.0 * metal.shear(s, pin, 0.0), FORCE)
        });
        let on_plate = Ply {
            material: self.plate,
            thickness,
            end: Some(pin.end()),
            pitch: None,
            edge: Some(1.5 * pin.hole()),
            gauge: None,
        };
        for ply in
            [on_plate, Ply { material: &self.member.group.material, thickness: 2.0 * cheek, ..on_plate }]
        {
            v.check(Kind::BoltBearing, None, metal.clause(Rule::Fastener), |s| {
                Compared(self.force(s), metal.bearing(s, pin, ply), FORCE)
            });
        }
        v.check(Kind::BoltBending, None, metal.clause(Rule::Fastener), |s| {
            // EN 1993-1-8, figure 3.11, with 1 mm of play.
            let span =
                s.val("t", thickness, LENGTH) + 2.0 * s.val("a", cheek, LENGTH) + s.constant(0.004, LENGTH);
            let stress = 4.0 * self.force(s) * span / (s.pi() * s.val("d", pin.d, LENGTH).pow(3.0));
            Compared(s.def("σ", stress, STRESS), metal.bent(s, pin), STRESS)
        });
        self.plate(Grip { width: 3.0 * pin.hole(), length: 0.0, hole: pin.hole() }, v);
    }
}

impl Smith<'_> {
    pub(super) fn gusset(&self, gusset: &Gusset, v: &mut Verifier) {
        let (joint, force) = (self.case.joint, self.case.actions.in_plane());
        let member = joint.piece();
        let gusseted = Gusseted {
            smith: self,
            gusset,
            member,
            plate: &joint.detail.stock,
            force: force.norm(),
            pull: -force.dot(member.away),
        };
        match gusset.fastening {
            Fastening::Line { grade, size, count } => gusseted.line(joint.pin(grade, size), count, v),
            Fastening::Welds { throat, length } => gusseted.welds(throat, length, v),
            Fastening::Fork(pin) => gusseted.fork(pin, v),
        }
        if let Some((spacing, most)) = gusset.packings(&member).zip(member.farthest_packings()) {
            v.check(Kind::GussetPacking, None, self.metal.clause(Rule::Packing), |s| {
                Compared(s.val("a", spacing, LENGTH), s.val("a_max", most, LENGTH), LENGTH)
            });
        }
        if self.case.actions.moment > 0.0 {
            v.gap(|| crate::base::phrase::say!("gap.gusset-moment"));
        }
    }
}
