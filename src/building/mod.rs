//! A stage before `model`: a building only generates positions, as a type only generates members.
//!
//! Besides each position's input it says how often and where the position stands, for the balance, the list of
//! parts and the plan.

mod assemble;
mod hall;
mod house;
pub mod outline;
mod precedence;
mod purlins;
pub mod read;
mod table;
pub mod text;

use crate::base::diagnostic::Diagnostics;
use crate::base::vector::V3;
use crate::input::building::{Building, BuildingType};
use outline::Outline;
use table::Table;

/// A title in German and in English.
#[derive(Clone, Copy)]
struct Title(&'static str, &'static str);

/// One position.
pub struct Generated {
    /// As it is printed: that of its role, unless the user gives another.
    pub number: String,
    role_number: String,
    /// By which `[positions]` changes it.
    pub name: String,
    title: Option<Title>,
    table: Table,
    /// The building's own tables that it gets.
    gets: Gets,
    is_purlin: bool,
    pub placement: Placement,
    /// Where its members lie, with x across the building and y along it.
    pub pieces: Vec<[V3; 2]>,
}

#[derive(Clone, Copy, Default)]
struct Gets {
    floor: bool,
    ceiling: bool,
    /// Its own layers come on top of the building's.
    covering: bool,
}

/// How a position counts in the whole.
#[derive(Clone, Debug, Default)]
pub struct Placement {
    /// How many are built.
    pub count: usize,
    /// How many full loads they carry together; one at a gable carries half.
    pub times: f64,
    /// Whether half of them are the mirror image of the others.
    pub is_paired: bool,
    /// From its own axes into the building's.
    pub turn: f64,
    /// How many more stand on the walls with their own weight alone.
    pub standing: f64,
    /// The area of the outline, in plan, whose roof loads they take.
    pub area: f64,
    /// Of purlins whose snow and wind the frames take for themselves.
    pub passes_only_dead: bool,
    /// The supports that rest on walls and footings.
    pub bottom: Vec<String>,
    /// Supports that are passed on more often than they are there, standing in for those of jack rafters.
    pub lent: Vec<(String, f64)>,
    /// Where they stand in a row.
    pub spacing: Option<f64>,
    /// Whether it shows the building's cross-section, and how high its origin lies.
    pub section_at: Option<f64>,
    /// Whether panels would lie on it.
    pub is_covered: bool,
}

pub struct Expansion {
    pub outline: Outline,
    /// The places of its cross axes along the ridge.
    pub axes: Vec<f64>,
    pub positions: Vec<Generated>,
}

/// What the rest of the building's file means for its positions.
#[derive(Clone, Copy)]
struct Setting {
    is_eurocode: bool,
    is_english: bool,
    has_floor: bool,
    /// The greatest spacing of its joists, unless it is that of the rafters.
    joists: Option<f64>,
    has_ceiling: bool,
    /// Whether snow may drift against something beside the roof.
    has_neighbour: bool,
    /// Whether its two slopes may be loaded differently, beyond mirror images.
    is_lopsided: bool,
    parapet: f64,
    /// Upper estimates, for the sizes that must be fixed before any load is known.
    snow: f64,
    wind: f64,
    /// Of the ridge above the ground.
    height: f64,
}

impl Generated {
    fn new(number: impl Into<String>, name: &str, title: Title, table: Table) -> Self {
        Self { title: Some(title), ..Self::untitled(number.into(), name, table) }
    }

    fn untitled(number: String, name: &str, table: Table) -> Self {
        Self {
            role_number: number.clone(),
            number,
            name: name.into(),
            title: None,
            is_purlin: false,
            table,
            gets: Gets::default(),
            placement: Placement::default(),
            pieces: Vec::new(),
        }
    }

    /// How many of its `loads_from` are generated. They come first.
    pub fn links(&self) -> usize {
        self.table.length_of("loads_from")
    }

    /// Which dimension of the building relieves it; `None` for one that the file writes out.
    pub fn remedy(&self) -> Option<&'static str> {
        self.title?;
        Some(match self.name.as_str() {
            "rafters" | "gable-rafters" | "jack-rafters" => {
                "lessen `spacing` or `overhang`, or shorten the rafters' spans with `purlin_at`, `collar_height` or another `system`"
            }
            "end-rafters" | "hips" => "lessen `width` or `pitch`, or choose purlin-roof with `purlin_at`",
            "end-purlins" => "move `purlin_at` towards the ridge",
            "attic-floor" => "add an inner wall to `walls_at`, or lessen `spacing`",
            "trimmer-rafters" | "trimmers" => "make the opening narrower, or lessen `spacing`",
            "middle-purlins"
            | "middle-posts"
            | "right-middle-purlins"
            | "right-middle-posts"
            | "ridge-purlin"
            | "ridge-posts" => "add a post to `posts_at`",
            "purlins" => "lessen `spacing`",
            "frames" | "trusses" => "lessen `spacing` or `width`, or choose english as the `system`",
            "roof-bracing" => "lessen `eaves_height`, `width` or `length`",
            _ => "lessen `eaves_height` or `spacing`",
        })
    }

    /// The name of its file and of its folder.
    pub fn stem(&self) -> String {
        if self.name.starts_with(|c: char| c.is_ascii_digit()) {
            self.name.clone()
        } else {
            format!("{}-{}", self.role_number, self.name)
        }
    }
}

/// The letter that tells like positions apart.
fn letter(index: usize) -> char {
    char::from(b'a' + index as u8)
}

/// The supports of a beam are A, B, C and so on.
fn support(index: usize) -> String {
    letter(index).to_ascii_uppercase().into()
}

fn names(supports: &[&str]) -> Vec<String> {
    supports.iter().map(|&support| support.into()).collect()
}

fn generate(
    given: &Building,
    outline: Outline,
    setting: Setting,
    diagnostics: &mut Diagnostics,
) -> Option<Expansion> {
    let positions = match given.kind {
        BuildingType::House => house::positions(given, &outline, setting, diagnostics)?,
        BuildingType::Hall => hall::positions(given, &outline, setting, diagnostics)?,
    };
    let bays = outline::Bays::of(outline.length, outline.spacing);
    let inner: Vec<_> = match given.kind {
        BuildingType::House => given.posts_at.iter().map(|at| at.0).collect(),
        BuildingType::Hall => (1..bays.count).map(|i| i as f64 * bays.width).collect(),
    };
    Some(Expansion { outline, axes: [vec![0.0], inner, vec![outline.length]].concat(), positions })
}
