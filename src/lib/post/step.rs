//! What a machine is told to do, in the tape's units and the work's frame, before rounding and whatever the syntax.

use super::Role;
use super::notes::Notes;
use crate::cl::{Body, Cycle, Side, Tool};
use crate::diag::{Failed, Place};
use crate::geom::{Arc, Pose, Vec3};
use crate::machine::{Angles, Field, Letter, Template};

#[derive(Clone, Debug)]
pub struct Step<'a> {
    pub place: Place,
    pub role: Role,
    pub action: Action<'a>,
}

/// A link of the chain.
pub trait Stage<'a> {
    fn take(&mut self, step: Step<'a>, notes: &mut Notes) -> Result<(), Failed>;
    /// Takes as many of some upright cuts to `points` as need nothing of any stage but their positions, and says how
    /// many. The tape is the same as if each had been a step.
    fn glide(&mut self, points: &[Vec3], rate: f64) -> Result<usize, Failed>;
    /// Sends on all that is held back.
    fn flush(&mut self, notes: &mut Notes) -> Result<(), Failed>;
}

/// A pose, and where the axes are for it.
#[derive(Clone, Copy, Debug)]
pub struct Station {
    pub pose: Pose,
    /// X, Y and Z as the tape gives them.
    pub point: Vec3,
    pub angles: Angles,
}

impl From<Pose> for Station {
    fn from(pose: Pose) -> Station {
        Station { pose, point: pose.tip, angles: [0.0; 2] }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pace {
    Rapid,
    /// The tip's length per minute, and the least minutes that the move may take.
    Feed(f64, f64),
}

/// The order of the axes on the way from a place that only the machine knows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    AcrossFirst,
    UpFirst,
    Straight,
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

#[derive(Clone, Debug)]
pub enum Action<'a> {
    /// The machine is here already.
    At(Station),
    Go(Station, Pace),
    /// The first move after [`Action::Lose`].
    Approach(Station, Pace, Route),
    /// A rapid of X and Y alone, at the top of Z.
    Cross(Station),
    /// A rapid of the rotary axes alone.
    Turn(Angles),
    /// From this start, in the frame of [`Station::point`].
    Arc(Vec3, Arc, Station, f64),
    Drill(Box<Canned<'a>>),
    /// X, Y and Z may be anywhere from here on. With blocks, those take Z to the top first.
    Lose(Option<&'a Template>),
    /// With the record that they stand for, if any.
    Blocks(&'a Template, Vec<(Field, Value)>, Option<Box<Body>>),
    /// The blocks that call up the tool's length.
    Length(&'a Template, Vec<(Field, Value)>),
    /// The blocks that switch it on or off.
    TipControl(&'a Template, Vec<(Field, Value)>),
    /// One word, as a block.
    Word(&'a str, Option<Box<Body>>),
    /// Starts or ends on the next straight move: the side, the register, and the axis square to the plane.
    Compensate(Option<(Side, Option<u32>, usize)>),
    Clamp(Letter, bool),
    Setup(Box<Setup>),
    /// For the listing. If it is put in by hand, it is in the spindle after the next stop.
    Tool(Box<Tool>),
    /// For the listing: the diameter of the tool that is about to cut.
    Cutter(f64),
    Comment(String, Audience),
    /// Machine code, as it is.
    Insert(String),
    Numbering(Numbering),
    /// OPSKIP
    Skippable(bool),
    /// A line that is no block.
    Mark(&'a str),
    /// The blocks that end a program or a reel, and whether another reel follows.
    End(&'a Template, bool),
}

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

/// SEQNO
#[derive(Clone, Copy, Debug)]
pub enum Numbering {
    Once(u64),
    Switch(bool),
    From { first: Option<u64>, step: u64, every: u64 },
}

/// What the later stages need to know of the program's state.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setup {
    pub tool: Option<u32>,
    pub register: Option<u32>,
    pub tool_length: Option<f64>,
    /// LINTOL
    pub linearization: Option<f64>,
    /// MCHTOL
    pub overshoot: Option<f64>,
    /// By ROTATE.
    pub indexed: Option<Angles>,
    /// How many have begun.
    pub operations: u64,
    pub tip_control: bool,
}

/// A hole that the control drills by its own cycle, along Z.
#[derive(Clone, Debug)]
pub struct Canned<'a> {
    pub template: &'a Template,
    pub top: Station,
    /// In the tape's units, with its retract as a height.
    pub cycle: Cycle,
    pub feed: f64,
    pub rpm: Option<f64>,
}

impl Canned<'_> {
    /// How far above the hole's point the control leaves the tool.
    pub fn height(&self) -> f64 {
        crate::filter::drilling::retract_height(&self.cycle, None)
    }

    pub fn end(&self) -> Pose {
        Pose { tip: self.top.pose.tip + Vec3::z() * self.height(), ..self.top.pose }
    }
}
