//! The record model, its binary codec and its printed forms.

mod command;
mod figure;
pub(crate) mod instruction;
mod layout;
mod moves;
pub mod print;
mod record;
mod runs;
mod sources;
mod stream;
mod wire;
mod words;

pub use command::*;
pub use figure::{Figure, FigureRole, FigureShape};
pub use instruction::Instruction;
pub use moves::{Move, MoveKind, Tracker};
pub use record::*;
pub(crate) use runs::Runs;
pub(crate) use sources::put_sources;
pub use stream::{Content, Ending, MAGIC, Reader, Records, Sink, Writer};
pub(crate) use words::{Interpreter, cutter_shape, numbers};
