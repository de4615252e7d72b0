//! The variables of a macro call.

use crate::apt::syntax::Word;
use crate::apt::value::{Name, Value};
use crate::diag::Diagnostic;
use std::fmt;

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

/// What a macro's variable stands for.
#[derive(Clone)]
pub enum Binding {
    /// Passed by name: any word, or an array's element. It need not be defined.
    Symbol(Symbol),
    Value(Value),
}

/// A macro sees its own variables and the program's names, but not its caller's variables. The main program's is empty.
#[derive(Default)]
pub struct Scope(Vec<(Name, Binding)>);

impl Scope {
    pub fn has(&self, variable: &Name) -> bool {
        self.0.iter().any(|(name, _)| name == variable)
    }

    pub fn bind(&mut self, variable: Name, binding: Binding) {
        match self.0.iter_mut().find(|(name, _)| *name == variable) {
            Some((_, old)) => *old = binding,
            None => self.0.push((variable, binding)),
        }
    }

    /// What a word stands for, which is itself unless it is a variable.
    pub fn resolve(&self, word: &Name) -> Binding {
        let variable = self.0.iter().find(|(name, _)| name == word);
        variable.map_or_else(|| Binding::Symbol(Symbol::plain(word)), |(_, binding)| binding.clone())
    }

    /// The word that a word stands for, or itself if it stands for anything else.
    pub fn resolve_word(&self, word: &Name) -> Name {
        if let Binding::Symbol(Symbol { name, index: None }) = self.resolve(word) { name } else { word.clone() }
    }

    /// The major word that the first word of a command stands for.
    pub fn resolve_command(&self, word: &Word) -> Result<Word, Diagnostic> {
        match self.resolve(&word.name) {
            Binding::Symbol(Symbol { name, index: None }) => Ok(Word { name, span: word.span }),
            Binding::Symbol(_) => Ok(word.clone()),
            Binding::Value(value) => {
                let error = format!("`{}` stands for a {} here, not a command", word.name, value.described());
                Err(Diagnostic::error(error).at(word.span))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_variable_is_replaced_once_and_not_again() {
        let mut scope = Scope::default();
        scope.bind("A".into(), Binding::Symbol(Symbol::plain(&"B".into())));
        scope.bind("B".into(), Binding::Value(Value::Scalar(1.0)));
        let command = |name: &str| scope.resolve_command(&Word { name: name.into(), span: Default::default() });
        assert_eq!(
            ["A", "B", "C"].map(|name| command(name).ok().map(|word| word.name)),
            [Some("B".into()), None, Some("C".into())]
        );
    }
}
