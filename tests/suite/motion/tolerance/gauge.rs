//! Measures how far a cutter is from a surface, with nothing of the solver's: the cutter's skin is sampled all over,
//! and the lowest samples are refined by a compass search. Surfaces are equations, positive on the cutter's side.

use cltape::geom::Vec3;
use std::f64::consts::TAU;
use std::rc::Rc;

/// The signed distance of a point from a surface.
pub type Distance = Rc<dyn Fn(Vec3) -> f64>;

/// From an equation of any scale. Within 0.15 of the surface the point is projected onto it; farther off, an estimate serves.
pub fn implicit(f: impl Fn(Vec3) -> f64 + 'static) -> Distance {
    Rc::new(move |point| {
        let (mut foot, mut distance) = (point, f64::INFINITY);
        for _ in 0..20 {
            let value = f(foot);
            let slope = Vec3::from_fn(|n, _| (f(foot + Vec3::ith(n, 1e-7)) - value) / 1e-7);
            let next = (value + slope.dot(&(point - foot))) / slope.norm();
            if !(1e-4..0.15).contains(&next.abs()) || (next - distance).abs() < 1e-6 {
                return next;
            }
            (foot, distance) = (point - slope.normalize() * next, next);
        }
        distance
    })
}

/// APT's cutter, with its corner tangent to its end and its flank. Angles are in degrees.
#[derive(Clone, Copy, Debug)]
pub struct Mill {
    pub corner: f64,
    /// From the axis to the corner's centre.
    pub out: f64,
    pub end_angle: f64,
    pub flank_angle: f64,
    pub height: f64,
}

impl Mill {
    /// The height of the corner's centre.
    fn up(&self) -> f64 {
        let end = self.end_angle.to_radians();
        self.out * end.tan() + self.corner / end.cos()
    }

    /// CUTTER's seven numbers.
    pub fn numbers(&self, scale: f64) -> [f64; 7] {
        let (end, flank) = (self.end_angle.to_radians(), self.flank_angle.to_radians());
        let knee = (self.out * flank.cos() - self.up() * flank.sin() + self.corner) * end.cos() / (end + flank).cos();
        let [d, r, e, f, h] = [2.0 * knee, self.corner, self.out, self.up(), self.height].map(|length| length * scale);
        [d, r, e, f, self.end_angle, self.flank_angle, h]
    }

    /// Radius and height: along the end from 0 to 1, round the corner to 2, and up the flank to 3.
    fn profile(&self, s: f64) -> (f64, f64) {
        let (end, flank) = (self.end_angle.to_radians(), self.flank_angle.to_radians());
        let (sin, cos) = (end + (TAU / 4.0 - flank - end) * (s - 1.0).clamp(0.0, 1.0)).sin_cos();
        let (radius, height) = (self.out + self.corner * sin, self.up() - self.corner * cos);
        let rise = (self.height - height) * (s - 2.0).max(0.0);
        (radius * s.min(1.0) + rise * flank.tan(), height * s.min(1.0) + rise)
    }

    /// The least signed distance of any point of the cutter, from `rings` rings of samples on each of its segments.
    /// Too few can miss a dip, and so give too much, but never too little.
    pub fn gap(&self, tip: Vec3, axis: Vec3, distance: &Distance, rings: usize) -> f64 {
        let spokes = 3 * rings;
        let first = axis.cross(&Vec3::new(0.83, 0.51, 0.07)).normalize();
        let second = axis.cross(&first);
        // A segment of no length would be a plateau, on which the search stalls.
        let segments: Vec<f64> =
            [(0.0, self.out), (1.0, self.corner), (2.0, 1.0)].iter().filter(|s| s.1 > 0.0).map(|s| s.0).collect();
        let top = segments.len() as f64;
        let at = |s: f64, turn: f64| {
            let n = (s.abs() as usize).min(segments.len() - 1);
            let ((radius, height), (sin, cos)) = (self.profile(segments[n] + s.abs() - n as f64), turn.sin_cos());
            distance(tip + (first * cos + second * sin) * radius.copysign(s) + axis * height)
        };
        let place = |n: usize| ((n / spokes + 1) as f64 / rings as f64, (n % spokes) as f64 * TAU / spokes as f64);
        let grid: Vec<f64> = (0..rings * segments.len() * spokes).map(place).map(|(s, turn)| at(s, turn)).collect();
        let is_a_dip = |&n: &usize| {
            let round = |by: usize| n - n % spokes + (n + by) % spokes;
            let neighbours = [round(1), round(spokes - 1), n + spokes, n.wrapping_sub(spokes)];
            neighbours.iter().all(|&other| grid.get(other).is_none_or(|&value| value >= grid[n]))
        };
        let mut dips: Vec<usize> = (0..grid.len()).filter(is_a_dip).collect();
        dips.sort_by(|&a, &b| grid[a].total_cmp(&grid[b]));
        let refine = |&n: &usize| {
            let ((mut s, mut turn), mut least, mut step) = (place(n), grid[n], 0.5 / rings as f64);
            while step > 1e-8 {
                let mut rise = 0.0f64;
                let moves = [(step, 0.0), (-step, 0.0), (0.0, 2.0 * step), (0.0, -2.0 * step)];
                let tries = moves.into_iter().map(|(ds, by)| ((s + ds).clamp(-top, top), turn + by));
                let mut tries =
                    tries.map(|(s, turn)| (s, turn, at(s, turn))).inspect(|next| rise = rise.max(next.2 - least));
                match tries.find(|next| next.2 < least - 1e-10) {
                    Some(better) => (s, turn, least) = better,
                    // At the top edge the gap falls right up to the end, and a short step tells as much as any.
                    None if rise < 3e-7 || s.abs() == top && step < 1e-4 => break,
                    None => step /= 4.0,
                }
            }
            least
        };
        dips.iter().take(4).filter(|&&n| grid[n] < grid[dips[0]] + 0.03).map(refine).fold(distance(tip), f64::min)
    }
}

#[test]
fn the_gauge_agrees_with_arithmetic() {
    let bull = Mill { corner: 0.2, out: 0.3, end_angle: 0.0, flank_angle: 0.0, height: 2.0 };
    let slope = implicit(|p| 3.0 * p.x + 4.0 * p.z);
    assert!((bull.gap(Vec3::z() * 0.3, Vec3::z(), &slope, 4) - (0.24 - 0.3 * 0.6 - 0.2 * 0.2)).abs() < 1e-7);
    // The corner's centre is at (3, 0, 4).
    let ball = implicit(|p| p.norm_squared() - 4.7 * 4.7);
    assert!((bull.gap(Vec3::new(3.3, 0.0, 3.8), Vec3::z(), &ball, 4) - 0.1).abs() < 1e-7);
}
