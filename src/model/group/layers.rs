//! The tables that describe one group: its own, its parent's and `[groups.all]`.

use crate::base::diagnostic::{Diagnostics, Span};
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

    /// A group's own table wins over `[groups.all]` even from a farther file, which the user may not expect.
    pub fn warn_of_farther(&self, group: &str, diagnostics: &mut Diagnostics) {
        let Some((general, specific)) = self.0.split_last() else { return };
        // The keys that a building generates all stand at one place.
        for &(key, at) in general.keys.0.iter().filter(|(_, at)| *at != general.whole) {
            let winner = specific.iter().find_map(|layer| layer.keys.find(key));
            if winner.is_some_and(|winner| at.nearness() > winner.nearness()) {
                diagnostics.warn(
                    at,
                    format!("this `{key}` does not reach the group `{group}`, which has its own in a farther table"),
                    format!("to replace that, give it in [groups.{group}] here"),
                );
            }
        }
    }

    pub fn has(&self, key: &str) -> bool {
        self.0.iter().any(|layer| layer.has(key))
    }

    pub fn at(&self, key: &str) -> Span {
        self.0.iter().find_map(|layer| layer.keys.find(key)).unwrap_or_default()
    }
}
