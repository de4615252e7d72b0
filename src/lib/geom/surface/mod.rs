//! Surfaces. Each answers one question: which of its points is nearest, and which way it faces there.
//!
//! A new surface is a type that implements [`Surface`], and a row of `KINDS` in `kinds.rs`.

mod canon;
mod cloud;
mod faceted;
mod grid;
mod interface;
mod kinds;
mod patch;
mod plane;
mod polyconic;
mod quadric;
mod rail;
mod revolved;
mod ruled;
mod spline;
mod tabcyl;

pub use canon::Canon;
pub use cloud::{Cloud, Clouds};
pub use faceted::Faceted;
pub use grid::Grid;
pub use interface::{Foot, Surface, shared};
pub use plane::Plane;
pub use polyconic::Polyconic;
pub use quadric::Quadric;
pub use rail::Rail;
pub use revolved::{Cone, Cylinder, Sphere, Torus};
pub use ruled::{FarEdge, Ruled};
pub use spline::{CubicSpan, Curve, Fit, Knot};
pub use tabcyl::Tabcyl;
