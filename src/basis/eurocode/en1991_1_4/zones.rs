//! Lays the pressure zones of 7.2 across the strip of roof that one frame carries.

use super::coefficients::{Along, Back, Front, MonopitchAlong, Tables};
use super::curved::{self, Proportions};
use super::folded::merged;
use crate::model::surface::{RoofLine, RoofShape};

/// A stretch of roof with its external coefficient. `x` is measured from the windward edge, or for
/// wind along the ridge from the left.
#[derive(Clone, Debug, PartialEq)]
pub struct Zone {
    pub name: String,
    pub x: [f64; 2],
    pub value: f64,
}

pub fn zone(name: &str, x: [f64; 2], value: f64) -> Zone {
    Zone { name: name.into(), x, value }
}

impl Zone {
    pub fn shifted(self, by: f64) -> Self {
        Self { x: self.x.map(|x| x + by), ..self }
    }
}

/// Up to this many degrees a roof is flat.
pub const FLAT: f64 = 5.0 - 1e-9;

#[derive(Clone, Copy)]
pub struct Building<'a> {
    pub roof: &'a RoofLine,
    pub height: f64,
    pub length: f64,
    /// The strip's edges, from the gable.
    pub strip: [f64; 2],
    pub parapet: f64,
    /// In degrees.
    pub steepest: f64,
    /// Zone I of a flat roof: suction and pressure.
    pub flat_inner: [f64; 2],
    pub hipped: bool,
    pub tables: Tables,
}

impl Building<'_> {
    fn pitches(&self) -> [f64; 2] {
        self.roof.pitches().map(f64::to_degrees)
    }

    pub fn is_flat(&self) -> bool {
        self.steepest < FLAT
    }

    /// The mean over the strip of values that change at the given distances from the gable.
    pub fn across_strip(&self, bands: &[(&str, f64, f64)], x: [f64; 2]) -> Zone {
        let ([near, far], mut from, mut mean) = (self.strip, 0.0f64, zone("", x, 0.0));
        for &(name, to, value) in bands {
            let share = (to.min(far) - from.max(near)) / (far - near);
            if share > 1e-9 {
                mean.name += &format!("{}{name}", if mean.name.is_empty() { "" } else { "/" });
                mean.value += share * value;
            }
            from = to;
        }
        mean
    }

    /// The length scale e for wind across the ridge.
    pub fn across_scale(&self) -> f64 {
        self.length.min(2.0 * self.height)
    }

    /// The length scale e for wind along the ridge.
    pub fn along_scale(&self) -> f64 {
        self.roof.width().min(2.0 * self.height)
    }

    /// F or G at the windward edge, and H from there up to `to`.
    pub fn front(&self, Front { f, g, h }: Front, to: f64) -> Vec<Zone> {
        let e = self.across_scale();
        let (edge, bands) = (
            (e / 10.0).min(to),
            [("F", e / 4.0, f), ("G", self.length - e / 4.0, g), ("F", f64::INFINITY, f)],
        );
        vec![self.across_strip(&bands, [0.0, edge]), zone("H", [edge, to], h)]
    }

    /// How far a hip reaches from the gable, if its face is as steep as the others.
    fn hip(&self) -> f64 {
        self.roof.width() / 2.0
    }

    /// The alternatives behind the ridge. Where a hip crosses the strip, its zone J takes the whole face.
    fn backs(&self, ridge: f64, pitches: [f64; 2]) -> Vec<Vec<Zone>> {
        let (width, edge) = (self.roof.width(), self.across_scale() / 10.0);
        let lee = (ridge + edge).min(width);
        if !self.hipped {
            return self
                .tables
                .leeward(pitches[1])
                .each()
                .map(|Back { i, j }| vec![zone("J", [ridge, lee], j), zone("I", [lee, width], i)])
                .into();
        }
        let (table, reach) = (self.tables.hipped(pitches[0]), self.hip() + edge);
        vec![vec![
            self.across_strip(
                &[("J", reach, table.j.min(table.k)), ("K", f64::INFINITY, table.k)],
                [ridge, lee],
            ),
            self.across_strip(&[("J", reach, table.j), ("I", f64::INFINITY, table.i)], [lee, width]),
        ]]
    }

    /// The sets of zones for wind across the ridge from the left (0) or the right (1).
    pub fn across(&self, side: usize) -> Vec<Vec<Zone>> {
        let (roof, width, tables) = (self.roof, self.roof.width(), self.tables);
        let [near, far] = if side == 0 { self.pitches() } else { [self.pitches()[1], self.pitches()[0]] };
        let ridge = if side == 0 { roof.ridge.x - roof.left.x } else { roof.right.x - roof.ridge.x };
        let mut sets = if self.is_flat() {
            self.across_flat()
        } else if roof.shape != RoofShape::Monopitch {
            self.across_ridge(ridge, [near, far])
        } else if ridge < width / 2.0 {
            vec![self.front(tables.monopitch_behind(near), width)]
        } else {
            tables.windward(near).each().map(|values| self.front(values, width)).into()
        };
        for set in &mut sets {
            set.retain(|zone| zone.x[1] > zone.x[0]);
        }
        sets
    }

    /// 7.2.3, figure 7.6.
    fn across_flat(&self) -> Vec<Vec<Zone>> {
        let width = self.roof.width();
        let inner = (self.across_scale() / 2.0).min(width);
        let front = self.front(self.tables.flat(self.parapet), inner);
        self.flat_inner.map(|i| [front.clone(), vec![zone("I", [inner, width], i)]].concat()).into()
    }

    /// 7.2.5 and 7.2.6: each alternative before the ridge with each behind it.
    fn across_ridge(&self, ridge: f64, [near, far]: [f64; 2]) -> Vec<Vec<Zone>> {
        let backs = self.backs(ridge, [near, far]);
        let mut sets = Vec::new();
        for values in self.tables.windward(near).each() {
            let front = self.front(values, ridge);
            sets.extend(backs.iter().map(|back| [&front[..], back].concat()));
        }
        sets
    }

    /// 7.2.8: the first quarter, the middle half and the last quarter.
    pub fn vault(&self) -> Vec<Vec<Zone>> {
        let (width, rise) = (self.roof.width(), self.roof.ridge.y - self.roof.left.y.min(self.roof.right.y));
        let sets =
            curved::vault(Proportions { rise: rise / width, eaves: (self.height - rise).max(0.0) / width });
        let (first, last) = (width / 4.0, 0.75 * width);
        sets.iter()
            .map(|set| {
                vec![
                    zone("A", [0.0, first], set.a),
                    zone("B", [first, last], set.b),
                    zone("C", [last, width], set.c),
                ]
            })
            .collect()
    }

    /// Under wind onto the gable: F or G by its `name`, then H and I.
    pub fn behind_gable(&self, name: &str, [first, h, inner]: [f64; 3], x: [f64; 2]) -> Zone {
        let e = self.along_scale();
        self.across_strip(&[(name, e / 10.0, first), ("H", e / 2.0, h), ("I", f64::INFINITY, inner)], x)
    }

    /// The sets for wind along the ridge. A flat roof's zone I also presses, whichever gable the wind meets.
    pub fn along(&self) -> Vec<Vec<Zone>> {
        if self.is_flat() {
            let far =
                Self { strip: [1, 0].map(|i| (self.length.min(1e6) - self.strip[i]).max(0.0)), ..*self };
            let [suction, pressure] = self.flat_inner;
            let mut sets = vec![self.along_with(suction), self.along_with(pressure)];
            sets.extend((far.strip[1] > far.strip[0]).then(|| far.along_with(pressure)));
            return sets;
        }
        if self.hipped {
            let (table, e) =
                (self.tables.hipped(self.pitches()[0].min(self.pitches()[1])), self.along_scale());
            let bands = [
                ("L", self.hip() + e / 10.0, table.l),
                ("M", self.hip() + e / 2.0, table.m),
                ("N", f64::INFINITY, table.n),
            ];
            return vec![vec![self.across_strip(&bands, [0.0, self.roof.width()])]];
        }
        vec![self.along_with(0.0)]
    }

    /// The coefficients of the left (0) or the right (1) half, under wind along the ridge.
    fn along_values(&self, side: usize, flat_inner: f64) -> Along {
        let (roof, pitch) = (self.roof, self.pitches()[side]);
        if self.is_flat() {
            let Front { f, g, h } = self.tables.flat(self.parapet);
            Along { f, g, h, i: flat_inner }
        } else if roof.shape == RoofShape::Monopitch {
            let MonopitchAlong { f_up, f_low, g, h, i } = self.tables.monopitch_along(pitch);
            let is_high = (side == 0) == (roof.left.y > roof.right.y);
            Along { f: if is_high { f_up } else { f_low }, g, h, i }
        } else {
            self.tables.duopitch_along(pitch)
        }
    }

    fn along_with(&self, flat_inner: f64) -> Vec<Zone> {
        let (roof, width, e) = (self.roof, self.roof.width(), self.along_scale());
        let divide = (roof.divide() - roof.left.x).clamp(e / 4.0, width - e / 4.0);
        let stretches =
            [[0.0, e / 4.0], [e / 4.0, divide], [divide, width - e / 4.0], [width - e / 4.0, width]];
        let stretch = |(i, x): (usize, [f64; 2])| {
            let Along { f, g, h, i: inner } = self.along_values(i / 2, flat_inner);
            let (name, first) = if i % 3 == 0 { ("F", f) } else { ("G", g) };
            self.behind_gable(name, [first, h, inner], x)
        };
        merged(stretches.into_iter().enumerate().map(stretch).collect())
    }
}
