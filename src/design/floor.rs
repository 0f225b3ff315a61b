//! The spans of a timber floor, as the checks of vibration take them.

use crate::loads::FloorUse;
use crate::model::Model;
use crate::model::group::Group;
use crate::model::section::{Axis, Section};

/// One joist with one section.
pub struct FloorCase<'a> {
    pub floor: &'a FloorUse,
    pub group: &'a Group,
    pub section: &'a Section,
    /// The axis that the floor bends it about.
    pub axis: Axis,
    /// Of a simple beam that is no stiffer.
    pub span: f64,
}

/// For each member of the floor that is a timber beam between firm supports, the span that it vibrates over.
pub fn spans(model: &Model) -> Vec<Option<f64>> {
    let mut spans = vec![None; model.members.len()];
    for member in model.floor.iter().filter_map(|segment| segment.beam) {
        if model.group_of(&model.members[member]).material.timber {
            spans[member] = span(model, member);
        }
    }
    spans
}

/// A support, or a rafter that the beam hangs on.
fn is_firm(model: &Model, node: usize) -> bool {
    let is_supported = model.layout.support_at[node].is_some_and(|support| {
        let support = &model.supports[support];
        support.fixed[2] && support.axes.z.z > 0.99
    });
    is_supported || model.facts.firm_nodes.contains(&node)
}

fn span(model: &Model, member: usize) -> Option<f64> {
    let run = model.layout.runs.of(member);
    let places = run.pieces.iter().map(|piece| piece.start).chain([run.length]);
    let firm: Vec<f64> =
        places.zip(&run.nodes).filter(|(_, node)| is_firm(model, **node)).map(|(at, _)| at).collect();
    // A joint that sags with the beam makes the floor a structure of its own.
    let is_plain = |&node: &usize| is_firm(model, node) || !model.layout.has_branches(model, node);
    let is_end = |&node: &usize| is_firm(model, node) || !model.layout.anchored[node];
    if firm.len() < 2 || !run.nodes.iter().all(is_plain) || !run.ends().iter().all(is_end) {
        return None;
    }
    let piece = model.layout.runs.piece(member);
    let (next, last) = (firm.partition_point(|&at| at < piece.start + piece.length() / 2.0), firm.len() - 1);
    // The tip of an overhang a beside a span l sags by F a² (a + l) / 3 EI.
    let equivalent = |a: f64, l: f64| (16.0 * a * a * (a + l)).cbrt();
    Some(match next {
        0 => equivalent(firm[0], firm[1] - firm[0]),
        _ if next > last => equivalent(run.length - firm[last], firm[last] - firm[last - 1]),
        _ => firm[next] - firm[next - 1],
    })
}
