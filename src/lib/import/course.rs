//! The statements of CL text that steer the tool: points and their axes, and the curves that several statements make.

use super::circle::Circle;
use super::dialects::{Rules, ShortGoto};
use super::path::{Path, unit_vector};
use super::spline::Spline;
use super::statement::numbers_of;
use super::traced::Traced;
use super::{Outcome, contour, refuse};
use crate::cl::{Command, Parameter};
use crate::diag::Diagnostic;
use crate::geom::{Pose, Vec3};

/// The statements besides GOTO that are a move, or begin one.
pub const MOVES: [&str; 8] = ["FROM", "GOHOME", "GODLTA", "GOFWD", "HELICAL", "CIRCLE", "MOVARC", "NURBS"];

/// A curve whose statements are not all read.
enum Curve {
    Circle(Circle),
    Traced(Traced),
    Spline(Spline),
}

/// What the statements so far have left in force for the next move.
pub struct Course {
    rules: Rules,
    curve: Option<Curve>,
    /// For a point with none of its own; `None` where the dialect leaves that in doubt.
    axis: Option<Vec3>,
    /// INDIRV
    tangent: Option<Vec3>,
    /// INTOL and OUTTOL
    tolerances: [f64; 2],
}

impl Course {
    pub fn new(rules: Rules) -> Course {
        Course { rules, curve: None, axis: Some(Vec3::z()), tangent: None, tolerances: [0.0; 2] }
    }

    pub fn has_tangent(&self) -> bool {
        self.tangent.is_some()
    }

    /// Sees every statement but GOTO. False for one that is not about motion.
    pub fn follow(&mut self, command: &Command, arguments: &str, path: &mut Path) -> Outcome<bool> {
        let major = &*command.major;
        match (major, &mut self.curve) {
            ("KNOT" | "CNTRL", Some(Curve::Spline(spline))) => return spline.add(command).map(|()| true),
            _ => self.interrupt(path)?,
        }
        if MOVES.contains(&major) || matches!(major, "CYCLE" | "END" | "FINI" | "RETRCT") {
            self.no_open_arc()?;
        }
        match (major, command.parameters.is_empty()) {
            ("RAPID", true) => path.rapid = true,
            ("RAPID", false) => return refuse("this RAPID is not understood", "it stands alone, before one GOTO"),
            ("FROM", _) => self.pose(&numbers_of(command)?, path).and_then(|pose| path.set_out(pose))?,
            ("GOHOME", false) => {
                path.rapid = true;
                self.pose(&numbers_of(command)?, path).and_then(|pose| path.goto(pose))?;
            }
            ("GODLTA", _) => go_delta(&numbers_of(command)?, path)?,
            ("CIRCLE" | "MOVARC", _) => self.circle(command, path)?,
            ("NURBS", _) if self.rules.splines => self.curve = Some(Curve::Spline(Spline::begin(command, path)?)),
            ("INDIRV", _) => self.tangent = Some(vector_of(command)?),
            ("GOFWD", _) => contour::go_forward(arguments, self.tangent.take(), path)?,
            ("HELICAL", _) => contour::helical(command, path)?,
            ("TLAXIS", _) => self.axis = Some(unit_vector(vector_of(command)?, "the tool axis")?),
            ("MULTAX", _) if command.is("MULTAX", &["OFF"]) => self.axis = self.axis.or(Some(Vec3::z())),
            ("INTOL" | "OUTTOL" | "TOLER", _) => {
                let tolerance = command.parameters.first().and_then(Parameter::number);
                self.tolerances[usize::from(major != "INTOL")] = tolerance.unwrap_or(0.0).abs();
            }
            ("MULTAX" | "TLON" | "AUTOPS" | "PSIS" | "CLPRNT" | "NOPOST" | "CUT", _) => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn circle(&mut self, command: &Command, path: &mut Path) -> Outcome {
        let circle = Circle::read(command, self.rules.circles, path.here)?;
        path.start()?;
        self.curve = Some(if circle.directed {
            Curve::Circle(circle)
        } else {
            let band = path.units.arc_slack(0.0) + 1.5 * (self.tolerances[0] + self.tolerances[1]);
            Curve::Traced(Traced::new(circle, band, false, path)?)
        });
        Ok(())
    }

    #[inline]
    pub fn pose(&mut self, numbers: &[f64], path: &mut Path) -> Outcome<Pose> {
        match (numbers, self.axis) {
            (&[x, y, z], Some(axis)) => Ok(Pose { tip: Vec3::new(x, y, z).add_scalar(0.0), axis }),
            (&[x, y, z, i, j, k], _) => {
                let axis = unit_vector(Vec3::new(i, j, k), "the tool axis")?;
                self.axis = match self.rules.short_goto {
                    ShortGoto::KeepsAxis => Some(axis),
                    ShortGoto::IsUpright => Some(Vec3::z()),
                    ShortGoto::Unseen | ShortGoto::Doubtful => Some(axis).filter(|_| axis == Vec3::z()),
                };
                Ok(Pose { tip: Vec3::new(x, y, z).add_scalar(0.0), axis })
            }
            (&[x, y, z], None) if self.rules.short_goto == ShortGoto::Unseen => {
                path.warn(
                    "this point has no tool axis, so the tilted one before it is kept",
                    "check that the tool is meant to stay tilted",
                );
                Ok(Pose { tip: Vec3::new(x, y, z), axis: path.last().map_or(Vec3::z(), |last| last.axis) })
            }
            ([_, _, _], None) => refuse(
                "this point has no tool axis, and the one before it is tilted",
                "name the system with cl-import --dialect: in nx the axis stays, and in solidworks it is +Z again",
            ),
            _ => refuse(
                format!("a point has 3 numbers, or 6 with its tool axis, and this has {}", numbers.len()),
                "the line may be cut short; what further numbers mean is not known",
            ),
        }
    }

    /// Gives the point to the open curve, if it is part of it.
    #[inline]
    pub fn goes_on_curve(&mut self, pose: Pose, path: &mut Path) -> Outcome<bool> {
        if self.curve.is_none() {
            return Ok(false);
        }
        match self.curve.take() {
            Some(Curve::Circle(circle)) => circle.end(pose, path).map(|()| true),
            Some(Curve::Traced(mut traced)) => {
                if traced.extend(pose, path)? {
                    self.curve = Some(Curve::Traced(traced));
                    return Ok(true);
                }
                traced.close(path).map(|()| false)
            }
            Some(Curve::Spline(spline)) => spline.close(path).map(|()| false),
            None => Ok(false),
        }
    }

    /// Any other statement ends a spline or a traced arc, but may come between a CIRCLE and its first point.
    pub fn interrupt(&mut self, path: &mut Path) -> Outcome {
        match self.curve.take() {
            Some(Curve::Spline(spline)) => spline.close(path)?,
            Some(Curve::Traced(mut traced)) if traced.is_begun() => traced.close(path)?,
            waiting => self.curve = waiting,
        }
        Ok(())
    }

    pub fn no_open_arc(&self) -> Outcome {
        let place = match &self.curve {
            Some(Curve::Circle(circle)) => circle.place,
            Some(Curve::Traced(traced)) => traced.place(),
            _ => return Ok(()),
        };
        Err(Diagnostic::error("this arc has no GOTO to end it").at(place).help("the file may be cut short").into())
    }
}

fn vector_of(command: &Command) -> Outcome<Vec3> {
    let numbers = <[f64; 3]>::try_from(numbers_of(command)?);
    numbers.map(Vec3::from).or_else(|_| refuse(format!("{} takes three numbers", command.major), "they are i,j,k"))
}

fn go_delta(numbers: &[f64], path: &mut Path) -> Outcome {
    let Some(Pose { tip, axis }) = path.last() else {
        return refuse("GODLTA moves from where the tool is, and that is not known", "put a FROM or a GOTO before it");
    };
    match *numbers {
        [along] => path.goto(Pose { tip: tip + axis * along, axis }),
        [x, y, z] => path.goto(Pose { tip: tip + Vec3::new(x, y, z), axis }),
        _ => refuse("GODLTA takes one number or three", "they are a distance along the tool axis, or x,y,z"),
    }
}
