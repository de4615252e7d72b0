//! The last stage: steps as blocks. Each length is rounded here, once.
//!
//! `emitter` dispatches. `moves`, `arcs` and `canned_cycle` decide what a block holds, `syntax` puts that in the
//! control's order, `modal` leaves out what the control remembers, and `block_writer` makes the line. `observers` tells
//! the listing and `--verify` what was written.

mod arcs;
mod axes;
mod block_writer;
mod canned_cycle;
mod clamps;
mod comment;
mod cutter_comp;
mod emitter;
mod feed;
mod grid;
mod length_offset;
mod modal;
mod move_block;
mod moves;
mod observers;
mod sequence;
mod syntax;
mod tape_writer;

pub use emitter::Emitter;
pub use observers::Observers;
pub use syntax::syntax_of;
