//! `tragwerk build`: brings a report folder up to date with its inputs.
//!
//! The positions are listed before any file changes, and a summary or a submission goes before the
//! results that it tells of. So a run that is cut short leaves none stale, and the next finds all it left.

use super::buildings::{self, discover};
use super::hash::Settings;
use super::jobs::{self, Job};
use super::ledger::{Ledger, holds_a_run};
use super::scope::{Fate, ReportFolder, Scope};
use super::store::{Failure, Store};
use super::submissions::Submissions;
use super::{Request, Run, derived, overall, positions, unused};
use crate::design::Verdict;
use crate::report::summary::Summary;

/// What the steps of a run share.
pub struct Builder<'a> {
    pub request: &'a Request,
    pub scope: Scope,
    pub store: Store,
    pub jobs: Vec<Job>,
    pub settings: Settings,
    /// The formats that are asked for, and those of results that move to another folder.
    pub csv: bool,
    pub pdf: bool,
}

pub fn build(request: &Request) -> Result<Run, String> {
    let inputs = discover(&request.input, &request.out)?;
    let ReportFolder { out, view } = ReportFolder::of(request);
    if inputs.positions.is_empty() && !holds_a_run(&out) {
        return Err(inputs.errors.first().cloned().unwrap_or_else(|| no_positions(request)));
    }
    let mut store = Store::open(&out).map_err(|failure| failure.message())?;
    let mut ledger = Ledger::load(&out);
    let scope = Scope::new(request, inputs, &out, &mut ledger);
    scope.claim(&mut ledger)?;
    ledger.overviews.entry(view.clone()).or_default();

    let (settings, aside) = (Settings::of(request), scope.aside(&ledger));
    let jobs = jobs::prepare(&scope.inputs, &aside, &settings);
    let submissions = Submissions::read(&scope, &aside, &ledger);
    let mut run = Run::default();
    run.read.extend(jobs.iter().flat_map(|job| &job.input.files).chain(submissions.files()).cloned());
    let templates: Vec<_> = request
        .template_folder
        .iter()
        .flat_map(|folder| request.templates.files().keys().map(|name| folder.join(name)))
        .collect();
    store.protect(run.read.iter().chain(templates.iter().filter(|file| file.is_file())));
    ledger.positions.keys().filter(|name| !name.is_ascii()).for_each(|name| store.compose_folder(name));
    scope.inputs.errors.iter().for_each(|error| run.fail(error.clone()));
    if scope.inputs.positions.is_empty() && scope.inputs.errors.is_empty() {
        run.fail(no_positions(request) + "\n");
    }

    let moved = || {
        ledger.positions.iter().filter(|(name, record)| scope.fate_of_position(name, record) == Fate::Moved)
    };
    let csv = request.csv || moved().any(|(_, record)| record.has_tables());
    let pdf = request.pdf || moved().any(|(_, record)| record.has_documents());
    let builder = Builder { request, scope, store, jobs, settings, csv, pdf };
    let tasks = positions::select(&builder, &ledger);
    run.unchanged = builder.scope.inputs.positions.len() - positions::count_named(&builder, &tasks);
    let removed = builder.begin(&mut ledger, &tasks, &submissions, &mut run)?;
    positions::renew(&builder, &tasks, &mut ledger, &mut run);
    run.messages.extend(unused::warnings(&builder.jobs, &out, |index| {
        let job = &builder.jobs[index];
        let record = ledger.positions.get(&job.found.name)?;
        record.unused.as_deref().filter(|_| record.made_from.tables == job.digests.tables)
    }));
    buildings::renew(&builder, &ledger, &mut run);
    overall::withdraw_contradicting(&builder, &mut ledger, &mut run);
    submissions.renew(&builder, &mut ledger, &mut run);
    derived::sweep(&builder.store, &builder.scope.root, request.basis, &mut run);
    overall::conclude(&builder, &tasks, &mut ledger, removed, &mut run);
    run.messages.extend(builder.store.take_warnings());
    Ok(run)
}

pub fn no_positions(request: &Request) -> String {
    format!(
        "{}: error: there is no position in this folder\n  help: start with `tragwerk new english`",
        request.input.display()
    )
}

impl Run {
    pub(super) fn fail_all(&mut self, failures: impl IntoIterator<Item = Failure>) {
        failures.into_iter().for_each(|failure| self.fail(failure.message()));
    }
}

impl Builder<'_> {
    /// Notes what will be written, and removes what is outdated or has no input. Returns the positions
    /// that have disappeared.
    fn begin(
        &self,
        ledger: &mut Ledger,
        tasks: &[Option<positions::Task>],
        submissions: &Submissions,
        run: &mut Run,
    ) -> Result<Vec<Summary>, String> {
        let fates = ledger
            .positions
            .iter()
            .map(|(name, record)| (name.clone(), self.scope.fate_of_position(name, record)));
        let leaving: Vec<_> = fates.filter(|(_, fate)| matches!(fate, Fate::Moved | Fate::Gone)).collect();
        if tasks.iter().any(Option::is_some) || !leaving.is_empty() {
            let announced = positions::announce(self, tasks, ledger);
            if !leaving.is_empty() || tasks.iter().flatten().any(|task| !task.is_same) {
                run.fail_all(
                    overall::withdraw(self, &announced, ledger).map_err(|failure| failure.message())?,
                );
            }
            self.store
                .save(&Ledger { overviews: ledger.overviews.clone(), ..announced })
                .map_err(|failure| failure.message())?;
        }
        let changing =
            self.jobs.iter().zip(tasks).filter(|(_, task)| task.as_ref().is_some_and(|task| !task.is_same));
        let changing =
            changing.filter(|(job, _)| job.found.generated.is_some()).map(|(job, _)| &job.found.name);
        run.fail_all(buildings::withdraw(self, changing.chain(leaving.iter().map(|(name, _)| name))));
        run.fail_all(submissions.withdraw_outdated(self, &leaving, ledger));
        let mut removed = Vec::new();
        for (name, fate) in leaving {
            let Some(mut record) = ledger.positions.remove(&name) else { continue };
            let failures = positions::remove_all(self, &name, &mut record.files);
            if let (Some(summary), Fate::Gone) = (record.summary.take(), fate) {
                let note = "The input has disappeared; its results were removed.";
                removed.push(Summary::without_results(summary.identity, Verdict::Removed, note.into()));
            }
            // What will not go is tried again by the next run.
            ledger.positions.extend((!failures.is_empty()).then_some((name, record)));
            run.fail_all(failures);
        }
        Ok(removed)
    }
}
