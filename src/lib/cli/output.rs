//! Output that is either whole or not there.

use crate::diag::{Diagnostic, Failed};
use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};
use tempfile::{NamedTempFile, SpooledTempFile};

/// Standard output, or a file that takes its name only when it is kept.
pub(super) enum Destination {
    Standard(io::StdoutLock<'static>),
    /// A device or a pipe, which cannot be renamed over.
    Special(File),
    File(NamedTempFile, PathBuf),
}

impl Destination {
    pub fn open(path: Option<&Path>) -> Result<Destination, Failed> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Destination::Standard(io::stdout().lock()));
        };
        let open = || {
            let old = std::fs::metadata(path).ok();
            if old.as_ref().is_some_and(|old| !old.is_file()) {
                return File::options().write(true).open(path).map(Destination::Special);
            }
            // Through a link, it is the target that is replaced.
            let target = std::fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
            let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
            let create = |temporary: &Path| File::options().write(true).create_new(true).open(temporary);
            let file = tempfile::Builder::new().prefix(".cltape-").make_in(folder, create)?;
            old.map_or(Ok(()), |old| file.as_file().set_permissions(old.permissions()))?;
            Ok(Destination::File(file, target))
        };
        open().map_err(|error| unwritable(path, &error))
    }

    pub fn keep(mut self) -> Result<(), Failed> {
        self.flush()?;
        if let Destination::File(file, path) = self {
            file.persist(&path).map_err(|error| unwritable(&path, &error.error))?;
        }
        Ok(())
    }

    fn out(&mut self) -> &mut dyn Write {
        match self {
            Destination::Standard(out) => out,
            Destination::Special(file) => file,
            Destination::File(file, _) => file.as_file_mut(),
        }
    }
}

fn unwritable(path: &Path, error: &io::Error) -> Failed {
    Diagnostic::error(format!("cannot write {}: {error}", path.display())).into()
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out().flush()
    }
}

/// Writes a small file whole, or leaves the old one.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Failed> {
    write_to(Some(path), bytes)
}

/// The same, or to standard output.
pub(super) fn write_to(path: Option<&Path>, bytes: &[u8]) -> Result<(), Failed> {
    let mut destination = Destination::open(path)?;
    destination.write_all(bytes)?;
    destination.keep()
}

/// Holds output back: in memory at first, then in a temporary file.
pub struct Spool(BufWriter<SpooledTempFile>);

impl Default for Spool {
    fn default() -> Self {
        Spool(BufWriter::with_capacity(1 << 16, SpooledTempFile::new(4 << 20)))
    }
}

impl Spool {
    /// What has been written so far, to be read again.
    pub fn held(&mut self) -> io::Result<&mut (impl io::Read + Seek)> {
        self.0.flush().map(|()| self.0.get_mut())
    }

    /// Writes it all to a file, or leaves the old one.
    pub fn save(self, path: &Path) -> Result<(), Failed> {
        self.deliver(Destination::open(Some(path))?)
    }

    pub(super) fn deliver(self, mut destination: Destination) -> Result<(), Failed> {
        let mut held = self.0.into_inner().map_err(io::IntoInnerError::into_error)?;
        held.rewind()?;
        io::copy(&mut io::BufReader::with_capacity(1 << 16, held), &mut destination)?;
        destination.keep()
    }
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
