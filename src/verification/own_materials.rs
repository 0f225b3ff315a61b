//! A modulus that the user gives reaches every check that depends on it.

use super::*;
use std::f64::consts::PI;

/// A pinned post of 4 m under a weight in kN.
fn post(basis: &str, section: &str, material: &str, load: f64) -> Solved {
    solve(&format!(
        "basis = '{basis}'\nstructure = {{ type = 'column', height = 4 }}\nroof.self_weight = false\n\
         groups.all = {{ section = '{section}', material = {material} }}\n\
         cases = [{{ id = 'G', action = 'dead', point_loads = [{{ value = {load} }}] }}]\n"
    ))
}

#[test]
fn the_5_percent_modulus_of_a_timber_falls_with_its_mean_and_does_not_rise() {
    let modulus = |e: &str| {
        let material = format!("{{ name = 'C24', E = '{e} GPa' }}");
        post("eurocode", "20/20", &material, 5.0).worked(Kind::BucklingY, "λ_rel")
    };
    // EN 1995-1-1, eq. 6.21: the relative slenderness goes with the root of 1 / E_0,05.
    near(modulus("5.5") / modulus("11"), 2f64.sqrt(), 1e-3);
    near(modulus("22") / modulus("11"), 1.0, 1e-3);
}

#[test]
fn no_buckling_load_of_1899_exceeds_that_of_euler() {
    let solved = post("allowable-1899", "16/16", "{ name = 'pine', E = '5 GPa' }", 36.0);
    near(solved.worked(Kind::BucklingY, "N_K"), PI.powi(2) * 5e9 * 0.16f64.powi(4) / 12.0 / 16.0, 1e-3);
}

#[test]
fn a_timber_is_no_stiffer_than_the_class_that_it_is_checked_in() {
    let modulus = |material| post("eurocode", "20/20", material, 5.0).model().groups[0].material.e;
    // EN 338 gives C16 a mean modulus of 8,000 N/mm².
    exact(modulus("{ name = 'C24', grade = 'C16' }"), 8e9);
    exact(modulus("{ name = 'C24', grade = 'C16', E = '9 GPa' }"), 9e9);
}
