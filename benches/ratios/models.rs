//! What is drawn: bundled and generated scenes, or the real models in the folder that `VEDUTA_MODELS` names.

use std::path::{Path, PathBuf};

use crate::run::{Outcome, Workspace};
use crate::{city, growth};

const DUPLEX_CAMERA: &str = "--eye=26.7,18.1,31.2 --target=4.4,2.5,8.9 --fov=40";
const ROOM_CAMERA: &str = "--eye=2.25,1.31,6.18 --target=0.08,1.13,1.68 --fov=58.7";
const MESH_ENDINGS: [&str; 5] = ["glb", "gltf", "obj", "ply", "stl"];

pub struct Model {
    /// A file, or the name of a bundled scene.
    pub input: PathBuf,
    pub camera: Option<&'static str>,
}

impl Model {
    pub fn name(&self) -> String {
        self.input.file_name().unwrap_or_default().display().to_string()
    }
}

fn folder() -> Outcome<Option<PathBuf>> {
    let Some(folder) = std::env::var_os("VEDUTA_MODELS").filter(|name| !name.is_empty()) else {
        return Ok(None);
    };
    Ok(Some(Path::new(&folder).canonicalize().map_err(|cause| format!("{}: {cause}", folder.display()))?))
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    let is_folder = |path: &PathBuf| path.is_dir() && !path.is_symlink();
    let inside = || entries(folder).into_iter().filter(is_folder).find_map(|inner| find(&inner, name));
    Some(folder.join(name)).filter(|path| path.is_file()).or_else(inside)
}

/// A model of the published tables, from anywhere under the folder.
fn known(name: &str, camera: Option<&'static str>) -> Outcome<Option<Model>> {
    Ok(folder()?.and_then(|folder| find(&folder, name)).map(|input| Model { input, camera }))
}

/// The files with one of `endings` that lie directly in the folder.
fn own(endings: &[&str]) -> Outcome<Vec<Model>> {
    let has_ending =
        |path: &PathBuf| path.extension().is_some_and(|ending| endings.iter().any(|known| ending == *known));
    let paths = folder()?.map(|folder| entries(&folder)).unwrap_or_default();
    Ok(paths.into_iter().filter(has_ending).map(|input| Model { input, camera: None }).collect())
}

fn bundled(name: &str) -> Model {
    Model { input: name.into(), camera: None }
}

/// `first`, and those of `others` that are not among them.
fn joined(mut first: Vec<Model>, mut others: Vec<Model>) -> Vec<Model> {
    others.retain(|other| first.iter().all(|model| model.input != other.input));
    first.append(&mut others);
    first
}

pub fn building() -> Outcome<Model> {
    Ok(known("duplex.glb", Some(DUPLEX_CAMERA))?.unwrap_or_else(|| bundled("palace")))
}

pub fn buildings() -> Outcome<Vec<Model>> {
    Ok(joined([building()?].into_iter().chain(known("staircase.glb", None)?).collect(), own(&MESH_ENDINGS)?))
}

pub fn ifc(workspace: &Workspace) -> Outcome<Model> {
    match known("Ifc2x3_Duplex_Architecture.ifc", None)?.or(own(&["ifc"])?.pop()) {
        Some(model) => Ok(model),
        None => {
            Ok(Model { input: workspace.write("3000-walls.ifc", crate::formats::ifc(3000))?, camera: None })
        }
    }
}

pub fn room() -> Outcome<Model> {
    Ok(known("white-room.glb", Some(ROOM_CAMERA))?.unwrap_or_else(|| bundled("living-room")))
}

pub fn cities(workspace: &Workspace) -> Outcome<Vec<Model>> {
    let small = known("DenHaag_01.json", None)?.unwrap_or_else(|| bundled("town"));
    let input = workspace.write("100000-buildings.geojson", city::geojson(100_000))?;
    Ok(joined(vec![small, Model { input, camera: Some(growth::CITY_CAMERA) }], own(&["json", "geojson"])?))
}
