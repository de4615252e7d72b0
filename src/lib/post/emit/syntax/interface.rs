//! What a syntax must say for itself.

use crate::diag::Outcome;
use crate::post::emit::block_writer::BlockWriter;
use crate::post::emit::length_offset::LengthOffset;
use crate::post::emit::modal::ModalWriter;
use crate::post::emit::move_block::MoveBlock;

/// How a control wants its blocks laid out. The codes themselves come from its profile.
pub trait Syntax {
    fn write_move(&self, block: &MoveBlock, length: &mut LengthOffset, out: &mut ModalWriter) -> Outcome;

    /// The `words` that end cutter compensation, in a block that moves nothing.
    fn write_comp_off(&self, words: &str, out: &mut ModalWriter) -> Outcome;

    /// One line of a comment, which has its brackets already.
    fn write_comment(&self, line: &str, out: &mut BlockWriter) -> Outcome;

    /// The user's own code, from INSERT.
    fn write_insert(&self, code: &str, out: &mut BlockWriter) -> Outcome;

    /// A line that does nothing, to stand in the place of `line` when a tape is read back.
    fn blank_line(&self, line: &str) -> String;

    /// What stands before a block's number.
    fn number_prefix(&self) -> &'static str;

    /// Whether the control needs every block numbered in order, so that SEQNO has no say.
    fn numbers_every_block(&self) -> bool;

    /// What stands between the words of the program's name.
    fn name_separator(&self) -> &'static str;

    /// Whether PREFUN can be written.
    fn has_g_codes(&self) -> bool;

    /// Whether a block of X, Y and Z alone goes on with the last straight cut.
    fn has_plain_lines(&self) -> bool;

    /// Whether the tool change calls up the tool's length by itself.
    fn tool_call_sets_length(&self) -> bool;

    /// Whether a helix is given by its end point. One that is given by its angle may miss that point by rounding.
    fn helix_ends_exactly(&self) -> bool;
}
