//! How a tool ends: its messages, and its exit status.

use crate::diag::{Diagnostic, Failed, Log, Severity, render};
use std::io::Write;
use std::process::ExitCode;

/// Fails if the log has an error, or a warning under `--strict`.
pub fn check_log(log: &Log, strict: bool) -> Result<(), Failed> {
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

/// Prints the log with the reason for a failure at once, so that [`conclude`] has nothing left to print.
pub fn report_now(failed: Failed, log: &mut Log) -> Failed {
    if matches!(failed, Failed::ClosedPipe | Failed::Upstream) {
        return failed;
    }
    conclude(Err(failed), std::mem::take(log));
    Failed::Logged
}

/// Prints the log with the reason for any failure, and gives the exit status. A closed pipe, or a failure that an
/// earlier stage has reported, prints nothing.
pub fn conclude(outcome: Result<(), Failed>, mut log: Log) -> ExitCode {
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

/// Reports bad usage, which has exit status 2.
pub fn usage_error(error: Diagnostic) -> ExitCode {
    conclude(Err(error.into()), Log::default());
    ExitCode::from(2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_warning_fails_only_under_strict() {
        let mut log = Log::default();
        log.report(Diagnostic::warning("a warning"));
        assert_eq!([false, true].map(|strict| check_log(&log, strict).is_ok()), [true, false]);
    }
}
