//! Puts a building's positions among the inputs, and keeps the tables of the whole in step with them.

use super::Request;
use super::build::Builder;
use super::jobs::{Job, Role};
use super::ledger::{Hashes, Ledger};
use super::ownership::is_result;
use super::store::Failure;
use crate::base::number::fixed;
use crate::building::Generated;
use crate::building::read::{self, Described};
use crate::design::Verdict;
use crate::input::discover::{self, Finder, Found, Inputs};
use crate::input::file::{self, Loaded};
use crate::input::paths::{self, joined};
use crate::report::building::share::Share;
use crate::report::building::{BALANCE, DXF, PARTS, Whole, balance};
use crate::report::tables::inputs;
use crate::report::wording::Voice;
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub const FILES: [&str; 4] = [BALANCE, PARTS, DXF, inputs::FILE];

/// The tables of a whole building that a folder holds. They are known by their content.
pub fn tables_in(folder: &Path) -> Vec<&'static str> {
    // A position has an `inputs.csv` too.
    let has_building_keys = || {
        std::fs::read_to_string(folder.join(inputs::FILE))
            .is_ok_and(|text| text.lines().nth(1).is_some_and(|row| row.starts_with("building.")))
    };
    let is_there = |file: &&str| is_result(folder, file) && (*file != inputs::FILE || has_building_keys());
    FILES.into_iter().filter(is_there).collect()
}

/// The positions of a building. `None` for any other file, and for a building with mistakes, which then stands as one position.
pub fn positions_of(found: &Found) -> Option<Vec<Found>> {
    let described =
        read::is_building(&found.path).then(|| read::building(&found.path, &found.projects).value)??;
    let projects: Vec<_> = found.projects.iter().chain([&found.path]).cloned().collect();
    let position = |stem: String| Found {
        path: found.path.clone(),
        name: joined(&found.name, &stem),
        projects: projects.clone(),
        generated: Some(stem),
    };
    Some(described.expansion.positions.iter().map(|generated| position(generated.stem())).collect())
}

/// Searches as [`discover::discover`] does. A building is a project of its positions.
pub fn discover(input: &Path, out: &Path) -> Result<Inputs, String> {
    let mut inputs = discover::discover(input, out)?;
    let generated: Vec<_> = inputs.positions.par_iter().map(positions_of).collect();
    for (found, generated) in std::mem::take(&mut inputs.positions).into_iter().zip(generated) {
        match generated {
            Some(positions) => {
                inputs.positions.extend(positions);
                inputs.projects.push(found);
            }
            None => inputs.positions.push(found),
        }
    }
    Ok(inputs)
}

/// The file of the building that has this name below `root`.
pub fn file_of(root: &Path, name: &str) -> Option<PathBuf> {
    discover::locate(root, name).filter(|file| read::is_building(file))
}

/// The input of the position that has this name below `root`.
pub fn locate(root: &Path, name: &str, finder: &mut Finder) -> Option<Found> {
    let mut found = |path: PathBuf, name: &str| {
        let projects = finder.projects(root, paths::folder_of(&path));
        Found { path, name: name.into(), projects, generated: None }
    };
    if let Some(own) = discover::locate(root, name).map(|path| found(path, name)) {
        return positions_of(&own).is_none().then_some(own);
    }
    let (building, _) = name.rsplit_once('/')?;
    positions_of(&found(discover::locate(root, building)?, building))?
        .into_iter()
        .find(|position| position.name == name)
}

pub fn exists(root: &Path, name: &str) -> bool {
    locate(root, name, &mut Finder::default()).is_some()
}

/// A building among the jobs of a run.
pub struct Building<'a> {
    /// Its folder among the results.
    pub name: &'a str,
    pub found: &'a Found,
    pub input: Loaded<Described>,
    /// For each of its positions, unless the run does not have them all.
    pub jobs: Option<Vec<usize>>,
}

fn folder(job: &Job) -> Option<&str> {
    job.found.generated.as_ref().filter(|_| job.role != Role::Source)?;
    Some(job.found.name.rsplit_once('/')?.0)
}

/// Those whose folder is wanted.
pub fn among(jobs: &[Job], is_wanted: impl Fn(&str) -> bool + Sync) -> Vec<Building<'_>> {
    let mut by_folder = std::collections::BTreeMap::<&str, Vec<usize>>::new();
    for (index, name) in jobs
        .iter()
        .enumerate()
        .filter_map(|(index, job)| Some((index, folder(job)?)))
        .filter(|(_, name)| is_wanted(name))
    {
        by_folder.entry(name).or_default().push(index);
    }
    let read = |(name, own): (&'_ str, Vec<usize>)| {
        let found = &jobs[own[0]].found;
        let input = read::building(&found.path, &found.projects[..found.projects.len() - 1]);
        let job_of = |stem: String| {
            own.iter().copied().find(|&index| jobs[index].found.generated.as_ref() == Some(&stem))
        };
        let indices = input.value.as_ref().and_then(|described| {
            described.expansion.positions.iter().map(|position| job_of(position.stem())).collect()
        });
        (name.len(), found, input, indices)
    };
    by_folder
        .into_par_iter()
        .map(read)
        .map(|(length, found, input, jobs)| Building { name: &found.name[..length], found, input, jobs })
        .collect()
}

impl Building<'_> {
    /// `None` unless every position has its results.
    pub fn whole<'w>(&'w self, share: impl Fn(usize) -> Option<&'w Share>) -> Option<Whole<'w>> {
        Some(Whole {
            expansion: &self.input.value.as_ref()?.expansion,
            shares: self.jobs.as_ref()?.iter().map(|&job| share(job)).collect::<Option<_>>()?,
        })
    }

    pub fn stored<'w>(&'w self, jobs: &[Job], ledger: &'w Ledger) -> Option<Whole<'w>> {
        self.whole(|index| {
            let record = ledger.positions.get(&jobs[index].found.name)?;
            record.share.as_ref().filter(|_| record.made_from.inputs == jobs[index].digests.inputs)
        })
    }

    pub fn tables(&self, whole: &Whole, request: &Request) -> Vec<(&'static str, String)> {
        let own = file::project(&self.found.path, &self.found.projects[..self.found.projects.len() - 1])
            .value
            .and_then(|(project, _)| project.language);
        let mut tables = whole.tables(Voice {
            wording: request.templates.wording(own.unwrap_or_default()),
            units: Default::default(),
        });
        let given = self.input.value.as_ref().map(|described| inputs::of_building(&described.journal));
        tables.extend(given.map(|text| (inputs::FILE, text)));
        tables
    }

    /// For each position that does not pass, the dimension to change.
    pub fn advice(&self, verdict: impl Fn(usize) -> Option<Verdict>) -> Vec<String> {
        let positions = self.input.value.iter().flat_map(|described| &described.expansion.positions);
        let advise = |(position, &job): (&Generated, &usize)| {
            verdict(job).filter(|verdict| matches!(verdict, Verdict::Fail | Verdict::Incomplete))?;
            Some(format!(
                "{}: warning: position {} does not pass\n  help: {}; or change it under [positions.{}]\n",
                self.found.path.display(),
                position.stem(),
                position.remedy()?,
                position.name
            ))
        };
        positions.zip(self.jobs.iter().flatten()).filter_map(advise).collect()
    }

    pub fn judge_balance(&self, whole: &Whole, run: &mut super::Run) {
        if let Some(error) = self.imbalance(whole) {
            run.fail(error);
            run.unbalanced.push(self.name.into());
        }
    }

    /// The error, if loads are lost on their way down.
    pub fn imbalance(&self, whole: &Whole) -> Option<String> {
        let row = balance::rows(whole).into_iter().find(|row| !row.holds())?;
        Some(format!(
            "{}: error: the loads of case `{}` do not balance: {} kN act on the building, and what arrives at the bottom differs by {} kN\n  \
             help: under [positions], change no size, spacing or `loads_from` that the building sets\n",
            self.found.path.display(),
            crate::base::diagnostic::printable(&row.case),
            fixed(row.applied.norm() / 1e3, 2),
            fixed((row.applied - row.arrived).norm() / 1e3, 2)
        ))
    }
}

/// The folders whose positions all have files of their own, so that no building stands for them.
fn without_building(jobs: &[Job]) -> BTreeSet<&str> {
    let buildings: BTreeSet<_> = jobs.iter().filter_map(folder).collect();
    let listed = jobs.iter().filter(|job| job.role != Role::Source);
    let folders = listed.filter_map(|job| Some(job.found.name.rsplit_once('/')?.0));
    folders.filter(|folder| !buildings.contains(folder)).collect()
}

/// Removes the tables of the whole that tell of these positions, and those whose building has gone.
pub fn withdraw<'a>(builder: &'a Builder, positions: impl Iterator<Item = &'a String>) -> Vec<Failure> {
    let mut folders = without_building(&builder.jobs);
    folders.extend(positions.filter_map(|name| Some(name.rsplit_once('/')?.0)));
    let remove = |folder: &str| {
        builder.store.remove(folder, &tables_in(&builder.store.root.join(folder)), &mut Hashes::new())
    };
    folders.into_iter().flat_map(remove).collect()
}

pub fn renew(builder: &Builder, ledger: &Ledger, run: &mut super::Run) {
    for building in among(&builder.jobs, |_| true) {
        let has_balance = builder.store.root.join(building.name).join(BALANCE).exists();
        if !paths::is_within(building.name, &builder.scope.part) && has_balance {
            let whole = building.stored(&builder.jobs, ledger);
            run.unbalanced
                .extend(whole.and_then(|whole| building.imbalance(&whole)).map(|_| building.name.into()));
            continue;
        }
        let verdict =
            |job: usize| Some(ledger.positions.get(&builder.jobs[job].found.name)?.summary.as_ref()?.verdict);
        run.messages.extend(building.advice(verdict));
        let Some(whole) = building.stored(&builder.jobs, ledger) else { continue };
        building.judge_balance(&whole, run);
        let has_tables = |&index: &usize| ledger.positions[&builder.jobs[index].found.name].has_tables();
        if building.jobs.iter().flatten().all(has_tables) {
            let write = |(file, text): (&str, String)| {
                builder.store.write(building.name, file, text.as_bytes(), &Hashes::new()).err()
            };
            run.fail_all(
                building.tables(&whole, builder.request).into_iter().filter_map(write).collect::<Vec<_>>(),
            );
        }
    }
}
