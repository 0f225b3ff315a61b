//! The sixth stage: results as tables, documents and drawings, all in memory.
//!
//! [`position`] and [`submission`] compose [`document`]s in the words of a [`wording::Voice`];
//! [`typeset`] lays them out with the [`templates`]. [`tables`] writes the CSV.

pub mod addendum;
pub mod archival;
pub mod building;
pub mod builds;
mod cases;
pub mod document;
pub mod drawing;
pub mod equation;
pub mod fonts;
pub mod join;
mod load_path;
pub mod overview;
pub mod pages;
pub mod position;
pub mod reserve;
pub mod sheets;
pub mod source;
pub mod stamp;
mod steel_builds;
pub mod submission;
pub mod summary;
pub mod tables;
pub mod templates;
pub mod text;
pub mod typeset;
pub mod wording;
