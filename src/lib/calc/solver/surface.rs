//! A surface as the solver uses it: its geometry, its name for messages, and the facts that choose a fast path.

use super::gap::Gap;
use crate::cl::instruction::Named;
use crate::geom::Vec3;
use crate::geom::surface::{Cone, Cylinder, Faceted, Plane, Surface};
use std::rc::Rc;

/// A surface of the part program, built from its canonical form.
#[derive(Clone)]
pub struct NamedSurface {
    pub named: Named,
    pub geometry: Rc<dyn Surface>,
    traits: SurfaceTraits,
}

/// Facts that every gap needs, looked up once.
#[derive(Clone, Copy)]
pub(super) struct SurfaceTraits {
    pub plane: Option<Plane>,
    generatrix: Option<Vec3>,
    pub is_convex: bool,
    pub is_cone: bool,
}

/// A borrowed [`NamedSurface`], which threads can share.
#[derive(Clone, Copy)]
pub struct SurfaceRef<'a> {
    pub named: &'a Named,
    pub geometry: &'a dyn Surface,
    pub(super) traits: &'a SurfaceTraits,
}

impl NamedSurface {
    pub fn new(named: Named, geometry: Rc<dyn Surface>) -> NamedSurface {
        let (plane, is_cone) = (geometry.as_a::<Plane>().copied(), geometry.as_a::<Cone>().is_some());
        let traits =
            SurfaceTraits { plane, generatrix: geometry.generatrix(), is_convex: geometry.is_convex(), is_cone };
        NamedSurface { named, geometry, traits }
    }

    /// A plane that the part program does not name.
    pub fn plane(name: String, plane: Plane) -> NamedSurface {
        NamedSurface::new(Named { name, span: Default::default(), canon: plane.canon() }, Rc::new(plane))
    }

    /// Whether it is an STL mesh.
    pub fn is_faceted(&self) -> bool {
        self.geometry.as_a::<Faceted>().is_some()
    }

    pub fn borrowed(&self) -> SurfaceRef<'_> {
        SurfaceRef { named: &self.named, geometry: &*self.geometry, traits: &self.traits }
    }
}

impl<'a> SurfaceRef<'a> {
    pub fn is_plane(&self) -> bool {
        self.traits.plane.is_some()
    }

    /// The surface, if it is a round cylinder whose axis is parallel to `axis`.
    pub fn circle(&self, axis: Vec3) -> Option<&'a Cylinder> {
        (!self.is_plane() && self.runs_along(axis)).then(|| self.geometry.as_a::<Cylinder>())?
    }

    /// Whether the surface is straight along `axis`, so that only the cutter's radius matters.
    pub fn runs_along(&self, axis: Vec3) -> bool {
        match &self.traits.plane {
            Some(plane) => plane.normal.dot(&axis).abs() < 1e-12,
            None => self.traits.generatrix.is_some_and(|line| line.cross(&axis).norm_squared() < 1e-24),
        }
    }

    /// The gap of a single point.
    #[inline(always)]
    pub fn at(&self, point: Vec3, side: f64) -> Gap {
        let foot = match &self.traits.plane {
            Some(plane) => plane.foot(point),
            None => self.geometry.foot(point),
        };
        Gap {
            value: foot.distance * side,
            normal: foot.normal * side,
            edge_term: Vec3::zeros(),
            on_corner: false,
            foot: point - foot.normal * foot.distance,
            beyond: foot.beyond,
        }
    }
}
