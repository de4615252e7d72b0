//! POCKET with an outline.

use super::end_mill::upright_cutter;
use super::linked::AreaOutput;
use super::part_surfaces::{Approach, PartSurfaces};
use crate::calc::explain::{self, StatementName};
use crate::calc::solver::NamedSurface;
use crate::calc::state::{MotionSetup, Slot, SurfaceCache};
use crate::cl::Sense;
use crate::cl::instruction::{self, Level};
use crate::diag::{Diagnostic, Failed};
use crate::geom::cutter::Cutter;
use crate::geom::surface::Plane;
use crate::surfacing::Projector;
use crate::surfacing::pocket::{Floor, PocketJob, Scallop};
use crate::text::Rounded;

/// A FLOOR or a TOP. A level plane is a height.
enum BuiltLevel {
    Height(f64),
    Surface(NamedSurface),
}

pub fn pocket(
    order: &instruction::Pocket,
    setup: MotionSetup,
    spindle: Sense,
    cache: &mut SurfaceCache,
    mut out: AreaOutput,
) -> Result<(), Failed> {
    let cutter = Cutter::new(upright_cutter(setup, StatementName::Pocket)?).map_err(Diagnostic::error)?;
    if let Some(step) = order.step.filter(|&step| step > 2.0 * cutter.shoulder() * (1.0 + 1e-9)) {
        let [step, diameter] = [step, 2.0 * cutter.shoulder()].map(|length| Rounded(length, 6));
        out.warn([Diagnostic::warning(format!(
            "STEP, {step}, is more than the cutter's diameter, and is taken as {diameter}"
        ))]);
    }
    let [floor_stock, wall_stock] = [Slot::Part, Slot::Drive].map(|slot| setup.tolerances.thick(slot));
    let [floor_band, wall_band] = [Slot::Part, Slot::Drive].map(|slot| setup.tolerances.band(slot));
    let floor = order.floor.clone().unwrap_or_else(|| Level::Surface(setup.part.named.clone()));
    let top = top(order, cache)?;
    let (height, part) = match build_level(&floor, cache)? {
        BuiltLevel::Height(z) => (z + floor_stock, None),
        BuiltLevel::Surface(floor) => {
            (top, Some(PartSurfaces::new(vec![floor], &order.outline, Approach::Pocket { top }, setup)?))
        }
    };
    let surface = part.as_ref().map(|part| (part, part.drop_surface()));
    let floor = surface.as_ref().map_or(Floor::Level(height), |(part, surface)| {
        Floor::Shaped(Projector { surface, tolerance: part.tolerance() }, part.end_mill())
    });
    // A mesh or a bowl may rise to the pocket's own walls, and the cutter must not be lifted onto those.
    let spare = part.as_ref().map_or(0.0, |part| (part.wall_clearance() - wall_stock).clamp(0.0, wall_band.outtol));
    let usual_scallop = if floor_band.outtol > 0.0 { floor_band.outtol } else { floor_band.width() };
    let pocket = PocketJob {
        outline: &order.outline,
        islands: &order.islands.iter().map(|island| island.1.clone()).collect::<Vec<_>>(),
        floor: &floor,
        top,
        cutter: &cutter,
        stock_allowance: wall_stock + spare,
        tolerance: wall_band.width(),
        stepdown: order.depth.unwrap_or(cutter.shoulder()),
        stepover: order.step.unwrap_or(cutter.shoulder()),
        scallop: order.scallop.map_or(Scallop::OnFlats(usual_scallop), Scallop::OnSlopes),
        ramp: order.ramp,
        air_gap: setup.tolerances.air_gap(),
        anticlockwise: order.climb ^ (spindle == Sense::Anticlockwise) ^ out.is_mirrored(),
    };
    let plan = pocket.plan().map_err(|fault| explain::area::pocket_fault(fault, &floor))?;
    out.warn(explain::area::rest_material(&plan.rest_material, order));
    out.link(plan.passes().map(Ok), plan.highest, setup)
}

fn build_level(level: &Level, cache: &mut SurfaceCache) -> Result<BuiltLevel, Diagnostic> {
    let surface = match level {
        Level::Height(z) => return Ok(BuiltLevel::Height(*z)),
        Level::Surface(named) => cache.build(named)?,
    };
    match surface.geometry.as_a::<Plane>() {
        Some(plane) if plane.normal.xy().norm() < 1e-12 => Ok(BuiltLevel::Height(plane.offset / plane.normal.z)),
        _ => Ok(BuiltLevel::Surface(surface)),
    }
}

/// The highest Z of the stock inside the outline.
fn top(order: &instruction::Pocket, cache: &mut SurfaceCache) -> Result<f64, Diagnostic> {
    let surface = match build_level(&order.top, cache)? {
        BuiltLevel::Height(z) => return Ok(z),
        BuiltLevel::Surface(surface) => surface,
    };
    let plane = surface.geometry.as_a::<Plane>().filter(|plane| plane.normal.z.abs() > 1e-3).ok_or_else(|| {
        let error = Diagnostic::error("a pocket's TOP must be a height, or a plane that is not upright");
        error.at(surface.named.span).help("give the height of the stock's highest point")
    })?;
    let [low, high] = order.outline.bounds();
    let corners = order.outline.polygon(1e-6 * (high - low).norm());
    let heights = corners.iter().map(|corner| (plane.offset - plane.normal.xy().dot(corner)) / plane.normal.z);
    Ok(heights.fold(f64::NEG_INFINITY, f64::max))
}
