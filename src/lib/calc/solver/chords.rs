//! Choosing the fewest straight moves that stay within tolerance of a track.
//!
//! The ends of a cut, and its corners, are exact. The points between sit at the edge of the band that
//! lets the chords sag right across it. Every chord is measured against both surfaces before it is kept.

use super::contact::Gap;
use super::{Rig, Stance, Station, Third, Touch, Track};
use crate::geom::{Pose, across, angle_between};

/// The share of the band kept back for the error in measuring a chord.
const MARGIN: f64 = 0.003;
/// How far below an exact end a chord may dip, as a share of the band: rounding, where INTOL is zero.
const SLACK: f64 = 2e-5;
/// Radians by which a leaning axis may stray in the middle of a chord.
const AXIS_TOLERANCE: f64 = 0.004;
/// Chords in one cut.
const MOST_CHORDS: usize = 1_000_000;

/// The poses after the track's start, no more than `longest` apart. `Err` holds those found before the search failed.
pub fn chords(rig: &Rig, track: &Track, longest: f64) -> Result<Vec<Pose>, Vec<Pose>> {
    let (mut poses, mut first) = (vec![], 0);
    for corner in track.corners.iter().copied().chain([track.stations.len() - 1]) {
        // The step round a corner is far shorter than the band is wide, and joins the next chord.
        let stretch = Stretch::new(rig, &track.stations[first.min(corner)..=corner], longest);
        if stretch.length() > 0.0 && stretch.cover(&mut poses).is_none() {
            return Err(poses);
        }
        first = corner + 1;
        if let Some(turned) = track
            .stations
            .get(first)
            .filter(|turned| (turned.pose.tip - track.stations[corner].pose.tip).norm() > 0.02 * rig.width())
        {
            poses.push(turned.pose);
        }
    }
    Ok(poses)
}

/// A smooth part of a track.
struct Stretch<'a> {
    rig: &'a Rig<'a>,
    stations: &'a [Station],
    /// Each station's distance from the first.
    marks: Vec<f64>,
    longest: f64,
}

/// A chord's end: how far along it is, the exact pose there, and the station that is used in its place.
#[derive(Clone, Copy)]
struct Vertex {
    mark: f64,
    exact: Pose,
    station: Station,
}

impl<'a> Stretch<'a> {
    fn new(rig: &'a Rig, stations: &'a [Station], longest: f64) -> Self {
        let mut marks = vec![0.0];
        for (n, pair) in stations.windows(2).enumerate() {
            marks.push(marks[n] + (pair[1].pose.tip - pair[0].pose.tip).norm());
        }
        Stretch { rig, stations, marks, longest }
    }

    fn length(&self) -> f64 {
        self.marks[self.marks.len() - 1]
    }

    fn touches(&self) -> impl Iterator<Item = (usize, &Touch<'a>)> {
        // The gap to a plane changes evenly along a chord, unless the cutter swings.
        let bends = |touch: &Touch| !(touch.is_plane() && (self.rig.axis_is_fixed() || touch.stance == Stance::On));
        [&self.rig.part, &self.rig.drive].into_iter().enumerate().filter(move |(_, touch)| bends(touch))
    }

    fn cover(&self, poses: &mut Vec<Pose>) -> Option<()> {
        let mut from = Vertex { mark: 0.0, exact: self.stations[0].pose, station: self.stations[0] };
        let mut guess = self.length();
        while from.mark < self.length() {
            let to = self.farthest(&from, guess).filter(|_| poses.len() < MOST_CHORDS)?;
            poses.push(to.station.pose);
            (guess, from) = (to.mark - from.mark, to);
        }
        Some(())
    }

    /// The end of the longest chord from `from`, to within a per cent.
    fn farthest(&self, from: &Vertex, guess: f64) -> Option<Vertex> {
        let left = self.length() - from.mark;
        let (mut low, mut high, mut best) = (0.0, f64::INFINITY, None);
        let mut reach = guess;
        for _ in 0..60 {
            // A chord that all but reaches the end would leave a jog down to it.
            let short_of_end = 0.9 * left;
            reach = if high > left && reach > short_of_end { left } else { reach.min(short_of_end) };
            let to = self.vertex(from, if reach == left { self.length() } else { from.mark + reach });
            let usage = to.map_or(f64::INFINITY, |to| self.usage(from, &to));
            if usage <= 1.0 {
                (low, best) = (reach, to);
                if reach == left
                    || usage > 0.985 && reach < 0.98 * short_of_end
                    || reach >= short_of_end && high <= left
                {
                    break;
                }
            } else {
                high = reach;
            }
            if high - low < 0.01 * low || high < 1e-3 * self.rig.width() {
                break;
            }
            // Sag grows as the square of the length.
            let predicted = reach * (0.995 / usage).sqrt().clamp(0.1, 4.0);
            let room = 0.02 * (high.min(2.0 * reach) - low).min(low);
            reach = if predicted > low + room && predicted < high - room {
                predicted
            } else {
                (low + high.min(3.0 * reach)) / 2.0
            };
        }
        best
    }

    fn vertex(&self, from: &Vertex, mark: f64) -> Option<Vertex> {
        let next = self.marks.partition_point(|&known| known <= mark);
        if next == self.marks.len() {
            return Some(Vertex { mark, exact: self.stations[next - 1].pose, station: self.stations[next - 1] });
        }
        let t = (mark - self.marks[next - 1]) / (self.marks[next] - self.marks[next - 1]);
        let exact = self.rig.between(&self.stations[next - 1], &self.stations[next], t)?;
        let mut offsets = [0.0; 2];
        for (n, touch) in self.touches() {
            let (sag, (floor, ceiling)) = (touch.gap(&from.exact.towards(&exact.pose, 0.5)).value, touch.limits());
            let (middle, half) = ((floor + ceiling) / 2.0, (ceiling - floor) * (0.5 - MARGIN));
            offsets[n] = middle - (4.0 * sag).clamp(-half, half);
        }
        let across_path = Third::Plane(exact.pose.tip, exact.tangent);
        let reach = 20.0 * (offsets[0].abs() + offsets[1].abs());
        // Where the surfaces are almost tangent, a small offset is a long way off; the exact point serves.
        let offset = self
            .rig
            .settle(exact.pose, across_path, offsets, reach)
            .filter(|station| (station.pose.tip - exact.pose.tip).norm() <= reach);
        Some(Vertex { mark, exact: exact.pose, station: offset.unwrap_or(exact) })
    }

    /// How much of its allowance a chord uses: over 1 is too much.
    fn usage(&self, from: &Vertex, to: &Vertex) -> f64 {
        let (start, end) = (from.station.pose, to.station.pose);
        let mut usage = (end.tip - start.tip).norm_squared() / self.longest.powi(2);
        let spanned = self.marks.partition_point(|&mark| mark < to.mark)
            - self
                .marks
                .partition_point(|&mark| mark <= from.mark)
                .min(self.marks.partition_point(|&mark| mark < to.mark));
        for (n, touch) in self.touches() {
            let ((floor, ceiling), width) = (touch.limits(), touch.band.width());
            let (first, last) = (from.station.gaps[n], to.station.gaps[n]);
            let (low_end, high_end) = (first.value.min(last.value), first.value.max(last.value));
            let slack = SLACK * width + 1e-14 * end.tip.amax();
            let (below, above) =
                ((low_end - floor - MARGIN * width).max(slack), (ceiling - MARGIN * width - high_end).max(slack));
            let mut probe = Probe {
                touch,
                start,
                end,
                precision: (MARGIN * width).min(below.min(above).max(0.1 * MARGIN * width)),
                range: (low_end, high_end),
            };
            let pieces = spanned.max(1);
            let mut last_sample = probe.sample_of(0.0, &first);
            for piece in 1..=pieces {
                let sample = if piece == pieces {
                    probe.sample_of(1.0, &last)
                } else {
                    probe.sample(piece as f64 / pieces as f64)
                };
                probe.explore(last_sample, sample, 0);
                last_sample = sample;
                usage = usage.max((low_end - probe.range.0) / below).max((probe.range.1 - high_end) / above);
                if usage > 1.0 && pieces > 2 {
                    return usage.max((pieces as f64 / piece as f64).powi(2));
                }
            }
        }
        if !self.rig.axis_is_fixed() {
            let stray = |t: f64| {
                let pose = start.towards(&end, t);
                self.rig.lean(pose).map_or(f64::INFINITY, |wanted| angle_between(wanted.axis, pose.axis))
            };
            usage = [0.25, 0.5, 0.75].into_iter().map(|t| stray(t) / AXIS_TOLERANCE).fold(usage, f64::max);
        }
        usage
    }
}

/// A gap at a fraction of a chord, with its slope.
#[derive(Clone, Copy)]
struct Sample {
    t: f64,
    value: f64,
    slope: f64,
}

/// Finds the least and the greatest gap along a chord.
struct Probe<'a> {
    touch: &'a Touch<'a>,
    start: Pose,
    end: Pose,
    precision: f64,
    range: (f64, f64),
}

impl Probe<'_> {
    fn sample_of(&mut self, t: f64, gap: &Gap) -> Sample {
        let pose = self.start.towards(&self.end, t);
        let swing = across(self.end.axis - self.start.axis, pose.axis) / self.start.axis.lerp(&self.end.axis, t).norm();
        self.include(gap.value);
        let swing = if self.touch.stance == Stance::On { swing * 0.0 } else { swing };
        Sample { t, value: gap.value, slope: gap.rate(&pose, self.end.tip - self.start.tip, swing) }
    }

    fn sample(&mut self, t: f64) -> Sample {
        self.sample_of(t, &self.touch.gap(&self.start.towards(&self.end, t)))
    }

    fn include(&mut self, value: f64) {
        self.range = (self.range.0.min(value), self.range.1.max(value));
    }

    /// Halves the interval until its cubic foretells the middle, as it does not where contact jumps.
    fn explore(&mut self, a: Sample, b: Sample, depth: u32) {
        let (middle, width) = (self.sample((a.t + b.t) / 2.0), b.t - a.t);
        let value = (a.value + b.value) / 2.0 + (a.slope - b.slope) * width / 8.0;
        let slope = 1.5 * (b.value - a.value) / width - (a.slope + b.slope) / 4.0;
        let error = (middle.value - value).abs() + (middle.slope - slope).abs() * width / 8.0;
        let hopeless = self.range.1 - self.range.0 > 1.5 * self.touch.band.width();
        for (a, b) in [(a, middle), (middle, b)] {
            if error > self.precision && depth < 12 && !hopeless {
                self.explore(a, b, depth + 1);
            } else {
                self.include_cubic(a, b);
            }
        }
    }

    fn include_cubic(&mut self, a: Sample, b: Sample) {
        let (rise, first, last) = (b.value - a.value, a.slope * (b.t - a.t), b.slope * (b.t - a.t));
        let (square, cube) = (3.0 * rise - 2.0 * first - last, first + last - 2.0 * rise);
        for t in crate::geom::roots::quadratic(3.0 * cube, 2.0 * square, first).into_iter().flatten() {
            if t > 0.0 && t < 1.0 {
                self.include(a.value + t * (first + t * (square + t * cube)));
            }
        }
    }
}
