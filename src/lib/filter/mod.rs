//! Records in, records out: the filters. `docs/filters.md` has their promises.

pub mod compare;
pub mod linearize;
mod records;
pub(crate) mod rotary;
pub mod transform;
pub mod weed;
