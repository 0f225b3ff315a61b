//! The cases in `tests/verdicts`: one input, or a folder with a project. An input states what it must get:
//!
//! `# expect: fail or incomplete; utilisation 1.8 to 2.4; check bending; says warning; prints class 1`
//!
//! `check` is the start of the names of the checks that count. `says` is in a message, `prints` in the report.
//! In a building, `position` names the one that is meant.

use super::*;

struct Expectation {
    position: String,
    verdicts: Vec<String>,
    parts: BTreeMap<String, String>,
}

impl Expectation {
    fn read(file: &Path) -> Option<Self> {
        let text = fs::read_to_string(file).ok()?;
        let mut parts = text.lines().find_map(|line| line.strip_prefix("# expect: "))?.split("; ");
        let verdicts = parts.next()?.split(" or ").map(String::from).collect();
        let parts: BTreeMap<String, String> =
            parts.filter_map(|part| part.split_once(' ')).map(|(k, v)| (k.into(), v.into())).collect();
        let stem = file.file_stem()?.to_str()?;
        let position = parts.get("position").map_or(stem.into(), |inner| format!("{stem}/{inner}"));
        Some(Self { position, verdicts, parts })
    }

    fn assert(&self, office: &Office, run: &Run, case: &str) {
        let summary = office.rows("reports/summary.csv");
        let verdict = &summary.iter().find(|row| row["position"] == self.position).unwrap()["verdict"];
        assert!(self.verdicts.contains(verdict), "{case}: {verdict}\n{}", run.err);
        assert!(self.parts.get("says").is_none_or(|words| run.err.contains(words)), "{case}: {}", run.err);
        if verdict == "error" {
            return;
        }
        if let Some((least, most)) = self.parts.get("utilisation").and_then(|range| range.split_once(" to "))
        {
            let checks = office.rows(&format!("reports/{}/checks.csv", self.position));
            let counts =
                |row: &&Row| self.parts.get("check").is_none_or(|name| row["check"].starts_with(name));
            let got = checks.iter().filter(counts).map(|row| number(row, "utilisation")).fold(0.0, f64::max);
            assert!((least.parse().unwrap()..=most.parse().unwrap()).contains(&got), "{case}: {got}");
        }
        if let Some(words) = self.parts.get("prints") {
            let text = reports::pages(office, &format!("{}/report.pdf", self.position)).join(" ");
            assert!(text.to_lowercase().contains(words), "{case}: no `{words}`");
        }
    }
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().flatten().map(|entry| entry.path()).collect()
}

fn run_all(folder: &str) {
    for case in entries(&repository("tests/verdicts").join(folder)) {
        let files = if case.is_dir() { entries(&case) } else { vec![case.clone()] };
        let (office, name) = (Office::with(&[]), case.file_name().unwrap().display().to_string());
        for file in &files {
            office.write(&format!("inputs/{}", file.file_name().unwrap().display()), fs::read(file).unwrap());
        }
        let expectations: Vec<_> = files.iter().filter_map(|file| Expectation::read(file)).collect();
        assert!(!expectations.is_empty(), "{name} expects nothing");
        let prints = expectations.iter().any(|expectation| expectation.parts.contains_key("prints"));
        let run = Run::of(&mut office.command(if prints { "build" } else { "build --format csv" }));
        expectations.iter().for_each(|expectation| expectation.assert(&office, &run, &name));
    }
}

#[test]
fn structures_that_only_seem_held_get_their_right_verdicts() {
    run_all("stability");
}

#[test]
fn published_examples_agree() {
    run_all("published");
}

#[test]
fn loads_arrive_or_are_named() {
    run_all("loads");
}

#[test]
fn what_an_input_gives_arrives_in_its_verdict() {
    run_all("inputs");
}
