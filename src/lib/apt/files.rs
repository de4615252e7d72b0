//! The files that INCLUD, LIBRY, READ and MESH name.

use crate::diag::{Diagnostic, Log};
use crate::files::Includes;
use crate::geom::surface::Cloud;
use crate::model::stl;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

pub struct Files {
    includes: Includes,
    /// Each STL file is read once, however often it is named.
    meshes: HashMap<PathBuf, Result<Arc<Cloud>, Diagnostic>>,
}

impl Files {
    pub fn new(main: Option<&Path>, search_path: &[PathBuf]) -> Files {
        Files { includes: Includes::new(main, search_path), meshes: HashMap::new() }
    }

    pub fn is_nested(&self) -> bool {
        self.includes.is_nested()
    }

    /// Opens a file: its number among the log's sources, and its text. [`Files::leave`] closes it.
    pub fn enter(&mut self, name: &str, log: &mut Log) -> Result<(u16, Rc<str>), Diagnostic> {
        if name.is_empty() {
            return Err(Diagnostic::error("the name of a file is missing").help("INCLUD/fixture.apt"));
        }
        self.includes.enter(name, &[".apt", ".mac"], &mut log.sources)
    }

    pub fn leave(&mut self) {
        self.includes.leave();
    }

    /// The corners of an STL file's facets. It is looked for beside each of the `sources` that may have named it.
    pub fn mesh(&mut self, name: &str, sources: &[u16]) -> Result<Arc<Cloud>, Diagnostic> {
        if name.trim().is_empty() {
            return Err(Diagnostic::error("the name of a file is missing").help("MESH/'die.stl'"));
        }
        let file = self.includes.data_file(name, &[".stl"], sources)?;
        self.meshes.entry(file.canonical).or_insert_with(|| stl::open(&file.path).map(Cloud::new)).clone()
    }

    pub fn into_dependencies(self) -> Vec<PathBuf> {
        self.includes.into_dependencies()
    }
}
