//! Which writer each step goes to, and what the others must forget after it.

use super::block_writer::NUMBER_WIDTH;
use super::canned_cycle::ActiveCycle;
use super::comment;
use super::moves::{MoveWriter, XYZ};
use super::observers::Observers;
use super::tape_writer::TapeWriter;
use crate::cl::{Body, Command};
use crate::diag::{Diagnostic, Outcome};
use crate::geom::Vec3;
use crate::machine::{Field, Template};
use crate::post::listing::Listing;
use crate::post::messages::Messages;
use crate::post::proof::{Role, Roles, VerifyRecord};
use crate::post::step::{Action, Audience, Effect, MoveRate, Step, StepSink, Value};
use crate::post::target::Target;
use std::io::Write;

pub struct Emitter<'a> {
    out: TapeWriter<'a>,
    moves: MoveWriter<'a>,
    cycle: ActiveCycle,
}

impl<'a> Emitter<'a> {
    /// Writes the start of the program.
    pub fn start(
        target: &'a Target,
        part_name: &str,
        observers: Observers<'a>,
        out: &'a mut dyn Write,
    ) -> Outcome<Self> {
        let mut out = TapeWriter::new(target, part_name, observers, out);
        out.observers.expect(|| Body::Units(target.units))?;
        out.open()?;
        Ok(Emitter { out, moves: MoveWriter::new(target), cycle: ActiveCycle::default() })
    }

    pub fn finish(self) -> (Option<Listing>, Option<(VerifyRecord, Roles)>) {
        let (summary, record) = self.out.observers.finish();
        (summary.zip(self.out.words.blocks.finish()).map(|(summary, blocks)| Listing::new(summary, blocks)), record)
    }

    /// Cancels a canned cycle unless it can stand through `action`. Returns true if the cycle has made that move itself.
    fn leave_cycle_for(&mut self, action: &Action) -> Outcome<bool> {
        match *action {
            Action::Move(to, _) if self.moves.axes.is_at(to) => return Ok(true),
            Action::Move(_, MoveRate::Rapid) => self.cycle.before_rapid(&mut self.out)?,
            Action::CannedCycle(_)
            | Action::Comment(..)
            | Action::Setup(_)
            | Action::CutterDiameter(_)
            | Action::Numbering(_) => {}
            _ => self.cycle.cancel(&mut self.out)?,
        }
        Ok(false)
    }

    #[inline]
    fn carry_out(&mut self, action: Action<'a>, messages: &mut Messages) -> Outcome {
        let Emitter { out, moves, cycle } = self;
        match action {
            Action::Move(to, feed) => moves.straight(to, XYZ, feed, out, messages)?,
            Action::Approach(to, feed, order) => moves.approach(to, feed, order, out, messages)?,
            Action::RapidXy(to) => moves.rapid_xy(to, out, messages)?,
            Action::Rotate(angles) => moves.rotate(angles, out, messages)?,
            Action::Arc { start, arc, end, rate } => moves.arc((start, &arc), end, rate, out, messages)?,
            Action::CannedCycle(hole) => {
                moves.comp.settle(out).and_then(|()| cycle.drill(&hole, &mut moves.axes, out))?
            }
            Action::StartAt(start) => {
                moves.axes.start_at(moves.axes.grid().round(start.point)?);
                out.observers.start(&moves.axes)?
            }
            Action::RetractToMachineZ(blocks) => {
                self.forget_position()?;
                let register = self.moves.axes.setup().register;
                self.out.write(blocks, register.map(|n| (Field::Offset, Value::Whole(n.into()))).as_slice())?
            }
            Action::ForgetPosition => self.forget_position()?,
            Action::Blocks(blocks, fields, effect) => {
                out.words.forget_feed();
                out.write(blocks, &fields)?;
                // The operator may do anything at a stop.
                if matches!(effect, Effect::Stop | Effect::OptionalStop) {
                    self.restate_all();
                }
                self.out.observers.effect(effect)?
            }
            Action::LengthOffset(blocks, fields) => {
                moves.axes.forget_z();
                out.words.forget_feed();
                moves.length.call_up(
                    out.fill(blocks, &fields),
                    out.target.profile.format.length_with_z,
                    out.blocks(),
                )?;
                self.expect_register(blocks, &fields)?
            }
            Action::Tcp(blocks, fields) => {
                out.write(blocks, &fields).and_then(|()| self.expect_register(blocks, &fields))?
            }
            Action::WorkOffset(word, frame) => {
                out.blocks().word(word).end().and_then(|()| out.observers.expect(|| *frame))?
            }
            Action::CutterComp(comp) => moves.comp.ask_for(comp),
            Action::Clamp(axis, on) => moves.clamps.switch(axis, on, out)?,
            Action::Setup(setup) => {
                moves.length.set_tcp(setup.tcp);
                moves.axes.set_setup(*setup)
            }
            Action::NewTool(tool) => {
                moves.length.cancel();
                // A tool changer may move the rotary axes out of its way.
                moves.axes.restate_rotaries();
                out.observers.new_tool(out.words.blocks.lines() + 1, *tool)
            }
            Action::CutterDiameter(diameter) => out.observers.cutter_diameter(diameter),
            Action::Comment(text, audience) => self.comment(&text, audience, messages)?,
            Action::Insert(code) => self.insert(&code)?,
            Action::Numbering(numbering) => out.blocks().renumber(numbering),
            Action::BlockDelete(on) => {
                // The blocks that follow must be right whether or not these were run.
                moves.comp.settle(out)?;
                if !on {
                    moves.length.leave_skippable(out.blocks())?;
                }
                out.blocks().set_skippable(on);
                self.restate_all()
            }
            Action::Line(line) => out.blocks().line(line)?,
            Action::EndProgram(end) => moves.comp.settle(out).and_then(|()| out.close(end))?,
            Action::EndReel(end) => {
                out.close(end)?;
                self.restate_all();
                self.out.open()?
            }
        }
        Ok(())
    }

    /// After blocks that may have changed anything, every word is given again.
    fn restate_all(&mut self) {
        self.out.words.forget_all();
        self.moves.axes.restate_all();
    }

    fn forget_position(&mut self) -> Outcome {
        self.moves.comp.settle(&mut self.out)?;
        self.moves.axes.forget_position();
        self.moves.length.restate();
        self.out.words.forget_all();
        Ok(())
    }

    /// For blocks that may name a length register.
    fn expect_register(&mut self, blocks: &Template, fields: &[(Field, Value)]) -> Outcome {
        match fields.iter().find(|field| field.0 == Field::Offset && blocks.has(Field::Offset)) {
            Some(&(_, Value::Whole(register))) => {
                self.out.observers.expect(|| Body::Command(Command::corrector(0, register as u32)))
            }
            _ => Ok(()),
        }
    }

    fn comment(&mut self, text: &str, audience: Audience, messages: &mut Messages) -> Outcome {
        let (profile, out) = (&self.out.target.profile, &mut self.out);
        out.observers.comment(out.words.blocks.lines() + 1, text, audience);
        let Some(style) = &profile.comments else {
            messages.print(text);
            return Ok(());
        };
        let lines = comment::lines(text, style, audience, profile.format.longest_line - NUMBER_WIDTH);
        lines.iter().try_for_each(|line| out.syntax.write_comment(line, out.blocks()))
    }

    fn insert(&mut self, code: &str) -> Outcome {
        if let Some(strange) = code.chars().find(|c| !(' '..='~').contains(c) && *c != '\t') {
            return Err(
                Diagnostic::error(format!("a tape cannot hold the character `{}`", strange.escape_debug())).into()
            );
        }
        if code.contains(['Z', 'z']) || code.contains("G43") {
            self.moves.length.write_alone(self.out.blocks())?;
        }
        self.restate_all();
        if code.is_empty() { Ok(()) } else { self.out.syntax.write_insert(code, self.out.blocks()) }
    }
}

impl<'a> StepSink<'a> for Emitter<'a> {
    #[inline]
    fn take(&mut self, Step { place, role, action }: Step<'a>, messages: &mut Messages) -> Outcome {
        let is_made = self.cycle.is_on() && self.leave_cycle_for(&action)?;
        self.out.blocks().set_place(place);
        self.out.observers.begin(place, role, self.out.words.blocks.lines());
        if is_made { Ok(()) } else { self.carry_out(action, messages) }
    }

    fn write_plain_lines(&mut self, points: &[Vec3], rate: f64) -> Outcome<usize> {
        if self.cycle.is_on() { Ok(0) } else { self.moves.write_plain_lines(points, rate, &mut self.out) }
    }

    fn flush(&mut self, _: &mut Messages) -> Outcome {
        self.out.observers.begin(Default::default(), Role::Programmed, self.out.words.blocks.lines());
        self.out.blocks().flush()
    }
}
