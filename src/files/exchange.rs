//! `tragwerk export` and `tragwerk import`: SAF workbooks to and from the disk.

use super::hash::{Settings, digest};
use super::jobs::{self, Job, Role};
use super::ledger::Hashes;
use super::produce::{self, Product, Wanted};
use super::store::{self, Failure, Store};
use super::{Request, Run, derived, unused, verify};
use crate::base::diagnostic::printable;
use crate::input::discover::Inputs;
use crate::input::read::read_limited;
use crate::saf::read::{Fault, Imported};
use std::collections::BTreeSet;
use std::io::{Cursor, Read};
use std::path::Path;

pub const WORKBOOK: &str = "saf.xlsx";
/// More than this many come from one cause repeated down a sheet.
const MOST_FAULTS: usize = 50;

fn file_of(position: &str) -> String {
    format!("{position}.{WORKBOOK}")
}

pub(super) fn position_of(file: &str) -> Option<&str> {
    file.strip_suffix(WORKBOOK)?.strip_suffix('.')
}

/// A program that saves a workbook sets the time of its last change.
pub(super) fn is_untouched(path: &Path) -> bool {
    let properties = || {
        let (mut archive, mut text) =
            (zip::ZipArchive::new(Cursor::new(read_limited(path).ok()?)).ok()?, String::new());
        archive.by_name("docProps/core.xml").ok()?.take(1 << 16).read_to_string(&mut text).ok().map(|_| text)
    };
    !path.is_symlink()
        && properties().is_some_and(|text| {
            text.contains("<dc:creator>tragwerk<") && text.matches(">2000-01-01T00:00:00Z<").count() == 2
        })
}

/// Writes a position's workbook, or removes the outdated one if it has none.
fn deliver(store: &Store, listed: &Hashes, product: &Product) -> Result<(), String> {
    let name = file_of(&product.summary.identity.name);
    let path = store.root.join(&name);
    // Not every program that changes a workbook sets its time.
    if is_untouched(&path) && listed.get(&name).is_some_and(|hash| !store.has_hash("", &name, hash)) {
        store.set_aside(&path).map_err(|error| Failure::new(&path, error).message())?;
    }
    let refuse = |why: String| {
        format!("{}: error: cannot write: {why}\n  help: move it, or give another --out", path.display())
    };
    let (exists, is_ours) = (path.symlink_metadata().is_ok(), is_untouched(&path));
    match product.files.first() {
        Some(_) if exists && !is_ours => {
            Err(refuse("tragwerk did not write this file, or it has been changed".into()))
        }
        Some((_, bytes)) => store::replace(&path, bytes).map_err(|error| refuse(error.to_string())),
        None if is_ours => std::fs::remove_file(&path).map_err(|error| refuse(error.to_string())),
        None => Ok(()),
    }
}

fn jobs_of(request: &Request) -> Result<(Inputs, Vec<Job>), String> {
    let inputs = verify::find(request)?;
    let jobs = jobs::prepare(&inputs, &Inputs::default(), &Settings::of(request));
    Ok((inputs, jobs))
}

fn sources_of(jobs: &[Job]) -> Hashes {
    let named = jobs.iter().filter(|job| job.role == Role::Named);
    named.map(|job| (file_of(&job.found.name), job.digests.tables.clone())).collect()
}

/// Each workbook of a request with the hash of what it is made from.
pub(super) fn sources(request: &Request) -> Result<Hashes, String> {
    Ok(sources_of(&jobs_of(request)?.1))
}

fn wanted(jobs: &[Job], is_wanted: impl Fn(&Job) -> bool) -> Vec<Option<Wanted>> {
    let workbook = Wanted { workbook: true, ..Wanted::default() };
    jobs.iter().map(|job| (job.role == Role::Named && is_wanted(job)).then_some(workbook)).collect()
}

fn content(product: &Product) -> Option<String> {
    product.files.first().map(|(_, bytes)| digest([&bytes[..]]))
}

/// The hashes of the workbooks of the positions with these names, in whichever folder they lie.
pub(super) fn contents(request: &Request, stems: &BTreeSet<String>) -> BTreeSet<String> {
    let Ok((_, jobs)) = jobs_of(request) else { return BTreeSet::new() };
    let wanted =
        wanted(&jobs, |job| job.found.name.rsplit('/').next().is_some_and(|stem| stems.contains(stem)));
    let results = produce::positions(&jobs, &wanted, request, |_, product| content(&product));
    results.into_iter().flatten().flatten().collect()
}

fn write_workbooks(request: &Request, run: &mut Run) -> Result<(), String> {
    let (inputs, jobs) = jobs_of(request)?;
    inputs.errors.iter().for_each(|error| run.fail(error.clone()));
    let store = Store::open(&request.out).map_err(|failure| failure.message())?;
    let listed = derived::as_written(&store.root);
    let results = produce::positions(&jobs, &wanted(&jobs, |_| true), request, |_, product| {
        (
            deliver(&store, &listed, &product).map(|()| content(&product)),
            Product { files: Vec::new(), ..product },
        )
    });
    run.messages
        .extend(unused::warnings(&jobs, &request.out, |job| results[job].as_ref()?.1.unused.as_deref()));
    let mut written = Hashes::new();
    for (delivered, Product { summary, messages, .. }) in results.into_iter().flatten() {
        run.messages.extend(messages);
        match delivered {
            Ok(hash) => written.extend(hash.map(|hash| (file_of(&summary.identity.name), hash))),
            Err(message) => run.fail(message),
        }
        run.summaries.push(summary);
    }
    run.messages.extend(store.take_warnings());
    derived::note(&store, request, written, &sources_of(&jobs), run);
    Ok(())
}

pub fn export(request: &Request) -> Result<Run, String> {
    derived::with_sweep(request, |run| write_workbooks(request, run)).map(|(run, ())| run)
}

pub fn import(file: &Path) -> Result<Imported, String> {
    let message = |Fault { cause, remedy }: &Fault| {
        format!("{}: error: {}\n  help: {remedy}\n", file.display(), printable(cause))
    };
    let bytes = read_limited(file).map_err(|cause| {
        message(&Fault { cause: format!("cannot read: {cause}"), remedy: "name a SAF workbook".into() })
    })?;
    let name = file.file_stem().unwrap_or_default().to_string_lossy();
    let stem: String = name
        .trim_end_matches(".saf")
        .chars()
        .map(|c| if c.is_alphanumeric() || c == '-' { c } else { '_' })
        .collect();
    // Such a file would be passed over, or taken for the project's own.
    let stem = if stem.is_empty() || stem.starts_with('_') || stem.eq_ignore_ascii_case("project") {
        format!("model-{stem}")
    } else {
        stem
    };
    crate::saf::read::import(&bytes, &stem).map_err(|faults| {
        let more = if faults.len() > MOST_FAULTS {
            format!(", with {} more errors", faults.len() - MOST_FAULTS)
        } else {
            String::new()
        };
        faults.iter().take(MOST_FAULTS).map(message).collect::<String>()
            + &format!("Nothing was written{more}.")
    })
}
