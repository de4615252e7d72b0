//! All but the geometry of a leg.

use super::Options;
use crate::cl::print::Statement;
use crate::cl::{Body, Feed, MoveKind, Sense, Side, Speed, Tracker, Units};
use crate::text::Rounded;

const COOLANTS: [&str; 5] = ["FLOOD", "MIST", "THRU", "TAP", "AIR"];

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
    coolant: Option<&'static str>,
    air: bool,
    compensation: Option<(Side, Option<u32>)>,
    register: Option<u32>,
    /// The register in force, which TLCOMP may have changed.
    corrector: Option<u32>,
    milliseconds: u64,
    stops: u64,
    frames: u64,
    /// A checksum of the ROTABL statements, which change what the points mean.
    turns: u32,
}

impl Commands {
    /// A register that is named before a tool first moves counts as the tool's own: a tape may name no other.
    fn adjust(&mut self, register: Option<u32>, is_fresh: bool) {
        self.corrector = register.or(self.corrector);
        self.register = register.filter(|_| is_fresh).or(self.register);
    }

    /// `other`, but for the things in which this contradicts it. A machine that lacks a feature contradicts nothing.
    fn leniently(self, other: Commands) -> Commands {
        let sides = self.compensation.zip(other.compensation).is_some_and(|(one, two)| one.0 != two.0);
        Commands {
            compensation: if sides { self.compensation } else { other.compensation },
            register: other.register.and(self.register).or(other.register),
            turns: self.turns,
            ..other
        }
    }
}

/// Follows what [`Tracker`] does not.
pub struct Follower {
    tool: Option<u32>,
    sense: Sense,
    running: bool,
    /// Whether a changer has loaded a tool that has not moved yet.
    is_fresh: bool,
    commands: Commands,
    last_coolant: &'static str,
    last_compensation: Option<(Side, Option<u32>)>,
}

impl Follower {
    pub fn new() -> Follower {
        let commands = Commands::default();
        Follower {
            tool: None,
            sense: Sense::Clockwise,
            running: false,
            is_fresh: false,
            commands,
            last_coolant: COOLANTS[0],
            last_compensation: None,
        }
    }

    pub fn note(&mut self, body: &Body) {
        match body {
            Body::LoadTool(tool) => (self.tool, self.is_fresh) = (Some(tool.number), !tool.manual),
            Body::From(_) | Body::Goto(_) | Body::Arc(_) => self.is_fresh = false,
            Body::Spindle(spindle) => {
                self.running = spindle.running && spindle.speed != Some(Speed::Rpm(0.0));
                self.sense = spindle.sense.unwrap_or(self.sense);
            }
            _ => {}
        }
        let commands = &mut self.commands;
        match body {
            Body::LoadTool(tool) => {
                (commands.register, commands.corrector) = (tool.register.filter(|_| !tool.manual), tool.register)
            }
            Body::Frame(_) => commands.frames += 1,
            Body::Compensation(cutcom) => {
                self.last_compensation = cutcom.side.map(|side| (side, cutcom.register)).or(self.last_compensation);
                let on = cutcom.on.unwrap_or(cutcom.side.is_some() || commands.compensation.is_some());
                commands.compensation = self.last_compensation.filter(|_| on);
                commands.adjust(cutcom.length_register(), self.is_fresh);
            }
            Body::Command(command) if command.turns_the_work() => {
                let mut checksum = crc32fast::Hasher::new_with_initial(commands.turns);
                checksum.update(Statement(command).to_string().as_bytes());
                commands.turns = checksum.finalize();
            }
            Body::Command(command) => {
                let has = |word: &&str| command.parameters.iter().any(|field| field.word() == Some(word));
                match &*command.major {
                    "COOLNT" => {
                        self.last_coolant = COOLANTS.into_iter().find(has).unwrap_or(self.last_coolant);
                        commands.coolant = (!has(&"OFF")).then_some(self.last_coolant);
                    }
                    "TLCOMP" => {
                        let register = command.parameters.last().and_then(|field| field.number());
                        commands.adjust(register.map(|n| n as u32), self.is_fresh)
                    }
                    "AIR" => commands.air = !has(&"OFF"),
                    "STOP" | "OPSTOP" => commands.stops += 1,
                    "DELAY" => {
                        let seconds = command.parameters.iter().find_map(|field| field.number()).unwrap_or(0.0);
                        commands.milliseconds = commands.milliseconds.saturating_add((seconds * 1000.0).round() as u64);
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }

    pub fn state(&self, tracker: &Tracker, kind: MoveKind, units: Units) -> State {
        let feed = tracker.rate_for(kind).map(Feed::PerMinute).or(tracker.feed_for(kind));
        let speed = tracker.rpm().map(Speed::Rpm).or(tracker.speed.map(|speed| speed.converted(tracker.units, units)));
        State {
            rapid: matches!(kind, MoveKind::From | MoveKind::Rapid),
            feed: feed.map(|feed| feed.with_rate(tracker.units.convert(feed.rate(), units))),
            tool: self.tool,
            spindle: self.running.then_some((self.sense, speed)),
            commands: self.commands,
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
            () if one.register != two.register => ("the length register", |state| or_none(state.commands.register)),
            () if one.corrector != two.corrector => {
                ("the length register in force", |state| or_none(state.commands.corrector))
            }
            () if one.coolant != two.coolant => ("the coolant", |state| or_none(state.commands.coolant)),
            () if one.air != two.air => ("the air", |state| if state.commands.air { "on" } else { "off" }.into()),
            () if one.compensation != two.compensation => ("the cutter compensation", State::compensation_in_words),
            () if one.milliseconds != two.milliseconds => {
                ("the dwell so far", |state| format!("{} ms", state.commands.milliseconds))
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
