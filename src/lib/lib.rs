//! cltape: from APT part programs to tapes for numerically controlled machines.
//!
//! The modules are laid out as the pipeline is: [`apt::translate`], [`calc::calculate`] and [`post::post`] are its
//! stages, and [`cl`] is the stream between them. `docs/architecture.md` says how they fit together.

pub mod aircl;
pub mod apt;
pub mod calc;
pub mod cl;
pub mod cli;
pub mod diag;
pub mod filter;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
pub mod geom;
pub mod import;
pub mod machine;
pub mod nc;
pub mod plot;
pub mod post;
pub mod siegel;
mod surfacing;
pub mod tape;
pub mod text;
pub mod verify;
