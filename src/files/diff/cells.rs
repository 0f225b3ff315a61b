//! Compares whole tables cell by cell, so that a change is noticed whichever table and column it is in.

use super::table::Table;
use super::{Comparer, Topic};
use crate::files::positions::is_same_table;
use crate::report::addendum::Subject;
use std::path::{Path, PathBuf};

/// The first difference between two tables.
struct First {
    place: String,
    values: [String; 2],
}

impl Comparer {
    /// An id or a count has no decimals, and no tolerance.
    fn is_same_cell(&self, old: &str, new: &str) -> bool {
        let figure = |cell: &str| cell.parse::<f64>().ok().filter(|_| cell.contains('.'));
        old == new
            || figure(old).zip(figure(new)).is_some_and(|(old, new)| self.tolerance.covers(old, new, 3))
    }

    /// A column that only one has is that of another release.
    fn first_difference(&self, [old, new]: &[Table; 2]) -> Option<First> {
        if old.rows.len() != new.rows.len() {
            return Some(First {
                place: "rows".into(),
                values: [old, new].map(|table| table.rows.len().to_string()),
            });
        }
        let in_both = |(index, head)| Some((head, index, new.header.iter().position(|other| other == head)?));
        let columns: Vec<_> = old.header.iter().enumerate().filter_map(in_both).collect();
        old.rows.iter().zip(&new.rows).enumerate().find_map(|(row, (old, new))| {
            let &(head, i, k) = columns.iter().find(|&&(_, i, k)| !self.is_same_cell(&old[i], &new[k]))?;
            Some(First {
                place: format!("{head} in line {}", row + 2),
                values: [old[i].into(), new[k].into()],
            })
        })
    }

    /// `is_told` says that the change needs no line of its own.
    pub(super) fn whole_table(
        &mut self,
        folders: &[PathBuf; 2],
        file: &'static str,
        is_told: bool,
    ) -> Result<(), String> {
        let is_there = |folder: &PathBuf| folder.join(file).is_file();
        let first = match folders.each_ref().map(is_there) {
            [false, false] => None,
            [true, true] if is_same_file(folders, file) => None,
            [true, true] => self.first_difference(&Table::both(folders, file)?),
            [true, false] => {
                Some(First { place: "table".into(), values: ["present".into(), "removed".into()] })
            }
            [false, true] => Some(First { place: "table".into(), values: ["absent".into(), "added".into()] }),
        };
        let Some(First { place, values: [old, new] }) = first else { return Ok(()) };
        self.list(Subject::File(file), ["", ""]);
        if !is_told {
            self.note(Topic::Tables, format!("{file}: {place}"), [&old, &new], 0.0);
        }
        Ok(())
    }
}

pub fn has_both(folders: &[PathBuf; 2], file: &str) -> bool {
    folders.iter().all(|folder| folder.join(file).is_file())
}

/// Either may have the line ends of a checkout.
pub fn is_same_file([old, new]: &[PathBuf; 2], file: &str) -> bool {
    let read = |folder: &Path| std::fs::read(folder.join(file)).ok();
    let plain = |bytes: Vec<u8>| bytes.into_iter().filter(|&byte| byte != b'\r').collect::<Vec<_>>();
    read(old).zip(read(new)).is_some_and(|(old, new)| old == new || is_same_table(&old, &plain(new)))
}
