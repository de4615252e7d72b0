//! Axes that the program has clamped. One is unclamped for a block that moves it, and clamped again before the next cut.

use super::move_block::{MoveBlock, Shape};
use super::tape_writer::TapeWriter;
use crate::diag::Outcome;
use crate::machine::Letter;
use std::collections::BTreeMap;

/// Each clamped axis, and whether it has been unclamped for a move.
#[derive(Default)]
pub struct Clamps(BTreeMap<Letter, bool>);

impl Clamps {
    #[inline]
    pub fn are_all_off(&self) -> bool {
        self.0.is_empty()
    }

    /// CLAMP.
    pub fn switch(&mut self, axis: Letter, on: bool, out: &mut TapeWriter) -> Outcome {
        if on {
            self.0.insert(axis, false);
        } else {
            self.0.remove(&axis);
        }
        write(axis, on, out)
    }

    pub fn before_move(&mut self, block: &MoveBlock, out: &mut TapeWriter) -> Outcome {
        let rotaries = out.target.kinematics.rotaries.iter().zip(block.angles);
        let turning = rotaries.filter_map(|(rotary, angle)| angle.map(|_| rotary.letter));
        let is_in_plane = |n: usize| matches!(block.shape, Shape::Arc { normal, .. } if n != normal);
        let sliding = (0..3).filter(|&n| block.axes[n] || is_in_plane(n)).map(|n| Letter::LINEAR[n]);
        let moving: Vec<Letter> = sliding.chain(turning).collect();
        for (&axis, is_free) in &mut self.0 {
            let moves = moving.contains(&axis);
            if moves != *is_free && (moves || block.shape != Shape::Rapid) {
                *is_free = moves;
                write(axis, !moves, out)?;
            }
        }
        Ok(())
    }
}

fn write(axis: Letter, on: bool, out: &mut TapeWriter) -> Outcome {
    let Some(clamp) = out.target.profile.clamps.get(&axis.clamp_key()) else { return Ok(()) };
    out.blocks().blocks(&if on { &clamp.on } else { &clamp.off }.fill(&[]))
}
