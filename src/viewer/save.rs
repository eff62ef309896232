//! Saves the picture, or the state that draws it, into the working directory.

use std::path::PathBuf;

use super::async_renderer::Picture;
use super::pane::Pane;
use crate::import::scene_file::write::SavedScene;
use crate::render::settings::STYLE;
use crate::scene::object::Rule;
use crate::{AtomicFile, Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Save {
    Screenshot,
    State,
}

/// Saves a pane that is at rest, and returns the file's name. `rules` are those made in the viewer.
pub fn save(what: Save, pane: &mut Pane, rules: &[Rule]) -> Result<PathBuf> {
    let picture = pane.renderer.picture.as_ref().filter(|_| pane.problems().next().is_none());
    let Some(Picture { image, plan }) = picture else {
        return Err(Error::Scene("nothing is saved while the picture cannot be drawn".into()));
    };
    let loader = &pane.loader;
    let stem = loader.inputs[0].file_stem().unwrap_or_default().to_string_lossy();
    let stem = format!("{stem}-{}", plan.settings.get(&STYLE));
    match what {
        Save::Screenshot => {
            let (path, png, image) = (free_name(&stem, "png"), plan.png(None), image.clone());
            let pixels = pane.renderer.frame()?.download(&image)?;
            png.save(AtomicFile::create(&path)?, |rows| rows(&pixels.bytes)).map(|()| path)
        }
        Save::State => {
            let path = free_name(&stem, "toml");
            let saved_scene = SavedScene {
                inputs: &loader.inputs,
                up: loader.up,
                settings: &plan.settings,
                camera: plan.camera,
                rules,
            };
            saved_scene.write(&path).map(|()| path)
        }
    }
}

/// Numbered, so that nothing is ever overwritten.
fn free_name(stem: &str, ending: &str) -> PathBuf {
    let mut names = (1u64..).map(|number| PathBuf::from(format!("{stem}-{number}.{ending}")));
    names.find(|name| name.symlink_metadata().is_err()).expect("the numbers do not run out")
}
