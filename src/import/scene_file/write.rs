//! Writes a scene file that draws some inputs with given settings, rules and camera.

use std::fs;
use std::path::{Path, PathBuf};

use toml::{Table, Value as Toml};

use super::VERSION;
use crate::import::bundled;
use crate::scene::camera::{Camera, Lens};
use crate::scene::object::Rule;
use crate::settings::{Kind, Source, Value};
use crate::{AtomicFile, Error, Result, Settings, Up};

/// The file refers to its inputs, which bring their own lights, glyphs and rules.
pub struct SavedScene<'a> {
    pub inputs: &'a [PathBuf],
    pub up: Option<Up>,
    /// Those that were given a value are written, even the default, which may overrule an input's.
    pub settings: &'a Settings,
    pub camera: Camera,
    /// They follow the inputs' own.
    pub rules: &'a [Rule],
}

impl SavedScene<'_> {
    pub fn write(&self, path: &Path) -> Result<()> {
        let file = AtomicFile::create(path)?;
        let folder = real_folder(path)?;
        let models: Vec<_> =
            self.inputs.iter().map(|input| self.model(input, &folder)).collect::<Result<_>>()?;
        let rules: Vec<_> = self.rules.iter().map(|each| rule(each, &folder)).collect::<Result<_>>()?;
        let root = table([
            ("version", Some(VERSION.into())),
            ("models", Some(models.into())),
            ("settings", Some(settings(self.settings, &folder)?.into())),
            ("cameras", Some(table([("saved", Some(camera(&self.camera).into()))]).into())),
            ("objects", (!rules.is_empty()).then(|| rules.into())),
        ]);
        file.finish_with(root.to_string().as_bytes())
    }

    fn model(&self, input: &Path, folder: &Path) -> Result<Table> {
        let path =
            bundled::named(input).map_or_else(|| relative(input, folder), |scene| Ok(scene.name.into()))?;
        Ok(table([("path", Some(path.into())), ("up", self.up.map(text))]))
    }
}

fn settings(settings: &Settings, folder: &Path) -> Result<Table> {
    let entries = settings.assigned().map(|(info, value)| {
        let value = match (value.clone(), info.kind) {
            (Value::Bool(flag), _) => flag.into(),
            (Value::Number(number), Kind::Whole) => (number as i64).into(),
            (Value::Number(number), _) => number.into(),
            (Value::Text(name), Kind::Source { .. }) => source(&Source(name), folder)?,
            (other, _) => text(other),
        };
        Ok((info.key.into(), value))
    });
    entries.collect()
}

fn camera(camera: &Camera) -> Table {
    let vector = |vector: glam::DVec3| Some(vector.to_array().to_vec().into());
    let lens = match camera.lens {
        Lens::Perspective(fov) => ("fov", Some(fov.into())),
        Lens::Orthographic(height) => ("height", Some(height.into())),
    };
    table([("eye", vector(camera.eye)), ("target", vector(camera.target)), ("up", vector(camera.up)), lens])
}

fn rule(Rule { glob, look }: &Rule, folder: &Path) -> Result<Table> {
    Ok(table([
        ("match", Some(glob.text().into())),
        ("color", look.color.map(text)),
        ("style", look.style.map(text)),
        ("blend_style", look.blend_style.map(text)),
        ("blend", look.blend.map(Toml::from)),
        ("certainty", look.certainty.map(Toml::from)),
        ("landmark", look.landmark.map(Toml::from)),
        ("importance", look.importance.map(Toml::from)),
        ("ink_map", look.ink_map.as_ref().map(|map| source(map, folder)).transpose()?),
        ("lighten", look.lighten.map(Toml::from)),
    ]))
}

fn table<const N: usize>(entries: [(&str, Option<Toml>); N]) -> Table {
    entries.into_iter().filter_map(|(key, value)| Some((key.into(), value?))).collect()
}

fn text(value: impl ToString) -> Toml {
    value.to_string().into()
}

fn source(source: &Source, folder: &Path) -> Result<Toml> {
    Ok(source.file().map_or(Ok(source.0.clone()), |file| relative(file, folder))?.into())
}

/// The folder that holds `file`, without links, since `..` behind a link leads elsewhere.
fn real_folder(file: &Path) -> Result<PathBuf> {
    let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::canonicalize(folder).map_err(|source| Error::io(folder, source))
}

/// The way from `folder` to `file`, so that the two can be moved together.
fn relative(file: &Path, folder: &Path) -> Result<String> {
    let file = real_folder(file)?.join(file.file_name().unwrap_or_default());
    let shared = file.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    // With nothing shared, the file is on another drive, and keeps its whole path.
    let climbs = if shared == 0 { 0 } else { folder.components().count() - shared };
    let way: PathBuf = std::iter::repeat_n("..".as_ref(), climbs).chain(file.iter().skip(shared)).collect();
    let way = way
        .to_str()
        .ok_or_else(|| Error::input(&file, "a scene file can only name paths that are Unicode"))?;
    Ok(way.replace(std::path::MAIN_SEPARATOR, "/"))
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::Scene;
    use crate::scene::glob::Glob;
    use crate::scene::object::Look;

    #[test]
    fn what_is_written_is_read_back_from_another_folder() {
        let root = tempfile::tempdir().unwrap();
        let [model, map, saved] = ["it's here/Übung #1.obj", "it's here/map.svg", "out/state.toml"]
            .map(|name| root.path().join(name));
        for file in [&model, &saved] {
            fs::create_dir(file.parent().unwrap()).unwrap();
        }
        let name = r#"a "wall" \ [1]"#;
        fs::write(&model, format!("o {name}\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")).unwrap();
        fs::write(&map, "").unwrap();
        let mut settings = Settings::default();
        for (key, value) in
            [("style", "shaded"), ("blueprint.focus", name), ("ink.tint", "0.1"), ("size", "64x48")]
        {
            settings.set(key, value).unwrap();
        }
        let camera = Camera {
            eye: DVec3::new(0.1, 1.0 / 3.0, 7e5),
            target: DVec3::ZERO,
            up: DVec3::Y,
            lens: Lens::Orthographic(2.5),
        };
        let look = Look { style: Some("city"), blend: Some(0.3), ..Look::default() };
        let rules = [Rule { glob: Glob::new(name), look }];
        let mut with_map = settings.clone();
        with_map.set("ink.map", map.to_str().unwrap()).unwrap();
        let saved_scene =
            SavedScene { inputs: &[model], up: Some(Up::Z), settings: &with_map, camera, rules: &rules };
        saved_scene.write(&saved).unwrap();

        let scene = Scene::load(&saved).unwrap();
        settings.set("ink.map", root.path().join("out/../it's here/map.svg").to_str().unwrap()).unwrap();
        assert_eq!(scene.warnings(), [""; 0]);
        assert_eq!((scene.shot().settings, scene.shot().rules), (settings, rules.into()));
        assert_eq!(scene.content.cameras[0].1, camera.viewpoint());
        assert_eq!(scene.content.objects[0].transform.matrix3.z_axis, DVec3::Y);
    }
}
