//! What names stand for. [`Symbols`] is the program's one table, and a [`Scope`] holds the variables of one macro call.

mod figures;
mod overrides;
mod poison;
mod scope;
mod table;
mod undefined;

pub use scope::{Binding, Scope, Symbol};
pub use table::{Array, Redefine, Symbols};
pub use undefined::{blame_undefined, undefined};
