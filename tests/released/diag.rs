//! `cltape::diag`, as it was released.

use crate::checks::AutoTraits;
use cltape::diag::{Diagnostic, Failed, Log, Place, Severity, Sources, Span, render};
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;

variants!(Failed { With(Diagnostic), Logged, Upstream, ClosedPipe });
implements!(Failed: Debug, PartialEq, Eq, From<Diagnostic>, From<io::Error>, Display, Error, AutoTraits);

fn failed_at(failed: Failed, span: impl Into<Span>) -> Failed {
    Failed::at(failed, span)
}

open_struct!(Log { sources: Sources });
implements!(Log: Debug, Default, AutoTraits);
const _: fn(&mut Log, Diagnostic) = Log::report;
const _: fn(&Log) -> &[Diagnostic] = Log::diagnostics;
const _: fn(&Log, Severity) -> usize = Log::count;
const _: fn(&Log) -> usize = Log::left_out;

const _: fn(&mut Log, bool) -> String = render;

closed_struct!(Place { source: u16, line: u32 });
implements!(Place: Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, AutoTraits);

implements!(Sources: Debug, Default, AutoTraits);
const _: fn(&mut Sources, &str, &str) -> Option<u16> = Sources::add;
const _: fn(&str) -> u32 = Sources::fingerprint;
const _: fn(&Sources, u16) -> Option<&str> = Sources::name;
const _: fn(&Sources, u16) -> Option<&str> = Sources::text;

closed_struct!(Span { place: Place, start: u32, end: u32 });
implements!(Span: Clone, Copy, Debug, Default, PartialEq, Eq, Hash, From<Place>, AutoTraits);

open_enum!(Severity { Error, Warning, Listing });
implements!(Severity: Clone, Copy, Debug, PartialEq, Eq, Hash, AutoTraits);

implements!(Diagnostic: Clone, Debug, PartialEq, Eq, Hash, Display, Error, From<&'static str>, From<String>, AutoTraits);

fn diagnostic_error(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(message)
}

fn diagnostic_warning(message: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(message)
}

fn diagnostic_listing(message: impl Into<String>) -> Diagnostic {
    Diagnostic::listing(message)
}

fn diagnostic_at(diagnostic: Diagnostic, span: impl Into<Span>) -> Diagnostic {
    Diagnostic::at(diagnostic, span)
}

fn diagnostic_also(diagnostic: Diagnostic, span: impl Into<Span>, label: impl Into<String>) -> Diagnostic {
    Diagnostic::also(diagnostic, span, label)
}

fn diagnostic_help(diagnostic: Diagnostic, help: impl Into<String>) -> Diagnostic {
    Diagnostic::help(diagnostic, help)
}

const _: fn(&Diagnostic) -> Severity = Diagnostic::severity;
const _: fn(&Diagnostic) -> &str = Diagnostic::message;
const _: fn(&Diagnostic) -> Option<Span> = Diagnostic::span;
const _: fn(&Diagnostic) -> &[(Span, String)] = Diagnostic::related;
const _: fn(&Diagnostic) -> &[Span] = Diagnostic::calls;
const _: fn(&Diagnostic) -> &[String] = Diagnostic::helps;

#[test]
fn a_rendered_warning_quotes_its_line() {
    let mut log = Log::default();
    let source = log.sources.add("part.apt", "FROM/0,0,0\nGOTO/1,2,3\n").unwrap();
    log.report(Diagnostic::warning("too fast").at(Place { source, line: 2 }).help("slow down"));
    assert_eq!((log.count(Severity::Warning), log.count(Severity::Error)), (1, 0));
    let text = render(&mut log, false);
    assert!(["too fast", "part.apt:2", "GOTO/1,2,3", "slow down"].iter().all(|part| text.contains(part)), "{text}");
}
