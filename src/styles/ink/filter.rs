//! Chooses the samplers for hatch and ink maps.

use glam::UVec2;
use veduta::style::texture::level_sizes;
use veduta::style::vk::{self, SamplerMipmapMode as Mipmap};
use veduta::style::{Bind, Cache, DrawContext, Format, Frame, FrameLog, Load, Sampler, shader_constants};
use veduta::{Counter, Result};

use super::settings::*;

shader_constants!("styles/ink/lookups.glsl" => UNFILTERED: u32, HARDWARE: u32, ISOTROPIC: u32, ANISOTROPIC: u32, TAPS: u32);

/// A sampler, and how the shader reads through it.
#[derive(Clone, Copy)]
pub struct Lookup {
    pub sampler: Sampler,
    pub method: u32,
}

pub struct Filters {
    pub hatch_map: Lookup,
    pub ink_map: Lookup,
}

/// Whether this device blends mip levels under anisotropy, once that has been tried.
#[derive(Default)]
pub struct Filtering(Cache<(), bool>);

impl Filtering {
    pub fn choose(
        &mut self,
        frame: &mut Frame,
        context: &DrawContext,
        log: &mut FrameLog,
    ) -> Result<Filters> {
        let asked = context.settings.get(&FILTER);
        let is_hardware = context.settings.get(&SAMPLING) == Sampling::Hardware;
        let needs_probe = !is_hardware || matches!(asked, None | Some(Filter::Anisotropic));
        let blends = needs_probe && *self.0.get((), || blends_levels(frame))?;
        let [isotropic, anisotropic] = if is_hardware { [HARDWARE; 2] } else { [ISOTROPIC, ANISOTROPIC] };
        let lookup = |filter, mipmap, method| Lookup {
            sampler: Sampler::TRILINEAR.with_filters(filter, mipmap),
            method,
        };
        let trilinear = lookup(vk::Filter::LINEAR, Mipmap::LINEAR, isotropic);
        let anisotropic = Lookup {
            sampler: Sampler::TRILINEAR.with_anisotropy(context.settings.get(&ANISOTROPY)),
            method: anisotropic,
        };
        let [hatch_map, ink_map] = match asked {
            Some(Filter::Nearest) => [lookup(vk::Filter::NEAREST, Mipmap::NEAREST, UNFILTERED); 2],
            Some(Filter::Bilinear) => [lookup(vk::Filter::LINEAR, Mipmap::NEAREST, isotropic); 2],
            Some(Filter::Trilinear) => [trilinear; 2],
            Some(Filter::Anisotropic) => [anisotropic; 2],
            // A hatch map has one dimension, so its level already follows the one direction that matters.
            None if blends => [trilinear, anisotropic],
            None if is_hardware => [trilinear; 2],
            None => [trilinear, Lookup { method: TAPS, ..trilinear }],
        };

        let for_maps = if blends {
            "anisotropic"
        } else if is_hardware {
            "trilinear"
        } else {
            "anisotropic by trilinear taps"
        };
        log.set_counter("ink.filter", Counter::Text(asked.unwrap_or(Filter::Trilinear).to_string()));
        log.set_counter(
            "ink.map_filter",
            Counter::Text(asked.map_or(for_maps.into(), |filter| filter.to_string())),
        );
        if needs_probe {
            log.set_counter("ink.anisotropy_blends_levels", f64::from(u8::from(blends)));
        }
        if asked == Some(Filter::Anisotropic) && !blends {
            log.warn(
                "this device does not blend mip levels under anisotropy, so hatching may pop in motion"
                    .into(),
            );
        }
        Ok(Filters { hatch_map, ink_map })
    }
}

/// Tries the device on a texture whose level 2 alone is white, with a footprint of 1 to 4 whose
/// short side lies half-way between levels 1 and 2. Blending gives grey. A device that floors the
/// level gives black, and so does one without anisotropy, which reads levels 3 and 4.
fn blends_levels(frame: &mut Frame) -> Result<bool> {
    let size = UVec2::splat(64);
    let level = |(level, size): (usize, UVec2)| {
        vec![if level == 2 { 255 } else { 0 }; size.element_product() as usize]
    };
    let levels: Vec<_> = level_sizes(size).enumerate().map(level).collect();
    let texture = frame.upload_texture("probe", Format::R8_UNORM, size, None, &levels)?;
    let answer = frame.image("probe", Format::R8_UNORM, UVec2::ONE)?;
    frame
        .fullscreen("ink/probe", "styles/ink/probe.frag")
        .color(&answer, Load::DontCare)
        .sample_with("levels", &texture, Sampler::TRILINEAR.with_anisotropy(4.0))
        .fill()?;
    Ok((0.1..0.9).contains(&frame.download(&answer)?.value(UVec2::ZERO, 0)))
}
