//! Passes over a surface, and the clearing of pockets. The tool axis is +Z.

mod boundary;
mod drop_cutter;
mod end_mill;
pub mod pocket;
mod project;
mod raster;
mod stepover;
mod sweep;
mod zigzag;

pub use drop_cutter::{CutterOffset, DropSurface, MeshSurface};
pub use end_mill::{CutterContact, EndMill};
pub use project::{CutterLocation, DriveCurve, PassSegment, PlanPolyline, Projector, SamplePoint, Tolerance};
pub use raster::Raster;
pub use stepover::{AdaptiveStepover, CurveFamily, MOST_POINTS};
pub use zigzag::{Polyline, zigzags};
