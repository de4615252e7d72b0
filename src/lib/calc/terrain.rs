//! The surfaces of a REGION, or a pocket's floor, as ground for an upright cutter.

use super::calculator::Calculator;
use super::setup::{Built, Slot};
use super::smooth::{Sky, Smooth};
use super::solver::Stance;
use crate::diag::Diagnostic;
use crate::geom::cutter::{Cutter, Dimensions};
use crate::geom::outline::Outline;
use crate::geom::surface::{Faceted, Plane, Surface};
use crate::geom::{Vec2, Vec3};
use crate::surfacing::{CutterOffset, DropSurface, EndMill, MeshSurface, Tolerance};

/// Some surfaces, with the cutter, THICK and tolerances that are in force for the part surface.
pub struct Terrain {
    /// No sky for facets, which have no sides.
    surfaces: Vec<(Built, Option<Sky>)>,
    end: Cutter,
    stand: CutterOffset,
    pub tolerance: Tolerance,
}

/// The height from which the cutter comes down, which says what side of each surface it is on.
#[derive(Clone, Copy)]
pub enum Above {
    /// The cutter is clear there.
    Air(f64),
    /// A pocket's top. The side is the one that faces up, just under it.
    Stock(f64),
}

impl Terrain {
    /// How far the cutter must stand off an upright wall among the surfaces, not to rest on its brink.
    pub fn berth(&self) -> f64 {
        let has_walls = self.surfaces.iter().any(|(_, sky)| sky.is_none_or(|sky| sky.roofed));
        if has_walls { self.stand.stock_allowance + self.stand.intol / 2.0 } else { f64::NEG_INFINITY }
    }

    pub fn end_mill(&self) -> EndMill {
        self.stand.end_mill
    }

    pub fn surface(&self) -> impl DropSurface + '_ {
        let surfaces = self.surfaces.iter().filter_map(|(built, sky)| -> Option<Box<dyn DropSurface>> {
            Some(match sky {
                Some(sky) => Box::new(Smooth::new(built, &self.end, self.stand, *sky)),
                None => Box::new(MeshSurface::new(built.surface.as_a::<Faceted>()?.mesh(), self.stand)),
            })
        });
        surfaces.collect::<Vec<_>>()
    }
}

impl Calculator<'_> {
    /// The end of the cutter, which must be a ball, bull or flat one that can take the part surface's THICK.
    pub(super) fn end_mill(&self, statement: &str) -> Result<EndMill, Diagnostic> {
        let size = self.upright_cutter(statement)?;
        let (radius, corner) = (size.diameter / 2.0, size.corner_radius.min(size.diameter / 2.0));
        let end_mill = EndMill::new(radius, if radius - corner < 1e-9 * radius { radius } else { corner });
        let is_tangent = (size.corner_centre - Vec2::new(end_mill.flat, corner)).norm() <= 2e-3 * size.diameter;
        if size.end_angle + size.flank_angle > 0.0 || !is_tangent && corner > 0.0 {
            let error = Diagnostic::error(format!("{statement} needs a ball, bull or flat cutter here"));
            return Err(error.help("give one as CUTTER/diameter,corner radius"));
        }
        if self.setup.thick.first().is_some_and(|&thick| thick < -end_mill.corner) {
            let error = Diagnostic::error("THICK is negative by more than the cutter's corner radius");
            return Err(error.help("use a cutter with a larger corner, or lower the surface"));
        }
        Ok(end_mill)
    }

    /// The cutter comes down inside `outline`.
    pub(super) fn terrain(
        &self,
        statement: &str,
        surfaces: Vec<Built>,
        outline: &Outline,
        above: Above,
    ) -> Result<Terrain, Diagnostic> {
        let end_mill = self.end_mill(statement)?;
        let radius = end_mill.radius();
        let first = surfaces.first().ok_or("there is no surface to cut")?;
        let touch = self.setup.touch(first, Slot::Part, Stance::Beside(1.0));
        // Straight moves along one plane need no room. Elsewhere the cutter rests in the middle of the band.
        let is_plane = matches!(above, Above::Air(_)) && surfaces.len() == 1 && first.surface.as_a::<Plane>().is_some();
        let size_of_work = outline.bounds().iter().map(|corner| corner.amax()).fold(radius, f64::max);
        let (mut stock_allowance, mut half) =
            (touch.thick + (touch.band.outer - touch.band.inner) / 2.0, touch.band.width() / 2.0);
        if is_plane {
            (stock_allowance, half) = (touch.thick, 1e-9 * size_of_work);
        } else if half < 1e-7 * radius + 1e-11 * size_of_work {
            let error = Diagnostic::error(format!(
                "the tolerance is too fine for {statement} to follow a surface with straight moves"
            ));
            return Err(error.help("give the part surface more with INTOL, OUTTOL or TOLER"));
        }
        // A band that is wider than the cutter is of no use.
        let (intol, outtol) =
            (0.98 * half.min(radius / 4.0), half * if stock_allowance < -end_mill.corner { 0.7 } else { 0.98 });
        let stock_allowance = stock_allowance.min(touch.thick + half).max(touch.thick - radius / 4.0);
        let sides = surfaces.into_iter().map(|built| {
            let is_faceted = built.surface.as_a::<Faceted>().is_some();
            let sky = (!is_faceted).then(|| self.sky(&built, outline, above, end_mill)).transpose()?;
            Ok((built, sky))
        });
        Ok(Terrain {
            surfaces: sides.collect::<Result<_, Diagnostic>>()?,
            end: Cutter::new(Dimensions::end_mill(2.0 * radius, end_mill.corner, 0.0))?,
            stand: CutterOffset { end_mill, stock_allowance, intol },
            tolerance: Tolerance { intol, outtol, deviation: 2.0 * half, negligible: intol / 4.0 },
        })
    }

    /// The side is the one that the air is on over the outline; where the surface passes through, the one that faces up.
    fn sky(&self, built: &Built, outline: &Outline, above: Above, end_mill: EndMill) -> Result<Sky, Diagnostic> {
        const GRID: usize = 16;
        let (surface, [low, high]) = (&*built.surface, outline.bounds());
        let cells = (0..GRID * GRID).map(|n| Vec2::new((n % GRID) as f64 + 0.5, (n / GRID) as f64 + 0.5) / GRID as f64);
        let inner = cells.map(|cell| low + (high - low).component_mul(&cell)).filter(|&point| outline.contains(point));
        let edge = outline
            .sides()
            .iter()
            .step_by(outline.sides().len().div_ceil(GRID))
            .flat_map(|side| [0.0, 0.5].map(|t| side.point(t)));
        let (z, probe, is_air) = match above {
            Above::Air(z) => (z, z + end_mill.radius(), true),
            Above::Stock(z) => (z, z - 1e-3 * end_mill.radius(), false),
        };
        let points: Vec<Vec3> = inner.chain(edge).map(|point| point.push(probe)).collect();
        let feet = || points.iter().map(|&point| surface.foot(point));
        // In a pocket, the cutter's axis keeps well inside the outline.
        let all_on =
            |side: f64| feet().all(|foot| foot.distance * side > if is_air { 0.0 } else { -0.5 * end_mill.radius() });
        let facing_up = || feet().map(|foot| foot.normal.z).sum::<f64>().signum();
        let side = [1.0, -1.0].into_iter().find(|&side| is_air && all_on(side)).unwrap_or_else(facing_up);
        let (far, name) = (self.setup.far(), &built.named.name);
        let crosses = |sense: f64| {
            points.iter().filter(|&&point| meets(surface, point, side, sense * end_mill.radius(), far)).count()
        };
        let roofed = all_on(side) && surface.generatrix() != Some(Vec3::z()) && crosses(1.0) == points.len();
        if roofed && crosses(-1.0) == 0 {
            let error = Diagnostic::error(format!("the cutter would come down from under {name}")).at(built.named.span);
            return Err(error.help("put the clearance plane above it, with CLRSRF"));
        }
        let middle = self.tool.pose.filter(|_| is_air).map(|pose| pose.tip + Vec3::z() * end_mill.radius());
        if middle.is_some_and(|middle| {
            surface.foot(middle).distance * side < 0.0 && (roofed || outline.contains(middle.xy()))
        }) {
            let error =
                Diagnostic::error(format!("the cutter is on one side of {name}, and the clearance plane on the other"));
            return Err(
                error.help("to cut its outside, have both above it; to cut it as a hollow, have both inside it")
            );
        }
        Ok(Sky { z, side, roofed, far })
    }
}

/// Whether a point comes to the surface's other side, going up or down in steps that start at `step` and double.
fn meets(surface: &dyn Surface, point: Vec3, side: f64, step: f64, far: f64) -> bool {
    let heights =
        std::iter::successors(Some(step), |height| Some(height * 2.0)).take_while(|height| height.abs() < far);
    heights.map(|height| surface.foot(point + Vec3::z() * height)).any(|foot| foot.distance * side < 0.0)
}
