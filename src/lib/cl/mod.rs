//! The record model, its binary codec and its printed forms.
//!
//! A stage takes each [`Record`] from a [`Records`], and gives its own to a [`Sink`]. [`Reader`] and [`Writer`] are those
//! two for the binary stream, and a `Vec` serves in memory. A [`Tracker`] turns records into moves.
//!
//! Lengths are in the stream's [`Units`], and angles in degrees. Points are in the part's right-handed frame.

mod command;
mod figure;
pub(crate) mod instruction;
mod layout;
mod meaning;
mod moves;
mod pipe;
pub mod print;
mod record;
mod runs;
mod sources;
mod stream;
mod units;
mod wire;
mod words;

pub use command::*;
pub use figure::{Figure, FigureRole, FigureShape};
pub use instruction::Instruction;
pub(crate) use meaning::*;
pub use moves::{Move, MoveKind, Tracker};
pub use pipe::{Records, Sink};
pub use record::*;
pub(crate) use runs::Runs;
pub(crate) use sources::put_sources;
pub(crate) use stream::MAGIC;
pub use stream::{Content, Ending, Reader, Writer};
pub use units::Units;
pub(crate) use words::{StatementReader, cutter_shape};
