//! Details: the joints, seats, anchors and bracing of a structure, each with the ways in which it can be built.
//!
//! A type states its [`Need`]s, the input adds or narrows details, and [`resolve`] gives each its
//! places and its catalogue. Which build is taken is decided in `design`.

pub mod build;
mod catalogue;
pub mod fastener;
pub mod gusseted;
pub mod joint;
mod laps;
mod listed;
mod needs;
pub mod overlap;
mod site;
pub mod steel;
mod steel_catalogue;
mod steel_listed;
mod steel_needs;
pub mod tubes;

use super::Model;
use super::group::Defaults;
use super::material::Material;
use crate::base::diagnostic::{Diagnostics, Span};
use crate::input::detail as input;
pub use crate::input::detail::{DetailKind, Ground};
use crate::input::position::Position;
use crate::input::read::{Optional, OptionalQuantity, Reason, Tracked};
use build::Build;
pub use needs::Need;
pub use site::{Arm, Site, arms};

#[derive(Clone, Debug)]
pub struct Detail {
    pub name: String,
    pub kind: DetailKind,
    /// The places that share one build.
    pub sites: Vec<Site>,
    /// From the cheapest on.
    pub builds: Vec<Build>,
    pub ground: Ground,
    /// Of its timber or plate that is no member of the model.
    pub stock: Material,
    /// The strength of the masonry, where the input gives it.
    pub masonry: Optional<f64>,
    pub wall: Optional<Wall>,
    /// Whether the input says how it is built, so that it must not go unchecked.
    pub is_described: bool,
    /// Of an anchor.
    pub is_in_birdsmouth: bool,
    pub left_to: Option<String>,
    /// The input's tables that describe it. They count as used once it is checked.
    pub tables: Vec<Tracked<()>>,
}

/// Of solid units.
#[derive(Clone, Copy, Debug)]
pub struct Wall {
    pub thickness: f64,
    pub height: f64,
    pub end: f64,
}

impl Detail {
    /// Those whose sections it depends on.
    pub fn members<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = usize> + 'a {
        let braces = |site: &Site| {
            if self.kind == DetailKind::HollowJoint { &model.layout.meeting[site.node][..] } else { &[] }
        };
        self.sites.iter().flat_map(move |site| site.members().chain(braces(site).iter().copied()))
    }
}

/// A detail before its catalogue is drawn up.
struct Draft {
    name: String,
    kind: DetailKind,
    sites: Vec<Site>,
    ground: Ground,
    /// For an anchor, the name of the seat whose ground and timber it shares.
    seat: Option<String>,
    /// Whether several steps may follow each other.
    is_toothed: bool,
    is_in_birdsmouth: bool,
}

impl Draft {
    fn new(name: &str, kind: DetailKind, sites: Vec<Site>) -> Self {
        let ground = if kind == DetailKind::Birdsmouth { Ground::Timber } else { Ground::Masonry };
        Self {
            name: name.into(),
            kind,
            sites,
            ground,
            seat: None,
            is_toothed: false,
            is_in_birdsmouth: false,
        }
    }

    /// A seat, and the anchor that holds its member down on it.
    fn with_anchor(self) -> [Self; 2] {
        let anchor = Self::new(&format!("{}-anchor", self.name), DetailKind::Anchor, self.sites.clone());
        let anchor = Self {
            ground: self.ground,
            seat: Some(self.name.clone()),
            is_in_birdsmouth: self.kind == DetailKind::Birdsmouth,
            ..anchor
        };
        [self, anchor]
    }
}

/// The table of a detail. One that a project file gives with a `kind` of its own is for other positions.
fn table<'a>(position: &'a Position, name: &str) -> Option<&'a Tracked<input::Detail>> {
    position
        .details
        .0
        .iter()
        .find(|(key, table)| key.value == name && table.peek().is_sound())
        .map(|(_, table)| table)
}

/// Who proves a detail instead. A nearer file that says how it is built takes it back.
fn left_to(given: &input::Detail, kind: DetailKind) -> Option<&String> {
    let at = given.keys.find("left_to")?;
    let mut built = kind.keys().iter().filter(|&&key| key != "on").filter_map(|key| given.keys.find(key));
    if built.any(|key| key.nearness() > at.nearness()) {
        given.left_to.pass_over(Reason::stated("a nearer file describes the detail"));
        return None;
    }
    given.left_to.as_ref().filter(|taker| !taker.trim().is_empty())
}

pub fn resolve(
    model: &Model,
    position: &Position,
    defaults: Defaults,
    diagnostics: &mut Diagnostics,
) -> Vec<Detail> {
    let mut drafts = needs::drafts(model, defaults);
    listed::add(&mut drafts, model, position, diagnostics);
    listed::check_names(&drafts, position, defaults, diagnostics);
    // Whoever takes the tie may take it below the wall plate, which then carries the thrust.
    if table(position, "tie").is_some_and(|tie| left_to(tie.peek(), DetailKind::Tie).is_some()) {
        drafts.iter_mut().flat_map(|draft| &mut draft.sites).for_each(|site| site.opposite = None);
    }
    drafts.retain(|draft| !draft.sites.is_empty());
    drafts.into_iter().filter_map(|draft| finish(draft, model, position, defaults, diagnostics)).collect()
}

fn finish(
    mut draft: Draft,
    model: &Model,
    position: &Position,
    defaults: Defaults,
    diagnostics: &mut Diagnostics,
) -> Option<Detail> {
    let none = input::Detail::default();
    let own = table(position, &draft.name);
    let seat = draft.seat.as_ref().and_then(|seat| table(position, seat));
    let tables: Vec<_> = [own, seat].into_iter().flatten().map(|table| table.derived(|_| ())).collect();
    let given = own.map_or(&none, Tracked::peek);
    let seat = seat.map_or(&none, Tracked::peek);
    listed::check_keys(draft.kind, given, diagnostics)?;
    let own_ground = if draft.kind.keys().contains(&"on") { *given.on } else { None };
    // A birdsmouth always lies on timber.
    let seats_ground = || if draft.is_in_birdsmouth { None } else { *seat.on };
    draft.ground = own_ground.or_else(seats_ground).unwrap_or(draft.ground);
    let left_to = left_to(given, draft.kind).cloned();
    if let Some(own) = own.filter(|_| left_to.is_some()) {
        own.consume();
    }
    let is_steel = draft.kind.is_steel();
    // A seat or an anchor has a timber of its own only where it rests on one.
    let rests_on_other = matches!(draft.kind, DetailKind::Seat | DetailKind::Anchor)
        && matches!(draft.ground, Ground::Masonry | Ground::Steel);
    let has_stock = draft.kind.keys().contains(&"material") && left_to.is_none() && !rests_on_other;
    // The plates and side timbers of an old roof are as old as its members.
    let old = &model.group_of(&model.members[draft.sites[0].piece.member]).material;
    let stock = match [given, if is_steel { &none } else { seat }]
        .into_iter()
        .find(|table| has_stock && table.has("material"))
    {
        Some(table) => own_stock(table, is_steel, defaults, diagnostics)?,
        None if old.is_old() && (is_steel != old.timber) => old.clone(),
        None => Material::named(if is_steel { defaults.metal } else { defaults.timber }, defaults.stresses)?,
    };
    let builds = if left_to.is_some() {
        Vec::new()
    } else if is_steel {
        steel_catalogue::of(&draft, model, given, defaults, diagnostics)?
    } else if draft.kind == DetailKind::Seat && draft.sites[0].piece.is_metal(model) {
        let plate = table(position, &format!("{}-plate", draft.name)).map_or(&none, Tracked::peek);
        steel_catalogue::padstones(draft.ground, given, plate, diagnostics)?
    } else {
        catalogue::of(&draft, model, given, diagnostics)?
    };
    let Draft { name, kind, sites, ground, is_in_birdsmouth, .. } = draft;
    Some(Detail {
        name,
        kind,
        sites,
        builds,
        ground,
        stock,
        is_in_birdsmouth,
        masonry: given.f_k.derived(OptionalQuantity::si),
        wall: given.wall.derived(|wall| {
            wall.as_ref().map(|wall| Wall {
                thickness: wall.thickness.0,
                height: wall.height.0,
                end: wall.end.0,
            })
        }),
        is_described: given.has("kind")
            || kind == DetailKind::SidePieces
            || kind.keys().iter().any(|key| given.has(key)),
        left_to,
        tables,
    })
}

fn own_stock(
    table: &input::Detail,
    is_steel: bool,
    defaults: Defaults,
    diagnostics: &mut Diagnostics,
) -> Option<Material> {
    let at: Span = table.at("material");
    let given = table.material.as_ref()?;
    let material = Material::from_input(given, at, defaults.stresses, defaults.strengths, diagnostics)?;
    match (is_steel, material.timber) {
        (false, false) => {
            diagnostics.error(at, "this part of the detail is of timber", "name a timber, such as \"C24\"")
        }
        (true, true) => {
            diagnostics.error(at, "this detail is of steel or iron", "name one, such as \"S235\"")
        }
        _ => return Some(material),
    }
    None
}
