//! The order in which the words of a G-code block act, which is that of RS-274/NGC and not the order of writing.

use super::modes::Modes;
use super::motion::MotionGroup;
use super::offsets::Offsets;
use crate::diag::{Outcome, refuse};
use crate::machine::Template;
use crate::nc::addresses::Addresses;
use crate::nc::control::Control;
use crate::nc::dialects::Vocabulary;
use crate::nc::event::Event;
use crate::nc::parse::LineStyle;
use crate::nc::parse::word_address::{self, Codes, GcodeBlock};
use crate::nc::run::language::Language;
use crate::nc::warning::Warning;

pub struct GcodeInterpreter {
    modes: Modes,
    motion: MotionGroup,
    offsets: Offsets,
}

impl Language for GcodeInterpreter {
    type Statement = GcodeBlock;

    const LINE_STYLE: LineStyle = word_address::LINE_STYLE;
    const CLOSING_BLOCK: Option<&'static str> = None;

    fn parse(code: &str, vocabulary: &Vocabulary) -> GcodeBlock {
        GcodeBlock::parse(code, vocabulary)
    }

    fn at_start(vocabulary: &Vocabulary) -> Self {
        GcodeInterpreter {
            modes: Modes::at_start(vocabulary),
            motion: MotionGroup::default(),
            offsets: Offsets::at_start(vocabulary),
        }
    }

    fn run(&mut self, block: &GcodeBlock, vocabulary: &Vocabulary, control: &mut Control) -> Outcome {
        if block.has_several_m_codes && vocabulary.dialect().one_m_code_a_block && !control.is_in_template() {
            control.output().warn(Warning::SeveralMCodes);
        }
        block.faults.check(control.is_in_template())?;
        if block.is_unreadable {
            return Ok(());
        }
        let mut words = block.addresses;
        self.set_modes(&block.codes, vocabulary, control)?;
        self.before_move(block, &mut words, vocabulary, control)?;
        self.offsets.run(block, &mut words, self.modes.normal(), control)?;
        self.motion.run(block, &mut words, &self.modes, vocabulary, control)?;
        if !control.is_in_template() {
            check_all_used(&words, vocabulary)?;
        }
        control.end_block();
        if !vocabulary.profile().format.modal {
            self.motion.forget_mode();
        }
        obey_each(&block.codes, Event::halts, control)
    }
}

impl GcodeInterpreter {
    fn set_modes(&mut self, codes: &Codes, vocabulary: &Vocabulary, control: &mut Control) -> Outcome {
        obey_each(codes, sets_units, control)?;
        if let Some(mode) = codes.feed_mode {
            control.set_feed_mode(mode);
        }
        self.modes.set(codes, control)?;
        self.motion.set(codes, vocabulary.dialect());
        if codes.cycle_off { control.end_holes() } else { Ok(()) }
    }

    /// Feed, speed, tool, spindle, coolant and dwell. Beside a code that is not known, F and T may mean anything.
    fn before_move(
        &mut self,
        block: &GcodeBlock,
        words: &mut Addresses,
        vocabulary: &Vocabulary,
        control: &mut Control,
    ) -> Outcome {
        let (codes, is_known) = (&block.codes, !block.has_unknown_code());
        let dwell = if codes.has(Event::Dwell) { take_dwell(words, vocabulary, control)? } else { None };
        words.take('F').filter(|_| is_known).map_or(Ok(()), |feed| control.set_feed(feed))?;
        // A cycle's own words may use any letter, so they go before S and T.
        if is_known {
            self.motion.take_cycle_parameters(words, vocabulary, &mut control.numbers())?;
        }
        words.take('S').map_or(Ok(()), |speed| control.set_speed(speed))?;
        let tool = words.take('T').filter(|_| is_known);
        tool.map_or(Ok(()), |tool| control.name_tool(tool))?;
        if codes.has(Event::ChangeTool) {
            control.obey(Event::ChangeTool)?;
        } else if tool.is_some() {
            control.obey(Event::SelectTool)?;
        }
        if codes.has(Event::Spindle(None)) && !words.has_any("XYZ") {
            // The angle of an oriented stop.
            for (letter, _) in vocabulary.profile().blocks.spindle_orient.iter().flat_map(Template::lettered_fields) {
                words.take(letter);
            }
        }
        obey_each(codes, |event| !(event.halts() || sets_units(event) || event == Event::ChangeTool), control)?;
        dwell.map_or(Ok(()), |seconds| control.dwell(seconds))?;
        if codes.blend && vocabulary.dialect().blend_has_tolerances {
            words.take('P');
            words.take('Q');
        }
        Ok(())
    }
}

fn sets_units(event: Event) -> bool {
    matches!(event, Event::Units(_) | Event::LengthUnits(_))
}

fn obey_each(codes: &Codes, is_due: impl Fn(Event) -> bool, control: &mut Control) -> Outcome {
    codes.events.iter().filter(|&&event| is_due(event)).try_for_each(|&event| control.obey(event))
}

/// The seconds of a G4.
fn take_dwell(words: &mut Addresses, vocabulary: &Vocabulary, control: &mut Control) -> Outcome<Option<f64>> {
    let own = vocabulary.profile().blocks.dwell.iter().flat_map(Template::lettered_fields);
    let mut forms = own.chain(vocabulary.dialect().dwell_words.iter().copied());
    match forms.find_map(|(letter, field)| Some((words.take(letter)?, field))) {
        Some((time, field)) => control.numbers().seconds(time, field).map(Some),
        None if control.is_in_template() => Ok(None),
        None => refuse("this dwell has no time", "give it as the profile's `dwell` shows"),
    }
}

fn check_all_used(words: &Addresses, vocabulary: &Vocabulary) -> Outcome {
    let word = match (words.unused_letter(), words.unused_name()) {
        (Some(letter), _) if "ABCUVW".contains(letter) && vocabulary.axes().index(letter).is_none() => {
            return Err(vocabulary.no_such_axis(letter).into());
        }
        (Some(letter), _) => letter.to_string(),
        (None, Some(name)) => name.to_owned(),
        (None, None) => return Ok(()),
    };
    refuse(format!("nothing in this block uses its {word}"), "check the block's codes, and --machine")
}
