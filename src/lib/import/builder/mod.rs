//! Turns the moves and commands of any input format into the stream's records.
//!
//! [`Builder`] only puts its parts in order: for instance, a tool change comes before the move that needs it, and ends
//! any cycle. Each part keeps its own state and rules.

mod arcs;
mod cycle;
mod lines;
mod position;
mod queue;
mod tooling;
pub mod units;
mod warnings;

pub use position::unit_vector;

use crate::cl::{ArcMove, Body, Command, Motion, Record, Source, StatementReader, Text, TextKind};
use crate::diag::{Outcome, Place, refuse};
use crate::geom::{Affine, Arc, Pose, Vec3};
use arcs::SenseCheck;
use cycle::ActiveCycle;
use lines::SourceLines;
use position::{Position, check_range};
use queue::RecordQueue;
use tooling::Tooling;
use units::FileUnits;
use warnings::Warnings;

/// The most chords for one rapid arc or one spline.
pub const MOST_CHORDS: usize = 500_000;

pub struct Builder {
    units: FileUnits,
    /// How far a chord may be from the curve that it replaces.
    tolerance: f64,
    lines: SourceLines,
    position: Position,
    /// Whether a RAPID statement is waiting for its move.
    rapid: bool,
    cycle: ActiveCycle,
    tooling: Tooling,
    /// The last machining frame. CAM systems repeat it for each operation, and repeats are dropped.
    frame: Option<Affine>,
    sense: SenseCheck,
    interpreter: StatementReader,
    queue: RecordQueue,
    warnings: Warnings,
}

impl Builder {
    /// Starts a stream with the Source record of `file`, and the units.
    pub fn for_file(file: &Source, units: FileUnits, tolerance: Option<f64>) -> Outcome<Builder> {
        let mut builder = Builder::new(SourceLines::default(), units, tolerance);
        builder.put(Body::Source(file.clone()))?;
        builder.put(Body::Units(units.get())).map(|()| builder)
    }

    /// Starts a stream for `cl-print`'s text, which has its own Source records and normally its own UNITS.
    pub fn for_printed_text(units: FileUnits, tolerance: Option<f64>) -> Outcome<Builder> {
        let mut builder = Builder::new(SourceLines::of_printed_text(), units, tolerance);
        if !units.are_stated() {
            builder.put(Body::Units(units.get()))?;
        }
        Ok(builder)
    }

    fn new(lines: SourceLines, units: FileUnits, tolerance: Option<f64>) -> Builder {
        Builder {
            units,
            tolerance: tolerance.unwrap_or(units.get().fine_tolerance()),
            lines,
            position: Position::default(),
            rapid: false,
            cycle: ActiveCycle::default(),
            tooling: Tooling::default(),
            frame: None,
            sense: SenseCheck::default(),
            interpreter: StatementReader::new(units.get()),
            queue: RecordQueue::new(units.get()),
            warnings: Warnings::default(),
        }
    }

    /// Releases the last points, once the file has ended.
    pub fn finish(&mut self) -> Outcome {
        if let Some(warning) = self.sense.warning() {
            self.warnings.push(warning);
        }
        self.queue.end_run()
    }

    #[inline]
    pub fn next_record(&mut self) -> Option<Record> {
        self.queue.pop()
    }

    pub fn units(&self) -> FileUnits {
        self.units
    }

    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    #[inline]
    pub fn lines(&mut self) -> &mut SourceLines {
        &mut self.lines
    }

    /// The line of the input that is being read.
    pub fn place(&self) -> Place {
        self.lines.input()
    }

    /// Runs `work` as if an earlier line were being read. If it fails, the error is reported at that line.
    pub fn at_line(&mut self, place: Place, work: impl FnOnce(&mut Builder) -> Outcome) -> Outcome {
        let current = self.place();
        self.lines.set_input_line(place.line);
        work(self).map(|()| self.lines.set_input_line(current.line))
    }

    /// See [`SourceLines::is_printed`].
    pub fn is_printed(&self) -> bool {
        self.lines.is_printed()
    }

    #[inline]
    pub fn warnings(&mut self) -> &mut Warnings {
        &mut self.warnings
    }

    /// Warns at the current line, unless the same warning has been given before.
    pub fn warn(&mut self, message: &str, help: &str) {
        self.warnings.once(message, help);
    }

    /// The last programmed point, whether or not the tool is still there.
    pub fn last_point(&self) -> Option<Pose> {
        self.position.last_point()
    }

    /// Where an arc or a spline starts. It is an error if none can start here.
    pub fn curve_start(&self) -> Outcome<Pose> {
        self.cycle.allow_curve()?;
        let unknown = || {
            refuse("this curve starts where the tool is, and that is not known", "put a GOTO to its start before it")
        };
        self.position.current().map_or_else(unknown, Ok)
    }

    #[inline]
    pub fn in_cycle(&self) -> bool {
        self.cycle.is_on()
    }

    /// Whether the next move is a rapid.
    #[inline]
    pub fn is_rapid(&self) -> bool {
        self.rapid
    }

    #[inline]
    pub fn set_rapid(&mut self, rapid: bool) {
        self.rapid = rapid;
    }

    /// Adds a postprocessor command, as a typed record if it has one.
    pub fn command(&mut self, command: Command) -> Outcome {
        self.interpret(command)?.into_iter().try_for_each(|body| self.put(body))
    }

    /// The records for a command, which are not yet added. A CAM system's CYCLE must be in a known layout.
    pub fn interpret(&mut self, command: Command) -> Outcome<Vec<Body>> {
        let off = command.is("CYCLE", &["OFF"]) || command.is("CYCLE", &["NOMORE"]);
        if command.major == "CYCLE" && !off && !self.is_printed() {
            let cycle = self.interpreter.cycle(&command.parameters).map_err(|error| {
                error.help("docs/dialects.md lists each system's layouts; or have the CAM system write holes as moves")
            })?;
            return Ok(vec![Body::Cycle(cycle)]);
        }
        Ok(self.interpreter.interpret(command)?)
    }

    pub fn text(&mut self, kind: TextKind, text: &str) -> Outcome {
        self.put(Body::Text(Text { kind, text: text.to_owned() }))
    }

    /// Adds a record. Moves must come through [`Builder::goto`] and the like instead, which track the position.
    pub fn put(&mut self, mut body: Body) -> Outcome {
        if body.starts_a_cycle() {
            self.change_tool_if_due()?;
            self.cycle.start(self.place());
        }
        match &mut body {
            Body::LoadTool(tool) => {
                self.end_cycle("a tool change")?;
                self.tooling.load(tool);
            }
            Body::Frame(frame) => {
                if self.frame.replace(*frame) == Some(*frame) && !self.is_printed() {
                    return Ok(());
                }
            }
            Body::CycleOff => self.cycle.cancel(),
            Body::Command(command) => {
                if command.lifts_the_tool() {
                    self.position.retract();
                    self.rapid = false;
                }
            }
            Body::Units(_)
            | Body::Source(_)
            | Body::From(_)
            | Body::Goto(_)
            | Body::Arc(_)
            | Body::Feed(_)
            | Body::Spindle(_)
            | Body::SelectTool(_)
            | Body::Cutter(_)
            | Body::Cycle(_)
            | Body::Clearance(_)
            | Body::Compensation(_)
            | Body::Landmark(_)
            | Body::Shift(_)
            | Body::Setting(_)
            | Body::Text(_)
            | Body::Figure(_)
            | Body::SourceText(_)
            | Body::Instruction(_)
            | Body::Unknown { .. } => {}
        }
        self.queue.push(self.lines.for_record(), body)
    }

    /// Adds a CUTTER of one, two or seven dimensions. Of an incomplete list, only the diameter and corner radius count.
    pub fn cutter(&mut self, mut dimensions: Vec<f64>) -> Outcome {
        dimensions.truncate(if dimensions.len() < 7 { 2 } else { 7 });
        self.put(Body::Cutter(dimensions))
    }

    /// Ends a cycle that the file has left on, with a warning.
    pub fn end_operation(&mut self) -> Outcome {
        self.end_cycle("the end of the operation")
    }

    fn end_cycle(&mut self, cause: &str) -> Outcome {
        if !self.cycle.is_on() {
            return Ok(());
        }
        self.warn(
            &format!("{cause} ends the drilling cycle that was left on"),
            "the moves after it are not holes; the file lacks a CYCLE/OFF",
        );
        self.put(Body::CycleOff)
    }

    /// Notes that the moves from here on need this tool, whether or not the file goes on to load it.
    pub fn require_tool(&mut self, name: &str) {
        self.tooling.require(name);
    }

    #[inline]
    fn change_tool_if_due(&mut self) -> Outcome {
        if self.tooling.change_is_due() { self.change_tool() } else { Ok(()) }
    }

    /// Before the first move, the tool is taken to be in the spindle already, and only a note names it.
    #[cold]
    fn change_tool(&mut self) -> Outcome {
        let Some(tool) = self.tooling.missing_change() else { return Ok(()) };
        if self.position.last_point().is_none() {
            return self.text(TextKind::Note, &format!("TOOL {}", tool.name));
        }
        if tool.manual {
            self.warn(
                "the tool changes here, but the file gives it no number, so it is to be changed by hand",
                "number the tools in the CAM system, or add LOADTL/n before the operation's first move",
            );
        }
        self.put(Body::LoadTool(tool))
    }

    #[inline]
    fn prepare_move(&mut self, end: Vec3) -> Outcome {
        check_range(end)?;
        self.change_tool_if_due()
    }

    /// FROM: says where the tool is, without moving it.
    pub fn start_at(&mut self, pose: Pose) -> Outcome {
        self.prepare_move(pose.tip)?;
        self.position.line_to(pose);
        self.rapid = false;
        self.put(Body::From(pose))
    }

    /// A straight move, or a hole if a cycle is on. It uses up a waiting RAPID.
    #[inline]
    pub fn goto(&mut self, pose: Pose) -> Outcome {
        self.prepare_move(pose.tip)?;
        self.position.line_to(pose);
        let motion = if std::mem::take(&mut self.rapid) { Motion::Rapid } else { self.cycle.motion() };
        if motion == Motion::Hole {
            self.position.retract();
        }
        self.queue.push_point(self.lines.for_record(), motion, pose)
    }

    /// Ends the run of points, so that the next point starts a new record.
    pub fn end_run(&mut self) -> Outcome {
        self.queue.end_run()
    }

    /// An arc from where the tool is. After RAPID it becomes chords, since the stream has no rapid arcs.
    pub fn arc(&mut self, arc: Arc, axis: Vec3, stated_radius: Option<f64>) -> Outcome {
        let start = self.curve_start()?;
        arcs::check(start, ArcMove { arc, axis }, stated_radius, self.units.get())?;
        if self.rapid {
            let mut chords = arc.chords(start.tip, self.tolerance);
            if chords.len() > MOST_CHORDS {
                return refuse("this rapid arc takes too many chords", "give a larger --tolerance");
            }
            return chords.try_for_each(|tip| {
                self.rapid = true;
                self.goto(Pose { tip, axis })
            });
        }
        if !self.is_printed() {
            self.sense.count(self.position.direction(), start.tip, &arc);
        }
        self.prepare_move(arc.end)?;
        self.position.arc_to(Pose { tip: arc.end, axis });
        self.put(Body::Arc(ArcMove { arc, axis }))
    }
}
