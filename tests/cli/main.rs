//! The program as users run it, in folders of its own.

mod absurd;
mod browser;
mod buildings;
mod cases;
mod files;
mod given_keys;
mod limits;
mod load_path;
mod long_lists;
mod mistakes;
mod nightly;
mod released;
mod report_folder;
mod reports;
mod reserve;
mod review;
mod revisions;
mod saf;
mod schema_walk;
mod sequences;
mod starting;
mod tables;
mod verdicts;
mod workflows;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const TRUSS: &str = "title = \"Truss\"\n[structure]\ntype = \"english\"\nspan = \"16 m\"\nrise = \"4 m\"\npanels = 8\n\
    [roof]\nspacing = \"4,3 m\"\ndead = [{ name = \"slate\" }]\n";

/// Makes [`TRUSS`] fail.
const TOO_THIN: &str = "[groups.top-chord]\nsection = \"Rd 20\"\n";

/// A beam that rests on support A of the position `source`.
fn lintel(source: &str) -> String {
    format!(
        "structure = {{ type = 'beam', span = 3 }}\ngroups.all.section = 'IPN 360'\n\
         loads_from = [{{ position = '{source}', support = 'A', member = 'F1', at = [1.5], across_to = 'a wall' }}]\n"
    )
}

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A working folder that is removed afterwards.
struct Office(tempfile::TempDir);

struct Run {
    code: i32,
    out: String,
    err: String,
}

type Row = BTreeMap<String, String>;

fn rows(path: &Path) -> Vec<Row> {
    csv::Reader::from_path(path).unwrap().deserialize().collect::<Result<_, _>>().unwrap()
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found - expected).abs() <= share * expected.abs() + 2e-3, "{found} is not {expected}");
}

impl Office {
    /// The first row of a table that has these cells.
    #[track_caller]
    fn row(&self, table: &str, cells: &[(&str, &str)]) -> Row {
        let fits = |row: &Row| cells.iter().all(|(column, cell)| row[*column] == *cell);
        self.rows(table).into_iter().find(fits).unwrap_or_else(|| panic!("{table} has no row {cells:?}"))
    }

    fn with(files: &[(&str, &str)]) -> Self {
        let office = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| office.write(name, text));
        office
    }

    /// An office whose inputs are one of the sample projects.
    fn sample(project: &str) -> Self {
        let office = Self::with(&[]);
        for file in fs::read_dir(repository("inputs").join(project)).unwrap().flatten() {
            office.write(&format!("inputs/{}", file.file_name().display()), fs::read(file.path()).unwrap());
        }
        office
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn edit(&self, name: &str, from: &str, to: &str) {
        assert!(self.read(name).contains(from), "{from}");
        self.write(name, self.read(name).replace(from, to));
    }

    fn remove(&self, name: &str) {
        fs::remove_file(self.path(name)).unwrap();
    }

    /// Leaves what git would: no ledger, no PDF and no overview.
    fn check_out(&self) {
        for entry in walkdir::WalkDir::new(self.path("reports")).into_iter().flatten() {
            let name = entry.file_name().to_string_lossy();
            if name.starts_with(".tragwerk-") || name.ends_with(".pdf") || name == "index.html" {
                fs::remove_file(entry.path()).unwrap();
            }
        }
    }

    fn has(&self, name: &str) -> bool {
        self.path(name).exists()
    }

    fn rows(&self, name: &str) -> Vec<Row> {
        rows(&self.path(name))
    }

    /// The verdict of each position.
    fn verdicts(&self) -> Vec<String> {
        self.rows("reports/summary.csv")
            .iter()
            .map(|row| format!("{} {}", row["position"], row["verdict"]))
            .collect()
    }

    /// Every file below a folder, but for the program's ledger and lock.
    fn tree(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let files = walkdir::WalkDir::new(self.path(folder))
            .into_iter()
            .flatten()
            .filter(|entry| entry.file_type().is_file());
        let name =
            |path: &Path| path.strip_prefix(self.path(folder)).unwrap().to_string_lossy().replace('\\', "/");
        let all = files.map(|entry| (name(entry.path()), fs::read(entry.path()).unwrap()));
        all.filter(|(name, _)| !name.starts_with(".tragwerk-")).collect()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(assert_cmd::cargo::cargo_bin!("tragwerk"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).env_remove("SOURCE_DATE_EPOCH");
        command
    }

    /// Runs the program and asserts its exit code.
    #[track_caller]
    fn run(&self, arguments: &str, code: i32) -> Run {
        Run::of(&mut self.command(arguments)).exits(code)
    }

    #[track_caller]
    fn tables(&self, code: i32) -> Run {
        self.run("build --format csv", code)
    }
}

impl Run {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!err.contains("panicked"), "{err}");
        Self { code: output.status.code().unwrap(), out, err }
    }

    #[track_caller]
    fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    fn says(self, words: &[&str]) -> Self {
        let all = format!("{}{}", self.out, self.err);
        words.iter().for_each(|word| assert!(all.contains(word), "`{word}` is not in:\n{all}"));
        self
    }
}

/// The same for inputs that say one thing in other words.
fn other_results(old: &Office, new: &Office) -> Vec<String> {
    changed(&old.tree("reports"), &new.tree("reports"))
        .into_iter()
        .filter(|name| !name.ends_with("inputs.csv"))
        .collect()
}

/// The names of the files that differ between two trees.
fn changed(old: &BTreeMap<String, Vec<u8>>, new: &BTreeMap<String, Vec<u8>>) -> Vec<String> {
    let names: std::collections::BTreeSet<_> = old.keys().chain(new.keys()).collect();
    names.into_iter().filter(|name| old.get(*name) != new.get(*name)).cloned().collect()
}
