//! Members against allowable stresses.

use super::Allowable;
use crate::analysis::diagram::Forces;
use crate::base::formula::{Sheet, Term};
use crate::base::phrase::say;
use crate::base::units::*;
use crate::basis::angle;
use crate::design::check::{Clause, Compared, Kind, Verifier};
use crate::design::demand::MemberCase;
use crate::input::position::StressSet;
use crate::model::material;
use crate::model::section::Axis;

pub struct Member<'a> {
    pub basis: &'a Allowable,
    pub case: &'a MemberCase<'a>,
    pub stresses: &'a material::Allowable,
}

impl Member<'_> {
    fn source(&self) -> Clause {
        Clause::Named(match self.stresses.set {
            Some(StressSet::Berlin1887) => "source.berlin-1887",
            Some(StressSet::Saxony1904) => "source.saxony-1904",
            Some(StressSet::Saxony1911) => "source.saxony-1911",
            Some(StressSet::Prussia1910) => "source.prussia-1910",
            None => "source.given",
        })
    }

    pub fn verify(&self, v: &mut Verifier) {
        let (case, demand) = (self.case, self.case.demand);
        if demand.tension > 0.0 || (demand.compression == 0.0 && !demand.bends()) {
            v.check(Kind::Tension, None, self.source(), |s| {
                let stress = s.def("σ", s.val("N", demand.tension, FORCE) / case.net_area(s), STRESS);
                Compared(stress, s.val("σ_t", self.stresses.tension, STRESS), STRESS)
            });
        }
        let compression = demand.own_compression();
        if compression > 0.0 {
            v.check(Kind::Compression, None, self.source(), |s| {
                let stress =
                    s.def("σ", s.val("N", compression, FORCE) / s.val("A", case.section.area, AREA), STRESS);
                Compared(stress, s.val("σ_c", self.stresses.compression, STRESS), STRESS)
            });
        }
        let bendable = Axis::BOTH
            .iter()
            .all(|&axis| demand.course(axis).peak == 0.0 || case.section.about(axis).elastic > 0.0);
        let bends = demand.bends() && bendable;
        if demand.bends() && !bends {
            v.gap(|| say!("gap.section-value", "Wy, Wz"));
        }
        let warps = case.warping_stress(Sheet::PLAIN, None).is_some();
        for forces in &demand.stations {
            if bends || warps {
                v.check(Kind::Bending, Some(forces.x), self.source(), |s| self.bending(s, forces));
            }
            self.shear(forces, v);
        }
        if !v.has_given_up() {
            self.stability(bends, v);
        }
    }

    pub(super) fn bending_stress<'s>(&self, s: Sheet<'s>, axis: Axis, moment: f64) -> Option<Term<'s>> {
        let modulus = self.case.section.about(axis).elastic;
        (moment != 0.0).then(|| {
            s.val(axis.pick("M_y", "M_z"), moment.abs(), MOMENT)
                / s.val(axis.pick("W_y", "W_z"), modulus, VOLUME)
        })
    }

    fn bending<'s>(&self, s: Sheet<'s>, f: &Forces) -> Compared<'s> {
        let allowed = s.val("σ_b", self.stresses.bending, STRESS);
        let stress = match &self.case.section.principal {
            Some(axes) => angle::Moments::at(s, f.my, f.mz).stress(s, axes),
            // A round section bends about the axis of the resultant moment.
            None if self.case.section.shape.is_round() && f.my != 0.0 && f.mz != 0.0 => {
                s.val("M", f.moment(), MOMENT) / s.val("W", self.case.section.y.elastic, VOLUME)
            }
            None => s.sum(
                Axis::BOTH.into_iter().filter_map(|axis| self.bending_stress(s, axis, axis.pick(f.my, f.mz))),
            ),
        };
        let stress = self.case.warping_stress(s, Some(f.x)).map_or(stress, |warping| stress + warping);
        let force = s.val("N", f.n.abs(), FORCE);
        let axial = match f.n {
            0.0 => return Compared(s.def("σ", stress, STRESS), allowed, STRESS),
            0.0.. => force / (self.case.net_area(s) * s.val("σ_t", self.stresses.tension, STRESS)),
            _ => {
                force
                    / (s.val("A", self.case.section.area, AREA)
                        * s.val("σ_c", self.stresses.compression, STRESS))
            }
        };
        Compared::with_one(s, axial + s.def("σ_M", stress, STRESS) / allowed)
    }

    /// The greatest stresses from both shear forces and from torsion are added, wherever they occur.
    /// A round section takes the two forces as their resultant.
    fn shear(&self, f: &Forces, v: &mut Verifier) {
        let section = self.case.section;
        let mut parts =
            [("V_z", f.vz, "A_s,z", section.y.shear_area), ("V_y", f.vy, "A_s,y", section.z.shear_area)];
        if section.shape.is_round() && f.vz != 0.0 && f.vy != 0.0 {
            parts[0] = ("V", f.shear(), "A_s", section.y.shear_area);
            parts[1].1 = 0.0;
        }
        if f.vz == 0.0 && f.vy == 0.0 && f.t == 0.0 {
            return;
        }
        let Some(allowed) = self.stresses.shear else {
            return v.gap(|| say!("gap.material-value", "allowable_shear"));
        };
        if parts.iter().any(|part| part.1 != 0.0 && part.3 == 0.0)
            || (f.t != 0.0 && section.torsion_modulus == 0.0)
        {
            return v.gap(|| say!("gap.section-value", "As, Wt"));
        }
        v.check(if f.t == 0.0 { Kind::Shear } else { Kind::Torsion }, Some(f.x), self.source(), |s| {
            let sheared = parts
                .iter()
                .filter(|part| part.1 != 0.0)
                .map(|p| s.val(p.0, p.1.abs(), FORCE) / s.val(p.2, p.3, AREA));
            let twisted = (f.t != 0.0)
                .then(|| s.val("T", f.t.abs(), MOMENT) / s.val("W_t", section.torsion_modulus, VOLUME));
            Compared(s.def("τ", s.sum(sheared.chain(twisted)), STRESS), s.val("τ_s", allowed, STRESS), STRESS)
        });
    }
}
