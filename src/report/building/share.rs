//! What one position adds to its building. It is kept in the ledger, so that an unchanged position need not be computed.

use crate::base::vector::{V2, V3};
use crate::calculation::Calculation;
use crate::input::actions::Action;
use crate::loads::case::LoadCase;
use crate::loads::identity::Extent;
use crate::loads::transfer::laid_flat;
use crate::model::Model;
use crate::model::detail::build::{Build, Cover, Lap, Sides};
use crate::model::layout::Line;
use crate::model::material::Material;
use crate::model::surface::Surface;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Reaction {
    pub force: V3,
    pub moment: f64,
}

/// The sums of one case, in the position's axes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CaseShare {
    pub id: String,
    action: String,
    pub on_roof: V3,
    /// All that acts on it but its own weight, and what each of its `loads_from` brings of that.
    pub total: V3,
    pub taken: Vec<(usize, V3)>,
    pub reactions: Vec<Reaction>,
}

/// Like pieces.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Part {
    pub name: String,
    pub material: String,
    pub section: String,
    pub count: usize,
    /// Of one piece; along a wall, the mass is per length.
    pub length: f64,
    pub mass: f64,
    pub is_along_wall: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Share {
    /// The area in plan that its roof's loads lie on.
    pub covered: f64,
    /// Its own, as far as its supports carry it.
    pub weight: f64,
    pub supports: Vec<String>,
    pub cases: Vec<CaseShare>,
    pub parts: Vec<Part>,
    /// Its members in elevation.
    pub lines: Vec<[V2; 2]>,
}

impl CaseShare {
    pub fn action(&self) -> Action {
        Action::from_word(&self.action).unwrap_or_default()
    }
}

fn covered(model: &Model, spacing: f64) -> f64 {
    let beams = model.members.iter().filter(|member| member.is_beam());
    match &model.surface {
        Surface::Line(roof) => spacing * roof.width(),
        Surface::Strip { pitch, .. } => {
            spacing * pitch.cos() * beams.map(|member| member.length).sum::<f64>()
        }
        _ => 0.0,
    }
}

fn name(material: &Material) -> String {
    material.name.unwrap_or_default().into()
}

/// A run of beams is one piece, named after its plain section.
fn pieces(calculation: &Calculation) -> Vec<Part> {
    let (model, sections, mut parts) =
        (calculation.model(), &calculation.design.analysis.sections, Vec::<Part>::new());
    let by_group = |run: &Line| {
        run.cut(model, |i| {
            model.members[run.pieces[i - 1].member].group != model.members[run.pieces[i].member].group
        })
    };
    let mut pieces: Vec<_> = model
        .layout
        .runs
        .all
        .iter()
        .flat_map(|run| run.straight_parts(model))
        .flat_map(|run| by_group(&run))
        .collect();
    pieces.sort_by_key(|piece| model.members[piece.pieces[0].member].group);
    for piece in pieces {
        let Some(plain) = piece.members().min_by(|&a, &b| sections[a].area.total_cmp(&sections[b].area))
        else {
            continue;
        };
        let (group, section) = (model.group_of(&model.members[plain]), &sections[plain].name);
        let weights = piece.members().filter_map(|member| model.whole_weight(member, sections));
        match parts.iter_mut().find(|part| {
            part.name == group.name && part.section == *section && (part.length - piece.length).abs() < 1e-4
        }) {
            Some(part) => part.count += 1,
            None => parts.push(Part {
                name: group.name.clone(),
                material: name(&group.material),
                section: section.clone(),
                count: 1,
                length: piece.length,
                mass: weights.sum::<f64>() / group.material.gravity,
                is_along_wall: false,
            }),
        }
    }
    parts
}

/// The wall plates and ties, which are details and no members.
fn added_timbers(calculation: &Calculation) -> Vec<Part> {
    let (model, details) =
        (calculation.model(), calculation.model().details.iter().zip(&calculation.design.details));
    let timbers = details.filter_map(|(detail, detailed)| {
        let (Sides { b, h }, count, length, is_along_wall) = match detailed.chosen()?.build {
            Build::WallPlate(plate) => (plate.sides, detail.sites.len(), 1.0, true),
            Build::Lap(Lap { cover: Cover::Tie(sides), .. }) => (sides, 2, model.roof_width(), false),
            _ => return None,
        };
        let (section, mass) = (
            format!("{}/{}", (b * 1e3).round() / 10.0, (h * 1e3).round() / 10.0),
            b * h * length * detail.stock.weight? / detail.stock.gravity,
        );
        Some(Part {
            name: detail.kind.word().into(),
            material: name(&detail.stock),
            section,
            count,
            length,
            mass,
            is_along_wall,
        })
    });
    timbers.collect()
}

impl Share {
    pub fn of(calculation: &Calculation) -> Self {
        let (model, loads, passed) =
            (calculation.model(), &calculation.input.loads, calculation.reactions(""));
        let is_flat = model.facts.roof_bracing().is_some();
        let upright = |force: V3| if is_flat { laid_flat(force) } else { force };
        // One person, and one point load, are no loads of the whole building.
        let is_spread =
            |case: &&LoadCase| case.action != Action::Maintenance && case.identity.extent != Extent::Point;
        let share = |case: &LoadCase| {
            let forces = &passed.cases.iter().find(|passed| passed.id == case.id)?.forces;
            Some(CaseShare {
                id: case.id.clone(),
                action: case.action.word().into(),
                on_roof: case.on_roof,
                total: upright(case.about(model, V3::ZERO).map(|load| load.linear).sum()),
                taken: case.taken.iter().map(|&(link, force)| (link, upright(force))).collect(),
                reactions: forces
                    .iter()
                    .map(|force| Reaction { force: force.linear, moment: force.angular.norm() })
                    .collect(),
            })
        };
        Self {
            covered: covered(model, loads.history.spacing.unwrap_or(0.0)),
            weight: if loads.cases.iter().any(|case| case.self_weight) && !is_flat {
                model.total_weight(&calculation.design.analysis.sections)
            } else {
                0.0
            },
            cases: loads.cases.iter().filter(is_spread).filter_map(share).collect(),
            supports: passed.supports.clone(),
            parts: [pieces(calculation), added_timbers(calculation)].concat(),
            lines: model.members.iter().map(|member| model.ends(member).map(V3::elevation)).collect(),
        }
    }
}
