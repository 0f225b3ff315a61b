//! Snow that the wind heaps up: at height steps (5.3.6), in valleys (5.3.4), and behind parapets (6.2).

use super::Snow;
use crate::base::formula::{Sheet, Term};
use crate::base::phrase::say;
use crate::base::units::*;
use crate::basis::eurocode::annex::Bounds;
use crate::basis::eurocode::{Eurocode, standard};
use crate::input::actions::{Action, Edge, HeightStep};
use crate::input::read::OptionalQuantity;
use crate::loads::roof::{Acts, Patch};
use crate::loads::{Loading, check_magnitude};
use crate::model::surface::{RoofLine, RoofShape};

/// The weight of drifted snow per volume.
const DENSITY: f64 = 2e3;
/// A slope below this angle, in radians, forms no valley.
const LEVEL: f64 = 0.01;
/// 5° and 60°.
const NEARLY_LEVEL: f64 = std::f64::consts::PI / 36.0;
const STEEP: f64 = std::f64::consts::FRAC_PI_3;
/// Stands for a width that is not known, so that only the other limits bound the drift.
const WIDE: f64 = 1e3;

/// A heap against an edge: its shape factor there, and how far it reaches.
#[derive(Clone, Copy)]
struct Heap {
    peak: f64,
    length: f64,
}

impl Heap {
    /// The shape factor at a distance from the edge, over snow of the factor `base`.
    fn at(self, distance: f64, base: f64) -> f64 {
        base + (self.peak - base).max(0.0) * (1.0 - distance / self.length).max(0.0)
    }
}

/// A heap on the roof line, which falls from `x` toward `sense`.
struct Placed {
    heap: Heap,
    x: f64,
    sense: f64,
}

/// The roof above a step, and the width of that below it.
#[derive(Clone, Copy)]
struct Upper {
    pub height: f64,
    pub width: f64,
    pub pitch: f64,
    pub slope_width: f64,
    pub below: f64,
}

fn length(s: Sheet<'_>, height: f64) -> Term<'_> {
    s.def(
        "l_s",
        (2.0 * s.val("h", height, LENGTH)).max(s.constant(5.0, LENGTH)).min(s.constant(15.0, LENGTH)),
        LENGTH,
    )
}

/// The shape factor of snow that fills a height.
pub fn filled(s: Sheet<'_>, height: f64, ground: f64) -> Term<'_> {
    s.val("γ", DENSITY, UNIT_WEIGHT) * s.val("h", height, LENGTH) / s.val("s_k", ground, STRESS)
}

impl Eurocode {
    /// Eq. 5.7 to 5.9. The German annex bounds the sum of both parts, the standard only the wind's.
    fn step_heap(&self, s: Sheet, upper: Upper, ground: f64) -> Heap {
        let (Bounds { least, most }, length) = (self.annex.snow_step(), length(s, upper.height));
        let sliding = if upper.pitch > 15f64.to_radians() + 1e-9 {
            s.def("μ_s", 0.8 * s.val("b_s", upper.slope_width, LENGTH) / length, RATIO)
        } else {
            s.state("μ_s", 0.0, RATIO)
        };
        let widths = s.val("b_1", upper.width, LENGTH) + s.val("b_2", upper.below, LENGTH);
        let (blown, room) =
            (widths / (2.0 * s.val("h", upper.height, LENGTH)), filled(s, upper.height, ground));
        let peak = if self.annex.german {
            (s.def("μ_w", blown.min(room - sliding), RATIO) + sliding).max(least).min(most)
        } else {
            s.def("μ_w", blown.min(room).max(least).min(most), RATIO) + sliding
        };
        Heap { peak: s.def("μ_2", peak, RATIO).value, length: length.value }
    }

    /// Whether the annex lets an obstacle of this height go without a drift.
    pub(super) fn is_low(&self, height: f64) -> bool {
        height <= 0.0 || height <= self.annex.snow_low_obstacle()
    }

    fn at_step(&self, loading: &mut Loading, step: &HeightStep, ground: f64, below: f64) -> Option<Heap> {
        let sizes = [
            ("height", Some(step.height.0)),
            ("width", Some(step.width.0)),
            ("slope_width", step.slope_width.si()),
        ];
        sizes
            .into_iter()
            .for_each(|(key, value)| check_magnitude(key, value, WIDE, step, loading.diagnostics));
        let (height, width) = (step.height.0, step.width.0);
        let upper = Upper {
            height,
            width,
            pitch: step.pitch.0.abs(),
            slope_width: step.slope_width.si_or(width),
            below,
        };
        let what = say!("load.snow-step", crate::base::phrase::Phrase::of("edge", step.side.word()));
        (!self.is_low(height)).then(|| {
            loading.derive(what, standard("EN 1991-1-3, 5.3.6"), |s| self.step_heap(s, upper, ground))
        })
    }

    /// A wall that the input says nothing of is taken to give the highest and longest drift.
    fn at_unknown_wall(&self, loading: &mut Loading) -> Heap {
        loading.notes.assume(say!("assume.wall-drift"));
        loading.derive(say!("load.snow-wall"), standard("EN 1991-1-3, 5.3.6"), |s| Heap {
            peak: s.state("μ_2", self.annex.snow_step().most, RATIO).value,
            length: s.state("l_s", 15.0, LENGTH).value,
        })
    }

    fn at_parapet(&self, loading: &mut Loading, ground: f64) -> Option<Heap> {
        let height = loading.roof.parapet.si().filter(|&height| !self.is_low(height))?;
        let Bounds { least, most } = self.annex.snow_parapet();
        Some(loading.derive(say!("load.snow-parapet"), standard("EN 1991-1-3, 6.2"), |s| Heap {
            peak: s.def("μ_2", filled(s, height, ground).max(least).min(most), RATIO).value,
            length: length(s, height).value,
        }))
    }

    /// The heaps along the roof line, and those against the gable.
    fn heaps(&self, loading: &mut Loading, roof: &RoofLine, ground: f64) -> (Vec<Placed>, Vec<Heap>) {
        let (mut placed, mut at_gable, input) = (Vec::new(), Vec::new(), loading.roof);
        let mut place = |edge: Edge, heap: Heap| match edge {
            Edge::Left => placed.push(Placed { heap, x: roof.left.x, sense: 1.0 }),
            Edge::Right => placed.push(Placed { heap, x: roof.right.x, sense: -1.0 }),
            Edge::Gable => at_gable.push(heap),
        };
        if let Some(heap) = self.at_parapet(loading, ground) {
            Edge::ALL.iter().for_each(|&edge| place(edge, heap));
        }
        for step in &input.steps {
            let below = if step.side == Edge::Gable {
                self.site.length.si_or(WIDE)
            } else {
                self.site.width.si_or(0.0).max(roof.width())
            };
            self.at_step(loading, step, ground, below).into_iter().for_each(|heap| place(step.side, heap));
        }
        if loading.is_on_wall(roof) && input.steps.is_empty() {
            let wall =
                loading.model.supports.first().map_or(0.0, |support| loading.model.nodes[support.node].at.x);
            let beside = [(Edge::Left, roof.left.x), (Edge::Right, roof.right.x)];
            for (edge, _) in beside.into_iter().filter(|(_, x)| (x - wall).abs() < 0.1 * roof.width()) {
                place(edge, self.at_unknown_wall(loading));
            }
        }
        for (edge, pitch, length) in [
            (Edge::Left, roof.pitches()[0], roof.ridge.x - roof.left.x),
            (Edge::Right, roof.pitches()[1], roof.right.x - roof.ridge.x),
        ] {
            if input.valley.0.contains(&edge) && length > 0.0 {
                place(edge, Heap { peak: beside_like_roof(loading, pitch, roof.shape), length });
            }
        }
        warn_of_far_edges(loading, roof);
        placed.extend(valleys(loading, roof));
        placed.extend(self.kinks(loading, roof, ground));
        (placed, at_gable)
    }

    /// Where a slope rises from a nearly level part of the roof line: a height step if it is steep, else half a valley.
    fn kinks(&self, loading: &mut Loading, roof: &RoofLine, ground: f64) -> Vec<Placed> {
        let (mut slopes, mut placed) = (roof.slopes(loading.model), Vec::new());
        for sense in [1.0, -1.0] {
            for i in 1..slopes.len() {
                let (([start, foot], low), high) = (slopes[i - 1], slopes[i].1);
                let steep = slopes[i..].iter().take_while(|(_, pitch)| *pitch >= STEEP).count();
                if steep > 0 && low.abs() < STEEP && low > -NEARLY_LEVEL {
                    let (face, above) = slopes[i..].split_at(steep);
                    let run = |slopes: &[([f64; 2], f64)]| {
                        slopes.iter().map(|([from, to], _)| (to - from).abs()).sum::<f64>()
                    };
                    let sliding = above.iter().take_while(|(_, pitch)| *pitch > 0.0).count();
                    let upper = Upper {
                        height: face.iter().map(|([from, to], pitch)| (to - from).abs() * pitch.tan()).sum(),
                        width: run(&slopes[i..]),
                        pitch: above[..sliding].iter().map(|(_, pitch)| *pitch).fold(0.0, f64::max),
                        slope_width: run(&above[..sliding]),
                        below: run(&slopes[..i]),
                    };
                    if !self.is_low(upper.height) {
                        let what = say!("load.snow-step", say!("edge.within", (foot, LENGTH)));
                        let heap = loading.derive(what, standard("EN 1991-1-3, 5.3.6"), |s| {
                            self.step_heap(s, upper, ground)
                        });
                        placed.push(Placed { heap, x: foot, sense: -sense });
                    }
                } else if low.abs() <= LEVEL && high > NEARLY_LEVEL {
                    let (peak, top) = (in_valley(loading, [0.0, high]), slopes[i].0[1]);
                    placed.push(Placed {
                        heap: Heap { peak, length: (foot - start).abs() },
                        x: foot,
                        sense: -sense,
                    });
                    placed.push(Placed { heap: Heap { peak, length: (top - foot).abs() }, x: foot, sense });
                }
            }
            // The same from the right.
            slopes = slopes.into_iter().rev().map(|([from, to], pitch)| ([to, from], -pitch)).collect();
        }
        placed
    }

    /// The case `S-drift`, with all heaps at once over the even snow.
    pub(super) fn drift_on_roof(&self, loading: &mut Loading, roof: &RoofLine, snow: &Snow) {
        let (placed, at_gable) = self.heaps(loading, roof, snow.ground);
        let [near, far] = if at_gable.is_empty() { [0.0; 2] } else { self.strip(loading) };
        let factor = |x: f64, middle: f64, base: f64| {
            let reaching = placed.iter().filter(|placed| placed.sense * (middle - placed.x) > 0.0);
            let along = reaching.map(|placed| placed.heap.at((x - placed.x).abs(), base));
            let across = at_gable.iter().map(|heap| (heap.at(near, base) + heap.at(far, base)) / 2.0);
            along.chain(across).fold(base, f64::max)
        };
        let (mut patches, mut is_heaped) = (Vec::new(), false);
        for ([from, to], pitch) in roof.slopes(loading.model) {
            let base = snow.factor(Sheet::PLAIN, pitch).value;
            let ends = placed.iter().map(|placed| placed.x + placed.sense * placed.heap.length);
            let mut cuts: Vec<_> = ends.filter(|&x| x > from && x < to).chain([from, to]).collect();
            cuts.sort_by(f64::total_cmp);
            for x in cuts.windows(2).map(|pair| [pair[0], pair[1]]).filter(|[a, b]| b - a > 1e-9) {
                let factors = x.map(|at| factor(at, (x[0] + x[1]) / 2.0, base));
                is_heaped |= factors.iter().any(|&factor| factor > base + 1e-9);
                patches.push(Patch {
                    x,
                    value: factors.map(|factor| factor * snow.ground),
                    acts: Acts::OnPlan,
                });
            }
        }
        if is_heaped {
            loading.load_roof(roof, ("S-drift", Action::Snow, say!("case.drift")), &patches, [0.0; 2]);
        }
    }

    /// The greatest shape factor of any drift, since a purlin may lie anywhere.
    pub(super) fn drift_on_purlin(
        &self,
        loading: &mut Loading,
        pitch: f64,
        shape: RoofShape,
        ground: f64,
    ) -> Option<f64> {
        let (input, mut heaps) = (loading.roof, Vec::from_iter(self.at_parapet(loading, ground)));
        for step in &input.steps {
            let below = if step.side == Edge::Gable { *self.site.length } else { *self.site.width };
            heaps.extend(self.at_step(loading, step, ground, below.si_or(WIDE)));
        }
        let valley = (!input.valley.0.is_empty()).then(|| beside_like_roof(loading, pitch, shape));
        let corner =
            loading.face.filter(|face| face.hip.is_valley).map(|face| in_valley(loading, face.hip.pitches));
        heaps.iter().map(|heap| heap.peak).chain(valley).chain(corner).reduce(f64::max)
    }
}

/// A rafter is half of a duopitch roof unless it says otherwise, so its right eaves lie a whole slope away.
fn warn_of_far_edges(loading: &mut Loading, roof: &RoofLine) {
    let end = loading.model.nodes[roof.end_nodes()[1]].at.x;
    let input = loading.roof;
    let on_right =
        input.valley.0.contains(&Edge::Right) || input.steps.iter().any(|step| step.side == Edge::Right);
    if on_right && roof.right.x > end + 1e-6 {
        let cause =
            "the drift on the right lies at the eaves of the other slope, which this rafter does not carry";
        let remedy =
            "for a lean-to, set roof = \"monopitch\"; for that slope's rafter, give the side as left";
        loading.diagnostics.warn(
            input.at(if input.has("steps") { "steps" } else { "valley" }),
            cause,
            remedy,
        );
        loading.omit(say!("gap.far-drift"));
    }
}

/// The valley toward a like roof. Beside a single slope stands the upright face of the next.
fn beside_like_roof(loading: &mut Loading, pitch: f64, shape: RoofShape) -> f64 {
    in_valley(loading, [pitch, if shape == RoofShape::Monopitch { 90f64.to_radians() } else { pitch }])
}

/// Table 5.2, with the mean of the two pitches.
fn in_valley(loading: &mut Loading, pitches: [f64; 2]) -> f64 {
    loading.derive(say!("load.snow-valley"), standard("EN 1991-1-3, 5.3.4"), |s| {
        let mean =
            s.def("α", (s.val("α_1", pitches[0], ANGLE) + s.val("α_2", pitches[1], ANGLE)) / 2.0, ANGLE);
        s.def("μ_2", (0.8 + 0.8 * mean / s.constant(30f64.to_radians(), ANGLE)).min(1.6), RATIO).value
    })
}

/// The heaps in the valleys of the roof line itself. A level gutter between two slopes belongs to both.
fn valleys(loading: &mut Loading, roof: &RoofLine) -> Vec<Placed> {
    let mut slopes = roof.slopes(loading.model);
    slopes.retain(|(_, pitch)| pitch.abs() > LEVEL);
    let flank = |run: &[([f64; 2], f64)]| {
        let steepest = run.iter().map(|(_, pitch)| pitch.abs()).fold(0.0, f64::max);
        ([run[0].0[0], run[run.len() - 1].0[1]], steepest.copysign(run[0].1))
    };
    let flanks: Vec<_> = slopes.chunk_by(|a, b| a.1 * b.1 > 0.0).map(flank).collect();
    let mut placed = Vec::new();
    for pair in flanks.windows(2).filter(|pair| pair[0].1 < 0.0) {
        let (([top, low], falling), ([foot, ridge], rising)) = (pair[0], pair[1]);
        let peak = in_valley(loading, [-falling, rising]);
        placed.push(Placed { heap: Heap { peak, length: foot - top }, x: foot, sense: -1.0 });
        placed.push(Placed { heap: Heap { peak, length: ridge - low }, x: low, sense: 1.0 });
    }
    placed
}
