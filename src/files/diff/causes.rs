//! Why a position or a building has changed: its own input, or the reactions that it takes.

use super::table::Table;
use super::{Comparer, Topic};
use crate::base::number::natural;
use crate::report::addendum::Subject;
use crate::report::tables::inputs::FROM;
use std::collections::{BTreeMap, BTreeSet};

/// One value of `inputs.csv` on both sides.
struct Pair<'a> {
    key: &'a str,
    values: [Option<&'a String>; 2],
}

impl Pair<'_> {
    /// Of a figure, the size of its change and the greater of its values.
    fn change(&self) -> Option<(f64, f64)> {
        let [old, new] = self
            .values
            .map(|value| value.map_or(Some(0.0), |text| text.split(' ').next()?.parse::<f64>().ok()));
        Some(((new? - old?).abs(), old?.abs().max(new?.abs())))
    }

    fn texts(&self) -> [&str; 2] {
        self.values.map(|value| value.map_or("–", String::as_str))
    }
}

fn values(table: &Table) -> Result<BTreeMap<String, String>, String> {
    let pairs = table.cells(&["key"], "value")?.into_iter().zip(table.cells(&["key"], "unit")?);
    Ok(pairs.map(|((key, value), (_, unit))| (key, format!("{value} {unit}").trim_end().into())).collect())
}

impl Comparer {
    /// A figure within the tolerance counts only if `has_effect`.
    pub(super) fn causes(&mut self, [old, new]: &[Table; 2], has_effect: bool) -> Result<(), String> {
        let (old, new, tolerance) = (values(old)?, values(new)?, self.tolerance.share());
        let keys: BTreeSet<_> =
            old.keys().chain(new.keys()).filter(|key| !["title", "basis"].contains(&key.as_str())).collect();
        let mut pairs: Vec<_> =
            keys.into_iter().map(|key| Pair { key, values: [old.get(key), new.get(key)] }).collect();
        let is_slight = |pair: &Pair| {
            pair.change().is_some_and(|(change, size)| change > 0.0 && change <= tolerance * size)
        };
        pairs.retain(|pair| pair.values[0] != pair.values[1] && (has_effect || !is_slight(pair)));
        pairs.sort_by(|a, b| natural(a.key, b.key));
        let (passed, own): (Vec<_>, Vec<_>) = pairs.into_iter().partition(|pair| pair.key.starts_with(FROM));
        for pair in own {
            self.tell(Topic::Causes, Subject::Input(pair.key.into()), pair.key, pair.texts(), 1.0);
        }
        let source =
            |pair: &Pair| pair.key[FROM.len()..].rsplitn(4, '.').last().unwrap_or_default().to_owned();
        for same in passed.chunk_by(|a, b| source(a) == source(b)).filter(|_| has_effect) {
            let Some(most) =
                crate::base::number::first_max(same, |pair| pair.change().map_or(0.0, |(change, _)| change))
            else {
                continue;
            };
            let what = format!(
                "position {} above, {}",
                source(most),
                &most.key[FROM.len() + source(most).len() + 1..]
            );
            self.tell(Topic::Causes, Subject::Above(source(most)), what, most.texts(), 0.0);
        }
        Ok(())
    }
}
