//! The record model. `docs/cl-format.md` gives each record's meaning and layout.

use super::command::*;
use super::{Figure, Instruction, Meaning, Units, Unread};
use crate::diag::Place;
use crate::geom::{Affine, Arc, Pose, Vec3};

/// One item of a stream, with the source line that made it.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    /// Where it came from.
    pub place: Place,
    /// What it says.
    pub body: Body,
}

/// The kinds of record. A filter passes on those that it has no use for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Body {
    /// The unit of every length in the stream. It comes before the first length.
    Units(Units),
    /// Names the file that the record's own `place.source` stands for.
    Source(Source),
    /// Where the tool is, without its moving there.
    From(Pose),
    /// Straight moves, or holes.
    Goto(Run),
    /// A cut along an arc or a helix.
    Arc(ArcMove),
    /// FEDRAT: for the cuts that follow.
    Feed(Feed),
    /// SPINDL.
    Spindle(Spindle),
    /// Changes the tool.
    LoadTool(Tool),
    /// Makes a tool ready for a later change.
    SelectTool(Tool),
    /// APT's one, two or seven cutter dimensions.
    Cutter(Vec<f64>),
    /// Says what to do at the holes that follow.
    Cycle(Cycle),
    /// Ends the cycle.
    CycleOff,
    /// CLRSRF.
    Clearance(Clearance),
    /// CUTCOM.
    Compensation(Compensation),
    /// A home or a place for tool changes.
    Landmark(Landmark),
    /// ORIGIN or TRANS.
    Shift(Shift),
    /// A figure for the postprocessor.
    Setting(Setting),
    /// Where the machining frame of the moves that follow lies in the CAM model. The moves are in that frame already.
    Frame(Affine),
    /// Words for a person, or code for the tape.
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
        /// As in the record's head.
        kind: u16,
        /// Its bytes, untouched.
        payload: Vec<u8>,
    },
}

impl Body {
    /// Whether the points after this are holes. A CYCLE in a layout that is not understood counts too.
    pub fn starts_a_cycle(&self) -> bool {
        matches!(self, Body::Cycle(_)) || self.meaning() == Some(Meaning::Unread(Unread::Cycle))
    }

    /// Of a [`Body::Command`].
    pub(crate) fn meaning(&self) -> Option<Meaning> {
        if let Body::Command(command) = self { Some(command.meaning()) } else { None }
    }

    /// Where the first move of a run or an arc ends.
    pub(crate) fn first_move(&self) -> Option<Pose> {
        if let Body::Goto(run) = self {
            run.poses().next()
        } else if let Body::Arc(step) = self {
            Some(step.end())
        } else {
            None
        }
    }

    /// Whether this moves the tool, or may change where later moves take it. A filter that changes the path must carry
    /// out or refuse every such record, and can pass the others on unread.
    ///
    /// ```
    /// use cltape::cl::{Body, Command};
    ///
    /// assert!(Body::Command(Command::new("RETRCT", vec![])).affects_the_path());
    /// assert!(!Body::Command(Command::new("COOLNT", vec!["FLOOD".into()])).affects_the_path());
    /// ```
    pub fn affects_the_path(&self) -> bool {
        match self {
            Body::Units(_)
            | Body::From(_)
            | Body::Goto(_)
            | Body::Arc(_)
            | Body::LoadTool(_)
            | Body::Cycle(_)
            | Body::CycleOff
            | Body::Clearance(_)
            | Body::Compensation(_)
            | Body::Landmark(_)
            | Body::Shift(_)
            | Body::Frame(_)
            | Body::Instruction(_) => true,
            Body::Setting(setting) => setting.kind == SettingKind::PivotHeight,
            Body::Text(text) => text.kind == TextKind::Insert,
            Body::Command(command) => command.meaning().affects_the_path(),
            Body::Source(_)
            | Body::Feed(_)
            | Body::Spindle(_)
            | Body::SelectTool(_)
            | Body::Cutter(_)
            | Body::Figure(_)
            | Body::SourceText(_)
            | Body::Unknown { .. } => false,
        }
    }
}

/// A file that the stream was made from.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    /// Its path, as the stage that read it was given it.
    pub name: String,
    /// From [`crate::diag::Sources::fingerprint`], so that a message quotes the file only while it is unchanged.
    pub checksum: u32,
}

/// How the tool goes to the points of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Motion {
    /// Cutting, at the feed in force.
    Feed,
    /// As fast as the machine goes.
    Rapid,
    /// Each point is the top of a hole, for the cycle in force.
    Hole,
}

/// Straight moves through some points.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    /// The same for every point.
    pub motion: Motion,
    /// Point `n` comes from `n * line_step` lines after the record's own.
    pub line_step: u8,
    /// Where each move ends.
    pub tips: Vec<Vec3>,
    /// A unit tool axis for each tip, or none for +Z throughout.
    pub axes: Vec<Vec3>,
}

impl Run {
    /// Writers split longer runs, so that readers need little memory.
    pub const LONGEST: usize = 4096;

    /// A run whose points all come from one line. Give it at most [`Run::LONGEST`].
    pub fn new(motion: Motion, poses: &[Pose]) -> Run {
        let tilted = poses.iter().any(|pose| pose.axis != Vec3::z());
        let axes = if tilted { poses.iter().map(|pose| pose.axis).collect() } else { vec![] };
        Run { motion, line_step: 0, tips: poses.iter().map(|pose| pose.tip).collect(), axes }
    }

    /// Each tip with its axis.
    pub fn poses(&self) -> impl Iterator<Item = Pose> + '_ {
        (0..self.tips.len()).map(|n| self.pose(n))
    }

    /// The tip and the axis of point `n`, which the run must have.
    #[inline]
    pub(crate) fn pose(&self, n: usize) -> Pose {
        Pose { tip: self.tips[n], axis: self.axes.get(n).copied().unwrap_or(Vec3::z()) }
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
    /// The tip's path.
    pub arc: Arc,
    /// The unit tool axis.
    pub axis: Vec3,
}

impl ArcMove {
    pub(crate) fn end(&self) -> Pose {
        Pose { tip: self.arc.end, axis: self.axis }
    }
}

impl Figure {
    /// As a record, without any -0, which the text form could not give back.
    pub(crate) fn at(mut self, place: Place) -> Record {
        self.points.iter_mut().for_each(|point| *point = point.add_scalar(0.0));
        Record { place, body: Body::Figure(self) }
    }
}
