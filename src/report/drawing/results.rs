//! Axial forces, diagrams of N, V and M, the deflected shape and the utilisation.

use super::system::Scene;
use super::{Frame, Pen, Picture, View};
use crate::analysis::Outcome;
use crate::analysis::diagram::Forces;
use crate::base::number::{first_max, largest};
use crate::base::units::{Dim, FORCE, MOMENT};
use crate::base::vector::{V2, v2};
use crate::design::Design;
use crate::model::Model;
use crate::model::surface::Surface;
use crate::report::wording::Voice;

/// Compression thick, tension thin, and no force dotted.
pub fn axial_forces(model: &Model, outcome: &Outcome, frame: Frame, voice: Voice) -> Picture {
    let mut scene = Scene::new(model, View::flat(model), frame, v2(10.0, 8.0));
    let forces: Vec<_> = (0..model.members.len()).map(|member| outcome.axial(member)).collect();
    let greatest = largest(forces.iter().copied());
    scene.members(|member| Pen::of_force(forces[member], greatest, forces.len() > 60));
    scene.supports();
    let mut labelled = scene.labelled();
    if labelled.len() < model.members.len() {
        labelled = [1.0, -1.0]
            .iter()
            .filter_map(|sense| first_max(0..forces.len(), |&member| sense * forces[member]))
            .collect();
    }
    for member in labelled.into_iter().filter(|&member| forces[member].abs() > 1e-6 * greatest) {
        scene.label_member(member, voice.figure(forces[member], FORCE));
    }
    scene.canvas.finish()
}

/// One internal force.
#[derive(Clone, Copy)]
pub struct Effect {
    pub symbol: &'static str,
    pub dim: Dim,
    pub of: fn(&Forces) -> f64,
}

pub const EFFECTS: [Effect; 6] = [
    Effect { symbol: "N", dim: FORCE, of: |f| f.n },
    Effect { symbol: "V_y", dim: FORCE, of: |f| f.vy },
    Effect { symbol: "V_z", dim: FORCE, of: |f| f.vz },
    Effect { symbol: "T", dim: MOMENT, of: |f| f.t },
    Effect { symbol: "M_y", dim: MOMENT, of: |f| f.my },
    Effect { symbol: "M_z", dim: MOMENT, of: |f| f.mz },
];

/// The places in [`EFFECTS`].
pub const N: usize = 0;
pub const V_Y: usize = 1;
pub const V_Z: usize = 2;
pub const T: usize = 3;
pub const M_Y: usize = 4;
pub const M_Z: usize = 5;

const STEPS: usize = 24;
/// The diagrams of more beams than this would hide each other.
pub const MOST_BANDS: usize = 200;

/// The least and the greatest of every effect along one beam.
struct Band {
    member: usize,
    /// At even steps.
    steps: Vec<[[f64; 2]; 6]>,
    /// Over all, each with its share of the length.
    peaks: [[(f64, f64); 2]; 6],
}

pub struct Bands(Vec<Band>);

impl Bands {
    /// Of a round structure, the first rib stands for all.
    pub fn new<'a>(model: &Model, outcomes_of: impl Fn(usize) -> Vec<Outcome<'a>>) -> Self {
        let sets: Vec<Vec<usize>> = match &model.surface {
            Surface::Shell(shell) => {
                shell.zones.iter().map(|zone| zone.ribs.clone()).filter(|ribs| !ribs.is_empty()).collect()
            }
            _ => (0..model.members.len()).map(|member| vec![member]).collect(),
        };
        let band =
            |members: Vec<usize>| {
                let (mut steps, mut peaks) = (vec![[[0.0f64; 2]; 6]; STEPS + 1], [[(0.0, 0.0); 2]; 6]);
                for diagram in members.iter().flat_map(|&member| {
                    outcomes_of(member).into_iter().map(move |outcome| outcome.diagram(member))
                }) {
                    for (i, step) in steps.iter_mut().enumerate() {
                        let forces = diagram.at(diagram.length * i as f64 / STEPS as f64, i < STEPS);
                        step.iter_mut().zip(EFFECTS).for_each(|(range, effect)| {
                            *range = [range[0].min((effect.of)(&forces)), range[1].max((effect.of)(&forces))]
                        });
                    }
                    for (forces, (peak, effect)) in diagram.extremes().iter().flat_map(|forces| {
                        EFFECTS.into_iter().enumerate().map(move |effect| (forces, effect))
                    }) {
                        let value = (effect.of)(forces);
                        let known = &mut peaks[peak][usize::from(value > 0.0)];
                        if crate::base::number::exceeds(value.abs(), f64::abs(known.1), value.abs()) {
                            *known = (forces.x / diagram.length, value);
                        }
                    }
                }
                Band { member: members[0], steps, peaks }
            };
        Self(
            sets.into_iter()
                .filter(|members| model.members[members[0]].is_beam())
                .take(MOST_BANDS)
                .map(band)
                .collect(),
        )
    }

    pub fn greatest(&self, effect: usize) -> f64 {
        largest(self.0.iter().flat_map(|band| band.peaks[effect].map(|(_, value)| value)))
    }

    /// Positive values lie on the −z side, so a moment is drawn on the side that it stretches.
    pub fn draw(&self, model: &Model, effect: usize, frame: Frame, voice: Voice) -> Picture {
        let round = matches!(model.surface, Surface::Shell(_));
        let view = if round { View::Elevation } else { View::of(model) };
        let mut scene =
            Scene::new(model, view, frame, if frame.size.x < 60.0 { v2(10.0, 14.0) } else { v2(22.0, 20.0) });
        if round {
            let rib = self.0.iter().flat_map(|band| model.ends(&model.members[band.member]));
            scene.canvas = super::Canvas::new(rib.map(|end| end.elevation()), frame, v2(22.0, 20.0));
        } else {
            scene.members(|member| if model.members[member].is_beam() { Pen::Bar } else { Pen::Faint });
            scene.supports();
        }
        let greatest = self.greatest(effect).max(1e-9);
        for Band { member, steps, peaks } in &self.0 {
            let [a, b] = scene.ends(*member);
            let left = if (b - a).norm() > 0.0 { (b - a).left().unit() } else { V2::default() };
            let down =
                if left.dot(view.project(model.members[*member].axes.z)) >= -1e-9 { -left } else { left }
                    * (7.0 / greatest);
            let edge = |side: usize| {
                (0..=STEPS).map(move |i| a.toward(b, i as f64 / STEPS as f64) + down * steps[i][effect][side])
            };
            let outline: Vec<_> = edge(0).chain(edge(1).rev()).chain(edge(0).take(1)).collect();
            scene.canvas.path(Pen::Shade, outline);
            scene.canvas.path(Pen::Bar, [a, b]);
            for &(t, value) in peaks[effect].iter().filter(|(_, value)| value.abs() > 0.08 * greatest) {
                scene.canvas.label_point(
                    voice.figure(value, EFFECTS[effect].dim),
                    a.toward(b, t) + down * value,
                    down * value,
                );
            }
        }
        scene.canvas.finish()
    }
}

/// The deflected shape, with the greatest displacement in mm.
pub fn deflected(model: &Model, outcome: &Outcome, frame: Frame, voice: Voice) -> Picture {
    let view = if matches!(model.surface, Surface::Shell(_)) { View::Elevation } else { View::of(model) };
    let mut scene = Scene::new(model, view, frame, v2(16.0, 14.0));
    scene.members(|_| Pen::Faint);
    let shape = |(index, member): (usize, &crate::model::Member)| {
        let (moved, [a, b]) = (outcome.deflected(index), model.ends(member));
        let steps = if member.is_beam() && model.members.len() <= 200 { 16 } else { 1 };
        (0..=steps)
            .map(|i| f64::from(i) / f64::from(steps))
            .map(|t| (a.toward(b, t), moved(t)[0] + moved(t)[1]))
            .collect::<Vec<_>>()
    };
    let shapes: Vec<_> = model.real_members().map(shape).collect();
    if let Some(&(point, most)) = first_max(shapes.iter().flatten(), |(_, moved)| 1e3 * moved.norm())
        .filter(|(_, most)| most.norm() > 1e-9)
    {
        let gain = 5.0 / (most.norm() * scene.canvas.per_unit);
        for shape in shapes.iter().filter(|shape| {
            view != View::Elevation || model.plane || shape[0].0.y + shape[shape.len() - 1].0.y <= 1e-6
        }) {
            let points: Vec<_> = shape.iter().map(|&(point, moved)| scene.at(point + moved * gain)).collect();
            scene.canvas.path(Pen::Accent, points);
        }
        let at = scene.at(point + most * gain);
        scene.canvas.circle(Pen::Dot, at, 0.45);
        scene.canvas.label_point(
            format!("{} mm", voice.fixed(most.norm() * 1e3, 1)),
            at,
            view.project(most) + v2(0.0, -1e-9),
        );
    }
    scene.canvas.finish()
}

/// Each member's greatest utilisation; one that fails is drawn thick, and one unchecked dotted.
pub fn utilisation(design: &Design, frame: Frame, voice: Voice) -> Picture {
    let model = design.analysis.model;
    let mut worst = vec![None::<(f64, bool)>; model.members.len()];
    for (member, finding) in design
        .findings
        .iter()
        .filter(|finding| finding.detail.is_none())
        .filter_map(|finding| Some((finding.member?, finding)))
    {
        let (most, passes) = worst[member].unwrap_or((0.0, true));
        worst[member] = Some((most.max(finding.utilisation()), passes && finding.passes()));
    }
    let mut scene = Scene::new(model, View::flat(model), frame, v2(10.0, 8.0));
    let fine = model.members.len() > 160;
    scene.members(|member| {
        worst[member].map_or(Pen::Slack, |(_, passes)| {
            if !passes {
                Pen::Compression
            } else if fine {
                Pen::Faint
            } else {
                Pen::Bar
            }
        })
    });
    scene.supports();
    let (labelled, groups) = (scene.labelled(), model.members_by_group());
    let by_group = labelled.len() < model.members.len();
    for member in labelled {
        let peers = if by_group { &groups[model.members[member].group][..] } else { &[member] };
        if let Some(most) =
            peers.iter().filter_map(|&peer| worst[peer]).map(|(most, _)| most).reduce(f64::max)
        {
            scene.label_member(member, voice.fixed(most, 2));
        }
    }
    scene.canvas.finish()
}
