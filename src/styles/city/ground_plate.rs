//! A ground for a city whose data has none: a rounded outline around all of it. This goes beyond the paper.

use glam::{Vec2, Vec3, Vec3Swizzles};
use rayon::prelude::*;
use veduta::style::geometry::Role;
use veduta::style::{Bind, DrawContext, Inputs, shader_constants, shader_struct};

use super::settings::{GROUND_COLOR, STROKE_WIDTH};

shader_constants!("styles/city/ground_plate.glsl" => SIDES: usize);

/// Fewer buildings are no city, and stand on the bare paper.
const FEWEST_BUILDINGS: usize = 8;
/// The ground reaches beyond the city by this share of its diagonal.
const MARGIN: f32 = 0.012;

shader_struct! {
    /// `glsl/styles/city/ground_plate.glsl` explains the fields.
    pub struct GroundPlate {
        reaches: [f32; SIDES],
        margin: f32,
        color: Vec3,
        line_width: f32,
    }
}

impl GroundPlate {
    /// Its shape, if the style's objects need one. The colour and the line are left for each frame to set.
    pub fn of(context: &DrawContext) -> Option<Self> {
        let geometry = context.geometry;
        let is_building = |object: u32| context.objects[object as usize].building.is_some();
        let has_ground = geometry.parts.iter().any(|part| {
            geometry.materials[part.material as usize].role == Some(Role::Ground) && !is_building(part.object)
        });
        if has_ground
            || (0..context.objects.len() as u32).filter(|&object| is_building(object)).count()
                < FEWEST_BUILDINGS
        {
            return None;
        }
        let directions: [Vec2; SIDES] =
            std::array::from_fn(|side| Vec2::from_angle(std::f32::consts::TAU * side as f32 / SIDES as f32));
        let farther = |a: [f32; SIDES], b: [f32; SIDES]| std::array::from_fn(|side| a[side].max(b[side]));
        let reaches = (geometry
            .vertices
            .par_iter()
            .map(|vertex| directions.map(|direction| direction.dot(vertex.position.xz()))))
        .reduce(|| [f32::MIN; SIDES], farther);
        Some(Self {
            reaches,
            margin: MARGIN * geometry.bounds.diagonal(),
            color: Vec3::ZERO,
            line_width: 0.0,
        })
    }

    /// What `ground_plate.glsl` reads.
    pub fn inputs(self, context: &DrawContext) -> Inputs {
        let (color, width) =
            (context.settings.get(&GROUND_COLOR).linear(), context.settings.get(&STROKE_WIDTH));
        let plate = Self { color, line_width: context.samples(width), ..self };
        Inputs::default().define("HAS_GROUND_PLATE", true).uniform("plate", &plate)
    }
}
