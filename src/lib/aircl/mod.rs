//! `aircl`: wing and fuselage sections to cutter locations.

mod cards;
mod model;
