//! The colour of each part (§6): few colours, chosen by what a surface is, or by the data.

use glam::Vec3;
use veduta::style::geometry::{Bounds, Material, Part, Role};
use veduta::style::texture::Random;
use veduta::style::{
    Buffer, Cache, Color, DrawContext, Frame, FrameLog, Opacity, shader_constants, shader_struct,
};
use veduta::{Counter, Result};

use super::classes::classify;
use super::settings::*;
use super::terrain::Terrain;

const OPENING: Color = Color::hex(0x6f7486);

/// What some houses' roofs and walls lean towards.
const ROOF_ACCENTS: [u32; 5] = [0xd05f48, 0xf0a468, 0xb87860, 0xe89078, 0x8f8c98];
const WALL_ACCENTS: [u32; 5] = [0xfae0a0, 0xf8d5c0, 0xffffff, 0xe4e8d0, 0xf0dcb8];

shader_constants!("styles/city/city.glsl" =>
    ROOF: u32, WALL: u32, GROUND: u32, ROAD: u32, WATER: u32, GREEN: u32, TREE: u32, STRUCTURE: u32,
    PLAIN: u32, UNPAINTED: u32);

shader_struct! {
    /// `glsl/styles/city/city.glsl` explains the fields.
    struct CityPart {
        color: Vec3,
        flat_roof: Vec3,
        role: u32,
        ground: Vec3,
        foot: f32,
        height: f32,
        object: u32,
        is_landmark: u32,
    }
}

#[derive(Clone, PartialEq)]
struct Choices {
    colors: [Color; 6],
    color_by: String,
    wash: f32,
}

/// By the choices and the version of the objects: the parts, and a legend if they follow an attribute.
#[derive(Default)]
pub struct Palette(Cache<(Choices, u64), (Buffer, Option<String>)>);

impl Palette {
    /// The buffer `city_parts`.
    pub fn parts(
        &mut self,
        frame: &mut Frame,
        context: &DrawContext,
        terrain: Option<&Terrain>,
        log: &mut FrameLog,
    ) -> Result<&Buffer> {
        let colors = [&ROOF_COLOR, &WALL_COLOR, &LANDMARK_COLOR, &WATER_COLOR, &GREEN_COLOR, &GROUND_COLOR];
        let settings = context.settings;
        let choices = Choices {
            colors: colors.map(|color| settings.get(color)),
            color_by: settings.get(&COLOR_BY),
            wash: settings.get(&WASH),
        };
        let (parts, legend) = self.0.get((choices.clone(), context.objects_version), || {
            let classes =
                (!choices.color_by.is_empty()).then(|| classify(context, &choices.color_by)).transpose()?;
            let (level, flat_roofs) = (ground_level(context), super::flat_roofs::colors(context));
            let describe = |&part: &Part| {
                let by_data = classes.as_ref().map(|classes| classes.colors[part.object as usize]);
                describe(context, part, level, terrain, &choices, by_data, flat_roofs[part.object as usize])
            };
            let parts: Vec<CityPart> = context.geometry.parts.iter().map(describe).collect();
            Ok((frame.upload_structs("city parts", &parts)?, classes.map(|classes| classes.legend)))
        })?;
        if let Some(legend) = legend {
            log.set_counter("city.legend", Counter::Text(legend.clone()));
        }
        Ok(parts)
    }
}

fn is_ground(context: &DrawContext, object: usize) -> bool {
    let geometry = context.geometry;
    let top = geometry.objects[object].bounds.max.y - geometry.bounds.min.y;
    !context.is_subject[object] || top < 0.03 * geometry.bounds.size().y
}

/// The level that a plain model stands on: the top of a ground that it has, or else its lowest point.
fn ground_level(context: &DrawContext) -> f32 {
    let geometry = context.geometry;
    let area = |bounds: &Bounds| bounds.size().x * bounds.size().z;
    let objects = geometry.objects.iter().enumerate();
    let mut grounds =
        objects.filter(|&(object, _)| is_ground(context, object)).map(|(_, placed)| placed.bounds);
    let ground = grounds.find(|bounds| !bounds.is_empty() && area(bounds) > 0.6 * area(&geometry.bounds));
    ground.map_or(geometry.bounds.min.y, |bounds| bounds.max.y)
}

/// `level` is the [`ground_level`].
fn describe(
    context: &DrawContext,
    part: Part,
    level: f32,
    terrain: Option<&Terrain>,
    choices: &Choices,
    by_data: Option<Color>,
    flat_roof: Vec3,
) -> CityPart {
    let (geometry, object) = (context.geometry, part.object as usize);
    let (material, look) = (&geometry.materials[part.material as usize], &context.looks[object]);
    let [roof, wall, landmark, water, green, ground] = choices.colors.map(Color::linear);
    let is_landmark = look.landmark == Some(true);
    let bounds = geometry.objects[object].bounds;
    let role = material.role.or(is_ground(context, object).then_some(Role::Ground)).or(material
        .name
        .to_lowercase()
        .contains("roof")
        .then_some(Role::Roof));

    let mut random = Random(u64::from(part.object));
    let mut vary = |color: Vec3, accents: [u32; 5]| {
        let accent = Color::hex(accents[(random.unit().powf(1.3) * 5.0) as usize]).linear();
        color.lerp(accent, (choices.wash * random.between(0.1, 0.8)).min(1.0))
    };
    let chosen = look.color.or(by_data).map(Color::linear);
    let color = match (role, chosen) {
        (Some(Role::Roof), Some(chosen)) => chosen,
        (Some(Role::Wall), Some(chosen)) => wall.lerp(chosen, 0.35),
        (Some(Role::Roof), None) if is_landmark => landmark,
        (Some(Role::Roof), None) => vary(roof, ROOF_ACCENTS),
        // A dark part of a building is an opening.
        (Some(Role::Structure), None) if material.color.truncate().max_element() < 0.15 => OPENING.linear(),
        (Some(Role::Wall | Role::Structure), None) if is_landmark => wall * Vec3::new(1.0, 0.9, 0.68),
        (Some(Role::Wall), None) => vary(wall, WALL_ACCENTS),
        (_, Some(chosen)) if look.color.is_some() => chosen,
        (None, Some(chosen)) if context.objects[object].building.is_some() => chosen,
        (Some(Role::Ground), _) => ground,
        (Some(Role::Road), _) => ground.lerp(Vec3::ONE, 0.55),
        (Some(Role::Water), _) => water,
        (Some(Role::Green), _) => green,
        (Some(Role::Tree), _) => green.powf(2.1),
        (Some(_), _) => wall * Vec3::new(0.84, 0.82, 0.8),
        (None, _) if Opacity::of(material) == Opacity::Glass => water,
        // A plain mesh keeps its hues, as tints of the wall's colour. A pure green would still be neon.
        (None, _) => {
            let hue = material.color.truncate() / material.color.truncate().max_element().max(0.3);
            let greenness = (1.5 * (hue.y - hue.x.max(hue.z))).clamp(0.0, 1.0);
            (wall * hue.powf(0.6).max(Vec3::splat(0.2))).lerp(green.powf(1.4), greenness)
        }
    };
    let has_no_color = material.color == Material::default().color && chosen.is_none();
    // City objects stand on their own foot, and the parts of a plain model on the model's.
    let foot = if material.role.is_some() { bounds.min.y } else { level };
    CityPart {
        color,
        flat_roof: if is_landmark || chosen.is_some() { color } else { flat_roof },
        role: match role {
            Some(Role::Roof) => ROOF,
            Some(Role::Wall) => WALL,
            Some(Role::Ground) => GROUND,
            Some(Role::Road) => ROAD,
            Some(Role::Water) => WATER,
            Some(Role::Green) => GREEN,
            Some(Role::Tree) => TREE,
            Some(_) => STRUCTURE,
            None if has_no_color => UNPAINTED,
            None => PLAIN,
        },
        ground: terrain.and_then(|terrain| terrain.plane_under(&bounds)).unwrap_or(Vec3::Z * foot),
        foot,
        height: if material.role.is_some() { bounds.max.y } else { geometry.bounds.max.y } - foot,
        object: part.object,
        is_landmark: u32::from(is_landmark),
    }
}
