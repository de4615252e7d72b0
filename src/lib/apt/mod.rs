//! `apt-translate`: a part program to instruction records.
//!
//! `syntax` parses the text, `run` carries out its arithmetic, loops and macros, and `define` works out its geometry.

mod define;
mod files;
mod form;
mod run;
mod syntax;
mod value;
mod vocabulary;

use crate::cl::{Sink, put_sources};
use crate::diag::{Failed, Log};
use files::Files;
use std::path::{Path, PathBuf};

/// How [`translate`] runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Scalars, each with the value that replaces its first assignment.
    pub overrides: Vec<(String, f64)>,
    /// Where INCLUD, LIBRY and MESH look, after the folder of the file that asks.
    pub search_path: Vec<PathBuf>,
    /// Statements that loops and macros may run.
    pub most_statements: u64,
    /// Macro calls, one within another.
    pub deepest_call: usize,
}

impl Default for Options {
    fn default() -> Self {
        Options { overrides: vec![], search_path: vec![], most_statements: 2_000_000, deepest_call: 200 }
    }
}

/// Translates the decoded text of a part program, and returns the files that it included or read.
///
/// `path` is where the text came from, if from a file. `log` must have no sources yet. `sink` is given
/// nothing unless the whole program is sound.
pub fn translate(
    text: &str,
    path: Option<&Path>,
    options: &Options,
    sink: &mut dyn Sink,
    log: &mut Log,
) -> Result<Vec<PathBuf>, Failed> {
    log.begin_program(path, text)?;
    let mut files = Files::new(path, &options.search_path);
    let program = syntax::read_program(text, &mut files, log);
    let records = run::run(program, options, &mut files, log);
    log.sort();
    let records = records.ok_or(Failed::Logged)?;
    put_sources(&log.sources, sink)?;
    records.into_iter().try_for_each(|record| sink.put(record))?;
    Ok(files.into_dependencies())
}
