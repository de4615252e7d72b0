//! Adaptive stepover: covers a surface with passes, as close together as the scallop height needs.
//!
//! A scallop is measured, not estimated. The cutter is dropped between two passes, and the point that is a scallop's
//! height off the surface where it touches must be inside the solid that one of those passes sweeps.

use super::end_mill::EndMill;
use super::project::{CurveSample, CutterLocation, DriveCurve, PassSegment, ProjectedCurve, Projector};
use super::sweep::Sweep;
use crate::diag::ProgressMeter;
use crate::geom::{Impossible, Vec3, across};
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The most points in the passes of one surface: 1.6 GB of them.
pub const MOST_POINTS: usize = 50_000_000;

/// Halvings of the space between two passes, in search of a vertical wall or a crease.
const PROBES: usize = 11;

/// Drive curves side by side, each known by its offset. Their parameters correspond.
pub trait CurveFamily: Sync {
    fn curve(&self, offset: f64) -> impl DriveCurve;

    /// The largest stepover from a pass, judging by the pass's normals.
    fn max_stepover(&self, _normals: impl Iterator<Item = Vec3>) -> f64 {
        f64::INFINITY
    }

    /// The least stepover, between two of the offsets that were asked for.
    fn min_stepover(&self, offsets: [f64; 2]) -> f64;
}

pub struct AdaptiveStepover<'a> {
    pub projector: Projector<'a>,
    pub end_mill: EndMill,
    /// The greatest scallop height, measured from where the cutter would drop to. What OUTTOL leaves counts towards it.
    /// `None` if only the family's stepovers matter.
    pub scallop: Option<f64>,
    /// Cuts that clean the edges of the surface, where its passes end.
    pub borders: &'a [PassSegment],
    /// What the progress bar says.
    pub label: &'a str,
}

impl AdaptiveStepover<'_> {
    /// The segments of each pass: one at each of the ascending `offsets`, and those that are needed between them. The
    /// work is shared among threads by those offsets, so the result does not depend on how many there are.
    pub fn passes(&self, family: &impl CurveFamily, offsets: &[f64]) -> Result<Vec<Vec<PassSegment>>, Impossible> {
        /// Passes whose samples are held at once.
        const BATCH: usize = 256;
        let (meter, points) = (ProgressMeter::new(self.label, offsets.len() as u64), AtomicUsize::new(0));
        let project_at = |offset: f64| Ok((offset, self.projector.project(&family.curve(offset))?));
        let mut passes = vec![];
        for start in (0..offsets.len()).step_by(BATCH) {
            let batch = &offsets[start..offsets.len().min(start + BATCH + 1)];
            let projected: Vec<(f64, ProjectedCurve)> = in_order(batch.par_iter().map(|&offset| project_at(offset)))?;
            let filled = in_order((0..batch.len().min(BATCH)).into_par_iter().with_max_len(1).map(|n| {
                let mut strip = vec![];
                let mut keep = |pass: &ProjectedCurve| {
                    let count: usize = pass.segments.iter().map(|segment| segment.tips.len()).sum();
                    strip.push(pass.segments.clone());
                    let within = points.fetch_add(count + 1, Ordering::Relaxed) + count < MOST_POINTS;
                    within.then_some(()).ok_or_else(|| format!("the passes need more than {MOST_POINTS} points"))
                };
                keep(&projected[n].1)?;
                if let Some(last) = projected.get(n + 1) {
                    self.fill(family, &projected[n], last, &project_at, &mut keep)?;
                }
                meter.advance(1);
                Ok(strip)
            }))?;
            passes.extend(filled.into_iter().flatten());
        }
        Ok(passes)
    }

    /// Adds passes from one to another, shortening a stepover that leaves too much.
    fn fill(
        &self,
        family: &impl CurveFamily,
        first: &(f64, ProjectedCurve),
        last: &(f64, ProjectedCurve),
        project_at: &impl Fn(f64) -> Result<(f64, ProjectedCurve), Impossible>,
        keep: &mut impl FnMut(&ProjectedCurve) -> Result<(), Impossible>,
    ) -> Result<(), Impossible> {
        let least = family.min_stepover([first.0, last.0]);
        let (mut done, mut longest, mut growth) = (None, f64::INFINITY, 1f64);
        loop {
            let here = done.as_ref().unwrap_or(first);
            let normals = here.1.samples.iter().filter_map(|sample| Some(sample.location?.normal));
            let walls = here
                .1
                .samples
                .windows(2)
                .filter_map(|pair| Some(self.vertical_wall(pair[0].location?, pair[1].location?)?.1));
            let normals = normals.chain(walls);
            let (room, wanted) = (last.0 - here.0, family.max_stepover(normals).min(longest).max(least));
            let steps = (room / wanted - 1e-9).ceil().max(1.0);
            let next = (steps > 1.0).then(|| project_at(here.0 + room / steps)).transpose()?;
            if room / steps > least * 1.001 && !self.within_scallop(family, [here, next.as_ref().unwrap_or(last)])? {
                (longest, growth) = (0.7 * room / steps, 1.05);
                continue;
            }
            let Some(next) = next else { return Ok(()) };
            keep(&next.1)?;
            (done, longest, growth) = (Some(next), longest * growth, (growth * growth).min(2.0));
        }
    }

    /// Whether two passes leave no more than the scallop between them, at the parameter of each of their samples.
    fn within_scallop(&self, family: &impl CurveFamily, pair: [&(f64, ProjectedCurve); 2]) -> Result<bool, Impossible> {
        let Some(scallop) = self.scallop else { return Ok(true) };
        let mut params: Vec<f64> =
            pair.iter().flat_map(|(_, pass)| pass.samples.iter().map(|sample| sample.sample_point.param)).collect();
        params.sort_by(f64::total_cmp);
        params.dedup();
        let middle = pair[0].0.midpoint(pair[1].0);
        let mut usual = (middle, family.curve(middle));
        let mut passed = [0; 2];
        for param in params {
            let near = [0, 1].map(|n| Neighbourhood::of(&pair[n].1.samples, param, &mut passed[n]));
            let cutting = near.map(|near| near.location.is_some());
            if cutting == [false; 2] || self.within_scallop_by_bound(near, scallop) {
                continue;
            }
            // Points that the first pass cleans are sought up to `low`, and those that the second cleans from `high`.
            let (mut low, mut high) = (pair[0].0, pair[1].0);
            let mut hint = near[0].location.or(near[1].location).map(|location| location.point);
            for probe in 0..PROBES {
                let other = (probe > 0).then(|| (low.midpoint(high), family.curve(low.midpoint(high))));
                let (offset, curve) = other.as_ref().unwrap_or(&usual);
                let cleaned = match curve.locate(param, hint)?.filter(|location| location.on_part) {
                    Some(location) => {
                        hint = Some(location.point);
                        let crest = location.point + location.normal * scallop;
                        [0, 1].map(|n| {
                            self.cuts_near(&pair[n].1.segments, param, crest) || !cutting[n] && self.border_cuts(crest)
                        })
                    }
                    None if cutting == [true; 2] => break,
                    None => cutting.map(|cutting| !cutting),
                };
                match cleaned {
                    [true, true] => {
                        usual = other.unwrap_or(usual);
                        break;
                    }
                    [true, false] => low = *offset,
                    [false, true] => high = *offset,
                    [false, false] => return Ok(false),
                }
            }
            if let [Some(a), Some(b)] = near.map(|near| near.location.filter(|_| near.exact))
                && let Some((foot, normal)) =
                    self.vertical_wall_between(family, param, [(pair[0].0, a), (pair[1].0, b)], scallop)?
                && !pair.iter().any(|(_, pass)| self.cuts_near(&pass.segments, param, foot + normal * scallop))
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Seeks a vertical wall between two offsets, each given with its location at `param`.
    fn vertical_wall_between(
        &self,
        family: &impl CurveFamily,
        param: f64,
        mut ends: [(f64, CutterLocation); 2],
        scallop: f64,
    ) -> Result<Option<(Vec3, Vec3)>, Impossible> {
        // How far the higher of two locations is above the lower's tangent plane.
        let height_step = |a: CutterLocation, b: CutterLocation| {
            if a.tip.z < b.tip.z { a.normal.dot(&(b.tip - a.tip)) } else { b.normal.dot(&(a.tip - b.tip)) }
        };
        for _ in 0..PROBES {
            let ([(low, a), (high, b)], offset) = (ends, ends[0].0.midpoint(ends[1].0));
            let middle =
                (height_step(a, b) > scallop).then(|| family.curve(offset).locate(param, Some(a.point))).transpose()?;
            let Some(middle) = middle.flatten().filter(|location| location.on_part) else { return Ok(None) };
            ends = if height_step(a, middle) > height_step(middle, b) {
                [(low, a), (offset, middle)]
            } else {
                [(offset, middle), (high, b)]
            };
        }
        Ok(self.vertical_wall(ends[0].1, ends[1].1))
    }

    /// The vertical wall between two locations, if the cutter falls off an edge from one to the other. The drop-cutter
    /// never stops on a wall, which the flank cuts. Gives a point near the wall's foot, and its normal.
    fn vertical_wall(&self, a: CutterLocation, b: CutterLocation) -> Option<(Vec3, Vec3)> {
        let (upper, lower) = if a.tip.z > b.tip.z { (a, b) } else { (b, a) };
        let (drop, outwards, scallop) = (upper.tip - lower.tip, (upper.tip - upper.point).xy(), self.scallop?);
        let is_wall = drop.z > scallop.max(20.0 * drop.xy().norm()) && outwards.norm() > 0.99 * self.end_mill.radius();
        is_wall.then(|| {
            (upper.point.xy().push(lower.tip.z + self.end_mill.corner + scallop), outwards.normalize().push(0.0))
        })
    }

    /// Where the surface is smooth, the scallop of a ball the size of the corner, with the sag, is a bound.
    fn within_scallop_by_bound(&self, near: [Neighbourhood; 2], scallop: f64) -> bool {
        let (Some(a), Some(b), Some(heading)) = (near[0].location, near[1].location, near[0].heading) else {
            return false;
        };
        let (corner, half) = (self.end_mill.corner, across(b.tip - a.tip, heading).norm() / 2.0);
        let cusp = corner - (corner * corner - half * half).sqrt();
        near.iter().all(|near| near.exact) && cusp + a.sag(&b).max(0.0) + self.projector.tolerance.outtol <= scallop
    }

    /// Whether some move near `param` cuts a point away.
    fn cuts_near(&self, segments: &[PassSegment], param: f64, point: Vec3) -> bool {
        let reach = 2.0 * self.end_mill.radius();
        segments.iter().any(|segment| {
            let start = segment.params.partition_point(|&other| other < param).clamp(1, segment.tips.len() - 1);
            let within = |n: usize| (segment.tips[n] - point).xy().norm() <= reach;
            let onwards = (start + 1..segment.tips.len()).take_while(|&n| within(n - 1));
            let back = (1..start).rev().take_while(|&n| within(n));
            std::iter::once(start).chain(onwards).chain(back).any(|n| self.cuts(&segment.tips[n - 1..=n], point))
        })
    }

    fn border_cuts(&self, point: Vec3) -> bool {
        self.borders.iter().flat_map(|segment| segment.tips.windows(2)).any(|ends| self.cuts(ends, point))
    }

    fn cuts(&self, ends: &[Vec3], point: Vec3) -> bool {
        let (low, high, radius) = (ends[0].inf(&ends[1]), ends[0].sup(&ends[1]), self.end_mill.radius());
        point.z >= low.z
            && (0..2).all(|n| (low[n] - radius..=high[n] + radius).contains(&point[n]))
            && Sweep::new(self.end_mill, ends[0], ends[1]).meets_point(point)
    }
}

/// A pass at some parameter, by its sample that is at or next after it.
#[derive(Clone, Copy)]
struct Neighbourhood {
    /// Present if it is cutting the part surface.
    location: Option<CutterLocation>,
    exact: bool,
    heading: Option<Vec3>,
}

impl Neighbourhood {
    /// `passed` counts the samples before the last parameter that was asked about, which must be no later.
    fn of(samples: &[CurveSample], param: f64, passed: &mut usize) -> Neighbourhood {
        *passed += samples[*passed..].iter().take_while(|sample| sample.sample_point.param < param).count();
        let n = *passed;
        let wanted = |n: usize| samples.get(n)?.location.filter(|location| location.on_part);
        let exact = samples.get(n).is_some_and(|sample| sample.sample_point.param == param);
        let (before, after) = (n.checked_sub(1).and_then(wanted), wanted(n + 1));
        let heading = before.zip(after).and_then(|(before, after)| (after.tip - before.tip).try_normalize(0.0));
        Neighbourhood { location: wanted(n).filter(|_| exact || before.is_some()), exact, heading }
    }
}

/// Of several failures, the first is returned.
fn in_order<T: Send>(work: impl IndexedParallelIterator<Item = Result<T, Impossible>>) -> Result<Vec<T>, Impossible> {
    work.collect::<Vec<_>>().into_iter().collect()
}
