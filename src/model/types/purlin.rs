//! A purlin, with the sheeting that holds it and the sag rods that it hangs on.

use super::Blueprint;
use super::builder::{Builder, Part};
use super::frame::{Spans, support_name};
use crate::base::vector::{Axes, V3, v2, v3};
use crate::input::read::{Angle, Optional, OptionalQuantity, keys};
use crate::input::structure::{Sheeting as GivenSheeting, Slope};
use crate::model::detail::{Ground, Need};
use crate::model::restraint::sheeting::Sheeting;
use crate::model::surface::{RoofShape, Surface};

/// The length that a sag rod is modelled with; it hardly stretches.
const ROD: f64 = 1.5;

keys! {
    pub struct Purlin with spans: Spans {
        /// Pitch of the roof.
        pitch: Optional<Angle>,
        /// The roof that it belongs to.
        roof: Optional<Slope>,
        /// Trapezoidal sheeting that is fixed to it in every trough.
        sheeting: Optional<GivenSheeting>,
        /// Sag rods in each span, up to 3.
        sag_rods: Optional<usize>,
        /// How many purlins hang on the highest sag rod.
        purlins: Optional<usize>,
    }
}

/// The nodes along a purlin.
#[derive(Default)]
struct Nodes {
    all: Vec<usize>,
    held: Vec<usize>,
    hung: Vec<usize>,
}

fn lay_out(b: &mut Builder, at: &[f64], over: [f64; 2], rods: usize) -> Nodes {
    let mut nodes = Nodes::default();
    nodes.all.extend((over[0] > 0.0).then(|| b.node("k1", v2(-over[0], 0.0))));
    for (i, &x) in at.iter().enumerate() {
        nodes.held.push(b.node(support_name(i), v2(x, 0.0)));
        nodes.all.extend(nodes.held.last());
        for rod in (1..=rods).filter(|_| i + 1 < at.len()) {
            let x = x + (at[i + 1] - x) * rod as f64 / (rods + 1) as f64;
            nodes.hung.push(b.node(format!("s{}", nodes.hung.len() + 1), v2(x, 0.0)));
            nodes.all.extend(nodes.hung.last());
        }
    }
    nodes.all.extend((over[1] > 0.0).then(|| b.node("k2", v2(at[at.len() - 1] + over[1], 0.0))));
    nodes
}

impl Purlin {
    /// Each rod runs up the slope to a fixed point.
    fn hang(&self, b: &mut Builder, hung: &[usize], pitch: f64) -> Option<()> {
        b.demand(pitch > 0.0, "sag_rods", "a level purlin does not hang on its rods", "remove `sag_rods`")?;
        b.facts().purlins_on_rods = b.count("purlins", *self.purlins, 1, 60)?;
        let mut members = Vec::new();
        for (i, &node) in hung.iter().enumerate() {
            let top =
                b.node_at(format!("t{}", i + 1), v3(b.point(node).x, -ROD * pitch.cos(), ROD * pitch.sin()));
            b.support(top, "x y z");
            members.push(b.member(format!("Z{}", i + 1), [node, top], Part::rod("sag-rods")));
        }
        b.need(Need::SagRods { members });
        Some(())
    }

    fn sheeting(given: &GivenSheeting, b: &mut Builder) -> Option<Sheeting> {
        let sizes = [
            ("thickness", given.thickness, 0.5e-3..=1.5e-3),
            ("depth", given.depth, 0.02..=0.2),
            ("rib_pitch", given.rib_pitch, 0.1..=0.4),
            ("slope_length", given.slope_length, 1.0..=100.0),
        ];
        for (key, size, range) in sizes {
            if !range.contains(&size.0) {
                let cause = format!(
                    "the rules cover a `{key}` of {} to {} mm",
                    range.start() * 1e3,
                    range.end() * 1e3
                );
                b.diagnostics.error(given.at(key), cause, "correct it, and give its unit");
                return None;
            }
        }
        Some(Sheeting {
            thickness: given.thickness.0,
            depth: given.depth.0,
            rib_pitch: given.rib_pitch.0,
            slope_length: given.slope_length.0,
            spacing: 0.0,
        })
    }
}

impl Blueprint for Purlin {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let (at, over) = self.spans.read(b, true)?;
        let rods = if b.place.has("sag_rods") { b.count("sag_rods", *self.sag_rods, 0, 3)? } else { 0 };
        let nodes = lay_out(b, &at, over, rods);
        b.chain("F", usize::from(over[0] == 0.0), &nodes.all, Part::beam("purlin"));
        for (i, &node) in nodes.held.iter().enumerate() {
            // Its cleats hold it down the slope and against twisting.
            b.support(node, if i + 1 == nodes.held.len() { "x y z rx" } else { "y z rx" });
        }
        let pitch = b.place.need(
            "pitch",
            self.pitch.si(),
            "add the roof's pitch, as in pitch = 10",
            b.diagnostics,
        )?;
        let pitch = b.pitch(pitch, true)?;
        b.need(Need::Supports { name: "supports", nodes: nodes.held, ground: Ground::Timber });
        let shape =
            if *self.roof == Some(Slope::Monopitch) { RoofShape::Monopitch } else { RoofShape::Duopitch };
        let model = &mut b.draft.model;
        (model.plane, model.surface) = (false, Surface::Strip { pitch, shape });
        for member in &mut model.members {
            (member.roll, member.axes) = (-pitch, Axes::of_member(V3::X, -pitch));
        }
        if rods > 0 {
            self.hang(b, &nodes.hung, pitch)?;
        }
        if let Some(given) = &*self.sheeting {
            b.facts().sheeting = Some(Self::sheeting(given, b)?);
        }
        Some(())
    }
}
