//! `cl-import`: other systems' cutter locations as the stream's records. `docs/dialects.md` has the rules.
//!
//! A `Form` reads its file a piece at a time and tells a `path::Path` what it finds. The path gives each thing the
//! stream's one meaning.

mod circle;
mod contour;
mod course;
mod decimals;
mod dialects;
mod ibm;
mod listing;
mod path;
mod spline;
mod statement;
mod table;
mod traced;
mod units;
mod vetting;

pub use dialects::Dialect;

use crate::cl::{Body, Record, Records, Source, Units};
use crate::diag::{Diagnostic, Failed, Log, Outcome, Place, Sources, refuse, unreadable};
use crate::text::{self, Lines};
use path::Path;
use std::io::Read;

/// Bytes that are read ahead to find the dialect and the units.
const HEAD: u64 = 256 << 10;
/// Bytes in a line, and in a statement of several lines.
const LONGEST_LINE: usize = 1 << 20;
/// Where records carry the lines of an earlier source, the file in hand has this number in messages.
const THIS_FILE: u16 = u16::MAX - 1;

/// What the file does not say.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Overrides what the content shows.
    pub dialect: Option<Dialect>,
    /// For a file that does not state them.
    pub units: Option<Units>,
    /// For the chords that stand in for a spline, in the file's units.
    pub tolerance: Option<f64>,
}

/// A kind of file.
trait Form {
    /// Reads one statement, row or record. False, and not to be called again, once the file has ended whole.
    fn step(&mut self, path: &mut Path) -> Outcome<bool>;

    /// The line last read, for a message to quote.
    fn quote(&self) -> &str {
        ""
    }
}

/// Reads a file in any dialect, in constant memory.
pub struct Importer<'a> {
    form: Box<dyn Form + 'a>,
    path: Path,
    dialect: Dialect,
    file: Source,
    begun: bool,
    ended: bool,
}

impl<'a> Importer<'a> {
    /// Reads the file's start, to settle its dialect and units. `name` is the file's, for messages.
    pub fn open(mut input: impl Read + 'a, name: &str, options: &Options) -> Result<Importer<'a>, Failed> {
        let mut head = vec![];
        input.by_ref().take(HEAD).read_to_end(&mut head).map_err(unreadable)?;
        let start = text::decode(&head);
        let dialect = dialects::choose(options.dialect, &head, &start, name)?;
        let clues = match dialect {
            Dialect::Ibm => units::Clues::default(),
            Dialect::Csv => table::clues(&start),
            _ => units::Clues::in_listing(&start),
        };
        let mut path = Path::new(units::settle(&clues, options.units, dialect)?, options.tolerance);
        let file = Source { name: name.to_owned(), checksum: Sources::fingerprint(&start) };
        path.begin(dialect, &file, clues.stated.is_some())?;
        let form: Box<dyn Form> = match dialect {
            Dialect::Ibm => Box::new(ibm::Tape::new(std::io::Cursor::new(head).chain(input))),
            Dialect::Csv => Box::new(table::Table::new(Lines::new(head, input, LONGEST_LINE), &start, name)?),
            _ => Box::new(listing::Listing::new(Lines::new(head, input, LONGEST_LINE), dialect)),
        };
        Ok(Importer { form, path, dialect, file, begun: false, ended: false })
    }

    /// The one that was given or recognised.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    fn placed(&self, diagnostic: Diagnostic, log: &mut Log) -> Diagnostic {
        let here = self.path.here;
        if diagnostic.span().is_none_or(|span| span.place == here) && !self.form.quote().is_empty() {
            log.sources.keep_line(here, self.form.quote());
        }
        diagnostic.at(here)
    }
}

impl Records for Importer<'_> {
    fn read(&mut self, log: &mut Log) -> Result<Option<Record>, Failed> {
        if !std::mem::replace(&mut self.begun, true) {
            log.sources.declare(self.path.here.source, &self.file.name, self.file.checksum);
            self.path.take_warnings().into_iter().for_each(|warning| log.report(warning.at(Place::default())));
        }
        loop {
            match self.path.ready() {
                Some(record) => {
                    if let Body::Source(source) = &record.body
                        && log.sources.name(record.place.source).is_none()
                    {
                        log.sources.declare(record.place.source, &source.name, source.checksum);
                    }
                    return Ok(Some(record));
                }
                None if self.ended => return Ok(None),
                None => {}
            }
            let more = self.form.step(&mut self.path).and_then(|more| if more { Ok(true) } else { self.path.finish() });
            for warning in self.path.take_warnings() {
                let warning = self.placed(warning, log);
                log.report(warning);
            }
            match more {
                Ok(more) => self.ended = !more,
                Err(Failed::With(error)) => return Err(self.placed(error, log).into()),
                Err(other) => return Err(other),
            }
        }
    }
}
