//! LIMSRF: when it applies to a motion, and what is said when it cannot.

use super::calculator::Calculator;
use super::over_mesh::smooth_only;
use super::setup::Slot;
use super::solver::Limit;
use crate::cl::instruction::{Named, Order, Swarf};
use crate::diag::Diagnostic;
use crate::geom::{Pose, shown};

/// The least cosine of the angle between the tool axis and the limit surface's normal: about 85 degrees.
const STEEPEST: f64 = 0.087;

impl Calculator<'_> {
    pub(super) fn set_limit(&mut self, named: Option<&Named>) -> Result<(), Diagnostic> {
        self.setup.limit = named.map(|named| self.setup.build(named)).transpose()?;
        self.setup.limit.iter().try_for_each(|limit| smooth_only(limit, "limit"))
    }

    /// Warns of a statement that does not know of the limit surface.
    pub(super) fn ignore_limit(&mut self, order: &Order) {
        let statement = match order {
            Order::ConvexPocket(_) | Order::Pocket(_) => "POCKET",
            Order::Region(_) => "REGION",
            Order::Swarf(Swarf::On(_)) => "the tilt of VTLAXS",
            _ => return,
        };
        if self.setup.limit.is_some() {
            let warning = Diagnostic::warning(format!("LIMSRF has no effect on {statement}"));
            self.warnings.push(warning.help("it acts on GO, GOFWD and the like; say LIMSRF/OFF before this statement"));
        }
    }

    /// The warning for a cutter that is wholly above the limit surface, and so has no wall to touch.
    pub(super) fn above_limit(&self, pose: &Pose) -> Option<Diagnostic> {
        let limit = self.setup.limit.as_ref()?;
        (Limit(&*limit.surface).depth(self.setup.cutter(), pose) <= 1e-9).then(|| {
            let (tip, name) = (shown(pose.tip), &limit.named.name);
            Diagnostic::warning(format!(
                "with its tip at {tip}, the cutter is above the limit surface, {name}, so LIMSRF has no effect on this move"
            ))
            .help("the limit surface is the top of the walls; say LIMSRF/OFF to cut above it")
        })
    }

    pub(super) fn without_limit<T>(&mut self, work: impl FnOnce(&Self) -> T) -> T {
        let limit = self.setup.limit.take();
        let done = work(self);
        self.setup.limit = limit;
        done
    }

    /// Refuses a place where the limit surface does not say how high a wall is.
    pub(super) fn vet_limit(&self, pose: &Pose) -> Result<(), Diagnostic> {
        let Some(limit) = &self.setup.limit else { return Ok(()) };
        let (foot, name) = (limit.surface.foot(pose.tip), &limit.named.name);
        let (how, help) = if foot.normal.dot(&pose.axis).abs() < STEEPEST {
            ("runs along the tool axis", "LIMSRF names the top of the walls, such as a level plane")
        } else if foot.beyond > self.setup.cutter().radius() + self.setup.band(Slot::Drive).allowance() {
            ("has come to its border", "make it larger, or say LIMSRF/OFF")
        } else {
            return Ok(());
        };
        Err(Diagnostic::error(format!("at {}, the limit surface, {name}, {how}", shown(pose.tip))).help(help))
    }
}
