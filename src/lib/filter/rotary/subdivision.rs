//! Points between two poses. A control moves all its axes evenly through a block, which swings the tip off its line
//! and the tool off its plane; each added point puts them back.

use crate::diag::{Diagnostic, Failed};
use crate::geom::{Pose, angle_between};
use crate::machine::{Angles, Kinematics, Solutions};

/// Where along a block it is measured. The error is nearly a parabola, and these catch it when it is an S.
const SAMPLES: [f64; 3] = [0.25, 0.5, 0.75];
/// Of the tolerance, since the largest error may lie between the samples.
const SAMPLED_SHARE: f64 = 0.9;
/// Degrees in a block, beyond which the samples could miss the error.
const WIDEST_TURN: f64 = 30.0;
/// Halvings towards the singularity (the pole), where the first axis must turn ever faster.
const DEEPEST: u32 = 24;
const MOST_PIECES: f64 = 100_000.0;

/// The length that a machine's kinematics need for the tool.
pub fn tool_length(kinematics: &Kinematics, set_length: Option<f64>) -> Result<f64, Diagnostic> {
    let is_needed = kinematics.has_head() && !kinematics.has_tcp;
    set_length.or(kinematics.tool_length).or((!is_needed).then_some(0.0)).ok_or_else(|| {
        Diagnostic::error("this machine turns its head, so where the tip goes depends on the tool's length")
            .help("give it with LOAD/TOOL,n,TLSET,length, or as `kinematics.tool_length` in the profile")
    })
}

/// A pose, and the angles that the machine takes it at.
#[derive(Clone, Copy, Debug)]
pub struct RotaryPose {
    pub pose: Pose,
    pub angles: Angles,
    /// Which of two solutions it is, as 1 or -1; 0 at the pole, where they meet.
    pub side: i8,
}

fn angles_between(from: Angles, to: Angles, fraction: f64) -> Angles {
    [0, 1].map(|n| from[n] + (to[n] - from[n]) * fraction)
}

/// The most, in radians, that turning the axes evenly takes the tool from the shortest swing between the poses.
pub fn axis_error(kinematics: &Kinematics, from: RotaryPose, to: RotaryPose) -> f64 {
    let at = |fraction| {
        angle_between(
            kinematics.tool_axis(angles_between(from.angles, to.angles, fraction)),
            from.pose.slerp(&to.pose, fraction).axis,
        )
    };
    SAMPLES.into_iter().map(at).fold(0.0, f64::max)
}

/// Divides one move.
pub struct Subdivision<'a> {
    pub kinematics: &'a Kinematics,
    pub tool_length: f64,
    /// For the tip; `None` adds no points.
    pub tolerance: Option<f64>,
    /// Whether TCP is on, so that the control keeps the tip on its line itself.
    pub has_tcp: bool,
}

type Visit<'a> = dyn FnMut(RotaryPose) -> Result<(), Failed> + 'a;

impl Subdivision<'_> {
    /// Gives `visit` the points to add, in order, without either end.
    pub fn between(&self, from: RotaryPose, to: RotaryPose, visit: &mut Visit) -> Result<(), Failed> {
        match self.tolerance {
            Some(tolerance) if from.angles != to.angles => self.keep_axis(from, to, tolerance, DEEPEST, visit),
            _ => Ok(()),
        }
    }

    fn keep_axis(
        &self,
        from: RotaryPose,
        to: RotaryPose,
        tolerance: f64,
        halvings: u32,
        visit: &mut Visit,
    ) -> Result<(), Failed> {
        // A move through the pole has been chosen only where its error is small enough.
        let is_off_plane = from.side * to.side >= 0
            && halvings > 0
            && axis_error(self.kinematics, from, to) > self.kinematics.axis_tolerance * SAMPLED_SHARE;
        let Some(middle) = is_off_plane.then(|| self.middle(from, to)).flatten() else {
            return self.keep_tip(from, to, tolerance, visit);
        };
        self.keep_axis(from, middle, tolerance, halvings - 1, visit)?;
        visit(middle)?;
        self.keep_axis(middle, to, tolerance, halvings - 1, visit)
    }

    /// Half way along the shortest swing, on the same side of the pole as the ends.
    fn middle(&self, from: RotaryPose, to: RotaryPose) -> Option<RotaryPose> {
        let (pose, near) = (from.pose.slerp(&to.pose, 0.5), if from.side == 0 { to } else { from });
        let Solutions::Two(both) = self.kinematics.solve(pose.axis) else { return None };
        // The tilt tells the sides apart even where they meet, as a slanted axis's do at a half turn.
        let around = [near.angles[0], (from.angles[1] + to.angles[1]) / 2.0];
        let unwound = |angles: Angles| [0, 1].map(|n| angles[n] - 360.0 * ((angles[n] - around[n]) / 360.0).round());
        let [own, other] = [near.side < 0, near.side >= 0].map(|second| unwound(both[usize::from(second)]));
        let angles = if (other[1] - around[1]).abs() + 1e-6 < (own[1] - around[1]).abs() { other } else { own };
        (near.side != 0).then_some(RotaryPose { pose, angles, side: near.side })
    }

    fn keep_tip(&self, from: RotaryPose, to: RotaryPose, tolerance: f64, visit: &mut Visit) -> Result<(), Failed> {
        if self.has_tcp {
            return Ok(());
        }
        let (kinematics, [start, end]) = (self.kinematics, [from, to].map(|point| point.pose.tip));
        let slides = [from, to].map(|point| kinematics.slides(point.pose.tip, point.angles, self.tool_length));
        // Running ahead along the line counts too: the tool would be there at the wrong tilt.
        let tip_error = |fraction| {
            let tip = kinematics
                .placing(angles_between(from.angles, to.angles, fraction), self.tool_length)
                .point(slides[0].lerp(&slides[1], fraction));
            (tip - start.lerp(&end, fraction)).norm()
        };
        let turn = (to.angles[0] - from.angles[0]).abs().max((to.angles[1] - from.angles[1]).abs());
        // The error goes as the square of a block's length.
        let error = SAMPLES.into_iter().map(tip_error).fold(0.0, f64::max);
        let pieces = if turn > WIDEST_TURN * (1.0 + 1e-9) {
            turn / WIDEST_TURN
        } else {
            (error / (tolerance * SAMPLED_SHARE)).sqrt()
        }
        .ceil();
        if pieces > MOST_PIECES {
            return Err(Diagnostic::error("keeping the tip within LINTOL takes too many points here")
                .help("give a larger LINTOL")
                .into());
        }
        let mut last = from;
        for n in (1..=pieces as u32).filter(|_| pieces > 1.0) {
            let fraction = f64::from(n) / pieces;
            let angles = angles_between(from.angles, to.angles, fraction);
            let next = RotaryPose {
                pose: Pose { tip: start.lerp(&end, fraction), axis: kinematics.tool_axis(angles) },
                angles,
                side: to.side,
            };
            self.keep_tip(last, next, tolerance, visit)?;
            if f64::from(n) < pieces {
                visit(next)?;
            }
            last = next;
        }
        Ok(())
    }
}
