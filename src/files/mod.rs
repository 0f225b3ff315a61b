//! The last stage: runs over a folder, and everything that writes or compares report folders.

pub mod addendum;
pub mod build;
mod buildings;
mod derived;
pub mod diff;
pub mod exchange;
pub mod expand;
mod hash;
mod jobs;
mod ledger;
mod links;
mod origin;
mod overall;
mod ownership;
mod positions;
mod produce;
mod relay;
pub mod reserve;
mod scope;
mod store;
mod submissions;
mod unused;
pub mod verify;

use crate::design::Verdict;
use crate::input::date::Date;
use crate::input::position::{BasisName, Language};
use crate::input::read::read_limited;
use crate::report::summary::Summary;
use crate::report::templates::Templates;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const REPORT: &str = "report.pdf";
const PLAN: &str = "plan.pdf";
const STATICS: &str = "statics.pdf";
const RESERVES: &str = "reserve.csv";
const ASSESSMENT: &str = "reserve.pdf";
const SUMMARY: &str = "summary.csv";
const OVERVIEW: &str = "index.html";

/// What a run is asked to do.
pub struct Request {
    pub input: PathBuf,
    pub out: PathBuf,
    pub csv: bool,
    pub pdf: bool,
    pub force: bool,
    pub basis: Option<BasisName>,
    pub language: Option<Language>,
    /// For reports whose input has no date.
    pub date: Option<Date>,
    pub templates: Templates,
    pub template_folder: Option<PathBuf>,
}

impl Request {
    /// One for results that no option but the basis changes.
    fn plain(input: PathBuf, out: &Path, basis: Option<BasisName>) -> Result<Self, String> {
        Ok(Self {
            input,
            out: out.into(),
            csv: false,
            pdf: false,
            force: false,
            basis,
            language: None,
            date: None,
            templates: load_templates(None)?,
            template_folder: None,
        })
    }
}

/// How a run went.
#[derive(Default)]
pub struct Run {
    pub summaries: Vec<Summary>,
    /// Errors and warnings, ready for a terminal.
    pub messages: Vec<String>,
    /// Whether something other than a position failed.
    pub broken: bool,
    pub unchanged: usize,
    /// Every input file that was asked for, whether it exists or not.
    pub read: Vec<PathBuf>,
    /// The folders of buildings that lose loads on their way down.
    unbalanced: Vec<String>,
}

impl Run {
    pub fn has(&self, verdict: Verdict) -> bool {
        self.summaries.iter().any(|summary| summary.verdict == verdict)
    }

    /// No position of such a building is a pass.
    fn doubt(&self, summary: &mut Summary) {
        let is_within = |folder: &String| crate::input::paths::is_within(&summary.identity.name, folder);
        if summary.verdict == Verdict::Ok && self.unbalanced.iter().any(is_within) {
            summary.verdict = Verdict::Incomplete;
            summary.note = "The loads of its building do not balance.".into();
        }
    }

    fn fail(&mut self, message: String) {
        self.broken = true;
        self.messages.push(message);
    }
}

/// Reads an office's templates. Links are not followed, so nothing outside the folder is read.
pub fn load_templates(folder: Option<&Path>) -> Result<Templates, String> {
    let mut own = BTreeMap::new();
    let Some(folder) = folder else { return Templates::new(own) };
    let refuse = |path: &Path, why: String| {
        format!(
            "{}: error: {why}\n  help: `tragwerk new templates` writes a folder to start from",
            path.display()
        )
    };
    if !folder.is_dir() {
        return Err(refuse(folder, "this is not a folder of templates".into()));
    }
    let mut size = 0;
    let walk = walkdir::WalkDir::new(folder).max_depth(8).into_iter();
    for entry in
        walk.filter_entry(|entry| entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.'))
    {
        let entry = entry.map_err(|error| refuse(folder, error.to_string()))?;
        if entry.file_type().is_file() {
            let bytes = read_limited(entry.path()).map_err(|why| refuse(entry.path(), why))?;
            size += bytes.len() as u64;
            if size > 4 * crate::input::limits::FILE_SIZE {
                return Err(refuse(folder, "the templates exceed the size limit".into()));
            }
            let parts: Vec<_> = entry
                .path()
                .strip_prefix(folder)
                .unwrap_or(entry.path())
                .iter()
                .map(|part| part.to_string_lossy())
                .collect();
            own.insert(parts.join("/"), bytes);
        }
    }
    Templates::new(own).map_err(|why| refuse(folder, why))
}
