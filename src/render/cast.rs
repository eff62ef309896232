//! Decides which object is drawn in which style, and how strongly.

use glam::Vec3;

use super::model::Model;
use super::selection::{Cover, Selection};
use super::settings::{BLEND, BLEND_STYLE, BY_CERTAINTY};
use crate::geometry::Part;
use crate::gpu::{Buffer, Frame, shader_struct};
use crate::scene::material::Alpha;
use crate::scene::object::{Look, Rule};
use crate::settings::general::STYLE;
use crate::styles::StyleId;
use crate::{Result, Shot};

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

/// Everything in a shot that a cast depends on.
#[derive(Clone, Debug, PartialEq)]
pub struct Brief {
    rules: Vec<Rule>,
    pub main: StyleId,
    second: StyleId,
    blend: f32,
    by_certainty: bool,
}

impl Brief {
    pub fn of(shot: &Shot) -> Self {
        let settings = &shot.settings;
        Self {
            rules: shot.rules.clone(),
            main: settings.get(&STYLE),
            second: settings.get(&BLEND_STYLE),
            blend: settings.get(&BLEND),
            by_certainty: settings.get(&BY_CERTAINTY),
        }
    }

    /// An object's weights add up to 1 over the styles.
    fn weight(&self, look: &Look, style: StyleId) -> f32 {
        let shared = if look.is_glyph { 0.0 } else { self.blend };
        let blend = look.blend.or(look.certainty.filter(|_| self.by_certainty)).unwrap_or(shared);
        let shares = [
            (look.style.unwrap_or(self.main), 1.0 - blend),
            (look.blend_style.unwrap_or(self.second), blend),
        ];
        shares.iter().filter(|(other, _)| *other == style).map(|(_, share)| share).sum()
    }
}

/// One style's share of the scene.
pub struct Troupe {
    pub style: StyleId,
    pub own: Selection,
    /// The solid objects of the other styles. They hide this one's, and stay unpainted.
    pub holdouts: Selection,
    /// The style's weight in each part.
    pub weights: Buffer,
}

pub struct Cast {
    pub brief: Brief,
    /// For each object, with the shot's rules applied.
    pub looks: Vec<Look>,
    /// The main style first, and see-through ones last.
    pub troupes: Vec<Troupe>,
    /// The objects that hide what is behind them.
    pub solids: Selection,
    /// The solids that cast shadows.
    pub casters: Selection,
    pub parts: Buffer,
}

impl Cast {
    pub fn new(frame: &mut Frame, model: &Model, brief: Brief) -> Result<Self> {
        let geometry = &model.geometry;
        let looks: Vec<Look> =
            model.scene.content.objects.iter().map(|object| object.look_under(&brief.rules)).collect();
        let weight = |object: usize, style| brief.weight(&looks[object], style);
        let is_solid = |object: usize| {
            StyleId::all().any(|style| !style.info().is_see_through && weight(object, style) > 0.0)
        };

        let mut styles: Vec<StyleId> = StyleId::all()
            .filter(|&style| (0..looks.len()).any(|object| weight(object, style) > 0.0))
            .collect();
        styles.sort_by_key(|&style| (style.info().is_see_through, style != brief.main));
        let mut troupes = Vec::new();
        for style in styles {
            let weights: Vec<f32> =
                geometry.parts.iter().map(|part| weight(part.object as usize, style)).collect();
            troupes.push(Troupe {
                style,
                own: Selection::new(geometry, |object| weight(object, style) > 0.0),
                holdouts: Selection::new(geometry, |object| weight(object, style) == 0.0 && is_solid(object)),
                weights: frame.upload("weights", &weights)?,
            });
        }
        let parts: Vec<PartData> =
            geometry.parts.iter().map(|&part| describe(model, part, &looks[part.object as usize])).collect();
        Ok(Self {
            troupes,
            solids: Selection::new(geometry, is_solid),
            casters: Selection::new(geometry, |object| is_solid(object) && !looks[object].is_glyph),
            parts: frame.upload_structs("parts", &parts)?,
            looks,
            brief,
        })
    }
}

fn describe(model: &Model, part: Part, look: &Look) -> PartData {
    let material = &model.geometry.materials[part.material as usize];
    let color = look.color.map_or(material.color, |color| color.linear().extend(material.color.w));
    let bounds = model.geometry.objects[part.object as usize].bounds;
    // In the order of their bits.
    let flags = [
        look.color.is_some(),
        look.is_glyph,
        part.material as usize == model.geometry.materials.len() - 1,
        Cover::of(material) == Cover::Glass,
        !model.scene.content.objects[part.object as usize].mesh.uvs.is_empty(),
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
        flags: flags.iter().rev().fold(0, |bits, &flag| bits << 1 | u32::from(flag)),
        fading: Vec3::new(look.lighten.unwrap_or(0.0), bounds.min.y, bounds.max.y),
        importance: look.importance.unwrap_or(0.7),
        certainty: look.certainty.unwrap_or(1.0),
    }
}
