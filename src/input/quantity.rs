//! Typed numbers with units, read exactly: `1600 mm` and `1.6 m` give the same bits.

use super::limits;
use crate::base::units::{self, Dim, Units, dim};
use rust_decimal::Decimal;

#[derive(Clone, Debug, PartialEq)]
pub struct Refusal {
    pub cause: String,
    pub remedy: String,
}

pub fn refuse<T>(cause: impl Into<String>, remedy: impl Into<String>) -> Result<T, Refusal> {
    Err(Refusal { cause: cause.into(), remedy: remedy.into() })
}

/// Which decimal marks a file's numbers show beyond doubt.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Marks {
    pub point: bool,
    pub comma: bool,
    /// In a table, the marks with which a spreadsheet may have grouped thousands.
    pub doubted: &'static [char],
}

impl Marks {
    /// Takes note of the mark in a piece of text, if that is a quantity.
    pub fn observe(&mut self, text: &str) {
        let (number, unit) = split(text);
        let readable = unit.is_empty() || parse_unit(unit).is_ok();
        if readable && doubtful_mark(&number).is_none() {
            match decimal_mark(&number) {
                Some('.') => self.point = true,
                Some(_) => self.comma = true,
                None => {}
            }
        }
    }

    fn leaves_in_doubt(self, mark: char) -> bool {
        let (same, other) = if mark == '.' { (self.point, self.comma) } else { (self.comma, self.point) };
        other || (!same && self.doubted.contains(&mark))
    }
}

/// The leading number in plain ASCII, and the rest.
fn split(text: &str) -> (String, &str) {
    let text = text.trim();
    if text.strip_prefix('-').unwrap_or(text).bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b',')) {
        return (text.into(), "");
    }
    let mut number = String::new();
    for (at, c) in text.char_indices() {
        let rest = &text[at + c.len_utf8()..];
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let after_digit = number.ends_with(|c: char| c.is_ascii_digit());
        let signed_digit =
            || rest.trim_start_matches(['+', '-', '−']).starts_with(|c: char| c.is_ascii_digit());
        match c {
            '0'..='9' | '.' | ',' => number.push(c),
            '-' | '−' | '–' | '‐' | '‑' if number.is_empty() || number.ends_with('e') => {
                number.push('-')
            }
            '+' if number.is_empty() || number.ends_with('e') => {}
            'e' | 'E' if after_digit && !number.contains('e') && signed_digit() => number.push('e'),
            _ if c.is_whitespace() && number == "-" => {}
            _ if (c.is_whitespace() || c == '\'' || c == '’') && after_digit && digits == 3 => {}
            _ => return (number, text[at..].trim()),
        }
    }
    (number, "")
}

/// The mark of a number such as `1.250`, which may be a decimal or a thousands mark.
fn doubtful_mark(number: &str) -> Option<char> {
    let digits = number.trim_start_matches('-');
    let at = digits.find(['.', ','])?;
    let fraction = &digits[at + 1..];
    let grouped = (1..=3).contains(&at) && !digits.starts_with('0') && fraction.len() == 3;
    (grouped && fraction.bytes().all(|b| b.is_ascii_digit())).then(|| digits.as_bytes()[at] as char)
}

/// Whether the text starts with a number such as `2.000`, which is likelier to mean thousands.
pub fn looks_grouped(text: &str) -> bool {
    let number = split(text).0;
    doubtful_mark(&number).is_some() && number.ends_with("00")
}

/// The last mark, unless it is repeated and so groups thousands.
fn decimal_mark(number: &str) -> Option<char> {
    number.chars().rfind(|c| matches!(c, '.' | ',')).filter(|&mark| number.matches(mark).count() == 1)
}

/// The number with a decimal point and no grouping.
fn normalise(number: &str) -> Option<String> {
    if !number.contains(',') && number.bytes().filter(|&byte| byte == b'.').count() < 2 {
        return Some(number.into());
    }
    let (whole, fraction) = match decimal_mark(number).and_then(|mark| number.split_once(mark)) {
        Some((whole, fraction)) => (whole, Some(fraction)),
        None => (number, None),
    };
    let groups: Vec<_> = whole.trim_start_matches('-').split(['.', ',']).collect();
    let regular = (1..=3).contains(&groups[0].len()) && groups[1..].iter().all(|group| group.len() == 3);
    if groups.len() > 1 && (!regular || (whole.contains('.') && whole.contains(','))) {
        return None;
    }
    let whole = whole.replace(['.', ','], "");
    Some(fraction.map_or(whole.clone(), |fraction| format!("{whole}.{fraction}")))
}

/// A unit's size as a fraction, so that kgf/cm² stays exact.
#[derive(Clone, Copy)]
struct Factor {
    above: Decimal,
    below: Decimal,
}

impl Factor {
    const ONE: Factor = Factor { above: Decimal::ONE, below: Decimal::ONE };

    fn times(mut self, size: Decimal, power: i8) -> Option<Self> {
        let side = if power > 0 { &mut self.above } else { &mut self.below };
        for _ in 0..power.unsigned_abs() {
            *side = side.checked_mul(size).filter(|product| !product.is_zero())?;
        }
        Some(self)
    }
}

/// Name, size as digits and decimal places, and dimension. In a force, a mass stands for its weight.
const ATOMS: [(&str, i64, u32, Dim); 21] = [
    ("MPa", 1_000_000, 0, units::STRESS),
    ("GPa", 1_000_000_000, 0, units::STRESS),
    ("kPa", 1000, 0, units::STRESS),
    ("Pa", 1, 0, units::STRESS),
    ("kgf", 980_665, 5, units::FORCE),
    ("kN", 1000, 0, units::FORCE),
    ("KN", 1000, 0, units::FORCE),
    ("kn", 1000, 0, units::FORCE),
    ("MN", 1_000_000, 0, units::FORCE),
    ("daN", 10, 0, units::FORCE),
    ("kg", 980_665, 5, units::FORCE),
    ("kp", 980_665, 5, units::FORCE),
    ("Mp", 980_665, 2, units::FORCE),
    ("tf", 980_665, 2, units::FORCE),
    ("t", 980_665, 2, units::FORCE),
    ("N", 1, 0, units::FORCE),
    ("mm", 1, 3, units::LENGTH),
    ("cm", 1, 2, units::LENGTH),
    ("dm", 1, 1, units::LENGTH),
    ("qm", 1, 0, units::AREA),
    ("m", 1, 0, units::LENGTH),
];

fn parse_unit(text: &str) -> Result<(Factor, Dim), Refusal> {
    let unknown = || Refusal {
        cause: format!("unknown unit `{text}`"),
        remedy: "use m, cm, mm, N, kN, MN, kg, kgf, kp, t, Pa to GPa, deg or rad, as in kN/m² or cm4".into(),
    };
    match text {
        "°" | "º" | "deg" | "Grad" => return Ok((Factor::ONE, units::ANGLE)),
        "rad" => {
            return Ok((
                Factor { above: Decimal::new(572_957_795_130_823_209, 16), ..Factor::ONE },
                units::ANGLE,
            ));
        }
        _ if text.len() > 24 => return Err(unknown()),
        _ => {}
    }
    let (mut factor, mut total, mut sign) = (Factor::ONE, dim(0, 0), 1);
    let mut rest = text.strip_suffix("/rad").unwrap_or(text);
    while let Some(first) = rest.chars().next() {
        if first.is_whitespace() || matches!(first, '·' | '*' | '/') {
            sign = if first == '/' { -1 } else { sign };
            rest = &rest[first.len_utf8()..];
            continue;
        }
        let &(name, digits, places, of) =
            ATOMS.iter().find(|atom| rest.starts_with(atom.0)).ok_or_else(unknown)?;
        rest = rest[name.len()..].trim_start_matches('^');
        let powers =
            [("2", 2), ("²", 2), ("3", 3), ("³", 3), ("4", 4), ("⁴", 4), ("6", 6), ("⁶", 6), ("", 1)];
        let (after, power) =
            powers.iter().find_map(|&(p, n)| Some((rest.strip_prefix(p)?, n))).ok_or_else(unknown)?;
        rest = after;
        factor = factor.times(Decimal::new(digits, places), sign * power).ok_or_else(unknown)?;
        let add = |sum: i8, part: i8| sum.saturating_add(sign * power * part);
        total = dim(add(total.force, of.force), add(total.length, of.length));
    }
    Ok((factor, total))
}

/// Whether the text is a unit, as in the head of a column.
pub fn is_unit(text: &str) -> bool {
    !text.is_empty() && parse_unit(text).is_ok()
}

fn kind_of(of: Dim) -> &'static str {
    match of {
        units::RATIO => "a plain number",
        units::ANGLE => "an angle",
        units::LENGTH => "a length",
        units::AREA => "an area",
        units::VOLUME => "a section modulus",
        units::INERTIA => "a second moment of area",
        units::FORCE => "a force",
        units::MOMENT => "a moment",
        units::LINE_LOAD => "a force per length",
        units::STRESS => "a force per area",
        units::UNIT_WEIGHT => "a weight per volume",
        _ => "another kind of quantity",
    }
}

/// How a value is to be read.
#[derive(Clone, Copy)]
pub struct Notation<'a> {
    pub units: Units,
    /// `None` where the point is a decimal point for certain.
    pub marks: Option<Marks>,
    /// The unit in the head of the column.
    pub column_unit: Option<&'a str>,
}

/// Reads a quantity of dimension `wanted` into SI, with angles in radians.
pub fn parse(text: &str, wanted: Dim, notation: Notation) -> Result<f64, Refusal> {
    let example =
        || format!("write a number, or one with its unit such as \"4.3 {}\"", Units::default().label(wanted));
    let (typed, unit) = split(text);
    let number = normalise(&typed).and_then(|plain| Some((plain.parse::<f64>().ok()?, plain)));
    let Some((approximate, number)) = number else {
        return refuse(format!("`{text}` is not a number"), example());
    };
    if let Some(mark) =
        doubtful_mark(&typed).filter(|&mark| notation.marks.is_some_and(|m| m.leaves_in_doubt(mark)))
    {
        let whole = typed.replace(mark, "");
        return refuse(
            format!(
                "`{typed}` is ambiguous: its `{mark}` may be a decimal mark or a thousands separator in this file"
            ),
            format!("write {whole} or {typed}0, and use one decimal mark throughout"),
        );
    }
    let factor = match Some(unit).filter(|unit| !unit.is_empty()).or(notation.column_unit) {
        Some(unit) => match parse_unit(unit)? {
            (factor, found) if found == wanted => Some(factor),
            (_, found) => {
                let cause =
                    format!("`{typed} {unit}` is {}, but {} is needed", kind_of(found), kind_of(wanted));
                return refuse(cause, example());
            }
        },
        None => {
            let size =
                |unit: units::Unit| ATOMS.iter().find(|a| a.0 == unit.name).map(|a| Decimal::new(a.1, a.2));
            let with = |factor: Factor, unit, power| {
                if power == 0 { Some(factor) } else { factor.times(size(unit)?, power) }
            };
            with(Factor::ONE, notation.units.force, wanted.force)
                .and_then(|f| with(f, notation.units.length, wanted.length))
        }
    };
    let value = factor.map_or(f64::NAN, |factor| scale(&number, approximate, factor));
    if value.is_nan() || value.abs() > limits::MAGNITUDE {
        return refuse(format!("`{text}` is out of range"), "check the exponent and the unit");
    }
    Ok(if wanted == units::ANGLE { value.to_radians() } else { value })
}

/// The nearest `f64`.
fn float(exact: Decimal) -> f64 {
    // A quotient of two numbers that an `f64` holds exactly is rounded once.
    if exact.mantissa().unsigned_abs() < 1 << f64::MANTISSA_DIGITS && exact.scale() <= 18 && !exact.is_zero()
    {
        return exact.mantissa() as i64 as f64 / 10u64.pow(exact.scale()) as f64;
    }
    exact.to_string().parse().unwrap_or(f64::NAN)
}

fn scale(number: &str, approximate: f64, factor: Factor) -> f64 {
    if factor.above == factor.below {
        return approximate;
    }
    // Decimal holds 28 digits; exponents and extreme values go the inexact way.
    let exact = Decimal::from_str_exact(number).ok().filter(|_| approximate.abs() > 1e-6);
    exact
        .and_then(|exact| exact.checked_mul(factor.above)?.checked_div(factor.below))
        .map_or_else(|| approximate * float(factor.above) / float(factor.below), float)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::units::*;

    fn read(text: &str, of: Dim, marks: Marks) -> Result<f64, Refusal> {
        parse(text, of, Notation { units: Units::default(), marks: Some(marks), column_unit: None })
    }

    proptest::proptest! {
        #![proptest_config(crate::verification::seeded(2000))]

        #[test]
        fn a_decimal_becomes_the_nearest_float(digits: i64, shift in 0..60u32, scale in 0..24u32) {
            let exact = Decimal::new(digits >> shift, scale);
            proptest::prop_assert_eq!(Ok(float(exact)), exact.to_string().parse::<f64>());
        }
    }

    #[test]
    fn quantities_as_typed_are_exact() {
        for (text, of, si) in [
            ("4,3 m", LENGTH, 4.3),
            ("1600mm", LENGTH, 1.6),
            ("−2,5\u{a0}kN", FORCE, -2500.0),
            ("75 kgf/m2", STRESS, 735.49875),
            ("0,85 kN/m²", STRESS, 850.0),
            ("235 N/mm²", STRESS, 235e6),
            ("2 000 000 kp/cm^2", STRESS, 196_133e6),
            ("1.250,5 N", FORCE, 1250.5),
            ("1,250,000 N", FORCE, 1.25e6),
            ("2 t", FORCE, 19613.3),
            ("3 kNm", MOMENT, 3000.0),
            ("3 Nmm", MOMENT, 0.003),
            ("2.1e5 MPa", STRESS, 210e9),
            ("8356 cm⁴", INERTIA, 8356e-8),
            ("12", LINE_LOAD, 12000.0),
            ("90°", ANGLE, std::f64::consts::FRAC_PI_2),
        ] {
            assert_eq!(read(text, of, Marks::default()), Ok(si), "{text}");
        }
    }

    #[test]
    fn nonsense_is_refused_with_its_cause() {
        for (text, cause) in [
            ("4 kN", "is a force, but a length"),
            ("nan", "not a number"),
            ("1.2.3", "not a number"),
            ("1e999", "out of range"),
            ("4 ft", "unknown unit"),
            ("4 5", "unknown unit"),
            ("1 Pa6Pa6Pa6Pa6Pa6Pa6Pa6Pa6", ""),
            ("", "not a number"),
        ] {
            assert!(read(text, LENGTH, Marks::default()).unwrap_err().cause.contains(cause), "{text}");
        }
    }

    #[test]
    fn a_point_before_three_digits_among_decimal_commas_is_not_guessed() {
        let mut marks = Marks::default();
        marks.observe("1.250");
        assert_eq!(read("1.250", LENGTH, marks), Ok(1.25));
        marks.observe("4,3 m");
        assert!(read("1.250", LENGTH, marks).unwrap_err().cause.contains("ambiguous"));
        assert_eq!([read("1,250", LENGTH, marks), read("0.250", LENGTH, marks)], [Ok(1.25), Ok(0.25)]);
    }
}
