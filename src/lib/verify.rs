//! `apt-post --verify`: runs a tape back through [`crate::nc`], as the control would, and compares twice.
//!
//! First with the rounded path that the blocks were written for. That has every move, feed and command, and is exact, so
//! one wrong digit shows. Then with the input itself, to within rounding, leaving out the moves that the postprocessor
//! says it added.
//!
//! The reader has its own lexer, parser and modal state. It shares the profile, with its templates and kinematics, so a
//! mistake in those goes unseen.

use crate::cl::{Body, Motion, Record, Records, Runs};
use crate::diag::{Diagnostic, Failed, Log};
use crate::filter::compare::{self, Comparison, compare};
use crate::geom::shown;
use crate::machine::Profile;
use crate::nc;
use crate::post::{Proof, Role, Roles, syntax_of};
use crate::text::Rounded;
use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read, Seek};

/// Tolerance of the exact check, in least input increments: under half, so that one wrong digit fails.
const EXACTLY: f64 = 0.3;
/// Least input increments by which rounding, and the chords and centres of arcs, may move the path.
const ROUNDING: f64 = 4.0;
/// The fraction of each tolerance that the comparison's own chords take. Both sides' lie inside their arcs, so most of it cancels.
const CHORD_SHARE: f64 = 0.25;
/// The fraction by which a feed may be rounded: a feedrate number is whole.
const FEED_ROUNDING: f64 = 0.025;

/// The tape without the user's own code, whose meaning is the user's.
struct WithoutInserts<'a, R> {
    tape: BufReader<R>,
    roles: &'a Roles,
    profile: &'a Profile,
    line: u32,
    pending: VecDeque<u8>,
}

impl<R: Read> Read for WithoutInserts<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut line = String::new();
        while self.pending.len() < buffer.len() && self.tape.read_line(&mut line)? > 0 {
            self.line += 1;
            if self.roles.of(self.line) == Role::Inserted {
                line = syntax_of(self.profile).blank_line(&line);
            }
            self.pending.extend(line.bytes());
            line.clear();
        }
        self.pending.read(buffer)
    }
}

/// The moves of the tape that the input has too.
struct Programmed<'a> {
    tape: nc::Reader<'a>,
    roles: &'a Roles,
    /// Whether the machine was set anywhere. A tape of increments has a start of its own otherwise.
    has_start: bool,
    kept: Runs<VecDeque<Record>>,
}

impl Records for Programmed<'_> {
    fn read(&mut self, log: &mut Log) -> Result<Option<Record>, Failed> {
        while self.kept.sink.is_empty() {
            let Some(record) = self.tape.read(log)? else { return Ok(None) };
            if !self.has_start && matches!(record.body, Body::From(_)) {
                continue;
            }
            let Body::Goto(run) = &record.body else { return Ok(Some(record)) };
            run.placed(record.place).try_for_each(|(place, pose)| match self.roles.of(place.line) {
                Role::Added => Ok(()),
                Role::RapidAtFeed => self.kept.point(Motion::Rapid, place, pose),
                _ => self.kept.point(run.motion, place, pose),
            })?;
            self.kept.flush()?;
        }
        Ok(self.kept.sink.pop_front())
    }
}

/// Fails unless `tape` does what `proof` says that it should.
pub fn verify(proof: Proof, profile: &Profile, tape: &mut (impl Read + Seek), log: &mut Log) -> Result<(), Failed> {
    let Proof { input, mut record, roles, units, rates } = proof;
    let (linearization, stream_units) = (record.linearization, input.units);
    let unit = profile.least_increment(units);
    let angle_unit = 10f64.powi(-i32::from(profile.format.angle_decimals));
    let mut reading = nc::Options::default();
    (reading.start, reading.units, reading.tool_lengths) =
        (record.start, Some(units), std::mem::take(&mut record.tool_lengths));
    let has_start = reading.start.is_some() || !profile.format.incremental;
    let mut check = |expected: &mut dyn Records, options: compare::Options, ends_only, roles_kept: &Roles| {
        tape.rewind()?;
        reading.block_ends_only = ends_only;
        let text = WithoutInserts {
            tape: BufReader::new(&mut *tape),
            roles: &roles,
            profile,
            line: 0,
            pending: VecDeque::new(),
        };
        let outcome =
            nc::Reader::open(text, "the tape", profile, &reading).map_err(|failed| (1, failed)).and_then(|tape| {
                let mut actual = Programmed { tape, roles: roles_kept, has_start, kept: Runs::new(VecDeque::new()) };
                compare([(expected, &mut Log::default()), (&mut actual, &mut Log::default())], &options)
            });
        let (line, error) = match outcome {
            Ok(comparison) if comparison.agrees() => return Ok(()),
            Ok(comparison) => disagreement(&comparison),
            Err((1, Failed::With(error))) => (
                error.span().map_or(0, |span| span.place.line),
                Diagnostic::error(format!("the control would refuse the tape: {}", error.message())),
            ),
            Err((_, failed)) => return Err(failed),
        };
        tape.rewind()?;
        let block = line
            .checked_sub(1)
            .and_then(|before| BufReader::new(&mut *tape).lines().nth(before as usize))
            .transpose()?;
        let error =
            block.into_iter().fold(error, |error, block| error.help(format!("line {line} of the tape is `{block}`")));
        Err(error.help("the tape is withheld; the fault is in the machine's profile, or in cltape").into())
    };
    let exact = compare::Options {
        tolerance: Some(unit * if record.has_inexact_end { ROUNDING } else { EXACTLY }),
        angle: angle_unit * EXACTLY,
        rates: 1e-9,
        pecks: true,
        commands: true,
        chord_share: CHORD_SHARE,
        ..Default::default()
    };
    check(&mut record.records()?, exact, true, &Roles::default())?;
    if roles.has(Role::Inserted) {
        log.report(
            Diagnostic::warning("--verify leaves out the blocks of INSERT, AUXFUN and PREFUN")
                .help("check them by eye"),
        );
    }
    let mut input = match input.records() {
        Ok(input) => input?,
        Err(why) => {
            log.report(Diagnostic::warning(format!("{why}, so --verify has compared the tape with the path as it lies on the machine, and not with the input")));
            return Ok(());
        }
    };
    let lintol = Some(linearization).filter(|tolerance| tolerance.is_finite());
    let rounded = compare::Options {
        tolerance: Some(units.convert(unit * ROUNDING + lintol.unwrap_or(0.0), stream_units)),
        angle: 1.25 * profile.kinematics(units).axis_tolerance.to_degrees() + 2.0 * angle_unit,
        rates: if rates.raised { 1.0 } else { FEED_ROUNDING },
        may_be_slower: rates.lowered,
        chord_share: CHORD_SHARE,
        ..Default::default()
    };
    check(&mut input, rounded, lintol.is_none(), &roles)
}

/// The line of the tape, and what is wrong there.
fn disagreement(comparison: &Comparison) -> (u32, Diagnostic) {
    let Comparison { tip, axis, units, .. } = comparison;
    let (spot, what) = match &comparison.mismatch {
        _ if !comparison.tips_agree => {
            let [meant, made] = tip.spot.tips.map(shown);
            (
                tip.spot,
                format!("the tool goes to {made}, which is {} {} from {meant}", Rounded(tip.size, 5), units.name()),
            )
        }
        Some(mismatch) if comparison.axes_agree => (
            mismatch.spot,
            format!("{} is {}, and should be {}", mismatch.what, mismatch.values[1], mismatch.values[0]),
        ),
        _ => (axis.spot, format!("the tool axis is {} degrees from where it should be", Rounded(axis.size, 4))),
    };
    (
        spot.places[1].line,
        Diagnostic::error(format!("the tape does not do what the input says: {what}")).at(spot.places[0]),
    )
}
