//! Reads a position or project file together with the project files above it.

use super::discover::is_project;
use super::logo::Logo;
use super::position::{FORMAT, Position, Project, UnitNames};
use super::read::{Context, Journal, Read, Register};
use super::tree::{self, Entry, Kind, Value};
use crate::base::diagnostic::{Diagnostics, Source, Span};
use crate::base::names::closest;
use crate::base::units::Units;
use sha2::Digest;
use std::path::{Path, PathBuf};

/// The tables of a building's file that are not passed on to all its positions.
const OF_A_BUILDING: [&str; 3] = ["building", "positions", "floor"];

/// A file as read: its value if it could be parsed, and all that was wrong with it.
pub struct Loaded<T> {
    pub value: Option<T>,
    pub units: Units,
    pub sources: Vec<Source>,
    pub diagnostics: Diagnostics,
    /// Covers every byte that the value depends on.
    pub digest: Vec<u8>,
    /// Every file that was asked for, whether it exists or not.
    pub files: Vec<PathBuf>,
    /// The tables and the logo, each with the place of the value that names it.
    pub attachments: Vec<(Span, PathBuf)>,
    pub register: Register,
}

impl<T> Loaded<T> {
    pub fn without_value<U>(self) -> Loaded<U> {
        let Self { units, sources, diagnostics, digest, files, attachments, register, .. } = self;
        Loaded { value: None, units, sources, diagnostics, digest, files, attachments, register }
    }

    pub fn new(value: Option<T>, cx: Context) -> Self {
        let units = cx.settings.first().map(|setting| setting.units).unwrap_or_default();
        Self {
            value,
            units,
            sources: cx.sources,
            diagnostics: cx.diagnostics,
            files: cx.files,
            attachments: cx.attachments,
            register: cx.register,
            digest: cx.digest.finalize().to_vec(),
        }
    }
}

/// A position with its `[structure]`, whose record belongs to its type.
pub struct Input<S> {
    pub position: Position,
    /// `None` if it has been refused.
    pub structure: Option<S>,
    pub journal: Journal,
}

impl<S> std::ops::Deref for Input<S> {
    type Target = Position;
    fn deref(&self) -> &Position {
        &self.position
    }
}

/// Reads a position; `projects` are the project files above it, outermost first.
pub fn position<S: Read>(path: &Path, projects: &[PathBuf]) -> Loaded<Input<S>> {
    let mut cx = Context::default();
    let own = open(path, &mut cx).filter(|tree| !is_misspelt_building(tree, &mut cx));
    if let Some(cover) = own.as_ref().and_then(|tree| tree.get("project")) {
        cx.diagnostics.error(cover.span, "cover data in a position", "move [project] to project.toml");
    }
    let value = with_defaults(own, projects, &mut cx).and_then(|tree| input(&tree, &mut cx));
    Loaded::new(value, cx)
}

/// Reports a `[Building]`. All that else is wrong with such a file follows from that.
fn is_misspelt_building(tree: &Value, cx: &mut Context) -> bool {
    let is_slip = |entry: &&Entry| closest(&entry.key, ["building", "Gebäude"]).is_some();
    let slip = tree.entries().iter().find(is_slip).filter(|_| tree.get("structure").is_none());
    if let Some(slip) = slip {
        cx.diagnostics.error(
            slip.key_span,
            format!("unknown key `{}`", slip.key),
            "did you mean `building`?",
        );
    }
    slip.is_some()
}

pub fn input<S: Read>(tree: &Value, cx: &mut Context) -> Option<Input<S>> {
    cx.journal = Journal::open();
    let mut position = Position::read(tree, cx)?;
    let before = cx.diagnostics.errors_met();
    cx.key = "structure";
    let structure =
        tree.entry("structure").and_then(|entry| cx.entry(entry, "", |cx| S::read(&entry.value, cx)));
    if cx.diagnostics.errors_met() > before {
        position.place.flawed.push("structure");
    }
    Some(Input { position, structure, journal: std::mem::take(&mut cx.journal) })
}

/// Reads a project file with its logo.
pub fn project(path: &Path, projects: &[PathBuf]) -> Loaded<(Project, Option<Logo>)> {
    let mut cx = Context::default();
    let own = open(path, &mut cx).map(|tree| as_project(tree, path, &mut cx));
    let project = with_defaults(own, projects, &mut cx).and_then(|tree| Project::read(&tree, &mut cx));
    let logo = project.as_ref().and_then(|project| Logo::read(project.project.as_ref()?, &mut cx));
    Loaded::new(project.map(|project| (project, logo)), cx)
}

/// Reads a position from text alone.
#[cfg(test)]
pub fn position_from_text<S: Read>(text: &str) -> Loaded<Input<S>> {
    let mut cx = Context::default();
    let start = cx.add_source(Path::new("test.toml"), Units::default());
    let own = parse(text.as_bytes(), start, &mut cx);
    let value = with_defaults(own, &[], &mut cx).and_then(|tree| input(&tree, &mut cx));
    Loaded::new(value, cx)
}

pub fn open(path: &Path, cx: &mut Context) -> Option<Value> {
    let start = cx.add_source(path, Units::default());
    let bytes = cx.load(path, start)?;
    parse(&bytes, start, cx)
}

fn parse(bytes: &[u8], start: Span, cx: &mut Context) -> Option<Value> {
    cx.decode(bytes, start)?;
    let tree = tree::parse_toml(&cx.sources[start.file].text, start.file, &mut cx.diagnostics)?;
    let first = cx.sources.iter().position(|source| source.name == cx.sources[start.file].name);
    cx.register.add_file(&tree, first.unwrap_or(start.file));
    // A newer format may have other keys; naming those would only mislead.
    if let Some(entry) = tree.entry("format") {
        let format = &entry.value;
        cx.key = "format";
        let version = cx.entry(entry, "", |cx| usize::read(format, cx))?;
        if !(1..=FORMAT).contains(&version) {
            let cause =
                format!("this file has format {version}, but this version of tragwerk reads format {FORMAT}");
            cx.diagnostics.error(
                format.span,
                cause,
                "update tragwerk to a newer version, or correct `format`",
            );
            return None;
        }
    }
    let marks = &mut cx.settings[start.file].marks;
    tree.visit_texts(&mut |text| marks.observe(text));
    Some(tree)
}

/// Some cover data can be given in two places, of which one wins.
fn warn_of_repeats(tree: &Value, cx: &mut Context) {
    let cover = |key| tree.get("project")?.entry(key);
    let pairs = [
        (cover("name"), tree.entry("title")),
        (tree.entry("date"), cover("date")),
        (tree.entry("revision"), cover("revision")),
    ];
    for (winner, loser) in pairs.into_iter().filter_map(|(winner, loser)| winner.zip(loser)) {
        if winner.value.scalar() != loser.value.scalar() {
            let cause =
                format!("this `{}` is not used, since the file has another `{}`", loser.key, winner.key);
            cx.diagnostics.warn(loser.key_span, cause, "remove one of the two");
        }
    }
}

/// A building's file is the project of its positions, but for the tables that it hands to some of them.
/// In a project file, `title` is short for `project.name`.
pub fn as_project(mut tree: Value, path: &Path, cx: &mut Context) -> Value {
    if let Some(building) = tree.entry("building") {
        if is_project(path) {
            cx.register.leave_out(building);
            let remedy = "give the building a file of its own, such as house.toml";
            cx.diagnostics.warn(building.key_span, "[building] is not used in a project file", remedy);
        }
        OF_A_BUILDING.into_iter().for_each(|key| tree.remove(key));
    }
    warn_of_repeats(&tree, cx);
    if let Some(title) = tree.entry("title").cloned() {
        let name = Entry { key: "name".into(), ..title.clone() };
        let cover = Value { kind: Kind::Table(vec![name]), span: title.value.span };
        tree.inherit(&[Entry { key: "project".into(), value: cover, ..title }]);
    }
    tree
}

/// Sets the units of a file's bare numbers: its own, else those of the project files above it.
fn settle_units(tree: &Value, inherited: Units, cx: &mut Context) -> Units {
    let own = tree.get("units").and_then(|units| UnitNames::read(units, cx));
    let units = own.map_or(inherited, |names| names.over(inherited));
    cx.settings[tree.span.file].units = units;
    units
}

/// Adds what the project files pass on.
pub fn with_defaults(own: Option<Value>, projects: &[PathBuf], cx: &mut Context) -> Option<Value> {
    let (mut units, mut layers) = (Units::default(), Vec::new());
    for path in projects {
        let tree = as_project(open(path, cx)?, path, cx);
        units = settle_units(&tree, units, cx);
        // A mistake in a project file counts even where a position overrides the value.
        let first = cx.register.count();
        Project::read(&tree, cx);
        cx.register.forget_idle(first..cx.register.count());
        layers.push(tree);
    }
    let mut own = own?;
    settle_units(&own, units, cx);
    for layer in layers.iter().rev() {
        let passed_on = |entry: &&Entry| entry.key != "title" && Project::KEYS.contains(&&*entry.key);
        own.inherit(&layer.entries().iter().filter(passed_on).cloned().collect::<Vec<_>>());
    }
    Some(own)
}
