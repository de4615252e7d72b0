//! The stream's moves as the machine's.

use super::action::Action;
use super::job::Job;
use crate::cl::{Move, MoveKind, Tracker, Units};
use crate::diag::{Diagnostic, Failed, Log};
use crate::filter::drilling::Stroke;
use crate::geom::{Arc, Vec3, shown};

/// Radians from +Z that a three-axis machine takes for upright.
const UPRIGHT: f64 = 1e-5;

impl Job<'_> {
    fn on_machine(&self, point: Vec3) -> Vec3 {
        (point + self.shifts[0] + self.shifts[1]) * self.scale
    }

    pub fn make_move(&mut self, state: &Tracker, step: Move, log: &mut Log) -> Result<(), Failed> {
        self.place = step.place;
        let tip = step.end.tip;
        if (step.end.axis - Vec3::z()).norm() > UPRIGHT {
            let error =
                format!("the tool axis is {}, and {} cannot tilt its tool", shown(step.end.axis), self.profile.name);
            return Err(Diagnostic::error(error).help("this path needs a machine with rotary axes").into());
        }
        self.moved |= step.kind != MoveKind::From;
        if self.at.is_none() && self.profile.format.incremental && step.kind != MoveKind::From {
            let warning = Diagnostic::warning(format!(
                "there is no FROM, so the tool must be set at {} before the tape is run",
                shown(tip)
            ));
            log.report(warning.at(step.place).help("this machine moves by increments; say where it starts with FROM"));
            self.set_out_from(tip)?;
        }
        if !matches!(step.kind, MoveKind::From | MoveKind::Rapid) && std::mem::take(&mut self.resume) {
            self.spinning = true;
            self.act(Action::Spindle(self.sense, state.rpm()))?;
        }
        match step.kind {
            MoveKind::From => self.set_out_from(tip),
            MoveKind::Rapid => self.rapid(tip),
            MoveKind::Feed => self.line(tip, self.rate(state, step.kind)?),
            MoveKind::Arc(arc) => self.arc(arc, self.rate(state, step.kind)?, state.units),
            MoveKind::Hole => self.hole(state, step),
        }
    }

    /// The first FROM is where the tool starts. The machine is taken to any later one that is somewhere else.
    fn set_out_from(&mut self, tip: Vec3) -> Result<(), Failed> {
        self.home.get_or_insert(tip);
        match self.at {
            None if self.profile.format.incremental => {
                (self.at, self.astray) = (Some(tip), false);
                self.act(Action::At(self.on_machine(tip)))
            }
            Some(at) if (at - tip).norm() < 1e-9 => Ok(()),
            at => {
                if at.is_some() {
                    self.ignore("this FROM is away from where the tool is, so the tool goes there at rapid".into());
                }
                self.traverse(tip)
            }
        }
    }

    /// A rapid that rises before it goes across, or goes across before it comes down.
    fn traverse(&mut self, tip: Vec3) -> Result<(), Failed> {
        let rises = self.at.is_some_and(|at| tip.z > at.z);
        self.act(Action::RapidOf(self.on_machine(tip), [!rises, !rises, rises]))?;
        (self.at, self.astray) = (Some(tip), false);
        self.act(Action::Rapid(self.on_machine(tip)))
    }

    pub fn rapid(&mut self, tip: Vec3) -> Result<(), Failed> {
        if self.astray {
            return self.traverse(tip);
        }
        self.at = Some(tip);
        self.act(Action::Rapid(self.on_machine(tip)))
    }

    /// A cut starts where the stream left the tool, wherever a tool change has taken it since.
    fn come_back(&mut self) -> Result<(), Failed> {
        self.at.filter(|_| std::mem::take(&mut self.astray)).map_or(Ok(()), |at| self.traverse(at))
    }

    fn line(&mut self, tip: Vec3, rate: f64) -> Result<(), Failed> {
        self.come_back()?;
        (self.at, self.astray) = (Some(tip), false);
        self.act(Action::Line(self.on_machine(tip), rate * self.scale))
    }

    fn arc(&mut self, arc: Arc, rate: f64, units: Units) -> Result<(), Failed> {
        self.come_back()?;
        let start = self.at.filter(|&at| arc.miss(at) <= units.arc_slack(arc.radius(at))).ok_or_else(|| {
            Diagnostic::error("the tool is not at the start of this arc")
                .help("go to the arc's start first, also after a cycle or RETRCT")
        })?;
        self.at = Some(arc.end);
        let arc = Arc { end: self.on_machine(arc.end), centre: self.on_machine(arc.centre), ..arc };
        self.act(Action::Arc(self.on_machine(start), arc, rate * self.scale))
    }

    /// Length per minute, in the stream's units.
    fn rate(&self, state: &Tracker, kind: MoveKind) -> Result<f64, Diagnostic> {
        match (state.feed_for(kind), state.rate_for(kind)) {
            (_, Some(rate)) => Ok(rate),
            (Some(_), None) => {
                Err(Diagnostic::error("the feed is for each revolution, and the spindle's speed is not known")
                    .help("give it with SPINDL before this cut"))
            }
            (None, None) => self.options.feed.ok_or_else(|| {
                Diagnostic::error("this cut has no feed rate").help(
                    "give one with FEDRAT before it, or with --feed; or put RAPID before a move that does not cut",
                )
            }),
        }
    }

    fn hole(&mut self, state: &Tracker, step: Move) -> Result<(), Failed> {
        let cycle = state.cycle.as_ref().ok_or_else(|| {
            let error = Diagnostic::error("this point is a hole, but its CYCLE is not understood");
            let error = self.strange_cycle.map_or(error.clone(), |place| error.also(place, "this one"));
            error.help(
                "write CYCLE/DRILL,RAPTO,0.1,FEDTO,-0.75,IPM,5; the kinds are DRILL, DEEP with STEP, TAP and REAM",
            )
        })?;
        let rate = self.rate(state, step.kind)?;
        for stroke in self.driller.hole(cycle, self.at, step.end, state.units)? {
            match stroke {
                Stroke::Rapid(tip) => self.rapid(tip)?,
                Stroke::Feed(tip) => self.line(tip, rate)?,
                Stroke::Mill(tip) => self.line(tip, self.rate(state, MoveKind::Feed)?)?,
                Stroke::StopSpindle => self.act(Action::SpindleOff)?,
                Stroke::StartSpindle => self.act(Action::Spindle(self.sense, state.rpm()))?,
                Stroke::Halt(task) => self.tell(task).and_then(|()| self.act(Action::Stop))?,
                Stroke::Dwell(seconds) => self.act(Action::Dwell(seconds))?,
                Stroke::Reverse => {
                    if !self.spinning || self.profile.blocks.spindle_anticlockwise.is_none() {
                        return Err(Diagnostic::error("tapping needs a spindle that is running, and can be reversed")
                            .help("start it with SPINDL")
                            .into());
                    }
                    self.sense = self.sense.reversed();
                    self.act(Action::Spindle(self.sense, state.rpm()))?;
                }
            }
        }
        Ok(())
    }
}
