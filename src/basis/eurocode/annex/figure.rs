//! One figure of a national value: its name and its unit, and how it is read and shown.

use crate::base::phrase::Phrase;
use crate::base::reliance::{Amount, Stated};
use crate::base::units::{self, Dim, Units};
use crate::input::quantity::{self, Notation, Refusal, refuse};
use crate::input::ranges::Range;

/// Of any figure in its own unit. The altitudes in metres are the largest in use.
const RANGE: Range = Range { least: 1e-6, most: 1e5 };
/// Partial factors and k_mod lie between 0.5 and 2.5 in use.
const PARTIAL: Range = Range { least: 0.1, most: 10.0 };

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Factor,
    /// A factor that must be positive.
    Partial,
    Flag,
    Kilonewton,
    KilonewtonPerSquareMetre,
    NewtonPerSquareMillimetre,
    Metre,
    MetrePerSecond,
}

impl Unit {
    /// Its label, its size in SI and its dimension.
    fn measure(self) -> (&'static str, f64, Dim) {
        match self {
            Self::Factor | Self::Partial | Self::Flag => ("", 1.0, units::RATIO),
            Self::Kilonewton => ("kN", 1e3, units::FORCE),
            Self::KilonewtonPerSquareMetre => ("kN/m²", 1e3, units::STRESS),
            Self::NewtonPerSquareMillimetre => ("N/mm²", 1e6, units::STRESS),
            Self::Metre => ("m", 1.0, units::LENGTH),
            Self::MetrePerSecond => ("m/s", 1.0, units::RATIO),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Figure {
    /// `None` if it is the value's only one.
    pub name: Option<&'static str>,
    pub unit: Unit,
    /// Whether 0 stands for none.
    pub may_lack: bool,
}

impl Figure {
    /// The SI value. A bare number is in the figure's own unit, and a flag is 0 or 1.
    pub fn read(&self, text: &str) -> Result<f64, Refusal> {
        let (label, size, dim) = self.unit.measure();
        let parse = |text: &str, dim| {
            quantity::parse(text, dim, Notation { units: Units::default(), marks: None, column_unit: None })
        };
        let value = match (self.unit, text) {
            (Unit::Flag, "true") => 1.0,
            (Unit::Flag, "false") => 0.0,
            _ => parse(text.trim_end_matches(label), units::RATIO)
                .map(|bare| bare * size)
                .or_else(|_| parse(text, dim))?,
        };
        if self.unit == Unit::Partial && value <= 0.0 {
            return refuse("a partial factor is positive", "correct it");
        }
        let range = if self.unit == Unit::Partial { PARTIAL } else { RANGE };
        range.check(text, value / size, || label.into())?;
        Ok(value)
    }

    /// `None` for one that is lacking.
    pub fn state(&self, value: f64) -> Option<Stated> {
        let (unit, size, _) = self.unit.measure();
        let amount = if self.unit == Unit::Flag {
            Amount::Flag(value != 0.0)
        } else {
            Amount::Number { value: value / size, unit }
        };
        (!self.may_lack || value != 0.0)
            .then(|| Stated { name: self.name.map(|name| Phrase::of("annex-figure", name)), amount })
    }
}

pub trait FromFigure {
    const MAY_LACK: bool = false;
    fn from_figure(value: f64) -> Self;
}

impl FromFigure for f64 {
    fn from_figure(value: f64) -> Self {
        value
    }
}

impl FromFigure for bool {
    fn from_figure(value: f64) -> Self {
        value != 0.0
    }
}

impl FromFigure for Option<f64> {
    const MAY_LACK: bool = true;

    fn from_figure(value: f64) -> Self {
        (value != 0.0).then_some(value)
    }
}

/// A group of figures in SI. Their order is that of the list form in `[annex]`, and must stay.
macro_rules! figures {
    ($(#[doc = $about:literal])* pub struct $name:ident { $($field:ident: $ty:ty = $unit:ident,)+ }) => {
        $(#[doc = $about])*
        #[derive(Clone, Copy, Debug, Default)]
        pub struct $name { $(pub $field: $ty,)+ }

        impl $name {
            const FIGURES: &[Figure] =
                &[$(Figure { name: Some(stringify!($field)), unit: Unit::$unit, may_lack: <$ty>::MAY_LACK },)+];

            #[inline]
            fn from_figures(values: &[f64]) -> Self {
                let mut values = values.iter().copied();
                Self { $($field: FromFigure::from_figure(values.next().unwrap_or_default()),)+ }
            }
        }
    };
}
pub(super) use figures;
