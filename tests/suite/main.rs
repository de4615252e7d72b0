//! The toolchain tried from outside, through its commands and its public functions.

mod support;
mod swept;

mod aircl;
mod department;
mod faults;
mod filters;
mod import;
mod install;
mod language;
mod layers;
mod limits;
mod manual;
mod meshes;
mod motion;
mod nc;
mod plot;
mod pockets;
mod post;
mod regions;
mod saving;
mod shell;
mod siegel;
mod stored;
mod stream;
mod tape;
