//! The keys that a position's files give, and those of them that its calculation has not used.

use crate::base::diagnostic::Span;
use crate::base::flag::Flag;
use crate::input::tree::{Entry, Kind, Value};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// A key as it stands in a file, or a column of a table.
#[derive(Clone, Debug)]
pub struct GivenKey {
    pub name: Cow<'static, str>,
    pub at: Span,
    /// The key whose table or list holds it.
    pub within: Option<usize>,
    /// Whether it has a value of its own, rather than further keys.
    pub is_leaf: bool,
    /// Whether the tables of several files are joined under it, key by key.
    pub is_joined: bool,
}

/// Why a key is not used. Where positions differ, the first of these is told.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Reason {
    /// In words that follow "since".
    Stated(String),
    /// This other key gives the same load.
    Outranked(String),
    /// A nearer file gives the key too.
    Replaced,
    /// The building works the value out from its dimensions.
    Generated,
    /// In words that follow "only where".
    Condition(String),
    /// No group or detail has this name.
    Unknown { what: String, known: Vec<String> },
    /// The position has no part that the key could act on.
    Unneeded,
    /// The key is not among those that the position is given.
    Unread,
}

impl Reason {
    pub fn stated(words: impl Into<String>) -> Self {
        Self::Stated(words.into())
    }

    pub fn unknown(what: &str, known: &[&str]) -> Self {
        Self::Unknown { what: what.into(), known: known.iter().map(|&name| name.into()).collect() }
    }
}

/// A given key that one position has not used.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Unused {
    /// Its place among [`Register::given`].
    pub key: usize,
    /// How many tables further out the cause lies, as with each key of an unused `[site]`.
    pub levels: usize,
    pub reason: Reason,
}

/// A key as it was read into a record.
#[derive(Debug)]
pub struct Reading {
    name: Cow<'static, str>,
    at: Span,
    within: Option<Arc<Reading>>,
    /// Where the key counts. If it is empty, that of the table around it holds.
    condition: &'static str,
    /// A key that is not tracked is used whenever its table is.
    is_tracked: Flag,
    is_consumed: Flag,
    reason: OnceLock<Reason>,
}

impl Reading {
    #[inline]
    pub(super) fn consume(&self) {
        self.is_consumed.raise();
    }

    pub(super) fn explain(&self, reason: Reason) {
        _ = self.reason.set(reason);
    }

    /// Itself, and then the tables around it.
    fn outwards(&self) -> impl Iterator<Item = &Reading> {
        std::iter::successors(Some(self), |reading| reading.within.as_deref())
    }

    /// The outermost of those that nothing has looked at, with its distance. `None` if the key is used.
    fn neglected(&self) -> Option<(usize, &Reading)> {
        let is_neglected =
            |reading: &Reading| reading.is_tracked.is_raised() && !reading.is_consumed.is_raised();
        self.outwards().enumerate().filter(|(_, reading)| is_neglected(reading)).last()
    }

    fn why(&self) -> Reason {
        let condition = self.outwards().map(|outer| outer.condition).find(|words| !words.is_empty());
        let stated = self.reason.get().cloned();
        stated.or(condition.map(|words| Reason::Condition(words.into()))).unwrap_or(Reason::Unneeded)
    }
}

#[derive(Clone, Default)]
pub struct Register {
    given: Vec<GivenKey>,
    readings: Vec<Arc<Reading>>,
    /// The key whose value is being read.
    current: Option<Arc<Reading>>,
    /// The cells of a column share one reading, since a table can have millions.
    columns: Vec<Arc<Reading>>,
    /// A building's file is read again as the project of its positions. This gives the source that it was first.
    read_again: HashMap<usize, usize>,
}

/// What [`Register::leave`] returns to.
#[must_use]
pub(super) struct Outer(Option<Arc<Reading>>);

impl Register {
    pub fn given(&self) -> &[GivenKey] {
        &self.given
    }

    /// A given key, and then the tables around it.
    pub fn outwards(&self, key: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(key), |&key| self.given[key].within)
    }

    /// Notes every key of a file. `first` is the source under which it was first read.
    pub fn add_file(&mut self, tree: &Value, first: usize) {
        if first == tree.span.file {
            self.add_keys(tree, None);
        } else {
            self.read_again.insert(tree.span.file, first);
        }
    }

    /// Leaves out a table that has got a warning of its own.
    pub fn leave_out(&mut self, table: &Entry) {
        for key in 0..self.given.len() {
            if self.outwards(key).any(|outer| self.given[outer].at == table.key_span) {
                self.given[key].is_leaf = false;
            }
        }
    }

    fn add_keys(&mut self, value: &Value, within: Option<usize>) {
        if let Kind::List(items) = &value.kind {
            items.iter().for_each(|item| self.add_keys(item, within));
        }
        for entry in value.entries() {
            let key = self.given.len();
            let (name, at, is_joined) = (entry.key.clone(), entry.key_span, entry.is_joined());
            self.given.push(GivenKey { name, at, within, is_leaf: false, is_joined });
            self.add_keys(&entry.value, Some(key));
            // An empty table gives nothing that could be lost.
            self.given[key].is_leaf =
                self.given.len() == key + 1 && !matches!(entry.value.kind, Kind::Table(_));
        }
    }

    pub(super) fn enter(&mut self, entry: &Entry, condition: &'static str, is_cell: bool) -> Outer {
        let column = self.columns.iter().rfind(|column| is_cell && column.at == entry.key_span).cloned();
        let reading = column.unwrap_or_else(|| self.begin(entry, condition, is_cell));
        Outer(self.current.replace(reading))
    }

    fn begin(&mut self, entry: &Entry, condition: &'static str, is_cell: bool) -> Arc<Reading> {
        let name = entry.key.clone();
        let file = self.read_again.get(&entry.key_span.file).copied().unwrap_or(entry.key_span.file);
        let at = Span { file, ..entry.key_span };
        let reading = Arc::new(Reading {
            name: name.clone(),
            at,
            within: self.current.clone(),
            condition,
            is_tracked: Flag::new(),
            is_consumed: Flag::new(),
            reason: OnceLock::new(),
        });
        self.readings.push(reading.clone());
        if is_cell {
            self.columns.push(reading.clone());
            self.given.push(GivenKey { name, at, within: None, is_leaf: true, is_joined: false });
        }
        reading
    }

    pub(super) fn leave(&mut self, outer: Outer) {
        self.current = outer.0;
    }

    /// Makes the key that is being read count as used only once its value is looked at.
    pub(super) fn track(&self) -> Option<Arc<Reading>> {
        self.current.clone().inspect(|reading| reading.is_tracked.raise())
    }

    /// An empty one at the same key, for [`Self::append`].
    pub(super) fn branch(&self) -> Self {
        Self { current: self.current.clone(), ..Self::default() }
    }

    pub(super) fn append(&mut self, mut branch: Self) {
        self.given.append(&mut branch.given);
        self.readings.append(&mut branch.readings);
    }

    /// For [`Self::forget_idle`].
    pub fn count(&self) -> usize {
        self.readings.len()
    }

    /// Forgets those of some readings that nothing has used or explained. They were made to find mistakes,
    /// and would hide the true reason why a key is not used.
    pub fn forget_idle(&mut self, readings: Range<usize>) {
        let is_idle = |reading: &mut Arc<Reading>| {
            reading.neglected().is_some_and(|(_, neglected)| neglected.reason.get().is_none())
        };
        self.readings.extract_if(readings, is_idle).for_each(drop);
    }

    /// To be asked once the calculation is done.
    pub fn unused(&self) -> Vec<Unused> {
        let mut used = HashSet::new();
        let mut neglected = HashMap::<Span, Vec<(usize, &Reading)>>::new();
        for reading in &self.readings {
            match reading.neglected() {
                Some(cause) => neglected.entry(reading.at).or_default().push(cause),
                None => _ = used.insert(reading.at),
            }
        }
        let leaves = self.given.iter().enumerate().filter(|(_, key)| key.is_leaf && !used.contains(&key.at));
        let explain = |(key, given): (usize, &GivenKey)| {
            let causes = neglected.get(&given.at).into_iter().flatten();
            let cause = causes.map(|(levels, reading)| (reading.why(), *levels)).min();
            let (reason, levels) = cause.unwrap_or_else(|| self.why_unread(key));
            Unused { key, levels, reason }
        };
        leaves.map(explain).collect()
    }

    /// A list, a section or a material is replaced whole, so the cause may lie further out.
    fn why_unread(&self, key: usize) -> (Reason, usize) {
        let levels = self.outwards(key).enumerate().filter(|&(_, outer)| !self.given[outer].is_joined);
        let (levels, whole) = levels.last().unwrap_or((0, key));
        let has_same_name = |reading: &&Arc<Reading>| {
            let names = self.outwards(whole).map(|outer| &self.given[outer].name);
            reading.outwards().map(|outer| &outer.name).eq(names)
        };
        // The last reading is the one that the calculation has got.
        let reason = match self.readings.iter().rfind(has_same_name) {
            Some(other) if self.given.iter().any(|key| key.at == other.at) => Reason::Replaced,
            Some(_) => Reason::Generated,
            None => Reason::Unread,
        };
        (reason, levels)
    }
}
