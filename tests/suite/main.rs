//! The toolchain tried from outside, through its commands and its public functions.

mod support;
mod swept;

mod aircl;
mod filters;
mod import;
mod language;
mod meshes;
mod motion;
mod nc;
mod plot;
mod pockets;
mod post;
mod regions;
mod shell;
mod siegel;
mod stream;
mod tape;
