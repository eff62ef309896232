//! Reads an IFC file, or the one in a ZIP archive.

use std::io::{Cursor, Read};
use std::path::Path;

use crate::base::limits;
use crate::import::source;
use crate::{Error, Result};

/// Below this size, an entry may be packed as tightly as it likes.
const SMALL: u64 = 64 << 20;

/// Either ending may hold either kind, so the content decides.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let bytes = source::read(path)?;
    if !bytes.starts_with(b"PK") {
        source::check_start(path, &bytes, bytes.len() as u64)?;
        return Ok(bytes);
    }
    unpack(&bytes).map_err(|cause| Error::input(path, cause))
}

fn unpack(bytes: &[u8]) -> Result<Vec<u8>, String> {
    let damaged = |cause: &dyn std::fmt::Display| format!("the archive is damaged or cut off: {cause}");
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|cause| damaged(&cause))?;
    let count = archive.len();
    let is_model = |number: &usize| {
        let name = archive
            .by_index_raw(*number)
            .map(|entry| String::from_utf8_lossy(entry.name_raw()).to_lowercase());
        name.is_ok_and(|name| name.ends_with(".ifc") && !name.starts_with("__macosx/"))
    };
    let models: Vec<usize> = (0..count).filter(is_model).collect();
    let [number] = models[..] else {
        return Err(format!("the archive holds {} .ifc files, and not one", models.len()));
    };
    let entry = archive.by_index(number).map_err(|cause| damaged(&cause))?;
    let (size, most) =
        (entry.size(), (limits::PACKING * bytes.len() as u64).clamp(SMALL, limits::FILE_BYTES));
    if size > most {
        return Err(format!(
            "{size} unpacked bytes are past the limit of {most} for an archive of this size"
        ));
    }
    let mut text = Vec::new();
    entry.take(size + 1).read_to_end(&mut text).map_err(|cause| damaged(&cause))?;
    if text.len() as u64 == size { Ok(text) } else { Err(damaged(&"its entry is not of the stated size")) }
}
