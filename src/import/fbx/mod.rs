//! FBX, binary and text. The `ufbx` crate reads it, and converts its units and axes.

mod material;

use std::path::Path;
use std::sync::Arc;

use glam::{DAffine3, DVec3, Vec2, Vec4};
use rustc_hash::FxHashMap;

use super::lights::balance;
use super::surface::Surface;
use super::{LoadOptions, source, stem};
use crate::base::limits;
use crate::scene::light::{Light, LightKind};
use crate::scene::material::Material;
use crate::scene::mesh::{Dropped, Mesh, Smoothing};
use crate::scene::object::Object;
use crate::scene::{Content, Viewpoint};
use crate::{Error, Result};

/// The memory that any file may take to read, beside its share by [`limits::PACKING`].
const LEAST_MEMORY: usize = 256 << 20;

pub fn read(path: &Path, options: &LoadOptions) -> Result<Content> {
    let (bytes, mut content) = (source::read_model(path)?, Content::default());
    let scene = if bytes.starts_with(b"Kaydara FBX Binary") {
        load(path, &bytes, options)?
    } else {
        let text = source::decode_with(path, &bytes, &options.settings)?;
        content.warnings.extend(text.warning(path));
        load(path, text.as_bytes(), options)?
    };
    for warning in scene.metadata.warnings.iter() {
        content.warn(path, &*warning.description);
    }
    let is_shown = |node: &&ufbx::Node| ancestors(node).chain([*node]).all(|node| node.visible);
    let nodes: Vec<&ufbx::Node> = scene.nodes.iter().map(|node| &**node).filter(is_shown).collect();
    let triangles = nodes.iter().filter_map(|node| node.mesh.as_ref()).map(|mesh| mesh.num_triangles).sum();
    limits::check("triangles", triangles, limits::TRIANGLES).map_err(|cause| Error::input(path, cause))?;

    let mut textures = material::Textures::default();
    let materials: Vec<Material> =
        scene.materials.iter().map(|own| material::convert(path, own, &mut textures, &mut content)).collect();
    content.materials = materials;
    content.add_material(Material::default());
    let (mut meshes, mut dropped) = (FxHashMap::default(), Dropped::default());
    for node in nodes {
        if let Some(source) = &node.mesh {
            // Instances share a mesh, unless their materials differ.
            let materials: Vec<u32> =
                node.materials.iter().map(|material| material.element.typed_id).collect();
            let key = (source.element.typed_id, materials);
            if !meshes.contains_key(&key) {
                let made = mesh(source, node, scene.materials.len() as u32, &mut dropped);
                meshes.insert(
                    key.clone(),
                    made.map_err(|cause| Error::input(path, format!("`{}`: {cause}", node.element.name)))?,
                );
            }
            let (mesh, shift): &(Arc<Mesh>, DAffine3) = &meshes[&key];
            let name = Some(node.element.name.to_string())
                .filter(|name| !name.is_empty())
                .unwrap_or_else(|| stem(path));
            let placed =
                if source.skinned_is_local { affine(&node.geometry_to_world) } else { DAffine3::IDENTITY };
            let groups = ancestors(node)
                .filter(|group| !group.element.name.is_empty())
                .map(|group| (&*group.element.name).into())
                .collect();
            content.objects.push(Object {
                transform: placed * *shift,
                groups,
                ..Object::new(name, mesh.clone())
            });
        }
        add_camera(path, node, &mut content);
        content.lights.extend(light(node));
    }
    balance(&mut content.lights);
    content.warn_dropped(path, dropped);
    Ok(content)
}

fn load(path: &Path, bytes: &[u8], options: &LoadOptions) -> Result<ufbx::SceneRoot> {
    let mut read = 0;
    let mut report = |progress: &ufbx::Progress| {
        read = progress.bytes_read;
        options.progress.report(progress.bytes_read, progress.bytes_total);
        ufbx::ProgressResult::Continue
    };
    let memory = || ufbx::AllocatorOpts {
        memory_limit: LEAST_MEMORY + limits::PACKING as usize * bytes.len(),
        ..Default::default()
    };
    let y_up = ufbx::CoordinateAxes::right_handed_y_up();
    let settings = ufbx::LoadOpts {
        file_format: ufbx::FileFormat::Fbx,
        target_axes: y_up,
        target_camera_axes: y_up,
        target_unit_meters: 1.0,
        ignore_animation: true,
        evaluate_skinning: true,
        index_error_handling: ufbx::IndexErrorHandling::AbortLoading,
        node_depth_limit: limits::NODE_DEPTH as u32,
        temp_allocator: memory(),
        result_allocator: memory(),
        progress_cb: ufbx::ProgressCb::Mut(&mut report),
        progress_interval_hint: 1024,
        ..Default::default()
    };
    let loaded = ufbx::load_memory(bytes, settings);
    loaded.map_err(|error| {
        let cause = match error.type_ {
            ufbx::ErrorType::TruncatedFile => "the file is cut off".into(),
            ufbx::ErrorType::MemoryLimit => "it unpacks past the limit for a file of this size".into(),
            _ => format!("the file is damaged or cut off ({})", error.description.to_lowercase()),
        };
        Error::input(path, format!("after byte {read}: {cause}"))
    })
}

fn ancestors(node: &ufbx::Node) -> impl Iterator<Item = &ufbx::Node> {
    std::iter::successors(node.parent.as_deref(), |node| node.parent.as_deref())
}

fn vector(vector: ufbx::Vec3) -> DVec3 {
    DVec3::new(vector.x, vector.y, vector.z)
}

fn affine(m: &ufbx::Matrix) -> DAffine3 {
    DAffine3::from_cols_array(&[
        m.m00, m.m10, m.m20, m.m01, m.m11, m.m21, m.m02, m.m12, m.m22, m.m03, m.m13, m.m23,
    ])
}

/// A mesh with `node`'s materials, and the place of its origin. `plain` is the material of faces without one.
fn mesh(
    source: &ufbx::Mesh,
    node: &ufbx::Node,
    plain: u32,
    dropped: &mut Dropped,
) -> Result<(Arc<Mesh>, DAffine3), String> {
    let corners = 0..source.num_indices;
    let mut surface =
        Surface::new(corners.clone().map(|corner| vector(source.skinned_position[corner])).collect());
    if source.skinned_normal.exists {
        surface.mesh.normals = corners
            .clone()
            .map(|corner| vector(source.skinned_normal[corner]).as_vec3().normalize_or_zero())
            .collect();
    }
    if source.vertex_uv.exists {
        surface.mesh.uvs = vec![Vec2::ZERO; source.num_indices];
    }
    if source.vertex_color.exists {
        let color = |color: ufbx::Vec4| {
            Vec4::from(
                [color.x, color.y, color.z, 1.0].map(|stored| crate::base::color::decode(stored as f32)),
            )
        };
        surface.mesh.colors = corners.map(|corner| color(source.vertex_color[corner])).collect();
    }
    for (number, face) in source.faces.iter().enumerate() {
        let slot = source.face_material.get(number).map_or(0, |&slot| slot as usize);
        let material = node.materials.get(slot).map(|material| &**material);
        let corners: Vec<u32> = (face.index_begin..face.index_begin + face.num_indices).collect();
        for &corner in corners.iter().filter(|_| source.vertex_uv.exists) {
            surface.mesh.uvs[corner as usize] =
                material::place_in_image(material, source.vertex_uv[corner as usize]);
        }
        surface.add_polygon(
            &corners,
            material.map_or(plain, |material| material.element.typed_id),
            Smoothing::Unsaid,
        )?;
    }
    let mut alone = Content::default();
    let object = surface.finish("", &mut alone, dropped);
    Ok((object.mesh.clone(), object.transform))
}

fn add_camera(path: &Path, node: &ufbx::Node, content: &mut Content) {
    // The modeller's own viewports are no cameras of the scene.
    let Some(camera) = node.camera.as_ref().filter(|_| !node.element.name.starts_with("Producer ")) else {
        return;
    };
    let (transform, is_ortho) =
        (affine(&node.node_to_world), camera.projection_mode == ufbx::ProjectionMode::Orthographic);
    let viewpoint = Viewpoint {
        eye: Some(transform.translation.into()),
        target: Some((transform.translation - transform.z_axis.normalize_or_zero()).into()),
        up: Some(transform.y_axis.normalize_or(DVec3::Y).into()),
        fov: Some(camera.field_of_view_deg.y).filter(|_| !is_ortho),
        ortho: Some(is_ortho),
        height: Some(camera.orthographic_size.y).filter(|_| is_ortho),
        aspect: Some(camera.aspect_ratio).filter(|&aspect| aspect > 0.0),
        is_direction_only: true,
        ..Viewpoint::default()
    };
    let name = node.element.name.to_string();
    match viewpoint.check() {
        Ok(()) => content.cameras.push((name, viewpoint)),
        Err(cause) => content.warn(path, format!("camera `{name}` is left out: {cause}")),
    }
}

fn light(node: &ufbx::Node) -> Option<Light> {
    let source = node.light.as_ref().filter(|light| light.cast_light)?;
    let kind = match source.type_ {
        ufbx::LightType::Directional => LightKind::Directional,
        ufbx::LightType::Spot => LightKind::Spot,
        _ => LightKind::Point,
    };
    let (color, transform) =
        ((vector(source.color) * source.intensity).as_vec3(), affine(&node.node_to_world));
    let mut light =
        Light { direction: vector(source.local_direction), ..Light::new(kind, color.max(glam::Vec3::ZERO)) };
    light.transform(transform);
    if kind == LightKind::Spot && source.outer_angle > 0.0 {
        // FBX gives the whole angle of the cone.
        let outer = source.outer_angle.min(179.0);
        light.cone = [source.inner_angle.clamp(0.0, 0.99 * outer), outer]
            .map(|angle| (angle / 2.0).to_radians() as f32);
    }
    (color.is_finite() && transform.is_finite()).then_some(light)
}
