//! The path as far as it has been read. Every form of file speaks to this, and it makes the records.

use super::units::{Basis, Settled};
use super::{Dialect, Outcome, THIS_FILE, refuse};
use crate::cl::{ArcMove, Body, Command, Interpreter, Motion, Record, Runs, Sink, Source, Text, TextKind, Tool, Units};
use crate::diag::{Diagnostic, Place};
use crate::geom::{Affine, Arc, Pose, Vec3, across, angle_between, shown};
use crate::text::Rounded;
use std::collections::VecDeque;

/// No machine goes so far.
const FARTHEST: f64 = 1e9;
/// Chords for one rapid arc or one spline.
pub const MOST_CHORDS: usize = 500_000;
/// Tools that are told apart by their names.
const MOST_TOOLS: usize = 10_000;

pub struct Path {
    pub units: Units,
    pub basis: Basis,
    /// For chords that stand in for curves.
    pub tolerance: f64,
    /// The line in hand.
    pub here: Place,
    /// Where the records come from, if that is an earlier source than the file in hand.
    pub origin: Option<Place>,
    /// Whether the next move is a rapid.
    pub rapid: bool,
    /// Whether the stream has yet to be given its units.
    units_due: bool,
    interpreter: Interpreter,
    out: Runs<VecDeque<Record>>,
    at: Option<Pose>,
    /// Whether the tool has left `at` for a height that the file does not give.
    lifted: bool,
    /// Where the cycle in force began.
    cycle: Option<Place>,
    frame: Option<Affine>,
    /// The tools that have had names. The last is in the spindle.
    tools: Vec<Tool>,
    /// A tool that has been named, and not yet loaded.
    wanted_tool: Option<String>,
    /// Arcs entered along their tangent: forwards, and backwards.
    entries: [u32; 2],
    /// Of the last straight cut.
    heading: Vec3,
    warnings: Vec<Diagnostic>,
    warned: Vec<&'static str>,
}

impl Path {
    pub fn new(Settled { units, basis, warning }: Settled, tolerance: Option<f64>) -> Path {
        Path {
            units,
            basis,
            tolerance: tolerance.unwrap_or(units.fine_tolerance()),
            here: Place::default(),
            origin: None,
            rapid: false,
            units_due: true,
            interpreter: Interpreter::new(units),
            out: Runs::new(VecDeque::new()),
            at: None,
            lifted: false,
            cycle: None,
            frame: None,
            tools: vec![],
            wanted_tool: None,
            entries: [0; 2],
            heading: Vec3::zeros(),
            warnings: warning.into_iter().collect(),
            warned: vec![],
        }
    }

    /// The records that open a stream. Our own text has them already.
    pub fn begin(&mut self, dialect: Dialect, file: &Source, states_units: bool) -> Outcome {
        if dialect == Dialect::Cltape {
            (self.here.source, self.origin) = (THIS_FILE, Some(Place::default()));
        } else {
            self.put(Body::Source(file.clone()))?;
        }
        if dialect == Dialect::Cltape && states_units { Ok(()) } else { self.lead_with_units() }
    }

    /// An edit may have put other statements ahead of our own text's UNITS.
    fn lead_with_units(&mut self) -> Outcome {
        if self.units_due { self.put(Body::Units(self.units)) } else { Ok(()) }
    }

    /// Always false, for there is no more.
    pub fn finish(&mut self) -> Outcome<bool> {
        let [forwards, backwards] = self.entries;
        if backwards > 1 && backwards > 3 * forwards {
            let warning = format!("{backwards} arcs set off backwards along the line that leads to them");
            let warning = Diagnostic::warning(warning).help("their sense is probably wrong: check --dialect");
            self.warnings.push(warning.at(Place::default()));
        }
        self.out.flush().map(|()| false)
    }

    #[inline]
    pub fn ready(&mut self) -> Option<Record> {
        self.out.sink.pop_front()
    }

    #[inline]
    pub fn has_warnings(&self) -> bool {
        !self.warnings.is_empty()
    }

    #[inline]
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings)
    }

    /// Warns at the first place only.
    pub fn warn(&mut self, message: &'static str, help: &str) {
        if !self.warned.contains(&message) {
            self.warned.push(message);
            self.warnings.push(Diagnostic::warning(message).help(help));
        }
    }

    /// The last point, whether or not the tool is still there.
    pub fn last(&self) -> Option<Pose> {
        self.at
    }

    /// Where an arc or a spline starts.
    pub fn start(&self) -> Outcome<Pose> {
        match (self.at, self.cycle) {
            (_, Some(began)) => {
                let error = Diagnostic::error("this curve comes while a drilling cycle is on");
                Err(error.also(began, "the cycle began here").help("end the cycle with CYCLE/OFF").into())
            }
            (Some(at), _) if !self.lifted => Ok(at),
            _ => refuse(
                "this curve starts where the tool is, and that is not known",
                "put a GOTO to its start before it",
            ),
        }
    }

    pub fn is_drilling(&self) -> bool {
        self.cycle.is_some()
    }

    /// Passes on a command, typed if it has a type.
    pub fn command(&mut self, command: Command) -> Outcome {
        self.typed(command)?.into_iter().try_for_each(|body| self.put(body))
    }

    /// The records for a command. A CYCLE must be understood.
    pub fn typed(&mut self, command: Command) -> Outcome<Vec<Body>> {
        let off = command.is("CYCLE", &["OFF"]) || command.is("CYCLE", &["NOMORE"]);
        if command.major == "CYCLE" && !off && self.origin.is_none() {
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

    pub fn put(&mut self, mut body: Body) -> Outcome {
        match body {
            Body::Source(_) | Body::Text(_) | Body::Unknown { .. } => {}
            Body::Units(_) => self.units_due = false,
            _ => self.lead_with_units()?,
        }
        match &mut body {
            Body::LoadTool(tool) => {
                self.end_cycle("a tool change ends the drilling cycle that was left on")?;
                if let Some(name) = self.wanted_tool.take() {
                    tool.name = name;
                    self.note_tool(tool.clone());
                }
            }
            Body::Frame(frame) if self.frame.replace(*frame) == Some(*frame) && self.origin.is_none() => return Ok(()),
            Body::CycleOff => self.cycle = None,
            Body::Command(command) if command.lifts_the_tool() => (self.lifted, self.rapid) = (true, false),
            body if body.starts_a_cycle() => {
                self.fetch_tool()?;
                self.cycle = Some(self.here);
            }
            _ => {}
        }
        self.out.put(Record { place: self.origin.unwrap_or(self.here), body })
    }

    pub fn end_cycle(&mut self, warning: &'static str) -> Outcome {
        if self.cycle.is_none() {
            return Ok(());
        }
        self.warn(warning, "the moves after it are not holes; the file lacks a CYCLE/OFF");
        self.put(Body::CycleOff)
    }

    /// The moves that follow need this tool, whether or not the file goes on to load it.
    pub fn want_tool(&mut self, name: &str) {
        let loaded = self.tools.last().is_some_and(|tool| tool.name == name);
        self.wanted_tool = (!loaded).then(|| name.to_owned());
    }

    fn note_tool(&mut self, tool: Tool) {
        self.tools.retain(|known| known.name != tool.name);
        self.tools.drain(..usize::from(self.tools.len() == MOST_TOOLS));
        self.tools.push(tool);
    }

    /// A number made up here could fetch the wrong tool from a changer, so the operator is asked for it by name.
    #[cold]
    fn load_wanted_tool(&mut self, name: String) -> Outcome {
        let known = self.tools.iter().find(|tool| tool.name == name).cloned();
        let tool = known.unwrap_or(Tool { name: name.clone(), manual: true, ..Tool::default() });
        if self.at.is_none() {
            self.note_tool(tool);
            return self.text(TextKind::Note, &format!("TOOL {name}"));
        }
        if tool.manual {
            self.warn(
                "the tool changes here, but the file gives it no number, so it is to be changed by hand",
                "number the tools in the CAM system, or add LOADTL/n before the operation's first move",
            );
        }
        self.wanted_tool = Some(name);
        self.put(Body::LoadTool(tool))
    }

    /// The tool must be in the spindle before a cycle or a move.
    #[inline]
    fn fetch_tool(&mut self) -> Outcome {
        self.wanted_tool.take().map_or(Ok(()), |name| self.load_wanted_tool(name))
    }

    #[inline]
    fn arrive(&mut self, pose: Pose) -> Outcome {
        if !pose.tip.iter().all(|part| part.abs() <= FARTHEST) {
            return refuse("this point is more than 1,000,000,000 units from the origin", "check its numbers");
        }
        self.fetch_tool()?;
        self.heading = self.at.map_or(Vec3::zeros(), |at| pose.tip - at.tip);
        (self.at, self.lifted) = (Some(pose), false);
        Ok(())
    }

    pub fn set_out(&mut self, pose: Pose) -> Outcome {
        self.arrive(pose)?;
        self.rapid = false;
        self.put(Body::From(pose))
    }

    /// A straight move, or a hole.
    #[inline]
    pub fn goto(&mut self, pose: Pose) -> Outcome {
        self.arrive(pose)?;
        let motion = match (std::mem::take(&mut self.rapid), self.cycle) {
            (true, _) => Motion::Rapid,
            (_, Some(_)) => Motion::Hole,
            _ => Motion::Feed,
        };
        self.lifted = motion == Motion::Hole;
        self.lead_with_units()?;
        self.out.point(motion, self.origin.unwrap_or(self.here), pose)
    }

    /// Ends the run of points, so that the next starts a record.
    pub fn end_run(&mut self) -> Outcome {
        self.out.flush()
    }

    /// An arc from where the tool is. Its ends must lie on it, and on the radius that the file states.
    pub fn arc(&mut self, arc: Arc, axis: Vec3, stated_radius: Option<f64>) -> Outcome {
        let start = self.start()?;
        let (radius, end_radius) = (arc.radius(start.tip), arc.radius(arc.end));
        let (slack, length) = (self.units.arc_slack(radius), |length: f64| Rounded(length, 5));
        let fault = match stated_radius {
            _ if !(radius > 0.0 && radius <= FARTHEST) => format!("its centre is at {}", shown(arc.centre)),
            _ if !(arc.sweep > 0.0 && arc.sweep <= 360e6) => format!("it sweeps {} degrees", length(arc.sweep)),
            _ if (radius - end_radius).abs() > slack => {
                format!("it starts {} from its centre, and ends {} from it", length(radius), length(end_radius))
            }
            Some(stated) if (radius - stated).abs() > slack => {
                format!("its radius is {}, but the tool is {} from its centre", length(stated), length(radius))
            }
            _ if arc.miss(start.tip) > slack => {
                format!("{} degrees lead to {}, not to its end", length(arc.sweep), shown(arc.point(start.tip, 1.0)))
            }
            _ if angle_between(start.axis, axis) > 1e-4 => "the tool axis changes along it".into(),
            _ => return self.sound_arc(start, ArcMove { arc, axis }),
        };
        refuse(
            format!("this arc cannot be followed: {fault}"),
            "a move may be missing before it; or have the CAM system write arcs as points",
        )
    }

    fn sound_arc(&mut self, start: Pose, bend: ArcMove) -> Outcome {
        let ArcMove { arc, axis } = bend;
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
        let tangent = arc.normal.cross(&(start.tip - arc.centre));
        let cosine = tangent.normalize().dot(&across(self.heading, arc.normal).normalize());
        if cosine.abs() > 0.999 && self.origin.is_none() {
            self.entries[usize::from(cosine < 0.0)] += 1;
        }
        self.arrive(Pose { tip: arc.end, axis })?;
        self.heading = Vec3::zeros();
        self.put(Body::Arc(bend))
    }
}

/// A vector that a file gives to a few decimals, at unit length. One that is so already keeps every digit.
pub fn unit_vector(vector: Vec3, what: &str) -> Outcome<Vec3> {
    match (vector.norm_squared() - 1.0).abs() {
        error if error < 1e-11 => Ok(vector + Vec3::zeros()),
        error if error < 0.02 => Ok(vector.normalize() + Vec3::zeros()),
        _ => refuse(
            format!("{what}, {}, is not of unit length", shown(vector)),
            "check that the numbers are in the order that the dialect has them",
        ),
    }
}
