//! Projects a cut's path in plan onto a mesh, as straight moves that keep within INTOL and OUTTOL.
//!
//! The check is exact. A move gouges if the solid that it sweeps meets a facet. It leaves no more than OUTTOL if one
//! facet is near enough at both its ends, since the gap between two convex solids is convex along a line.

use crate::calc::solver::{ContactConstraint, Relation, ToleranceBand};
use crate::geom::mesh::{Facet, Mesh};
use crate::geom::{Vec2, Vec3, fraction_along};
use crate::surfacing::{CutterOffset, DropSurface, EndMill, MeshSurface};

/// The error in a mesh's corners, as a share of its largest coordinate: an STL file holds single precision.
const ROUNDING: f64 = 2e-7;
/// The most points tried in one cut.
const MOST_SAMPLES: usize = 5_000_000;
const NO_FLOOR: f64 = f64::NEG_INFINITY;

/// Why a projected path ended early.
#[derive(Clone, Copy)]
pub enum ProjectionFault {
    /// There is no facet under the cutter.
    Edge,
    TooManyMoves,
}

/// A mesh, with the cutter and the tolerance band that paths are projected for.
///
/// The cutter keeps its room for chords straight above the facets, and none beside them. So a flank that only grazes a
/// vertical face stays down, and does not ride on that face's top edge.
pub struct ProjectedPath<'a> {
    mesh: &'a Mesh,
    /// The cutter shrunk by INTOL, which no facet may enter, and grown by OUTTOL, which some facet must.
    inner: EndMill,
    outer: EndMill,
    /// How far the tip is kept above where `inner` would drop to.
    lift: f64,
    /// A level move this short cannot gouge.
    negligible: f64,
    allowance: f64,
}

/// The cutter, dropped at one point of the path.
#[derive(Clone, Copy)]
struct DroppedPoint {
    tip: Vec3,
    touched: Facet,
    /// The facet that is near enough all the way from the sample before. `None` at a vertical wall.
    followed: Option<Facet>,
}

impl<'a> ProjectedPath<'a> {
    /// `end_mill` is the cutter's, unless the tip is ON the mesh. `None` if the band is too fine for the mesh's
    /// numbers.
    pub fn new(mesh: &'a Mesh, contact: &ContactConstraint, end_mill: EndMill) -> Option<ProjectedPath<'a>> {
        let size = mesh.bounds().low.amax().max(mesh.bounds().high.amax()).max(end_mill.radius());
        let most = if contact.relation == Relation::On { f64::INFINITY } else { end_mill.radius() / 4.0 };
        let band = ToleranceBand { intol: contact.band.intol.min(most), outtol: contact.band.outtol.min(most) };
        let (width, rounding) = (band.width(), (ROUNDING * size).min(band.width() / 20.0));
        let (inner, outer, middle) = if contact.relation == Relation::On {
            let ball = |corner: f64, height: f64| EndMill { flat: 0.0, corner: corner * width, height: height * width };
            (ball(0.125, 0.375), ball(0.499, 0.0), 0.0)
        } else {
            let [inner, outer] = [-band.intol - rounding, band.outtol - 0.001 * width].map(|by| contact.thick + by);
            (end_mill.grown(inner), end_mill.grown(outer), contact.thick + (band.outtol - band.intol) / 2.0)
        };
        let (lift, allowance) = (middle + inner.height - inner.corner, contact.band.allowance());
        (width >= 0.1 * ROUNDING * size).then_some(ProjectedPath {
            mesh,
            inner,
            outer,
            lift,
            negligible: rounding / 50.0,
            allowance,
        })
    }

    pub fn mesh(&self) -> &Mesh {
        self.mesh
    }

    fn facets(&self, end_mill: EndMill) -> MeshSurface<'a> {
        MeshSurface::new(self.mesh, CutterOffset { end_mill, stock_allowance: 0.0, intol: 4.0 * self.negligible })
    }

    /// Where the tip stops when the cutter is lowered at `axis`.
    pub fn drop_at(&self, axis: Vec2) -> Option<Vec3> {
        self.sample(axis).map(|sample| sample.tip)
    }

    /// Whether a cut may start with its tip here.
    pub fn is_within_tolerance(&self, tip: Vec3) -> bool {
        let meets = |end_mill: EndMill| self.facets(end_mill).drop_above(tip.xy(), tip.z).is_some();
        let thinner = self.inner.grown(-self.allowance.min(self.inner.radius() / 2.0));
        meets(self.outer.grown(self.allowance))
            && !meets(EndMill { height: thinner.height + self.allowance, ..thinner })
    }

    fn sample(&self, axis: Vec2) -> Option<DroppedPoint> {
        let dropped = self.facets(self.inner).drop_above(axis, NO_FLOOR)?;
        Some(DroppedPoint {
            tip: axis.push(dropped.z + self.lift),
            touched: self.mesh.nearest(dropped.point)?.1,
            followed: None,
        })
    }

    fn is_clear(&self, from: Vec3, to: Vec3) -> bool {
        // What is allowed for rounding is for upright faces, and is taken back from the others.
        let spare = Vec3::z() * (0.2 * self.lift);
        self.facets(self.inner).is_clear(from - spare, to - spare)
    }

    fn is_near(&self, facet: &Facet, tip: Vec3) -> bool {
        self.outer.on_facet(tip.xy(), facet, NO_FLOOR).is_some_and(|dropped| dropped.z >= tip.z)
    }

    /// Appends the tips of a path that goes through `plan`, or as many as can be found. The first is at the plan's
    /// start.
    pub fn project(&self, plan: &[Vec2], tips: &mut Vec<Vec3>) -> Result<(), ProjectionFault> {
        let Some((&start, corners)) = plan.split_first() else { return Ok(()) };
        let (mut samples, mut spent) = (vec![self.sample(start).ok_or(ProjectionFault::Edge)?], 0);
        tips.push(samples[0].tip);
        for &corner in corners {
            let outcome = self.sample_to(corner, &mut samples, MOST_SAMPLES - spent);
            self.join(&samples, tips);
            outcome?;
            spent += samples.drain(..samples.len() - 1).len();
        }
        Ok(())
    }

    /// Adds samples on the line to `end`, so close that the move between two keeps within the band or is at a vertical
    /// wall.
    fn sample_to(&self, end: Vec2, samples: &mut Vec<DroppedPoint>, most: usize) -> Result<(), ProjectionFault> {
        let mut ahead = vec![(end, self.sample(end))];
        while let (Some(&(axis, next)), Some(last)) = (ahead.last(), samples.last()) {
            let is_short = (axis - last.tip.xy()).norm() <= self.negligible;
            let reached = next.and_then(|next| {
                let is_near = |facet: &Facet| self.is_near(facet, last.tip) && self.is_near(facet, next.tip);
                let followed = [last.touched, next.touched].into_iter().find(is_near);
                (is_short || followed.is_some() && self.is_clear(last.tip, next.tip))
                    .then_some(DroppedPoint { followed, ..next })
            });
            match reached {
                _ if samples.len() >= most => return Err(ProjectionFault::TooManyMoves),
                Some(sample) => {
                    ahead.pop();
                    samples.push(sample);
                }
                None if is_short => return Err(ProjectionFault::Edge),
                None => {
                    let middle = last.tip.xy().lerp(&axis, 0.5);
                    ahead.push((middle, self.sample(middle)));
                }
            }
        }
        Ok(())
    }

    /// Few moves that pass some samples, which are in one line in plan.
    fn join(&self, mut samples: &[DroppedPoint], tips: &mut Vec<Vec3>) {
        while samples.len() > 1 {
            let (mut good, mut bad) = (1, samples.len());
            while good + 1 < bad {
                let next = (2 * good).min(good.midpoint(bad));
                *(if self.spans(&samples[..=next]) { &mut good } else { &mut bad }) = next;
            }
            let (from, to) = (samples[0].tip, samples[good].tip);
            if good == 1 && !self.is_clear(from, to) {
                // A vertical wall: cross it at the higher level.
                tips.push(if from.z < to.z { from.xy().push(to.z) } else { to.xy().push(from.z) });
            }
            tips.push(to);
            samples = &samples[good..];
        }
    }

    /// Whether one move from the first sample to the last keeps within the band.
    fn spans(&self, samples: &[DroppedPoint]) -> bool {
        let (from, to) = (samples[0].tip, samples[samples.len() - 1].tip);
        let plan = |tip: Vec3| tip.xy().push(0.0);
        let over = |sample: &DroppedPoint| from.lerp(&to, fraction_along(plan(sample.tip), plan(from), plan(to)));
        let follows = |pair: &[DroppedPoint]| {
            pair[1].followed.is_none_or(|facet| pair.iter().all(|sample| self.is_near(&facet, over(sample))))
        };
        samples.windows(2).all(follows) && self.is_clear(from, to)
    }
}
