//! The purlins, frames, columns, gable posts and bracing of a hall.

use super::outline::{Bays, Outline, demand};
use super::table::{Item, Table, degrees, metres, quantity, table};
use super::{Generated, Placement, Setting, Title, names};
use crate::base::diagnostic::Diagnostics;
use crate::base::vector::{V3, v3};
use crate::input::building::{Building, Shape, System};
use std::f64::consts::FRAC_PI_2;
use std::ops::RangeInclusive;

/// Of the frames, unless given.
pub(super) const SPACING: f64 = 6.0;
pub(super) const SPACINGS: RangeInclusive<f64> = 2.5..=12.0;
/// The greatest distance between purlins along the slope.
const PURLINS: f64 = 2.5;
/// In kN/m², on the frames: the roof's bracing, the stays and the purlins at the eaves.
const ALLOWANCE: f64 = 0.08;

struct Hall<'a> {
    outline: &'a Outline,
    setting: Setting,
    system: System,
    frames: Bays,
    /// Of one slope.
    purlins: Bays,
    /// Across the gable: those of the roof's bracing.
    panels: Bays,
}

fn family(name: &str) -> Table {
    table! { "section": table! { "family": name } }
}

impl Hall<'_> {
    fn slopes(&self) -> usize {
        if self.outline.shape == Shape::Monopitch { 1 } else { 2 }
    }

    fn is_portal(&self) -> bool {
        self.system == System::Portal
    }

    /// Of a truss at its lower end.
    fn depth(&self) -> f64 {
        let (width, rise) = (self.outline.width, self.outline.rise());
        match self.system {
            System::English => {
                Some(width / 9.0 - rise).filter(|&depth| depth > 0.0).map_or(0.0, |depth| depth.max(0.6))
            }
            System::Monopitch | System::Pratt | System::Warren => width / 13.0,
            _ => 0.0,
        }
    }

    /// Under a truss with a depth at its ends, the columns end below the eaves.
    fn needs_head_bracing(&self) -> bool {
        self.depth() > 0.0
    }

    /// Beams of today's steel are heavy enough to be worth the higher grade.
    fn steel(&self, family_name: &str) -> Table {
        family(family_name).with_some("material", self.setting.is_eurocode.then_some("S355"))
    }

    /// Each half of the frames has one bracing to hold it.
    fn held(&self) -> usize {
        self.frames.count / 2 + 1
    }

    fn places(&self) -> impl Iterator<Item = f64> + '_ {
        (0..=self.frames.count).map(|i| i as f64 * self.frames.width)
    }

    fn in_a_row(&self, bottom: &[&str]) -> Placement {
        Placement {
            count: self.frames.count + 1,
            times: self.frames.count as f64,
            standing: 1.0,
            bottom: names(bottom),
            ..Placement::default()
        }
    }

    fn purlin_position(&self) -> Generated {
        let (outline, across) = (self.outline, self.slopes() * self.purlins.count);
        let table = table! {
            "structure": table! { "type": "purlin", "span": metres(self.frames.width), "pitch": degrees(outline.pitch), "roof": outline.roof() },
            "roof": table! { "spacing": metres(self.purlins.width) },
            "groups": table! { "purlin": family("HEA") },
        };
        let mut purlins = Generated::new("01", "purlins", Title("Pfetten", "Purlins"), table);
        let line = |i: usize| {
            [0.0, outline.length].map(|y| outline.on_roof(outline.width * i as f64 / across as f64, y))
        };
        purlins.pieces = (0..=across).map(line).collect();
        let (count, times) = ((across + 1) * self.frames.count, (across * self.frames.count) as f64);
        purlins.placement = Placement {
            count,
            times,
            area: outline.area(),
            passes_only_dead: true,
            is_covered: true,
            ..Placement::default()
        };
        purlins
    }

    fn portal(&self) -> (Table, Table) {
        let outline = self.outline;
        let structure = table! {
            "type": "portal-frame",
            "span": metres(outline.width),
            "height": metres(outline.eaves),
            "pitch": degrees(outline.pitch),
            "roof": outline.roof(),
            "haunch": metres(outline.width / 10.0),
            "purlin_spacing": metres(self.purlins.width + 1e-6),
            "stays": 1usize,
        };
        // Under more than about 800 kNm at the eaves, the IPE series ends.
        let moment = (1.2e3 + 1.2 * self.setting.snow) * self.frames.width * outline.width.powi(2) / 14.0;
        let (columns, rafters) = (
            if moment > 600e3 || outline.eaves > 7.0 { "HEA" } else { "IPE" },
            if moment > 900e3 { "HEA" } else { "IPE" },
        );
        (structure, table! { "columns": self.steel(columns), "rafters": self.steel(rafters) })
    }

    fn truss(&self) -> (Table, Table) {
        let (outline, depth, panels) = (self.outline, self.depth(), self.slopes() * self.purlins.count);
        let base = table! { "type": self.system.word(), "span": metres(outline.width), "braced": "all" };
        let pointed = base.clone().with("rise", metres(depth + outline.rise()));
        let structure = match self.system {
            System::Pratt | System::Warren => {
                base.with("depth", metres(depth)).with("panels", panels).with("loaded", "above")
            }
            System::English | System::Monopitch => {
                pointed.with("depth", metres(depth)).with("panels", panels)
            }
            _ => {
                let between = self.purlins.count / self.nodes_of_slope() - 1;
                pointed.with("purlins_between", between).with_some(
                    "load_points",
                    (self.system == System::Polonceau).then(|| self.nodes_of_slope() - 1),
                )
            }
        };
        (structure, table! { "all": family("2L") })
    }

    /// The panels of one slope, for the trusses that have few.
    fn nodes_of_slope(&self) -> usize {
        match self.system {
            System::Triangle => 1,
            System::German => 2,
            System::Polonceau if self.outline.run() / self.outline.pitch.cos() > 2.0 * PURLINS => 4,
            System::Polonceau => 2,
            _ => 1,
        }
    }

    /// A guess with room to spare; the bracing checks it.
    fn ridge_force(&self) -> Item {
        let (outline, setting, bay) = (self.outline, self.setting, self.frames.width);
        let load = (1.5e3 + 1.2 * setting.snow) * bay * outline.width;
        let chord = if self.is_portal() {
            4.5 * load
        } else {
            load * outline.width / (4.0 * (self.depth() + outline.rise()))
        };
        let steadying = 0.02 * self.held() as f64 * chord / outline.width;
        let wind = setting.wind * (0.75 * (outline.eaves + outline.rise()) + 0.02 * outline.length);
        let in_chords = (wind + steadying) * (outline.width / outline.pitch.cos()).powi(2) / (8.0 * bay);
        quantity((2.2e-3 * in_chords * outline.pitch.sin()).ceil(), "kN")
    }

    fn frame_position(&self) -> Generated {
        let (outline, bay) = (self.outline, self.frames.width);
        let (structure, groups) = if self.is_portal() { self.portal() } else { self.truss() };
        let allowance = table! { "name": "Verbände, Traufpfetten", "load": quantity(ALLOWANCE, "kN/m2") };
        let purlins = |end: &str| table! { "position": "01-purlins", "support": end, "spacing": metres(self.purlins.width), "actions": vec!["dead"], "turn": 90.0 };
        let table = table! {
            "structure": structure,
            // The strip at the gable has the worst wind.
            "roof": table! { "spacing": metres(bay), "gable_distance": metres(bay / 2.0), "dead": vec![allowance], "solar": quantity(0.0, "kN/m2") },
            "loads_from": vec![purlins("A"), purlins("B")],
            "groups": groups,
            "design": table! { "braced_by": "06" }.with_some("ridge_force", (self.slopes() == 2 && outline.pitch > 0.0).then(|| self.ridge_force())),
        };
        let mut frames = if self.is_portal() {
            Generated::new("02", "frames", Title("Rahmen", "Frames"), table)
        } else {
            Generated::new(
                "02",
                "trusses",
                Title("Binder", "Trusses"),
                table.with("details", table! { "supports": table! { "on": "steel" } }),
            )
        };
        frames.gets.ceiling = true;
        frames.pieces = self.places().flat_map(|y| outline.across(y)).collect();
        let (origin, row) = if self.is_portal() {
            (0.0, self.in_a_row(&["A", "B"]))
        } else {
            (outline.eaves - self.depth(), self.in_a_row(&[]))
        };
        frames.placement = Placement { area: outline.area(), section_at: Some(origin), ..row };
        frames
    }

    /// A truss slides on the left ones, and the right ones take the wind on the roof.
    fn columns(&self, number: &str, name: &str, title: Title, (support, x): (&str, f64)) -> Generated {
        let height = self.outline.eaves - self.depth();
        let table = table! {
            "structure": table! { "type": "column", "height": metres(height), "foot": "fixed", "head": "free", "wall_width": metres(self.frames.width) },
            "loads_from": vec![table! { "position": "02-trusses", "support": support, "turn": 0.0 }],
            "restraints": vec![table! { "nodes": vec!["B"], "height": "centre", "holds": vec!["sideways", "twist"] }],
            "design": table! { "braced_by": if self.needs_head_bracing() { "08" } else { "07" } },
        };
        let mut columns = Generated::new(number, name, title, table);
        columns.pieces = self.places().map(|y| [v3(x, y, 0.0), v3(x, y, height)]).collect();
        columns.placement = self.in_a_row(&["A"]);
        columns
    }

    /// All are as high as the highest. Those at the corners carry half.
    fn gable_posts(&self) -> Generated {
        let (outline, panels) = (self.outline, self.panels);
        let structure = table! { "type": "column", "height": metres(outline.eaves + outline.rise()), "wall_width": metres(panels.width) };
        let structure = structure
            .with_some("parapet", Some(self.setting.parapet).filter(|&height| height > 0.0).map(metres));
        let mut posts = Generated::new(
            "05",
            "gable-posts",
            Title("Giebelstützen", "Gable posts"),
            table! { "structure": structure },
        );
        let line = |(i, y): (usize, f64)| {
            [v3(i as f64 * panels.width, y, 0.0), outline.on_roof(i as f64 * panels.width, y)]
        };
        posts.pieces =
            (0..=panels.count).flat_map(|i| [(i, -0.25), (i, outline.length + 0.25)]).map(line).collect();
        let (count, times) = (posts.pieces.len(), 2.0 * panels.count as f64);
        posts.placement = Placement {
            count,
            times,
            standing: 2.0,
            turn: FRAC_PI_2,
            bottom: names(&["A"]),
            ..Placement::default()
        };
        posts
    }

    /// The first bay and the last, each from its gable on.
    fn end_bays(&self) -> [[f64; 2]; 2] {
        [[0.0, self.frames.width], [self.outline.length, self.outline.length - self.frames.width]]
    }

    fn roof_bracing(&self, frames: &Generated) -> Generated {
        let (outline, Bays { count, width }) = (self.outline, self.panels);
        let structure = table! { "type": "bracing", "bay": metres(self.frames.width), "panels": count, "gable_height": metres(0.0) };
        let structure = match self.slopes() {
            1 => structure.with("span", metres(outline.width / outline.pitch.cos())),
            _ => structure.with("span", metres(outline.width)).with("pitch", degrees(outline.pitch)),
        };
        let posts = |nodes: Vec<usize>| table! { "position": "05-gable-posts", "support": "B", "nodes": nodes.iter().map(|i| format!("o{i}")).collect::<Vec<_>>() };
        let links = vec![
            posts((1..count).collect()),
            posts(vec![0, count]).with("factor", 0.5),
            table! { "position": frames.stem(), "holds": self.held() },
        ];
        let mut bracing = Generated::new(
            "06",
            "roof-bracing",
            Title("Dachverband", "Roof bracing"),
            table! { "structure": structure, "loads_from": links },
        );
        for ([near, far], x) in
            self.end_bays().into_iter().flat_map(|bay| (0..count).map(move |i| (bay, i as f64 * width)))
        {
            bracing.pieces.extend([
                [outline.on_roof(x, near), outline.on_roof(x + width, far)],
                [outline.on_roof(x, far), outline.on_roof(x + width, near)],
            ]);
        }
        bracing.placement = Placement { count: 2, times: 2.0, ..Placement::default() };
        bracing
    }

    fn wall_bracing(&self, held: &[Generated]) -> Generated {
        let outline = self.outline;
        let height = outline.eaves + if self.slopes() == 1 { outline.rise() } else { 0.0 };
        // Each wall holds one row of columns, and the heavier row is not known yet.
        let holds = held.iter().map(|row| table! { "position": row.stem(), "holds": self.held() });
        let table = table! {
            "structure": table! { "type": "bracing", "plane": "wall", "height": metres(height), "bay": metres(self.frames.width) },
            "loads_from": [table! { "position": "06-roof-bracing", "support": "B" }].into_iter().chain(holds).collect::<Vec<_>>(),
        };
        let mut bracing = Generated::new("07", "wall-bracing", Title("Wandverband", "Wall bracing"), table);
        self.place_in_walls(&mut bracing, height);
        bracing
    }

    /// It holds the heads of the columns. They get no wind along the ridge, so a case without load stands for that.
    fn head_bracing(&self, columns: &[Generated]) -> Generated {
        let height = self.outline.eaves - self.depth();
        let holds = columns.iter().map(|row| table! { "position": row.stem(), "holds": self.held() });
        let no_wind = table! { "id": "W-wall", "action": "wind", "node_loads": vec![table! { "node": "C", "fx": 0.0 }] };
        let table = table! {
            "structure": table! { "type": "bracing", "plane": "wall", "height": metres(height), "bay": metres(self.frames.width) },
            "cases": vec![no_wind],
            "loads_from": holds.collect::<Vec<_>>(),
        };
        let title = Title("Verband der Stützenköpfe", "Bracing of the column heads");
        let mut bracing = Generated::new("08", "head-bracing", title, table);
        self.place_in_walls(&mut bracing, height);
        bracing
    }

    fn place_in_walls(&self, bracing: &mut Generated, height: f64) {
        let outline = self.outline;
        let line = |([near, far], x): ([f64; 2], f64)| -> [V3; 2] { [v3(x, near, 0.0), v3(x, far, height)] };
        bracing.pieces = self
            .end_bays()
            .into_iter()
            .flat_map(|bay| [(bay, -0.25), (bay, outline.width + 0.25)])
            .map(line)
            .collect();
        bracing.placement = Placement {
            count: 4,
            times: 4.0,
            turn: -FRAC_PI_2,
            bottom: names(&["A", "B"]),
            ..Placement::default()
        };
    }
}

fn check(given: &Building, hall: &Hall, diagnostics: &mut Diagnostics) -> Option<()> {
    let (outline, system) = (hall.outline, hall.system);
    let mut demand = |holds, key, cause, remedy| demand(given, diagnostics, holds, key, cause, remedy);
    demand(
        !system.is_of_house(),
        "system",
        "this is the system of a house",
        "choose portal-frame, or a truss such as english",
    )?;
    demand(outline.shape != Shape::Hipped, "shape", "a hall has gables", "choose duopitch or monopitch")?;
    demand(
        outline.overhang == 0.0,
        "overhang",
        "the frames of a hall end at its walls",
        "remove `overhang`, and write a canopy as a position of its own",
    )?;
    for key in ["purlin_at", "collar_height", "posts_at", "knee_braces", "walls_at", "openings"] {
        demand(!given.has(key), key, "this key is for a house", "remove it")?;
    }
    demand(
        !hall.setting.has_floor,
        "type",
        "a hall has no [floor]",
        "write its floor as a position of its own",
    )?;
    demand(
        !hall.setting.has_ceiling || !hall.is_portal(),
        "system",
        "a portal frame has no chord for a `ceiling`",
        "add it to `dead`, or choose a truss",
    )?;
    demand(
        hall.frames.count >= 2,
        "length",
        "a hall needs two bays or more",
        "lengthen it, or lessen `spacing`",
    )?;
    check_trusses(given, hall, diagnostics)
}

fn check_trusses(given: &Building, hall: &Hall, diagnostics: &mut Diagnostics) -> Option<()> {
    let (outline, system, pitch) = (hall.outline, hall.system, hall.outline.pitch.to_degrees());
    let mut demand = |holds, key, cause, remedy| demand(given, diagnostics, holds, key, cause, remedy);
    demand(
        outline.shape == Shape::Monopitch || system != System::Monopitch,
        "system",
        "this truss has one slope",
        "add shape = \"monopitch\"",
    )?;
    let is_pointed = matches!(system, System::Triangle | System::German | System::Polonceau);
    demand(
        !is_pointed || pitch >= 12.0,
        "pitch",
        "a pointed truss needs a pitch of 12 degrees or more",
        "raise it, or choose english",
    )?;
    demand(
        !matches!(system, System::Pratt | System::Warren) || pitch == 0.0,
        "pitch",
        "a parallel girder is level",
        "give pitch = 0, or choose english",
    )?;
    demand(
        hall.is_portal() || system != System::English || pitch > 0.0,
        "pitch",
        "this truss has a ridge",
        "raise the pitch, or choose pratt",
    )?;
    demand(
        outline.eaves - hall.depth() >= 2.0,
        "eaves_height",
        "the trusses leave less than 2 m below them",
        "raise the eaves",
    )
}

pub(super) fn positions(
    given: &Building,
    outline: &Outline,
    setting: Setting,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<Generated>> {
    let system = match given.system.unwrap_or(System::Portal) {
        System::English | System::German | System::Triangle | System::Polonceau
            if outline.shape == Shape::Monopitch =>
        {
            let cause = "this truss has two slopes, so the monopitch roof gets the system `monopitch`";
            diagnostics.warn(given.at("system"), cause, "write system = \"monopitch\"");
            System::Monopitch
        }
        system => system,
    };
    let (frames, slope) = (Bays::of(outline.length, outline.spacing), outline.run() / outline.pitch.cos());
    // An even number of panels puts a node at the ridge.
    let half = Bays::of(outline.width / 2.0, frames.width.max(4.0));
    let mut hall = Hall {
        outline,
        setting,
        system,
        frames,
        purlins: Bays::of(slope, PURLINS),
        panels: Bays { count: 2 * half.count, ..half },
    };
    let each = Bays::of(slope / hall.nodes_of_slope() as f64, PURLINS);
    let count = (each.count * hall.nodes_of_slope()).max(2);
    hall.purlins = Bays { count, width: slope / count as f64 };
    check(given, &hall, diagnostics)?;

    let mut all = vec![hall.purlin_position(), hall.frame_position()];
    if !hall.is_portal() {
        all.push(hall.columns("03", "left-columns", Title("Stützen links", "Left columns"), ("A", 0.0)));
        all.push(hall.columns(
            "04",
            "right-columns",
            Title("Stützen rechts", "Right columns"),
            ("B", outline.width),
        ));
    }
    let (roof, wall) =
        (hall.roof_bracing(&all[1]), hall.wall_bracing(&all[if hall.is_portal() { 1 } else { 2 }..]));
    let heads = hall.needs_head_bracing().then(|| hall.head_bracing(&all[2..]));
    all.extend([hall.gable_posts(), roof, wall].into_iter().chain(heads));
    Some(all)
}
