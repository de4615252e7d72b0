//! Punches the program's lines, and starts a new reel where the program asks for one or `--max-length` is reached.

mod breaks;
mod points;
mod writer;

use super::image::Tape;
use super::length::ROWS_IN_AN_INCH;
use super::modal::{LastMove, ModalState};
use super::options::Options;
use super::program::{Line, LineKind, Style, TapeCommand};
use crate::diag::{Diagnostic, Log, Outcome, Place};
use crate::text::Rounded;
use breaks::{Breaks, ReelChange};
use points::{SplitPoint, SplitPoints};
use std::io;
use writer::ReelWriter;

const MOST_REELS: usize = 999;

/// How far the current reel has got.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum ReelProgress {
    NoCode,
    NoMove,
    Moved,
}

pub struct Splitter<'a> {
    /// The most rows on a reel.
    max_rows: Option<u64>,
    style: &'a Style,
    log: &'a mut Log,
    writer: ReelWriter<'a>,
    state: ModalState,
    breaks: Breaks,
    points: SplitPoints,
    progress: ReelProgress,
    place: Place,
    /// Blank lines that have been read and not yet punched.
    blank_lines: u64,
    last_block_moved: bool,
    /// Whether the next move must have its own motion code, because the reel's opening could not restate it.
    needs_motion_code: bool,
}

impl<'a> Splitter<'a> {
    pub fn new(options: &'a Options, style: &'a Style, log: &'a mut Log) -> Self {
        Splitter {
            max_rows: options.max_length.map(|length| length.rows()),
            style,
            log,
            writer: ReelWriter::new(options),
            state: ModalState::default(),
            breaks: Breaks::default(),
            points: SplitPoints::default(),
            progress: ReelProgress::NoCode,
            place: Place::default(),
            blank_lines: 0,
            last_block_moved: false,
            needs_motion_code: false,
        }
    }

    /// Takes the next line.
    pub fn take(&mut self, text: &str) -> Outcome {
        self.place.line = self.place.line.saturating_add(1);
        let line = Line::new(text);
        if line.kind() == LineKind::Blank {
            self.blank_lines += 1;
            return Ok(());
        }
        match self.breaks.change_before(line.kind(), self.style) {
            Some(ReelChange::AtStop(place)) => self.split_at_break(place)?,
            Some(ReelChange::NewProgram) => self.start_program()?,
            None => {}
        }
        match std::mem::take(&mut self.blank_lines) {
            inches if self.style.is_words_only() => self.leave_blank(inches * ROWS_IN_AN_INCH)?,
            _ if self.writer.is_empty() => {}
            count => (0..count).try_for_each(|_| self.writer.punch(""))?,
        }
        if self.max_rows.is_some() && line.kind() != LineKind::RewindStop {
            self.note_split_point(&line);
        }
        self.writer.punch(text)?;
        match line.kind() {
            LineKind::RewindStop if self.progress == ReelProgress::NoCode => self.writer.note_opening_stop(),
            LineKind::Comment(Some(command)) => self.tape_command(command)?,
            LineKind::Code => self.block(&line)?,
            LineKind::RewindStop | LineKind::Comment(None) | LineKind::Blank => {}
        }
        self.split_until_it_fits(&[])
    }

    pub fn finish(mut self) -> Outcome<Tape> {
        if self.style.is_words_only() {
            self.writer.lengthen_trailer(self.blank_lines * ROWS_IN_AN_INCH);
            self.split_until_it_fits(&[])?;
        }
        self.writer.finish()
    }

    /// Before the first move of a reel, blank tape is added to its leader instead.
    fn leave_blank(&mut self, rows: u64) -> io::Result<()> {
        if self.progress == ReelProgress::Moved {
            return self.writer.feed_blank(rows);
        }
        self.writer.lengthen_leader(rows);
        Ok(())
    }

    fn tape_command(&mut self, command: TapeCommand) -> Outcome {
        match command {
            TapeCommand::Leader(length) => self.leave_blank(length.rows())?,
            TapeCommand::Break => self.breaks.note_break_comment(self.place),
            TapeCommand::Tmark if self.progress < ReelProgress::Moved && self.writer.opens_with_stop() => {}
            TapeCommand::Tmark => {
                let warning = "this TMARK is not punched: the control takes no rewind stop inside a program";
                let help =
                    "put it at the start of a reel; if the control does take one, give its profile `rewind_stop`";
                self.log.report(Diagnostic::warning(warning).at(self.place).help(help));
            }
        }
        Ok(())
    }

    fn block(&mut self, line: &Line) -> Outcome {
        if self.breaks.has_ended() && !line.has_other_syntax() && self.style.first_jump().is_none() {
            let warning = Diagnostic::warning("this block follows the end of the program, on the same reel");
            self.log.report(warning.at(self.place).help("to end a reel, put the comment BREAK before the end code"));
        }
        self.state.update(line, self.place.line);
        self.breaks.note_block(line);
        self.last_block_moved = line.moves();
        self.progress =
            self.progress.max(if self.last_block_moved { ReelProgress::Moved } else { ReelProgress::NoMove });
        if self.state.is_cutting() {
            self.points.note_cut();
        }
        self.needs_motion_code &= !line.has_motion_code() && !self.state.in_cycle();
        if self.needs_motion_code && self.last_block_moved && !line.has_code('G', &[28, 30]) {
            let error = Diagnostic::error("the first move after a BREAK relies on a G code from the reel before");
            return Err(error.at(self.place).help("give the code in this block").into());
        }
        Ok(())
    }

    /// Starts a new reel for a complete program, which needs no added blocks.
    fn start_program(&mut self) -> Outcome {
        (self.state, self.progress) = (ModalState::default(), ReelProgress::NoCode);
        self.points.clear();
        self.writer.split(self.writer.offset(), &[], &[]);
        self.check_reel_count()
    }

    fn split_at_break(&mut self, place: Place) -> Outcome {
        if let Some(obstacle) = self.state.obstacle(self.style) {
            let warning = format!("this BREAK is only a stop, and does not end the reel: {obstacle}");
            self.log.report(Diagnostic::warning(warning).at(place));
            return Ok(());
        }
        self.split_until_it_fits(&self.state.closing(self.style))?;
        self.points.clear();
        (self.progress, self.needs_motion_code) = (ReelProgress::NoMove, self.state.motion_needs_a_move());
        self.split(&SplitPoint { offset: self.writer.offset(), place, state: self.state.clone() })
    }

    /// Remembers the place before `line`, if the reel could end there.
    fn note_split_point(&mut self, line: &Line) {
        let (state, offset) = (&self.state, self.writer.offset());
        if let Some(obstacle) = state.obstacle(self.style) {
            return self.points.note_obstacle(obstacle);
        }
        // A block that does not move, such as a dwell or an M29, may belong with the one that follows it.
        let is_safe = (self.last_block_moved || line.has_code('G', &[0])) && state.last_move() != LastMove::Plunged;
        let can_resume = line.has_motion_code() || !state.motion_needs_a_move();
        let is_under_way = self.breaks.is_running() && self.progress == ReelProgress::Moved;
        if is_under_way && is_safe && can_resume && self.writer.fits(offset, &state.closing(self.style)) {
            self.points.add(SplitPoint { offset, place: self.place, state: state.clone() });
        }
    }

    /// Splits off reels until what is left fits on one, together with the `closing` blocks.
    fn split_until_it_fits(&mut self, closing: &[String]) -> Outcome {
        while !self.writer.fits(self.writer.offset(), closing) {
            let worthwhile =
                |point: &SplitPoint| self.writer.gains_by_split(point.offset, &point.state.opening(self.style));
            let (point, later) = self.points.take_best(worthwhile).ok_or_else(|| self.too_long())?;
            if point.state.last_move() == LastMove::Milling {
                let warning = Diagnostic::warning(format!("reel {} ends with the tool in a cut", self.writer.number()));
                let help = "it may mark the work there; to choose the place, put BREAK in the part program";
                self.log.report(warning.at(point.place).help(help));
            }
            self.split(&point)?;
            if let Some(later) = later.filter(|later| self.writer.fits(later.offset, &later.state.closing(self.style)))
            {
                self.points.carry_over(later);
            }
        }
        Ok(())
    }

    fn too_long(&self) -> Diagnostic {
        let (most, overhead) = (self.max_rows.unwrap_or(0), self.writer.overhead());
        let inches = |rows: u64| Rounded(rows as f64 / ROWS_IN_AN_INCH as f64, 1);
        let error =
            format!("reel {} is over {} inches long, with no safe place to end", self.writer.number(), inches(most));
        Diagnostic::error(error).at(self.place).help(match self.points.obstacle().filter(|_| overhead < most) {
            Some(obstacle) => format!("a reel cannot end here, since {obstacle}; raise --max-length"),
            None => format!("its leader, opening and trailer take {} inches; raise --max-length", inches(overhead)),
        })
    }

    /// Ends the reel in the middle of the program.
    fn split(&mut self, SplitPoint { offset, place, state }: &SplitPoint) -> Outcome {
        if let Some(code) = state.unknown_m_code() {
            let warning = Diagnostic::warning(format!("{code} is not restated on the next reel"));
            self.log.report(warning.at(*place).help("check that it stays in effect after the end of a program"));
        }
        self.writer.split(*offset, &state.closing(self.style), &state.opening(self.style));
        self.check_reel_count()
    }

    fn check_reel_count(&self) -> Outcome {
        if self.writer.number() > MOST_REELS {
            let error = Diagnostic::error(format!("the tape would be over {MOST_REELS} reels"));
            return Err(error.at(self.place).help("raise --max-length, or use BREAK less often").into());
        }
        Ok(())
    }
}
