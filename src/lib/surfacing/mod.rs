//! Passes over a surface, and the clearing of pockets. The tool axis is +Z.

pub mod pocket;
