//! The modal settings together, and the read-only view of them that a motion is worked out under.

use super::control_surfaces::ControlSurfaces;
use super::cutter::ActiveCutter;
use super::tolerances::{Slot, Tolerances};
use super::tool_axis::AxisMode;
use crate::calc::solver::{ContactConstraint, LimitSurface, NamedSurface, Relation};
use crate::cl::instruction::{AxisRule, DriveSide, Role};

#[derive(Default)]
pub struct Modes {
    pub cutter: ActiveCutter,
    pub tolerances: Tolerances,
    pub axis: AxisMode,
    pub surfaces: ControlSurfaces,
}

/// The settings for one motion. A motion may try a changed copy, such as one without the limit surface.
#[derive(Clone, Copy)]
pub struct MotionSetup<'a> {
    pub cutter: &'a ActiveCutter,
    pub tolerances: &'a Tolerances,
    /// TLAXIS
    pub rule: AxisRule,
    pub part: &'a NamedSurface,
    /// TLONPS, and not TLOFPS.
    pub tip_on_part: bool,
    /// LIMSRF
    pub limit: Option<&'a NamedSurface>,
    /// `None` until the program says TLLFT, TLRGT or TLON.
    pub side: Option<DriveSide>,
}

impl Modes {
    pub fn setup(&self) -> MotionSetup<'_> {
        let Modes { cutter, tolerances, axis, surfaces } = self;
        let ((part, tip_on_part), limit, side) = (surfaces.part(), surfaces.limit(), surfaces.side());
        MotionSetup { cutter, tolerances, rule: axis.rule(), part, tip_on_part, limit, side }
    }
}

impl<'a> MotionSetup<'a> {
    /// The cutter against `surface`, with the shape, THICK and tolerances that apply in that slot.
    pub fn contact(&self, surface: &'a NamedSurface, slot: Slot, relation: Relation) -> ContactConstraint<'a> {
        let ring = match slot {
            Slot::Part => self.cutter.ring(Role::Part),
            Slot::Drive => self.cutter.ring(Role::Drive),
            Slot::Check(_) => None,
        };
        ContactConstraint {
            surface: surface.borrowed(),
            cutter: ring.unwrap_or(self.cutter.shape()),
            relation,
            thick: self.tolerances.thick(slot),
            band: self.tolerances.band(slot),
            limit: self.limit.filter(|_| slot != Slot::Part).map(|limit| LimitSurface(&*limit.geometry)),
        }
    }
}
