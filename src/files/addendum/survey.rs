//! Finds the projects of two report folders, and which of their pages differ.

use crate::base::number::natural;
use crate::design::Verdict;
use crate::files::diff::Changes;
use crate::files::diff::folder::Folder;
use crate::files::{PLAN, REPORT, STATICS};
use crate::input::paths::is_within;
use crate::report::addendum::State;
use crate::report::pages::{Pdf, Run};
use crate::report::summary::Summary;
use rayon::prelude::*;
use std::collections::BTreeSet;

/// How the new pages of one part compare with the old ones.
#[derive(Clone, PartialEq)]
pub enum Likeness {
    Same,
    /// The pages with these numbers differ.
    Different(Vec<usize>),
    /// One side has no pages that can be read.
    Unknown,
}

impl Likeness {
    fn differs(&self) -> bool {
        matches!(self, Self::Different(_))
    }
}

/// The pages that a submission has besides those of its positions.
#[derive(Clone, Copy, PartialEq)]
pub enum OwnPart {
    Front,
    Back,
    /// A building's plan, with the loads on its walls.
    Sheets,
}

impl OwnPart {
    pub fn file(self) -> &'static str {
        if self == Self::Sheets { PLAN } else { STATICS }
    }

    pub fn run_in(self, pdf: &Pdf) -> Option<Run> {
        if self == Self::Back { pdf.runs().pop() } else { pdf.runs().into_iter().next() }
    }
}

pub struct Position<'a> {
    pub name: &'a str,
    pub old: Option<&'a Summary>,
    pub new: Option<&'a Summary>,
    /// The nearest project above it.
    project: &'a str,
    has_other_tables: bool,
    pub report: Likeness,
    pub sheets: Likeness,
}

impl Position<'_> {
    /// What becomes of its pages if they have changed.
    pub fn state(&self) -> State {
        match [self.old, self.new].map(|side| side.is_some_and(|summary| summary.verdict != Verdict::Error)) {
            [_, false] => State::Removed,
            [false, true] => State::Added,
            [true, true] => State::Replaced,
        }
    }

    pub fn has_other_report(&self) -> bool {
        self.has_other_tables || self.report.differs()
    }

    pub fn has_other_sheets(&self) -> bool {
        self.sheets.differs() || (self.sheets == Likeness::Unknown && self.has_other_report())
    }

    pub fn is_affected(&self) -> bool {
        self.has_other_report() || self.has_other_sheets()
    }

    /// Whether pages that stay are known to be the same by their tables alone.
    pub fn is_judged_by_tables(&self) -> bool {
        self.state() == State::Replaced
            && !self.has_other_report()
            && [&self.report, &self.sheets].contains(&&Likeness::Unknown)
    }
}

pub struct Project<'a> {
    /// Positions that belong to no project count as one with the empty name.
    pub name: &'a str,
    /// Whether the new folder has, or should have, a submission for it.
    pub has_submission: bool,
    pub own_parts: Vec<(OwnPart, Likeness)>,
}

pub struct Survey<'a> {
    pub sides: &'a [Folder; 2],
    pub changes: &'a Changes,
    pub positions: Vec<Position<'a>>,
    pub projects: Vec<Project<'a>>,
}

/// The folders that hold a submission or a building on either side.
pub fn project_names(sides: &[Folder; 2]) -> BTreeSet<String> {
    let is_project =
        |side: &Folder, name: &str| side.folder_of(name).join(STATICS).is_file() || side.is_building(name);
    sides
        .iter()
        .flat_map(|side| side.folders().into_iter().filter(move |name| is_project(side, name)))
        .collect()
}

struct PageComparer<'a> {
    sides: &'a [Folder; 2],
    /// The words for the date and the revision.
    captions: &'a [String],
}

impl PageComparer<'_> {
    fn compare(&self, folder: &str, file: &str, run_in: impl Fn(&Pdf) -> Option<Run>) -> Likeness {
        let read = |side: &Folder| std::fs::read(side.folder_of(folder).join(file)).ok();
        let [Some(old), Some(new)] = self.sides.each_ref().map(read) else { return Likeness::Unknown };
        if old == new {
            return Likeness::Same;
        }
        let shown =
            |bytes: Vec<u8>| Pdf::read(&bytes).and_then(|pdf| pdf.shown(&run_in(&pdf)?, self.captions));
        match [old, new].map(shown) {
            [Some(old), Some(new)] if old == new => Likeness::Same,
            [Some(old), Some(new)] => {
                let differs = |&number: &usize| old.get(number - 1) != new.get(number - 1);
                Likeness::Different((1..=old.len().max(new.len())).filter(differs).collect())
            }
            _ => Likeness::Unknown,
        }
    }

    fn project<'p>(&self, name: &'p str) -> Project<'p> {
        let new = &self.sides[1];
        let has_submission = new.is_building(name) || new.folder_of(name).join(STATICS).is_file();
        let parts = [OwnPart::Front, OwnPart::Back].into_iter().filter(|_| has_submission);
        let parts = parts.chain(new.is_building(name).then_some(OwnPart::Sheets));
        let compared = |part: OwnPart| (part, self.compare(name, part.file(), |pdf| part.run_in(pdf)));
        Project { name, has_submission, own_parts: parts.map(compared).collect() }
    }
}

impl<'a> Survey<'a> {
    pub fn new(
        sides: &'a [Folder; 2],
        changes: &'a Changes,
        projects: &'a BTreeSet<String>,
        captions: &[String],
    ) -> Self {
        let pages = PageComparer { sides, captions };
        let names: BTreeSet<_> = sides.iter().flat_map(|side| side.positions.keys()).collect();
        let position = |name: &'a String| {
            let above = projects.iter().filter(|project| *project != name && is_within(name, project));
            let whole = |file| pages.compare(name, file, |pdf| Some(pdf.whole()));
            Position {
                name,
                old: sides[0].positions.get(name),
                new: sides[1].positions.get(name),
                project: above.max_by_key(|project| project.len()).map_or("", String::as_str),
                has_other_tables: changes.listed.contains_key(name),
                report: whole(REPORT),
                sheets: whole(PLAN),
            }
        };
        let mut positions: Vec<_> = names.into_par_iter().map(position).collect();
        positions.sort_by(|a, b| natural(a.name, b.name));
        let loose = positions.iter().map(|position| position.project);
        let names: BTreeSet<_> = projects.iter().map(String::as_str).chain(loose).collect();
        let projects = names.into_par_iter().map(|name| pages.project(name)).collect();
        Self { sides, changes, positions, projects }
    }

    /// A submission also holds the positions of the projects within it.
    pub fn positions_of(&self, project: &Project) -> Vec<&Position<'a>> {
        let is_held = |position: &&Position| {
            position.project == project.name
                || (project.has_submission && is_within(position.name, project.name))
        };
        self.positions.iter().filter(is_held).collect()
    }

    /// The own pages of an outer project follow those of an inner one, and then are no change of its own.
    fn has_changed(&self, project: &Project) -> bool {
        let is_inner = |other: &&Project| other.name != project.name && is_within(other.name, project.name);
        self.changes.listed.contains_key(project.name)
            || self
                .positions
                .iter()
                .any(|position| position.project == project.name && position.is_affected())
            || (project.own_parts.iter().any(|(_, likeness)| likeness.differs())
                && !self.projects.iter().filter(is_inner).any(|inner| self.has_changed(inner)))
    }

    /// The one that is `named`, else the one that has changed.
    pub fn choose(&self, named: Option<&str>) -> Result<&Project<'a>, String> {
        let refuse = |why: &str, projects: &[&Project]| {
            let shown = |project: &&Project| {
                format!("`{}`", if project.name.is_empty() { "." } else { project.name })
            };
            format!(
                "{}: error: {why}\n  help: an addendum serves one project; choose with --project one of {}",
                self.sides[1].path.display(),
                crate::base::diagnostic::printable(
                    &projects.iter().map(shown).collect::<Vec<_>>().join(", ")
                )
            )
        };
        let all: Vec<_> = self.projects.iter().collect();
        if let Some(named) = named {
            let found = all.iter().find(|project| project.name == named);
            return found.copied().ok_or_else(|| refuse("it holds no project of this name", &all));
        }
        match all.iter().copied().filter(|project| self.has_changed(project)).collect::<Vec<_>>()[..] {
            [] => all.first().copied().ok_or_else(|| refuse("it holds no position", &all)),
            [one] => Ok(one),
            ref several => Err(refuse("several projects have changed", several)),
        }
    }
}
