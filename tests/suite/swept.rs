//! Measures what an upright cutter takes from a solid and leaves on it. It shares no code with the product.

use crate::support::Row;
use cltape::geom::Vec3;
use std::collections::HashMap;

/// A solid: the distance to it, negative inside.
pub type Distance<'a> = &'a dyn Fn(Vec3) -> f64;

/// The straight moves of a ball, bull or flat cutter with an endless shank.
pub struct Swept {
    radius: f64,
    corner: f64,
    moves: Vec<[Vec3; 2]>,
    /// The moves, in lengths of a radius at most, by the square of that size in which each starts.
    squares: HashMap<[i64; 2], Vec<[Vec3; 2]>>,
}

/// The least of a function with one dip between 0 and 1.
pub fn dip(f: impl Fn(f64) -> f64) -> f64 {
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..36 {
        let (a, b) = (low + (high - low) * 0.4, low + (high - low) * 0.6);
        (low, high) = if f(a) < f(b) { (low, b) } else { (a, high) };
    }
    f(low)
}

pub fn steps(count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=count).map(move |n| n as f64 / count as f64)
}

impl Swept {
    pub fn new(rows: &[Row], radius: f64, corner: f64) -> Swept {
        assert!(rows.iter().all(|row| row.arc.is_none() && row.axis == Vec3::z()));
        let moves: Vec<[Vec3; 2]> = rows.windows(2).map(|pair| [pair[0].tip, pair[1].tip]).collect();
        let mut swept = Swept { radius, corner, moves: vec![], squares: HashMap::new() };
        for [from, to] in &moves {
            let tips: Vec<Vec3> =
                steps(((to - from).xy().norm() / radius) as usize + 1).map(|t| from.lerp(to, t)).collect();
            tips.windows(2)
                .for_each(|ends| swept.squares.entry(swept.square(ends[0])).or_default().push([ends[0], ends[1]]));
        }
        Swept { moves, ..swept }
    }

    fn square(&self, point: Vec3) -> [i64; 2] {
        [point.x, point.y].map(|part| (part / self.radius).floor() as i64)
    }

    /// From the cutter at `tip` to a point; negative inside.
    fn distance(&self, tip: Vec3, point: Vec3) -> f64 {
        let (out, down) = ((point - tip).xy().norm() - self.radius + self.corner, tip.z + self.corner - point.z);
        (out.max(0.0).powi(2) + down.max(0.0).powi(2)).sqrt() + out.max(down).min(0.0) - self.corner
    }

    /// Whether a point is cut away.
    pub fn cuts(&self, point: Vec3) -> bool {
        let [x, y] = self.square(point);
        let near = [0, -1, 1, -2, 2].into_iter().flat_map(|i| [0, -1, 1, -2, 2].map(|j| [x + i, y + j]));
        near.filter_map(|square| self.squares.get(&square)).flatten().any(|[from, to]| {
            self.distance(from.lerp(to, 0.5), point) <= (to - from).norm() / 2.0
                && dip(|t| self.distance(from.lerp(to, t), point)) <= 0.0
        })
    }

    /// The gap between a solid and the cutter's end at `tip`. The solid must be convex, or gently curved, under it.
    pub fn gap(&self, solid: Distance, tip: Vec3) -> f64 {
        let (middle, flat) = (tip + Vec3::z() * self.corner, self.radius - self.corner);
        let at = |turns: f64, out: f64| {
            let (sin, cos) = (turns * std::f64::consts::TAU).sin_cos();
            solid(middle + Vec3::new(cos, sin, 0.0) * (flat * out))
        };
        if flat == 0.0 {
            return solid(middle) - self.corner;
        }
        let turn = steps(16).min_by(|&a, &b| at(a, 1.0).total_cmp(&at(b, 1.0))).unwrap();
        dip(|t| at(turn + (t - 0.5) / 8.0, 1.0)).min(dip(|out| at(turn, out))) - self.corner
    }

    /// The most that the cutter's end or its shank enters a solid, anywhere along any move, and where.
    pub fn deepest(&self, solid: Distance) -> (f64, Vec3) {
        let tips = self.moves.iter().flat_map(|[from, to]| {
            steps((((to - from).norm() / self.radius * 10.0) as usize).clamp(4, 400)).map(|t| from.lerp(to, t))
        });
        let depth = |tip: Vec3| {
            let least = [0.0, 0.5, 1.0, 2.0, 4.0].map(|up| tip + Vec3::z() * (up * self.radius)).into_iter();
            let near = least.filter(|&tip| solid(tip) < 2.0 * self.radius);
            (near.map(|tip| -self.gap(solid, tip)).fold(f64::MIN, f64::max), tip)
        };
        tips.map(depth).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
    }

    /// Where the tip is when the cutter touches a surface at `point`.
    pub fn tip_touching(&self, point: Vec3, normal: Vec3) -> Vec3 {
        let downhill = normal.xy().push(0.0).try_normalize(1e-12).unwrap_or_default();
        point + (normal - Vec3::z()) * self.corner + downhill * (self.radius - self.corner)
    }

    /// Asserts that no more than `stock` is left at each point of a surface, given with its normal, that the cutter can
    /// reach from above. Returns how many those are.
    #[track_caller]
    pub fn cleans(&self, solid: Distance, surface: impl Iterator<Item = (Vec3, Vec3)>, stock: f64) -> usize {
        let reachable = surface.filter(|&(point, normal)| {
            let tip = self.tip_touching(point, normal);
            normal.z >= 0.0
                && steps(20).all(|t| self.gap(solid, tip + Vec3::z() * (t * t * 10.0 * self.radius)) > -1e-6)
        });
        let (count, left) = reachable.fold((0, vec![]), |(count, mut left), (point, normal)| {
            left.extend((!self.cuts(point + normal * stock)).then_some((point, normal)));
            (count + 1, left)
        });
        let height = |&(point, normal): &(Vec3, Vec3)| {
            (10..200).map(|n| stock * f64::from(n) / 10.0).find(|&up| self.cuts(point + normal * up))
        };
        let worst: Vec<_> = left.iter().take(5).map(|place| (place.0, height(place))).collect();
        assert!(left.is_empty(), "more than {stock} is left at {} of {count} points, such as {worst:.5?}", left.len());
        count
    }
}

/// Points that are spread evenly over the unit square, and fall into step with no pattern of passes.
pub fn scatter(count: usize) -> impl Iterator<Item = (f64, f64)> {
    (0..count).map(|n| ((0.5 + n as f64 * 0.754_877_666).fract(), (0.5 + n as f64 * 0.569_840_291).fract()))
}
