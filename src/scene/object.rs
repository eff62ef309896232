//! Named, placed meshes, and what a scene file can say about them.

use std::sync::Arc;

use glam::DAffine3;

use super::glob::Glob;
use super::mesh::Mesh;
use crate::color::Color;
use crate::settings::Source;
use crate::styles::StyleId;

#[derive(Clone)]
pub struct Object {
    pub name: String,
    /// The names of the nodes, groups and models that hold it.
    pub groups: Vec<Arc<str>>,
    pub mesh: Arc<Mesh>,
    /// In double precision, so that a mesh can lie far from the origin.
    pub transform: DAffine3,
    /// What the mesh's material numbers count from.
    pub first_material: u32,
    pub look: Look,
    /// Set if the object is one whole building of a city.
    pub building: Option<Building>,
    /// What city data says about it, such as its year of construction.
    pub attributes: Vec<(Arc<str>, Attribute)>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Building {
    /// The storeys between the ground and the eaves, where the data gives them.
    pub storeys: Option<f32>,
    /// The data has its windows and doors, so none are to be made up.
    pub has_openings: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Attribute {
    Number(f64),
    Text(Box<str>),
}

impl Object {
    pub fn new(name: impl Into<String>, mesh: Arc<Mesh>) -> Self {
        Self {
            name: name.into(),
            groups: Vec::new(),
            mesh,
            transform: DAffine3::IDENTITY,
            first_material: 0,
            look: Look::default(),
            building: None,
            attributes: Vec::new(),
        }
    }

    /// The object's own look with every matching rule applied.
    pub fn look_under(&self, rules: &[Rule]) -> Look {
        rules
            .iter()
            .filter(|rule| rule.glob.selects(self))
            .fold(self.look.clone(), |look, rule| rule.look.over(look))
    }
}

/// How one object is drawn. `None` leaves the choice to the settings or the material.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Look {
    pub color: Option<Color>,
    pub style: Option<StyleId>,
    /// A second style, and its weight.
    pub blend_style: Option<StyleId>,
    pub blend: Option<f32>,
    /// 1 where the object is known to have been so, 0 where it is a guess.
    pub certainty: Option<f32>,
    /// A building that people find their way by.
    pub landmark: Option<bool>,
    /// From 0 for the background to 1 for what the picture is about.
    pub importance: Option<f32>,
    /// The drawing on its surfaces in the ink style.
    pub ink_map: Option<Source>,
    /// How much its ink lightens from its foot to its top.
    pub lighten: Option<f32>,
    /// An annotation: it keeps its colour in any light, casts no shadow and is never cut.
    pub is_glyph: bool,
}

impl Look {
    fn over(&self, below: Self) -> Self {
        Self {
            color: self.color.or(below.color),
            style: self.style.or(below.style),
            blend_style: self.blend_style.or(below.blend_style),
            blend: self.blend.or(below.blend),
            certainty: self.certainty.or(below.certainty),
            landmark: self.landmark.or(below.landmark),
            importance: self.importance.or(below.importance),
            ink_map: self.ink_map.clone().or(below.ink_map),
            lighten: self.lighten.or(below.lighten),
            is_glyph: below.is_glyph,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub glob: Glob,
    pub look: Look,
}
