//! A structure by nodes and members, with all of its mistakes named.

use super::builder::Builder;
use super::ladder::Bracing;
use super::{Blueprint, Type};
use crate::base::diagnostic::{Diagnostics, Span};
use crate::base::names::folded;
use crate::base::vector::{Axes, v3};
use crate::input::read::{At, List, Moment, Optional, OptionalQuantity, PerLength, keys};
use crate::input::structure::{self as input, Hinge};
use crate::input::table::Rows;
use crate::model::group::{Role, Seed};
use crate::model::surface::{RoofLine, Segment, Surface};
use crate::model::{Draft, Member, MemberKind, Model, Node, Support, namesakes};
use std::collections::{HashMap, HashSet};

pub const TYPES: &[Type] = &[Type::new::<Custom>(&["custom", "Stabwerk"])];

keys! {
    struct Custom with bracing: Bracing {
        /// The nodes, or the name of a table.
        nodes: Rows<input::Node>,
        /// The members, or the name of a table.
        members: Rows<input::Member>,
        /// The supports, or the name of a table.
        supports: Rows<input::Support>,
        /// The nodes that carry the roof, from left to right.
        roof_line: List<At<String>>,
        /// The nodes that carry a ceiling or floor, from left to right.
        floor_line: List<At<String>>,
    }
}

/// Nodes closer than this are one point given twice.
const TWIN: f64 = 1e-4;

struct Reader<'a> {
    input: &'a Custom,
    index: HashMap<&'a str, usize>,
    draft: &'a mut Draft,
    diagnostics: &'a mut Diagnostics,
}

impl Blueprint for Custom {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let lists = [("nodes", self.nodes.0.is_empty()), ("members", self.members.0.is_empty())];
        for (key, _) in lists.iter().filter(|(_, is_empty)| *is_empty) {
            b.diagnostics.error(
                b.place.at(key),
                format!("the structure has no `{key}`"),
                "list them, or name their table",
            );
        }
        if lists.iter().any(|(_, is_empty)| *is_empty) {
            return None;
        }
        b.brace(&self.bracing);
        let has_held_joints = !b.place.has("braced") && !b.place.has("roof_line");
        let facts = b.facts();
        (facts.is_listed, facts.thrusts, facts.has_held_joints) = (true, true, has_held_joints);
        b.draft.model.plane = !self.nodes.0.iter().any(|node| node.has("y"));
        namesakes::check_members(&self.nodes.0, &self.members.0, b.diagnostics);
        let mut reader =
            Reader { input: self, index: HashMap::new(), draft: &mut b.draft, diagnostics: b.diagnostics };
        reader.nodes();
        reader.twins();
        reader.members();
        self.supports
            .0
            .iter()
            .filter(|support| support.is_sound())
            .for_each(|support| reader.support(support));
        reader.draft.model.floor = reader.line(&self.floor_line);
        reader.roof();
        Some(())
    }
}

impl<'a> Reader<'a> {
    fn roof(&mut self) {
        let segments = self.line(&self.input.roof_line);
        if segments.is_empty() {
            return;
        }
        let model = &mut self.draft.model;
        let mut line = RoofLine::over(model, segments);
        let feet = model.supports.iter().map(|support| model.nodes[support.node].at.x);
        let (first, last) = feet.fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x), high.max(x)));
        line.attached = last - first < TWIN;
        if !line.attached {
            line.walls_at = [first.max(line.left.x), last.min(line.right.x)];
            line.find_walls(model);
        }
        model.surface = Surface::Line(line);
    }

    fn nodes(&mut self) {
        for node in self.input.nodes.0.iter().filter(|node| node.has("id")) {
            let nodes = &mut self.draft.model.nodes;
            if node.id.is_empty() || self.index.contains_key(node.id.as_str()) {
                let cause = format!("the node id `{}` is empty or used twice", node.id);
                self.diagnostics.error(
                    node.at("id"),
                    cause,
                    "give each node an id of its own; duplicate ids are not merged",
                );
                continue;
            }
            self.index.insert(&node.id, nodes.len());
            nodes.push(Node {
                id: node.id.clone(),
                at: v3(node.x.0, node.y.si_or(0.0), node.z.0),
                span: node.whole,
            });
        }
    }

    fn twins(&mut self) {
        // Along a skew direction, distinct nodes of a regular grid rarely lie level.
        let nodes = &self.draft.model.nodes;
        let skew = v3(0.8317, 0.4523, 0.3219).unit();
        let mut order: Vec<_> = nodes.iter().map(|node| (node.at.dot(skew), node)).collect();
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (i, &(level, node)) in order.iter().enumerate() {
            let mut near = order[i + 1..].iter().take_while(|(other, _)| other - level < TWIN);
            if let Some(&(_, twin)) = near.find(|(_, other)| (other.at - node.at).norm() < TWIN) {
                let cause = format!("nodes `{}` and `{}` lie at the same point", node.id, twin.id);
                self.diagnostics.error(
                    node.span.max(twin.span),
                    cause,
                    "keep one and attach all members and supports to it",
                );
            }
        }
    }

    fn node(&mut self, name: &str, at: Option<Span>) -> Option<usize> {
        let found = self.index.get(name).copied();
        if let (None, Some(at)) = (found, at) {
            self.diagnostics.unknown(
                at,
                "node",
                name,
                self.draft.model.nodes.iter().map(|node| node.id.as_str()),
            );
        }
        found
    }

    fn members(&mut self) {
        let (mut ids, mut groups) = (HashSet::new(), HashMap::new());
        let mut used = vec![false; self.draft.model.nodes.len()];
        let mut unknown = HashSet::new();
        for member in &self.input.members.0 {
            if member.has("id") && (member.id.is_empty() || !ids.insert(&member.id)) {
                let cause = format!("the member id `{}` is empty or used twice", member.id);
                self.diagnostics.error(
                    member.at("id"),
                    cause,
                    "give each member an id of its own; duplicate ids are not merged",
                );
            }
            let kind = member.kind.unwrap_or_default();
            let group = self.group(member, kind, &mut groups);
            let ends = [("from", &member.from), ("to", &member.to)]
                .map(|(key, name)| self.node(name, member.keys.find(key)));
            ends.iter().flatten().for_each(|&node| used[node] = true);
            let names = [&member.from, &member.to].into_iter().zip(ends);
            unknown.extend(names.filter(|(_, node)| node.is_none()).map(|(name, _)| name));
            match ends {
                [Some(from), Some(to)] => self.connect(member, [from, to], group),
                _ => self.draft.model.facts.refused_members.push(member.id.clone()),
            }
        }
        self.loose_nodes(&used, &unknown);
    }

    fn connect(&mut self, member: &input::Member, ends: [usize; 2], group: usize) {
        let kind = member.kind.unwrap_or_default();
        let (plane, roll) = (self.draft.model.plane, member.roll.si_or(0.0));
        let added = self.draft.model.connect(member.id.clone(), ends, kind, group, roll);
        added.span = member.whole;
        let is_tilted = added.is_tilted();
        if kind == MemberKind::Beam
            && let Some(hinge) = *member.hinge
        {
            added.hinges =
                [matches!(hinge, Hinge::Start | Hinge::Both), matches!(hinge, Hinge::End | Hinge::Both)];
        }
        added.prestress = member.prestress.si();
        if added
            .prestress
            .is_some_and(|force| force < 0.0 || !matches!(kind, MemberKind::Tie | MemberKind::Bar))
        {
            let remedy = "give a positive force, and kind = \"tie\"";
            self.diagnostics.error(
                member.at("prestress"),
                "only a tie or a bar is prestressed, and by tension",
                remedy,
            );
        }
        if added.length < TWIN {
            let cause = format!("member `{}` has zero length", member.id);
            self.diagnostics.error(member.whole, cause, "let it join two different points");
        }
        if plane && is_tilted {
            let remedy = "use a multiple of 90 degrees, or make the model spatial by giving a node `y`";
            self.diagnostics.error(
                member.at("roll"),
                "this roll would bend the member out of the plane",
                remedy,
            );
        }
        if let Some(releases) = member.releases.as_ref().filter(|releases| releases.is_sound()) {
            let index = self.draft.model.members.len() - 1;
            crate::model::release::read(&mut self.draft.model, index, releases, self.diagnostics);
        }
    }

    fn loose_nodes(&mut self, used: &[bool], unknown: &HashSet<&String>) {
        // The node that an unknown name was meant for is loose by that same mistake.
        let is_meant = |node: &Node| {
            unknown
                .iter()
                .take(20)
                .any(|name| strsim::osa_distance(&folded(name), &folded(&node.id)) <= 1 + node.id.len() / 4)
        };
        for (node, _) in
            self.draft.model.nodes.iter().zip(used).filter(|(node, used)| !**used && !is_meant(node))
        {
            let cause = format!("node `{}` is loose: no member ends there", node.id);
            self.diagnostics.error(node.span, cause, "remove it, or split the member that passes through it");
        }
    }

    fn group(
        &mut self,
        member: &'a input::Member,
        kind: MemberKind,
        groups: &mut HashMap<&'a str, usize>,
    ) -> usize {
        let name = member.group.as_deref().unwrap_or("all");
        let role = match kind {
            MemberKind::Tie => Role::Rod,
            MemberKind::Bar | MemberKind::Strut => Role::Bar,
            MemberKind::Beam if self.draft.model.plane => Role::Beam,
            MemberKind::Beam => Role::SpaceBeam,
        };
        let seeds = &mut self.draft.seeds;
        let index = *groups.entry(name).or_insert_with(|| {
            seeds.push(Seed {
                name: name.into(),
                parent: None,
                role,
                timber: false,
                rigid: false,
                battened: false,
                backing: 0.0,
                named_at: member.keys.find("group"),
            });
            seeds.len() - 1
        });
        // A mixed group takes the family that suits its most demanding member.
        if seeds[index].role == Role::Rod || kind == MemberKind::Beam {
            seeds[index].role = role;
        }
        index
    }

    fn support(&mut self, given: &input::Support) {
        let Some(node) = self.node(&given.node, given.keys.find("node")) else { return };
        let mut fixed = [false; 6];
        let (mut pushes, mut is_twice) = ([0.0; 3], false);
        for (freedom, sense) in given.fix.0.iter().map(|freedom| freedom.place()) {
            is_twice |=
                std::mem::replace(&mut fixed[freedom], true) && freedom < 3 && pushes[freedom] != sense;
            pushes.iter_mut().skip(freedom).take(1).for_each(|own| *own = sense);
        }
        let spring = |given: &Optional<PerLength>| given.peek().si_or(0.0);
        let rotational = |given: &Optional<Moment>| given.peek().si_or(0.0);
        let springs = [
            spring(&given.kx),
            spring(&given.ky),
            spring(&given.kz),
            rotational(&given.krx),
            rotational(&given.kry),
            rotational(&given.krz),
        ];
        consume_springs(given, self.draft.model.plane);
        let friction = given.friction.si_or(0.0);
        let model = &mut self.draft.model;
        let faults = [
            (model.supports.iter().any(|other| other.node == node), "has two supports", "join them in one"),
            (
                given.keys.0.len() == 1,
                "has a support that holds nothing",
                "add `fix`, as in fix = [\"x\", \"z\"]",
            ),
            (is_twice, "is fixed twice in one direction", "write \"z\" for both ways, or \"+z\" for one"),
            (model.plane && pushes[1] != 0.0, "can lift out of the plane", "remove that direction"),
            (springs.iter().any(|&k| k < 0.0), "has a negative spring", "correct its sign"),
            (
                (0..6).any(|i| fixed[i] && springs[i] > 0.0),
                "has a spring in a fixed direction",
                "remove one of the two",
            ),
            (
                model.plane && given.turn.si_or(0.0) != 0.0,
                "is turned out of the plane",
                "use `angle` in a plane model",
            ),
            (!(0.0..=1.0).contains(&friction), "has friction outside 0 to 1", "correct the coefficient"),
            (
                friction > 0.0 && (fixed[0] || !fixed[2]),
                "has friction, but is no roller",
                "a roller fixes z and not x",
            ),
        ];
        for (_, cause, remedy) in faults.iter().filter(|fault| fault.0) {
            self.diagnostics.error(given.whole, format!("node `{}` {cause}", given.node), *remedy);
        }
        let axes = Axes::of_support(given.angle.si_or(0.0), given.turn.si_or(0.0));
        model.supports.push(Support { node, fixed, springs, pushes, axes, friction });
    }

    /// The segments of a roof or floor line; none if it is faulty.
    fn line(&mut self, names: &[At<String>]) -> Vec<Segment> {
        let found: Vec<_> = names.iter().map(|name| self.node(&name.value, Some(name.span))).collect();
        let (Some(nodes), Some(first)) = (found.into_iter().collect::<Option<Vec<_>>>(), names.first())
        else {
            return Vec::new();
        };
        let model: &Model = &self.draft.model;
        let advances =
            nodes.windows(2).all(|pair| model.nodes[pair[1]].at.x > model.nodes[pair[0]].at.x + TWIN);
        if !model.plane || nodes.len() < 2 || !advances {
            let remedy = "in a plane model, list at least two nodes with growing x";
            self.diagnostics.error(first.span, "this line does not run from left to right", remedy);
            return Vec::new();
        }
        let segment = |pair: &[usize]| {
            let joins =
                |member: &Member| member.is_beam() && pair.iter().all(|node| member.ends.contains(node));
            Segment { ends: [pair[0], pair[1]], beam: model.members.iter().position(joins) }
        };
        nodes.windows(2).map(segment).collect()
    }
}

/// Out of the plane of a plane model, a support is a rigid fork whatever springs it is given.
fn consume_springs(given: &input::Support, is_plane: bool) {
    given.kx.consume();
    given.kz.consume();
    given.kry.consume();
    if !is_plane {
        given.ky.consume();
        given.krx.consume();
        given.krz.consume();
    }
}
