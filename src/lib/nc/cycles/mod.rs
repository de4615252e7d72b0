//! The parameters of each control's canned cycles, read into a `Drilling`.
//!
//! A new cycle of Sinumerik's or of Heidenhain's is a row in the table at the head of its file. A new modal cycle that
//! takes G81's words is a row in its control's `extra_cycles`.

pub mod heidenhain;
pub mod modal;
pub mod sinumerik;
