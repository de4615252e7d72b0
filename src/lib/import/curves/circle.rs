//! CIRCLE and MOVARC: an arc that ends at the next GOTO.

use crate::cl::{Command, Parameter};
use crate::diag::{Outcome, Place, refuse};
use crate::geom::{Arc, Pose, Vec3};
use crate::import::builder::{Builder, unit_vector};

/// An arc whose ends are this close is a full circle. Files that have full circles give six decimals or more.
pub const FULL_CIRCLE_GAP: f64 = 5e-6;
/// Ends this close may differ only by rounding to four decimals.
pub const ROUNDING_GAP: f64 = 2e-4;

/// What the vector of a CIRCLE says about the direction of travel.
#[derive(Clone, Copy, PartialEq)]
pub enum CircleSense {
    /// A vector of +Z means anticlockwise (G3).
    RightHanded,
    /// A vector of +Z means clockwise (G2), as in NX.
    LeftHanded,
    /// Nothing: the points that follow must show the direction.
    FromPoints,
}

/// A circle as the file gives it.
#[derive(Clone, Copy)]
pub struct Circle {
    pub place: Place,
    pub centre: Vec3,
    pub normal: Vec3,
    pub radius: Option<f64>,
    /// The tolerance of the path, which is in the statement if that has NX's eleven numbers.
    pub nx_tolerance: Option<f64>,
}

/// A CIRCLE or MOVARC statement.
pub enum CircleStatement {
    Directed(DirectedArc),
    /// The points that follow must show the direction.
    Undirected(Circle),
}

/// An arc that is right-handed about its normal, and waits for its end point.
pub struct DirectedArc {
    circle: Circle,
    /// NX writes arcs as short as its last decimal, and a shorter one would look like a full circle.
    may_be_tiny: bool,
    /// From ANGLE.
    degrees: Option<f64>,
    /// From TIMES, which counts an unfinished last turn too.
    turns: Option<f64>,
}

impl CircleStatement {
    pub fn read(command: &Command, rule: CircleSense, place: Place) -> Outcome<CircleStatement> {
        let unknown = || {
            refuse(
                format!("this {} is not understood", command.major),
                "it takes a centre, an axis and a radius; docs/dialects.md lists what may follow",
            )
        };
        let (mut numbers, mut degrees, mut turns, mut clockwise) = (vec![], None, None, None);
        let mut parameters = command.parameters.iter();
        while let Some(parameter) = parameters.next() {
            match (parameter.number(), parameter.word(), numbers.len()) {
                (Some(number), ..) if degrees.or(turns).is_none() && clockwise.is_none() => numbers.push(number),
                (_, Some(""), 6..) | (_, Some("CENTER"), 0) | (_, Some("AXIS"), 3) | (_, Some("RADIUS"), 6) => {}
                (_, Some("CLOCKWISE" | "CLW"), _) => clockwise = Some(true),
                (_, Some("COUNTERCLOCKWISE" | "CCLW"), _) => clockwise = Some(false),
                (_, Some(word @ ("ANGLE" | "TIMES")), _) => match parameters.next().and_then(Parameter::number) {
                    Some(angle) if word == "ANGLE" && angle != 0.0 => degrees = Some(angle),
                    Some(times) if word == "TIMES" && times >= 1.0 && times.fract() == 0.0 => turns = Some(times),
                    _ => return unknown(),
                },
                _ => return unknown(),
            }
        }
        let [x, y, z, i, j, k, ref rest @ ..] = numbers[..] else { return unknown() };
        let backwards = match (clockwise, rule) {
            (Some(clockwise), _) => Some(clockwise),
            _ if command.major == "MOVARC" => Some(degrees.is_some_and(|angle| angle < 0.0)),
            (_, CircleSense::LeftHanded) => Some(true),
            (_, CircleSense::RightHanded) => Some(false),
            (_, CircleSense::FromPoints) => None,
        };
        let normal =
            unit_vector(Vec3::new(i, j, k) * if backwards == Some(true) { -1.0 } else { 1.0 }, "the arc's axis")?;
        let (radius, nx_tolerance) = (rest.first().copied(), (rest.len() == 5).then(|| rest[1]));
        let circle = Circle { place, centre: Vec3::new(x, y, z), normal, radius, nx_tolerance };
        if backwards.is_none() {
            return Ok(CircleStatement::Undirected(circle));
        }
        let (may_be_tiny, degrees) = (rule == CircleSense::LeftHanded, degrees.map(f64::abs));
        Ok(CircleStatement::Directed(DirectedArc { circle, may_be_tiny, degrees, turns }))
    }
}

impl DirectedArc {
    pub fn place(&self) -> Place {
        self.circle.place
    }

    /// Adds the arc, from where the tool is to `end`.
    pub fn end(self, end: Pose, out: &mut Builder) -> Outcome {
        let start = out.curve_start()?.tip;
        let arc = Arc::between(start, end.tip, self.circle.centre, self.circle.normal, FULL_CIRCLE_GAP);
        let arc = match (self.degrees, self.turns) {
            (Some(degrees), _) => with_sweep(arc, degrees, out),
            // One turn of a helix: with almost no sweep it would be a plunge, which no system writes as an arc.
            (_, None) if gap(&arc, start) < ROUNDING_GAP && arc.rise(start).abs() > 10.0 * ROUNDING_GAP => {
                arc.with_sweep_near(360.0)
            }
            (_, turns) => {
                let (gap, flat) = (gap(&arc, start), arc.rise(start).abs() < ROUNDING_GAP);
                let nearly_closed = gap > 0.0 && gap < ROUNDING_GAP && (arc.sweep > 180.0 || turns.is_some());
                if nearly_closed || gap == 0.0 && flat && turns.is_none() && self.may_be_tiny {
                    warn_of_rounded_ends(out);
                }
                Arc { sweep: arc.sweep + 360.0 * (turns.unwrap_or(1.0) - 1.0), ..arc }
            }
        };
        out.arc(arc, end.axis, self.circle.radius)
    }
}

/// The distance between the ends of an arc of at most one turn, measured the short way round the circle.
pub fn gap(arc: &Arc, start: Vec3) -> f64 {
    arc.sweep.min(360.0 - arc.sweep).to_radians() * arc.radius(start)
}

pub fn warn_of_rounded_ends(out: &mut Builder) {
    out.warn(
        "this arc's ends are so near each other that rounding decides whether it is a whole turn or none",
        "look at it in the output; or have the CAM system write more decimals",
    );
}

/// Applies a sweep that the file states. The end points are more exact than a rounded angle, so the angle only gives the
/// number of turns. It is used as it is in `cl-print`'s text, which has every digit, and where it disagrees with the
/// end points, so that [`Builder::arc`] reports that.
pub fn with_sweep(arc: Arc, degrees: f64, out: &Builder) -> Arc {
    let wound = arc.with_sweep_near(degrees);
    if !out.is_printed() && (wound.sweep - degrees).abs() < 0.1 { wound } else { Arc { sweep: degrees, ..arc } }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::import::statement::parameters;

    #[test]
    fn a_word_in_the_statement_outranks_the_dialect() {
        let normal_z = |fields: &str, rule| {
            let command = Command::new("CIRCLE", parameters(&format!("0,0,0,0,0,1,10{fields}")));
            match CircleStatement::read(&command, rule, Place::default()).unwrap() {
                CircleStatement::Directed(arc) => Some(arc.circle.normal.z),
                CircleStatement::Undirected(_) => None,
            }
        };
        assert_eq!(normal_z("", CircleSense::RightHanded), Some(1.0));
        assert_eq!(normal_z("", CircleSense::LeftHanded), Some(-1.0));
        assert_eq!(normal_z("", CircleSense::FromPoints), None);
        assert_eq!(normal_z(",CCLW", CircleSense::LeftHanded), Some(1.0));
    }
}
