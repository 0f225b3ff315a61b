//! Materials: elastic values, and the strengths that each design basis reads.

mod grades;
mod historic;
mod steels;

use crate::base::diagnostic::{Diagnostics, Span};
use crate::base::names::{closest, folded};
use crate::base::units::KGF;
use crate::input::position::StressSet;
use crate::input::read::{NameOr, OptionalQuantity, Tracked};
use crate::input::structure as input;
use historic::{HISTORIC, Historic};
use std::f64::consts::PI;

#[derive(Clone, Debug, PartialEq)]
pub struct Material {
    /// `None` for values of the user's own.
    pub name: Option<&'static str>,
    pub timber: bool,
    pub e: f64,
    pub g: Option<f64>,
    /// Weight per volume.
    pub weight: Option<f64>,
    /// The weight that its tables give one kilogram: 9.81 N in 1899, 10 N in EN 1991-1-1.
    pub gravity: f64,
    pub expansion: Option<f64>,
    pub allowable: Option<Allowable>,
    pub grade: Option<Grade>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Allowable {
    /// `None` where the user has set a stress.
    pub set: Option<StressSet>,
    pub tension: f64,
    pub compression: f64,
    pub bending: f64,
    pub shear: Option<f64>,
    pub buckling_safety: Option<f64>,
    pub tetmajer: Option<Tetmajer>,
}

/// The buckling stress a − b λ + c λ² of bars less slender than `limit`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tetmajer {
    pub a: f64,
    pub b: f64,
    pub c: f64,
    pub limit: f64,
}

impl Tetmajer {
    /// No bar carries more than Euler's load, so with a lower modulus the line ends where it meets that curve.
    fn end_at_euler(&mut self, e: f64) {
        const STEP: f64 = 0.1;
        let Self { a, b, c, .. } = *self;
        let exceeds_euler =
            |slenderness: f64| a - b * slenderness + c * slenderness.powi(2) > e * (PI / slenderness).powi(2);
        while self.limit > STEP && exceeds_euler(self.limit) {
            self.limit -= STEP;
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grade {
    Steel(Steel),
    Timber(Timber),
}

/// Strengths up to 40 mm and from 40 to 80 mm, EN 1993-1-1 table 3.1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Steel {
    pub name: &'static str,
    pub yielding: [f64; 2],
    pub ultimate: [f64; 2],
    /// The thickness up to which its strengths are known.
    pub thickest: f64,
    /// Whether its hollow sections are cold-formed, unless the input says otherwise.
    pub is_cold_formed: bool,
    pub is_unconfirmed: bool,
    /// γ_M of an iron that no Eurocode covers. It is kept elastic, and is not welded.
    pub old: Option<f64>,
}

/// Characteristic values of EN 338:2016 and EN 14080:2013.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timber {
    pub name: &'static str,
    pub glulam: bool,
    pub hardwood: bool,
    pub bending: f64,
    pub tension: f64,
    pub compression: f64,
    pub across: f64,
    pub shear: f64,
    /// ρ_k in kg/m³.
    pub density: f64,
    pub e05: f64,
    pub g05: f64,
}

impl Timber {
    /// Carries nothing.
    pub const NONE: Self = Self {
        name: "",
        glulam: false,
        hardwood: false,
        bending: 0.0,
        tension: 0.0,
        compression: 0.0,
        across: 0.0,
        shear: 0.0,
        density: 0.0,
        e05: 0.0,
        g05: 0.0,
    };

    /// f_t,90,k.
    pub fn tension_across(&self) -> f64 {
        if self.hardwood {
            0.6e6
        } else if self.glulam {
            0.5e6
        } else {
            0.4e6
        }
    }
}

/// German names, folded. KVH and BSH alone are the classes that are delivered where none is asked for.
const GERMAN: [(&str, &str); 16] = [
    ("kvh", "C24"),
    ("konstruktionsvollholz", "C24"),
    ("bsh", "GL24h"),
    ("brettschichtholz", "GL24h"),
    ("schweisseisen", "wrought-iron"),
    ("schmiedeeisen", "wrought-iron"),
    ("flusseisen", "mild-steel"),
    ("st372", "St37"),
    ("st373", "St37"),
    ("rst372", "St37"),
    ("st523", "St52"),
    ("gusseisen", "cast-iron"),
    ("kiefer", "pine"),
    ("kiefernholz", "pine"),
    ("eiche", "oak"),
    ("eichenholz", "oak"),
];

/// The folded name of the table that a name stands for.
fn usual_name(name: &str) -> String {
    let typed = folded(name);
    // Timber is ordered with the quality of its surface, visible or not, which has no bearing on its strength.
    let typed = ["nsi", "si"].iter().find_map(|surface| typed.strip_suffix(surface)).unwrap_or(&typed);
    if let Some((_, usual)) = GERMAN.iter().find(|(german, _)| *german == typed) {
        return folded(usual);
    }
    // As in `BSH GL28c`, the kind may stand before its class, or for timber after it.
    let kinds = [
        ("kvh", "c"),
        ("nh", "c"),
        ("nadelholz", "c"),
        ("bsh", "gl"),
        ("brettschichtholz", "gl"),
        ("stahl", "s"),
    ];
    let class = kinds
        .iter()
        .find_map(|(kind, first)| typed.strip_prefix(kind).filter(|rest| rest.starts_with(first)));
    let typed = class.unwrap_or(typed);
    let after_class = |(kind, first): &(&str, &str)| {
        typed.strip_suffix(kind).filter(|rest| *first != "s" && rest.starts_with(first))
    };
    kinds.iter().find_map(after_class).unwrap_or(typed).into()
}

pub fn names() -> impl Iterator<Item = &'static str> {
    HISTORIC.iter().map(|m| m.name).chain(grades::names())
}

impl Material {
    pub fn named(name: &str, set: StressSet) -> Option<Self> {
        let typed = usual_name(name);
        match HISTORIC.iter().find(|m| folded(m.name) == typed) {
            Some(historic) => Some(historic.material(set)),
            // An old class of timber had the allowable stresses of pine.
            None if grades::OLD_TIMBERS.iter().any(|(old, _)| folded(old) == typed) => {
                Some(Material { allowable: Self::named("pine", set)?.allowable, ..grades::named(&typed)? })
            }
            None => grades::named(&typed),
        }
    }

    pub fn steel(&self) -> Option<&Steel> {
        if let Some(Grade::Steel(steel)) = &self.grade { Some(steel) } else { None }
    }

    /// Whether its design values are borrowed, and to be confirmed by test.
    pub fn is_old(&self) -> bool {
        let is_listed = |name| {
            HISTORIC.iter().any(|historic| historic.name == name)
                || grades::OLD_TIMBERS.iter().any(|(old, _)| *old == name)
        };
        match self.grade {
            Some(Grade::Steel(steel)) => steel.old.is_some(),
            Some(Grade::Timber(_)) => self.name.is_some_and(is_listed),
            None => false,
        }
    }

    fn look_up(name: &str, at: Span, set: StressSet, diagnostics: &mut Diagnostics) -> Option<Self> {
        let found = Self::named(name, set);
        match found {
            None if steels::is_designation(&usual_name(name)) && closest(name, names()).is_none() => {
                let cause =
                    format!("unknown material `{name}`: the strengths of this steel are not built in");
                diagnostics.unknown_with(at, cause, || {
                    let known: Vec<_> = steels::names().collect();
                    format!("name a grade that is no stronger; known are {}", known.join(", "))
                });
            }
            None => diagnostics.unknown(at, "material", name, names()),
            Some(_) => {}
        }
        found
    }

    pub fn from_input(
        given: &NameOr<input::Material>,
        at: Span,
        set: StressSet,
        strengths: Strengths,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        match given {
            NameOr::Name(name) => Self::look_up(name, at, set, diagnostics),
            NameOr::Table(own) => {
                consume_strengths(own, strengths);
                Self::from_table(own, at, set, strengths, diagnostics)
            }
        }
    }

    /// The user's own values, over those of the materials that the table names.
    fn from_table(
        own: &input::Material,
        at: Span,
        set: StressSet,
        strengths: Strengths,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let mut named =
            |key, name: &Option<String>| Some(Self::look_up(name.as_ref()?, own.at(key), set, diagnostics));
        let (base, graded, lined) = (
            named("name", &own.name),
            named("grade", own.grade.peek()),
            named("tetmajer", own.tetmajer.peek()),
        );
        let (base, graded, lined) = match (base, graded, lined) {
            (Some(None), ..) | (_, Some(None), _) | (.., Some(None)) => return None,
            (base, graded, lined) => (base.flatten(), graded.flatten(), lined.flatten()),
        };
        check_values(own, diagnostics)?;
        let line = lined.map(|m| HISTORIC.iter().find(|h| Some(h.name) == m.name).map(Historic::line));
        if line == Some(None) || graded.as_ref().is_some_and(|m| m.grade.is_none()) {
            let remedy = "`grade` names a steel grade or timber class, `tetmajer` a material of 1899";
            diagnostics.error(at, "this material does not fit its key", remedy);
        }
        let mut base = base.or(graded.clone());
        // A timber is no stiffer than the class that it is checked in.
        if let (Some(base), Some(class)) = (&mut base, &graded)
            && class.timber
            && strengths == Strengths::Characteristic
        {
            base.e = base.e.min(class.e);
            base.g = base.g.into_iter().chain(class.g).reduce(f64::min);
        }
        let e = own.e.si().or(base.as_ref().map(|m| m.e));
        let e = own.need("E", e, "add it, as in E = \"210 GPa\", or start from a `name`", diagnostics)?;
        let base = base.unwrap_or(Self::blank(e));
        let mut allowable = allowable(own, base.allowable, line.flatten());
        if let Some(line) = allowable.as_mut().and_then(|stresses| stresses.tetmajer.as_mut())
            && own.has("E")
        {
            line.end_at_euler(e);
        }
        let grade = graded.as_ref().unwrap_or(&base).softened(own.e.si(), own.g.si());
        Some(Material {
            e,
            g: own.g.si().or(base.g),
            weight: own.density.si().or(base.weight),
            expansion: own.expansion.si().or(base.expansion),
            allowable,
            grade,
            ..base
        })
    }

    /// Its grade with given mean moduli. The 5 % values of a timber fall with them, but do not rise.
    fn softened(&self, e: Option<f64>, g: Option<f64>) -> Option<Grade> {
        let Some(Grade::Timber(timber)) = self.grade else { return self.grade };
        let share = |given: Option<f64>, mean: Option<f64>| {
            given.zip(mean).map_or(1.0, |(given, mean)| (given / mean).min(1.0))
        };
        Some(Grade::Timber(Timber {
            e05: timber.e05 * share(e, Some(self.e)),
            g05: timber.g05 * share(g, self.g),
            ..timber
        }))
    }

    fn blank(e: f64) -> Self {
        Material {
            name: None,
            timber: false,
            e,
            g: None,
            weight: None,
            gravity: KGF,
            expansion: None,
            allowable: None,
            grade: None,
        }
    }
}

fn check_values(own: &input::Material, diagnostics: &mut Diagnostics) -> Option<()> {
    let ranges = [
        ("E", own.e.si(), 1e8..=1e13),
        ("G", own.g.si(), 1e7..=1e13),
        ("density", own.density.si(), 100.0..=3e5),
        ("allowable", own.allowable.peek().si(), 1e5..=2e9),
        ("allowable_compression", own.allowable_compression.peek().si(), 1e5..=2e9),
        ("allowable_bending", own.allowable_bending.peek().si(), 1e5..=2e9),
        ("allowable_shear", own.allowable_shear.peek().si(), 1e4..=2e9),
        ("buckling_safety", own.buckling_safety.peek().si(), 1.0..=20.0),
    ];
    let mut sound = true;
    for (key, value, usual) in ranges {
        match value {
            Some(value) if value <= 0.0 => {
                diagnostics.error(
                    own.at(key),
                    format!("`{key}` must be greater than zero"),
                    "correct the value",
                );
                sound = false;
            }
            Some(value) if !usual.contains(&value) => {
                diagnostics.warn(
                    own.at(key),
                    format!("`{key}` is implausible for a building material"),
                    "check its unit",
                );
            }
            _ => {}
        }
    }
    sound.then_some(())
}

fn allowable(own: &input::Material, base: Option<Allowable>, line: Option<Tetmajer>) -> Option<Allowable> {
    let general = own.allowable.peek().si();
    let untouched = !own.keys.0.iter().any(|(key, _)| key.starts_with("allowable"));
    let tension = general.or(base.map(|b| b.tension))?;
    let compression = own.allowable_compression.peek().si().or(general).or(base.map(|b| b.compression))?;
    let usual_bending = base.filter(|_| general.is_none()).map_or(tension.min(compression), |b| b.bending);
    Some(Allowable {
        set: base.and_then(|b| b.set).filter(|_| untouched),
        tension,
        compression,
        bending: own.allowable_bending.peek().si_or(usual_bending),
        shear: own.allowable_shear.peek().si().or(base.and_then(|b| b.shear)),
        buckling_safety: own.buckling_safety.peek().si().or(base.and_then(|b| b.buckling_safety)),
        tetmajer: line.or(base.and_then(|b| b.tetmajer)),
    })
}

/// Which strengths a basis reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strengths {
    None,
    Allowable,
    Characteristic,
}

/// Counts those keys of a material's table as used that its basis reads.
fn consume_strengths(own: &input::Material, strengths: Strengths) {
    // Without a name, the grade gives the elastic values too.
    if strengths == Strengths::Characteristic || !own.has("name") {
        own.grade.consume();
    }
    if strengths == Strengths::Allowable {
        let stresses =
            [&own.allowable, &own.allowable_compression, &own.allowable_bending, &own.allowable_shear];
        stresses.into_iter().for_each(Tracked::consume);
        own.buckling_safety.consume();
        own.tetmajer.consume();
    }
}
