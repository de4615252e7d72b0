//! Writes events as records, and decides which moves are rapids and which are the holes of a canned cycle.

use super::event::{AxisOutput, EventKind, OutputEvent, Purpose};
use crate::calc::step::MotionStep;
use crate::cl::{ArcMove, Body, Motion, Record, Run, Sink};
use crate::diag::{Diagnostic, Failed, Log, Span};
use crate::geom::{Arc, Pose, Vec3, rounded};

/// No machine goes so far, and beyond it a double cannot hold a ten-thousandth of a tolerance.
const FARTHEST: f64 = 1e9;

pub struct EventWriter<'a> {
    sink: &'a mut dyn Sink,
    /// Where the machine is, if that is known.
    at: Option<Vec3>,
    rapid: bool,
    /// The CYCLE in force, and the last one, for CYCLE/ON.
    cycle: Option<(Span, Body)>,
    last_cycle: Option<Body>,
}

impl<'a> EventWriter<'a> {
    pub fn new(sink: &'a mut dyn Sink) -> Self {
        EventWriter { sink, at: None, rapid: false, cycle: None, last_cycle: None }
    }

    pub fn write(&mut self, OutputEvent { span, kind }: OutputEvent, log: &mut Log) -> Result<(), Failed> {
        match kind {
            EventKind::Rapid => self.rapid = true,
            EventKind::From(pose, axes) => {
                let pose = tidy(pose, axes, span)?;
                (self.at, self.rapid) = (Some(pose.tip), false);
                self.put(span, Body::From(pose))?;
            }
            EventKind::Moves(steps, purpose, axes) => self.moves(span, &steps, purpose, axes)?,
            EventKind::Other(body) => self.command(span, *body, log)?,
        }
        Ok(())
    }

    fn put(&mut self, span: Span, body: Body) -> Result<(), Failed> {
        self.sink.put(Record { place: span.place, body })
    }

    fn command(&mut self, span: Span, mut body: Body, log: &mut Log) -> Result<(), Failed> {
        if let Body::Command(command) = &body {
            let lifts = command.lifts_the_tool();
            (self.at, self.rapid) = (self.at.filter(|_| !lifts), self.rapid && !lifts);
            if let (Some(cycle), true) = (&self.last_cycle, command.is("CYCLE", &["ON"])) {
                body = cycle.clone();
            }
        }
        if body.starts_a_cycle() {
            (self.cycle, self.last_cycle) = (Some((span, body.clone())), Some(body.clone()));
        } else if matches!(body, Body::CycleOff) {
            self.cycle = None;
        } else if matches!(body, Body::LoadTool(_))
            && let Some((began, _)) = self.cycle.take()
        {
            let warning =
                Diagnostic::warning("this tool change ends the drilling cycle").at(span).also(began, "it began here");
            log.report(warning.help("say CYCLE/OFF first, and give the cycle again for the new tool"));
            self.put(span, Body::CycleOff)?;
        }
        self.put(span, body)
    }

    fn moves(&mut self, span: Span, steps: &[MotionStep], purpose: Purpose, axes: AxisOutput) -> Result<(), Failed> {
        let rapid = std::mem::take(&mut self.rapid);
        match (self.cycle.clone(), purpose) {
            (None, _) => self.path(span, steps, if rapid { Motion::Rapid } else { Motion::Feed }, axes),
            (Some(_), Purpose::Position) => {
                self.path(span, steps, Motion::Hole, axes)?;
                self.at = None;
                Ok(())
            }
            (Some((_, cycle)), Purpose::Avoid) => {
                self.put(span, Body::CycleOff)?;
                self.path(span, steps, Motion::Rapid, axes)?;
                self.put(span, cycle)
            }
            (Some((began, _)), Purpose::Contour) => {
                let error = Diagnostic::error("this cut comes while a drilling cycle is on")
                    .at(span)
                    .also(began, "the cycle began here");
                Err(error.help("end the cycle with CYCLE/OFF").into())
            }
        }
    }

    fn path(&mut self, span: Span, steps: &[MotionStep], motion: Motion, axes: AxisOutput) -> Result<(), Failed> {
        let mut poses = Vec::with_capacity(steps.len());
        for step in steps {
            let end = tidy(step.end(), axes, span)?;
            match step {
                MotionStep::Line(_) => poses.push(end),
                MotionStep::Arc(arc_step) => {
                    let start = tidy(arc_step.start, axes, span)?;
                    // A copy of an arc may start away from the end of the move before it.
                    if self.at.is_none_or(|at| (at - start.tip).norm() > 0.01 * arc_step.tolerance) {
                        poses.push(start);
                    }
                    if motion == Motion::Feed {
                        self.runs(span, motion, &std::mem::take(&mut poses))?;
                        let (centre, normal) = (arc_step.arc.centre.map(snap), arc_step.arc.normal.map(snap_unit));
                        let arc = Arc { end: end.tip, centre, normal, sweep: snap(arc_step.arc.sweep) };
                        self.put(span, Body::Arc(ArcMove { arc, axis: end.axis }))?;
                    } else {
                        poses.extend(
                            arc_step.chords().skip(1).map(|pose| Pose { tip: pose.tip.map(snap), axis: end.axis }),
                        );
                    }
                }
            }
            self.at = Some(end.tip);
        }
        self.runs(span, motion, &poses)
    }

    fn runs(&mut self, span: Span, motion: Motion, poses: &[Pose]) -> Result<(), Failed> {
        poses.chunks(Run::LONGEST).try_for_each(|poses| self.put(span, Body::Goto(Run::new(motion, poses))))
    }
}

/// Rounds off the last bits of the arithmetic, so that a corner at 4 is written as 4.
fn snap(length: f64) -> f64 {
    if length.abs() < 1e5 { rounded(length * 1e10) as f64 / 1e10 } else { length }
}

fn snap_unit(part: f64) -> f64 {
    (part * 1e13).round() / 1e13 + 0.0
}

#[inline(always)]
fn tidy(pose: Pose, axes: AxisOutput, span: Span) -> Result<Pose, Diagnostic> {
    if !pose.tip.iter().all(|part| part.abs() <= FARTHEST) {
        return Err(too_far(span));
    }
    Ok(Pose {
        tip: pose.tip.map(snap),
        axis: if axes == AxisOutput::Written { pose.axis.map(snap_unit) } else { Vec3::z() },
    })
}

#[cold]
fn too_far(span: Span) -> Diagnostic {
    Diagnostic::error("this move goes more than 1,000,000,000 units from the origin")
        .at(span)
        .help("check its numbers, and any matrix in force")
}
