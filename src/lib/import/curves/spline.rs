//! NX's splines (NURBS, KNOT and CNTRL), which become chords.

use crate::cl::{Command, numbers};
use crate::diag::{Diagnostic, Failed, Outcome, Place, refuse};
use crate::geom::nurbs::Nurbs;
use crate::geom::{Pose, Vec3};
use crate::import::builder::{Builder, MOST_CHORDS};

/// The most knots, and the most control points, in one spline.
const MOST_POINTS: usize = 100_000;

/// A spline that is being read. It starts at the tool, and its knots are given from the first one above zero.
pub struct Spline {
    place: Place,
    order: Option<f64>,
    knots: Vec<f64>,
    points: Vec<(Vec3, f64)>,
}

impl Spline {
    pub fn begin(command: &Command, out: &Builder) -> Outcome<Spline> {
        let order = match numbers(&command.parameters).as_deref() {
            Some([]) => None,
            Some(&[order]) => Some(order),
            _ => return refuse("this NURBS is not understood", "have the CAM system write splines as points"),
        };
        Ok(Spline { place: out.place(), order, knots: vec![], points: vec![(out.curve_start()?.tip, 1.0)] })
    }

    /// Takes a KNOT or a CNTRL statement.
    pub fn add(&mut self, command: &Command) -> Outcome {
        match (&*command.major, numbers(&command.parameters).as_deref()) {
            _ if self.knots.len().max(self.points.len()) > MOST_POINTS => {
                return refuse(format!("this spline has over {MOST_POINTS} points"), "split it in the CAM system");
            }
            ("KNOT", Some(knots)) => self.knots.extend(knots),
            (_, Some(&[x, y, z])) => self.points.push((Vec3::new(x, y, z), 1.0)),
            (_, Some(&[x, y, z, weight])) if weight > 0.0 => self.points.push((Vec3::new(x, y, z), weight)),
            _ => {
                return refuse(
                    format!("this {} is not understood", command.major),
                    "KNOT takes numbers, and CNTRL x,y,z and perhaps a weight above zero",
                );
            }
        }
        Ok(())
    }

    /// Checks the spline and adds its chords.
    pub fn close(self, out: &mut Builder) -> Outcome {
        let Spline { place, order, knots, points } = self;
        let fault = |why: String| -> Failed {
            Diagnostic::error(why)
                .at(place)
                .help("it may be cut short; or have the CAM system write splines as points")
                .into()
        };
        // The counts give the degree. Without a stated order, a lower one than 3 is more likely a lost line.
        let degree = points.len().saturating_sub(knots.len());
        if knots.is_empty()
            || degree > 7
            || order.map_or(degree != 3, |order| degree < 1 || order != degree as f64 + 1.0)
        {
            let (knots, points) = (knots.len(), points.len() - 1);
            let kind = order.map_or("a cubic".into(), |order| format!("a spline of order {order}"));
            return Err(fault(format!("{knots} knots and {points} control points do not make {kind}")));
        }
        let last = knots[knots.len() - 1];
        let repeats = knots.chunk_by(|a, b| a == b).any(|same| same.len() > if same[0] == last { 1 } else { degree });
        if knots[0] <= 0.0 || !knots.is_sorted() || repeats {
            return Err(fault("this spline's knots do not rise from above zero".into()));
        }
        let knots = [vec![0.0; degree + 1], knots, vec![last; degree]].concat();
        let (axis, rapid, mut count) = (out.curve_start()?.axis, out.is_rapid(), 0);
        out.at_line(place, |out| {
            Nurbs { degree, knots, points }.chords(out.tolerance(), &mut |tip| {
                count += 1;
                if count > MOST_CHORDS {
                    return refuse("this spline takes too many chords", "give a larger --tolerance");
                }
                out.set_rapid(rapid);
                out.goto(Pose { tip, axis })
            })
        })
    }
}
