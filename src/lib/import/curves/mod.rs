//! The ways in which CL files describe arcs and splines. Each one gives its moves to the builder.

mod chorded;
mod circle;
mod spline;
pub mod tangent;

pub use chorded::{ChordedArc, Fallback};
pub use circle::{Circle, CircleSense, CircleStatement, DirectedArc};
pub use spline::Spline;
