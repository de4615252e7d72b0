//! An axis-aligned bounding box.

use crate::geom::Vec3;

/// An axis-aligned box. The default is empty.
#[derive(Clone, Copy)]
pub struct Extent {
    pub low: Vec3,
    pub high: Vec3,
}

impl Default for Extent {
    fn default() -> Self {
        Extent { low: Vec3::repeat(f64::INFINITY), high: Vec3::repeat(f64::NEG_INFINITY) }
    }
}

impl Extent {
    pub fn with(self, point: Vec3) -> Extent {
        Extent { low: self.low.inf(&point), high: self.high.sup(&point) }
    }

    pub fn is_empty(&self) -> bool {
        self.low.x > self.high.x
    }

    pub fn diagonal(&self) -> f64 {
        if self.is_empty() { 0.0 } else { (self.high - self.low).norm() }
    }

    pub fn centre(&self) -> Vec3 {
        if self.is_empty() { Vec3::zeros() } else { (self.low + self.high) / 2.0 }
    }

    pub fn grown(&self, by: Vec3) -> Extent {
        Extent { low: self.low - by, high: self.high + by }
    }

    pub fn holds(&self, point: Vec3) -> bool {
        self.low <= point && point <= self.high
    }

    /// The part of a segment that is inside. The ends that are inside already are kept exactly.
    pub fn clip(&self, from: Vec3, to: Vec3) -> Option<[Vec3; 2]> {
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        for n in 0..3 {
            if from[n] != to[n] {
                let [a, b] = [self.low[n], self.high[n]].map(|wall| (wall - from[n]) / (to[n] - from[n]));
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            } else if from[n] < self.low[n] || from[n] > self.high[n] {
                return None;
            }
        }
        (enter < leave).then(|| [from.lerp(&to, enter), from.lerp(&to, leave)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_segment_is_clipped_at_the_walls() {
        let cube = Extent::default().with(Vec3::zeros()).with(Vec3::repeat(2.0));
        let at = |x, y| Vec3::new(x, y, 1.0);
        assert_eq!(cube.clip(at(-1.0, 1.0), at(3.0, 1.0)), Some([at(0.0, 1.0), at(2.0, 1.0)]));
        assert_eq!(cube.clip(at(-1.0, 3.0), at(3.0, 3.0)), None);
    }
}
