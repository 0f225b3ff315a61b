//! What a building has besides its positions: its own keys, its parts, its balance and its plan.

use super::cells::{has_both, is_same_file};
use super::folder::Folder;
use super::table::Table;
use super::{Comparer, Topic};
use crate::report::addendum::Subject;
use crate::report::building::{BALANCE, BALANCE_HEADER, DXF, PARTS};
use crate::report::tables::inputs;
use std::collections::{BTreeMap, BTreeSet};

/// The pieces of each position's part, as in "10 × 6/18 C24, 4.0415 m".
fn pieces(table: &Table) -> Result<BTreeMap<(&str, &str), Vec<String>>, String> {
    let column =
        |name: &str| Ok::<_, String>(table.cells(&[], name)?.into_iter().map(|(_, cell)| cell).collect());
    let [position, part, count, section, material, length]: [Result<Vec<_>, _>; 6] =
        ["position", "part", "count", "section", "material", "length_m"].map(column);
    let (count, section, material, length) = (count?, section?, material?, length?);
    let mut pieces = BTreeMap::<_, Vec<_>>::new();
    for (row, key) in position?.into_iter().zip(part?).enumerate() {
        let piece = format!("{} × {} {}, {} m", count[row], section[row], material[row], length[row]);
        pieces.entry(key).or_default().push(piece);
    }
    Ok(pieces)
}

impl Comparer {
    fn parts(&mut self, [old, new]: &[Table; 2]) -> Result<(), String> {
        let (old, new) = (pieces(old)?, pieces(new)?);
        for key @ &(position, part) in old.keys().chain(new.keys()).collect::<BTreeSet<_>>() {
            let [old, new] =
                [&old, &new].map(|all| all.get(key).map_or("–".into(), |pieces| pieces.join("; ")));
            if old != new {
                let subject = Subject::Part { position: position.into(), name: part.into() };
                self.tell(Topic::Parts, subject, format!("{position} {part}"), [&old, &new], 0.0);
            }
        }
        Ok(())
    }

    pub(super) fn building(&mut self, sides: &[Folder; 2]) -> Result<(), String> {
        match sides.each_ref().map(|side| side.is_building(&self.position)) {
            [false, false] => {}
            [true, false] => self.note(Topic::Presence, "building", ["present", "removed"], 2.0),
            [false, true] => self.note(Topic::Presence, "building", ["absent", "added"], 2.0),
            [true, true] => self.whole(sides)?,
        }
        Ok(())
    }

    fn whole(&mut self, sides: &[Folder; 2]) -> Result<(), String> {
        let folders = sides.each_ref().map(|side| side.folder_of(&self.position));
        let before = self.count();
        if has_both(&folders, PARTS) {
            self.parts(&Table::both(&folders, PARTS)?)?;
        }
        self.whole_table(&folders, PARTS, self.count() > before)?;
        let with_parts = self.count();
        if has_both(&folders, BALANCE) {
            let balance = Table::both(&folders, BALANCE)?;
            let columns: Vec<_> = BALANCE_HEADER.split(',').skip(1).collect();
            self.numbers(Topic::Balance, &balance, &["case"], &columns.join(" "))?;
            self.presence(&balance, "case")?;
        }
        self.whole_table(&folders, BALANCE, self.count() > with_parts)?;
        if has_both(&folders, DXF) && !is_same_file(&folders, DXF) {
            self.tell(Topic::Geometry, Subject::File(DXF), DXF, ["present", "changed"], f64::MAX);
        }
        // Version 0.1.0 did not write a building's own keys.
        if has_both(&folders, inputs::FILE) {
            self.causes(&Table::both(&folders, inputs::FILE)?, self.count() > before)?;
        }
        Ok(())
    }
}
