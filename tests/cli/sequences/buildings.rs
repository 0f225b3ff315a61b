//! The same for a building beside a truss, with every command that writes or compares. A clean run of each
//! command says what the folder must hold.

use crate::revisions::*;
use crate::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

#[derive(Clone, Debug)]
enum Step {
    /// Writes the building anew, in place of its expansion.
    Building {
        length: u32,
        change: &'static str,
    },
    /// Expands it in place, and deletes its file.
    Expand,
    Truss(Option<&'static str>),
    Build {
        target: &'static str,
        format: &'static str,
    },
    Reserve,
    Export,
    CheckOut,
    Verify,
    /// Builds, compares with what was submitted, writes the addendum, and submits.
    Revise,
}

fn step() -> impl Strategy<Value = Step> {
    use prop::sample::select;
    let building = (select(vec![9, 15]), select(vec!["", "", TOO_WEAK, UNBALANCED, "[spam]"]));
    let targets = vec!["", "", "inputs/t.toml", "inputs/h.toml", "inputs/h.toml --out reports/h"];
    prop_oneof![
        4 => building.prop_map(|(length, change)| Step::Building { length, change }),
        2 => Just(Step::Expand),
        2 => select(vec![None, Some(""), Some(TOO_THIN)]).prop_map(Step::Truss),
        5 => (select(targets), select(vec!["csv", "csv", "csv,pdf"])).prop_map(|(target, format)| Step::Build { target, format }),
        2 => Just(Step::Reserve),
        2 => Just(Step::Export),
        1 => Just(Step::CheckOut),
        3 => Just(Step::Verify),
        2 => Just(Step::Revise),
    ]
}

type Tree = BTreeMap<String, Vec<u8>>;

struct World(Office);

fn is_derived(name: &str) -> bool {
    name.starts_with("reserve.") || name.ends_with(".xlsx")
}

/// Without the summary and the overview that `--out reports/h` adds.
fn of_whole(mut tree: Tree) -> Tree {
    tree.retain(|name, _| name != "h/summary.csv" && name != "h/index.html");
    tree
}

/// The tables of the positions and of the building.
fn tables(tree: Tree) -> Tree {
    let is_table = |name: &str| name.contains('/') && (name.ends_with(".csv") || name.ends_with(".dxf"));
    of_whole(tree).into_iter().filter(|(name, _)| is_table(name)).collect()
}

impl World {
    fn new() -> Self {
        // A position that stays lets a checkout be told from the run of another folder.
        let post = "structure = { type = 'beam', span = 2 }\ncases = [{ id = 'G', action = 'dead', node_loads = [{ node = 'B', fz = -1 }] }]";
        let office =
            Office::with(&[("inputs/h.toml", COTTAGE), ("inputs/t.toml", TRUSS), ("inputs/z.toml", post)]);
        office.run("build", 0);
        copy_folder(&office, "reports", "submitted");
        Self(office)
    }

    fn run(&self, command: &str) -> Run {
        let run = Run::of(&mut self.0.command(command));
        assert!(!run.err.contains("cannot write") && !run.err.contains("kept as"), "{}", run.err);
        run
    }

    /// A build, with the files of the other commands if the report folder has any.
    fn clean(&self, format: &str) -> Tree {
        _ = fs::remove_dir_all(self.0.path("clean"));
        self.run(&format!("build --out clean --format {format}"));
        let names: Vec<_> = self.0.tree("reports").into_keys().collect();
        for (command, mark) in [("reserve", "reserve."), ("export", ".xlsx")] {
            if names.iter().any(|name| name.contains(mark)) {
                self.run(&format!("{command} --out clean"));
            }
        }
        self.0.tree("clean")
    }

    /// The files of `reserve` and `export` that a clean run does not give. A reserve may lack a new roof.
    fn stale_derived(&self, clean: &Tree) -> Vec<String> {
        let rows =
            |bytes: &Vec<u8>| String::from_utf8_lossy(bytes).lines().map(String::from).collect::<Vec<_>>();
        let is_right = |name: &String, bytes: &Vec<u8>| match (name.as_str(), clean.get(name)) {
            ("reserve.csv", Some(fresh)) => rows(bytes).iter().all(|row| rows(fresh).contains(row)),
            (_, fresh) => fresh == Some(bytes),
        };
        let stored = self.0.tree("reports").into_iter().filter(|(name, _)| is_derived(name));
        stored.filter(|(name, bytes)| !is_right(name, bytes)).map(|(name, _)| name).collect()
    }

    fn verify(&self) {
        let (run, clean) = (self.run("verify"), self.clean("csv"));
        let stale = changed(&tables(clean.clone()), &tables(self.0.tree("reports")));
        let derived = self.stale_derived(&clean);
        assert!((stale.is_empty() && derived.is_empty()) || run.code > 0, "{stale:?} {derived:?}");
        derived
            .iter()
            .for_each(|name| assert!(run.err.contains(&format!("{name}: stale")), "{name}: {}", run.err));
    }

    fn revise(&self) {
        let (office, build) = (&self.0, self.run("build"));
        let is_same = tables(office.tree("submitted")) == tables(office.tree("reports"));
        assert_eq!(self.run("diff submitted reports").code, i32::from(!is_same));
        if build.code < 2 {
            self.run("addendum submitted reports --project h").exits(0);
            assert_no_page_is_missed(office, "h", "addendum.pdf");
            copy_folder(office, "reports", "submitted");
        }
    }

    fn take(&self, step: &Step) {
        let office = &self.0;
        match *step {
            Step::Building { length, change } => {
                _ = fs::remove_dir_all(office.path("inputs/h"));
                office.write(
                    "inputs/h.toml",
                    COTTAGE.replace("length = 9", &format!("length = {length}")) + change,
                );
            }
            Step::Expand => {
                if self.run("expand inputs/h.toml inputs/h").code == 0 {
                    office.remove("inputs/h.toml");
                }
            }
            Step::Truss(Some(change)) => office.write("inputs/t.toml", format!("{TRUSS}{change}")),
            Step::Truss(None) => _ = fs::remove_file(office.path("inputs/t.toml")),
            Step::Build { target, format } => {
                let target = if office.has("inputs/h") { &target.replace("h.toml", "h") } else { target };
                self.run(&format!("build {target} --format {format}"));
                assert_no_document_says_more(office);
            }
            Step::Reserve => _ = self.run("reserve"),
            Step::Export => _ = self.run("export"),
            Step::CheckOut => office.check_out(),
            Step::Verify => self.verify(),
            Step::Revise => self.revise(),
        }
    }
}

proptest! {
    #![proptest_config(Config { cases: 6, rng_seed: RngSeed::Fixed(1899), failure_persistence: None, max_shrink_iters: 30, ..Config::default() })]

    #[test]
    fn every_file_is_that_of_a_clean_run_or_is_reported_stale(steps in prop::collection::vec(step(), 8..16)) {
        let world = World::new();
        steps.iter().for_each(|step| world.take(step));
        // The row of a removed position stays for one run.
        world.run("build");
        let (last, clean) = (world.run("build"), world.clean("csv,pdf"));
        let mut differing = changed(&clean, &of_whole(world.0.tree("reports")));
        differing.retain(|name| !is_derived(name));
        prop_assert_eq!(differing, [""; 0]);
        let stale = world.stale_derived(&clean);
        for name in &stale {
            prop_assert!(last.err.contains(&format!("{name}: warning: this file is stale")), "{}", name);
        }
        prop_assert_eq!(world.run("verify").out.contains("up to date"), stale.is_empty());
    }
}
