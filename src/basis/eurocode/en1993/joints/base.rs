//! Base plates of columns: EN 1993-1-8, 6.2.2, 6.2.5 and 6.2.8, and the concrete cone of EN 1992-4.

use super::{Factors, Fitter, strengths};
use crate::base::formula::{Sheet, Term};
use crate::base::phrase::say;
use crate::base::units::*;
use crate::basis::carpentry::at_least;
use crate::basis::ironwork::{Metal, Ply};
use crate::design::check::{Clause::Standard, Compared, Kind, Verifier};
use crate::design::detail::actions::TRIFLE;
use crate::model::detail::joint::Part;
use crate::model::detail::steel::{BasePlate, Pin};
use crate::model::section::{Axis, Shape};

/// C20/25, where the input names no strength.
const F_CK: f64 = 20e6;
/// C_f,d on a grout of sand and cement.
const FRICTION: f64 = 0.2;

/// Eq. 6.5.
pub fn reach<'s>(s: Sheet<'s>, factors: &Factors, t: f64, f_y: f64, f_jd: Term<'s>) -> Term<'s> {
    s.def(
        "c",
        s.val("t", t, LENGTH) * (s.val("f_y", f_y, STRESS) / (3.0 * f_jd * factors.m0(s))).sqrt(),
        LENGTH,
    )
}

/// The section's outline grown by c, within the plate.
pub fn pressed_area<'s>(
    s: Sheet<'s>,
    shape: Shape,
    [b, h]: [f64; 2],
    reach: Term<'s>,
    margin: f64,
) -> Term<'s> {
    let outward = reach.min(s.val("a_r", margin, LENGTH));
    let (b, h) = (s.val("b", b, LENGTH), s.val("h", h, LENGTH));
    let (width, depth) = (b + 2.0 * outward, h + 2.0 * outward);
    let inside =
        |side: Term<'s>, symbol, t: f64| (side - 2.0 * s.val(symbol, t, LENGTH) - 2.0 * reach).max(0.0);
    let area = match shape {
        Shape::I(r) => {
            width * depth
                - inside(h, "t_f", r.flange) * (width - s.val("t_w", r.web, LENGTH) - 2.0 * reach).max(0.0)
        }
        Shape::Box { t, .. } => width * depth - inside(h, "t", t) * inside(b, "t", t),
        Shape::Tube { t, .. } => s.pi() / 4.0 * (width.squared() - inside(b, "t", t).squared()),
        // One leg or web alone.
        _ => 2.0 * outward * b.max(h),
    };
    s.def("A_eff", area, AREA)
}

/// Table 6.2 without prying, for one row of two anchors.
pub fn lifted_plate<'s>(
    s: Sheet<'s>,
    factors: &Factors,
    t: f64,
    f_y: f64,
    [m, e]: [f64; 2],
    width: f64,
) -> Term<'s> {
    let (m, e) = (s.val("m", m, LENGTH), s.val("e", e, LENGTH));
    let length =
        s.def("l_eff", (2.0 * s.pi() * m).min(4.0 * m + 1.25 * e).min(s.val("b_p", width, LENGTH)), LENGTH);
    s.def(
        "F_T,1-2,Rd",
        2.0 * length * s.val("t", t, LENGTH).squared() * s.val("f_y", f_y, STRESS)
            / (4.0 * factors.m0(s) * m),
        FORCE,
    )
}

/// Eq. 6.2.
pub fn anchor_in_shear<'s>(s: Sheet<'s>, factors: &Factors, anchor: Pin) -> Term<'s> {
    let (f_yb, f_ub) = anchor.grade.strengths();
    let alpha = s.def("α_bc", 0.44 - 0.0003 * s.ratio("f_yb", f_yb.min(640e6) / 1e6), RATIO);
    s.def(
        "F_2,vb,Rd",
        alpha * s.val("f_ub", f_ub, STRESS) * s.val("A_s", anchor.area(), AREA) / factors.m2(s),
        FORCE,
    )
}

/// EN 1992-4, eq. 7.2: a headed anchor in cracked concrete, in N and mm.
pub fn cone(s: Sheet<'_>, f_ck: f64, depth: f64) -> Term<'_> {
    s.def(
        "N_Rk,c",
        s.constant(8.9, FORCE) * s.ratio("f_ck", f_ck / 1e6).sqrt() * s.ratio("h_ef", depth * 1e3).pow(1.5),
        FORCE,
    )
}

struct Base<'a> {
    fitter: &'a Fitter<'a>,
    plate: &'a BasePlate,
    column: Part<'a>,
    f_y: f64,
    f_ck: f64,
    /// Downward.
    pressed: f64,
    moment: f64,
}

impl Base<'_> {
    /// Eq. 6.6 with k_j = 1, since the footing is not known.
    fn f_jd<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        s.def("f_jd", 2.0 * 0.85 * s.val("f_ck", self.f_ck, STRESS) / (3.0 * s.ratio("γ_c", 1.5)), STRESS)
    }

    /// The pull on each of the rows, or on the one row on the axis.
    fn pull(&self) -> f64 {
        if self.plate.count == 2 {
            return (-self.pressed).max(0.0);
        }
        let (inner, outer) = (
            self.column.h / 2.0 - self.column.section.thickness() / 2.0,
            self.column.h / 2.0 + self.plate.arm(),
        );
        ((self.moment - self.pressed * inner) / (inner + outer))
            .max(self.moment / (2.0 * outer) - self.pressed / 2.0)
            .max(0.0)
    }

    fn compression<'s>(&self, s: Sheet<'s>) -> Compared<'s> {
        let (f_jd, column) = (self.f_jd(s), &self.column);
        let area = pressed_area(
            s,
            column.section.shape,
            column.axis.pick([column.b, column.h], [column.h, column.b]),
            reach(s, &self.fitter.factors, self.plate.thickness, self.f_y, f_jd),
            self.plate.margin,
        );
        if self.moment == 0.0 {
            return Compared(
                s.val("N_Ed", self.pressed.max(0.0), FORCE),
                s.def("N_j,Rd", area * f_jd, FORCE),
                FORCE,
            );
        }
        // One flange bears on a third of that area, and takes the anchors' pull as well.
        let force = (self.pressed + self.pull())
            .max(self.pressed / 2.0 + self.moment / (column.h - column.section.thickness()));
        Compared(s.val("F_C,Ed", force, FORCE), s.def("F_C,Rd", area / 3.0 * f_jd, FORCE), FORCE)
    }

    fn uplift(&self, v: &mut Verifier) {
        let (factors, plate, pull) = (&self.fitter.factors, self.plate, self.pull());
        v.check(Kind::BasePlateBending, None, Standard("EN 1993-1-8, 6.2.6.11"), |s| {
            let width =
                if plate.count == 2 { self.column.h } else { (self.column.b + 2.0 * plate.margin) / 2.0 };
            Compared(
                s.val("F_T,Ed", pull, FORCE),
                lifted_plate(
                    s,
                    factors,
                    plate.thickness,
                    self.f_y,
                    [plate.arm(), 1.5 * plate.anchor.d],
                    width,
                ),
                FORCE,
            )
        });
        v.check(Kind::BasePlateCone, None, Standard("EN 1992-4, 7.2.1.4"), |s| {
            // All the anchors together are taken to break out one cone.
            Compared(
                s.val("N_Ed", pull.max(-self.pressed), FORCE),
                cone(s, self.f_ck, plate.embedment) / s.ratio("γ_Mc", 1.5),
                FORCE,
            )
        });
    }

    fn anchors<'s>(&self, s: Sheet<'s>, shear: f64) -> Compared<'s> {
        let (factors, plate) = (&self.fitter.factors, self.plate);
        let ply = Ply {
            material: &self.fitter.case.joint.detail.stock,
            thickness: plate.thickness,
            end: Some(1.5 * plate.anchor.d),
            pitch: None,
            edge: Some(1.5 * plate.anchor.d),
            gauge: None,
        };
        let left = s.def(
            "V_a",
            (s.val("V_Ed", shear, FORCE) - FRICTION * s.val("N_c,Ed", self.pressed.max(0.0), FORCE)).max(0.0),
            FORCE,
        );
        let sheared = left
            / (s.ratio("n", plate.count as f64)
                * anchor_in_shear(s, factors, plate.anchor).min(factors.bearing(s, plate.anchor, ply)));
        Compared::with_one(
            s,
            s.val("F_T,Ed", self.pull(), FORCE) / (2.0 * factors.pull(s, plate.anchor)) + sheared,
        )
    }
}

impl Fitter<'_> {
    pub(super) fn base_plate(&self, plate: &BasePlate, v: &mut Verifier) {
        let (joint, actions) = (self.case.joint, self.case.actions);
        let (column, f_y) = (joint.piece(), strengths(&joint.detail.stock, plate.thickness).0);
        let base = Base {
            fitter: self,
            plate,
            column,
            f_y,
            f_ck: joint.detail.masonry.unwrap_or(F_CK),
            pressed: actions.force.z,
            moment: if plate.socket.is_some() { 0.0 } else { actions.moment },
        };
        let support =
            joint.model.layout.support_at[joint.site.node].map(|support| &joint.model.supports[support]);
        if column.axis == Axis::Z && actions.moment > 0.0 && matches!(column.section.shape, Shape::I(_)) {
            v.gap(|| say!("gap.weak-axis-base"));
        }
        // Two anchors fit between the flanges of a wide I-section; all others stand beside the column.
        let is_between = plate.count == 2 && matches!(column.section.shape, Shape::I(_));
        let needed = plate.arm() + 1.5 * plate.anchor.d
            - if is_between { column.b / 2.0 - column.section.thickness() } else { 0.0 };
        v.check(Kind::BasePlateSize, None, Standard("EN 1993-1-8, table 3.3"), |s| {
            at_least(s, s.val("a_min", needed.max(0.01), LENGTH), "a_r", plate.margin)
        });
        if let Some(depth) = plate.socket {
            base.socket(depth, v);
        } else if support.is_some_and(|support| support.holds(4)) {
            v.check(Kind::BasePlateSize, None, Standard("EN 1993-1-8, 6.2.8.3"), |s| {
                Compared(s.constant(4.0, RATIO), s.ratio("n", plate.count as f64), RATIO)
            });
            v.check(Kind::BasePlateStiffness, None, Standard("EN 1993-1-8, 5.2.2.5, 6.3.4"), |s| {
                base.stiffness(s)
            });
        }
        v.check(Kind::BasePlateCompression, None, Standard("EN 1993-1-8, 6.2.5, 6.2.8"), |s| {
            base.compression(s)
        });
        if base.pull() > TRIFLE {
            base.uplift(v);
        }
        v.check(Kind::BasePlateAnchors, None, Standard("EN 1993-1-8, 6.2.2, 6.2.6.12"), |s| {
            base.anchors(s, if plate.socket.is_some() { 0.0 } else { actions.force.plan().norm() })
        });
        v.check(Kind::Weld, None, Standard("EN 1993-1-8, 4.5.3"), |s| {
            let (section, material) = (column.section, &column.group.material);
            s.def(
                "a",
                if section.shape.is_hollow() { 2.0 } else { 1.0 }
                    * self.factors.full_strength(s, material)
                    * s.val("t", section.thickness(), LENGTH),
                LENGTH,
            );
            Compared(
                s.val("F_Ed", actions.force.norm(), FORCE),
                s.def("F_w,Rd", s.val("A", section.area, AREA) * self.factors.gross(s, material), FORCE),
                FORCE,
            )
        });
        if !joint.model.plane && support.is_some_and(|support| support.holds(3)) {
            v.gap(|| say!("gap.clamped-anchor"));
        }
    }
}

impl Base<'_> {
    /// Two forces a tenth of the depth from its ends, as in EN 1992-1-1, figure 10.7.
    fn socket(&self, depth: f64, v: &mut Verifier) {
        let (actions, factors, column, clause) =
            (self.fitter.case.actions, &self.fitter.factors, &self.column, || {
                Standard("EN 1992-1-1, 10.9.6.3")
            });
        let (material, section) = (&column.group.material, column.section);
        let upper = (actions.moment + 0.9 * depth * actions.force.plan().norm()) / (0.8 * depth);
        v.check(Kind::BasePlateSize, None, clause(), |s| {
            at_least(s, 2.0 * s.val("h", column.h, LENGTH), "l", depth)
        });
        v.check(Kind::BasePlateSocket, None, clause(), |s| {
            let (moment, length, f_cd) =
                (s.val("M_Ed", actions.moment, MOMENT), s.val("l", depth, LENGTH), 1.5 * self.f_jd(s));
            let force = s.def(
                "F_1",
                (moment + 0.9 * length * s.val("V_Ed", actions.force.plan().norm(), FORCE)) / (0.8 * length),
                FORCE,
            );
            let stiff = column.rolled().map_or(2.0 * section.thickness(), |r| r.web + 1.6 * r.root);
            let spread =
                reach(s, factors, section.thickness(), strengths(material, section.thickness()).0, f_cd);
            let width = s.def(
                "b_eff",
                (s.val("b_0", stiff, LENGTH) + 2.0 * spread).min(s.val("b", column.b, LENGTH)),
                LENGTH,
            );
            Compared(force, s.def("F_Rd", 0.2 * length * width * f_cd, FORCE), FORCE)
        });
        let sheared = section.about(column.axis).shear_area;
        v.check(Kind::BasePlateSocket, None, Standard("EN 1993-1-1, 6.2.6"), |s| {
            Compared(
                s.val("F_1", upper, FORCE),
                s.val("A_v", sheared, AREA) * factors.gross(s, material) / s.constant(3.0, RATIO).sqrt(),
                FORCE,
            )
        });
    }

    /// Eq. 5.2d asks 30 E I / L of a base that counts as clamped. Table 6.11 gives k_13, k_15 and k_16.
    fn stiffness<'s>(&self, s: Sheet<'s>) -> Compared<'s> {
        let (plate, column, joint) = (self.plate, &self.column, self.fitter.case.joint);
        let (arm, t) = (s.val("m", plate.arm(), LENGTH), s.val("t", plate.thickness, LENGTH));
        let bent = s.def(
            "k_15",
            0.425 * s.val("l_eff", column.b / 2.0 + plate.margin, LENGTH) * (t / arm).pow(3.0),
            LENGTH,
        );
        let stretched = s.def(
            "k_16",
            2.0 * s.val("A_s", plate.anchor.area(), AREA)
                / (9.0 * s.val("d", plate.anchor.d, LENGTH) + t + s.constant(0.03, LENGTH)),
            LENGTH,
        );
        let concrete =
            s.def("k_13", 0.112 * ((s.val("b", column.b, LENGTH) + 2.5 * t) * 2.5 * t).sqrt(), LENGTH);
        let lever = s.val("z", column.h + plate.arm() - column.section.thickness() / 2.0, LENGTH);
        let needed = 30.0 * s.val("I_c", column.section.about(column.axis).inertia, INERTIA)
            / s.val("L_c", joint.model.layout.runs.of(joint.site.piece.member).length, LENGTH);
        let modulus = s.val("E", super::E, STRESS);
        Compared(
            s.def("S_min", modulus * needed, MOMENT),
            s.def(
                "S_j,ini",
                modulus * lever.squared() / (1.0 / bent + 1.0 / stretched + 1.0 / concrete),
                MOMENT,
            ),
            MOMENT,
        )
    }
}
