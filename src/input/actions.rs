//! The tables that describe loads: `[roof]`, `[floor]`, `[site]`, `[[cases]]` and `[[loads_from]]`.

use super::directed::{Directed, Size};
use super::read::*;
use super::table::Rows;
use super::tree::{Kind, Value};

choice! { pub enum Per { Slope = "slope", Plan = "plan" } }
choice! {
    /// What causes a load. Cases of one action exclude each other, except dead and live ones.
    pub enum Action {
        Dead = "dead" | "ständig" | "ständige Last" | "Eigenlast" | "Eigengewicht",
        Snow = "snow" | "Schnee" | "Schneelast",
        Wind = "wind" | "Windlast",
        Live = "live" | "Nutzlast" | "Verkehrslast",
        Maintenance = "maintenance" | "Mannlast" | "Wartung",
        Temperature = "temperature" | "Temperatur",
        Friction = "friction" | "Reibung" | "Lagerreibung",
        Accidental = "accidental" | "außergewöhnlich" | "Anprall",
    }
}
choice! {
    /// Category of use, EN 1991-1-1 table 6.1.
    pub enum Category { A = "A", B = "B", C = "C", D = "D", E = "E" }
}
choice! {
    /// A category, or a row of table 6.1DE.
    pub enum Usage {
        A = "A", B = "B", C = "C", D = "D", E = "E", A1 = "A1", A2 = "A2", A3 = "A3", B1 = "B1", B2 = "B2",
        B3 = "B3", C1 = "C1", C2 = "C2", C3 = "C3", C4 = "C4", C5 = "C5", C6 = "C6", D1 = "D1", D2 = "D2",
        D3 = "D3", E11 = "E1.1", E12 = "E1.2", E21 = "E2.1", T1 = "T1", T2 = "T2", T3 = "T3", Z = "Z",
    }
}
choice! {
    pub enum Direction { Z = "z", X = "x", Y = "y", LocalX = "local-x" | "lokal-x", LocalY = "local-y" | "lokal-y", LocalZ = "local-z" | "lokal-z",
        Mx = "mx", My = "my", Mz = "mz", LocalMx = "local-mx" | "lokal-mx", LocalMy = "local-my" | "lokal-my", LocalMz = "local-mz" | "lokal-mz" }
}
choice! { pub enum SnowZone { One = "1", OneA = "1a", Two = "2", TwoA = "2a", Three = "3" } }
choice! { pub enum WindZone { One = "1", Two = "2", Three = "3", Four = "4" } }
choice! {
    pub enum Terrain {
        Inland = "inland", Coast = "coast", Island = "north-sea-island",
        Zero = "0", One = "I", Two = "II", Three = "III", Four = "IV",
    }
}
choice! { pub enum RoofZone { F = "F", G = "G", H = "H", I = "I", J = "J", K = "K", L = "L", M = "M", N = "N" } }
choice! {
    /// What a timber floor must meet: class 2 within a dwelling, class 1 between two, or EN 1995-1-1, 7.3.3.
    pub enum Vibration { Class2 = "class-2" | "2", Class1 = "class-1" | "1", Recommended = "en", Unchecked = "none" }
}
choice! { pub enum Edge { Left = "left", Right = "right", Gable = "gable" } }
choice! {
    /// How a covering rubs the wind.
    pub enum Finish { Ribbed = "ribbed", Rough = "rough", Smooth = "smooth" }
}

/// Sets of coefficients. A plain list of numbers is one set.
#[derive(Clone, Debug, Default)]
pub struct Sets(pub Vec<Vec<f64>>);

impl Read for Sets {
    const REQUIRED: bool = false;

    fn read(value: &Value, cx: &mut Context) -> Option<Self> {
        let is_plain =
            matches!(&value.kind, Kind::List(items) if items.iter().all(|item| item.scalar().is_some()));
        let sets: Vec<Vec<Ratio>> =
            if is_plain { vec![Vec::read(value, cx)?] } else { Vec::read(value, cx)? };
        let filled = sets.into_iter().filter(|set| !set.is_empty());
        Some(Self(filled.map(|set| set.iter().map(|value| value.0).collect()).collect()))
    }

    fn schema() -> serde_json::Value {
        Vec::<Vec<Ratio>>::schema()
    }
}

record! {
    /// A higher building beside the roof, from which snow drifts and slides.
    pub struct HeightStep {
        /// Where it stands: left, right or gable.
        side: Edge,
        /// From this roof up to the higher one's eaves.
        height: Length,
        /// The higher roof's size in plan, away from the step.
        width: Length,
        /// The higher roof's pitch toward the step.
        pitch: Angle,
        /// The plan width of that slope; default the whole `width`.
        slope_width: Optional<Length>,
    }
}

record! {
    /// One part of a dead load: a name from `tragwerk list loads`, or any name with a load.
    pub struct Layer {
        name: Optional<String>,
        /// Weight per area; replaces the table's value.
        load: Optional<Stress>,
        /// With the name of a building material, the layer's thickness.
        thickness: Optional<Length>,
        /// Whether the load is per area of slope (the default) or of plan.
        per: Optional<Per> where "a layer lies on a roof",
    }
}

record! {
    /// An imposed load, placed where it is worst.
    pub struct Imposed {
        name: Optional<String>,
        load: Optional<Stress>,
        /// Impact factor, 1.2 to 1.5 by Art. 26; default 1.
        impact: Optional<Ratio>,
        /// A to E, or a row such as B1, which also gives the load; default that of the name, else A.
        category: Optional<Usage>,
        /// The point load Q_k, which acts instead of the load per area; default from the category.
        point: Optional<Force>,
        /// The weight of light partitions per length of wall, for which an allowance is added.
        partitions: Optional<PerLength>,
    }
}

record! {
    /// The roof that the structure carries.
    pub struct Roof {
        /// Distance between trusses or rafters; between purlins along the slope.
        spacing: Optional<Length> where "a plane structure carries a strip of roof",
        /// Whether the members' own weight joins G; default true.
        self_weight: Optional<bool>,
        dead: List<Layer>,
        /// Dead loads on the lower chord.
        ceiling: List<Layer> where "a roof has a lower chord or a collar",
        /// Solar panels lying on the roof, per area of slope.
        solar: Optional<Stress>,
        /// Snow load: on the roof in the basis of 1899, s_k in the Eurocodes.
        snow: Optional<Stress>,
        /// Wind pressure: p in the basis of 1899, q_p in the Eurocodes.
        wind: Optional<Stress>,
        /// Weight of a dome's lantern or a spire's finial.
        lantern: Optional<Force> where "the roof is a dome or a spire",
        /// Wind force on the lantern or finial.
        finial_wind: Optional<Force> where "the roof is a dome or a spire",
        /// Height of that force above the top.
        finial_height: Optional<Length> where "a dome or a spire has `finial_wind`",
        /// Whether the wind loads the structure's upright ends; default true.
        walls: Optional<bool> where "a plane roof has upright ends",
        /// Whether snow guards keep the snow from sliding.
        snow_guards: Optional<bool> where "snow is derived for a plane roof",
        /// Height of the parapet of a flat roof.
        parapet: Optional<Length> where "the Eurocodes load a plane roof",
        /// Higher buildings beside the roof.
        steps: List<HeightStep> where "the Eurocodes load a plane roof",
        /// The eaves, left or right, at which a like roof adjoins.
        valley: Tracked<Words<Edge>> where "the Eurocodes load a plane roof",
        /// Height of rows of solar panels that stand on the roof; their weight is `solar`.
        solar_racks: Optional<Length> where "the Eurocodes load a plane roof",
        /// Whether the roof ends in hips instead of gables.
        hipped: Optional<bool> where "the Eurocodes derive the wind on two slopes",
        /// For wind friction; default ribbed.
        surface: Optional<Finish> where "the Eurocodes derive the friction of the wind",
        /// Depth of the roof's edge that the wind meets; default 0.3 m on a canopy.
        fascia: Optional<Length> where "the Eurocodes derive the wind on the edge of a roof",
        /// Below 10 m², raises the suction toward c_pe,1.
        loaded_area: Optional<Area> where "the Eurocodes derive the wind on a plane roof from their tables",
        /// Roughness of a round shaft; default 3 mm.
        roughness: Optional<Length> where "the Eurocodes derive the wind on a round shaft",
        /// A free-standing canopy, with its blockage from 0 (empty) to 1.
        canopy: Optional<Ratio> where "the Eurocodes derive the wind on a plane roof",
        /// External pressure coefficients from windward to leeward; each list is one case.
        cpe: Tracked<Sets> where "the Eurocodes derive the wind on a roof",
        /// Internal pressure coefficients; default [0.2, -0.3].
        cpi: List<Ratio> where "the Eurocodes derive the wind on a closed building",
        /// Force coefficient of a shaft.
        cf: Optional<Ratio> where "the Eurocodes derive the wind on a shaft",
        /// Distance from the nearer gable; default one spacing.
        gable_distance: Optional<Length> where "the Eurocodes derive the wind on a truss, a frame or a rafter",
        /// The wind zones that a purlin lies in; default all.
        zones: Tracked<Words<RoofZone>> where "the Eurocodes derive the wind on a purlin",
        /// Whether the maintenance load acts; default true.
        maintenance: Optional<bool> where "the Eurocodes load a roof",
    }
}

record! {
    /// The floor that a beam, a girder, a lower chord or a collar carries.
    pub struct Floor {
        /// Width of floor carried; default the roof's spacing.
        spacing: Optional<Length> where "a floor has a `dead` or a `live` load",
        self_weight: Optional<bool>,
        dead: List<Layer>,
        live: List<Imposed>,
        /// Of timber joists; default class-2 under eurocode-de, and en under eurocode.
        vibration: Optional<Vibration> where "the Eurocodes check a timber floor for vibration",
        /// The thickness of a floating screed, for its stiffness; default that of a layer `screed`.
        screed: Optional<Length> where "the Eurocodes check a timber floor for vibration",
        /// EI across the joists, per width; default that of the screed, or of boards 22 mm thick.
        stiffness_across: Optional<Moment> where "the Eurocodes check a timber floor for vibration",
        /// Of the whole floor across the joists; default 3 m.
        width: Optional<Length> where "the Eurocodes check a timber floor for vibration",
    }
}

record! {
    /// The site and the building, for the Eurocode bases.
    pub struct Site {
        /// Above sea level; a bare number is in metres.
        altitude: Optional<Altitude>,
        snow_zone: Optional<SnowZone> where "the Eurocodes derive the snow on a roof",
        /// Ground snow load, instead of a zone.
        s_k: Optional<Stress> where "the Eurocodes derive the snow on a roof",
        /// Adds the accidental snow situation.
        north_german_plain: Optional<bool> where "the Eurocodes derive snow",
        wind_zone: Optional<WindZone>,
        /// Basic wind velocity in m/s, instead of a zone.
        v_b: Optional<Ratio>,
        /// Peak velocity pressure, instead of zone and terrain.
        q_p: Optional<Stress>,
        terrain: Optional<Terrain> where "the wind pressure is derived from `wind_zone` or `v_b`",
        /// Take q_p from the simplified German table instead of the profile.
        simplified: Optional<bool> where "the wind pressure is derived from `wind_zone`",
        /// Height of the ridge above the ground.
        height: Optional<Length> where "the wind depends on the height of the building",
        /// Length of the building along the ridge.
        length: Optional<Length> where "the snow or the wind on this structure depends on the length of the building",
        /// Width of the building across the ridge, where the structure does not span it.
        width: Optional<Length> where "the snow or the wind on this structure depends on the width of the building",
    }
}

/// A height above sea level in metres, whatever unit the structure is drawn in.
#[derive(Clone, Copy, Debug)]
pub struct Altitude(pub f64);

impl Read for Altitude {
    fn read(value: &Value, cx: &mut Context) -> Option<Self> {
        let drawn = std::mem::take(&mut cx.settings[value.span.file].units);
        let length = Length::read(value, cx);
        cx.settings[value.span.file].units = drawn;
        length.map(|length| Self(length.0))
    }

    fn schema() -> serde_json::Value {
        Length::schema()
    }
}

record! {
    /// A load case. With the id of an automatic case, its loads join that case.
    pub struct Case {
        id: String,
        action: Action,
        category: Optional<Category> where "the action is `live`",
        /// Cases with one such name exclude each other, and act with any other case.
        exclusive: Optional<String> where "the action is not a dead load",
        /// Whether the members' own weight acts in this case.
        self_weight: Optional<bool>,
        node_loads: Rows<NodeLoad>,
        line_loads: Rows<Directed<LineLoad>>,
        point_loads: Rows<Directed<PointLoad>>,
        temperatures: Rows<Temperature>,
        settlements: Rows<Settlement>,
    }
}

record! {
    /// Forces and moments on a node, in global axes.
    pub struct NodeLoad {
        node: String,
        fx: Optional<Force>, fy: Optional<Force>, fz: Optional<Force>,
        mx: Optional<Moment>, my: Optional<Moment>, mz: Optional<Moment>,
    }
}

record! {
    /// A uniform or trapezoidal load on a beam.
    pub struct LineLoad {
        /// On a `beam` or `column`, default all of it.
        member: Optional<String>,
        /// On a `beam` or `column`, a weight acts downward without it, and the wind on a column along x.
        direction: Optional<Direction>,
        value: Size<-1>,
        /// The value at the far end; default the same.
        value_end: Optional<Size<-1>>,
        /// Where the load begins, measured along the member; default its start.
        start: Optional<Length>,
        /// Where the load ends; default the member's end.
        end: Optional<Length>,
        /// The value is per length of the member's projection normal to the direction.
        projected: Optional<bool>,
        /// Its offset along the member's y.
        eccentricity: Optional<Length>,
    }
}

record! {
    /// A force on a beam.
    pub struct PointLoad {
        /// On a `beam` or `column`, default all of it.
        member: Optional<String>,
        /// On a `beam` or `column`, a weight acts downward without it, and the wind on a column along x.
        direction: Optional<Direction>,
        value: Size<0>,
        /// Distance from the member's start; on a `column`, default its head.
        position as "at": Optional<Length>,
        /// Its offset along the member's y.
        eccentricity: Optional<Length>,
    }
}

record! {
    /// A change of temperature in kelvin.
    pub struct Temperature {
        member: String,
        /// Uniform warming.
        change: Optional<Ratio>,
        /// How much warmer the +z face is than the -z face.
        difference: Optional<Ratio>,
    }
}

record! {
    /// A movement of a support in directions that it fixes, in its own axes.
    pub struct Settlement {
        node: String,
        ux: Optional<Length>, uy: Optional<Length>, uz: Optional<Length>,
        rx: Optional<Angle>, ry: Optional<Angle>, rz: Optional<Angle>,
    }
}

record! {
    /// Takes the reactions of another position's support as loads, case by case.
    pub struct LoadsFrom {
        /// The other position: its file relative to this one, or its number.
        position: String,
        /// Its support node.
        support: Optional<String>,
        /// Or, for a bracing: how many such positions it keeps from buckling.
        holds: Optional<usize>,
        /// The nodes that each take the reaction.
        nodes: List<At<String>>,
        /// Or the beam that takes it.
        member: Optional<String>,
        /// Distances from that beam's start.
        places as "at": List<Length>,
        /// Or spread it along the beams as a line load: the distance between the loading members.
        spacing: Optional<Length>,
        /// With `spacing`: the x from which it is spread, and up to which; default all along.
        start: Optional<Length>,
        end: Optional<Length>,
        /// Multiplies the reaction; default 1.
        factor: Optional<Ratio>,
        /// Turns the other position about the vertical; default 90 degrees.
        turn: Optional<Angle>,
        /// The actions to take; default all.
        actions: Tracked<Words<Action>>,
        /// What takes the actions that are left out.
        others_to: Optional<String>,
        /// What takes the forces and moments that this structure cannot, such as those out of its plane.
        across_to: Optional<String>,
    }
}

impl LoadsFrom {
    /// Empty where it takes no reaction.
    pub fn support(&self) -> &str {
        self.support.as_deref().unwrap_or_default()
    }
}

impl Action {
    /// Its index in a formula.
    pub fn letter(self) -> &'static str {
        match self {
            Self::Dead => "G",
            Self::Snow => "S",
            Self::Wind => "W",
            Self::Live => "Q",
            Self::Maintenance => "M",
            Self::Temperature => "T",
            Self::Friction => "F",
            Self::Accidental => "A",
        }
    }
}

impl Direction {
    pub fn is_moment(self) -> bool {
        self >= Self::Mx
    }
}

record! {
    /// A combination of your own, on top of those of the basis.
    pub struct OwnCombination {
        id: String,
        /// By the ids of the cases.
        factors: Named<Ratio>,
        /// Whether it is for deflections; by default it is for strength.
        service: Optional<bool>,
    }
}
