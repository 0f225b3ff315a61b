//! From the tree to typed records, with every mistake reported and none stopping the rest.

mod context;
mod journal;
mod keys;
mod measure;
mod record;
mod register;
mod tracked;

use super::limits;
use super::tree::{Entry, Kind, Value};
use crate::base::diagnostic::Span;
pub use context::{Context, UNKNOWN_KEY, read_limited};
pub use journal::Journal;
pub(crate) use keys::keys;
pub use keys::{Described, Keyed};
pub use measure::*;
pub use record::{Place, choice_schema, choose, offer, record_schema};
pub(crate) use record::{choice, record};
pub use register::{Reason, Register, Unused};
use serde_json::{Value as Json, json};
pub use tracked::{List, Optional, Tracked};

pub trait Read: Sized + Send {
    const REQUIRED: bool = true;
    /// The keys of a record, which are the columns of its table.
    const KEYS: &'static [&'static str] = &[];
    /// Whether it is a number that may have decimals.
    const IS_QUANTITY: bool = false;
    fn read(value: &Value, cx: &mut Context) -> Option<Self>;
    fn schema() -> Json;
}

/// A text that the journal does not note as typed.
pub fn typed(value: &Value, cx: &mut Context) -> Option<String> {
    value
        .scalar()
        .map(|text| text.trim().to_owned())
        .or_else(|| cx.expected(value, "text", "put it in quotes"))
}

impl Read for String {
    fn read(value: &Value, cx: &mut Context) -> Option<Self> {
        typed(value, cx).inspect(|text| cx.journal.word(text))
    }

    fn schema() -> Json {
        json!({ "type": ["string", "number"] })
    }
}

impl Read for bool {
    fn read(value: &Value, cx: &mut Context) -> Option<Self> {
        let flag = match (&value.kind, value.scalar().map(|word| word.trim().to_lowercase()).as_deref()) {
            (Kind::Bool(flag), _) => Some(*flag),
            (_, Some("true" | "wahr" | "yes" | "ja" | "1")) => Some(true),
            (_, Some("false" | "falsch" | "no" | "nein" | "0")) => Some(false),
            _ => cx.expected(value, "true or false", "write true or false"),
        };
        flag.inspect(|flag| cx.journal.word(&flag.to_string()))
    }

    fn schema() -> Json {
        json!({ "type": "boolean" })
    }
}

impl Read for usize {
    fn read(value: &Value, cx: &mut Context) -> Option<Self> {
        let whole = value.scalar().and_then(|text| text.trim().trim_end_matches(".0").parse().ok());
        whole
            .inspect(|whole: &usize| cx.journal.word(&whole.to_string()))
            .or_else(|| cx.expected(value, "a whole number", "write one such as 8"))
            .filter(|&whole| is_within_limit(whole, value, cx))
    }

    fn schema() -> Json {
        json!({ "type": "integer", "minimum": 0 })
    }
}

impl<T: Read> Read for Option<T> {
    const REQUIRED: bool = false;

    fn read(value: &Value, cx: &mut Context) -> Option<Self> {
        Some(T::read(value, cx))
    }

    fn schema() -> Json {
        T::schema()
    }
}

/// A key that a later stage reads, since its record is that stage's.
#[derive(Clone, Debug, Default)]
pub struct Deferred;

impl Read for Deferred {
    fn read(_: &Value, _: &mut Context) -> Option<Self> {
        Some(Self)
    }

    fn schema() -> Json {
        json!({})
    }
}

/// A value with its place.
#[derive(Clone, Debug, Default)]
pub struct At<T> {
    pub value: T,
    pub span: Span,
}

impl<T: Read> Read for At<T> {
    fn read(value: &Value, cx: &mut Context) -> Option<Self> {
        Some(At { value: T::read(value, cx)?, span: value.span })
    }

    fn schema() -> Json {
        T::schema()
    }
}

impl<T: Read> Read for Vec<T> {
    const REQUIRED: bool = false;

    /// A list, or one value for a list of one.
    fn read(value: &Value, cx: &mut Context) -> Option<Self> {
        let items = if let Kind::List(items) = &value.kind { items } else { std::slice::from_ref(value) };
        if items.len() > limits::ROWS {
            return cx.expected(
                value,
                &format!("a list of at most {} items", limits::ROWS),
                "split the position",
            );
        }
        if T::IS_QUANTITY {
            measure::doubt_decimal_commas(items, cx);
        }
        Some(cx.items(items))
    }

    fn schema() -> Json {
        json!({ "anyOf": [{ "type": "array", "items": T::schema() }, T::schema()] })
    }
}

/// A list of words, which a table cell separates by spaces or punctuation.
#[derive(Clone, Debug, Default)]
pub struct Words<T>(pub Vec<T>);

impl<T: Read> Read for Words<T> {
    const REQUIRED: bool = false;

    fn read(value: &Value, cx: &mut Context) -> Option<Self> {
        let Kind::Text(text) = &value.kind else { return Vec::read(value, cx).map(Self) };
        let items: Vec<_> =
            words(text).map(|w| Value { kind: Kind::Text(w.into()), span: value.span }).collect();
        Some(Self(cx.items(&items)))
    }

    fn schema() -> Json {
        json!({ "type": ["array", "string"], "items": T::schema() })
    }
}

/// A sign before a word belongs to it: `+z` is not `z`. Between two words it only parts them.
fn words(text: &str) -> impl Iterator<Item = &str> {
    const SIGNS: [char; 3] = ['+', '-', '−'];
    let pieces = text.split(|c: char| !c.is_alphanumeric() && !SIGNS.contains(&c));
    let parts = pieces
        .flat_map(|piece| if piece.starts_with(SIGNS) { vec![piece] } else { piece.split(SIGNS).collect() });
    parts.filter(|word| word.contains(char::is_alphanumeric))
}

/// A table whose keys are the user's own names.
#[derive(Clone, Debug, Default)]
pub struct Named<T>(pub Vec<(At<String>, T)>);

impl<T: Read> Read for Named<T> {
    const REQUIRED: bool = false;

    fn read(value: &Value, cx: &mut Context) -> Option<Self> {
        let entries = cx.table(value)?.iter();
        let name = |entry: &Entry| At { value: entry.key.to_string(), span: entry.key_span };
        let read = |entry: &Entry| Some((name(entry), cx.entry(entry, "", |cx| T::read(&entry.value, cx))?));
        Some(Self(entries.filter_map(read).collect()))
    }

    fn schema() -> Json {
        json!({ "type": "object", "additionalProperties": T::schema() })
    }
}

/// A name from a catalogue, or a table of the user's own values.
#[derive(Clone, Debug)]
pub enum NameOr<T> {
    Name(String),
    Table(Box<T>),
}

impl<T: Read> Read for NameOr<T> {
    fn read(value: &Value, cx: &mut Context) -> Option<Self> {
        match value.scalar() {
            Some(_) => String::read(value, cx).map(Self::Name),
            None => T::read(value, cx).map(|table| Self::Table(Box::new(table))),
        }
    }

    fn schema() -> Json {
        json!({ "anyOf": [{ "type": "string" }, T::schema()] })
    }
}
