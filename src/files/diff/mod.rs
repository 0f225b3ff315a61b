//! `tragwerk diff`: what changed between two report folders, the causes and then the weightiest first.

mod building;
mod causes;
mod cells;
pub mod folder;
mod table;

use crate::base::diagnostic::printable;
use crate::base::number::natural;
use crate::design::Verdict;
use crate::report::addendum::{Difference, Subject};
use crate::report::summary::Summary;
use crate::report::tables::{self, inputs};
use crate::report::templates::Templates;
use cells::has_both;
use folder::Folder;
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use table::Table;

/// The tables whose changes are told one by one.
const DETAILED: [&str; 7] =
    ["members.csv", "checks.csv", "forces.csv", "reactions.csv", "envelope.csv", "nodes.csv", "details.csv"];

/// By how much two figures may differ and be the same.
#[derive(Clone, Copy)]
pub enum Tolerance {
    None,
    /// This share of them, on top of the tables' own rounding.
    Share(f64),
}

impl Tolerance {
    fn share(self) -> f64 {
        if let Self::Share(share) = self { share } else { 0.0 }
    }

    fn covers(self, old: f64, new: f64, decimals: usize) -> bool {
        let Self::Share(share) = self else { return old == new };
        (new - old).abs() <= 1.5 / 10f64.powi(decimals as i32) + share * old.abs().max(new.abs())
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Topic {
    Causes,
    Verdicts,
    Sections,
    Details,
    Parts,
    Utilisations,
    Reactions,
    Balance,
    Forces,
    Geometry,
    Tables,
    Presence,
}

impl Topic {
    fn title(self) -> &'static str {
        match self {
            Topic::Causes => "Causes",
            Topic::Details => "Details",
            Topic::Parts => "Parts",
            Topic::Balance => "Balance",
            Topic::Tables => "Other tables",
            Topic::Verdicts => "Verdicts",
            Topic::Sections => "Sections",
            Topic::Utilisations => "Utilisations",
            Topic::Reactions => "Reactions",
            Topic::Forces => "Forces",
            Topic::Geometry => "Geometry",
            Topic::Presence => "Added and removed",
        }
    }
}

#[derive(Serialize)]
struct Change {
    position: String,
    what: String,
    old: String,
    new: String,
    /// Orders the changes of a topic.
    #[serde(skip)]
    weight: f64,
}

#[derive(Serialize)]
struct Section {
    title: &'static str,
    changes: Vec<Change>,
    /// Changes left out.
    more: usize,
}

#[derive(Serialize)]
pub struct Changes {
    sections: Vec<Section>,
    /// Every position and building that has changed, with what an addendum lists of it.
    #[serde(skip)]
    pub(super) listed: BTreeMap<String, Vec<Difference>>,
}

struct Comparer {
    tolerance: Tolerance,
    /// The name of the position or the building at hand.
    position: String,
    found: BTreeMap<Topic, Vec<Change>>,
    listed: BTreeMap<String, Vec<Difference>>,
}

impl Comparer {
    /// A line for `diff`.
    fn note(&mut self, topic: Topic, what: impl Into<String>, [old, new]: [&str; 2], weight: f64) {
        let position = if self.position.is_empty() { "." } else { &self.position };
        let change =
            Change { position: position.into(), what: what.into(), old: old.into(), new: new.into(), weight };
        self.found.entry(topic).or_default().push(change);
        self.listed.entry(self.position.clone()).or_default();
    }

    /// A line for an addendum.
    fn list(&mut self, subject: Subject, [old, new]: [&str; 2]) {
        let difference = Difference { subject, old: old.into(), new: new.into() };
        self.listed.entry(self.position.clone()).or_default().push(difference);
    }

    fn tell(
        &mut self,
        topic: Topic,
        subject: Subject,
        what: impl Into<String>,
        values: [&str; 2],
        weight: f64,
    ) {
        self.note(topic, what, values, weight);
        self.list(subject, values);
    }

    fn count(&self) -> usize {
        self.found.values().map(Vec::len).sum()
    }

    fn texts(
        &mut self,
        topic: Topic,
        [old, new]: &[Table; 2],
        keys: &[&str],
        column: &str,
    ) -> Result<(), String> {
        let (old, new) = (old.texts(keys, column)?, new.texts(keys, column)?);
        // Members that change alike are one line.
        let mut alike = BTreeMap::<[&str; 2], Vec<&str>>::new();
        for (key, &before) in &old {
            new.get(key)
                .filter(|&&after| after != before)
                .into_iter()
                .for_each(|&after| alike.entry([before, after]).or_default().push(key));
        }
        for (values, mut keys) in alike {
            keys.sort_by(|a, b| natural(a, b));
            let names = keys.join(", ");
            let what = format!("{column} of {}", crate::base::phrase::some_of(keys));
            match topic {
                Topic::Sections => self.tell(topic, Subject::Section(names), what, values, 0.0),
                Topic::Details => self.tell(topic, Subject::Detail(names), what, values, 0.0),
                _ => self.note(topic, what, values, 0.0),
            }
        }
        Ok(())
    }

    fn presence(&mut self, [old, new]: &[Table; 2], column: &'static str) -> Result<(), String> {
        let names = |table: &Table| {
            Ok::<_, String>(table.texts(&[column], column)?.into_keys().collect::<BTreeSet<_>>())
        };
        let (old, new) = (names(old)?, names(new)?);
        let sides = [(&old, &new, ["present", "removed"]), (&new, &old, ["absent", "added"])];
        let [removed, added] = sides.map(|(own, other, values)| {
            let mut names: Vec<_> = own.difference(other).map(String::as_str).collect();
            names.sort_by(|a, b| natural(a, b));
            names.iter().for_each(|name| self.note(Topic::Presence, format!("{column} {name}"), values, 0.0));
            names.join("\n")
        });
        if removed != added {
            self.list(Subject::Presence(column), [&removed, &added]);
        }
        Ok(())
    }

    fn numbers(
        &mut self,
        topic: Topic,
        [old, new]: &[Table; 2],
        keys: &[&str],
        columns: &str,
    ) -> Result<(), String> {
        let (decimals, tolerance) = match (topic, self.tolerance) {
            (Topic::Geometry, Tolerance::Share(_)) => (4, Tolerance::Share(0.0)),
            (_, tolerance) => (3, tolerance),
        };
        for column in columns.split(' ') {
            let (old, new) = (old.ranges(keys, column)?, new.ranges(keys, column)?);
            let mut alike = BTreeMap::<[String; 2], (f64, Vec<&str>)>::new();
            for (key, before, after) in
                old.iter().filter_map(|(key, before)| Some((key, before, new.get(key)?)))
            {
                let side = usize::from((after[1] - before[1]).abs() >= (after[0] - before[0]).abs());
                let (before, after) = (before[side], after[side]);
                if !tolerance.covers(before, after, decimals) {
                    let weight = if topic == Topic::Utilisations { after } else { (after - before).abs() };
                    alike
                        .entry([before, after].map(|value| format!("{value:.decimals$}")))
                        .or_insert((weight, Vec::new()))
                        .1
                        .push(key);
                }
            }
            for ([before, after], (weight, keys)) in alike {
                let first = keys.iter().min_by(|a, b| natural(a, b)).unwrap_or(&"");
                let others =
                    if keys.len() > 1 { format!(" and {} alike", keys.len() - 1) } else { String::new() };
                self.note(topic, format!("{first}{others}: {column}"), [&before, &after], weight);
            }
        }
        Ok(())
    }

    fn position(&mut self, folders: &[PathBuf; 2], [old, new]: [&Summary; 2]) -> Result<(), String> {
        let before = self.count();
        self.verdict([old, new]);
        if old.verdict != Verdict::Error && new.verdict != Verdict::Error {
            self.results(folders)?;
        }
        let has_effect = self.count() > before;
        let named =
            [("title", [&old.identity.title, &new.identity.title]), ("basis", [&old.basis, &new.basis])];
        for (key, [old, new]) in
            named.into_iter().filter(|(_, [old, new])| old != new && !old.is_empty() && !new.is_empty())
        {
            self.tell(Topic::Causes, Subject::Input(key.into()), key, [old, new], 1.0);
        }
        if has_both(folders, inputs::FILE) {
            self.causes(&Table::both(folders, inputs::FILE)?, has_effect)?;
        }
        Ok(())
    }

    fn verdict(&mut self, [old, new]: [&Summary; 2]) {
        if old.utilisation != new.utilisation {
            self.list(Subject::Utilisation, [&old.utilisation, &new.utilisation]);
        }
        if old.verdict != new.verdict {
            self.tell(
                Topic::Verdicts,
                Subject::Verdict,
                "verdict",
                [old.verdict.word(), new.verdict.word()],
                2.0 + f64::from(new.verdict as u8),
            );
        } else if old.note != new.note {
            self.note(Topic::Verdicts, "reason", [&old.note, &new.note], -1.0);
        }
    }

    fn results(&mut self, folders: &[PathBuf; 2]) -> Result<(), String> {
        let before = self.count();
        self.detailed_results(folders)?;
        let has_changes = self.count() > before;
        // Format 1 has no `inputs.csv`, and lacks other tables that a position has today.
        let has_same_tables = has_both(folders, inputs::FILE);
        for file in tables::NAMES.into_iter().filter(|&file| file != inputs::FILE) {
            if has_same_tables || has_both(folders, file) {
                self.whole_table(folders, file, has_changes && DETAILED.contains(&file))?;
            }
        }
        Ok(())
    }

    fn detailed_results(&mut self, folders: &[PathBuf; 2]) -> Result<(), String> {
        let both = |file: &str| Table::both(folders, file);
        let (members, checks, forces, reactions) =
            (both("members.csv")?, both("checks.csv")?, both("forces.csv")?, both("reactions.csv")?);
        self.texts(Topic::Verdicts, &checks, &["member", "check"], "status")?;
        self.texts(Topic::Sections, &members, &["member"], "section")?;
        if has_both(folders, "details.csv") {
            let details = both("details.csv")?;
            self.texts(Topic::Details, &details, &["detail"], "build")?;
            self.presence(&details, "detail")?;
        }
        self.numbers(Topic::Utilisations, &checks, &["member", "check"], "utilisation")?;
        self.numbers(
            Topic::Reactions,
            &reactions,
            &["case", "node"],
            "Fx_kN Fy_kN Fz_kN Mx_kNm My_kNm Mz_kNm",
        )?;
        self.numbers(Topic::Forces, &both("envelope.csv")?, &["member"], "N_min_kN N_max_kN")?;
        self.numbers(Topic::Forces, &forces, &["case", "member"], "N_kN Vy_kN Vz_kN T_kNm My_kNm Mz_kNm")?;
        self.numbers(Topic::Geometry, &both("nodes.csv")?, &["node"], "x_m y_m z_m")?;
        ["from", "to", "kind"]
            .iter()
            .try_for_each(|column| self.texts(Topic::Geometry, &members, &["member"], column))?;
        [(&members, "member"), (&reactions, "node"), (&forces, "case"), (&checks, "check")]
            .iter()
            .try_for_each(|(tables, column)| self.presence(tables, column))
    }
}

/// Lists at most `most` changes of a topic, but every verdict.
pub fn compare(sides: &[Folder; 2], tolerance: Tolerance, most: usize) -> Result<Changes, String> {
    let [old, new] = sides.each_ref().map(|side| &side.positions);
    let mut comparer =
        Comparer { tolerance, position: String::new(), found: BTreeMap::new(), listed: BTreeMap::new() };
    for name in sides.iter().flat_map(Folder::folders).collect::<BTreeSet<_>>() {
        comparer.position = name;
        comparer.building(sides)?;
    }
    for name in old.keys().chain(new.keys()).collect::<BTreeSet<_>>() {
        comparer.position = name.clone();
        match (old.get(name), new.get(name)) {
            (Some(old), Some(new)) => {
                comparer.position(&sides.each_ref().map(|side| side.folder_of(name)), [old, new])?
            }
            (Some(old), None) => {
                comparer.note(Topic::Presence, "position", [old.verdict.word(), "removed"], 1.0)
            }
            (None, new) => comparer.note(
                Topic::Presence,
                "position",
                ["absent", &format!("added: {}", new.map_or("", |new| new.verdict.word()))],
                1.0,
            ),
        }
    }
    let section = |(topic, mut changes): (Topic, Vec<Change>)| {
        changes.sort_by(|a, b| {
            b.weight
                .total_cmp(&a.weight)
                .then_with(|| natural(&a.position, &b.position))
                .then_with(|| natural(&a.what, &b.what))
        });
        let more = if topic == Topic::Verdicts { 0 } else { changes.len().saturating_sub(most) };
        changes.truncate(changes.len() - more);
        Section { title: topic.title(), changes, more }
    };
    Ok(Changes { sections: comparer.found.into_iter().map(section).collect(), listed: comparer.listed })
}

impl Changes {
    pub fn is_empty(&self) -> bool {
        self.sections.is_empty()
    }

    pub fn markdown(&self, templates: &Templates) -> Result<String, String> {
        templates.fill("changes.md", self)
    }

    pub fn text(&self) -> String {
        let mut out = String::from(if self.is_empty() { "No changes.\n" } else { "" });
        for Section { title, changes, more } in &self.sections {
            out += &format!("{title}\n");
            let width = |part: fn(&Change) -> &String| {
                changes.iter().map(|change| part(change).chars().count()).max().unwrap_or(0).min(60)
            };
            let (first, second) = (width(|change| &change.position), width(|change| &change.what));
            for Change { position, what, old, new, .. } in changes {
                out += &(printable(&format!("  {position:first$}  {what:second$}  {old} → {new}")) + "\n");
            }
            out += &if *more > 0 {
                format!("  … and {more} more (--all lists them)\n\n")
            } else {
                "\n".into()
            };
        }
        out
    }
}
