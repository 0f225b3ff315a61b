//! What a position took its supports to rest on, so that the one below can be held against it.

use crate::model::detail::Ground;
use crate::model::section::{Axis, Section};

#[derive(Clone, Copy, Debug)]
pub struct Footing {
    pub ground: Ground,
    /// Of the contact, along the member above and across it.
    pub length: f64,
    pub width: f64,
}

/// A footing of another position on members of this one.
#[derive(Clone, Debug)]
pub struct Seated {
    pub position: String,
    pub support: String,
    pub footing: Footing,
    pub members: Vec<usize>,
}

impl Footing {
    /// A post must cover the contact either way round. A beam runs across the member above.
    pub fn fits(&self, section: &Section, level: Axis, is_post: bool) -> bool {
        let [b, h] = [level.other(), level].map(|axis| section.depth_about(axis).unwrap_or(0.0) + 1e-6);
        match self.ground {
            // Its plate has the size that it needs.
            Ground::Steel => true,
            _ if is_post => {
                b.min(h) >= self.length.min(self.width) && b.max(h) >= self.length.max(self.width)
            }
            _ => b >= self.length,
        }
    }
}
