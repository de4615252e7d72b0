//! Running a parsed program: its arithmetic, loops and macros leave a list of records.

mod areas;
mod contour;
mod evaluate;
mod flow;
mod functions;
mod listing;
mod mesh;
mod motion;
mod postprocessor;
mod records;
mod settings;
mod symbols;
mod verbs;

pub use functions::functions;
pub use verbs::verbs;

use super::Options;
use super::define::Context;
use super::files::Files;
use super::syntax::{Block, Name};
use crate::cl::Record;
use crate::diag::{Diagnostic, Log, Severity, Span};
use flow::Frame;
use records::Records;
use std::collections::HashSet;
use std::rc::Rc;
use symbols::Symbols;

/// Why a statement did nothing.
pub enum Fault {
    Error(Diagnostic),
    /// It depends on something whose error has been reported.
    Consequence,
    /// The program cannot go on.
    Fatal(Diagnostic),
}

impl<T: Into<Diagnostic>> From<T> for Fault {
    fn from(error: T) -> Self {
        Fault::Error(error.into())
    }
}

impl Fault {
    fn at(self, span: Span) -> Fault {
        if let Fault::Error(error) = self { Fault::Error(error.at(span)) } else { self }
    }
}

type Outcome<T = ()> = Result<T, Fault>;

struct Run<'a> {
    options: &'a Options,
    log: &'a mut Log,
    files: &'a mut Files,
    /// The main program, then each macro call under way.
    frames: Vec<Frame>,
    symbols: Symbols,
    context: Context,
    records: Records,
    meshes: mesh::Meshes,
    /// The command in hand.
    span: Span,
    /// Statements that the program may yet run.
    budget: u64,
    /// PRINT/ON
    echoing: bool,
    /// A plain MULTAX holds to the end.
    multax_held: bool,
    /// Words that have drawn their one warning.
    warned: HashSet<Name>,
    /// Strange words after a slash that have been found to be no slips.
    shop_words: HashSet<Name>,
    /// Each place that has drawn an error, with the calls that led there.
    faulty: HashSet<Vec<Span>>,
    /// After an error, statements were passed over.
    skipped: bool,
    finished: bool,
}

/// The program's records, if it has no errors; otherwise they are in the log.
pub fn run(
    mut program: Block,
    options: &Options,
    files: &mut Files,
    log: &mut Log,
) -> Option<impl Iterator<Item = Record> + use<>> {
    let mut run = Run {
        options,
        log,
        files,
        budget: options.most_statements.saturating_add(4 * program.statements.len() as u64),
        symbols: Symbols::new(&options.overrides, std::mem::take(&mut program.definable)),
        frames: vec![Frame::main(Rc::new(program))],
        context: Context { z_surface: None, inch: 1.0, warnings: Default::default() },
        records: Records::default(),
        meshes: Default::default(),
        span: Span::default(),
        echoing: false,
        multax_held: false,
        warned: HashSet::new(),
        shop_words: HashSet::new(),
        faulty: HashSet::new(),
        skipped: false,
        finished: false,
    };
    run.run_to_end();
    let Run { log, symbols, records, meshes, .. } = run;
    let sound = log.count(Severity::Error) == 0;
    symbols
        .unused_overrides()
        .chain(symbols.unused_commands())
        .filter(|_| sound)
        .for_each(|warning| log.report(warning));
    let records = records.finish(symbols.figures(), log);
    (log.count(Severity::Error) == 0).then(|| meshes.ahead_of(records))
}

impl Run<'_> {
    /// The macro calls under way, innermost first.
    fn calls(&self) -> Vec<Span> {
        self.frames.iter().rev().filter_map(|frame| frame.call).collect()
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        let diagnostic = diagnostic.at(self.span).called_from(&self.calls());
        // A loop that goes wrong in one place goes wrong there on every turn.
        let places = diagnostic.span().into_iter().chain(self.calls()).collect();
        if diagnostic.severity() != Severity::Error || self.faulty.insert(places) {
            self.log.report(diagnostic);
        }
    }

    fn text_of(&self, span: Span) -> Option<&str> {
        self.log.sources.text(span.place.source)?.get(span.start as usize..span.end as usize)
    }

    fn warn_once(&mut self, word: &Name, warning: impl FnOnce() -> Diagnostic) {
        if self.warned.insert(word.clone()) {
            self.report(warning());
        }
    }
}
