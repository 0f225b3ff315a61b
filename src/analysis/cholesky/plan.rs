//! Where the factor of a sparse matrix has entries, worked out once for all matrices of one pattern.

use crate::input::limits;
use std::collections::BTreeSet;
use std::ops::Range;

/// A panel takes a further column as long as no more than this share of its entries are zeros.
const ZEROS: f64 = 0.1;
/// From so many multiplications on, a second thread is worth waking.
const WORTH_FORKING: usize = 5_000_000;

/// Columns that follow each other and have entries in the same rows. They are kept as one dense block, row by row:
/// first the square of their own rows, then those below.
pub struct Panel {
    pub first: usize,
    pub width: usize,
    /// Where it begins among the factor's entries.
    pub offset: usize,
    /// Among the plan's `rows` and `updates`.
    below: Range<usize>,
    updates: Range<usize>,
}

impl Panel {
    pub fn end(&self) -> usize {
        self.offset + self.width * (self.width + self.below.len())
    }
}

/// What a panel changes in one later panel.
pub struct Update {
    /// Those of its rows below that are columns of the later panel, and that panel's first column.
    pub columns: Range<usize>,
    pub first: usize,
    /// Among the plan's `row_starts`.
    starts: Range<usize>,
}

/// Two runs of panels that change nothing in each other, and the trunk that both change.
#[derive(Clone, Copy)]
pub struct Fork {
    /// The first panel of each, after the first run.
    pub second: usize,
    pub trunk: usize,
}

/// Rows and columns are counted in the order of elimination.
pub struct Plan {
    pub order: Vec<usize>,
    pub panels: Vec<Panel>,
    /// Where each entry of the matrix stands among the factor's.
    pub places: Vec<u32>,
    /// `None` where two threads would gain little.
    pub fork: Option<Fork>,
    rows: Vec<u32>,
    updates: Vec<Update>,
    row_starts: Vec<u32>,
}

/// For each column, the rows below the diagonal in which the matrix has entries.
struct Lower {
    starts: Vec<usize>,
    rows: Vec<u32>,
    /// The place of each among the matrix's values.
    entries: Vec<u32>,
}

impl Lower {
    fn new(starts: &[usize], rows: &[u32], order: &[usize]) -> Self {
        let mut ranks = vec![0; order.len()];
        order.iter().enumerate().for_each(|(rank, &unknown)| ranks[unknown] = rank);
        let each_entry = |visit: &mut dyn FnMut(usize, usize, usize)| {
            for (column, range) in starts.windows(2).enumerate() {
                for entry in range[0]..range[1] {
                    let (a, b) = (ranks[column], ranks[rows[entry] as usize]);
                    visit(a.min(b), a.max(b), entry);
                }
            }
        };
        let mut lower = Self {
            starts: vec![0; order.len() + 1],
            rows: vec![0; rows.len()],
            entries: vec![0; rows.len()],
        };
        each_entry(&mut |column, _, _| lower.starts[column + 1] += 1);
        (0..order.len()).for_each(|column| lower.starts[column + 1] += lower.starts[column]);
        let mut next = lower.starts.clone();
        each_entry(&mut |column, row, entry| {
            (lower.rows[next[column]], lower.entries[next[column]]) = (row as u32, entry as u32);
            next[column] += 1;
        });
        lower
    }

    fn of(&self, columns: Range<usize>) -> Range<usize> {
        self.starts[columns.start]..self.starts[columns.end]
    }
}

/// The panel that is growing.
struct Open {
    columns: Range<usize>,
    /// The last comes first.
    below: Vec<u32>,
    is_below: Vec<bool>,
    zeros: usize,
}

impl Plan {
    /// From the upper triangle by columns, diagonal included, and the order of elimination. `None` if it is too large.
    pub fn new(starts: &[usize], rows: &[u32], order: Vec<usize>) -> Option<Self> {
        if rows.len() > limits::FACTOR {
            return None;
        }
        let lower = Lower::new(starts, rows, &order);
        let mut plan = Self {
            order,
            panels: Vec::new(),
            places: vec![0; rows.len()],
            fork: None,
            rows: Vec::new(),
            updates: Vec::new(),
            row_starts: Vec::new(),
        };
        plan.find_panels(&lower)?;
        plan.find_places(&lower);
        plan.find_updates()?;
        plan.fork = plan.find_fork();
        Some(plan)
    }

    /// The count of the factor's entries.
    pub fn entries(&self) -> usize {
        self.panels.last().map_or(0, Panel::end)
    }

    pub fn below(&self, panel: &Panel) -> &[u32] {
        &self.rows[panel.below.clone()]
    }

    /// Each with the places at which the panel's rows, from its first column on, begin in the later panel.
    pub fn updates(&self, panel: &Panel) -> impl Iterator<Item = (&Update, &[u32])> {
        self.updates[panel.updates.clone()]
            .iter()
            .map(|update| (update, &self.row_starts[update.starts.clone()]))
    }

    /// A column has the rows of the matrix, and those of each panel whose first row below it is.
    fn find_panels(&mut self, lower: &Lower) -> Option<()> {
        let size = self.order.len();
        let mut open = Open { columns: 0..0, below: Vec::new(), is_below: vec![false; size], zeros: 0 };
        let (mut children, mut added) = (vec![Vec::new(); size], Vec::new());
        for column in 0..size {
            let follows = open.below.last() == Some(&(column as u32));
            if !follows && column > 0 {
                open.below.last().into_iter().for_each(|&row| children[row as usize].push(self.panels.len()));
                self.close(&mut open)?;
                open.below.drain(..).for_each(|row| open.is_below[row as usize] = false);
            }
            let inherited = children[column].iter().flat_map(|&child| self.below(&self.panels[child]));
            for &row in lower.rows[lower.of(column..column + 1)].iter().chain(inherited) {
                if row as usize > column && !std::mem::replace(&mut open.is_below[row as usize], true) {
                    added.push(row);
                }
            }
            open.zeros += added.len() * open.columns.len();
            let entries = (open.columns.len() + 1) * (open.below.len() + added.len());
            if !added.is_empty() && open.zeros as f64 > ZEROS * entries as f64 {
                self.close(&mut open)?;
            }
            if follows {
                open.below.pop();
            }
            if !added.is_empty() {
                open.below.append(&mut added);
                open.below.sort_unstable_by(|a, b| b.cmp(a));
            }
            open.columns.end += 1;
        }
        if size > 0 { self.close(&mut open) } else { Some(()) }
    }

    fn close(&mut self, open: &mut Open) -> Option<()> {
        let below = self.rows.len()..self.rows.len() + open.below.len();
        let (first, width) = (open.columns.start, open.columns.len());
        self.panels.push(Panel { first, width, offset: self.entries(), below, updates: 0..0 });
        self.rows.extend(open.below.iter().rev());
        (open.columns.start, open.zeros) = (open.columns.end, 0);
        (self.entries() <= limits::FACTOR).then_some(())
    }

    fn find_places(&mut self, lower: &Lower) {
        let mut row_starts = vec![0; self.order.len()];
        for panel in &self.panels {
            let below = self.rows[panel.below.clone()].iter().map(|&row| row as usize);
            for (place, row) in (panel.first..panel.first + panel.width).chain(below).enumerate() {
                row_starts[row] = panel.offset + place * panel.width;
            }
            for across in 0..panel.width {
                for i in lower.of(panel.first + across..panel.first + across + 1) {
                    self.places[lower.entries[i] as usize] =
                        (row_starts[lower.rows[i] as usize] + across) as u32;
                }
            }
        }
    }

    /// The fork whose shorter run is longest. The trunk begins at the first panel that an earlier run reaches.
    fn find_fork(&self) -> Option<Fork> {
        let mut work = vec![0];
        for panel in &self.panels {
            work.push(work[work.len() - 1] + panel.width * (panel.width + panel.below.len()).pow(2));
        }
        if work[self.panels.len()] < WORTH_FORKING {
            return None;
        }
        let (mut reached, mut forks) = (BTreeSet::new(), Vec::new());
        for (index, panel) in self.panels.iter().enumerate() {
            let parent = self.below(panel).first();
            reached.remove(&index);
            reached.extend(
                parent.map(|&row| self.panels.partition_point(|later| later.first <= row as usize) - 1),
            );
            forks.extend(reached.first().map(|&trunk| Fork { second: index + 1, trunk }));
        }
        let gain = |fork: &Fork| work[fork.second].min(work[fork.trunk] - work[fork.second]);
        forks.into_iter().max_by_key(gain).filter(|fork| 8 * gain(fork) > work[self.panels.len()])
    }

    fn find_updates(&mut self) -> Option<()> {
        let widths =
            self.panels.iter().enumerate().map(|(index, panel)| std::iter::repeat_n(index, panel.width));
        let panel_of: Vec<_> = widths.flatten().collect();
        for index in 0..self.panels.len() {
            let (below, began) = (&self.rows[self.panels[index].below.clone()], self.updates.len());
            let mut from = 0;
            while from < below.len() {
                let later = &self.panels[panel_of[below[from] as usize]];
                let count = below[from..].partition_point(|&row| (row as usize) < later.first + later.width);
                let (starts, its_rows) = (self.row_starts.len(), &self.rows[later.below.clone()]);
                let own = below[from..from + count].iter().map(|&row| row as usize - later.first);
                let mut place = 0;
                let further = below[from + count..].iter().map(|row| {
                    if its_rows[place] != *row {
                        place += its_rows[place..].partition_point(|other| other < row);
                    }
                    place += 1;
                    later.width + place - 1
                });
                self.row_starts
                    .extend(own.chain(further).map(|place| (later.offset + place * later.width) as u32));
                let starts = starts..self.row_starts.len();
                self.updates.push(Update { columns: from..from + count, first: later.first, starts });
                from += count;
            }
            self.panels[index].updates = began..self.updates.len();
            if self.row_starts.len() > limits::FACTOR {
                return None;
            }
        }
        Some(())
    }
}
