//! Gives each detail the first build of its catalogue that passes, and checks that under every combination.

pub mod actions;
mod fitting;

use super::check::{AtDetail, Finding, Verifier};
use super::checker::Checker;
use super::{Designer, Round, equilibrium};
use crate::analysis::Analysis;
use crate::base::number::{exceeds, first_max};
use crate::base::parallel::each_case;
use crate::base::phrase::{Notes, Phrase, say};
use crate::base::pruning::is_pruning;
use crate::input::read::Tracked;
use crate::loads::Gable;
use crate::loads::combination::Situation;
use crate::model::Sections;
use crate::model::detail::build::Build;
use crate::model::detail::joint::Joint;
use crate::model::detail::{Detail, DetailKind, Ground, Site};
use actions::{Actions, TRIFLE};

/// A welded joint with all its braces is as much work as so many other details.
const WELDED: usize = 4;

/// No rolled web feels a smaller force.
const A_PERSON: f64 = 2e3;

/// One build at one site under one combination.
#[derive(Clone, Copy)]
pub struct DetailCase<'a> {
    pub joint: Joint<'a>,
    pub build: &'a Build,
    pub actions: &'a Actions,
    pub gable: Option<Gable>,
}

/// How well a detail can be built, from the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Passes,
    /// It passes the checks that can be made.
    HasGap,
    Fails,
}

#[derive(Clone, Debug)]
pub enum Detailed {
    Checked(Box<Chosen>),
    /// Nothing loads it, as an anchor that nothing pulls at.
    Idle,
    /// The input leaves it to others, or the basis has no rule for it.
    Open,
}

#[derive(Clone, Debug)]
pub struct Chosen {
    pub build: Build,
    pub fit: Fit,
    /// For each site the worst of each kind, the rules on its geometry among them.
    pub findings: Vec<Finding>,
    pub gaps: Vec<Phrase>,
    /// Those that it was sized for, and those behind its findings.
    pub actions: Vec<Actions>,
    pub gable: Option<Gable>,
}

impl Detailed {
    pub fn chosen(&self) -> Option<&Chosen> {
        if let Self::Checked(chosen) = self { Some(chosen) } else { None }
    }

    fn fit(&self) -> Fit {
        self.chosen().map_or(Fit::Passes, |chosen| chosen.fit)
    }
}

impl Chosen {
    pub fn behind(&self, site: usize, combination: usize) -> Option<&Actions> {
        self.actions.iter().find(|actions| actions.site == site && actions.combination == combination)
    }

    pub fn governing_site(&self) -> usize {
        self.governing().and_then(|finding| finding.detail).map_or(0, |at| at.site)
    }

    pub fn governing(&self) -> Option<&Finding> {
        first_max(self.findings.iter().filter(|finding| finding.counts()), |finding| finding.utilisation())
    }
}

/// A detail with the forces that its builds are tried under.
struct Bench<'a> {
    checker: Checker<'a>,
    detail: &'a Detail,
    /// The one that failed last comes first.
    actions: Vec<Actions>,
    /// The work so far, in checks of one build under one of them.
    trials: usize,
}

impl<'a> Bench<'a> {
    fn builds(&self) -> impl Iterator<Item = &'a Build> + use<'a> {
        let rules = self.checker.rules;
        self.detail.builds.iter().filter(move |build| rules.covers(build))
    }

    fn verify(&self, build: &Build, sections: &Sections, actions: &Actions, verifier: &mut Verifier) {
        let site = &self.detail.sites[actions.site];
        let joint = Joint { model: self.checker.model, detail: self.detail, site, sections };
        verifier.begin(site.piece.member, actions.combination);
        self.checker
            .rules
            .verify_detail(&DetailCase { joint, build, actions, gable: self.checker.loads.gable }, verifier);
    }

    fn reaches(&mut self, build: &Build, sections: &Sections, wanted: Fit) -> bool {
        let mut verifier = Verifier::judging();
        for i in 0..self.actions.len() {
            self.verify(build, sections, &self.actions[i], &mut verifier);
            self.trials += if self.detail.kind == DetailKind::HollowJoint { WELDED } else { 1 };
            if !verifier.passes() || (verifier.has_gap && wanted == Fit::Passes) {
                self.actions.swap(0, i);
                return false;
            }
        }
        true
    }

    /// The first build that is at least as good as `wanted`.
    fn first(&mut self, sections: &Sections, wanted: Fit) -> Option<&'a Build> {
        self.builds().find(|build| self.reaches(build, sections, wanted))
    }

    /// Where none passes, the report shows one that keeps the rules on its geometry and comes nearest.
    fn least_bad(&self, sections: &Sections) -> Option<&'a Build> {
        let (mut nearest, mut least) = (None, f64::INFINITY);
        for build in self.builds() {
            let (mut verifier, mut badness) = (Verifier::collecting(), 0.0);
            // Further actions only make it worse.
            let stays_ahead = self.actions.iter().all(|actions| {
                self.verify(build, sections, actions, &mut verifier);
                let breaks_rule =
                    verifier.findings.iter().any(|finding| finding.kind.is_rule() && !finding.passes());
                badness = verifier.worst * if breaks_rule { 1e3 } else { 1.0 };
                exceeds(least, badness, badness) || !is_pruning()
            });
            if stays_ahead && exceeds(least, badness, badness) {
                (nearest, least) = (Some(build), badness);
            }
        }
        nearest
    }

    fn check(&self, index: usize, build: &Build, sections: &Sections, all: &[Actions]) -> Chosen {
        let (mut findings, mut gaps, mut actions) = (Vec::new(), Vec::<Phrase>::new(), self.actions.clone());
        for of_site in all.chunk_by(|a, b| a.site == b.site) {
            let (site, mut verifier) = (of_site[0].site, Verifier::collecting());
            of_site.iter().for_each(|actions| self.verify(build, sections, actions, &mut verifier));
            for finding in verifier.findings {
                let behind =
                    |actions: &&Actions| actions.site == site && actions.combination == finding.combination;
                if !actions.iter().any(|known| behind(&known)) {
                    actions.extend(of_site.iter().find(behind));
                }
                findings.push(Finding {
                    node: Some(self.detail.sites[site].node),
                    detail: Some(AtDetail { detail: index, site }),
                    ..finding
                });
            }
            verifier.gaps.into_iter().for_each(|gap| gaps.extend((!gaps.contains(&gap)).then_some(gap)));
        }
        let fit = if !findings.iter().all(Finding::passes) {
            Fit::Fails
        } else if gaps.is_empty() {
            Fit::Passes
        } else {
            Fit::HasGap
        };
        Chosen { build: *build, fit, findings, gaps, actions, gable: self.checker.loads.gable }
    }

    /// A build that passes under the telling actions may fail under another, which then joins them.
    fn choose(&mut self, index: usize, sections: &Sections, all: &[Actions]) -> Option<Chosen> {
        loop {
            let passing = self.first(sections, Fit::Passes).or_else(|| self.first(sections, Fit::HasGap));
            let chosen = self.check(index, passing.or_else(|| self.least_bad(sections))?, sections, all);
            if passing.is_none() || chosen.fit != Fit::Fails || chosen.actions.len() == self.actions.len() {
                return Some(chosen);
            }
            self.actions = chosen.actions;
        }
    }
}

impl Checker<'_> {
    /// Site by site. Whatever holds down is also checked for the loss of equilibrium.
    fn actions(&self, detail: &Detail, analysis: &Analysis, pulls: &[equilibrium::Pull]) -> Vec<Actions> {
        let holds_down = detail.kind.holds_down();
        let wanted = |situation| {
            situation != Situation::Fire
                && (self.rules.governs(situation)
                    || ((holds_down || detail.kind.is_loose()) && situation == self.rules.equilibrium().0))
        };
        let outcomes = analysis.governing(wanted);
        let at_site = |site: &Site| {
            let near = analysis.near_nodes(&outcomes, [site.node]);
            let is_gusset = detail.kind == DetailKind::Gusset && is_pruning();
            is_gusset
                .then(|| actions::at_a_gusset(site, &near, self.rules))
                .flatten()
                .map_or(near, Into::into)
        };
        let nears: Vec<_> = detail.sites.iter().map(at_site).collect();
        let mut all = Vec::with_capacity(nears.iter().map(|near| near.len()).sum());
        for ((index, site), near) in detail.sites.iter().enumerate().zip(nears) {
            for &outcome in near.iter() {
                let mut actions = actions::at(detail.kind, (index, site), outcome, self.rules);
                let is_own = |pull: &&equilibrium::Pull| {
                    pull.combination == outcome.0
                        && self.model.layout.support_at[site.node] == Some(pull.support)
                };
                if let Some(pull) = pulls.iter().find(is_own).filter(|_| holds_down) {
                    actions.force.z = -pull.force;
                }
                all.push(actions);
            }
        }
        all
    }

    fn can_check(&self, detail: &Detail) -> bool {
        let has_wind = detail.kind != DetailKind::Bracing || self.loads.gable.is_some();
        let has_strengths = self.rules.lacks(&detail.stock).is_none()
            && detail.members(self.model).all(|member| self.checkable(member));
        self.rules.checks() && detail.left_to.is_none() && has_wind && has_strengths
    }

    fn detail(&self, index: usize, analysis: &Analysis, pulls: &[equilibrium::Pull]) -> Detailed {
        let detail = &self.model.details[index];
        if !self.can_check(detail) {
            return Detailed::Open;
        }
        let all = self.actions(detail, analysis, pulls);
        let rests = |actions: &Actions| {
            actions.force.z > -TRIFLE && actions.force.plan().norm() < TRIFLE && actions.moment == 0.0
        };
        let is_idle = match detail.kind {
            DetailKind::Anchor => !detail.is_described && all.iter().all(rests),
            DetailKind::Web => all.iter().all(|actions| actions.force.z < A_PERSON),
            // Its plate is all that there is to check.
            DetailKind::Seat => detail.ground == Ground::Steel && detail.sites[0].piece.is_metal(self.model),
            _ => false,
        };
        if is_idle {
            return Detailed::Idle;
        }
        let mut bench = Bench { checker: *self, detail, actions: actions::telling(&all), trials: 0 };
        bench
            .choose(index, &analysis.sections, &all)
            .map_or(Detailed::Open, |chosen| Detailed::Checked(Box::new(chosen)))
    }
}

impl Designer<'_, '_> {
    /// For each of the model's details.
    pub(super) fn detailed<'r>(&self, round: &'r Round) -> &'r [Detailed] {
        round.detailed.get_or_init(|| {
            let is_anchored = self.model.details.iter().any(|detail| detail.kind.holds_down());
            let pulls =
                if is_anchored { equilibrium::design_pulls(self, &round.analysis) } else { Vec::new() };
            let (checker, analysis, all) =
                (self.checker(), &round.analysis, Vec::from_iter(0..self.model.details.len()));
            each_case(&all, analysis.combinations.len(), |&index| checker.detail(index, analysis, &pulls))
        })
    }

    /// The findings that count for the verdict.
    pub(super) fn detail_findings(&self, round: &Round, notes: &mut Notes) -> Vec<Finding> {
        let mut findings = Vec::new();
        for (detail, detailed) in self.model.details.iter().zip(self.detailed(round)) {
            let is_unchecked = matches!(detailed, Detailed::Open)
                && detail.is_described
                && detail.left_to.is_none()
                && self.rules.checks();
            if is_unchecked {
                notes.gap(say!("gap.detail-unchecked", &detail.name));
            }
            // A seat that needs no check has still given its ground to its plate.
            let is_bare_seat = matches!(detailed, Detailed::Idle) && detail.kind == DetailKind::Seat;
            if detailed.chosen().is_some() || is_bare_seat {
                detail.tables.iter().for_each(Tracked::consume);
            }
            let Some(chosen) = detailed.chosen() else { continue };
            chosen.gaps.iter().for_each(|gap| notes.gap(say!("gap.detail", &detail.name, gap.clone())));
            if chosen.fit == Fit::Fails && detail.builds.len() > 1 {
                notes.warn(say!("warn.no-section-for-detail", &detail.name));
            }
            if self.enlarging.borrow().contains(&detail.name) {
                notes.assume(say!("assume.enlarged", &detail.name));
            }
            findings.extend(chosen.findings.iter().filter(|finding| finding.counts()).cloned());
        }
        findings
    }
}
