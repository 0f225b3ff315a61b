//! The first stage: files in, typed and located values in SI out.
//!
//! [`text`] decodes bytes, [`tree`] turns TOML into a tree of values, and [`read`] fills the records of
//! [`position`], [`structure`] and [`actions`] from it. [`table`] does both for CSV files and workbooks.
//! Each key notes whether a calculation has looked at it, and [`unused`] warns of those that none has.

pub mod actions;
pub mod annex;
pub mod building;
pub mod date;
pub mod detail;
pub mod directed;
pub mod discover;
pub mod file;
pub mod limits;
pub mod logo;
pub mod material;
pub mod paths;
pub mod position;
pub mod quantity;
pub mod ranges;
pub mod read;
pub mod restraint;
pub mod structure;
pub mod table;
pub mod text;
pub mod tree;
pub mod unused;
