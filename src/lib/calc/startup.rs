//! GO and OFFSET: one straight move that brings the cutter against its surfaces.

use super::explain;
use super::setup::{Built, Setup, Slot, Stubs};
use super::solver::{Halt, Heading, Rig, Stance, Third, Touch, Track, Watch, nearest_stand, pierce};
use super::tool::Tool;
use crate::cl::instruction::{AxisRule, Stop};
use crate::diag::Diagnostic;
use crate::geom::surface::Plane;
use crate::geom::{Pose, Vec3, across, any_across, shown, square_to};

pub struct StartUp<'a> {
    pub setup: &'a Setup,
    pub tool: &'a Tool,
    pub from: Pose,
    /// OFFSET, not GO.
    pub offset: bool,
    /// Drive, part and check surface, as many as were given.
    pub surfaces: &'a [(Stop, Built)],
    pub stubs: Stubs<'a>,
    pub multax: bool,
}

impl<'a> StartUp<'a> {
    /// Where the move ends.
    pub fn solve(&self, warnings: &mut Vec<Diagnostic>) -> Result<Pose, Diagnostic> {
        let drive = self.touch(0, Slot::Drive, warnings);
        let drive = Touch { cutter: self.stubs.drive.unwrap_or(drive.cutter), ..drive };
        let ray = self.tool.forward.filter(|_| self.tool.aimed || self.offset);
        if let Some(misfit) = explain::misfit(&drive, self.from).filter(|_| ray.is_none() || self.surfaces.len() > 2) {
            return Err(misfit);
        }
        let floating = self.tool.no_part_surface && self.surfaces.len() == 1;
        let level = Built::plane("the cutter's level".into(), Plane::through(self.from.tip, self.from.axis));
        let part = match self.surfaces.len() {
            1 if floating => self.setup.touch(&level, Slot::Part, Stance::On),
            1 => self.standing_part(),
            _ => self.touch(1, Slot::Part, warnings),
        };
        let part = Touch { cutter: self.stubs.part.unwrap_or(part.cutter), ..part };
        let rig = Rig::new(part, drive, self.setup.rule, self.heading(&part, &drive, ray));
        explain::unruled(&rig, self.from.tip)?;
        let end = match (self.surfaces.get(2), ray) {
            (Some((Stop::Tanto | Stop::Pstan, _)), _) => self.to_tangency(&rig)?,
            _ if self.tool.rays.iter().skip(1).any(Option::is_some) && !self.offset => {
                self.by_stages(&rig, warnings)?
            }
            (Some(_), _) => self.to_three(&rig, &self.touch(2, Slot::Check(0), warnings), ray)?,
            (None, Some(ray)) if floating || self.offset => self.along(&rig, ray, floating)?,
            (None, Some(ray)) => self.guided(&rig, ray, warnings)?,
            (None, None) if self.offset => {
                return Err(
                    Diagnostic::error("OFFSET needs a direction").help("give one with INDIRV or INDIRP just before it")
                );
            }
            (None, None) if self.is_equally_near_all_round(&drive) => {
                let lost = format!("from {}, no one point of {} is the nearest", shown(self.from.tip), drive.name());
                let help = "say which way to go with INDIRV or INDIRP just before it, or add a check surface";
                let ray = self.tool.last_aim.ok_or_else(|| Diagnostic::error(&lost).at(drive.named.span).help(help))?;
                warnings.push(
                    Diagnostic::warning(format!(
                        "{lost}; the cutter goes towards {}, as an earlier INDIRV or INDIRP said",
                        shown(ray)
                    ))
                    .help(help),
                );
                self.along(&rig, ray, floating)?
            }
            (None, None) => self.to_nearest(&rig)?,
        };
        if part.stance != Stance::On && part.gap(&end).normal.dot(&end.axis) < -0.5 && part.cutter.height() > 0.0 {
            let warning = format!(
                "the cutter ends under {}, with its top against it and its tip at {}",
                part.name(),
                shown(end.tip)
            );
            warnings.push(
                Diagnostic::warning(warning)
                    .help("TO means the side that the middle of the cutter is on; start from above the surface"),
            );
        }
        Ok(end)
    }

    /// Which way a lead or a lag is taken. A direction square to the path would flip it during the search.
    fn heading(&self, part: &Touch, drive: &Touch, ray: Option<Vec3>) -> Heading {
        let (floor, wall) = (part.gap(&self.from), drive.gap(&self.from));
        let line = floor.normal.cross(&wall.normal);
        match ray.filter(|ray| ray.dot(&line).abs() > 0.1) {
            Some(ray) => Heading::Towards(ray),
            None => Heading::Sense(ray.or(self.tool.forward).map_or(1.0, |forward| forward.dot(&line).signum())),
        }
    }

    /// The cutter's relation to the statement's `n`th surface.
    fn touch(&self, n: usize, slot: Slot, warnings: &mut Vec<Diagnostic>) -> Touch<'a> {
        let (stop, built) = &self.surfaces[n];
        let touch = self.setup.touch(built, slot, Stance::On);
        if *stop == Stop::On {
            return touch;
        }
        let (middle, normal) = (touch.side_of_middle(&self.from), touch.gap(&self.from).normal);
        let facing = |onwards: Vec3| Some(-normal.dot(&onwards)).filter(|facing| facing.abs() > 1e-9);
        let aimed = self.tool.forward.filter(|_| self.tool.aimed);
        let side = match self.tool.surface_vectors.get(n).copied().flatten().and_then(facing) {
            Some(side) => side,
            None if middle.abs() > 1e-9 * (1.0 + self.from.tip.amax()) => middle,
            None if slot == Slot::Part && normal.dot(&self.from.axis).abs() > 1e-9 => normal.dot(&self.from.axis),
            None => aimed.and_then(facing).unwrap_or_else(|| {
                let warning = format!(
                    "the cutter starts on {}, so either side could be TO; it takes the side towards {}",
                    touch.name(),
                    shown(-normal)
                );
                warnings.push(
                    Diagnostic::warning(warning)
                        .at(built.named.span)
                        .help("say which side with SRFVCT, or start clear of the surface"),
                );
                -1.0
            }),
        };
        touch.with(Stance::Beside(side.signum() * if *stop == Stop::Past { -1.0 } else { 1.0 }))
    }

    /// The part surface already in force. The cutter stands on top of a plane, wherever it comes from.
    fn standing_part(&self) -> Touch<'a> {
        let part = self.setup.touch(&self.setup.part, Slot::Part, Stance::On);
        let upwards =
            Some(part.gap(&self.from).normal.dot(&self.from.axis)).filter(|up| part.is_plane() && up.abs() > 1e-9);
        if self.setup.tip_on_part {
            part
        } else {
            part.with(Stance::Beside(upwards.unwrap_or_else(|| part.side_of_middle(&self.from)).signum()))
        }
    }

    fn distance(&self) -> impl Fn(Vec3) -> f64 + use<> {
        let from = self.from.tip;
        move |tip| (tip - from).norm()
    }

    /// Whether the cutter is at the centre of a circle, or somewhere else where the least move changes the nearest point.
    fn is_equally_near_all_round(&self, drive: &Touch) -> bool {
        let (from, normal) = (self.from, drive.gap(&self.from).normal);
        let nudges = [any_across(normal), normal].map(|direction| direction * 1e-5 * drive.band.width());
        let turns = |nudge: Vec3| drive.gap(&Pose { tip: from.tip + nudge, ..from }).normal.dot(&normal) < 0.5;
        drive.runs_along(from.axis) && nudges.iter().any(|&nudge| turns(nudge) || turns(-nudge))
    }

    /// Whether IBM APT works the move out in the plan view, which ends elsewhere along the wall than its search in
    /// space does. An old program must come to the same place here.
    fn is_in_plan(&self, rig: &Rig) -> bool {
        let (axis, drive) = (self.from.axis, &rig.drive);
        let upright = drive.is_plane() && drive.runs_along(axis) || drive.circle(axis).is_some();
        let plain = !self.multax && !self.setup.cutter_has_angles && self.tool.surface_vectors.is_empty();
        upright && plain && rig.axis_is_fixed() && rig.part.is_plane() && rig.part.thick == 0.0 && drive.thick == 0.0
    }

    /// Where the tip, going along a ray, is a cutter's radius short of piercing a surface.
    fn short_of(&self, touch: &Touch, from: Pose, ray: Vec3) -> Option<Pose> {
        let (on, ahead) = (touch.with(Stance::On), Pose { tip: from.tip + ray * touch.band.width(), ..from });
        let hit = self.reach(&on, ahead, ray).or_else(|| self.reach(&on, from, ray))?;
        let short = if touch.stance == Stance::On { 0.0 } else { self.setup.cutter_diameter / 2.0 + touch.thick };
        Some(Pose { tip: hit.tip - ray * short, ..hit })
    }

    /// A start-up that INDIRV or INDIRP steers, onto a part surface.
    fn guided(&self, rig: &Rig<'a>, ray: Vec3, warnings: &mut Vec<Diagnostic>) -> Result<Pose, Diagnostic> {
        let nearest = |from: Pose| {
            nearest_stand(rig, from, Third::Nearest(from.tip), |tip| (tip - from.tip).norm()).map(|found| found.pose)
        };
        let pierced = || nearest(self.short_of(&rig.drive, self.from, ray)?);
        if let Some(end) = (rig.drive.runs_along(self.from.axis) && !self.is_in_plan(rig)).then(pierced).flatten() {
            return Ok(end);
        }
        self.along(rig, ray, false).or_else(|error| {
            // With two surfaces named, the direction need only lead the right way.
            let far = [&rig.drive, &rig.part].map(|touch| touch.at(self.from.tip, 1.0).value.abs());
            let end = nearest(Pose { tip: self.from.tip + ray * far[0].max(far[1]), ..self.from });
            let ahead = |end: &Pose| self.surfaces.len() == 2 && (end.tip - self.from.tip).dot(&ray) > 0.0;
            let end = end.filter(ahead).ok_or(error)?;
            let warning =
                format!("the direction given misses {}; the cutter goes to {}", rig.drive.name(), shown(end.tip));
            warnings.push(Diagnostic::warning(warning).help("check INDIRV or INDIRP, or add a check surface"));
            Ok(end)
        })
    }

    /// In the plan view, the cutter goes square to the wall and then down.
    fn to_nearest(&self, rig: &Rig) -> Result<Pose, Diagnostic> {
        let (from, drive) = (self.from, &rig.drive);
        let normal = drive.gap(&from).normal;
        let squarely = square_to(normal, from.axis)
            .filter(|_| self.is_in_plan(rig))
            .and_then(|along| rig.settle(from, Third::Plane(from.tip, along), [0.0; 2], f64::INFINITY));
        let found = squarely.or_else(|| nearest_stand(rig, from, Third::Nearest(from.tip), self.distance()));
        found.map(|station| station.pose).ok_or_else(|| explain::no_stand(rig, None, from))
    }

    /// The first pose on a ray at which a touch holds.
    fn reach(&self, touch: &Touch, from: Pose, ray: Vec3) -> Option<Pose> {
        pierce(|pose| touch.gap(pose), touch.band, 0.0, from, ray, self.setup.far())
    }

    /// Where the cutter, sliding along a ray, stops for the drive surface, and how it then stands to it. As in a
    /// cut, TO is where it starts to overlap, PAST where it stops, and ON the next crossing.
    fn slide(&self, drive: &Touch<'a>, from: Pose, ray: Vec3) -> Option<(Pose, Touch<'a>)> {
        let (stop, on) = (self.surfaces[0].0, drive.with(Stance::On));
        let told = self.tool.surface_vectors.first().is_some_and(Option::is_some);
        if stop == Stop::On || self.offset {
            let ahead = Pose { tip: from.tip + ray * drive.band.width(), ..from };
            let hit = self.reach(&on, ahead, ray).or_else(|| self.reach(&on, from, ray))?;
            let onwards = on.gap(&hit).normal.dot(&ray).signum() * if stop == Stop::Past { 1.0 } else { -1.0 };
            return Some((hit, if stop == Stop::On || told { *drive } else { drive.with(Stance::Beside(onwards)) }));
        }
        if told || drive.cutter.radius() + drive.thick <= drive.band.width() {
            return Some((self.reach(drive, from, ray)?, *drive));
        }
        let hit = pierce(
            |pose| drive.clearance(pose),
            drive.band,
            if stop == Stop::Past { 1.0 } else { -1.0 },
            from,
            ray,
            self.setup.far(),
        )?;
        Some((hit, drive.with(Stance::Beside(drive.side_of_middle(&hit).signum()))))
    }

    /// The cutter slides along the ray, seen along its axis, to the first answer.
    fn along(&self, rig: &Rig<'a>, ray: Vec3, floating: bool) -> Result<Pose, Diagnostic> {
        let from = self.from;
        let ray = if floating { ray } else { across(ray, from.axis).try_normalize(1e-9).unwrap_or(ray) };
        let lowered = [-1.0, 1.0]
            .into_iter()
            .filter(|_| !floating)
            .find_map(|sense| self.reach(&rig.part, from, from.axis * sense));
        let (hit, drive) =
            lowered.into_iter().chain([from]).find_map(|start| self.slide(&rig.drive, start, ray)).ok_or_else(
                || {
                    let error = format!(
                        "going from {} towards {}, the cutter never reaches {}",
                        shown(from.tip),
                        shown(ray),
                        rig.drive.name()
                    );
                    Diagnostic::error(error)
                        .at(rig.drive.named.span)
                        .help("check the direction given by INDIRV or INDIRP, and whether TO or PAST is meant")
                },
            )?;
        let rig = &Rig { drive, ..*rig };
        if let Some(misfit) = explain::misfit(&drive, hit) {
            return Err(misfit);
        }
        let (hit, ray) = match drive.stance {
            Stance::Beside(side) if self.offset => {
                let normal = drive.at(hit.tip, side).normal;
                (
                    self.reach(&drive, hit, normal * -drive.gap(&hit).value.signum())
                        .ok_or_else(|| explain::no_stand(rig, None, from))?,
                    normal,
                )
            }
            _ => (hit, ray),
        };
        if floating {
            let level = Built::plane("the cutter's level".into(), Plane::through(hit.tip, from.axis));
            let rig = Rig { part: self.setup.touch(&level, Slot::Part, Stance::On), ..*rig };
            let leant = || {
                nearest_stand(&rig, hit, Third::Nearest(hit.tip), |tip| (tip - hit.tip).norm())
                    .map(|station| station.pose)
            };
            return if rig.axis_is_fixed() { Some(hit) } else { leant() }
                .ok_or_else(|| explain::no_stand(&rig, None, from));
        }
        let third = square_to(ray, from.axis).map_or(Third::Nearest(hit.tip), |aside| Third::Plane(hit.tip, aside));
        let found = rig
            .settle(hit, third, [0.0; 2], f64::INFINITY)
            .or_else(|| nearest_stand(rig, hit, third, |tip| (tip - hit.tip).norm()));
        found.map(|station| station.pose).ok_or_else(|| explain::no_stand(rig, None, from))
    }

    /// With a direction for each surface, the search starts from where they lead, one after the other.
    fn by_stages(&self, rig: &Rig, warnings: &mut Vec<Diagnostic>) -> Result<Pose, Diagnostic> {
        if self.tool.rays.len() > self.surfaces.len() {
            return Err("INDIRV or INDIRP gave more directions than this start-up has surfaces".into());
        }
        let check = self.surfaces.get(2).map(|_| self.touch(2, Slot::Check(0), warnings));
        let check = check.map(|check| Touch { cutter: self.stubs.check.unwrap_or(check.cutter), ..check });
        let touches = || [&rig.drive, &rig.part].into_iter().chain(&check);
        let mut near = self.from;
        for (touch, ray) in touches().zip(&self.tool.rays).filter_map(|(touch, &ray)| Some((touch, ray?))) {
            let farthest = touches().map(|touch| touch.at(near.tip, 1.0).value.abs()).fold(0.0, f64::max);
            near = self.short_of(touch, near, ray).unwrap_or(Pose { tip: near.tip + ray * farthest, ..near });
        }
        let third = check.as_ref().map_or(Third::Nearest(near.tip), Third::Touch);
        let found = nearest_stand(rig, near, third, |tip| (tip - near.tip).norm());
        found.map(|station| station.pose).ok_or_else(|| explain::no_stand(rig, check.as_ref(), self.from))
    }

    fn to_three(&self, rig: &Rig, check: &Touch, ray: Option<Vec3>) -> Result<Pose, Diagnostic> {
        let check = &Touch { cutter: self.stubs.check.unwrap_or(check.cutter), ..*check };
        if let Some(misfit) = explain::misfit(check, self.from) {
            return Err(misfit);
        }
        let from = self.from;
        let near = ray.and_then(|ray| self.short_of(&rig.drive, from, ray)).unwrap_or(from);
        // An answer behind the direction given is taken only for want of one ahead.
        let behind = |tip: Vec3| ray.is_some_and(|ray| ray.dot(&(tip - from.tip)) < -rig.width());
        let cost = |tip: Vec3| (tip - near.tip).norm() + if behind(tip) { self.setup.far() } else { 0.0 };
        let found = nearest_stand(rig, near, Third::Touch(check), cost);
        found.map(|station| station.pose).ok_or_else(|| explain::no_stand(rig, Some(check), from))
    }

    /// The cutter comes onto the first two surfaces, and follows them each way to the nearer tangency.
    fn to_tangency(&self, rig: &Rig) -> Result<Pose, Diagnostic> {
        let (stop, built) = &self.surfaces[2];
        let check = self.setup.touch(built, Slot::Check(0), Stance::On);
        let near = nearest_stand(rig, self.from, Third::Nearest(self.from.tip), self.distance());
        let near = near.ok_or_else(|| explain::no_stand(rig, None, self.from))?;
        let ends = [1.0, -1.0].into_iter().filter_map(|sense| {
            let rig = Rig { heading: Heading::Sense(sense), ..*rig };
            let mut watch = [Watch::new(check, *stop, 1)];
            let track = Track::follow(&rig, rig.survey(near.pose)?, &mut watch, self.setup.far());
            if watch[0].started_tangent {
                Some(near.pose)
            } else {
                (track.halt == Halt::Arrived(0)).then_some(track.last().pose)
            }
        });
        let distance = self.distance();
        ends.min_by(|a, b| distance(a.tip).total_cmp(&distance(b.tip))).ok_or_else(|| {
            let held = if *stop == Stop::Tanto { &rig.drive } else { &rig.part };
            Diagnostic::error(format!("{} is nowhere tangent to {}", check.name(), held.name()))
                .at(built.named.span)
                .help("use TO, ON or PAST where surfaces cross")
        })
    }
}

/// The pose from which a move starts: a fixed tool axis takes effect at once.
pub fn under_rule(pose: Pose, rule: AxisRule) -> Pose {
    if let AxisRule::Fixed(axis) = rule { Pose { axis, ..pose } } else { pose }
}
