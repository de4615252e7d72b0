//! A start-up or a cut, from its statement to its result: on an STL mesh, under LIMSRF, or as it stands.

use super::cut::{Arrival, CutProblem};
use super::end_only::retry_with_end_only;
use super::limit::{above_limit, require_wall_height};
use super::mesh::{MeshFloor, refuse_mesh};
use super::progress::CutProgress;
use super::start_up::StartUpProblem;
use crate::calc::solver::{NamedSurface, Relation};
use crate::calc::state::{CutterPosition, MotionSetup, Slot, SurfaceCache};
use crate::calc::step::MotionStep;
use crate::cl::instruction::{self, Check, CheckStop, DriveSide, Stop, Turn};
use crate::diag::Diagnostic;
use crate::geom::Pose;

/// Where a start-up ends, and its warnings.
type StartUpResult = Result<(Pose, Vec<Diagnostic>), Diagnostic>;
/// How a cut ended, and what it had done by then.
type CutResult = (Result<Arrival, Diagnostic>, CutProgress);

/// GO or OFFSET, with its surfaces built.
pub struct StartUpMotion {
    from: Pose,
    is_offset: bool,
    /// The drive surface, then the part and the check surface if they are given.
    surfaces: Vec<(Stop, NamedSurface)>,
}

impl StartUpMotion {
    pub fn new(order: &instruction::StartUp, from: Pose, cache: &mut SurfaceCache) -> Result<Self, Diagnostic> {
        let surfaces = order.surfaces.iter().map(|(stop, named)| Ok((*stop, cache.build(named)?)));
        let surfaces = surfaces.collect::<Result<Vec<_>, Diagnostic>>()?;
        if surfaces.is_empty() {
            return Err("the start-up has no surface".into());
        }
        Ok(StartUpMotion { from, is_offset: order.offset, surfaces })
    }

    pub fn ends_on_drive(&self) -> bool {
        self.surfaces[0].0 == Stop::On
    }

    /// Whether the cutter at `end` has come down onto the drive surface, and not beside it.
    pub fn lands_on_drive(&self, end: Pose) -> bool {
        self.surfaces[0].1.geometry.foot(end.tip).normal.cross(&end.axis).norm() < 1e-6
    }

    /// The part surface that it names for the motions that follow, and whether the tip is ON it.
    pub fn into_part_surface(self) -> Option<(NamedSurface, bool)> {
        self.surfaces.into_iter().nth(1).map(|(stop, part)| (part, stop == Stop::On))
    }

    pub fn solve(&self, setup: MotionSetup, position: &CutterPosition, multax: bool) -> StartUpResult {
        let solve = |setup: MotionSetup, surfaces: &[(Stop, NamedSurface)]| {
            let (&StartUpMotion { from, is_offset, .. }, mut warnings) = (self, vec![]);
            let [drive, part, check] = [0, 1, 2].map(|n| surfaces.get(n).map(|(_, surface)| surface));
            let (end, warning) = retry_with_end_only(setup, part.unwrap_or(setup.part), drive, check, |end_only| {
                warnings.clear();
                StartUpProblem { setup, position, from, is_offset, surfaces, end_only, multax }.solve(&mut warnings)
            })?;
            warnings.extend(warning);
            Ok((end, warnings))
        };
        let walls = || self.surfaces.iter().step_by(2);
        walls().zip(["drive", "check"]).try_for_each(|((_, wall), role)| refuse_mesh(wall, role))?;
        let named_part = self.surfaces.get(1).map(|(stop, part)| (*stop, part));
        if let Some((stop, part)) = named_part.or((!position.ignores_part_surface()).then(|| part_in_force(setup)))
            && let Some(floor) = MeshFloor::new(setup, stop, part, walls().map(|(_, wall)| wall))?
        {
            floor.refuse_pstan(self.surfaces.iter().map(|surface| surface.0))?;
            let (level, mut surfaces) = (floor.level(self.from.tip.z), self.surfaces.clone());
            surfaces.iter_mut().skip(1).take(1).for_each(|part| *part = (Stop::On, level.clone()));
            let (end, warnings) = solve(MotionSetup { part: &level, tip_on_part: true, ..setup }, &surfaces)?;
            return Ok((floor.lowered(end)?, warnings));
        }
        let result = solve(setup, &self.surfaces);
        let Ok((end, _)) = result else { return require_wall_height(setup, &self.from).and(result) };
        require_wall_height(setup, &end)?;
        // Above the limit surface the walls are taken at full height: a plunge from over one would be into it.
        let touches_a_wall = || walls().any(|(stop, _)| matches!(stop, Stop::To | Stop::Past));
        let Some(warning) = above_limit(setup, &end).filter(|_| touches_a_wall()) else { return result };
        let (end, mut warnings) = solve(MotionSetup { limit: None, ..setup }, &self.surfaces)?;
        warnings.push(above_limit(setup, &end).unwrap_or(warning));
        Ok((end, warnings))
    }
}

/// GOFWD, GOLFT or one of their kin, with its surfaces built.
pub struct CutMotion<'a> {
    position: &'a CutterPosition,
    from: Pose,
    turn: Turn,
    drive: NamedSurface,
    checks: Vec<(&'a Check, NamedSurface)>,
}

impl<'a> CutMotion<'a> {
    pub fn new(
        order: &'a instruction::Cut,
        position: &'a CutterPosition,
        cache: &mut SurfaceCache,
    ) -> Result<Self, Diagnostic> {
        let (from, drive) = (position.known()?, cache.build(&order.drive)?);
        let checks = order.checks.iter().map(|check| Ok((check, cache.build(&check.surface)?)));
        let checks = checks.collect::<Result<Vec<_>, Diagnostic>>()?;
        if checks.is_empty() {
            return Err("the cut has no check surface".into());
        }
        Ok(CutMotion { position, from, turn: order.turn, drive, checks })
    }

    /// Whether the cutter's size matters, as it does unless the tip is ON the drive surface.
    pub fn needs_cutter(&self, setup: MotionSetup) -> bool {
        setup.side.or(self.position.side()) != Some(DriveSide::On)
    }

    /// Where the first move starts.
    pub fn origin(&self) -> Pose {
        self.position.actual().unwrap_or(self.from)
    }

    /// The outer error is for a cut that cannot start.
    pub fn solve(&self, setup: MotionSetup) -> Result<CutResult, Diagnostic> {
        let checks = || self.checks.iter().map(|check| &check.1);
        refuse_mesh(&self.drive, "drive")?;
        checks().try_for_each(|check| refuse_mesh(check, "check"))?;
        let (stop, part) = part_in_force(setup);
        if let Some(floor) = MeshFloor::new(setup, stop, part, checks().chain([&self.drive]))? {
            return self.over_mesh(setup, &floor);
        }
        require_wall_height(setup, &self.from)?;
        if let Some(warning) = above_limit(setup, &self.from)
            && let (Ok(arrival), mut progress) = self.follow(MotionSetup { limit: None, ..setup })
        {
            progress.warnings.push(warning);
            return Ok((Ok(arrival), progress));
        }
        let (outcome, progress) = self.follow(setup);
        let limited = progress.points.iter().try_for_each(|point| require_wall_height(setup, &point.pose));
        Ok((outcome.and_then(|arrival| limited.map(|()| arrival)), progress))
    }

    fn over_mesh(&self, setup: MotionSetup, floor: &MeshFloor) -> Result<CutResult, Diagnostic> {
        floor.refuse_pstan(self.checks.iter().filter_map(|(check, _)| match check.stop {
            CheckStop::Stated(stop) => Some(stop),
            CheckStop::Implied(..) => None,
        }))?;
        floor.refuse_vertical_turn(self.turn)?;
        let origin = self.origin();
        floor.require_contact(origin)?;
        let (outcome, mut progress) =
            self.follow(MotionSetup { part: &floor.level(origin.tip.z), tip_on_part: true, ..setup });
        let projected = floor.project(origin, &mut progress.steps);
        let pose = progress.steps.last().map_or(origin, MotionStep::end);
        Ok((projected.and(outcome).map(|arrival| Arrival { pose, ..arrival }), progress))
    }

    fn follow(&self, setup: MotionSetup) -> CutResult {
        let (&CutMotion { position, from, turn, ref drive, ref checks }, mut progress) = (self, CutProgress::default());
        let gouges = |side| {
            let contact = setup.contact(drive, Slot::Drive, Relation::Beside(side));
            contact.gap(&from).value < -contact.band.allowance()
        };
        let concave =
            Some(drive).filter(|drive| !drive.geometry.is_convex() || drive.geometry.foot(from.tip).distance < 0.0);
        let too_tight = concave.filter(|_| gouges(1.0) && gouges(-1.0));
        let outcome = retry_with_end_only(setup, setup.part, too_tight, None, |end_only| {
            let mut attempt = CutProgress::default();
            let outcome = CutProblem { setup, position, from, turn, drive, checks, end_only }.solve(&mut attempt);
            if outcome.is_ok() || end_only.part.or(end_only.drive).is_none() {
                progress = attempt;
            }
            outcome
        });
        let outcome = outcome.map(|(arrival, warning)| {
            progress.warnings.extend(warning);
            arrival
        });
        (outcome, progress)
    }
}

/// Whether the cutter is TO or ON the part surface, and that surface.
fn part_in_force<'a>(setup: MotionSetup<'a>) -> (Stop, &'a NamedSurface) {
    (if setup.tip_on_part { Stop::On } else { Stop::To }, setup.part)
}
