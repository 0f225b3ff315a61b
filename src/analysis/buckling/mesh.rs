//! The members divided into thin-walled elements, and the unknowns that these share.

use super::can_tip;
use super::element::{END, FREEDOMS, Matrix, Row, SHIFT, TURN, WARP, sum};
use crate::analysis::lanes::Value;
use crate::analysis::ordering::Graph;
use crate::analysis::sparse::Pattern;
use crate::base::vector::{Axes, V3};
use crate::model::Model;
use crate::model::layout::{Line, Lines};
use crate::model::release::Release;
use crate::model::restraint::{Height, Hold, Origin, Place};
use crate::model::section::Axis;
use std::collections::HashMap;

/// The freedoms of a mesh. Those of a plane model part into two sets that do not act on each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    InPlane,
    OutOfPlane,
    Space,
}

impl Scope {
    fn shifts_along(self, direction: V3) -> bool {
        self == Scope::Space || (direction.y.abs() > 0.5) == (self == Scope::OutOfPlane)
    }

    fn turns_about(self, direction: V3) -> bool {
        self == Scope::Space || !self.shifts_along(direction)
    }

    /// Whether members twist and move sideways in it, so that restraints matter.
    pub fn is_lateral(self) -> bool {
        self != Scope::InPlane
    }

    /// The axes about which a member bends in it.
    pub fn axes(self, model: &Model, member: usize) -> impl Iterator<Item = Axis> + use<> {
        let lateral = model.lateral_axis(&model.members[member]);
        Axis::BOTH
            .into_iter()
            .filter(move |&axis| self == Scope::Space || (axis == lateral) == (self == Scope::OutOfPlane))
    }
}

/// A displacement or a rotation: up to three unknowns along some axes.
#[derive(Clone, Copy)]
pub struct Triple {
    pub axes: Axes,
    pub unknowns: [Option<usize>; 3],
}

impl Triple {
    const FIXED: Self = Self { axes: Axes::GLOBAL, unknowns: [None; 3] };

    /// The unknowns with their shares in the component along a direction.
    pub fn along(&self, direction: V3) -> impl Iterator<Item = (usize, f64)> + use<> {
        let shares = self.unknowns.into_iter().zip(self.axes.local(direction).array());
        shares.filter_map(|(unknown, share)| Some((unknown?, share)))
    }

    pub fn vector(&self, values: &[f64]) -> V3 {
        self.vector_of(|unknown| values[unknown])
    }

    pub fn vector_of(&self, value: impl Fn(usize) -> f64) -> V3 {
        let [x, y, z] = self.unknowns.map(|unknown| unknown.map_or(0.0, &value));
        self.axes.global(V3 { x, y, z })
    }
}

/// The unknowns of one end of an element.
#[derive(Clone, Copy)]
struct End {
    point: usize,
    shift: Triple,
    twist: Triple,
    bend: Triple,
    warp: Option<usize>,
    /// What it moves against its node, along and about the member's axes.
    slips: [Option<usize>; 6],
}

/// The unknown of a release.
pub struct Slip {
    pub unknown: usize,
    pub member: usize,
    pub release: Release,
}

/// How much one of an element's unknowns adds to one of its freedoms.
#[derive(Clone, Copy)]
struct Link {
    freedom: u8,
    /// Among the element's unknowns, and among the mesh's.
    unknown: u8,
    of_mesh: u32,
    share: f64,
}

pub struct Element {
    pub member: usize,
    /// Its start along the member.
    pub from: f64,
    pub length: f64,
    /// If not, it is a straight link.
    pub bends: bool,
    unknowns: Vec<usize>,
    links: Vec<Link>,
    /// Where the upper triangle among its unknowns stands in a matrix of the mesh.
    slots: Vec<u32>,
}

/// Gives both ends the rate of twist that their twists differ by.
fn even_twist(links: &[Link], length: f64) -> Vec<Link> {
    let twists = links.iter().filter(|link| usize::from(link.freedom) % END == TURN);
    let rates = twists.flat_map(|link| {
        let share = link.share / length * if usize::from(link.freedom) < END { -1.0 } else { 1.0 };
        [WARP, END + WARP].map(|freedom| Link { freedom: freedom as u8, share, ..*link })
    });
    rates.collect()
}

impl Element {
    fn new(member: usize, axes: Axes, [from, length]: [f64; 2], bends: bool, ends: [End; 2]) -> Self {
        let (mut unknowns, mut links) = (Vec::with_capacity(FREEDOMS), Vec::with_capacity(FREEDOMS));
        let mut link = |freedom: usize, (unknown, share): (usize, f64)| {
            let place = unknowns.iter().position(|&known| known == unknown).unwrap_or_else(|| {
                unknowns.push(unknown);
                unknowns.len() - 1
            });
            if share.abs() > 1e-14 {
                links.push(Link {
                    freedom: freedom as u8,
                    unknown: place as u8,
                    of_mesh: unknown as u32,
                    share,
                });
            }
        };
        for (first, end) in [0, END].into_iter().zip(ends) {
            for (i, direction) in [axes.x, axes.y, axes.z].into_iter().enumerate() {
                end.shift.along(direction).for_each(|term| link(first + SHIFT + i, term));
                let turn = if i == 0 { end.twist } else { end.bend };
                turn.along(direction).for_each(|term| link(first + TURN + i, term));
            }
            (0..6)
                .filter_map(|i| Some((i, end.slips[i]?)))
                .for_each(|(i, unknown)| link(first + i, (unknown, 1.0)));
            end.warp.into_iter().for_each(|unknown| link(first + WARP, (unknown, 1.0)));
        }
        if bends && ends[0].warp.is_none() {
            links.extend(even_twist(&links, length));
        }
        Self { member, from, length, bends, unknowns, links, slots: Vec::new() }
    }

    pub fn moves(&self) -> bool {
        !self.links.is_empty()
    }

    /// Its freedoms in a motion of the mesh.
    #[inline(always)]
    pub fn freedoms<T: Value>(&self, values: &[T]) -> [T; FREEDOMS] {
        let mut row = [T::default(); FREEDOMS];
        for link in &self.links {
            row[usize::from(link.freedom)] += values[link.of_mesh as usize] * link.share;
        }
        row
    }

    /// Adds forces on its freedoms to those on the mesh's unknowns.
    #[inline(always)]
    pub fn load<T: Value>(&self, forces: &[T; FREEDOMS], loads: &mut [T]) {
        for link in &self.links {
            loads[link.of_mesh as usize] += forces[usize::from(link.freedom)] * link.share;
        }
    }

    /// A row over its freedoms as terms in the mesh's unknowns.
    pub fn terms<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = (usize, f64)> + 'a {
        let term = |link: &Link| (link.of_mesh as usize, link.share * row[usize::from(link.freedom)]);
        self.links.iter().map(term).filter(|&(_, share)| share != 0.0)
    }

    /// The upper triangle of a matrix over its freedoms, turned to its unknowns.
    pub fn turned(&self, matrix: &Matrix) -> Vec<f64> {
        let mut upper = vec![0.0; self.slots.len()];
        let mut turned = vec![Row::default(); self.unknowns.len()];
        for link in &self.links {
            let row = &mut turned[usize::from(link.unknown)];
            *row = sum(row, link.share, &matrix[usize::from(link.freedom)]);
        }
        for link in &self.links {
            let (freedom, j) = (usize::from(link.freedom), usize::from(link.unknown));
            for (i, row) in turned.iter().enumerate().skip(j) {
                upper[i * (i + 1) / 2 + j] += row[freedom] * link.share;
            }
        }
        upper
    }

    /// What a matrix over its freedoms adds to one of the mesh, without the zeros.
    pub fn entries(&self, matrix: &Matrix) -> Vec<(u32, f64)> {
        self.slots.iter().copied().zip(self.turned(matrix)).filter(|&(_, entry)| entry != 0.0).collect()
    }

    /// Adds a [`turned`](Self::turned) matrix to one of the mesh.
    pub fn add(&self, upper: &[f64], factor: f64, values: &mut [f64]) {
        self.slots.iter().zip(upper).for_each(|(&slot, entry)| values[slot as usize] += factor * entry);
    }

    /// The quadratic form of a [`turned`](Self::turned) matrix.
    pub fn form(&self, upper: &[f64], motion: &[f64]) -> f64 {
        let mut sum = 0.0;
        for (i, &unknown) in self.unknowns.iter().enumerate() {
            let row = &upper[i * (i + 1) / 2..][..=i];
            let beside: f64 = row[..i].iter().zip(&self.unknowns).map(|(entry, &j)| entry * motion[j]).sum();
            sum += motion[unknown] * (2.0 * beside + row[i] * motion[unknown]);
        }
        sum
    }
}

pub struct Mesh {
    pub scope: Scope,
    pub elements: Vec<Element>,
    /// Where each member's elements begin, and one more.
    starts: Vec<usize>,
    /// A straight link between the ends of each of [`Mesh::lines`], with the axes of its first member.
    pub chords: Vec<Element>,
    pub shifts: Vec<Triple>,
    pub turns: Vec<Triple>,
    pub slips: Vec<Slip>,
    pub pattern: Pattern,
}

struct Builder<'m> {
    model: &'m Model,
    scope: Scope,
    /// The point of each unknown; the nodes are the first points.
    owners: Vec<usize>,
    points: usize,
    shifts: Vec<Triple>,
    turns: Vec<Triple>,
    slips: Vec<Slip>,
    /// What two members share where one continues the other, by the node and the first of them.
    shared: HashMap<(usize, usize), (Triple, Option<usize>)>,
}

/// The lines between whose ends members lean, and which buckle as one.
fn lines(model: &Model, scope: Scope) -> &Lines {
    if scope == Scope::OutOfPlane { &model.restraints.lines } else { &model.layout.spans }
}

impl Mesh {
    /// `None` if the equations are too large to hold.
    pub fn new(model: &Model, scope: Scope) -> Option<Self> {
        let mut builder = Builder {
            model,
            scope,
            owners: Vec::new(),
            points: model.nodes.len(),
            shifts: Vec::new(),
            turns: Vec::new(),
            slips: Vec::new(),
            shared: HashMap::new(),
        };
        (0..model.nodes.len()).for_each(|node| builder.node(node));
        let (mut elements, mut starts) = (Vec::new(), vec![0]);
        for member in 0..model.members.len() {
            builder.member(member, &mut elements);
            starts.push(elements.len());
        }
        let mut chords: Vec<_> = lines(model, scope).all.iter().map(|line| builder.chord(line)).collect();
        let pattern = builder.pattern(&mut elements, &mut chords)?;
        Some(Self {
            scope,
            elements,
            starts,
            chords,
            shifts: builder.shifts,
            turns: builder.turns,
            slips: builder.slips,
            pattern,
        })
    }

    pub fn lines<'m>(&self, model: &'m Model) -> &'m Lines {
        lines(model, self.scope)
    }

    pub fn range(&self, member: usize) -> std::ops::Range<usize> {
        self.starts[member]..self.starts[member + 1]
    }

    pub fn of(&self, member: usize) -> &[Element] {
        &self.elements[self.range(member)]
    }

    /// The element at a distance along a member, and the share of its length there.
    pub fn locate(&self, member: usize, x: f64) -> (usize, f64) {
        let index =
            self.starts[member] + self.of(member).partition_point(|element| element.from <= x).max(1) - 1;
        let element = &self.elements[index];
        (index, ((x - element.from) / element.length).clamp(0.0, 1.0))
    }

    /// The element of a member at one of its nodes, and where that end begins among its freedoms.
    pub fn end(&self, model: &Model, member: usize, node: usize) -> (usize, usize) {
        if model.members[member].ends[0] == node {
            (self.starts[member], 0)
        } else {
            (self.starts[member + 1] - 1, END)
        }
    }
}

impl Builder<'_> {
    fn unknown(&mut self, point: usize) -> usize {
        self.owners.push(point);
        self.owners.len() - 1
    }

    fn triple(&mut self, point: usize, axes: Axes, free: impl Fn(usize, V3) -> bool) -> Triple {
        let directions = [axes.x, axes.y, axes.z];
        Triple { axes, unknowns: [0, 1, 2].map(|i| free(i, directions[i]).then(|| self.unknown(point))) }
    }

    fn node(&mut self, node: usize) {
        let (model, scope) = (self.model, self.scope);
        let support = model.layout.support_at[node].map(|support| &model.supports[support]);
        let axes = support.map_or(Axes::GLOBAL, |support| support.axes);
        let fixed = |i: usize| support.is_some_and(|support| support.holds_both_ways(i));
        let pinned = model.layout.leads[node].is_none();
        let held = scope == Scope::OutOfPlane && pinned && model.restraints.nodes[node].sideways;
        let shift = self.triple(node, axes, |i, along| !fixed(i) && !held && scope.shifts_along(along));
        // Pinned beams pass their torque through the node, unless a fork takes it.
        let beams = model.layout.meeting[node].iter().any(|&member| model.members[member].is_beam());
        let turns = !pinned || (beams && scope.is_lateral() && !model.restraints.nodes[node].twist);
        let turn = self.triple(node, axes, |i, about| turns && !fixed(3 + i) && scope.turns_about(about));
        self.shifts.push(shift);
        self.turns.push(turn);
    }

    /// A bar bends only where it is part of a chord, or is held between its ends.
    fn bends(&self, member: usize) -> bool {
        let (model, restraints) = (self.model, &self.model.restraints);
        let given = |&index: &usize| restraints.all[index].origin == Origin::Input("restraints");
        let held_within = self.scope.is_lateral() && restraints.within[member].iter().any(given);
        model.members[member].is_beam() || held_within || lines(model, self.scope).of(member).pieces.len() > 1
    }

    fn warps(&self, member: usize) -> bool {
        let member = &self.model.members[member];
        member.is_beam() && self.model.group_of(member).first_section().warping > 0.0
    }

    /// A closed section that cannot tip, and that nothing holds between its ends, twists evenly along an element.
    fn has_own_rate_of_twist(&self, member: usize) -> bool {
        let (model, own) = (self.model, &self.model.members[member]);
        let is_even = self.scope == Scope::Space
            && own.is_beam()
            && model.group_of(own).first_section().shape.is_closed()
            && !self.warps(member)
            && !can_tip(model, member)
            && model.restraints.within[member].is_empty();
        self.scope.is_lateral() && !is_even
    }

    fn end(&mut self, index: usize, node: usize) -> End {
        let (model, scope) = (self.model, self.scope);
        let (member, held) = (&model.members[index], model.restraints.nodes[node]);
        let line = if member.is_beam() { model.layout.runs.of(index) } else { lines(model, scope).of(index) };
        let is_neighbour = |&other: &usize| {
            let lines = if member.is_beam() { &model.layout.runs } else { lines(model, scope) };
            other != index && !line.ends().contains(&node) && std::ptr::eq(lines.of(other), line)
        };
        let neighbour = model.layout.meeting[node].iter().copied().find(is_neighbour);
        let key = (node, neighbour.unwrap_or(index).min(index));
        let (known, mut turn) = (self.shared.remove(&key), self.turns[node]);
        let mut twist = turn;
        if let Some((shared, _)) = known {
            (turn, twist) = (shared, shared);
        } else if member.is_hinged_at(node) {
            // A bar is kept from spinning where it is held, or else at one end.
            let kept =
                held.sideways || (line.ends()[0] == node && !model.restraints.nodes[line.ends()[1]].sideways);
            let spins = !member.is_beam() && (neighbour.is_some() || !kept);
            turn = self.triple(node, member.axes, |i, about| (i > 0 || spins) && scope.turns_about(about));
            if !member.is_beam() || held.twist {
                twist = turn;
            }
        }
        let continued = known.and_then(|(_, warp)| warp).filter(|_| self.warps(index));
        let warp = continued.or_else(|| self.has_own_rate_of_twist(index).then(|| self.unknown(node)));
        if neighbour.is_some() && known.is_none() {
            self.shared.insert(key, (turn, warp.filter(|_| self.warps(index))));
        }
        let mut slips = [None; 6];
        for &release in member.releases_at(node).filter(|_| member.is_beam()) {
            // A joint that yields in the plane is no clamp out of it.
            let is_borrowed = scope == Scope::OutOfPlane && release.freedom > 3;
            let release = if is_borrowed { release.about_other_axis() } else { release };
            let axis = [member.axes.x, member.axes.y, member.axes.z][release.freedom % 3];
            if if release.freedom < 3 { scope.shifts_along(axis) } else { scope.turns_about(axis) } {
                let unknown = self.unknown(node);
                slips[release.freedom] = Some(unknown);
                self.slips.push(Slip { unknown, member: index, release });
            }
        }
        End { point: node, shift: self.shifts[node], twist, bend: turn, warp, slips }
    }

    /// The distances along a member at which its elements end.
    fn cuts(&self, member: usize) -> Vec<f64> {
        let (model, restraints) = (self.model, &self.model.restraints);
        let (length, line) = (model.members[member].length, lines(model, self.scope).of(member));
        // Four elements to a buckling length are within 0.1 % of Euler's load, and within 0.8 % if clamped.
        let mut per_span = match model.members.len() {
            ..=200 => 8.0,
            201..=3000 => 4.0,
            _ => 3.0,
        };
        if model.group_of(&model.members[member]).first_section().taper.is_some() {
            per_span = 16.0 * line.length / length;
        }
        let mut points = vec![0.0, length];
        if self.scope.is_lateral() {
            let all_along = restraints.along[member];
            if self.scope == Scope::OutOfPlane && all_along.sideways && all_along.twist {
                return points;
            }
            // On a bed, a beam can buckle in short waves.
            let bedded = |&index: &usize| {
                let restraint = &restraints.all[index];
                let loose = restraint.height != Height::Centre || restraint.sideways != Hold::Rigid;
                matches!(restraint.place, Place::Along(_)) && loose
            };
            if restraints.within[member].iter().any(bedded) {
                per_span *= 3.0;
            }
            points.extend(
                restraints
                    .points(member)
                    .map(|(at, _)| at)
                    .filter(|at| (0.01..0.99).contains(&(at / length))),
            );
            points.sort_by(f64::total_cmp);
            points.dedup_by(|next, last| *next - *last < 0.005 * length);
            let held: usize = line.members().map(|other| restraints.points(other).count()).sum();
            per_span = f64::max(per_span, 4.0 * (held as f64 + 1.0));
        }
        let parts = |gap: &[f64]| {
            let (from, gap) = (gap[0], gap[1] - gap[0]);
            let count = (gap / line.length * per_span - 0.05).ceil().max(1.0);
            (0..count as usize).map(move |i| from + gap * i as f64 / count)
        };
        points.windows(2).flat_map(parts).chain([length]).collect()
    }

    fn member(&mut self, index: usize, elements: &mut Vec<Element>) {
        let (member, scope) = (&self.model.members[index], self.scope);
        if !self.bends(index) {
            return elements.push(self.link(index, member.axes, member.length, member.ends));
        }
        let (cuts, has_rate) = (self.cuts(index), self.has_own_rate_of_twist(index));
        let mut start = self.end(index, member.ends[0]);
        for (i, cut) in cuts.windows(2).enumerate() {
            let finish = if i + 2 == cuts.len() {
                self.end(index, member.ends[1])
            } else {
                let point = self.points;
                self.points += 1;
                let shift = self.triple(point, member.axes, |_, along| scope.shifts_along(along));
                let turn = self.triple(point, member.axes, |_, about| scope.turns_about(about));
                End {
                    point,
                    shift,
                    twist: turn,
                    bend: turn,
                    warp: has_rate.then(|| self.unknown(point)),
                    slips: [None; 6],
                }
            };
            elements.push(Element::new(index, member.axes, [cut[0], cut[1] - cut[0]], true, [start, finish]));
            start = finish;
            // A section that does not warp may change its rate of twist at once.
            if has_rate && !self.warps(index) && i + 2 < cuts.len() {
                start.warp = Some(self.unknown(start.point));
            }
        }
    }

    fn link(&self, member: usize, axes: Axes, length: f64, nodes: [usize; 2]) -> Element {
        let fixed = Triple::FIXED;
        let end = |node: usize| End {
            point: node,
            shift: self.shifts[node],
            twist: fixed,
            bend: fixed,
            warp: None,
            slips: [None; 6],
        };
        Element::new(member, axes, [0.0, length], false, nodes.map(end))
    }

    fn chord(&self, line: &Line) -> Element {
        let first = line.pieces[0].member;
        self.link(first, self.model.members[first].axes, line.length, line.ends())
    }

    /// What belongs to one member is eliminated before the branch of the first of its nodes, where
    /// members share the rest. So the nodes of a cut stay together, and its two sides apart.
    fn order(&self, elements: &[Element], is_shared: impl Fn(usize) -> bool) -> Option<Vec<usize>> {
        let (model, nodes) = (self.model, self.model.nodes.len());
        let chords = lines(model, self.scope).all.iter().map(Line::ends);
        let edges = model.members.iter().map(|member| member.ends).chain(chords).filter(|[a, b]| a != b);
        let (graph, mut ranks) = (Graph::new(nodes, edges), vec![0; nodes]);
        let of_nodes = graph.order()?;
        of_nodes.iter().enumerate().for_each(|(rank, &node)| ranks[node] = rank);
        let branches = graph.branches(&of_nodes);
        let mut before = vec![0; self.owners.len()];
        for element in elements {
            let [one, other] = model.members[element.member].ends;
            let first = if ranks[one] < ranks[other] { one } else { other };
            element.unknowns.iter().for_each(|&unknown| before[unknown] = branches[first]);
        }
        let mut order: Vec<_> = (0..self.owners.len()).collect();
        order.sort_by_key(|&unknown| match ranks.get(self.owners[unknown]) {
            Some(&rank) if is_shared(unknown) => 2 * rank + 1,
            _ => 2 * before[unknown],
        });
        Some(order)
    }

    fn pattern(&self, elements: &mut [Element], chords: &mut [Element]) -> Option<Pattern> {
        let size = self.owners.len();
        let mut joined = vec![Vec::new(); size];
        for element in elements.iter().chain(&*chords) {
            element.unknowns.iter().for_each(|&unknown| joined[unknown].push(&element.unknowns));
        }
        let (mut starts, mut rows, mut column) = (vec![0], Vec::new(), Vec::new());
        for (unknown, all) in joined.iter().enumerate() {
            column.extend(all.iter().copied().flatten().filter(|&&row| row < unknown).map(|&row| row as u32));
            column.sort_unstable();
            column.dedup();
            rows.extend(column.drain(..).chain([unknown as u32]));
            starts.push(rows.len());
        }
        let pattern = Pattern::new(starts, rows, self.order(elements, |unknown| joined[unknown].len() > 1)?)?;
        for element in elements.iter_mut().chain(chords) {
            let unknowns = &element.unknowns;
            let pairs = (0..unknowns.len()).flat_map(|i| (0..=i).map(move |j| (unknowns[i], unknowns[j])));
            element.slots = pairs.map(|(i, j)| pattern.index(i, j) as u32).collect();
        }
        Some(pattern)
    }
}
