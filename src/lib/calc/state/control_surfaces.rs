//! The surfaces that stay in force from one motion to the next, and the cutter's side of them.

use crate::calc::solver::NamedSurface;
use crate::cl::instruction::DriveSide;
use crate::geom::surface::Plane;
use crate::text::Rounded;

pub struct ControlSurfaces {
    part: NamedSurface,
    tip_on_part: bool,
    limit: Option<NamedSurface>,
    side: Option<DriveSide>,
}

impl Default for ControlSurfaces {
    fn default() -> Self {
        ControlSurfaces { part: level_plane(0.0), tip_on_part: false, limit: None, side: None }
    }
}

impl ControlSurfaces {
    /// PSIS, or the second surface of a start-up.
    pub fn set_part(&mut self, part: NamedSurface) {
        self.part = part;
    }

    /// AUTOPS, with the tip at `z`.
    pub fn set_level_part(&mut self, z: f64) {
        self.part = level_plane(z);
    }

    /// TLONPS or TLOFPS.
    pub fn set_tip_on_part(&mut self, on: bool) {
        self.tip_on_part = on;
    }

    /// LIMSRF
    pub fn set_limit(&mut self, limit: Option<NamedSurface>) {
        self.limit = limit;
    }

    /// TLLFT, TLRGT or TLON.
    pub fn set_side(&mut self, side: DriveSide) {
        self.side = Some(side);
    }

    /// The part surface, and whether the tip is ON it.
    pub(super) fn part(&self) -> (&NamedSurface, bool) {
        (&self.part, self.tip_on_part)
    }

    pub(super) fn limit(&self) -> Option<&NamedSurface> {
        self.limit.as_ref()
    }

    pub(super) fn side(&self) -> Option<DriveSide> {
        self.side
    }
}

fn level_plane(z: f64) -> NamedSurface {
    NamedSurface::plane(format!("the plane Z = {}", Rounded(z, 4)), Plane::level(z))
}
