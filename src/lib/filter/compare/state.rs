//! The feed, the tool, the spindle and the other modes that a move is made in, and how two such states differ.

use super::Options;
use crate::cl::print::Statement;
use crate::cl::{Body, Command, Coolant, Dwell, Feed, Meaning, MoveKind, Sense, Side, Speed, Units, Unread};
use crate::path::Follower;
use crate::text::Rounded;

#[derive(Clone, Copy, PartialEq)]
pub struct State {
    pub rapid: bool,
    /// For each minute, if the spindle's speed allows.
    feed: Option<Feed>,
    tool: Option<u32>,
    /// While it runs.
    spindle: Option<(Sense, Option<Speed>)>,
    commands: Commands,
}

/// What other commands have done so far.
#[derive(Clone, Copy, Default, PartialEq)]
struct Commands {
    coolant: Option<Coolant>,
    air: bool,
    compensation: Option<(Side, Option<u32>)>,
    /// The length register that the tool was loaded with.
    tool_register: Option<u32>,
    /// The one in force, which TLCOMP may have changed.
    register: Option<u32>,
    /// Of all dwells together.
    milliseconds: u64,
    /// Of the dwells in revolutions whose time is not known, since the spindle's speed is not.
    revolutions: f64,
    stops: u64,
    frames: u64,
    /// A checksum of the ROTABL and ROTATE statements, which change what the points mean.
    turns: u32,
}

impl Commands {
    fn note(&mut self, command: &Command, rpm: Option<f64>, is_fresh: bool) {
        match command.meaning() {
            Meaning::Index(_) | Meaning::Unread(Unread::Index) => {
                let mut checksum = crc32fast::Hasher::new_with_initial(self.turns);
                checksum.update(Statement(command).to_string().as_bytes());
                self.turns = checksum.finalize();
            }
            Meaning::LengthOffset(register) => self.change_register(Some(register), is_fresh),
            Meaning::Air(on) => self.air = on,
            Meaning::Stop | Meaning::OptionalStop => self.stops += 1,
            Meaning::Dwell(dwell) => match (dwell.seconds(rpm), dwell) {
                (None, Dwell::Revolutions(turns)) => self.revolutions += turns,
                (seconds, _) => {
                    let milliseconds = (seconds.unwrap_or(0.0) * 1000.0).round() as u64;
                    self.milliseconds = self.milliseconds.saturating_add(milliseconds)
                }
            },
            // The follower has these.
            Meaning::Coolant(_) | Meaning::Lift(_) | Meaning::ClearancePlane(_) => {}
            // These are not compared.
            Meaning::Machine | Meaning::End { .. } | Meaning::Break | Meaning::TapeMark | Meaning::Leader(_) => {}
            Meaning::Clamp { .. } | Meaning::Head(_) | Meaning::FeedRange(_) | Meaning::DescribeTool { .. } => {}
            Meaning::Linearization(_) | Meaning::Interpolation(_) | Meaning::BlockDelete(_) | Meaning::Sequence(_) => {}
            Meaning::MCodes(_) | Meaning::GCodes(_) | Meaning::AlreadySo | Meaning::Unread(_) => {}
        }
    }

    /// A register that is named before a tool first moves counts as the tool's own: a tape may name no other.
    fn change_register(&mut self, register: Option<u32>, is_fresh: bool) {
        self.register = register.or(self.register);
        self.tool_register = register.filter(|_| is_fresh).or(self.tool_register);
    }

    /// `other`, but for the things in which this contradicts it. A machine that lacks a feature contradicts nothing.
    fn leniently(self, other: Commands) -> Commands {
        let sides = self.compensation.zip(other.compensation).is_some_and(|(one, two)| one.0 != two.0);
        Commands {
            compensation: if sides { self.compensation } else { other.compensation },
            tool_register: other.tool_register.and(self.tool_register).or(other.tool_register),
            turns: self.turns,
            ..other
        }
    }
}

/// Follows the length registers and counts the commands, which the path's follower does not.
#[derive(Default)]
pub struct CommandTally {
    /// Whether a changer has loaded a tool that has not moved yet.
    is_fresh: bool,
    commands: Commands,
}

impl CommandTally {
    /// Before the follower takes the record.
    pub fn note(&mut self, body: &Body, path: &Follower) {
        let commands = &mut self.commands;
        match body {
            Body::LoadTool(tool) => {
                self.is_fresh = !tool.manual;
                (commands.tool_register, commands.register) = (tool.register.filter(|_| !tool.manual), tool.register)
            }
            Body::From(_) | Body::Goto(_) | Body::Arc(_) => self.is_fresh = false,
            Body::Frame(_) => commands.frames += 1,
            Body::Compensation(cutcom) => {
                commands.change_register(cutcom.length_option().unwrap_or(None), self.is_fresh)
            }
            Body::Command(command) => commands.note(command, path.tracker().rpm(), self.is_fresh),
            // The follower has these, or they show in the path.
            Body::Units(_) | Body::Feed(_) | Body::Spindle(_) | Body::Cutter(_) | Body::Cycle(_) | Body::CycleOff => {}
            Body::Clearance(_) | Body::Landmark(_) | Body::Shift(_) => {}
            // These are not compared.
            Body::SelectTool(_) | Body::Setting(_) | Body::Text(_) | Body::Figure(_) => {}
            Body::Source(_) | Body::SourceText(_) | Body::Instruction(_) | Body::Unknown { .. } => {}
        }
    }

    /// For a move of this kind, with its feed and speed in `units`.
    pub fn state(&self, path: &Follower, kind: MoveKind, units: Units) -> State {
        let (tracker, spindle, comp) = (path.tracker(), path.spindle(), path.comp());
        let feed = tracker.rate_for(kind).map(Feed::PerMinute).or(tracker.feed_for(kind));
        let speed = tracker.rpm().map(Speed::Rpm).or(tracker.speed.map(|speed| speed.converted(tracker.units, units)));
        State {
            rapid: matches!(kind, MoveKind::From | MoveKind::Rapid),
            feed: feed.map(|feed| feed.with_rate(tracker.units.convert(feed.rate(), units))),
            tool: path.tool(),
            spindle: spindle.is_running().then_some((spindle.sense(), speed)),
            commands: Commands {
                coolant: path.coolant().active(),
                compensation: comp.side().map(|side| (side, comp.register())),
                ..self.commands
            },
        }
    }
}

fn or_none(value: Option<impl ToString>) -> String {
    value.map_or("none".into(), |value| value.to_string())
}

impl State {
    /// The first thing that differs, and what each has. Only cuts are held to their feed and spindle.
    pub fn difference(&self, other: &State, options: &Options) -> Option<(&'static str, [String; 2])> {
        if self == other {
            return None;
        }
        let close = |a: f64, b: f64| (a - b).abs() <= options.rates * a.max(b) || options.may_be_slower && b < a;
        let same_feed = match (self.feed, other.feed) {
            (Some(a), Some(b)) if a.with_rate(0.0) == b.with_rate(0.0) => close(a.rate(), b.rate()),
            (a, b) => a == b || options.may_be_slower,
        };
        let same_spindle = match (self.spindle, other.spindle) {
            (Some((one, a)), Some((two, b))) if one == two => match (a, b) {
                // A tape holds whole revolutions.
                (Some(Speed::Rpm(a)), Some(Speed::Rpm(b))) => close(a, b) || (a - b).abs() <= 0.5,
                (Some(Speed::Surface(a)), Some(Speed::Surface(b))) => close(a, b),
                (a, b) => a == b || options.may_be_slower,
            },
            (a, b) => a == b,
        };
        let (one, two) =
            (self.commands, if options.commands { other.commands } else { other.commands.leniently(self.commands) });
        let (what, show): (_, fn(&State) -> String) = match () {
            () if self.rapid != other.rapid => {
                ("the kind of move", |state| if state.rapid { "a rapid" } else { "a cut" }.into())
            }
            () if self.tool != other.tool => ("the tool", |state| or_none(state.tool)),
            () if one.turns != two.turns => ("the turning of the work", |state| {
                if state.commands.turns == 0 { "none" } else { "by its ROTABL or ROTATE" }.into()
            }),
            () if one.tool_register != two.tool_register => {
                ("the length register", |state| or_none(state.commands.tool_register))
            }
            () if one.register != two.register => {
                ("the length register in force", |state| or_none(state.commands.register))
            }
            () if one.coolant != two.coolant => {
                ("the coolant", |state| or_none(state.commands.coolant.map(Coolant::word)))
            }
            () if one.air != two.air => ("the air", |state| if state.commands.air { "on" } else { "off" }.into()),
            () if one.compensation != two.compensation => ("the cutter compensation", State::compensation_in_words),
            () if one.milliseconds != two.milliseconds => {
                ("the dwell so far", |state| format!("{} ms", state.commands.milliseconds))
            }
            () if one.revolutions != two.revolutions => {
                ("the dwell so far", |state| format!("{} revolutions", Rounded(state.commands.revolutions, 3)))
            }
            () if one.stops != two.stops => ("the number of stops so far", |state| state.commands.stops.to_string()),
            () if one.frames != two.frames => {
                ("the number of frames so far", |state| state.commands.frames.to_string())
            }
            () if self.rapid => return None,
            () if !same_feed => ("the feed", State::feed_in_words),
            () if !same_spindle => ("the spindle", State::spindle_in_words),
            () => return None,
        };
        Some((what, [show(self), show(other)]))
    }

    fn feed_in_words(&self) -> String {
        or_none(self.feed.map(|feed| match feed {
            Feed::PerMinute(rate) => format!("{} a minute", Rounded(rate, 4)),
            feed => format!("{} a revolution", Rounded(feed.rate(), 6)),
        }))
    }

    fn compensation_in_words(&self) -> String {
        or_none(self.commands.compensation.map(|(side, register)| {
            format!("{}, register {}", if side == Side::Left { "left" } else { "right" }, or_none(register))
        }))
    }

    fn spindle_in_words(&self) -> String {
        let Some((sense, speed)) = self.spindle else { return "off".into() };
        let sense = if sense == Sense::Clockwise { "clockwise" } else { "anticlockwise" };
        match speed {
            Some(Speed::Rpm(rpm)) => format!("{sense} at {} rpm", Rounded(rpm, 1)),
            Some(Speed::Surface(speed)) => format!("{sense} at a surface speed of {}", Rounded(speed, 1)),
            None => sense.into(),
        }
    }
}
