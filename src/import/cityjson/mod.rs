//! CityJSON 1.0, 1.1 and 2.0, and CityJSONSeq. [`hierarchy`] gathers the parts of each building and
//! chooses their level of detail, and [`surfaces`] turns what was chosen into a mesh.

mod hierarchy;
mod schema;
mod surfaces;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use serde_json::value::RawValue;

use super::LoadOptions;
use super::city::attributes::{Attributes, Keys};
use super::city::omissions::Omissions;
use super::city::origin::System;
use super::json::{Json, read_each};
use crate::base::limits;
use crate::geometry::roof::plan::extent;
use crate::import::settings::LOD;
use crate::scene::mesh::Dropped;
use crate::scene::object::{Attribute, Building, Object};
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
    let (transform, metadata) = (documents[0].transform, documents[0].metadata.take());
    let mut each_vertex = |change: &dyn Fn(DVec3) -> DVec3| {
        extent(documents.iter_mut().flat_map(|document| &mut document.vertices).map(|vertex| {
            *vertex = change(DVec3::from(*vertex)).into();
            DVec3::from(*vertex).truncate()
        }))
    };
    let mut covered = each_vertex(&|vertex| {
        transform.map_or(vertex, |t| vertex * DVec3::from(t.scale) + DVec3::from(t.translate))
    });
    let name = metadata.and_then(|metadata| metadata.system).unwrap_or_default();
    let system = System::named(&name, covered);
    if system == System::Degrees && covered[0].y.abs() > 90.0 {
        // EPSG puts the latitude first, and some national models follow it.
        covered = each_vertex(&|vertex| DVec3::new(vertex.y, vertex.x, vertex.z));
    }
    let origin = options.origin.settle(system, covered).map_err(|cause| Error::input(json.path, cause))?;
    each_vertex(&|vertex| origin.to_local(vertex.truncate()).extend(vertex.z));
    if let Some(doubt) = origin.doubt(covered).filter(|_| covered[0].is_finite()) {
        content.warn(json.path, doubt);
    }
    Ok(())
}

fn object(
    json: Json,
    hierarchy: &Hierarchy,
    library: &Library,
    keys: &mut Keys,
) -> Result<(Object, Dropped)> {
    let head = hierarchy.members[0];
    let (foot, mut mesh) = surfaces::mesh(json, hierarchy, library)?;
    let mut dropped = Dropped::default();
    mesh.drop_faulty(&mut dropped);

    // Some cities describe only the parts, so those fill in what the whole leaves out.
    let mut attributes = Attributes(head.attributes.0.clone());
    for (key, value) in hierarchy.members[1..].iter().flat_map(|part| &part.attributes.0) {
        if attributes.get(key).is_none() {
            attributes.0.push((key.clone(), value.clone()));
        }
    }
    let name = head.attributes.text("name");
    let mut object = Object::new(name.as_deref().unwrap_or(head.id), Arc::new(mesh));
    object.transform = DAffine3::from_translation(foot);
    object.groups.push(keys.share(&head.kind));
    object.groups.extend(name.map(|_| head.id.into()));
    if head.is_building() {
        let storeys =
            ["storeysAboveGround", "b3_bouwlagen"].iter().find_map(|key| match attributes.get(key) {
                // CityGML data often writes 0 or 9999 for "unknown".
                Some(&Attribute::Number(count)) if (1.0..=200.0).contains(&count) => Some(count as f32),
                _ => None,
            });
        let has_openings = object.mesh.triangles.iter().any(|triangle| triangle.material == palette::OPENING);
        object.building = Some(Building { storeys, has_openings });
        object.look.landmark = attributes.is_landmark().then_some(true);
    }
    object.attributes = attributes.0;
    Ok((object, dropped))
}
