//! Veduta's own TOML scene files. `docs/scene-files.md` describes the format.

mod animation;
mod entries;
mod included;
mod models;
pub(crate) mod table;
#[cfg(feature = "viewer")]
pub mod write;

use std::path::Path;

pub use included::Included;
use table::Field;

use super::LoadOptions;
use crate::base::error::unknown;
use crate::scene::Content;
use crate::settings::{Catalog, Kind};
use crate::{Result, Settings};

/// The newest version of the format, and the one that is written.
pub const VERSION: u32 = 1;

const KEYS: [&str; 9] =
    ["version", "camera", "models", "glyphs", "cameras", "lights", "settings", "objects", "animation"];

pub fn read(path: &Path, text: &str, options: &LoadOptions, depth: usize) -> Result<Content> {
    let root = table::parse(path, text)?;
    let root = Field::root(path, text, &root);
    // A newer file is expected to have unknown keys, so its version is the message that helps.
    check_version(root)?;
    let file = root.table(&KEYS)?;

    let mut settings = Settings::default();
    if let Some(table) = file.get("settings") {
        read_settings(table, "", &options.catalog, &mut settings)?;
    }
    let mut inner = LoadOptions { settings: settings.clone(), ..options.clone() };
    inner.settings.merge(&options.settings);

    let mut content = models::read(&file, &inner, depth)?;
    content.shot.settings.merge(&settings);

    // The file's own cameras come before its models', and its own lights replace theirs.
    let cameras = file.read("cameras", Field::entries)?.unwrap_or_default();
    let cameras = cameras
        .iter()
        .map(|camera| Ok((camera.key.into(), entries::camera(camera)?)))
        .collect::<Result<Vec<_>>>()?;
    content.cameras.retain(|(name, _)| cameras.iter().all(|(own, _)| own != name));
    content.cameras.splice(0..0, cameras);
    if let Some(field) = file.get("camera") {
        let name = field.text()?;
        let names = content.cameras.iter().map(|(name, _)| name.as_str());
        let chosen = names
            .clone()
            .position(|known| known == name)
            .ok_or_else(|| field.error(unknown("camera", &name, names)))?;
        content.cameras[..=chosen].rotate_right(1);
    }
    if file.get("lights").is_some() {
        content.lights = file.list("lights")?.iter().map(entries::light).collect::<Result<_>>()?;
    }
    for rule in file.list("objects")? {
        entries::rule(&rule, &options.catalog, &mut content)?;
    }
    if let Some(field) = file.get("animation") {
        content.animation = Some(animation::read(&field, &content, options)?);
    }
    Ok(content)
}

fn check_version(root: Field) -> Result<()> {
    let Some(field) = root.entries()?.into_iter().find(|field| field.key == "version") else {
        root.table(&KEYS)?;
        return Err(root.error(format!("a scene file starts with `version = {VERSION}`")));
    };
    if field.value::<f64>()? != f64::from(VERSION) {
        return Err(
            field.error(format!("this Veduta reads version {VERSION} of scene files, not {}", field.text()?))
        );
    }
    Ok(())
}

/// `blueprint.layers = 8` and `[settings.blueprint]` both arrive as nested tables.
pub(crate) fn read_settings(
    table: Field,
    prefix: &str,
    catalog: &Catalog,
    settings: &mut Settings,
) -> Result<()> {
    table.entries()?.into_iter().try_for_each(|field| {
        let key = format!("{prefix}{}", field.key);
        if field.is_table() {
            read_settings(field, &format!("{key}."), catalog, settings)
        } else {
            let info = catalog.find(&key).map_err(|cause| field.error(cause))?;
            let text = if matches!(info.kind, Kind::Source { .. }) {
                field.file_or_name()?
            } else {
                field.text()?
            };
            settings.parse(info, &text).map_err(|cause| field.error(cause))
        }
    })
}
