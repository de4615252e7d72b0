//! Following the exact path until a check surface is met.

use super::leap::leap;
use super::{Rig, Station, Third, Watch};
use crate::geom::{Pose, angle_between};

/// A step may leave the tangent at either of its ends by this many radians.
const BEND: f64 = 0.15;
/// Radians that the tool axis may swing in a step.
const SWING: f64 = 0.1;
/// Steps in one cut. A smooth turn takes about 30, so this is thousands of turns.
const MOST_STEPS: usize = 200_000;
/// A corner takes some tens of ever shorter steps. This many that get no farther than a hundred bands are going nowhere.
const CRAWL: usize = 500;

/// Why a track ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Halt {
    /// At the stop of the watch with this index.
    Arrived(usize),
    /// It came round to its start with nothing to wait for.
    Circled,
    /// It went on beyond all reason.
    Endless,
    /// No way on was found.
    Stuck,
    /// The part (0) or drive (1) surface ran out.
    OffBorder(usize),
}

/// Exact stations, close enough that the path between two is nearly their cubic.
pub struct Track {
    pub stations: Vec<Station>,
    /// The indices of the stations at which contact jumps and the path has a corner.
    pub corners: Vec<usize>,
    pub halt: Halt,
}

impl Track {
    /// Steps from `start` until a watch is satisfied, or the cutter is `far` from where it began.
    pub fn follow(rig: &Rig, start: Station, watches: &mut [Watch], far: f64) -> Track {
        let mut track = Track { stations: Vec::with_capacity(16), corners: vec![], halt: Halt::Endless };
        track.stations.push(start);
        track.halt = track.extend(rig, watches, far);
        if let (Halt::Stuck | Halt::OffBorder(_), [_, .., last]) = (track.halt, &track.stations[..]) {
            // A path may end, as at the pole of a sphere, just where it was meant to stop.
            track.halt = watches.iter().position(|watch| watch.is_met_at(rig, last)).map_or(track.halt, Halt::Arrived);
        }
        track
    }

    /// Cuts a track that met nothing back to one of its stations, or to a station between two.
    pub fn end_at(&mut self, end: Station) {
        let holds_end = |pair: &[Station]| {
            pair.iter()
                .all(|station| (station.pose.tip - end.pose.tip).norm() <= (pair[1].pose.tip - pair[0].pose.tip).norm())
        };
        self.stations.truncate(self.stations.windows(2).position(holds_end).unwrap_or(0) + 1);
        self.stations.push(end);
        self.corners.retain(|&corner| corner + 2 < self.stations.len());
    }

    pub fn last(&self) -> &Station {
        &self.stations[self.stations.len() - 1]
    }

    fn extend(&mut self, rig: &Rig, watches: &mut [Watch], far: f64) -> Halt {
        let start = self.stations[0];
        let grain = rig.part.surface.feature_size().min(rig.drive.feature_size()).max(10.0 * rig.width());
        let (mut step, mut travelled) = (grain.min(far * 1e-4) / 4.0, 0.0);
        let (mut laps, mut met_by_last_lap) = (0, 0);
        watches.iter_mut().for_each(|watch| watch.begin(rig, &start));
        while self.stations.len() < MOST_STEPS && (self.last().pose.tip - start.pose.tip).norm() < far {
            let here = *self.last();
            let safe = watches.iter().map(Watch::safe_step).fold(grain, f64::min);
            // Far beyond the size of any detail, steps grow, so that a cut that never ends is soon known for one.
            let longest = safe.max(0.02 * (travelled - 2000.0 * safe));
            step = step.min(longest);
            let leapt =
                if let ([watch], ..=4) = (&*watches, self.stations.len()) { leap(rig, &here, watch) } else { None };
            let next = leapt.map(|next| (next, false)).or_else(|| advance(rig, &here, &mut step));
            let Some((next, cornered)) = next else { return Halt::Stuck };
            let stops = watches
                .iter_mut()
                .enumerate()
                .filter_map(|(n, watch)| Some((n, watch.pass(rig, &here, &next, travelled)?)));
            let arrival = stops.min_by(|a, b| a.1.0.total_cmp(&b.1.0));
            let reached = arrival.map_or(next, |(_, (_, station))| station);
            if let Some(n) = (0..2).find(|&n| reached.gaps[n].beyond > [&rig.part, &rig.drive][n].band.allowance()) {
                return self.creep(rig, &here, &reached, n);
            }
            if cornered {
                self.corners.push(self.stations.len() - 1);
            }
            self.stations.push(reached);
            if let Some((n, _)) = arrival {
                return Halt::Arrived(n);
            }
            let crawled = |back: &Station| (back.pose.tip - next.pose.tip).norm() < 100.0 * rig.width();
            if self.stations.len().is_multiple_of(CRAWL) && self.stations.iter().rev().take(CRAWL).all(crawled) {
                return Halt::Stuck;
            }
            if travelled > 0.0 && passes(&start, &here, &next) {
                let met = watches.iter().map(Watch::met).sum();
                // The second lap finds a stop that lies at the very start.
                if laps > 0 && met == met_by_last_lap {
                    return Halt::Circled;
                }
                (laps, met_by_last_lap) = (laps + 1, met);
            }
            travelled += (next.pose.tip - here.pose.tip).norm();
        }
        Halt::Endless
    }

    /// Ends the track at the border of surface `n`, which lies between two stations.
    fn creep(&mut self, rig: &Rig, inside: &Station, outside: &Station, n: usize) -> Halt {
        let (mut low, mut high, mut edge) = (0.0, 1.0, None);
        for _ in 0..30 {
            let middle = (low + high) / 2.0;
            match rig.between(inside, outside, middle).filter(|station| station.gaps[n].beyond <= inside.gaps[n].beyond)
            {
                Some(station) => (low, edge) = (middle, Some(station)),
                None => high = middle,
            }
        }
        self.stations.extend(edge);
        Halt::OffBorder(n)
    }
}

/// Whether the step from `from` to `to` goes through `start` again, the same way.
fn passes(start: &Station, from: &Station, to: &Station) -> bool {
    let ahead = |station: &Station| start.tangent.dot(&(station.pose.tip - start.pose.tip));
    let (before, after) = (ahead(from), ahead(to));
    before < 0.0 && after >= 0.0 && {
        let crossing = from.pose.tip.lerp(&to.pose.tip, before / (before - after));
        (crossing - start.pose.tip).norm() <= BEND * (to.pose.tip - from.pose.tip).norm()
    }
}

/// The next station, and whether a corner was turned to reach it. `step` is left ready for the one after.
fn advance(rig: &Rig, here: &Station, step: &mut f64) -> Option<(Station, bool)> {
    let shortest = 2e-4 * rig.width() + 1e-12 * here.pose.tip.amax();
    *step = step.max(shortest);
    while *step >= shortest {
        let tip = here.pose.tip + here.tangent * *step;
        let tip = rig.round_from(here, tip).unwrap_or(tip);
        let axis = if rig.axis_is_fixed() { here.pose.axis } else { (here.pose.axis + here.swing * *step).normalize() };
        let guess = Pose { tip, axis };
        if let Some(next) = rig.settle(guess, Third::Plane(tip, here.tangent), [0.0; 2], *step) {
            let chord = next.pose.tip - here.pose.tip;
            let straying =
                if here.tangent.dot(&chord) < next.tangent.dot(&chord) { here.tangent } else { next.tangent };
            let bend = if next.tangent.dot(&chord) > 0.0 { angle_between(straying, chord) } else { 1.0 };
            let strain = (bend / BEND).max(angle_between(here.pose.axis, next.pose.axis) / SWING);
            // Where a wall runs out the path swerves and has a corner, which the ends of a long step do not show.
            if strain <= 1.0 && next.gaps[1].at_toe == here.gaps[1].at_toe {
                *step *= (0.9 / strain).min(4.0);
                return Some((next, false));
            }
        }
        *step /= 2.0;
    }
    turn_corner(rig, here, 4.0 * shortest).map(|next| (next, true))
}

/// Where a second point of the cutter comes into contact, the path goes on along that contact's tangent.
fn turn_corner(rig: &Rig, here: &Station, nudge: f64) -> Option<Station> {
    let past = rig.survey(Pose { tip: here.pose.tip + here.tangent * nudge, ..here.pose })?;
    // At a corner the cutter would go too deep. Where the surfaces only become tangent, the tangent just turns over.
    let jumps = (0..2).any(|n| angle_between(past.gaps[n].gradient(), here.gaps[n].gradient()) > 1e-3);
    let jumps = jumps || past.gaps[1].at_toe != here.gaps[1].at_toe;
    // An axis that follows a surface also swings at a new rate where the curvature jumps.
    let jumps = jumps || !rig.axis_is_fixed() && past.tangent.dot(&here.tangent) > 0.5;
    (0..8).filter(|_| jumps).find_map(|tries| {
        let reach = nudge * 2.0 * 3f64.powi(tries);
        let tip = here.pose.tip + past.tangent * reach;
        let next = rig.settle(Pose { tip, ..past.pose }, Third::Plane(tip, past.tangent), [0.0; 2], reach)?;
        let near = (next.pose.tip - here.pose.tip).norm() < 2.0 * reach
            && angle_between(next.pose.axis, here.pose.axis) < SWING / 10.0;
        (near && next.tangent.dot(&past.tangent) > 0.5).then_some(next)
    })
}
