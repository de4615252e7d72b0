//! REGION and POCKET: turns their statements into jobs for `surfacing`, and its passes into moves.

mod analytic;
mod clearance;
mod convex_pocket;
mod end_mill;
mod linked;
mod part_surfaces;
mod pocket;
mod region;

pub use clearance::ClearanceHeights;
pub use convex_pocket::convex_pocket;
pub use end_mill::end_mill;
pub use linked::AreaOutput;
pub use pocket::pocket;
pub use region::region;
