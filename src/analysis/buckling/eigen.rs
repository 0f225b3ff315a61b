//! The least factor α at which K − α G loses its stiffness, and the mechanisms that have none at all.

use super::stiffness::Stiffness;
use crate::analysis::lanczos;
use crate::analysis::sparse::{Factor, Pattern, add_scaled, dot, scatter};
use crate::analysis::stability::STRAINLESS;

/// A factor below this stands for a structure without stiffness.
pub const LEAST: f64 = 1e-6;
/// The step in which the factor is bracketed.
const STEP: f64 = 6.0;

pub struct Shape {
    pub factor: f64,
    pub motion: Vec<f64>,
}

/// A search for modes, from a shift just below the first.
///
/// Tension gives G eigenvalues of the other sign, which would drown the wanted one without the shift.
pub struct Search<'p> {
    pattern: &'p Pattern,
    softening: &'p [f64],
    shift: f64,
    /// `None` if there is no stiffness at any shift.
    factor: Option<Factor<'p>>,
    /// G times each mode found, over the root of its work.
    found: Vec<Vec<f64>>,
}

impl<'p> Search<'p> {
    /// `None` if the structure stands up to the factor `ceiling`.
    pub fn new(stiffness: &'p Stiffness, softening: &'p [f64], guess: f64, ceiling: f64) -> Option<Self> {
        if softening.iter().all(|&entry| entry == 0.0) {
            return None;
        }
        let pattern = &stiffness.mesh.pattern;
        let at = |shift: f64| pattern.factorise_sum(&stiffness.values, -shift, softening);
        // A structure that is loaded far beyond its critical load has a ceiling below the least factor.
        let mut shift = guess.min(ceiling).max(LEAST);
        let mut factor = at(shift);
        if factor.is_some() {
            while shift < ceiling
                && let Some(higher) = at((shift * STEP).min(ceiling))
            {
                (shift, factor) = ((shift * STEP).min(ceiling), Some(higher));
            }
        }
        while factor.is_none() && shift > LEAST {
            shift /= STEP;
            factor = at(shift);
        }
        (shift < ceiling).then_some(Self { pattern, softening, shift, factor, found: Vec::new() })
    }

    /// The next mode, from the lowest up.
    pub fn next(&mut self) -> Option<Shape> {
        let size = self.pattern.size();
        let Some(factor) = &self.factor else {
            return Some(Shape { factor: LEAST, motion: vec![0.0; size] });
        };
        let apply = |motion: &[f64]| {
            let mut force = self.pattern.multiply(self.softening, motion);
            self.found.iter().for_each(|known| add_scaled(&mut force, -dot(known, motion), known));
            force
        };
        // A fresh start finds the twin of a mode that symmetry doubles.
        let start = scatter(size + self.found.len()).skip(self.found.len()).collect();
        let (inverse, motion) = lanczos::greatest(start, |force| factor.solve(force), apply);
        let force = apply(&motion);
        let work = dot(&force, &motion);
        if !(inverse * self.shift > 1e-6 && work > 0.0) {
            return None;
        }
        self.found.push(force.into_iter().map(|entry| entry / work.sqrt()).collect());
        Some(Shape { factor: self.shift + 1.0 / inverse, motion })
    }
}

/// The first mode, unless the structure stands up to the factor `ceiling`.
pub fn lowest(stiffness: &Stiffness, softening: &[f64], guess: f64, ceiling: f64) -> Option<Shape> {
    let mut search = Search::new(stiffness, softening, guess, ceiling)?;
    // The bracket has shown that there is a mode, and that it lies above the shift.
    search.next().or_else(|| Some(Shape { factor: search.shift, motion: vec![0.0; search.pattern.size()] }))
}

/// The first mode where a factor just `below` it is known. If it lies close, one factorisation finds it.
pub fn lowest_above(stiffness: &Stiffness, softening: &[f64], below: f64, ceiling: f64) -> Option<Shape> {
    let pattern = &stiffness.mesh.pattern;
    let factor = pattern.factorise_sum(&stiffness.values, -below, softening);
    let near = factor.and_then(|factor| {
        Search { pattern, softening, shift: below, factor: Some(factor), found: Vec::new() }.next()
    });
    near.filter(|shape| shape.factor < (STEP * below).min(ceiling))
        .or_else(|| lowest(stiffness, softening, STEP * below, ceiling))
}

/// A motion that strains nothing, by inverse iteration on a structure whose parts are all equally stiff.
pub fn mechanism(alike: &Stiffness) -> Option<Vec<f64>> {
    let pattern = &alike.mesh.pattern;
    let size = pattern.size();
    let diagonal = (0..size).map(|i| alike.values[pattern.index(i, i)]);
    let scale: Vec<_> = diagonal.map(|entry| if entry > 0.0 { entry } else { 1.0 }).collect();
    let mut shifts = pattern.zeros();
    (0..size).for_each(|i| shifts[pattern.index(i, i)] = scale[i]);
    let mut motion: Vec<_> = scatter(size).collect();
    let factor =
        [1e-14, 1e-12, 1e-9].iter().find_map(|&shift| pattern.factorise_sum(&alike.values, shift, &shifts));
    let Some(factor) = factor else { return Some(motion) };
    for _ in 0..6 {
        motion.iter_mut().zip(&scale).for_each(|(value, scale)| *value *= scale);
        factor.solve(&mut motion);
        let norm = motion.iter().zip(&scale).map(|(value, scale)| scale * value * value).sum::<f64>().sqrt();
        motion.iter_mut().for_each(|value| *value /= norm);
    }
    (size > 0 && alike.energy(&motion) < STRAINLESS).then_some(motion)
}
