//! The blocks of a canned cycle: modal, as `G99 G81 X Y Z R F` and then `X Y`; or defined and then called, as Klartext's.

use super::axes::Axes;
use super::grid::{Counts, Grid};
use super::move_block::FeedWord;
use super::tape_writer::TapeWriter;
use crate::cl::{Cycle, CycleKind, Feed, Retract, Units};
use crate::diag::{Diagnostic, Outcome};
use crate::machine::{CycleStyle, Cycles, Field};
use crate::post::step::{CannedHole, Value};

/// Decimals of a tap's pitch, whose error adds up along the thread.
const PITCH_DECIMALS: usize = 5;

/// A hole, rounded. The levels are values of Z.
struct RoundedHole {
    top: Counts,
    bottom: i64,
    r_plane: i64,
    /// Where the tool is left.
    end: i64,
    peck: Option<f64>,
    milliseconds: f64,
    pitch: f64,
}

/// A cycle as the control has been given it. Holes for which this is the same need only their X and Y.
#[derive(PartialEq)]
struct Definition {
    blocks: Vec<String>,
    /// The bottom, the R plane and the end.
    levels: [i64; 3],
    feed: f64,
}

/// The canned cycle that is in force on the control, if any.
#[derive(Default)]
pub struct ActiveCycle(Option<Definition>);

impl ActiveCycle {
    #[inline]
    pub fn is_on(&self) -> bool {
        self.0.is_some()
    }

    pub fn drill(&mut self, hole: &CannedHole, axes: &mut Axes, out: &mut TapeWriter) -> Outcome {
        let Some(cycles) = &out.target.profile.cycles else { return Ok(()) };
        let (grid, start) = (axes.grid(), axes.pose(axes.at(), axes.angles()));
        let rounded = RoundedHole::new(hole, grid, cycles.style)?;
        let (word, feed) = out.feeds.plain(hole.feed)?;
        let shift = Units::Millimetre.convert(cycles.shift, out.target.units);
        let blocks = out.fill(hole.template, &rounded.fields(hole, shift, grid));
        let definition = Definition { blocks, levels: [rounded.bottom, rounded.r_plane, rounded.end], feed };
        let is_new = self.0.as_ref() != Some(&definition);
        match cycles.style {
            CycleStyle::Modal if is_new => {
                self.cancel(out)?;
                write_first_block(&definition.blocks, &rounded, word, cycles, axes, out)?;
            }
            CycleStyle::Modal => {
                // A hole at the same place still needs a block.
                let changes = [0, 1].map(|n| rounded.top[n] != axes.at()[n]);
                write_xy(rounded.top, if changes == [false; 2] { [true; 2] } else { changes }, axes, out);
                out.blocks().end()?;
            }
            CycleStyle::Call => {
                if is_new || cycles.call.is_none() {
                    out.blocks().blocks(&definition.blocks)?;
                }
                cycles.call.iter().try_for_each(|call| out.blocks().blocks(&call.fill(&[])))?;
                out.words.forget_motion_and_feed();
            }
        }
        self.0 = Some(definition);
        axes.arrive([rounded.top[0], rounded.top[1], rounded.end]);
        let (cycle, point) = rounded.as_made(hole, feed, grid, cycles.style);
        out.observers.drilled(cycle, start, point, feed, axes)
    }

    /// A called cycle's definition stands through the rapids from hole to hole. A modal one would drill at their ends.
    pub fn before_rapid(&mut self, out: &mut TapeWriter) -> Outcome {
        let is_called = out.target.profile.cycles.as_ref().is_some_and(|cycles| cycles.style == CycleStyle::Call);
        if is_called { Ok(()) } else { self.cancel(out) }
    }

    /// G80.
    pub fn cancel(&mut self, out: &mut TapeWriter) -> Outcome {
        let off = self.0.take().and(out.target.profile.cycles.as_ref()).and_then(|cycles| cycles.off.as_ref());
        off.map_or(Ok(()), |off| out.blocks().blocks(&off.fill(&[])))
    }
}

/// The last of the cycle's `blocks` is its G-code and its own words, such as `G83 Q2.`
fn write_first_block(
    blocks: &[String],
    hole: &RoundedHole,
    feed: FeedWord,
    cycles: &Cycles,
    axes: &mut Axes,
    out: &mut TapeWriter,
) -> Outcome {
    if let Some((last, before)) = blocks.split_last() {
        // The level that G98 returns to is the control's own idea of where Z is.
        if axes.unstated()[2] {
            out.words.blocks.word(&out.target.profile.blocks.rapid);
            out.words.length("Z", axes.at()[2]);
            out.blocks().end()?;
            axes.note_stated(2);
        }
        out.blocks().blocks(before)?;
        out.words.plane(2);
        out.words.feed_mode(false);
        let (code, rest) = last.split_once(' ').unwrap_or((last, ""));
        out.blocks().word(if hole.end == hole.r_plane { &cycles.to_clearance } else { &cycles.to_start }).word(code);
        write_xy(hole.top, [true; 2], axes, out);
        out.words.length("Z", hole.bottom);
        out.words.length("R", hole.r_plane);
        if !rest.is_empty() {
            out.blocks().word(rest);
        }
        out.words.forget_motion_and_feed();
    }
    out.words.feed(feed);
    out.blocks().end()
}

fn write_xy(to: Counts, which: [bool; 2], axes: &mut Axes, out: &mut TapeWriter) {
    for n in (0..2).filter(|&n| which[n]) {
        out.words.length(["X", "Y"][n], to[n]);
        axes.note_stated(n);
    }
}

impl RoundedHole {
    fn new(hole: &CannedHole, grid: Grid, style: CycleStyle) -> Result<RoundedHole, Diagnostic> {
        let (cycle, top, pitches) = (&hole.cycle, grid.round(hole.top.point)?, Grid::new(PITCH_DECIMALS));
        let level = |height: f64| grid.count(hole.top.point.z + height);
        let (bottom, r_plane) = (level(-cycle.depth), level(cycle.clearance));
        if bottom >= r_plane || style == CycleStyle::Call && bottom >= top[2] {
            return Err(Diagnostic::error("this hole is shallower than the machine's least input increment"));
        }
        Ok(RoundedHole {
            top,
            bottom,
            r_plane,
            end: level(hole.height()),
            peck: cycle.pecks.first().map(|&peck| grid.length(grid.count(peck).max(1))),
            milliseconds: (cycle.dwell * 1000.0).round(),
            pitch: pitches.length(pitches.count(hole.feed / hole.rpm.unwrap_or(1.0))),
        })
    }

    /// For the cycle's template. `shift` is how far G76 backs off the wall.
    fn fields(&self, hole: &CannedHole, shift: f64, grid: Grid) -> Vec<(Field, Value)> {
        let length = |count| Value::Length(grid.length(count));
        let mut fields = vec![
            (Field::Surface, length(self.top[2])),
            (Field::Bottom, length(self.bottom)),
            (Field::RetractLevel, length(self.end)),
            (Field::Depth, length(self.top[2] - self.bottom)),
            (Field::Clearance, length(self.r_plane - self.top[2])),
            (Field::Retract, length(self.end - self.top[2])),
            (Field::Length, Value::Length(shift)),
            (Field::Feed, Value::Feed(hole.feed)),
            (Field::Seconds, Value::Decimal(self.milliseconds / 1000.0, 3)),
            (Field::Milliseconds, Value::Whole(self.milliseconds as u64)),
            (Field::Pitch, Value::Decimal(self.pitch, PITCH_DECIMALS)),
        ];
        fields.extend(self.peck.map(|peck| (Field::Peck, Value::Length(peck))));
        fields.extend(hole.rpm.map(|rpm| (Field::Speed, Value::Whole(rpm as u64))));
        fields
    }

    /// The cycle that the control makes of the blocks, and its point.
    fn as_made(&self, hole: &CannedHole, feed: f64, grid: Grid, style: CycleStyle) -> (Cycle, Counts) {
        // A modal cycle knows nothing of the surface: it feeds, and counts its pecks, from the R plane.
        let z = if style == CycleStyle::Modal { self.r_plane } else { self.top[2] };
        let is_rigid_tap = hole.cycle.kind == CycleKind::Tap && hole.template.has(Field::Pitch);
        let cycle = Cycle {
            kind: hole.cycle.kind,
            depth: grid.length(z - self.bottom),
            clearance: grid.length(self.r_plane - z),
            retract: Retract::Height(grid.length(self.end - z)),
            feed: Some(if is_rigid_tap { Feed::PerRevolution(self.pitch) } else { Feed::PerMinute(feed) }),
            dwell: self.milliseconds / 1000.0,
            pecks: self.peck.into_iter().collect(),
        };
        (cycle, [self.top[0], self.top[1], z])
    }
}
