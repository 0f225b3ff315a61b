//! Timber in fire, by the reduced section: EN 1995-1-2, 4.2.2.

use super::Member;
use crate::base::formula::{Sheet, Term};
use crate::base::units::*;
use crate::design::check::{Clause::Standard, Compared, Kind, Verifier};
use crate::design::demand::{Demand, MemberCase};
use crate::design::slenderness::{Forked, Tipping};
use crate::input::structure::Face;
use crate::model::material::Timber;
use crate::model::section::{Section, Shape};

/// Table 2.1: from the 5 % to the 20 % fractile.
pub fn k_fi(timber: &Timber) -> f64 {
    if timber.glulam { 1.15 } else { 1.25 }
}

/// Eq. 4.1 with table 3.1.
pub fn charred<'s>(s: Sheet<'s>, timber: &Timber, minutes: f64) -> Term<'s> {
    let rate = if timber.hardwood && timber.density >= 450.0 {
        0.55e-3
    } else if timber.glulam {
        0.7e-3
    } else {
        0.8e-3
    };
    let time = s.ratio("t", minutes);
    s.def(
        "d_ef",
        s.val("β_n", rate, LENGTH) * time + (time / 20.0).min(1.0) * s.val("d_0", 0.007, LENGTH),
        LENGTH,
    )
}

/// The name of a member's check in fire. Bearing may be left out, 4.3.1.
fn in_fire(kind: Kind) -> Kind {
    match kind {
        Kind::Tension | Kind::Compression => Kind::FireAxial,
        Kind::Shear | Kind::Torsion => Kind::FireShear,
        Kind::LateralBuckling => Kind::FireLateralBuckling,
        _ if kind.is_buckling() => Kind::FireBuckling,
        _ => Kind::FireBending,
    }
}

impl Member<'_> {
    fn exposes(&self, face: Face) -> bool {
        self.case.group.detail.exposed.contains(&face)
    }

    /// The loads stay on the old axis. What lies on an exposed top burns too, and holds the member no longer.
    fn burnt_demand(&self, left: &Section, shift: f64) -> Demand {
        let (case, mut demand) = (self.case, self.case.demand.clone());
        for f in &mut demand.stations {
            let moment = case.level.pick(&mut f.my, &mut f.mz);
            *moment = moment.abs() + f.n.abs() * shift;
        }
        demand.moments[case.level as usize].peak += demand.compression.max(demand.tension) * shift;
        (demand.bearings, demand.lasting) = (Vec::new(), 0.0);
        let strong = left.strong_axis_or(case.level);
        let course = *demand.course(strong);
        let slenderness = &mut demand.slenderness;
        if self.exposes(Face::Top) && case.member.is_beam() {
            let sideways = case.lateral.pick(&mut slenderness.y, &mut slenderness.z);
            sideways.length = sideways.length.max(case.free_length);
            let critical = Forked {
                length: case.free_length + 2.0 * left.depth_about(strong).unwrap_or(0.0),
                factor: 1.0,
            };
            slenderness.bays.extend((course.peak > 0.0).then_some(Tipping {
                axis: strong,
                course,
                critical,
                forked: true,
            }));
        }
        // The sway of the whole section's analysis does not cover that of the burnt one.
        for flexure in [&mut slenderness.y, &mut slenderness.z] {
            flexure.with_moments = flexure.length;
        }
        demand
    }

    pub fn verify_in_fire(&self, minutes: f64, v: &mut Verifier) {
        let (case, section) = (self.case, self.case.section);
        let Shape::Rectangle { b, h } = section.shape else { return };
        let count = |faces: &[Face]| faces.iter().filter(|&&face| self.exposes(face)).count() as f64;
        let levels = count(&[Face::Top, Face::Bottom]);
        let sides = 2.0 * count(&[Face::Sides]);
        // The two of a pair stand apart, so that they burn between them too.
        let inner = if section.is_doubled { sides } else { 0.0 };
        let across_b = case.level.pick(sides, levels) + inner;
        let across_h = case.level.pick(levels, sides);
        v.check(Kind::FireSection, None, Standard("EN 1995-1-2, 4.2.2"), |s| {
            let (depth, b, h) =
                (charred(s, self.timber, minutes), s.val("b", b, LENGTH), s.val("h", h, LENGTH));
            let (width, height) =
                (s.def("b_fi", b - across_b * depth, LENGTH), s.def("h_fi", h - across_h * depth, LENGTH));
            Compared::with_one(s, (1.0 - width / b).max(1.0 - height / h))
        });
        let depth = charred(Sheet::PLAIN, self.timber, minutes).value;
        let (width, height) = ((b - across_b * depth).max(1e-3), (h - across_h * depth).max(1e-3));
        let left = if section.is_doubled {
            Section::doubled(String::new(), width / 2.0, height)
        } else {
            Section::rectangle(String::new(), width, height)
        };
        let demand = self.burnt_demand(&left, if levels == 1.0 { depth / 2.0 } else { 0.0 });
        v.relabelled(in_fire, |v| {
            Member { case: &MemberCase { section: &left, demand: &demand, ..*case }, ..*self }.verify(v)
        });
    }
}
