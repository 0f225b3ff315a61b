//! Where a reaction acts on the structure that takes it, and how much of it can arrive there.

use crate::base::vector::{Screw, V3, v3};
use crate::input::actions::LoadsFrom;
use crate::input::read::OptionalQuantity;
use crate::loads::Loading;
use crate::loads::case::LoadCase;
use crate::loads::listed::Targets;
use crate::loads::spots::{self, Spot};
use crate::model::Model;
use crate::model::surface::{Segment, Surface};

#[derive(Clone)]
enum Place {
    Node(usize),
    Point {
        beam: usize,
        at: f64,
    },
    /// Between two distances along a member, loaded by others this far apart. A bar hands it to its nodes.
    Along {
        beam: usize,
        spacing: f64,
        part: [f64; 2],
    },
    /// One of those members.
    Spot(Spot),
}

#[derive(Clone)]
pub struct Target {
    pub name: String,
    place: Place,
}

impl Target {
    /// The part of a load that the structure can take here.
    pub fn arriving(&self, model: &Model, load: Screw) -> Screw {
        let takes_moments = matches!(self.place, Place::Node(node) if model.layout.leads[node].is_some());
        let angular = if takes_moments { load.angular } else { V3::ZERO };
        if !model.plane {
            return Screw { angular, ..load };
        }
        Screw { linear: v3(load.linear.x, 0.0, load.linear.z), angular: V3::Y * angular.y }
    }

    /// The force that it puts on the structure in all.
    pub fn whole(&self, model: &Model, load: Screw) -> V3 {
        self.arriving(model, load).linear
            * if matches!(self.place, Place::Along { .. }) { self.count(model) } else { 1.0 }
    }

    pub fn push(&self, case: &mut LoadCase, model: &Model, load: Screw) {
        let load = self.arriving(model, load);
        match &self.place {
            Place::Node(node) => case.nodes.push((*node, load)),
            Place::Point { beam, at } => case.push_point(model, *beam, *at, load.linear),
            Place::Along { beam, spacing, part } if model.members[*beam].is_beam() => {
                case.push_spread(model, *beam, *part, [load.linear / *spacing; 2])
            }
            Place::Along { beam, part: [from, to], .. } => {
                let (bar, whole) = (&model.members[*beam], load.linear * self.count(model));
                let toward_end = (from + to) / 2.0 / bar.length;
                case.push_node(bar.ends[0], whole * (1.0 - toward_end));
                case.push_node(bar.ends[1], whole * toward_end);
            }
            Place::Spot(spot) => spot.push(case, model, load.linear),
        }
    }

    /// How many reactions it stands for. At the edge of a roof, a purlin carries half a width.
    pub fn count(&self, model: &Model) -> f64 {
        match self.place {
            Place::Along { spacing, part: [from, to], .. } => (to - from) / spacing,
            Place::Node(node) if is_edge(model, node) => 0.5,
            _ => 1.0,
        }
    }

    /// Where a single one of them can act.
    pub fn singly(&self, model: &Model) -> Vec<Self> {
        let Place::Along { beam, .. } = self.place else { return vec![self.clone()] };
        let spots = spots::all(
            model,
            &[Segment {
                ends: model.members[beam].ends,
                beam: Some(beam).filter(|&beam| model.members[beam].is_beam()),
            }],
        );
        spots.into_iter().map(|spot| Self { name: spot.name.clone(), place: Place::Spot(spot) }).collect()
    }

    /// The member that the load rests on.
    pub fn members(&self, model: &Model) -> Option<usize> {
        match self.place {
            Place::Node(node) => {
                crate::base::number::first_max(model.layout.meeting[node].iter().copied(), |&member| {
                    -model.members[member].axes.x.z.abs()
                })
            }
            Place::Point { beam, .. } | Place::Along { beam, .. } => Some(beam),
            Place::Spot(_) => None,
        }
    }

    pub fn is_same(&self, other: &Self) -> bool {
        match (&self.place, &other.place) {
            (Place::Node(a), Place::Node(b)) => a == b,
            (Place::Point { beam: a, at: x }, Place::Point { beam: b, at: y }) => a == b && x == y,
            (Place::Along { beam: a, part: p, .. }, Place::Along { beam: b, part: q, .. }) => {
                a == b && p[0].max(q[0]) < p[1].min(q[1])
            }
            _ => false,
        }
    }
}

fn is_edge(model: &Model, node: usize) -> bool {
    matches!(&model.surface, Surface::Line(roof) if roof.end_nodes().contains(&node))
}

/// The bars under a roof, where its purlins lie on the nodes.
fn roofed_bars(model: &Model) -> Vec<usize> {
    let Surface::Line(roof) = &model.surface else { return Vec::new() };
    let bar = |segment: &Segment| {
        model.layout.meeting[segment.ends[0]]
            .iter()
            .copied()
            .find(|&member| model.members[member].ends.contains(&segment.ends[1]))
    };
    roof.segments.iter().filter_map(bar).collect()
}

/// The distances along a member between which it lies within the link's `start` and `end`.
fn part(model: &Model, beam: usize, link: &LoadsFrom) -> Option<[f64; 2]> {
    let (member, [first, last]) = (&model.members[beam], model.ends(&model.members[beam]).map(|end| end.x));
    let (start, end) = (link.start.si_or(f64::MIN), link.end.si_or(f64::MAX));
    if first.min(last) >= start && first.max(last) <= end {
        return Some([0.0, member.length]);
    }
    let [a, b] = [start, end]
        .map(|x| ((x.clamp(first.min(last), first.max(last)) - first) / (last - first)) * member.length);
    ((a - b).abs() > 1e-6).then_some([a.min(b), a.max(b)])
}

/// The beams of the floor line, else of the roof line, else all but the columns.
fn carrying(model: &Model) -> Vec<usize> {
    let of = |segments: &[Segment]| segments.iter().filter_map(|segment| segment.beam).collect::<Vec<_>>();
    let mut beams = match &model.surface {
        _ if !model.floor.is_empty() => of(&model.floor),
        Surface::Line(roof) => of(&roof.segments),
        _ => {
            let all = (0..model.members.len()).filter(|&member| model.members[member].is_beam());
            let (upright, lying): (Vec<_>, Vec<_>) = all.partition(|&beam| model.members[beam].is_upright());
            if lying.is_empty() { upright } else { lying }
        }
    };
    beams.sort_unstable();
    beams
}

pub fn find(loading: &mut Loading, link: &LoadsFrom) -> Option<Vec<Target>> {
    let (model, spacing) = (loading.model, link.spacing.si());
    if link.has("actions") && link.actions.0.is_empty() {
        let remedy = "name the actions to take, or remove the key";
        loading.diagnostics.warn(link.at("actions"), "an empty list of `actions` takes all of them", remedy);
    }
    let mut find = Targets::new(model, loading.diagnostics);
    let wall = model.facts.bracing.as_ref().filter(|bracing| bracing.roof.is_none());
    let head = model.facts.post.map(|post| post.head).or(wall.map(|wall| wall.loaded[0]));
    if let Some(head) = head.filter(|_| !["nodes", "member", "at", "spacing"].iter().any(|key| link.has(key)))
    {
        return Some(vec![Target { name: model.nodes[head].id.clone(), place: Place::Node(head) }]);
    }
    let on_nodes = !link.nodes.is_empty();
    let at_points = (link.member.is_some() || (model.facts.is_one_beam && model.members.len() == 1))
        && !link.places.is_empty();
    let along = spacing.is_some_and(|spacing| spacing > 0.0);
    let ways = [on_nodes, at_points, along].into_iter().filter(|&way| way).count();
    if ways != 1 || (on_nodes && link.has("member")) || (!at_points && link.has("at")) {
        let remedy = "give either `nodes`, or `member` with `at`, or a positive `spacing`";
        find.diagnostics.error(link.whole, "it is not clear where this load acts", remedy);
        return None;
    }
    let beams = match &*link.member {
        Some(name) => vec![find.beam(name, link)?.0],
        None => Some(carrying(model)).filter(|beams| !beams.is_empty()).unwrap_or_else(|| roofed_bars(model)),
    };
    let mut found = Vec::new();
    for name in &link.nodes {
        let node = find.node(&name.value, Some(name.span));
        found.push(node.map(|node| Target { name: name.value.clone(), place: Place::Node(node) }));
    }
    for (i, place) in link.places.iter().enumerate() {
        let (beam, at) = (beams[0], find.along(&model.members[beams[0]], place.0, link, "at"));
        found.push(at.map(|at| Target { name: (i + 1).to_string(), place: Place::Point { beam, at } }));
    }
    if let Some(spacing) = spacing.filter(|_| along) {
        if beams.is_empty() {
            let cause = "this structure has no beam to spread the load on";
            find.diagnostics.error(link.at("spacing"), cause, "use `nodes`");
        }
        let along = |&beam: &usize| {
            Some(Target {
                name: model.members[beam].id.clone(),
                place: Place::Along { beam, spacing, part: part(model, beam, link)? },
            })
        };
        found.extend(beams.iter().filter_map(along).map(Some));
        if found.is_empty() && !beams.is_empty() {
            find.diagnostics.error(
                link.whole,
                "no member lies between `start` and `end`",
                "give them as x, from left to right",
            );
        }
    } else if let Some(key) = ["start", "end"].into_iter().find(|key| link.has(key)) {
        find.diagnostics.error(link.at(key), format!("`{key}` goes with `spacing`"), "remove it");
    }
    found.into_iter().collect()
}
