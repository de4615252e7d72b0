//! Why a pocket cannot be cleared.

use crate::geom::{Impossible, Vec2};

/// The most moves in one pocket.
pub const MOST_MOVES: usize = 10_000_000;

/// Places are in plan, and lengths in the program's units.
#[derive(Debug, PartialEq)]
pub enum PocketFault {
    /// More than [`MOST_MOVES`].
    TooManyMoves,
    FloorNotBelowTop {
        floor: f64,
        top: f64,
    },
    /// The cutter comes down on no part of the floor here.
    NoFloor(Vec2),
    /// The drop-cutter failed on the floor's surface.
    Surface(Impossible),
    /// The cutter's radius and the stock allowance add up to nothing.
    NoWallOffset,
    /// The cutter's diameter, and the largest that would fit somewhere.
    CutterTooLarge {
        diameter: f64,
        largest: f64,
    },
    NoRoomToRamp,
    /// An offset of the walls could not be closed here.
    OpenRing(Vec2),
    /// The final check found the path too near a wall here.
    Gouge(Vec2),
}
