//! The `[details]` tables: joints, seats, anchors and bracing.

use super::read::*;
use super::structure::Material;

choice! {
    pub enum DetailKind {
        Birdsmouth = "birdsmouth" | "Kerve",
        Seat = "seat" | "Auflager",
        Anchor = "anchor" | "Verankerung" | "Sogsicherung",
        WallPlate = "wall-plate" | "Fußpfette" | "Schwelle",
        Tie = "tie" | "Zugband",
        Ridge = "ridge" | "First",
        Notch = "notch" | "Ausklinkung",
        Tenon = "tenon" | "Zapfen",
        StepJoint = "step-joint" | "Versatz",
        Contact = "contact" | "Kontaktstoß",
        Washer = "washer" | "Unterlegplatte",
        Lap = "lap" | "Laschen",
        Plates = "plates" | "Bleche",
        Bracing = "bracing" | "Windrispen",
        SidePieces = "side-pieces" | "Beihölzer",
        HollowJoint = "hollow-joint" | "Hohlprofilknoten",
        Gusset = "gusset" | "Knotenblech",
        Shoe = "bearing-plate" | "Auflagerplatte",
        BasePlate = "base-plate" | "Fußplatte",
        EndPlate = "end-plate" | "Stirnplatte",
        Web = "web" | "Lasteinleitung",
        Stay = "stay" | "Kopfstrebe",
        SagRod = "sag-rod" | "Zugstange",
    }
}
choice! { pub enum Ground { Masonry = "masonry" | "Mauerwerk", Post = "post" | "Stiel", Timber = "timber" | "Holz", Steel = "steel" | "Stahl" } }
choice! {
    pub enum StepForm { Front = "front" | "Stirnversatz", Heel = "heel" | "Fersenversatz", Double = "double" | "doppelt" }
}
choice! { pub enum PlatePlace { Slotted = "slotted" | "eingeschlitzt", Outside = "outside" | "außen" } }
choice! { pub enum Interaction { Linear = "linear", Squares = "squares" } }

record! {
    /// A detail of the type by its name, or one of your own. What is left out is sized.
    pub struct Detail {
        /// For a detail of your own.
        kind: Optional<DetailKind>,
        /// Where a detail of your own stands. It takes these nodes from the type's detail of that kind.
        nodes: List<At<String>>,
        /// The members that it attaches; default all that end there.
        members: List<At<String>>,
        /// The members that they are attached to; default the one that runs through.
        to: List<At<String>>,
        /// Who proves it instead. It is then listed as left to others.
        left_to: Optional<String>,
        /// What a seat rests on; default masonry.
        on: Optional<Ground>,
        /// Of what the model lacks: a purlin below, a wall plate, a tie, side timbers or a steel plate.
        material: Optional<NameOr<Material>> where "a checked detail has a timber or a plate of its own",
        /// Of a wall plate, of each half of a tie, or of a bracing board.
        section: Optional<String>,
        /// The characteristic strength of the masonry or of the concrete under a base plate, or under allowable stresses the allowed pressure.
        f_k: Optional<Stress>,
        /// A wall of solid units, which carries more under a small seat.
        wall: Optional<Wall>,
        /// Of a birdsmouth, a notch or a step.
        depth: Optional<Length>,
        /// Of a padstone, a tenon or a washer, of the timber ahead of a step, or from a support to a notch.
        length: Optional<Length>,
        /// Of a padstone or a post, or of a strap.
        width: Optional<Length>,
        /// Of a tenon.
        height: Optional<Length>,
        /// Of side timbers, plates or a washer.
        thickness: Optional<Length>,
        /// The run of a notch's slope over its depth; default 0.
        taper: Optional<Ratio>,
        form: Optional<StepForm>,
        plates: Optional<PlatePlace>,
        /// As in "nail 4x100", "screw 8x240", "bolt M16" or "dowel 12"; in steel "M20 8.8" or "rivet 20".
        fastener: Optional<String>,
        /// Of screws or bolts, of steps in a row, or of crosses of straps in each slope.
        count: Optional<usize>,
        /// Rows of fasteners along the grain.
        rows: Optional<usize>,
        /// Fasteners in each row, or nails in each end of a strap.
        per_row: Optional<usize>,
        /// Between the fasteners of a row, or the bolts of a wall plate.
        spacing: Optional<Length>,
        /// Between the rows.
        gap: Optional<Length>,
        /// From the last fastener to the timber's end.
        end: Optional<Length>,
        /// What a connector, or a pair of them, declares against uplift.
        uplift as "R_k": Optional<Force>,
        /// What it declares against a force across.
        lateral as "R_k_lateral": Optional<Force>,
        /// Its steel's part against uplift, on which k_mod does not act.
        steel as "R_k_steel": Optional<Force>,
        /// How its two directions add up; default linear.
        interaction: Optional<Interaction>,
        /// Of the fillets on a gusset.
        throat: Optional<Length>,
        /// Whether a web has stiffeners.
        stiffeners: Optional<bool>,
        /// Whether an end plate has a row of bolts above the top flange.
        extended: Optional<bool>,
        /// A short haunch under an end plate, as a share of the rafter's depth.
        haunch: Optional<Ratio>,
        /// How deep a clamped column stands in a socket.
        socket: Optional<Length>,
    }
}

record! {
    /// The wall under a seat.
    pub struct Wall {
        thickness: Length,
        /// Below the seat.
        height: Length,
        /// From the seat to the wall's nearer end.
        end: Length,
    }
}

impl DetailKind {
    /// The keys that it takes besides those that place it.
    pub fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Birdsmouth => &["depth", "material"],
            Self::Seat => &["on", "f_k", "wall", "width", "length", "material"],
            Self::Anchor => {
                &["on", "fastener", "count", "R_k", "R_k_lateral", "R_k_steel", "interaction", "material"]
            }
            Self::WallPlate => &["section", "fastener", "spacing", "f_k", "material"],
            Self::Tie => &["section", "fastener", "rows", "per_row", "spacing", "gap", "end", "material"],
            Self::Ridge | Self::Lap => {
                &["thickness", "fastener", "rows", "per_row", "spacing", "gap", "end", "material"]
            }
            Self::Notch => &["depth", "length", "taper"],
            Self::Tenon => &["height", "length"],
            Self::StepJoint => &["form", "depth", "length", "count"],
            Self::Contact => &["fastener"],
            Self::Washer => &["length", "thickness"],
            Self::Plates => &["plates", "thickness", "fastener", "rows", "per_row", "spacing", "gap", "end"],
            Self::Bracing => &["width", "section", "count", "per_row", "material"],
            Self::SidePieces => &["fastener", "spacing", "count"],
            Self::HollowJoint => &["gap"],
            Self::Gusset => &["thickness", "fastener", "count", "throat", "length", "spacing", "material"],
            Self::Shoe => &["length", "thickness", "fastener", "stiffeners", "material"],
            Self::BasePlate => {
                &["thickness", "width", "fastener", "count", "depth", "socket", "f_k", "material"]
            }
            Self::EndPlate => {
                &["thickness", "fastener", "rows", "extended", "haunch", "stiffeners", "material"]
            }
            Self::Web => &["stiffeners", "material"],
            Self::Stay => &["width", "length", "fastener", "material"],
            Self::SagRod => &[],
        }
    }

    /// Whether it passes on the reaction of a support.
    pub fn is_at_support(self) -> bool {
        matches!(
            self,
            Self::Birdsmouth
                | Self::Seat
                | Self::Anchor
                | Self::WallPlate
                | Self::Tie
                | Self::Bracing
                | Self::Shoe
                | Self::BasePlate
        )
    }

    pub fn is_steel(self) -> bool {
        use DetailKind::*;
        matches!(self, HollowJoint | Gusset | Shoe | BasePlate | EndPlate | Web | Stay | SagRod)
    }

    /// Whether it keeps its member from lifting.
    pub fn holds_down(self) -> bool {
        matches!(self, Self::Anchor | Self::WallPlate | Self::Shoe | Self::BasePlate)
    }

    /// Whether it falls apart under a pull.
    pub fn is_loose(self) -> bool {
        matches!(self, Self::StepJoint | Self::Contact | Self::Tenon)
    }

    /// Whether it joins its member to another of the model.
    pub fn has_carrier(self) -> bool {
        matches!(self, Self::StepJoint | Self::Contact | Self::Washer | Self::Lap)
    }
}
