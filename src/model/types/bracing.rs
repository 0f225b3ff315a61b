//! Bracing with crossed ties, in a roof or in a wall. It has chords and struts of its own.

use super::builder::{Builder, PIN, Part, ROLLER};
use super::{Blueprint, Type};
use crate::base::vector::{V2, v2};
use crate::input::read::{Angle, Length, Optional, OptionalQuantity, keys};
use crate::input::structure::Plane;
use crate::model::detail::Need;
use crate::model::facts::{self, RoofBracing};
use crate::model::group::Role;

pub const TYPES: &[Type] = &[Type::new::<Bracing>(&["bracing", "Verband"])];

/// Height over the sway that a wall's bracing is allowed.
const SWAY: f64 = 300.0;

keys! {
    struct Bracing {
        /// Where it lies: in the roof, the default, or in a wall.
        plane: Optional<Plane>,
        /// In a roof: from eaves to eaves, in plan.
        span: Optional<Length>,
        /// In a wall: from the footings to the eaves.
        height: Optional<Length>,
        /// Between its chords, which is the distance between two frames.
        bay: Optional<Length>,
        /// The number of crosses; default as many as make them about square.
        panels: Optional<usize>,
        /// Of a roof that kinks at its ridge.
        pitch: Optional<Angle>,
        /// How much of the gable's height loads it; default half the building's.
        gable_height: Optional<Length>,
    }
}

/// A pinned member. A level one bends under its own weight.
fn strut(b: &mut Builder, id: String, ends: [usize; 2], group: &'static str) {
    let member = b.member(id, ends, Part { role: Role::Bar, ..Part::beam(group) });
    b.draft.model.members[member].hinges = [true; 2];
}

/// Two chords from the origin along `step`, `apart` from each other. Returns the nodes of each.
fn lattice(b: &mut Builder, panels: usize, step: V2, apart: V2, first_strut: usize) -> [Vec<usize>; 2] {
    let mut chord = |letter: char, from: V2| {
        (0..=panels).map(|i| b.node(format!("{letter}{i}"), from + step * i as f64)).collect::<Vec<_>>()
    };
    let [near, far] = [chord('u', V2::default()), chord('o', apart)];
    for i in 1..=panels {
        strut(b, format!("U{i}"), [near[i - 1], near[i]], "chords");
        strut(b, format!("O{i}"), [far[i - 1], far[i]], "chords");
        b.member(format!("D{i}"), [near[i - 1], far[i]], Part::tie("diagonals"));
        b.member(format!("G{i}"), [far[i - 1], near[i]], Part::tie("diagonals"));
    }
    (first_strut..=panels).for_each(|i| strut(b, format!("V{i}"), [near[i], far[i]], "struts"));
    [near, far]
}

impl Bracing {
    fn panels(&self, b: &mut Builder, length: f64, bay: f64) -> Option<usize> {
        b.count("panels", self.panels.or(Some(((length / bay).round() as usize).clamp(1, 40))), 1, 40)
    }

    fn in_roof(&self, b: &mut Builder, bay: f64) -> Option<facts::Bracing> {
        let pitch = b.pitch(self.pitch.si_or(0.0), true)?;
        let span = b.size("span", *self.span)? / pitch.cos();
        let panels = self.panels(b, span, bay)?;
        let [near, far] = lattice(b, panels, v2(span / panels as f64, 0.0), v2(0.0, bay), 0);
        for (node, id, fix) in [(near[0], "A", ROLLER), (near[panels], "B", PIN)] {
            b.draft.model.nodes[node].id = id.into();
            b.support(node, fix);
        }
        b.need(Need::Held { name: "supports", nodes: vec![near[0], near[panels]] });
        let gable_height = self.gable_height.map(|_| b.length_or("gable_height", *self.gable_height, 0.0));
        b.demand(
            gable_height.unwrap_or(0.0) >= 0.0,
            "gable_height",
            "`gable_height` is negative",
            "correct the value",
        )?;
        Some(facts::Bracing { roof: Some(RoofBracing { span, pitch, gable_height }), loaded: far })
    }

    fn in_wall(&self, b: &mut Builder, bay: f64) -> Option<facts::Bracing> {
        let height = b.size("height", *self.height)?;
        let panels = self.panels(b, height, bay)?;
        let [left, right] = lattice(b, panels, v2(0.0, height / panels as f64), v2(bay, 0.0), 1);
        for (node, id) in [(left[0], "A"), (right[0], "B"), (left[panels], "C"), (right[panels], "D")] {
            b.draft.model.nodes[node].id = id.into();
        }
        [left[0], right[0]].into_iter().for_each(|foot| _ = b.support(foot, PIN));
        b.need(Need::Feet { nodes: vec![left[0], right[0]] });
        b.facts().sway_limit = Some(SWAY);
        Some(facts::Bracing { roof: None, loaded: vec![left[panels]] })
    }
}

impl Blueprint for Bracing {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let plane = self.plane.unwrap_or_default();
        let foreign: &[&str] =
            if plane == Plane::Roof { &["height"] } else { &["span", "pitch", "gable_height"] };
        for key in foreign {
            b.demand(
                !b.place.has(key),
                key,
                &format!("a bracing in a {} has no `{key}`", plane.word()),
                "remove it, or change `plane`",
            )?;
        }
        b.option("plane", plane.word());
        let bay = b.size("bay", *self.bay)?;
        let bracing = if plane == Plane::Roof { self.in_roof(b, bay)? } else { self.in_wall(b, bay)? };
        b.need(Need::Truss);
        let facts = b.facts();
        (facts.bracing, facts.has_held_joints) = (Some(bracing), true);
        Some(())
    }
}
