//! `apt-translate`: a part program to instruction records.
//!
//! `syntax` parses the text and `run` carries out its arithmetic, loops and macros. They work from tables of forms:
//! `define` has the geometry, `statements` the motion and settings, and `arithmetic` the functions.

mod arithmetic;
mod define;
mod form;
#[cfg(test)]
mod new_words;
mod options;
mod reserved;
mod run;
mod statements;
mod syntax;
mod value;
mod vocabulary;

pub use options::Options;

use crate::cl::{Sink, put_sources};
use crate::diag::{Failed, Log};
use crate::files::Includes;
use std::path::{Path, PathBuf};

/// Translates the decoded text of a part program, and returns the files that it included or read.
///
/// `path` is where the text came from, if from a file. `log` must have no sources yet. `sink` is given
/// nothing unless the whole program is free of errors.
pub fn translate(
    text: &str,
    path: Option<&Path>,
    options: &Options,
    sink: &mut dyn Sink,
    log: &mut Log,
) -> Result<Vec<PathBuf>, Failed> {
    log.begin_program(path, text)?;
    let mut includes = Includes::new(path, &options.search_path);
    let program = syntax::read_program(text, &mut includes, log);
    let records = run::run(program, options, &mut includes, log);
    log.sort();
    let records = records.ok_or(Failed::Logged)?;
    put_sources(&log.sources, sink)?;
    records.into_iter().try_for_each(|record| sink.put(record))?;
    Ok(includes.into_dependencies())
}
