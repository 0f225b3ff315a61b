//! Keeps track of the files of `reserve` and `export`, which a build does not renew.
//!
//! A list beside them says what each was made from. A file that no list knows, as in a checkout, is
//! computed again and compared.

use super::hash::digest;
use super::ledger::{Hashes, Ledger, folders_above, holds_a_run};
use super::ownership::is_result;
use super::store::Store;
use super::{ASSESSMENT, RESERVES, Request, Run, exchange, origin, reserve};
use crate::input::discover::{self, is_ignored};
use crate::input::position::BasisName;
use crate::input::{limits, paths};
use serde::{Deserialize, Serialize};
use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

const ORIGINS: &str = ".tragwerk-origins";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Command {
    Reserve,
    Export,
}

impl Command {
    /// The one that writes files of this name.
    fn of(file: &str) -> Option<Self> {
        if [RESERVES, ASSESSMENT].contains(&file) {
            Some(Self::Reserve)
        } else {
            exchange::position_of(file).map(|_| Self::Export)
        }
    }

    fn word(self) -> &'static str {
        match self {
            Self::Reserve => "reserve",
            Self::Export => "export",
        }
    }

    /// The files that it would write, each with the hash of what it would make them from.
    fn sources(self, request: &Request) -> Result<Hashes, String> {
        match self {
            Self::Reserve => reserve::sources(request),
            Self::Export => exchange::sources(request),
        }
    }
}

/// What a command was asked for.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Call {
    /// Relative to the folder that holds the list.
    input: String,
    basis: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct Origin {
    call: Call,
    made_from: String,
    content: String,
}

/// By each file's name below the folder that holds the list.
type Origins = BTreeMap<String, Origin>;

fn origins_in(folder: &Path) -> Origins {
    let stored = fs::read(folder.join(ORIGINS)).ok();
    stored.and_then(|bytes| serde_json::from_slice(&bytes).ok()).unwrap_or_default()
}

fn save(store: &Store, origins: &Origins, run: &mut Run) {
    let bytes = serde_json::to_vec(origins).ok().filter(|_| !origins.is_empty());
    run.fail_all(store.note(ORIGINS, bytes.as_deref()).err());
}

/// The hashes that the files in a folder had when they were written.
pub fn as_written(folder: &Path) -> Hashes {
    origins_in(folder).into_iter().map(|(name, origin)| (name, origin.content)).collect()
}

/// Lists the files that a run has `written`, with the hashes of their `sources`.
pub fn note(store: &Store, request: &Request, written: Hashes, sources: &Hashes, run: &mut Run) {
    let folder = origin::key(&store.root, discover::folder_of(&request.input));
    let file = request.input.file_name().filter(|_| !request.input.is_dir()).unwrap_or_default();
    let call = Call {
        input: paths::joined(&folder, &file.to_string_lossy()),
        basis: request.basis.map(|basis| basis.word().into()),
    };
    let mut origins = origins_in(&store.root);
    for (name, content) in written {
        let made_from = sources.get(&name).cloned().unwrap_or_default();
        origins.insert(name, Origin { call: call.clone(), made_from, content });
    }
    save(store, &origins, run);
}

/// A file of one of the commands that nobody has changed.
pub struct Derived {
    pub path: PathBuf,
    /// Its folder below the searched one, and its own name.
    folder: String,
    file: String,
    command: Command,
    content: String,
}

impl Derived {
    fn name(&self) -> String {
        paths::joined(&self.folder, &self.file)
    }

    pub fn remedy(&self) -> String {
        format!("run `tragwerk {}` again, or remove it", self.command.word())
    }
}

/// A folder with a summary of its own is another run, and is passed over.
fn search(out: &Path) -> Vec<Derived> {
    let walk = walkdir::WalkDir::new(out).max_depth(limits::FOLDER_DEPTH + 2).into_iter();
    let entries =
        walk.filter_entry(|entry| entry.depth() == 0 || !is_ignored(&entry.file_name().to_string_lossy()));
    let derived = |entry: walkdir::DirEntry| {
        let file = entry.file_name().to_str()?;
        let command = Command::of(file).filter(|_| entry.file_type().is_file())?;
        let folder = paths::folder_of(entry.path());
        let is_ours = match command {
            Command::Reserve => is_result(folder, file),
            Command::Export => exchange::is_untouched(entry.path()),
        };
        let content = digest([&fs::read(entry.path()).ok().filter(|_| is_ours)?[..]]);
        let folder = paths::name_of(folder.strip_prefix(out).ok()?);
        Some(Derived { path: entry.path().into(), folder, file: file.into(), command, content })
    };
    let mut all: Vec<_> = entries.flatten().filter_map(derived).collect();
    let views = LazyCell::new(|| Ledger::load(out).overviews);
    let is_other_run = |folder: &String| holds_a_run(&out.join(folder)) && !views.contains_key(folder);
    all.retain(|derived| !folders_above([derived.name()].iter()).iter().any(is_other_run));
    all.sort_by_key(Derived::name);
    all
}

/// Tells of the listed files whether their inputs are still the same. It reads each list and each input once.
#[derive(Default)]
struct Lists {
    origins: BTreeMap<String, Origins>,
    sources: BTreeMap<(String, Command, Call), Hashes>,
}

impl Lists {
    /// `None` if no list knows the file as it is.
    fn is_current(&mut self, out: &Path, derived: &Derived) -> Option<bool> {
        let name = derived.name();
        for folder in [String::new()].into_iter().chain(folders_above([&name].into_iter())) {
            let (path, within) = (out.join(&folder), name[folder.len()..].trim_start_matches('/'));
            let origins = self.origins.entry(folder.clone()).or_insert_with(|| origins_in(&path));
            let Some(Origin { call, made_from, .. }) =
                origins.get(within).filter(|origin| origin.content == derived.content)
            else {
                continue;
            };
            let sources = self.sources.entry((folder, derived.command, call.clone())).or_insert_with(|| {
                let basis = call.basis.as_deref().and_then(BasisName::from_word);
                let request = Request::plain(origin::path(&path, &call.input), &path, basis);
                request.and_then(|request| derived.command.sources(&request)).unwrap_or_default()
            });
            return Some(sources.get(within) == Some(made_from));
        }
        None
    }
}

/// The files below `out` that are outdated. Those that no list knows must follow from the inputs in `root`.
pub fn stale(out: &Path, root: &Path, basis: Option<BasisName>) -> Vec<Derived> {
    let mut lists = Lists::default();
    let all: Vec<_> =
        search(out).into_iter().map(|derived| (lists.is_current(out, &derived), derived)).collect();
    let request = LazyCell::new(|| Request::plain(paths::or_here(root).into(), out, basis).ok());
    let unknown = all.iter().filter(|(is_current, _)| is_current.is_none());
    let stems: BTreeSet<_> =
        unknown.filter_map(|(_, derived)| exchange::position_of(&derived.file)).map(String::from).collect();
    let workbooks = LazyCell::new(|| request.as_ref().map(|request| exchange::contents(request, &stems)));
    let mut reserves = BTreeMap::new();
    let mut is_reproduced = |derived: &Derived| match derived.command {
        Command::Export => workbooks.as_ref().is_some_and(|fresh| fresh.contains(&derived.content)),
        // The report goes by the table beside it.
        Command::Reserve => *reserves.entry(derived.folder.clone()).or_insert_with(|| {
            let table = fs::read(derived.path.with_file_name(RESERVES)).ok();
            table
                .zip(request.as_ref())
                .is_some_and(|(table, request)| reserve::is_reproduced(&table, request))
        }),
    };
    let outdated =
        all.into_iter().filter(|(is_current, derived)| !is_current.unwrap_or_else(|| is_reproduced(derived)));
    outdated.map(|(_, derived)| derived).collect()
}

/// Removes the outdated files that were written into this very folder, and warns of the others.
pub fn sweep(store: &Store, root: &Path, basis: Option<BasisName>, run: &mut Run) {
    let mut origins = origins_in(&store.root);
    for derived in stale(&store.root, root, basis) {
        let path = derived.path.display();
        if origins.get(&derived.name()).is_none_or(|origin| origin.content != derived.content) {
            run.messages.push(format!("{path}: warning: this file is stale\n  help: {}\n", derived.remedy()));
            continue;
        }
        let mut listed = Hashes::from([(derived.file.clone(), derived.content.clone())]);
        let failures = store.remove(&derived.folder, &[&derived.file], &mut listed);
        store.tidy(&derived.folder);
        if failures.is_empty() {
            run.messages.push(format!(
                "{path}: warning: this file was outdated and is removed\n  help: `tragwerk {}` writes it anew\n",
                derived.command.word()
            ));
        }
        run.fail_all(failures);
    }
    origins.retain(|name, _| store.root.join(name).exists());
    save(store, &origins, run);
}

/// Runs one of the commands, and then sweeps its folder, however the command has ended.
pub fn with_sweep<R>(
    request: &Request,
    command: impl FnOnce(&mut Run) -> Result<R, String>,
) -> Result<(Run, R), String> {
    let mut run = Run::default();
    let result = command(&mut run);
    if request.out.is_dir() {
        match Store::open(&request.out) {
            Ok(store) => sweep(&store, discover::folder_of(&request.input), request.basis, &mut run),
            Err(failure) => run.fail(failure.message()),
        }
    }
    match result {
        Ok(result) => Ok((run, result)),
        Err(error) => Err(run.messages.concat() + &error),
    }
}
