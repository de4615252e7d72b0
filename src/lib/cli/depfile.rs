//! The rule that tells make which files a tool has read.

use super::common::Common;
use super::output::write_to;
use crate::diag::Failed;
use std::path::{Path, PathBuf};

/// The flags that ask for the rule.
#[derive(clap::Args, Debug)]
pub struct Depfile {
    /// Write a make rule that lists the files that were read
    #[arg(long, value_name = "FILE")]
    depfile: Option<PathBuf>,
    /// The target of that rule [default: the -o file, or else the depfile itself and its name with .tap]
    #[arg(long, value_name = "TARGET", requires = "depfile")]
    dep_target: Vec<PathBuf>,
}

impl Depfile {
    /// Writes the rule, if it was asked for. The targets depend on the input and on the `others`, each of which also
    /// gets an empty rule, so that make goes on when one is removed.
    pub fn write(&self, common: &Common, others: &[PathBuf]) -> Result<(), Failed> {
        let Some(depfile) = &self.depfile else { return Ok(()) };
        let targets = match common.output_file() {
            _ if !self.dep_target.is_empty() => self.dep_target.clone(),
            Some(output) => vec![output.to_owned()],
            None => vec![depfile.with_extension("tap"), depfile.clone()],
        };
        let needs = common.input_file().into_iter().chain(others.iter().map(PathBuf::as_path));
        let empty: String = others.iter().map(|path| format!("{}:\n", words([path]))).collect();
        write_to(Some(depfile), format!("{}: {}\n{empty}", words(targets), words(needs)).as_bytes())
    }
}

/// The paths, escaped for make.
fn words(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> String {
    let escaped = |path: &Path| {
        path.to_string_lossy().replace(' ', "\\ ").replace('#', "\\#").replace(':', "\\:").replace('$', "$$")
    };
    paths.into_iter().map(|path| escaped(path.as_ref())).collect::<Vec<_>>().join(" ")
}
