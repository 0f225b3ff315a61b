//! The words and rows of `[structure]`, and the `[groups]` tables. Each type has its own record in `model::types`.

use super::read::*;
use super::restraint::Height;

choice! { pub enum Web { Falling = "falling", Rising = "rising", Normal = "normal" } }
choice! { pub enum Diagonals { Single = "single", Crossed = "crossed" } }
choice! { pub enum Form { Compound = "compound", Simple = "simple" } }
choice! { pub enum Curve { Parabola = "parabola", Circle = "circle", Cubic = "cubic", Sphere = "sphere", Points = "points" } }
choice! { pub enum Loaded { Below = "below", Above = "above" } }
choice! { pub enum Method { Rigid = "rigid", Exact = "exact", Schwedler = "schwedler" } }
choice! { pub enum Rings { Pinned = "pinned", Rigid = "rigid", Floors = "floors", Absent = "none" } }
choice! { pub enum Bearing { Spatial = "spatial", Radial = "radial", Tangential = "tangential" } }
choice! { pub enum Crown { Elastic = "elastic", Rigid = "rigid" } }
choice! { pub enum Collar { Sway = "sway", Held = "held" } }
choice! { pub enum Head { Held = "held", Free = "free" } }
choice! { pub enum Face { Top = "top", Bottom = "bottom", Sides = "sides" } }
choice! { pub enum Feet { Pinned = "pinned", Fixed = "fixed" } }
choice! { pub enum Slope { Duopitch = "duopitch" | "Satteldach", Monopitch = "monopitch" | "Pultdach" } }
choice! { pub enum Plan { Wall = "wall", Cylinder = "cylinder", Octagon = "octagon" } }
choice! { pub enum MemberKind { Bar = "bar" | "Fachwerkstab", Beam = "beam" | "Balken" | "Biegestab", Tie = "tie" | "Zugstab", Strut = "strut" | "Druckstab" } }
choice! { pub enum Hinge { Neither = "none" | "keine" | "kein", Start = "start" | "Anfang", End = "end" | "Ende", Both = "both" | "beide" } }
choice! { pub enum Freedom { X = "x", Y = "y", Z = "z", Rx = "rx", Ry = "ry", Rz = "rz",
PlusX = "+x", PlusY = "+y", PlusZ = "+z", MinusX = "-x", MinusY = "-y", MinusZ = "-z" } }
choice! { pub enum Finish { Hot = "hot", Cold = "cold" } }
choice! { pub enum ServiceClass { Covered = "2", Heated = "1", Exposed = "3" } }

record! {
    /// A node. A model in which none has `y` is plane.
    pub struct Node { id: String, x: Length, y: Option<Length>, z: Length }
}

record! {
    /// A member between two nodes.
    pub struct Member {
        id: String,
        from: String,
        to: String,
        /// A bar is pinned; a tie takes only tension, a strut only compression.
        kind: Optional<MemberKind>,
        /// Default "all".
        group: Optional<String>,
        /// Frees both bending moments of a beam.
        hinge: Optional<Hinge> where "the member is a beam",
        /// Turns the section about the member's axis.
        roll: Optional<Angle>,
        /// Frees single directions at its ends, or gives them springs.
        releases: Optional<Releases>,
        /// Of a tie or a bar: the tension that it has while its nodes are held.
        prestress: Optional<Force>,
    }
}

record! {
    /// The joints of a member with its nodes.
    pub struct Releases { start: Optional<EndRelease>, end: Optional<EndRelease> }
}

record! {
    /// Springs along and about the member's axes. 0 is free, and a direction that is left out is rigid.
    pub struct EndRelease {
        x: Optional<PerLength>, y: Optional<PerLength>, z: Optional<PerLength>,
        rx: Optional<Moment>, ry: Optional<Moment>, rz: Optional<Moment>,
    }
}

impl Freedom {
    /// Its place among x, y, z, rx, ry and rz, and the sense in which it can only push, or 0.
    pub fn place(self) -> (usize, f64) {
        match self as usize {
            both @ ..6 => (both, 0.0),
            plus @ ..9 => (plus - 6, 1.0),
            minus => (minus - 9, -1.0),
        }
    }
}

record! {
    /// A support, with springs in directions that are not fixed.
    pub struct Support {
        node: String,
        fix: Tracked<Words<Freedom>>,
        /// Turns the support's x and z from +x toward +z.
        angle: Optional<Angle>,
        /// Turns the support about the vertical, from +x toward +y.
        turn: Optional<Angle>,
        /// Coefficient of friction at a roller.
        friction: Optional<Ratio>,
        kx: Optional<PerLength>, ky: Optional<PerLength> where "the model is spatial, which a node with `y` makes it", kz: Optional<PerLength>,
        krx: Optional<Moment> where "the model is spatial, which a node with `y` makes it", kry: Optional<Moment>, krz: Optional<Moment> where "the model is spatial, which a node with `y` makes it",
    }
}

record! {
    /// Material, section and detailing of a group of members.
    pub struct Group {
        /// A name from `tragwerk list materials`, or values of your own.
        material: Optional<NameOr<Material>> where "the group has members of its own",
        /// A name such as "IPE 200", a family to size from, or values of your own.
        section: Optional<NameOr<Section>> where "the group has members of its own, and a family needs a basis that sizes",
        /// Whether a hollow section is hot-finished, the default, or cold-formed.
        finish: Optional<Finish> where "the section is hollow",
        /// Size each member on its own instead of the group as one.
        each: Optional<bool> where "the section is sized",
        /// Holes in the weakest cut; default one in each angle, flat or channel that is a bar.
        holes: Optional<usize> where "a member is checked in tension",
        hole_diameter: Optional<Length> where "a member with holes is checked in tension",
        /// Whether a rod's thread weakens it; default true.
        threaded: Optional<bool> where "a rod is checked",
        /// Bolts in line at each end of an angle; default 2.
        bolts: Optional<usize> where "a single angle is checked",
        /// Buckling length about the section's y axis; 0 for held throughout.
        buckling_length_y: Optional<Length> where "a member is checked for buckling",
        /// Buckling length about the section's z axis; 0 for held throughout.
        buckling_length_z: Optional<Length> where "a member is checked for buckling",
        /// Distance between restraints against lateral-torsional buckling.
        ltb_length: Optional<Length> where "a beam is checked for lateral-torsional buckling",
        /// Where loads across a beam act: top (the default), centre, bottom, or a length above the axis.
        load_height: Optional<Height> where "a beam is checked for lateral-torsional buckling",
        /// Service class of timber; default 2.
        service_class: Optional<ServiceClass> where "timber is checked by the Eurocodes",
        /// Contact length of a timber beam on its supports; default 10 cm.
        bearing_length: Optional<Length> where "timber is checked on its supports, or a web under point loads",
        /// The thickness of a timber that is bolted to each side, as deep and as good as the member.
        side_pieces: Optional<Length>,
        /// The faces of timber that a fire reaches: top, bottom and sides; default all.
        exposed: Tracked<Words<Face>> where "timber is checked for `fire`",
        /// The tension that its ties have while their nodes are held.
        prestress: Optional<Force> where "a tie of the group has no `prestress` of its own",
    }
}

record! {
    /// A material of your own, or a named one with values replaced.
    pub struct Material {
        /// The named material to start from.
        name: Optional<String>,
        e as "E": Optional<Stress>,
        g as "G": Optional<Stress>,
        /// Weight per volume.
        density: Optional<UnitWeight>,
        /// Thermal expansion per kelvin.
        expansion: Optional<Ratio>,
        /// Allowable stress in tension, compression and bending.
        allowable: Optional<Stress> where "the basis is allowable-1899",
        allowable_compression: Optional<Stress> where "the basis is allowable-1899",
        allowable_bending: Optional<Stress> where "the basis is allowable-1899",
        allowable_shear: Optional<Stress> where "the basis is allowable-1899",
        /// Safety factor against buckling.
        buckling_safety: Optional<Ratio> where "the basis is allowable-1899",
        /// The named material whose Tetmajer line applies to stocky bars.
        tetmajer: Optional<String> where "the basis is allowable-1899",
        /// The steel grade or timber class that the Eurocode checks use.
        grade: Optional<String> where "the basis is a Eurocode",
    }
}

record! {
    /// A family to size from, a rectangle, or the values of a section.
    pub struct Section {
        /// A family from `tragwerk list sections`.
        family: Optional<String>,
        /// Width of a rectangle; with a family, the width to keep.
        b: Optional<Length>,
        /// Depth of a rectangle; with a family, the depth to keep. Two taper it from the start to the end.
        h: List<Length>,
        /// The edge of a tapered timber that is cut across the grain, top or bottom; default either.
        tapered_edge: Optional<Face>,
        area as "A": Optional<Area>,
        iy as "Iy": Optional<Quantity<0, 4>>,
        iz as "Iz": Optional<Quantity<0, 4>>,
        it as "It": Optional<Quantity<0, 4>>,
        wy as "Wy": Optional<Quantity<0, 3>>,
        wz as "Wz": Optional<Quantity<0, 3>>,
        wt as "Wt": Optional<Quantity<0, 3>>,
        /// Shear force divided by the greatest shear stress.
        shear_area as "As": Optional<Area>,
    }
}

choice! { pub enum Plane { Roof = "roof" | "Dach", Wall = "wall" | "Wand" } }

record! {
    /// Trapezoidal steel sheeting with its narrow troughs on the purlins.
    pub struct Sheeting {
        /// Nominal, with its coating.
        thickness: Length,
        /// Of its ribs.
        depth: Length,
        /// From one rib to the next.
        rib_pitch: Length,
        /// Of the sheeted slope, from the eaves to the ridge.
        slope_length: Length,
    }
}

record! {
    /// A measured loss of section, taken all along each member.
    pub struct Loss {
        members: List<At<String>>,
        /// From every face.
        all_round: Optional<Length>,
        /// Of timber: from the top or the bottom alone.
        one_side: Optional<Length>,
    }
}
