//! The tip's true path through a cut in which rotary axes turn.

use super::Control;
use super::moves::Joints;
use crate::cl::Motion;
use crate::geom::{Pose, angle_between};
use crate::nc::{Outcome, refuse};

/// How far a chord may be from the path, in millimetres and in degrees.
const TIP_TOLERANCE: f64 = 0.0005;
const AXIS_TOLERANCE: f64 = 0.005;
/// A chord is tried at three places, and may stray a little more between them.
const MARGIN: f64 = 0.9;
/// Degrees in a chord, so that those three places cannot all miss a loop.
const WIDEST: f64 = 20.0;
/// Points in one block, which are held in memory: hundreds of turns of a part 200 mm across.
const MOST_POINTS: usize = 1 << 19;
/// Degrees in one block.
const FARTHEST: f64 = 360_000.0;

impl Control<'_> {
    /// All axes move evenly. Chords are halved until they fit.
    pub(super) fn swing(&mut self, start: Joints, end: Joints) -> Outcome {
        let tolerance = self.millimetres(TIP_TOLERANCE)? * MARGIN;
        let turns = [0, 1].map(|n| end.angles[n] - start.angles[n]);
        let at = |fraction: f64| Joints {
            linear: start.linear.lerp(&end.linear, fraction),
            angles: [0, 1].map(|n| start.angles[n] + turns[n] * fraction),
        };
        let degrees = turns[0].abs() + turns[1].abs();
        let (mut done, mut ends) = ((0.0, self.pose(start)?), vec![(1.0, self.pose(end)?)]);
        for _ in 0..2 * MOST_POINTS {
            let Some(&next) = ends.last() else { return Ok(()) };
            let span: f64 = next.0 - done.0;
            let is_near = |part: f64, pose: Pose| {
                let chord = done.1.swung_towards(&next.1, part);
                (chord.tip - pose.tip).norm() <= tolerance
                    && angle_between(chord.axis, pose.axis).to_degrees() <= AXIS_TOLERANCE * MARGIN
            };
            let mut fits = span * degrees <= WIDEST;
            for part in [0.5, 0.25, 0.75] {
                fits = fits && is_near(part, self.pose(at(done.0 + span * part))?);
            }
            if fits {
                self.out.point(Motion::Feed, next.1)?;
                done = next;
                ends.pop();
            } else if degrees > FARTHEST {
                break;
            } else {
                let middle = done.0 + span / 2.0;
                ends.push((middle, self.pose(at(middle))?));
            }
        }
        refuse("this block turns too far to be followed", "split it, or give --block-ends")
    }
}
