//! Takes in records, and says what each does to the tool.

use super::clearance::ClearanceAndHome;
use super::hole::Hole;
use super::modal::{CompMode, CoolantMode, SpindleMode};
use super::work_shift::WorkShift;
use crate::cl::print::Statement;
use crate::cl::{Body, Command, CycleKind, LandmarkKind, Lift, Meaning, Motion, Record, Run, Tracker, Unread};
use crate::diag::{Diagnostic, Outcome, Place};
use crate::geom::{Affine, Arc, Pose, Vec3};

/// Two frames whose numbers are this near are one: CAM systems give them to four decimals.
const SAME_FRAME: f64 = 2e-4;
/// Radians by which a move's tool axis may differ from the one that indexing has set.
const SAME_AXIS: f64 = 1e-4;

/// The two ends of a move, in the stream's frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    /// Where the tool really is, if that is known. A cycle or a RETRCT leaves it away from the stream's last point.
    pub start: Option<Pose>,
    pub end: Pose,
}

impl Segment {
    /// The next of several moves in a row: from `at`, which is left at `end`.
    pub fn onward(at: &mut Option<Pose>, end: Pose) -> Segment {
        Segment { start: at.replace(end), end }
    }
}

/// Something that a record does to the tool, or to the frame.
#[derive(Debug)]
pub enum Event {
    /// FROM: the program says that the tool is at the end.
    From(Segment),
    Rapid(Segment),
    /// A straight cut.
    Cut(Segment),
    Arc(Segment, Arc),
    Hole(Hole),
    /// The rapid up that ends a CYCLE/MILL. It also comes before a tool change, a new frame, an index and END.
    LeaveCycle(Segment),
    /// RETRCT or GOHOME.
    Lift(Segment),
    /// The same where the stream does not say where the tool goes. Its position is unknown afterwards.
    LiftToUnknown {
        start: Option<Pose>,
        why: Diagnostic,
    },
    /// ORIGIN or TRANS has moved the stream's frame, by this map from the old one to the new. The tool has stayed.
    Shift(Affine),
    /// The moves from here on are in another machining frame, where the tool's position is unknown.
    NewFrame {
        frame: Affine,
        last_position: Option<Pose>,
    },
    /// ROTATE, ROTABL or ROTHED. Unless nothing has turned, the tool's position is unknown afterwards.
    Index {
        last_position: Option<Pose>,
    },
}

/// Takes each [`Event`].
trait Visit: FnMut(&mut Follower, Event) -> Outcome {}

impl<F: FnMut(&mut Follower, Event) -> Outcome> Visit for F {}

/// The state of a stream after the records so far.
#[derive(Default)]
pub struct Follower {
    place: Place,
    position: Option<Pose>,
    tracker: Tracker,
    /// True also for a CYCLE that is not understood, which the tracker does not hold.
    is_in_cycle: bool,
    /// Under CYCLE/MILL, while the tool is down: where it will come out.
    way_out: Option<Vec3>,
    clearance: ClearanceAndHome,
    shift: WorkShift,
    frame: Option<Affine>,
    /// Whether a table or a head has ever been indexed away from zero.
    has_indexed: bool,
    indexed_axis: Option<Vec3>,
    tool: Option<u32>,
    spindle: SpindleMode,
    coolant: CoolantMode,
    comp: CompMode,
}

pub fn is_same_frame(one: &Affine, other: &Affine) -> bool {
    one.rows().iter().zip(other.rows()).all(|(a, b)| (a - b).abs() < SAME_FRAME)
}

impl Follower {
    /// Takes in a record. `visit` sees the state after each event, and may correct it where it knows better than the
    /// stream what the machine does. An error gets the event's source line.
    pub fn follow(&mut self, record: &Record, mut visit: impl FnMut(&mut Follower, Event) -> Outcome) -> Outcome {
        self.place = record.place;
        self.take(&record.body, &mut visit).map_err(|failed| failed.at(self.place))
    }

    /// For a caller that needs only the state.
    pub fn note(&mut self, body: &Body) -> Outcome {
        if let Body::Goto(run @ Run { motion: Motion::Feed | Motion::Rapid, tips, .. }) = body
            && let Some(last) = tips.len().checked_sub(1)
        {
            // Only its last point has any bearing on the state.
            return self.follow_point((run, self.place), last, |_, _| Ok(()));
        }
        self.take(body, &mut |_: &mut Follower, _| Ok(()))
    }

    /// As [`Follower::follow`], for point `n` alone of a run that was recorded at `first`.
    #[inline]
    pub fn follow_point(
        &mut self,
        (run, first): (&Run, Place),
        n: usize,
        mut visit: impl FnMut(&mut Follower, Event) -> Outcome,
    ) -> Outcome {
        self.place = run.place_of(n, first);
        let event = self.go_to(run.pose(n)).map(|segment| match run.motion {
            Motion::Feed => Event::Cut(segment),
            Motion::Rapid => Event::Rapid(segment),
            Motion::Hole => Event::Hole(self.drill(segment)),
        });
        visit(self, event.map_err(|error| error.at(self.place))?).map_err(|failed| failed.at(self.place))
    }

    /// At the end of the stream.
    pub fn finish(&mut self, mut visit: impl FnMut(&mut Follower, Event) -> Outcome) -> Outcome {
        self.leave_cycle(&mut visit)
    }

    fn take(&mut self, body: &Body, visit: &mut impl Visit) -> Outcome {
        self.tracker.note(body);
        match body {
            Body::Goto(run) => {
                let first = self.place;
                (0..run.tips.len()).try_for_each(|n| self.follow_point((run, first), n, &mut *visit))?
            }
            Body::From(pose) => {
                self.clearance.note_from(*pose);
                let segment = self.go_to(*pose)?;
                visit(self, Event::From(segment))?
            }
            Body::Arc(step) => {
                let segment = self.go_to(step.end())?;
                visit(self, Event::Arc(segment, step.arc))?
            }
            Body::Cycle(_) | Body::CycleOff => {
                self.is_in_cycle = *body != Body::CycleOff;
                self.leave_cycle(visit)?
            }
            Body::LoadTool(tool) => {
                self.leave_cycle(visit)?;
                self.tool = Some(tool.number);
            }
            Body::Shift(shift) => {
                if let Some(old_to_new) = self.shift.set(*shift) {
                    self.position = self.position.map(|position| old_to_new.pose(position));
                    self.clearance.change_frame(&old_to_new);
                    visit(self, Event::Shift(old_to_new))?
                }
            }
            &Body::Frame(frame) => {
                let is_new = !is_same_frame(&self.frame(), &frame);
                if is_new {
                    self.leave_cycle(visit)?;
                }
                self.frame = Some(frame);
                if is_new {
                    let last_position = self.position.take();
                    visit(self, Event::NewFrame { frame, last_position })?
                }
            }
            Body::Clearance(plane) => self.clearance.set_plane(*plane),
            Body::Landmark(home) if home.kind == LandmarkKind::Home => self.clearance.set_home(home.point),
            Body::Spindle(spindle) => self.spindle.note(spindle),
            Body::Compensation(cutcom) => self.comp.note(cutcom),
            Body::Command(command) => self.command(command, visit)?,
            // The tracker has these.
            Body::Units(_) | Body::Feed(_) | Body::Cutter(_) => {}
            // What these do depends on the machine.
            Body::SelectTool(_) | Body::Landmark(_) | Body::Setting(_) | Body::Text(_) => {}
            Body::Source(_) | Body::SourceText(_) | Body::Figure(_) | Body::Instruction(_) | Body::Unknown { .. } => {}
        }
        Ok(())
    }

    fn command(&mut self, command: &Command, visit: &mut impl Visit) -> Outcome {
        match command.meaning() {
            Meaning::Lift(lift) => {
                let start = self.position.take();
                let end = start.ok_or("the tool has no position yet".into()).and_then(|at| self.destination(lift, at));
                self.position = end.as_ref().ok().copied();
                match end {
                    Ok(end) => visit(self, Event::Lift(Segment { start, end }))?,
                    Err(why) => visit(self, Event::LiftToUnknown { start, why })?,
                }
            }
            Meaning::Unread(Unread::Lift) => {
                let why = Diagnostic::error(format!("{} may move the tool, and is not understood", Statement(command)));
                let start = self.position.take();
                visit(self, Event::LiftToUnknown { start, why: why.help("docs/machines.md has its forms") })?
            }
            meaning @ (Meaning::Index(_) | Meaning::Unread(Unread::Index)) => {
                // Where the tool was means nothing on the side of the work that now faces it.
                self.has_indexed |= !matches!(meaning, Meaning::Index(indexing) if indexing.degrees == 0.0);
                if self.has_indexed {
                    self.leave_cycle(visit)?;
                }
                let last_position = self.position;
                self.position = last_position.filter(|_| !self.has_indexed);
                visit(self, Event::Index { last_position })?
            }
            Meaning::Unread(Unread::Cycle) => {
                self.is_in_cycle = true;
                self.leave_cycle(visit)?
            }
            Meaning::End { .. } => self.leave_cycle(visit)?,
            Meaning::ClearancePlane(on) => self.clearance.switch_plane(on),
            Meaning::Coolant(switch) => _ = self.coolant.note(switch),
            Meaning::Machine
            | Meaning::Air(_)
            | Meaning::Clamp { .. }
            | Meaning::Stop
            | Meaning::OptionalStop
            | Meaning::Break
            | Meaning::TapeMark
            | Meaning::Leader(_)
            | Meaning::Dwell(_)
            | Meaning::Linearization(_)
            | Meaning::FeedRange(_)
            | Meaning::Interpolation(_)
            | Meaning::Head(_)
            | Meaning::BlockDelete(_)
            | Meaning::Sequence(_)
            | Meaning::DescribeTool { .. }
            | Meaning::LengthOffset(_)
            | Meaning::MCodes(_)
            | Meaning::GCodes(_)
            | Meaning::AlreadySo
            | Meaning::Unread(_) => {}
        }
        Ok(())
    }

    #[inline]
    fn go_to(&mut self, end: Pose) -> Result<Segment, Diagnostic> {
        self.as_indexed(end).map(|end| Segment::onward(&mut self.position, end))
    }

    /// A hole whose cycle is not understood leaves the tool at its point.
    fn drill(&mut self, Segment { start, end: top }: Segment) -> Hole {
        let hole = Hole::new(start, top).after(self.way_out);
        if let Some(cycle) = &self.tracker.cycle {
            self.position = Some(hole.end(cycle));
            self.way_out = (cycle.kind == CycleKind::Mill).then(|| hole.way_out(cycle).tip);
        }
        hole
    }

    fn leave_cycle(&mut self, visit: &mut impl Visit) -> Outcome {
        let (Some(tip), Some(start)) = (self.way_out.take(), self.position) else { return Ok(()) };
        let end = Pose { tip, ..start };
        self.position = Some(end);
        visit(self, Event::LeaveCycle(Segment { start: Some(start), end }))
    }

    /// The source line of the record, or of the point, in hand.
    pub fn place(&self) -> Place {
        self.place
    }

    /// Where the tool is, in the stream's frame.
    pub fn position(&self) -> Option<Pose> {
        self.position
    }

    /// For what only the machine's profile can tell, as where a pivot moves the frame.
    pub fn set_position(&mut self, position: Option<Pose>) {
        self.position = position;
    }

    /// While a machine is indexed, an upright tool in the program stands for one along its spindle, which is `axis`.
    pub fn set_indexed_axis(&mut self, axis: Option<Vec3>) {
        self.indexed_axis = axis;
    }

    /// A pose of the stream, with the tool axis that it stands for.
    #[inline]
    pub fn as_indexed(&self, pose: Pose) -> Result<Pose, Diagnostic> {
        let Some(axis) = self.indexed_axis else { return Ok(pose) };
        if [Vec3::z(), axis].iter().all(|allowed| (pose.axis - allowed).norm() > SAME_AXIS) {
            return Err(Diagnostic::error("this tool axis is not the one that ROTATE has set")
                .help("rotate back to 0 before moves with their own tool axes"));
        }
        Ok(Pose { axis, ..pose })
    }

    /// Where RETRCT or GOHOME would take a tool from `at`.
    pub fn destination(&self, lift: Lift, at: Pose) -> Result<Pose, Diagnostic> {
        self.clearance.destination(lift, at)
    }

    /// From the stream's frame to the machine's, by ORIGIN and TRANS.
    pub fn work_shift(&self) -> Affine {
        self.shift.to_machine()
    }

    /// Where the machining frame lies in the CAM model.
    pub fn frame(&self) -> Affine {
        self.frame.unwrap_or(Affine::identity())
    }

    /// The units, the feed, the spindle's speed, the cutter and the cycle.
    pub fn tracker(&self) -> &Tracker {
        &self.tracker
    }

    pub fn is_in_cycle(&self) -> bool {
        self.is_in_cycle
    }

    /// The number of the tool that is loaded.
    pub fn tool(&self) -> Option<u32> {
        self.tool
    }

    pub fn spindle(&self) -> SpindleMode {
        self.spindle
    }

    pub fn coolant(&self) -> CoolantMode {
        self.coolant
    }

    pub fn comp(&self) -> CompMode {
        self.comp
    }
}
