//! G43, on a control that wants it in the same block as a move in Z: `G43 H1 Z25.`

use super::block_writer::BlockWriter;
use crate::diag::Outcome;

struct Call {
    words: String,
    /// Whether the control may not have it.
    is_due: bool,
    /// Whether block delete can skip the tool change that it belongs to.
    is_skippable: bool,
}

#[derive(Default)]
pub struct LengthOffset {
    call: Option<Call>,
    /// TCP calls up the length itself, so G43 waits while that is on.
    is_under_tcp: bool,
}

impl LengthOffset {
    /// Writes the blocks at once, unless `joins_z` and they are one block with no Z of its own.
    pub fn call_up(&mut self, mut blocks: Vec<String>, joins_z: bool, out: &mut BlockWriter) -> Outcome {
        let waits = joins_z && matches!(&blocks[..], [only] if !only.contains('Z'));
        self.call =
            blocks.pop_if(|_| waits).map(|words| Call { words, is_due: true, is_skippable: out.is_skippable() });
        out.blocks(&blocks)
    }

    /// For a tool change.
    pub fn cancel(&mut self) {
        self.call = None;
    }

    pub fn set_tcp(&mut self, on: bool) {
        self.is_under_tcp = on;
    }

    /// After blocks that may have cancelled it, such as a retract with G49.
    pub fn restate(&mut self) {
        self.call.iter_mut().for_each(|call| call.is_due = true);
    }

    pub fn is_due(&self) -> bool {
        !self.is_under_tcp && self.call.as_ref().is_some_and(|call| call.is_due)
    }

    /// Adds it to a block that gives Z.
    #[inline]
    pub fn join(&mut self, out: &mut BlockWriter) {
        if let Some(call) = self.call.as_mut().filter(|call| call.is_due && !self.is_under_tcp) {
            call.is_due = false;
            out.word(&call.words);
        }
    }

    /// In a block of its own, before the user's code that may move Z. It is given again with the next Z all the same.
    pub fn write_alone(&self, out: &mut BlockWriter) -> Outcome {
        self.call.as_ref().filter(|_| self.is_due()).map_or(Ok(()), |call| out.word(&call.words).end())
    }

    /// At the end of blocks that can be skipped: a tool's length is called up only where its change is run.
    pub fn leave_skippable(&mut self, out: &mut BlockWriter) -> Outcome {
        if self.call.as_ref().is_some_and(|call| call.is_skippable) {
            self.write_alone(out)?;
            self.call = None;
        }
        self.restate();
        Ok(())
    }
}
