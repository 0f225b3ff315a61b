//! Structures that carry by bending: beams, rafters and timber roofs.

use super::builder::{Builder, PIN, Part, ROLLER, SHORTEST};
use super::{Blueprint, Type};
use crate::base::units::LENGTH;
use crate::base::vector::{V2, v2};
use crate::input::read::{Angle, Length, List, Optional, keys};
use crate::input::structure::{Collar, Slope};
use crate::model::detail::{Ground, Need};
use crate::model::restraint::Assumption;
use crate::model::surface::{RoofLine, RoofShape, Segment};

pub const TYPES: &[Type] = &[
    Type::new::<Beam>(&["beam", "Träger", "Balken", "Einfeldträger", "Durchlaufträger"]),
    Type::new::<super::purlin::Purlin>(&["purlin", "Pfette"]),
    Type::new::<Rafter>(&["rafter", "Sparren"]),
    Type::new::<PurlinRoof>(&["purlin-roof", "Pfettendach"]),
    Type::new::<CoupleRoof>(&["couple-roof", "Sparrendach"]),
    Type::new::<CollarRoof>(&["collar-roof", "Kehlbalkendach"]),
];

const RAFTERS: Part = Part { battened: true, ..Part::beam("rafters").wooden() };

keys! {
    /// A beam over one or several spans.
    pub struct Spans {
        /// Distance between the supports, in plan.
        span: Optional<Length>,
        /// Or the spans of a continuous beam.
        spans: List<Length>,
        /// In plan: one value, or two for left and right.
        overhang: List<Length>,
    }
}

keys! {
    /// The slope of a roof.
    pub struct Pitched {
        pitch: Optional<Angle>,
        /// Or the height of the ridge above the eaves.
        rise: Optional<Length>,
    }
}

impl Pitched {
    pub fn rise(&self, b: &mut Builder, run: f64, may_be_flat: bool) -> Option<f64> {
        b.rise(*self.pitch, *self.rise, run, may_be_flat)
    }
}

impl Spans {
    /// The x of each support, and the overhangs.
    pub fn read(&self, b: &mut Builder, mirrored: bool) -> Option<(Vec<f64>, [f64; 2])> {
        let (at, over) = (self.supports_at(b), overhangs(b, &self.overhang, mirrored));
        Some((at?, over?))
    }

    fn supports_at(&self, b: &mut Builder) -> Option<Vec<f64>> {
        if !b.place.has("spans") {
            return Some(vec![0.0, b.size("span", *self.span)?]);
        }
        let spans = b.sizes("spans", &self.spans)?;
        let sound = self.span.is_none() && !spans.is_empty() && spans.iter().all(|&span| span >= SHORTEST);
        b.demand(
            sound,
            "spans",
            "the spans must be positive and given once",
            "give either `span` or `spans`",
        )?;
        let mut at = vec![0.0];
        spans.iter().for_each(|span| at.push(at[at.len() - 1] + span));
        Some(at)
    }
}

/// The overhang on the left and the right; one value serves both ends if `mirrored`.
fn overhangs(b: &mut Builder, given: &[Length], mirrored: bool) -> Option<[f64; 2]> {
    let given = b.sizes("overhang", given)?;
    b.demand(
        given.len() <= 2,
        "overhang",
        "there are more than two overhangs",
        "give one value, or [left, right]",
    )?;
    let left = given.first().copied().unwrap_or(0.0);
    if left > 0.0 {
        b.list("overhang", (left, LENGTH));
    }
    Some([left, given.get(1).copied().unwrap_or(if mirrored { left } else { 0.0 })])
}

/// A, B, … Z, A2, B2, …
pub fn support_name(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.into() } else { format!("{letter}{}", index / 26 + 1) }
}

/// A continuous beam along a straight line: its supported nodes, and its segments with the overhangs.
pub fn continuous(
    b: &mut Builder,
    at: &[f64],
    slope: f64,
    over: [f64; 2],
    prefix: &str,
    part: Part,
) -> (Vec<usize>, Vec<Segment>) {
    let point = |x: f64| v2(x, slope * x);
    let left = (over[0] > 0.0).then(|| b.node("k1", point(-over[0])));
    let held: Vec<_> = at.iter().enumerate().map(|(i, &x)| b.node(support_name(i), point(x))).collect();
    let right = (over[1] > 0.0).then(|| b.node("k2", point(at[at.len() - 1] + over[1])));
    let nodes: Vec<_> = left.into_iter().chain(held.iter().copied()).chain(right).collect();
    let segments = b.chain(prefix, usize::from(left.is_none()), &nodes, part);
    (held, segments)
}

keys! {
    struct Beam with spans: Spans {}
}

impl Blueprint for Beam {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let (at, over) = self.spans.read(b, true)?;
        let (held, segments) = continuous(b, &at, 0.0, over, "F", Part::beam("beam"));
        for (i, &node) in held.iter().enumerate() {
            b.support(node, if i + 1 == held.len() { PIN } else { ROLLER });
        }
        if b.has_roof {
            b.roof(RoofLine::over(&b.draft.model, segments.clone())).walls_at = [0.0, at[at.len() - 1]];
        }
        b.draft.model.floor = segments;
        b.facts().is_one_beam = true;
        b.need(Need::Supports { name: "supports", nodes: held, ground: Ground::Masonry });
        b.need(Need::Webs);
        Some(())
    }
}

keys! {
    /// One slope. Only the eaves purlin can take a horizontal force, so the pin is there.
    struct Rafter with spans: Spans, pitched: Pitched {
        /// The roof that it belongs to.
        roof: Optional<Slope>,
    }
}

impl Blueprint for Rafter {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let (at, over) = self.spans.read(b, false)?;
        let run = at[at.len() - 1];
        let slope = self.pitched.rise(b, run, false)? / run;
        let (held, segments) = continuous(b, &at, slope, over, "S", RAFTERS);
        held.iter().enumerate().for_each(|(i, &node)| _ = b.support(node, if i == 0 { PIN } else { ROLLER }));
        b.need(Need::Eaves { nodes: held[..1].into(), is_tied: false });
        b.need(Need::OnPurlins { name: "purlins", nodes: held[1..].into() });
        let belongs = self.roof.unwrap_or_default();
        b.option("roof", belongs.word());
        let roof = b.roof(RoofLine::over(&b.draft.model, segments));
        roof.walls_at = [0.0, run];
        if belongs == Slope::Duopitch {
            roof.shape = RoofShape::Duopitch;
            roof.right = v2(2.0 * roof.ridge.x - roof.left.x, roof.left.y);
            roof.walls_at[1] = 2.0 * roof.ridge.x;
        }
        Some(())
    }
}

keys! {
    /// A roof of two rafters.
    struct Duopitch with pitched: Pitched {
        /// Distance between the supports at the eaves.
        span: Optional<Length>,
        /// In plan: one value, or two for left and right.
        overhang: List<Length>,
    }
}

/// The eaves, the tips of the overhangs and the ridge of a pitched roof.
struct Gable {
    eaves: [V2; 2],
    tips: [Option<V2>; 2],
    ridge: V2,
}

impl Gable {
    fn read(b: &mut Builder, roof: &Duopitch, ridge: Option<Length>) -> Option<Self> {
        let (span, over) = (b.size("span", *roof.span), overhangs(b, &roof.overhang, true));
        let (span, over) = (span?, over?);
        let x = b.ridge(ridge, span)?;
        let (ridge, eaves) = (v2(x, roof.pitched.rise(b, x, false)?), [v2(0.0, 0.0), v2(span, 0.0)]);
        let tip = |side: usize| {
            (over[side] > 0.0).then(|| eaves[side].toward(ridge, -over[side] / (x - eaves[side].x).abs()))
        };
        Some(Self { eaves, tips: [tip(0), tip(1)], ridge })
    }

    /// Lays the two rafters through their nodes, given from the eaves to the ridge, and the roof on them.
    fn cover(&self, b: &mut Builder, mut rafters: [Vec<usize>; 2]) -> Vec<Segment> {
        for (side, tip) in self.tips.iter().enumerate() {
            if let Some(tip) = tip {
                rafters[side].insert(0, b.node(format!("k{}", side + 1), *tip));
            }
        }
        rafters[1].reverse();
        let left = b.chain("S", usize::from(self.tips[0].is_none()), &rafters[0], RAFTERS);
        let right = b.chain("S", left.len() + usize::from(self.tips[0].is_none()), &rafters[1], RAFTERS);
        let roof = RoofLine::over(&b.draft.model, [left, right.clone()].concat());
        b.roof(roof).walls_at = self.eaves.map(|eaves| eaves.x);
        right
    }
}

keys! {
    /// Two rafters that rest on eaves, ridge and perhaps middle purlins, and do not lean on each other.
    struct PurlinRoof with roof: Duopitch {
        /// Plan distance of the middle purlin from the eaves purlin.
        purlin_at: Optional<Length>,
    }
}

impl Blueprint for PurlinRoof {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let gable = Gable::read(b, &self.roof, None)?;
        let share = b.length_or("purlin_at", *self.purlin_at, f64::NAN) / gable.ridge.x;
        let inside = !b.place.has("purlin_at") || (share > 0.0 && share < 1.0);
        b.demand(
            inside,
            "purlin_at",
            "the middle purlin lies outside the slope",
            "give its plan distance from the eaves",
        )?;
        let rafters = [0, 1].map(|side| {
            let mut nodes = vec![b.node(["A", "B"][side], gable.eaves[side])];
            if b.place.has("purlin_at") {
                nodes.push(b.node(format!("M{}", side + 1), gable.eaves[side].toward(gable.ridge, share)));
            }
            nodes.push(b.node(format!("C{}", side + 1), gable.ridge));
            nodes
                .iter()
                .enumerate()
                .for_each(|(i, &node)| _ = b.support(node, if i == 0 { PIN } else { ROLLER }));
            nodes
        });
        let level = |i: usize| rafters.iter().map(|nodes| nodes[i]).collect();
        let top = rafters[0].len() - 1;
        b.need(Need::Eaves { nodes: level(0), is_tied: false });
        if top > 1 {
            b.need(Need::OnPurlins { name: "middle", nodes: level(1) });
        }
        b.need(Need::OnPurlins { name: "ridge", nodes: level(top) });
        gable.cover(b, rafters);
        Some(())
    }
}

keys! {
    /// Two rafters hinged at the ridge.
    struct CoupleRoof with roof: Duopitch {
        /// Distance of the ridge from the left support; default half the span.
        ridge: Optional<Length>,
    }
}

impl Gable {
    /// Each rafter's pinned foot.
    fn feet(&self, b: &mut Builder) -> [Vec<usize>; 2] {
        let feet = [b.node("A", self.eaves[0]), b.node("B", self.eaves[1])];
        feet.iter().for_each(|&foot| _ = b.support(foot, PIN));
        b.need(Need::Eaves { nodes: feet.into(), is_tied: true });
        feet.map(|foot| vec![foot])
    }

    /// Leads the rafters on to a hinge at the ridge.
    fn couple(&self, b: &mut Builder, mut rafters: [Vec<usize>; 2]) -> Option<()> {
        let ridge = b.node("C", self.ridge);
        b.fork(ridge, Assumption::Ridge);
        b.need(Need::Ridge { node: ridge });
        rafters.iter_mut().for_each(|rafter| rafter.push(ridge));
        let right = self.cover(b, rafters);
        b.draft.model.members[right[0].beam?].hinges[0] = true;
        Some(())
    }
}

impl Blueprint for CoupleRoof {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let gable = Gable::read(b, &self.roof, *self.ridge)?;
        let rafters = gable.feet(b);
        gable.couple(b, rafters)
    }
}

keys! {
    struct CollarRoof with couple: CoupleRoof {
        /// Height of the collar above the supports.
        collar_height: Optional<Length>,
        /// Whether a stiff floor holds the collar sideways.
        collar: Optional<Collar>,
    }
}

impl Blueprint for CollarRoof {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let gable = Gable::read(b, &self.couple.roof, *self.couple.ridge)?;
        let mut rafters = gable.feet(b);
        let share = b.size("collar_height", *self.collar_height)? / gable.ridge.y;
        b.demand(share < 1.0, "collar_height", "the collar lies at or above the ridge", "lower it")?;
        let mut collar = vec![
            b.node("D", gable.eaves[0].toward(gable.ridge, share)),
            b.node("E", gable.eaves[1].toward(gable.ridge, share)),
        ];
        rafters.iter_mut().zip(&collar).for_each(|(rafter, &node)| rafter.push(node));
        gable.couple(b, rafters)?;
        b.need(Need::Collar { nodes: collar.clone() });
        b.facts().firm_nodes = collar.clone();
        let held = self.collar.unwrap_or_default();
        b.option("collar", held.word());
        if held == Collar::Held {
            // Held at its middle, the collar can still shorten without loading the floor.
            let middle = b.node("M", b.point(collar[0]).toward(b.point(collar[1]), 0.5));
            b.support(middle, "x");
            collar.insert(1, middle);
        }
        let segments = b.chain(
            "KB",
            1,
            &collar,
            Part { battened: held == Collar::Held, ..Part::beam("collar").wooden() },
        );
        let members = &mut b.draft.model.members;
        members[segments[0].beam?].hinges[0] = true;
        members[segments[segments.len() - 1].beam?].hinges[1] = true;
        b.draft.model.floor = segments;
        Some(())
    }
}
