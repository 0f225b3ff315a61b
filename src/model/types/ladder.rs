//! Two chords with posts and diagonals between them: the frame of most trusses.

use super::builder::{Builder, Part, SHORTEST};
use crate::base::vector::V2;
use crate::input::read::{At, List, Optional, keys};
use crate::input::structure::{Diagonals, Web};
use crate::model::detail::Need;
use crate::model::surface::{RoofLine, Segment};

keys! {
    pub struct Bracing {
        /// Nodes held out of plane besides the supports and the roof line.
        braced: List<At<String>>,
    }
}

keys! {
    /// What lies on a roof truss, and what holds it.
    pub struct Roofed with bracing: Bracing {
        /// Purlins between two nodes of the top chord, which they bend.
        purlins_between: Optional<usize>,
    }
}

keys! {
    pub struct Webbing {
        /// Direction of the diagonals toward the middle, or struts normal to the rafter.
        web: Optional<Web>,
        /// Crossed diagonals act as ties.
        diagonals: Optional<Diagonals>,
    }
}

impl Webbing {
    pub fn usual() -> Self {
        Self { web: None.into(), diagonals: None.into() }
    }

    pub fn is_crossed(&self) -> bool {
        *self.diagonals == Some(Diagonals::Crossed)
    }
}

/// The parts of a truss.
#[derive(Clone, Copy)]
pub struct Parts {
    pub top: Part,
    pub bottom: Part,
    pub posts: Part,
    pub diagonals: Option<Part>,
    pub crossed: bool,
}

/// The nodes and segments of the two chords.
pub struct Chords {
    pub top: Vec<usize>,
    pub bottom: Vec<usize>,
    pub upper: Vec<Segment>,
    pub lower: Vec<Segment>,
}

impl Parts {
    /// Of an iron truss whose top chord is loaded at its nodes.
    pub fn iron(crossed: bool) -> Self {
        Self {
            top: Part::bar("top-chord"),
            bottom: Part::bar("bottom-chord"),
            posts: Part::bar("posts"),
            diagonals: Some(if crossed { Part::tie("diagonals") } else { Part::bar("diagonals") }),
            crossed,
        }
    }
}

impl Builder<'_> {
    /// The parts of an iron roof truss with the options given.
    pub(super) fn truss_parts(&mut self, webbing: &Webbing, roofed: &Roofed) -> Option<Parts> {
        let mut parts = Parts::iron(webbing.is_crossed());
        if parts.crossed {
            self.option("diagonals", "crossed");
        }
        if roofed.purlins_between.is_some_and(|count| count > 0) {
            self.count("purlins_between", *roofed.purlins_between, 0, 20)?;
            parts.top = Part::beam("top-chord");
        }
        Some(parts)
    }

    pub(super) fn brace(&mut self, bracing: &Bracing) {
        self.facts().braced = bracing.braced.to_vec();
    }

    /// Whether the diagonals fall toward the middle.
    pub(super) fn falling(&mut self, webbing: &Webbing) -> Option<bool> {
        let web = webbing.web.unwrap_or_default();
        self.demand(
            web != Web::Normal,
            "web",
            "this truss has no straight rafter for normal struts",
            "use \"falling\" or \"rising\"",
        )?;
        if !webbing.is_crossed() {
            self.option("web", web.word());
        }
        Some(web == Web::Falling)
    }

    /// Builds a truss from the points of its chords above each other; where they meet, they share a
    /// node. `descends` tells whether a panel's diagonal falls to the right. `idle` leaves out the
    /// post and lower node at a station.
    pub(super) fn ladder(
        &mut self,
        stations: &[[V2; 2]],
        parts: Parts,
        descends: impl Fn(usize) -> bool,
        idle: impl Fn(usize) -> bool,
    ) -> Option<Chords> {
        let last = stations.len() - 1;
        let apart = stations.iter().all(|[top, bottom]| top == bottom || top.y - bottom.y >= SHORTEST);
        let key = if self.place.has("tie_rise") { "tie_rise" } else { "depth" };
        self.demand(
            apart,
            key,
            "the lower chord does not stay below the upper one",
            "lower it, or raise the ridge",
        )?;
        let (mut top, mut bottom) = (Vec::new(), Vec::new());
        for (i, &[upper, lower]) in stations.iter().enumerate() {
            let name = match i {
                0 => "A".into(),
                _ if i == last => "B".into(),
                _ if upper == lower => "C".into(),
                _ => format!("u{i}"),
            };
            let foot = (!idle(i)).then(|| self.node(name, lower));
            top.push(foot.filter(|_| upper == lower).unwrap_or_else(|| self.node(format!("o{i}"), upper)));
            bottom.push(foot);
        }
        let feet: Vec<_> = bottom.iter().flatten().copied().collect();
        let upper = self.chain("O", 1, &top, parts.top);
        let lower = self.chain("U", 1, &feet, parts.bottom);
        self.web(&top, &bottom, parts, descends)?;
        Some(Chords { top, bottom: feet, upper, lower })
    }

    /// The diagonals and posts between the nodes of each station.
    fn web(
        &mut self,
        top: &[usize],
        bottom: &[Option<usize>],
        parts: Parts,
        descends: impl Fn(usize) -> bool,
    ) -> Option<()> {
        for panel in 0..top.len() - 1 {
            let (Some(part), false) =
                (parts.diagonals, [panel, panel + 1].iter().any(|&i| bottom[i] == Some(top[i])))
            else {
                continue;
            };
            let down = bottom[panel + 1].map(|foot| [top[panel], foot]);
            let up = bottom[panel].map(|foot| [foot, top[panel + 1]]);
            let (main, counter) = if descends(panel) { (down, up) } else { (up, down) };
            self.member(format!("D{}", panel + 1), main?, part);
            if parts.crossed {
                self.member(format!("G{}", panel + 1), counter?, part);
            }
        }
        for (i, foot) in bottom.iter().enumerate() {
            if let Some(foot) = foot.filter(|&foot| foot != top[i]) {
                self.member(format!("V{i}"), [top[i], foot], parts.posts);
            }
        }
        Some(())
    }

    /// Lays the roof on the upper chord and a ceiling on the lower one.
    pub(super) fn cover(&mut self, chords: Chords, roofed: &Roofed) -> &mut RoofLine {
        self.brace(&roofed.bracing);
        self.need(Need::Truss);
        let model = &mut self.draft.model;
        // Art. 213: between the nodes, the chord carries its purlins as a simple beam.
        chords
            .upper
            .iter()
            .filter_map(|segment| segment.beam)
            .for_each(|beam| model.members[beam].hinges = [true; 2]);
        let mut roof = RoofLine::over(model, chords.upper);
        roof.purlins_between = roofed.purlins_between.unwrap_or(0);
        let ends = [
            [chords.bottom[0], chords.top[0]],
            [chords.bottom[chords.bottom.len() - 1], chords.top[chords.top.len() - 1]],
        ];
        roof.walls =
            ends.map(|ends| if ends[0] == ends[1] { Vec::new() } else { vec![Segment { ends, beam: None }] });
        model.floor = chords.lower;
        self.roof(roof)
    }
}
