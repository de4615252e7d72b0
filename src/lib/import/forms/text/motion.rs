//! The motion statements of CL text: points with their tool axes, and curves that take several statements.

use super::axis::{ImpliedAxis, ToolAxis};
use crate::cl::{Command, Parameter};
use crate::diag::{Diagnostic, Outcome, refuse};
use crate::geom::{Pose, Vec3};
use crate::import::builder::{Builder, unit_vector};
use crate::import::curves::{ChordedArc, CircleSense, CircleStatement, DirectedArc, Fallback, Spline, tangent};
use crate::import::dialects::Rules;
use crate::import::statement::numbers_of;

/// Whether a statement other than GOTO is a move, or begins one.
pub fn is_move(major: &str) -> bool {
    matches!(major, "FROM" | "GOHOME" | "GODLTA" | "GOFWD" | "HELICAL" | "CIRCLE" | "MOVARC" | "NURBS")
}

/// A curve whose statements have not all been read.
enum OpenCurve {
    Directed(DirectedArc),
    Chorded(ChordedArc),
    Spline(Spline),
}

/// What earlier statements have left in force for the next move.
pub struct MotionReader {
    circle_sense: CircleSense,
    has_splines: bool,
    curve: Option<OpenCurve>,
    axis: ToolAxis,
    /// From INDIRV, until a GOFWD uses it.
    tangent: Option<Vec3>,
    /// INTOL and OUTTOL.
    tolerances: [f64; 2],
}

impl MotionReader {
    pub fn new(rules: &Rules) -> MotionReader {
        MotionReader {
            circle_sense: rules.circle_sense,
            has_splines: rules.has_splines,
            curve: None,
            axis: ToolAxis::new(rules.missing_axis),
            tangent: None,
            tolerances: [0.0; 2],
        }
    }

    pub fn has_unused_tangent(&self) -> bool {
        self.tangent.is_some()
    }

    /// Must be given every statement except GOTO. Returns false for one that is not about motion.
    pub fn take(&mut self, command: &Command, arguments: &str, out: &mut Builder) -> Outcome<bool> {
        let major = &*command.major;
        match (major, &mut self.curve) {
            ("KNOT" | "CNTRL", Some(OpenCurve::Spline(spline))) => return spline.add(command).map(|()| true),
            _ => self.close_curve(out)?,
        }
        if is_move(major) || matches!(major, "CYCLE" | "END" | "FINI" | "RETRCT") {
            self.check_no_open_arc()?;
        }
        match (major, command.parameters.is_empty()) {
            ("RAPID", true) => out.set_rapid(true),
            ("RAPID", false) => return refuse("this RAPID is not understood", "it stands alone, before one GOTO"),
            ("FROM", _) => self.pose(&numbers_of(command)?, out).and_then(|pose| out.start_at(pose))?,
            ("GOHOME", false) => {
                out.set_rapid(true);
                self.pose(&numbers_of(command)?, out).and_then(|pose| out.goto(pose))?;
            }
            ("GODLTA", _) => go_delta(&numbers_of(command)?, out)?,
            ("CIRCLE" | "MOVARC", _) => self.circle(command, out)?,
            ("NURBS", _) if self.has_splines => self.curve = Some(OpenCurve::Spline(Spline::begin(command, out)?)),
            ("INDIRV", _) => self.tangent = Some(vector_of(command)?),
            ("GOFWD", _) => tangent::go_forward(arguments, self.tangent.take(), out)?,
            ("HELICAL", _) => tangent::helical(command, out)?,
            ("TLAXIS", _) => self.axis.set(unit_vector(vector_of(command)?, "the tool axis")?),
            ("MULTAX", _) if command.is("MULTAX", &["OFF"]) => self.axis.end_multiaxis(),
            ("INTOL" | "OUTTOL" | "TOLER", _) => {
                let tolerance = command.parameters.first().and_then(Parameter::number);
                self.tolerances[usize::from(major != "INTOL")] = tolerance.unwrap_or(0.0).abs();
            }
            ("MULTAX" | "TLON" | "AUTOPS" | "PSIS" | "CLPRNT" | "NOPOST" | "CUT", _) => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn circle(&mut self, command: &Command, out: &mut Builder) -> Outcome {
        let statement = CircleStatement::read(command, self.circle_sense, out.place())?;
        out.curve_start()?;
        self.curve = Some(match statement {
            CircleStatement::Directed(arc) => OpenCurve::Directed(arc),
            CircleStatement::Undirected(circle) => {
                let band = out.units().get().arc_slack(0.0) + 1.5 * (self.tolerances[0] + self.tolerances[1]);
                OpenCurve::Chorded(ChordedArc::new(circle, band, Fallback::Error, out)?)
            }
        });
        Ok(())
    }

    /// The tool tip and axis for the three or six numbers of a point.
    #[inline]
    pub fn pose(&mut self, numbers: &[f64], out: &mut Builder) -> Outcome<Pose> {
        match (numbers, self.axis.implied()) {
            (&[x, y, z], ImpliedAxis::Known(axis)) => Ok(Pose { tip: Vec3::new(x, y, z).add_scalar(0.0), axis }),
            (&[x, y, z, i, j, k], _) => {
                let axis = unit_vector(Vec3::new(i, j, k), "the tool axis")?;
                self.axis.note_point(axis);
                Ok(Pose { tip: Vec3::new(x, y, z).add_scalar(0.0), axis })
            }
            (&[x, y, z], ImpliedAxis::ProbablyKept) => {
                out.warn(
                    "this point has no tool axis, so the tilted one before it is kept",
                    "check that the tool is meant to stay tilted",
                );
                Ok(Pose { tip: Vec3::new(x, y, z), axis: out.last_point().map_or(Vec3::z(), |last| last.axis) })
            }
            ([_, _, _], ImpliedAxis::Unknown) => refuse(
                "this point has no tool axis, and the one before it is tilted",
                "name the system with cl-import --dialect: in nx the axis stays, and in solidworks it is +Z again",
            ),
            _ => refuse(
                format!("a point has 3 numbers, or 6 with its tool axis, and this has {}", numbers.len()),
                "the line may be cut short; what further numbers mean is not known",
            ),
        }
    }

    /// Gives the point to the open curve, and returns true if it belongs to that curve.
    #[inline]
    pub fn extend_curve(&mut self, pose: Pose, out: &mut Builder) -> Outcome<bool> {
        if self.curve.is_none() {
            return Ok(false);
        }
        match self.curve.take() {
            Some(OpenCurve::Directed(arc)) => arc.end(pose, out).map(|()| true),
            Some(OpenCurve::Chorded(mut chorded)) => {
                if chorded.extend(pose, out)? {
                    self.curve = Some(OpenCurve::Chorded(chorded));
                    return Ok(true);
                }
                chorded.close(out).map(|()| false)
            }
            Some(OpenCurve::Spline(spline)) => spline.close(out).map(|()| false),
            None => Ok(false),
        }
    }

    /// Ends a spline or a chorded arc, as any other statement does. A CIRCLE that has had no point yet stays open.
    pub fn close_curve(&mut self, out: &mut Builder) -> Outcome {
        match self.curve.take() {
            Some(OpenCurve::Spline(spline)) => spline.close(out)?,
            Some(OpenCurve::Chorded(mut chorded)) if chorded.has_points() => chorded.close(out)?,
            waiting => self.curve = waiting,
        }
        Ok(())
    }

    pub fn check_no_open_arc(&self) -> Outcome {
        let place = match &self.curve {
            Some(OpenCurve::Directed(arc)) => arc.place(),
            Some(OpenCurve::Chorded(chorded)) => chorded.place(),
            _ => return Ok(()),
        };
        Err(Diagnostic::error("this arc has no GOTO to end it").at(place).help("the file may be cut short").into())
    }
}

fn vector_of(command: &Command) -> Outcome<Vec3> {
    let numbers = <[f64; 3]>::try_from(numbers_of(command)?);
    numbers.map(Vec3::from).or_else(|_| refuse(format!("{} takes three numbers", command.major), "they are i,j,k"))
}

fn go_delta(numbers: &[f64], out: &mut Builder) -> Outcome {
    let Some(Pose { tip, axis }) = out.last_point() else {
        return refuse("GODLTA moves from where the tool is, and that is not known", "put a FROM or a GOTO before it");
    };
    match *numbers {
        [along] => out.goto(Pose { tip: tip + axis * along, axis }),
        [x, y, z] => out.goto(Pose { tip: tip + Vec3::new(x, y, z), axis }),
        _ => refuse("GODLTA takes one number or three", "they are a distance along the tool axis, or x,y,z"),
    }
}
