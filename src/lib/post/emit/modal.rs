//! Words that the control remembers, and that are written only when they change: G0 to G3, G17 to G19, G93 or G94, and F.

use super::block_writer::BlockWriter;
use super::move_block::{FeedWord, MoveBlock};
use crate::machine::Letter;
use crate::post::target::Target;

/// What the control is known to remember.
#[derive(Default)]
struct Remembered<'a> {
    motion: Option<&'a str>,
    plane: Option<&'a str>,
    inverse_time: Option<bool>,
    feed: Option<i64>,
}

pub struct ModalWriter<'a> {
    pub target: &'a Target,
    pub blocks: BlockWriter<'a>,
    /// Of X, Y and Z.
    decimals: usize,
    remembered: Remembered<'a>,
}

impl<'a> ModalWriter<'a> {
    pub fn new(target: &'a Target, blocks: BlockWriter<'a>) -> Self {
        ModalWriter {
            target,
            blocks,
            decimals: target.profile.decimals(target.units),
            remembered: Remembered::default(),
        }
    }

    /// After blocks that may have changed any mode.
    pub fn forget_all(&mut self) {
        self.remembered = Remembered::default();
    }

    /// After blocks that may have an F word, as a dwell does on some controls.
    pub fn forget_feed(&mut self) {
        self.remembered.feed = None;
    }

    /// After a canned cycle, which takes the place of G0 or G1.
    pub fn forget_motion_and_feed(&mut self) {
        (self.remembered.motion, self.remembered.feed) = (None, None);
    }

    /// Whether G1 is in force, with this F.
    pub fn is_cutting_at(&self, feed: i64) -> bool {
        let profile = &self.target.profile;
        profile.format.modal
            && self.remembered.motion == Some(&profile.blocks.line)
            && self.remembered.feed == Some(feed)
    }

    /// G0, G1, G2 or G3.
    #[inline]
    pub fn motion(&mut self, code: &'a str) {
        if self.remembered.motion.replace(code) != Some(code) || !self.target.profile.format.modal {
            self.blocks.word(code);
        }
    }

    /// G17, G18 or G19, for the plane that is square to X (0), Y (1) or Z (2).
    pub fn plane(&mut self, normal: usize) {
        let word = self.target.profile.arcs.as_ref().and_then(|arcs| arcs.planes.word(normal));
        if let Some(word) = word.filter(|&word| self.remembered.plane.replace(word) != Some(word)) {
            self.blocks.word(word);
        }
    }

    /// G93 or G94, on a machine with rotary axes.
    #[inline]
    pub fn feed_mode(&mut self, inverse_time: bool) {
        let words = self.target.profile.feed.inverse_time.as_ref().filter(|_| self.target.has_rotaries());
        if let Some(words) = words.filter(|_| self.remembered.inverse_time.replace(inverse_time) != Some(inverse_time))
        {
            self.remembered.feed = None;
            self.blocks.word(if inverse_time { &words.on } else { &words.off });
        }
    }

    #[inline]
    pub fn feed(&mut self, feed: FeedWord) {
        let is_modal = self.target.profile.format.modal;
        match feed {
            FeedWord::Rate(count, _) if self.remembered.feed.replace(count) == Some(count) && is_modal => {}
            FeedWord::Rate(count, decimals) | FeedWord::InverseTime(count, decimals) => {
                self.blocks.decimal("F", count, decimals);
            }
            FeedWord::Number(count) => {
                self.blocks.word(&format!("F{count}"));
            }
        }
    }

    /// A word whose value is a length, in least input increments.
    #[inline]
    pub fn length(&mut self, letter: &str, count: i64) {
        self.blocks.coordinate(letter, count, self.decimals);
    }

    /// The axis words of a move, in the order X, Y, Z, A, B, C.
    #[inline]
    pub fn axes(&mut self, block: &MoveBlock) {
        for n in (0..3).filter(|&n| block.axes[n]) {
            self.length(
                Letter::LINEAR[n].text(),
                block.to[n] - if self.target.is_incremental() { block.from[n] } else { 0 },
            );
        }
        if block.angles != [None; 2] {
            let (rotaries, decimals) = (&self.target.kinematics.rotaries, self.target.profile.format.angle_decimals);
            let mut words = [0, 1].map(|n| Some((rotaries.get(n)?.letter, block.angles[n]?)));
            words.sort_unstable();
            for (letter, count) in words.into_iter().flatten() {
                self.blocks.coordinate(letter.text(), count, decimals.into());
            }
        }
    }
}
