//! The load at which each part of a structure buckles, under one combination.
//!
//! The first mode gives its factor to the parts that drive it. Their forces are then taken out of G,
//! and the next mode is that of the rest. So a mode about one axis never sets the length about the
//! other, and a slender part does not condemn a stocky one that has no share in its mode.

use super::hull::{Family, Hull, Side};
use super::mesh::{Mesh, Scope};
use super::softening::{Driver, Softening, Stressed};
use super::stiffness::{Stiffness, sizing_index};
use super::{Buckler, Moduli, Sample, TRIFLE, can_tip, eigen};
use crate::analysis::Analysis;
use crate::base::number::{first_max, largest};
use crate::base::parallel::each_case;
use crate::model::Model;
use crate::model::section::Axis;
use std::collections::BTreeMap;
use std::f64::consts::PI;

/// A part that does this share of the greatest work in a mode takes its factor. One that does less takes
/// the factor raised in proportion, so that its critical load stays finite as its force vanishes.
const DRIVING: f64 = 0.1;
/// No first mode is looked for above this factor.
const HIGHEST: f64 = 1e7;
/// Further modes are looked for up to this factor, or that multiple of the first.
const HARMLESS: f64 = 100.0;
const FAR_ABOVE: f64 = 30.0;
/// No basis asks a higher factor of pinned members that lean.
const MOST_NEEDED: f64 = 20.0;

/// How a mode shows in the member that drives it most.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    Flexural(Axis),
    Torsional,
    /// Pinned members lean on the rest, so that no buckling length covers it.
    Leaning,
    Lateral,
}

#[derive(Clone, Debug)]
pub struct Mode {
    pub combination: usize,
    /// By how much the loads could grow.
    pub factor: f64,
    scope: Scope,
    /// Whether it takes a flat structure out of its plane.
    pub leaves_plane: bool,
    pub manner: Manner,
    pub member: usize,
    /// Each member's strain energy in it: axial, and bending about y and z.
    pub energy: Vec<[f64; 3]>,
    motion: Vec<f64>,
}

/// What the modes tell about one member in compression.
#[derive(Clone, Copy, Debug, Default)]
pub struct Column {
    /// The compression of its line.
    pub force: f64,
    /// The lengths at which Euler's load is the critical one, by axis; `None` where it was not analysed.
    pub lengths: [Option<f64>; 2],
    /// The critical load of a mode that twists it.
    pub torsional: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct Critical {
    pub combination: usize,
    pub columns: Vec<Column>,
    /// For each bay, one over the factor at which it tips; 0 where it cannot.
    pub tipping: Vec<f64>,
    /// The first mode in each mesh, and the first that pinned members drive.
    pub modes: Vec<Mode>,
}

impl Critical {
    fn new(model: &Model, combination: usize) -> Self {
        Self {
            combination,
            columns: vec![Column::default(); model.members.len()],
            tipping: vec![0.0; model.restraints.bays.len()],
            modes: Vec::new(),
        }
    }
}

/// One over the factor of each driver.
struct Peeled {
    inverses: BTreeMap<Driver, f64>,
    /// The drivers that no mode was found for, and one over the factor that they are known to exceed.
    open: Vec<Driver>,
    rest: f64,
    /// Whether the search stopped because the rest is far from buckling.
    finished: bool,
    modes: Vec<Found>,
}

/// A mode with what drives it most.
struct Found {
    leader: Driver,
    shape: eigen::Shape,
}

impl Peeled {
    fn is_open(&self, driver: Driver) -> bool {
        self.open.binary_search(&driver).is_ok()
    }
}

impl Buckler<'_> {
    pub fn critical(&self, analysis: &Analysis, combinations: &[usize], moduli: &[Moduli]) -> Vec<Critical> {
        let Some(&first) = combinations.first() else { return Vec::new() };
        let constant = |mesh| {
            Self::is_constant(analysis, mesh).then(|| self.stiffness(mesh, &analysis.outcome(first), moduli))
        };
        let shared: Vec<_> = self.meshes.iter().map(constant).collect();
        let tips = self.tips();
        each_case(combinations, 5 * self.size(), |&combination| {
            let (outcome, mut critical) =
                (analysis.outcome(combination), Critical::new(self.model, combination));
            for (mesh, shared) in self.meshes.iter().zip(&shared) {
                let own = shared.is_none().then(|| self.stiffness(mesh, &outcome, moduli));
                if let Some(stiffness) = shared.as_ref().or(own.as_ref()) {
                    self.examine(&Stressed::new(stiffness, outcome), &tips, &mut critical);
                }
            }
            critical
        })
    }

    /// Under the hull of a family. Each of its combinations has at least these factors, divided by its size.
    pub fn critical_of_all(&self, analysis: &Analysis, family: &Family, moduli: &[Moduli]) -> Critical {
        let (tips, mut critical) = (self.tips(), Critical::new(self.model, family.outcomes[0].0));
        let hull = Hull::new(analysis, family, tips.contains(&true));
        for mesh in &self.meshes {
            let stiffness = self.least_stiffness(mesh, analysis, &family.outcomes, moduli);
            let under = |side| Stressed::within(&stiffness, analysis, &hull, side);
            self.examine(&under(Side::Greater), &tips, &mut critical);
            if mesh.scope.is_lateral() && tips.contains(&true) {
                for stressed in [Side::Sagging, Side::Hogging].map(under) {
                    self.note_beams(&stressed, stressed.bending(), &tips, &mut critical);
                }
            }
        }
        critical
    }

    fn tips(&self) -> Vec<bool> {
        (0..self.model.members.len()).map(|member| can_tip(self.model, member)).collect()
    }

    fn examine(&self, stressed: &Stressed, tips: &[bool], critical: &mut Critical) {
        let (stiffness, axial) = (stressed.stiffness, stressed.axial());
        let columns = self.peel(stiffness, &axial, |driver| !matches!(driver, Driver::Lean { .. }));
        self.note_columns(stressed, &columns, critical);
        let later = self.later_leaning(stiffness, &axial, &columns);
        let leaning = columns.modes.iter().skip(1).find(|found| matches!(found.leader, Driver::Lean { .. }));
        for found in columns.modes.first().into_iter().chain(leaning).chain(&later) {
            critical.modes.push(self.mode(stressed, critical.combination, found.leader, &found.shape));
        }
        if !stiffness.mesh.scope.is_lateral() || !tips.contains(&true) {
            return;
        }
        let (bending, mut both) = (stressed.bending(), stiffness.mesh.pattern.zeros());
        [&axial, &bending].into_iter().for_each(|softening| softening.add_to(&mut both));
        let Some(tipping) = self.note_beams(stressed, bending, tips, critical) else { return };
        // Compression and bending together buckle sooner than either.
        let worse =
            first_max(columns.modes.first().into_iter().chain([&tipping]), |found| 1.0 / found.shape.factor);
        let worse = worse.filter(|found| !matches!(found.leader, Driver::Lean { .. })).unwrap_or(&tipping);
        let limit = worse.shape.factor;
        let combined =
            columns.modes.first().and_then(|_| eigen::lowest(stiffness, &both, limit / 3.0, limit));
        let shape = combined.as_ref().unwrap_or(&worse.shape);
        critical.modes.push(self.mode(stressed, critical.combination, worse.leader, shape));
    }

    /// Pinned members need a higher factor than beams, so their mode counts even if it follows all that were peeled.
    fn later_leaning(&self, stiffness: &Stiffness, softening: &Softening, peeled: &Peeled) -> Option<Found> {
        let leans = |driver: &Driver| matches!(driver, Driver::Lean { .. });
        let open: Vec<_> = peeled.open.iter().copied().filter(leans).collect();
        let is_known = peeled.modes.iter().any(|found| leans(&found.leader));
        if open.is_empty() || is_known || peeled.rest * MOST_NEEDED < 1.0 {
            return None;
        }
        let mut values = stiffness.mesh.pattern.zeros();
        softening.add_to(&mut values);
        let others = softening.drivers().filter(|driver| open.binary_search(driver).is_err());
        others.for_each(|driver| softening.take_from(driver, &mut values));
        let shape = eigen::lowest(stiffness, &values, MOST_NEEDED, MOST_NEEDED)?;
        let leader = first_max(open, |&driver| softening.work(driver, &shape.motion))?;
        Some(Found { leader, shape })
    }

    /// Notes the factor at which each bay tips, and returns the first such mode.
    fn note_beams<'s>(
        &self,
        stressed: &Stressed<'s>,
        mut bending: Softening<'s>,
        tips: &[bool],
        critical: &mut Critical,
    ) -> Option<Found> {
        let (model, stiffness) = (self.model, stressed.stiffness);
        let wanted = |driver| match driver {
            Driver::Tipping { bay } => {
                model.restraints.bays[bay].pieces.iter().any(|piece| tips[piece.member])
            }
            _ => false,
        };
        if !bending.drivers().any(wanted) {
            return None;
        }
        let alone = self.peel(stiffness, &bending, wanted);
        for (&driver, &inverse) in &alone.inverses {
            if let Driver::Tipping { bay } = driver {
                let own = if alone.is_open(driver) { inverse.max(alone.rest) } else { inverse };
                critical.tipping[bay] = critical.tipping[bay].max(own);
            }
        }
        let count = bending.drivers().count();
        stressed.add_leaning(&mut bending);
        if bending.drivers().count() > count {
            let ceiling = alone.modes.first().map_or(HIGHEST, |found| found.shape.factor);
            self.note_leaning(stiffness, &bending, ceiling, critical);
        }
        alone.modes.into_iter().next()
    }

    /// What leans on a beam, such as a post that stands on it, tips it sooner. The lean of the beam's own run
    /// is left out of its factor, since its check adds the share of its compression.
    fn note_leaning(
        &self,
        stiffness: &Stiffness,
        softening: &Softening,
        ceiling: f64,
        critical: &mut Critical,
    ) {
        let (model, runs, mut values) = (self.model, &self.model.layout.runs, stiffness.mesh.pattern.zeros());
        softening.add_to(&mut values);
        let Some(shape) = eigen::lowest(stiffness, &values, ceiling / 2.0, ceiling) else { return };
        let works: Vec<_> =
            softening.drivers().map(|driver| (driver, softening.work(driver, &shape.motion))).collect();
        let (mut total, mut most, mut leans) = (0.0, 0.0f64, BTreeMap::<usize, f64>::new());
        for &(driver, work) in &works {
            (total, most) = (total + work.max(0.0), most.max(work));
            if let Driver::Lean { line } | Driver::Flexure { line, .. } = driver {
                let run = runs.index_of(stiffness.mesh.lines(model).all[line].pieces[0].member);
                *leans.entry(run).or_default() += work.max(0.0);
            }
        }
        if most > 0.0 {
            for &(driver, work) in &works {
                if let Driver::Tipping { bay } = driver {
                    let own = leans
                        .get(&runs.index_of(model.restraints.bays[bay].pieces[0].member))
                        .unwrap_or(&0.0);
                    let inverse = (work / most / DRIVING).min(1.0) * (1.0 - own / total) / shape.factor;
                    critical.tipping[bay] = critical.tipping[bay].max(inverse);
                }
            }
        }
    }

    fn length_of(&self, mesh: &Mesh, driver: Driver) -> f64 {
        match driver {
            Driver::Flexure { line, .. } | Driver::Twist { line } | Driver::Lean { line } => {
                mesh.lines(self.model).all[line].length
            }
            Driver::Tipping { bay } => self.model.restraints.bays[bay].length,
        }
    }

    /// Finds modes until every `wanted` driver has one.
    fn peel(&self, stiffness: &Stiffness, softening: &Softening, wanted: impl Fn(Driver) -> bool) -> Peeled {
        let mut peeled = Peeled {
            inverses: softening.drivers().map(|driver| (driver, 0.0)).collect(),
            open: softening.drivers().collect(),
            rest: 0.0,
            finished: true,
            modes: Vec::new(),
        };
        let mut values = stiffness.mesh.pattern.zeros();
        softening.add_to(&mut values);
        let any_wanted = |open: &[Driver]| open.iter().any(|&driver| wanted(driver));
        let (mut guess, mut ceiling) =
            if any_wanted(&peeled.open) { (1.0, HIGHEST) } else { (HARMLESS, HARMLESS) };
        for step in 0..self.effort.modes {
            if peeled.open.is_empty() || (step > 0 && !any_wanted(&peeled.open)) {
                break;
            }
            let search = if step == 0 { eigen::lowest } else { eigen::lowest_above };
            let Some(shape) = search(stiffness, &values, guess, ceiling) else {
                (peeled.rest, peeled.finished) = (1.0 / ceiling, true);
                break;
            };
            (peeled.rest, peeled.finished) = (1.0 / shape.factor, false);
            let leader = self.take_drivers(stiffness.mesh, softening, &shape, &mut peeled, &mut values);
            if step == 0 {
                ceiling = HARMLESS.max(FAR_ABOVE * shape.factor);
            }
            guess = 0.9 * shape.factor;
            peeled.modes.push(Found { leader, shape });
        }
        peeled
    }

    /// Credits a mode to the open drivers and takes those that drive it out of `values`. Returns the leading one.
    fn take_drivers(
        &self,
        mesh: &Mesh,
        softening: &Softening,
        shape: &eigen::Shape,
        peeled: &mut Peeled,
        values: &mut [f64],
    ) -> Driver {
        let works: Vec<_> =
            peeled.open.iter().map(|&driver| (driver, softening.work(driver, &shape.motion))).collect();
        let density = |&(driver, work): &(Driver, f64)| work / self.length_of(mesh, driver);
        let (most, densest) =
            works.iter().fold((0.0, 0.0), |(w, d), part| (part.1.max(w), density(part).max(d)));
        let leader = first_max(&works, |part| if most > 0.0 { part.1 / most } else { 0.0 })
            .map_or(peeled.open[0], |part| part.0);
        peeled.open.clear();
        for part in &works {
            // Without any stiffness there is no shape to tell the drivers by, and all are lost.
            let share = if most > 0.0 { (part.1 / most).max(density(part) / densest) } else { 1.0 };
            let inverse = peeled.inverses.entry(part.0).or_default();
            *inverse = inverse.max((share / DRIVING).min(1.0) / shape.factor);
            if share >= DRIVING {
                softening.take_from(part.0, values);
            } else {
                peeled.open.push(part.0);
            }
        }
        leader
    }

    fn note_columns(&self, stressed: &Stressed, peeled: &Peeled, critical: &mut Critical) {
        let (model, stiffness, mesh) = (self.model, stressed.stiffness, stressed.stiffness.mesh);
        let is_open = |driver: Driver| peeled.is_open(driver);
        // Dunkerley: a line buckles no sooner than by the sway of the whole and its own bowing, added up.
        let mut sway = None;
        let mut sway_inverse = || {
            *sway.get_or_insert_with(|| {
                let mut values = mesh.pattern.zeros();
                stressed.leaning(None).add_to(&mut values);
                eigen::lowest_above(stiffness, &values, 0.9 / peeled.rest, HIGHEST)
                    .map_or(0.0, |shape| 1.0 / shape.factor)
            })
        };
        let pushes: Vec<_> = (0..model.members.len()).map(|member| stressed.compression(member)).collect();
        for (line, whole) in mesh.lines(model).all.iter().enumerate() {
            for member in whole.members().filter(|&member| mesh.of(member)[0].bends) {
                let alike = whole.members().filter(|&other| model.share_section(member, other));
                let force = alike.map(|other| pushes[other]).fold(0.0, f64::max);
                if force <= TRIFLE {
                    continue;
                }
                let (column, p) = (&mut critical.columns[member], &stiffness.plain[member]);
                column.force = column.force.max(force);
                for axis in mesh.scope.axes(model, member) {
                    let (driver, rigidity) =
                        (Driver::Flexure { line, axis }, PI * PI * axis.pick(p.bending_y, p.bending_z));
                    let Some(mut inverse) = peeled.inverses.get(&driver).copied() else { continue };
                    if is_open(driver) {
                        inverse = inverse
                            .max(peeled.rest.min(sway_inverse() + force * whole.length.powi(2) / rigidity));
                    }
                    column.lengths[axis as usize] = Some((rigidity * inverse / force).sqrt());
                }
                let twist = Driver::Twist { line };
                if let Some(&inverse) =
                    peeled.inverses.get(&twist).filter(|_| !is_open(twist) || !peeled.finished)
                {
                    column.torsional =
                        Some(force / if is_open(twist) { inverse.max(peeled.rest) } else { inverse });
                }
            }
        }
    }

    fn mode(&self, stressed: &Stressed, combination: usize, driver: Driver, shape: &eigen::Shape) -> Mode {
        let (model, mesh) = (self.model, stressed.stiffness.mesh);
        let pushed = |line: usize| {
            first_max(mesh.lines(model).all[line].members(), |&member| stressed.compression(member))
        };
        let (manner, member) = match driver {
            Driver::Flexure { line, axis } => (Manner::Flexural(axis), pushed(line)),
            Driver::Twist { line } => (Manner::Torsional, pushed(line)),
            Driver::Lean { line } => (Manner::Leaning, pushed(line)),
            Driver::Tipping { bay } => {
                let pieces = &model.restraints.bays[bay].pieces;
                (Manner::Lateral, Some(pieces[pieces.len() / 2].member))
            }
        };
        let mut energy = vec![[0.0; 3]; model.members.len()];
        stressed.stiffness.strain_energies(&shape.motion, |member, strain, part| {
            energy[member][sizing_index(strain)] += part
        });
        let (factor, motion) = (shape.factor, shape.motion.clone());
        let moved: Vec<_> = mesh.shifts.iter().map(|shift| shift.vector(&shape.motion)).collect();
        let leaves_plane = mesh.scope == Scope::OutOfPlane
            || super::sway::flat(stressed.analysis).is_some_and(|normal| {
                largest(moved.iter().map(|shift| shift.dot(normal)))
                    > 0.5 * largest(moved.iter().map(|shift| shift.norm()))
            });
        Mode {
            combination,
            factor,
            scope: mesh.scope,
            leaves_plane,
            manner,
            member: member.unwrap_or(0),
            energy,
            motion,
        }
    }

    /// Each member's shape in a mode.
    pub fn shape(&self, mode: &Mode) -> Vec<Vec<Sample>> {
        let mesh = self.meshes.iter().filter(|mesh| mesh.scope == mode.scope);
        let members = |mesh| {
            (0..self.model.members.len())
                .map(move |member| super::samples(self.model, mesh, member, &mode.motion))
        };
        mesh.flat_map(members).collect()
    }
}
