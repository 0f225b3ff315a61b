//! Every value that was read for a position, under its full key and in fixed units.

use crate::base::number::significant;
use crate::base::units::{self, Dim, Scale, Units};
use crate::input::tree::Value;

/// They change a report's cover and looks, and none of its figures.
const UNCOUNTED: [&str; 6] = ["project", "date", "revision", "format", "units", "language"];

/// A table can bring a million values, so they share one string.
#[derive(Clone, Default)]
pub struct Journal {
    is_open: bool,
    path: String,
    text: String,
    entries: Vec<Ends>,
}

/// Where the parts of an entry end in the text.
#[derive(Clone, Copy, Default)]
struct Ends {
    key: usize,
    value: usize,
    unit: usize,
}

pub struct Given<'a> {
    pub key: &'a str,
    pub value: &'a str,
    pub unit: &'a str,
}

/// What [`Journal::leave`] returns to.
#[must_use]
pub struct Mark(usize);

impl Journal {
    pub fn open() -> Self {
        Self { is_open: true, ..Self::default() }
    }

    /// An empty one at the same key, for [`Self::append`].
    pub fn branch(&self) -> Self {
        Self { is_open: self.is_open, path: self.path.clone(), ..Self::default() }
    }

    pub fn append(&mut self, branch: &Self) {
        let start = self.text.len();
        let moved =
            |ends: &Ends| Ends { key: start + ends.key, value: start + ends.value, unit: start + ends.unit };
        self.entries.extend(branch.entries.iter().map(moved));
        self.text.push_str(&branch.text);
    }

    pub fn enter(&mut self, key: &str) -> Mark {
        let mark = Mark(self.path.len());
        self.path.extend([if mark.0 == 0 { "" } else { "." }, key]);
        mark
    }

    /// An item goes by its id where it has one, so that a new row renames no other.
    pub fn enter_item(&mut self, index: usize, item: &Value) -> Mark {
        let mark = Mark(self.path.len());
        match item.get("id").and_then(Value::scalar) {
            Some(id) => self.path.extend(["[", id.trim(), "]"]),
            None => self.path.extend(["[", &(index + 1).to_string(), "]"]),
        }
        mark
    }

    pub fn leave(&mut self, mark: Mark) {
        self.path.truncate(mark.0);
    }

    fn push(&mut self, value: &str, unit: &str) {
        let top = &self.path[..self.path.bytes().position(|byte| byte == b'.').unwrap_or(self.path.len())];
        if !self.is_open || UNCOUNTED.contains(&top) || self.path.ends_with("].id") {
            return;
        }
        let key = self.text.len() + self.path.len();
        self.text.extend([&self.path, value, unit]);
        self.entries.push(Ends { key, value: key + value.len(), unit: self.text.len() });
    }

    pub fn word(&mut self, word: &str) {
        self.push(word, "");
    }

    pub fn quantity(&mut self, value: f64, dim: Dim) {
        let is_of_section = (dim == units::STRESS && value.abs() >= 1e6)
            || (dim.force == 0 && dim.length > 1 && value.abs() < 0.5);
        let scale = match dim {
            units::STRESS if is_of_section => Scale::Detail,
            _ if is_of_section => Scale::Section,
            _ => Scale::Structure,
        };
        let units = Units::default().at(scale);
        let mut unit = units.label(dim);
        if !unit.is_ascii() {
            let plain = [("²", "2"), ("³", "3"), ("⁴", "4"), ("°", "deg")];
            unit = plain.iter().fold(unit, |label, (raised, plain)| label.replace(raised, plain));
        }
        self.push(&significant(units.express(value, dim), 9), &unit);
    }

    pub fn entries(&self) -> impl Iterator<Item = Given<'_>> {
        let starts = std::iter::once(0).chain(self.entries.iter().map(|ends| ends.unit));
        starts.zip(&self.entries).map(|(start, ends)| Given {
            key: &self.text[start..ends.key],
            value: &self.text[ends.key..ends.value],
            unit: &self.text[ends.value..ends.unit],
        })
    }
}
