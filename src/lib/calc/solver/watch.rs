//! Watching a check surface while the cutter moves, and finding the exact stop.

use super::{Rig, Stance, Station, Third, Touch};
use crate::cl::instruction::Stop;
use crate::geom::{fraction_along, roots};
use std::cell::Cell;

/// A slope, or a gap as a fraction of the band, that is only rounding.
const NOTHING: f64 = 1e-11;

/// How the cutter stands to the check surface.
#[derive(Clone, Copy, Debug, Default)]
struct Reading {
    /// For TO and PAST the clearance; for ON the tip's signed distance; for a tangency that of the contact.
    value: f64,
    /// Its change for each unit of travel.
    slope: f64,
    beyond: f64,
}

/// A place within a step: its fraction of the step, the station, and the reading there.
type Sample = (f64, Station, Reading);

pub struct Watch<'a> {
    pub touch: Touch<'a>,
    pub stop: Stop,
    pub count: u32,
    /// A cutter that starts this near its stop is taken to be there already, and so that meeting does not count.
    pub blind: f64,
    met: u32,
    /// The sign of the value, once it has left the blind zone.
    sign: Option<f64>,
    last: Reading,
    /// Whether the slope was heading for zero at the end of the last step.
    levelling: bool,
    /// The value at the start.
    pub initial: f64,
    /// The nearest miss, and the station at which it was.
    pub nearest: Option<(f64, Station)>,
    /// Whether the cutter started at a tangency.
    pub started_tangent: bool,
}

impl<'a> Watch<'a> {
    pub fn new(touch: Touch<'a>, stop: Stop, count: u32) -> Self {
        let (blind, last) = (touch.band.width(), Reading::default());
        Watch {
            touch,
            stop,
            count,
            blind,
            met: 0,
            sign: None,
            last,
            levelling: false,
            initial: 0.0,
            nearest: None,
            started_tangent: false,
        }
    }

    /// How many meetings have been counted.
    pub fn met(&self) -> u32 {
        self.met
    }

    pub fn wants_tangency(&self) -> bool {
        matches!(self.stop, Stop::Tanto | Stop::Pstan)
    }

    pub(super) fn begin(&mut self, rig: &Rig, start: &Station) {
        self.last = self.read(start);
        (self.met, self.initial) = (0, self.last.value);
        self.sign = (self.initial.abs() > self.blind).then(|| self.initial.signum());
        self.started_tangent = self.wants_tangency() && self.is_met_at(rig, start);
        self.nearest = (!self.wants_tangency()).then_some((self.initial.abs(), *start));
    }

    fn read(&self, station: &Station) -> Reading {
        let gap = match self.stop {
            Stop::To | Stop::Past => self.touch.clearance(&station.pose),
            Stop::On => self.touch.at(station.pose.tip, 1.0),
            Stop::Tanto => self.touch.at(station.gaps[1].foot, 1.0),
            Stop::Pstan => self.touch.at(station.gaps[0].foot, 1.0),
        };
        let slope = match self.stop {
            Stop::To | Stop::Past => gap.rate(&station.pose, station.tangent, station.swing),
            Stop::On => gap.normal.dot(&station.tangent),
            // The contact moves square to both normals, whatever the axis does.
            Stop::Tanto | Stop::Pstan => {
                let line = station.gaps[0].normal.cross(&station.gaps[1].normal);
                gap.normal.dot(&line.try_normalize(0.0).unwrap_or_default()) * line.dot(&station.tangent).signum()
            }
        };
        Reading { value: gap.value, slope, beyond: gap.beyond }
    }

    /// The longest step that can hold no more than one turn of the value.
    pub(super) fn safe_step(&self) -> f64 {
        if self.touch.is_plane() && self.touch.feature_size().is_infinite() {
            return f64::INFINITY;
        }
        let (radius, width) = (self.touch.cutter.radius(), self.touch.band.width());
        let size = Some(self.touch.feature_size())
            .filter(|grain| grain.is_finite())
            .unwrap_or(4.0 * radius.max(100.0 * width));
        let detail = if matches!(self.stop, Stop::To | Stop::Past) { radius.clamp(size / 16.0, size) } else { size };
        (detail / 2.0).max(self.last.value.abs()).max(width)
    }

    /// Whether the stop holds at `station` to within tolerance, and is the one waited for.
    pub(super) fn is_met_at(&self, rig: &Rig, station: &Station) -> bool {
        let reading = self.read(station);
        let near = if self.wants_tangency() {
            reading.slope.abs() <= self.slight_slope(rig) && reading.value.abs() <= self.touch.band.allowance()
        } else {
            self.sign.is_some() && reading.value.abs() <= self.touch.band.width()
        };
        near && self.met + 1 == self.count
    }

    /// Takes in one step. If the stop is in it: its fraction of the step, and its station.
    pub(super) fn pass(&mut self, rig: &Rig, from: &Station, to: &Station, travelled: f64) -> Option<(f64, Station)> {
        let (first, last) = ((0.0, *from, self.last), (1.0, *to, self.read(to)));
        self.last = last.2;
        let step = Step { rig, from, to };
        let found = if self.wants_tangency() {
            self.tangency(&step, &first, &last, travelled)
        } else {
            let turn = self.turn(&step, &first, &last);
            let early = turn.and_then(|turn| self.crossing(&step, &first, &turn, true));
            early.or_else(|| self.crossing(&step, &turn.unwrap_or(first), &last, false))
        };
        found.map(|(t, station, _)| (t, station))
    }

    /// Counts a meeting, unless it is past the check surface's border. It is the stop if it is the last one wanted.
    fn meet(&mut self, sample: Sample) -> Option<Sample> {
        self.met += u32::from(sample.2.beyond <= self.touch.band.allowance());
        (self.met == self.count).then_some(sample)
    }

    fn note_miss(&mut self, miss: f64, station: &Station) {
        if self.nearest.is_none_or(|nearest| miss < nearest.0 - 1e-9) {
            self.nearest = Some((miss, *station));
        }
    }

    /// A value this near zero has not crossed it.
    fn rounding(&self, sample: &Sample) -> f64 {
        1e-13 * sample.1.pose.tip.amax() + 1e-7 * self.touch.band.width()
    }

    /// Where the value, heading for zero, turns back within the step; or some place where it has changed sign.
    fn turn(&self, step: &Step, first: &Sample, last: &Sample) -> Option<Sample> {
        let sign = self.sign.unwrap_or(-first.2.slope.signum());
        if sign * first.2.slope >= -NOTHING
            || sign * last.2.slope < -NOTHING
            || sign * last.2.value < -self.rounding(last) && self.sign.is_some()
        {
            return None;
        }
        let crossed = Cell::new(None);
        let root = step.root(self, first, last, |sample| {
            let over = sign * sample.2.value < -self.touch.band.width();
            crossed.set(over.then_some(*sample));
            (!over || sample.0 == 0.0 || sample.0 == 1.0).then_some(sign * sample.2.slope + NOTHING)
        });
        root.or(crossed.get())
    }

    /// Takes in a stretch over which the value moves one way. `turning` says that it turns back at the end.
    fn crossing(&mut self, step: &Step, first: &Sample, last: &Sample, turning: bool) -> Option<Sample> {
        let (value, width) = (last.2.value, self.touch.band.width());
        let Some(sign) = self.sign else {
            self.sign = (value.abs() > self.blind).then(|| value.signum());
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

    /// A crossing by Newton's method on all three surfaces at once, where the value runs steeply and almost evenly through zero.
    fn clean_crossing(&self, step: &Step, first: &Sample, last: &Sample) -> Option<Sample> {
        let (from, to) = (first.1.pose, last.1.pose);
        let (length, rise) = ((to.tip - from.tip).norm(), last.2.value - first.2.value);
        let is_even = |end: &Sample| (end.2.slope * length / rise - 1.0).abs() < 0.3;
        if !(step.rig.axis_is_fixed() && rise.abs() > 0.1 * length && is_even(first) && is_even(last)) {
            return None;
        }
        let share = -first.2.value / rise;
        let guess = first.1.curved_towards(&last.1, share);
        let stance = if self.stop == Stop::On { Stance::On } else { self.touch.side_of(&guess) };
        let root = step.rig.settle(guess, Third::Touch(&self.touch.with(stance)), [0.0; 2], 0.1 * length)?;
        let t = fraction_along(root.pose.tip, step.from.pose.tip, step.to.pose.tip);
        let found = (t, root, self.read(&root));
        let is_near = (root.pose.tip - guess.tip).norm() < 0.1 * length && t > first.0 && t < last.0;
        (is_near && is_even(&found) && found.2.value.abs() <= 1e-14 * (length + to.tip.amax())).then_some(found)
    }

    /// Whether both surfaces of a tangency are planes or upright circles.
    fn is_even(&self, rig: &Rig, at: &Sample) -> bool {
        let held = if self.stop == Stop::Tanto { &rig.drive } else { &rig.part };
        [held, &self.touch].iter().all(|touch| touch.is_plane() || touch.circle(at.1.pose.axis).is_some())
    }

    /// Where the surfaces curve almost alike, the slope may pass zero twice in a step, or only touch it.
    fn tangency(&mut self, step: &Step, first: &Sample, last: &Sample, travelled: f64) -> Option<Sample> {
        let (length, slopes) =
            ((last.1.pose.tip - first.1.pose.tip).norm(), [first, last].map(|end| end.2.slope.abs()));
        let far = first.2.value.abs().min(last.2.value.abs())
            > self.touch.band.allowance() + length * slopes[0].max(slopes[1]);
        if self.is_even(step.rig, first) || far || slopes[0].min(slopes[1]) > 0.2 {
            self.levelling = false;
            return self.level_between(step, first, last, travelled);
        }
        let ends = [*first, step.sample(self, 0.25), step.sample(self, 0.5), step.sample(self, 0.75), *last];
        ends.windows(2).find_map(|piece| {
            let Some(dip) = self.dip(step, &piece[0], &piece[1]) else {
                return self.level_between(step, &piece[0], &piece[1], travelled);
            };
            if dip.2.slope * piece[0].2.slope > 0.0 {
                let level = dip.2.slope.abs() <= self.slight_slope(step.rig);
                return level.then(|| self.level_at(step, dip, travelled))?;
            }
            // Of two level places in one dip, the tangency is the one nearer the surface.
            let roots = [step.level(self, &piece[0], &dip), step.level(self, &dip, &piece[1])];
            let nearer = roots.into_iter().flatten().min_by(|a, b| a.2.value.abs().total_cmp(&b.2.value.abs()))?;
            self.level_at(step, nearer, travelled)
        })
    }

    /// Where a slope that has one sign at both samples comes nearest zero, or goes farthest past it, if that is between them.
    fn dip(&mut self, step: &Step, first: &Sample, last: &Sample) -> Option<Sample> {
        let was_levelling = std::mem::take(&mut self.levelling);
        if first.2.slope * last.2.slope <= 0.0 || first.2.slope.abs().min(last.2.slope.abs()) <= NOTHING {
            return None;
        }
        let steepness = |t: f64| step.sample(self, t).2.slope * first.2.slope.signum();
        let (falls, rises) =
            (steepness(first.0 + 1e-5) < first.2.slope.abs(), steepness(last.0 - 1e-5) < last.2.slope.abs());
        let dip =
            ((falls || was_levelling) && rises).then(|| step.sample(self, roots::least(first.0, last.0, steepness)));
        self.levelling = !rises;
        dip
    }

    /// Within the band, a tangency cannot be told from a corner as slight as this.
    fn slight_slope(&self, rig: &Rig) -> f64 {
        let size = self
            .touch
            .surface
            .feature_size()
            .min(rig.drive.surface.feature_size())
            .min(rig.part.surface.feature_size());
        (self.touch.band.width() / size).max(1e-7)
    }

    fn level_between(&mut self, step: &Step, first: &Sample, last: &Sample, travelled: f64) -> Option<Sample> {
        self.level_at(step, step.level(self, first, last)?, travelled)
    }

    /// Takes in a place where the surfaces are parallel, which is a tangency if they touch there.
    fn level_at(&mut self, step: &Step, root: Sample, travelled: f64) -> Option<Sample> {
        let (held, contact) =
            if self.stop == Stop::Tanto { (&step.rig.drive, root.1.gaps[1]) } else { (&step.rig.part, root.1.gaps[0]) };
        // A flank touches a wall along a line, and the check surface may be tangent at another height.
        let shared =
            (held.stance != Stance::On).then(|| Touch { thick: held.thick, ..self.touch }.clearance(&root.1.pose));
        let shared = shared.filter(|gap| gap.normal.dot(&contact.normal) > 0.99);
        let miss = shared.map_or(f64::INFINITY, |gap| gap.value.abs()).min(root.2.value.abs());
        if miss > self.touch.band.allowance() {
            self.note_miss(miss, &root.1);
            return None;
        }
        if travelled + (root.1.pose.tip - step.from.pose.tip).norm() <= self.blind {
            self.started_tangent = true;
            return None;
        }
        self.meet(root)
    }
}

/// The path between two stations.
struct Step<'a> {
    rig: &'a Rig<'a>,
    from: &'a Station,
    to: &'a Station,
}

impl Step<'_> {
    /// In the tiny step round a corner there may be no path to settle on; its nearer end serves.
    fn sample(&self, watch: &Watch, t: f64) -> Sample {
        let station = self.rig.between(self.from, self.to, t).unwrap_or(if t < 0.5 { *self.from } else { *self.to });
        (t, station, watch.read(&station))
    }

    /// Where `f` changes sign between two samples, to a part in 10¹³ of the step, or of its lesser value at them.
    fn root(&self, watch: &Watch, first: &Sample, last: &Sample, f: impl Fn(&Sample) -> Option<f64>) -> Option<Sample> {
        let (ends, mut latest) = ([f(first)?, f(last)?], None);
        let nothing = 1e-13 * ends[0].abs().min(ends[1].abs());
        let root = roots::bracketed((first.0, ends[0]), (last.0, ends[1]), 1e-13, |t| {
            f(latest.insert(self.sample(watch, t))).map(|value| if value.abs() <= nothing { 0.0 } else { value })
        })?;
        latest.filter(|sample| sample.0 == root).or_else(|| Some(self.sample(watch, root)))
    }

    /// Where the slope comes to zero between two samples, if it does.
    fn level(&self, watch: &Watch, first: &Sample, last: &Sample) -> Option<Sample> {
        let sign = first.2.slope.signum();
        if first.2.slope.abs() <= NOTHING || sign * last.2.slope > NOTHING {
            return None;
        }
        // A leap ends on it, to rounding.
        if last.2.slope.abs() <= 1e-3 * NOTHING && first.2.slope.abs() > 1e-3 && watch.is_even(self.rig, first) {
            return Some(*last);
        }
        self.root(watch, first, last, |sample| Some(sign * sample.2.slope - NOTHING))
    }
}
