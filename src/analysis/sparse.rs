//! Symmetric sparse matrices, of which many share one pattern and one order of elimination.

pub use super::cholesky::Factor;
use super::cholesky::{Plan, Sum, weighted};

/// Where the upper triangle of a symmetric matrix has entries.
pub struct Pattern {
    starts: Vec<usize>,
    rows: Vec<u32>,
    plan: Plan,
}

impl Pattern {
    /// From where each column starts in `rows`, which ascend within it, and the order of elimination.
    /// `None` without the memory.
    pub fn new(starts: Vec<usize>, rows: Vec<u32>, order: Vec<usize>) -> Option<Self> {
        Some(Self { plan: Plan::new(&starts, &rows, order)?, starts, rows })
    }

    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn zeros(&self) -> Vec<f64> {
        vec![0.0; self.rows.len()]
    }

    /// The place of an entry of the pattern among the values.
    pub fn index(&self, i: usize, j: usize) -> usize {
        let (row, column) = (i.min(j), i.max(j));
        let start = self.starts[column];
        start + self.rows[start..self.starts[column + 1]].partition_point(|&other| (other as usize) < row)
    }

    /// The product of a symmetric matrix and a vector.
    pub fn multiply(&self, values: &[f64], vector: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; vector.len()];
        for (column, range) in self.starts.windows(2).enumerate() {
            let (diagonal, own, mut sum) = (range[1] - 1, vector[column], 0.0);
            for (&row, entry) in self.rows[range[0]..diagonal].iter().zip(&values[range[0]..]) {
                product[row as usize] += entry * own;
                sum += entry * vector[row as usize];
            }
            product[column] += sum + values[diagonal] * vector[column];
        }
        product
    }

    /// `None` unless the matrix is positive definite.
    pub fn factorise(&self, values: &[f64]) -> Option<Factor<'_>> {
        self.factorise_with(values, |_| {})
    }

    /// The same for one matrix plus `factor` times another.
    pub fn factorise_sum(&self, values: &[f64], factor: f64, others: &[f64]) -> Option<Factor<'_>> {
        self.factorise_with(values, |sum| sum.add(factor, others))
    }

    /// The same with whatever `more` adds.
    pub fn factorise_with(&self, values: &[f64], more: impl FnOnce(&mut Sum)) -> Option<Factor<'_>> {
        Factor::new(&self.plan, |sum| {
            sum.add(1.0, values);
            more(sum);
        })
    }
}

#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    weighted(a, b)
}

/// Adds `factor` times `other` to `sum`.
#[inline]
pub fn add_scaled(sum: &mut [f64], factor: f64, other: &[f64]) {
    sum.iter_mut().zip(other).for_each(|(x, y)| *x += factor * y);
}

/// Values between −1 and 1 without symmetry, the same on every run.
pub fn scatter(count: usize) -> impl Iterator<Item = f64> {
    let mut state = 0x2545_F491_4F6C_DD1Du64;
    (0..count).map(move |_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1u64 << 52) as f64 - 1.0
    })
}
