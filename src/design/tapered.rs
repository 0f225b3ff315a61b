//! A tapered member is checked station by station, each with its own section and the critical loads of the whole.

use super::Rules;
use super::check::Verifier;
use super::course::Course;
use super::demand::{Demand, MemberCase};
use super::slenderness::{Tipping, fork_moment};
use crate::analysis::diagram::Forces;
use crate::base::formula::Sheet;
use crate::input::structure::Face;
use crate::model::Model;
use crate::model::group::Choice;
use crate::model::section::taper::Taper;
use crate::model::section::{Axis, Section};

/// The cut edge of a tapered member at one station.
#[derive(Clone, Copy)]
pub struct Edge {
    /// The tangent of its angle to the grain.
    pub slope: f64,
    pub is_in_tension: bool,
    /// At an end where the beam goes on.
    pub corner: Option<Corner>,
    /// Whether the moment pulls the wood apart there.
    pub opens: bool,
}

/// How a tapered member meets the beam that continues it.
#[derive(Clone, Copy)]
pub struct Corner {
    /// tan α_ap, if its outline bends outward.
    pub apex: Option<f64>,
    /// Whether EN 1995-1-1, 6.4 covers it: no step, no inward corner, and no kink that the tapers do not explain.
    pub is_covered: bool,
    /// The kink of the axis, positive if it points to the top.
    kink: f64,
}

/// Smaller changes of a slope, or of the depth as a share, come from rounding.
const ROUNDED: f64 = 0.01;
/// From this kink on, two beams meet in a joint, which is left to others.
const KNEE: f64 = 50.0 * std::f64::consts::PI / 180.0;

/// A member's depth at a node, unless sizing chooses it, and the slope by which it falls from there.
fn leaving_depth(model: &Model, index: usize, node: usize) -> (Option<f64>, f64) {
    let (member, group) = (&model.members[index], model.group_of(&model.members[index]));
    let section = member.section(group.first_section());
    match section.taper {
        Some(Taper { start, end, .. }) if member.ends[0] == node => {
            (Some(start), (start - end) / member.length)
        }
        Some(Taper { start, end, .. }) => (Some(end), (end - start) / member.length),
        None => (section.depth().filter(|_| matches!(group.choice, Choice::Given(_))), 0.0),
    }
}

fn corner(model: &Model, index: usize, node: usize) -> Option<Corner> {
    let next = model.partner(node, index, &model.layout.gripping(model, node))?;
    let angle = Some(model.straightness(node, index, next).min(1.0).acos()).filter(|&angle| angle < KNEE)?;
    let [(depth, slope), (next_depth, next_slope)] =
        [index, next].map(|member| leaving_depth(model, member, node));
    let is_flush = depth.zip(next_depth).is_some_and(|(a, b)| (a - b).abs() <= ROUNDED * a);
    // With one edge straight, the axis kinks half as much as the other edge.
    let mean = (slope + next_slope) / 2.0;
    let apex = slope.max(mean).max((angle + mean) / 2.0);
    Some(Corner {
        apex: (angle + mean > ROUNDED / 2.0).then_some(apex),
        is_covered: is_flush && angle <= 1.1 * mean + ROUNDED,
        kink: angle * -model.leaving(next, node).dot(model.top(&model.members[index])).signum(),
    })
}

/// The lengths and factors that give `local` the critical loads which `demand` has with `whole`.
fn at_station(demand: &Demand, f: &Forces, whole: &Section, local: &Section) -> Demand {
    let mut own = Demand { stations: vec![*f], tension: f.n.max(0.0), ..demand.clone() };
    own.bearings.retain(|bearing| (bearing.x - f.x).abs() < 1e-6);
    for (axis, flexure) in [(Axis::Y, &mut own.slenderness.y), (Axis::Z, &mut own.slenderness.z)] {
        let longer = (local.about(axis).inertia / whole.about(axis).inertia).sqrt();
        (flexure.length, flexure.with_moments) = (flexure.length * longer, flexure.with_moments * longer);
    }
    let uniform = |moment: f64| Course { values: [moment; 5], peak: moment.abs(), free: 0.0 };
    own.moments = [f.my, f.mz].map(uniform);
    let tipping = |bay: &Tipping| {
        let (course, mut critical) = (uniform(bay.axis.pick(f.my, f.mz)), bay.critical);
        let [of_whole, of_local] = [whole, local].map(|section| {
            fork_moment(Sheet::PLAIN, section, demand.moduli, bay.axis, critical.length).value
        });
        critical.factor *= of_whole / of_local * course.peak / bay.course.peak;
        (course.peak > 1e-6 * bay.course.peak).then_some(Tipping { course, critical, forked: false, ..*bay })
    };
    own.slenderness.bays = demand.slenderness.bays.iter().filter_map(tipping).collect();
    own
}

/// Runs the checks of any member.
pub fn verify(
    rules: &dyn Rules,
    model: &Model,
    index: usize,
    section: &Section,
    demand: &Demand,
    verifier: &mut Verifier,
) {
    let Some(taper) = section.taper else {
        return rules.verify(&MemberCase::new(model, index, section, demand), verifier);
    };
    let member = &model.members[index];
    let corners = [0.0, member.length].into_iter().zip(member.ends.map(|node| corner(model, index, node)));
    // On its side, neither of its cut faces is the top.
    let cut = taper.cut.filter(|_| model.level_axis(member) == Axis::Y);
    for f in &demand.stations {
        let Some(local) = section.at(f.x / member.length) else { continue };
        let sagging = f.my * model.top(member).dot(member.axes.z) > 0.0;
        let is_in_tension = cut.is_none_or(|cut| (cut == Face::Bottom) == sagging);
        let corner = corners.clone().find(|(x, _)| (f.x - x).abs() < 1e-6).and_then(|(_, corner)| corner);
        let opens_kink =
            corner.is_some_and(|corner| corner.kink * if sagging { 1.0 } else { -1.0 } > ROUNDED);
        let edge = Edge {
            slope: (taper.end - taper.start).abs() / member.length,
            is_in_tension,
            corner,
            opens: cut.is_none() || !is_in_tension || opens_kink,
        };
        let own = at_station(demand, f, section, &local);
        rules.verify(
            &MemberCase { edge: Some(edge), ..MemberCase::new(model, index, &local, &own) },
            verifier,
        );
    }
}
