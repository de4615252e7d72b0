//! The reader: it steps through a program, and hands on the records that the control writes.

use super::control::Control;
use super::dialects::Vocabulary;
use super::options::Options;
use super::parse::{BlockContent, ParsedBlock, Parser};
use super::program::Program;
use super::run::{GcodeInterpreter, KlartextInterpreter, Language};
use super::templates::{Templates, has_percent};
use super::warning::Warning;
use crate::cl::{Record, Records, Source};
use crate::diag::{Diagnostic, Failed, Log, Outcome, Place, Sources, unreadable};
use crate::machine::{Profile, Syntax};
use crate::text::{self, Lines};
use std::io::Read;
use std::rc::Rc;

/// Bytes that are read ahead for the file's checksum, and to find the program in a listing.
const HEAD: u64 = 128 << 10;
/// Bytes in a line, past which the file is taken not to be a program.
const LONGEST_LINE: usize = 1 << 16;

/// Runs a G-code or Klartext program, in constant memory.
pub struct Reader<'a> {
    execution: Box<dyn Records + 'a>,
    /// Until it has been declared to the log.
    file: Option<Source>,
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
        let start = text::decode(&head);
        let file = Source { name: name.to_owned(), checksum: Sources::fingerprint(&start) };
        let begin = match profile.syntax {
            Syntax::WordAddress => Execution::<GcodeInterpreter>::begin,
            Syntax::Klartext => Execution::<KlartextInterpreter>::begin,
        };
        let execution = begin(Lines::new(head, input, LONGEST_LINE), &start, file.clone(), profile, options)?;
        Ok(Reader { execution, file: Some(file) })
    }
}

impl Records for Reader<'_> {
    fn read(&mut self, log: &mut Log) -> Result<Option<Record>, Failed> {
        if let Some(file) = self.file.take() {
            log.sources.declare(0, &file.name, file.checksum);
        }
        self.execution.read(log)
    }
}

/// A program in the syntax `L`, as it is being run.
struct Execution<'a, L: Language> {
    program: Program<ParsedBlock<L::Statement>, Parser<'a, L::Statement>>,
    templates: Templates,
    vocabulary: Rc<Vocabulary<'a>>,
    interpreter: L,
    control: Control<'a>,
    /// The first line of the last block that was run, for a message to quote.
    quote: String,
    is_finished: bool,
}

impl<'a, L: Language + 'a> Execution<'a, L> {
    /// `head` is the start of the text of `lines`.
    fn begin(
        lines: Lines<'a>,
        head: &str,
        file: Source,
        profile: &'a Profile,
        options: &Options,
    ) -> Outcome<Box<dyn Records + 'a>> {
        let vocabulary = Rc::new(Vocabulary::of(profile));
        let parser = Parser::new(lines, head, vocabulary.clone(), L::LINE_STYLE, L::parse, options.block_delete);
        Ok(Box::new(Execution {
            program: Program::new(parser),
            templates: Templates::of(profile),
            interpreter: L::at_start(&vocabulary),
            vocabulary,
            control: Control::new(profile, options, file, L::CLOSING_BLOCK)?,
            quote: String::new(),
            is_finished: false,
        }))
    }

    /// Runs one block, or all the blocks of one template.
    fn step(&mut self, log: &mut Log) -> Outcome {
        let Some(template) = self.templates.find(&mut self.program, |block| &block.squeezed)? else {
            return self.run_next_block();
        };
        self.control.enter_template(template.meaning, template.values);
        for _ in 0..template.blocks {
            self.run_next_block()?;
            self.report_warnings(log);
        }
        self.control.leave_template()
    }

    fn run_next_block(&mut self) -> Outcome {
        let Some(block) = self.program.current()? else {
            self.is_finished = true;
            return self.control.finish();
        };
        self.control.output().set_line(block.line);
        self.quote.clone_from(&block.text);
        let outcome = run_block(block, &mut self.interpreter, &self.vocabulary, &mut self.control);
        self.program.advance();
        outcome
    }

    /// Puts a message at the last block that was run.
    fn at_block(&mut self, diagnostic: Diagnostic, log: &mut Log) -> Diagnostic {
        let place = self.control.output().place();
        if place != Place::default() {
            log.sources.keep_line(place, &self.quote);
        }
        diagnostic.at(place)
    }

    fn report_warnings(&mut self, log: &mut Log) {
        while let Some(warning) = self.control.output().next_warning() {
            let warning = self.at_block(warning.diagnostic(), log);
            log.report(warning);
        }
    }
}

impl<'a, L: Language + 'a> Records for Execution<'a, L> {
    fn read(&mut self, log: &mut Log) -> Result<Option<Record>, Failed> {
        loop {
            match self.control.output().next_record() {
                None if !self.is_finished => {}
                record => return Ok(record),
            }
            let outcome = self.step(log);
            self.report_warnings(log);
            match outcome {
                Err(Failed::With(error)) => return Err(self.at_block(error, log).into()),
                other => other?,
            }
        }
    }
}

/// What is the same in every syntax: `%`, the O number and comments. The rest goes to the interpreter.
fn run_block<L: Language>(
    block: &ParsedBlock<L::Statement>,
    interpreter: &mut L,
    vocabulary: &Vocabulary,
    control: &mut Control,
) -> Outcome {
    if block.is_outside_program && control.progress().is_outside() {
        control.output().warn(Warning::TextOutsideProgram);
        return Ok(());
    }
    if let Some(fault) = &block.fault {
        return Err(fault.clone().into());
    }
    let dialect = vocabulary.dialect();
    let comments = |control: &mut Control| block.comments.iter().try_for_each(|comment| control.comment(comment));
    match &block.content {
        BlockContent::NoCode => comments(control),
        BlockContent::Percent(code) => {
            let is_header = dialect.has_percent_header && control.progress().is_in_leader();
            let is_known = is_header || control.is_in_template() || code == "%" && has_percent(vocabulary.profile());
            if is_known { control.percent() } else { Err(vocabulary.unknown(code).into()) }
        }
        BlockContent::ProgramNumber(code, _) if !control.progress().is_running() => {
            if dialect.refuses_program_number && !control.is_in_template() {
                return Err(vocabulary.unknown(code).into());
            }
            control.begin_block()?;
            block.comments.iter().try_for_each(|comment| control.part_name(comment))
        }
        BlockContent::ProgramNumber(_, statement) | BlockContent::Statement(statement) => {
            control.begin_block()?;
            comments(control)?;
            interpreter.run(statement, vocabulary, control)
        }
    }
}
