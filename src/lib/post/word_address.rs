//! Actions as blocks of letter-and-number words.

use super::action::{Action, Coolant};
use super::comment;
use super::grid::{Counts, Grid, part_way};
use crate::cl::{Sense, Units};
use crate::diag::{Diagnostic, Failed};
use crate::geom::{Arc, Vec3};
use crate::machine::{Field, Profile, Template};
use crate::text::{Rounded, push_scaled};
use std::io::Write;

/// Chords that stand in for one arc.
const MOST_CHORDS: usize = 10_000_000;

pub enum Done {
    Written,
    /// The machine has no such thing.
    Lacking(&'static str),
}

pub struct Writer<'a> {
    profile: &'a Profile,
    out: &'a mut dyn Write,
    grid: Grid,
    decimals: usize,
    /// The block being put together.
    block: Vec<u8>,
    sequence: u64,
    at: Counts,
    modal: Modal<'a>,
}

/// What the control is known to remember.
#[derive(Default)]
struct Modal<'a> {
    /// Which of X, Y and Z are as `at` says.
    axes: [bool; 3],
    motion: Option<&'a str>,
    plane: Option<&'a str>,
    feed: Option<i64>,
}

impl<'a> Writer<'a> {
    pub fn start(profile: &'a Profile, units: Units, out: &'a mut dyn Write) -> Result<Self, Failed> {
        let (blocks, decimals) = (&profile.blocks, profile.decimals(units));
        blocks.leader.iter().flat_map(|lines| lines.fill(&[])).try_for_each(|line| writeln!(out, "{line}"))?;
        let mut writer = Writer {
            profile,
            out,
            grid: Grid::new(decimals),
            decimals,
            block: vec![],
            sequence: 0,
            at: [0; 3],
            modal: Modal::default(),
        };
        writer.fill(blocks.start.as_ref(), &[], "")?;
        writer.fill(if units == Units::Inch { &blocks.inch } else { &blocks.mm }.as_ref(), &[], "")?;
        Ok(writer)
    }

    pub fn write(&mut self, action: &Action) -> Result<Done, Failed> {
        let blocks = &self.profile.blocks;
        match *action {
            Action::At(point) => (self.at, self.modal.axes) = (self.grid.round(point)?, [true; 3]),
            Action::Rapid(point) => self.straight(point, [true; 3], None)?,
            Action::RapidOf(point, axes) => self.straight(point, axes, None)?,
            Action::Line(point, rate) => self.straight(point, [true; 3], Some(rate))?,
            Action::Arc(start, ref arc, rate) => self.arc(start, arc, rate)?,
            Action::ToolChange { tool, offset } => {
                self.forget();
                return self.fill(
                    blocks.tool_change.as_ref(),
                    &[(Field::Tool, tool.to_string()), (Field::Offset, offset.to_string())],
                    "tool changer",
                );
            }
            Action::Spindle(sense, rpm) => {
                let template =
                    if sense == Sense::Clockwise { &blocks.spindle_clockwise } else { &blocks.spindle_anticlockwise };
                let speed = rpm.map(|rpm| (Field::Speed, Rounded(rpm.max(1.0), 0).to_string()));
                return self.fill(template.as_ref(), speed.as_slice(), "such spindle control");
            }
            Action::SpindleOff => return self.fill(blocks.spindle_off.as_ref(), &[], "such spindle control"),
            Action::Coolant(Some(Coolant::Flood)) => {
                return self.fill(blocks.flood.as_ref(), &[], "such coolant control");
            }
            Action::Coolant(Some(Coolant::Mist)) => {
                return self.fill(blocks.mist.as_ref(), &[], "such coolant control");
            }
            Action::Coolant(None) => return self.fill(blocks.coolant_off.as_ref(), &[], "such coolant control"),
            Action::Dwell(seconds) => {
                let text = Rounded(seconds, 3).to_string();
                return self.fill(
                    blocks.dwell.as_ref(),
                    &[(Field::Seconds, if text.contains('.') { text } else { text + "." })],
                    "dwell",
                );
            }
            Action::Stop => return self.fill(Some(&blocks.stop), &[], ""),
            Action::OptionalStop => return self.fill(blocks.optional_stop.as_ref().or(Some(&blocks.stop)), &[], ""),
            Action::Comment(text) => {
                let lines = self
                    .profile
                    .comments
                    .iter()
                    .flat_map(|style| comment::lines(text, style, self.profile.format.longest_line));
                lines.collect::<Vec<_>>().iter().try_for_each(|line| writeln!(self.out, "{line}"))?;
            }
            Action::Insert(code) => self.insert(code)?,
            Action::End { rewind } => {
                self.fill(blocks.end_and_rewind.as_ref().filter(|_| rewind).or(Some(&blocks.end)), &[], "")?;
                blocks
                    .trailer
                    .iter()
                    .flat_map(|lines| lines.fill(&[]))
                    .try_for_each(|line| writeln!(self.out, "{line}"))?;
            }
        }
        Ok(Done::Written)
    }

    /// After blocks that may have changed anything, every word is given again. Increments go on from where they were.
    fn forget(&mut self) {
        self.modal =
            Modal { axes: self.modal.axes.map(|known| known && self.profile.format.incremental), ..Modal::default() };
    }

    fn insert(&mut self, code: &str) -> Result<(), Failed> {
        if let Some(strange) = code.chars().find(|c| !(' '..='~').contains(c) && *c != '\t') {
            return Err(
                Diagnostic::error(format!("a tape cannot hold the character `{}`", strange.escape_debug())).into()
            );
        }
        self.forget();
        let numbered = matches!(code.as_bytes(), [b'N' | b'n', b'0'..=b'9', ..] | [b'/' | b'%', ..]);
        match code {
            "" => Ok(()),
            _ if numbered => Ok(writeln!(self.out, "{code}")?),
            _ => self.word(code).end_block(),
        }
    }

    fn fill(
        &mut self,
        template: Option<&Template>,
        values: &[(Field, String)],
        lacking: &'static str,
    ) -> Result<Done, Failed> {
        let Some(template) = template else { return Ok(Done::Lacking(lacking)) };
        template.fill(values).iter().try_for_each(|block| self.word(block).end_block())?;
        Ok(Done::Written)
    }

    fn word(&mut self, text: &str) -> &mut Self {
        let format = &self.profile.format;
        if self.block.is_empty() && format.sequence_step > 0 {
            self.sequence += u64::from(format.sequence_step);
            self.block.push(b'N');
            self.block.extend_from_slice(itoa::Buffer::new().format(self.sequence).as_bytes());
        }
        if !self.block.is_empty() {
            self.block.extend_from_slice(format.separator.as_bytes());
        }
        self.block.extend_from_slice(text.as_bytes());
        self
    }

    fn length_word(&mut self, letter: &str, count: i64) {
        self.word(letter);
        if self.profile.format.plus_sign && count >= 0 {
            self.block.push(b'+');
        }
        if self.profile.format.decimal_point {
            push_scaled(&mut self.block, count, self.decimals);
        } else {
            self.block.extend_from_slice(itoa::Buffer::new().format(count).as_bytes());
        }
    }

    fn end_block(&mut self) -> Result<(), Failed> {
        if self.block.len() > self.profile.format.longest_line {
            return Err(Diagnostic::error(format!(
                "this block is longer than the {} characters that the control takes",
                self.profile.format.longest_line
            ))
            .into());
        }
        self.block.push(b'\n');
        self.out.write_all(&self.block)?;
        self.block.clear();
        Ok(())
    }

    /// The G word if it is needed, and the axes that change or are `forced`.
    fn motion_words(&mut self, motion: &'a str, to: Counts, forced: [bool; 3]) {
        if self.modal.motion.replace(motion) != Some(motion) || !self.profile.format.modal {
            self.word(motion);
        }
        for n in (0..3).filter(|&n| forced[n] || to[n] != self.at[n]).collect::<Vec<_>>() {
            self.length_word(["X", "Y", "Z"][n], to[n] - if self.profile.format.incremental { self.at[n] } else { 0 });
            self.modal.axes[n] = true;
        }
        self.at = to;
    }

    /// F for a block of this length.
    fn feed_word(&mut self, rate: f64, length: f64) -> Result<(), Failed> {
        let (count, decimals) = match self.profile.feed.number {
            // Past the largest number, the block is only slower than asked.
            Some(number) => {
                ((number.factor * rate / length).round().clamp(1.0, f64::from(number.largest)) as i64, None)
            }
            None => (self.grid.count(rate), Some(self.decimals)),
        };
        if !(1..1 << 40).contains(&count) {
            return Err(Diagnostic::error("this feed rate is too small or too large to be written").into());
        }
        if self.modal.feed.replace(count) != Some(count) || !self.profile.format.modal {
            self.word("F");
            match decimals {
                Some(decimals) => push_scaled(&mut self.block, count, decimals),
                None => self.block.extend_from_slice(itoa::Buffer::new().format(count).as_bytes()),
            }
        }
        Ok(())
    }

    /// A rapid, if there is no rate. A move that rounds to nothing is left out.
    fn straight(&mut self, point: Vec3, axes: [bool; 3], rate: Option<f64>) -> Result<(), Failed> {
        let (profile, from, rounded) = (self.profile, self.at, self.grid.round(point)?);
        let to: Counts = std::array::from_fn(|n| if axes[n] { rounded[n] } else { from[n] });
        let unknown = std::array::from_fn(|n| axes[n] && !self.modal.axes[n]);
        if to == from && unknown == [false; 3] {
            return Ok(());
        }
        let motion = if rate.is_some() { &profile.blocks.line } else { &profile.blocks.rapid };
        let rate = rate.or(profile.feed.number.and(profile.feed.rapid));
        let pieces = if unknown == [false; 3] {
            self.grid.pieces(from, to, profile.format.longest_increment, profile.feed.number.zip(rate))?
        } else {
            1
        };
        for n in 1..=pieces {
            let next = if n == pieces { to } else { part_way(from, to, n, pieces) };
            let length = self.grid.distance(self.at, next);
            self.motion_words(motion, next, unknown);
            rate.map_or(Ok(()), |rate| self.feed_word(rate, length))?;
            self.end_block()?;
        }
        Ok(())
    }

    /// In the control's own planes, an arc goes a turn at a time; otherwise as chords within a unit of it.
    fn arc(&mut self, start: Vec3, arc: &Arc, rate: f64) -> Result<(), Failed> {
        let (profile, normal) = (self.profile, arc.normal.iamax());
        let tilt = (arc.normal - Vec3::ith(normal, arc.normal[normal])).norm() * arc.radius(start);
        let own = profile
            .arcs
            .as_ref()
            .filter(|_| tilt < self.grid.unit() / 4.0)
            .and_then(|arcs| Some((arcs, arcs.planes.word(normal)?)));
        // Just short of a turn, rounding could make an arc a whole turn or almost none.
        let turns = if (arc.sweep / 360.0 - (arc.sweep / 360.0).round()).abs() < 1e-9 {
            (arc.sweep / 360.0).round()
        } else {
            (arc.sweep / 350.0).ceil()
        };
        if turns > 1e6 || arc.chords(start, self.grid.unit()).len() > MOST_CHORDS {
            return Err(Diagnostic::error("this arc is too long to be written").into());
        }
        // An arc starts where the control thinks the tool is.
        self.straight(start, [true; 3], Some(rate))?;
        for n in 1..=turns.max(1.0) as usize {
            let from = arc.point(start, (n - 1) as f64 / turns.max(1.0));
            let piece = Arc {
                end: if n as f64 >= turns { arc.end } else { arc.point(start, n as f64 / turns) },
                sweep: arc.sweep / turns.max(1.0),
                ..*arc
            };
            let Some(((arcs, plane), rounded)) =
                own.and_then(|own| Some((own, self.grid.arc(self.at, &piece, normal)?)))
            else {
                piece
                    .chords(from, self.grid.unit())
                    .try_for_each(|point| self.straight(point, [true; 3], Some(rate)))?;
                continue;
            };
            if self.modal.plane.replace(plane) != Some(plane) {
                self.word(plane);
            }
            self.motion_words(
                if arc.normal[normal] > 0.0 { &arcs.anticlockwise } else { &arcs.clockwise },
                rounded.end,
                std::array::from_fn(|n| n != normal),
            );
            let mut centre = rounded.centre;
            centre.sort_unstable();
            centre.into_iter().for_each(|(axis, count)| self.length_word(["I", "J", "K"][axis], count));
            self.feed_word(rate, 0.0)?;
            self.end_block()?;
        }
        Ok(())
    }
}
