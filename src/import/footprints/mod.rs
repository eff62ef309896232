//! Raises map features with OpenStreetMap's tags into a city. They come from GeoJSON, or from
//! OpenStreetMap's own files.

mod building;
mod cover;
mod crop;
mod parts;
pub mod rings;
mod roads;
mod sea;
mod tags;

use std::path::Path;
use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};
use rayon::prelude::*;

use super::LoadOptions;
use super::city::attributes::Attributes;
use super::city::omissions::Omissions;
use super::city::origin::{AxisOrder, Georeference, Placement};
use super::settings::CROP;
use crate::geometry::roof::Plan;
use crate::geometry::roof::plan::extent;
use crate::scene::material::Role;
use crate::scene::mesh::Mesh;
use crate::scene::object::Object;
use crate::scene::{Content, palette};
use crate::{Error, Result};
use tags::Kind;

/// An extract without bounds is cropped this many metres beyond its buildings.
const MARGIN: f64 = 40.0;
/// Fewer buildings do not say where the map ends.
const FEWEST_TO_CROP: usize = 20;

#[derive(Default)]
pub struct Feature {
    /// Its id, or else its number in the file.
    pub id: String,
    pub tags: Attributes,
    /// Each is an outline, and then its holes.
    pub polygons: Vec<Vec<Vec<DVec2>>>,
    pub lines: Vec<Vec<DVec2>>,
    pub points: Vec<DVec2>,
}

/// Where the features come from.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    /// With the name of its coordinate system, if it gives one.
    GeoJson(Option<&'a str>),
    /// With the box that it was cut to, if it says. Most of what it holds is not meant to be drawn.
    OpenStreetMap(Option<[DVec2; 2]>),
}

pub fn build(
    path: &Path,
    features: Vec<Feature>,
    source: Source,
    mut omissions: Omissions,
    options: &LoadOptions,
) -> Result<Content> {
    let mut content = Content { materials: palette::materials(), ..Content::default() };
    let mut used = Vec::with_capacity(features.len());
    for mut feature in features {
        roads::open_loops(&mut feature);
        match (Kind::of(&feature, matches!(source, Source::GeoJson(_))), source) {
            (Some(kind), _) => used.push((kind, feature)),
            (None, Source::GeoJson(_)) => omissions.add("feature of a kind that is not drawn", &feature.id),
            (None, Source::OpenStreetMap(_)) => {}
        }
    }
    let asked = options.settings.get(&CROP).map(|crop| crop.0);
    if let Some(area) = asked.or_else(|| usual_crop(&used, source)) {
        let coasts: Vec<Feature> =
            used.extract_if(.., |(kind, _)| *kind == Kind::Coast).map(|(_, coast)| coast).collect();
        used.retain_mut(|(kind, feature)| crop::apply(feature, *kind, area));
        used.extend(sea::within(coasts, area).map(|sea| (Kind::Cover(Role::Water), sea)));
        if used.is_empty() && asked.is_some() {
            return Err(Error::input(
                path,
                "city.crop leaves nothing; it is west, south, east, north in the file's own coordinates",
            ));
        }
    }

    let covered = extent(used.iter().flat_map(|(_, feature)| feature.positions()));
    let (name, seems_degrees) = match source {
        Source::GeoJson(name) => (name, seems_degrees(&used, covered)),
        Source::OpenStreetMap(_) => (Some("CRS84"), true),
    };
    let placement = Placement::new(
        path,
        &Georeference { name, order: AxisOrder::East, extent: covered, seems_degrees },
        options,
        &mut content,
    )?;
    used.par_iter_mut().for_each(|(_, feature)| {
        feature.positions_mut().for_each(|place| *place = placement.to_local(*place))
    });
    used.retain(|(_, feature)| feature.positions().all(DVec2::is_finite));
    add_objects(used, options, &mut content, &mut omissions);
    if let Some(warning) = omissions.warning() {
        content.warn(path, warning);
    }
    Ok(content)
}

fn add_objects(
    features: Vec<(Kind, Feature)>,
    options: &LoadOptions,
    content: &mut Content,
    omissions: &mut Omissions,
) {
    let (mut outlines, mut parts, mut streets) = (Vec::new(), Vec::new(), roads::Outline::default());
    let tree = cover::tree();
    for (kind, feature) in features {
        match kind {
            Kind::Building => outlines.extend(Footprint::new(feature, omissions)),
            Kind::Part => parts.extend(Footprint::new(feature, omissions)),
            Kind::Cover(role) => content.objects.push(cover::surface(feature, role, &mut streets, omissions)),
            Kind::Tree => content.objects.extend(cover::trees(&feature, &tree, omissions)),
            Kind::Coast => {}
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
    content.objects.extend(streets.into_object());
}

/// An extract holds whole ways, so its roads and rivers reach far beyond the town.
fn usual_crop(features: &[(Kind, Feature)], source: Source) -> Option<[DVec2; 2]> {
    let Source::OpenStreetMap(bounds) = source else { return None };
    let buildings = features.iter().filter(|(kind, _)| *kind == Kind::Building);
    let [min, max] = extent(buildings.flat_map(|(_, feature)| feature.positions()));
    let margin = MARGIN / super::city::crs::System::longitude_and_latitude().metres_at(min);
    let built = (min.x <= max.x).then(|| [min - margin, max + margin]);
    let is_plausible = |[low, high]: &[DVec2; 2]| {
        built.is_none_or(|[min, max]| low.cmplt(max).all() && high.cmpgt(min).all())
    };
    bounds.filter(is_plausible).or(built
        .filter(|_| features.iter().filter(|(kind, _)| *kind == Kind::Building).count() >= FEWEST_TO_CROP))
}

/// The standard allows only degrees, but GIS programs also write projected and local coordinates
/// without saying so. No building is a tenth of a degree wide, and none is a tenth of a metre.
fn seems_degrees(features: &[(Kind, Feature)], [min, max]: [DVec2; 2]) -> bool {
    let is_wide = |outline: &Vec<DVec2>| {
        let [min, max] = extent(outline.iter().copied());
        (max - min).min_element() > 0.1
    };
    let buildings = features.iter().filter(|(kind, _)| matches!(kind, Kind::Building | Kind::Part));
    let outlines =
        buildings.flat_map(|(_, feature)| feature.polygons.iter().filter_map(|rings| rings.first()));
    let are_wide = 2 * outlines.clone().filter(|outline| is_wide(outline)).count() > outlines.count();
    !are_wide && min.abs().max(max.abs()).max_element() <= 360.0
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
    pub fn positions(&self) -> impl Iterator<Item = DVec2> {
        self.polygons.iter().flatten().chain(&self.lines).flatten().chain(&self.points).copied()
    }

    fn positions_mut(&mut self) -> impl Iterator<Item = &mut DVec2> {
        self.polygons.iter_mut().flatten().chain(&mut self.lines).flatten().chain(&mut self.points)
    }

    /// Refuses a polygon that is too large or too tangled to triangulate.
    pub fn check(&self) -> Result<(), String> {
        let check = |rings: &Vec<Vec<DVec2>>| {
            let rings: Vec<Vec<DVec3>> =
                rings.iter().map(|ring| ring.iter().map(|point| point.extend(0.0)).collect()).collect();
            crate::geometry::polygon::check(rings.iter().map(Vec::as_slice))
        };
        self.polygons.iter().try_for_each(check)
    }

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

/// Whether a closed way with these tags encloses an area, and is no loop of a line.
pub fn is_area(tags: &Attributes) -> bool {
    let is_line = ["highway", "barrier"].iter().any(|key| tags.has(key))
        || tags.is("railway", &roads::RAILS)
        || tags.is("waterway", &["river", "canal", "stream", "ditch"])
        || tags.is("natural", &["coastline", "tree_row"]);
    let is_filled =
        ["building", "building:part", "landuse", "leisure", "amenity"].iter().any(|key| tags.has(key))
            && !tags.has("highway");
    !tags.is("area", &["no"])
        && (tags.has("area") || tags.is("type", &["multipolygon"]) || is_filled || !is_line)
}
