//! Welded joints of hollow sections, EN 1993-1-8, section 7: which modes apply, and within which ranges.

use super::faces::{Meeting, Wall};
use super::{Fitter, chi, strengths};
use crate::base::formula::{Sheet, Term};
use crate::base::number::first_max;
use crate::base::phrase::{Phrase, say};
use crate::base::units::*;
use crate::basis::eurocode::en1993::curve;
use crate::basis::ironwork::Metal;
use crate::design::check::{Clause::Standard, Compared, Kind, Verifier};
use crate::design::detail::actions::TRIFLE;
use crate::model::detail::tubes::{Brace, LEAST_ANGLE, Tube, Welded};
use crate::model::material::Grade;
use crate::model::section::Axis;

/// Braces that balance each other within this share are a K joint alone.
const BALANCED: f64 = 0.2;

fn wall(tube: &Tube) -> Wall {
    Wall {
        b: tube.b,
        h: tube.h,
        t: tube.t,
        f_y: strengths(&tube.group.material, tube.t).0,
        is_round: tube.is_round,
    }
}

/// Tables 7.1 and 7.8, with class 2 for what may be compressed.
fn is_stocky(tube: &Tube, is_chord: bool) -> bool {
    let (wall, side) = (wall(tube), tube.b.max(tube.h) / tube.t);
    let epsilon = (235e6 / wall.f_y).sqrt();
    let walls = if tube.is_round {
        side <= 50f64.min(70.0 * epsilon * epsilon) && (!is_chord || side >= 10.0)
    } else {
        side <= 35f64.min(38.0 * epsilon + 3.0)
    };
    walls && (0.0025..=0.025).contains(&tube.t) && (0.5..=2.0).contains(&(tube.h / tube.b))
}

struct Node<'a> {
    fitter: &'a Fitter<'a>,
    welded: Welded<'a>,
    /// In the chord, on each side of the joint, from the eccentricity.
    moment: f64,
}

/// The braces on one face of the chord.
struct Face<'a> {
    braces: &'a [Brace<'a>],
    /// Across the chord: what pushes on it, and what pulls.
    pushed: f64,
    pulled: f64,
    gap: Option<f64>,
    /// Whether they stand so far apart that each is a joint of its own.
    is_apart: bool,
}

impl Face<'_> {
    fn is_k(&self) -> bool {
        self.pushed > TRIFLE && self.pulled > TRIFLE && !self.is_apart
    }
}

impl<'a> Node<'a> {
    fn force(&self, brace: &Brace) -> f64 {
        self.fitter.case.actions.braces[brace.place]
    }

    fn face<'b>(&self, braces: &'b [Brace<'b>]) -> Face<'b> {
        let (welded, across) = (&self.welded, |sense: f64| {
            braces.iter().map(|brace| (sense * self.force(brace)).max(0.0) * brace.angle.sin()).sum()
        });
        let gap = welded.widest_gap(braces);
        let is_wide = |pair: &[Brace]| {
            welded.gap(pair)
                > (1.5 * welded.chord.b * (1.0 - welded.width_ratio(braces)))
                    .max(pair[0].tube.t + pair[1].tube.t)
                    + 1e-9
        };
        Face {
            braces,
            pushed: across(-1.0),
            pulled: across(1.0),
            gap,
            is_apart: !welded.chord.is_round && braces.windows(2).any(is_wide),
        }
    }

    fn meeting(&self, brace: &Brace) -> Meeting {
        let (chord, cuts) = (&self.welded.chord, self.fitter.case.actions.piece);
        let stresses = cuts.map(|cut| {
            -cut.n / chord.section.area
                + (cut.m + self.moment) / chord.section.y.elastic.min(chord.section.z.elastic)
        });
        // A round chord counts on its less compressed side, and has none where it ends.
        let stress = if chord.is_round { stresses[0].min(stresses[1]) } else { stresses[0].max(stresses[1]) };
        Meeting {
            chord: wall(chord),
            brace: wall(&brace.tube),
            angle: brace.angle,
            stress: stress / wall(chord).f_y,
        }
    }

    /// Only a chord that is a beam can carry a brace's force away in shear.
    fn lone<'s>(&self, s: Sheet<'s>, brace: &Brace) -> Term<'s> {
        let joint = self.fitter.case.joint;
        let is_crossed = !joint.model.members[joint.site.piece.member].is_beam()
            || self.welded.sides().count() > 1
            || joint.model.layout.support_at[joint.site.node].is_some();
        self.meeting(brace).lone(s, self.force(brace) < 0.0, is_crossed)
    }

    /// The part that the braces balance is a K joint, and the rest a Y or X joint.
    fn balanced<'s>(&self, s: Sheet<'s>, face: &Face) -> Compared<'s> {
        let (less, more) = (face.pushed.min(face.pulled), face.pushed.max(face.pulled));
        let across = |brace: &Brace, resistance: Term<'s>| resistance * s.val("θ", brace.angle, ANGLE).sin();
        let pushing = face
            .braces
            .iter()
            .filter(|brace| self.force(brace) < 0.0)
            .min_by(|a, b| a.tube.b.total_cmp(&b.tube.b))
            .unwrap_or(&face.braces[0]);
        let beta = if self.welded.chord.is_round && face.braces.len() == 2 {
            pushing.tube.b / self.welded.chord.b
        } else {
            self.welded.width_ratio(face.braces)
        };
        let k = across(pushing, self.meeting(pushing).balanced(s, beta, face.gap.unwrap_or(0.0)));
        if more - less <= BALANCED * more {
            return Compared(s.val("V_Ed", more, FORCE), k, FORCE);
        }
        let leading =
            face.braces.iter().filter(|brace| (self.force(brace) < 0.0) == (face.pushed > face.pulled));
        let weakest = first_max(leading, |brace| -self.lone(Sheet::PLAIN, brace).value * brace.angle.sin())
            .unwrap_or(pushing);
        Compared::with_one(
            s,
            s.val("V_K", less, FORCE) / k
                + s.val("V_Y", more - less, FORCE) / across(weakest, self.lone(s, weakest)),
        )
    }

    fn chord_face(&self, face: &Face, v: &mut Verifier) {
        let clause = || {
            Standard(if self.welded.chord.is_round {
                "EN 1993-1-8, table 7.2"
            } else {
                "EN 1993-1-8, tables 7.11, 7.12"
            })
        };
        if face.is_k() {
            return v.check(Kind::JointFace, None, clause(), |s| self.balanced(s, face));
        }
        // Neighbours of one sign press on the same part of the face.
        for together in face.braces.chunks(if face.is_apart { 1 } else { face.braces.len() }) {
            v.check(Kind::JointFace, None, clause(), |s| match together {
                [brace] => {
                    Compared(s.val("N_Ed", self.force(brace).abs(), FORCE), self.lone(s, brace), FORCE)
                }
                _ => {
                    Compared::with_one(
                        s,
                        s.sum(together.iter().map(|brace| {
                            s.val("N_Ed", self.force(brace).abs(), FORCE) / self.lone(s, brace)
                        })),
                    )
                }
            });
        }
    }

    fn brace(&self, face: &Face, brace: &Brace, v: &mut Verifier) {
        let (meeting, chord, clause) =
            (self.meeting(brace), &self.welded.chord, || Standard("EN 1993-1-8, 7.4.2, 7.5.2"));
        let is_k =
            face.is_k() && (face.pushed - face.pulled).abs() <= BALANCED * face.pushed.max(face.pulled);
        let applies = face.is_k() || meeting.beta() >= 0.85;
        let force = |s| Sheet::val(s, "N_Ed", self.force(brace).abs(), FORCE);
        if applies && !chord.is_round {
            v.check(Kind::JointBrace, None, clause(), |s| {
                Compared(s.val("N_Ed", self.force(brace).abs(), FORCE), meeting.brace_failure(s, is_k), FORCE)
            });
        }
        if (applies || chord.is_round) && brace.tube.b <= chord.b - 2.0 * chord.t {
            v.check(Kind::JointPunching, None, clause(), |s| {
                Compared(s.val("N_Ed", self.force(brace).abs(), FORCE), meeting.punching(s, is_k), FORCE)
            });
        }
        if !chord.is_round && (face.gap.is_some() || brace.angle.cos() > brace.tube.h / chord.h) {
            let gap = face.gap.unwrap_or(chord.h).max(0.0);
            v.check(Kind::JointShear, None, clause(), |s| {
                Compared(s.val("N_Ed", self.force(brace).abs(), FORCE), meeting.chord_shear(s, gap), FORCE)
            });
            v.check(Kind::JointShear, None, clause(), |s| {
                let (area, sheared) = (s.val("A_0", chord.section.area, AREA), meeting.shear_area(s, gap));
                let used = s.ratio(
                    "η_V",
                    (force(Sheet::PLAIN).value / meeting.chord_shear(Sheet::PLAIN, gap).value).min(1.0),
                );
                let left = s.def(
                    "N_0,Rd",
                    (area - sheared + sheared * (1.0 - used.squared()).sqrt())
                        * s.val("f_y0", meeting.chord.f_y, STRESS),
                    FORCE,
                );
                let cuts = self.fitter.case.actions.piece;
                Compared(s.val("N_0,Ed", cuts[0].n.abs().max(cuts[1].n.abs()), FORCE), left, FORCE)
            });
        }
        // 7.3.1(4): the weld is as strong as the wall.
        v.check(Kind::Weld, None, Standard("EN 1993-1-8, 7.3.1"), |s| {
            let resistance = s.val("A_1", brace.tube.section.area, AREA)
                * self.fitter.factors.gross(s, &brace.tube.group.material);
            s.def(
                "a",
                2.0 * self.fitter.factors.full_strength(s, &brace.tube.group.material)
                    * s.val("t_1", brace.tube.t, LENGTH),
                LENGTH,
            );
            Compared(s.val("N_Ed", self.force(brace).abs(), FORCE), s.def("N_w,Rd", resistance, FORCE), FORCE)
        });
    }

    /// 5.1.5: the chord takes all of the moment. In tension it may ignore a small one.
    fn eccentric_chord(&self, v: &mut Verifier) {
        let (joint, chord, factors) = (self.fitter.case.joint, &self.welded.chord, &self.fitter.factors);
        let Some(Grade::Steel(steel)) = &chord.group.material.grade else { return };
        let is_small = (-0.55..=0.25).contains(&(self.welded.eccentricity / chord.h));
        for (index, cut) in joint
            .site
            .piece
            .members()
            .zip(self.fitter.case.actions.piece)
            .filter(|(_, cut)| self.moment > 0.0 && (cut.n < 0.0 || !is_small))
        {
            let (member, section, f_y) =
                (&joint.model.members[index], &joint.sections[index], wall(chord).f_y);
            let (within, across) = (joint.model.in_plane_axis(member), joint.model.lateral_axis(member));
            let sideways = across
                .pick(&chord.group.detail.buckling_y, &chord.group.detail.buckling_z)
                .unwrap_or(joint.model.restraints.lines.of(index).length);
            // Annex B gives k_yy up to C_my (1 + 0.8 n) and k_zy = 0.6 k_yy.
            let ways: [(Axis, f64, f64); 2] = [(within, 0.9 * member.length, 1.0), (across, sideways, 0.6)];
            for (axis, length, share) in ways {
                v.check(Kind::JointChord, None, Standard("EN 1993-1-8, 5.1.5"), |s| {
                    let (radius, strength) = (
                        s.val("i", (section.about(axis).inertia / section.area).sqrt(), LENGTH),
                        s.val("f_y", f_y, STRESS) / factors.m1(s),
                    );
                    let mut axial =
                        s.val("N_Ed", cut.n.abs(), FORCE) / (s.val("A", section.area, AREA) * strength);
                    if cut.n < 0.0 && length > 0.0 {
                        axial = axial
                            / chi(
                                s,
                                f_y,
                                length,
                                radius,
                                curve::of(steel, section.shape, chord.group.detail.finish, axis),
                            );
                    }
                    s.state("e", self.welded.eccentricity, LENGTH);
                    Compared::with_one(
                        s,
                        axial
                            + share * s.val("M_Ed", cut.m + self.moment, MOMENT)
                                / (s.val("W_pl", section.about(within).plastic, VOLUME) * strength),
                    )
                });
            }
        }
    }

    fn narrowest(&self, side: &[Brace]) -> f64 {
        let chord = &self.welded.chord;
        match (chord.is_round, side.len()) {
            (true, _) => 0.2,
            (false, 1) => 0.25,
            (false, _) => (0.1 + 0.01 * chord.b / chord.t).max(0.35),
        }
    }

    /// What to change, if the joint lies outside tables 7.1 and 7.8.
    fn out_of_range(&self) -> Option<fn() -> Phrase> {
        let (welded, chord) = (&self.welded, &self.welded.chord);
        let any = |test: &dyn Fn(&[Brace], &Brace) -> bool| {
            welded.sides().any(|side| side.iter().any(|brace| test(side, brace)))
        };
        let widest = |brace: &Brace| if brace.tube.is_round && !chord.is_round { 0.8 } else { 1.0 };
        if any(&|_, brace| brace.angle < LEAST_ANGLE - 1e-6) {
            Some(|| say!("gap.joint-angle"))
        } else if any(&|_, brace| chord.is_round && !brace.tube.is_round) {
            Some(|| say!("gap.joint-shapes"))
        } else if any(&|side, brace| {
            !(self.narrowest(side) - 1e-9..=widest(brace) + 1e-9).contains(&(brace.tube.b / chord.b))
        }) {
            Some(|| say!("gap.joint-width"))
        } else if !is_stocky(chord, true)
            || any(&|_, brace| !is_stocky(&brace.tube, false))
            || (chord.is_round && chord.b > 40.0 * chord.t)
        {
            Some(|| say!("gap.joint-walls"))
        } else if welded
            .sides()
            .any(|side| side.windows(2).any(|pair| welded.gap(pair) < welded.least_gap(side, pair) - 1e-6))
        {
            Some(|| say!("gap.joint-gap"))
        } else if !(-0.55..=1.0).contains(&(welded.eccentricity / chord.h)) {
            Some(|| say!("gap.joint-eccentricity"))
        } else {
            None
        }
    }
}

impl Fitter<'_> {
    pub(super) fn hollow(&self, gap: Option<f64>, v: &mut Verifier) {
        let (joint, actions) = (self.case.joint, self.case.actions);
        let welded = joint.welded(gap);
        let along: f64 =
            welded.braces.iter().map(|brace| actions.braces[brace.place] * brace.away.dot(welded.axis)).sum();
        let moment = (along * welded.eccentricity).abs() / if joint.site.piece.runs_on() { 2.0 } else { 1.0 };
        let node = Node { fitter: self, welded, moment };
        if let Some(why) = node.out_of_range() {
            v.gap(why);
        }
        if actions.moment > 0.0 {
            v.gap(|| say!("gap.joint-moment"));
        }
        for side in node.welded.sides() {
            let face = node.face(side);
            node.chord_face(&face, v);
            side.iter().for_each(|brace| node.brace(&face, brace, v));
        }
        node.eccentric_chord(v);
    }
}
