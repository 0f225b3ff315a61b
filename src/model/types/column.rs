//! A post or column of any material.

use super::builder::{Builder, PIN, Part};
use super::{Blueprint, Type};
use crate::base::vector::v2;
use crate::input::read::{Length, Optional, OptionalQuantity, keys};
use crate::input::structure::{Feet, Head};
use crate::model::detail::{Ground, Need};
use crate::model::facts::Post;
use crate::model::group::Role;

pub const TYPES: &[Type] = &[Type::new::<Column>(&["column", "Stütze", "Stiel", "Pfosten"])];

/// Height over the sway that a free head is allowed.
const FREE_SWAY: f64 = 150.0;

keys! {
    struct Column {
        /// From the foot to the head.
        height: Optional<Length>,
        /// Pinned, the default, or fixed.
        foot: Optional<Feet>,
        /// Held sideways, the default, or free.
        head: Optional<Head>,
        /// How far toward +x of its axis the loads on its head stand.
        eccentricity: Optional<Length>,
        /// The width of outer wall whose wind it takes.
        wall_width: Optional<Length>,
        /// How far that wall stands above the head.
        parapet: Optional<Length>,
    }
}

impl Blueprint for Column {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let (height, foot, head) =
            (b.size("height", *self.height)?, self.foot.unwrap_or_default(), self.head.unwrap_or_default());
        b.demand(
            foot == Feet::Fixed || head == Head::Held,
            "head",
            "a column with a free head would fall over",
            "add foot = \"fixed\"",
        )?;
        let eccentricity = b.length_or("eccentricity", *self.eccentricity, 0.0);
        b.demand(
            eccentricity.abs() <= height,
            "eccentricity",
            "the eccentricity exceeds the height",
            "give its unit, as in \"3 cm\"",
        )?;
        let wall_width =
            if b.place.has("wall_width") { Some(b.size("wall_width", *self.wall_width)?) } else { None };
        let parapet = if b.place.has("parapet") { b.size("parapet", *self.parapet)? } else { 0.0 };
        b.demand(
            parapet == 0.0 || wall_width.is_some(),
            "parapet",
            "a parapet needs its width",
            "add `wall_width`",
        )?;
        b.option("feet", foot.word());
        b.option("head", head.word());

        let nodes = [b.node("A", v2(0.0, 0.0)), b.node("B", v2(0.0, height))];
        let top = (parapet > 0.0).then(|| b.node("C", v2(0.0, height + parapet)));
        b.chain(
            "S",
            1,
            &nodes.into_iter().chain(top).collect::<Vec<_>>(),
            Part { role: Role::Column, ..Part::beam("column") },
        );
        b.support(nodes[0], if foot == Feet::Fixed { "x z ry" } else { PIN });
        b.need(Need::Supports { name: "foot", nodes: vec![nodes[0]], ground: Ground::Masonry });
        if head == Head::Held {
            b.support(nodes[1], "x");
            b.need(Need::Held { name: "head-anchor", nodes: vec![nodes[1]] });
        } else {
            b.facts().sway_limit = Some(FREE_SWAY);
        }
        b.facts().is_one_beam = true;
        b.facts().post =
            Some(Post { head: nodes[1], eccentricity: self.eccentricity.si_or(0.0), wall_width, parapet });
        Some(())
    }
}
