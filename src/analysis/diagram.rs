//! Internal forces and deflection along one member, in closed form.
//!
//! My is positive when it stretches the −z side and Mz when it stretches the −y side; each shear
//! force is the slope of its moment.

use super::added::Added;
use super::element::{Basic, Rigidity, over};
use crate::base::number::{NOISE, largest};
use crate::base::vector::{Screw, V3, v3};
use crate::loads::case::MemberLoad;

/// A smaller force in N, or moment in Nm, is rounding noise: a billionth of the forces in a large structure.
pub const TRIFLE: f64 = 1e-3;

/// Checks are selected by the forces that act, so noise must count as none.
#[inline]
pub fn without_noise(force: f64) -> f64 {
    if force.abs() < TRIFLE { 0.0 } else { force }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Forces {
    pub x: f64,
    pub n: f64,
    pub vy: f64,
    pub vz: f64,
    pub t: f64,
    pub my: f64,
    pub mz: f64,
}

impl Forces {
    #[inline]
    pub fn without_noise(self) -> Self {
        let [n, vy, vz, t, my, mz] = [self.n, self.vy, self.vz, self.t, self.my, self.mz].map(without_noise);
        Self { x: self.x, n, vy, vz, t, my, mz }
    }

    pub fn shear(&self) -> f64 {
        (self.vy * self.vy + self.vz * self.vz).sqrt()
    }

    pub fn moment(&self) -> f64 {
        (self.my * self.my + self.mz * self.mz).sqrt()
    }

    /// With `factor` times others, at the same place.
    pub fn plus(self, factor: f64, other: &Self) -> Self {
        Self {
            x: other.x,
            n: self.n + factor * other.n,
            vy: self.vy + factor * other.vy,
            vz: self.vz + factor * other.vz,
            t: self.t + factor * other.t,
            my: self.my + factor * other.my,
            mz: self.mz + factor * other.mz,
        }
    }

    /// What they put on the part toward the member's start, in the member's axes.
    pub fn on_start(self) -> Screw {
        Screw { linear: v3(self.n, -self.vy, -self.vz), angular: v3(self.t, -self.my, self.mz) }
    }
}

#[derive(Clone, Debug)]
pub struct Diagram<'a> {
    pub length: f64,
    basic: Basic,
    loads: Vec<MemberLoad>,
    /// Free stretching and curvature.
    strain: [f64; 2],
    /// The first four integrals of the load over the whole length.
    whole: [V3; 4],
    /// The share of the loads on its start, and the size below which an axial force from them is noise.
    on_start: V3,
    noise: f64,
    /// The torque of its couples, integrated over the whole length; `None` without couples.
    twisted: Option<f64>,
    added: Option<Added<'a>>,
}

/// Three-point Gauss rule on 0 to 1, exact for the quartics that occur.
pub const GAUSS: [(f64, f64); 3] =
    [(0.112_701_665_379_258_3, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.887_298_334_620_741_7, 5.0 / 18.0)];

impl<'a> Diagram<'a> {
    pub fn new(length: f64, basic: Basic, given: impl Iterator<Item = MemberLoad>) -> Self {
        let mut diagram = Self {
            length,
            basic,
            loads: Vec::new(),
            strain: [0.0; 2],
            whole: [V3::ZERO; 4],
            on_start: V3::ZERO,
            noise: 0.0,
            twisted: None,
            added: None,
        };
        given.for_each(|load| diagram.add(load));
        if diagram.loads.is_empty() {
            return diagram;
        }
        diagram.twisted = diagram
            .loads
            .iter()
            .any(|load| load.couples().is_some())
            .then(|| diagram.couples(length, true)[1].x);
        diagram.whole = diagram.integrals(length, true);
        (diagram.on_start, diagram.noise) = (diagram.whole[1] / length, NOISE * diagram.whole[0].norm());
        diagram
    }

    /// With what second-order theory adds to its forces.
    pub fn with(self, added: Option<Added<'a>>) -> Self {
        Self { added, ..self }
    }

    pub fn is_amplified(&self) -> bool {
        self.added.is_some()
    }

    fn add(&mut self, load: MemberLoad) {
        use MemberLoad::*;
        if let Strain { axial, curvature } = load {
            self.strain = [self.strain[0] + axial, self.strain[1] + curvature];
            return;
        }
        let same = |a: f64, b: f64| (a - b).abs() < NOISE * self.length;
        for known in &mut self.loads {
            match (known, load) {
                (Spread { from, to, start, end }, Spread { from: a, to: b, start: p, end: q })
                    if same(*from, a) && same(*to, b) =>
                {
                    (*start, *end) = (*start + p, *end + q);
                    return;
                }
                (Point { at, force }, Point { at: x, force: more }) if same(*at, x) => return *force += more,
                _ => {}
            }
        }
        self.loads.push(load);
    }

    /// Its free stretching and curvature.
    pub fn free_strain(&self) -> [f64; 2] {
        self.strain
    }

    pub fn loads(&self) -> &[MemberLoad] {
        &self.loads
    }

    /// Its loads on a simple beam.
    pub fn loads_alone(&self) -> Self {
        Self { basic: Basic::default(), added: None, ..self.clone() }
    }

    /// The couples up to `x`, and their next two integrals: as a torque, and as what they add to Mz and to My.
    fn couples(&self, x: f64, past: bool) -> [V3; 3] {
        let mut sums = [V3::ZERO; 3];
        let mut add = |moment: V3, arm: f64| {
            let added = v3(moment.x, -moment.z, moment.y);
            sums.iter_mut().zip([1.0, arm, arm * arm / 2.0]).for_each(|(sum, weight)| *sum += added * weight);
        };
        for load in &self.loads {
            match *load {
                MemberLoad::Couples { from, to, start, end } if x > from => {
                    let reach = x.min(to) - from;
                    for (t, weight) in GAUSS {
                        add(
                            start.toward(end, t * reach / (to - from)) * (weight * reach),
                            x - from - t * reach,
                        );
                    }
                }
                MemberLoad::Couple { at, moment } if x > at || (x == at && past) => add(moment, x - at),
                _ => {}
            }
        }
        sums
    }

    /// The load up to `x` integrated one to four times; `past` includes a point load at `x`.
    // Inlined, so that a caller does not pay for the integrals that it drops.
    #[inline(always)]
    fn integrals(&self, x: f64, past: bool) -> [V3; 4] {
        const SIXTH: f64 = 1.0 / 6.0;
        let mut sums = [V3::ZERO; 4];
        for load in &self.loads {
            let ([a, b, c, d], arm) = match *load {
                MemberLoad::Spread { from, to, start, end } if x > from => {
                    let (r, last) = if x < to {
                        (x - from, start.toward(end, (x - from) / (to - from)))
                    } else {
                        (to - from, end)
                    };
                    let at_its_end = [
                        (start + last) * (r * 0.5),
                        (start * 2.0 + last) * (r * r * SIXTH),
                        (start * 3.0 + last) * (r * r * r * (1.0 / 24.0)),
                        (start * 4.0 + last) * (r * r * r * r * (1.0 / 120.0)),
                    ];
                    (at_its_end, (x - to).max(0.0))
                }
                MemberLoad::Point { at, force } if x > at || (x == at && past) => {
                    ([force, V3::ZERO, V3::ZERO, V3::ZERO], x - at)
                }
                _ => continue,
            };
            sums[0] += a;
            sums[1] += b + a * arm;
            sums[2] += c + (b + a * (arm * 0.5)) * arm;
            sums[3] += d + (c + (b * 0.5 + a * (arm * SIXTH)) * arm) * arm;
        }
        if self.twisted.is_some() {
            let [a, b, c] = self.couples(x, past).map(|added| V3 { x: 0.0, ..added });
            sums = [sums[0], sums[1] + a, sums[2] + b, sums[3] + c];
        }
        sums
    }

    /// The loads' shares on the two nodes, as for a simple beam.
    pub fn node_shares(&self) -> [Screw; 2] {
        let (start, torque) = (self.on_start, self.twisted.map_or(0.0, |twisted| twisted / self.length));
        let all = self.twisted.map_or(0.0, |_| self.couples(self.length, true)[0].x);
        [(start, torque), (self.whole[0] - start, all - torque)]
            .map(|(linear, torque)| Screw { linear, angular: V3::X * torque })
    }

    /// EI times the slope of the simple beam under the loads, at its start and end.
    fn free_slopes(&self) -> [V3; 2] {
        let (l, [_, second, third, fourth]) = (self.length, self.whole);
        let start = second * (l / 6.0) - fourth / l;
        [start, third - second * (l / 2.0) + start]
    }

    /// The free stretch, and EI times the free end rotations about y and z.
    pub fn free_deformation(&self, rigidity: &Rigidity) -> (f64, [[f64; 2]; 2]) {
        let [start, end] = self.free_slopes();
        let [y, z] =
            [rigidity.bending[0], rigidity.product].map(|ei| ei * self.strain[1] * self.length / 2.0);
        (self.strain[0] * self.length, [[y - start.z, y + end.z], [z - start.y, z + end.y]])
    }

    /// The forces at `x`, just before a point load there or just `past` it.
    pub fn at(&self, x: f64, past: bool) -> Forces {
        self.amplified(self.of_first_order(x, past))
    }

    #[inline(always)]
    fn amplified(&self, forces: Forces) -> Forces {
        if let Some(added) = &self.added { added.to(forces) } else { forces }
    }

    fn of_first_order(&self, x: f64, past: bool) -> Forces {
        let ([n, t, my1, my2, mz1, mz2], l) = (self.basic, self.length);
        let [first, second, ..] = self.integrals(x, past);
        let share = x / l;
        let (shear, moment) = (first - self.on_start, second - self.whole[1] * share);
        // What is left of two parts that cancel is noise.
        let clean = |a: f64, b: f64| if (a + b).abs() < NOISE * a.abs() { 0.0 } else { a + b };
        let axial = if shear.x.abs() < self.noise { 0.0 } else { shear.x };
        Forces {
            x,
            n: clean(n, -axial),
            vy: clean((mz2 - mz1) / l, shear.y),
            vz: clean((my2 - my1) / l, shear.z),
            t: self.twisted.map_or(t, |twisted| clean(t + twisted / l, -self.couples(x, past)[0].x)),
            my: clean(my1 + (my2 - my1) * share, moment.z),
            mz: clean(mz1 + (mz2 - mz1) * share, moment.y),
        }
    }

    pub fn end_forces(&self) -> [Forces; 2] {
        [self.at(0.0, true), self.at(self.length, false)]
    }

    /// The greatest compression, which lies at an end or beside a point load.
    pub fn compression(&self) -> f64 {
        (-self.least_force(self.end_forces())).max(0.0)
    }

    pub(super) fn least_force(&self, [start, end]: [Forces; 2]) -> f64 {
        let beside = self.axial_points().map(|at| self.at(at, false).n.min(self.at(at, true).n));
        beside.fold(start.n.min(end.n), f64::min)
    }

    /// The places at which a point load changes the axial force.
    pub(super) fn axial_points(&self) -> impl Iterator<Item = f64> {
        self.loads.iter().filter_map(|load| match *load {
            MemberLoad::Point { at, force } if force.x != 0.0 => Some(at),
            _ => None,
        })
    }

    /// The deflection from the chord at `x`, in the member's axes.
    pub fn deflection(&self, x: f64, rigidity: &Rigidity) -> V3 {
        let ([_, _, my1, my2, mz1, mz2], l) = (self.basic, self.length);
        if rigidity.taper.is_some() {
            let unit = |force: V3| {
                Self::new(l, Basic::default(), std::iter::once(MemberLoad::Point { at: x, force }))
            };
            let [y, z] = [V3::Y, V3::Z]
                .map(|force| rigidity.work(&unit(force), &Self { added: None, ..self.clone() }).sum());
            return v3(0.0, y, z);
        }
        let free =
            self.integrals(x, true)[3] - self.whole[1] * (x.powi(3) / (6.0 * l)) + self.free_slopes()[0] * x;
        let shape = |x: f64| x * (x * x - l * l) / (6.0 * l);
        let bent = |free: f64, m1: f64, m2: f64| free + m1 * shape(l - x) + m2 * shape(x);
        let [along_z, along_y] = rigidity.curvatures(bent(free.z, my1, my2), bent(free.y, mz1, mz2));
        v3(0.0, along_y, along_z + self.strain[1] * x * (x - l) / 2.0) + self.sheared(x, rigidity)
    }

    /// What shear adds to that: the moment that the forces give a simple beam, over its rigidity in shear.
    fn sheared(&self, x: f64, rigidity: &Rigidity) -> V3 {
        if rigidity.shear == [0.0; 2] {
            return V3::ZERO;
        }
        let of_forces = |x: f64| self.integrals(x, true)[1] - self.couples(x, true)[0];
        let moment = of_forces(x) - of_forces(self.length) * (x / self.length);
        v3(0.0, -over(moment.y, rigidity.shear[1]), -over(moment.z, rigidity.shear[0]))
    }

    /// The ends and the places where a load begins, ends or acts.
    pub fn breaks(&self) -> Vec<f64> {
        let mut breaks = Vec::with_capacity(2 + 2 * self.loads.len());
        breaks.extend([0.0, self.length]);
        for load in &self.loads {
            match *load {
                MemberLoad::Spread { from, to, .. } | MemberLoad::Couples { from, to, .. } => {
                    breaks.extend([from, to])
                }
                MemberLoad::Point { at, .. } | MemberLoad::Couple { at, .. } => breaks.push(at),
                MemberLoad::Strain { .. } => {}
            }
        }
        breaks.sort_by(f64::total_cmp);
        breaks.dedup();
        breaks
    }

    /// The ends, both sides of each point load, and every place where a force or moment peaks.
    pub fn extremes(&self) -> Vec<Forces> {
        // Second-order moments peak a little beside the first-order ones.
        let bowed = self.added.as_ref().is_some_and(|added| !added.parts.is_empty());
        // Under couples along it, the shear force is no longer the slope of the moment.
        let is_turned = self.loads.iter().any(|load| matches!(load, MemberLoad::Couples { start, end, .. } if start != end || start.y != 0.0 || start.z != 0.0));
        self.stations(if is_turned {
            48
        } else if bowed {
            12
        } else {
            1
        })
    }

    /// The extremes and the points that divide a loaded member into `parts`.
    pub fn stations(&self, parts: usize) -> Vec<Forces> {
        if self.loads.is_empty() && (parts == 1 || !self.is_amplified()) {
            return self.end_forces().into();
        }
        self.evenly(parts)
    }

    /// The same, whether it is loaded or not.
    pub fn evenly(&self, parts: usize) -> Vec<Forces> {
        let (mut stations, mut inner) = (Vec::with_capacity(parts + 8), Vec::with_capacity(parts + 8));
        let (gap, step) = (1e-7 * self.length, self.length / parts as f64);
        for piece in self.breaks().windows(2).filter(|piece| piece[1] - piece[0] > gap) {
            let (a, b) = (piece[0], piece[1]);
            let plain =
                [(a, true), ((a + b) / 2.0, true), (b, false)].map(|(x, past)| self.of_first_order(x, past));
            let samples = plain.map(|forces| self.amplified(forces));
            let size = largest(samples.iter().map(|f| largest([f.n, f.vy, f.vz])));
            let peak_of_n = zeros_and_peak(samples.map(|f| f.n), size)[2];
            let ([p, q, r], [u, v, w]) =
                (zeros_and_peak(samples.map(|f| f.vz), size), zeros_and_peak(samples.map(|f| f.vy), size));
            let is_inside = |x: &f64| *x > a + gap && *x < b - gap;
            inner.clear();
            for x in (1..parts as u32).map(|i| step * f64::from(i)).filter(is_inside) {
                inner.push(x);
            }
            for x in [p, q, r, u, v, w, peak_of_n].map(|t| a + (b - a) * t) {
                if is_inside(&x) {
                    inner.insert(inner.partition_point(|&known| known < x), x);
                }
            }
            inner.dedup_by(|x, y| *x - *y < gap);
            let jumps = self
                .loads
                .iter()
                .any(|load| matches!(load, MemberLoad::Point { at, .. } | MemberLoad::Couple { at, .. } if (at - a).abs() <= gap));
            stations.extend((stations.is_empty() || jumps).then_some(samples[0]));
            if self.twisted.is_some() {
                stations.extend(inner.iter().map(|&x| self.at(x, true)));
            } else if !inner.is_empty() {
                let stretch = Stretch::through(&plain);
                for &x in &inner {
                    stations.push(self.amplified(stretch.at(x)));
                }
            }
            stations.push(samples[2]);
        }
        stations
    }
}

/// The forces between two breaks. Without couples, each force is a parabola and each moment its integral.
struct Stretch {
    start: Forces,
    /// What N, Vy and Vz gain with the distance from the start, and with its square.
    linear: V3,
    square: V3,
}

impl Stretch {
    /// From the forces at its start, its middle and its end.
    fn through([start, middle, end]: &[Forces; 3]) -> Self {
        let gain = |f: &Forces| v3(f.n - start.n, f.vy - start.vy, f.vz - start.vz);
        let (half, whole, per_length) = (gain(middle), gain(end), 1.0 / (end.x - start.x));
        Self {
            start: *start,
            linear: (half * 4.0 - whole) * per_length,
            square: (whole * 2.0 - half * 4.0) * (per_length * per_length),
        }
    }

    #[inline]
    fn at(&self, x: f64) -> Forces {
        let (start, s) = (&self.start, x - self.start.x);
        let (gain, mean) =
            ((self.linear + self.square * s) * s, (self.linear * 0.5 + self.square * (s * (1.0 / 3.0))) * s);
        Forces {
            x,
            n: start.n + gain.x,
            vy: start.vy + gain.y,
            vz: start.vz + gain.z,
            t: start.t,
            my: start.my + (start.vz + mean.z) * s,
            mz: start.mz + (start.vy + mean.y) * s,
        }
    }
}

/// The zeros and the peak of the parabola through values at 0, ½ and 1; NaN where there is none.
fn zeros_and_peak([start, middle, end]: [f64; 3], size: f64) -> [f64; 3] {
    let (a, b) = (2.0 * (start + end) - 4.0 * middle, 4.0 * middle - 3.0 * start - end);
    if a.abs() <= NOISE * size {
        return [if b.abs() > NOISE * size { -start / b } else { f64::NAN }, f64::NAN, f64::NAN];
    }
    let q = -(b + b.signum() * (b * b - 4.0 * a * start).sqrt()) / 2.0;
    [q / a, start / q, -b / (2.0 * a)]
}
