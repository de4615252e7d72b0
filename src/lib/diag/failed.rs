//! How a stage stops.

use super::{Diagnostic, Span};
use std::fmt;

pub(crate) type Outcome<T = ()> = Result<T, Failed>;

/// Why a stage stopped.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failed {
    /// For this reason, which has yet to be logged.
    With(Diagnostic),
    /// For the errors in the log.
    Logged,
    /// An earlier stage failed, and has said why.
    Upstream,
    /// Whatever reads the output has closed it.
    ClosedPipe,
}

impl Failed {
    /// Gives a place to a reason that has none.
    pub fn at(self, span: impl Into<Span>) -> Failed {
        if let Failed::With(error) = self { Failed::With(error.at(span)) } else { self }
    }
}

impl From<Diagnostic> for Failed {
    fn from(diagnostic: Diagnostic) -> Self {
        Failed::With(diagnostic)
    }
}

/// Taken to be an error in writing.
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

pub(crate) fn refuse<T>(why: impl Into<String>, help: impl Into<String>) -> Outcome<T> {
    Err(Diagnostic::error(why).help(help).into())
}

pub(crate) fn unreadable(error: std::io::Error) -> Failed {
    Diagnostic::error(format!("cannot read the input: {error}")).into()
}
