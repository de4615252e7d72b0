//! LINTOL: how far the tip may leave its line while rotary axes turn.

use crate::diag::Outcome;
use crate::post::output::Output;

/// The last tolerance that the program gave, for LINTOL/ON. Until then it is the profile's.
#[derive(Default)]
pub struct Lintol(Option<f64>);

impl Lintol {
    /// In the tape's units. Zero switches it off.
    pub fn set(&mut self, tolerance: f64, out: &mut Output) -> Outcome {
        if tolerance > 0.0 {
            self.0 = Some(tolerance);
        }
        self.switch(tolerance > 0.0, out)
    }

    pub fn switch(&self, on: bool, out: &mut Output) -> Outcome {
        if !out.target.has_rotaries() {
            out.warn_of_lack("rotary axes", "its moves are straight without LINTOL");
        }
        let tolerance = on.then_some(self.0.unwrap_or(out.target.kinematics.tolerance));
        out.change_setup(|setup| setup.linearization = tolerance)
    }
}
