//! Moves as letter-and-number words: `G1 X1.5 F20.`

use super::motion::{Block, FeedWord, Shape};
use super::{Outcome, Tape};
use crate::machine::Letter;

impl<'a> Tape<'a> {
    #[inline]
    pub(super) fn write_words(&mut self, block: &Block) -> Outcome {
        let profile = self.profile;
        let motion = match (block.shape, &profile.arcs) {
            (Shape::Rapid, _) => &profile.blocks.rapid,
            (Shape::Arc { normal, sweep, .. }, Some(arcs)) => {
                self.select_plane(normal);
                if sweep > 0.0 { &arcs.anticlockwise } else { &arcs.clockwise }
            }
            _ => &profile.blocks.line,
        };
        if let Some(feed) = block.feed {
            self.select_feed_mode(matches!(feed, FeedWord::InverseTime(..)));
        }
        if let Some((words, normal)) = &block.compensation {
            self.select_plane(*normal);
            self.sheet.word(words);
        }
        if self.modal.motion != Some(motion) || !profile.format.modal {
            self.modal.motion = Some(motion);
            self.sheet.word(motion);
        }
        if block.axes[2] && !matches!(block.shape, Shape::Arc { .. }) {
            self.write_length();
        }
        self.write_axes(block);
        if let Shape::Arc { normal, centre, .. } = block.shape {
            for n in (0..3).filter(|&n| n != normal) {
                self.sheet.signed(["I", "J", "K"][n], centre[n] - self.at[n], self.grid.decimals());
            }
        }
        block.feed.into_iter().for_each(|feed| self.write_feed(feed));
        self.sheet.end()
    }

    pub(super) fn select_plane(&mut self, normal: usize) {
        let word: Option<&'a str> = self.profile.arcs.as_ref().and_then(|arcs| arcs.planes.word(normal));
        if let Some(word) = word.filter(|&word| self.modal.plane.replace(word) != Some(word)) {
            self.sheet.word(word);
        }
    }

    #[inline]
    pub(super) fn select_feed_mode(&mut self, inverse_time: bool) {
        let words = self.profile.feed.inverse_time.as_ref().filter(|_| !self.kinematics.rotaries.is_empty());
        if let Some(words) = words.filter(|_| self.modal.inverse_time.replace(inverse_time) != Some(inverse_time)) {
            self.modal.feed = None;
            self.sheet.word(if inverse_time { &words.on } else { &words.off });
        }
    }

    /// Klartext has them in the same form.
    #[inline]
    pub(super) fn write_axes(&mut self, block: &Block) {
        for n in (0..3).filter(|&n| block.axes[n]) {
            let count = block.to[n] - if self.profile.format.incremental { self.at[n] } else { 0 };
            self.sheet.signed(Letter::LINEAR[n].text(), count, self.grid.decimals());
        }
        if block.angles != [None; 2] {
            let mut angles: Vec<_> = self
                .kinematics
                .rotaries
                .iter()
                .zip(block.angles)
                .filter_map(|(rotary, angle)| Some((rotary.letter, angle?)))
                .collect();
            angles.sort_unstable();
            for (letter, count) in angles {
                self.sheet.signed(letter.text(), count, self.profile.format.angle_decimals.into());
            }
        }
    }

    #[inline]
    pub(super) fn write_feed(&mut self, feed: FeedWord) {
        match feed {
            FeedWord::Rate(count, _) if self.modal.feed.replace(count) == Some(count) && self.profile.format.modal => {}
            FeedWord::Rate(count, decimals) | FeedWord::InverseTime(count, decimals) => {
                self.sheet.decimal("F", count, decimals);
            }
            FeedWord::Number(count) => {
                self.sheet.word(&format!("F{count}"));
            }
        }
    }
}
