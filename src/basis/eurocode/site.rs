//! What snow and wind both need to know of the site and the building.

use super::Eurocode;
use crate::base::diagnostic::Span;
use crate::base::phrase::{Phrase, say};
use crate::base::units::STRESS;
use crate::input::actions::Action;
use crate::input::read::{OptionalQuantity, Place, Reason, Tracked};
use crate::loads::Loading;

/// A given value of this share of the zone's is that value, rounded or read from a table.
const SAME: f64 = 0.95;

/// One of the keys that can give the snow or the wind.
pub(super) struct Way<T> {
    pub key: &'static str,
    pub at: Option<Span>,
    pub value: Tracked<T>,
}

impl<T> Way<T> {
    pub fn new<K>(place: &Place, key: &'static str, given: &Tracked<K>, value: impl FnOnce(&K) -> T) -> Self {
        Self { key, at: place.keys.find(key), value: given.derived(value) }
    }
}

/// Of some ways to give one value, the first among those in the file nearest to the position.
pub(super) fn nearest<T: Copy>(ways: &[Way<T>]) -> Option<T> {
    let given = ways.iter().rev().filter_map(|way| Some((way, way.at?.nearness())));
    let (chosen, _) = given.max_by_key(|&(_, nearness)| nearness)?;
    for other in ways.iter().filter(|other| other.key != chosen.key) {
        other.value.pass_over(Reason::Outranked(chosen.key.into()));
    }
    Some(*chosen.value)
}

impl Eurocode {
    /// From the nearer gable.
    pub(super) fn gable_distance(&self, loading: &Loading) -> f64 {
        let distance = loading.roof.gable_distance.si_or(loading.spacing);
        distance.min(self.site.length.si_or(f64::INFINITY) - distance).max(0.0)
    }

    /// The edges of the strip that the structure carries, from the gable.
    pub(super) fn strip(&self, loading: &Loading) -> [f64; 2] {
        let (distance, half) = (self.gable_distance(loading), loading.spacing / 2.0);
        [(distance - half).max(0.0), distance + half]
    }

    pub(super) fn check_place(&self, loading: &mut Loading) {
        let roof = loading.roof;
        if roof
            .gable_distance
            .si()
            .zip(self.site.length.si())
            .is_some_and(|(distance, length)| distance > length / 2.0 + 1e-6)
        {
            let cause =
                "`gable_distance` is past the middle of the building, and is taken from the other gable";
            loading.diagnostics.warn(
                roof.at("gable_distance"),
                cause,
                "give the distance from the nearer gable",
            );
        }
    }

    /// A given load below the zone's is noted. Where one file has both, they contradict each other.
    pub(super) fn compare_with_zone(
        &self,
        loading: &mut Loading,
        action: Action,
        given: f64,
        of_zone: Option<f64>,
    ) {
        let [in_site, in_roof, zone] =
            if action == Action::Snow { ["s_k", "snow", "snow_zone"] } else { ["q_p", "wind", "wind_zone"] };
        let way = |key, at| Way { key, at, value: at.into() };
        let ways =
            [way(in_site, self.site.keys.find(in_site)), way(in_roof, loading.roof.keys.find(in_roof))];
        let Some(at) = nearest(&ways).flatten() else { return };
        let name = Phrase::of("action", action.word());
        if let Some(of_zone) = of_zone.filter(|of_zone| given < SAME * of_zone) {
            loading.diagnostics.warn(
                at,
                format!("this is less than `{zone}` gives, and replaces that"),
                "remove the one that does not apply",
            );
            let phrase = say!("site.below-zone", name, (given, STRESS), (of_zone, STRESS));
            if self.site.at(zone).file == at.file { loading.omit(phrase) } else { loading.notes.warn(phrase) }
        } else if given == 0.0 {
            loading.notes.warn(say!("site.no-load", name));
        }
    }
}
