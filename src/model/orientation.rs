//! Which way a member's section faces. No check takes the local z for the top, or y for the level axis.

use super::group::Choice;
use super::section::{Axis, Section};
use super::{Member, Model};
use crate::base::vector::V3;
use crate::input::restraint::Height;
use std::f64::consts::FRAC_1_SQRT_2;

/// The cosine of 89°. A typed or imported quarter turn may miss 90° by rounding.
const QUARTER_TURN: f64 = 0.0175;

impl Member {
    /// Whether its roll leaves neither axis of the section level.
    pub fn is_tilted(&self) -> bool {
        (2.0 * self.roll).sin().abs() > 1e-9
    }
}

impl Model {
    /// Whether every section that a member may get looks the same after a quarter turn.
    fn is_square_or_round(&self, member: &Member) -> bool {
        match &self.group_of(member).choice {
            Choice::Given(section) | Choice::Nominal(section) => section.is_square_or_round(),
            Choice::Sized(_, candidates) => candidates.iter().all(|section| section.is_square_or_round()),
        }
    }

    /// The section axis that lies level, so that a weight bends the member about it. Faces, widths and depths
    /// go by this axis. A tilted section, such as a purlin, keeps its own top, unless it is square or round.
    pub fn level_axis(&self, member: &Member) -> Axis {
        if member.roll == 0.0 || !self.facts.is_listed {
            return Axis::Y;
        }
        let cosine = member.roll.cos().abs();
        let is_on_its_side =
            cosine < QUARTER_TURN || (cosine < FRAC_1_SQRT_2 && self.is_square_or_round(member));
        if is_on_its_side { Axis::Z } else { Axis::Y }
    }

    /// The section axis about which a member bends in its plane. In space, that plane turns with the web,
    /// as on a side rail; a square or round section has no web to turn it.
    pub fn in_plane_axis(&self, member: &Member) -> Axis {
        match self.level_axis(member) {
            Axis::Z if self.plane || self.is_square_or_round(member) => Axis::Z,
            _ => Axis::Y,
        }
    }

    /// The section axis about which a member bends when it moves sideways.
    pub fn lateral_axis(&self, member: &Member) -> Axis {
        self.in_plane_axis(member).other()
    }

    /// The direction that a restraint holds.
    pub fn sideways(&self, member: &Member) -> V3 {
        self.lateral_axis(member).pick(member.axes.z, member.axes.y)
    }

    /// The direction of a member's top: upward, or for an upright member its own z.
    pub fn top(&self, member: &Member) -> V3 {
        self.top_about(member, self.in_plane_axis(member))
    }

    /// The same for the face that bending about an axis stresses most.
    pub fn top_about(&self, member: &Member, axis: Axis) -> V3 {
        let across = axis.pick(member.axes.z, member.axes.y);
        let is_reversed = if across.z.abs() > 0.05 {
            across.z < 0.0
        } else {
            // A square or round section keeps the top that it has without its roll.
            axis.pick(member.roll.cos(), member.roll.sin()) < 0.0 && self.is_square_or_round(member)
        };
        if is_reversed { -across } else { across }
    }

    /// The axis of the bending in which the height of a load counts. In space, a section that is wider than
    /// deep buckles laterally under the loads along its width.
    pub fn load_height_axis(&self, member: &Member) -> Axis {
        match &self.group_of(member).choice {
            Choice::Given(section) if !self.plane => section.strong_axis_or(self.in_plane_axis(member)),
            _ => self.in_plane_axis(member),
        }
    }

    /// The direction in which the height of a load is measured.
    pub fn loaded_top(&self, member: &Member) -> V3 {
        self.top_about(member, self.load_height_axis(member))
    }

    /// How far the loads act from the shear centre, in that direction.
    pub fn load_level(&self, member: &Member, section: &Section) -> f64 {
        let height = *self.group_of(member).detail.load_height;
        self.level_about(member, section, height, self.load_height_axis(member))
    }

    /// How far a height lies from the shear centre toward the member's top.
    pub fn level(&self, member: &Member, section: &Section, height: Height) -> f64 {
        self.level_about(member, section, height, self.in_plane_axis(member))
    }

    fn level_about(&self, member: &Member, section: &Section, height: Height, axis: Axis) -> f64 {
        let half = axis.pick(section.mean_depth(), section.width()).unwrap_or(0.0) / 2.0;
        let outward = || {
            let (low, high) = self.bounds();
            let [start, end] = self.ends(member);
            let from_middle = start.toward(end, 0.5) - low.toward(high, 0.5);
            if self.top_about(member, axis).dot(from_middle) < -1e-9 { -half } else { half }
        };
        match height {
            // Which way an angle's legs point is not known, so none of its edges is counted on.
            _ if section.shape.is_lopsided() => 0.0,
            Height::Top => half,
            Height::Centre => 0.0,
            Height::Bottom => -half,
            Height::Outer => outward(),
            Height::Inner => -outward(),
            Height::Above(distance) => distance,
        }
    }
}
