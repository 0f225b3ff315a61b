//! The nationally set values of `data/annex.toml`, with a project's replacements and a record of which were used.

mod figure;
mod values;

use crate::base::diagnostic::Diagnostics;
use crate::base::flag::Flag;
use crate::base::phrase::Phrase;
use crate::base::reliance::{Reliance, Stated};
use crate::input::annex::{Replacement, Typed};
use crate::input::quantity::{Refusal, refuse};
use crate::input::read::{At, Named, Tracked};
use figure::{Figure, Unit};
use std::sync::OnceLock;
pub use values::*;

/// A column of the data file.
pub struct Column {
    /// In SI, in the order of the key's figures.
    values: Vec<f64>,
    pub is_unconfirmed: bool,
}

pub struct Entry {
    recommended: Column,
    german: Column,
    pub clause: String,
}

impl Key {
    /// Refuses a replacement that would take a load or a check away.
    fn accept(self, figure: &Figure, value: f64) -> Result<f64, Refusal> {
        match self {
            Self::Walls | Self::WallASlender | Self::FlatZoneI | Self::InternalPressure => Ok(value),
            // An altitude below the sea makes the overhanging snow act everywhere.
            Self::SnowOverhang if figure.unit == Unit::Metre => Ok(value),
            Self::SteelDeflection | Self::TimberDeflection if value <= 0.0 => {
                refuse("the span over the allowed deflection is positive", "write one such as 300")
            }
            _ if value < 0.0 => refuse("this figure cannot be negative", "correct its sign"),
            _ => Ok(value),
        }
    }
}

impl Entry {
    /// `None` if the data file and the key's figures disagree.
    fn read(key: Key, table: &toml::Value) -> Option<Self> {
        let column = |name: &str| {
            let given = table.get(name).or(table.get("both"));
            let read = |figure: &Figure| match figure.name.map_or(given, |name| given?.get(name)) {
                Some(value) => figure.read(&value.as_str().map_or(value.to_string(), String::from)).ok(),
                None => figure.may_lack.then_some(0.0),
            };
            let mut doubted = table.get("unconfirmed").and_then(toml::Value::as_array).into_iter().flatten();
            let values = key.figures().iter().map(read).collect::<Option<_>>()?;
            Some(Column { values, is_unconfirmed: doubted.any(|column| column.as_str() == Some(name)) })
        };
        Some(Self {
            recommended: column("en")?,
            german: column("de")?,
            clause: table.get("clause")?.as_str()?.into(),
        })
    }

    pub fn column(&self, german: bool) -> &Column {
        if german { &self.german } else { &self.recommended }
    }
}

impl Key {
    pub fn entry(self) -> &'static Entry {
        static ENTRIES: OnceLock<Vec<Entry>> = OnceLock::new();
        let entries = ENTRIES.get_or_init(|| {
            let file: toml::Table =
                toml::from_str(include_str!("../../../../data/annex.toml")).expect("built in and tested");
            Key::ALL
                .iter()
                .map(|&key| Entry::read(key, &file[key.word()]).expect("built in and tested"))
                .collect()
        });
        &entries[self as usize]
    }

    /// Its built-in figures by name; `None` for one that is lacking.
    pub fn built_in(self, german: bool) -> impl Iterator<Item = (Option<&'static str>, Option<Stated>)> {
        let values = &self.entry().column(german).values;
        self.figures().iter().zip(values).map(|(figure, &value)| (figure.name, figure.state(value)))
    }
}

struct Slot {
    values: &'static [f64],
    replaced: Option<Vec<f64>>,
    /// The entry of `[annex]` that replaces them.
    entry: Tracked<()>,
    is_used: Flag,
}

impl Slot {
    fn values(&self) -> &[f64] {
        self.replaced.as_deref().unwrap_or(self.values)
    }
}

pub struct Annex {
    pub german: bool,
    /// By key.
    slots: Vec<Slot>,
}

/// The figures that an entry of `[annex]` gives, each with its place among the key's.
fn given_figures<'a>(
    key: Key,
    name: &At<String>,
    given: &'a Replacement,
    diagnostics: &mut Diagnostics,
) -> Vec<(usize, &'a At<Typed>)> {
    let names: Vec<_> = key.figures().iter().filter_map(|figure| figure.name).collect();
    match given {
        Replacement::Listed(values) if values.len() == key.figures().len() => {
            values.iter().enumerate().collect()
        }
        Replacement::Named(Named(values)) if !names.is_empty() => {
            let find = |(name, value): &'a (At<String>, At<Typed>)| {
                let index = names.iter().position(|known| *known == name.value);
                if index.is_none() {
                    diagnostics.unknown(name.span, "figure", &name.value, names.iter().copied());
                }
                Some((index?, value))
            };
            values.iter().filter_map(find).collect()
        }
        _ => {
            let remedy = match names.first() {
                Some(first) => {
                    format!("name those to replace, as in {{ {first} = … }}; it has {}", names.join(", "))
                }
                None => "see `tragwerk list annex`".into(),
            };
            diagnostics.error(
                name.span,
                format!("`{}` takes {} values", key.word(), key.figures().len()),
                remedy,
            );
            Vec::new()
        }
    }
}

impl Annex {
    pub fn new(german: bool, given: &Named<Tracked<Replacement>>, diagnostics: &mut Diagnostics) -> Self {
        let slot = |key: &Key| Slot {
            values: &key.entry().column(german).values,
            replaced: None,
            entry: Tracked::default(),
            is_used: Flag::default(),
        };
        let mut annex = Self { german, slots: Key::ALL.iter().map(slot).collect() };
        for (name, replacement) in &given.0 {
            match Key::ALL.iter().find(|key| key.word().eq_ignore_ascii_case(name.value.trim())) {
                Some(&key) => annex.replace(key, name, replacement, diagnostics),
                None => diagnostics.unknown(
                    name.span,
                    "annex value",
                    &name.value,
                    Key::ALL.iter().map(|key| key.word()),
                ),
            }
        }
        annex
    }

    fn replace(
        &mut self,
        key: Key,
        name: &At<String>,
        given: &Tracked<Replacement>,
        diagnostics: &mut Diagnostics,
    ) {
        let slot = &mut self.slots[key as usize];
        let mut values = slot.values.to_vec();
        for (index, typed) in given_figures(key, name, given.peek(), diagnostics) {
            let figure = &key.figures()[index];
            match figure.read(&typed.value.0).and_then(|value| key.accept(figure, value)) {
                Ok(value) => values[index] = value,
                Err(refusal) => diagnostics.error(
                    typed.span,
                    format!("`{}`: {}", key.word(), refusal.cause),
                    refusal.remedy,
                ),
            }
        }
        slot.replaced = Some(values);
        slot.entry = given.derived(|_| ());
    }

    #[inline]
    fn used(&self, key: Key) -> &[f64] {
        self.rely_on(key);
        self.slots[key as usize].values()
    }

    /// The first figure of a value, if `[annex]` gives another than the built-in one.
    pub fn first_replaced(&self, key: Key) -> Option<f64> {
        let slot = &self.slots[key as usize];
        slot.replaced.as_ref().map(|values| values[0]).filter(|&value| value != slot.values[0])
    }

    pub fn is_replaced(&self, key: Key) -> bool {
        self.slots[key as usize].replaced.is_some()
    }

    pub fn rely_on(&self, key: Key) {
        let slot = &self.slots[key as usize];
        slot.is_used.raise();
        slot.entry.consume();
    }

    /// The values used that are unconfirmed or replaced, in the order of their clauses.
    pub fn reliances(&self) -> Vec<Reliance> {
        let is_noteworthy = |(key, slot): &(&Key, &Slot)| {
            slot.is_used.is_raised()
                && (slot.replaced.is_some() || key.entry().column(self.german).is_unconfirmed)
        };
        let describe = |(key, slot): (&Key, &Slot)| Reliance {
            what: Phrase::of("annex", key.word()),
            figures: key
                .figures()
                .iter()
                .zip(slot.values())
                .filter_map(|(figure, &value)| figure.state(value))
                .collect(),
            clause: key.entry().clause.clone(),
            replaced: slot.replaced.is_some(),
        };
        let mut all: Vec<_> = Key::ALL.iter().zip(&self.slots).filter(is_noteworthy).map(describe).collect();
        all.sort_by(|a, b| {
            crate::base::number::natural(
                a.clause.trim_start_matches("DIN "),
                b.clause.trim_start_matches("DIN "),
            )
        });
        all
    }
}

#[cfg(test)]
mod tests {
    use super::Key;

    #[test]
    fn the_data_file_has_just_the_keys_and_figures_that_the_program_reads() {
        let file: toml::Table = toml::from_str(include_str!("../../../../data/annex.toml")).unwrap();
        assert_eq!(file.len(), Key::ALL.len());
        for key in Key::ALL {
            assert_eq!(key.entry().german.values.is_empty(), key.word().ends_with("_rule"), "{key:?}");
            let columns = file[key.word()].as_table().unwrap().values().filter_map(toml::Value::as_table);
            for name in columns.flat_map(|column| column.keys()) {
                assert!(key.figures().iter().any(|figure| figure.name == Some(name)), "{key:?}: {name}");
            }
        }
    }
}
