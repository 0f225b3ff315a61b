//! The submission's account of the load path: who carries whom, and the supports that nobody takes.

use super::document::{Block, Column, Text};
use super::drawing::Frame;
use super::drawing::path::{Stop, diagram};
use super::submission::{Entry, Taken};
use super::wording::Voice;
use crate::base::phrase::{say, some_of};

/// A diagram of more positions would not fit on a page; the table still has them all.
const DRAWN: usize = 12;

fn is_from(taken: &Taken, entry: &Entry) -> bool {
    taken.source.name == entry.summary.identity.name
}

/// The sets of positions that pass loads among themselves, each in the order of the load path.
fn linked(entries: &[Entry]) -> Vec<Vec<usize>> {
    let mut sets: Vec<Vec<usize>> = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        let feeds = |set: &mut Vec<usize>| {
            set.iter().any(|&other| entry.takes.iter().any(|taken| is_from(taken, &entries[other])))
        };
        let mut joined: Vec<_> = sets.extract_if(.., feeds).flatten().chain([index]).collect();
        joined.sort_unstable();
        sets.push(joined);
    }
    sets.retain(|set| set.len() > 1);
    sets.sort();
    sets
}

fn stops(entries: &[Entry], set: &[usize], voice: Voice) -> Vec<Stop> {
    let stop = |&index: &usize| {
        let supports = |(place, &source): (usize, &usize)| {
            let taken = entries[index].takes.iter().filter(|taken| is_from(taken, &entries[source]));
            let mut names: Vec<_> =
                taken.map(|taken| if taken.holds { "N" } else { taken.support }).collect();
            names.dedup();
            (!names.is_empty()).then(|| (place, some_of(names)))
        };
        let identity = &entries[index].summary.identity;
        Stop {
            heading: voice.plain(&say!("path.position", &identity.number)),
            title: identity.title.clone(),
            sources: set.iter().enumerate().filter_map(supports).collect(),
        }
    };
    set.iter().map(stop).collect()
}

pub fn blocks(entries: &[Entry], voice: Voice) -> Vec<Block> {
    let mut blocks = vec![Block::Heading { level: 2, text: voice.word("heading.load-path") }];
    let draw = |set: &Vec<usize>| {
        diagram(&stops(entries, set, voice), Frame::report(170.0, 240.0))
            .figure(voice.word("figure.load-path"), voice)
    };
    let sets = linked(entries);
    blocks.extend(sets.iter().filter(|set| set.len() <= DRAWN).map(|set| Block::figures(1, vec![draw(set)])));
    for set in sets.iter().filter(|set| set.len() > DRAWN) {
        blocks.push(Block::Note { text: voice.say(&say!("note.long-path", set.len())) });
    }
    let row = |entry: &Entry| {
        let takers = |support: &str| -> Vec<&str> {
            let takes = |other: &&Entry| {
                other.takes.iter().any(|taken| is_from(taken, entry) && taken.support == support)
            };
            entries.iter().filter(takes).map(|other| other.summary.identity.number.as_str()).collect()
        };
        let supports = entry.extract?.supports.iter().map(String::as_str);
        let (taken, open): (Vec<_>, Vec<_>) = supports.partition(|support| !takers(support).is_empty());
        let passed =
            taken.iter().map(|support| voice.plain(&say!("path.passed", *support, some_of(takers(support)))));
        let identity = &entry.summary.identity;
        Some(vec![
            Text::strong(&identity.number),
            (&identity.title).into(),
            passed.collect::<Vec<_>>().join("; ").into(),
            some_of(open).into(),
        ])
    };
    let heads = [
        say!("column.position"),
        say!("column.description"),
        say!("column.passed-on"),
        say!("column.not-taken"),
    ];
    blocks.extend([
        Block::Table {
            columns: heads.map(|head| Column::text(voice.say(&head))).into(),
            rows: entries.iter().filter_map(row).collect(),
        },
        Block::Note { text: voice.say(&say!("note.not-taken")) },
    ]);
    blocks
}
