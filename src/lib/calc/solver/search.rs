//! Searches a cutter, or its core, for the point that is nearest a surface.

use super::gap::Gap;
use super::surface::SurfaceRef;
use super::vertex::gap_at_vertex;
use crate::geom::cutter::Cutter;
use crate::geom::surface::Cone;
use crate::geom::{Pose, Vec2, Vec3, across, any_across, roots};
use std::f64::consts::TAU;

/// `side` is the side of the surface that the body is on: 1 or -1.
pub(super) struct Search<'a> {
    pub surface: SurfaceRef<'a>,
    /// The width of the tolerance band.
    pub tolerance: f64,
    pub body: &'a Cutter,
    pub pose: &'a Pose,
    pub side: f64,
}

/// Where some gradient steps ended.
#[derive(Clone, Copy)]
struct Descent {
    point: Vec3,
    gap: Gap,
    step_size: f64,
    is_least: bool,
}

impl Search<'_> {
    fn at(&self, point: Vec3) -> Gap {
        self.surface.at(point, self.side)
    }

    pub fn axis_point(&self, height: f64) -> Vec3 {
        self.pose.tip + self.pose.axis * height
    }

    /// The local least distance downhill of `point`. The value is good to about 10⁻¹² of the cutter's size.
    ///
    /// Where a straight line of the cutter lies almost on one of the surface, the way down is a long and nearly level
    /// valley, across which gradient steps only zigzag. So after every few, it extrapolates along the valley.
    fn descend(&self, point: Vec3) -> Gap {
        let size = self.body.height() + self.body.radius();
        let mut best = self.gradient_steps(point, 1e4 * size);
        let mut behind: Option<Descent> = None;
        for _ in 0..40 {
            if best.is_least || behind.is_some_and(|behind| behind.gap.value - best.gap.value < 1e-13 * size) {
                break;
            }
            let extrapolated = behind.map(|behind| {
                let way = best.point - behind.point;
                let (before, now) = (behind.gap.normal.dot(&way), best.gap.normal.dot(&way));
                let onwards = if now > before { (now / (before - now)).clamp(-1.0, 16.0) } else { 16.0 };
                self.gradient_steps(self.body.nearest(self.pose, best.point + way * onwards), best.step_size)
            });
            let next = extrapolated
                .filter(|extrapolated| extrapolated.gap.value < best.gap.value)
                .unwrap_or_else(|| self.gradient_steps(best.point, best.step_size));
            behind = Some(std::mem::replace(&mut best, next));
        }
        best.gap
    }

    /// A few steps of projected gradient, with the Barzilai-Borwein step size. Where a round edge touches, that is
    /// Newton's.
    fn gradient_steps(&self, mut point: Vec3, mut step_size: f64) -> Descent {
        let size = self.body.height() + self.body.radius();
        let noise = 1e-14 * (size + point.amax());
        let mut gap = self.at(point);
        for _ in 0..8 {
            if gap.normal.dot(&(point - self.body.support(self.pose, -gap.normal))) <= noise {
                return Descent { point, gap, step_size, is_least: true };
            }
            let mut step = self.body.nearest(self.pose, point - gap.normal * step_size) - point;
            let mut next = self.at(point + step);
            for _ in 0..30 {
                let (before, after) = (gap.normal.dot(&step), next.normal.dot(&step));
                if next.value <= gap.value + 0.1 * before + noise {
                    break;
                }
                step *= if after > 0.0 { (before / (before - after)).clamp(0.05, 0.7) } else { 0.5 };
                next = self.at(point + step);
            }
            if next.value > gap.value + noise {
                return Descent { point, gap, step_size, is_least: true };
            }
            let bend = step.dot(&(next.normal - gap.normal));
            step_size =
                if bend > 0.0 { (step.norm_squared() / bend).clamp(1e-6 * size, 1e4 * size) } else { 1e4 * size };
            (point, gap) = (point + step, next);
            if step.norm() <= 1e-10 * size + noise {
                return Descent { point, gap, step_size, is_least: true };
            }
        }
        Descent { point, gap, step_size, is_least: false }
    }

    /// As [`Self::descend`], but right at the point of a cone too.
    pub fn convex_minimum(&self, point: Vec3) -> Gap {
        let found = self.descend(point);
        let near = 0.02 * self.body.radius() + 20.0 * self.tolerance;
        match self.surface.geometry.as_a::<Cone>() {
            Some(cone) if self.side > 0.0 && (found.foot - cone.vertex).norm() < near => {
                Gap { foot: found.foot, ..gap_at_vertex(cone, self.body, self.pose) }
            }
            _ => found,
        }
    }

    /// The least of `best` and the local minima round a rim, given as (radius, height).
    fn rim(&self, rim: Vec2, mut best: Gap) -> Gap {
        let first = any_across(self.pose.axis) * rim.x;
        let second = self.pose.axis.cross(&first);
        let point = |angle: f64| self.axis_point(rim.y) + first * angle.cos() + second * angle.sin();
        let sample = |angle: f64| {
            let gap = self.at(point(angle));
            (angle, gap.normal.dot(&(second * angle.cos() - first * angle.sin())), gap.value)
        };
        let count = (TAU * rim.x / self.surface.geometry.feature_size()).clamp(8.0, 48.0) as usize;
        let spacing = TAU / count as f64;
        // Parts are mostly square to the axes, where the slope is zero; the samples keep off them.
        let start = sample(0.1);
        let (mut last, mut lowest) = (start, start);
        for n in 1..=count {
            let next = if n == count { (start.0 + TAU, start.1, start.2) } else { sample(0.1 + spacing * n as f64) };
            if last.1 < 0.0 && next.1 >= 0.0 && (last.2 + next.2 - rim.x * spacing) / 2.0 < best.value {
                let angle = roots::bracketed((last.0, last.1), (next.0, next.1), 1e-9, |angle| Some(sample(angle).1));
                best = best.least(self.descend(point(angle.unwrap_or(next.0))));
            }
            lowest = if next.2 < lowest.2 { next } else { lowest };
            last = next;
        }
        if lowest.2 < best.value { best.least(self.descend(point(lowest.0))) } else { best }
    }

    pub fn low_end(&self) -> Gap {
        let rim = self.body.rims()[0];
        let middle = self.descend(self.axis_point(self.body.profile_support(-Vec2::y()).y));
        if rim.x > 0.0 { self.rim(rim, middle) } else { middle }
    }

    /// The least of `best` and the local minima on the flank. Heights that are provably clear are skipped.
    pub fn flank(&self, mut best: Gap) -> Gap {
        let (radius, top) = (self.body.radius(), self.body.height());
        let least_step = self.surface.geometry.feature_size().clamp(top / 64.0, top / 2.0);
        let mut height = self.body.rims()[0].y + least_step;
        while height < top && least_step > 0.0 {
            let gap = self.at(self.axis_point(height));
            let spare = gap.value - radius - best.value;
            if spare < least_step / 2.0 {
                let point = self
                    .body
                    .nearest(self.pose, self.axis_point(height) - across(gap.normal, self.pose.axis) * (2.0 * radius));
                let seed = self.at(point);
                // Where the gap grows upwards and is not the least so far, downhill leads back to what is known.
                if seed.value < best.value || seed.normal.dot(&self.pose.axis) < 0.0 {
                    best = best.least(self.descend(point));
                }
            }
            height += spare.max(least_step);
        }
        best
    }

    pub fn top_edge(&self, best: Gap) -> Gap {
        let rim = self.body.rims()[1];
        let middle = self.at(self.axis_point(rim.y));
        match rim.x {
            radius if middle.value - radius >= best.value => best,
            0.0 => middle,
            _ => self.rim(rim, best),
        }
    }
}
