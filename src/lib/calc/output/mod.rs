//! From the moves that statements make to the records of the stream.

mod copy;
mod event;
mod stages;
mod swarf;
mod swarf_buffer;
mod writer;

pub use event::Purpose;
pub use stages::OutputStages;
