//! Poisoned names: those that lack a value because of an error that has been reported. Using one adds no new error.

use crate::apt::value::Name;
use std::collections::HashSet;

#[derive(Default)]
pub struct Poison {
    names: HashSet<Name>,
    /// A statement that failed, such as an INCLUD, might have defined any name at all.
    every_name: bool,
    /// Names that some statement might define, until [`Poison::add_definable`] poisons them.
    definable: HashSet<Name>,
}

impl Poison {
    pub fn new(definable: HashSet<Name>) -> Poison {
        Poison { definable, ..Poison::default() }
    }

    pub fn add(&mut self, name: &Name) {
        self.names.insert(name.clone());
    }

    /// After statements have been skipped, only a name that nothing defines is surely a mistake.
    pub fn add_definable(&mut self) {
        self.names.extend(self.definable.drain());
    }

    pub fn add_every_name(&mut self) {
        self.every_name = true;
    }

    pub fn contains(&self, name: &str) -> bool {
        self.every_name || self.names.contains(name)
    }

    pub fn is_definable(&self, name: &str) -> bool {
        self.definable.contains(name)
    }
}
