//! Computes positions and submissions into the bytes of their files.

use super::jobs::Job;
use super::relay::Relay;
use super::{PLAN, REPORT, Request, STATICS};
use crate::base::diagnostic::{Diagnostics, Span};
use crate::calculation::{Calculation, Prepared};
use crate::design::Verdict;
use crate::input::logo::Logo;
use crate::input::position::{Cover, Language};
use crate::input::read::Unused;
use crate::loads::transfer::Reactions;
use crate::report::archival::About;
use crate::report::building::Whole;
use crate::report::building::share::Share;
use crate::report::join::{Part, join};
use crate::report::position::{self, Extract, Letterhead};
use crate::report::sheets::Plan;
use crate::report::source::Source;
use crate::report::submission::{Entry, Submission};
use crate::report::summary::Summary;
use crate::report::tables;
use crate::report::typeset::typeset;
use crate::report::wording::Voice;
use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

pub type Files = Vec<(&'static str, Vec<u8>)>;

/// What is wanted of a position.
#[derive(Clone, Copy, Default)]
pub struct Wanted {
    pub csv: bool,
    pub pdf: bool,
    pub proof: bool,
    pub workbook: bool,
}

pub struct Product {
    pub summary: Summary,
    pub files: Files,
    pub extract: Option<Extract>,
    pub share: Option<Share>,
    /// `None` without results.
    pub unused: Option<Vec<Unused>>,
    pub messages: Vec<String>,
}

pub fn letterhead(
    request: &Request,
    cover: Option<&Cover>,
    own: (Option<Language>, Option<crate::input::date::Date>, &Option<String>),
) -> Letterhead {
    let cover = cover.cloned().unwrap_or_default();
    let (date, revision) = (own.1.or(cover.date).or(request.date), own.2.clone().or(cover.revision.clone()));
    Letterhead { cover, language: request.language.or(own.0).unwrap_or_default(), date, revision }
}

pub fn warn_of_missing(
    missing: &BTreeSet<char>,
    sources: &[crate::base::diagnostic::Source],
    diagnostics: &mut Diagnostics,
) {
    for &c in missing.iter().take(20) {
        let found = sources.iter().enumerate().find_map(|(file, source)| {
            source.text.find(c).map(|start| Span { file, start, end: start + c.len_utf8() })
        });
        let cause = format!("the fonts lack the character `{c}`; it is printed as [U+{:04X}]", u32::from(c));
        diagnostics.warn(
            found.unwrap_or_default(),
            cause,
            "replace it, or put a font that has it in the --templates folder",
        );
    }
}

fn documents(
    job: &Job,
    calculation: &Calculation,
    request: &Request,
    diagnostics: &mut Diagnostics,
) -> Result<(Files, Extract), String> {
    let input = calculation.input.position;
    let letterhead =
        letterhead(request, input.project.as_ref(), (input.language, input.date, &input.revision));
    let voice = Voice { wording: request.templates.wording(letterhead.language), units: job.input.units };
    let form = position::Form::of(input, !job.found.projects.is_empty());
    let (document, extract) = position::compose(calculation, &job.identity, &letterhead, voice, form);
    let report = typeset(&document, letterhead.date, None, &request.templates)?;
    let pdf = Source::new(document, &extract, &letterhead, form, voice).kept_in(&report.pdf)?;
    let plan = Plan {
        calculation,
        identity: &job.identity,
        letterhead: &letterhead,
        voice,
        is_short: form.is_short,
    };
    let (plan, missing) = plan.render()?;
    warn_of_missing(&(&missing | &report.missing), &job.input.sources, diagnostics);
    Ok((
        vec![(REPORT, pdf), (PLAN, plan)],
        Extract { pages: report.pages, headings: report.headings, ..extract },
    ))
}

/// One position with what is wanted of it.
struct Order<'a> {
    job: &'a Job,
    wanted: Wanted,
    /// Where its reactions go, if another position takes them.
    passes_to: Option<&'a OnceLock<Option<Reactions>>>,
    request: &'a Request,
}

fn attempt(order: &Order, prepared: &Prepared, diagnostics: &mut Diagnostics) -> Option<Product> {
    let Order { job, wanted, passes_to, request } = *order;
    let calculation = prepared.calculate(wanted.pdf || wanted.proof, diagnostics)?;
    // This comes first, so that what else a run asks for changes no warning.
    let unused = Some(job.input.register.unused());
    // The positions below need not wait for this one's documents.
    if let Some(passed) = passes_to {
        passed.get_or_init(|| Some(calculation.reactions(&job.identity.number)));
    }
    let english = Voice { wording: request.templates.wording(Language::English), units: Default::default() };
    let mut product = Product {
        summary: Summary::of(job.identity.clone(), &calculation, english),
        files: Vec::new(),
        extract: None,
        share: job.found.generated.as_ref().map(|_| Share::of(&calculation)),
        unused,
        messages: Vec::new(),
    };
    if wanted.csv {
        product.files.extend(
            tables::all(&calculation, english).into_iter().map(|(name, text)| (name, text.into_bytes())),
        );
    }
    if wanted.workbook {
        let (at, exported) =
            (calculation.model().span, crate::saf::write::export(&calculation, &job.identity.title));
        let remedy = "model it in another way, or enter this position in the other program by hand";
        let exported = exported
            .map_err(|why| diagnostics.error(at, format!("SAF cannot hold this position: {why}"), remedy))
            .ok()?;
        exported
            .remarks
            .into_iter()
            .for_each(|remark| diagnostics.warn(at, remark, "tell whoever reads the workbook"));
        product.files.push((super::exchange::WORKBOOK, exported.workbook));
    }
    if wanted.pdf {
        let made = documents(job, &calculation, request, diagnostics);
        let (files, extract) = made
            .map_err(|why| {
                diagnostics.error(
                    Span::default(),
                    format!("the report cannot be typeset: {why}"),
                    "correct the template",
                )
            })
            .ok()?;
        product.files.extend(files);
        product.extract = Some(extract);
    }
    Some(product)
}

/// Computes the jobs for which something is `wanted`, and their sources, the sources first. `deliver`
/// takes each wanted product at once, so that no more of them are held than there are threads.
pub fn positions<R: Send>(
    jobs: &[Job],
    wanted: &[Option<Wanted>],
    request: &Request,
    deliver: impl Fn(usize, Product) -> R + Sync,
) -> Vec<Option<R>> {
    let mut by_level: Vec<_> = (0..jobs.len()).collect();
    by_level.sort_by_key(|&index| jobs[index].level);
    let mut passes_on = vec![false; jobs.len()];
    for &index in by_level.iter().rev() {
        if wanted[index].is_some() || passes_on[index] {
            jobs[index].sources.iter().for_each(|&source| passes_on[source] = true);
        }
    }
    by_level.retain(|&index| wanted[index].is_some() || passes_on[index]);
    let relay = Relay::new(jobs.len());
    let compute = |index: usize, is_alone: bool| {
        let passes_to = passes_on[index].then_some(&relay.reactions[index]);
        let order =
            Order { job: &jobs[index], wanted: wanted[index].unwrap_or_default(), passes_to, request };
        let product =
            relay.wait_for(&order.job.sources).and_then(|sources| position(&order, jobs, &sources, is_alone));
        if product.is_none() {
            relay.put_off[index].raise();
        }
        product.map(|product| wanted[index].map(|_| deliver(index, product)))
    };
    // One loop to a thread. With a task for each position, a thread that waits inside Typst's own
    // parallel layout would start on the next position, and memory would pile up.
    let next = AtomicUsize::new(0);
    let queue = || std::iter::from_fn(|| by_level.get(next.fetch_add(1, Ordering::Relaxed)));
    let mut results: Vec<_> = jobs.iter().map(|_| None).collect();
    let side_by_side =
        rayon::broadcast(|_| queue().map(|&index| (index, compute(index, false))).collect::<Vec<_>>());
    side_by_side.into_iter().flatten().for_each(|(index, result)| results[index] = result.flatten());
    for &index in by_level.iter().filter(|&&index| relay.put_off[index].is_raised()) {
        results[index] = compute(index, true).flatten();
    }
    results
}

/// `None` for a large position unless it is computed alone: side by side, several could exhaust the memory.
fn position(order: &Order, jobs: &[Job], sources: &[Option<&Reactions>], is_alone: bool) -> Option<Product> {
    let (job, mut must_wait) = (order.job, false);
    let mut diagnostics = job.input.diagnostics.clone();
    for (((_, at), &source), _) in
        job.links().iter().zip(&job.sources).zip(sources).filter(|(_, passed)| passed.is_none())
    {
        let cause =
            format!("position `{}`, whose loads this one takes, has no results", jobs[source].identity.name);
        diagnostics.error(*at, cause, "correct that position first");
    }
    let sources: Option<Vec<_>> = sources.iter().copied().collect();
    let work = || {
        let sources = sources.unwrap_or_default();
        let prepared =
            Prepared::new(job.input.value.as_ref()?, order.request.basis, &sources, &mut diagnostics)?;
        must_wait = !is_alone && prepared.is_large();
        (!must_wait).then(|| attempt(order, &prepared, &mut diagnostics))?
    };
    // A fault of the program in one position must not cost the others their reports.
    let made = catch_unwind(AssertUnwindSafe(work)).ok().flatten();
    if must_wait {
        return None;
    }
    if let Some(passed) = order.passes_to {
        passed.get_or_init(|| None);
    }
    if made.is_none() && !diagnostics.has_errors() {
        diagnostics.error(
            Span::default(),
            "the program failed on this position",
            "please report it with the input",
        );
    }
    let product = made.unwrap_or_else(|| {
        let note = diagnostics.first_error().map(|error| error.cause.clone()).unwrap_or_default();
        let summary = Summary::without_results(job.identity.clone(), Verdict::Error, note);
        Product { summary, files: Vec::new(), extract: None, share: None, unused: None, messages: Vec::new() }
    });
    Some(Product { messages: diagnostics.render(&job.input.sources), ..product })
}

/// A position of a submission with the PDFs that it has.
pub struct Member<'a> {
    pub entry: Entry<'a>,
    pub report: Vec<u8>,
    pub plan: Option<Vec<u8>>,
}

/// Typesets the submission's own pages and joins them with the positions' reports and sheets.
pub fn submission(
    letterhead: &Letterhead,
    logo: Option<&Logo>,
    members: &[Member],
    building: Option<&Whole>,
    request: &Request,
) -> Result<(Files, BTreeSet<char>), String> {
    let voice = Voice { wording: request.templates.wording(letterhead.language), units: Default::default() };
    let entries: Vec<_> = members.iter().map(|member| member.entry.clone()).collect();
    let submission = Submission { letterhead, entries: &entries, building, voice };
    let logo_name = logo.map(|logo| format!("project-logo.{}", logo.extension));
    let picture = logo_name.as_deref().zip(logo.map(|logo| logo.bytes.as_slice()));
    let back = submission.back();
    let last = typeset(&back, letterhead.date, None, &request.templates)?;
    let front =
        submission.front(logo_name.clone(), last.headings.last().map_or(last.pages, |(_, page)| page + 1));
    let (own, documents) =
        ([typeset(&front, letterhead.date, picture, &request.templates)?, last], [front, back]);
    let mut parts: Vec<_> = own
        .iter()
        .zip(&documents)
        .map(|(set, document)| Part {
            pdf: &set.pdf,
            prefix: document.page_prefix.clone(),
            title: None,
            headings: &set.headings,
        })
        .collect();
    let whole = building.map(|whole| whole.sheets(letterhead, submission.status().0, voice)).transpose()?;
    let (reports, mut sheets) = position_parts(members, voice);
    sheets.splice(
        0..0,
        whole.iter().map(|(pdf, _)| Part {
            pdf,
            prefix: format!("{}-P", crate::report::building::SHEETS),
            title: Some(voice.word("building.plan")),
            headings: &[],
        }),
    );
    parts.splice(1..1, reports);
    let all = voice.word("sheet.all");
    let title = match &letterhead.cover.name {
        Some(name) => format!("{name} – {all}"),
        None => all,
    };
    let about = About { title: &title, date: letterhead.date };
    let (statics, plan) = rayon::join(
        || join(&parts, None),
        || (!sheets.is_empty()).then(|| join(&sheets, Some(about))).transpose(),
    );
    let mut files = vec![(STATICS, statics?)];
    files.extend(plan?.map(|bytes| (PLAN, bytes)));
    Ok((files, own.iter().flat_map(|set| set.missing.iter().copied()).collect()))
}

/// The reports and the sheets of the positions that have results.
fn position_parts<'a>(members: &'a [Member], voice: Voice) -> (Vec<Part<'a>>, Vec<Part<'a>>) {
    let (mut reports, mut sheets) = (Vec::new(), Vec::new());
    for member in members {
        let Some(extract) = member.entry.extract else { continue };
        let identity = &member.entry.summary.identity;
        let title = Some(position::heading(voice, identity));
        reports.push(Part {
            pdf: &member.report,
            prefix: format!("{}-", identity.number),
            title: title.clone(),
            headings: &extract.headings,
        });
        if let Some(pdf) = &member.plan {
            sheets.push(Part { pdf, prefix: format!("{}-P", identity.number), title, headings: &[] });
        }
    }
    (reports, sheets)
}
