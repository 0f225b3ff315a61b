//! Sparse Cholesky factorisation, panel by panel.
//!
//! Most panels of a structure hold the few unknowns of one point, and only those that cut a large net are wide.

mod dense;
mod plan;

use super::lanes::Value;
pub use dense::weighted;
use dense::{Change, forward, take};
use plan::Panel;
pub use plan::Plan;

/// From this width on, faer factorises a panel.
const WIDE: usize = 24;
/// From so many multiplications on, faer works out a panel's part in a later one.
const WORTH_BLOCKS: usize = 2500;

/// Evaluates an expression with the usual widths as constants, so that its loops are unrolled.
macro_rules! by_width {
    ($panel:expr, $width:ident => $work:expr) => {
        by_width!($panel, $width => $work, 1 2 3 4 6 7 8)
    };
    ($panel:expr, $width:ident => $work:expr, $($usual:literal)+) => {
        match $panel.width {
            $($usual => { let $width = $usual; $work })+
            $width => $work,
        }
    };
}

/// A matrix that is added up in the place of its factor.
pub struct Sum<'a> {
    places: &'a [u32],
    entries: Vec<f64>,
}

impl Sum<'_> {
    pub fn add(&mut self, factor: f64, values: &[f64]) {
        let entries = &mut self.entries[..];
        for (&place, value) in self.places.iter().zip(values) {
            entries[place as usize] += factor * value;
        }
    }

    /// Some values, each with its index in the pattern.
    pub fn add_some(&mut self, factor: f64, values: &[(u32, f64)]) {
        let entries = &mut self.entries[..];
        for &(index, value) in values {
            entries[self.places[index as usize] as usize] += factor * value;
        }
    }
}

pub struct Factor<'a> {
    plan: &'a Plan,
    entries: Vec<f64>,
}

impl<'a> Factor<'a> {
    /// `fill` adds a matrix with the plan's pattern. `None` unless that is positive definite.
    pub fn new(plan: &'a Plan, fill: impl FnOnce(&mut Sum)) -> Option<Self> {
        let mut sum = Sum { places: &plan.places, entries: vec![0.0; plan.entries()] };
        fill(&mut sum);
        Self { plan, entries: sum.entries }.eliminated()
    }

    fn eliminated(mut self) -> Option<Self> {
        let (plan, mut products) = (self.plan, Vec::new());
        for panel in &plan.panels {
            by_width!(panel, width => self.eliminate(panel, width, &mut products))?;
        }
        Some(self)
    }

    #[inline(always)]
    fn eliminate(&mut self, panel: &Panel, width: usize, products: &mut Vec<f64>) -> Option<()> {
        let (done, later) = self.entries.split_at_mut(panel.end());
        let own = &mut done[panel.offset..];
        if width < WIDE { dense::factorise_narrow(own, width) } else { dense::factorise_wide(own, width) }?;
        for (update, starts) in self.plan.updates(panel) {
            let from = update.columns.start;
            let (rows, entries) = (&self.plan.below(panel)[from..], &own[(width + from) * width..]);
            let change = Change { rows, entries, update, starts };
            if width > 1 && entries.len() * update.columns.len() >= WORTH_BLOCKS {
                change.by_blocks(width, later, panel.end(), products);
            } else {
                change.by_loops(width, later, panel.end());
            }
        }
        Some(())
    }

    /// Replaces a right-hand side by its solution.
    pub fn solve<T: Value>(&self, values: &mut [T]) {
        let mut ordered: Vec<_> = self.plan.order.iter().map(|&unknown| values[unknown]).collect();
        for panel in &self.plan.panels {
            by_width!(panel, width => self.down(panel, width, &mut ordered));
        }
        for panel in self.plan.panels.iter().rev() {
            by_width!(panel, width => self.up(panel, width, &mut ordered));
        }
        self.plan.order.iter().zip(ordered).for_each(|(&unknown, value)| values[unknown] = value);
    }

    /// The step of L y = b.
    #[inline(always)]
    fn down<T: Value>(&self, panel: &Panel, width: usize, values: &mut [T]) {
        let (square, below) = self.entries[panel.offset..panel.end()].split_at(width * width);
        let (own, later) = values[panel.first..].split_at_mut(width);
        forward(square, width, own);
        for (&row, entries) in self.plan.below(panel).iter().zip(below.chunks_exact(width)) {
            let value = &mut later[row as usize - panel.first - width];
            *value = *value - weighted(entries, own);
        }
    }

    /// The step of Lᵀ x = y.
    #[inline(always)]
    fn up<T: Value>(&self, panel: &Panel, width: usize, values: &mut [T]) {
        let (square, below) = self.entries[panel.offset..panel.end()].split_at(width * width);
        let (own, later) = values[panel.first..].split_at_mut(width);
        for (&row, entries) in self.plan.below(panel).iter().zip(below.chunks_exact(width)) {
            take(own, entries, later[row as usize - panel.first - width]);
        }
        for (i, row) in square.chunks_exact(width).enumerate().rev() {
            let known = own[i] * row[i];
            own[i] = known;
            take(&mut own[..i], row, known);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::lanes::Both;
    use crate::analysis::sparse::{Pattern, scatter};
    use crate::base::number::largest;
    use crate::verification::seeded;
    use proptest::prelude::*;
    use std::collections::BTreeSet;

    /// Points of some unknowns each, with those of neighbours coupled. By Gershgorin, it is positive definite.
    fn matrix(points: usize, each: usize, edges: &[[usize; 2]], stride: usize) -> (Pattern, Vec<f64>) {
        let size = points * each;
        let mut columns = vec![BTreeSet::new(); size];
        for [a, b] in edges.iter().map(|edge| edge.map(|end| end % points)).chain((0..points).map(|a| [a, a]))
        {
            for (i, j) in (0..each * each).map(|k| (a * each + k / each, b * each + k % each)) {
                columns[i.max(j)].insert(i.min(j) as u32);
            }
        }
        let (mut starts, mut rows) = (vec![0], Vec::new());
        for column in columns {
            rows.extend(column);
            starts.push(rows.len());
        }
        let mut order: Vec<_> = (0..size).collect();
        order.sort_by_key(|unknown| unknown / each * stride % 61);
        let mut values: Vec<_> = scatter(rows.len()).collect();
        let pattern = Pattern::new(starts, rows, order).unwrap();
        (0..size).for_each(|i| values[pattern.index(i, i)] = size as f64);
        (pattern, values)
    }

    proptest! {
        #![proptest_config(seeded(192))]

        #[test]
        fn the_solution_is_the_vector_that_the_loads_were_made_from(
            points in 1..40usize,
            each in 1..10usize,
            edges in prop::collection::vec([0..40usize, 0..40usize], 0..90),
            stride in 1..61usize,
        ) {
            let (pattern, values) = matrix(points, each, &edges, stride);
            let exact: Vec<_> = (0..pattern.size()).map(|i| (i as f64).cos()).collect();
            let (factor, mut loads) = (pattern.factorise(&values).unwrap(), pattern.multiply(&values, &exact));
            let mut both: Vec<_> = loads.iter().map(|&load| Both::OPPOSITE * load).collect();
            factor.solve(&mut loads);
            factor.solve(&mut both);
            prop_assert!(largest(loads.iter().zip(&exact).map(|(found, exact)| found - exact)) < 1e-12);
            prop_assert!(both.iter().zip(&loads).all(|(both, &one)| both.one == one && both.other == -one));
        }

        #[test]
        fn a_matrix_with_one_bad_diagonal_has_no_factor(
            points in 1..40usize,
            each in 1..10usize,
            edges in prop::collection::vec([0..40usize, 0..40usize], 0..90),
            place in 0..400usize,
            bad in prop::sample::select(vec![0.0, -1.0, f64::NAN, f64::INFINITY]),
        ) {
            let (pattern, mut values) = matrix(points, each, &edges, 7);
            values[pattern.index(place % pattern.size(), place % pattern.size())] = bad;
            prop_assert!(pattern.factorise(&values).is_none());
        }
    }
}
