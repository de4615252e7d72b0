//! The ruled surface: straight lines that join two rails, or a rail and an apex.

use super::canon::CanonReader;
use super::interface::ReadSurface;
use super::{Canon, Cloud, Foot, Rail, Surface, shared};
use crate::geom::{Affine, Impossible, Vec3, across, any_across, roots, square_to, unit};
use std::f64::consts::PI;
use std::rc::Rc;
use std::sync::Arc;

/// The rails are tabulated to within this fraction of their length.
const TABLE_TOLERANCE: f64 = 1e-9;

#[derive(Clone, Debug)]
pub enum FarEdge {
    Rail(Rail),
    Apex(Vec3),
}

/// A ruling's two ends, and how they move as the table's parameter grows.
#[derive(Clone, Copy, Debug)]
struct Ruling {
    ends: [Vec3; 2],
    rates: [Vec3; 2],
}

#[derive(Clone, Debug)]
pub struct Ruled {
    near: Rail,
    far: FarEdge,
    /// Rulings for cubic interpolation. The parameter runs from 0 to 1 and slows at both ends, so that a rail that ends
    /// perpendicular to its chord, as a half circle does, is still smooth in it.
    table: Vec<(f64, Ruling)>,
    /// The rulings from which the search for a nearest point starts. The first and last few are past the chords' ends.
    samples: Vec<(f64, Ruling)>,
    within_chords: std::ops::Range<usize>,
}

impl Ruled {
    pub(super) const KIND: u16 = 8;

    pub fn new(near: Rail, far: FarEdge) -> Result<Ruled, Impossible> {
        let first = near.trace();
        let (second, apex) = match &far {
            FarEdge::Rail(rail) => (Some(rail.trace()), Vec3::zeros()),
            FarEdge::Apex(apex) => (None, *apex),
        };
        let other = second.as_ref().map_or(first.range(), |traced| traced.range());
        let (low, high) = (first.range()[0].max(other[0]), first.range()[1].min(other[1]));
        if high - low < 1e-3 {
            return Err("the vector only grazes the surface, so there is no rail to follow".into());
        }
        let ends = |w: f64| {
            let u = low + (high - low) * (1.0 - (PI * w).cos()) / 2.0;
            [first.point(u), second.as_ref().map_or(apex, |traced| traced.point(u))]
        };
        let exact = |w: f64| {
            let (before, after) = ((w - 1e-5).max(0.0), (w + 1e-5).min(1.0));
            let (a, b) = (ends(before), ends(after));
            (w, Ruling { ends: ends(w), rates: [0, 1].map(|n| (b[n] - a[n]) / (after - before)) })
        };
        let feature_size = feature_size_of(&near, &far);
        let pieces = (8.0 * near.chord() / feature_size).clamp(24.0, 400.0) as usize;
        let parameter = |u: f64| (1.0 - 2.0 * (u.clamp(low, high) - low) / (high - low)).acos() / PI;
        let (from, to) = (parameter(0.0), parameter(1.0));
        let stretch = |a: f64, b: f64| {
            (0..if b - a > 1e-4 { pieces } else { 0 }).map(move |n| a + (b - a) * n as f64 / pieces as f64)
        };
        let before = stretch(0.0, from).count();
        let samples: Vec<_> =
            stretch(0.0, from).chain(stretch(from, to)).chain(stretch(to, 1.0)).chain([1.0]).map(exact).collect();
        let mut table = vec![samples[0]];
        let mut ahead: Vec<_> = samples[1..].iter().rev().copied().collect();
        while let (Some(&last), Some(&next)) = (table.last(), ahead.last()) {
            let middle = exact((last.0 + next.0) / 2.0);
            let guess = interpolate(&last, &next, middle.0);
            let error = (0..2).map(|n| (guess.ends[n] - middle.1.ends[n]).norm()).fold(0.0, f64::max);
            if error > TABLE_TOLERANCE * near.chord() && next.0 - last.0 > 1e-4 {
                ahead.push(middle);
            } else {
                table.extend(ahead.pop());
            }
        }
        let within_chords = before..(before + pieces + 1).min(samples.len());
        let Ruling { ends, rates } = samples[(before + pieces / 2).min(samples.len() - 1)].1;
        square_to(ends[1] - ends[0], rates[0] + rates[1])
            .ok_or("the rulings have no length, or run along the rails")?;
        Ok(Ruled { near, far, table, samples, within_chords })
    }

    /// `read_surface` reads the surface that a rail lies on.
    pub(super) fn read(numbers: &mut CanonReader, read_surface: ReadSurface) -> Result<Ruled, Impossible> {
        let near = Rail::read(numbers, read_surface)?;
        let far = if numbers.remaining() == 3 {
            FarEdge::Apex(numbers.vector()?)
        } else {
            FarEdge::Rail(Rail::read(numbers, read_surface)?)
        };
        Ruled::new(near, far)
    }

    fn at(&self, w: f64) -> Ruling {
        let next = self.table.partition_point(|entry| entry.0 <= w).clamp(1, self.table.len() - 1);
        interpolate(&self.table[next - 1], &self.table[next], w)
    }

    /// The vector from the nearest point of a ruling to `point`, and that nearest point's derivative along the table.
    fn offset_from(&self, ruling: &Ruling, point: Vec3) -> (Vec3, Vec3) {
        let along = ruling.ends[1] - ruling.ends[0];
        let farthest = if matches!(self.far, FarEdge::Apex(_)) { 1.0 - 1e-9 } else { f64::INFINITY };
        let v = ((point - ruling.ends[0]).dot(&along) / along.norm_squared().max(f64::MIN_POSITIVE)).min(farthest);
        (point - ruling.ends[0] - along * v, ruling.rates[0].lerp(&ruling.rates[1], v))
    }

    /// The parameter of the nearest ruling. One past the chords' ends counts only where the surface leads on to it.
    fn nearest(&self, point: Vec3) -> f64 {
        let distance = |n: usize| self.offset_from(&self.samples[n].1, point).0.norm_squared();
        let mut best = self
            .within_chords
            .clone()
            .map(|n| (distance(n), n))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(0, |best| best.1);
        while best > 0 && distance(best - 1) < distance(best) {
            best -= 1;
        }
        while best + 1 < self.samples.len() && distance(best + 1) < distance(best) {
            best += 1;
        }
        // The table's derivative is zero at its very ends, so the search keeps just inside them.
        let approach = |w: f64| {
            let w = w.clamp(1e-4, 1.0 - 1e-4);
            let (away, rate) = self.offset_from(&self.at(w), point);
            (w, away.dot(&rate))
        };
        let here = approach(self.samples[best].0);
        let neighbour = if here.1 > 0.0 { (best + 1).min(self.samples.len() - 1) } else { best.saturating_sub(1) };
        let there = approach(self.samples[neighbour].0);
        if here.1 * there.1 > 0.0 {
            return if there.0 == 1e-4 || there.0 == 1.0 - 1e-4 { there.0 } else { here.0 };
        }
        roots::bracketed(there, here, 1e-14, |w| Some(approach(w).1)).unwrap_or(here.0)
    }
}

fn feature_size_of(near: &Rail, far: &FarEdge) -> f64 {
    if let FarEdge::Rail(rail) = far { near.feature_size().min(rail.feature_size()) } else { near.feature_size() }
        .max(near.chord() / 1e3)
}

fn interpolate((from, a): &(f64, Ruling), (to, b): &(f64, Ruling), w: f64) -> Ruling {
    let (width, t) = (to - from, (w - from) / (to - from));
    let cubic = |n: usize| {
        let (rise, first, last) = (b.ends[n] - a.ends[n], a.rates[n] * width, b.rates[n] * width);
        let (square, cube) = (rise * 3.0 - first * 2.0 - last, first + last - rise * 2.0);
        (a.ends[n] + (first + (square + cube * t) * t) * t, (first + (square * 2.0 + cube * (3.0 * t)) * t) / width)
    };
    let (near, far) = (cubic(0), cubic(1));
    Ruling { ends: [near.0, far.0], rates: [near.1, far.1] }
}

impl Surface for Ruled {
    fn foot(&self, point: Vec3) -> Foot {
        let w = self.nearest(point);
        let ruling = self.at(w);
        let (away, rate) = self.offset_from(&ruling, point);
        let along = unit(ruling.ends[1] - ruling.ends[0]).unwrap_or(Vec3::z());
        let normal = rate.cross(&along).try_normalize(0.0).unwrap_or_else(|| any_across(along));
        let foot = Foot::on_tangent_plane(normal, away, w <= 1e-4 || w >= 1.0 - 1e-4);
        // Past the apex, the nearest point is the apex itself.
        match unit(away).filter(|_| (away - across(away, along)).norm() > 1e-6 * self.near.chord()) {
            Some(outwards) => Foot::new(outwards * foot.distance.signum(), away.norm().copysign(foot.distance)),
            None => foot,
        }
    }

    fn canon(&self) -> Canon {
        match &self.far {
            FarEdge::Rail(rail) => Canon::of(Self::KIND, &[&self.near.numbers(), &rail.numbers()]),
            FarEdge::Apex(apex) => Canon::of(Self::KIND, &[&self.near.numbers(), apex.as_slice()]),
        }
    }

    fn mapped(&self, map: &Affine) -> Result<Rc<dyn Surface>, Impossible> {
        let far = match &self.far {
            FarEdge::Rail(rail) => FarEdge::Rail(rail.mapped(map)?),
            FarEdge::Apex(apex) => FarEdge::Apex(map.point(*apex)),
        };
        shared(Ruled::new(self.near.mapped(map)?, far))
    }

    fn feature_size(&self) -> f64 {
        feature_size_of(&self.near, &self.far) / 2.0
    }

    fn ruling(&self, point: Vec3) -> Option<Vec3> {
        let Ruling { ends, .. } = self.at(self.nearest(point));
        unit(ends[1] - ends[0])
    }

    fn check_carries_rail(&self) -> Result<(), Impossible> {
        Err("a ruled surface cannot be built on another".into())
    }

    fn clouds(&self) -> Vec<Arc<Cloud>> {
        let far = if let FarEdge::Rail(rail) = &self.far { rail.clouds() } else { vec![] };
        [self.near.clouds(), far].concat()
    }
}
