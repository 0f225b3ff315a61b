//! Floors that people walk on: EN 1995-1-1, 7.3.3, and the two classes of Hamm and Richter.

use crate::base::formula::{Sheet, Term};
use crate::base::units::*;
use crate::design::check::{
    Clause::{self, Named, Standard},
    Compared, Kind, Verifier,
};
use crate::design::floor::FloorCase;
use crate::input::actions::Vibration;

const GRAVITY: f64 = 9.81;
const ONE_KILONEWTON: f64 = 1e3;
/// Down to this frequency, a small acceleration makes up for a low one.
const LOWEST: f64 = 4.5;

/// A floor as a plate. The stiffnesses are per width.
#[derive(Clone, Copy)]
pub struct Floor {
    pub span: f64,
    pub width: f64,
    pub spacing: f64,
    pub along: f64,
    pub across: f64,
    /// The permanent load per area.
    pub weight: f64,
    /// What other dead loads add to it. They lower the frequency, but are not counted on to calm the floor.
    pub added: f64,
    pub damping: f64,
}

struct Limits {
    frequency: f64,
    /// Under 1 kN.
    deflection: f64,
    acceleration: Option<f64>,
}

impl Limits {
    fn of(class: Vibration) -> Option<Self> {
        match class {
            Vibration::Class1 => Some(Self { frequency: 8.0, deflection: 0.25e-3, acceleration: Some(0.05) }),
            Vibration::Class2 => Some(Self { frequency: 6.0, deflection: 0.5e-3, acceleration: Some(0.10) }),
            // Figure 7.2: a = 1 mm/kN goes with b = 120.
            Vibration::Recommended => Some(Self { frequency: 8.0, deflection: 1e-3, acceleration: None }),
            Vibration::Unchecked => None,
        }
    }
}

impl Floor {
    fn of(case: &FloorCase) -> Self {
        let (floor, material) = (case.floor, &case.group.material);
        let own = material.weight.filter(|_| floor.has_own_weight).unwrap_or(0.0) * case.section.area
            / floor.spacing;
        Self {
            span: case.span,
            width: floor.width,
            spacing: floor.spacing,
            along: material.e * case.section.about(case.axis).inertia / floor.spacing + floor.screed,
            across: floor.across,
            weight: (floor.weight + own).max(1.0),
            added: floor.added,
            damping: if floor.screed > 0.0 { 0.03 } else { 0.01 },
        }
    }

    fn stiffness<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        s.val("EI_l", self.along, MOMENT)
    }

    /// Eq. 7.5, with the mass as weight over gravity.
    pub fn frequency<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        let root = (self.stiffness(s) * s.val("g", GRAVITY, ACCELERATION)
            / s.val("g_k", self.weight + self.added, STRESS))
        .sqrt();
        s.def("f_1", s.pi() / (2.0 * s.val("l", self.span, LENGTH).squared()) * root, FREQUENCY)
    }

    /// The width that takes part. It is never less than one joist's.
    pub fn acting_width<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        let spread = s.val("l", self.span, LENGTH) / 1.1
            * (s.val("EI_b", self.across, MOMENT) / self.stiffness(s)).pow(0.25);
        s.def("b_F", spread.min(s.val("B", self.width, LENGTH)).max(s.val("e", self.spacing, LENGTH)), LENGTH)
    }

    pub fn deflection<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        let bent = s.val("F", ONE_KILONEWTON, FORCE) * s.val("l", self.span, LENGTH).pow(3.0);
        s.def("w", bent / (48.0 * self.stiffness(s) * self.acting_width(s)), LENGTH)
    }

    /// Under a person of 700 N who walks in step with the floor.
    pub fn acceleration<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        let harmonic =
            s.constant(std::f64::consts::E, RATIO).pow(-0.4 * s.ratio("f_1", self.frequency(s).value));
        let weight = s.val("g_k", self.weight, STRESS) * s.val("l", self.span, LENGTH) * self.acting_width(s);
        let force = 0.4 * s.val("F_0", 700.0, FORCE) * harmonic;
        s.def(
            "a",
            force * s.val("g", GRAVITY, ACCELERATION) / (s.ratio("ζ", self.damping) * weight),
            ACCELERATION,
        )
    }

    /// Eq. 7.6 and 7.7 in mm/(N s²), from figures in Hz, m and kg.
    pub fn velocity<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        let (f_1, width, span) =
            (s.ratio("f_1", self.frequency(s).value), s.ratio("B", self.width), s.ratio("l", self.span));
        let stiffer = self.stiffness(s) / s.val("EI_b", self.across, MOMENT);
        let modes = s.def(
            "n_40",
            (((40.0 / f_1).squared() - 1.0).max(0.0) * (width / span).pow(4.0) * stiffer).pow(0.25),
            RATIO,
        );
        s.def(
            "v",
            4000.0 * (0.4 + 0.6 * modes) / (s.ratio("m", self.weight / GRAVITY) * width * span + 200.0),
            RATIO,
        )
    }
}

pub fn verify(case: &FloorCase, v: &mut Verifier) {
    let (floor, Some(limits)) = (Floor::of(case), Limits::of(case.floor.vibration)) else { return };
    let clause = || -> Clause {
        if limits.acceleration.is_some() { Named("source.vibration") } else { Standard("EN 1995-1-1, 7.3.3") }
    };
    let slow = limits.acceleration.filter(|_| floor.frequency(Sheet::PLAIN).value < limits.frequency);
    v.check(Kind::VibrationFrequency, None, clause(), |s| {
        Compared(
            s.val("f_min", if slow.is_some() { LOWEST } else { limits.frequency }, FREQUENCY),
            floor.frequency(s),
            FREQUENCY,
        )
    });
    v.check(Kind::VibrationStiffness, None, clause(), |s| {
        Compared(floor.deflection(s), s.val("w_lim", limits.deflection, LENGTH), LENGTH)
    });
    if let Some(limit) = slow {
        v.check(Kind::VibrationAcceleration, None, clause(), |s| {
            Compared(floor.acceleration(s), s.val("a_lim", limit, ACCELERATION), ACCELERATION)
        });
    }
    if limits.acceleration.is_none() {
        v.check(Kind::VibrationVelocity, None, clause(), |s| {
            // Eq. 7.4.
            let limit = 1000.0
                * s.ratio("b", 120.0).pow(
                    s.ratio("f_1", floor.frequency(Sheet::PLAIN).value.min(40.0)) * s.ratio("ζ", 0.01) - 1.0,
                );
            Compared(floor.velocity(s), s.def("v_lim", limit, RATIO), RATIO)
        });
    }
}
