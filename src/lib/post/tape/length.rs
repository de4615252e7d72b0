//! The tool's length register, on a control that wants it called up together with Z.

use super::{Outcome, Tape};

pub struct Length {
    words: String,
    /// Whether the control may not have it.
    due: bool,
    /// Whether the operator can skip the tool change that it belongs to.
    skippable: bool,
}

impl Tape<'_> {
    pub(super) fn call_up_length(&mut self, mut blocks: Vec<String>) -> Outcome {
        // Z means another height now.
        if !self.profile.format.incremental {
            (self.known[2], self.modal.axes[2]) = (false, false);
        }
        self.modal.feed = None;
        let joins = self.profile.format.length_with_z && matches!(&blocks[..], [only] if !only.contains('Z'));
        let words = blocks.pop_if(|_| joins);
        self.length = words.map(|words| Length { words, due: true, skippable: self.sheet.skippable });
        self.sheet.blocks(&blocks)
    }

    /// After blocks that may have cancelled it.
    pub(super) fn doubt_length(&mut self) {
        self.length.iter_mut().for_each(|length| length.due = true);
    }

    pub(super) fn is_length_due(&self) -> bool {
        self.length.as_ref().is_some_and(|length| length.due)
    }

    /// For a block that gives Z. Tip control calls up the length itself.
    #[inline]
    pub(super) fn write_length(&mut self) {
        if let Some(length) = self.length.as_mut().filter(|length| length.due && !self.setup.tip_control) {
            length.due = false;
            self.sheet.word(&length.words);
        }
    }

    /// In a block of its own, before code that may move Z, or use the last tool's register, and cannot be added to.
    pub(super) fn settle_length(&mut self) -> Outcome {
        match self.length.as_ref().filter(|length| length.due && !self.setup.tip_control) {
            Some(length) => self.sheet.word(&length.words).end(),
            None => Ok(()),
        }
    }

    /// At the end of blocks that can be skipped: a tool's length is called up only where its change is run.
    pub(super) fn leave_skippable_length(&mut self) -> Outcome {
        if self.length.as_ref().is_some_and(|length| length.skippable) {
            self.settle_length()?;
            self.length = None;
        }
        self.doubt_length();
        Ok(())
    }
}
