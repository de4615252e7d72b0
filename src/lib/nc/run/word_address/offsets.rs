//! A G-code block's offsets: tool length (G43, G49, H), dynamic work offset (G254) and cutter radius (G41, D).

use crate::cl::{Body, Command};
use crate::diag::{Outcome, refuse};
use crate::nc::addresses::Addresses;
use crate::nc::control::{Control, Frame};
use crate::nc::dialects::{DWord, Dialect, Vocabulary};
use crate::nc::event::Event;
use crate::nc::parse::word_address::{Codes, GcodeBlock};
use crate::nc::warning::Warning;

pub struct Offsets {
    dialect: &'static Dialect,
    takes_d: bool,
    has_had_d: bool,
}

impl Offsets {
    pub fn at_start(vocabulary: &Vocabulary) -> Offsets {
        let dialect = vocabulary.dialect();
        let takes_d = vocabulary.profile().compensation.is_some() || dialect.d_word == DWord::CuttingEdge;
        Offsets { dialect, takes_d, has_had_d: false }
    }

    /// `normal` is the axis that is normal to the plane in force.
    pub fn run(&mut self, block: &GcodeBlock, words: &mut Addresses, normal: usize, control: &mut Control) -> Outcome {
        let codes = &block.codes;
        self.apply_length(codes, words, control)?;
        let mut d = if self.takes_d && !block.has_unknown_code() { words.take_whole('D')? } else { None };
        self.has_had_d |= d.is_some();
        if codes.tool_length_off {
            control.set_length_register(None);
            control.cancel_frame(Frame::Tcp);
        }
        match codes.dynamic_work_offset {
            Some(true) => control.set_frame(Frame::DynamicWorkOffset),
            Some(false) => control.cancel_frame(Frame::DynamicWorkOffset),
            None => {}
        }
        if let Some(side) = codes.cutter_comp {
            if side.is_some() && self.dialect.reuses_last_register && !self.has_had_d {
                control.output().warn(Warning::CompensationWithoutD);
            }
            control.set_cutter_comp(side, d.take(), normal)?;
        }
        match (d, self.dialect.d_word) {
            (None, _) | (_, DWord::Register) => Ok(()),
            (Some(_), DWord::RegisterWithCompensation) => {
                refuse("nothing in this block uses its D", "put it beside G41 or G42")
            }
            (Some(edge), DWord::CuttingEdge) => select_cutting_edge(edge, control),
        }
    }

    /// G43, or the code that starts TCP, with its H.
    fn apply_length(&self, codes: &Codes, words: &mut Addresses, control: &mut Control) -> Outcome {
        let starts_tcp = codes.has(Event::TcpOn);
        if self.dialect.d_word == DWord::CuttingEdge || !(starts_tcp || codes.has(Event::ToolLength)) {
            return Ok(());
        }
        let (register, tool) = (words.take_whole('H')?, control.loaded_tool());
        match register {
            Some(register) => control.output().put_length_register(tool, register)?,
            None if self.dialect.reuses_last_register => control.output().warn(Warning::LengthOffsetWithoutH),
            None => {}
        }
        control.set_length_register(register.or(tool).or(Some(0)));
        if !starts_tcp {
            control.cancel_frame(Frame::Tcp);
        }
        Ok(())
    }
}

/// D0 cancels the length, and D1 is the tool's own. Any other edge is a choice that the stream must show.
fn select_cutting_edge(edge: u32, control: &mut Control) -> Outcome {
    control.set_length_register((edge > 0).then_some(edge));
    if edge > 1 && !control.is_in_template() {
        let command = Command::corrector(control.loaded_tool().unwrap_or(0), edge);
        control.output().put(Body::Command(command))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cl::Source;
    use crate::nc::fixtures::{assert_refused, profile};
    use crate::nc::options::Options;

    /// The first warning that these blocks draw.
    fn run(machine: &str, blocks: &[&str]) -> Outcome<Option<Warning>> {
        let (vocabulary, file) = (Vocabulary::of(profile(machine)), Source { name: String::new(), checksum: 0 });
        let mut control = Control::new(vocabulary.profile(), &Options::default(), file, None)?;
        let mut offsets = Offsets::at_start(&vocabulary);
        for block in blocks.iter().map(|code| GcodeBlock::parse(code, &vocabulary)) {
            let mut words = block.addresses;
            offsets.run(&block, &mut words, 2, &mut control)?;
        }
        Ok(control.output().next_warning())
    }

    #[test]
    fn d_may_come_before_g41_on_a_fanuc_but_not_on_linuxcnc() {
        assert_eq!(run("fanuc", &["D1", "G41"]), Ok(None));
        assert_eq!(run("fanuc", &["G41"]), Ok(Some(Warning::CompensationWithoutD)));
        assert_refused(run("linuxcnc", &["D1", "G41"]), "uses its D");
    }
}
