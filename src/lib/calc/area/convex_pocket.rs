//! IBM APT's POCKET, which lists the corners of a convex polygon.

use crate::calc::explain::area::{convex_fault, stock_in_corners};
use crate::calc::state::{MotionSetup, Slot};
use crate::calc::statement::CurrentStatement;
use crate::cl::instruction;
use crate::diag::Diagnostic;
use crate::geom::surface::Plane;
use crate::geom::{Pose, Vec3, across, unit};
use crate::surfacing::convex_pocket::ConvexPocketJob;

/// The moves in order, in groups that each have a feed rate. There are no rapids: the part program places the cutter.
pub fn convex_pocket(
    order: &instruction::ConvexPocket,
    setup: MotionSetup,
    axis: Vec3,
    statement: &mut CurrentStatement,
) -> Result<Vec<(f64, Vec<Pose>)>, Diagnostic> {
    let radius = setup.cutter.diameter() / 2.0;
    if radius <= 0.0 {
        return Err(Diagnostic::error("POCKET steps by the cutter's radius, and the cutter has none")
            .help("give it one with CUTTER/diameter"));
    }
    let pocket = ConvexPocketJob {
        corners: &order.corners,
        corners_are_walls: order.walls,
        floor: floor(order, setup)?,
        axis,
        radius,
        effective_radius: order.effective_radius,
        stepover: radius * order.step,
        finish_stepover: radius * order.finish_step,
        limits_stepover: order.capped,
    };
    let pass = pocket.pass().map_err(convex_fault)?;
    statement.warn(pass.safe_stepover.map(stock_in_corners));
    let groups = order.feeds.into_iter().zip(pass.parts).filter(|(_, tips)| !tips.is_empty());
    Ok(groups.map(|(rate, tips)| (rate, tips.into_iter().map(|tip| Pose { tip, axis }).collect())).collect())
}

/// The part surface, or the plane of the corners.
fn floor(order: &instruction::ConvexPocket, setup: MotionSetup) -> Result<Plane, Diagnostic> {
    if order.projected {
        let name = &setup.part.named.name;
        let error = || Diagnostic::error(format!("this pocket's floor is the part surface, and {name} is not a plane"));
        return setup.part.geometry.as_a::<Plane>().copied().ok_or_else(error);
    }
    let corners = &order.corners;
    let area: Vec3 = corners.windows(2).map(|pair| (pair[0] - corners[0]).cross(&(pair[1] - corners[0]))).sum();
    let normal = unit(area).ok_or("the pocket's points enclose no area")?;
    let floor = Plane::through(corners[0], if across(normal, Vec3::z()).norm() < 1e-12 { Vec3::z() } else { normal });
    if corners.iter().any(|&corner| floor.distance(corner).abs() > setup.tolerances.band(Slot::Part).allowance()) {
        let error = Diagnostic::error("the pocket's points do not lie in one plane");
        return Err(error.help("point types 2 and 3 project them onto the part surface"));
    }
    Ok(floor)
}
