//! The surfaces of a REGION, or a pocket's floor, made ready for the drop-cutter.

use super::analytic::{AnalyticSurface, OpenSide};
use super::end_mill::end_mill;
use crate::calc::explain::StatementName;
use crate::calc::solver::NamedSurface;
use crate::calc::state::{MotionSetup, Slot};
use crate::diag::Diagnostic;
use crate::geom::cutter::{Cutter, Dimensions};
use crate::geom::outline::Outline;
use crate::geom::surface::{Faceted, Plane, Surface};
use crate::geom::{Vec2, Vec3};
use crate::surfacing::{CutterOffset, DropSurface, EndMill, MeshSurface, Tolerance};

/// Some surfaces, with the cutter, THICK and tolerances that are in force for the part surface.
pub struct PartSurfaces {
    /// An STL mesh has no sides.
    surfaces: Vec<(NamedSurface, Option<OpenSide>)>,
    /// The cutter without its shank.
    end: Cutter,
    offset: CutterOffset,
    tolerance: Tolerance,
}

/// Where the cutter comes down from, which says what side of each surface is machined.
#[derive(Clone, Copy)]
pub enum Approach {
    /// From `z`, where the cutter is clear. `tip` is where it is now.
    Region { z: f64, tip: Option<Vec3> },
    /// From the top of the stock. The side is the one that faces up, just under that.
    Pocket { top: f64 },
}

impl PartSurfaces {
    /// The cutter comes down inside `outline`.
    pub fn new(
        surfaces: Vec<NamedSurface>,
        outline: &Outline,
        approach: Approach,
        setup: MotionSetup,
    ) -> Result<PartSurfaces, Diagnostic> {
        let is_region = matches!(approach, Approach::Region { .. });
        let what = if is_region { StatementName::Region } else { StatementName::Pocket };
        let end_mill = end_mill(setup, what)?;
        let (radius, thick, band) =
            (end_mill.radius(), setup.tolerances.thick(Slot::Part), setup.tolerances.band(Slot::Part));
        let first = surfaces.first().ok_or("there is no surface to cut")?;
        // Straight moves along one plane need no tolerance. Elsewhere the cutter is dropped to the middle of the band.
        let is_plane = is_region && surfaces.len() == 1 && first.geometry.as_a::<Plane>().is_some();
        let size_of_work = outline.bounds().iter().map(|corner| corner.amax()).fold(radius, f64::max);
        let (mut middle, mut half) = (thick + (band.outtol - band.intol) / 2.0, band.width() / 2.0);
        if is_plane {
            (middle, half) = (thick, 1e-9 * size_of_work);
        } else if half < 1e-7 * radius + 1e-11 * size_of_work {
            let error = format!("the tolerance is too fine for {what} to follow a surface with straight moves");
            return Err(Diagnostic::error(error).help("give the part surface more with INTOL, OUTTOL or TOLER"));
        }
        // A band that is wider than the cutter is of no use.
        let (intol, outtol) =
            (0.98 * half.min(radius / 4.0), half * if middle < -end_mill.corner { 0.7 } else { 0.98 });
        let stock_allowance = middle.min(thick + half).max(thick - radius / 4.0);
        let far = setup.tolerances.search_distance();
        let sides = surfaces.into_iter().map(|surface| {
            let side =
                (!surface.is_faceted()).then(|| open_side(&surface, outline, approach, radius, far)).transpose()?;
            Ok((surface, side))
        });
        Ok(PartSurfaces {
            surfaces: sides.collect::<Result<_, Diagnostic>>()?,
            end: Cutter::new(Dimensions::end_mill(2.0 * radius, end_mill.corner, 0.0))?,
            offset: CutterOffset { end_mill, stock_allowance, intol },
            tolerance: Tolerance { intol, outtol, deviation: 2.0 * half, negligible: intol / 4.0 },
        })
    }

    /// How far the cutter must keep from a vertical wall among the surfaces, so as not to ride on its top edge.
    pub fn wall_clearance(&self) -> f64 {
        let has_walls = self.surfaces.iter().any(|(_, side)| side.is_none_or(|side| side.enclosed));
        if has_walls { self.offset.stock_allowance + self.offset.intol / 2.0 } else { f64::NEG_INFINITY }
    }

    pub fn end_mill(&self) -> EndMill {
        self.offset.end_mill
    }

    pub fn tolerance(&self) -> Tolerance {
        self.tolerance
    }

    pub fn drop_surface(&self) -> impl DropSurface + '_ {
        let each = self.surfaces.iter().filter_map(|(surface, side)| -> Option<Box<dyn DropSurface>> {
            Some(match side {
                Some(side) => Box::new(AnalyticSurface::new(surface.borrowed(), &self.end, self.offset, *side)),
                None => Box::new(MeshSurface::new(surface.geometry.as_a::<Faceted>()?.mesh(), self.offset)),
            })
        });
        each.collect::<Vec<_>>()
    }
}

/// The side that the air is on over the outline; where the surface passes through that height, the one that faces up.
/// `radius` is the cutter's.
fn open_side(
    named: &NamedSurface,
    outline: &Outline,
    approach: Approach,
    radius: f64,
    far: f64,
) -> Result<OpenSide, Diagnostic> {
    let (z, probe, is_air, tip) = match approach {
        Approach::Region { z, tip } => (z, z + radius, true, tip),
        Approach::Pocket { top } => (top, top - 1e-3 * radius, false, None),
    };
    let (surface, name) = (&*named.geometry, &named.named.name);
    let points: Vec<Vec3> = spread_over(outline).map(|point| point.push(probe)).collect();
    let feet = || points.iter().map(|&point| surface.foot(point));
    // In a pocket, the cutter's axis keeps well inside the outline.
    let all_on = |side: f64| feet().all(|foot| foot.distance * side > if is_air { 0.0 } else { -0.5 * radius });
    let facing_up = || feet().map(|foot| foot.normal.z).sum::<f64>().signum();
    let side = [1.0, -1.0].into_iter().find(|&side| is_air && all_on(side)).unwrap_or_else(facing_up);
    let crosses = |sense: f64| points.iter().filter(|&&point| meets(surface, point, side, sense * radius, far)).count();
    let enclosed = all_on(side) && surface.generatrix() != Some(Vec3::z()) && crosses(1.0) == points.len();
    if enclosed && crosses(-1.0) == 0 {
        let error = Diagnostic::error(format!("the cutter would come down from under {name}")).at(named.named.span);
        return Err(error.help("put the clearance plane above it, with CLRSRF"));
    }
    let is_across =
        |middle: Vec3| surface.foot(middle).distance * side < 0.0 && (enclosed || outline.contains(middle.xy()));
    if tip.is_some_and(|tip| is_across(tip + Vec3::z() * radius)) {
        let error =
            Diagnostic::error(format!("the cutter is on one side of {name}, and the clearance plane on the other"));
        return Err(error.help("to cut its outside, have both above it; to cut it as a hollow, have both inside it"));
    }
    Ok(OpenSide { z, side, enclosed, far })
}

/// A grid of points inside an outline, and some along it.
fn spread_over(outline: &Outline) -> impl Iterator<Item = Vec2> {
    const GRID: usize = 16;
    let ([low, high], sides) = (outline.bounds(), outline.sides());
    let cells = (0..GRID * GRID).map(|n| Vec2::new((n % GRID) as f64 + 0.5, (n / GRID) as f64 + 0.5) / GRID as f64);
    let inner = cells.map(move |cell| low + (high - low).component_mul(&cell)).filter(|&point| outline.contains(point));
    inner.chain(sides.iter().step_by(sides.len().div_ceil(GRID)).flat_map(|side| [0.0, 0.5].map(|t| side.point(t))))
}

/// Whether a point comes to the surface's other side, going up or down in steps that start at `step` and double.
fn meets(surface: &dyn Surface, point: Vec3, side: f64, step: f64, far: f64) -> bool {
    let heights =
        std::iter::successors(Some(step), |height| Some(height * 2.0)).take_while(|height| height.abs() < far);
    heights.map(|height| surface.foot(point + Vec3::z() * height)).any(|foot| foot.distance * side < 0.0)
}
