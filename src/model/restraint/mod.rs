//! What holds a structure out of its plane. Nothing holds but what is listed here, and a free end never does.

mod assumed;
mod given;
pub mod sheeting;
mod spaced;

use super::layout::{Line, Lines, Piece};
use super::{Member, Model};
use crate::base::diagnostic::Diagnostics;
use crate::base::phrase::Phrase;
use crate::input::position::Position;
pub use crate::input::restraint::Height;

/// Bars that turn by less than about 45° at a node form one chord.
const CHORD: f64 = 0.7;
/// Restraints that are closer than this share of a span stand at one place.
const SAME_PLACE: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    Node(usize),
    /// A distance from the start of a member.
    Point {
        member: usize,
        at: f64,
    },
    /// All along a member; a stiffness is then per length.
    Along(usize),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Hold {
    #[default]
    Free,
    Spring(f64),
    Rigid,
}

impl Hold {
    pub fn rigid_if(holds: bool) -> Self {
        if holds { Self::Rigid } else { Self::Free }
    }

    pub fn holds(self) -> bool {
        self != Self::Free
    }
}

/// What a type or the default of a custom model takes to be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assumption {
    /// A joint of a plane custom model that says nothing of its bracing.
    Joint,
    /// The gusset of a space truss, which keeps its pinned beams from spinning.
    Gusset,
    Purlins,
    Floor,
    Battens,
    Ridge,
    Eaves,
    /// What keeps a girder upright over its supports.
    EndFrame,
    /// The stiff joint at the head of a trussed beam's post.
    StiffPost,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Support,
    /// By this key.
    Input(&'static str),
    Assumed(Assumption),
}

impl Origin {
    /// `support`, `input` or `assumed`, and the key or assumption.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Support => ("support", "support"),
            Self::Input(key) => ("input", key),
            Self::Assumed(assumption) => (
                "assumed",
                match assumption {
                    Assumption::Joint => "joint",
                    Assumption::Gusset => "gusset",
                    Assumption::Purlins => "purlins",
                    Assumption::Floor => "floor",
                    Assumption::Battens => "battens",
                    Assumption::Ridge => "ridge",
                    Assumption::Eaves => "eaves",
                    Assumption::EndFrame => "end-frame",
                    Assumption::StiffPost => "stiff-post",
                },
            ),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Restraint {
    pub place: Place,
    /// Where it holds the section sideways.
    pub height: Height,
    pub sideways: Hold,
    pub twist: Hold,
    /// Against turning in plan, as at a clamped end.
    pub bending: Hold,
    pub warping: bool,
    /// The shear stiffness of a sheeting.
    pub shear: f64,
    pub origin: Origin,
}

impl Restraint {
    /// One that holds nothing yet.
    pub fn new(place: Place, origin: Origin) -> Self {
        let free = Hold::Free;
        let height = Height::Centre;
        Self { place, height, sideways: free, twist: free, bending: free, warping: false, shear: 0.0, origin }
    }

    pub fn fork(place: Place, origin: Origin) -> Self {
        Self { sideways: Hold::Rigid, twist: Hold::Rigid, ..Self::new(place, origin) }
    }

    /// The words for what it holds. A joint of bars has nothing to twist.
    pub fn holds(&self, model: &Model) -> Vec<&'static str> {
        let has_beam = match self.place {
            Place::Node(node) => {
                model.layout.meeting[node].iter().any(|&member| model.members[member].is_beam())
            }
            Place::Point { .. } | Place::Along(_) => true,
        };
        let words = [
            ("sideways", self.sideways.holds() || self.shear > 0.0),
            ("twist", self.twist.holds() && has_beam),
            ("bending", self.bending.holds() && has_beam),
            ("warping", self.warping),
        ];
        words.into_iter().filter(|(_, holds)| *holds).map(|(word, _)| word).collect()
    }

    /// Something that lies on the members at a node. A pinned joint has no flange, and is held as a whole.
    pub fn on_top(model: &Model, node: usize, origin: Origin) -> Self {
        let fork = Self::fork(Place::Node(node), origin);
        if model.layout.leads[node].is_none() {
            return fork;
        }
        Self { height: Height::Top, twist: Hold::Free, ..fork }
    }
}

/// What the restraints hold rigidly at a node, or all along a member.
#[derive(Clone, Copy, Debug, Default)]
pub struct Held {
    pub sideways: bool,
    pub twist: bool,
}

/// The part of a span between two places where it cannot twist, or where the span ends.
#[derive(Clone, Debug)]
pub struct Bay {
    pub pieces: Vec<Piece>,
    pub length: f64,
    /// Whether both ends are held against twist.
    pub forked: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Restraints {
    pub all: Vec<Restraint>,
    pub nodes: Vec<Held>,
    pub along: Vec<Held>,
    /// For each member, the indices of the restraints within or along it.
    pub within: Vec<Vec<usize>>,
    /// The spans of beams, and the chords in which bars run on through nodes that are not held.
    pub lines: Lines,
    pub bays: Vec<Bay>,
    pub bays_of: Vec<Vec<usize>>,
    /// Where a group gives a length against tipping, the spacing that its restraints were given.
    pub spacings: Vec<Option<f64>>,
    /// Why something that a user might count on does not hold.
    pub remarks: Vec<Phrase>,
}

/// Lists the restraints of a model whose type has stated its own.
pub fn restrain(model: &mut Model, position: &Position, battened: &[usize], diagnostics: &mut Diagnostics) {
    let mut all = assumed::of_supports(model);
    all.append(&mut model.restraints.all);
    all.extend(given::braced(model, diagnostics));
    model.restraints.all = all;
    model.restraints.index(model.nodes.len(), model.members.len());
    let mut all = assumed::of_roof_and_joints(model);
    for &group in battened {
        all.extend(assumed::battens(model, group, position));
    }
    if let Some((given, spacing)) =
        model.facts.sheeting.and_then(|sheeting| Some((sheeting, (*position.roof.as_ref()?.spacing)?)))
    {
        let spaced = sheeting::Sheeting { spacing: spacing.0.max(1e-3), ..given };
        model.facts.sheeting = Some(spaced);
        all.extend(sheeting::restraints(model, spaced));
    }
    all.extend(given::at_nodes(model, &position.restraints, diagnostics));
    model.restraints.all.extend(all);
    model.restraints.index(model.nodes.len(), model.members.len());
    let chords = chords(model);
    let mut on_members = given::on_members(model, &chords, &position.restraints, diagnostics);
    model.restraints.spacings = spaced::by_lengths(model, &chords, &mut on_members);
    model.restraints.all.extend(on_members);
    model.restraints.index(model.nodes.len(), model.members.len());
    let spans = model.layout.spans.all.iter().filter(|span| model.members[span.pieces[0].member].is_beam());
    let bars = chords.all.iter().filter(|chord| !model.members[chord.pieces[0].member].is_beam());
    model.restraints.lines = Lines::new(spans.chain(bars).cloned().collect());
    model.restraints.bays = model.restraints.lines.all.iter().flat_map(|line| bays(model, line)).collect();
    model.restraints.bays_of = vec![Vec::new(); model.members.len()];
    for (index, bay) in model.restraints.bays.iter().enumerate() {
        bay.pieces.iter().for_each(|piece| model.restraints.bays_of[piece.member].push(index));
    }
}

impl Restraints {
    fn index(&mut self, nodes: usize, members: usize) {
        (self.nodes, self.along) = (vec![Held::default(); nodes], vec![Held::default(); members]);
        self.within = vec![Vec::new(); members];
        for (index, restraint) in self.all.iter().enumerate() {
            let held = match restraint.place {
                Place::Node(node) => &mut self.nodes[node],
                Place::Point { member, .. } => {
                    self.within[member].push(index);
                    continue;
                }
                Place::Along(member) => {
                    self.within[member].push(index);
                    &mut self.along[member]
                }
            };
            held.sideways |= restraint.sideways == Hold::Rigid;
            held.twist |= restraint.twist == Hold::Rigid;
        }
    }

    /// The restraints at points of a member, with their distances from its start.
    pub fn points(&self, member: usize) -> impl Iterator<Item = (f64, &Restraint)> {
        self.within[member].iter().map(|&index| &self.all[index]).filter_map(|restraint| {
            match restraint.place {
                Place::Point { at, .. } => Some((at, restraint)),
                Place::Node(_) | Place::Along(_) => None,
            }
        })
    }
}

/// The runs of beams, and in a plane model the chords of bars between the nodes that are held.
fn chords(model: &Model) -> Lines {
    let typed = !model.facts.is_listed;
    Lines::follow(model, |member, node| {
        let (own, layout) = (&model.members[member], &model.layout);
        if own.is_beam() {
            return layout.onward(model, member, node);
        }
        if !model.plane || model.restraints.nodes[node].sideways {
            return None;
        }
        let kindred = |other: &Member| !other.is_beam() && (!typed || other.group == own.group);
        let bars: Vec<_> =
            layout.meeting[node].iter().copied().filter(|&i| kindred(&model.members[i])).collect();
        // A type's chord is known by its group, however sharply it turns.
        let named = typed && model.group_of(own).name.ends_with("chord");
        model
            .partner(node, member, &bars)
            .filter(|&next| named || model.straightness(node, member, next) > CHORD)
    })
}

fn bays(model: &Model, span: &Line) -> Vec<Bay> {
    let (restraints, near) = (&model.restraints, SAME_PLACE * span.length);
    let mut forks = Vec::new();
    for (piece, &node) in span.pieces.iter().zip(&span.nodes) {
        forks.extend(restraints.nodes[node].twist.then_some(piece.start));
        let points = restraints.points(piece.member).filter(|(_, restraint)| restraint.twist == Hold::Rigid);
        forks.extend(points.map(|(at, _)| piece.on_line(at)));
    }
    forks.extend(restraints.nodes[span.ends()[1]].twist.then_some(span.length));
    let mut cuts: Vec<_> = forks.iter().copied().filter(|&at| at > near && at < span.length - near).collect();
    cuts.extend([0.0, span.length]);
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|next, last| *next - *last < near);
    let is_fork = |at: f64| forks.iter().any(|fork| (fork - at).abs() <= near);
    let bay = |cut: &[f64]| Bay {
        pieces: span.between(cut[0], cut[1]),
        length: cut[1] - cut[0],
        forked: is_fork(cut[0]) && is_fork(cut[1]),
    };
    cuts.windows(2).map(bay).collect()
}
