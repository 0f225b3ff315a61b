//! What a type states about itself, so that no later stage asks which type it is.

use super::detail::Need;
use super::restraint::{self, sheeting::Sheeting};
use crate::base::diagnostic::Span;
use crate::input::read::{At, Optional, Place};

/// A closed method of the sources that the exact results are compared with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theory {
    /// Ring zones under vertical loads, the wind among them.
    Schwedler,
    /// A pyramid under level wind.
    Pyramid,
    SpreadBeam,
    TrussedBeam,
}

/// The masonry of a shaft or of an anchorage.
#[derive(Clone, Debug, Default)]
pub struct Masonry {
    pub name: Option<String>,
    pub density: Option<f64>,
    /// Where `masonry` and `density` stand.
    pub place: Place,
}

/// A column's own loads.
#[derive(Clone, Copy, Debug)]
pub struct Post {
    pub head: usize,
    pub eccentricity: f64,
    pub wall_width: Option<f64>,
    /// How far that wall stands above its head.
    pub parapet: f64,
}

/// A truss that holds other positions.
#[derive(Clone, Debug)]
pub struct Bracing {
    /// `None` in a wall.
    pub roof: Option<RoofBracing>,
    /// The nodes that its loads act on, in their order.
    pub loaded: Vec<usize>,
}

/// It is modelled laid out flat, with its z along the ridge.
#[derive(Clone, Debug)]
pub struct RoofBracing {
    /// Along the roof.
    pub span: f64,
    pub pitch: f64,
    pub gable_height: Option<f64>,
}

impl Facts {
    pub fn roof_bracing(&self) -> Option<&RoofBracing> {
        self.bracing.as_ref()?.roof.as_ref()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Facts {
    /// The type's word, for the tables and the report.
    pub word: &'static str,
    /// Where a message about its size points.
    pub size_at: Span,
    /// Its members and groups are the user's own, and no load acts unless the input asks for it.
    pub is_listed: bool,
    /// Listed members that were refused; a load on one is no further mistake.
    pub refused_members: Vec<String>,
    /// The nodes that the input names as held out of the plane.
    pub braced: Vec<At<String>>,
    /// Whether its joints count as held, since the input names nothing that holds it.
    pub has_held_joints: bool,
    /// Whether it may buckle in its plane as a whole even if it has no beam. A truss that works as a
    /// beam does not, since the push and the pull of its chords cancel.
    pub thrusts: bool,
    /// Height over allowed sway, unless the input gives its own.
    pub sway_limit: Option<f64>,
    /// Its own height is then that of the building.
    pub stands_on_ground: bool,
    /// Whether its top usually bears a finial.
    pub has_finial: bool,
    pub masonry: Option<Masonry>,
    /// The weight of the masonry on each anchor.
    pub anchor_weight: Option<f64>,
    pub theory: Option<Theory>,
    pub needs: Vec<Need>,
    /// Between like rafters.
    pub rafter_spacing: Optional<f64>,
    /// Nodes that carry a floor as firmly as a support.
    pub firm_nodes: Vec<usize>,
    /// Whether it is one straight beam, whose loads need not name it.
    pub is_one_beam: bool,
    pub post: Option<Post>,
    pub bracing: Option<Bracing>,
    /// Of a purlin.
    pub sheeting: Option<Sheeting>,
    /// How many purlins hang on the highest sag rod.
    pub purlins_on_rods: usize,
    /// The places at which a stay can be added, in sets from the fewest on.
    pub stays: Vec<Vec<restraint::Place>>,
    /// What to do if it is unstable once its ties go slack.
    pub slack_remedy: Option<&'static str>,
}
