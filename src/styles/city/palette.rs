//! The colour of each part (§6): few colours, chosen by what a surface is, or by the data.

use std::collections::BTreeMap;

use glam::Vec3;

use super::settings::*;
use super::terrain::Terrain;
use crate::color::Color;
use crate::error::unknown;
use crate::geometry::Part;
use crate::gpu::{Bind, Buffer, Frame, shader_struct};
use crate::random::Random;
use crate::render::notes::Notes;
use crate::render::selection::Cover;
use crate::render::stage::Stage;
use crate::scene::bounds::Bounds;
use crate::scene::material::{Material, Role};
use crate::scene::object::Attribute;
use crate::{Counter, Error, Result};

/// From the lowest fifth of a number to the highest.
const RAMP: [u32; 5] = [0xfbe9a9, 0xf5b65e, 0xe57f52, 0xb5506a, 0x6a4a85];
const CATEGORIES: [u32; 8] = [0xe8825a, 0x6c9fc8, 0xf0c562, 0x7fb285, 0xb083b8, 0x66b8b4, 0xd9809a, 0xa08468];
const OPENING: Color = Color::hex(0x6f7486);
const NO_VALUE: Color = Color::hex(0xd6d2c8);
/// What some houses' roofs and walls lean towards.
const ROOF_ACCENTS: [u32; 5] = [0xd05f48, 0xf0a468, 0xb87860, 0xe89078, 0x8f8c98];
const WALL_ACCENTS: [u32; 5] = [0xfae0a0, 0xf8d5c0, 0xffffff, 0xe4e8d0, 0xf0dcb8];

/// The numbers that `Paint::role` has beyond those of [`Role`].
const PLAIN: u32 = 8;
const UNPAINTED: u32 = 9;

shader_struct! {
    /// `glsl/styles/city/city.glsl` explains the fields.
    struct Paint {
        color: Vec3,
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

/// The paints, the choices that they were mixed for, and a legend if they follow an attribute.
#[derive(Default)]
pub struct Palette(Option<(Choices, Buffer, Option<String>)>);

impl Palette {
    /// Binds `paints` for the rest of the frame.
    pub fn bind(
        &mut self,
        frame: &mut Frame,
        stage: &Stage,
        terrain: Option<&Terrain>,
        notes: &mut Notes,
    ) -> Result<()> {
        let colors = [&ROOF_COLOR, &WALL_COLOR, &LANDMARK_COLOR, &WATER_COLOR, &GREEN_COLOR, &GROUND_COLOR];
        let settings = stage.settings;
        let choices = Choices {
            colors: colors.map(|color| settings.get(color)),
            color_by: settings.get(&COLOR_BY),
            wash: settings.get(&WASH),
        };
        let (_, paints, legend) = match self.0.take().filter(|(known, ..)| *known == choices) {
            Some(known) => self.0.insert(known),
            None => {
                let classes =
                    (!choices.color_by.is_empty()).then(|| classify(stage, &choices.color_by)).transpose()?;
                let level = ground_level(stage);
                let paint = |&part: &Part| {
                    paint(
                        stage,
                        part,
                        level,
                        terrain,
                        &choices,
                        classes.as_ref().map(|classes| classes.colors[part.object as usize]),
                    )
                };
                let paints = frame.upload_structs(
                    "paints",
                    &stage.model.geometry.parts.iter().map(paint).collect::<Vec<_>>(),
                )?;
                self.0.insert((choices, paints, classes.map(|classes| classes.legend)))
            }
        };
        if let Some(legend) = legend {
            notes.set("city.legend", Counter::Text(legend.clone()));
        }
        frame.storage("paints", paints);
        Ok(())
    }
}

fn is_ground(stage: &Stage, object: usize) -> bool {
    let geometry = &stage.model.geometry;
    let top = geometry.objects[object].bounds.max.y - geometry.bounds.min.y;
    !stage.model.is_subject[object] || top < 0.03 * geometry.bounds.size().y
}

/// The level that a plain model stands on: the top of a ground that it has, or else its lowest point.
fn ground_level(stage: &Stage) -> f32 {
    let geometry = &stage.model.geometry;
    let area = |bounds: &Bounds| bounds.size().x * bounds.size().z;
    let objects = geometry.objects.iter().enumerate();
    let mut grounds =
        objects.filter(|&(object, _)| is_ground(stage, object)).map(|(_, placed)| placed.bounds);
    let ground = grounds.find(|bounds| !bounds.is_empty() && area(bounds) > 0.6 * area(&geometry.bounds));
    ground.map_or(geometry.bounds.min.y, |bounds| bounds.max.y)
}

/// `level` is the [`ground_level`].
fn paint(
    stage: &Stage,
    part: Part,
    level: f32,
    terrain: Option<&Terrain>,
    choices: &Choices,
    by_data: Option<Color>,
) -> Paint {
    let (geometry, object) = (&stage.model.geometry, part.object as usize);
    let (material, look) = (&geometry.materials[part.material as usize], &stage.cast.looks[object]);
    let [roof, wall, landmark, water, green, ground] = choices.colors.map(Color::linear);
    let is_landmark = look.landmark == Some(true);
    let bounds = geometry.objects[object].bounds;
    let role = material.role.or(is_ground(stage, object).then_some(Role::Ground)).or(material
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
        (Some(Role::Ground), _) => ground,
        (Some(Role::Road), _) => ground.lerp(Vec3::ONE, 0.55),
        (Some(Role::Water), _) => water,
        (Some(Role::Green), _) => green,
        (Some(Role::Tree), _) => green.powf(2.1),
        (Some(Role::Structure), _) => wall * Vec3::new(0.84, 0.82, 0.8),
        (None, _) if Cover::of(material) == Cover::Glass => water,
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
    Paint {
        color,
        role: role.map_or(if has_no_color { UNPAINTED } else { PLAIN }, |role| role as u32),
        ground: terrain.and_then(|terrain| terrain.plane_under(&bounds)).unwrap_or(Vec3::Z * foot),
        foot,
        height: if material.role.is_some() { bounds.max.y } else { geometry.bounds.max.y } - foot,
        object: part.object,
        is_landmark: u32::from(is_landmark),
    }
}

struct Classes {
    /// For each object.
    colors: Vec<Color>,
    legend: String,
}

/// Numbers fall into fifths, and texts into their commonest values.
fn classify(stage: &Stage, key: &str) -> Result<Classes> {
    let objects = &stage.model.scene.content.objects;
    let values: Vec<Option<&Attribute>> = objects
        .iter()
        .map(|object| object.attributes.iter().find(|(name, _)| **name == *key).map(|(_, value)| value))
        .collect();
    if values.iter().all(Option::is_none) {
        let known: std::collections::BTreeSet<&str> =
            objects.iter().flat_map(|object| &object.attributes).map(|(name, _)| &**name).collect();
        return Err(Error::Scene(format!("city.color_by: {}", unknown("attribute", key, known))));
    }
    let number = |value: &Attribute| match value {
        Attribute::Number(number) => Some(*number),
        Attribute::Text(text) => text.trim().parse().ok().filter(|number: &f64| number.is_finite()),
    };
    let text = |value: &Attribute| match value {
        Attribute::Number(number) => number.to_string(),
        Attribute::Text(text) => text.to_string(),
    };
    let mut numbers: Vec<f64> = values.iter().flatten().filter_map(|value| number(value)).collect();
    numbers.sort_by(f64::total_cmp);
    let (labels, palette, classes): (Vec<String>, &[u32], Vec<Option<usize>>) = if 2 * numbers.len()
        > values.iter().flatten().count()
    {
        let mut starts: Vec<f64> =
            (0..RAMP.len()).map(|class| numbers[class * numbers.len() / RAMP.len()]).collect();
        starts.dedup();
        let class = |value: &Option<&Attribute>| {
            number((*value)?).map(|number| starts.partition_point(|&start| start <= number) - 1)
        };
        (
            starts.iter().map(|start| format!("from {start}")).collect(),
            &RAMP,
            values.iter().map(class).collect(),
        )
    } else {
        let mut counts = BTreeMap::<String, usize>::new();
        values.iter().flatten().for_each(|value| *counts.entry(text(value)).or_default() += 1);
        let mut labels: Vec<String> = counts.keys().cloned().collect();
        labels.sort_by_key(|label| std::cmp::Reverse(counts[label]));
        labels.truncate(CATEGORIES.len());
        let classes = values
            .iter()
            .map(|value| value.map(text).and_then(|value| labels.iter().position(|label| *label == value)))
            .collect();
        (labels, &CATEGORIES, classes)
    };
    let legend: Vec<String> =
        labels.iter().zip(palette).map(|(label, &color)| format!("{} {label}", Color::hex(color))).collect();
    Ok(Classes {
        colors: classes
            .iter()
            .map(|class| class.map_or(NO_VALUE, |class| Color::hex(palette[class])))
            .collect(),
        legend: format!("{}; {NO_VALUE} other", legend.join("; ")),
    })
}
