//! Predicts each chord along a smooth path from the two before it. It is then measured as any other chord is.
//!
//! The path of the chords' ends is extrapolated as a cubic, which mostly lands within the margin at once. So a chord
//! costs two gaps: one at its end, and one in its middle.

use super::contact::ContactConstraint;
use super::deviation::{self, GapSample, MARGIN, UsableBand};
use super::fixed_axis_gap::{FixedAxisGap, GapValue};
use super::part_and_drive::{PartAndDrive, PathPoint};
use crate::geom::{Pose, Vec3, across, greater, lesser};

/// The share of the tolerance that a chord aims to use, and the least that will do.
pub const AIM: f64 = 0.9985;
const LEAST: f64 = 0.994;

/// A chord's end, as it would be with no error: its tip, and the unit tangent there.
#[derive(Clone, Copy)]
struct PathKnot {
    tip: Vec3,
    tangent: Vec3,
}

/// The gap at a chord's end, and the one in its middle if that came with it.
type EndAndMiddle = (GapValue, Option<GapValue>);

/// Extends a run of chords. The tool axis must be fixed.
pub struct ChordPredictor<'a> {
    gauges: [FixedAxisGap<'a>; 2],
    bands: [UsableBand; 2],
    /// The gaps that the ends keep, and by how much each may miss.
    offsets: [f64; 2],
    slack: [f64; 2],
    knots: [PathKnot; 2],
    /// The distance between the knots.
    span: f64,
    /// What the cubic missed the last knot by, which changes slowly.
    bias: Vec3,
    /// The best length for the last chord, and the likely one for the next.
    best: f64,
    pub reach: f64,
    /// The last end, as it was measured.
    pose: Pose,
    gaps_here: [GapValue; 2],
}

impl<'a> ChordPredictor<'a> {
    /// Goes on from a chord, if both its ends are at the same edges of the bands.
    pub fn after(guides: &'a PartAndDrive<'a>, from: &PathPoint, to: &PathPoint) -> Option<ChordPredictor<'a>> {
        let noise = 2e-14 * (to.pose.tip.amax() + guides.part.cutter.height());
        let slack = [&guides.part, &guides.drive]
            .map(|contact| if contact.is_linear() { noise } else { 0.3 * MARGIN * contact.band.width() });
        let is_edge = |n: usize| {
            let (contact, offset) = ([&guides.part, &guides.drive][n], to.gaps[n].value);
            let ((floor, ceiling), kept) = (contact.limits(), 0.5 * MARGIN * contact.band.width());
            (offset - from.gaps[n].value).abs() <= slack[n]
                && (contact.is_linear() || (floor + kept..=ceiling - kept).contains(&offset))
        };
        let (knots, span) = (
            [from, to].map(|end| PathKnot { tip: end.pose.tip, tangent: end.tangent }),
            (to.pose.tip - from.pose.tip).norm(),
        );
        let offsets = [0, 1].map(|n| if [&guides.part, &guides.drive][n].is_linear() { 0.0 } else { to.gaps[n].value });
        (guides.axis_is_fixed() && is_edge(0) && is_edge(1) && from.tangent.dot(&to.tangent) > 0.95).then(|| {
            ChordPredictor {
                gauges: [0, 1].map(|n| FixedAxisGap::new([&guides.part, &guides.drive][n], &to.pose, to.gaps[n])),
                bands: [&guides.part, &guides.drive].map(|contact| UsableBand::of(contact, &to.pose)),
                offsets,
                slack,
                knots,
                span,
                bias: Vec3::zeros(),
                best: span,
                reach: span,
                pose: to.pose,
                gaps_here: to.gaps.map(GapValue::from),
            }
        })
    }

    /// The end of the last chord.
    pub fn path_point(&self) -> PathPoint {
        let gaps = [0, 1].map(|n| self.gauges[n].contact.gap(&self.pose));
        PathPoint { pose: self.pose, gaps, tangent: self.knots[1].tangent, axis_rate: Vec3::zeros() }
    }

    /// The next chord's end, which is no more than `longest` away, nor a twentieth more than [`ChordPredictor::reach`].
    /// `None` where the path is not as it was predicted; nothing has changed then.
    #[inline]
    pub fn step(&mut self, longest: f64) -> Option<Pose> {
        let mut reach = self.reach;
        for _ in 0..3 {
            let predicted = self.predicted(reach);
            let (tip, [part, drive], knot) = self.solve(predicted + self.bias)?;
            let (usage, gaps_here) = (self.usage(0, tip, part).max(self.usage(1, tip, drive)), [part.0, drive.0]);
            // Sag grows as the square of the length.
            let (span, best) = ((knot.tip - self.knots[1].tip).norm(), reach * (1.5 - 0.5 * usage / AIM));
            if (LEAST..=1.0).contains(&usage) && span < 0.999 * longest {
                (self.reach, self.best) = (lesser(greater(2.0 * best - self.best, 0.9 * best), 1.1 * best), best);
                (self.knots, self.span, self.pose.tip, self.gaps_here) = ([self.knots[1], knot], span, tip, gaps_here);
                self.bias = across(knot.tip - predicted, knot.tangent);
                return Some(self.pose);
            }
            reach = Some(best).filter(|best| (best / self.reach - 1.0).abs() < 0.04)?;
        }
        None
    }

    /// The share of the tolerance on surface `n` (0 part, 1 drive) that the chord to `tip` uses.
    #[inline(always)]
    fn usage(&self, n: usize, tip: Vec3, (gap, middle): EndAndMiddle) -> f64 {
        let (gauge, chord) = (&self.gauges[n], tip - self.pose.tip);
        if gauge.is_linear() {
            return 0.0;
        }
        let sample = |t: f64, gap: GapValue| GapSample { t, value: gap.value, slope: gap.gradient.dot(&chord) };
        let middle = sample(0.5, middle.unwrap_or_else(|| gauge.at(self.half_way(tip))));
        (self.bands[n].usage_of_parabola([sample(0.0, self.gaps_here[n]), middle, sample(1.0, gap)]))
            .unwrap_or_else(|| self.searched_usage(gauge.contact, Pose { tip, ..self.pose }))
    }

    #[inline(always)]
    fn half_way(&self, tip: Vec3) -> Vec3 {
        (self.pose.tip + tip) * 0.5
    }

    #[cold]
    fn searched_usage(&self, contact: &ContactConstraint, end: Pose) -> f64 {
        deviation::usage(contact, (&self.pose, &contact.gap(&self.pose)), (&end, &contact.gap(&end)), 1)
    }

    /// Hermite's cubic through the knots, `reach` beyond the last.
    #[inline]
    fn predicted(&self, reach: f64) -> Vec3 {
        let ([first, last], t) = (self.knots, reach / self.span);
        // The arc between the knots is a little longer than their chord.
        let arc = self.span * (1.0 + (last.tangent - first.tangent).norm_squared() / 24.0);
        let chord = last.tip - first.tip;
        last.tip - chord * (t * t * (3.0 + 2.0 * t))
            + (first.tangent * t + last.tangent * (1.0 + t)) * (arc * t * (1.0 + t))
    }

    /// Newton's method, square to the path, until the gaps are near enough their offsets. The knot has one step more.
    #[inline]
    fn solve(&self, mut tip: Vec3) -> Option<(Vec3, [EndAndMiddle; 2], PathKnot)> {
        for _ in 0..3 {
            let middle = self.half_way(tip);
            let measured = [self.gauges[0].at_both(tip, middle), self.gauges[1].at_both(tip, middle)];
            let gaps_here = [measured[0].0, measured[1].0];
            let misses = [gaps_here[0].value - self.offsets[0], gaps_here[1].value - self.offsets[1]];
            let (a, b) = (gaps_here[0].gradient, gaps_here[1].gradient);
            let line = a.cross(&b);
            let scale = line.norm_squared().recip();
            let step = (b.cross(&line) * misses[0] + line.cross(&a) * misses[1]) * scale;
            let ahead = line.dot(&self.knots[1].tangent);
            // Written so that a NaN fails it.
            if !(scale < 400.0 && step.norm_squared() < 1e-4 * self.span * self.span && ahead * ahead * scale > 0.9) {
                return None;
            }
            if misses[0].abs() <= self.slack[0] && misses[1].abs() <= self.slack[1] {
                return Some((
                    tip,
                    measured,
                    PathKnot { tip: tip - step, tangent: line * scale.sqrt().copysign(ahead) },
                ));
            }
            tip -= step;
        }
        None
    }
}
