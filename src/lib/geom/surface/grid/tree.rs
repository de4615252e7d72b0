//! The nearest point of a bicubic spline. A tree of oriented boxes rules out nearly all of the surface, and Newton's
//! method does the rest.

use super::bicubic::{Bicubic, SurfacePoint};
use crate::geom::{Vec2, Vec3, any_across, greater, unit};
use nalgebra::{Matrix2, Matrix3};

/// The surface is cut into at least this many tiles each way, so that a tile seldom has two local minima of distance.
const FEWEST_TILES: usize = 16;
/// Up to this many cells, each is cut in four, since it may have a bump and a hollow.
const FINELY_TILED: usize = 1 << 16;

#[derive(Debug)]
pub(super) struct Tree {
    /// The parameters of the tiles' edges.
    edges: [Vec<f64>; 2],
    /// The box of each range of tiles, then those of its first half, then those of its second.
    boxes: Vec<OrientedBox>,
}

/// The tiles from `start` up to `end`, and the index of their box.
#[derive(Clone, Copy)]
struct TileRange {
    start: [usize; 2],
    end: [usize; 2],
    index: usize,
}

impl TileRange {
    fn tiles(&self) -> usize {
        (self.end[0] - self.start[0]) * (self.end[1] - self.start[1])
    }

    fn halves(&self) -> Option<[TileRange; 2]> {
        let axis = usize::from(self.end[1] - self.start[1] > self.end[0] - self.start[0]);
        let (mut first, mut second) = (*self, *self);
        first.end[axis] = (self.start[axis] + self.end[axis]) / 2;
        second.start[axis] = first.end[axis];
        (first.index, second.index) = (self.index + 1, self.index + 2 * first.tiles());
        (self.tiles() > 1).then_some([first, second])
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct OrientedBox {
    /// Its rows are the box's axes.
    axes: Matrix3<f64>,
    /// Along those axes.
    low: Vec3,
    high: Vec3,
}

impl OrientedBox {
    fn enclosing(middle: &SurfacePoint, points: impl Iterator<Item = Vec3>) -> OrientedBox {
        let normal = middle.normal();
        let first = unit(middle.derivatives[1].cross(&normal)).unwrap_or_else(|| any_across(normal));
        let axes = Matrix3::from_columns(&[first, normal.cross(&first), normal]).transpose();
        let empty = (Vec3::repeat(f64::INFINITY), Vec3::repeat(f64::NEG_INFINITY));
        let (low, high) = points.map(|point| axes * point).fold(empty, |(low, high), at| (low.inf(&at), high.sup(&at)));
        OrientedBox { axes, low, high }
    }

    fn corners(self) -> impl Iterator<Item = Vec3> {
        (0..8).map(move |n| self.axes.tr_mul(&Vec3::from_fn(|k, _| [self.low[k], self.high[k]][n >> k & 1])))
    }

    fn distance_squared(&self, point: Vec3) -> f64 {
        let at = self.axes * point;
        let out = |n: usize| greater(greater(self.low[n] - at[n], at[n] - self.high[n]), 0.0).powi(2);
        out(0) + out(1) + out(2)
    }
}

/// The nearest point so far.
struct Best {
    place: Vec2,
    distance_squared: f64,
}

impl Tree {
    pub fn new(bicubic: &Bicubic) -> Tree {
        let cells = bicubic.knots.each_ref().map(|knots| knots.len() - 1);
        let edges = [0, 1].map(|axis| {
            let parts = FEWEST_TILES.div_ceil(cells[axis]).max(if cells[0] * cells[1] <= FINELY_TILED { 2 } else { 1 });
            let cut = |cell: &[f64]| {
                let (start, width) = (cell[0], cell[1] - cell[0]);
                (0..parts).map(move |n| start + width * n as f64 / parts as f64)
            };
            bicubic.knots[axis].windows(2).flat_map(cut).chain([1.0]).collect()
        });
        let mut tree = Tree { edges, boxes: vec![] };
        tree.boxes = vec![OrientedBox::default(); 2 * tree.root().tiles() - 1];
        tree.bound(bicubic, tree.root());
        tree
    }

    fn root(&self) -> TileRange {
        TileRange { start: [0; 2], end: self.edges.each_ref().map(|edges| edges.len() - 1), index: 0 }
    }

    /// The least and the greatest parameters.
    fn extent(&self, range: TileRange) -> [Vec2; 2] {
        [range.start, range.end].map(|at| Vec2::new(self.edges[0][at[0]], self.edges[1][at[1]]))
    }

    fn bound(&mut self, bicubic: &Bicubic, range: TileRange) -> OrientedBox {
        let [low, high] = self.extent(range);
        let middle = bicubic.local((low + high) / 2.0);
        self.boxes[range.index] = match range.halves() {
            Some(halves) => OrientedBox::enclosing(
                &middle,
                halves.map(|half| self.bound(bicubic, half)).into_iter().flat_map(OrientedBox::corners),
            ),
            // A tile lies within its sixteen Bézier points.
            None => {
                let corners = [low, high, Vec2::new(low.x, high.y), Vec2::new(high.x, low.y)];
                let controls = corners.into_iter().flat_map(|place| {
                    let (SurfacePoint { point, derivatives, twist, .. }, third) =
                        (bicubic.local(place), (low + high - place * 2.0) / 3.0);
                    let (u, v) = (derivatives[0] * third.x, derivatives[1] * third.y);
                    [point, point + u, point + v, point + u + v + twist * (third.x * third.y)]
                });
                OrientedBox::enclosing(&middle, controls)
            }
        };
        self.boxes[range.index]
    }

    /// The parameters of the nearest point.
    pub fn nearest(&self, bicubic: &Bicubic, point: Vec3) -> Vec2 {
        let mut best = Best { place: Vec2::repeat(0.5), distance_squared: f64::INFINITY };
        self.search(bicubic, point, self.root(), &mut best);
        best.place
    }

    fn search(&self, bicubic: &Bicubic, point: Vec3, range: TileRange, best: &mut Best) {
        let Some(halves) = range.halves() else {
            let [low, high] = self.extent(range);
            return descend(bicubic, point, (low + high) / 2.0, high - low, best);
        };
        let measured = |half: TileRange| (self.boxes[half.index].distance_squared(point), half);
        let mut halves = [measured(halves[0]), measured(halves[1])];
        if halves[1].0 < halves[0].0 {
            halves.swap(0, 1);
        }
        for (distance_squared, half) in halves {
            if distance_squared < best.distance_squared * (1.0 - 1e-12) {
                self.search(bicubic, point, half, best);
            }
        }
    }
}

/// Minimises the distance from the middle of a tile of the given size. It stops early if it is converging on `best`.
fn descend(bicubic: &Bicubic, point: Vec3, mut place: Vec2, tile: Vec2, best: &mut Best) {
    let mut here = bicubic.local(place);
    let tiles = |step: Vec2| step.component_div(&tile).amax();
    for _ in 0..60 {
        let away = here.point - point;
        let slope = Vec2::from(here.derivatives.map(|rate| rate.dot(&away)));
        let held = [0, 1].map(|axis| bicubic.is_blocked_by_border(place, axis, -slope[axis]));
        let freed = |matrix: Matrix2<f64>| {
            Matrix2::from_fn(|i, j| if held[i] || held[j] { f64::from(i == j) } else { matrix[(i, j)] })
        };
        let plain = Matrix2::from_fn(|i, j| here.derivatives[i].dot(&here.derivatives[j]));
        let curved =
            plain + Matrix2::from_fn(|i, j| if i == j { here.second_derivatives[i] } else { here.twist }.dot(&away));
        // Newton's step, or the Gauss-Newton step where the distance is not convex.
        let newton = Some(freed(curved)).filter(|matrix| matrix.m11 > 0.0 && matrix.determinant() > 0.0);
        let Some(inverse) = newton.unwrap_or_else(|| freed(plain)).try_inverse() else { break };
        let step = inverse * Vec2::from_fn(|axis, _| if held[axis] { 0.0 } else { -slope[axis] });
        if newton.is_some() && best.distance_squared.is_finite() && tiles(place + step - best.place) < 0.02 {
            return;
        }
        // The Gauss-Newton step is too short where the surface curves round the point.
        let stride = if newton.is_none() && tiles(step) > 1e-12 { 1.0 / tiles(step) } else { 1.0 };
        let step = step * stride.min(4.0 / tiles(step));
        let closer = |next: &(Vec2, SurfacePoint)| {
            tiles(step) < 1e-5 || (next.1.point - here.point).dot(&(next.1.point - point + away)) < 0.0
        };
        let tries = (0..24).map(|halvings| bicubic.clamped(place + step * 0.5f64.powi(halvings)));
        let Some(next) = tries.map(|place| (place, bicubic.local(place))).find(closer) else { break };
        (place, here) = next;
        if tiles(step) < 1e-7 {
            break;
        }
    }
    let distance_squared = (here.point - point).norm_squared();
    if distance_squared < best.distance_squared {
        *best = Best { place, distance_squared };
    }
}
