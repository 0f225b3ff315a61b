//! Buckling curves, EN 1993-1-1, tables 6.1, 6.2, 6.4 and 6.5.

use super::Member;
use crate::input::structure::Finish;
use crate::model::material::Steel;
use crate::model::section::{Axis, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Curve {
    A0,
    A,
    B,
    C,
    D,
}

impl Curve {
    /// Table 6.1.
    pub fn imperfection(self) -> f64 {
        match self {
            Curve::A0 => 0.13,
            Curve::A => 0.21,
            Curve::B => 0.34,
            Curve::C => 0.49,
            Curve::D => 0.76,
        }
    }

    /// The bow e₀ / l for an elastic analysis, table 5.1.
    pub fn bow(self) -> f64 {
        match self {
            Curve::A0 => 1.0 / 350.0,
            Curve::A => 1.0 / 300.0,
            Curve::B => 1.0 / 250.0,
            Curve::C => 1.0 / 200.0,
            Curve::D => 1.0 / 150.0,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Curve::A0 => "a0",
            Curve::A => "a",
            Curve::B => "b",
            Curve::C => "c",
            Curve::D => "d",
        }
    }
}

/// Table 6.2.
pub fn of(steel: &Steel, shape: Shape, finish: Option<Finish>, axis: Axis) -> Curve {
    let by_grade = |usual, s460| if steel.name.starts_with("S460") { s460 } else { usual };
    match shape {
        Shape::I(r) if r.is_welded && r.flange <= 0.040 + 1e-9 => axis.pick(Curve::B, Curve::C),
        Shape::I(r) if r.is_welded => axis.pick(Curve::C, Curve::D),
        Shape::I(r) if r.h / r.b > 1.2 + 1e-9 && r.flange <= 0.040 + 1e-9 => {
            by_grade(axis.pick(Curve::A, Curve::B), Curve::A0)
        }
        Shape::I(_) => by_grade(axis.pick(Curve::B, Curve::C), Curve::A),
        Shape::Box { .. } | Shape::Tube { .. } => match finish.unwrap_or_default() {
            Finish::Hot => by_grade(Curve::A, Curve::A0),
            Finish::Cold => Curve::C,
        },
        Shape::Angle { .. } => Curve::B,
        Shape::Channel(_)
        | Shape::Tee { .. }
        | Shape::Rod { .. }
        | Shape::Rectangle { .. }
        | Shape::Values => Curve::C,
    }
}

impl Member<'_> {
    pub(super) fn curve(&self, axis: Axis) -> Curve {
        of(self.steel, self.case.section.shape, self.case.group.detail.finish, axis)
    }

    /// Table 6.5 for I-sections, table 6.4 for others.
    pub(super) fn lateral_curve(&self) -> Curve {
        match self.case.section.shape {
            Shape::I(r) if r.is_welded && r.h / r.b <= 2.0 + 1e-9 => Curve::C,
            Shape::I(r) if r.is_welded => Curve::D,
            Shape::I(r) if r.h / r.b <= 2.0 + 1e-9 => Curve::B,
            Shape::I(_) => Curve::C,
            _ => Curve::D,
        }
    }
}
