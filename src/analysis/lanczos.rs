//! The greatest eigenvalue μ of G x = μ K x for symmetric G and positive definite K.

use super::sparse::{add_scaled, dot};
use crate::base::number::largest;

const LEAST_STEPS: usize = 5;
const MOST_STEPS: usize = 160;

/// Returns μ and its vector. `start` is any force without symmetry; `solve` applies the inverse of K and `apply` applies G.
///
/// Lanczos values approach μ from below, which is the unsafe side for a buckling load, so one that
/// has not converged is raised by its error bound.
pub fn greatest(
    start: Vec<f64>,
    solve: impl Fn(&mut [f64]),
    apply: impl Fn(&[f64]) -> Vec<f64>,
) -> (f64, Vec<f64>) {
    // Each basis vector is kept with its product by K, which spares multiplying by K.
    let mut basis: Vec<(Vec<f64>, Vec<f64>)> = Vec::new();
    let (mut diagonal, mut beside) = (Vec::new(), Vec::new());
    let (size, mut force) = (start.len(), start);
    let (mut value, mut weights, mut error) = (0.0, Vec::new(), 0.0);
    for step in 0..=MOST_STEPS.min(size) {
        // The last two hold all but the rounding errors, which the pass over the whole basis removes.
        for (vector, image) in basis.iter().rev().take(2).chain(&basis) {
            let share = dot(&force, vector);
            add_scaled(&mut force, -share, image);
        }
        let mut vector = force.clone();
        solve(&mut vector);
        let norm = dot(&vector, &force).max(0.0).sqrt();
        if step > 0 {
            let exhausted = norm <= 1e-10 * largest(diagonal.iter().copied());
            if exhausted || step >= LEAST_STEPS.min(size) {
                (value, weights) = top_of_tridiagonal(&diagonal, &beside);
                error = norm * weights[step - 1].abs();
            }
            if exhausted || (step >= LEAST_STEPS && error <= 1e-4 * value.abs()) {
                error = 0.0;
                break;
            }
            beside.push(norm);
        }
        vector.iter_mut().chain(&mut force).for_each(|entry| *entry /= norm);
        let image = std::mem::replace(&mut force, apply(&vector));
        diagonal.push(dot(&vector, &force));
        basis.push((vector, image));
    }
    let mut mode = vec![0.0; size];
    basis.iter().zip(weights).for_each(|((vector, _), weight)| add_scaled(&mut mode, weight, vector));
    (value + error, mode)
}

/// The greatest eigenvalue of a symmetric tridiagonal matrix, with its unit vector.
fn top_of_tridiagonal(diagonal: &[f64], beside: &[f64]) -> (f64, Vec<f64>) {
    // The pivots of (shift − T) are all positive just when the shift lies above every eigenvalue.
    // They also give Newton's step toward the greatest, which from above never overshoots.
    let step_down = |shift: f64, pivots: &mut Vec<f64>| {
        pivots.clear();
        let (mut slope, mut steepness, mut reciprocal) = (0.0, 0.0, 0.0);
        for (entry, before) in diagonal.iter().zip([&0.0].into_iter().chain(beside)) {
            let taken = before * before * reciprocal;
            let pivot = Some(shift - entry - taken).filter(|&pivot| pivot > 0.0)?;
            (slope, reciprocal) = (1.0 + taken * slope * reciprocal, 1.0 / pivot);
            steepness += slope * reciprocal;
            pivots.push(pivot);
        }
        Some(1.0 / steepness)
    };
    let reach = 3.1 * largest(diagonal.iter().chain(beside).copied()) + 1e-100;
    let (mut low, mut high) = (diagonal.iter().copied().fold(-reach, f64::max), reach);
    let mut d = Vec::with_capacity(diagonal.len());
    while let Some(step) = step_down(high, &mut d).filter(|&step| step > 1e-15 * reach) {
        // The eigenvalue lies between one step and as many as there are eigenvalues. Halving helps from afar.
        (low, high) = (low.max(high - diagonal.len() as f64 * step), high - step);
        let middle = (low + high) / 2.0;
        match step_down(middle, &mut d) {
            Some(step) => high = middle - step,
            None => low = middle,
        }
    }
    let mut vector = vec![1.0; diagonal.len()];
    if step_down(high + 1e-12 * reach, &mut d).is_none() {
        return (f64::NAN, vector);
    }
    for _ in 0..3 {
        (1..vector.len()).for_each(|i| vector[i] += beside[i - 1] / d[i - 1] * vector[i - 1]);
        for i in (0..vector.len()).rev() {
            vector[i] = (vector[i] + vector.get(i + 1).map_or(0.0, |next| beside[i] * next)) / d[i];
        }
        let norm = dot(&vector, &vector).sqrt();
        vector.iter_mut().for_each(|entry| *entry /= norm);
    }
    (high, vector)
}
