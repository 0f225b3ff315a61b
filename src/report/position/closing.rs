//! The last chapter: rules, assumptions, unconfirmed values, and what was not checked.

use super::Writer;
use crate::analysis::buckling::can_tip;
use crate::base::phrase::{Phrase, say, some_of};
use crate::base::reliance::{Amount, Reliance, Stated};
use crate::base::units::{RATIO, Scale};
use crate::design::Verdict;
use crate::model::Member;
use crate::model::group::Group;
use crate::model::section::{Section, Shape};
use crate::report::document::{Block, Column, Text};
use crate::report::wording::Voice;

impl Writer<'_> {
    /// Returns the unconfirmed values, and the assumptions that are left to the submission.
    pub(super) fn closing(&mut self) -> (Vec<Vec<Text>>, Vec<Text>) {
        let (calculation, basis) = (self.calculation, &self.calculation.input.basis);
        self.chapter(say!("chapter.assumptions"));
        let reliances =
            calculation.input.loads.doubted.iter().cloned().chain(basis.reliances(&calculation.design));
        let unconfirmed: Vec<_> = reliances.map(|reliance| self.reliance_row(reliance)).collect();
        if self.form.is_shared {
            let (own, shared): (Vec<_>, Vec<_>) = self.assumptions().into_iter().partition(|phrase| {
                calculation.notes.assumptions.contains(phrase) && !phrase.args.is_empty()
            });
            let items = self.texts(&[own, vec![say!("assume.shared", unconfirmed.len())]].concat());
            self.blocks.push(Block::List { items });
            return (unconfirmed, self.texts(&shared));
        }
        self.headed_list(say!("heading.rules"), &basis.editions(self.model));
        self.headed_list(say!("heading.assumed"), &self.assumptions());
        if !unconfirmed.is_empty() {
            self.subheading(say!("heading.unconfirmed"));
            self.lead(say!("unconfirmed.intro"));
            self.table(unconfirmed_columns(self.voice), unconfirmed.clone());
        }
        if !self.form.is_short {
            self.headed_list(say!("heading.not-checked"), &self.omissions());
        }
        (unconfirmed, Vec::new())
    }

    fn headed_list(&mut self, title: Phrase, phrases: &[Phrase]) {
        if !phrases.is_empty() {
            self.subheading(title);
            self.blocks.push(Block::List { items: self.texts(phrases) });
        }
    }

    fn has_member(&self, test: impl Fn(usize, &Member, &Section) -> bool) -> bool {
        let sections = &self.calculation.design.analysis.sections;
        self.model.real_members().any(|(index, member)| test(index, member, &sections[index]))
    }

    fn groups_named(&self, test: impl Fn(&Group) -> bool) -> Option<String> {
        let names: Vec<_> = self
            .model
            .groups
            .iter()
            .filter(|group| test(group))
            .map(|group| self.group(&group.name))
            .collect();
        (!names.is_empty()).then(|| some_of(names.iter().map(String::as_str)))
    }

    /// Each group that can tip, with the height of its loads.
    fn load_heights(&self) -> String {
        let (model, voice) = (self.model, self.voice);
        let mut groups: Vec<_> =
            (0..model.members.len()).filter(|&m| can_tip(model, m)).map(|m| model.members[m].group).collect();
        groups.sort_unstable();
        groups.dedup();
        let describe = |group: &crate::model::group::Group| {
            format!(
                "{}: {}",
                self.group(&group.name),
                voice.plain(&super::stability::height_phrase(*group.detail.load_height))
            )
        };
        let heights: Vec<_> = groups.into_iter().map(|group| describe(&model.groups[group])).collect();
        some_of(heights.iter().map(String::as_str))
    }

    fn assumptions(&self) -> Vec<Phrase> {
        let (model, calculation, basis) = (self.model, self.calculation, &self.calculation.input.basis);
        let mut all = vec![if calculation.design.sway.amplified > 0 {
            say!("assume.second-order")
        } else {
            say!("assume.theory")
        }];
        all.push(if model.shears { say!("assume.shear") } else { say!("assume.no-shear") });
        all.push(if self.has_member(|_, member, _| !member.releases.is_empty()) {
            say!("assume.releases")
        } else {
            say!("assume.no-slip")
        });
        all.extend(self.has_member(|_, _, section| section.taper.is_some()).then(|| say!("assume.taper")));
        all.extend(self.has_member(|_, member, _| !member.is_beam()).then(|| say!("assume.pinned")));
        all.extend(model.is_nonlinear().then(|| say!("assume.one-way")));
        if basis.checks() && model.real_members().next().is_some() {
            all.extend(self.assumptions_of_checks());
        }
        if self.has_member(|_, member, section| member.is_beam() && section.principal.is_some()) {
            all.push(if model.plane { say!("assume.plane-angles") } else { say!("assume.spatial-angles") });
        }
        all.extend(self.groups_named(|group| group.rigid).map(|names| say!("assume.rigid", names)));
        all.extend(model.idealised.then(|| say!("assume.schwedler")));
        all.extend(self.is_round().then(|| say!("assume.symmetry")));
        all.extend(basis.assumptions(model));
        all.extend(calculation.notes.assumptions.iter().cloned());
        let has_fire = calculation.input.position.design.as_ref().is_some_and(|design| design.fire.is_some());
        all.push(if has_fire { say!("assume.situations") } else { say!("assume.situations-no-fire") });
        all
    }

    fn assumptions_of_checks(&self) -> Vec<Phrase> {
        let (model, mut all) = (self.model, vec![say!("assume.restraints")]);
        if model.plane
            && self.has_member(|index, member, _| {
                !member.is_beam() && model.restraints.lines.of(index).pieces.len() > 1
            })
        {
            all.push(say!("assume.chords"));
        }
        if self.has_member(|index, _, _| can_tip(model, index)) {
            all.push(say!("assume.load-height", self.load_heights()));
        }
        if self.has_member(|_, member, section| member.is_beam() && section.warping > 0.0) {
            all.push(say!("assume.warping"));
        }
        let has_length = |group: &Group| {
            [*group.detail.buckling_y, *group.detail.buckling_z, *group.detail.ltb]
                .iter()
                .flatten()
                .any(|&length| length > 0.0)
        };
        all.extend(self.groups_named(has_length).map(|names| say!("assume.given-lengths", names)));
        if self.has_member(|_, member, section| model.group_of(member).holes(member, section) > 0) {
            all.push(say!("assume.holes"));
        }
        if self.has_member(|_, _, section| matches!(section.shape, Shape::Angle { double: true, .. })) {
            all.push(say!("assume.double-angles"));
        }
        if self.has_member(|_, _, section| matches!(section.shape, Shape::I(r) if r.is_welded)) {
            all.push(say!("assume.welded-girder"));
        }
        if self.has_member(|_, member, _| member.alteration.haunch.is_some()) {
            all.push(say!("assume.haunch"));
        }
        if self.has_member(|_, member, _| member.alteration.all_round + member.alteration.one_side > 0.0) {
            all.push(say!("assume.losses"));
        }
        if self.has_member(|_, member, _| member.alteration.sides > 0.0) {
            all.push(say!("assume.side-pieces"));
        }
        all
    }

    fn stated(&self, figure: &Stated) -> Phrase {
        let amount = match figure.amount {
            Amount::Number { value, unit } => {
                format!("{}\u{a0}{unit}", self.voice.digits(value, RATIO, Scale::Structure, 4))
            }
            Amount::Flag(flag) => self.voice.word(if flag { "unconfirmed.yes" } else { "unconfirmed.no" }),
        };
        match &figure.name {
            Some(name) => say!("unconfirmed.named", name.clone(), amount.trim_end()),
            None => say!("text", amount.trim_end()),
        }
    }

    fn reliance_row(&self, reliance: Reliance) -> Vec<Text> {
        let voice = self.voice;
        let figures = reliance
            .figures
            .iter()
            .map(|figure| self.stated(figure))
            .reduce(|list, next| say!("unconfirmed.and", list, next));
        let state = if reliance.replaced {
            Text::strong(voice.word("unconfirmed.replaced"))
        } else {
            Text::judged(voice.word("unconfirmed.open"), Verdict::Incomplete)
        };
        vec![
            voice.say(&reliance.what),
            figures.map_or("".into(), |figures| voice.say(&figures)),
            reliance.clause.into(),
            state,
        ]
    }

    fn omissions(&self) -> Vec<Phrase> {
        let scope = &self.calculation.design.scope;
        self.calculation.notes.gaps.iter().chain(&scope.open).chain(&scope.below).cloned().collect()
    }
}

pub fn unconfirmed_columns(voice: Voice) -> Vec<Column> {
    [say!("column.subject"), say!("column.values"), say!("column.source"), say!("column.state")]
        .map(|head| Column::text(voice.say(&head)))
        .into()
}
