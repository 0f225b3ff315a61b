//! The untyped tree of located values that all file formats are read into.

use super::limits;
use super::quantity::Refusal;
use crate::base::diagnostic::{Diagnostics, Span};
use toml::de::{DeTable, DeValue};

#[derive(Clone, Debug)]
pub struct Value {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Text(String),
    /// A TOML or workbook number as typed: its point is a decimal point for certain.
    Number(String),
    Bool(bool),
    List(Vec<Value>),
    Table(Vec<Entry>),
    /// A cell without a usable value. It is an error only if it is read.
    Unreadable(Box<Refusal>),
}

/// The unit in the head of a column, and where it stands.
#[derive(Clone, Debug)]
pub struct ColumnUnit {
    pub text: std::sync::Arc<str>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub key: std::borrow::Cow<'static, str>,
    pub key_span: Span,
    pub value: Value,
    pub unit: Option<ColumnUnit>,
}

impl Entry {
    /// Whether the tables of several files are joined under this key. A material or a section is taken whole.
    pub fn is_joined(&self) -> bool {
        matches!(self.value.kind, Kind::Table(_)) && !["material", "section"].contains(&&*self.key)
    }
}

impl Value {
    pub fn entries(&self) -> &[Entry] {
        if let Kind::Table(entries) = &self.kind { entries } else { &[] }
    }

    pub fn entry(&self, key: &str) -> Option<&Entry> {
        self.entries().iter().find(|entry| entry.key == key)
    }

    pub fn get(&self, key: &str) -> Option<&Value> {
        self.entry(key).map(|entry| &entry.value)
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Value> {
        let Kind::Table(entries) = &mut self.kind else { return None };
        entries.iter_mut().find(|entry| entry.key == key).map(|entry| &mut entry.value)
    }

    pub fn remove(&mut self, key: &str) {
        if let Kind::Table(entries) = &mut self.kind {
            entries.retain(|entry| entry.key != key);
        }
    }

    pub fn scalar(&self) -> Option<&str> {
        match &self.kind {
            Kind::Text(text) | Kind::Number(text) => Some(text),
            _ => None,
        }
    }

    /// Every piece of text in the tree, outside the keys that hold prose or names.
    pub fn visit_texts<'a>(&'a self, visit: &mut impl FnMut(&'a str)) {
        const WORDS: [&str; 12] = [
            "title",
            "notes",
            "name",
            "id",
            "position",
            "project",
            "from",
            "to",
            "node",
            "member",
            "others_to",
            "across_to",
        ];
        match &self.kind {
            Kind::Text(text) => visit(text),
            Kind::List(items) => items.iter().for_each(|item| item.visit_texts(visit)),
            Kind::Table(entries) => {
                entries.iter().filter(|e| !WORDS.contains(&&*e.key)).for_each(|e| e.value.visit_texts(visit));
            }
            Kind::Number(_) | Kind::Bool(_) | Kind::Unreadable(_) => {}
        }
    }

    /// Adds what `defaults` has and this table lacks.
    pub fn inherit(&mut self, defaults: &[Entry]) {
        let Kind::Table(entries) = &mut self.kind else { return };
        for default in defaults {
            match entries.iter_mut().find(|entry| entry.key == default.key) {
                None => entries.push(default.clone()),
                Some(own) if own.is_joined() => own.value.inherit(default.value.entries()),
                Some(_) => {}
            }
        }
    }
}

/// Parses TOML; `None` after reporting its syntax errors.
pub fn parse_toml(text: &str, file: usize, diagnostics: &mut Diagnostics) -> Option<Value> {
    // The parser takes some hundred bytes for each.
    let parts = text.bytes().filter(|byte| b",=.[{\n".contains(byte)).count();
    if parts > limits::TOML_PARTS {
        let cause = format!("the file exceeds the limit of {} lines, keys and values", limits::TOML_PARTS);
        diagnostics.error(Span { file, start: 0, end: 0 }, cause, "move its long lists into tables");
        return None;
    }
    let (table, errors) = DeTable::parse_recoverable(text);
    let mut last_line = None;
    for error in errors.iter().take(50) {
        let range = error.span().unwrap_or(0..0);
        let start = text.floor_char_boundary(range.start);
        let line = text[..start].rfind('\n').map_or(0, |i| i + 1);
        if last_line.replace(line) != Some(line) {
            let span = Span { file, start, end: range.end.max(start + 1) };
            let remedy = syntax_remedy(text[line..].lines().next().unwrap_or(""));
            diagnostics.error(span, format!("invalid TOML: {}", error.message()), remedy);
        }
    }
    if !errors.is_empty() {
        return None;
    }
    let whole = Span { file, start: 0, end: 0 };
    let tree = convert(DeValue::Table(table.into_inner()), whole, 0);
    if tree.is_none() {
        let cause = format!("tables and lists are nested more than {} deep", limits::NESTING);
        diagnostics.error(whole, cause, "remove the extra brackets");
    }
    tree
}

fn syntax_remedy(line: &str) -> &'static str {
    if line.contains(['“', '”', '„', '‘', '’']) {
        "use straight quotes (\") instead of typographic ones"
    } else if line.contains('\\') {
        "write a path with / instead of \\"
    } else if line.contains(['\u{a0}', '−']) {
        "a non-breaking space or typographic minus may only stand inside quotes"
    } else {
        "write each key once as `key = value`; text, units and decimal commas go in quotes, as in \"4,3 m\""
    }
}

fn convert(value: DeValue, span: Span, depth: usize) -> Option<Value> {
    if depth > limits::NESTING {
        return None;
    }
    let at = |range: std::ops::Range<usize>| Span { file: span.file, start: range.start, end: range.end };
    let inner = |value: toml::Spanned<DeValue>| {
        let span = at(value.span());
        convert(value.into_inner(), span, depth + 1)
    };
    let kind = match value {
        DeValue::String(text) => Kind::Text(text.into_owned()),
        DeValue::Integer(n) if n.radix() == 10 => Kind::Number(n.as_str().into()),
        DeValue::Integer(n) => {
            Kind::Number(i64::from_str_radix(n.as_str(), n.radix()).map_or("inf".into(), |n| n.to_string()))
        }
        DeValue::Float(x) => Kind::Number(x.as_str().into()),
        DeValue::Boolean(flag) => Kind::Bool(flag),
        DeValue::Datetime(date) => Kind::Text(date.to_string()),
        DeValue::Array(items) => Kind::List(items.into_iter().map(inner).collect::<Option<_>>()?),
        DeValue::Table(table) => {
            let entries = table.into_iter().map(|(key, value)| {
                let key_span = at(key.span());
                Some(Entry {
                    key: key.into_inner().into_owned().into(),
                    key_span,
                    value: inner(value)?,
                    unit: None,
                })
            });
            Kind::Table(entries.collect::<Option<_>>()?)
        }
    };
    Some(Value { kind, span })
}
