//! Word address, or G-code: `N10 G1 X1.5 F20.`

use super::interface::Syntax;
use crate::diag::Outcome;
use crate::post::emit::block_writer::BlockWriter;
use crate::post::emit::length_offset::LengthOffset;
use crate::post::emit::modal::ModalWriter;
use crate::post::emit::move_block::{FeedWord, MoveBlock, Shape};

pub struct WordAddress;

impl Syntax for WordAddress {
    fn write_move(&self, block: &MoveBlock, length: &mut LengthOffset, out: &mut ModalWriter) -> Outcome {
        let profile = &out.target.profile;
        let motion = match (block.shape, &profile.arcs) {
            (Shape::Rapid, _) => &profile.blocks.rapid,
            (Shape::Arc { normal, sweep, .. }, Some(arcs)) => {
                out.plane(normal);
                if sweep > 0.0 { &arcs.anticlockwise } else { &arcs.clockwise }
            }
            _ => &profile.blocks.line,
        };
        if let Some(feed) = block.feed {
            out.feed_mode(matches!(feed, FeedWord::InverseTime(..)));
        }
        if let Some(comp) = &block.comp {
            out.plane(comp.normal);
            out.blocks.word(&comp.words);
        }
        out.motion(motion);
        if block.axes[2] && !matches!(block.shape, Shape::Arc { .. }) {
            length.join(&mut out.blocks);
        }
        out.axes(block);
        if let Shape::Arc { normal, centre, .. } = block.shape {
            (0..3).filter(|&n| n != normal).for_each(|n| out.length(["I", "J", "K"][n], centre[n] - block.from[n]));
        }
        block.feed.into_iter().for_each(|feed| out.feed(feed));
        out.blocks.end()
    }

    fn write_comp_off(&self, words: &str, out: &mut ModalWriter) -> Outcome {
        out.blocks.word(words).end()
    }

    fn write_comment(&self, line: &str, out: &mut BlockWriter) -> Outcome {
        out.line(line)
    }

    /// Code that has its own number, `/` or `%` is left as it is.
    fn write_insert(&self, code: &str, out: &mut BlockWriter) -> Outcome {
        match code.as_bytes() {
            [b'N' | b'n', b'0'..=b'9', ..] | [b'/' | b'%', ..] => out.line(code),
            _ => out.word(code).end(),
        }
    }

    fn blank_line(&self, _line: &str) -> String {
        "\n".into()
    }

    fn number_prefix(&self) -> &'static str {
        "N"
    }

    fn numbers_every_block(&self) -> bool {
        false
    }

    fn name_separator(&self) -> &'static str {
        "-"
    }

    fn has_g_codes(&self) -> bool {
        true
    }

    fn has_plain_lines(&self) -> bool {
        true
    }

    fn tool_call_sets_length(&self) -> bool {
        false
    }

    fn helix_ends_exactly(&self) -> bool {
        true
    }
}
