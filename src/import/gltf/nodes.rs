//! Walks glTF's node hierarchy, and places its meshes, cameras and lights.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use glam::{DAffine3, DMat4, DQuat, DVec3, Quat, Vec3, Vec4};
use gltf::json::extensions::scene::khr_lights_punctual as punctual;
use gltf::json::{self, Index, Node};
use serde::Deserialize;

use super::data::Data;
use super::material::Mapping;
use super::{get, index_at, mesh, valid};
use crate::limits;
use crate::scene::light::{Light, LightKind};
use crate::scene::mesh::{Dropped, Mesh};
use crate::scene::object::Object;
use crate::scene::{Content, Viewpoint};

/// The nodes' transforms in double precision. The `gltf` crate rounds them to single, which
/// would move the parts of a geo-referenced model by up to half a metre.
#[derive(Deserialize)]
pub struct Transforms {
    #[serde(default)]
    nodes: Vec<Transform>,
}

#[derive(Deserialize)]
struct Transform {
    matrix: Option<[f64; 16]>,
    translation: Option<[f64; 3]>,
    rotation: Option<[f64; 4]>,
    scale: Option<[f64; 3]>,
}

impl Transform {
    fn affine(&self) -> DAffine3 {
        match self.matrix {
            Some(matrix) => DAffine3::from_mat4(DMat4::from_cols_array(&matrix)),
            None => DAffine3::from_scale_rotation_translation(
                self.scale.map_or(DVec3::ONE, DVec3::from),
                self.rotation.map_or(DQuat::IDENTITY, |rotation| DQuat::from_array(rotation).normalize()),
                self.translation.map_or(DVec3::ZERO, DVec3::from),
            ),
        }
    }
}

struct Walk<'a> {
    path: &'a Path,
    data: &'a Data<'a>,
    transforms: &'a Transforms,
    mappings: &'a [Mapping],
    content: &'a mut Content,
    meshes: HashMap<usize, Arc<Mesh>>,
    dropped: Dropped,
    /// The nodes from the root to the current one, and those of their names that are given.
    trail: Vec<usize>,
    groups: Vec<Arc<str>>,
    visits: usize,
    triangles: usize,
}

pub fn place(
    path: &Path,
    data: &Data,
    transforms: &Transforms,
    mappings: &[Mapping],
    content: &mut Content,
) -> Result<(), String> {
    let roots = roots(path, data.root, content)?;
    let mut walk = Walk {
        path,
        data,
        transforms,
        mappings,
        content,
        meshes: HashMap::new(),
        dropped: Dropped::default(),
        trail: Vec::new(),
        groups: Vec::new(),
        visits: 0,
        triangles: 0,
    };
    roots.into_iter().try_for_each(|root| walk.visit(root, DAffine3::IDENTITY))?;
    let dropped = walk.dropped;
    content.warn_dropped(path, dropped);
    balance(&mut content.lights);
    Ok(())
}

fn roots(path: &Path, root: &json::Root, content: &mut Content) -> Result<Vec<Index<Node>>, String> {
    if root.scenes.is_empty() {
        let children: std::collections::HashSet<_> =
            root.nodes.iter().flat_map(|node| node.children.iter().flatten()).collect();
        return Ok((0..root.nodes.len() as u32)
            .map(Index::new)
            .filter(|node| !children.contains(node))
            .collect());
    }
    let scene = root.scene.unwrap_or(Index::new(0));
    if root.scenes.len() > 1 {
        content.warn(path, format!("it has {} scenes; scene {scene} is drawn", root.scenes.len()));
    }
    Ok(get(root, scene, "scene")?.nodes.clone())
}

impl Walk<'_> {
    fn visit(&mut self, index: Index<Node>, parent: DAffine3) -> Result<(), String> {
        let node = get(self.data.root, index, "node")?;
        if self.trail.contains(&index.value()) {
            return Err(format!("node {index} is its own ancestor"));
        }
        self.visits += 1;
        limits::check("nodes", self.visits, limits::OBJECTS)?;
        limits::check("levels of nodes", self.trail.len() + 1, limits::NODE_DEPTH)?;
        let transform = parent * self.transforms.nodes[index.value()].affine();
        if !transform.is_finite() {
            return Err(format!("node {index}: its transform is not finite"));
        }
        self.place(node, index, transform).map_err(|cause| format!("node {index}: {cause}"))?;

        let named = self.groups.len();
        self.trail.push(index.value());
        self.groups.extend(node.name.as_deref().map(Arc::from));
        node.children.iter().flatten().try_for_each(|&child| self.visit(child, transform))?;
        self.groups.truncate(named);
        self.trail.pop();
        Ok(())
    }

    fn place(&mut self, node: &Node, index: Index<Node>, transform: DAffine3) -> Result<(), String> {
        if let Some(mesh) = node.mesh {
            self.place_mesh(node, index, mesh, transform)?;
        }
        if let Some(camera) = node.camera {
            let camera = get(self.data.root, camera, "camera")?;
            let name = node.name.clone().or(camera.name.clone()).unwrap_or(format!("camera-{index}"));
            let viewpoint = viewpoint(camera, transform);
            match viewpoint.check() {
                Ok(()) => self.content.cameras.push((name, viewpoint)),
                Err(cause) => self.content.warn(self.path, format!("camera `{name}` is left out: {cause}")),
            }
        }
        if let Some(reference) =
            node.extensions.as_ref().and_then(|extensions| extensions.khr_lights_punctual.as_ref())
        {
            let mut light = light(get(self.data.root, reference.light, "light")?)?;
            let range = light.reach;
            light.transform(transform);
            // A node's scale does not apply to its light.
            self.content.lights.push(Light { reach: range, ..light });
        }
        Ok(())
    }

    fn place_mesh(
        &mut self,
        node: &Node,
        index: Index<Node>,
        mesh: Index<json::Mesh>,
        transform: DAffine3,
    ) -> Result<(), String> {
        let source = get(self.data.root, mesh, "mesh")?;
        if !self.meshes.contains_key(&mesh.value()) {
            let mut read = mesh::read(self.data, source, self.mappings)
                .map_err(|cause| format!("mesh {mesh}: {cause}"))?;
            read.drop_faulty(&mut self.dropped);
            self.meshes.insert(mesh.value(), Arc::new(read));
        }
        if node.skin.is_some() {
            self.content.warn(self.path, "skinned meshes are drawn in their bind pose");
        }
        let name = node.name.clone().or(source.name.clone()).unwrap_or(format!("node-{index}"));
        let object =
            Object { groups: self.groups.clone(), ..Object::new(name, self.meshes[&mesh.value()].clone()) };
        let instances = instances(self.data, node)?;
        self.triangles += instances.len() * object.mesh.triangles.len();
        limits::check("triangles", self.triangles, limits::TRIANGLES)?;
        limits::check("objects", self.content.objects.len() + instances.len(), limits::OBJECTS)?;
        self.content
            .objects
            .extend(instances.into_iter().map(|own| Object { transform: transform * own, ..object.clone() }));
        Ok(())
    }
}

/// The transforms of `EXT_mesh_gpu_instancing`, or the identity alone.
fn instances(data: &Data, node: &Node) -> Result<Vec<DAffine3>, String> {
    let Some(extension) = node.extensions.as_ref().and_then(|all| all.others.get("EXT_mesh_gpu_instancing"))
    else {
        return Ok(vec![DAffine3::IDENTITY]);
    };
    let attribute = |name: &str, width| match index_at(&extension["attributes"], name) {
        Some(accessor) => data.elements(accessor, &[width]).map(|elements| elements.vectors::<4, Vec4>()),
        None => Ok(Vec::new()),
    };
    let (shifts, turns, scales) =
        (attribute("/TRANSLATION", 3)?, attribute("/ROTATION", 4)?, attribute("/SCALE", 3)?);
    let instance = |i| {
        let transform = DAffine3::from_scale_rotation_translation(
            scales.get(i).map_or(DVec3::ONE, |scale: &Vec4| scale.truncate().as_dvec3()),
            turns.get(i).map_or(DQuat::IDENTITY, |&turn| Quat::from_vec4(turn).as_dquat().normalize()),
            shifts.get(i).map_or(DVec3::ZERO, |shift: &Vec4| shift.truncate().as_dvec3()),
        );
        if transform.is_finite() {
            Ok(transform)
        } else {
            Err(format!("instance {i}: its transform is not finite"))
        }
    };
    (0..shifts.len().max(turns.len()).max(scales.len())).map(instance).collect()
}

fn viewpoint(camera: &json::Camera, transform: DAffine3) -> Viewpoint {
    let eye = transform.translation;
    let perspective = camera.perspective.as_ref();
    let orthographic = camera.orthographic.as_ref().filter(|_| perspective.is_none());
    Viewpoint {
        eye: Some(eye.into()),
        target: Some((eye - transform.z_axis.normalize_or_zero()).into()),
        up: Some(transform.y_axis.normalize_or(DVec3::Y).into()),
        fov: perspective.map(|lens| f64::from(lens.yfov).to_degrees()),
        ortho: Some(orthographic.is_some()),
        height: orthographic.map(|lens| 2.0 * f64::from(lens.ymag.abs())),
        aspect: perspective
            .and_then(|lens| lens.aspect_ratio)
            .or(orthographic.map(|lens| (lens.xmag / lens.ymag).abs()))
            .map(f64::from),
        ..Viewpoint::default()
    }
}

fn light(source: &punctual::Light) -> Result<Light, String> {
    let kind = match valid(&source.type_, "light type")? {
        punctual::Type::Directional => LightKind::Directional,
        punctual::Type::Point => LightKind::Point,
        punctual::Type::Spot => LightKind::Spot,
    };
    let mut light =
        Light::new(kind, (Vec3::from(source.color) * source.intensity).clamp(Vec3::ZERO, Vec3::splat(1e30)));
    light.direction = DVec3::NEG_Z;
    // The range is where the light ends; it has fallen to half well before that.
    light.reach = source.range.filter(|&range| range > 0.0).map(|range| f64::from(range) / 3.0);
    if let Some(spot) = &source.spot {
        light.cone = [spot.inner_cone_angle, spot.outer_cone_angle];
    }
    Ok(light)
}

/// Exporters disagree on glTF's lux and candela by a factor of 683, so only the lights' ratios
/// are kept. glTF has no ambient light, without which every shadow would be black.
fn balance(lights: &mut Vec<Light>) {
    lights.retain(|light| light.color.max_element() > 0.0);
    for is_sun in [true, false] {
        let is_alike = |light: &Light| (light.kind == LightKind::Directional) == is_sun;
        let strengths =
            lights.iter().filter(|light| is_alike(light)).map(|light| f64::from(light.color.max_element()));
        let strength = strengths.map(|strength| strength * strength).sum::<f64>().sqrt() as f32;
        lights.iter_mut().filter(|light| is_alike(light)).for_each(|light| light.color *= 0.8 / strength);
    }
    if !lights.is_empty() {
        lights.push(Light::new(LightKind::Ambient, Vec3::splat(0.35)));
    }
}
