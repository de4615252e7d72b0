//! `aircl`.

mod cards;
