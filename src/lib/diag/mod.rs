//! Errors and warnings, and their places in the source text.
//!
//! A stage puts its warnings in a [`Log`], and stops with a [`Failed`]. [`render`] gives the log as text.

mod diagnostic;
mod failed;
mod log;
mod progress;
mod render;
mod sources;
mod spelling;

pub use diagnostic::{Diagnostic, Severity};
pub use failed::Failed;
pub(crate) use failed::{Outcome, refuse, unreadable};
pub use log::Log;
pub(crate) use progress::ProgressMeter;
pub use render::render;
pub use sources::{Place, Sources, Span};
pub(crate) use spelling::{did_you_mean, nearest};
