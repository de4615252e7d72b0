//! Tools: T, M6, the length offset (G43 H), and tools that the operator is asked to load.

use crate::cl::{Body, Record, Text, TextKind, Tool};
use crate::diag::{Outcome, Place, refuse};
use crate::gcode::Number;
use crate::machine::Profile;
use crate::nc::dialects::{DWord, dialect_of};
use crate::nc::words::whole;

pub struct Tooling {
    largest: Option<u32>,
    /// Whether the profile has a block that applies a length offset.
    has_length_offsets: bool,
    /// Whether a tool change applies the new tool's length itself.
    change_applies_length: bool,
    /// The last T.
    selected: Option<u32>,
    loaded: Option<u32>,
    /// The register of the length offset in force.
    length_register: Option<u32>,
    lacks_length: bool,
    request: Option<ToolRequest>,
}

/// A comment such as `LOAD TOOL 7`. It is a tool change if a stop follows, and otherwise only a comment.
struct ToolRequest {
    place: Place,
    tool: u32,
    text: String,
}

impl Tooling {
    pub fn new(profile: &Profile) -> Tooling {
        let dialect = dialect_of(profile.control);
        Tooling {
            largest: profile.format.largest_tool.or(dialect.largest_tool),
            has_length_offsets: profile.blocks.tool_length.is_some(),
            change_applies_length: dialect.d_word == DWord::CuttingEdge,
            selected: None,
            loaded: None,
            length_register: None,
            lacks_length: false,
            request: None,
        }
    }

    pub fn loaded(&self) -> Option<u32> {
        self.loaded
    }

    /// Whether the tool in the spindle needs a length offset that has not been applied.
    pub fn lacks_length(&self) -> bool {
        self.lacks_length
    }

    pub fn select(&mut self, number: Number) -> Outcome {
        let tool = whole(number, "a tool's number")?;
        if let Some(largest) = self.largest.filter(|&largest| tool > largest) {
            return refuse(format!("tools go up to {largest} on this machine"), "number the tool again");
        }
        self.selected = Some(tool);
        Ok(())
    }

    pub fn selected(&self) -> Outcome<Tool> {
        match self.selected {
            Some(number) => Ok(Tool { number, ..Tool::default() }),
            None => refuse("this tool change has no tool", "put a T word in it or before it"),
        }
    }

    pub fn load(&mut self, tool: &Tool) {
        self.loaded = Some(tool.number);
        // An operator who changes a tool also sets its length.
        if !tool.manual {
            self.lacks_length = self.has_length_offsets && !self.change_applies_length;
        }
    }

    /// The length has been applied by some code that names no register, or by TCP.
    pub fn note_length_applied(&mut self) {
        self.lacks_length = false;
    }

    /// Applies the length in a register, or cancels it for `None`. Says whether Z now means another height.
    pub fn set_length_register(&mut self, register: Option<u32>) -> bool {
        self.lacks_length = register.is_none() && self.loaded.is_some() && self.has_length_offsets;
        std::mem::replace(&mut self.length_register, register) != register
    }

    pub fn request(&mut self, place: Place, tool: u32, text: &str) {
        self.request = Some(ToolRequest { place, tool, text: text.to_owned() });
    }

    /// At a stop: the tool that the operator has been asked for.
    pub fn take_requested_tool(&mut self) -> Option<Tool> {
        self.request.take().map(|request| Tool { number: request.tool, manual: true, ..Tool::default() })
    }

    /// When the program goes on with no stop: the request, as the comment that it was.
    pub fn take_request_as_comment(&mut self) -> Option<Record> {
        let ToolRequest { place, text, .. } = self.request.take()?;
        Some(Record { place, body: Body::Text(Text { kind: TextKind::Note, text }) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nc::fixtures::{assert_refused, number, profile};

    fn with_tool_3(machine: &str) -> Tooling {
        let mut tooling = Tooling::new(profile(machine));
        assert_refused(tooling.selected(), "has no tool");
        tooling.select(number("3")).unwrap();
        tooling.load(&tooling.selected().unwrap());
        tooling
    }

    #[test]
    fn a_new_tool_lacks_its_length_until_g43_except_on_a_sinumerik() {
        let mut fanuc = with_tool_3("fanuc");
        assert!(fanuc.lacks_length() && !with_tool_3("siemens840d").lacks_length());
        assert!(fanuc.set_length_register(Some(3)) && !fanuc.lacks_length());
        assert!(!fanuc.set_length_register(Some(3)));
        assert!(fanuc.set_length_register(None) && fanuc.lacks_length());
    }

    #[test]
    fn a_request_is_either_a_tool_or_a_comment() {
        let mut tooling = Tooling::new(profile("grbl"));
        tooling.request(Place::default(), 7, "LOAD TOOL 7");
        assert_eq!(tooling.take_requested_tool().map(|tool| (tool.number, tool.manual)), Some((7, true)));
        assert_eq!(tooling.take_request_as_comment(), None);
    }
}
