//! The record of one attempt at a cut.

use crate::calc::solver::PathPoint;
use crate::calc::step::Step;
use crate::diag::Diagnostic;

/// What a cut has done, also when it fails.
#[derive(Default)]
pub struct Progress {
    pub steps: Vec<Step>,
    pub warnings: Vec<Diagnostic>,
    /// The exact stations, for `--trace`.
    pub points: Vec<PathPoint>,
}

impl Progress {
    pub fn length(&self) -> f64 {
        self.points.windows(2).map(|pair| (pair[1].pose.tip - pair[0].pose.tip).norm()).sum()
    }
}
