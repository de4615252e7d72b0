//! Motions against surfaces: GO and OFFSET, and GOFWD and its kin, along a part and a drive surface to a check surface.
//!
//! `motion` takes a statement and deals with STL meshes and LIMSRF. `start_up` and `cut` then put the problem to the
//! solver, and `moves` turns its exact path into lines and arcs.

mod arc;
mod cut;
mod direction;
mod end_only;
mod limit;
mod mesh;
mod motion;
mod moves;
mod progress;
mod projected_path;
mod start_up;

pub use arc::programmed_arc;
pub use limit::{checked_limit, warn_limit_ignored};
pub use motion::{CutMotion, StartUpMotion};
