//! Checks on arcs: that each one's numbers agree, and that the file's arcs do not all turn the wrong way.

use super::position::FARTHEST;
use crate::cl::{ArcMove, Units};
use crate::diag::{Diagnostic, Outcome, Place, refuse};
use crate::geom::{Arc, Pose, Vec3, across, angle_between, shown};
use crate::text::Rounded;

/// Fails unless both ends lie on the arc, at the radius that the file states, and the tool axis stays fixed.
pub fn check(start: Pose, ArcMove { arc, axis }: ArcMove, stated_radius: Option<f64>, units: Units) -> Outcome {
    let (radius, end_radius) = (arc.radius(start.tip), arc.radius(arc.end));
    let (slack, length) = (units.arc_slack(radius), |length: f64| Rounded(length, 5));
    let fault = match stated_radius {
        _ if !(radius > 0.0 && radius <= FARTHEST) => format!("its centre is at {}", shown(arc.centre)),
        _ if !(arc.sweep > 0.0 && arc.sweep <= 360e6) => format!("it sweeps {} degrees", length(arc.sweep)),
        _ if (radius - end_radius).abs() > slack => {
            format!("it starts {} from its centre, and ends {} from it", length(radius), length(end_radius))
        }
        Some(stated) if (radius - stated).abs() > slack => {
            format!("its radius is {}, but the tool is {} from its centre", length(stated), length(radius))
        }
        _ if arc.end_error(start.tip) > slack => {
            format!("{} degrees lead to {}, not to its end", length(arc.sweep), shown(arc.point(start.tip, 1.0)))
        }
        _ if angle_between(start.axis, axis) > 1e-4 => "the tool axis changes along it".into(),
        _ => return Ok(()),
    };
    refuse(
        format!("this arc cannot be followed: {fault}"),
        "a move may be missing before it; or have the CAM system write arcs as points",
    )
}

/// Detects a wrong dialect. CAM systems lead into most arcs along the tangent, so an arc that starts by doubling back
/// on the line before it has probably been read with the wrong sense.
#[derive(Default)]
pub struct SenseCheck {
    forwards: u32,
    backwards: u32,
}

impl SenseCheck {
    /// Counts an arc if the move that leads to its `start` is within 2.6 degrees of its tangent.
    pub fn count(&mut self, lead_in: Vec3, start: Vec3, arc: &Arc) {
        let tangent = arc.normal.cross(&(start - arc.centre));
        let cosine = tangent.normalize().dot(&across(lead_in, arc.normal).normalize());
        self.forwards += u32::from(cosine > 0.999);
        self.backwards += u32::from(cosine < -0.999);
    }

    /// A warning about the whole file, if over three in four of the counted arcs double back.
    pub fn warning(&self) -> Option<Diagnostic> {
        (self.backwards > 1 && self.backwards > 3 * self.forwards).then(|| {
            Diagnostic::warning(format!("{} arcs start backwards along the line that leads to them", self.backwards))
                .help("their direction is probably wrong: check --dialect")
                .at(Place::default())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const START: Vec3 = Vec3::new(10.0, 0.0, 0.0);

    fn quarter(end_radius: f64) -> Arc {
        Arc { end: Vec3::y() * end_radius, centre: Vec3::zeros(), normal: Vec3::z(), sweep: 90.0 }
    }

    #[test]
    fn radii_may_differ_by_a_hundredth_of_a_millimetre_plus_a_thousandth_of_the_radius() {
        let passes = |end_radius, stated| {
            let (start, arc) = (Pose { tip: START, axis: Vec3::z() }, quarter(end_radius));
            check(start, ArcMove { arc, axis: Vec3::z() }, stated, Units::Millimetre).is_ok()
        };
        assert!(passes(10.019, Some(9.981)));
        assert!(!passes(10.021, None) && !passes(10.0, Some(9.979)));
    }

    #[test]
    fn two_arcs_that_double_back_warn_unless_another_runs_on() {
        let mut sense = SenseCheck::default();
        let warns = [-Vec3::y(), Vec3::x(), -Vec3::y(), Vec3::y()].map(|lead_in| {
            sense.count(lead_in, START, &quarter(10.0));
            sense.warning().is_some()
        });
        assert_eq!(warns, [false, false, true, false]);
    }
}
