//! The shortcuts of the search change neither a section nor a governing check.

use super::*;
use crate::base::pruning::in_full;
use std::collections::BTreeMap;

/// The section of each member, and the greatest utilisation of each kind of check.
fn findings(text: &str) -> (Vec<String>, BTreeMap<Kind, f64>) {
    let (s, mut worst) = (solve(text), BTreeMap::new());
    for finding in &s.design.findings {
        let known = worst.entry(finding.kind).or_insert(0.0);
        *known = finding.utilisation().max(*known);
    }
    (s.design.analysis.sections.iter().map(|section| section.name.to_string()).collect(), worst)
}

#[track_caller]
fn agrees(name: &str, text: &str) {
    let ((sections, checks), (all_sections, all_checks)) = (findings(text), in_full(|| findings(text)));
    assert_eq!(sections, all_sections, "{name}");
    assert!(checks.keys().eq(all_checks.keys()), "{name}");
    for ((kind, pruned), full) in checks.iter().zip(all_checks.values()) {
        // Other combinations may get critical loads of their own.
        let tolerance = if kind.is_buckling() || *kind == Kind::Stability { 0.01 } else { 1e-6 };
        assert!((pruned - full).abs() <= tolerance, "{name}, {kind:?}: {pruned} for {full}");
    }
}

#[test]
fn the_pruned_search_gives_what_the_full_one_does() {
    let is_quick = |name: &str| !name.ends_with("dome");
    samples().iter().filter(|(name, _)| is_quick(name)).for_each(|(name, text)| agrees(name, text));
}

/// The rounds of the two searches can end at different sections. Those of the pruned one then pass in full.
#[test]
fn the_sections_of_a_pruned_search_have_the_same_checks_in_full() {
    for (span, pitch, collar) in [(8.0, 38, 1.9), (9.1, 50, 3.2), (11.4, 42, 2.6)] {
        let text = format!(
            "basis = 'eurocode-de'\nsite = {{ s_k = 1.1, q_p = 0.8, height = 10, length = 14 }}\n\
             structure = {{ type = 'collar-roof', span = {span}, pitch = {pitch}, collar_height = {collar} }}\n\
             roof = {{ spacing = 0.8, dead = [{{ load = 0.8 }}] }}\nfloor.live = [{{ load = 1 }}]\n"
        );
        let sized = solve(&text);
        let (rafters, collar) = (&sized.section("S1").name, &sized.section("KB1").name);
        let given =
            format!("{text}groups = {{ rafters.section = '{rafters}', collar.section = '{collar}' }}");
        agrees(&format!("a span of {span} m"), &given);
        assert_eq!(in_full(|| solve(&given).design.verdict), crate::design::Verdict::Ok);
    }
}
