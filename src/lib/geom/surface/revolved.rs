//! Cylinder, sphere, cone and torus. The outside of each is its positive side.

use super::interface::shape_keeping_scale;
use super::{Canon, Foot, Surface, shared};
use crate::geom::{Affine, Impossible, Vec3, from_axis, unit};
use std::rc::Rc;

fn axis_of(vector: Vec3) -> Result<Vec3, Impossible> {
    unit(vector).ok_or_else(|| "the axis has no length, so it gives no direction".into())
}

fn radius_of(radius: f64) -> Result<f64, Impossible> {
    if radius >= 0.0 { Ok(radius) } else { Err("a radius cannot be negative".into()) }
}

#[derive(Clone, Copy, Debug)]
pub struct Cylinder {
    pub point: Vec3,
    pub axis: Vec3,
    pub radius: f64,
}

impl Cylinder {
    pub(super) const KIND: u16 = 2;

    pub fn new(point: Vec3, axis: Vec3, radius: f64) -> Result<Cylinder, Impossible> {
        Ok(Cylinder { point, axis: axis_of(axis)?, radius: radius_of(radius)? })
    }
}

impl Surface for Cylinder {
    fn foot(&self, point: Vec3) -> Foot {
        let (outwards, distance) = from_axis(point - self.point, self.axis);
        Foot::new(outwards, distance - self.radius)
    }

    fn canon(&self) -> Canon {
        Canon::of(Self::KIND, &[self.point.as_slice(), self.axis.as_slice(), &[self.radius]])
    }

    fn mapped(&self, map: &Affine) -> Result<Rc<dyn Surface>, Impossible> {
        shared(Cylinder::new(map.point(self.point), map.vector(self.axis), self.radius * shape_keeping_scale(map)?))
    }

    fn feature_size(&self) -> f64 {
        self.radius
    }

    fn is_convex(&self) -> bool {
        true
    }

    fn generatrix(&self) -> Option<Vec3> {
        Some(self.axis)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Sphere {
    pub centre: Vec3,
    pub radius: f64,
}

impl Sphere {
    pub(super) const KIND: u16 = 3;

    pub fn new(centre: Vec3, radius: f64) -> Result<Sphere, Impossible> {
        Ok(Sphere { centre, radius: radius_of(radius)? })
    }
}

impl Surface for Sphere {
    fn foot(&self, point: Vec3) -> Foot {
        let spoke = point - self.centre;
        let length = spoke.norm();
        Foot::new(if length > 0.0 { spoke / length } else { -Vec3::z() }, length - self.radius)
    }

    fn canon(&self) -> Canon {
        Canon::of(Self::KIND, &[self.centre.as_slice(), &[self.radius]])
    }

    fn mapped(&self, map: &Affine) -> Result<Rc<dyn Surface>, Impossible> {
        shared(Sphere::new(map.point(self.centre), self.radius * shape_keeping_scale(map)?))
    }

    fn feature_size(&self) -> f64 {
        self.radius
    }

    fn is_convex(&self) -> bool {
        true
    }
}

/// One nappe, opening from the vertex along the axis.
#[derive(Clone, Copy, Debug)]
pub struct Cone {
    pub vertex: Vec3,
    pub axis: Vec3,
    /// The cosine and sine of the half angle.
    pub cos: f64,
    pub sin: f64,
}

impl Cone {
    pub(super) const KIND: u16 = 4;

    pub fn new(vertex: Vec3, axis: Vec3, cos: f64) -> Result<Cone, Impossible> {
        if cos <= 0.0 || cos >= 1.0 {
            return Err("a cone's half angle must be between 0 and 90 degrees".into());
        }
        Ok(Cone { vertex, axis: axis_of(axis)?, cos, sin: ((1.0 - cos) * (1.0 + cos)).sqrt() })
    }
}

impl Surface for Cone {
    fn foot(&self, point: Vec3) -> Foot {
        let offset = point - self.vertex;
        let ((outwards, radius), along) = (from_axis(offset, self.axis), offset.dot(&self.axis));
        if along * self.cos + radius * self.sin < 0.0 {
            return Foot::new(offset.normalize(), offset.norm());
        }
        Foot::new(outwards * self.cos - self.axis * self.sin, radius * self.cos - along * self.sin)
    }

    fn canon(&self) -> Canon {
        Canon::of(Self::KIND, &[self.vertex.as_slice(), self.axis.as_slice(), &[self.cos]])
    }

    fn mapped(&self, map: &Affine) -> Result<Rc<dyn Surface>, Impossible> {
        shape_keeping_scale(map)?;
        shared(Cone::new(map.point(self.vertex), map.vector(self.axis), self.cos))
    }

    fn feature_size(&self) -> f64 {
        f64::INFINITY
    }

    fn is_convex(&self) -> bool {
        true
    }

    fn ruling(&self, point: Vec3) -> Option<Vec3> {
        Some(from_axis(point - self.vertex, self.axis).0 * self.sin + self.axis * self.cos)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Torus {
    centre: Vec3,
    axis: Vec3,
    /// The radius from the axis to the middle of the tube.
    major: f64,
    /// The radius of the tube.
    minor: f64,
}

impl Torus {
    pub(super) const KIND: u16 = 5;

    pub fn new(centre: Vec3, axis: Vec3, major: f64, minor: f64) -> Result<Torus, Impossible> {
        if major <= 0.0 || minor <= 0.0 {
            return Err("both radii of a torus must be more than zero".into());
        }
        Ok(Torus { centre, axis: axis_of(axis)?, major, minor })
    }
}

impl Surface for Torus {
    fn foot(&self, point: Vec3) -> Foot {
        let outwards = from_axis(point - self.centre, self.axis).0;
        let spoke = point - self.centre - outwards * self.major;
        Foot::new(unit(spoke).unwrap_or(-self.axis), spoke.norm() - self.minor)
    }

    fn canon(&self) -> Canon {
        Canon::of(Self::KIND, &[self.centre.as_slice(), self.axis.as_slice(), &[self.major, self.minor]])
    }

    fn mapped(&self, map: &Affine) -> Result<Rc<dyn Surface>, Impossible> {
        let scale = shape_keeping_scale(map)?;
        shared(Torus::new(map.point(self.centre), map.vector(self.axis), self.major * scale, self.minor * scale))
    }

    fn feature_size(&self) -> f64 {
        self.minor.min(self.major)
    }
}
