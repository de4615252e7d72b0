//! Saying and showing why a motion is impossible, and `--trace`.

pub mod area;
pub mod contour;
mod figures;
mod operation;
mod sections;
pub mod start_up;
mod trace;

pub use figures::failure_figures;
pub use operation::Operation;
pub use trace::Trace;
