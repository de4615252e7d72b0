//! Area strategies, and the linker that joins their passes. The tool axis is +Z, but for the convex pocket.
//!
//! A strategy takes a job and gives passes: `raster` for REGION, `pocket` for POCKET with an outline, and
//! `convex_pocket` for IBM's POCKET. `link` joins passes with rapids. Below them, `drop_cutter` lowers an `end_mill`
//! onto a surface and checks a move for gouges with `sweep`; `project` turns a drive curve into straight moves within
//! INTOL and OUTTOL; and `stepover` spaces the passes for a scallop height.

mod boundary;
pub mod convex_pocket;
mod drop_cutter;
mod end_mill;
mod link;
mod pass;
pub mod pocket;
mod project;
mod raster;
mod stepover;
mod sweep;
mod zigzag;

pub use drop_cutter::{CutterOffset, DropSurface, MeshSurface};
pub use end_mill::{CutterContact, EndMill};
pub use link::{Linker, SafeHeights, Toolpath};
pub use pass::{Pass, PassMove};
pub use project::{CutterLocation, DriveCurve, PassSegment, Polyline, Projector, SamplePoint, Tolerance};
pub use raster::RasterJob;
pub use stepover::{AdaptiveStepover, CurveFamily, MOST_POINTS};
pub use zigzag::zigzags;
