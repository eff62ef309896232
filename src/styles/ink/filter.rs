//! Chooses the samplers for hatch and ink maps.

use ash::vk::{Filter as TexelFilter, SamplerMipmapMode};
use glam::UVec2;

use super::settings::*;
use crate::gpu::{Bind, Format, Frame, Load, Raster, Sampler};
use crate::render::notes::Notes;
use crate::render::stage::Stage;
use crate::texture::level_sizes;
use crate::{Counter, Result};

/// How a map is read. `glsl/styles/ink/ink.glsl` has the same numbers.
#[derive(Clone, Copy, PartialEq)]
enum Lookup {
    /// The finest level alone, as in the paper's figure 4.
    Unfiltered,
    Isotropic,
    Anisotropic,
    /// Anisotropic, by several trilinear samples in the shader.
    Taps,
}

pub struct Choice {
    pub hatch: Sampler,
    pub map: Sampler,
    lookups: [Lookup; 2],
}

impl Choice {
    /// Specialises a pass that includes `ink.glsl`.
    pub fn bind<'a>(&self, pass: Raster<'a>, stage: &Stage) -> Raster<'a> {
        pass.constant("HATCH_LOOKUP", self.lookups[0] as u32)
            .constant("MAP_LOOKUP", self.lookups[1] as u32)
            .constant("SHADING", stage.settings.get(&SHADING) as u32)
            .constant("WOBBLES", stage.settings.get(&WOBBLE) > 0.0)
            .constant("SHOWS_LEVELS", stage.settings.get(&SHOW_LEVELS))
    }
}

/// Whether this device blends mip levels under anisotropy, once that has been tried.
#[derive(Default)]
pub struct Filtering(Option<bool>);

impl Filtering {
    pub fn choose(&mut self, frame: &mut Frame, stage: &Stage, notes: &mut Notes) -> Result<Choice> {
        let blends = match self.0 {
            Some(known) => known,
            None => *self.0.insert(blends_levels(frame)?),
        };
        let trilinear = Sampler::TRILINEAR;
        let bilinear = Sampler { mipmap: SamplerMipmapMode::NEAREST, ..trilinear };
        let anisotropic = Sampler { anisotropy: stage.settings.get(&ANISOTROPY), ..trilinear };
        let both = |sampler, lookup| Choice { hatch: sampler, map: sampler, lookups: [lookup; 2] };
        let asked = stage.settings.get(&FILTER);
        // A hatch map has one dimension, so its level already follows the one direction that matters.
        let choice = match asked {
            Some(Filter::Nearest) => {
                both(Sampler { filter: TexelFilter::NEAREST, ..bilinear }, Lookup::Unfiltered)
            }
            Some(Filter::Bilinear) => both(bilinear, Lookup::Isotropic),
            Some(Filter::Trilinear) => both(trilinear, Lookup::Isotropic),
            Some(Filter::Anisotropic) => both(anisotropic, Lookup::Anisotropic),
            None if blends => Choice {
                hatch: trilinear,
                map: anisotropic,
                lookups: [Lookup::Isotropic, Lookup::Anisotropic],
            },
            None => Choice { hatch: trilinear, map: trilinear, lookups: [Lookup::Isotropic, Lookup::Taps] },
        };

        let for_maps = if blends { "anisotropic" } else { "anisotropic by trilinear taps" };
        notes.set("ink.filter", Counter::Text(asked.unwrap_or(Filter::Trilinear).to_string()));
        notes
            .set("ink.map_filter", Counter::Text(asked.map_or(for_maps.into(), |filter| filter.to_string())));
        notes.set("ink.anisotropy_blends_levels", f64::from(u8::from(blends)));
        if asked == Some(Filter::Anisotropic) && !blends {
            notes.warn(
                "this device does not blend mip levels under anisotropy, so hatching may pop in motion"
                    .into(),
            );
        }
        Ok(choice)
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
        .sample_with("levels", &texture, Sampler { anisotropy: 4.0, ..Sampler::TRILINEAR })
        .fill()?;
    Ok((0.1..0.9).contains(&frame.download(&answer)?.value(UVec2::ZERO, 0)))
}
