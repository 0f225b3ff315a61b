//! The maintenance load on roofs of category H, EN 1991-1-1, 6.3.4.

use super::annex::Maintenance;
use super::{Eurocode, standard};
use crate::base::phrase::say;
use crate::base::units::{FORCE, STRESS};
use crate::base::vector::V3;
use crate::input::actions::Action;
use crate::loads::case::LoadCase;
use crate::loads::identity::Extent;
use crate::loads::roof::{Acts, Patch};
use crate::loads::{Loading, spots};
use crate::model::surface::{RoofLine, Segment, Shell};

fn person<'l>(loading: &'l mut Loading, index: usize, place: &str) -> &'l mut LoadCase {
    let case = loading.case(&format!("M{}", index + 1), Action::Maintenance, say!("case.maintenance", place));
    case.identity.extent = Extent::Point;
    case
}

impl Eurocode {
    /// The point load and the load per area of plan, which act separately.
    fn maintenance(&self, loading: &mut Loading) -> Option<(f64, Option<f64>)> {
        if *loading.roof.maintenance == Some(false) {
            loading.notes.assume(say!("assume.no-maintenance"));
            return None;
        }
        let Maintenance { point, area, .. } = self.annex.maintenance();
        loading.loads.person = Some(point);
        Some(loading.derive(say!("load.maintenance"), standard("EN 1991-1-1, 6.3.4"), |s| {
            (s.state("Q_k", point, FORCE).value, (area > 0.0).then(|| s.state("q_k", area, STRESS).value))
        }))
    }

    fn walk(&self, loading: &mut Loading, segments: &[Segment], force: f64) {
        let model = loading.model;
        for (i, spot) in spots::for_bending(model, segments).into_iter().enumerate() {
            spot.push(person(loading, i, &spot.name), model, -V3::Z * force);
        }
    }

    pub(super) fn maintenance_on_roof(&self, loading: &mut Loading, roof: &RoofLine) {
        let Some((point, area)) = self.maintenance(loading) else { return };
        if let Some(area) = area {
            let patch = Patch::uniform([roof.left.x, roof.right.x], area, Acts::OnPlan);
            loading.load_roof(roof, ("M", Action::Maintenance, say!("load.maintenance")), &[patch], [0.0; 2]);
        }
        self.walk(loading, &roof.segments, point);
    }

    pub(super) fn maintenance_on_purlin(&self, loading: &mut Loading, pitch: f64) {
        let Some((point, area)) = self.maintenance(loading) else { return };
        if let Some(area) = area {
            loading.load_beams(
                ("M", Action::Maintenance, say!("load.maintenance")),
                -V3::Z * (area * pitch.cos() * loading.spacing),
            );
        }
        if loading.face.is_some_and(|face| face.is_second) {
            return;
        }
        let spans: Vec<_> = loading
            .model
            .members
            .iter()
            .enumerate()
            .filter(|(_, member)| member.is_beam())
            .map(|(i, member)| Segment { ends: member.ends, beam: Some(i) })
            .collect();
        self.walk(loading, &spans, point);
    }

    /// Like members share a section, so one rib stands for all. The load per area covers 10 m².
    pub(super) fn maintenance_on_shell(&self, loading: &mut Loading, shell: &Shell) {
        if loading.model.idealised {
            return loading.notes.assume(say!("assume.no-maintenance"));
        }
        let Some((point, area)) = self.maintenance(loading) else { return };
        for (i, ring) in shell.rings[..shell.rings.len() - 1].iter().enumerate() {
            let own = shell.bands(i).iter().map(|band| band.plan_area).sum::<f64>()
                / if ring.radius > 0.0 { shell.ribs as f64 } else { 1.0 };
            let (model, force) = (loading.model, point.max(area.unwrap_or(0.0) * own.min(10.0)));
            person(loading, i, &model.nodes[ring.nodes[0]].id).push_node(ring.nodes[0], -V3::Z * force);
        }
    }
}
