//! The shapes and sizes of the imperfections for second-order theory.

use crate::analysis::buckling::Moduli;
use crate::analysis::buckling::second_order::{Flaw, Imperfection};
use crate::analysis::buckling::sway::Trend;
use crate::analysis::{Analysis, Outcome};
use crate::base::formula::{Sheet, record};
use crate::base::phrase::{Step, say};
use crate::base::units::{RATIO, Scale};
use crate::base::vector::V3;
use crate::design::Rules;
use crate::model::layout::Line;
use crate::model::section::Axis;
use crate::model::{Model, UPRIGHT};
use std::f64::consts::PI;

/// A zigzag of this slope per e₀ / l excites a mode as much as a sine of the height e₀.
const ZIGZAG: f64 = PI * PI / 4.0;

/// All columns leaning one way (EN 1993-1-1, 5.3.2(3)).
pub struct Lean {
    pub toward: V3,
    pub spans: Vec<Trend>,
}

impl Lean {
    /// In the plane of a flat structure, else along both level axes.
    pub fn all(model: &Model, flat: Option<V3>) -> Vec<Self> {
        let lean = |toward: V3| {
            let trend = |span: &Line| {
                let [foot, head] = span.ends().map(|node| model.nodes[node].at);
                let rise = (head - foot).z / span.length;
                Trend {
                    tilt: if rise.abs() > UPRIGHT { toward * rise.signum() } else { V3::ZERO },
                    bow: V3::ZERO,
                }
            };
            Self { toward, spans: model.layout.spans.all.iter().map(trend).collect() }
        };
        let mut all: Vec<_> = flat
            .map_or(vec![V3::X, V3::Y], |normal| vec![normal.cross(V3::Z)])
            .into_iter()
            .map(lean)
            .collect();
        if !all[0].has_columns() {
            all.truncate(1);
        }
        all
    }

    pub fn has_columns(&self) -> bool {
        self.spans.iter().any(|trend| trend.tilt != V3::ZERO)
    }

    /// Whether a mode's shape leans every column in this way, or in the opposite one.
    pub fn is_within(&self, mode: &[Trend]) -> bool {
        let pairs = || self.spans.iter().zip(mode).filter(|(own, _)| own.tilt != V3::ZERO);
        [1.0, -1.0]
            .into_iter()
            .any(|sense| pairs().all(|(own, other)| sense * own.tilt.dot(other.tilt) > 0.9))
    }
}

/// The sizes of the imperfections.
pub struct Flaws<'a> {
    analysis: &'a Analysis<'a>,
    rules: &'a dyn Rules,
    height: f64,
    /// The supports of the columns, if these stand in one row.
    row: Vec<usize>,
}

impl<'a> Flaws<'a> {
    pub fn new(analysis: &'a Analysis, rules: &'a dyn Rules) -> Self {
        let model = analysis.model;
        let ((low, high), at) =
            (model.bounds(), |support: usize| model.nodes[model.supports[support].node].at.plan());
        let feet: Vec<_> = (0..model.supports.len())
            .filter(|&support| {
                let meeting = &model.layout.meeting[model.supports[support].node];
                meeting.iter().any(|&member| model.members[member].is_upright())
            })
            .collect();
        let in_a_row = feet.windows(3).all(|w| (at(w[1]) - at(w[0])).cross(at(w[2]) - at(w[0])).abs() < 0.01);
        Self { analysis, rules, height: high.z - low.z, row: if in_a_row { feet } else { Vec::new() } }
    }

    /// m of EN 1993-1-1, 5.3.2(3): the columns of the row that carry at least half their mean load.
    pub fn columns(&self, outcome: &Outcome) -> usize {
        let loads: Vec<_> = self.row.iter().map(|&foot| outcome.reaction(foot).linear.z.max(0.0)).collect();
        let mean = loads.iter().sum::<f64>() / loads.len() as f64;
        loads.iter().filter(|&&load| load > 0.0 && load >= mean / 2.0).count().max(1)
    }

    fn is_timber(&self, member: usize) -> bool {
        let model = self.analysis.model;
        model.group_of(&model.members[member]).material.timber
    }

    fn is_upright(&self, member: usize) -> bool {
        self.analysis.model.members[member].is_upright()
    }

    /// e₀ / l of a member that bows toward a direction, and the axis that it bends about.
    fn bow(&self, index: usize, toward: V3) -> (f64, Axis) {
        let (model, section) = (self.analysis.model, &self.analysis.sections[index]);
        let local = model.members[index].axes.local(toward);
        let axis = if local.y.abs() > local.z.abs() { Axis::Z } else { Axis::Y };
        (self.rules.bow(model.group_of(&model.members[index]), section, axis), axis)
    }

    pub fn shaped(&self, shape: &[Trend], moduli: &[Moduli], columns: usize) -> Imperfection {
        let model = self.analysis.model;
        let flaw = |(span, trend): (&Line, &Trend)| {
            let (index, last) = (span.pieces[0].member, span.pieces[span.pieces.len() - 1].member);
            let tilt = if self.is_upright(index) {
                self.rules.sway(Sheet::PLAIN, self.is_timber(index), self.height, columns).value
            } else {
                ZIGZAG * self.bow(index, trend.tilt).0
            };
            let ((bow, axis), member) = (self.bow(index, trend.bow), &model.members[index]);
            let rigidity = moduli[member.group].e * self.analysis.sections[index].buckling_inertia(axis);
            let pinned =
                member.is_hinged_at(span.ends()[0]) && model.members[last].is_hinged_at(span.ends()[1]);
            // EN 1993-1-1, 5.3.2(6); timber is always bowed (EN 1995-1-1, 5.4.4). A pinned member has its own check.
            let bowed_from = if pinned {
                f64::INFINITY
            } else if self.is_timber(index) {
                0.0
            } else {
                PI * PI * rigidity / span.length.powi(2) / 4.0
            };
            Flaw { tilt: trend.tilt * tilt, bow: trend.bow * (bow * span.length), bowed_from }
        };
        model.layout.spans.all.iter().zip(shape).map(flaw).collect()
    }

    /// `columns` are the counts that occur, in ascending order. The first and the last are shown.
    pub fn steps(&self, shapes: &[&[Trend]], columns: &[usize]) -> Vec<Step> {
        let (model, mut steps) = (self.analysis.model, Vec::new());
        let moved: Vec<_> = shapes
            .iter()
            .flat_map(|&shape| model.layout.spans.all.iter().zip(shape))
            .filter(|(_, trend)| trend.tilt.norm() > 0.5)
            .map(|(span, trend)| (span.pieces[0].member, trend.tilt))
            .collect();
        for timber in [false, true] {
            let own = || moved.iter().filter(|(member, _)| self.is_timber(*member) == timber);
            let source =
                || Some(say!("text", if timber { "EN 1995-1-1, 5.4.4" } else { "EN 1993-1-1, 5.3.2" }));
            if own().any(|&(member, _)| self.is_upright(member)) {
                let mut shown: Vec<_> = columns.first().into_iter().chain(columns.last()).copied().collect();
                shown.dedup_by_key(|&mut count| {
                    self.rules.sway(Sheet::PLAIN, timber, self.height, count).value
                });
                for count in shown {
                    let equations =
                        record(Scale::Structure, |s| _ = self.rules.sway(s, timber, self.height, count)).1;
                    steps.push(Step { what: say!("imperfection.sway"), equations, source: source() });
                }
            }
            let sloping = own().any(|&(member, _)| !self.is_upright(member));
            let bowed = shapes.iter().copied().flatten().any(|trend| trend.bow != V3::ZERO);
            let bow = own().map(|&(member, toward)| self.bow(member, toward).0).reduce(f64::max);
            if let Some(bow) = bow.filter(|_| sloping || bowed) {
                let equations = record(Scale::Structure, |s| {
                    let bow = s.def("e_0/l", 1.0 / s.constant(1.0 / bow, RATIO), RATIO);
                    sloping.then(|| s.def("ψ", s.pi().squared() / 4.0 * bow, RATIO));
                });
                steps.push(Step { what: say!("imperfection.bow"), equations: equations.1, source: source() });
            }
        }
        steps
    }
}
