//! Sections that have lost something to rust or rot, or gained side pieces.

use super::{Bending, Rolled, Section, Shape};

impl Section {
    /// Less `all` on every face, and for a rectangle `one_side` of its depth. `None` if nothing is left.
    pub fn worn(&self, all: f64, one_side: f64) -> Option<Self> {
        let (name, less) =
            (format!("{} -{}", self.name, ((all.max(one_side) * 1e4).round() / 10.0)), |size: f64| {
                size - 2.0 * all
            });
        let thinner = |r: Rolled| Rolled {
            h: less(r.h),
            b: less(r.b),
            web: less(r.web),
            flange: less(r.flange),
            toe: 0.0,
            ..r
        };
        let plates =
            |h: f64, b: f64, t: f64| thinner(Rolled { h, b, web: t, flange: t, ..Rolled::default() });
        let thinnest = match self.shape {
            Shape::I(r) | Shape::Channel(r) => less(r.web.min(r.flange)),
            Shape::Rectangle { h, .. } => less(self.piece_width()?).min(less(h) - one_side),
            Shape::Tube { t, .. } | Shape::Box { t, .. } => t - all,
            _ => less(self.thickness()),
        };
        (thinnest >= 1e-3 && self.taper.is_none()).then_some(())?;
        Some(match self.shape {
            Shape::Values => return None,
            Shape::Rod { d } => Self::round(name, less(d), less(d) / 2.0),
            Shape::Rectangle { b, h } if self.is_doubled => {
                Self::doubled(name, less(b / 2.0), less(h) - one_side)
            }
            Shape::Rectangle { b, h } => Self::rectangle(name, less(b), less(h) - one_side),
            Shape::Angle { leg, foot, t, double } => Self::angle(name, plates(leg, foot, t), double),
            Shape::Tee { h, t } => Self::tee(name, plates(h, h, t)),
            Shape::Channel(r) => Self::channel(name, thinner(r)),
            Shape::I(r) => Self::i_beam(name, thinner(r)),
            Shape::Tube { d, t } => Self::round(name, less(d), t - all),
            Shape::Box { b, h, t } => Self::hollow(name, less(h), less(b), t - all),
        })
    }

    /// A rectangle with its axes exchanged.
    pub fn turned(&self) -> Self {
        let Shape::Rectangle { b, h } = self.shape else { return self.clone() };
        Self { shape: Shape::Rectangle { b: h, h: b }, y: self.z, z: self.y, ..self.clone() }
    }

    /// With a timber as deep as itself on each side. Sideways, the three do not act as one.
    pub fn with_sides(&self, thickness: f64) -> Self {
        let Shape::Rectangle { b, h } = self.shape else { return self.clone() };
        let (side, name) = (
            Self::rectangle(String::new(), thickness, h),
            format!("{} + 2x {}", self.name, (thickness * 1e3).round() / 10.0),
        );
        let whole = Self::rectangle(name, b + 2.0 * thickness, h);
        let inertia = self.z.inertia + 2.0 * side.z.inertia;
        let elastic = inertia / (b.max(thickness) / 2.0);
        Self {
            z: Bending { inertia, elastic, plastic: elastic, ..whole.z },
            least_inertia: inertia.min(whole.y.inertia),
            torsion: self.torsion + 2.0 * side.torsion,
            torsion_modulus: self.torsion_modulus,
            ..whole
        }
    }
}
