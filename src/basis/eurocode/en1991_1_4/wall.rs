//! The wind on walls that other members hold: an outer wall on a column, and the gables on a roof.

use crate::base::number::interpolate;
use crate::base::phrase::say;
use crate::base::units::*;
use crate::basis::eurocode::{Eurocode, standard};
use crate::input::read::OptionalQuantity;
use crate::loads::post::WallWind;
use crate::loads::{Gable, Loading};
use crate::model::detail::DetailKind;

impl Eurocode {
    /// Table 7.1: zone D and zone A, each with the inner pressure that adds to it.
    pub fn wind_on_wall(&self, loading: &mut Loading) -> Option<WallWind> {
        let height = self.building_height(loading);
        let peak = self.peak_pressure(loading, height)?;
        let (table, inner) = (self.annex.walls(), self.internal(loading));
        let is_slender = [&self.site.length, &self.site.width].iter().any(|side| side.si_or(0.0) < height);
        let corner = if is_slender { self.annex.wall_a_slender().min(table.a) } else { table.a };
        let friction = self.friction_coefficient(loading) * peak;
        let mut net = |title, outer: f64, inner: f64| {
            loading.derive(title, standard("EN 1991-1-4, 7.2.2"), |s| {
                s.def(
                    "w",
                    (s.ratio("c_pe", outer) - s.ratio("c_pi", inner)) * s.val("q_p", peak, STRESS),
                    STRESS,
                )
                .value
            })
        };
        Some(WallWind {
            friction,
            parapet: super::level::PARAPET[0] * peak,
            pressure: net(
                say!("case.wind-pressure"),
                table.d_slender,
                inner.iter().copied().fold(f64::MAX, f64::min),
            ),
            suction: net(say!("case.wind-suction"), corner, inner.iter().copied().fold(f64::MIN, f64::max)),
        })
    }

    /// Zones D and E, and friction on the whole roof (7.5). It needs the length of the building.
    pub(super) fn wind_on_gables(&self, loading: &mut Loading, peak: f64, height: f64) -> Option<Gable> {
        let is_wanted = loading
            .model
            .details
            .iter()
            .any(|detail| detail.kind == DetailKind::Bracing && detail.left_to.is_none());
        let length = self.site.length.si().filter(|_| is_wanted && loading.roof.canopy.is_none())?;
        let (table, rubbing) = (self.annex.walls(), self.friction_coefficient(loading));
        let by_shape =
            |values: [f64; 3]| interpolate([0.25, 1.0, 5.0].into_iter().zip(values), height / length);
        let (front, back) = (
            by_shape([table.d_squat, table.d_square, table.d_slender]),
            by_shape([table.e_squat, table.e_square, table.e_slender]),
        );
        Some(loading.derive(say!("load.wind-gables"), standard("EN 1991-1-4, 7.2.2, 7.5"), |s| {
            let peak = s.val("q_p", peak, STRESS);
            let pressure =
                s.def("w", (s.ratio("c_pe,D", front) - s.ratio("c_pe,E", back)) * peak, STRESS).value;
            Gable { pressure, friction: s.def("w_fr", s.ratio("c_fr", rubbing) * peak, STRESS).value, length }
        }))
    }
}
