//! Named, placed meshes, and what a scene file can say about them.

use std::sync::Arc;

use glam::DAffine3;

use super::glob::Glob;
use super::mesh::Mesh;
use crate::base::color::Color;
use crate::settings::Source;

/// A named, placed mesh.
#[derive(Clone)]
pub struct Object {
    /// Its name, which need not be unique.
    pub name: String,
    /// The names of the nodes, groups and models that hold it.
    pub(crate) groups: Vec<Arc<str>>,
    pub(crate) mesh: Arc<Mesh>,
    /// In double precision, so that a mesh can lie far from the origin.
    pub(crate) transform: DAffine3,
    /// What the mesh's material numbers count from.
    pub(crate) first_material: u32,
    /// What its file says of its look, before the shot's rules.
    pub look: Look,
    /// Set if the object is one whole building of a city.
    pub building: Option<Building>,
    /// What city data says about it, such as its year of construction.
    pub attributes: Vec<(Arc<str>, Attribute)>,
}

/// What city data says of a building.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Building {
    /// The storeys between the ground and the eaves, where the data gives them.
    pub storeys: Option<f32>,
    /// The data has its windows and doors, so none are to be made up.
    pub has_openings: bool,
}

/// A value that is attached to an object, such as its year of construction.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Attribute {
    /// A finite number.
    Number(f64),
    /// Any text.
    Text(Box<str>),
}

impl From<f64> for Attribute {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<&str> for Attribute {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl std::fmt::Display for Attribute {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

impl Object {
    pub(crate) fn new(name: impl Into<String>, mesh: Arc<Mesh>) -> Self {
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
    pub(crate) fn look_under(&self, rules: &[Rule]) -> Look {
        rules
            .iter()
            .filter(|rule| rule.glob.selects(self))
            .fold(self.look.clone(), |look, rule| rule.look.over(look))
    }
}

/// How one object is drawn. `None` leaves the choice to the settings or the material.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Look {
    /// Replaces its materials' colours.
    pub color: Option<Color>,
    /// The name of its style.
    pub(crate) style: Option<&'static str>,
    /// A second style, and its weight.
    pub(crate) blend_style: Option<&'static str>,
    pub(crate) blend: Option<f32>,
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
