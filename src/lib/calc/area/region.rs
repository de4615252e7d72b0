//! REGION: surfaces finished in raster passes inside an outline.

use super::linked::AreaOutput;
use super::part_surfaces::{Approach, PartSurfaces};
use crate::calc::explain::area::region_fault;
use crate::calc::state::{MotionSetup, Slot, SurfaceCache};
use crate::cl::instruction::Region;
use crate::diag::{Diagnostic, Failed};
use crate::geom::{Vec2, sin_cos};
use crate::surfacing::{Projector, RasterJob};
use crate::text::Rounded;

pub fn region(order: &Region, setup: MotionSetup, cache: &mut SurfaceCache, mut out: AreaOutput) -> Result<(), Failed> {
    let surfaces = order.surfaces.iter().map(|named| cache.build(named)).collect::<Result<Vec<_>, _>>()?;
    let ([low, high], tip) = (order.outline.bounds(), out.tip());
    let far_below = (low + high).push(-2.0 * setup.tolerances.search_distance()) / 2.0;
    let z = out.plane_over(far_below).or(tip.map(|tip| tip.z)).ok_or_else(|| {
        Diagnostic::error("REGION has no height to come down from")
            .help("give a clearance plane with CLRSRF, or a start with FROM")
    })?;
    let part = PartSurfaces::new(surfaces, &order.outline, Approach::Region { z, tip }, setup)?;
    let (surface, end_mill, (sin, cos)) = (part.drop_surface(), part.end_mill(), sin_cos(order.angle));
    if order.step.is_some_and(|stepover| stepover > 2.0 * end_mill.radius() * (1.0 + 1e-9)) {
        let diameter = Rounded(2.0 * end_mill.radius(), 6);
        out.warn([Diagnostic::warning(format!("STEP is more than the cutter's diameter, and is taken as {diameter}"))]);
    }
    let raster = RasterJob {
        projector: Projector { surface: &surface, tolerance: part.tolerance() },
        end_mill,
        polygon: &order.outline.polygon(setup.tolerances.band(Slot::Drive).width().max(1e-7 * end_mill.radius())),
        heading: Vec2::new(cos, sin),
        scallop: order.scallop,
        stepover: order.step,
    };
    let plan = raster.plan().map_err(region_fault)?.ok_or_else(|| {
        Diagnostic::error("inside this outline, the cutter comes down on none of the surfaces")
            .help("check where the outline lies, and the units of an STL file")
    })?;
    let (highest, from) = (plan.highest, out.machine_tip());
    out.link(plan.passes(from).map(|pass| Ok(pass.map_err(region_fault)?)), highest, setup)
}
