//! GO and OFFSET: one straight move that brings the cutter against its surfaces.

use super::end_only::EndOnly;
use crate::calc::explain::contour::{cutter_too_large, require_rulings};
use crate::calc::explain::start_up as explain;
use crate::calc::solver::{
    CheckSurface, ContactConstraint, ExactPath, Heading, NamedSurface, PartAndDrive, PathEnd, Relation, ThirdCondition,
    nearest_solution, pierce,
};
use crate::calc::state::{CutterPosition, MotionSetup, Slot};
use crate::cl::instruction::Stop;
use crate::diag::Diagnostic;
use crate::geom::surface::Plane;
use crate::geom::{Pose, Vec3, across, any_across, square_to};

/// One attempt at a start-up.
pub struct StartUpProblem<'a> {
    pub setup: MotionSetup<'a>,
    pub position: &'a CutterPosition,
    pub from: Pose,
    /// OFFSET, not GO.
    pub is_offset: bool,
    /// Drive, part and check surface, as many as were given.
    pub surfaces: &'a [(Stop, NamedSurface)],
    pub end_only: EndOnly<'a>,
    pub multax: bool,
}

impl<'a> StartUpProblem<'a> {
    /// Where the move ends.
    pub fn solve(&self, warnings: &mut Vec<Diagnostic>) -> Result<Pose, Diagnostic> {
        let drive = self.contact(0, Slot::Drive, warnings);
        let drive = self.end_only.apply(Slot::Drive, drive);
        let ray = if self.is_offset { self.position.forward() } else { self.position.stated_direction() };
        if let Some(error) = cutter_too_large(&drive, self.from).filter(|_| ray.is_none() || self.surfaces.len() > 2) {
            return Err(error);
        }
        let no_part = self.position.ignores_part_surface() && self.surfaces.len() == 1;
        let level = NamedSurface::plane("the cutter's level".into(), Plane::through(self.from.tip, self.from.axis));
        let part = match self.surfaces.len() {
            1 if no_part => self.setup.contact(&level, Slot::Part, Relation::On),
            1 => self.part_in_force(),
            _ => self.contact(1, Slot::Part, warnings),
        };
        let part = self.end_only.apply(Slot::Part, part);
        let guides = PartAndDrive::new(part, drive, self.setup.rule, self.heading(&part, &drive, ray));
        require_rulings(&guides, self.from.tip)?;
        let end = match (self.surfaces.get(2), ray) {
            (Some((Stop::Tanto | Stop::Pstan, _)), _) => self.to_tangency(&guides)?,
            _ if self.position.directions().iter().skip(1).any(Option::is_some) && !self.is_offset => {
                self.by_stages(&guides, warnings)?
            }
            (Some(_), _) => self.to_three(&guides, &self.contact(2, Slot::Check(0), warnings), ray)?,
            (None, Some(ray)) if no_part || self.is_offset => self.along(&guides, ray, no_part)?,
            (None, Some(ray)) => self.guided(&guides, ray, warnings)?,
            (None, None) if self.is_offset => {
                return Err(
                    Diagnostic::error("OFFSET needs a direction").help("give one with INDIRV or INDIRP just before it")
                );
            }
            (None, None) if self.is_equally_near_all_round(&drive) => {
                let earlier = self.position.earlier_direction();
                let message = explain::no_nearest_point(&drive, self.from.tip, earlier);
                let Some(ray) = earlier else { return Err(message) };
                warnings.push(message);
                self.along(&guides, ray, no_part)?
            }
            (None, None) => self.to_nearest(&guides)?,
        };
        if part.relation != Relation::On && part.gap(&end).normal.dot(&end.axis) < -0.5 && part.cutter.height() > 0.0 {
            warnings.push(explain::ends_underneath(&part, end.tip));
        }
        Ok(end)
    }

    /// Which way a lead or a lag is taken. A direction square to the path would flip it during the search.
    fn heading(&self, part: &ContactConstraint, drive: &ContactConstraint, ray: Option<Vec3>) -> Heading {
        let (floor, wall) = (part.gap(&self.from), drive.gap(&self.from));
        let line = floor.normal.cross(&wall.normal);
        match ray.filter(|ray| ray.dot(&line).abs() > 0.1) {
            Some(ray) => Heading::Towards(ray),
            None => Heading::Sense(ray.or(self.position.forward()).map_or(1.0, |forward| forward.dot(&line).signum())),
        }
    }

    /// The cutter's relation to the statement's `n`th surface.
    fn contact(&self, n: usize, slot: Slot, warnings: &mut Vec<Diagnostic>) -> ContactConstraint<'a> {
        let (stop, surface) = &self.surfaces[n];
        let contact = self.setup.contact(surface, slot, Relation::On);
        if *stop == Stop::On {
            return contact;
        }
        let (middle, normal) = (contact.side_of_middle(&self.from), contact.gap(&self.from).normal);
        let facing = |onwards: Vec3| Some(-normal.dot(&onwards)).filter(|facing| facing.abs() > 1e-9);
        let stated = self.position.stated_direction();
        let side = match self.position.surface_vectors().get(n).copied().flatten().and_then(facing) {
            Some(side) => side,
            None if middle.abs() > 1e-9 * (1.0 + self.from.tip.amax()) => middle,
            None if slot == Slot::Part && normal.dot(&self.from.axis).abs() > 1e-9 => normal.dot(&self.from.axis),
            None => stated.and_then(facing).unwrap_or_else(|| {
                warnings.push(explain::either_side(&contact, -normal));
                -1.0
            }),
        };
        contact.with(Relation::Beside(side.signum() * if *stop == Stop::Past { -1.0 } else { 1.0 }))
    }

    /// The part surface already in force. The cutter goes on top of a plane, wherever it comes from.
    fn part_in_force(&self) -> ContactConstraint<'a> {
        let part = self.setup.contact(self.setup.part, Slot::Part, Relation::On);
        let upwards = Some(part.gap(&self.from).normal.dot(&self.from.axis))
            .filter(|up| part.surface.is_plane() && up.abs() > 1e-9);
        if self.setup.tip_on_part {
            part
        } else {
            part.with(Relation::Beside(upwards.unwrap_or_else(|| part.side_of_middle(&self.from)).signum()))
        }
    }

    fn distance(&self) -> impl Fn(Vec3) -> f64 + use<> {
        let from = self.from.tip;
        move |tip| (tip - from).norm()
    }

    /// Whether the cutter is at the centre of a circle, or somewhere else where the least move changes the nearest
    /// point.
    fn is_equally_near_all_round(&self, drive: &ContactConstraint) -> bool {
        let (from, normal) = (self.from, drive.gap(&self.from).normal);
        let nudges = [any_across(normal), normal].map(|direction| direction * 1e-5 * drive.band.width());
        let turns = |nudge: Vec3| drive.gap(&Pose { tip: from.tip + nudge, ..from }).normal.dot(&normal) < 0.5;
        drive.surface.runs_along(from.axis) && nudges.iter().any(|&nudge| turns(nudge) || turns(-nudge))
    }

    /// Whether IBM APT works the move out in the plan view, which ends elsewhere along the wall than its search in
    /// space does. An old program must come to the same place here.
    fn is_in_plan(&self, guides: &PartAndDrive) -> bool {
        let (axis, drive) = (self.from.axis, &guides.drive);
        let upright =
            drive.surface.is_plane() && drive.surface.runs_along(axis) || drive.surface.circle(axis).is_some();
        let plain = !self.multax && !self.setup.cutter.is_tapered() && self.position.surface_vectors().is_empty();
        upright
            && plain
            && guides.axis_is_fixed()
            && guides.part.surface.is_plane()
            && guides.part.thick == 0.0
            && drive.thick == 0.0
    }

    /// Where the tip, going along a ray, is a cutter's radius short of piercing a surface.
    fn short_of(&self, contact: &ContactConstraint, from: Pose, ray: Vec3) -> Option<Pose> {
        let (on, ahead) = (contact.with(Relation::On), Pose { tip: from.tip + ray * contact.band.width(), ..from });
        let hit = self.reach(&on, ahead, ray).or_else(|| self.reach(&on, from, ray))?;
        let short =
            if contact.relation == Relation::On { 0.0 } else { self.setup.cutter.diameter() / 2.0 + contact.thick };
        Some(Pose { tip: hit.tip - ray * short, ..hit })
    }

    /// A start-up that INDIRV or INDIRP steers, onto a part surface.
    fn guided(&self, guides: &PartAndDrive<'a>, ray: Vec3, warnings: &mut Vec<Diagnostic>) -> Result<Pose, Diagnostic> {
        let nearest = |from: Pose| {
            nearest_solution(guides, from, ThirdCondition::Nearest(from.tip), |tip| (tip - from.tip).norm())
                .map(|found| found.pose)
        };
        let pierced = || nearest(self.short_of(&guides.drive, self.from, ray)?);
        if let Some(end) =
            (guides.drive.surface.runs_along(self.from.axis) && !self.is_in_plan(guides)).then(pierced).flatten()
        {
            return Ok(end);
        }
        self.along(guides, ray, false).or_else(|error| {
            // With two surfaces named, the direction need only lead the right way.
            let far = [&guides.drive, &guides.part].map(|contact| contact.surface.at(self.from.tip, 1.0).value.abs());
            let end = nearest(Pose { tip: self.from.tip + ray * far[0].max(far[1]), ..self.from });
            let ahead = |end: &Pose| self.surfaces.len() == 2 && (end.tip - self.from.tip).dot(&ray) > 0.0;
            let end = end.filter(ahead).ok_or(error)?;
            warnings.push(explain::direction_misses(&guides.drive, end.tip));
            Ok(end)
        })
    }

    /// In the plan view, the cutter goes square to the wall and then down.
    fn to_nearest(&self, guides: &PartAndDrive) -> Result<Pose, Diagnostic> {
        let (from, drive) = (self.from, &guides.drive);
        let normal = drive.gap(&from).normal;
        let squarely = square_to(normal, from.axis)
            .filter(|_| self.is_in_plan(guides))
            .and_then(|along| guides.solve(from, ThirdCondition::Plane(from.tip, along), [0.0; 2], f64::INFINITY));
        let found =
            squarely.or_else(|| nearest_solution(guides, from, ThirdCondition::Nearest(from.tip), self.distance()));
        found.map(|path_point| path_point.pose).ok_or_else(|| explain::no_solution(guides, None, from))
    }

    /// The first pose on a ray at which a constraint holds.
    fn reach(&self, contact: &ContactConstraint, from: Pose, ray: Vec3) -> Option<Pose> {
        pierce(|pose| contact.gap(pose), contact.band, 0.0, from, ray, self.setup.tolerances.search_distance())
    }

    /// Where the cutter, sliding along a ray, stops for the drive surface, and its relation to that. As in a cut, TO is
    /// where it starts to overlap, PAST where it stops, and ON the next crossing.
    fn slide(&self, drive: &ContactConstraint<'a>, from: Pose, ray: Vec3) -> Option<(Pose, ContactConstraint<'a>)> {
        let (stop, on) = (self.surfaces[0].0, drive.with(Relation::On));
        let has_surface_vector = self.position.surface_vectors().first().is_some_and(Option::is_some);
        if stop == Stop::On || self.is_offset {
            let ahead = Pose { tip: from.tip + ray * drive.band.width(), ..from };
            let hit = self.reach(&on, ahead, ray).or_else(|| self.reach(&on, from, ray))?;
            let onwards = on.gap(&hit).normal.dot(&ray).signum() * if stop == Stop::Past { 1.0 } else { -1.0 };
            return Some((
                hit,
                if stop == Stop::On || has_surface_vector { *drive } else { drive.with(Relation::Beside(onwards)) },
            ));
        }
        if has_surface_vector || drive.cutter.radius() + drive.thick <= drive.band.width() {
            return Some((self.reach(drive, from, ray)?, *drive));
        }
        let hit = pierce(
            |pose| drive.clearance(pose),
            drive.band,
            if stop == Stop::Past { 1.0 } else { -1.0 },
            from,
            ray,
            self.setup.tolerances.search_distance(),
        )?;
        Some((hit, drive.with(Relation::Beside(drive.side_of_middle(&hit).signum()))))
    }

    /// The cutter slides along the ray, seen along its axis, to the first answer.
    fn along(&self, guides: &PartAndDrive<'a>, ray: Vec3, no_part: bool) -> Result<Pose, Diagnostic> {
        let from = self.from;
        let ray = if no_part { ray } else { across(ray, from.axis).try_normalize(1e-9).unwrap_or(ray) };
        let lowered = [-1.0, 1.0]
            .into_iter()
            .filter(|_| !no_part)
            .find_map(|sense| self.reach(&guides.part, from, from.axis * sense));
        let reached = lowered.into_iter().chain([from]).find_map(|start| self.slide(&guides.drive, start, ray));
        let (hit, drive) = reached.ok_or_else(|| explain::never_reaches(&guides.drive, from.tip, ray))?;
        let guides = &PartAndDrive { drive, ..*guides };
        if let Some(error) = cutter_too_large(&drive, hit) {
            return Err(error);
        }
        let (hit, ray) = match drive.relation {
            Relation::Beside(side) if self.is_offset => {
                let normal = drive.surface.at(hit.tip, side).normal;
                (
                    self.reach(&drive, hit, normal * -drive.gap(&hit).value.signum())
                        .ok_or_else(|| explain::no_solution(guides, None, from))?,
                    normal,
                )
            }
            _ => (hit, ray),
        };
        if no_part {
            let level = NamedSurface::plane("the cutter's level".into(), Plane::through(hit.tip, from.axis));
            let guides = PartAndDrive { part: self.setup.contact(&level, Slot::Part, Relation::On), ..*guides };
            let tilted = || {
                nearest_solution(&guides, hit, ThirdCondition::Nearest(hit.tip), |tip| (tip - hit.tip).norm())
                    .map(|path_point| path_point.pose)
            };
            return if guides.axis_is_fixed() { Some(hit) } else { tilted() }
                .ok_or_else(|| explain::no_solution(&guides, None, from));
        }
        let third = square_to(ray, from.axis)
            .map_or(ThirdCondition::Nearest(hit.tip), |aside| ThirdCondition::Plane(hit.tip, aside));
        let found = guides
            .solve(hit, third, [0.0; 2], f64::INFINITY)
            .or_else(|| nearest_solution(guides, hit, third, |tip| (tip - hit.tip).norm()));
        found.map(|path_point| path_point.pose).ok_or_else(|| explain::no_solution(guides, None, from))
    }

    /// With a direction for each surface, the search starts from where they lead, one after the other.
    fn by_stages(&self, guides: &PartAndDrive, warnings: &mut Vec<Diagnostic>) -> Result<Pose, Diagnostic> {
        if self.position.directions().len() > self.surfaces.len() {
            return Err("INDIRV or INDIRP gave more directions than this start-up has surfaces".into());
        }
        let check = self.surfaces.get(2).map(|_| self.contact(2, Slot::Check(0), warnings));
        let check = check.map(|check| self.end_only.apply(Slot::Check(0), check));
        let contacts = || [&guides.drive, &guides.part].into_iter().chain(&check);
        let mut near = self.from;
        for (contact, ray) in
            contacts().zip(self.position.directions()).filter_map(|(contact, &ray)| Some((contact, ray?)))
        {
            let farthest = contacts().map(|contact| contact.surface.at(near.tip, 1.0).value.abs()).fold(0.0, f64::max);
            near = self.short_of(contact, near, ray).unwrap_or(Pose { tip: near.tip + ray * farthest, ..near });
        }
        let third = check.as_ref().map_or(ThirdCondition::Nearest(near.tip), ThirdCondition::Contact);
        let found = nearest_solution(guides, near, third, |tip| (tip - near.tip).norm());
        found.map(|path_point| path_point.pose).ok_or_else(|| explain::no_solution(guides, check.as_ref(), self.from))
    }

    fn to_three(
        &self,
        guides: &PartAndDrive,
        check: &ContactConstraint,
        ray: Option<Vec3>,
    ) -> Result<Pose, Diagnostic> {
        let check = &self.end_only.apply(Slot::Check(0), *check);
        if let Some(error) = cutter_too_large(check, self.from) {
            return Err(error);
        }
        let from = self.from;
        let near = ray.and_then(|ray| self.short_of(&guides.drive, from, ray)).unwrap_or(from);
        // An answer behind the direction given is taken only for want of one ahead.
        let behind = |tip: Vec3| ray.is_some_and(|ray| ray.dot(&(tip - from.tip)) < -guides.width());
        let cost = |tip: Vec3| {
            (tip - near.tip).norm() + if behind(tip) { self.setup.tolerances.search_distance() } else { 0.0 }
        };
        let found = nearest_solution(guides, near, ThirdCondition::Contact(check), cost);
        found.map(|path_point| path_point.pose).ok_or_else(|| explain::no_solution(guides, Some(check), from))
    }

    /// The cutter comes onto the first two surfaces, and follows them each way to the nearer tangency.
    fn to_tangency(&self, guides: &PartAndDrive) -> Result<Pose, Diagnostic> {
        let (stop, surface) = &self.surfaces[2];
        let check = self.setup.contact(surface, Slot::Check(0), Relation::On);
        let near = nearest_solution(guides, self.from, ThirdCondition::Nearest(self.from.tip), self.distance());
        let near = near.ok_or_else(|| explain::no_solution(guides, None, self.from))?;
        let ends = [1.0, -1.0].into_iter().filter_map(|sense| {
            let guides = PartAndDrive { heading: Heading::Sense(sense), ..*guides };
            let mut check_surface = [CheckSurface::new(check, *stop, 1)];
            let path = ExactPath::follow(
                &guides,
                guides.evaluate(near.pose)?,
                &mut check_surface,
                self.setup.tolerances.search_distance(),
            );
            if check_surface[0].started_tangent() {
                Some(near.pose)
            } else {
                (path.end == PathEnd::AtCheck(0)).then_some(path.last().pose)
            }
        });
        let distance = self.distance();
        ends.min_by(|a, b| distance(a.tip).total_cmp(&distance(b.tip))).ok_or_else(|| {
            explain::nowhere_tangent(&check, if *stop == Stop::Tanto { &guides.drive } else { &guides.part })
        })
    }
}
