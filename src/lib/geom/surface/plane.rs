//! The plane.

use super::{Canon, Foot, Surface, shared};
use crate::geom::{Affine, Impossible, PARALLEL, Vec3, flat};
use std::rc::Rc;

/// The points with `normal · p = offset`. The normal is of unit length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    pub normal: Vec3,
    pub offset: f64,
}

impl Plane {
    pub(super) const KIND: u16 = 1;

    /// A plane from coefficients of any scale.
    pub fn new(normal: Vec3, offset: f64) -> Result<Plane, Impossible> {
        match normal.norm() {
            length if (length - 1.0).abs() < 1e-15 => Ok(Plane { normal, offset }),
            length if length > 1e-13 && length.is_finite() => {
                Ok(Plane { normal: normal / length, offset: offset / length })
            }
            _ => Err("the normal has no length, so it gives no direction".into()),
        }
    }

    pub fn through(point: Vec3, normal: Vec3) -> Plane {
        Plane { normal, offset: normal.dot(&point) }
    }

    /// The horizontal plane at height `z`.
    pub fn level(z: f64) -> Plane {
        Plane { normal: Vec3::z(), offset: z }
    }

    /// The vertical plane through a line of the XY plane.
    pub fn upright(line: flat::Line) -> Plane {
        Plane { normal: line.normal.push(0.0), offset: line.offset }
    }

    /// The signed distance, positive on the normal's side.
    pub fn distance(&self, point: Vec3) -> f64 {
        self.normal.dot(&point) - self.offset
    }

    /// Where the line through `point` along the unit `direction` meets the plane.
    pub fn pierce(&self, point: Vec3, direction: Vec3) -> Option<Vec3> {
        let slope = self.normal.dot(&direction);
        (slope.abs() > PARALLEL).then(|| point - direction * (self.distance(point) / slope))
    }

    /// The point where three planes meet.
    pub fn meet([a, b, c]: [Plane; 3]) -> Option<Vec3> {
        let (bc, ca, ab) = (b.normal.cross(&c.normal), c.normal.cross(&a.normal), a.normal.cross(&b.normal));
        let volume = a.normal.dot(&bc);
        (volume.abs() > PARALLEL).then(|| (bc * a.offset + ca * b.offset + ab * c.offset) / volume)
    }
}

impl Surface for Plane {
    #[inline]
    fn foot(&self, point: Vec3) -> Foot {
        Foot::new(self.normal, self.distance(point))
    }

    fn canon(&self) -> Canon {
        Canon::of(Self::KIND, &[self.normal.as_slice(), &[self.offset]])
    }

    fn mapped(&self, map: &Affine) -> Result<Rc<dyn Surface>, Impossible> {
        let (normal, offset) = map.plane(self.normal, self.offset).ok_or("the matrix flattens space")?;
        shared(Ok(Plane { normal, offset }))
    }

    fn feature_size(&self) -> f64 {
        f64::INFINITY
    }

    fn is_convex(&self) -> bool {
        true
    }
}
