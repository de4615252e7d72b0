//! The record model. `docs/cl-format.md` gives each record's meaning and layout.

use super::Instruction;
use crate::diag::Place;
use crate::geom::{Arc, Pose, Vec3};

/// One item of a stream, with the source line that made it.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub place: Place,
    pub body: Body,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Body {
    /// The unit of every length in the stream. It comes before the first length.
    Units(Units),
    /// Names the file that the record's own `place.source` stands for.
    Source(Source),
    /// Where the tool is, without its moving there.
    From(Pose),
    Goto(Run),
    Arc(ArcMove),
    Feed(Feed),
    Spindle(Spindle),
    LoadTool(LoadTool),
    /// APT's one, two or seven cutter dimensions.
    Cutter(Vec<f64>),
    Cycle(Cycle),
    CycleOff,
    Clearance(Clearance),
    Text(Text),
    /// Any other postprocessor statement.
    Command(Command),
    /// A piece of the text of `place.source`; in instruction streams only.
    SourceText(String),
    /// Work for `apt-calc`; in instruction streams only.
    Instruction(Box<Instruction>),
    /// A kind of record from a later version, which says that it is safe to pass on unread.
    Unknown {
        kind: u16,
        payload: Vec<u8>,
    },
}

impl Body {
    /// Whether the points after this are holes. A CYCLE in a layout that is not understood counts too.
    pub fn starts_a_cycle(&self) -> bool {
        matches!(self, Body::Cycle(_)) || matches!(self, Body::Command(command) if command.major == "CYCLE")
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Units {
    #[default]
    Inch,
    Millimetre,
}

impl Units {
    pub fn millimetres(self) -> f64 {
        match self {
            Units::Inch => 25.4,
            Units::Millimetre => 1.0,
        }
    }

    /// `length`, given in these units, in `other` units. Exact where they are the same.
    pub fn convert(self, length: f64, other: Units) -> f64 {
        if self == other { length } else { length * self.millimetres() / other.millimetres() }
    }

    pub fn name(self) -> &'static str {
        match self {
            Units::Inch => "inch",
            Units::Millimetre => "mm",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub name: String,
    /// CRC-32 of the decoded text, so that a message quotes the file only while it is unchanged.
    pub checksum: u32,
}

/// How the tool goes to the points of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Motion {
    Feed,
    Rapid,
    /// Each point is the top of a hole, for the cycle in force.
    Hole,
}

/// Straight moves through some points.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub motion: Motion,
    /// Point `n` comes from `n * line_step` lines after the record's own.
    pub line_step: u8,
    pub tips: Vec<Vec3>,
    /// A unit tool axis for each tip, or none for +Z throughout.
    pub axes: Vec<Vec3>,
}

impl Run {
    /// Writers split longer runs, so that readers need little memory.
    pub const LONGEST: usize = 4096;

    pub fn new(motion: Motion, poses: &[Pose]) -> Run {
        let tilted = poses.iter().any(|pose| pose.axis != Vec3::z());
        let axes = if tilted { poses.iter().map(|pose| pose.axis).collect() } else { vec![] };
        Run { motion, line_step: 0, tips: poses.iter().map(|pose| pose.tip).collect(), axes }
    }

    pub fn poses(&self) -> impl Iterator<Item = Pose> + '_ {
        self.tips.iter().enumerate().map(|(n, &tip)| Pose { tip, axis: self.axes.get(n).copied().unwrap_or(Vec3::z()) })
    }

    /// Each pose with its source line, for a run recorded at `first`.
    pub fn placed(&self, first: Place) -> impl Iterator<Item = (Place, Pose)> + '_ {
        let step = u32::from(self.line_step);
        self.poses()
            .zip(0u32..)
            .map(move |(pose, n)| (Place { line: first.line.saturating_add(n * step), ..first }, pose))
    }
}

/// A feed move along an arc or a helix, from where the tool is, with the tool axis held.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ArcMove {
    pub arc: Arc,
    pub axis: Vec3,
}

/// A feed rate in the stream's units.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Feed {
    PerMinute(f64),
    PerRevolution(f64),
}

impl Feed {
    /// Another feed of the same kind.
    pub fn with_rate(self, rate: f64) -> Feed {
        if let Feed::PerMinute(_) = self { Feed::PerMinute(rate) } else { Feed::PerRevolution(rate) }
    }

    /// Length per minute, where that can be known.
    pub fn per_minute(self, rpm: Option<f64>) -> Option<f64> {
        match self {
            Feed::PerMinute(rate) => Some(rate),
            Feed::PerRevolution(rate) => rpm.map(|rpm| rate * rpm),
        }
    }
}

/// What is not given stays as it was.
#[derive(Clone, Debug, PartialEq)]
pub struct Spindle {
    pub running: bool,
    pub speed: Option<Speed>,
    pub sense: Option<Sense>,
    /// The statement's other words and numbers.
    pub rest: Vec<Parameter>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Speed {
    Rpm(f64),
    /// Of the cutting edge, in the stream's length units per minute.
    Surface(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    Clockwise,
    Anticlockwise,
}

#[derive(Clone, Debug, PartialEq)]
pub struct LoadTool {
    pub number: u32,
    /// Indexed on a turret, not loaded into the spindle.
    pub turret: bool,
    /// The statement's other words and numbers.
    pub rest: Vec<Parameter>,
}

/// What to do at each hole. Lengths run along the tool axis from the hole's point.
#[derive(Clone, Debug, PartialEq)]
pub struct Cycle {
    pub kind: CycleKind,
    /// Down to the bottom.
    pub depth: f64,
    /// Up to where the feed starts.
    pub clearance: f64,
    /// Up to where the tool goes afterwards, if that is not the clearance.
    pub retract: Option<f64>,
    pub feed: Option<Feed>,
    /// Seconds at the bottom.
    pub dwell: f64,
    /// The length of each peck; the last one repeats.
    pub pecks: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CycleKind {
    /// Feed in, rapid out.
    Drill,
    /// Feed in by pecks, with a rapid out after each.
    Deep,
    /// Feed in, reverse the spindle, feed out.
    Tap,
    /// Feed in, feed out.
    Ream,
}

/// The plane `normal · p = offset` to which RETRCT lifts the tool.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Clearance {
    pub normal: Vec3,
    pub offset: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub kind: TextKind,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TextKind {
    /// PARTNO
    PartName,
    /// PPRINT: for the operator.
    Note,
    /// INSERT: machine code, to go on the tape as it is.
    Insert,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Command {
    pub major: String,
    pub parameters: Vec<Parameter>,
}

impl Command {
    /// Whether this is `major` with just these words.
    pub fn is(&self, major: &str, words: &[&str]) -> bool {
        self.major == major && self.parameters.iter().map(Parameter::word).eq(words.iter().map(|&word| Some(word)))
    }

    /// Whether the postprocessor moves the tool away for it.
    pub fn lifts_the_tool(&self) -> bool {
        matches!(&*self.major, "RETRCT" | "GOHOME" | "GOCLER") || self.is("CLRSRF", &["NOW"])
    }
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Parameter {
    Number(f64),
    Word(String),
    /// Quoted text.
    Text(String),
}

impl Parameter {
    pub fn word(&self) -> Option<&str> {
        if let Parameter::Word(word) = self { Some(word) } else { None }
    }

    pub fn number(&self) -> Option<f64> {
        if let Parameter::Number(number) = self { Some(*number) } else { None }
    }
}
