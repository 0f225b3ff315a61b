//! A roll that leaves a structure as it was leaves its checks as they were, and noise selects no check.

use super::*;
use proptest::prelude::*;
use proptest::sample::select;
use std::collections::BTreeMap;

/// A basis, the keys of a group, and further lines of the input.
type Make = (&'static str, &'static str, &'static str);

const SQUARE_OR_ROUND: [Make; 14] = [
    ("eurocode", "section = '16/16', material = 'C24', bearing_length = 0.04", ""),
    ("eurocode-de", "section = '20/20', material = 'GL24h'", ""),
    ("eurocode", "section = '20/20', material = 'C24', exposed = ['bottom', 'sides']", "design.fire = 'R30'"),
    ("eurocode", "section = '20/20', material = 'C24'", "design.fire = 'R30'"),
    ("eurocode", "section = '16/16', material = 'C24'", "losses = [{ members = ['A-B'], one_side = 0.03 }]"),
    ("eurocode", "section = '14/14', material = 'C24', side_pieces = 0.04", ""),
    ("eurocode", "section = '16/16', material = 'C24'", "details.foot = { kind = 'seat', nodes = ['A'] }"),
    ("eurocode", "section = 'SHS 100x5'", "details.foot = { kind = 'seat', nodes = ['A'] }"),
    ("eurocode-de", "section = 'SHS 200x5', material = 'S355'", ""),
    ("eurocode", "section = 'CHS 114.3x5'", ""),
    ("eurocode", "section = 'Rd 80'", ""),
    ("eurocode", "section = { family = 'SHS' }", "restraints = [{ members = ['A-B'], at = [1] }]"),
    (
        "allowable-1899",
        "section = '18/18', material = 'pine'",
        "restraints = [{ members = ['A-B'], at = [1] }]",
    ),
    ("allowable-1899", "section = 'CHS 114.3x5', material = 'wrought-iron'", ""),
];

const OBLONG: [Make; 8] = [
    ("eurocode", "section = 'HEA 200'", ""),
    ("eurocode-de", "section = 'IPE 200'", ""),
    ("eurocode", "section = 'UPE 200'", ""),
    ("eurocode", "section = 'RHS 200x100x5'", ""),
    ("eurocode", "section = '8/24', material = 'C24'", ""),
    ("eurocode-de", "section = '10/40', material = 'GL24h'", ""),
    ("allowable-1899", "section = 'IPN 200'", ""),
    ("allowable-1899", "section = '10/24', material = 'pine'", ""),
];

#[derive(Clone, Copy, Debug)]
enum System {
    Plane,
    Rafter,
    Cantilever,
    Space,
}

#[derive(Clone, Copy, Debug)]
struct Beam {
    system: System,
    length: f64,
    /// In kN/m and kN, as a line load and a point load.
    across: f64,
    /// A push in kN.
    along: f64,
}

fn beams(systems: &'static [System]) -> impl Strategy<Value = Beam> {
    (select(systems), 2.0..5.0, 0.5..6.0, prop_oneof![Just(0.0), 1.0..40.0])
        .prop_map(|(system, length, across, along)| Beam { system, length, across, along })
}

impl Beam {
    fn solve(&self, (basis, group, more): Make, roll: f64, direction: &str) -> Solved {
        let Self { system, length, across, along } = *self;
        let (nodes, supports) = match system {
            System::Plane => (format!("A 0 0; B {length} 0"), "A x z; B z"),
            System::Rafter => (format!("A 0 0; B {length} 1.5"), "A x z; B z"),
            System::Cantilever => (format!("A 0 0; B {} 0", length / 1.9), "A x z ry"),
            System::Space => (format!("A 0 0 0; B {length} 0 0"), "A x y z rx; B y z rx"),
        };
        let structure = custom(&nodes, &format!("A B beam, roll = {roll}"), supports);
        let load = format!("member = 'A-B', direction = '{direction}', value = {}", -across);
        solve(&format!(
            "basis = '{basis}'\n{structure}groups.all = {{ {group} }}\n{more}\n[[cases]]\nid = 'G'\n\
             action = 'dead'\nself_weight = false\nline_loads = [{{ {load} }}]\n\
             point_loads = [{{ {load}, at = 0.7 }}]\nnode_loads = [{{ node = 'B', fx = {} }}]\n",
            -along
        ))
    }
}

/// The utilisation of each kind of check. `is_turned` exchanges the axes in their names.
fn checks(solved: &Solved, is_turned: bool) -> BTreeMap<&'static str, f64> {
    let mut worst = BTreeMap::new();
    for finding in &solved.design.findings {
        let kind = match finding.kind {
            Kind::BucklingY if is_turned => Kind::BucklingZ,
            Kind::BucklingZ if is_turned => Kind::BucklingY,
            Kind::InteractionY if is_turned => Kind::InteractionZ,
            Kind::InteractionZ if is_turned => Kind::InteractionY,
            kind => kind,
        };
        let known = worst.entry(kind.word()).or_insert(0.0);
        *known = finding.utilisation().min(1e3).max(*known);
    }
    worst
}

/// The critical loads are iterated to about this share.
const TOLERANCE: f64 = 2e-3;

#[track_caller]
fn assert_alike(one: &Solved, other: &Solved, is_turned: bool) {
    let [got, expected] = [checks(one, is_turned), checks(other, false)];
    let agree = got.keys().eq(expected.keys())
        && got.values().zip(expected.values()).all(|(a, b)| (a - b).abs() <= TOLERANCE * b.max(0.01));
    assert!(agree && !got.is_empty(), "{got:?}\n{expected:?}");
    assert_eq!(one.notes.gaps, other.notes.gaps);
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_square_or_round_section_keeps_its_checks_through_quarter_turns(
        beam in beams(&[System::Plane, System::Rafter, System::Cantilever, System::Space]),
        roll in select(&[90.0, -90.0, 180.0, 270.0][..]),
    ) {
        for make in SQUARE_OR_ROUND {
            println!("{make:?}");
            assert_alike(&beam.solve(make, roll, "z"), &beam.solve(make, 0.0, "z"), roll != 180.0);
        }
    }

    #[test]
    fn a_section_on_its_side_is_checked_as_under_the_load_along_its_other_axis(beam in beams(&[System::Space])) {
        for make in OBLONG {
            println!("{make:?}");
            assert_alike(&beam.solve(make, 90.0, "z"), &beam.solve(make, 0.0, "y"), false);
            assert_alike(&beam.solve(make, -90.0, "y"), &beam.solve(make, 0.0, "z"), false);
        }
    }

    #[test]
    fn a_timber_on_its_side_is_the_timber_with_its_sides_exchanged(
        beam in beams(&[System::Plane, System::Rafter, System::Cantilever]),
        more in select(&["", "design.fire = 'R30'", "details.foot = { kind = 'seat', nodes = ['A'] }"][..]),
    ) {
        let deep = ("eurocode", "section = '12/24', material = 'C24', exposed = ['bottom', 'sides']", more);
        let wide = ("eurocode", "section = '24/12', material = 'C24', exposed = ['bottom', 'sides']", more);
        assert_alike(&beam.solve(deep, 90.0, "z"), &beam.solve(wide, 0.0, "z"), true);
        assert_alike(&beam.solve(wide, 90.0, "z"), &beam.solve(deep, 0.0, "z"), true);
    }

    #[test]
    fn a_wide_timber_in_space_takes_its_loads_on_its_edge(beam in beams(&[System::Space])) {
        // So thin a board stays below its critical load only under a small push.
        let beam = Beam { along: beam.along / 20.0, across: beam.across / 4.0, ..beam };
        let deep = ("eurocode", "section = '4/24', material = 'C24'", "");
        let wide = ("eurocode", "section = '24/4', material = 'C24'", "");
        assert_alike(&beam.solve(wide, 0.0, "y"), &beam.solve(deep, 0.0, "z"), true);
    }

    #[test]
    fn a_tube_keeps_its_stresses_and_a_square_its_bearing_at_any_roll(
        beam in beams(&[System::Space]),
        roll in 1.0..359.0,
    ) {
        for (make, kinds) in [
            (SQUARE_OR_ROUND[0], &[Kind::Bearing, Kind::Shear][..]),
            // Eq. 6.41 of EN 1993-1-1 is a sum of squares, which equals the resultant's share only at 1.
            (SQUARE_OR_ROUND[9], &[Kind::Shear]),
            (SQUARE_OR_ROUND[13], &[Kind::Bending, Kind::Shear]),
        ] {
            let [rolled, plain] = [roll, 0.0].map(|roll| beam.solve(make, roll, "z"));
            for &kind in kinds {
                println!("{make:?} {kind:?}");
                near(rolled.check(kind).utilisation(), plain.check(kind).utilisation(), TOLERANCE);
            }
        }
    }

    /// A skew cantilever, bent about its weak axis alone, has any other force only by rounding.
    #[test]
    fn rounding_selects_no_check(x in 1.0..3.0, y in -3.0..3.0, z in -2.0..2.0, roll in 0.0..360.0) {
        let structure =
            custom(&format!("A 0 0 0; B {x} {y} {z}"), &format!("A B beam, roll = {roll}"), "A x y z rx ry rz");
        let load = "self_weight = false\nline_loads = [{ member = 'A-B', direction = 'local-y', value = 1 }]";
        for group in ["section = 'HEA 200'", "section = '10/24', material = 'C24'"] {
            let solved = solve(&unfactored(&structure, group, "", load));
            let is_expected = |finding: &&Finding| {
                finding.dim == crate::base::units::LENGTH
                    || [Kind::Bending, Kind::Shear, Kind::Bearing, Kind::Stability].contains(&finding.kind)
            };
            let others: Vec<_> = solved.design.findings.iter().filter(|f| !is_expected(f)).map(|f| f.kind).collect();
            prop_assert!(others.is_empty(), "{group}: {others:?}");
        }
    }
}

#[test]
fn a_force_counts_from_a_thousandth_of_a_newton() {
    let is_pushed = |newtons: f64| {
        let load = format!("self_weight = false\nnode_loads = [{{ node = 'B', fx = '{} N' }}]", -newtons);
        let solved = solve(&unfactored(
            &custom("A 0 0; B 3 0", "A B", "A x z; B z"),
            "section = 'SHS 100x5'",
            "",
            &load,
        ));
        solved.design.findings.iter().any(|finding| finding.kind == Kind::Compression)
    };
    assert_eq!([0.0009, 0.0011].map(is_pushed), [false, true]);
}

#[test]
fn a_reaction_presses_on_the_face_that_it_meets() {
    let beam = Beam { system: System::Space, length: 3.5, across: 4.0, along: 0.0 };
    let make = ("eurocode", "section = '10/20', material = 'C24'", "");
    // The nearer support takes half of the line load and four fifths of the point load.
    let force = 1.35 * (4e3 * 3.5 / 2.0 + 0.8 * 4e3);
    for (direction, face) in [("z", 0.1), ("y", 0.2)] {
        let solved = beam.solve(make, 0.0, direction);
        exact(solved.check(Kind::Bearing).demand, force / (face * solved.worked(Kind::Bearing, "l_ef")));
    }
}

#[test]
fn a_joist_on_its_side_vibrates_about_its_weak_axis() {
    let frequency = |section: &str, roll: f64| {
        let structure = custom("A 0 0; B 4 0", &format!("A B beam, roll = {roll}"), "A x z; B z");
        let solved = solve(&format!(
            "basis = 'eurocode'\n{}groups.all = {{ section = '{section}', material = 'C24' }}\n\
             floor = {{ spacing = 0.6, dead = [{{ load = 1 }}], live = [{{ load = 2 }}] }}\n",
            with_keys(&structure, "floor_line = ['A', 'B']")
        ));
        solved.check(Kind::VibrationFrequency).capacity
    };
    exact(frequency("10/24", 90.0), frequency("24/10", 0.0));
}

#[test]
fn details_that_count_on_the_web_name_a_section_on_its_side() {
    for roll in [0, 90, 180] {
        let column = custom("A 0 0; B 0 3", &format!("A B beam, roll = {roll}"), "A x z ry");
        let detail = "details.foot = { kind = 'base-plate', nodes = ['A'] }";
        let load = "node_loads = [{ node = 'B', fx = 1, fz = -20 }]";
        let solved = solve(&unfactored(&column, "section = 'HEB 200'", detail, load));
        assert_eq!(solved.says("gap.weak-axis-base"), roll == 90);

        let beam = Beam { system: System::Plane, length: 3.0, across: 2.0, along: 0.0 };
        let make = ("eurocode", "section = 'HEB 200'", "details.foot = { kind = 'seat', nodes = ['A'] }");
        assert_eq!(beam.solve(make, f64::from(roll), "z").says("gap.level-web"), roll == 90);
    }
}
