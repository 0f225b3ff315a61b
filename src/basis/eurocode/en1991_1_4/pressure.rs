//! The peak velocity pressure: EN 1991-1-4, 4.5, and annex NA.B of the German edition.

use crate::base::formula::{Sheet, Term};
use crate::base::phrase::{Phrase, say};
use crate::base::units::*;
use crate::basis::eurocode::site::{Way, nearest};
use crate::basis::eurocode::{Eurocode, standard};
use crate::input::actions::{Action, Terrain, WindZone};
use crate::input::read::OptionalQuantity;
use crate::loads::Loading;

/// Half the density of air, as pressure per (m/s)².
const HALF_DENSITY: f64 = 0.625;
/// The height taken for a building whose own is not given.
const USUAL_HEIGHT: f64 = 10.0;

/// The ways in which an input can give the wind.
#[derive(Clone, Copy)]
enum Given {
    Pressure(Option<f64>),
    Velocity,
    Zone,
}

/// 4.3 to 4.5 on level ground. The German mixed profiles take the smoother of their two terrains.
pub fn recommended<'s>(s: Sheet<'s>, basic: Term<'s>, terrain: Terrain, height: f64) -> Term<'s> {
    let (roughness, least) = match terrain {
        Terrain::Zero | Terrain::Island => (0.003, 1.0),
        Terrain::One | Terrain::Coast => (0.01, 1.0),
        Terrain::Two | Terrain::Inland => (0.05, 2.0),
        Terrain::Three => (0.3, 5.0),
        Terrain::Four => (1.0, 10.0),
    };
    let z0 = s.val("z_0", roughness, LENGTH);
    let factor = s.def("k_r", 0.19 * (z0 / s.constant(0.05, LENGTH)).pow(0.07), RATIO);
    let log = s.def("L", (s.val("z", height, LENGTH).max(s.val("z_min", least, LENGTH)) / z0).ln(), RATIO);
    s.def("q_p", (1.0 + 7.0 / log) * (factor * log).squared() * basic, STRESS)
}

pub fn basic_pressure(s: Sheet<'_>, velocity: f64) -> Term<'_> {
    s.def("q_b", s.constant(HALF_DENSITY, STRESS) * s.ratio("v_b", velocity).squared(), STRESS)
}

impl Eurocode {
    /// NA.B.3.3 and table NA.B.2. The profile of the North Sea islands is absolute.
    pub fn german_profile<'s>(
        &self,
        s: Sheet<'s>,
        basic: Term<'s>,
        terrain: Terrain,
        height: f64,
    ) -> Term<'s> {
        let profile = match terrain {
            Terrain::Inland => self.annex.profile_inland(),
            Terrain::Coast => self.annex.profile_coast(),
            Terrain::Island => self.annex.profile_island(),
            Terrain::Zero | Terrain::One => self.annex.profile_1(),
            Terrain::Two => self.annex.profile_2(),
            Terrain::Three => self.annex.profile_3(),
            Terrain::Four => self.annex.profile_4(),
        };
        let basic = if terrain == Terrain::Island { s.constant(1e3, STRESS) } else { basic };
        let (factor, exponent) = if height > 50.0 {
            (profile.factor_over_50m, profile.exponent_over_50m)
        } else {
            (profile.factor, profile.exponent)
        };
        let growth = (s.val("z", height, LENGTH) / s.constant(10.0, LENGTH)).pow(exponent);
        s.def(
            "q_p",
            if height <= profile.z_min { profile.below * basic } else { factor * basic * growth },
            STRESS,
        )
    }

    /// The top of the building above the ground. Without it, the wind load rests on an assumption.
    pub(super) fn building_height(&self, loading: &mut Loading) -> f64 {
        let (low, high) = loading.model.bounds();
        let parapet = loading.model.facts.post.map_or(0.0, |post| post.parapet);
        let own = if loading.model.facts.roof_bracing().is_some() { 0.0 } else { high.z - low.z - parapet };
        match self.site.height.si() {
            Some(height) if height < own - 1e-3 => {
                let remedy = "`height` is that of the ridge or top above the ground";
                loading.diagnostics.error(
                    self.site.at("height"),
                    "the building is lower than this structure",
                    remedy,
                );
                own
            }
            Some(height) => height,
            None if loading.model.facts.stands_on_ground => own,
            None => {
                let assumed = USUAL_HEIGHT.max(own + 3.0);
                loading.omit(say!("gap.building-height", (assumed, LENGTH)));
                assumed
            }
        }
    }

    fn profile<'s>(&self, s: Sheet<'s>, basic: Term<'s>, terrain: Terrain, height: f64) -> Term<'s> {
        if self.annex.german {
            self.german_profile(s, basic, terrain, height)
        } else {
            recommended(s, basic, terrain, height)
        }
    }

    /// The pressure that the zone and terrain would give, without the altitude.
    fn least_of_zone(&self, height: f64) -> Option<f64> {
        if !self.site.has("wind_zone") || !self.site.has("terrain") {
            return None;
        }
        let (s, zone, terrain) = (Sheet::PLAIN, (*self.site.wind_zone)?, (*self.site.terrain)?);
        Some(self.profile(s, basic_pressure(s, self.annex.wind_velocity().of(zone)), terrain, height).value)
    }

    pub(super) fn peak_pressure(&self, loading: &mut Loading, height: f64) -> Option<f64> {
        let (site, roof) = (&self.site, loading.roof);
        let way = nearest(&[
            Way::new(site, "q_p", &site.q_p, |given| Given::Pressure(given.si())),
            Way::new(roof, "wind", &roof.wind, |given| Given::Pressure(given.si())),
            Way::new(site, "v_b", &site.v_b, |_| Given::Velocity),
            Way::new(site, "wind_zone", &site.wind_zone, |_| Given::Zone),
        ]);
        match way {
            Some(Given::Pressure(given)) => Some(self.given_pressure(loading, given?, height)),
            Some(Given::Zone) => self.pressure_of_site(loading, *site.wind_zone, height),
            Some(Given::Velocity) | None => self.pressure_of_site(loading, None, height),
        }
    }

    fn given_pressure(&self, loading: &mut Loading, given: f64, height: f64) -> f64 {
        self.compare_with_zone(loading, Action::Wind, given, self.least_of_zone(height));
        loading.derive(say!("load.peak-pressure"), Some(say!("source.given")), |s| {
            s.state("q_p", given, STRESS).value
        })
    }

    /// Without a zone, from the site's own basic velocity.
    fn pressure_of_site(&self, loading: &mut Loading, zone: Option<WindZone>, height: f64) -> Option<f64> {
        let site = &self.site;
        let known = (site.has("wind_zone") || site.has("v_b")).then_some(());
        let known =
            self.need(loading, "wind_zone", known, "add it, as in wind_zone = 2, or give `v_b` or `q_p`");
        let terrain =
            self.need(loading, "terrain", *site.terrain, "add it, as in terrain = \"inland\", or give `q_p`");
        let terrain = known.and(terrain)?;
        let is_high =
            |&altitude: &f64| altitude > 800.0 && altitude > self.annex.wind_altitude().from_altitude;
        let altitude = self.altitude().filter(is_high).filter(|_| zone.is_some());
        self.check_range(loading, terrain, height, altitude);
        let place = zone.map_or(say!("load.peak-pressure"), |zone| say!("load.wind-zone", zone.word()));
        let what = say!("load.wind-site", place, Phrase::of("terrain", terrain.word()), (height, LENGTH));
        let pressure = if *site.simplified == Some(true) {
            let pressure = self.simplified(loading, zone, terrain, height)?;
            loading.derive(what, standard("DIN EN 1991-1-4/NA, NA.B.3.2"), |s| {
                s.state("q_p", pressure, STRESS).value
            })
        } else {
            let clause = if self.annex.german { "DIN EN 1991-1-4/NA, NA.B" } else { "EN 1991-1-4, 4.5" };
            loading.derive(what, standard(clause), |s| {
                self.profile(s, self.basic(s, zone), terrain, height).value
            })
        };
        if pressure == 0.0 {
            loading.notes.warn(say!("site.no-load", Phrase::of("action", Action::Wind.word())));
        }
        Some(altitude.map_or(pressure, |altitude| self.raised(loading, pressure, altitude)))
    }

    fn check_range(&self, loading: &mut Loading, terrain: Terrain, height: f64, altitude: Option<f64>) {
        let mut refuse = |key, cause: &str| {
            loading.diagnostics.error(self.site.at(key), cause, "correct it, or give `q_p`")
        };
        if altitude.is_some_and(|altitude| altitude > 1100.0) {
            refuse("altitude", "the wind zones end at an altitude of 1100 m");
        }
        if height > if self.annex.german { 300.0 } else { 200.0 } {
            refuse("height", "the wind profiles do not reach this height");
        }
        if self.annex.german && terrain == Terrain::Zero {
            refuse("terrain", "the German annex has no terrain category 0");
        }
    }

    /// q_b: from the German map, or by eq. 4.10.
    fn basic<'s>(&self, s: Sheet<'s>, zone: Option<WindZone>) -> Term<'s> {
        match zone {
            Some(zone) if self.annex.german => s.state("q_b", self.annex.wind_pressure().of(zone), STRESS),
            Some(zone) => basic_pressure(s, self.annex.wind_velocity().of(zone)),
            None => basic_pressure(s, self.site.v_b.si_or(0.0)),
        }
    }

    /// NA.A.2.
    fn raised(&self, loading: &mut Loading, pressure: f64, altitude: f64) -> f64 {
        let rule = self.annex.wind_altitude();
        loading.derive(say!("annex.wind_altitude"), standard("DIN EN 1991-1-4/NA, NA.A.2"), |s| {
            let factor = rule.base + s.ratio("A", altitude) / rule.per;
            s.def("q_p", factor * s.val("q_p,0", pressure, STRESS), STRESS).value
        })
    }

    /// Table NA.B.3.
    fn simplified(
        &self,
        loading: &mut Loading,
        zone: Option<WindZone>,
        terrain: Terrain,
        height: f64,
    ) -> Option<f64> {
        let table = match terrain {
            Terrain::Inland => Some(self.annex.simplified_inland()),
            Terrain::Coast => Some(self.annex.simplified_coast()),
            Terrain::Island => Some(self.annex.simplified_island()),
            _ => None,
        };
        let value =
            table.zip(zone).and_then(|(table, zone)| table.of(zone, height)).filter(|&value| value > 0.0);
        if value.is_none() {
            let cause = "the simplified table has no value for this zone, terrain and height";
            loading.diagnostics.error(self.site.at("simplified"), cause, "remove `simplified`");
        }
        value
    }
}
