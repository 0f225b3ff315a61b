//! The member, described by the six ways in which it can deform.
//!
//! These are stretch, twist, and the two end rotations against the chord in each plane. Their
//! forces are N, T, and the end values of My and Mz. A bar has the first alone.

use super::diagram::{Diagram, GAUSS};
use super::flexible::Flexible;
use super::sparse::{add_scaled, dot};
use crate::base::vector::{Axes, Screw, V3};
use crate::model::release::Release;
use crate::model::section::{Axis, Section, Shape};
use crate::model::{Member, Model};
use std::sync::Arc;

/// N, T, My at both ends and Mz at both ends, or the deformations that go with them.
pub type Basic = [f64; 6];

/// How much stiffer than its section a part is made that is meant to be rigid.
pub const RIGID: f64 = 1e6;

#[derive(Clone, Debug, Default)]
pub struct Rigidity {
    pub axial: f64,
    pub torsion: f64,
    /// About y and about z.
    pub bending: [f64; 2],
    /// E I_yz, which couples the two.
    pub product: f64,
    /// G A_s along z and along y; zero where shear does not deform it.
    pub shear: [f64; 2],
    /// The values above are those of this section, which changes along the member.
    pub taper: Option<Arc<Section>>,
    /// Where the plain formulas do not hold.
    pub flexible: Option<Arc<Flexible>>,
}

/// A strain, where a rigidity of zero stands for none.
pub fn over(force: f64, rigidity: f64) -> f64 {
    if rigidity > 0.0 { force / rigidity } else { 0.0 }
}

/// The work of virtual forces on the strains of real ones.
#[derive(Clone, Copy, Default)]
pub struct Work {
    pub axial: f64,
    pub bending: f64,
    pub torsion: f64,
    pub shear: f64,
}

impl Work {
    pub fn sum(self) -> f64 {
        self.axial + self.bending + self.torsion + self.shear
    }
}

/// The area that gives the deformation in shear. For thin walls it is that of the greatest stress.
pub fn shear_area(section: &Section, axis: Axis) -> f64 {
    match section.shape {
        Shape::Rectangle { .. } => section.area / 1.2,
        Shape::Rod { .. } => 0.9 * section.area,
        _ => section.about(axis).shear_area,
    }
}

impl Rigidity {
    pub fn of(model: &Model, member: &Member, section: &Arc<Section>) -> Self {
        if model.idealised && member.counter {
            return Self::default();
        }
        let group = model.group_of(member);
        let scale = if group.rigid { RIGID } else { 1.0 };
        let (e, g) = (group.material.e * scale, group.material.g.unwrap_or(0.0) * scale);
        let spatial = Self {
            axial: if member.is_beam() { e * section.area } else { member.with_slip(e * section.area) },
            torsion: g * section.torsion,
            bending: [e * section.y.inertia, e * section.z.inertia],
            product: e * section.product(),
            shear: Axis::BOTH.map(|axis| {
                if model.shears && member.is_beam() { g * shear_area(section, axis) } else { 0.0 }
            }),
            taper: section.taper.map(|_| section.clone()),
            flexible: None,
        };
        (if model.plane { spatial.free_sideways() } else { spatial }).joined(
            member.length,
            || member.joints(),
            member.is_beam() && !member.releases.is_empty(),
        )
    }

    /// With its joints, where it has more than hinges or is no plain prism.
    pub fn joined(self, length: f64, joints: impl FnOnce() -> Vec<Release>, has_releases: bool) -> Self {
        let is_plain = !has_releases && self.taper.is_none() && self.shear == [0.0; 2];
        Self { flexible: (!is_plain).then(|| Arc::new(Flexible::new(length, &self, joints()))), ..self }
    }

    /// Whether it has the rigidity for one of a member's six forces.
    pub fn resists(&self, force: usize) -> bool {
        [self.axial, self.torsion, self.bending[0], self.bending[0], self.bending[1], self.bending[1]][force]
            > 0.0
    }

    /// That of the cross-section a share of the way along.
    fn at(&self, share: f64) -> Self {
        let plain = Self { taper: None, flexible: None, ..*self };
        let Some((whole, local)) = self.taper.as_ref().and_then(|whole| Some((whole, whole.at(share)?)))
        else {
            return plain;
        };
        let deeper = local.area / whole.area;
        Self {
            axial: self.axial * deeper,
            torsion: self.torsion * local.torsion / whole.torsion,
            bending: [self.bending[0] * deeper.powi(3), self.bending[1] * deeper],
            shear: self.shear.map(|shear| shear * deeper),
            ..plain
        }
    }

    pub fn work(&self, unit: &Diagram, real: &Diagram) -> Work {
        let parts = if self.taper.is_some() { 12 } else { 1 };
        let even = (1..parts).map(|i| real.length * f64::from(i) / f64::from(parts));
        let mut breaks: Vec<_> = real.breaks().into_iter().chain(unit.breaks()).chain(even).collect();
        breaks.sort_by(f64::total_cmp);
        breaks.dedup();
        let ([stretch, curvature], mut work) = (real.free_strain(), Work::default());
        for (piece, (t, weight)) in breaks.windows(2).flat_map(|piece| GAUSS.map(|point| (piece, point))) {
            let (x, dx) = (piece[0] + t * (piece[1] - piece[0]), weight * (piece[1] - piece[0]));
            let (f, v, own) = (real.at(x, true), unit.at(x, true), self.at(x / real.length));
            let [about_y, about_z] = own.curvatures(f.my, f.mz);
            // A difference of temperature curves a deeper section less.
            let deeper = self.taper.as_ref().map_or(1.0, |whole| whole.area_at(x / real.length) / whole.area);
            work.axial += v.n * (over(f.n, own.axial) + stretch) * dx;
            work.bending += (v.my * (about_y + curvature / deeper) + v.mz * about_z) * dx;
            work.torsion += v.t * over(f.t, own.torsion) * dx;
            work.shear += (v.vz * over(f.vz, own.shear[0]) + v.vy * over(f.vy, own.shear[1])) * dx;
        }
        work
    }

    /// Whether it is a prism, rigid in shear and in its joints, that a moment about y bends about y alone.
    pub fn is_plain(&self) -> bool {
        self.product == 0.0 && self.flexible.is_none()
    }

    /// The rigidity about each axis while no moment acts about the other.
    fn free_sideways(self) -> Self {
        if self.product == 0.0 {
            return self;
        }
        let ([y, z], square) = (self.bending, self.product * self.product);
        Self { bending: [y - square / z, z - square / y], product: 0.0, ..self }
    }

    /// The curvatures about y and z under two moments, or the integrals of those under the integrals of these.
    pub fn curvatures(&self, my: f64, mz: f64) -> [f64; 2] {
        let [y, z] = self.bending;
        if self.product == 0.0 {
            return [(my, y), (mz, z)].map(|(moment, ei)| over(moment, ei));
        }
        let determinant = y * z - self.product * self.product;
        [(z * my - self.product * mz) / determinant, (y * mz - self.product * my) / determinant]
    }
}

/// A member, or a piece of one, between two points of a mesh.
#[derive(Clone, Copy)]
pub struct Link {
    pub ends: [usize; 2],
    pub length: f64,
    pub axes: Axes,
    pub hinges: [bool; 2],
    /// Whether each node can turn about some axis without it.
    pub lets_turn: [bool; 2],
    pub beam: bool,
}

impl Link {
    pub fn of(member: &Member) -> Self {
        Self {
            ends: member.ends,
            length: member.length,
            axes: member.axes,
            hinges: member.hinges,
            lets_turn: member.ends.map(|node| member.lets_turn(node)),
            beam: member.is_beam(),
        }
    }
}

pub struct Element {
    pub link: Link,
    /// Each deformation per unit of the twelve end movements, in the axes of the two nodes.
    modes: Vec<[f64; 12]>,
}

impl Element {
    pub fn new(link: Link, frames: [Axes; 2]) -> Self {
        let row = |apart: V3, turns: [V3; 2]| {
            let end = |i: usize, shift: V3| {
                Screw { linear: shift, angular: turns[i] }.map(|v| frames[i].local(v)).array()
            };
            let (start, finish) = (end(0, -apart), end(1, apart));
            std::array::from_fn(|i| if i < 6 { start[i] } else { finish[i - 6] })
        };
        let Axes { x, y, z } = link.axes;
        let mut modes = Vec::with_capacity(if link.beam { 6 } else { 1 });
        modes.push(row(x, [V3::ZERO; 2]));
        if link.beam {
            modes.push(row(V3::ZERO, [-x, x]));
            for across in [z, y] {
                let (chord, slope) = (across / link.length, x.cross(across));
                modes.extend([row(chord, [-slope, V3::ZERO]), row(-chord, [V3::ZERO, slope])]);
            }
        }
        Self { link, modes }
    }

    /// Where its twelve end movements stand in a vector of six to a node.
    pub fn slots(&self) -> [usize; 12] {
        std::array::from_fn(|i| 6 * self.link.ends[i / 6] + i % 6)
    }

    pub fn deformation(&self, movements: &[f64]) -> Basic {
        let (mut ends, mut basic) = ([0.0; 12], Basic::default());
        for (end, node) in ends.chunks_exact_mut(6).zip(self.link.ends) {
            end.copy_from_slice(&movements[6 * node..][..6]);
        }
        basic.iter_mut().zip(&self.modes).for_each(|(value, mode)| *value = dot(mode, &ends));
        basic
    }

    /// Adds the forces that its nodes exert on it.
    pub fn add_end_forces(&self, basic: &Basic, sum: &mut [f64]) {
        let mut ends = [0.0; 12];
        for (mode, &force) in self.modes.iter().zip(basic).filter(|(_, force)| **force != 0.0) {
            add_scaled(&mut ends, force, mode);
        }
        for (end, node) in ends.chunks_exact(6).zip(self.link.ends) {
            add_scaled(&mut sum[6 * node..][..6], 1.0, end);
        }
    }

    /// The two end moments for two end rotations, in units of EI / L.
    pub fn end_moments(&self, first: f64, second: f64) -> [f64; 2] {
        match self.link.hinges {
            [false, false] => [4.0 * first - 2.0 * second, 4.0 * second - 2.0 * first],
            [true, false] => [0.0, 3.0 * second],
            [false, true] => [3.0 * first, 0.0],
            [true, true] => [0.0; 2],
        }
    }

    pub fn forces(&self, rigidity: &Rigidity, v: &Basic) -> Basic {
        if let Some(flexible) = &rigidity.flexible {
            return flexible.forces(v);
        }
        let ([y, z], yz) = (rigidity.bending, rigidity.product);
        let ([my1, my2], [mz1, mz2]) = (self.end_moments(v[2], v[3]), self.end_moments(v[4], v[5]));
        [
            rigidity.axial * v[0],
            rigidity.torsion * v[1],
            y * my1 + yz * mz1,
            y * my2 + yz * mz2,
            z * mz1 + yz * my1,
            z * mz2 + yz * my2,
        ]
        .map(|force| force / self.link.length)
    }

    /// Its deformations under a unit of one of the twelve end movements.
    pub fn strains(&self, movement: usize) -> Basic {
        let mut strains = Basic::default();
        strains.iter_mut().zip(&self.modes).for_each(|(strain, mode)| *strain = mode[movement]);
        strains
    }
}
