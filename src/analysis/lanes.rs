//! Numbers that are computed side by side, which takes little longer than one of them alone.

use std::ops::{Add, AddAssign, Mul, Sub};

/// One number, or several.
pub trait Value:
    Copy + Default + Send + Add<Output = Self> + Sub<Output = Self> + AddAssign + Mul<f64, Output = Self>
{
}

impl Value for f64 {}
impl Value for Both {}
impl Value for Cases {}

/// One for each of several load cases.
#[derive(Clone, Copy, Default)]
pub struct Cases(pub [f64; Cases::COUNT]);

impl Cases {
    pub const COUNT: usize = 4;
}

/// For an imperfection one way, and the other.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(16))]
pub struct Both {
    pub one: f64,
    pub other: f64,
}

impl Both {
    pub const OPPOSITE: Self = Self { one: 1.0, other: -1.0 };

    pub fn alike(value: f64) -> Self {
        Self { one: value, other: value }
    }

    /// The greatest magnitude of each, or zero.
    pub fn largest(all: impl IntoIterator<Item = Self>) -> Self {
        let larger = |most: f64, value: f64| if value.abs() > most { value.abs() } else { most };
        all.into_iter().fold(Self::default(), |most, value| Self {
            one: larger(most.one, value.one),
            other: larger(most.other, value.other),
        })
    }

    pub fn way(self, reversed: bool) -> f64 {
        if reversed { self.other } else { self.one }
    }
}

impl Add for Both {
    type Output = Self;
    fn add(self, more: Self) -> Self {
        Self { one: self.one + more.one, other: self.other + more.other }
    }
}

impl AddAssign for Both {
    fn add_assign(&mut self, more: Self) {
        *self = *self + more;
    }
}

impl Sub for Both {
    type Output = Self;
    fn sub(self, less: Self) -> Self {
        Self { one: self.one - less.one, other: self.other - less.other }
    }
}

impl Mul for Both {
    type Output = Self;
    fn mul(self, factor: Self) -> Self {
        Self { one: self.one * factor.one, other: self.other * factor.other }
    }
}

impl Mul<f64> for Both {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        self * Self::alike(factor)
    }
}

impl Add for Cases {
    type Output = Self;
    fn add(self, more: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] + more.0[i]))
    }
}

impl AddAssign for Cases {
    fn add_assign(&mut self, more: Self) {
        *self = *self + more;
    }
}

impl Sub for Cases {
    type Output = Self;
    fn sub(self, less: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] - less.0[i]))
    }
}

impl Mul<f64> for Cases {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(std::array::from_fn(|i| self.0[i] * factor))
    }
}
