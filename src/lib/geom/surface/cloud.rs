//! Point clouds: the points of a mesh surface. They are too many to repeat, so they travel once in the stream, and each
//! canonical form refers to them by a key.

use crate::geom::{Impossible, Vec3};
use std::collections::HashMap;
use std::sync::Arc;

/// The corners of facets, or the points of a grid.
#[derive(Debug)]
pub struct Cloud {
    points: Vec<Vec3>,
    key: u64,
}

impl Cloud {
    /// Three for each of twenty million facets.
    pub const MOST_POINTS: usize = 60_000_000;
    /// The largest coordinate.
    pub const FARTHEST: f64 = 1e9;

    pub fn new(points: Vec<Vec3>) -> Arc<Cloud> {
        let mix = |hash: u64, bits: u64| {
            let product = u128::from(hash ^ bits) * 0x9e37_79b9_7f4a_7c15;
            (product as u64 ^ (product >> 64) as u64).wrapping_add(1)
        };
        let lanes = points.iter().fold([1, 2, 3], |[x, y, z], point| {
            [mix(x, point.x.to_bits()), mix(y, point.y.to_bits()), mix(z, point.z.to_bits())]
        });
        Arc::new(Cloud { key: lanes.into_iter().fold(0, mix) >> 11, points })
    }

    pub fn points(&self) -> &[Vec3] {
        &self.points
    }

    /// A hash of the points, of 53 bits, so that it is exact as a double.
    pub fn key(&self) -> u64 {
        self.key
    }
}

/// The point clouds that have been read from a stream, where each arrives in pieces.
#[derive(Default)]
pub struct Clouds {
    arriving: Vec<Vec3>,
    whole: HashMap<u64, Arc<Cloud>>,
}

impl Clouds {
    pub fn add(&mut self, piece: &[Vec3], is_last: bool) -> Result<(), Impossible> {
        if self.arriving.len() + piece.len() > Cloud::MOST_POINTS {
            return Err(format!("a mesh can have {} points at most", Cloud::MOST_POINTS));
        }
        self.arriving.extend_from_slice(piece);
        if is_last {
            let cloud = Cloud::new(std::mem::take(&mut self.arriving));
            self.whole.insert(cloud.key, cloud);
        }
        Ok(())
    }

    pub(super) fn get(&self, key: f64) -> Result<Arc<Cloud>, Impossible> {
        self.whole.get(&(key as u64)).cloned().ok_or_else(|| "the stream does not hold this mesh's points".into())
    }
}
