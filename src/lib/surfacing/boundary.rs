//! The containment boundary of a raster: a polygon that the cutter's axis keeps inside.

use crate::geom::Vec2;
use crate::geom::outline::Side;

pub struct Boundary {
    sides: Vec<Side>,
    bounds: [Vec2; 2],
    /// A distance that is only rounding.
    slack: f64,
}

impl Boundary {
    /// Three corners or more, the first not repeated.
    pub fn new(corners: Vec<Vec2>) -> Boundary {
        let ends = corners.iter().zip(corners.iter().cycle().skip(1));
        let sides: Vec<Side> = ends.filter(|(from, to)| from != to).map(|(&from, &to)| Side::line(from, to)).collect();
        let bounds = crate::geom::outline::bounds(&sides);
        Boundary { sides, bounds, slack: 1e-11 * bounds[0].amax().max(bounds[1].amax()) }
    }

    pub fn bounds(&self) -> [Vec2; 2] {
        self.bounds
    }

    /// Whether it is a rectangle that is square to the axes.
    pub fn is_a_box(&self) -> bool {
        let is_along = |side: &Side, edge: Vec2, axis: usize| {
            [side.start, side.end].iter().all(|end| (end - edge)[axis].abs() <= self.slack)
        };
        self.sides.iter().all(|side| self.bounds.iter().any(|&edge| is_along(side, edge, 0) || is_along(side, edge, 1)))
    }

    /// The ranges of X that are inside at `y`, ascending. A side along the top or the bottom counts; a corner does not.
    pub fn spans(&self, y: f64) -> Vec<[f64; 2]> {
        let y = y.min(self.bounds[1].y - self.slack).max(self.bounds[0].y + self.slack);
        let crossed = self.sides.iter().filter(|side| (side.start.y <= y) != (side.end.y <= y));
        let mut crossings: Vec<f64> =
            crossed.map(|side| side.point((y - side.start.y) / (side.end.y - side.start.y)).x).collect();
        crossings.sort_by(f64::total_cmp);
        crossings.as_chunks().0.iter().copied().filter(|[first, last]| last - first > 1e4 * self.slack).collect()
    }

    /// The corners of a route between two points that stays inside and is no longer than `longest`: straight, or along
    /// the boundary.
    pub fn route(&self, from: Vec2, to: Vec2, longest: f64) -> Option<Vec<Vec2>> {
        if (to - from).norm() > longest {
            return None;
        } else if self.holds(from, to) {
            return Some(vec![]);
        }
        let (count, first, last) = (self.sides.len(), self.side_at(from)?, self.side_at(to)?);
        let onwards = |first: usize, last: usize| {
            (1..=(last + count - first) % count).map(move |n| self.sides[(first + n) % count].start)
        };
        let length = |corners: &Vec<Vec2>| {
            let points = [&[from], &corners[..], &[to]].concat();
            points.windows(2).map(|ends| (ends[1] - ends[0]).norm()).sum::<f64>()
        };
        let ways: [Vec<Vec2>; 2] = [onwards(first, last).collect(), onwards(last, first).rev().collect()];
        ways.into_iter().min_by(|a, b| length(a).total_cmp(&length(b))).filter(|way| length(way) <= longest)
    }

    fn side_at(&self, point: Vec2) -> Option<usize> {
        self.sides.iter().position(|side| side.distance(point) <= 4.0 * self.slack)
    }

    /// Whether a line between two points that are not outside stays so. It can leave only where it meets a side.
    fn holds(&self, from: Vec2, to: Vec2) -> bool {
        let meeting = |side: &Side| {
            let [start, end] = [side.start, side.end].map(|corner| (to - from).perp(&(corner - from)));
            let point = side.point(start / (start - end));
            (start * end <= 0.0 && start != end).then(|| (point - from).dot(&(to - from)) / (to - from).norm_squared())
        };
        let mut shares: Vec<f64> = self
            .sides
            .iter()
            .filter_map(meeting)
            .filter(|share| (0.0..1.0).contains(share))
            .chain([0.0, 1.0])
            .collect();
        shares.sort_by(f64::total_cmp);
        shares.windows(2).map(|pair| from.lerp(&to, pair[0].midpoint(pair[1]))).all(|point| {
            self.spans(point.y).iter().any(|&[first, last]| (first..=last).contains(&point.x))
                || self.side_at(point).is_some()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A U that is open towards +Y, with a notch from X = 1 to 2 above Y = 1.
    fn notched() -> Boundary {
        let corners = [[0, 0], [3, 0], [3, 3], [2, 3], [2, 1], [1, 1], [1, 3], [0, 3]];
        Boundary::new(corners.map(|[x, y]| Vec2::new(f64::from(x), f64::from(y))).to_vec())
    }

    #[test]
    fn a_line_across_the_notch_is_inside_twice() {
        assert_eq!(notched().spans(2.0), [[0.0, 1.0], [2.0, 3.0]]);
    }

    #[test]
    fn a_route_across_the_notch_goes_round_it_if_that_is_short_enough() {
        let route = |longest| notched().route(Vec2::new(1.0, 2.0), Vec2::new(2.0, 2.0), longest);
        assert_eq!(route(3.0), Some(vec![Vec2::new(1.0, 1.0), Vec2::new(2.0, 1.0)]));
        assert_eq!(route(2.9), None);
    }
}
