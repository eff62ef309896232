//! GeoJSON footprints with OpenStreetMap's tags, raised into buildings.

mod building;
mod cover;
mod feature;
mod parts;
mod tags;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};
use rayon::prelude::*;
use serde_json::value::RawValue;

use super::LoadOptions;
use super::city::omissions::Omissions;
use super::city::origin::System;
use super::json::Json;
use crate::geometry::roof::Plan;
use crate::geometry::roof::plan::extent;
use crate::scene::mesh::Mesh;
use crate::scene::object::Object;
use crate::scene::{Content, palette};
use crate::{Error, Result};
use feature::Feature;
use tags::Kind;

pub fn read<'a>(json: Json<'a>, documents: &[&'a RawValue], options: &LoadOptions) -> Result<Content> {
    let mut content = Content { materials: palette::materials(), ..Content::default() };
    let mut omissions = Omissions::default();
    let (features, name) = feature::read(json, documents)?;
    let mut used = Vec::with_capacity(features.len());
    for feature in features {
        match Kind::of(&feature) {
            Some(kind) => used.push((kind, feature)),
            None => omissions.add("feature of a kind that is not drawn", &feature.id),
        }
    }

    let covered = extent(used.iter().flat_map(|(_, feature)| feature.positions()));
    let system = match name {
        Some(name) => System::named(&name, covered),
        None => guess_system(&used, covered),
    };
    let origin = options.origin.settle(system, covered).map_err(|cause| Error::input(json.path, cause))?;
    if let Some(doubt) = origin.doubt(covered).filter(|_| !used.is_empty()) {
        content.warn(json.path, doubt);
    }

    let (mut outlines, mut parts) = (Vec::new(), Vec::new());
    let tree = cover::tree();
    for (kind, mut feature) in used {
        feature.positions_mut().for_each(|position| *position = origin.to_local(*position));
        match kind {
            Kind::Building => outlines.extend(Footprint::new(feature, &mut omissions)),
            Kind::Part => parts.extend(Footprint::new(feature, &mut omissions)),
            Kind::Cover(role) => content.objects.push(cover::surface(feature, role, &mut omissions)),
            Kind::Tree => content.objects.extend(cover::trees(&feature, &tree, &mut omissions)),
        }
    }
    let defaults = building::Defaults::new(&options.settings);
    let raise = |(outline, parts)| {
        let mut omissions = Omissions::default();
        (building::object(outline, parts, &defaults, &mut omissions), omissions)
    };
    let buildings: Vec<_> = parts::assign(outlines, parts).into_par_iter().map(raise).collect();
    for (object, own) in buildings {
        content.objects.push(object);
        omissions.append(own);
    }
    if let Some(warning) = omissions.warning() {
        content.warn(json.path, warning);
    }
    Ok(content)
}

/// The standard allows only degrees, but GIS programs also write projected and local coordinates
/// without saying so. No building is a tenth of a degree wide, and none is a tenth of a metre.
fn guess_system(features: &[(Kind, Feature)], [min, max]: [DVec2; 2]) -> System {
    let is_wide = |outline: &Vec<DVec2>| {
        let [min, max] = extent(outline.iter().copied());
        (max - min).min_element() > 0.1
    };
    let buildings = features.iter().filter(|(kind, _)| matches!(kind, Kind::Building | Kind::Part));
    let outlines =
        buildings.flat_map(|(_, feature)| feature.polygons.iter().filter_map(|rings| rings.first()));
    let are_wide = 2 * outlines.clone().filter(|outline| is_wide(outline)).count() > outlines.count();
    if are_wide || min.abs().max(max.abs()).max_element() > 360.0 { System::Metres } else { System::Degrees }
}

/// A feature whose polygons are tidied plans.
struct Footprint {
    feature: Feature,
    /// There is at least one.
    plans: Vec<Plan>,
}

impl Footprint {
    fn new(mut feature: Feature, omissions: &mut Omissions) -> Option<Self> {
        let plans = feature.take_plans(omissions);
        (!plans.is_empty()).then_some(Self { feature, plans })
    }
}

impl Feature {
    fn take_plans(&mut self, omissions: &mut Omissions) -> Vec<Plan> {
        let mut plans = Vec::with_capacity(self.polygons.len());
        for rings in std::mem::take(&mut self.polygons) {
            match Plan::new(rings) {
                Some(plan) => plans.push(plan),
                None => omissions.add("polygon without area, left out", &self.id),
            }
        }
        plans
    }

    /// An object at `place` that is named after the feature, and is also found by its id.
    fn object(&self, place: DVec2, mesh: Arc<Mesh>) -> Object {
        let name = self.tags.text("name");
        let mut object = Object::new(name.as_ref().unwrap_or(&self.id), mesh);
        object.groups.extend(name.map(|_| self.id.as_str().into()));
        object.transform = DAffine3::from_translation(DVec3::new(place.x, 0.0, -place.y));
        object.attributes.clone_from(&self.tags.0);
        object
    }
}
