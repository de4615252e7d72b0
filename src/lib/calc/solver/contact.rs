//! The gap between a cutter and a surface.

use super::vertex::gap_at_vertex;
use crate::cl::instruction::Named;
use crate::geom::cutter::Cutter;
use crate::geom::surface::{Cone, Cylinder, Plane, Surface};
use crate::geom::{Pose, Vec2, Vec3, across, any_across, roots};
use std::f64::consts::TAU;

/// How a cutter meets a surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stance {
    /// With its tip on it.
    On,
    /// Touching it from the positive side (1) or the negative side (-1).
    Beside(f64),
}

/// How much the cutter may take from a surface, and leave on it.
#[derive(Clone, Copy, Debug)]
pub struct Band {
    pub inner: f64,
    pub outer: f64,
}

impl Band {
    /// Never quite zero, so that it can serve as the scale of what is negligible.
    pub fn width(&self) -> f64 {
        (self.inner + self.outer).max(1e-9)
    }

    /// How far from a surface a cut may start, or a tangent miss. IBM APT's limit is about the same.
    pub fn allowance(&self) -> f64 {
        2.0 * self.width() + 1e-6
    }
}

/// A cutter's relation to one surface.
#[derive(Clone, Copy)]
pub struct Touch<'a> {
    pub named: &'a Named,
    pub surface: &'a dyn Surface,
    pub cutter: &'a Cutter,
    pub stance: Stance,
    /// Stock to leave.
    pub thick: f64,
    pub band: Band,
}

#[derive(Clone, Copy, Debug)]
pub struct Gap {
    /// Zero when the relation holds, and negative when the cutter is too deep.
    pub value: f64,
    /// The way to move the cutter to widen the gap: from the surface towards it.
    pub normal: Vec3,
    /// The surface's point that is nearest the cutter.
    pub foot: Vec3,
    /// How far that is past the surface's border.
    pub beyond: f64,
}

impl Gap {
    /// How fast the gap grows while the tip moves at `velocity` and the axis at `swing`.
    pub fn rate(&self, pose: &Pose, velocity: Vec3, swing: Vec3) -> f64 {
        self.normal.dot(&(velocity + pose.axis.cross(&swing).cross(&(self.foot - pose.tip))))
    }

    fn less(self, length: f64) -> Gap {
        Gap { value: self.value - length, ..self }
    }

    fn least(self, other: Gap) -> Gap {
        if other.value < self.value { other } else { self }
    }
}

impl<'a> Touch<'a> {
    pub fn with(&self, stance: Stance) -> Touch<'a> {
        Touch { stance, ..*self }
    }

    pub fn name(&self) -> &'a str {
        &self.named.name
    }

    pub fn is_plane(&self) -> bool {
        self.surface.as_a::<Plane>().is_some()
    }

    /// The surface, if it is a round cylinder whose axis is parallel to `axis`.
    pub fn circle(&self, axis: Vec3) -> Option<&'a Cylinder> {
        self.surface.as_a::<Cylinder>().filter(|_| self.runs_along(axis))
    }

    /// Whether the surface is straight along `axis`, so that only the cutter's radius matters.
    pub fn runs_along(&self, axis: Vec3) -> bool {
        match self.surface.as_a::<Plane>() {
            Some(plane) => plane.normal.dot(&axis).abs() < 1e-12,
            None => self.surface.generatrix().is_some_and(|line| line.cross(&axis).norm_squared() < 1e-24),
        }
    }

    /// The band that the gap must keep to. Round a tip that is ON the surface, it is even.
    pub fn limits(&self) -> (f64, f64) {
        let Band { inner, outer } = self.band;
        if self.stance == Stance::On { (-(inner + outer) / 2.0, (inner + outer) / 2.0) } else { (-inner, outer) }
    }

    pub fn gap(&self, pose: &Pose) -> Gap {
        match self.stance {
            Stance::On => self.at(pose.tip, 1.0),
            Stance::Beside(side) => self.beside(pose, side).less(self.thick),
        }
    }

    /// As [`Gap::rate`]. A tip that is ON the surface does not move with the axis.
    pub fn rate(&self, gap: &Gap, pose: &Pose, velocity: Vec3, swing: Vec3) -> f64 {
        gap.rate(pose, velocity, if self.stance == Stance::On { Vec3::zeros() } else { swing })
    }

    /// The gap on whichever side the cutter is clear of the surface; negative while it overlaps.
    pub fn clearance(&self, pose: &Pose) -> Gap {
        let side = self.side_of_middle(pose).signum();
        let first = self.beside(pose, side);
        let other = (first.value < 0.0).then(|| self.beside(pose, -side)).filter(|other| other.value > first.value);
        other.unwrap_or(first).less(self.thick)
    }

    /// The signed distance of the point half way up the cutter's axis, which says what side the cutter is on.
    pub fn side_of_middle(&self, pose: &Pose) -> f64 {
        self.surface.foot(pose.tip + pose.axis * (self.cutter.height() / 2.0)).distance
    }

    /// The gap of a single point.
    pub fn at(&self, point: Vec3, side: f64) -> Gap {
        let foot = self.surface.foot(point);
        Gap {
            value: foot.distance * side,
            normal: foot.normal * side,
            foot: point - foot.normal * foot.distance,
            beyond: foot.beyond,
        }
    }

    /// The least distance of any point of the cutter, on one side.
    fn beside(&self, pose: &Pose, side: f64) -> Gap {
        if let Some(plane) = self.surface.as_a::<Plane>() {
            return self.at(self.cutter.support(pose, -plane.normal * side), side);
        }
        if self.runs_along(pose.axis) {
            return self.at(pose.tip, side).less(self.cutter.radius());
        }
        let (core, skin) = self.cutter.core();
        let (whole, search) =
            (Search { touch: self, body: self.cutter, pose, side }, Search { touch: self, body: core, pose, side });
        let convex = side > 0.0 && self.surface.is_convex();
        let found =
            if convex { search.only_dip(search.axis_point(core.rims()[0].y)) } else { search.flank(search.low_end()) }
                .less(skin);
        // The core stands for the cutter everywhere but at the top edge.
        let outermost = self.cutter.support(pose, -found.normal);
        let at_top = skin > 0.0
            && ((core.support(pose, -found.normal) - outermost).dot(&found.normal) - skin).abs()
                > 1e-12 * skin.max(outermost.amax());
        let found = if at_top { whole.only_dip(outermost) } else { found };
        if convex { found } else { whole.top_edge(found) }
    }
}

/// The search of a convex body for its point nearest a surface.
struct Search<'a> {
    touch: &'a Touch<'a>,
    body: &'a Cutter,
    pose: &'a Pose,
    side: f64,
}

impl Search<'_> {
    fn at(&self, point: Vec3) -> Gap {
        self.touch.at(point, self.side)
    }

    fn axis_point(&self, height: f64) -> Vec3 {
        self.pose.tip + self.pose.axis * height
    }

    /// The local least distance downhill of `point`, by projected gradient with Barzilai and Borwein's step.
    /// Where a round edge touches, that step is Newton's. The value is good to about 10⁻¹² of the cutter's size.
    fn descend(&self, mut point: Vec3) -> Gap {
        let size = self.body.height() + self.body.radius();
        let noise = 1e-14 * (size + point.amax());
        let mut gap = self.at(point);
        let mut stride = 1e4 * size;
        for _ in 0..100 {
            if gap.normal.dot(&(point - self.body.support(self.pose, -gap.normal))) <= noise {
                break;
            }
            let mut step = self.body.nearest(self.pose, point - gap.normal * stride) - point;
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
                break;
            }
            let bend = step.dot(&(next.normal - gap.normal));
            stride = if bend > 0.0 { (step.norm_squared() / bend).clamp(1e-6 * size, 1e4 * size) } else { 1e4 * size };
            (point, gap) = (point + step, next);
            if step.norm() <= 1e-10 * size + noise {
                break;
            }
        }
        gap
    }

    /// As [`Self::descend`], but right at the point of a cone too.
    fn only_dip(&self, point: Vec3) -> Gap {
        let found = self.descend(point);
        let near = 0.02 * self.body.radius() + 20.0 * self.touch.band.width();
        match self.touch.surface.as_a::<Cone>() {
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
        let count = (TAU * rim.x / self.touch.surface.grain()).clamp(8.0, 48.0) as usize;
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

    fn low_end(&self) -> Gap {
        let rim = self.body.rims()[0];
        let middle = self.descend(self.axis_point(self.body.profile_support(-Vec2::y()).y));
        if rim.x > 0.0 { self.rim(rim, middle) } else { middle }
    }

    /// The least of `best` and the bumps that touch the flank. Stretches that are provably clear are skipped.
    fn flank(&self, mut best: Gap) -> Gap {
        let (radius, top) = (self.body.radius(), self.body.height());
        let least_step = self.touch.surface.grain().clamp(top / 64.0, top / 2.0);
        let mut height = self.body.rims()[0].y + least_step;
        while height < top && least_step > 0.0 {
            let gap = self.at(self.axis_point(height));
            let spare = gap.value - radius - best.value;
            if spare < least_step / 2.0 {
                let point = self
                    .body
                    .nearest(self.pose, self.axis_point(height) - across(gap.normal, self.pose.axis) * (2.0 * radius));
                let seed = self.at(point);
                // Where the gap grows upwards and is no record, downhill leads back to what is known.
                if seed.value < best.value || seed.normal.dot(&self.pose.axis) < 0.0 {
                    best = best.least(self.descend(point));
                }
            }
            height += spare.max(least_step);
        }
        best
    }

    fn top_edge(&self, best: Gap) -> Gap {
        let rim = self.body.rims()[1];
        let middle = self.at(self.axis_point(rim.y));
        match rim.x {
            radius if middle.value - radius >= best.value => best,
            0.0 => middle,
            _ => self.rim(rim, best),
        }
    }
}
