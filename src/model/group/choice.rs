//! The section of a group as the input gives it: by name, by family, by its sides or by its values.

use crate::base::diagnostic::{Diagnostics, Span};
use crate::base::number::significant;
use crate::input::read::{NameOr, OptionalQuantity};
use crate::input::structure::{self as input, Finish};
use crate::model::section::catalogue::{self, Family};
use crate::model::section::taper::Taper;
use crate::model::section::{Bending, Section, Shape, name};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Choice {
    Given(Arc<Section>),
    /// The candidates from light to heavy.
    Sized(Family, Vec<Arc<Section>>),
    /// No section is known; this one only lends the solver a stiffness.
    Nominal(Arc<Section>),
}

impl Choice {
    pub(super) fn first(&self) -> &Arc<Section> {
        match self {
            Choice::Given(section) | Choice::Nominal(section) => section,
            Choice::Sized(_, candidates) => &candidates[0],
        }
    }

    pub(super) fn without_sizing(self) -> Self {
        match self {
            Choice::Sized(..) => Choice::Nominal(Arc::new(Section::rectangle(String::new(), 0.1, 0.1))),
            choice => choice,
        }
    }

    pub(super) fn backed(self, slope: f64) -> Self {
        match self {
            Choice::Given(section) => Choice::Given(Arc::new(section.backed(slope))),
            Choice::Sized(family, candidates) => {
                let mut sections: Vec<_> = candidates.iter().map(|section| section.backed(slope)).collect();
                sections.sort_by(catalogue::lighter_first);
                Choice::Sized(family, sections.into_iter().map(Arc::new).collect())
            }
            Choice::Nominal(_) => self,
        }
    }

    pub(super) fn finished(self, finish: Finish) -> Self {
        match self {
            Choice::Given(section) => Choice::Given(Arc::new(section.finished(finish))),
            Choice::Sized(family, candidates) => {
                let mut sections: Vec<_> =
                    candidates.iter().map(|section| section.finished(finish)).collect();
                sections.sort_by(catalogue::lighter_first);
                Choice::Sized(family, sections.into_iter().map(Arc::new).collect())
            }
            Choice::Nominal(_) => self,
        }
    }
}

pub fn sized(family: Family) -> Choice {
    Choice::Sized(family, family.sections().to_vec())
}

pub fn read(given: &NameOr<input::Section>, at: Span, diagnostics: &mut Diagnostics) -> Option<Choice> {
    match given {
        NameOr::Name(typed) => {
            let section =
                name::parse(typed).map_err(|refusal| diagnostics.error(at, refusal.cause, refusal.remedy));
            section.ok().map(Choice::Given)
        }
        NameOr::Table(own) => from_table(own, at, diagnostics),
    }
}

fn from_table(own: &input::Section, at: Span, diagnostics: &mut Diagnostics) -> Option<Choice> {
    let sides = [own.b.si(), own.h.iter().map(|depth| depth.0).reduce(f64::min)];
    check_values(own, sides, at, diagnostics)?;
    if own.h.len() > 1 || own.has("tapered_edge") {
        return tapered(own, diagnostics);
    }
    if let Some(word) = &*own.family {
        let Some(family) = name::family(word).filter(|_| !word.is_empty()) else {
            diagnostics.unknown(
                own.at("family"),
                "family",
                word,
                Family::ALL.iter().map(|family| family.word()),
            );
            return None;
        };
        return narrowed(family, sides, at, diagnostics);
    }
    if sides.iter().flatten().any(|&side| side > 5.0) || own.area.si_or(0.0) > 5.0 || own.iy.si_or(0.0) > 5.0
    {
        diagnostics.warn(
            at,
            "this section is metres across",
            "bare numbers are in the units of [units]; write \"20 cm\"",
        );
    }
    if own.has("b") || own.has("h") {
        let b = own.need("b", sides[0], "a rectangle needs `b` and `h`", diagnostics);
        let h = own.need("h", sides[1], "a rectangle needs `b` and `h`", diagnostics);
        let name = format!("{}/{}", significant(b? * 100.0, 5), significant(h? * 100.0, 5));
        return Some(Choice::Given(Arc::new(Section::rectangle(name, b?, h?))));
    }
    let area = own.need("A", own.area.si(), "give `A`, or `b` and `h`, or a `family`", diagnostics)?;
    Some(Choice::Given(Arc::new(from_values(own, area))))
}

/// With a timber family, its width is sized.
fn tapered(own: &input::Section, diagnostics: &mut Diagnostics) -> Option<Choice> {
    let mut refuse = |key, cause, remedy| {
        diagnostics.error(own.at(key), cause, remedy);
        None
    };
    let [start, end] = own.h[..] else {
        return refuse("h", "a taper needs two depths", "write h = [\"60 cm\", \"30 cm\"]");
    };
    if *own.tapered_edge == Some(input::Face::Sides)
        || start.0.max(end.0) > (10.0 * start.0.min(end.0)).min(5.0)
    {
        return refuse(
            "h",
            "this is no usual taper",
            "cut the top or the bottom to a tenth at most, and give the units",
        );
    }
    let section =
        |b: f64| Arc::new(Section::tapered(b, Taper { start: start.0, end: end.0, cut: *own.tapered_edge }));
    match (own.b.si(), own.family.as_deref().and_then(name::family)) {
        (Some(b), _) => Some(Choice::Given(section(b))),
        (None, Some(family @ (Family::Timber | Family::Glulam))) => {
            let mut widths: Vec<_> = family.sections().iter().filter_map(|section| section.width()).collect();
            widths.sort_by(f64::total_cmp);
            widths.dedup();
            Some(Choice::Sized(family, widths.into_iter().map(section).collect()))
        }
        _ => refuse("h", "only a rectangle can be tapered", "give `b`, or family = \"glulam\""),
    }
}

fn check_values(
    own: &input::Section,
    sides: [Option<f64>; 2],
    at: Span,
    diagnostics: &mut Diagnostics,
) -> Option<()> {
    let values = [
        own.area.si(),
        own.iy.si(),
        own.iz.si(),
        own.it.si(),
        own.wy.si(),
        own.wz.si(),
        own.wt.si(),
        own.shear_area.si(),
    ];
    if values.iter().chain(&sides).flatten().any(|&value| value <= 0.0) {
        diagnostics.error(at, "a section's values must be greater than zero", "correct the value");
        return None;
    }
    if values.iter().any(Option::is_some) && (own.family.is_some() || sides != [None; 2]) {
        diagnostics.error(
            at,
            "this section is given in two ways",
            "give either `family`, or `b` and `h`, or `A` and its fellows",
        );
        return None;
    }
    Some(())
}

/// A section of no known shape. What is not given is zero.
fn from_values(own: &input::Section, area: f64) -> Section {
    let (iy, iz, shear_area) = (own.iy.si_or(0.0), own.iz.si_or(0.0), own.shear_area.si_or(0.0));
    let about = |inertia, elastic| Bending { inertia, elastic, plastic: elastic, shear_area, wagner: 0.0 };
    Section {
        name: format!("A={}cm2", significant(area * 1e4, 5)),
        area,
        y: about(iy, own.wy.si_or(0.0)),
        z: about(iz, own.wz.si_or(0.0)),
        least_inertia: iy.min(iz),
        torsion: own.it.si_or(0.0),
        torsion_modulus: own.wt.si_or(0.0),
        ..Section::default()
    }
}

/// The members of a family that keep a given width or depth.
fn narrowed(
    family: Family,
    [b, h]: [Option<f64>; 2],
    at: Span,
    diagnostics: &mut Diagnostics,
) -> Option<Choice> {
    let keeps = |wanted: Option<f64>, side: f64| wanted.is_none_or(|wanted| (wanted - side).abs() < 1e-6);
    let fits = |section: &&Arc<Section>| match section.shape {
        Shape::Rectangle { h: depth, .. } | Shape::Box { h: depth, .. } => {
            keeps(b, section.piece_width().unwrap_or(0.0)) && keeps(h, depth)
        }
        _ => b.is_none() && keeps(h, section.depth().unwrap_or(0.0)),
    };
    let mut candidates: Vec<_> = family.sections().iter().filter(fits).cloned().collect();
    if let (true, Family::Timber, Some(b @ 0.02..=0.4), None) = (candidates.is_empty(), family, b, h) {
        let width = (b * 1e4).round() / 100.0;
        candidates = (4..=15).map(|step| Arc::new(catalogue::timber(width, f64::from(2 * step)))).collect();
    }
    if candidates.is_empty() {
        let cause = format!("no section of family `{}` has this width or depth", family.word());
        diagnostics.error(at, cause, "see `tragwerk list sections`, and give the unit, as in \"8 cm\"");
        return None;
    }
    Some(Choice::Sized(family, candidates))
}
