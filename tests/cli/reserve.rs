//! What an existing roof can still carry.

use super::*;

const RAFTER: &str = "structure = { type = 'rafter', span = 4, pitch = 10, roof = 'monopitch' }\n\
    groups.all = { section = '10/18', material = 'pine' }\ndesign.deflection = 100\n\
    [roof]\nspacing = 0.8\ndead = [{ name = 'Covering', load = 0.5, per = 'plan' }]\nsnow = 0.75\nwind = 0\nself_weight = false\n";

const OLD_RAFTER: &str = "basis = 'eurocode-de'\nstructure = { type = 'rafter', span = 4, pitch = 10, roof = 'monopitch' }\n\
    site = { altitude = 100, snow_zone = '2', wind_zone = 1, terrain = 'inland', height = 8, length = 12, width = 4 }\n\
    groups.all = { section = '8/14', material = 'GK-II' }\n[roof]\nspacing = 0.8\ndead = [{ name = 'Covering', load = 0.5 }]\n";

fn reserve(office: &Office) -> Row {
    let run = Run::of(&mut office.command("reserve --out assessment"));
    assert!(run.code < 2, "{}", run.err);
    office.rows("assessment/reserve.csv").remove(0)
}

/// In kN/m² of roof: what 60 kgf/cm² leave of a simple beam 10 cm wide.
fn by_bending(depth: f64) -> f64 {
    let carried = 8.0 * 5884.0 * (0.1 * depth * depth / 6.0) / (4.0 * 4.0 * 0.8);
    (carried - 1.25) * 10f64.to_radians().cos()
}

#[test]
fn the_reserve_of_a_rafter_is_what_its_bending_leaves() {
    // Its small axial force takes about a hundredth of the whole, and the result is rounded down.
    for (change, depth) in [("", 0.18), ("[[losses]]\nmembers = ['S1']\none_side = '5 cm'\n", 0.13)] {
        let office = Office::with(&[("inputs/a.toml", &format!("{RAFTER}{change}"))]);
        let (found, bound) = (number(&reserve(&office), "reserve_kN_m2"), by_bending(depth));
        assert!(found <= bound && found > bound - 0.045, "{found} for {bound}");
    }
}

#[test]
fn a_weak_position_below_limits_the_roof() {
    let purlin = "structure = { type = 'beam', span = 2.5 }\ngroups.all = { section = '12/15', material = 'pine' }\n\
        design.deflection = 100\nloads_from = [{ position = 'a', support = 'B', spacing = 0.8 }]\n";
    let office = Office::with(&[("inputs/a.toml", RAFTER), ("inputs/b.toml", purlin)]);
    let row = reserve(&office);
    assert_eq!((row["governing_position"].as_str(), row["next_position"].as_str()), ("b", "a"));
    // It carries 2 m of roof and about 0.11 kN/m of its own.
    let carried = (8.0 * 5884.0 * (0.12 * 0.15 * 0.15 / 6.0) / 6.25 - 0.11) / 2.0;
    assert_near(number(&row, "reserve_kN_m2"), (carried - 1.25) * 10f64.to_radians().cos(), 0.05);
}

#[test]
fn the_iron_roof_carries_its_reserve_and_no_more() {
    let office = Office::sample("iron-roof");
    let load = number(&reserve(&office), "reserve_kN_m2");
    assert!(office.has("assessment/reserve.pdf"));
    office.edit("inputs/01-trusses.toml", "[roof]", &format!("[roof]\nsolar = {load}"));
    office.run("check --strict", 0);
    office.edit("inputs/01-trusses.toml", &format!("solar = {load}"), &format!("solar = {:.2}", load + 0.01));
    office.run("check", 1);
}

#[test]
fn a_roof_that_cannot_be_checked_has_no_reserve() {
    let office = Office::with(&[("inputs/a.toml", &RAFTER.replace("deflection = 100", "deflection = 0"))]);
    let row = reserve(&office);
    assert!(row["reserve_kN_m2"].is_empty() && !row["note"].is_empty());
}

#[test]
fn side_pieces_share_the_load_by_their_width() {
    let office = Office::with(&[("inputs/a.toml", OLD_RAFTER)]);
    let sag = || number(&office.row("reports/a/checks.csv", &[("check", "deflection")]), "demand");
    office.edit("inputs/a.toml", "[roof]", "[roof]\nself_weight = false");
    office.tables(1);
    let alone = sag();
    office.edit("inputs/a.toml", "'GK-II'", "'GK-II', side_pieces = '4 cm'");
    office.run("build --format csv --strict", 0);
    assert_near(sag(), alone / 2.0, 1e-3);
    assert_eq!(office.row("reports/a/details.csv", &[("kind", "side-pieces")])["status"], "ok");
}

#[test]
fn wrought_iron_yields_at_220_over_1_2() {
    let tie = "basis = 'eurocode-de'\ngroups.all = { section = 'Rd 20', material = 'wrought-iron', threaded = false }\n\
        cases = [{ id = 'G', action = 'dead', node_loads = [{ node = 'B', fx = 10 }] }]\n[structure]\ntype = 'custom'\n\
        nodes = [{ id = 'A', x = 0, z = 0 }, { id = 'B', x = 2, z = 0 }]\nmembers = [{ id = 'Z', from = 'A', to = 'B' }]\n\
        supports = [{ node = 'A', fix = ['x', 'z'] }, { node = 'B', fix = ['z'] }]\n[[losses]]\nmembers = ['Z']\nall_round = '1 mm'\n";
    let office = Office::with(&[("inputs/a.toml", tie)]);
    office.tables(0);
    let resistance = std::f64::consts::PI * 81.0 * 0.220 / 1.2;
    assert_near(
        number(&office.row("reports/a/checks.csv", &[("check", "tension")]), "utilisation"),
        13.5 / resistance,
        2e-3,
    );
}

#[test]
fn an_assessment_or_a_workbook_that_was_added_to_is_kept() {
    let office = Office::sample("iron-roof");
    for (command, file, kept) in [
        ("reserve --out a", "a/reserve.pdf", "a/reserve.kept-1.pdf"),
        ("export --out b", "b/01-trusses.saf.xlsx", "b/01-trusses.saf.kept-1.xlsx"),
    ] {
        office.run(command, 0);
        let changed = [fs::read(office.path(file)).unwrap(), b"\n".into()].concat();
        office.write(file, &changed);
        office.run(command, 0).says(&["was changed after it was written"]);
        assert_eq!(fs::read(office.path(kept)).unwrap(), changed);
    }
}
