//! The unknowns of a structure and the assembly of its stiffness.
//!
//! Vectors hold six *slots* to a node, in the node's own axes. The slots that can move are the unknowns.

use super::element::{Element, Link, Rigidity};
use super::lanes::Cases;
use super::ordering::Graph;
use super::sparse::{Factor, Pattern, dot};
use crate::base::vector::{Axes, Screw};
use crate::model::Support;

/// The share of a neighbour's stiffness that keeps a node of hinges from spinning. It only steadies
/// the factorisation; equilibrium is found without it.
const STEADYING: f64 = 1e-9;

pub struct Mesh {
    pub elements: Vec<Element>,
    frames: Vec<Axes>,
    /// The unknown of each slot.
    unknown: Vec<Option<usize>>,
    /// The slot of each unknown.
    pub slots: Vec<usize>,
    pub fixed: Vec<bool>,
    pub springs: Vec<(usize, f64)>,
    /// The nodes of a space frame that beams reach only through hinges.
    pins: Vec<bool>,
    pattern: Pattern,
}

/// A stiffness matrix with a typical stiffness for each unknown.
pub struct Matrix {
    values: Vec<f64>,
    pub scale: Vec<f64>,
}

/// What the supports give: the axes of each node, the fixed slots and the slots on springs.
struct Bearings {
    frames: Vec<Axes>,
    fixed: Vec<bool>,
    springs: Vec<(usize, f64)>,
}

impl Bearings {
    fn new(points: usize, supports: &[Support]) -> Self {
        let (mut frames, mut fixed, mut springs) =
            (vec![Axes::GLOBAL; points], vec![false; 6 * points], Vec::new());
        for support in supports {
            frames[support.node] = support.axes;
            fixed[6 * support.node..][..6].copy_from_slice(&support.fixed);
            for i in (0..6).filter(|&i| support.springs[i] > 0.0) {
                springs.push((6 * support.node + i, support.springs[i]));
            }
        }
        Self { frames, fixed, springs }
    }
}

/// Which unknowns the elements couple, and the order in which to eliminate them.
fn pattern(
    points: usize,
    elements: &[Element],
    slots: &[usize],
    unknown: &[Option<usize>],
) -> Option<Pattern> {
    let unknowns_of = |node: usize| unknown[6 * node..][..6].iter().flatten().copied();
    let coupling = |ends: &[usize; 2]| ends.iter().all(|&node| unknowns_of(node).next().is_some());
    let graph = Graph::new(points, elements.iter().map(|element| element.link.ends).filter(coupling));
    let order: Vec<_> = graph.order()?.into_iter().flat_map(unknowns_of).collect();
    let (mut starts, mut rows) = (vec![0], Vec::new());
    for &slot in slots {
        let coupled = graph
            .around(slot / 6)
            .iter()
            .take_while(|&&node| node < slot / 6)
            .flat_map(|node| 6 * node..6 * node + 6)
            .chain(slot - slot % 6..=slot);
        rows.extend(coupled.filter_map(|other| unknown[other]).map(|row| row as u32));
        starts.push(rows.len());
    }
    Pattern::new(starts, rows, order)
}

impl Mesh {
    /// `None` if the equations are too large to hold.
    pub fn new(
        plane: bool,
        points: usize,
        links: impl Iterator<Item = Link>,
        supports: &[Support],
    ) -> Option<Self> {
        let Bearings { frames, fixed, springs } = Bearings::new(points, supports);
        let elements: Vec<_> =
            links.map(|link| Element::new(link, link.ends.map(|node| frames[node]))).collect();

        let (mut touched, mut gripped) = (vec![false; points], vec![false; points]);
        for Link { ends, lets_turn, beam, .. } in elements.iter().map(|element| element.link) {
            for (node, hinged) in ends.into_iter().zip(lets_turn) {
                (touched[node], gripped[node]) = (touched[node] || beam, gripped[node] || !hinged);
            }
        }
        let mut sprung = vec![false; 6 * points];
        springs.iter().for_each(|&(slot, _)| sprung[slot] = true);
        // Of x, y, z, rx, ry and rz, the even ones lie in the x-z plane.
        let moves = |&slot: &usize| {
            let turns = if plane { gripped[slot / 6] } else { touched[slot / 6] };
            !fixed[slot] && (!plane || slot % 2 == 0) && (slot % 6 < 3 || turns || sprung[slot])
        };
        let slots: Vec<_> = (0..6 * points).filter(moves).collect();
        let mut unknown = vec![None; 6 * points];
        slots.iter().enumerate().for_each(|(index, &slot)| unknown[slot] = Some(index));
        let pattern = pattern(points, &elements, &slots, &unknown)?;
        let pins = (0..points).map(|node| !plane && touched[node] && !gripped[node]).collect();
        Some(Self { elements, frames, unknown, slots, fixed, springs, pins, pattern })
    }

    pub fn zeros(&self) -> Vec<f64> {
        vec![0.0; self.fixed.len()]
    }

    /// Adds a load in global axes to a vector of slots.
    pub fn add(&self, vector: &mut [f64], node: usize, load: Screw) {
        let local = load.map(|v| self.frames[node].local(v)).array();
        vector[6 * node..][..6].iter_mut().zip(local).for_each(|(sum, part)| *sum += part);
    }

    /// A node's part of a vector of slots, in global axes.
    pub fn at(&self, vector: &[f64], node: usize) -> Screw {
        Screw::from_array(std::array::from_fn(|i| vector[6 * node + i])).map(|v| self.frames[node].global(v))
    }

    /// The stiffness with the given rigidities. `geometric` makes springs as stiff as the members.
    pub fn assemble(&self, rigidities: &[Rigidity], geometric: bool) -> Matrix {
        let (mut values, mut typical) = (self.pattern.zeros(), vec![[0.0f64; 2]; self.frames.len()]);
        for (element, rigidity) in self.elements.iter().zip(rigidities) {
            self.add_stiffness(element, rigidity, &mut values);
            let Link { ends, length, beam, .. } = element.link;
            let turning = if beam {
                rigidity.torsion.max(rigidity.bending[0]).max(rigidity.bending[1]) / length
            } else {
                0.0
            };
            for node in ends {
                typical[node][0] += rigidity.axial / length + turning / (length * length);
                typical[node][1] += turning;
            }
        }
        // One scale for a node's three directions shows up a direction that nothing holds.
        let mut scale: Vec<_> = self.slots.iter().map(|slot| typical[slot / 6][slot % 6 / 3]).collect();
        for &(slot, stiffness) in &self.springs {
            if let Some(i) = self.unknown[slot] {
                let stiffness = if geometric { scale[i].max(1.0) } else { stiffness };
                values[self.pattern.index(i, i)] += stiffness;
                scale[i] += stiffness;
            }
        }
        for (i, _) in self.slots.iter().enumerate().filter(|(_, slot)| self.is_steadied(**slot)) {
            values[self.pattern.index(i, i)] += scale[i] * if geometric { 1.0 } else { STEADYING };
        }
        Matrix { values, scale }
    }

    fn add_stiffness(&self, element: &Element, rigidity: &Rigidity, values: &mut [f64]) {
        let slots = element.slots();
        let unknowns = slots.map(|slot| self.unknown[slot].filter(|_| element.link.beam || slot % 6 < 3));
        let strains: [_; 12] =
            std::array::from_fn(
                |i| if unknowns[i].is_some() { element.strains(i) } else { Default::default() },
            );
        for (j, column) in unknowns.iter().enumerate().filter_map(|(j, unknown)| Some((j, (*unknown)?))) {
            let forces = element.forces(rigidity, &strains[j]);
            for end in [0..6, 6..12] {
                // A node's unknowns follow each other in a column.
                let mut place = None;
                for i in end {
                    if let Some(row) = unknowns[i].filter(|&row| row <= column) {
                        let place = place.get_or_insert_with(|| self.pattern.index(row, column));
                        values[*place] += dot(&strains[i], &forces);
                        *place += 1;
                    }
                }
            }
        }
    }

    pub fn is_steadied(&self, slot: usize) -> bool {
        slot % 6 >= 3 && self.pins[slot / 6]
    }

    /// Factorises the matrix with `shift` times its scale added to the diagonal.
    pub fn factorise(&self, matrix: &Matrix, shift: f64) -> Option<Factor<'_>> {
        if shift == 0.0 {
            return self.pattern.factorise(&matrix.values);
        }
        let mut values = matrix.values.clone();
        (0..self.pattern.size()).for_each(|i| values[self.pattern.index(i, i)] += shift * matrix.scale[i]);
        self.pattern.factorise(&values)
    }

    /// The movement of every slot under the forces on the unknown ones.
    pub fn respond(&self, factor: &Factor, forces: &[f64]) -> Vec<f64> {
        let mut unknowns: Vec<_> = self.slots.iter().map(|&slot| forces[slot]).collect();
        factor.solve(&mut unknowns);
        self.spread(&unknowns)
    }

    /// The same for up to [`Cases::COUNT`] sets of forces, with one pass over the factor.
    pub fn respond_to_all(&self, factor: &Factor, all: &[&[f64]]) -> Vec<Vec<f64>> {
        if let [forces] = all {
            return vec![self.respond(factor, forces)];
        }
        let gather =
            |&slot: &usize| Cases(std::array::from_fn(|i| all.get(i).map_or(0.0, |forces| forces[slot])));
        let mut unknowns: Vec<_> = self.slots.iter().map(gather).collect();
        factor.solve(&mut unknowns);
        (0..all.len())
            .map(|i| self.spread(&unknowns.iter().map(|cases| cases.0[i]).collect::<Vec<_>>()))
            .collect()
    }

    /// A vector of slots from a vector of unknowns.
    pub fn spread(&self, unknowns: &[f64]) -> Vec<f64> {
        let mut movements = self.zeros();
        self.slots.iter().zip(unknowns).for_each(|(&slot, &value)| movements[slot] = value);
        movements
    }
}
