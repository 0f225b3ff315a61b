//! Two trussed rafters joined by a tie (Landsberg, Art. 226 and 227).

use super::builder::{Builder, Part, SHORTEST};
use super::ladder::{Chords, Webbing};
use super::truss::{Outline, Sizes, gable, roof_nodes};
use super::{Blueprint, Type};
use crate::base::vector::{V2, v2};
use crate::input::read::{Length, Optional, keys};
use crate::input::structure::Form;

pub const TYPE: Type = Type::new::<Polonceau>(&["polonceau", "Polonceau-Binder", "Polonceau-Dachstuhl"]);

keys! {
    struct Polonceau with outline: Outline {
        /// Load points on each rafter, 1 to 4.
        load_points: Optional<usize>,
        /// A simple truss has one lower node a side.
        form: Optional<Form>,
        /// Distance of the ridge from the left support; default half the span.
        ridge: Optional<Length>,
    }
}

/// A member of the web before it has its number.
struct WebBar {
    prefix: &'static str,
    ends: [usize; 2],
    group: &'static str,
}

fn strut(ends: [usize; 2]) -> WebBar {
    WebBar { prefix: "V", ends, group: "struts" }
}

/// One rafter, from its eaves to the ridge.
struct Rafter {
    points: Vec<V2>,
    nodes: Vec<usize>,
    /// The number of each node along the whole roof.
    numbers: Vec<usize>,
    corner_name: &'static str,
}

impl Blueprint for Polonceau {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let (sizes, k) = (self.outline.sizes(b, None), b.count("load_points", *self.load_points, 1, 4));
        let (Sizes { span, rise, tie, .. }, k) = (sizes?, k?);
        let simple = k == 1 || *self.form == Some(Form::Simple);
        b.option("form", if simple { "simple" } else { "compound" });
        let (ridge, parts) =
            (v2(b.ridge(*self.ridge, span)?, rise), b.truss_parts(&Webbing::usual(), &self.outline.roofed)?);
        let points = gable(v2(0.0, 0.0), ridge, v2(span, 0.0), k + 1);
        let top = roof_nodes(b, &points);
        let upper = b.chain("O", 1, &top, parts.top);
        let rafter = |numbers: Vec<usize>, corner_name| Rafter {
            points: numbers.iter().map(|&i| points[i]).collect(),
            nodes: numbers.iter().map(|&i| top[i]).collect(),
            numbers,
            corner_name,
        };
        let mut web = Vec::new();
        let mut bottom = rafter((0..=k + 1).collect(), "E").truss(b, tie, simple, &mut web)?;
        let right = rafter((k + 1..=2 * (k + 1)).rev().collect(), "F").truss(b, tie, simple, &mut web)?;
        bottom.extend(right.into_iter().rev());
        let lower = b.chain("U", 1, &bottom, parts.bottom);
        add_from_left(b, web);
        self.outline.finish(b, Chords { top, bottom, upper, lower })
    }
}

impl Rafter {
    /// The load point of the main strut, or 0 if all struts meet, and where it reaches the tie.
    fn main_strut(&self, tie: f64, simple: bool) -> Option<(usize, V2)> {
        let k = self.points.len() - 2;
        let (eaves, ridge) = (self.points[0], self.points[k + 1]);
        let under = |from: V2| {
            let foot = from.meet((ridge - eaves).left(), v2(0.0, tie), v2(1.0, 0.0))?;
            let share = (foot.x - eaves.x) / (ridge.x - eaves.x);
            (from.y - tie > SHORTEST && share > SHORTEST && share < 1.0 - SHORTEST).then_some(foot)
        };
        if simple {
            return under(eaves.toward(ridge, 0.5)).map(|foot| (0, foot));
        }
        [k / 2 + 1, k.div_ceil(2)].into_iter().find_map(|m| Some((m, under(self.points[m])?)))
    }

    /// Adds its lower nodes and its web. Returns the lower chord from the eaves to the main strut.
    fn truss(&self, b: &mut Builder, tie: f64, simple: bool, web: &mut Vec<WebBar>) -> Option<Vec<usize>> {
        let (k, main) = (self.points.len() - 2, self.main_strut(tie, simple));
        let remedy = "change `tie_rise`, or use a flatter roof";
        b.demand(
            main.is_some(),
            "tie_rise",
            "the main strut does not reach the tie within its half",
            remedy,
        )?;
        let ((m, corner), eaves, ridge) = (main?, self.points[0], self.points[k + 1]);
        let e = b.node(self.corner_name, corner);
        let (mut outer, mut inner) = (vec![self.nodes[0]], vec![e]);
        for i in 1..=k {
            if simple || i == m {
                web.push(strut([self.nodes[i], e]));
                continue;
            }
            let (end, toward, line) =
                if i < m { (eaves, i + 1, &mut outer) } else { (ridge, i - 1, &mut inner) };
            let at = self.points[i].meet((ridge - eaves).left(), end, corner - end)?;
            let foot = b.node(format!("u{}", self.numbers[i]), at);
            line.push(foot);
            web.extend([
                strut([self.nodes[i], foot]),
                WebBar { prefix: "D", ends: [foot, self.nodes[toward]], group: "diagonals" },
            ]);
        }
        inner.push(self.nodes[k + 1]);
        web.extend(inner.windows(2).map(|pair| WebBar {
            prefix: "Z",
            ends: [pair[0], pair[1]],
            group: "ridge-ties",
        }));
        outer.push(e);
        Some(outer)
    }
}

/// Numbers the bars of each kind from left to right.
fn add_from_left(b: &mut Builder, mut web: Vec<WebBar>) {
    let x = |bar: &WebBar| b.point(bar.ends[0]).x + b.point(bar.ends[1]).x;
    web.sort_by(|p, q| p.prefix.cmp(q.prefix).then(x(p).total_cmp(&x(q))));
    for kindred in web.chunk_by(|p, q| p.prefix == q.prefix) {
        for (i, bar) in kindred.iter().enumerate() {
            b.member(format!("{}{}", bar.prefix, i + 1), bar.ends, Part::bar(bar.group));
        }
    }
}
