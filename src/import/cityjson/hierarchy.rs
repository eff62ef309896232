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
use crate::import::city::levels::{self, Offer, family_of};
use crate::import::city::omissions::Omissions;
use crate::import::city::origin::extent_3d;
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
        } else if members[0].kind.starts_with("Building") || !members[0].geometries.is_empty() {
            omissions.add("object without surfaces, left out", members[0].id);
        }
    }
    Ok(hierarchies)
}

/// For each piece of a building, a bridge or a tunnel, the member that it belongs to. Files may link only one way.
fn parents(members: &[Member]) -> Vec<Option<usize>> {
    let buildings = || members.iter().enumerate().filter(|(_, member)| family_of(&member.kind).is_some());
    let numbers: FxHashMap<&str, usize> = buildings().map(|(number, member)| (member.id, number)).collect();
    let find = |id: &String| numbers.get(id.as_str()).copied();
    let mut parents = vec![None; members.len()];
    for (number, member) in buildings() {
        parents[number] = member.parents.iter().find_map(find).or(parents[number]);
        for child in member.children.iter().filter_map(find) {
            parents[child].get_or_insert(number);
        }
    }
    parents
        .iter()
        .zip(members)
        .map(|(parent, member)| parent.filter(|_| family_of(&member.kind) != Some(&member.kind)))
        .collect()
}

fn choose<'a>(
    json: Json,
    members: &[&'a Member<'a>],
    library: &Library,
    wanted: Option<f64>,
) -> Result<Vec<(&'a Member<'a>, &'a Geometry<'a>)>> {
    let mut offers = Vec::new();
    for (number, &member) in members.iter().enumerate() {
        for geometry in &member.geometries {
            let fault = |cause| json.error(geometry.boundaries, format!("`{}`: {cause}", member.id));
            let source = library.source_of(geometry).map_err(fault)?;
            if ![GeometryType::MultiPoint, GeometryType::MultiLineString].contains(&source.r#type) {
                offers.push(Offer {
                    member: number,
                    kind: &member.kind,
                    level: level(source).map_err(fault)?,
                    geometry,
                });
            }
        }
    }
    let bounds = |offer: &Offer<&Geometry>| {
        let surfaces = library.surfaces(json, members[offer.member], offer.geometry);
        surfaces.map(|surfaces| extent_3d(surfaces.into_iter().flat_map(|surface| surface.points)))
    };
    Ok(levels::choose(offers, wanted, bounds)?
        .into_iter()
        .map(|offer| (members[offer.member], offer.geometry))
        .collect())
}

fn level(geometry: &Geometry) -> Result<f64, String> {
    let Some(lod) = &geometry.lod else { return Ok(0.0) };
    let level = if let Value::String(text) = lod { text.trim().parse().ok() } else { lod.as_f64() };
    level.filter(|level| level.is_finite()).ok_or_else(|| format!("the lod {lod} is not a number"))
}
