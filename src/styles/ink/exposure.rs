//! Exposes the drawing for what is in view. This goes beyond the paper.
//!
//! A histogram of the visible tones is made on the device, and gives one exposure for the page. Nothing
//! is carried over from an earlier frame, so a frame of an animation depends on its camera alone.

use glam::UVec2;
use veduta::Result;
use veduta::style::passes::{Surfaces, Visibility};
use veduta::style::{
    Bind, Buffer, Cache, DrawContext, Format, Frame, Inputs, Load, shader_constants, shader_struct,
};

use super::settings::*;

shader_constants!("styles/ink/exposure/histogram.glsl" => BINS: usize);
shader_constants!("styles/ink/exposure/meter.comp" => METER_POINTS: u32);

shader_struct! {
    struct Core {
        low: [u32; 2],
        high: [u32; 2],
    }
}

#[derive(Default)]
pub struct Exposure {
    histogram: Cache<(), Buffer>,
    /// Whether earlier tiles of this picture have added to the histogram.
    pub is_started: bool,
}

impl Exposure {
    /// It meters the depth pre-pass, so it needs one.
    pub fn is_wanted(context: &DrawContext) -> bool {
        let settings = context.settings;
        settings.get(&EXPOSURE)
            && settings.get(&SHADING) == Shading::Hatch
            && settings.get(&VISIBILITY) == Visibility::Shader
    }

    fn histogram(&mut self, frame: &mut Frame) -> Result<Buffer> {
        self.histogram.get((), || frame.upload("histogram", &[0u32; BINS])).cloned()
    }

    /// Adds a tile's tones to the histogram. `tones` has the block `ink` and the lights.
    pub fn meter(
        &mut self,
        frame: &mut Frame,
        context: &DrawContext,
        surfaces: &Surfaces,
        tones: &Inputs,
    ) -> Result<()> {
        let (histogram, core) = (self.histogram(frame)?, context.projection.core);
        let Some(lightness) = &surfaces.lightness else { return Ok(()) };
        if !std::mem::replace(&mut self.is_started, context.is_tiled) || !context.is_tiled {
            frame.clear("ink/meter", &histogram)?;
        }
        frame
            .compute("ink/meter", "styles/ink/exposure/meter.comp")
            .inputs(tones)
            .sample("surface_depth", &surfaces.depth)
            .sample("surface_normals", &surfaces.normals)
            .sample("surface_lightness", lightness)
            .uniform("core", &Core { low: core.min.into(), high: core.max.into() })
            .storage("histogram", &histogram)
            .dispatch(UVec2::splat(METER_POINTS))
    }

    /// What `exposed.glsl` reads, once the whole page is metered.
    pub fn inputs(&mut self, frame: &mut Frame) -> Result<Inputs> {
        let histogram = self.histogram(frame)?;
        let exposure = frame.image("exposure", Format::R32G32B32A32_SFLOAT, UVec2::ONE)?;
        frame
            .fullscreen("ink/exposure", "styles/ink/exposure/expose.frag")
            .color(&exposure, Load::DontCare)
            .storage("histogram", &histogram)
            .fill()?;
        Ok(Inputs::default().define("HAS_EXPOSURE", true).sample("exposure", &exposure))
    }
}
