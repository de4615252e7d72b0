//! Chords along a smooth stretch, each foretold from the two before it. They are measured as any other chord is.
//!
//! The path of the chords' ends is extrapolated as a cubic, which mostly lands within the margin at once. So a chord
//! costs two gaps: one at its end, and one in its middle.

use super::feeler::{Feel, Feeler};
use super::probe::{self, MARGIN, Room, Sample};
use super::{Rig, Station, Touch};
use crate::geom::{Pose, Vec3, across, greater, lesser};

/// The share of its allowance that a chord aims to use, and the least that will do.
pub const AIM: f64 = 0.9985;
const LEAST: f64 = 0.994;

/// A chord's end, as it would be with no error: its tip, and the unit tangent there.
#[derive(Clone, Copy)]
struct Knot {
    tip: Vec3,
    tangent: Vec3,
}

/// The gap at a chord's end, and the one in its middle if that came with it.
type Felt = (Feel, Option<Feel>);

/// For a fixed tool axis.
pub struct Stride<'a> {
    feelers: [Feeler<'a>; 2],
    rooms: [Room; 2],
    /// The gaps that the ends keep, and by how much each may miss.
    offsets: [f64; 2],
    slack: [f64; 2],
    knots: [Knot; 2],
    /// Between the knots.
    span: f64,
    /// What the cubic missed the last knot by, which changes slowly.
    bias: Vec3,
    /// The best length for the last chord, and the likely one for the next.
    best: f64,
    pub reach: f64,
    /// The last end, as it was measured.
    pose: Pose,
    feels: [Feel; 2],
}

impl<'a> Stride<'a> {
    /// Goes on from a chord, if both its ends are at the same edges of the bands.
    pub fn after(rig: &'a Rig<'a>, from: &Station, to: &Station) -> Option<Stride<'a>> {
        let noise = 2e-14 * (to.pose.tip.amax() + rig.part.cutter.height());
        let slack = [&rig.part, &rig.drive]
            .map(|touch| if touch.is_linear() { noise } else { 0.3 * MARGIN * touch.band.width() });
        let is_edge = |n: usize| {
            let (touch, offset) = ([&rig.part, &rig.drive][n], to.gaps[n].value);
            let ((floor, ceiling), kept) = (touch.limits(), 0.5 * MARGIN * touch.band.width());
            (offset - from.gaps[n].value).abs() <= slack[n]
                && (touch.is_linear() || (floor + kept..=ceiling - kept).contains(&offset))
        };
        let (knots, span) = (
            [from, to].map(|end| Knot { tip: end.pose.tip, tangent: end.tangent }),
            (to.pose.tip - from.pose.tip).norm(),
        );
        let offsets = [0, 1].map(|n| if [&rig.part, &rig.drive][n].is_linear() { 0.0 } else { to.gaps[n].value });
        (rig.axis_is_fixed() && is_edge(0) && is_edge(1) && from.tangent.dot(&to.tangent) > 0.95).then(|| Stride {
            feelers: [0, 1].map(|n| Feeler::new([&rig.part, &rig.drive][n], &to.pose, to.gaps[n])),
            rooms: [&rig.part, &rig.drive].map(|touch| Room::of(touch, &to.pose)),
            offsets,
            slack,
            knots,
            span,
            bias: Vec3::zeros(),
            best: span,
            reach: span,
            pose: to.pose,
            feels: to.gaps.map(Feel::from),
        })
    }

    /// The last end.
    pub fn station(&self) -> Station {
        let gaps = [0, 1].map(|n| self.feelers[n].touch.gap(&self.pose));
        Station { pose: self.pose, gaps, tangent: self.knots[1].tangent, swing: Vec3::zeros() }
    }

    /// The next chord's end, which is no more than `longest` away, nor a twentieth more than [`Stride::reach`].
    /// `None` where the path is not as it was foretold; nothing has changed then.
    #[inline]
    pub fn step(&mut self, longest: f64) -> Option<Pose> {
        let mut reach = self.reach;
        for _ in 0..3 {
            let foretold = self.foretold(reach);
            let (tip, [part, drive], knot) = self.settle(foretold + self.bias)?;
            let (usage, feels) = (self.usage(0, tip, part).max(self.usage(1, tip, drive)), [part.0, drive.0]);
            // Sag grows as the square of the length.
            let (span, best) = ((knot.tip - self.knots[1].tip).norm(), reach * (1.5 - 0.5 * usage / AIM));
            if (LEAST..=1.0).contains(&usage) && span < 0.999 * longest {
                (self.reach, self.best) = (lesser(greater(2.0 * best - self.best, 0.9 * best), 1.1 * best), best);
                (self.knots, self.span, self.pose.tip, self.feels) = ([self.knots[1], knot], span, tip, feels);
                self.bias = across(knot.tip - foretold, knot.tangent);
                return Some(self.pose);
            }
            reach = Some(best).filter(|best| (best / self.reach - 1.0).abs() < 0.04)?;
        }
        None
    }

    /// How much of surface `n`'s room the chord to `tip` uses.
    #[inline(always)]
    fn usage(&self, n: usize, tip: Vec3, (feel, middle): Felt) -> f64 {
        let (feeler, chord) = (&self.feelers[n], tip - self.pose.tip);
        if feeler.is_even() {
            return 0.0;
        }
        let sample = |t: f64, feel: Feel| Sample { t, value: feel.value, slope: feel.gradient.dot(&chord) };
        let middle = sample(0.5, middle.unwrap_or_else(|| feeler.at(self.half_way(tip))));
        (self.rooms[n].usage_of_bow([sample(0.0, self.feels[n]), middle, sample(1.0, feel)]))
            .unwrap_or_else(|| self.searched_usage(feeler.touch, Pose { tip, ..self.pose }))
    }

    #[inline(always)]
    fn half_way(&self, tip: Vec3) -> Vec3 {
        (self.pose.tip + tip) * 0.5
    }

    #[cold]
    fn searched_usage(&self, touch: &Touch, end: Pose) -> f64 {
        probe::usage(touch, (&self.pose, &touch.gap(&self.pose)), (&end, &touch.gap(&end)), 1)
    }

    /// Hermite's cubic through the knots, `reach` beyond the last.
    #[inline]
    fn foretold(&self, reach: f64) -> Vec3 {
        let ([first, last], t) = (self.knots, reach / self.span);
        // The arc between the knots is a little longer than their chord.
        let arc = self.span * (1.0 + (last.tangent - first.tangent).norm_squared() / 24.0);
        let chord = last.tip - first.tip;
        last.tip - chord * (t * t * (3.0 + 2.0 * t))
            + (first.tangent * t + last.tangent * (1.0 + t)) * (arc * t * (1.0 + t))
    }

    /// Newton's method, square to the path, until the gaps are near enough their offsets. The knot has one step more.
    #[inline]
    fn settle(&self, mut tip: Vec3) -> Option<(Vec3, [Felt; 2], Knot)> {
        for _ in 0..3 {
            let middle = self.half_way(tip);
            let felt = [self.feelers[0].at_both(tip, middle), self.feelers[1].at_both(tip, middle)];
            let feels = [felt[0].0, felt[1].0];
            let misses = [feels[0].value - self.offsets[0], feels[1].value - self.offsets[1]];
            let (a, b) = (feels[0].gradient, feels[1].gradient);
            let line = a.cross(&b);
            let scale = line.norm_squared().recip();
            let step = (b.cross(&line) * misses[0] + line.cross(&a) * misses[1]) * scale;
            let ahead = line.dot(&self.knots[1].tangent);
            // Written so that a NaN fails it.
            if !(scale < 400.0 && step.norm_squared() < 1e-4 * self.span * self.span && ahead * ahead * scale > 0.9) {
                return None;
            }
            if misses[0].abs() <= self.slack[0] && misses[1].abs() <= self.slack[1] {
                return Some((tip, felt, Knot { tip: tip - step, tangent: line * scale.sqrt().copysign(ahead) }));
            }
            tip -= step;
        }
        None
    }
}
