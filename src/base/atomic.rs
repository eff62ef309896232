//! Writes a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use crate::{Error, Result};

/// Every draft that this process has opened and that may still exist.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// An output file that takes its name only when it is complete, so an earlier file survives a
/// failure. Creating it first proves that the path is writable before the long work starts.
pub struct AtomicFile {
    path: PathBuf,
    writer: BufWriter<File>,
    /// The draft and the name it will take. Pipes and devices are written in place.
    draft: Option<(TempPath, PathBuf)>,
}

impl AtomicFile {
    /// Opens a draft beside `path`. Dropping it removes the draft.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let (file, draft) = open_draft(path).map_err(|source| Error::io(path, source))?;
        Ok(Self { path: path.into(), writer: BufWriter::new(file), draft })
    }

    /// Removes every unfinished draft and then calls `exit`, for a signal handler that ends the
    /// process without running destructors. No new draft can be opened in between.
    pub fn abandon_all(exit: impl FnOnce()) {
        let drafts = drafts();
        drafts.iter().for_each(|draft| _ = fs::remove_file(draft));
        exit();
    }

    /// The name that the file will have.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Writes `content` and gives the file its name.
    pub fn finish_with(mut self, content: &[u8]) -> Result<()> {
        self.write_all(content).map_err(|source| Error::io(&self.path, source))?;
        self.finish()
    }

    /// Gives the file its name.
    pub fn finish(mut self) -> Result<()> {
        let failed = |source| Error::io(&self.path, source);
        self.writer.flush().map_err(failed)?;
        drop(self.writer);
        self.draft.map_or(Ok(()), |(draft, name)| draft.persist(name).map_err(|error| failed(error.error)))
    }
}

fn open_draft(path: &Path) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return Ok((File::options().write(true).open(path)?, None));
    }
    // Renaming onto a symbolic link would replace the link and leave its target stale.
    let name = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let folder = name.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut drafts = drafts();
    drafts.retain(|draft| draft.exists());
    // Checked here, so that the message names the output and not its draft.
    fs::metadata(folder)?;
    let (file, draft) = tempfile::Builder::new()
        .prefix(".veduta-")
        .make_in(folder, |draft| File::create_new(draft))?
        .into_parts();
    drafts.push(draft.to_path_buf());
    if let Some(metadata) = existing {
        file.set_permissions(metadata.permissions())?;
    }
    Ok((file, Some((draft, name))))
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
