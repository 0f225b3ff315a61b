//! Finds the header among some rows, and turns each row below it into a table of its keys.

use super::cells::{Cell, HEADER_WITHIN, Row};
use super::heads;
use crate::base::diagnostic::{Diagnostics, Span};
use crate::base::names::suggestion;
use crate::base::phrase::some_of;
use crate::input::quantity;
use crate::input::tree::{ColumnUnit, Entry, Kind, Value};
use std::collections::BTreeMap;

/// The keys whose value, merged over several rows, may be each row's or their sum.
const AMOUNTS: [&str; 8] = ["fx", "fy", "fz", "mx", "my", "mz", "value", "value_end"];

pub struct Table {
    pub header: Span,
    pub keys: Vec<&'static str>,
    pub records: Vec<Value>,
}

enum Column {
    Read { key: &'static str, unit: Option<ColumnUnit>, head: Span },
    Remarks,
}

/// The columns that have a head, by their numbers.
struct Columns(BTreeMap<usize, Column>);

pub fn find(
    mut rows: Vec<Row>,
    start: Span,
    keys: &[&'static str],
    diagnostics: &mut Diagnostics,
) -> Option<Table> {
    let known = |row: &Row| heads::count_known(row.cells.iter().filter_map(|cell| cell.value.scalar()), keys);
    let best = rows.iter().take(HEADER_WITHIN).map(known).max().filter(|&count| count > 0);
    let Some(index) = best.and_then(|best| rows.iter().position(|row| known(row) == best)) else {
        diagnostics.error(
            start,
            "the table has no header",
            format!("add a row of column names: {}", keys.join(", ")),
        );
        return None;
    };
    let mut body = rows.split_off(index + 1);
    let (header, above) = (&rows[index], &rows[..index]);
    let mut columns = Columns::from_header(header, keys, diagnostics)?;
    let has_units_above = above.last().is_some_and(|row| columns.take_units(row, keys[0]));
    for row in &above[..above.len() - usize::from(has_units_above)] {
        columns.doubt_title(row, header, diagnostics);
    }
    columns.leave_out_unread(&mut body, header.number, diagnostics);
    if body.first().is_some_and(|row| columns.take_units(row, keys[0])) {
        body.remove(0);
    }
    let at_header = header.cells[0].value.span;
    if body.is_empty() {
        diagnostics.error(at_header, "the table has no rows", "fill it, or remove the key that names it");
    }
    warn_of_hidden(&body, diagnostics);
    let records = body.into_iter().map(|row| columns.record(row, diagnostics)).collect();
    Some(Table {
        header: at_header,
        keys: columns.0.keys().filter_map(|&column| columns.key(column)).collect(),
        records,
    })
}

fn warn_of_hidden(body: &[Row], diagnostics: &mut Diagnostics) {
    let hidden: Vec<_> =
        body.iter().filter_map(|row| Some((row, row.cells.iter().find(|cell| cell.hidden)?))).collect();
    if let Some((_, first)) = hidden.first() {
        let numbers: Vec<_> = hidden.iter().map(|(row, _)| (row.number + 1).to_string()).collect();
        let noun = if numbers.len() == 1 { "row" } else { "rows" };
        let cause = format!(
            "hidden cells are read like the others: {noun} {}",
            some_of(numbers.iter().map(String::as_str))
        );
        diagnostics.warn(first.value.span, cause, "show them, or delete those that do not count");
    }
}

impl Columns {
    fn from_header(header: &Row, keys: &[&'static str], diagnostics: &mut Diagnostics) -> Option<Self> {
        let (mut columns, before) = (Self(BTreeMap::new()), diagnostics.errors_met());
        for Cell { column, value, .. } in &header.cells {
            if let Kind::Unreadable(refusal) = &value.kind {
                diagnostics.error(value.span, &refusal.cause, &refusal.remedy);
                continue;
            }
            let text = value.scalar().unwrap_or_default();
            match heads::parse(text, keys) {
                Some(head) if columns.0.keys().any(|&other| columns.key(other) == Some(head.key)) => {
                    let remedy = "remove one of them, or start its head with #";
                    diagnostics.error(value.span, format!("the column `{}` stands twice", head.key), remedy);
                }
                Some(head) => {
                    let unit = head.unit.map(|unit| ColumnUnit { text: unit.into(), span: value.span });
                    columns.0.insert(*column, Column::Read { key: head.key, unit, head: value.span });
                }
                None if heads::is_for_remarks(text) => _ = columns.0.insert(*column, Column::Remarks),
                // Passing over a misspelt head would lose a load without a word.
                None => diagnostics.error(
                    value.span,
                    format!("unknown column `{text}`"),
                    format!(
                        "{}. To keep a column of your own, start its head with #",
                        suggestion(text, keys.iter().copied())
                    ),
                ),
            }
        }
        // A head for remarks covers all the columns that it is merged over.
        for cell in &header.cells {
            if let (Some(Column::Remarks), Some(area)) = (columns.0.get(&cell.column), cell.merged) {
                columns.0.extend(
                    (area.left..=area.right.min(area.left + 100)).map(|column| (column, Column::Remarks)),
                );
            }
        }
        (diagnostics.errors_met() == before).then_some(columns)
    }

    fn key(&self, column: usize) -> Option<&'static str> {
        match self.0.get(&column)? {
            Column::Read { key, .. } => Some(key),
            Column::Remarks => None,
        }
    }

    /// Data or a unit above the header would be lost without a word.
    fn doubt_title(&self, row: &Row, header: &Row, diagnostics: &mut Diagnostics) {
        let texts = || row.cells.iter().filter_map(|cell| cell.value.scalar());
        let is_number = |text: &str| {
            text.trim_start_matches(['-', '−']).replacen([',', '.'], "", 1).parse::<u64>().is_ok()
        };
        let fits = row.cells.len() > 1 && row.cells.iter().all(|cell| self.0.contains_key(&cell.column));
        let is_labelled = texts().next().is_some_and(|first| first.ends_with(':'));
        let is_full = row.cells.len() > 2 && row.cells.len() >= header.cells.len();
        let at = row.cells[0].value.span;
        if is_full || (fits && !is_labelled && texts().skip(1).any(is_number)) {
            diagnostics.warn(
                at,
                "this row stands above the header and is not read",
                "move data below the header",
            );
        }
        let has_units = self.0.values().any(|column| matches!(column, Column::Read { unit: Some(_), .. }));
        let mut words =
            texts().filter_map(|text| text.split([' ', '[', ']', '(', ')']).rfind(|word| !word.is_empty()));
        if let Some(unit) = words.find(|word| !has_units && word.len() < 8 && quantity::is_unit(word)) {
            let remedy = format!("put it in the heads of the columns, as in `… [{unit}]`");
            diagnostics.warn(at, format!("the unit `{unit}` in this title is not read"), remedy);
        }
    }

    /// Removes remarks, what a merged head repeats, and workings that an empty column parts from the table.
    fn leave_out_unread(&self, body: &mut Vec<Row>, header: usize, diagnostics: &mut Diagnostics) {
        let beside = self.0.keys().next_back().map_or(0, |last| last + 1);
        let all = || body.iter().flat_map(|row| &row.cells);
        let is_parted = all().all(|cell| cell.column != beside);
        if let Some(cell) = all().find(|cell| is_parted && cell.column > beside) {
            let cause = "the cells to the right of the table have no head and are not read";
            diagnostics.warn(
                cell.value.span,
                cause,
                "head their columns with #, or with a key if they count",
            );
        }
        let is_read = |cell: &Cell| {
            let is_remark = matches!(self.0.get(&cell.column), Some(Column::Remarks));
            let is_aside = is_parted && cell.column > beside;
            !is_remark && !is_aside && cell.merged.is_none_or(|area| area.top > header)
        };
        body.iter_mut().for_each(|row| row.cells.retain(is_read));
        let is_remark = |row: &Row| {
            row.cells.len() == 1 && row.cells[0].value.scalar().is_some_and(|text| text.starts_with('#'))
        };
        // A row that only continues merged cells is the lower half of the row above.
        let has_own =
            |row: &Row| row.cells.iter().any(|cell| cell.merged.is_none_or(|area| area.top == row.number));
        body.retain(|row| has_own(row) && !is_remark(row));
    }

    /// Takes the units from a row that holds only those, and has nothing under the key `name`.
    fn take_units(&mut self, row: &Row, name: &str) -> bool {
        let mut found = Vec::new();
        for cell in &row.cells {
            let text = cell.value.scalar().unwrap_or_default().trim_matches(['[', ']', '(', ')']);
            match self.0.get(&cell.column) {
                _ if ["-", "–"].contains(&text) => {}
                Some(Column::Read { key, unit, .. })
                    if *key != name
                        && unit.as_ref().is_none_or(|own| &*own.text == text)
                        && quantity::is_unit(text) =>
                {
                    let unit = Some(ColumnUnit { text: text.into(), span: cell.value.span });
                    let covered = cell.column..=cell.merged.map_or(cell.column, |area| area.right);
                    found.extend(self.0.range(covered).filter_map(|(&number, column)| match *column {
                        Column::Read { key, head, .. } => {
                            Some((number, Column::Read { key, unit: unit.clone(), head }))
                        }
                        Column::Remarks => None,
                    }));
                }
                _ => return false,
            }
        }
        self.0.extend(found);
        true
    }

    fn record(&self, row: Row, diagnostics: &mut Diagnostics) -> Value {
        let span = Span { start: row.cells[0].value.span.start, ..row.cells[row.cells.len() - 1].value.span };
        let entry = |mut cell: Cell| {
            let Some(Column::Read { key, unit, head }) = self.0.get(&cell.column) else {
                let remedy =
                    "name the column or remove the cell; between commas, a decimal comma needs quotes";
                let cause = format!("column {} has a value but no name", cell.column + 1);
                diagnostics.unknown_with(cell.value.span, cause, || remedy.into());
                return None;
            };
            if let Some(refusal) = self.doubt_about_merging(&cell, key, row.number) {
                cell.value.kind = Kind::Unreadable(Box::new(refusal));
            }
            Some(Entry { key: (*key).into(), key_span: *head, value: cell.value, unit: unit.clone() })
        };
        Value { kind: Kind::Table(row.cells.into_iter().filter_map(entry).collect()), span }
    }

    /// A name or a size that is merged down a column holds for each row. Anything else has two readings.
    fn doubt_about_merging(&self, cell: &Cell, key: &str, row: usize) -> Option<quantity::Refusal> {
        let area = cell.merged?;
        let cause = if self
            .0
            .range(area.left..=area.right)
            .filter(|(column, _)| self.key(**column).is_some())
            .count()
            > 1
        {
            format!("the merged cells {area} lie under several heads")
        } else if AMOUNTS.contains(&key) && row > area.top {
            format!("the load in the merged cells {area} may be each row's or their sum")
        } else {
            return None;
        };
        Some(quantity::Refusal { cause, remedy: "unmerge them, and give each cell its own value".into() })
    }
}
