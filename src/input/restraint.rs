//! The `[[restraints]]` of a position, and heights on a section.

use super::read::*;
use super::tree::Value;
use serde_json::{Value as Json, json};

choice! { pub enum Held { Sideways = "sideways", Twist = "twist", Warping = "warping" } }

/// A level on a section, at which a load acts or a restraint holds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Height {
    #[default]
    Top,
    Centre,
    Bottom,
    /// The flange that faces away from the middle of the structure, as on a portal's column.
    Outer,
    Inner,
    /// A distance above the axis.
    Above(f64),
}

impl Height {
    const NAMED: [(&str, Self); 6] = [
        ("top", Self::Top),
        ("centre", Self::Centre),
        ("center", Self::Centre),
        ("bottom", Self::Bottom),
        ("outer", Self::Outer),
        ("inner", Self::Inner),
    ];

    /// `None` for a distance.
    pub fn word(self) -> Option<&'static str> {
        Self::NAMED.iter().find(|(_, height)| *height == self).map(|&(word, _)| word)
    }
}

impl Read for Height {
    fn read(value: &Value, cx: &mut Context) -> Option<Self> {
        let word = value.scalar().map(str::trim).filter(|text| text.starts_with(char::is_alphabetic));
        let Some(word) = word else { return Length::read(value, cx).map(|length| Self::Above(length.0)) };
        let found = Self::NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(word));
        if found.is_none() {
            cx.diagnostics.unknown(value.span, "value", word, Self::NAMED.map(|(known, _)| known));
        }
        found.inspect(|(known, _)| cx.journal.word(known)).map(|&(_, height)| height)
    }

    fn schema() -> Json {
        json!({ "type": ["number", "string"], "examples": ["top", "centre", "bottom", "outer", "inner"] })
    }
}

record! {
    /// What holds nodes or members out of their plane. On members without `at` or `spacing`, it acts all along.
    pub struct Restraint {
        /// The nodes that it holds.
        nodes: List<At<String>>,
        /// The members that it holds.
        members: List<At<String>>,
        /// The groups whose members it holds.
        groups: List<At<String>>,
        /// Distances from the start of each member.
        at: List<Length>,
        /// Distance between like restraints along the members.
        spacing: Optional<Length>,
        /// Where it holds the section sideways: top (the default), centre, bottom, outer, inner, or a length above the axis.
        height: Optional<Height>,
        /// What it holds rigidly; default sideways, unless a stiffness is given.
        holds: Tracked<Words<Held>>,
        /// A spring against moving sideways, at a point.
        spring: Optional<PerLength>,
        /// A spring against twist, at a point; per radian.
        twist_spring: Optional<Moment>,
        /// A spring against moving sideways, per length of member.
        bedding: Optional<Stress>,
        /// The share of a sheeting's shear stiffness S that falls on one member.
        shear_stiffness: Optional<Force>,
        /// A sheeting's stiffness against twist, per length of member and radian.
        rotational_stiffness: Optional<Force>,
    }
}
