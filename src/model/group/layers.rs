//! The tables that describe one group: its own, its parent's and `[groups.all]`.

use crate::base::diagnostic::Span;
use crate::input::read::{Reason, Tracked};
use crate::input::structure::Group;

/// The first that gives a key wins.
pub(super) struct Layers<'a>(pub Vec<&'a Group>);

impl Layers<'_> {
    pub fn pick<T: Clone + Default>(&self, key: &str, field: fn(&Group) -> &Tracked<T>) -> Tracked<T> {
        let mut giving = self.0.iter().filter(|layer| layer.has(key)).map(|layer| field(layer));
        let first = giving.next().cloned().unwrap_or_default();
        for other in giving {
            other.pass_over(Reason::stated(format!("each group that it suits has a `{key}` of its own")));
        }
        first
    }

    pub fn has(&self, key: &str) -> bool {
        self.0.iter().any(|layer| layer.has(key))
    }

    pub fn at(&self, key: &str) -> Span {
        self.0.iter().find_map(|layer| layer.keys.find(key)).unwrap_or_default()
    }
}
