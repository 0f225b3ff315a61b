//! Domes and tent roofs.

use super::builder::{Builder, Part, SHORTEST};
use super::net::{Net, diagonals, shell};
use super::{Blueprint, Type};
use crate::base::vector::Axes;
use crate::input::limits::PANELS;
use crate::input::read::{Length, List, Optional, keys};
use crate::input::structure::{Bearing, Crown, Curve, Diagonals, Method, Rings};
use crate::model::facts::Theory;
use crate::model::group::Role;
use crate::model::surface::{Shell, Surface};
use std::f64::consts::TAU;

pub const TYPES: &[Type] = &[
    Type::new::<SchwedlerDome>(&["schwedler-dome", "Schwedlerkuppel"]),
    Type::new::<TentRoof>(&["tent-roof", "Zeltdach"]),
    Type::new::<RibbedDome>(&["ribbed-dome", "Rippenkuppel"]),
];

const fn space_beam(group: &'static str) -> Part {
    Part { role: Role::SpaceBeam, ..Part::beam(group) }
}

/// Radius and height of each ring, from the top down.
type Meridian = Vec<(f64, f64)>;

keys! {
    struct Round {
        /// Radii of the rings from the inside out; 0 first gives a closed top.
        ring_radii: List<Length>,
        /// Crown above the supports.
        rise: Optional<Length>,
        /// Number of ribs.
        ribs: Optional<usize>,
    }
}

keys! {
    struct Curved with round: Round {
        /// The line of the ribs.
        curve: Optional<Curve>,
        /// Heights of the rings, for the curve "points".
        ring_heights: List<Length>,
    }
}

impl Round {
    fn radii(&self, b: &mut Builder) -> Option<Vec<f64>> {
        let radii = b.sizes("ring_radii", &self.ring_radii)?;
        let growing = radii.len() >= 2 && radii.windows(2).all(|pair| pair[1] - pair[0] >= SHORTEST);
        b.demand(
            growing,
            "ring_radii",
            "`ring_radii` needs at least two growing values",
            "list them from the top ring to the foot ring",
        )?;
        Some(radii)
    }

    fn cone(&self, b: &mut Builder) -> Option<Meridian> {
        let radii = self.radii(b)?;
        let (foot, rise) = (radii[radii.len() - 1], b.size("rise", *self.rise)?);
        let heights = radii.iter().map(|r| rise * (1.0 - r / foot)).collect();
        falling(b, radii, heights)
    }
}

fn falling(b: &mut Builder, radii: Vec<f64>, heights: Vec<f64>) -> Option<Meridian> {
    let falls = heights.windows(2).all(|pair| pair[0] - pair[1] >= SHORTEST);
    b.demand(
        falls,
        "ring_radii",
        "a ring does not lie below the one before",
        "give the dome more rise, or spread the rings",
    )?;
    Some(radii.into_iter().zip(heights).collect())
}

impl Curved {
    fn meridian(&self, b: &mut Builder) -> Option<Meridian> {
        let radii = self.round.radii(b)?;
        let curve =
            self.curve.unwrap_or(if b.place.has("ring_heights") { Curve::Points } else { Curve::Parabola });
        b.option("curve", curve.word());
        let heights = if curve == Curve::Points {
            self.given_heights(b, &radii)?
        } else {
            self.on_curve(b, curve, &radii)?
        };
        falling(b, radii, heights)
    }

    fn given_heights(&self, b: &mut Builder, radii: &[f64]) -> Option<Vec<f64>> {
        let heights = b.sizes("ring_heights", &self.ring_heights)?;
        let fits = heights.len() == radii.len() && heights.last() == Some(&0.0) && self.round.rise.is_none();
        b.demand(
            fits,
            "ring_heights",
            "each radius needs a height, and the last is 0",
            "correct `ring_heights`, and leave out `rise`",
        )?;
        Some(heights)
    }

    fn on_curve(&self, b: &mut Builder, curve: Curve, radii: &[f64]) -> Option<Vec<f64>> {
        b.demand(
            !b.place.has("ring_heights"),
            "ring_heights",
            "a curve and points are both given",
            "keep one",
        )?;
        let (foot, rise) = (radii[radii.len() - 1], b.size("rise", *self.round.rise)?);
        let spherical = matches!(curve, Curve::Sphere | Curve::Circle);
        b.demand(
            !spherical || rise <= foot,
            "rise",
            "the dome would be more than half a sphere",
            "lower it to the foot radius",
        )?;
        let sphere = (foot * foot + rise * rise) / (2.0 * rise);
        let height = |r: f64| match curve {
            _ if r == foot => 0.0,
            Curve::Sphere | Curve::Circle => rise - sphere + (sphere * sphere - r * r).sqrt(),
            Curve::Cubic => rise * (1.0 - (r / foot).powi(3)),
            Curve::Parabola | Curve::Points => rise * (1.0 - (r / foot).powi(2)),
        };
        Some(radii.iter().map(|&r| height(r)).collect())
    }
}

keys! {
    /// A net with diagonals (Landsberg, Art. 240 to 254).
    struct Braced {
        /// Rigid joints, the exact pinned truss, or Schwedler's approximation.
        method: Optional<Method>,
        /// Crossed diagonals act as ties.
        diagonals: Optional<Diagonals>,
    }
}

impl Braced {
    fn build(
        &self,
        b: &mut Builder,
        meridian: Option<Meridian>,
        ribs: Option<usize>,
        is_round: bool,
    ) -> Option<()> {
        let n = b.count("ribs", ribs, 3, PANELS);
        let (meridian, n, method) = (meridian?, n?, self.method.unwrap_or_default());
        b.option("method", method.word());
        let classical = method == Method::Schwedler;
        let (diagonals, crossed) = diagonals(
            b,
            self.diagonals.unwrap_or(if classical { Diagonals::Crossed } else { Diagonals::Single }),
        );
        b.demand(
            crossed || !classical,
            "diagonals",
            "Schwedler's method is for crossed ties",
            "remove `diagonals`, or change `method`",
        )?;
        let part = if method == Method::Rigid { space_beam } else { Part::bar };
        let net = Net {
            ribs: part("ribs"),
            rings: vec![Some(part("rings")); meridian.len()],
            diagonals,
            crossed,
            zoned: true,
        };
        let shell = shell(b, &meridian, n, is_round, &net)?;
        // Feet that slide radially would let a ring of even sides fold in and out. Guided across one
        // side each, they hold it and still leave it free to widen.
        for (k, &node) in shell.rings[meridian.len() - 1].nodes.iter().enumerate() {
            b.support(node, "y z").axes = Axes::of_support(0.0, TAU * (k as f64 + 0.5) / n as f64);
        }
        (b.draft.model.idealised, b.draft.model.surface) = (classical, Surface::Shell(shell));
        b.facts().theory = Some(Theory::Schwedler);
        b.facts().slack_remedy =
            Some("a many-sided pinned dome is all but a mechanism; use method = \"rigid\"");
        Some(())
    }
}

keys! {
    struct SchwedlerDome with curved: Curved, braced: Braced {}
}

impl Blueprint for SchwedlerDome {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let meridian = self.curved.meridian(b);
        self.braced.build(b, meridian, *self.curved.round.ribs, true)
    }
}

keys! {
    struct TentRoof with round: Round, braced: Braced {}
}

impl Blueprint for TentRoof {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let meridian = self.round.cone(b);
        self.braced.build(b, meridian, *self.round.ribs, false)
    }
}

keys! {
    /// Marcus's domes: ribs stiff in bending, rigidly joined to a crown ring, without diagonals.
    struct RibbedDome with curved: Curved {
        /// What joins the ribs below the crown.
        rings: Optional<Rings>,
        /// The directions in which the feet are held horizontally.
        bearing: Optional<Bearing>,
        /// Whether the crown ring deforms.
        crown: Optional<Crown>,
    }
}

const FLOOR: Part = Part { role: Role::Ideal, rigid: true, ..Part::bar("floors") };

impl Blueprint for RibbedDome {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let (meridian, n) = (self.curved.meridian(b), b.count("ribs", *self.curved.round.ribs, 3, PANELS));
        let (meridian, n) = (meridian?, n?);
        let (joined, bearing, crown) = (
            self.rings.unwrap_or_default(),
            self.bearing.unwrap_or_default(),
            self.crown.unwrap_or_default(),
        );
        b.option("rings", joined.word());
        b.option("bearing", bearing.word());
        b.option("crown", crown.word());
        let ring = match joined {
            Rings::Pinned => Some(Part::bar("rings")),
            Rings::Rigid => Some(space_beam("rings")),
            Rings::Floors => Some(FLOOR),
            Rings::Absent => None,
        };
        let foot = meridian.len() - 1;
        let mut rings = vec![ring; foot + 1];
        rings[0] = Some(Part { rigid: crown == Crown::Rigid, ..space_beam("crown") });
        // A foot ring has work only where the feet can spread.
        rings[foot] = ring.filter(|_| bearing == Bearing::Tangential && joined != Rings::Floors);
        let net = Net { ribs: space_beam("ribs"), rings, diagonals: None, crossed: false, zoned: false };
        let shell = shell(b, &meridian, n, true, &net)?;
        if joined == Rings::Floors {
            add_floors(b, &shell);
        }
        support_feet(b, &shell, bearing);
        b.draft.model.surface = Surface::Shell(shell);
        Some(())
    }
}

/// A fan of bars makes each ring rigid in its plane, and only there.
fn add_floors(b: &mut Builder, shell: &Shell) {
    for (m, ring) in shell.rings.iter().enumerate().take(shell.rings.len() - 1).skip(1) {
        for k in 2..shell.ribs - 1 {
            b.member(format!("F{}.{k}", m + 1), [ring.nodes[0], ring.nodes[k]], FLOOR);
        }
    }
}

fn support_feet(b: &mut Builder, shell: &Shell, bearing: Bearing) {
    for (k, &node) in shell.rings[shell.rings.len() - 1].nodes.iter().enumerate() {
        // Radial bearings alone would let the dome spin; the first one is guided as well.
        let fix = match bearing {
            Bearing::Radial if k > 0 => "x z",
            Bearing::Tangential => "y z",
            _ => "x y z",
        };
        b.support(node, fix).axes = Axes::of_support(0.0, TAU * k as f64 / shell.ribs as f64);
    }
}
