//! IFC 2x3, 4 and 4.3. The `ifc-lite` crates make the triangles and cut the openings. [`records`] checks the
//! file and finds what each element is.

mod archive;
mod records;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use glam::{DAffine3, DVec3, Vec3, Vec4};
use ifc_lite_processing::{Batching, Features, MeshData, OnBatch, ProcessingRequest, ProcessingResult};
use rustc_hash::FxHashMap;

use super::city::attributes::Keys;
use super::city::omissions::Omissions;
use super::settings::STOREY;
use super::{LoadOptions, source};
use crate::base::error::unknown;
use crate::geometry::settings::{SECTION, SECTION_AT};
use crate::scene::Content;
use crate::scene::material::{Alpha, Material};
use crate::scene::mesh::{Dropped, Mesh, Smoothing, Triangle};
use crate::scene::object::Object;
use crate::{Error, Result};
use records::Records;

/// A floor plan is cut this many metres above its storey.
const PLAN_HEIGHT: f64 = 1.2;
/// The elements that are meshed between two reports of progress.
const BATCH: usize = 512;

pub fn read(path: &Path, options: &LoadOptions) -> Result<Content> {
    let bytes = archive::read(path)?;
    let decoded = source::decode_with(path, &bytes, &options.settings)?;
    let mut content = Content { warnings: decoded.warning(path).into_iter().collect(), ..Content::default() };
    let mut text = decoded.to_string().into_bytes();
    drop(decoded);
    drop(bytes);

    let mut omissions = Omissions::default();
    let records = Records::read(path, &mut text, &mut omissions)?;
    let meshed = mesh_all(path, &text, options)?;
    let mut by_element = BTreeMap::<u32, Vec<&MeshData>>::new();
    for mesh in
        meshed.meshes.iter().filter(|mesh| records.is_drawn(mesh.express_id) && !mesh.indices.is_empty())
    {
        by_element.entry(mesh.express_id).or_default().push(mesh);
    }
    for element in records.with_body().filter(|element| !by_element.contains_key(element)) {
        omissions.add("element whose shape could not be made, left out", &format!("#{element}"));
    }
    if meshed.stats.products_with_failures > 0 {
        content.warn(
            path,
            format!("{} elements may have an opening that is not cut", meshed.stats.products_with_failures),
        );
    }

    let mut builder = Builder {
        records: &records,
        meshed: &meshed,
        content,
        materials: Default::default(),
        keys: Default::default(),
        dropped: Default::default(),
    };
    by_element.into_iter().for_each(|(element, meshes)| builder.add(element, &meshes));
    let Builder { mut content, dropped, .. } = builder;
    content.warn_dropped(path, dropped);
    if let Some(warning) = omissions.warning() {
        content.warn(path, warning);
    }
    let metres = meshed.metadata.length_unit_scale.unwrap_or(1.0);
    content.storeys = records.storeys().into_iter().map(|(name, level)| (name, level * metres)).collect();
    content.is_building = true;
    content.is_in_metres = true;
    if let Some(storey) = options.settings.get(&STOREY) {
        keep_storey(&mut content, &storey)
            .map_err(|cause| Error::input(path, format!("import.storey: {cause}")))?;
    }
    Ok(content)
}

fn mesh_all(path: &Path, text: &[u8], options: &LoadOptions) -> Result<ProcessingResult> {
    // The library would print what `Records` has reported already.
    ifc_lite_core::set_report_sink(|_| ());
    let features = Features::default().properties(false).presentation_layers(false);
    let request = ProcessingRequest::default()
        .batching(Batching::new(BATCH, BATCH))
        .features(features)
        .retain_meshes(true);
    let progress = options.progress.clone();
    let mut sink = OnBatch::new(|_: &[MeshData], done, total| progress.report(done as u64, total as u64));
    ifc_lite_processing::run_on_geometry_pool(|| ifc_lite_processing::process(text, &request, &mut sink))
        .map_err(|cause| Error::input(path, cause))
}

struct Builder<'a> {
    records: &'a Records,
    meshed: &'a ProcessingResult,
    content: Content,
    /// By their names and colours.
    materials: FxHashMap<(String, [u32; 4]), u32>,
    keys: Keys,
    dropped: Dropped,
}

impl Builder<'_> {
    fn add(&mut self, number: u32, meshes: &[&MeshData]) {
        let to_world = self.meshed.frame.world_mapper();
        let upright = |mesh: &MeshData, point: [f32; 3]| {
            let [x, y, z] = to_world((DVec3::from(mesh.origin) + Vec3::from(point).as_dvec3()).into());
            DVec3::new(x, z, -y)
        };
        let first = meshes[0].positions.first_chunk().map(|&point| upright(meshes[0], point));
        let origin = first.filter(|point| point.is_finite()).unwrap_or_default();
        let mut mesh = Mesh::default();
        for part in meshes {
            let (start, count, material) =
                (mesh.positions.len() as u32, (part.positions.len() / 3) as u32, self.material(number, part));
            mesh.positions.extend(
                part.positions.as_chunks().0.iter().map(|&point| (upright(part, point) - origin).as_vec3()),
            );
            let triangles = part
                .indices
                .as_chunks::<3>()
                .0
                .iter()
                .filter(|corners| corners.iter().all(|&corner| corner < count));
            mesh.triangles.extend(triangles.map(|corners| Triangle {
                corners: corners.map(|corner| start + corner),
                material,
                smoothing: Smoothing::Unsaid,
            }));
        }
        // Cutting an opening leaves slivers, which are no fault of the file's.
        let mut dropped = Dropped::default();
        mesh.drop_faulty(&mut dropped);
        self.dropped.non_finite += dropped.non_finite;

        let element = &self.records.products[&number];
        let mut object = Object::new(element.name_or(number), Arc::new(mesh));
        object.transform = DAffine3::from_translation(origin);
        let wholes = self.records.wholes(number).filter(|whole| whole.is_element);
        let labels = [element].into_iter().chain(wholes).flat_map(|own| [&own.class, &own.name]);
        let storey = self
            .records
            .wholes(number)
            .find(|whole| whole.class == "IfcBuildingStorey")
            .map(|storey| &storey.name);
        object.groups = labels
            .chain(storey)
            .chain([&element.global_id])
            .filter(|label| !label.is_empty())
            .map(|label| self.keys.share(label))
            .collect();
        let attributes = [("class", Some(&element.class)), ("storey", storey)];
        object.attributes.extend(
            attributes
                .into_iter()
                .filter_map(|(key, value)| Some((self.keys.share(key), value?.as_str().into()))),
        );
        self.content.objects.push(object);
    }

    /// Its name has the element's class in it, since a wooden floor and a wooden door are drawn differently.
    fn material(&mut self, number: u32, mesh: &MeshData) -> u32 {
        let name = format!(
            "{} ({})",
            self.records.material_of(number).or(mesh.material_name.as_deref()).unwrap_or_default(),
            self.records.products[&number].kind()
        );
        let [red, green, blue, opacity] =
            mesh.color.map(|share| if share.is_finite() { share.clamp(0.0, 1.0) } else { 1.0 });
        *self.materials.entry((name, mesh.color.map(f32::to_bits))).or_insert_with_key(|(name, _)| {
            // IFC names no colour space. The numbers are taken as linear, as in IfcOpenShell's glTF.
            // A pane that is wholly clear would not be drawn at all.
            let color = Vec4::new(red, green, blue, opacity.max(0.1));
            let alpha = if opacity < 0.99 { Alpha::Blend } else { Alpha::Opaque };
            self.content.add_material(Material { name: name.clone(), color, alpha, ..Material::default() })
        })
    }
}

/// Keeps a storey's elements and those that pass through it, and cuts them as a floor plan is cut.
fn keep_storey(content: &mut Content, wanted: &str) -> Result<(), String> {
    let is_wanted = |name: &str| name.to_lowercase() == wanted.to_lowercase();
    let found = content.storeys.iter().find(|(name, _)| is_wanted(name));
    let (_, level) = found
        .ok_or_else(|| unknown("storey", wanted, content.storeys.iter().map(|(name, _)| name.as_str())))?;
    let cut = level + PLAN_HEIGHT;
    content.objects.retain(|object| {
        let heights = || {
            object
                .mesh
                .positions
                .iter()
                .map(|position| f64::from(position.y) + object.transform.translation.y)
        };
        let is_own =
            object.attributes.iter().any(|(key, name)| &**key == "storey" && is_wanted(&name.to_string()));
        is_own || heights().any(|height| height < cut) && heights().any(|height| height > cut)
    });
    content.shot.settings.parse(&SECTION.info, "y")?;
    content.shot.settings.parse(&SECTION_AT.info, &format!("{cut:.4}"))
}
