//! Which beams can tip over, and so need critical moments.

use super::Moduli;
use crate::base::number::largest;
use crate::model::Model;
use crate::model::group::Choice;
use crate::model::material::Grade;
use crate::model::section::{Section, Shape};
use std::f64::consts::PI;

/// EN 1993-1-1, 6.3.2.2(4): up to this slenderness, a beam does not tip.
const STOCKY: f64 = 0.4;

/// Whether a section that a member may get is deep enough to tip over.
pub fn can_tip(model: &Model, member: usize) -> bool {
    let beam = &model.members[member];
    let deep = |section: &std::sync::Arc<Section>| match section.shape {
        Shape::Box { b, h, .. } => b.max(h) > 2.01 * b.min(h) || (b != h && is_long(model, member, section)),
        shape => !shape.is_closed(),
    };
    let deep = match &model.group_of(beam).choice {
        Choice::Given(section) => deep(section),
        Choice::Sized(_, candidates) => candidates.iter().any(deep),
        Choice::Nominal(_) => false,
    };
    deep && beam.is_beam() && !model.restraints.along[member].twist
}

/// Whether a box of steel is slender under a uniform moment in its longest bay. One without forks counts twice.
fn is_long(model: &Model, member: usize, section: &Section) -> bool {
    let (material, restraints) = (&model.group_of(&model.members[member]).material, &model.restraints);
    let Some(Grade::Steel(steel)) = &material.grade else { return false };
    let bays = restraints.bays_of[member].iter().map(|&bay| &restraints.bays[bay]);
    let length = largest(bays.map(|bay| if bay.forked { bay.length } else { 2.0 * bay.length }));
    let (Moduli { e, g }, weak) = (Moduli::mean(material), section.y.inertia.min(section.z.inertia));
    let critical = PI / length * (e * weak * g * section.torsion).sqrt();
    section.y.plastic.max(section.z.plastic) * steel.yielding[0] > STOCKY * STOCKY * critical
}
