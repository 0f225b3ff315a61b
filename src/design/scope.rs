//! What a position proves, and what it leaves to others. Nothing that is open may go unnamed.

use super::check::{Finding, Kind};
use super::detail::Detailed;
use super::{Designer, Round};
use crate::base::number::largest;
use crate::base::phrase::{Notes, Phrase, say, some_of};
use crate::base::units::{FORCE, LENGTH};
use crate::input::actions::Vibration;
use crate::loads::combination::Situation;
use crate::model::Model;
use crate::model::detail::{Arm, Detail, DetailKind, Ground, Site, arms};
use crate::model::group::Role;
use crate::model::restraint::{Height, Origin, sheeting};
use crate::model::surface::Surface;

/// The longest solid timber that is delivered in one piece.
const UNSPLICED: f64 = 13.0;

#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub proved: Vec<Phrase>,
    /// Parts of this structure that nothing here proves.
    pub open: Vec<Phrase>,
    /// What it stands on.
    pub below: Vec<Phrase>,
}

struct Survey<'a> {
    model: &'a Model,
    details: Vec<(&'a Detail, &'a Detailed)>,
    /// For each node, the details there that are checked, needless, or named as left to others.
    at_node: Vec<Vec<(DetailKind, &'a Site)>>,
}

impl<'a> Survey<'a> {
    fn new(model: &'a Model, detailed: &'a [Detailed]) -> Self {
        let details: Vec<_> = model.details.iter().zip(detailed).collect();
        let mut at_node = vec![Vec::new(); model.nodes.len()];
        for (detail, _) in details
            .iter()
            .filter(|(detail, detailed)| !matches!(detailed, Detailed::Open) || detail.left_to.is_some())
        {
            detail.sites.iter().for_each(|site| at_node[site.node].push((detail.kind, site)));
        }
        Self { model, details, at_node }
    }

    fn has_checked(&self, kind: DetailKind) -> bool {
        self.details.iter().any(|(detail, detailed)| detail.kind == kind && detailed.chosen().is_some())
    }

    fn names(&self, nodes: impl Iterator<Item = usize>) -> Option<String> {
        let names: Vec<_> = nodes.map(|node| self.model.nodes[node].id.as_str()).collect();
        (!names.is_empty()).then(|| some_of(names))
    }

    /// A carrier counts as joined only through the details of all the others.
    fn is_joined(&self, node: usize) -> bool {
        use DetailKind::*;
        if self.at_node[node].iter().any(|(kind, _)| matches!(kind, HollowJoint | EndPlate)) {
            return true;
        }
        let joining = || {
            self.at_node[node]
                .iter()
                .filter(|(kind, _)| !kind.is_at_support() && !matches!(kind, Notch | Web | Stay | SidePieces))
        };
        let is_attached = |arm: &&Arm| {
            arm.members()
                .all(|member| joining().any(|(_, site)| site.piece.members().any(|own| own == member)))
        };
        let (arms, carries) = (arms(self.model, node), |arm: &Arm| {
            joining().any(|(kind, site)| site.carrier == Some(*arm) || matches!(kind, Tenon | SagRod))
        });
        match arms.iter().filter(|arm| !is_attached(arm)).collect::<Vec<_>>()[..] {
            [] => true,
            [last] => arms.len() == 1 || carries(last),
            _ => false,
        }
    }

    /// Prismatic timber that goes on at an angle of over 1° is jointed or curved there.
    fn is_kinked(&self, node: usize) -> bool {
        let model = self.model;
        model.layout.meeting[node].iter().any(|&member| {
            let group = model.group_of(&model.members[member]);
            let kinks = |next: usize| model.straightness(node, member, next) < 1f64.to_radians().cos();
            group.material.timber
                && group.first_section().taper.is_none()
                && model.layout.onward(model, member, node).is_some_and(kinks)
        })
    }

    fn is_supported(&self, node: usize) -> bool {
        let has = |kinds: &[DetailKind]| self.at_node[node].iter().any(|(kind, _)| kinds.contains(kind));
        let bears = self.model.layout.support_at[node].is_some_and(|support| {
            self.model.supports[support].directions().any(|direction| direction.z.abs() > 1e-6)
        });
        let is_rod = |&member: &usize| {
            self.details.iter().any(|(detail, _)| {
                detail.kind == DetailKind::SagRod
                    && detail.sites.iter().any(|site| site.piece.member == member)
            })
        };
        if has(&[DetailKind::Shoe, DetailKind::BasePlate])
            || self.model.layout.meeting[node].iter().all(is_rod)
        {
            return true;
        }
        has(&[DetailKind::Anchor])
            && (!bears || has(&[DetailKind::Birdsmouth, DetailKind::Seat, DetailKind::Tenon]))
    }

    fn joints_and_supports(&self) -> Vec<Phrase> {
        let (model, mut open) = (self.model, Vec::new());
        if model.real_members().next().is_none() {
            return open;
        }
        open.extend(
            self.names((0..model.nodes.len()).filter(|&node| !self.is_joined(node) || self.is_kinked(node)))
                .map(|names| say!("open.joints", names)),
        );
        let supports = model.supports.iter().map(|support| support.node);
        open.extend(
            self.names(supports.filter(|&node| !self.is_supported(node)))
                .map(|names| say!("open.supports", names)),
        );
        for (detail, detailed) in &self.details {
            let kind = Phrase::of("detail", detail.kind.word());
            let nodes = self.names(detail.sites.iter().map(|site| site.node)).unwrap_or_default();
            match (&detail.left_to, detailed, detail.kind) {
                (Some(taker), ..) => open.push(say!("open.left-to", kind, nodes, taker)),
                (None, Detailed::Open, DetailKind::Tie | DetailKind::WallPlate) => {
                    open.push(say!("open.detail", kind, nodes))
                }
                (None, Detailed::Checked(_), DetailKind::Tenon) => open.push(say!("open.mortise", nodes)),
                _ => {}
            }
        }
        open.extend(model.members.iter().any(|member| member.stiff_head).then(|| say!("open.stiff-head")));
        let is_long = |line: &&crate::model::layout::Line| {
            line.length > UNSPLICED
                && matches!(model.group_of(&model.members[line.pieces[0].member]).material.grade, Some(crate::model::material::Grade::Timber(timber)) if !timber.glulam)
        };
        let is_wide = model.size() > UNSPLICED
            && self.details.iter().any(|(detail, _)| {
                !detail.kind.is_at_support()
                    && !detail.kind.is_steel()
                    && detail.sites.iter().any(|site| {
                        site.piece.runs_on()
                            || site
                                .carrier
                                .is_some_and(|arm| arm.runs_on() && !model.members[arm.member].is_beam())
                    })
            });
        open.extend(
            (is_wide || model.layout.runs.all.iter().any(|line| is_long(&line)))
                .then(|| say!("open.splices", (UNSPLICED, LENGTH))),
        );
        open
    }

    /// Rafters that lie on a beam hold it as long as their own slope is braced.
    fn bracing(
        &self,
        braced_in: Option<&String>,
        design: Option<&crate::input::position::Design>,
        notes: &mut Notes,
    ) -> Option<Phrase> {
        let restraints = || {
            self.model
                .restraints
                .all
                .iter()
                .filter(|restraint| ![Origin::Support, sheeting::ORIGIN].contains(&restraint.origin))
        };
        let is_left = self
            .details
            .iter()
            .any(|(detail, _)| detail.kind == DetailKind::Bracing && detail.left_to.is_some());
        let is_given = |key| self.model.groups.iter().any(key);
        let relies = restraints().next().is_some()
            || is_given(|group: &crate::model::group::Group| {
                group.detail.buckling_z.peek().is_some() || group.detail.ltb.peek().is_some()
            });
        let is_roof = self.details.iter().any(|(detail, _)| detail.kind == DetailKind::Bracing);
        if self.has_checked(DetailKind::Bracing) || is_left || !(relies || is_roof) {
            return None;
        }
        if self.model.facts.bracing.is_some() {
            notes.assume(say!("assume.bracing"));
            return None;
        }
        if let Some(position) = design.and_then(|design| design.braced_by.as_ref()) {
            notes.assume(say!("assume.braced-by", position));
            return None;
        }
        match braced_in {
            Some(position)
                if !is_roof
                    && self.model.layout.runs.all.len() == 1
                    && restraints().all(|restraint| restraint.height == Height::Top) =>
            {
                notes.assume(say!("assume.braced-in", position));
                None
            }
            _ => Some(if is_roof { say!("open.roof-bracing") } else { say!("open.bracing") }),
        }
    }

    /// The walls with the pull that their ring beams must take, and all else below.
    fn below(&self) -> Vec<Phrase> {
        let on_walls = self.details.iter().filter(|(detail, _)| {
            detail.kind == DetailKind::WallPlate
                || (matches!(detail.kind, DetailKind::Anchor | DetailKind::Shoe)
                    && detail.ground == Ground::Masonry)
        });
        let anchored: Vec<_> = on_walls.filter_map(|(_, detailed)| detailed.chosen()).collect();
        let pull = largest(
            anchored.iter().flat_map(|chosen| &chosen.actions).map(|actions| actions.force.z.min(0.0)),
        );
        let walls = if pull > 1.0 { say!("below.walls-pulled", (pull, FORCE)) } else { say!("below.walls") };
        let mut below = Vec::from_iter((!anchored.is_empty()).then_some(walls));
        let findings = self
            .details
            .iter()
            .filter_map(|(_, detailed)| detailed.chosen())
            .flat_map(|chosen| &chosen.findings);
        let diagonal = largest(
            findings.filter(|finding| finding.kind == Kind::BracingDiagonal).map(|finding| finding.demand),
        );
        below.extend((diagonal > 0.0).then(|| say!("below.diagonals", (diagonal, FORCE))));
        below.push(say!("below.structure"));
        if self.model.groups.iter().any(|group| group.role == Role::Ideal) {
            below.push(if matches!(self.model.surface, Surface::Shaft(_)) {
                say!("below.masonry")
            } else {
                say!("below.floors")
            });
        }
        below
    }
}

impl Designer<'_, '_> {
    fn vibration(&self, findings: &[Finding], scope: &mut Scope) {
        let Some(floor) = &self.loads.floor else { return };
        let is_checked = |member: usize| self.floor_spans[member].is_some();
        let is_made = findings.iter().any(|finding| finding.kind == Kind::VibrationFrequency);
        if is_made {
            scope.proved.push(say!("proved.vibration", Phrase::of("vibration", floor.vibration.word())));
        }
        if !is_made
            || floor.vibration == Vibration::Unchecked
            || !self.model.floor.iter().all(|segment| segment.beam.is_some_and(is_checked))
        {
            scope.open.push(say!("open.vibration"));
        }
    }

    /// What steel details and bracing hand on to parts that are not theirs.
    fn steel_scope(&self, round: &Round, scope: &mut Scope, notes: &mut Notes) {
        let (model, analysis) = (self.model, &round.analysis);
        let findings =
            || self.detailed(round).iter().filter_map(Detailed::chosen).flat_map(|chosen| &chosen.findings);
        let most = |kind: Kind| {
            Some(largest(findings().filter(|finding| finding.kind == kind).map(|finding| finding.demand)))
                .filter(|&force| force > 1.0)
        };
        scope.below.extend(most(Kind::BracingStay).map(|force| say!("below.stays", (force, FORCE))));
        scope.below.extend(most(Kind::BracingRod).map(|force| say!("below.sag-rods", (force, FORCE))));
        scope.below.extend(model.facts.sheeting.map(|_| say!("below.sheeting")));
        scope.below.extend(
            findings()
                .any(|finding| finding.kind == Kind::BasePlateCompression)
                .then(|| say!("below.footings")),
        );
        if let Some(roof) = model.facts.roof_bracing().filter(|roof| roof.pitch > 0.0) {
            let outcomes = analysis.governing(|situation| self.rules.governs(situation));
            let chords =
                (0..model.members.len()).filter(|&member| model.members[member].axes.x.z.abs() < 1e-6);
            let force = largest(
                chords.flat_map(|member| outcomes.iter().map(move |(_, outcome)| outcome.axial(member))),
            );
            let kink = 2.0 * force * roof.pitch.sin();
            scope.open.extend(self.loads.held.is_empty().then(|| say!("open.kink", (kink, FORCE))));
            for (position, _) in self.loads.held.iter().filter(|(_, taken)| *taken < kink) {
                let factor = if self.rules.governs(Situation::Nominal) { 1.0 } else { 1.5 };
                notes.gap(say!("gap.kink", position, (kink / factor / 1e3).ceil()));
            }
        }
    }

    /// Another position's check of its seat holds only if it really rests on what it took.
    fn seated_loads(&self, round: &Round, scope: &mut Scope, notes: &mut Notes) {
        for seated in &self.loads.history.seated {
            let (footing, is_post) = (seated.footing, self.model.facts.post.is_some());
            let carries = |&member: &usize| {
                let level = self.model.level_axis(&self.model.members[member]);
                footing.fits(&round.analysis.sections[member], level, is_post)
            };
            let (position, support) = (&seated.position, &seated.support);
            if footing.ground != Ground::Masonry && seated.members.iter().all(carries) {
                continue;
            }
            if !is_post {
                scope.open.push(say!("open.seat-above", position, support));
            } else if footing.ground == Ground::Masonry {
                notes.gap(say!("gap.seat-on-masonry", position, support));
            } else {
                notes.gap(say!(
                    "gap.post-too-small",
                    position,
                    support,
                    (footing.length, LENGTH),
                    (footing.width, LENGTH)
                ));
            }
        }
    }

    pub(super) fn scope(&self, round: &Round, findings: &[Finding], notes: &mut Notes) -> Scope {
        let survey = Survey::new(self.model, self.detailed(round));
        let mut scope =
            Scope { proved: Vec::new(), open: survey.joints_and_supports(), below: survey.below() };
        scope.open.extend(survey.bracing(
            self.loads.history.braced_in.as_ref(),
            self.position.design.as_ref(),
            notes,
        ));
        self.steel_scope(round, &mut scope, notes);
        self.seated_loads(round, &mut scope, notes);
        if !findings.is_empty() {
            scope.proved.push(if self.model.real_members().next().is_some() {
                say!("proved.members")
            } else {
                say!("check.overturning")
            });
        }
        let kinds = DetailKind::ALL.iter().filter(|&&kind| survey.has_checked(kind));
        scope.proved.extend(kinds.map(|kind| Phrase::of("detail", kind.word())));
        self.vibration(findings, &mut scope);
        match self.position.design.as_ref().and_then(|design| *design.fire) {
            Some(fire) if findings.iter().any(|finding| finding.kind.is_fire()) => {
                scope.proved.push(say!("proved.fire", fire.word()));
                scope.open.push(say!("open.fire"));
            }
            Some(fire) => notes.gap(say!("gap.fire", fire.word())),
            None => {}
        }
        scope
    }
}
