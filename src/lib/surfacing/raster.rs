//! Raster finishing inside a polygon: a zigzag of passes that are straight and parallel in plan.

use super::boundary::Boundary;
use super::end_mill::EndMill;
use super::pass::{Pass, PassEntry, PassMove};
use super::project::{CutterLocation, DriveCurve, PassSegment, PlanPolyline, Polyline, Projector, SamplePoint};
use super::stepover::{AdaptiveStepover, CurveFamily};
use super::zigzag::zigzags;
use crate::geom::{Impossible, Vec2, Vec3};

/// The most drop-cutter samples for one region: some hours' work.
const MOST_SAMPLES: f64 = 2e9;

pub struct RasterJob<'a> {
    pub projector: Projector<'a>,
    pub end_mill: EndMill,
    /// What the cutter's axis keeps inside.
    pub polygon: &'a [Vec2],
    /// The unit direction of the first pass. Later ones lie to its left.
    pub heading: Vec2,
    pub scallop: Option<f64>,
    /// The most that passes may be apart in plan.
    pub stepover: Option<f64>,
}

/// A raster's cuts, planned.
pub struct RasterPlan<'a> {
    /// The highest Z of the tip.
    pub highest: f64,
    projector: Projector<'a>,
    polylines: Vec<Polyline>,
}

/// The raster's drive curves. An offset is a distance to the left of the origin, and a parameter one along the heading.
struct RasterLines<'a> {
    raster: &'a RasterJob<'a>,
    /// In parameters and offsets.
    boundary: Boundary,
    /// The stepover on a level floor, and the spacing of sample points.
    widest: f64,
    spacing: f64,
}

struct RasterLine<'a> {
    lines: &'a RasterLines<'a>,
    offset: f64,
    /// The ranges of the parameter that are inside the polygon.
    spans: Vec<[f64; 2]>,
}

impl<'a> RasterJob<'a> {
    /// `None` if the cutter would touch nothing.
    pub fn plan(&self) -> Result<Option<RasterPlan<'a>>, Impossible> {
        let polylines = self.polylines()?;
        let highest = polylines.iter().flatten().map(|tip| tip.z).reduce(f64::max);
        Ok(highest.map(|highest| RasterPlan { highest, projector: self.projector, polylines }))
    }

    /// The cuts, between which the cutter must rise. None, if it would touch nothing.
    fn polylines(&self) -> Result<Vec<Polyline>, Impossible> {
        /// Passes over a level floor in one thread's share. Each share may end with a short stepover.
        const SHARE: usize = 16;
        let (radius, tolerance) = (self.end_mill.radius(), self.projector.tolerance);
        // A little less than the limit, so that rounding does not count as a scallop, nor leave a fin between flat
        // ends.
        let level = self.scallop.map(|scallop| (0.995 * self.end_mill.stepover(scallop, Vec3::z())).min(1.9 * radius));
        let widest = [level, self.stepover].into_iter().flatten().fold(2.0 * radius, f64::min);
        let spacing = self
            .end_mill
            .sample_spacing(tolerance.outtol.max(self.scallop.unwrap_or(widest * widest / (8.0 * radius)) / 2.0));
        let boundary = Boundary::new(self.polygon.iter().map(|&corner| self.local(corner)).collect());
        let [low, high] = boundary.bounds();
        let steps = ((high.y - low.y) / widest - 1e-9).ceil().max(1.0);
        if steps * ((high.x - low.x) / spacing + 1.0) > MOST_SAMPLES {
            return Err(format!("the region needs {steps} passes or more, which is too many for its size"));
        }
        let shares = (0..steps as usize).step_by(SHARE).map(|n| low.y + (high.y - low.y) * n as f64 / steps);
        let shares: Vec<f64> = shares.chain([high.y]).collect();

        // Passes that meet the boundary aslant leave notches between their ends, which one pass along it cleans.
        let closed: Vec<Vec2> = self.polygon.iter().chain(self.polygon.first()).copied().collect();
        let boundary_pass = PlanPolyline::new(self.projector.surface, &closed, spacing, f64::NEG_INFINITY);
        let boundary_pass = if boundary.is_a_box() { vec![] } else { self.projector.project(&boundary_pass)?.segments };
        let scallop = self.scallop.map(|scallop| scallop + tolerance.outtol);
        let adaptive = AdaptiveStepover {
            projector: self.projector,
            end_mill: self.end_mill,
            scallop,
            borders: &boundary_pass,
            label: "region",
        };
        let lines = RasterLines { raster: self, boundary, widest, spacing };
        let passes = adaptive.passes(&lines, &shares)?;

        let route = |from: Vec2, to: Vec2, longest: f64| {
            let corners = lines.boundary.route(self.local(from), self.local(to), longest)?;
            Some(corners.into_iter().map(|corner| self.in_plan(corner)).collect())
        };
        let mut polylines = vec![];
        for run in zigzags(passes) {
            polylines.extend(
                self.projector.connect(run, |from, to| route(from, to, 2.0 * (to - from).norm() + 2.0 * radius))?,
            );
        }
        let end = polylines.last().and_then(|polyline: &Polyline| polyline.last().copied());
        polylines.extend(from_nearest(boundary_pass, end.unwrap_or_default()));
        // A longer link from one run to another would cut a slot of its own.
        self.projector.connect(polylines, |from, to| route(from, to, 2.0 * radius))
    }

    fn local(&self, point: Vec2) -> Vec2 {
        Vec2::new(self.heading.dot(&point), self.heading.perp(&point))
    }

    fn in_plan(&self, local: Vec2) -> Vec2 {
        self.heading * local.x + Vec2::new(-self.heading.y, self.heading.x) * local.y
    }
}

impl RasterPlan<'_> {
    /// The passes, for a cutter whose tip is at `from`. The way to a pass may lead outside the polygon, and over
    /// something higher than any pass.
    pub fn passes(self, mut from: Option<Vec3>) -> impl Iterator<Item = Result<Pass, Impossible>> {
        let RasterPlan { highest, projector, polylines } = self;
        polylines.into_iter().map(move |tips| {
            let (start, before) = (tips[0], std::mem::replace(&mut from, tips.last().copied()));
            let obstacle_height =
                before.map_or(Ok(highest), |before| height_to_cross(&projector, before, start.xy(), highest))?;
            let moves = tips.windows(2).map(|ends| PassMove::line(ends[0], ends[1])).collect();
            Ok(Pass { start, moves, entry: PassEntry::FeedFromClearance, obstacle_height })
        })
    }
}

/// A Z, `least` or more, at which the tip can cross from `tip` to over `axis` without a gouge.
fn height_to_cross(projector: &Projector, tip: Vec3, axis: Vec2, least: f64) -> Result<f64, Impossible> {
    let [from, to] = [tip.xy(), axis].map(|end| end.push(tip.z.max(least)));
    if projector.surface.is_clear(from, to) {
        return Ok(least);
    }
    let mut tips = vec![projector.lifted(from)?];
    projector.move_over(tips[0], projector.lifted(to)?, &mut tips)?;
    Ok(tips.iter().map(|tip| tip.z).fold(least, f64::max))
}

/// The segments of the pass along the boundary. One that is unbroken is started at its point nearest `end`.
fn from_nearest(boundary_pass: Vec<PassSegment>, end: Vec3) -> Vec<Polyline> {
    let mut polylines: Vec<Polyline> = boundary_pass.into_iter().map(|segment| segment.tips).collect();
    if let [tips] = &mut polylines[..]
        && tips[0].xy() == tips[tips.len() - 1].xy()
    {
        let away = |n: &usize| (tips[*n] - end).xy().norm();
        let nearest = (0..tips.len()).min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(0);
        *tips = [&tips[nearest..], &tips[..=nearest]].concat();
    }
    polylines
}

impl CurveFamily for RasterLines<'_> {
    fn curve(&self, offset: f64) -> impl DriveCurve {
        RasterLine { lines: self, offset, spans: self.boundary.spans(offset) }
    }

    fn max_stepover(&self, normals: impl Iterator<Item = Vec3>) -> f64 {
        let RasterJob { end_mill, scallop: Some(scallop), .. } = *self.raster else { return self.widest };
        // Only a ball's answer is quick. What the others miss is found when the scallop is looked for.
        let normals = normals.enumerate().filter(|(n, normal)| end_mill.flat == 0.0 || n % 4 == 0 || normal.z == 0.0);
        let steps = normals
            .map(|(_, normal)| 0.995 * end_mill.stepover(scallop, self.raster.local(normal.xy()).push(normal.z)));
        steps.fold(self.widest, f64::min)
    }

    /// Even against a vertical wall, a stepover this short leaves no more than half the scallop.
    fn min_stepover(&self, _: [f64; 2]) -> f64 {
        self.raster.scallop.map_or(self.widest, |scallop| self.widest.min(scallop / 2.0))
    }
}

impl DriveCurve for RasterLine<'_> {
    /// Sample points have the same parameters on all lines, so that neighbours can be compared.
    fn sample_points(&self) -> Vec<SamplePoint> {
        let (spacing, mut sample_points) = (self.lines.spacing, Vec::<SamplePoint>::new());
        for &[first, last] in &self.spans {
            sample_points.extend(
                sample_points.last().map(|before| SamplePoint { param: before.param.midpoint(first), required: false }),
            );
            let inner = ((first / spacing + 0.01).ceil() as i64..=(last / spacing - 0.01).floor() as i64)
                .map(|n| n as f64 * spacing);
            sample_points.extend(
                [first].into_iter().chain(inner).chain([last]).map(|param| SamplePoint { param, required: false }),
            );
        }
        sample_points
    }

    fn locate(&self, param: f64, hint: Option<Vec3>) -> Result<Option<CutterLocation>, Impossible> {
        if !self.spans.iter().any(|&[first, last]| (first..=last).contains(&param)) {
            return Ok(None);
        }
        let raster = self.lines.raster;
        let axis = raster.in_plan(Vec2::new(param, self.offset));
        Ok(raster
            .projector
            .surface
            .drop_cutter(axis, f64::NEG_INFINITY, hint)?
            .map(|contact| CutterLocation::at_contact(axis, contact)))
    }
}
