//! The features of a GeoJSON file (RFC 7946), and the `crs` member of its 2008 predecessor.

#[cfg(test)]
mod tests;

use glam::DVec2;
use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::LoadOptions;
use super::city::attributes::{Attributes, Keys};
use super::city::omissions::Omissions;
use super::footprints::{self, Feature, Source};
use super::json::{Json, read_each};
use crate::base::limits;
use crate::scene::Content;
use crate::{Error, Result};

/// A collection, a feature or a geometry.
#[derive(Deserialize)]
#[serde(expecting = "a GeoJSON object")]
struct Node<'a> {
    r#type: String,
    crs: Option<Value>,
    id: Option<Value>,
    properties: Option<Map<String, Value>>,
    #[serde(borrow)]
    features: Option<Vec<&'a RawValue>>,
    geometry: Option<Box<Node<'a>>>,
    geometries: Option<Vec<Node<'a>>>,
    coordinates: Option<&'a RawValue>,
}

/// The first two numbers of a position. Files disagree on what a third one is the height of.
#[derive(Deserialize)]
#[serde(try_from = "Vec<f64>")]
struct Position(DVec2);

impl TryFrom<Vec<f64>> for Position {
    type Error = &'static str;

    fn try_from(numbers: Vec<f64>) -> Result<Self, Self::Error> {
        match numbers[..] {
            [x, y] | [x, y, _] | [x, y, _, _] => Ok(Self(DVec2::new(x, y))),
            _ => Err("a position has two to four numbers"),
        }
    }
}

pub fn read<'a>(json: Json<'a>, documents: &[&'a RawValue], options: &LoadOptions) -> Result<Content> {
    let (mut pieces, mut system) = (Vec::new(), None);
    for &document in documents {
        let node: Node = json.parse(document)?;
        if let Some(crs) = node.crs {
            let name = ["name", "code", "href"].iter().find_map(|key| crs["properties"].get(key));
            system = Some(name.unwrap_or(&crs).to_string());
        }
        match (node.r#type.as_str(), node.features) {
            ("FeatureCollection", Some(features)) => pieces.extend(features),
            ("FeatureCollection", None) => return Err(json.error(document, "`features` is missing")),
            _ => pieces.push(document),
        }
    }
    limits::check("features", pieces.len(), limits::OBJECTS)
        .map_err(|cause| Error::input(json.path, cause))?;
    let numbered: Vec<_> = pieces.into_iter().zip(1..).collect();
    let features = read_each(&numbered, |keys, &(piece, number)| Feature::read(json, piece, number, keys))?;
    footprints::build(json.path, features, Source::GeoJson(system.as_deref()), Omissions::default(), options)
}

impl Feature {
    fn read<'a>(json: Json<'a>, piece: &'a RawValue, number: usize, keys: &mut Keys) -> Result<Self> {
        let mut node: Node = json.parse(piece)?;
        let tags = Attributes::new(node.properties.take().unwrap_or_default(), keys);
        let id = node.id.take().map(|id| id.as_str().map_or_else(|| id.to_string(), Into::into));
        let id = id.or_else(|| ["@id", "id", "osm_id"].iter().find_map(|key| tags.text(key)));
        let mut feature =
            Self { id: id.unwrap_or_else(|| format!("feature {number}")), tags, ..Self::default() };
        feature.add(json, piece, node)?;
        feature.check().map_err(|cause| json.error(piece, cause))?;
        Ok(feature)
    }

    fn add<'a>(&mut self, json: Json<'a>, piece: &RawValue, node: Node<'a>) -> Result<()> {
        let path = |positions: Vec<Position>| positions.iter().map(|position| position.0).collect::<Vec<_>>();
        let paths = |paths: Vec<Vec<Position>>| paths.into_iter().map(path).collect::<Vec<_>>();
        match (node.r#type.as_str(), node.coordinates) {
            ("Feature" | "GeometryCollection", _) => {
                let inner = node.geometry.map(|geometry| *geometry).into_iter();
                for geometry in inner.chain(node.geometries.unwrap_or_default()) {
                    self.add(json, piece, geometry)?;
                }
            }
            // RFC 7946 lets an empty geometry stand for none.
            ("Point", Some(raw))
                if raw
                    .get()
                    .trim_matches(|letter: char| "[]".contains(letter) || letter.is_whitespace())
                    .is_empty() => {}
            ("Point", Some(raw)) => self.points.push(json.parse::<Position>(raw)?.0),
            ("MultiPoint", Some(raw)) => self.points.extend(path(json.parse(raw)?)),
            ("LineString", Some(raw)) => self.lines.push(path(json.parse(raw)?)),
            ("MultiLineString", Some(raw)) => self.lines.extend(paths(json.parse(raw)?)),
            ("Polygon", Some(raw)) => self.polygons.push(paths(json.parse(raw)?)),
            ("MultiPolygon", Some(raw)) => {
                self.polygons.extend(json.parse::<Vec<_>>(raw)?.into_iter().map(paths))
            }
            (kind, Some(_)) => return Err(json.error(piece, format!("`{kind}` is not a type of geometry"))),
            (kind, None) => return Err(json.error(piece, format!("a `{kind}` has no `coordinates`"))),
        }
        Ok(())
    }
}
