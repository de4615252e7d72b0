//! Carries out the statements that move the cutter against surfaces: start-ups and cuts.

use super::calculator::Calculator;
use super::cut::{Arrival, Cut};
use super::event::{Axes, Purpose};
use super::over_mesh::smooth_only;
use super::path::Step;
use super::progress::Progress;
use super::setup::{Built, Slot};
use super::solver::Stance;
use super::startup::{StartUp, under_rule};
use crate::cl::instruction::{self, Check, CheckStop, DriveSide, Stop, Turn};
use crate::diag::{Diagnostic, Failed, Log};
use crate::geom::{Pose, shown};

/// A start-up's end, and its warnings.
type Stood = Result<(Pose, Vec<Diagnostic>), Diagnostic>;
/// How a cut ended, and what it had done by then.
type Attempt = (Result<Arrival, Diagnostic>, Progress);

/// A cut's statement, with its surfaces built.
struct Route<'a> {
    from: Pose,
    turn: Turn,
    drive: Built,
    checks: Vec<(&'a Check, Built)>,
}

impl Calculator<'_> {
    pub(super) fn start_up(&mut self, order: &instruction::StartUp, log: &mut Log) -> Result<(), Failed> {
        let from = under_rule(self.tool.place()?, self.setup.rule);
        let surfaces = order
            .surfaces
            .iter()
            .map(|(stop, named)| Ok((*stop, self.setup.build(named)?)))
            .collect::<Result<Vec<_>, Diagnostic>>()?;
        let &(first_stop, _) = surfaces.first().ok_or_else(|| Diagnostic::error("the start-up has no surface"))?;
        if first_stop != Stop::On {
            self.need_cutter();
        }
        let (end, warnings) = self.stand(from, order.offset, &surfaces)?;
        self.warnings.extend(warnings);
        self.tell(log, |out| {
            let names: Vec<_> = surfaces
                .iter()
                .map(|(stop, built)| format!("{} {}", format!("{stop:?}").to_uppercase(), built.named.name))
                .collect();
            writeln!(
                out,
                "start-up {}: from {} to {}, axis {}",
                names.join(", "),
                shown(from.tip),
                shown(end.tip),
                shown(end.axis)
            )
        });
        // Coming down onto the drive surface is a direction of sorts; a plunge beside it is none.
        let landed = surfaces[0].1.surface.foot(end.tip).normal.cross(&end.axis).norm() < 1e-6;
        if let Some((stop, part)) = surfaces.into_iter().nth(1) {
            (self.setup.part, self.setup.tip_on_part) = (part, stop == Stop::On);
        }
        (self.tool.kept_side, self.tool.no_part_surface) = ((first_stop == Stop::On).then_some(DriveSide::On), false);
        self.tool.surface_vectors.clear();
        self.go(end, Purpose::Position, log)?;
        (self.tool.last_aim, self.tool.forward) = (None, self.tool.forward.or(landed.then_some(-end.axis)));
        Ok(())
    }

    /// The part surface in force, and how the cutter stands to it.
    fn standing(&self) -> (Stop, Built) {
        (if self.setup.tip_on_part { Stop::On } else { Stop::To }, self.setup.part.clone())
    }

    fn stand(&mut self, from: Pose, offset: bool, surfaces: &[(Stop, Built)]) -> Stood {
        let walls = || surfaces.iter().step_by(2).map(|(_, wall)| wall);
        walls().zip(["drive", "check"]).try_for_each(|(wall, role)| smooth_only(wall, role))?;
        let part = surfaces.get(1).cloned().or_else(|| (!self.tool.no_part_surface).then(|| self.standing()));
        if let Some((stop, part)) = &part
            && let Some(floor) = self.mesh_floor((*stop, part), walls())?
        {
            no_part_tangency(surfaces.iter().map(|surface| surface.0), part)?;
            let (level, mut surfaces) = (floor.level(from.tip.z), surfaces.to_vec());
            surfaces.iter_mut().skip(1).take(1).for_each(|part| *part = (Stop::On, level.clone()));
            let (end, warnings) = self.in_plan(level, |this| this.solve_start_up(from, offset, &surfaces))?;
            return Ok((floor.lowered(end)?, warnings));
        }
        let stood = self.solve_start_up(from, offset, surfaces);
        let Ok((end, _)) = stood else { return self.vet_limit(&from).and(stood) };
        self.vet_limit(&end)?;
        // From over a wall, a plunge would be into it.
        let touches = || surfaces.iter().step_by(2).any(|(stop, _)| matches!(stop, Stop::To | Stop::Past));
        let Some(warning) = self.above_limit(&end).filter(|_| touches()) else { return stood };
        let (end, mut warnings) = self.without_limit(|this| this.solve_start_up(from, offset, surfaces))?;
        warnings.push(self.above_limit(&end).unwrap_or(warning));
        Ok((end, warnings))
    }

    fn solve_start_up(&self, from: Pose, offset: bool, surfaces: &[(Stop, Built)]) -> Stood {
        let (setup, tool, multax, mut warnings) = (&self.setup, &self.tool, self.axes == Axes::Written, vec![]);
        let (end, cramped) = setup.with_room(
            surfaces.get(1).map_or(&setup.part, |part| &part.1),
            Some(&surfaces[0].1),
            surfaces.get(2).map(|check| &check.1),
            |stubs| {
                warnings.clear();
                StartUp { setup, tool, from, offset, surfaces, stubs, multax }.solve(&mut warnings)
            },
        )?;
        warnings.extend(cramped);
        Ok((end, warnings))
    }

    pub(super) fn cut(&mut self, order: &instruction::Cut, log: &mut Log) -> Result<(), Failed> {
        let (from, drive) = (self.tool.place()?, self.setup.build(&order.drive)?);
        let checks = order
            .checks
            .iter()
            .map(|check| Ok((check, self.setup.build(&check.surface)?)))
            .collect::<Result<Vec<_>, Diagnostic>>()?;
        if checks.is_empty() {
            return Err(Diagnostic::error("the cut has no check surface").into());
        }
        if self.setup.side.or(self.tool.kept_side) != Some(DriveSide::On) {
            self.need_cutter();
        }
        let (route, origin) = (Route { from, turn: order.turn, drive, checks }, self.tool.actual.unwrap_or(from));
        let (outcome, mut progress) = self.follow(&route, origin)?;
        let part_name = self.setup.part.named.name.clone();
        self.tell(log, |out| progress.tell(out, &route.drive.named.name, &part_name));
        self.warnings.append(&mut progress.warnings);
        self.tool.actual = Some(progress.steps.last().map_or(origin, Step::end)).filter(|_| self.cutting);
        self.cut_with_slow_down(origin, progress.steps, log)?;
        let arrival = outcome?;
        (self.tool.pose, self.tool.forward, self.tool.aimed) = (Some(arrival.pose), Some(arrival.forward), false);
        (self.tool.kept_side, self.tool.last_aim) = (Some(arrival.side), None);
        self.tool.rays.clear();
        Ok(route.checks[arrival.check].0.transfer.map_or(Ok(()), |label| self.transfers.jump(label, self.span))?)
    }

    /// An error is for a cut that cannot start.
    fn follow(&mut self, route: &Route, origin: Pose) -> Result<Attempt, Diagnostic> {
        let checks = || route.checks.iter().map(|check| &check.1);
        smooth_only(&route.drive, "drive")?;
        checks().try_for_each(|check| smooth_only(check, "check"))?;
        if self.setup.part.is_faceted() {
            let (stop, part) = self.standing();
            if let Some(floor) = self.mesh_floor((stop, &part), checks().chain([&route.drive]))? {
                let stated = |check: &(&Check, Built)| match check.0.stop {
                    CheckStop::Stated(stop) => Some(stop),
                    CheckStop::Implied(..) => None,
                };
                no_part_tangency(route.checks.iter().filter_map(stated), &part)?;
                if matches!(route.turn, Turn::Up | Turn::Down) {
                    let error = format!("{} is an STL mesh, on which a turn is seen from above", part.named.name);
                    return Err(Diagnostic::error(error).help("use GOFWD, GOBACK, GOLFT or GORGT"));
                }
                floor.bears(origin)?;
                let (outcome, mut progress) = self.in_plan(floor.level(origin.tip.z), |this| this.solve_cut(route));
                let laid = floor.lay(origin, &mut progress.steps);
                let pose = progress.steps.last().map_or(origin, Step::end);
                return Ok((laid.and(outcome).map(|arrival| Arrival { pose, ..arrival }), progress));
            }
        }
        self.vet_limit(&route.from)?;
        if let Some(warning) = self.above_limit(&route.from)
            && let (Ok(arrival), mut progress) = self.without_limit(|this| this.solve_cut(route))
        {
            progress.warnings.push(warning);
            return Ok((Ok(arrival), progress));
        }
        let (outcome, progress) = self.solve_cut(route);
        let vetted = progress.stations.iter().try_for_each(|station| self.vet_limit(&station.pose));
        Ok((outcome.and_then(|arrival| vetted.map(|()| arrival)), progress))
    }

    fn solve_cut(&self, route: &Route) -> Attempt {
        let (setup, tool, mut progress) = (&self.setup, &self.tool, Progress::default());
        let &Route { from, turn, ref drive, ref checks } = route;
        let overlaps = |side| {
            setup.touch(drive, Slot::Drive, Stance::Beside(side)).gap(&from).value
                < -setup.band(Slot::Drive).allowance()
        };
        let hollow =
            Some(drive).filter(|drive| !drive.surface.is_convex() || drive.surface.foot(from.tip).distance < 0.0);
        let outcome = setup.with_room(&setup.part, hollow.filter(|_| overlaps(1.0) && overlaps(-1.0)), None, |stubs| {
            let mut attempt = Progress::default();
            let outcome = Cut { setup, tool, from, turn, drive, checks, stubs }.solve(&mut attempt);
            if outcome.is_ok() || stubs.part.or(stubs.drive).is_none() {
                progress = attempt;
            }
            outcome
        });
        let outcome = outcome.map(|(arrival, cramped)| {
            progress.warnings.extend(cramped);
            arrival
        });
        (outcome, progress)
    }
}

fn no_part_tangency(mut stops: impl Iterator<Item = Stop>, mesh: &Built) -> Result<(), Diagnostic> {
    if stops.any(|stop| stop == Stop::Pstan) {
        let error = format!("{} is an STL mesh, which has no tangency for PSTAN to find", mesh.named.name);
        return Err(Diagnostic::error(error).help("stop TO, ON or PAST an upright surface"));
    }
    Ok(())
}
