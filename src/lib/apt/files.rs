//! Finding and reading the files that INCLUD, LIBRY, READ and MESH name.

use super::stl;
use crate::diag::{Diagnostic, Log};
use crate::geom::surface::Cloud;
use crate::text;
use std::collections::hash_map::{Entry, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

/// Inclusions in one program, and one within another.
const MOST_INCLUSIONS: usize = 10_000;
const DEEPEST: usize = 64;

pub struct Files {
    search_path: Vec<PathBuf>,
    /// The files being read, outermost first. Standard input has an empty path.
    open: Vec<PathBuf>,
    /// Each file read so far, by its real path.
    known: HashMap<PathBuf, (u16, Rc<str>)>,
    meshes: HashMap<PathBuf, Result<Arc<Cloud>, Diagnostic>>,
    /// The folder of each of the log's sources.
    folders: HashMap<u16, PathBuf>,
    /// The files that have been read, as they were found, in order.
    pub included: Vec<PathBuf>,
    inclusions: usize,
}

impl Files {
    pub fn new(main: Option<&Path>, search_path: &[PathBuf]) -> Files {
        let open = vec![main.map(Path::to_owned).unwrap_or_default()];
        let (known, meshes, folders) = (HashMap::new(), HashMap::new(), HashMap::from([(0, folder_of(&open[0]))]));
        Files { search_path: search_path.to_vec(), open, known, meshes, folders, included: vec![], inclusions: 0 }
    }

    pub fn is_nested(&self) -> bool {
        self.open.len() > 1
    }

    /// Opens a file: its number among the log's sources, and its text. [`Files::leave`] closes it.
    pub fn enter(&mut self, name: &str, log: &mut Log) -> Result<(u16, Rc<str>), Diagnostic> {
        if name.is_empty() {
            return Err(Diagnostic::error("the name of a file is missing").help("INCLUD/fixture.apt"));
        }
        let path = self.find(name, self.open.last().map(|file| folder_of(file)).as_slice(), &[".apt", ".mac"])?;
        if self.open.iter().any(|open| real(open) == real(&path)) {
            return Err(format!("{} includes itself", path.display()).into());
        }
        self.inclusions += 1;
        if self.inclusions > MOST_INCLUSIONS || self.open.len() > DEEPEST {
            return Err(format!("a program can include files {MOST_INCLUSIONS} times, and {DEEPEST} deep").into());
        }
        if let Entry::Vacant(entry) = self.known.entry(real(&path)) {
            let text = text::read_file(&path, text::LONGEST_TEXT)?;
            if text::is_binary(&text) {
                return Err(format!("{} is a binary file, not APT", path.display()).into());
            }
            let source = log.sources.add(&path.display().to_string(), &text).ok_or("the program has too many files")?;
            entry.insert((source, text.into()));
            self.folders.insert(source, folder_of(&path));
            self.included.push(path.clone());
        }
        let file = self.known[&real(&path)].clone();
        self.open.push(path);
        Ok(file)
    }

    pub fn leave(&mut self) {
        self.open.pop();
    }

    /// The corners of an STL file's facets. It is looked for beside each of the `sources` that may have named it.
    pub fn mesh(&mut self, name: &str, sources: &[u16]) -> Result<Arc<Cloud>, Diagnostic> {
        if name.trim().is_empty() {
            return Err(Diagnostic::error("the name of a file is missing").help("MESH/'die.stl'"));
        }
        let mut beside: Vec<_> = sources.iter().filter_map(|source| self.folders.get(source)).cloned().collect();
        beside.dedup();
        let path = self.find(name, &beside, &[".stl"])?;
        let read = || {
            self.included.push(path.clone());
            let (length, file) = std::fs::File::open(&path)
                .and_then(|file| Ok((file.metadata()?.len(), file)))
                .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
            stl::read(&path.display().to_string(), file, length).map(Cloud::new)
        };
        self.meshes.entry(real(&path)).or_insert_with(read).clone()
    }

    /// Looks in the folders `beside`, then along the search path. Letter case matters only where it tells files apart.
    fn find(&self, name: &str, beside: &[PathBuf], endings: &[&str]) -> Result<PathBuf, Diagnostic> {
        let folders = || beside.iter().chain(&self.search_path).map(PathBuf::as_path);
        let spellings: Vec<_> = [""].iter().chain(endings).map(|ending| format!("{name}{ending}")).collect();
        // A program may be named after the macro that it calls.
        let usable = |path: &PathBuf| path.is_file() && (name.contains('.') || Some(path) != self.open.last());
        let in_folder = |folder: &Path| {
            spellings.iter().map(|spelling| folder.join(spelling)).find(usable).or_else(|| {
                let listing = std::fs::read_dir(folder.join(".")).ok()?;
                let names: Vec<_> = listing.flatten().map(|entry| entry.file_name()).collect();
                spellings.iter().find_map(|spelling| {
                    names
                        .iter()
                        .filter(|name| name.eq_ignore_ascii_case(spelling))
                        .map(|name| folder.join(name))
                        .filter(usable)
                        .min()
                })
            })
        };
        folders().find_map(in_folder).ok_or_else(|| {
            let shown: Vec<_> = folders()
                .map(|folder| if folder.as_os_str().is_empty() { ".".into() } else { folder.display().to_string() })
                .collect();
            Diagnostic::error(format!("cannot find the file `{name}`"))
                .help(format!("it was looked for in {}; name another folder with -I", shown.join(", ")))
        })
    }
}

fn real(path: &Path) -> PathBuf {
    std::fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

fn folder_of(file: &Path) -> PathBuf {
    file.parent().map(Path::to_owned).unwrap_or_default()
}
