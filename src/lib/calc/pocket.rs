//! POCKET: a convex polygon cleared in rings, from the inside out.

use super::setup::Setup;
use crate::cl::instruction::ConvexPocket;
use crate::diag::Diagnostic;
use crate::geom::polygon::Convex;
use crate::geom::surface::Plane;
use crate::geom::{Affine, Vec2, Vec3, across, any_across, fraction_along, sin_cos, unit};
use crate::text::Rounded;

const MOST_RINGS: usize = 100_000;

/// The rings, innermost first, each closed; but the innermost may be a single cut. The tip lies in the pocket's plane.
pub fn rings(
    pocket: &ConvexPocket,
    setup: &Setup,
    axis: Vec3,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Vec<Vec3>>, Diagnostic> {
    let radius = setup.cutter_diameter / 2.0;
    if radius <= 0.0 {
        return Err(Diagnostic::error("POCKET steps by the cutter's radius, and the cutter has none")
            .help("give it one with CUTTER/diameter"));
    }
    let floor = floor(pocket, setup)?;
    if floor.normal.dot(&axis).abs() < sin_cos(12.0).0 {
        return Err("the pocket's floor must be 12 degrees or more from the tool axis".into());
    }
    let first = any_across(floor.normal);
    let frame = Affine::frame([first, floor.normal.cross(&first), floor.normal], floor.normal * floor.offset);
    let flatten = |&point: &Vec3| frame.linear.tr_mul(&floor.pierce(point, axis).unwrap_or(point)).xy();
    let outline = Convex::new(&pocket.corners.iter().map(flatten).collect::<Vec<_>>()).map_err(|n| {
        Diagnostic::error(format!("the pocket's outline is hollow, doubles back or repeats a point at point {}", n + 1))
            .help("POCKET clears a convex polygon; split the area into convex parts")
    })?;
    // Walls that stand along the tool axis are a cutter's radius away measured square to it, which is more along a sloping floor.
    let stand_off = |normal: Vec2| {
        let (inwards, side) = (frame.vector(normal.push(0.0)), frame.vector(Vec3::new(-normal.y, normal.x, 0.0)));
        radius / side.cross(&axis).normalize().dot(&inwards).abs()
    };
    let outer = if pocket.walls { outline.inset(stand_off) } else { Some(outline.clone()) };
    let mut rings = vec![outer.ok_or_else(|| {
        Diagnostic::error(format!(
            "the cutter, radius {}, does not fit in the pocket, which holds radius {}",
            Rounded(radius, 4),
            Rounded(outline.inradius(), 4)
        ))
    })?];
    // The cutter clears all that lies inside a ring no wider than itself.
    let is_last = |ring: &Convex| ring.width() <= 2.0 * pocket.effective_radius * (1.0 + 1e-9);
    let cover = |ring: &Convex| pocket.effective_radius * (1.0 + ring.sharpest());
    let (mut warned, mut is_sliver) = (false, false);
    while let Some(ring) = rings.last().filter(|ring| !is_last(ring)) {
        let asked = radius * if rings.len() == 1 { pocket.finish_step } else { pocket.step };
        let mut step = if pocket.capped { asked.min(cover(ring)) } else { asked };
        // As in IBM APT, half a step is taken where that finishes the pocket.
        let (room, is_halved) = (ring.inradius(), ring.inset(|_| step / 2.0).is_none_or(|next| is_last(&next)));
        is_sliver = is_halved && room < step;
        if is_halved {
            step /= 2.0;
        }
        // Where a side drops out, its neighbours meet in a sharper corner.
        if let Some(next) = ring.inset(|_| step).filter(|_| pocket.capped) {
            step = step.min(cover(&next));
        }
        // A step with no room is left out if nothing is left to cut, and otherwise leads to a line or a point.
        if step >= room && room <= pocket.effective_radius {
            is_sliver = false;
            break;
        }
        step = step.min(room * (1.0 - 1e-6));
        if step > cover(ring) * (1.0 + 1e-9) && !std::mem::replace(&mut warned, true) {
            let most = Rounded(cover(ring), 4);
            let warning = format!("steps of more than {most} may leave stock in the pocket's corners");
            warnings.push(Diagnostic::warning(warning).help("make POCKET's seventh number 0 to have them shortened"));
        }
        match ring.inset(|_| step).filter(|_| rings.len() < MOST_RINGS) {
            Some(next) => rings.push(next),
            None => {
                return Err(Diagnostic::error(format!("the pocket needs more than {MOST_RINGS} rings"))
                    .help("check its effective radius and its steps"));
            }
        }
    }
    let mut paths: Vec<_> = rings.iter().rev().map(|ring| [ring.corners(), &ring.corners()[..1]].concat()).collect();
    if let ([.., outer, sliver], true) = (&rings[..], is_sliver) {
        paths[0] = single_cut(outer, sliver, pocket.effective_radius).unwrap_or(std::mem::take(&mut paths[0]));
    }
    let placed = |path: &Vec<Vec2>| {
        let mut tips: Vec<Vec3> = path.iter().map(|corner| frame.point(corner.push(0.0))).collect();
        tips.dedup_by(|a, b| (*a - *b).norm() < 1e-4 * radius);
        tips
    };
    Ok(paths.iter().map(placed).collect())
}

/// Where a whole step had no room, IBM APT cuts only the first side of the last ring, backwards. So do we, if that
/// clears all that the ring outside it leaves.
fn single_cut(outer: &Convex, sliver: &Convex, reach: f64) -> Option<Vec<Vec2>> {
    let [end, start] = [0, 1].map(|n| sliver.corners()[n].push(0.0));
    let is_cleared = |corner: &Vec2| {
        let corner = corner.push(0.0);
        (corner - start.lerp(&end, fraction_along(corner, start, end))).norm() <= reach
    };
    let left = outer.inset(|_| reach);
    left.is_none_or(|left| left.corners().iter().all(is_cleared)).then(|| vec![start.xy(), end.xy()])
}

fn floor(pocket: &ConvexPocket, setup: &Setup) -> Result<Plane, Diagnostic> {
    if pocket.projected {
        let error = || {
            Diagnostic::error(format!(
                "this pocket's floor is the part surface, and {} is not a plane",
                setup.part.named.name
            ))
        };
        return setup.part.surface.as_a::<Plane>().copied().ok_or_else(error);
    }
    let corners = &pocket.corners;
    let area: Vec3 = corners.windows(2).map(|pair| (pair[0] - corners[0]).cross(&(pair[1] - corners[0]))).sum();
    let normal = unit(area).ok_or("the pocket's points enclose no area")?;
    let floor = Plane::through(corners[0], if across(normal, Vec3::z()).norm() < 1e-12 { Vec3::z() } else { normal });
    match corners
        .iter()
        .position(|&corner| floor.distance(corner).abs() > setup.band(super::setup::Slot::Part).allowance())
    {
        Some(_) => Err(Diagnostic::error("the pocket's points do not lie in one plane")
            .help("point types 2 and 3 project them onto the part surface")),
        None => Ok(floor),
    }
}
