//! `plan.pdf`: A3 sheets at a true standard scale, with the system and the Cremona diagrams.

use super::archival::About;
use super::document::{Column, Text};
use super::drawing::{Frame, Pen, Picture, View, proof, system};
use super::position::{Letterhead, group_name, heading};
use super::summary::Identity;
use super::tables::lots;
use super::wording::Voice;
use super::{cases, fonts};
use crate::base::number::significant;
use crate::base::phrase::{Phrase, say};
use crate::base::units::LENGTH;
use crate::base::vector::{V2, v2};
use crate::calculation::Calculation;
use crate::design::Verdict;
use printpdf::*;
use std::collections::BTreeSet;

const PAPER: V2 = v2(420.0, 297.0);
/// The corners of the border, with a filing margin on the left, and of the title block.
const BORDER: [V2; 2] = [v2(20.0, 10.0), v2(410.0, 287.0)];
const BLOCK: [V2; 2] = [v2(230.0, 10.0), v2(410.0, 42.0)];
const FONT: &str = "F1";

#[derive(Default)]
struct Sheet {
    ops: Vec<Op>,
    missing: BTreeSet<char>,
}

fn points(mm: f64) -> Pt {
    Mm(mm as f32).into()
}

fn colour([r, g, b]: [u8; 3]) -> Color {
    Color::Rgb(Rgb::new(f32::from(r) / 255.0, f32::from(g) / 255.0, f32::from(b) / 255.0, None))
}

impl Sheet {
    fn paths(&mut self, pen: Pen, paths: impl IntoIterator<Item = Vec<V2>>) {
        let style = pen.style();
        let pattern = style.dash.iter().flatten().map(|&length| points(length).0).collect();
        self.ops.extend([
            Op::SetOutlineColor { col: colour(style.colour) },
            Op::SetOutlineThickness { pt: points(style.width) },
            Op::SetLineDashPattern { dash: LineDashPattern { offset: 0.0, pattern } },
            Op::SetFillColor { col: colour(style.fill.unwrap_or(style.colour)) },
        ]);
        for path in paths {
            let points = path
                .iter()
                .map(|p| LinePoint { p: Point { x: points(p.x), y: points(p.y) }, bezier: false })
                .collect();
            self.ops.push(match style.fill {
                Some(_) => Op::DrawPolygon {
                    polygon: Polygon {
                        rings: vec![PolygonRing { points }],
                        mode: PaintMode::FillStroke,
                        winding_order: WindingOrder::NonZero,
                    },
                },
                None => Op::DrawLine { line: Line { points, is_closed: false } },
            });
        }
    }

    fn text(&mut self, text: &str, start: V2, along: V2, size: f64) {
        let text = fonts::printable(&text.replace('\n', " "), fonts::is_built_in, &mut self.missing);
        let [cos, sin] = [along.x, along.y].map(|part| ((part * 1e5).round() / 1e5) as f32);
        self.ops.extend([
            Op::StartTextSection,
            Op::SetFillColor { col: colour(Pen::Bar.style().colour) },
            Op::SetFont { font: PdfFontHandle::External(FontId(FONT.into())), size: points(size) },
            Op::SetTextMatrix {
                matrix: TextMatrix::Raw([cos, sin, -sin, cos, points(start.x).0, points(start.y).0]),
            },
            Op::ShowText { items: vec![TextItem::Text(text)] },
            Op::EndTextSection,
        ]);
    }

    /// A level text, made smaller if it would be wider than `room`.
    fn fitted(&mut self, text: &str, start: V2, size: f64, room: f64) {
        self.text(text, start, v2(1.0, 0.0), size.min(room / fonts::width(text).max(1.0)));
    }

    fn rectangle(&mut self, pen: Pen, [low, high]: [V2; 2]) {
        self.paths(pen, [vec![low, v2(high.x, low.y), high, v2(low.x, high.y), low]]);
    }

    fn picture(&mut self, picture: &Picture, centre: V2, caption: &str) {
        let shift = centre - picture.low.toward(picture.high, 0.5);
        for (&pen, paths) in &picture.paths {
            self.paths(pen, paths.iter().map(|path| path.iter().map(|&point| point + shift).collect()));
        }
        picture
            .labels
            .iter()
            .for_each(|label| self.text(&label.text, label.start() + shift, label.along, label.size));
        self.fitted(caption, v2(picture.low.x, picture.high.y + 2.0) + shift, 3.5, 170.0);
    }
}

/// What one sheet shows.
pub struct Content {
    sheet: Sheet,
    title: Phrase,
    scale: String,
}

impl Content {
    pub fn drawing(picture: &Picture, title: Phrase, scale: String) -> Self {
        let mut sheet = Sheet::default();
        sheet.picture(picture, v2(215.0, 162.0), "");
        Self { sheet, title, scale }
    }

    pub fn table(columns: &[Column], rows: &[Vec<Text>], title: Phrase, note: String) -> Self {
        let (mut sheet, width) = (Sheet::default(), 360.0 / columns.len() as f64);
        let heads: Vec<_> = columns.iter().map(|column| column.head.clone()).collect();
        for (i, row) in [&heads].into_iter().chain(rows).enumerate() {
            let level = 275.0 - 6.4 * i as f64;
            row.iter().enumerate().for_each(|(k, cell)| {
                sheet.fitted(
                    &cell.plain().replace('_', " "),
                    v2(35.0 + width * k as f64, level),
                    3.5,
                    width - 2.0,
                )
            });
            sheet.paths(
                if i == 0 { Pen::Bar } else { Pen::Faint },
                [vec![v2(33.0, level - 2.0), v2(395.0, level - 2.0)]],
            );
        }
        sheet.fitted(&note, v2(35.0, 47.0), 3.0, 360.0);
        Self { sheet, title, scale: "–".into() }
    }
}

/// What all sheets of one file say of themselves.
pub struct TitleBlock<'a> {
    pub letterhead: &'a Letterhead,
    pub title: String,
    pub number: &'a str,
    pub verdict: Verdict,
    pub voice: Voice<'a>,
}

pub struct Plan<'a> {
    pub calculation: &'a Calculation<'a>,
    pub identity: &'a Identity,
    pub is_short: bool,
    pub letterhead: &'a Letterhead,
    pub voice: Voice<'a>,
}

impl Plan<'_> {
    fn system_sheets(&self) -> Vec<Content> {
        let (model, voice, sections) =
            (self.calculation.model(), self.voice, &self.calculation.design.analysis.sections);
        // In a busy drawing, the list beside the title block gives a group's one section.
        let name = |member: usize| {
            let (id, section) = (system::short_name(model, member), &sections[member].name);
            let listed = model.members.len() > system::BUSY && !model.group_of(&model.members[member]).each;
            if listed || section.is_empty() {
                id.to_owned()
            } else {
                format!("{id} {}", voice.section(section))
            }
        };
        let views: &[View] = if View::of(model) == View::Elevation {
            &[View::Elevation]
        } else {
            &[View::Plan, View::Elevation]
        };
        let sheet = |&view: &View| {
            let mut sheet = Sheet::default();
            let picture = system::system(model, view, Frame::sheet(), voice, &name);
            sheet.picture(&picture, v2(215.0, 162.0), "");
            let legend = self.legend();
            for (i, text) in legend.iter().enumerate() {
                let lines = legend.len().div_ceil(4).max(7);
                let (column, line, pitch) = ((i / lines) as f64, (i % lines) as f64, 29.0 / lines as f64);
                sheet.fitted(text, v2(24.0 + 51.0 * column, 38.5 - pitch * line), 0.7 * pitch, 49.0);
            }
            let unit = voice.units.label(LENGTH);
            let content =
                if view == View::Plan { say!("figure.plan", unit) } else { say!("figure.system", unit) };
            Content {
                sheet,
                title: content,
                scale: format!("1 : {}", voice.local(&significant(picture.scale, 4))),
            }
        };
        views.iter().map(sheet).collect()
    }

    /// The sections, as far as four columns of eleven lines hold them.
    fn legend(&self) -> Vec<String> {
        const ROOM: usize = 44;
        let (model, voice, lots) = (self.calculation.model(), self.voice, lots(self.calculation));
        let named = lots.iter().filter(|lot| !lot.section.name.is_empty());
        let mut lines: Vec<_> = named
            .map(|lot| {
                format!("{}: {}", group_name(voice, model, lot.group), voice.section(&lot.section.name))
            })
            .collect();
        if lines.len() > ROOM {
            let unlisted = lines.split_off(ROOM - 1).len();
            lines.push(voice.plain(&say!("note.more-sections", unlisted)));
        }
        lines
    }

    fn cremona_sheets(&self) -> Vec<Content> {
        let (model, voice) = (self.calculation.model(), self.voice);
        let (design, all) =
            (&self.calculation.design, self.calculation.proof.iter().flat_map(|proof| &proof.diagrams));
        let governing: Vec<_> =
            cases::governing(design, if self.is_short { 4 } else { 8 }).iter().map(cases::own).collect();
        let diagrams: Vec<_> = all.filter(|diagram| governing.contains(&diagram.case)).collect();
        let sheet = |diagrams: &[&crate::classical::cremona::Cremona]| {
            let (columns, rows) = (diagrams.len().min(2), diagrams.len().div_ceil(2));
            let cell = v2(386.0 / columns as f64, 240.0 / rows as f64);
            let mut sheet = Sheet::default();
            for (i, diagram) in diagrams.iter().enumerate() {
                let picture = proof::cremona(
                    model,
                    diagram,
                    Frame { size: cell - v2(2.0, 2.0), text: 2.2, standard: true },
                    voice,
                );
                let caption = voice
                    .plain(&say!("figure.cremona", cases::name(voice, &design.analysis.cases[diagram.case])));
                sheet.picture(
                    &picture,
                    v2(22.0 + cell.x * ((i % 2) as f64 + 0.5), 282.0 - cell.y * ((i / 2) as f64 + 0.5)),
                    &caption,
                );
            }
            Content { sheet, title: say!("heading.cremona"), scale: voice.word("sheet.own-scale") }
        };
        diagrams.chunks(4).map(sheet).collect()
    }

    /// The PDF, and the characters that its font lacks.
    pub fn render(&self) -> Result<(Vec<u8>, BTreeSet<char>), String> {
        let Self { calculation, identity, letterhead, voice, .. } = *self;
        let block = TitleBlock {
            letterhead,
            title: heading(voice, identity),
            number: &identity.number,
            verdict: calculation.design.verdict,
            voice,
        };
        block.render(self.system_sheets().into_iter().chain(self.cremona_sheets()).collect())
    }
}

impl TitleBlock<'_> {
    fn title_block(&self, sheet: &mut Sheet, content: &Phrase, scale: String, number: String) {
        let (voice, Letterhead { cover, date, revision, .. }) = (self.voice, self.letterhead);
        let text = |value: &Option<String>| value.clone().unwrap_or("–".into());
        let verdict = voice.plain(&Phrase::of("verdict", self.verdict.word()));
        let rows = [
            vec![
                (say!("sheet.project"), text(&cover.name), 135.0),
                (say!("cover.number"), text(&cover.number), 45.0),
            ],
            vec![
                (say!("sheet.content"), format!("{} – {}", self.title, voice.plain(content)), 135.0),
                (say!("column.verdict"), verdict, 45.0),
            ],
            vec![
                (say!("cover.author"), text(&cover.author), 55.0),
                (say!("cover.date"), text(&date.map(|date| voice.date(date))), 27.0),
                (say!("cover.revision"), text(revision), 20.0),
                (say!("sheet.scale"), scale, 33.0),
                (say!("sheet.number"), number, 45.0),
            ],
        ];
        let height = (BLOCK[1].y - BLOCK[0].y) / 3.0;
        for (i, row) in rows.into_iter().enumerate() {
            let mut corner = v2(BLOCK[0].x, BLOCK[1].y - height * (i + 1) as f64);
            for (key, value, width) in row {
                sheet.rectangle(Pen::Thin, [corner, corner + v2(width, height)]);
                sheet.fitted(&voice.plain(&key), corner + v2(1.5, height - 3.0), 2.0, width - 3.0);
                sheet.fitted(&value, corner + v2(1.5, 2.2), 3.6, width - 3.0);
                corner.x += width;
            }
        }
        sheet.rectangle(Pen::Beam, BLOCK);
        sheet.rectangle(Pen::Beam, BORDER);
    }

    /// The PDF, and the characters that its font lacks.
    pub fn render(&self, sheets: Vec<Content>) -> Result<(Vec<u8>, BTreeSet<char>), String> {
        let title = self.title.clone();
        let mut document = PdfDocument::new(&title);
        let font = ParsedFont::from_bytes(fonts::REGULAR, 0, &mut Vec::new())
            .ok_or("the built-in font cannot be read")?;
        // The crate's own ids come from a counter that all threads share.
        document.resources.fonts.map.insert(FontId(FONT.into()), PdfFont::new(font));
        let (count, mut missing) = (sheets.len(), BTreeSet::new());
        for (i, Content { mut sheet, title: content, scale }) in sheets.into_iter().enumerate() {
            self.title_block(&mut sheet, &content, scale, format!("{}-P{} / {count}", self.number, i + 1));
            missing.append(&mut sheet.missing);
            let start = [
                Op::SetLineCapStyle { cap: LineCapStyle::Round },
                Op::SetLineJoinStyle { join: LineJoinStyle::Round },
            ];
            document.pages.push(PdfPage::new(
                Mm(PAPER.x as f32),
                Mm(PAPER.y as f32),
                start.into_iter().chain(sheet.ops).collect(),
            ));
        }
        let mut pdf = document.to_lopdf_document(&PdfSaveOptions::default(), &mut Vec::new());
        pdf.compress();
        About { title: &title, date: self.letterhead.date }
            .describe(&mut pdf)
            .map_err(|error| error.to_string())?;
        Ok((super::join::save(pdf, title.as_bytes())?, missing))
    }
}
