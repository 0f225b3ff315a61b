//! Finds what only looks joined: nodes millimetres apart, a node on a member, members that overlap.

use super::{Member, Model};
use crate::base::diagnostic::{Diagnostics, Span};
use crate::base::phrase::{Phrase, say};
use crate::base::vector::V3;
use std::collections::BTreeSet;

/// No two parts of a structure pass each other closer than this.
const CLOSE: f64 = 0.02;
/// More findings than this tell nothing new.
const MOST: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Contact {
    Nodes(usize, usize),
    NodeOnMember { node: usize, member: usize },
    Overlap(usize, usize),
}

/// The nodes in order along a skew direction, in which those of a regular grid rarely lie level.
struct Sweep {
    direction: V3,
    nodes: Vec<Swept>,
}

struct Swept {
    level: f64,
    node: usize,
    at: V3,
}

impl Sweep {
    fn new(model: &Model) -> Self {
        let direction = crate::base::vector::v3(0.8317, 0.4523, 0.3219).unit();
        let swept = model.nodes.iter().enumerate().map(|(node, own)| Swept {
            level: own.at.dot(direction),
            node,
            at: own.at,
        });
        let mut nodes: Vec<_> = swept.collect();
        nodes.sort_by(|a, b| a.level.total_cmp(&b.level));
        Self { direction, nodes }
    }

    /// The nodes that may lie near the line between two points.
    fn near(&self, ends: [V3; 2]) -> impl Iterator<Item = usize> + '_ {
        let [a, b] = ends.map(|end| end.dot(self.direction));
        let [first, last] = [a.min(b) - CLOSE, a.max(b) + CLOSE]
            .map(|level| self.nodes.partition_point(|own| own.level < level));
        let (middle, reach) = (ends[0].toward(ends[1], 0.5), (ends[1] - ends[0]).norm() / 2.0 + CLOSE);
        let is_within = move |own: &&Swept| (own.at - middle).dot(own.at - middle) <= reach * reach;
        self.nodes[first..last.max(first)].iter().filter(is_within).map(|own| own.node)
    }
}

/// The distance along a member of a point that lies on it.
fn along(model: &Model, member: &Member, point: V3) -> Option<f64> {
    let arm = point - model.nodes[member.ends[0]].at;
    let x = arm.dot(member.axes.x).clamp(0.0, member.length);
    ((arm - member.axes.x * x).norm() < CLOSE).then_some(x)
}

/// Whether members lead from one node to the other over no more than the distance at which they touch.
fn are_linked(model: &Model, from: usize, to: usize) -> bool {
    let (mut seen, mut open) = (BTreeSet::from([from]), vec![from]);
    while let Some(node) = open.pop() {
        for member in model.layout.meeting[node].iter().map(|&member| &model.members[member]) {
            let next = member.other_end(node);
            let near = (model.nodes[next].at - model.nodes[from].at).norm() < 2.0 * CLOSE;
            open.extend((near && seen.insert(next)).then_some(next));
        }
    }
    seen.contains(&to)
}

fn contact(model: &Model, index: usize, node: usize) -> Option<Contact> {
    let (member, at) = (&model.members[index], model.nodes[node].at);
    let x = along(model, member, at)?;
    let end = member.ends[usize::from(x > member.length / 2.0)];
    if (at - model.nodes[end].at).norm() < CLOSE {
        return (!are_linked(model, end, node)).then_some(Contact::Nodes(node.min(end), node.max(end)));
    }
    let lies_along = |&&other: &&usize| model.members[other].axes.x.cross(member.axes.x).norm() < 0.02;
    Some(match model.layout.meeting[node].iter().find(lies_along) {
        Some(&other) => Contact::Overlap(index.min(other), index.max(other)),
        None => Contact::NodeOnMember { node, member: index },
    })
}

fn describe(model: &Model, contact: Contact) -> (Span, String, &'static str, Phrase) {
    let (node, member) = (|i: usize| &model.nodes[i], |i: usize| &model.members[i]);
    match contact {
        Contact::Nodes(a, b) => (
            node(b).span,
            format!("nodes `{}` and `{}` are only millimetres apart, and not joined", node(a).id, node(b).id),
            "keep one and attach all members to it; for a hinge use `hinge`",
            say!("gap.close-nodes", &node(a).id, &node(b).id),
        ),
        Contact::NodeOnMember { node: n, member: m } => (
            node(n).span,
            format!("node `{}` lies on member `{}`, but is not joined to it", node(n).id, member(m).id),
            "divide the member at this node, or move the node 2 cm clear of it",
            say!("gap.node-on-member", &node(n).id, &member(m).id),
        ),
        Contact::Overlap(a, b) => (
            member(b).span,
            format!("members `{}` and `{}` overlap", member(a).id, member(b).id),
            "remove or shorten one; for two that are built side by side, give one member their joint section",
            say!("gap.overlap", &member(a).id, &member(b).id),
        ),
    }
}

/// Warns of each contact, and returns the gaps that they leave.
pub fn find(model: &Model, diagnostics: &mut Diagnostics) -> Vec<Phrase> {
    let (sweep, mut found) = (Sweep::new(model), BTreeSet::new());
    for (index, member) in model.members.iter().enumerate().filter(|(_, member)| member.length > 0.0) {
        let others = sweep.near(model.ends(member)).filter(|node| !member.ends.contains(node));
        found.extend(others.filter_map(|node| contact(model, index, node)));
        let twins = model.layout.meeting[member.ends[0]].iter().filter(|&&other| {
            other > index && model.members[other].other_end(member.ends[0]) == member.ends[1]
        });
        found.extend(twins.map(|&twin| Contact::Overlap(index, twin)));
        if found.len() > MOST {
            break;
        }
    }
    let report = |contact| {
        let (span, cause, remedy, gap) = describe(model, contact);
        diagnostics.warn(span, cause, remedy);
        gap
    };
    let more = (found.len() > MOST).then(|| say!("gap.more-contacts", MOST));
    found.into_iter().take(MOST).map(report).chain(more).collect()
}
