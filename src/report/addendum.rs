//! The first pages of an addendum: its cover, and what changed and why.

use super::document::{Block, Column, Document, Text};
use super::source::Source;
use super::summary::Summary;
use super::wording::Voice;
use crate::base::phrase::{Phrase, say};
use crate::design::Verdict;

/// What a line of the list tells of.
#[derive(Clone, PartialEq)]
pub enum Subject {
    /// By its key in `inputs.csv`.
    Input(String),
    /// The reactions of the position with this number.
    Above(String),
    Verdict,
    Section(String),
    Detail(String),
    /// What the tables have lost and gained in this column, one name to a line.
    Presence(&'static str),
    /// A row of a building's list of parts.
    Part {
        position: String,
        name: String,
    },
    Utilisation,
    /// A file of results that differs.
    File(&'static str),
}

impl Subject {
    /// The causes come first.
    fn rank(&self) -> u8 {
        match self {
            Self::Input(_) => 0,
            Self::Above(_) => 1,
            Self::Verdict => 2,
            Self::Section(_) | Self::Detail(_) | Self::Presence(_) | Self::Part { .. } => 3,
            Self::Utilisation | Self::File(_) => 4,
        }
    }
}

#[derive(Clone)]
pub struct Difference {
    pub subject: Subject,
    pub old: String,
    pub new: String,
}

/// What has changed in a position, a building or a part of the submission.
pub struct ChangeList {
    pub heading: String,
    pub differences: Vec<Difference>,
    /// The numbers of the pages that differ.
    pub pages: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum State {
    Added,
    Removed,
    Replaced,
    /// Replaced, since the old pages were not there to be compared.
    Reissued,
}

/// A row of the contents: a position, a part of the submission, or a set of sheets.
pub struct Affected {
    pub number: String,
    pub title: String,
    pub state: State,
    pub verdict: Option<Verdict>,
    /// The prefix and the number of its pages, if it has any.
    pub pages: Option<(String, usize)>,
}

pub struct Addendum<'a> {
    pub revision: &'a str,
    pub affected: &'a [Affected],
    pub lists: &'a [ChangeList],
    /// Whether every page that it leaves out was compared with the old one.
    pub has_compared_pages: bool,
    /// Every position of the project as it is now.
    pub all: &'a [&'a Summary],
    pub voice: Voice<'a>,
}

impl Addendum<'_> {
    fn verdict(&self, verdict: Verdict) -> Text {
        Text::judged(self.voice.plain(&Phrase::of("verdict", verdict.word())), verdict)
    }

    fn status(&self) -> (Verdict, String) {
        let with = |verdict: Verdict| {
            let numbers: Vec<_> = self
                .all
                .iter()
                .filter(|summary| summary.verdict == verdict)
                .map(|summary| summary.identity.number.as_str())
                .collect();
            let phrase =
                Phrase { args: vec![numbers.join(", ").into()], ..Phrase::of("overall", verdict.word()) };
            (!numbers.is_empty()).then(|| (verdict, self.voice.plain(&phrase)))
        };
        let (verdicts, sentences): (Vec<_>, Vec<_>) =
            [Verdict::Fail, Verdict::Error, Verdict::Incomplete].into_iter().filter_map(with).unzip();
        verdicts
            .first()
            .map_or((Verdict::Ok, self.voice.word("addendum.ok")), |&worst| (worst, sentences.join("\n")))
    }

    /// The word for a key of the input, or the key itself.
    fn input(&self, key: &str) -> String {
        let wording = self.voice.wording;
        let word = match key.split_once('.') {
            Some(("building", last)) => {
                wording.get(&format!("key.building.{last}")).or(wording.get(&format!("key.{last}")))
            }
            Some(("structure" | "roof", last)) => wording.get(&format!("key.{last}")),
            _ => None,
        };
        word.unwrap_or(key).into()
    }

    fn value(&self, subject: &Subject, text: &str) -> Text {
        let voice = self.voice;
        let name = |column: &str, name: &str| match column {
            "case" => voice.case(name, None),
            "check" => voice.wording.get(&format!("check.{name}")).unwrap_or(name).into(),
            _ => name.into(),
        };
        let is_figure = |word: &str| word.parse::<f64>().is_ok();
        match subject {
            _ if text.is_empty() => "–".into(),
            Subject::Verdict => voice.say(&Phrase::of("verdict", text)),
            Subject::Section(_) => voice.section(text).into(),
            Subject::Presence(column) => {
                text.lines().map(|line| name(column, line)).collect::<Vec<_>>().join(", ").into()
            }
            Subject::Part { .. } => {
                let word = |word: &str| {
                    if word.starts_with(|c: char| c.is_ascii_digit()) {
                        voice.local(word)
                    } else {
                        word.into()
                    }
                };
                text.split(' ').map(word).collect::<Vec<_>>().join(" ").replace("; ", "\n").into()
            }
            _ if text.split(' ').next().is_some_and(is_figure) => voice.local(text).into(),
            _ => text.into(),
        }
    }

    /// `None` for a file, since all files share one line.
    fn row(&self, Difference { subject, old, new }: &Difference) -> Option<Vec<Text>> {
        let voice = self.voice;
        let what = match subject {
            Subject::Input(key) => say!("addendum.input", self.input(key)),
            Subject::Above(number) => say!("addendum.above", number),
            Subject::Verdict => say!("column.verdict"),
            Subject::Section(members) => say!("addendum.section", members),
            Subject::Detail(name) => say!("addendum.detail", name),
            Subject::Presence(column) => Phrase::of("addendum.presence", column),
            Subject::Part { position, name } => {
                say!("addendum.part", position, super::building::part_name(name, voice))
            }
            Subject::Utilisation => say!("addendum.utilisation"),
            Subject::File(_) => return None,
        };
        Some(match subject {
            // The tables describe a detail in English alone.
            Subject::Detail(_) => vec![voice.say(&what), "".into(), voice.word("addendum.changed").into()],
            _ => vec![voice.say(&what), self.value(subject, old), self.value(subject, new)],
        })
    }

    fn list(&self, ChangeList { heading, differences, pages }: &ChangeList) -> Vec<Block> {
        let voice = self.voice;
        if differences.is_empty() && pages.is_empty() {
            return Vec::new();
        }
        let mut differences: Vec<_> = differences.iter().collect();
        differences.sort_by_key(|difference| difference.subject.rank());
        let rows: Vec<_> = differences.iter().filter_map(|difference| self.row(difference)).collect();
        let file = |difference: &&Difference| {
            let Subject::File(file) = difference.subject else { return None };
            Some(voice.wording.get(&format!("addendum.file.{file}")).unwrap_or(file))
        };
        let mut files: Vec<_> = differences.iter().filter_map(file).collect();
        files.dedup();
        let columns = [say!("column.subject"), say!("addendum.before"), say!("addendum.after")]
            .map(|head| Column::text(voice.say(&head)));
        let mut blocks = vec![Block::Heading { level: 2, text: heading.clone() }];
        blocks.extend((!rows.is_empty()).then(|| Block::Table { columns: columns.into(), rows }));
        let results = Block::Note { text: voice.say(&say!("addendum.results", files.join(", "))) };
        blocks.extend((!files.is_empty()).then_some(results));
        let text = voice.say(&say!("addendum.pages", pages.join(", ")));
        blocks.extend((!pages.is_empty()).then_some(Block::Paragraph { text }));
        blocks
    }

    fn contents(&self) -> Block {
        let row = |affected: &Affected| {
            let state = match affected.state {
                State::Added => say!("addendum.added"),
                State::Removed => say!("addendum.removed"),
                State::Replaced => say!("addendum.replaced"),
                State::Reissued => say!("addendum.reissued"),
            };
            let pages = match &affected.pages {
                None => "–".into(),
                Some((prefix, 1)) => format!("{prefix}1"),
                Some((prefix, count)) => format!("{prefix}1 … {prefix}{count}"),
            };
            vec![
                Text::strong(&affected.number),
                (&affected.title).into(),
                self.voice.say(&state),
                affected.verdict.map_or("".into(), |verdict| self.verdict(verdict)),
                pages.into(),
            ]
        };
        let heads = [
            say!("column.position"),
            say!("column.description"),
            say!("column.state"),
            say!("column.verdict"),
            say!("head.page"),
        ];
        Block::Table {
            columns: heads.map(|head| Column::text(self.voice.say(&head))).into(),
            rows: self.affected.iter().map(row).collect(),
        }
    }

    /// `source` is one of the reports, whose head and foot it takes.
    pub fn front(&self, source: &Source) -> Document {
        let (like, number) = (&source.document, &source.job.clone().unwrap_or_default());
        let (voice, (verdict, status)) = (self.voice, self.status());
        let title = voice.plain(&say!("addendum.title", self.revision));
        let facts = [
            (say!("cover.number"), number),
            (say!("cover.author"), &like.author),
            (say!("cover.date"), &like.foot[1]),
        ];
        let facts = facts
            .into_iter()
            .filter(|(_, value)| !value.is_empty())
            .map(|(key, value)| [voice.say(&key), value.into()]);
        let intro = match (self.affected.is_empty(), self.has_compared_pages) {
            (true, _) => say!("addendum.none"),
            (false, true) => say!("addendum.intro"),
            (false, false) => say!("addendum.intro-by-tables"),
        };
        let mut blocks = vec![
            Block::Cover {
                kicker: title.clone(),
                title: like.project.clone(),
                facts: facts.collect(),
                logo: None,
                stamp: voice.word("cover.stamp"),
                verdict,
                status,
            },
            Block::Heading { level: 1, text: voice.word("addendum.changes") },
            Block::Paragraph { text: voice.say(&intro) },
        ];
        blocks.extend((!self.affected.is_empty()).then(|| self.contents()));
        blocks.extend(self.lists.iter().flat_map(|list| self.list(list)));
        let field = |role: &str, name: &str| [voice.word(role), name.into()];
        blocks.push(Block::Signatures {
            fields: vec![field("closing.author", &like.author), field("closing.checker", "")],
        });
        Document {
            title: format!("{title} {}", like.project),
            part: title,
            page_prefix: format!("N{}-", self.revision),
            blocks,
            ..like.clone()
        }
    }
}
