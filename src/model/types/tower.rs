//! Spires, and the walls and shafts of masonry.

use super::builder::{Builder, Part, SHORTEST};
use super::net::{Net, diagonals, shell};
use super::{Blueprint, Type};
use crate::base::vector::v2;
use crate::input::limits::PANELS;
use crate::input::read::{Force, Length, List, Optional, OptionalQuantity, UnitWeight, keys};
use crate::input::structure::{Diagonals, Plan};
use crate::model::facts::{Masonry, Theory};
use crate::model::group::Role;
use crate::model::surface::{self, Surface};
use std::f64::consts::PI;

pub const TYPES: &[Type] =
    &[Type::new::<Spire>(&["spire", "Turmhelm"]), Type::new::<Shaft>(&["shaft", "Schaft", "Mauer"])];

keys! {
    struct Stonework {
        /// By name; default brickwork.
        masonry: Optional<String>,
        /// Weight of the masonry per volume.
        density: Optional<UnitWeight>,
    }
}

impl Stonework {
    fn state(&self, b: &mut Builder) {
        b.facts().masonry = Some(Masonry {
            name: (*self.masonry).clone(),
            density: self.density.si(),
            place: b.place.clone(),
        });
    }
}

keys! {
    /// A four- or eight-sided pyramid on fixed feet (Landsberg, Art. 255 to 264).
    struct Spire with anchorage: Stonework {
        height: Optional<Length>,
        /// Length of one side of its base.
        side: Optional<Length>,
        /// Number of sides, 4 or 8.
        ribs: Optional<usize>,
        /// Depths of the rings below the tip.
        ring_depths: List<Length>,
        /// Or the number of equal storeys.
        panels: Optional<usize>,
        /// Crossed diagonals act as ties.
        diagonals: Optional<Diagonals>,
        /// Weight of the masonry that hangs on each anchor.
        anchor_weight: Optional<Force>,
    }
}

impl Spire {
    /// Of the tip, each ring and the foot.
    fn depths(&self, b: &mut Builder, height: f64) -> Option<Vec<f64>> {
        let mut depths = b.sizes("ring_depths", &self.ring_depths)?;
        b.demand(
            depths.is_empty() || self.panels.is_none(),
            "panels",
            "both `panels` and `ring_depths` are given",
            "keep one",
        )?;
        if depths.is_empty() {
            let panels = b.count("panels", *self.panels, 2, PANELS)?;
            depths = (1..panels).map(|i| height * i as f64 / panels as f64).collect();
        }
        depths.retain(|&depth| (depth - height).abs() >= SHORTEST);
        let depths = [&[0.0], &depths[..], &[height]].concat();
        let growing = depths.windows(2).all(|pair| pair[1] - pair[0] >= SHORTEST);
        b.demand(
            growing,
            "ring_depths",
            "the rings must lie between tip and foot",
            "list growing depths up to `height`",
        )?;
        Some(depths)
    }
}

impl Blueprint for Spire {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let (height, side, n) =
            (b.size("height", *self.height), b.size("side", *self.side), b.count("ribs", *self.ribs, 4, 8));
        let (height, side, n) = (height?, side?, n?);
        b.demand(
            n == 4 || n == 8,
            "ribs",
            "a spire has 4 or 8 sides",
            "use the type `tent-roof` for other numbers",
        )?;
        let depths = self.depths(b, height)?;
        let radius = side / (2.0 * (PI / n as f64).sin());
        let meridian: Vec<_> = depths.iter().map(|depth| (radius * depth / height, height - depth)).collect();
        let (diagonals, crossed) = diagonals(b, self.diagonals.unwrap_or(Diagonals::Single));
        let rings = (1..=depths.len()).map(|m| (m < depths.len()).then_some(Part::bar("rings"))).collect();
        let shell = shell(
            b,
            &meridian,
            n,
            false,
            &Net { ribs: Part::bar("ribs"), rings, diagonals, crossed, zoned: true },
        )?;
        shell.rings[depths.len() - 1].nodes.iter().for_each(|&node| _ = b.support(node, "x y z"));
        b.draft.model.surface = Surface::Shell(shell);
        self.anchorage.state(b);
        let facts = b.facts();
        (facts.theory, facts.has_finial, facts.anchor_weight) =
            (Some(Theory::Pyramid), true, self.anchor_weight.si());
        Some(())
    }
}

keys! {
    /// A wall or chimney as a post fixed at its foot (Art. 31).
    struct Shaft with stonework: Stonework {
        plan: Optional<Plan>,
        height: Optional<Length>,
        /// Length of a wall, or outer width of a shaft.
        width: Optional<Length>,
        /// Of a wall, or of a shaft's shell.
        thickness: Optional<Length>,
    }
}

impl Blueprint for Shaft {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let plan =
            b.place.need("plan", *self.plan, "add \"wall\", \"cylinder\" or \"octagon\"", b.diagnostics);
        let (height, width, thickness) = (
            b.size("height", *self.height),
            b.size("width", *self.width),
            b.size("thickness", *self.thickness),
        );
        let (plan, height, width, thickness) = (plan?, height?, width?, thickness?);
        b.option("plan", plan.word());
        b.demand(
            plan == Plan::Wall || 2.0 * thickness <= width,
            "thickness",
            "the shell is thicker than half the shaft",
            "correct it",
        )?;
        let (foot, head) = (b.node("A", v2(0.0, 0.0)), b.node("C", v2(0.0, height)));
        b.member("S1".into(), [foot, head], Part { role: Role::Ideal, ..Part::beam("shaft") });
        b.support(foot, "x z ry");
        b.draft.model.surface = Surface::Shaft(surface::Shaft { plan, width, thickness });
        self.stonework.state(b);
        b.facts().stands_on_ground = true;
        Some(())
    }
}
