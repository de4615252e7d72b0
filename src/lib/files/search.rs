//! Looking for a file by name, beside the file that names it and then in the `-I` folders.

use crate::diag::Diagnostic;
use std::path::{Path, PathBuf};

/// The folders given with `-I`, in order.
pub struct SearchPath(Vec<PathBuf>);

impl SearchPath {
    pub fn new(folders: &[PathBuf]) -> SearchPath {
        SearchPath(folders.to_vec())
    }

    /// Looks in the folders `beside`, then along the search path, for `name` as written and then with each of the
    /// `extensions`. Letter case matters only where it tells two files apart. The file `except` is never the answer.
    pub fn find(
        &self,
        name: &str,
        extensions: &[&str],
        beside: &[PathBuf],
        except: Option<&Path>,
    ) -> Result<PathBuf, Diagnostic> {
        let folders = || beside.iter().chain(&self.0).map(PathBuf::as_path);
        let spellings: Vec<_> = [""].iter().chain(extensions).map(|extension| format!("{name}{extension}")).collect();
        let usable = |path: &PathBuf| path.is_file() && Some(path.as_path()) != except;
        let exactly = |folder: &Path| spellings.iter().map(|spelling| folder.join(spelling)).find(usable);
        let in_any_case = |folder: &Path| {
            let listing = std::fs::read_dir(folder.join(".")).ok()?;
            let names: Vec<_> = listing.flatten().map(|entry| entry.file_name()).collect();
            spellings.iter().find_map(|spelling| {
                let alike = names.iter().filter(|name| name.eq_ignore_ascii_case(spelling));
                alike.map(|name| folder.join(name)).filter(usable).min()
            })
        };
        folders().find_map(|folder| exactly(folder).or_else(|| in_any_case(folder))).ok_or_else(|| {
            let shown: Vec<_> = folders()
                .map(|folder| if folder.as_os_str().is_empty() { ".".into() } else { folder.display().to_string() })
                .collect();
            Diagnostic::error(format!("cannot find the file `{name}`"))
                .help(format!("it was looked for in {}; name another folder with -I", shown.join(", ")))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_folder_wins_in_any_letter_case() {
        let root = tempfile::tempdir().unwrap();
        let [job, library] = ["job", "library"].map(|name| root.path().join(name));
        for (folder, file) in [(&job, "Drill.NC"), (&library, "drill.nc")] {
            std::fs::create_dir(folder).unwrap();
            std::fs::write(folder.join(file), "").unwrap();
        }
        let (search, beside) = (SearchPath::new(std::slice::from_ref(&library)), [job.clone()]);
        let near = search.find("drill", &[".nc"], &beside, None).unwrap();
        assert_eq!(near.parent(), Some(job.as_path()));
        assert_eq!(search.find("drill", &[".nc"], &beside, Some(&near)), Ok(library.join("drill.nc")));
        assert!(search.find("drill", &[], &beside, None).is_err());
    }
}
