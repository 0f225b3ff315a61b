//! The modes in which joints move, so that loads act on a leaning structure.
//!
//! They come from the members as straight links, which leaves out all buckling between the joints.

use super::eigen::{self, Search};
use super::element::{self, END, GAUSS, Motion};
use super::hull::{Family, Hull, Side};
use super::mesh::{Mesh, Scope};
use super::softening::{Driver, Stressed};
use super::{Buckler, Moduli, TRIFLE};
use crate::analysis::{Analysis, Outcome};
use crate::base::number::{first_max, largest};
use crate::base::parallel::each_case;
use crate::base::vector::{V3, v3};
use crate::loads::case::MemberLoad;
use crate::model::Model;
use crate::model::section::Axis;
use crate::model::surface::Surface;

/// Straight links overrate the factor by up to 12 / π².
const LINKS: f64 = 1.25;
/// A combination that sways by this share of another shows the same mode.
const NEARLY: f64 = 0.7;
/// A span that turns by this share of the greatest turn gets the full imperfection.
const FULLY: f64 = 0.2;
/// Two modes whose turns agree to this cosine are one.
const ALIKE: f64 = 0.7;
/// For each shape of imperfection, so many further modes may join the first.
const FURTHER: usize = 10;
/// A spatial model that keeps this close to a vertical plane is a plane one, in m.
const FLAT: f64 = 0.01;

/// How one span moves in a mode: vectors across it, up to 1 long.
#[derive(Clone, Copy, Debug, Default)]
pub struct Trend {
    /// The way in which its last end moves against its first.
    pub tilt: V3,
    /// The way in which its middle moves off the chord.
    pub bow: V3,
}

#[derive(Clone, Debug)]
pub struct SwayMode {
    pub factor: f64,
    pub spans: Vec<Trend>,
    /// For each mode in this shape and each member, what a unit of compression adds to one over the factor.
    softness: Vec<Vec<f64>>,
    /// Each member's strain energy in it: axial, and bending about y and z.
    pub energy: Vec<[f64; 3]>,
}

impl SwayMode {
    /// One over the factor of this shape under a combination, by Rayleigh's quotient.
    pub fn inverse_under(&self, outcome: &Outcome) -> f64 {
        self.inverse_with(|member| outcome.axial(member))
    }

    fn inverse_with(&self, force: impl Fn(usize) -> f64) -> f64 {
        let inverse = |softness: &Vec<f64>| {
            softness.iter().enumerate().map(|(member, softness)| -softness * force(member)).sum()
        };
        self.softness.iter().map(inverse).fold(f64::MIN, f64::max)
    }

    fn resembles(&self, other: &Self) -> bool {
        let dot =
            |a: &Self, b: &Self| a.spans.iter().zip(&b.spans).map(|(p, q)| p.tilt.dot(q.tilt)).sum::<f64>();
        dot(self, other).abs() > ALIKE * (dot(self, self) * dot(other, other)).sqrt()
    }
}

/// The normal of the vertical plane in which a model and all its loads lie.
///
/// Out of such a plane, the buckling lengths alone cover the imperfections, whether or not the nodes have a `y`.
pub fn flat(analysis: &Analysis) -> Option<V3> {
    let model = analysis.model;
    if model.plane {
        return Some(V3::Y);
    }
    let origin = model.nodes[0].at;
    let reach = model
        .nodes
        .iter()
        .map(|node| node.at - origin)
        .max_by(|a, b| a.plan().norm().total_cmp(&b.plan().norm()));
    let through = reach.filter(|reach| reach.plan().norm() > FLAT).map(|reach| V3::Z.cross(reach).unit());
    let holds = |normal: &V3| {
        let within = |vector: V3| vector.dot(*normal).abs() <= 0.01 * vector.norm();
        let loads_within = analysis.cases.iter().all(|case| {
            let on_nodes = case.nodes.iter().all(|(_, load)| {
                within(load.linear) && load.angular.cross(*normal).norm() <= 0.01 * load.angular.norm()
            });
            let on_members = case.members.iter().all(|&(member, load)| match load {
                MemberLoad::Spread { start, end, .. } => {
                    [start, end].iter().all(|&load| within(model.members[member].axes.global(load)))
                }
                MemberLoad::Point { force, .. } => within(model.members[member].axes.global(force)),
                _ => load.couples().into_iter().flatten().all(|moment| {
                    model.members[member].axes.global(moment).cross(*normal).norm() <= 0.01 * moment.norm()
                }),
            });
            on_nodes && on_members
        });
        let square = |member: &crate::model::Member| {
            !member.is_beam() || member.axes.y.dot(*normal).abs().max(member.axes.z.dot(*normal).abs()) > 0.99
        };
        loads_within
            && model.nodes.iter().all(|node| (node.at - origin).dot(*normal).abs() <= FLAT)
            && model.members.iter().all(square)
    };
    [Some(V3::Y), through, Some(V3::X)].into_iter().flatten().find(holds)
}

/// Whether second-order theory covers bending of a member about an axis.
pub fn covers(model: &Model, flat: Option<V3>, member: usize, axis: Axis) -> bool {
    let axes = model.members[member].axes;
    flat.is_none_or(|normal| axis.pick(axes.y, axes.z).dot(normal).abs() > 0.5)
}

impl Buckler<'_> {
    pub fn can_sway(&self) -> bool {
        self.sway_mesh().is_some()
    }

    pub(super) fn sway_mesh(&self) -> Option<&Mesh> {
        self.meshes.iter().find(|mesh| mesh.scope != Scope::OutOfPlane)
    }

    /// The different modes with a factor below `limit` under some combinations, the lowest first.
    pub fn sway_modes(
        &self,
        analysis: &Analysis,
        combinations: &[usize],
        moduli: &[Moduli],
        flat: Option<V3>,
        limit: f64,
    ) -> Vec<SwayMode> {
        let (Some(mesh), Some(&first)) = (self.sway_mesh(), combinations.first()) else { return Vec::new() };
        let mut stiffness = self.stiffness(mesh, &analysis.outcome(first), moduli);
        let lowest = |&combination: &usize| {
            let outcome = analysis.outcome(combination);
            let own = (!Self::is_constant(analysis, mesh)).then(|| self.stiffness(mesh, &outcome, moduli));
            self.lowest_sways(&Stressed::new(own.as_ref().unwrap_or(&stiffness), outcome), flat, limit)
        };
        let mut found = each_case(combinations, mesh.pattern.size(), lowest).concat();
        found.sort_by(|a, b| a.factor.total_cmp(&b.factor));
        // In a round structure, the parts that a mode leaves out have the sections of those that it moves.
        let is_round = matches!(self.model.surface, Surface::Shell(_));
        let (mut modes, may_be_more) =
            (Vec::<SwayMode>::new(), found.len() >= self.effort.imperfections && !is_round);
        for mode in found {
            if modes.len() < self.effort.imperfections && !modes.iter().any(|known| known.resembles(&mode)) {
                modes.push(mode);
            }
        }
        if !may_be_more {
            return modes;
        }
        let mut searches = FURTHER * self.effort.imperfections;
        for &combination in combinations {
            let outcome = analysis.outcome(combination);
            if !Self::is_constant(analysis, mesh) {
                stiffness = self.stiffness(mesh, &outcome, moduli);
            }
            let stressed = Stressed::new(&stiffness, outcome);
            while searches > 0 && self.add_unmoved(&stressed, flat, limit, &mut modes).is_some() {
                searches -= 1;
            }
        }
        modes
    }

    /// Whether no combination of a hull can sway below a factor. With ties and struts that is not known.
    pub fn is_steady(
        &self,
        analysis: &Analysis,
        hull: &Hull,
        moduli: &[Moduli],
        flat: Option<V3>,
        limit: f64,
    ) -> bool {
        let Some(mesh) = self.sway_mesh() else { return true };
        if !analysis.is_linear() {
            return false;
        }
        let stiffness = self.stiffness(mesh, &analysis.dead(), moduli);
        let mut values = mesh.pattern.zeros();
        Stressed::within(&stiffness, analysis, hull, Side::Greater).leaning(flat).add_to(&mut values);
        mesh.pattern.factorise_sum(&stiffness.values, -LINKS * limit, &values).is_some()
    }

    /// The combinations that sway most in the modes of a family's hull, where none of the `seeds` comes near them.
    pub fn overlooked(
        &self,
        (family, hull): (&Family, &Hull),
        seeds: &[usize],
        moduli: &[Moduli],
        flat: Option<V3>,
        limit: f64,
    ) -> Vec<usize> {
        let Some((mesh, (_, first))) = self.sway_mesh().zip(family.outcomes.first()) else {
            return Vec::new();
        };
        let analysis = first.analysis;
        let stiffness = self.stiffness(mesh, &analysis.outcome(seeds[0]), moduli);
        let modes =
            self.lowest_sways(&Stressed::within(&stiffness, analysis, hull, Side::Greater), flat, limit);
        let most_swaying = |mode: &SwayMode| {
            let inverses = each_case(&family.outcomes, mode.spans.len(), |(index, outcome)| {
                (*index, mode.inverse_under(outcome))
            });
            let (combination, inverse) = first_max(inverses, |&(_, inverse)| inverse)?;
            let of_seeds =
                seeds.iter().map(|&seed| mode.inverse_under(&analysis.outcome(seed))).fold(0.0, f64::max);
            let is_found = of_seeds * limit > 1.0 && of_seeds > NEARLY * inverse;
            (!is_found && LINKS * inverse * limit > 1.0 && !seeds.contains(&combination))
                .then_some(combination)
        };
        let mut found: Vec<_> = modes.iter().filter_map(most_swaying).collect();
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The first modes below `limit` under one combination.
    fn lowest_sways(&self, stressed: &Stressed, flat: Option<V3>, limit: f64) -> Vec<SwayMode> {
        let mut values = stressed.stiffness.mesh.pattern.zeros();
        stressed.leaning(flat).add_to(&mut values);
        let Some(mut search) = Search::new(stressed.stiffness, &values, LINKS * limit, LINKS * limit) else {
            return Vec::new();
        };
        let mut found = Vec::new();
        for _ in 0..self.effort.imperfections {
            let Some(shape) = search.next().filter(|shape| shape.factor < LINKS * limit) else { break };
            found.extend(self.describe(stressed, &shape.motion).filter(|mode| mode.factor < limit));
        }
        found
    }

    /// Adds to the first shape a mode of the spans that no shape moves yet. `None` if there is none.
    fn add_unmoved(
        &self,
        stressed: &Stressed,
        flat: Option<V3>,
        limit: f64,
        modes: &mut [SwayMode],
    ) -> Option<()> {
        let is_moved = |trend: &Trend| trend.tilt.norm() > 0.5;
        let moved: Vec<_> = (0..modes.first()?.spans.len())
            .map(|line| modes.iter().any(|mode| is_moved(&mode.spans[line])))
            .collect();
        let (softening, mut values) = (stressed.leaning(flat), stressed.stiffness.mesh.pattern.zeros());
        softening.add_to(&mut values);
        let done =
            softening.drivers().filter(|driver| matches!(driver, Driver::Lean { line } if moved[*line]));
        done.for_each(|driver| softening.take_from(driver, &mut values));
        let shape = eigen::lowest(stressed.stiffness, &values, LINKS * limit, LINKS * limit)?;
        let mode = self.describe(stressed, &shape.motion).filter(|mode| mode.factor < limit)?;
        let fresh: Vec<_> =
            (0..moved.len()).filter(|&line| !moved[line] && is_moved(&mode.spans[line])).collect();
        fresh.first()?;
        fresh.into_iter().for_each(|line| modes[0].spans[line] = mode.spans[line]);
        modes[0].softness.extend(mode.softness);
        Some(())
    }

    fn describe(&self, stressed: &Stressed, motion: &[f64]) -> Option<SwayMode> {
        let (model, lines) = (self.model, stressed.stiffness.mesh.lines(self.model));
        let (softness, mut spans) = self.slopes(stressed, motion);
        // What carries next to nothing, such as a stub, must not set the scale.
        let push =
            |line: &crate::model::layout::Line| largest(line.members().map(|m| stressed.compression(m)));
        let works: Vec<_> = lines
            .all
            .iter()
            .zip(&spans)
            .map(|(line, trend)| push(line) * line.length * trend.tilt.dot(trend.tilt))
            .collect();
        let most = largest(works.iter().copied());
        let driving = spans.iter().zip(&works).filter(|(_, work)| **work >= 0.05 * most);
        let full = FULLY * largest(driving.map(|(trend, _)| trend.tilt.norm()));
        let saturated = |vector: V3, full: f64| vector / vector.norm().max(full);
        for trend in &mut spans {
            *trend = Trend { tilt: saturated(trend.tilt, full), bow: saturated(trend.bow, 0.01 * full) };
        }
        let mut energy = vec![[0.0; 3]; model.members.len()];
        stressed.stiffness.strain_energies(motion, |member, strain, part| {
            energy[member][super::stiffness::sizing_index(strain)] += part;
        });
        let mut mode = SwayMode { factor: 0.0, spans, softness: vec![softness], energy };
        let inverse = mode.inverse_with(|member| stressed.axial_force(member));
        mode.factor = 1.0 / inverse;
        (most > TRIFLE * full * full && inverse > 0.0).then_some(mode)
    }

    /// The softness of each member in a motion, and the trend of each line before it is scaled.
    fn slopes(&self, stressed: &Stressed, motion: &[f64]) -> (Vec<f64>, Vec<Trend>) {
        let (model, mesh) = (self.model, stressed.stiffness.mesh);
        let (total, lines) = (stressed.stiffness.energy(motion), mesh.lines(model));
        let (mut softness, mut spans) =
            (vec![0.0; model.members.len()], vec![Trend::default(); lines.all.len()]);
        for (line, trend) in lines.all.iter().zip(&mut spans) {
            for piece in &line.pieces {
                let (axes, sense) = (model.members[piece.member].axes, (piece.to - piece.from).signum());
                for element in mesh.of(piece.member) {
                    let freedoms = element.freedoms(motion);
                    let apart =
                        (element::vector(&freedoms, END) - element::vector(&freedoms, 0)) / element.length;
                    for (t, weight) in GAUSS {
                        let at = Motion::slope(element.length, t);
                        let bent = v3(0.0, element::dot(&at.v, &freedoms), element::dot(&at.w, &freedoms));
                        let slope =
                            axes.global(if element.bends { bent } else { V3 { x: 0.0, ..apart } }) * sense;
                        let along = piece.on_line(element.from + t * element.length) / line.length;
                        softness[piece.member] += slope.dot(slope) * weight * element.length / total;
                        trend.tilt += slope * (weight * element.length / line.length);
                        trend.bow += slope * ((1.0 - 2.0 * along) * weight * element.length / line.length);
                    }
                }
            }
        }
        (softness, spans)
    }
}
