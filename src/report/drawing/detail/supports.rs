//! Seats, anchors, wall plates and bracing. What a member rests on has its top at y = 0.

use super::Sketch;
use crate::base::vector::v2;
use crate::model::detail::Ground;
use crate::model::detail::build::{Bracing, Connector, Seat, WallPlate};
use crate::model::detail::fastener::Fastener;
use crate::model::detail::joint::Joint;
use crate::report::drawing::Pen;

/// How much of a wall or purlin is shown.
const BELOW: f64 = 0.16;

impl Sketch {
    /// From the side, over a support from x = 0 to the bearing length.
    fn resting(&mut self, joint: &Joint) {
        self.resting_over(joint, joint.bearing_length());
    }

    fn resting_over(&mut self, joint: &Joint, length: f64) {
        let piece = joint.piece();
        self.block(Pen::Shade, v2(0.0, -BELOW), v2(length, 0.0));
        self.measure(v2(0.0, -BELOW), v2(length, -BELOW), -0.04);
        if piece.is_upright {
            self.block(Pen::Bar, v2(0.0, 0.0), v2(length, 2.0 * length));
        } else if piece.pitch() > 0.02 {
            self.notched_rafter(&piece, (length * piece.pitch().sin()).min(piece.h / 6.0));
        } else {
            let right = length + 1.2 * piece.h;
            self.block(
                Pen::Bar,
                v2(if piece.runs_on() { -1.2 * piece.h } else { 0.0 }, 0.0),
                v2(right, piece.h),
            );
            self.measure(v2(right, piece.h), v2(right, 0.0), 0.04);
        }
    }

    /// Across the member, to the right of all that is drawn. Returns the x of its axis.
    fn cross_section(&mut self, joint: &Joint, below: f64) -> f64 {
        let (piece, right) = (
            joint.piece(),
            self.paths.iter().flat_map(|(_, path)| path).map(|point| point.x).fold(0.0, f64::max),
        );
        let (x, half) = (right + 0.15 + below.max(piece.b) / 2.0, piece.b / 2.0);
        self.block(Pen::Shade, v2(x - below / 2.0, -BELOW), v2(x + below / 2.0, 0.0));
        self.block(Pen::Bar, v2(x - half, 0.0), v2(x + half, piece.h));
        self.measure(v2(x - half, piece.h), v2(x + half, piece.h), 0.05);
        x
    }

    pub(super) fn seat(&mut self, joint: &Joint, seat: Seat) {
        self.resting_over(
            joint,
            if joint.piece().group.material.timber {
                joint.seated_length(seat)
            } else {
                joint.footprint(seat).h
            },
        );
        let width = seat.width;
        let usual = if joint.detail.ground == Ground::Post { 1.0 } else { 2.0 } * joint.piece().b;
        let x = self.cross_section(joint, width.unwrap_or(usual));
        if let Some(width) = width {
            self.measure(v2(x - width / 2.0, -BELOW), v2(x + width / 2.0, -BELOW), -0.04);
        }
    }

    pub(super) fn screws(&mut self, joint: &Joint, screw: Fastener, count: usize, penetration: f64) {
        let ((length, penetration), middle) =
            (joint.screw(screw.length, penetration), joint.bearing_length() / 2.0);
        self.resting(joint);
        self.line(Pen::Held, [v2(middle, -penetration), v2(middle, length - penetration)]);
        self.measure(v2(middle, -penetration), v2(middle, 0.0), middle + 0.04);
        let (piece, step) = (joint.piece(), 7.0 * screw.d);
        let x = self.cross_section(joint, 2.0 * piece.b);
        let first = x - (count - 1) as f64 * step / 2.0;
        (0..count)
            .map(|i| first + i as f64 * step)
            .for_each(|x| self.line(Pen::Held, [v2(x, -penetration), v2(x, piece.h)]));
        self.measure(
            v2(x - piece.b / 2.0, -penetration),
            v2(first, -penetration),
            penetration - BELOW - 0.04,
        );
    }

    fn bolt(&mut self, bolt: Fastener, x: f64, top: f64) {
        self.line(Pen::Held, [v2(x, -0.8 * BELOW), v2(x, top + 0.02)]);
        self.block(Pen::Dot, v2(x - bolt.head() / 2.0, top), v2(x + bolt.head() / 2.0, top + 0.005));
    }

    pub(super) fn bolts(&mut self, joint: &Joint, bolt: Fastener, count: usize) {
        let (piece, step) = (joint.piece(), 5.0 * bolt.d);
        let first = (joint.bearing_length() - (count - 1) as f64 * step) / 2.0;
        self.resting(joint);
        (0..count).for_each(|i| self.bolt(bolt, first + i as f64 * step, piece.h));
        self.measure_steps(
            v2(first, piece.h),
            v2(first + (count - 1) as f64 * step, piece.h),
            0.06,
            count - 1,
        );
        if !piece.runs_on() {
            let end = first - (7.0 * bolt.d).max(0.08);
            self.line(
                Pen::Bar,
                [v2(0.0, 0.0), v2(end.min(0.0), 0.0), v2(end.min(0.0), piece.h), v2(0.0, piece.h)],
            );
            self.measure(v2(end.min(0.0), piece.h), v2(first, piece.h), 0.06);
        }
        let x = self.cross_section(joint, 2.0 * piece.b);
        self.bolt(bolt, x, piece.h);
    }

    pub(super) fn connector(&mut self, joint: &Joint) {
        let (piece, middle) = (joint.piece(), joint.bearing_length() / 2.0);
        let reach =
            if piece.is_upright { 1.5 * piece.h } else { Connector::REACH * piece.h / piece.pitch().cos() };
        self.resting(joint);
        self.bar(Pen::Accent, v2(middle, -0.7 * BELOW), v2(middle, reach + 0.015), 0.035);
        self.dots.extend(
            [0.4, 0.7, 1.0]
                .into_iter()
                .flat_map(|share| [share * reach, -0.6 * share * BELOW])
                .map(|y| (v2(middle, y), 0.005)),
        );
        self.measure(v2(middle, 0.0), v2(middle, reach), middle + 0.04);
    }

    /// Along the wall, and across it.
    pub(super) fn wall_plate(&mut self, joint: &Joint, plate: WallPlate) {
        let (b, h, span) = (plate.sides.b, plate.sides.h, plate.spacing);
        self.block(Pen::Shade, v2(-0.2, -BELOW), v2(span + 0.2, 0.0));
        self.block(Pen::Bar, v2(-0.2, 0.0), v2(span + 0.2, h));
        [0.0, span].into_iter().for_each(|x| self.bolt(plate.bolt, x, h));
        self.measure(v2(0.0, -BELOW), v2(span, -BELOW), -0.08);
        let (rafter, step) = (joint.piece(), joint.model.facts.rafter_spacing.unwrap_or(span));
        for x in (0..20).map(|i| 0.1 + f64::from(i) * step).take_while(|&x| x < span + 0.1) {
            self.block(Pen::Bar, v2(x, h), v2(x + rafter.b, h + rafter.h));
        }
        let x = span + 0.5;
        self.block(Pen::Shade, v2(x - 0.05, -BELOW), v2(x + b + 0.05, 0.0));
        self.block(Pen::Bar, v2(x, 0.0), v2(x + b, h));
        self.bolt(plate.bolt, x + b / 2.0, h);
        self.measure(v2(x, h), v2(x + b, h), 0.1);
        self.measure(v2(x + b, h), v2(x + b, 0.0), 0.14);
    }

    /// One slope, laid flat.
    pub(super) fn bracing(&mut self, joint: &Joint, bracing: Bracing, building: f64) {
        let (slope, step) = (joint.slope().length(), joint.model.facts.rafter_spacing.unwrap_or(building));
        // The lines of more rafters than this run together on paper, so they are drawn as one shade.
        const DISTINCT: f64 = 400.0;
        if building > DISTINCT * step {
            self.block(Pen::Shade, v2(0.0, 0.0), v2(building, slope));
        } else {
            for x in (0..).map(|i| f64::from(i) * step).take_while(|&x| x < building) {
                self.line(Pen::Faint, [v2(x, 0.0), v2(x, slope)]);
            }
        }
        self.block(Pen::Bar, v2(0.0, 0.0), v2(building, slope));
        let bay = bracing.bay(building, slope);
        let pitch = if bracing.crosses > 1 { (building - bay) / (bracing.crosses - 1) as f64 } else { 0.0 };
        for x in (0..bracing.crosses).map(|i| i as f64 * pitch) {
            self.line(Pen::Accent, [v2(x, 0.0), v2(x + bay, slope)]);
            self.line(Pen::Accent, [v2(x + bay, 0.0), v2(x, slope)]);
            self.dots.extend([x, x + bay].map(|x| (v2(x, 0.0), 0.03 * slope)));
        }
        self.measure(v2(0.0, 0.0), v2(bay, 0.0), -0.1 * slope);
        self.measure(v2(0.0, slope), v2(building, slope), 0.1 * slope);
        self.measure(v2(0.0, 0.0), v2(0.0, slope), 0.1 * slope);
    }
}
