//! `-D NAME=VALUE`: numbers from the command line, each of which replaces its name's first assignment.

use super::scope::Symbol;
use crate::apt::value::Name;
use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unused,
    /// The program has read it, but has not assigned to the name.
    Read,
    /// It has replaced the first assignment. Later ones run as they are written.
    Assigned,
}

#[derive(Default)]
pub struct Overrides(BTreeMap<Name, (f64, State)>);

impl Overrides {
    pub fn new(given: &[(String, f64)]) -> Overrides {
        Overrides(
            given.iter().map(|(name, value)| (name.to_ascii_uppercase().into(), (*value, State::Unused))).collect(),
        )
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    fn find(&mut self, symbol: &Symbol) -> Option<&mut (f64, State)> {
        self.0.get_mut(&symbol.name).filter(|_| symbol.index.is_none())
    }

    /// The number for a symbol that the program has given no value.
    pub fn read(&mut self, symbol: &Symbol) -> Option<f64> {
        let (value, state) = self.find(symbol)?;
        if *state == State::Unused {
            *state = State::Read;
        }
        Some(*value)
    }

    /// The number that replaces this assignment to the symbol, if it is the first.
    pub fn replace_assignment(&mut self, symbol: &Symbol) -> Option<f64> {
        let (value, state) = self.find(symbol)?;
        (std::mem::replace(state, State::Assigned) != State::Assigned).then_some(*value)
    }

    pub fn unused(&self) -> impl Iterator<Item = &Name> {
        self.0.iter().filter(|(_, (_, state))| *state == State::Unused).map(|(name, _)| name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_first_assignment_is_replaced() {
        let (mut overrides, a) = (Overrides::new(&[("a".into(), 2.0), ("B".into(), 3.0)]), Symbol::plain(&"A".into()));
        assert_eq!(overrides.read(&a), Some(2.0));
        assert_eq!([overrides.replace_assignment(&a), overrides.replace_assignment(&a)], [Some(2.0), None]);
        assert_eq!(overrides.read(&Symbol { name: "B".into(), index: Some(1) }), None);
        assert_eq!(overrides.unused().map(|name| &**name).collect::<Vec<_>>(), ["B"]);
    }
}
