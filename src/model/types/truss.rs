//! The roof trusses of Landsberg, Art. 215 to 239.

use super::builder::{Builder, PIN, SHORTEST};
use super::ladder::{Chords, Roofed, Webbing};
use super::{Blueprint, Type, polonceau};
use crate::base::vector::{V2, v2};
use crate::input::limits::PANELS;
use crate::input::read::{Length, Optional, Ratio, keys};
use crate::input::structure::{Curve, Web};
use crate::model::detail::{Ground, Need};
use crate::model::surface::RoofShape;

pub const TYPES: &[Type] = &[
    Type::new::<Triangle>(&["triangle", "Dreieckbinder", "Dreiecksbinder"]),
    Type::new::<German>(&["german", "Deutscher Dachstuhl", "Deutscher Binder"]),
    Type::new::<English>(&["english", "Englischer Dachstuhl", "Englischer Binder"]),
    polonceau::TYPE,
    Type::new::<Sickle>(&["sickle", "Sichelbinder", "Sicheldach"]),
    Type::new::<Monopitch>(&["monopitch", "Pultdachbinder"]),
    Type::new::<Arch>(&["trussed-arch", "Fachwerkbogen", "Dreigelenk-Fachwerkbogen"]),
    Type::new::<Cantilever>(&["cantilever", "Kragdach"]),
];

keys! {
    /// A roof truss on a roller and a pin.
    pub struct Outline with roofed: Roofed {
        /// Distance between the supports.
        span: Optional<Length>,
        /// Ridge or crown above the supports.
        rise: Optional<Length>,
        /// Lower chord at midspan above the supports; may be negative.
        tie_rise: Optional<Length>,
        /// Coefficient of friction at the roller.
        friction: Optional<Ratio>,
    }
}

/// The checked dimensions of an [`Outline`].
pub struct Sizes {
    pub span: f64,
    pub rise: f64,
    pub tie: f64,
    /// At the supports.
    pub depth: f64,
}

impl Outline {
    pub fn sizes(&self, b: &mut Builder, depth: Option<Length>) -> Option<Sizes> {
        let (span, rise) = (b.size("span", *self.span), b.size("rise", *self.rise));
        let tie = b.length_or("tie_rise", *self.tie_rise, 0.0);
        let depth = b.length_or("depth", depth, 0.0);
        let (span, rise) = (span?, rise?);
        b.demand(
            depth >= 0.0 && depth <= rise,
            "depth",
            "the depth at the supports lies outside 0 to `rise`",
            "correct it",
        )?;
        b.demand(
            tie <= rise - SHORTEST,
            "tie_rise",
            "the tie lies at or above the ridge",
            "make `tie_rise` less than `rise`",
        )?;
        Some(Sizes { span, rise, tie, depth })
    }

    /// Supports the truss and lays the roof on it.
    pub fn finish(&self, b: &mut Builder, chords: Chords) -> Option<()> {
        b.simply_supported(chords.bottom[0], chords.bottom[chords.bottom.len() - 1], *self.friction)?;
        b.cover(chords, &self.roofed);
        Some(())
    }
}

fn even_panels(b: &mut Builder, given: Option<usize>, least: usize) -> Option<usize> {
    let panels = b.count("panels", given, least, PANELS)?;
    b.demand(
        panels.is_multiple_of(2),
        "panels",
        "the ridge needs a node, so `panels` must be even",
        "add or remove a panel",
    )?;
    Some(panels)
}

fn fixed_panels(b: &mut Builder, given: Option<usize>, panels: usize) -> Option<usize> {
    let cause = format!("this type has {panels} panels");
    b.demand(
        given.is_none_or(|given| given == panels),
        "panels",
        &cause,
        "remove `panels`, or use the type `english`",
    )?;
    Some(panels)
}

/// `steps` equal steps from `a` to `b`, with both ends exact.
fn divide(a: V2, b: V2, steps: usize) -> impl DoubleEndedIterator<Item = V2> {
    (0..=steps).map(move |i| if i == steps { b } else { a.toward(b, i as f64 / steps as f64) })
}

/// The two slopes from `left` over `top` to `right`, in `steps` steps each.
pub fn gable(left: V2, top: V2, right: V2, steps: usize) -> Vec<V2> {
    divide(left, top, steps).chain(divide(right, top, steps).rev().skip(1)).collect()
}

keys! {
    struct Gabled with outline: Outline {
        /// Distance of the ridge from the left support; default half the span.
        ridge: Optional<Length>,
        /// Depth at the supports.
        depth: Optional<Length>,
    }
}

keys! {
    struct Triangle with gabled: Gabled {
        /// Always 2.
        panels: Optional<usize>,
    }
}

impl Blueprint for Triangle {
    fn build(&self, b: &mut Builder) -> Option<()> {
        self.gabled.build(b, &Webbing::usual(), |b| fixed_panels(b, *self.panels, 2))
    }
}

keys! {
    struct German with gabled: Gabled, webbing: Webbing {
        /// Always 4.
        panels: Optional<usize>,
    }
}

impl Blueprint for German {
    fn build(&self, b: &mut Builder) -> Option<()> {
        self.gabled.build(b, &self.webbing, |b| fixed_panels(b, *self.panels, 4))
    }
}

keys! {
    struct English with gabled: Gabled, webbing: Webbing {
        /// An even number of panels over the whole span.
        panels: Optional<usize>,
    }
}

impl Blueprint for English {
    fn build(&self, b: &mut Builder) -> Option<()> {
        self.gabled.build(b, &self.webbing, |b| even_panels(b, *self.panels, 2))
    }
}

impl Gabled {
    fn build(
        &self,
        b: &mut Builder,
        webbing: &Webbing,
        panels: impl Fn(&mut Builder) -> Option<usize>,
    ) -> Option<()> {
        let (sizes, n) = (self.outline.sizes(b, *self.depth), panels(b));
        let (Sizes { span, rise, tie, depth }, n) = (sizes?, n?);
        let ridge = b.ridge(*self.ridge, span)?;
        let top = gable(v2(0.0, depth), v2(ridge, rise), v2(span, depth), n / 2);
        let bottom = gable(v2(0.0, 0.0), v2(ridge, tie), v2(span, 0.0), n / 2);
        if *webbing.web == Some(Web::Normal) {
            let plain = depth == 0.0 && !webbing.is_crossed();
            b.demand(
                plain,
                "web",
                "normal struts need pointed ends and single diagonals",
                "remove `depth` and `diagonals`",
            )?;
            return self.normal_web(b, &top, v2(ridge, tie));
        }
        let parts = b.truss_parts(webbing, &self.outline.roofed)?;
        let falling = if n == 2 { true } else { b.falling(webbing)? };
        let stations: Vec<_> = top.into_iter().zip(bottom).map(|(top, bottom)| [top, bottom]).collect();
        // Art. 219: under falling diagonals the first post carries nothing.
        let idle = |i| falling && !parts.crossed && depth == 0.0 && n > 2 && (i == 1 || i == n - 1);
        let chords = b.ladder(&stations, parts, |panel| (panel < n / 2) == falling, idle)?;
        self.outline.finish(b, chords)
    }

    /// Struts normal to the rafters, each with a diagonal from its foot to the next node up (Fig. 287).
    fn normal_web(&self, b: &mut Builder, points: &[V2], middle: V2) -> Option<()> {
        let (parts, n) = (b.truss_parts(&Webbing::usual(), &self.outline.roofed)?, points.len() - 1);
        b.option("web", "normal");
        let top = roof_nodes(b, points);
        let mut bottom = vec![top[0]];
        for i in 1..n {
            let eaves = points[if i < n / 2 { 0 } else { n }];
            let foot = points[i].meet((points[n / 2] - eaves).left(), eaves, middle - eaves);
            let inside = |foot: &V2| {
                (SHORTEST..=1.0 - SHORTEST).contains(&((foot.x - eaves.x) / (middle.x - eaves.x)))
            };
            let foot = if i == n / 2 { Some(middle) } else { foot.filter(inside) };
            b.demand(
                foot.is_some(),
                "web",
                "a normal strut would pass the middle",
                "use fewer panels, a flatter roof or another `web`",
            )?;
            bottom.push(b.node(format!("u{i}"), foot?));
        }
        bottom.push(top[n]);
        let upper = b.chain("O", 1, &top, parts.top);
        let lower = b.chain("U", 1, &bottom, parts.bottom);
        for i in (1..n).filter(|&i| i != n / 2) {
            let (above, panel) = if i < n / 2 { (i + 1, i + 1) } else { (i - 1, i) };
            b.member(format!("D{panel}"), [bottom[i], top[above]], parts.diagonals?);
        }
        for i in 1..n {
            b.member(format!("V{i}"), [top[i], bottom[i]], parts.posts);
        }
        self.outline.finish(b, Chords { top, bottom, upper, lower })
    }
}

/// Nodes for the points of a roof line that ends on the supports.
pub fn roof_nodes(b: &mut Builder, top: &[V2]) -> Vec<usize> {
    let name = |i: usize| match i {
        0 => "A".into(),
        _ if i + 1 == top.len() => "B".into(),
        _ => format!("o{i}"),
    };
    top.iter().enumerate().map(|(i, &point)| b.node(name(i), point)).collect()
}

/// The height of a parabola or circular arc of the given span and rise, a share `t` along it.
fn arc(circle: bool, span: f64, rise: f64, t: f64) -> f64 {
    if !circle || rise == 0.0 || t == 0.0 || t == 1.0 {
        return 4.0 * rise * t * (1.0 - t);
    }
    let radius = (span * span / 4.0 + rise * rise) / (2.0 * rise.abs());
    rise - rise.signum() * (radius - (radius * radius - (span * (t - 0.5)).powi(2)).sqrt())
}

fn is_circular(b: &mut Builder, curve: Option<Curve>, span: f64, rise: f64) -> Option<bool> {
    let curve = curve.unwrap_or_default();
    let known = matches!(curve, Curve::Parabola | Curve::Circle);
    b.demand(known, "curve", "a chord follows a parabola or a circle", "use \"parabola\" or \"circle\"")?;
    let fits = curve == Curve::Parabola || rise <= span / 2.0;
    b.demand(fits, "rise", "the arc would be more than a half circle", "lower it to half the span")?;
    b.option("curve", curve.word());
    Some(curve == Curve::Circle)
}

fn vaulted(b: &mut Builder, chords: Chords, roofed: &Roofed) {
    let roof = b.cover(chords, roofed);
    if roof.shape == RoofShape::Irregular {
        roof.shape = RoofShape::Vault;
    }
}

keys! {
    struct Sickle with outline: Outline, webbing: Webbing {
        /// Number of panels over the whole span.
        panels: Optional<usize>,
        /// The line of the chords: a parabola or a circle.
        curve: Optional<Curve>,
        /// Depth at the supports.
        depth: Optional<Length>,
    }
}

impl Blueprint for Sickle {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let (sizes, n) = (self.outline.sizes(b, *self.depth), b.count("panels", *self.panels, 2, PANELS));
        let (Sizes { span, rise, tie, depth }, n) = (sizes?, n?);
        let circle = is_circular(b, *self.curve, span, (rise - depth).max(-tie))?;
        let (parts, falling) =
            (b.truss_parts(&self.webbing, &self.outline.roofed)?, b.falling(&self.webbing)?);
        let station = |i: usize| {
            let t = i as f64 / n as f64;
            [
                v2(span * t, depth + arc(circle, span, rise - depth, t)),
                v2(span * t, arc(circle, span, tie, t)),
            ]
        };
        let stations: Vec<_> = (0..=n).map(station).collect();
        let chords = b.ladder(&stations, parts, |panel| (2 * panel < n) == falling, |_| false)?;
        b.simply_supported(chords.bottom[0], chords.bottom[n], *self.outline.friction)?;
        vaulted(b, chords, &self.outline.roofed);
        Some(())
    }
}

keys! {
    /// Half an English truss, rising to the right (Art. 234).
    struct Monopitch with outline: Outline, webbing: Webbing {
        /// Number of panels over the whole span.
        panels: Optional<usize>,
        /// Depth at the lower support.
        depth: Optional<Length>,
    }
}

impl Blueprint for Monopitch {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let (sizes, n) = (self.outline.sizes(b, *self.depth), b.count("panels", *self.panels, 1, PANELS));
        let (Sizes { span, rise, tie, depth }, n) = (sizes?, n?);
        let (parts, falling) =
            (b.truss_parts(&self.webbing, &self.outline.roofed)?, b.falling(&self.webbing)?);
        let lines = divide(v2(0.0, depth), v2(span, rise), n).zip(divide(v2(0.0, 0.0), v2(span, tie), n));
        let stations: Vec<_> = lines.map(|(top, bottom)| [top, bottom]).collect();
        let idle = |i| falling && !parts.crossed && depth == 0.0 && n > 1 && i == 1;
        let chords = b.ladder(&stations, parts, |_| falling, idle)?;
        self.outline.finish(b, chords)
    }
}

keys! {
    /// Two lens-shaped trusses on three hinges (Art. 235 to 237).
    struct Arch with webbing: Webbing, roofed: Roofed {
        /// Distance between the supports.
        span: Optional<Length>,
        /// Crown above the supports.
        rise: Optional<Length>,
        /// Greatest depth of each half.
        depth: Optional<Length>,
        /// An even number of panels over the whole span.
        panels: Optional<usize>,
        /// The line of the top chord: a parabola or a circle.
        curve: Optional<Curve>,
    }
}

impl Blueprint for Arch {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let (span, rise, depth) =
            (b.size("span", *self.span), b.size("rise", *self.rise), b.size("depth", *self.depth));
        let n = even_panels(b, *self.panels, 4);
        let (span, rise, depth, n) = (span?, rise?, depth?, n?);
        let circle = is_circular(b, *self.curve, span, rise)?;
        let (parts, falling) = (b.truss_parts(&self.webbing, &self.roofed)?, b.falling(&self.webbing)?);
        let station = |i: usize| {
            let (t, within) = (i as f64 / n as f64, (i % (n / 2)) as f64 / (n / 2) as f64);
            let top = v2(span * t, arc(circle, span, rise, t));
            [top, top - v2(0.0, arc(false, span, depth, within))]
        };
        let stations: Vec<_> = (0..=n).map(station).collect();
        let chords = b.ladder(&stations, parts, |panel| (panel < n / 2) == falling, |_| false)?;
        b.support(chords.bottom[0], PIN);
        b.support(chords.bottom[n], PIN);
        b.need(Need::Supports {
            name: "supports",
            nodes: vec![chords.bottom[0], chords.bottom[n]],
            ground: Ground::Masonry,
        });
        vaulted(b, chords, &self.roofed);
        b.facts().thrusts = true;
        Some(())
    }
}

keys! {
    /// A roof that projects from a wall at x = 0: a pin below and a horizontal anchor above (Art. 238).
    struct Cantilever with webbing: Webbing, roofed: Roofed {
        /// How far it projects.
        span: Optional<Length>,
        /// The anchor above the pin.
        rise: Optional<Length>,
        /// The tip above the pin.
        tie_rise: Optional<Length>,
        /// Number of panels.
        panels: Optional<usize>,
    }
}

impl Blueprint for Cantilever {
    fn build(&self, b: &mut Builder) -> Option<()> {
        let (span, rise, n) = (
            b.size("span", *self.span),
            b.size("rise", *self.rise),
            b.count("panels", *self.panels, 1, PANELS),
        );
        let (span, rise, n) = (span?, rise?, n?);
        let tip = v2(span, b.length_or("tie_rise", *self.tie_rise, 0.0));
        let (parts, falling) = (b.truss_parts(&self.webbing, &self.roofed)?, b.falling(&self.webbing)?);
        let stations: Vec<_> =
            divide(v2(0.0, rise), tip, n).zip(divide(v2(0.0, 0.0), tip, n)).map(|(t, f)| [t, f]).collect();
        let chords =
            b.ladder(&stations, parts, |_| !falling, |i| falling && !parts.crossed && n > 1 && i == n - 1)?;
        let nodes = &mut b.draft.model.nodes;
        (nodes[chords.top[0]].id, nodes[chords.top[n]].id) = ("B".into(), "C".into());
        b.support(chords.bottom[0], PIN);
        b.support(chords.top[0], "x");
        let roof = b.cover(chords, &self.roofed);
        (roof.walls, roof.attached) = (Default::default(), true);
        Some(())
    }
}
