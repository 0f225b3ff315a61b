//! Wind loads, EN 1991-1-4.

mod canopy;
pub mod coefficients;
pub mod curved;
mod folded;
pub mod level;
pub mod pressure;
mod purlin;
mod roof;
mod round;
pub mod shaft;
mod wall;
mod zones;

use super::Eurocode;
use crate::base::phrase::say;
use crate::base::units::AREA;
use crate::input::read::OptionalQuantity;
use crate::loads::Loading;
use coefficients::Tables;

impl Eurocode {
    fn internal(&self, loading: &Loading) -> Vec<f64> {
        match &loading.roof.cpi[..] {
            [] if loading.roof.has("cpi") || loading.roof.canopy.is_some() => vec![0.0],
            [] => {
                let usual = self.annex.internal_pressure();
                vec![usual.pressure, usual.suction]
            }
            given => given.iter().map(|value| value.0).collect(),
        }
    }

    fn flat_inner(&self, flat: bool) -> [f64; 2] {
        let zone = if flat { self.annex.flat_zone_i() } else { Default::default() };
        [zone.suction, zone.pressure]
    }

    fn tables(&self, loading: &mut Loading) -> Tables {
        let Some(area) = loading.roof.loaded_area.si() else { return Tables::LARGE };
        loading.notes.assume(say!("assume.loaded-area", (area, AREA)));
        Tables { area }
    }
}
