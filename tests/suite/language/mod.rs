//! The APT language, as `apt-translate` reads it.
//!
//! Most tests are snippets of APT that say in their comments what each line must give; see [`check`].

mod arithmetic;
mod arrays;
mod circles;
mod control;
mod docs;
mod files;
mod layout;
mod macros;
mod mistakes;
mod patterns;
mod points_and_lines;
mod postprocessor_words;
mod properties;
mod space;
mod symbols;

use crate::support::{moves, pipe};
use cltape::apt::{self, Options};
use cltape::diag::{Diagnostic, Log, Severity};

/// Translates a whole program, and returns all its messages.
fn translate(program: &str, options: &Options) -> Log {
    let (mut log, mut records) = (Log::default(), vec![]);
    let outcome = apt::translate(program, None, options, &mut records, &mut log);
    assert_eq!(outcome.is_err(), log.count(Severity::Error) > 0, "{program}");
    assert_eq!(outcome.is_err(), records.is_empty(), "records come from a valid program, and from no other: {program}");
    log
}

/// Runs a snippet, with FINI added, and checks it against its comments:
///
/// - `$$ error: WORDS` and `$$ warning: WORDS`: the line gives one, with those words in its message or its help.
///   Nothing else may be reported.
/// - `NAME = … $$ = NUMBERS`: the name gets that value, canonical form or list of points.
#[track_caller]
fn check(snippet: &str) {
    check_with(snippet, &Options::default());
}

#[track_caller]
fn check_with(snippet: &str, options: &Options) {
    let (mut program, mut values, mut messages) = (String::new(), vec![], vec![]);
    for (line, number) in snippet.lines().zip(1..) {
        let mut comments = line.split("$$");
        program += comments.next().unwrap();
        for comment in comments.map(str::trim) {
            match comment.split_once(' ') {
                Some(("=", expected)) => {
                    program += &format!("; PRINT/3, {}", line.split_once('=').unwrap().0);
                    values.push((line.trim(), numbers(expected)));
                }
                Some(("error:", words)) => messages.push((number, Severity::Error, words)),
                Some(("warning:", words)) => messages.push((number, Severity::Warning, words)),
                _ => panic!("this comment asks for nothing: {line}"),
            }
        }
        program.push('\n');
    }
    assert!(values.len() + messages.len() > 0, "the snippet asks for nothing");
    let mut log = translate(&(program + "FINI\n"), options);
    let report = cltape::diag::render(&mut log, false);
    let (listings, mut said): (Vec<_>, Vec<_>) =
        log.diagnostics().iter().partition(|said| said.severity() == Severity::Listing);
    for (line, severity, words) in messages {
        let found = said.iter().position(|said| {
            said.severity() == severity && said.span().map(|span| span.place.line) == Some(line) && says(said, words)
        });
        said.remove(found.unwrap_or_else(|| panic!("line {line} should give `{words}`:\n{report}")));
    }
    assert!(said.is_empty(), "`{}` was not expected:\n{report}", said[0].message());
    assert_eq!(listings.len(), values.len(), "{report}");
    for (listing, (line, expected)) in listings.iter().zip(values) {
        let text = listing.message();
        let found = numbers(text.split_once(['/', '\n']).or(text.split_once('=')).unwrap().1);
        let agree = found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-7);
        assert!(agree, "{line}\ngave {text}");
    }
}

fn says(diagnostic: &Diagnostic, words: &str) -> bool {
    diagnostic.message().contains(words) || diagnostic.helps().iter().any(|help| help.contains(words))
}

fn numbers(text: &str) -> Vec<f64> {
    let fields = text.split(|c: char| c.is_whitespace() || ",()".contains(c));
    fields.filter(|field| !field.is_empty()).map(|field| field.parse().unwrap()).collect()
}

/// Where a whole program takes the tool, after its FROM.
#[track_caller]
fn tips(program: &str) -> Vec<[f64; 3]> {
    moves("apt-translate --strict | apt-calc", program)[1..].iter().map(|row| row.tip.into()).collect()
}

/// Where a snippet takes the tool.
#[track_caller]
fn visits(snippet: &str) -> Vec<[f64; 3]> {
    tips(&format!("FROM/9, 9, 9\n{snippet}\nFINI\n"))
}

/// Asserts that two snippets give the postprocessor the same statements.
#[track_caller]
fn same_output(snippet: &str, plain: &str) {
    assert_eq!(statements(snippet), statements(plain), "{snippet}");
}

/// What a snippet gives the postprocessor, as text, without the notes of where each statement came from.
#[track_caller]
fn statements(snippet: &str) -> Vec<String> {
    let text = pipe("apt-translate --strict | apt-calc | cl-print", format!("{snippet}\nFINI\n")).text();
    text.lines().filter(|line| !line.starts_with("$$")).map(str::to_owned).collect()
}
