//! Compression across the grain over a support, EN 1995-1-1, 6.1.5.

use super::Member;
use crate::base::formula::{Sheet, Term};
use crate::base::units::*;
use crate::basis::eurocode::annex::Key;
use crate::design::bearing::Bearing;
use crate::design::check::Compared;

/// How far the pressure spreads along the grain, on each side.
const SPREAD: f64 = 0.03;
/// Glulam gains only on supports up to this length.
const LONGEST_FOR_GLULAM: f64 = 0.4;

impl Member<'_> {
    /// Eq. 6.3 and 6.4.
    pub(super) fn bearing<'s>(&self, s: Sheet<'s>, bearing: &Bearing, width: f64) -> Compared<'s> {
        let area = s.def("A_ef", s.val("b", width, LENGTH) * self.effective_length(s, bearing), AREA);
        let stress = s.def("σ_c,90,d", s.val("F_d", bearing.force, FORCE) / area, STRESS);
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
        let clear = self.gap(bearing) >= 2.0 * case.section.depth().unwrap_or(0.0);
        let short = !timber.glulam || *case.group.detail.bearing_length <= LONGEST_FOR_GLULAM + 1e-9;
        if self.annex.is_replaced(Key::KC90) || timber.hardwood || !clear || !short {
            return self.annex.k_c90();
        }
        let factors = self.annex.k_c90_supports();
        if timber.glulam { factors.glulam } else { factors.solid }
    }
}
