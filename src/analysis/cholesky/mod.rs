//! Sparse Cholesky factorisation, panel by panel.
//!
//! Most panels of a structure hold the few unknowns of one point, and only those that cut a large net are wide.

mod dense;
mod plan;

use super::lanes::Value;
pub use dense::weighted;
use dense::{Change, forward, take};
pub use plan::Plan;
use plan::{Fork, Panel};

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

    /// The plan decides whether the work is shared, so the count of threads changes no sum.
    fn eliminated(mut self) -> Option<Self> {
        let (plan, panels) = (self.plan, &self.plan.panels[..]);
        let Some(Fork { second, trunk }) = plan.fork else {
            Run { plan, panels, entries: &mut self.entries, trunk: &mut [] }.eliminate()?;
            return Some(self);
        };
        let (runs, shared) = self.entries.split_at_mut(panels[trunk].offset);
        let ((one, other), mut spare) = (runs.split_at_mut(panels[second].offset), vec![0.0; shared.len()]);
        let done = rayon::join(
            || Run { plan, panels: &panels[..second], entries: one, trunk: &mut spare }.eliminate(),
            || Run { plan, panels: &panels[second..trunk], entries: other, trunk: shared }.eliminate(),
        );
        done.0.and(done.1)?;
        shared.iter_mut().zip(spare).for_each(|(sum, part)| *sum += part);
        Run { plan, panels: &panels[trunk..], entries: shared, trunk: &mut [] }.eliminate()?;
        Some(self)
    }

    /// Replaces a right-hand side by its solution.
    pub fn solve<T: Value>(&self, values: &mut [T]) {
        let mut ordered: Vec<_> = self.plan.order.iter().map(|&unknown| values[unknown]).collect();
        if let Some(fork) = self.plan.fork {
            self.solve_forked(fork, &mut ordered);
        } else {
            self.all_down(&self.plan.panels, &mut ordered);
            self.all_up(&self.plan.panels, &mut ordered);
        }
        self.plan.order.iter().zip(ordered).for_each(|(&unknown, value)| values[unknown] = value);
    }

    /// The first run works on values of its own.
    fn solve_forked<T: Value>(&self, Fork { second, trunk }: Fork, values: &mut [T]) {
        let panels = &self.plan.panels;
        let (one, other, shared) = (&panels[..second], &panels[second..trunk], &panels[trunk..]);
        let (of_one, of_trunk) = (..other[0].first, shared[0].first..);
        let mut spare = values[of_one].to_vec();
        spare.resize(values.len(), T::default());
        rayon::join(|| self.all_down(one, &mut spare), || self.all_down(other, values));
        values[of_trunk.clone()]
            .iter_mut()
            .zip(&spare[of_trunk.clone()])
            .for_each(|(sum, &part)| *sum += part);
        self.all_down(shared, values);
        self.all_up(shared, values);
        spare[of_trunk.clone()].copy_from_slice(&values[of_trunk]);
        rayon::join(|| self.all_up(one, &mut spare), || self.all_up(other, values));
        values[of_one].copy_from_slice(&spare[of_one]);
    }

    fn all_down<T: Value>(&self, panels: &[Panel], values: &mut [T]) {
        for panel in panels {
            by_width!(panel, width => self.down(panel, width, values));
        }
    }

    fn all_up<T: Value>(&self, panels: &[Panel], values: &mut [T]) {
        for panel in panels.iter().rev() {
            by_width!(panel, width => self.up(panel, width, values));
        }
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

/// Panels that follow each other, with their entries.
struct Run<'a> {
    plan: &'a Plan,
    panels: &'a [Panel],
    entries: &'a mut [f64],
    /// The last entries of the factor, which hold all that these panels change beyond their own.
    trunk: &'a mut [f64],
}

impl Run<'_> {
    fn eliminate(mut self) -> Option<()> {
        let mut products = Vec::new();
        for panel in self.panels {
            by_width!(panel, width => self.step(panel, width, &mut products))?;
        }
        Some(())
    }

    #[inline(always)]
    fn step(&mut self, panel: &Panel, width: usize, products: &mut Vec<f64>) -> Option<()> {
        let (start, trunk_start) = (self.panels[0].offset, self.plan.entries() - self.trunk.len());
        let (done, later) = self.entries.split_at_mut(panel.end() - start);
        let own = &mut done[panel.offset - start..];
        if width < WIDE { dense::factorise_narrow(own, width) } else { dense::factorise_wide(own, width) }?;
        for (update, starts) in self.plan.updates(panel) {
            let from = update.columns.start;
            let (rows, entries) = (&self.plan.below(panel)[from..], &own[(width + from) * width..]);
            let change = Change { rows, entries, update, starts };
            let (changed, offset) = if (starts[0] as usize) < trunk_start {
                (&mut *later, panel.end())
            } else {
                (&mut *self.trunk, trunk_start)
            };
            if width > 1 && entries.len() * update.columns.len() >= WORTH_BLOCKS {
                change.by_blocks(width, changed, offset, products);
            } else {
                change.by_loops(width, changed, offset);
            }
        }
        Some(())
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
        ordered(points, each, edges, |point| point * stride % 61)
    }

    fn ordered(
        points: usize,
        each: usize,
        edges: &[[usize; 2]],
        rank: impl Fn(usize) -> usize,
    ) -> (Pattern, Vec<f64>) {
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
        order.sort_by_key(|unknown| rank(unknown / each));
        let mut values: Vec<_> = scatter(rows.len()).collect();
        let pattern = Pattern::new(starts, rows, order).unwrap();
        (0..size).for_each(|i| values[pattern.index(i, i)] = size as f64);
        (pattern, values)
    }

    #[test]
    fn a_net_is_factorised_in_two_halves() {
        const SIDE: usize = 21;
        let across = (0..SIDE * SIDE).filter(|point| point % SIDE > 0).map(|point| [point - 1, point]);
        let edges: Vec<_> = (SIDE..SIDE * SIDE).map(|point| [point - SIDE, point]).chain(across).collect();
        let middle_last = |point: usize| point + if point / SIDE == SIDE / 2 { SIDE * SIDE } else { 0 };
        let (pattern, mut values) = ordered(SIDE * SIDE, 6, &edges, middle_last);
        let exact: Vec<_> = (0..pattern.size()).map(|i| (i as f64).cos()).collect();
        let (factor, mut loads) = (pattern.factorise(&values).unwrap(), pattern.multiply(&values, &exact));
        assert!(factor.plan.fork.is_some());
        factor.solve(&mut loads);
        assert!(largest(loads.iter().zip(&exact).map(|(found, exact)| found - exact)) < 1e-12);
        for bad in [0, pattern.size() / 2, pattern.size() - 1].map(|i| pattern.index(i, i)) {
            values[bad] *= -1.0;
            assert!(pattern.factorise(&values).is_none());
            values[bad] *= -1.0;
        }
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
