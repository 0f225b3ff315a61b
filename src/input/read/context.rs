//! The files read for one position, and what was wrong with them.

use super::record::{Place, misspelt};
use super::{Journal, Read, Register};
use crate::base::diagnostic::{Diagnostics, Source, Span};
use crate::base::units::Units;
use crate::input::quantity::Marks;
use crate::input::tree::{ColumnUnit, Entry, Kind, Value};
use crate::input::{limits, paths, text};
use sha2::{Digest, Sha256};
use std::io::Read as _;
use std::path::{Path, PathBuf};

/// Stands among a record's flawed keys for one that it does not have.
pub const UNKNOWN_KEY: &str = "?";
/// From so many rows on, a second thread is worth waking.
const LONG_TABLE: usize = 500;

/// What one file's numbers and file names mean.
#[derive(Clone, Default)]
pub struct Setting {
    pub units: Units,
    pub marks: Marks,
    pub folder: PathBuf,
    /// Of a table: where its header stands, and the keys in it.
    pub header: Option<(Span, Vec<&'static str>)>,
}

#[derive(Default)]
pub struct Context {
    pub diagnostics: Diagnostics,
    pub sources: Vec<Source>,
    /// One for each source.
    pub settings: Vec<Setting>,
    /// Covers every byte read.
    pub digest: Sha256,
    /// Every file that was asked for, whether it exists or not.
    pub files: Vec<PathBuf>,
    /// The tables and the logo, each with the place of the value that names it.
    pub attachments: Vec<(Span, PathBuf)>,
    pub(super) column_unit: Option<ColumnUnit>,
    pub key: &'static str,
    pub journal: Journal,
    pub register: Register,
    /// Whether the load that is being read is a moment.
    pub is_moment: bool,
}

/// The bytes of a regular file within the size limit.
pub fn read_limited(path: &Path) -> Result<Vec<u8>, String> {
    let metadata = std::fs::metadata(path).map_err(|error| error.to_string())?;
    if !metadata.is_file() {
        return Err("it is not a regular file".into());
    }
    if metadata.len() > limits::FILE_SIZE {
        return Err(format!("it is larger than the limit of {} MB", limits::FILE_SIZE >> 20));
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
    let read =
        std::fs::File::open(path).and_then(|file| file.take(limits::FILE_SIZE).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|error| error.to_string())
}

impl Context {
    /// Reads a file that the value at `named_at` refers to.
    pub fn load(&mut self, path: &Path, named_at: Span) -> Option<Vec<u8>> {
        self.files.push(path.into());
        match read_limited(path) {
            Ok(bytes) => {
                self.digest.update((bytes.len() as u64).to_le_bytes());
                self.digest.update(&bytes);
                Some(bytes)
            }
            Err(why) => {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                let remedy = "check the name and the file; a name is relative to the file that gives it";
                self.diagnostics.error(named_at, format!("cannot read `{name}`: {why}"), remedy);
                None
            }
        }
    }

    /// Registers a file for diagnostics and returns the span of its start.
    pub fn add_source(&mut self, path: &Path, units: Units) -> Span {
        self.sources.push(Source { name: path.display().to_string(), text: String::new() });
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        self.settings.push(Setting { units, marks: Marks::default(), folder, header: None });
        Span { file: self.sources.len() - 1, start: 0, end: 0 }
    }

    pub fn decode(&mut self, bytes: &[u8], start: Span) -> Option<()> {
        let decoded =
            text::decode(bytes).map_err(|why| self.diagnostics.error(start, why, "save it as UTF-8"));
        self.sources[start.file].text = decoded.ok()?;
        Some(())
    }

    /// The file that a name at `span` refers to; Windows separators are accepted.
    pub fn path_beside(&mut self, span: Span, name: &str) -> PathBuf {
        let path = paths::as_stored(&self.settings[span.file].folder, &name.trim().replace('\\', "/"));
        self.attachments.push((span, path.clone()));
        path
    }

    pub(super) fn expected<T>(&mut self, value: &Value, what: &str, remedy: &str) -> Option<T> {
        self.diagnostics.error(value.span, format!("`{}` must be {what}", self.key), remedy);
        None
    }

    pub fn table<'v>(&mut self, value: &'v Value) -> Option<&'v [Entry]> {
        match &value.kind {
            Kind::Table(entries) => Some(entries),
            _ => self.expected(value, "a table", "write its keys under a [heading] or in { braces }"),
        }
    }

    /// Reports a record's unknown keys. A misspelt one counts as given with a wrong value, so that it is
    /// not also reported as missing.
    pub fn begin_record(&mut self, table: &Value, known: &[&'static str]) -> Option<Place> {
        let mut place = Place { whole: table.span, ..Place::default() };
        if self.table(table)?.iter().all(|entry| known.contains(&&*entry.key)) {
            return Some(place);
        }
        for entry in table.entries().iter().filter(|entry| !known.contains(&&*entry.key)) {
            self.diagnostics.unknown(entry.key_span, "key", &entry.key, known.iter().copied());
            place.flawed.push(UNKNOWN_KEY);
        }
        for (key, at) in misspelt(table, known).filter(|(key, _)| table.get(key).is_none()) {
            place.keys.0.push((key, at));
            place.flawed.push(key);
        }
        Some(place)
    }

    /// Reads one field of a record. A wrong value is reported and replaced, so that reading goes on.
    /// The `condition` says where the key counts, and is empty if it always does.
    pub fn field<T: Read + Default>(
        &mut self,
        table: &Value,
        key: &'static str,
        condition: &'static str,
        place: &mut Place,
    ) -> T {
        let before = self.diagnostics.errors_met();
        let value = match table.entries().iter().find(|entry| entry.key == key) {
            Some(entry) => {
                place.keys.0.push((key, entry.value.span));
                (self.key, self.column_unit) = (key, entry.unit.clone());
                self.entry(entry, condition, |cx| cx.value(&entry.value))
            }
            None => {
                // An unknown key may stand for this one, and has been reported.
                if T::REQUIRED && !place.flawed.contains(&UNKNOWN_KEY) {
                    self.report_missing(table, key);
                }
                None
            }
        };
        if self.diagnostics.errors_met() > before {
            place.flawed.push(key);
        }
        value.unwrap_or_default()
    }

    /// Reads the value of an entry under its key.
    pub fn entry<R>(
        &mut self,
        entry: &Entry,
        condition: &'static str,
        read: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let mark = self.journal.enter(&entry.key);
        let is_cell = self.settings[entry.key_span.file].header.is_some();
        let outer = self.register.enter(entry, condition, is_cell);
        let result = read(self);
        self.register.leave(outer);
        self.journal.leave(mark);
        result
    }

    /// The items of a list that can be read.
    pub fn items<T: Read>(&mut self, items: &[Value]) -> Vec<T> {
        self.items_from(0, items)
    }

    /// The same for a table. The second half of a long one is read at the same time, and again in its turn
    /// if it has a message or names a file, since these depend on their order.
    pub fn rows<T: Read>(&mut self, rows: &[Value]) -> Vec<T> {
        if rows.len() < LONG_TABLE {
            return self.items(rows);
        }
        let ((first, second), key) = (rows.split_at(rows.len() / 2), self.key);
        let mut aside = Self {
            sources: self.settings.iter().map(|_| Source::default()).collect(),
            settings: self.settings.clone(),
            key,
            journal: self.journal.branch(),
            register: self.register.branch(),
            ..Self::default()
        };
        let (mut items, more) = rayon::join(|| self.items(first), || aside.items_from(first.len(), second));
        if aside.diagnostics.is_empty() && aside.files.is_empty() {
            self.journal.append(&aside.journal);
            self.register.append(aside.register);
            items.extend(more);
        } else {
            self.key = key;
            items.extend(self.items_from(first.len(), second));
        }
        items
    }

    /// `first` is the place of the first of them in its list.
    fn items_from<T: Read>(&mut self, first: usize, items: &[Value]) -> Vec<T> {
        let key = self.key;
        let read = |(index, item)| {
            let mark = self.journal.enter_item(index, item);
            self.key = key;
            let value = T::read(item, self);
            self.journal.leave(mark);
            value
        };
        (first..).zip(items).filter_map(read).collect()
    }

    fn value<T: Read>(&mut self, value: &Value) -> Option<T> {
        if let Kind::Unreadable(refusal) = &value.kind {
            self.diagnostics.error(value.span, &refusal.cause, &refusal.remedy);
            return None;
        }
        T::read(value, self)
    }

    fn report_missing(&mut self, table: &Value, key: &str) {
        match &self.settings[table.span.file].header {
            Some((at, keys)) if !keys.contains(&key) => {
                self.diagnostics.error(*at, format!("the column `{key}` is missing"), "add it to the table")
            }
            _ => {
                self.diagnostics.error(table.span, format!("`{key}` is missing"), format!("add `{key}` here"))
            }
        }
    }
}
