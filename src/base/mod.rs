//! What every stage shares: diagnostics, numbers, units, vectors, formulas and phrases.

pub mod diagnostic;
pub mod flag;
pub mod formula;
pub mod names;
pub mod number;
pub mod parallel;
pub mod phrase;
pub mod pruning;
pub mod reliance;
pub mod units;
pub mod vector;
