//! Groups of fasteners in shear, with the timbers and plates around them.

use super::johansen::{self, Bed, Dowel};
use super::{F_U, Joiner, axial, class_of, distances, splitting};
use crate::base::formula::{Sheet, Term};
use crate::base::phrase::say;
use crate::base::units::*;
use crate::base::vector::V2;
use crate::basis::carpentry::{Net, Pressed, Strengths, at_least};
use crate::design::check::{Clause::Standard, Compared, Kind, Verifier};
use crate::design::detail::actions::{Cut, TRIFLE};
use crate::model::detail::DetailKind;
use crate::model::detail::build::Lap;
use crate::model::detail::fastener::Sort;
use crate::model::detail::overlap::{Outer, Overlap, Owner, Ply, Rows};
use std::f64::consts::FRAC_PI_2;

/// Side timbers are pulled at one face, and bend (DIN EN 1995-1-1/NA, NA.8.1.6).
const ONE_SIDED: f64 = 2.0 / 3.0;

/// One group under one force.
struct Group<'a> {
    joiner: &'a Joiner<'a>,
    overlap: &'a Overlap<'a>,
    /// On the middle timber.
    force: V2,
    moment: f64,
    middle: Loaded<'a>,
    outer: Option<Loaded<'a>>,
}

/// A timber of the group, with the force on all its plies together.
#[derive(Clone, Copy)]
struct Loaded<'a> {
    ply: &'a Ply<'a>,
    count: usize,
    force: V2,
    /// Between the force and the grain.
    angle: f64,
    rows: Rows,
}

impl<'a> Group<'a> {
    /// `force` acts on the middle timber.
    fn new(joiner: &'a Joiner<'a>, overlap: &'a Overlap<'a>, force: V2, moment: f64) -> Self {
        let loaded = |ply: &'a Ply<'a>, count: usize, force: V2| {
            let (across, along) = (ply.grain.cross(force).abs(), ply.grain.dot(force).abs());
            let angle = if force.norm() < TRIFLE { 0.0 } else { (across / along).atan() };
            Loaded { ply, count, force, angle, rows: overlap.rows(ply) }
        };
        let outer = if let Outer::Timbers { ply, count } = &overlap.outer {
            Some(loaded(ply, *count, -force))
        } else {
            None
        };
        Self { joiner, overlap, force, moment, middle: loaded(&overlap.middle, 1, force), outer }
    }

    fn timbers(&self) -> impl Iterator<Item = &Loaded<'a>> {
        std::iter::once(&self.middle).chain(&self.outer)
    }

    /// A moment turns the fasteners' forces every way.
    fn embedment_angle(&self, timber: &Loaded) -> f64 {
        if self.moment > 0.05 * self.force.norm() * self.overlap.pattern.spacing {
            FRAC_PI_2
        } else {
            timber.angle
        }
    }

    /// What is left of the middle timber beside a slot.
    fn middle_thickness(&self) -> f64 {
        let slot =
            if let Outer::Slotted { thickness } = self.overlap.outer { thickness + 0.002 } else { 0.0 };
        (self.overlap.middle.thickness - slot).max(1e-4)
    }

    fn bed<'s>(&self, s: Sheet<'s>, [f_h, t]: [&str; 2], timber: &Loaded, depth: f64) -> Bed<'s> {
        Bed {
            f_h: johansen::embedment(
                s,
                f_h,
                self.overlap.fastener,
                class_of(timber.ply.wood),
                self.embedment_angle(timber),
            ),
            t: s.val(t, depth.max(1e-4), LENGTH),
        }
    }

    fn dowel<'s>(&self, s: Sheet<'s>, is_simplified: bool) -> Dowel<'s> {
        let (overlap, fastener) = (self.overlap, self.overlap.fastener);
        let d = johansen::effective_diameter(fastener);
        let head =
            if let Outer::Timbers { ply, .. } = overlap.outer { ply.wood } else { overlap.middle.wood };
        let axial = if is_simplified {
            None
        } else {
            axial::capacity(
                s,
                fastener,
                overlap.penetration(),
                [class_of(head), class_of(overlap.middle.wood)],
            )
        };
        Dowel {
            s,
            d: s.val("d", d, LENGTH),
            moment: johansen::yield_moment(s, johansen::tensile_strength(fastener), d),
            axial,
            rope_share: johansen::rope_share(fastener),
        }
    }

    /// F_v,Rk of one plane.
    fn characteristic<'s>(&self, s: Sheet<'s>, is_simplified: bool) -> Term<'s> {
        let (overlap, dowel, is_through) =
            (self.overlap, self.dowel(s, is_simplified), self.overlap.fastener.goes_through());
        let middle = |depth: f64| self.bed(s, ["f_h,2,k", "t_2"], &self.middle, depth);
        let reached = || middle(if is_through { overlap.middle.thickness } else { overlap.penetration() });
        let capacity = match (overlap.outer, is_simplified) {
            (Outer::Timbers { ply, count }, _) => {
                let (side, is_double) = (
                    self.bed(
                        s,
                        ["f_h,1,k", "t_1"],
                        self.outer.as_ref().unwrap_or(&self.middle),
                        ply.thickness,
                    ),
                    is_through && count == 2,
                );
                if is_simplified {
                    dowel.simplified(side, reached(), is_double)
                } else if is_double {
                    dowel.double_shear(side, reached())
                } else {
                    dowel.single_shear(side, reached())
                }
            }
            (Outer::Slotted { .. }, false) => dowel.thick_plate(middle(self.middle_thickness() / 2.0)),
            (Outer::Slotted { .. }, true) => dowel.simplified_thick(middle(self.middle_thickness() / 2.0)),
            (Outer::Plates { thickness }, true) => dowel.by_thickness(
                thickness,
                || dowel.simplified_thin(reached(), is_through),
                || dowel.simplified_thick(reached()),
            ),
            (Outer::Plates { thickness }, false) if is_through => dowel.between_plates(reached(), thickness),
            // A nail's hole in a plate is too wide to clamp it.
            (Outer::Plates { .. }, false) => dowel.thin_plate(reached()),
        };
        s.def("F_v,Rk", capacity, FORCE)
    }

    /// n_ef / n of the timber whose rows lose most. Across the grain all count, 8.1.2(5) and 8.5.1.1(6).
    fn effective_share<'s>(&self, s: Sheet<'s>) -> Option<Term<'s>> {
        let share = |s: Sheet<'s>, &Loaded { rows, angle, .. }: &Loaded| {
            let along = johansen::effective_number(s, self.overlap.fastener, rows.per_row, rows.a_1)
                / s.ratio("n_1", rows.per_row as f64);
            if angle < 1e-6 {
                along
            } else if johansen::acts_as_nail(self.overlap.fastener) {
                (along / s.val("α", angle, ANGLE).cos()).min(1.0)
            } else {
                along + (1.0 - along) * (angle / FRAC_PI_2)
            }
        };
        let shares = self.timbers().map(|timber| (timber, share(Sheet::PLAIN, timber)));
        let (weakest, least) = shares.min_by(|a, b| a.1.value.total_cmp(&b.1.value))?;
        (least.value < 1.0).then(|| s.def("k_n", s.again(least, |s| share(s, weakest)), RATIO))
    }

    /// On the fastener that is farthest from the centre, in all its planes.
    fn force_on_one<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        let direct =
            s.val("F_d", self.force.norm(), FORCE) / s.ratio("n", self.overlap.pattern.count() as f64);
        if self.moment == 0.0 {
            return s.def("F_1", direct, FORCE);
        }
        let radius = self.overlap.corners().iter().map(|corner| corner.norm()).fold(1e-6, f64::max);
        let turned = s.val("M_d", self.moment, MOMENT) * s.val("r", radius, LENGTH)
            / s.val("Σr²", self.overlap.polar().max(1e-12), AREA);
        s.def("F_1", direct + turned, FORCE)
    }

    fn shear<'s>(&self, s: Sheet<'s>) -> Compared<'s> {
        let (joiner, is_simplified) = (self.joiner, self.joiner.annex.simplified_fasteners());
        let weakest = self.timbers().map(|timber| timber.ply.wood).min_by(|a, b| {
            joiner.k_mod(Sheet::PLAIN, *a).value.total_cmp(&joiner.k_mod(Sheet::PLAIN, *b).value)
        });
        let k_mod = joiner.k_mod(s, weakest.unwrap_or(self.overlap.middle.wood));
        let gamma =
            if is_simplified && !joiner.is_accidental() { s.ratio("γ_M", 1.1) } else { joiner.gamma(s) };
        let plane = s.def("F_v,Rd", k_mod * self.characteristic(s, is_simplified) / gamma, FORCE);
        let planes = s.ratio("m", self.overlap.planes() as f64) * plane;
        Compared(self.force_on_one(s), self.effective_share(s).map_or(planes, |share| share * planes), FORCE)
    }

    fn distances(&self, timber: &Loaded, v: &mut Verifier) {
        let (fastener, ply, rows) = (self.overlap.fastener, timber.ply, timber.rows);
        let mut least = distances::least(fastener, class_of(ply.wood), timber.angle);
        let mut keep = |symbol: &'static str, least: f64, size: f64| {
            v.check(Kind::FastenerSpacing, None, Standard("EN 1995-1-1, 8.3.1.2, 8.5.1.1, 8.6"), |s| {
                at_least(s, s.val("a_min", least, LENGTH), symbol, size)
            });
        };
        if fastener.sort == Sort::Nail {
            let thinnest = distances::least_thickness(fastener, class_of(ply.wood));
            keep("t", thinnest, ply.thickness);
            // Spruce and fir split more easily, 8.3.1.2(7).
            least.edge =
                if ply.thickness < 2.0 * thinnest { least.edge.max(10.0 * fastener.d) } else { least.edge };
        }
        keep("a_4", least.edge, rows.a_4);
        if ply.room.is_finite() {
            keep(
                "l",
                self.overlap.centre.dot(ply.grain) + self.overlap.reach(ply.grain) + least.along / 2.0,
                ply.room,
            );
        }
        if rows.per_row > 1 {
            keep("a_1", least.along, rows.a_1);
        }
        if rows.count > 1 {
            keep("a_2", least.across, rows.a_2);
        }
        if let Some(end) = ply.end {
            keep(
                "a_3",
                if timber.force.dot(ply.grain) < -TRIFLE { least.loaded_end } else { least.other_end },
                end,
            );
        }
    }

    fn penetration(&self, v: &mut Verifier) {
        let (overlap, clause) = (self.overlap, || Standard("EN 1995-1-1, 8.3.1.1(7), 8.3.1.2"));
        v.check(Kind::FastenerSpacing, None, clause(), |s| {
            at_least(
                s,
                s.val("t_min", distances::least_penetration(overlap.fastener), LENGTH),
                "t_pen",
                overlap.penetration(),
            )
        });
        v.check(Kind::FastenerSpacing, None, clause(), |s| {
            at_least(
                s,
                s.val("t_pen", overlap.penetration(), LENGTH) + 4.0 * s.val("d", overlap.fastener.d, LENGTH),
                "t",
                overlap.middle.thickness,
            )
        });
        if self.timbers().any(|timber| class_of(timber.ply.wood).density > 500.0) {
            v.gap(|| say!("gap.needs-holes"));
        }
    }

    fn net_section(&self, timber: &Loaded, v: &mut Verifier) {
        let (ply, rows, actions) = (timber.ply, timber.rows, self.joiner.case.actions);
        let is_outer = timber.count > 1;
        let b = if is_outer { ply.thickness * timber.count as f64 } else { self.middle_thickness() };
        // Holes spread over the depth weaken it in bending as much as in tension.
        let left = (1.0 - rows.count as f64 * self.overlap.fastener.hole() / ply.depth).max(0.0);
        let net = Net { b: b * left, h: ply.depth, shift: 0.0 };
        let cuts = match ply.owner {
            Owner::Piece => actions.piece,
            Owner::Carrier => actions.carrier,
            Owner::Joint => [Cut { n: -timber.force.dot(ply.grain), v: 0.0, m: self.moment }; 2],
        };
        // Where the timber ends, both are the same.
        for &cut in &cuts[..if cuts[0] == cuts[1] { 1 } else { 2 }] {
            let cut = if is_outer && cut.n > 0.0 { Cut { n: cut.n / ONE_SIDED, ..cut } } else { cut };
            let cut = Cut { m: cut.m.max(self.moment), ..cut };
            v.check(Kind::FastenerNet, None, Standard("EN 1995-1-1, 5.2; NA.8.1.6"), |s| {
                self.joiner.carpenter().net_section(s, ply.wood, net, cut)
            });
        }
    }

    fn splitting(&self, timber: &Loaded, v: &mut Verifier) {
        let (joiner, ply, rows, fastener) = (self.joiner, timber.ply, timber.rows, self.overlap.fastener);
        let (across, reach) = (timber.force.cross(ply.grain).abs(), ply.depth - rows.a_4);
        if across < TRIFLE || rows.a_4 <= 0.0 || (joiner.annex.german && reach > 0.7 * ply.depth) {
            return;
        }
        let b = if timber.count > 1 { ply.thickness * timber.count as f64 } else { self.middle_thickness() };
        v.check(Kind::FastenerSplitting, None, Standard("EN 1995-1-1, 8.1.4"), |s| {
            let resistance = if joiner.annex.german {
                let reached = if fastener.goes_through() || timber.count > 1 {
                    b
                } else {
                    2.0 * self.overlap.penetration()
                };
                let depth =
                    b.min(reached).min(fastener.d * if fastener.goes_through() { 12.0 } else { 24.0 });
                splitting::german(
                    s,
                    rows,
                    ply.depth,
                    depth,
                    joiner.strength(
                        s,
                        ply.wood,
                        ["f_t,90,d", "f_t,90,k"],
                        class_of(ply.wood).tension_across(),
                    ),
                )
            } else {
                joiner.resistance(s, "F_90,Rd", ply.wood, splitting::recommended(s, b, ply.depth, reach))
            };
            Compared(s.val("F_90,d", across, FORCE), resistance, FORCE)
        });
    }

    /// Annex A, for each side of the timber, with the thinnest plug that any mode gives (eq. A.6).
    fn block_shear(&self, v: &mut Verifier) {
        let (ply, fastener) = (&self.overlap.middle, self.overlap.fastener);
        let (rows, pull) = (self.middle.rows, -self.force.dot(ply.grain));
        let Some(end) = ply.end.filter(|_| pull > TRIFLE && rows.count > 1) else { return };
        v.check(Kind::FastenerBlock, None, Standard("EN 1995-1-1, annex A"), |s| {
            let across = s.val("L_net,t", (rows.count - 1) as f64 * (rows.a_2 - fastener.d), LENGTH);
            let along = s.val(
                "L_net,v",
                2.0 * (end - fastener.d / 2.0 + (rows.per_row - 1) as f64 * (rows.a_1 - fastener.d)),
                LENGTH,
            );
            let half = self.middle_thickness() / 2.0;
            let bed = self.bed(
                s,
                ["f_h,k", "t_1"],
                &self.middle,
                if fastener.goes_through() { half } else { half.min(self.overlap.penetration()) },
            );
            let dowel = self.dowel(s, true);
            let depth =
                s.def("t_ef", (1.4 * (dowel.moment / (bed.f_h * dowel.d)).sqrt()).min(0.4 * bed.t), LENGTH);
            let sheared = s.def("A_net,v", (along / 2.0 * (across + 2.0 * depth)).min(along * bed.t), AREA);
            let block =
                splitting::block(s, s.def("A_net,t", across * bed.t, AREA), sheared, class_of(ply.wood));
            Compared(
                s.val("F_d", pull, FORCE),
                2.0 * self.joiner.resistance(s, "F_bs,Rd", ply.wood, block),
                FORCE,
            )
        });
    }

    /// The plates reach 2 d beyond the holes, for which k_1 α_b of EN 1993-1-8, table 3.4 is at least 1.2.
    fn plates(&self, steel: f64, v: &mut Verifier) {
        let (pattern, d, annex) = (self.overlap.pattern, self.overlap.fastener.d, self.joiner.annex);
        v.check(Kind::FastenerPlate, None, Standard("EN 1993-1-8, 3.6.1"), |s| {
            let bearing =
                1.2 * s.val("f_u", F_U, STRESS) * s.val("d", d, LENGTH) * s.val("Σt", steel, LENGTH)
                    / s.ratio("γ_M2", annex.gamma_m().m2);
            Compared(self.force_on_one(s), s.def("F_b,Rd", bearing, FORCE), FORCE)
        });
        v.check(Kind::FastenerPlate, None, Standard("EN 1993-1-1, 6.2"), |s| {
            let width = s.val("b_net", pattern.width() + 4.0 * d - pattern.rows as f64 * (d + 0.001), LENGTH);
            let (area, force) = (width * s.val("Σt", steel, LENGTH), s.val("F_d", self.force.norm(), FORCE));
            let stress = if self.moment > 0.0 {
                force / area + 6.0 * s.val("M_d", self.moment, MOMENT) / (area * width)
            } else {
                force / area
            };
            Compared(s.def("σ", stress, STRESS), self.joiner.plate(s), STRESS)
        });
    }

    fn verify(&self, v: &mut Verifier) {
        for timber in self.timbers() {
            self.distances(timber, v);
            if v.has_given_up() {
                return;
            }
        }
        if !self.overlap.fastener.goes_through() {
            self.penetration(v);
        }
        v.check(Kind::FastenerShear, None, Standard("EN 1995-1-1, 8.2"), |s| self.shear(s));
        for timber in self.timbers() {
            self.net_section(timber, v);
            self.splitting(timber, v);
        }
        let steel = match self.overlap.outer {
            Outer::Timbers { .. } => return,
            Outer::Plates { thickness } => 2.0 * thickness,
            Outer::Slotted { thickness } => thickness,
        };
        self.block_shear(v);
        self.plates(steel, v);
    }
}

impl Joiner<'_> {
    /// Two rafters push on each other's plumb cuts. Returns what is left for the boards.
    fn ridge_contact(&self, force: V2, v: &mut Verifier) -> V2 {
        let rafter = self.case.joint.piece();
        let push = force.x * rafter.away.x.signum();
        if push <= 0.0 {
            return force;
        }
        v.check(Kind::StepContact, None, Standard("EN 1995-1-1, 6.2.2"), |s| {
            // The rafters turn under load, so only half of the cut is counted on.
            let area = s.val("b", rafter.b, LENGTH) * s.val("h", rafter.h, LENGTH) / 2.0;
            let strength =
                self.inclined(s, rafter.wood(), s.val("δ", rafter.pitch(), ANGLE), Pressed::Plainly);
            Compared(s.def("σ", s.val("F_H", push, FORCE) / area, STRESS), strength, STRESS)
        });
        V2 { x: 0.0, ..force }
    }

    pub(super) fn lap(&self, lap: &Lap, v: &mut Verifier) {
        let (joint, actions) = (self.case.joint, self.case.actions);
        let force = if joint.detail.kind == DetailKind::Ridge {
            self.ridge_contact(actions.in_plane(), v)
        } else {
            actions.in_plane()
        };
        for overlap in &joint.overlaps(lap) {
            // The hinge of the model is at the node, so a group beside it takes a moment.
            let offset = overlap.centre.cross(force).abs();
            let moment = actions.moment + if offset < 1e-3 * TRIFLE { 0.0 } else { offset };
            Group::new(self, overlap, if overlap.holds_piece { force } else { -force }, moment).verify(v);
            if v.has_given_up() {
                return;
            }
        }
    }
}
