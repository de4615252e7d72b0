//! The translator's options.

use std::path::PathBuf;

/// How [`translate`](crate::apt::translate) runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Scalars, each with the value that replaces its first assignment.
    pub overrides: Vec<(String, f64)>,
    /// Where INCLUD, LIBRY and MESH look, after the folder of the file that asks.
    pub search_path: Vec<PathBuf>,
    /// The most statements that loops and macros may run.
    pub most_statements: u64,
    /// How deeply macro calls may be nested.
    pub deepest_call: usize,
}

impl Default for Options {
    fn default() -> Self {
        Options { overrides: vec![], search_path: vec![], most_statements: 2_000_000, deepest_call: 200 }
    }
}
