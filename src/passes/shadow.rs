//! A shadow map for the main light.

use glam::{DMat4, DVec2, DVec3, DVec4, UVec2, Vec2, Vec3};

use super::settings::{SHADOW_SIZE, SHADOWS};
use crate::Result;
use crate::gpu::{Bind, Depth, Format, Frame, Load, Rect, shader_struct};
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

shader_struct! {
    /// `glsl/passes/shadow.glsl` explains the fields.
    struct ShadowData {
        to_clip: [f32; 16],
        texel: f32,
    }
}

/// Draws the main light's map, and binds it for the passes that include `passes/shadow.glsl`.
/// They take what this returns, whether there are shadows, as their constant `HAS_SHADOWS`.
pub fn cast(frame: &mut Frame, stage: &Stage, is_wanted: bool, notes: &mut Notes) -> Result<bool> {
    draw(
        frame,
        stage,
        stage.plan.lighting.key().filter(|_| is_wanted),
        side(stage),
        ["shadow", "shadow_map"],
        notes,
    )
}

/// The side of the main light's map.
pub fn side(stage: &Stage) -> u32 {
    stage
        .settings
        .get(&SHADOW_SIZE)
        .unwrap_or((stage.projection.data.picture.max_element() as u32).clamp(512, 2048))
}

/// Draws the map of `light`, or a placeholder, and binds its view and its image under `names`.
pub fn draw(
    frame: &mut Frame,
    stage: &Stage,
    light: Option<&LightData>,
    side: u32,
    names: [&'static str; 2],
    notes: &mut Notes,
) -> Result<bool> {
    let light = light.filter(|_| stage.settings.get(&SHADOWS) && !stage.cast.casters.is_empty());
    let side = if light.is_some() { side.min(frame.gpu.longest_side()) } else { 1 };
    let map = frame.image(names[1], Format::D32_SFLOAT, UVec2::splat(side))?;
    let (to_clip, width) = match light {
        Some(light) if light.is_directional() => sun_view(stage, light, side),
        Some(light) => lamp_view(stage, light),
        None => (DMat4::IDENTITY, 0.0),
    };
    let data = ShadowData { to_clip: to_clip.as_mat4().to_cols_array(), texel: width as f32 / side as f32 };
    if light.is_some() {
        let casters = stage.cast.casters.visible(&Frustum::new(to_clip, DVec2::ONE), Cover::SOLID);
        frame
            .raster("shadow", &["passes/shadow.vert"])
            .depth(&map, Load::Clear, Depth::NEAREST)
            .parameters(&data)
            .draw(&selection::draws(stage.model, &casters))?;
        notes.show(frame, &names[1].replace('_', "-"), Content::Depth, &map)?;
    }
    frame.uniform(names[0], &data).sample(names[1], &map);
    Ok(light.is_some())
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
    let middle = (fitted.centre().as_dvec3() / texel).round() * texel;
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
