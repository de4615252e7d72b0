//! CONTUR, and POCKET with an outline.

mod outlines;
mod promise;
mod raster;
mod shapes;
