//! One edge of a ruled surface: a chord, projected along a vector onto some other surface.

use super::canon::CanonReader;
use super::interface::ReadSurface;
use super::{Cloud, Surface};
use crate::geom::{Affine, Impossible, Vec3, roots, square_to, unit};
use std::rc::Rc;
use std::sync::Arc;

/// How far past each end of its chord a rail is followed, in chords.
const OVERRUN: f64 = 2.0;

#[derive(Clone, Debug)]
pub struct Rail {
    surface: Arc<dyn Surface>,
    start: Vec3,
    end: Vec3,
    direction: Vec3,
    /// The distance from the middle of the chord to the surface, and the sign of the normal along the direction there.
    middle: (f64, f64),
}

impl Rail {
    /// The rail is on the side that `direction` points to, or else on the other.
    pub fn new(surface: Rc<dyn Surface>, start: Vec3, end: Vec3, direction: Vec3) -> Result<Rail, Impossible> {
        surface.check_carries_rail()?;
        let direction = square_to(end - start, direction)
            .and(unit(direction))
            .ok_or("a rail needs two different end points, and a vector or third point that is off their line")?;
        let (middle, chord) = ((start + end) / 2.0, (end - start).norm());
        let reach = [1.0, -1.0]
            .into_iter()
            .find_map(|sense| Some(sense * first_crossing(&*surface, middle, direction * sense, chord)?))
            .ok_or("the vector leads from the middle of the chord to no point of the surface")?;
        let facing = surface.foot(middle + direction * reach).normal.dot(&direction).signum();
        Ok(Rail { surface: surface.duplicate(), start, end, direction, middle: (reach, facing) })
    }

    pub(super) fn read(numbers: &mut CanonReader, read_surface: ReadSurface) -> Result<Rail, Impossible> {
        Rail::new(read_surface(numbers)?, numbers.vector()?, numbers.vector()?, numbers.vector()?)
    }

    pub(super) fn numbers(&self) -> Vec<f64> {
        let canon = self.surface.canon();
        [
            &[f64::from(canon.kind)],
            &canon.numbers[..],
            self.start.as_slice(),
            self.end.as_slice(),
            self.direction.as_slice(),
        ]
        .concat()
    }

    pub(super) fn mapped(&self, map: &Affine) -> Result<Rail, Impossible> {
        Rail::new(self.surface.mapped(map)?, map.point(self.start), map.point(self.end), map.vector(self.direction))
    }

    pub(super) fn clouds(&self) -> Vec<Arc<Cloud>> {
        self.surface.clouds()
    }

    pub(super) fn chord(&self) -> f64 {
        (self.end - self.start).norm()
    }

    pub(super) fn feature_size(&self) -> f64 {
        self.surface.feature_size().min(self.chord())
    }

    /// How far the surface is from `u` of the way along the chord, on the same sheet as at the middle.
    fn reach(&self, u: f64, mut reach: f64) -> Option<f64> {
        let base = self.start.lerp(&self.end, u);
        let noise = 1e-14 * (base.amax() + self.chord() + reach.abs());
        for _ in 0..60 {
            let foot = self.surface.foot(base + self.direction * reach);
            let slope = foot.normal.dot(&self.direction);
            if foot.distance.abs() <= noise {
                return (foot.beyond == 0.0).then_some(reach);
            }
            if slope * self.middle.1 <= 0.0 {
                return None;
            }
            let step = foot.distance / slope;
            reach -= step.clamp(-self.chord() / 4.0, self.chord() / 4.0);
            if step.abs() <= 1e3 * noise {
                return Some(reach);
            }
        }
        None
    }

    /// Traces the rail each way from its middle, until it ends or passes [`OVERRUN`].
    pub(super) fn trace(&self) -> TracedRail<'_> {
        let follow = |sense: f64| {
            let (mut found, mut step) = (vec![(0.5f64, self.middle.0)], 1.0 / 64.0);
            while let Some(&(u, reach)) =
                found.last().filter(|last| step > 1e-13 && (last.0 - 0.5).abs() < 0.5 + OVERRUN)
            {
                match self.reach(u + sense * step, reach).filter(|_| found.len() < 2000) {
                    Some(next) => found.push((u + sense * step, next)),
                    None => step /= 2.0,
                }
            }
            found
        };
        TracedRail { rail: self, halves: [follow(-1.0), follow(1.0)] }
    }
}

/// Known points of a rail as (fraction of the chord, reach), going each way from its middle.
pub(super) struct TracedRail<'a> {
    rail: &'a Rail,
    halves: [Vec<(f64, f64)>; 2],
}

impl TracedRail<'_> {
    /// The fractions of the chord between which the rail exists.
    pub fn range(&self) -> [f64; 2] {
        self.halves.each_ref().map(|half| half.last().map_or(0.5, |last| last.0))
    }

    pub fn point(&self, u: f64) -> Vec3 {
        let (rail, half) = (self.rail, &self.halves[usize::from(u > 0.5)]);
        let guess = half[half.partition_point(|known| (known.0 - 0.5).abs() <= (u - 0.5).abs()).max(1) - 1].1;
        rail.start.lerp(&rail.end, u) + rail.direction * rail.reach(u, guess).unwrap_or(guess)
    }
}

/// How far along a ray the surface is first met.
fn first_crossing(surface: &dyn Surface, from: Vec3, direction: Vec3, size: f64) -> Option<f64> {
    let distance = |reach: f64| surface.foot(from + direction * reach).distance;
    let mut last = (0.0, distance(0.0));
    if last.1.abs() < 1e-9 * size {
        return Some(0.0);
    }
    while last.0 < 1e3 * size {
        // Nothing is nearer than the distance, so such a step skips no crossing.
        let reach = last.0 + last.1.abs().max(1e-3 * size.max(last.0));
        let next = (reach, distance(reach));
        if next.1 * last.1 <= 0.0 {
            return roots::bracketed(last, next, 1e-14 * size, |reach| Some(distance(reach)));
        }
        last = next;
    }
    None
}
