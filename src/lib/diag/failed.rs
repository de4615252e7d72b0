//! The error type of every stage.

use super::{Diagnostic, Span};
use std::fmt;

/// The result of a step that may stop the stage.
pub(crate) type Outcome<T = ()> = Result<T, Failed>;

/// Why a stage stopped.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failed {
    /// It met this error, which is not in the log yet.
    With(Diagnostic),
    /// It met errors, which are in the log already.
    Logged,
    /// An earlier stage failed, and has said why.
    Upstream,
    /// Whatever reads the output has closed it.
    ClosedPipe,
}

impl Failed {
    /// Gives the error a place in the source, unless it has one.
    pub fn at(self, span: impl Into<Span>) -> Failed {
        if let Failed::With(error) = self { Failed::With(error.at(span)) } else { self }
    }
}

impl From<Diagnostic> for Failed {
    fn from(diagnostic: Diagnostic) -> Self {
        Failed::With(diagnostic)
    }
}

/// An I/O error is taken to be one in writing the output.
impl From<std::io::Error> for Failed {
    fn from(error: std::io::Error) -> Self {
        match error.kind() {
            std::io::ErrorKind::BrokenPipe => Failed::ClosedPipe,
            _ => Failed::With(Diagnostic::error(format!("cannot write the output: {error}"))),
        }
    }
}

impl fmt::Display for Failed {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Failed::With(error) => error.message(),
            Failed::Logged => "there are errors in the log",
            Failed::Upstream => "an earlier stage failed",
            Failed::ClosedPipe => "the output has been closed",
        })
    }
}

impl std::error::Error for Failed {}

/// Fails with an error and a line that says what to do about it.
pub(crate) fn refuse<T>(why: impl Into<String>, help: impl Into<String>) -> Outcome<T> {
    Err(Diagnostic::error(why).help(help).into())
}

/// The failure for an I/O error in reading the input.
pub(crate) fn unreadable(error: std::io::Error) -> Failed {
    Diagnostic::error(format!("cannot read the input: {error}")).into()
}
