//! One triangle of a mesh.

use crate::geom::{Vec3, fraction_along};

/// A triangle, as its three corners.
pub type Facet = [Vec3; 3];

/// The point of a facet that is nearest `point`.
pub fn nearest_on(facet: &Facet, point: Vec3) -> Vec3 {
    let sides = [0, 1, 2].map(|n| (facet[n], facet[(n + 1) % 3]));
    let normal = (facet[1] - facet[0]).cross(&(facet[2] - facet[0]));
    // The normal of a sliver is mostly rounding error, so a sliver is treated as its edges.
    let has_area = normal.norm() > 1e-9 * (facet[1] - facet[0]).norm() * (facet[2] - facet[0]).norm();
    if has_area && sides.iter().all(|(from, to)| (to - from).cross(&(point - from)).dot(&normal) >= 0.0) {
        return point - normal * (normal.dot(&(point - facet[0])) / normal.norm_squared());
    }
    let feet = sides.map(|(from, to)| from.lerp(&to, fraction_along(point, from, to)));
    let nearer = |best: Vec3, next: Vec3| {
        if (next - point).norm_squared() < (best - point).norm_squared() { next } else { best }
    };
    nearer(nearer(feet[0], feet[1]), feet[2])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_come_to_a_face_an_edge_or_a_corner() {
        let facet = [Vec3::zeros(), Vec3::new(2.0, 0.0, 0.0), Vec3::new(0.0, 2.0, 0.0)];
        for (point, foot) in [
            ([0.5, 0.5, -3.0], [0.5, 0.5, 0.0]),
            ([2.0, 2.0, 1.0], [1.0, 1.0, 0.0]),
            ([3.0, -1.0, 0.0], [2.0, 0.0, 0.0]),
        ] {
            assert_eq!(nearest_on(&facet, point.into()), Vec3::from(foot));
        }
    }
}
