//! The symbol table: values, arrays and macros, and the reference system that values are seen from.

use super::figures::{Definition, figures};
use super::overrides::Overrides;
use super::poison::Poison;
use super::scope::Symbol;
use crate::apt::run::fault::{Fault, Outcome};
use crate::apt::syntax::{Macro, MightDefine, Word};
use crate::apt::value::{Name, Value};
use crate::apt::{arithmetic, reserved, vocabulary};
use crate::cl::Record;
use crate::diag::{Diagnostic, Span, did_you_mean, nearest};
use crate::geom::Affine;
use foldhash::HashMap;
use std::collections::HashSet;
use std::rc::Rc;

struct Entry {
    value: Value,
    defined_at: Span,
    /// The REFSYS that it was defined under.
    system: Option<Rc<Affine>>,
    was_read: bool,
}

/// What RESERV declares.
#[derive(Clone, Copy)]
pub struct Array {
    pub size: u32,
    pub reserved_at: Span,
}

/// Whether a definition may replace geometry. A number may always be replaced.
#[derive(Clone, Copy, PartialEq)]
pub enum Redefine {
    /// Only under REDEF/ON or CANON/ON.
    IfEnabled,
    /// The definition has the word CANON.
    Always,
}

#[derive(Default)]
pub struct Symbols {
    entries: HashMap<Symbol, Entry>,
    arrays: HashMap<Name, Array>,
    macros: HashMap<Name, Rc<Macro>>,
    overrides: Overrides,
    poison: Poison,
    /// REFSYS: from the reference system in force to the basic one.
    system: Option<Rc<Affine>>,
    /// CANON/ON or REDEF/ON.
    redefinition_enabled: bool,
}

impl Symbols {
    /// `definable` is every name that some statement of the program might define.
    pub fn new(overrides: &[(String, f64)], definable: HashSet<Name>) -> Symbols {
        Symbols { overrides: Overrides::new(overrides), poison: Poison::new(definable), ..Symbols::default() }
    }

    pub fn set_reference_system(&mut self, system: Option<Affine>) {
        self.system = system.map(Rc::new);
    }

    pub fn allow_redefinition(&mut self, allowed: bool) {
        self.redefinition_enabled = allowed;
    }

    /// The value as seen from the reference system in force.
    pub fn get(&mut self, symbol: &Symbol) -> Outcome<Option<Value>> {
        let Some(entry) = self.entries.get_mut(symbol) else {
            return Ok(self.overrides.read(symbol).map(Value::Scalar));
        };
        entry.was_read = true;
        if entry.system == self.system {
            return Ok(Some(entry.value.clone()));
        }
        let into_current = self.system.as_ref().and_then(|system| system.inverse()).unwrap_or(Affine::identity());
        let map = entry.system.as_ref().map_or(into_current, |system| into_current.after(system));
        let mapped = entry.value.mapped(&map);
        Ok(Some(mapped.map_err(|why| format!("`{symbol}` cannot be used in this reference system: {why}"))?))
    }

    /// Gives a symbol its value, and returns what it now holds, which `-D` may have changed.
    pub fn set(&mut self, symbol: Symbol, mut value: Value, span: Span, redefine: Redefine) -> Outcome<Value> {
        let error = |text: String| Diagnostic::error(text).at(span);
        if reserved::is_type(&symbol.name) {
            return Err(error(format!("`{symbol}` is a type of geometry, and cannot be a name")).into());
        }
        if let (None, Some(array)) = (symbol.index, self.array(&symbol.name)) {
            let error = error(format!("`{symbol}` is an array, and needs a subscript"));
            return Err(error.also(array.reserved_at, "reserved here").into());
        }
        if let Some(number) = self.overrides.replace_assignment(&symbol) {
            let not_a_number = || error(format!("-D gives `{symbol}` a number, but it is a {}", value.described()));
            value.number().ok_or_else(not_a_number)?;
            value = Value::Scalar(number);
        }
        let old = self.entries.get(&symbol);
        let may_redefine = redefine == Redefine::Always || self.redefinition_enabled;
        if let Some(old) = old.filter(|old| old.value.number().is_none() && !may_redefine) {
            let error = error(format!("`{symbol}` is defined twice"));
            let error = if old.defined_at == span {
                error.help("this statement has run before, in a loop or a macro")
            } else {
                error.also(old.defined_at, "first defined here")
            };
            return Err(error.help("use another name, or say REDEF/ON to let geometry be defined again").into());
        }
        let was_read = old.is_some_and(|old| old.was_read);
        let value = if let Value::Triple(point) = value { Value::Point(point) } else { value };
        let entry = Entry { value: value.clone(), defined_at: span, system: self.system.clone(), was_read };
        self.entries.insert(symbol, entry);
        Ok(value)
    }

    /// Whether a plain name has a value.
    pub fn has(&self, name: &Name) -> bool {
        self.entries.contains_key(&Symbol::plain(name)) || self.overrides.has(name)
    }

    /// Every symbol that has a value, in order.
    pub fn all(&self) -> Vec<Symbol> {
        let mut symbols: Vec<_> = self.entries.keys().cloned().collect();
        symbols.sort();
        symbols
    }

    /// The name with a value that `name` may be a typo for.
    pub fn suggest(&self, name: &str) -> Option<&str> {
        nearest(name, self.entries.keys().map(|symbol| &*symbol.name))
    }

    pub fn array(&self, name: &str) -> Option<Array> {
        self.arrays.get(name).copied()
    }

    /// Fails if a name that is to be an array, at `span`, has a value of its own.
    pub fn check_has_no_value(&self, symbol: &Symbol, span: Span) -> Outcome {
        let Some(entry) = self.entries.get(&Symbol::plain(&symbol.name)) else { return Ok(()) };
        let error = Diagnostic::error(format!("`{symbol}` has a value already, and cannot be an array too"));
        Err(error.at(span).also(entry.defined_at, "defined here").into())
    }

    /// RESERV. The same statement may run again, in a loop or a macro.
    pub fn reserve(&mut self, symbol: &Symbol, array: Array) -> Outcome {
        let old = self.arrays.insert(symbol.name.clone(), array).filter(|old| old.reserved_at != array.reserved_at);
        old.map_or(Ok(()), |old| {
            let error = Diagnostic::error(format!("`{symbol}` is reserved twice")).at(array.reserved_at);
            Err(error.also(old.reserved_at, "first reserved here").into())
        })
    }

    /// The fault for subscripts on a name that is not an array. It is an error only the first time.
    pub fn no_such_array(&mut self, name: &Name) -> Fault {
        if self.is_poisoned(name) {
            return Fault::AlreadyReported;
        }
        self.poison.add(name);
        let arrays = self.arrays.keys().map(|name| &**name);
        let help = match nearest(name, arrays).or_else(|| nearest(name, arithmetic::functions())) {
            Some(guess) => format!("did you mean `{guess}`?"),
            None => format!("reserve it first, as in RESERV/{name},10"),
        };
        Diagnostic::error(format!("`{name}` is neither an array nor a function")).help(help).into()
    }

    /// The same definition may run again, in a loop.
    pub fn define_macro(&mut self, definition: &Rc<Macro>) -> Outcome {
        let Word { name, span } = &definition.name;
        let old = self.macros.insert(name.clone(), definition.clone()).filter(|old| old.name.span != *span);
        old.map_or(Ok(()), |old| {
            let error = Diagnostic::error(format!("the macro `{name}` is defined twice"));
            Err(error.also(old.name.span, "first defined here").into())
        })
    }

    pub fn is_macro(&self, name: &str) -> bool {
        self.macros.contains_key(name)
    }

    pub fn find_macro(&mut self, name: &Name, span: Span) -> Outcome<Rc<Macro>> {
        if let Some(definition) = self.macros.get(name) {
            return Ok(definition.clone());
        }
        if self.is_poisoned(name) {
            return Err(Fault::AlreadyReported);
        }
        let guess = nearest(name, self.macros.keys().map(|name| &**name));
        let error = Diagnostic::error(format!("there is no macro `{name}`{}", did_you_mean(guess)));
        let error = error.at(span).help(format!("define it before the call, or fetch it with LIBRY/{name}"));
        // A macro that is nowhere in the program could have defined anything.
        if guess.is_none() {
            self.poison.add_every_name();
        }
        Err(error.into())
    }

    /// Marks a symbol whose definition failed, so that its uses add no errors. A number that it had is now stale, and goes.
    pub fn poison(&mut self, symbol: &Symbol) {
        if self.entries.get(symbol).is_some_and(|entry| entry.value.number().is_some()) {
            self.entries.remove(symbol);
        }
        self.poison.add(&symbol.name);
    }

    /// Poisons what a statement that could not be parsed might have defined.
    pub fn poison_names(&mut self, names: &MightDefine) {
        match names {
            MightDefine::Names(names) => names.iter().for_each(|name| self.poison(&Symbol::plain(name))),
            MightDefine::Anything => self.poison.add_every_name(),
        }
    }

    /// Poisons every name that some statement might define, after statements have been skipped.
    pub fn poison_definable(&mut self) {
        self.poison.add_definable();
    }

    pub fn is_poisoned(&self, name: &str) -> bool {
        self.poison.contains(name)
    }

    /// Whether some statement, earlier or later, might define the name.
    pub fn is_definable(&self, name: &str) -> bool {
        self.poison.is_definable(name)
    }

    /// The points, lines and circles as they were last defined.
    pub fn figures(&self) -> Vec<Record> {
        figures(self.entries.iter().map(|(symbol, entry)| Definition {
            symbol,
            value: &entry.value,
            place: entry.defined_at.place,
            system: entry.system.as_deref(),
        }))
    }

    /// Warnings for a `-D` that changed nothing, and for `FEDRAT = 10` and the like, where a command was meant.
    pub fn unused_warnings(&self) -> impl Iterator<Item = Diagnostic> {
        let scalars = || self.entries.iter().filter(|(_, entry)| entry.value.number().is_some());
        let overrides = self.overrides.unused().map(move |name| {
            let guess = did_you_mean(nearest(name, scalars().map(|(symbol, _)| &*symbol.name)));
            Diagnostic::warning(format!("-D {name} has no effect, since the program has no such scalar{guess}"))
        });
        let is_command = |name: &str| reserved::is_command(name) && !vocabulary::is_structural(name);
        let unread = scalars().filter(|(symbol, entry)| symbol.index.is_none() && !entry.was_read);
        overrides.chain(unread.filter(move |(symbol, _)| is_command(&symbol.name)).map(|(symbol, entry)| {
            Diagnostic::warning(format!("this names a number `{symbol}`, which is never used"))
                .at(entry.defined_at)
                .help(format!("the command is written {symbol}/…"))
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Vec3;

    fn set(symbols: &mut Symbols, name: &str, value: Value) -> Outcome<Symbol> {
        let symbol = Symbol::plain(&name.into());
        symbols.set(symbol.clone(), value, Span::default(), Redefine::IfEnabled).map(|_| symbol)
    }

    #[test]
    fn a_number_can_be_set_again_but_geometry_only_when_allowed() {
        let mut symbols = Symbols::default();
        let values = [Value::Scalar(1.0), Value::Point(Vec3::x()), Value::Point(Vec3::y())];
        assert_eq!(values.map(|value| set(&mut symbols, "A", value).is_ok()), [true, true, false]);
        symbols.allow_redefinition(true);
        assert!(set(&mut symbols, "A", Value::Scalar(2.0)).is_ok());
    }

    #[test]
    fn a_point_is_seen_from_the_reference_system_in_force() {
        let mut symbols = Symbols::default();
        symbols.set_reference_system(Some(Affine::translation(Vec3::new(10.0, 0.0, 0.0))));
        let point = set(&mut symbols, "P", Value::Point(Vec3::new(1.0, 2.0, 3.0))).unwrap();
        symbols.set_reference_system(Some(Affine::translation(Vec3::new(0.0, 5.0, 0.0))));
        assert_eq!(symbols.get(&point).unwrap().unwrap().point(), Some(Vec3::new(11.0, -3.0, 3.0)));
    }

    #[test]
    fn a_poisoned_number_loses_its_old_value() {
        let mut symbols = Symbols::default();
        let number = set(&mut symbols, "N", Value::Scalar(1.0)).unwrap();
        symbols.poison(&number);
        assert!(symbols.get(&number).unwrap().is_none() && symbols.is_poisoned("N") && !symbols.is_poisoned("M"));
    }
}
