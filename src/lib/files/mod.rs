//! Input files: finding those that a program names, and reading large ones through a memory map.

mod includes;
mod mapped;
mod search;

pub use includes::Includes;
pub use mapped::{FileBytes, FileReader};
