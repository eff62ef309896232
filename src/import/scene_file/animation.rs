//! A scene file's `[animation]`.

use super::table::Field;
use super::{entries, read_settings};
use crate::base::error::unknown;
use crate::scene::Content;
use crate::scene::animation::{Animation, Key};
use crate::settings::Scope;
use crate::{LoadOptions, Result, Settings, Viewpoint};

const MOST_FRAMES: f64 = 999_999.0;

/// A setting that `options` gives is held at that value, so its keys are left out.
pub fn read(field: &Field, content: &Content, options: &LoadOptions) -> Result<Animation> {
    let table = field.table(&["frames", "fps", "turntable", "keys"])?;
    let whole =
        |field: Field, least: f64, most: f64| field.within(least, most).and_then(|_| field.value::<u32>());
    let frames = whole(table.require("frames")?, 1.0, MOST_FRAMES)?;
    let mut keys = Vec::<Key>::new();
    for field in table.list("keys")? {
        let key = field.table(&["frame", "camera", "settings", "objects"])?;
        let frame = whole(key.require("frame")?, 0.0, f64::from(frames))?;
        if keys.last().is_some_and(|last| last.frame >= frame) {
            return Err(field.error("keys must follow the order of their frames"));
        }
        let mut rules = Content { objects: content.objects.clone(), ..Content::default() };
        for rule in key.list("objects")? {
            entries::rule(&rule, &options.catalog, &mut rules)?;
            if let Some(warning) = rules.warnings.pop() {
                return Err(rule.error(warning.rsplit(": ").next().unwrap_or_default()));
            }
            if rules.objects.len() < content.objects.len() {
                return Err(rule.error("`visible` cannot be animated"));
            }
        }
        keys.push(Key {
            frame,
            camera: key.read("camera", |field| camera(field, content))?,
            settings: key.read("settings", |field| settings(field, options))?.unwrap_or_default(),
            rules: rules.shot.rules,
        });
    }
    Ok(Animation {
        frames,
        fps: table.read("fps", |field| field.within(0.1, 240.0))?.unwrap_or(24.0),
        turntable: table.value("turntable")?,
        keys,
    })
}

/// A camera's name, or a camera.
fn camera(field: &Field, content: &Content) -> Result<Viewpoint> {
    if field.is_table() {
        return entries::camera(field);
    }
    let (name, names) = (field.text()?, content.cameras.iter().map(|(name, _)| name.as_str()));
    if names.clone().all(|known| known != name) {
        return Err(field.error(unknown("camera", &name, names)));
    }
    Ok(Viewpoint { camera: Some(name), ..Viewpoint::default() })
}

fn settings(field: &Field, options: &LoadOptions) -> Result<Settings> {
    let (mut all, mut animated) = (Settings::default(), Settings::default());
    read_settings(*field, "", &options.catalog, &mut all)?;
    for (info, value) in all.assigned().filter(|(info, _)| !options.settings.assigns(info)) {
        if info.scope == Scope::Import {
            return Err(
                field.error(format!("{} is used when the files are read, and cannot be animated", info.key))
            );
        }
        animated.assign(info, value.clone());
    }
    Ok(animated)
}
