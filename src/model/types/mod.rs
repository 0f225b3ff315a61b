//! The structure types. Each only generates nodes, members, supports and surfaces, and states its [`Facts`].
//!
//! A family is one file, with the records of its keys, its builders and the list of its types.
//!
//! [`Facts`]: super::facts::Facts

mod bracing;
mod builder;
mod column;
mod custom;
mod dome;
mod frame;
mod girder;
mod hip;
mod ladder;
mod net;
mod polonceau;
mod portal;
mod purlin;
mod tower;
mod truss;

use super::Draft;
use crate::base::diagnostic::Diagnostics;
use crate::input::position::Position;
use crate::input::read::{
    Context, Described, Keyed, Place, Read, choice_schema, choose, offer, record_schema,
};
use crate::input::tree::{Entry, Kind, Value};
use builder::Builder;
use serde_json::{Value as Json, json};

const FAMILIES: [&[Type]; 10] = [
    custom::TYPES,
    truss::TYPES,
    girder::TYPES,
    dome::TYPES,
    tower::TYPES,
    frame::TYPES,
    portal::TYPES,
    hip::TYPES,
    column::TYPES,
    bracing::TYPES,
];

pub fn all() -> impl Iterator<Item = &'static Type> {
    FAMILIES.into_iter().flatten()
}

/// The record of a type's keys, from which it builds its structure.
trait Blueprint: Send + Sync {
    fn build(&self, b: &mut Builder) -> Option<()>;
}

type Reader = fn(&Value, &mut Place, &mut Context) -> Box<dyn Blueprint>;

pub struct Type {
    /// Its word, then its German names.
    names: &'static [&'static str],
    /// The keys of `[structure]` that it takes, besides `type`.
    pub keys: fn() -> Vec<&'static str>,
    describe: fn() -> Vec<Described>,
    read: Reader,
}

impl Type {
    const fn new<R: Keyed + Blueprint + 'static>(names: &'static [&'static str]) -> Self {
        Self {
            names,
            keys: R::keys,
            describe: R::describe,
            read: |table, place, cx| Box::new(R::read(table, place, cx)),
        }
    }

    pub fn word(&self) -> &'static str {
        self.names[0]
    }

    fn of(table: &Value, cx: &mut Context) -> Option<&'static Self> {
        let entries = cx.table(table)?;
        let Some(given) = table.get("type") else {
            let slip = entries.iter().find(|entry| entry.key.starts_with("typ"));
            let remedy = "add it to [structure]; `tragwerk list types` shows them";
            cx.diagnostics.error(
                slip.map_or(table.span, |entry| entry.key_span),
                "`type` is missing",
                remedy,
            );
            return None;
        };
        cx.key = "type";
        let (word, names) =
            (crate::input::read::typed(given, cx)?, all().map(|kind| (kind, kind.names)).collect::<Vec<_>>());
        let found = choose(&names, &word);
        if found.is_none() {
            cx.diagnostics
                .unknown_with(given.span, format!("unknown value `{word}`"), || offer(&names, &word));
        }
        found
    }

    /// Reports the keys that belong to other types, and returns the table without them.
    fn own_part(&self, table: &Value, keys: &[&str], diagnostics: &mut Diagnostics) -> Option<Value> {
        let is_foreign = |entry: &&Entry| {
            entry.key != "type"
                && !keys.contains(&&*entry.key)
                && all().any(|other| (other.keys)().contains(&&*entry.key))
        };
        let foreign: Vec<_> = table.entries().iter().filter(is_foreign).collect();
        for entry in &foreign {
            let cause = format!("`{}` does not apply to the type `{}`", entry.key, self.word());
            diagnostics.error(
                entry.value.span,
                cause,
                format!("remove it; this type takes {}", keys.join(", ")),
            );
        }
        let own = table.entries().iter().filter(|entry| !is_foreign(entry));
        (!foreign.is_empty()).then(|| Value { kind: Kind::Table(own.cloned().collect()), span: table.span })
    }

    fn schema(&self) -> Json {
        let kind = Described { key: "type", about: "", is_required: true, schema: choice_schema(self.names) };
        record_schema(self.word(), [kind].into_iter().chain((self.describe)()).collect())
    }
}

/// The table `[structure]` as read.
pub struct Structure {
    kind: &'static Type,
    place: Place,
    record: Box<dyn Blueprint>,
}

impl Read for Structure {
    fn read(table: &Value, cx: &mut Context) -> Option<Self> {
        let kind = Type::of(table, cx)?;
        let mut keys = (kind.keys)();
        let own = kind.own_part(table, &keys, &mut cx.diagnostics);
        let table = own.as_ref().unwrap_or(table);
        keys.push("type");
        let mut place = cx.begin_record(table, &keys)?;
        cx.field::<String>(table, "type", "", &mut place);
        let record = (kind.read)(table, &mut place, cx);
        // Checks of the geometry would only repeat a mistake in it. The supports are no part of it.
        (own.is_none() && place.flawed.iter().all(|key| *key == "supports")).then_some(Self {
            kind,
            place,
            record,
        })
    }

    fn schema() -> Json {
        let names: Vec<_> = all().flat_map(|kind| kind.names).copied().collect();
        json!({
            "type": "object", "description": "A type with its dimensions, or nodes and members.",
            "properties": { "type": choice_schema(&names) }, "required": ["type"],
            "oneOf": all().map(Type::schema).collect::<Vec<_>>(),
        })
    }
}

impl Structure {
    pub fn build(&self, position: &Position, diagnostics: &mut Diagnostics) -> Option<Draft> {
        let (place, mut draft) = (&self.place, Draft::default());
        (draft.model.plane, draft.model.span) = (true, place.at("type"));
        draft.model.facts.word = self.kind.word();
        draft.model.facts.size_at = place.keys.find("span").unwrap_or(draft.model.span);
        let mut b = Builder { place, draft, diagnostics, has_roof: position.owns("roof") };
        self.record.build(&mut b)?;
        b.finish()
    }
}
