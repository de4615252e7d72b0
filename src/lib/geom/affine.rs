//! Affine transformations: translation, rotation, scaling, mirroring and their products.

use super::{Pose, Vec3, sin_cos, unit};
use nalgebra::Matrix3;

/// The map `p ↦ linear · p + shift`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Affine {
    /// Its columns are the images of X, Y and Z.
    pub linear: Matrix3<f64>,
    /// The image of the origin.
    pub shift: Vec3,
}

impl Affine {
    /// The transformation that moves nothing.
    pub fn identity() -> Affine {
        Affine::translation(Vec3::zeros())
    }

    /// Adds `shift` to every point.
    pub fn translation(shift: Vec3) -> Affine {
        Affine { linear: Matrix3::identity(), shift }
    }

    /// Scales about the origin.
    pub fn scaling(factor: f64) -> Affine {
        Affine { linear: Matrix3::identity() * factor, shift: Vec3::zeros() }
    }

    /// A right-handed turn about the unit vector `axis` through the origin.
    pub fn rotation(axis: Vec3, degrees: f64) -> Affine {
        let (sin, cos) = sin_cos(degrees);
        let along = axis * axis.transpose();
        Affine { linear: along + (Matrix3::identity() - along) * cos + axis.cross_matrix() * sin, shift: Vec3::zeros() }
    }

    /// The reflection in the plane `normal · p = offset`, whose normal is of unit length.
    pub fn mirror(normal: Vec3, offset: f64) -> Affine {
        Affine { linear: Matrix3::identity() - normal * normal.transpose() * 2.0, shift: normal * (2.0 * offset) }
    }

    /// The map from a frame with these axes and origin.
    pub fn frame(axes: [Vec3; 3], origin: Vec3) -> Affine {
        Affine { linear: Matrix3::from_columns(&axes), shift: origin }
    }

    /// From three rows of four numbers, the shift being the last column.
    pub fn from_rows(rows: &[f64; 12]) -> Affine {
        Affine {
            linear: Matrix3::from_fn(|row, column| rows[4 * row + column]),
            shift: Vec3::from_fn(|row, _| rows[4 * row + 3]),
        }
    }

    /// The three rows of four numbers that [`Affine::from_rows`] takes.
    pub fn rows(&self) -> [f64; 12] {
        std::array::from_fn(|n| if n % 4 == 3 { self.shift[n / 4] } else { self.linear[(n / 4, n % 4)] })
    }

    /// The image of a point.
    #[inline]
    pub fn point(&self, point: Vec3) -> Vec3 {
        self.linear * point + self.shift
    }

    /// The image of a vector, which the shift does not move.
    pub fn vector(&self, vector: Vec3) -> Vec3 {
        self.linear * vector
    }

    /// Where a unit vector points afterwards. One that the map flattens away stays as it is.
    pub fn direction(&self, direction: Vec3) -> Vec3 {
        let turned = self.vector(direction);
        if turned == direction { direction } else { unit(turned).unwrap_or(direction) }
    }

    /// Transforms the tool tip as a point, and the tool axis as a direction.
    pub fn pose(&self, pose: Pose) -> Pose {
        Pose { tip: self.point(pose.tip), axis: self.direction(pose.axis) }
    }

    /// The image of the plane `normal · p = offset`, with a unit normal to the same side.
    pub(crate) fn plane(&self, normal: Vec3, offset: f64) -> Option<(Vec3, f64)> {
        let image = unit(self.inverse()?.linear.transpose() * normal)?;
        Some((image, image.dot(&self.point(normal * offset))))
    }

    /// The map that does `first`, and then this.
    pub fn after(&self, first: &Affine) -> Affine {
        Affine { linear: self.linear * first.linear, shift: self.point(first.shift) }
    }

    /// The inverse, or `None` if the matrix is singular.
    pub fn inverse(&self) -> Option<Affine> {
        let volume: f64 = self.linear.column_iter().map(|column| column.norm()).product();
        let linear = self.linear.try_inverse().filter(|_| self.linear.determinant().abs() > 1e-12 * volume)?;
        Some(Affine { linear, shift: -(linear * self.shift) })
    }

    /// Whether it is a mirror image, which turns climb milling into conventional and G2 into G3.
    pub fn mirrors(&self) -> bool {
        self.linear.determinant() < 0.0
    }

    /// The factor by which every length grows, if the map keeps shapes to within the relative error `slack`.
    pub(crate) fn uniform_scale(&self, slack: f64) -> Option<f64> {
        let gram = self.linear.transpose() * self.linear;
        let square = gram.trace() / 3.0;
        ((gram - Matrix3::identity() * square).amax() < 2.0 * slack * square).then(|| square.sqrt())
    }
}
