//! The command line: arguments in, messages and an exit code out.

mod args;
mod list;
mod schema;
mod starters;
mod watch;

use crate::base::diagnostic::printable;
use crate::design::Verdict;
use crate::files::addendum::{Order, Written};
use crate::files::diff::Tolerance;
use crate::files::diff::folder::Folder;
use crate::files::expand::Expanded;
use crate::files::verify::Objections;
use crate::files::{self, Request, Run};
use crate::input::date::Date;
use args::{Cli, Command, Common, DiffFormat, Format, Output, Source};
use clap::{CommandFactory, Parser};
use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const FINE: u8 = 0;
/// A check fails, tables are stale, or two folders differ.
const FOUND: u8 = 1;
const ERROR: u8 = 2;

/// A run of more positions than this lists only those that need attention.
const SHORT_TABLE: usize = 40;

/// A closed pipe is no reason to fail.
fn print(text: &str) {
    _ = std::io::stdout().write_all(text.as_bytes());
}

fn complain(text: &str) {
    _ = writeln!(std::io::stderr(), "{}", text.trim_end());
}

/// Runs `tragwerk` with these arguments, of which the first is the program's name.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> ExitCode {
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(error) => {
            _ = error.print();
            return (if error.use_stderr() { ERROR } else { FINE }).into();
        }
    };
    let command = cli.command.unwrap_or(Command::Build {
        source: Source { input: "inputs".into(), common: cli.common },
        output: cli.output,
    });
    execute(command).map_err(|message| complain(&message)).unwrap_or(ERROR).into()
}

fn execute(command: Command) -> Result<u8, String> {
    match command {
        Command::Build { source, output } => {
            let once = || in_pool(&source, || files::build::build(&request(&source, Some(&output))?));
            if output.watch {
                watch::watch(&source, &output, once);
            }
            return Ok(report(&once()?, &source));
        }
        Command::Check(source) => {
            return in_pool(&source, || {
                Ok(report(&files::verify::check(&request(&source, None)?)?, &source))
            });
        }
        Command::Verify(source) => return in_pool(&source, || verify(&source)),
        Command::Diff(diff) => {
            let changes = files::diff::compare(
                &Folder::both([&diff.old, &diff.new])?,
                Tolerance::Share(diff.tolerance / 100.0),
                if diff.all { usize::MAX } else { 20 },
            )?;
            print(&match diff.format {
                DiffFormat::Text => changes.text(),
                DiffFormat::Markdown => {
                    changes.markdown(&files::load_templates(diff.templates.as_deref())?)?
                }
            });
            return Ok(if changes.is_empty() { FINE } else { FOUND });
        }
        Command::Addendum { old, new, out, project, revision, templates } => {
            let order = Order {
                folders: [&old, &new],
                project: project.as_deref(),
                revision: revision.as_deref(),
                out: &out,
                templates: &files::load_templates(templates.as_deref())?,
            };
            let Written { positions, warnings } = with_threads(0, || files::addendum::addendum(&order))?;
            warnings.iter().for_each(|warning| complain(warning));
            print(&format!("Wrote {}. Positions affected: {positions}\n", out.display()));
        }
        Command::Expand { file, dir } => expand(file, &dir)?,
        Command::Reserve { source, solar } => return in_pool(&source, || reserve(&source, solar * 1e3)),
        Command::Export(source) => {
            let run = in_pool(&source, || files::exchange::export(&request(&source, None)?))?;
            return Ok(if report(&run, &source) == ERROR { ERROR } else { FINE });
        }
        Command::Import { file, dir } => return import(&file, &dir),
        Command::New { what, path } => print(&starters::write(&what, path)?),
        Command::List { topic, family } => print(&list::list(topic, family.as_deref())?),
        Command::Schema { project, building } => {
            print(&format!("{:#}\n", schema::of(project, building)));
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "tragwerk", &mut script);
            print(&String::from_utf8_lossy(&script));
        }
    }
    Ok(FINE)
}

fn in_pool<R: Send>(source: &Source, work: impl FnOnce() -> Result<R, String> + Send) -> Result<R, String> {
    with_threads(source.common.jobs.map_or(0, usize::from), work)
}

fn with_threads<R: Send>(count: usize, work: impl FnOnce() -> Result<R, String> + Send) -> Result<R, String> {
    // Typst recurses deeply.
    let builder = rayon::ThreadPoolBuilder::new().num_threads(count).stack_size(16 << 20);
    builder
        .build()
        .map_err(|error| format!("error: cannot start threads: {error}\n  help: use fewer --jobs"))?
        .install(work)
}

fn request(source: &Source, output: Option<&Output>) -> Result<Request, String> {
    let epoch = std::env::var("SOURCE_DATE_EPOCH").ok().filter(|text| !text.is_empty());
    let date = epoch.map(|text| {
        text.trim().parse().ok().and_then(Date::from_unix).ok_or(
            "error: SOURCE_DATE_EPOCH is not a time\n  help: set it to seconds since 1970, or unset it",
        )
    });
    let template_folder = output.and_then(|output| output.templates.clone());
    let has = |format| output.is_some_and(|output| output.format.contains(&format));
    Ok(Request {
        input: source.input.clone(),
        out: source.common.out.clone(),
        csv: has(Format::Csv),
        pdf: has(Format::Pdf),
        force: output.is_some_and(|output| output.force),
        basis: source.common.basis,
        language: output.and_then(|output| output.language),
        date: date.transpose()?,
        templates: files::load_templates(template_folder.as_deref())?,
        template_folder,
    })
}

fn verify(source: &Source) -> Result<u8, String> {
    let (run, Objections { stale, left_over, derived }) = files::verify::verify(&request(source, None)?)?;
    let code = report(&run, source);
    stale.iter().take(50).for_each(|path| complain(&format!("{}: stale", path.display())));
    if !stale.is_empty() {
        complain(&format!("{} stale\n  help: run `tragwerk build` and commit the tables", stale.len()));
    }
    for folder in left_over.iter().take(50) {
        let remedy = "remove them, or move them out of the report folder";
        complain(&format!("{}: stale: these results have no input\n  help: {remedy}", folder.display()));
    }
    for file in derived.iter().take(50) {
        complain(&format!("{}: stale\n  help: {}", file.path.display(), file.remedy()));
    }
    let is_current = stale.is_empty() && left_over.is_empty() && derived.is_empty();
    if is_current {
        print("The tables are up to date.\n");
    }
    Ok(if code == ERROR { ERROR } else { u8::from(!is_current) })
}

fn reserve(source: &Source, wanted: f64) -> Result<u8, String> {
    let request = request(source, None)?;
    let (run, all) = files::reserve::reserve(&request, wanted)?;
    run.messages.iter().for_each(|message| complain(message));
    let table = files::reserve::table(&request, &all);
    let records =
        csv::ReaderBuilder::new().has_headers(false).from_reader(table.as_bytes()).into_records().flatten();
    let shown = |record: csv::StringRecord| [0, 1, 2, 3, 4, 9].map(|column| record[column].to_owned()).into();
    print(&columns(&records.map(shown).collect::<Vec<_>>()));
    let has_reserve = all.iter().all(|assessed| assessed.own.load().is_some_and(|load| load >= 0.0));
    Ok(if run.broken { ERROR } else { u8::from(!has_reserve) })
}

/// The inputs stay only if they give the results of their building.
fn expand(file: PathBuf, dir: &Path) -> Result<(), String> {
    let source = Source {
        input: file,
        common: Common { out: PathBuf::new(), jobs: None, basis: None, strict: false },
    };
    let request = request(&source, None)?;
    let expanded = in_pool(&source, || Expanded::of(&request))?;
    let files: Vec<_> = expanded.files.iter().map(|(name, bytes)| (dir.join(name), bytes.clone())).collect();
    let new_folders: Vec<_> = dir.ancestors().take_while(|folder| !folder.exists()).collect();
    starters::write_new(&files, "name another folder")?;
    in_pool(&source, || expanded.confirm(dir, &request)).inspect_err(|_| {
        files.iter().for_each(|(path, _)| _ = std::fs::remove_file(path));
        new_folders.iter().for_each(|folder| _ = std::fs::remove_dir(folder));
    })?;
    print(&format!("Wrote {} files to {}.\n", files.len(), dir.display()));
    Ok(())
}

/// The new input is computed at once, so that what it still lacks is named.
fn import(file: &Path, dir: &Path) -> Result<u8, String> {
    let imported = files::exchange::import(file)?;
    let files: Vec<_> =
        imported.files.into_iter().map(|(name, text)| (dir.join(name), text.into_bytes())).collect();
    starters::write_new(&files, "name another folder")?;
    imported
        .remarks
        .iter()
        .for_each(|remark| complain(&format!("{}: warning: {}", file.display(), printable(remark))));
    print(&format!("Wrote {} and its tables.\n", files[0].0.display()));
    let common = Common { out: "reports".into(), jobs: None, basis: None, strict: false };
    let source = Source { input: files[0].0.clone(), common };
    let run = in_pool(&source, || files::verify::check(&request(&source, None)?))?;
    Ok(if report(&run, &source) == ERROR { ERROR } else { FINE })
}

/// Lines up cells under each other.
fn columns(rows: &[Vec<String>]) -> String {
    let count = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widths: Vec<_> = (0..count)
        .map(|i| {
            rows.iter()
                .filter_map(|row| row.get(i))
                .map(|cell| cell.chars().count())
                .max()
                .unwrap_or(0)
                .min(200)
        })
        .collect();
    let line = |row: &Vec<String>| {
        row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).collect::<Vec<_>>().join("  ")
    };
    rows.iter().map(|row| printable(line(row).trim_end()) + "\n").collect()
}

/// Prints the messages and the closing table, and returns the exit code.
fn report(run: &Run, source: &Source) -> u8 {
    // A mistake in a project file is met by each of its positions.
    let mut seen = std::collections::HashSet::new();
    run.messages.iter().filter(|message| seen.insert(*message)).for_each(|message| complain(message));
    let mut listed: Vec<_> = run.summaries.iter().collect();
    if listed.len() > SHORT_TABLE {
        listed.retain(|summary| summary.verdict != Verdict::Ok);
        listed.sort_by_key(|summary| summary.verdict == Verdict::Incomplete);
        listed.truncate(SHORT_TABLE);
    }
    let mut rows = vec![["position", "verdict", "utilisation", "governing"].map(String::from).to_vec()];
    for s in &listed {
        let mut why = if s.note.is_empty() { format!("{} {}", s.check, s.member) } else { s.note.clone() };
        if let Some((cut, _)) = why.char_indices().nth(80) {
            why.replace_range(cut.., "…");
        }
        rows.push(vec![s.identity.name.clone(), s.verdict.word().into(), s.utilisation.clone(), why]);
    }
    let count = |verdict: Verdict| {
        Some(run.summaries.iter().filter(|s| s.verdict == verdict).count())
            .filter(|&n| n > 0)
            .map(|n| format!("{n} {}", verdict.word()))
    };
    let counts: Vec<_> = [Verdict::Ok, Verdict::Incomplete, Verdict::Fail, Verdict::Error, Verdict::Removed]
        .into_iter()
        .filter_map(count)
        .collect();
    let unchanged = if run.unchanged > 0 { format!(" ({} unchanged)", run.unchanged) } else { String::new() };
    print(&format!(
        "{}{}{unchanged}\n",
        if listed.is_empty() { String::new() } else { columns(&rows) },
        counts.join(", ")
    ));
    if run.broken || run.has(Verdict::Error) {
        ERROR
    } else if run.has(Verdict::Fail) || (source.common.strict && run.has(Verdict::Incomplete)) {
        FOUND
    } else {
        FINE
    }
}
