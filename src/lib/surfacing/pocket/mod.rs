//! Clearing a pocket of any outline, with islands.
//!
//! `walls` gives the offset `rings`, and `cleanups` what a wide stepover leaves between them. Those are the `contours`
//! of a level, which `chains` orders and joins. `floor` projects them, `moves` adds ramps and stepdowns, and `plan`
//! puts it all together. `rest_material` finds where the cutter does not fit.

mod chains;
mod cleanups;
mod contours;
mod fault;
mod floor;
mod moves;
mod plan;
mod rest_material;
mod rings;
mod walls;

pub use fault::PocketFault;
pub use floor::Floor;
pub use plan::{PocketJob, Scallop};
pub use rest_material::RestMaterial;
