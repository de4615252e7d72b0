//! A temporary file that replaces the output file in one step, once it is complete.

use std::fs::File;
use std::io;
use std::path::Path;
use tempfile::NamedTempFile;

pub(super) enum StagedFile {
    /// Made with `O_TMPFILE`, so that even a killed process leaves nothing behind. Linux has this on local disks.
    #[cfg(target_os = "linux")]
    Unnamed(File),
    Hidden(NamedTempFile),
}

impl StagedFile {
    /// An empty file that can be renamed to `target`.
    pub fn beside(target: &Path) -> io::Result<StagedFile> {
        #[cfg(target_os = "linux")]
        if let Some(file) = unnamed::create(folder_of(target)) {
            return Ok(StagedFile::Unnamed(file));
        }
        hidden(target, |name| File::options().write(true).create_new(true).open(name)).map(StagedFile::Hidden)
    }

    pub fn file(&mut self) -> &mut File {
        match self {
            #[cfg(target_os = "linux")]
            StagedFile::Unnamed(file) => file,
            StagedFile::Hidden(file) => file.as_file_mut(),
        }
    }

    pub fn rename(self, target: &Path) -> io::Result<()> {
        let name = match self {
            #[cfg(target_os = "linux")]
            StagedFile::Unnamed(file) => hidden(target, |name| unnamed::link(&file, name))?.into_temp_path(),
            // A network disk may report that it is full only when the file is synced.
            StagedFile::Hidden(file) => file.as_file().sync_data().map(|()| file.into_temp_path())?,
        };
        Ok(name.persist(target)?)
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Has `make` put a file under a new name beside `target`. It is removed if it is dropped.
fn hidden<F>(target: &Path, make: impl FnMut(&Path) -> io::Result<F>) -> io::Result<NamedTempFile<F>> {
    tempfile::Builder::new().prefix(".cltape-").make_in(folder_of(target), make)
}

#[cfg(target_os = "linux")]
mod unnamed {
    use rustix::fs::{AtFlags, CWD, Mode, OFlags};
    use std::fs::File;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    /// `None` where it cannot be made, or could not be given a name.
    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::WRONLY | OFlags::TMPFILE | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
        handle(&file).exists().then_some(file)
    }

    pub fn link(file: &File, name: &Path) -> std::io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}
