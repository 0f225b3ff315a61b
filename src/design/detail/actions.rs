//! What a detail must carry at one site under one combination.

use crate::analysis::diagram::without_noise;
use crate::analysis::envelope::extremes;
use crate::analysis::{Outcome, Outcomes};
use crate::base::number::{exceeds, largest};
use crate::base::vector::{V2, V3, v3};
use crate::design::Rules;
use crate::input::actions::Action;
use crate::loads::case::MemberLoad;
use crate::loads::combination::{Duration, Situation};
use crate::model::Model;
use crate::model::detail::tubes::MOST_BRACES;
use crate::model::detail::{Arm, DetailKind, Site};
use std::collections::BTreeSet;

/// A smaller force in N is rounding.
pub const TRIFLE: f64 = 1.0;
const MEASURES: usize = 24;
/// Of so many actions at a site, all tell.
const FEW: usize = 5;

/// The internal forces of a member in its plane. Tension is positive; the others are sizes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Cut {
    pub n: f64,
    pub v: f64,
    pub m: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Actions {
    /// The site's place in its detail.
    pub site: usize,
    pub combination: usize,
    pub situation: Situation,
    pub duration: Duration,
    /// What the detail puts on its piece.
    pub force: V3,
    /// The size of its moment in the plane.
    pub moment: f64,
    /// At the node, on both sides of it; twice the same where the member ends.
    pub piece: [Cut; 2],
    pub carrier: [Cut; 2],
    /// The greatest compression, shear and moment anywhere in the piece, for the details that ask for them.
    pub peak: Cut,
    /// The factor on the wind.
    pub wind: f64,
    /// In the other members at a welded joint, in their order.
    pub braces: [f64; MOST_BRACES],
    /// The moment that pulls the piece's top.
    pub hogging: f64,
    /// What a support takes about the piece's axis.
    pub torque: f64,
}

impl Actions {
    pub fn in_plane(&self) -> V2 {
        self.force.elevation()
    }

    /// Each grows some check.
    fn measures(&self) -> [f64; MEASURES] {
        let (V3 { x, y, z }, [a, b], [c, d]) = (self.force, self.piece, self.carrier);
        let (lean, peak) = (self.force.plan().norm() - z, self.peak);
        [
            x,
            y,
            z,
            x + z,
            x - z,
            lean,
            self.moment,
            a.n,
            b.n,
            a.v.max(b.v),
            a.m.max(b.m),
            c.n,
            d.n,
            c.m.max(d.m),
            peak.n,
            peak.m,
            peak.v,
            self.wind,
            self.wind * 1e4 - peak.n,
            self.force.norm(),
            self.braces[0],
            self.braces[1],
            self.hogging,
            self.torque,
        ]
    }
}

/// The force that a node puts on a member's end, and the member's forces there.
fn end(outcome: &Outcome, index: usize, node: usize) -> (V3, Cut) {
    let model = outcome.analysis.model;
    let (member, along) = (&model.members[index], model.leaving(index, node));
    if !member.is_beam() {
        let n = without_noise(outcome.axial(index));
        return (along * -n, Cut { n, ..Cut::default() });
    }
    let is_start = member.ends[0] == node;
    let f = outcome.end_forces(index, is_start).without_noise();
    let across = (member.axes.y * f.vy + member.axes.z * f.vz) * if is_start { 1.0 } else { -1.0 };
    (across - along * f.n, Cut { n: f.n, v: f.shear(), m: f.moment() })
}

fn ends(outcome: &Outcome, arm: Arm, node: usize) -> (V3, [Cut; 2]) {
    let (force, first) = end(outcome, arm.member, node);
    let (more, second) = arm.onward.map_or((V3::ZERO, first), |onward| end(outcome, onward, node));
    (force + more, [first, second])
}

fn peak(outcome: &Outcome, member: usize) -> Cut {
    let all = outcome.analysis.model.layout.runs.of(member).members().map(|member| outcome.peaks(member));
    all.fold(Cut::default(), |most, own| Cut {
        n: most.n.min(without_noise(own.least_n)),
        v: most.v.max(without_noise(own.shear)),
        m: most.m.max(without_noise(own.moment)),
    })
}

/// A tie takes the thrust, and each wall may get all that is left over.
fn reaction(outcome: &Outcome, kind: DetailKind, site: &Site, support: usize) -> V3 {
    let own = outcome.reaction(support).linear;
    match site.opposite {
        _ if kind == DetailKind::Tie => V3::X * own.x,
        Some(opposite) => V3 { x: own.x + outcome.reaction(opposite).linear.x, ..own },
        None => own,
    }
}

/// Loads and supports act on a chord directly; its plate brings only what the other members pull.
fn from_others(outcome: &Outcome, site: &Site) -> V3 {
    let meeting = outcome.analysis.model.layout.meeting[site.node].iter();
    let others = meeting.filter(|&&member| member != site.piece.member && Some(member) != site.piece.onward);
    -others.map(|&member| end(outcome, member, site.node).0).sum::<V3>()
}

fn force(outcome: &Outcome, model: &Model, kind: DetailKind, site: &Site, own: V3) -> V3 {
    match model.layout.support_at[site.node] {
        Some(support) if kind.is_at_support() || matches!(kind, DetailKind::Notch | DetailKind::Tenon) => {
            reaction(outcome, kind, site, support)
        }
        _ if matches!(kind, DetailKind::Plates | DetailKind::Gusset) && site.piece.runs_on() => {
            from_others(outcome, site)
        }
        _ if kind == DetailKind::Web => {
            let points = site.piece.members().map(|member| point_load(outcome, member));
            V3::Z * largest(points.chain(site.piece.runs_on().then_some(own.norm())))
        }
        _ => own,
    }
}

/// The most that presses on a member within the depth of its section. A short line load counts as a whole.
fn point_load(outcome: &Outcome, member: usize) -> f64 {
    let model = outcome.analysis.model;
    let level = model.level_axis(&model.members[member]);
    let reach = outcome.analysis.sections[member].depth_about(level).unwrap_or(0.0);
    let length = model.members[member].length;
    let across = |force: V3| level.pick(force.z, force.y);
    let loads = outcome
        .cases()
        .flat_map(|(case, factor)| case.on_member(member).map(move |load| load.scaled(factor)));
    let concentrated = |load: MemberLoad| match load {
        MemberLoad::Point { at, force } => Some((at, across(force))),
        MemberLoad::Spread { from, to, start, end } if to - from <= (3.0 * reach).min(0.9 * length) => {
            Some(((from + to) / 2.0, across(start + end) / 2.0 * (to - from)))
        }
        _ => None,
    };
    let points: Vec<_> = loads.filter_map(concentrated).collect();
    let near = |here: f64| {
        points.iter().filter(|(at, _)| (at - here).abs() <= reach).map(|(_, force)| force).sum::<f64>()
    };
    largest(points.iter().map(|&(here, _)| near(here)))
}

fn braces_at<'a>(model: &'a Model, site: &'a Site) -> impl Iterator<Item = usize> + 'a {
    model.layout.meeting[site.node].iter().copied().filter(|&member| site.members().all(|own| own != member))
}

fn braces(outcome: &Outcome, site: &Site) -> [f64; MOST_BRACES] {
    let mut forces =
        braces_at(outcome.analysis.model, site).map(|member| end(outcome, member, site.node).1.n);
    std::array::from_fn(|_| forces.next().unwrap_or(0.0))
}

fn hogging(outcome: &Outcome, site: &Site) -> f64 {
    let (model, index) = (outcome.analysis.model, site.piece.member);
    let (member, is_start) = (&model.members[index], model.members[index].ends[0] == site.node);
    let sagging = without_noise(outcome.end_forces(index, is_start).my);
    -sagging * model.top(member).dot(member.axes.z)
}

pub fn at(
    kind: DetailKind,
    (index, site): (usize, &Site),
    (combination, outcome): (usize, Outcome),
    rules: &dyn Rules,
) -> Actions {
    let model = outcome.analysis.model;
    let (own, piece) = ends(&outcome, site.piece, site.node);
    let carrier = site.carrier.map_or(piece, |arm| ends(&outcome, arm, site.node).1);
    let mut moment = match model.layout.support_at[site.node] {
        Some(support) if kind.is_at_support() => outcome.reaction(support).angular.y.abs(),
        _ if kind == DetailKind::HollowJoint => {
            largest(braces_at(model, site).map(|member| end(&outcome, member, site.node).1.m))
        }
        _ if site.piece.runs_on() => (piece[0].m - piece[1].m).abs(),
        _ => piece[0].m,
    };
    let mut force = force(&outcome, model, kind, site, own);
    if model.facts.post.is_some_and(|post| post.head == site.node) && kind.is_at_support() {
        // What lifts a column passes through the anchor at its head, though no support takes it there.
        force.z = -if piece[1].n.abs() > piece[0].n.abs() { piece[1].n } else { piece[0].n };
        // A load bears directly as long as it stands within the section.
        let depth = outcome.analysis.sections[site.piece.member].depth().unwrap_or(0.0);
        // The moment of a parapet passes on within the column.
        let own = if site.piece.runs_on() { (piece[0].m - piece[1].m).abs() } else { piece[0].m };
        moment = own - force.z.max(0.0) * depth / 2.0;
    }
    let has_peak = matches!(
        kind,
        DetailKind::StepJoint
            | DetailKind::Bracing
            | DetailKind::Stay
            | DetailKind::Web
            | DetailKind::SidePieces
    );
    let turning = model.layout.support_at[site.node]
        .filter(|_| kind == DetailKind::Shoe)
        .map_or(V3::ZERO, |support| outcome.reaction(support).angular);
    let winds = outcome.cases().filter(|(case, _)| case.action == Action::Wind);
    Actions {
        site: index,
        combination,
        situation: outcome.combination.situation,
        duration: rules.duration_of(&outcome),
        force: v3(without_noise(force.x), without_noise(force.y), without_noise(force.z)),
        moment: if moment < TRIFLE { 0.0 } else { moment },
        piece,
        carrier,
        braces: if kind == DetailKind::HollowJoint { braces(&outcome, site) } else { Default::default() },
        hogging: if kind == DetailKind::EndPlate { hogging(&outcome, site) } else { 0.0 },
        torque: without_noise(turning.dot(model.members[site.piece.member].axes.x)).abs(),
        peak: if has_peak { peak(&outcome, site.piece.member) } else { Cut::default() },
        wind: largest(winds.map(|(_, factor)| factor)),
    }
}

/// The outcomes that can govern the gusset of a bar, or of a chord of bars. `None` for a beam.
///
/// Its checks grow with the force on it, pulling or pushing, and with the tension in the chord.
pub fn at_a_gusset<'a>(
    site: &Site,
    outcomes: &Outcomes<'a>,
    rules: &dyn Rules,
) -> Option<Vec<(usize, Outcome<'a>)>> {
    let model = outcomes.first()?.1.analysis.model;
    if site.piece.members().any(|member| model.members[member].is_beam()) {
        return None;
    }
    let along = model.leaving(site.piece.member, site.node);
    let tension =
        |outcome: &Outcome| site.piece.members().map(|bar| outcome.axial(bar)).fold(f64::MIN, f64::max);
    let on_chord = |outcome: &Outcome| {
        let force = from_others(outcome, site).elevation();
        force.norm().copysign(force.dot(along.elevation()))
    };
    let class = |(place, (_, outcome)): (usize, &(usize, Outcome))| {
        ((outcome.combination.situation, rules.duration_of(outcome)), place)
    };
    let (mut classes, mut places) = (outcomes.iter().enumerate().map(class).collect::<Vec<_>>(), Vec::new());
    classes.sort_unstable();
    for alike in classes.chunk_by(|a, b| a.0 == b.0) {
        let alike = || alike.iter().map(|&(_, place)| (place, &outcomes[place].1));
        places.extend(extremes(alike().map(|(place, outcome)| (place, tension(outcome)))));
        if site.piece.runs_on() {
            places.extend(extremes(alike().map(|(place, outcome)| (place, on_chord(outcome)))));
        }
    }
    // A check that no force enters names the first.
    let first = site.piece.runs_on().then_some(0);
    let mut places: Vec<_> = places.into_iter().map(|extreme| extreme.combination).chain(first).collect();
    places.sort_unstable();
    places.dedup();
    Some(places.into_iter().map(|place| outcomes[place]).collect())
}

/// The least and the greatest value so far of each measure, and whose they are.
struct Leads {
    class: (Duration, bool),
    least: [f64; MEASURES],
    most: [f64; MEASURES],
    owners: [[usize; 2]; MEASURES],
}

impl Leads {
    fn note(&mut self, values: &[f64; MEASURES], index: usize) {
        let is_outside = |i: usize| (values[i] < self.least[i]) | (values[i] > self.most[i]);
        if !(0..MEASURES).fold(false, |any, i| any | is_outside(i)) {
            return;
        }
        for (i, &value) in values.iter().enumerate() {
            if exceeds(self.least[i], value, self.least[i].abs().max(1e-3)) {
                (self.least[i], self.owners[i][0]) = (value, index);
            }
            if exceeds(value, self.most[i], self.most[i].abs().max(1e-3)) {
                (self.most[i], self.owners[i][1]) = (value, index);
            }
        }
    }
}

/// Those that are greatest or least in some measure among their like at a site. Sizing starts with them.
pub fn telling(all: &[Actions]) -> Vec<Actions> {
    let (mut telling, mut classes) = (Vec::with_capacity(all.len().min(32)), Vec::<Leads>::new());
    for of_site in all.chunk_by(|a, b| a.site == b.site) {
        if of_site.len() <= FEW {
            telling.extend(of_site);
            continue;
        }
        for (index, actions) in of_site.iter().enumerate() {
            let (class, values) =
                ((actions.duration, actions.situation == Situation::Accidental), actions.measures());
            match classes.iter_mut().find(|leads| leads.class == class) {
                Some(leads) => leads.note(&values, index),
                None => {
                    classes.push(Leads { class, least: values, most: values, owners: [[index; 2]; MEASURES] })
                }
            }
        }
        let owners: BTreeSet<_> = classes.drain(..).flat_map(|leads| leads.owners).flatten().collect();
        telling.extend(owners.into_iter().map(|index| of_site[index]));
    }
    telling
}
