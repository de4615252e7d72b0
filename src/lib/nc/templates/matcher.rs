//! Looking ahead in a program for the blocks of a template.

use super::meanings::{cycle_templates, meanings};
use super::pattern::{FieldValues, Pattern};
use crate::diag::Outcome;
use crate::machine::{CycleStyle, Profile};
use crate::nc::event::Event;
use crate::nc::program::Program;

/// A template that starts at the program counter.
pub struct Match {
    pub meaning: Event,
    /// How many of the program's blocks it covers.
    pub blocks: usize,
    pub values: FieldValues,
}

struct Candidate {
    meaning: Event,
    patterns: Vec<Pattern>,
    /// Rules out most templates at once.
    first_byte: Option<u8>,
}

/// All the templates of a profile.
pub struct Templates(Vec<Candidate>);

impl Templates {
    pub fn of(profile: &Profile) -> Templates {
        let mut all: Vec<_> = meanings(profile).into_iter().map(|(event, it)| (event, Pattern::all_of(it))).collect();
        for (index, offset) in profile.blocks.work_offsets.iter().enumerate() {
            all.push((Event::WorkOffset(index), vec![Pattern::literal(offset)]));
        }
        if let Some(cycles) = &profile.cycles {
            for (kind, hand, template) in cycle_templates(cycles) {
                let mut patterns = Pattern::all_of(template);
                // A modal cycle's last block shares its line with the first hole, and is read word by word.
                let is_modal = cycles.style == CycleStyle::Modal && patterns.pop().is_some();
                all.push((if is_modal { Event::Nothing } else { Event::Cycle(kind, hand) }, patterns));
            }
        }
        all.retain(|(_, patterns)| !patterns.iter().all(Pattern::is_only_a_name));
        let candidate = |(meaning, patterns): (Event, Vec<Pattern>)| Candidate {
            meaning,
            first_byte: patterns.first().and_then(Pattern::first_byte),
            patterns,
        };
        Templates(all.into_iter().map(candidate).collect())
    }

    /// The longest template that starts at the program counter; of equals, the first. The counter is left where it was.
    ///
    /// `squeezed` gives a block's text in the form in which blocks are compared.
    pub fn find<B, S>(&self, program: &mut Program<B, S>, squeezed: impl Fn(&B) -> &str) -> Outcome<Option<Match>>
    where
        S: Iterator<Item = Outcome<B>>,
    {
        let first_byte = program.current()?.and_then(|block| squeezed(block).bytes().next());
        let (start, mut best) = (program.mark(), None::<Match>);
        for candidate in self.0.iter().filter(|it| it.first_byte.is_none() || it.first_byte == first_byte) {
            let found = candidate.follow(program, &squeezed)?;
            program.seek(&start);
            best = found.filter(|found| found.blocks > best.as_ref().map_or(0, |best| best.blocks)).or(best);
        }
        program.release(start);
        Ok(best)
    }
}

impl Candidate {
    /// Steps through the program for as long as it matches this template.
    fn follow<B, S>(&self, program: &mut Program<B, S>, squeezed: impl Fn(&B) -> &str) -> Outcome<Option<Match>>
    where
        S: Iterator<Item = Outcome<B>>,
    {
        let (mut values, mut blocks) = (FieldValues::default(), 0);
        for pattern in &self.patterns {
            if program.current()?.is_some_and(|block| pattern.matches(squeezed(block), &mut values)) {
                program.advance();
                blocks += 1;
            } else if !pattern.matches("", &mut values) {
                // Only a block whose one field has no value may be missing.
                return Ok(None);
            }
        }
        Ok(Some(Match { meaning: self.meaning, blocks, values }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::Field;
    use crate::nc::fixtures::{number, profile};

    fn find(machine: &str, blocks: &[&'static str]) -> Option<Match> {
        let mut program = Program::new(blocks.iter().copied().map(Ok));
        let found = Templates::of(profile(machine)).find(&mut program, |block| block).unwrap();
        assert_eq!(program.current(), Ok(blocks.first()));
        found
    }

    #[test]
    fn the_longest_template_wins_and_the_counter_comes_back() {
        let change = find("siemens840d", &["T7", "M6", "X1"]).unwrap();
        assert_eq!((change.meaning, change.blocks), (Event::ChangeTool, 2));
        assert_eq!(change.values.get(Field::Tool), Some(number("7")));
        let select = find("siemens840d", &["T7", "X1"]).unwrap();
        assert_eq!((select.meaning, select.blocks), (Event::SelectTool, 1));
    }

    #[test]
    fn a_template_that_is_cut_short_does_not_match() {
        assert_eq!(find("fanuc", &["G91G28Z0.", "G90"]).unwrap().meaning, Event::Retract);
        assert!(find("fanuc", &["G91G28Z0."]).is_none());
    }

    #[test]
    fn a_field_with_no_value_goes_with_its_letter() {
        assert_eq!(find("linuxcnc", &["M19"]).unwrap().values.get(Field::Angle), None);
    }
}
