//! The static system: members, hinges, supports and dimensions.

use super::{Canvas, Frame, Pen, Picture, View};
use crate::base::units::{LENGTH, Scale};
use crate::base::vector::{V2, V3, v2};
use crate::model::surface::Surface;
use crate::model::{Model, Support};
use crate::report::wording::Voice;

/// Above this many members, labelling each would only blacken the drawing.
pub const CROWD: usize = 160;
/// Above this many, labels must be short.
pub const BUSY: usize = 50;

/// A canvas with a model on it.
pub struct Scene<'a> {
    pub canvas: Canvas,
    pub model: &'a Model,
    pub view: View,
}

impl<'a> Scene<'a> {
    pub fn new(model: &'a Model, view: View, frame: Frame, margins: V2) -> Self {
        // A long truss gets smaller lettering, so that more of its members keep their labels.
        let small = model.plane && model.members.len() > BUSY && !frame.standard;
        let frame = Frame { text: if small { 1.8 } else { frame.text }, ..frame };
        Self { canvas: Canvas::of_model(model, view, frame, margins), model, view }
    }

    pub fn at(&self, point: V3) -> V2 {
        self.canvas.at(self.view.project(point))
    }

    pub fn node(&self, node: usize) -> V2 {
        self.at(self.model.nodes[node].at)
    }

    pub fn ends(&self, member: usize) -> [V2; 2] {
        self.model.members[member].ends.map(|node| self.node(node))
    }

    /// Draws each member with its pen. Of a round structure seen from the side, the near half is enough.
    pub fn members(&mut self, pen: impl Fn(usize) -> Pen) {
        let round = matches!(self.model.surface, Surface::Shell(_));
        for (index, member) in self.model.members.iter().enumerate() {
            let [a, b] = self.model.ends(member);
            let hidden = round && self.view == View::Elevation && (a.y + b.y) > 1e-6;
            if !hidden
                && (!round
                    || self.model.group_of(member).role != crate::model::group::Role::Ideal
                    || member.id.starts_with('R'))
            {
                self.canvas.path(pen(index), self.ends(index));
            }
        }
    }

    /// The members worth a label: all of a small structure, or one of each group of a large or round one.
    pub fn labelled(&self) -> Vec<usize> {
        let model = self.model;
        if model.members.len() <= CROWD && !matches!(model.surface, Surface::Shell(_)) {
            return (0..model.members.len()).collect();
        }
        let real = |members: &Vec<usize>| {
            !members.is_empty()
                && model.groups[model.members[members[0]].group].role != crate::model::group::Role::Ideal
        };
        let groups = model.members_by_group().into_iter().filter(real).take(60).enumerate();
        // Ribs, rings and diagonals are each labelled in a sector of their own, on the near side.
        let pick = |(_, members): (usize, Vec<usize>)| {
            let turn = match model.members[members[0]].id.chars().next() {
                Some('S') => 0.0,
                Some('R') => -1.7,
                _ => -2.7,
            };
            let facing = |&member: &usize| {
                (self.model.ends(&model.members[member]).into_iter().sum::<V3>().plan() + v2(1e-9, 0.0))
                    .unit()
                    .dot(V3::X.turned(turn).plan())
            };
            crate::base::number::first_max(members, facing)
        };
        groups.filter_map(pick).collect()
    }

    pub fn label_member(&mut self, member: usize, text: String) {
        let [a, b] = self.ends(member);
        self.canvas.label_line(text, a, b);
    }

    pub fn supports(&mut self) {
        let size = if self.model.supports.len() > 8 { 0.5 } else { 1.0 } * self.canvas.frame.text;
        for support in &self.model.supports {
            match self.view {
                View::Plan => self.canvas.circle(Pen::Hollow, self.node(support.node), 0.6 * size),
                _ => self.support(support, size),
            }
        }
    }

    fn support(&mut self, support: &Support, size: f64) {
        let at = self.node(support.node);
        let flat = View::of(self.model) == View::Elevation;
        let down = if !flat {
            v2(0.0, -1.0)
        } else if support.holds(2) || !support.holds(0) {
            -support.axes.z.elevation()
        } else {
            support.axes.x.elevation() * if at.x > 0.0 { 1.0 } else { -1.0 }
        } * size;
        let (side, clamped) = (down.left(), support.holds(4) && flat);
        let slides = !(support.holds(0) && support.holds(2));
        let mut ground = at;
        if support.springs.iter().any(|&spring| spring > 0.0) {
            self.canvas.path(
                Pen::Thin,
                [(0.0, 0.0), (0.3, 0.0), (0.45, 0.4), (0.75, -0.4), (1.05, 0.4), (1.2, 0.0), (1.5, 0.0)]
                    .map(|(d, s)| at + down * d + side * s),
            );
            ground += down * 1.5;
        } else if !clamped {
            self.canvas.path(Pen::Hollow, [at, at + down + side * 0.6, at + down - side * 0.6, at]);
            ground += down * if slides { 1.3 } else { 1.0 };
        }
        self.canvas.path(Pen::Bar, [ground - side * 0.9, ground + side * 0.9]);
        for foot in [-0.6, -0.15, 0.3, 0.75].map(|s| ground + side * s) {
            self.canvas.path(Pen::Thin, [foot, foot + (down - side) * 0.35]);
        }
    }

    /// A ring on a node where all is pinned, and one beside it for each single hinge.
    fn hinges(&mut self) {
        let (model, radius) = (self.model, 0.2 * self.canvas.frame.text);
        if model.members.len() > CROWD {
            return;
        }
        for (node, members) in model.members_by_node().iter().enumerate() {
            let hinged = |&&member: &&usize| {
                model.members[member].hinges[usize::from(model.members[member].ends[1] == node)]
            };
            if members.iter().filter(|member| !hinged(member)).count() <= usize::from(members.len() > 1)
                && members.iter().any(|member| hinged(&member))
            {
                self.canvas.circle(Pen::Hollow, self.node(node), radius);
                continue;
            }
            for &member in members.iter().filter(hinged) {
                let away = self.node(model.members[member].other_end(node)) - self.node(node);
                self.canvas.circle(
                    Pen::Hollow,
                    self.node(node) + away * (2.2 * radius / away.norm().max(1.0)),
                    radius,
                );
            }
        }
    }

    /// A chain of dimensions between some values along x or z, `gap` outside all that is drawn.
    fn chain(&mut self, voice: Voice, mut values: Vec<f64>, upright: bool) {
        values.sort_by(f64::total_cmp);
        values.dedup_by(|a, b| *a - *b < 1e-4);
        let ((low, high), text) = (self.canvas.bounds(), self.canvas.frame.text);
        let place = |value: f64| {
            if upright {
                v2(high.x + 2.2 * text, self.canvas.at(v2(0.0, value)).y)
            } else {
                v2(self.canvas.at(v2(value, 0.0)).x, low.y - 2.0 * text)
            }
        };
        let mut stretches: Vec<(V2, V2, f64, usize)> = Vec::new();
        for pair in values.windows(2) {
            let (step, tight) = (pair[1] - pair[0], (pair[1] - pair[0]) * self.canvas.per_unit < 3.2 * text);
            match stretches.last_mut() {
                Some(last) if tight && (last.2 - step).abs() < 1e-6 => {
                    (last.1, last.3) = (place(pair[1]), last.3 + 1)
                }
                _ => stretches.push((place(pair[0]), place(pair[1]), step, 1)),
            }
        }
        for (from, to, step, count) in stretches {
            self.canvas.path(Pen::Thin, [from, to]);
            [from, to]
                .into_iter()
                .for_each(|tick| self.canvas.path(Pen::Bar, [tick - v2(0.5, 0.5), tick + v2(0.5, 0.5)]));
            let length = voice.digits(step, LENGTH, Scale::Structure, 4);
            self.canvas.label_line(if count > 1 { format!("{count} × {length}") } else { length }, from, to);
        }
    }

    fn dimensions(&mut self, voice: Voice) {
        let model = self.model;
        let (low, high) = V2::bounds(model.nodes.iter().map(|node| self.view.project(node.at)));
        let (mut across, mut up) = (vec![low.x, high.x], vec![low.y, high.y]);
        match (&model.surface, self.view) {
            (Surface::Shell(shell), View::Elevation) => up.extend(shell.rings.iter().map(|ring| ring.z)),
            (Surface::Shell(_), _) if View::flat(model) == View::Elevation => up.clear(),
            (Surface::Shell(shell), _) => {
                (across, up) = (shell.rings.iter().map(|ring| ring.radius).chain([0.0]).collect(), Vec::new())
            }
            (_, View::Elevation) => {
                let line =
                    if let Surface::Line(roof) = &model.surface { &roof.segments } else { &model.floor };
                let marked = line
                    .iter()
                    .flat_map(|segment| segment.ends)
                    .chain(model.supports.iter().map(|support| support.node));
                across.extend(marked.map(|node| model.nodes[node].at.x));
                let levels =
                    model.floor.iter().flat_map(|segment| segment.points(model)).map(|point| point.y);
                up.extend(crate::base::number::first_max(levels, |z| z.abs()));
                up.extend(
                    line.first()
                        .filter(|_| low.y >= 0.0)
                        .map(|segment| segment.points(model)[0].y)
                        .into_iter()
                        .chain((low.y < 0.0).then_some(0.0)),
                );
                if line.is_empty() && model.nodes.len() <= 30 {
                    across.extend(model.nodes.iter().map(|node| node.at.x));
                    up.extend(model.nodes.iter().map(|node| node.at.z));
                }
            }
            _ => {}
        }
        let divided = across.iter().any(|&x| x > low.x + 1e-4 && x < high.x - 1e-4);
        self.chain(voice, up, true);
        self.chain(voice, across, false);
        if divided {
            self.chain(voice, vec![low.x, high.x], false);
        }
    }

    pub fn structure(&mut self) {
        let model = self.model;
        let fine = !model.plane && model.members.len() > CROWD;
        self.members(|member| match &model.members[member] {
            member if member.one_way().is_some() || (fine && member.id.starts_with('D')) => {
                if fine {
                    Pen::Faint
                } else {
                    Pen::Thin
                }
            }
            member if member.is_beam() && !fine => Pen::Beam,
            _ => Pen::Bar,
        });
        self.supports();
        self.hinges();
    }
}

/// A member's id; in a round structure that of its zone, such as `R2` for `R2.17`.
pub fn short_name(model: &Model, member: usize) -> &str {
    let id = &model.members[member].id;
    id.split('.').next().filter(|_| matches!(model.surface, Surface::Shell(_))).unwrap_or(id)
}

/// The system with its dimensions. `name` gives a member's label.
pub fn system(
    model: &Model,
    view: View,
    frame: Frame,
    voice: Voice,
    name: &dyn Fn(usize) -> String,
) -> Picture {
    let mut scene = Scene::new(model, view, frame, v2(9.0, 12.0) * frame.text);
    let round = matches!(model.surface, Surface::Shell(_));
    scene.structure();
    if view != View::Axonometric {
        scene.dimensions(voice);
        scene.canvas.scale_bar(voice);
    }
    let named = model.plane || view == View::flat(model);
    if named {
        scene.labelled().into_iter().for_each(|member| scene.label_member(member, name(member)));
    }
    let (low, high) = V2::bounds((0..model.nodes.len()).map(|node| scene.node(node)));
    let roomy = model.members.len() <= if frame.standard { CROWD } else { BUSY };
    if named && !round && model.nodes.len() <= 10 * CROWD {
        for (index, node) in model.nodes.iter().enumerate() {
            let at = scene.node(index);
            let beside = model.supports.iter().any(|support| support.node == index);
            if !(roomy || (beside && model.supports.len() <= 12)) {
                continue;
            }
            let toward = if beside {
                v2(at.x + 1e-3, 0.01)
            } else if model.floor.iter().any(|s| s.ends.contains(&index)) || at.y < low.toward(high, 0.1).y {
                v2(0.0, -1.0)
            } else {
                v2(0.0, 1.0)
            };
            scene.canvas.label_point(node.id.clone(), at, toward);
        }
    }
    scene.canvas.finish()
}

/// The bare system, for an overview.
pub fn sketch(model: &Model, frame: Frame) -> Picture {
    let mut scene = Scene::new(model, View::of(model), frame, v2(6.0, 4.0));
    scene.members(|_| Pen::Thin);
    scene.supports();
    scene.canvas.finish()
}
