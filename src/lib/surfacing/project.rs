//! Projects a drive curve onto surfaces: straight moves that follow it within a tolerance, and never gouge by more.

use super::drop_cutter::DropSurface;
use super::end_mill::CutterContact;
use crate::geom::{Impossible, Vec2, Vec3, fraction_along};

/// How far moves may be from the exact path. All are above zero.
#[derive(Clone, Copy, Debug)]
pub struct Tolerance {
    /// Towards the surface. The gouge check enforces it; here it only guides the choice of points.
    pub intol: f64,
    /// Away from the surface.
    pub outtol: f64,
    /// In any direction.
    pub deviation: f64,
    /// A level move this short cannot gouge, from anywhere that the cutter has been dropped.
    pub negligible: f64,
}

/// A safe place for the cutter, against a surface.
#[derive(Clone, Copy, Debug)]
pub struct CutterLocation {
    pub tip: Vec3,
    /// The cutter's point that touches, and the unit normal there.
    pub point: Vec3,
    pub normal: Vec3,
    /// Whether that is the part surface, and not a check surface that is only in the way.
    pub on_part: bool,
}

impl CutterLocation {
    pub fn at_contact(axis: Vec2, contact: CutterContact) -> CutterLocation {
        CutterLocation { tip: axis.push(contact.z), point: contact.point, normal: contact.normal, on_part: true }
    }

    /// About how far the surface between two locations lies under their chord (positive), or over it. This is exact for
    /// a crease, twice the truth for an arc, and the height of a step.
    pub(super) fn sag(&self, next: &CutterLocation) -> f64 {
        let chord = next.tip - self.tip;
        let (first, second) = (self.normal.dot(&chord), -next.normal.dot(&chord));
        if first * second > 0.0 {
            first * second / (first + second)
        } else if first.abs().min(second.abs()) < 1e-3 * (first + second).abs() && self.normal.dot(&next.normal) < 0.9 {
            // One location is at a crease.
            first.abs().min(second.abs())
        } else {
            first.abs().max(second.abs())
        }
    }
}

/// The exact path, as a function of a parameter.
pub trait DriveCurve {
    /// Ascending parameters, so close that the surface has no more than one bend between two.
    fn sample_points(&self) -> Vec<SamplePoint>;

    /// `None` where there is nothing to cut. `hint` is as for [`DropSurface::drop_cutter`].
    fn locate(&self, param: f64, hint: Option<Vec3>) -> Result<Option<CutterLocation>, Impossible>;
}

#[derive(Clone, Copy, Debug)]
pub struct SamplePoint {
    pub param: f64,
    /// Whether it must be a point of the path.
    pub required: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct CurveSample {
    pub sample_point: SamplePoint,
    pub location: Option<CutterLocation>,
}

/// An unbroken part of a pass: the tip at each point, and that point's parameter on the drive curve.
#[derive(Clone, Debug, Default)]
pub struct PassSegment {
    pub tips: Vec<Vec3>,
    pub params: Vec<f64>,
}

/// The tip's points along a cut that stays down from end to end.
pub type Polyline = Vec<Vec3>;

/// A drive curve, projected.
#[derive(Clone, Debug, Default)]
pub struct ProjectedCurve {
    pub segments: Vec<PassSegment>,
    pub(super) samples: Vec<CurveSample>,
}

/// Projects curves onto one set of surfaces.
#[derive(Clone, Copy)]
pub struct Projector<'a> {
    pub surface: &'a dyn DropSurface,
    pub tolerance: Tolerance,
}

/// Halvings of the gap between two sample points: to find where the surface ends, and at most.
const EDGE_HALVINGS: u32 = 14;
const MOST_HALVINGS: u32 = 40;

impl Projector<'_> {
    pub fn project(&self, curve: &impl DriveCurve) -> Result<ProjectedCurve, Impossible> {
        let mut samples: Vec<CurveSample> = vec![];
        for sample_point in curve.sample_points() {
            let last = samples.last().copied();
            let next = CurveSample {
                sample_point,
                location: curve.locate(sample_point.param, last.and_then(|last| Some(last.location?.point)))?,
            };
            if let Some(last) = last {
                self.sample_between(curve, &last, &next, 0, &mut samples)?;
            }
            samples.push(next);
        }
        let mut segments = vec![];
        for run in samples.split(|sample| sample.location.is_none()).filter(|run| run.len() > 1) {
            let run: Vec<(SamplePoint, CutterLocation)> =
                run.iter().filter_map(|sample| Some((sample.sample_point, sample.location?))).collect();
            segments.push(self.join(curve, &run)?);
        }
        Ok(ProjectedCurve { segments, samples })
    }

    fn sample_between(
        &self,
        curve: &impl DriveCurve,
        first: &CurveSample,
        last: &CurveSample,
        depth: u32,
        out: &mut Vec<CurveSample>,
    ) -> Result<(), Impossible> {
        let needs_sample = match (&first.location, &last.location) {
            (None, None) => false,
            (Some(a), Some(b)) => {
                let apart = (b.tip - a.tip).xy().norm() > self.tolerance.negligible;
                depth < MOST_HALVINGS && apart && !(-self.tolerance.intol..=self.tolerance.outtol).contains(&a.sag(b))
            }
            _ => depth < EDGE_HALVINGS,
        };
        if needs_sample {
            let sample_point =
                SamplePoint { param: first.sample_point.param.midpoint(last.sample_point.param), required: false };
            let middle = CurveSample {
                sample_point,
                location: curve.locate(sample_point.param, first.location.or(last.location).map(|near| near.point))?,
            };
            self.sample_between(curve, first, &middle, depth + 1, out)?;
            out.push(middle);
            self.sample_between(curve, &middle, last, depth + 1, out)?;
        }
        Ok(())
    }

    /// As few moves as will do for a run of samples.
    fn join(&self, curve: &impl DriveCurve, run: &[(SamplePoint, CutterLocation)]) -> Result<PassSegment, Impossible> {
        let mut segment = PassSegment { tips: vec![run[0].1.tip], params: vec![run[0].0.param] };
        let mut from = 0;
        while from + 1 < run.len() {
            let mut to = from + self.farthest(&run[from..]);
            while to > from + 1 && !self.surface.is_clear(run[from].1.tip, run[to].1.tip) {
                to = from + (to - from) * 2 / 3;
            }
            let [first, last] = [from, to].map(|n| (run[n].0.param, run[n].1));
            if to > from + 1 {
                segment.tips.push(last.1.tip);
                segment.params.push(last.0);
            } else {
                self.step(curve, first, last, 0, &mut segment)?;
            }
            from = to;
        }
        Ok(segment)
    }

    /// The farthest sample to which a move from the first would follow those between.
    fn farthest(&self, run: &[(SamplePoint, CutterLocation)]) -> usize {
        let follows = |end: usize| {
            let (from, to) = (run[0].1.tip, run[end].1.tip);
            run[..=end].windows(3).all(|three| {
                let (sample_point, location) = &three[1];
                let miss = from.lerp(&to, fraction_along(location.tip, from, to)) - location.tip;
                let hollow =
                    three[0].1.sag(location).max(location.sag(&three[2].1)).max(0.0).min(self.tolerance.outtol);
                !sample_point.required
                    && miss.norm() <= self.tolerance.deviation
                    && (-0.9 * self.tolerance.intol..=self.tolerance.outtol - hollow / 2.0)
                        .contains(&miss.dot(&location.normal))
            })
        };
        let (mut good, mut bad) = (1, run.len());
        while good + 1 < bad {
            let next = (2 * good).min(good.midpoint(bad));
            *(if follows(next) { &mut good } else { &mut bad }) = next;
        }
        good
    }

    /// From one sample to the next, with more between them if something is in the way.
    fn step(
        &self,
        curve: &impl DriveCurve,
        first: (f64, CutterLocation),
        last: (f64, CutterLocation),
        depth: u32,
        segment: &mut PassSegment,
    ) -> Result<(), Impossible> {
        let (from, to, param) = (first.1.tip, last.1.tip, first.0.midpoint(last.0));
        if self.surface.is_clear(from, to) {
            segment.tips.push(to);
        } else if depth < MOST_HALVINGS
            && (to - from).xy().norm() > self.tolerance.negligible
            && let Some(location) = curve.locate(param, Some(first.1.point))?
        {
            self.step(curve, first, (param, location), depth + 1, segment)?;
            return self.step(curve, (param, location), last, depth + 1, segment);
        } else {
            self.move_over(from, to, &mut segment.tips)?;
        }
        segment.params.resize(segment.tips.len(), last.0);
        Ok(())
    }

    /// Adds moves from one safe place to another: straight in plan, and over whatever is between them.
    pub fn move_over(&self, from: Vec3, to: Vec3, tips: &mut Vec<Vec3>) -> Result<(), Impossible> {
        let middle = from.lerp(&to, 0.5);
        if self.surface.is_clear(from, to) {
            tips.push(to);
        } else if (to - from).xy().norm() > self.tolerance.negligible
            && middle.xy() != from.xy()
            && middle.xy() != to.xy()
        {
            let over = self.lifted(middle)?;
            self.move_over(from, over, tips)?;
            self.move_over(over, to, tips)?;
        } else {
            // A vertical wall: cross it at the higher level.
            tips.extend([if from.z < to.z { from.xy().push(to.z) } else { to.xy().push(from.z) }, to]);
        }
        Ok(())
    }

    /// Joins cuts without lifting, where `route` allows. It gives the corners in plan of a connection between two
    /// points, if there is one.
    pub fn connect(
        &self,
        polylines: impl IntoIterator<Item = Polyline>,
        route: impl Fn(Vec2, Vec2) -> Option<Vec<Vec2>>,
    ) -> Result<Vec<Polyline>, Impossible> {
        let mut linked: Vec<Polyline> = vec![];
        for polyline in polylines {
            let Some(&start) = polyline.first() else { continue };
            let joint = linked.last_mut().and_then(|last| {
                let end = *last.last()?;
                Some((last, end, route(end.xy(), start.xy())?))
            });
            let Some((last, end, corners)) = joint else {
                linked.push(polyline);
                continue;
            };
            let mut from = end;
            for (n, corner) in corners.iter().enumerate() {
                let share = (n + 1) as f64 / (corners.len() + 1) as f64;
                let to = self.lifted(corner.push(end.z + (start.z - end.z) * share))?;
                self.move_over(from, to, last)?;
                from = to;
            }
            self.move_over(from, start, last)?;
            last.extend(&polyline[1..]);
        }
        linked.iter_mut().for_each(Vec::dedup);
        Ok(linked)
    }

    /// The lowest safe place for the tip, at or above `tip`.
    pub fn lifted(&self, tip: Vec3) -> Result<Vec3, Impossible> {
        Ok(self.surface.drop_cutter(tip.xy(), tip.z, None)?.map_or(tip, |contact| tip.xy().push(contact.z)))
    }
}

/// Straight lines in plan, as a drive curve for the drop-cutter. The parameter is the distance along them.
pub struct PlanPolyline<'a> {
    surface: &'a dyn DropSurface,
    corners: Vec<(f64, Vec2)>,
    spacing: f64,
    floor: f64,
}

impl<'a> PlanPolyline<'a> {
    /// Sample points are `spacing` apart at most. Where the cutter would come down to `floor`, it stays at that height.
    pub fn new(surface: &'a dyn DropSurface, corners: &[Vec2], spacing: f64, floor: f64) -> PlanPolyline<'a> {
        let mut last = (0.0, corners.first().copied().unwrap_or_default());
        let placed = corners.iter().map(|&corner| {
            last = (last.0 + (corner - last.1).norm(), corner);
            last
        });
        let mut corners: Vec<(f64, Vec2)> = placed.collect();
        corners.dedup_by_key(|corner| corner.0);
        PlanPolyline { surface, corners, spacing, floor }
    }
}

impl DriveCurve for PlanPolyline<'_> {
    fn sample_points(&self) -> Vec<SamplePoint> {
        let sides = self.corners.windows(2).flat_map(|side| {
            let (start, length) = (side[0].0, side[1].0 - side[0].0);
            let steps = (length / self.spacing).ceil() as usize;
            (0..steps).map(move |n| SamplePoint { param: start + length * n as f64 / steps as f64, required: n == 0 })
        });
        sides.chain(self.corners.last().map(|corner| SamplePoint { param: corner.0, required: true })).collect()
    }

    fn locate(&self, param: f64, hint: Option<Vec3>) -> Result<Option<CutterLocation>, Impossible> {
        let side = self.corners.partition_point(|corner| corner.0 <= param).max(1) - 1;
        let (start, from) = self.corners[side];
        let axis = self.corners.get(side + 1).map_or(from, |(end, to)| from.lerp(to, (param - start) / (end - start)));
        let level = CutterContact { z: self.floor, point: axis.push(self.floor), normal: Vec3::z() };
        let contact = self.surface.drop_cutter(axis, self.floor, hint)?.or(self.floor.is_finite().then_some(level));
        Ok(contact.map(|contact| CutterLocation::at_contact(axis, contact)))
    }
}
