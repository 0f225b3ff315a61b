//! The outer shape of a building.

use super::{hall, house};
use crate::base::diagnostic::Diagnostics;
use crate::base::vector::{V3, v3};
use crate::input::building::{Building, BuildingType, Shape};
use crate::input::read::{Length, Optional, OptionalQuantity, Reason};
use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug)]
pub struct Outline {
    pub length: f64,
    pub width: f64,
    pub eaves: f64,
    pub shape: Shape,
    pub pitch: f64,
    pub overhang: f64,
    /// Of rafters or frames, at most.
    pub spacing: f64,
}

/// Refuses a building at the key to change.
pub(super) fn demand(
    given: &Building,
    diagnostics: &mut Diagnostics,
    holds: bool,
    key: &str,
    cause: &str,
    remedy: &str,
) -> Option<()> {
    if !holds {
        diagnostics.error(given.at(key), cause, remedy);
    }
    holds.then_some(())
}

/// A `spacing` outside `[building]` may be meant for other positions of the project, so a misfit is no error.
pub(super) fn spacing_within(given: &Optional<Length>, range: &RangeInclusive<f64>) -> Option<f64> {
    if given.peek().si().is_some_and(|spacing| range.contains(&spacing)) {
        return given.si();
    }
    given.pass_over(Reason::stated(format!("it lies outside {} to {} m", range.start(), range.end())));
    None
}

impl Outline {
    /// `roof_spacing` is that of `[roof]`.
    pub(super) fn read(
        given: &Building,
        roof_spacing: &Optional<Length>,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let is_house = given.kind == BuildingType::House;
        let (usual, spacings) =
            if is_house { (house::SPACING, house::SPACINGS) } else { (hall::SPACING, hall::SPACINGS) };
        let spacing = given.spacing.si().or_else(|| spacing_within(roof_spacing, &spacings)).unwrap_or(usual);
        roof_spacing.pass_over(Reason::stated("[building] has a `spacing` of its own"));
        let sizes = [
            ("length", given.length.0, 2.0..=200.0),
            ("width", given.width.0, if is_house { 2.0..=25.0 } else { 5.0..=60.0 }),
            ("eaves_height", given.eaves_height.0, if is_house { 0.0..=50.0 } else { 2.5..=25.0 }),
            ("overhang", given.overhang.si_or(0.0), 0.0..=2.5),
            ("spacing", spacing, spacings),
        ];
        let before = diagnostics.errors_met();
        for (key, size, range) in sizes.iter().filter(|(_, size, range)| !range.contains(size)) {
            let cause = format!(
                "`{key}` is {size} m; a {} has {} to {} m",
                given.kind.word(),
                range.start(),
                range.end()
            );
            diagnostics.error(given.at(key), cause, "correct the value or its unit");
        }
        let pitches = if is_house { 3.0..=70.0 } else { 0.0..=45.0 };
        let cause = format!(
            "a {} has a pitch of {} to {} degrees",
            given.kind.word(),
            pitches.start(),
            pitches.end()
        );
        demand(
            given,
            diagnostics,
            pitches.contains(&((given.pitch.0.to_degrees() * 1e6).round() / 1e6)),
            "pitch",
            &cause,
            "correct the angle",
        );
        let outline = Self {
            length: given.length.0,
            width: given.width.0,
            eaves: given.eaves_height.0,
            shape: given.shape.unwrap_or_default(),
            pitch: given.pitch.0,
            overhang: given.overhang.si_or(0.0),
            spacing,
        };
        (diagnostics.errors_met() == before).then_some(outline)
    }

    /// The `roof` of a generated position. The long slopes of a hipped roof count as duopitch.
    pub(super) fn roof(&self) -> &'static str {
        if self.shape == Shape::Monopitch { "monopitch" } else { "duopitch" }
    }

    /// Of one slope, in plan.
    pub fn run(&self) -> f64 {
        if self.shape == Shape::Monopitch { self.width } else { self.width / 2.0 }
    }

    pub fn rise(&self) -> f64 {
        self.run() * self.pitch.tan()
    }

    /// How far the ridge begins from each end.
    pub fn hip(&self) -> f64 {
        if self.shape == Shape::Hipped { self.run() } else { 0.0 }
    }

    /// How far the roof reaches beyond each end.
    pub fn verge(&self) -> f64 {
        if self.shape == Shape::Hipped { self.overhang } else { 0.0 }
    }

    pub fn covered_width(&self) -> f64 {
        self.width + 2.0 * self.overhang
    }

    /// In plan.
    pub fn area(&self) -> f64 {
        self.covered_width() * (self.length + 2.0 * self.verge())
    }

    /// The point of the long slopes above a point of the plan.
    pub fn on_roof(&self, x: f64, y: f64) -> V3 {
        v3(
            x,
            y,
            self.eaves
                + (self.run()
                    - (x - self.run()).abs()
                        * if self.shape == Shape::Monopitch { (self.run() - x).signum() } else { 1.0 })
                    * self.pitch.tan(),
        )
    }

    /// The lines of the roof across the building.
    pub fn across(&self, y: f64) -> Vec<[V3; 2]> {
        let [left, ridge, right] =
            [-self.overhang, self.run(), self.width + self.overhang].map(|x| self.on_roof(x, y));
        if self.shape == Shape::Monopitch { vec![[left, right]] } else { vec![[left, ridge], [ridge, right]] }
    }
}

/// Equal bays that are no wider than asked for.
#[derive(Clone, Copy)]
pub(super) struct Bays {
    pub count: usize,
    pub width: f64,
}

impl Bays {
    pub fn of(length: f64, most: f64) -> Self {
        let count = (length / most - 1e-6).ceil().max(1.0);
        Self { count: count as usize, width: length / count }
    }
}
