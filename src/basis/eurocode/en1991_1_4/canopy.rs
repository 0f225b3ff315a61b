//! Free-standing canopies, EN 1991-1-4, 7.3. Their supports have no bearing on their wind.

use super::coefficients::{self, Both};
use super::zones::{Building, Zone, zone};
use crate::model::Model;
use crate::model::surface::{RoofLine, RoofShape};

/// The ends of tables 7.6 and 7.7, in degrees.
const STEEPEST: f64 = 30.0 + 1e-9;
const STEEPEST_TROUGH: f64 = 20.0 + 1e-9;
/// Rounded coordinates may kink one slope by this many degrees.
const KINK: f64 = 0.5;

/// A roof line that the tables cover.
pub struct Canopy {
    width: f64,
    /// In degrees; negative for a trough.
    pitch: f64,
    /// Of two slopes: the distance from the left edge to their ridge or their valley.
    fold: Option<f64>,
}

/// Whether a roof projects to both sides of its one line of supports, which then can hardly be a wall.
/// As for the snow at that wall, a tenth of the width behind the supports is not counted.
pub fn stands_free(model: &Model, roof: &RoofLine) -> bool {
    model.supports.first().is_some_and(|support| {
        let x = model.nodes[support.node].at.x;
        (x - roof.left.x).min(roof.right.x - x) >= 0.1 * roof.width()
    })
}

/// The x of the valley, if one straight slope falls to it and another rises from it.
fn valley(model: &Model, roof: &RoofLine) -> Option<f64> {
    let slopes = roof.slopes(model);
    let (falling, rising) = slopes.split_at(slopes.iter().position(|(_, pitch)| *pitch > 0.0)?);
    let is_straight = |side: &[([f64; 2], f64)]| {
        side.iter().all(|(_, pitch)| (pitch - side[0].1).abs().to_degrees() < KINK)
    };
    let ([_, end], pitch) = *falling.last()?;
    (pitch < 0.0 && is_straight(falling) && is_straight(rising)).then_some(end)
}

impl Canopy {
    pub fn of(model: &Model, building: &Building) -> Option<Self> {
        let (roof, steepest) = (building.roof, building.steepest);
        let (pitch, fold) = match roof.shape {
            _ if building.is_flat() => (steepest, None),
            RoofShape::Monopitch => (steepest, None),
            RoofShape::Duopitch => (steepest, Some(roof.ridge.x)),
            RoofShape::Irregular => (-steepest, Some(valley(model, roof)?)),
            RoofShape::Vault => return None,
        };
        let fold = fold.map(|x| x - roof.left.x);
        (-STEEPEST_TROUGH..=STEEPEST).contains(&pitch).then_some(Self { width: roof.width(), pitch, fold })
    }

    /// The net coefficients for wind from the left (0) or the right (1). By 7.3(6), a single slope takes its
    /// force a quarter from the windward edge, and one of two slopes is also loaded alone.
    pub fn zones(&self, side: usize, blockage: f64) -> Vec<Vec<Zone>> {
        let sets = |value: f64| {
            let whole = vec![zone("cf", [0.0, self.width], value)];
            match self.fold {
                Some(fold) => {
                    let windward = if side == 0 { fold } else { self.width - fold };
                    [whole, vec![zone("cf", [0.0, windward], value)]]
                }
                None => [vec![zone("2·cf", [0.0, self.width / 2.0], 2.0 * value)], whole],
            }
        };
        let Both { least, most } = coefficients::canopy(self.fold.is_some(), self.pitch, blockage);
        [most, least].into_iter().flat_map(sets).collect()
    }
}
