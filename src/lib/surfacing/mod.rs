//! Passes over a surface, and the clearing of pockets. The tool axis is +Z.

mod cover;
mod drape;
mod fence;
mod ground;
mod nose;
pub mod pocket;
mod raster;
mod sweep;
mod zigzag;

pub use cover::{Cover, Family, MOST_POINTS};
pub use drape::{Course, Draper, Fit, Lines, Mark, Piece, Spot};
pub use ground::{Facets, Ground, Stand};
pub use nose::{Nose, Rest};
pub use raster::Raster;
pub use zigzag::{Stroke, zigzags};
