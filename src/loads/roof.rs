//! From loads per area of roof to loads on nodes and beams.

use super::Loading;
use super::case::LoadCase;
use crate::base::phrase::{Phrase, say};
use crate::base::vector::{V3, v3};
use crate::input::actions::Action;
use crate::model::Model;
use crate::model::surface::{RoofLine, Segment};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Acts {
    /// Downward, per area of plan.
    OnPlan,
    /// Downward, per area of slope.
    OnSlope,
    /// Against the surface, per area of slope.
    Normal,
    /// Along the surface toward +x, per area of slope.
    Along,
}

/// A load per area between two values of x, varying linearly.
#[derive(Clone, Copy, Debug)]
pub struct Patch {
    pub x: [f64; 2],
    pub value: [f64; 2],
    pub acts: Acts,
}

impl Patch {
    pub fn uniform(x: [f64; 2], value: f64, acts: Acts) -> Self {
        Self { x, value: [value; 2], acts }
    }

    fn at(&self, x: f64) -> f64 {
        let [a, b] = self.value;
        if a == b { a } else { a + (b - a) * (x - self.x[0]) / (self.x[1] - self.x[0]) }
    }
}

/// Sorts angles from the steepest and drops repeats.
pub fn distinct(angles: &mut Vec<f64>) {
    angles.sort_by(|a, b| b.total_cmp(a));
    angles.dedup_by(|a, b| (*a - *b).abs() < 1e-9);
}

/// Puts patches of a strip `width` wide on some segments. Between its nodes or purlins a segment
/// passes loads on as a simple beam would (Art. 204); a beam without purlins takes them directly.
pub fn spread_over(
    case: &mut LoadCase,
    model: &Model,
    segments: &[Segment],
    purlins: usize,
    width: f64,
    patches: &[Patch],
) {
    for segment in segments {
        for patch in patches.iter().filter(|patch| patch.value != [0.0; 2]) {
            spread_patch(case, model, segment, purlins, width, patch);
        }
    }
}

fn spread_patch(
    case: &mut LoadCase,
    model: &Model,
    segment: &Segment,
    purlins: usize,
    width: f64,
    patch: &Patch,
) {
    let [a, b] = segment.points(model);
    let (length, run) = ((b - a).norm(), b.x - a.x);
    let direction = match patch.acts {
        Acts::OnPlan => -V3::Z * (run / length),
        Acts::OnSlope => -V3::Z,
        Acts::Normal => v3(b.y - a.y, 0.0, -run) / length,
        Acts::Along => v3(run, 0.0, b.y - a.y) / length,
    };
    let per_length = |t: f64| direction * (width * patch.at(a.x + run * t));
    let [first, last] = patch.x.map(|x| ((x - a.x) / run).clamp(0.0, 1.0));
    let bays = if segment.beam.is_some() { purlins + 1 } else { 1 };
    for bay in 0..bays {
        let [near, far] = [bay, bay + 1].map(|i| i as f64 / bays as f64);
        let (from, to) = (first.max(near), last.min(far));
        if to - from < 1e-9 {
            continue;
        }
        let values = [per_length(from), per_length(to)];
        if let (Some(beam), 0) = (segment.beam, purlins) {
            if model.members[beam].ends == segment.ends {
                case.push_spread(model, beam, [from * length, to * length], values);
            } else {
                let reversed = [(1.0 - to) * length, (1.0 - from) * length];
                case.push_spread(model, beam, reversed, [values[1], values[0]]);
            }
            continue;
        }
        // A trapezoid is two triangles, each with its resultant at a third.
        for (peak, at) in [(values[0], (2.0 * from + to) / 3.0), (values[1], (from + 2.0 * to) / 3.0)] {
            let (force, share) = (peak * ((to - from) * length / 2.0), (at - near) / (far - near));
            push_along(case, model, segment, near, force * (1.0 - share));
            push_along(case, model, segment, far, force * share);
        }
    }
}

/// A force a share `t` along a segment; without a beam, only at its ends.
pub fn push_along(case: &mut LoadCase, model: &Model, segment: &Segment, t: f64, force: V3) {
    let Some(beam) = segment.beam else {
        return case.push_node(segment.ends[usize::from(t > 0.5)], force);
    };
    let member = &model.members[beam];
    case.push_point(
        model,
        beam,
        member.length * if member.ends == segment.ends { t } else { 1.0 - t },
        force,
    );
}

impl Loading<'_> {
    /// Adds patches on the roof and pressures on its left and right end to a case.
    pub fn load_roof(
        &mut self,
        roof: &RoofLine,
        (id, action, title): (&str, Action, Phrase),
        patches: &[Patch],
        walls: [f64; 2],
    ) -> &mut LoadCase {
        let (model, width, clad) = (self.model, self.spacing, self.has_walls(roof));
        let case = self.case(id, action, title);
        spread_over(case, model, &roof.segments, roof.purlins_between, width, patches);
        if !clad {
            return case;
        }
        for (side, inward) in [V3::X, -V3::X].into_iter().enumerate() {
            for segment in &roof.walls[side] {
                let ([foot, head], per_length) = (segment.points(model), inward * (walls[side] * width));
                match segment.beam {
                    Some(beam) => case.push_uniform(model, beam, per_length),
                    None => segment
                        .ends
                        .iter()
                        .for_each(|&node| case.push_node(node, per_length * ((head.y - foot.y) / 2.0))),
                }
            }
        }
        case
    }

    /// Whether the wind meets upright ends of the structure.
    pub fn has_walls(&self, roof: &RoofLine) -> bool {
        roof.walls.iter().any(|wall| !wall.is_empty()) && self.is_clad()
    }

    /// A roof on one line of supports hangs from a wall, unless the input calls it a canopy.
    pub fn is_on_wall(&self, roof: &RoofLine) -> bool {
        roof.attached && self.roof.canopy.is_none()
    }

    fn is_clad(&self) -> bool {
        self.roof.walls.unwrap_or(self.roof.canopy.is_none())
    }

    pub(super) fn check_walls(&mut self, roof: &RoofLine) {
        if roof.hidden_walls && self.is_clad() {
            self.omit(say!("gap.walls"));
        }
        let has_ends = roof.hidden_walls || roof.walls.iter().any(|wall| !wall.is_empty());
        if has_ends && self.roof.has("canopy") && !self.roof.has("walls") {
            let cause = "a canopy is taken to have no walls, so no wind acts on its upright ends";
            self.diagnostics.warn(
                self.roof.at("canopy"),
                cause,
                "say so with walls = false, or give walls = true",
            );
            self.notes.assume(say!("assume.canopy-without-walls"));
        }
    }

    /// The plan width that an inner node of a truss carries, if all carry the same.
    pub fn node_width(&self, roof: &RoofLine) -> Option<f64> {
        let run = |segment: &Segment| segment.points(self.model)[1].x - segment.points(self.model)[0].x;
        let first = run(&roof.segments[0]);
        let regular =
            roof.segments.iter().all(|segment| segment.beam.is_none() && (run(segment) - first).abs() < 1e-9);
        (regular && roof.segments.len() > 1).then_some(first)
    }

    /// Adds a uniform load on every member of a purlin or shaft to a case.
    pub fn load_beams(
        &mut self,
        (id, action, title): (&str, Action, Phrase),
        per_length: V3,
    ) -> &mut LoadCase {
        let (model, face) = (self.model, self.face);
        let case = self.case(id, action, title);
        match face {
            Some(face) => face.spread(case, model, per_length),
            None => (0..model.members.len())
                .filter(|&member| model.members[member].is_beam())
                .for_each(|member| case.push_uniform(model, member, per_length)),
        }
        case
    }

    /// The outward normal of the roof over a purlin's strip.
    pub fn strip_normal(&self) -> V3 {
        self.face.map_or(self.model.members[0].axes.z, |face| v3(0.0, face.pitch.sin(), face.pitch.cos()))
    }
}
