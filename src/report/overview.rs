//! `index.html`: all positions on one page that needs no other file.

use super::drawing::path::{Stop, diagram};
use super::drawing::{Figure, Frame};
use super::summary::Summary;
use super::templates::Templates;
use super::wording::Voice;
use crate::base::phrase::{Phrase, say};
use crate::design::Verdict;
use crate::input::paths::is_within;
use crate::input::position::Language;
use serde::Serialize;
use std::collections::BTreeMap;

/// Tells the page from a user's own, whatever the template.
pub const MARK: &str = "<!-- Written by tragwerk, which replaces this file. -->";
/// A diagram of more positions could not be followed.
const DRAWN: usize = 40;

pub struct Position<'a> {
    pub summary: &'a Summary,
    pub files: Vec<&'a str>,
    /// The names of the positions whose loads it takes, each with a support.
    pub takes: Vec<(String, String)>,
}

pub struct Project<'a> {
    pub folder: &'a str,
    pub files: Vec<&'a str>,
}

/// What needs attention comes first.
fn rank(verdict: Verdict) -> u8 {
    match verdict {
        Verdict::Fail | Verdict::Error => 0,
        Verdict::Removed => 1,
        Verdict::Incomplete => 2,
        Verdict::Ok => 3,
    }
}

/// A relative address in which no character of a name has a meaning.
fn address(folder: &str, file: &str) -> String {
    let path = if folder.is_empty() { file.into() } else { format!("{folder}/{file}") };
    let mut address = String::with_capacity(path.len());
    for byte in path.bytes() {
        if byte.is_ascii_alphanumeric() || b"/-_.".contains(&byte) {
            address.push(char::from(byte));
        } else {
            address += &format!("%{byte:02X}");
        }
    }
    address
}

/// These names are the variables of `index.html`.
#[derive(Serialize)]
struct Page<'a> {
    language: &'a str,
    words: BTreeMap<&'a str, &'a str>,
    counts: Vec<Count>,
    groups: Vec<Group<'a>>,
    projects: Vec<Submitted<'a>>,
    positions: Vec<Card<'a>>,
}

#[derive(Serialize)]
struct Count {
    verdict: &'static str,
    status: String,
    count: usize,
}

#[derive(Serialize)]
struct Group<'a> {
    name: &'a str,
    documents: Vec<Link<'a>>,
    path: Option<Figure>,
    is_path_too_long: bool,
    positions: Vec<Card<'a>>,
}

#[derive(Serialize)]
struct Submitted<'a> {
    name: &'a str,
    documents: Vec<Link<'a>>,
}

#[derive(Serialize)]
struct Card<'a> {
    name: &'a str,
    number: &'a str,
    title: &'a str,
    #[serde(rename = "type")]
    kind: String,
    basis: &'a str,
    verdict: &'a str,
    status: String,
    utilisation: String,
    share: f64,
    member: &'a str,
    check: String,
    note: &'a str,
    outline: &'a str,
    model: &'a str,
    documents: Vec<Link<'a>>,
    tables: Vec<Link<'a>>,
}

#[derive(Serialize)]
struct Link<'a> {
    name: &'a str,
    href: String,
}

fn links<'a>(folder: &str, files: &[&'a str]) -> Vec<Link<'a>> {
    files.iter().map(|name| Link { name, href: address(folder, name) }).collect()
}

fn card<'a>(Position { summary, files, .. }: &Position<'a>, voice: Voice) -> Card<'a> {
    let word = |topic: &str, name: &str| {
        if name.is_empty() { String::new() } else { voice.plain(&Phrase::of(topic, name)) }
    };
    let (documents, tables): (Vec<_>, Vec<_>) = files.iter().partition(|file| file.ends_with(".pdf"));
    let Summary { identity, basis, verdict, utilisation, member, note, outline, model, .. } = summary;
    Card {
        name: &identity.name,
        number: &identity.number,
        title: &identity.title,
        kind: word("type", &summary.kind),
        basis,
        verdict: verdict.word(),
        status: word("verdict", verdict.word()),
        utilisation: voice.local(utilisation),
        share: utilisation.parse::<f64>().map_or(0.0, |value| (value.min(1.0) * 100.0).round()),
        member,
        check: word("check", &summary.check),
        note,
        outline,
        model,
        documents: links(&identity.name, &documents),
        tables: links(&identity.name, &tables),
    }
}

/// Of those positions that pass loads among themselves.
fn load_path(positions: &[&Position], voice: Voice) -> Option<Figure> {
    let takes = |position: &Position, source: &Position| {
        position.takes.iter().any(|(name, _)| *name == source.summary.identity.name)
    };
    let takers: Vec<_> =
        positions.iter().filter(|position| !position.takes.is_empty()).take(DRAWN + 1).collect();
    let is_linked = |own: &&Position| !own.takes.is_empty() || takers.iter().any(|taker| takes(taker, own));
    let (mut open, mut order): (Vec<_>, Vec<&Position>) =
        (positions.iter().copied().filter(is_linked).collect(), Vec::new());
    if open.is_empty() || open.len() > DRAWN {
        return None;
    }
    while let Some(next) = open.iter().position(|own| !open.iter().any(|other| takes(own, other))) {
        order.push(open.remove(next));
    }
    let stop = |position: &&Position| {
        let supports = |(place, source): (usize, &&Position)| {
            let mut names: Vec<_> = position
                .takes
                .iter()
                .filter(|(name, _)| *name == source.summary.identity.name)
                .map(|(_, support)| support.as_str())
                .collect();
            names.dedup();
            (!names.is_empty()).then(|| (place, names.join(", ")))
        };
        let identity = &position.summary.identity;
        Stop {
            heading: voice.plain(&say!("path.position", &identity.number)),
            title: identity.title.clone(),
            sources: order.iter().enumerate().filter_map(supports).collect(),
        }
    };
    (!order.is_empty()).then(|| {
        diagram(&order.iter().map(stop).collect::<Vec<_>>(), Frame::report(170.0, 800.0))
            .figure(String::new(), voice)
    })
}

/// A position stands with the nearest project above it, or else with those of its folder.
fn groups<'a>(positions: &[Position<'a>], projects: &[Project<'a>], voice: Voice) -> Vec<Group<'a>> {
    let mut groups = BTreeMap::<&str, Vec<&Position>>::new();
    for position in positions {
        let name = &position.summary.identity.name;
        let nearest = projects
            .iter()
            .map(|project| project.folder)
            .filter(|folder| is_within(name, folder))
            .max_by_key(|folder| folder.len());
        groups
            .entry(nearest.unwrap_or(name.rsplit_once('/').map_or("", |(folder, _)| folder)))
            .or_default()
            .push(position);
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_key(|(_, own)| own.iter().map(|position| rank(position.summary.verdict)).min());
    let group = |(folder, mut own): (&'a str, Vec<&Position<'a>>)| {
        let path = load_path(&own, voice);
        let is_path_too_long = path.is_none() && own.iter().any(|position| !position.takes.is_empty());
        own.sort_by_key(|position| rank(position.summary.verdict));
        let files = projects
            .iter()
            .find(|project| project.folder == folder)
            .map_or(&[][..], |project| &project.files);
        let positions = own.iter().map(|position| card(position, voice)).collect();
        Group { name: folder, documents: links(folder, files), path, is_path_too_long, positions }
    };
    groups.into_iter().map(group).collect()
}

pub fn page<'a>(
    positions: &[Position<'a>],
    projects: &[Project<'a>],
    language: Language,
    templates: &Templates,
) -> Result<String, String> {
    let voice = Voice { wording: templates.wording(language), units: Default::default() };
    let count = |verdict: Verdict| {
        let count = positions.iter().filter(|position| position.summary.verdict == verdict).count();
        let status = voice.plain(&Phrase::of("verdict", verdict.word()));
        (count > 0).then_some(Count { verdict: verdict.word(), status, count })
    };
    let counts: Vec<_> = [Verdict::Fail, Verdict::Error, Verdict::Removed, Verdict::Incomplete, Verdict::Ok]
        .into_iter()
        .filter_map(count)
        .collect();
    // An office's template may list them without groups.
    let mut ranked: Vec<_> = positions.iter().filter(|_| templates.is_own("index.html")).collect();
    ranked.sort_by_key(|position| rank(position.summary.verdict));
    let submitted = |project: &Project<'a>| Submitted {
        name: project.folder,
        documents: links(project.folder, &project.files),
    };
    let data = Page {
        language: language.word(),
        words: voice.wording.topic("html"),
        counts,
        groups: groups(positions, projects, voice),
        projects: projects.iter().map(submitted).collect(),
        positions: ranked.into_iter().map(|position| card(position, voice)).collect(),
    };
    Ok(format!("{}\n{MARK}\n", templates.fill("index.html", &data)?.trim_end()))
}
