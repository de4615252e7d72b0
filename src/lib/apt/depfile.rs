//! The rule that tells make which files a program includes.

use std::path::{Path, PathBuf};

/// `targets` depend on `program` and on what it includes. Each included file also gets an empty rule, so that
/// make goes on when one is removed.
pub fn make_rule(targets: &[PathBuf], program: Option<&Path>, included: &[PathBuf]) -> String {
    let escaped = |path: &Path| {
        path.to_string_lossy().replace(' ', "\\ ").replace('#', "\\#").replace(':', "\\:").replace('$', "$$")
    };
    let joined = |paths: &mut dyn Iterator<Item = &Path>| paths.map(escaped).collect::<Vec<_>>().join(" ");
    let needs = joined(&mut program.into_iter().chain(included.iter().map(PathBuf::as_path)));
    let phony: String = included.iter().map(|path| format!("{}:\n", escaped(path))).collect();
    format!("{}: {needs}\n{phony}", joined(&mut targets.iter().map(PathBuf::as_path)))
}
