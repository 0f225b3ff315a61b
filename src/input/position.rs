//! The top level of a position file and of `project.toml`.

use super::actions::{Case, Floor, LoadsFrom, OwnCombination, Roof, Site};
use super::annex::Replacement;
use super::date::Date;
use super::detail::Detail;
use super::read::*;
use super::restraint::Restraint;
use super::structure::{Group, Loss};
use crate::base::units::{self, Units};

/// The newest input format that this program reads.
pub const FORMAT: usize = 1;

choice! {
    pub enum BasisName { Allowable = "allowable-1899", EurocodeDe = "eurocode-de", Eurocode = "eurocode", ForcesOnly = "none" }
}
choice! { pub enum Language { German = "de", English = "en" } }
choice! { pub enum LengthUnit { Metre = "m", Centimetre = "cm", Millimetre = "mm" } }
choice! { pub enum ForceUnit { Kilonewton = "kN", Newton = "N", Kgf = "kgf", Kg = "kg", Kp = "kp" } }
choice! {
    /// A published set of allowable stresses.
    pub enum StressSet { Berlin1887 = "berlin-1887", Saxony1904 = "saxony-1904", Saxony1911 = "saxony-1911", Prussia1910 = "prussia-1910" }
}

choice! { pub enum Report { Short = "short", Full = "full" } }
choice! { pub enum Fire { R30 = "R30" | "F30", R60 = "R60" | "F60", R90 = "R90" | "F90" } }

impl Fire {
    pub fn minutes(self) -> f64 {
        match self {
            Self::R30 => 30.0,
            Self::R60 => 60.0,
            Self::R90 => 90.0,
        }
    }
}

record! {
    /// One position of a calculation.
    pub struct Position {
        /// Version of the input format.
        format: Optional<usize> where "it stands at the top of a file",
        title: Option<String>,
        /// The position's number; default the leading number of the file name, or that name.
        position: Option<String>,
        /// The rules for loads and checks; default allowable-1899.
        basis: Option<BasisName>,
        /// Language of the report; default de.
        language: Option<Language>,
        /// Date of this position's report.
        date: Option<Date>,
        revision: Option<String>,
        /// Your own remarks, printed at the start.
        notes: Option<String>,
        units: Option<UnitNames>,
        structure: Deferred,
        roof: Optional<Roof> where "a structure carries a roof of its own",
        floor: Optional<Floor> where "a position is a beam or a girder, or has a [floor] of its own",
        site: Optional<Site> where "snow or wind is derived by the Eurocodes",
        groups: Tracked<Named<Tracked<Group>>>,
        /// Joints, seats, anchors and bracing: those of the type by their names, and your own.
        details: Tracked<Named<Tracked<Detail>>> where "the structure has such a detail, its kind takes the key, and it is checked rather than `left_to` others",
        /// What holds the structure out of its plane, besides its supports.
        restraints: List<Restraint>,
        /// What rust or rot has taken from members.
        losses: List<Loss>,
        cases: List<Case>,
        combinations: List<OwnCombination>,
        loads_from: List<LoadsFrom>,
        design: Optional<Design>,
        proof: Optional<Proof> where "the structure is a determinate plane truss",
        /// Replaces nationally set values; `tragwerk list annex` shows them.
        annex: Tracked<Named<Tracked<Replacement>>> where "a Eurocode load or check needs the value",
        /// Set in project.toml.
        project: Option<Cover>,
    }
}

impl Position {
    /// Whether the units and the basis could be read. Otherwise checks of the geometry would only repeat the mistake.
    pub fn has_sound_settings(&self) -> bool {
        !self.flawed.iter().any(|key| ["units", "basis"].contains(key))
    }

    /// The same for the loads.
    pub fn has_sound_loading(&self) -> bool {
        let bears_on_loads =
            ["structure", "groups", "roof", "floor", "site", "cases", "loads_from", UNKNOWN_KEY];
        !self.flawed.iter().any(|key| bears_on_loads.contains(key))
    }
}

record! {
    /// Cover data, and defaults for the positions in this folder and below.
    pub struct Project {
        format: Optional<usize> where "it stands at the top of a file",
        /// Short for the project's name.
        title: Option<String>,
        basis: Option<BasisName>,
        language: Option<Language>,
        date: Option<Date>,
        revision: Option<String>,
        units: Option<UnitNames>,
        roof: Optional<Roof> where "a structure carries a roof of its own",
        floor: Optional<Floor> where "a position is a beam or a girder, or has a [floor] of its own",
        site: Optional<Site> where "snow or wind is derived by the Eurocodes",
        groups: Tracked<Named<Tracked<Group>>>,
        /// Joints, seats, anchors and bracing: those of the type by their names, and your own.
        details: Tracked<Named<Tracked<Detail>>> where "the structure has such a detail, its kind takes the key, and it is checked rather than `left_to` others",
        design: Optional<Design>,
        proof: Optional<Proof> where "the structure is a determinate plane truss",
        annex: Tracked<Named<Tracked<Replacement>>> where "a Eurocode load or check needs the value",
        project: Option<Cover>,
    }
}

record! {
    /// The units of bare numbers and of the report.
    pub struct UnitNames { length: Option<LengthUnit>, force: Option<ForceUnit> }
}

impl UnitNames {
    /// These units, with `inherited` for those not named.
    pub fn over(&self, inherited: Units) -> Units {
        Units {
            length: self.length.map_or(inherited.length, |unit| match unit {
                LengthUnit::Metre => units::METRE,
                LengthUnit::Centimetre => units::CENTIMETRE,
                LengthUnit::Millimetre => units::MILLIMETRE,
            }),
            force: self.force.map_or(inherited.force, |unit| match unit {
                ForceUnit::Kilonewton => units::KILONEWTON,
                ForceUnit::Newton => units::NEWTON,
                ForceUnit::Kgf | ForceUnit::Kg | ForceUnit::Kp => units::KILOGRAM_FORCE,
            }),
        }
    }
}

record! {
    /// Limits and safety factors.
    pub struct Design {
        /// The set of allowable stresses; default berlin-1887.
        stresses: Optional<StressSet> where "the basis is allowable-1899",
        /// Span divided by the allowed deflection, of timber without creep; 0 leaves all deflections unchecked.
        deflection: Optional<Ratio> where "the basis checks deflections",
        /// Height divided by the allowed sway; default 150 for a portal frame.
        sway: Optional<Ratio> where "the basis checks the sway of columns",
        /// Safety against lateral-torsional buckling with allowable stresses; default 2.5.
        ltb_safety: Optional<Ratio> where "a beam can buckle laterally under the basis allowable-1899",
        /// Safety of a shaft against overturning with allowable stresses; default 1.5.
        overturning_safety: Optional<Ratio> where "a structure can lift or overturn under the basis allowable-1899",
        /// The fire resistance that timber members must have.
        fire: Optional<Fire> where "the basis makes checks",
        /// The number of the bracing that holds it out of its plane.
        braced_by: Optional<String> where "the structure needs a bracing out of its plane",
        /// What that bracing's chords may put on its ridge, up or down, as a wind load.
        ridge_force: Optional<Force> where "a roof has a ridge and `braced_by`",
        /// The form of the report: short, the default, or full.
        report: Option<Report>,
        /// Whether beams deform in shear too; default false.
        shear_deformation: Optional<bool> where "the structure has beams",
    }
}

record! {
    /// The independent proof of a determinate plane truss.
    pub struct Proof {
        /// The load case for the constructions below; default the first.
        case: Optional<String>,
        /// The member whose section gets Culmann's construction.
        culmann: Optional<String>,
        /// The member whose section gets Zimmermann's construction.
        zimmermann: Optional<String>,
        /// Whether to find the reactions by a funicular polygon.
        funicular: Optional<bool>,
    }
}

record! {
    /// The title page and the preliminary remarks of a submission.
    pub struct Cover {
        name: Option<String>,
        /// Job number.
        number: Option<String>,
        site: Option<String>,
        client: Option<String>,
        author: Option<String>,
        checker: Option<String>,
        date: Option<Date>,
        revision: Option<String>,
        /// A PNG, JPEG or SVG file beside project.toml.
        logo: Option<String>,
        /// The preliminary remarks; an empty line starts a paragraph.
        preface: Option<String>,
        /// Further remarks under headings of your own.
        sections: Vec<Remark>,
    }
}

record! {
    /// A headed part of the preliminary remarks.
    pub struct Remark { title: String, text: String }
}
