//! What the checks need to know about a library's source.

use crate::names::{Definition, File, Names, Namespace, ScopeId, Segments};

/// A path as it is written somewhere in the source.
#[derive(Clone)]
pub struct Written {
    pub scope: ScopeId,
    pub path: Segments,
}

/// Why the source names a path.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Use,
    /// `pub use`, or `pub(…) use`.
    ReExport,
    /// Anything under `#[cfg(test)]`.
    Test,
}

pub struct Mention {
    pub written: Written,
    pub namespace: Namespace,
    pub purpose: Purpose,
}

/// A `match` with a catch-all arm that does nothing.
pub struct SilentMatch {
    /// The line of that arm.
    pub line: usize,
    /// The paths in the patterns of all its arms.
    pub patterns: Vec<Written>,
}

#[derive(Default)]
pub struct Library {
    pub names: Names,
    pub files: Vec<File>,
    pub mentions: Vec<Mention>,
    /// The type of each `impl` that has functions and is not of a trait, outside the tests.
    pub method_blocks: Vec<Written>,
    /// Those outside the tests.
    pub silent_matches: Vec<SilentMatch>,
}

impl Library {
    /// What each leading part of a mentioned path stands for.
    pub fn steps(&self, mention: &Mention) -> Vec<Definition> {
        self.names.steps(mention.written.scope, &mention.written.path, mention.namespace)
    }
}
