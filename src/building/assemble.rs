//! Puts each position's input together from what is generated and what the building's file says.

use super::precedence::Written;
use super::table::{Item, Table, table};
use super::{Generated, Placement};
use crate::base::diagnostic::{Diagnostics, Span};
use crate::input::paths::refused_by_windows;
use crate::input::position::Language;
use crate::input::read::Context;
use crate::input::tree::{Entry, Kind, Value};

/// The lists of a position to which `[positions]` adds, rather than replacing them.
const ADDED_TO: [&str; 4] = ["cases", "combinations", "loads_from", "restraints"];
/// The generated keys of a `structure` that no other position depends on.
const CHOICES: [&str; 5] = ["braced", "stays", "haunch", "foot", "head"];
/// Written positions without a number count on from here.
const FIRST_WRITTEN: usize = 21;

/// The building's file, and what its positions inherit.
pub(super) struct Assembler<'a> {
    pub own: &'a Value,
    pub project: &'a Value,
    pub language: Language,
    pub is_eurocode: bool,
    pub site: Option<Table>,
    /// Of `[building]`, where a message about a generated key points.
    pub span: Span,
}

fn has_spans(tree: &Value) -> bool {
    tree.get("structure").is_some_and(|structure| structure.get("span").or(structure.get("spans")).is_some())
}

/// One table stands for a list of one.
fn list_mut(value: Option<&mut Value>) -> Option<&mut Vec<Value>> {
    let value = value?;
    if let Kind::Table(_) = value.kind {
        value.kind = Kind::List(vec![value.clone()]);
    }
    if let Kind::List(items) = &mut value.kind { Some(items) } else { None }
}

impl Assembler<'_> {
    /// The tables of `[positions]` that change it. The one that names this very position comes first, and wins.
    fn changes(&self, position: &Generated) -> impl Iterator<Item = &Entry> {
        let mut names = vec![position.role_number.clone(), position.stem(), position.name.clone()];
        names.dedup();
        names.into_iter().filter_map(|name| self.own.get("positions")?.entry(&name))
    }

    /// The tables of the building's file that only some positions get.
    fn handed_on(&self, position: &Generated) -> Vec<Entry> {
        let mut entries = Vec::new();
        if let Some(roof) = self.own.entry("roof").filter(|_| position.gets.ceiling)
            && let Some(ceiling) = roof.value.entry("ceiling")
        {
            let value = Value { kind: Kind::Table(vec![ceiling.clone()]), span: ceiling.value.span };
            entries.push(Entry { value, ..roof.clone() });
        }
        // A position that is given a floor takes from the building's what it leaves out, as from a project's.
        let has_floor =
            position.gets.floor || self.changes(position).any(|change| change.value.get("floor").is_some());
        entries.extend(self.own.entry("floor").filter(|_| has_floor).cloned());
        entries
    }

    fn generated(&self, position: &Generated, all: &[Generated], diagnostics: &mut Diagnostics) -> Value {
        let title =
            position.title.map(|title| if self.language == Language::English { title.1 } else { title.0 });
        let table =
            position.table.clone().with_some("title", title).with("position", position.number.as_str());
        // A project's floor lies on each of its beams, but a purlin is none of those.
        let no_floor = table! { "dead": Item::List(Vec::new()), "live": Item::List(Vec::new()) };
        let declines_floor = position.is_purlin && self.project.get("floor").is_some();
        let table = table.with_some("floor", declines_floor.then_some(no_floor));
        let mut tree = table.with_some("site", self.site.clone()).value(self.span);
        if let Some(Value { kind: Kind::Text(number), .. }) =
            tree.get_mut("design").and_then(|design| design.get_mut("braced_by"))
            && let Some(bracing) = all.iter().find(|other| other.role_number == *number)
        {
            *number = bracing.number.clone();
        }
        self.warn_of_other_dimensions(position, &tree, diagnostics);
        let layers = self.changes(position).map(|change| &change.value).chain([self.project]).collect();
        Written { layers, is_eurocode: self.is_eurocode }.prevail(&mut tree, diagnostics);
        tree.inherit(&self.handed_on(position));
        if position.gets.covering {
            let mut covering = self.project.get("roof").and_then(|roof| roof.get("dead")).cloned();
            let own = list_mut(tree.get_mut("roof").and_then(|roof| roof.get_mut("dead")));
            if let Some((own, covering)) = own.zip(list_mut(covering.as_mut())) {
                own.splice(0..0, covering.drain(..));
            }
        }
        tree
    }

    /// The plan, the parts and the other positions keep the dimensions that follow from `[building]`.
    fn warn_of_other_dimensions(
        &self,
        position: &Generated,
        generated: &Value,
        diagnostics: &mut Diagnostics,
    ) {
        let Some(structure) = generated.get("structure") else { return };
        let is_generated =
            |key: &str| structure.get(key).is_some() || (key.starts_with("span") && has_spans(generated));
        let given = self
            .changes(position)
            .filter_map(|change| change.value.get("structure"))
            .flat_map(Value::entries);
        for entry in given.filter(|entry| !CHOICES.contains(&&*entry.key) && is_generated(&entry.key)) {
            diagnostics.warn(
                entry.key_span,
                format!(
                    "`{}` changes this position alone; the plan and the others keep that of the building",
                    entry.key
                ),
                "change it in [building], or check that the positions still fit together",
            );
        }
    }

    pub fn input(&self, position: &Generated, all: &[Generated], diagnostics: &mut Diagnostics) -> Value {
        let mut tree = Table::default().value(self.span);
        let generated = self.generated(position, all, diagnostics);
        for mut part in self.changes(position).map(|entry| entry.value.clone()).chain([generated]) {
            for key in ADDED_TO {
                if let Some((later, earlier)) = list_mut(tree.get_mut(key)).zip(list_mut(part.get_mut(key))) {
                    later.splice(0..0, earlier.drain(..));
                }
            }
            if let Some(structure) = part.get_mut("structure").filter(|_| has_spans(&tree)) {
                ["span", "spans"].into_iter().for_each(|key| structure.remove(key));
            }
            tree.inherit(part.entries());
        }
        for link in list_mut(tree.get_mut("loads_from")).into_iter().flatten() {
            let Some(Value { kind: Kind::Text(name), .. }) = link.get_mut("position") else { continue };
            if let [source] = all.iter().filter(|other| other.name == *name).collect::<Vec<_>>()[..] {
                *name = source.stem();
            }
        }
        tree
    }

    /// A position's own number holds in the plan and the parts too. Its folder keeps that of its role.
    pub fn renumber(&self, position: &mut Generated) {
        let given = self.changes(position).find_map(|change| change.value.get("position")?.scalar());
        if let Some(number) = given.map(str::trim).filter(|number| !number.is_empty()) {
            position.number = number.into();
        }
    }

    /// Adds the positions that the file writes out, and names the changes that fit none.
    pub fn add_written(&self, positions: &mut Vec<Generated>, cx: &mut Context) {
        cx.key = "positions";
        let Some(entries) = self.own.get("positions").and_then(|table| cx.table(table)) else { return };
        let mut next = FIRST_WRITTEN;
        for written in entries {
            let is_change = positions
                .iter()
                .any(|position| self.changes(position).any(|change| change.key == written.key));
            if let Some(roof) = written.value.get("roof").filter(|_| is_change) {
                let cause = "this changes one position, and not the others under the same roof";
                cx.diagnostics.warn(roof.span, cause, "put a load that lies on the whole roof in [roof]");
            }
            if cx.table(&written.value).is_none() || is_change {
                continue;
            }
            let name = written.key.to_string();
            if written.value.get("structure").and_then(|structure| structure.get("type")).is_none() {
                let known: Vec<_> = positions.iter().map(|position| position.name.as_str()).collect();
                let remedy = format!(
                    "this building has {}; a position of your own needs a `structure`",
                    known.join(", ")
                );
                cx.diagnostics.error(written.key_span, format!("unknown position `{name}`"), remedy);
            } else if name.is_empty() || name.contains(['/', '.']) || refused_by_windows(&name).is_some() {
                cx.diagnostics.error(
                    written.key_span,
                    "this name cannot be that of a folder",
                    "use letters, digits and dashes",
                );
            } else {
                let leading = name
                    .split(['-', '_', ' '])
                    .next()
                    .filter(|first| first.starts_with(|c: char| c.is_ascii_digit()));
                let number = leading.map_or_else(|| (next, next += 1).0.to_string(), str::to_owned);
                let placement = Placement { count: 1, is_covered: true, ..Placement::default() };
                positions
                    .push(Generated { placement, ..Generated::untitled(number, &name, Table::default()) });
            }
        }
    }
}
