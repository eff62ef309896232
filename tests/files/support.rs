//! What the modules share.
//!
//! `samples/` holds one hut in every format. The compressed ones are `hut.gltf` after Google's Draco
//! encoder and after gltfpack.

use std::path::{Path, PathBuf};

use glam::DVec3;
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;
use tempfile::TempDir;
use veduta::{LoadOptions, Scene, SceneInfo};

pub fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files/samples").join(name)
}

pub fn sample_text(name: &str) -> String {
    std::fs::read_to_string(sample(name)).unwrap()
}

pub fn shared(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data").join(name)
}

/// A new folder with `hut.obj` and its materials in it.
pub fn folder_with_hut() -> TempDir {
    let folder = TempDir::new().unwrap();
    for name in ["hut.obj", "hut.mtl"] {
        write(&folder, name, sample_text(name));
    }
    folder
}

pub fn write(folder: &TempDir, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    let path = folder.path().join(name);
    std::fs::write(&path, content).unwrap();
    path
}

pub fn try_info(inputs: &[impl AsRef<Path>], settings: &[(&str, &str)]) -> veduta::Result<SceneInfo> {
    let mut options = LoadOptions::default();
    for (key, value) in settings {
        options.settings.set(key, value)?;
    }
    let scene = Scene::load_all(inputs, &options)?;
    scene.info(&scene.shot().settings)
}

pub fn info(inputs: &[impl AsRef<Path>], settings: &[(&str, &str)]) -> SceneInfo {
    try_info(inputs, settings).unwrap()
}

/// Opens `content` as a file called `name`, which has `hut.obj` beside it.
pub fn open(name: &str, content: impl AsRef<[u8]>) -> SceneInfo {
    info(&[write(&folder_with_hut(), name, content)], &[])
}

#[track_caller]
pub fn assert_refused(name: &str, content: impl AsRef<[u8]>, cause: &str) {
    let message = try_info(&[write(&folder_with_hut(), name, content)], &[]).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

/// Asserts that there is one warning, and that it has `cause` in it.
#[track_caller]
pub fn assert_warns(info: &SceneInfo, cause: &str) {
    let warnings = list(info, "warnings");
    assert!(matches!(&warnings[..], [only] if only.contains(cause)), "{warnings:?}");
}

#[track_caller]
pub fn assert_bounds(info: &SceneInfo, expected: [[f64; 3]; 2]) {
    let bounds = info.bounds();
    let is_near =
        bounds.as_flattened().iter().zip(expected.as_flattened()).all(|(a, b)| (a - b).abs() < 1e-3);
    assert!(is_near, "{bounds:?} is not {expected:?}");
}

#[track_caller]
pub fn assert_hut(info: &SceneInfo) {
    assert_eq!(
        (info.triangles, count(info, "total"), count(info, "sharp"), count(info, "border")),
        (16, 24, 15, 0)
    );
    assert_bounds(info, [[0.5, 0.0, 0.0], [4.5, 5.0, 6.0]]);
}

pub fn json(info: &SceneInfo) -> Value {
    serde_json::from_str(&info.to_json()).unwrap()
}

pub fn count(info: &SceneInfo, edges: &str) -> u64 {
    json(info)["edges"][edges].as_u64().unwrap()
}

/// `names`, `cameras` or `warnings`.
pub fn list(info: &SceneInfo, key: &str) -> Vec<String> {
    serde_json::from_value(json(info)[key].take()).unwrap()
}

/// `hut.gltf` after `change`.
pub fn gltf_hut(change: impl FnOnce(&mut Value)) -> String {
    let mut hut = serde_json::from_str(&sample_text("hut.gltf")).unwrap();
    change(&mut hut);
    hut.to_string()
}

/// The same few cases on every run.
pub fn seeded() -> Config {
    Config { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// East, north and up, each within 1%.
#[track_caller]
pub fn assert_size(info: &SceneInfo, expected: [f64; 3]) {
    let [min, max] = info.bounds();
    let size = [0, 2, 1].map(|axis| max[axis] - min[axis]);
    assert!(
        size.iter().zip(expected).all(|(own, expected)| (own / expected - 1.0).abs() < 0.01),
        "{size:?} is not {expected:?}"
    );
}

fn triangles(path: &Path) -> impl Iterator<Item = [DVec3; 3]> {
    let scene = Scene::load(path).unwrap();
    scene.triangles(&scene.shot().settings).unwrap().into_iter().map(|corners| corners.map(DVec3::from))
}

pub fn surface_of(path: &Path) -> f64 {
    triangles(path).map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum()
}

/// The heights at which a vertical line meets the model, to the centimetre.
pub fn heights_at(path: &Path, x: f64, z: f64) -> Vec<f64> {
    let height = |corners: [DVec3; 3]| {
        let [a, b, c] = corners.map(|corner| glam::dvec2(corner.x - x, corner.z - z));
        let weights = DVec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
        let weights = weights / weights.element_sum();
        weights
            .cmpge(DVec3::ZERO)
            .all()
            .then(|| (100.0 * weights.dot(corners.map(|corner| corner.y).into())).round() / 100.0 + 0.0)
    };
    let mut heights: Vec<f64> =
        triangles(path).filter_map(height).filter(|height| height.is_finite()).collect();
    heights.sort_by(f64::total_cmp);
    heights.dedup();
    heights
}
