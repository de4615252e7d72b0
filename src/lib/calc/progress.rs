//! The record of one attempt at a cut.

use super::path::Step;
use super::solver::Station;
use crate::diag::Diagnostic;
use crate::geom::shown;

/// What a cut has done, also when it fails.
#[derive(Default)]
pub struct Progress {
    pub steps: Vec<Step>,
    pub warnings: Vec<Diagnostic>,
    /// The exact stations, for `--trace`.
    pub stations: Vec<Station>,
}

impl Progress {
    pub fn length(&self) -> f64 {
        self.stations.windows(2).map(|pair| (pair[1].pose.tip - pair[0].pose.tip).norm()).sum()
    }

    /// For `--trace`: each exact station with its gaps, and what came of them.
    pub fn tell(&self, out: &mut dyn std::io::Write, drive: &str, part: &str) -> std::io::Result<()> {
        writeln!(out, "cut along {drive} on {part}")?;
        for Station { pose, gaps, tangent, .. } in &self.stations {
            let (tip, axis, heading) = (shown(pose.tip), shown(pose.axis), shown(*tangent));
            writeln!(
                out,
                "  tip {tip} axis {axis} heading {heading} part gap {:.1e} drive gap {:.1e}",
                gaps[0].value, gaps[1].value
            )?;
        }
        let arcs = self.steps.iter().filter(|step| matches!(step, Step::Arc(_))).count();
        writeln!(
            out,
            "  steps: {}, lines: {}, arcs: {arcs}",
            self.stations.len().saturating_sub(1),
            self.steps.len() - arcs
        )
    }
}
