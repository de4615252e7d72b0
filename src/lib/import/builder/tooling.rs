//! Tool changes for files that name each operation's tool, and may never load it.

use crate::cl::Tool;

/// The most tools that are remembered by name.
const MOST_TOOLS: usize = 10_000;

#[derive(Default)]
pub struct Tooling {
    /// The tools that have had names, in the order of their last use. The last one is in the spindle.
    named: Vec<Tool>,
    /// The name of a tool that the next move needs, and that is not loaded yet.
    required: Option<String>,
}

impl Tooling {
    /// Notes that the moves from here on need this tool.
    pub fn require(&mut self, name: &str) {
        let loaded = self.named.last().is_some_and(|tool| tool.name == name);
        self.required = (!loaded).then(|| name.to_owned());
    }

    /// Takes the file's own tool change, and gives it the name of the required tool.
    pub fn load(&mut self, tool: &mut Tool) {
        if let Some(name) = self.required.take() {
            tool.name = name;
            self.remember(tool.clone());
        }
    }

    #[inline]
    pub fn change_is_due(&self) -> bool {
        self.required.is_some()
    }

    /// The change that the file has left out, if any. A tool that has never had a number is changed by hand, because
    /// an invented number could fetch the wrong tool from a changer.
    pub fn missing_change(&mut self) -> Option<Tool> {
        let name = self.required.take()?;
        let known = self.named.iter().find(|tool| tool.name == name).cloned();
        let tool = known.unwrap_or(Tool { name, manual: true, ..Tool::default() });
        self.remember(tool.clone());
        Some(tool)
    }

    fn remember(&mut self, tool: Tool) {
        self.named.retain(|known| known.name != tool.name);
        self.named.drain(..usize::from(self.named.len() == MOST_TOOLS));
        self.named.push(tool);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tool_keeps_its_number_and_one_without_a_number_is_changed_by_hand() {
        let mut tooling = Tooling::default();
        tooling.require("A");
        tooling.load(&mut Tool { number: 7, ..Tool::default() });
        let changes = ["A", "B", "A"].map(|name| {
            tooling.require(name);
            tooling.missing_change().map(|tool| (tool.number, tool.manual))
        });
        assert_eq!(changes, [None, Some((0, true)), Some((7, false))]);
    }
}
