//! The control's own drilling cycles.

use super::grid::{Counts, Grid};
use super::{Outcome, Tape};
use crate::cl::{Body, Cycle, CycleKind, Feed, Motion, Retract, Units};
use crate::diag::Diagnostic;
use crate::filter::drilling::{Driller, Stroke};
use crate::geom::Pose;
use crate::machine::{CycleStyle, Cycles, Field};
use crate::post::step::{Canned, Value};

/// Decimals of a tap's pitch, whose error adds up along the thread.
const PITCH_DECIMALS: usize = 5;

/// Holes that the control has been told of alike.
#[derive(PartialEq)]
pub struct Series {
    blocks: Vec<String>,
    /// The Z of the bottom, of the feed's start, and of the end.
    levels: [i64; 3],
    feed: f64,
}

impl Tape<'_> {
    pub(super) fn drill(&mut self, hole: &Canned) -> Outcome {
        let Some(cycles) = &self.profile.cycles else { return Ok(()) };
        self.settle_compensation()?;
        let (grid, cycle, top) = (self.grid, &hole.cycle, self.grid.round(hole.top.point)?);
        let level = |height: f64| grid.count(hole.top.point.z + height);
        let [bottom, start, end] = [level(-cycle.depth), level(cycle.clearance), level(hole.height())];
        let peck = cycle.pecks.first().map(|&peck| grid.length(grid.count(peck).max(1)));
        if bottom >= start || cycles.style == CycleStyle::Call && bottom >= top[2] {
            return Err(Diagnostic::error("this hole is shallower than the machine's last digit").into());
        }
        let ((word, feed), dwell) = (self.written_feed(hole.feed)?, (cycle.dwell * 1000.0).round());
        let pitch =
            Grid::new(PITCH_DECIMALS).length(Grid::new(PITCH_DECIMALS).count(hole.feed / hole.rpm.unwrap_or(1.0)));
        let lengths = [
            (Field::Surface, top[2]),
            (Field::Bottom, bottom),
            (Field::RetractLevel, end),
            (Field::Depth, top[2] - bottom),
            (Field::Clearance, start - top[2]),
            (Field::Retract, end - top[2]),
        ];
        let values: Vec<_> = (lengths.into_iter().map(|(field, count)| (field, Value::Length(grid.length(count)))))
            .chain(peck.map(|peck| (Field::Peck, Value::Length(peck))))
            .chain(hole.rpm.map(|rpm| (Field::Speed, Value::Whole(rpm as u64))))
            .chain([
                (Field::Length, Value::Length(Units::Millimetre.convert(cycles.shift, self.units))),
                (Field::Feed, Value::Feed(hole.feed)),
            ])
            .chain([
                (Field::Seconds, Value::Decimal(dwell / 1000.0, 3)),
                (Field::Milliseconds, Value::Whole(dwell as u64)),
            ])
            .chain([(Field::Pitch, Value::Decimal(pitch, PITCH_DECIMALS))])
            .collect();
        let series = Series { blocks: self.filled(hole.template, &values), levels: [bottom, start, end], feed };
        let (is_new, from) = (self.series.as_ref() != Some(&series), self.pose(self.at, self.angles));
        match cycles.style {
            CycleStyle::Modal if is_new => {
                self.end_series(false)?;
                self.begin_series(cycles, &series, top)?;
                self.write_feed(word);
                self.sheet.end()?;
            }
            CycleStyle::Modal => {
                self.write_plan_position(top, true);
                self.sheet.end()?;
            }
            CycleStyle::Call => {
                if is_new || cycles.call.is_none() {
                    self.sheet.blocks(&series.blocks)?;
                }
                cycles.call.iter().try_for_each(|call| self.sheet.blocks(&call.fill(&[])))?;
                (self.modal.motion, self.modal.feed) = (None, None);
            }
        }
        (self.series, self.at) = (Some(series), [top[0], top[1], end]);
        // A modal cycle knows nothing of the surface: it feeds, and counts its pecks, from R.
        let point = if cycles.style == CycleStyle::Modal { start } else { top[2] };
        let rigid = cycle.kind == CycleKind::Tap && hole.template.has(Field::Pitch);
        let made = Cycle {
            kind: cycle.kind,
            depth: grid.length(point - bottom),
            clearance: grid.length(start - point),
            retract: Retract::Height(grid.length(end - point)),
            feed: Some(if rigid { Feed::PerRevolution(pitch) } else { Feed::PerMinute(feed) }),
            dwell: dwell / 1000.0,
            pecks: peck.into_iter().collect(),
        };
        self.record_hole(made, from, [top[0], top[1], point], feed)
    }

    /// All of a modal cycle's first block but its feed.
    fn begin_series(&mut self, cycles: &Cycles, series: &Series, top: Counts) -> Outcome {
        let Some((last, before)) = series.blocks.split_last() else { return Ok(()) };
        let ([bottom, start, end], decimals) = (series.levels, self.grid.decimals());
        // The level that it returns to is the control's own idea of where Z is.
        if !self.modal.axes[2] {
            self.sheet.word(&self.profile.blocks.rapid).signed("Z", self.at[2], decimals).end()?;
            self.modal.axes[2] = true;
        }
        self.sheet.blocks(before)?;
        self.select_plane(2);
        self.select_feed_mode(false);
        let (code, rest) = last.split_once(' ').unwrap_or((last, ""));
        self.sheet.word(if end == start { &cycles.to_clearance } else { &cycles.to_start }).word(code);
        self.write_plan_position(top, false);
        self.sheet.signed("Z", bottom, decimals).signed("R", start, decimals);
        if !rest.is_empty() {
            self.sheet.word(rest);
        }
        (self.modal.motion, self.modal.feed) = (None, None);
        Ok(())
    }

    /// X and Y, or just those that change. A hole at the same place still needs one.
    fn write_plan_position(&mut self, to: Counts, only_changes: bool) {
        let same = to[..2] == self.at[..2];
        for n in (0..2).filter(|&n| !only_changes || same || to[n] != self.at[n]) {
            self.sheet.signed(["X", "Y"][n], to[n], self.grid.decimals());
            self.modal.axes[n] = true;
        }
    }

    /// A called cycle's definition stands through the rapids from hole to hole.
    pub(super) fn end_series(&mut self, for_a_rapid: bool) -> Outcome {
        let Some(cycles) = &self.profile.cycles else { return Ok(()) };
        if for_a_rapid && cycles.style == CycleStyle::Call || self.series.take().is_none() {
            return Ok(());
        }
        cycles.off.iter().try_for_each(|off| self.sheet.blocks(&off.fill(&[])))
    }

    fn record_hole(&mut self, cycle: Cycle, from: Pose, point: Counts, feed: f64) -> Outcome {
        let (hole, place) = (self.pose(point, self.angles), self.sheet.place);
        if self.sheet.listing.is_some() {
            for height in [-cycle.depth, crate::filter::drilling::retract_height(&cycle, None)] {
                self.note_extent(self.grid.point(point) + crate::geom::Vec3::z() * height);
            }
        }
        if let Some(listing) = &mut self.sheet.listing {
            let mut at = from.tip;
            for stroke in Driller::default().hole(&cycle, Some(at), hole, self.units)? {
                match stroke {
                    Stroke::Rapid(tip) => listing.rapid_length += (tip - std::mem::replace(&mut at, tip)).norm(),
                    Stroke::Feed(tip) => {
                        listing.cutting_minutes += (tip - std::mem::replace(&mut at, tip)).norm() / feed
                    }
                    Stroke::Dwell(seconds) => listing.dwell_seconds += seconds,
                    _ => {}
                }
            }
        }
        self.plan(|| Body::Cycle(cycle))?;
        self.witness.iter_mut().try_for_each(|witness| witness.plan.0.point(Motion::Hole, place, hole))?;
        self.plan(|| Body::CycleOff)
    }
}
