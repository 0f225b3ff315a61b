//! The warnings of keys that no position has used. A key of a project or a building needs only one that does.

use super::read::{Reason, Register, Unused};
use crate::base::diagnostic::{Diagnostic, Location, Source, Span};
use crate::base::names::suggestion;
use std::collections::{BTreeMap, HashMap, HashSet};

/// What one calculated position has made of the keys in its files.
#[derive(Clone, Copy)]
pub struct Usage<'a> {
    pub sources: &'a [Source],
    pub register: &'a Register,
    pub unused: &'a [Unused],
}

impl<'a> Usage<'a> {
    fn span(&self, key: usize) -> Span {
        self.register.given()[key].at
    }

    fn name(&self, key: usize) -> &'a str {
        &self.register.given()[key].name
    }

    fn location(&self, key: usize) -> Location<'a> {
        Location::of(self.span(key), self.sources)
    }

    /// The keys that it has used, and the tables around them.
    fn used(self) -> impl Iterator<Item = Location<'a>> {
        let unused: HashSet<_> = self.unused.iter().map(|unused| unused.key).collect();
        let given = self.register.given();
        let leaves = (0..given.len()).filter(move |key| given[*key].is_leaf && !unused.contains(key));
        leaves.flat_map(move |leaf| self.register.outwards(leaf)).map(move |key| self.location(key))
    }

    fn full_name(&self, key: usize) -> String {
        let mut names: Vec<_> = self.register.outwards(key).map(|outer| self.name(outer)).collect();
        names.reverse();
        names.join(".")
    }
}

/// A key that no position has used, with the most specific of their reasons.
struct Dropped<'a> {
    usage: Usage<'a>,
    unused: &'a Unused,
    /// The groups or details that the positions have instead.
    known: Vec<&'a str>,
}

/// One warning: of a key, or of a table with all its keys.
struct Warning<'a> {
    first: Dropped<'a>,
    key: usize,
    inner: Vec<&'a str>,
}

impl Warning<'_> {
    fn render(&self) -> String {
        let (usage, known) = (self.first.usage, &self.first.known);
        let name = usage.name(self.key);
        let full_name = usage.full_name(self.key);
        let (why, remedy) = match &self.first.unused.reason {
            Reason::Stated(words) => (format!(", since {words}"), "remove it, or correct the input".into()),
            Reason::Outranked(key) => {
                (format!(", since `{key}` gives this load"), "remove one of the two".into())
            }
            Reason::Replaced => {
                (", since a nearer file or table gives this key too".into(), "remove one of the two".into())
            }
            Reason::Generated => (
                ", since the building works this value out".into(),
                "change it in [building], or for one position under [positions.NAME]".into(),
            ),
            Reason::Condition(words) => {
                (format!("; it counts only where {words}"), "remove it, or give what it needs".into())
            }
            Reason::Unknown { what, .. } => (
                format!(", since no position has a {what} `{name}`"),
                suggestion(name, known.iter().copied()),
            ),
            Reason::Unneeded => {
                (", since nothing in this structure depends on it".into(), "remove it".into())
            }
            Reason::Unread if full_name.starts_with("positions.") => (
                ", since another table gives this key to the same position".into(),
                "remove one of the two; a number wins over a name".into(),
            ),
            Reason::Unread => (", since no position takes it from here".into(), "remove it".into()),
        };
        let is_table = usage.register.given()[self.key].is_joined;
        let subject = if is_table { format!("[{full_name}]") } else { format!("`{full_name}`") };
        let inner: Vec<_> = self.inner.iter().map(|key| format!("`{key}`")).collect();
        let inner = if inner.is_empty() { String::new() } else { format!(" (it has {})", inner.join(", ")) };
        let cause = format!("{subject} is not used{why}{inner}");
        Diagnostic::warning(usage.span(self.key), cause, remedy).render(usage.sources)
    }
}

/// More than this many in one run come from one mistake that is repeated down a list.
const MOST: usize = 200;

/// `is_complete` tells of a file whether all positions that read it are among these.
pub fn warnings(positions: &[Usage], mut is_complete: impl FnMut(&str) -> bool) -> Vec<String> {
    if positions.iter().all(|usage| usage.unused.is_empty()) {
        return Vec::new();
    }
    let used: HashSet<_> = positions.iter().flat_map(|usage| usage.used()).collect();
    let mut complete = HashMap::new();
    let mut warnings = BTreeMap::<Location, Warning>::new();
    for (location, dropped) in dropped(positions, &used) {
        if !*complete.entry(location.file).or_insert_with(|| is_complete(location.file)) {
            continue;
        }
        let (usage, leaf) = (dropped.usage, dropped.unused.key);
        let around = usage.register.outwards(leaf).take(dropped.unused.levels + 1);
        let key = around.take_while(|&outer| !used.contains(&usage.location(outer))).last().unwrap_or(leaf);
        let warning =
            warnings.entry(usage.location(key)).or_insert(Warning { first: dropped, key, inner: Vec::new() });
        if key != leaf && !warning.inner.contains(&usage.name(leaf)) {
            warning.inner.push(usage.name(leaf));
        }
    }
    let more = (warnings.len() > MOST).then(|| {
        format!(
            "warning: {} more keys are not used\n  help: correct those above first\n",
            warnings.len() - MOST
        )
    });
    warnings.values().take(MOST).map(Warning::render).chain(more).collect()
}

fn dropped<'a>(positions: &[Usage<'a>], used: &HashSet<Location>) -> BTreeMap<Location<'a>, Dropped<'a>> {
    let mut all = BTreeMap::<Location, Dropped>::new();
    for &usage in positions {
        // The ledger can be edited, so it may name a key that is not there.
        for unused in usage.unused.iter().filter(|unused| unused.key < usage.register.given().len()) {
            let location = usage.location(unused.key);
            if used.contains(&location) {
                continue;
            }
            let dropped = all.entry(location).or_insert(Dropped { usage, unused, known: Vec::new() });
            if unused.reason < dropped.unused.reason {
                (dropped.usage, dropped.unused) = (usage, unused);
            }
            if let Reason::Unknown { known, .. } = &unused.reason {
                dropped.known.extend(known.iter().map(String::as_str));
                dropped.known.sort_unstable();
                dropped.known.dedup();
            }
        }
    }
    all
}
