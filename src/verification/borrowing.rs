//! A combination that buckles alone also does among others that push harder.

use super::*;
use crate::analysis::buckling::critical::Manner;
use crate::base::pruning::in_full;
use crate::design::Verdict;
use crate::design::slenderness::Measurer;
use proptest::prelude::*;
use std::f64::consts::PI;

/// Cases of snow, which exclude each other and act without a factor.
fn among(structure: &str, group: &str, cases: impl IntoIterator<Item = String>) -> String {
    let case = |(i, loads)| format!("[[cases]]\nid = 'S{i}'\naction = 'snow'\n{loads}\n");
    let cases: String = cases.into_iter().enumerate().map(case).collect();
    format!(
        "basis = 'eurocode'\nannex.gamma_q = 1\ndesign.deflection = 10\n{structure}groups.all = {{ {group} }}\n{cases}"
    )
}

fn worst(s: &Solved, is_wanted: impl Fn(Kind) -> bool) -> f64 {
    let findings = s.design.findings.iter().filter(|finding| is_wanted(finding.kind));
    findings.map(Finding::utilisation).fold(0.0, f64::max)
}

/// A pinned column of 8 m with a load on its head, or one of some greater ones near its foot.
fn column(group: &str, head: f64, others: usize) -> Solved {
    let low = |i: usize| {
        format!("point_loads = [{{ member = 'A-B', direction = 'z', value = -{}, at = 0.5 }}]", 150 + i)
    };
    let on_head = format!("node_loads = [{{ node = 'B', fz = -{head} }}]");
    solve(&among(
        &custom("A 0 0; B 0 8", "A B beam", "A x z; B x"),
        group,
        (0..others).map(low).chain([on_head]),
    ))
}

#[test]
fn a_column_has_eulers_load_though_other_cases_push_its_foot_harder() {
    for others in [1, 60] {
        let s = column("material = 'S235', section = 'SHS 100x5'", 95.0, others);
        let euler = PI * PI * 210e6 * s.section("A-B").y.inertia / 64.0;
        near(worst(&s, |kind| kind == Kind::Stability), 95.0 / euler, 1e-2);
        assert_eq!(s.design.verdict, Verdict::Fail);

        let sized = column("material = 'S235', section = { family = 'SHS' }", 95.0, others);
        assert!(PI * PI * 210e6 * sized.section("A-B").y.inertia / 64.0 > 95.0);
        assert_eq!(sized.design.verdict, Verdict::Ok);
    }
}

/// A cantilever holds four pinned columns. It sways at ΣP = 3 EI / h², whichever of them carry the load.
#[test]
fn columns_that_are_all_loaded_sway_by_second_order_though_each_has_a_heavier_case() {
    let structure = custom(
        "A 0 0; B 0 4; C 3 0; D 3 4; E 6 0; F 6 4; G 9 0; H 9 4; I 12 0; J 12 4",
        "A B beam; C D; E F; G H; I J; B D; D F; F H; H J",
        "A x z ry; C x z; E x z; G x z; I x z",
    );
    let load = |node: &str, force: f64| format!("{{ node = '{node}', fz = -{force} }}");
    let heads = ["D", "F", "H", "J"];
    let one = heads.map(|head| format!("node_loads = [{}]", load(head, 30.0)));
    let all =
        format!("node_loads = [{{ node = 'B', fx = 2 }}, {}]", heads.map(|head| load(head, 24.0)).join(", "));
    let structure = with_keys(&structure, "braced = ['B', 'D', 'F', 'H', 'J']");
    let s =
        solve(&among(&structure, "material = 'S235', section = 'SHS 150x5'", one.into_iter().chain([all])));
    let critical = 3.0 * 210e6 * s.section("A-B").y.inertia / 16.0;
    assert!(critical / 30.0 > 12.5);
    near(s.design.sway.factor, critical / 96.0, 0.02);
}

/// Four pinned columns, and crossed ties in one bay. EN 1993-1-1, 5.3.2(3) gives φ = 1/200 for one loaded column.
#[test]
fn each_combination_leans_by_the_count_of_its_own_loaded_columns() {
    let structure = custom(
        "A 0 0; B 0 4; C 5 0; D 5 4; E 10 0; F 10 4; G 15 0; H 15 4",
        "A B; C D; E F; G H; B D; D F; F H; A D tie, group = 'ties'; C B tie, group = 'ties'",
        "A x z; C x z; E x z; G x z",
    ) + "groups.ties.section = 'Rd 10'\n";
    let cases = [
        "node_loads = [{ node = 'B', fz = -825, fx = 5.85 }]",
        "node_loads = [{ node = 'D', fz = -420 }, { node = 'F', fz = -930 }, { node = 'H', fz = -420 }]",
    ];
    let s = solve(&among(&structure, "material = 'S235', section = 'SHS 200x10'", cases.map(String::from)));
    let (length, stiffness) = (41f64.sqrt(), 210e6 * PI * 0.005 * 0.005 * 25.0 / 41f64.powf(1.5));
    let expected = (5.85 + 825.0 / 200.0) * length / 5.0 / (1.0 - 825.0 / 4.0 / stiffness);
    let analysis = &s.design.analysis;
    let tie = analysis.model.members.iter().position(|member| member.id == "A-D").unwrap();
    let outcomes =
        analysis.governing(|_| true).into_iter().filter(|(_, outcome)| outcome.name().contains("S0"));
    near(outcomes.map(|(_, outcome)| outcome.axial(tie)).fold(0.0, f64::max) / 1e3, expected, 0.03);
    assert_eq!(s.design.verdict, Verdict::Fail);
}

/// A pinned bar buckles over its own length, whatever the swaying columns in its group do.
#[test]
fn a_lone_bar_keeps_its_length_among_beams() {
    let portal = custom(
        "A 0 0; B 0 4; C 5 0; D 5 4; E 10 0; F 10 4",
        "A B beam; C D beam; B D beam; E F; D F",
        "A x z; C x z; E x z",
    );
    let on = |node: &str, force: usize| format!("node_loads = [{{ node = '{node}', fz = -{force} }}]");
    let cases = (0..60).map(|i| on(["B", "F"][i % 2], 20 + i));
    let s = solve(&among(&portal, "material = 'S235', section = 'SHS 200x10'", cases));
    let (analysis, buckling) = (&s.design.analysis, &s.design.buckling);
    let bar = analysis.model.members.iter().position(|member| member.id == "E-F").unwrap();
    let measurer = Measurer::new(analysis, buckling, bar);
    let mut borrowing = (0..analysis.combinations.len()).filter(|&c| buckling.of(c).is_none()).peekable();
    assert!(borrowing.peek().is_some());
    borrowing.for_each(|combination| near(measurer.under(combination, 100e3, None).y.length, 4.0, 1e-9));
}

/// A post that a level rod holds topples at P = k h. A column beside it buckles sooner.
#[test]
fn the_mode_of_a_leaning_post_is_found_behind_that_of_a_column() {
    let structure = custom(
        "A 0 0; B 0 4; C 3 0; D 3 4; E 8 4",
        "A B beam; C D; D E bar, group = 'rod'",
        "A x z; B x; C x z; E x z",
    ) + "groups.rod = { material = 'S235', section = 'Rd 6' }\n";
    let loads = "node_loads = [{ node = 'B', fz = -240 }, { node = 'D', fz = -2000 }]".to_owned();
    let s = solve(&among(&structure, "material = 'S235', section = 'SHS 100x5'", [loads]));
    let leaning = s.design.buckling.modes().filter(|mode| mode.manner == Manner::Leaning);
    let stiffness = 210e6 * PI * 0.003 * 0.003 / 5.0;
    near(leaning.map(|mode| mode.factor).fold(f64::MAX, f64::min), stiffness * 4.0 / 2000.0, 0.02);
}

/// EN 1993-1-1, 6.3.2.2 with curve d, and M_cr = π / l √(EI GI_t).
#[test]
fn a_long_box_tips_even_if_it_is_only_twice_as_deep_as_wide() {
    let beam = |length: f64| {
        let structure = custom(&format!("A 0 0 0; B {length} 0 0"), "A B beam", "A x y z rx; B y z rx");
        let moments = "node_loads = [{ node = 'A', my = 30 }, { node = 'B', my = -30 }]".to_owned();
        solve(&among(&structure, "material = 'S235', section = 'RHS 200x100x5'", [moments]))
    };
    let s = beam(20.0);
    let section = s.section("A-B");
    let critical = PI / 20.0 * (210e9 * section.z.inertia * 81e9 * section.torsion).sqrt();
    let slenderness = (section.y.plastic * 235e6 / critical).sqrt();
    let phi = 0.5 * (1.0 + 0.76 * (slenderness - 0.2) + slenderness * slenderness);
    let resistance = section.y.plastic * 235e6 / (phi + (phi * phi - slenderness * slenderness).sqrt());
    near(worst(&s, |kind| kind == Kind::LateralBuckling), 30e3 / resistance, 5e-3);
    assert_eq!(worst(&beam(6.0), |kind| kind == Kind::LateralBuckling), 0.0);
}

/// Scales the loads so that the combinations, each with its own critical loads, just fail.
fn is_found(text: impl Fn(f64) -> String + Sync) -> Result<(), TestCaseError> {
    let buckles = |kind: Kind| kind.is_buckling() || kind == Kind::Stability;
    let in_own = |level: f64| in_full(|| worst(&solve(&text(level)), buckles));
    let mut level = 1.0;
    for _ in 0..2 {
        level *= 1.04 / in_own(level);
    }
    let (own, found) = (in_own(level), worst(&solve(&text(level)), buckles));
    prop_assert!(own <= 1.0 || found > 1.0, "{found} for {own}\n{}", text(level));
    Ok(())
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn no_course_of_moments_hides_among_many(
        held in prop::sample::select(&["", "top", "bottom"][..]),
        cases in prop::collection::vec((-60.0..60.0, -60.0..60.0, -40.0..40.0, 0.3..7.7), 45),
    ) {
        let mut beam = custom("A 0 0; B 8 0", "A B beam", "A x z; B z");
        if !held.is_empty() {
            beam += &format!("restraints = [{{ groups = ['all'], height = '{held}' }}]\n");
        }
        is_found(|level| {
            let loads = |&(start, end, force, at): &(f64, f64, f64, f64)| {
                let [start, end, force] = [start, end, force].map(|load| load * level);
                format!(
                    "node_loads = [{{ node = 'A', my = {start} }}, {{ node = 'B', my = {end} }}]\n\
                     point_loads = [{{ member = 'A-B', direction = 'z', value = {force}, at = {at} }}]"
                )
            };
            among(&beam, "material = 'S235', section = 'IPE 300'", cases.iter().map(loads))
        })?;
    }

    #[test]
    fn no_pattern_of_forces_in_a_continuous_column_hides_among_many(
        cases in prop::collection::vec(prop::array::uniform4(-100.0..100.0), 45),
    ) {
        let column = custom("A 0 0; B 0 3; C 0 9; D 0 11; E 0 16", "A B beam; B C beam; C D beam; D E beam", "A x z; B x; C x; D x; E x");
        let column = with_keys(&column, "braced = ['B', 'C', 'D', 'E']");
        is_found(|level| {
            let loads = |forces: &[f64; 4]| {
                let load = |(node, force): (&str, &f64)| format!("{{ node = '{node}', fz = {} }}", force * level);
                let loads: Vec<_> = ["B", "C", "D", "E"].into_iter().zip(forces).map(load).collect();
                format!("node_loads = [{}]", loads.join(", "))
            };
            among(&column, "material = 'S235', section = 'SHS 80x5'", cases.iter().map(loads))
        })?;
    }
}
