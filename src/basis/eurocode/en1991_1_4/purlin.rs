//! Wind on a purlin: the worst pressure and the worst suction among the zones that it may lie in.

use super::coefficients::{Along, Back, Front, Hipped, MonopitchAlong};
use super::zones::FLAT;
use crate::base::phrase::say;
use crate::base::units::*;
use crate::basis::eurocode::{Eurocode, standard};
use crate::input::actions::{Action, RoofZone};
use crate::input::read::OptionalQuantity;
use crate::loads::Loading;
use crate::model::surface::RoofShape;

impl Eurocode {
    /// Every coefficient of the roof, with its zone. The pitch is in degrees.
    fn zones_of(
        &self,
        loading: &mut Loading,
        pitch: f64,
        shape: RoofShape,
        height: f64,
    ) -> Vec<(RoofZone, f64)> {
        use RoofZone::*;
        let front = |Front { f, g, h }| [(F, f), (G, g), (H, h)];
        let back = |Back { i, j }| [(I, i), (J, j)];
        let along = |Along { f, g, h, i }| [(F, f), (G, g), (H, h), (I, i)];
        let (input, tables, mut all) = (loading.roof, self.tables(loading), Vec::new());
        if pitch < FLAT {
            all.extend(front(tables.flat(input.parapet.si_or(0.0) / height)));
            all.extend(self.flat_inner(true).map(|value| (I, value)));
            return all;
        }
        all.extend(tables.windward(pitch).each().into_iter().flat_map(front));
        if shape == RoofShape::Monopitch {
            all.extend(front(tables.monopitch_behind(pitch)));
            let MonopitchAlong { f_up, f_low, g, h, i } = tables.monopitch_along(pitch);
            all.extend([(F, f_up), (F, f_low), (G, g), (H, h), (I, i)]);
        } else if *input.hipped == Some(true) || loading.face.is_some_and(|face| !face.hip.is_valley) {
            let Hipped { i, j, k, l, m, n } = tables.hipped(pitch);
            all.extend([(I, i), (J, j), (K, k), (L, l), (M, m), (N, n)]);
        } else {
            all.extend(tables.leeward(pitch).each().into_iter().flat_map(back));
            all.extend(along(tables.duopitch_along(pitch)));
        }
        if !input.valley.0.is_empty() || loading.face.is_some_and(|face| face.hip.is_valley) {
            all.push((H, tables.trough_front(pitch).h));
            all.extend(tables.trough_back(pitch).each().into_iter().flat_map(back));
            all.extend(along(tables.trough_along(pitch)));
        }
        all
    }

    pub fn wind_on_purlin(&self, loading: &mut Loading, pitch: f64, shape: RoofShape) {
        let (input, spacing) = (loading.roof, loading.spacing);
        // A canopy's purlins take local coefficients, far above the overall ones that are built in.
        if input.canopy.is_some() && input.cpe.0.is_empty() {
            return loading.omit(say!("gap.wind-coefficients", "cpe"));
        }
        let height = self.building_height(loading);
        let Some(pressure) = self.peak_pressure(loading, height) else { return };
        let mut external: Vec<_> = input.cpe.0.concat().into_iter().map(|value| ("–", value)).collect();
        if external.is_empty() {
            let all = self.zones_of(loading, pitch.to_degrees(), shape, height).into_iter();
            let wanted = all.filter(|(zone, _)| input.zones.0.is_empty() || input.zones.0.contains(zone));
            external.extend(wanted.map(|(zone, value)| (zone.word(), value)));
        }
        external.sort_by(|a, b| a.1.total_cmp(&b.1));
        let mut internal = self.internal(loading);
        internal.sort_by(f64::total_cmp);
        let (Some(&least), Some(&most)) = (external.first(), external.last()) else {
            return loading.diagnostics.error(
                input.at("zones"),
                "this roof has none of these zones",
                "use F, G, H or I",
            );
        };
        let cases = [
            ("W", say!("case.wind-pressure"), most, internal[0]),
            ("W-suction", say!("case.wind-suction"), least, internal[internal.len() - 1]),
        ];
        for (id, title, (name, outer), inner) in cases {
            let what = say!("load.wind-purlin", title.clone(), name);
            let load = loading.derive(what, standard("EN 1991-1-4, 5.2, 7.2"), |s| {
                let net = s.ratio("c_pe", outer) - s.ratio("c_pi", inner);
                s.def("q_W", net * s.val("q_p", pressure, STRESS) * s.val("b", spacing, LENGTH), LINE_LOAD)
                    .value
            });
            loading.load_beams((id, Action::Wind, title), loading.strip_normal() * -load);
        }
    }
}
