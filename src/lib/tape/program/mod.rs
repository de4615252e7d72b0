//! The G-code that is to be punched: its lines, its style, and a first pass that checks it.

mod line;
mod scan;
mod style;

pub use line::{Line, LineKind, TapeCommand, Word};
pub use scan::scan;
pub use style::Style;
