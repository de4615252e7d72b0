//! `--trace`: the solver's steps, as text.

use crate::calc::solver::PathPoint;
use crate::calc::statement::CurrentStatement;
use crate::calc::step::MotionStep;
use crate::cl::instruction::{Named, StartUp};
use crate::geom::{Pose, shown};
use std::io::{self, Write};

pub struct Trace<'a> {
    out: Option<&'a mut dyn Write>,
}

impl<'a> Trace<'a> {
    pub fn new(out: Option<&'a mut dyn Write>) -> Self {
        Trace { out }
    }

    pub fn start_up(&mut self, statement: &mut CurrentStatement, order: &StartUp, from: Pose, end: Pose) {
        self.write(statement, |out| {
            let named = order
                .surfaces
                .iter()
                .map(|(stop, named)| format!("{} {}", format!("{stop:?}").to_uppercase(), named.name));
            let (surfaces, [from, to, axis]) =
                (named.collect::<Vec<_>>().join(", "), [from.tip, end.tip, end.axis].map(shown));
            writeln!(out, "start-up {surfaces}: from {from} to {to}, axis {axis}")
        });
    }

    /// Each exact point with its gaps, and the moves that came of them.
    pub fn cut(
        &mut self,
        statement: &mut CurrentStatement,
        [drive, part]: [&Named; 2],
        points: &[PathPoint],
        steps: &[MotionStep],
    ) {
        self.write(statement, |out| {
            writeln!(out, "cut along {} on {}", drive.name, part.name)?;
            for PathPoint { pose, gaps, tangent, .. } in points {
                let ([tip, axis, heading], [part, drive]) =
                    ([pose.tip, pose.axis, *tangent].map(shown), gaps.map(|gap| gap.value));
                writeln!(out, "  tip {tip} axis {axis} heading {heading} part gap {part:.1e} drive gap {drive:.1e}")?;
            }
            let arcs = steps.iter().filter(|step| matches!(step, MotionStep::Arc(_))).count();
            writeln!(out, "  steps: {}, lines: {}, arcs: {arcs}", points.len().saturating_sub(1), steps.len() - arcs)
        });
    }

    /// Writes after the statement's file and line. A trace that cannot be written does not stop the work.
    fn write(&mut self, statement: &mut CurrentStatement, text: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
        if let Some(out) = &mut self.out {
            let place = statement.span().place;
            let name = statement.log().sources.name(place.source).unwrap_or("?");
            let _ = write!(out, "{name}:{}: ", place.line).and_then(|()| text(out));
        }
    }
}
