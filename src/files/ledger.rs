//! What the program has written to a report folder, and from what.
//!
//! The ledger is not committed. In a checkout, it is rebuilt from the summary and the files themselves.

use super::hash::{Digests, digest};
use super::ownership::{is_document, is_result, is_table};
use super::{OVERVIEW, PLAN, REPORT, STATICS, SUMMARY};
use crate::design::Verdict;
use crate::input::paths::{self, joined};
use crate::input::read::Unused;
use crate::input::text::composed;
use crate::report::building::share::Share;
use crate::report::position::Extract;
use crate::report::summary::{self, Summary};
use crate::report::tables;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Component, Path};
use std::time::Duration;

pub const LEDGER: &str = ".tragwerk-state";
/// Lists the positions while there is no summary. It is not hidden, so that it is committed with what it lists.
pub const UNFINISHED: &str = "unfinished.tragwerk-draft";

/// Each file with the hash of its content, which is empty where it is not known.
pub type Hashes = BTreeMap<String, String>;

/// What was written to one folder.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Record {
    /// The input folder that its name counts from, relative to the report folder.
    pub root: Option<String>,
    pub made_from: Digests,
    /// It is then computed in every run, so that its messages are never out of sight.
    pub has_messages: bool,
    pub files: Hashes,
    #[serde(deserialize_with = "if_readable")]
    pub summary: Option<Summary>,
    #[serde(deserialize_with = "if_readable")]
    pub extract: Option<Extract>,
    /// Of a building's position.
    #[serde(deserialize_with = "if_readable", skip_serializing_if = "Option::is_none")]
    pub share: Option<Share>,
    /// The keys that its calculation has not used.
    #[serde(deserialize_with = "if_readable", skip_serializing_if = "Option::is_none")]
    pub unused: Option<Vec<Unused>>,
}

/// What another release has stored in another form can be made again, and must not cost the rest.
fn if_readable<'d, D: Deserializer<'d>, T: DeserializeOwned>(from: D) -> Result<Option<T>, D::Error> {
    Ok(serde_json::from_value(serde_json::Value::deserialize(from)?).ok())
}

impl Record {
    pub fn has_tables(&self) -> bool {
        self.files.keys().any(|file| is_table(file))
    }

    /// PDFs are not committed, and go with any clean-up.
    fn forget_missing_documents(&mut self, folder: &Path) {
        let count = self.files.len();
        self.files.retain(|file, _| !is_document(file) || folder.join(file).exists());
        if self.files.len() < count {
            self.made_from.documents.clear();
        }
    }

    pub fn has_documents(&self) -> bool {
        self.files.keys().any(|file| is_document(file))
    }
}

/// The records by folder.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Ledger {
    pub positions: BTreeMap<String, Record>,
    pub projects: BTreeMap<String, Record>,
    /// The folders with a summary and an overview: the top, and those that a run has named with `--out`.
    pub overviews: BTreeMap<String, Hashes>,
    /// The roots that were built as folders, and not file by file.
    pub whole_roots: BTreeSet<String>,
}

/// A ledger can be edited or come from a repository, so it is believed only about folders below its own.
fn is_below(folder: &str) -> bool {
    Path::new(folder).components().all(|part| matches!(part, Component::Normal(_)))
}

fn results_in(folder: &Path, names: &[&str]) -> Hashes {
    names
        .iter()
        .filter(|name| is_result(folder, name))
        .map(|name| (name.to_string(), String::new()))
        .collect()
}

pub fn holds_a_run(folder: &Path) -> bool {
    folder.join(LEDGER).is_file() || folder.join(UNFINISHED).is_file() || is_result(folder, SUMMARY)
}

/// The overview with its hash, if it was written together with the ledger.
fn first_overview(out: &Path) -> Option<(String, String)> {
    const ONE_RUN: Duration = Duration::from_secs(2);
    let [page, ledger] =
        [OVERVIEW, LEDGER].map(|file| fs::metadata(out.join(file)).and_then(|about| about.modified()).ok());
    let apart = page?.duration_since(ledger?).unwrap_or_else(|error| error.duration());
    let hash =
        if apart <= ONE_RUN { digest([&fs::read(out.join(OVERVIEW)).ok()?[..]]) } else { String::new() };
    Some((OVERVIEW.into(), hash))
}

/// The folders above some positions, but for the top.
pub fn folders_above<'a>(names: impl Iterator<Item = &'a String>) -> BTreeSet<String> {
    names.flat_map(|name| name.match_indices('/').map(|(end, _)| name[..end].to_owned())).collect()
}

impl Ledger {
    pub fn load(out: &Path) -> Self {
        let stored = fs::read(out.join(LEDGER)).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
        let mut ledger: Self = stored.unwrap_or_default();
        for records in [&mut ledger.positions, &mut ledger.projects] {
            let credible = std::mem::take(records).into_iter().filter(|(folder, _)| is_below(folder));
            *records = credible.map(|(folder, record)| (composed(&folder), record)).collect();
            records
                .values_mut()
                .for_each(|record| record.files.retain(|file, _| is_table(file) || is_document(file)));
        }
        for (name, summary) in
            ledger.positions.iter_mut().filter_map(|(name, record)| Some((name, record.summary.as_mut()?)))
        {
            summary.identity.name = name.clone();
        }
        ledger.positions.remove("");
        ledger
            .records_mut()
            .for_each(|(folder, record)| record.forget_missing_documents(&stored_folder(out, folder)));
        ledger.projects.retain(|_, record| !record.files.is_empty());
        ledger.overviews.retain(|folder, _| is_below(folder));
        // Format 1 lists no overview, but always wrote one, perhaps from an office's own template.
        if ledger.overviews.is_empty() && !ledger.positions.is_empty() {
            ledger.overviews.insert(String::new(), first_overview(out).into_iter().collect());
        }
        ledger.adopt(out, "");
        ledger
    }

    /// Takes in the runs that were made into the folders of these positions, or into those above them.
    pub fn adopt_inner_runs<'a>(&mut self, out: &Path, names: impl Iterator<Item = &'a String> + Clone) {
        for folder in folders_above(names.clone()).into_iter().chain(names.cloned()) {
            if !self.overviews.contains_key(&folder) && holds_a_run(&out.join(&folder)) {
                self.adopt(out, &folder);
            }
        }
    }

    /// Takes in what a folder's summary lists, unless the ledger has written it.
    fn adopt(&mut self, out: &Path, folder: &str) {
        let read = |file| fs::read(out.join(folder).join(file)).unwrap_or_default();
        let (table, written) = (read(SUMMARY), self.overviews.entry(folder.into()).or_default());
        let is_own = written.get(SUMMARY) == Some(&digest([&table[..]]));
        let listed = if is_own { Vec::new() } else { summary::parse(&table).unwrap_or_default() };
        let unfinished = summary::parse(&read(UNFINISHED)).unwrap_or_default();
        let rows =
            listed.into_iter().map(|row| (row, true)).chain(unfinished.into_iter().map(|row| (row, false)));
        let mut new = Vec::new();
        for (mut row, is_finished) in rows.filter(|(row, _)| row.verdict != Verdict::Removed) {
            let name = joined(folder, &row.identity.name);
            if row.identity.name.is_empty() || !is_below(&name) {
                continue;
            }
            row.identity.name = name.clone();
            match self.positions.get_mut(&name) {
                // Git has brought the results of another commit.
                Some(known)
                    if is_finished
                        && folder.is_empty()
                        && known.summary.as_ref().is_none_or(|own| !own.is_same_row(&row)) =>
                {
                    (known.summary, known.made_from) = (Some(row), Digests::default());
                }
                Some(_) => {}
                None => {
                    let files = results_in(
                        &stored_folder(out, &name),
                        &[&tables::NAMES[..], &[REPORT, PLAN]].concat(),
                    );
                    self.positions
                        .insert(name.clone(), Record { files, summary: Some(row), ..Record::default() });
                    new.push(name);
                }
            }
        }
        let top = (!new.is_empty()).then(String::new);
        for project in folders_above(new.iter()).into_iter().chain(top) {
            let path = stored_folder(out, &project);
            if !self.projects.contains_key(&project) && is_result(&path, STATICS) {
                self.projects.insert(
                    project,
                    Record { files: results_in(&path, &[STATICS, PLAN]), ..Record::default() },
                );
            }
        }
    }

    pub fn records_mut(&mut self) -> impl Iterator<Item = (&String, &mut Record)> {
        self.positions.iter_mut().chain(&mut self.projects)
    }
}

/// A position's folder. In format 1 it has the decomposed umlauts of its input's name.
pub fn stored_folder(out: &Path, name: &str) -> std::path::PathBuf {
    if name.is_ascii() {
        return out.join(name);
    }
    let found = paths::as_stored(out, name);
    let is_same = found.strip_prefix(out).is_ok_and(|relative| paths::name_of(relative) == name);
    if is_same { found } else { out.join(name) }
}
