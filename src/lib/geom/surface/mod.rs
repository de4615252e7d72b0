//! Surfaces. Each answers one question: which of its points is nearest, and which way it faces there.
//!
//! A new surface is a type that implements [`Surface`], and a row of [`KINDS`].

mod cloud;
mod faceted;
mod grid;
mod patch;
mod plane;
mod polyconic;
mod quadric;
mod rail;
mod revolved;
mod ruled;
mod spline;
mod tabcyl;

pub use cloud::{Cloud, Clouds};
pub use faceted::Faceted;
pub use grid::Grid;
pub use plane::Plane;
pub use polyconic::Polyconic;
pub use quadric::Quadric;
pub use rail::Rail;
pub use revolved::{Cone, Cylinder, Sphere, Torus};
pub use ruled::{FarEdge, Ruled};
pub use spline::{CubicSpan, Curve, Fit, Knot};
pub use tabcyl::Tabcyl;

use super::{Affine, Impossible, Vec3};
use std::any::Any;
use std::rc::Rc;
use std::sync::Arc;

/// The point of a surface that is nearest some other point.
#[derive(Clone, Copy, Debug)]
pub struct Foot {
    /// Of unit length, towards the positive side. At an edge or a vertex it lies along the line to the other point.
    pub normal: Vec3,
    /// To the other point; negative on the negative side.
    pub distance: f64,
    /// How far past the surface's border this is, on the tangent plane there. Zero on the surface proper.
    pub beyond: f64,
}

impl Foot {
    fn new(normal: Vec3, distance: f64) -> Foot {
        Foot { normal, distance, beyond: 0.0 }
    }

    /// From the tangent plane at a nearest point, which `away` leads from.
    fn on_tangent_plane(normal: Vec3, away: Vec3, at_border: bool) -> Foot {
        Foot {
            normal,
            distance: normal.dot(&away),
            beyond: if at_border { super::across(away, normal).norm() } else { 0.0 },
        }
    }
}

pub trait Surface: Any + std::fmt::Debug + Send + Sync + Duplicate {
    fn foot(&self, point: Vec3) -> Foot;

    /// Two feet, where they can be found in the time of one.
    fn feet(&self, _points: [Vec3; 2]) -> Option<[Foot; 2]> {
        None
    }

    /// The numbers from which [`Canon::build`] makes the same surface.
    fn canon(&self) -> Canon;

    /// The image under `map`, with the same positive side.
    fn mapped(&self, map: &Affine) -> Result<Rc<dyn Surface>, Impossible>;

    /// A length within which the surface has no more than one bump or hollow.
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

    /// The points that its canonical form refers to.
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
    pub fn as_a<T: Surface>(&self) -> Option<&T> {
        (self as &dyn Any).downcast_ref()
    }
}

/// A surface as it travels in a stream.
#[derive(Clone, Debug, PartialEq)]
pub struct Canon {
    pub kind: u16,
    pub numbers: Vec<f64>,
}

type Build = fn(&mut Numbers) -> Result<Rc<dyn Surface>, Impossible>;

const KINDS: &[(u16, Build)] = &[
    (Plane::KIND, |numbers| shared(Plane::new(numbers.vector()?, numbers.one()?))),
    (Cylinder::KIND, |numbers| shared(Cylinder::new(numbers.vector()?, numbers.vector()?, numbers.one()?))),
    (Sphere::KIND, |numbers| shared(Sphere::new(numbers.vector()?, numbers.one()?))),
    (Cone::KIND, |numbers| shared(Cone::new(numbers.vector()?, numbers.vector()?, numbers.one()?))),
    (Torus::KIND, |numbers| shared(Torus::new(numbers.vector()?, numbers.vector()?, numbers.one()?, numbers.one()?))),
    (Quadric::KIND, |numbers| shared(Quadric::new(numbers.vector()?, numbers.take()?))),
    (Tabcyl::KIND, |numbers| shared(Tabcyl::read(numbers))),
    (Ruled::KIND, |numbers| shared(Ruled::read(numbers))),
    (Polyconic::KIND, |numbers| shared(Polyconic::new(numbers.take()?))),
    (Grid::KIND, |numbers| shared(Grid::read(numbers))),
    (Faceted::KIND, |numbers| shared(Faceted::read(numbers))),
];

pub fn shared<T: Surface>(surface: Result<T, Impossible>) -> Result<Rc<dyn Surface>, Impossible> {
    Ok(Rc::new(surface?))
}

impl Canon {
    fn of(kind: u16, parts: &[&[f64]]) -> Canon {
        Canon { kind, numbers: parts.concat() }
    }

    pub fn build(&self, clouds: &Clouds) -> Result<Rc<dyn Surface>, Impossible> {
        Numbers(&self.numbers, clouds).surface(self.kind)
    }
}

/// Takes a canonical form apart from the front.
struct Numbers<'a>(&'a [f64], &'a Clouds);

impl Numbers<'_> {
    fn take<const N: usize>(&mut self) -> Result<[f64; N], Impossible> {
        let (first, rest) = self.0.split_first_chunk().ok_or("the surface's canonical form is too short")?;
        self.0 = rest;
        Ok(*first)
    }

    fn one(&mut self) -> Result<f64, Impossible> {
        self.take().map(|[number]| number)
    }

    fn vector(&mut self) -> Result<Vec3, Impossible> {
        self.take().map(Vec3::from)
    }

    fn cloud(&mut self) -> Result<Arc<Cloud>, Impossible> {
        self.1.get(self.one()?)
    }

    fn surface(&mut self, kind: u16) -> Result<Rc<dyn Surface>, Impossible> {
        let (_, build) = KINDS.iter().find(|row| row.0 == kind).ok_or("this kind of surface needs a newer cltape")?;
        build(self)
    }
}

/// The scale of a map that a round surface can take. Matrices typed to four decimals pass.
fn keeping_shape(map: &Affine) -> Result<f64, Impossible> {
    map.uniform_scale(2e-4)
        .ok_or_else(|| "the matrix stretches or shears, and would change this surface's shape".into())
}
