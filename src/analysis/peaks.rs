//! The few figures of a member under a combination that many checks ask for, worked out once.

use super::Outcome;
use super::diagram::{Diagram, Forces};
use crate::base::pruning::is_pruning;
use std::sync::OnceLock;

/// Beyond so many members times combinations they are worked out anew, which bounds the memory.
const KEPT: usize = 700_000;

/// The extremes along a member.
#[derive(Clone, Copy)]
pub struct Peaks {
    pub least_n: f64,
    pub most_n: f64,
    pub least_my: f64,
    pub most_my: f64,
    /// These are sizes.
    pub mz: f64,
    pub shear: f64,
    pub moment: f64,
    /// The bending stress plus twice the compressive stress, which ranks combinations for buckling.
    pub stress: f64,
}

impl Peaks {
    pub fn my(&self) -> f64 {
        self.most_my.max(-self.least_my)
    }
}

/// Of first order.
#[derive(Clone, Copy, Default)]
struct Ends {
    forces: [Forces; 2],
    least_n: f64,
    /// Whether a point load changes the axial force between them.
    has_step: bool,
}

type ByMember<T> = OnceLock<Box<[OnceLock<T>]>>;

/// What is known of one case or combination.
#[derive(Default)]
pub(super) struct Known {
    peaks: ByMember<Peaks>,
    ends: ByMember<Ends>,
}

impl<'a> Outcome<'a> {
    /// Whether the figures of so many cases and combinations are kept.
    fn has_room_for(&self, count: usize) -> bool {
        count * self.analysis.model.members.len() <= KEPT
    }

    fn kept<T: Copy>(
        &self,
        part: impl Fn(&Known) -> &ByMember<T>,
        member: usize,
        work: impl FnOnce() -> T,
    ) -> T {
        let (analysis, cases) = (self.analysis, self.analysis.cases.len());
        if !self.has_room_for(if self.place < cases { cases } else { analysis.known.len() }) {
            return work();
        }
        let row = part(&analysis.known[self.place])
            .get_or_init(|| analysis.model.members.iter().map(|_| OnceLock::new()).collect());
        *row[member].get_or_init(work)
    }

    fn ends(&self, member: usize) -> Ends {
        let outcome = self.first_order();
        let from_diagram = || {
            let diagram = outcome.diagram(member);
            let (forces, has_step) = (diagram.end_forces(), diagram.axial_points().next().is_some());
            Ends { forces, least_n: diagram.least_force(forces), has_step }
        };
        outcome.kept(|known| &known.ends, member, || outcome.added_up(member).unwrap_or_else(from_diagram))
    }

    /// From those of its cases, where these are kept and add up.
    fn added_up(&self, member: usize) -> Option<Ends> {
        let cases = self.analysis.cases.len();
        if self.place < cases || !self.has_room_for(cases) || !is_pruning() {
            return None;
        }
        let [mut start, mut end] = [Forces::default(); 2];
        for &(case, factor) in &self.combination.terms {
            let own = Some(self.analysis.alone(case)?.ends(member)).filter(|own| !own.has_step)?;
            (start, end) = (start.plus(factor, &own.forces[0]), end.plus(factor, &own.forces[1]));
        }
        end.x = self.analysis.model.members[member].length;
        Some(Ends { forces: [start, end], least_n: start.n.min(end.n), has_step: false })
    }

    /// At a member's start, or else at its end.
    pub fn end_forces(&self, member: usize, at_start: bool) -> Forces {
        let forces = self.ends(member).forces[usize::from(!at_start)];
        self.added(member).map_or(forces, |added| added.to(forces))
    }

    /// The least axial force along a member.
    pub fn least_force(&self, member: usize) -> f64 {
        if self.analysis.model.members[member].is_beam() {
            self.ends(member).least_n + self.added(member).map_or(0.0, |added| added.n)
        } else {
            self.axial(member)
        }
    }

    /// The greatest compression along a member.
    pub fn compression(&self, member: usize) -> f64 {
        let least = self.least_force(member);
        if least < 0.0 { -least } else { 0.0 }
    }

    pub fn peaks(&self, member: usize) -> Peaks {
        self.kept(|known| &known.peaks, member, || self.peaks_among(member, &self.diagram(member).extremes()))
    }

    /// A member's diagram with its extremes, whose peaks are then known.
    pub fn trace(&self, member: usize) -> (Diagram<'a>, Vec<Forces>) {
        let diagram = self.diagram(member);
        let stations = diagram.extremes();
        self.kept(|known| &known.peaks, member, || self.peaks_among(member, &stations));
        (diagram, stations)
    }

    fn peaks_among(&self, member: usize, stations: &[Forces]) -> Peaks {
        let section = &self.analysis.sections[member];
        let [per_y, per_z, per_area] = [section.y.elastic, section.z.elastic, section.area]
            .map(|value| if value > 0.0 { 1.0 / value } else { 0.0 });
        Peaks {
            least_n: -most(stations, |f| -f.n),
            most_n: most(stations, |f| f.n),
            least_my: -most(stations, |f| -f.my),
            most_my: most(stations, |f| f.my),
            mz: most(stations, |f| f.mz.abs()),
            shear: most(stations, |f| f.vy * f.vy + f.vz * f.vz).sqrt(),
            moment: most(stations, |f| f.my * f.my + f.mz * f.mz).sqrt(),
            stress: most(stations, |f| f.my.abs() * per_y + f.mz.abs() * per_z - 2.0 * f.n * per_area),
        }
    }
}

fn most(stations: &[Forces], of: impl Fn(&Forces) -> f64) -> f64 {
    stations.iter().map(of).fold(f64::MIN, |most, next| if next > most { next } else { most })
}
