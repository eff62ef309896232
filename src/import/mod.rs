//! Reads files into a [`Scene`]. There is one module for each format.

mod city;
mod cityjson;
mod geojson;
mod gltf;
mod obj;
pub(crate) mod scene_file;
pub(crate) mod source;
mod terrain;
pub(crate) mod texture;

use std::path::Path;
use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec3};

use crate::error::unknown;
use crate::scene::Content;
use crate::scene::mesh::Dropped;
use crate::settings::{SettingType, choice};
use crate::{Error, Result, Scene, Settings, bundled, limits};

choice! {
    /// The axis that points up in a model file.
    #[non_exhaustive]
    Up {
        /// As in Veduta's world.
        Y = "y",
        /// As in most CAD programs; (x, y, z) becomes (x, z, −y).
        Z = "z",
    }
}

impl std::str::FromStr for Up {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_text(text).map_err(Error::Request)
    }
}

/// How files are read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LoadOptions {
    /// The models' up axis. The default is the format's own.
    pub up: Option<Up>,
    /// Settings that win over those in scene files.
    pub settings: Settings,
    /// Where the geographic files of the scene that is being loaded are moved to.
    pub(crate) origin: city::origin::SharedOrigin,
}

impl Scene {
    /// Loads a model, a `.toml` scene file, or a bundled scene by its name.
    pub fn load(input: impl AsRef<Path>) -> Result<Self> {
        Self::load_all(&[input], &LoadOptions::default())
    }

    /// Loads several inputs into one scene.
    pub fn load_all(inputs: &[impl AsRef<Path>], options: &LoadOptions) -> Result<Self> {
        let options = &LoadOptions { origin: Default::default(), ..options.clone() };
        let mut content = Content::default();
        for input in inputs {
            let input = input.as_ref();
            join(&mut content, load(input, options, 0)?).map_err(|cause| Error::input(input, cause))?;
        }
        if content.triangle_count() == 0 {
            let cause = "there are no surfaces to draw";
            return Err(inputs
                .first()
                .map_or(Error::Request(cause.into()), |input| Error::input(input.as_ref(), cause)));
        }
        content.shot.settings.merge(&options.settings);
        terrain::apply(&mut content, options.origin.get())?;
        Ok(Self { content: Arc::new(content) })
    }

    /// The names of the scenes that are built in.
    pub fn bundled() -> impl Iterator<Item = &'static str> {
        bundled::ALL.iter().map(|scene| scene.name)
    }
}

/// Adds `more` to `content`, unless the two together are past a limit.
fn join(content: &mut Content, more: Content) -> Result<(), String> {
    limits::check("triangles", content.triangle_count() + more.triangle_count(), limits::TRIANGLES)?;
    limits::check("objects", content.objects.len() + more.objects.len(), limits::OBJECTS)?;
    limits::check("lights", content.lights.len() + more.lights.len(), limits::LIGHTS)?;
    content.append(more);
    Ok(())
}

type Reader = fn(&Path, &[u8]) -> Result<Content>;

const MODEL_FORMATS: [(&str, Reader); 3] = [("obj", obj::read), ("gltf", gltf::read), ("glb", gltf::read)];

/// Loads one input. `depth` counts the scene files that led to it.
fn load(input: &Path, options: &LoadOptions, depth: usize) -> Result<Content> {
    if let Some(scene) = bundled::named(input) {
        return scene_file::read(input, scene.file, options, depth);
    }
    let extension = input.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if extension.is_empty() && !input.exists() {
        let hint = unknown("bundled scene", &input.to_string_lossy(), Scene::bundled());
        return Err(Error::input(input, format!("no such file, and {hint}")));
    }
    let mut content = if extension == "toml" {
        let bytes = source::read(input)?;
        let text = source::decode(input, &bytes)?;
        let mut content = scene_file::read(input, &text, options, depth)?;
        content.warnings.extend(text.warning(input));
        content
    } else {
        load_model(input, &extension, options)?
    };
    content.sources.push(input.into());
    Ok(content)
}

fn load_model(path: &Path, extension: &str, options: &LoadOptions) -> Result<Content> {
    let is_city = city::EXTENSIONS.contains(&extension);
    let mut content = if is_city {
        city::read(path, options)?
    } else if let Some((_, read)) = MODEL_FORMATS.iter().find(|(known, _)| *known == extension) {
        read(path, &source::read(path)?)?
    } else {
        source::size_of(path)?;
        let known: Vec<_> = MODEL_FORMATS
            .iter()
            .map(|(known, _)| known)
            .chain(&city::EXTENSIONS)
            .map(|known| format!(".{known}"))
            .collect();
        return Err(Error::input(
            path,
            format!("unknown format; Veduta reads {} and .toml", known.join(", ")),
        ));
    };
    content.objects.retain(|object| !object.mesh.triangles.is_empty() || !object.mesh.lines.is_empty());
    if content.objects.is_empty() {
        let details: String = content.warnings.iter().map(|warning| format!("\n  {warning}")).collect();
        return Err(Error::input(path, format!("there are no surfaces to draw{details}")));
    }
    // City formats say which way is up, and are turned already.
    if options.up == Some(Up::Z) && !is_city {
        content.transform(DAffine3::from_mat3(DMat3::from_cols(DVec3::X, DVec3::NEG_Z, DVec3::Y)));
    }
    Ok(content)
}

impl Content {
    fn warn(&mut self, path: &Path, warning: impl std::fmt::Display) {
        let warning = format!("{}: {warning}", path.display());
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    fn warn_dropped(&mut self, path: &Path, dropped: Dropped) {
        if let Some(warning) = dropped.warning() {
            self.warn(path, warning);
        }
    }
}

/// The name for an object that its file leaves unnamed.
fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}

/// Splits double-precision positions into a nearby origin and single-precision offsets from it,
/// so that a model far from the origin keeps its detail.
fn localise(positions: impl Iterator<Item = DVec3> + Clone) -> (DVec3, Vec<glam::Vec3>) {
    let origin =
        positions.clone().find(|position| position.abs().cmplt(DVec3::splat(1e30)).all()).unwrap_or_default();
    (origin, positions.map(|position| (position - origin).as_vec3()).collect())
}

pub(crate) fn parse_json<T: serde::de::DeserializeOwned>(path: &Path, text: &str) -> Result<T> {
    serde_json::from_str(text).map_err(|error| {
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        Error::at_line(path, error.line(), format!("column {}: {cause}", error.column()))
    })
}
