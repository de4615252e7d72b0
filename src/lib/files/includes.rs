//! The files that one program pulls in, with guards against circular and runaway inclusion.

use super::search::SearchPath;
use crate::diag::{Diagnostic, Sources};
use crate::text;
use std::collections::HashSet;
use std::collections::hash_map::{Entry, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// Most inclusions in one program.
const MOST_INCLUSIONS: usize = 10_000;
/// Most files open one within another.
const DEEPEST: usize = 64;

/// The text files that a program includes and the data files that it reads. The program itself is source 0.
pub struct Includes {
    search_path: SearchPath,
    /// The files being read, outermost first. Standard input has an empty path.
    open: Vec<PathBuf>,
    /// The source number and text of each included file, by its canonical path.
    texts: HashMap<PathBuf, (u16, Rc<str>)>,
    /// The canonical paths of the data files.
    data_files: HashSet<PathBuf>,
    /// The folder of each source, by its number.
    folders: HashMap<u16, PathBuf>,
    dependencies: Vec<PathBuf>,
    inclusions: usize,
}

/// A data file that has been found.
pub struct DataFile {
    /// As it was found, for opening it and for messages.
    pub path: PathBuf,
    /// The same for every way of naming the file.
    pub canonical: PathBuf,
}

impl Includes {
    /// `main` is the program's own file, if it has one.
    pub fn new(main: Option<&Path>, search_path: &[PathBuf]) -> Includes {
        let main = main.map(Path::to_owned).unwrap_or_default();
        Includes {
            search_path: SearchPath::new(search_path),
            folders: HashMap::from([(0, folder_of(&main))]),
            open: vec![main],
            texts: HashMap::new(),
            data_files: HashSet::new(),
            dependencies: vec![],
            inclusions: 0,
        }
    }

    /// Whether an included file is being read.
    pub fn is_nested(&self) -> bool {
        self.open.len() > 1
    }

    /// Opens a text file, and returns its number among `sources` and its text. [`Includes::leave`] closes it.
    pub fn enter(
        &mut self,
        name: &str,
        extensions: &[&str],
        sources: &mut Sources,
    ) -> Result<(u16, Rc<str>), Diagnostic> {
        let path = self.find(name, extensions, self.open.last().map(|file| folder_of(file)).as_slice())?;
        let key = canonical(&path);
        if self.open.iter().any(|open| canonical(open) == key) {
            return Err(format!("{} includes itself", path.display()).into());
        }
        self.inclusions += 1;
        if self.inclusions > MOST_INCLUSIONS || self.open.len() > DEEPEST {
            return Err(format!("a program can include files {MOST_INCLUSIONS} times, and {DEEPEST} deep").into());
        }
        let file = match self.texts.entry(key) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(entry) => {
                let text = text::read_file(&path, text::LONGEST_TEXT)?;
                if text::is_binary(&text) {
                    return Err(format!("{} is a binary file, not text", path.display()).into());
                }
                let source = sources.add(&path.display().to_string(), &text).ok_or("the program has too many files")?;
                self.folders.insert(source, folder_of(&path));
                self.dependencies.push(path.clone());
                entry.insert((source, text.into())).clone()
            }
        };
        self.open.push(path);
        Ok(file)
    }

    /// Closes the file that was entered last.
    pub fn leave(&mut self) {
        self.open.pop();
    }

    /// Finds a file that the caller will read, such as a mesh. It is looked for first beside each source in `named_in`.
    pub fn data_file(&mut self, name: &str, extensions: &[&str], named_in: &[u16]) -> Result<DataFile, Diagnostic> {
        let mut beside: Vec<_> = named_in.iter().filter_map(|source| self.folders.get(source)).cloned().collect();
        beside.dedup();
        let path = self.find(name, extensions, &beside)?;
        let canonical = canonical(&path);
        if self.data_files.insert(canonical.clone()) {
            self.dependencies.push(path.clone());
        }
        Ok(DataFile { path, canonical })
    }

    /// Each file that was included or found, once and in order: what `--depfile` lists.
    pub fn into_dependencies(self) -> Vec<PathBuf> {
        self.dependencies
    }

    fn find(&self, name: &str, extensions: &[&str], beside: &[PathBuf]) -> Result<PathBuf, Diagnostic> {
        // A program may be named after the library that it uses, so a bare name never means the file that asks.
        let asker = self.open.last().filter(|_| !name.contains('.'));
        self.search_path.find(name, extensions, beside, asker.map(PathBuf::as_path))
    }
}

fn canonical(path: &Path) -> PathBuf {
    std::fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

fn folder_of(file: &Path) -> PathBuf {
    file.parent().map(Path::to_owned).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_may_be_included_twice_but_not_within_itself() {
        let folder = tempfile::tempdir().unwrap();
        let [main, sub] = ["main.nc", "sub.nc"].map(|name| folder.path().join(name));
        std::fs::write(&sub, "M99\n").unwrap();
        let (mut includes, mut sources) = (Includes::new(Some(&main), &[]), Sources::default());
        sources.add("main.nc", "");
        for _ in 0..2 {
            assert_eq!(includes.enter("sub", &[".nc"], &mut sources), Ok((1, "M99\n".into())));
            assert!(includes.is_nested() && includes.enter("sub.nc", &[], &mut sources).is_err());
            includes.leave();
        }
        assert_eq!(includes.into_dependencies(), [sub]);
    }
}
