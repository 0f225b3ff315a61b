//! The `record!` and `choice!` macros, which derive a type's reader and its JSON Schema from one definition.

use super::Described;
use crate::base::diagnostic::{Diagnostics, Span};
use crate::base::names::{closest, folded};
use crate::input::tree::Value;
use serde_json::{Value as Json, json};

/// The keys that a record was given, with the places of their values.
#[derive(Clone, Debug, Default)]
pub struct Keys(pub Vec<(&'static str, Span)>);

/// The key that an unknown one of this table is a slip of.
pub(super) fn misspelt<'a>(
    table: &'a Value,
    known: &'a [&'static str],
) -> impl Iterator<Item = (&'static str, Span)> + 'a {
    let unknown = table.entries().iter().filter(|entry| !known.contains(&&*entry.key));
    unknown.filter_map(|entry| Some((closest(&entry.key, known.iter().copied())?, entry.key_span)))
}

impl Keys {
    pub fn find(&self, key: &str) -> Option<Span> {
        self.0.iter().find(|(known, _)| *known == key).map(|&(_, span)| span)
    }
}

/// After `where`, a key says where it counts. The schema and the warning of an unused key tell that.
macro_rules! record {
    ($(#[doc = $about:literal])* pub struct $name:ident {
        $($(#[doc = $doc:literal])* $field:ident $(as $key:literal)?: $ty:ty $(where $condition:literal)?),* $(,)?
    }) => {
        $(#[doc = $about])*
        #[derive(Clone, Debug, Default)]
        #[allow(dead_code, reason = "some keys are read from the tree, and are here to be checked and described")]
        pub struct $name {
            pub place: $crate::input::read::Place,
            $($(#[doc = $doc])* pub $field: $ty),*
        }

        impl std::ops::Deref for $name {
            type Target = $crate::input::read::Place;
            fn deref(&self) -> &Self::Target {
                &self.place
            }
        }

        impl $crate::input::read::Read for $name {
            const KEYS: &'static [&'static str] = &[$([$($key,)? stringify!($field)][0]),*];

            fn read(value: &$crate::input::tree::Value, cx: &mut $crate::input::read::Context) -> Option<Self> {
                let mut place = cx.begin_record(value, Self::KEYS)?;
                $(let $field = cx.field(value, [$($key,)? stringify!($field)][0], concat!($($condition)?), &mut place);)*
                Some(Self { place, $($field),* })
            }

            fn schema() -> serde_json::Value {
                $crate::input::read::record_schema(concat!($($about),*), vec![$($crate::input::read::Described {
                    key: [$($key,)? stringify!($field)][0],
                    about: concat!($($doc,)* $(" It counts only where ", $condition, ".")?),
                    is_required: <$ty as $crate::input::read::Read>::REQUIRED,
                    schema: <$ty as $crate::input::read::Read>::schema(),
                }),*])
            }
        }
    };
}
pub(crate) use record;

/// Where a record stands in its file.
#[derive(Clone, Debug, Default)]
pub struct Place {
    pub whole: Span,
    pub keys: Keys,
    /// The keys whose values were refused. A stand-in has taken their place.
    pub flawed: Vec<&'static str>,
}

impl Place {
    /// The place of a key's value, or of the record if the key is absent.
    pub fn at(&self, key: &str) -> Span {
        self.keys.find(key).unwrap_or(self.whole)
    }

    pub fn has(&self, key: &str) -> bool {
        self.keys.find(key).is_some()
    }

    pub fn is_sound(&self) -> bool {
        self.flawed.is_empty()
    }

    /// Whether the position's own file gives the key, and not a project file.
    pub fn owns(&self, key: &str) -> bool {
        self.keys.find(key).is_some_and(|span| span.file == 0)
    }

    /// Reports a key that is needed here, unless its value has been reported as wrong.
    pub fn need<T>(
        &self,
        key: &str,
        value: Option<T>,
        remedy: &str,
        diagnostics: &mut Diagnostics,
    ) -> Option<T> {
        if value.is_none() && !self.has(key) {
            diagnostics.error(self.whole, format!("`{key}` is missing"), remedy);
        }
        value
    }
}

pub fn record_schema(about: &str, fields: Vec<Described>) -> Json {
    let required: Vec<_> = fields.iter().filter(|field| field.is_required).map(|field| field.key).collect();
    let describe = |mut field: Described| {
        if !field.about.is_empty() {
            field.schema["description"] = field.about.trim().into();
        }
        (field.key.to_owned(), field.schema)
    };
    let properties: serde_json::Map<_, _> = fields.into_iter().map(describe).collect();
    json!({
        "type": "object", "description": about.trim(), "additionalProperties": false,
        "properties": properties, "required": required,
    })
}

/// After a variant's word come its other names, such as the German ones.
macro_rules! choice {
    ($(#[doc = $about:literal])* pub enum $name:ident {
        $first:ident = $word:literal $(| $also:literal)* $(, $variant:ident = $other:literal $(| $others:literal)*)* $(,)?
    }) => {
        $(#[doc = $about])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub enum $name { #[default] $first, $($variant),* }

        #[allow(dead_code, reason = "not every choice is listed or printed")]
        impl $name {
            pub const ALL: &'static [Self] = &[Self::$first, $(Self::$variant),*];

            pub fn word(self) -> &'static str {
                match self { Self::$first => $word, $(Self::$variant => $other),* }
            }

            const NAMES: &'static [(Self, &'static [&'static str])] =
                &[(Self::$first, &[$word $(, $also)*]), $((Self::$variant, &[$other $(, $others)*])),*];

            pub fn from_word(word: &str) -> Option<Self> {
                $crate::input::read::choose(Self::NAMES, word)
            }
        }

        impl $crate::input::read::Read for $name {
            fn read(value: &$crate::input::tree::Value, cx: &mut $crate::input::read::Context) -> Option<Self> {
                let word = $crate::input::read::typed(value, cx)?;
                let found = Self::from_word(&word).inspect(|found| cx.journal.word(found.word()));
                if found.is_none() {
                    let cause = format!("unknown value `{word}`");
                    cx.diagnostics.unknown_with(value.span, cause, || $crate::input::read::offer(Self::NAMES, &word));
                }
                found
            }

            fn schema() -> serde_json::Value {
                $crate::input::read::choice_schema(&[$word, $($other,)* $($also,)* $($($others,)*)*])
            }
        }
    };
}
pub(crate) use choice;

pub fn choose<T: Copy>(names: &[(T, &[&str])], word: &str) -> Option<T> {
    let exact = names.iter().find(|(_, names)| names[0].eq_ignore_ascii_case(word.trim()));
    let alike = || {
        let word = folded(word);
        // Digits are no words: `1 2` is not 12.
        let is_word = |name: &&&str| !name.contains(|c: char| c.is_ascii_digit());
        names.iter().find(|(_, names)| names.iter().filter(is_word).any(|name| folded(name) == word))
    };
    exact.or_else(alike).map(|(value, _)| *value)
}

/// The remedy for a word that is none of these.
pub fn offer<T>(names: &[(T, &[&str])], word: &str) -> String {
    match closest(word, names.iter().flat_map(|(_, names)| &names[1..]).copied()) {
        Some(other) if closest(word, names.iter().map(|(_, names)| names[0])).is_none() => {
            format!("did you mean `{other}`?")
        }
        _ => crate::base::names::suggestion(word, names.iter().map(|(_, names)| names[0])),
    }
}

pub fn choice_schema(words: &[&str]) -> Json {
    let numbers = words.iter().filter_map(|word| word.parse::<u32>().ok()).map(Json::from);
    json!({ "enum": words.iter().map(|&word| Json::from(word)).chain(numbers).collect::<Vec<_>>() })
}
