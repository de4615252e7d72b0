//! One record under one map: everything geometric follows it.

use crate::cl::print::Statement;
use crate::cl::{
    ArcMove, Axis, Body, Clearance, Command, Compensation, Cycle, Feed, Landmark, LandmarkKind, Meaning, Motion,
    Record, Run, Runs, Side, Sink, Text, TextKind, Units, Unread,
};
use crate::diag::{Diagnostic, Failed, Log, Place};
use crate::geom::{Affine, Pose, Vec3, across};
use crate::path::chords;

/// No machine goes so far.
const FARTHEST: f64 = 1e12;
/// A rotation that is typed to four decimals changes lengths by less than this part.
const TYPED: f64 = 1e-4;

/// A conversion of units, and then a map in the new ones.
#[derive(Clone, Copy)]
pub struct Change {
    pub map: Affine,
    pub from: Units,
    pub to: Units,
}

impl Change {
    /// Both as one map.
    pub fn whole(&self) -> Affine {
        self.map.after(&Affine::scaling(self.from.convert(1.0, self.to)))
    }
}

pub struct Mapper {
    change: Change,
    whole: Affine,
    /// Of every length, if they all grow alike.
    scale: Option<f64>,
    /// For chords, in the input's units.
    tolerance: f64,
    /// In the input's frame.
    at: Option<Pose>,
    /// The cycle in force as it came, and what its lengths were last multiplied by.
    cycle: Option<(Cycle, f64)>,
    frame: Option<Affine>,
    warned: Vec<&'static str>,
}

impl Mapper {
    pub fn new(change: Change, tolerance: f64) -> Result<Mapper, Diagnostic> {
        let whole = change.whole();
        if whole.inverse().is_none() || !whole.rows().iter().all(|number| number.abs() < FARTHEST) {
            return Err(Diagnostic::error("this transformation flattens the path, or sends it out of reach")
                .help("check its numbers"));
        }
        // The matrix's norm is at least the most that it stretches any length.
        let tolerance = tolerance / whole.linear.norm();
        Ok(Mapper {
            change,
            whole,
            scale: whole.uniform_scale(1e-12),
            tolerance,
            at: None,
            cycle: None,
            frame: None,
            warned: vec![],
        })
    }

    /// Goes on to the next part of an array, without saying the same things again.
    pub fn then(self, change: Change, tolerance: f64) -> Result<Mapper, Diagnostic> {
        Ok(Mapper { warned: self.warned, ..Mapper::new(change, tolerance)? })
    }

    fn warn(&mut self, message: &'static str, help: &str, place: Place, log: &mut Log) {
        if !self.warned.contains(&message) {
            self.warned.push(message);
            log.report(Diagnostic::warning(message).help(help).at(place));
        }
    }

    fn length(&self, length: f64) -> f64 {
        self.change.from.convert(length, self.change.to)
    }

    fn feed(&self, feed: Feed) -> Feed {
        feed.with_rate(self.length(feed.rate()))
    }

    fn axis(&self, axis: Vec3) -> Vec3 {
        let turned = self.change.map.direction(axis);
        // A turn and its inverse leave an upright tool askew by rounding.
        if turned.xy().amax() < 1e-14 { Vec3::z() * turned.z.signum() + Vec3::zeros() } else { turned.add_scalar(0.0) }
    }

    fn point(&self, mut point: Vec3) -> Result<Vec3, Diagnostic> {
        self.points(std::slice::from_mut(&mut point)).map(|()| point)
    }

    fn points(&self, points: &mut [Vec3]) -> Result<(), Diagnostic> {
        let mut in_reach = true;
        for point in points {
            *point = self.whole.point(*point).add_scalar(0.0);
            in_reach &= point.iter().all(|part| part.abs() < FARTHEST);
        }
        in_reach.then_some(()).ok_or_else(|| Diagnostic::error("this point is sent out of any machine's reach"))
    }

    pub fn pose(&self, pose: Pose) -> Result<Pose, Diagnostic> {
        Ok(Pose { tip: self.point(pose.tip)?, axis: self.axis(pose.axis) })
    }

    pub fn send(
        &mut self,
        Record { place, mut body }: Record,
        out: &mut dyn Sink,
        log: &mut Log,
    ) -> Result<(), Failed> {
        let moves_it = self.change.map != Affine::identity();
        if self.whole.mirrors() && matches!(body, Body::Goto(_) | Body::Arc(_)) {
            let help = "the spindle still turns the same way; check that the cuts will bear it";
            self.warn(
                "mirroring makes climb milling conventional, and conventional milling climb",
                help,
                Place::default(),
                log,
            );
        }
        match &mut body {
            Body::Units(units) if *units == self.change.from => return Ok(()),
            Body::Units(_) => return Err(Diagnostic::error("the stream changes its units").into()),
            Body::From(pose) => (self.at, *pose) = (Some(*pose), self.pose(*pose)?),
            Body::Goto(run) if run.motion == Motion::Hole && self.scale.is_none() => {
                return self.holes(place, run, out);
            }
            Body::Goto(run) => self.run(run)?,
            Body::Arc(step) => return self.arc(place, *step, out),
            Body::Feed(feed) => *feed = self.feed(*feed),
            Body::Spindle(spindle) => {
                spindle.speed = spindle.speed.map(|speed| speed.converted(self.change.from, self.change.to))
            }
            Body::LoadTool(tool) | Body::SelectTool(tool) => {
                tool.length = tool.length.map(|length| self.length(length));
                // SETOOL's numbers place the tip in its holder.
                for field in tool.rest.iter_mut().skip_while(|field| field.word() != Some("SETOOL")).skip(1) {
                    let Some(length) = field.number() else { break };
                    *field = self.length(length).into();
                }
            }
            Body::Cutter(dimensions) => {
                if self.change.map.uniform_scale(TYPED).is_none_or(|scale| (scale - 1.0).abs() > TYPED)
                    && dimensions.first() != Some(&0.0)
                {
                    let help = "the path is of the cutter's tip, so the part is true to scale only if the cutter is scaled too";
                    self.warn("the path is scaled, but the cutter is not", help, place, log);
                }
                // The fifth and sixth are angles.
                dimensions
                    .iter_mut()
                    .enumerate()
                    .filter(|(n, _)| !matches!(n, 4 | 5))
                    .for_each(|(_, length)| *length = self.length(*length));
            }
            Body::Cycle(cycle) => *cycle = self.cycle(cycle.clone(), self.at.map_or(Vec3::z(), |at| at.axis)),
            Body::Clearance(plane) => {
                let (normal, offset) = self
                    .whole
                    .plane(plane.normal, plane.offset)
                    .ok_or_else(|| Diagnostic::error("this plane has no image"))?;
                let pivot = plane.pivot.map(|pivot| self.point(pivot)).transpose()?;
                *plane = Clearance { normal: normal.add_scalar(0.0), offset, pivot };
            }
            Body::Compensation(compensation) => self.compensation(compensation)?,
            Body::Landmark(landmark) => self.landmark(landmark)?,
            Body::Shift(shift) if shift.angles != [0.0; 3] && moves_it => {
                let error = Diagnostic::error("this ORIGIN turns the machine's axes, so the path lies in two frames");
                return Err(error.help("take out its angles, and turn the path with --rotate").into());
            }
            // So the whole path on the machine is mapped, however the shifts change along it.
            Body::Shift(shift) => shift.vector = self.whole.vector(shift.vector).add_scalar(0.0),
            Body::Setting(setting) => setting.value = self.length(setting.value),
            Body::Frame(frame) => {
                let changes = self.frame.replace(*frame).is_some_and(|last| last != *frame) && self.at.is_some();
                if changes && moves_it {
                    let help = "the operations may then not meet on the part; transform each by itself";
                    self.warn(
                        "the machining frame changes here, and the path is moved within each frame",
                        help,
                        place,
                        log,
                    );
                }
                frame.shift = frame.shift.map(|length| self.length(length))
            }
            Body::Text(Text { kind: TextKind::Insert, text })
                if self.whole != Affine::identity() && has_lengths(text) =>
            {
                self.warn(
                    "the numbers in this INSERT are not transformed",
                    "it is G-code; change it by hand",
                    place,
                    log,
                )
            }
            // One that is sent out of reach is no reason to refuse the path.
            Body::Figure(figure) => match figure.points.iter().map(|&point| self.point(point)).collect() {
                Ok(points) => figure.points = points,
                Err(_) => return Ok(()),
            },
            Body::Command(command) => self.check_command(command, moves_it)?,
            // These hold no length.
            Body::CycleOff | Body::Text(_) | Body::Source(_) | Body::SourceText(_) | Body::Unknown { .. } => {}
            Body::Instruction(_) => {}
        }
        out.put(Record { place, body })
    }

    fn run(&mut self, run: &mut Run) -> Result<(), Diagnostic> {
        let last = run.tips.len().checked_sub(1).map(|n| run.pose(n));
        self.at = last.or(self.at);
        self.points(&mut run.tips)?;
        match self.axis(Vec3::z()) {
            upright if run.axes.is_empty() => {
                run.axes.resize(if upright == Vec3::z() { 0 } else { run.tips.len() }, upright)
            }
            _ => run.axes.iter_mut().for_each(|axis| *axis = self.axis(*axis)),
        }
        if run.axes.iter().all(|&axis| axis == Vec3::z()) {
            run.axes.clear();
        }
        Ok(())
    }

    fn arc(&mut self, place: Place, ArcMove { arc, axis }: ArcMove, out: &mut dyn Sink) -> Result<(), Failed> {
        let start = self.at.replace(Pose { tip: arc.end, axis });
        if let Some(mut image) = arc.mapped(&self.whole) {
            (image.end, image.centre, image.normal) =
                (self.point(arc.end)?, self.point(arc.centre)?, image.normal.add_scalar(0.0));
            return out.put(Record { place, body: Body::Arc(ArcMove { arc: image, axis: self.axis(axis) }) });
        }
        let mut runs = Runs::new(out);
        for tip in chords(&arc, start, self.change.from, self.tolerance)? {
            runs.point(Motion::Feed, place, self.pose(Pose { tip, axis })?)?;
        }
        runs.flush()
    }

    /// For holes along `axis`. A tap's pitch, like any feed, stays.
    fn cycle(&mut self, cycle: Cycle, axis: Vec3) -> Cycle {
        let factor = self.stretch(axis);
        let image = Cycle { feed: cycle.feed.map(|feed| self.feed(feed)), ..cycle.stretched(factor) };
        self.cycle = Some((cycle, factor));
        image
    }

    fn stretch(&self, axis: Vec3) -> f64 {
        match self.scale {
            Some(scale) if (scale - 1.0).abs() < 1e-12 => 1.0,
            scale => scale.unwrap_or(self.whole.vector(axis).norm()),
        }
    }

    /// Under a map that stretches unevenly, each tilt of hole needs a cycle of its own.
    fn holes(&mut self, first: Place, run: &Run, out: &mut dyn Sink) -> Result<(), Failed> {
        let mut runs = Runs::new(out);
        for (place, pose) in run.placed(first) {
            if let Some((cycle, _)) = self.cycle.clone().filter(|sent| sent.1 != self.stretch(pose.axis)) {
                runs.put(Record { place, body: Body::Cycle(self.cycle(cycle, pose.axis)) })?;
            }
            runs.point(Motion::Hole, place, self.pose(pose)?)?;
            self.at = Some(pose);
        }
        runs.flush()
    }

    fn compensation(&self, compensation: &mut Compensation) -> Result<(), Diagnostic> {
        let mut swaps = self.whole.mirrors();
        if let Some(normal) = compensation.normal {
            let image = self.axis(normal.vector());
            let principal =
                Axis::ALL.into_iter().find(|axis| across(image, axis.vector()).norm() < 1e-9).ok_or_else(|| {
                    Diagnostic::error("the plane of this cutter compensation is tilted out of XY, YZ and ZX")
                        .help("no control compensates in such a plane")
                })?;
            (compensation.normal, swaps) = (Some(principal), swaps != (image.dot(&principal.vector()) < 0.0));
        }
        compensation.side =
            compensation.side.map(|side| if (side == Side::Left) == swaps { Side::Right } else { Side::Left });
        Ok(())
    }

    fn landmark(&self, landmark: &mut Landmark) -> Result<(), Diagnostic> {
        landmark.point = self.point(landmark.point)?;
        if landmark.kind == LandmarkKind::ToolChangeInPlan {
            if self.axis(Vec3::z()).xy().norm() > 1e-9 {
                return Err(Diagnostic::error("this point has no Z, and so cannot be tilted")
                    .help("give SET/TLCHG all of x, y and z"));
            }
            landmark.point.z = 0.0;
        }
        Ok(())
    }

    /// A command with no type passes as it is, unless its numbers should have changed or it changes the frame.
    fn check_command(&self, command: &Command, moves_it: bool) -> Result<(), Diagnostic> {
        let has_numbers = command.parameters.iter().any(|parameter| parameter.number().is_some());
        let about_origin = self.change.map == Affine::scaling(self.change.map.linear[0]) && !self.whole.mirrors();
        let (why, help) = match command.meaning() {
            Meaning::Index(_) | Meaning::Unread(Unread::Index) if !about_origin => {
                ("turns the work, so the points after it are in another frame", "transform each operation by itself")
            }
            Meaning::Unread(Unread::Cycle) if has_numbers && self.stretch(Vec3::z()) != 1.0 => {
                ("is not understood, so its lengths cannot follow", "docs/machines.md has the forms of CYCLE")
            }
            Meaning::Unread(Unread::Lift | Unread::Clearance | Unread::Motion)
                if has_numbers && (moves_it || self.change.from != self.change.to) =>
            {
                ("is not understood, so its numbers cannot follow the path", "write the motion out as moves")
            }
            _ => return Ok(()),
        };
        Err(Diagnostic::error(format!("{} {why}", Statement(command))).help(help))
    }
}

/// Whether G-code has an axis word or a feed.
fn has_lengths(code: &str) -> bool {
    let code = code.split(['(', ';']).next().unwrap_or("").replace(' ', "").to_ascii_uppercase();
    code.as_bytes()
        .windows(2)
        .any(|pair| b"XYZIJKRF".contains(&pair[0]) && matches!(pair[1], b'0'..=b'9' | b'+' | b'-' | b'.'))
}
