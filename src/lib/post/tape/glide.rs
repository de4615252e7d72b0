//! The quick way for the commonest blocks: cuts that change nothing but X, Y and Z.

use super::Tape;
use crate::diag::Failed;
use crate::geom::Vec3;
use crate::machine::Syntax;

impl Tape<'_> {
    /// Whether a cut at `rate` would have no word but its axes, and no other effect.
    fn is_gliding(&self, rate: f64) -> bool {
        let (profile, format) = (self.profile, &self.profile.format);
        let is_plain = profile.syntax == Syntax::WordAddress
            && format.modal
            && !format.incremental
            && format.longest_increment.is_none()
            && profile.feed.number.is_none()
            && self.kinematics.rotaries.is_empty();
        let is_settled = self.modal.motion == Some(&profile.blocks.line)
            && self.modal.feed == Some(self.feed_count(rate).0)
            && (self.known, self.modal.axes) == ([true; 3], [true; 3])
            && self.compensation == self.wanted_compensation
            && self.clamped.is_empty()
            && self.series.is_none()
            && !self.is_length_due();
        is_plain && is_settled && self.witness.is_none() && self.sheet.takes_positions()
    }

    /// As [`crate::post::step::Stage::glide`].
    pub(super) fn glide_through(&mut self, points: &[Vec3], rate: f64) -> Result<usize, Failed> {
        if !self.is_gliding(rate) {
            return Ok(0);
        }
        let (grid, mut at, mut taken) = (self.grid, self.at, 0);
        for to in points.iter().map_while(|&point| grid.round(point).ok()) {
            if (to[0] ^ at[0]) | (to[1] ^ at[1]) | (to[2] ^ at[2]) != 0 {
                self.sheet.position(at, to, grid.decimals())?;
            }
            (at, taken) = (to, taken + 1);
        }
        self.at = at;
        Ok(taken)
    }
}
