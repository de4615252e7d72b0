//! The arithmetic element: one solver that drives a cutter of any shape along any two surfaces to a third.
//!
//! - `contact` measures the `gap` between the cutter and one `surface`, with `search` and `vertex`; `limit` is LIMSRF.
//! - `axis` tilts the cutter as TLAXIS asks.
//! - `part_and_drive` puts the cutter on the part and drive surfaces at once, by Newton's method.
//! - `exact_path` steps along them, while `check_surface` looks for the stop. `tangency` is a closed form for lines and
//!   circles.
//! - `chords` then picks the fewest points that keep within INTOL and OUTTOL. `deviation` measures each chord, and
//!   `chord_predictor` guesses the next, with `fixed_axis_gap`.
//! - `start_up` finds where a GO or an OFFSET ends.

mod axis;
mod check_surface;
mod chord_predictor;
mod chords;
mod contact;
mod deviation;
mod exact_path;
mod fixed_axis_gap;
mod gap;
mod limit;
mod part_and_drive;
mod search;
mod start_up;
mod surface;
mod tangency;
mod vertex;

pub use axis::Heading;
pub use check_surface::CheckSurface;
pub use chords::chords;
pub use contact::ContactConstraint;
pub use exact_path::{ExactPath, PathEnd};
pub use gap::{Relation, ToleranceBand};
pub use limit::LimitSurface;
pub use part_and_drive::{PartAndDrive, PathPoint, ThirdCondition};
pub use start_up::{nearest_solution, pierce};
pub use surface::{NamedSurface, SurfaceRef};
