//! The work on one panel. A narrow one is done by plain loops, since calling faer would take longer than these.
//!
//! The diagonal of a finished panel holds reciprocals. A closure would keep the loops from being unrolled.

use super::plan::Update;
use crate::analysis::lanes::Value;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::solve_lower_triangular_in_place;
use faer::{Accum, MatMut, MatRef, Par};

/// The sum of values times weights. Four running sums keep the processor from waiting for each addition.
#[inline(always)]
pub fn weighted<T: Value>(weights: &[f64], values: &[T]) -> T {
    let ((fours, rest), (values, others)) =
        (weights.as_chunks::<4>(), values[..weights.len()].as_chunks::<4>());
    let mut sums = [T::default(); 4];
    for (weights, values) in fours.iter().zip(values) {
        for i in 0..4 {
            sums[i] += values[i] * weights[i];
        }
    }
    let mut sum = if fours.is_empty() { T::default() } else { (sums[0] + sums[2]) + (sums[1] + sums[3]) };
    for i in 0..rest.len() {
        sum += others[i] * rest[i];
    }
    sum
}

/// Solves with the lower triangle of a panel's `square`, for as many of its rows as there are values.
#[inline(always)]
pub fn forward<T: Value>(square: &[f64], width: usize, values: &mut [T]) {
    for i in 0..values.len() {
        let row = &square[i * width..][..=i];
        values[i] = (values[i] - weighted(&row[..i], values)) * row[i];
    }
}

/// Subtracts a value times each weight.
#[inline(always)]
pub fn take<T: Value>(values: &mut [T], weights: &[f64], known: T) {
    for (value, &weight) in values.iter_mut().zip(weights) {
        *value = *value - known * weight;
    }
}

/// `None` unless the panel is positive definite.
#[inline(always)]
pub fn factorise_narrow(entries: &mut [f64], width: usize) -> Option<()> {
    let (square, below) = entries.split_at_mut(width * width);
    for i in 0..width {
        let (above, rest) = square.split_at_mut(i * width);
        forward(above, width, &mut rest[..i]);
        let pivot = rest[i] - weighted(&rest[..i], rest);
        rest[i] = (pivot > 0.0 && pivot.is_finite()).then(|| 1.0 / pivot.sqrt())?;
    }
    for row in below.chunks_exact_mut(width) {
        forward(square, width, row);
    }
    Some(())
}

/// With threads of its own, faer would let `--jobs` change the order of the sums.
pub fn factorise_wide(entries: &mut [f64], width: usize) -> Option<()> {
    let (square, below) = entries.split_at_mut(width * width);
    // faer is fastest on columns, and the triangle of this one is stored by rows.
    let mut lower = faer::Mat::from_fn(width, width, |i, j| square[i * width + j]);
    let mut scratch = MemBuffer::new(cholesky_in_place_scratch::<f64>(width, Par::Seq, Default::default()));
    let stack = MemStack::new(&mut scratch);
    cholesky_in_place(lower.as_mut(), Default::default(), Par::Seq, stack, Default::default()).ok()?;
    let count = below.len() / width;
    solve_lower_triangular_in_place(
        lower.as_ref(),
        MatMut::from_column_major_slice_mut(below, width, count),
        Par::Seq,
    );
    for (i, row) in square.chunks_exact_mut(width).enumerate() {
        (0..i).for_each(|j| row[j] = lower[(i, j)]);
        row[i] =
            Some(1.0 / lower[(i, i)]).filter(|reciprocal| *reciprocal > 0.0 && reciprocal.is_finite())?;
    }
    Some(())
}

/// A finished panel's part in one later panel.
pub struct Change<'a> {
    /// The finished panel's rows from the first that is a column of the later one, and their entries.
    pub rows: &'a [u32],
    pub entries: &'a [f64],
    pub update: &'a Update,
    /// Where these rows begin among the factor's entries.
    pub starts: &'a [u32],
}

impl Change<'_> {
    /// `later` are the factor's entries from `offset` on.
    #[inline(always)]
    pub fn by_loops(&self, width: usize, later: &mut [f64], offset: usize) {
        let columns = &self.rows[..self.update.columns.len()];
        for (i, (own, &start)) in self.entries.chunks_exact(width).zip(self.starts).enumerate() {
            let row = &mut later[start as usize - offset..];
            for (other, &column) in self.entries.chunks_exact(width).zip(&columns[..columns.len().min(i + 1)])
            {
                row[column as usize - self.update.first] -= weighted(own, other);
            }
        }
    }

    pub fn by_blocks(&self, width: usize, later: &mut [f64], offset: usize, products: &mut Vec<f64>) {
        let (count, columns) = (self.rows.len(), self.update.columns.len());
        products.resize(products.len().max(count * columns), 0.0);
        let all = MatRef::from_column_major_slice(self.entries, width, count);
        let result = MatMut::from_column_major_slice_mut(&mut products[..count * columns], columns, count);
        matmul(result, Accum::Replace, all.subcols(0, columns).transpose(), all, 1.0, Par::Seq);
        let places = || self.rows[..columns].iter().map(|&column| column as usize - self.update.first);
        let (first, is_unbroken) = (
            self.rows[0] as usize - self.update.first,
            (self.rows[columns - 1] - self.rows[0]) as usize + 1 == columns,
        );
        // What lands above the later panel's diagonal is never read.
        for (own, &start) in products.chunks_exact(columns).zip(self.starts) {
            let row = &mut later[start as usize - offset..];
            if is_unbroken {
                take(&mut row[first..], own, 1.0);
            } else {
                places().zip(own).for_each(|(place, product)| row[place] -= product);
            }
        }
    }
}
