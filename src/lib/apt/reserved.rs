//! The reserved words: those of the first release, which can change the meaning of a program's own name.
//!
//! `reserved.txt` lists them by role, and is closed. Wherever a name and a word could be confused, the translator asks
//! here and not in `vocabulary`. So a word that is added later, or that takes on a new role, yields to a name:
//!
//! | a new | is a word only |
//! |---|---|
//! | type | after `=` or `(`; and with just one argument, only where it has no value |
//! | command | at the start of a statement, or after a command that has no arguments |
//! | minor word or keyword | where it has no value, or where no form of the statement takes the value |
//! | function | unless an array has its name, as with the reserved ones |
//!
//! The lone argument of a new type needs brackets if it is a sum or a product, since `WORD/2*3` is arithmetic.

use foldhash::HashSet;
use std::sync::LazyLock;

/// Each line is a role, a colon and some words.
pub const LIST: &str = include_str!("reserved.txt");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WordRole {
    /// A type of geometry, such as POINT.
    Type,
    /// A major word that the translator acts on, such as GOTO.
    Verb,
    /// Any other major word, such as SPINDL or JUMPTO.
    Command,
    Minor,
    Function,
    /// A keyword of POCKET, such as FLOOR. It is reserved only in a list of islands, which it ends.
    Keyword,
}

/// The words of each role, in the order of [`WordRole`].
static RESERVED: LazyLock<[HashSet<&str>; 6]> = LazyLock::new(|| {
    ["type", "verb", "command", "minor", "function", "keyword"].map(|label| {
        let lines = LIST.lines().filter_map(|line| line.strip_prefix(label)?.strip_prefix(':'));
        lines.flat_map(str::split_ascii_whitespace).collect()
    })
});

pub fn has_role(word: &str, role: WordRole) -> bool {
    RESERVED[role as usize].contains(word)
}

pub fn is_type(word: &str) -> bool {
    has_role(word, WordRole::Type)
}

/// Whether it is a reserved major word of either kind.
pub fn is_command(word: &str) -> bool {
    has_role(word, WordRole::Verb) || has_role(word, WordRole::Command)
}

pub fn is_minor(word: &str) -> bool {
    has_role(word, WordRole::Minor)
}

/// Whether it is reserved in any role but as a keyword.
pub fn is_word(word: &str) -> bool {
    is_type(word) || is_command(word) || is_minor(word) || has_role(word, WordRole::Function)
}
