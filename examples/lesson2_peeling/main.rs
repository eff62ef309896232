//! Lesson 2: depth peeling on the pass API. `docs/lessons/2-peeling.md` goes with it.
//!
//! ```sh
//! cargo run --example lesson2_peeling -- explain bearing --style peeling
//! ```

use std::process::ExitCode;

use veduta::Result;
use veduta::style::vk::{BlendFactor, BlendOp};
use veduta::style::{
    Bind, Blend, Depth, DrawContext, DumpKind, Format, Frame, FrameLog, Image, Load, Opacity, Style,
    StyleInfo, paper, settings, shader_struct,
};

fn main() -> Result<ExitCode> {
    veduta::register_style(&STYLE)?;
    Ok(veduta::cli::run())
}

settings! {
    /// The number of layers to peel.
    LAYERS: u32 = paper("peeling.layers", "6").range(1.0, 64.0);
    /// The share of the light behind it that one layer stops.
    OPACITY: f32 = paper("peeling.opacity", "0.4").range(0.0, 1.0);
}

/// The style `peeling`.
pub static STYLE: StyleInfo = StyleInfo::new("peeling", || Box::new(Peeling)).settings(ALL).shaders(&[
    ("peeling/peel.frag", include_str!("glsl/peeling/peel.frag")),
    ("peeling/blend.frag", include_str!("glsl/peeling/blend.frag")),
]);

shader_struct! {
    struct Layer {
        opacity: f32,
    }
}

/// The layers come from front to back, so each goes under what is there.
const UNDER: Blend = {
    let equation = (BlendFactor::ONE_MINUS_DST_ALPHA, BlendOp::ADD, BlendFactor::ONE);
    Blend { color: equation, alpha: equation }
};

struct Peeling;

impl Style for Peeling {
    fn draw(&mut self, frame: &mut Frame, context: &DrawContext, log: &mut FrameLog) -> Result<Image> {
        let draws = context.draws(context.own, Opacity::ALL);
        let picture = context.image(frame, "picture", Format::R16G16B16A16_SFLOAT)?;
        let mut previous: Option<Image> = None;
        for layer in 0..context.settings.get(&LAYERS) {
            // An image goes back to the pool when it is dropped. So two depth images take turns, as in lesson 1.
            let color = context.image(frame, "layer", Format::R8G8B8A8_SRGB)?;
            let depth = context.image(frame, "depth", Format::D32_SFLOAT)?;
            let mut peel = frame
                .raster("peeling/peel", &["common/surface.vert", "peeling/peel.frag"])
                .color(&color, Load::Clear)
                .depth(&depth, Load::Clear, Depth::NEAREST)
                .parameters(&Layer { opacity: context.settings.get(&OPACITY) });
            if let Some(previous) = &previous {
                peel = peel.define("HAS_PREVIOUS", true).sample("previous_depth", previous);
            }
            peel.draw(&draws)?;
            log.dump(frame, &format!("depth-{layer:02}"), DumpKind::Depth, &depth)?;

            frame
                .fullscreen("peeling/blend", "peeling/blend.frag")
                .blend(&picture, if layer == 0 { Load::Clear } else { Load::Keep }, UNDER)
                .sample("layer", &color)
                .fill()?;
            previous = Some(depth);
        }
        log.dump(frame, "peeling", DumpKind::Color, &picture)?;
        Ok(picture)
    }
}
