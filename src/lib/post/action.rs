//! What a machine is told to do, in its own units, before rounding and whatever its syntax.

use crate::cl::Sense;
use crate::geom::{Arc, Vec3};

#[derive(Clone, Debug)]
pub enum Action<'a> {
    /// The machine is here already.
    At(Vec3),
    Rapid(Vec3),
    /// A rapid of only those of X, Y and Z that are marked.
    RapidOf(Vec3, [bool; 3]),
    /// With its feed in length per minute.
    Line(Vec3, f64),
    /// From its start.
    Arc(Vec3, Arc, f64),
    ToolChange {
        tool: u32,
        offset: u32,
    },
    /// With its speed in revolutions per minute, if that is known.
    Spindle(Sense, Option<f64>),
    SpindleOff,
    Coolant(Option<Coolant>),
    /// In seconds.
    Dwell(f64),
    Stop,
    OptionalStop,
    Comment(&'a str),
    /// Machine code, as it is.
    Insert(&'a str),
    End {
        rewind: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coolant {
    Flood,
    Mist,
}
