//! A surface of flat triangles, as an STL file gives them: in any order, facing either way, and maybe with gaps.

use super::canon::CanonReader;
use super::{Canon, Cloud, Foot, Surface, shared};
use crate::geom::mesh::Mesh;
use crate::geom::{Affine, Impossible, Vec3};
use std::rc::Rc;
use std::sync::{Arc, OnceLock};

/// A faceted surface. An STL file's normals cannot be trusted, so every point counts as on the positive side.
#[derive(Clone, Debug)]
pub struct Faceted {
    /// Three for each facet.
    corners: Arc<Cloud>,
    frame: Affine,
    mesh: OnceLock<Arc<Mesh>>,
}

impl Faceted {
    pub(super) const KIND: u16 = 11;

    pub fn new(corners: Arc<Cloud>, frame: Affine) -> Result<Faceted, Impossible> {
        if corners.points().is_empty() || !corners.points().len().is_multiple_of(3) {
            return Err("a mesh needs some facets, with three corners each".into());
        }
        frame.inverse().ok_or("the matrix flattens space")?;
        Ok(Faceted { corners, frame, mesh: OnceLock::new() })
    }

    pub(super) fn read(numbers: &mut CanonReader) -> Result<Faceted, Impossible> {
        Faceted::new(numbers.cloud()?, Affine::from_rows(&numbers.take()?))
    }

    /// The transformed facets, in a tree that is built at the first call.
    pub fn mesh(&self) -> &Arc<Mesh> {
        self.mesh.get_or_init(|| {
            let (facets, _) = self.corners.points().as_chunks::<3>();
            Arc::new(Mesh::new(facets.iter().map(|facet| facet.map(|corner| self.frame.point(corner))).collect()))
        })
    }
}

impl Surface for Faceted {
    fn foot(&self, point: Vec3) -> Foot {
        let away = self.mesh().nearest(point).map_or(Vec3::zeros(), |(foot, _)| point - foot);
        Foot::new(away.try_normalize(0.0).unwrap_or(Vec3::z()), away.norm())
    }

    fn canon(&self) -> Canon {
        Canon::of(Self::KIND, &[&[self.corners.key() as f64], &self.frame.rows()])
    }

    fn mapped(&self, map: &Affine) -> Result<Rc<dyn Surface>, Impossible> {
        shared(Faceted::new(self.corners.clone(), map.after(&self.frame)))
    }

    /// Facets have detail at every scale, so a caller must search them all and cannot step along them.
    fn feature_size(&self) -> f64 {
        f64::INFINITY
    }

    fn check_carries_rail(&self) -> Result<(), Impossible> {
        Err("a rail must be smooth, so it cannot lie on the facets of an STL file".into())
    }

    fn clouds(&self) -> Vec<Arc<Cloud>> {
        vec![self.corners.clone()]
    }
}
