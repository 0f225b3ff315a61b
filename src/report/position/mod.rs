//! The report of one position: system, loads, forces, checks, proof, and what was left out.

mod answers;
mod checks;
mod closing;
mod details;
mod forces;
mod loads;
mod proof;
mod scope;
mod stability;
mod system;
mod wind;

use super::document::{Block, Column, Document, Text, Working, prose};
use super::drawing::{Figure, Frame, Picture};
use super::summary::Identity;
use super::wording::Voice;
use super::{cases, equation};
use crate::analysis::Outcome;
use crate::base::phrase::{Phrase, Step, say};
use crate::base::units::{self, Dim};
use crate::calculation::Calculation;
use crate::design::Verdict;
use crate::input::date::Date;
use crate::input::position::{Cover, Language};
use crate::model::Model;
use crate::model::surface::Surface;
pub use closing::unconfirmed_columns;
use serde::{Deserialize, Serialize};

/// About five pages of one table. Nobody reads a longer one on paper.
const MOST_ROWS: usize = 300;

/// The width of the text, and of one of two figures side by side, in mm.
const WIDE: f64 = 170.0;
const HALF: f64 = 83.0;

/// What every page of a project or position names.
#[derive(Clone, Default)]
pub struct Letterhead {
    pub cover: Cover,
    pub language: Language,
    pub date: Option<Date>,
    pub revision: Option<String>,
}

impl Letterhead {
    pub fn document(&self, voice: Voice, part: String, page_prefix: String, blocks: Vec<Block>) -> Document {
        let text = |value: &Option<String>| value.clone().unwrap_or_default();
        let issue = [
            self.date.map(|date| voice.date(date)),
            self.revision.as_ref().map(|revision| voice.plain(&say!("head.revision", revision))),
        ];
        Document {
            language: self.language.word().into(),
            title: part.clone(),
            author: text(&self.cover.author),
            project: self.cover.name.clone().unwrap_or_else(|| voice.word("head.calculation")),
            part,
            job: self
                .cover
                .number
                .as_ref()
                .map_or(String::new(), |number| voice.plain(&say!("head.job", number))),
            page_word: voice.word("head.page"),
            page_prefix,
            foot: [
                [self.cover.author.clone(), Some(concat!("tragwerk ", env!("CARGO_PKG_VERSION")).into())]
                    .into_iter()
                    .flatten()
                    .collect::<Vec<_>>()
                    .join(" · "),
                issue.into_iter().flatten().collect::<Vec<_>>().join(" · "),
            ],
            blocks,
        }
    }
}

/// What a submission repeats of a position.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Extract {
    pub pages: usize,
    pub headings: Vec<(String, usize)>,
    pub sketch: Figure,
    pub chosen: String,
    pub rules: Vec<Text>,
    pub unconfirmed: Vec<Vec<Text>>,
    pub loads: Vec<Working>,
    pub reactions: Vec<Block>,
    #[serde(default)]
    pub supports: Vec<String>,
    #[serde(default)]
    pub proved: Vec<String>,
    /// The parts of it that are left to others.
    #[serde(default)]
    pub open: Vec<String>,
    #[serde(default)]
    pub bracing: Bracing,
    /// The assumptions and the explanations that a short report leaves to the submission.
    #[serde(default)]
    pub assumed: Vec<Text>,
    #[serde(default)]
    pub remarks: Vec<Text>,
}

/// How much a report tells.
#[derive(Clone, Copy, Default)]
pub struct Form {
    pub is_short: bool,
    /// Whether a submission tells what all positions share.
    pub is_shared: bool,
}

impl Form {
    pub fn of(position: &crate::input::position::Position, is_in_project: bool) -> Self {
        let is_short = position.design.as_ref().and_then(|design| design.report)
            != Some(crate::input::position::Report::Full);
        Self { is_short, is_shared: is_short && is_in_project }
    }
}

/// What a position does for others, or asks of them, out of their plane.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Bracing {
    pub braced_by: Option<String>,
    pub needs_roof: bool,
    pub needs_wall: bool,
    pub is_in_roof: bool,
    /// Its own straps brace the whole roof, so it need not name what it holds.
    pub has_straps: bool,
}

impl Bracing {
    fn of(calculation: &Calculation) -> Self {
        let model = calculation.model();
        let mut details = model.details.iter().zip(&calculation.design.details);
        let has_columns =
            model.column_height() > 0.0 && model.roof_width() < 1e-3 || model.facts.stands_on_ground;
        Self {
            braced_by: calculation
                .input
                .position
                .design
                .as_ref()
                .and_then(|design| design.braced_by.peek().clone()),
            needs_roof: model.roof_width() > 1e-3,
            needs_wall: has_columns,
            is_in_roof: model.facts.roof_bracing().is_some(),
            has_straps: details.any(|(detail, detailed)| {
                detail.kind == crate::model::detail::DetailKind::Bracing && detailed.chosen().is_some()
            }),
        }
    }
}

struct Writer<'a> {
    calculation: &'a Calculation<'a>,
    model: &'a Model,
    voice: Voice<'a>,
    blocks: Vec<Block>,
    /// The combinations that the report names, numbered in this order.
    named: Vec<usize>,
    chapters: usize,
    form: Form,
    /// The cases that the report draws or tabulates.
    mentioned: Vec<usize>,
    /// What the chapter or table at hand is about, and the explanations that are left to the submission.
    topic: String,
    remarks: Vec<Text>,
}

/// A group's name in the report's language, if a type gave it.
pub fn group_name(voice: Voice, model: &Model, name: &str) -> String {
    let (stem, zone) =
        name.rsplit_once('-').filter(|(_, zone)| zone.parse::<usize>().is_ok()).unwrap_or((name, ""));
    let own = voice.wording.get(&format!("group.{}.{stem}", model.facts.word));
    match own.or(voice.wording.get(&format!("group.{stem}"))).filter(|_| !model.facts.is_listed) {
        Some(word) => format!("{word} {zone}").trim_end().into(),
        None => name.into(),
    }
}

pub fn heading(voice: Voice, identity: &Identity) -> String {
    voice.plain(&say!("head.position", &identity.number, &identity.title))
}

impl<'a> Writer<'a> {
    fn chapter(&mut self, title: Phrase) {
        self.chapters += 1;
        self.topic = self.voice.plain(&title);
        self.blocks.push(Block::Heading {
            level: 1,
            text: format!("{}\u{2002}{}", self.chapters, self.voice.plain(&title)),
        });
    }

    fn subheading(&mut self, title: Phrase) {
        self.topic = self.voice.plain(&title);
        self.blocks.push(Block::Heading { level: 2, text: self.voice.plain(&title) });
    }

    fn paragraph(&mut self, phrase: Phrase) {
        self.blocks.push(Block::Paragraph { text: self.voice.say(&phrase) });
    }

    fn lead(&mut self, phrase: Phrase) {
        self.blocks.push(Block::Lead { text: self.voice.say(&phrase) });
    }

    /// A heading that the short form does without.
    fn minor_heading(&mut self, title: Phrase) {
        self.topic = self.voice.plain(&title);
        if !self.form.is_short {
            self.subheading(title);
        }
    }

    /// An explanation that holds for any position.
    fn note(&mut self, phrase: Phrase) {
        if self.form.is_shared {
            return self.remarks.push(self.voice.say(&say!("note.on", &self.topic, phrase)));
        }
        self.blocks.push(Block::Note { text: self.voice.say(&phrase) });
    }

    /// Says what a list or a drawing leaves out. Unlike a general note, this always stands beside it.
    fn left_out(&mut self, phrase: Phrase) {
        self.blocks.push(Block::Note { text: self.voice.say(&phrase) });
    }

    /// A table of up to [`MOST_ROWS`] rows. `whole` names the CSV table that has them all.
    fn long_table(&mut self, columns: Vec<Column>, mut rows: Vec<Vec<Text>>, whole: &str) {
        let unlisted = rows.len().saturating_sub(MOST_ROWS);
        rows.truncate(MOST_ROWS);
        self.table(columns, rows);
        if unlisted > 0 {
            self.left_out(say!("note.more-rows", unlisted, whole));
        }
    }

    fn texts(&self, phrases: &[Phrase]) -> Vec<Text> {
        phrases.iter().map(|phrase| self.voice.say(phrase)).collect()
    }

    fn table(&mut self, columns: Vec<Column>, rows: Vec<Vec<Text>>) {
        self.blocks.extend((!rows.is_empty()).then_some(Block::Table { columns, rows }));
    }

    fn figures(&mut self, columns: usize, pictures: impl IntoIterator<Item = (Picture, Phrase)>) {
        let figures: Vec<_> = pictures
            .into_iter()
            .map(|(picture, caption)| picture.figure(self.voice.plain(&caption), self.voice))
            .collect();
        self.blocks
            .extend((!figures.is_empty()).then(|| Block::figures(columns.min(figures.len()), figures)));
    }

    /// A figure with the blocks that `write` adds beside it.
    fn beside(&mut self, picture: Picture, caption: Phrase, write: impl FnOnce(&mut Self)) {
        let (at, figures) = (self.blocks.len(), vec![picture.figure(self.voice.plain(&caption), self.voice)]);
        write(self);
        self.blocks.insert(at, Block::Figures { columns: 1, figures, beside: self.blocks.len() - at });
    }

    fn working(&self, step: &Step) -> Working {
        let source = step.source.as_ref().map_or("".into(), |source| self.voice.say(source));
        Working {
            what: self.voice.say(&step.what),
            lines: equation::lines(self.voice, &step.equations),
            source,
        }
    }

    fn steps(&mut self, steps: &[Step]) {
        let steps: Vec<_> = steps.iter().map(|step| self.working(step)).collect();
        self.blocks.extend((!steps.is_empty()).then_some(Block::Steps { steps }));
    }

    fn column(&self, head: Phrase) -> Column {
        Column::text(self.voice.say(&head))
    }

    /// A column of figures under a symbol.
    fn symbol_column(&self, symbol: &str, dim: Dim) -> Column {
        Column::number(equation::symbol(symbol), self.voice.units.label(dim))
    }

    fn figure(&self, value: f64, dim: Dim) -> Text {
        self.voice.figure(value, dim).into()
    }

    fn group(&self, name: &str) -> String {
        group_name(self.voice, self.model, name)
    }

    /// The short name of a combination; the report lists those that it uses.
    fn combination(&mut self, index: usize) -> String {
        let number = self.named.iter().position(|&known| known == index).unwrap_or_else(|| {
            self.named.push(index);
            self.named.len() - 1
        });
        self.voice.plain(&say!("combination.short", number + 1))
    }

    /// A combination in full, with its factors in the report's language.
    fn spelt_out(&self, outcome: &Outcome) -> String {
        self.voice.plain(&say!("text", outcome.spelt_out()))
    }

    /// So few that a small drawing shows them all.
    fn has_few_members(&self) -> bool {
        self.model.members.len() <= 13
    }

    fn is_round(&self) -> bool {
        matches!(self.model.surface, Surface::Shell(_))
    }

    /// The room for a drawing of the whole structure, and how many stand side by side.
    fn frame(&self, detailed: bool) -> (usize, Frame) {
        let (low, high) = self.model.bounds();
        let tall = high.z - low.z > 1.2 * (high.x - low.x);
        if detailed && !self.has_few_members() && !self.is_round() && !tall {
            (1, Frame::report(WIDE, if self.form.is_short { 50.0 } else { 70.0 }))
        } else if high.z - low.z > 2.5 * (high.x - low.x) {
            (4, Frame::report(39.5, if self.is_round() { 100.0 } else { 46.0 }))
        } else if self.form.is_short && !self.is_round() && self.has_few_members() {
            (3, Frame::report(54.0, 38.0))
        } else {
            (2, Frame::report(HALF, if tall || self.is_round() { 80.0 } else { 52.0 }))
        }
    }

    /// The cases that govern: at most the first number in the short form, and the second in the full one.
    fn shown(&mut self, short: usize, full: usize) -> Vec<Outcome<'a>> {
        let shown = cases::governing(&self.calculation.design, if self.form.is_short { short } else { full });
        self.mentioned.extend(shown.iter().map(cases::own));
        shown
    }

    fn opening(&mut self, identity: &Identity) {
        let (calculation, voice) = (self.calculation, self.voice);
        let (design, notes) = (&calculation.design, &calculation.notes);
        let governing = design.governing().map(|finding| {
            say!(
                "title.governing",
                voice.fixed(finding.utilisation(), 3),
                Phrase::of("check", finding.kind.word()),
                self.place(finding)
            )
        });
        self.blocks.push(Block::Title {
            kicker: voice.plain(&say!("title.position", &identity.number)),
            title: identity.title.clone(),
            verdict: design.verdict,
            status: self.status(),
            detail: governing.map_or("".into(), |phrase| voice.say(&phrase)),
        });
        self.scope();
        for (title, verdict, phrases) in [
            (say!("title.gaps"), Verdict::Incomplete, &notes.gaps),
            (say!("title.warnings"), Verdict::Removed, &notes.warnings),
        ] {
            self.blocks.extend((!phrases.is_empty()).then_some(Block::Alert {
                title: voice.plain(&title),
                verdict,
                items: phrases.iter().map(|phrase| voice.say(phrase)).collect(),
            }));
        }
        self.blocks.extend(prose(calculation.input.position.notes.as_deref().unwrap_or_default()));
    }

    /// The legend is written last, when all chapters have named their combinations.
    fn insert_combinations(&mut self, at: usize) {
        let after = self.blocks.split_off(at);
        self.combinations();
        self.blocks.extend(after);
    }

    /// The steps that derive a load per area or volume.
    fn area_loads(&self) -> Vec<Working> {
        let derivation = &self.calculation.input.loads.derivation;
        derivation.iter().filter(|step| is_per_area(step)).map(|step| self.working(step)).collect()
    }
}

fn is_per_area(step: &Step) -> bool {
    step.equations.iter().any(|equation| matches!(equation.dim, units::STRESS | units::UNIT_WEIGHT))
}

/// The report, and what a submission repeats of it once its pages are known.
pub fn compose(
    calculation: &Calculation,
    identity: &Identity,
    letterhead: &Letterhead,
    voice: Voice,
    form: Form,
) -> (Document, Extract) {
    let mut w = Writer {
        calculation,
        model: calculation.model(),
        voice,
        blocks: Vec::new(),
        named: Vec::new(),
        chapters: 0,
        form,
        mentioned: Vec::new(),
        topic: String::new(),
        remarks: Vec::new(),
    };
    w.opening(identity);
    let reactions = w.answers();
    w.system();
    w.loads();
    if !form.is_short {
        w.chapter(say!("chapter.combinations"));
    }
    let legend_at = w.blocks.len();
    w.reactions();
    w.forces();
    w.stability();
    w.checks();
    w.details();
    w.comparison();
    w.proof();
    let chosen = w.chosen();
    let (unconfirmed, assumed) = w.closing();
    w.insert_combinations(legend_at);
    let extract = Extract {
        bracing: Bracing::of(calculation),
        supports: w.model.supports.iter().map(|support| w.model.nodes[support.node].id.clone()).collect(),
        proved: w.plain_list(&calculation.design.scope.proved),
        open: w.plain_list(&calculation.design.scope.open),
        pages: 0,
        headings: Vec::new(),
        sketch: super::drawing::system::sketch(w.model, Frame::report(52.0, 30.0))
            .figure(heading(voice, identity), voice),
        chosen,
        rules: w.texts(&calculation.input.basis.editions(w.model)),
        unconfirmed,
        loads: w.area_loads(),
        reactions,
        assumed,
        remarks: w.remarks.clone(),
    };
    (letterhead.document(voice, heading(voice, identity), format!("{}-", identity.number), w.blocks), extract)
}
