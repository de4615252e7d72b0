//! Builds surfaces from their canonical forms, and keeps those that are slow to build.

use crate::calc::solver::NamedSurface;
use crate::cl::instruction::Named;
use crate::diag::Diagnostic;
use crate::geom::Vec3;
use crate::geom::surface::{Canon, Clouds, Surface};
use std::rc::Rc;

/// A canonical form with more numbers than this is a spline or a table, and slow to build.
const MOST_NUMBERS_OF_A_QUICK_SURFACE: usize = 13;
const MOST_KEPT: usize = 16;

#[derive(Default)]
pub struct SurfaceCache {
    /// The points of the meshes.
    clouds: Clouds,
    /// Most recently used first.
    kept: Vec<(Canon, Rc<dyn Surface>)>,
}

impl SurfaceCache {
    pub fn add_mesh_points(&mut self, points: &[Vec3], is_last: bool) -> Result<(), Diagnostic> {
        self.clouds.add(points, is_last).map_err(Diagnostic::error)
    }

    pub fn build(&mut self, named: &Named) -> Result<NamedSurface, Diagnostic> {
        let surface = match self.kept.iter().position(|(canon, _)| *canon == named.canon) {
            Some(known) => self.kept.remove(known).1,
            None => (named.canon.build(&self.clouds))
                .map_err(|why| Diagnostic::error(format!("{}: {why}", named.name)).at(named.span))?,
        };
        if named.canon.numbers.len() > MOST_NUMBERS_OF_A_QUICK_SURFACE || !surface.clouds().is_empty() {
            self.kept.insert(0, (named.canon.clone(), surface.clone()));
            self.kept.truncate(MOST_KEPT);
        }
        Ok(NamedSurface::new(named.clone(), surface))
    }
}
