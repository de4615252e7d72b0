//! What each control accepts: its G-codes and its quirks.

mod controls;
mod dialect;
mod function;
mod vocabulary;

pub use controls::dialect_of;
pub use dialect::{ArcTurns, DWord, Dialect, Semicolon};
pub use function::{Distance, FeedMode, Function, MotionMode, ReturnLevel};
pub use vocabulary::Vocabulary;
