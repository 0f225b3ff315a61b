//! `tragwerk check` and `tragwerk verify`: runs that compute everything and write nothing.

use super::buildings::{self, discover};
use super::derived::{self, Derived};
use super::hash::Settings;
use super::jobs::{self, Role};
use super::ledger::{Ledger, UNFINISHED, folders_above, holds_a_run, stored_folder};
use super::overall::seen_from;
use super::ownership::is_result;
use super::positions::is_same_table;
use super::produce::{self, Files, Product, Wanted};
use super::scope::{Fate, ReportFolder, Scope};
use super::{Request, Run, SUMMARY};
use crate::base::number::natural;
use crate::design::Verdict;
use crate::input::discover::{Inputs, is_ignored};
use crate::input::{file, limits, paths};
use crate::report::{summary, tables};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// The files that a report folder should not hold as they are.
#[derive(Default)]
pub struct Objections {
    /// A build renews these.
    pub stale: Vec<PathBuf>,
    /// Folders with results that neither an input nor the summary knows, so that no build removes them.
    pub left_over: Vec<PathBuf>,
    /// The outdated files of `reserve` and `export`.
    pub derived: Vec<Derived>,
}

pub(super) fn find(request: &Request) -> Result<Inputs, String> {
    let inputs = discover(&request.input, &request.out)?;
    if inputs.positions.is_empty() {
        return Err(inputs.errors.first().cloned().unwrap_or_else(|| super::build::no_positions(request)));
    }
    Ok(inputs)
}

/// Computes every position; `inspect` sees each folder with the files that it can have and
/// those that it should have, and returns those that it objects to.
fn compute(
    request: &Request,
    inputs: &Inputs,
    wanted: Wanted,
    inspect: impl Fn(&str, &[&str], &Files) -> Vec<PathBuf> + Sync,
) -> (Run, Vec<PathBuf>) {
    let jobs = jobs::prepare(inputs, &Inputs::default(), &Settings::of(request));
    let (mut run, mut objections) = (Run::default(), Vec::new());
    inputs.errors.iter().for_each(|error| run.fail(error.clone()));
    let wanted: Vec<_> = jobs.iter().map(|job| (job.role == Role::Named).then_some(wanted)).collect();
    let results = produce::positions(&jobs, &wanted, request, |_, product| {
        let objected = inspect(&product.summary.identity.name, &tables::NAMES, &product.files);
        (objected, Product { files: Vec::new(), ..product })
    });
    let product = |job: usize| results[job].as_ref().map(|(_, product)| product);
    run.messages.extend(super::unused::warnings(&jobs, &request.out, |job| product(job)?.unused.as_deref()));
    for building in buildings::among(&jobs, |_| true) {
        run.messages.extend(building.advice(|job| Some(product(job)?.summary.verdict)));
        let whole = building.whole(|job| product(job)?.share.as_ref());
        whole.iter().for_each(|whole| building.judge_balance(whole, &mut run));
        let fresh = whole
            .iter()
            .flat_map(|whole| building.tables(whole, request))
            .map(|(file, text)| (file, text.into_bytes()));
        objections.extend(inspect(building.name, &buildings::FILES, &fresh.collect()));
    }
    for (files, Product { mut summary, messages, .. }) in results.into_iter().flatten() {
        run.doubt(&mut summary);
        objections.extend(files);
        run.summaries.push(summary);
        run.messages.extend(messages);
    }
    for project in inputs.projects.iter().map(|found| file::project(&found.path, &found.projects)) {
        run.broken |= project.diagnostics.has_errors();
        run.messages.extend(project.diagnostics.render(&project.sources));
    }
    run.summaries.sort_by(|a, b| natural(&a.identity.name, &b.identity.name));
    (run, objections)
}

pub fn check(request: &Request) -> Result<Run, String> {
    Ok(compute(request, &find(request)?, Wanted { proof: true, ..Wanted::default() }, |_, _, _| Vec::new()).0)
}

/// Finds the tables in the report folder that differ from fresh ones, are missing or are left over.
pub fn verify(request: &Request) -> Result<(Run, Objections), String> {
    let (inputs, out) = (find(request)?, ReportFolder::of(request).out);
    let mut ledger = Ledger::load(&out);
    let scope = Scope::new(request, inputs, &out, &mut ledger);
    // The results of other inputs under the same names show as stale.
    _ = scope.claim(&mut ledger);
    let wanted = Wanted { csv: true, ..Wanted::default() };
    let (run, mut stale) = compute(request, &scope.inputs, wanted, |name, all, fresh| {
        stale_tables(&stored_folder(&out, name), all, fresh)
    });

    let listed = summary::parse(&std::fs::read(out.join(SUMMARY)).unwrap_or_default()).unwrap_or_default();
    let counts = |row: &&summary::Summary| {
        let name = &row.identity.name;
        let is_aside = ledger
            .positions
            .get(name)
            .is_some_and(|record| scope.fate_of_position(name, record) == Fate::Aside);
        row.verdict != Verdict::Removed && !is_aside
    };
    if summary::table(listed.iter().filter(counts)) != summary::table(&run.summaries) {
        stale.push(out.join(SUMMARY));
    }
    stale.extend(stale_views(&out, &listed, &ledger));
    stale.extend(tables_without_building(&out, &scope, &ledger));
    stale.extend(Some(out.join(UNFINISHED)).filter(|file| file.exists()));
    let gone =
        ledger.positions.iter().filter(|(name, record)| scope.fate_of_position(name, record) == Fate::Gone);
    stale.extend(gone.map(|(name, _)| out.join(name)).filter(|folder| is_result(folder, tables::NAMES[0])));
    let left_over = if scope.inputs.single { Vec::new() } else { left_over(&out, &scope, &ledger) };
    let derived = derived::stale(&out, &scope.root, request.basis);
    Ok((run, Objections { stale, left_over, derived }))
}

/// The summaries of inner folders that disagree with that of the whole.
fn stale_views(out: &Path, whole: &[summary::Summary], ledger: &Ledger) -> Vec<PathBuf> {
    let counts = |row: &&summary::Summary| row.verdict != Verdict::Removed;
    let disagrees = |folder: &&String| {
        let stored = summary::parse(&std::fs::read(out.join(folder).join(SUMMARY)).unwrap_or_default());
        let due: Vec<_> = whole.iter().filter(counts).filter_map(|row| seen_from(folder, row)).collect();
        stored.is_some_and(|stored| summary::table(stored.iter().filter(counts)) != summary::table(&due))
    };
    ledger.overviews.keys().filter(disagrees).map(|folder| out.join(folder).join(SUMMARY)).collect()
}

/// The tables of a whole building in the folders above the run's positions for which no building stands.
fn tables_without_building(out: &Path, scope: &Scope, ledger: &Ledger) -> Vec<PathBuf> {
    let gone =
        ledger.positions.iter().filter(|(name, record)| scope.fate_of_position(name, record) == Fate::Gone);
    let names = scope.inputs.positions.iter().map(|found| &found.name).chain(gone.map(|(name, _)| name));
    let folders: BTreeSet<_> = names.filter_map(|name| Some(name.rsplit_once('/')?.0)).collect();
    let tables = |name: &str| {
        let folder = stored_folder(out, name);
        buildings::tables_in(&folder).into_iter().map(move |file| folder.join(file))
    };
    folders
        .into_iter()
        .filter(|name| buildings::file_of(&scope.root, name).is_none())
        .flat_map(tables)
        .collect()
}

fn stale_tables(folder: &Path, all: &[&str], files: &Files) -> Vec<PathBuf> {
    let differs = |name: &&str| match files.iter().find(|(file, _)| file == name) {
        Some((_, fresh)) => {
            !std::fs::read(folder.join(name)).is_ok_and(|stored| is_same_table(&stored, fresh))
        }
        None => is_result(folder, name),
    };
    all.iter().copied().filter(differs).map(|name| folder.join(name)).collect()
}

/// A folder with a summary of its own is another run, and is passed over.
fn left_over(out: &Path, scope: &Scope, ledger: &Ledger) -> Vec<PathBuf> {
    let name = |folder: &Path| paths::name_of(folder.strip_prefix(out).unwrap_or(folder));
    let walk =
        walkdir::WalkDir::new(out.join(&scope.part)).max_depth(limits::FOLDER_DEPTH + 1).sort_by_file_name();
    let folders = walk.into_iter().filter_entry(|entry| {
        let is_other_run =
            || !ledger.overviews.contains_key(&name(entry.path())) && holds_a_run(entry.path());
        entry.depth() == 0
            || (entry.file_type().is_dir()
                && !is_ignored(&entry.file_name().to_string_lossy())
                && !is_other_run())
    });
    let is_known = |name: &String| {
        ledger.positions.contains_key(name) || scope.inputs.positions.iter().any(|found| found.name == *name)
    };
    let folders = folders.flatten().map(|entry| entry.into_path());
    let positions = ledger.positions.keys().chain(scope.inputs.positions.iter().map(|found| &found.name));
    let above = folders_above(positions);
    let has_results = |folder: &Path| {
        is_result(folder, "checks.csv")
            || (!above.contains(&name(folder)) && !buildings::tables_in(folder).is_empty())
    };
    folders.filter(|folder| !is_known(&name(folder)) && has_results(folder)).collect()
}
