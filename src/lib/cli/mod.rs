//! What all the command-line tools share: flags, input, output and exit status.

mod common;
mod depfile;
mod diff;
mod exit;
mod flags;
mod input;
mod manual;
mod operations;
mod output;
mod punch;
mod staged;
mod stream;

pub use common::{Common, OnFailure};
pub use depfile::Depfile;
pub use diff::run_comparison;
pub use exit::print_plain;
pub use flags::{assignment, numbers, positive, small_angle, tolerance};
pub use input::Input;
pub use manual::parse;
pub use operations::Operations;
pub use output::Spool;
pub use punch::{run_punch, run_tape_reader};
pub use stream::Stream;
