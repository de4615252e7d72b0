//! What a pocket's floor or top can be.

use super::moves::Move;
use crate::geom::Impossible;
use crate::geom::outline::Side;

pub enum Floor {
    /// The Z of the tip.
    Level(f64),
}

impl Floor {
    /// The moves of a cutter that rests on it and follows `sides` in plan.
    pub(super) fn drape(&self, sides: &[Side]) -> Result<Vec<Move>, Impossible> {
        match self {
            Floor::Level(z) => Ok(sides.iter().map(|&side| Move { side, heights: [*z; 2] }).collect()),
        }
    }
}
