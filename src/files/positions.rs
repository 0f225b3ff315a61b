//! Decides which positions a run computes, and puts their results in place.

use super::build::Builder;
use super::hash::{Digests, digest};
use super::jobs::{Job, Role};
use super::ledger::{Hashes, Ledger, Record};
use super::ownership::{is_document, is_table};
use super::produce::{self, Files, Product, Wanted};
use super::scope::Fate;
use super::store::Failure;
use super::{PLAN, REPORT, Run, submissions};
use crate::design::Verdict;
use crate::report::summary::Summary;
use crate::report::tables;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use std::sync::Mutex;

pub const DOCUMENTS: [&str; 2] = [REPORT, PLAN];

/// What is to be done for one position.
pub struct Task {
    wanted: Wanted,
    /// Whether its results are known to stay as they are.
    pub is_same: bool,
    /// Whether they are known to be outdated. If neither, its fresh tables will tell.
    is_outdated: bool,
    /// Its files that are still as they were written.
    intact: Vec<String>,
}

/// A record stands for a job unless its results are about to leave that folder.
fn record_of<'l>(builder: &Builder, job: &Job, ledger: &'l Ledger) -> Option<&'l Record> {
    let stays = |record: &&Record| {
        job.role == Role::Aside || builder.scope.fate_of_position(&job.found.name, record) == Fate::Named
    };
    ledger.positions.get(&job.found.name).filter(|_| job.role != Role::Source).filter(stays)
}

/// The named jobs, the changed ones whose loads they take, and all that depend on either.
fn involved(builder: &Builder, ledger: &Ledger) -> Vec<bool> {
    let jobs = &builder.jobs;
    let has_changed = |job: &Job| {
        record_of(builder, job, ledger).is_some_and(|record| record.made_from.inputs != job.digests.inputs)
    };
    let has_lost_a_source = |job: &Job| job.sources.len() < job.links().len() && has_changed(job);
    let mut involved: Vec<_> =
        jobs.iter().map(|job| job.role == Role::Named || has_lost_a_source(job)).collect();
    let mut used = involved.clone();
    loop {
        let before = (involved.clone(), used.clone());
        for (index, job) in jobs.iter().enumerate() {
            involved[index] |=
                (used[index] && has_changed(job)) || job.sources.iter().any(|&source| involved[source]);
            used[index] |= involved[index];
            if used[index] {
                job.sources.iter().for_each(|&source| used[source] = true);
            }
        }
        if before.0 == involved && before.1 == used {
            return involved;
        }
    }
}

/// What must be made for each job; `None` for one that is up to date or not involved.
pub fn select(builder: &Builder, ledger: &Ledger) -> Vec<Option<Task>> {
    let (involved, none) = (involved(builder, ledger), Record::default());
    let select = |(job, &is_involved): (&Job, &bool)| {
        (is_involved && job.role != Role::Source)
            .then(|| task(builder, job, record_of(builder, job, ledger).unwrap_or(&none)))?
    };
    builder.jobs.par_iter().zip(&involved).map(select).collect()
}

fn task(builder: &Builder, job: &Job, record: &Record) -> Option<Task> {
    let intact =
        record.files.iter().filter(|(file, hash)| builder.store.has_hash(&job.found.name, file, hash));
    let intact: Vec<_> = intact.map(|(file, _)| file.clone()).collect();
    let are_intact = |kind: fn(&str) -> bool| {
        record.files.keys().filter(|file| kind(file)).all(|file| intact.contains(file))
    };
    let (old, new, is_named) = (&record.made_from, &job.digests, job.role == Role::Named);
    let is_same = old.tables == new.tables && record.summary.is_some();
    // A position that is not named keeps the formats that it has.
    let is_asked = is_named || record.files.is_empty();
    let csv = record.has_tables() || (builder.csv && is_asked);
    let pdf = builder.pdf && (is_asked || record.has_documents());
    let has_tables = is_same && record.has_tables() && are_intact(is_table);
    let has_documents =
        is_same && old.documents == new.documents && record.extract.is_some() && are_intact(is_document);
    let again =
        is_named && (builder.request.force || record.has_messages || !job.input.diagnostics.is_empty());
    let wanted = Wanted { csv, pdf: pdf && (again || !has_documents), ..Wanted::default() };
    let were_replaced =
        record.files.iter().any(|(file, hash)| is_table(file) && !hash.is_empty() && !intact.contains(file));
    let is_outdated = !is_same && (were_replaced || (!old.inputs.is_empty() && old.inputs != new.inputs));
    let is_due = again || !is_same || wanted.pdf || (csv && !has_tables);
    is_due.then_some(Task { wanted, is_same, is_outdated, intact })
}

pub fn count_named(builder: &Builder, tasks: &[Option<Task>]) -> usize {
    builder.jobs.iter().zip(tasks).filter(|(job, task)| job.role == Role::Named && task.is_some()).count()
}

/// The ledger as it holds at every moment of the run.
pub fn announce(builder: &Builder, tasks: &[Option<Task>], ledger: &Ledger) -> Ledger {
    let mut announced = ledger.clone();
    for (job, task) in builder.jobs.iter().zip(tasks).filter_map(|(job, task)| Some((job, task.as_ref()?))) {
        let record = announced.positions.entry(job.found.name.clone()).or_default();
        record.root.get_or_insert_with(|| builder.scope.key.clone());
        record.has_messages = true;
        if !task.is_same {
            let note = "The run that was building it was cut short.";
            record.summary =
                Some(Summary::without_results(job.identity.clone(), Verdict::Error, note.into()));
            record.made_from = Digests::default();
        }
        let is_rewritten =
            |file: &str| task.intact.iter().any(|own| own == file) && (task.wanted.pdf || !is_document(file));
        record.files.iter_mut().filter(|(file, _)| is_rewritten(file)).for_each(|(_, hash)| hash.clear());
    }
    announced
}

pub fn remove_all(builder: &Builder, folder: &str, listed: &mut Hashes) -> Vec<Failure> {
    let failures = builder.store.remove(folder, &[&DOCUMENTS[..], &tables::NAMES].concat(), listed);
    builder.store.tidy(folder);
    failures
}

pub fn renew(builder: &Builder, tasks: &[Option<Task>], ledger: &mut Ledger, run: &mut Run) {
    // The bar draws nothing unless standard error is a terminal.
    let bar = ProgressBar::new(tasks.iter().flatten().count() as u64);
    if let Ok(style) = ProgressStyle::with_template("{bar:40} {pos}/{len} positions") {
        bar.set_style(style);
    }
    let (projects, none) = (Mutex::new(&mut ledger.projects), Record::default());
    let deliver = |index: usize, product: Product| {
        let (job, task) = (&builder.jobs[index], tasks[index].as_ref()?);
        let record = ledger.positions.get(&job.found.name).unwrap_or(&none).clone();
        let mut delivery = Delivery { builder, job, record, failures: Vec::new() };
        let is_changing = !task.is_same && (task.is_outdated || !delivery.has_these_results(&product));
        if is_changing || product.summary.verdict == Verdict::Error && !delivery.record.files.is_empty() {
            let mut projects = projects.lock().ok()?;
            delivery.failures = submissions::withdraw_above(builder, job, &mut projects);
        }
        bar.inc(1);
        Some(delivery.finish(product, is_changing))
    };
    let wanted: Vec<_> = tasks.iter().map(|task| task.as_ref().map(|task| task.wanted)).collect();
    let results = produce::positions(&builder.jobs, &wanted, builder.request, deliver);
    bar.finish_and_clear();
    for (job, delivered) in builder.jobs.iter().zip(results).filter_map(|(job, result)| Some((job, result??)))
    {
        if delivered.record.files.is_empty() {
            builder.store.tidy(&job.found.name);
        }
        run.messages.extend(delivered.messages);
        run.fail_all(delivered.failures);
        ledger.positions.insert(job.found.name.clone(), delivered.record);
    }
}

/// One position's results on their way into its folder.
struct Delivery<'a> {
    builder: &'a Builder<'a>,
    job: &'a Job,
    record: Record,
    failures: Vec<Failure>,
}

struct Delivered {
    record: Record,
    messages: Vec<String>,
    failures: Vec<Failure>,
}

/// Git may have changed the line ends in a checkout.
pub fn is_same_table(stored: &[u8], fresh: &[u8]) -> bool {
    let content = |bytes| <[u8]>::iter(bytes).filter(|&&byte| byte != b'\r');
    stored == fresh
        || content(stored.strip_prefix("\u{feff}".as_bytes()).unwrap_or(stored)).eq(content(fresh))
}

impl Delivery<'_> {
    fn stored_table(&self, file: &str, fresh: &[u8]) -> Option<Vec<u8>> {
        self.builder.store.read(&self.job.found.name, file).ok().filter(|stored| is_same_table(stored, fresh))
    }

    /// Without a ledger, or after an update, equal tables show that the documents beside them are right.
    fn has_these_results(&self, product: &Product) -> bool {
        let mut fresh = product.files.iter().filter(|(file, _)| is_table(file));
        self.record.has_tables()
            && self.record.summary.as_ref().is_some_and(|summary| summary.is_same_row(&product.summary))
            && fresh.all(|(file, bytes)| self.stored_table(file, bytes).is_some())
    }

    fn remove(&mut self, files: &[&str]) {
        self.failures.extend(self.builder.store.remove(&self.job.found.name, files, &mut self.record.files));
    }

    /// The tables are one set: if one has no place, none is written.
    fn write_tables(&mut self, fresh: &Files) -> Result<(), Failure> {
        let (store, folder, mut admitted) = (&self.builder.store, &self.job.found.name, Vec::new());
        for (file, bytes) in fresh.iter().filter(|(file, _)| is_table(file)) {
            match (!self.builder.csv).then(|| self.stored_table(file, bytes)).flatten() {
                Some(stored) => _ = self.record.files.insert(file.to_string(), digest([&stored[..]])),
                None => admitted.push((file, bytes, store.admit(folder, file, bytes, &self.record.files)?)),
            }
        }
        for (file, bytes, place) in admitted {
            self.record.files.insert(file.to_string(), place.write(bytes)?);
        }
        let obsolete: Vec<_> =
            tables::NAMES.into_iter().filter(|name| fresh.iter().all(|(file, _)| file != name)).collect();
        self.remove(&obsolete);
        Ok(())
    }

    fn write_documents(&mut self, fresh: &Files) {
        for (file, bytes) in fresh.iter().filter(|(file, _)| is_document(file)) {
            match self.builder.store.write(&self.job.found.name, file, bytes, &self.record.files) {
                Ok(hash) => _ = self.record.files.insert(file.to_string(), hash),
                Err(failure) => self.failures.push(failure),
            }
        }
    }

    fn write(&mut self, fresh: &Files, is_changing: bool) -> Result<(), Failure> {
        if let Some(hashes) = self.builder.store.write_new_folder(&self.job.found.name, fresh) {
            self.record.files = hashes;
            return Ok(());
        }
        if is_changing {
            self.remove(&DOCUMENTS);
        }
        self.write_tables(fresh)?;
        self.write_documents(fresh);
        Ok(())
    }

    fn finish(mut self, product: Product, is_changing: bool) -> Delivered {
        let Product { mut summary, files, extract, share, unused, messages } = product;
        if let Err(failure) = self.write(&files, is_changing) {
            let note = format!("Its results could not be written: {}", failure.cause);
            summary = Summary::without_results(summary.identity, Verdict::Error, note);
            self.failures.push(failure);
        }
        if summary.verdict == Verdict::Error {
            self.remove(&[&DOCUMENTS[..], &tables::NAMES].concat());
        }
        let Self { builder, job, record: old, failures } = self;
        let mut record = Record {
            root: old.root.or_else(|| Some(builder.scope.key.clone())),
            made_from: job.digests.clone(),
            has_messages: !messages.is_empty() || !failures.is_empty(),
            summary: Some(summary),
            extract,
            share,
            unused,
            files: old.files,
        };
        if record.extract.is_none() {
            (record.extract, record.made_from.documents) = (old.extract, old.made_from.documents);
        }
        record.extract.take_if(|_| !record.files.contains_key(REPORT));
        if !failures.is_empty() && is_changing {
            // A document that would not go is outdated, whatever the next run finds.
            record.made_from = Digests { inputs: "failed".into(), ..Digests::default() };
        }
        Delivered { record, messages, failures }
    }
}
