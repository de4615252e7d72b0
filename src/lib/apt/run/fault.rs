//! How a statement fails.

use crate::diag::{Diagnostic, Span};

/// Why a statement did nothing.
#[derive(Debug, PartialEq)]
pub enum Fault {
    /// An error that has yet to be reported. The program goes on, to find more.
    Error(Diagnostic),
    /// The statement depends on something whose error has been reported.
    AlreadyReported,
    /// The program cannot go on.
    Fatal(Diagnostic),
}

pub type Outcome<T = ()> = Result<T, Fault>;

impl<T: Into<Diagnostic>> From<T> for Fault {
    fn from(error: T) -> Self {
        Fault::Error(error.into())
    }
}

impl Fault {
    /// Gives a place to an error that has none.
    pub fn at(self, span: Span) -> Fault {
        if let Fault::Error(error) = self { Fault::Error(error.at(span)) } else { self }
    }
}
