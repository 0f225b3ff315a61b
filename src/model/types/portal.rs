//! The portal frame, with its haunches, and the purlins, rails and stays that hold it.

use super::builder::{Builder, PIN, Part};
use super::frame::Pitched;
use super::{Blueprint, Type};
use crate::base::vector::v2;
use crate::input::read::{Length, Optional, OptionalQuantity, keys};
use crate::input::structure::{Feet, Slope};
use crate::model::alteration::Haunch;
use crate::model::detail::Need;
use crate::model::restraint::{Assumption, Height, Hold, Origin, Place, Restraint};
use crate::model::surface::{RoofLine, Segment};

pub const TYPES: &[Type] = &[Type::new::<Portal>(&["portal-frame", "Rahmen", "Hallenrahmen"])];

/// Height over the sway that it is allowed.
const SWAY: f64 = 150.0;
/// A haunch is divided so often. Each piece has the depth of its shallow end, so the last is the plain rafter.
const PIECES: usize = 6;

keys! {
    struct Portal with pitched: Pitched {
        /// Distance between the columns.
        span: Optional<Length>,
        /// Height of the eaves.
        height: Optional<Length>,
        /// A duopitch roof, the default, or one slope that rises to the right.
        roof: Optional<Slope>,
        /// Pinned, the default, or fixed.
        feet: Optional<Feet>,
        /// The length in plan of a haunch at each eaves.
        haunch: Optional<Length>,
        /// What it adds to the rafter at the eaves; default the rafter's depth.
        haunch_depth: Optional<Length>,
        /// The greatest distance between the purlins, which hold the rafters' top flange.
        purlin_spacing: Optional<Length>,
        /// The same for rails on the columns' outer flange.
        rail_spacing: Optional<Length>,
        /// A stay at every so many purlins and rails, or 0 for none; default as few as give the lightest frame.
        stays: Optional<usize>,
    }
}

/// A purlin or a rail, and how many lie between it and the eaves.
struct Station {
    place: Place,
    from_eaves: usize,
    /// Whether it is no further from the eaves than the first one beyond the haunch.
    is_near_eaves: bool,
}

/// `members` lead away from the eaves. Each is given with whether it starts at its nearer end.
fn stations(
    b: &mut Builder,
    members: &[(usize, bool)],
    spacing: f64,
    haunch: f64,
    height: Height,
    key: &'static str,
) -> Vec<Station> {
    let model = &mut b.draft.model;
    let length: f64 = members.iter().map(|&(member, _)| model.members[member].length).sum();
    let bays = (length / spacing - 0.01).ceil().clamp(1.0, 60.0);
    let place = |mut along: f64| {
        for &(member, is_forward) in members {
            let own = model.members[member].length;
            if along <= own {
                return Some(Place::Point { member, at: if is_forward { along } else { own - along } });
            }
            along -= own;
        }
        None
    };
    let station = |i: usize| {
        Some(Station {
            place: place(i as f64 * length / bays)?,
            from_eaves: i,
            is_near_eaves: (i - 1) as f64 * length / bays <= haunch,
        })
    };
    let stations: Vec<_> = (1..bays as usize).filter_map(station).collect();
    let holding = |station: &Station| Restraint {
        height,
        sideways: Hold::Rigid,
        ..Restraint::new(station.place, Origin::Input(key))
    };
    model.restraints.all.extend(stations.iter().map(holding));
    stations
}

impl Portal {
    fn optional(b: &mut Builder, key: &'static str, value: Option<Length>) -> Option<Option<f64>> {
        if b.place.has(key) { b.size(key, value).map(Some) } else { Some(None) }
    }

    /// From the left eaves to the right.
    fn rafters(&self, b: &mut Builder, [d, c, e]: [usize; 3], span: f64) -> Option<Vec<Segment>> {
        let (rafter, depth) = (Part::beam("rafters"), Self::optional(b, "haunch_depth", *self.haunch_depth)?);
        let Some(length) = Self::optional(b, "haunch", *self.haunch)? else {
            b.demand(depth.is_none(), "haunch_depth", "there is no haunch", "add its length as `haunch`")?;
            return Some(b.chain("R", 1, &[d, c, e], rafter));
        };
        b.demand(
            length <= span / 3.0,
            "haunch",
            "the haunch is longer than a third of the span",
            "a tenth is usual",
        )?;
        b.demand(
            depth.unwrap_or(0.0) <= length.min(1.5),
            "haunch_depth",
            "the haunch is deeper than long, or than 1.5 m",
            "correct it, and give its unit",
        )?;
        let [left, mut right] = [(d, 0), (e, PIECES - 1)].map(|(eaves, first)| {
            let step = length / PIECES as f64 / (span / 2.0);
            let inner = (1..PIECES).map(|i| {
                b.node(format!("h{}", first + i), b.point(eaves).toward(b.point(c), step * i as f64))
            });
            [eaves].into_iter().chain(inner).collect::<Vec<_>>()
        });
        right.reverse();
        let (first, plain, last) = (
            b.chain("H", 1, &left, rafter),
            b.chain("R", 1, &[left[PIECES - 1], c, right[0]], rafter),
            b.chain("H", PIECES, &right, rafter),
        );
        for (i, segment) in first.iter().rev().enumerate().chain(last.iter().enumerate()) {
            b.draft.model.members[segment.beam?].alteration.haunch =
                Some(Haunch { share: (i + 1) as f64 / PIECES as f64, depth });
        }
        Some([first, plain, last].concat())
    }

    /// The purlins and the rails, and the sets of them that may get stays.
    fn hold(&self, b: &mut Builder, rafters: &[usize], columns: [usize; 2]) -> Option<()> {
        let (left, right) = rafters.split_at(rafters.len() / 2);
        let (mut all, mut stayed) = (Vec::new(), vec![left[left.len() - 1], right[0]]);
        if let Some(spacing) = Self::optional(b, "purlin_spacing", *self.purlin_spacing)? {
            let slopes: [Vec<_>; 2] = [
                left.iter().map(|&member| (member, true)).collect(),
                right.iter().rev().map(|&member| (member, false)).collect(),
            ];
            slopes.iter().for_each(|slope| {
                all.extend(stations(b, slope, spacing, self.haunch.si_or(0.0), Height::Top, "purlin_spacing"))
            });
        }
        if let Some(spacing) = Self::optional(b, "rail_spacing", *self.rail_spacing)? {
            columns.iter().for_each(|&column| {
                all.extend(stations(b, &[(column, false)], spacing, 0.0, Height::Outer, "rail_spacing"))
            });
            stayed.extend(columns);
        }
        b.demand(
            !all.is_empty() || self.stays.unwrap_or(0) == 0,
            "stays",
            "a stay needs a purlin or a rail",
            "add `purlin_spacing` or `rail_spacing`",
        )?;
        let set = |has_stay: &dyn Fn(&Station) -> bool| {
            all.iter().filter(|station| has_stay(station)).map(|station| station.place).collect::<Vec<_>>()
        };
        let every = |step: usize| set(&|station| station.is_near_eaves || station.from_eaves % step == 0);
        b.facts().stays = match *self.stays {
            Some(0) => Vec::new(),
            Some(step) => vec![set(&|station| station.from_eaves % step == 0)],
            None => vec![Vec::new(), set(&|station| station.is_near_eaves), every(3), every(2), every(1)],
        };
        b.facts().stays.dedup();
        b.need(Need::Stays { members: stayed });
        Some(())
    }
}

impl Blueprint for Portal {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let (span, height) = (b.size("span", *self.span), b.size("height", *self.height));
        let (span, height) = (span?, height?);
        let (is_one_slope, feet) = (*self.roof == Some(Slope::Monopitch), self.feet.unwrap_or_default());
        let rise = self.pitched.rise(b, if is_one_slope { span } else { span / 2.0 }, true)?;
        let (middle, far) = if is_one_slope { (rise / 2.0, rise) } else { (rise, 0.0) };
        b.option("feet", feet.word());
        let corners = [
            ("A", 0.0, 0.0),
            ("D", 0.0, height),
            ("C", span / 2.0, height + middle),
            ("E", span, height + far),
            ("B", span, 0.0),
        ];
        let [a, d, c, e, right] = corners.map(|(id, x, z)| b.node(id, v2(x, z)));
        let walls = [
            b.chain("S", 1, &[a, d], Part::beam("columns")),
            b.chain("S", 2, &[right, e], Part::beam("columns")),
        ];
        let rafters = self.rafters(b, [d, c, e], span)?;
        for (node, why) in [(d, Assumption::Eaves), (c, Assumption::Ridge), (e, Assumption::Eaves)] {
            b.fork(node, why);
        }
        for foot in [a, right] {
            b.support(foot, if feet == Feet::Fixed { "x z ry" } else { PIN });
        }
        b.need(Need::Rigid { name: "eaves", nodes: vec![d, e] });
        b.need(Need::Rigid { name: "ridge", nodes: vec![c] });
        b.need(Need::Webs);
        b.need(Need::Feet { nodes: vec![a, right] });
        self.hold(
            b,
            &rafters.iter().filter_map(|segment| segment.beam).collect::<Vec<_>>(),
            [walls[0][0].beam?, walls[1][0].beam?],
        )?;
        b.roof(RoofLine::over(&b.draft.model, rafters)).walls = walls;
        b.facts().sway_limit = Some(SWAY);
        b.facts().stands_on_ground = true;
        Some(())
    }
}
