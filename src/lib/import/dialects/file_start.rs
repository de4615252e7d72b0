//! The start of a CL file, which is searched for the marks of the system that wrote it.

use crate::cl::Parameter;
use crate::import::statement::{parameters, split_major};
use std::collections::HashSet;

pub struct FileStart<'a> {
    text: &'a str,
    majors: HashSet<String>,
}

impl<'a> FileStart<'a> {
    pub fn new(text: &'a str) -> FileStart<'a> {
        let code = text.lines().map(|line| line.split('$').next().unwrap_or(""));
        FileStart { text, majors: code.map(|code| split_major(code).0).collect() }
    }

    pub fn starts_with(&self, text: &str) -> bool {
        self.text.trim_start().starts_with(text)
    }

    /// Whether some statement has one of these major words.
    pub fn has(&self, majors: &[&str]) -> bool {
        majors.iter().any(|major| self.majors.contains(*major))
    }

    pub fn has_line(&self, test: impl Fn(&str) -> bool) -> bool {
        self.text.lines().map(str::trim).any(test)
    }

    /// Whether the first line of some statement with this major word passes the test.
    pub fn has_statement(&self, major: &str, test: impl Fn(&[Parameter]) -> bool) -> bool {
        self.has(&[major])
            && self.has_line(|line| {
                let (word, rest) = split_major(line.split("$$").next().unwrap_or(""));
                word == major && test(&parameters(rest))
            })
    }

    /// Whether a `$$` comment contains `words`, which must be in capitals.
    pub fn has_comment(&self, words: &str) -> bool {
        self.has_line(|line| line.starts_with("$$") && line.to_ascii_uppercase().contains(words))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_in_a_comment_is_not_a_statement() {
        let head = FileStart::new("$$ Made by hyperMILL\n$$ MSYS/0\n tool path/A,B $$ ,C\n");
        assert!(head.has(&["TOOLPATH"]) && !head.has(&["MSYS"]) && head.has_comment("HYPERMILL"));
        assert!(head.has_statement("TOOLPATH", |fields| fields.len() == 2));
    }
}
