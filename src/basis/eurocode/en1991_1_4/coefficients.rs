//! The external pressure coefficients of roofs with plane faces (7.2), and the force coefficients of canopies (7.3).
//!
//! Each table is by the pitch in degrees.

use crate::base::number::interpolate;

/// c_pe,10 and c_pe,1.
#[derive(Clone, Copy)]
struct C(f64, f64);

const fn one(both: f64) -> C {
    C(both, both)
}

/// One column of a table, interpolated between its rows.
pub(super) fn column<Row>(table: &[(f64, Row)], at: f64, cell: impl Fn(&Row) -> f64) -> f64 {
    interpolate(table.iter().map(|(x, row)| (*x, cell(row))), at)
}

/// A face that the wind meets first: F at its corners, G between them, and H behind.
#[derive(Clone, Copy)]
pub struct Front<T = f64> {
    pub f: T,
    pub g: T,
    pub h: T,
}

/// A face behind a ridge or a valley: the strip J along it, and I.
#[derive(Clone, Copy)]
pub struct Back<T = f64> {
    pub i: T,
    pub j: T,
}

/// Under wind along the ridge: F and G at the gable, then H and I.
#[derive(Clone, Copy)]
pub struct Along<T = f64> {
    pub f: T,
    pub g: T,
    pub h: T,
    pub i: T,
}

/// The same for a monopitch roof, whose F differs at the high and at the low edge.
#[derive(Clone, Copy)]
pub struct MonopitchAlong<T = f64> {
    pub f_up: T,
    pub f_low: T,
    pub g: T,
    pub h: T,
    pub i: T,
}

/// In the lee: K behind the ridge, J along the hips, and I. On the sides: L along the windward hip, then M and N.
#[derive(Clone, Copy)]
pub struct Hipped<T = f64> {
    pub i: T,
    pub j: T,
    pub k: T,
    pub l: T,
    pub m: T,
    pub n: T,
}

impl Front {
    pub fn even(value: f64) -> Self {
        Self { f: value, g: value, h: value }
    }
}

/// Which of a zone's two values is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bound {
    Least,
    Most,
}

/// Where a table gives two values: the one toward suction, and the one toward pressure.
#[derive(Clone, Copy)]
pub struct Both<T> {
    pub least: T,
    pub most: T,
}

impl<T> Both<T> {
    pub fn pick(self, bound: Bound) -> T {
        match bound {
            Bound::Least => self.least,
            Bound::Most => self.most,
        }
    }

    pub fn each(self) -> [T; 2] {
        [self.least, self.most]
    }
}

/// The tables for a loaded area, in m².
#[derive(Clone, Copy)]
pub struct Tables {
    pub area: f64,
}

impl Tables {
    pub const LARGE: Self = Self { area: 10.0 };

    /// Figure 7.2.
    fn value(self, C(large, small): C) -> f64 {
        if self.area >= 10.0 { large } else { small - (small - large) * self.area.max(1.0).log10() }
    }

    fn read<Row>(self, table: &[(f64, Row)], at: f64, zone: fn(&Row) -> C) -> f64 {
        column(table, at, |row| self.value(zone(row)))
    }

    fn front(self, table: &[(f64, Front<C>)], at: f64) -> Front {
        let read = |zone: fn(&Front<C>) -> C| self.read(table, at, zone);
        Front { f: read(|row| row.f), g: read(|row| row.g), h: read(|row| row.h) }
    }

    fn back(self, table: &[(f64, Back<C>)], at: f64) -> Back {
        let read = |zone: fn(&Back<C>) -> C| self.read(table, at, zone);
        Back { i: read(|row| row.i), j: read(|row| row.j) }
    }

    fn along(self, table: &[(f64, Along<C>)], at: f64) -> Along {
        let read = |zone: fn(&Along<C>) -> C| self.read(table, at, zone);
        Along { f: read(|row| row.f), g: read(|row| row.g), h: read(|row| row.h), i: read(|row| row.i) }
    }

    /// Table 7.2: F, G and H by the parapet's share of the height. A parapet lower than the table's
    /// first counts as a sharp edge.
    pub fn flat(self, parapet: f64) -> Front {
        const SHARP: Front<C> = Front { f: C(-1.8, -2.5), g: C(-1.2, -2.0), h: C(-0.7, -1.2) };
        #[rustfmt::skip]
        const PARAPETS: [(f64, Front<C>); 3] = [
            (0.025, Front { f: C(-1.6, -2.2), g: C(-1.1, -1.8), h: C(-0.7, -1.2) }),
            (0.05, Front { f: C(-1.4, -2.0), g: C(-0.9, -1.6), h: C(-0.7, -1.2) }),
            (0.1, Front { f: C(-1.2, -1.8), g: C(-0.8, -1.4), h: C(-0.7, -1.2) }),
        ];
        if parapet < 0.025 {
            return Front { f: self.value(SHARP.f), g: self.value(SHARP.g), h: self.value(SHARP.h) };
        }
        self.front(&PARAPETS, parapet)
    }

    /// Tables 7.3a and 7.4a, which agree on a slope that faces the wind.
    pub fn windward(self, pitch: f64) -> Both<Front> {
        #[rustfmt::skip]
        const LEAST: [(f64, Front<C>); 6] = [
            (5.0, Front { f: C(-1.7, -2.5), g: C(-1.2, -2.0), h: C(-0.6, -1.2) }),
            (15.0, Front { f: C(-0.9, -2.0), g: C(-0.8, -1.5), h: one(-0.3) }),
            (30.0, Front { f: C(-0.5, -1.5), g: C(-0.5, -1.5), h: one(-0.2) }),
            (45.0, Front { f: one(0.0), g: one(0.0), h: one(0.0) }),
            (60.0, Front { f: one(0.7), g: one(0.7), h: one(0.7) }),
            (75.0, Front { f: one(0.8), g: one(0.8), h: one(0.8) }),
        ];
        #[rustfmt::skip]
        const MOST: [(f64, Front<C>); 6] = [
            (5.0, Front { f: one(0.0), g: one(0.0), h: one(0.0) }),
            (15.0, Front { f: one(0.2), g: one(0.2), h: one(0.2) }),
            (30.0, Front { f: one(0.7), g: one(0.7), h: one(0.4) }),
            (45.0, Front { f: one(0.7), g: one(0.7), h: one(0.6) }),
            (60.0, Front { f: one(0.7), g: one(0.7), h: one(0.7) }),
            (75.0, Front { f: one(0.8), g: one(0.8), h: one(0.8) }),
        ];
        Both { least: self.front(&LEAST, pitch), most: self.front(&MOST, pitch) }
    }

    /// Table 7.4a, behind the ridge.
    pub fn leeward(self, pitch: f64) -> Both<Back> {
        #[rustfmt::skip]
        const LEAST: [(f64, Back<C>); 5] = [
            (5.0, Back { i: one(-0.6), j: one(-0.6) }),
            (15.0, Back { i: one(-0.4), j: C(-1.0, -1.5) }),
            (30.0, Back { i: one(-0.4), j: one(-0.5) }),
            (45.0, Back { i: one(-0.2), j: one(-0.3) }),
            (60.0, Back { i: one(-0.2), j: one(-0.3) }),
        ];
        #[rustfmt::skip]
        const MOST: [(f64, Back<C>); 5] = [
            (5.0, Back { i: one(0.0), j: one(0.2) }),
            (15.0, Back { i: one(0.0), j: one(0.0) }),
            (30.0, Back { i: one(0.0), j: one(0.0) }),
            (45.0, Back { i: one(0.0), j: one(0.0) }),
            (60.0, Back { i: one(-0.2), j: one(-0.3) }),
        ];
        Both { least: self.back(&LEAST, pitch), most: self.back(&MOST, pitch) }
    }

    /// Table 7.3a, wind onto the high edge.
    pub fn monopitch_behind(self, pitch: f64) -> Front {
        #[rustfmt::skip]
        const TABLE: [(f64, Front<C>); 5] = [
            (5.0, Front { f: C(-2.3, -2.5), g: C(-1.3, -2.0), h: C(-0.8, -1.2) }),
            (15.0, Front { f: C(-2.5, -2.8), g: C(-1.3, -2.0), h: C(-0.9, -1.2) }),
            (30.0, Front { f: C(-1.1, -2.3), g: C(-0.8, -1.5), h: one(-0.8) }),
            (45.0, Front { f: C(-0.6, -1.3), g: one(-0.5), h: one(-0.7) }),
            (60.0, Front { f: C(-0.5, -1.0), g: one(-0.5), h: one(-0.5) }),
        ];
        self.front(&TABLE, pitch)
    }

    /// Table 7.3b, wind along the eaves.
    pub fn monopitch_along(self, pitch: f64) -> MonopitchAlong {
        #[rustfmt::skip]
        const TABLE: [(f64, MonopitchAlong<C>); 6] = [
            (5.0, MonopitchAlong { f_up: C(-2.1, -2.6), f_low: C(-2.1, -2.4), g: C(-1.8, -2.0), h: C(-0.6, -1.2), i: one(-0.5) }),
            (15.0, MonopitchAlong { f_up: C(-2.4, -2.9), f_low: C(-1.6, -2.4), g: C(-1.9, -2.5), h: C(-0.8, -1.2), i: C(-0.7, -1.2) }),
            (30.0, MonopitchAlong { f_up: C(-2.1, -2.9), f_low: C(-1.3, -2.0), g: C(-1.5, -2.0), h: C(-1.0, -1.3), i: C(-0.8, -1.2) }),
            (45.0, MonopitchAlong { f_up: C(-1.5, -2.4), f_low: C(-1.3, -2.0), g: C(-1.4, -2.0), h: C(-1.0, -1.3), i: C(-0.9, -1.2) }),
            (60.0, MonopitchAlong { f_up: C(-1.2, -2.0), f_low: C(-1.2, -2.0), g: C(-1.2, -2.0), h: C(-1.0, -1.3), i: C(-0.7, -1.2) }),
            (75.0, MonopitchAlong { f_up: C(-1.2, -2.0), f_low: C(-1.2, -2.0), g: C(-1.2, -2.0), h: C(-1.0, -1.3), i: one(-0.5) }),
        ];
        let read = |zone: fn(&MonopitchAlong<C>) -> C| self.read(&TABLE, pitch, zone);
        MonopitchAlong {
            f_up: read(|row| row.f_up),
            f_low: read(|row| row.f_low),
            g: read(|row| row.g),
            h: read(|row| row.h),
            i: read(|row| row.i),
        }
    }

    /// Table 7.4b, wind along the ridge.
    pub fn duopitch_along(self, pitch: f64) -> Along {
        #[rustfmt::skip]
        const TABLE: [(f64, Along<C>); 5] = [
            (5.0, Along { f: C(-1.6, -2.2), g: C(-1.3, -2.0), h: C(-0.7, -1.2), i: one(-0.6) }),
            (15.0, Along { f: C(-1.3, -2.0), g: C(-1.3, -2.0), h: C(-0.6, -1.2), i: one(-0.5) }),
            (30.0, Along { f: C(-1.1, -1.5), g: C(-1.4, -2.0), h: C(-0.8, -1.2), i: one(-0.5) }),
            (45.0, Along { f: C(-1.1, -1.5), g: C(-1.4, -2.0), h: C(-0.9, -1.2), i: one(-0.5) }),
            (60.0, Along { f: C(-1.1, -1.5), g: C(-1.2, -2.0), h: C(-0.8, -1.0), i: one(-0.5) }),
        ];
        self.along(&TABLE, pitch)
    }

    /// Table 7.4a, on the slope that falls into a trough.
    pub fn trough_front(self, pitch: f64) -> Front {
        #[rustfmt::skip]
        const TABLE: [(f64, Front<C>); 4] = [
            (5.0, Front { f: C(-2.3, -2.5), g: C(-1.2, -2.0), h: C(-0.8, -1.2) }),
            (15.0, Front { f: C(-2.5, -2.8), g: C(-1.3, -2.0), h: C(-0.9, -1.2) }),
            (30.0, Front { f: C(-1.1, -2.0), g: C(-0.8, -1.5), h: one(-0.8) }),
            (45.0, Front { f: one(-0.6), g: one(-0.6), h: one(-0.8) }),
        ];
        self.front(&TABLE, pitch)
    }

    /// Table 7.4a, on the slope that rises out of it.
    pub fn trough_back(self, pitch: f64) -> Both<Back> {
        #[rustfmt::skip]
        const LEAST: [(f64, Back<C>); 4] = [
            (5.0, Back { i: one(-0.6), j: one(-0.6) }),
            (15.0, Back { i: one(-0.5), j: C(-0.7, -1.2) }),
            (30.0, Back { i: one(-0.6), j: C(-0.8, -1.4) }),
            (45.0, Back { i: one(-0.7), j: C(-1.0, -1.5) }),
        ];
        #[rustfmt::skip]
        const MOST: [(f64, Back<C>); 4] = [
            (5.0, Back { i: one(0.2), j: one(0.2) }),
            (15.0, Back { i: one(0.0), j: one(0.0) }),
            (30.0, Back { i: one(-0.6), j: C(-0.8, -1.4) }),
            (45.0, Back { i: one(-0.7), j: C(-1.0, -1.5) }),
        ];
        Both { least: self.back(&LEAST, pitch), most: self.back(&MOST, pitch) }
    }

    /// Table 7.4b, along a trough.
    pub fn trough_along(self, pitch: f64) -> Along {
        #[rustfmt::skip]
        const TABLE: [(f64, Along<C>); 4] = [
            (5.0, Along { f: C(-1.8, -2.5), g: C(-1.2, -2.0), h: C(-0.7, -1.2), i: C(-0.6, -1.2) }),
            (15.0, Along { f: C(-1.9, -2.5), g: C(-1.2, -2.0), h: C(-0.8, -1.2), i: C(-0.8, -1.2) }),
            (30.0, Along { f: C(-1.5, -2.1), g: C(-1.2, -2.0), h: C(-1.0, -1.3), i: C(-0.9, -1.2) }),
            (45.0, Along { f: C(-1.4, -2.0), g: C(-1.2, -2.0), h: C(-1.0, -1.3), i: C(-0.9, -1.2) }),
        ];
        self.along(&TABLE, pitch)
    }

    /// Table 7.5. Its windward face differs from a duopitch roof's only by less pressure in F at 30°.
    pub fn hipped(self, pitch: f64) -> Hipped {
        #[rustfmt::skip]
        const TABLE: [(f64, Hipped<C>); 5] = [
            (5.0, Hipped { i: one(-0.3), j: one(-0.6), k: one(-0.6), l: C(-1.2, -2.0), m: C(-0.6, -1.2), n: one(-0.4) }),
            (15.0, Hipped { i: one(-0.5), j: C(-1.0, -1.5), k: C(-1.2, -2.0), l: C(-1.4, -2.0), m: C(-0.6, -1.2), n: one(-0.3) }),
            (30.0, Hipped { i: one(-0.4), j: C(-0.7, -1.2), k: one(-0.5), l: C(-1.4, -2.0), m: C(-0.8, -1.2), n: one(-0.2) }),
            (45.0, Hipped { i: one(-0.3), j: one(-0.6), k: one(-0.3), l: C(-1.3, -2.0), m: C(-0.8, -1.2), n: one(-0.2) }),
            (60.0, Hipped { i: one(-0.3), j: one(-0.6), k: one(-0.3), l: C(-1.2, -2.0), m: one(-0.4), n: one(-0.2) }),
        ];
        let read = |zone: fn(&Hipped<C>) -> C| self.read(&TABLE, pitch, zone);
        Hipped {
            i: read(|row| row.i),
            j: read(|row| row.j),
            k: read(|row| row.k),
            l: read(|row| row.l),
            m: read(|row| row.m),
            n: read(|row| row.n),
        }
    }
}

/// DIN EN 1991-1-4/NA, table NA.V.1, zone A: the net pressure and suction on a roof that projects from a wall.
/// `level` is its height over that of the building, and `slender` its height over its projection.
pub fn on_wall(level: f64, slender: f64) -> Both<f64> {
    struct Row {
        down: f64,
        up_wide: f64,
        up_narrow: f64,
    }
    const TABLE: [(f64, Row); 8] = [
        (0.1, Row { down: 1.1, up_wide: -0.9, up_narrow: -1.4 }),
        (0.2, Row { down: 0.8, up_wide: -0.9, up_narrow: -1.4 }),
        (0.4, Row { down: 0.7, up_wide: -1.0, up_narrow: -1.5 }),
        (0.6, Row { down: 0.7, up_wide: -1.1, up_narrow: -1.6 }),
        (0.7, Row { down: 0.7, up_wide: -1.2, up_narrow: -1.7 }),
        (0.8, Row { down: 0.7, up_wide: -1.4, up_narrow: -1.9 }),
        (0.9, Row { down: 0.7, up_wide: -1.7, up_narrow: -2.2 }),
        (1.0, Row { down: 0.7, up_wide: -2.0, up_narrow: -2.5 }),
    ];
    let (wide, narrow) =
        (column(&TABLE, level, |row| row.up_wide), column(&TABLE, level, |row| row.up_narrow));
    Both {
        least: interpolate([(1.0, wide), (3.5, narrow)], slender),
        most: column(&TABLE, level, |row| row.down),
    }
}

/// Tables 7.6 and 7.7: the greatest and the least c_f for a blockage from 0 to 1. A trough has a negative pitch.
pub fn canopy(duopitch: bool, pitch: f64, blockage: f64) -> Both<f64> {
    struct Row {
        most: f64,
        empty: f64,
        blocked: f64,
    }
    const MONOPITCH: [(f64, Row); 7] = [
        (0.0, Row { most: 0.2, empty: -0.5, blocked: -1.3 }),
        (5.0, Row { most: 0.4, empty: -0.7, blocked: -1.4 }),
        (10.0, Row { most: 0.5, empty: -0.9, blocked: -1.4 }),
        (15.0, Row { most: 0.7, empty: -1.1, blocked: -1.4 }),
        (20.0, Row { most: 0.8, empty: -1.3, blocked: -1.4 }),
        (25.0, Row { most: 1.0, empty: -1.6, blocked: -1.4 }),
        (30.0, Row { most: 1.2, empty: -1.8, blocked: -1.4 }),
    ];
    const DUOPITCH: [(f64, Row); 10] = [
        (-20.0, Row { most: 0.7, empty: -0.7, blocked: -1.3 }),
        (-15.0, Row { most: 0.5, empty: -0.6, blocked: -1.4 }),
        (-10.0, Row { most: 0.4, empty: -0.6, blocked: -1.4 }),
        (-5.0, Row { most: 0.3, empty: -0.5, blocked: -1.3 }),
        (5.0, Row { most: 0.3, empty: -0.6, blocked: -1.3 }),
        (10.0, Row { most: 0.4, empty: -0.7, blocked: -1.3 }),
        (15.0, Row { most: 0.4, empty: -0.8, blocked: -1.3 }),
        (20.0, Row { most: 0.6, empty: -0.9, blocked: -1.3 }),
        (25.0, Row { most: 0.7, empty: -1.0, blocked: -1.3 }),
        (30.0, Row { most: 0.9, empty: -1.0, blocked: -1.3 }),
    ];
    let table = if duopitch { &DUOPITCH[..] } else { &MONOPITCH };
    let (empty, blocked) = (column(table, pitch, |row| row.empty), column(table, pitch, |row| row.blocked));
    Both { least: empty + (blocked - empty) * blockage, most: column(table, pitch, |row| row.most) }
}
