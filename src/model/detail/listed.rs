//! The details that an input lists, and the mistakes in its tables.

use super::site::{Arm, Site, arms, flattest};
use super::{DetailKind, Draft};
use crate::base::diagnostic::Diagnostics;
use crate::input::detail as input;
use crate::input::position::Position;
use crate::input::read::{At, Reason};
use crate::model::Model;
use crate::model::group::Defaults;

/// The keys that every kind takes.
const PLACING: [&str; 5] = ["kind", "nodes", "members", "to", "left_to"];

pub(super) fn add(
    drafts: &mut Vec<Draft>,
    model: &Model,
    position: &Position,
    diagnostics: &mut Diagnostics,
) {
    for (name, given) in position.details.0.iter().map(|(name, given)| (name, given.peek())) {
        let Some(kind) = given.kind.filter(|_| given.is_sound()) else { continue };
        let is_built_in = drafts.iter().any(|draft| draft.name == name.value);
        if is_built_in
            && given.nodes.is_empty()
            && drafts.iter().any(|draft| draft.name == name.value && draft.kind == kind)
        {
            continue;
        }
        if is_built_in {
            let cause = format!("the type has a detail `{}` of its own", name.value);
            diagnostics.error(
                name.span,
                cause,
                "remove `kind` and `nodes` to change it, or give yours another name",
            );
            continue;
        }
        let Some(sites) = (Finder { model, kind, given, diagnostics }).sites() else { continue };
        let own = Draft::new(&name.value, kind, sites);
        let own = if kind == DetailKind::Seat && own.sites.iter().all(|site| site.piece.is_metal(model)) {
            super::steel_needs::seat(&name.value, own.sites, own.ground).into()
        } else if matches!(kind, DetailKind::Birdsmouth | DetailKind::Seat) {
            own.with_anchor().into()
        } else {
            vec![own]
        };
        for mut draft in own {
            take_over(drafts, &mut draft);
            drafts.push(draft);
        }
    }
}

/// A detail replaces those that do the same job at its sites.
fn take_over(drafts: &mut [Draft], own: &mut Draft) {
    use DetailKind::*;
    let job = |kind| match kind {
        Birdsmouth | Seat | Tenon => Seat,
        Shoe | BasePlate => Shoe,
        StepJoint | Contact | Washer | Lap | Plates | Ridge | Gusset | HollowJoint | EndPlate => Lap,
        other => other,
    };
    for draft in drafts.iter_mut().filter(|draft| job(draft.kind) == job(own.kind)) {
        for site in &mut own.sites {
            let is_same = |other: &Site| other.node == site.node && other.piece == site.piece;
            let replaced: Vec<_> = draft.sites.extract_if(.., |other| is_same(other)).collect();
            site.opposite = site.opposite.or(replaced.first().and_then(|other| other.opposite));
        }
    }
}

struct Finder<'a> {
    model: &'a Model,
    kind: DetailKind,
    given: &'a input::Detail,
    diagnostics: &'a mut Diagnostics,
}

impl Finder<'_> {
    fn refuse<T>(&mut self, node: &At<String>, cause: &str, remedy: &str) -> Option<T> {
        self.diagnostics.error(node.span, format!("node `{}` {cause}", node.value), remedy);
        None
    }

    fn members(&mut self, names: &[At<String>]) -> Option<Vec<usize>> {
        let members = &self.model.members;
        let mut find = |name: &At<String>| {
            let found = members.iter().position(|member| member.id == name.value);
            if found.is_none() {
                self.diagnostics.unknown(
                    name.span,
                    "member",
                    &name.value,
                    members.iter().map(|member| member.id.as_str()),
                );
            }
            found
        };
        names.iter().map(&mut find).collect::<Vec<_>>().into_iter().collect()
    }

    fn sites(mut self) -> Option<Vec<Site>> {
        let given = self.given;
        if given.nodes.is_empty() {
            self.diagnostics.error(
                given.whole,
                "`nodes` is missing",
                "name where the detail stands, as in nodes = [\"A\"]",
            );
            return None;
        }
        let (attached, carrying) = (self.members(&given.members), self.members(&given.to));
        let (attached, carrying) = (attached?, carrying?);
        let sites: Vec<_> = given.nodes.iter().map(|node| self.at(node, &attached, &carrying)).collect();
        let sites = sites.into_iter().collect::<Option<Vec<_>>>()?.concat();
        let is_used = |member: usize| sites.iter().any(|site| site.members().any(|used| used == member));
        let names = given.members.iter().chain(&given.to).zip(attached.iter().chain(&carrying));
        for (name, _) in names.filter(|(_, member)| !is_used(**member)) {
            let cause = format!("member `{}` has no part in this detail", name.value);
            self.diagnostics.error(name.span, cause, "add a node at which it ends to `nodes`, or remove it");
        }
        let is_metal = |site: &Site| site.piece.is_metal(self.model);
        if self.kind == DetailKind::Seat && sites.iter().any(is_metal) && !sites.iter().all(is_metal) {
            self.diagnostics.error(
                given.whole,
                "this seat is for both timber and steel",
                "list one for each",
            );
            return None;
        }
        Some(sites)
    }

    fn at(&mut self, name: &At<String>, attached: &[usize], carrying: &[usize]) -> Option<Vec<Site>> {
        let (model, kind) = (self.model, self.kind);
        let Some(node) = model.nodes.iter().position(|node| node.id == name.value) else {
            self.diagnostics.unknown(
                name.span,
                "node",
                &name.value,
                model.nodes.iter().map(|node| node.id.as_str()),
            );
            return None;
        };
        if kind.is_at_support() && model.layout.support_at[node].is_none() {
            return self.refuse(name, "has no support", "this kind of detail stands on one");
        }
        if !model.plane && !matches!(kind, DetailKind::Seat | DetailKind::Anchor | DetailKind::BasePlate) {
            return self.refuse(
                name,
                "is part of a spatial model",
                "only seats, anchors and base plates can be listed there",
            );
        }
        if kind.is_steel() {
            let sites = super::steel_listed::sites(model, kind, node, attached, carrying);
            return sites.map_or_else(|misfit| self.refuse(name, misfit.cause, misfit.remedy), Some);
        }
        let all = arms(model, node);
        let among = |members: &[usize], arm: &Arm| arm.members().any(|member| members.contains(&member));
        let carrier = if kind.has_carrier() {
            let is_carrier = |arm: &&Arm| {
                if carrying.is_empty() {
                    !among(attached, arm) && (arm.runs_on() || all.len() == 2 && !attached.is_empty())
                } else {
                    among(carrying, arm)
                }
            };
            match all.iter().filter(is_carrier).collect::<Vec<_>>()[..] {
                [carrier] => Some(*carrier),
                _ => {
                    return self.refuse(
                        name,
                        "has no one member that the others are attached to",
                        "name it in `to`",
                    );
                }
            }
        } else {
            None
        };
        let pieces: Vec<_> = if !attached.is_empty() {
            all.iter().copied().filter(|arm| among(attached, arm) && Some(*arm) != carrier).collect()
        } else if kind.is_at_support() {
            flattest(model, node).into_iter().collect()
        } else {
            all.iter()
                .copied()
                .filter(|&arm| Some(arm) != carrier && (!arm.runs_on() || kind == DetailKind::Plates))
                .collect()
        };
        if pieces.is_empty() {
            return self.refuse(
                name,
                "has no member for this detail",
                "name one that ends there in `members`",
            );
        }
        pieces
            .into_iter()
            .map(|piece| self.suited(name, Site { carrier, ..Site::new(node, piece) }))
            .collect()
    }

    /// Refuses a site whose members cannot have such a detail.
    fn suited(&mut self, name: &At<String>, site: Site) -> Option<Site> {
        use DetailKind::*;
        let (model, kind, piece) = (self.model, self.kind, site.piece);
        let is_right = if kind == Washer {
            piece.is_rod(model)
        } else {
            piece.is_timber(model) || (kind == Seat && piece.is_metal(model))
        };
        if kind == SidePieces {
            return self.refuse(
                name,
                "cannot have side pieces of its own",
                "give `side_pieces` to its group",
            );
        }
        if !is_right || site.carrier.is_some_and(|carrier| !carrier.is_timber(model)) {
            return self.refuse(
                name,
                "has a member that does not suit this detail",
                "it joins rectangular timbers, and a washer holds a rod; name those in `members`",
            );
        }
        if piece.runs_on() && matches!(kind, Notch | Tenon | StepJoint | Contact | Ridge) {
            return self.refuse(name, "is no end of this member", "this kind of detail is cut into an end");
        }
        let slopes = (0.01..0.999).contains(&piece.steepness(model));
        if !slopes && matches!(kind, Birdsmouth | Tie | Bracing | Ridge) {
            return self.refuse(name, "has no sloping member", "this kind of detail belongs to a rafter");
        }
        let is_in_line = site
            .carrier
            .is_some_and(|carrier| model.straightness(site.node, piece.member, carrier.member).abs() > 0.996);
        if is_in_line && kind == StepJoint {
            return self.refuse(
                name,
                "joins two members in line",
                "a step needs an angle of 5 degrees or more; use `lap` or `contact`",
            );
        }
        Some(site)
    }
}

/// A project file may describe details that only some of its positions have, and forces alone need none.
pub(super) fn check_names(
    drafts: &[Draft],
    position: &Position,
    defaults: Defaults,
    diagnostics: &mut Diagnostics,
) {
    let known: Vec<_> =
        drafts.iter().filter(|draft| !draft.sites.is_empty()).map(|draft| draft.name.as_str()).collect();
    for (name, table) in &position.details.0 {
        let (given, is_own) = (table.peek(), name.span.file == 0);
        if !given.is_sound() || given.has("kind") {
            continue;
        }
        if is_own && ["nodes", "members", "to"].iter().any(|key| given.has(key)) {
            diagnostics.error(
                given.whole,
                "`kind` is missing",
                "only a detail of your own has `nodes`; add its kind, as in kind = \"seat\"",
            );
        } else if !defaults.sizes || known.contains(&name.value.as_str()) {
            continue;
        } else if !is_own {
            table.pass_over(Reason::unknown("detail", &known));
        } else if !diagnostics.has_errors() {
            let has = if known.is_empty() { "none".into() } else { known.join(", ") };
            let remedy = format!("this structure has {has}; a detail of your own needs `kind` and `nodes`");
            diagnostics.error(name.span, format!("unknown detail `{}`", name.value), remedy);
        }
    }
}

pub(super) fn check_keys(
    kind: DetailKind,
    given: &input::Detail,
    diagnostics: &mut Diagnostics,
) -> Option<()> {
    let before = diagnostics.errors_met();
    let is_foreign = |key: &str| !PLACING.contains(&key) && !kind.keys().contains(&key);
    for &(key, at) in given.keys.0.iter().filter(|(key, at)| is_foreign(key) && at.file == 0) {
        let remedy = format!("remove it; this kind takes {}", kind.keys().join(", "));
        diagnostics.error(
            at,
            format!("`{key}` does not apply to a detail of the kind `{}`", kind.word()),
            remedy,
        );
    }
    let lengths = [
        ("depth", *given.depth.peek()),
        ("length", *given.length.peek()),
        ("width", *given.width.peek()),
        ("height", *given.height.peek()),
        ("thickness", *given.thickness.peek()),
        ("spacing", *given.spacing.peek()),
        ("gap", *given.gap.peek()),
        ("end", *given.end.peek()),
        ("throat", *given.throat.peek()),
        ("socket", *given.socket.peek()),
    ];
    for (key, length) in lengths {
        let most = if matches!(
            (key, kind),
            ("spacing", DetailKind::WallPlate) | ("length", DetailKind::Stay) | ("socket", _)
        ) {
            6.0
        } else {
            1.5
        };
        if length.is_some_and(|length| !(1e-3..=most).contains(&length.0)) {
            diagnostics.error(
                given.at(key),
                format!("`{key}` lies outside 1 mm to {most} m"),
                "correct it, and give its unit, as in \"30 mm\"",
            );
        }
    }
    for (key, count) in
        [("count", *given.count.peek()), ("rows", *given.rows.peek()), ("per_row", *given.per_row.peek())]
    {
        if count.is_some_and(|count| !(1..=60).contains(&count)) {
            diagnostics.error(given.at(key), format!("`{key}` lies outside 1 to 60"), "correct the number");
        }
    }
    for (key, force) in [
        ("R_k", *given.uplift.peek()),
        ("R_k_lateral", *given.lateral.peek()),
        ("R_k_steel", *given.steel.peek()),
    ] {
        if force.is_some_and(|force| !(100.0..=1e6).contains(&force.0)) {
            diagnostics.error(
                given.at(key),
                format!("`{key}` lies outside 0.1 to 1000 kN"),
                "give its unit, as in \"8.5 kN\"",
            );
        }
    }
    if given.f_k.peek().is_some_and(|strength| !(1e5..=6e7).contains(&strength.0)) {
        diagnostics.error(
            given.at("f_k"),
            "`f_k` lies outside 0.1 to 60 N/mm²",
            "give its unit, as in \"5 N/mm2\"",
        );
    }
    if given.taper.peek().is_some_and(|taper| !(0.0..=20.0).contains(&taper.0)) {
        diagnostics.error(
            given.at("taper"),
            "`taper` lies outside 0 to 20",
            "for a slope of 1 in 4, write 4",
        );
    }
    if given.wall.peek().as_ref().is_some_and(|wall| {
        !(0.05..=1.5).contains(&wall.thickness.0)
            || !(0.5..=12.0).contains(&wall.height.0)
            || wall.end.0 < 0.0
    }) {
        diagnostics.error(
            given.at("wall"),
            "this is no usual wall",
            "give its thickness, height and end with their units",
        );
    }
    if given.haunch.peek().is_some_and(|haunch| !(0.0..=1.0).contains(&haunch.0)) {
        diagnostics.error(
            given.at("haunch"),
            "`haunch` lies outside 0 to 1",
            "give it as a share of the rafter's depth",
        );
    }
    (diagnostics.errors_met() == before).then_some(())
}
