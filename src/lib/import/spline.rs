//! NX's NURBS, KNOT and CNTRL.

use super::path::{MOST_CHORDS, Path};
use super::{Outcome, refuse};
use crate::cl::{Command, numbers};
use crate::diag::{Diagnostic, Failed, Place};
use crate::geom::nurbs::Nurbs;
use crate::geom::{Pose, Vec3};

/// Knots, and control points, in one spline.
const MOST_POINTS: usize = 100_000;

/// A spline that is being read. It starts at the tool, and its knots are given from the first one above zero.
pub struct Spline {
    place: Place,
    order: Option<f64>,
    knots: Vec<f64>,
    points: Vec<(Vec3, f64)>,
}

impl Spline {
    pub fn begin(command: &Command, path: &Path) -> Outcome<Spline> {
        let order = match numbers(&command.parameters).as_deref() {
            Some([]) => None,
            Some(&[order]) => Some(order),
            _ => return refuse("this NURBS is not understood", "have the CAM system write splines as points"),
        };
        Ok(Spline { place: path.here, order, knots: vec![], points: vec![(path.start()?.tip, 1.0)] })
    }

    /// A KNOT or a CNTRL.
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

    /// Gives the path its chords.
    pub fn close(self, path: &mut Path) -> Outcome {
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
        let (axis, rapid, here, mut count) =
            (path.start()?.axis, path.rapid, std::mem::replace(&mut path.here, place), 0);
        Nurbs { degree, knots, points }.chords(path.tolerance, &mut |tip| {
            (path.rapid, count) = (rapid, count + 1);
            if count > MOST_CHORDS {
                return refuse("this spline takes too many chords", "give a larger --tolerance");
            }
            path.goto(Pose { tip, axis })
        })?;
        path.here = here;
        Ok(())
    }
}
