//! Toon shading: flat bands of light. `docs/tutorial.md` builds it step by step.

use super::{Style, StyleInfo};
use crate::Result;
use crate::color::Color;
use crate::gpu::{Bind, Depth, Format, Frame, Image, Load, shader_struct};
use crate::render::dump::Content;
use crate::render::notes::Notes;
use crate::render::selection::Cover;
use crate::render::stage::Stage;
use crate::settings::{extra, settings};

settings! {
    /// The number of tones.
    BANDS: u32 = extra("toon.bands", "3").range(2.0, 16.0);
}

pub static STYLE: StyleInfo = StyleInfo {
    name: "toon",
    settings: ALL,
    create: || Box::new(Toon),
    paper: |_| Color::hex(0xffffff),
    reach: |_| 0.0,
    elevation: 25.0,
    samples: 4,
    plotter: None,
    is_see_through: false,
    shows_textures: true,
};

shader_struct! {
    struct Bands {
        sun: glam::Vec3,
        count: f32,
    }
}

struct Toon;

impl Style for Toon {
    fn draw(&mut self, frame: &mut Frame, stage: &Stage, notes: &mut Notes) -> Result<Image> {
        let picture = stage.image(frame, "toon", Format::R8G8B8A8_SRGB)?;
        let (depth, load) = stage.depth(frame)?;
        frame
            .raster("toon/bands", &["common/surface.vert", "styles/toon/bands.frag"])
            .color(&picture, Load::Clear)
            .depth(&depth, load, Depth::NEAREST)
            .parameters(&Bands { sun: stage.plan.lighting.sun, count: stage.settings.get(&BANDS) as f32 })
            .draw(&stage.draws(&stage.troupe.own, Cover::ALL))?;
        notes.show(frame, "toon", Content::Color, &picture)?;
        Ok(picture)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use crate::{DeviceOptions, Renderer, Scene};

    #[test]
    fn a_prism_shows_as_many_tones_as_there_are_bands() {
        let shaders = Some(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/tutorial/glsl").into());
        let options = DeviceOptions { validate: true, shaders, ..DeviceOptions::default() };
        let mut renderer = Renderer::with_options(&options).unwrap();
        let scene = Scene::load("prism").unwrap();
        for bands in [2, 3] {
            let mut shot = scene.shot();
            for (key, value) in [("style", "toon"), ("size", "64x64"), ("output.samples", "1")] {
                shot.settings.set(key, value).unwrap();
            }
            shot.settings.set("toon.bands", &bands.to_string()).unwrap();
            let picture = renderer.render(&scene, &shot).unwrap();
            assert_eq!(picture.rgba().chunks(4).collect::<HashSet<_>>().len(), bands + 1, "with the paper");
            assert_eq!(picture.report().passes[0].name, "toon/bands");
        }
    }
}
