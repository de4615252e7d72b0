//! Tests of the toolchain from outside, through its commands and its public functions.

mod support;
mod swept;

mod aircl;
mod damaged_streams;
mod filters;
mod import;
mod install;
mod interrupted_output;
mod language;
mod makefile_rules;
mod manual;
mod meshes;
mod motion;
mod nc;
mod old_streams_and_profiles;
mod pipelines;
mod plot;
mod pockets;
mod post;
mod regions;
mod siegel;
mod size_limits;
mod stream_format;
mod tape;
mod text_encodings;
