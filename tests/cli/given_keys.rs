//! What the user gives wins over what is generated, and what is not used is named.

use super::*;

const HOUSE: &str = "basis = 'eurocode-de'\n\
    site = { s_k = 0.85, q_p = 0.6 }\n\
    [building]\ntype = 'house'\nlength = 6\nwidth = 6\neaves_height = 3\npitch = 30\nposts_at = [3]\n\
    [roof]\ndead = [{ load = 0.6 }]\nmaintenance = false\n";
const HALL: &str = "basis = 'eurocode-de'\n\
    site = { s_k = 0.85, q_p = 0.6 }\n\
    [building]\ntype = 'hall'\nlength = 10\nwidth = 8\neaves_height = 3\npitch = 15\n\
    [roof]\ndead = [{ load = 0.2 }]\n";

fn office(building: &str, more: &str, project: Option<&str>) -> Office {
    let office = Office::with(&[("inputs/a.toml", &format!("{building}{more}"))]);
    project.inspect(|text| office.write("inputs/project.toml", text));
    office
}

fn house_with(key: &str) -> String {
    HOUSE.replace("posts_at", &format!("{key}\nposts_at"))
}

impl Office {
    /// The first part of a position of the building `a`.
    fn part(&self, position: &str) -> Row {
        self.row("reports/a/parts.csv", &[("position", position)])
    }
}

#[test]
fn a_material_for_all_groups_wins_in_every_file() {
    let all = "[groups.all]\nmaterial = 'S235'\n";
    let in_position = "[positions.frames.groups.all]\nmaterial = 'S235'\n";
    for (own, project) in [(all, None), ("", Some(all)), (in_position, None)] {
        let office = office(HALL, own, project);
        assert_eq!(office.tables(0).err, "");
        assert_eq!(office.part("02")["material"], "S235");
    }
}

#[test]
fn purlins_of_solid_timber_are_sized_from_solid_timber() {
    let solid = office(HOUSE, "[groups.all]\nmaterial = 'C24'\n", None);
    solid.tables(0);
    let asked = office(HOUSE, "[groups.beam]\nmaterial = 'C24'\nsection = { family = 'timber' }\n", None);
    asked.tables(0);
    assert_eq!(solid.part("07"), asked.part("07"));
    assert_eq!(solid.part("07")["material"], "C24");

    let family = office(HOUSE, "[groups.beam]\nsection = { family = 'timber' }\n", None);
    family.tables(0);
    assert_eq!(family.part("07")["material"], "C24");
    let steel = office(HOUSE, "[groups.beam]\nsection = '16/30'\n", None);
    steel.tables(0).says(&["a.toml:14:11: warning: this section has no `material`", "GL24h"]);
}

#[test]
fn the_spacing_of_a_roof_or_a_floor_sets_that_of_its_members() {
    let office = office(HOUSE, "spacing = 1\n[floor]\nspacing = 0.5\ndead = [{ load = 0.5 }]\n", None);
    assert_eq!(office.tables(0).err, "");
    // A length of 6 m has 12 bays of joists, and 6 of rafters with one at each end in both slopes.
    assert_eq!(office.part("10")["count"], "13");
    let rafters = office.rows("reports/a/parts.csv").into_iter().filter(|part| part["part"] == "rafters");
    assert_eq!(rafters.map(|part| number(&part, "count")).sum::<f64>(), 14.0);

    let both = self::office(&house_with("spacing = 0.75"), "spacing = 1\n", None);
    both.tables(0).says(&["`roof.spacing` is not used, since [building] has a `spacing` of its own"]);
    for (spacing, is_used) in [(1.25, true), (1.26, false)] {
        let run = self::office(HOUSE, "", Some(&format!("roof.spacing = {spacing}"))).run("check", 0);
        assert_eq!(run.err.contains("lies outside 0.3 to 1.25 m"), !is_used, "{}", run.err);
    }
}

#[test]
fn a_table_that_no_position_has_is_named_in_every_run() {
    let office = office(HOUSE, "[groups.sparren]\nsection = '8/16'\n[details.eavse]\ndepth = 0.03\n", None);
    for arguments in ["build --format csv", "build --format csv", "check"] {
        office.run(arguments, 0).says(&[
            "a.toml:13:9: warning: [groups.sparren] is not used, since no position has a group `sparren`",
            "beam, column, rafters",
            "[details.eavse] is not used",
            "did you mean `eaves`?",
        ]);
    }
}

#[test]
fn a_key_of_a_project_needs_only_one_position_that_uses_it() {
    let beam = "structure = { type = 'beam', span = 3 }\nfloor = { spacing = 1, dead = [{ load = 1 }] }\n";
    let office = Office::with(&[
        ("inputs/project.toml", "groups.top-chord.section = '2L 100x10'\nroof.spacing = 3\n"),
        ("inputs/truss.toml", TRUSS),
        ("inputs/beam.toml", beam),
    ]);
    let run = office.tables(0).says(&["project.toml:2:", "`roof.spacing` is not used, since a nearer file"]);
    assert!(!run.err.contains("top-chord"), "{}", run.err);
    // Neither a part of the project nor one with an error can tell.
    assert_eq!(office.run("check inputs/beam.toml", 0).err, "");
    office.edit("inputs/truss.toml", "panels = 8", "panels = 0");
    assert!(!office.tables(2).err.contains("is not used"));
    office.remove("inputs/truss.toml");
    office.tables(0).says(&["[groups.top-chord] is not used"]);
}

#[test]
fn a_column_of_a_table_that_no_row_uses_is_named() {
    let text = "basis = 'none'\ncases = [{ id = 'G', action = 'dead', node_loads = [{ node = 'B', fx = 1 }] }]\n\
        [structure]\ntype = 'custom'\nmembers = 'members.csv'\n\
        nodes = [{ id = 'A', x = 0, z = 0 }, { id = 'B', x = 2, z = 0 }]\n\
        supports = [{ node = 'A', fix = ['x', 'z'] }, { node = 'B', fix = ['z'] }]\n";
    let office =
        Office::with(&[("inputs/a.toml", text), ("inputs/members.csv", "id,from,to,hinge\n1,A,B,end\n")]);
    office.run("check", 0).says(&["members.csv:1:12: warning: `hinge` is not used", "the member is a beam"]);
}

#[test]
fn slips_in_a_buildings_file_get_their_own_messages() {
    let says = |text: &str, code, words: &[&str]| _ = office(text, "", None).run("check", code).says(words);
    says(
        &HOUSE.replace("[building]", "[Building]"),
        2,
        &["unknown key `Building`", "did you mean `building`?"],
    );
    says(&HOUSE.replace("[building]", "[[building]]"), 2, &["`building` must be a table"]);
    says(&HOUSE.replace("[3]", "[2,5]"), 0, &["`2,5` is read as two numbers", "write 2.5"]);
    for list in ["[2, 5]", "[1,3,5]", "[2.0,4.0]"] {
        assert_eq!(office(&HOUSE.replace("[3]", list), "", None).run("check", 0).err, "");
    }
    let project =
        Office::with(&[("inputs/truss.toml", TRUSS), ("inputs/project.toml", "[building]\nlength = 9\n")]);
    project.run("check", 0).says(&["[building] is not used in a project file"]);
}

#[test]
fn openings_need_a_rafter_between_them() {
    let second = |at: f64, above: f64| {
        let first = "{ at = 1.5, above = 0.5, width = 1, length = 1 }";
        let openings =
            format!("openings = [{first}, {{ at = {at}, above = {above}, width = 1, length = 1 }}]");
        office(&house_with(&openings), "", None)
    };
    second(2.59, 0.5).run("check", 2).says(&["this opening overlaps an earlier one"]);
    second(2.6, 0.5).run("check", 0);
    // The first ends 0.866 m further up in plan.
    second(1.5, 1.36).run("check", 2);
    second(1.5, 1.37).run("check", 0);
}

#[test]
fn forces_alone_need_no_details() {
    let office = office(&HALL.replace("pitch", "system = 'english'\npitch"), "", None);
    assert!(!office.run("check --basis none", 0).err.contains("unknown detail"));
}

#[test]
fn a_given_number_holds_in_the_parts_and_for_what_it_braces() {
    let office = office(HALL, "[positions.roof-bracing]\nposition = '77'\n", None);
    office.run("build --format csv --strict", 0);
    assert!(office.has("reports/a/06-roof-bracing/checks.csv"));
    let parts = office.rows("reports/a/parts.csv");
    assert!(
        parts.iter().any(|part| part["position"] == "77")
            && parts.iter().all(|part| part["position"] != "06")
    );
    assert_eq!(office.row("reports/a/02-frames/inputs.csv", &[("key", "design.braced_by")])["value"], "77");
}

#[test]
fn one_table_stands_for_a_list_of_one() {
    let hipped = house_with("shape = 'hipped'").replace("length = 6", "length = 8").replace("[3]", "[4]");
    let case = "{ id = 'Q', action = 'live', point_loads = [{ value = 1, at = 1, member = 'F1' }] }";
    let link = "{ position = '01', support = 'C1', member = 'F1', at = [1], factor = 0 }";
    let changes = |open: &str, close: &str| {
        format!("[positions.ridge-purlin]\ncases = {open}{case}{close}\nloads_from = {open}{link}{close}\n")
    };
    let listed = office(&hipped, &changes("[", "]"), None);
    let single = office(&hipped.replace("[{ load = 0.6 }]", "{ load = 0.6 }"), &changes("", ""), None);
    let [listed_run, single_run] =
        [&listed, &single].map(|office| Run::of(&mut office.command("build --format csv")));
    assert_eq!(listed_run.code, single_run.code);
    assert!(listed.has("reports/a/04-hips/reactions.csv"));
    assert_eq!(other_results(&listed, &single), [""; 0]);
}

#[test]
fn an_expanded_building_keeps_the_load_of_its_nearer_file() {
    let house = HOUSE.replace("s_k = 0.85", "snow_zone = '2', altitude = 200");
    let office = office(&house, "", Some("site.s_k = 2.65\n"));
    office.tables(0).says(&["`site.s_k` is not used, since `snow_zone` gives this load"]);
    office.run("expand inputs/a.toml plain", 0);
    office.run("build plain --out plain-reports --format csv", 0);
    let snow = office.row("plain-reports/01-rafters/reactions.csv", &[("case", "S"), ("node", "A")]);
    // Zone 2 has 0.85 kN/m² here, and the eaves take half of the rafter's 3 m.
    assert_near(number(&snow, "Fz_kN"), 0.8 * 0.85 * 0.75 * 1.5, 1e-3);
}

#[test]
fn an_expanded_building_takes_its_tables_along_however_they_are_named() {
    let names = ["./loads.csv", "../tables/loads.csv", "LOADS.CSV", "Tra\u{308}ger.csv"];
    let case =
        |(i, name): (usize, &&str)| format!("{{ id = 'Q{i}', action = 'live', line_loads = '{name}' }}");
    let cases: Vec<_> = names.iter().enumerate().map(case).collect();
    let lintel = format!(
        "[positions.lintel]\nstructure = {{ type = 'beam', span = 2 }}\ncases = [{}]\n",
        cases.join(", ")
    );
    let office = office(HOUSE, &lintel, None);
    for (file, value) in [("inputs/loads.csv", 1), ("tables/loads.csv", 2), ("inputs/Träger.csv", 3)] {
        office.write(file, format!("member,value\nF1,{value}\n"));
    }
    office.run("expand inputs/a.toml far/away", 0);
    office.run("build far/away --format csv", 0);
    for (case, load) in [("Q0", 1.0), ("Q1", 2.0), ("Q2", 1.0), ("Q3", 3.0)] {
        let reaction = office.row("reports/21-lintel/reactions.csv", &[("case", case), ("node", "A")]);
        assert_near(number(&reaction, "Fz_kN"), load, 1e-6);
    }
}

#[test]
fn expanding_fails_where_another_project_would_change_the_results() {
    let office = office(HOUSE, "", None);
    office.write("other/project.toml", "roof.solar = 0.3\n");
    office.run("expand inputs/a.toml other/new/a", 2).says(&["would get other results"]);
    assert!(!office.has("other/new"));
}

#[test]
fn a_floor_of_a_position_takes_the_rest_from_its_building() {
    let floor = "[floor]\ndead = [{ load = 1 }]\nlive = [{ load = 2 }]\n";
    let joist = "[positions.joist]\nstructure = { type = 'beam', span = 3 }\nfloor.spacing = 0.5\n";
    let office = office(HOUSE, &format!("{floor}{joist}"), None);
    assert_eq!(office.tables(0).err, "");
    let reaction = office.row("reports/a/21-joist/reactions.csv", &[("case", "Q1"), ("node", "A")]);
    assert_near(number(&reaction, "Fz_kN"), 2.0 * 0.5 * 1.5, 1e-6);

    self::office(HOUSE, "", Some(floor))
        .tables(0)
        .says(&["[floor] is not used, since a building gets a floor only"]);
}

#[test]
fn a_table_that_loses_to_another_of_the_users_is_named() {
    let nearer = format!("{TRUSS}[groups.all]\nmaterial = 'wrought-iron'\n");
    let farther = "groups.posts.material = 'wrought-iron'";
    office(&nearer, "", Some(farther)).run("check", 0).says(&["`material` does not reach the group `posts`"]);
    let both = "[positions]\nrafters.groups.rafters.section = '6/10'\n01.groups.rafters.section = '10/24'\n";
    office(HOUSE, both, None).run("check", 0).says(&["another table gives this key to the same position"]);
}

#[test]
fn a_detail_that_is_described_in_any_file_is_checked_or_leaves_a_gap() {
    let roof = "structure = { type = 'couple-roof', span = 6, pitch = 40 }\nroof = { spacing = 0.8, dead = [{ load = 0.6 }] }\n";
    // The rules of 1899 have no stresses for C30.
    let detail = "details.eaves.material = 'C30'\n";
    for (own, project) in [(detail, None), ("", Some(detail))] {
        let office = office(roof, own, project);
        office.tables(0);
        assert_eq!(office.verdicts(), ["a incomplete"]);
    }
}

#[test]
fn a_dimension_that_contradicts_the_building_is_named() {
    let shorter = "[positions.ridge-posts]\nstructure.height = 0.5\n";
    office(HOUSE, shorter, None).run("check", 0).says(&["`height` changes this position alone"]);
    assert_eq!(office(HALL, "[positions.frames]\nstructure.stays = 2\n", None).run("check", 0).err, "");
}

#[test]
fn an_expanded_building_has_its_sizes_in_its_project_file() {
    let office = office(HALL, "", None);
    office.run("expand inputs/a.toml plain", 0);
    assert!(office.read("plain/project.toml").contains("length = \"10 m\""));
    assert_eq!(office.run("check plain", 0).err, "");
}

#[test]
fn a_position_that_describes_a_detail_takes_it_back_from_others() {
    let beam = "basis = 'eurocode'\nstructure = { type = 'beam', span = 3 }\ngroups.all.section = '12/24'\n\
        floor = { spacing = 1, dead = [{ load = 3 }] }\n";
    let left = "details.supports.left_to = 'the mason'";
    office(beam, "", Some(left)).tables(0);
    // A reaction of 6 kN presses 0.5 N/mm² on 12 x 10 cm of a masonry that bears a fifth of that.
    let weak = "details.supports = { f_k = '0.1 MPa', width = 0.12, length = 0.1 }\n";
    office(beam, weak, Some(left)).tables(1).says(&["is not used, since a nearer file describes the detail"]);
}

#[test]
fn a_limit_or_a_default_that_weakens_a_check_is_named() {
    let beam = "basis = 'eurocode'\nstructure = { type = 'beam', span = 3 }\nannex.steel_deflection = 500\n\
        floor = { spacing = 1, dead = [{ load = 3 }] }\n";
    office(beam, "", Some("design.deflection = 200")).tables(0).says(&["replaces the stricter l/500"]);
    assert_eq!(office(beam, "", Some("design.deflection = 500")).tables(0).err, "");

    let frame = "basis = 'eurocode'\nstructure = { type = 'portal-frame', span = 6, height = 3, pitch = 10 }\n\
        site = { s_k = 0.85, q_p = 0.6, length = 12 }\n[roof]\nspacing = 3\ndead = [{ load = 0.2 }]\ncanopy = 1\n";
    office(frame, "", None).run("check", 0).says(&["a canopy is taken to have no walls"]);
    assert_eq!(office(frame, "walls = false\n", None).run("check", 0).err, "");
}

#[test]
fn an_empty_list_of_actions_is_named() {
    let below = lintel("truss").replace("at = [1.5]", "at = [1.5], actions = []");
    let office = Office::with(&[("inputs/truss.toml", TRUSS), ("inputs/lintel.toml", &below)]);
    office.run("check", 0).says(&["an empty list of `actions` takes all of them"]);
}
