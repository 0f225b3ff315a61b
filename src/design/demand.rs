//! What a member must carry under one combination, with the lengths over which it can buckle.

use super::Rules;
use super::bearing::{self, Bearing};
use super::course::{Course, Traced};
use super::holding::AT_A_POINT;
use super::slenderness::{Buckling, Measurer, Slenderness};
use crate::analysis::buckling::Moduli;
use crate::analysis::diagram::{Forces, without_noise};
use crate::analysis::envelope::extremes;
use crate::analysis::{Analysis, Outcome};
use crate::base::formula::{Sheet, Term};
use crate::base::number::{first_max, largest};
use crate::base::pruning::is_pruning;
use crate::base::units::{AREA, BIMOMENT, INERTIA, LENGTH, STRESS};
use crate::input::actions::Action;
use crate::loads::combination::{Duration, Situation};
use crate::model::alteration::Alteration;
use crate::model::group::Group;
use crate::model::section::catalogue::THREADS;
use crate::model::section::{Axis, Section, Shape};
use crate::model::{Member, Model};
use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

/// Above this lasting share of its compression, a timber column creeps.
pub const CREEPING: f64 = 0.7;

/// The simultaneous forces of one combination.
#[derive(Clone, Debug)]
pub struct Demand {
    pub combination: usize,
    pub situation: Situation,
    pub duration: Duration,
    pub second_order: bool,
    pub stations: Vec<Forces>,
    /// The greatest compression in its span and its own greatest tension, both positive.
    pub compression: f64,
    pub tension: f64,
    /// Over its whole span.
    pub moments: [Course; 2],
    /// Their sizes at its start and its end.
    pub bimoments: [f64; 2],
    pub slenderness: Slenderness,
    /// Those that its critical loads were found with.
    pub moduli: Moduli,
    /// The share of the compression that lasts.
    pub lasting: f64,
    pub bearings: Vec<Bearing>,
}

impl Demand {
    pub fn course(&self, axis: Axis) -> &Course {
        &self.moments[axis as usize]
    }

    /// With the moment of its force about a centroid that has moved, in the worse sense.
    fn shifted(mut self, alteration: &Alteration) -> Self {
        let shift = alteration.one_side / 2.0;
        if shift > 0.0 {
            let axis = if alteration.is_on_its_side { Axis::Z } else { Axis::Y };
            for f in &mut self.stations {
                let moment = axis.pick(&mut f.my, &mut f.mz);
                *moment += (f.n * shift).copysign(*moment);
            }
            let moment = self.compression.max(self.tension) * shift;
            let course = &mut self.moments[axis as usize];
            *course = Course {
                values: course.values.map(|value| value + moment.copysign(value)),
                peak: course.peak + moment,
                ..*course
            };
        }
        self
    }

    pub fn bends(&self) -> bool {
        self.moments.iter().any(|course| course.peak > 0.0)
    }

    /// The stations that the most bent one does not exceed in the axial force and in both moments.
    pub fn most_bent(&self) -> impl Iterator<Item = &Forces> {
        let most = first_max(&self.stations, |f| f.my.abs() + f.mz.abs()).filter(|_| is_pruning());
        let is_less = move |f: &Forces| {
            most.is_some_and(|most| {
                let is_within = f.n * most.n >= 0.0 && f.n.abs() <= most.n.abs();
                is_within
                    && f.my.abs() <= most.my.abs()
                    && f.mz.abs() <= most.mz.abs()
                    && !std::ptr::eq(f, most)
            })
        };
        self.stations.iter().filter(move |f| !is_less(f))
    }

    /// The station with the greatest resultant shear force, and those with a torque.
    pub fn most_sheared(&self) -> impl Iterator<Item = &Forces> {
        let untwisted = self.stations.iter().filter(|f| f.t == 0.0);
        let most = first_max(untwisted, |f| f.vy * f.vy + f.vz * f.vz).filter(|_| is_pruning());
        self.stations.iter().filter(move |f| f.t != 0.0 || most.is_none_or(|most| std::ptr::eq(*f, most)))
    }

    /// The greatest size of each force, at whichever station.
    pub fn greatest(&self) -> Forces {
        let of = |force: fn(&Forces) -> f64| largest(self.stations.iter().map(force));
        Forces {
            x: 0.0,
            n: of(|f| f.n),
            vy: of(|f| f.vy),
            vz: of(|f| f.vz),
            t: of(|f| f.t),
            my: of(|f| f.my),
            mz: of(|f| f.mz),
        }
    }

    /// The greatest compression in the member itself.
    pub fn own_compression(&self) -> f64 {
        self.stations.iter().fold(0.0, |most, f| (-f.n).max(most))
    }
}

/// The share of a member's compression that lasts: dead load at its factor, and the quasi-permanent
/// value of each other action.
pub fn lasting_share(outcome: &Outcome, member: usize, compression: f64, rules: &dyn Rules) -> f64 {
    let (analysis, mut lasting) = (outcome.analysis, 0.0);
    if compression <= 0.0 {
        return 0.0;
    }
    let dead = outcome.cases().find(|(case, _)| case.action == Action::Dead);
    lasting += dead.map_or(0.0, |(_, factor)| factor * analysis.dead().compression(member));
    for &(index, _) in &outcome.combination.terms {
        let share = rules.lasting(&analysis.cases[index]);
        if share > 0.0 && analysis.cases[index].action != Action::Dead {
            // Where cases do not add up, all of the load is taken to last.
            let Some(alone) = analysis.alone(index) else { return 1.0 };
            lasting += share * alone.compression(member);
        }
    }
    lasting / compression
}

/// A span's forces under each combination that can govern it, by that one's place among the governing.
type TracedSpan<'a> = Rc<[(usize, Traced<'a>)]>;

/// Takes a span and a combination, by their indices, and the combination's results.
pub type Wanted<'a> = &'a (dyn Fn(usize, usize, &Outcome) -> bool + Sync);

/// Draws the members' demands from an analysis.
pub struct Demands<'a> {
    analysis: &'a Analysis<'a>,
    rules: &'a dyn Rules,
    buckling: &'a Buckling,
    /// Each combination that governs strength, and its duration.
    governing: Vec<(usize, Outcome<'a>)>,
    durations: Vec<Duration>,
    /// The last span that was asked for, under each of these; its other members are likely to follow.
    last_span: RefCell<Option<(usize, TracedSpan<'a>)>>,
}

impl<'a> Demands<'a> {
    pub fn new(analysis: &'a Analysis, buckling: &'a Buckling, rules: &'a dyn Rules) -> Self {
        Self::among(analysis, buckling, rules, analysis.governing(|situation| rules.governs(situation)))
    }

    /// For [`Self::visit_each`], with some of the combinations.
    pub fn among(
        analysis: &'a Analysis,
        buckling: &'a Buckling,
        rules: &'a dyn Rules,
        governing: Vec<(usize, Outcome<'a>)>,
    ) -> Self {
        let durations = governing.iter().map(|(_, outcome)| rules.duration_of(outcome)).collect();
        Self { analysis, rules, buckling, governing, durations, last_span: RefCell::default() }
    }

    /// The places in `governing` of the combinations that can govern some members.
    fn near(&self, members: impl IntoIterator<Item = usize>) -> Vec<usize> {
        match self.analysis.near(&self.governing, members) {
            Cow::Borrowed(all) => (0..all.len()).collect(),
            Cow::Owned(some) => some.iter().map(|&(combination, _)| self.place_of(combination)).collect(),
        }
    }

    /// Every demand that can govern the member. For a bar, that is the least and the greatest force
    /// among combinations that share their factors on strength.
    pub fn of(&self, member: usize) -> Vec<Demand> {
        let (model, measurer) = (self.analysis.model, Measurer::new(self.analysis, self.buckling, member));
        if model.members[member].is_beam() {
            let traced = self.traced(member);
            return traced.iter().map(|(i, traced)| self.of_beam(member, *i, traced, &measurer)).collect();
        }
        let timber = model.group_of(&model.members[member]).material.timber;
        let class = |i: usize| {
            let (outcome, duration) = (&self.governing[i].1, &self.durations[i]);
            let creeps =
                timber && lasting_share(outcome, member, -outcome.axial(member), self.rules) > CREEPING;
            (outcome.combination.situation, outcome.leaning().is_some(), timber.then_some(*duration), creeps)
        };
        let mut classes: Vec<_> = self.near([member]).into_iter().map(|i| (class(i), i)).collect();
        classes.sort_unstable();
        let forces =
            |same: &[(_, usize)]| extremes(same.iter().map(|&(_, i)| (i, self.governing[i].1.axial(member))));
        let mut chosen: Vec<_> =
            classes.chunk_by(|a, b| a.0 == b.0).flat_map(forces).map(|extreme| extreme.combination).collect();
        // A chord's buckling length changes with the combination, so each that was analysed counts too.
        if model.restraints.lines.of(member).pieces.len() > 1 {
            chosen.extend(self.buckling.analysed.iter().map(|critical| self.place_of(critical.combination)));
        }
        chosen.sort_unstable();
        chosen.dedup();
        chosen.into_iter().map(|i| self.of_bar(member, i, &measurer)).collect()
    }

    /// The same for some members of one span, each by its place among them. No demand is held for longer than its visit.
    pub fn visit(&self, members: &[usize], wanted: Wanted, mut visit: impl FnMut(usize, &Demand)) {
        match members.first().filter(|&&first| !self.analysis.model.members[first].is_beam()) {
            Some(&bar) => self.of(bar).iter().for_each(|demand| visit(0, demand)),
            None => self.visit_each(members, wanted, visit),
        }
    }

    /// The same, with a bar under each combination too.
    pub fn visit_each(&self, members: &[usize], wanted: Wanted, mut visit: impl FnMut(usize, &Demand)) {
        let model = self.analysis.model;
        let Some(&first) = members.first() else { return };
        let span = model.layout.spans.of(first);
        let measurers: Vec<_> =
            members.iter().map(|&member| Measurer::new(self.analysis, self.buckling, member)).collect();
        let is_wanted = |&i: &usize| {
            wanted(model.layout.spans.index_of(first), self.governing[i].0, &self.governing[i].1)
        };
        for i in self.near(span.members()).into_iter().filter(is_wanted) {
            if !model.members[first].is_beam() {
                visit(0, &self.of_bar(first, i, &measurers[0]));
                continue;
            }
            let traced = Traced::new(&self.governing[i].1, span.members());
            for (place, (&member, measurer)) in members.iter().zip(&measurers).enumerate() {
                visit(place, &self.of_beam(member, i, &traced, measurer));
            }
        }
    }

    /// For what is the same under every combination.
    pub fn any(&self, member: usize) -> Option<Demand> {
        self.governing.first().map(|&(combination, _)| self.under(member, combination))
    }

    pub fn under(&self, member: usize, combination: usize) -> Demand {
        let (model, i) = (self.analysis.model, self.place_of(combination));
        let measurer = Measurer::new(self.analysis, self.buckling, member);
        if !model.members[member].is_beam() {
            return self.of_bar(member, i, &measurer);
        }
        let traced = Traced::new(&self.governing[i].1, model.layout.spans.of(member).members());
        self.of_beam(member, i, &traced, &measurer)
    }

    fn place_of(&self, combination: usize) -> usize {
        self.governing.partition_point(|entry| entry.0 < combination)
    }

    fn traced(&self, member: usize) -> TracedSpan<'a> {
        let (spans, mut last) = (&self.analysis.model.layout.spans, self.last_span.borrow_mut());
        if let Some((_, traced)) = last.as_ref().filter(|(span, _)| *span == spans.index_of(member)) {
            return traced.clone();
        }
        let members = || spans.of(member).members();
        let traced =
            self.near(members()).into_iter().map(|i| (i, Traced::new(&self.governing[i].1, members())));
        last.insert((spans.index_of(member), traced.collect())).1.clone()
    }

    /// What bars and beams have in common.
    fn begin(&self, index: usize, i: usize, stations: Vec<Forces>, compression: f64) -> Demand {
        let ((combination, outcome), duration) = (self.governing[i], self.durations[i]);
        let member = &self.analysis.model.members[index];
        let timber = self.analysis.model.group_of(member).material.timber;
        let mut demand = Demand {
            combination,
            situation: outcome.combination.situation,
            duration,
            second_order: outcome.leaning().is_some(),
            tension: stations.iter().fold(0.0, |most, f| f.n.max(most)),
            stations,
            compression,
            moments: Default::default(),
            bimoments: [0.0; 2],
            slenderness: Slenderness::default(),
            moduli: self.buckling.moduli[member.group],
            lasting: 0.0,
            bearings: Vec::new(),
        };
        if timber {
            demand.lasting = lasting_share(&outcome, index, demand.own_compression(), self.rules);
        }
        demand
    }

    fn of_bar(&self, index: usize, i: usize, measurer: &Measurer) -> Demand {
        let member = &self.analysis.model.members[index];
        let n = without_noise(self.governing[i].1.axial(index));
        let mut demand = self.begin(index, i, vec![Forces { n, ..Forces::default() }], (-n).max(0.0));
        demand.slenderness = measurer.under(demand.combination, demand.compression, None);
        if member.stiff_head && n < 0.0 {
            // The post carries the force that holds its foot up to its head, as a cantilever.
            let (shear, moment) = (-n * AT_A_POINT, -n * AT_A_POINT * member.length);
            demand.stations[0] = Forces { n, vy: -shear, mz: moment, ..Forces::default() };
            let values = [1.0, 0.75, 0.5, 0.25, 0.0].map(|share| share * moment);
            demand.moments[Axis::Z as usize] = Course { values, peak: moment, free: 0.0 };
            let sideways = &mut demand.slenderness.z;
            (sideways.length, sideways.with_moments) = (2.0 * sideways.length, 2.0 * sideways.length);
            sideways.span = super::slenderness::Span::Swaying;
        }
        demand.shifted(&member.alteration)
    }

    fn of_beam(&self, index: usize, i: usize, traced: &Traced, measurer: &Measurer) -> Demand {
        let (model, outcome) = (self.analysis.model, &self.governing[i].1);
        let span = model.layout.spans.of(index);
        let alike = span.members().filter(|&other| model.share_section(index, other));
        let compression = alike.map(|other| traced.compression(other)).fold(0.0, f64::max);
        let mut demand = self.begin(index, i, traced.stations(index).into(), compression);
        demand.moments = Axis::BOTH.map(|axis| traced.course(model, &span.pieces, axis, index));
        demand.bimoments = outcome.bimoments(index).map(without_noise);
        demand.slenderness = measurer.under(demand.combination, compression, Some(traced));
        if model.group_of(&model.members[index]).material.timber {
            demand.bearings = bearing::of(outcome, index);
        }
        demand.shifted(&model.members[index].alteration)
    }
}

/// One member with one section under one combination.
#[derive(Clone, Copy)]
pub struct MemberCase<'a> {
    pub member: &'a Member,
    pub group: &'a Group,
    pub section: &'a Section,
    /// The axis about which it bends when it moves sideways.
    pub lateral: Axis,
    /// The axis that lies level.
    pub level: Axis,
    /// From joint to joint; twice that of a cantilever.
    pub free_length: f64,
    pub demand: &'a Demand,
    /// Where this is one station of a tapered member.
    pub edge: Option<super::tapered::Edge>,
}

impl<'a> MemberCase<'a> {
    pub fn new(model: &'a Model, member: usize, section: &'a Section, demand: &'a Demand) -> Self {
        let (span, member) = (model.layout.spans.of(member), &model.members[member]);
        let is_cantilever = span.ends().iter().any(|&node| !model.layout.anchored[node]);
        let free_length = span.length * if is_cantilever { 2.0 } else { 1.0 };
        Self {
            member,
            group: model.group_of(member),
            section,
            free_length,
            lateral: model.lateral_axis(member),
            level: model.level_axis(member),
            demand,
            edge: None,
        }
    }

    pub fn holes(&self) -> usize {
        self.group.holes(self.member, self.section)
    }

    pub fn is_threaded(&self) -> bool {
        matches!(self.section.shape, Shape::Rod { .. }) && *self.group.detail.threaded
    }

    /// The area that carries tension: less the holes, or a rod's thread core.
    pub fn net_area<'s>(&self, s: Sheet<'s>) -> Term<'s> {
        let section = self.section;
        if let (Shape::Rod { d }, true) = (section.shape, self.is_threaded()) {
            let pitch =
                THREADS.iter().find(|thread| thread.0 >= d * 1e3 - 1e-6).map_or(6.0, |thread| thread.1) / 1e3;
            let core =
                s.def("d_3", (s.val("d", d, LENGTH) - 1.2269 * s.val("P", pitch, LENGTH)).max(0.0), LENGTH);
            return s.def("A_net", s.pi() * core.squared() / 4.0, AREA);
        }
        let gross = s.val("A", section.area, AREA);
        if self.holes() == 0 || section.shape == Shape::Values {
            return gross;
        }
        let t = if let Shape::Channel(r) = section.shape { r.web } else { section.thickness() };
        let diameter = self.group.hole_diameter(section);
        let lost = s.ratio("n", self.holes() as f64) * s.val("d_0", diameter, LENGTH) * s.val("t", t, LENGTH);
        s.def("A_net", gross - lost, AREA)
    }

    /// The buckling length under its compression alone.
    pub fn length(&self, axis: Axis) -> f64 {
        self.demand.slenderness.about(axis).length
    }

    /// The buckling length that goes with its moments.
    pub fn length_with_moments(&self, axis: Axis) -> f64 {
        self.demand.slenderness.about(axis).with_moments
    }

    /// The axes about which the member can buckle, with inertia and length; `None` is an angle's skew axis.
    pub fn buckling_axes(&self) -> impl Iterator<Item = (Option<Axis>, f64, f64)> + use<> {
        let axes = match self.section.principal {
            Some(axes) => {
                [Some((None, axes.inertia_v, self.length(Axis::Y).max(self.length(Axis::Z)))), None]
            }
            None => {
                Axis::BOTH.map(|axis| Some((Some(axis), self.section.about(axis).inertia, self.length(axis))))
            }
        };
        axes.into_iter().flatten().filter(|&(_, _, length)| length > 0.0)
    }

    /// The warping stress at a distance along the member. Between the ends the bimoment sags below this line.
    pub fn warping_stress<'s>(&self, s: Sheet<'s>, x: Option<f64>) -> Option<Term<'s>> {
        let [start, end] = self.demand.bimoments;
        let bimoment = x.map_or(start.max(end), |x| start + (end - start) * x / self.member.length);
        (bimoment > 0.0 && self.section.warping_modulus > 0.0).then(|| {
            let stress = s.val("B", bimoment, BIMOMENT) / s.val("W_ω", self.section.warping_modulus, INERTIA);
            s.def("σ_ω", stress, STRESS)
        })
    }
}
