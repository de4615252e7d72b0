//! `cl-import`: reads other systems' cutter location files as the stream's records. `docs/dialects.md` has the rules.
//!
//! Each module uses only those below it:
//!
//! | module | job |
//! |---|---|
//! | `recognise` | finds the dialect from the file's content |
//! | `forms` | reads CL text, tables of points, and IBM's binary tape |
//! | `dialects` | rewrites each CAM system's own statements in the common form |
//! | `curves` | works out arcs and splines |
//! | `builder` | makes the records, and tracks units, position, cycles and tools |
//! | `statement` | splits CL text into statements and fields |

mod builder;
mod curves;
mod dialects;
mod forms;
mod recognise;
mod statement;

pub use dialects::Dialect;

use crate::cl::{Body, Record, Records, Source, Units};
use crate::diag::{Diagnostic, Failed, Log, Place, Sources, unreadable};
use crate::text::{self, Lines};
use builder::Builder;
use builder::units::FileUnits;
use dialects::Format;
use forms::{Form, Progress, ibm, table};
use statement::LONGEST_LINE;
use std::io::{Cursor, Read};

/// Bytes that are read ahead to find the dialect and the units.
const HEAD: u64 = 256 << 10;

/// Settings for what a file does not state itself.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The system that wrote the file. It overrides what the content shows.
    pub dialect: Option<Dialect>,
    /// The units of a file that does not state them.
    pub units: Option<Units>,
    /// How far chords may be from the spline that they replace, in the file's units.
    pub tolerance: Option<f64>,
}

/// Reads a file in any dialect, in constant memory.
pub struct Importer<'a> {
    form: Box<dyn Form + 'a>,
    builder: Builder,
    dialect: Dialect,
    /// The file and any warning about its units, until the first read brings a log to put them in.
    unlogged: Option<(Source, Option<Diagnostic>)>,
    progress: Progress,
}

impl<'a> Importer<'a> {
    /// Reads the start of the file, to find its dialect and units. `name` is the file's name, for messages.
    pub fn open(mut input: impl Read + 'a, name: &str, options: &Options) -> Result<Importer<'a>, Failed> {
        let mut head = vec![];
        input.by_ref().take(HEAD).read_to_end(&mut head).map_err(unreadable)?;
        let start = text::decode(&head);
        let dialect = recognise::dialect(options.dialect, &head, &start, name)?;
        let form: Box<dyn Form> = match dialect.format() {
            Format::Text(quirks) => Box::new(forms::text::TextForm::new(Lines::new(head, input, LONGEST_LINE), quirks)),
            Format::IbmTape => Box::new(ibm::IbmForm::new(Cursor::new(head).chain(input))),
            Format::Table => Box::new(table::TableForm::new(Lines::new(head, input, LONGEST_LINE), &start, name)?),
        };
        let (units, warning) = FileUnits::decide(form.unit_clues(&start), options.units)?;
        let file = Source { name: name.to_owned(), checksum: Sources::fingerprint(&start) };
        let builder = if form.declares_sources() {
            Builder::for_printed_text(units, options.tolerance)?
        } else {
            Builder::for_file(&file, units, options.tolerance)?
        };
        Ok(Importer { form, builder, dialect, unlogged: Some((file, warning)), progress: Progress::More })
    }

    /// The dialect that was given or recognised.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// Reads a little more of the file into the builder, and logs the warnings.
    fn step(&mut self, log: &mut Log) -> Result<(), Failed> {
        let outcome = self.form.step(&mut self.builder).and_then(|progress| match progress {
            Progress::More => Ok(()),
            Progress::Ended => self.builder.finish().map(|()| self.progress = progress),
        });
        for warning in self.builder.warnings().take() {
            let warning = self.at_current_line(warning, log);
            log.report(warning);
        }
        outcome.map_err(|failed| match failed {
            Failed::With(error) => self.at_current_line(error, log).into(),
            other => other,
        })
    }

    /// Gives a message the current line, unless it has a line already.
    fn at_current_line(&self, diagnostic: Diagnostic, log: &mut Log) -> Diagnostic {
        let (place, line) = (self.builder.place(), self.form.current_line());
        if diagnostic.span().is_none_or(|span| span.place == place) && !line.is_empty() {
            log.sources.keep_line(place, line);
        }
        diagnostic.at(place)
    }
}

impl Records for Importer<'_> {
    fn read(&mut self, log: &mut Log) -> Result<Option<Record>, Failed> {
        if let Some((file, warning)) = self.unlogged.take() {
            log.sources.declare(self.builder.place().source, &file.name, file.checksum);
            warning.into_iter().for_each(|warning| log.report(warning.at(Place::default())));
        }
        loop {
            match self.builder.next_record() {
                Some(record) => {
                    if let Body::Source(source) = &record.body
                        && log.sources.name(record.place.source).is_none()
                    {
                        log.sources.declare(record.place.source, &source.name, source.checksum);
                    }
                    return Ok(Some(record));
                }
                None if self.progress == Progress::Ended => return Ok(None),
                None => self.step(log)?,
            }
        }
    }
}
