//! The flags that every tool has, and the three ways to run a tool: as a source, a filter, or a writer of text.

use super::exit::{check_log, conclude, report_now, usage_error};
use super::flags::file_path;
use super::input::Input;
use super::output::{Destination, Spool};
use crate::cl::{Content, Ending, Records, Sink, Writer};
use crate::diag::{Diagnostic, Failed, Log};
use crate::import;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// The flags that every tool has.
#[derive(clap::Args, Debug)]
#[non_exhaustive]
pub struct Common {
    /// The input; standard input if it is `-` or left out
    pub file: Option<PathBuf>,
    /// Write to this file, which appears only when it is complete
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Make warnings errors
    #[arg(long)]
    pub strict: bool,
}

/// What becomes of the output so far, when a tool fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnFailure {
    /// Write nothing, or mark the stream aborted.
    Withhold,
    /// Keep a path that an impossible motion cut short, marked so that it cannot be posted.
    KeepPartial,
}

impl Common {
    /// Runs a tool that writes a stream. If `work` fails, the stream is marked aborted.
    pub fn write_stream(
        &self,
        content: Content,
        on_failure: OnFailure,
        work: impl FnOnce(&mut dyn Sink, &mut Log) -> Result<(), Failed>,
    ) -> ExitCode {
        self.write_records(content, |sink, log| {
            let outcome = work(sink, log);
            let partial = matches!(outcome, Err(Failed::With(_))) && on_failure == OnFailure::KeepPartial;
            (outcome, partial)
        })
    }

    /// Runs a tool that reads cutter locations and writes them. If the input is marked partial, so is the output.
    pub fn filter(
        &self,
        options: &import::Options,
        work: impl FnOnce(&mut dyn Records, &mut dyn Sink, &mut Log) -> Result<(), Failed>,
    ) -> ExitCode {
        self.write_records(Content::CutterLocations, |sink, log| {
            let mut stream = match self.input().and_then(|input| input.cutter_locations(options)) {
                Ok(stream) => stream,
                Err(failed) => return (Err(failed), false),
            };
            let outcome = work(&mut stream, sink, log);
            let partial = outcome == Err(Failed::Upstream) && stream.ending() == Some(Ending::Partial);
            (stream.explain(outcome), partial)
        })
    }

    /// `work` also says whether what it wrote before failing is worth keeping.
    fn write_records(
        &self,
        content: Content,
        work: impl FnOnce(&mut dyn Sink, &mut Log) -> (Result<(), Failed>, bool),
    ) -> ExitCode {
        if self.output_file().is_none() && std::io::IsTerminal::is_terminal(&std::io::stdout()) {
            let next = if content == Content::Instructions { "apt-calc" } else { "cl-print or apt-post" };
            let error = Diagnostic::error("the output is binary, and is not written to a terminal");
            return usage_error(error.help(format!("pipe it into {next}, or name a file with -o")));
        }
        let mut log = Log::default();
        let outcome = Destination::open(self.output.as_deref()).and_then(|destination| {
            let mut writer = Writer::new(destination, content);
            let (outcome, partial) = work(&mut writer, &mut log);
            let outcome = outcome.and_then(|()| check_log(&log, self.strict));
            let ending = match outcome {
                Ok(()) => Ending::Whole,
                Err(_) if partial => Ending::Partial,
                _ => Ending::Aborted,
            };
            // The message goes first: once the next stage has seen the end, the shell may print its prompt.
            let outcome = outcome.map_err(|failed| report_now(failed, &mut log));
            let written = writer.finish(ending).map_err(Failed::from);
            outcome.and(
                written.and_then(|destination| if ending == Ending::Aborted { Ok(()) } else { destination.keep() }),
            )
        });
        conclude(outcome, log)
    }

    /// Runs a tool that reads cutter locations and writes text. Nothing is written until the input has ended without error.
    pub fn write_text(
        &self,
        on_failure: OnFailure,
        work: impl FnOnce(&mut dyn Records, &mut Spool, &mut Log) -> Result<(), Failed>,
    ) -> ExitCode {
        let mut log = Log::default();
        let outcome = self.input().and_then(|input| input.stream(Content::CutterLocations)).and_then(|mut stream| {
            let mut spool = Spool::default();
            let outcome = work(&mut stream, &mut spool, &mut log);
            let outcome = stream.explain(outcome).and_then(|()| check_log(&log, self.strict));
            let partial = stream.ending() == Some(Ending::Partial) && on_failure == OnFailure::KeepPartial;
            if outcome.is_ok() || partial {
                spool.deliver(Destination::open(self.output.as_deref())?)?;
            }
            outcome
        });
        conclude(outcome, log)
    }

    /// Fails if the log has an error, or a warning under `--strict`.
    pub fn check_log(&self, log: &Log) -> Result<(), Failed> {
        check_log(log, self.strict)
    }

    pub fn input(&self) -> Result<Input, Failed> {
        Input::open(self.file.as_deref())
    }

    pub(super) fn input_file(&self) -> Option<&Path> {
        file_path(self.file.as_deref())
    }

    /// `None` for standard output.
    pub fn output_file(&self) -> Option<&Path> {
        file_path(self.output.as_deref())
    }
}
