//! The template whose blocks are being run.
//!
//! Its known words act as they do anywhere. If they have not done what the template means by its last block, as
//! `G65 P9001 T7` has not changed the tool, that is done then.

use crate::gcode::Number;
use crate::machine::Field;
use crate::nc::event::Event;
use crate::nc::templates::FieldValues;

pub struct ActiveTemplate {
    meaning: Event,
    values: FieldValues,
    is_done: bool,
}

/// How an event in one of a template's blocks stands to the template's meaning.
#[derive(Debug, PartialEq)]
pub enum EventRole {
    /// It is that meaning.
    Meaning,
    /// It is only a step of it, as the M1 before a tool change is, and is not recorded.
    Step,
    /// It happens as it would anywhere.
    Separate,
}

impl ActiveTemplate {
    pub fn new(meaning: Event, values: FieldValues) -> ActiveTemplate {
        ActiveTemplate { meaning, values, is_done: false }
    }

    pub fn meaning(&self) -> Event {
        self.meaning
    }

    pub fn values(&self) -> &FieldValues {
        &self.values
    }

    /// Whether its own words have done what it means.
    pub fn is_done(&self) -> bool {
        self.is_done
    }

    pub fn note_event(&mut self, event: Event) -> EventRole {
        // If the template means a halt or a dwell, that comes after its last block.
        if event == self.meaning && !event.halts() && event != Event::Dwell {
            self.is_done = true;
            EventRole::Meaning
        } else if event.halts() || event == Event::SelectTool {
            EventRole::Step
        } else {
            EventRole::Separate
        }
    }

    pub fn note_cycle_defined(&mut self) {
        self.is_done |= matches!(self.meaning, Event::Cycle(..));
    }

    /// The tool and the spindle speed that its fields give to its meaning.
    pub fn tool_and_speed(&self) -> (Option<Number>, Option<Number>) {
        let names_tool = matches!(self.meaning, Event::ChangeTool | Event::SelectTool);
        let names_speed = matches!(self.meaning, Event::Spindle(_));
        (self.values.get(Field::Tool).filter(|_| names_tool), self.values.get(Field::Speed).filter(|_| names_speed))
    }

    /// Whether its `{offset}` is a length register.
    pub fn applies_length(&self) -> bool {
        matches!(self.meaning, Event::ChangeTool | Event::ToolLength | Event::TcpOn)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stop_in_a_tool_change_is_a_part_of_it() {
        let mut change = ActiveTemplate::new(Event::ChangeTool, FieldValues::default());
        let roles = [Event::OptionalStop, Event::Spindle(None)].map(|event| change.note_event(event));
        assert_eq!((roles, change.is_done()), ([EventRole::Step, EventRole::Separate], false));
        assert_eq!((change.note_event(Event::ChangeTool), change.is_done()), (EventRole::Meaning, true));
    }

    #[test]
    fn an_end_waits_for_the_last_block_of_its_template() {
        let mut end = ActiveTemplate::new(Event::End, FieldValues::default());
        assert_eq!((end.note_event(Event::End), end.is_done()), (EventRole::Step, false));
    }
}
