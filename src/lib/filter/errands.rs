//! Where RETRCT and GOHOME send the tool, and how ORIGIN and TRANS move the path.

use crate::cl::{Body, Clearance, Command, LandmarkKind, ShiftKind};
use crate::diag::Diagnostic;
use crate::geom::surface::Plane;
use crate::geom::{Pose, Vec3};

/// Follows the records that define those places. All are in the stream's frame as it is now.
#[derive(Default)]
pub struct Errands {
    clearance: Option<Clearance>,
    /// By CLRSRF/OFF.
    suspended: bool,
    home: Option<Pose>,
    /// Of ORIGIN and of TRANS, from the stream's frame to the machine's.
    shifts: [Vec3; 2],
}

impl Errands {
    /// Returns how far the stream's frame has moved on the machine. The tool stays, so its place in that frame goes back by as much.
    pub fn note(&mut self, body: &Body) -> Vec3 {
        match body {
            Body::From(pose) => self.home = self.home.or(Some(*pose)),
            Body::Landmark(home) if home.kind == LandmarkKind::Home => {
                self.home = Some(Pose { tip: home.point, axis: self.home.map_or(Vec3::z(), |home| home.axis) })
            }
            Body::Clearance(plane) => (self.clearance, self.suspended) = (Some(*plane), false),
            Body::Command(command) if command.is("CLRSRF", &["OFF"]) => self.suspended = true,
            Body::Command(command) if command.is("CLRSRF", &["ON"]) => self.suspended = false,
            Body::Shift(shift) => {
                let vector = if shift.kind == ShiftKind::Origin { -shift.vector } else { shift.vector };
                let change = vector - std::mem::replace(&mut self.shifts[shift.kind as usize], vector);
                self.home = self.home.map(|home| Pose { tip: home.tip - change, ..home });
                return change;
            }
            _ => {}
        }
        Vec3::zeros()
    }

    /// From the stream's frame to the machine's.
    pub fn shift(&self) -> Vec3 {
        self.shifts[0] + self.shifts[1]
    }

    /// Where a command that [`Command::lifts_the_tool`] takes it from `at`. A tool above the clearance plane stays.
    pub fn destination(&self, command: &Command, at: Pose) -> Result<Pose, Diagnostic> {
        if command.major == "GOHOME" {
            return self.home.filter(|_| command.parameters.is_empty()).ok_or_else(|| {
                Diagnostic::error("where home is, is not known")
                    .help("it is the first FROM point, or that of SET/HOMEPT,x,y,z")
            });
        }
        let Clearance { normal, offset } = self.clearance.filter(|_| !self.suspended).ok_or_else(|| {
            Diagnostic::error("there is no clearance plane to retract to").help("give one with CLRSRF before this")
        })?;
        let top = Plane { normal, offset }.pierce(at.tip, at.axis);
        let top = top.ok_or("the clearance plane is parallel to the tool, which never reaches it")?;
        Ok(if (top - at.tip).dot(&at.axis) > 0.0 { Pose { tip: top, ..at } } else { at })
    }
}
