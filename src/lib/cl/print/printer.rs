//! What the printed forms share.

use crate::cl::{MoveKind, Record};
use std::io::Write;

/// Takes records one by one and prints them.
pub trait Printer {
    fn print(&mut self, record: &Record, out: &mut dyn Write) -> std::io::Result<()>;
    /// `whole` is false if the stream did not end so.
    fn finish(&mut self, whole: bool, out: &mut dyn Write) -> std::io::Result<()>;
}

/// As the `move` column has it.
pub fn kind_name(kind: MoveKind) -> &'static str {
    use MoveKind::*;
    match kind {
        From => "from",
        Rapid => "rapid",
        Feed => "feed",
        Arc(_) => "arc",
        Hole => "hole",
    }
}
