//! CityJSON 1.0, 1.1 and 2.0, and CityJSONSeq. [`hierarchy`] gathers the parts of each building and
//! chooses their level of detail, and [`surfaces`] reads the polygons of what was chosen.

mod hierarchy;
mod schema;
mod surfaces;
#[cfg(test)]
mod tests;

use glam::DVec3;
use serde_json::value::RawValue;

use super::LoadOptions;
use super::city::attributes::Keys;
use super::city::omissions::Omissions;
use super::city::origin::{AxisOrder, Georeference, Placement, extent_3d, seems_degrees};
use super::city::surfaces::Whole;
use super::json::{Json, read_each};
use crate::base::limits;
use crate::import::settings::LOD;
use crate::scene::mesh::Dropped;
use crate::scene::object::Object;
use crate::scene::{Content, palette};
use crate::{Error, Result};
use hierarchy::{Hierarchy, Member};
use schema::Document;
use surfaces::Library;

pub fn read<'a>(json: Json<'a>, pieces: &[&'a RawValue], options: &LoadOptions) -> Result<Content> {
    let mut content = Content { materials: palette::materials(), ..Content::default() };
    let mut documents: Vec<Document> = read_each(pieces, |(), piece| json.parse(piece))?;
    check_kinds(json, pieces, &documents)?;
    localise(json, &mut documents, options, &mut content)?;
    let library = Library::new(json, documents[0].templates.as_ref())?;

    let members = read_each(&documents, |(), document| Member::read_all(json, document))?;
    let mut omissions = Omissions::default();
    let mut hierarchies = Vec::new();
    let lod = options.settings.get(&LOD);
    for members in &members {
        hierarchies.extend(hierarchy::gather(json, members, &library, lod, &mut omissions)?);
    }
    let instanced =
        hierarchies.iter().flat_map(|hierarchy| &hierarchy.drawn).map(|(_, g)| library.triangles(g)).sum();
    limits::check("triangles of template instances", instanced, limits::TRIANGLES)
        .and(limits::check("objects", hierarchies.len(), limits::OBJECTS))
        .map_err(|cause| Error::input(json.path, cause))?;

    let mut dropped = Dropped::default();
    for (object, own) in read_each(&hierarchies, |keys, hierarchy| object(json, hierarchy, &library, keys))? {
        content.objects.push(object);
        dropped.degenerate += own.degenerate;
        dropped.non_finite += own.non_finite;
    }
    content.warn_dropped(json.path, dropped);
    if let Some(warning) = omissions.warning() {
        content.warn(json.path, warning);
    }
    Ok(content)
}

fn check_kinds(json: Json, pieces: &[&RawValue], documents: &[Document]) -> Result<()> {
    let version = documents[0].version.as_ref().map_or("2.0".into(), ToString::to_string);
    let version = version.trim_matches('"');
    if !version.starts_with("1.") && !version.starts_with("2.") {
        let cause = format!("is CityJSON {version}; Veduta reads 1.0, 1.1 and 2.0");
        return Err(json.error(pieces[0], cause));
    }
    match documents.iter().zip(pieces).skip(1).find(|(document, _)| document.r#type != "CityJSONFeature") {
        Some((_, piece)) => Err(json.error(piece, "expected a CityJSONFeature; give each tile its own file")),
        None => Ok(()),
    }
}

/// Turns every vertex into metres east and north of the scene's origin, and its height.
fn localise(
    json: Json,
    documents: &mut [Document],
    options: &LoadOptions,
    content: &mut Content,
) -> Result<()> {
    let (transform, metadata) = (documents[0].transform, documents[0].metadata.take().unwrap_or_default());
    if !metadata.is_object() && !metadata.is_null() {
        content.warn(json.path, "`metadata` is no object, and is left out");
    }
    let mut each_vertex = |change: &dyn Fn(DVec3) -> DVec3| {
        extent_3d(documents.iter_mut().flat_map(|document| &mut document.vertices).map(|vertex| {
            *vertex = change(DVec3::from(*vertex)).into();
            DVec3::from(*vertex)
        }))
    };
    let covered = each_vertex(&|vertex| {
        transform.map_or(vertex, |t| vertex * DVec3::from(t.scale) + DVec3::from(t.translate))
    });
    let file = Georeference {
        name: metadata["referenceSystem"].as_str(),
        order: AxisOrder::LatitudeOrEasting,
        extent: covered.map(DVec3::truncate),
        seems_degrees: seems_degrees(covered),
    };
    let placement = Placement::new(json.path, &file, options, content)?;
    each_vertex(&|vertex| placement.point_to_local(vertex));
    Ok(())
}

fn object(
    json: Json,
    hierarchy: &Hierarchy,
    library: &Library,
    keys: &mut Keys,
) -> Result<(Object, Dropped)> {
    let mut surfaces = Vec::new();
    for (member, geometry) in &hierarchy.drawn {
        surfaces.extend(library.surfaces(json, member, geometry)?);
    }
    let (head, attributes) =
        (hierarchy.members[0], hierarchy.members.iter().map(|member| &member.attributes).collect());
    Ok(Whole { id: head.id, kind: &head.kind, attributes, surfaces }.into_object(keys))
}
