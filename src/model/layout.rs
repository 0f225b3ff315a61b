//! How members join into the parts that are built: runs of beams, and the straight spans within them.
//!
//! Nothing here depends on how a part is divided into members, on their direction, on coordinates
//! rounded by millimetres, or on stubs that end in the air.

use super::Model;
use crate::base::number::first_max;
use crate::base::vector::V3;

/// The cosine of 15°, up to which beams count as one run.
pub const STRAIGHT: f64 = 0.9659;
/// A node further off the chord than this share of its length, and than a rounding, is a kink.
const KINK: f64 = 1.0 / 200.0;
const ROUNDING: f64 = 0.008;

/// A part of a member within a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Piece {
    pub member: usize,
    /// Distances along the member, in the order in which the line passes them.
    pub from: f64,
    pub to: f64,
    /// The distance along the line at which it begins.
    pub start: f64,
}

impl Piece {
    pub fn length(&self) -> f64 {
        (self.to - self.from).abs()
    }

    /// The distance along the member of a distance along the line.
    pub fn on_member(&self, along: f64) -> f64 {
        self.from + (along - self.start).clamp(0.0, self.length()) * (self.to - self.from).signum()
    }

    /// The distance along the line of a distance along the member.
    pub fn on_line(&self, x: f64) -> f64 {
        self.start + (x - self.from).abs()
    }
}

/// Whole members, end to end.
#[derive(Clone, Debug)]
pub struct Line {
    pub pieces: Vec<Piece>,
    /// One more than there are pieces.
    pub nodes: Vec<usize>,
    pub length: f64,
}

impl Line {
    fn through(model: &Model, first: usize, members: &[usize]) -> Self {
        let (pieces, nodes) = (Vec::with_capacity(members.len()), Vec::with_capacity(members.len() + 1));
        let mut line = Self { pieces, nodes, length: 0.0 };
        line.nodes.push(first);
        for &index in members {
            let (member, node) = (&model.members[index], line.nodes[line.pieces.len()]);
            let [from, to] = if member.ends[0] == node { [0.0, member.length] } else { [member.length, 0.0] };
            line.pieces.push(Piece { member: index, from, to, start: line.length });
            line.nodes.push(member.other_end(node));
            line.length += member.length;
        }
        line
    }

    pub fn ends(&self) -> [usize; 2] {
        [self.nodes[0], self.nodes[self.pieces.len()]]
    }

    pub fn members(&self) -> impl Iterator<Item = usize> + '_ {
        self.pieces.iter().map(|piece| piece.member)
    }

    /// The line in parts, cut at each inner node whose place in `nodes` is accepted.
    pub fn cut(&self, model: &Model, at: impl Fn(usize) -> bool) -> Vec<Self> {
        if !(1..self.pieces.len()).any(&at) {
            return vec![self.clone()];
        }
        let (members, count) = (self.members().collect::<Vec<_>>(), self.pieces.len());
        let cuts: Vec<_> = (0..=count).filter(|&i| i == 0 || i == count || at(i)).collect();
        cuts.windows(2)
            .map(|cut| Self::through(model, self.nodes[cut[0]], &members[cut[0]..cut[1]]))
            .collect()
    }

    /// The member and the distance along it at a distance along the line.
    pub fn locate(&self, along: f64) -> (usize, f64) {
        let piece = &self.pieces[self.pieces.partition_point(|piece| piece.start <= along).max(1) - 1];
        (piece.member, piece.on_member(along))
    }

    /// The pieces between two distances along the line; their `start` counts from the first.
    pub fn between(&self, from: f64, to: f64) -> Vec<Piece> {
        let clipped = self.pieces.iter().map(|piece| Piece {
            member: piece.member,
            from: piece.on_member(from),
            to: piece.on_member(to),
            start: (piece.start - from).max(0.0),
        });
        clipped.filter(|piece| piece.length() > 1e-9 * self.length).collect()
    }

    /// The line cut at its kinks, the greatest first (Douglas and Peucker).
    pub fn straight_parts(&self, model: &Model) -> Vec<Self> {
        if self.pieces.len() == 1 {
            return vec![self.clone()];
        }
        let at = |i: usize| model.nodes[self.nodes[i]].at;
        let (mut kinks, mut open) = (vec![false; self.nodes.len()], vec![(0, self.pieces.len())]);
        while let Some((first, last)) = open.pop() {
            let chord = at(last) - at(first);
            let offset = |&i: &usize| {
                let arm = at(i) - at(first);
                if chord.norm() > 0.0 { arm.cross(chord).norm() / chord.norm() } else { arm.norm() }
            };
            let tolerance = (KINK * chord.norm()).max(ROUNDING);
            if let Some(kink) = first_max(first + 1..last, offset).filter(|i| offset(i) > tolerance) {
                kinks[kink] = true;
                open.extend([(first, kink), (kink, last)]);
            }
        }
        self.cut(model, |i| kinks[i])
    }
}

/// Lines that hold every member once.
#[derive(Clone, Debug, Default)]
pub struct Lines {
    pub all: Vec<Line>,
    /// For each member, its line and its place in that.
    places: Vec<(usize, usize)>,
}

impl Lines {
    pub fn new(all: Vec<Line>) -> Self {
        let mut places = vec![(0, 0); all.iter().map(|line| line.pieces.len()).sum()];
        for (index, line) in all.iter().enumerate() {
            line.members().enumerate().for_each(|(place, member)| places[member] = (index, place));
        }
        Self { all, places }
    }

    /// Follows each member both ways. `onward` gives the member that continues one beyond a node.
    pub fn follow(model: &Model, onward: impl Fn(usize, usize) -> Option<usize>) -> Self {
        let (mut taken, mut all) = (vec![false; model.members.len()], Vec::new());
        for first in 0..model.members.len() {
            if std::mem::replace(&mut taken[first], true) {
                continue;
            }
            let [(start, before), (_, after)] = model.members[first].ends.map(|mut node| {
                let (mut member, mut passed) = (first, Vec::new());
                while let Some(next) = onward(member, node).filter(|&next| !taken[next]) {
                    taken[next] = true;
                    passed.push(next);
                    (member, node) = (next, model.members[next].other_end(node));
                }
                (node, passed)
            });
            let members: Vec<_> = before.into_iter().rev().chain([first]).chain(after).collect();
            all.push(Line::through(model, start, &members));
        }
        Self::new(all)
    }

    pub fn index_of(&self, member: usize) -> usize {
        self.places[member].0
    }

    pub fn of(&self, member: usize) -> &Line {
        &self.all[self.index_of(member)]
    }

    pub fn piece(&self, member: usize) -> &Piece {
        &self.of(member).pieces[self.places[member].1]
    }
}

/// The beams that give a node its direction: the straightest pair, or a single one.
#[derive(Clone, Copy, Debug)]
pub struct Lead {
    /// The flatter of the two.
    pub member: usize,
    /// Their mean direction. At a knee, twist about it moves the inner corner sideways.
    pub axis: V3,
}

#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub meeting: Vec<Vec<usize>>,
    /// The support of each node.
    pub support_at: Vec<Option<usize>>,
    /// Whether a node is a support or lies between two. Beyond any other there is only a free end.
    pub anchored: Vec<bool>,
    /// Rigidly joined beams that turn by less than 15°; each bar is a run of its own.
    pub runs: Lines,
    /// The runs, cut at supports, joints and kinks.
    pub spans: Lines,
    pub leads: Vec<Option<Lead>>,
}

impl Model {
    /// The direction in which a member leaves a node.
    pub fn leaving(&self, member: usize, node: usize) -> V3 {
        let member = &self.members[member];
        if member.ends[0] == node { member.axes.x } else { -member.axes.x }
    }

    /// The cosine of the turn from member `a` into member `b` at their common node.
    pub fn straightness(&self, node: usize, a: usize, b: usize) -> f64 {
        -self.leaving(a, node).dot(self.leaving(b, node))
    }

    /// The candidate that continues a member best, if the member also continues that one best.
    pub fn partner(&self, node: usize, member: usize, candidates: &[usize]) -> Option<usize> {
        let best = |of: usize| {
            let others = candidates.iter().copied().filter(|&other| other != of);
            first_max(others, |&other| self.straightness(node, of, other))
        };
        best(member).filter(|&next| candidates.contains(&member) && best(next) == Some(member))
    }
}

impl Layout {
    pub fn new(model: &Model) -> Self {
        let mut layout = Self { meeting: model.members_by_node(), ..Self::default() };
        layout.support_at = vec![None; model.nodes.len()];
        for (index, support) in model.supports.iter().enumerate() {
            layout.support_at[support.node] = Some(index);
        }
        let parents = layout.find_anchored(model);
        layout.runs = Lines::follow(model, |member, node| layout.onward(model, member, node));
        let between_joints =
            layout.runs.all.iter().flat_map(|run| run.cut(model, |i| layout.is_joint(model, run.nodes[i])));
        layout.spans = Lines::new(between_joints.flat_map(|line| line.straight_parts(model)).collect());
        layout.leads = (0..model.nodes.len()).map(|node| layout.lead(model, node, parents[node])).collect();
        layout
    }

    pub fn is_anchored(&self, model: &Model, member: usize) -> bool {
        model.members[member].ends.iter().all(|&node| self.anchored[node])
    }

    /// The members at a node that lead to a support without coming back through it.
    pub fn anchoring(&self, model: &Model, node: usize) -> impl Iterator<Item = usize> {
        self.meeting[node].iter().copied().filter(|&member| self.is_anchored(model, member))
    }

    pub fn has_branches(&self, model: &Model, node: usize) -> bool {
        self.anchoring(model, node).count() > 2
    }

    /// The beams that are joined rigidly to a node.
    pub fn gripping(&self, model: &Model, node: usize) -> Vec<usize> {
        self.meeting[node]
            .iter()
            .copied()
            .filter(|&member| !model.members[member].is_hinged_at(node))
            .collect()
    }

    pub fn is_joint(&self, model: &Model, node: usize) -> bool {
        self.support_at[node].is_some() || self.has_branches(model, node)
    }

    /// The beam that continues another beyond a node, with its section turned alike.
    pub fn onward(&self, model: &Model, member: usize, node: usize) -> Option<usize> {
        let yields = |member: usize| model.members[member].releases_at(node).next().is_some();
        if model.members[member].is_hinged_at(node) || yields(member) {
            return None;
        }
        model.partner(node, member, &self.gripping(model, node)).filter(|&next| {
            let alike = model.members[member].axes.y.dot(model.members[next].axes.y).abs() > STRAIGHT;
            alike && !yields(next) && model.straightness(node, member, next) > STRAIGHT
        })
    }

    fn lead(&self, model: &Model, node: usize, parent: Option<usize>) -> Option<Lead> {
        let mut beams = self.gripping(model, node);
        if beams.iter().any(|&beam| self.is_anchored(model, beam)) {
            beams.retain(|&beam| self.is_anchored(model, beam));
        } else {
            // On a cantilever, the beam that comes from its root counts.
            let rootward = |&beam: &usize| Some(model.members[beam].other_end(node)) == parent;
            let longest = first_max(beams.iter().copied(), |&beam| self.runs.of(beam).length);
            beams = beams.iter().copied().find(rootward).or(longest).into_iter().collect();
        }
        let pairs = beams.iter().flat_map(|&a| beams.iter().filter(move |&&b| a < b).map(move |&b| [a, b]));
        let flatness = |&beam: &usize| -model.members[beam].axes.x.z.abs();
        let Some([a, b]) = first_max(pairs, |&[a, b]| model.straightness(node, a, b)) else {
            return beams.first().map(|&member| Lead { member, axis: model.members[member].axes.x });
        };
        let (member, through) =
            (first_max([a, b], flatness)?, model.leaving(a, node) - model.leaving(b, node));
        let folded = model.straightness(node, a, b) < -0.5;
        Some(Lead { member, axis: if folded { model.members[member].axes.x } else { through.unit() } })
    }

    /// Marks the nodes that lie on a circuit through the ground, by Tarjan's search for articulation
    /// points. Returns the node from which the search reached each.
    fn find_anchored(&mut self, model: &Model) -> Vec<Option<usize>> {
        const GROUND: usize = 0;
        let count = model.nodes.len();
        let (mut order, mut reach, mut parent) = (vec![None; count], vec![GROUND; count], vec![None; count]);
        let mut visited = Vec::new();
        for root in model.supports.iter().map(|support| support.node) {
            let mut stack = vec![(root, 0)];
            while let Some((node, next)) = stack.pop() {
                if order[node].is_none() {
                    visited.push(node);
                    order[node] = Some(visited.len());
                    reach[node] = if self.support_at[node].is_some() { GROUND } else { visited.len() };
                }
                let Some(&member) = self.meeting[node].get(next) else {
                    parent[node].inspect(|&above: &usize| reach[above] = reach[above].min(reach[node]));
                    continue;
                };
                stack.push((node, next + 1));
                let other = model.members[member].other_end(node);
                match order[other] {
                    Some(earlier) => reach[node] = reach[node].min(earlier),
                    None => {
                        parent[other] = Some(node);
                        stack.push((other, 0));
                    }
                }
            }
        }
        let mut anchored = vec![false; count];
        for node in visited {
            anchored[node] =
                parent[node].is_none_or(|above| anchored[above] && Some(reach[node]) < order[above]);
        }
        self.anchored = anchored;
        parent
    }
}
