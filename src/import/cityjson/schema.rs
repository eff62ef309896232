//! The members of CityJSON 1.0, 1.1 and 2.0 that are read.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

/// A whole file, or one line of a sequence.
#[derive(Deserialize)]
#[serde(expecting = "a CityJSON object")]
pub struct Document<'a> {
    pub r#type: String,
    pub version: Option<Value>,
    pub transform: Option<Transform>,
    pub metadata: Option<Value>,
    #[serde(rename = "CityObjects", borrow)]
    pub objects: BTreeMap<String, &'a RawValue>,
    pub vertices: Vec<[f64; 3]>,
    #[serde(rename = "geometry-templates")]
    pub templates: Option<Templates<'a>>,
}

#[derive(Clone, Copy, Deserialize)]
pub struct Transform {
    pub scale: [f64; 3],
    pub translate: [f64; 3],
}

#[derive(Deserialize)]
pub struct Templates<'a> {
    #[serde(borrow)]
    pub templates: Vec<Geometry<'a>>,
    #[serde(rename = "vertices-templates")]
    pub vertices: Vec<[f64; 3]>,
}

#[derive(Deserialize)]
#[serde(expecting = "a city object")]
pub struct CityObject<'a> {
    pub r#type: String,
    pub attributes: Option<Map<String, Value>>,
    pub parents: Option<Vec<String>>,
    pub children: Option<Vec<String>>,
    #[serde(borrow)]
    pub geometry: Option<Vec<Geometry<'a>>>,
}

#[derive(Deserialize)]
#[serde(expecting = "a geometry object")]
pub struct Geometry<'a> {
    pub r#type: GeometryType,
    /// A number in version 1.0, and text since.
    pub lod: Option<Value>,
    /// Arrays of vertex numbers, nested as deeply as the type says.
    #[serde(borrow)]
    pub boundaries: &'a RawValue,
    pub semantics: Option<Semantics<'a>>,
    pub template: Option<usize>,
    /// Row by row.
    #[serde(rename = "transformationMatrix")]
    pub matrix: Option<Box<[f64; 16]>>,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
pub enum GeometryType {
    MultiPoint,
    MultiLineString,
    MultiSurface,
    CompositeSurface,
    Solid,
    MultiSolid,
    CompositeSolid,
    GeometryInstance,
}

#[derive(Deserialize)]
pub struct Semantics<'a> {
    #[serde(borrow)]
    pub surfaces: &'a RawValue,
    /// For each surface a number in `surfaces`, nested like the boundaries. Any level may be null.
    pub values: Option<&'a RawValue>,
}

#[derive(Deserialize)]
pub struct SemanticSurface {
    pub r#type: Option<String>,
}
