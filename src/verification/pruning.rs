//! The shortcuts of the search change neither a section nor a governing check.

use super::*;
use crate::base::pruning::in_full;
use proptest::prelude::*;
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

fn differences(name: &str, text: &str) -> Vec<String> {
    let ((sections, checks), (all_sections, all_checks)) = (findings(text), in_full(|| findings(text)));
    if sections != all_sections || !checks.keys().eq(all_checks.keys()) {
        return vec![format!(
            "{name}: {sections:?} with {checks:?} for {all_sections:?} with {all_checks:?}"
        )];
    }
    let mut differences = Vec::new();
    for ((kind, pruned), full) in checks.iter().zip(all_checks.values()) {
        // In full, up to 1,000 combinations all have critical loads of their own.
        let tolerance = if kind.is_buckling() || *kind == Kind::Stability { 0.02 } else { 1e-6 };
        if (pruned - full).abs() > tolerance {
            differences.push(format!("{name}, {kind:?}: {pruned} for {full}"));
        }
    }
    differences
}

#[track_caller]
fn agrees(name: &str, text: &str) {
    assert_eq!(differences(name, text), [""; 0]);
}

#[test]
fn the_pruned_search_gives_what_the_full_one_does() {
    // The domes take too long, and the tent roof has a test of its own.
    let is_quick = |name: &str| !name.ends_with("dome") && name != "tent-roof";
    let quick = samples().into_iter().filter(|(name, _)| is_quick(name));
    assert_eq!(quick.flat_map(|(name, text)| differences(name, &text)).collect::<Vec<_>>(), [""; 0]);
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

/// Its sections depend on the order in which its modes are found.
#[test]
fn the_tent_roof_stands_under_each_combination_with_its_own_critical_loads() {
    let (_, mut text) = samples().into_iter().find(|(name, _)| *name == "tent-roof").unwrap();
    let sized = solve(&text);
    let analysis = &sized.design.analysis;
    for (group, members) in analysis.model.groups.iter().zip(analysis.model.members_by_group()) {
        text += &format!("[groups.{}]\nsection = '{}'\n", group.name, analysis.sections[members[0]].name);
    }
    let (analysed, verdict) = in_full(|| {
        let given = solve(&text);
        (given.design.buckling.analysed.len(), given.design.verdict)
    });
    assert!(analysed > 200);
    assert_eq!(verdict, crate::design::Verdict::Ok);
}

/// A sphere's cap of rigidly joined tubes, under snow and wind on each half.
fn net(ribs: usize, rings: usize) -> String {
    let (mut nodes, mut members, mut loaded) = (Vec::new(), Vec::new(), Vec::new());
    for (ring, rib) in (0..rings * ribs).map(|node| (node / ribs, node % ribs)) {
        let polar = (12.0 + 50.0 * ring as f64 / (rings - 1) as f64).to_radians();
        let turn = std::f64::consts::TAU * (rib as f64 + 0.3) / ribs as f64;
        let (radius, beside) = (25.0 * polar.sin(), (rib + 1) % ribs);
        let (x, y, z) = (radius * turn.cos(), radius * turn.sin(), 25.0 * polar.cos());
        nodes.push(format!("{ring}.{rib} {x} {y} {z}"));
        loaded.push((format!("{ring}.{rib}"), x));
        let ends =
            [(ring, beside), (ring + 1, rib), (ring + 1, beside)].into_iter().filter(|end| end.0 < rings);
        members.extend(ends.map(|(below, across)| format!("{ring}.{rib} {below}.{across} beam")));
    }
    let supports: Vec<_> = (0..ribs).map(|rib| format!("{}.{rib} x y z", rings - 1)).collect();
    let case = |id: &str, action: &str, side: f64, load: &str| {
        let on_side = loaded.iter().filter(|(_, x)| x * side >= 0.0);
        let loads: Vec<_> = on_side.map(|(node, _)| format!("{{ node = '{node}', {load} }}")).collect();
        format!("[[cases]]\nid = '{id}'\naction = '{action}'\nnode_loads = [{}]\n", loads.join(", "))
    };
    [
        custom(&nodes.join(";"), &members.join(";"), &supports.join(";")),
        "basis = 'eurocode'\ngroups.all = { material = 'S235', section = 'CHS 139.7x6.3' }\n".into(),
        case("G", "dead", 0.0, "fz = -2"),
        case("S", "snow", 0.0, "fz = -1.5"),
        case("S-left", "snow", -1.0, "fz = -1.5"),
        case("S-right", "snow", 1.0, "fz = -1.4"),
        case("W-left", "wind", -1.0, "fx = 0.5"),
        case("W-right", "wind", 1.0, "fx = -0.6"),
    ]
    .concat()
}

/// With over 1,500 members, it has its modes looked for once, among the leading combinations.
#[test]
fn a_large_net_passes_as_it_does_in_full_and_with_no_less_utilisation() {
    let text = net(40, 14);
    let ((_, pruned), (_, full)) = (findings(&text), in_full(|| findings(&text)));
    assert!(
        full.iter().all(|(kind, full)| (full - 0.02..=1.0).contains(&pruned[kind])),
        "{pruned:?} for {full:?}"
    );
}

const STEEL: [&str; 7] =
    ["IPE 300", "HEA 200", "HEB 160", "RHS 200x100x8", "SHS 150x5", "CHS 168.3x6.3", "UPN 240"];

proptest! {
    #![proptest_config(seeded(60))]

    /// Short, so that shear and torsion come near their limits too.
    #[test]
    fn no_skipped_station_of_a_steel_beam_would_govern(
        section in prop::sample::select(&STEEL[..]),
        length in 0.6..4.0,
        push in -700.0..700.0,
        loads in prop::array::uniform3((-60.0..60.0, -15.0..15.0, -150.0..150.0, prop::bool::weighted(0.3))),
    ) {
        let beam = custom(&format!("A 0 0 0; B {length} 0 0"), "A B beam", "A x y z rx ry; B y z rx");
        let mut text = format!("basis = 'eurocode'\n{beam}groups.all = {{ material = 'S235', section = '{section}' }}\n");
        for (action, (down, aside, point, twists)) in ["dead", "snow", "wind"].into_iter().zip(loads) {
            let (torque, at, push) = (if twists { 2 } else { 0 }, 0.3 * length, push / 3.0);
            text += &format!(
                "[[cases]]\nid = '{action}'\naction = '{action}'\nnode_loads = [{{ node = 'B', fx = {push} }}]\n\
                 point_loads = [{{ member = 'A-B', direction = 'z', value = {point}, at = {at} }}]\n\
                 line_loads = [{{ member = 'A-B', direction = 'z', value = {down} }}, \
                 {{ member = 'A-B', direction = 'y', value = {aside} }}, {{ member = 'A-B', direction = 'mx', value = {torque} }}]\n"
            );
        }
        agrees(&text, &text);
    }
}
