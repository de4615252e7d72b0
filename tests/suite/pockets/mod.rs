//! CONTUR, and POCKET with an outline.

mod floors;
mod outlines;
mod promise;
mod raster;
mod shapes;
