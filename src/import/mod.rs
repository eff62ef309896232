//! Reads files into a [`Scene`]. There is one module for each format.

mod builder;
pub(crate) mod bundled;
mod city;
mod citygml;
mod cityjson;
#[cfg(feature = "fbx")]
mod fbx;
mod footprints;
mod formats;
mod geojson;
#[cfg(feature = "gltf")]
mod gltf;
#[cfg(feature = "ifc")]
mod ifc;
pub(crate) mod json;
#[cfg(any(feature = "gltf", feature = "fbx"))]
mod lights;
mod obj;
mod osm;
mod ply;
mod progress;
pub(crate) mod scene_file;
pub(crate) mod settings;
pub(crate) mod source;
mod stl;
mod surface;
mod terrain;
pub(crate) mod texture;
mod totals;
mod xml;

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

pub use builder::{
    InstanceBuilder, LightSource, MaterialId, MaterialOptions, MeshId, MeshSlices, SceneBuilder,
};
#[cfg(feature = "cli")]
pub(crate) use formats::without_panic;
use glam::{DAffine3, DMat3, DVec3};
use totals::Totals;

use crate::base::error::unknown;
use crate::base::limits;
use crate::scene::Content;
use crate::scene::mesh::Dropped;
use crate::settings::{Catalog, SettingType, choice};

use crate::{Error, Result, Scene, Settings};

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
    /// Every setting that a scene file may name.
    pub(crate) catalog: Catalog,
    /// Where the geographic files of the scene that is being loaded are moved to.
    pub(crate) origin: city::origin::SharedOrigin,
    /// What its scene files have included so far.
    pub(crate) included: scene_file::Included,
    pub(crate) progress: progress::Progress,
}

impl LoadOptions {
    /// While a large file is read, `report` is told how many of how many steps are done.
    pub fn on_progress(&mut self, report: impl FnMut(usize, usize) + Send + 'static) {
        self.progress = progress::Progress::new(report);
    }
}

/// Loads several inputs into one scene. `catalog` has the settings and styles that scene files may name.
pub fn load_all(inputs: &[&Path], options: &LoadOptions, catalog: Catalog) -> Result<Scene> {
    let options =
        &LoadOptions { catalog, origin: Default::default(), included: Default::default(), ..options.clone() };
    let (mut content, mut totals) = (Content::default(), Totals::default());
    for input in inputs {
        let more = load(input, options, 0)?;
        totals.add(&more).and_then(|()| check_reach(&more)).map_err(|cause| Error::input(input, cause))?;
        content.append(more);
    }
    if content.triangle_count() == 0 {
        return Err(match inputs.first() {
            Some(input) => no_surfaces(input, &content),
            None => Error::Request("there is no input to load".into()),
        });
    }
    let mut seen = HashSet::new();
    content.sources.retain(|source| seen.insert(source.clone()));
    content.shot.settings.merge(&options.settings);
    terrain::apply(&mut content, &options.origin.get())?;
    Ok(Scene { content: Arc::new(content) })
}

impl Scene {
    /// The names of the scenes that are built in.
    pub fn bundled() -> impl Iterator<Item = &'static str> {
        bundled::ALL.iter().map(|scene| scene.name)
    }
}

/// Refuses transforms so large that a vertex could overflow under them.
fn check_reach(content: &Content) -> Result<(), String> {
    let is_within =
        |transform: DAffine3| transform.to_cols_array().iter().all(|n| n.abs() < limits::COORDINATE);
    match content.objects.iter().find(|object| !is_within(object.transform)) {
        Some(object) => {
            Err(format!("`{}` is moved or scaled past the limit of {:e}", object.name, limits::COORDINATE))
        }
        None => Ok(()),
    }
}

/// The warnings often say why there are none.
fn no_surfaces(path: &Path, content: &Content) -> Error {
    let lines = if content.objects.is_empty() { "" } else { ", only lines" };
    let details: String = content.warnings.iter().map(|warning| format!("\n  {warning}")).collect();
    Error::input(path, format!("there are no surfaces to draw{lines}{details}"))
}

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
        let bytes = source::read_model(input)?;
        let text = source::decode_with(input, &bytes, &options.settings)?;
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
    let format = formats::Format::of(path, extension)?;
    let mut content = format.read(path, options)?;
    content.objects.retain(|object| !object.mesh.triangles.is_empty() || !object.mesh.lines.is_empty());
    if content.objects.is_empty() {
        return Err(no_surfaces(path, &content));
    }
    if options.up == Some(Up::Z) && !format.is_upright {
        content.transform(DAffine3::from_mat3(DMat3::from_cols(DVec3::X, DVec3::NEG_Z, DVec3::Y)));
    }
    Ok(content)
}

impl Content {
    fn warn(&mut self, path: &Path, warning: impl std::fmt::Display) {
        let warning = match self.warnings.len() {
            ..limits::WARNINGS => format!("{}: {warning}", path.display()),
            limits::WARNINGS => format!("{}: further warnings are left out", path.display()),
            _ => return,
        };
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
