//! The record model. `docs/cl-format.md` gives each record's meaning and layout.

use super::command::*;
use super::{Figure, Instruction};
use crate::diag::Place;
use crate::geom::{Affine, Arc, Pose, Vec3};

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
    LoadTool(Tool),
    /// Makes a tool ready for a later change.
    SelectTool(Tool),
    /// APT's one, two or seven cutter dimensions.
    Cutter(Vec<f64>),
    Cycle(Cycle),
    CycleOff,
    Clearance(Clearance),
    Compensation(Compensation),
    Landmark(Landmark),
    Shift(Shift),
    Setting(Setting),
    /// Where the machining frame of the moves that follow lies in the CAM model. The moves are in that frame already.
    Frame(Affine),
    Text(Text),
    /// Any other postprocessor statement.
    Command(Command),
    /// Something for a picture to show.
    Figure(Figure),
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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Units {
    #[default]
    #[value(aliases = ["in", "inches"])]
    Inch,
    #[value(name = "mm")]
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

    /// The length that surface speeds count in: a foot or a metre.
    pub fn surface_length(self) -> f64 {
        if self == Units::Inch { 12.0 } else { 1000.0 }
    }

    /// The tolerance of a tool that is given none: finer than machines cut.
    pub fn fine_tolerance(self) -> f64 {
        if self == Units::Inch { 0.0001 } else { 0.002 }
    }

    /// How far an arc of this radius may end from where its sweep leads: what a file of few decimals needs.
    pub fn arc_slack(self, radius: f64) -> f64 {
        let least = if self == Units::Inch { 0.001 } else { 0.01 };
        least + (1e-3 * radius).min(4.0 * least)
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
    /// From [`crate::diag::Sources::fingerprint`], so that a message quotes the file only while it is unchanged.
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
        self.poses().enumerate().map(move |(n, pose)| (self.place_of(n, first), pose))
    }

    pub(crate) fn place_of(&self, point: usize, first: Place) -> Place {
        Place { line: first.line.saturating_add(point as u32 * u32::from(self.line_step)), ..first }
    }
}

/// A feed move along an arc or a helix, from where the tool is, with the tool axis held.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ArcMove {
    pub arc: Arc,
    pub axis: Vec3,
}
