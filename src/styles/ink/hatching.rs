//! The hatch map on the device, and the numbers that place it on surfaces (§3.2.1).

use glam::{Vec2, Vec3};
use veduta::Result;
use veduta::style::geometry::Bounds;
use veduta::style::passes::has_cutouts;
use veduta::style::texture::Mips;
use veduta::style::{
    Bind, Cache, DrawContext, DumpKind, Format, Frame, FrameLog, Image, Inputs, shader_struct,
};

use super::filter::Filters;
use super::hatch_map::HatchMap;
use super::settings::*;

/// The height above a building's lowest point from which a face can be a roof, in metres.
const ROOF_LEVEL: f32 = 3.5;
/// The least plan of a building whose roofs get strokes, in square metres.
const LARGE_ROOF: f32 = 70.0;
/// How far the planes of hatching and of cross-hatching lean towards the viewer, which is what bends their lines.
const SECTION_LEAN: [f32; 2] = [0.55, 0.3];

shader_struct! {
    /// `glsl/styles/ink/ink.glsl` explains the fields.
    pub struct InkData {
        color: Vec3,
        paper: Vec3,
        tint: f32,
        fading: Vec3,
        slant: Vec2,
        texels: f32,
        spacing: f32,
        bias: f32,
        levels: Vec2,
        wobble: f32,
        darkness: f32,
        material_tone: f32,
        full_light: f32,
        silhouette: f32,
        is_authored: u32,
        tile: Vec2,
        map_bias: f32,
        anisotropy: f32,
        stroke: Vec2,
        ahead: Vec3,
        sections: [Vec3; 2],
        glass: f32,
        glints: f32,
        roofs: f32,
        roof_level: f32,
    }
}

#[derive(Default)]
pub struct Hatching(Cache<HatchMap, Image>);

impl Hatching {
    /// The block `ink`, and all that `hatch.glsl` reads.
    pub fn inputs(
        &mut self,
        frame: &mut Frame,
        context: &DrawContext,
        filters: &Filters,
        log: &mut FrameLog,
    ) -> Result<(InkData, Inputs)> {
        let settings = context.settings;
        // The map is drawn for pixels. Its spacing must be a power of two, so the bias makes up the rest.
        let pixels = settings.get(&SPACING) * context.page.pixels_per_point();
        let spacing = pixels.log2().floor().clamp(3.0, 5.0).exp2();
        let map = HatchMap {
            length: settings.get(&MAP_LENGTH).next_power_of_two(),
            spacing: spacing as u32,
            line_width: spacing * settings.get(&STROKE_WIDTH) / settings.get(&SPACING),
            mips: settings.get(&MIPS),
        };
        let image = self.0.get(map, || {
            let chain = map.build();
            frame.upload_texture("hatch map", Format::R8G8B8A8_UNORM, chain.size, None, &chain.levels)
        })?;
        log.dump_texture("hatch-map", || Ok(map.preview()))?;
        let bias = pixels / spacing * supersampling_bias(context);
        log.set_counter("ink.lod_bias", f64::from(bias.log2()));

        // Filtered mips and the unfiltered map are there to show what goes wrong, so they keep one scale.
        let adapts = settings.get(&ADAPT)
            && map.mips == Mips::Explicit
            && settings.get(&FILTER) != Some(Filter::Nearest);
        let view = &context.projection.data;
        let texels = if adapts && !settings.get(&SHOW_LEVELS) {
            1.0 / view.scene_size * 8192.0
        } else {
            original_scale(context, bias)
        };
        let bounds = context.geometry.bounds;
        let data = InkData {
            color: settings.get(&COLOR).linear(),
            paper: if context.is_main { context.background } else { super::PAPER }.linear(),
            tint: settings.get(&TINT),
            fading: Vec3::new(settings.get(&LIGHTEN), bounds.min.y, bounds.max.y),
            slant: Vec2::from_angle(-settings.get(&ANGLE).to_radians()),
            texels,
            spacing,
            bias,
            // The lightest tone has lines four times as far apart, and so runs out two levels sooner.
            levels: Vec2::new(0.0, map.last_level().saturating_sub(2).max(1) as f32),
            wobble: settings.get(&WOBBLE),
            darkness: settings.get(&DARKNESS),
            material_tone: settings.get(&MATERIAL_TONE),
            full_light: context.lighting.full(),
            silhouette: settings.get(&SILHOUETTE),
            is_authored: u32::from(settings.get(&COORDINATES) == Coordinates::Authored),
            // Each ink map has its own of these two.
            tile: Vec2::ONE,
            map_bias: 1.0,
            anisotropy: settings.get(&ANISOTROPY),
            stroke: Vec2::new(settings.get(&SPACING), settings.get(&STROKE_WIDTH)),
            ahead: ahead(context),
            sections: section_normals(context),
            glass: settings.get(&GLASS),
            glints: settings.get(&GLINTS),
            roofs: settings.get(&ROOFS),
            roof_level: bounds.min.y + ROOF_LEVEL * context.metre(),
        };
        log.dump_levels(frame, "hatch-mip", DumpKind::Amount, image)?;
        let shading = settings.get(&SHADING);
        let inputs = Inputs::default()
            .uniform("ink", &data)
            .sample_with("hatch_map", image, filters.hatch_map.sampler)
            .constant("HATCH_LOOKUP", filters.hatch_map.method)
            .constant("SHADES_BY_BLENDING", shading == Shading::Blend)
            .constant("SHADES_BY_HATCHING", shading == Shading::Hatch)
            .constant("ADAPTS_SCALE", adapts)
            .define("READS_TEXTURE", reads_texture(context))
            .constant("LIGHTENS", lightens(context))
            .constant("FOLLOWS_FORM", settings.get(&FOLLOW_FORM))
            .constant("HAS_GLINTS", data.glints > 0.0)
            .constant("HAS_ROOF_STROKES", data.roofs > 0.0 && has_large_roofs(context))
            .constant("HAS_CRISP_MAPS", settings.get(&CRISP_MAPS) && map.mips == Mips::Explicit)
            .constant("WOBBLES", data.wobble > 0.0)
            .constant("SHOWS_LEVELS", settings.get(&SHOW_LEVELS));
        Ok((data, inputs))
    }
}

fn has_large_roofs(context: &DrawContext) -> bool {
    let subject =
        context.geometry.objects.iter().zip(context.is_subject).filter(|(_, is_subject)| **is_subject);
    let size = Bounds::around(subject.map(|(object, _)| object.bounds)).size() / context.metre();
    size.x * size.z > LARGE_ROOF && context.lighting.room.is_none() && context.is_building()
}

/// Away from the viewer, to the nearest 30 degrees, so that strokes stay in place while the camera turns a little.
fn ahead(context: &DrawContext) -> Vec3 {
    let (ahead, step) = (context.lighting.ahead, 30f32.to_radians());
    let (sin, cos) = ((ahead.x.atan2(-ahead.z) / step).round() * step).sin_cos();
    Vec3::new(sin, 0.0, -cos)
}

/// Sections turn into rings where a surface faces along their normal, so the first leans to the lit side.
fn section_normals(context: &DrawContext) -> [Vec3; 2] {
    let (ahead, (sin, cos)) = (ahead(context), context.settings.get(&ANGLE).abs().to_radians().sin_cos());
    let lit_side = ahead.cross(Vec3::Y) * ahead.cross(Vec3::Y).dot(context.lighting.sun).signum();
    let upright = [cos * lit_side + sin * Vec3::Y, cos * Vec3::Y - sin * lit_side];
    [0, 1].map(|family| (upright[family] - SECTION_LEAN[family] * ahead).normalize())
}

/// Whether a material's texture can show. If not, surfaces are drawn without a change of descriptors.
fn reads_texture(context: &DrawContext) -> bool {
    let shows_color = context.settings.get(&TINT) > 0.0 || context.settings.get(&SHADING) == Shading::Hatch;
    has_cutouts(context)
        || shows_color && context.geometry.materials.iter().any(|material| material.has_texture())
}

fn lightens(context: &DrawContext) -> bool {
    context.settings.get(&LIGHTEN) > 0.0 || context.looks.iter().any(|look| look.lighten.is_some())
}

/// Supersampling shrinks the derivatives, which would pick a finer level; this factor undoes that.
pub fn supersampling_bias(context: &DrawContext) -> f32 {
    if context.settings.get(&LOD_BIAS) { context.page.supersampling as f32 } else { 1.0 }
}

/// The texels in a scene unit at which the map has its original size on the nearest surface in
/// view, as the paper sets it while modelling. It moves by whole octaves, which leaves the lines in place.
fn original_scale(context: &DrawContext, bias: f32) -> f32 {
    let view = &context.projection.data;
    let places =
        (0..15).map(|index| Vec2::new(0.2 + 0.3 * (index % 3) as f32, 0.02 + 0.24 * (index / 3) as f32));
    let distance = |(start, direction): (Vec3, Vec3)| {
        Some(context.geometry.cast_ray(start, direction)?.distance * direction.dot(view.forward))
    };
    let nearest = places.filter_map(|place| distance(context.projection.ray(place))).reduce(f32::min);
    let footprint =
        if context.projection.is_ortho() { 1.0 } else { nearest.unwrap_or(view.scene_size) } / view.focal;
    (view.scene_size / (footprint * bias)).log2().round().exp2() / view.scene_size
}
