//! How a member of steel or iron lies on a gusset, and a rafter on its end plate.

use super::joint::{Joint, Part};
use super::steel::{EndPlate, Grade, Gusset, Pin, Stay};
use crate::model::section::{Rolled, Shape};

/// The part of a member that its fasteners pass through.
#[derive(Clone, Copy)]
pub struct Leg {
    /// Of all its plies together.
    pub thickness: f64,
    /// From the line of fasteners to the nearer free edge.
    pub edge: f64,
    pub planes: usize,
}

impl Part<'_> {
    /// `None` for a section that has no flat part to lay on a gusset.
    pub fn leg(&self) -> Option<Leg> {
        match self.section.shape {
            Shape::Angle { leg, t, double, .. } => {
                let planes = 1 + usize::from(double);
                Some(Leg { thickness: t * planes as f64, edge: 0.45 * leg, planes })
            }
            Shape::Rectangle { b, h } => Some(Leg { thickness: b.min(h), edge: b.max(h) / 2.0, planes: 1 }),
            Shape::I(r) | Shape::Channel(r) => Some(Leg { thickness: r.web, edge: r.h / 2.0, planes: 1 }),
            Shape::Tee { h, t } => Some(Leg { thickness: t, edge: 0.4 * h, planes: 1 }),
            _ => None,
        }
    }

    /// The fillets that run along it.
    pub fn fillets(&self) -> usize {
        self.leg().map_or(4, |leg| 2 * leg.planes)
    }

    /// EN 1993-1-1, table 6.9: 15 times the least radius of gyration of one angle, which is at least 0.194 of its shorter leg.
    pub fn farthest_packings(&self) -> Option<f64> {
        if let Shape::Angle { foot, double: true, .. } = self.section.shape {
            Some(15.0 * 0.194 * foot)
        } else {
            None
        }
    }

    pub fn rolled(&self) -> Option<Rolled> {
        if let Shape::I(r) | Shape::Channel(r) = self.section.shape { Some(r) } else { None }
    }
}

impl Gusset {
    pub fn packings(&self, part: &Part) -> Option<f64> {
        part.farthest_packings().map(|most| self.packing.unwrap_or((most * 200.0).floor() / 200.0))
    }
}

impl Joint<'_> {
    /// The holes that the piece's net section is checked with; `None` if it has none.
    pub fn holes(&self) -> Option<f64> {
        let (member, piece) = (&self.model.members[self.site.piece.member], self.piece());
        (piece.group.holes(member, piece.section) > 0).then(|| piece.group.hole_diameter(piece.section))
    }

    /// A rivet fills its hole, and a bolt is the largest that passes through it.
    pub fn pin(&self, grade: Grade, size: Option<f64>) -> Pin {
        let piece = self.piece();
        let hole = piece.group.hole_diameter(piece.section);
        let mut bolts =
            [36.0, 30.0, 27.0, 24.0, 22.0, 20.0, 16.0, 12.0, 10.0].into_iter().map(|d| Pin::new(grade, d));
        match size {
            Some(d) => Pin { grade, d },
            None if grade == Grade::Rivet => Pin { grade, d: hole },
            None => bolts.find(|bolt| bolt.hole() <= hole + 1e-9).unwrap_or(Pin::new(grade, 10.0)),
        }
    }

    /// The rafter without its haunch, and the whole depth at the plate.
    pub fn end_of_rafter(&self, plate: &EndPlate) -> Option<(Rolled, f64)> {
        let (r, member) = (self.piece().rolled()?, &self.model.members[self.site.piece.member]);
        let plain = Rolled { h: r.h - r.haunch, haunch: 0.0, ..r };
        let modelled = member.alteration.haunch.map_or(0.0, |haunch| haunch.depth.unwrap_or(plain.h));
        Some((plain, plain.h + modelled.max(plate.haunch * plain.h)))
    }

    /// To a flange it reaches over the member's depth, and to a chord over the structure's.
    pub fn stay_length(&self, stay: &Stay) -> f64 {
        let (model, members) = (self.model, self.model.layout.runs.of(self.site.piece.member).members());
        let deepest = members.filter_map(|member| self.sections[member].depth()).fold(0.0, f64::max);
        let at = model.nodes[self.site.node].at;
        let above = model.layout.meeting[self.site.node]
            .iter()
            .map(|&member| (model.nodes[model.members[member].other_end(self.site.node)].at.z - at.z).abs());
        let depth = if model.members[self.site.piece.member].is_beam() {
            deepest
        } else {
            above.fold(deepest, f64::max)
        };
        stay.length.unwrap_or(std::f64::consts::SQRT_2 * depth)
    }
}
