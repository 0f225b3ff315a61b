//! Phrases and numbers in the report's language and units.

use super::text::{Runs, Text};
use crate::base::number::{fixed, significant};
use crate::base::phrase::{Addend, Arg, Phrase, say};
use crate::base::units::{self, Dim, Scale, Units};
use crate::input::date::Date;
use std::collections::{BTreeMap, HashMap};

/// Keys that an earlier release had, which an office's own wording may still hold.
const RETIRED: &str = include_str!("../../data/retired-words.txt");

/// The phrases of one language. `{0}` stands for an argument, and `_{Ed}` for a subscript.
pub struct Wording {
    phrases: HashMap<String, String>,
    /// The topic `case-name`, which every combination asks for.
    case_names: BTreeMap<String, String>,
}

impl Wording {
    pub fn new(built_in: &str, own: Option<&[u8]>) -> Result<Self, String> {
        let parse =
            |text: &str| toml::from_str::<BTreeMap<String, String>>(text).map_err(|error| error.to_string());
        let mut phrases = parse(built_in)?;
        for (key, phrase) in parse(&crate::input::text::decode(own.unwrap_or_default())?)? {
            if !phrases.contains_key(&key) && !RETIRED.lines().any(|retired| retired == key) {
                let nearest = crate::base::names::suggestion(&key, phrases.keys().map(String::as_str));
                return Err(format!("unknown key `{key}`; {nearest}"));
            }
            phrases.insert(key, phrase);
        }
        let mut wording = Self { phrases: phrases.into_iter().collect(), case_names: BTreeMap::new() };
        wording.case_names =
            wording.topic("case-name").into_iter().map(|(key, word)| (key.into(), word.into())).collect();
        Ok(wording)
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.phrases.get(key).map(String::as_str)
    }

    /// The phrases of a topic, by the rest of their keys.
    pub fn topic(&self, topic: &str) -> BTreeMap<&str, &str> {
        self.phrases
            .iter()
            .filter_map(|(key, phrase)| Some((key.strip_prefix(topic)?.strip_prefix('.')?, phrase.as_str())))
            .collect()
    }
}

#[derive(Clone, Copy)]
pub struct Voice<'a> {
    pub wording: &'a Wording,
    pub units: Units,
}

impl Voice<'_> {
    /// A phrase without arguments.
    pub fn word(&self, key: &str) -> String {
        self.wording.get(key).map_or_else(|| format!("⟦{key}⟧"), str::to_owned)
    }

    pub fn say(&self, phrase: &Phrase) -> Text {
        let mut runs = Runs::default();
        self.write(phrase, &mut runs);
        runs.into()
    }

    pub fn plain(&self, phrase: &Phrase) -> String {
        self.say(phrase).plain()
    }

    /// Arguments are never searched for marks, so users' text stays as it is.
    fn write(&self, phrase: &Phrase, runs: &mut Runs) {
        let Some(mut rest) = self.wording.get(&phrase.key) else { return runs.push(&self.word(&phrase.key)) };
        while let Some((before, (inside, after))) =
            rest.split_once('{').and_then(|(before, open)| Some((before, open.split_once('}')?)))
        {
            rest = after;
            if let Some(before) = before.strip_suffix('_') {
                runs.push(before);
                runs.lower(inside);
                continue;
            }
            runs.push(before);
            match inside.parse().ok().and_then(|index: usize| phrase.args.get(index)) {
                Some(Arg::Text(text)) => runs.push(text),
                Some(Arg::Quantity(value, dim, scale)) => runs.push(&self.quantity(*value, *dim, *scale)),
                Some(Arg::Phrase(inner)) => self.write(inner, runs),
                Some(Arg::Sum(terms)) => runs.push(&self.sum(terms)),
                None => runs.push("⟦?⟧"),
            }
        }
        runs.push(rest);
    }

    fn sum(&self, terms: &[Addend]) -> String {
        let term = |Addend { id, letter, factor }: &Addend| match *factor {
            1.0 => self.case(id, Some(letter)),
            _ => format!("{}·{}", self.local(&significant(*factor, 4)), self.case(id, Some(letter))),
        };
        terms.iter().map(term).collect::<Vec<_>>().join(" + ")
    }

    /// `W-left-6` as "Wind von links 6". An id stays as it is unless it is one of the program's for the action of this letter.
    pub fn case(&self, id: &str, letter: Option<&str>) -> String {
        let (source, own) = id.rsplit_once(':').unwrap_or(("", id));
        let (own, places) = own.split_once('@').unwrap_or((own, ""));
        let words = &self.wording.case_names;
        let fits = |stem: &&String| {
            let is_of_action =
                letter.is_none_or(|letter| !letter.is_empty() && stem.replace('V', "W").starts_with(letter));
            is_of_action && own.strip_prefix(*stem).is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
        };
        let Some(stem) = words.keys().filter(fits).max_by_key(|stem| stem.len()) else { return id.into() };
        let part = |part: &str| {
            words.get(part).filter(|_| part.len() > 1).map_or(part.to_owned(), |word| word.clone())
        };
        let rest = own[stem.len()..].split('-').filter(|part| !part.is_empty()).map(part);
        let mut name = [words[stem].to_owned()].into_iter().chain(rest).collect::<Vec<_>>().join(" ");
        if !places.is_empty() {
            name = self.plain(&say!("case.at", name, places.replace('@', ", ")));
        }
        if source.is_empty() { name } else { self.plain(&say!("case.of", name, source.replace(':', ", "))) }
    }

    /// A number from the rounding rule with this language's decimal mark and a true minus.
    pub fn local(&self, number: &str) -> String {
        let mut text = String::with_capacity(number.len() + 8);
        for c in number.chars() {
            match c {
                '.' => text += self.wording.get("decimal-mark").unwrap_or("."),
                '-' => text.push('−'),
                _ => text.push(c),
            }
        }
        text
    }

    pub fn fixed(&self, value: f64, decimals: usize) -> String {
        self.local(&fixed(value, decimals))
    }

    /// A value for a table or a drawing, whose head gives the unit.
    pub fn figure(&self, value: f64, dim: Dim) -> String {
        self.fixed(self.units.express(value, dim), self.units.decimals(dim))
    }

    /// A value to `digits` digits, without its unit unless that is the degree.
    pub fn digits(&self, value: f64, dim: Dim, scale: Scale, digits: i32) -> String {
        self.local(&significant(self.units.at(scale).express(value, dim), digits))
            + if dim == units::ANGLE { "°" } else { "" }
    }

    pub fn with_unit(&self, number: String, dim: Dim, scale: Scale) -> String {
        if matches!(dim, units::RATIO | units::ANGLE) {
            number
        } else {
            format!("{number}\u{a0}{}", self.units.at(scale).label(dim))
        }
    }

    pub fn quantity(&self, value: f64, dim: Dim, scale: Scale) -> String {
        let scale = if dim == units::STRESS && scale == Scale::Section { Scale::Detail } else { scale };
        self.with_unit(self.digits(value, dim, scale, 4), dim, scale)
    }

    pub fn date(&self, date: Date) -> String {
        let parts = [format!("{:04}", date.year), format!("{:02}", date.month), format!("{:02}", date.day)];
        self.plain(&Phrase { key: "date".into(), args: parts.into_iter().map(Arg::Text).collect() })
    }

    pub fn material(&self, name: &str) -> String {
        self.wording.get(&format!("material.{name}")).unwrap_or(name).into()
    }

    /// A section's name with this language's decimal mark.
    pub fn section(&self, name: &str) -> String {
        if name.is_empty() {
            "–".into()
        } else {
            self.local(name).replace('x', "×").replace("cm2", "\u{a0}cm²").replace('=', " = ")
        }
    }
}
