//! Bad input gets its file, line and remedy, and costs the other positions nothing.

use super::*;

#[track_caller]
fn changed_truss(from: &str, to: &str, code: i32) -> Run {
    assert!(TRUSS.contains(from));
    Office::with(&[("inputs/t.toml", &TRUSS.replace(from, to))]).run("check", code)
}

#[test]
fn all_errors_of_a_file_come_in_one_run_and_the_others_are_built() {
    let broken =
        TRUSS.replace("rise", "rice").replace("16 m", "16 kN").replace("slate", "slat") + "wind = nan\n";
    let office = Office::with(&[("inputs/bad.toml", &broken), ("inputs/good.toml", TRUSS)]);
    office.tables(2).says(&[
        "bad.toml:4:8: error: `span`: `16 kN` is a force, but a length is needed",
        "4 | span = \"16 kN\"",
        "bad.toml:5:1: error: unknown key `rice`",
        "did you mean `rise`",
        "bad.toml:9:",
        "did you mean `slate`",
        "bad.toml:10:8: error: `wind`: `nan` is not a number",
    ]);
    assert_eq!(office.verdicts(), ["bad error", "good ok"]);
    assert!(!office.has("reports/bad"));
}

#[test]
fn mistakes_in_nodes_and_members() {
    let text = "[structure]\ntype = \"custom\"\nsupports = \"lost.csv\"\nnodes = [\n{ id = \"A\", x = 0, z = 0 },\n\
        { id = \"A\", x = 1, z = 0 },\n{ id = \"B\", x = 4, z = 0 },\n{ id = \"B2\", x = 4, z = 0 },\n{ id = \"L\", x = 9, z = 9 },\n]\n\
        members = [\n{ id = \"1\", from = \"A\", to = \"A\" },\n{ id = \"1\", from = \"B\", to = \"B3\" },\n]\n\
        [groups.all]\nsection = \"IPE 210\"\nmaterial = \"S253\"\n";
    Office::with(&[("inputs/t.toml", text)]).run("check", 2).says(&[
        "t.toml:3:12: error: cannot read `lost.csv`",
        "t.toml:6:8: error: the node id `A` is empty or used twice",
        "lie at the same point",
        "t.toml:9:1: error: node `L` is loose",
        "t.toml:12:1: error: member `1` has zero length",
        "t.toml:13:8: error: the member id `1`",
        "unknown node `B3`",
        "did you mean `IPE 2",
        "did you mean `S235`",
    ]);
}

#[test]
fn impossible_geometry_and_keys_that_would_be_ignored() {
    changed_truss("panels = 8", "panels = 8\ntie_rise = 5", 2)
        .says(&["t.toml:7:12", "the tie lies at or above the ridge"]);
    changed_truss("panels = 8", "panels = 7", 2).says(&["must be even"]);
    changed_truss("panels = 8", "panels = 8\nribs = 4", 2)
        .says(&["`ribs` does not apply to the type `english`"]);
    changed_truss("\"english\"", "\"englisch\"", 2).says(&["did you mean `english`"]);
    changed_truss("title", "format = 2\ntitle", 2).says(&["format 2", "update tragwerk"]);
    changed_truss("title", "format = 1\ntitle", 0);
    changed_truss("\"16 m\"", "16,5", 2).says(&["t.toml:4:", "decimal commas go in quotes"]);
}

#[test]
fn implausible_values_get_a_warning() {
    changed_truss("\"16 m\"", "16000", 1).says(&["t.toml:4:8: warning", "16000 m across"]);
    changed_truss("[roof]", "[roof]\nsnow = 75", 1)
        .says(&["t.toml:8:8: warning: `snow` is implausibly large"]);
    changed_truss("[roof]", "[site]\nsnow_zone = 3\n[roof]", 0).says(&["warning: [site] is not used"]);
    changed_truss("name = \"slate\"", "load = -0.5", 0).says(&["warning: this dead load points up"]);
    changed_truss("[roof]", "[groups.all]\nsection = \"Rd 2\"\n[roof]", 1).says(&["beyond linear theory"]);
}

#[test]
fn a_warning_names_only_the_first_cases_of_a_long_combination() {
    let girder = "structure = { type = 'warren', span = 40, depth = 2, panels = 20 }\n\
                  floor = { spacing = 1, dead = [{ load = 1 }], live = [{ load = 2 }] }\n\
                  groups.all.section = 'Rd 2'\n";
    Office::with(&[("inputs/t.toml", girder)]).tables(1).says(&["+… (20 cases) is beyond linear theory"]);
}

#[test]
fn inputs_beyond_the_limits_are_refused() {
    changed_truss("panels = 8", "panels = 2000000000", 2).says(&["t.toml:6:10", "beyond the limit"]);
    changed_truss("panels = 8", &format!("panels = {}8{}", "[".repeat(20), "]".repeat(20)), 2)
        .says(&["nested"]);
    changed_truss("panels = 8", &format!("panels = {}", "[".repeat(100_000)), 2).says(&["t.toml:"]);
    changed_truss("panels = 8", &format!("panels = [{}]", "1,".repeat(5_000_000)), 2)
        .says(&["lines, keys and values"]);
    let office = Office::with(&[("inputs/t.toml", "")]);
    fs::File::create(office.path("inputs/t.toml")).unwrap().set_len(65 << 20).unwrap();
    office.run("check", 2).says(&["larger than the limit of 64 MB"]);
}

#[test]
fn exit_codes_tell_failed_from_incomplete() {
    Office::with(&[("inputs/t.toml", &format!("{TRUSS}{TOO_THIN}"))]).tables(1).says(&["1 fail"]);
    let office = Office::with(&[("inputs/t.toml", TRUSS)]);
    office.run("build --format csv --basis none", 0).says(&["1 incomplete"]);
    assert_eq!(office.rows("reports/t/unchecked.csv").len(), 1);
    office.run("check --basis none --strict", 1);
    office.run("check --basis eurocode-de", 2).says(&["need `snow_zone` in [site]"]);
    office.run("build nowhere", 2).says(&["no such file or folder"]);
}

#[test]
fn a_suggestion_is_close_or_absent() {
    let beam = "structure = { type = 'custom', nodes = [{ id = 'A', x = 0, z = 0 }, { id = 'B', x = 4, z = 0 }], \
        members = [{ id = 'F', from = 'A', to = 'B', kind = 'beam' }], supports = [{ node = 'A', fix = ['x', 'z'] }, { node = 'B', fix = 'z' }] }\n\
        groups.all = { material = 'pine', section = '10/20' }\n\
        cases = [{ id = 'G', action = 'dead', line_loads = [{ member = 'F', direction = 'z', value = -1 }] }]\n";
    let refusal = |from: &str, to: &str| {
        Office::with(&[("inputs/t.toml", &beam.replace(from, to))]).run("check", 2).err
    };
    for (from, to) in [
        ("direction = 'z'", "direction = 'mq'"),
        ("fix = 'z'", "fix = 'upward'"),
        ("'dead'", "'seismic'"),
        ("'pine'", "'LVL'"),
        ("'custom'", "'Mansarddach'"),
        ("material = 'pine', section = '10/20'", "section = 'IPE 2000'"),
    ] {
        let message = refusal(from, to);
        assert!(message.contains("unknown") && !message.contains("did you mean"), "{message}");
    }
    assert!(
        refusal("material = 'pine', section = '10/20'", "section = 'IPN 20'")
            .contains("did you mean `IPN 200`?")
    );
    assert!(refusal("'custom'", "'Pfetendach'").contains("did you mean `Pfettendach`?"));
    changed_truss("slate", "Mönch und Nonne", 2)
        .says(&["help: add `load`, or take a name from `tragwerk list loads`"]);
}

/// Each value of each sample in turn, and then each key, is made wrong.
#[test]
fn one_mistake_gives_one_message() {
    let office = Office::with(&[]);
    let mut count = 0;
    for sample in fs::read_dir(repository("inputs/types")).unwrap().flatten() {
        let text = fs::read_to_string(sample.path()).unwrap();
        let is_in_use = |at: usize| !text[text[..at].rfind('\n').map_or(0, |end| end + 1)..at].contains('#');
        for (at, _) in text.match_indices(" = ").filter(|(at, _)| is_in_use(*at)) {
            let (before, rest) = (&text[..at], &text[at + 3..]);
            let length = match rest.chars().next().unwrap() {
                '[' | '{' => continue,
                '"' => rest[1..].find('"').unwrap() + 2,
                _ => rest.find([' ', ',', '\n']).unwrap(),
            };
            let is_free_text =
                ["title", "notes", "name", "id", "group"].iter().any(|key| before.ends_with(key));
            let wrong_value = (!is_free_text).then(|| format!("{before} = \"4 cubits\"{}", &rest[length..]));
            for wrong in wrong_value.into_iter().chain([format!("{before}_wrong = {rest}")]) {
                count += 1;
                office.write(&format!("inputs/{count}.toml"), wrong);
            }
        }
    }
    let messages = office.run("check", 2).err;
    let of = |number: usize| {
        let own = |line: &&str| line.replace('\\', "/").starts_with(&format!("inputs/{number}.toml"));
        (number, messages.lines().filter(own).collect::<Vec<_>>())
    };
    let wrong: Vec<_> = (1..=count).map(of).filter(|(_, own)| own.len() != 1).collect();
    assert!(count > 400 && wrong.is_empty(), "{count}: {wrong:#?}");
}

#[test]
fn a_wrong_roof_line_is_the_only_message() {
    let text = "structure = { type = 'custom', nodes = [{ id = 'A', x = 0, z = 0 }, { id = 'B', x = 4, z = 0 }], roof_line = ['B', 'A'], \
        members = [{ id = 'F', from = 'A', to = 'B', kind = 'beam' }], supports = [{ node = 'A', fix = 'x z' }, { node = 'B', fix = 'z' }] }\n\
        roof = { spacing = 1, dead = [{ name = 'slate' }] }";
    let run = Office::with(&[("inputs/t.toml", text)]).run("check", 2).says(&["from left to right"]);
    assert_eq!(run.err.matches("help:").count(), 1, "{}", run.err);
}

#[test]
fn a_beam_that_can_spin_is_told_its_axis() {
    for (end, axis) in [
        ("x = 4, y = 0, z = 0", "the x axis, unless a support fixes `rx`"),
        ("x = 3, y = 4, z = 0", "the axis (0.60, 0.80, 0.00)"),
    ] {
        let text = format!(
            "structure = {{ type = 'custom', nodes = [{{ id = 'A', x = 0, y = 0, z = 0 }}, {{ id = 'B', {end} }}], \
             members = [{{ id = 'F', from = 'A', to = 'B', kind = 'beam' }}], supports = [{{ node = 'A', fix = 'x y z' }}, {{ node = 'B', fix = 'x y z' }}] }}\n\
             cases = [{{ id = 'G', action = 'dead', self_weight = true }}]"
        );
        Office::with(&[("inputs/t.toml", &text)]).run("check", 2).says(&["can turn about", axis]);
    }
}

/// The beam lifts by 2 kN · (4 m)³ / 3EI = 10 mm, which is a fifth of the strut's length.
#[test]
fn a_short_strut_may_lift_off() {
    let text = "basis = 'none'\ngroups.all = { material = 'S235', section = 'IPE 200' }\n\
        structure = { type = 'custom', nodes = [{ id = 'A', x = 0, z = 0 }, { id = 'B', x = 4, z = 0 }, { id = 'C', x = 4, z = -0.05 }], \
        members = [{ id = 'F', from = 'A', to = 'B', kind = 'beam' }, { id = 'P', from = 'C', to = 'B', kind = 'strut' }], \
        supports = [{ node = 'A', fix = 'x z ry' }, { node = 'C', fix = 'x z' }] }\n\
        cases = [{ id = 'G', action = 'live', node_loads = [{ node = 'B', fz = 2 }] }]";
    assert_eq!(Office::with(&[("inputs/t.toml", text)]).run("check", 0).err, "");
}
