//! The rafters, hips, trimmers and attic floor of a house.

use super::outline::{Bays, Outline, demand};
use super::purlins::{self, Band};
use super::table::{Table, degrees, metres, quantity, table};
use super::{Generated, Placement, Setting, Title, letter, names, support};
use crate::base::diagnostic::Diagnostics;
use crate::base::vector::{V3, v3};
use crate::input::building::{Building, Opening, Shape, System};
use crate::input::read::OptionalQuantity;
use std::ops::RangeInclusive;

/// Of the rafters, unless given.
pub(super) const SPACING: f64 = 0.75;
/// Of rafters and of joists.
pub(super) const SPACINGS: RangeInclusive<f64> = 0.3..=1.25;
/// What a rafter lies on, and the width that is kept free for it beside an opening.
const SEAT: f64 = 0.12;
const RAFTER: f64 = 0.1;

pub(super) struct House<'a> {
    pub given: &'a Building,
    pub outline: &'a Outline,
    pub setting: Setting,
    pub system: System,
    /// Along the ridge.
    pub bays: Bays,
    pub purlin_at: Option<f64>,
}

impl House<'_> {
    fn check(&self, diagnostics: &mut Diagnostics) -> Option<()> {
        self.check_system(diagnostics)?;
        self.check_loads(diagnostics)?;
        self.check_places(diagnostics)
    }

    fn check_system(&self, diagnostics: &mut Diagnostics) -> Option<()> {
        let (given, outline, on_purlins) = (self.given, self.outline, self.system == System::PurlinRoof);
        let mut demand = |holds, key, cause, remedy| demand(given, diagnostics, holds, key, cause, remedy);
        demand(
            self.system.is_of_house(),
            "system",
            "this is the system of a hall",
            "choose purlin-roof, couple-roof or collar-roof",
        )?;
        demand(
            on_purlins || outline.shape != Shape::Monopitch,
            "system",
            "rafters of one slope cannot lean on each other",
            "choose purlin-roof",
        )?;
        demand(
            on_purlins || outline.pitch.to_degrees() >= 15.0,
            "pitch",
            "rafters that lean on each other need 15 degrees or more",
            "raise the pitch, or choose purlin-roof",
        )?;
        demand(
            outline.length - 2.0 * outline.hip() >= 0.5,
            "length",
            "a hipped roof needs a ridge of 0.5 m or more",
            "make `length` greater than `width` by that",
        )?;
        for key in ["purlin_at", "posts_at", "knee_braces"] {
            demand(
                on_purlins || !given.has(key),
                key,
                "this roof has no purlins",
                "remove the key, or choose purlin-roof",
            )?;
        }
        demand(
            self.system == System::CollarRoof || !given.has("collar_height"),
            "collar_height",
            "this roof has no collar",
            "remove the key, or choose collar-roof",
        )
    }

    fn check_loads(&self, diagnostics: &mut Diagnostics) -> Option<()> {
        let (given, outline, setting) = (self.given, self.outline, self.setting);
        let mut demand = |holds, key, cause, remedy| demand(given, diagnostics, holds, key, cause, remedy);
        demand(
            setting.parapet == 0.0,
            "type",
            "the roof of a house has no `parapet`",
            "remove it, or write the positions out",
        )?;
        demand(
            !setting.has_neighbour || outline.shape != Shape::Hipped,
            "shape",
            "drifts from `steps` or a `valley` are not covered on hips",
            "choose duopitch, or write the positions out",
        )?;
        demand(
            !setting.has_ceiling || self.system == System::CollarRoof,
            "system",
            "only a collar roof carries a `ceiling`",
            "add a lining of the slopes to `dead`, and a level ceiling to [floor]",
        )
    }

    fn check_places(&self, diagnostics: &mut Diagnostics) -> Option<()> {
        let (given, outline) = (self.given, self.outline);
        let mut demand = |holds, key, cause, remedy| demand(given, diagnostics, holds, key, cause, remedy);
        let is_inside = |at: f64, end: f64| (0.5..=end - 0.5).contains(&at);
        demand(
            self.purlin_at.is_none_or(|at| is_inside(at, outline.run())),
            "purlin_at",
            "the middle purlin lies outside the slope",
            "keep it 0.5 m from the eaves and the ridge",
        )?;
        demand(
            given.collar_height.si().is_none_or(|at| is_inside(at + 0.2, outline.rise() + 0.4)),
            "collar_height",
            "the collar lies outside the roof",
            "keep it 0.3 m from the eaves and the ridge",
        )?;
        let are_in_order = |places: &[crate::input::read::Length], end: f64| {
            let all: Vec<_> = [0.0].into_iter().chain(places.iter().map(|at| at.0)).chain([end]).collect();
            places.len() <= 20 && all.windows(2).all(|pair| pair[1] - pair[0] >= 0.5)
        };
        demand(
            are_in_order(&given.posts_at, outline.length),
            "posts_at",
            "the posts are not in order within the length",
            "give up to 20, at least 0.5 m apart and from the gables",
        )?;
        demand(
            are_in_order(&given.walls_at, outline.width),
            "walls_at",
            "the walls are not in order within the width",
            "give them at least 0.5 m apart and from the eaves",
        )?;
        demand(
            self.setting.has_floor || !given.has("walls_at"),
            "walls_at",
            "there is no floor on these walls",
            "add [floor], or remove the key",
        )?;
        let can_brace = outline.shape != Shape::Hipped && !given.posts_at.is_empty();
        demand(
            can_brace || *given.knee_braces.peek() != Some(true),
            "knee_braces",
            "knee braces need posts, and purlins that end on gables",
            "add `posts_at`, or remove the key",
        )?;
        demand(
            given.openings.len() <= 20,
            "openings",
            "there are more than 20 openings",
            "give like openings once",
        )
    }

    /// One slope between these supports, or from the eaves to the ridge.
    fn slope(&self, spans: &[f64], overhangs: [f64; 2]) -> Table {
        let roof = self.outline.roof();
        let lengths = |lengths: &[f64]| lengths.iter().copied().map(metres).collect::<Vec<_>>();
        table! { "type": "rafter", "spans": lengths(spans), "pitch": degrees(self.outline.pitch), "overhang": lengths(&overhangs), "roof": roof }
    }

    fn spans(&self) -> Vec<f64> {
        self.purlin_at.map_or(vec![self.outline.run()], |at| vec![at, self.outline.run() - at])
    }

    /// Of one slope's rafter, at the eaves and at its top.
    fn overhangs(&self) -> [f64; 2] {
        [
            self.outline.overhang,
            if self.outline.shape == Shape::Monopitch { self.outline.overhang } else { 0.0 },
        ]
    }

    fn structure(&self) -> Table {
        let outline = self.outline;
        if outline.shape == Shape::Monopitch {
            return self.slope(&self.spans(), self.overhangs());
        }
        let collar = (self.system == System::CollarRoof)
            .then(|| metres(self.given.collar_height.si_or(0.6 * outline.rise())));
        let pair = table! { "type": self.system.word(), "span": metres(outline.width), "pitch": degrees(outline.pitch), "overhang": vec![metres(outline.overhang)] };
        pair.with_some("purlin_at", self.purlin_at.map(metres)).with_some("collar_height", collar)
    }

    /// Rafters that carry this width, at this distance from the gable.
    fn roofed(&self, structure: Table, width: f64, distance: f64) -> Table {
        let roof = table! { "spacing": metres(width), "gable_distance": metres(distance.min(self.outline.length / 2.0 - 1e-6)) };
        let roof = roof.with_some("hipped", (self.outline.shape == Shape::Hipped).then_some(true));
        table! { "structure": structure, "roof": roof, "groups": table! { "rafters": table! { "bearing_length": metres(SEAT) } } }
    }

    /// The rafters at these places along the ridge, which carry `times` bays together.
    fn rafters(&self, mut position: Generated, places: Vec<usize>, times: f64) -> Generated {
        let (outline, width) = (self.outline, self.bays.width);
        position.gets.ceiling = true;
        position.pieces =
            places.iter().flat_map(|&i| outline.across(outline.hip() + i as f64 * width)).collect();
        position.placement = Placement {
            count: places.len(),
            times,
            standing: places.len() as f64 - times,
            area: times * width * outline.covered_width(),
            bottom: names(if outline.shape == Shape::Monopitch { &["A"] } else { &["A", "B"] }),
            spacing: Some(width),
            section_at: Some(outline.eaves),
            is_covered: true,
            ..Placement::default()
        };
        position
    }

    /// How many rafters from each gable on lie in the wind zones of the edge (EN 1991-1-4, figure 7.8).
    fn at_each_gable(&self) -> usize {
        let (outline, height) = (self.outline, self.setting.height);
        let reach =
            (outline.length.min(2.0 * height) / 4.0).max(outline.covered_width().min(2.0 * height) / 10.0);
        let count = (reach / self.bays.width + 0.5 - 1e-9).ceil() as usize;
        if self.setting.is_eurocode && outline.shape != Shape::Hipped && 2 * count <= self.bays.count {
            count
        } else {
            0
        }
    }

    /// The rafters, with the stretches of the ridge that each position loads.
    fn all_rafters(&self) -> (Vec<Generated>, Vec<Band>) {
        let (Bays { count: last, width }, outline) = (self.bays, self.outline);
        let (at_gable, start) = (self.at_each_gable(), outline.hip());
        let is_hip_pair = outline.shape == Shape::Hipped && self.system != System::PurlinRoof;
        let apart = if is_hip_pair && last > 1 { 1 } else { at_gable };
        let edge = if apart == 0 { 0.0 } else { (apart as f64 - 0.5) * width };
        let (outer, inner): (Vec<_>, Vec<_>) = (0..=last).partition(|&i| i < apart || i + apart > last);
        let mut table = self.roofed(self.structure(), width, start + edge + width / 2.0);
        let hips = vec![table! { "position": "04-hips", "support": "B", "nodes": vec!["C"], "factor": 2.0 }];
        if is_hip_pair && apart == 0 {
            table = table.with("loads_from", hips.clone());
        }
        let typical = self.rafters(
            Generated::new("01", "rafters", Title("Sparren", "Rafters"), table),
            inner,
            last as f64 - 2.0 * edge / width,
        );
        let mut bands = vec![Band { position: typical.stem(), from: edge, to: outline.length - edge }];
        if apart == 0 {
            return (vec![typical], bands);
        }
        let table = self.roofed(self.structure(), width, start + width / 2.0);
        let outermost = if is_hip_pair {
            Generated::new(
                "02",
                "end-rafters",
                Title("Anfallsgebinde", "Rafters under the hips"),
                table.with("loads_from", hips),
            )
        } else {
            Generated::new("02", "gable-rafters", Title("Sparren am Giebel", "Rafters at the gables"), table)
        };
        bands.extend([[0.0, edge], [outline.length - edge, outline.length]].map(|[from, to]| Band {
            position: outermost.stem(),
            from,
            to,
        }));
        // A pair under the hips takes them whole, and stands in for the first jacks on its other side.
        (
            vec![typical, self.rafters(outermost, outer, if is_hip_pair { 2.0 } else { 2.0 * edge / width })],
            bands,
        )
    }

    fn jacks(&self) -> Generated {
        let (outline, width) = (self.outline, self.bays.width);
        let longest = self.spans().into_iter().fold(0.0, f64::max);
        let table = self.roofed(self.slope(&[longest], self.overhangs()), width, width / 2.0);
        let mut jacks = Generated::new("03", "jack-rafters", Title("Schifter", "Jack rafters"), table);
        let (over, run) = (-outline.overhang, outline.run());
        for at in (1..).map(|i| run - f64::from(i) * width).take_while(|&at| at > over + 0.2) {
            let (top, foot) = (outline.on_roof(at, at), outline.on_roof(over, at));
            jacks.pieces.extend(
                [[foot, top], [v3(at, over, foot.z), top]]
                    .into_iter()
                    .flat_map(|jack| self.at_each_corner(jack)),
            );
        }
        jacks.pieces.extend(
            self.at_each_corner([v3(run, over, outline.on_roof(over, 0.0).z), outline.on_roof(run, run)])
                .into_iter()
                .step_by(2),
        );
        // They are listed as pieces of the longest one's length.
        let length: f64 = jacks.pieces.iter().map(|[from, to]| (*to - *from).plan().norm()).sum();
        let count = (length / (longest + outline.overhang)).ceil();
        jacks.placement = Placement {
            count: count as usize,
            standing: count,
            is_covered: true,
            spacing: Some(width),
            ..Placement::default()
        };
        jacks
    }

    fn at_each_corner(&self, line: [V3; 2]) -> [[V3; 2]; 4] {
        let (width, length) = (self.outline.width, self.outline.length);
        let (across, along) = (|p: V3| V3 { x: width - p.x, ..p }, |p: V3| V3 { y: length - p.y, ..p });
        [line, line.map(across), line.map(along), line.map(across).map(along)]
    }

    fn hips(&self) -> Generated {
        let (outline, spans) = (self.outline, self.spans().into_iter().map(metres).collect::<Vec<_>>());
        let structure = table! { "type": "hip-rafter", "spans": spans, "pitch": degrees(outline.pitch), "overhang": vec![metres(outline.overhang)] };
        let jacks = table! { "name": "Schifter", "load": quantity(0.15, "kN/m2") };
        let table = table! {
            "structure": structure,
            "roof": table! { "spacing": metres(self.bays.width), "dead": vec![jacks] },
            "groups": table! { "rafter": table! { "section": table! { "family": "glulam" }, "bearing_length": metres(0.2) } },
            "design": table! { "braced_by": "01" },
        };
        let mut hips = Generated::new("04", "hips", Title("Gratsparren", "Hip rafters"), table);
        hips.gets.covering = true;
        hips.pieces =
            self.at_each_corner([-outline.overhang, outline.run()].map(|at| outline.on_roof(at, at))).into();
        hips.placement = Placement {
            count: 4,
            times: 4.0,
            bottom: names(&["A"]),
            is_covered: true,
            ..Placement::default()
        };
        hips
    }

    fn attic_floor(&self) -> Generated {
        let outline = self.outline;
        let bays = Bays::of(outline.length, self.setting.joists.unwrap_or(self.bays.width + 1e-6));
        let walls: Vec<_> = [0.0]
            .into_iter()
            .chain(self.given.walls_at.iter().map(|at| at.0))
            .chain([outline.width])
            .collect();
        let longest = walls.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max);
        let family = if longest > 5.0 { "glulam" } else { "timber" };
        let table = table! {
            "structure": table! { "type": "beam", "spans": walls.windows(2).map(|pair| metres(pair[1] - pair[0])).collect::<Vec<_>>() },
            "floor": table! { "spacing": metres(bays.width) },
            "groups": table! { "beam": table! { "section": table! { "family": family }, "bearing_length": metres(SEAT) } },
        };
        let mut floor = Generated::new("10", "attic-floor", Title("Deckenbalken", "Attic floor"), table);
        floor.gets.floor = true;
        floor.pieces =
            vec![[0.0, outline.width].map(|x| v3(x, outline.length / 2.0 + bays.width / 4.0, outline.eaves))];
        let bottom = (0..walls.len()).map(support).collect();
        floor.placement = Placement {
            count: bays.count + 1,
            times: bays.count as f64,
            standing: 1.0,
            bottom,
            spacing: Some(bays.width),
            ..Placement::default()
        };
        floor
    }

    /// Two openings side by side need room for a rafter between them.
    fn overlap(&self, a: &Opening, b: &Opening) -> bool {
        let top = |opening: &Opening| opening.above.0 + opening.length.0 * self.outline.pitch.cos();
        let clear_along_ridge = (a.at.0 - b.at.0).abs() - (a.width.0 + b.width.0) / 2.0;
        clear_along_ridge < RAFTER - 1e-6 && a.above.0.max(b.above.0) < top(a).min(top(b)) - 1e-6
    }

    /// The rafters beside an opening take half of those that it cuts, through two trimmers.
    fn opening(
        &self,
        index: usize,
        opening: &Opening,
        diagnostics: &mut Diagnostics,
    ) -> Option<Vec<Generated>> {
        let (outline, spacing, half) = (self.outline, self.bays.width, (opening.width.0 + RAFTER) / 2.0);
        let (low, high) = (opening.above.0, opening.above.0 + opening.length.0 * outline.pitch.cos());
        let is_clear = opening.width.0.min(opening.length.0) > 0.1
            && low >= 0.0
            && high <= outline.run()
            && self.purlin_at.is_none_or(|at| at <= low || at >= high);
        let [first, last] = [opening.at.0 - half, opening.at.0 + half];
        let (cause, remedy) = if !is_clear || first < outline.hip() || last > outline.length - outline.hip() {
            ("this opening leaves its slope, or cuts a purlin or a hip", "move it, or make it smaller")
        } else if self.given.openings[..index].iter().any(|other| self.overlap(opening, other)) {
            ("this opening overlaps an earlier one", "leave 10 cm between them, or give one opening for both")
        } else if 2.0 * half <= spacing + 1e-6 {
            let cause = "this opening is taken to lie between two rafters, so it changes no position";
            diagnostics.warn(opening.whole, cause, "set the rafters out so that it cuts none, and remove it");
            return Some(Vec::new());
        } else if self.system != System::PurlinRoof {
            (
                "this opening would cut a rafter that another leans on",
                "make it narrower than `spacing` less 10 cm, or choose purlin-roof",
            )
        } else {
            return Some(self.trimmers(index, [first, last], [low, high]));
        };
        diagnostics.error(opening.whole, cause, remedy);
        None
    }

    fn trimmers(&self, index: usize, [first, last]: [f64; 2], [low, high]: [f64; 2]) -> Vec<Generated> {
        let (outline, placement) =
            (self.outline, Placement { count: 2, standing: 2.0, is_covered: true, ..Placement::default() });
        let width = (self.bays.width + last - first) / 2.0;
        // The battens lie on them as on the others.
        let held =
            table! { "rafters": table! { "bearing_length": metres(SEAT), "buckling_length_z": metres(0.0) } };
        let beside = self
            .roofed(self.slope(&self.spans(), self.overhangs()), width, first.min(outline.length - last))
            .with("groups", held);
        let mut rafters = Generated::new(
            format!("11{}", letter(index)),
            "trimmer-rafters",
            Title("Wechselsparren", "Trimming rafters"),
            beside,
        );
        (rafters.pieces, rafters.placement) =
            ([first, last].map(|y| outline.across(y)[0]).into(), placement.clone());

        let hangers =
            table! { "left_to": if self.setting.is_english { "joist hangers" } else { "Balkenschuhe" } };
        // A cut rafter gives its trimmer at most this length of roof.
        let carried = (outline.run() / 2.0 + outline.overhang) / outline.pitch.cos();
        let roof = outline.roof();
        let table = table! {
            "structure": table! { "type": "purlin", "span": metres(last - first), "pitch": degrees(outline.pitch), "roof": roof },
            "roof": table! { "spacing": metres(carried), "dead": vec![table! { "name": "Sparren", "load": quantity(0.15, "kN/m2") }] },
            "groups": table! { "purlin": table! { "section": table! { "family": "timber" } } },
            // It butts against the rafters, so no seat carries it.
            "details": table! { "supports": hangers.clone(), "supports-anchor": hangers },
        };
        let mut trimmers =
            Generated::new(format!("12{}", letter(index)), "trimmers", Title("Wechsel", "Trimmers"), table);
        trimmers.gets.covering = true;
        (trimmers.pieces, trimmers.placement) =
            ([low, high].map(|x| [first, last].map(|y| outline.on_roof(x, y))).into(), placement);
        vec![rafters, trimmers]
    }
}

pub(super) fn positions(
    given: &Building,
    outline: &Outline,
    setting: Setting,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<Generated>> {
    let bays = Bays::of((outline.length - 2.0 * outline.hip()).max(0.1), outline.spacing);
    let house = House {
        given,
        outline,
        setting,
        system: given.system.unwrap_or(System::PurlinRoof),
        bays,
        purlin_at: given.purlin_at.si(),
    };
    house.check(diagnostics)?;
    let (mut all, bands) = house.all_rafters();
    if outline.shape == Shape::Hipped {
        all.extend([house.jacks(), house.hips()]);
    }
    if house.system == System::PurlinRoof {
        purlins::warn_of_idle_posts(&house, diagnostics);
        all[0].placement.lent = purlins::lent(&house);
        all.extend(purlins::positions(&house, &bands));
    }
    all.extend(setting.has_floor.then(|| house.attic_floor()));
    for (index, opening) in given.openings.iter().enumerate() {
        all.extend(house.opening(index, opening, diagnostics)?);
    }
    all.sort_by(|a, b| a.number.cmp(&b.number));
    Some(all)
}
