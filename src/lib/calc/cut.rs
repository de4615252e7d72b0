//! GOFWD, GOLFT and the rest: along the part and drive surfaces to a check surface.

use super::explain;
use super::moves::Moves;
use super::progress::Progress;
use super::setup::{Built, STATE_THE_HEIGHT, Setup, Slot, Stubs, through_the_roof};
use super::solver::{Halt, Heading, Rig, Stance, Station, Third, Touch, Track, Watch};
use super::tool::Tool;
use crate::cl::instruction::{AxisRule, Check, CheckStop, DriveSide, Stop, Turn};
use crate::diag::Diagnostic;
use crate::geom::surface::Cylinder;
use crate::geom::{Pose, Vec3, across, shown};

/// A direction with a smaller component along another is square to it.
const SQUARE: f64 = 1e-6;

pub struct Cut<'a> {
    pub setup: &'a Setup,
    pub tool: &'a Tool,
    pub from: Pose,
    pub turn: Turn,
    pub drive: &'a Built,
    pub checks: &'a [(&'a Check, Built)],
    pub stubs: Stubs<'a>,
}

/// How a cut ended.
pub struct Arrival {
    /// The exact stop. The last move may end elsewhere within tolerance.
    pub pose: Pose,
    pub forward: Vec3,
    pub side: DriveSide,
    /// The index of the check surface that was met.
    pub check: usize,
}

impl<'a> Cut<'a> {
    pub fn solve(&self, progress: &mut Progress) -> Result<Arrival, Diagnostic> {
        let whole = self.leaning(progress);
        let sooner = |(_, early): &(Arrival, Progress)| whole.is_err() || early.length() < progress.length();
        let Some((arrival, early)) = self.to_a_bowl().filter(sooner) else { return whole };
        *progress = early;
        Ok(arrival)
    }

    /// The cut, if it brings the cutter's end against the inside of a closed check surface, with the shank through
    /// its roof. A cutter of no stated height never gets clear in there, and would go on to the far side.
    fn to_a_bowl(&self) -> Option<(Arrival, Progress)> {
        let is_closed =
            |touch: &Touch| touch.surface.is_convex() && !touch.is_plane() && !touch.runs_along(self.from.axis);
        let watches = self.watches(DriveSide::On);
        let bowl = |watch: &Watch| is_closed(&watch.touch) && !watch.wants_tangency() && watch.stop != Stop::On;
        let stubs = Stubs { check: Some(self.setup.stub().filter(|_| watches.iter().any(bowl))?), ..self.stubs };
        let mut progress = Progress::default();
        let arrival = Cut { stubs, ..*self }.leaning(&mut progress).ok()?;
        let (Pose { tip, axis }, watch) = (arrival.pose, &watches[arrival.check]);
        let side = |height: f64| watch.touch.at(tip + axis * height, 1.0).value;
        progress.warnings.push(through_the_roof(watch.touch.name()).help(STATE_THE_HEIGHT));
        (bowl(watch) && side(0.0) < 0.0 && side(watch.touch.cutter.height()) > 0.0).then_some((arrival, progress))
    }

    fn leaning(&self, progress: &mut Progress) -> Result<Arrival, Diagnostic> {
        self.attempt(false, progress).or_else(|error| {
            let mut again = Progress::default();
            let leads = matches!(self.setup.rule, AxisRule::Leading(..));
            let arrival = leads.then(|| self.attempt(true, &mut again).ok()).flatten().ok_or(error)?;
            *progress = again;
            Ok(arrival)
        })
    }

    /// `steady` is the rig's.
    fn attempt(&self, steady: bool, progress: &mut Progress) -> Result<Arrival, Diagnostic> {
        let part = self.setup.touch(&self.setup.part, Slot::Part, Stance::On);
        let part = Touch { cutter: self.stubs.part.unwrap_or(part.cutter), ..part };
        let drive = self.setup.touch(self.drive, Slot::Drive, Stance::On);
        let drive = Touch { cutter: self.stubs.drive.unwrap_or(drive.cutter), ..drive };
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
        rig.steady = steady;
        explain::unruled(&Rig { rule: self.setup.rule, ..rig }, self.from.tip)?;
        for touch in [&rig.drive, &rig.part] {
            explain::adrift(touch, self.from, std::ptr::eq(touch, &rig.drive))?;
        }
        let side = match self.orient(&mut rig, wanted, progress) {
            Ok(side) => side,
            Err(error) => return self.stay(&rig, progress).ok_or(error),
        };
        let start = self.take_up(&mut rig)?;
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
        let moves =
            Moves { rig: &rig, origin: self.tool.actual.unwrap_or(self.from), longest: self.setup.longest_step };
        let Halt::Arrived(check) = track.halt else {
            let error = explain::not_reached(&rig, &track, &watches);
            // The attempt is kept as far as it tells the user anything; the failure in hand is the one to report.
            if matches!(track.halt, Halt::Endless | Halt::Circled) {
                track.end_at(watches[0].nearest.map_or(start, |nearest| nearest.1));
            }
            let _ = moves.record(&track, None, &mut progress.steps);
            progress.stations = track.stations;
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
            explain::misfit(&inside, Pose { axis: self.from.axis, ..track.last().pose }).map_or(Ok(()), Err)?;
        }
        let (last, recorded) = (*track.last(), moves.record(&track, Some(&watches[check]), &mut progress.steps));
        progress.stations = track.stations;
        recorded?;
        Ok(Arrival {
            pose: last.pose,
            forward: if last.tangent == Vec3::zeros() { start.tangent } else { last.tangent },
            side,
            check,
        })
    }

    /// The touch on the side where the cutter is. A cutter of no size is on both, and takes the one facing `upwards`.
    fn beside(&self, touch: &Touch<'a>, upwards: Option<Vec3>) -> Touch<'a> {
        let sides = [1.0, -1.0].map(|side| touch.with(Stance::Beside(side)));
        let (first, cutter) = (sides[0].gap(&self.from), touch.cutter);
        let breadth = || {
            (cutter.support(&self.from, first.normal) - cutter.support(&self.from, -first.normal)).dot(&first.normal)
        };
        // The far side of a curved surface is slow to search.
        if first.value.abs() <= touch.band.allowance() && breadth() > 4.0 * (touch.band.allowance() + touch.thick.abs())
        {
            return sides[0];
        }
        let second = sides[1].gap(&self.from);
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
            circle.radius - drive.with(Stance::Beside(-1.0)).radius_at(&self.from) - drive.thick,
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
                Ok(Arrival { pose: self.from, forward: track.last().tangent, side, check })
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
        let axis = self.from.axis;
        // Forward is a direction in space. Where that is square to the path, it is seen along the axis.
        let decides = |forward: Vec3| {
            if here.tangent.dot(&forward).abs() < SQUARE && matches!(self.turn, Turn::Forward | Turn::Back) {
                across(forward, axis)
            } else {
                forward
            }
        };
        let endways = |forward: &Vec3| forward.norm() < SQUARE && self.turn == Turn::Forward;
        let forward = self
            .tool
            .forward
            .map(decides)
            .map(|forward| if endways(&forward) { self.towards_check(progress) } else { forward });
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
            let (name, last) = (rig.drive.name(), shown(self.tool.forward.unwrap_or(axis)));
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

    /// When forward is along the tool axis and square to the path, no turn can be told from it, and GOFWD heads for its stop.
    fn towards_check(&self, progress: &mut Progress) -> Vec3 {
        let check = self.setup.touch(&self.checks[0].1, Slot::Check(0), Stance::On);
        let warning = Diagnostic::warning(format!(
            "forward is along the tool axis, and picks neither way, so GOFWD heads for {}",
            check.name()
        ));
        progress.warnings.push(warning.help("give a direction along the path with INDIRV or INDIRP"));
        check.gap(&self.from).normal * -check.gap(&self.from).value.signum()
    }

    /// The cutter exactly on its surfaces, with the axis that the rule gives.
    fn take_up(&self, rig: &mut Rig) -> Result<Station, Diagnostic> {
        let at = rig.settle_across(self.from).ok_or_else(|| explain::tangent_surfaces(rig, self.from.tip))?;
        rig.rule = self.setup.rule;
        rig.four_axis_side = rig.choose_four_axis_side(&at.pose);
        let start = if rig.rule == AxisRule::Fixed(at.pose.axis) { Some(at) } else { rig.settle_across(at.pose) };
        start.filter(|start| start.tangent != Vec3::zeros()).ok_or_else(|| explain::no_axis(rig, self.from.tip))
    }

    /// A cut that has no way to go stays where it is, if that is its stop.
    fn stay(&self, rig: &Rig, progress: &mut Progress) -> Option<Arrival> {
        let side = self.setup.side.or(self.tool.kept_side).unwrap_or(DriveSide::On);
        let there = |watch: &Watch| {
            watch.stop != Stop::On && watch.count == 1 && watch.touch.clearance(&self.from).value.abs() <= watch.blind
        };
        let grazes = |watch: &Watch| {
            rig.survey(self.from)
                .is_some_and(|here| watch.touch.clearance(&self.from).normal.dot(&here.tangent).abs() < 1e-3)
        };
        let watches = self.watches(side);
        let check = watches.iter().position(|watch| there(watch) && grazes(watch))?;
        let warning = format!(
            "the path along {} only touches {}, just where the cutter is, so it stays there",
            rig.drive.name(),
            watches[check].touch.name()
        );
        progress.warnings.push(Diagnostic::warning(warning));
        Some(Arrival { pose: self.from, forward: self.tool.forward?, side, check })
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
            let touch = self.setup.touch(built, Slot::Check(n), Stance::On);
            Watch::new(Touch { cutter: self.stubs.check.unwrap_or(touch.cutter), ..touch }, stop, check.count)
        };
        self.checks.iter().enumerate().map(watch).collect()
    }

    fn far(&self, watches: &[Watch], start: &Station) -> f64 {
        watches.iter().map(|watch| 100.0 * watch.touch.gap(&start.pose).value.abs()).fold(self.setup.far(), f64::max)
    }
}
