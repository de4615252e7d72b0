//! A track as moves: an arc round an upright circle on a level floor, and otherwise chords.

use super::explain;
use super::path::{Bend, Step};
use super::solver::{Rig, Station, Third, Track, Watch, chords};
use crate::cl::instruction::{AxisRule, Stop};
use crate::diag::Diagnostic;
use crate::geom::surface::Cylinder;
use crate::geom::{Arc, Pose, across, angle_between, shown};
use crate::text::Rounded;

pub struct Moves<'a> {
    pub rig: &'a Rig<'a>,
    /// Where the cutter really is: near the track's start, but maybe with another axis.
    pub origin: Pose,
    /// MAXDP
    pub longest: f64,
}

impl Moves<'_> {
    /// Appends the moves, or as many as can be found. `stop` is the watch that ended the track, if one did.
    pub fn record(&self, track: &Track, stop: Option<&Watch>, steps: &mut Vec<Step>) -> Result<(), Diagnostic> {
        let (rig, start, end) = (self.rig, track.stations[0], track.last().pose);
        let flat = rig.axis_is_fixed() && rig.part.is_plane() && self.keeps_its_distance(track);
        let level = flat && start.gaps[0].normal.cross(&start.pose.axis).norm() < 1e-12;
        let (found, outcome) = match rig.drive.circle(start.pose.axis) {
            _ if flat && rig.drive.is_plane() || track.stations.len() == 1 => (vec![Step::Line(end)], Ok(())),
            Some(circle) if level => (self.arcs(track, circle), Ok(())),
            _ => self.chords(track, stop),
        };
        let first =
            found.first().map_or(start.pose, |step| if let Step::Line(pose) = step { *pose } else { start.pose });
        let there = (self.origin.tip - start.pose.tip).norm() < 1e-3 * rig.width()
            && (self.origin.axis - start.pose.axis).norm() < 1e-9;
        if !there && !rig.holds_between(self.origin, first)
            || self.origin.axis != start.pose.axis && matches!(found.first(), Some(Step::Arc(_)))
        {
            self.swing(self.origin, start.pose, steps)?;
        }
        // A long cut is not copied.
        if steps.is_empty() {
            *steps = found;
        } else {
            steps.extend(found);
        }
        outcome
    }

    /// Whether the tip stays as far from the drive surface as it starts, which under LIMSRF it need not.
    fn keeps_its_distance(&self, track: &Track) -> bool {
        let (rig, stations) = (self.rig, &track.stations);
        let distance = |station: &Station| rig.drive.at(station.pose.tip, 1.0).value;
        let is_even = |station: &Station| (distance(station) - distance(&stations[0])).abs() <= 1e-3 * rig.width();
        let middle_is_even = |pair: &[Station]| rig.between(&pair[0], &pair[1], 0.5).as_ref().is_none_or(is_even);
        rig.drive.limit.is_none() || stations.iter().all(is_even) && stations.windows(2).all(middle_is_even)
    }

    /// Goes from the origin to the track's start, turning the axis by steps that keep the cutter on its surfaces.
    fn swing(&self, from: Pose, to: Pose, steps: &mut Vec<Step>) -> Result<(), Diagnostic> {
        const MOST_STEPS: usize = 10_000;
        let (held, angle) = (Rig { rule: AxisRule::Frozen, ..*self.rig }, angle_between(from.axis, to.axis));
        if from.axis.dot(&to.axis) < -1.0 + 1e-9 {
            let error =
                format!("at {}, the tool axis would have to turn end for end against the work", shown(from.tip));
            return Err(Diagnostic::error(error)
                .help("give TLAXIS before the start-up, or before a GOTO that is clear of the work"));
        }
        // A cutter that starts just outside the band has to jog into it.
        if angle < 1e-9 || angle < 1e-3 && !held.holds_at(&from) || held.holds_between(from, to) {
            steps.push(Step::Line(to));
            return Ok(());
        }
        // In the middle of the band there is room for the gap to bulge either way.
        let offsets = [&held.part, &held.drive].map(|touch| (touch.limits().0 + touch.limits().1) / 2.0);
        let middle = held
            .settle_across(from.towards(&to, 0.5))
            .and_then(|on| held.settle(on.pose, Third::Plane(on.pose.tip, on.tangent), offsets, f64::INFINITY))
            // Each half must be a smaller turn than the whole, or the halving would never end.
            .filter(|middle| [from, to].iter().all(|end| angle_between(end.axis, middle.pose.axis) < 0.75 * angle))
            .filter(|_| steps.len() < MOST_STEPS)
            .ok_or_else(|| explain::no_axis(self.rig, from.tip))?;
        self.swing(from, middle.pose, steps)?;
        self.swing(middle.pose, to, steps)
    }

    fn arcs(&self, track: &Track, circle: &Cylinder) -> Vec<Step> {
        let (start, end) = (track.stations[0], track.last().pose);
        let spoke = |station: &Station| across(station.pose.tip - circle.point, circle.axis);
        let sweep = track
            .stations
            .windows(2)
            .map(|pair| angle_between(spoke(&pair[0]), spoke(&pair[1])))
            .sum::<f64>()
            .to_degrees();
        // A tangency is found to about 10⁻⁹ degree, and a quarter turn should be written as 90.
        let sweep = Some((sweep * 1e3).round() / 1e3).filter(|round| (round - sweep).abs() < 2e-9).unwrap_or(sweep);
        let normal = circle.axis * circle.axis.dot(&spoke(&start).cross(&start.tangent)).signum();
        let arc = Arc { end: end.tip, centre: start.pose.tip - spoke(&start), normal, sweep };
        let ((floor, ceiling), outwards) = (self.rig.drive.limits(), start.gaps[1].normal.dot(&spoke(&start)) > 0.0);
        let (inside, outside) = if outwards { (-floor, ceiling) } else { (ceiling, -floor) };
        let mut rest =
            Bend { start: start.pose, arc, tolerance: inside.max(outside).max(1e-7), outside: outside > inside };
        let mut steps = vec![];
        for left in (2..=(arc.length(start.pose.tip) / self.longest).ceil().min(1e6) as usize).rev() {
            let first;
            [first, rest] = rest.split(1.0 / left as f64);
            steps.push(Step::Arc(first));
        }
        steps.push(if sweep > 1e-7 { Step::Arc(rest) } else { Step::Line(end) });
        steps
    }

    fn chords(&self, track: &Track, stop: Option<&Watch>) -> (Vec<Step>, Result<(), Diagnostic>) {
        let (rig, start, last) = (self.rig, track.stations[0], track.last());
        if [&rig.part, &rig.drive].iter().any(|touch| !touch.is_linear() && touch.band.width() < 1e-8) {
            let error = Diagnostic::error("with INTOL and OUTTOL both zero, straight moves cannot follow a curve");
            return (vec![], Err(error.help("give the cut some tolerance, as in OUTTOL/0.0005")));
        }
        let check = stop.map(|watch| match watch.stop {
            Stop::To | Stop::Past => watch.touch.with(watch.touch.side_of(&last.pose)),
            _ => watch.touch,
        });
        let tangency = stop.is_some_and(Watch::wants_tangency);
        let third = check
            .as_ref()
            .map(|check| if tangency { Third::Plane(last.pose.tip, last.tangent) } else { Third::Touch(check) });
        let as_it_is = Rig { rule: AxisRule::Frozen, ..*rig }.survey(self.origin);
        let origin = as_it_is
            .filter(|origin| angle_between(origin.pose.axis, start.pose.axis) < 2e-3 && rig.holds_at(&origin.pose));
        let (poses, outcome) = match chords(rig, track, origin.unwrap_or(start), third, self.longest) {
            Ok(poses) => (poses, Ok(())),
            Err(poses) => {
                let (tip, width) = (shown(poses.last().unwrap_or(&start.pose).tip), Rounded(rig.width(), 9));
                let error = format!(
                    "along {} and {}, the cut cannot be held within a band of {width} beyond {tip}",
                    rig.drive.name(),
                    rig.part.name()
                );
                (
                    poses,
                    Err(Diagnostic::error(error)
                        .help("a cut is at most a million moves: widen INTOL or OUTTOL, or lengthen MAXDP")),
                )
            }
        };
        (poses.into_iter().map(Step::Line).collect(), outcome)
    }
}
