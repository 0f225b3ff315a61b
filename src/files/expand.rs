//! `tragwerk expand`: a building as a folder of ordinary inputs that give the same tables.

use super::hash::{Settings, digest};
use super::jobs::{self, Job, Role};
use super::produce::{self, Wanted};
use super::{Request, buildings};
use crate::base::diagnostic::{Location, Source};
use crate::building::{read, text};
use crate::design::Verdict;
use crate::input::discover::{Finder, Inputs};
use crate::input::file;
use crate::input::read::{Reason, Unused, read_limited};
use crate::input::tree::{Entry, Kind, Value};
use crate::report::tables::inputs;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};

/// A file's name and its content.
pub type NewFile = (PathBuf, Vec<u8>);

/// What one position comes to.
struct Results {
    verdict: Verdict,
    /// The hash of each table.
    tables: BTreeMap<&'static str, String>,
    unused: Vec<Unused>,
}

/// The positions of an input, with their results.
struct Calculated(Vec<(Job, Results)>);

impl Calculated {
    fn of(input: &Path, request: &Request) -> Result<Self, String> {
        let jobs = jobs::prepare(
            &buildings::discover(input, Path::new(""))?,
            &Inputs::default(),
            &Settings::of(request),
        );
        let tables = Wanted { csv: true, ..Wanted::default() };
        let wanted: Vec<_> = jobs.iter().map(|job| (job.role == Role::Named).then_some(tables)).collect();
        let results = produce::positions(&jobs, &wanted, request, |_, product| Results {
            verdict: product.summary.verdict,
            // The list of inputs lacks the keys that others outrank.
            tables: (product.files.iter().filter(|(file, _)| *file != inputs::FILE))
                .map(|(file, bytes)| (*file, digest([&bytes[..]])))
                .collect(),
            unused: product.unused.unwrap_or_default(),
        });
        Ok(Self(jobs.into_iter().zip(results).filter_map(|(job, results)| Some((job, results?))).collect()))
    }

    /// The keys that give way to one in a nearer file. In one file with it, they might win.
    fn outranked(&self, building: &Path) -> HashSet<Location<'_>> {
        let mut outranked = HashSet::new();
        for (job, results) in &self.0 {
            let keys = results.unused.iter().filter(|unused| matches!(unused.reason, Reason::Outranked(_)));
            let given = job.input.register.given();
            outranked.extend(keys.map(|unused| Location::of(given[unused.key].at, &job.input.sources)));
        }
        outranked.retain(|location| Path::new(location.file) != building);
        outranked
    }
}

/// Makes inputs that stand without the files around the building.
struct Copier<'a> {
    sources: &'a [Source],
    outranked: HashSet<Location<'a>>,
    /// The file that each value names.
    named: HashMap<Location<'a>, PathBuf>,
    /// Each file with the name of its copy.
    copies: Vec<(PathBuf, String)>,
}

impl Copier<'_> {
    /// Files of one name in different folders get a number.
    fn name_of_copy(&mut self, file: &Path) -> String {
        if let Some((_, name)) = self.copies.iter().find(|(known, _)| known == file) {
            return name.clone();
        }
        let own = file.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let mut names = std::iter::once(own.clone()).chain((2..).map(|number| format!("{number}-{own}")));
        let is_free =
            |name: &String| self.copies.iter().all(|(_, taken)| taken.to_lowercase() != name.to_lowercase());
        let name = names.find(is_free).unwrap_or_default();
        self.copies.push((file.into(), name.clone()));
        name
    }

    fn detach(&mut self, tree: &mut Value) {
        match &mut tree.kind {
            Kind::Table(entries) => {
                entries.retain(|entry| !self.outranked.contains(&Location::of(entry.key_span, self.sources)));
                entries.iter_mut().for_each(|entry| self.detach(&mut entry.value));
            }
            Kind::List(items) => items.iter_mut().for_each(|item| self.detach(item)),
            Kind::Text(text) => {
                let Some(file) = self.named.get(&Location::of(tree.span, self.sources)).cloned() else {
                    return;
                };
                let name = self.name_of_copy(&file);
                let sheet = text.rfind('#').filter(|_| !name.contains('#')).map(|at| &text[at..]);
                *text = name + sheet.filter(|sheet| !sheet.contains(['/', '\\'])).unwrap_or_default();
            }
            Kind::Number(_) | Kind::Bool(_) | Kind::Unreadable(_) => {}
        }
    }

    fn toml(&mut self, name: String, mut tree: Value) -> NewFile {
        self.detach(&mut tree);
        (name.into(), text::toml(&tree).into_bytes())
    }
}

/// A building gives its sizes to all its positions, so they belong in the project's `[site]`.
fn move_sizes(input: &mut Value, project: &mut Value) {
    let Some(site) = input.entry("site").cloned() else { return };
    // A generated key has no place of its own in the file.
    let is_generated = |entry: &Entry| entry.key_span == entry.value.span;
    let (sizes, own): (Vec<_>, Vec<_>) = site.value.entries().iter().cloned().partition(is_generated);
    let table = |entries| Entry { value: Value { kind: Kind::Table(entries), ..site.value }, ..site.clone() };
    input.remove("site");
    if !own.is_empty() {
        input.inherit(&[table(own)]);
    }
    if let Some(shared) = project.get_mut("site") {
        sizes.iter().for_each(|size| shared.remove(&size.key));
    }
    project.inherit(&[table(sizes)]);
}

/// A building's inputs before they are written, and the results that they must give.
pub struct Expanded {
    pub files: Vec<NewFile>,
    expected: Calculated,
}

impl Expanded {
    /// `request.input` is the building's file.
    pub fn of(request: &Request) -> Result<Self, String> {
        if !read::is_building(&request.input) {
            return Err(format!(
                "{}: error: this is no file with a [building]\n  help: start one with `tragwerk new house`",
                request.input.display()
            ));
        }
        let found = Finder::default().single(&request.input);
        let loaded = read::building(&found.path, &found.projects);
        let Some(described) = &loaded.value else {
            return Err(loaded.diagnostics.render(&loaded.sources).concat());
        };
        // Bare numbers of several files end up in one.
        let has_other_units = |project: &&PathBuf| file::project(project, &[]).units != loaded.units;
        if let Some(project) = found.projects.iter().find(has_other_units) {
            return Err(format!(
                "{}: error: this has other [units] than the building\n  help: give both the same",
                project.display()
            ));
        }
        let expected = Calculated::of(&found.path, request)?;
        let cover = file::project(&found.path, &found.projects);
        let readings = expected.0.iter().map(|(job, _)| (&job.input.attachments, &job.input.sources));
        let mut named = HashMap::new();
        for (attachments, sources) in readings.chain([(&cover.attachments, &cover.sources)]) {
            named.extend(attachments.iter().map(|(span, file)| (Location::of(*span, sources), file.clone())));
        }
        let outranked = expected.outranked(&found.path);
        let mut copier = Copier { sources: &loaded.sources, outranked, named, copies: Vec::new() };
        let mut project = described.project.clone();
        let mut inputs = described.inputs.clone();
        inputs.iter_mut().for_each(|input| move_sizes(input, &mut project));
        let mut files = vec![copier.toml("project.toml".into(), project)];
        for (position, input) in described.expansion.positions.iter().zip(inputs) {
            files.push(copier.toml(format!("{}.toml", position.stem()), input));
        }
        for (file, name) in copier.copies {
            let unreadable =
                |why| format!("{}: error: cannot read: {why}\n  help: check its name", file.display());
            files.push((name.into(), read_limited(&file).map_err(unreadable)?));
        }
        Ok(Self { files, expected })
    }

    /// Calculates the inputs where they have been written. Other project files may lie above that folder.
    pub fn confirm(&self, folder: &Path, request: &Request) -> Result<(), String> {
        let written = Calculated::of(folder, request)?;
        for (job, expected) in &self.expected.0 {
            let stem = job.found.generated.as_deref().unwrap_or_default();
            let results =
                written.0.iter().find(|(other, _)| other.found.name == stem).map(|(_, results)| results);
            if results.is_none_or(|results| {
                results.verdict != expected.verdict || results.tables != expected.tables
            }) {
                return Err(format!(
                    "{}: error: position {stem} would get other results here, so nothing was written\n  \
                     help: name a folder beside the building's file, and give each load in one file only",
                    folder.display()
                ));
            }
        }
        Ok(())
    }
}
