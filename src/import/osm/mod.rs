//! OpenStreetMap's nodes, ways and relations, from XML or PBF, as features for [`footprints`].

#[cfg(feature = "pbf")]
mod pbf;
mod xml;

use std::path::Path;

use glam::{DVec2, IVec2};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::LoadOptions;
use super::city::attributes::{Attributes, Keys};
use super::city::omissions::Omissions;
use super::footprints::{self, Feature, Source, rings};
use crate::base::limits;
use crate::scene::Content;
use crate::{Error, Result};
#[cfg(feature = "pbf")]
pub use pbf::read as read_pbf;
pub use xml::read as read_xml;

/// OpenStreetMap keeps coordinates as whole numbers, of which a degree has this many.
const STEPS: f64 = 1e7;
/// An element without one of these keys is never drawn, so its tags are not kept.
const KEYS: [&str; 11] = [
    "building",
    "building:part",
    "highway",
    "area:highway",
    "railway",
    "waterway",
    "natural",
    "landuse",
    "leisure",
    "amenity",
    "place",
];
/// The rings of one multipolygon. Sorting them into outlines and holes takes quadratic time.
const MOST_RINGS: usize = 20_000;

struct Way {
    id: i64,
    tags: Attributes,
    nodes: Vec<i64>,
    /// Some files have the nodes' places in the way itself.
    places: Vec<Option<IVec2>>,
}

struct Multipolygon {
    id: i64,
    tags: Attributes,
    ways: Vec<i64>,
}

/// What is kept of a file.
#[derive(Default)]
struct Elements {
    nodes: Vec<(i64, IVec2)>,
    trees: Vec<Feature>,
    ways: Vec<Way>,
    multipolygons: Vec<Multipolygon>,
    bounds: Option<[DVec2; 2]>,
    keys: Keys,
}

/// `None` unless it is on Earth.
fn place_of(longitude: f64, latitude: f64) -> Option<IVec2> {
    (longitude.abs() <= 180.0 && latitude.abs() <= 90.0)
        .then(|| (DVec2::new(longitude, latitude) * STEPS).round().as_ivec2())
}

impl Elements {
    fn tags<'a>(&mut self, pairs: impl Iterator<Item = (&'a str, &'a str)> + Clone) -> Attributes {
        let mut tags = Attributes::default();
        if pairs.clone().any(|(key, _)| KEYS.contains(&key)) {
            pairs.for_each(|(key, value)| tags.add_text(key, value, &mut self.keys));
        }
        tags
    }

    fn add_node<'a>(
        &mut self,
        id: i64,
        place: IVec2,
        pairs: impl Iterator<Item = (&'a str, &'a str)> + Clone,
    ) {
        self.nodes.push((id, place));
        if pairs.clone().any(|pair| pair == ("natural", "tree")) {
            let (tags, points) = (self.tags(pairs), vec![place.as_dvec2() / STEPS]);
            self.trees.push(Feature { id: format!("node/{id}"), tags, points, ..Feature::default() });
        }
    }

    fn add_relation<'a>(
        &mut self,
        id: i64,
        ways: Vec<i64>,
        pairs: impl Iterator<Item = (&'a str, &'a str)> + Clone,
    ) {
        if pairs.clone().any(|pair| pair == ("type", "multipolygon")) {
            let tags = self.tags(pairs);
            self.multipolygons.extend((!tags.0.is_empty()).then_some(Multipolygon { id, tags, ways }));
        }
    }

    fn into_content(mut self, path: &Path, options: &LoadOptions) -> Result<Content> {
        self.nodes.par_sort_by_key(|&(id, _)| id);
        // Overpass writes a way once more, without its tags, if it is also a member of a relation.
        self.ways.par_sort_by_key(|way| (way.id, way.tags.0.is_empty()));
        self.ways.dedup_by_key(|way| way.id);
        self.multipolygons.sort_by_key(|relation| relation.id);
        self.multipolygons.dedup_by_key(|relation| relation.id);
        let corners = self
            .multipolygons
            .iter()
            .flat_map(|relation| &relation.ways)
            .filter_map(|&id| self.way(id))
            .map(Way::len)
            .sum::<usize>();
        let added = corners.saturating_sub(4 * self.ways.iter().map(Way::len).sum::<usize>());
        limits::check("corners of linked geometry", added, limits::LINKED_CORNERS)
            .map_err(|cause| Error::input(path, cause))?;

        let (mut features, mut omissions) = (std::mem::take(&mut self.trees), Omissions::default());
        features.extend(
            self.multipolygons
                .iter()
                .filter_map(|relation| self.feature_of_relation(relation, &mut omissions)),
        );
        // An outer way often repeats its relation's `building`.
        let buildings = self.multipolygons.iter().filter(|relation| relation.tags.has("building"));
        let repeated: FxHashSet<i64> =
            buildings.filter_map(|relation| relation.ways.first().copied()).collect();
        let is_drawn = |way: &&Way| {
            let is_repeat = way.tags.has("building") && repeated.contains(&way.id) && way.tags.0.len() == 1;
            !way.tags.0.is_empty() && !is_repeat
        };
        features.extend(
            self.ways.iter().filter(is_drawn).filter_map(|way| self.feature_of_way(way, &mut omissions)),
        );
        features.retain(|feature| {
            feature
                .check()
                .map_err(|cause| omissions.add(format!("area left out: {cause}"), &feature.id))
                .is_ok()
        });
        limits::check("features", features.len(), limits::OBJECTS)
            .map_err(|cause| Error::input(path, cause))?;
        let bounds = self.bounds.filter(|[low, high]| low.cmplt(*high).all());
        drop(self);
        footprints::build(path, features, Source::OpenStreetMap(bounds), omissions, options)
    }

    fn way(&self, id: i64) -> Option<&Way> {
        self.ways.binary_search_by_key(&id, |way| way.id).ok().map(|number| &self.ways[number])
    }

    /// A way's stretches between the nodes that an extract lacks, and whether it lacks none.
    fn stretches(&self, way: &Way) -> (Vec<Vec<DVec2>>, bool) {
        let by_id = |id: &i64| {
            self.nodes.binary_search_by_key(id, |&(id, _)| id).ok().map(|number| self.nodes[number].1)
        };
        let place = |corner: usize| {
            way.places.get(corner).copied().flatten().or_else(|| by_id(way.nodes.get(corner)?))
        };
        let places: Vec<Option<IVec2>> = (0..way.len()).map(place).collect();
        let stretches = places.split(Option::is_none).filter(|stretch| !stretch.is_empty());
        (
            stretches
                .map(|stretch| stretch.iter().flatten().map(|place| place.as_dvec2() / STEPS).collect())
                .collect(),
            !places.contains(&None),
        )
    }

    fn feature_of_way(&self, way: &Way, omissions: &mut Omissions) -> Option<Feature> {
        let (stretches, is_whole) = self.stretches(way);
        let mut feature = Feature {
            id: format!("way/{}", way.id),
            tags: Attributes(way.tags.0.clone()),
            ..Feature::default()
        };
        let is_closed = way.nodes.len() > 3 && way.nodes.first() == way.nodes.last()
            || is_whole && stretches.first().is_some_and(|line| rings::is_closed(line));
        if is_closed && footprints::is_area(&way.tags) {
            feature.polygons.push(vec![stretches.concat()]);
            return keep_if_drawable(feature, is_whole, omissions);
        }
        feature.lines = stretches.into_iter().filter(|line| line.len() > 1).collect();
        Some(feature)
    }

    fn feature_of_relation(&self, relation: &Multipolygon, omissions: &mut Omissions) -> Option<Feature> {
        let (mut lines, mut is_whole, mut seen) = (Vec::new(), true, FxHashSet::default());
        for way in relation.ways.iter().filter(|&id| seen.insert(id)).map(|&id| self.way(id)) {
            let (stretches, lacks_none) = way.map_or((Vec::new(), false), |way| self.stretches(way));
            lines.push(stretches.concat());
            is_whole &= lacks_none;
        }
        let id = format!("relation/{}", relation.id);
        let mut joined = rings::join(lines, true);
        is_whole &= joined.iter().all(|ring| rings::is_closed(ring));
        joined.retain(|ring| ring.len() > 2);
        if joined.len() > MOST_RINGS {
            omissions.add(format!("multipolygon of more than {MOST_RINGS} rings, left out"), &id);
            return None;
        }
        let feature = Feature {
            id,
            tags: Attributes(relation.tags.0.clone()),
            polygons: rings::nest(joined),
            ..Feature::default()
        };
        keep_if_drawable(feature, is_whole, omissions)
    }
}

impl Way {
    fn len(&self) -> usize {
        self.nodes.len().max(self.places.len())
    }
}

/// A park that the extract's border has cut is closed straight across. A building would get a false shape.
fn keep_if_drawable(feature: Feature, is_whole: bool, omissions: &mut Omissions) -> Option<Feature> {
    if !is_whole && ["building", "building:part"].iter().any(|key| feature.tags.has(key)) {
        omissions.add("building that the extract's border cuts, left out", &feature.id);
        return None;
    }
    (is_whole || feature.positions().nth(2).is_some()).then_some(feature)
}
