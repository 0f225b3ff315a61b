//! The third stage: load cases on the model, and the combinations to form from them.
//!
//! Dead loads are the same in every basis. Snow and wind come from a [`Climate`].

pub mod bracing;
pub mod case;
pub mod combination;
mod dead;
mod floor;
mod hip;
pub mod identity;
mod imposed;
mod layers;
mod listed;
mod own;
pub mod post;
pub mod roof;
pub mod shell;
pub mod spots;
pub mod tables;
pub mod transfer;
pub mod uses;
mod walking;

use crate::base::diagnostic::Diagnostics;
use crate::base::formula::{Sheet, record};
use crate::base::phrase::{Notes, Phrase, Step, say};
use crate::base::reliance::{Reliance, Stated};
use crate::base::units::Scale;
use crate::base::vector::V3;
use crate::input::actions::{Action, Edge, Roof};
use crate::input::limits;
use crate::input::position::Position;
use crate::input::read::OptionalQuantity;
use crate::model::Model;
use crate::model::surface::{RoofLine, RoofShape, Shaft, Shell, Surface};
use case::LoadCase;
use identity::Snowfall;
use transfer::{History, Prescribed, Reactions};
pub use walking::FloorUse;

/// Whose loads a basis prescribes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edition {
    /// Only what the input gives acts.
    Bare,
    Of1899,
    German,
    Recommended,
}

impl Edition {
    pub fn is_eurocode(self) -> bool {
        matches!(self, Self::German | Self::Recommended)
    }
}

/// The loads that a design basis prescribes for each kind of surface.
pub trait Climate {
    fn edition(&self) -> Edition;
    fn snowfall(&self) -> Snowfall {
        Snowfall::default()
    }
    fn on_roof(&self, loading: &mut Loading, roof: &RoofLine);
    fn on_purlin(&self, loading: &mut Loading, pitch: f64, shape: RoofShape);
    fn on_shell(&self, loading: &mut Loading, shell: &Shell);
    fn on_shaft(&self, loading: &mut Loading, shaft: &Shaft);
    fn on_wall(&self, loading: &mut Loading) -> Option<post::WallWind>;
}

/// The wind along the ridge of a roof.
#[derive(Clone, Copy, Debug)]
pub struct Gable {
    /// Pressure on one gable and suction on the other.
    pub pressure: f64,
    /// Per area of roof.
    pub friction: f64,
    /// Of the building.
    pub length: f64,
}

/// The net pressure coefficients of one wind case, from left to right.
#[derive(Clone, Debug)]
pub struct Coefficients {
    pub case: String,
    /// Zone name and external coefficient.
    pub zones: Vec<(String, f64)>,
    /// Between which x each zone of a roof's line lies.
    pub extents: Vec<[f64; 2]>,
    pub direction: Phrase,
    pub internal: Option<f64>,
}

#[derive(Clone, Debug, Default)]
pub struct Loads {
    pub cases: Vec<LoadCase>,
    /// The combinations that the input lists.
    pub own: Vec<combination::Combination>,
    pub derivation: Vec<Step>,
    pub coefficients: Vec<Coefficients>,
    /// Snow and wind on each ring zone of a dome, as Schwedler's formulas take them.
    pub zone_loads: Vec<f64>,
    /// With Schwedler's method, the real snow and wind cases to compare it with.
    pub exact_cases: Vec<LoadCase>,
    /// The wind pressure that the classical spire formulas use.
    pub classical_wind: Option<f64>,
    /// Weight per volume of the masonry that anchors a spire.
    pub anchor_density: Option<f64>,
    /// Whether a prescribed load could not be applied.
    pub incomplete: bool,
    /// The maintenance load, which may also stand right over a support.
    pub person: Option<f64>,
    pub gable: Option<Gable>,
    pub floor: Option<FloorUse>,
    /// What is tried on the roof besides its own covering, per area of slope.
    pub further_solar: f64,
    /// The design force that its ridge takes from a bracing.
    pub at_ridge: f64,
    /// The roofs that a bracing holds, each with that force.
    pub held: Vec<(String, f64)>,
    pub doubted: Vec<Reliance>,
    pub history: History,
}

/// The loads of a position while they are being gathered.
pub struct Loading<'a> {
    pub model: &'a Model,
    pub position: &'a Position,
    pub roof: &'a Roof,
    pub edition: Edition,
    /// Width of roof that the structure carries.
    pub spacing: f64,
    /// While the loads on one slope of a hip are formed.
    pub face: Option<hip::Face>,
    pub loads: Loads,
    pub notes: &'a mut Notes,
    pub diagnostics: &'a mut Diagnostics,
}

impl Loading<'_> {
    /// Works a value out and keeps the working for the report.
    pub fn derive<R>(&mut self, what: Phrase, source: Option<Phrase>, working: impl FnOnce(Sheet) -> R) -> R {
        let (result, equations) = record(Scale::Structure, working);
        self.loads.derivation.push(Step { what, equations, source });
        result
    }

    /// The automatic case `id`, begun if it is new.
    pub fn case(&mut self, id: &str, action: Action, title: Phrase) -> &mut LoadCase {
        let cases = &mut self.loads.cases;
        let index = cases.iter().position(|case| case.id == id).unwrap_or_else(|| {
            cases.push(LoadCase::new(id, action, title, self.model.span));
            cases.len() - 1
        });
        &mut cases[index]
    }

    pub fn dead_case(&mut self) -> &mut LoadCase {
        self.case("G", Action::Dead, say!("case.dead"))
    }

    fn doubt(&mut self, what: Phrase, figures: Vec<Stated>, clause: &str) {
        let doubted = Reliance::unconfirmed(what, figures, clause);
        self.loads.doubted.extend((!self.loads.doubted.contains(&doubted)).then_some(doubted));
    }

    /// Notes for the positions below that the basis has set the size of an action, or should have.
    fn prescribe(&mut self, action: Action, is_missing: bool) {
        self.loads.history.prescribed.push(Prescribed {
            position: None,
            action,
            edition: self.edition,
            is_missing,
        });
    }

    /// Whether its own roof or floor gives the action.
    fn prescribes(&self, action: Action) -> bool {
        let rules = &self.loads.history.prescribed;
        rules.iter().any(|rule| rule.position.is_none() && rule.action == action && !rule.is_missing)
    }

    fn add_surface_loads(&mut self, climate: &(impl Climate + ?Sized)) {
        if !check_roof(self) {
            return;
        }
        dead::on_surface(self);
        match &self.model.surface {
            Surface::Bare => {}
            Surface::Line(roof) => {
                climate.on_roof(self, roof);
                self.check_walls(roof);
            }
            Surface::Strip { pitch, shape } => climate.on_purlin(self, *pitch, *shape),
            Surface::Hip(hip) => {
                self.on_faces(*hip, |loading, pitch| climate.on_purlin(loading, pitch, RoofShape::Duopitch))
            }
            Surface::Shell(shell) => climate.on_shell(self, shell),
            Surface::Shaft(shaft) => climate.on_shaft(self, shaft),
        }
    }

    /// It is a part of the first dead load.
    fn add_prestress(&mut self) {
        if self.model.members.iter().any(|member| self.model.prestress(member) > 0.0) {
            match self.loads.cases.iter_mut().find(|case| case.action == Action::Dead) {
                Some(case) => case.has_prestress = true,
                None => self.dead_case().has_prestress = true,
            }
            self.notes.assume(say!("assume.prestress"));
        }
    }

    fn check_count(&mut self) {
        if self.loads.cases.is_empty() && !self.diagnostics.has_errors() {
            self.diagnostics.error(
                self.model.span,
                "the structure has no loads",
                "add [[cases]], or a `roof_line` with [roof]",
            );
        }
        if self.loads.cases.len() > limits::CASES {
            let cause = format!("there are more load cases than the limit of {}", limits::CASES);
            self.diagnostics.error(self.position.at("cases"), cause, "merge cases, or split the position");
        }
    }

    fn note_snowfall(&mut self, snowfall: Snowfall) {
        for case in self.loads.cases.iter_mut().filter(|case| case.action == Action::Snow) {
            case.identity.snowfall = case.identity.snowfall.or(snowfall);
        }
    }

    fn note_weather(&mut self) {
        let actions = match self.model.surface {
            Surface::Bare => &[][..],
            Surface::Shaft(_) => &[Action::Wind],
            _ => &[Action::Snow, Action::Wind],
        };
        for &action in actions {
            let is_given = if action == Action::Snow { self.roof.has("snow") } else { self.roof.has("wind") };
            self.prescribe(action, self.edition == Edition::Bare && !is_given);
        }
    }

    /// Records that a prescribed load is missing.
    pub fn omit(&mut self, gap: Phrase) {
        self.loads.incomplete = true;
        self.notes.gap(gap);
    }
}

impl Loads {
    /// Names the mistakes in layers and sizes where there is no structure to put the loads on.
    pub fn check_alone(position: &Position, diagnostics: &mut Diagnostics) {
        let (model, roof, notes) =
            (&Model::default(), &(*position.roof).clone().unwrap_or_default(), &mut Notes::default());
        if !position.flawed.contains(&"units") {
            check_sizes(roof, diagnostics);
        }
        let mut loading = Loading {
            edition: Edition::Bare,
            model,
            position,
            roof,
            spacing: f64::NAN,
            face: None,
            loads: Loads::default(),
            notes,
            diagnostics,
        };
        dead::check_layers(&mut loading);
        position
            .floor
            .iter()
            .flat_map(|floor| &floor.live)
            .filter(|given| given.is_sound())
            .for_each(|given| _ = imposed::size(&mut loading, given));
    }

    /// `sources` holds the reactions for each of the position's `loads_from`. The further load lies on its roof.
    pub fn gather(
        model: &Model,
        position: &Position,
        climate: &(impl Climate + ?Sized),
        (sources, further_solar): (&[&Reactions], f64),
        notes: &mut Notes,
        diagnostics: &mut Diagnostics,
    ) -> Loads {
        let no_roof = Roof::default();
        let roof = position.roof.as_ref().unwrap_or(&no_roof);
        let mut loading = Loading {
            model,
            position,
            roof,
            edition: climate.edition(),
            spacing: f64::NAN,
            face: None,
            loads: Loads { further_solar, ..Loads::default() },
            notes,
            diagnostics,
        };
        loading.add_surface_loads(climate);
        loading
            .loads
            .cases
            .iter_mut()
            .for_each(|case| case.on_roof = case.about(model, V3::ZERO).map(|load| load.linear).sum());
        loading.note_weather();
        let is_hip = matches!(model.surface, Surface::Hip(_));
        loading.loads.history.is_hip = is_hip;
        loading.loads.history.spacing = Some(loading.spacing).filter(|spacing| *spacing > 0.0 && !is_hip);
        floor::add(&mut loading);
        dead::own_weight(&mut loading);
        post::add_wind(&mut loading, climate);
        listed::add(&mut loading);
        loading.note_snowfall(climate.snowfall());
        transfer::add(&mut loading, sources);
        bracing::add(&mut loading, climate, sources);
        loading.note_snowfall(climate.snowfall());
        post::add_eccentricity(&mut loading);
        walking::weigh(&mut loading);
        add_friction(&mut loading);
        loading.add_prestress();
        loading.loads.cases.sort_by_key(|case| case.action);
        own::add(&mut loading);
        loading.check_count();
        loading.loads
    }
}

/// Reads the spacing and refuses keys that would be ignored. False if no roof loads can be formed.
fn check_roof(loading: &mut Loading) -> bool {
    let Loading { model, position, roof, diagnostics, .. } = loading;
    let applies = |key: &str| match (&model.surface, key) {
        (_, "self_weight") => true,
        (Surface::Bare, "wind" | "cpi" | "surface") if model.facts.roof_bracing().is_some() => true,
        (Surface::Bare, "wind" | "cpi") => model.facts.post.is_some_and(|post| post.wall_width.is_some()),
        (Surface::Bare, _) => false,
        (Surface::Shaft(_), _) => ["wind", "cf", "roughness"].contains(&key),
        (_, "cf" | "roughness") => false,
        (
            Surface::Shell(_),
            "steps" | "valley" | "solar_racks" | "hipped" | "surface" | "fascia" | "loaded_area",
        ) => false,
        (surface, "lantern" | "finial_wind" | "finial_height") => matches!(surface, Surface::Shell(_)),
        (surface, "ceiling" | "walls" | "gable_distance") => matches!(surface, Surface::Line(_)),
        (surface, "zones") => matches!(surface, Surface::Strip { .. }),
        _ => true,
    };
    for &(key, at) in roof.keys.0.iter().filter(|(key, at)| at.file == 0 && !applies(key)) {
        let remedy = "remove it; a custom structure needs a `roof_line` to carry a roof";
        diagnostics.error(at, format!("`{key}` does not apply to this structure"), remedy);
    }
    check_sizes(roof, diagnostics);
    if !matches!(model.surface, Surface::Line(_) | Surface::Strip { .. } | Surface::Hip(_)) {
        return true;
    }
    let whole = if position.has("roof") { roof.whole } else { model.span };
    if !roof.has("spacing") || roof.spacing.si() == Some(0.0) {
        diagnostics.error(whole, "`spacing` is missing or zero", "add it to [roof], as in spacing = \"4 m\"");
    }
    loading.spacing = roof.spacing.si_or(f64::NAN);
    loading.spacing > 0.0
}

fn check_sizes(roof: &Roof, diagnostics: &mut Diagnostics) {
    let limits = [
        ("snow", roof.snow.peek().si(), 15e3),
        ("wind", roof.wind.peek().si(), 5e3),
        ("solar", roof.solar.peek().si(), 2e3),
    ];
    let sizes = [
        ("spacing", roof.spacing.peek().si(), 30.0),
        ("lantern", roof.lantern.peek().si(), 2e6),
        ("parapet", roof.parapet.peek().si(), 5.0),
        ("solar_racks", roof.solar_racks.peek().si(), 3.0),
        ("fascia", roof.fascia.peek().si(), 3.0),
        ("roughness", roof.roughness.peek().si(), 0.05),
        ("loaded_area", roof.loaded_area.peek().si(), 1e4),
        ("gable_distance", roof.gable_distance.peek().si(), 1e3),
    ];
    let finial = [
        ("finial_wind", roof.finial_wind.peek().si(), 2e5),
        ("finial_height", roof.finial_height.peek().si(), 30.0),
    ];
    for (key, value, most) in limits.into_iter().chain(sizes).chain(finial) {
        check_magnitude(key, value, most, roof, diagnostics);
    }
    if roof.valley.peek().0.contains(&Edge::Gable) {
        diagnostics.error(roof.at("valley"), "a valley runs along the eaves", "give left, right or both");
    }
}

/// Refuses a negative value and doubts one above `most`.
pub fn check_magnitude(
    key: &str,
    value: Option<f64>,
    most: f64,
    place: &crate::input::read::Place,
    diagnostics: &mut Diagnostics,
) {
    match value {
        Some(value) if value < 0.0 => {
            diagnostics.error(place.at(key), format!("`{key}` is negative"), "give its size without a sign")
        }
        Some(value) if value > most => {
            diagnostics.warn(
                place.at(key),
                format!("`{key}` is implausibly large"),
                "check its unit; a bare number is in [units]",
            );
        }
        _ => {}
    }
}

/// Art. 207: the greatest friction at each roller acts as an outer force, either way. Its size
/// follows from the reactions, so the analysis fills it in.
fn add_friction(loading: &mut Loading) {
    for (index, support) in
        loading.model.supports.iter().enumerate().filter(|(_, support)| support.friction > 0.0)
    {
        let node = &loading.model.nodes[support.node].id;
        for (way, sense) in [("left", -1.0), ("right", 1.0)] {
            let title = say!("case.friction", node.as_str(), support.friction);
            let case = loading.case(&format!("F-{node}-{way}"), Action::Friction, title);
            (case.friction, case.family) = (Some((index, sense)), index);
        }
    }
}
