//! The process shell that all tools share: flags, input, output and exit status.

mod depfile;
mod difference;
mod draft;
mod flags;
mod input;
mod manual;
mod operations;
mod output;
mod punch;
mod stream;

pub use depfile::Depfile;
pub use difference::run_comparison;
pub use flags::{assignment, numbers, positive, small_angle, tolerance};
pub use input::Input;
pub use manual::parse;
pub use operations::Operations;
pub use output::Spool;
pub use punch::{run_punch, run_tape_reader};
pub use stream::Stream;

use crate::cl::{Content, Ending, Records, Sink, Writer};
use crate::diag::{Diagnostic, Failed, Log, Severity, render};
use crate::import;
use output::{Destination, write_to};
use std::io::Write;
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

    /// Runs a tool that reads cutter locations and writes them. A partial path stays one.
    pub fn filter(
        &self,
        options: &import::Options,
        work: impl FnOnce(&mut dyn Records, &mut dyn Sink, &mut Log) -> Result<(), Failed>,
    ) -> ExitCode {
        self.write_records(Content::CutterLocations, |sink, log| {
            let mut stream = match self.input().and_then(|input| input.path_records(options)) {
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
            conclude(Err(error.help(format!("pipe it into {next}, or name a file with -o")).into()), Log::default());
            return ExitCode::from(2);
        }
        let mut log = Log::default();
        let outcome = Destination::open(self.output.as_deref()).and_then(|destination| {
            let mut writer = Writer::new(destination, content);
            let (outcome, partial) = work(&mut writer, &mut log);
            let outcome = outcome.and_then(|()| judge(&log, self.strict));
            let ending = match outcome {
                Ok(()) => Ending::Whole,
                Err(_) if partial => Ending::Partial,
                _ => Ending::Aborted,
            };
            // The message goes first: once the next stage has seen the end, the shell may print its prompt.
            let outcome = outcome.map_err(|failed| say_now(failed, &mut log));
            let written = writer.finish(ending).map_err(Failed::from);
            outcome.and(
                written.and_then(|destination| if ending == Ending::Aborted { Ok(()) } else { destination.keep() }),
            )
        });
        conclude(outcome, log)
    }

    /// Runs a tool that reads cutter locations and writes text. Nothing is written until the input has ended whole.
    pub fn write_text(
        &self,
        on_failure: OnFailure,
        work: impl FnOnce(&mut dyn Records, &mut Spool, &mut Log) -> Result<(), Failed>,
    ) -> ExitCode {
        let mut log = Log::default();
        let outcome = self.input().and_then(|input| input.stream(Content::CutterLocations)).and_then(|mut stream| {
            let mut spool = Spool::default();
            let outcome = work(&mut stream, &mut spool, &mut log);
            let outcome = stream.explain(outcome).and_then(|()| judge(&log, self.strict));
            let partial = stream.ending() == Some(Ending::Partial) && on_failure == OnFailure::KeepPartial;
            if outcome.is_ok() || partial {
                spool.deliver(Destination::open(self.output.as_deref())?)?;
            }
            outcome
        });
        conclude(outcome, log)
    }

    /// Whether the tool has failed, by what is in its log.
    pub fn judge(&self, log: &Log) -> Result<(), Failed> {
        judge(log, self.strict)
    }

    pub fn input(&self) -> Result<Input, Failed> {
        Input::open(self.file.as_deref())
    }

    fn input_file(&self) -> Option<&Path> {
        named(self.file.as_deref())
    }

    /// `None` for standard output.
    pub fn output_file(&self) -> Option<&Path> {
        named(self.output.as_deref())
    }
}

/// A path, unless it is the `-` that stands for standard input or output.
fn named(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| *path != Path::new("-"))
}

fn judge(log: &Log, strict: bool) -> Result<(), Failed> {
    match (log.count(Severity::Error), log.count(Severity::Warning)) {
        (1.., _) => Err(Failed::Logged),
        (_, 1..) if strict => Err(Diagnostic::error("there are warnings, and --strict makes them errors").into()),
        _ => Ok(()),
    }
}

/// Prints text that needs no input, such as a list of machines.
pub fn print_plain(text: &str) -> ExitCode {
    conclude(std::io::stdout().write_all(text.as_bytes()).map_err(Failed::from), Log::default())
}

/// Prints the log with the reason for a failure, and leaves nothing more to say.
fn say_now(failed: Failed, log: &mut Log) -> Failed {
    if matches!(failed, Failed::ClosedPipe | Failed::Upstream) {
        return failed;
    }
    conclude(Err(failed), std::mem::take(log));
    Failed::Logged
}

fn conclude(outcome: Result<(), Failed>, mut log: Log) -> ExitCode {
    let status = match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failed::ClosedPipe) => return ExitCode::SUCCESS,
        Err(Failed::Upstream) => return ExitCode::FAILURE,
        Err(Failed::Logged) => ExitCode::FAILURE,
        Err(Failed::With(error)) => {
            log.report(error);
            ExitCode::FAILURE
        }
    };
    let colour = std::io::IsTerminal::is_terminal(&std::io::stderr()) && std::env::var_os("NO_COLOR").is_none();
    // There is nowhere left to report a failure to write this.
    let _ = std::io::stderr().write_all(render(&mut log, colour).as_bytes());
    status
}
