//! Equilibrium of the deflected, imperfect structure.
//!
//! The first-order solution u₁ stands. What the axial forces add on the deflection solves
//! (K − G) Δ = G (u₁ + u₀), with u₀ the imperfection; G follows the forces until they settle.
//! So restraints take what stability asks of them, and no part of the loads.

use super::element::{self, END, FREEDOMS, Geometric, Row, SHIFT, TURN};
use super::mesh::{Element, Mesh};
use super::stiffness::Stiffness;
use super::sway::covers;
use super::{Buckler, Moduli};
use crate::analysis::added::{Amplified, Cubic, Gain, Leaning, Part};
use crate::analysis::lanes::Both;
use crate::analysis::sparse::{Factor, add_scaled};
use crate::analysis::{Analysis, Outcome};
use crate::base::number::largest;
use crate::base::pruning::is_pruning;
use crate::base::vector::{Screw, V3};
use crate::model::section::Axis;

/// The most elements times cases whose starts are kept.
const KEPT: usize = 400_000;
const MOST_STEPS: usize = 80;
/// The iteration stops when the added deflection changes by less than this share, or is next expected to.
const SETTLED: f64 = 1e-5;

/// The imperfection of one span.
#[derive(Clone, Copy, Debug, Default)]
pub struct Flaw {
    /// The lean of its chord, from its first end to its last.
    pub tilt: V3,
    /// The offset of its middle from the chord.
    pub bow: V3,
    /// The compression from which the bow counts.
    pub bowed_from: f64,
}

/// The flaws of all spans.
pub type Imperfection = Vec<Flaw>;

/// A structure made ready for many combinations.
pub struct Amplifier<'a> {
    buckler: &'a Buckler<'a>,
    analysis: &'a Analysis<'a>,
    mesh: &'a Mesh,
    moduli: &'a [Moduli],
    /// How much larger the first-order deflections are with these moduli.
    softer: f64,
    /// No deflection in equilibrium is greater.
    size: f64,
    /// `None` where slack members change it from one combination to the next.
    stiffness: Option<Stiffness<'a>>,
    /// Each element's geometric stiffness under unit tension, and its entries in a matrix of the mesh.
    geometric: Vec<(Geometric, Vec<(u32, f64)>)>,
    /// The starts of each case alone, if combinations add them up.
    of_cases: Vec<Vec<Start>>,
    /// How many elements belong to beams.
    parts: usize,
}

/// An element before anything is added.
#[derive(Clone, Copy, Default)]
struct Start {
    force: f64,
    deflection: Row,
}

/// The same with an imperfection, in two senses.
struct Flawed {
    force: f64,
    deflection: [Both; FREEDOMS],
}

/// What a combination has for all its imperfections.
struct Loaded<'a> {
    combination: usize,
    outcome: Outcome<'a>,
    starts: Vec<Start>,
    /// A smaller force is rounding.
    noise: f64,
}

/// The freedoms of a cubic from its values and slopes across the member at both ends.
fn freedoms(values: [V3; 2], slopes: [V3; 2]) -> Row {
    let mut row = Row::default();
    for (first, value, slope) in [(0, values[0], slopes[0]), (END, values[1], slopes[1])] {
        (row[first + SHIFT + 1], row[first + SHIFT + 2]) = (value.y, value.z);
        (row[first + TURN + 1], row[first + TURN + 2]) = (-slope.z, slope.y);
    }
    row
}

impl<'a> Amplifier<'a> {
    pub fn new(
        buckler: &'a Buckler,
        analysis: &'a Analysis,
        moduli: &'a [Moduli],
        flat: Option<V3>,
    ) -> Option<Self> {
        let (model, mesh) = (buckler.model, buckler.sway_mesh()?);
        let unit = |element: &Element| {
            let (axes, covered) =
                (model.members[element.member].axes, |axis| covers(model, flat, element.member, axis));
            let geometric = if element.bends {
                Geometric::Bowing { about_y: covered(Axis::Y), about_z: covered(Axis::Z) }
            } else {
                Geometric::Leaning(flat.map(|normal| axes.local(normal.cross(axes.x))))
            };
            (geometric, element.entries(&geometric.matrix(element.length)))
        };
        let softer =
            largest(model.groups.iter().zip(moduli).map(|(group, moduli)| group.material.e / moduli.e));
        let stiffness =
            Buckler::is_constant(analysis, mesh).then(|| buckler.stiffness(mesh, &analysis.dead(), moduli));
        Some(Self {
            buckler,
            analysis,
            mesh,
            moduli,
            softer,
            size: model.size().max(1.0),
            stiffness,
            geometric: mesh.elements.iter().map(unit).collect(),
            of_cases: Vec::new(),
            parts: mesh.elements.iter().filter(|element| model.members[element.member].is_beam()).count(),
        })
    }

    /// Makes it ready for so many combinations.
    pub fn for_many(mut self, combinations: usize) -> Self {
        let cases = self.analysis.cases.len();
        if is_pruning() && combinations > cases && cases * self.mesh.elements.len() <= KEPT {
            let alone = (0..cases).filter_map(|case| self.analysis.alone(case));
            self.of_cases = alone.map(|alone| self.starts(&alone, 1.0)).collect();
        }
        self
    }

    /// The results with each imperfection, one way and the other. `None` if there is no equilibrium.
    pub fn amplify(
        &self,
        combination: usize,
        imperfections: &[(usize, &Imperfection)],
    ) -> Option<Vec<Amplified>> {
        self.at_level(combination, imperfections, 1.0)
    }

    /// The factor on the loads up to which there is equilibrium, where there is none at `beyond`.
    pub fn limit(&self, combination: usize, imperfections: &[(usize, &Imperfection)], beyond: f64) -> f64 {
        let (mut low, mut high) = (1e-4f64, beyond);
        for _ in 0..10 {
            let middle = (low * high).sqrt();
            *if self.at_level(combination, imperfections, middle).is_some() { &mut low } else { &mut high } =
                middle;
        }
        low
    }

    /// Whether the first-order forces times `level` exceed a critical load.
    pub fn buckles_at(&self, combination: usize, level: f64) -> bool {
        let outcome = self.analysis.outcome(combination);
        let stiffness = self.buckler.stiffness(self.mesh, &outcome, self.moduli);
        self.softened(&stiffness, &self.starts(&outcome, level)).is_none()
    }

    /// As [`Self::amplify`], with the loads times `level`.
    pub fn at_level(
        &self,
        combination: usize,
        imperfections: &[(usize, &Imperfection)],
        level: f64,
    ) -> Option<Vec<Amplified>> {
        let outcome = self.analysis.outcome(combination);
        let own = self.stiffness.is_none().then(|| self.buckler.stiffness(self.mesh, &outcome, self.moduli));
        let (stiffness, starts) = (self.stiffness.as_ref().or(own.as_ref())?, self.starts(&outcome, level));
        let noise = 1e-9 * largest(starts.iter().map(|start| start.force));
        let (factor, loaded) =
            (self.softened(stiffness, &starts)?, Loaded { combination, outcome, starts, noise });
        let mut results = Vec::with_capacity(2 * imperfections.len());
        for &(number, shape) in imperfections {
            let flawed = self.flawed(&loaded.starts, shape, Both::OPPOSITE);
            let motion = self.settle(stiffness, &flawed, &factor)?;
            for result in self.results(stiffness, &loaded, &flawed, &motion, number) {
                results.push(self.without_slack(&loaded, shape, result)?);
            }
        }
        Some(results)
    }

    /// The factor of K − G with the first-order forces.
    fn softened(&self, stiffness: &Stiffness, starts: &[Start]) -> Option<Factor<'a>> {
        self.mesh.pattern.factorise_with(&stiffness.values, |sum| {
            self.geometric
                .iter()
                .zip(starts)
                .for_each(|((_, entries), start)| sum.add_some(start.force, entries));
        })
    }

    /// Solves again if ties or struts have gone slack in the result.
    fn without_slack(&self, loaded: &Loaded, shape: &Imperfection, result: Amplified) -> Option<Amplified> {
        let (lost, leaning) = (self.gone_slack(&loaded.outcome, &result), result.leaning);
        if lost.is_empty() {
            return Some(result);
        }
        let weaker = self.buckler.stiffness_without(self.mesh, &loaded.outcome, self.moduli, &lost);
        let flawed = self.flawed(&loaded.starts, shape, Both::alike(Both::OPPOSITE.way(leaning.reversed)));
        let motion = self.settle(&weaker, &flawed, &self.softened(&weaker, &loaded.starts)?)?;
        let [result, _] = self.results(&weaker, loaded, &flawed, &motion, leaning.number);
        Some(Amplified { leaning, ..result })
    }

    /// The ties and struts that lose all their force. Their partners, or the rest, must then do without them.
    fn gone_slack(&self, outcome: &Outcome, result: &Amplified) -> Vec<usize> {
        let is_lost = |&member: &usize| {
            self.buckler.model.members[member].one_way().is_some()
                && outcome.axial(member) != 0.0
                && outcome.axial(member) + result.members[member].n == 0.0
        };
        (0..result.members.len()).filter(is_lost).collect()
    }

    fn starts(&self, outcome: &Outcome, level: f64) -> Vec<Start> {
        if !self.of_cases.is_empty() {
            return self.added_up(outcome, level);
        }
        let mut starts = Vec::with_capacity(self.mesh.elements.len());
        for (index, member) in self.buckler.model.members.iter().enumerate() {
            let (diagram, shape) = (outcome.diagram(index), outcome.deflected(index));
            let local = |x: f64| {
                let [moved, bent] = shape(x / member.length);
                member.axes.local(moved + bent) * (level * self.softer)
            };
            let mut reached = local(0.0);
            for element in self.mesh.of(index) {
                let at = |t: f64| local(element.from + t * element.length);
                let (a, b, c, d) = (reached, at(1.0 / 3.0), at(2.0 / 3.0), at(1.0));
                reached = d;
                let slope = |a: V3, b: V3, c: V3, d: V3| {
                    (b * 18.0 + d * 2.0 - a * 11.0 - c * 9.0) / (2.0 * element.length)
                };
                starts.push(Start {
                    force: level * diagram.at(element.from + element.length / 2.0, true).n,
                    deflection: freedoms([a, d], [slope(a, b, c, d), -slope(d, c, b, a)]),
                });
            }
        }
        starts
    }

    fn added_up(&self, outcome: &Outcome, level: f64) -> Vec<Start> {
        let sum = |element: usize| {
            let mut sum = Start::default();
            for &(case, factor) in &outcome.combination.terms {
                let part = &self.of_cases[case][element];
                sum.force += level * factor * part.force;
                add_scaled(&mut sum.deflection, level * factor, &part.deflection);
            }
            sum
        };
        (0..self.mesh.elements.len()).map(sum).collect()
    }

    fn flawed(&self, starts: &[Start], imperfection: &Imperfection, senses: Both) -> Vec<Flawed> {
        let model = self.buckler.model;
        let plain =
            |start: &Start| Flawed { force: start.force, deflection: start.deflection.map(Both::alike) };
        let mut flawed: Vec<_> = starts.iter().map(plain).collect();
        for (line, flaw) in self.mesh.lines(model).all.iter().zip(imperfection) {
            let mut elements = line.pieces.iter().flat_map(|piece| self.mesh.range(piece.member));
            let bowed = elements.any(|i| -starts[i].force > flaw.bowed_from);
            let bow = if bowed { flaw.bow * 4.0 / line.length.powi(2) } else { V3::ZERO };
            for piece in &line.pieces {
                let (axes, sense) = (model.members[piece.member].axes, (piece.to - piece.from).signum());
                let (tilt, bow) = (axes.local(flaw.tilt), axes.local(bow));
                for i in self.mesh.range(piece.member) {
                    let element = &self.mesh.elements[i];
                    let along = [element.from, element.from + element.length].map(|x| piece.on_line(x));
                    let values = along.map(|s| tilt * s + bow * (s * (line.length - s)));
                    let slopes = along.map(|s| (tilt + bow * (line.length - 2.0 * s)) * sense);
                    for (sum, part) in flawed[i].deflection.iter_mut().zip(freedoms(values, slopes)) {
                        *sum += senses * part;
                    }
                }
            }
        }
        flawed
    }

    fn added_force(stiffness: &Stiffness, index: usize, added: &[Both; FREEDOMS]) -> Both {
        (added[END] - added[0]) * (stiffness.properties[index].axial / stiffness.mesh.elements[index].length)
    }

    /// The added deflections. `factor` is that of K − G with the first-order forces.
    fn settle(&self, stiffness: &Stiffness, starts: &[Flawed], factor: &Factor) -> Option<Vec<Both>> {
        let first_order = Both::largest(starts.iter().map(|start| Both::largest(start.deflection)));
        let first_order = first_order.one.max(first_order.other);
        let mut motion = vec![Both::default(); self.mesh.pattern.size()];
        let (mut next, mut last_change) = (motion.clone(), Both::default());
        for _ in 0..MOST_STEPS {
            next.fill(Both::default());
            self.add_loads(stiffness, starts, &motion, &mut next);
            factor.solve(&mut next);
            let change = Both::largest(next.iter().zip(&motion).map(|(&new, &old)| new - old));
            let size = Both::largest(next.iter().copied());
            if next.iter().any(|value| (value.one + value.other).is_nan())
                || size.one.max(size.other) > self.size
            {
                return None;
            }
            let is_settled = |way: bool| {
                let (change, size) = (change.way(way), size.way(way));
                // Near a critical load, the steps so far say little of the next.
                let is_foreseen =
                    size < first_order && change * change <= SETTLED * size * last_change.way(way);
                change <= SETTLED * size || is_foreseen
            };
            if is_settled(false) && is_settled(true) {
                return Some(next);
            }
            std::mem::swap(&mut motion, &mut next);
            last_change = change;
        }
        None
    }

    /// What the axial forces do on the deflection, beyond that which K − G holds.
    fn add_loads(&self, stiffness: &Stiffness, starts: &[Flawed], motion: &[Both], loads: &mut [Both]) {
        for (index, (element, start)) in self.mesh.elements.iter().zip(starts).enumerate() {
            let mut acting = element.freedoms(motion);
            let more = Self::added_force(stiffness, index, &acting);
            let pushing = Both::alike(-start.force) - more;
            for (added, &deflection) in acting.iter_mut().zip(&start.deflection) {
                *added = pushing * deflection - more * *added;
            }
            element.load(&self.geometric[index].0.times(element.length, &acting), loads);
        }
    }

    /// One way, and the other.
    fn results(
        &self,
        stiffness: &Stiffness,
        loaded: &Loaded,
        starts: &[Flawed],
        motion: &[Both],
        number: usize,
    ) -> [Amplified; 2] {
        let model = self.buckler.model;
        let begin = |reversed: bool| {
            let moved =
                self.mesh.shifts.iter().map(|shift| shift.vector_of(|unknown| motion[unknown].way(reversed)));
            Amplified {
                base: loaded.combination,
                leaning: Leaning { number, reversed },
                members: model.members.iter().map(|_| Gain::default()).collect(),
                parts: Vec::with_capacity(self.parts),
                displacements: moved.collect(),
                reactions: vec![Screw::default(); model.supports.len()],
            }
        };
        let mut both = [begin(false), begin(true)];
        for index in 0..model.members.len() {
            let first = both[0].parts.len();
            self.mesh
                .range(index)
                .for_each(|i| self.gather(stiffness, loaded, i, &starts[i], motion, &mut both));
            for result in &mut both {
                let Gain { n, t, .. } = result.members[index];
                let n = self.one_way(&loaded.outcome, index, loaded.clean(n));
                result.members[index] = Gain { n, t: loaded.clean(t), parts: first..result.parts.len() };
            }
        }
        both
    }

    /// What the `i`th element's ends gain: from the axial force on the whole deflection, and from its own added strains.
    fn gather(
        &self,
        stiffness: &Stiffness,
        loaded: &Loaded,
        i: usize,
        start: &Flawed,
        motion: &[Both],
        both: &mut [Amplified; 2],
    ) {
        let (model, element) = (self.buckler.model, &self.mesh.elements[i]);
        let (beam, range) = (&model.members[element.member], self.mesh.range(element.member));
        let own = element.freedoms(motion);
        let (more, share) = (Self::added_force(stiffness, i, &own), element.length / beam.length);
        let (axial, total) =
            (Both::alike(start.force) + more, std::array::from_fn(|k| start.deflection[k] + own[k]));
        let mut ends = element::forces(&stiffness.properties[i], element.length, element.bends, &own);
        ends.iter_mut()
            .zip(self.geometric[i].0.times(element.length, &total))
            .for_each(|(end, pulled)| *end += axial * pulled);
        for result in both {
            let reversed = result.leaning.reversed;
            let end = |freedom: usize| ends[freedom].way(reversed);
            for (first, node, is_end) in
                [(0, beam.ends[0], i == range.start), (END, beam.ends[1], i + 1 == range.end)]
            {
                if is_end && let Some(support) = model.layout.support_at[node] {
                    let on_end = Screw::from_array(std::array::from_fn(|k| end(first + k)));
                    result.reactions[support] += on_end.map(|part| beam.axes.global(part));
                }
            }
            result.members[element.member].n += more.way(reversed) * share;
            if beam.is_beam() {
                result.members[element.member].t += end(END + TURN) * share;
                let turned = |freedom: usize| (axial * total[freedom]).way(reversed);
                result.parts.push(loaded.part(element, end, turned));
            }
        }
    }

    /// What a tie or strut really gains: all that its slack partner was taken to share, and nothing of the wrong sign.
    fn one_way(&self, outcome: &Outcome, member: usize, added: f64) -> f64 {
        let Some(sense) = self.buckler.model.members[member].one_way() else { return added };
        let shared = self.buckler.tautness(outcome, member, &[]) == super::taut::SHARED;
        sense * (sense * added * if shared { 2.0 } else { 1.0 }).max(-outcome.axial(member).abs())
    }
}

impl Loaded<'_> {
    fn clean(&self, force: f64) -> f64 {
        if force.abs() <= self.noise { 0.0 } else { force }
    }

    /// The moments along an element from the forces on its ends. The shear follows the deflected axis,
    /// so it gains the axial force as far as an end has `turned`.
    fn part(&self, element: &Element, end: impl Fn(usize) -> f64, turned: impl Fn(usize) -> f64) -> Part {
        let end = |freedom: usize| self.clean(end(freedom));
        let cubic = |shift: usize, turn: usize, sense: f64| Cubic {
            moments: [-sense * end(turn), sense * end(END + turn)],
            shears: [
                self.clean(end(shift) + sense * turned(turn)),
                self.clean(-end(END + shift) + sense * turned(END + turn)),
            ],
        };
        Part {
            from: element.from,
            length: element.length,
            about_y: cubic(SHIFT + 2, TURN + 1, -1.0),
            about_z: cubic(SHIFT + 1, TURN + 2, 1.0),
        }
    }
}
