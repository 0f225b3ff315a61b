//! The `keys!` macro, for records that are put together from shared parts.

use super::{Context, Place};
use crate::input::tree::Value;
use serde_json::Value as Json;

/// A key as a schema describes it.
pub struct Described {
    pub key: &'static str,
    pub about: &'static str,
    pub is_required: bool,
    pub schema: Json,
}

/// Some of the keys of a table.
pub trait Keyed: Sized {
    fn keys() -> Vec<&'static str>;
    fn read(table: &Value, place: &mut Place, cx: &mut Context) -> Self;
    fn describe() -> Vec<Described>;
}

/// Each part after `with` adds its keys to the record's own.
macro_rules! keys {
    ($(#[doc = $about:literal])* $vis:vis struct $name:ident $(with $($part:ident: $parts:ty),+)? {
        $($(#[doc = $doc:literal])* $field:ident: $ty:ty $(where $condition:literal)?),* $(,)?
    }) => {
        $(#[doc = $about])*
        $vis struct $name {
            $($(#[doc = $doc])* pub $field: $ty,)*
            $($(pub $part: $parts,)+)?
        }

        impl $crate::input::read::Keyed for $name {
            fn keys() -> Vec<&'static str> {
                [$($(<$parts>::keys(),)+)? vec![$(stringify!($field)),*]].concat()
            }

            fn read(
                table: &$crate::input::tree::Value,
                place: &mut $crate::input::read::Place,
                cx: &mut $crate::input::read::Context,
            ) -> Self {
                Self {
                    $($field: cx.field(table, stringify!($field), concat!($($condition)?), place),)*
                    $($($part: <$parts as $crate::input::read::Keyed>::read(table, place, cx),)+)?
                }
            }

            fn describe() -> Vec<$crate::input::read::Described> {
                let own = vec![$($crate::input::read::Described {
                    key: stringify!($field),
                    about: concat!($($doc,)* $(" It counts only where ", $condition, ".")?),
                    is_required: <$ty as $crate::input::read::Read>::REQUIRED,
                    schema: <$ty as $crate::input::read::Read>::schema(),
                }),*];
                [$($(<$parts>::describe(),)+)? own].into_iter().flatten().collect()
            }
        }
    };
}
pub(crate) use keys;
