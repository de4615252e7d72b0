//! Klartext, Heidenhain's conversational form: `10 L X+1.5 R0 F20`.

use super::interface::Syntax;
use crate::diag::Outcome;
use crate::post::emit::block_writer::BlockWriter;
use crate::post::emit::grid::Grid;
use crate::post::emit::length_offset::LengthOffset;
use crate::post::emit::modal::ModalWriter;
use crate::post::emit::move_block::{MoveBlock, Shape};

/// Decimals of a helix's angle.
const TURN_DECIMALS: usize = 4;

pub struct Klartext;

impl Syntax for Klartext {
    /// An arc takes two blocks: CC for its centre, and then C, or CP for a helix.
    fn write_move(&self, block: &MoveBlock, _: &mut LengthOffset, out: &mut ModalWriter) -> Outcome {
        let profile = &out.target.profile;
        if let (Shape::Arc { normal, centre, sweep }, Some(arcs)) = (block.shape, &profile.arcs) {
            out.blocks.word("CC");
            (0..3).filter(|&n| n != normal).for_each(|n| out.length(["X", "Y", "Z"][n], centre[n]));
            out.blocks.end()?;
            if block.is_helix() {
                out.blocks.word("CP").coordinate("IPA", Grid::new(TURN_DECIMALS).count(sweep), TURN_DECIMALS);
                out.length(["IX", "IY", "IZ"][normal], block.to[normal] - block.from[normal]);
            } else {
                out.blocks.word("C");
                out.axes(block);
            }
            out.blocks.word(if sweep > 0.0 { &arcs.anticlockwise } else { &arcs.clockwise });
        } else {
            out.blocks.word(&profile.blocks.line);
            out.axes(block);
        }
        if let Some(comp) = &block.comp {
            out.blocks.word(&comp.words);
        }
        match block.feed {
            Some(feed) => out.feed(feed),
            None => _ = out.blocks.word(&profile.blocks.rapid),
        }
        out.blocks.end()
    }

    fn write_comp_off(&self, words: &str, out: &mut ModalWriter) -> Outcome {
        out.blocks.word(&out.target.profile.blocks.line).word(words).end()
    }

    fn write_comment(&self, line: &str, out: &mut BlockWriter) -> Outcome {
        out.word(line).end()
    }

    fn write_insert(&self, code: &str, out: &mut BlockWriter) -> Outcome {
        out.word(code).end()
    }

    /// An empty comment, which keeps the block's number.
    fn blank_line(&self, line: &str) -> String {
        format!("{} ;\n", line.split(' ').next().unwrap_or(""))
    }

    fn number_prefix(&self) -> &'static str {
        ""
    }

    fn numbers_every_block(&self) -> bool {
        true
    }

    fn name_separator(&self) -> &'static str {
        "_"
    }

    fn has_g_codes(&self) -> bool {
        false
    }

    fn has_plain_lines(&self) -> bool {
        false
    }

    fn tool_call_sets_length(&self) -> bool {
        true
    }

    fn helix_ends_exactly(&self) -> bool {
        false
    }
}
