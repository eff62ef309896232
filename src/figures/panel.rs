//! One picture of a figure.

use std::path::PathBuf;

use glam::{DVec2, UVec2};
use image::{RgbaImage, imageops};

use super::dumps;
use super::measures::Measure;
use crate::draw::settings::{DPI, SIZE};
use crate::settings::Size;
use crate::{Error, LoadOptions, Renderer, Report, Result, Scene, Settings, Shot, Viewpoint};

const USUAL_SIZE: Size = Size::Pixels(UVec2::new(800, 500));
/// The width that a cropped close-up is shown at, whatever its dpi.
const CLOSE_UP: f64 = 520.0;

pub struct Panel {
    pub label: String,
    pub input: PathBuf,
    pub viewpoint: Viewpoint,
    pub settings: Settings,
    /// An intermediate image to show in place of the picture.
    pub dump: Option<String>,
    /// Left, top, width and height, as shares of the picture.
    pub crop: Option<[f64; 4]>,
    pub measures: Vec<Measure>,
}

pub struct Drawn {
    pub picture: RgbaImage,
    pub report: Report,
    pub scene: Scene,
    pub command: String,
}

impl Panel {
    /// Its settings, with its size scaled.
    fn zoomed(&self, zoom: f64) -> Result<Settings> {
        let mut settings = self.settings.clone();
        let size =
            settings.get(&SIZE).unwrap_or(USUAL_SIZE).pixels(settings.get(&DPI)).map_err(Error::Request)?;
        let size = (size.as_dvec2() * zoom).round().max(DVec2::splat(8.0)).as_uvec2();
        settings.set("size", &format!("{}x{}", size.x, size.y))?;
        Ok(settings)
    }

    pub fn shot(&self, scene: &Scene, zoom: f64) -> Result<Shot> {
        let mut shot = scene.shot();
        shot.settings.merge(&self.zoomed(zoom)?);
        shot.viewpoint = self.viewpoint.clone();
        Ok(shot)
    }

    pub fn draw(&self, renderer: &mut Renderer, zoom: f64) -> Result<Drawn> {
        let settings = self.zoomed(zoom)?;
        let scene = Scene::load_all(
            &[&self.input],
            &LoadOptions { settings: settings.clone(), ..LoadOptions::default() },
        )?;
        let shot = self.shot(&scene, zoom)?;
        let rendered = renderer.render(&scene, &shot)?;
        let (mut size, mut rgba) = (UVec2::new(rendered.width(), rendered.height()), rendered.rgba);
        if let Some(wanted) = &self.dump {
            let [(kind, array)] = dumps::named(renderer, &scene, &shot, [wanted])?;
            (size, rgba) = (array.size, array.preview(kind));
        }
        let mut picture =
            RgbaImage::from_raw(size.x, size.y, rgba).expect("a picture has four bytes for each pixel");
        if let Some([left, top, width, height]) = self.crop {
            let corner = (DVec2::new(left, top) * size.as_dvec2()).as_uvec2().min(size - 1);
            let part =
                (DVec2::new(width, height) * size.as_dvec2()).as_uvec2().clamp(UVec2::ONE, size - corner);
            let shown = (part.as_dvec2() / f64::from(part.max_element()) * CLOSE_UP * zoom).ceil().as_uvec2();
            let cropped = imageops::crop_imm(&picture, corner.x, corner.y, part.x, part.y).to_image();
            // Enlarging shows the pixels as they are.
            let filter = if shown.x > part.x {
                imageops::FilterType::Nearest
            } else {
                imageops::FilterType::CatmullRom
            };
            picture = imageops::resize(&cropped, shown.x, shown.y, filter);
        }
        Ok(Drawn { picture, report: rendered.report, scene, command: self.command(&settings) })
    }

    /// The `veduta render` that draws the same.
    fn command(&self, settings: &Settings) -> String {
        let point = |[x, y, z]: [f64; 3]| format!("{x},{y},{z}");
        let Viewpoint { camera, view, eye, target, fov, .. } = self.viewpoint.clone();
        let flags = [
            ("camera", camera),
            ("view", view.map(|view| view.to_string())),
            ("eye", eye.map(point)),
            ("target", target.map(point)),
            ("fov", fov.map(|fov| fov.to_string())),
        ];
        let mut words = vec!["veduta".into(), "render".into(), self.input.to_string_lossy().into_owned()];
        words.extend(flags.into_iter().filter_map(|(flag, value)| Some(format!("--{flag}={}", value?))));
        for info in Settings::declared().filter(|info| settings.assigns(info)) {
            words.extend(["--set".into(), format!("{}={}", info.key, settings.value(info))]);
        }
        words.extend(self.dump.iter().flat_map(|_| ["--dump".into(), "dump".into()]));
        words.iter().map(|word| quote(word)).collect::<Vec<_>>().join(" ")
    }
}

/// Makes `word` one word to a POSIX shell, with nothing in it expanded.
pub fn quote(word: &str) -> String {
    let is_plain = !word.is_empty()
        && word.chars().all(|letter| letter.is_ascii_alphanumeric() || "-_.,=/:".contains(letter));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
