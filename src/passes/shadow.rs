//! Shadow maps for the main light and the sky.

use bytemuck::Zeroable;
use glam::{DMat4, DVec2, DVec3, DVec4, UVec2, Vec2, Vec3};

use super::settings::{SHADOW_CACHE, SHADOW_SIZE, SHADOWS};
use crate::Result;
use crate::gpu::{Bind, Depth, Format, Frame, Image, Load, Raster, Rect, shader_struct};
use crate::render::dump::Content;
use crate::render::lighting::LightData;
use crate::render::notes::Notes;
use crate::render::projection::Frustum;
use crate::render::selection::{self, Cover};
use crate::render::stage::Stage;
use crate::scene::bounds::Bounds;
use crate::scene::camera::axes;

/// The tangent of half the angle that a lamp's map covers.
const LAMP_SPREAD: f64 = 2.4;

/// The lights that are also in the uniform block, which is quicker to read than the list of all.
const FIRST_LIGHTS: usize = 4;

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

struct Map {
    view: MapView,
    image: Image,
}

/// The maps of the main light and of the sky, as they were last drawn.
#[derive(Default)]
pub struct Shadows([Option<Map>; 2]);

/// What a pass that includes `passes/lighting.glsl` can count on.
pub struct Lit {
    pub has_shadows: bool,
    has_sky: bool,
    lights: u32,
}

impl Lit {
    pub fn bind<'a>(&self, pass: Raster<'a>) -> Raster<'a> {
        pass.constant("HAS_SHADOWS", self.has_shadows)
            .constant("HAS_SKY", self.has_sky)
            .constant("LIGHTS", self.lights)
    }
}

impl Shadows {
    /// Draws the maps of the main light and of `sky`, and binds them with the lights for the rest of the frame.
    pub fn cast(
        &mut self,
        frame: &mut Frame,
        stage: &Stage,
        is_wanted: bool,
        sky: Option<LightData>,
        notes: &mut Notes,
    ) -> Result<Lit> {
        let (lighting, settings) = (&stage.plan.lighting, stage.settings);
        let is_wanted = is_wanted && settings.get(&SHADOWS) && !stage.cast.casters.is_empty();
        let [key, sky] = [lighting.key(), sky.as_ref()].map(|light| light.filter(|_| is_wanted));
        let usual = (stage.projection.data.picture.max_element() as u32).clamp(512, 2048);
        let side = settings.get(&SHADOW_SIZE).unwrap_or(usual).min(frame.gpu.longest_side());

        let [key_slot, sky_slot] = &mut self.0;
        let data = LightingData {
            shadow: map(frame, stage, key_slot, key, side, "shadow_map", notes)?,
            sky: map(frame, stage, sky_slot, sky, side / 2, "sky_map", notes)?,
            first: std::array::from_fn(|index| lighting.lights[index.min(lighting.lights.len() - 1)]),
        };
        frame.uniform("lighting", &data);
        Ok(Lit { has_shadows: key.is_some(), has_sky: sky.is_some(), lights: lighting.lights.len() as u32 })
    }
}

/// Binds the map of `light` as `name`. It is drawn unless `slot` holds it.
fn map(
    frame: &mut Frame,
    stage: &Stage,
    slot: &mut Option<Map>,
    light: Option<&LightData>,
    side: u32,
    name: &'static str,
    notes: &mut Notes,
) -> Result<MapView> {
    let Some(light) = light else {
        let placeholder = frame.image(name, Format::D32_SFLOAT, UVec2::ONE)?;
        frame.sample(name, &placeholder);
        return Ok(MapView::zeroed());
    };
    let (to_clip, width) =
        if light.is_directional() { sun_view(stage, light, side) } else { lamp_view(stage, light) };
    let view = MapView { to_clip: to_clip.as_mat4().to_cols_array(), texel: width as f32 / side as f32 };

    let may_keep = stage.settings.get(&SHADOW_CACHE);
    slot.take_if(|kept| !may_keep || kept.view != view);
    let image = match slot {
        Some(kept) => kept.image.clone(),
        None => {
            let image = frame.image(name, Format::D32_SFLOAT, UVec2::splat(side))?;
            let casters = stage.cast.casters.visible(&Frustum::new(to_clip, DVec2::ONE), Cover::SOLID);
            frame
                .raster("shadow", &["passes/shadow.vert"])
                .depth(&image, Load::Clear, Depth::NEAREST)
                .parameters(&view)
                .draw(&selection::draws(stage.model, &casters))?;
            *slot = (may_keep && !frame.is_rehearsal()).then(|| Map { view, image: image.clone() });
            image
        }
    };
    notes.show(frame, &name.replace('_', "-"), Content::Depth, &image)?;
    frame.sample(name, &image);
    Ok(view)
}

/// The samples in which the scene's shadow can fall on the level of its lowest point.
pub fn ground_area(stage: &Stage) -> Rect {
    let bounds = stage.model.geometry.bounds;
    let sun = stage.plan.lighting.key().filter(|light| light.is_directional() && light.direction.y < -0.01);
    let cast = |sun: &LightData| {
        bounds.corners().map(|corner| corner + sun.direction * (bounds.min.y - corner.y) / sun.direction.y)
    };
    sun.map_or(Rect { min: UVec2::ZERO, max: UVec2::ZERO }, |sun| {
        stage.projection.rect_of(&Bounds::of(cast(sun)), 2.0)
    })
}

/// The sun's view of whatever can cast a shadow into the picture, and that view's width.
fn sun_view(stage: &Stage, sun: &LightData, side: u32) -> (DMat4, f64) {
    let [right, up, forward] = axes(sun.direction.as_dvec3(), DVec3::Y);
    let turn = |point: Vec3| {
        Vec3::new(point.dot(right.as_vec3()), point.dot(up.as_vec3()), point.dot(forward.as_vec3()))
    };
    let geometry = &stage.model.geometry;
    let objects = geometry.objects.iter().zip(&stage.model.is_subject).filter(|(_, is_subject)| **is_subject);
    let casters = Bounds::of(Bounds::around(objects.map(|(object, _)| object.bounds)).corners().map(turn));
    let scene = Bounds::of(geometry.bounds.corners().map(turn));

    let view = &stage.projection.data;
    let farthest = geometry
        .bounds
        .corners()
        .iter()
        .map(|corner| (corner - view.eye).dot(view.forward))
        .fold(0.0, f32::max);
    let rays = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE].map(|corner| stage.projection.ray(corner));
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
fn lamp_view(stage: &Stage, lamp: &LightData) -> (DMat4, f64) {
    let (view, geometry) = (&stage.projection.data, &stage.model.geometry);
    let distance =
        stage.plan.lighting.room.map_or(view.eye.distance(geometry.bounds.centre()), |room| 0.7 * room);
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
