//! Finds, reads and decodes model files and the files that they refer to.

mod statements;

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::settings::ENCODING;
use crate::base::text::{self, Text};
use crate::scene::glob::compose;
use crate::{Error, Result, Settings};

pub use statements::{Statement, coordinate, fields, statements};

pub use crate::base::files::{read, size_of};
pub use crate::base::text::line_at;

/// Decodes Unicode by its marks, and anything else by `import.encoding`.
pub fn decode_with<'a>(path: &Path, bytes: &'a [u8], settings: &Settings) -> Result<Text<'a>> {
    text::decode(path, bytes, settings.get(&ENCODING).map(|page| page.0))
}

/// The settings for a file that `referrer` refers to. Names in the two must match, so a second
/// guess of the code page may not differ from the first.
pub fn settings_for_references(referrer: &Text, settings: &Settings) -> Settings {
    let mut settings = settings.clone();
    if let Some(guess) = referrer.guess {
        settings.parse(&ENCODING.info, guess.name()).expect("a guess is a code page");
    }
    settings
}

/// Reads a model or a scene file.
pub fn read_model(path: &Path) -> Result<Vec<u8>> {
    let bytes = read(path)?;
    check_start(path, &bytes, bytes.len() as u64).map(|()| bytes)
}

/// The first bytes of a file that is streamed.
pub fn read_start(path: &Path) -> Result<Vec<u8>> {
    let (size, mut start) = (size_of(path)?, Vec::new());
    let read = fs::File::open(path).and_then(|file| file.take(size.min(256)).read_to_end(&mut start));
    read.map(|_| start).map_err(|cause| Error::io(path, cause))
}

/// Names what a download often leaves in place of a model. `bytes` is the start of a file of this `size`.
pub fn check_start(path: &Path, bytes: &[u8], size: u64) -> Result<()> {
    const IMPOSTORS: [(&[u8], &str); 5] = [
        (b"PK\x03\x04", "is a ZIP archive; unpack it first"),
        (b"\x1f\x8b\x08", "is compressed with gzip; unpack it first"),
        (b"version https://git-lfs", "is a Git LFS pointer; `git lfs pull` fetches the model"),
        (b"<!doctype html", "is a web page; download the model itself"),
        (b"<html", "is a web page; download the model itself"),
    ];
    let start = bytes.trim_ascii_start();
    let starts_with = |mark: &[u8]| start.get(..mark.len()).is_some_and(|own| own.eq_ignore_ascii_case(mark));
    match IMPOSTORS.iter().find(|(mark, _)| starts_with(mark)) {
        Some((_, cause)) => Err(Error::input(path, cause)),
        None if start.is_empty() && bytes.len() as u64 == size => {
            Err(Error::input(path, "is empty, so there are no surfaces to draw"))
        }
        None => Ok(()),
    }
}

/// Finds the file that `referrer` calls `reference`. It forgives what a move from Windows or
/// from the author's machine breaks: backslashes, letter case, and folders that are gone.
pub fn resolve(referrer: &Path, reference: &str) -> Result<PathBuf, String> {
    let written = reference.trim().trim_matches('"').replace('\\', "/");
    let local = written.strip_prefix("file://").filter(|rest| rest.starts_with('/')).unwrap_or(&written);
    let folder = referrer.parent().unwrap_or(Path::new(""));
    if local.contains("://") {
        return Err(format!("`{reference}` is not a local file, and Veduta fetches nothing"));
    }
    // Windows would open `//host/share` over the network.
    let is_share = local.starts_with("//");
    let name = local.rsplit('/').next().unwrap_or_default();
    let in_place = if is_share { None } else { find_ignoring_case(folder, local) };
    in_place
        .or_else(|| find_ignoring_case(folder, name))
        .ok_or_else(|| format!("`{reference}` was not found"))
}

fn find_ignoring_case(folder: &Path, relative: &str) -> Option<PathBuf> {
    let exact = folder.join(relative);
    if relative.is_empty() || exact.exists() {
        return (!relative.is_empty()).then_some(exact);
    }
    let folded = |name: &std::ffi::OsStr| compose(&name.to_string_lossy()).to_lowercase();
    Path::new(relative).components().try_fold(folder.to_path_buf(), |found, step| {
        if found.join(step).exists() {
            return Some(found.join(step));
        }
        let wanted = folded(step.as_os_str());
        let names = fs::read_dir(found.join(".")).ok()?.flatten().map(|entry| entry.file_name());
        Some(found.join(names.filter(|name| folded(name) == wanted).min()?))
    })
}
