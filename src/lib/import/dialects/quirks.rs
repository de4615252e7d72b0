//! How a dialect of CL text can differ from the others: fixed [`Rules`], and [`Quirks`] for its own statements.

use crate::cl::{Command, TextKind, Units};
use crate::diag::Outcome;
use crate::import::builder::Builder;
use crate::import::curves::CircleSense;
use crate::import::statement::Continuation;

/// The tool axis of a GOTO with three numbers, after one with a tilted axis.
#[derive(Clone, Copy, PartialEq)]
pub enum MissingAxis {
    Kept,
    /// It is +Z.
    Upright,
    /// For a system that is not known to leave the axis out.
    KeptWithWarning,
    Error,
}

/// What a RAPID and its GOTO mean while a canned cycle is on.
#[derive(Clone, Copy, PartialEq)]
pub enum RapidInCycle {
    Rapid,
    RapidWithWarning,
    Hole,
}

/// What shows that the file is complete.
#[derive(Clone, Copy, PartialEq)]
pub enum EndMarker {
    Fini,
    EndOrFini,
    /// END or FINI. In a file with no PARTNO, such as a bare list of points, its absence is only a warning.
    IfNamed,
    /// FINI, or whatever [`Quirks::unfinished`] accepts.
    Own,
}

/// The statement that a file lacks at its end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unfinished {
    /// The file was cut short, which is an error.
    Certainly(&'static str),
    /// It may have been, which is a warning.
    Possibly(&'static str),
}

/// What the statements that all dialects share mean in one of them.
#[derive(Clone, Copy)]
pub struct Rules {
    pub circle_sense: CircleSense,
    pub missing_axis: MissingAxis,
    pub rapid_in_cycle: RapidInCycle,
    pub end_marker: EndMarker,
    pub continuation: Continuation,
    /// For a file that shows its units in no way.
    pub default_units: Units,
    /// Whether NURBS, KNOT and CNTRL mean what they do in NX.
    pub has_splines: bool,
    /// Whether ORIGIN and TRANS are sure to mean what they do in APT.
    pub has_apt_shifts: bool,
    /// Whether this is `cl-print`'s text, whose records are restored exactly, with their original source lines.
    pub is_printed: bool,
}

impl Rules {
    /// The cautious choices, for whatever is not known about a system.
    pub const DEFAULT: Rules = Rules {
        circle_sense: CircleSense::FromPoints,
        missing_axis: MissingAxis::KeptWithWarning,
        rapid_in_cycle: RapidInCycle::RapidWithWarning,
        end_marker: EndMarker::Fini,
        continuation: Continuation::CodeOnly,
        default_units: Units::Millimetre,
        has_splines: false,
        has_apt_shifts: false,
        is_printed: false,
    };
}

/// One dialect's own statements and comments, and whatever it must remember to read them.
pub trait Quirks {
    fn rules(&self) -> Rules;

    /// The part of a line that is CL data: without card numbers or a report's heading, for instance.
    fn cl_data<'a>(&mut self, line: &'a str) -> &'a str {
        line
    }

    /// Takes the text after a `$$`.
    fn comment(&mut self, _comment: &str, _out: &mut Builder) -> Outcome {
        Ok(())
    }

    /// The kind of record that a PARTNO, PPRINT or INSERT becomes. `None` drops it.
    fn text(&mut self, kind: TextKind, _text: &str) -> Option<TextKind> {
        Some(kind)
    }

    /// Rewrites a command in the common form, or carries it out and returns `None`. `arguments` is the text after its slash.
    fn statement(&mut self, command: Command, _arguments: &str, _out: &mut Builder) -> Outcome<Option<Command>> {
        Ok(Some(command))
    }

    /// Called after each straight move or hole.
    fn after_point(&mut self, _out: &mut Builder) -> Outcome {
        Ok(())
    }

    /// What the file lacks if it ends here. Only used with [`EndMarker::Own`].
    fn unfinished(&self) -> Option<Unfinished> {
        None
    }
}
