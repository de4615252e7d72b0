//! Machines, as their profiles describe them.

mod catalogue;
mod profile;
mod template;

pub use catalogue::{built_in, for_machin, load};
pub use profile::Profile;
pub(crate) use profile::{Comments, FeedNumber};
pub(crate) use template::{Field, Template};
