//! Buckling by Euler and Tetmajer, tipping, and their interaction with bending.

use super::members::Member;
use crate::base::formula::{Sheet, Term};
use crate::base::phrase::say;
use crate::base::units::*;
use crate::basis::{angle, lateral};
use crate::design::check::{Clause, Compared, Kind, Verifier};
use crate::design::slenderness::Tipping;
use crate::model::material::Tetmajer;
use crate::model::section::{Axis, Principal};

/// Iron stays elastic up to about this many times its allowable stress; Tetmajer's line for wrought
/// iron meets Euler's curve there.
const ELASTIC: f64 = 1.6;

/// One way to buckle.
#[derive(Clone, Copy)]
struct Column {
    axis: Option<Axis>,
    inertia: f64,
    length: f64,
}

impl Member<'_> {
    /// `bends` says that the member has moments, and its section the values for them.
    pub(super) fn stability(&self, bends: bool, v: &mut Verifier) {
        let bays = if bends { lateral::bays(self.case, v) } else { &[] };
        for bay in bays {
            v.check(Kind::LateralBuckling, None, Clause::Named("source.elastic-ltb"), |s| {
                Compared(self.tipping_moment(s, bay), self.allowed_moment(s, bay), MOMENT)
            });
        }
        if self.case.demand.compression == 0.0 {
            return;
        }
        let Some(safety) = self.stresses.buckling_safety else {
            return v.gap(|| say!("gap.material-value", "buckling_safety"));
        };
        for (axis, inertia, length) in self.case.buckling_axes() {
            if inertia == 0.0 {
                v.gap(|| say!("gap.section-value", "Iy, Iz"));
                continue;
            }
            let kind = axis.map_or(Kind::BucklingV, |axis| axis.pick(Kind::BucklingY, Kind::BucklingZ));
            let column = Column { axis, inertia, length };
            self.buckling(kind, safety, v, column, |_| column);
            if bends {
                self.interactions(column, safety, bays, v);
            }
        }
        if !v.has_given_up()
            && let Some(twisting) = self.twisting(Sheet::PLAIN)
        {
            self.buckling(Kind::TorsionalBuckling, safety, v, twisting, |s| {
                s.again(twisting, |s| self.twisting(s).unwrap_or(twisting))
            });
            if bends && self.case.member.is_beam() {
                self.interactions(twisting, safety, bays, v);
            }
        }
    }

    fn tipping_moment<'s>(&self, s: Sheet<'s>, bay: &Tipping) -> Term<'s> {
        match self.case.section.principal {
            Some(_) => angle::Moments::greatest(s, self.case.demand).u,
            None => s.val(bay.axis.pick("M_y", "M_z"), bay.course.peak, MOMENT),
        }
    }

    fn allowed_moment<'s>(&self, s: Sheet<'s>, bay: &Tipping) -> Term<'s> {
        let critical = lateral::critical_moment(s, self.case, bay);
        s.def("M_LT", critical / s.ratio("ν_LT", *self.basis.ltb_safety), MOMENT)
    }

    /// The column about z whose Euler load is the load at which this member twists.
    fn twisting(&self, s: Sheet) -> Option<Column> {
        let (load, inertia) = (lateral::twisting_load(s, self.case)?, self.case.section.z.inertia);
        let rigidity = s.val("E", self.case.group.material.e, STRESS) * s.val("I_z", inertia, INERTIA);
        Some(Column {
            axis: Some(Axis::Z),
            inertia,
            length: s.def("s_k", s.pi() * (rigidity / load).sqrt(), LENGTH).value,
        })
    }

    /// The line that applies to a stocky column.
    fn tetmajer(&self, column: Column) -> Option<Tetmajer> {
        let slenderness = column.length / (column.inertia / self.case.section.area).sqrt();
        self.stresses.tetmajer.filter(|line| slenderness < line.limit * (1.0 - 1e-9))
    }

    fn euler<'s>(&self, s: Sheet<'s>, column: Column) -> Term<'s> {
        let inertia =
            s.val(column.axis.map_or("I_v", |axis| axis.pick("I_y", "I_z")), column.inertia, INERTIA);
        s.pi().squared() * s.val("E", self.case.group.material.e, STRESS) * inertia
            / s.val("s_k", column.length, LENGTH).squared()
    }

    fn allowed_force<'s>(&self, s: Sheet<'s>, column: Column, safety: f64) -> Term<'s> {
        let area = s.val("A", self.case.section.area, AREA);
        let inertia =
            s.val(column.axis.map_or("I_v", |axis| axis.pick("I_y", "I_z")), column.inertia, INERTIA);
        let slenderness = s.def("λ", s.val("s_k", column.length, LENGTH) / (inertia / area).sqrt(), RATIO);
        let critical = match self.tetmajer(column) {
            None => self.euler(s, column),
            Some(Tetmajer { a, b, c, .. }) => {
                let line = s.constant(a, STRESS) - s.constant(b, STRESS) * slenderness;
                s.def(
                    "σ_K",
                    if c == 0.0 { line } else { line + s.constant(c, STRESS) * slenderness.squared() },
                    STRESS,
                ) * area
            }
        };
        s.def("N_K,ν", s.def("N_K", critical, FORCE) / s.ratio("ν", safety), FORCE)
    }

    /// `column` shows how the `plain` one comes about.
    fn buckling(
        &self,
        kind: Kind,
        safety: f64,
        v: &mut Verifier,
        plain: Column,
        column: impl Fn(Sheet) -> Column,
    ) {
        let force = self.case.demand.compression;
        let stocky = self.tetmajer(plain).is_some();
        if stocky {
            self.basis.used_tetmajer.raise();
        }
        let elastic_limit = ELASTIC * self.stresses.compression * self.case.section.area;
        // Without a line for stocky bars, Euler's load is trusted only up to the elastic limit.
        if self.stresses.tetmajer.is_none()
            && self.euler(Sheet::PLAIN, plain).value > elastic_limit
            && force * safety > elastic_limit
        {
            v.gap(|| say!("gap.stocky"));
        }
        v.check(kind, None, Clause::Named(if stocky { "source.tetmajer" } else { "source.euler" }), |s| {
            Compared(s.val("N", force, FORCE), self.allowed_force(s, column(s), safety), FORCE)
        });
    }

    /// Buckling in one way, with the moments of each bay that can tip.
    fn interactions(&self, column: Column, safety: f64, bays: &[Tipping], v: &mut Verifier) {
        let case = self.case;
        // Where the moments hold the sway already, a shorter length goes with them.
        let shorter = column.axis.filter(|&axis| column.length == case.length(axis));
        let column =
            Column { length: shorter.map_or(column.length, |axis| case.length_with_moments(axis)), ..column };
        let kind =
            column.axis.map_or(Kind::InteractionY, |axis| axis.pick(Kind::InteractionY, Kind::InteractionZ));
        let sideways: Vec<_> = bays.iter().filter(|bay| Some(bay.axis) != column.axis).collect();
        for bay in sideways.iter().map(|&bay| Some(bay)).chain(sideways.is_empty().then_some(None)) {
            v.check(kind, None, Clause::Named("source.interaction"), |s| match &case.section.principal {
                Some(axes) => self.angle_interaction(s, axes, column, safety, bay),
                None => self.interaction(s, column, safety, bay),
            });
        }
    }

    /// Buckling plus bending of a single angle; both moments grow as that about the weak axis does.
    fn angle_interaction<'s>(
        &self,
        s: Sheet<'s>,
        axes: &Principal,
        column: Column,
        safety: f64,
        bay: Option<&Tipping>,
    ) -> Compared<'s> {
        let (case, force) = (self.case, s.val("N", self.case.demand.compression, FORCE));
        let axial = force / self.allowed_force(s, column, safety);
        let moments = angle::Moments::greatest(s, case.demand);
        let mut ratio = moments.stress(s, axes) / s.val("σ_b", self.stresses.bending, STRESS);
        if let Some(bay) = bay {
            ratio = ratio.max(moments.u / self.allowed_moment(s, bay));
        }
        let growth = (1.0 - force / s.def("N_E", self.euler(s, column), FORCE)).max(0.01);
        Compared::with_one(s, axial + s.def("m", ratio / growth, RATIO))
    }

    /// Buckling plus bending; the moment about the buckling axis grows with the force.
    fn interaction<'s>(
        &self,
        s: Sheet<'s>,
        column: Column,
        safety: f64,
        bay: Option<&Tipping>,
    ) -> Compared<'s> {
        let (demand, force) = (self.case.demand, s.val("N", self.case.demand.compression, FORCE));
        let (axial, allowed) =
            (force / self.allowed_force(s, column, safety), s.val("σ_b", self.stresses.bending, STRESS));
        let part = |axis: Axis| {
            let bay = bay.filter(|bay| bay.axis == axis);
            let mut ratio =
                self.bending_stress(s, axis, bay.map_or(demand.course(axis).peak, |bay| bay.course.peak))?
                    / allowed;
            if let Some(bay) = bay {
                ratio = ratio.max(self.tipping_moment(s, bay) / self.allowed_moment(s, bay));
            }
            if column.axis == Some(axis) {
                ratio = ratio / (1.0 - force / s.def("N_E", self.euler(s, column), FORCE)).max(0.01);
            }
            Some(s.def(axis.pick("m_y", "m_z"), ratio, RATIO))
        };
        let moments: Vec<_> = Axis::BOTH.into_iter().filter_map(part).collect();
        let warping = self.case.warping_stress(s, None).map(|stress| stress / allowed);
        Compared::with_one(s, axial + s.sum(moments.into_iter().chain(warping)))
    }
}
