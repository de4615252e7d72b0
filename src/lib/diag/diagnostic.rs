//! One error, warning or listing, with its place in the source.

use super::Span;

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The tool writes no output.
    Error,
    /// The tool still writes its output, unless `--strict` is given.
    Warning,
    /// Text that the user asked to see, such as PRINT's.
    Listing,
}

/// A message for the part programmer: what is wrong, where, and what to do.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Parts {
    severity: Severity,
    message: String,
    span: Option<Span>,
    related: Vec<(Span, String)>,
    calls: Vec<Span>,
    help: Vec<String>,
}

impl Diagnostic {
    fn new(severity: Severity, message: String) -> Self {
        Self(Box::new(Parts { severity, message, span: None, related: vec![], calls: vec![], help: vec![] }))
    }

    /// An error, which means that the tool writes no output.
    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message.into())
    }

    /// A warning, which does not stop the output.
    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message.into())
    }

    /// Text to be shown as it is.
    pub fn listing(message: impl Into<String>) -> Self {
        Self::new(Severity::Listing, message.into())
    }

    /// Sets the place, unless inner code has already given a closer one.
    pub fn at(mut self, span: impl Into<Span>) -> Self {
        self.0.span.get_or_insert(span.into());
        self
    }

    /// Adds a second place to show, such as an earlier definition.
    pub fn also(mut self, span: impl Into<Span>, label: impl Into<String>) -> Self {
        self.0.related.push((span.into(), label.into()));
        self
    }

    /// Sets the macro calls that led here, innermost first, unless they are known already.
    pub(crate) fn called_from(mut self, calls: &[Span]) -> Self {
        if self.0.calls.is_empty() {
            self.0.calls = calls.to_vec();
        }
        self
    }

    /// Adds a line that says what to do.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help.push(help.into());
        self
    }

    /// Whether it is an error, a warning or a listing.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The main place, if it has one.
    pub fn span(&self) -> Option<Span> {
        self.0.span
    }

    /// The other places, each with its label.
    pub fn related(&self) -> &[(Span, String)] {
        &self.0.related
    }

    /// The macro calls that led here, innermost first.
    pub fn calls(&self) -> &[Span] {
        &self.0.calls
    }

    /// The lines that say what to do.
    pub fn helps(&self) -> &[String] {
        &self.0.help
    }
}

/// The message alone. [`render`](super::render()) adds the place and the help.
impl std::fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(self.message())
    }
}

impl std::error::Error for Diagnostic {}

impl From<&str> for Diagnostic {
    fn from(message: &str) -> Self {
        Self::error(message)
    }
}

impl From<String> for Diagnostic {
    fn from(message: String) -> Self {
        Self::error(message)
    }
}
