//! The table `[building]`: a whole house or hall.

use super::read::*;

choice! { pub enum BuildingType { House = "house" | "Haus" | "Wohnhaus", Hall = "hall" | "Halle" } }
choice! { pub enum Shape { Duopitch = "duopitch" | "Satteldach", Monopitch = "monopitch" | "Pultdach", Hipped = "hipped" | "Walmdach" } }
choice! {
    pub enum System {
        PurlinRoof = "purlin-roof" | "Pfettendach",
        CoupleRoof = "couple-roof" | "Sparrendach",
        CollarRoof = "collar-roof" | "Kehlbalkendach",
        Portal = "portal-frame" | "Rahmen",
        English = "english",
        German = "german",
        Triangle = "triangle",
        Polonceau = "polonceau",
        Monopitch = "monopitch",
        Pratt = "pratt",
        Warren = "warren",
    }
}

impl System {
    pub fn is_of_house(self) -> bool {
        matches!(self, Self::PurlinRoof | Self::CoupleRoof | Self::CollarRoof)
    }
}

record! {
    /// A house or a hall, from which all positions are generated.
    pub struct Building {
        kind as "type": BuildingType,
        /// Along the ridge.
        length: Length,
        /// Between the supports at the eaves.
        width: Length,
        /// Of the roof at the (lower) eaves, above the ground.
        eaves_height: Length,
        /// Default duopitch.
        shape: Optional<Shape>,
        pitch: Angle,
        /// At the eaves, in plan; default 0.
        overhang: Optional<Length>,
        /// Default purlin-roof for a house, and portal-frame for a hall.
        system: Optional<System>,
        /// Of rafters or frames, at most; default 0.75 m or 6 m.
        spacing: Optional<Length>,
        /// Plan distance of the middle purlin from the eaves.
        purlin_at: Optional<Length>,
        /// Above the eaves; default 0.6 of the roof's height.
        collar_height: Optional<Length>,
        /// Under the purlins, from the first gable.
        posts_at: List<Length>,
        /// Whether the posts have knee braces along the purlins.
        knee_braces: Optional<bool> where "a post is 1.5 m high or more",
        /// Inner walls that carry the attic floor, from the left eaves.
        walls_at: List<Length>,
        /// For roof windows and chimneys.
        openings: List<Opening>,
    }
}

record! {
    /// A hole in the left slope.
    pub struct Opening {
        /// Its middle, from the first gable.
        at: Length,
        /// Its lower edge, from the eaves in plan.
        above: Length,
        /// Clear, along the ridge.
        width: Length,
        /// Clear, along the slope.
        length: Length,
    }
}
