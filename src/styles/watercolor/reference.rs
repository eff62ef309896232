//! The reference maps of §4.1: the materials without light, and the light without materials.

use glam::Vec4;
use veduta::Result;
use veduta::style::passes::{Traced, has_cutouts, shadow_area};
use veduta::style::vk::{BlendFactor, BlendOp};
use veduta::style::{
    Bind, Blend, Cache, Depth, DrawContext, Format, Frame, Image, Inputs, Load, Opacity, ViewData,
    shader_struct,
};

use super::settings::SURROUNDINGS;

/// By the view, whether there is a ground, and the version of the objects.
pub type ReferenceCache = Cache<(ViewData, bool, u64), Reference>;

#[derive(Clone)]
pub struct Reference {
    pub has_ground: bool,
    pub depth: Image,
    /// M, and each object's importance.
    pub material: Image,
    /// The shading normal, as the line pass wants it.
    pub normals: Image,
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
    /// The maps in `cache` if they show this view, or else new ones.
    pub fn of(cache: &mut ReferenceCache, frame: &mut Frame, context: &DrawContext) -> Result<Self> {
        let has_ground =
            context.is_main && context.lighting.room.is_none() && context.settings.get(&SURROUNDINGS);
        let key = (context.projection.data, has_ground, context.objects_version);
        cache.get_drawn(frame, key, |frame| Self::draw(frame, context, has_ground))
    }

    /// What tells a full-screen pass where each surface is, and of what kind.
    pub fn depth_and_faces(&self) -> Inputs {
        Inputs::default().sample("surface_depth", &self.depth).sample("surface_faces", &self.faces)
    }

    fn draw(frame: &mut Frame, context: &DrawContext, has_ground: bool) -> Result<Self> {
        let (depth, depth_load) = context.depth(frame)?;
        let material = context.image(frame, "material", Format::R8G8B8A8_SRGB)?;
        let normals = context.image(frame, "normals", Format::R8G8B8A8_UNORM)?;
        let faces = context.image(frame, "faces", Format::R8G8B8A8_UNORM)?;

        // Glass is a surface of its own to the rays and the lines, but tints what is behind it in M.
        let tinting = Blend { alpha: (BlendFactor::ZERO, BlendOp::ADD, BlendFactor::ONE), ..Blend::OVER };
        let white = Load::ClearTo(Vec4::new(1.0, 1.0, 1.0, 0.5));
        for (opacities, blend, [material_load, load, depth_load]) in [
            (Opacity::SOLID, Blend::REPLACE, [white, Load::Clear, depth_load]),
            (&[Opacity::Glass], tinting, [Load::Keep; 3]),
        ] {
            frame
                .raster("watercolor/material", &["common/surface.vert", "styles/watercolor/material.frag"])
                .blend(&material, material_load, blend)
                .color(&normals, load)
                .color(&faces, load)
                .depth(&depth, depth_load, Depth::NEAREST)
                .constant("HAS_CUTOUTS", has_cutouts(context) && blend != tinting)
                .constant("IS_GLASS", blend == tinting)
                .draw(&context.draws(context.own, opacities))?;
        }
        let lowest = context.geometry.bounds.min.y;
        let sun = context.lighting.main_sun().filter(|_| has_ground);
        if let Some(area) = sun.and_then(|sun| shadow_area(context, sun, lowest, 2.0)) {
            frame
                .fullscreen("watercolor/ground", "styles/watercolor/ground.frag")
                .color(&faces, Load::Keep)
                .depth(&depth, Load::Keep, Depth::NEAREST)
                .parameters(&Ground { level: lowest - 1e-3 * context.projection.data.scene_size })
                .scissor(area)
                .fill()?;
        }
        Ok(Self { has_ground, depth, material, normals, faces })
    }

    /// One pass for each light, blended additively. The tone L_T is in rgb, and the intensity L_I in alpha.
    pub fn light(&self, frame: &mut Frame, context: &DrawContext, traced: &Traced) -> Result<Image> {
        let lighting = context.image(frame, "lighting", Format::R16G16B16A16_SFLOAT)?;
        for number in 0..context.lighting.count() {
            let (visibility, channel) = traced
                .visibility(number)
                .map_or((traced.occlusion(), -1), |(image, channel)| (image, channel as i32));
            frame
                .fullscreen("watercolor/light", "styles/watercolor/light.frag")
                .blend(&lighting, if number == 0 { Load::Clear } else { Load::Keep }, Blend::ADD)
                .inputs(&context.lighting.inputs(context.settings))
                .sample("surface_depth", &self.depth)
                .sample("surface_normals", &self.normals)
                .sample("occlusion", traced.occlusion())
                .sample("visibility", visibility)
                .parameters(&OneLight { number: number as u32, channel })
                .fill()?;
        }
        Ok(lighting)
    }
}
