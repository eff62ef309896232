//! Shadow maps for the main light and the sky.

use bytemuck::Zeroable;
use glam::{DMat4, DVec2, DVec3, DVec4, UVec2, Vec2, Vec3};

use super::settings::{SHADOW_CACHE, SHADOW_MAPS, SHADOW_SIZE, SHADOWS};
use crate::Result;
use crate::base::shader_constants::shader_constants;
use crate::draw::cache::Cache;
use crate::draw::context::DrawContext;
use crate::draw::dump::DumpKind;
use crate::draw::lighting::LightData;
use crate::draw::log::FrameLog;
use crate::draw::projection::Frustum;
use crate::draw::selection::Opacity;
use crate::gpu::{Bind, Depth, Format, Frame, Image, Inputs, Load, Rect, shader_struct};
use crate::scene::bounds::Bounds;
use crate::scene::camera::axes;

/// The tangent of half the angle that a lamp's map covers.
const LAMP_SPREAD: f64 = 2.4;

shader_constants!("passes/lighting.glsl" => FIRST_LIGHTS: usize);

shader_struct! {
    /// `glsl/passes/lighting.glsl` explains the fields.
    struct MapView {
        to_clip: [f32; 16],
        texel: f32,
    }
}

shader_struct! {
    struct LightingData {
        shadow: MapView,
        sky: MapView,
        first: [LightData; FIRST_LIGHTS],
    }
}

/// The shadow maps of the main light and of the sky, as they were last drawn.
#[derive(Default)]
pub struct Shadows {
    main: MapCache,
    sky: MapCache,
}

/// By the light's view, and the version of the objects.
type MapCache = Cache<(MapView, u64), Image>;

/// The lights and their shadow maps, for a shader that includes `passes/lighting.glsl`.
#[non_exhaustive]
pub struct Lights {
    /// What that file reads.
    pub inputs: Inputs,
    /// Whether the main light has a shadow map.
    pub has_shadows: bool,
}

impl Lights {
    /// The lights alone, which runs no pass.
    pub fn without_shadows(context: &DrawContext) -> Self {
        Self { inputs: light_inputs(context, [MapView::zeroed(); 2]), has_shadows: false }
    }
}

impl Shadows {
    /// Draws the main light's map, and one from the direction `sky` if that is given. The settings
    /// `shadow.*` can turn them off, or keep them from an earlier frame.
    pub fn draw(
        &mut self,
        frame: &mut Frame,
        context: &DrawContext,
        sky: Option<Vec3>,
        log: &mut FrameLog,
    ) -> Result<Lights> {
        let is_wanted = context.settings.get(&SHADOWS)
            && context.settings.get(&SHADOW_MAPS)
            && !context.casters.is_empty();
        let Some(main) = context.lighting.key().filter(|_| is_wanted) else {
            return Ok(Lights::without_shadows(context));
        };
        let usual = (context.projection.data.picture.max_element() as u32).clamp(512, 2048);
        let side = context.settings.get(&SHADOW_SIZE).unwrap_or(usual).min(frame.gpu.longest_side());

        let light_view = if main.is_directional() {
            sun_view(context, main.direction, side)
        } else {
            lamp_view(context, main)
        };
        let (main_view, map) = draw_map(frame, context, &mut self.main, light_view, side)?;
        log.dump(frame, "shadow-map", DumpKind::Depth, &map)?;
        let mut maps = Inputs::default().define("HAS_SHADOW_MAP", true).sample("shadow_map", &map);

        let mut sky_view = MapView::zeroed();
        if let Some(sky) = sky {
            let (view, map) =
                draw_map(frame, context, &mut self.sky, sun_view(context, -sky, side / 2), side / 2)?;
            log.dump(frame, "sky-map", DumpKind::Depth, &map)?;
            (sky_view, maps) = (view, maps.define("HAS_SKY_MAP", true).sample("sky_map", &map));
        }
        Ok(Lights { inputs: light_inputs(context, [main_view, sky_view]).inputs(&maps), has_shadows: true })
    }
}

fn light_inputs(context: &DrawContext, [shadow, sky]: [MapView; 2]) -> Inputs {
    let lights = &context.lighting.lights;
    let first = std::array::from_fn(|index| lights[index.min(lights.len() - 1)]);
    context
        .lighting
        .inputs(context.settings)
        .uniform("lighting", &LightingData { shadow, sky, first })
        .constant("LIGHTS", lights.len() as u32)
}

/// The casters' depth in a light's view of some width, unless `cache` has it.
fn draw_map(
    frame: &mut Frame,
    context: &DrawContext,
    cache: &mut MapCache,
    (to_clip, width): (DMat4, f64),
    side: u32,
) -> Result<(MapView, Image)> {
    let view = MapView { to_clip: to_clip.as_mat4().to_cols_array(), texel: width as f32 / side as f32 };
    let map = cache.get_drawn(frame, (view, context.objects_version), |frame| {
        let map = frame.image("shadow map", Format::D32_SFLOAT, UVec2::splat(side))?;
        let casters = context.casters.visible(&Frustum::new(to_clip, DVec2::ONE), Opacity::SOLID);
        frame
            .raster("shadow", &["passes/shadow.vert"])
            .depth(&map, Load::Clear, Depth::NEAREST)
            .parameters(&view)
            .draw(&context.draws_of(&casters))?;
        Ok(map)
    })?;
    if !context.settings.get(&SHADOW_CACHE) {
        cache.clear();
    }
    Ok((view, map))
}

/// The samples in which the scene's shadow can fall on ground that lies no higher than `highest`,
/// with `margin` more on each side. `sun` points to the sun, and there is none if that has set.
pub fn shadow_area(context: &DrawContext, sun: Vec3, highest: f32, margin: f32) -> Option<Rect> {
    let bounds = context.geometry.bounds;
    let Bounds { min, max } = (sun.y > 0.01).then(|| bounds.with_shadow(sun, bounds.min.y))?;
    Some(context.projection.rect_of(&Bounds { min, max: max.with_y(highest) }, margin))
}

/// The sun's view of whatever can cast a shadow into the picture, and that view's width.
fn sun_view(context: &DrawContext, direction: Vec3, side: u32) -> (DMat4, f64) {
    let [right, up, forward] = axes(direction.as_dvec3(), DVec3::Y);
    let turn = |point: Vec3| {
        Vec3::new(point.dot(right.as_vec3()), point.dot(up.as_vec3()), point.dot(forward.as_vec3()))
    };
    let geometry = context.geometry;
    let objects = geometry.objects.iter().zip(context.is_subject).filter(|(_, is_subject)| **is_subject);
    let casters = Bounds::of(Bounds::around(objects.map(|(object, _)| object.bounds)).corners().map(turn));
    let scene = Bounds::of(geometry.bounds.corners().map(turn));

    let view = &context.projection.data;
    let farthest = geometry
        .bounds
        .corners()
        .iter()
        .map(|corner| (corner - view.eye).dot(view.forward))
        .fold(0.0, f32::max);
    let rays = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE].map(|corner| context.projection.ray(corner));
    let seen = Bounds::of(
        rays.iter()
            .flat_map(|&(start, ray)| [start, start + ray * farthest / ray.dot(view.forward)])
            .map(turn),
    );
    let fitted = Bounds { min: casters.min.max(seen.min), max: casters.max.min(seen.max) };

    // A width that moves in steps, and a middle that moves by whole texels, keep the shadows'
    // edges still while the camera moves.
    let full = 1.02 * f64::from(casters.size().truncate().max_element().max(1e-3 * view.scene_size));
    let needed = 1.02 * f64::from(fitted.size().truncate().max_element()).max(1e-4 * full);
    let width = full / (full / needed).log2().floor().exp2();
    let texel = width / f64::from(side);
    let covered = if width == full { casters } else { fitted };
    let middle = (covered.centre().as_dvec3() / texel).round() * texel;
    let (far, range) =
        (f64::from(scene.max.z + 0.05 * view.scene_size), f64::from(scene.size().z + 0.1 * view.scene_size));
    let rows = [
        right.extend(-middle.x) * 2.0 / width,
        up.extend(-middle.y) * -2.0 / width,
        (-forward).extend(far) / range,
    ];
    (DMat4::from_cols(rows[0], rows[1], rows[2], DVec4::W).transpose(), width)
}

/// A lamp's wide view towards what the camera looks at, and that view's width at distance 1.
fn lamp_view(context: &DrawContext, lamp: &LightData) -> (DMat4, f64) {
    let (view, geometry) = (&context.projection.data, context.geometry);
    let distance =
        context.lighting.room.map_or(view.eye.distance(geometry.bounds.centre()), |room| 0.7 * room);
    let aim = (view.eye + distance * view.forward - lamp.position).normalize_or(lamp.direction);
    let [right, up, forward] = axes(aim.as_dvec3(), DVec3::Y);
    let near = DVec4::W * 2e-3 * f64::from(distance.min(view.scene_size).max(1e-3 * view.scene_size));
    let from_lamp = DMat4::from_cols(
        right.extend(0.0) / LAMP_SPREAD,
        -up.extend(0.0) / LAMP_SPREAD,
        near,
        forward.extend(0.0),
    )
    .transpose();
    (from_lamp * DMat4::from_translation(-lamp.position.as_dvec3()), 2.0 * LAMP_SPREAD)
}
