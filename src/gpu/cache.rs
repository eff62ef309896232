//! The disk cache for SPIR-V and pipelines. It only ever saves time: an entry that is missing,
//! damaged or cannot be written is made again.

use std::path::PathBuf;
use std::{env, fs};

use twox_hash::XxHash3_128;

use crate::AtomicFile;

pub fn hash(bytes: &[u8]) -> u128 {
    XxHash3_128::oneshot(bytes)
}

fn folder() -> Option<PathBuf> {
    env::var_os("VEDUTA_CACHE").map(PathBuf::from).or_else(|| Some(dirs::cache_dir()?.join("veduta")))
}

/// Drivers trust what they are given, so each entry starts with a checksum.
pub fn load(name: &str) -> Option<Vec<u8>> {
    let entry = crate::base::files::read(&folder()?.join(name)).ok()?;
    let (checksum, content) = entry.split_first_chunk()?;
    (u128::from_le_bytes(*checksum) == hash(content)).then(|| content.into())
}

/// The write is atomic, so runs in parallel can share the cache.
pub fn store(name: &str, content: &[u8]) {
    if let Some(folder) = folder().filter(|folder| fs::create_dir_all(folder).is_ok()) {
        let entry = [&hash(content).to_le_bytes(), content].concat();
        _ = AtomicFile::create(folder.join(name)).and_then(|file| file.finish_with(&entry));
    }
}
