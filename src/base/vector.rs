//! Points and directions in space and in a plane.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct V3 {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

pub const fn v3(x: f64, y: f64, z: f64) -> V3 {
    V3 { x, y, z }
}

impl V3 {
    pub const ZERO: V3 = v3(0.0, 0.0, 0.0);
    pub const X: V3 = v3(1.0, 0.0, 0.0);
    pub const Y: V3 = v3(0.0, 1.0, 0.0);
    pub const Z: V3 = v3(0.0, 0.0, 1.0);

    pub fn cross(self, o: V3) -> V3 {
        v3(self.y * o.z - self.z * o.y, self.z * o.x - self.x * o.z, self.x * o.y - self.y * o.x)
    }

    pub fn array(self) -> [f64; 3] {
        [self.x, self.y, self.z]
    }

    /// The point in the x-z plane of a plane model.
    pub fn elevation(self) -> V2 {
        v2(self.x, self.z)
    }

    pub fn plan(self) -> V2 {
        v2(self.x, self.y)
    }

    /// Turned about the z axis, from +x toward +y.
    pub fn turned(self, angle: f64) -> V3 {
        let (sin, cos) = angle.sin_cos();
        v3(self.x * cos - self.y * sin, self.x * sin + self.y * cos, self.z)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct V2 {
    pub x: f64,
    pub y: f64,
}

pub const fn v2(x: f64, y: f64) -> V2 {
    V2 { x, y }
}

impl V2 {
    pub fn cross(self, o: V2) -> f64 {
        self.x * o.y - self.y * o.x
    }

    /// A quarter turn counter-clockwise.
    pub fn left(self) -> V2 {
        v2(-self.y, self.x)
    }

    pub fn angle(self) -> f64 {
        self.y.atan2(self.x)
    }

    /// Where the line through `self` along `d` meets the one through `q` along `e`, unless parallel.
    pub fn meet(self, d: V2, q: V2, e: V2) -> Option<V2> {
        let across = d.cross(e);
        (across.abs() > 1e-9 * d.norm() * e.norm()).then(|| self + d * ((q - self).cross(e) / across))
    }
}

macro_rules! arithmetic {
    ($name:ident: $($part:ident),+) => {
        impl $name {
            pub fn dot(self, o: Self) -> f64 { 0.0 $(+ self.$part * o.$part)+ }
            pub fn norm(self) -> f64 { self.dot(self).sqrt() }
            pub fn unit(self) -> Self { self / self.norm() }
            /// The point a share `t` of the way to `o`.
            pub fn toward(self, o: Self, t: f64) -> Self { self + (o - self) * t }
            /// The lower and upper corner of the box around some points.
            pub fn bounds(points: impl IntoIterator<Item = Self>) -> (Self, Self) {
                let mut points = points.into_iter();
                let first = points.next().unwrap_or_default();
                points.fold((first, first), |(low, high), p| {
                    (Self { $($part: low.$part.min(p.$part)),+ }, Self { $($part: high.$part.max(p.$part)),+ })
                })
            }
        }
        impl Add for $name { type Output = Self; fn add(self, o: Self) -> Self { Self { $($part: self.$part + o.$part),+ } } }
        impl Sub for $name { type Output = Self; fn sub(self, o: Self) -> Self { Self { $($part: self.$part - o.$part),+ } } }
        impl Mul<f64> for $name { type Output = Self; fn mul(self, k: f64) -> Self { Self { $($part: self.$part * k),+ } } }
        impl Div<f64> for $name { type Output = Self; fn div(self, k: f64) -> Self { Self { $($part: self.$part / k),+ } } }
        impl Neg for $name { type Output = Self; fn neg(self) -> Self { self * -1.0 } }
        impl AddAssign for $name { fn add_assign(&mut self, o: Self) { *self = *self + o; } }
        impl std::iter::Sum for $name { fn sum<I: Iterator<Item = Self>>(all: I) -> Self { all.fold(Self::default(), Add::add) } }
    };
}

arithmetic!(V3: x, y, z);
arithmetic!(V2: x, y);

/// Exact at the quarter turns, where the rounding of π would leave a trace of the other direction.
fn sin_cos(angle: f64) -> (f64, f64) {
    let exact = |value: f64| if value.abs() < 1e-14 { 0.0 } else { value };
    let (sin, cos) = angle.sin_cos();
    (exact(sin), exact(cos))
}

/// Right-handed unit axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axes {
    pub x: V3,
    pub y: V3,
    pub z: V3,
}

impl Axes {
    pub const GLOBAL: Axes = Axes { x: V3::X, y: V3::Y, z: V3::Z };

    /// A member's axes: z upward in its vertical plane, and y global if the member is vertical.
    pub fn of_member(along: V3, roll: f64) -> Self {
        let x = along.unit();
        // A lean that is only rounding must not turn the section.
        let side = if x.plan().norm() < 1e-6 { V3::Y - x * x.y } else { V3::Z.cross(x) };
        let y = side.unit();
        let z = x.cross(y);
        let (sin, cos) = sin_cos(roll);
        Self { x, y: y * cos + z * sin, z: z * cos - y * sin }
    }

    /// A support's axes: tilted from +x toward +z, then turned about the vertical.
    pub fn of_support(tilt: f64, turn: f64) -> Self {
        let (sin, cos) = sin_cos(tilt);
        Self { x: v3(cos, 0.0, sin).turned(turn), y: V3::Y.turned(turn), z: v3(-sin, 0.0, cos).turned(turn) }
    }

    pub fn local(&self, v: V3) -> V3 {
        v3(v.dot(self.x), v.dot(self.y), v.dot(self.z))
    }

    pub fn global(&self, v: V3) -> V3 {
        self.x * v.x + self.y * v.y + self.z * v.z
    }
}

/// A force with a moment, or a displacement with a rotation.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Screw {
    pub linear: V3,
    pub angular: V3,
}

impl Screw {
    pub fn force(linear: V3) -> Self {
        Self { linear, angular: V3::ZERO }
    }

    pub fn moment(angular: V3) -> Self {
        Self { linear: V3::ZERO, angular }
    }

    pub fn from_array(a: [f64; 6]) -> Self {
        Self { linear: v3(a[0], a[1], a[2]), angular: v3(a[3], a[4], a[5]) }
    }

    pub fn array(self) -> [f64; 6] {
        let (a, b) = (self.linear, self.angular);
        [a.x, a.y, a.z, b.x, b.y, b.z]
    }

    pub fn map(self, f: impl Fn(V3) -> V3) -> Self {
        Self { linear: f(self.linear), angular: f(self.angular) }
    }

    /// The same load, acting at `arm` from a point, reduced to that point.
    pub fn about(self, arm: V3) -> Self {
        Self { linear: self.linear, angular: self.angular + arm.cross(self.linear) }
    }
}

impl AddAssign for Screw {
    fn add_assign(&mut self, o: Self) {
        self.linear += o.linear;
        self.angular += o.angular;
    }
}

impl Mul<f64> for Screw {
    type Output = Self;
    fn mul(self, k: f64) -> Self {
        self.map(|v| v * k)
    }
}

impl std::iter::Sum for Screw {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        let mut total = Self::default();
        all.for_each(|part| total += part);
        total
    }
}
