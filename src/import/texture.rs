//! Checks an image's header, and keeps its bytes for later.

use std::collections::HashMap;
use std::io::Cursor;
use std::path::{Path, PathBuf};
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

/// The images that one model names. Each is read once, however many materials show it.
#[derive(Default)]
pub struct Files(HashMap<(PathBuf, Wrap), Result<Arc<Texture>, String>>);

impl Files {
    /// An image that cannot be had leaves a warning in `content`.
    pub fn load(
        &mut self,
        referrer: &Path,
        reference: &str,
        wrap: Wrap,
        content: &mut Content,
    ) -> Option<Arc<Texture>> {
        let read = |(path, _): &(PathBuf, Wrap)| {
            let bytes = source::read(path).map_err(|error| error.to_string())?;
            content.sources.push(path.clone());
            from_bytes(&path.to_string_lossy(), bytes, [wrap; 2])
        };
        source::resolve(referrer, reference)
            .and_then(|path| self.0.entry((path, wrap)).or_insert_with_key(read).clone())
            .map_err(|cause| content.warn(referrer, format!("texture {cause}; the plain colour is drawn")))
            .ok()
    }
}
