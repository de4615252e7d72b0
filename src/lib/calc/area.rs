//! What REGION and POCKET share: an upright cutter, and rapid moves by way of the clearance plane.

use super::calculator::Calculator;
use super::event::{Purpose, What};
use super::path::Step;
use crate::cl::instruction::AxisRule;
use crate::cl::{Lift, Units};
use crate::diag::{Diagnostic, Failed, Log};
use crate::geom::cutter::Dimensions;
use crate::geom::{Pose, Vec3};
use crate::text::Rounded;

impl Calculator<'_> {
    /// The cutter, which must have some size and stand along +Z.
    pub(super) fn upright_cutter(&self, statement: &str) -> Result<Dimensions, Diagnostic> {
        if (self.pose_or_origin().axis - Vec3::z()).norm() > 1e-9 || !matches!(self.setup.rule, AxisRule::Fixed(_)) {
            let error = Diagnostic::error(format!("this {statement} needs the tool axis fixed along +Z"));
            return Err(error.help("say TLAXIS/0,0,1; to cut on a tilted face, put the statement under TRACUT"));
        }
        self.cutter.filter(|cutter| cutter.diameter > 0.0).ok_or_else(|| {
            Diagnostic::error(format!("{statement} needs the cutter's size")).help("give it with CUTTER/diameter")
        })
    }

    /// How far above the work a rapid move stops.
    pub(super) fn air_gap(&self) -> f64 {
        if self.setup.units == Units::Inch { 0.1 } else { 2.5 }
    }

    /// Rapids straight up to the clearance plane. `work` is the highest Z that the tip must pass over; with no
    /// clearance plane above that, see [`Calculator::clear_above`]. A cutter that is higher already stays.
    pub(super) fn rise(&mut self, work: f64, log: &mut Log) -> Result<(), Failed> {
        let Some(mut at) = self.tool.pose else { return Ok(()) };
        // A new TRACUT has not moved the machine, which must go up from where it really is.
        if let Some(inverse) = self.tracut.inverse().filter(|_| self.cutting && self.tracut != self.last_tracut) {
            at.tip = inverse.point(self.last_tracut.point(at.tip));
            (self.tool.pose, self.last_tracut) = (Some(at), self.tracut);
        }
        self.note_height(at.tip);
        let above = self.clear_above(at.tip, work);
        self.rapid(above, log)
    }

    /// Rapids up as [`Calculator::rise`] does, across, and straight down to `to`, which must be clear of the work.
    pub(super) fn rapid_to(&mut self, to: Vec3, work: f64, log: &mut Log) -> Result<(), Failed> {
        self.rise(work, log)?;
        let height = self.tool.pose.map_or(to.z, |at| at.tip.z.max(to.z));
        let above = self.clear_above(to.xy().push(height), work);
        self.rapid(above, log)?;
        self.rapid(to, log)
    }

    /// Cuts along some steps at the feed in force.
    pub(super) fn feed_along(&mut self, steps: Vec<Step>, log: &mut Log) -> Result<(), Failed> {
        steps[steps.len().saturating_sub(2)..].iter().for_each(|step| self.tool.go(step.end()));
        self.moves(steps, Purpose::Contour, log)
    }

    fn rapid(&mut self, to: Vec3, log: &mut Log) -> Result<(), Failed> {
        if self.tool.pose.is_some_and(|at| at.tip == to) {
            return Ok(());
        }
        if self.cutting {
            self.emit(What::Rapid, log)?;
        }
        self.feed_along(vec![Step::Line(Pose::upright(to))], log)
    }

    /// Keeps a place of the tip if it is the highest so far, and returns the Z of the one that is.
    pub(super) fn note_height(&mut self, tip: Vec3) -> f64 {
        let known = self.high_point.zip(self.tracut.inverse()).map(|(point, back)| back.point(point).z);
        if known.is_none_or(|known| tip.z > known) {
            self.high_point = Some(self.tracut.point(tip));
        }
        known.map_or(tip.z, |known| known.max(tip.z))
    }

    /// The point at or above `point` from which the cutter may go across. The stock outside an outline is not known, so
    /// with no clearance plane that is an air gap over the work, or as high as FROM or any such statement has been.
    pub(super) fn clear_above(&mut self, point: Vec3, work: f64) -> Vec3 {
        let plane = self.clearance_over(point.xy().push(work));
        let height =
            plane.filter(|&z| z > work).unwrap_or_else(|| self.note_height(point.xy().push(work + self.air_gap())));
        if plane == Some(work) {
            let warning = Diagnostic::warning(format!(
                "the clearance plane is not above the work, so rapid moves cross at Z = {}",
                Rounded(height, 4)
            ));
            let warning = warning.help("raise CLRSRF; TRACUT does not move it");
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        point.xy().push(height.max(point.z))
    }

    /// The Z that RETRCT would lift the cutter to. The plane is the postprocessor's, and so lies beyond TRACUT.
    pub(super) fn clearance_over(&self, point: Vec3) -> Option<f64> {
        let from = self.tracut.pose(Pose::upright(point));
        let to = self.follower.destination(Lift::ToClearance, from).ok()?;
        let lift = (to.tip - from.tip).norm() / self.tracut.vector(Vec3::z()).norm();
        Some(if lift > 1e-9 { point.z + lift } else { point.z })
    }
}
