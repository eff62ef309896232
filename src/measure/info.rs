//! What a scene holds, counted without a device.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use crate::geometry::Geometry;
use crate::geometry::edges::EdgeCounts;
use crate::{Result, Scene, Settings};

/// A scene's size and contents. It displays as a summary.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SceneInfo {
    /// The triangles, with every instance counted.
    pub triangles: usize,
    /// The named, placed meshes.
    pub objects: usize,
    /// The buildings, in city data.
    pub buildings: usize,
    bounds: Extent,
    pub(crate) edges: EdgeCounts,
    cameras: Vec<String>,
    lights: usize,
    /// Of a building model, from the lowest.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    storeys: Vec<String>,
    /// The objects of each IFC class.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    classes: BTreeMap<String, usize>,
    names: Vec<String>,
    warnings: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
struct Extent {
    min: [f64; 3],
    max: [f64; 3],
}

impl Scene {
    /// The corners of every triangle that is drawn, in the world's coordinates, to hand to another program.
    pub fn triangles(&self, settings: &Settings) -> Result<Vec<[[f64; 3]; 3]>> {
        let geometry = Geometry::prepare(&self.content, settings)?;
        Ok(geometry
            .triangles
            .iter()
            .map(|&triangle| geometry.corners(triangle).map(|corner| geometry.to_user(corner).into()))
            .collect())
    }

    /// Counts the scene's geometry as `settings` shape it. It needs no Vulkan device.
    pub fn info(&self, settings: &Settings) -> Result<SceneInfo> {
        let geometry = Geometry::prepare(&self.content, settings)?;
        // Digits beyond single precision, relative to the scene's size, are rounding noise.
        let scale = 10f64.powi(6 - geometry.bounds.diagonal().log10().floor() as i32);
        let [min, max] = [geometry.bounds.min, geometry.bounds.max]
            .map(|corner| ((geometry.to_user(corner) * scale).round() / scale + 0.0).into());
        let mut classes = BTreeMap::new();
        let attributes = self.content.objects.iter().flat_map(|object| &object.attributes);
        for class in attributes
            .filter(|(key, _)| &**key == "class")
            .map(|(_, class)| class.to_string())
            .filter(|class| class.starts_with("Ifc"))
        {
            *classes.entry(class).or_default() += 1;
        }
        Ok(SceneInfo {
            storeys: self.content.storeys.iter().map(|(name, _)| name.clone()).collect(),
            classes,
            triangles: geometry.triangles.len(),
            objects: geometry.objects.len(),
            buildings: self.content.objects.iter().filter(|object| object.building.is_some()).count(),
            bounds: Extent { min, max },
            edges: geometry.edge_counts,
            cameras: self.camera_names().map(Into::into).collect(),
            lights: self.content.lights.len(),
            names: self.object_names().map(Into::into).collect(),
            warnings: self.warnings().into(),
        })
    }
}

impl SceneInfo {
    /// The lowest and the highest corner of the scene.
    pub fn bounds(&self) -> [[f64; 3]; 2] {
        [self.bounds.min, self.bounds.max]
    }

    /// The JSON form, which also lists each object's name.
    pub fn to_json(&self) -> String {
        format!("{:#}\n", serde_json::json!(self))
    }
}

impl fmt::Display for SceneInfo {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const SHOWN: usize = 8;
        let EdgeCounts { total, sharp, border, marked, silhouette_candidates } = self.edges;
        writeln!(f, "triangles  {}", self.triangles)?;
        writeln!(
            f,
            "edges      {total}: {sharp} sharp, {border} border, {marked} marked, {silhouette_candidates} silhouette candidates"
        )?;
        writeln!(f, "bounds     {:?} to {:?}", self.bounds.min, self.bounds.max)?;
        writeln!(
            f,
            "cameras    {}",
            if self.cameras.is_empty() { "none".into() } else { self.cameras.join(", ") }
        )?;
        writeln!(f, "lights     {}", self.lights)?;
        writeln!(f, "buildings  {}", self.buildings)?;
        if !self.classes.is_empty() {
            let classes: Vec<String> =
                self.classes.iter().map(|(class, count)| format!("{count} {class}")).collect();
            writeln!(f, "storeys    {}\nclasses    {}", self.storeys.join(", "), classes.join(", "))?;
        }
        writeln!(f, "objects    {}", self.objects)?;
        self.names.iter().take(SHOWN).try_for_each(|name| writeln!(f, "           {name}"))?;
        if self.names.len() > SHOWN {
            writeln!(f, "           and {} more, which --json lists", self.names.len() - SHOWN)?;
        }
        Ok(())
    }
}
