//! The plate under a beam or truss, or on a column's head, with its two bolts.

use super::{Ply, Rule, Smith};
use crate::base::phrase::say;
use crate::base::units::*;
use crate::design::check::{Compared, Kind, Verifier};
use crate::design::detail::actions::TRIFLE;
use crate::model::detail::Ground;
use crate::model::detail::steel::Shoe;

/// Of the fillets between the member and the plate.
pub const THROAT: f64 = 0.005;

impl Smith<'_> {
    /// The plate spreads the pressure as far as it can carry it as a cantilever.
    fn on_padstone(&self, shoe: &Shoe, pressed: f64, v: &mut Verifier) {
        let (joint, metal) = (self.case.joint, self.metal);
        v.check(Kind::MasonryPad, None, metal.clause(Rule::Plate), |s| {
            let strength = metal.padstone(s);
            let reach = s.val("t", shoe.thickness, LENGTH)
                * (metal.gross(s, &joint.detail.stock) / (3.0 * strength)).sqrt();
            let reach = s.def("c", reach.min(2.0 * s.val("m", shoe.arm(), LENGTH)), LENGTH);
            let area = s.val("l", shoe.length, LENGTH) * (s.val("b", joint.piece().b, LENGTH) + 2.0 * reach);
            Compared(s.def("σ", s.val("F", pressed, FORCE) / area, STRESS), strength, STRESS)
        });
    }

    pub(super) fn shoe(&self, shoe: &Shoe, v: &mut Verifier) {
        let (joint, metal, actions) = (self.case.joint, self.metal, self.case.actions);
        let (pressed, plate) = (actions.force.dot(joint.up()), &joint.detail.stock);
        let (lift, across) = ((-pressed).max(0.0), (actions.force - joint.up() * pressed).norm());
        // A force across the plane acts at the member's axis, and tips it over the two bolts.
        let sideways = actions.force.dot(joint.across()).abs();
        let couple =
            (sideways * joint.piece().h / 2.0 + actions.torque) / (joint.piece().b + 2.0 * shoe.arm());
        if joint.detail.ground == Ground::Masonry {
            self.on_padstone(shoe, pressed.max(0.0), v);
        }
        v.check(Kind::AnchorBolt, None, metal.clause(Rule::Fastener), |s| {
            let ply = Ply {
                material: plate,
                thickness: shoe.thickness,
                end: Some(shoe.arm()),
                pitch: None,
                edge: Some(shoe.arm()),
                gauge: None,
            };
            let sheared = s.val("F_v", across / 2.0, FORCE)
                / metal.shear(s, shoe.bolt, 0.0).min(metal.bearing(s, shoe.bolt, ply));
            Compared::with_one(
                s,
                s.val("F_t", lift / 2.0 + couple, FORCE) / metal.pull(s, shoe.bolt) + sheared,
            )
        });
        if lift + couple > TRIFLE {
            v.check(Kind::BasePlateBending, None, metal.clause(Rule::Plate), |s| {
                let (arm, t) = (s.val("m", shoe.arm(), LENGTH), s.val("t", shoe.thickness, LENGTH));
                let width = s.def(
                    "l_eff",
                    (2.0 * arm + s.val("d", shoe.bolt.d, LENGTH)).min(s.val("l", shoe.length, LENGTH)),
                    LENGTH,
                );
                Compared(
                    s.def(
                        "σ",
                        6.0 * s.val("F_t", lift / 2.0 + couple, FORCE) * arm / (width * t.squared()),
                        STRESS,
                    ),
                    metal.gross(s, plate),
                    STRESS,
                )
            });
        }
        if metal.fillet(crate::base::formula::Sheet::PLAIN, plate, THROAT).is_some() {
            v.check(Kind::Weld, None, metal.clause(Rule::Fastener), |s| {
                let each = s.val("F", (lift / 2.0 + 2.0 * couple).hypot(across / 2.0), FORCE)
                    / s.val("l", shoe.length.min(joint.piece().h.max(0.1)), LENGTH);
                Compared(s.def("F_w", each, LINE_LOAD), s.sum(metal.fillet(s, plate, THROAT)), LINE_LOAD)
            });
        }
        if actions.moment > 0.0 {
            v.gap(|| say!("gap.clamped-anchor"));
        }
    }
}
