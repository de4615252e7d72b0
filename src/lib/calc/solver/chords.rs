//! Choosing the fewest straight moves that stay within tolerance of a track.
//!
//! Points sit at the edge of the band that lets the chords sag right across it. A stop is exact, unless sitting in
//! the band saves a move. Every chord is measured against both surfaces before it is kept.

use super::probe::{self, MARGIN};
use super::stride::{AIM, Stride};
use super::{Rig, Stance, Station, Third, Touch, Track};
use crate::geom::{Pose, angle_between};

/// Radians by which a leaning axis may stray in the middle of a chord.
const AXIS_TOLERANCE: f64 = 0.004;
/// Chords in one cut.
const MOST_CHORDS: usize = 1_000_000;

/// The poses after the track's start, no more than `longest` apart. `Err` holds those found before the search failed.
///
/// `origin` is where the cutter really is, within tolerance of that start. `stop` is what the last pose must meet.
pub fn chords(
    rig: &Rig,
    track: &Track,
    origin: Station,
    stop: Option<Third>,
    longest: f64,
) -> Result<Vec<Pose>, Vec<Pose>> {
    let (mut poses, mut first, last) = (vec![], 0, track.stations.len() - 1);
    for corner in track.corners.iter().copied().chain([last]) {
        let stretch =
            Stretch::new(rig, &track.stations[first.min(corner)..=corner], stop.filter(|_| corner == last), longest);
        if stretch.cover(if first == 0 { origin } else { stretch.stations[0] }, &mut poses).is_none() {
            return Err(poses);
        }
        first = corner + 1;
        // The step round a corner is mostly far shorter than the band is wide, and then joins the next chord.
        let apart = |turned: &&Station| (turned.pose.tip - track.stations[corner].pose.tip).norm() > 0.02 * rig.width();
        poses.extend(track.stations.get(first).filter(apart).map(|turned| turned.pose));
    }
    Ok(poses)
}

/// A smooth part of a track.
struct Stretch<'a> {
    rig: &'a Rig<'a>,
    stations: &'a [Station],
    /// Each station's distance from the first.
    marks: Vec<f64>,
    stop: Option<Third<'a>>,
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
    fn new(rig: &'a Rig, stations: &'a [Station], stop: Option<Third<'a>>, longest: f64) -> Self {
        let mut marks = vec![0.0];
        for (n, pair) in stations.windows(2).enumerate() {
            marks.push(marks[n] + (pair[1].pose.tip - pair[0].pose.tip).norm());
        }
        Stretch { rig, stations, marks, stop, longest }
    }

    fn length(&self) -> f64 {
        self.marks[self.marks.len() - 1]
    }

    fn touches(&self) -> impl Iterator<Item = (usize, &Touch<'a>)> {
        // The gap to a plane changes evenly along a chord, unless the cutter swings.
        let bends = |touch: &Touch| !(touch.is_linear() && (self.rig.axis_is_fixed() || touch.stance == Stance::On));
        [&self.rig.part, &self.rig.drive].into_iter().enumerate().filter(move |(_, touch)| bends(touch))
    }

    /// The length of a chord that sags across the band, by the bend of the track's first step. Or else the whole length.
    fn first_guess(&self, origin: &Station) -> f64 {
        let [first, second, _, ..] = self.stations else { return self.length() };
        let reach = |(n, touch): (usize, &Touch)| {
            let bend = (second.tangent - first.tangent).dot(&first.gaps[n].normal) / self.marks[1];
            // A parabola falls from the start to the edge that it sags towards, and then across the whole band.
            let (floor, ceiling) = touch.limits();
            let near = if bend < 0.0 { origin.gaps[n].value - floor } else { ceiling - origin.gaps[n].value };
            (near.max(0.0).sqrt() + touch.band.width().sqrt()) * (2.0 / bend.abs()).sqrt()
        };
        let least = self.touches().map(reach).fold(self.length(), f64::min);
        if self.rig.axis_is_fixed() && least < 0.1 * self.length() { least } else { self.length() }
    }

    fn cover(&self, origin: Station, poses: &mut Vec<Pose>) -> Option<()> {
        let mut from = Vertex { mark: 0.0, exact: self.stations[0].pose, station: origin };
        let mut guess = self.first_guess(&origin);
        while from.mark < self.length() {
            let to = self.farthest(&from, guess).filter(|_| poses.len() < MOST_CHORDS)?;
            poses.push(to.station.pose);
            let stride = Stride::after(self.rig, &from.station, &to.station);
            let reach = (to.mark - from.mark) * self.growth(&from.station, &to.station);
            (guess, from) = stride.and_then(|stride| self.stride_on(stride, to.mark, poses)).unwrap_or((reach, to));
        }
        Some(())
    }

    /// How much longer the next chord can be than one that began in the middle of a band, and ended at its edge.
    fn growth(&self, from: &Station, to: &Station) -> f64 {
        let crossed = |(n, touch): (usize, &Touch)| (to.gaps[n].value - from.gaps[n].value).abs() / touch.band.width();
        2.0 / (1.0 + (1.0 - self.touches().map(crossed).fold(0.0, f64::max).min(1.0)).sqrt())
    }

    /// Adds chords for as long as they can be foretold, and the end is not in reach. Returns the likely length of
    /// the next, and where it starts, unless none was added.
    fn stride_on(&self, mut stride: Stride, mut mark: f64, poses: &mut Vec<Pose>) -> Option<(f64, Vertex)> {
        let (before, last) = (poses.len(), self.marks.len() - 1);
        let mut next = self.marks.partition_point(|&known| known <= mark).min(last);
        // Where stations are closer than chords are long, the track has detail that one probe would miss.
        while poses.len() < MOST_CHORDS && mark + 1.1 * stride.reach < self.marks[last.min(next + 1)] {
            let Some(pose) = stride.step(self.longest) else { break };
            poses.push(pose);
            let along = |next: usize| {
                let (from, to) = (self.stations[next - 1].pose.tip, self.stations[next].pose.tip);
                self.marks[next - 1] + (pose.tip - from).dot(&(to - from)) / (self.marks[next] - self.marks[next - 1])
            };
            mark = along(next);
            if next < last && mark >= self.marks[next] {
                next += 1;
                mark = along(next);
            }
            mark = mark.max(self.marks[next - 1]);
        }
        let exact = (poses.len() > before).then(|| self.exact(mark)).flatten().filter(|_| mark < self.length());
        poses.truncate(if exact.is_some() { poses.len() } else { before });
        Some((stride.reach, Vertex { mark, exact: exact?.pose, station: stride.station() }))
    }

    /// The end of the longest chord from `from`, to within 0.3 %.
    fn farthest(&self, from: &Vertex, guess: f64) -> Option<Vertex> {
        let left = self.length() - from.mark;
        let (mut low, mut high, mut best) = (0.0, f64::INFINITY, None);
        let (mut reach, mut tried) = (guess, None);
        for _ in 0..60 {
            // A chord that all but reaches the end would leave a jog down to it.
            let short_of_end = 0.97 * left;
            reach = if high > left && reach > short_of_end { left } else { reach.min(short_of_end) };
            let (to, usage) = if reach == left {
                self.landing(from)
            } else {
                self.measured(from, self.vertex(from, from.mark + reach))
            };
            if usage <= 1.0 {
                (low, best) = (reach, to);
                if reach == left
                    || usage > 0.996 && reach < 0.98 * short_of_end
                    || reach >= short_of_end && high <= left
                {
                    break;
                }
            } else {
                high = reach;
            }
            if high - low < 0.003 * low || high < 1e-3 * self.rig.width() {
                break;
            }
            // Sag grows as the square of the length, and usage faster where the end moves across the band with it.
            let power = tried.replace((reach, usage)).map(|last| (usage / last.1).ln() / (reach / last.0).ln());
            let power = power.filter(|power| (1.5..6.0).contains(power)).unwrap_or(2.0);
            let predicted = reach * (AIM / usage).powf(power.recip()).clamp(0.1, 4.0);
            let room = 0.01 * (high.min(2.0 * reach) - low).min(low);
            reach = if predicted > low + room && predicted < high - room {
                predicted
            } else {
                (low + high.min(3.0 * reach)) / 2.0
            };
        }
        best
    }

    fn measured(&self, from: &Vertex, to: Option<Vertex>) -> (Option<Vertex>, f64) {
        (to, to.map_or(f64::INFINITY, |to| self.usage(from, &to)))
    }

    /// The chord to the end. Where the part surface's band is one-sided, an exact stop would cost the next cut half a chord too.
    fn landing(&self, from: &Vertex) -> (Option<Vertex>, f64) {
        let last = self.stations[self.stations.len() - 1];
        let exact = Vertex { mark: self.length(), exact: last.pose, station: last };
        let Some(stop) = self.stop else { return self.measured(from, Some(exact)) };
        let (offsets, (floor, ceiling)) = (self.offsets(from, &last), self.rig.part.limits());
        let eased = |offsets| Some(Vertex { station: offset(self.rig, &last, stop, offsets)?, ..exact });
        let first = self.measured(
            from,
            if floor * ceiling == 0.0 { eased([offsets[0], 0.0]).or(Some(exact)) } else { Some(exact) },
        );
        // At a tangency the next cut goes on from the same side of the same wall, and should start on it.
        let offsets = if matches!(stop, Third::Plane(..)) { [offsets[0], 0.0] } else { offsets };
        if first.1 <= 1.0 {
            first
        } else {
            Some(self.measured(from, eased(offsets))).filter(|second| second.1 < first.1).unwrap_or(first)
        }
    }

    /// The rig for points that only have to lie in the band. A plane is met exactly by any step.
    fn roughly(&self) -> Rig<'a> {
        Rig { precision: 1e-5 * self.rig.width(), ..*self.rig }
    }

    fn exact(&self, mark: f64) -> Option<Station> {
        let next = self.marks.partition_point(|&known| known <= mark).min(self.marks.len() - 1);
        let t = (mark - self.marks[next - 1]) / (self.marks[next] - self.marks[next - 1]);
        self.roughly().between(&self.stations[next - 1], &self.stations[next], t)
    }

    fn vertex(&self, from: &Vertex, mark: f64) -> Option<Vertex> {
        let exact = self.exact(mark)?;
        let offset =
            offset(&self.roughly(), &exact, Third::Plane(exact.pose.tip, exact.tangent), self.offsets(from, &exact));
        Some(Vertex { mark, exact: exact.pose, station: offset.unwrap_or(exact) })
    }

    /// The gaps that a chord's end should have: away from the way that it sags.
    fn offsets(&self, from: &Vertex, exact: &Station) -> [f64; 2] {
        let mut offsets = [0.0; 2];
        for (n, touch) in self.touches() {
            let (sag, (floor, ceiling)) = (touch.gap(&from.exact.towards(&exact.pose, 0.5)).value, touch.limits());
            let (middle, half) = ((floor + ceiling) / 2.0, (ceiling - floor) * (0.5 - MARGIN));
            offsets[n] = middle - (4.0 * sag).clamp(-half, half);
        }
        offsets
    }

    /// How much of its allowance a chord uses: over 1 is too much.
    fn usage(&self, from: &Vertex, to: &Vertex) -> f64 {
        let (start, end) = (from.station.pose, to.station.pose);
        let mut usage = (end.tip - start.tip).norm_squared() / self.longest.powi(2);
        let first = self.marks.partition_point(|&mark| mark <= from.mark);
        let spanned = &self.stations[first..self.marks.partition_point(|&mark| mark < to.mark).max(first)];
        // A chord must follow the track as well as the surfaces: one across a closed loop has no length at all.
        let astray = |station: &Station| {
            let (offset, chord) = (station.pose.tip - start.tip, end.tip - start.tip);
            let along = offset.dot(&chord) / chord.norm_squared();
            let sine = station.gaps[0].normal.cross(&station.gaps[1].normal).norm().max(0.02);
            (offset - chord * if along > 0.0 { along.min(1.0) } else { 0.0 }).norm() * sine
                / (self.rig.part.band.width() + self.rig.drive.band.width())
        };
        let farthest = spanned.iter().map(astray).fold(0.0, f64::max);
        if farthest > if self.rig.axis_is_fixed() { 2.0 } else { 20.0 } {
            return farthest;
        }
        for (n, touch) in self.touches() {
            usage = usage.max(probe::usage(
                touch,
                (&start, &from.station.gaps[n]),
                (&end, &to.station.gaps[n]),
                spanned.len().max(1),
            ));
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

/// `None` where surfaces are almost tangent, and a small offset is a long way off.
fn offset(rig: &Rig, exact: &Station, third: Third, offsets: [f64; 2]) -> Option<Station> {
    let reach = 20.0 * (offsets[0].abs() + offsets[1].abs());
    rig.settle(exact.pose, third, offsets, reach).filter(|station| (station.pose.tip - exact.pose.tip).norm() <= reach)
}
