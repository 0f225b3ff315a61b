//! `tragwerk addendum`: the pages of one project that differ between two report folders, as one PDF.

mod issue;
mod survey;

use super::diff::folder::Folder;
use super::diff::{self, Tolerance};
use super::{ownership, store};
use crate::input::paths;
use crate::input::position::Language;
use crate::report::stamp::is_untouched_addendum;
use crate::report::templates::Templates;
use std::path::{Component, Path, PathBuf};
use survey::Survey;

pub struct Order<'a> {
    /// The old and the new one.
    pub folders: [&'a Path; 2],
    /// Its folder within both.
    pub project: Option<&'a Path>,
    pub revision: Option<&'a str>,
    pub out: &'a Path,
    pub templates: &'a Templates,
}

pub struct Written {
    /// How many positions are affected.
    pub positions: usize,
    pub warnings: Vec<String>,
}

fn refuse(out: &Path, why: &str) -> String {
    format!("{}: error: {why}\n  help: name another file with --out", out.display())
}

fn admit(out: &Path) -> Result<(), String> {
    let is_ours = |about: std::fs::Metadata| {
        about.is_file() && std::fs::read(out).is_ok_and(|bytes| is_untouched_addendum(&bytes))
    };
    if out.symlink_metadata().is_ok_and(|about| !is_ours(about)) {
        return Err(refuse(out, "this is no addendum, or it has been signed or changed"));
    }
    if out.file_name().and_then(|name| name.to_str()).is_some_and(ownership::is_document) {
        return Err(refuse(out, "this is the name of a result"));
    }
    Ok(())
}

/// The words that stand before a date and a revision, in any language.
fn captions(templates: &Templates) -> Vec<String> {
    let wordings = [Language::German, Language::English].map(|language| templates.wording(language));
    let words =
        wordings.into_iter().flat_map(|wording| ["cover.date", "cover.revision"].map(|key| wording.get(key)));
    words.flatten().map(String::from).collect()
}

pub fn addendum(order: &Order) -> Result<Written, String> {
    let sides = Folder::both(order.folders)?;
    let changes = diff::compare(&sides, Tolerance::None, 0)?;
    let projects = survey::project_names(&sides);
    let survey = Survey::new(&sides, &changes, &projects, &captions(order.templates));
    let name = |folder: &Path| {
        paths::name_of(&folder.components().filter(|part| *part != Component::CurDir).collect::<PathBuf>())
    };
    let project = survey.choose(order.project.map(name).as_deref())?;
    let (pdf, written) = issue::compose(&survey, project, order)?;
    admit(order.out)?;
    store::replace(order.out, &pdf).map_err(|error| refuse(order.out, &error.to_string()))?;
    Ok(written)
}
