//! Checks an image's header, and keeps its bytes for later.

use std::collections::HashMap;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::source;
use crate::scene::Content;
use crate::scene::material::{Texture, Wrap};
use crate::texture::photo;

pub fn from_bytes(name: &str, bytes: Vec<u8>, wrap: [Wrap; 2]) -> Result<Arc<Texture>, String> {
    photo::check_header(name, &bytes)?;
    Ok(Arc::new(Texture { name: name.into(), bytes, wrap }))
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
