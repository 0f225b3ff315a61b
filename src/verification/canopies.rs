//! Free-standing canopies on one post, against EN 1991-1-4, 7.3 worked by hand.

use super::*;

/// A roof 8 m wide and 5 m deep on a post at `x`, under 1 kN/m². Its edges lie `rise` above its middle.
fn on_one_post(x: f64, rise: [f64; 2], roof: &str) -> Solved {
    let nodes = format!("F {x} 0; L 0 {}; M {x} 3; R 8 {}", 3.0 + rise[0], 3.0 + rise[1]);
    let structure = custom(&nodes, "F M beam; L M beam; M R beam", "F x z ry");
    solve(&format!(
        "basis = 'eurocode'\n{}groups.all.section = 'HEB 400'\n\
         site = {{ s_k = 0.65, q_p = 1, height = 6, length = 30 }}\n\
         roof = {{ spacing = 5, fascia = 0, dead = [{{ load = 0.3 }}], {roof} }}\n\
         annex.wind_friction = [0, 0, 0]\n",
        with_keys(&structure, "roof_line = ['L', 'M', 'R']")
    ))
}

/// The least and the greatest of a part of the foot's reaction under wind.
fn under_wind(solved: &Solved, part: fn(Screw) -> f64) -> [f64; 2] {
    let winds = solved.design.analysis.cases.iter().filter(|case| case.id.starts_with("W-"));
    let values: Vec<_> = winds.map(|case| part(solved.reaction(&case.id, "F"))).collect();
    [f64::min, f64::max].map(|pick| values.iter().copied().reduce(pick).unwrap())
}

#[test]
fn a_flat_canopy_takes_its_force_a_quarter_from_the_windward_edge() {
    for (blockage, c_f) in [(0.0, 0.5), (0.5, 0.9), (1.0, 1.3)] {
        for post in [0.5, 3.0, 4.0] {
            let solved = on_one_post(post, [0.0; 2], &format!("canopy = {blockage}"));
            let [up, down] = under_wind(&solved, |reaction| reaction.linear.z);
            exact(up, -c_f * 40.0);
            exact(down, 0.2 * 40.0);
            exact(under_wind(&solved, |reaction| reaction.angular.y.abs())[1], c_f * 40.0 * (6.0 - post));
            assert!(!solved.says("gap.free-standing"));
        }
    }
}

#[test]
fn one_of_two_slopes_is_loaded_alone() {
    let rise = 4.0 * 10f64.to_radians().tan();
    for (rise, c_f) in [(-rise, 0.7), (rise, 0.6)] {
        let solved = on_one_post(4.0, [rise; 2], "canopy = 0");
        exact(under_wind(&solved, |reaction| reaction.linear.z)[0], -c_f * 40.0);
        exact(under_wind(&solved, |reaction| reaction.linear.x.abs())[1], c_f * 5.0 * rise.abs());
    }
}

#[test]
fn a_canopy_beyond_the_tables_is_incomplete() {
    for (degrees, has_table) in [(-29.0, true), (-31.0, false), (19.0, true), (21.0, false)] {
        let solved = on_one_post(4.0, [4.0 * f64::to_radians(degrees).tan(); 2], "canopy = 0");
        assert_eq!(solved.says("gap.wind-coefficients"), !has_table, "{degrees}");
    }
}

#[test]
fn a_roof_to_both_sides_of_its_post_is_not_taken_for_one_on_a_wall() {
    for (post, is_free) in [(0.7, false), (0.9, true), (4.0, true)] {
        assert_eq!(on_one_post(post, [0.0; 2], "").says("gap.free-standing"), is_free, "{post}");
    }
}
