//! Joints that are cut. Each is drawn with its chord level and its strut rising to the right.

use super::Sketch;
use crate::base::vector::{V2, v2};
use crate::model::detail::build::{Notch, Step, StepForm};
use crate::model::detail::fastener::Fastener;
use crate::model::detail::joint::{Joint, Part};
use crate::report::drawing::Pen;

fn direction(angle: f64) -> V2 {
    v2(angle.cos(), angle.sin())
}

impl Sketch {
    /// The corner of the notch is at the origin.
    pub(super) fn notched_rafter(&mut self, rafter: &Part, depth: f64) {
        let (along, pitch) = (direction(rafter.pitch()), rafter.pitch());
        let (bottom, top) = (along.left() * -depth, along.left() * (rafter.h - depth));
        let (back, ahead) =
            (along * -(rafter.h + depth * pitch.tan()), along * (1.3 * rafter.h + depth / pitch.tan()));
        let notch = [v2(0.0, -depth / pitch.cos()), v2(0.0, 0.0), v2(depth / pitch.sin(), 0.0)];
        self.shape(
            Pen::Bar,
            &[&[bottom + back][..], &notch, &[bottom + ahead, top + ahead, top + back]].concat(),
        );
        self.measure(top + ahead, bottom + ahead, 0.04);
    }

    pub(super) fn birdsmouth(&mut self, joint: &Joint, depth: f64) {
        let (rafter, seat) = (joint.piece(), joint.seat(depth));
        let (along, width) = (direction(rafter.pitch()), *rafter.group.detail.bearing_length);
        self.notched_rafter(&rafter, depth);
        self.block(Pen::Shade, v2(0.0, -0.12), v2(width, 0.0));
        self.measure(along.left() * -depth, v2(0.0, 0.0), 0.6 * rafter.h);
        self.measure(v2(0.0, 0.0), along.left() * (rafter.h - depth), 0.6 * rafter.h);
        self.measure(v2(0.0, 0.0), v2(seat, 0.0), -0.15);
        self.measure(v2(0.0, -0.12), v2(width, -0.12), -0.07);
    }

    pub(super) fn notch(&mut self, joint: &Joint, notch: Notch) {
        let (h, half) = (joint.piece().h, joint.bearing_length() / 2.0);
        let (foot, far) =
            (notch.length + notch.taper * notch.depth, notch.length + notch.taper * notch.depth + 1.5 * h);
        self.shape(
            Pen::Bar,
            &[
                v2(-half, 0.0),
                v2(notch.length, 0.0),
                v2(foot, -notch.depth),
                v2(far, -notch.depth),
                v2(far, h - notch.depth),
                v2(-half, h - notch.depth),
            ],
        );
        self.block(Pen::Shade, v2(-half, -0.1), v2(half.min(notch.length), 0.0));
        self.measure(v2(-half, 0.0), v2(-half, h - notch.depth), 0.04);
        self.measure(v2(far, h - notch.depth), v2(far, -notch.depth), 0.04);
        self.measure(v2(0.0, 0.0), v2(notch.length, 0.0), -0.06 - notch.depth.max(0.1));
    }

    pub(super) fn tenon(&mut self, joint: &Joint, height: f64, length: f64) {
        let (top, tongue) = (joint.piece().h / 2.0, height / 2.0);
        let upper = [v2(-length, tongue), v2(0.0, tongue), v2(0.0, top), v2(3.0 * top, top)];
        let lower = upper.iter().rev().map(|point| v2(point.x, -point.y));
        self.shape(Pen::Bar, &upper.iter().copied().chain(lower).collect::<Vec<_>>());
        self.block(Pen::Shade, v2(-2.0 * length, -1.3 * top), v2(0.0, 1.3 * top));
        self.measure(v2(-length, -tongue), v2(-length, tongue), length + 0.04);
        self.measure(v2(3.0 * top, top), v2(3.0 * top, -top), 0.04);
        self.measure(v2(-length, tongue), v2(0.0, tongue), 1.3 * top - tongue + 0.04);
    }

    /// The top of the chord is y = 0.
    fn chord(&mut self, chord: &Part, left: f64, right: f64) {
        self.block(Pen::Bar, v2(-left, -chord.h), v2(right, 0.0));
        self.measure(v2(right, 0.0), v2(right, -chord.h), 0.04);
    }

    /// The strut's upper edge meets the chord at the origin.
    pub(super) fn step(&mut self, joint: &Joint, step: Step) {
        let (strut, chord) = (joint.piece(), joint.carrier());
        let angle = chord.angle_to(strut.away);
        let (along, heel) = (direction(angle), v2(strut.h / angle.sin(), 0.0));
        let front = |x: f64, depth: f64| [v2(x, 0.0), v2(x + depth * (angle / 2.0).tan(), -depth)];
        let rear = heel - along * (step.depth / angle.sin());
        let cut: Vec<V2> = match step.form {
            StepForm::Front => (0..step.teeth)
                .flat_map(|i| front(heel.x * i as f64 / step.teeth as f64, step.depth))
                .collect(),
            StepForm::Heel => vec![v2(0.0, 0.0), v2(rear.x - step.depth * angle.tan(), 0.0), rear],
            StepForm::Double => {
                [front(0.0, step.front_depth()), [v2(rear.x - step.depth * angle.tan(), 0.0), rear]].concat()
            }
        };
        let far = heel + along * (1.2 * strut.h);
        self.shape(Pen::Bar, &[&cut[..], &[heel, far, far + along.left() * strut.h]].concat());
        self.measure(far + along.left() * strut.h, far, 0.04);
        let ahead = if chord.runs_on() { 0.25 } else { step.ahead };
        self.chord(&chord, ahead, far.x);
        if !chord.runs_on() {
            self.measure(v2(-ahead, 0.0), v2(0.0, 0.0), 0.05);
        }
        let deepest = if step.form == StepForm::Front { cut[1] } else { rear };
        self.measure(deepest, v2(deepest.x, 0.0), deepest.x + ahead + 0.04);
        let bolt = heel * 0.6;
        self.line(
            Pen::Accent,
            [
                bolt + along.left() * (0.6 * strut.h + 0.02),
                bolt - along.left() * ((chord.h + 0.02) / angle.cos()),
            ],
        );
    }

    pub(super) fn contact(&mut self, joint: &Joint, bolt: Option<Fastener>) {
        let (post, chord) = (joint.piece(), joint.carrier());
        let (half, tall) = (post.h / 2.0, 1.5 * post.h);
        self.block(Pen::Bar, v2(-half, 0.0), v2(half, tall));
        self.measure(v2(-half, tall), v2(half, tall), 0.04);
        self.chord(&chord, if chord.runs_on() { 2.5 * half } else { half }, 3.0 * half);
        if bolt.is_some() {
            self.line(Pen::Accent, [v2(0.0, -chord.h - 0.02), v2(0.0, tall)]);
        }
    }

    pub(super) fn washer(&mut self, joint: &Joint, length: f64, thickness: f64) {
        let (rod, timber) = (joint.piece(), joint.carrier());
        let (angle, middle) = (timber.angle_to(rod.away), v2(0.0, -timber.h / 2.0));
        let (along, is_endwise) = (direction(angle), angle.sin() < 0.5);
        let (exit, face) = if is_endwise {
            (middle, length.min(timber.h))
        } else {
            (middle - along * (timber.h / 2.0 / angle.sin()), length)
        };
        self.chord(&timber, if is_endwise { 0.0 } else { length + timber.h }, length + timber.h);
        self.bar(Pen::Accent, exit - along * (thickness + rod.b), middle + along * (2.0 * timber.h), rod.b);
        self.bar(Pen::Shade, exit - along * thickness, exit, face);
        let half = along.left() * (face / 2.0);
        self.measure(exit - along * thickness - half, exit - along * thickness + half, 0.03 + rod.b);
        self.measure(exit - along * thickness + half, exit + half, 0.03);
    }
}
