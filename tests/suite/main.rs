//! The toolchain tried from outside, through its commands and its public functions.

mod support;

mod filters;
mod import;
mod language;
mod motion;
mod nc;
mod post;
mod shell;
mod stream;
