//! Rounding to whole least input increments. It is done once: increments and arc centres are worked out from rounded points.

use crate::diag::Diagnostic;
use crate::geom::{Arc, Vec2, Vec3, rounded};
use crate::machine::FeedNumber;
use std::f64::consts::TAU;

/// A point in least input increments.
pub type Counts = [i64; 3];

/// Blocks that one move may be split into.
const MOST_PIECES: f64 = 1e6;
/// Least input increments by which a rounded arc may be from the true one.
const MOST_ARC_ERROR: f64 = 2.5;

#[derive(Clone, Copy)]
pub struct Grid {
    decimals: usize,
    /// Least input increments in an inch or a millimetre.
    per_length: f64,
}

/// An arc as the control is given it.
pub struct RoundedArc {
    pub end: Counts,
    pub centre: Counts,
    /// Degrees, positive anticlockwise, as the control works them out.
    pub sweep: f64,
}

impl Grid {
    #[inline]
    pub fn new(decimals: usize) -> Grid {
        Grid { decimals, per_length: [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8][decimals] }
    }

    pub fn decimals(&self) -> usize {
        self.decimals
    }

    pub fn length(&self, count: i64) -> f64 {
        count as f64 / self.per_length
    }

    pub fn point(&self, counts: Counts) -> Vec3 {
        Vec3::from(counts.map(|count| self.length(count)))
    }

    /// The length of one increment.
    pub fn unit(&self) -> f64 {
        1.0 / self.per_length
    }

    #[inline]
    pub fn count(&self, length: f64) -> i64 {
        rounded(length * self.per_length)
    }

    #[inline]
    pub fn round(&self, point: Vec3) -> Result<Counts, Diagnostic> {
        if point.iter().any(|length| length.abs() * self.per_length > 1e15) {
            return Err("this point is too far from the origin to be written".into());
        }
        Ok([self.count(point.x), self.count(point.y), self.count(point.z)])
    }

    pub fn distance(&self, from: Counts, to: Counts) -> f64 {
        Vec3::from_fn(|n, _| (to[n] - from[n]) as f64).norm() / self.per_length
    }

    /// An arc about X, Y or Z of at most a turn, from `start`, which has been rounded to `from`. `None` if the control would
    /// refuse the rounded numbers, or see another arc in them, as when a tiny arc's ends round together and make a circle.
    pub fn arc(&self, from: Counts, start: Vec3, arc: &Arc, normal: usize, radius_error: f64) -> Option<RoundedArc> {
        let (end, nearest) = (self.round(arc.end).ok()?, self.round(arc.centre).ok()?);
        let [u, v] = [(normal + 1) % 3, (normal + 2) % 3];
        let spoke =
            |point: Counts, centre: Counts| Vec2::new((point[u] - centre[u]) as f64, (point[v] - centre[v]) as f64);
        let mismatch = |centre: Counts| (spoke(from, centre).norm() - spoke(end, centre).norm()).abs();
        // The control may work in single precision, so a fifth of its allowance is left over.
        let allowed = (0.8 * radius_error * self.per_length).min(2.0);
        let nudges = [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [1, -1], [-1, 1], [-1, -1]];
        let mut centres = nudges.into_iter().map(|[first, second]| {
            let mut centre = nearest;
            (centre[u], centre[v], centre[normal]) = (centre[u] + first, centre[v] + second, from[normal]);
            centre
        });
        let centre = centres.find(|&centre| mismatch(centre) <= allowed)?;
        let (first, last, sense, sweep) =
            (spoke(from, centre), spoke(end, centre), arc.normal[normal].signum(), arc.sweep.to_radians());
        let seen = (first.perp(&last) * sense).atan2(first.dot(&last)).rem_euclid(TAU);
        let seen = if seen == 0.0 { TAU } else { seen };
        let (radius, sag) = (first.norm(), first.norm() * (1.0 - (sweep / 2.0).cos()));
        let made = Arc {
            end: self.point(end),
            centre: self.point(centre),
            normal: Vec3::ith(normal, sense),
            sweep: seen.to_degrees(),
        };
        let strays = |fraction| {
            (made.point(self.point(from), fraction) - arc.point(start, fraction)).norm() * self.per_length
                > MOST_ARC_ERROR
        };
        let faithful =
            radius >= 10.0 && sag >= 0.25 && (seen - sweep).abs() < 0.5 && ![0.25, 0.5, 0.75].into_iter().any(strays);
        faithful.then(|| RoundedArc { end, centre, sweep: sense * seen.to_degrees() })
    }

    /// How many equal blocks a straight move takes, so that each increment fits and each feedrate number is near enough whole.
    pub fn pieces(
        &self,
        from: Counts,
        to: Counts,
        longest: Option<f64>,
        feed: Option<(FeedNumber, f64)>,
    ) -> Result<i64, Diagnostic> {
        let widest = (0..3).map(|n| (to[n] - from[n]).abs()).max().unwrap_or(0) as f64;
        let mut pieces = longest.map_or(1.0, |longest| (widest / self.count(longest).max(1) as f64).ceil().max(1.0));
        if let Some((number, rate)) = feed {
            let whole = number.factor * rate / self.distance(from, to);
            pieces = pieces.max(((1.0 - number.error / 2.0) / whole).ceil());
            while pieces < widest
                && pieces <= MOST_PIECES
                && ((whole * pieces).round() / (whole * pieces) - 1.0).abs() > number.error * 0.9
            {
                pieces += 1.0;
            }
        }
        if pieces > widest.clamp(1.0, MOST_PIECES) {
            return Err(Diagnostic::error("this move is too long or too slow for the machine's blocks")
                .help("check its end point and its feed rate"));
        }
        Ok(pieces as i64)
    }
}

/// The point `n` parts in `of` along a move, rounded, so that the parts add up to the whole exactly.
pub fn part_way(from: Counts, to: Counts, n: i64, of: i64) -> Counts {
    std::array::from_fn(|axis| {
        from[axis]
            + (2 * i128::from(to[axis] - from[axis]) * i128::from(n) + i128::from(of)).div_euclid(2 * i128::from(of))
                as i64
    })
}
