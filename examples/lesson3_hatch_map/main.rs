//! Lesson 3: a hatch map with explicit mip levels. `docs/lessons/3-hatch-map.md` goes with it.
//!
//! ```sh
//! cargo run --example lesson3_hatch_map -- render plane --style hatching --set hatching.filter=bilinear
//! ```

use std::process::ExitCode;

use veduta::Result;
use veduta::style::glam::UVec2;
use veduta::style::vk::{Filter as Texels, SamplerMipmapMode as Levels};
use veduta::style::{
    Bind, Cache, Depth, DrawContext, Format, Frame, FrameLog, Image, Load, Opacity, Sampler, Style,
    StyleInfo, choice, paper, settings, shader_struct,
};

fn main() -> Result<ExitCode> {
    veduta::register_style(&STYLE)?;
    Ok(veduta::cli::run())
}

choice! {
    /// A texture filter.
    Filter {
        /// One texel of one level.
        Nearest = "nearest",
        /// Four texels of one level.
        Bilinear = "bilinear",
        /// Four texels each of two levels.
        Trilinear = "trilinear",
        /// Several samples along the pixel's footprint.
        Anisotropic = "anisotropic",
    }
}

choice! {
    /// Where the smaller mip levels come from.
    Mips {
        /// Each is drawn on its own.
        Explicit = "explicit",
        /// Each is the mean of the one before it.
        Averaged = "averaged",
    }
}

settings! {
    /// How the sampler reads the map.
    FILTER: Filter = paper("hatching.filter", "trilinear");
    /// Where the smaller mip levels come from.
    MIPS: Mips = paper("hatching.mips", "explicit");
    /// How often the map repeats across the scene's diagonal.
    REPEATS: f32 = paper("hatching.repeats", "64").range(0.1, 1000.0);
    /// What is added to the mip level that the sampler chooses.
    BIAS: f32 = paper("hatching.bias", "0").range(-2.0, 2.0);
}

/// The style `hatching`. It takes one sample a pixel, so that all smoothing is the sampler's.
pub static STYLE: StyleInfo = StyleInfo::new("hatching", || Box::<Hatching>::default())
    .citation("Freudenberg, Masuch and Strothotte, “Walk-Through Illustrations”")
    .settings(ALL)
    .shaders(&[("hatching/hatch.frag", include_str!("glsl/hatching/hatch.frag"))])
    .samples(|_| 1);

/// The side of level 0, in texels.
pub const SIDE: usize = 1024;
/// One texel in this many is ink.
pub const SPACING: usize = 8;

/// Every level down to the one with a single line. A texel is 255 where there is ink.
fn levels(mips: Mips) -> Vec<Vec<u8>> {
    let drawn = |side: usize| (0..side).map(|x| if x % SPACING == 0 { 255 } else { 0 }).collect::<Vec<u8>>();
    let averaged = |finer: &[u8]| finer.chunks(2).map(|pair| pair[0].midpoint(pair[1])).collect();
    let mut rows = vec![drawn(SIDE)];
    while let Some(finer) = rows.last().filter(|row| row.len() > SPACING) {
        rows.push(match mips {
            Mips::Explicit => drawn(finer.len() / 2),
            Mips::Averaged => averaged(finer),
        });
    }
    // The lines are upright, so all rows of a level are alike.
    rows.iter().map(|row| row.repeat(row.len())).collect()
}

fn sampler(filter: Filter) -> Sampler {
    match filter {
        Filter::Nearest => Sampler::TRILINEAR.with_filters(Texels::NEAREST, Levels::NEAREST),
        Filter::Bilinear => Sampler::TRILINEAR.with_filters(Texels::LINEAR, Levels::NEAREST),
        Filter::Trilinear => Sampler::TRILINEAR,
        Filter::Anisotropic => Sampler::TRILINEAR.with_anisotropy(16.0),
    }
}

shader_struct! {
    struct Mapping {
        repeats: f32,
        bias: f32,
    }
}

#[derive(Default)]
struct Hatching {
    map: Cache<Mips, Image>,
}

impl Style for Hatching {
    fn draw(&mut self, frame: &mut Frame, context: &DrawContext, _: &mut FrameLog) -> Result<Image> {
        let (settings, size) = (context.settings, UVec2::splat(SIDE as u32));
        let mips = settings.get(&MIPS);
        let map = self
            .map
            .get(mips, || frame.upload_texture("hatch map", Format::R8_UNORM, size, None, &levels(mips)))?;

        let picture = context.image(frame, "picture", Format::R8G8B8A8_SRGB)?;
        let (depth, load) = context.depth(frame)?;
        frame
            .raster("hatching/surfaces", &["common/surface.vert", "hatching/hatch.frag"])
            .color(&picture, Load::Clear)
            .depth(&depth, load, Depth::NEAREST)
            .sample_with("hatch_map", map, sampler(settings.get(&FILTER)))
            .parameters(&Mapping { repeats: settings.get(&REPEATS), bias: settings.get(&BIAS) })
            .draw(&context.draws(context.own, Opacity::ALL))?;
        Ok(picture)
    }
}
