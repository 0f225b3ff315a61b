//! Reads a building's file.

use super::assemble::Assembler;
use super::outline::{Outline, spacing_within};
use super::table::{metres, table};
use super::{Expansion, Setting, generate, house};
use crate::base::number::fixed;
use crate::input::actions::{Roof, Site, SnowZone, Terrain, WindZone};
use crate::input::building::Building;
use crate::input::file::{self, Input, Loaded};
use crate::input::position::{BasisName, Language, Project};
use crate::input::read::{Context, Journal, OptionalQuantity, Read, Reason, read_limited};
use crate::input::tree::{Kind, Value};
use std::path::{Path, PathBuf};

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
    let zone = match site.snow_zone.peek() {
        Some(SnowZone::One | SnowZone::OneA) => 1.0,
        Some(SnowZone::Two | SnowZone::TwoA) => 1.8,
        _ => 2.6,
    };
    let altitude = site.altitude.peek().map_or(0.0, |altitude| altitude.0);
    let snow = 1e3
        * zone
        * (0.3 + 1.35 * ((altitude + 140.0) / 760.0).powi(2)).max(0.7)
        * if *site.north_german_plain.peek() == Some(true) { 1.4 } else { 1.0 };
    let basic = match site.wind_zone.peek() {
        Some(WindZone::One | WindZone::Two) => 390.0,
        _ => 560.0,
    };
    let exposure =
        if matches!(site.terrain.peek(), Some(Terrain::Inland | Terrain::Three | Terrain::Four) | None) {
            2.0
        } else {
            2.9
        };
    (
        roof.snow.peek().si().or(site.s_k.peek().si()).unwrap_or(snow),
        roof.wind.peek().si().or(site.q_p.peek().si()).unwrap_or(basic * exposure),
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

/// The keys of the building's file and of the project files above it, with its floor.
fn settings(own: &Value, project: &Value, cx: &mut Context) -> Option<Project> {
    let mut all =
        Value { kind: Kind::Table(own.entry("floor").cloned().into_iter().collect()), span: project.span };
    all.inherit(project.entries());
    Project::read(&all, cx)
}

/// The wind is that at the ridge, or higher up.
fn height(outline: &Outline, site: &Site) -> f64 {
    let ridge = outline.eaves + outline.rise() + outline.overhang * outline.pitch.tan();
    if site.height.peek().si().is_some_and(|height| height >= ridge) {
        return site.height.si_or(ridge);
    }
    site.height
        .pass_over(Reason::stated(format!("the building's ridge is higher, at {} m", fixed(ridge, 2))));
    ridge
}

/// A key that only steers the building's choices is peeked at: the positions show whether it is used.
fn setting(own: &Value, settings: &Project, outline: &Outline) -> Setting {
    let is_eurocode = matches!(settings.basis, Some(BasisName::Eurocode | BasisName::EurocodeDe));
    let site = if is_eurocode { &*settings.site } else { settings.site.peek() }.clone().unwrap_or_default();
    let roof = (*settings.roof).clone().unwrap_or_default();
    let (snow, wind) = estimates(&site, &roof);
    let has_neighbour = !roof.steps.peek().is_empty() || !roof.valley.peek().0.is_empty();
    let floor = own.get("floor").and_then(|_| settings.floor.as_ref());
    settings.floor.pass_over(Reason::stated("a building gets a floor only from a [floor] in its own file"));
    Setting {
        is_eurocode,
        is_english: settings.language == Some(Language::English),
        has_floor: floor.is_some(),
        joists: floor.and_then(|floor| spacing_within(&floor.spacing, &house::SPACINGS)),
        has_ceiling: !roof.ceiling.peek().is_empty(),
        has_neighbour,
        is_lopsided: has_neighbour || loads_rafters(own),
        parapet: roof.parapet.si_or(0.0),
        snow,
        wind,
        height: height(outline, &site),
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
    let project = file::with_defaults(Some(file::as_project(own.clone(), path, cx)), projects, cx)?;
    let first = cx.register.count();
    let settings = settings(&own, &project, cx);
    let of_settings = first..cx.register.count();
    let table = own.entry("building")?;
    cx.key = "building";
    cx.journal = Journal::open();
    let given = cx.entry(table, "", |cx| Building::read(&table.value, cx));
    let journal = std::mem::take(&mut cx.journal);
    let given = given?;
    let settings = settings.filter(|_| !cx.diagnostics.has_errors())?;
    let roof = (*settings.roof).clone().unwrap_or_default();
    let outline = Outline::read(&given, &roof.spacing, &mut cx.diagnostics)?;
    let setting = setting(&own, &settings, &outline);
    cx.register.forget_idle(of_settings);
    let mut expansion = generate(&given, outline, setting, &mut cx.diagnostics)?;
    let sizes = table! { "height": metres(setting.height + 1e-6), "length": metres(outline.length), "width": metres(outline.width) };
    let assembler = Assembler {
        own: &own,
        project: &project,
        language: settings.language.unwrap_or_default(),
        is_eurocode: setting.is_eurocode,
        site: (setting.is_eurocode || settings.has("site")).then_some(sizes),
        span: table.value.span,
    };
    assembler.add_written(&mut expansion.positions, cx);
    expansion.positions.iter_mut().for_each(|position| assembler.renumber(position));
    let all = &expansion.positions;
    let inputs = all.iter().map(|position| assembler.input(position, all, &mut cx.diagnostics)).collect();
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
