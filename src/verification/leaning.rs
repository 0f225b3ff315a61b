//! Whether lean and sag are followed does not depend on what else is loaded.

use super::*;
use crate::design::Verdict;
use proptest::prelude::*;

fn cases(all: impl IntoIterator<Item = String>) -> String {
    let case = |(i, loads)| format!("[[cases]]\nid = 'S{i}'\naction = 'snow'\nnode_loads = [{loads}]\n");
    all.into_iter().enumerate().map(case).collect()
}

/// Two flat bars on stocky columns, whose heads are held in place.
fn flat_arch(basis: &str, rise: f64, group: &str, loads: &[String]) -> Solved {
    let arch = custom(
        &format!("A 0 3; C 3 {}; B 6 3; P 0 0; Q 6 0", 3.0 + rise),
        "A C; C B; P A bar, group = 'posts'; Q B bar, group = 'posts'",
        "A x; B x; P x z; Q x z",
    );
    let groups = format!("groups.all = {{ {group} }}\ngroups.posts.section = 'HEM 300'\n");
    solve(&format!("{basis}\ndesign.deflection = 10\n{arch}{groups}{}", cases(loads.to_vec())))
}

fn on_crown_and_columns(crown: f64, columns: f64) -> String {
    format!(
        "{{ node = 'C', fz = -{crown} }}, {{ node = 'A', fz = -{columns} }}, {{ node = 'B', fz = -{columns} }}"
    )
}

/// By second order, N = P / (2 (θ − N / (EA θ))) at the slope θ.
#[test]
fn flat_bars_gain_compression_though_their_columns_carry_more() {
    let loads = [on_crown_and_columns(52.0, 900.0)];
    let s = flat_arch("basis = 'eurocode'\nannex.gamma_q = 1", 0.27, "section = 'SHS 100x5'", &loads);
    let (rigidity, slope) = (210e6 * s.section("A-C").area, 0.27 / 3.0f64.hypot(0.27));
    let first_order = 52.0 / 2.0 / slope;
    let force = (0..50).fold(first_order, |force, _| 26.0 / (slope - force / (rigidity * slope)));
    assert!(force > 1.1 * first_order);
    near(-s.range("A-C")[0], force, 0.01);
}

/// Four pinned members and crossed ties, beside posts that each have a heavier case. EN 1993-1-1, 5.3.2(3) gives
/// φ = √0.75 / 200 for the two columns.
#[test]
fn a_tie_takes_the_lean_of_its_columns_though_other_cases_push_other_posts_harder() {
    let each = |text: fn(usize) -> String| (0..14).map(text).collect::<String>();
    let structure = custom(
        &format!("A 0 0; B 0 4; C 4 0; D 4 4{}", each(|i| format!("; P{i} {0} 0; Q{i} {0} 4", 12 + i))),
        &format!(
            "A B; C D; B D; A D tie, group = 'ties'; C B tie, group = 'ties'{}",
            each(|i| format!("; P{i} Q{i} bar, group = 'post{i}'"))
        ),
        &format!("A x z; C x z{}", each(|i| format!("; P{i} x z; Q{i} x"))),
    );
    let groups = each(|i| format!("groups.post{i}.section = 'SHS 200x10'\n"));
    let bay = "{ node = 'B', fz = -500, fx = 40 }, { node = 'D', fz = -500 }".to_owned();
    let loads = cases((0..14).map(|i| format!("{{ node = 'Q{i}', fz = -1200 }}")).chain([bay]));
    let s = solve(&format!(
        "basis = 'eurocode'\nannex.gamma_q = 1\ndesign.deflection = 10\n{structure}{groups}\
         groups.all.section = 'SHS 200x10'\ngroups.ties.section = 'Rd 20'\n{loads}"
    ));
    let root = 2f64.sqrt();
    let flexibility = (8.0 * root / s.section("A-D").area + 8.0 / s.section("A-B").area) / 210e6;
    let level = (40.0 + 1000.0 * 0.75f64.sqrt() / 200.0) / (1.0 - 1000.0 / 4.0 * flexibility);
    near(s.range("A-D")[1], level * root, 0.02);
}

/// A pinned portal has M = H h / 2 at its corners. The flat bars beside it call for second order, by which
/// the uplift would take a tenth off that.
#[test]
fn a_case_that_needs_second_order_does_not_relieve_another() {
    let structure = custom(
        "A 0 0; B 0 4; C 5 0; D 5 4; E 10 0; F 13 0.27; G 16 0",
        "A B beam; C D beam; B D beam, group = 'beam'; E F bar, group = 'bars'; F G bar, group = 'bars'",
        "A x z; C x z; E x z; G x z",
    );
    let loads = ["{ node = 'B', fx = -25 }, { node = 'D', fz = 210 }", "{ node = 'F', fz = -40 }"];
    let s = solve(&format!(
        "basis = 'eurocode'\nannex.gamma_q = 1\ndesign.deflection = 10\n{structure}\
         groups = {{ all.section = 'SHS 200x10', beam.section = 'IPE 200', bars.section = 'SHS 100x5' }}\n{}",
        cases(loads.map(String::from))
    ));
    assert!(s.design.sway.without_mode > 0);
    near(s.check(Kind::LateralBuckling).demand, 25e3 * 4.0 / 2.0, 5e-3);
}

/// OpenSeesPy's corotational bars lose their equilibrium at 3.58 times G + W-0, well below the buckling factor of 5.
#[test]
fn a_spire_that_sheds_load_as_it_deflects_lacks_its_safety() {
    let (_, mut text) = samples().into_iter().find(|(name, _)| *name == "spire").unwrap();
    let sizes = [
        ("rib", 1, "150x15 150x15 150x12 90x12 90x8 100x8 100x12 150x10 150x15 150x15 150x18"),
        ("ring", 2, "30x4 30x4 50x5 60x5 60x5 70x6 80x8 100x8 120x8 120x10"),
        ("diagonal", 2, "60x6 60x6 60x6 75x8 90x8 100x8 120x8 120x8 150x10 150x10"),
    ];
    for (kind, first, sizes) in sizes {
        for (i, (leg, thickness)) in sizes.split(' ').filter_map(|size| size.split_once('x')).enumerate() {
            text += &format!("[groups.{kind}-{}]\nsection = '2L {leg}x{leg}x{thickness}'\n", first + i);
        }
    }
    let s = solve(&text);
    let safety = 5.0 / s.check(Kind::Stability).utilisation();
    assert!((0.9 * 3.58..=3.58).contains(&safety), "{safety}");
    assert_eq!(s.design.verdict, Verdict::Fail);
}

proptest! {
    #![proptest_config(seeded(24))]

    /// Two flat bars snap through at 0.385 E A sin³α, and wrought iron needs five times its load.
    #[test]
    fn no_other_load_hides_that_flat_bars_snap_through(
        rise in 0.08..0.2f64,
        excess in 1.1..2.2f64,
        columns in 0.0..400.0,
        sideways in prop::collection::vec(-300.0..300.0, 0..30),
    ) {
        let limit = 0.385 * 196.133e6 * 26.7e-4 * (rise / 3.0).powi(3);
        let mut loads: Vec<_> = sideways.iter().map(|force| format!("{{ node = 'C', fx = {force} }}")).collect();
        loads.insert(loads.len() / 2, on_crown_and_columns(excess * limit / 5.0, columns));
        let s = flat_arch("basis = 'allowable-1899'", rise, "section = 'SHS 140x5'", &loads);
        let found = s.check(Kind::Stability).utilisation();
        prop_assert!((found / excess - 1.0).abs() < 0.05, "{found} for {excess}");
    }
}
