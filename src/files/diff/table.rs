//! A table of results, read back.

use crate::base::diagnostic::printable;
use crate::input::text;
use crate::report::tables::unguarded;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub struct Table {
    path: PathBuf,
    pub header: csv::StringRecord,
    pub rows: Vec<csv::StringRecord>,
}

pub fn unreadable(path: &Path, why: impl std::fmt::Display) -> String {
    format!(
        "{}: error: {why}\n  help: give two folders that `tragwerk build` wrote with CSV tables",
        path.display()
    )
}

impl Table {
    fn read(folder: &Path, name: &str) -> Result<Self, String> {
        let path = folder.join(name);
        let bytes = std::fs::read(&path).map_err(|error| unreadable(&path, error))?;
        let text = text::decode(&bytes).map_err(|why| unreadable(&path, why))?;
        let mut reader = csv::Reader::from_reader(text.as_bytes());
        let header = reader.headers().map_err(|error| unreadable(&path, error))?.clone();
        let rows = reader.records().collect::<Result<_, _>>().map_err(|error| unreadable(&path, error))?;
        Ok(Self { path, header, rows })
    }

    pub fn both([old, new]: &[PathBuf; 2], name: &str) -> Result<[Self; 2], String> {
        Ok([Self::read(old, name)?, Self::read(new, name)?])
    }

    /// For each row, the cells under `keys` joined, with the cell under `column`.
    pub fn cells(&self, keys: &[&str], column: &str) -> Result<Vec<(String, &str)>, String> {
        let find = |name: &str| {
            self.header
                .iter()
                .position(|head| head == name)
                .ok_or_else(|| unreadable(&self.path, format!("the column `{name}` is missing")))
        };
        let (keys, column) =
            (keys.iter().map(|key| find(key)).collect::<Result<Vec<_>, _>>()?, find(column)?);
        let key = |row: &csv::StringRecord| {
            keys.iter()
                .map(|&i| unguarded(&row[i]))
                .filter(|cell| !cell.is_empty())
                .collect::<Vec<_>>()
                .join(", ")
        };
        Ok(self.rows.iter().map(|row| (key(row), unguarded(&row[column]))).collect())
    }

    pub fn texts(&self, keys: &[&str], column: &str) -> Result<BTreeMap<String, &str>, String> {
        Ok(self.cells(keys, column)?.into_iter().collect())
    }

    /// The least and the greatest number for each key.
    pub fn ranges(&self, keys: &[&str], column: &str) -> Result<BTreeMap<String, [f64; 2]>, String> {
        let mut ranges = BTreeMap::<String, [f64; 2]>::new();
        for (key, cell) in self.cells(keys, column)? {
            let value =
                cell.parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(|| {
                    unreadable(&self.path, format!("`{}` is not a number", printable(cell)))
                })?;
            ranges
                .entry(key)
                .and_modify(|[low, high]| (*low, *high) = (low.min(value), high.max(value)))
                .or_insert([value; 2]);
        }
        Ok(ranges)
    }
}
