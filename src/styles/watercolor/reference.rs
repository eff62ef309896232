//! The reference maps of §4.1: the materials without light, and the light without materials.

use ash::vk::{BlendFactor, BlendOp};

use super::settings::SURROUNDINGS;
use crate::Result;
use crate::gpu::{Bind, Blend, Depth, Format, Frame, Image, Load, shader_struct};
use crate::passes::surface;
use crate::passes::trace::Traced;
use crate::render::projection::ViewData;
use crate::render::selection::Cover;
use crate::render::stage::Stage;

#[derive(Clone)]
pub struct Reference {
    view: ViewData,
    pub has_ground: bool,
    pub depth: Image,
    /// M, and each object's importance.
    pub material: Image,
    /// The shading normal, as the line pass wants it.
    pub marks: Image,
    /// The face's own normal, and what kind of surface it is.
    pub faces: Image,
}

shader_struct! {
    struct Ground {
        level: f32,
    }
}

shader_struct! {
    struct OneLight {
        number: u32,
        channel: i32,
    }
}

impl Reference {
    /// The maps in `slot` if they show this view, or else new ones.
    pub fn of(slot: &mut Option<Self>, frame: &mut Frame, stage: &Stage) -> Result<Self> {
        let has_ground =
            stage.is_main() && stage.plan.lighting.room.is_none() && stage.settings.get(&SURROUNDINGS);
        if let Some(known) =
            slot.take().filter(|known| (known.view, known.has_ground) == (stage.projection.data, has_ground))
        {
            return Ok(slot.insert(known).clone());
        }
        let maps = Self::draw(frame, stage, has_ground)?;
        *slot = Some(maps.clone()).filter(|_| !frame.is_rehearsal());
        Ok(maps)
    }

    fn draw(frame: &mut Frame, stage: &Stage, has_ground: bool) -> Result<Self> {
        let (depth, depth_load) = stage.depth(frame)?;
        let material = stage.image(frame, "material", Format::R8G8B8A8_SRGB)?;
        let marks = stage.image(frame, "marks", Format::R8G8B8A8_UNORM)?;
        let faces = stage.image(frame, "faces", Format::R8G8B8A8_UNORM)?;

        // Glass is a surface of its own to the rays and the lines, but tints what is behind it in M.
        let tinting = Blend { alpha: (BlendFactor::ZERO, BlendOp::ADD, BlendFactor::ONE), ..Blend::OVER };
        let white = Load::ClearTo(glam::Vec4::new(1.0, 1.0, 1.0, 0.5));
        for (covers, blend, [material_load, load, depth_load]) in [
            (Cover::SOLID, Blend::REPLACE, [white, Load::Clear, depth_load]),
            (&[Cover::Glass], tinting, [Load::Keep; 3]),
        ] {
            frame
                .raster("watercolor/material", &["common/surface.vert", "styles/watercolor/material.frag"])
                .blend(&material, material_load, blend)
                .color(&marks, load)
                .color(&faces, load)
                .depth(&depth, depth_load, Depth::NEAREST)
                .constant("HAS_HOLES", surface::has_holes(stage) && blend != tinting)
                .constant("IS_GLASS", blend == tinting)
                .draw(&stage.draws(&stage.troupe.own, covers))?;
        }
        if has_ground {
            frame
                .fullscreen("watercolor/ground", "styles/watercolor/ground.frag")
                .color(&faces, Load::Keep)
                .depth(&depth, Load::Keep, Depth::NEAREST)
                .parameters(&Ground {
                    level: stage.model.geometry.bounds.min.y - 1e-3 * stage.projection.data.scene_size,
                })
                .scissor(crate::passes::shadow::ground_area(stage))
                .fill()?;
        }
        Ok(Self { view: stage.projection.data, has_ground, depth, material, marks, faces })
    }
}

/// One pass for each light, blended additively. The tone L_T is in rgb, and the intensity L_I in alpha.
pub fn light(frame: &mut Frame, stage: &Stage, traced: &Traced) -> Result<Image> {
    let lighting = stage.image(frame, "lighting", Format::R16G16B16A16_SFLOAT)?;
    for number in 0..stage.plan.lighting.lights.len() {
        let (visibility, channel) = traced
            .visibility(number)
            .map_or((traced.occlusion(), -1), |(image, channel)| (image, channel as i32));
        frame
            .fullscreen("watercolor/light", "styles/watercolor/light.frag")
            .blend(&lighting, if number == 0 { Load::Clear } else { Load::Keep }, Blend::ADD)
            .sample("visibility", visibility)
            .parameters(&OneLight { number: number as u32, channel })
            .fill()?;
    }
    Ok(lighting)
}
