//! Goes through the schemas, and changes each key in each file that may hold it. The results must change,
//! or a message must say why not. The inputs and the values to try are in `tests/keys`.

use super::*;
use rayon::prelude::*;
use serde_json::Value as Schema;
use std::collections::BTreeSet;
use std::sync::OnceLock;
use toml::{Table, Value};

/// The file in which a table is given.
#[derive(Clone, Debug, PartialEq)]
enum Place {
    OwnFile,
    ProjectFile,
    /// Under `[positions.NAME]` of a building.
    Position(String),
}

/// A key that takes a value, as found in the schema.
#[derive(Clone)]
struct Key {
    /// From the top of the file. A list stands for its first item.
    path: Vec<String>,
    /// The same with `*` for the user's own names.
    pattern: String,
    choices: Vec<Value>,
}

impl Key {
    /// Its name after that of its table, as in `material.E` or `groups.each`.
    fn in_its_table(&self) -> String {
        let names: Vec<_> =
            self.pattern.split('.').filter(|name| !["", "*", "positions"].contains(name)).collect();
        names[names.len().saturating_sub(2)..].join(".")
    }
}

fn schema(option: &str) -> Schema {
    serde_json::from_str(&Office::with(&[]).run(&format!("schema {option}"), 0).out).unwrap()
}

/// The forms that a value may take, with those of a list's items.
fn forms(schema: &Schema) -> Vec<&Schema> {
    let alternatives = ["anyOf", "oneOf"].iter().filter_map(|key| schema[key].as_array()).flatten();
    let inner: Vec<_> = alternatives.chain(schema.get("items")).flat_map(forms).collect();
    if inner.is_empty() { vec![schema] } else { inner }
}

fn first_item(value: &Value) -> &Value {
    value.as_array().and_then(|items| items.first()).unwrap_or(value)
}

/// With an input, it finds the keys of the tables that this has. Without one, it finds all.
fn find_keys(schema: &Schema, given: Option<Option<&Value>>, key: &Key, found: &mut Vec<Key>) {
    let inner = |name: &str, pattern: &str| Key {
        path: [&key.path[..], &[name.into()]].concat(),
        pattern: format!("{}.{pattern}", key.pattern),
        choices: Vec::new(),
    };
    let table = given.map(|given| given.map(first_item).and_then(Value::as_table));
    let mut leaf = None;
    for form in forms(schema) {
        let kind = table.flatten().and_then(|table| table.get("type")?.as_str());
        let is_other_type =
            key.pattern == ".structure" && kind.is_some_and(|kind| form["description"] != kind);
        if form["type"] != "object" {
            let choices = &mut leaf.get_or_insert_with(|| key.clone()).choices;
            let words = form["enum"].as_array().into_iter().flatten().filter_map(Schema::as_str);
            choices.extend(words.map(Value::from));
            choices.extend([true, false].map(Value::from).into_iter().filter(|_| form["type"] == "boolean"));
        } else if table == Some(None) || is_other_type {
            continue;
        } else if let Some(properties) = form["properties"].as_object() {
            for (name, schema) in properties {
                find_keys(schema, table.map(|table| table?.get(name)), &inner(name, name), found);
            }
        } else if let Some(table) = table.flatten() {
            for (name, value) in table {
                find_keys(&form["additionalProperties"], Some(Some(value)), &inner(name, "*"), found);
            }
        } else {
            find_keys(&form["additionalProperties"], None, &inner("*", "*"), found);
        }
    }
    found.extend(leaf.filter(|_| table.flatten().is_none()));
}

fn keys_of(schema: &Schema, input: Option<&Table>) -> Vec<Key> {
    let top = Key { path: Vec::new(), pattern: String::new(), choices: Vec::new() };
    let mut found = Vec::new();
    find_keys(schema, input.map(|input| Value::Table(input.clone())).as_ref().map(Some), &top, &mut found);
    found
}

/// `None` if the key has this value already.
fn with_value(input: &Table, path: &[String], value: &Value) -> Option<Table> {
    let mut changed = input.clone();
    let (last, outer) = path.split_last()?;
    let table = outer.iter().try_fold(&mut changed, |table, name| match table.get_mut(name)? {
        Value::Array(items) => items.first_mut()?.as_table_mut(),
        inner => inner.as_table_mut(),
    })?;
    (table.insert(last.clone(), value.clone()).as_ref() != Some(value)).then_some(changed)
}

/// The entry with the longest name that the pattern ends in.
fn look_up<'a>(table: &'a Value, key: &Key) -> Option<&'a Value> {
    let fitting = table.as_table()?.iter().filter(|(end, _)| key.pattern.ends_with(&format!(".{end}")));
    fitting.max_by_key(|(end, _)| end.len()).map(|(_, value)| value)
}

#[derive(PartialEq)]
struct Results {
    files: BTreeMap<String, Vec<u8>>,
    /// Without their files and lines.
    messages: BTreeSet<String>,
    is_refused: bool,
}

impl Results {
    /// Builds an input with one of its top-level keys given in some place.
    fn of(input: &Table, moved: &str, place: &Place, formats: &str) -> Self {
        let (office, mut own) = (Office::with(&[]), input.clone());
        let part = |value| Table::from_iter([(moved.to_owned(), value)]);
        match place {
            Place::OwnFile => {}
            Place::ProjectFile => office
                .write("inputs/project.toml", own.remove(moved).map(part).unwrap_or_default().to_string()),
            Place::Position(name) => {
                let change = own["positions"][name].clone();
                own["positions"] = Table::from_iter([(name.clone(), change)]).into();
            }
        }
        office.write("inputs/a.toml", own.to_string());
        office.write("inputs/logo.svg", fs::read(repository("inputs/house/logo.svg")).unwrap());
        if own.contains_key("loads_from") || own.contains_key("positions") {
            office.write("inputs/above.toml", fs::read(repository("tests/keys/above.toml")).unwrap());
        }
        let run = Run::of(&mut office.command(&format!("build --jobs 1 --format {formats}")));
        let mut files = office.tree("reports");
        // The list of inputs changes with any key, used or not.
        files.retain(|name, _| !name.ends_with("inputs.csv") && !name.starts_with("above"));
        let messages =
            run.err.lines().filter_map(|line| line.split_once(" warning: ").or(line.split_once(" error: ")));
        Self { files, messages: messages.map(|(_, cause)| cause.into()).collect(), is_refused: run.code == 2 }
    }

    /// By its full name, or among the keys of a table or a list around it.
    fn names_as_unused(&self, key: &Key) -> bool {
        let last = format!("`{}`", key.path[key.path.len() - 1]);
        let names_it = |message: &String| {
            let Some((subject, rest)) = message.split_once(" is not used") else { return false };
            let named: Vec<_> = subject.trim_matches(['`', '[', ']']).split('.').map(String::from).collect();
            key.path == named || (key.path.starts_with(&named) && rest.contains(&last))
        };
        self.messages.iter().any(names_it)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Effect {
    None,
    Message,
    ChangedResult,
    /// It is said not to be used, and yet changes the tables.
    FalseWarning,
}

/// An input, and one top-level key of it in one place.
struct Trial<'a> {
    name: &'a str,
    input: &'a Table,
    top: String,
    place: Place,
    keys: Vec<Key>,
    documents: OnceLock<Results>,
}

impl Trial<'_> {
    fn build(&self, input: &Table, formats: &str) -> Results {
        Results::of(input, &self.top, &self.place, formats)
    }

    fn effect(&self, key: &Key, values: &[Value], before: &Results) -> Effect {
        let inputs: Vec<_> =
            values.iter().filter_map(|value| with_value(self.input, &key.path, value)).collect();
        let mut effect = Effect::None;
        for input in &inputs {
            let after = self.build(input, "csv");
            if !after.is_refused && after.files != before.files {
                // A key that cannot be used may leave its position incomplete.
                let is_admitted =
                    changed(&before.files, &after.files).iter().any(|file| file.ends_with("unchecked.csv"));
                return if after.names_as_unused(key) && !is_admitted {
                    Effect::FalseWarning
                } else {
                    Effect::ChangedResult
                };
            } else if after.names_as_unused(key) {
                return Effect::Message;
            } else if !after.messages.is_subset(&before.messages) {
                effect = Effect::Message;
            }
        }
        effect
    }

    /// For a key that changes no table, such as the title.
    fn changes_documents(&self, key: &Key, values: &[Value]) -> bool {
        let before = self.documents.get_or_init(|| self.build(self.input, "pdf"));
        let mut inputs = values.iter().filter_map(|value| with_value(self.input, &key.path, value));
        inputs.any(|input| self.build(&input, "pdf").files != before.files)
    }
}

/// A comment such as `# varies: roof site` names the top-level keys to try. With the comment
/// `# In a project file too.`, they are also moved to one.
fn varied(text: &str) -> Vec<&str> {
    let line = text.lines().find_map(|line| line.strip_prefix("# varies: "));
    line.map_or(vec!["structure"], |line| line.split(' ').collect())
}

fn inputs() -> Vec<(String, String)> {
    let files = fs::read_dir(repository("tests/keys/inputs")).unwrap().flatten();
    let mut all: Vec<_> = files
        .map(|file| (file.file_name().display().to_string(), fs::read_to_string(file.path()).unwrap()))
        .collect();
    all.sort();
    all
}

struct Schemas {
    position: Schema,
    project: Schema,
    building: Schema,
}

impl Schemas {
    fn trials<'a>(&self, name: &'a str, text: &str, input: &'a Table) -> Vec<Trial<'a>> {
        let keys = keys_of(
            if input.contains_key("building") { &self.building } else { &self.position },
            Some(input),
        );
        let mut trials = Vec::new();
        for top in varied(text) {
            let keys: Vec<_> = keys.iter().filter(|key| key.path[0] == top).cloned().collect();
            assert!(!keys.is_empty(), "{name} has no table `{top}`");
            let trial = |place| Trial {
                name,
                input,
                top: top.into(),
                place,
                keys: keys.clone(),
                documents: OnceLock::new(),
            };
            trials.push(trial(if top == "positions" {
                Place::Position(keys[0].path[1].clone())
            } else {
                Place::OwnFile
            }));
            let is_passed_on =
                text.contains("# In a project file too.") && self.project["properties"].get(top).is_some();
            trials.extend(is_passed_on.then(|| trial(Place::ProjectFile)));
        }
        trials
    }
}

#[test]
fn each_key_in_each_place_changes_a_result_or_gets_a_message() {
    let schemas =
        Schemas { position: schema(""), project: schema("--project"), building: schema("--building") };
    let data: Value =
        toml::from_str(&fs::read_to_string(repository("tests/keys/values.toml")).unwrap()).unwrap();
    let texts = inputs();
    let tables: Vec<Table> = texts.iter().map(|(name, text)| text.parse().expect(name)).collect();
    let trials: Vec<_> = texts
        .iter()
        .zip(&tables)
        .flat_map(|((name, text), input)| schemas.trials(name, text, input))
        .collect();
    let try_keys = |trial: &Trial| {
        let before = trial.build(trial.input, "csv");
        let is_plain =
            !before.is_refused && before.messages.iter().all(|message| !message.contains("is not used"));
        assert!(is_plain || trial.place == Place::ProjectFile, "{}: {:?}", trial.name, before.messages);
        let try_key = |key: &Key| {
            let listed = look_up(&data["values"], key).and_then(Value::as_array);
            let values = listed.unwrap_or(&key.choices);
            let mut effect = trial.effect(key, values, &before);
            let is_only_printed = look_up(&data["only-printed"], key).is_some();
            if effect == Effect::None && is_only_printed && trial.changes_documents(key, values) {
                effect = Effect::ChangedResult;
            }
            (key.clone(), effect, format!("{} in {:?} of {}", key.path.join("."), trial.place, trial.name))
        };
        trial.keys.par_iter().map(try_key).collect::<Vec<_>>()
    };
    let effects: Vec<_> = trials.par_iter().flat_map(try_keys).collect();

    let mut faults = Vec::new();
    for (key, effect, place) in &effects {
        let may_be_silent = look_up(&data["need-not-govern"], key).is_some();
        if *effect == Effect::FalseWarning || (*effect == Effect::None && !may_be_silent) {
            faults.push(format!("{effect:?}: {place}"));
        }
    }
    // A key that only ever got a message would pass the above without arriving anywhere.
    let arrived = effects.iter().filter(|(_, effect, _)| *effect == Effect::ChangedResult);
    let arrived: BTreeSet<_> = arrived.map(|(key, ..)| key.in_its_table()).collect();
    for key in keys_of(&schemas.position, None).into_iter().chain(keys_of(&schemas.building, None)) {
        if !arrived.contains(&key.in_its_table()) && look_up(&data["only-refused"], &key).is_none() {
            faults.push(format!("no input in tests/keys lets {} change a result", key.in_its_table()));
        }
    }
    faults.sort();
    faults.dedup();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
