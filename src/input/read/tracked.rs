//! A value that notes whether a calculation has looked at it, so that no key is dropped in silence.

use super::register::{Reading, Reason};
use super::{Context, Read};
use crate::input::tree::Value;
use std::sync::Arc;

/// Dereferencing it counts as using its key. Do that only where the value takes effect, and
/// [`peek`](Self::peek) to validate it.
#[derive(Clone, Debug, Default)]
pub struct Tracked<T> {
    value: T,
    /// `None` for a key that was left out.
    reading: Option<Arc<Reading>>,
}

/// A key that may be left out.
pub type Optional<T> = Tracked<Option<T>>;
pub type List<T> = Tracked<Vec<T>>;

impl<T> Tracked<T> {
    /// The value, without counting as a use.
    pub fn peek(&self) -> &T {
        &self.value
    }

    /// Counts as a use, for a key whose presence alone takes effect.
    #[inline]
    pub fn consume(&self) {
        if let Some(reading) = &self.reading {
            reading.consume();
        }
    }

    /// A value made from this one. The key counts as used once that is.
    pub fn derived<U>(&self, make: impl FnOnce(&T) -> U) -> Tracked<U> {
        Tracked { value: make(&self.value), reading: self.reading.clone() }
    }

    /// Says why it is passed over, in case nothing else uses it.
    pub fn pass_over(&self, reason: Reason) {
        if let Some(reading) = &self.reading {
            reading.explain(reason);
        }
    }
}

/// A value that no key has given.
impl<T> From<T> for Tracked<T> {
    fn from(value: T) -> Self {
        Self { value, reading: None }
    }
}

impl<T> std::ops::Deref for Tracked<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.consume();
        &self.value
    }
}

impl<'a, T> IntoIterator for &'a Tracked<T>
where
    &'a T: IntoIterator,
{
    type Item = <&'a T as IntoIterator>::Item;
    type IntoIter = <&'a T as IntoIterator>::IntoIter;

    fn into_iter(self) -> Self::IntoIter {
        (**self).into_iter()
    }
}

impl<T: Read> Read for Tracked<T> {
    const REQUIRED: bool = T::REQUIRED;

    fn read(value: &Value, cx: &mut Context) -> Option<Self> {
        let reading = cx.register.track();
        Some(Self { value: T::read(value, cx)?, reading })
    }

    fn schema() -> serde_json::Value {
        T::schema()
    }
}
