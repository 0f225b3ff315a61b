//! Places what a run names within the project that the report folder already holds.

use super::ledger::{Ledger, Record, holds_a_run};
use super::{Request, buildings, origin};
use crate::input::discover::{self, Finder, Found, Inputs};
use crate::input::paths::{self, is_within, joined};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The folder of the whole project's results, and the part of it that `--out` names.
pub struct ReportFolder {
    pub out: PathBuf,
    pub view: String,
}

impl ReportFolder {
    /// `build inputs/hall --out reports/hall` writes to the places of `build inputs --out reports`, and so
    /// does `build inputs/hall.toml --out reports/hall`.
    pub fn of(request: &Request) -> Self {
        let is_one_file = request.input.is_file() && !discover::is_project(&request.input);
        let file = is_one_file.then(|| Finder::default().single(&request.input).name);
        let is_same_project = |outer: &origin::Above| {
            !outer.part.is_empty() && holds_a_run(&outer.path) && {
                let mut ledger = Ledger::load(&outer.path);
                let origin::Above { path, part } =
                    root(discover::folder_of(&request.input), &outer.path, &mut ledger);
                let key = Some(origin::key(&outer.path, &path));
                let is_folder_of_file = file.as_ref().is_some_and(|file| joined(&part, file) == outer.part)
                    && ledger.positions.values().any(|record| record.root == key);
                part == outer.part
                    || is_folder_of_file
                    || (is_within(&part, &outer.part) && holds_a_run(&request.out))
            }
        };
        match origin::above(&request.out).into_iter().rev().find(is_same_project) {
            Some(outer) => Self { out: paths::or_here(&outer.path).into(), view: outer.part },
            None => Self { out: request.out.clone(), view: String::new() },
        }
    }
}

/// The outermost folder that was built as a whole and holds this one, else this one.
fn root(folder: &Path, out: &Path, ledger: &mut Ledger) -> origin::Above {
    let mut above = origin::above(folder);
    origin::trace(ledger, out, &above);
    let index = above.iter().rposition(|outer| ledger.whole_roots.contains(&origin::key(out, &outer.path)));
    // The same folder may be there twice, once as typed.
    let index = index.and_then(|index| above.iter().position(|outer| outer.part == above[index].part));
    above.swap_remove(index.unwrap_or(0))
}

/// What has become of a record's input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    /// The run names it.
    Named,
    /// The run does not name it; it may or may not exist.
    Aside,
    /// The run names it under another name, since it names a folder above its root.
    Moved,
    Gone,
}

pub struct Scope {
    out: PathBuf,
    /// The input folder that names count from, and what the ledger calls it.
    pub root: PathBuf,
    pub key: String,
    /// The folder or the position that the run names.
    pub part: String,
    /// With their names in the whole project.
    pub inputs: Inputs,
    names: BTreeSet<String>,
    /// The roots of earlier runs that lie within the named folder.
    inner_roots: BTreeSet<String>,
}

impl Scope {
    /// Gives every record of the ledger a root.
    pub fn new(request: &Request, mut inputs: Inputs, out: &Path, ledger: &mut Ledger) -> Self {
        let folder = discover::folder_of(&request.input);
        let origin::Above { path: root, mut part } = root(folder, out, ledger);
        for found in inputs.positions.iter_mut().chain(&mut inputs.projects) {
            found.name = joined(&part, &found.name);
        }
        if !part.is_empty() {
            // Behind a link, the project files above differ from those above its target.
            let mut finder = Finder::default();
            for found in inputs
                .positions
                .iter_mut()
                .chain(&mut inputs.projects)
                .filter(|found| found.path.starts_with(&root))
            {
                found.projects = finder.projects(&root, paths::folder_of(&found.path));
                found.projects.retain(|project| *project != found.path);
                found.projects.extend(found.generated.as_ref().map(|_| found.path.clone()));
            }
        }
        let key = origin::key(out, &root);
        ledger.adopt_inner_runs(out, inputs.positions.iter().map(|found| &found.name));
        ledger.records_mut().for_each(|(_, record)| _ = record.root.get_or_insert_with(|| key.clone()));
        let mut inner_roots = BTreeSet::new();
        if inputs.single {
            part = inputs.projects.first().unwrap_or(&inputs.positions[0]).name.clone();
        } else {
            ledger.whole_roots.insert(key.clone());
            inner_roots.extend(ledger.records_mut().filter_map(|(_, record)| record.root.clone()));
            inner_roots
                .retain(|other| *other != key && origin::path(out, other).starts_with(paths::real(folder)));
        }
        let names = inputs.positions.iter().map(|found| found.name.clone()).collect();
        Self { out: out.into(), root, key, part, inputs, names, inner_roots }
    }

    pub fn is_whole(&self) -> bool {
        self.part.is_empty()
    }

    fn is_own(&self, record: &Record) -> bool {
        record.root.as_ref() == Some(&self.key)
    }

    /// Whether the run has searched the place of a record's input.
    pub fn covers(&self, name: &str, record: &Record) -> bool {
        self.is_own(record)
            && is_within(name, &self.part)
            && (!self.inputs.single || name == self.part || self.is_generated(name))
    }

    /// Below a single file's name lie the positions of its building, unless they have files of their own.
    fn is_generated(&self, name: &str) -> bool {
        discover::locate(&self.root, name).is_none() && discover::project_in(&self.root.join(name)).is_none()
    }

    fn root_of(&self, record: &Record) -> PathBuf {
        match &record.root {
            Some(other) if *other != self.key => origin::path(&self.out, other),
            _ => self.root.clone(),
        }
    }

    pub fn fate_of_position(&self, name: &str, record: &Record) -> Fate {
        self.fate(name, record, self.names.contains(name), || buildings::exists(&self.root_of(record), name))
    }

    pub fn fate_of_project(&self, name: &str, record: &Record) -> Fate {
        let is_found = self.inputs.projects.iter().any(|found| found.name == name);
        self.fate(name, record, is_found, || self.project_file(name, record).is_some())
    }

    fn fate(&self, name: &str, record: &Record, is_found: bool, exists: impl Fn() -> bool) -> Fate {
        // A folder that could not be searched says nothing of what it holds.
        let is_sure = self.inputs.errors.is_empty();
        if self.is_own(record) && is_found {
            Fate::Named
        } else if record.root.as_ref().is_some_and(|root| self.inner_roots.contains(root)) {
            if exists() { Fate::Moved } else { Fate::Gone }
        } else if is_sure && (self.covers(name, record) || (self.is_whole() && !exists())) {
            Fate::Gone
        } else {
            Fate::Aside
        }
    }

    fn project_file(&self, name: &str, record: &Record) -> Option<PathBuf> {
        let root = self.root_of(record);
        discover::project_in(&paths::as_stored(&root, name)).or_else(|| buildings::file_of(&root, name))
    }

    /// The inputs of the results that the run does not name.
    pub fn aside(&self, ledger: &Ledger) -> Inputs {
        let (mut finder, mut of_positions) = (Finder::default(), Finder::default());
        let mut found = |name: &String, record: &Record, path: PathBuf| {
            let mut projects = finder.projects(&self.root_of(record), paths::folder_of(&path));
            projects.retain(|project| *project != path);
            Found { path, name: name.clone(), projects, generated: None }
        };
        let mut aside = Inputs::default();
        for (name, record) in ledger
            .positions
            .iter()
            .filter(|(name, record)| self.fate_of_position(name, record) == Fate::Aside)
        {
            aside.positions.extend(buildings::locate(&self.root_of(record), name, &mut of_positions));
        }
        for (name, record) in
            ledger.projects.iter().filter(|(name, record)| self.fate_of_project(name, record) == Fate::Aside)
        {
            aside.projects.extend(self.project_file(name, record).map(|path| found(name, record, path)));
        }
        aside
    }

    /// Takes over the results of another copy of these inputs, and refuses to replace those of other inputs.
    pub fn claim(&self, ledger: &mut Ledger) -> Result<(), String> {
        let is_wanted = |name: &String| {
            self.names.contains(name) || self.inputs.projects.iter().any(|found| found.name == *name)
        };
        let mut majorities = BTreeMap::<Option<String>, isize>::new();
        for (name, record) in &ledger.positions {
            *majorities.entry(record.root.clone()).or_default() +=
                if self.names.contains(name) { 1 } else { -1 };
        }
        let is_copy = |record: &Record| majorities.get(&record.root).is_none_or(|&majority| majority > 0);
        let positions = ledger
            .positions
            .iter_mut()
            .map(|(name, record)| (self.fate_of_position(name, record), name, record));
        let projects = ledger
            .projects
            .iter_mut()
            .map(|(name, record)| (self.fate_of_project(name, record), name, record));
        for (fate, name, record) in positions.chain(projects) {
            if fate != Fate::Aside || self.is_own(record) || !is_wanted(name) {
                continue;
            }
            let other = self.root_of(record);
            if !is_copy(record)
                && (buildings::exists(&other, name) || self.project_file(name, record).is_some())
            {
                return Err(format!(
                    "{}: error: this holds the results of other inputs, those in `{}`\n  \
                     help: give another --out, or build a folder that holds both",
                    self.out.join(name).display(),
                    other.display()
                ));
            }
            record.root = Some(self.key.clone());
        }
        Ok(())
    }
}
