//! Geometric definitions. Each type in `types` has a table of forms, and a new form is one row.

mod canon;
mod circle;
mod contour;
mod curved;
mod line;
mod matrix;
mod modifiers;
mod pattern;
mod plane;
mod point;
mod row;
mod tabcyl;
mod types;
mod vector;

pub use canon::canonical_form;
pub use row::Context;
#[cfg(test)]
pub use types::minor_words;
pub use types::{find_type, no_such_type, type_words};
