//! CAD model files, read into geometry.

pub mod stl;
