//! Puts an addendum together from the pages of the new folder, in the order of the submission.

use super::survey::{Likeness, OwnPart, Position, Project, Survey};
use super::{Order, Written};
use crate::base::number::natural;
use crate::base::phrase::say;
use crate::files::diff::folder::Folder;
use crate::files::{PLAN, REPORT};
use crate::input::position::Language;
use crate::report::addendum::{Addendum, Affected, ChangeList, Difference, State};
use crate::report::join::{Part, join};
use crate::report::pages::Pdf;
use crate::report::position::heading;
use crate::report::source::Source;
use crate::report::typeset::typeset;
use crate::report::wording::Voice;
use crate::report::{building, stamp};
use std::path::Path;

fn source(side: &Folder, name: &str) -> Option<Source> {
    Source::read(&std::fs::read(side.folder_of(name).join(REPORT)).ok()?)
}

fn missing(file: &Path) -> String {
    format!(
        "{}: error: this document is missing or outdated, or is from an earlier release\n  \
         help: build the new folder with PDFs, and mend its errors",
        file.display()
    )
}

/// Pages that follow the addendum's own.
struct Enclosure {
    pdf: Vec<u8>,
    prefix: String,
    count: usize,
    title: String,
    headings: Vec<(String, usize)>,
    /// Copied pages keep their numbers, so a stamp tells them from those that they replace.
    is_copy: bool,
}

struct Issue<'a> {
    survey: &'a Survey<'a>,
    project: &'a Project<'a>,
    order: &'a Order<'a>,
    revision: &'a str,
    voice: Voice<'a>,
    affected: Vec<Affected>,
    lists: Vec<ChangeList>,
    enclosures: Vec<Enclosure>,
}

/// The position's own, if it is not the one that it had.
fn own_revision(survey: &Survey, name: &str, new: &Source) -> Option<String> {
    let is_new =
        |own: &String| source(&survey.sides[0], name).is_none_or(|old| old.revision.as_ref() != Some(own));
    new.revision.clone().filter(|own| own != "0" && is_new(own))
}

fn changed_pages(prefix: &str, likeness: &Likeness) -> Vec<String> {
    let Likeness::Different(numbers) = likeness else { return Vec::new() };
    numbers.iter().map(|number| format!("{prefix}{number}")).collect()
}

impl Issue<'_> {
    fn listed(&self, name: &str) -> Vec<Difference> {
        self.survey.changes.listed.get(name).cloned().unwrap_or_default()
    }

    fn add(&mut self, mut affected: Affected, enclosure: Option<Enclosure>) {
        affected.pages = enclosure.as_ref().map(|enclosure| (enclosure.prefix.clone(), enclosure.count));
        self.affected.push(affected);
        self.enclosures.extend(enclosure);
    }

    fn building(&mut self) {
        let heading = self.voice.word("addendum.building");
        self.lists.push(ChangeList {
            heading,
            differences: self.listed(self.project.name),
            pages: Vec::new(),
        });
    }

    fn own_part(&mut self, part: OwnPart) -> Result<(), String> {
        let [old, new] = self.survey.sides;
        let was_building = old.is_building(self.project.name);
        let likeness =
            self.project.own_parts.iter().find(|(own, _)| *own == part).map(|(_, likeness)| likeness);
        let state = match likeness {
            None if part == OwnPart::Sheets && was_building => State::Removed,
            None | Some(Likeness::Same) => return Ok(()),
            Some(_) if part == OwnPart::Sheets && !was_building => State::Added,
            Some(Likeness::Different(_)) => State::Replaced,
            Some(Likeness::Unknown) => State::Reissued,
        };
        let title = self.voice.plain(&match part {
            OwnPart::Front => say!("addendum.front"),
            OwnPart::Back if new.is_building(self.project.name) => say!("addendum.back-of-building"),
            OwnPart::Back => say!("addendum.back"),
            OwnPart::Sheets => say!("addendum.plan"),
        });
        let number = if part == OwnPart::Sheets { building::SHEETS } else { "" };
        let affected =
            Affected { number: number.into(), title: title.clone(), state, verdict: None, pages: None };
        let Some(likeness) = likeness else {
            self.add(affected, None);
            return Ok(());
        };
        let file = new.folder_of(self.project.name).join(part.file());
        let pdf =
            std::fs::read(&file).ok().and_then(|bytes| Pdf::read(&bytes)).ok_or_else(|| missing(&file))?;
        let run = part.run_in(&pdf).ok_or_else(|| missing(&file))?;
        let pages = changed_pages(&run.prefix, likeness);
        self.lists.push(ChangeList { heading: title.clone(), differences: Vec::new(), pages });
        let (pdf, count) = (pdf.cut(&run)?, run.count());
        self.add(
            affected,
            Some(Enclosure { pdf, prefix: run.prefix, count, title, headings: Vec::new(), is_copy: true }),
        );
        Ok(())
    }

    /// Sets a report again, with the revision in its page numbers.
    fn reissue(&self, name: &str, number: &str, mut source: Source) -> Result<Enclosure, String> {
        let own = own_revision(self.survey, name, &source);
        let prefix = format!("{number}/{}-", own.as_deref().unwrap_or(self.revision));
        if !self.project.has_submission {
            source.document.blocks.append(&mut source.shared);
        }
        source.document.page_prefix = prefix.clone();
        let set = typeset(&source.document, source.date, None, self.order.templates)?;
        let title = source.document.part;
        Ok(Enclosure {
            pdf: set.pdf,
            prefix,
            count: set.pages,
            title,
            headings: set.headings,
            is_copy: false,
        })
    }

    fn report(&mut self, position: &Position, source: Option<Source>) -> Result<(), String> {
        let Some(identity) = position.new.or(position.old).map(|summary| &summary.identity) else {
            return Ok(());
        };
        let enclosure =
            source.map(|source| self.reissue(position.name, &identity.number, source)).transpose()?;
        let differences = self.listed(position.name);
        // Where the tables tell what has changed, the pages need not be named.
        let unexplained = enclosure.as_ref().filter(|_| differences.is_empty());
        let pages = unexplained.map(|own| changed_pages(&own.prefix, &position.report)).unwrap_or_default();
        self.lists.push(ChangeList { heading: heading(self.voice, identity), differences, pages });
        let affected = Affected {
            number: identity.number.clone(),
            title: identity.title.clone(),
            state: position.state(),
            verdict: position.new.map(|new| new.verdict),
            pages: None,
        };
        self.add(affected, enclosure);
        Ok(())
    }

    fn sheets(&mut self, position: &Position) -> Result<(), String> {
        let Some(identity) = position.new.or(position.old).map(|summary| &summary.identity) else {
            return Ok(());
        };
        let title = self.voice.plain(&say!("addendum.sheets", &identity.title));
        let file = self.survey.sides[1].folder_of(position.name).join(PLAN);
        let copy = || {
            let pdf = std::fs::read(&file).ok()?;
            let count = Pdf::read(&pdf)?.whole().count();
            let prefix = format!("{}-P", identity.number);
            Some(Enclosure { pdf, prefix, count, title: title.clone(), headings: Vec::new(), is_copy: true })
        };
        let state = position.state();
        let enclosure =
            (state != State::Removed).then(|| copy().ok_or_else(|| missing(&file))).transpose()?;
        self.add(
            Affected { number: identity.number.clone(), title, state, verdict: None, pages: None },
            enclosure,
        );
        Ok(())
    }

    /// `like` lends its head and foot.
    fn finish(
        &self,
        like: &Source,
        positions: &[&Position],
        has_compared_pages: bool,
    ) -> Result<Vec<u8>, String> {
        let Self { revision, voice, .. } = *self;
        let all: Vec<_> = positions.iter().filter_map(|position| position.new).collect();
        let addendum = Addendum {
            revision,
            affected: &self.affected,
            lists: &self.lists,
            has_compared_pages,
            all: &all,
            voice,
        };
        let front = addendum.front(like);
        let set = typeset(&front, like.date, None, self.order.templates)?;
        let mut parts =
            vec![Part { pdf: &set.pdf, prefix: front.page_prefix, title: None, headings: &set.headings }];
        let mut stamped = Vec::new();
        let mut next = set.pages;
        for Enclosure { pdf, prefix, count, title, headings, is_copy } in &self.enclosures {
            parts.push(Part { pdf, prefix: prefix.clone(), title: Some(title.clone()), headings });
            stamped.extend((next..next + count).filter(|_| *is_copy));
            next += count;
        }
        stamp::as_addendum(&join(&parts, None)?, &voice.plain(&say!("addendum.stamp", revision)), &stamped)
            .ok_or_else(|| {
                "error: the addendum's pages cannot be stamped\n  help: build the new folder again".into()
            })
    }
}

/// The content of each changed report. One that does not show the summary's verdict is outdated.
fn sources<'p>(
    survey: &Survey,
    positions: &[&'p Position<'p>],
) -> Result<Vec<(&'p Position<'p>, Option<Source>)>, String> {
    let new = &survey.sides[1];
    let read = |&position: &&'p Position<'p>| {
        let current = || {
            let verdict = position.new.map(|summary| summary.verdict);
            let found = source(new, position.name).filter(|source| source.verdict() == verdict);
            found.ok_or_else(|| missing(&new.folder_of(position.name).join(REPORT)))
        };
        Ok((position, (position.state() != State::Removed).then(current).transpose()?))
    };
    positions.iter().filter(|position| position.has_other_report()).map(read).collect()
}

pub fn compose(survey: &Survey, project: &Project, order: &Order) -> Result<(Vec<u8>, Written), String> {
    let [old, new] = survey.sides;
    let positions = survey.positions_of(project);
    let sources = sources(survey, &positions)?;
    let reissued = || sources.iter().filter_map(|(position, source)| Some((position.name, source.as_ref()?)));
    let names = reissued().map(|(name, _)| name).chain(positions.iter().map(|position| position.name));
    let (first, like) =
        names.into_iter().find_map(|name| Some((name, source(new, name)?))).ok_or_else(|| {
            missing(
                &new.folder_of(positions.first().map_or(project.name, |position| position.name)).join(REPORT),
            )
        })?;
    let revisions =
        reissued().chain([(first, &like)]).filter_map(|(name, new)| own_revision(survey, name, new));
    let highest = revisions.max_by(|a, b| natural(a, b));
    let language = Language::from_word(&like.document.language).unwrap_or_default();
    let mut issue = Issue {
        survey,
        project,
        order,
        revision: order.revision.or(highest.as_deref()).unwrap_or("1"),
        voice: Voice { wording: order.templates.wording(language), units: Default::default() },
        affected: Vec::new(),
        lists: Vec::new(),
        enclosures: Vec::new(),
    };
    issue.building();
    issue.own_part(OwnPart::Front)?;
    sources.into_iter().try_for_each(|(position, source)| issue.report(position, source))?;
    issue.own_part(OwnPart::Back)?;
    issue.own_part(OwnPart::Sheets)?;
    positions
        .iter()
        .filter(|position| position.has_other_sheets())
        .try_for_each(|position| issue.sheets(position))?;

    let mut warnings = Vec::new();
    if positions.iter().any(|position| position.is_judged_by_tables()) {
        warnings.push(format!(
            "{}: warning: some positions were compared by their tables alone, which do not hold the project's name, the units or the language\n  \
             help: keep the PDFs in both folders to have every page compared",
            old.path.display()
        ));
    }
    // A report leaves something to its submission only if it belongs to a project.
    if !project.has_submission && !like.shared.is_empty() {
        warnings.push(format!(
            "{}: warning: there is no submission here, so the addendum has none of its own pages\n  \
             help: build the project's whole folder with PDFs, and name its results",
            new.folder_of(project.name).display()
        ));
    }
    let pdf = issue.finish(&like, &positions, warnings.is_empty())?;
    let positions = positions.iter().filter(|position| position.is_affected()).count();
    Ok((pdf, Written { positions, warnings }))
}
