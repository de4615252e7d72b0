//! The record of one attempt at a cut.

use crate::calc::solver::PathPoint;
use crate::calc::step::MotionStep;
use crate::diag::Diagnostic;

/// What a cut has done, also when it fails.
#[derive(Default)]
pub struct CutProgress {
    pub steps: Vec<MotionStep>,
    pub warnings: Vec<Diagnostic>,
    /// The exact points, for `--trace`.
    pub points: Vec<PathPoint>,
}

impl CutProgress {
    pub fn length(&self) -> f64 {
        self.points.windows(2).map(|pair| (pair[1].pose.tip - pair[0].pose.tip).norm()).sum()
    }
}
