//! GOFWD, GOLFT and the rest: along the part and drive surfaces to a check surface.

use super::direction::{CutDirection, SQUARE};
use super::end_only::EndOnly;
use super::moves::MoveFitter;
use super::progress::CutProgress;
use crate::calc::explain::contour as explain;
use crate::calc::solver::{
    CheckSurface, ContactConstraint, ExactPath, Heading, NamedSurface, PartAndDrive, PathEnd, PathPoint, Relation,
    ThirdCondition,
};
use crate::calc::state::{CutterPosition, MotionSetup, Slot};
use crate::cl::instruction::{AxisRule, Check, CheckStop, DriveSide, Role, Stop, Turn};
use crate::diag::Diagnostic;
use crate::geom::surface::Cylinder;
use crate::geom::{Pose, Vec3, across};

/// One attempt at a cut.
pub struct CutProblem<'a> {
    pub setup: MotionSetup<'a>,
    pub position: &'a CutterPosition,
    pub from: Pose,
    pub turn: Turn,
    pub drive: &'a NamedSurface,
    pub checks: &'a [(&'a Check, NamedSurface)],
    pub end_only: EndOnly<'a>,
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

impl<'a> CutProblem<'a> {
    pub fn solve(&self, progress: &mut CutProgress) -> Result<Arrival, Diagnostic> {
        let whole = self.with_either_normals(progress);
        let sooner = |(_, early): &(Arrival, CutProgress)| whole.is_err() || early.length() < progress.length();
        let Some((arrival, early)) = self.ending_in_bowl().filter(sooner) else { return whole };
        *progress = early;
        Ok(arrival)
    }

    /// The cut, if it brings the cutter's end against the inside of a closed check surface, with the shank through the
    /// top of that. A cutter of no stated height never gets clear in there, and would go on to the far side.
    fn ending_in_bowl(&self) -> Option<(Arrival, CutProgress)> {
        let is_closed = |contact: &ContactConstraint| {
            contact.surface.geometry.is_convex()
                && !contact.surface.is_plane()
                && !contact.surface.runs_along(self.from.axis)
        };
        let check_surfaces = self.check_surfaces(DriveSide::On);
        let bowl = |check_surface: &CheckSurface| {
            is_closed(&check_surface.contact) && !check_surface.wants_tangency() && check_surface.stop != Stop::On
        };
        let end_only = EndOnly {
            check: Some(self.setup.cutter.end_unless_height_stated().filter(|_| check_surfaces.iter().any(bowl))?),
            ..self.end_only
        };
        let mut progress = CutProgress::default();
        let arrival = CutProblem { end_only, ..*self }.with_either_normals(&mut progress).ok()?;
        let (Pose { tip, axis }, check_surface) = (arrival.pose, &check_surfaces[arrival.check]);
        let side = |height: f64| check_surface.contact.surface.at(tip + axis * height, 1.0).value;
        progress.warnings.push(explain::shank_gouges(check_surface.contact.name(), Slot::Check(arrival.check)));
        (bowl(check_surface) && side(0.0) < 0.0 && side(check_surface.contact.cutter.height()) > 0.0)
            .then_some((arrival, progress))
    }

    fn with_either_normals(&self, progress: &mut CutProgress) -> Result<Arrival, Diagnostic> {
        self.attempt(false, progress).or_else(|error| {
            let mut again = CutProgress::default();
            let leads = matches!(self.setup.rule, AxisRule::Leading(..));
            let arrival = leads.then(|| self.attempt(true, &mut again).ok()).flatten().ok_or(error)?;
            *progress = again;
            Ok(arrival)
        })
    }

    /// `normals_at_tip` is as in [`PartAndDrive`].
    fn attempt(&self, normals_at_tip: bool, progress: &mut CutProgress) -> Result<Arrival, Diagnostic> {
        let part = self.setup.contact(self.setup.part, Slot::Part, Relation::On);
        let part = self.end_only.apply(Slot::Part, part);
        let drive = self.setup.contact(self.drive, Slot::Drive, Relation::On);
        let drive = self.end_only.apply(Slot::Drive, drive);
        let wanted = self.setup.side.or(self.position.side());
        let part = if self.setup.tip_on_part { part } else { self.beside(&part, Some(self.from.axis)) };
        if let Some(circle) = drive
            .surface
            .circle(self.from.axis)
            .filter(|circle| wanted != Some(DriveSide::On) && self.fills(&drive, circle))
        {
            return self.pivot(part, drive, circle, wanted);
        }
        let beside = self.beside(&drive, None);
        let fits = |contact: &ContactConstraint| contact.gap(&self.from).value.abs() <= contact.band.allowance();
        let on = wanted == Some(DriveSide::On) && (self.setup.side.is_some() || fits(&drive))
            || self.setup.side.is_none() && !fits(&beside) && fits(&drive);
        let mut guides =
            PartAndDrive::new(part, if on { drive } else { beside }, AxisRule::Frozen, Heading::Sense(1.0));
        guides.normals_at_tip = normals_at_tip;
        explain::require_rulings(&PartAndDrive { rule: self.setup.rule, ..guides }, self.from.tip)?;
        explain::require_contact(&guides.drive, self.from, Role::Drive)?;
        explain::require_contact(&guides.part, self.from, Role::Part)?;
        let first_check = || self.setup.contact(&self.checks[0].1, Slot::Check(0), Relation::On);
        let direction = CutDirection { from: self.from, forward: self.position.forward(), turn: self.turn, wanted };
        let side = match direction.choose(&mut guides, first_check, &mut progress.warnings) {
            Ok(side) => side,
            Err(error) => return self.stay_at_check(&guides, progress).ok_or(error),
        };
        let start = self.start_point(&mut guides)?;
        let mut check_surfaces = self.check_surfaces(side);
        let search_distance = self.search_distance(&check_surfaces, &start);
        let mut path = ExactPath::follow(&guides, start, &mut check_surfaces, search_distance);
        // A stop inside the band at the start is passed over, unless there is no other.
        if !matches!(path.end, PathEnd::AtCheck(_)) && check_surfaces.iter().any(CheckSurface::started_at_stop) {
            let mut strict: Vec<_> = self.check_surfaces(side).into_iter().map(CheckSurface::strict).collect();
            let short = ExactPath::follow(&guides, start, &mut strict, 1e3 * guides.width());
            if matches!(short.end, PathEnd::AtCheck(_)) {
                path = short;
            } else if let Some(n) = check_surfaces
                .iter()
                .position(|check_surface| check_surface.started_tangent() && check_surface.count == 1)
            {
                path = ExactPath { points: vec![start], corners: vec![], end: PathEnd::AtCheck(n) };
            }
        }
        let moves = MoveFitter {
            guides: &guides,
            origin: self.position.actual().unwrap_or(self.from),
            longest: self.setup.tolerances.longest_move(),
        };
        let PathEnd::AtCheck(check) = path.end else {
            let error = explain::not_reached(&guides, &path, &check_surfaces);
            // The path is kept up to its nearest approach, for `--keep-going`. The missed check surface is the error to
            // report.
            if matches!(path.end, PathEnd::Endless | PathEnd::Looped) {
                path.end_at(check_surfaces[0].nearest().map_or(start, |nearest| nearest.1));
            }
            let _ = moves.record(&path, None, &mut progress.steps);
            progress.points = path.points;
            return Err(error);
        };
        if check_surfaces[check].stop == Stop::Tanto && !on {
            let side = check_surfaces[check]
                .contact
                .surface
                .at(path.last().gaps[1].foot, 1.0)
                .normal
                .dot(&path.last().gaps[1].normal)
                .signum();
            let inside = ContactConstraint {
                thick: guides.drive.thick,
                cutter: guides.drive.cutter,
                ..check_surfaces[check].contact.with(Relation::Beside(side))
            };
            explain::cutter_too_large(&inside, Pose { axis: self.from.axis, ..path.last().pose })
                .map_or(Ok(()), Err)?;
        }
        let (last, recorded) = (*path.last(), moves.record(&path, Some(&check_surfaces[check]), &mut progress.steps));
        progress.points = path.points;
        recorded?;
        Ok(Arrival {
            pose: last.pose,
            forward: if last.tangent == Vec3::zeros() { start.tangent } else { last.tangent },
            side,
            check,
        })
    }

    /// The constraint on the side where the cutter is. A cutter of no size is on both, and takes the one facing
    /// `upwards`.
    fn beside(&self, contact: &ContactConstraint<'a>, upwards: Option<Vec3>) -> ContactConstraint<'a> {
        let sides = [1.0, -1.0].map(|side| contact.with(Relation::Beside(side)));
        let (first, cutter) = (sides[0].gap(&self.from), contact.cutter);
        let breadth = || {
            (cutter.support(&self.from, first.normal) - cutter.support(&self.from, -first.normal)).dot(&first.normal)
        };
        // The far side of a curved surface is slow to search.
        if first.value.abs() <= contact.band.allowance()
            && breadth() > 4.0 * (contact.band.allowance() + contact.thick.abs())
        {
            return sides[0];
        }
        let second = sides[1].gap(&self.from);
        let both = first.value.abs().max(second.value.abs()) <= contact.band.allowance();
        let take_first = match upwards.filter(|_| both) {
            Some(upwards) => first.normal.dot(&upwards) >= 0.0,
            None if first.value.abs().min(second.value.abs()) <= contact.band.allowance() => {
                first.value.abs() <= second.value.abs()
            }
            None => {
                upwards
                    .filter(|_| contact.surface.is_plane())
                    .map_or(contact.side_of_middle(&self.from), |upwards| first.normal.dot(&upwards))
                    >= 0.0
            }
        };
        sides[usize::from(!take_first)]
    }

    /// Whether the cutter just fills a circle, and stands at its centre.
    fn fills(&self, drive: &ContactConstraint, circle: &Cylinder) -> bool {
        let (room, off_centre) = (
            circle.radius - drive.with(Relation::Beside(-1.0)).radius_at(&self.from) - drive.thick,
            across(self.from.tip - circle.point, circle.axis).norm(),
        );
        (-drive.band.intol - 1e-7..=drive.band.width() / 20.0).contains(&room)
            && off_centre <= drive.band.allowance()
            && circle.radius > drive.band.allowance()
    }

    /// In a fillet of its own radius the cutter stays put, while its contact goes round to the tangent.
    fn pivot(
        &self,
        part: ContactConstraint,
        drive: ContactConstraint,
        circle: &Cylinder,
        side: Option<DriveSide>,
    ) -> Result<Arrival, Diagnostic> {
        let cannot = || explain::fills_fillet(&drive);
        let (side, forward) =
            side.zip(self.position.forward()).filter(|_| self.turn == Turn::Forward).ok_or_else(cannot)?;
        let to_wall = forward.cross(&self.from.axis).try_normalize(SQUARE).ok_or_else(cannot)?
            * if side == DriveSide::Left { 1.0 } else { -1.0 };
        let contact_point = Pose { tip: self.from.tip + to_wall * circle.radius, ..self.from };
        let mut guides = PartAndDrive::new(part, drive, AxisRule::Frozen, Heading::Sense(1.0));
        let start = guides
            .solve(contact_point, ThirdCondition::Nearest(contact_point.tip), [0.0; 2], f64::INFINITY)
            .ok_or_else(cannot)?;
        guides.heading = Heading::Sense(start.tangent.dot(&forward).signum());
        let mut check_surfaces = self.check_surfaces(side);
        let path = ExactPath::follow(
            &guides,
            guides.evaluate(start.pose).ok_or_else(cannot)?,
            &mut check_surfaces,
            self.setup.tolerances.search_distance(),
        );
        match path.end {
            PathEnd::AtCheck(check) if check_surfaces[check].stop == Stop::Tanto => {
                Ok(Arrival { pose: self.from, forward: path.last().tangent, side, check })
            }
            _ => Err(cannot()),
        }
    }

    /// The cutter exactly on its surfaces, with the axis that the rule gives.
    fn start_point(&self, guides: &mut PartAndDrive) -> Result<PathPoint, Diagnostic> {
        let at = guides.solve_across(self.from).ok_or_else(|| explain::tangent_surfaces(guides, self.from.tip))?;
        guides.rule = self.setup.rule;
        guides.fix_four_axis_side(&at.pose);
        let start = if guides.rule == AxisRule::Fixed(at.pose.axis) { Some(at) } else { guides.solve_across(at.pose) };
        start.filter(|start| start.tangent != Vec3::zeros()).ok_or_else(|| explain::no_axis(guides, self.from.tip))
    }

    /// A cut that has no direction of travel stays where it is, if that is its stop.
    fn stay_at_check(&self, guides: &PartAndDrive, progress: &mut CutProgress) -> Option<Arrival> {
        let side = self.setup.side.or(self.position.side()).unwrap_or(DriveSide::On);
        let there = |check_surface: &CheckSurface| {
            check_surface.stop != Stop::On
                && check_surface.count == 1
                && check_surface.contact.clearance(&self.from).value.abs() <= check_surface.start_zone()
        };
        let grazes = |check_surface: &CheckSurface| {
            guides
                .evaluate(self.from)
                .is_some_and(|here| check_surface.contact.clearance(&self.from).normal.dot(&here.tangent).abs() < 1e-3)
        };
        let check_surfaces = self.check_surfaces(side);
        let check = check_surfaces.iter().position(|check_surface| there(check_surface) && grazes(check_surface))?;
        progress.warnings.push(explain::stays(&guides.drive, &check_surfaces[check].contact));
        Some(Arrival { pose: self.from, forward: self.position.forward()?, side, check })
    }

    fn check_surfaces(&self, side: DriveSide) -> Vec<CheckSurface<'a>> {
        let check_surface = |(n, (check, surface)): (usize, &'a (&'a Check, NamedSurface))| {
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
            let contact = self.setup.contact(surface, Slot::Check(n), Relation::On);
            CheckSurface::new(self.end_only.apply(Slot::Check(n), contact), stop, check.count)
        };
        self.checks.iter().enumerate().map(check_surface).collect()
    }

    fn search_distance(&self, check_surfaces: &[CheckSurface], start: &PathPoint) -> f64 {
        check_surfaces
            .iter()
            .map(|check_surface| 100.0 * check_surface.contact.gap(&start.pose).value.abs())
            .fold(self.setup.tolerances.search_distance(), f64::max)
    }
}
