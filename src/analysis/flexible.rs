//! A beam with releases, a taper or shear deformation, by the force method.
//!
//! Its six deformations are v = F q + v₀ + Cᵀ δ: F is the flexibility for its forces q, v₀ what its loads add, and δ
//! the slips of its joints. A joint's force C q + s₀ is its spring times its slip, and so nothing where it is free.

use super::diagram::{Diagram, Forces};
use super::element::{Basic, Rigidity};
use crate::base::vector::{V3, v3};
use crate::model::release::Release;

type Matrix = Vec<Vec<f64>>;

/// By Gauss and Jordan, for a small matrix that is positive definite.
fn inverse(mut matrix: Matrix) -> Matrix {
    for k in 0..matrix.len() {
        let pivot = std::mem::replace(&mut matrix[k][k], 1.0);
        matrix[k].iter_mut().for_each(|entry| *entry /= pivot);
        let own = matrix[k].clone();
        for (_, row) in matrix.iter_mut().enumerate().filter(|(i, _)| *i != k) {
            let factor = std::mem::take(&mut row[k]);
            row.iter_mut().zip(&own).for_each(|(entry, own)| *entry -= factor * own);
        }
    }
    matrix
}

fn times(matrix: &Matrix, vector: &[f64]) -> Vec<f64> {
    matrix.iter().map(|row| super::sparse::dot(row, vector)).collect()
}

#[derive(Debug)]
pub struct Flexible {
    length: f64,
    pub joints: Vec<Release>,
    /// F⁻¹, C, and (C F⁻¹ Cᵀ + springs)⁻¹.
    stiffness: Matrix,
    in_joints: Matrix,
    yielding: Matrix,
}

/// The force that a joint passes on.
pub fn joint_force(joint: &Release, diagram: &Diagram) -> f64 {
    let Forces { n, vy, vz, t, my, mz, .. } = diagram.end_forces()[joint.end];
    [n, vy, vz, t, my, mz][joint.freedom]
}

/// The member under each of its six forces alone.
fn units(length: f64) -> [Diagram<'static>; 6] {
    std::array::from_fn(|i| {
        Diagram::new(length, std::array::from_fn(|j| f64::from(i == j)), std::iter::empty())
    })
}

impl Flexible {
    pub fn new(length: f64, rigidity: &Rigidity, joints: Vec<Release>) -> Self {
        let units = units(length);
        let mut flexibility: Matrix = units
            .iter()
            .map(|one| units.iter().map(|other| rigidity.work(one, other).sum()).collect())
            .collect();
        // A plane model need not give the rigidities that it never uses.
        let usual = (0..6).map(|i| flexibility[i][i]).fold(0.0, f64::max);
        (0..6).for_each(|i| flexibility[i][i] += if rigidity.resists(i) { 0.0 } else { usual });
        let stiffness = inverse(flexibility);
        let in_joints: Matrix =
            joints.iter().map(|joint| units.iter().map(|unit| joint_force(joint, unit)).collect()).collect();
        let mut held: Matrix =
            in_joints.iter().map(|row| times(&in_joints, &times(&stiffness, row))).collect();
        joints.iter().enumerate().for_each(|(i, joint)| held[i][i] += joint.stiffness);
        Self { length, joints, stiffness, in_joints, yielding: inverse(held) }
    }

    /// The forces and the slips, where the joints carry `loaded` while the member's forces are zero.
    fn solve(&self, deformation: &[f64], loaded: &[f64]) -> (Basic, Vec<f64>) {
        let rigid = times(&self.in_joints, &times(&self.stiffness, deformation));
        let slips = times(&self.yielding, &rigid.iter().zip(loaded).map(|(a, b)| a + b).collect::<Vec<_>>());
        let slipped =
            |i: usize| self.in_joints.iter().zip(&slips).map(|(row, slip)| row[i] * slip).sum::<f64>();
        let forces = times(&self.stiffness, &(0..6).map(|i| deformation[i] - slipped(i)).collect::<Vec<_>>());
        (std::array::from_fn(|i| forces[i]), slips)
    }

    pub fn forces(&self, deformation: &Basic) -> Basic {
        self.solve(deformation, &[0.0; 12]).0
    }

    fn under(&self, rigidity: &Rigidity, deformation: &Basic, loads: &Diagram) -> (Basic, Vec<f64>) {
        let left: Vec<_> = units(self.length)
            .iter()
            .zip(deformation)
            .map(|(unit, v)| v - rigidity.work(unit, loads).sum())
            .collect();
        self.solve(&left, &self.joints.iter().map(|joint| joint_force(joint, loads)).collect::<Vec<_>>())
    }

    /// Its forces under its loads while its nodes are held.
    pub fn clamped(&self, rigidity: &Rigidity, loads: &Diagram) -> Basic {
        self.under(rigidity, &Basic::default(), loads).0
    }

    pub fn slips_across(&self) -> bool {
        self.joints.iter().any(|joint| [1, 2].contains(&joint.freedom))
    }

    /// How far its two ends stand across it from their nodes.
    pub fn offsets(&self, rigidity: &Rigidity, deformation: &Basic, loads: &Diagram) -> [V3; 2] {
        let mut offsets = [V3::ZERO; 2];
        for (joint, slip) in self.joints.iter().zip(self.under(rigidity, deformation, loads).1) {
            let along = v3(0.0, f64::from(joint.freedom == 1), f64::from(joint.freedom == 2));
            offsets[joint.end] += along * if joint.end == 0 { -slip } else { slip };
        }
        offsets
    }
}
