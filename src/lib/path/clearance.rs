//! Where RETRCT and GOHOME send the tool.

use crate::cl::{Clearance, Lift};
use crate::diag::Diagnostic;
use crate::geom::surface::Plane;
use crate::geom::{Affine, Pose, Vec3};

/// The clearance plane and the home point, in the stream's present frame.
#[derive(Default)]
pub struct ClearanceAndHome {
    plane: Option<Clearance>,
    /// By CLRSRF/OFF.
    is_plane_off: bool,
    home: Option<Pose>,
}

impl ClearanceAndHome {
    pub fn set_plane(&mut self, plane: Clearance) {
        (self.plane, self.is_plane_off) = (Some(plane), false);
    }

    pub fn switch_plane(&mut self, on: bool) {
        self.is_plane_off = !on;
    }

    /// The first FROM is home, unless SET/HOMEPT says otherwise.
    pub fn note_from(&mut self, pose: Pose) {
        self.home = self.home.or(Some(pose));
    }

    pub fn set_home(&mut self, tip: Vec3) {
        self.home = Some(Pose { tip, axis: self.home.map_or(Vec3::z(), |home| home.axis) });
    }

    /// After ORIGIN or TRANS, home stays where it is on the machine, and the clearance plane goes with the part.
    pub fn change_frame(&mut self, old_to_new: &Affine) {
        self.home = self.home.map(|home| old_to_new.pose(home));
    }

    /// Where a tool at `at` is taken. One that is above the clearance plane stays there.
    pub fn destination(&self, lift: Lift, at: Pose) -> Result<Pose, Diagnostic> {
        if lift == Lift::Home {
            return self.home.ok_or_else(|| {
                Diagnostic::error("the home point is not known")
                    .help("it is the first FROM point, or that of SET/HOMEPT,x,y,z")
            });
        }
        let Clearance { normal, offset, pivot } = self.plane.filter(|_| !self.is_plane_off).ok_or_else(|| {
            Diagnostic::error("there is no clearance plane to retract to").help("give one with CLRSRF before this")
        })?;
        let (normal, offset) =
            pivot.map_or((normal, offset), |pivot| (at.axis, offset + (at.axis - normal).dot(&pivot)));
        let top = Plane { normal, offset }.pierce(at.tip, at.axis);
        let top = top.ok_or("the clearance plane is parallel to the tool, which never reaches it")?;
        Ok(if (top - at.tip).dot(&at.axis) > 0.0 { Pose { tip: top, ..at } } else { at })
    }
}
