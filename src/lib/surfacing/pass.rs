//! What every area strategy gives: passes, each cut without lifting the cutter.

use crate::geom::Vec3;
use crate::geom::outline::{Side, SideArc};
use std::f64::consts::TAU;

/// A cut at the feed rate, from where the cutter enters to where it retracts.
#[derive(Clone, Debug)]
pub struct Pass {
    /// The tip's first point.
    pub start: Vec3,
    pub moves: Vec<PassMove>,
    pub entry: PassEntry,
    /// The highest Z that the tip must clear on its way here from the pass before.
    pub obstacle_height: f64,
}

/// How the cutter comes down to the start of a pass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PassEntry {
    /// The height of the stock is not known, so it feeds all the way from the clearance height.
    FeedFromClearance,
    /// It rapids down to this far above the start, and feeds from there.
    RapidToWithin(f64),
}

/// A line, an arc or a helix. An upright move has a side of no length.
#[derive(Clone, Copy, Debug)]
pub struct PassMove {
    pub side: Side,
    /// Of the tip, at the start and at the end.
    pub heights: [f64; 2],
}

impl PassMove {
    pub fn line(from: Vec3, to: Vec3) -> PassMove {
        PassMove { side: Side::line(from.xy(), to.xy()), heights: [from.z, to.z] }
    }

    pub fn start(&self) -> Vec3 {
        self.side.start.push(self.heights[0])
    }

    pub fn end(&self) -> Vec3 {
        self.side.end.push(self.heights[1])
    }

    pub(super) fn rise(&self) -> f64 {
        self.heights[1] - self.heights[0]
    }

    /// The part between two fractions of its length.
    pub(super) fn part(&self, from: f64, to: f64) -> PassMove {
        let height =
            |fraction: f64| if fraction == 1.0 { self.heights[1] } else { self.heights[0] + self.rise() * fraction };
        PassMove { side: self.side.part(from, to), heights: [height(from), height(to)] }
    }

    /// The one move that does this and then `next`, if there is one.
    pub(super) fn merged_with(&self, next: &PassMove) -> Option<PassMove> {
        let (first, second) = (self.side.length(), next.side.length());
        let arc = match (self.side.arc, next.side.arc) {
            (Some(a), Some(b)) if a.centre == b.centre && a.sweep * b.sweep > 0.0 => {
                Some(Some(SideArc { sweep: a.sweep + b.sweep, ..a }).filter(|arc| arc.sweep.abs() < TAU + 1e-9)?)
            }
            (None, None) if first * second > 0.0 && (self.side.left(0.0) - next.side.left(0.0)).norm() < 1e-9 => None,
            _ => return None,
        };
        ((self.rise() * second - next.rise() * first).abs() <= 1e-9 * first * second).then_some(PassMove {
            side: Side { start: self.side.start, end: next.side.end, arc },
            heights: [self.heights[0], next.heights[1]],
        })
    }
}
