//! All that a block can do besides moving: tools, the spindle, coolant and stops.

use super::{Control, Frame, moves::Offsetting};
use crate::cl::{Body, CycleKind, Sense, Speed, Spindle, Tool, Units};
use crate::diag::Place;
use crate::geom::{Affine, Vec3};
use crate::machine::Field;
use crate::nc::family::Family;
use crate::nc::templates::Values;
use crate::nc::words::Number;
use crate::nc::{Outcome, refuse};

/// What a code or a template means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    Units(Units),
    SelectTool,
    ChangeTool,
    ToolLength,
    /// `None` stops it.
    Spindle(Option<Sense>),
    Coolant(Coolant),
    AirOn,
    AirOff,
    Dwell,
    /// An index into the profile's.
    WorkOffset(usize),
    TipControlOn,
    TipControlOff,
    Retract,
    /// Defines one of the style `call`, with its hand if it is a tap.
    Cycle(CycleKind, Option<Sense>),
    CallCycle,
    Stop,
    OptionalStop,
    End,
    Rewind,
    /// Blocks that come after the end.
    Trailer,
    /// Nothing that the stream records, such as a clamp or a gear.
    Nothing,
}

impl Event {
    /// Whether it halts the program, and so comes after its block's move.
    pub fn halts(self) -> bool {
        matches!(self, Event::Stop | Event::OptionalStop | Event::End | Event::Rewind)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coolant {
    Flood,
    Mist,
    Through,
    Tap,
    Off,
}

/// The template whose blocks are being run.
pub struct InTemplate {
    meaning: Event,
    values: Values,
    /// Whether their own words have yet to do what it means.
    is_owed: bool,
}

#[derive(Default)]
pub struct SpindleState {
    pub turning: Option<Sense>,
    pub rpm: Option<f64>,
    /// Where its speed changed as it ran. That is written late, since an M3 may follow.
    changed: Option<Place>,
    /// Klartext's rigid tapping leaves it still.
    pub stopped_by_tap: bool,
}

#[derive(Default)]
pub struct Tooling {
    pub loaded: Option<u32>,
    selected: Option<u32>,
    /// Of the length in force.
    register: Option<u32>,
    /// Whether the changer has put in a tool whose length has not been called up.
    pub lacks_length: bool,
}

impl Control<'_> {
    /// Whether the profile answers for the codes in this block.
    pub fn is_in_template(&self) -> bool {
        self.template.is_some()
    }

    pub(super) fn is_in_trailer(&self) -> bool {
        self.template.as_ref().is_some_and(|template| template.meaning == Event::Trailer)
    }

    pub fn enter_template(&mut self, meaning: Event, values: Values) {
        self.template = Some(InTemplate { meaning, values, is_owed: true });
    }

    /// Does what the template means, unless its words have done so.
    pub fn leave_template(&mut self) -> Outcome {
        let Some(InTemplate { meaning, values, is_owed }) = self.template.take() else { return Ok(()) };
        let register = values.get(Field::Offset).map(|number| number.whole("the offset")).transpose()?;
        match meaning {
            _ if !is_owed => {}
            Event::Dwell => {
                let time = [Field::Seconds, Field::Milliseconds].into_iter().find_map(|it| Some((values.get(it)?, it)));
                let Some((number, field)) = time else { return refuse("this dwell has no time", "give it one") };
                self.dwell(self.seconds(number, field)?)?;
            }
            Event::Cycle(kind, hand) => self.define_by_fields(kind, hand, &values)?,
            _ => {
                self.take_fields(meaning, &values)?;
                self.obey(meaning)?;
            }
        }
        if let (Event::ChangeTool | Event::ToolLength | Event::TipControlOn, Some(register)) = (meaning, register) {
            self.out.register(self.loaded_tool(), register)?;
        }
        Ok(())
    }

    fn take_fields(&mut self, meaning: Event, values: &Values) -> Outcome {
        match (meaning, values.get(Field::Tool), values.get(Field::Speed)) {
            (Event::ChangeTool | Event::SelectTool, Some(tool), _) => self.name_tool(tool),
            (Event::Spindle(_), _, Some(speed)) => self.set_speed(speed),
            _ => Ok(()),
        }
    }

    /// Notes that a block's own words have done what its template means.
    pub(super) fn fulfil(&mut self, is_meant: impl Fn(Event) -> bool) {
        if let Some(template) = self.template.as_mut().filter(|template| is_meant(template.meaning)) {
            template.is_owed = false;
        }
    }

    pub fn obey(&mut self, event: Event) -> Outcome {
        if let Some(mut template) = self.template.take() {
            // A template's own halts and preselections are part of what it means, and not further events. If it means
            // a halt or a dwell, that comes after its last block.
            let is_meant = event == template.meaning && !event.halts() && event != Event::Dwell;
            let is_part = !is_meant && (event.halts() || event == Event::SelectTool);
            template.is_owed &= !is_meant;
            let taken = if is_meant { self.take_fields(event, &template.values) } else { Ok(()) };
            self.template = Some(template);
            if is_part || taken.is_err() {
                return taken;
            }
        }
        if !matches!(event, Event::Spindle(Some(_))) {
            self.settle_speed()?;
        }
        match event {
            Event::Units(units) => self.state_units(units, units),
            Event::SelectTool => self.selected().and_then(|tool| self.out.put(Body::SelectTool(tool))),
            Event::ChangeTool => self.selected().and_then(|tool| self.load(tool)),
            Event::ToolLength => {
                self.tools.lacks_length = false;
                Ok(())
            }
            Event::Spindle(turning) => self.turn_spindle(turning),
            Event::Coolant(coolant) => {
                let word = ["FLOOD", "MIST", "THRU", "TAP", "OFF"][coolant as usize];
                self.out.command("COOLNT", Some(word.into()))
            }
            Event::AirOn => self.out.command("AIR", Some("ON".into())),
            Event::AirOff => self.out.command("AIR", Some("OFF".into())),
            Event::WorkOffset(index) if index != self.work_offset => {
                self.work_offset = index;
                self.lose(0..3);
                self.end_holes()?;
                self.out.put(Body::Frame(Affine::translation(Vec3::x() * index as f64)))
            }
            Event::TipControlOn | Event::TipControlOff => {
                self.set_frame(if event == Event::TipControlOn { Frame::Tip } else { Frame::Slides });
                Ok(())
            }
            Event::Retract => self.lose_height(),
            Event::CallCycle => self.call_cycle(),
            Event::Stop => {
                if let Some((_, number, _)) = self.request.take() {
                    self.load(Tool { number, manual: true, ..Tool::default() })?;
                }
                self.out.command("STOP", None)
            }
            Event::OptionalStop => self.out.command("OPSTOP", None),
            Event::End => self.end("END"),
            Event::Rewind => self.end("REWIND"),
            Event::WorkOffset(_) | Event::Dwell | Event::Cycle(..) | Event::Trailer | Event::Nothing => Ok(()),
        }
    }

    /// A template's dwell is read from its field, or is a part of something else.
    pub fn dwell(&mut self, seconds: f64) -> Outcome {
        if self.is_in_template() {
            return Ok(());
        }
        self.settle_speed()?;
        self.out.command("DELAY", Some(seconds.into()))
    }

    pub fn name_tool(&mut self, number: Number) -> Outcome {
        let tool = number.whole("a tool's number")?;
        let largest = self.profile.format.largest_tool.or((self.family == Family::Grbl).then_some(255));
        if let Some(largest) = largest.filter(|&largest| tool > largest) {
            return refuse(format!("tools go up to {largest} on this machine"), "number the tool again");
        }
        self.tools.selected = Some(tool);
        Ok(())
    }

    fn selected(&self) -> Outcome<Tool> {
        match self.tools.selected {
            Some(number) => Ok(Tool { number, ..Tool::default() }),
            None => refuse("this tool change has no tool", "put a T word in it or before it"),
        }
    }

    fn load(&mut self, tool: Tool) -> Outcome {
        if !tool.manual {
            if self.compensation != Offsetting::Off {
                return refuse("the tool is changed with cutter compensation on", "end the compensation first");
            }
            if self.family == Family::Klartext && self.frame == Frame::Tip {
                return refuse("the tool is changed with tip control on", "put M129 first");
            }
            self.turn_spindle(None)?;
            // A Sinumerik calls up the first edge itself.
            self.tools.lacks_length = self.profile.blocks.tool_length.is_some() && self.family != Family::Sinumerik;
        }
        self.settle()?;
        self.end_holes()?;
        self.tools.loaded = Some(tool.number);
        self.lose(0..3);
        self.out.put(Body::LoadTool(tool))
    }

    /// Calls up the length in a register, or with `None` cancels it. Z then means another height.
    pub fn set_tool_length(&mut self, register: Option<u32>) {
        if std::mem::replace(&mut self.tools.register, register) != register {
            self.lose(2..3);
        }
        self.tools.lacks_length = register.is_none() && self.tools.loaded.is_some();
        self.tools.lacks_length &= self.profile.blocks.tool_length.is_some();
    }

    pub fn loaded_tool(&self) -> Option<u32> {
        self.tools.loaded
    }

    pub fn set_speed(&mut self, rpm: Number) -> Outcome {
        if rpm.value < 0.0 {
            return refuse("a spindle speed cannot be negative", "M4 turns the spindle the other way");
        }
        if rpm.has_point && self.family == Family::Fanuc {
            return refuse("S cannot have a decimal point on this control", "give whole revolutions per minute");
        }
        if self.spindle.rpm.replace(rpm.value) != Some(rpm.value) && self.spindle.turning.is_some() {
            self.spindle.changed = Some(self.out.here);
        }
        Ok(())
    }

    pub(super) fn settle_speed(&mut self) -> Outcome {
        self.spindle.changed.take().map_or(Ok(()), |place| self.out.put_at(place, self.spindle.record()))
    }

    pub(super) fn turn_spindle(&mut self, turning: Option<Sense>) -> Outcome {
        self.spindle = SpindleState { turning, rpm: self.spindle.rpm, changed: None, stopped_by_tap: false };
        self.out.put(self.spindle.record())
    }
}

impl SpindleState {
    fn record(&self) -> Body {
        let sense = self.turning.filter(|_| self.rpm != Some(0.0));
        Body::Spindle(Spindle {
            running: sense.is_some(),
            speed: sense.and(self.rpm).map(Speed::Rpm),
            sense,
            rest: vec![],
        })
    }
}
