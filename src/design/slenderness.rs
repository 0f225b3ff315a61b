//! From the critical loads of the structure to what a member's checks take.
//!
//! Each critical load is kept as a length, or as a factor on a closed formula. So it follows a section
//! that sizing only tries, and the next analysis corrects it.

use super::course::{Course, Traced};
use crate::analysis::buckling::critical::{Column, Critical, Mode};
use crate::analysis::buckling::{Moduli, TRIFLE, can_tip, sway};
use crate::analysis::{Analysis, Outcome};
use crate::base::formula::{Sheet, Term};
use crate::base::number::first_max;
use crate::base::units::*;
use crate::base::vector::V3;
use crate::model::Model;
use crate::model::restraint::{Bay, Place};
use crate::model::section::{Axis, Section};
use std::collections::BTreeMap;
use std::f64::consts::PI;

/// An analysed combination speaks for another if it gives this share of its compression.
const TELLING: f64 = 0.7;
/// Courses that differ by less than this have one critical moment.
const ALIKE: f64 = 0.15;
/// A given length that exceeds the equal bays by this share says nothing of where its restraints are.
const UNEVEN: f64 = 0.25;
/// The factor on the closed formula for a bay that no analysis speaks for.
const UNKNOWN: f64 = 0.25;

/// How a buckling length came about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Source {
    /// The member's own length: it is pinned, or second-order theory covers its sway.
    #[default]
    System,
    Given,
    Mode,
}

/// What the moment between a member's holds says of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Span {
    /// It buckles within the span, whose course counts.
    Held,
    Swaying,
    /// It is held or given a length at places that the course does not know.
    #[default]
    Other,
}

/// Flexural buckling about one axis. A length of zero stands for a member held throughout.
#[derive(Clone, Copy, Debug, Default)]
pub struct Flexure {
    pub length: f64,
    pub source: Source,
    /// The length to take together with the moments; shorter where these hold the sway already.
    pub with_moments: f64,
    pub span: Span,
}

impl Flexure {
    /// One length for the checks with and without moments.
    fn fixed(length: f64, source: Source, span: Span) -> Self {
        Self { length, source, with_moments: length, span }
    }
}

/// A critical load as a factor on that of a member on forks.
#[derive(Clone, Copy, Debug)]
pub struct Forked {
    pub length: f64,
    pub factor: f64,
}

/// A bay in which a member can tip.
#[derive(Clone, Copy, Debug)]
pub struct Tipping {
    pub axis: Axis,
    pub course: Course,
    pub critical: Forked,
    /// Whether forks bound it, so that the tables on the shape of the moment apply.
    pub forked: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Slenderness {
    pub y: Flexure,
    pub z: Flexure,
    pub twisting: Option<Forked>,
    pub bays: Vec<Tipping>,
}

impl Slenderness {
    pub fn about(&self, axis: Axis) -> &Flexure {
        axis.pick(&self.y, &self.z)
    }
}

fn twisting_stiffness<'s>(s: Sheet<'s>, section: &Section, moduli: Moduli, length: Term<'s>) -> Term<'s> {
    let uniform = s.val("G", moduli.g, STRESS) * s.val("I_t", section.torsion, INERTIA);
    if section.warping == 0.0 {
        return uniform;
    }
    uniform
        + s.pi().squared() * s.val("E", moduli.e, STRESS) * s.val("I_w", section.warping, WARPING)
            / length.squared()
}

/// The critical moment of a beam on forks under a uniform moment about `axis` (Timoshenko and Gere, eq. 6-9).
pub fn fork_moment<'s>(s: Sheet<'s>, section: &Section, moduli: Moduli, axis: Axis, length: f64) -> Term<'s> {
    let (length, weak) = (s.val("l_LT", length, LENGTH), axis.other());
    let bending = s.val("E", moduli.e, STRESS)
        * s.val(section.inertia_symbol(weak), section.buckling_inertia(weak), INERTIA);
    s.pi() / length * (bending * twisting_stiffness(s, section, moduli, length)).sqrt()
}

/// The torsional buckling load of a column on forks (Timoshenko and Gere, eq. 5-23).
pub fn fork_load<'s>(s: Sheet<'s>, section: &Section, moduli: Moduli, length: f64) -> Term<'s> {
    twisting_stiffness(s, section, moduli, s.val("l_T", length, LENGTH)) / polar_radius(s, section).squared()
}

/// About the shear centre.
pub fn polar_radius<'s>(s: Sheet<'s>, section: &Section) -> Term<'s> {
    let offset = section.shear_centre.y.hypot(section.shear_centre.z);
    s.val("i_0", ((section.y.inertia + section.z.inertia) / section.area + offset * offset).sqrt(), LENGTH)
}

/// The critical loads of some combinations, which speak for all.
pub struct Buckling {
    pub analysed: Vec<Critical>,
    /// By group.
    pub moduli: Vec<Moduli>,
    /// The normal of the plane that the structure and its loads lie in.
    pub flat: Option<V3>,
    /// Whether the structure is a mechanism out of its plane, so that it has no critical loads there.
    pub loose: bool,
    /// The longest lengths under the combinations that push each member, and each unit, nearly most.
    usual: Vec<Column>,
    usual_in_unit: Vec<Column>,
    /// Stands in for all of these.
    bound: Option<Bound>,
}

/// Critical loads that some combinations are sure to reach.
pub struct Bound {
    pub critical: Critical,
    /// By combination: its critical factors are at least those of `critical` over this.
    pub sizes: BTreeMap<usize, f64>,
}

impl Bound {
    fn column(&self, member: usize, combination: usize, force: f64) -> Column {
        let hull = self.critical.columns[member];
        if force <= TRIFLE || hull.force <= TRIFLE {
            return Column::default();
        }
        let share = force / (self.sizes[&combination] * hull.force);
        Column {
            force,
            lengths: hull.lengths.map(|length| length.map(|length| length / share.sqrt())),
            torsional: hull.torsional.map(|load| load * share),
        }
    }

    fn moment(&self, bay: usize, combination: usize, course: &Course) -> f64 {
        course.peak / (self.sizes[&combination] * self.critical.tipping[bay]).max(1e-6)
    }
}

fn longest<'a>(columns: impl Iterator<Item = &'a Column> + Clone) -> Column {
    let force = columns.clone().map(|column| column.force).fold(0.0, f64::max);
    let telling = columns.filter(|column| column.force >= TELLING * force);
    Column {
        force,
        lengths: [0, 1]
            .map(|axis| telling.clone().filter_map(|column| column.lengths[axis]).reduce(f64::max)),
        torsional: telling.filter_map(|column| column.torsional).reduce(f64::min),
    }
}

impl Buckling {
    pub fn new(moduli: Vec<Moduli>, loose: bool) -> Self {
        Self {
            analysed: Vec::new(),
            moduli,
            flat: None,
            loose,
            usual: Vec::new(),
            usual_in_unit: Vec::new(),
            bound: None,
        }
    }

    /// The same structure, known by a bound alone.
    pub fn bounded(&self, bound: Bound) -> Self {
        Self { flat: self.flat, bound: Some(bound), ..Self::new(self.moduli.clone(), self.loose) }
    }

    pub fn add(&mut self, more: Vec<Critical>, units: &[Vec<usize>]) {
        self.analysed.extend(more);
        let members = units.iter().map(Vec::len).sum();
        self.usual = (0..members)
            .map(|m| longest(self.analysed.iter().map(|critical| &critical.columns[m])))
            .collect();
        self.usual_in_unit = vec![Column::default(); members];
        for unit in units {
            let column = longest(unit.iter().map(|&member| &self.usual[member]));
            unit.iter().for_each(|&member| self.usual_in_unit[member] = column);
        }
    }

    pub fn of(&self, combination: usize) -> Option<&Critical> {
        self.analysed.iter().find(|critical| critical.combination == combination)
    }

    pub fn modes(&self) -> impl Iterator<Item = &Mode> {
        self.analysed.iter().flat_map(|critical| &critical.modes)
    }

    pub fn lowest(&self) -> Option<&Mode> {
        first_max(self.modes(), |mode| 1.0 / mode.factor)
    }

    fn column(&self, member: usize, combination: usize, force: f64) -> Column {
        if let Some(bound) = &self.bound {
            return bound.column(member, combination, force);
        }
        let own = self.of(combination).map(|critical| &critical.columns[member]);
        let usual = self.usual.get(member).filter(|usual| usual.force >= TELLING * force);
        own.or(usual).or(self.usual_in_unit.get(member)).copied().unwrap_or_default()
    }
}

/// Works out the slenderness of one member, combination by combination.
pub struct Measurer<'a> {
    analysis: &'a Analysis<'a>,
    buckling: &'a Buckling,
    member: usize,
    /// Its bays that can tip, with the axis and what the analysed combinations gave.
    bays: Vec<(usize, Axis, Vec<Reference>)>,
}

struct Reference {
    combination: usize,
    course: Course,
    moment: f64,
}

impl<'a> Measurer<'a> {
    pub fn new(analysis: &'a Analysis, buckling: &'a Buckling, member: usize) -> Self {
        let (model, section) = (analysis.model, &analysis.sections[member]);
        let mut measurer = Self { analysis, buckling, member, bays: Vec::new() };
        if buckling.loose || !can_tip(model, member) {
            return measurer;
        }
        let span = model.layout.spans.of(member);
        let trace = |critical: &'a Critical| {
            (critical, Traced::new(&analysis.outcome(critical.combination), span.members()))
        };
        let traces: Vec<_> = buckling.analysed.iter().map(trace).collect();
        let is_strong =
            |axis: &Axis| section.about(*axis).inertia * 1.001 >= section.y.inertia.max(section.z.inertia);
        for (&index, axis) in model.restraints.bays_of[member]
            .iter()
            .flat_map(|bay| Axis::BOTH.into_iter().filter(is_strong).map(move |axis| (bay, axis)))
        {
            let bay = &model.restraints.bays[index];
            let reference = |(critical, traced): &(&Critical, Traced)| {
                let (course, inverse) =
                    (traced.course(model, &bay.pieces, axis, member), critical.tipping[index]);
                let reference =
                    Reference { combination: critical.combination, course, moment: course.peak / inverse };
                (course.peak > 0.0 && inverse > 0.0).then_some(reference)
            };
            measurer.bays.push((index, axis, traces.iter().filter_map(reference).collect()));
        }
        measurer
    }

    fn model(&self) -> &'a Model {
        self.analysis.model
    }

    fn moduli(&self) -> Moduli {
        self.buckling.moduli[self.model().members[self.member].group]
    }

    /// `force` is the compression of its span; a beam comes with the forces along that.
    pub fn under(&self, combination: usize, force: f64, traced: Option<&Traced>) -> Slenderness {
        let (outcome, mut column) = (self.analysis.outcome(combination), Column::default());
        // A lone bar must not borrow the lengths of the beams in its group.
        if self.model().has_modes(self.member) {
            column = self.buckling.column(self.member, combination, force);
        }
        let [y, z] = Axis::BOTH.map(|axis| self.flexure(&outcome, &column, force, axis));
        let bays = traced.map_or(Vec::new(), |traced| self.tippings(combination, traced));
        Slenderness { y, z, twisting: self.twisting(&column, y.length.max(z.length)), bays }
    }

    fn flexure(&self, outcome: &Outcome, column: &Column, force: f64, axis: Axis) -> Flexure {
        let (model, index) = (self.model(), self.member);
        let (member, restraints) = (&model.members[index], &model.restraints);
        let (detail, lateral) = (&model.group_of(member).detail, axis == model.lateral_axis(member));
        let (span, computed) = (model.layout.spans.of(index).length, column.lengths[axis as usize]);
        if let Some(given) = **axis.pick(&detail.buckling_y, &detail.buckling_z) {
            return self.given_flexure(given, computed, lateral, span);
        }
        let held = restraints.along[index];
        if lateral && held.sideways && held.twist {
            return Flexure::fixed(0.0, Source::Given, Span::Other);
        }
        let bends = member.is_beam() || (lateral && restraints.lines.of(index).pieces.len() > 1);
        let length = match computed {
            Some(length) => length,
            None if !bends => return Flexure::fixed(member.length, Source::System, Span::Held),
            None if self.buckling.loose && (lateral || !model.plane) => {
                return Flexure::fixed(0.0, Source::Mode, Span::Other);
            }
            None => self.unknown_length(force, axis),
        };
        let covered = outcome.leaning().is_some()
            && member.is_beam()
            && sway::covers(model, self.buckling.flat, index, axis);
        let with_moments = if covered { length.min(span) } else { length };
        let held_within =
            lateral && model.layout.spans.of(index).members().any(|m| !restraints.within[m].is_empty());
        let span = if held_within {
            Span::Other
        } else if with_moments > 1.05 * span {
            Span::Swaying
        } else {
            Span::Held
        };
        Flexure { length, source: Source::Mode, with_moments, span }
    }

    fn given_flexure(&self, given: f64, computed: Option<f64>, lateral: bool, span: f64) -> Flexure {
        let (model, index) = (self.model(), self.member);
        let (member, restraints) = (&model.members[index], &model.restraints);
        // The given length cannot hold an end that nothing holds.
        let holds = |node: usize| {
            if model.plane { restraints.nodes[node].sideways } else { model.layout.anchored[node] }
        };
        let ends =
            if member.is_beam() { model.layout.runs.of(index) } else { restraints.lines.of(index) }.ends();
        match computed
            .filter(|&length| lateral && given > 0.0 && length > given && !ends.into_iter().all(holds))
        {
            Some(length) => Flexure::fixed(length, Source::Mode, Span::Other),
            None if (given / span - 1.0).abs() < 0.01 => Flexure::fixed(given, Source::Given, Span::Held),
            None => {
                Flexure::fixed(given, Source::Given, if given > span { Span::Swaying } else { Span::Other })
            }
        }
    }

    /// Where no analysed combination pushes the member, it is taken to buckle with the lowest mode known.
    fn unknown_length(&self, force: f64, axis: Axis) -> f64 {
        let line = self.model().restraints.lines.of(self.member).length;
        let rigidity = self.moduli().e * self.analysis.sections[self.member].buckling_inertia(axis);
        match self.buckling.lowest().filter(|_| force > TRIFLE) {
            Some(mode) => (PI * (rigidity / (mode.factor * force)).sqrt()).clamp(line, 10.0 * line),
            None => line,
        }
    }

    /// A length between holds against twist, stretched where the input gives a longer one than fits evenly.
    fn stretched(&self, length: f64) -> f64 {
        let (model, member) = (self.model(), &self.model().members[self.member]);
        let detail = &model.group_of(member).detail;
        let given =
            detail.ltb.or_else(|| **model.lateral_axis(member).pick(&detail.buckling_y, &detail.buckling_z));
        match given.zip(model.restraints.spacings[self.member]) {
            Some((given, spacing)) if given > spacing * (1.0 + 1e-9) && spacing > 0.0 => {
                length * given / spacing
            }
            _ => length,
        }
    }

    /// How little the equal bays say of where the restraints of a given length really are, from 0 to 1.
    fn doubt(&self, bay: &Bay) -> f64 {
        let (span, length) = (self.model().layout.spans.of(self.member).length, self.stretched(bay.length));
        if length < span { ((length / bay.length - 1.0) / UNEVEN).min(1.0) } else { 0.0 }
    }

    /// The factor on the closed formula for a bay of this length anywhere in the span. It lies between those
    /// for a uniform moment and for a line load, with C_1 = 1.13 and C_2 = 0.45.
    fn anywhere(&self, traced: &Traced, axis: Axis, length: f64) -> f64 {
        let (model, section) = (self.model(), &self.analysis.sections[self.member]);
        let (member, span) = (&model.members[self.member], model.layout.spans.of(self.member));
        let course = traced.course(model, &span.pieces, axis, self.member);
        let loaded = (course.free / course.peak).min(1.0) * length / span.length;
        let height = model.load_level(member, section).abs();
        let weak = section.buckling_inertia(axis.other());
        let euler = PI * PI * self.moduli().e * weak / length.powi(2);
        let on_forks = fork_moment(Sheet::PLAIN, section, self.moduli(), axis, length).value;
        let raised = 0.45 * loaded * height * euler / on_forks;
        (1.0 + 0.13 * loaded * loaded) * (raised.hypot(1.0) - raised)
    }

    fn twisting(&self, column: &Column, flexural: f64) -> Option<Forked> {
        let (model, section) = (self.model(), &self.analysis.sections[self.member]);
        if !model.members[self.member].is_beam() {
            return (flexural > 0.0).then_some(Forked { length: flexural, factor: 1.0 });
        }
        let bays = model.restraints.bays_of[self.member].iter().map(|&bay| model.restraints.bays[bay].length);
        let length = bays.fold(0.0, f64::max);
        let factor = column.torsional? / fork_load(Sheet::PLAIN, section, self.moduli(), length).value;
        Some(Forked { length: self.stretched(length), factor })
    }

    fn tippings(&self, combination: usize, traced: &Traced) -> Vec<Tipping> {
        let (model, section) = (self.model(), &self.analysis.sections[self.member]);
        let tipping = |&(index, axis, ref references): &(usize, Axis, Vec<Reference>)| {
            let bay = &model.restraints.bays[index];
            let course = Some(traced.course(model, &bay.pieces, axis, self.member))
                .filter(|course| course.peak > 0.0)?;
            let on_forks = fork_moment(Sheet::PLAIN, section, self.moduli(), axis, bay.length).value;
            let moment = match &self.buckling.bound {
                Some(bound) => Some(bound.moment(index, combination, &course)),
                None => borrowed(references, combination, &course),
            };
            let factor = moment.map_or(UNKNOWN, |moment| moment / on_forks);
            let bedded = bay.pieces.iter().any(|piece| {
                let within = model.restraints.within[piece.member].iter().map(|&i| &model.restraints.all[i]);
                within.into_iter().any(|restraint| matches!(restraint.place, Place::Along(_)))
            });
            let (length, doubt) = (self.stretched(bay.length), if bedded { 0.0 } else { self.doubt(bay) });
            let anywhere = if doubt > 0.0 { factor.min(self.anywhere(traced, axis, length)) } else { factor };
            let critical = Forked { length, factor: factor + doubt * (anywhere - factor) };
            Some(Tipping { axis, course, critical, forked: bay.forked && !bedded && doubt < 0.5 })
        };
        let mut all: Vec<_> = self.bays.iter().filter_map(tipping).collect();
        // A bay with both a much smaller moment and a much greater factor than another cannot govern.
        let inverse = |bay: &Tipping| {
            bay.course.peak
                / (bay.critical.factor
                    * fork_moment(Sheet::PLAIN, section, self.moduli(), bay.axis, bay.critical.length).value)
        };
        if all.len() > 2 {
            let (moment, most) =
                all.iter().fold((0.0, 0.0), |(m, i), bay| (bay.course.peak.max(m), inverse(bay).max(i)));
            all.retain(|bay| bay.course.peak >= TELLING * moment || inverse(bay) >= TELLING * most);
        }
        all
    }
}

/// The critical moment under a combination: its own, or that of the likest course, lowered as they differ.
fn borrowed(references: &[Reference], combination: usize, course: &Course) -> Option<f64> {
    if let Some(own) = references.iter().find(|reference| reference.combination == combination) {
        return Some(own.moment);
    }
    let unlike = |other: &Reference| {
        course.distance(&other.course) + 0.1 * (course.peak / other.course.peak).ln().abs()
    };
    let likest = first_max(references, |reference| -unlike(reference))?;
    Some(likest.moment / (1.0 + (course.distance(&likest.course) - ALIKE).max(0.0)))
}
