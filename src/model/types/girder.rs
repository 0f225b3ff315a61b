//! Parallel girders, the spread beam and trussed beams (timber girders, Art. 160 to 164).

use super::builder::{Builder, Part};
use super::ladder::{Bracing, Chords, Parts};
use super::{Blueprint, Type};
use crate::base::vector::v2;
use crate::input::limits::PANELS;
use crate::input::read::{Length, Optional, Ratio, keys};
use crate::input::structure::{Diagonals, Loaded, MemberKind};
use crate::model::detail::Need;
use crate::model::facts::Theory;
use crate::model::restraint::{Assumption, Height, Hold};
use crate::model::surface::RoofLine;

pub const TYPES: &[Type] = &[
    Type::new::<Howe>(&["howe", "Howescher Träger", "Howe-Träger"]),
    Type::new::<Pratt>(&["pratt", "Ständerfachwerk", "Pratt-Träger"]),
    Type::new::<Warren>(&["warren", "Strebenfachwerk", "Warren-Träger"]),
    Type::new::<SpreadBeam>(&["spread-beam", "Gespreizter Balken"]),
    Type::new::<TrussedBeam>(&["trussed-beam", "Unterspannter Balken", "Unterspannter Träger"]),
];

keys! {
    struct Outline with bracing: Bracing {
        /// Distance between the supports.
        span: Optional<Length>,
        /// Between the chords, at midspan.
        depth: Optional<Length>,
    }
}

keys! {
    /// A girder with parallel chords.
    struct Parallel with outline: Outline {
        /// Number of panels over the whole span.
        panels: Optional<usize>,
        /// The chord that carries the floor.
        loaded: Optional<Loaded>,
        /// Coefficient of friction at the roller.
        friction: Optional<Ratio>,
    }
}

impl Outline {
    /// Span, depth and the count under `key`.
    fn sizes(
        &self,
        b: &mut Builder,
        key: &'static str,
        given: Option<usize>,
        range: [usize; 2],
    ) -> Option<(f64, f64, usize)> {
        b.brace(&self.bracing);
        let (span, depth, count) = (
            b.size("span", *self.span),
            b.size("depth", *self.depth),
            b.count(key, given, range[0], range[1]),
        );
        Some((span?, depth?, count?))
    }
}

/// Supports a girder and lays the floor, which also holds its chord sideways, on it.
fn finish(b: &mut Builder, chords: Chords, loaded: Loaded, friction: Option<Ratio>) -> Option<()> {
    b.simply_supported(chords.bottom[0], chords.bottom[chords.bottom.len() - 1], friction)?;
    if b.has_roof {
        let mut roof = RoofLine::over(&b.draft.model, chords.upper.clone());
        roof.find_walls(&b.draft.model);
        b.roof(roof);
    }
    let is_support = |node: usize| [chords.bottom[0], chords.bottom[chords.bottom.len() - 1]].contains(&node);
    let bent = chords.upper[0].beam.is_some();
    if !b.has_roof {
        let carrying = if loaded == Loaded::Above { &chords.top } else { &chords.bottom };
        for &node in carrying.iter().filter(|&&node| !is_support(node)) {
            let restraint = b.fork(node, Assumption::Floor);
            if bent {
                (restraint.height, restraint.twist) = (Height::Top, Hold::Free);
            }
        }
    }
    if !b.has_roof && loaded == Loaded::Below {
        for node in [chords.top[0], chords.top[chords.top.len() - 1]] {
            b.fork(node, Assumption::EndFrame);
        }
    }
    b.draft.model.floor = if loaded == Loaded::Above { chords.upper } else { chords.lower };
    Some(())
}

impl Parallel {
    fn sizes(&self, b: &mut Builder) -> Option<(f64, f64, usize)> {
        self.outline.sizes(b, "panels", *self.panels, [2, PANELS])
    }

    fn loaded_chord(&self, b: &mut Builder) -> Loaded {
        let loaded = self.loaded.unwrap_or_default();
        b.option("loaded", loaded.word());
        loaded
    }

    /// A post at each station, and diagonals that fall toward the middle or rise toward it.
    fn with_posts(&self, b: &mut Builder, parts: Parts, falling: bool) -> Option<(Chords, Loaded)> {
        let (span, depth, n) = self.sizes(b)?;
        b.option("diagonals", if parts.crossed { "crossed" } else { "single" });
        let loaded = self.loaded_chord(b);
        let x = |i: usize| span * i as f64 / n as f64;
        let stations: Vec<_> = (0..=n).map(|i| [v2(x(i), depth), v2(x(i), 0.0)]).collect();
        Some((b.ladder(&stations, parts, |panel| (2 * panel < n) == falling, |_| false)?, loaded))
    }
}

keys! {
    /// It pushes with its diagonals and pulls with its posts.
    struct Howe with parallel: Parallel {
        /// Crossed diagonals, the default, act as struts.
        diagonals: Optional<Diagonals>,
    }
}

impl Blueprint for Howe {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let crossed = *self.diagonals != Some(Diagonals::Single);
        let kind = if crossed { MemberKind::Strut } else { MemberKind::Bar };
        let parts = Parts {
            top: Part::bar("top-chord").wooden(),
            bottom: Part::bar("bottom-chord").wooden(),
            posts: if crossed { Part::rod("posts") } else { Part::bar("posts").wooden() },
            diagonals: Some(Part { kind, ..Part::bar("diagonals") }.wooden()),
            crossed,
        };
        let (chords, loaded) = self.parallel.with_posts(b, parts, false)?;
        // The end posts stand on the supports and are pushed.
        let last = format!("V{}", chords.top.len() - 1);
        let ends: Vec<_> = b.draft.model.members.extract_if(.., |m| m.id == "V0" || m.id == last).collect();
        ends.into_iter().for_each(|post| _ = b.member(post.id, post.ends, Part::bar("end-posts").wooden()));
        b.need(if crossed { Need::Carpentry } else { Need::Truss });
        finish(b, chords, loaded, *self.parallel.friction)
    }
}

keys! {
    /// It pulls with its diagonals and pushes with its posts.
    struct Pratt with parallel: Parallel {
        /// Crossed diagonals act as ties.
        diagonals: Optional<Diagonals>,
    }
}

impl Blueprint for Pratt {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let parts = Parts::iron(*self.diagonals == Some(Diagonals::Crossed));
        let (chords, loaded) = self.parallel.with_posts(b, parts, true)?;
        b.need(Need::Truss);
        finish(b, chords, loaded, *self.parallel.friction)
    }
}

keys! {
    /// Alternating diagonals without posts (Landsberg, Art. 178).
    struct Warren with parallel: Parallel {}
}

impl Blueprint for Warren {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let (span, depth, n) = self.parallel.sizes(b)?;
        let (loaded, parts) = (self.parallel.loaded_chord(b), Parts::iron(false));
        b.need(Need::Truss);
        let step = span / n as f64;
        let name = |i: usize| match i {
            0 => "A".into(),
            _ if i == n => "B".into(),
            _ => format!("u{i}"),
        };
        let bottom: Vec<_> = (0..=n).map(|i| b.node(name(i), v2(step * i as f64, 0.0))).collect();
        let peaks: Vec<_> =
            (1..=n).map(|i| b.node(format!("o{i}"), v2(step * (i as f64 - 0.5), depth))).collect();
        let mut top = peaks.clone();
        // A load on top needs the chord to reach the supports.
        let corners = loaded == Loaded::Above || b.has_roof;
        if corners {
            top.insert(0, b.node("o0", v2(0.0, depth)));
            top.push(b.node(format!("o{}", n + 1), v2(span, depth)));
        }
        let upper = b.chain("O", 1, &top, parts.top);
        let lower = b.chain("U", 1, &bottom, parts.bottom);
        let zigzag: Vec<_> =
            (0..=2 * n).map(|i| if i % 2 == 0 { bottom[i / 2] } else { peaks[i / 2] }).collect();
        b.chain("D", 1, &zigzag, parts.diagonals?);
        if corners {
            b.member("V0".into(), [top[0], bottom[0]], parts.posts);
            b.member(format!("V{n}"), [top[n + 1], bottom[n]], parts.posts);
        }
        finish(b, Chords { top, bottom, upper, lower }, loaded, *self.parallel.friction)
    }
}

keys! {
    /// Two timbers joined at their ends and spread to parabolas by blocks (eq. 38 to 44).
    struct SpreadBeam with outline: Outline {
        /// Number of panels between the blocks.
        panels: Optional<usize>,
    }
}

impl Blueprint for SpreadBeam {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let (span, depth, n) = self.outline.sizes(b, "panels", *self.panels, [2, PANELS])?;
        b.facts().theory = Some(Theory::SpreadBeam);
        b.need(Need::Carpentry);
        let station = |i: usize| {
            let t = i as f64 / n as f64;
            [1.0, -1.0].map(|side| v2(span * t, side * 2.0 * depth * t * (1.0 - t)))
        };
        let parts = Parts {
            top: Part::beam("top-chord").wooden(),
            bottom: Part::beam("bottom-chord").wooden(),
            posts: Part::bar("blocks").wooden(),
            diagonals: None,
            crossed: false,
        };
        let chords = b.ladder(&(0..=n).map(station).collect::<Vec<_>>(), parts, |_| true, |_| false)?;
        finish(b, chords, Loaded::Above, None)
    }
}

keys! {
    /// A timber beam on one or two posts, which stand on iron rods (eq. 62 to 64).
    struct TrussedBeam with outline: Outline {
        /// 1, the default, or 2.
        posts: Optional<usize>,
    }
}

impl Blueprint for TrussedBeam {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let (span, depth, posts) = self.outline.sizes(b, "posts", self.posts.or(Some(1)), [1, 2])?;
        b.facts().theory = Some(Theory::TrussedBeam);
        b.need(Need::Carpentry);
        let x = |i: usize| span * i as f64 / (posts + 1) as f64;
        let (left, right) = (b.node("A", v2(0.0, 0.0)), b.node("B", v2(span, 0.0)));
        let (mut top, mut bottom) = (vec![left], vec![left]);
        for i in 1..=posts {
            top.push(b.node(format!("o{i}"), v2(x(i), 0.0)));
            bottom.push(b.node(format!("u{i}"), v2(x(i), -depth)));
        }
        top.push(right);
        bottom.push(right);
        let upper = b.chain("O", 1, &top, Part::beam("beam").wooden());
        let lower = b.chain("U", 1, &bottom, Part::rod("rods"));
        for i in 1..=posts {
            let post = b.member(format!("V{i}"), [top[i], bottom[i]], Part::bar("posts").wooden());
            // On its rods, the foot is in neutral balance. Unless it is braced, the joint at the head holds it.
            let foot = &b.draft.model.nodes[bottom[i]].id;
            if !self.outline.bracing.braced.iter().any(|name| name.value == *foot || name.value == "all") {
                b.draft.model.members[post].stiff_head = true;
                b.fork(bottom[i], Assumption::StiffPost);
            }
        }
        finish(b, Chords { top, bottom, upper, lower }, Loaded::Above, None)
    }
}
