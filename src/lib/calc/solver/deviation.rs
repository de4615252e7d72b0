//! Chordal deviation: measures the gap to a surface all along a straight move.

use super::contact::ContactConstraint;
use super::gap::Gap;
use crate::geom::{Pose, across, greater, lesser, roots};

/// The share of the band kept back for the error in measuring a move.
pub const MARGIN: f64 = 0.001;
/// How far past an end that is on the band's edge a move may go, as a share of the band: rounding, where INTOL is zero.
const SLACK: f64 = 2e-5;
/// Halvings in one piece of a move. A jump of the contact takes about 30, so a gap that needs more is too rough to
/// trust.
const MOST_HALVINGS: u32 = 1000;

/// The part of a tolerance band that a move may use.
#[derive(Clone, Copy)]
pub struct UsableBand {
    floor: f64,
    ceiling: f64,
    slack: f64,
    /// How well a cubic must predict the middle of a move for its halves to be trusted.
    precision: f64,
}

impl UsableBand {
    pub fn of(contact: &ContactConstraint, near: &Pose) -> UsableBand {
        let ((floor, ceiling), margin) = (contact.limits(), MARGIN * contact.band.width());
        let slack = SLACK * contact.band.width() + 1e-14 * near.tip.amax();
        UsableBand { floor: floor + margin, ceiling: ceiling - margin, slack, precision: 4.0 * margin }
    }

    /// For a move with these gaps at its ends, and this least and greatest gap.
    #[inline(always)]
    fn usage(&self, [first, last]: [f64; 2], (least, greatest): (f64, f64)) -> f64 {
        let (low_end, high_end) = (lesser(first, last), greater(first, last));
        let [below, above] = [low_end - self.floor, self.ceiling - high_end].map(|room| greater(room, self.slack));
        f64::max((low_end - least) / below, (greatest - high_end) / above)
    }

    /// As [`usage`], from the gap and its slope at the start, the middle and the end of a move, if they show nearly a
    /// parabola whose vertex is within 2 % of the middle. The vertex is then found to 10⁻⁴ of the sag.
    #[inline(always)]
    pub fn usage_of_parabola(&self, [a, middle, b]: [GapSample; 3]) -> Option<f64> {
        let ((value, slope), bend) = (cubic_error(a, middle, b), b.slope - a.slope);
        let turn = middle.value - 0.5 * middle.slope * middle.slope / bend;
        let is_plain = value + slope / 8.0 <= self.precision && greater(slope, middle.slope.abs()) < 0.02 * bend.abs();
        is_plain.then(|| self.usage([a.value, b.value], (turn, turn)))
    }
}

/// By how much the cubic through two samples misses the value and the slope of the one half way between.
#[inline(always)]
fn cubic_error(a: GapSample, middle: GapSample, b: GapSample) -> (f64, f64) {
    let width = b.t - a.t;
    let value = (a.value + b.value) / 2.0 + (a.slope - b.slope) * width / 8.0;
    let slope = 1.5 * (b.value - a.value) / width - (a.slope + b.slope) / 4.0;
    ((middle.value - value).abs(), (middle.slope - slope).abs())
}

/// How much of the room that its ends leave in the band a move uses: over 1 is too much.
/// It is measured in `pieces` parts, none of which should hold more than one bump.
pub fn usage(
    contact: &ContactConstraint,
    (&start, first): (&Pose, &Gap),
    (&end, last): (&Pose, &Gap),
    pieces: usize,
) -> f64 {
    let (room, ends) = (UsableBand::of(contact, &end), [first.value, last.value]);
    let range = (first.value.min(last.value), first.value.max(last.value));
    let mut probe = GapRange { contact, start, end, precision: room.precision, range, halvings: 0 };
    let (mut usage, mut behind) = (0.0, probe.sample_of(0.0, first));
    for piece in 1..=pieces {
        let sample =
            if piece == pieces { probe.sample_of(1.0, last) } else { probe.sample(piece as f64 / pieces as f64) };
        probe.explore(behind, sample, 0);
        if std::mem::take(&mut probe.halvings) > MOST_HALVINGS {
            return f64::INFINITY;
        }
        behind = sample;
        usage = room.usage(ends, probe.range);
        if usage > 1.0 && pieces > 2 {
            return usage.max((pieces as f64 / piece as f64).powi(2));
        }
    }
    usage
}

/// Whether the cutter is within tolerance of a surface.
pub fn holds_at(contact: &ContactConstraint, pose: &Pose) -> bool {
    let ((floor, ceiling), slack) = (contact.limits(), SLACK * contact.band.width() + 1e-10);
    (floor - slack..=ceiling + slack).contains(&contact.gap(pose).value)
}

/// A gap at a fraction of a chord, with its slope.
#[derive(Clone, Copy)]
pub struct GapSample {
    pub t: f64,
    pub value: f64,
    pub slope: f64,
}

/// Finds the least and the greatest gap along a chord.
struct GapRange<'a> {
    contact: &'a ContactConstraint<'a>,
    start: Pose,
    end: Pose,
    precision: f64,
    range: (f64, f64),
    halvings: u32,
}

impl GapRange<'_> {
    #[inline(always)]
    fn sample_of(&mut self, t: f64, gap: &Gap) -> GapSample {
        self.include(gap.value);
        let is_held = self.start.axis == self.end.axis;
        let slope = if is_held {
            gap.gradient().dot(&(self.end.tip - self.start.tip))
        } else {
            self.slope_while_tilting(t, gap)
        };
        GapSample { t, value: gap.value, slope }
    }

    /// The gap's slope, on a move in which the tool axis turns.
    fn slope_while_tilting(&self, t: f64, gap: &Gap) -> f64 {
        let pose = self.start.towards(&self.end, t);
        let axis_rate =
            across(self.end.axis - self.start.axis, pose.axis) / self.start.axis.lerp(&self.end.axis, t).norm();
        self.contact.rate(gap, &pose, self.end.tip - self.start.tip, axis_rate)
    }

    #[inline(always)]
    fn sample(&mut self, t: f64) -> GapSample {
        self.sample_of(t, &self.contact.gap(&self.start.towards(&self.end, t)))
    }

    fn include(&mut self, value: f64) {
        self.range = (lesser(value, self.range.0), greater(value, self.range.1));
    }

    /// Halves the interval until its cubic predicts the middle, as it does not where contact jumps.
    fn explore(&mut self, a: GapSample, b: GapSample, depth: u32) {
        let middle = self.sample((a.t + b.t) / 2.0);
        let (value, slope) = cubic_error(a, middle, b);
        let error = value + slope * (b.t - a.t) / 8.0;
        self.halvings += 1;
        let hopeless = self.range.1 - self.range.0 > 1.5 * self.contact.band.width() || self.halvings > MOST_HALVINGS;
        let mut take = |a: GapSample, b: GapSample| {
            // Where the gap is smooth each half is sixteen times better than the whole; at a jump it is not.
            let smooth = slope < 0.02 * (a.slope - b.slope).abs();
            if error * if smooth { 1.0 } else { 16.0 } > self.precision && depth < 14 && !hopeless {
                self.explore(a, b, depth + 1);
            } else {
                self.include_cubic(a, b);
            }
        };
        take(a, middle);
        take(middle, b);
    }

    #[inline(always)]
    fn include_cubic(&mut self, a: GapSample, b: GapSample) {
        let (rise, first, last) = (b.value - a.value, a.slope * (b.t - a.t), b.slope * (b.t - a.t));
        let (square, cube) = (3.0 * rise - 2.0 * first - last, first + last - 2.0 * rise);
        // Nearly a parabola: one correction finds the turn to 10⁻³, and so its value to a millionth of the sag.
        if cube.abs() < 0.01 * square.abs() {
            let scale = 0.5 / square;
            let t = -first * scale;
            let t = lesser(greater(t - 3.0 * cube * scale * t * t, 0.0), 1.0);
            return self.include(a.value + t * (first + t * (square + t * cube)));
        }
        for t in roots::quadratic(3.0 * cube, 2.0 * square, first).into_iter().flatten() {
            if t > 0.0 && t < 1.0 {
                self.include(a.value + t * (first + t * (square + t * cube)));
            }
        }
    }
}
