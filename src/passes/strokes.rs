//! Textured strokes (Döllner and Walther, §5), which the city and watercolor styles draw through
//! the line pass. `glsl/passes/lines/stroke.glsl` places them.

use ash::vk::SamplerAddressMode as Address;
use glam::Vec2;

use super::lines::LineStyle;
use crate::Result;
use crate::draw::cache::Cache;
use crate::draw::context::DrawContext;
use crate::draw::log::FrameLog;
use crate::gpu::{Bind, Format, Frame, Image, Sampler, shader_struct};
use crate::settings::Source;
use crate::texture::preview::{MipPreview, PreviewCell};
use crate::texture::stroke::{self, SEGMENTS};

shader_struct! {
    /// How strokes stray from their edges. `glsl/passes/lines/stroke.glsl` explains the fields.
    #[allow(missing_docs)]
    #[non_exhaustive]
    pub struct StrokeShape {
        opacity: f32,
        overshoot: f32,
        tilt: f32,
        variation: f32,
        uncertainty: f32,
        lengths: Vec2,
    }
}

impl Default for StrokeShape {
    /// An opaque stroke that lies exactly on its edge.
    fn default() -> Self {
        Self { opacity: 1.0, ..bytemuck::Zeroable::zeroed() }
    }
}

/// Keeps the texture of a style's strokes.
#[derive(Default)]
pub struct Strokes(Cache<Source, Image>);

impl Strokes {
    /// The farthest that a stroke strays from its edge, in points.
    pub const REACH: f32 = 20.0;

    /// The names of the built-in textures.
    pub fn built_in_names() -> Vec<&'static str> {
        stroke::built_in_names()
    }

    /// Turns `lines` into strokes with the texture `source`. Their vertex shader must include
    /// `passes/lines/billboard.glsl`.
    pub fn apply(
        &mut self,
        frame: &mut Frame,
        context: &DrawContext,
        mut lines: LineStyle,
        source: Source,
        shape: &StrokeShape,
        log: &mut FrameLog,
    ) -> Result<LineStyle> {
        log.dump_texture("stroke-texture", || {
            let chain = stroke::load(&source)?;
            let cells = (0..SEGMENTS).map(|layer| PreviewCell { layer, ..PreviewCell::at(1.0) });
            Ok(MipPreview::of(&chain, chain.size, cells))
        })?;
        let texture = self.0.get(source.clone(), || {
            let chain = stroke::load(&source)?;
            frame.upload_texture("stroke", Format::R8_UNORM, chain.size, Some(SEGMENTS as u32), &chain.levels)
        })?;
        let sampler = Sampler::TRILINEAR.with_address([Address::REPEAT, Address::CLAMP_TO_EDGE]);
        lines.inputs = lines.inputs.sample_with("stroke_texture", texture, sampler).uniform("shape", shape);
        lines.quad_shaders[1] = "passes/lines/stroke.frag";
        (lines.pen.shortest, lines.pen.overshoot) = (shape.lengths.x, context.samples(Self::REACH));
        Ok(lines)
    }
}
