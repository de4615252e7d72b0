//! Straight moves, and what all moves share: feeds, compensation, clamps, and the record of where they led.

use super::grid::{Counts, Grid, part_way};
use super::{Outcome, Tape};
use crate::cl::{Body, Compensation, Feed, Motion, Side, Units};
use crate::diag::Diagnostic;
use crate::geom::{Pose, Vec3};
use crate::machine::{Angles, Field, Letter, Syntax};
use crate::post::notes::Notes;
use crate::post::step::{Pace, Route, Station, Value};

/// Millimetres. A tip that moves less has no feed of its own.
const STANDING_STILL: f64 = 0.002;

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Rapid,
    Line,
    /// About X (0), Y (1) or Z (2); the sweep is in degrees, positive anticlockwise.
    Arc {
        normal: usize,
        centre: Counts,
        sweep: f64,
    },
}

/// F, as a count of the last of so many decimals.
#[derive(Clone, Copy)]
pub enum FeedWord {
    /// It holds until another is given.
    Rate(i64, usize),
    InverseTime(i64, usize),
    Number(i64),
}

/// A move, rounded.
pub struct Block {
    pub shape: Shape,
    pub to: Counts,
    /// Which of X, Y and Z are written.
    pub axes: [bool; 3],
    pub angles: [Option<i64>; 2],
    pub feed: Option<FeedWord>,
    /// The words that start or end compensation, and the axis square to its plane.
    pub compensation: Option<(String, usize)>,
}

impl Tape<'_> {
    pub(super) fn angle_grid(&self) -> Grid {
        Grid::new(self.profile.format.angle_decimals.into())
    }

    fn angle_counts(&self, angles: Angles) -> [i64; 2] {
        if self.kinematics.rotaries.is_empty() { [0; 2] } else { angles.map(|angle| self.angle_grid().count(angle)) }
    }

    pub(super) fn is_at(&self, to: Station) -> bool {
        self.grid.round(to.point).is_ok_and(|to| to == self.at) && self.angle_counts(to.angles) == self.angles
    }

    fn degrees(&self, angles: [i64; 2]) -> Angles {
        angles.map(|count| self.angle_grid().length(count))
    }

    /// From X, Y and Z to the part, as the machine stands.
    pub(super) fn placing(&self, angles: [i64; 2]) -> crate::geom::Affine {
        let length = self.setup.tool_length.or(self.kinematics.tool_length).unwrap_or(0.0);
        self.kinematics.placing(if self.setup.tip_control { [0.0; 2] } else { self.degrees(angles) }, length)
    }

    /// Where these counts put the tool in the part.
    pub(super) fn pose(&self, point: Counts, angles: [i64; 2]) -> Pose {
        if self.kinematics.rotaries.is_empty() {
            return Pose::upright(self.grid.point(point));
        }
        Pose {
            tip: self.placing(angles).point(self.grid.point(point)),
            axis: self.kinematics.tool_axis(self.degrees(angles)),
        }
    }

    pub(super) fn set_out(&mut self, station: Station) -> Outcome {
        (self.at, self.known, self.modal.axes) = (self.grid.round(station.point)?, [true; 3], [true; 3]);
        let pose = self.pose(self.at, self.angles);
        self.witness.iter_mut().for_each(|witness| witness.start = Some(pose.tip));
        self.note_extent(pose.tip);
        self.plan(|| Body::From(pose))
    }

    pub(super) fn approach(&mut self, to: Station, pace: Pace, route: Route, notes: &mut Notes) -> Outcome {
        // Compensation waits until the tool is where the program thinks it is.
        let wanted = std::mem::replace(&mut self.wanted_compensation, self.compensation);
        match route {
            Route::UpFirst if pace == Pace::Rapid => self.straight(to, [false, false, true], pace, notes)?,
            Route::Straight => {}
            _ => self.straight(to, [true, true, false], Pace::Rapid, notes)?,
        }
        self.straight(to, [true; 3], pace, notes)?;
        self.wanted_compensation = wanted;
        Ok(())
    }

    /// The tool stays lost, at the top of Z.
    pub(super) fn cross(&mut self, to: Station, notes: &mut Notes) -> Outcome {
        self.straight(Station { angles: self.degrees(self.angles), ..to }, [true, true, false], Pace::Rapid, notes)
    }

    pub(super) fn turn(&mut self, angles: Angles, notes: &mut Notes) -> Outcome {
        let pose = Pose::upright(Vec3::zeros());
        self.straight(Station { pose, point: pose.tip, angles }, [false; 3], Pace::Rapid, notes)
    }

    /// Moves the marked axes, and the rotary ones. A move that rounds to nothing is left out.
    #[inline]
    pub(super) fn straight(&mut self, station: Station, moving: [bool; 3], pace: Pace, notes: &mut Notes) -> Outcome {
        let (profile, from, rounded) = (self.profile, self.at, self.grid.round(station.point)?);
        let to: Counts = std::array::from_fn(|n| if moving[n] { rounded[n] } else { from[n] });
        let (angles, rotaries) = (self.angle_counts(station.angles), self.kinematics.rotaries.len());
        let restated: [bool; 3] = std::array::from_fn(|n| moving[n] && !self.modal.axes[n]);
        let turned: [Option<i64>; 2] = std::array::from_fn(|n| {
            (n < rotaries && (angles[n] != self.angles[n] || !self.modal.angles)).then_some(angles[n])
        });
        if to == from && restated == [false; 3] && turned == [None; 2] {
            return Ok(());
        }
        let shape = if pace == Pace::Rapid { Shape::Rapid } else { Shape::Line };
        let pace = match (pace, profile.feed.number.and(profile.feed.rapid)) {
            (Pace::Rapid, Some(rate)) => Pace::Feed(profile.length(rate, self.units), 0.0),
            _ => pace,
        };
        let splits =
            self.known == [true; 3] && (profile.feed.number.is_some() || profile.format.longest_increment.is_some());
        let rate = if let Pace::Feed(rate, _) = pace { Some(rate) } else { None };
        let pieces = if splits {
            self.grid.pieces(from, to, profile.format.longest_increment, profile.feed.number.zip(rate))?
        } else {
            1
        };
        for n in 1..=pieces {
            let next = if n == pieces { to } else { part_way(from, to, n, pieces) };
            let axes = std::array::from_fn(|n| restated[n] || next[n] != self.at[n]);
            let compensation =
                if self.compensation == self.wanted_compensation { None } else { self.change_compensation(next)? };
            let (feed, rate) = match pace {
                Pace::Feed(rate, least) => {
                    self.feed_word(rate, least, next, angles, None, notes).map(|(word, rate)| (Some(word), rate))?
                }
                Pace::Rapid => (None, None),
            };
            self.make(Block { shape, to: next, axes, angles: turned, feed, compensation }, rate)?;
        }
        Ok(())
    }

    /// F as it is written for a plain feed.
    pub(super) fn feed_count(&self, rate: f64) -> (i64, usize) {
        let decimals = self.profile.feed_decimals(self.units);
        (Grid::new(decimals).count(rate * self.feed_factor()), decimals)
    }

    fn feed_factor(&self) -> f64 {
        if self.profile.feed.inch_tenths && self.units == Units::Inch { 10.0 } else { 1.0 }
    }

    /// The plain feed that the control makes of `rate`.
    pub(super) fn written_feed(&self, rate: f64) -> Result<(FeedWord, f64), Diagnostic> {
        let (count, decimals) = self.feed_count(rate);
        if !(1..1 << 40).contains(&count) {
            return Err("this feed rate is too small or too large to be written".into());
        }
        Ok((FeedWord::Rate(count, decimals), Grid::new(decimals).length(count) / self.feed_factor()))
    }

    /// F for a move from where the tool is, and the tip's feed that comes of it. An arc gives its own length.
    #[inline]
    pub(super) fn feed_word(
        &mut self,
        rate: f64,
        least_minutes: f64,
        to: Counts,
        angles: [i64; 2],
        arc_length: Option<f64>,
        notes: &mut Notes,
    ) -> Result<(FeedWord, Option<f64>), Diagnostic> {
        let feeds = &self.profile.feed;
        if let Some(number) = feeds.number {
            let length = self.grid.distance(self.at, to);
            // Past the largest number, the block is only slower than asked.
            let count = (number.factor * rate / length).round().max(1.0);
            notes.slowed |= count > f64::from(number.largest);
            let count = count.min(f64::from(number.largest));
            return Ok((FeedWord::Number(count as i64), Some(count * length / number.factor)));
        }
        let turns = angles != self.angles && self.known == [true; 3];
        let timed = feeds
            .inverse_time
            .as_ref()
            .filter(|time| turns || time.always && self.known == [true; 3] && !self.kinematics.rotaries.is_empty());
        if !turns && timed.is_none() {
            return self.written_feed(rate).map(|(word, rate)| (word, Some(rate)));
        }
        let length =
            arc_length.unwrap_or_else(|| (self.pose(to, angles).tip - self.pose(self.at, self.angles).tip).norm());
        let still = length < Units::Millimetre.convert(STANDING_STILL, self.units);
        let minutes = (length.max(self.grid.unit()) / rate).max(least_minutes);
        if let Some(witness) = self.witness.as_mut().filter(|_| turns && !self.setup.tip_control) {
            witness.linearization = witness.linearization.max(self.setup.linearization.unwrap_or(f64::INFINITY));
        }
        match timed.filter(|_| !self.setup.tip_control) {
            Some(time) => {
                let grid = Grid::new(time.decimals.into());
                notes.slowed |= 1.0 / minutes > time.largest;
                let count = grid.count((1.0 / minutes).min(time.largest));
                if count < 1 {
                    return Err("this move is too long or too slow for inverse time".into());
                }
                Ok((FeedWord::InverseTime(count, grid.decimals()), (!still).then(|| grid.length(count) * length)))
            }
            None if self.setup.tip_control || !turns => self.written_feed(rate).map(|(word, rate)| (word, Some(rate))),
            // The control takes F for the slides if any of them moves, and otherwise as degrees per minute.
            None => {
                notes.hastened = true;
                let [first, second] = self.degrees([0, 1].map(|n| angles[n] - self.angles[n]));
                let travel = if to == self.at { first.hypot(second) } else { self.grid.distance(self.at, to) };
                let least = Grid::new(self.profile.feed_decimals(self.units)).unit();
                self.written_feed((travel / minutes).max(least)).map(|(word, rate)| (word, Some(rate)))
            }
        }
    }

    /// The words for a straight move to `to`, if it is one that the wanted compensation can start or end on.
    fn change_compensation(&mut self, to: Counts) -> Result<Option<(String, usize)>, crate::diag::Failed> {
        match (self.compensation, self.wanted_compensation) {
            (_, Some((.., normal))) if (0..3).all(|n| n == normal || to[n] == self.at[n]) => Ok(None),
            (Some(_), Some(_)) => {
                let wanted = self.wanted_compensation.take();
                self.settle_compensation()?;
                self.wanted_compensation = wanted;
                self.compensation_words()
            }
            _ => self.compensation_words(),
        }
    }

    fn compensation_words(&mut self) -> Result<Option<(String, usize)>, crate::diag::Failed> {
        let (Some(words), wanted) = (&self.profile.compensation, self.wanted_compensation) else { return Ok(None) };
        let normal = std::mem::replace(&mut self.compensation, wanted).or(wanted).map_or(2, |(.., normal)| normal);
        let template =
            wanted.map_or(&words.off, |(side, ..)| if side == Side::Left { &words.left } else { &words.right });
        let register = wanted.and_then(|wanted| wanted.1).filter(|_| template.has(Field::Offset));
        self.plan(|| {
            Body::Compensation(Compensation {
                on: Some(wanted.is_some()),
                side: wanted.map(|wanted| wanted.0),
                register,
                ..Default::default()
            })
        })?;
        let value = register.map(|register| (Field::Offset, Value::Whole(register.into())));
        Ok(Some((self.filled(template, value.as_slice()).join(" "), normal)))
    }

    /// Ends compensation in a block of its own, if it is to end and no straight move has come for that.
    pub(super) fn settle_compensation(&mut self) -> Outcome {
        if self.compensation.is_none() || self.wanted_compensation.is_some() {
            return Ok(());
        }
        let Some((words, _)) = self.compensation_words()? else { return Ok(()) };
        if self.profile.syntax == Syntax::Klartext {
            self.sheet.word(&self.profile.blocks.line);
        }
        self.sheet.word(&words).end()
    }

    /// Frees the clamped axes that a block moves, and clamps the others again before a cut.
    fn work_clamps(&mut self, block: &Block) -> Outcome {
        let rotaries = self
            .kinematics
            .rotaries
            .iter()
            .zip(block.angles)
            .filter_map(|(rotary, angle)| angle.map(|_| rotary.letter));
        let in_plane = |n: usize| matches!(block.shape, Shape::Arc { normal, .. } if n != normal);
        let moving: Vec<Letter> =
            (0..3).filter(|&n| block.axes[n] || in_plane(n)).map(|n| Letter::LINEAR[n]).chain(rotaries).collect();
        for (letter, freed) in self.clamped.clone() {
            let frees = moving.contains(&letter);
            if frees != freed && (frees || block.shape != Shape::Rapid) {
                self.clamped.insert(letter, frees);
                self.clamp(letter, !frees)?;
            }
        }
        Ok(())
    }

    /// Writes a move. `rate` is the tip's feed in it.
    #[inline]
    pub(super) fn make(&mut self, block: Block, rate: Option<f64>) -> Outcome {
        if !self.clamped.is_empty() {
            self.work_clamps(&block)?;
        }
        match self.profile.syntax {
            Syntax::WordAddress => self.write_words(&block)?,
            Syntax::Klartext => self.write_klartext(&block)?,
        }
        let from = (self.known == [true; 3]).then_some((self.at, self.angles));
        self.at = block.to;
        self.angles = std::array::from_fn(|n| block.angles[n].unwrap_or(self.angles[n]));
        self.modal.angles = true;
        for n in (0..3).filter(|&n| block.axes[n]) {
            (self.known[n], self.modal.axes[n]) = (true, true);
        }
        if self.witness.is_some() || self.sheet.listing.is_some() { self.record(&block, from, rate) } else { Ok(()) }
    }

    pub(super) fn note_extent(&mut self, point: Vec3) {
        let (known, angles) = (self.known, self.degrees(self.angles));
        if let Some(listing) = &mut self.sheet.listing {
            (0..3).filter(|&n| known[n]).for_each(|n| listing.reach(Letter::LINEAR[n], point[n]));
            self.kinematics.rotaries.iter().zip(angles).for_each(|(rotary, angle)| listing.reach(rotary.letter, angle));
        }
    }

    /// For the listing and the proof.
    fn record(&mut self, block: &Block, from: Option<(Counts, [i64; 2])>, rate: Option<f64>) -> Outcome {
        self.note_extent(self.grid.point(self.at));
        if self.known != [true; 3] {
            return Ok(());
        }
        let (end, place) = (self.pose(self.at, self.angles), self.sheet.place);
        let mut length = from.map_or(0.0, |(point, angles)| (end.tip - self.pose(point, angles).tip).norm());
        let arc = from.and_then(|(from, _)| Some((self.grid.point(from), self.arc_of(block)?)));
        if let Some((start, arc)) = arc {
            length = arc.length(start);
            arc.extremes(start).for_each(|point| self.note_extent(point));
        }
        match (&mut self.sheet.listing, block.shape, block.feed) {
            (Some(listing), Shape::Rapid, _) => listing.rapid_length += length,
            (Some(listing), _, Some(FeedWord::InverseTime(count, decimals))) => {
                listing.cutting_minutes += 1.0 / Grid::new(decimals).length(count)
            }
            (Some(listing), ..) => listing.cutting_minutes += rate.map_or(0.0, |rate| length / rate),
            (None, ..) => {}
        }
        if let Some(rate) = rate.filter(|&rate| {
            block.shape != Shape::Rapid
                && self.witness.as_mut().is_some_and(|witness| witness.feed.replace(rate) != Some(rate))
        }) {
            self.plan(|| Body::Feed(Feed::PerMinute(rate)))?;
        }
        match (arc.and_then(|(_, arc)| arc.mapped(&self.placing(self.angles))), &mut self.witness) {
            (Some(arc), _) => self.plan(|| Body::Arc(crate::cl::ArcMove { arc, axis: end.axis })),
            (None, Some(witness)) => {
                witness.plan.0.point(if block.shape == Shape::Rapid { Motion::Rapid } else { Motion::Feed }, place, end)
            }
            (None, None) => Ok(()),
        }
    }
}
