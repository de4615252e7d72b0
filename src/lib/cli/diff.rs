//! Runs `cl-diff`, which has two inputs, and writes its report.

use super::exit::{check_log, conclude, usage_error};
use super::input::Input;
use super::output::write_to;
use super::stream::Stream;
use crate::cl::Content;
use crate::diag::{Diagnostic, Failed, Log};
use crate::filter::compare::{Comparison, Options, Spot, compare};
use crate::geom::shown;
use crate::text::Rounded;
use std::path::Path;
use std::process::ExitCode;

/// Compares two files and writes the report. Success means that they agree.
pub fn run_comparison(files: [&Path; 2], options: &Options, output: Option<&Path>, strict: bool) -> ExitCode {
    if files == [Path::new("-"); 2] {
        return usage_error(Diagnostic::error("only one of the paths can be standard input"));
    }
    let mut logs = [Log::default(), Log::default()];
    let outcome = read_and_compare(files, options, &mut logs).and_then(|comparison| {
        (0..2).try_for_each(|side| check_log(&logs[side], strict).map_err(|failed| (side, failed)))?;
        write_to(output, report(&comparison, files, &logs).as_bytes()).map_err(|failed| (0, failed))?;
        Ok(comparison.agrees())
    });
    let (agrees, mut failure) = outcome.map_or_else(|failure| (false, Some(failure)), |agrees| (agrees, None));
    for (side, log) in logs.into_iter().enumerate() {
        conclude(failure.take_if(|failure| failure.0 == side).map_or(Ok(()), |failure| Err(failure.1)), log);
    }
    if agrees { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn read_and_compare(files: [&Path; 2], options: &Options, logs: &mut [Log; 2]) -> Result<Comparison, (usize, Failed)> {
    let open = |side: usize| -> Result<Stream, _> {
        Input::open(Some(files[side]))
            .and_then(|input| input.stream(Content::CutterLocations))
            .map_err(|failed| (side, failed))
    };
    let mut streams = [open(0)?, open(1)?];
    let ([first, second], [first_log, second_log]) = (&mut streams, logs);
    compare([(first, first_log), (second, second_log)], options)
        .or_else(|(side, failed)| streams[side].explain(Err(failed)).map_err(|failed| (side, failed)))
}

fn report(comparison: &Comparison, files: [&Path; 2], logs: &[Log; 2]) -> String {
    let Comparison { units, tolerance, tip, axis, mismatch, .. } = comparison;
    let sides = |spot: &Spot, said: [String; 2]| -> String {
        let side = |n: usize| {
            let (place, file) = (spot.places[n], files[n].display().to_string());
            let source = logs[n]
                .sources
                .name(place.source)
                .filter(|&name| name != file)
                .map_or(String::new(), |name| format!(" of {name}"));
            let line = if place.line > 0 { format!(", line {}{source}", place.line) } else { String::new() };
            format!("  {file}{line}: {}\n", said[n])
        };
        side(0) + &side(1)
    };
    let mut text = format!("the paths {}\n", if comparison.agrees() { "agree" } else { "differ" });
    text += &format!("largest deviation: {} {} (tolerance {tolerance})\n", Rounded(tip.size, 7), units.name());
    if tip.size >= 5e-8 {
        text += &sides(&tip.spot, tip.spot.tips.map(shown));
    }
    if axis.size >= 5e-6 {
        text += &format!("largest angle between the tool axes: {} degrees\n", Rounded(axis.size, 5));
        text += &sides(&axis.spot, axis.spot.tips.map(shown));
    }
    if let Some(mismatch) = mismatch {
        text += &format!("{} differs\n{}", mismatch.what, sides(&mismatch.spot, mismatch.values.clone()));
    }
    text
}
