//! What a code or a template means, apart from motion.

use crate::cl::{CycleKind, Sense, Units};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    /// G20, G21: the units of lengths and of feeds.
    Units(Units),
    /// Sinumerik's G70 and G71, which leave feeds in millimetres.
    LengthUnits(Units),
    /// T alone.
    SelectTool,
    /// M6
    ChangeTool,
    /// G43
    ToolLength,
    /// M3 and M4, or M5 for `None`.
    Spindle(Option<Sense>),
    Coolant(CoolantCode),
    AirOn,
    AirOff,
    /// G4
    Dwell,
    /// G54 and so on, as an index into the profile's `work_offsets`.
    WorkOffset(usize),
    /// G43.4, G234, M128, TRAORI
    TcpOn,
    TcpOff,
    /// Z goes to the top of its travel.
    Retract,
    /// Defines a canned cycle of the style `call`, with the spindle's direction if it is a tap.
    Cycle(CycleKind, Option<Sense>),
    /// CYCL CALL, M99
    CallCycle,
    /// M0
    Stop,
    /// M1
    OptionalStop,
    /// M2
    End,
    /// M30
    Rewind,
    /// Blocks that come after the end.
    Trailer,
    /// Nothing that the stream records, such as a clamp or a gear change.
    Nothing,
}

impl Event {
    /// Whether it halts the program, and so comes after its block's move.
    pub fn halts(self) -> bool {
        matches!(self, Event::Stop | Event::OptionalStop | Event::End | Event::Rewind)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CoolantCode {
    /// M8
    Flood,
    /// M7
    Mist,
    /// Through the spindle: M88 on a Haas.
    Through,
    TapOil,
    /// M9
    Off,
}
