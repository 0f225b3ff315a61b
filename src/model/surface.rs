//! The surfaces through which roof loads reach a structure.

use super::Model;
use crate::base::number::interpolate;
use crate::base::vector::V2;
use crate::input::structure::Plan;
use std::f64::consts::PI;

/// Typed coordinates are rounded, so a straight line may bend by this share of the roof's width.
const ROUNDING: f64 = 2e-4;

#[derive(Clone, Debug, Default)]
pub enum Surface {
    #[default]
    Bare,
    Line(RoofLine),
    /// The strip of a roof that one purlin carries; the roof rises toward −y.
    Strip {
        pitch: f64,
        shape: RoofShape,
    },
    Hip(Hip),
    Shell(Shell),
    Shaft(Shaft),
}

/// A straight piece of roof, wall or floor between two nodes.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    pub ends: [usize; 2],
    /// The beam that takes its load in bending; without one, its end nodes do.
    pub beam: Option<usize>,
}

impl Segment {
    pub fn points(&self, model: &Model) -> [V2; 2] {
        self.ends.map(|node| model.nodes[node].at.elevation())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoofShape {
    Duopitch,
    Monopitch,
    /// Curved, with one crown.
    Vault,
    /// A broken line for which the standards have no coefficients at hand.
    Irregular,
}

/// A roof in cross-section.
#[derive(Clone, Debug)]
pub struct RoofLine {
    /// The part that this structure carries, from left to right.
    pub segments: Vec<Segment>,
    pub shape: RoofShape,
    /// The whole roof's edges and ridge; a monopitch roof has its ridge at an edge.
    pub left: V2,
    pub ridge: V2,
    pub right: V2,
    /// The x of the walls; beyond them the roof overhangs.
    pub walls_at: [f64; 2],
    /// The upright ends of the structure on the left and right; each segment runs upward.
    pub walls: [Vec<Segment>; 2],
    /// Whether the roof stands above its supports on something that is not upright, so that no wall is known.
    pub hidden_walls: bool,
    pub purlins_between: usize,
    /// Whether the structure has one line of supports: a wall, or the post of a canopy.
    pub attached: bool,
}

impl RoofLine {
    /// The roof over some segments, with its shape read off them.
    pub fn over(model: &Model, segments: Vec<Segment>) -> Self {
        let mut points: Vec<_> = segments.iter().map(|segment| segment.points(model)[0]).collect();
        points.extend(segments.last().map(|segment| segment.points(model)[1]));
        let (left, right) = (points[0], points[points.len() - 1]);
        let tolerance = ROUNDING * (right.x - left.x);
        let top = points.iter().map(|p| p.y).fold(f64::MIN, f64::max);
        let highest: Vec<_> = points.iter().copied().filter(|p| p.y >= top - 1e-9).collect();
        let ridge = highest[0].toward(highest[highest.len() - 1], 0.5);
        let on = |a: V2, b: V2, p: V2| (b - a).unit().cross(p - a).abs() <= tolerance;
        let straight = points.iter().all(|&p| on(left, right, p));
        let gabled =
            || points.iter().all(|&p| if p.x <= ridge.x { on(left, ridge, p) } else { on(ridge, right, p) });
        let shape = if straight && (left.y - right.y).abs() > 1e-9 {
            RoofShape::Monopitch
        } else if straight || (ridge.x > left.x && ridge.x < right.x && gabled()) {
            RoofShape::Duopitch
        } else {
            RoofShape::Irregular
        };
        let walls_at = [left.x, right.x];
        Self {
            segments,
            shape,
            left,
            ridge,
            right,
            walls_at,
            walls: Default::default(),
            hidden_walls: false,
            purlins_between: 0,
            attached: false,
        }
    }

    /// Takes the upright members on the lines of the walls for the walls.
    pub fn find_walls(&mut self, model: &Model) {
        let at = |node: usize| model.nodes[node].at;
        let tolerance = ROUNDING * self.width();
        for (side, x) in self.walls_at.into_iter().enumerate() {
            let upright = |(index, member): (usize, &super::Member)| {
                let [a, b] = member.ends;
                let ends = if at(a).z < at(b).z { [a, b] } else { [b, a] };
                let on_line = ends.iter().all(|&node| (at(node).x - x).abs() <= tolerance);
                on_line.then_some(Segment { ends, beam: member.is_beam().then_some(index) })
            };
            self.walls[side] = model.members.iter().enumerate().filter_map(upright).collect();
            let clad: f64 = self.walls[side].iter().map(|wall| at(wall.ends[1]).z - at(wall.ends[0]).z).sum();
            let line = self.segments.iter().flat_map(|segment| segment.points(model)).map(|p| (p.x, p.y));
            let outer = model.supports.iter().map(|support| at(support.node));
            let foot = outer
                .filter(|p| [1.0, -1.0][side] * (p.x - x) <= tolerance)
                .map(|p| p.z)
                .fold(f64::MAX, f64::min);
            self.hidden_walls |= interpolate(line, x) - foot - clad > 0.02 * self.width();
        }
    }

    /// The nodes at the left and right end of the part that the structure carries.
    pub fn end_nodes(&self) -> [usize; 2] {
        [self.segments[0].ends[0], self.segments[self.segments.len() - 1].ends[1]]
    }

    pub fn width(&self) -> f64 {
        self.right.x - self.left.x
    }

    /// Where one-sided snow ends: at the ridge, or halfway along a single slope.
    pub fn divide(&self) -> f64 {
        let inside = self.ridge.x > self.left.x && self.ridge.x < self.right.x;
        if inside { self.ridge.x } else { self.left.x + self.width() / 2.0 }
    }

    /// The pitch on either side of the ridge; a single slope has the same on both.
    pub fn pitches(&self) -> [f64; 2] {
        let pitch = |a: V2, b: V2| ((b.y - a.y).abs()).atan2(b.x - a.x);
        match self.shape {
            RoofShape::Monopitch => [pitch(self.left, self.right); 2],
            _ => [pitch(self.left, self.ridge), pitch(self.ridge, self.right)],
        }
    }

    /// The carried roof as stretches of one slope: their x from and to, and their angle, rising positive.
    pub fn slopes(&self, model: &Model) -> Vec<([f64; 2], f64)> {
        let mut slopes: Vec<([f64; 2], f64)> = Vec::new();
        for [a, b] in self.segments.iter().map(|segment| segment.points(model)) {
            match slopes.last_mut() {
                Some((range, angle)) if (*angle - (b - a).angle()).abs() < 1e-9 => range[1] = b.x,
                _ => slopes.push(([a.x, b.x], (b - a).angle())),
            }
        }
        slopes
    }
}

/// Two slopes that meet over a right-angled corner.
#[derive(Clone, Copy, Debug)]
pub struct Hip {
    /// Of the main slope, and of the other.
    pub pitches: [f64; 2],
    pub is_valley: bool,
}

impl Hip {
    /// ε, between the rafter and the main eaves.
    pub fn plan_angle(&self) -> f64 {
        self.pitches[1].tan().atan2(self.pitches[0].tan())
    }

    pub fn slope(&self) -> f64 {
        (self.pitches[0].tan() * self.plan_angle().sin()).atan()
    }

    /// The steeper of the two bevels on its top, as a slope.
    pub fn backing(&self) -> f64 {
        let tangent = self.plan_angle().tan();
        self.slope().sin() * tangent.max(1.0 / tangent)
    }
}

/// One level of a round structure. An apex is a ring of radius zero that repeats its node.
#[derive(Clone, Debug)]
pub struct Ring {
    pub radius: f64,
    pub z: f64,
    pub nodes: Vec<usize>,
}

/// A dome, tent roof or spire.
#[derive(Clone, Debug)]
pub struct Shell {
    /// From the top down.
    pub rings: Vec<Ring>,
    pub ribs: usize,
    /// Whether the covering is round, as on a dome, or has flat faces.
    pub round: bool,
    /// The members of each zone, for the classical formulas.
    pub zones: Vec<Zone>,
}

/// A ring with the ribs and diagonals below it.
#[derive(Clone, Debug, Default)]
pub struct Zone {
    pub ring: Vec<usize>,
    pub ribs: Vec<usize>,
    pub diagonals: Vec<usize>,
}

/// Part of the covering that one ring carries.
pub struct Band {
    pub plan_area: f64,
    pub pitch: f64,
}

impl Shell {
    /// Half the angle between two ribs.
    pub fn half_step(&self) -> f64 {
        PI / self.ribs as f64
    }

    /// The angle of the ribs below a ring to the horizontal.
    pub fn rib_pitch(&self, ring: usize) -> f64 {
        let (upper, lower) = (&self.rings[ring], &self.rings[ring + 1]);
        (upper.z - lower.z).atan2(lower.radius - upper.radius)
    }

    /// The pitch of the covering below a ring.
    pub fn pitch(&self, ring: usize) -> f64 {
        let rib = self.rib_pitch(ring);
        if self.round { rib } else { (rib.tan() / self.half_step().cos()).atan() }
    }

    /// The pitch of flat faces, or for a dome height over radius as in Art. 245.
    pub fn mean_pitch(&self) -> f64 {
        if self.round {
            self.rings[0].z.atan2(self.rings[self.rings.len() - 1].radius)
        } else {
            self.pitch(0)
        }
    }

    /// The covering of a ring's zone, which reaches halfway to its neighbours (Art. 245).
    pub fn bands(&self, ring: usize) -> Vec<Band> {
        let disc = if self.round { PI } else { self.ribs as f64 * (2.0 * self.half_step()).sin() / 2.0 };
        let radius = self.rings[ring].radius;
        let band =
            |other: f64, pitch| Band { plan_area: disc * (radius * radius - other * other).abs(), pitch };
        let halfway = |other: &Ring| (radius + other.radius) / 2.0;
        let inner = match ring {
            0 => band(0.0, 0.0),
            _ => band(halfway(&self.rings[ring - 1]), self.pitch(ring - 1)),
        };
        let outer = self.rings.get(ring + 1).map(|below| band(halfway(below), self.pitch(ring)));
        [Some(inner), outer].into_iter().flatten().collect()
    }
}

/// A free-standing wall or chimney.
#[derive(Clone, Copy, Debug)]
pub struct Shaft {
    pub plan: Plan,
    pub width: f64,
    pub thickness: f64,
}

impl Shaft {
    /// From the axis to the edge that it would tip over.
    pub fn lever(&self) -> f64 {
        if self.plan == Plan::Wall { self.thickness / 2.0 } else { self.width / 2.0 }
    }
}
