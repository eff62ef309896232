//! Buffers and buffer views, read with every bound checked.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell};
use std::path::Path;

use base64::Engine;
use gltf::json::Index;
use gltf::json::buffer::View;

use super::schema::Root;
use super::{get, meshopt, size};
use crate::base::limits;
use crate::import::source;
use crate::scene::Content;

pub struct Data<'a> {
    pub root: &'a Root,
    buffers: Vec<Cow<'a, [u8]>>,
    /// For each compressed view, its bytes once they have been asked for.
    unpacked: Vec<OnceCell<Vec<u8>>>,
    held: Cell<u64>,
}

impl<'a> Data<'a> {
    /// `binary` is a GLB file's own chunk.
    pub fn load(
        path: &Path,
        root: &'a Root,
        binary: &'a [u8],
        content: &mut Content,
    ) -> Result<Self, String> {
        let unpacked = vec![OnceCell::new(); root.buffer_views.len()];
        let mut data = Self { root, buffers: Vec::new(), unpacked, held: Cell::new(0) };
        for (number, buffer) in root.buffers.iter().enumerate() {
            let bytes = match &buffer.uri {
                _ if meshopt::is_fallback(buffer) => Cow::default(),
                Some(uri) => data
                    .read_uri(path, uri, content)
                    .map_err(|cause| format!("buffer {number}: {cause}"))?
                    .into(),
                None if number == 0 => binary.into(),
                None => Cow::default(),
            };
            data.buffers.push(bytes);
        }
        Ok(data)
    }

    /// Accounts for bytes that are about to be allocated. A small file can name one large file
    /// many times, or unpack to a thousand times its size.
    pub fn hold(&self, bytes: u64) -> Result<(), String> {
        self.held.set(self.held.get().saturating_add(bytes));
        limits::check("bytes of buffers and images", size(self.held.get()), size(limits::FILE_BYTES))
    }

    pub fn view(&self, index: Index<View>) -> Result<&[u8], String> {
        let view = get(&self.root.buffer_views, index, "buffer view")?;
        let bytes = match (meshopt::extension(view), &self.unpacked[index.value()]) {
            (None, _) => {
                self.bytes(view.buffer.value(), view.byte_offset.unwrap_or_default().0, view.byte_length.0)
            }
            (Some(extension), cell) => match cell.get() {
                Some(bytes) => Ok(&bytes[..]),
                None => meshopt::unpack(self, extension).map(|bytes| &cell.get_or_init(|| bytes)[..]),
            },
        };
        bytes.map_err(|cause| format!("buffer view {index}: {cause}"))
    }

    pub fn bytes(&self, buffer: usize, offset: u64, length: u64) -> Result<&[u8], String> {
        let bytes = self.buffers.get(buffer).ok_or_else(|| format!("buffer {buffer} does not exist"))?;
        slice(bytes, offset, length)
    }

    /// The bytes of a `data:` URI, or of a local file.
    pub fn read_uri(&self, gltf: &Path, uri: &str, content: &mut Content) -> Result<Vec<u8>, String> {
        if let Some(data) = uri.strip_prefix("data:") {
            let (_, encoded) = data.split_once(";base64,").ok_or("the data URI is not base64")?;
            self.hold(encoded.len() as u64 / 4 * 3)?;
            let decoded =
                base64::engine::general_purpose::STANDARD_NO_PAD.decode(encoded.trim_end_matches('='));
            return decoded.map_err(|cause| format!("damaged data URI: {cause}"));
        }
        // Some exporters leave a `%` in a file's name unescaped.
        let decoded = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
        let path =
            source::resolve(gltf, &decoded).or_else(|cause| source::resolve(gltf, uri).map_err(|_| cause))?;
        self.hold(source::size_of(&path).map_err(|error| error.to_string())?)?;
        let bytes = source::read(&path).map_err(|error| error.to_string());
        content.sources.push(path);
        bytes
    }
}

pub fn slice(bytes: &[u8], offset: u64, length: u64) -> Result<&[u8], String> {
    let end = offset.saturating_add(length);
    if end > bytes.len() as u64 {
        return Err(format!("it ends at byte {end}, but its data has only {}", bytes.len()));
    }
    Ok(&bytes[offset as usize..end as usize])
}
