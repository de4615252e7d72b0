//! Where RETRCT and GOHOME send the tool, and how ORIGIN and TRANS move the path.

use crate::cl::{Body, Clearance, Command, LandmarkKind, Shift};
use crate::diag::Diagnostic;
use crate::geom::surface::Plane;
use crate::geom::{Affine, Pose, Vec3};

/// Follows the records that define those places. All are in the stream's frame as it is now.
#[derive(Default)]
pub struct Errands {
    clearance: Option<Clearance>,
    /// By CLRSRF/OFF.
    suspended: bool,
    home: Option<Pose>,
    /// ORIGIN and TRANS.
    shifts: [Option<Shift>; 2],
}

impl Errands {
    /// If the stream's frame moves on the machine, returns the map from the old frame to the new. The tool stays.
    pub fn note(&mut self, body: &Body) -> Option<Affine> {
        match body {
            Body::From(pose) => self.home = self.home.or(Some(*pose)),
            Body::Landmark(home) if home.kind == LandmarkKind::Home => {
                self.home = Some(Pose { tip: home.point, axis: self.home.map_or(Vec3::z(), |home| home.axis) })
            }
            Body::Clearance(plane) => (self.clearance, self.suspended) = (Some(*plane), false),
            Body::Command(command) if command.is("CLRSRF", &["OFF"]) => self.suspended = true,
            Body::Command(command) if command.is("CLRSRF", &["ON"]) => self.suspended = false,
            Body::Shift(shift) => {
                let before = self.placement();
                self.shifts[shift.kind as usize] = Some(*shift);
                let change = self.placement().inverse().filter(|_| self.placement() != before)?.after(&before);
                self.home = self.home.map(|home| change.pose(home));
                return Some(change);
            }
            _ => {}
        }
        None
    }

    /// From the stream's frame to the machine's. ORIGIN's angles turn the machine's axes about X, then Y, then Z of the part.
    pub fn placement(&self) -> Affine {
        let [origin, translation] = self.shifts;
        let from_origin = origin.map_or(Affine::identity(), |Shift { vector, angles, .. }| {
            let undo = |map: Affine, n: usize| Affine::rotation(Vec3::ith(n, 1.0), -angles[n]).after(&map);
            (0..3).rev().fold(Affine::translation(-vector), undo)
        });
        Affine::translation(translation.map_or(Vec3::zeros(), |shift| shift.vector)).after(&from_origin)
    }

    /// Where a command that [`Command::lifts_the_tool`] takes it from `at`. A tool above the clearance plane stays.
    pub fn destination(&self, command: &Command, at: Pose) -> Result<Pose, Diagnostic> {
        if command.major == "GOHOME" {
            return self.home.filter(|_| command.parameters.is_empty()).ok_or_else(|| {
                Diagnostic::error("where home is, is not known")
                    .help("it is the first FROM point, or that of SET/HOMEPT,x,y,z")
            });
        }
        let Clearance { normal, offset, pivot } = self.clearance.filter(|_| !self.suspended).ok_or_else(|| {
            Diagnostic::error("there is no clearance plane to retract to").help("give one with CLRSRF before this")
        })?;
        let (normal, offset) =
            pivot.map_or((normal, offset), |pivot| (at.axis, offset + (at.axis - normal).dot(&pivot)));
        let top = Plane { normal, offset }.pierce(at.tip, at.axis);
        let top = top.ok_or("the clearance plane is parallel to the tool, which never reaches it")?;
        Ok(if (top - at.tip).dot(&at.axis) > 0.0 { Pose { tip: top, ..at } } else { at })
    }
}
