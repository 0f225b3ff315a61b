//! Bounds on an input, far above real use. `docs/input.md` lists them.

/// Bytes in one file.
pub const FILE_SIZE: u64 = 64 << 20;
/// Bytes in all parts of a workbook.
pub const UNPACKED_SIZE: u64 = 512 << 20;
/// Levels of folders below the input folder.
pub const FOLDER_DEPTH: usize = 32;
/// Lines, keys and values in a TOML file, by the marks that part them.
pub const TOML_PARTS: usize = 5_000_000;
/// Levels of tables and lists in a TOML file.
pub const NESTING: usize = 16;
/// Rows of a table, and so nodes and members.
pub const ROWS: usize = 200_000;
/// Filled cells of a table.
pub const CELLS: usize = 3_000_000;
/// Members of one type's chord, ribs of a dome and the like.
pub const PANELS: usize = 1_000;
/// A beam of the most spans has four cases for each.
pub const CASES: usize = 5_000;
pub const COMBINATIONS: usize = 100_000;
/// The same with each pattern of live load, and the cases that these hold together.
pub const PATTERNED: usize = 400_000;
pub const TERMS: usize = 40_000_000;
/// Members times solved cases: the results that are held at once.
pub const RESULTS: usize = 20_000_000;
/// Numbers in the factorised stiffness matrix.
pub const FACTOR: usize = 200_000_000;
/// Bytes in the tables of one position.
pub const TABLE_SIZE: usize = 1_500_000_000;
/// Members whose critical loads are computed, with a beam as four.
pub const BUCKLING: usize = 50_000;
/// Analyses of critical loads that show borrowed ones to be safe, and the unknowns of all of them together.
pub const ASSURING: usize = 1_000;
pub const ASSURING_UNKNOWNS: usize = 15_000_000;
/// Members times combinations of second order, with each imperfection.
pub const AMPLIFIED: usize = 4_000_000;
/// Magnitude of any number in SI. Each key has its physical limit in `ranges`, whose message names it.
pub const MAGNITUDE: f64 = 1e300;
