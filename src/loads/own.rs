//! The combinations that an input lists. They come on top of those of the basis.

use super::Loading;
use super::combination::{Combination, Situation};
use crate::input::actions::OwnCombination;

fn read(loading: &mut Loading, given: &OwnCombination) -> Option<Combination> {
    let (cases, known) = (&loading.loads.cases, &loading.loads.own);
    let is_taken = cases.iter().any(|case| case.id == given.id)
        || known.iter().any(|own| own.id.as_deref() == Some(&given.id));
    if given.id.is_empty() || is_taken || given.id.contains(['+', '*']) {
        let cause = format!("the combination's id `{}` is empty, holds + or *, or is used twice", given.id);
        loading.diagnostics.error(
            given.at("id"),
            cause,
            "give each case and each combination an id of its own",
        );
    }
    let mut terms = Vec::new();
    for (name, factor) in &given.factors.0 {
        match cases.iter().position(|case| case.id == name.value) {
            Some(case) => terms.extend((factor.0 != 0.0).then_some((case, factor.0))),
            None => {
                loading.diagnostics.unknown(
                    name.span,
                    "case",
                    &name.value,
                    cases.iter().map(|case| case.id.as_str()),
                );
                return None;
            }
        }
    }
    if terms.is_empty() {
        loading.diagnostics.error(
            given.whole,
            "this combination holds no case",
            "give `factors`, as in factors = { G = 1.2, Q = 1.6 }",
        );
    }
    terms.sort_by_key(|&(case, _)| case);
    let situation = if *given.service == Some(true) { Situation::OwnService } else { Situation::Own };
    Some(Combination { situation, terms, id: Some(given.id.as_str().into()) })
}

pub(super) fn add(loading: &mut Loading) {
    for given in loading.position.combinations.iter().filter(|given| given.is_sound()) {
        let combination = read(loading, given);
        loading.loads.own.extend(combination);
    }
}
