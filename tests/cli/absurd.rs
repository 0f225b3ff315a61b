//! No number makes the program fail or print one that is none, and an absurd one is refused with its limit.

use super::*;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::{Value, json};

const SAMPLES: [&str; 9] = [
    "types/english",
    "types/custom",
    "types/purlin",
    "types/column",
    "types/rafter",
    "types/beam",
    "types/shaft",
    "buildings/hall",
    "buildings/house",
];

/// The steps from the top of an input to a key; a number is a place in a list.
type Key = Vec<Value>;

/// The numeric keys that an input has, or could have without another key.
fn numeric_keys(schema: &Value, given: &Value, key: &Key, found: &mut Vec<Key>) {
    let below = |step: Value| [key.clone(), vec![step]].concat();
    let alternatives = schema["anyOf"].as_array().or(schema["oneOf"].as_array());
    alternatives.into_iter().flatten().for_each(|schema| numeric_keys(schema, given, key, found));
    let is_numeric = schema["type"] == json!(["number", "string"]) || schema["type"] == "integer";
    if is_numeric && !given.is_array() && !found.contains(key) {
        found.push(key.clone());
    }
    let is_other_type = key == &[json!("structure")]
        && !schema["properties"]["type"].to_string().contains(&given["type"].to_string());
    let can_be_added = given.is_null() && schema["required"] == json!([]);
    if (given.is_object() || can_be_added) && !is_other_type {
        for (name, schema) in schema["properties"].as_object().into_iter().flatten() {
            numeric_keys(schema, &given[name], &below(json!(name)), found);
        }
    }
    if schema["additionalProperties"].is_object() {
        for (name, given) in given.as_object().into_iter().flatten() {
            numeric_keys(&schema["additionalProperties"], given, &below(json!(name)), found);
        }
    }
    if schema["items"].is_object() && !given[0].is_null() {
        numeric_keys(&schema["items"], &given[0], &below(json!(0)), found);
    }
}

fn inline(value: &Value) -> String {
    match value {
        Value::Object(table) => format!("{{ {} }}", entries(table).join(", ")),
        Value::Array(items) => format!("[{}]", items.iter().map(inline).collect::<Vec<_>>().join(", ")),
        plain => plain.to_string(),
    }
}

fn entries(table: &serde_json::Map<String, Value>) -> Vec<String> {
    table.iter().map(|(key, value)| format!("{key:?} = {}", inline(value))).collect()
}

struct Sample {
    input: Value,
    keys: Vec<Key>,
}

impl Sample {
    fn read(name: &str) -> Self {
        let text = fs::read_to_string(repository(&format!("inputs/{name}.toml"))).unwrap();
        let input: Value = toml::from_str(text.split("[project]").next().unwrap()).unwrap();
        let command = if input["building"].is_null() { "schema" } else { "schema --building" };
        let schema = serde_json::from_str(&Office::with(&[]).run(command, 0).out).unwrap();
        let mut keys = Vec::new();
        numeric_keys(&schema, &input, &Vec::new(), &mut keys);
        keys.retain(|key| key[0] != "format");
        Self { input, keys }
    }

    fn with(&self, key: &Key, number: &str) -> String {
        let mut input = self.input.clone();
        let place = key.iter().fold(&mut input, |value, step| match step.as_str() {
            Some(name) => &mut value[name],
            None => &mut value[0],
        });
        *place = json!(number);
        entries(input.as_object().unwrap()).join("\n")
    }
}

#[test]
fn every_key_refuses_an_absurd_value_with_its_limit() {
    const ABSURD: &str = "18000000000000000000";
    for name in SAMPLES {
        let (mut sample, office) = (Sample::read(name), Office::with(&[]));
        if name.starts_with("buildings") {
            // Its other tables are read as those of a position.
            sample.keys.retain(|key| key[0] == "building" || key[1] == "q_p");
        }
        assert!(sample.keys.len() > 10, "{name}");
        for (index, key) in sample.keys.iter().enumerate() {
            office.write(&format!("inputs/k{index}.toml"), sample.with(key, ABSURD));
        }
        let messages = office.run("check", 2).err;
        for (index, key) in sample.keys.iter().enumerate() {
            let refuses = |line: &str| {
                line.contains(&format!("k{index}.toml:"))
                    && line.contains(&format!("`{ABSURD}` is beyond the limit of"))
            };
            assert!(messages.lines().any(refuses), "{name}: {key:?}\n{messages}");
        }
    }
}

#[test]
fn no_odd_value_makes_the_program_fail() {
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[19; 32]);
    let mut one_of = |count: usize| random.next_u32() as usize % count;
    for name in SAMPLES {
        let (sample, office) = (Sample::read(name), Office::with(&[]));
        for index in 0..if name.starts_with("buildings") { 4 } else { 30 } {
            let number = ["0", "-1", "1e-12", "0.002", "900", "1e9"][one_of(6)];
            let key = &sample.keys[one_of(sample.keys.len())];
            office.write(&format!("inputs/k{index}.toml"), sample.with(key, number));
        }
        let run = Run::of(&mut office.command("--format csv"));
        assert!(run.code <= 2 && !run.err.contains("program failed"), "{name}: {}", run.err);
        let files = walkdir::WalkDir::new(office.path("reports")).into_iter().flatten();
        for file in files.filter(|file| file.path().extension().is_some_and(|kind| kind == "csv")) {
            for row in rows(file.path()) {
                // A check without any resistance fails with an infinite utilisation.
                let fails = row.values().any(|cell| cell == "fail");
                let is_no_number = |cell: &String| cell == "NaN" || (cell.ends_with("inf") && !fails);
                assert!(!row.values().any(is_no_number), "{name}, {}: {row:?}", file.path().display());
            }
        }
    }
}

#[test]
fn a_structure_far_beyond_its_critical_load_fails() {
    let sample = Sample::read("types/monopitch");
    let input = sample.with(&vec![json!("structure"), json!("span")], "900");
    Office::with(&[("inputs/a.toml", &input)]).tables(1);
}

#[test]
fn a_force_coefficient_of_zero_is_refused() {
    let input = "basis = 'eurocode'\nsite = { q_p = 1, height = 5 }\nroof.cf = 0\n\
        structure = { type = 'shaft', plan = 'wall', height = 2, width = 3, thickness = 0.5, masonry = 'brickwork' }\n";
    Office::with(&[("inputs/a.toml", input)]).run("check", 2).says(&["`cf` must be greater than zero"]);
}

#[test]
fn a_national_value_cannot_take_a_load_or_a_check_away() {
    for (line, cause) in [
        ("psi_snow.psi_0 = -1", "cannot be negative"),
        ("timber_deflection.net = 0", "is positive"),
        ("gamma_q = 0.09", "below the least size of 0.1"),
        ("k_mod_wind.class_2 = 11", "beyond the limit of 10"),
        ("gamma_q = 0.1", ""),
        ("internal_pressure.pressure = -0.1", ""),
    ] {
        let input = fs::read_to_string(repository("inputs/types/column.toml")).unwrap();
        let office = Office::with(&[("inputs/a.toml", &format!("{input}[annex]\n{line}\n"))]);
        office.run("check", if cause.is_empty() { 0 } else { 2 }).says(&[cause]);
    }
}

#[test]
fn bolts_that_touch_fail_in_a_wall_plate() {
    let input = fs::read_to_string(repository("inputs/types/rafter.toml")).unwrap();
    let office =
        Office::with(&[("inputs/a.toml", &format!("{input}[details.wall-plate]\nspacing = '2 mm'\n"))]);
    office.tables(1).says(&["No build of detail wall-plate passes"]);
}

#[test]
fn a_limit_is_allowed_in_any_unit_and_what_lies_beyond_is_named() {
    let messages = |roof: &str| {
        let input = format!("structure = {{ type = 'rafter', span = 4, pitch = 30 }}\nroof = {{ {roof} }}\n");
        Run::of(&mut Office::with(&[("inputs/a.toml", &input)]).command("check")).err
    };
    assert!(!messages("spacing = '1 mm', snow = '1 MPa'").contains("error"));
    let beyond = messages("spacing = '0.9 mm', snow = '1.1 MPa'");
    assert!(beyond.contains("a.toml:2:"), "{beyond}");
    assert!(beyond.contains("`spacing`: `0.9 mm` is below the least size of 0.001 m"), "{beyond}");
    assert!(beyond.contains("`snow`: `1.1 MPa` is beyond the limit of 1000 kN/m²"), "{beyond}");
}
