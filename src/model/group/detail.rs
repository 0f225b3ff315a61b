//! How a group's members are connected, held and exposed. A key counts as used where a check looks at it.

use super::layers::Layers;
use crate::base::diagnostic::Diagnostics;
use crate::input::read::{Length, Optional, OptionalQuantity, Tracked};
use crate::input::restraint::Height;
use crate::input::structure::{Face, Finish, Group, ServiceClass};

#[derive(Clone, Debug)]
pub struct Detail {
    /// Of a hollow section, where the input or the grade gives it.
    pub finish: Option<Finish>,
    pub holes: Optional<usize>,
    pub hole_diameter: Optional<f64>,
    pub threaded: Tracked<bool>,
    pub bolts: Tracked<usize>,
    pub service_class: Tracked<ServiceClass>,
    pub bearing_length: Tracked<f64>,
    /// Whether the input gives it.
    pub has_bearing_length: bool,
    pub buckling_y: Optional<f64>,
    pub buckling_z: Optional<f64>,
    pub ltb: Optional<f64>,
    pub load_height: Tracked<Height>,
    /// The thickness of each.
    pub side_pieces: Optional<f64>,
    /// To a fire.
    pub exposed: Tracked<Vec<Face>>,
    /// Of its ties.
    pub prestress: Optional<f64>,
}

impl Detail {
    pub(super) fn read(layers: &Layers, finish: Option<Finish>, diagnostics: &mut Diagnostics) -> Self {
        let mut length = |key, field: fn(&Group) -> &Optional<Length>, least: f64| {
            let length = layers.pick(key, field).derived(OptionalQuantity::si);
            if length.peek().is_some_and(|length| length < least) {
                diagnostics.error(
                    layers.at(key),
                    format!("`{key}` is too small"),
                    "correct the value or its unit",
                );
            }
            length
        };
        let exposed = layers.pick("exposed", |layer| &layer.exposed);
        let detail = Self {
            finish,
            holes: layers.pick("holes", |layer| &layer.holes),
            hole_diameter: length("hole_diameter", |layer| &layer.hole_diameter, 1e-3),
            threaded: layers.pick("threaded", |layer| &layer.threaded).derived(|given| given.unwrap_or(true)),
            bolts: layers.pick("bolts", |layer| &layer.bolts).derived(|given| given.unwrap_or(2)),
            service_class: layers
                .pick("service_class", |layer| &layer.service_class)
                .derived(|given| given.unwrap_or_default()),
            bearing_length: length("bearing_length", |layer| &layer.bearing_length, 1e-3)
                .derived(|given| given.unwrap_or(0.1)),
            has_bearing_length: layers.has("bearing_length"),
            buckling_y: length("buckling_length_y", |layer| &layer.buckling_length_y, 0.0),
            buckling_z: length("buckling_length_z", |layer| &layer.buckling_length_z, 0.0),
            ltb: length("ltb_length", |layer| &layer.ltb_length, 0.0),
            load_height: layers
                .pick("load_height", |layer| &layer.load_height)
                .derived(|given| given.unwrap_or_default()),
            side_pieces: length("side_pieces", |layer| &layer.side_pieces, 0.02),
            exposed: exposed
                .derived(|given| if layers.has("exposed") { given.0.clone() } else { Face::ALL.into() }),
            prestress: layers
                .pick("prestress", |layer| &layer.prestress)
                .derived(|given| given.si().map(f64::abs)),
        };
        detail.check_units(layers, diagnostics);
        detail
    }

    /// Refuses lengths so great that their unit must be missing.
    fn check_units(&self, layers: &Layers, diagnostics: &mut Diagnostics) {
        if *self.bearing_length.peek() > 2.0 {
            let cause = "`bearing_length` is more than 2 m";
            diagnostics.error(layers.at("bearing_length"), cause, "give its unit, as in \"12 cm\"");
        }
        if let Height::Above(..-3.0 | 3.0..) = self.load_height.peek() {
            let cause = "`load_height` is more than 3 m off the axis";
            diagnostics.error(layers.at("load_height"), cause, "give its unit, as in \"15 cm\"");
        }
    }
}
