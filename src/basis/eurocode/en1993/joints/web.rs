//! Webs under forces across their flanges: EN 1993-1-5, section 6, and EN 1993-1-8, 6.2.6.

use super::rows::omega;
use super::{E, Factors, Fitter, strengths};
use crate::base::formula::{Sheet, Term};
use crate::base::phrase::say;
use crate::base::units::*;
use crate::basis::ironwork::Metal;
use crate::design::check::{Clause::Standard, Compared, Kind, Verifier};
use crate::model::detail::DetailKind;
use crate::model::section::{Axis, Rolled, Shape};

/// A_vc of a rolled section.
pub fn shear_area(r: Rolled) -> f64 {
    (r.h - 2.0 * r.flange) * r.web
        + (4.0 - std::f64::consts::PI) * r.root * r.root
        + (r.web + 2.0 * r.root) * r.flange
}

/// EN 1993-1-8, eq. 6.7.
pub fn panel<'s>(s: Sheet<'s>, factors: &Factors, area: f64, f_y: f64) -> Term<'s> {
    s.def(
        "V_wp,Rd",
        0.9 * s.val("f_y", f_y, STRESS) * s.val("A_vc", area, AREA)
            / (s.constant(3.0, RATIO).sqrt() * factors.m0(s)),
        FORCE,
    )
}

/// EN 1993-1-8, eq. 6.9 to 6.14; `stress` is the compression along the column at the root of its web.
pub fn column_web<'s>(
    s: Sheet<'s>,
    factors: &Factors,
    r: Rolled,
    f_y: f64,
    spread: f64,
    sheared: Option<f64>,
    stress: f64,
) -> Term<'s> {
    let (b, t, strength) =
        (s.val("b_eff", spread, LENGTH), s.val("t_wc", r.web, LENGTH), s.val("f_y", f_y, STRESS));
    let depth = s.val("d_wc", r.h - 2.0 * (r.flange + r.root), LENGTH);
    let slenderness =
        s.def("λ̄_p", 0.932 * (b * depth * strength / (s.val("E", E, STRESS) * t.squared())).sqrt(), RATIO);
    let rho = if slenderness.value <= 0.72 {
        s.ratio("ρ", 1.0)
    } else {
        s.def("ρ", (slenderness - 0.2) / slenderness.squared(), RATIO)
    };
    let squashed = s.ratio("ω", omega(spread, r.web, sheared))
        * s.ratio("k_wc", (1.7 - stress / f_y).clamp(0.0, 1.0))
        * b
        * t
        * strength;
    s.def("F_c,wc,Rd", squashed * (1.0 / factors.m0(s)).min(rho / factors.m1(s)), FORCE)
}

/// A force on one flange, over a stiff length.
#[derive(Clone, Copy)]
pub struct Patch {
    pub section: Rolled,
    pub f_y: f64,
    pub length: f64,
    /// Whether it stands at the very end, type c of figure 6.1.
    pub is_at_end: bool,
}

impl Patch {
    /// Eq. 6.10 to 6.13.
    fn loaded_length<'s>(&self, s: Sheet<'s>, k_f: Term<'s>, m_2: Term<'s>) -> Term<'s> {
        let r = self.section;
        let (h_w, t_w, t_f) = (
            s.val("h_w", r.h - 2.0 * r.flange, LENGTH),
            s.val("t_w", r.web, LENGTH),
            s.val("t_f", r.flange, LENGTH),
        );
        let (stiff, m_1) =
            (s.val("s_s", self.length.min(h_w.value), LENGTH), s.val("b_f", r.b, LENGTH) / t_w);
        if !self.is_at_end {
            return s.def("l_y", stiff + 2.0 * t_f * (1.0 + (m_1 + m_2).sqrt()), LENGTH);
        }
        let l_e = s.def(
            "l_e",
            (k_f * s.val("E", E, STRESS) * t_w.squared() / (2.0 * s.val("f_y", self.f_y, STRESS) * h_w))
                .min(stiff),
            LENGTH,
        );
        s.def("l_y", l_e + t_f * (m_1 / 2.0 + (l_e / t_f).squared() + m_2).min(m_1 + m_2).sqrt(), LENGTH)
    }

    /// Eq. 6.1 to 6.5, for a web without stiffeners.
    pub fn resistance<'s>(&self, s: Sheet<'s>, factors: &Factors) -> Term<'s> {
        let (r, depth) = (self.section, self.section.h - 2.0 * self.section.flange);
        let k_f = if self.is_at_end { (2.0 + 6.0 * self.length / depth).min(6.0) } else { 6.0 };
        let critical = 0.9 * k_f * E * r.web.powi(3) / depth;
        let deep = 0.02 * (depth / r.flange).powi(2);
        let plain = Sheet::PLAIN;
        let is_slender = self.loaded_length(plain, plain.ratio("k_F", k_f), plain.ratio("m_2", deep)).value
            * r.web
            * self.f_y
            / critical
            > 0.25;
        let length =
            self.loaded_length(s, s.ratio("k_F", k_f), s.ratio("m_2", if is_slender { deep } else { 0.0 }));
        let yielding =
            s.def("F_y", length * s.val("t_w", r.web, LENGTH) * s.val("f_y", self.f_y, STRESS), FORCE);
        let chi = s.def("χ_F", (0.5 / (yielding / s.val("F_cr", critical, FORCE)).sqrt()).min(1.0), RATIO);
        s.def("F_Rd", chi * yielding / factors.m1(s), FORCE)
    }
}

impl Fitter<'_> {
    pub(super) fn web(&self, length: f64, stiffener: Option<f64>, is_at_end: bool, v: &mut Verifier) {
        let (joint, actions, piece) = (self.case.joint, self.case.actions, self.case.joint.piece());
        // Each wall of a box is a web with half of the flange.
        let (section, webs) = match piece.section.shape {
            Shape::I(_) | Shape::Channel(_) if piece.axis == Axis::Z => {
                return v.gap(|| say!("gap.level-web"));
            }
            Shape::I(r) | Shape::Channel(r) => (r, 1.0),
            Shape::Box { t, .. } if joint.others().next().is_none() => {
                (Rolled { h: piece.h, b: piece.b / 2.0, web: t, flange: t, ..Rolled::default() }, 2.0)
            }
            _ => return,
        };
        let (force, f_y) = (
            actions
                .force
                .dot(if joint.detail.kind == DetailKind::Web {
                    crate::base::vector::V3::Z
                } else {
                    joint.up()
                })
                .abs(),
            strengths(&piece.group.material, section.flange).0,
        );
        let clause = || Standard("EN 1993-1-5, 6, 7.2");
        if let Some(t) = stiffener {
            return v.check(Kind::BearingWeb, None, Standard("EN 1993-1-5, 9.4"), |s| {
                // Each counts up to 14 t, and buckles over three quarters of the depth.
                let width = s.val(
                    "b_st",
                    (section.b - section.web - 2.0 * section.root).min(28.0 * t) * webs,
                    LENGTH,
                );
                let stress = self.factors.strut(s, &joint.detail.stock, width.value / webs, 0.75 * section.h);
                Compared(
                    s.val("F_Ed", force, FORCE),
                    s.def("F_Rd", width * s.val("t_st", t, LENGTH) * stress, FORCE),
                    FORCE,
                )
            });
        }
        let patch = Patch { section, f_y, length, is_at_end };
        v.check(Kind::BearingWeb, None, clause(), |s| {
            Compared(s.val("F_Ed", force / webs, FORCE), patch.resistance(s, &self.factors), FORCE)
        });
        let cut = if joint.detail.kind == DetailKind::Web { actions.peak } else { actions.piece[0] };
        if cut.m > 0.0 {
            v.check(Kind::BearingWeb, None, clause(), |s| {
                let stress = s.val("N_Ed", cut.n.abs(), FORCE) / s.val("A", piece.section.area, AREA)
                    + s.val("M_Ed", cut.m, MOMENT)
                        / s.val("W_el", piece.section.about(piece.axis).elastic, VOLUME);
                let along = s.def("η_1", stress / self.factors.gross(s, &piece.group.material), RATIO);
                Compared::with_one(
                    s,
                    (s.val("F_Ed", force / webs, FORCE) / patch.resistance(s, &self.factors) + 0.8 * along)
                        / 1.4,
                )
            });
        }
    }
}
