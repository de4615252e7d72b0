//! `nc-read`: runs an NC program as a control would. `docs/nc-read.md` has the rules.
//!
//! The `tape` gives blocks. `word_address` or `klartext` reads each word by word, and tells the `control` what to do,
//! which writes the records. Blocks that are one of the profile's `templates` may hold codes that are not known here.
//!
//! Nothing here may use `post`: reading a tape back proves something only while the two are independent.

mod control;
mod family;
mod klartext;
mod tape;
mod templates;
mod vocabulary;
mod word_address;
mod words;

use crate::cl::{Record, Records, Source, Units};
use crate::diag::{Diagnostic, Failed, Log, Outcome, Place, Sources, refuse, unreadable};
use crate::geom::Vec3;
use crate::machine::{Profile, Syntax};
use crate::text::{self, Lines};
use control::{Control, Stage};
use family::Family;
use klartext::Klartext;
use std::collections::BTreeMap;
use std::io::Read;
use tape::{Block, Tape};
use templates::Templates;
use word_address::WordAddress;

/// Bytes that are read ahead for the file's checksum, and to find the program in a listing.
const HEAD: u64 = 128 << 10;
/// Bytes in a line, past which the file is not worth quoting.
const LONGEST_LINE: usize = 1 << 16;

/// What the program does not say.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Where an incremental machine's tool starts, in the tape's units. Without it, at the origin.
    pub start: Option<Vec3>,
    /// For a program that states none, on a profile that fixes none.
    pub units: Option<Units>,
    /// By tool number, in the tape's units, for a machine with a tilting head.
    pub tool_lengths: BTreeMap<u32, f64>,
    /// No points are added inside blocks that turn a rotary axis.
    pub block_ends_only: bool,
    /// Marked blocks are skipped.
    pub block_delete: bool,
}

/// A syntax, with its modal state.
trait Interpreter {
    /// Runs a block's code, which is in capitals and has no number or comments.
    fn run(&mut self, code: &str, control: &mut Control) -> Outcome;
}

/// Runs a program, in constant memory.
pub struct Reader<'a> {
    tape: Tape<'a>,
    templates: Templates,
    interpreter: Box<dyn Interpreter + 'a>,
    control: Control<'a>,
    /// Until it has been declared.
    file: Option<Source>,
    /// The line in hand, for a message to quote.
    quote: String,
    ended: bool,
}

impl<'a> Reader<'a> {
    /// Starts to run `input` on the machine of `profile`. `name` is the file's, for messages.
    pub fn open(
        mut input: impl Read + 'a,
        name: &str,
        profile: &'a Profile,
        options: &Options,
    ) -> Result<Reader<'a>, Failed> {
        let mut head = vec![];
        input.by_ref().take(HEAD).read_to_end(&mut head).map_err(unreadable)?;
        let (start, family) = (text::decode(&head), Family::of(profile));
        let file = Source { name: name.to_owned(), checksum: Sources::fingerprint(&start) };
        Ok(Reader {
            tape: Tape::new(Lines::new(head, input, LONGEST_LINE), &start, profile, family, options.block_delete),
            templates: Templates::of(profile),
            interpreter: match profile.syntax {
                Syntax::WordAddress => Box::new(WordAddress::new(profile, family)),
                Syntax::Klartext => Box::new(Klartext::new(profile)),
            },
            control: Control::new(profile, family, options, file.clone())?,
            file: Some(file),
            quote: String::new(),
            ended: false,
        })
    }

    /// Runs a block, or all those of one template.
    fn step(&mut self, log: &mut Log) -> Outcome {
        let found = self.templates.find(self.tape.ahead(self.templates.longest())?);
        let Some(found) = found else {
            if let Some(block) = self.tape.take() {
                return self.run(block);
            }
            self.ended = true;
            return self.control.finish();
        };
        self.control.enter_template(found.meaning, found.values);
        for _ in 0..found.blocks {
            if let Some(block) = self.tape.take() {
                self.run(block)?;
                self.report_warnings(log);
            }
        }
        self.control.leave_template()
    }

    fn run(&mut self, block: Block) -> Outcome {
        let control = &mut self.control;
        (control.out.here.line, self.quote) = (block.line, block.quote);
        if block.is_chatter && matches!(control.stage, Stage::Leader | Stage::Closed) {
            control.out.warn("the text outside the two % lines is not read", "the control does not read it either");
            return Ok(());
        }
        if let Some(fault) = block.fault {
            return Err(fault);
        }
        if block.code.starts_with('%') {
            return control.percent(&block.code);
        }
        let is_title = control.stage != Stage::Running && words::is_program_number(&block.code);
        if is_title && control.family == Family::Grbl && !control.is_in_template() {
            return vocabulary::unknown(&block.code, control.profile);
        }
        if !block.code.is_empty() {
            control.begin_block()?;
        }
        block.comments.iter().try_for_each(|comment| control.comment(comment, is_title))?;
        if is_title || block.code.is_empty() { Ok(()) } else { self.interpreter.run(&block.code, control) }
    }

    fn placed(&self, diagnostic: Diagnostic, log: &mut Log) -> Diagnostic {
        let here = self.control.out.here;
        if here != Place::default() {
            log.sources.keep_line(here, &self.quote);
        }
        diagnostic.at(here)
    }

    fn report_warnings(&mut self, log: &mut Log) {
        for warning in self.control.out.take_warnings() {
            let warning = self.placed(warning, log);
            log.report(warning);
        }
    }
}

impl Records for Reader<'_> {
    fn read(&mut self, log: &mut Log) -> Result<Option<Record>, Failed> {
        if let Some(file) = self.file.take() {
            log.sources.declare(0, &file.name, file.checksum);
        }
        loop {
            match self.control.out.ready() {
                None if !self.ended => {}
                record => return Ok(record),
            }
            let outcome = self.step(log);
            self.report_warnings(log);
            match outcome {
                Err(Failed::With(error)) => return Err(self.placed(error, log).into()),
                other => other?,
            }
        }
    }
}
