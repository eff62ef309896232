//! Gathers each building's parts, and chooses one level of detail for each of them.

use glam::DVec3;
use rustc_hash::FxHashMap;
use serde_json::Value;
use serde_json::value::RawValue;

use super::schema::{CityObject, Document, Geometry, GeometryType};
use super::surfaces::Library;
use crate::Result;
use crate::base::limits;
use crate::import::city::attributes::{Attributes, Keys};
use crate::import::city::omissions::Omissions;
use crate::import::json::{Json, read_each};

/// One of a file's city objects.
pub struct Member<'a> {
    pub id: &'a str,
    pub kind: String,
    pub attributes: Attributes,
    piece: &'a RawValue,
    vertices: &'a [[f64; 3]],
    parents: Vec<String>,
    children: Vec<String>,
    geometries: Vec<Geometry<'a>>,
}

/// What becomes one object of the scene.
pub struct Hierarchy<'a> {
    /// The whole comes first.
    pub members: Vec<&'a Member<'a>>,
    pub drawn: Vec<(&'a Member<'a>, &'a Geometry<'a>)>,
}

impl<'a> Member<'a> {
    pub fn read_all(json: Json<'a>, document: &'a Document<'a>) -> Result<Vec<Self>> {
        let entries: Vec<_> = document.objects.iter().collect();
        read_each(&entries, |keys: &mut Keys, &(id, &piece)| {
            let object: CityObject = json.parse(piece)?;
            Ok(Self {
                id,
                kind: object.r#type,
                attributes: Attributes::new(object.attributes.unwrap_or_default(), keys),
                piece,
                vertices: &document.vertices,
                parents: object.parents.unwrap_or_default(),
                children: object.children.unwrap_or_default(),
                geometries: object.geometry.unwrap_or_default(),
            })
        })
    }

    pub fn vertex(&self, number: usize) -> Result<DVec3, String> {
        super::surfaces::vertex(self.vertices, number)
    }

    pub fn is_building(&self) -> bool {
        self.kind.starts_with("Building")
    }

    /// Whether it is a building or a part, which can stand in for each other.
    fn is_body(&self) -> bool {
        ["Building", "BuildingPart"].contains(&self.kind.as_str())
    }

    fn is_interior(&self) -> bool {
        ["Room", "Storey", "Unit", "Furniture"]
            .iter()
            .any(|end| self.kind.strip_prefix("Building") == Some(end))
    }
}

pub fn gather<'a>(
    json: Json,
    members: &'a [Member<'a>],
    library: &Library,
    lod: Option<f64>,
    omissions: &mut Omissions,
) -> Result<Vec<Hierarchy<'a>>> {
    let parents = parents(members);
    let mut households = vec![Vec::new(); members.len()];
    for (number, member) in members.iter().enumerate() {
        let ancestors = std::iter::successors(Some(number), |&member| parents[member]);
        match ancestors.take(limits::NODE_DEPTH).last() {
            Some(head) if head == number && parents[head].is_none() => households[head].insert(0, member),
            Some(head) if parents[head].is_none() => households[head].push(member),
            _ => return Err(json.error(member.piece, format!("the parents of `{}` form a cycle", member.id))),
        }
    }
    // A group's geometry is only its outline.
    households.retain(|members| members.first().is_some_and(|head| head.kind != "CityObjectGroup"));
    let mut hierarchies = Vec::with_capacity(households.len());
    for members in households {
        let drawn = choose(json, &members, library, lod)?;
        if !drawn.is_empty() {
            hierarchies.push(Hierarchy { members, drawn });
        } else if members[0].is_building() || !members[0].geometries.is_empty() {
            omissions.add("object without surfaces, left out", members[0].id);
        }
    }
    Ok(hierarchies)
}

/// For each piece of a building, the member that it belongs to. Files may link only one way.
fn parents(members: &[Member]) -> Vec<Option<usize>> {
    let buildings = || members.iter().enumerate().filter(|(_, member)| member.is_building());
    let numbers: FxHashMap<&str, usize> = buildings().map(|(number, member)| (member.id, number)).collect();
    let find = |id: &String| numbers.get(id.as_str()).copied();
    let mut parents = vec![None; members.len()];
    for (number, member) in buildings() {
        parents[number] = member.parents.iter().find_map(find).or(parents[number]);
        for child in member.children.iter().filter_map(find) {
            parents[child].get_or_insert(number);
        }
    }
    parents.iter().zip(members).map(|(parent, member)| parent.filter(|_| member.kind != "Building")).collect()
}

/// Each member's highest level up to `wanted`, or the hierarchy's lowest if all are higher.
fn choose<'a>(
    json: Json,
    members: &[&'a Member<'a>],
    library: &Library,
    wanted: Option<f64>,
) -> Result<Vec<(&'a Member<'a>, &'a Geometry<'a>)>> {
    let mut offers = Vec::new();
    for &member in members {
        for geometry in &member.geometries {
            let fault = |cause| json.error(geometry.boundaries, format!("`{}`: {cause}", member.id));
            let source = library.source_of(geometry).map_err(fault)?;
            if ![GeometryType::MultiPoint, GeometryType::MultiLineString].contains(&source.r#type) {
                offers.push((member, geometry, level(source).map_err(fault)?));
            }
        }
    }
    if offers.iter().any(|(member, ..)| member.is_body()) {
        offers.retain(|(member, ..)| !member.is_interior());
    }
    let lowest = offers.iter().map(|&(.., level)| level).fold(f64::INFINITY, f64::min);
    let limit = wanted.map_or(f64::INFINITY, |lod| if lod.fract() == 0.0 { lod + 0.99 } else { lod });
    offers.retain(|&(.., level)| level <= limit.max(lowest));
    let mut best = Vec::<&(&Member, &Geometry, f64)>::new();
    for own in offers.chunk_by(|a, b| a.0.id == b.0.id) {
        let highest = own.iter().map(|&(.., level)| level).fold(f64::MIN, f64::max);
        best.extend(own.iter().filter(|&&(.., level)| level == highest));
    }

    // A building with a footprint or a block, and parts with roofs, is the same house twice.
    let is_head = |member: &Member| member.id == members[0].id;
    let [whole, parts] = [true, false].map(|head| {
        let bodies = best.iter().filter(|(member, ..)| member.is_body() && is_head(member) == head);
        bodies.map(|&&(.., level)| level.floor()).fold(f64::MIN, f64::max)
    });
    best.retain(|(member, ..)| {
        !member.is_body() || if is_head(member) { whole >= parts } else { parts >= whole }
    });
    Ok(best.into_iter().map(|&(member, geometry, _)| (member, geometry)).collect())
}

fn level(geometry: &Geometry) -> Result<f64, String> {
    let Some(lod) = &geometry.lod else { return Ok(0.0) };
    let level = if let Value::String(text) = lod { text.trim().parse().ok() } else { lod.as_f64() };
    level.filter(|level| level.is_finite()).ok_or_else(|| format!("the lod {lod} is not a number"))
}
