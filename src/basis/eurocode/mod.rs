//! The bases `eurocode-de` and `eurocode`: the first-generation Eurocodes with the German annexes or
//! the recommended values. `docs/eurocode.md` shows clause by clause what is covered.

pub mod annex;
mod en1990;
mod en1991_1_1;
pub mod en1991_1_3;
pub mod en1991_1_4;
pub mod en1993;
pub mod en1995;
pub mod en1996;
mod site;

use super::{Basis, Description, Reliance, imperfection};
use crate::analysis::buckling::Moduli;
use crate::base::diagnostic::Diagnostics;
use crate::base::formula::{Sheet, Term};
use crate::base::phrase::{Phrase, say};
use crate::design::check::{Finding, Kind, Verifier};
use crate::design::demand::MemberCase;
use crate::design::detail::DetailCase;
use crate::design::floor::FloorCase;
use crate::design::{Design, Rules, Stiffness};
use crate::input::actions::{Action, Category, Site};
use crate::input::position::{Fire, Position, StressSet};
use crate::input::read::OptionalQuantity;
use crate::loads::case::LoadCase;
use crate::loads::combination::{Combination, Duration, Situation};
use crate::loads::identity::Snowfall;
use crate::loads::shell::{Weather, add_weather};
use crate::loads::{Climate, Edition, Loading, check_magnitude};
use crate::model::Model;
use crate::model::detail::build::Build;
use crate::model::group::{Defaults, Group, Role};
use crate::model::material::{Grade, Material, Strengths};
use crate::model::section::catalogue::Family;
use crate::model::section::{Axis, Section};
use crate::model::surface::{RoofLine, RoofShape, Shaft, Shell};
use annex::{Annex, Key};

pub struct Eurocode {
    pub annex: Annex,
    pub site: Site,
    fire: Option<Fire>,
}

impl Eurocode {
    pub fn new(position: &Position, german: bool, diagnostics: &mut Diagnostics) -> Self {
        let site = (*position.site).clone().unwrap_or_default();
        let sizes = [
            ("s_k", site.s_k.peek().si(), 15e3),
            ("q_p", site.q_p.peek().si(), 5e3),
            ("v_b", site.v_b.peek().si(), 60.0),
            ("height", site.height.peek().si(), 200.0),
            ("length", site.length.peek().si(), 1e3),
            ("width", site.width.peek().si(), 1e3),
        ];
        sizes
            .into_iter()
            .for_each(|(key, value, most)| check_magnitude(key, value, most, &site, diagnostics));
        for (key, _) in [
            ("height", site.height.peek().si()),
            ("length", site.length.peek().si()),
            ("width", site.width.peek().si()),
        ]
        .iter()
        .filter(|(_, value)| *value == Some(0.0))
        {
            diagnostics.error(
                site.at(key),
                format!("`{key}` is zero"),
                "give the building's size, or remove the key",
            );
        }
        let annex = Annex::new(german, &position.annex, diagnostics);
        warn_of_two_limits(position, &annex, diagnostics);
        Self { annex, site, fire: position.design.as_ref().and_then(|design| *design.fire) }
    }

    fn altitude(&self) -> Option<f64> {
        self.site.altitude.map(|altitude| altitude.0)
    }

    /// Reports a key of `[site]` that the loads need.
    fn need<T>(&self, loading: &mut Loading, key: &str, value: Option<T>, remedy: &str) -> Option<T> {
        if value.is_none() && !self.site.has(key) {
            let at =
                if loading.position.has("site") { self.site.whole } else { loading.position.at("basis") };
            loading.diagnostics.error(at, format!("the Eurocode loads need `{key}` in [site]"), remedy);
        }
        value
    }
}

/// `deflection` takes the place of the annex's limit, in whichever file it stands.
fn warn_of_two_limits(position: &Position, annex: &Annex, diagnostics: &mut Diagnostics) {
    let Some(design) = position.design.peek() else { return };
    let Some(given) = design.deflection.peek().si() else { return };
    for key in [Key::SteelDeflection, Key::TimberDeflection] {
        if let Some(limit) = annex.first_replaced(key).filter(|&limit| limit > given) {
            let cause =
                format!("this replaces the stricter l/{limit} that `{}` in [annex] gives", key.word());
            diagnostics.warn(design.at("deflection"), cause, "remove one of the two");
        }
    }
}

fn standard(clause: &str) -> Option<Phrase> {
    Some(say!("text", clause))
}

fn grades(model: &Model) -> impl Iterator<Item = Grade> + '_ {
    model.groups.iter().filter(|group| group.role != Role::Ideal).filter_map(|group| group.material.grade)
}

impl Climate for Eurocode {
    fn edition(&self) -> Edition {
        if self.annex.german { Edition::German } else { Edition::Recommended }
    }

    fn snowfall(&self) -> Snowfall {
        Snowfall {
            lasts: self.altitude().is_some_and(|altitude| altitude > 1000.0),
            accidental: (*self.site.north_german_plain == Some(true)).then(|| self.annex.snow_accidental()),
        }
    }

    fn on_roof(&self, loading: &mut Loading, roof: &RoofLine) {
        self.check_place(loading);
        self.snow_on_roof(loading, roof);
        self.wind_on_roof(loading, roof);
        self.maintenance_on_roof(loading, roof);
    }

    fn on_purlin(&self, loading: &mut Loading, pitch: f64, shape: RoofShape) {
        self.snow_on_purlin(loading, pitch, shape);
        self.wind_on_purlin(loading, pitch, shape);
        self.maintenance_on_purlin(loading, pitch);
    }

    fn on_shell(&self, loading: &mut Loading, shell: &Shell) {
        let even = self.snow_on_shell(loading, shell);
        let (winds, vertical_wind) = self.wind_on_shell(loading, shell);
        let snow = |pitch| even.as_ref().map_or(0.0, |even| even.on(pitch));
        add_weather(loading, shell, &Weather { snow: &snow, winds, vertical_wind });
        self.maintenance_on_shell(loading, shell);
    }

    fn on_shaft(&self, loading: &mut Loading, shaft: &Shaft) {
        self.wind_on_shaft(loading, shaft);
    }

    fn on_wall(&self, loading: &mut Loading) -> Option<crate::loads::post::WallWind> {
        self.wind_on_wall(loading)
    }
}

impl Rules for Eurocode {
    fn combinations(&self, model: &Model, cases: &[LoadCase], selections: &[Vec<usize>]) -> Vec<Combination> {
        let wooden =
            model.groups.iter().filter(|group| matches!(group.material.grade, Some(Grade::Timber(_))));
        let creep = wooden.map(|group| en1995::creep(*group.detail.service_class)).reduce(f64::max);
        en1990::Combiner { basis: self, cases, creep }.combine(selections)
    }

    fn governs(&self, situation: Situation) -> bool {
        matches!(situation, Situation::Persistent | Situation::Accidental | Situation::Fire | Situation::Own)
    }

    fn duration(&self, case: &LoadCase) -> Duration {
        match case.action {
            Action::Dead | Action::Friction => Duration::Permanent,
            Action::Live if case.identity.category == Category::E => Duration::Long,
            Action::Live | Action::Temperature => Duration::Medium,
            Action::Snow if case.identity.snowfall.lasts => Duration::Medium,
            Action::Snow | Action::Maintenance => Duration::Short,
            Action::Wind | Action::Accidental => Duration::Wind,
        }
    }

    fn checks(&self) -> bool {
        true
    }

    fn lacks(&self, material: &Material) -> Option<&'static str> {
        material.grade.is_none().then_some(
            "name a steel grade or timber class, or add one, as in { name = \"pine\", grade = \"C24\" }",
        )
    }

    fn verify(&self, case: &MemberCase, verifier: &mut Verifier) {
        let fire = self.fire.filter(|_| case.demand.situation == Situation::Fire);
        match (&case.group.material.grade, fire) {
            (Some(Grade::Steel(steel)), None) => {
                en1993::Member::new(&self.annex, case, steel).verify(verifier)
            }
            (Some(Grade::Steel(_)), Some(_)) => verifier.gap(|| say!("gap.steel-in-fire")),
            (Some(Grade::Timber(timber)), None) => {
                en1995::Member { annex: &self.annex, case, timber }.verify(verifier)
            }
            (Some(Grade::Timber(timber)), Some(fire)) => {
                en1995::Member { annex: &self.annex, case, timber }.verify_in_fire(fire.minutes(), verifier)
            }
            (None, _) => {}
        }
    }

    fn covers(&self, _: &Build) -> bool {
        true
    }

    fn verify_detail(&self, case: &DetailCase, verifier: &mut Verifier) {
        match case.build {
            Build::Steel(steel) => en1993::joints::Fitter::new(&self.annex, case).verify(steel, verifier),
            _ => en1995::details::Joiner { annex: &self.annex, case }.verify(verifier),
        }
    }

    fn verify_floor(&self, case: &FloorCase, verifier: &mut Verifier) {
        en1995::vibration::verify(case, verifier);
    }

    fn deflection_limit(&self, situation: Situation, timber: bool) -> Option<(f64, Phrase)> {
        if !timber {
            return (situation == Situation::Characteristic)
                .then(|| (self.annex.steel_deflection(), say!("source.agreed-limit")));
        }
        let limit = match situation {
            Situation::Characteristic => self.annex.timber_deflection().instantaneous,
            Situation::Final => self.annex.timber_deflection().with_creep,
            Situation::NetFinal => self.annex.timber_deflection().net,
            _ => return None,
        };
        Some((limit, say!("text", "EN 1995-1-1, 7.2")))
    }

    fn lasting(&self, case: &LoadCase) -> f64 {
        self.psi(case).psi_2
    }

    fn moduli(&self, group: &Group, purpose: Stiffness) -> Moduli {
        match &group.material.grade {
            Some(Grade::Timber(timber)) => en1995::moduli(&self.annex, group, timber, purpose),
            _ => Moduli::mean(&group.material),
        }
    }

    fn sway<'s>(&self, s: Sheet<'s>, timber: bool, height: f64, columns: usize) -> Term<'s> {
        imperfection::sway(s, timber, height, columns)
    }

    fn bow(&self, group: &Group, section: &Section, axis: Axis) -> f64 {
        match &group.material.grade {
            Some(Grade::Steel(steel)) => {
                en1993::curve::of(steel, section.shape, group.detail.finish, axis).bow()
            }
            Some(Grade::Timber(_)) => imperfection::TIMBER_BOW,
            None => imperfection::IRON_BOW,
        }
    }

    /// Where no second-order analysis follows the mode, it needs the factor from which EN 1993-1-1, 5.2.2(5)
    /// lets sway be amplified by a formula.
    fn leaning_safety(&self, _: &Model, amplified: bool) -> f64 {
        if amplified { 1.0 } else { 3.0 }
    }

    fn equilibrium(&self) -> (Situation, f64) {
        (Situation::Equilibrium, 1.0)
    }

    fn dead_factors(&self) -> [f64; 2] {
        let factors = self.annex.gamma_equ();
        [factors.unfavourable, factors.favourable]
    }
}

impl Basis for Eurocode {
    fn defaults(&self) -> Defaults {
        Defaults {
            metal: "S235",
            timber: "C24",
            bars: Family::Shs,
            beams: Family::Ipe,
            columns: Family::Hea,
            has_plates: true,
            stresses: StressSet::default(),
            strengths: Strengths::Characteristic,
            sizes: true,
        }
    }

    fn editions(&self, model: &Model) -> Vec<Phrase> {
        let uses = |timber| grades(model).any(|grade| matches!(grade, Grade::Timber(_)) == timber);
        let parts = [
            ("1990", true),
            ("1991-1-1", true),
            ("1991-1-3", true),
            ("1991-1-4", true),
            ("1993-1-1", uses(false)),
            ("1993-1-8", model.details.iter().any(|detail| detail.kind.is_steel())),
            ("1995-1-1", uses(true)),
            ("1995-1-2", uses(true) && self.fire.is_some()),
        ];
        let topic = if self.annex.german { "rules.din" } else { "rules.en" };
        parts.iter().filter(|(_, used)| *used).map(|(part, _)| Phrase::of(topic, part)).collect()
    }

    fn combination_rule(&self) -> Phrase {
        say!("combination.eurocode")
    }

    fn assumptions(&self, model: &Model) -> Vec<Phrase> {
        let wooden_beams = model
            .real_members()
            .any(|(_, member)| member.is_beam() && model.group_of(member).material.timber);
        let notes = [
            wooden_beams.then(|| say!("assume.timber-members")),
            self.fire.map(|_| say!("assume.fire")),
            self.site.altitude.is_none().then(|| say!("assume.altitude")),
        ];
        notes.into_iter().flatten().collect()
    }

    fn reliances(&self, design: &Design) -> Vec<Reliance> {
        // Noted here, since sizing passes through sections that sway where the final ones do not.
        if design.sway.amplified > 0 {
            self.annex.rely_on(Key::ImperfectionRule);
        }
        let builds =
            design.details.iter().filter_map(|detailed| detailed.chosen()).map(|chosen| &chosen.build);
        for build in builds {
            match build {
                Build::Steel(steel) => self.annex.rely_on(en1993::joints::rule_of(steel)),
                _ => en1995::details::rules_of(build).iter().for_each(|&rule| self.annex.rely_on(rule)),
            }
        }
        if design
            .analysis
            .model
            .groups
            .iter()
            .any(|group| group.role != Role::Ideal && group.material.is_old())
        {
            self.annex.rely_on(Key::OldMaterialRule);
        }
        let model = design.analysis.model;
        let of_groups = model.groups.iter().map(|group| &group.material);
        let mut materials = of_groups.chain(model.details.iter().map(|detail| &detail.stock));
        if materials.any(|material| material.steel().is_some_and(|steel| steel.is_unconfirmed)) {
            self.annex.rely_on(Key::SteelGradeRule);
        }
        if model.facts.sheeting.is_some() {
            self.annex.rely_on(Key::SheetingRule);
        }
        for finding in &design.findings {
            if finding.kind == Kind::VibrationFrequency {
                self.annex.rely_on(Key::VibrationRule);
            } else if finding.kind.is_fire() {
                self.annex.rely_on(Key::FireRule);
            }
        }
        self.annex.reliances()
    }

    fn describe(&self, design: &Design, findings: &[&Finding]) -> Description {
        en1993::description::of(self, design, findings).unwrap_or_default()
    }
}
