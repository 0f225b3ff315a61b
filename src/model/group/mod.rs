//! Groups of members: their material, their section or its candidates, and their detailing.

mod choice;
mod detail;
mod layers;

use super::Member;
use super::material::{Grade, Material, Strengths};
use super::section::catalogue::Family;
use super::section::{Section, Shape};
use crate::base::diagnostic::{Diagnostics, Span};
use crate::input::position::StressSet;
use crate::input::read::{NameOr, Named, Tracked};
use crate::input::structure::{self as input, Finish};
pub use choice::Choice;
pub use detail::Detail;
use layers::Layers;
use std::sync::Arc;

/// What a design basis chooses where the input is silent.
#[derive(Clone, Copy)]
pub struct Defaults {
    pub metal: &'static str,
    pub timber: &'static str,
    pub bars: Family,
    pub beams: Family,
    pub columns: Family,
    pub stresses: StressSet,
    pub strengths: Strengths,
    /// Whether the basis makes checks, and so can size.
    pub sizes: bool,
    /// Whether it has rules for dowels and steel plates in timber.
    pub has_plates: bool,
}

/// What a group's members do, which decides its default family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Bar,
    Rod,
    Beam,
    Column,
    /// A beam that bends about both axes and twists.
    SpaceBeam,
    /// Stands in for a part that is checked elsewhere, such as a floor or a wall.
    Ideal,
}

/// A group as a structure asks for it.
#[derive(Clone, Debug)]
pub struct Seed {
    pub name: String,
    /// A second name that sets several groups at once.
    pub parent: Option<&'static str>,
    pub role: Role,
    pub timber: bool,
    pub rigid: bool,
    /// Whether battens or boards lie on its members.
    pub battened: bool,
    /// The slope at which the top of a hip rafter is bevelled.
    pub backing: f64,
    /// Where a listed member first names it.
    pub named_at: Option<Span>,
}

#[derive(Clone, Debug)]
pub struct Group {
    pub name: String,
    pub span: Span,
    pub role: Role,
    /// Analysed as if it did not deform.
    pub rigid: bool,
    pub material: Material,
    pub choice: Choice,
    pub each: bool,
    pub detail: Detail,
}

impl Group {
    /// The section that sizing starts from.
    pub fn first_section(&self) -> &Arc<Section> {
        self.choice.first()
    }

    /// How many holes weaken a member: unless given, one in each part of an open bar.
    pub fn holes(&self, member: &Member, section: &Section) -> usize {
        self.detail.holes.unwrap_or(match section.shape {
            _ if member.is_beam() || self.material.timber => 0,
            Shape::Angle { double, .. } => 1 + usize::from(double),
            Shape::Channel(_) | Shape::Tee { .. } | Shape::Rectangle { .. } => 1,
            _ => 0,
        })
    }

    /// The rivet tables give holes of about 0.28 of a leg's width.
    pub fn hole_diameter(&self, section: &Section) -> f64 {
        let width = match section.shape {
            Shape::I(r) => r.b / 2.0,
            Shape::Rectangle { b, h } => b.max(h),
            _ => section.depth().unwrap_or(0.0),
        };
        self.detail.hole_diameter.unwrap_or(((280.0 * width).round() / 1e3).min(0.026))
    }

    pub fn is_nominal(&self) -> bool {
        matches!(self.choice, Choice::Nominal(_))
    }
}

/// Fills each seed from its own table, else its parent's, else `[groups.all]`, key by key.
pub fn resolve(
    seeds: &[Seed],
    tables: &Named<Tracked<input::Group>>,
    fallback: Span,
    defaults: Defaults,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<Group>> {
    let mut known: Vec<&str> =
        seeds.iter().flat_map(|seed| [Some(seed.name.as_str()), seed.parent]).flatten().collect();
    known.push("all");
    known.sort_unstable();
    known.dedup();
    super::namesakes::check_groups(&known, seeds, tables, diagnostics);
    let by_name: std::collections::HashMap<_, _> = tables
        .0
        .iter()
        .filter(|(_, table)| table.peek().is_sound())
        .map(|(name, table)| (name.value.as_str(), table))
        .collect();
    let groups = seeds.iter().map(|seed| {
        let names = [Some(seed.name.as_str()), seed.parent, Some("all")];
        let tables = names.iter().flatten().filter(|_| seed.role != Role::Ideal);
        let layers = Layers(tables.filter_map(|name| Some(&***by_name.get(name)?)).collect());
        layers.warn_of_farther(&seed.name, diagnostics);
        // A faulty group gives way to the default, so that the mistakes in the loads are found too.
        let group = group(seed, &layers, fallback, defaults, diagnostics);
        let own = names[..2]
            .iter()
            .flatten()
            .find_map(|name| by_name.get(name).map(|table| table.peek()).filter(|table| table.has("finish")));
        if let (Some(group), Some(table)) = (&group, own) {
            check_finish(group, table.at("finish"), diagnostics);
        }
        group.or_else(|| self::group(seed, &Layers(Vec::new()), fallback, defaults, diagnostics))
    });
    groups.collect()
}

/// A project file may give a finish to a group that is hollow in only some of its positions.
fn check_finish(group: &Group, at: Span, diagnostics: &mut Diagnostics) {
    if at.file == 0 && !group.is_nominal() && !group.first_section().shape.is_hollow() {
        diagnostics.error(
            at,
            format!("group `{}` has a `finish`, but no hollow section", group.name),
            "remove `finish`, or give the group a CHS, SHS or RHS",
        );
    }
}

/// Names the mistakes in sections and materials where there is no structure to give them to.
pub fn check_alone(tables: &Named<Tracked<input::Group>>, defaults: Defaults, diagnostics: &mut Diagnostics) {
    for (_, table) in tables.0.iter().filter(|(_, table)| table.is_sound()) {
        if let Some(section) = &*table.section {
            choice::read(section, table.at("section"), diagnostics);
        }
        if let Some(material) = &*table.material {
            Material::from_input(
                material,
                table.at("material"),
                defaults.stresses,
                defaults.strengths,
                diagnostics,
            );
        }
    }
}

fn group(
    seed: &Seed,
    layers: &Layers,
    fallback: Span,
    defaults: Defaults,
    diagnostics: &mut Diagnostics,
) -> Option<Group> {
    let span = layers.0.first().map_or(fallback, |layer| layer.whole);
    let given = layers.pick("section", |layer| &layer.section);
    let section = given.peek().as_ref().map(|given| choice::read(given, layers.at("section"), diagnostics));
    let chosen = section.as_ref().and_then(Option::as_ref);
    if defaults.sizes || !matches!(chosen, Some(Choice::Sized(..))) {
        given.consume();
    }
    let looks_wooden = looks_wooden(chosen, given.peek().as_ref());
    let material = match &*layers.pick("material", |layer| &layer.material) {
        Some(given) => Material::from_input(
            given,
            layers.at("material"),
            defaults.stresses,
            defaults.strengths,
            diagnostics,
        ),
        None => {
            let usual = default_material(looks_wooden.unwrap_or(seed.timber), chosen, defaults);
            Material::named(usual, defaults.stresses)
        }
    }?;
    if material.name.is_some() && looks_wooden.is_some_and(|wooden| wooden != material.timber) {
        report_misfit(seed, span, diagnostics);
    }
    let choice = section.unwrap_or_else(|| Some(choice::sized(default_family(seed, &material, defaults))))?;
    let choice = if defaults.sizes && seed.role != Role::Ideal { choice } else { choice.without_sizing() };
    let of_grade = material.steel().is_some_and(|steel| steel.is_cold_formed).then_some(Finish::Cold);
    let is_hollow = choice.first().shape.is_hollow();
    let finish = if is_hollow { layers.pick("finish", |layer| &layer.finish).or(of_grade) } else { None };
    let choice = if finish == Some(Finish::Cold) { choice.finished(Finish::Cold) } else { choice };
    if seed.backing > 0.0 && choice.first().taper.is_some() {
        diagnostics.error(span, "a backed hip cannot be tapered", "give it one depth");
    }
    let choice = if seed.backing > 0.0 && material.timber { choice.backed(seed.backing) } else { choice };
    let detail = Detail::read(layers, finish, diagnostics);
    let each = layers.pick("each", |layer| &layer.each).derived(|each| each.unwrap_or(false));
    if matches!(choice, Choice::Sized(..)) {
        each.consume();
    }
    let each = *each.peek();
    let Seed { role, rigid, .. } = *seed;
    Some(Group { name: seed.name.clone(), span, role, rigid, material, choice, each, detail })
}

/// Timber is named by its sides in cm; such a name is no steel bar. `None` if the section does not tell.
fn looks_wooden(chosen: Option<&Choice>, given: Option<&NameOr<input::Section>>) -> Option<bool> {
    match (chosen?, given) {
        (Choice::Sized(family, _), _) => Some(family.is_timber()),
        (Choice::Given(section), Some(NameOr::Name(_))) => Some(section.name.contains('/')),
        _ => None,
    }
}

fn report_misfit(seed: &Seed, at: Span, diagnostics: &mut Diagnostics) {
    let cause = format!("the section of group `{}` does not fit its material", seed.name);
    diagnostics.error(at, cause, "give timber a rectangle such as \"10/20\", and iron or steel a profile");
}

fn default_material(wooden: bool, chosen: Option<&Choice>, defaults: Defaults) -> &'static str {
    let glued = matches!(chosen, Some(Choice::Sized(Family::Glulam, _))) && defaults.timber == "C24";
    if !wooden {
        defaults.metal
    } else if glued {
        "GL24h"
    } else {
        defaults.timber
    }
}

fn default_family(seed: &Seed, material: &Material, defaults: Defaults) -> Family {
    match (seed.role, material.grade) {
        (_, Some(Grade::Timber(timber))) if timber.glulam => Family::Glulam,
        _ if material.timber => Family::Timber,
        (Role::Rod, _) => Family::Rod,
        (Role::Beam, _) => defaults.beams,
        (Role::Column, _) => defaults.columns,
        (Role::SpaceBeam, _) => Family::Rhs,
        (Role::Bar | Role::Ideal, _) => defaults.bars,
    }
}
