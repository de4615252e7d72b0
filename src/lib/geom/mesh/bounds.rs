//! Two bounding boxes of some facets: an axis-aligned one, and an oriented one, which is thin on a smooth surface.

use super::facet::Facet;
use crate::geom::{Vec3, any_across, greater, lesser};

#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    /// The corners of the axis-aligned box.
    pub low: Vec3,
    pub high: Vec3,
    /// The centre of the oriented box.
    pub centre: Vec3,
    /// The oriented box's orthonormal axes. The last is the facets' mean normal, and does not point down.
    pub axes: [Vec3; 3],
    /// Half the oriented box's size along each of its axes.
    pub reach: [f64; 3],
}

impl Bounds {
    pub(super) fn enclosing(facets: &[Facet]) -> Bounds {
        /// The axes are chosen from this many facets. Poor axes make the box larger, but it still holds every facet.
        const SAMPLE: usize = 16;
        let Some(&[origin, ..]) = facets.first() else { return Bounds::default() };
        let axes = axes_for(facets.iter().step_by(facets.len().div_ceil(SAMPLE)), origin);
        let (mut low, mut high, mut least, mut most) = (origin, origin, Vec3::zeros(), Vec3::zeros());
        for corner in facets.as_flattened() {
            let offset = corner - origin;
            let local = Vec3::from(axes.map(|axis| axis.dot(&offset)));
            (low, high, least, most) = (
                low.zip_map(corner, lesser),
                high.zip_map(corner, greater),
                least.zip_map(&local, lesser),
                most.zip_map(&local, greater),
            );
        }
        let middle = (least + most) / 2.0;
        let centre = origin + axes[0] * middle.x + axes[1] * middle.y + axes[2] * middle.z;
        Bounds { low, high, centre, axes, reach: ((most - least) / 2.0).into() }
    }

    /// How far a point is outside the axis-aligned box, along X or Y. It is negative inside.
    #[inline(always)]
    pub fn outside(&self, point: Vec3) -> f64 {
        let along = |n: usize| greater(self.low[n] - point[n], point[n] - self.high[n]);
        greater(along(0), along(1))
    }

    /// The point of the oriented box that is nearest `point`.
    #[inline(always)]
    pub fn nearest(&self, point: Vec3) -> Vec3 {
        let offset = point - self.centre;
        let along = |n: usize| self.axes[n] * lesser(greater(self.axes[n].dot(&offset), -self.reach[n]), self.reach[n]);
        self.centre + along(0) + along(1) + along(2)
    }

    /// The square of the distance from a point to the oriented box.
    #[inline(always)]
    pub fn distance_squared(&self, point: Vec3) -> f64 {
        let offset = point - self.centre;
        let out = |n: usize| greater(self.axes[n].dot(&offset).abs() - self.reach[n], 0.0).powi(2);
        out(0) + out(1) + out(2)
    }

    /// The most that `direction · (point - origin)` is for any point of the oriented box.
    #[inline(always)]
    pub fn extent(&self, direction: Vec3, origin: Vec3) -> f64 {
        let along = |n: usize| self.axes[n].dot(&direction).abs() * self.reach[n];
        direction.dot(&(self.centre - origin)) + along(0) + along(1) + along(2)
    }
}

/// The two directions in which the facets spread most and least across their mean normal, and that normal.
fn axes_for<'a>(facets: impl Iterator<Item = &'a Facet> + Clone, origin: Vec3) -> [Vec3; 3] {
    let area = facets.clone().fold(Vec3::zeros(), |sum, [a, b, c]| {
        let normal = (b - a).cross(&(c - a));
        if normal.dot(&sum) < 0.0 { sum - normal } else { sum + normal }
    });
    let normal = area.try_normalize(1e-100).map_or(Vec3::z(), |normal| normal * 1f64.copysign(normal.z));
    let first = any_across(normal);
    let second = normal.cross(&first);
    let [count, x, y, xx, xy, yy] = facets.flatten().fold([0.0; 6], |[count, sx, sy, xx, xy, yy], corner| {
        let (x, y) = (first.dot(&(corner - origin)), second.dot(&(corner - origin)));
        [count + 1.0, sx + x, sy + y, xx + x * x, xy + x * y, yy + y * y]
    });
    let (sin, cos) = (f64::atan2(2.0 * (xy - x * y / count), xx - yy - (x * x - y * y) / count) / 2.0).sin_cos();
    [first * cos + second * sin, second * cos - first * sin, normal]
}
