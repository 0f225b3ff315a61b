//! The rafter in the hip or the valley between two slopes that meet at a right-angled corner.

use super::builder::{Builder, PIN, Part, ROLLER};
use super::frame::{Spans, continuous};
use super::{Blueprint, Type};
use crate::base::units::ANGLE;
use crate::input::read::{Angle, Optional, OptionalQuantity, keys};
use crate::model::detail::Need;
use crate::model::surface::{Hip, Surface};

pub const TYPES: &[Type] = &[
    Type::new::<HipRafter>(&["hip-rafter", "Gratsparren"]),
    Type::new::<ValleyRafter>(&["valley-rafter", "Kehlsparren"]),
];

keys! {
    /// Its spans and its overhang are those of the main slope's rafters, in plan.
    struct Corner with spans: Spans {
        /// Of the main slope.
        pitch: Optional<Angle>,
        /// Of the other slope; default the same.
        other_pitch: Optional<Angle>,
    }
}

keys! { struct HipRafter with corner: Corner {} }
keys! { struct ValleyRafter with corner: Corner {} }

impl Blueprint for HipRafter {
    fn build(&self, b: &mut Builder) -> Option<()> {
        self.corner.build(b, false)
    }
}

impl Blueprint for ValleyRafter {
    fn build(&self, b: &mut Builder) -> Option<()> {
        self.corner.build(b, true)
    }
}

impl Corner {
    fn pitches(&self, b: &mut Builder) -> Option<[f64; 2]> {
        let pitch = b.place.need(
            "pitch",
            self.pitch.si(),
            "add the main slope's, as in pitch = 40",
            b.diagnostics,
        )?;
        let (pitch, other) = (b.pitch(pitch, false)?, self.other_pitch.si_or(pitch));
        b.demand(
            other > 0.0 && other.to_degrees() <= 85.0,
            "other_pitch",
            "the pitch must lie between 0 and 85 degrees",
            "correct the angle",
        )?;
        b.list("other_pitch", (other, ANGLE));
        Some([pitch, other])
    }

    fn build(&self, b: &mut Builder, is_valley: bool) -> Option<()> {
        let (sizes, pitches) = (self.spans.read(b, false), self.pitches(b));
        let ((at, over), pitches) = (sizes?, pitches?);
        b.demand(
            over[1] == 0.0,
            "overhang",
            "it cannot run on beyond its top",
            "give one overhang, at the eaves",
        )?;
        let hip = Hip { pitches, is_valley };
        let longer = 1.0 / hip.plan_angle().sin();
        let at: Vec<_> = at.iter().map(|x| x * longer).collect();
        b.list("slope", (hip.slope(), ANGLE));
        // The jack rafters lean on it from both sides.
        let part = Part {
            battened: true,
            backing: if is_valley { 0.0 } else { hip.backing() },
            ..Part::beam("rafter").wooden()
        };
        let (held, _) = continuous(b, &at, hip.slope().tan(), [over[0] * longer, 0.0], "S", part);
        held.iter().enumerate().for_each(|(i, &node)| _ = b.support(node, if i == 0 { PIN } else { ROLLER }));
        b.need(Need::OnPurlins { name: "purlins", nodes: held });
        b.draft.model.surface = Surface::Hip(hip);
        Some(())
    }
}
