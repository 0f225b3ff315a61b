//! Cross-sections. Only dimensions are shipped; all properties are computed from them.

mod altered;
mod angle;
pub mod catalogue;
pub mod name;
mod outline;
pub mod taper;

use crate::base::vector::v2;
use crate::input::structure::Finish;
use outline::Outline;
use std::f64::consts::PI;

/// The dimensions of a rolled I-section or channel.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rolled {
    pub h: f64,
    pub b: f64,
    pub web: f64,
    pub flange: f64,
    pub root: f64,
    pub toe: f64,
    /// Slope of the flange's inner face.
    pub slope: f64,
    /// The part of `h` that is a haunch. The flange between the two webs is not counted on.
    pub haunch: f64,
    pub is_welded: bool,
}

/// `h` lies along the member's z axis and `b` along its y axis.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Shape {
    /// Known only by its properties.
    #[default]
    Values,
    Rod {
        d: f64,
    },
    Rectangle {
        b: f64,
        h: f64,
    },
    /// One angle, or two back to back. `leg` stands upright, and `foot` is no longer.
    Angle {
        leg: f64,
        foot: f64,
        t: f64,
        double: bool,
    },
    /// As deep as wide, with its stem toward +z.
    Tee {
        h: f64,
        t: f64,
    },
    Channel(Rolled),
    I(Rolled),
    Tube {
        d: f64,
        t: f64,
    },
    Box {
        b: f64,
        h: f64,
        t: f64,
    },
}

/// Properties about one axis. Zero stands for a value that the user did not give.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bending {
    pub inertia: f64,
    pub elastic: f64,
    pub plastic: f64,
    /// The shear force of this bending divided by the greatest shear stress.
    pub shear_area: f64,
    /// The magnitude of the monosymmetry constant, about y |∫ z (y² + z²) dA / I_y − 2 z_s|.
    /// A single angle has that of its weak principal axis for both y and z.
    pub wagner: f64,
}

/// A point of a section, from its centroid.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Offset {
    pub y: f64,
    pub z: f64,
}

impl Offset {
    pub fn distance(self) -> f64 {
        self.y.hypot(self.z)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Axis {
    Y,
    Z,
}

impl Axis {
    pub fn other(self) -> Self {
        self.pick(Self::Z, Self::Y)
    }

    pub const BOTH: [Axis; 2] = [Axis::Y, Axis::Z];

    pub fn pick<T>(self, y: T, z: T) -> T {
        if self == Axis::Y { y } else { z }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Section {
    pub name: String,
    pub shape: Shape,
    pub area: f64,
    pub y: Bending,
    pub z: Bending,
    /// About the weakest axis, which for a single angle is skew.
    pub least_inertia: f64,
    /// Where y and z are not the principal axes.
    pub principal: Option<Principal>,
    pub torsion: f64,
    /// Torque divided by the greatest shear stress.
    pub torsion_modulus: f64,
    pub warping: f64,
    /// Bimoment divided by the greatest warping normal stress.
    pub warping_modulus: f64,
    /// A channel's flanges point to +y, an angle's legs to +y and +z, and a pair's upright legs to +z.
    pub shear_centre: Offset,
    /// Two timbers side by side, which do not act as one. The shape has the width of both.
    pub is_doubled: bool,
    pub taper: Option<taper::Taper>,
}

/// The corner radii of a rectangular hollow section.
struct Corners {
    outer: f64,
    inner: f64,
}

impl Corners {
    /// The radii for calculation of EN 10210-2 and EN 10219-2.
    fn of(finish: Finish, t: f64) -> Self {
        let (outer, inner) = match finish {
            Finish::Hot => (1.5, 1.0),
            Finish::Cold if t <= 0.006 + 1e-9 => (2.0, 1.0),
            Finish::Cold if t <= 0.010 + 1e-9 => (2.5, 1.5),
            Finish::Cold => (3.0, 2.0),
        };
        Self { outer: outer * t, inner: inner * t }
    }

    /// Two corners can take no more than the side between them.
    fn within(self, side: f64) -> Self {
        let excess = (self.outer - side / 2.0).max(0.0);
        Self { outer: self.outer - excess, inner: self.inner - excess }
    }
}

/// A single angle about its axis of symmetry u, the strong one, and about the weak axis v.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Principal {
    pub inertia_u: f64,
    pub inertia_v: f64,
    /// Elastic moduli. The heel lies on u, and the toes lie equally far from either axis.
    pub toe_u: f64,
    pub toe_v: f64,
    pub heel_v: f64,
}

/// The gusset between the two angles of a pair.
pub const GUSSET: f64 = 0.010;

impl Shape {
    /// Whether compression can twist it before it bends. A single angle's legs are covered by its class.
    pub fn can_twist(&self) -> bool {
        matches!(self, Self::I(_) | Self::Channel(_) | Self::Tee { .. } | Self::Angle { double: true, .. })
    }

    /// Whether the input cannot say which way up it is built in.
    pub fn is_lopsided(&self) -> bool {
        matches!(self, Self::Angle { .. } | Self::Tee { .. })
    }

    /// A single angle with unequal legs, whose bending is not covered.
    pub fn is_skew(&self) -> bool {
        matches!(self, Self::Angle { leg, foot, double: false, .. } if leg != foot)
    }

    /// Whether it is too stiff in torsion to tip over.
    pub fn is_closed(&self) -> bool {
        matches!(self, Self::Rod { .. } | Self::Tube { .. } | Self::Box { .. })
    }

    pub fn is_round(&self) -> bool {
        matches!(self, Self::Rod { .. } | Self::Tube { .. })
    }

    pub fn is_hollow(&self) -> bool {
        matches!(self, Self::Tube { .. } | Self::Box { .. })
    }
}

impl Section {
    /// The inertia that resists buckling about an axis; a single angle always finds its weakest.
    pub fn buckling_inertia(&self, axis: Axis) -> f64 {
        self.principal.map_or(self.about(axis).inertia, |axes| axes.inertia_v)
    }

    /// The symbol of that inertia.
    pub fn inertia_symbol(&self, axis: Axis) -> &'static str {
        if self.principal.is_some() { "I_v" } else { axis.pick("I_y", "I_z") }
    }

    /// The axis about which bending can tip it over.
    pub fn strong_axis(&self) -> Axis {
        self.strong_axis_or(Axis::Y)
    }

    /// `either` stands for a section that is as stiff about both axes.
    pub fn strong_axis_or(&self, either: Axis) -> Axis {
        if self.about(either.other()).inertia > self.about(either).inertia * 1.001 {
            either.other()
        } else {
            either
        }
    }

    /// Whether it looks the same after a quarter turn.
    pub fn is_square_or_round(&self) -> bool {
        match self.shape {
            Shape::Rectangle { b, h } => b == h && !self.is_doubled && self.taper.is_none(),
            Shape::Box { b, h, .. } => b == h,
            shape => shape.is_round(),
        }
    }

    /// The extent across an axis, which is the depth in bending about it.
    pub fn depth_about(&self, axis: Axis) -> Option<f64> {
        axis.pick(self.depth(), self.width())
    }

    pub fn about(&self, axis: Axis) -> &Bending {
        axis.pick(&self.y, &self.z)
    }

    /// The product of inertia ∫ y z dA.
    pub fn product(&self) -> f64 {
        self.principal.map_or(0.0, |axes| (axes.inertia_v - axes.inertia_u) / 2.0)
    }

    /// The thickest part, which decides a steel's yield strength and what a hole takes away.
    pub fn thickness(&self) -> f64 {
        match self.shape {
            Shape::Values => 0.0,
            Shape::Rod { d } => d,
            Shape::Rectangle { b, h } => b.min(h),
            Shape::Channel(r) | Shape::I(r) => r.flange,
            Shape::Angle { t, .. } | Shape::Tee { t, .. } | Shape::Tube { t, .. } | Shape::Box { t, .. } => t,
        }
    }

    /// The extent along z.
    pub fn depth(&self) -> Option<f64> {
        match self.shape {
            Shape::Values => (self.y.elastic > 0.0).then(|| 2.0 * self.y.inertia / self.y.elastic),
            Shape::Rod { d } | Shape::Tube { d, .. } | Shape::Angle { leg: d, .. } => Some(d),
            Shape::Rectangle { h, .. } | Shape::Box { h, .. } | Shape::Tee { h, .. } => Some(h),
            Shape::Channel(r) | Shape::I(r) => Some(r.h),
        }
    }

    /// The extent along y.
    pub fn width(&self) -> Option<f64> {
        match self.shape {
            Shape::Values => (self.z.elastic > 0.0).then(|| 2.0 * self.z.inertia / self.z.elastic),
            Shape::Rod { d } | Shape::Tube { d, .. } | Shape::Tee { h: d, .. } => Some(d),
            Shape::Angle { foot, double, .. } => Some(if double { 2.0 * foot + GUSSET } else { foot }),
            Shape::Rectangle { b, .. } | Shape::Box { b, .. } => Some(b),
            Shape::Channel(r) | Shape::I(r) => Some(r.b),
        }
    }

    fn new(name: String, shape: Shape, area: f64, y: Bending, z: Bending) -> Self {
        Self { name, shape, area, y, z, least_inertia: y.inertia.min(z.inertia), ..Self::default() }
    }

    pub fn rectangle(name: String, b: f64, h: f64) -> Self {
        let area = b * h;
        let about = |d: f64| Bending {
            inertia: area * d * d / 12.0,
            elastic: area * d / 6.0,
            plastic: area * d / 4.0,
            shear_area: area / 1.5,
            wagner: 0.0,
        };
        let (long, short) = (b.max(h), b.min(h));
        let ratio = short / long;
        Self {
            // Roark's approximations of Saint-Venant's series.
            torsion: long * short.powi(3) * (1.0 / 3.0 - 0.21 * ratio * (1.0 - ratio.powi(4) / 12.0)),
            torsion_modulus: area * area / (3.0 * long + 1.8 * short),
            ..Self::new(name, Shape::Rectangle { b, h }, area, about(h), about(b))
        }
    }

    /// Two rectangles of width `b`.
    pub fn doubled(name: String, b: f64, h: f64) -> Self {
        let one = Self::rectangle(String::new(), b, h);
        let twice = |one: Bending| Bending {
            inertia: 2.0 * one.inertia,
            elastic: 2.0 * one.elastic,
            plastic: 2.0 * one.plastic,
            shear_area: 2.0 * one.shear_area,
            wagner: 0.0,
        };
        Self {
            torsion: 2.0 * one.torsion,
            torsion_modulus: 2.0 * one.torsion_modulus,
            is_doubled: true,
            ..Self::new(name, Shape::Rectangle { b: 2.0 * b, h }, 2.0 * one.area, twice(one.y), twice(one.z))
        }
    }

    /// A hip rafter whose top is bevelled to both sides at this slope. It counts with its mean depth.
    pub fn backed(&self, slope: f64) -> Self {
        let Shape::Rectangle { b, h } = self.shape else { return self.clone() };
        let (left, name) = ((h - b * slope / 4.0).max(h / 10.0), self.name.clone());
        let mut section =
            if self.is_doubled { Self::doubled(name, b / 2.0, left) } else { Self::rectangle(name, b, left) };
        section.y.elastic = section.y.inertia / (h - left / 2.0);
        section
    }

    /// The width of one piece of it.
    pub fn piece_width(&self) -> Option<f64> {
        self.width().map(|b| if self.is_doubled { b / 2.0 } else { b })
    }

    /// A tube, or a rod if the wall reaches the middle.
    pub fn round(name: String, d: f64, t: f64) -> Self {
        let inner = d - 2.0 * t;
        let shape = if inner > 0.0 { Shape::Tube { d, t } } else { Shape::Rod { d } };
        let inertia = PI * (d.powi(4) - inner.powi(4)) / 64.0;
        let plastic = (d.powi(3) - inner.powi(3)) / 6.0;
        let about = Bending {
            inertia,
            elastic: 2.0 * inertia / d,
            plastic,
            shear_area: 4.0 * inertia * t / plastic,
            wagner: 0.0,
        };
        Self {
            torsion: 2.0 * inertia,
            torsion_modulus: 4.0 * inertia / d,
            ..Self::new(name, shape, PI * (d * d - inner * inner) / 4.0, about, about)
        }
    }

    /// A hot-finished rectangular hollow section.
    pub fn hollow(name: String, h: f64, b: f64, t: f64) -> Self {
        Self::with_corners(name, h, b, t, Corners::of(Finish::Hot, t))
    }

    /// The section of the same name and size in a given finish. Only corners differ.
    pub fn finished(&self, finish: Finish) -> Self {
        let Shape::Box { b, h, t } = self.shape else { return self.clone() };
        Self::with_corners(self.name.clone(), h, b, t, Corners::of(finish, t).within(b.min(h)))
    }

    /// EN 10210-2 and EN 10219-2 share these formulas for torsion.
    fn with_corners(name: String, h: f64, b: f64, t: f64, corners: Corners) -> Self {
        let ring = |b: f64, h: f64, r: f64| {
            Outline::mirrored(&[(v2(b / 2.0, 0.0), 0.0), (v2(b / 2.0, h / 2.0), r), (v2(0.0, h / 2.0), 0.0)])
        };
        let outline = ring(b, h, corners.outer).without(ring(b - 2.0 * t, h - 2.0 * t, corners.inner));
        let about = |axis| outline.bending(axis).sheared_over(2.0 * t);
        let radius = (corners.outer + corners.inner) / 2.0;
        let perimeter = 2.0 * (b + h - 2.0 * t) - 2.0 * radius * (4.0 - PI);
        let enclosed = (b - t) * (h - t) - radius * radius * (4.0 - PI);
        let k = 2.0 * enclosed * t / perimeter;
        let torsion = t.powi(3) * perimeter / 3.0 + 2.0 * k * enclosed;
        Self {
            torsion,
            torsion_modulus: torsion / (t + k / t),
            ..Self::new(name, Shape::Box { b, h, t }, outline.area(), about(Axis::Y), about(Axis::Z))
        }
    }

    /// A rolled I-section; a sloping flange has its nominal thickness at a quarter of its width.
    pub fn i_beam(name: String, r: Rolled) -> Self {
        let face = |y: f64| v2(y, r.h / 2.0 - r.flange - r.slope * (r.b / 4.0 - y));
        let outline = Outline::mirrored(&[
            (v2(r.web / 2.0, 0.0), 0.0),
            (face(r.web / 2.0), r.root),
            (face(r.b / 2.0), r.toe),
            (v2(r.b / 2.0, r.h / 2.0), 0.0),
            (v2(0.0, r.h / 2.0), 0.0),
        ]);
        let (tw, tf) = (r.web, r.flange);
        // The circle inscribed where web and flange meet adds to the plates' own torsion constants.
        let bulb =
            ((r.root + tw / 2.0).powi(2) + (r.root + tf).powi(2) - r.root.powi(2)) / (2.0 * r.root + tf);
        let plates = 2.0 / 3.0 * (r.b - 0.63 * tf) * tf.powi(3) + (r.h - 2.0 * tf) * tw.powi(3) / 3.0;
        let torsion = plates + 2.0 * tw / tf * (0.145 + 0.1 * r.root / tf) * bulb.powi(4);
        let y = outline.bending(Axis::Y).sheared_over(tw);
        let z = Bending { shear_area: 2.0 * r.b * tf / 1.5, ..outline.bending(Axis::Z) };
        let warping = (tf * r.b.powi(3) / 6.0).min(z.inertia) * (r.h - tf).powi(2) / 4.0;
        Self {
            torsion,
            torsion_modulus: torsion / tf,
            warping,
            warping_modulus: warping / (r.b * (r.h - tf) / 4.0),
            ..Self::new(name, Shape::I(r), outline.area(), y, z)
        }
    }

    /// An I-section with a haunch of this depth, cut from the same section.
    pub fn haunched(&self, haunch: f64) -> Self {
        let Shape::I(r) = self.shape else { return self.clone() };
        Self::i_beam(
            format!("{} + {}", self.name, (haunch * 1e3).round()),
            Rolled { h: r.h + haunch, haunch, ..r },
        )
    }

    pub fn channel(name: String, r: Rolled) -> Self {
        // DIN 1026-1 measures the flange at half the width, or above 300 mm at half the outstand.
        let measured_at = if r.h > 0.3005 { (r.b + r.web) / 2.0 } else { r.b / 2.0 };
        let face = |y: f64| v2(y, r.h / 2.0 - r.flange - r.slope * (measured_at - y));
        let upper =
            [(face(r.web), r.root), (face(r.b), r.toe), (v2(r.b, r.h / 2.0), 0.0), (v2(0.0, r.h / 2.0), 0.0)];
        let lower = upper.iter().rev().map(|&(p, radius)| (v2(p.x, -p.y), radius));
        let outline = Outline::new(&upper.iter().copied().chain(lower).collect::<Vec<_>>());
        let (tw, tf) = (r.web, r.flange);
        let (b, h) = (r.b - tw / 2.0, r.h - tf);
        let torsion = (2.0 * b * tf.powi(3) + h * tw.powi(3)) / 3.0;
        let y = outline.bending(Axis::Y).sheared_over(tw);
        let z = Bending { shear_area: 2.0 * r.b * tf / 1.5, ..outline.bending(Axis::Z) };
        // Thin-walled theory overrates a tapered flange; scale by the true share of Iz.
        let thin_iz = 2.0 * tf * b.powi(3) / 3.0 - (tf * b * b).powi(2) / (2.0 * b * tf + h * tw);
        let thin_warping =
            tf * b.powi(3) * h * h / 12.0 * (3.0 * b * tf + 2.0 * h * tw) / (6.0 * b * tf + h * tw);
        let warping = thin_warping * (z.inertia / thin_iz).min(1.0);
        let (centroid, behind_web) = (outline.centroid(), 3.0 * b * b * tf / (6.0 * b * tf + h * tw));
        let shear_centre = Offset { y: tw / 2.0 - behind_web - centroid.x, z: 0.0 };
        let third_moment = outline.moved(|p| (p - centroid).left()).third_moment();
        Self {
            torsion,
            torsion_modulus: torsion / tf,
            warping,
            // The sectorial coordinate is greatest at the tips of the flanges.
            warping_modulus: warping / ((b - behind_web) * h / 2.0),
            shear_centre,
            ..Self::new(
                name,
                Shape::Channel(r),
                outline.area(),
                y,
                z.monosymmetric(third_moment, shear_centre.y),
            )
        }
    }
}

impl Bending {
    /// With the third moment of area and the shear centre, both from the centroid across this axis.
    fn monosymmetric(self, third_moment: f64, shear_centre: f64) -> Self {
        Self { wagner: (third_moment / self.inertia - 2.0 * shear_centre).abs(), ..self }
    }

    /// With the shear stress V S / (I t) at the neutral axis of a symmetric section.
    fn sheared_over(self, thickness: f64) -> Self {
        Self { shear_area: 2.0 * self.inertia * thickness / self.plastic, ..self }
    }
}
