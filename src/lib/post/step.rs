//! What a machine is told to do: in the tape's units and the work's frame, before rounding, and in no control's syntax.

use super::messages::Messages;
use super::proof::Role;
use super::target::Target;
use crate::cl::{Axis, Body, Cycle, Numbering, Side, Tool};
use crate::diag::{Outcome, Place};
use crate::geom::{Arc, Pose, Vec3};
use crate::machine::{Angles, Field, Letter, Template};
use crate::path::retract_height;

#[derive(Clone, Debug)]
pub struct Step<'a> {
    pub place: Place,
    pub role: Role,
    pub action: Action<'a>,
}

/// Whatever takes steps: a pass, or the emitter at the end.
pub trait StepSink<'a> {
    fn take(&mut self, step: Step<'a>, messages: &mut Messages) -> Outcome;

    /// The quick way for three-axis G1 blocks that change only X, Y and Z. Writes cuts to as many of `points` as need
    /// nothing else of any pass, and says how many. The tape is the same as if each had been a step.
    fn write_plain_lines(&mut self, points: &[Vec3], rate: f64) -> Outcome<usize>;

    /// Sends on all that is held back.
    fn flush(&mut self, messages: &mut Messages) -> Outcome;
}

/// A pose of the tool, and where the machine's axes are for it.
#[derive(Clone, Copy, Debug)]
pub struct AxisPosition {
    pub pose: Pose,
    /// X, Y and Z as the tape gives them.
    pub point: Vec3,
    pub angles: Angles,
}

/// With the rotary axes at zero. The rotary pass works out others.
impl From<Pose> for AxisPosition {
    fn from(pose: Pose) -> AxisPosition {
        AxisPosition { pose, point: pose.tip, angles: [0.0; 2] }
    }
}

/// G0 or G1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MoveRate {
    Rapid,
    /// `rate` is the tip's length per minute. The axes' speeds let the move take no less than `least_minutes`.
    Feed {
        rate: f64,
        least_minutes: f64,
    },
}

impl MoveRate {
    pub fn at(rate: f64) -> MoveRate {
        MoveRate::Feed { rate, least_minutes: 0.0 }
    }
}

/// The order in which the axes move, from a place that only the machine knows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AxisOrder {
    XyFirst,
    ZFirst,
    Together,
}

/// For a field of a template.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Whole(u64),
    Length(f64),
    Feed(f64),
    /// With at most so many decimals.
    Decimal(f64, usize),
}

/// The fields of a template that names a tool and its length register.
pub fn tool_fields(number: u32, register: u32) -> Vec<(Field, Value)> {
    vec![(Field::Tool, Value::Whole(number.into())), (Field::Offset, Value::Whole(register.into()))]
}

#[derive(Clone, Debug)]
pub enum Action<'a> {
    /// The operator sets an incremental machine's tool here.
    StartAt(AxisPosition),
    /// G0 or G1.
    Move(AxisPosition, MoveRate),
    /// The first move after the position has been forgotten.
    Approach(AxisPosition, MoveRate, AxisOrder),
    /// A rapid of X and Y alone, at the top of Z.
    RapidXy(AxisPosition),
    /// A rapid of the rotary axes alone.
    Rotate(Angles),
    /// G2 or G3. `start` and `arc` are in the frame of [`AxisPosition::point`].
    Arc {
        start: Vec3,
        arc: Arc,
        end: AxisPosition,
        rate: f64,
    },
    CannedCycle(Box<CannedHole<'a>>),
    /// Blocks such as `G53 G0 Z0`. The position is forgotten after them.
    RetractToMachineZ(&'a Template),
    /// X, Y and Z may be anywhere from here on.
    ForgetPosition,
    /// Any other blocks of the profile.
    Blocks(&'a Template, Vec<(Field, Value)>, Effect),
    /// G43, which calls up the tool's length.
    LengthOffset(&'a Template, Vec<(Field, Value)>),
    /// The blocks that switch TCP on or off, such as G234.
    Tcp(&'a Template, Vec<(Field, Value)>),
    /// A word such as G55, with the record of the frame that it selects.
    WorkOffset(&'a str, Box<Body>),
    /// G41 or G42, or G40 for `None`. It takes effect on the next straight move.
    CutterComp(Option<Comp>),
    /// Whether an axis is to be clamped.
    Clamp(Letter, bool),
    Setup(Box<Setup>),
    /// A tool change begins. A tool that is put in by hand is in the spindle after the next stop.
    NewTool(Box<Tool>),
    /// For the listing: the diameter of the tool that is about to cut.
    CutterDiameter(f64),
    Comment(String, Audience),
    /// The user's own code, as it is.
    Insert(String),
    Numbering(Numbering),
    /// Whether the blocks that follow are marked with `/`.
    BlockDelete(bool),
    /// A line that is no block, such as `%` or blank tape.
    Line(&'a str),
    /// The blocks that end the program.
    EndProgram(&'a Template),
    /// The same blocks, where another reel follows.
    EndReel(&'a Template),
}

/// What an action does to the position of X, Y and Z.
pub enum Destination {
    At(AxisPosition),
    Unknown,
    Unchanged,
}

impl Action<'_> {
    /// The passes go by this, so a new kind of move cannot get past them.
    #[inline]
    pub fn destination(&self) -> Destination {
        match self {
            Action::StartAt(to) | Action::Move(to, _) | Action::Approach(to, ..) | Action::Arc { end: to, .. } => {
                Destination::At(*to)
            }
            Action::CannedCycle(hole) => Destination::At(hole.end()),
            Action::RetractToMachineZ(_) | Action::ForgetPosition => Destination::Unknown,
            // These two are made at the top of Z, where the position is unknown already.
            Action::RapidXy(_) | Action::Rotate(_) => Destination::Unchanged,
            Action::Blocks(..)
            | Action::LengthOffset(..)
            | Action::Tcp(..)
            | Action::WorkOffset(..)
            | Action::CutterComp(_)
            | Action::Clamp(..)
            | Action::Setup(_)
            | Action::NewTool(_)
            | Action::CutterDiameter(_)
            | Action::Comment(..)
            | Action::Insert(_)
            | Action::Numbering(_)
            | Action::BlockDelete(_)
            | Action::Line(_)
            | Action::EndProgram(_)
            | Action::EndReel(_) => Destination::Unchanged,
        }
    }
}

/// What some blocks of the profile do, for the listing and for `--verify`.
#[derive(Clone, Debug)]
pub enum Effect {
    /// The listing and `--verify` take no account of them.
    None,
    /// M0.
    Stop,
    /// M1.
    OptionalStop,
    /// G4, for so many seconds.
    Dwell(f64),
    /// As this record says.
    Record(Box<Body>),
}

impl From<Body> for Effect {
    fn from(body: Body) -> Effect {
        Effect::Record(Box::new(body))
    }
}

/// Cutter compensation that is on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Comp {
    pub side: Side,
    /// The D word.
    pub register: Option<u32>,
    /// The axis square to its plane.
    pub normal: Axis,
}

/// Whom a comment is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Audience {
    /// Whoever reads the program.
    Reader,
    /// The same, and the listing has it among the messages.
    Listing,
    /// The operator must act on it.
    Operator,
    /// `tape-punch` acts on it.
    Punch,
}

/// What the passes and the emitter need to know of the program's state.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Setup {
    /// The number of the tool in the spindle.
    pub tool: Option<u32>,
    /// Its H register.
    pub register: Option<u32>,
    pub tool_length: Option<f64>,
    /// LINTOL, unless it is off.
    pub linearization: Option<f64>,
    /// MCHTOL, once the program has given it.
    pub overshoot: Option<f64>,
    /// The angles that ROTATE holds the rotary axes at.
    pub indexed: Option<Angles>,
    /// Operations started so far.
    pub operations: u64,
    /// Whether TCP is on. The rotary pass decides.
    pub tcp: bool,
}

impl Setup {
    pub fn at_start(target: &Target) -> Setup {
        Setup { linearization: Some(target.kinematics.tolerance), ..Setup::default() }
    }
}

/// A hole that the control drills by a canned cycle, along Z.
#[derive(Clone, Debug)]
pub struct CannedHole<'a> {
    pub template: &'a Template,
    pub top: AxisPosition,
    /// In the tape's units, with its retract as a height.
    pub cycle: Cycle,
    pub feed: f64,
    pub rpm: Option<f64>,
}

impl CannedHole<'_> {
    /// How far above the hole's point the control leaves the tool.
    pub fn height(&self) -> f64 {
        retract_height(&self.cycle, None)
    }

    fn end(&self) -> AxisPosition {
        let rise = Vec3::z() * self.height();
        AxisPosition {
            pose: Pose { tip: self.top.pose.tip + rise, ..self.top.pose },
            point: self.top.point + rise,
            ..self.top
        }
    }
}

/// Keeps the steps, for a test to look at.
#[cfg(test)]
impl<'a> StepSink<'a> for Vec<Step<'a>> {
    fn take(&mut self, step: Step<'a>, _: &mut Messages) -> Outcome {
        self.push(step);
        Ok(())
    }

    fn write_plain_lines(&mut self, _: &[Vec3], _: f64) -> Outcome<usize> {
        Ok(0)
    }

    fn flush(&mut self, _: &mut Messages) -> Outcome {
        Ok(())
    }
}
