//! Places in source text, and the one diagnostic type.

mod log;
mod meter;
mod sources;

pub use log::{Failed, Log};
pub(crate) use meter::Meter;
pub use sources::{Place, Sources, Span};

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    /// The tool's output is withheld.
    Error,
    /// The output stands, unless `--strict` is given.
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

    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message.into())
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message.into())
    }

    pub fn listing(message: impl Into<String>) -> Self {
        Self::new(Severity::Listing, message.into())
    }

    /// Sets the place, unless inner code has already given a closer one.
    pub fn at(mut self, span: impl Into<Span>) -> Self {
        self.0.span.get_or_insert(span.into());
        self
    }

    /// Adds a second place that bears on the matter.
    pub fn also(mut self, span: impl Into<Span>, label: impl Into<String>) -> Self {
        self.0.related.push((span.into(), label.into()));
        self
    }

    /// Sets the macro calls that led here, innermost first, unless they are known already.
    pub fn called_from(mut self, calls: &[Span]) -> Self {
        if self.0.calls.is_empty() {
            self.0.calls = calls.to_vec();
        }
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help.push(help.into());
        self
    }

    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    pub fn span(&self) -> Option<Span> {
        self.0.span
    }

    pub fn related(&self) -> &[(Span, String)] {
        &self.0.related
    }

    pub fn calls(&self) -> &[Span] {
        &self.0.calls
    }

    pub fn helps(&self) -> &[String] {
        &self.0.help
    }
}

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

/// The known name that `word` is most likely a slip for. Ties go to the first in alphabetical order.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = if word.len() > 5 { 2 } else { 1 };
    known
        .into_iter()
        .map(|name| (strsim::damerau_levenshtein(word, name), !name.starts_with(word.get(..1).unwrap_or("")), name))
        .filter(|&(slips, ..)| slips > 0 && slips <= allowed && slips < word.len())
        .min()
        .map(|(.., name)| name)
}
