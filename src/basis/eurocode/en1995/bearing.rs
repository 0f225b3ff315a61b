//! Compression across the grain over a support, EN 1995-1-1, 6.1.5.

use super::Member;
use crate::base::formula::{Sheet, Term};
use crate::base::units::*;
use crate::basis::eurocode::annex::Key;
use crate::design::bearing::Bearing;
use crate::design::check::Compared;
use crate::model::section::Axis;

/// How far the pressure spreads along the grain, on each side.
const SPREAD: f64 = 0.03;
/// Glulam gains only on supports up to this length.
const LONGEST_FOR_GLULAM: f64 = 0.4;

impl Member<'_> {
    /// Eq. 6.3 and 6.4. Each part of the reaction presses on its own face, and two act as their resultant.
    pub(super) fn bearing<'s>(&self, s: Sheet<'s>, bearing: &Bearing, b: f64, h: f64) -> Compared<'s> {
        let length = self.effective_length(s, bearing);
        let pressure = |[force, side, area]: [&str; 3], size: f64, width: f64| {
            let area = s.def(area, s.val(side, width, LENGTH) * length, AREA);
            s.val(force, size, FORCE) / area
        };
        let stress = match (bearing.along_z, bearing.along_y) {
            (along_z, 0.0) => pressure(["F_d", "b", "A_ef"], along_z, b),
            (0.0, along_y) => pressure(["F_d", "h", "A_ef"], along_y, h),
            (along_z, along_y) => (pressure(["F_z,d", "b", "A_ef,z"], along_z, b).squared()
                + pressure(["F_y,d", "h", "A_ef,y"], along_y, h).squared())
            .sqrt(),
        };
        let stress = s.def("σ_c,90,d", stress, STRESS);
        let strength = self.strength(s, ["f_c,90,d", "f_c,90,k"], self.timber.across, None);
        Compared(stress, s.ratio("k_c,90", self.bearing_factor(bearing)) * strength, STRESS)
    }

    /// l₁, from the edge of this support to that of a like one, or of a load as wide.
    fn gap(&self, bearing: &Bearing) -> f64 {
        (bearing.clear - *self.case.group.detail.bearing_length).max(0.0)
    }

    /// The contact length, and on each side the least of 30 mm, the overhang, that length and half of l₁.
    fn effective_length<'s>(&self, s: Sheet<'s>, bearing: &Bearing) -> Term<'s> {
        let contact = *self.case.group.detail.bearing_length;
        let spreads = bearing
            .reach
            .map(|reach| SPREAD.min(reach - contact / 2.0).min(contact).min(self.gap(bearing) / 2.0));
        let spreads =
            spreads.into_iter().filter(|&spread| spread > 0.0).map(|spread| s.constant(spread, LENGTH));
        s.def("l_ef", s.sum([s.val("l_A", contact, LENGTH)].into_iter().chain(spreads)), LENGTH)
    }

    /// Softwood on separate supports gains where no other load is nearer than twice its depth.
    fn bearing_factor(&self, bearing: &Bearing) -> f64 {
        let (case, timber) = (self.case, self.timber);
        let axis = if bearing.along_y > bearing.along_z { Axis::Z } else { Axis::Y };
        let clear = self.gap(bearing) >= 2.0 * case.section.depth_about(axis).unwrap_or(0.0);
        let short = !timber.glulam || *case.group.detail.bearing_length <= LONGEST_FOR_GLULAM + 1e-9;
        if self.annex.is_replaced(Key::KC90) || timber.hardwood || !clear || !short {
            return self.annex.k_c90();
        }
        let factors = self.annex.k_c90_supports();
        if timber.glulam { factors.glulam } else { factors.solid }
    }
}
