//! The one rounding rule, and comparisons that noise in the last bits cannot flip.

use std::cmp::Ordering;

/// Relative differences below this are noise.
pub const NOISE: f64 = 1e-9;

/// Whether `a` is greater than `b` by more than noise, for values of the order of `scale`.
pub fn exceeds(a: f64, b: f64, scale: f64) -> bool {
    a - b > NOISE * scale
}

/// The first item whose key no later one exceeds by more than noise.
pub fn first_max<T>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> f64) -> Option<T> {
    let mut best: Option<(f64, T)> = None;
    for item in items {
        let value = key(&item);
        if best.as_ref().is_none_or(|(top, _)| exceeds(value, *top, top.abs().max(1e-3))) {
            best = Some((value, item));
        }
    }
    best.map(|(_, item)| item)
}

/// The greatest magnitude, or zero.
pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, |top, value| if value.abs() > top { value.abs() } else { top })
}

/// Appends `value` with `decimals` places, half away from zero.
///
/// Round inputs often put a result exactly on a half, where noise would pick the digit. So a value
/// within noise of a half counts as that half.
#[inline(always)]
pub fn write_fixed(out: &mut String, value: f64, decimals: usize) {
    let power = 10u64.pow(decimals.min(18) as u32);
    let scaled = value.abs() * power as f64;
    if scaled.is_nan() || scaled >= 1e18 || decimals > 18 {
        return write_unusual(out, value, decimals);
    }
    let rounded = (scaled + 0.5 + (1e-6 + scaled * 1e-11).min(1e-2)) as i64 as u64;
    if value < 0.0 && rounded > 0 {
        out.push('-');
    }
    let (whole, fraction) = (rounded / power, rounded % power);
    if whole >= 10 {
        write_whole(out, whole / 10);
    }
    out.push(last_digit(whole));
    if decimals > 0 {
        out.push('.');
    }
    (0..decimals).rev().for_each(|place| out.push(last_digit(fraction / 10u64.pow(place as u32))));
}

#[cold]
fn write_unusual(out: &mut String, value: f64, decimals: usize) {
    *out += &format!("{value:.decimals$}");
}

fn write_whole(out: &mut String, number: u64) {
    if number >= 10 {
        write_whole(out, number / 10);
    }
    out.push(last_digit(number));
}

#[inline(always)]
fn last_digit(number: u64) -> char {
    char::from(b'0' + (number % 10) as u8)
}

pub fn fixed(value: f64, decimals: usize) -> String {
    let mut out = String::with_capacity(16);
    write_fixed(&mut out, value, decimals);
    out
}

/// `value` with at least `digits` significant digits and no trailing zeros.
pub fn significant(value: f64, digits: i32) -> String {
    if value.abs() < 1e-11 {
        return "0".into();
    }
    let magnitude = (value.abs() * (1.0 + NOISE)).log10().floor() as i32;
    let decimals = (digits - 1 - magnitude).clamp(0, 15) as usize;
    let mut text = fixed(value, decimals);
    if decimals > 0 {
        text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
    }
    text
}

/// Linear interpolation in a table sorted by x, constant beyond its ends.
pub fn interpolate(table: impl IntoIterator<Item = (f64, f64)>, x: f64) -> f64 {
    let mut before: Option<(f64, f64)> = None;
    for (x1, y1) in table {
        if x <= x1 {
            return before.map_or(y1, |(x0, y0)| y0 + (y1 - y0) * (x - x0) / (x1 - x0));
        }
        before = Some((x1, y1));
    }
    before.map_or(0.0, |(_, y)| y)
}

/// Orders names as people do: `O2` before `O10`.
pub fn natural(a: &str, b: &str) -> Ordering {
    let (mut x, mut y) = (a.as_bytes(), b.as_bytes());
    let digits = |s: &[u8]| s.iter().take_while(|c| c.is_ascii_digit()).count();
    let zeros = |s: &[u8]| s.iter().take_while(|&&c| c == b'0').count();
    while let (Some(p), Some(q)) = (x.first(), y.first()) {
        let (m, n) = (digits(x), digits(y));
        let (order, m, n) = if m > 0 && n > 0 {
            let (u, v) = (&x[zeros(x)..m], &y[zeros(y)..n]);
            (u.len().cmp(&v.len()).then(u.cmp(v)), m, n)
        } else {
            (p.cmp(q), 1, 1)
        };
        if order != Ordering::Equal {
            return order;
        }
        (x, y) = (&x[m..], &y[n..]);
    }
    x.len().cmp(&y.len()).then(a.cmp(b))
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::verification::seeded(2000))]

        #[test]
        fn away_from_a_half_the_digits_are_those_of_the_standard_library(
            digits in -99_999_999i64..99_999_999,
            beside in -0.45..0.45,
            decimals in 0..10usize,
        ) {
            let value = (digits as f64 + beside) / 10f64.powi(decimals as i32);
            prop_assume!(digits != 0);
            prop_assert_eq!(fixed(value, decimals), format!("{value:.decimals$}"));
        }
    }

    #[test]
    fn halves_round_away_from_zero_whatever_the_last_bits() {
        for half in [0.0005, 1.2345, 17.8125, 1234.5675f64] {
            let expected = format!("{:.3}", half + 0.0004);
            for noise in [-1e-13, 0.0, 1e-13] {
                assert_eq!(fixed(half * (1.0 + noise), 3), expected);
                assert_eq!(fixed(-half * (1.0 + noise), 3), format!("-{expected}"));
            }
        }
    }

    #[test]
    fn there_is_no_negative_zero() {
        assert_eq!([fixed(-0.0004, 3), fixed(-0.0, 0), significant(-1e-14, 4)], ["0.000", "0", "0"]);
    }

    #[test]
    fn significant_digits_keep_the_whole_part() {
        assert_eq!(
            [123456.7, 0.012345, 2.5, 9.99996].map(|x| significant(x, 4)),
            ["123457", "0.01235", "2.5", "10"]
        );
    }

    #[test]
    fn numbers_in_names_sort_by_value() {
        let mut names = ["O10", "O2", "D1", "O02", "O2a", "10", "9"];
        names.sort_by(|a, b| natural(a, b));
        assert_eq!(names, ["9", "10", "D1", "O02", "O2", "O2a", "O10"]);
    }
}
