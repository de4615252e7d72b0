//! Where the cutter is, and which way it is going.

use crate::cl::instruction::DriveSide;
use crate::diag::Diagnostic;
use crate::geom::{Pose, Vec3, across, unit};

#[derive(Default)]
pub struct Tool {
    pub pose: Option<Pose>,
    /// Where the last cut really ended, within tolerance of `pose`.
    pub actual: Option<Pose>,
    /// What GOFWD, GOLFT and the rest are measured from.
    pub forward: Option<Vec3>,
    /// Whether `forward` comes from INDIRV or INDIRP since the last move, and so steers a start-up.
    pub aimed: bool,
    /// The last INDIRV or INDIRP. IBM APT lets it steer a start-up even after a GOTO; here it only settles a tie.
    pub last_aim: Option<Vec3>,
    /// The directions of an INDIRV or INDIRP that has one for each surface. They last until the next move.
    pub rays: Vec<Option<Vec3>>,
    /// The side that the last start-up left the cutter on. Left or right is known once it has cut.
    pub kept_side: Option<DriveSide>,
    /// SRFVCT's vectors and NOPS, which last one start-up.
    pub surface_vectors: Vec<Option<Vec3>>,
    pub no_part_surface: bool,
}

impl Tool {
    pub fn place(&self) -> Result<Pose, Diagnostic> {
        self.pose.ok_or_else(|| {
            Diagnostic::error("the cutter has no position yet").help("say where it starts with FROM/x,y,z")
        })
    }

    /// Moves straight. The move's direction across the tool axis becomes forward; a plunge changes nothing.
    pub fn go(&mut self, pose: Pose) {
        let travel = self.pose.map(|from| across(pose.tip - from.tip, pose.axis));
        self.forward = travel.and_then(|travel| travel.try_normalize(1e-9 * (1.0 + pose.tip.amax()))).or(self.forward);
        (self.pose, self.actual, self.aimed) = (Some(pose), None, false);
        self.rays.clear();
    }

    pub fn aim(&mut self, direction: Vec3) {
        (self.forward, self.last_aim, self.aimed) = (Some(direction), Some(direction), true);
        self.rays.clear();
    }

    /// The drive surface's direction, if there is one, is forward too.
    pub fn aim_each(&mut self, rays: Vec<Option<Vec3>>) {
        if let Some(&Some(first)) = rays.first() {
            self.aim(first);
        }
        self.rays = rays;
    }

    pub fn direction_to(&self, point: Vec3) -> Result<Vec3, Diagnostic> {
        unit(point - self.place()?.tip).ok_or_else(|| "the cutter is at this point, so it gives no direction".into())
    }
}
