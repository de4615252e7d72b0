//! G0 and G1 blocks, and what every move's block shares: clamps, the length offset, and the record of where it led.

use super::axes::Axes;
use super::clamps::Clamps;
use super::cutter_comp::CompWriter;
use super::feed::Cut;
use super::grid::{Counts, part_way};
use super::length_offset::LengthOffset;
use super::move_block::{MoveBlock, Shape};
use super::tape_writer::TapeWriter;
use crate::diag::Outcome;
use crate::geom::{Pose, Vec3};
use crate::machine::Angles;
use crate::post::messages::Messages;
use crate::post::step::{AxisOrder, AxisPosition, MoveRate};
use crate::post::target::Target;

/// Which of X, Y and Z a move is for.
pub const XYZ: [bool; 3] = [true; 3];
const XY: [bool; 3] = [true, true, false];
const Z: [bool; 3] = [false, false, true];

/// The four things that have a say in a move's block.
pub struct MoveWriter<'a> {
    pub axes: Axes<'a>,
    pub comp: CompWriter,
    pub clamps: Clamps,
    pub length: LengthOffset,
}

impl<'a> MoveWriter<'a> {
    pub fn new(target: &'a Target) -> Self {
        let (comp, clamps, length) = Default::default();
        MoveWriter { axes: Axes::new(target), comp, clamps, length }
    }

    /// From a place that only the machine knows. Compensation waits until the tool is where the program has it.
    pub fn approach(
        &mut self,
        to: AxisPosition,
        feed: MoveRate,
        order: AxisOrder,
        out: &mut TapeWriter,
        messages: &mut Messages,
    ) -> Outcome {
        let wanted = self.comp.postpone();
        match order {
            AxisOrder::ZFirst if feed == MoveRate::Rapid => self.straight(to, Z, feed, out, messages)?,
            AxisOrder::ZFirst | AxisOrder::XyFirst => self.straight(to, XY, MoveRate::Rapid, out, messages)?,
            AxisOrder::Together => {}
        }
        self.straight(to, XYZ, feed, out, messages)?;
        self.comp.ask_for(wanted);
        Ok(())
    }

    /// Z stays at the top, where it is not known.
    pub fn rapid_xy(&mut self, to: AxisPosition, out: &mut TapeWriter, messages: &mut Messages) -> Outcome {
        let to = AxisPosition { angles: self.axes.degrees(self.axes.angles()), ..to };
        self.straight(to, XY, MoveRate::Rapid, out, messages)
    }

    pub fn rotate(&mut self, angles: Angles, out: &mut TapeWriter, messages: &mut Messages) -> Outcome {
        let to = AxisPosition { angles, ..Pose::upright(Vec3::zeros()).into() };
        self.straight(to, [false; 3], MoveRate::Rapid, out, messages)
    }

    /// Moves the axes that `moving` marks, and the rotary ones. A move that rounds to nothing is left out, and one
    /// that a tape-era control cannot take in one block is split.
    #[inline]
    pub fn straight(
        &mut self,
        end: AxisPosition,
        moving: [bool; 3],
        feed: MoveRate,
        out: &mut TapeWriter,
        messages: &mut Messages,
    ) -> Outcome {
        let (profile, grid, start) = (&out.target.profile, self.axes.grid(), self.axes.at());
        let (rounded, angles) = (grid.round(end.point)?, self.axes.round_angles(end.angles));
        let end: Counts = std::array::from_fn(|n| if moving[n] { rounded[n] } else { start[n] });
        let restated: [bool; 3] = std::array::from_fn(|n| moving[n] && self.axes.unstated()[n]);
        let rotary_words = self.axes.rotary_words(angles);
        if end == start && restated == [false; 3] && rotary_words == [None; 2] {
            return Ok(());
        }
        let (shape, feed) = match feed {
            MoveRate::Feed { rate, least_minutes } => (Shape::Line, Some((rate, least_minutes))),
            // A control with feedrate numbers needs one for a rapid too.
            MoveRate::Rapid => {
                (Shape::Rapid, profile.feed.number.and(profile.feed.rapid).map(|rate| (out.target.length(rate), 0.0)))
            }
        };
        let (longest, number) = (profile.format.longest_increment, profile.feed.number);
        let may_split = self.axes.are_all_known() && (number.is_some() || longest.is_some());
        let pieces = if may_split { grid.pieces(start, end, longest, number.zip(feed.map(|feed| feed.0)))? } else { 1 };
        for n in 1..=pieces {
            let (from, to) = (self.axes.at(), if n == pieces { end } else { part_way(start, end, n, pieces) });
            let axes = std::array::from_fn(|n| restated[n] || to[n] != from[n]);
            let comp = self.comp.words_for_line(from, to, out)?;
            let cut = feed.map(|(rate, least_minutes)| Cut { rate, least_minutes, to, angles, length: None });
            let (feed, rate) = cut.map(|cut| out.feeds.word(&cut, &self.axes, messages)).transpose()?.unzip();
            self.write(&MoveBlock { shape, from, to, axes, angles: rotary_words, feed, comp }, rate.flatten(), out)?;
        }
        Ok(())
    }

    /// `rate` is the tip's feed in the block.
    #[inline]
    pub fn write(&mut self, block: &MoveBlock, rate: Option<f64>, out: &mut TapeWriter) -> Outcome {
        if !self.clamps.are_all_off() {
            self.clamps.before_move(block, out)?;
        }
        out.syntax.write_move(block, &mut self.length, &mut out.words)?;
        let from = self.axes.are_all_known().then(|| self.axes.angles());
        self.axes.follow(block);
        if out.observers.is_idle() { Ok(()) } else { out.observers.moved(block, from, rate, &self.axes) }
    }

    /// Whether a cut at `rate` would have no word but X, Y and Z, and no other effect.
    fn takes_plain_lines(&self, rate: f64, out: &TapeWriter) -> bool {
        let (target, profile) = (out.target, &out.target.profile);
        let is_plain_control = out.syntax.has_plain_lines()
            && out.words.blocks.takes_plain_lines()
            && !target.is_incremental()
            && !target.has_rotaries()
            && profile.format.longest_increment.is_none()
            && profile.feed.number.is_none();
        is_plain_control
            && out.observers.is_idle()
            && out.words.is_cutting_at(out.feeds.count(rate).0)
            && self.axes.are_all_known()
            && self.axes.unstated() == [false; 3]
            && self.comp.is_settled()
            && self.clamps.are_all_off()
            && !self.length.is_due()
    }

    /// As [`StepSink::write_plain_lines`](crate::post::step::StepSink::write_plain_lines).
    pub fn write_plain_lines(&mut self, points: &[Vec3], rate: f64, out: &mut TapeWriter) -> Outcome<usize> {
        if !self.takes_plain_lines(rate, out) {
            return Ok(0);
        }
        let (grid, mut at, mut taken) = (self.axes.grid(), self.axes.at(), 0);
        for to in points.iter().map_while(|&point| grid.round(point).ok()) {
            if (to[0] ^ at[0]) | (to[1] ^ at[1]) | (to[2] ^ at[2]) != 0 {
                out.blocks().plain_line(at, to, grid.decimals())?;
            }
            (at, taken) = (to, taken + 1);
        }
        self.axes.arrive(at);
        Ok(taken)
    }
}
