//! `inputs.csv`: what a position or a building was computed from.

use super::Csv;
use crate::calculation::Calculation;
use crate::input::read::Journal;

pub const FILE: &str = "inputs.csv";
const HEADER: &str = "key,value,unit";
/// How the keys of the reactions that it takes begin.
pub const FROM: &str = "from.";

fn add_given(table: &mut Csv, journal: &Journal) {
    for given in journal.entries().filter(|given| given.key != "basis") {
        table.text(given.key);
        if given.value.parse::<f64>().is_ok_and(f64::is_finite) && !given.value.starts_with('+') {
            table.as_it_is(given.value);
        } else {
            table.text(given.value);
        }
        table.text(given.unit).end();
    }
}

/// The keys of `[building]`. Its other tables arrive in those of its positions.
pub fn of_building(journal: &Journal) -> String {
    let mut table = Csv::new(HEADER);
    add_given(&mut table, journal);
    table.finish()
}

pub fn table(calculation: &Calculation) -> Csv {
    let (input, mut table) = (calculation.input, Csv::new(HEADER));
    // The command line may have replaced the basis of the input.
    table.text("basis").text(input.basis_name.word()).text("").end();
    add_given(&mut table, input.journal);
    for passed in &input.passed {
        let unit = if passed.is_moment { "kNm" } else { "kN" };
        table.text(&format!("{FROM}{}", passed.key)).kilo([passed.size]).text(unit).end();
    }
    table
}
