//! One side of a comparison: a report folder, or a project's folder within one.

use super::table::unreadable;
use crate::design::Verdict;
use crate::files::SUMMARY;
use crate::files::ledger::{folders_above, holds_a_run, stored_folder};
use crate::files::overall::seen_from;
use crate::files::{buildings, origin};
use crate::report::summary::{self, Summary};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

pub struct Folder {
    pub path: PathBuf,
    /// By their names below it.
    pub positions: BTreeMap<String, Summary>,
    /// Its name within the report folder above it, if there is one.
    part: String,
}

impl Folder {
    fn with(path: PathBuf, part: &str, rows: impl Iterator<Item = Summary>) -> Self {
        let rows = rows.filter(|row| row.verdict != Verdict::Removed).filter_map(|row| seen_from(part, &row));
        Self {
            path,
            positions: rows.map(|row| (row.identity.name.clone(), row)).collect(),
            part: part.into(),
        }
    }

    fn listed_in(path: &Path, outer: &Path, part: &str) -> Result<Self, String> {
        let file = outer.join(SUMMARY);
        let bytes = std::fs::read(&file).map_err(|error| unreadable(&file, error))?;
        let rows =
            summary::parse(&bytes).ok_or_else(|| unreadable(&file, "this is not a summary of positions"))?;
        Ok(Self::with(path.into(), part, rows.into_iter()))
    }

    /// A folder without a summary of its own takes its rows from that of the report folder above it.
    fn open(path: &Path) -> Result<Self, String> {
        let outer =
            origin::above(path).into_iter().find(|outer| !outer.part.is_empty() && holds_a_run(&outer.path));
        let Some(outer) = outer else { return Self::listed_in(path, path, "") };
        let inner =
            (!holds_a_run(path)).then(|| Self::listed_in(path, &outer.path, &outer.part)).transpose()?;
        match inner.filter(|inner| !inner.positions.is_empty()) {
            Some(inner) => Ok(inner),
            None => Ok(Self { part: outer.part, ..Self::listed_in(path, path, "")? }),
        }
    }

    /// The same project's folder within this one, if `other` is that of a project and this is a whole report folder.
    fn narrowed_to(&self, other: &Self) -> Option<Self> {
        let is_whole = self.part.is_empty() && !other.part.is_empty();
        let inner = || Self::with(self.folder_of(&other.part), &other.part, self.positions.values().cloned());
        is_whole.then(inner).filter(|inner| !inner.positions.is_empty())
    }

    /// The old and the new one.
    pub fn both([old, new]: [&Path; 2]) -> Result<[Self; 2], String> {
        let (old, new) = (Self::open(old)?, Self::open(new)?);
        let narrowed = (old.narrowed_to(&new), new.narrowed_to(&old));
        Ok([narrowed.0.unwrap_or(old), narrowed.1.unwrap_or(new)])
    }

    pub fn folder_of(&self, name: &str) -> PathBuf {
        stored_folder(&self.path, name)
    }

    /// The names of all folders that hold positions. Its own is empty.
    pub fn folders(&self) -> BTreeSet<String> {
        folders_above(self.positions.keys()).into_iter().chain([String::new()]).collect()
    }

    pub fn is_building(&self, name: &str) -> bool {
        !buildings::tables_in(&self.folder_of(name)).is_empty()
    }
}
