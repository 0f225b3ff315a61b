//! `summary.csv` and `index.html`, which tell of all positions in a report folder.

use super::build::Builder;
use super::jobs::Role;
use super::ledger::{Hashes, Ledger, Record, UNFINISHED};
use super::positions::{self, Task};
use super::store::Failure;
use super::{OVERVIEW, REPORT, Run, SUMMARY, submissions};
use crate::base::number::natural;
use crate::base::phrase::some_of;
use crate::design::Verdict;
use crate::input::actions::LoadsFrom;
use crate::input::paths::is_within;
use crate::report::overview;
use crate::report::source::Source;
use crate::report::summary::{self, Summary};
use std::collections::{HashMap, HashSet};

/// A position's row, with the files that it has.
type Row<'a> = (Summary, Vec<&'a str>);

/// Replaces them by a list of the positions without verdicts. Returns the files that would not go.
pub fn withdraw(builder: &Builder, announced: &Ledger, ledger: &mut Ledger) -> Result<Vec<Failure>, Failure> {
    let note = "The run that was building this folder was cut short.";
    let identities =
        announced.positions.values().filter_map(|record| Some(record.summary.as_ref()?.identity.clone()));
    let rows: Vec<_> =
        identities.map(|identity| Summary::without_results(identity, Verdict::Error, note.into())).collect();
    builder.store.note(UNFINISHED, Some(summary::table(&rows).as_bytes()))?;
    let views = ledger.overviews.iter_mut();
    Ok(views
        .flat_map(|(folder, listed)| builder.store.remove(folder, &[SUMMARY, OVERVIEW], listed))
        .collect())
}

fn files(record: &Record) -> Vec<&str> {
    record.files.keys().map(String::as_str).collect()
}

/// A position's row as the summary shows it.
struct Judged<'l> {
    summary: Summary,
    record: &'l Record,
    is_outdated: bool,
}

/// A result whose input has changed or gone since is no pass, though the run leaves its tables alone.
fn judged<'l>(builder: &Builder, ledger: &'l Ledger, run: &Run) -> Vec<Judged<'l>> {
    let jobs: HashMap<_, _> = builder
        .jobs
        .iter()
        .filter(|job| job.role != Role::Source)
        .map(|job| (&job.found.name, job))
        .collect();
    let judge = |(name, record): (&String, &'l Record)| {
        let mut summary = record.summary.clone()?;
        let old = &record.made_from.inputs;
        let is_outdated = jobs
            .get(name)
            .is_none_or(|job| job.role == Role::Aside && !old.is_empty() && *old != job.digests.inputs);
        if is_outdated {
            summary.verdict = summary.verdict.max(Verdict::Incomplete);
            summary.note = "Its input has changed since it was built.".into();
        }
        run.doubt(&mut summary);
        Some(Judged { summary, record, is_outdated })
    };
    ledger.positions.iter().filter_map(judge).collect()
}

impl Judged<'_> {
    /// Whether a document may show another verdict than this row, which is no pass.
    fn is_contradicted(&self, builder: &Builder) -> bool {
        let Self { summary, record, .. } = self;
        let is_as_computed = !record.made_from.tables.is_empty()
            && record.summary.as_ref().is_some_and(|computed| computed.verdict == summary.verdict);
        // After a kill, or once git has brought another summary, only the report itself can tell.
        let printed = || Source::read(&builder.store.read(&summary.identity.name, REPORT).ok()?)?.verdict();
        summary.verdict != Verdict::Ok && !is_as_computed && printed() != Some(summary.verdict)
    }
}

/// Removes every document that would say more for a position than the summary does.
pub fn withdraw_contradicting(builder: &Builder, ledger: &mut Ledger, run: &mut Run) {
    let contradicted = judged(builder, ledger, run).into_iter().filter(|row| row.is_contradicted(builder));
    let names: Vec<_> = contradicted.map(|row| row.summary.identity.name).collect();
    for name in names {
        let Some(record) = ledger.positions.get_mut(&name) else { continue };
        run.fail_all(submissions::withdraw_holding(builder, &name, &record.root, &mut ledger.projects));
        run.fail_all(builder.store.remove(&name, &positions::DOCUMENTS, &mut record.files));
        record.extract = None;
        record.made_from.documents.clear();
        builder.store.tidy(&name);
    }
}

fn rows<'l>(builder: &Builder, ledger: &'l Ledger, run: &mut Run) -> Vec<Row<'l>> {
    let all = judged(builder, ledger, run);
    let outdated: Vec<_> =
        all.iter().filter(|row| row.is_outdated).map(|row| row.summary.identity.name.as_str()).collect();
    if !outdated.is_empty() {
        run.messages.push(format!(
            "warning: this run leaves outdated results: {}\n  help: build the whole folder\n",
            some_of(outdated)
        ));
    }
    all.into_iter().map(|row| (row.summary, files(row.record))).collect()
}

/// A name as it counts from a folder that holds it.
fn relative<'a>(name: &'a str, folder: &str) -> Option<&'a str> {
    is_within(name, folder).then(|| name[folder.len()..].trim_start_matches('/'))
}

/// A row as the summary of a folder has it, if its position lies below that folder.
pub fn seen_from(folder: &str, summary: &Summary) -> Option<Summary> {
    let name = relative(&summary.identity.name, folder).filter(|name| !name.is_empty())?;
    let mut summary = summary.clone();
    summary.identity.name = name.into();
    Some(summary)
}

fn write_view(
    builder: &Builder,
    folder: &str,
    all: &[Row],
    ledger: &Ledger,
    listed: &mut Hashes,
) -> Vec<Failure> {
    let (store, request) = (&builder.store, builder.request);
    let within = |(summary, files): &Row| {
        Some((seen_from(folder, summary)?, files.iter().map(|file| file.to_string()).collect::<Vec<_>>()))
    };
    let rows: Vec<_> = all.iter().filter_map(within).collect();
    if !folder.is_empty() && rows.iter().all(|(summary, _)| summary.verdict == Verdict::Removed) {
        let failures = store.remove(folder, &[SUMMARY, OVERVIEW], listed);
        store.tidy(folder);
        return failures;
    }
    let linked = builder.jobs.iter().filter(|job| !job.sources.is_empty());
    let linked: HashMap<_, _> =
        linked.filter_map(|job| Some((relative(&job.found.name, folder)?, job))).collect();
    let takes = |name: &str| -> Option<Vec<_>> {
        let job = linked.get(name)?;
        let taken = |(link, &source): (&LoadsFrom, &usize)| {
            let support = if link.holds.is_some() { "N" } else { link.support() };
            Some((relative(&builder.jobs[source].found.name, folder)?.to_owned(), support.to_owned()))
        };
        Some(job.input.value.as_ref()?.loads_from.iter().zip(&job.sources).filter_map(taken).collect())
    };
    let positions: Vec<_> = rows
        .iter()
        .map(|(summary, files)| overview::Position {
            summary,
            files: files.iter().map(String::as_str).collect(),
            takes: takes(&summary.identity.name).unwrap_or_default(),
        })
        .collect();
    let projects: Vec<_> = ledger
        .projects
        .iter()
        .filter_map(|(name, record)| {
            Some(overview::Project { folder: relative(name, folder)?, files: files(record) })
        })
        .collect();
    let readable =
        builder.jobs.iter().filter(|job| job.role != Role::Source && is_within(&job.found.name, folder));
    let languages = readable.filter_map(|job| Some((&job.found.name, job.input.value.as_ref()?.language?)));
    let language =
        request.language.or(languages.min_by(|a, b| natural(a.0, b.0)).map(|(_, language)| language));
    let page = overview::page(&positions, &projects, language.unwrap_or_default(), &request.templates)
        .map_err(|why| Failure::new(&store.root.join(folder).join(OVERVIEW), std::io::Error::other(why)));
    let table = summary::table(rows.iter().map(|(summary, _)| summary));
    let write = |(file, text): (&str, Result<String, Failure>)| {
        let hash = text.and_then(|text| store.write(folder, file, text.as_bytes(), listed));
        hash.map(|hash| listed.insert(file.into(), hash)).err()
    };
    [(SUMMARY, Ok(table)), (OVERVIEW, page)].into_iter().filter_map(write).collect()
}

pub fn conclude(
    builder: &Builder,
    tasks: &[Option<Task>],
    ledger: &mut Ledger,
    mut removed: Vec<Summary>,
    run: &mut Run,
) {
    let mut views = std::mem::take(&mut ledger.overviews);
    let mut rows = rows(builder, ledger, run);
    removed.retain(|summary| {
        ledger.positions.get(&summary.identity.name).is_none_or(|record| record.summary.is_none())
    });
    rows.extend(removed.into_iter().map(|summary| (summary, Vec::new())));
    rows.sort_by(|a, b| natural(&a.0.identity.name, &b.0.identity.name));
    for (folder, listed) in &mut views {
        run.fail_all(write_view(builder, folder, &rows, ledger, listed));
    }
    // A run answers for what it names, and for what it had to build with that.
    let built =
        builder.jobs.iter().zip(tasks).filter(|(job, task)| job.role == Role::Named || task.is_some());
    let built: HashSet<_> = built.map(|(job, _)| &job.found.name).collect();
    run.summaries = rows.into_iter().map(|(summary, _)| summary).collect();
    run.summaries
        .retain(|summary| summary.verdict == Verdict::Removed || built.contains(&summary.identity.name));
    views.retain(|folder, listed| folder.is_empty() || !listed.is_empty());
    ledger.overviews = views;
    let finished = builder.store.save(ledger).and_then(|()| builder.store.note(UNFINISHED, None));
    run.fail_all(finished.err());
}
