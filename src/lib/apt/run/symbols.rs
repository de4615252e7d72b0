//! The symbol table.

use super::{Fault, Outcome};
use crate::apt::syntax::{ANYTHING, Macro, Name};
use crate::apt::value::Value;
use crate::apt::{define, vocabulary};
use crate::cl::{Figure, Record};
use crate::diag::{Diagnostic, Span, did_you_mean, nearest};
use crate::geom::Affine;
use foldhash::HashMap;
use std::collections::{BTreeMap, HashSet};
use std::fmt;
use std::rc::Rc;

/// A plain name, or an element of an array.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol {
    pub name: Name,
    pub index: Option<u32>,
}

impl Symbol {
    pub fn plain(name: &Name) -> Symbol {
        Symbol { name: name.clone(), index: None }
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.name)?;
        self.index.map_or(Ok(()), |index| write!(f, "({index})"))
    }
}

struct Entry {
    value: Value,
    defined_at: Span,
    /// The REFSYS that it was defined under.
    system: Option<Rc<Affine>>,
    read: bool,
}

/// A value from `-D`.
struct Override {
    value: f64,
    /// Whether the assignment that it replaces is still to come.
    waiting: bool,
    used: bool,
}

#[derive(Default)]
pub struct Symbols {
    entries: HashMap<Symbol, Entry>,
    /// Each array's size.
    pub arrays: HashMap<Name, (u32, Span)>,
    pub macros: HashMap<Name, Rc<Macro>>,
    /// Names that lack a value because of an error that has been reported.
    spoilt: HashSet<Name>,
    /// Every name that some statement might define, until [`Symbols::spoil_definable`] takes them.
    definable: HashSet<Name>,
    overrides: BTreeMap<Name, Override>,
    /// From the reference system in force to the basic one.
    pub system: Option<Rc<Affine>>,
    /// CANON/ON or REDEF/ON
    pub redefining: bool,
}

impl Symbols {
    pub fn new(overrides: &[(String, f64)], definable: HashSet<Name>) -> Symbols {
        let overrides = overrides.iter().map(|(name, value)| {
            (name.to_ascii_uppercase().into(), Override { value: *value, waiting: true, used: false })
        });
        Symbols { overrides: overrides.collect(), definable, ..Default::default() }
    }

    /// The value as seen from the reference system in force.
    pub fn get(&mut self, symbol: &Symbol) -> Outcome<Option<Value>> {
        let Some(entry) = self.entries.get_mut(symbol) else {
            let given = self.overrides.get_mut(&symbol.name).filter(|_| symbol.index.is_none());
            return Ok(given.map(|given| {
                given.used = true;
                Value::Scalar(given.value)
            }));
        };
        entry.read = true;
        if entry.system == self.system {
            return Ok(Some(entry.value.clone()));
        }
        let into_current = self.system.as_ref().and_then(|system| system.inverse()).unwrap_or(Affine::identity());
        let map = entry.system.as_ref().map_or(into_current, |system| into_current.after(system));
        Ok(Some(
            entry
                .value
                .mapped(&map)
                .map_err(|why| format!("`{symbol}` cannot be used in this reference system: {why}"))?,
        ))
    }

    /// Gives a symbol its value, and returns what it now holds. `replacing` lets geometry be defined again.
    pub fn set(&mut self, symbol: Symbol, mut value: Value, span: Span, replacing: bool) -> Outcome<Value> {
        if define::kind(&symbol.name).is_some() {
            return Err(Diagnostic::error(format!("`{symbol}` is a type of geometry, and cannot be a name"))
                .at(span)
                .into());
        }
        if let (None, Some((_, reserved))) = (symbol.index, self.arrays.get(&symbol.name)) {
            return Err(Diagnostic::error(format!("`{symbol}` is an array, and needs a subscript"))
                .at(span)
                .also(*reserved, "reserved here")
                .into());
        }
        if let Some(given) =
            self.overrides.get_mut(&symbol.name).filter(|given| given.waiting && symbol.index.is_none())
        {
            (given.waiting, given.used) = (false, true);
            value.number().ok_or_else(|| {
                Diagnostic::error(format!("-D gives `{symbol}` a number, but it is a {}", value.described())).at(span)
            })?;
            value = Value::Scalar(given.value);
        }
        let old = self.entries.get(&symbol);
        let read = old.is_some_and(|old| old.read);
        if let Some(old) = old.filter(|old| old.value.number().is_none() && !replacing && !self.redefining) {
            let error = Diagnostic::error(format!("`{symbol}` is defined twice")).at(span);
            let error = if old.defined_at == span {
                error.help("this statement has run before, in a loop or a macro")
            } else {
                error.also(old.defined_at, "first defined here")
            };
            return Err(error.help("use another name, or say REDEF/ON to let geometry be defined again").into());
        }
        let value = if let Value::Triple(point) = value { Value::Point(point) } else { value };
        self.entries
            .insert(symbol, Entry { value: value.clone(), defined_at: span, system: self.system.clone(), read });
        Ok(value)
    }

    /// Marks a name whose definition failed, so that its uses add no errors of their own.
    pub fn spoil(&mut self, symbol: &Symbol) {
        if self.entries.get(symbol).is_some_and(|entry| entry.value.number().is_some()) {
            self.entries.remove(symbol);
        }
        self.spoilt.insert(symbol.name.clone());
    }

    /// After statements have been passed over, only a name that nothing defines is surely a mistake.
    pub fn spoil_definable(&mut self) {
        self.spoilt.extend(self.definable.drain());
    }

    pub fn is_definable(&self, name: &str) -> bool {
        self.definable.contains(name)
    }

    /// Whether a plain name has a value.
    pub fn has(&self, name: &Name) -> bool {
        self.entries.contains_key(&Symbol::plain(name)) || self.overrides.contains_key(name)
    }

    /// The name with a value that `name` may be a slip for.
    pub fn near(&self, name: &str) -> Option<&str> {
        nearest(name, self.entries.keys().map(|symbol| &*symbol.name))
    }

    pub fn is_spoilt(&self, name: &str) -> bool {
        self.spoilt.contains(name) || self.spoilt.contains(ANYTHING)
    }

    /// The fault for a symbol that has no value. It is an error only the first time.
    pub fn undefined(&mut self, symbol: &Symbol, span: Span) -> Fault {
        if self.is_spoilt(&symbol.name) {
            return Fault::Consequence;
        }
        let name = &*symbol.name;
        let error = match symbol.index {
            None if self.arrays.contains_key(name) => {
                Diagnostic::error(format!("`{name}` is an array, and needs a subscript"))
                    .help(format!("{name}(ALL) means all of it"))
            }
            None if self.macros.contains_key(name) => {
                Diagnostic::error(format!("`{name}` is a macro")).help(format!("run it with CALL/{name}"))
            }
            None if vocabulary::is_major(name) && !self.definable.contains(name) => {
                Diagnostic::error(format!("{name} is a command, and cannot stand here"))
                    .help("put it first, with a comma after it, or in a statement of its own")
            }
            None if name == "PI" && !self.definable.contains(name) => Diagnostic::error("`PI` is not defined")
                .help("angles are in degrees; for a length, write PI = 3.14159265"),
            None => {
                let (own, word) = (self.near(name), vocabulary::meant_minor(name));
                let guess = if name.contains(|c: char| c.is_ascii_digit()) || name.len() > 2 {
                    own.or(word)
                } else {
                    word.or(own)
                };
                let error = Diagnostic::error(format!("`{name}` is not defined{}", did_you_mean(guess)));
                let exponent = name.split_once('E').is_some_and(|(digits, _)| digits.parse::<u64>().is_ok());
                if exponent {
                    error.help("a number with an exponent needs a decimal point, as in 1.E-3")
                } else if name.replace('O', "0").parse::<u64>().is_ok() {
                    error.help("it has a letter O where a number has a zero")
                } else if self.definable.contains(name) {
                    error.help("a name must be defined before the statement that uses it")
                } else {
                    error
                }
            }
            Some(_) => Diagnostic::error(format!("`{symbol}` is not defined")),
        };
        self.spoilt.insert(symbol.name.clone());
        Fault::Error(error.at(span))
    }

    pub fn all(&self) -> Vec<Symbol> {
        let mut symbols: Vec<_> = self.entries.keys().cloned().collect();
        symbols.sort();
        symbols
    }

    /// The points, lines and circles as they are last defined, in the basic system. Of too many, plain names and low
    /// subscripts are kept.
    pub fn figures(&self) -> Vec<Record> {
        let is_drawn = |(_, entry): &(&Symbol, &Entry)| matches!(entry.value.kind(), "POINT" | "LINE" | "CIRCLE");
        let mut drawn: Vec<_> = self.entries.iter().filter(is_drawn).collect();
        let left_out = drawn.len().saturating_sub(Figure::MOST_NAMED);
        if left_out > 0 {
            drawn.select_nth_unstable_by_key(Figure::MOST_NAMED, |&(symbol, entry)| {
                (symbol.index, entry.defined_at.place, symbol)
            });
            drawn.truncate(Figure::MOST_NAMED);
        }
        drawn.sort_by_key(|&(symbol, entry)| (entry.defined_at.place, symbol));
        let figure = |(symbol, entry): (&Symbol, &Entry)| {
            let (name, value) = (symbol.to_string(), &entry.value);
            let figure = (value.point().map(|point| Figure::point(&name, point)))
                .or_else(|| value.line().map(|line| Figure::line(&name, line)))
                .or_else(|| value.circle().map(|circle| Figure::circle(&name, circle)))?;
            let figure = figure.mapped(entry.system.as_deref().unwrap_or(&Affine::identity()));
            figure.is_sound().then(|| figure.at(entry.defined_at.place))
        };
        let note = (left_out > 0).then(|| Figure::left_out(left_out).at(Default::default()));
        drawn.into_iter().filter_map(figure).chain(note).collect()
    }

    /// Warnings for `FEDRAT = 10` and the like, which name a number where a command was meant.
    pub fn unused_commands(&self) -> impl Iterator<Item = Diagnostic> + '_ {
        let idle = |(symbol, entry): &(&Symbol, &Entry)| {
            let is_command = vocabulary::is_major(&symbol.name) && !vocabulary::is_structural(&symbol.name);
            is_command && symbol.index.is_none() && !entry.read && entry.value.number().is_some()
        };
        self.entries.iter().filter(idle).map(|(symbol, entry)| {
            Diagnostic::warning(format!("this names a number `{symbol}`, which is never used"))
                .at(entry.defined_at)
                .help(format!("the command is written {symbol}/…"))
        })
    }

    /// Where a plain name was given its value.
    pub fn defined_at(&self, name: &Name) -> Option<Span> {
        self.entries.get(&Symbol::plain(name)).map(|entry| entry.defined_at)
    }

    pub fn unused_overrides(&self) -> impl Iterator<Item = Diagnostic> + '_ {
        self.overrides.iter().filter(|(_, given)| !given.used).map(|(name, _)| {
            let scalars = self
                .entries
                .iter()
                .filter(|(_, entry)| entry.value.number().is_some())
                .map(|(symbol, _)| &*symbol.name);
            let guess = did_you_mean(nearest(name, scalars));
            Diagnostic::warning(format!("-D {name} has no effect, since the program has no such scalar{guess}"))
        })
    }
}
