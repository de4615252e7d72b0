//! Work on paths that the stages share.

pub(crate) mod drilling;
