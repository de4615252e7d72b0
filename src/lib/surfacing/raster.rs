//! Finishing the ground inside a polygon, in passes that are straight and parallel in plan.

use super::boundary::Boundary;
use super::end_mill::EndMill;
use super::project::{CutterLocation, DriveCurve, PassSegment, PlanPolyline, Projector, SamplePoint};
use super::stepover::{AdaptiveStepover, CurveFamily};
use super::zigzag::{Polyline, zigzags};
use crate::geom::{Impossible, Vec2, Vec3};

/// Places at which the cutter may be lowered, for one region: some hours' work.
const MOST_MARKS: f64 = 2e9;

pub struct Raster<'a> {
    pub projector: Projector<'a>,
    pub end_mill: EndMill,
    /// What the cutter's axis keeps inside.
    pub polygon: &'a [Vec2],
    /// The unit direction of the first pass. Later ones lie to its left.
    pub heading: Vec2,
    pub scallop: Option<f64>,
    /// The most that passes may be apart in plan.
    pub step: Option<f64>,
}

/// A lane is a distance to the left of the origin, and a place one along the heading.
struct Lanes<'a> {
    raster: &'a Raster<'a>,
    /// In places and lanes.
    fence: Boundary,
    /// Between lanes on a level floor, and between marks.
    widest: f64,
    stride: f64,
}

struct Lane<'a> {
    lanes: &'a Lanes<'a>,
    lane: f64,
    /// The stretches that are inside the polygon.
    spans: Vec<[f64; 2]>,
}

impl Raster<'_> {
    /// The cuts, between which the cutter must rise. None, if it would touch nothing.
    pub fn strokes(&self) -> Result<Vec<Polyline>, Impossible> {
        /// Passes over a level floor in one thread's share. Each share may end with a short step.
        const SHARE: usize = 16;
        let (radius, tolerance) = (self.end_mill.radius(), self.projector.tolerance);
        // A little less than the limit, so that rounding does not count as a scallop, nor leave a fin between flat ends.
        let level = self.scallop.map(|scallop| (0.995 * self.end_mill.stepover(scallop, Vec3::z())).min(1.9 * radius));
        let widest = [level, self.step].into_iter().flatten().fold(2.0 * radius, f64::min);
        let stride = self
            .end_mill
            .sample_spacing(tolerance.outtol.max(self.scallop.unwrap_or(widest * widest / (8.0 * radius)) / 2.0));
        let fence = Boundary::new(self.polygon.iter().map(|&corner| self.local(corner)).collect());
        let [low, high] = fence.bounds();
        let steps = ((high.y - low.y) / widest - 1e-9).ceil().max(1.0);
        if steps * ((high.x - low.x) / stride + 1.0) > MOST_MARKS {
            return Err(format!("the region needs {steps} passes or more, which is too many for its size"));
        }
        let shares = (0..steps as usize).step_by(SHARE).map(|n| low.y + (high.y - low.y) * n as f64 / steps);
        let shares: Vec<f64> = shares.chain([high.y]).collect();

        // Passes that meet the outline aslant leave notches between their ends, which one lap cleans.
        let closed: Vec<Vec2> = self.polygon.iter().chain(self.polygon.first()).copied().collect();
        let lap = PlanPolyline::new(self.projector.surface, &closed, stride, f64::NEG_INFINITY);
        let lap = if fence.is_a_box() { vec![] } else { self.projector.project(&lap)?.pieces };
        let scallop = self.scallop.map(|scallop| scallop + tolerance.outtol);
        let cover = AdaptiveStepover {
            projector: self.projector,
            end_mill: self.end_mill,
            scallop,
            borders: &lap,
            label: "region",
        };
        let lanes = Lanes { raster: self, fence, widest, stride };
        let passes = cover.passes(&lanes, &shares)?;

        let route = |from: Vec2, to: Vec2, longest: f64| {
            let corners = lanes.fence.route(self.local(from), self.local(to), longest)?;
            Some(corners.into_iter().map(|corner| self.plan(corner)).collect())
        };
        let mut strokes = vec![];
        for run in zigzags(passes) {
            strokes.extend(
                self.projector.connect(run, |from, to| route(from, to, 2.0 * (to - from).norm() + 2.0 * radius))?,
            );
        }
        let end = strokes.last().and_then(|stroke: &Polyline| stroke.last().copied());
        strokes.extend(from_nearest(lap, end.unwrap_or_default()));
        // A longer link from one run to another would cut a slot of its own.
        self.projector.connect(strokes, |from, to| route(from, to, 2.0 * radius))
    }

    fn local(&self, point: Vec2) -> Vec2 {
        Vec2::new(self.heading.dot(&point), self.heading.perp(&point))
    }

    fn plan(&self, local: Vec2) -> Vec2 {
        self.heading * local.x + Vec2::new(-self.heading.y, self.heading.x) * local.y
    }
}

/// The pieces of a lap. One that is unbroken is started at its point nearest `end`.
fn from_nearest(lap: Vec<PassSegment>, end: Vec3) -> Vec<Polyline> {
    let mut strokes: Vec<Polyline> = lap.into_iter().map(|piece| piece.tips).collect();
    if let [tips] = &mut strokes[..]
        && tips[0].xy() == tips[tips.len() - 1].xy()
    {
        let away = |n: &usize| (tips[*n] - end).xy().norm();
        let nearest = (0..tips.len()).min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(0);
        *tips = [&tips[nearest..], &tips[..=nearest]].concat();
    }
    strokes
}

impl CurveFamily for Lanes<'_> {
    fn curve(&self, lane: f64) -> impl DriveCurve {
        Lane { lanes: self, lane, spans: self.fence.spans(lane) }
    }

    fn max_stepover(&self, normals: impl Iterator<Item = Vec3>) -> f64 {
        let Raster { end_mill, scallop: Some(scallop), .. } = *self.raster else { return self.widest };
        // Only a ball's answer is quick. What the others miss is found when the scallop is looked for.
        let normals = normals.enumerate().filter(|(n, normal)| end_mill.flat == 0.0 || n % 4 == 0 || normal.z == 0.0);
        let steps = normals
            .map(|(_, normal)| 0.995 * end_mill.stepover(scallop, self.raster.local(normal.xy()).push(normal.z)));
        steps.fold(self.widest, f64::min)
    }

    /// Even against an upright wall, a step this short leaves no more than half the scallop.
    fn min_stepover(&self, _: [f64; 2]) -> f64 {
        self.raster.scallop.map_or(self.widest, |scallop| self.widest.min(scallop / 2.0))
    }
}

impl DriveCurve for Lane<'_> {
    /// Marks are at the same places in all lanes, so that neighbours can be compared.
    fn sample_points(&self) -> Vec<SamplePoint> {
        let (stride, mut marks) = (self.lanes.stride, Vec::<SamplePoint>::new());
        for &[first, last] in &self.spans {
            marks.extend(
                marks.last().map(|before| SamplePoint { param: before.param.midpoint(first), required: false }),
            );
            let inner = ((first / stride + 0.01).ceil() as i64..=(last / stride - 0.01).floor() as i64)
                .map(|n| n as f64 * stride);
            marks.extend(
                [first].into_iter().chain(inner).chain([last]).map(|param| SamplePoint { param, required: false }),
            );
        }
        marks
    }

    fn locate(&self, param: f64, hint: Option<Vec3>) -> Result<Option<CutterLocation>, Impossible> {
        if !self.spans.iter().any(|&[first, last]| (first..=last).contains(&param)) {
            return Ok(None);
        }
        let raster = self.lanes.raster;
        let axis = raster.plan(Vec2::new(param, self.lane));
        Ok(raster
            .projector
            .surface
            .drop_cutter(axis, f64::NEG_INFINITY, hint)?
            .map(|rest| CutterLocation::at_contact(axis, rest)))
    }
}
