//! Values with a dimension in their type.

use super::{Context, Read};
use crate::base::diagnostic::Span;
use crate::base::units::{self, dim};
use crate::input::quantity::{self, Marks, Notation};
use crate::input::ranges;
use crate::input::tree::{Kind, Value};
use serde_json::{Value as Json, json};

/// An SI value of force to the power `F` times length to the power `L`, or an angle if `A` is 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantity<const F: i8, const L: i8, const A: i8 = 0>(pub f64);

pub type Ratio = Quantity<0, 0>;
pub type Angle = Quantity<0, 0, 1>;
pub type Length = Quantity<0, 1>;
pub type Area = Quantity<0, 2>;
pub type Force = Quantity<1, 0>;
pub type Moment = Quantity<1, 1>;
pub type PerLength = Quantity<1, -1>;
pub type Stress = Quantity<1, -2>;
pub type UnitWeight = Quantity<1, -3>;

impl<const F: i8, const L: i8, const A: i8> Default for Quantity<F, L, A> {
    /// Stands in for a value reported as wrong: it compares with nothing, so no further error follows.
    fn default() -> Self {
        Self(f64::NAN)
    }
}

/// The SI value of an optional quantity.
pub trait OptionalQuantity {
    fn si(&self) -> Option<f64>;

    fn si_or(&self, default: f64) -> f64 {
        self.si().unwrap_or(default)
    }
}

impl<const F: i8, const L: i8, const A: i8> OptionalQuantity for Option<Quantity<F, L, A>> {
    fn si(&self) -> Option<f64> {
        self.map(|quantity| quantity.0)
    }
}

pub fn read_quantity(value: &Value, of: units::Dim, cx: &mut Context) -> Option<f64> {
    let Some(text) = value.scalar() else {
        return cx.expected(value, "a number", "write a number, or one with its unit in quotes");
    };
    let setting = &cx.settings[value.span.file];
    let marks = matches!(value.kind, Kind::Text(_)).then_some(setting.marks);
    let notation = Notation {
        units: setting.units,
        marks,
        column_unit: cx.column_unit.as_ref().map(|unit| &*unit.text),
    };
    match quantity::parse(text, of, notation).and_then(|si| ranges::check(cx.key, text, si, of)) {
        Ok(si) => {
            if marks == Some(Marks::default()) && quantity::looks_grouped(text) {
                let cause = format!("`{text}` is read with a decimal mark, not as thousands");
                cx.diagnostics.warn(value.span, cause, "leave out the separator, or the trailing zeros");
            }
            cx.journal.quantity(si, of);
            Some(si)
        }
        Err(refusal) => {
            // A wrong unit in a column's head is one mistake, however many rows follow.
            let in_head = cx.column_unit.as_ref().zip(quantity::parse("1", of, notation).err());
            let (at, refusal) = in_head.map_or((value.span, refusal), |(unit, refusal)| (unit.span, refusal));
            cx.diagnostics.error(at, format!("`{}`: {}", cx.key, refusal.cause), refusal.remedy);
            None
        }
    }
}

/// Reports a count that lies beyond the limit of its key.
pub(super) fn is_within_limit(count: usize, value: &Value, cx: &mut Context) -> bool {
    ranges::check(cx.key, &count.to_string(), count as f64, units::RATIO)
        .map_err(|refusal| {
            cx.diagnostics.error(value.span, format!("`{}`: {}", cx.key, refusal.cause), refusal.remedy)
        })
        .is_ok()
}

impl<const F: i8, const L: i8, const A: i8> Read for Quantity<F, L, A> {
    const IS_QUANTITY: bool = true;

    fn read(value: &Value, cx: &mut Context) -> Option<Self> {
        read_quantity(value, if A == 1 { units::ANGLE } else { dim(F, L) }, cx).map(Self)
    }

    fn schema() -> Json {
        json!({ "type": ["number", "string"] })
    }
}

/// To TOML, `[4,5]` is two numbers, but its writer may mean 4,5. A longer run such as `[3,4,5]` is no decimal.
pub(super) fn doubt_decimal_commas(items: &[Value], cx: &mut Context) {
    let whole = |value: &Value| match &value.kind {
        Kind::Number(digits) if !digits.contains(['.', 'e', 'E']) => Some(digits.clone()),
        _ => None,
    };
    for run in items.chunk_by(|a, b| a.span.end + 1 == b.span.start) {
        let [first, second] = run else { continue };
        let (Some(before), Some(after)) = (whole(first), whole(second)) else { continue };
        if !after.starts_with(['+', '-']) {
            cx.diagnostics.warn(
                Span { end: second.span.end, ..first.span },
                format!("`{before},{after}` is read as two numbers, {before} and {after}"),
                format!("for one number, write {before}.{after}; for two, put a space after the comma"),
            );
        }
    }
}
