//! A move after rounding: what one block must say, in no control's syntax.

use super::grid::{Counts, Grid};
use crate::geom::{Arc, Vec3};

/// Rotary axes' positions, in least increments of angle and in the order of the kinematic chain.
pub type AngleCounts = [i64; 2];

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// G0.
    Rapid,
    /// G1.
    Line,
    /// G2 or G3 about X (0), Y (1) or Z (2). The sweep is in degrees, positive anticlockwise.
    Arc { normal: usize, centre: Counts, sweep: f64 },
}

/// F, as a count in the last of so many decimals.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FeedWord {
    /// G94: length per minute. It holds until another is given.
    Rate(i64, usize),
    /// G93: one over the block's minutes.
    InverseTime(i64, usize),
    /// The feedrate number of a tape-era control.
    Number(i64),
}

/// The words that start or end cutter compensation, such as `G41 D3`.
pub struct CompWords {
    pub words: String,
    /// The axis square to its plane.
    pub normal: usize,
}

pub struct MoveBlock {
    pub shape: Shape,
    pub from: Counts,
    pub to: Counts,
    /// Which of X, Y and Z are written.
    pub axes: [bool; 3],
    /// Of the rotary axes that are written.
    pub angles: [Option<i64>; 2],
    pub feed: Option<FeedWord>,
    pub comp: Option<CompWords>,
}

impl MoveBlock {
    /// The arc that the control makes of it.
    pub fn arc(&self, grid: Grid) -> Option<Arc> {
        let Shape::Arc { normal, centre, sweep } = self.shape else { return None };
        let normal = Vec3::ith(normal, sweep.signum());
        Some(Arc { end: grid.point(self.to), centre: grid.point(centre), normal, sweep: sweep.abs() })
    }

    pub fn is_helix(&self) -> bool {
        matches!(self.shape, Shape::Arc { normal, .. } if self.to[normal] != self.from[normal])
    }
}
