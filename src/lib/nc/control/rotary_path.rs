//! The tool tip's true path through a cut in which rotary axes turn without TCP.

use crate::cl::Units;
use crate::diag::{Outcome, refuse};
use crate::geom::{Pose, angle_between};
use crate::nc::axes::AxisValues;

/// How far a chord may be from the path, in millimetres and in degrees.
const TIP_TOLERANCE: f64 = 0.0005;
const AXIS_TOLERANCE: f64 = 0.005;
/// A chord is tried at three places, and may stray a little more between them.
const MARGIN: f64 = 0.9;
/// The most degrees in a chord, so that those three places cannot all miss a loop.
const WIDEST: f64 = 20.0;
/// The most points in one block, which are held in memory: hundreds of turns of a part 200 mm across.
const MOST_POINTS: usize = 1 << 19;
/// The most degrees in one block.
const FARTHEST: f64 = 360_000.0;

/// Gives `emit` the ends of chords that follow the path. All axes move evenly, and chords are halved until they fit.
pub fn follow_rotary_path(
    [start, end]: [AxisValues; 2],
    units: Units,
    pose: impl Fn(AxisValues) -> Outcome<Pose>,
    mut emit: impl FnMut(Pose) -> Outcome,
) -> Outcome {
    let tolerance = Units::Millimetre.convert(TIP_TOLERANCE, units) * MARGIN;
    let turns = [0, 1].map(|n| end.angles[n] - start.angles[n]);
    let at = |fraction: f64| AxisValues {
        linear: start.linear.lerp(&end.linear, fraction),
        angles: [0, 1].map(|n| start.angles[n] + turns[n] * fraction),
    };
    let degrees = turns[0].abs() + turns[1].abs();
    let (mut done, mut ends) = ((0.0, pose(start)?), vec![(1.0, pose(end)?)]);
    for _ in 0..2 * MOST_POINTS {
        let Some(&next) = ends.last() else { return Ok(()) };
        let span: f64 = next.0 - done.0;
        let is_near = |part: f64, pose: Pose| {
            let chord = done.1.slerp(&next.1, part);
            (chord.tip - pose.tip).norm() <= tolerance
                && angle_between(chord.axis, pose.axis).to_degrees() <= AXIS_TOLERANCE * MARGIN
        };
        let mut fits = span * degrees <= WIDEST;
        for part in [0.5, 0.25, 0.75] {
            fits = fits && is_near(part, pose(at(done.0 + span * part))?);
        }
        if fits {
            emit(next.1)?;
            done = next;
            ends.pop();
        } else if degrees > FARTHEST {
            break;
        } else {
            let middle = done.0 + span / 2.0;
            ends.push((middle, pose(at(middle))?));
        }
    }
    refuse("this block turns too far to be followed", "split it, or give --block-ends")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::{Affine, Vec3};

    #[test]
    fn a_quarter_turn_is_halved_until_its_chords_fit() {
        // At a radius of 10, the sagitta is 10 (1 - cos(45° / n)): 0.00075 for 64 chords, and 0.00019 for 128.
        let ends = [0.0, 90.0].map(|c| AxisValues { linear: Vec3::x() * 10.0, angles: [c, 0.0] });
        let pose = |at: AxisValues| Ok(Pose::upright(Affine::rotation(Vec3::z(), at.angles[0]).point(at.linear)));
        let mut chords = 0;
        let count = |_| {
            chords += 1;
            Ok(())
        };
        follow_rotary_path(ends, Units::Millimetre, pose, count).unwrap();
        assert_eq!(chords, 128);
    }
}
