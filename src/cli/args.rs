//! The command line as typed.

use crate::input::position::{BasisName, Language};
use crate::model::types;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  tragwerk new house            write inputs/house.toml, ready to build
  tragwerk                      build inputs/ into reports/
  tragwerk build hall --watch   rebuild the folder hall on every save
  tragwerk diff old reports     compare two report folders

Exit codes: 0 no check fails, 1 a check fails, 2 an input is invalid or a structure unstable.";

/// Sizes and checks roofs, girders, domes and spires, and writes the calculation as PDF and CSV.
#[derive(Parser)]
#[command(name = "tragwerk", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compute every position and write its reports (the default)
    #[command(after_help = "Example: tragwerk build inputs/hall --out reports/hall --format csv")]
    Build {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        output: Output,
    },
    /// Validate and compute without writing
    #[command(after_help = "Example: tragwerk check inputs/english.toml --basis eurocode-de")]
    Check(Source),
    /// Fail if the tables, reserves or workbooks in the report folder are stale
    #[command(
        after_help = "Exit codes: 0 up to date, 1 stale, 2 an error.\nExample: tragwerk verify inputs --out reports"
    )]
    Verify(Source),
    /// Compare two report folders
    #[command(
        after_help = "Exit codes: 0 no change, 1 a change, 2 an error.\nExample: tragwerk diff old reports --format markdown"
    )]
    Diff(Diff),
    /// Write what changed between two report folders as an addendum to the submission
    #[command(after_help = "Example: tragwerk addendum submitted reports --out addendum-1.pdf")]
    Addendum {
        old: PathBuf,
        /// Built with PDFs
        new: PathBuf,
        #[arg(long, value_name = "FILE", default_value = "addendum.pdf")]
        out: PathBuf,
        /// The project's folder within both, if several have changed
        #[arg(long, value_name = "FOLDER")]
        project: Option<PathBuf>,
        /// For positions whose own `revision` has not changed [default: the highest that has, else 1]
        #[arg(long, value_name = "TEXT")]
        revision: Option<String>,
        /// A folder whose files replace the built-in templates
        #[arg(long, value_name = "DIR")]
        templates: Option<PathBuf>,
    },
    /// Write a building as a folder of ordinary inputs; never over a file
    #[command(after_help = "Example: tragwerk expand inputs/house.toml inputs/house-by-hand")]
    Expand { file: PathBuf, dir: PathBuf },
    /// Find the further load that each roof and all below it can carry
    #[command(
        after_help = "Exit codes: 0 each roof has a reserve, 1 one has none, 2 an error.\nExample: tragwerk reserve inputs/old-roof --out assessment"
    )]
    Reserve {
        #[command(flatten)]
        source: Source,
        /// The weight of the panels in kN/m², for which side pieces are proposed
        #[arg(long, value_name = "LOAD", default_value_t = 0.25, value_parser = percent)]
        solar: f64,
    },
    /// Write each position as a SAF workbook, for other frame programs
    #[command(
        after_help = "Exit codes: 0 all were written, 2 an error.\nExample: tragwerk export inputs/hall --out for-the-checker"
    )]
    Export(Source),
    /// Write the bar model of a SAF workbook as an input with tables; never over a file
    #[command(after_help = "Example: tragwerk import frame.xlsx inputs/frame")]
    Import { file: PathBuf, dir: PathBuf },
    /// Write a commented input, a whole project, or the templates; never over a file
    #[command(after_help = "Examples:\n  tragwerk new collar-roof\n  tragwerk new project inputs/house")]
    New {
        /// `house`, `hall`, a type, `project` or `templates`
        #[arg(value_name = "TYPE", value_parser = starters())]
        what: String,
        /// The file or folder to write [default: below inputs/]
        path: Option<PathBuf>,
    },
    /// Show the types, coverings, materials and sections that are built in
    #[command(after_help = "Example: tragwerk list sections IPE")]
    List {
        topic: Option<Topic>,
        /// With `sections`: one family, with its properties
        family: Option<String>,
    },
    /// Print the JSON Schema of an input, for completion in editors
    #[command(after_help = "Example: tragwerk schema > tragwerk.schema.json")]
    Schema {
        /// The schema of project.toml instead
        #[arg(long)]
        project: bool,
        /// The schema of a file with [building] instead
        #[arg(long, conflicts_with = "project")]
        building: bool,
    },
    /// Print completions for a shell
    #[command(
        after_help = "Example: tragwerk completions bash > ~/.local/share/bash-completion/completions/tragwerk"
    )]
    Completions { shell: clap_complete::Shell },
}

fn starters() -> PossibleValuesParser {
    PossibleValuesParser::new(types::all().map(|kind| kind.word()).chain([
        "house",
        "hall",
        "project",
        "templates",
    ]))
}

#[derive(Args)]
pub struct Source {
    /// A folder, searched recursively, or one file
    #[arg(default_value = "inputs")]
    pub input: PathBuf,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Common {
    /// The report folder
    #[arg(long, value_name = "DIR", default_value = "reports")]
    pub out: PathBuf,
    /// Threads [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=512))]
    pub jobs: Option<u16>,
    /// Use this basis for every position
    #[arg(long, value_parser = PossibleValuesParser::new(BasisName::ALL.iter().map(|name| name.word())).map(|word| BasisName::from_word(&word).unwrap_or_default()))]
    pub basis: Option<BasisName>,
    /// Exit with 1 if a position is incomplete
    #[arg(long)]
    pub strict: bool,
}

#[derive(Args)]
pub struct Output {
    /// What to write for each position
    #[arg(long, value_delimiter = ',', default_value = "csv,pdf")]
    pub format: Vec<Format>,
    /// Use this language for every report
    #[arg(long, visible_alias = "lang", value_parser = PossibleValuesParser::new(["de", "en"]).map(|word| Language::from_word(&word).unwrap_or_default()))]
    pub language: Option<Language>,
    /// A folder whose files replace the built-in templates
    #[arg(long, value_name = "DIR")]
    pub templates: Option<PathBuf>,
    /// Rebuild unchanged positions too
    #[arg(long)]
    pub force: bool,
    /// Keep running, and rebuild when a file is saved
    #[arg(long)]
    pub watch: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Csv,
    Pdf,
}

#[derive(Args)]
pub struct Diff {
    pub old: PathBuf,
    pub new: PathBuf,
    #[arg(long, default_value = "text")]
    pub format: DiffFormat,
    /// Changes of a force or utilisation up to this many per cent are none
    #[arg(long, value_name = "PERCENT", default_value_t = 0.5, value_parser = percent)]
    pub tolerance: f64,
    /// List every change, not only the 20 greatest of each kind
    #[arg(long)]
    pub all: bool,
    /// A folder whose changes.md replaces the built-in one
    #[arg(long, value_name = "DIR")]
    pub templates: Option<PathBuf>,
}

fn percent(text: &str) -> Result<f64, &'static str> {
    text.trim_end_matches('%')
        .replace(',', ".")
        .parse()
        .ok()
        .filter(|value| (0.0..=100.0).contains(value))
        .ok_or("give a number from 0 to 100")
}

#[derive(Clone, Copy, ValueEnum)]
pub enum DiffFormat {
    Text,
    #[value(alias = "md")]
    Markdown,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Topic {
    Types,
    /// Coverings, floors, building materials and imposed loads
    #[value(alias = "coverings")]
    Loads,
    Materials,
    Sections,
    /// The nationally set values of the Eurocode bases
    Annex,
}
