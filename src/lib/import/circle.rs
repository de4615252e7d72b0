//! CIRCLE and MOVARC: an arc that the GOTO after it ends.

use super::dialects::Circles;
use super::path::{Path, unit_vector};
use super::{Outcome, refuse};
use crate::cl::{Command, Parameter};
use crate::diag::Place;
use crate::geom::{Arc, Pose, Vec3};

/// Ends this near each other make a whole turn. Files that have whole circles give six decimals or more.
pub const CLOSED: f64 = 5e-6;
/// Ends this near may be apart by rounding alone, at four decimals.
pub const NEARLY_CLOSED: f64 = 2e-4;

/// An arc that waits for its end.
pub struct Circle {
    pub place: Place,
    pub centre: Vec3,
    pub normal: Vec3,
    pub radius: Option<f64>,
    /// Whether the move is known to be right-handed about the normal.
    pub directed: bool,
    /// If it has the eleven numbers of NX: the tolerance that the path was made to.
    pub nx_tolerance: Option<f64>,
    /// NX writes arcs as short as its last decimal, and a shorter one would look like a whole turn.
    may_be_a_speck: bool,
    degrees: Option<f64>,
    turns: Option<f64>,
}

impl Circle {
    pub fn read(command: &Command, rule: Circles, place: Place) -> Outcome<Circle> {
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
            (_, Circles::LeftHanded) => Some(true),
            (_, Circles::RightHanded) => Some(false),
            (_, Circles::Traced) => None,
        };
        let normal =
            unit_vector(Vec3::new(i, j, k) * if backwards == Some(true) { -1.0 } else { 1.0 }, "the arc's axis")?;
        Ok(Circle {
            place,
            centre: Vec3::new(x, y, z),
            normal,
            radius: rest.first().copied(),
            directed: backwards.is_some(),
            nx_tolerance: (rest.len() == 5).then(|| rest[1]),
            may_be_a_speck: rule == Circles::LeftHanded,
            degrees: degrees.map(f64::abs),
            turns,
        })
    }

    /// A circle whose points will show its sense.
    pub fn undirected(place: Place, centre: Vec3, normal: Vec3) -> Circle {
        Circle {
            place,
            centre,
            normal,
            radius: None,
            directed: false,
            nx_tolerance: None,
            may_be_a_speck: false,
            degrees: None,
            turns: None,
        }
    }

    pub fn end(self, end: Pose, path: &mut Path) -> Outcome {
        let start = path.start()?.tip;
        let arc = Arc::between(start, end.tip, self.centre, self.normal, CLOSED);
        let arc = match (self.degrees, self.turns) {
            (Some(degrees), _) => stated(arc, degrees, path),
            // With next to no turn it would be a plunge, which no system writes as an arc.
            (_, None) if gap(&arc, start) < NEARLY_CLOSED && arc.rise(start).abs() > 10.0 * NEARLY_CLOSED => {
                arc.wound(360.0)
            }
            (_, turns) => {
                let (gap, flat) = (gap(&arc, start), arc.rise(start).abs() < NEARLY_CLOSED);
                let parted = gap > 0.0 && gap < NEARLY_CLOSED && (arc.sweep > 180.0 || turns.is_some());
                if parted || gap == 0.0 && flat && turns.is_none() && self.may_be_a_speck {
                    doubt_the_turn(path);
                }
                Arc { sweep: arc.sweep + 360.0 * (turns.unwrap_or(1.0) - 1.0), ..arc }
            }
        };
        path.arc(arc, end.axis, self.radius)
    }
}

/// How far apart the ends of an arc of at most a turn are, the short way round.
pub fn gap(arc: &Arc, start: Vec3) -> f64 {
    arc.sweep.min(360.0 - arc.sweep).to_radians() * arc.radius(start)
}

pub fn doubt_the_turn(path: &mut Path) {
    path.warn(
        "this arc's ends are so near each other that rounding decides whether it is a whole turn or none",
        "look at it in the output; more decimals in the CAM system settle it",
    );
}

/// The arc with the turns of a sweep that the file states. Its ends are more exact than a rounded angle is, but our own
/// text has every digit; and a sweep that the ends deny is left for [`Path::arc`] to refuse.
pub fn stated(arc: Arc, degrees: f64, path: &Path) -> Arc {
    let wound = arc.wound(degrees);
    if path.origin.is_none() && (wound.sweep - degrees).abs() < 0.1 { wound } else { Arc { sweep: degrees, ..arc } }
}
