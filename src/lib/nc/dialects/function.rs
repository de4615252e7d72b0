//! What a G- or M-code can do.

use crate::cl::{Sense, Side};
use crate::nc::axes::Go;
use crate::nc::event::Event;

/// Each variant is a modal group, of which a block holds one code at most. Events have rules of their own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    Motion(MotionMode),
    /// G80
    CycleOff,
    CycleReturn(ReturnLevel),
    /// G17, G18 and G19, by the axis that is normal to the plane: 2 for G17.
    Plane(usize),
    /// G90, G91
    Distance(Distance),
    /// G90.1, G91.1
    ArcCentres(Distance),
    Feed(FeedMode),
    /// G41 and G42, or G40 for `None`.
    CutterComp(Option<Side>),
    /// G49
    ToolLengthOff,
    /// Haas's G254 (true) and G255.
    DynamicWorkOffset(bool),
    /// G28, G30
    Home,
    /// G53, SUPA
    MachineCoordinates,
    /// G64
    Blend,
    /// MCALL
    ModalCall,
    Event(Event),
    /// It does nothing to the path.
    NoEffect,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MotionMode {
    /// G0
    Rapid,
    /// G1
    Line,
    /// G2, G3
    Arc(Sense),
    /// G81 and its kin, as an index into the vocabulary's cycles.
    Cycle(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Distance {
    Absolute,
    Incremental,
}

impl Distance {
    /// What an axis word with this value tells its axis to do.
    pub fn go(self, value: f64) -> Go {
        if self == Distance::Absolute { Go::To(value) } else { Go::By(value) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FeedMode {
    /// G94
    PerMinute,
    /// G95
    PerRevolution,
    /// G93
    InverseTime,
}

/// Where a canned cycle leaves the tool.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ReturnLevel {
    /// G98
    Initial,
    /// G99
    RPlane,
}
