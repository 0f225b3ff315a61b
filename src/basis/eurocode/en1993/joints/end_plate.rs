//! Bolted end plates at the eaves and the ridge of a portal: EN 1993-1-8, 6.2 and 6.3.

use super::bolts::shear_and_tension;
use super::rows::{Bolt, Extension, Flange, Rows};
use super::web::{column_web, panel, shear_area};
use super::{E, Fitter, strengths};
use crate::base::formula::{Sheet, Term};
use crate::base::phrase::say;
use crate::base::units::*;
use crate::basis::carpentry::at_least;
use crate::basis::ironwork::{Metal, Ply};
use crate::design::check::{Clause::Standard, Compared, Kind, Verifier};
use crate::model::detail::steel::{EndPlate, Stiffening};
use crate::model::section::{Rolled, Section, Shape};

/// What a bolt that is pulled to its resistance has left in shear: 1 − 1/1.4.
const LEFT_IN_SHEAR: f64 = 0.28;

struct Knee<'a> {
    fitter: &'a Fitter<'a>,
    plate: &'a EndPlate,
    rafter: Rolled,
    /// With the haunch.
    depth: f64,
    column: Option<Rolled>,
    /// f_y of the plate, the rafter and the column.
    f_plate: f64,
    f_rafter: f64,
    f_column: f64,
}

impl Knee<'_> {
    /// Between the flanges' centres.
    fn lever(&self) -> f64 {
        self.depth - self.rafter.flange
    }

    /// A doubling plate is as thick as the web.
    fn column_shear_area(&self, column: Rolled) -> f64 {
        shear_area(column)
            + if self.plate.column == Stiffening::Doubled {
                (column.h - 2.0 * (column.flange + column.root)) * column.web
            } else {
                0.0
            }
    }

    /// The haunch's flange, with a web that adds at most a fifth (6.2.6.7).
    fn compression<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        let (r, factors) = (self.rafter, &self.fitter.factors);
        let flange =
            s.val("b", r.b, LENGTH) * s.val("t_f", r.flange, LENGTH) * s.val("f_y", self.f_rafter, STRESS)
                / factors.m0(s);
        let rafter = s.def(
            "F_c,fb,Rd",
            (flange / 0.8).min(
                flange
                    + s.val(
                        "F_w",
                        self.f_rafter * r.web * (r.h - 2.0 * r.flange) / 4.0 / factors.gamma.m0,
                        FORCE,
                    ),
            ),
            FORCE,
        );
        let Some(column) = self.column else { return rafter };
        let spread = r.flange + 5.0 * (column.flange + column.root) + self.plate.thickness;
        let web = column_web(
            s,
            factors,
            column,
            self.f_column,
            spread,
            Some(self.column_shear_area(column)),
            self.column_stress(),
        );
        let stiffeners = || {
            s.val("A_st", (column.b - column.web - 2.0 * column.root) * r.flange, AREA)
                * s.val("f_y", self.f_plate, STRESS)
                / factors.m1(s)
        };
        rafter.min(if self.plate.column == Stiffening::Bare {
            web
        } else {
            s.def("F_c,st,Rd", web + stiffeners(), FORCE)
        })
    }

    fn column_stress(&self) -> f64 {
        let (section, cut) = (self.fitter.case.joint.carrier().section, self.fitter.case.actions.carrier[0]);
        let root = self.column.map_or(0.0, |r| r.h / 2.0 - r.flange - r.root);
        -cut.n / section.area + cut.m * root / section.y.inertia
    }

    fn rows(&self, is_hogging: bool, limit: f64) -> Rows {
        let (plate, r, factors) = (self.plate, self.rafter, &self.fitter.factors);
        let (gauge, inset, width) = (plate.gauge(), plate.inset(), plate.width(r.b));
        let first = self.lever() - r.flange / 2.0 - inset;
        let mut levers: Vec<_> = (0..if is_hogging { plate.top_rows } else { plate.bottom_rows })
            .map(|row| first - row as f64 * gauge)
            .collect();
        let extension =
            (is_hogging && plate.is_extended).then_some(Extension { m_x: inset, e_x: inset, gauge, width });
        if extension.is_some() {
            levers.insert(0, self.lever() + r.flange / 2.0 + inset);
        }
        let (e, m0) = ((width - gauge) / 2.0, factors.gamma.m0);
        let e_min = self.column.map_or(e, |column| e.min((column.b - gauge) / 2.0));
        let column = self.column.map(|c| Flange {
            m: (gauge - c.web) / 2.0 - 0.8 * c.root,
            e: (c.b - gauge) / 2.0,
            e_min,
            t: c.flange,
            strength: self.f_column / m0,
            m_2: (plate.column != Stiffening::Bare).then_some(inset),
            web: c.web,
        });
        let thinnest = self.column.map_or(plate.thickness, |column| column.flange.min(plate.thickness));
        let tension = factors.tension(Sheet::PLAIN, plate.bolt).min(factors.punching(
            Sheet::PLAIN,
            plate.bolt,
            thinnest,
            strengths(&self.fitter.case.joint.detail.stock, 0.0).1,
        ));
        Rows {
            levers,
            extension,
            plate: Flange {
                m: (gauge - r.web) / 2.0,
                e,
                e_min,
                t: plate.thickness,
                strength: self.f_plate.min(self.f_rafter) / m0,
                m_2: Some(inset),
                web: r.web,
            },
            column,
            sheared: self.column.map(|column| self.column_shear_area(column)),
            bolt: Bolt { tension: tension.value, head: plate.bolt.head().0 },
            limit,
        }
    }

    /// S_j,ini by 6.3.1 and 6.3.3, with table 6.11.
    fn stiffness<'s>(&self, s: Sheet<'s>, rows: &Rows) -> Term<'s> {
        let grip = self.plate.thickness
            + self.column.map_or(self.plate.thickness, |column| column.flange)
            + self.plate.bolt.d;
        let row = |row: usize| {
            let bent = |in_column| {
                let (flange, lengths) = rows.stub(in_column, row..=row);
                let length = lengths.circular.min(lengths.other).min(if rows.levers.len() > 1 {
                    1.5 * self.plate.gauge()
                } else {
                    f64::MAX
                });
                (flange.m.powi(3) / (0.9 * length * flange.t.powi(3)), length)
            };
            let ((own, _), (other, length)) = (bent(false), bent(true));
            let web = self.column.map_or(0.0, |c| (c.h - 2.0 * (c.flange + c.root)) / (0.7 * length * c.web));
            1.0 / (own + other + web + grip / (1.6 * self.plate.bolt.area()))
        };
        let weighted = |power: i32| {
            rows.levers.iter().enumerate().map(|(i, lever)| row(i) * lever.powi(power)).sum::<f64>()
        };
        let lever = s.state("z_eq", weighted(2) / weighted(1), LENGTH);
        let mut flexible = 1.0 / s.state("k_eq", weighted(1) / lever.value, LENGTH);
        if let Some(c) = self.column {
            flexible = flexible + lever / (0.38 * s.val("A_vc", self.column_shear_area(c), AREA));
            if self.plate.column == Stiffening::Bare {
                flexible = flexible
                    + 1.0
                        / s.val(
                            "k_2",
                            0.7 * (self.rafter.flange + 5.0 * (c.flange + c.root)) * c.web
                                / (c.h - 2.0 * (c.flange + c.root)),
                            LENGTH,
                        );
            }
        }
        s.def("S_j,ini", s.val("E", E, STRESS) * lever.squared() / flexible, MOMENT)
    }

    fn sizes(&self, v: &mut Verifier) {
        let (plate, hole) = (self.plate, self.plate.bolt.hole());
        let mut keep = |symbol: &'static str, least: f64, size: f64| {
            v.check(Kind::EndPlateSize, None, Standard("EN 1993-1-8, table 3.3"), |s| {
                at_least(s, s.val("a_min", least, LENGTH), symbol, size)
            });
        };
        keep(
            "h",
            2.0 * (self.rafter.flange + plate.inset())
                + (plate.top_rows + plate.bottom_rows - 1) as f64 * plate.gauge(),
            self.depth,
        );
        if let Some(column) = self.column {
            keep("e_2", 1.2 * hole, (column.b - plate.gauge()) / 2.0);
            keep("w", column.web + 2.0 * column.root + plate.bolt.head().0, plate.gauge());
        }
    }

    /// The rows on the compressed side take the shear, and the pulled ones what they have left.
    fn shear<'s>(&self, s: Sheet<'s>, pulled: usize) -> Compared<'s> {
        let (plate, factors, joint) = (self.plate, &self.fitter.factors, self.fitter.case.joint);
        let thickness = self.column.map_or(plate.thickness, |column| column.flange.min(plate.thickness));
        let ply = Ply {
            material: &joint.detail.stock,
            thickness,
            end: Some(plate.inset()),
            pitch: Some(plate.gauge()),
            edge: Some(1.2 * plate.bolt.hole()),
            gauge: Some(plate.gauge()),
        };
        let free = plate.top_rows + plate.bottom_rows + usize::from(plate.is_extended) - pulled;
        let left = (1.0 - shear_and_tension(s.constant(0.0, RATIO), s.constant(1.0, RATIO)).value)
            .min(LEFT_IN_SHEAR);
        let bolts = 2.0 * (s.ratio("n_c", free as f64) + left * s.ratio("n_t", pulled as f64));
        Compared(
            s.val("V_Ed", self.fitter.case.actions.force.z.abs(), FORCE),
            bolts * factors.shear(s, plate.bolt, 0.0).min(factors.bearing(s, plate.bolt, ply)),
            FORCE,
        )
    }

    fn verify(&self, v: &mut Verifier) {
        let (actions, factors) = (self.fitter.case.actions, &self.fitter.factors);
        let (moment, axial, lever) = (actions.hogging.abs(), actions.piece[0].n, self.lever());
        // The axis lies in the plain rafter, so a pull has its greater lever about the haunch's flange.
        let pull_lever = if actions.hogging > 0.0 {
            self.depth - (self.rafter.h + self.rafter.flange) / 2.0
        } else {
            lever / 2.0
        };
        let flange_force = |s: Sheet<'_>| {
            s.def(
                "F_Ed",
                s.val("M_Ed", moment, MOMENT) / s.val("z", lever, LENGTH) + s.val("N_Ed", axial.abs(), FORCE),
                FORCE,
            )
            .value
        };
        self.sizes(v);
        v.check(Kind::EndPlateCompression, None, Standard("EN 1993-1-8, 6.2.6.2, 6.2.6.7"), |s| {
            Compared(s.val("F_Ed", flange_force(s), FORCE), self.compression(s), FORCE)
        });
        let mut limit = self.compression(Sheet::PLAIN).value + axial.min(0.0);
        if let Some(column) = self.column {
            let resistance = |s| panel(s, factors, self.column_shear_area(column), self.f_column).value;
            limit = limit.min(resistance(Sheet::PLAIN));
            v.check(Kind::EndPlatePanel, None, Standard("EN 1993-1-8, 6.2.6.1"), |s| {
                Compared(
                    s.def("V_wp,Ed", s.val("M_Ed", moment, MOMENT) / s.val("z", lever, LENGTH), FORCE),
                    panel(s, factors, self.column_shear_area(column), self.f_column),
                    FORCE,
                )
            });
            if (column.h - 2.0 * (column.flange + column.root)) / column.web
                > 69.0 * (235e6 / self.f_column).sqrt()
            {
                v.gap(|| say!("gap.shear-buckling"));
            }
        }
        if v.has_given_up() {
            return;
        }
        let rows = self.rows(actions.hogging > 0.0, limit);
        v.check(Kind::EndPlateMoment, None, Standard("EN 1993-1-8, 6.2.7"), |s| {
            let demand = s.val("M_Ed", moment, MOMENT);
            Compared(
                if axial > 0.0 {
                    demand + s.val("N_Ed", axial, FORCE) * s.val("z_N", pull_lever, LENGTH)
                } else {
                    demand
                },
                rows.moment(s),
                MOMENT,
            )
        });
        v.check(Kind::BoltShear, None, Standard("EN 1993-1-8, 3.6.1, 6.2.2"), |s| {
            self.shear(s, rows.levers.len())
        });
        self.check_stiffness(&rows, v);
        self.check_welds(v);
    }

    /// Without the haunch. As a rule, a further piece of the rafter has that section.
    fn rafter_inertia(&self) -> f64 {
        let (joint, own) = (self.fitter.case.joint, self.rafter);
        let is_plain = |section: &&Section| matches!(section.shape, Shape::I(r) if (r.h - own.h).abs() < 1e-9 && Rolled { h: own.h, ..r } == own);
        let pieces = joint.model.layout.runs.of(joint.site.piece.member).members();
        let plain = pieces.map(|member| &*joint.sections[member]).find(is_plain);
        plain.map_or_else(|| Section::i_beam(String::new(), own).y.inertia, |section| section.y.inertia)
    }

    fn check_stiffness(&self, rows: &Rows, v: &mut Verifier) {
        let joint = self.fitter.case.joint;
        v.check(Kind::EndPlateStiffness, None, Standard("EN 1993-1-8, 5.2.2.5, 6.3"), |s| {
            // The eaves keep the frame from swaying; the ridge does not.
            let (k_b, size) =
                (s.ratio("k_b", if self.column.is_some() { 25.0 } else { 8.0 }), joint.model.bounds());
            Compared(
                s.def(
                    "S_min",
                    k_b * s.val("E", E, STRESS) * s.val("I_b", self.rafter_inertia(), INERTIA)
                        / s.val("L_b", size.1.x - size.0.x, LENGTH),
                    MOMENT,
                ),
                self.stiffness(s, rows),
                MOMENT,
            )
        });
    }

    fn check_welds(&self, v: &mut Verifier) {
        let (actions, factors, joint) =
            (self.fitter.case.actions, &self.fitter.factors, self.fitter.case.joint);
        v.check(Kind::Weld, None, Standard("EN 1993-1-8, 4.5.3, 6.2.3"), |s| {
            let (material, r) = (&joint.piece().group.material, self.rafter);
            let share = factors.full_strength(s, material);
            [("a_f", "t_f", r.flange), ("a_w", "t_w", r.web)]
                .into_iter()
                .for_each(|(throat, symbol, t)| _ = s.def(throat, share * s.val(symbol, t, LENGTH), LENGTH));
            let sheared = s.val("t_w", r.web, LENGTH)
                * s.val("h_w", self.depth - 2.0 * r.flange, LENGTH)
                * factors.gross(s, material)
                / s.constant(3.0, RATIO).sqrt();
            Compared(s.val("V_Ed", actions.force.z.abs(), FORCE), s.def("V_w,Rd", sheared, FORCE), FORCE)
        });
    }
}

impl Fitter<'_> {
    pub(super) fn end_plate(&self, plate: &EndPlate, v: &mut Verifier) {
        let joint = self.case.joint;
        let Some((rafter, depth)) = joint.end_of_rafter(plate) else {
            return v.gap(|| say!("gap.unknown-shape"));
        };
        let column = joint.site.carrier.and_then(|_| joint.carrier().rolled());
        let f_y = |part: crate::model::detail::joint::Part| {
            strengths(&part.group.material, part.section.thickness()).0
        };
        let f_plate = strengths(&joint.detail.stock, plate.thickness).0;
        Knee {
            fitter: self,
            plate,
            rafter,
            depth,
            column,
            f_plate,
            f_rafter: f_y(joint.piece()),
            f_column: f_y(joint.carrier()),
        }
        .verify(v);
    }
}
