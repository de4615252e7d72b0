//! Which part of the state each postprocessor command goes to. `docs/machines.md` has the table.

use super::records::Interpreter;
use crate::cl::print::Statement;
use crate::cl::{self, Command, Indexing, Interpolation, Meaning, Unread};
use crate::diag::{Diagnostic, Outcome};
use crate::machine;
use crate::path::Follower;
use crate::post::emit::syntax_of;
use crate::post::expand::{auxiliary, codes, reels};
use crate::post::output::Output;
use crate::post::step::{Action, Audience};

impl Interpreter<'_> {
    pub(super) fn command(&mut self, command: &Command, path: &mut Follower, out: &mut Output) -> Outcome {
        let (profile, statement) = (&out.target.profile, Statement(command));
        match command.meaning() {
            Meaning::Machine => {
                let names_this_one = || machine::for_machin(command).is_some_and(|named| named.name == profile.name);
                if !self.overrides.has_machine && !names_this_one() {
                    out.warn_of_no_effect(&statement.to_string());
                }
            }
            Meaning::Coolant(switch) => {
                (0..switch.unread).for_each(|_| out.warn_of_no_effect(&format!("some of {statement}")));
                self.cutting.coolant.program(switch, out)?
            }
            Meaning::Air(on) => auxiliary::air(on, &mut self.cutting, out)?,
            Meaning::Clamp { name, on } => auxiliary::clamp(&name, on, out)?,
            Meaning::Stop => self.cutting.pause(out).and_then(|()| out.stop())?,
            Meaning::OptionalStop => auxiliary::optional_stop(&mut self.cutting, out)?,
            Meaning::End { rewind } => out.hold_end(rewind, |out| self.cutting.pause(out))?,
            Meaning::Break => reels::end_reel(&mut self.cutting, out)?,
            Meaning::TapeMark => reels::rewind_stop(out)?,
            Meaning::Leader(inches) => reels::leader(inches, out)?,
            Meaning::Dwell(dwell) => {
                let seconds = dwell.seconds(self.cutting.spindle.rpm()).ok_or_else(|| {
                    Diagnostic::error("a delay in revolutions needs the spindle's speed").help("give it with SPINDL")
                })?;
                auxiliary::dwell(seconds, out)?
            }
            Meaning::Index(indexing) => self.index(&indexing, command, path, out)?,
            Meaning::Linearization(on) => self.lintol.switch(on, out)?,
            Meaning::FeedRange(range) => self.cutting.feed.ask_for_range(range, out),
            Meaning::Interpolation(interpolation) => {
                self.mover.set_arcs_as_chords(interpolation == Interpolation::Linear);
                if interpolation == Interpolation::Parabolic {
                    out.warn_of_lack("parabolic interpolation", "curves stay arcs and lines");
                } else if interpolation == Interpolation::Circular && profile.arcs.is_none() {
                    out.warn_of_lack("circular interpolation", "arcs are cut as chords");
                }
            }
            Meaning::Head(name) => auxiliary::select_head(name.as_deref(), out)?,
            Meaning::BlockDelete(on) => {
                self.block_delete.switch(on, &mut self.mover.position, &mut self.cutting, &mut self.tooling, out)?
            }
            Meaning::Sequence(numbering) => codes::number_blocks(numbering, out)?,
            Meaning::DescribeTool { number, length } => {
                self.tooling.describe(number, length, out.place());
                out.send(Action::Comment(statement.to_string().replace(['/', ','], " "), Audience::Listing))?
            }
            Meaning::LengthOffset(register) => self.change_length_register(register, out)?,
            Meaning::MCodes(numbers) => codes::m_codes(&numbers, out)?,
            Meaning::GCodes(numbers) if syntax_of(profile).has_g_codes() => codes::g_codes(&numbers, out)?,
            Meaning::GCodes(_) => self.unread(Unread::GCodes, command, path, out)?,
            Meaning::Unread(unread) => self.unread(unread, command, path, out)?,
            // The follower has seen to these.
            Meaning::Lift(_) | Meaning::ClearancePlane(_) => {}
            Meaning::AlreadySo => {}
        }
        Ok(())
    }

    /// A command that is not understood is an error if it may move the tool, and otherwise draws a warning.
    fn unread(&mut self, unread: Unread, command: &Command, path: &Follower, out: &mut Output) -> Outcome {
        let statement = Statement(command);
        match unread {
            Unread::Cycle => {
                let why = cl::StatementReader::new(path.tracker().units).cycle(&command.parameters).err();
                self.unread_cycle = Some((out.place(), why.map_or("this one".into(), |why| why.message().to_owned())));
                out.warn("this CYCLE is not understood, and can drill no hole");
            }
            Unread::Index => {
                return Err(Diagnostic::error(format!("{statement} is not understood"))
                    .help("write ROTATE/TABLE|HEAD|AAXIS|BAXIS|CAXIS,[INCR|ATANGL,]degrees[,CLW|CCLW][,ROTREF]")
                    .into());
            }
            Unread::Lift | Unread::Clearance | Unread::ToolChange | Unread::GCodes | Unread::Motion => {
                let error = format!("{statement} may move the tool, and is not understood for {}", out.target.name());
                let help = "docs/machines.md has the words and their forms; or use INSERT for the machine's own code";
                return Err(Diagnostic::error(error).help(help).into());
            }
            Unread::Form => out.warn_of_no_effect(&statement.to_string()),
            Unread::Word => out.warn_of_no_effect(&command.major),
        }
        Ok(())
    }

    /// ROTATE, ROTABL or ROTHED: the tool goes to the top of Z, and the axis turns.
    fn index(&mut self, indexing: &Indexing, command: &Command, path: &mut Follower, out: &mut Output) -> Outcome {
        let Some(angles) = self.mover.frames.index(indexing)? else {
            if indexing.degrees == 0.0 {
                return Ok(());
            }
            let error = format!("{} needs a rotary axis that {} does not have", Statement(command), out.target.name());
            let help = "choose a machine that has it, or cut this side in a setup of its own";
            return Err(Diagnostic::error(error).help(help).into());
        };
        if out.target.profile.blocks.retract.is_none() {
            out.warn_of_lack("way to the top of Z", "the work turns with the tool where it is");
        }
        self.expected.abandon("ROTATE turns the work");
        self.comp.cancel(out)?;
        self.mover.position.retract(out)?;
        path.set_position(None);
        out.send(Action::Rotate(angles))?;
        out.change_setup(|setup| setup.indexed = self.mover.frames.indexed())
    }

    /// G43 with another register, for the tool that is in the spindle.
    pub(super) fn change_length_register(&mut self, register: u32, out: &mut Output) -> Outcome {
        if !self.tooling.is_new_register(register, out) {
            return Ok(());
        }
        // TCP takes its length as it is switched on, which is done at the top of Z.
        if out.target.kinematics.has_tcp {
            self.mover.position.retract(out)?;
        }
        self.mover.position.note_new_length();
        self.tooling.change_register(register, out)
    }
}
