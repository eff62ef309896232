//! Lesson 4: lighting as a tone and an intensity. `docs/lessons/4-tone.md` goes with it.
//!
//! ```sh
//! cargo run --example lesson4_tone -- explain living-room --style tone
//! ```

use std::process::ExitCode;

use veduta::Result;
use veduta::style::glam::Vec3;
use veduta::style::passes::Surfaces;
use veduta::style::{
    Bind, Blend, Color, Depth, DrawContext, DumpKind, Format, Frame, FrameLog, Image, Load, Opacity, Style,
    StyleInfo, choice, paper, settings, shader_struct,
};

fn main() -> Result<ExitCode> {
    veduta::register_style(&STYLE)?;
    Ok(veduta::cli::run())
}

choice! {
    /// A lighting model.
    Model {
        /// The light multiplies the material.
        Standard = "standard",
        /// The light tints the material, and sets the amount of pigment.
        Watercolor = "watercolor",
    }
}

settings! {
    /// The lighting model.
    MODEL: Model = paper("tone.model", "watercolor");
    /// The colour of the light from the upper left.
    KEY: Color = paper("tone.key", "#ffd9a0");
    /// The colour of the light from the right.
    FILL: Color = paper("tone.fill", "#6080c0");
}

/// The style `tone`.
pub static STYLE: StyleInfo = StyleInfo::new("tone", || Box::new(Tone))
    .citation("Luft, Kobs, Zinser and Deussen, “Watercolor Illustrations of CAD Data”")
    .settings(ALL)
    .shaders(&[
        ("tone/light.frag", include_str!("glsl/tone/light.frag")),
        ("tone/paint.frag", include_str!("glsl/tone/paint.frag")),
    ]);

/// Towards each light, in view space: x is right, y is up, and z points at the viewer.
pub const DIRECTIONS: [Vec3; 2] = [Vec3::new(-0.48, 0.64, 0.6), Vec3::new(0.8, 0.0, 0.6)];

shader_struct! {
    struct Light {
        direction: Vec3,
        color: Vec3,
    }
}

struct Tone;

impl Style for Tone {
    fn draw(&mut self, frame: &mut Frame, context: &DrawContext, log: &mut FrameLog) -> Result<Image> {
        let (settings, draws) = (context.settings, context.draws(context.own, Opacity::ALL));
        // With the depth drawn first, each light is added once a pixel, on the visible surface alone.
        let depth = Surfaces::draw(frame, context, Opacity::ALL)?.depth;

        // A tone has negative channels, so it needs a floating-point format.
        let lighting = context.image(frame, "tone and intensity", Format::R16G16B16A16_SFLOAT)?;
        let colors = [settings.get(&KEY), settings.get(&FILL)];
        for ((direction, color), load) in DIRECTIONS.into_iter().zip(colors).zip([Load::Clear, Load::Keep]) {
            frame
                .raster("tone/light", &["common/surface.vert", "tone/light.frag"])
                .blend(&lighting, load, Blend::ADD)
                .depth(&depth, Load::Keep, Depth::SAME)
                .parameters(&Light { direction, color: color.linear() })
                .draw(&draws)?;
        }
        log.dump_channels(frame, "tone", DumpKind::Signed, &lighting, 0..3)?;
        log.dump_channels(frame, "intensity", DumpKind::Amount, &lighting, 3..4)?;

        let picture = context.image(frame, "picture", Format::R16G16B16A16_SFLOAT)?;
        frame
            .raster("tone/paint", &["common/surface.vert", "tone/paint.frag"])
            .color(&picture, Load::Clear)
            .depth(&depth, Load::Keep, Depth::SAME)
            .sample("lighting", &lighting)
            .constant("IS_WATERCOLOR", settings.get(&MODEL) == Model::Watercolor)
            .draw(&draws)?;
        log.dump(frame, "paint", DumpKind::Color, &picture)?;
        Ok(picture)
    }
}
