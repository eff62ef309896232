//! What the importers of city data share.
//!
//! Every object that they make has its own origin on the ground beneath it. That keeps single
//! precision enough, and tells terrain and height scales where the object stands.

pub mod attributes;
pub mod crs;
pub mod levels;
pub mod omissions;
pub mod origin;
pub mod surfaces;

use std::path::Path;

use serde::Deserialize;

use super::json::{self, Json};
use super::{LoadOptions, cityjson, geojson, source};
use crate::Result;
use crate::scene::Content;

/// Reads CityJSON or GeoJSON, as one document or as a sequence. Both use `.json`, so the content decides.
pub fn read(path: &Path, options: &LoadOptions) -> Result<Content> {
    let bytes = source::read_model(path)?;
    let text = source::decode_with(path, &bytes, &options.settings)?;
    // RFC 8142 puts a record separator before each document of a sequence.
    let spaced = text.trim_start().starts_with('\x1e').then(|| text.replace('\x1e', " "));
    let mut content = json::forgiving(path, spaced.as_deref().unwrap_or(&text), |json| parse(json, options))?;
    content.warnings.extend(text.warning(path));
    Ok(content)
}

pub fn parse(json: Json, options: &LoadOptions) -> Result<Content> {
    #[derive(Deserialize)]
    #[serde(expecting = "a CityJSON or GeoJSON object")]
    struct Typed {
        r#type: Option<String>,
    }
    let documents = json.documents()?;
    let first = documents[0];
    match json.parse::<Typed>(first)?.r#type.as_deref() {
        Some("CityJSON") => cityjson::read(json, &documents, options),
        Some("CityJSONFeature") => {
            Err(json.error(first, "the first line of a CityJSONSeq, with its `transform`, is missing"))
        }
        Some("FeatureCollection" | "Feature" | "Polygon" | "MultiPolygon" | "GeometryCollection") => {
            geojson::read(json, &documents, options)
        }
        Some(other) => Err(json.error(first, format!("`{other}` is not CityJSON, nor GeoJSON with areas"))),
        None => Err(json.error(first, "has no `type`, so it is neither CityJSON nor GeoJSON")),
    }
}

#[cfg(test)]
pub mod testing {
    use super::*;
    use crate::scene::bounds::Bounds;
    use crate::scene::material::Role;
    use crate::scene::object::Object;

    /// Reads `text` as the file `city.json`. An error comes as its message.
    pub fn load(text: &str, settings: &[(&str, &str)]) -> Result<Content, String> {
        let mut options = LoadOptions::default();
        settings.iter().try_for_each(|(key, value)| {
            options.settings.set(key, value).map(drop).map_err(|error| error.to_string())
        })?;
        parse(Json { path: Path::new("city.json"), text }, &options).map_err(|error| error.to_string())
    }

    /// The lowest and highest corner in the world, to the centimetre.
    pub fn corners(object: &Object) -> [[f64; 3]; 2] {
        let Bounds { min, max } = Bounds::of(object.mesh.positions.iter().copied());
        [min, max].map(|p| ((object.transform.transform_point3(p.as_dvec3()) * 100.0).round() / 100.0).into())
    }

    pub fn area(object: &Object, role: Role) -> f32 {
        material_area(object, role as u32)
    }

    pub fn material_area(object: &Object, material: u32) -> f32 {
        let triangles = object.mesh.triangles.iter().filter(|triangle| triangle.material == material);
        let corners = triangles.map(|triangle| object.mesh.corners(triangle));
        corners.map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum::<f32>().round()
    }
}
