//! `tragwerk reserve`: the further load that each roof carries, through its whole load path.

mod path;

use super::hash::{Settings, digest};
use super::jobs::{self, Job, Role};
use super::ledger::Hashes;
use super::store::Store;
use super::{ASSESSMENT, RESERVES, Request, Run, buildings, derived, produce};
use crate::design::Verdict;
use crate::input::discover::Inputs;
use crate::input::position::{BasisName, Language};
use crate::report::reserve::{self, Assessed, Limit, Proposal, Reserve};
use crate::report::typeset::typeset;
use crate::report::wording::Voice;
use path::{Existing, Failure, Path};
use rayon::prelude::*;

/// In N/m²: the step that a reserve is rounded down to, and the most that is tried either way.
const STEP: f64 = 10.0;
const MOST: f64 = 10_240.0;
/// The thicknesses of side pieces that are tried, in metres.
const SIDE_PIECES: [f64; 5] = [0.03, 0.04, 0.06, 0.08, 0.1];

/// The greatest load in steps that passes, from one that does, and what fails beyond it.
fn limit(path: &Path, mut passing: f64, ignored: Option<&Failure>) -> Option<(f64, Failure)> {
    let fails = |load: f64| {
        path.failures(load)
            .into_iter()
            .find(|failure| ignored.is_none_or(|ignored| !ignored.is_same_part(failure)))
    };
    let mut steps =
        std::iter::successors(Some(16.0 * STEP), |step| Some(2.0 * step)).take_while(|&step| step <= MOST);
    let start = passing;
    let (mut failing, mut failure) = steps.find_map(|step| {
        fails(start + step)
            .map(|failure| (start + step, failure))
            .or_else(|| (passing = start + step, None).1)
    })?;
    while failing - passing > 1.5 * STEP {
        let middle = ((passing + failing) / 2.0 / STEP).round() * STEP;
        match fails(middle) {
            Some(first) => (failing, failure) = (middle, first),
            None => passing = middle,
        }
    }
    Some((passing, failure))
}

fn reserve_of(path: &Path, jobs: &[Job]) -> Reserve {
    if let Some((job, why)) = path.doubt() {
        return Reserve::Unknown(jobs[job].identity.clone(), why);
    }
    let named = |(load, failure): &(f64, Failure)| {
        Box::new(Limit {
            load: *load,
            position: jobs[failure.job].identity.clone(),
            member: failure.member.clone(),
            check: failure.check,
        })
    };
    let mut reliefs = [0.0]
        .into_iter()
        .chain(
            std::iter::successors(Some(-8.0 * STEP), |load| Some(1.5 * load))
                .map(|load| (load / STEP).round() * STEP),
        )
        .take_while(|&load| load >= -MOST / 2.0);
    let Some(start) = reliefs.find(|&load| path.failures(load).is_empty()) else {
        return path
            .failures(0.0)
            .into_iter()
            .next()
            .map_or(Reserve::Beyond(0.0), |failure| Reserve::Hopeless(named(&(0.0, failure))));
    };
    let Some(first) = limit(path, start, None) else { return Reserve::Beyond(start + MOST) };
    Reserve::Found(named(&first), limit(path, first.0, Some(&first.1)).as_ref().map(named))
}

/// The thinnest side pieces for each timber group that fails under the wanted load, from the top down.
fn propose(mut path: Path, jobs: &[Job], wanted: f64) -> (Vec<Proposal>, bool) {
    let (mut proposals, mut tried) = (Vec::new(), Vec::new());
    loop {
        let mut failures = path.failures(wanted);
        failures.sort_by_key(|failure| jobs[failure.job].level);
        let is_mended = failures.is_empty();
        let untried = failures
            .iter()
            .filter_map(|failure| Some((failure.job, failure.timber?)))
            .find(|place| !tried.contains(place));
        let Some((job, group)) = untried else { return (proposals, is_mended) };
        tried.push((job, group));
        for thickness in SIDE_PIECES {
            path.side_pieces.push((job, group, thickness));
            if let Some(proposal) = path.proposal(wanted, (job, group, thickness)) {
                proposals.push(proposal);
                break;
            }
            path.side_pieces.pop();
        }
    }
}

/// Panels lie on all of a building's roof at once.
fn covered_with(jobs: &[Job], index: usize) -> Vec<usize> {
    let own = jobs[index].found.name.rsplit_once('/').filter(|_| jobs[index].found.generated.is_some());
    let Some(building) = own.and_then(|(name, _)| buildings::among(jobs, |other| other == name).pop()) else {
        return vec![index];
    };
    let positions = building.input.value.iter().flat_map(|described| &described.expansion.positions);
    positions
        .zip(building.jobs.iter().flatten())
        .filter(|(position, _)| position.placement.is_covered)
        .map(|(_, &job)| job)
        .collect()
}

fn assess(index: usize, own: &Existing, others: &[Existing; 2], wanted: f64) -> Assessed {
    let (jobs, is_eurocode) = (own.jobs, own.is_eurocode(index));
    let (covered, other) = (covered_with(jobs, index), &others[usize::from(!is_eurocode)]);
    let path = Path::new(own, index, &covered);
    let reserve = reserve_of(&path, jobs);
    let compared = match path.on_its_way().find(|&job| !own.is_alike(other, job)) {
        Some(job) => {
            Reserve::Unknown(jobs[job].identity.clone(), crate::base::phrase::say!("reserve.other-material"))
        }
        None => reserve_of(&Path::new(other, index, &covered), jobs),
    };
    let (undescribed, has_old_materials) = (path.undescribed(), path.has_old_materials());
    let falls_short =
        !matches!(reserve, Reserve::Unknown(..)) && reserve.load().is_none_or(|load| load < wanted);
    let (proposals, is_mended) =
        if falls_short && is_eurocode { propose(path, jobs, wanted) } else { (Vec::new(), false) };
    Assessed {
        identity: jobs[index].identity.clone(),
        is_eurocode,
        own: reserve,
        other: compared,
        proposals,
        is_mended,
        undescribed,
        has_old_materials,
    }
}

/// The text of `reserve.csv`.
pub fn table(request: &Request, all: &[Assessed]) -> String {
    reserve::table(
        all,
        Voice { wording: request.templates.wording(Language::English), units: Default::default() },
    )
}

fn write(
    request: &Request,
    jobs: &[Job],
    all: &[Assessed],
    wanted: f64,
    run: &mut Run,
) -> Result<(), String> {
    let first = jobs.iter().find_map(|job| job.input.value.as_ref()).map(|input| &input.position);
    let own = first.map_or((None, None, &None), |first| (first.language, first.date, &first.revision));
    let letterhead = produce::letterhead(request, first.and_then(|first| first.project.as_ref()), own);
    let voice = Voice { wording: request.templates.wording(letterhead.language), units: Default::default() };
    let report = typeset(
        &reserve::document(all, wanted, &letterhead, voice),
        letterhead.date,
        None,
        &request.templates,
    )?;
    let mut store = Store::open(&request.out).map_err(|failure| failure.message())?;
    store.protect(jobs.iter().flat_map(|job| &job.input.files));
    let listed = derived::as_written(&store.root);
    let mut written = Hashes::new();
    for (file, bytes) in [(RESERVES, table(request, all).into_bytes()), (ASSESSMENT, report.pdf)] {
        let hash = store.write("", file, &bytes, &listed).map_err(|failure| failure.message())?;
        written.insert(file.into(), hash);
    }
    run.messages.extend(store.take_warnings());
    derived::note(&store, request, written, &sources_of(jobs), run);
    Ok(())
}

/// A reserve may depend on any position that is read.
fn sources_of(jobs: &[Job]) -> Hashes {
    let all = digest(jobs.iter().flat_map(|job| [job.found.name.as_bytes(), job.digests.tables.as_bytes()]));
    [RESERVES, ASSESSMENT].into_iter().map(|file| (file.into(), all.clone())).collect()
}

/// Both files with the hash of what they are made from.
pub(super) fn sources(request: &Request) -> Result<Hashes, String> {
    Ok(sources_of(&jobs_of(request)?.1))
}

/// Whether the inputs give each row of a stored table. Its names may count from any of their folders.
pub(super) fn is_reproduced(stored: &[u8], request: &Request) -> bool {
    let Ok(inputs) = super::verify::find(request) else { return false };
    let Ok(stored) = crate::input::text::decode(stored) else { return false };
    let Some(Ok(first)) = csv::Reader::from_reader(stored.as_bytes()).into_records().next() else {
        return false;
    };
    let name = crate::report::tables::unguarded(&first[0]);
    let folders = inputs.positions.iter().filter_map(|found| found.name.strip_suffix(name));
    folders.filter(|folder| folder.is_empty() || folder.ends_with('/')).any(|folder| {
        let fresh = Request::plain(request.input.join(folder), &request.out, request.basis)
            .and_then(|request| Ok(table(&request, &assess_all(&request, 0.0, &mut Run::default())?.1)));
        fresh.is_ok_and(|fresh| stored.lines().all(|row| fresh.lines().any(|known| known == row)))
    })
}

fn jobs_of(request: &Request) -> Result<(Inputs, Vec<Job>), String> {
    let inputs = super::verify::find(request)?;
    // What lies below a single file is in its folder.
    let folder = crate::input::paths::or_here(crate::input::discover::folder_of(&request.input));
    let mut around =
        if inputs.single { buildings::discover(folder, &request.out)? } else { Default::default() };
    around.positions.retain(|other| inputs.positions.iter().all(|named| named.name != other.name));
    around.projects.clear();
    let jobs = jobs::prepare(&inputs, &around, &Settings::of(request));
    Ok((inputs, jobs))
}

fn assess_all(request: &Request, wanted: f64, run: &mut Run) -> Result<(Vec<Job>, Vec<Assessed>), String> {
    let (inputs, jobs) = jobs_of(request)?;
    if inputs.positions.iter().any(|found| found.generated.is_some()) {
        let checked = super::verify::check(request)?;
        if !checked.unbalanced.is_empty() {
            return Err(checked.messages.concat());
        }
    }
    let own = Existing::new(&jobs, request.basis, None);
    inputs.errors.iter().for_each(|error| run.fail(error.clone()));
    run.messages.extend(own.messages());
    run.broken |=
        (0..jobs.len()).any(|job| jobs[job].role == Role::Named && own.verdict(job) == Verdict::Error);
    let others = [BasisName::Allowable, BasisName::EurocodeDe]
        .map(|basis| Existing::new(&jobs, Some(basis), Some(&own)));
    let roofs: Vec<_> =
        (0..jobs.len()).filter(|&job| jobs[job].role == Role::Named && own.has_roof(job)).collect();
    if roofs.is_empty() && !run.broken {
        return Err(format!(
            "{}: error: no position here has a [roof]\n  help: name a folder or file with one",
            request.input.display()
        ));
    }
    let all: Vec<_> = roofs.into_par_iter().map(|index| assess(index, &own, &others, wanted)).collect();
    // A key counts as used if either set of rules has used it.
    let unused = |(index, job): (usize, &Job)| {
        (own.verdict(index) != Verdict::Error).then(|| job.input.register.unused())
    };
    let unused: Vec<_> = jobs.iter().enumerate().map(unused).collect();
    run.messages.extend(super::unused::warnings(&jobs, &request.out, |job| unused[job].as_deref()));
    Ok((jobs, all))
}

/// `wanted` is the load that side pieces are proposed for.
pub fn reserve(request: &Request, wanted: f64) -> Result<(Run, Vec<Assessed>), String> {
    derived::with_sweep(request, |run| {
        let (jobs, all) = assess_all(request, wanted, run)?;
        write(request, &jobs, &all, wanted, run).map(|()| all)
    })
}
