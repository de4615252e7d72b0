//! The [`Surface`] trait: all that the solver asks of a surface.

use super::canon::{Canon, CanonReader};
use super::cloud::Cloud;
use crate::geom::{Affine, Impossible, Vec3, across};
use std::any::Any;
use std::rc::Rc;
use std::sync::Arc;

/// The foot point: the point of a surface that is nearest some other point.
#[derive(Clone, Copy, Debug)]
pub struct Foot {
    /// The unit normal, towards the positive side. At an edge or a vertex it lies along the line to the other point.
    pub normal: Vec3,
    /// The signed distance to the other point, negative on the negative side.
    pub distance: f64,
    /// How far past the surface's border this is, on the tangent plane there. Zero on the surface proper.
    pub beyond: f64,
}

impl Foot {
    pub(super) fn new(normal: Vec3, distance: f64) -> Foot {
        Foot { normal, distance, beyond: 0.0 }
    }

    /// The foot on the tangent plane at a nearest point. `away` leads from that point to the other.
    pub(super) fn on_tangent_plane(normal: Vec3, away: Vec3, at_border: bool) -> Foot {
        Foot { normal, distance: normal.dot(&away), beyond: if at_border { across(away, normal).norm() } else { 0.0 } }
    }
}

/// A surface with a positive and a negative side.
pub trait Surface: Any + std::fmt::Debug + Send + Sync + Duplicate {
    /// The nearest point of the surface to `point`.
    fn foot(&self, point: Vec3) -> Foot;

    /// The feet of two points, if this surface can find both in the time of one.
    fn feet(&self, _points: [Vec3; 2]) -> Option<[Foot; 2]> {
        None
    }

    /// The numbers from which [`Canon::build`] makes the same surface.
    fn canon(&self) -> Canon;

    /// The surface transformed by `map`, with the same positive side.
    fn mapped(&self, map: &Affine) -> Result<Rc<dyn Surface>, Impossible>;

    /// A length within which the surface has no more than one bump or hollow. A step this short skips no feature.
    fn feature_size(&self) -> f64;

    /// Whether the negative side is a convex solid, which a cutter on the positive side can touch only once.
    fn is_convex(&self) -> bool {
        false
    }

    /// The unit direction along which the whole surface is straight, if it is a cylinder of any section.
    fn generatrix(&self) -> Option<Vec3> {
        None
    }

    /// The unit direction of the straight line in the surface that is nearest `point`.
    fn ruling(&self, _point: Vec3) -> Option<Vec3> {
        self.generatrix()
    }

    /// Fails, with the reason, if the rail of a ruled surface cannot lie on this one.
    fn check_carries_rail(&self) -> Result<(), Impossible> {
        Ok(())
    }

    /// The point clouds that its canonical form refers to.
    fn clouds(&self) -> Vec<Arc<Cloud>> {
        vec![]
    }
}

/// Lets one surface be part of another, which threads may share.
pub trait Duplicate {
    fn duplicate(&self) -> Arc<dyn Surface>;
}

impl<T: Surface + Clone> Duplicate for T {
    fn duplicate(&self) -> Arc<dyn Surface> {
        Arc::new(self.clone())
    }
}

impl dyn Surface {
    /// The surface as its own type, if it is a `T`.
    pub fn as_a<T: Surface>(&self) -> Option<&T> {
        (self as &dyn Any).downcast_ref()
    }
}

/// Builds a surface from the next numbers of a canonical form.
pub(super) type ReadSurface = fn(&mut CanonReader) -> Result<Rc<dyn Surface>, Impossible>;

/// Puts a newly built surface behind an `Rc`, or passes on why it could not be built.
pub fn shared<T: Surface>(surface: Result<T, Impossible>) -> Result<Rc<dyn Surface>, Impossible> {
    Ok(Rc::new(surface?))
}

/// The scale factor of a matrix that keeps round surfaces round. The slack lets a matrix typed to four decimals pass.
pub(super) fn shape_keeping_scale(map: &Affine) -> Result<f64, Impossible> {
    map.uniform_scale(2e-4)
        .ok_or_else(|| "the matrix stretches or shears, and would change this surface's shape".into())
}
