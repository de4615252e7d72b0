//! Follows the gap to a check surface while the cutter moves, and finds the exact stop: TO, ON, PAST, TANTO or PSTAN.

use super::contact::ContactConstraint;
use super::gap::Relation;
use super::part_and_drive::{PartAndDrive, PathPoint, ThirdCondition};
use crate::cl::instruction::Stop;
use crate::geom::{fraction_along, roots};
use std::cell::Cell;

/// A slope, or a gap as a fraction of the band, that is only rounding.
const ROUNDING: f64 = 1e-11;

/// The gap to the check surface at one point of the path.
#[derive(Clone, Copy, Debug, Default)]
struct CheckReading {
    /// For TO and PAST the clearance; for ON the tip's signed distance; for a tangency that of the contact.
    value: f64,
    /// Its change for each unit of travel.
    slope: f64,
    beyond: f64,
}

/// A place within a step: its fraction of the step, the path's point, and the reading there.
type StepPoint = (f64, PathPoint, CheckReading);

/// One check surface of a cut, and what has been seen of it so far. `count` is INTOF's.
pub struct CheckSurface<'a> {
    pub contact: ContactConstraint<'a>,
    pub stop: Stop,
    pub count: u32,
    /// A cutter that starts this near its stop is taken to be there already, and so that meeting does not count.
    start_zone: f64,
    met: u32,
    /// The sign of the value, once the cutter has left the start zone.
    sign: Option<f64>,
    last: CheckReading,
    /// Whether the slope was heading for zero at the end of the last step.
    nearing_parallel: bool,
    /// The value at the start.
    initial: f64,
    /// The nearest miss, and where it was.
    nearest: Option<(f64, PathPoint)>,
    /// Whether the cutter started at a tangency.
    started_tangent: bool,
}

impl<'a> CheckSurface<'a> {
    pub fn new(contact: ContactConstraint<'a>, stop: Stop, count: u32) -> Self {
        let (start_zone, last) = (contact.band.width(), CheckReading::default());
        CheckSurface {
            contact,
            stop,
            count,
            start_zone,
            met: 0,
            sign: None,
            last,
            nearing_parallel: false,
            initial: 0.0,
            nearest: None,
            started_tangent: false,
        }
    }

    /// The same, but counting an intersection that is within tolerance of the start.
    pub fn strict(self) -> Self {
        CheckSurface { start_zone: self.start_zone * 1e-5, ..self }
    }

    pub fn start_zone(&self) -> f64 {
        self.start_zone
    }

    /// The gap at the start.
    pub fn initial(&self) -> f64 {
        self.initial
    }

    /// Whether the cutter started at its stop.
    pub fn started_at_stop(&self) -> bool {
        self.initial.abs() <= self.start_zone
    }

    pub fn started_tangent(&self) -> bool {
        self.started_tangent
    }

    /// The nearest miss, and where it was.
    pub fn nearest(&self) -> Option<(f64, PathPoint)> {
        self.nearest
    }

    /// How many intersections have been counted, for INTOF.
    pub fn met(&self) -> u32 {
        self.met
    }

    pub fn wants_tangency(&self) -> bool {
        matches!(self.stop, Stop::Tanto | Stop::Pstan)
    }

    pub(super) fn begin(&mut self, guides: &PartAndDrive, start: &PathPoint) {
        self.last = self.read(start);
        (self.met, self.initial) = (0, self.last.value);
        self.sign = (self.initial.abs() > self.start_zone).then(|| self.initial.signum());
        self.started_tangent = self.wants_tangency() && self.is_met_at(guides, start);
        self.nearest = (!self.wants_tangency()).then_some((self.initial.abs(), *start));
    }

    fn read(&self, path_point: &PathPoint) -> CheckReading {
        let gap = match self.stop {
            Stop::To | Stop::Past => self.contact.clearance(&path_point.pose),
            Stop::On => self.contact.surface.at(path_point.pose.tip, 1.0),
            Stop::Tanto => self.contact.surface.at(path_point.gaps[1].foot, 1.0),
            Stop::Pstan => self.contact.surface.at(path_point.gaps[0].foot, 1.0),
        };
        let slope = match self.stop {
            Stop::To | Stop::Past => gap.rate(&path_point.pose, path_point.tangent, path_point.axis_rate),
            Stop::On => gap.normal.dot(&path_point.tangent),
            // The contact moves square to both normals, whatever the axis does.
            Stop::Tanto | Stop::Pstan => {
                let line = path_point.gaps[0].normal.cross(&path_point.gaps[1].normal);
                gap.normal.dot(&line.try_normalize(0.0).unwrap_or_default()) * line.dot(&path_point.tangent).signum()
            }
        };
        CheckReading { value: gap.value, slope, beyond: gap.beyond }
    }

    /// The longest step that can hold no more than one minimum or maximum of the gap.
    pub(super) fn safe_step(&self) -> f64 {
        if self.contact.surface.is_plane() && self.contact.feature_size().is_infinite() {
            return f64::INFINITY;
        }
        let (radius, width) = (self.contact.cutter.radius(), self.contact.band.width());
        let size = Some(self.contact.feature_size())
            .filter(|feature_size| feature_size.is_finite())
            .unwrap_or(4.0 * radius.max(100.0 * width));
        let detail = if matches!(self.stop, Stop::To | Stop::Past) { radius.clamp(size / 16.0, size) } else { size };
        (detail / 2.0).max(self.last.value.abs()).max(width)
    }

    /// Whether the stop holds at `path_point` to within tolerance, and is the one waited for.
    pub(super) fn is_met_at(&self, guides: &PartAndDrive, path_point: &PathPoint) -> bool {
        let reading = self.read(path_point);
        let near = if self.wants_tangency() {
            reading.slope.abs() <= self.slight_slope(guides) && reading.value.abs() <= self.contact.band.allowance()
        } else {
            self.sign.is_some() && reading.value.abs() <= self.contact.band.width()
        };
        near && self.met + 1 == self.count
    }

    /// Examines one step of the path. If the stop is in it, returns its fraction of the step, and its point.
    pub(super) fn look_in_step(
        &mut self,
        guides: &PartAndDrive,
        from: &PathPoint,
        to: &PathPoint,
        travelled: f64,
    ) -> Option<(f64, PathPoint)> {
        let (first, last) = ((0.0, *from, self.last), (1.0, *to, self.read(to)));
        self.last = last.2;
        let step = PathStep { guides, from, to };
        let found = if self.wants_tangency() {
            self.tangency(&step, &first, &last, travelled)
        } else {
            let turn = self.turn(&step, &first, &last);
            let early = turn.and_then(|turn| self.crossing(&step, &first, &turn, true));
            early.or_else(|| self.crossing(&step, &turn.unwrap_or(first), &last, false))
        };
        found.map(|(t, path_point, _)| (t, path_point))
    }

    /// Counts an intersection, unless it is past the check surface's border. It is the stop if it is the last one
    /// wanted.
    fn meet(&mut self, sample: StepPoint) -> Option<StepPoint> {
        self.met += u32::from(sample.2.beyond <= self.contact.band.allowance());
        (self.met == self.count).then_some(sample)
    }

    fn note_miss(&mut self, miss: f64, path_point: &PathPoint) {
        if self.nearest.is_none_or(|nearest| miss < nearest.0 - 1e-9) {
            self.nearest = Some((miss, *path_point));
        }
    }

    /// A value this near zero has not crossed it.
    fn rounding(&self, sample: &StepPoint) -> f64 {
        1e-13 * sample.1.pose.tip.amax() + 1e-7 * self.contact.band.width()
    }

    /// Where the value, heading for zero, turns back within the step; or some place where it has changed sign.
    fn turn(&self, step: &PathStep, first: &StepPoint, last: &StepPoint) -> Option<StepPoint> {
        let sign = self.sign.unwrap_or(-first.2.slope.signum());
        if sign * first.2.slope >= -ROUNDING
            || sign * last.2.slope < -ROUNDING
            || sign * last.2.value < -self.rounding(last) && self.sign.is_some()
        {
            return None;
        }
        let crossed = Cell::new(None);
        let root = step.root(self, first, last, |sample| {
            let over = sign * sample.2.value < -self.contact.band.width();
            crossed.set(over.then_some(*sample));
            (!over || sample.0 == 0.0 || sample.0 == 1.0).then_some(sign * sample.2.slope + ROUNDING)
        });
        root.or(crossed.get())
    }

    /// Examines a part of a step over which the value moves one way. `turning` says that it turns back at the end.
    fn crossing(&mut self, step: &PathStep, first: &StepPoint, last: &StepPoint, turning: bool) -> Option<StepPoint> {
        let (value, width) = (last.2.value, self.contact.band.width());
        let Some(sign) = self.sign else {
            self.sign = (value.abs() > self.start_zone).then(|| value.signum());
            return None;
        };
        self.note_miss(value.abs(), &last.1);
        // A graze is the start and the end of an overlap at once.
        let rounding = self.rounding(last);
        if turning && (-rounding..=width).contains(&(sign * value)) {
            return self.meet(*last);
        }
        if sign * value >= -rounding {
            return None;
        }
        self.sign = Some(-sign);
        if self.stop == if sign > 0.0 { Stop::Past } else { Stop::To } {
            return None;
        }
        let root = if sign * first.2.value <= 0.0 {
            *first
        } else {
            self.clean_crossing(step, first, last).or_else(|| step.root(self, first, last, |at| Some(at.2.value)))?
        };
        // The signed distance of an open surface jumps where its two ends are equally near. That is no meeting.
        (root.2.value.abs() <= width).then(|| self.meet(root))?
    }

    /// A crossing by Newton's method on all three surfaces at once, where the value runs steeply and almost evenly
    /// through zero.
    fn clean_crossing(&self, step: &PathStep, first: &StepPoint, last: &StepPoint) -> Option<StepPoint> {
        let (from, to) = (first.1.pose, last.1.pose);
        let (length, rise) = ((to.tip - from.tip).norm(), last.2.value - first.2.value);
        let is_even = |end: &StepPoint| (end.2.slope * length / rise - 1.0).abs() < 0.3;
        if !(step.guides.axis_is_fixed() && rise.abs() > 0.1 * length && is_even(first) && is_even(last)) {
            return None;
        }
        let share = -first.2.value / rise;
        let guess = first.1.curved_towards(&last.1, share);
        let relation = if self.stop == Stop::On { Relation::On } else { self.contact.side_of(&guess) };
        let root =
            step.guides.solve(guess, ThirdCondition::Contact(&self.contact.with(relation)), [0.0; 2], 0.1 * length)?;
        let t = fraction_along(root.pose.tip, step.from.pose.tip, step.to.pose.tip);
        let found = (t, root, self.read(&root));
        let is_near = (root.pose.tip - guess.tip).norm() < 0.1 * length && t > first.0 && t < last.0;
        (is_near && is_even(&found) && found.2.value.abs() <= 1e-14 * (length + to.tip.amax())).then_some(found)
    }

    /// Whether both surfaces of a tangency are planes or upright circles.
    fn is_even(&self, guides: &PartAndDrive, at: &StepPoint) -> bool {
        let held = if self.stop == Stop::Tanto { &guides.drive } else { &guides.part };
        [held, &self.contact]
            .iter()
            .all(|contact| contact.surface.is_plane() || contact.surface.circle(at.1.pose.axis).is_some())
    }

    /// Where the surfaces curve almost alike, the slope may pass zero twice in a step, or only touch it.
    fn tangency(&mut self, step: &PathStep, first: &StepPoint, last: &StepPoint, travelled: f64) -> Option<StepPoint> {
        let (length, slopes) =
            ((last.1.pose.tip - first.1.pose.tip).norm(), [first, last].map(|end| end.2.slope.abs()));
        let far = first.2.value.abs().min(last.2.value.abs())
            > self.contact.band.allowance() + length * slopes[0].max(slopes[1]);
        if self.is_even(step.guides, first) || far || slopes[0].min(slopes[1]) > 0.2 {
            self.nearing_parallel = false;
            return self.parallel_between(step, first, last, travelled);
        }
        let ends = [*first, step.sample(self, 0.25), step.sample(self, 0.5), step.sample(self, 0.75), *last];
        ends.windows(2).find_map(|piece| {
            let Some(dip) = self.dip(step, &piece[0], &piece[1]) else {
                return self.parallel_between(step, &piece[0], &piece[1], travelled);
            };
            if dip.2.slope * piece[0].2.slope > 0.0 {
                let slope_zero = dip.2.slope.abs() <= self.slight_slope(step.guides);
                return slope_zero.then(|| self.note_parallel(step, dip, travelled))?;
            }
            // Of two zeros of the slope in one dip, the tangency is the one nearer the surface.
            let roots = [step.slope_zero(self, &piece[0], &dip), step.slope_zero(self, &dip, &piece[1])];
            let nearer = roots.into_iter().flatten().min_by(|a, b| a.2.value.abs().total_cmp(&b.2.value.abs()))?;
            self.note_parallel(step, nearer, travelled)
        })
    }

    /// Where a slope that has one sign at both samples comes nearest zero, or goes farthest past it, if that is between
    /// them.
    fn dip(&mut self, step: &PathStep, first: &StepPoint, last: &StepPoint) -> Option<StepPoint> {
        let was_nearing = std::mem::take(&mut self.nearing_parallel);
        if first.2.slope * last.2.slope <= 0.0 || first.2.slope.abs().min(last.2.slope.abs()) <= ROUNDING {
            return None;
        }
        let steepness = |t: f64| step.sample(self, t).2.slope * first.2.slope.signum();
        let (falls, rises) =
            (steepness(first.0 + 1e-5) < first.2.slope.abs(), steepness(last.0 - 1e-5) < last.2.slope.abs());
        let dip =
            ((falls || was_nearing) && rises).then(|| step.sample(self, roots::least(first.0, last.0, steepness)));
        self.nearing_parallel = !rises;
        dip
    }

    /// Within the band, a tangency cannot be told from a corner as slight as this.
    fn slight_slope(&self, guides: &PartAndDrive) -> f64 {
        let size = self
            .contact
            .surface
            .geometry
            .feature_size()
            .min(guides.drive.surface.geometry.feature_size())
            .min(guides.part.surface.geometry.feature_size());
        (self.contact.band.width() / size).max(1e-7)
    }

    fn parallel_between(
        &mut self,
        step: &PathStep,
        first: &StepPoint,
        last: &StepPoint,
        travelled: f64,
    ) -> Option<StepPoint> {
        self.note_parallel(step, step.slope_zero(self, first, last)?, travelled)
    }

    /// Examines a place where the surfaces are parallel, which is a tangency if they touch there.
    fn note_parallel(&mut self, step: &PathStep, root: StepPoint, travelled: f64) -> Option<StepPoint> {
        let (held, held_gap) = if self.stop == Stop::Tanto {
            (&step.guides.drive, root.1.gaps[1])
        } else {
            (&step.guides.part, root.1.gaps[0])
        };
        // A flank touches a wall along a line, and the check surface may be tangent at another height.
        let shared = (held.relation != Relation::On)
            .then(|| ContactConstraint { thick: held.thick, ..self.contact }.clearance(&root.1.pose));
        let shared = shared.filter(|gap| gap.normal.dot(&held_gap.normal) > 0.99);
        let miss = shared.map_or(f64::INFINITY, |gap| gap.value.abs()).min(root.2.value.abs());
        if miss > self.contact.band.allowance() {
            self.note_miss(miss, &root.1);
            return None;
        }
        if travelled + (root.1.pose.tip - step.from.pose.tip).norm() <= self.start_zone {
            self.started_tangent = true;
            return None;
        }
        self.meet(root)
    }
}

/// The path between two points.
struct PathStep<'a> {
    guides: &'a PartAndDrive<'a>,
    from: &'a PathPoint,
    to: &'a PathPoint,
}

impl PathStep<'_> {
    /// In the tiny step round a corner Newton's method may find no path; the step's nearer end serves.
    fn sample(&self, check_surface: &CheckSurface, t: f64) -> StepPoint {
        let path_point =
            self.guides.between(self.from, self.to, t).unwrap_or(if t < 0.5 { *self.from } else { *self.to });
        (t, path_point, check_surface.read(&path_point))
    }

    /// Where `f` changes sign between two samples, to a part in 10¹³ of the step, or of its lesser value at them.
    fn root(
        &self,
        check_surface: &CheckSurface,
        first: &StepPoint,
        last: &StepPoint,
        f: impl Fn(&StepPoint) -> Option<f64>,
    ) -> Option<StepPoint> {
        let (ends, mut latest) = ([f(first)?, f(last)?], None);
        let nothing = 1e-13 * ends[0].abs().min(ends[1].abs());
        let root = roots::bracketed((first.0, ends[0]), (last.0, ends[1]), 1e-13, |t| {
            f(latest.insert(self.sample(check_surface, t)))
                .map(|value| if value.abs() <= nothing { 0.0 } else { value })
        })?;
        latest.filter(|sample| sample.0 == root).or_else(|| Some(self.sample(check_surface, root)))
    }

    /// Where the slope comes to zero between two samples, if it does.
    fn slope_zero(&self, check_surface: &CheckSurface, first: &StepPoint, last: &StepPoint) -> Option<StepPoint> {
        let sign = first.2.slope.signum();
        if first.2.slope.abs() <= ROUNDING || sign * last.2.slope > ROUNDING {
            return None;
        }
        // A closed-form step to a tangency ends on it, to rounding.
        if last.2.slope.abs() <= 1e-3 * ROUNDING
            && first.2.slope.abs() > 1e-3
            && check_surface.is_even(self.guides, first)
        {
            return Some(*last);
        }
        self.root(check_surface, first, last, |sample| Some(sign * sample.2.slope - ROUNDING))
    }
}
