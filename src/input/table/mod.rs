//! Tables as German and English spreadsheets save them.
//!
//! [`delimited`] and [`workbook`] give rows of cells, and [`records`] finds the header among them.

mod cells;
mod delimited;
mod heads;
mod records;
mod workbook;

use super::quantity::Marks;
use super::read::{Context, Read};
use super::tree::{Kind, Value};
use crate::base::diagnostic::Span;
pub use cells::{Cell, Row};
use serde_json::json;
pub use workbook::sheets;

/// Records given in place, or in a CSV file or workbook that is named instead.
#[derive(Clone, Debug, Default)]
pub struct Rows<T>(pub Vec<T>);

impl<T: Read> Read for Rows<T> {
    const REQUIRED: bool = false;

    fn read(value: &Value, cx: &mut Context) -> Option<Self> {
        let Kind::Text(name) = &value.kind else { return Vec::read(value, cx).map(Self) };
        let (file, chosen) = match name.rsplit_once('#') {
            Some((file, sheet)) if workbook::is_named_like_one(file) => (file, Some(sheet.trim())),
            _ => (name.as_str(), None),
        };
        let path = cx.path_beside(value.span, file);
        let bytes = cx.load(&path, value.span)?;
        let start = cx.add_source(&path, cx.settings[value.span.file].units);
        if !workbook::is_one(&bytes) {
            return Self::from_text(&bytes, start, cx);
        }
        match workbook::read(&bytes, workbook::Wanted { chosen, key: cx.key }, start.file) {
            Ok((text, rows)) => {
                cx.sources[start.file].text = text;
                Self::from_rows(rows, &['.'], start, cx)
            }
            Err(refusal) => {
                cx.diagnostics.error(value.span, format!("`{file}`: {}", refusal.cause), refusal.remedy);
                None
            }
        }
    }

    fn schema() -> serde_json::Value {
        json!({ "type": ["array", "string"], "items": T::schema() })
    }
}

impl<T: Read> Rows<T> {
    /// Reads the bytes of a CSV file, whose source begins at `start`.
    pub fn from_text(bytes: &[u8], start: Span, cx: &mut Context) -> Option<Self> {
        cx.decode(bytes, start)?;
        let (rows, delimiter) =
            delimited::split(&cx.sources[start.file].text, start, T::KEYS, &mut cx.diagnostics)?;
        // German Excel pairs semicolons with decimal commas; English Excel pairs commas with points.
        let doubted: &[char] = match delimiter {
            ';' => &['.'],
            ',' => &[','],
            _ => &['.', ','],
        };
        Self::from_rows(rows, doubted, start, cx)
    }

    /// `doubted` are the marks that may group thousands.
    fn from_rows(
        rows: Vec<cells::Row>,
        doubted: &'static [char],
        start: Span,
        cx: &mut Context,
    ) -> Option<Self> {
        let table = records::find(rows, start, T::KEYS, &mut cx.diagnostics)?;
        let mut marks = Marks { doubted, ..Marks::default() };
        table.records.iter().for_each(|record| record.visit_texts(&mut |text| marks.observe(text)));
        let setting = &mut cx.settings[start.file];
        (setting.marks, setting.header) = (marks, Some((table.header, table.keys)));
        Some(Self(cx.rows(&table.records)))
    }
}
