//! The control as the sum of its parts, and all that it does besides moving.

use super::active_template::{ActiveTemplate, EventRole};
use super::canned_cycle::CannedCycle;
use super::comments::OperatorNote;
use super::coolant::{air_record, coolant_record};
use super::cutter_comp::CutterCompState;
use super::drilling::Drilling;
use super::feed::FeedState;
use super::frames::{Frame, Frames};
use super::numbers::Numbers;
use super::output::Output;
use super::position::Position;
use super::progress::{EndCode, Progress};
use super::spindle::SpindleState;
use super::tooling::Tooling;
use super::travel::TravelLimits;
use super::units::ProgramUnits;
use crate::cl::{Body, Command, Side, Source, Text, TextKind, Tool, Units};
use crate::diag::{Outcome, refuse};
use crate::gcode::Number;
use crate::geom::Pose;
use crate::machine::{Field, Profile};
use crate::nc::axes::{AxisLetters, ONLY_Z, XYZ};
use crate::nc::dialects::{FeedMode, dialect_of};
use crate::nc::event::Event;
use crate::nc::options::Options;
use crate::nc::templates::FieldValues;
use crate::nc::warning::Warning;
use crate::nc::words::whole;

pub struct Control<'a> {
    pub(super) profile: &'a Profile,
    pub(super) out: Output,
    pub(super) units: ProgramUnits<'a>,
    pub(super) position: Position,
    pub(super) frames: Frames,
    /// Set at the first move, when the units are known.
    pub(super) travel: Option<TravelLimits>,
    pub(super) feed: FeedState<'a>,
    pub(super) spindle: SpindleState,
    pub(super) tooling: Tooling,
    pub(super) cutter_comp: CutterCompState,
    pub(super) canned_cycle: CannedCycle,
    pub(super) block_ends_only: bool,
    progress: Progress,
    template: Option<ActiveTemplate>,
}

impl<'a> Control<'a> {
    /// `closing_block` is one that must end every program, as END PGM must.
    pub fn new(
        profile: &'a Profile,
        options: &Options,
        file: Source,
        closing_block: Option<&'static str>,
    ) -> Outcome<Self> {
        let (format, dialect) = (&profile.format, dialect_of(profile.control));
        let (mut units, mut out) = (ProgramUnits::new(profile, options.units), Output::new());
        let start = format.incremental.then(|| options.start.unwrap_or_default());
        let longest_increment =
            format.longest_increment.zip(units.fixed()).map(|(it, units)| profile.length(it, units));
        out.put(Body::Source(file))?;
        if let Some(fixed) = units.fixed() {
            units.state(fixed, fixed, &mut out)?;
        }
        out.put_any(start.map(|start| Body::From(Pose::upright(start))))?;
        Ok(Control {
            profile,
            out,
            units,
            position: Position::new(AxisLetters::of(profile), start, longest_increment),
            frames: Frames::new(profile.kinematics(Units::Millimetre), options.tool_lengths.clone()),
            travel: None,
            feed: FeedState::new(profile),
            spindle: SpindleState::new(dialect),
            tooling: Tooling::new(profile),
            cutter_comp: CutterCompState::new(dialect),
            canned_cycle: CannedCycle::default(),
            block_ends_only: options.block_ends_only,
            progress: Progress::new(format.reels, closing_block),
            template: None,
        })
    }

    pub fn output(&mut self) -> &mut Output {
        &mut self.out
    }

    pub fn numbers(&mut self) -> Numbers<'_, 'a> {
        Numbers::new(self.profile, &mut self.units, &mut self.out)
    }

    pub fn position(&self) -> &Position {
        &self.position
    }

    pub fn frame(&self) -> Frame {
        self.frames.current()
    }

    pub fn spindle(&self) -> &SpindleState {
        &self.spindle
    }

    pub fn loaded_tool(&self) -> Option<u32> {
        self.tooling.loaded()
    }

    pub fn cutter_comp(&self) -> &CutterCompState {
        &self.cutter_comp
    }

    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    /// Whether this block is part of one of the profile's templates, whose codes are taken on trust.
    pub fn is_in_template(&self) -> bool {
        self.template.is_some()
    }

    pub fn set_feed_mode(&mut self, mode: FeedMode) {
        self.feed.set_mode(mode);
    }

    pub fn set_feed(&mut self, number: Number) -> Outcome {
        self.feed.set(number, &mut Numbers::new(self.profile, &mut self.units, &mut self.out))
    }

    pub fn set_speed(&mut self, rpm: Number) -> Outcome {
        self.spindle.set_speed(rpm, self.out.place())
    }

    /// Takes a T word.
    pub fn name_tool(&mut self, number: Number) -> Outcome {
        self.tooling.select(number)
    }

    pub fn state_units(&mut self, lengths: Units, feeds: Units) -> Outcome {
        // Controls differ on what becomes of the F in force.
        if self.units.state(lengths, feeds, &mut self.out)? {
            self.feed.forget();
        }
        Ok(())
    }

    /// Applies the length offset in a register, or cancels it for `None`.
    pub fn set_length_register(&mut self, register: Option<u32>) {
        if self.tooling.set_length_register(register) {
            self.position.forget(ONLY_Z);
        }
    }

    pub fn set_frame(&mut self, frame: Frame) {
        if self.frames.select(frame) {
            self.position.forget(XYZ);
        }
        if frame == Frame::Tcp {
            self.tooling.note_length_applied();
        }
    }

    /// Goes back to the machine's frame, if `frame` is in force.
    pub fn cancel_frame(&mut self, frame: Frame) {
        if self.frames.current() == frame {
            self.set_frame(Frame::Machine);
        }
    }

    /// Starts cutter compensation in the plane with this normal, or cancels it for `None`.
    pub fn set_cutter_comp(&mut self, side: Option<Side>, register: Option<u32>, normal: usize) -> Outcome {
        match side {
            Some(side) => self.out.put(self.cutter_comp.start(side, register, normal)?),
            None => self.out.put_any(self.cutter_comp.cancel()),
        }
    }

    /// Sets the canned cycle that a call runs.
    pub fn define_cycle(&mut self, drilling: Drilling) {
        self.template.iter_mut().for_each(ActiveTemplate::note_cycle_defined);
        self.canned_cycle.define(drilling);
    }

    /// A dwell inside a template is either read from its field, or a step of something else.
    pub fn dwell(&mut self, seconds: f64) -> Outcome {
        if self.is_in_template() {
            return Ok(());
        }
        self.write_new_speed()?;
        self.out.put(Body::Command(Command::new("DELAY", vec![seconds.into()])))
    }

    pub fn text(&mut self, kind: TextKind, text: &str) -> Outcome {
        self.out.put(Body::Text(Text { kind, text: text.to_owned() }))
    }

    pub fn obey(&mut self, event: Event) -> Outcome {
        if let Some(template) = &mut self.template {
            match (template.note_event(event), template.tool_and_speed()) {
                (EventRole::Meaning, fields) => self.set_tool_and_speed(fields)?,
                (EventRole::Step, _) => return Ok(()),
                (EventRole::Separate, _) => {}
            }
        }
        if !matches!(event, Event::Spindle(Some(_)) | Event::LengthUnits(_)) {
            self.write_new_speed()?;
        }
        match event {
            Event::Units(units) => self.state_units(units, units)?,
            Event::LengthUnits(units) => self.state_units(units, Units::Millimetre)?,
            Event::SelectTool => self.out.put(Body::SelectTool(self.tooling.selected()?))?,
            Event::ChangeTool => self.change_tool()?,
            Event::ToolLength => self.tooling.note_length_applied(),
            Event::Spindle(direction) => self.out.put(self.spindle.turn(direction))?,
            Event::Coolant(code) => self.out.put(coolant_record(code))?,
            Event::AirOn | Event::AirOff => self.out.put(air_record(event == Event::AirOn))?,
            Event::WorkOffset(index) => self.select_work_offset(index)?,
            Event::TcpOn => self.set_frame(Frame::Tcp),
            Event::TcpOff => self.set_frame(Frame::Machine),
            Event::Retract => self.move_in_machine_coordinates(ONLY_Z)?,
            Event::CallCycle => self.drill(self.canned_cycle.defined()?, [None; 5])?,
            Event::Stop => {
                self.tooling.take_requested_tool().map_or(Ok(()), |tool| self.load(tool))?;
                self.out.put(Body::Command(Command::new("STOP", vec![])))?;
            }
            Event::OptionalStop => self.out.put(Body::Command(Command::new("OPSTOP", vec![])))?,
            Event::End => self.end(EndCode::End)?,
            Event::Rewind => self.end(EndCode::Rewind)?,
            Event::Dwell | Event::Cycle(..) | Event::Trailer | Event::Nothing => {}
        }
        Ok(())
    }

    fn select_work_offset(&mut self, index: usize) -> Outcome {
        let Some(record) = self.frames.select_work_offset(index) else { return Ok(()) };
        self.position.forget(XYZ);
        self.end_holes()?;
        self.out.put(record)
    }

    fn change_tool(&mut self) -> Outcome {
        let tool = self.tooling.selected()?;
        self.cutter_comp.require_off("the tool is changed")?;
        if dialect_of(self.profile.control).refuses_tool_change_under_tcp && self.frames.current() == Frame::Tcp {
            return refuse("the tool is changed with TCP on", "put M129 first");
        }
        self.out.put(self.spindle.turn(None))?;
        self.load(tool)
    }

    fn load(&mut self, tool: Tool) -> Outcome {
        self.write_pending()?;
        self.end_holes()?;
        self.tooling.load(&tool);
        self.frames.set_tool(tool.number);
        self.position.forget(XYZ);
        self.out.put(Body::LoadTool(tool))
    }

    pub(super) fn write_new_speed(&mut self) -> Outcome {
        self.out.put_held(self.spindle.take_new_speed())
    }

    /// Writes what was waiting for a later block: a request for a tool that no stop has followed, and a new speed.
    pub(super) fn write_pending(&mut self) -> Outcome {
        self.out.put_held(self.tooling.take_request_as_comment())?;
        self.write_new_speed()
    }

    pub fn enter_template(&mut self, meaning: Event, values: FieldValues) {
        self.template = Some(ActiveTemplate::new(meaning, values));
    }

    /// Does what the template means, unless its words have done so.
    pub fn leave_template(&mut self) -> Outcome {
        let Some(template) = self.template.take() else { return Ok(()) };
        let values = template.values();
        let register = values.get(Field::Offset).map(|number| whole(number, "the offset")).transpose()?;
        match template.meaning() {
            _ if template.is_done() => {}
            Event::Dwell => {
                let time = [Field::Seconds, Field::Milliseconds].into_iter().find_map(|it| Some((values.get(it)?, it)));
                let Some((number, field)) = time else { return refuse("this dwell has no time", "give it one") };
                let seconds = self.numbers().seconds(number, field)?;
                self.dwell(seconds)?;
            }
            Event::Cycle(kind, hand) => {
                let drilling = Drilling::from_fields(kind, hand, values, &mut self.numbers())?;
                self.canned_cycle.define(drilling.clone());
                if self.profile.cycles.as_ref().is_none_or(|cycles| cycles.call.is_none()) {
                    self.drill(drilling, [None; 5])?;
                }
            }
            meaning => {
                self.set_tool_and_speed(template.tool_and_speed())?;
                self.obey(meaning)?;
            }
        }
        let register = register.filter(|_| template.applies_length());
        register.map_or(Ok(()), |register| self.out.put_length_register(self.tooling.loaded(), register))
    }

    fn set_tool_and_speed(&mut self, (tool, speed): (Option<Number>, Option<Number>)) -> Outcome {
        tool.map_or(Ok(()), |tool| self.name_tool(tool))?;
        speed.map_or(Ok(()), |speed| self.set_speed(speed))
    }

    /// Records wait until the program states its units. Once too many are waiting, the units must be settled.
    fn require_units_if_full(&mut self) -> Outcome {
        if self.out.is_full() { self.units.require(&mut self.out).map(drop) } else { Ok(()) }
    }

    /// Before each block that has code.
    pub fn begin_block(&mut self) -> Outcome {
        self.require_units_if_full()?;
        let is_trailer = self.template.as_ref().is_some_and(|template| template.meaning() == Event::Trailer);
        self.out.put_held(self.progress.begin_block(is_trailer)?)
    }

    /// After each G-code block.
    pub fn end_block(&mut self) {
        self.feed.end_block(self.template.is_some());
    }

    /// The comment beside the O number.
    pub fn part_name(&mut self, comment: &str) -> Outcome {
        self.require_units_if_full()?;
        self.text(TextKind::PartName, comment)
    }

    pub fn comment(&mut self, comment: &str) -> Outcome {
        self.require_units_if_full()?;
        if self.is_in_template() {
            return Ok(());
        }
        let OperatorNote { text, requested_tool } = OperatorNote::read(comment, self.profile)?;
        let Some(tool) = requested_tool else { return self.text(TextKind::Note, text) };
        self.write_pending()?;
        self.tooling.request(self.out.place(), tool, text);
        Ok(())
    }

    /// A `%` line opens the program, or closes it.
    pub fn percent(&mut self) -> Outcome {
        if self.progress.is_in_leader() {
            self.progress.open();
        } else if self.progress.is_running() && dialect_of(self.profile.control).alarms_at_last_percent {
            self.out.warn(Warning::RunsIntoPercent);
        }
        self.close()
    }

    fn end(&mut self, code: EndCode) -> Outcome {
        self.write_pending()?;
        self.end_holes()?;
        self.out.put_held(self.progress.end(code, self.out.place()))
    }

    /// Nothing can follow. It is an end too, if the program is still running.
    pub fn close(&mut self) -> Outcome {
        if self.progress.is_running() {
            self.end(EndCode::End)?;
        }
        self.progress.close();
        Ok(())
    }

    /// At the end of the file.
    pub fn finish(&mut self) -> Outcome {
        self.out.put_held(self.progress.finish()?)?;
        self.units.require(&mut self.out)?;
        self.write_pending()?;
        self.out.flush()
    }
}
