//! Warns of the keys that no position of a run has used, in the files whose positions it has all calculated.

use super::jobs::{Job, Role};
use crate::input::discover;
use crate::input::paths;
use crate::input::read::Unused;
use crate::input::unused::{self, Usage};
use std::collections::HashSet;
use std::path::Path;

/// `unused_by` gives a job's unused keys, unless it has no current results.
pub fn warnings<'a>(
    jobs: &'a [Job],
    out: &Path,
    unused_by: impl Fn(usize) -> Option<&'a [Unused]>,
) -> Vec<String> {
    let (mut usages, mut calculated, mut open, mut named) =
        (Vec::new(), Vec::new(), Vec::new(), HashSet::new());
    for (index, job) in jobs.iter().enumerate().filter(|(_, job)| job.role != Role::Source) {
        let Some(unused) = unused_by(index) else {
            open.push(job);
            continue;
        };
        usages.push(Usage { sources: &job.input.sources, register: &job.input.register, unused });
        calculated.push(job.found.path.as_path());
        if job.role == Role::Named {
            named.extend(job.input.sources.iter().map(|source| source.name.as_str()));
        }
    }
    let is_complete = |file: &str| {
        let reads_it = |job: &&Job| job.input.sources.iter().any(|source| source.name == file);
        let path = Path::new(file);
        named.contains(file)
            && !open.iter().any(reads_it)
            && (!discover::is_project(path) || holds_only(paths::folder_of(path), &calculated, out))
    };
    unused::warnings(&usages, is_complete)
}

/// Whether a project's folder has no other positions than those of these files.
fn holds_only(folder: &Path, files: &[&Path], out: &Path) -> bool {
    let known: HashSet<_> = files.iter().map(|file| paths::real(file)).collect();
    let all = discover::toml_files(paths::or_here(folder), out, &mut Vec::new());
    all.iter().all(|file| discover::is_project(file) || known.contains(&paths::real(file)))
}
