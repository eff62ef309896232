//! Textured strokes (Döllner and Walther, §5), which the city and watercolor styles draw through
//! the line pass. `glsl/passes/lines/stroke.glsl` places them.

use glam::Vec2;

use super::lines::Pen;
use crate::Result;
use crate::gpu::{Bind, Format, Frame, Image, Sampler, shader_struct};
use crate::render::notes::Notes;
use crate::settings::Source;
use crate::texture::sheet::{Cell, Sheet};
use crate::texture::stroke;

pub const FRAGMENT_SHADER: &str = "passes/lines/stroke.frag";

shader_struct! {
    /// `glsl/passes/lines/stroke.glsl` explains the fields.
    pub struct Hand {
        opacity: f32,
        overshoot: f32,
        tilt: f32,
        variation: f32,
        doubt: f32,
        lengths: Vec2,
    }
}

impl Hand {
    /// The farthest that a stroke strays from its edge, in points. The shader holds it to this.
    pub const REACH: f32 = 20.0;

    /// `pen`, told which edges are too short for this hand and how far it reaches.
    pub fn holding(&self, pen: Pen, samples_per_point: f32) -> Pen {
        Pen { shortest: self.lengths.x, overshoot: Self::REACH * samples_per_point, ..pen }
    }
}

/// The texture of the stroke that was last used.
#[derive(Default)]
pub struct Strokes(Option<(Source, Image)>);

impl Strokes {
    /// Binds `stroke_texture` and `hand` for the rest of the frame.
    pub fn bind(&mut self, frame: &mut Frame, source: Source, hand: &Hand, notes: &mut Notes) -> Result<()> {
        notes.show_texture("stroke-texture", || {
            let chain = stroke::load(&source)?;
            Ok(Sheet::of(&chain, chain.size, (0..3).map(|layer| Cell { layer, ..Cell::at(1.0) })))
        })?;
        let image = match self.0.take().filter(|(known, _)| *known == source) {
            Some((_, image)) => image,
            None => {
                let chain = stroke::load(&source)?;
                frame.upload_texture("stroke", Format::R8_UNORM, chain.size, Some(3), &chain.levels)?
            }
        };
        let sampler = Sampler {
            address: [Sampler::TRILINEAR.address[0], Sampler::LINEAR.address[1]],
            ..Sampler::TRILINEAR
        };
        frame.sample_with("stroke_texture", &image, sampler).uniform("hand", hand);
        self.0 = Some((source, image));
        Ok(())
    }
}
