//! Random sequences of edits, renames, partial builds, formats, checkouts and kills. What a position
//! must get is known from a model of the inputs, and a full build must equal a clean one.

mod buildings;

use super::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::process::Stdio;

const FOLDERS: [&str; 3] = ["", "hall/", "hall/annex/"];

/// A tie of 1.5 cm² at 750 kgf/cm² carries 11 kN.
const LIGHT: u32 = 2;
const HEAVY: u32 = 40;

#[derive(Clone, Debug)]
enum Step {
    /// Writes position `number`, with its own load and perhaps that of the position before it.
    Edit {
        number: usize,
        is_heavy: bool,
        is_linked: bool,
    },
    Break(usize),
    Remove(usize),
    Move {
        number: usize,
        folder: usize,
    },
    Build {
        target: Target,
        format: &'static str,
    },
    CheckOut,
    /// Kills a full build after so many microseconds.
    Kill(u64),
}

#[derive(Clone, Debug)]
enum Target {
    Folder(usize),
    File(usize),
}

fn step() -> impl Strategy<Value = Step> {
    let (number, folder) = (1..=4usize, 0..FOLDERS.len());
    let target = prop_oneof![folder.clone().prop_map(Target::Folder), number.clone().prop_map(Target::File)];
    let format = prop_oneof![6 => Just("csv"), 1 => Just("pdf"), 1 => Just("csv,pdf")];
    prop_oneof![
        5 => (number.clone(), any::<bool>(), any::<bool>()).prop_map(|(number, is_heavy, is_linked)| Step::Edit { number, is_heavy, is_linked }),
        1 => number.clone().prop_map(Step::Break),
        1 => number.clone().prop_map(Step::Remove),
        2 => (number, folder).prop_map(|(number, folder)| Step::Move { number, folder }),
        7 => (target, format).prop_map(|(target, format)| Step::Build { target, format }),
        2 => Just(Step::CheckOut),
        2 => (0..12_000u64).prop_map(Step::Kill),
    ]
}

#[derive(Clone, Copy, Default)]
struct Tie {
    folder: usize,
    is_heavy: bool,
    is_linked: bool,
    is_broken: bool,
}

struct World {
    office: Office,
    ties: BTreeMap<usize, Tie>,
    /// False from a checkout or a kill until the next full build: a run then knows only what it computes.
    has_ledger: bool,
}

impl World {
    fn new() -> Self {
        // A position that stays lets a checkout be told from the run of a subfolder.
        let office = Office::with(&[("inputs/project.toml", "title = 'Ties'")]);
        let mut world = Self { office, ties: BTreeMap::new(), has_ledger: true };
        for (number, folder) in [(0, 0), (1, 1), (2, 1), (3, 2)] {
            world.put(number, Some(Tie { folder, is_linked: number > 1, ..Tie::default() }));
        }
        world.office.tables(0);
        world
    }

    fn name(&self, number: usize) -> String {
        format!("{}{number}-tie", FOLDERS[self.ties[&number].folder])
    }

    fn put(&mut self, number: usize, tie: Option<Tie>) {
        if self.ties.contains_key(&number) {
            self.office.remove(&format!("inputs/{}.toml", self.name(number)));
            self.ties.remove(&number);
        }
        let Some(tie) = tie else { return };
        self.ties.insert(number, tie);
        let mut text = format!(
            "groups.all = {{ section = {{ A = '1.5 cm2' }} }}\n\
             structure = {{ type = 'custom', nodes = [{{ id = 'A', x = 0, z = 0 }}, {{ id = 'B', x = 0, z = -1 }}], \
             members = [{{ id = 'T', from = 'A', to = 'B' }}], supports = [{{ node = 'A', fix = 'x z' }}, {{ node = 'B', fix = 'x' }}] }}\n\
             cases = [{{ id = 'G', action = 'dead', node_loads = [{{ node = 'B', fz = -{} }}] }}]\n",
            if tie.is_heavy { HEAVY } else { LIGHT }
        );
        if tie.is_linked {
            text +=
                &format!("loads_from = [{{ position = '{}', support = 'A', nodes = ['B'] }}]\n", number - 1);
        }
        text += if tie.is_broken { "spam = 1" } else { "" };
        self.office.write(&format!("inputs/{}.toml", self.name(number)), text);
    }

    fn verdict(&self, number: usize) -> &'static str {
        let Some(tie) = self.ties.get(&number).filter(|tie| !tie.is_broken) else { return "error" };
        match if tie.is_linked { self.verdict(number - 1) } else { "ok" } {
            "ok" if tie.is_heavy => "fail",
            above => above,
        }
    }

    /// Whether a position is, or takes the loads of, one that a run names.
    fn depends_on(&self, number: usize, part: &str) -> bool {
        self.ties.get(&number).is_some_and(|tie| {
            self.name(number).starts_with(part) || (tie.is_linked && self.depends_on(number - 1, part))
        })
    }

    fn build(&mut self, target: &Target, format: &str) {
        let (part, ending) = match *target {
            Target::Folder(folder) => (FOLDERS[folder].to_owned(), ""),
            Target::File(number) if self.ties.contains_key(&number) => (self.name(number), ".toml"),
            Target::File(_) => return,
        };
        let before = self.office.tree("reports");
        let run =
            Run::of(&mut self.office.command(&format!("build inputs/{part}{ending} --format {format}")));
        assert!(!run.err.contains("cannot write") && !run.err.contains("kept as"), "{}", run.err);
        self.has_ledger |= part.is_empty();
        let (after, rows) = (self.office.tree("reports"), self.office.rows("reports/summary.csv"));
        for row in &rows {
            let number = row["number"].parse().unwrap();
            let exists = self.ties.contains_key(&number) && self.name(number) == row["position"];
            if exists && self.depends_on(number, &part) {
                assert_eq!(row["verdict"], self.verdict(number), "{}", row["position"]);
            } else if row["verdict"] == "ok" {
                assert!(
                    exists && (self.verdict(number) == "ok" || !self.has_ledger),
                    "stale: {}",
                    row["position"]
                );
            }
        }
        for (&number, name) in self.ties.keys().map(|number| (number, self.name(*number))) {
            let (checks, verdict) = (format!("{name}/checks.csv"), self.verdict(number));
            assert!(
                after.contains_key(&checks) || !before.contains_key(&checks) || verdict == "error",
                "lost: {name}"
            );
            if name.starts_with(&part) {
                assert!(rows.iter().any(|row| row["position"] == name));
                let fails = after.get(&checks).map(|table| String::from_utf8_lossy(table).contains(",fail,"));
                assert!(
                    fails.is_none_or(|fails| verdict == if fails { "fail" } else { "ok" }),
                    "stale: {checks}"
                );
            }
        }
        if part.is_empty() {
            self.assert_documents_are_current(&after);
        }
    }

    fn clean(&self, format: &str) -> BTreeMap<String, Vec<u8>> {
        _ = fs::remove_dir_all(self.office.path("clean"));
        Run::of(&mut self.office.command(&format!("build --out clean --format {format}")));
        self.office.tree("clean")
    }

    fn assert_documents_are_current(&self, reports: &BTreeMap<String, Vec<u8>>) {
        let documents: Vec<_> = reports.iter().filter(|(name, _)| name.ends_with(".pdf")).collect();
        let clean = if documents.is_empty() { BTreeMap::new() } else { self.clean("pdf") };
        documents
            .into_iter()
            .for_each(|(name, bytes)| assert!(clean.get(name) == Some(bytes), "stale: {name}"));
    }

    fn take(&mut self, step: &Step) {
        let old = |number| self.ties.get(number).copied();
        match step {
            &Step::Edit { number, is_heavy, is_linked } => {
                let folder = old(&number).map_or(number % FOLDERS.len(), |tie| tie.folder);
                self.put(number, Some(Tie { folder, is_heavy, is_linked, is_broken: false }));
            }
            Step::Break(number) => self.put(*number, old(number).map(|tie| Tie { is_broken: true, ..tie })),
            Step::Remove(number) => self.put(*number, None),
            Step::Move { number, folder } => {
                self.put(*number, old(number).map(|tie| Tie { folder: *folder, ..tie }))
            }
            Step::Build { target, format } => self.build(target, format),
            Step::CheckOut => {
                self.office.check_out();
                self.has_ledger = false;
            }
            Step::Kill(delay) => {
                let mut run = self
                    .office
                    .command("--format csv")
                    .stdout(Stdio::null())
                    .stderr(Stdio::null())
                    .spawn()
                    .unwrap();
                std::thread::sleep(std::time::Duration::from_micros(*delay));
                run.kill().unwrap();
                run.wait().unwrap();
                self.has_ledger = false;
            }
        }
    }
}

proptest! {
    #![proptest_config(Config { cases: 24, rng_seed: RngSeed::Fixed(1899), failure_persistence: None, max_shrink_iters: 200, ..Config::default() })]

    #[test]
    fn no_step_shows_a_stale_pass_and_a_full_build_equals_a_clean_one(steps in prop::collection::vec(step(), 8..20)) {
        let mut world = World::new();
        steps.iter().for_each(|step| world.take(step));
        // The row of a removed position stays for one run.
        for _ in 0..2 {
            Run::of(&mut world.office.command(""));
        }
        prop_assert_eq!(changed(&world.clean("csv,pdf"), &world.office.tree("reports")), [""; 0]);
    }
}
