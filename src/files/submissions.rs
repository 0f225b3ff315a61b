//! Keeps each project's `statics.pdf` and `plan.pdf` in step with its positions.

use super::build::Builder;
use super::buildings::{self, discover};
use super::hash::{Digests, digest};
use super::jobs::{Job, Role};
use super::ledger::{Ledger, Record};
use super::produce::{self, Files, Member};
use super::scope::{Fate, Scope};
use super::store::Failure;
use super::{PLAN, REPORT, Run, STATICS, links};
use crate::base::diagnostic::Span;
use crate::design::Verdict;
use crate::input::discover::{Found, Inputs};
use crate::input::file::{self, Loaded};
use crate::input::logo::Logo;
use crate::input::paths::{self, is_within};
use crate::input::position::Project;
use crate::report::submission::{Entry, Taken};
use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

const FILES: [&str; 2] = [STATICS, PLAN];

struct Submission {
    found: Found,
    root: Option<String>,
    is_named: bool,
    input: Loaded<(Project, Option<Logo>)>,
}

/// Those that the run names, and the others that the report folder holds.
pub struct Submissions(Vec<Submission>);

fn withdraw(
    builder: &Builder,
    projects: &mut BTreeMap<String, Record>,
    is_outdated: impl Fn(&str, &Record) -> bool,
) -> Vec<Failure> {
    let mut failures = Vec::new();
    projects.retain(|folder, record| {
        if !is_outdated(folder, record) {
            return true;
        }
        failures.extend(builder.store.remove(folder, &FILES, &mut record.files));
        // What will not go is tried again by the next run.
        record.made_from = Digests { inputs: "failed".into(), ..Digests::default() };
        !record.files.is_empty()
    });
    failures
}

/// Removes the submissions that hold a position.
pub fn withdraw_above(builder: &Builder, job: &Job, projects: &mut BTreeMap<String, Record>) -> Vec<Failure> {
    let (name, is_named) = (&job.found.name, job.role == Role::Named);
    // Where inputs of several folders share a report folder, a submission holds only its own.
    withdraw(builder, projects, |folder, record| {
        is_within(name, folder) && (!is_named || record.root.as_ref() == Some(&builder.scope.key))
    })
}

/// The same for a position that the ledger lists with this root.
pub fn withdraw_holding(
    builder: &Builder,
    name: &str,
    root: &Option<String>,
    projects: &mut BTreeMap<String, Record>,
) -> Vec<Failure> {
    withdraw(builder, projects, |folder, record| is_within(name, folder) && record.root == *root)
}

impl Submissions {
    pub fn read(scope: &Scope, aside: &Inputs, ledger: &Ledger) -> Self {
        let read = |found: &Found, root: Option<String>, is_named| Submission {
            found: found.clone(),
            root,
            is_named,
            input: file::project(&found.path, &found.projects),
        };
        let named = scope.inputs.projects.iter().map(|found| read(found, Some(scope.key.clone()), true));
        let others =
            aside.projects.iter().map(|found| read(found, ledger.projects[&found.name].root.clone(), false));
        Self(named.chain(others).collect())
    }

    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.0.iter().flat_map(|submission| &submission.input.files)
    }

    /// Removes those whose inputs are known to have changed, or that hold a position that is leaving.
    pub fn withdraw_outdated(
        &self,
        builder: &Builder,
        leaving: &[(String, Fate)],
        ledger: &mut Ledger,
    ) -> Vec<Failure> {
        let has_changed = |submission: &&Submission| {
            let made_from =
                ledger.projects.get(&submission.found.name).map(|record| &record.made_from.inputs);
            let is_concerned = submission.is_named || is_within(&builder.scope.part, &submission.found.name);
            is_concerned
                && made_from
                    .is_some_and(|old| !old.is_empty() && *old != submission.digests(builder, ledger).inputs)
        };
        let changed: HashSet<_> =
            self.0.iter().filter(has_changed).map(|submission| submission.found.name.as_str()).collect();
        let folders: Vec<_> = ledger.projects.keys().cloned().collect();
        let failures = withdraw(builder, &mut ledger.projects, |folder, record| {
            changed.contains(folder)
                || matches!(builder.scope.fate_of_project(folder, record), Fate::Moved | Fate::Gone)
                || leaving
                    .iter()
                    .any(|(name, _)| is_within(name, folder) && ledger.positions[name].root == record.root)
        });
        folders
            .iter()
            .filter(|folder| !ledger.projects.contains_key(*folder))
            .for_each(|folder| builder.store.tidy(folder));
        failures
    }

    pub fn renew(self, builder: &Builder, ledger: &mut Ledger, run: &mut Run) {
        for mut submission in self.0 {
            let (folder, made_from) = (submission.found.name.clone(), submission.digests(builder, ledger));
            let old = ledger.projects.get(&folder);
            let is_current = old.is_some_and(|old| {
                old.made_from.documents == made_from.documents
                    && !old.has_messages
                    && old.files.iter().all(|(file, hash)| builder.store.has_hash(&folder, file, hash))
            });
            if !submission.is_named && old.is_some() {
                continue;
            }
            let is_due = builder.pdf
                && (!is_current || builder.request.force)
                && !submission.input.diagnostics.has_errors();
            if let Some(files) = is_due.then(|| submission.make(builder, ledger)).flatten() {
                let has_messages = !submission.input.diagnostics.is_empty();
                let record =
                    Record { root: submission.root.clone(), made_from, has_messages, ..Record::default() };
                write(builder, &folder, &files, record, ledger, run);
            } else if submission.input.diagnostics.has_errors() {
                run.fail_all(withdraw(builder, &mut ledger.projects, |own, _| own == folder));
            } else if !submission.is_named {
                run.messages.push(format!(
                    "{}: warning: this submission was outdated and is removed\n  help: build `{}` with PDFs to make it anew\n",
                    builder.store.root.join(&folder).join(STATICS).display(),
                    paths::or_here(paths::folder_of(&submission.found.path)).display()
                ));
            }
            run.broken |= submission.input.diagnostics.has_errors();
            run.messages.extend(submission.input.diagnostics.render(&submission.input.sources));
        }
    }
}

fn write(
    builder: &Builder,
    folder: &str,
    files: &Files,
    mut record: Record,
    ledger: &mut Ledger,
    run: &mut Run,
) {
    let mut listed = ledger.projects.remove(folder).map(|old| old.files).unwrap_or_default();
    let mut announced = Record { root: record.root.clone(), files: listed.clone(), ..Record::default() };
    announced
        .files
        .iter_mut()
        .filter(|(file, hash)| builder.store.has_hash(folder, file, hash))
        .for_each(|(_, hash)| hash.clear());
    ledger.projects.insert(folder.into(), announced);
    let mut failures: Vec<_> = builder.store.save(ledger).err().into_iter().collect();
    for name in FILES {
        match files
            .iter()
            .find(|(file, _)| *file == name)
            .map(|(_, bytes)| builder.store.write(folder, name, bytes, &listed))
        {
            Some(Ok(hash)) => _ = listed.insert(name.into(), hash),
            Some(Err(failure)) => failures.push(failure),
            None => failures.extend(builder.store.remove(folder, &[name], &mut listed)),
        }
    }
    record.has_messages |= !failures.is_empty();
    ledger.projects.insert(folder.into(), Record { files: listed, ..record });
    run.fail_all(failures);
}

impl Submission {
    /// Its positions along the load path.
    fn members(&self, builder: &Builder, ledger: &Ledger) -> Vec<usize> {
        let is_member = |&index: &usize| {
            let job = &builder.jobs[index];
            let root = match job.role {
                Role::Named => Some(&builder.scope.key),
                Role::Aside => ledger.positions.get(&job.found.name).and_then(|record| record.root.as_ref()),
                Role::Source => return false,
            };
            root == self.root.as_ref() && is_within(&job.found.name, &self.found.name)
        };
        let mut members: Vec<_> = (0..builder.jobs.len()).filter(is_member).collect();
        members.sort_by(|&a, &b| {
            crate::base::number::natural(&builder.jobs[a].found.name, &builder.jobs[b].found.name)
        });
        links::along_load_path(&builder.jobs, members)
    }

    fn digests(&self, builder: &Builder, ledger: &Ledger) -> Digests {
        let members = self.members(builder, ledger).into_iter().map(|index| &builder.jobs[index]);
        let parts = members.flat_map(|job| [job.found.name.as_bytes(), job.digests.inputs.as_bytes()]);
        builder.settings.digests(digest([&self.input.digest[..]].into_iter().chain(parts)))
    }

    /// `None` unless every position of the project has been built as this run would build it.
    fn make(&mut self, builder: &Builder, ledger: &Ledger) -> Option<Files> {
        let (order, (project, logo)) = (self.members(builder, ledger), self.input.value.as_ref()?);
        let count = || discover(&self.found.path, &builder.store.root).map_or(0, |all| all.positions.len());
        if order.is_empty() || (!self.is_named && count() != order.len()) {
            return None;
        }
        let members: Vec<_> = order
            .iter()
            .map(|&index| member(builder, &builder.jobs[index], ledger))
            .collect::<Option<_>>()?;
        let own = (project.language, project.date, &project.revision);
        let letterhead = produce::letterhead(builder.request, project.project.as_ref(), own);
        let building = buildings::among(&builder.jobs, |name| name == self.found.name).pop();
        let whole = building.as_ref().and_then(|building| building.stored(&builder.jobs, ledger));
        if building
            .as_ref()
            .zip(whole.as_ref())
            .is_some_and(|(building, whole)| building.imbalance(whole).is_some())
        {
            return None;
        }
        match produce::submission(&letterhead, logo.as_ref(), &members, whole.as_ref(), builder.request) {
            Ok((files, missing)) => {
                produce::warn_of_missing(&missing, &self.input.sources, &mut self.input.diagnostics);
                Some(files)
            }
            Err(why) => {
                let cause = format!("the submission cannot be made: {why}");
                self.input.diagnostics.error(Span::default(), cause, "check the logo and the templates");
                None
            }
        }
    }
}

fn member<'l>(builder: &'l Builder, job: &'l Job, ledger: &'l Ledger) -> Option<Member<'l>> {
    let (folder, links) = (&job.found.name, job.input.value.iter().flat_map(|position| &position.loads_from));
    let takes = links.zip(&job.sources).map(|(link, &source)| Taken {
        source: &builder.jobs[source].identity,
        support: link.support(),
        holds: link.holds.is_some(),
    });
    let record = ledger.positions.get(folder)?;
    let entry =
        Entry { summary: record.summary.as_ref()?, extract: record.extract.as_ref(), takes: takes.collect() };
    if entry.summary.verdict == Verdict::Error {
        let is_current = job.role == Role::Named || record.made_from.tables == job.digests.tables;
        return is_current.then_some(Member { entry, report: Vec::new(), plan: None });
    }
    let read = |file: &str| {
        builder
            .store
            .read(folder, file)
            .ok()
            .filter(|bytes| record.files.get(file) == Some(&digest([&bytes[..]])))
    };
    let is_current = record.made_from.documents == job.digests.documents && entry.extract.is_some();
    Some(Member { entry, report: read(REPORT).filter(|_| is_current)?, plan: read(PLAN) })
}
