//! A site with sections: the geometry that both the checks and the drawings read. The node is at the origin.

use super::build::{Seat, Sides};
use super::{Arm, Detail, Site};
use crate::base::vector::{V2, V3, v2};
use crate::input::structure::ServiceClass;
use crate::model::Model;
use crate::model::group::Group;
use crate::model::material::Material;
use crate::model::section::{Axis, Section};
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct Joint<'a> {
    pub model: &'a Model,
    pub detail: &'a Detail,
    pub site: &'a Site,
    pub sections: &'a [Arc<Section>],
}

/// A timber in its climate.
#[derive(Clone, Copy)]
pub struct Wood<'a> {
    pub material: &'a Material,
    pub class: ServiceClass,
}

/// A piece as the joint sees it.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub group: &'a Group,
    pub section: &'a Section,
    /// Across the plane.
    pub b: f64,
    /// In the plane.
    pub h: f64,
    /// The axis of its section that stands across the plane.
    pub axis: Axis,
    /// From the node into its longer member.
    pub away: V2,
    /// How far it goes on the other way.
    pub beyond: f64,
    /// How much of it this joint may use: half of the way to the next one.
    pub room: f64,
    pub is_upright: bool,
}

impl<'a> Part<'a> {
    pub fn wood(&self) -> Wood<'a> {
        Wood { material: &self.group.material, class: *self.group.detail.service_class }
    }

    pub fn runs_on(&self) -> bool {
        self.beyond > 0.0
    }

    pub fn pitch(&self) -> f64 {
        self.away.y.abs().atan2(self.away.x.abs())
    }

    /// Along it, upward.
    pub fn rising(&self) -> V2 {
        if self.away.y < 0.0 { -self.away } else { self.away }
    }

    /// The acute angle to a direction.
    pub fn angle_to(&self, direction: V2) -> f64 {
        self.away.cross(direction).abs().atan2(self.away.dot(direction).abs())
    }
}

/// A rafter from its foot to its top.
#[derive(Clone, Copy)]
pub struct Slope {
    pub run: f64,
    pub rise: f64,
    /// With the overhang.
    pub covered: f64,
    pub longest_span: f64,
}

impl Slope {
    pub fn length(&self) -> f64 {
        self.run.hypot(self.rise)
    }
}

impl<'a> Joint<'a> {
    #[inline]
    pub fn part(&self, arm: Arm) -> Part<'a> {
        let (model, member) = (self.model, &self.model.members[arm.member]);
        // Of two sections in one piece, the smaller counts.
        let (own, onward) = (&*self.sections[arm.member], arm.onward.map(|onward| &*self.sections[onward]));
        let section = onward.filter(|onward| onward.area < own.area).unwrap_or(own);
        let (width, depth) = (section.width().unwrap_or(0.0), section.depth().unwrap_or(0.0));
        let axis = model.level_axis(member);
        let (b, h) = axis.pick((width, depth), (depth, width));
        let away = model.leaving(arm.member, self.site.node);
        let away = if model.plane { away.elevation() } else { v2(away.plan().norm(), away.z) };
        // A stub of an overhang is an end, which is cut as long as its detail needs.
        let is_stub = |&onward: &usize| {
            !model.layout.is_anchored(model, onward) && model.members[onward].length < 2.0 * h
        };
        let arm = Arm { onward: arm.onward.filter(|onward| !is_stub(onward)), ..arm };
        let beyond = arm.onward.map_or(0.0, |onward| model.members[onward].length);
        let ahead = |member: usize| {
            model.layout.spans.of(member).length
                / if model.layout.is_anchored(model, member) { 2.0 } else { 1.0 }
        };
        let room = ahead(arm.member).min(arm.onward.map_or(f64::MAX, ahead));
        Part {
            room,
            section,
            group: model.group_of(member),
            b,
            h,
            axis,
            away,
            beyond,
            is_upright: member.is_upright(),
        }
    }

    pub fn piece(&self) -> Part<'a> {
        self.part(self.site.piece)
    }

    /// The piece itself where there is no other.
    pub fn carrier(&self) -> Part<'a> {
        self.part(self.site.carrier.unwrap_or(self.site.piece))
    }

    /// The timber that the detail adds, or rests on.
    pub fn stock(&self) -> Wood<'a> {
        Wood { material: &self.detail.stock, ..self.piece().wood() }
    }

    /// The way in which a support presses on the piece.
    pub fn up(&self) -> V3 {
        let member = &self.model.members[self.site.piece.member];
        if member.is_tilted() && !member.is_upright() { self.model.top(member) } else { V3::Z }
    }

    /// The direction of the piece's width.
    pub fn across(&self) -> V3 {
        let member = &self.model.members[self.site.piece.member];
        self.model.level_axis(member).pick(member.axes.y, member.axes.z)
    }

    /// The length of the piece that touches its support.
    pub fn bearing_length(&self) -> f64 {
        let piece = self.piece();
        if piece.is_upright { piece.h } else { *piece.group.detail.bearing_length }
    }

    /// A chord of bars may lie on all of a longer seat. A beam's own check counts on its bearing length.
    pub fn seated_length(&self, seat: Seat) -> f64 {
        let (piece, usual) = (self.piece(), self.bearing_length());
        let is_free = !self.model.members[self.site.piece.member].is_beam()
            && !piece.is_upright
            && !piece.group.detail.has_bearing_length;
        seat.length.map_or(usual, |length| if is_free { length } else { length.min(usual) })
    }

    /// The length and the width that press on the masonry. Under a column, a padstone is square.
    pub fn footprint(&self, seat: Seat) -> Sides {
        let length = seat.length.or(seat.width.filter(|_| self.piece().is_upright));
        match seat.width {
            Some(width) => Sides { b: width, h: length.unwrap_or_else(|| self.bearing_length()) },
            None => Sides { b: self.piece().b, h: self.seated_length(seat) },
        }
    }

    /// The level face of a birdsmouth, as far as the purlin lies under it.
    pub fn seat(&self, depth: f64) -> f64 {
        let piece = self.piece();
        (depth / piece.pitch().sin()).min(*piece.group.detail.bearing_length)
    }

    /// The length of a screw through the piece, and how much of it lies in the timber below.
    pub fn screw(&self, length: Option<f64>, penetration: f64) -> (f64, f64) {
        let through = self.piece().h / self.piece().pitch().cos();
        let length = length.unwrap_or(((through + penetration) * 50.0 - 1e-6).ceil() / 50.0);
        (length, (length - through).min(penetration))
    }

    /// The other members at the node.
    pub fn others(&self) -> impl Iterator<Item = usize> + use<'a> {
        let site = self.site;
        self.model.layout.meeting[site.node]
            .iter()
            .copied()
            .filter(move |&member| site.members().all(|own| own != member))
    }

    pub fn slope(&self) -> Slope {
        let (model, run) = (self.model, self.model.layout.runs.of(self.site.piece.member));
        let foot = model.nodes[self.site.node].at;
        let [first, last] = run.ends().map(|node| model.nodes[node].at);
        let top = if first.z > last.z { first } else { last };
        let longest_span =
            run.members().map(|member| model.layout.spans.of(member).length).fold(0.0, f64::max);
        Slope { run: (top.x - foot.x).abs(), rise: top.z - foot.z, covered: run.length, longest_span }
    }
}
