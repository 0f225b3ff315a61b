//! A check and its result. The same code judges a candidate, finds the worst case and prints it.

pub use super::kind::Kind;
use crate::base::formula::{Equation, Sheet, Term, record};
use crate::base::number::{NOISE, exceeds};
use crate::base::phrase::Phrase;
use crate::base::pruning::is_pruning;
use crate::base::units::{Dim, RATIO, Scale};

/// The rule that a check follows.
#[derive(Clone, Debug)]
pub enum Clause {
    /// A standard's own number, the same in every language.
    Standard(&'static str),
    /// The key of a phrase.
    Named(&'static str),
    Described(Box<Phrase>),
}

#[derive(Clone, Debug)]
pub enum Working {
    /// The how-manieth check of the member under its combination; it is run again for printing.
    Repeat(usize),
    Written(Vec<Equation>),
}

/// One of the model's details, and one of its sites.
#[derive(Clone, Copy, Debug)]
pub struct AtDetail {
    pub detail: usize,
    pub site: usize,
}

#[derive(Clone, Debug)]
pub struct Finding {
    /// `None` for a check of the whole structure.
    pub member: Option<usize>,
    pub node: Option<usize>,
    pub detail: Option<AtDetail>,
    pub kind: Kind,
    pub combination: usize,
    /// The distance along the member, where the check is made at one place.
    pub x: Option<f64>,
    pub demand: f64,
    pub capacity: f64,
    pub dim: Dim,
    pub clause: Clause,
    pub working: Working,
}

/// Stands for a check whose capacity is gone.
const HOPELESS: f64 = 1e6;

fn utilisation(demand: f64, capacity: f64) -> f64 {
    let ratio = demand / capacity;
    if capacity > 0.0 && (0.0..HOPELESS).contains(&ratio) { ratio } else { HOPELESS }
}

/// A demand and the capacity that it must not exceed.
pub struct Compared<'a>(pub Term<'a>, pub Term<'a>, pub Dim);

impl<'a> Compared<'a> {
    /// A sum of ratios that must not exceed one.
    pub fn with_one(s: Sheet<'a>, sum: Term<'a>) -> Self {
        Self(sum, s.constant(1.0, RATIO), RATIO)
    }

    fn conclude(self, s: Sheet<'a>) -> (f64, f64, Dim) {
        let Self(demand, capacity, dim) = self;
        s.def("η", if dim == RATIO && capacity.value == 1.0 { demand } else { demand / capacity }, RATIO);
        (demand.value, capacity.value, dim)
    }
}

impl Finding {
    /// A check that is made once, with its working kept.
    pub fn written(
        kind: Kind,
        combination: usize,
        clause: Clause,
        scale: Scale,
        formula: impl FnOnce(Sheet) -> Compared,
    ) -> Self {
        let ((demand, capacity, dim), equations) = record(scale, |s| formula(s).conclude(s));
        let working = Working::Written(equations);
        Self {
            member: None,
            node: None,
            detail: None,
            kind,
            combination,
            x: None,
            demand,
            capacity,
            dim,
            clause,
            working,
        }
    }

    pub fn utilisation(&self) -> f64 {
        utilisation(self.demand, self.capacity)
    }

    /// Sorts the worst first. It is rounded, so that noise does not order mirror images.
    pub fn rank(&self) -> i64 {
        -(self.utilisation() * 1e6).round() as i64
    }

    pub fn passes(&self) -> bool {
        self.utilisation() <= 1.0 + NOISE
    }

    /// Whether it is a row of `checks.csv`, and can govern.
    pub fn counts(&self) -> bool {
        !self.kind.is_rule() || !self.passes()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// Stops at the first failure.
    Judging,
    /// The same, with the buckling checks alone.
    JudgingBuckling,
    Collecting,
    Recording(usize, Scale),
}

/// Receives the checks of one member.
pub struct Verifier {
    mode: Mode,
    member: usize,
    combination: usize,
    ordinal: usize,
    /// Gives the checks other names.
    label: Option<fn(Kind) -> Kind>,
    /// Set while checks are made that cannot be repeated from a member's demands.
    written: Option<Scale>,
    /// The greatest utilisation so far.
    pub worst: f64,
    pub findings: Vec<Finding>,
    /// The kind and the utilisation of each of them, which every check looks through.
    leads: Vec<(Kind, f64)>,
    pub gaps: Vec<Phrase>,
    pub has_gap: bool,
    pub equations: Vec<Equation>,
}

impl Verifier {
    fn new(mode: Mode) -> Self {
        Self {
            mode,
            member: 0,
            combination: 0,
            ordinal: 0,
            label: None,
            written: None,
            worst: 0.0,
            findings: Vec::new(),
            leads: Vec::new(),
            gaps: Vec::new(),
            has_gap: false,
            equations: Vec::new(),
        }
    }

    pub fn judging() -> Self {
        Self::new(Mode::Judging)
    }

    pub fn judging_buckling() -> Self {
        Self::new(Mode::JudgingBuckling)
    }

    pub fn collecting() -> Self {
        Self { findings: Vec::with_capacity(8), leads: Vec::with_capacity(8), ..Self::new(Mode::Collecting) }
    }

    pub fn recording(ordinal: usize, scale: Scale) -> Self {
        Self::new(Mode::Recording(ordinal, scale))
    }

    pub fn begin(&mut self, member: usize, combination: usize) {
        (self.member, self.combination, self.ordinal) = (member, combination, 0);
    }

    pub fn relabelled(&mut self, label: fn(Kind) -> Kind, checks: impl FnOnce(&mut Self)) {
        self.label = Some(label);
        checks(self);
        self.label = None;
    }

    pub fn keeping_working(&mut self, scale: Scale, checks: impl FnOnce(&mut Self)) {
        self.written = Some(scale);
        checks(self);
        self.written = None;
    }

    pub fn passes(&self) -> bool {
        self.worst <= 1.0 + NOISE
    }

    pub fn has_given_up(&self) -> bool {
        matches!(self.mode, Mode::Judging | Mode::JudgingBuckling) && !self.passes()
    }

    /// The combination of the last check made.
    pub fn combination(&self) -> usize {
        self.combination
    }

    /// Notes a needed check that cannot be made.
    pub fn gap(&mut self, why: impl FnOnce() -> Phrase) {
        self.has_gap = true;
        if self.mode == Mode::Collecting {
            self.gaps.extend(Some(why()).filter(|why| !self.gaps.contains(why)));
        }
    }

    /// Skips a check, and returns true, if one that cannot exceed `bound` changes nothing.
    #[inline]
    pub fn skips(&mut self, kind: Kind, bound: f64) -> bool {
        let is_needless = match self.mode {
            Mode::Judging => bound <= 1.0,
            Mode::JudgingBuckling => !kind.is_buckling(),
            Mode::Collecting => self.lead(kind).is_some_and(|(_, worst)| bound <= worst),
            Mode::Recording(..) => false,
        };
        let skips = is_needless && is_pruning();
        self.ordinal += usize::from(skips);
        skips
    }

    /// The place among the findings of the worst of a kind, and its utilisation.
    #[inline]
    fn lead(&self, kind: Kind) -> Option<(usize, f64)> {
        let kind = self.label.map_or(kind, |label| label(kind));
        self.leads.iter().position(|lead| lead.0 == kind).map(|place| (place, self.leads[place].1))
    }

    #[inline]
    pub fn check(&mut self, kind: Kind, x: Option<f64>, clause: Clause, formula: impl Fn(Sheet) -> Compared) {
        self.ordinal += 1;
        if let Mode::Recording(wanted, scale) = self.mode {
            if wanted == self.ordinal {
                self.equations = lines(scale, &formula);
            }
            return;
        }
        if self.has_given_up() || (self.mode == Mode::JudgingBuckling && !kind.is_buckling()) {
            return;
        }
        let compared = formula(Sheet::PLAIN);
        let ratio = utilisation(compared.0.value, compared.1.value);
        if ratio > self.worst {
            self.worst = ratio;
        }
        if self.mode == Mode::Collecting
            && self.lead(kind).is_none_or(|(_, worst)| exceeds(ratio, worst, ratio.max(1e-3)))
        {
            let working = self
                .written
                .map_or(Working::Repeat(self.ordinal), |scale| Working::Written(lines(scale, &formula)));
            self.keep(kind, x, clause, compared, working);
        }
    }

    /// Makes a check the worst of its kind.
    fn keep(&mut self, kind: Kind, x: Option<f64>, clause: Clause, compared: Compared, working: Working) {
        if let Some((place, _)) = self.lead(kind) {
            self.leads.swap_remove(place);
            self.findings.swap_remove(place);
        }
        let Compared(demand, capacity, dim) = compared;
        let finding = Finding {
            member: Some(self.member),
            node: None,
            detail: None,
            kind: self.label.map_or(kind, |label| label(kind)),
            combination: self.combination,
            x,
            demand: demand.value,
            capacity: capacity.value,
            dim,
            clause,
            working,
        };
        self.leads.push((finding.kind, finding.utilisation()));
        self.findings.push(finding);
    }
}

/// The working of a check.
#[cold]
fn lines(scale: Scale, formula: &dyn Fn(Sheet) -> Compared) -> Vec<Equation> {
    record(scale, |s| formula(s).conclude(s)).1
}
