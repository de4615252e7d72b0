//! Saying and showing why a motion is impossible, and `--trace`.

pub mod area;
pub mod contour;
mod figures;
mod sections;
pub mod start_up;
mod statement_name;
mod trace;

pub use figures::failure_figures;
pub use statement_name::StatementName;
pub use trace::Trace;
