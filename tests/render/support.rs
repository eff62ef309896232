//! Small models, a validating renderer, and pictures as numbers.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use glam::{DAffine3, DVec3};
use tempfile::TempDir;
use veduta::{Counter, DeviceOptions, Picture, Renderer, Scene, Shot};

pub fn shared(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared").join(path)
}

/// An OBJ file in the making. Every face has vertices of its own.
#[derive(Clone, Default)]
pub struct Obj {
    pub text: String,
    pub transform: DAffine3,
}

impl Obj {
    pub fn named(mut self, name: &str) -> Self {
        writeln!(self.text, "o {name}").unwrap();
        self
    }

    pub fn face(mut self, corners: &[[f64; 3]]) -> Self {
        for &corner in corners {
            let DVec3 { x, y, z } = self.transform.transform_point3(corner.into());
            writeln!(self.text, "v {x} {y} {z}").unwrap();
        }
        let indices: String = (1..=corners.len()).rev().map(|back| format!(" -{back}")).collect();
        writeln!(self.text, "f{indices}").unwrap();
        self
    }

    pub fn cuboid(self, name: &str, low: [f64; 3], high: [f64; 3]) -> Self {
        let corner = |number: usize| {
            std::array::from_fn(|axis| if number >> axis & 1 == 0 { low[axis] } else { high[axis] })
        };
        let faces = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
        faces.iter().fold(self.named(name), |obj, face| obj.face(&face.map(corner)))
    }

    pub fn floor(self, reach: f64) -> Self {
        self.named("floor").face(&[
            [-reach, 0.0, reach],
            [reach, 0.0, reach],
            [reach, 0.0, -reach],
            [-reach, 0.0, -reach],
        ])
    }
}

/// A shot of a scene, and the means to draw it.
pub struct Fixture {
    pub scene: Scene,
    pub shot: Shot,
    pub renderer: Renderer,
    pub folder: TempDir,
}

impl Fixture {
    /// `settings` is `key=value` pairs with spaces between them.
    pub fn of(input: impl AsRef<Path>, settings: &str) -> Self {
        Self::in_folder(TempDir::new().unwrap(), input.as_ref(), settings)
    }

    pub fn obj(obj: Obj, settings: &str) -> Self {
        Self::with_scene_file(obj, "", settings)
    }

    /// The model inside a scene file that goes on with `toml`.
    pub fn with_scene_file(obj: Obj, toml: &str, settings: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let input = write_scene(folder.path(), &obj, toml);
        Self::in_folder(folder, &input, settings)
    }

    /// Another scene, with the same settings and viewpoint. The renderer keeps its pipelines, which
    /// take long to make.
    pub fn load_another(&mut self, obj: Obj, toml: &str) -> &mut Self {
        let input = write_scene(self.folder.path(), &obj, toml);
        self.scene = Scene::load(input).unwrap_or_else(|error| panic!("{error}"));
        let earlier = std::mem::replace(&mut self.shot, self.scene.shot());
        (self.shot.settings, self.shot.viewpoint) = (earlier.settings, earlier.viewpoint);
        self
    }

    /// The first file is the input.
    pub fn files(files: &[(&str, &str)], settings: &str) -> Self {
        let folder = TempDir::new().unwrap();
        files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
        let input = folder.path().join(files[0].0);
        Self::in_folder(folder, &input, settings)
    }

    fn in_folder(folder: TempDir, input: &Path, settings: &str) -> Self {
        let scene = Scene::load(input).unwrap_or_else(|error| panic!("{error}"));
        let mut options = DeviceOptions::default();
        options.validate = true;
        let renderer = Renderer::with_options(&options).unwrap_or_else(|error| panic!("{error}"));
        let mut fixture = Self { shot: scene.shot(), scene, renderer, folder };
        fixture.shot = fixture.with(&format!("size=200x150 shadow.size=512 {settings}"));
        fixture
    }

    pub fn look(&mut self, eye: [f64; 3], target: [f64; 3], fov: f64) -> &mut Self {
        let viewpoint = &mut self.shot.viewpoint;
        (viewpoint.eye, viewpoint.target, viewpoint.fov) = (Some(eye), Some(target), Some(fov));
        self
    }

    /// An orthographic view that is `height` units high.
    pub fn plan(&mut self, eye: [f64; 3], target: [f64; 3], height: f64) -> &mut Self {
        self.look(eye, target, 40.0);
        (self.shot.viewpoint.ortho, self.shot.viewpoint.height) = (Some(true), Some(height));
        self
    }

    pub fn with(&self, settings: &str) -> Shot {
        let mut shot = self.shot.clone();
        for (key, value) in settings.split_whitespace().map(|pair| pair.split_once('=').unwrap()) {
            shot.settings.set(key, value).unwrap_or_else(|error| panic!("{error}"));
        }
        shot
    }

    pub fn draw(&mut self, settings: &str) -> Picture {
        self.renderer.render(&self.scene, &self.with(settings)).unwrap_or_else(|error| panic!("{error}"))
    }

    /// Dumps the frame, and returns a reader of its images.
    pub fn dump(&mut self, settings: &str) -> impl Fn(&str) -> Grid + use<> {
        let folder = TempDir::new().unwrap();
        self.renderer
            .dump(&self.scene, &self.with(settings), folder.path())
            .unwrap_or_else(|error| panic!("{error}"));
        move |name| Grid::npy(&folder.path().join(format!("{name}.npy")))
    }
}

/// Writes the model and its scene file, and returns the path of the latter.
fn write_scene(folder: &Path, obj: &Obj, toml: &str) -> PathBuf {
    let scene = folder.join("scene.toml");
    std::fs::write(folder.join("model.obj"), &obj.text).unwrap();
    std::fs::write(&scene, format!("version = 1\n[[models]]\npath = 'model.obj'\n{toml}")).unwrap();
    scene
}

/// Rows, columns and channels of numbers.
#[derive(Clone)]
pub struct Grid {
    pub width: usize,
    pub height: usize,
    pub channels: usize,
    pub values: Vec<f32>,
}

impl Grid {
    pub fn npy(path: &Path) -> Self {
        let bytes = std::fs::read(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        assert!(bytes.starts_with(b"\x93NUMPY\x01\x00"));
        let (header, data) = bytes[10..].split_at(usize::from(u16::from_le_bytes([bytes[8], bytes[9]])));
        let header = std::str::from_utf8(header).unwrap();
        assert!(header.contains("'<f4'") && (header.len() + 10).is_multiple_of(64));
        let shape: Vec<usize> =
            header.split(['(', ')']).nth(1).unwrap().split(", ").map(|side| side.parse().unwrap()).collect();
        let values: Vec<f32> = data.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
        assert_eq!(values.len(), shape.iter().product::<usize>());
        Self { height: shape[0], width: shape[1], channels: shape[2], values }
    }

    /// The share of green light that each pixel absorbs: 0 is white and 1 is black.
    pub fn ink(picture: &Picture) -> Self {
        let linear = |stored: f32| {
            if stored <= 0.04045 { stored / 12.92 } else { ((stored + 0.055) / 1.055).powf(2.4) }
        };
        let values =
            picture.rgba().chunks(4).map(|pixel| 1.0 - linear(f32::from(pixel[1]) / 255.0)).collect();
        Self { width: picture.width() as usize, height: picture.height() as usize, channels: 1, values }
    }

    pub fn texel(&self, x: usize, y: usize) -> &[f32] {
        &self.values[(y * self.width + x) * self.channels..][..self.channels]
    }

    pub fn at(&self, x: usize, y: usize) -> f32 {
        self.texel(x, y)[0]
    }

    pub fn row(&self, y: usize) -> Vec<f32> {
        (0..self.width).map(|x| self.at(x, y)).collect()
    }

    pub fn column(&self, x: usize) -> Vec<f32> {
        (0..self.height).map(|y| self.at(x, y)).collect()
    }

    pub fn region(&self, columns: std::ops::Range<usize>, rows: std::ops::Range<usize>) -> Vec<f32> {
        rows.flat_map(|y| columns.clone().map(move |x| self.at(x, y))).collect()
    }
}

pub fn mean(values: &[f32]) -> f32 {
    values.iter().sum::<f32>() / values.len() as f32
}

pub fn deviation(values: &[f32]) -> f32 {
    let middle = mean(values);
    mean(&values.iter().map(|value| (value - middle).powi(2)).collect::<Vec<_>>()).sqrt()
}

pub fn most(values: &[f32]) -> f32 {
    values.iter().copied().fold(f32::MIN, f32::max)
}

/// How often `values` rises through `level`.
pub fn crossings(values: &[f32], level: f32) -> usize {
    values.windows(2).filter(|pair| pair[0] < level && pair[1] >= level).count()
}

pub fn pixel(picture: &Picture, x: usize, y: usize) -> [u8; 4] {
    picture.rgba().as_chunks().0[y * picture.width() as usize + x]
}

/// The share of pixels that differ by at most `tolerance` of 255 in every channel.
pub fn agreement(a: &Picture, b: &Picture, tolerance: u8) -> f64 {
    assert_eq!(a.rgba().len(), b.rgba().len());
    let pairs = a.rgba().chunks(4).zip(b.rgba().chunks(4));
    pairs.filter(|(a, b)| a.iter().zip(*b).all(|(a, b)| a.abs_diff(*b) <= tolerance)).count() as f64
        / (a.rgba().len() / 4) as f64
}

pub fn counter(picture: &Picture, name: &str) -> f64 {
    picture.report().counters[name].number().unwrap()
}

pub fn layer_pixels(picture: &Picture) -> Vec<u64> {
    let Counter::Counts(counts) = &picture.report().counters["blueprint.layer_pixels"] else {
        panic!("not a list")
    };
    counts.clone()
}

/// The binary, to be run in `folder`. `arguments` has spaces between them.
pub fn veduta(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_veduta"));
    command.current_dir(folder).args(arguments.split_whitespace());
    command
}

/// Runs `command`, holds it to its exit code, and returns all that it printed.
pub fn exits(code: i32, command: &mut Command) -> String {
    let Output { status, stdout, stderr } = command.output().unwrap();
    let printed = String::from_utf8_lossy(&[stdout, stderr].concat()).into_owned();
    assert_eq!(status.code(), Some(code), "{command:?} printed:\n{printed}");
    printed
}

pub fn names_in(folder: &Path) -> Vec<String> {
    let mut names: Vec<String> = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}
