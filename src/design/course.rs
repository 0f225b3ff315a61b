//! The course of a bending moment along a span or a bay, however that is divided into members.

use crate::analysis::Outcome;
use crate::analysis::diagram::{Diagram, Forces, without_noise};
use crate::base::number::largest;
use crate::model::Model;
use crate::model::layout::Piece;
use crate::model::section::Axis;
use std::cell::RefCell;

/// A moment that leaves the straight line by less than this share of its peak is linear.
const LINEAR: f64 = 0.02;

#[derive(Clone, Copy, Debug, Default)]
pub struct Course {
    /// At the ends and the quarter points.
    pub values: [f64; 5],
    /// The greatest magnitude anywhere.
    pub peak: f64,
    /// The greatest distance from the straight line between the end values, which loads in between cause.
    pub free: f64,
}

impl Course {
    /// How unlike two courses are in shape: 0 for the same, and 2 for opposite uniform moments.
    pub fn distance(&self, other: &Self) -> f64 {
        let apart =
            self.values.iter().zip(other.values).map(|(a, b)| (a / self.peak - b / other.peak).powi(2));
        (apart.sum::<f64>() / 5.0).sqrt()
    }
}

/// Members under one combination, each with its diagram and the stations at which its forces peak.
pub struct Traced<'a> {
    members: Vec<Entry<'a>>,
    /// Those that have been asked for; the members of a span or a bay share them.
    profiles: RefCell<Vec<Profile>>,
}

struct Entry<'a> {
    member: usize,
    diagram: Diagram<'a>,
    stations: Vec<Forces>,
    compression: f64,
}

/// A moment along some pieces.
struct Profile {
    axis: Axis,
    /// The first and the last of them.
    ends: [Piece; 2],
    values: [f64; 5],
    free: f64,
    /// For each piece.
    peaks: Vec<f64>,
}

impl<'a> Traced<'a> {
    pub fn new(outcome: &Outcome<'a>, members: impl Iterator<Item = usize>) -> Self {
        let trace = |member: usize| {
            let (diagram, mut stations) = outcome.trace(member);
            // Where several forces vary, their sum can peak between the peaks of each.
            let acts =
                |force: &dyn Fn(&Forces) -> f64| stations.iter().any(|f| without_noise(force(f)) != 0.0);
            let is_biaxial = acts(&|f| f.mz) && acts(&|f| f.my);
            if !diagram.is_amplified() && (is_biaxial || acts(&|f| f.n - stations[0].n)) {
                stations = diagram.stations(8);
            }
            if outcome.analysis.sections[member].taper.is_some() {
                stations = diagram.evenly(24);
            }
            stations.iter_mut().for_each(|f| *f = f.without_noise());
            let compression = stations.iter().fold(0.0, |most, f| (-f.n).max(most));
            Entry { member, diagram, stations, compression }
        };
        let mut members: Vec<_> = members.map(trace).collect();
        members.sort_by_key(|entry| entry.member);
        Self { members, profiles: RefCell::default() }
    }

    fn entry(&self, member: usize) -> &Entry<'a> {
        &self.members[self.members.partition_point(|entry| entry.member < member)]
    }

    pub fn diagram(&self, member: usize) -> &Diagram<'a> {
        &self.entry(member).diagram
    }

    pub fn stations(&self, member: usize) -> &[Forces] {
        &self.entry(member).stations
    }

    pub fn compression(&self, member: usize) -> f64 {
        self.entry(member).compression
    }

    /// The course over some pieces. Its peak is that of the pieces that have the section of `member`.
    pub fn course(&self, model: &Model, pieces: &[Piece], axis: Axis, member: usize) -> Course {
        let bends = |piece: &Piece| self.stations(piece.member).iter().any(|f| axis.pick(f.my, f.mz) != 0.0);
        if !pieces.iter().any(bends) {
            return Course::default();
        }
        let (ends, mut profiles) = ([pieces[0], pieces[pieces.len() - 1]], self.profiles.borrow_mut());
        let known = profiles.iter().position(|profile| profile.axis == axis && profile.ends == ends);
        let place = known.unwrap_or_else(|| {
            profiles.push(self.profile(model, pieces, axis));
            profiles.len() - 1
        });
        let Profile { values, free, peaks, .. } = &profiles[place];
        let alike = pieces.iter().zip(peaks).filter(|(piece, _)| model.share_section(member, piece.member));
        Course { values: *values, peak: largest(alike.map(|(_, peak)| *peak)), free: *free }
    }

    fn profile(&self, model: &Model, pieces: &[Piece], axis: Axis) -> Profile {
        let length = pieces.iter().map(Piece::length).sum::<f64>();
        let across = |index: usize| axis.pick(model.members[index].axes.z, model.members[index].axes.y);
        // A member that is drawn the other way round may count its moment from the other face.
        let sense = |piece: &Piece| across(piece.member).dot(across(pieces[0].member)).signum();
        let at = |piece: &Piece, x: f64| {
            let known = self.stations(piece.member).iter().rev().find(|f| (f.x - x).abs() <= 1e-12 * length);
            let f = known.copied().unwrap_or_else(|| self.diagram(piece.member).at(x, true).without_noise());
            sense(piece) * axis.pick(f.my, f.mz)
        };
        let values = [0.0, 0.25, 0.5, 0.75, 1.0].map(|t| {
            let piece = &pieces[pieces.partition_point(|piece| piece.start <= t * length).max(1) - 1];
            at(piece, piece.on_member(t * length))
        });
        let (slope, mut free) =
            ((values[4] - values[0]) / length, (values[2] - (values[0] + values[4]) / 2.0).abs());
        let mut peak_of = |piece: &Piece| {
            let (sense, mut peak) = (sense(piece), 0.0f64);
            let mut note = |x: f64, value: f64| {
                free = free.max((value - values[0] - slope * piece.on_line(x)).abs());
                peak = peak.max(value.abs());
            };
            for f in
                self.stations(piece.member).iter().filter(|f| (f.x - piece.from) * (f.x - piece.to) <= 0.0)
            {
                note(f.x, sense * axis.pick(f.my, f.mz));
            }
            for x in [piece.from, piece.to]
                .into_iter()
                .filter(|&x| x > 0.0 && x < model.members[piece.member].length)
            {
                note(x, at(piece, x));
            }
            peak
        };
        let peaks = pieces.iter().map(&mut peak_of).collect();
        let free = if free > LINEAR * largest(values) { free } else { 0.0 };
        Profile { axis, ends: [pieces[0], pieces[pieces.len() - 1]], values, free, peaks }
    }
}
