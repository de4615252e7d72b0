//! Chooses the fewest straight moves that stay within INTOL and OUTTOL of the exact path.
//!
//! Points sit at the edge of the band that lets the chords sag right across it. A stop is exact, unless sitting in the
//! band saves a move. Every chord is measured against both surfaces before it is kept.

use super::chord_predictor::{AIM, ChordPredictor};
use super::contact::ContactConstraint;
use super::deviation::{self, MARGIN};
use super::exact_path::ExactPath;
use super::gap::Relation;
use super::part_and_drive::{PartAndDrive, PathPoint, ThirdCondition};
use crate::geom::{Pose, angle_between};

/// The most, in radians, that a tilting tool axis may deviate in the middle of a chord.
const AXIS_TOLERANCE: f64 = 0.004;
/// The most chords in one cut.
const MOST_CHORDS: usize = 1_000_000;

/// The poses after the path's start, no more than `longest` apart. `Err` holds those found before the search failed.
///
/// `origin` is where the cutter really is, within tolerance of that start. `stop` is what the last pose must meet.
pub fn chords(
    guides: &PartAndDrive,
    path: &ExactPath,
    origin: PathPoint,
    stop: Option<ThirdCondition>,
    longest: f64,
) -> Result<Vec<Pose>, Vec<Pose>> {
    let (mut poses, mut first, last) = (vec![], 0, path.points.len() - 1);
    for corner in path.corners.iter().copied().chain([last]) {
        let span =
            SmoothSpan::new(guides, &path.points[first.min(corner)..=corner], stop.filter(|_| corner == last), longest);
        if span.fit(if first == 0 { origin } else { span.points[0] }, &mut poses).is_none() {
            return Err(poses);
        }
        first = corner + 1;
        // The step round a corner is mostly far shorter than the band is wide, and then joins the next chord.
        let apart =
            |turned: &&PathPoint| (turned.pose.tip - path.points[corner].pose.tip).norm() > 0.02 * guides.width();
        poses.extend(path.points.get(first).filter(apart).map(|turned| turned.pose));
    }
    Ok(poses)
}

/// A smooth part of a path.
struct SmoothSpan<'a> {
    guides: &'a PartAndDrive<'a>,
    points: &'a [PathPoint],
    /// Each point's distance from the first.
    distances: Vec<f64>,
    stop: Option<ThirdCondition<'a>>,
    longest: f64,
}

/// A chord's end: how far along it is, the exact pose there, and the point that is used in its place.
#[derive(Clone, Copy)]
struct ChordEnd {
    distance: f64,
    exact: Pose,
    path_point: PathPoint,
}

impl<'a> SmoothSpan<'a> {
    fn new(guides: &'a PartAndDrive, points: &'a [PathPoint], stop: Option<ThirdCondition<'a>>, longest: f64) -> Self {
        let mut distances = vec![0.0];
        for (n, pair) in points.windows(2).enumerate() {
            distances.push(distances[n] + (pair[1].pose.tip - pair[0].pose.tip).norm());
        }
        SmoothSpan { guides, points, distances, stop, longest }
    }

    fn length(&self) -> f64 {
        self.distances[self.distances.len() - 1]
    }

    fn contacts(&self) -> impl Iterator<Item = (usize, &ContactConstraint<'a>)> {
        // The gap to a plane is linear along a chord, unless the tool axis turns.
        let bends = |contact: &ContactConstraint| {
            !(contact.is_linear() && (self.guides.axis_is_fixed() || contact.relation == Relation::On))
        };
        [&self.guides.part, &self.guides.drive].into_iter().enumerate().filter(move |(_, contact)| bends(contact))
    }

    /// The length of a chord that sags across the band, by the bend of the path's first step. Or else the whole length.
    fn first_guess(&self, origin: &PathPoint) -> f64 {
        let [first, second, _, ..] = self.points else { return self.length() };
        let reach = |(n, contact): (usize, &ContactConstraint)| {
            let bend = (second.tangent - first.tangent).dot(&first.gaps[n].normal) / self.distances[1];
            // A parabola falls from the start to the edge that it sags towards, and then across the whole band.
            let (floor, ceiling) = contact.limits();
            let near = if bend < 0.0 { origin.gaps[n].value - floor } else { ceiling - origin.gaps[n].value };
            (near.max(0.0).sqrt() + contact.band.width().sqrt()) * (2.0 / bend.abs()).sqrt()
        };
        let least = self.contacts().map(reach).fold(self.length(), f64::min);
        if self.guides.axis_is_fixed() && least < 0.1 * self.length() { least } else { self.length() }
    }

    fn fit(&self, origin: PathPoint, poses: &mut Vec<Pose>) -> Option<()> {
        let mut from = ChordEnd { distance: 0.0, exact: self.points[0].pose, path_point: origin };
        let mut guess = self.first_guess(&origin);
        while from.distance < self.length() {
            let to = self.farthest(&from, guess).filter(|_| poses.len() < MOST_CHORDS)?;
            poses.push(to.path_point.pose);
            let predictor = ChordPredictor::after(self.guides, &from.path_point, &to.path_point);
            let reach = (to.distance - from.distance) * self.growth(&from.path_point, &to.path_point);
            (guess, from) =
                predictor.and_then(|predictor| self.predict_on(predictor, to.distance, poses)).unwrap_or((reach, to));
        }
        Some(())
    }

    /// How much longer the next chord can be than one that began in the middle of a band, and ended at its edge.
    fn growth(&self, from: &PathPoint, to: &PathPoint) -> f64 {
        let crossed = |(n, contact): (usize, &ContactConstraint)| {
            (to.gaps[n].value - from.gaps[n].value).abs() / contact.band.width()
        };
        2.0 / (1.0 + (1.0 - self.contacts().map(crossed).fold(0.0, f64::max).min(1.0)).sqrt())
    }

    /// Adds chords for as long as they can be predicted, and the end is not in reach. Returns the likely length of
    /// the next, and where it starts, unless none was added.
    fn predict_on(
        &self,
        mut predictor: ChordPredictor,
        mut distance: f64,
        poses: &mut Vec<Pose>,
    ) -> Option<(f64, ChordEnd)> {
        let (before, last) = (poses.len(), self.distances.len() - 1);
        let mut next = self.distances.partition_point(|&known| known <= distance).min(last);
        // Where points are closer than chords are long, the path has detail that one probe would miss.
        while poses.len() < MOST_CHORDS && distance + 1.1 * predictor.reach < self.distances[last.min(next + 1)] {
            let Some(pose) = predictor.step(self.longest) else { break };
            poses.push(pose);
            let along = |next: usize| {
                let (from, to) = (self.points[next - 1].pose.tip, self.points[next].pose.tip);
                self.distances[next - 1]
                    + (pose.tip - from).dot(&(to - from)) / (self.distances[next] - self.distances[next - 1])
            };
            distance = along(next);
            if next < last && distance >= self.distances[next] {
                next += 1;
                distance = along(next);
            }
            distance = distance.max(self.distances[next - 1]);
        }
        let exact = (poses.len() > before).then(|| self.exact(distance)).flatten().filter(|_| distance < self.length());
        poses.truncate(if exact.is_some() { poses.len() } else { before });
        Some((predictor.reach, ChordEnd { distance, exact: exact?.pose, path_point: predictor.path_point() }))
    }

    /// The end of the longest chord from `from`, to within 0.3 %.
    fn farthest(&self, from: &ChordEnd, guess: f64) -> Option<ChordEnd> {
        let left = self.length() - from.distance;
        let (mut low, mut high, mut best) = (0.0, f64::INFINITY, None);
        let (mut reach, mut tried) = (guess, None);
        for _ in 0..60 {
            // A chord that all but reaches the end would leave a jog down to it.
            let short_of_end = 0.97 * left;
            reach = if high > left && reach > short_of_end { left } else { reach.min(short_of_end) };
            let (to, usage) = if reach == left {
                self.last_chord(from)
            } else {
                self.measured(from, self.vertex(from, from.distance + reach))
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
            if high - low < 0.003 * low || high < 1e-3 * self.guides.width() {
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

    fn measured(&self, from: &ChordEnd, to: Option<ChordEnd>) -> (Option<ChordEnd>, f64) {
        (to, to.map_or(f64::INFINITY, |to| self.usage(from, &to)))
    }

    /// The chord to the end. Where the part surface's band is one-sided, an exact stop would cost the next cut half a
    /// chord too.
    fn last_chord(&self, from: &ChordEnd) -> (Option<ChordEnd>, f64) {
        let last = self.points[self.points.len() - 1];
        let exact = ChordEnd { distance: self.length(), exact: last.pose, path_point: last };
        let Some(stop) = self.stop else { return self.measured(from, Some(exact)) };
        let (offsets, (floor, ceiling)) = (self.offsets(from, &last), self.guides.part.limits());
        let shifted = |offsets| Some(ChordEnd { path_point: offset(self.guides, &last, stop, offsets)?, ..exact });
        let first = self.measured(
            from,
            if floor * ceiling == 0.0 { shifted([offsets[0], 0.0]).or(Some(exact)) } else { Some(exact) },
        );
        // At a tangency the next cut goes on from the same side of the same wall, and should start on it.
        let offsets = if matches!(stop, ThirdCondition::Plane(..)) { [offsets[0], 0.0] } else { offsets };
        if first.1 <= 1.0 {
            first
        } else {
            Some(self.measured(from, shifted(offsets))).filter(|second| second.1 < first.1).unwrap_or(first)
        }
    }

    /// The same surfaces with a looser convergence tolerance, for points that only have to lie in the band. A plane is
    /// met exactly by any step.
    fn coarse(&self) -> PartAndDrive<'a> {
        PartAndDrive { precision: 1e-5 * self.guides.width(), ..*self.guides }
    }

    fn exact(&self, distance: f64) -> Option<PathPoint> {
        let next = self.distances.partition_point(|&known| known <= distance).min(self.distances.len() - 1);
        let t = (distance - self.distances[next - 1]) / (self.distances[next] - self.distances[next - 1]);
        self.coarse().between(&self.points[next - 1], &self.points[next], t)
    }

    fn vertex(&self, from: &ChordEnd, distance: f64) -> Option<ChordEnd> {
        let exact = self.exact(distance)?;
        let offset = offset(
            &self.coarse(),
            &exact,
            ThirdCondition::Plane(exact.pose.tip, exact.tangent),
            self.offsets(from, &exact),
        );
        Some(ChordEnd { distance, exact: exact.pose, path_point: offset.unwrap_or(exact) })
    }

    /// The gaps that a chord's end should have: away from the way that it sags.
    fn offsets(&self, from: &ChordEnd, exact: &PathPoint) -> [f64; 2] {
        let mut offsets = [0.0; 2];
        for (n, contact) in self.contacts() {
            let (sag, (floor, ceiling)) = (contact.gap(&from.exact.towards(&exact.pose, 0.5)).value, contact.limits());
            let (middle, half) = ((floor + ceiling) / 2.0, (ceiling - floor) * (0.5 - MARGIN));
            offsets[n] = middle - (4.0 * sag).clamp(-half, half);
        }
        offsets
    }

    /// The share of the tolerance that a chord uses: over 1 is too much.
    fn usage(&self, from: &ChordEnd, to: &ChordEnd) -> f64 {
        let (start, end) = (from.path_point.pose, to.path_point.pose);
        let mut usage = (end.tip - start.tip).norm_squared() / self.longest.powi(2);
        let first = self.distances.partition_point(|&distance| distance <= from.distance);
        let spanned =
            &self.points[first..self.distances.partition_point(|&distance| distance < to.distance).max(first)];
        // A chord must follow the path as well as the surfaces: one across a closed loop has no length at all.
        let off_chord = |path_point: &PathPoint| {
            let (offset, chord) = (path_point.pose.tip - start.tip, end.tip - start.tip);
            let along = offset.dot(&chord) / chord.norm_squared();
            let sine = path_point.gaps[0].normal.cross(&path_point.gaps[1].normal).norm().max(0.02);
            (offset - chord * if along > 0.0 { along.min(1.0) } else { 0.0 }).norm() * sine
                / (self.guides.part.band.width() + self.guides.drive.band.width())
        };
        let farthest = spanned.iter().map(off_chord).fold(0.0, f64::max);
        if farthest > if self.guides.axis_is_fixed() { 2.0 } else { 20.0 } {
            return farthest;
        }
        for (n, contact) in self.contacts() {
            usage = usage.max(deviation::usage(
                contact,
                (&start, &from.path_point.gaps[n]),
                (&end, &to.path_point.gaps[n]),
                spanned.len().max(1),
            ));
        }
        if !self.guides.axis_is_fixed() {
            let axis_error = |t: f64| {
                let pose = start.towards(&end, t);
                self.guides.tilt(pose).map_or(f64::INFINITY, |wanted| angle_between(wanted.axis, pose.axis))
            };
            usage = [0.25, 0.5, 0.75].into_iter().map(|t| axis_error(t) / AXIS_TOLERANCE).fold(usage, f64::max);
        }
        usage
    }
}

/// The point near `exact` whose gaps are `offsets`. `None` where the surfaces are almost tangent, so that a small
/// offset is a long way off.
fn offset(guides: &PartAndDrive, exact: &PathPoint, third: ThirdCondition, offsets: [f64; 2]) -> Option<PathPoint> {
    let reach = 20.0 * (offsets[0].abs() + offsets[1].abs());
    guides
        .solve(exact.pose, third, offsets, reach)
        .filter(|path_point| (path_point.pose.tip - exact.pose.tip).norm() <= reach)
}
