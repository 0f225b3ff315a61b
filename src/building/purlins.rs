//! The purlins of a house, with their posts and knee braces.

use super::house::House;
use super::table::{Table, metres, table};
use super::{Generated, Placement, Title, letter, names, support};
use crate::base::diagnostic::Diagnostics;
use crate::base::vector::{V3, v3};
use crate::input::building::Shape;
use std::f64::consts::FRAC_PI_2;

/// A shorter post has no room for knee braces.
const LEAST_BRACED: f64 = 1.5;

/// A stretch along the building whose rafters are one position.
pub(super) struct Band {
    pub position: String,
    pub from: f64,
    pub to: f64,
}

/// A line of purlin.
struct Purlin {
    number: &'static str,
    name: &'static str,
    title: Title,
    /// Its place across the building; it has a twin in the other slope if `is_paired`.
    x: f64,
    is_paired: bool,
    /// The places of its supports along the building.
    supports: Vec<f64>,
    /// The rafters' supports that lie on it, and the hips' support on its ends with their number.
    takes: Vec<String>,
    hips: Option<(String, f64)>,
    /// The width of roof that it carries, roughly.
    width: f64,
}

fn link(position: &str, support: &str) -> Table {
    table! { "position": position, "support": support }
}

impl Purlin {
    fn stem(&self) -> String {
        format!("{}-{}", self.number, self.name)
    }

    fn spans(&self) -> impl Iterator<Item = f64> + '_ {
        self.supports.windows(2).map(|pair| pair[1] - pair[0])
    }

    fn last(&self) -> usize {
        self.supports.len() - 1
    }

    /// Those that are not gables.
    fn posts(&self) -> impl Iterator<Item = usize> + '_ {
        (0..=self.last()).filter(|&i| self.hips.is_some() || (i > 0 && i < self.last()))
    }

    fn copies(&self) -> usize {
        1 + usize::from(self.is_paired)
    }

    fn lines(&self, house: &House, [from, to]: [V3; 2]) -> Vec<[V3; 2]> {
        let twin = [from, to].map(|p| V3 { x: house.outline.width - p.x, ..p });
        [[from, to], twin][..self.copies()].into()
    }

    fn links(&self, house: &House, bands: &[Band]) -> Vec<Table> {
        let mut links = Vec::new();
        for (band, support) in
            bands.iter().flat_map(|band| self.takes.iter().map(move |support| (band, support)))
        {
            let along = link(&band.position, support).with("spacing", metres(house.bays.width));
            links.push(if bands.len() > 1 {
                along.with("start", metres(band.from)).with("end", metres(band.to))
            } else {
                along
            });
        }
        let ends = vec![support(0), support(self.last())];
        links.extend(
            self.hips
                .as_ref()
                .map(|(hip, count)| link("04-hips", hip).with("nodes", ends).with("factor", *count)),
        );
        links
    }

    /// As long as a purlin 18 cm wide needs under the estimated load.
    fn group(&self, house: &House) -> Table {
        let load = (2.5e3 + 1.2 * house.setting.snow) * self.width * 1.25 * self.spans().fold(0.0, f64::max);
        let bearing = ((load / (0.18 * 3e6)).clamp(0.14, 0.3) * 50.0).ceil() / 50.0;
        let group = table! { "section": table! { "family": "glulam" }, "bearing_length": metres(bearing) };
        group.with_some("material", house.setting.is_eurocode.then_some("GL24h"))
    }

    fn position(&self, house: &House, table: Table, bands: &[Band], bottom: Vec<String>) -> Generated {
        let held = vec![table! { "groups": vec!["beam"], "spacing": metres(house.bays.width) }];
        let mut purlin = Generated::new(
            self.number,
            self.name,
            self.title,
            table.with("loads_from", self.links(house, bands)).with("restraints", held),
        );
        purlin.is_purlin = true;
        purlin.pieces =
            self.lines(house, [0, self.last()].map(|i| house.outline.on_roof(self.x, self.supports[i])));
        let (count, is_paired) = (self.copies(), self.is_paired);
        purlin.placement = Placement {
            count,
            times: count as f64,
            is_paired,
            turn: -FRAC_PI_2,
            bottom,
            ..Placement::default()
        };
        purlin
    }

    fn beam(&self, house: &House, bands: &[Band]) -> Generated {
        let posts: Vec<_> = self.posts().map(support).collect();
        let seats = (!posts.is_empty())
            .then(|| table! { "posts": table! { "kind": "seat", "nodes": posts, "on": "post" } });
        let table = table! {
            "structure": table! { "type": "beam", "spans": self.spans().map(metres).collect::<Vec<_>>() },
            "groups": table! { "beam": self.group(house) },
        };
        let gables = if self.hips.is_some() { Vec::new() } else { vec![support(0), support(self.last())] };
        self.position(house, table.with_some("details", seats), bands, gables)
    }

    fn height(&self, house: &House) -> f64 {
        (house.outline.on_roof(self.x, 0.0).z - house.outline.eaves).max(0.5)
    }

    fn post_lines(&self, house: &House, post: usize) -> Vec<[V3; 2]> {
        let head = house.outline.on_roof(self.x, self.supports[post]);
        self.lines(house, [head - V3::Z * self.height(house), head])
    }

    /// Posts that mirror each other along the building are one position.
    fn columns(&self, house: &House, number: &str, name: &str, title: Title) -> Vec<Generated> {
        let is_symmetric = self
            .supports
            .iter()
            .zip(self.supports.iter().rev())
            .all(|(a, b)| (a + b - house.outline.length).abs() < 1e-6);
        let column = |(index, post): (usize, usize)| {
            let is_corner = self.is_paired && self.hips.is_some() && [0, self.last()].contains(&post);
            let links: Vec<_> = [link(&self.stem(), &support(post))]
                .into_iter()
                .chain(is_corner.then(|| link("06-end-purlins", "A")))
                .collect();
            let table = table! {
                "structure": table! { "type": "column", "height": metres(self.height(house)) },
                "loads_from": links,
                "groups": table! { "column": table! { "section": table! { "family": "timber" } } },
            };
            let mut column = Generated::new(format!("{number}{}", letter(index)), name, title, table);
            let twin = Some(self.last() - post).filter(|&twin| is_symmetric && twin != post);
            column.pieces =
                [post].into_iter().chain(twin).flat_map(|post| self.post_lines(house, post)).collect();
            let count = column.pieces.len();
            column.placement = Placement {
                count,
                times: count as f64,
                is_paired: self.is_paired,
                bottom: names(&["A"]),
                ..Placement::default()
            };
            column
        };
        self.posts()
            .filter(|&post| !is_symmetric || 2 * post <= self.last())
            .enumerate()
            .map(column)
            .collect()
    }

    /// The purlin, its posts and their braces as one frame. The braces stand in steps, so they only push.
    fn braced(&self, house: &House, bands: &[Band]) -> Generated {
        let height = self.height(house);
        let reach = self.spans().fold((0.6 * height).min(1.0), |reach, span| reach.min(span / 3.0));
        let mut frame =
            Frame { nodes: vec![node("A", 0.0, height)], along: names(&["A"]), ..Frame::default() };
        self.posts().for_each(|post| frame.add_post(post, self.supports[post], height, reach));
        let (first, last) = (support(0), support(self.last()));
        frame.nodes.push(node(&last, self.supports[self.last()], height));
        frame.along.push(last.clone());
        let beams =
            frame.along.windows(2).enumerate().map(|(i, ends)| {
                member(format!("F{}", i + 1), &ends[0], &ends[1], "beam").with("kind", "beam")
            });
        let bottom: Vec<_> = [first.clone(), last.clone()].into_iter().chain(frame.feet.clone()).collect();
        let held = |node: &String| table! { "node": node.as_str(), "fix": if *node == first { vec!["z"] } else { vec!["x", "z"] } };
        let heads: Vec<_> = self.posts().map(support).collect();
        let timber = || table! { "section": table! { "family": "timber" } };
        let table = table! {
            "structure": table! {
                "type": "custom",
                "nodes": frame.nodes.clone(),
                "members": beams.chain(frame.members.clone()).collect::<Vec<_>>(),
                "supports": bottom.iter().map(held).collect::<Vec<_>>(),
                "braced": heads.clone(),
            },
            "cases": vec![table! { "id": "G", "action": "dead", "self_weight": true }],
            "groups": table! { "beam": self.group(house), "posts": timber(), "struts": timber() },
            "design": table! { "braced_by": "01" },
            "details": table! {
                "gables": table! { "kind": "seat", "nodes": vec![first, last] },
                "feet": table! { "kind": "seat", "nodes": frame.feet },
                "heads": table! { "kind": "lap", "nodes": heads },
                "braces": table! { "kind": "step-joint", "nodes": frame.knees },
            },
        };
        let mut purlin = self.position(house, table, bands, bottom);
        purlin.pieces.extend(self.posts().flat_map(|post| self.post_lines(house, post)));
        purlin
    }

    fn with_posts(
        &self,
        house: &House,
        bands: &[Band],
        number: &str,
        name: &str,
        title: Title,
    ) -> Vec<Generated> {
        if self.height(house) >= LEAST_BRACED && *house.given.knee_braces == Some(true) {
            return vec![self.braced(house, bands)];
        }
        [self.beam(house, bands)].into_iter().chain(self.columns(house, number, name, title)).collect()
    }
}

fn node(id: &str, x: f64, z: f64) -> Table {
    table! { "id": id, "x": metres(x), "z": metres(z) }
}

fn member(id: String, from: &str, to: &str, group: &str) -> Table {
    table! { "id": id, "from": from, "to": to, "group": group }
}

/// A purlin on posts with knee braces, under way.
#[derive(Default)]
struct Frame {
    nodes: Vec<Table>,
    members: Vec<Table>,
    /// The nodes of the purlin, in order.
    along: Vec<String>,
    feet: Vec<String>,
    /// Where the braces end.
    knees: Vec<String>,
}

impl Frame {
    fn add_post(&mut self, post: usize, x: f64, height: f64, reach: f64) {
        let (head, [left, right, knee, foot]) =
            (support(post), ["l", "r", "k", "P"].map(|prefix| format!("{prefix}{post}")));
        self.nodes.extend([
            node(&left, x - reach, height),
            node(&head, x, height),
            node(&right, x + reach, height),
            node(&knee, x, height - reach),
            node(&foot, x, 0.0),
        ]);
        self.members.extend([
            member(format!("S{post}.1"), &foot, &knee, "posts").with("kind", "beam"),
            member(format!("S{post}.2"), &knee, &head, "posts").with("kind", "beam").with("hinge", "end"),
            member(format!("K{post}.1"), &knee, &left, "struts").with("kind", "strut"),
            member(format!("K{post}.2"), &knee, &right, "struts").with("kind", "strut"),
        ]);
        self.along.extend([left.clone(), head, right.clone()]);
        self.knees.extend([left, right, knee]);
        self.feet.push(foot);
    }
}

/// The supports of a purlin that begins and ends `inset` from the ends of the building.
fn supports(house: &House, inset: f64) -> Vec<f64> {
    let end = house.outline.length - inset;
    let posts =
        house.given.posts_at.iter().map(|at| at.0).filter(|&at| at > inset + 0.499 && at < end - 0.499);
    [inset].into_iter().chain(posts).chain([end]).collect()
}

/// Under a hip, the purlins end before the building does.
pub(super) fn warn_of_idle_posts(house: &House, diagnostics: &mut Diagnostics) {
    let outline = house.outline;
    let longest = supports(house, house.purlin_at.map_or(outline.hip(), |at| at.min(outline.hip())));
    for at in house.given.posts_at.iter().map(|at| at.0) {
        if longest.iter().all(|support| (support - at).abs() > 1e-6) {
            diagnostics.warn(
                house.given.at("posts_at"),
                format!("the post at {at} m is not used, since the purlins end less than 0.5 m beyond it"),
                "remove it; the ends of the purlins get posts of their own",
            );
        }
    }
}

/// In a hipped roof the middle purlins are longer than the ridge, and take the rafters' load there too.
pub(super) fn lent(house: &House) -> Vec<(String, f64)> {
    let beyond =
        house.purlin_at.filter(|_| house.outline.shape == Shape::Hipped).map(|at| house.outline.run() - at);
    beyond.map(|beyond| ("M1".into(), 8.0 * beyond / house.bays.width)).into_iter().collect()
}

/// Those under the hipped ends, from one corner post to the other.
fn end_purlins(house: &House, bands: &[Band], middle: &Purlin) -> Generated {
    let (outline, at) = (house.outline, middle.x);
    let title = Title("Mittelpfetten im Walm", "Purlins of the hipped ends");
    let across = Purlin {
        number: "06",
        name: "end-purlins",
        title,
        supports: vec![at, outline.width - at],
        takes: middle.takes.clone(),
        hips: None,
        ..*middle
    };
    let table = table! {
        "structure": table! { "type": "beam", "span": metres(outline.width - 2.0 * at) },
        "groups": table! { "beam": across.group(house) },
        "details": table! { "supports": table! { "on": "post" } },
    };
    let mut purlins = across.position(house, table, bands, Vec::new());
    purlins.pieces = [at, outline.length - at]
        .map(|y| [at, outline.width - at].map(|x| v3(x, y, outline.on_roof(at, 0.0).z)))
        .into();
    purlins
}

pub(super) fn positions(house: &House, bands: &[Band]) -> Vec<Generated> {
    let (outline, mut all) = (house.outline, Vec::new());
    let (is_one_slope, is_hipped) = (outline.shape == Shape::Monopitch, outline.shape == Shape::Hipped);
    let top = support(1 + usize::from(house.purlin_at.is_some()));
    let are_twins = !is_one_slope && (is_hipped || !house.setting.is_lopsided);
    if let Some(x) = house.purlin_at {
        let middle = Purlin {
            number: "05",
            name: "middle-purlins",
            title: Title("Mittelpfetten", "Middle purlins"),
            x,
            is_paired: are_twins,
            supports: supports(house, if is_hipped { x } else { 0.0 }),
            takes: names(if is_one_slope { &["B"] } else { &["M1"] }),
            hips: is_hipped.then(|| ("B".into(), 1.0)),
            width: 0.6 * outline.run(),
        };
        all.extend(middle.with_posts(
            house,
            bands,
            "08",
            "middle-posts",
            Title("Stiele der Mittelpfetten", "Posts of the middle purlins"),
        ));
        all.extend(is_hipped.then(|| end_purlins(house, bands, &middle)));
        if !is_one_slope && !are_twins {
            let right = Purlin {
                number: "05r",
                name: "right-middle-purlins",
                title: Title("Mittelpfette rechts", "Right middle purlin"),
                x: outline.width - x,
                takes: names(&["M2"]),
                ..middle
            };
            let title = Title("Stiele der Mittelpfette rechts", "Posts of the right middle purlin");
            all.extend(right.with_posts(house, bands, "08r", "right-middle-posts", title));
        }
    }
    let ridge = Purlin {
        number: "07",
        name: "ridge-purlin",
        title: Title("Firstpfette", "Ridge purlin"),
        x: outline.run(),
        is_paired: false,
        supports: supports(house, outline.hip()),
        takes: if is_one_slope { vec![top.clone()] } else { names(&["C1", "C2"]) },
        hips: is_hipped.then_some((top, 2.0)),
        width: (outline.run() - house.purlin_at.unwrap_or(0.0)) * if is_one_slope { 0.6 } else { 1.0 },
    };
    all.extend(ridge.with_posts(
        house,
        bands,
        "09",
        "ridge-posts",
        Title("Stiele der Firstpfette", "Posts of the ridge purlin"),
    ));
    all
}
