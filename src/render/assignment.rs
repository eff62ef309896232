//! Decides which object is drawn in which style, and how strongly.

use glam::Vec3;

use super::registry;
use super::settings::{BLEND, BLEND_STYLE, BY_CERTAINTY, STYLE};
use crate::base::shader_constants::shader_constants;
use crate::draw::model::GpuModel;
use crate::draw::selection::{Opacity, Selection};
use crate::draw::style::StyleInfo;
use crate::geometry::Part;
use crate::gpu::{Buffer, Frame, shader_struct};
use crate::scene::material::Alpha;
use crate::scene::object::{Look, Rule};
use crate::{Result, Shot};

shader_constants!("common/parts.glsl" =>
    PART_PLAIN: u32, PART_GLYPH: u32, PART_CUT: u32, PART_GLASS: u32, PART_HAS_UV: u32, PART_OPENING: u32, USUAL_IMPORTANCE: f32);

shader_struct! {
    /// `glsl/common/parts.glsl` explains the fields.
    pub struct PartData {
        color: [f32; 4],
        emission: Vec3,
        metallic: f32,
        roughness: f32,
        cutoff: f32,
        object: u32,
        flags: u32,
        fading: Vec3,
        importance: f32,
        certainty: f32,
    }
}

/// Everything in a shot that the assignment depends on.
#[derive(Clone, Debug, PartialEq)]
pub struct StyleRules {
    per_object: Vec<Rule>,
    pub main: &'static StyleInfo,
    second: &'static StyleInfo,
    blend: f32,
    by_certainty: bool,
}

impl StyleRules {
    pub fn of(shot: &Shot) -> Self {
        let settings = &shot.settings;
        Self {
            per_object: shot.rules.clone(),
            main: settings.get(&STYLE),
            second: settings.get(&BLEND_STYLE),
            blend: settings.get(&BLEND),
            by_certainty: settings.get(&BY_CERTAINTY),
        }
    }

    /// An object's weights add up to 1 over the styles.
    fn weight(&self, look: &Look, style: &'static StyleInfo) -> f32 {
        let shared = if look.is_glyph { 0.0 } else { self.blend };
        let blend = look.blend.or(look.certainty.filter(|_| self.by_certainty)).unwrap_or(shared);
        let shares = [
            (look.style.unwrap_or(self.main.name), 1.0 - blend),
            (look.blend_style.unwrap_or(self.second.name), blend),
        ];
        shares.iter().filter(|(other, _)| *other == style.name).map(|(_, share)| share).sum()
    }
}

/// One style's share of the scene.
pub struct StyleGroup {
    pub info: &'static StyleInfo,
    pub own: Selection,
    /// The solid objects of the other styles. They hide this one's, and stay unpainted.
    pub holdouts: Selection,
    /// The style's weight in each part.
    pub weights: Buffer,
}

pub struct StyleAssignment {
    pub rules: StyleRules,
    /// For each object, with the shot's rules applied.
    pub looks: Vec<Look>,
    /// The main style first, and see-through ones last.
    pub groups: Vec<StyleGroup>,
    /// The objects that hide what is behind them.
    pub solids: Selection,
    /// The solids that cast shadows.
    pub casters: Selection,
    pub parts: Buffer,
}

impl StyleAssignment {
    pub fn new(frame: &mut Frame, model: &GpuModel, rules: StyleRules) -> Result<Self> {
        let (geometry, all) = (&model.geometry, registry::styles());
        let looks: Vec<Look> =
            model.scene.content.objects.iter().map(|object| object.look_under(&rules.per_object)).collect();
        let weight = |object: usize, style| rules.weight(&looks[object], style);
        let is_solid = |object: usize| {
            all.iter().copied().any(|style| !style.is_see_through && weight(object, style) > 0.0)
        };

        let mut styles: Vec<&'static StyleInfo> = all
            .iter()
            .copied()
            .filter(|&style| (0..looks.len()).any(|object| weight(object, style) > 0.0))
            .collect();
        styles.sort_by_key(|&style| (style.is_see_through, style != rules.main));
        let mut groups = Vec::new();
        for style in styles {
            let weights: Vec<f32> =
                geometry.parts.iter().map(|part| weight(part.object as usize, style)).collect();
            groups.push(StyleGroup {
                info: style,
                own: Selection::new(geometry, |object| weight(object, style) > 0.0),
                holdouts: Selection::new(geometry, |object| weight(object, style) == 0.0 && is_solid(object)),
                weights: frame.upload("weights", &weights)?,
            });
        }
        let parts: Vec<PartData> =
            geometry.parts.iter().map(|&part| describe(model, part, &looks[part.object as usize])).collect();
        Ok(Self {
            groups,
            solids: Selection::new(geometry, is_solid),
            casters: Selection::new(geometry, |object| is_solid(object) && !looks[object].is_glyph),
            parts: frame.upload_structs("parts", &parts)?,
            looks,
            rules,
        })
    }
}

/// Whether the part's object is a window or a door: by a name, or by being small and having glass.
fn is_opening(model: &GpuModel, part: Part) -> bool {
    const LARGEST: f32 = 0.35;
    let (geometry, object) = (&model.geometry, part.object as usize);
    let names = [&model.scene.content.objects[object].name, &geometry.materials[part.material as usize].name];
    let is_named = |name: &String| {
        name.to_lowercase()
            .split(|letter: char| !letter.is_alphabetic())
            .any(|word| ["window", "door"].iter().any(|end| word.trim_end_matches('s').ends_with(end)))
    };
    let triangles = &geometry.objects[object].triangles;
    let first = geometry.clusters.partition_point(|cluster| cluster.triangles.start < triangles.start);
    let clusters =
        geometry.clusters[first..].iter().take_while(|cluster| cluster.triangles.start < triangles.end);
    let mut materials =
        clusters.map(|cluster| &geometry.materials[geometry.part_of(cluster).material as usize]);
    let is_small = geometry.objects[object].bounds.diagonal() < LARGEST * geometry.bounds.diagonal();
    names.into_iter().any(is_named)
        || is_small && materials.any(|material| Opacity::of(material) == Opacity::Glass)
}

fn describe(model: &GpuModel, part: Part, look: &Look) -> PartData {
    let material = &model.geometry.materials[part.material as usize];
    let color = look.color.map_or(material.color, |color| color.linear().extend(material.color.w));
    let bounds = model.geometry.objects[part.object as usize].bounds;
    let flags = [
        (PART_PLAIN, look.color.is_some()),
        (PART_GLYPH, look.is_glyph),
        (PART_CUT, part.material as usize == model.geometry.materials.len() - 1),
        (PART_GLASS, Opacity::of(material) == Opacity::Glass),
        (PART_OPENING, is_opening(model, part)),
        (PART_HAS_UV, !model.scene.content.objects[part.object as usize].mesh.uvs.is_empty()),
    ];
    PartData {
        color: color.into(),
        emission: material.emission,
        metallic: material.metallic,
        roughness: material.roughness,
        cutoff: match material.alpha {
            Alpha::Opaque => 0.0,
            Alpha::Mask(cutoff) => cutoff,
            Alpha::Blend => 0.5 * color.w,
        },
        object: part.object,
        flags: flags.iter().filter(|(_, is_set)| *is_set).map(|(bit, _)| bit).sum(),
        fading: Vec3::new(look.lighten.unwrap_or(0.0), bounds.min.y, bounds.max.y),
        importance: look.importance.unwrap_or(USUAL_IMPORTANCE),
        certainty: look.certainty.unwrap_or(1.0),
    }
}
