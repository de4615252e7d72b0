//! GOFWD, GOLFT and the rest: along the part and drive surfaces to a check surface.

use super::explain;
use super::path::{Bend, Step};
use super::setup::{Built, Setup, Slot};
use super::solver::{Halt, Heading, Rig, Stance, Station, Third, Touch, Track, Watch, chords};
use super::tool::Tool;
use crate::cl::instruction::{AxisRule, Check, CheckStop, DriveSide, Stop, Turn};
use crate::diag::Diagnostic;
use crate::geom::cutter::Cutter;
use crate::geom::surface::Cylinder;
use crate::geom::{Arc, Pose, Vec3, across, angle_between, shown};
use crate::text::Rounded;

/// A direction with a smaller component along another is square to it.
const SQUARE: f64 = 1e-6;

pub struct Cut<'a> {
    pub setup: &'a Setup,
    pub tool: &'a Tool,
    pub from: Pose,
    pub turn: Turn,
    pub drive: &'a Built,
    pub checks: &'a [(&'a Check, Built)],
    /// Stands in for the cutter against the part surface.
    pub stub: Option<&'a Cutter>,
}

/// What a cut has done, also when it fails.
#[derive(Default)]
pub struct Progress {
    pub steps: Vec<Step>,
    pub warnings: Vec<Diagnostic>,
    /// The exact stations, for `--trace`.
    pub stations: Vec<Station>,
}

impl Progress {
    /// For `--trace`: each exact station with its gaps, and what came of them.
    pub fn tell(&self, out: &mut dyn std::io::Write, drive: &str, part: &str) -> std::io::Result<()> {
        writeln!(out, "cut along {drive} on {part}")?;
        for Station { pose, gaps, tangent, .. } in &self.stations {
            let (tip, axis, heading) = (shown(pose.tip), shown(pose.axis), shown(*tangent));
            writeln!(
                out,
                "  tip {tip} axis {axis} heading {heading} part gap {:.1e} drive gap {:.1e}",
                gaps[0].value, gaps[1].value
            )?;
        }
        let arcs = self.steps.iter().filter(|step| matches!(step, Step::Arc(_))).count();
        writeln!(
            out,
            "  steps: {}, lines: {}, arcs: {arcs}",
            self.stations.len().saturating_sub(1),
            self.steps.len() - arcs
        )
    }
}

/// How a cut ended.
pub struct Arrival {
    pub forward: Vec3,
    pub side: DriveSide,
    /// The index of the check surface that was met.
    pub check: usize,
}

impl<'a> Cut<'a> {
    pub fn solve(&self, progress: &mut Progress) -> Result<Arrival, Diagnostic> {
        let part = self.setup.touch(&self.setup.part, Slot::Part, Stance::On);
        let part = Touch { cutter: self.stub.unwrap_or(part.cutter), ..part };
        let drive = self.setup.touch(self.drive, Slot::Drive, Stance::On);
        let wanted = self.setup.side.or(self.tool.kept_side);
        let part = if self.setup.tip_on_part { part } else { self.beside(&part, Some(self.from.axis)) };
        if let Some(circle) =
            drive.circle(self.from.axis).filter(|circle| wanted != Some(DriveSide::On) && self.fills(&drive, circle))
        {
            return self.pivot(part, drive, circle, wanted);
        }
        let beside = self.beside(&drive, None);
        let fits = |touch: &Touch| touch.gap(&self.from).value.abs() <= touch.band.allowance();
        let on = wanted == Some(DriveSide::On) && (self.setup.side.is_some() || fits(&drive))
            || self.setup.side.is_none() && !fits(&beside) && fits(&drive);
        let mut rig = Rig::new(part, if on { drive } else { beside }, AxisRule::Frozen, Heading::Sense(1.0));
        explain::unruled(&Rig { rule: self.setup.rule, ..rig }, self.from.tip)?;
        for touch in [&rig.drive, &rig.part] {
            explain::adrift(touch, self.from, std::ptr::eq(touch, &rig.drive))?;
        }
        let side = self.orient(&mut rig, wanted, progress)?;
        let start = self.take_up(&mut rig, progress)?;
        let mut watches = self.watches(side);
        let far = self.far(&watches, &start);
        let mut track = Track::follow(&rig, start, &mut watches, far);
        // A stop inside the band at the start is passed over, unless there is no other.
        if !matches!(track.halt, Halt::Arrived(_)) && watches.iter().any(|watch| watch.initial.abs() <= watch.blind) {
            let mut keener = self.watches(side);
            keener.iter_mut().for_each(|watch| watch.blind *= 1e-5);
            let short = Track::follow(&rig, start, &mut keener, 1e3 * rig.width());
            if matches!(short.halt, Halt::Arrived(_)) {
                track = short;
            } else if let Some(n) = watches.iter().position(|watch| watch.started_tangent && watch.count == 1) {
                track = Track { stations: vec![start], corners: vec![], halt: Halt::Arrived(n) };
            }
        }
        let Halt::Arrived(check) = track.halt else {
            let error = explain::not_reached(&rig, &track, &watches);
            self.show_attempt(&rig, track, &watches, progress);
            return Err(error);
        };
        if watches[check].stop == Stop::Tanto && !on {
            let side = watches[check]
                .touch
                .at(track.last().gaps[1].foot, 1.0)
                .normal
                .dot(&track.last().gaps[1].normal)
                .signum();
            let inside = Touch {
                thick: rig.drive.thick,
                cutter: rig.drive.cutter,
                ..watches[check].touch.with(Stance::Beside(side))
            };
            explain::misfit(&inside, self.from.axis).map_or(Ok(()), Err)?;
        }
        self.record(&rig, &track, progress)?;
        Ok(Arrival {
            forward: Some(track.last().tangent).filter(|tangent| tangent.norm() > 0.5).unwrap_or(start.tangent),
            side,
            check,
        })
    }

    /// The touch on the side where the cutter is. A cutter of no size is on both, and takes the one facing `upwards`.
    fn beside(&self, touch: &Touch<'a>, upwards: Option<Vec3>) -> Touch<'a> {
        let sides = [1.0, -1.0].map(|side| touch.with(Stance::Beside(side)));
        let [first, second] = sides.map(|touch| touch.gap(&self.from));
        let both = first.value.abs().max(second.value.abs()) <= touch.band.allowance();
        let take_first = match upwards.filter(|_| both) {
            Some(upwards) => first.normal.dot(&upwards) >= 0.0,
            None if first.value.abs().min(second.value.abs()) <= touch.band.allowance() => {
                first.value.abs() <= second.value.abs()
            }
            None => {
                upwards
                    .filter(|_| touch.is_plane())
                    .map_or(touch.side_of_middle(&self.from), |upwards| first.normal.dot(&upwards))
                    >= 0.0
            }
        };
        sides[usize::from(!take_first)]
    }

    /// Whether the cutter just fills a circle, and stands at its centre.
    fn fills(&self, drive: &Touch, circle: &Cylinder) -> bool {
        let (room, off_centre) = (
            circle.radius - drive.cutter.radius() - drive.thick,
            across(self.from.tip - circle.point, circle.axis).norm(),
        );
        (-drive.band.inner - 1e-7..=drive.band.width() / 20.0).contains(&room)
            && off_centre <= drive.band.allowance()
            && circle.radius > drive.band.allowance()
    }

    /// In a fillet of its own radius the cutter stays put, while its contact goes round to the tangent.
    fn pivot(
        &self,
        part: Touch,
        drive: Touch,
        circle: &Cylinder,
        side: Option<DriveSide>,
    ) -> Result<Arrival, Diagnostic> {
        let cannot = || {
            let error = format!("the cutter just fills {}, so it cannot move along it", drive.name());
            Diagnostic::error(error)
                .at(drive.named.span)
                .help("enter and leave such a fillet with GOFWD and TANTO, or use a smaller cutter")
        };
        let (side, forward) = side.zip(self.tool.forward).filter(|_| self.turn == Turn::Forward).ok_or_else(cannot)?;
        let to_wall = forward.cross(&self.from.axis).try_normalize(SQUARE).ok_or_else(cannot)?
            * if side == DriveSide::Left { 1.0 } else { -1.0 };
        let contact = Pose { tip: self.from.tip + to_wall * circle.radius, ..self.from };
        let mut rig = Rig::new(part, drive, AxisRule::Frozen, Heading::Sense(1.0));
        let start = rig.settle(contact, Third::Nearest(contact.tip), [0.0; 2], f64::INFINITY).ok_or_else(cannot)?;
        rig.heading = Heading::Sense(start.tangent.dot(&forward).signum());
        let mut watches = self.watches(side);
        let track = Track::follow(&rig, rig.survey(start.pose).ok_or_else(cannot)?, &mut watches, self.setup.far());
        match track.halt {
            Halt::Arrived(check) if watches[check].stop == Stop::Tanto => {
                Ok(Arrival { forward: track.last().tangent, side, check })
            }
            _ => Err(cannot()),
        }
    }

    /// Picks the way along the drive surface, and returns the side that the cutter is then on.
    fn orient(
        &self,
        rig: &mut Rig<'a>,
        wanted: Option<DriveSide>,
        progress: &mut Progress,
    ) -> Result<DriveSide, Diagnostic> {
        let here = rig
            .survey(self.from)
            .filter(|here| here.tangent != Vec3::zeros())
            .ok_or_else(|| explain::tangent_surfaces(rig, self.from.tip))?;
        let (axis, forward) = (self.from.axis, self.tool.forward);
        let (word, guide) = match self.turn {
            Turn::Forward => ("GOFWD", forward),
            Turn::Back => ("GOBACK", forward.map(|forward| -forward)),
            Turn::Left => ("GOLFT", forward.map(|forward| axis.cross(&forward))),
            Turn::Right => ("GORGT", forward.map(|forward| forward.cross(&axis))),
            Turn::Up => ("GOUP", Some(axis)),
            Turn::Down => ("GODOWN", Some(-axis)),
        };
        let guide = guide.ok_or_else(|| {
            Diagnostic::error(format!("{word} is measured from the last move, and there has been none"))
                .help("give a direction with INDIRV or INDIRP")
        })?;
        let along = here.tangent.dot(&guide);
        if along.abs() < SQUARE {
            let (name, last) = (rig.drive.name(), shown(forward.unwrap_or(axis)));
            let error = format!(
                "{word} picks neither way along {name}: it runs towards {} and back, and the cutter was going towards {last}",
                shown(here.tangent)
            );
            let other =
                if matches!(self.turn, Turn::Forward | Turn::Back) { "GOLFT or GORGT" } else { "GOFWD or GOBACK" };
            return Err(Diagnostic::error(error)
                .at(rig.drive.named.span)
                .help(format!("use {other}, or give a direction with INDIRV")));
        }
        rig.heading = Heading::Sense(along.signum());
        let Stance::Beside(side) = rig.drive.stance else { return Ok(DriveSide::On) };
        // Left is seen from the tool axis, or from the part surface's normal where the axis is laid along the drive normal.
        let leftness =
            [axis, here.gaps[0].normal].map(|up| up.cross(&(here.tangent * along.signum())).dot(&here.gaps[1].normal));
        let actual = match leftness.into_iter().find(|leftness| leftness.abs() > 0.1) {
            Some(leftness) if leftness > 0.0 => DriveSide::Left,
            Some(_) => DriveSide::Right,
            None => wanted.filter(|&side| side != DriveSide::On).unwrap_or(DriveSide::Left),
        };
        let Some(wanted) = wanted.filter(|&wanted| wanted != actual && wanted != DriveSide::On) else {
            return Ok(actual);
        };
        let other = rig.drive.with(Stance::Beside(-side));
        if other.gap(&self.from).value.abs() <= other.band.allowance() {
            (rig.drive, rig.heading) = (other, Heading::Sense(-along.signum()));
            return Ok(wanted);
        }
        let (is, word) = if actual == DriveSide::Left { ("left", "TLLFT") } else { ("right", "TLRGT") };
        let warning = Diagnostic::warning(format!(
            "the cutter is on the {is} of {}, the other side from the one in force, and cuts there",
            rig.drive.name()
        ));
        progress.warnings.push(
            warning
                .at(rig.drive.named.span)
                .help(format!("if that is meant, say {word}; if not, check this turn and the TO or PAST before it")),
        );
        Ok(actual)
    }

    /// Brings the cutter exactly onto its surfaces, and swings it to the axis that the rule gives, keeping it on them.
    fn take_up(&self, rig: &mut Rig, progress: &mut Progress) -> Result<Station, Diagnostic> {
        let hold = |rig: &Rig, pose: Pose| {
            let tangent = Rig { rule: AxisRule::Frozen, ..*rig }.survey(pose)?.tangent;
            rig.settle(pose, Third::Plane(self.from.tip, tangent), [0.0; 2], f64::INFINITY)
        };
        let held = *rig;
        let mut at = hold(&held, self.from).ok_or_else(|| explain::tangent_surfaces(rig, self.from.tip))?;
        rig.rule = self.setup.rule;
        rig.four_axis_side = rig.choose_four_axis_side(&at.pose);
        let start = if rig.rule == AxisRule::Fixed(at.pose.axis) { Some(at) } else { hold(rig, at.pose) };
        let start =
            start.filter(|start| start.tangent != Vec3::zeros()).ok_or_else(|| explain::no_axis(rig, self.from.tip))?;
        let lever = rig.drive.cutter.height() + rig.drive.cutter.radius() + rig.width();
        // A straight move sags from a swing by the lever times an eighth of the angle squared.
        let swings = (angle_between(at.pose.axis, start.pose.axis) / (2.0 * rig.width() / lever).sqrt()).ceil();
        for n in 1..swings as usize {
            let axis = self.from.towards(&start.pose, n as f64 / swings).axis;
            at = hold(&held, Pose { axis, ..at.pose }).ok_or_else(|| explain::no_axis(rig, at.pose.tip))?;
            progress.steps.push(Step::Line(at.pose));
        }
        let jog = (start.pose.tip - self.from.tip).norm() + lever * angle_between(start.pose.axis, self.from.axis);
        if jog > 1e-3 * rig.width() {
            progress.steps.push(Step::Line(start.pose));
        }
        Ok(start)
    }

    fn watches(&self, side: DriveSide) -> Vec<Watch<'a>> {
        let watch = |(n, (check, built)): (usize, &'a (&'a Check, Built))| {
            let stop = match check.stop {
                CheckStop::Stated(stop) => stop,
                CheckStop::Implied(turn, next_side) => match (turn, next_side.unwrap_or(side)) {
                    (Turn::Forward | Turn::Back, _) => Stop::Tanto,
                    (_, DriveSide::On) => Stop::On,
                    (Turn::Left, DriveSide::Left) | (Turn::Right, DriveSide::Right) | (Turn::Up | Turn::Down, _) => {
                        Stop::To
                    }
                    _ => Stop::Past,
                },
            };
            Watch::new(self.setup.touch(built, Slot::Check(n), Stance::On), stop, check.count)
        };
        self.checks.iter().enumerate().map(watch).collect()
    }

    fn far(&self, watches: &[Watch], start: &Station) -> f64 {
        watches.iter().map(|watch| 100.0 * watch.touch.gap(&start.pose).value.abs()).fold(self.setup.far(), f64::max)
    }

    /// Turns a track into moves: an arc round an upright circle on a level floor, and otherwise chords.
    fn record(&self, rig: &Rig, track: &Track, progress: &mut Progress) -> Result<(), Diagnostic> {
        progress.stations.clone_from(&track.stations);
        let (start, end) = (track.stations[0], track.last().pose);
        let level =
            rig.axis_is_fixed() && rig.part.is_plane() && start.gaps[0].normal.cross(&start.pose.axis).norm() < 1e-12;
        let straight = rig.axis_is_fixed() && rig.part.is_plane() && rig.drive.is_plane();
        if let Some(circle) = rig.drive.circle(start.pose.axis).filter(|_| level && track.stations.len() > 1) {
            let spoke = |station: &Station| across(station.pose.tip - circle.point, circle.axis);
            let sweep = track
                .stations
                .windows(2)
                .map(|pair| angle_between(spoke(&pair[0]), spoke(&pair[1])))
                .sum::<f64>()
                .to_degrees();
            let normal = circle.axis * circle.axis.dot(&spoke(&start).cross(&start.tangent)).signum();
            let arc = Arc { end: end.tip, centre: start.pose.tip - spoke(&start), normal, sweep };
            let ((floor, ceiling), outwards) = (rig.drive.limits(), start.gaps[1].normal.dot(&spoke(&start)) > 0.0);
            let (inside, outside) = if outwards { (-floor, ceiling) } else { (ceiling, -floor) };
            let mut rest =
                Bend { start: start.pose, arc, tolerance: inside.max(outside).max(1e-7), outside: outside > inside };
            for left in (2..=(arc.length(start.pose.tip) / self.setup.longest_step).ceil().min(1e6) as usize).rev() {
                let first;
                [first, rest] = rest.split(1.0 / left as f64);
                progress.steps.push(Step::Arc(first));
            }
            progress.steps.push(if sweep > 1e-7 { Step::Arc(rest) } else { Step::Line(end) });
        } else if straight || track.stations.len() == 1 {
            progress.steps.push(Step::Line(end));
        } else {
            let found = chords(rig, track, self.setup.longest_step);
            progress.steps.extend(found.as_ref().unwrap_or_else(|some| some).iter().map(|&pose| Step::Line(pose)));
            if let Err(some) = found {
                let (tip, width) = (shown(some.last().unwrap_or(&start.pose).tip), Rounded(rig.width(), 9));
                let error = format!(
                    "along {} and {}, the cut cannot be held within a band of {width} beyond {tip}",
                    rig.drive.name(),
                    rig.part.name()
                );
                return Err(Diagnostic::error(error)
                    .help("a cut is at most a million moves: widen INTOL or OUTTOL, or lengthen MAXDP"));
            }
        }
        Ok(())
    }

    /// Keeps a failed cut as far as it tells the user anything: to its nearest approach, or to where it stuck.
    fn show_attempt(&self, rig: &Rig, mut track: Track, watches: &[Watch], progress: &mut Progress) {
        if matches!(track.halt, Halt::Endless | Halt::Circled) {
            let nearest = watches[0].nearest.map_or(track.stations[0], |nearest| nearest.1);
            let step_holds = |pair: &[Station]| {
                (pair[0].pose.tip - nearest.pose.tip).norm().max((pair[1].pose.tip - nearest.pose.tip).norm())
                    <= (pair[1].pose.tip - pair[0].pose.tip).norm()
            };
            track.stations.truncate(track.stations.windows(2).position(step_holds).unwrap_or(0) + 1);
            track.stations.push(nearest);
            track.corners.retain(|&corner| corner + 2 < track.stations.len());
        }
        // The failure in hand is the one to report.
        let _ = self.record(rig, &track, progress);
    }
}
