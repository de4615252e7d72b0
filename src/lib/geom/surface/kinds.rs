//! The table of surface types, which builds a surface from its canonical form.

use super::canon::{Canon, CanonReader};
use super::interface::{ReadSurface, Surface, shared};
use super::{Clouds, Cone, Cylinder, Faceted, Grid, Plane, Polyconic, Quadric, Ruled, Sphere, Tabcyl, Torus};
use crate::geom::Impossible;
use std::rc::Rc;

const UNKNOWN_KIND: &str = "this kind of surface needs a newer cltape";

const KINDS: &[(u16, ReadSurface)] = &[
    (Plane::KIND, |numbers| shared(Plane::new(numbers.vector()?, numbers.one()?))),
    (Cylinder::KIND, |numbers| shared(Cylinder::new(numbers.vector()?, numbers.vector()?, numbers.one()?))),
    (Sphere::KIND, |numbers| shared(Sphere::new(numbers.vector()?, numbers.one()?))),
    (Cone::KIND, |numbers| shared(Cone::new(numbers.vector()?, numbers.vector()?, numbers.one()?))),
    (Torus::KIND, |numbers| shared(Torus::new(numbers.vector()?, numbers.vector()?, numbers.one()?, numbers.one()?))),
    (Quadric::KIND, |numbers| shared(Quadric::new(numbers.vector()?, numbers.take()?))),
    (Tabcyl::KIND, |numbers| shared(Tabcyl::read(numbers))),
    (Ruled::KIND, |numbers| shared(Ruled::read(numbers, surface_under_rail))),
    (Polyconic::KIND, |numbers| shared(Polyconic::new(numbers.take()?))),
    (Grid::KIND, |numbers| shared(Grid::read(numbers))),
    (Faceted::KIND, |numbers| shared(Faceted::read(numbers))),
];

impl Canon {
    /// `clouds` holds the points that a mesh's canonical form refers to.
    pub fn build(&self, clouds: &Clouds) -> Result<Rc<dyn Surface>, Impossible> {
        read(self.kind, &mut CanonReader::new(self, clouds))
    }
}

fn read(kind: u16, numbers: &mut CanonReader) -> Result<Rc<dyn Surface>, Impossible> {
    let (_, read) = KINDS.iter().find(|row| row.0 == kind).ok_or(UNKNOWN_KIND)?;
    read(numbers)
}

/// Reads a kind and then its surface. A ruled one is refused unread, so that a damaged stream cannot nest without end.
fn surface_under_rail(numbers: &mut CanonReader) -> Result<Rc<dyn Surface>, Impossible> {
    match numbers.one()? as u16 {
        Ruled::KIND => Err(UNKNOWN_KIND.into()),
        kind => read(kind, numbers),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Vec3;
    use crate::geom::surface::{FarEdge, Rail};

    fn built(kind: u16, numbers: &[f64]) -> Result<Rc<dyn Surface>, Impossible> {
        Canon::of(kind, &[numbers]).build(&Clouds::default())
    }

    /// The plane Y = 0, as lines from the X axis up to an apex.
    fn fan() -> Ruled {
        let rail = Rail::new(Rc::new(Plane::level(0.0)), Vec3::zeros(), Vec3::x(), Vec3::z()).unwrap();
        Ruled::new(rail, FarEdge::Apex(Vec3::new(0.5, 0.0, 2.0))).unwrap()
    }

    #[test]
    fn a_sphere_is_its_centre_and_radius() {
        let sphere = built(Sphere::KIND, &[1.0, 0.0, 0.0, 2.0]).unwrap();
        assert_eq!(sphere.foot(Vec3::new(4.0, 4.0, 0.0)).distance, 5.0 - 2.0);
    }

    #[test]
    fn a_ruled_surface_comes_back_with_the_surface_under_its_rail() {
        let again = fan().canon().build(&Clouds::default()).unwrap();
        assert!((again.foot(Vec3::new(0.5, 3.0, 1.0)).distance.abs() - 3.0).abs() < 1e-9);
    }

    #[test]
    fn a_rail_cannot_lie_on_a_ruled_surface() {
        assert!(Rail::new(Rc::new(fan()), Vec3::zeros(), Vec3::x(), Vec3::y()).unwrap_err().contains("on another"));
        assert!(built(Ruled::KIND, &vec![f64::from(Ruled::KIND); 1_000_000]).is_err());
    }

    #[test]
    fn too_few_numbers_and_an_unknown_kind_are_refused() {
        assert!(built(Sphere::KIND, &[1.0, 0.0, 0.0]).unwrap_err().contains("too short"));
        assert_eq!(built(999, &[]).unwrap_err(), UNKNOWN_KIND);
    }
}
