//! Checks an image's header, and keeps its bytes for later.

use std::io::Cursor;
use std::path::Path;
use std::sync::Arc;

use image::{ImageFormat, ImageReader};

use super::source;
use crate::limits;
use crate::scene::Content;
use crate::scene::material::{Texture, Wrap};

pub fn from_bytes(name: &str, bytes: Vec<u8>, wrap: [Wrap; 2]) -> Result<Arc<Texture>, String> {
    let unreadable = |cause: image::ImageError| format!("`{name}` cannot be read: {cause}");
    // TGA has no signature, so the name decides where the bytes do not.
    let format = image::guess_format(&bytes).or_else(|_| ImageFormat::from_path(name)).map_err(unreadable)?;
    let (width, height) =
        ImageReader::with_format(Cursor::new(&bytes), format).into_dimensions().map_err(unreadable)?;
    if width.max(height) > limits::TEXTURE_SIDE {
        return Err(format!(
            "`{name}` has {width}x{height} pixels, past the limit of {} a side",
            limits::TEXTURE_SIDE
        ));
    }
    Ok(Arc::new(Texture { name: name.into(), bytes, format, wrap }))
}

pub fn from_file(
    referrer: &Path,
    reference: &str,
    wrap: [Wrap; 2],
    content: &mut Content,
) -> Result<Arc<Texture>, String> {
    let path = source::resolve(referrer, reference)?;
    let bytes = source::read(&path).map_err(|error| error.to_string())?;
    let texture = from_bytes(&path.to_string_lossy(), bytes, wrap);
    content.sources.push(path);
    texture
}
