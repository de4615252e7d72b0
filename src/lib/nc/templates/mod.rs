//! Recognising the profile's own blocks in a program.

mod matcher;
mod meanings;
mod pattern;

pub use matcher::Templates;
pub use meanings::{cycle_templates, has_percent, meanings};
pub use pattern::{FieldValues, squeeze_into};
