//! Reads a building's file, and puts each position's input together from it.

use super::outline::Outline;
use super::table::{Table, metres, table};
use super::{Expansion, Generated, Placement, Setting, generate};
use crate::base::diagnostic::Span;
use crate::base::vector::V3;
use crate::input::actions::{Roof, Site, SnowZone, Terrain, WindZone};
use crate::input::building::Building;
use crate::input::file::{self, Input, Loaded};
use crate::input::paths::refused_by_windows;
use crate::input::position::{BasisName, Language, Project};
use crate::input::read::{Context, Journal, OptionalQuantity, Read, read_limited};
use crate::input::tree::{Entry, Kind, Value};
use std::path::{Path, PathBuf};

/// The lists of a position to which `[positions]` adds, rather than replacing them.
const ADDED_TO: [&str; 4] = ["cases", "combinations", "loads_from", "restraints"];
/// Written positions without a number count on from here.
const FIRST_WRITTEN: usize = 21;

/// A building with the input of each of its positions.
pub struct Described {
    pub expansion: Expansion,
    /// Without what they inherit.
    pub inputs: Vec<Value>,
    /// What they inherit.
    pub project: Value,
    /// The values of `[building]`.
    pub journal: Journal,
}

/// Whether a file has a `[building]`, however faulty it may be.
pub fn is_building(path: &Path) -> bool {
    let Some(text) = read_limited(path).ok().and_then(|bytes| crate::input::text::decode(&bytes).ok()) else {
        return false;
    };
    let opens = |line: &str| {
        line.trim_start_matches(['[', ' ', '\t', '"', '\''])
            .strip_prefix("building")
            .is_some_and(|rest| rest.trim_start_matches([' ', '"', '\'']).starts_with([']', '=', '.']))
    };
    let parsed = || crate::input::tree::parse_toml(&text, 0, &mut Default::default());
    text.lines().any(opens) && parsed().is_none_or(|tree| tree.get("building").is_some())
}

/// Above what the German zones give. Only sizes that are checked afterwards rest on these.
fn estimates(site: &Site, roof: &Roof) -> (f64, f64) {
    let zone = match site.snow_zone {
        Some(SnowZone::One | SnowZone::OneA) => 1.0,
        Some(SnowZone::Two | SnowZone::TwoA) => 1.8,
        _ => 2.6,
    };
    let altitude = site.altitude.map_or(0.0, |altitude| altitude.0);
    let snow = 1e3
        * zone
        * (0.3 + 1.35 * ((altitude + 140.0) / 760.0).powi(2)).max(0.7)
        * if site.north_german_plain == Some(true) { 1.4 } else { 1.0 };
    let basic = match site.wind_zone {
        Some(WindZone::One | WindZone::Two) => 390.0,
        _ => 560.0,
    };
    let exposure = if matches!(site.terrain, Some(Terrain::Inland | Terrain::Three | Terrain::Four) | None) {
        2.0
    } else {
        2.9
    };
    (
        roof.snow.si().or(site.s_k.si()).unwrap_or(snow),
        roof.wind.si().or(site.q_p.si()).unwrap_or(basic * exposure),
    )
}

/// Whether `[positions]` puts loads of its own on a house's rafters.
fn loads_rafters(own: &Value) -> bool {
    let is_rafters = |name: &str| name.ends_with("rafters") || ["01", "02"].contains(&name);
    let changes = own.get("positions").map_or(&[][..], Value::entries).iter();
    changes
        .filter(|change| is_rafters(&change.key))
        .any(|change| ["cases", "loads_from", "roof"].iter().any(|key| change.value.get(key).is_some()))
}

fn entry(key: &'static str, value: Value) -> Entry {
    Entry { key: key.into(), key_span: value.span, value, unit: None }
}

fn has_spans(tree: &Value) -> bool {
    tree.get("structure").is_some_and(|structure| structure.get("span").or(structure.get("spans")).is_some())
}

fn list_mut(value: Option<&mut Value>) -> Option<&mut Vec<Value>> {
    if let Kind::List(items) = &mut value?.kind { Some(items) } else { None }
}

/// What the building says of groups, details and limits wins over what is generated.
fn give_way(generated: &mut Value, given: &Value, depth: usize) {
    for entry in given.entries() {
        match generated.get_mut(&entry.key) {
            Some(inner) if depth > 0 => give_way(inner, &entry.value, depth - 1),
            _ => generated.remove(&entry.key),
        }
    }
}

/// The file, and what its positions inherit.
struct Assembler<'a> {
    own: &'a Value,
    project: &'a Value,
    language: Language,
    site: Option<Table>,
    /// Of `[building]`, where a message about a generated key points.
    span: Span,
}

impl Assembler<'_> {
    fn changes<'v>(&'v self, position: &'v Generated) -> impl Iterator<Item = &'v Entry> {
        let all = self.own.get("positions").map_or(&[][..], Value::entries);
        // The one that names this very position comes first, and wins.
        let named = move |name: String| all.iter().filter(move |entry| entry.key == name);
        named(position.number.clone())
            .chain(named(position.stem()).filter(|_| position.stem() != position.name))
            .chain(named(position.name.clone()))
    }

    fn generated(&self, position: &Generated) -> Value {
        let title =
            position.title.map(|title| if self.language == Language::English { title.1 } else { title.0 });
        let table =
            position.table.clone().with_some("title", title).with("position", position.number.as_str());
        let mut tree = table.with_some("site", self.site.clone()).value(self.span);
        for (key, depth) in [("groups", 1), ("details", 1), ("design", 0)] {
            if let Some((generated, given)) = tree.get_mut(key).zip(self.own.get(key)) {
                give_way(generated, given, depth);
            }
        }
        let of_roof = |key| self.project.get("roof")?.get(key).cloned();
        let ceiling =
            self.own.get("roof").and_then(|roof| roof.get("ceiling")).filter(|_| position.gets.ceiling);
        let roof = ceiling.map(|ceiling| Value {
            kind: Kind::Table(vec![entry("ceiling", ceiling.clone())]),
            span: ceiling.span,
        });
        let floor = self.own.get("floor").filter(|_| position.gets.floor).cloned();
        tree.inherit(
            &roof
                .map(|roof| entry("roof", roof))
                .into_iter()
                .chain(floor.map(|floor| entry("floor", floor)))
                .collect::<Vec<_>>(),
        );
        let layers = list_mut(tree.get_mut("roof").and_then(|roof| roof.get_mut("dead")))
            .filter(|_| position.gets.covering);
        if let (Some(layers), Some(Value { kind: Kind::List(covering), .. })) = (layers, of_roof("dead")) {
            layers.splice(0..0, covering);
        }
        tree
    }

    fn input(&self, position: &Generated, all: &[Generated]) -> Value {
        let mut tree = Table::default().value(self.span);
        for mut part in
            self.changes(position).map(|entry| entry.value.clone()).chain([self.generated(position)])
        {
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

    /// Adds the positions that the file writes out, and names the changes that fit none.
    fn add_written(&self, positions: &mut Vec<Generated>, cx: &mut Context) {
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
                positions.push(Generated {
                    number,
                    name,
                    title: None,
                    table: Table::default(),
                    gets: Default::default(),
                    placement,
                    pieces: Vec::<[V3; 2]>::new(),
                });
            }
        }
    }
}

/// `projects` are the project files above it.
fn describe(path: &Path, projects: &[PathBuf], cx: &mut Context) -> Option<Described> {
    let own = file::open(path, cx)?;
    if let Some(structure) = own.get("structure") {
        cx.diagnostics.error(
            structure.span,
            "a file has either [building] or [structure]",
            "write further positions under [positions.NAME]",
        );
        return None;
    }
    let project = file::with_defaults(Some(file::as_project(own.clone())), projects, cx)?;
    let (settings, table) = (Project::read(&project, cx), own.get("building")?);
    cx.journal = Journal::open();
    let given = cx.within("building", |cx| Building::read(table, cx));
    let journal = std::mem::take(&mut cx.journal);
    let (given, settings) = (given?, settings?);
    if cx.diagnostics.has_errors() {
        return None;
    }
    let (outline, site) =
        (Outline::read(&given, &mut cx.diagnostics)?, settings.site.clone().unwrap_or_default());
    let roof = settings.roof.clone().unwrap_or_default();
    let (snow, wind) = estimates(&site, &roof);
    let is_eurocode = matches!(settings.basis, Some(BasisName::Eurocode | BasisName::EurocodeDe));
    let height =
        site.height.si_or(0.0).max(outline.eaves + outline.rise() + outline.overhang * outline.pitch.tan());
    let has_neighbour = !roof.steps.is_empty() || !roof.valley.0.is_empty();
    let setting = Setting {
        is_eurocode,
        is_english: settings.language == Some(Language::English),
        has_floor: own.get("floor").is_some(),
        has_ceiling: !roof.ceiling.is_empty(),
        has_neighbour,
        is_lopsided: has_neighbour || loads_rafters(&own),
        parapet: roof.parapet.si_or(0.0),
        snow,
        wind,
        height,
    };
    let mut expansion = generate(&given, outline, setting, &mut cx.diagnostics)?;
    let sizes = table! { "height": metres(height + 1e-6), "length": metres(outline.length), "width": metres(outline.width) };
    let site = (is_eurocode || settings.site.is_some()).then_some(sizes);
    let assembler = Assembler {
        own: &own,
        project: &project,
        language: settings.language.unwrap_or_default(),
        site,
        span: table.span,
    };
    assembler.add_written(&mut expansion.positions, cx);
    let inputs =
        expansion.positions.iter().map(|position| assembler.input(position, &expansion.positions)).collect();
    (!cx.diagnostics.has_errors()).then_some(Described { expansion, inputs, project, journal })
}

pub fn building(path: &Path, projects: &[PathBuf]) -> Loaded<Described> {
    let mut cx = Context::default();
    let described = describe(path, projects, &mut cx);
    Loaded::new(described, cx)
}

/// One of its positions. The last of the `projects` is the building's own file.
pub fn position<S: Read>(projects: &[PathBuf], stem: &str) -> Loaded<Input<S>> {
    let mut cx = Context::default();
    let mut read = || {
        let (path, above) = projects.split_last()?;
        let Described { expansion, inputs, .. } = describe(path, above, &mut cx)?;
        let own = expansion
            .positions
            .iter()
            .zip(inputs)
            .find(|(position, _)| position.stem() == stem)
            .map(|(_, input)| input);
        let tree = file::with_defaults(own, projects, &mut cx)?;
        file::input(&tree, &mut cx)
    };
    Loaded::new(read(), cx)
}
