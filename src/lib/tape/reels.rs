//! Blocks to rows, and rows to reels.

use super::block::{Block, Kind, Mark};
use super::code::BLANK;
use super::image::{Reel, Tape};
use super::restart::Obstacle;
use super::state::{Stance, State};
use super::survey::Style;
use super::{Options, ROWS_IN_AN_INCH};
use crate::diag::{Diagnostic, Failed, Log, Outcome, Place};
use crate::spool;
use crate::text::Rounded;
use std::io::{self, Read, Write};

const MOST_REELS: usize = 999;

/// How near the program is to ending a reel.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Stage {
    Running,
    /// After a BREAK comment at this place.
    Marked(Place),
    /// After the stop that follows one.
    Stopped(Place),
    /// After an end code, and whether a BREAK comment came before it.
    Ended(bool),
    /// After the `%` that follows an end code.
    Closed,
}

/// A place between two blocks where a reel can end.
#[derive(Clone)]
struct Joint {
    /// In the program's rows.
    offset: u64,
    place: Place,
    state: State,
}

pub struct Winder<'a> {
    options: &'a Options,
    style: &'a Style,
    log: &'a mut Log,
    body: spool::Writer,
    done: Vec<Reel>,
    reel: Reel,
    /// Rows in its title.
    lettering: usize,
    place: Place,
    state: State,
    stage: Stage,
    /// Blank lines since the last that was not.
    blanks: u64,
    /// Whether the reel has had a block of code; one that moves; one that cuts.
    begun: bool,
    moved: bool,
    has_cut: bool,
    /// Whether the last block moved the tool.
    just_moved: bool,
    /// Whether the next move must give its own G code, the reel's opening having been unable to.
    motion_is_owed: bool,
    /// The last joint that fits on the reel, and the last at which the tool is clear of work that it has cut.
    last: Option<Joint>,
    clear: Option<Joint>,
    /// The last that has been met since then.
    obstacle: Option<Obstacle>,
}

impl<'a> Winder<'a> {
    pub fn new(options: &'a Options, style: &'a Style, log: &'a mut Log) -> Self {
        Winder {
            options,
            style,
            log,
            body: spool::writer(),
            done: vec![],
            reel: Reel::default(),
            lettering: options.lettering(Some(1)).len(),
            place: Place::default(),
            state: State::default(),
            stage: Stage::Running,
            blanks: 0,
            begun: false,
            moved: false,
            has_cut: false,
            just_moved: false,
            motion_is_owed: false,
            last: None,
            clear: None,
            obstacle: None,
        }
    }

    /// Takes the next line.
    pub fn take(&mut self, line: &str) -> Outcome {
        self.place.line = self.place.line.saturating_add(1);
        let block = Block::new(line);
        if block.kind == Kind::Blank {
            self.blanks += 1;
            return Ok(());
        }
        self.change_reel_before(&block)?;
        match std::mem::take(&mut self.blanks) {
            blanks if self.style.is_bare => self.leave_blank(blanks * ROWS_IN_AN_INCH)?,
            _ if self.reel.body.is_empty() => {}
            blanks => (0..blanks).try_for_each(|_| self.punch(""))?,
        }
        if self.options.max_length.is_some() && block.kind != Kind::RewindStop {
            self.note_joint(&block);
        }
        self.punch(line)?;
        match block.kind {
            Kind::RewindStop => self.reel.has_stop |= !self.begun,
            Kind::Remark(Some(mark)) => self.obey(mark)?,
            Kind::Code => self.run(&block)?,
            _ => {}
        }
        self.make_room(|_| vec![])
    }

    pub fn finish(mut self) -> Result<Tape, Failed> {
        if self.style.is_bare {
            self.reel.trailer = self.blanks * ROWS_IN_AN_INCH;
            self.make_room(|_| vec![])?;
        }
        self.done.push(self.reel);
        Ok(Tape { options: self.options.clone(), reels: self.done, body: spool::reread(self.body)? })
    }

    fn punch(&mut self, block: &str) -> io::Result<()> {
        let mut rows = Vec::with_capacity(block.len() + 2);
        self.options.encode(block, &mut rows);
        self.reel.body.end += rows.len() as u64;
        self.body.write_all(&rows)
    }

    /// Before a reel's first move, it lengthens the leader.
    fn leave_blank(&mut self, rows: u64) -> io::Result<()> {
        if !self.moved {
            self.reel.leader += rows;
        } else if rows > 0 {
            self.reel.body.end += io::copy(&mut io::repeat(BLANK).take(rows), &mut self.body)?;
        }
        Ok(())
    }

    fn obey(&mut self, mark: Mark) -> Outcome {
        match mark {
            Mark::Leader(length) => self.leave_blank(length.rows)?,
            Mark::Break if self.stage == Stage::Running => self.stage = Stage::Marked(self.place),
            Mark::Tmark if self.moved || !(self.options.rewind_stop || self.reel.has_stop) => self.log.report(
                Diagnostic::warning("this TMARK is not punched: the control takes no rewind stop inside a program")
                    .at(self.place)
                    .help(
                        "put it at the start of a reel; if the control does take one, give its profile `rewind_stop`",
                    ),
            ),
            _ => {}
        }
        Ok(())
    }

    fn run(&mut self, block: &Block) -> Outcome {
        if matches!(self.stage, Stage::Ended(_) | Stage::Closed) && !block.is_foreign && self.style.jump.is_none() {
            let warning = Diagnostic::warning("this block follows the end of the program, on the same reel");
            self.log.report(warning.at(self.place).help("to end a reel, put the comment BREAK before the end code"));
        }
        self.state.run(block, self.place.line);
        (self.begun, self.just_moved) = (true, block.moves());
        self.moved |= self.just_moved;
        self.has_cut |= self.state.in_cycle() || matches!(self.state.stance, Stance::Milling | Stance::Plunged);
        self.motion_is_owed &= !block.names_motion() && !self.state.in_cycle();
        if self.motion_is_owed && self.just_moved && block.code(b'G', &[28, 30]).is_none() {
            let error = Diagnostic::error("the first move after a BREAK relies on a G code from the reel before");
            return Err(error.at(self.place).help("give the code in this block").into());
        }
        self.stage = match self.stage {
            stage if block.end().is_some() => Stage::Ended(matches!(stage, Stage::Marked(_))),
            Stage::Marked(place) if block.code(b'M', &[0]).is_some() && !block.is_skippable => Stage::Stopped(place),
            _ => Stage::Running,
        };
        Ok(())
    }

    /// Ends the reel, if the program has asked for that and `block` belongs on the next.
    fn change_reel_before(&mut self, block: &Block) -> Outcome {
        let is_stop = block.kind == Kind::RewindStop;
        match self.stage {
            Stage::Stopped(place) => {
                self.stage = Stage::Running;
                return self.break_at(place);
            }
            Stage::Ended(_) if is_stop && self.style.is_enclosed => {
                self.stage = Stage::Closed;
                return Ok(());
            }
            Stage::Ended(is_marked) if is_marked || self.style.is_bare => {}
            Stage::Closed if is_stop => {}
            _ => return Ok(()),
        }
        (self.state, self.stage) = (State::default(), Stage::Running);
        self.start_reel(Reel { body: self.reel.body.end..self.reel.body.end, ..Reel::default() })?;
        (self.begun, self.moved, self.last) = (false, false, None);
        Ok(())
    }

    fn break_at(&mut self, place: Place) -> Outcome {
        if let Some(obstacle) = self.state.obstacle(self.style) {
            let warning = format!("this BREAK is only a stop, and does not end the reel: {}", obstacle.reason());
            self.log.report(Diagnostic::warning(warning).at(place));
            return Ok(());
        }
        self.make_room(|winder| winder.closing(&winder.state))?;
        self.part(&Joint { offset: self.reel.body.end, place, state: self.state.clone() })?;
        (self.moved, self.last, self.motion_is_owed) = (false, None, self.state.motion_needs_a_move());
        Ok(())
    }

    fn closing(&self, state: &State) -> Vec<u8> {
        self.options.encoded(&state.closing(self.style))
    }

    /// Whether the reel could end at `offset` with these rows more.
    fn fits(&self, offset: u64, closing: &[u8]) -> bool {
        let rows = self.reel.rows(self.options, self.lettering) - (self.reel.body.end - offset) + closing.len() as u64;
        self.options.max_length.is_none_or(|most| rows <= most.rows)
    }

    /// Remembers the place before `block`, if the reel could end there.
    fn note_joint(&mut self, block: &Block) {
        let (state, offset) = (&self.state, self.reel.body.end);
        let obstacle = state.obstacle(self.style);
        self.obstacle = obstacle.or(self.obstacle);
        // Other blocks, such as a dwell or an M29, may belong with the one that follows them.
        let is_apt = (self.just_moved || block.code(b'G', &[0]).is_some()) && state.stance != Stance::Plunged;
        let can_resume = block.names_motion() || !state.motion_needs_a_move();
        let is_open = self.stage == Stage::Running && self.moved && obstacle.is_none();
        if is_open && is_apt && can_resume && self.fits(offset, &self.closing(state)) {
            self.obstacle = None;
            self.last = Some(Joint { offset, place: self.place, state: state.clone() });
            if self.has_cut && state.stance == Stance::Clear {
                self.clear.clone_from(&self.last);
            }
        }
    }

    /// Parts the reel until what is left of it fits, with its closing.
    fn make_room(&mut self, closing: impl Fn(&Self) -> Vec<u8>) -> Outcome {
        while !self.fits(self.reel.body.end, &closing(self)) {
            let last = self.last.take().ok_or_else(|| self.too_long())?;
            // A joint so early that the next reel's opening outweighs it gains nothing.
            let gains = |joint: &Joint| {
                joint.offset - self.reel.body.start + self.reel.opening.len() as u64 > self.opening(joint).len() as u64
            };
            let joint = self.clear.clone().filter(gains).unwrap_or_else(|| last.clone());
            if joint.state.stance == Stance::Milling {
                let warning = Diagnostic::warning(format!("reel {} ends with the tool in a cut", self.done.len() + 1));
                let help = "it may mark the work there; to choose the place, put BREAK in the part program";
                self.log.report(warning.at(joint.place).help(help));
            }
            self.part(&joint)?;
            self.last = Some(last)
                .filter(|last| last.offset > joint.offset && self.fits(last.offset, &self.closing(&last.state)));
            self.has_cut = self.last.is_some();
        }
        Ok(())
    }

    fn too_long(&self) -> Diagnostic {
        let most = self.options.max_length.map_or(0, |most| most.rows);
        let inches = |rows: u64| Rounded(rows as f64 / ROWS_IN_AN_INCH as f64, 1);
        let error =
            format!("reel {} is over {} inches long, with no safe place to end", self.done.len() + 1, inches(most));
        let frame = self.reel.rows(self.options, self.lettering) - (self.reel.body.end - self.reel.body.start);
        Diagnostic::error(error).at(self.place).help(match self.obstacle.filter(|_| frame < most) {
            Some(obstacle) => format!("a reel cannot end here, since {}; raise --max-length", obstacle.reason()),
            None => format!("its leader, opening and trailer take {} inches; raise --max-length", inches(frame)),
        })
    }

    fn opening(&self, joint: &Joint) -> Vec<u8> {
        let stop = self.style.is_enclosed.then(|| "%".to_owned());
        self.options.encoded(&stop.into_iter().chain(joint.state.opening(self.style)).collect::<Vec<_>>())
    }

    /// Ends the reel in the middle of the program.
    fn part(&mut self, joint: &Joint) -> Outcome {
        if let Some(code) = &joint.state.strange {
            let warning = Diagnostic::warning(format!("{code} is not given again on the next reel"));
            self.log.report(warning.at(joint.place).help("check that its effect outlasts the end of a program"));
        }
        let next = Reel {
            trailer: std::mem::take(&mut self.reel.trailer),
            has_stop: self.style.is_enclosed,
            opening: self.opening(joint),
            body: joint.offset..self.reel.body.end,
            ..Reel::default()
        };
        (self.reel.body.end, self.reel.closing) = (joint.offset, self.closing(&joint.state));
        self.start_reel(next)
    }

    fn start_reel(&mut self, next: Reel) -> Outcome {
        self.done.push(std::mem::replace(&mut self.reel, next));
        if self.done.len() == MOST_REELS {
            let error = Diagnostic::error(format!("the tape would be over {MOST_REELS} reels"));
            return Err(error.at(self.place).help("raise --max-length, or use BREAK less often").into());
        }
        self.lettering = self.options.lettering(Some(self.done.len() + 1)).len();
        (self.has_cut, self.clear) = (false, None);
        Ok(())
    }
}
