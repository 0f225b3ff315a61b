//! CSV text as rows of cells.

use super::cells::{self, Cell, HEADER_WITHIN, Row};
use super::heads;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::input::tree::{Kind, Value};

/// Splits the text at the delimiter that gives the most known column heads.
pub fn split(
    text: &str,
    start: Span,
    keys: &[&'static str],
    diagnostics: &mut Diagnostics,
) -> Option<(Vec<Row>, char)> {
    let known_heads = |delimiter: &u8| {
        let lines = text.lines().filter(|line| !line.trim().is_empty()).take(HEADER_WITHIN);
        lines.map(|line| heads::count_known(line.split(char::from(*delimiter)), keys)).max()
    };
    let delimiter = [b'|', b'\t', b';', b','].into_iter().max_by_key(known_heads)?;
    Some((diagnostics.keep(rows(text, start, delimiter))?, char::from(delimiter)))
}

fn rows(text: &str, start: Span, delimiter: u8) -> Result<Vec<Row>, Diagnostic> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut rows, mut record, mut count) = (Vec::new(), csv::StringRecord::new(), 0);
    while let Ok(true) = reader.read_record(&mut record) {
        let end = text.floor_char_boundary(reader.position().byte() as usize);
        let first = text.floor_char_boundary(record.position().map_or(0, |at| at.byte() as usize)).min(end);
        let whole = Span { start: first, end, ..start };
        count += record.iter().filter(|cell| !cell.trim().is_empty()).count();
        cells::check_size(rows.len(), count)
            .map_err(|why| Diagnostic::error(whole, why.cause, why.remedy))?;
        let cells = locate(&record, text, whole);
        let is_unclosed = text[first..end].matches('"').count() % 2 == 1;
        let swallows =
            |&(column, cell): &(usize, &str)| swallows_rows(cell, column, char::from(delimiter), is_unclosed);
        if text[first..end].contains('"')
            && let Some((column, _)) = record.iter().enumerate().find(swallows)
        {
            return Err(Diagnostic::error(
                Span { start: end - text[first..end].trim_start().len(), ..whole },
                format!(
                    "the quote that opens column {} is not closed on its line, so the rows below would be lost in it",
                    column + 1
                ),
                "close or remove the quote; a quote within a text is written twice",
            ));
        }
        if !cells.is_empty() {
            rows.push(Row { number: rows.len(), cells });
        }
    }
    Ok(rows)
}

/// The filled cells of a record with their places in the text.
fn locate(record: &csv::StringRecord, text: &str, whole: Span) -> Vec<Cell> {
    let (mut cells, mut cursor) = (Vec::new(), whole.start);
    for (column, cell) in record.iter().map(str::trim).enumerate().filter(|(_, cell)| !cell.is_empty()) {
        let mut span = Span { start: cursor, ..whole };
        let rest = &text[cursor..whole.end];
        // As a rule it stands at once, or after one delimiter.
        let is_at = |&offset: &usize| rest.get(offset..).is_some_and(|rest| rest.starts_with(cell));
        if let Some(offset) = (0..2).find(is_at).or_else(|| rest.find(cell)) {
            span = Span { start: cursor + offset, end: cursor + offset + cell.len(), ..whole };
            cursor = span.end;
        }
        // After a space, the CSV reader leaves quotes in the cell.
        let cell = cell.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).unwrap_or(cell);
        cells.push(Cell {
            column,
            value: Value { kind: Kind::Text(cell.into()), span },
            hidden: false,
            merged: None,
        });
    }
    cells
}

/// A remark may have several lines. A later stray quote can close an open one, so their looks count too.
fn swallows_rows(cell: &str, column: usize, delimiter: char, is_unclosed: bool) -> bool {
    let is_row = |line: &str| {
        let fields: Vec<_> = line.split(delimiter).collect();
        let is_value = |field: &&str| {
            field.trim().trim_start_matches(['-', '−', '+']).starts_with(|c: char| c.is_ascii_digit())
        };
        let is_prose =
            line.matches(&format!("{delimiter} ")).count() == fields.len() - 1 && fields.len() <= column;
        fields.len() > 1
            && (is_unclosed || (!is_prose && (fields.len() >= column || fields[1..].iter().any(is_value))))
    };
    cell.lines().skip(1).any(is_row)
}
