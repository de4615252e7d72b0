//! Moves in Heidenhain's conversational form: `L X+1.5 R0 F20`.

use super::grid::Grid;
use super::motion::{Block, Shape};
use super::{Outcome, Tape};

/// Decimals of a helix's angle.
const TURN_DECIMALS: usize = 4;

impl Tape<'_> {
    pub(super) fn write_klartext(&mut self, block: &Block) -> Outcome {
        let (profile, decimals) = (self.profile, self.grid.decimals());
        match (block.shape, &profile.arcs) {
            (Shape::Arc { normal, centre, sweep }, Some(arcs)) => {
                self.sheet.word("CC");
                for n in (0..3).filter(|&n| n != normal) {
                    self.sheet.signed(["X", "Y", "Z"][n], centre[n], decimals);
                }
                self.sheet.end()?;
                if block.to[normal] == self.at[normal] {
                    self.sheet.word("C");
                    self.write_axes(block);
                } else {
                    // The end follows from the angle, and so is only as near the rounded one as the two radii are.
                    self.witness.iter_mut().for_each(|witness| witness.is_exact = false);
                    self.sheet.word("CP").signed("IPA", Grid::new(TURN_DECIMALS).count(sweep), TURN_DECIMALS);
                    self.sheet.signed(["IX", "IY", "IZ"][normal], block.to[normal] - self.at[normal], decimals);
                }
                self.sheet.word(if sweep > 0.0 { &arcs.anticlockwise } else { &arcs.clockwise });
            }
            _ => {
                self.sheet.word(&profile.blocks.line);
                self.write_axes(block);
            }
        }
        if let Some((words, _)) = &block.compensation {
            self.sheet.word(words);
        }
        match block.feed {
            Some(feed) => self.write_feed(feed),
            None => {
                self.sheet.word(&profile.blocks.rapid);
            }
        }
        self.sheet.end()
    }
}
