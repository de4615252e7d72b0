//! Which part of the state each record, and each event of the path, goes to.

use super::expected::Expected;
use crate::cl::{Body, Compensation, CycleKind, Feed, LandmarkKind, Motion, MoveKind, Record, Run};
use crate::cl::{Setting, SettingKind, Speed, Text, TextKind};
use crate::diag::{Diagnostic, Outcome, Place};
use crate::geom::{Affine, Pose, Vec3, shown};
use crate::path::{Event, Follower, Hole, cycle_not_understood};
use crate::post::expand::{BlockDelete, Cutting, Drilling, Mover, auxiliary, change_tool, codes};
use crate::post::output::Output;
use crate::post::proof::InputCopy;
use crate::post::state::{CutterComp, FeedRate, Lintol, Tooling, WorkOffsets};
use crate::post::step::{Action, Audience};
use crate::post::target::Target;

/// What the command line has said in place of the program.
#[derive(Clone, Copy)]
pub struct Overrides {
    /// `--machine`, which makes MACHIN of no account.
    pub has_machine: bool,
    /// `--feed`.
    pub feed: Option<f64>,
}

pub struct Interpreter<'a> {
    pub(super) overrides: Overrides,
    pub(super) mover: Mover<'a>,
    pub(super) cutting: Cutting,
    pub(super) tooling: Tooling,
    pub(super) comp: CutterComp,
    pub(super) lintol: Lintol,
    pub(super) block_delete: BlockDelete,
    pub(super) expected: Expected<'a>,
    work_offsets: WorkOffsets,
    /// The last CYCLE that was not understood, and why.
    pub(super) unread_cycle: Option<(Place, String)>,
}

impl<'a> Interpreter<'a> {
    pub fn new(target: &'a Target, overrides: Overrides, copy: Option<InputCopy>) -> Self {
        Interpreter {
            overrides,
            mover: Mover::new(target),
            cutting: Cutting { feed: FeedRate::new(overrides.feed), ..Cutting::default() },
            tooling: Tooling::default(),
            comp: CutterComp::default(),
            lintol: Lintol::default(),
            block_delete: BlockDelete::default(),
            expected: Expected::new(target, overrides.feed, copy),
            work_offsets: WorkOffsets::default(),
            unread_cycle: None,
        }
    }

    pub fn take(&mut self, record: &Record, path: &mut Follower, out: &mut Output) -> Outcome {
        out.set_place(record.place);
        self.follow(record, path, out).map_err(|failed| failed.at(out.place()))
    }

    fn follow(&mut self, record: &Record, path: &mut Follower, out: &mut Output) -> Outcome {
        self.expected.before(record, path)?;
        if path.position().is_none() && out.target.is_incremental() {
            self.start_without_from(&record.body, path, out)?;
        }
        if let Body::Goto(run @ Run { motion: Motion::Feed, axes, .. }) = &record.body
            && axes.is_empty()
        {
            self.cut_through(run, record.place, path, out)?;
        } else {
            path.follow(record, |path, event| self.event(event, path, out))?;
        }
        self.expected.after(record, path)?;
        self.record(&record.body, path, out)?;
        path.set_indexed_axis(self.mover.frames.indexed_axis());
        Ok(())
    }

    /// Ends the tape. Gives the copy of the input, if there is one.
    pub fn finish(mut self, path: &mut Follower, out: &mut Output) -> Outcome<Option<InputCopy>> {
        path.finish(|path, event| self.event(event, path, out))?;
        let (end, blocks) = (out.take_end().unwrap_or_default(), &out.target.profile.blocks);
        out.set_place(end.place);
        self.tooling.check_all_were_loaded(out);
        self.cutting.pause(out)?;
        self.comp.cancel(out)?;
        let position = &mut self.mover.position;
        if !position.has_moved() {
            out.messages().warn(Place::default(), "the program has no moves");
        } else if blocks.retract.is_some() && !position.is_at_top_of_z() {
            position.retract(out)?;
        }
        out.send(Action::EndProgram(blocks.end_and_rewind.as_ref().filter(|_| end.rewinds).unwrap_or(&blocks.end)))?;
        out.write_trailer()?;
        Ok(self.expected.finish())
    }

    /// What a record does besides its events.
    fn record(&mut self, body: &Body, path: &mut Follower, out: &mut Output) -> Outcome {
        match body {
            Body::Units(units) if units.convert(1.0, out.target.units) != out.target.scale => {
                return Err(Diagnostic::error("the stream changes its units").into());
            }
            Body::Spindle(spindle) => {
                if self.cutting.spindle.program(spindle, path.tracker().rpm(), out)? {
                    self.cutting.coolant.switch_off(out)?;
                }
            }
            Body::Cutter(_) => {
                if let (Some(Speed::Surface(_)), Some(rpm)) = (path.tracker().speed, path.tracker().rpm()) {
                    self.cutting.spindle.change_speed(rpm, out);
                }
            }
            Body::LoadTool(tool) => {
                let change = self.tooling.load(tool, out)?;
                self.comp.change_tool(out)?;
                self.cutting.pause(out)?;
                change_tool(change, path.position(), &mut self.mover, out)?
            }
            Body::SelectTool(tool) => self.tooling.select(tool, out)?,
            Body::Compensation(cutcom) => self.compensation(cutcom, out)?,
            Body::Landmark(point) if point.kind != LandmarkKind::Home => self.tooling.set_change_point(*point),
            Body::Setting(setting) => self.setting(*setting, path, out)?,
            Body::Text(text) => write_text(text, out)?,
            Body::Command(command) => self.command(command, path, out)?,
            Body::Unknown { kind, .. } => {
                out.warn(&format!("records of kind {kind:#06x} are not known here, and have no effect"))
            }
            // These have come as events.
            Body::From(_) | Body::Goto(_) | Body::Arc(_) | Body::Shift(_) | Body::Frame(_) | Body::CycleOff => {}
            // The follower holds these for the moves to come.
            Body::Units(_) | Body::Feed(_) | Body::Cycle(_) | Body::Clearance(_) | Body::Landmark(_) => {}
            Body::Source(_) | Body::SourceText(_) | Body::Figure(_) | Body::Instruction(_) => {}
        }
        Ok(())
    }

    #[inline]
    fn event(&mut self, event: Event, path: &mut Follower, out: &mut Output) -> Outcome {
        out.set_place(path.place());
        match event {
            Event::From(segment) => match self.mover.go_to_from(segment, out)? {
                Some(corner) => self.expected.rapid(path.place(), corner),
                None => Ok(()),
            },
            Event::Rapid(segment) => {
                self.mover.begin_move(segment.start, false, out)?;
                self.mover.rapid(segment, out)
            }
            Event::Cut(segment) => {
                self.mover.begin_move(segment.start, true, out)?;
                let rate = self.start_cut(path.tracker().feed, path, out)?;
                self.mover.cut(segment, rate, out)
            }
            Event::Arc(segment, arc) => {
                self.mover.begin_move(segment.start, true, out)?;
                let rate = self.start_cut(path.tracker().feed, path, out)?;
                self.mover.arc(segment, &arc, rate, path.tracker().units, out)
            }
            Event::Hole(hole) => {
                self.mover.begin_move(hole.start, false, out)?;
                self.hole(hole, path, out)
            }
            Event::LeaveCycle(segment) => self.mover.rapid(segment, out),
            Event::Lift(segment) => self.mover.lift(segment, out),
            Event::LiftToUnknown { start, why } => self.mover.lift_to_unknown(start, why, out),
            Event::Shift(_) => {
                self.mover.frames.set_work_shift(path.work_shift());
                Ok(())
            }
            Event::NewFrame { frame, last_position } => self.new_frame(frame, last_position, path, out),
            // Whether anything turns depends on the machine's axes, which the command is held to.
            Event::Index { last_position } => {
                path.set_position(last_position);
                Ok(())
            }
        }
    }

    /// A tape of increments with no FROM starts at its first point.
    fn start_without_from(&mut self, body: &Body, path: &mut Follower, out: &mut Output) -> Outcome {
        let Some(first) = body.first_move().map(|pose| path.as_indexed(pose)).transpose()? else { return Ok(()) };
        out.warn(&format!("there is no FROM, so the tool must be set at {} before the tape is run", shown(first.tip)));
        path.set_position(Some(first));
        self.mover.start_at(first, out)
    }

    /// A run of three-axis cuts. Once one has settled the machine's state, those after it may go as plain lines.
    fn cut_through(&mut self, run: &Run, first: Place, path: &mut Follower, out: &mut Output) -> Outcome {
        let points: Vec<Vec3> = run.tips.iter().map(|&tip| self.mover.frames.to_work().point(tip)).collect();
        let mut next = 0;
        while next < points.len() {
            path.follow_point((run, first), next, |path, event| self.event(event, path, out))?;
            next += 1;
            if let Some(rate) =
                self.cutting.feed.engaged().filter(|_| next < points.len() && !out.target.has_rotaries())
            {
                next += out.write_plain_lines(&points[next..], rate)?;
                path.set_position(Some(Pose::upright(run.tips[next - 1])));
            }
        }
        Ok(())
    }

    /// Gives the feed as length per minute in the tape's units.
    #[inline]
    fn start_cut(&mut self, feed: Option<Feed>, path: &Follower, out: &mut Output) -> Outcome<f64> {
        let rate = self.cutting.start(feed, out)?;
        self.comp.check_cut(out);
        self.tooling.check_cut(path.tracker().cutter_diameter, out).map(|()| rate)
    }

    fn hole(&mut self, hole: Hole, path: &Follower, out: &mut Output) -> Outcome {
        let tracker = path.tracker();
        let cycle = tracker.cycle.as_ref().ok_or_else(|| match self.unread_cycle.clone() {
            Some((place, why)) => cycle_not_understood().also(place, "this one").help(why),
            None => cycle_not_understood(),
        })?;
        if cycle.clearance < 0.0 {
            out.warn("this cycle's rapid goes below the top of the hole; check that the way is clear");
        }
        if cycle.kind != CycleKind::Mill && self.comp.cancel(out)? {
            out.warn("cutter compensation is switched off for the holes");
        }
        let is_by_hand = cycle.kind == CycleKind::Manual;
        let rate = if is_by_hand { 0.0 } else { self.start_cut(tracker.feed_for(MoveKind::Hole), path, out)? };
        Drilling { hole, cycle, rate, tracker }.write(&mut self.mover, &mut self.cutting, out)
    }

    fn compensation(&mut self, cutcom: &Compensation, out: &mut Output) -> Outcome {
        match cutcom.length_option() {
            Ok(Some(register)) => self.change_length_register(register, out)?,
            Ok(None) => {}
            Err(word) => out.warn(&format!("{} in CUTCOM has no effect", word.unwrap_or("a further number"))),
        }
        self.comp.program(cutcom, out)?;
        if self.comp.awaits_side() {
            self.tooling.list_again();
        }
        Ok(())
    }

    fn setting(&mut self, setting: Setting, path: &mut Follower, out: &mut Output) -> Outcome {
        let length = setting.value * out.target.scale;
        match setting.kind {
            SettingKind::Linearization => self.lintol.set(length, out)?,
            SettingKind::Overshoot => auxiliary::corner_tolerance(length, out)?,
            SettingKind::RapidFeed => self.mover.set_rapid_feed(length, out.target),
            SettingKind::PivotHeight if out.target.has_rotaries() => {
                self.expected.abandon("PIVOTZ moves the path");
                path.set_position(self.mover.frames.set_pivot_height(setting.value, path.position()));
            }
            SettingKind::PivotHeight => out.warn_of_lack("rotary axes", "PIVOTZ has no effect"),
        }
        Ok(())
    }

    /// Each machining frame after the first takes the next work offset.
    fn new_frame(&mut self, frame: Affine, last: Option<Pose>, path: &mut Follower, out: &mut Output) -> Outcome {
        if last.is_none() && !self.mover.position.has_moved() {
            self.work_offsets.start_in(frame);
            return Ok(());
        }
        self.comp.cancel(out)?;
        self.mover.position.retract(out)?;
        if let Some(position) = last.filter(|_| out.target.is_incremental()) {
            // Increments go on from where the tool is.
            path.set_position(last);
            self.expected.resume_at(position);
        }
        if !self.work_offsets.select(frame, out)? {
            out.warn(
                "the moves from here on are in another machining frame, so the machine stops for its origin to be set",
            );
            self.cutting.pause(out)?;
            out.ask("SET THE ORIGIN FOR THE NEXT MACHINING FRAME")?;
        }
        Ok(())
    }
}

fn write_text(Text { kind, text }: &Text, out: &mut Output) -> Outcome {
    match kind {
        TextKind::Insert => codes::insert(text, out),
        TextKind::Operation => {
            out.change_setup(|setup| setup.operations += 1)?;
            out.send(Action::Comment(format!("OPERATION {text}"), Audience::Reader))
        }
        TextKind::PartName => out.send(Action::Comment(text.clone(), Audience::Reader)),
        TextKind::Note => out.send(Action::Comment(text.clone(), Audience::Listing)),
    }
}
