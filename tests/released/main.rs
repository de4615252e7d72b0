//! An outside program that uses everything that the library's first release made public, with a file for each module.
//!
//! Most of it only has to compile. If it stops compiling, so do users' programs: change the library, not these files.
//! When a release adds to the library, add the new items here.

#![allow(dead_code, reason = "a function that compiles has done its job")]
#![allow(clippy::type_complexity, reason = "signatures are spelled out in full")]

#[macro_use]
mod checks;
mod support;

mod aircl;
mod apt;
mod calc;
mod cl;
mod cl_print;
mod diag;
mod filter_compare;
mod filter_linearize;
mod filter_transform;
mod filter_weed;
mod foreign_traits;
mod geom;
mod import;
mod machine;
mod nc;
mod plot;
mod post;
mod siegel;
mod tape;
mod text;
mod verify;
