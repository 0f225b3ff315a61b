//! The thin-walled beam element after Vlasov, with seven freedoms at each end.
//!
//! Its axis is the line of shear centres. The two deflections and the twist are cubic, and the rate of
//! twist measures the warping. Rotations are rotation vectors, so that members may meet at any angle.

use crate::analysis::diagram::Forces;
pub use crate::analysis::diagram::GAUSS;
use crate::analysis::lanes::Value;
use crate::base::vector::{V3, v3};
use crate::model::section::{Axis, Offset};

pub const FREEDOMS: usize = 14;
/// Where the displacement, the rotation and the rate of twist of an end stand among its seven.
pub const SHIFT: usize = 0;
pub const TURN: usize = 3;
pub const WARP: usize = 6;
pub const END: usize = 7;

/// A value for each freedom, in the member's axes. As a quantity, it is that per unit of each freedom.
pub type Row = [f64; FREEDOMS];
pub type Matrix = [Row; FREEDOMS];

pub fn dot(a: &Row, b: &Row) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

pub fn sum(a: &Row, factor: f64, b: &Row) -> Row {
    std::array::from_fn(|i| a[i] + factor * b[i])
}

/// The component along `direction` of the displacement or rotation that begins at `first`.
pub fn component(first: usize, direction: V3) -> Row {
    let mut row = Row::default();
    row[first..first + 3].copy_from_slice(&direction.array());
    row
}

pub fn vector(values: &Row, first: usize) -> V3 {
    v3(values[first], values[first + 1], values[first + 2])
}

/// Adds what the energy `weight` · a · b gives.
fn add_product(matrix: &mut Matrix, weight: f64, a: &Row, b: &Row) {
    if weight == 0.0 {
        return;
    }
    for (first, second) in [(a, b), (b, a)] {
        for (row, &share) in matrix.iter_mut().zip(first).filter(|(_, share)| **share != 0.0) {
            row.iter_mut().zip(second).for_each(|(entry, other)| *entry += weight * share * other);
        }
    }
}

/// Adds what the energy ½ `weight` · a² gives.
pub fn add_square(matrix: &mut Matrix, weight: f64, a: &Row) {
    if weight == 0.0 {
        return;
    }
    for (row, &share) in matrix.iter_mut().zip(a).filter(|(_, share)| **share != 0.0) {
        row.iter_mut().zip(a).for_each(|(entry, other)| *entry += weight * share * other);
    }
}

/// The deflections along y and z and the twist at one place, or a derivative of them.
pub struct Motion {
    pub v: Row,
    pub w: Row,
    pub twist: Row,
}

impl Motion {
    fn from_cubics([a, b, c, d]: [f64; 4]) -> Self {
        let spread = |value: usize, slope: usize, sense: f64| {
            let mut row = Row::default();
            (row[value], row[slope], row[END + value], row[END + slope]) = (a, sense * b, c, sense * d);
            row
        };
        Self { v: spread(1, TURN + 2, 1.0), w: spread(2, TURN + 1, -1.0), twist: spread(TURN, WARP, 1.0) }
    }

    /// At a share `t` of an element of length `l`.
    pub fn value(l: f64, t: f64) -> Self {
        let s = 1.0 - t;
        Self::from_cubics([s * s * (1.0 + 2.0 * t), l * t * s * s, t * t * (1.0 + 2.0 * s), -l * t * t * s])
    }

    pub fn slope(l: f64, t: f64) -> Self {
        let s = 1.0 - t;
        Self::from_cubics([-6.0 * t * s / l, s * (1.0 - 3.0 * t), 6.0 * t * s / l, t * (1.0 - 3.0 * s)])
    }

    pub fn curvature(l: f64, t: f64) -> Self {
        let bend = (12.0 * t - 6.0) / (l * l);
        Self::from_cubics([bend, (6.0 * t - 4.0) / l, -bend, (6.0 * t - 2.0) / l])
    }

    /// The movement along `direction` of the point that lies `arm` off the shear centre.
    pub fn of_point(&self, direction: V3, arm: V3) -> Row {
        let lever = direction.z * arm.y - direction.y * arm.z;
        std::array::from_fn(|i| direction.y * self.v[i] + direction.z * self.w[i] + lever * self.twist[i])
    }
}

/// What the element needs of a section and its material.
#[derive(Clone, Copy, Debug, Default)]
pub struct Properties {
    pub axial: f64,
    pub torsion: f64,
    pub warping: f64,
    pub bending_y: f64,
    pub bending_z: f64,
    /// The square of the polar radius of gyration, less what `shear_centre` adds to it.
    pub polar: f64,
    pub shear_centre: Offset,
    pub wagner_y: f64,
    pub wagner_z: f64,
}

/// The ways in which an element is strained.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strain {
    Stretch,
    Bending(Axis),
    Twist,
}

/// Visits each strain with its stiffness; the energy is the sum of ½ stiffness · strain².
pub fn strains(p: &Properties, l: f64, bends: bool, mut visit: impl FnMut(Strain, f64, &Row)) {
    visit(Strain::Stretch, p.axial / l, &sum(&component(END + SHIFT, V3::X), -1.0, &component(SHIFT, V3::X)));
    if !bends {
        return;
    }
    for (t, weight) in GAUSS {
        let (slope, curvature) = (Motion::slope(l, t), Motion::curvature(l, t));
        visit(Strain::Bending(Axis::Y), p.bending_y * weight * l, &curvature.w);
        visit(Strain::Bending(Axis::Z), p.bending_z * weight * l, &curvature.v);
        visit(Strain::Twist, p.torsion * weight * l, &slope.twist);
        visit(Strain::Twist, p.warping * weight * l, &curvature.twist);
    }
}

pub fn stiffness(p: &Properties, l: f64, bends: bool) -> Matrix {
    matrix_of(|motion| forces(p, l, bends, motion))
}

/// The [`stiffness`] times a motion, in closed form.
#[inline(always)]
pub fn forces<T: Value>(p: &Properties, l: f64, bends: bool, motion: &[T; FREEDOMS]) -> [T; FREEDOMS] {
    let mut forces = [T::default(); FREEDOMS];
    forces[END] = (motion[END] - motion[0]) * (p.axial / l);
    forces[0] = forces[END] * -1.0;
    if bends {
        Wave::along(Axis::Z).resist(l, p.bending_z, 0.0, motion, &mut forces);
        Wave::along(Axis::Y).resist(l, p.bending_y, 0.0, motion, &mut forces);
        Wave::TWIST.resist(l, p.warping, p.torsion, motion, &mut forces);
    }
    forces
}

/// The freedoms of one of an element's cubics.
#[derive(Clone, Copy)]
struct Wave {
    value: usize,
    slope: usize,
    sense: f64,
}

impl Wave {
    const TWIST: Self = Self { value: TURN, slope: WARP, sense: 1.0 };

    /// The deflection that bends it about an axis.
    #[inline(always)]
    fn along(about: Axis) -> Self {
        about.pick(
            Self { value: 2, slope: TURN + 1, sense: -1.0 },
            Self { value: 1, slope: TURN + 2, sense: 1.0 },
        )
    }

    /// Sets the forces with which it resists a motion, by its stiffness against curvature and against slope.
    #[inline(always)]
    fn resist<T: Value>(
        self,
        l: f64,
        curving: f64,
        sloping: f64,
        motion: &[T; FREEDOMS],
        forces: &mut [T; FREEDOMS],
    ) {
        let (Self { value, slope, sense }, per_length) = (self, 1.0 / l);
        let chord = (motion[END + value] - motion[value]) * per_length;
        let (a, b) = (motion[slope] * sense - chord, motion[END + slope] * sense - chord);
        let (curving, turning) = (curving * per_length, sloping * l * (1.0 / 30.0));
        let moment = |own: T, other: T| own * (4.0 * (curving + turning)) + other * (2.0 * curving - turning);
        let (start, end) = (moment(a, b), moment(b, a));
        let shear = (start + end) * per_length - chord * sloping;
        (forces[value], forces[slope], forces[END + value], forces[END + slope]) =
            (shear, start * sense, shear * -1.0, end * sense);
    }
}

/// The ways in which an axial force acts on an element's deflection.
#[derive(Clone, Copy)]
pub enum Geometric {
    Bowing {
        about_y: bool,
        about_z: bool,
    },
    /// As a straight link, toward one direction or any.
    Leaning(Option<V3>),
}

impl Geometric {
    /// The forces of a unit of tension on a motion.
    #[inline(always)]
    pub fn times<T: Value>(self, l: f64, motion: &[T; FREEDOMS]) -> [T; FREEDOMS] {
        let mut forces = [T::default(); FREEDOMS];
        match self {
            Self::Bowing { about_y, about_z } => {
                if about_y {
                    Wave::along(Axis::Y).resist(l, 0.0, 1.0, motion, &mut forces);
                }
                if about_z {
                    Wave::along(Axis::Z).resist(l, 0.0, 1.0, motion, &mut forces);
                }
            }
            Self::Leaning(toward) => {
                let [y, z] = [1, 2].map(|i| (motion[END + i] - motion[i]) * (1.0 / l));
                let [y, z] =
                    toward.map_or([y, z], |to| [to.y, to.z].map(|share| (y * to.y + z * to.z) * share));
                (forces[1], forces[2], forces[END + 1], forces[END + 2]) = (y * -1.0, z * -1.0, y, z);
            }
        }
        forces
    }

    pub fn matrix(self, l: f64) -> Matrix {
        matrix_of(|motion| self.times(l, motion))
    }
}

/// A symmetric matrix from its products.
#[inline(always)]
fn matrix_of(times: impl Fn(&Row) -> Row) -> Matrix {
    std::array::from_fn(|i| times(&std::array::from_fn(|j| f64::from(u8::from(i == j)))))
}

/// Adds ½ N ψ² l for a straight link, with ψ its turn toward `across`.
pub fn add_leaning(matrix: &mut Matrix, l: f64, across: V3, n: f64) {
    add_square(matrix, n / l, &sum(&component(END + SHIFT, across), -1.0, &component(SHIFT, across)));
}

/// Adds ½ ∫ N u′² of the centroid's deflection u that bends the member about `axis`.
pub fn add_flexure(matrix: &mut Matrix, centre: Offset, l: f64, axis: Axis, n: [f64; 3]) {
    let centroid = v3(0.0, -centre.y, -centre.z);
    for ((t, weight), n) in GAUSS.into_iter().zip(n) {
        add_square(matrix, n * weight * l, &Motion::slope(l, t).of_point(axis.pick(V3::Z, V3::Y), centroid));
    }
}

/// Adds ½ ∫ N i_p² ϑ′², by which compression twists a section.
pub fn add_twisting(matrix: &mut Matrix, p: &Properties, l: f64, n: [f64; 3]) {
    for ((t, weight), n) in GAUSS.into_iter().zip(n) {
        add_square(matrix, n * p.polar * weight * l, &Motion::slope(l, t).twist);
    }
}

/// Adds −½ ∫ [ϑ (F_y ω_y + F_z ω_z) + M · (ω × ω′)], with ω the rotation and F and M the vectors of
/// shear force and moment, and Wagner's term with the section turned the unfavourable way.
pub fn add_tipping(matrix: &mut Matrix, p: &Properties, l: f64, forces: &[Forces; 3]) {
    for ((t, weight), f) in GAUSS.into_iter().zip(forces) {
        let (value, slope, curvature) = (Motion::value(l, t), Motion::slope(l, t), Motion::curvature(l, t));
        let half = weight * l / 2.0;
        for (shear, moment, turn, bend) in
            [(f.vz, f.my, &slope.v, &curvature.v), (-f.vy, -f.mz, &slope.w, &curvature.w)]
        {
            add_product(matrix, half * shear, &value.twist, turn);
            add_product(matrix, half * moment, &slope.twist, turn);
            add_product(matrix, -half * moment, &value.twist, bend);
        }
        add_product(matrix, half * f.t, &slope.w, &curvature.v);
        add_product(matrix, -half * f.t, &slope.v, &curvature.w);
        add_square(matrix, -2.0 * half * (f.my.abs() * p.wagner_y + f.mz.abs() * p.wagner_z), &slope.twist);
    }
}

/// Adds the energy of a moment on the end that begins at `end`, applied by a lever along the member.
/// That is softer than a moment that follows the joint halfway, which the rest of the theory implies.
pub fn add_lever(matrix: &mut Matrix, end: usize, moment: V3) {
    add_product(matrix, -0.5, &component(end + TURN, moment.cross(V3::X)), &component(end + TURN, V3::X));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_closed_form_gives_the_integrated_stiffness() {
        let p = Properties {
            axial: 9.0,
            torsion: 2.0,
            warping: 0.3,
            bending_y: 5.0,
            bending_z: 1.5,
            ..Properties::default()
        };
        let mut integrated = Matrix::default();
        strains(&p, 1.3, true, |_, stiffness, strain| add_square(&mut integrated, stiffness, strain));
        assert_alike(stiffness(&p, 1.3, true), integrated);
    }

    #[test]
    fn the_closed_form_gives_the_integrated_geometric_stiffness() {
        let (mut integrated, across) = (Matrix::default(), v3(0.0, 0.6, -0.8));
        add_flexure(&mut integrated, Offset::default(), 1.3, Axis::Y, [1.0; 3]);
        assert_alike(Geometric::Bowing { about_y: true, about_z: false }.matrix(1.3), integrated);
        add_flexure(&mut integrated, Offset::default(), 1.3, Axis::Z, [1.0; 3]);
        assert_alike(Geometric::Bowing { about_y: true, about_z: true }.matrix(1.3), integrated);
        let mut leaning = Matrix::default();
        add_leaning(&mut leaning, 1.3, across, 1.0);
        assert_alike(Geometric::Leaning(Some(across)).matrix(1.3), leaning);
        add_leaning(&mut leaning, 1.3, V3::X.cross(across), 1.0);
        assert_alike(Geometric::Leaning(None).matrix(1.3), leaning);
    }

    #[track_caller]
    fn assert_alike(a: Matrix, b: Matrix) {
        assert!(a.as_flattened().iter().zip(b.as_flattened()).all(|(a, b)| (a - b).abs() < 1e-10));
    }
}
