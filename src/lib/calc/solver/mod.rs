//! The arithmetic element: one solver that drives a cutter of any shape along any two surfaces to a third.
//!
//! - `contact` measures the gap between the cutter and one surface, with `search` and `vertex`; `limit` ends a wall.
//! - `axis` leans the cutter.
//! - `rig` puts the cutter on the part and drive surfaces, by Newton's method.
//! - `track` steps along the exact path, while `watch` looks for the stop. `leap` shortens the way to a plain tangency.
//! - `chords` then picks the fewest points that keep within tolerance, which `probe` measures and `stride` foretells.
//! - `approach` finds where a start-up ends.

mod approach;
mod axis;
mod chords;
mod contact;
mod feeler;
mod leap;
mod limit;
mod probe;
mod rig;
mod search;
mod stride;
mod track;
mod vertex;
mod watch;

pub use approach::{nearest_stand, pierce};
pub use chords::chords;
pub use contact::{Band, Nature, Stance, Touch};
pub use limit::Limit;
pub use rig::{Heading, Rig, Station, Third};
pub use track::{Halt, Track};
pub use watch::Watch;
