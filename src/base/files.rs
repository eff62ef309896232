//! Reads whole files, within the limits.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use super::{limits, text};
use crate::{Error, Result};

/// The size of a regular file. Pipes and devices are refused, because reading them may not end.
pub fn size_of(path: &Path) -> Result<u64> {
    let metadata = fs::metadata(path).map_err(|source| Error::io(path, source))?;
    if metadata.is_file() { Ok(metadata.len()) } else { Err(Error::input(path, "is not a regular file")) }
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let size = size_of(path)?;
    if size > limits::FILE_BYTES {
        return Err(Error::input(path, format!("{size} bytes are past the limit of {}", limits::FILE_BYTES)));
    }
    // The kernel's own files claim to be regular and empty, and some of them never end.
    let read_stated = || -> io::Result<_> {
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(size as usize)?;
        fs::File::open(path)?.take(size).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    read_stated().map_err(|source| Error::io(path, source))
}

/// Reads a text file, in any Unicode encoding or a guessed code page, with `\n` line ends.
pub fn read_text(path: &Path) -> Result<String> {
    Ok(text::decode(path, &read(path)?, None)?.to_string())
}
