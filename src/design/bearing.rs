//! How a beam lies on its supports.

use crate::analysis::Outcome;
use crate::analysis::diagram::without_noise;
use crate::loads::case::MemberLoad;
use crate::model::layout::Line;

/// The support under one end of a member.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bearing {
    pub x: f64,
    /// The sizes of the reaction along the section's z and y.
    pub along_z: f64,
    pub along_y: f64,
    /// How far the beam runs on to either side of the support's middle; the shorter side first.
    pub reach: [f64; 2],
    /// The distance along the beam to the nearest other support, joint or point load.
    pub clear: f64,
}

pub fn of(outcome: &Outcome, index: usize) -> Vec<Bearing> {
    let model = outcome.analysis.model;
    let (member, run) = (&model.members[index], model.layout.runs.of(index));
    let bearing = |(node, x): (usize, f64)| {
        let support = model.layout.support_at[node].filter(|_| member.axes.x.z.abs() < 0.99)?;
        let reaction = member.axes.local(outcome.reaction(support).linear);
        let along_z = without_noise(reaction.z).abs();
        let along_y = without_noise(reaction.y).abs();
        let force = along_z.hypot(along_y);
        let along = model.layout.runs.piece(index).on_line(x);
        let reach = [along.min(run.length - along).max(0.0), along.max(run.length - along)];
        (force > 0.0).then(|| Bearing {
            x,
            along_z,
            along_y,
            reach,
            clear: clear(outcome, run, node, along, force),
        })
    };
    member.ends.into_iter().zip([0.0, member.length]).filter_map(bearing).collect()
}

/// Loads below a twentieth of the support's force are too small to count as concentrated.
fn clear(outcome: &Outcome, run: &Line, support: usize, along: f64, force: f64) -> f64 {
    const NEAR: f64 = 6.0;
    let (model, counts) = (outcome.analysis.model, |load: f64| load > 0.05 * force);
    let first = run.pieces.partition_point(|piece| piece.start + piece.length() < along - NEAR);
    let mut clear = f64::INFINITY;
    for piece in run.pieces[first..].iter().take_while(|piece| piece.start <= along + NEAR) {
        let member = &model.members[piece.member];
        for (node, x) in member.ends.into_iter().zip([0.0, member.length]) {
            let other = node != support && model.layout.support_at[node].is_some();
            if other || model.layout.has_branches(model, node) || counts(outcome.load_on(node).norm()) {
                clear = clear.min((piece.on_line(x) - along).abs());
            }
        }
        for (case, factor) in outcome.cases() {
            for load in case.on_member(piece.member) {
                if let MemberLoad::Point { at, force } = load
                    && counts(factor * force.norm())
                {
                    clear = clear.min((piece.on_line(at) - along).abs());
                }
            }
        }
    }
    clear
}
